//! `show`: the command. The formats themselves are tested in `crwlf-render`.

use crate::support::Sandbox;

fn proved() -> Sandbox {
    let sandbox = Sandbox::with_cases(&["graph.crwl"]);
    sandbox.produce(&["graph.crwl", "path(c, d)"]);
    sandbox
}

#[test]
fn the_format_comes_from_the_flag_or_the_extension() {
    let sandbox = proved();
    for (format, file, mark) in [
        ("text", "a.txt", "path(c, d) ◁ {F}"),
        ("html", "a.html", "</html>"),
        ("latex", "a.tex", "bussproofs"),
        ("dot", "a.dot", "digraph"),
        ("json", "a.json", "\"steps\""),
    ] {
        let shown = sandbox.run(&["show", "out.cert", "--format", format]);
        assert_eq!(sandbox.run(&["show", "out.cert", "-o", file, "--color", "always"]).exits(0).out, "");
        assert_eq!(sandbox.read(file), shown.exits(0).prints(mark).out.as_bytes());
    }
    sandbox.run(&["show", "out.cert", "--format", "json"]).json();
}

#[test]
fn why_speaks_of_the_users_rules() {
    let sandbox = proved();
    sandbox
        .run(&["show", "out.cert", "--why"])
        .exits(0)
        .prints("c == d")
        .prints("path(next(c), d)")
        .prints("no rule of");
    sandbox.run(&["show", "out.cert", "--why", "--format", "dot"]).exits(2).complains("--why");
}

#[test]
fn depth_and_steps_shorten_the_derivation() {
    let sandbox = proved();
    let lines = |flags: &[&str]| sandbox.run(&[&["show", "out.cert"], flags].concat()).exits(0).out.lines().count();
    assert!(lines(&["--depth", "1"]) < lines(&[]));
    assert!(lines(&["--max-steps", "2"]) < lines(&[]));
}

#[test]
fn nothing_is_shown_of_a_rejected_certificate() {
    let sandbox = proved();
    sandbox.write("bad.cert", [&sandbox.read("out.cert")[..], &[0]].concat());
    assert_eq!(sandbox.run(&["show", "bad.cert"]).exits(1).complains("bad.cert").out, "");
    sandbox.run(&["show", "bad.cert", "-o", "bad.html"]).exits(1);
    assert!(!sandbox.path("bad.html").exists());
}
