//! The limits, the links and the kinds of error, on FlatCurry, which needs no front end.

use std::fs;
use std::time::Duration;

use crwlf_curry::{ErrorKind, Options, translate};

fn operation(module: &str, name: &str, body: &str) -> String {
    format!(r#"Func ("{module}","{name}") 0 Public (TVar 0) (Rule [] ({body}))"#)
}

#[test]
fn the_translation_keeps_to_the_limits() {
    let long = |n| format!(r#"Or (Comb FuncCall ("M","g{}") []) (Lit (Intc {n}{}))"#, n + 1, "7".repeat(4900));
    let operations =
        (1..=40).map(|n| operation("M", &format!("g{n}"), &if n < 40 { long(n) } else { "Lit (Intc 0)".into() }));
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("M.fcy");
    fs::write(&path, format!(r#"Prog "M" [] [] [{}] []"#, Vec::from_iter(operations).join(","))).unwrap();
    fs::write(directory.path().join("Prelude.fcy"), r#"Prog "Prelude" [] [] [] []"#).unwrap();
    let refusal = |timeout, max_memory| {
        let mut options = Options::default();
        (options.timeout, options.max_memory) = (timeout, max_memory);
        translate(&path, &["g1"], &options).err().map(|error| (error.kind(), error.to_string()))
    };
    if cfg!(target_os = "linux") {
        assert!(matches!(refusal(None, Some(8)), Some((ErrorKind::Limit, text)) if text.contains("--max-memory")));
    }
    assert!(
        matches!(refusal(Some(Duration::ZERO), None), Some((ErrorKind::Limit, text)) if text.contains("--timeout"))
    );
    assert_eq!(refusal(None, Some(4096)), None);
}

#[cfg(unix)]
#[test]
fn links_to_imports_can_be_refused() {
    for (link, target) in [("A", "elsewhere/A"), ("A/B.fcy", "elsewhere/A/B.fcy"), (".curry", "elsewhere")] {
        let directory = tempfile::tempdir().unwrap();
        let path = |name| directory.path().join(name);
        let (main, value) =
            (operation("M", "main", r#"Comb FuncCall ("A.B","b") []"#), operation("A.B", "b", "Lit (Intc 1)"));
        [path("elsewhere/A"), path(link).parent().unwrap().into()].iter().try_for_each(fs::create_dir_all).unwrap();
        fs::write(path("M.fcy"), format!(r#"Prog "M" ["A.B"] [] [{main}] []"#)).unwrap();
        fs::write(path("Prelude.fcy"), r#"Prog "Prelude" [] [] [] []"#).unwrap();
        fs::write(path("elsewhere/A/B.fcy"), format!(r#"Prog "A.B" [] [] [{value}] []"#)).unwrap();
        std::os::unix::fs::symlink(path(target), path(link)).unwrap();

        let mut options = Options::default();
        assert!(translate(&path("M.fcy"), &["main"], &options).is_ok(), "{link}");
        options.follow_links = false;
        let error = translate(&path("M.fcy"), &["main"], &options).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Input && error.to_string().contains(&format!("{link} is a link")),
            "{error}"
        );
    }
}
