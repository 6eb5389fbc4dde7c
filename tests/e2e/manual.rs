//! Runs the commands of the README and the tutorial, and compares their output.
//!
//! A block that starts with `% NAME.crwl` or `-- NAME.curry` is saved as that file. In a `console` block, each line
//! that starts with `$ ` is run, and the lines after it are what it writes to either stream. A block that uses Curry
//! source is passed over if there is no front end.

use std::fs;

use crate::certificates;
use crate::support::{Sandbox, repository, updating};

/// The README runs the binary through Cargo, which has built it already.
const CARGO_RUN: &str = "cargo run -q --release -p crwlf-cert --";

/// The page with the output that its commands give now, and the number of commands.
fn replay(page: &str, sandbox: &Sandbox) -> (String, usize) {
    let (mut lines, mut replayed, mut commands, mut status) = (page.lines(), String::new(), 0, 0);
    while let Some(line) = lines.next() {
        replayed += &format!("{line}\n");
        let Some(language) = line.strip_prefix("```") else { continue };
        let block: Vec<_> = lines.by_ref().take_while(|&line| line != "```").collect();
        let needs_front_end = block.iter().any(|line| line.contains(".curry"));
        if language == "console" && (!needs_front_end || has_front_end(sandbox)) {
            for command in block.iter().filter_map(|line| line.strip_prefix("$ ")) {
                let output =
                    sandbox.shell(&format!("exec 2>&1; (exit {status}); {}", command.replace(CARGO_RUN, "crwlf-cert")));
                replayed += &format!("$ {command}\n{}", output.out);
                (commands, status) = (commands + 1, output.code.unwrap());
            }
        } else {
            let text = block.join("\n") + "\n";
            let named = |comment, end| block[0].strip_prefix(comment).filter(|name: &&str| name.ends_with(end));
            if let Some(name) = named("% ", ".crwl").or_else(|| named("-- ", ".curry")) {
                sandbox.write(name, &text);
            }
            replayed += &text;
        }
        replayed += "```\n";
    }
    (replayed, commands)
}

fn has_front_end(sandbox: &Sandbox) -> bool {
    sandbox.shell("command -v curry-frontend").code == Some(0)
}

fn is_current(name: &str) {
    let sandbox = Sandbox::new();
    for entry in fs::read_dir(certificates::directory()).unwrap().map(Result::unwrap) {
        sandbox.write(&format!("certificates/{}", entry.file_name().display()), fs::read(entry.path()).unwrap());
    }
    let page = fs::read_to_string(repository(name)).unwrap();
    let (replayed, commands) = replay(&page, &sandbox);
    assert!(commands > 0, "{name} has no command");
    if updating() {
        return fs::write(repository(name), replayed).unwrap();
    }
    for (number, (shown, given)) in (1..).zip(page.lines().zip(replayed.lines())) {
        assert_eq!(shown, given, "{name}:{number}; UPDATE_EXPECTED=1 rewrites the page");
    }
    assert_eq!(page, replayed);
}

#[test]
fn readme() {
    is_current("README.md");
}

#[test]
#[ignore = "needs the Curry front end"]
fn pages_with_curry() {
    assert!(has_front_end(&Sandbox::new()));
    ["docs/curry.md", "docs/check.md", "docs/failures.md", "README.md"].into_iter().for_each(is_current);
}

#[test]
fn reading_a_proof() {
    is_current("docs/show.md");
}

#[test]
fn tutorial() {
    is_current("docs/tutorial.md");
}

#[test]
fn every_flag_is_in_the_manual() {
    let pages = ["commands", "fuzzing"]
        .map(|page| fs::read_to_string(repository(&format!("docs/{page}.md"))).unwrap())
        .concat();
    for command in ["produce", "check", "failures", "verify", "audit", "show", "denote", "fuzz"] {
        let help = Sandbox::new().run(&[command, "-h"]);
        let options = help.exits(0).out.lines().filter(|line| line.trim_start().starts_with('-'));
        for flag in options.filter_map(|line| line.split_whitespace().find(|word| word.starts_with("--"))) {
            assert!(pages.contains(flag), "{command} {flag}");
        }
    }
}
