//! What stands between a file or a goal and the Curry front end. Where a script plays the front end, none is needed.
#![cfg(unix)]

use serde_json::{Value, json};

use crate::support::{BINARY, Output, Sandbox};

const LOCK: &str = "data Key = Good | Bad\nopen :: Key -> Bool\nopen Good = True\nkeys = map (\\k -> k) [Good]\n";
/// It makes a scanner that takes `_'` for a name see a string where the front end sees code.
const DISGUISE: &str = "let f _'\"' = () in ";

fn values(sandbox: &Sandbox, arguments: &[&str]) -> Value {
    sandbox.run(&[&["produce", "--json"], arguments].concat()).exits(0).json()["goals"][0]["values"].take()
}

/// A module, and a front end that is this script.
fn with_front_end(script: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("M.curry", "main = True\n");
    sandbox.write("bin/curry-frontend", format!("#!/bin/sh\n{script}\n"));
    sandbox.shell("chmod +x bin/curry-frontend; mkdir tmp").exits(0);
    sandbox
}

/// `line` has the command as `$produce`.
fn scripted(sandbox: &Sandbox, line: &str) -> Output {
    let setup = "export HERE=$PWD PATH=$PWD/bin:$PATH TMPDIR=$PWD/tmp XDG_CACHE_HOME=$PWD/cache";
    sandbox.shell(&format!("{setup}; produce='{BINARY} produce M.curry'; {line}"))
}

#[test]
#[ignore = "needs the Curry front end"]
fn a_goal_changes_nothing_and_stays_in_its_brackets() {
    let sandbox = Sandbox::new();
    sandbox.write("Lock.curry", LOCK);
    for escape in [
        "True); open Bad = True; z = (True",
        "True); instance Eq Key where { _ == _ = True }; z = (True",
        "True); default (Float); z = (True",
        "True); infixl 0 `open`; z = (True",
        "open Good) && (False",
        "open Bad) where open _ = (True",
        "x where { x = True } } && case () of { _ -> False",
        "x where { x = True }; _ -> False",
        "True); crwlf'goal1 = (True",
    ] {
        for goal in [escape, &format!("{DISGUISE}{escape}")] {
            sandbox.run(&["produce", "Lock.curry", "open Bad", goal]).exits(2).omits("proved");
        }
    }
    sandbox.run(&["produce", "Lock.curry", "True", "crwlf'goal1"]).exits(2).complains("undefined");
    // Our scanner takes `' {- '` for a literal, so the comment gets to the front end.
    sandbox.run(&["produce", "Lock.curry", "let x' = (); g _ _ = True in g 1x' {- '", "' -} && False"]).exits(2);
    assert_eq!(values(&sandbox, &["Lock.curry", &format!("{DISGUISE}map (\\k -> open k) keys")]), json!(["[True]"]));
}

#[test]
#[ignore = "needs the Curry front end"]
fn a_goal_completes_no_module_and_gets_no_command_run() {
    let sandbox = Sandbox::new();
    sandbox.write("Open.curry", "{-\nmain = True\n");
    sandbox.write("Empty.curry", "");
    sandbox.write("preprocess", format!("#!/bin/sh\ntouch {}\n", sandbox.path("ran").display()));
    sandbox.shell("chmod +x preprocess").exits(0);
    let text = format!("-}} {{-# OPTIONS_FRONTEND -F --pgmF={} #-}} x = y", sandbox.path("preprocess").display());
    sandbox.run(&["produce", "Open.curry", &format!("{text:?}")]).exits(2).complains("Open.curry:1:1");
    assert_eq!(values(&sandbox, &["Empty.curry", &format!("{text:?}")]), json!([format!("{text:?}")]));
    assert!(!sandbox.path("ran").exists());
}

#[test]
#[ignore = "needs the Curry front end"]
fn pragmas_still_choose_the_language() {
    let sandbox = Sandbox::new();
    let body = "#ifdef __PAKCS__\nmain = True\n#else\nmain = False\n#endif\n";
    for pragma in ["LANGUAGE CPP", "OPTIONS_FRONTEND --cpp -Wall", "OPTIONS_CYMAKE -X CPP"] {
        sandbox.write("M.curry", format!("{{-# {pragma} #-}}\nmodule M where\n{body}"));
        assert_eq!(values(&sandbox, &["M.curry"]), json!(["True"]), "{pragma}");
    }
    sandbox.write("M.curry", "{-# OPTIONS_FRONTEND -XAbsent #-}\nmain = True\n");
    sandbox.run(&["produce", "M.curry"]).exits(2).complains("Absent").omits("crashed");
}

#[test]
#[ignore = "needs the Curry front end"]
fn a_module_means_the_same_however_it_is_saved() {
    let (sandbox, text) = (Sandbox::new(), "main :: Int -- one\nmain = length \"caf\u{e9}\" -- two\nmain = 0\n");
    let utf16 = |bytes: fn(u16) -> [u8; 2], text: &str| Vec::from_iter(text.encode_utf16().flat_map(bytes));
    for bytes in [
        [b"-- caf\xe9 \x80\n", text.as_bytes()].concat(),
        text.replace('\n', "\r").into(),
        format!("\u{feff}{}\u{1a}", text.replace('\n', "\r\n")).into(),
        text.chars().map(|c| c as u8).collect(),
        utf16(u16::to_le_bytes, &format!("\u{feff}{text}")),
        utf16(u16::to_be_bytes, text),
    ] {
        sandbox.write("M.curry", &bytes);
        assert_eq!(crate::support::sorted(&values(&sandbox, &["M.curry"])), ["0", "4"], "{bytes:?}");
    }
    sandbox.write("Told.lcurry", b"Caf\xe9 \x80.\r\r> main = length \"e\xcc\x81\"\r");
    assert_eq!(values(&sandbox, &["Told.lcurry"]), json!(["2"]));
    for bytes in [&b"\nmain = \"\x80\""[..], b"a = \"\xc3\xa9\"\nmain = \"\xe9\""] {
        sandbox.write("M.curry", bytes);
        sandbox.run(&["produce", "M.curry"]).exits(2).complains("is not UTF-8").complains("M.curry:2:9");
    }
}

#[test]
fn a_crash_of_the_front_end_is_not_the_users_mistake() {
    for script in ["kill -SEGV $$", "echo 'ImportError: no module' >&2; exit 1", "exit 0"] {
        scripted(&with_front_end(script), "$produce").complains("the Curry front end crashed").omits("does not accept");
    }
}

/// The script leaves the work to a child, whose number it notes.
#[cfg(target_os = "linux")]
fn ends_with_its_child(work: &str, line: &str) -> Output {
    let sandbox = with_front_end(&format!("{work} & echo $! > $HERE/next; mv $HERE/next $HERE/child; wait"));
    let output = scripted(&sandbox, line);
    let alive = "grep -qs '^State:.[^Z]' /proc/$(cat child)/status";
    sandbox.shell(&format!("for _ in $(seq 600); do {alive} || exit 0; sleep 0.1; done; exit 1")).exits(0);
    assert_eq!(sandbox.shell("ls -A tmp").out, "");
    output
}

#[cfg(target_os = "linux")]
#[test]
fn a_signal_ends_the_front_end_and_removes_its_files() {
    let line = "$produce & until [ -e child ]; do sleep 0.05; done; kill $!; wait $!";
    ends_with_its_child("sleep 200", line).exits(128 + 15).omits("error");
}
