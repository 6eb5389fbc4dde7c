//! The examples in `certificates/`.

use std::fs;
use std::path::PathBuf;
use std::sync::Once;

use crate::support::{Sandbox, files_in, repository, sorted, statements, strings, updating};

/// The directory, rewritten first if that was asked for.
pub fn directory() -> PathBuf {
    static REWRITTEN: Once = Once::new();
    let directory = repository("certificates");
    if updating() {
        REWRITTEN.call_once(|| {
            let sandbox = Sandbox::new();
            for program in files_in(&directory, "crwl") {
                sandbox.produce(&[program.to_str().unwrap()]);
                fs::write(program.with_extension("cert"), sandbox.read("out.cert")).unwrap();
            }
            sandbox.run(&["audit", directory.to_str().unwrap(), "--update"]).exits(0);
        });
    }
    directory
}

#[test]
fn each_verifies_against_its_program() {
    let programs = files_in(&directory(), "crwl");
    assert_eq!(files_in(&directory(), "cert"), Vec::from_iter(programs.iter().map(|p| p.with_extension("cert"))));
    for program in &programs {
        let certificate = program.with_extension("cert");
        Sandbox::new().run(&["verify", certificate.to_str().unwrap(), "--program", program.to_str().unwrap()]).exits(0);
    }
    let audit = Sandbox::new().run(&["audit", directory().to_str().unwrap()]);
    audit.exits(0).prints(&format!("{} valid certificates", programs.len()));
}

/// A goal is proved unless its comment starts with `refuted`, and has the values that follow `values:`.
#[test]
fn each_is_proved_afresh() {
    let sandbox = Sandbox::new();
    for program in files_in(&directory(), "crwl") {
        let report = sandbox.produce(&[program.to_str().unwrap()]);
        let kept = sandbox.run(&["verify", "--json", program.with_extension("cert").to_str().unwrap()]).json();
        assert_eq!(statements(&report), strings(&kept["statements"]), "{program:?}");

        let source = fs::read_to_string(&program).unwrap();
        let directive = source.lines().find_map(|line| line.strip_prefix("calculus ")?.strip_suffix('.'));
        assert_eq!(report["calculus"], directive.unwrap_or("paper"));
        let lines: Vec<_> = source.lines().filter(|line| line.starts_with("?-")).collect();
        assert_eq!(lines.len(), report["goals"].as_array().unwrap().len());
        for (line, goal) in lines.iter().zip(report["goals"].as_array().unwrap()) {
            let comment = line.split_once("% ").map_or("", |(_, comment)| comment);
            assert_eq!(goal["verdict"], if comment.starts_with("refuted") { "refuted" } else { "proved" }, "{line}");
            if let Some(values) = comment.strip_prefix("values: ") {
                assert_eq!(sorted(&goal["values"]).join(" "), values, "{line}");
            }
        }
    }
}
