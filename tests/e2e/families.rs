//! What a certificate rests on, and `--allow`.

use std::fs;

use crate::support::{Sandbox, repository, strings};

/// Frozen certificates, the names that they get here, and what they rest on.
const FILES: [(&str, &str, &[&str]); 4] = [
    ("v1/rules-pruned.cert", "paper.cert", &["paper"]),
    ("v2/flip.cert", "lazy.cert", &["paper", "runs"]),
    ("v2/cycles.cert", "cyclic.cert", &["paper", "evaluations", "cycles"]),
    ("v2/runs-paper.cert", "mixed.cert", &["paper", "evaluations", "runs", "reductions"]),
];

fn frozen() -> Sandbox {
    let sandbox = Sandbox::new();
    for (file, name, _) in FILES {
        sandbox.write(name, fs::read(repository("tests/frozen").join(file)).unwrap());
    }
    sandbox
}

#[test]
fn verify_says_what_a_certificate_rests_on_and_needs_all_of_that_allowed() {
    let sandbox = frozen();
    for (_, name, families) in FILES {
        assert_eq!(strings(&sandbox.run(&["verify", name, "--json"]).exits(0).json()["rests_on"]), families);
        let line = format!("\nrests on     {}\n", families.join(", "));
        sandbox.run(&["verify", name, "--allow", &families.join(",")]).exits(0).prints(&line);
        for missing in families {
            let others = Vec::from_iter(crwlf_check::Families::ALL.names().filter(|other| other != missing));
            let report = sandbox.run(&["verify", name, "--json", "--allow", &others.join(",")]).exits(1).json();
            assert_eq!((&report["valid"], &report["limit_reached"]), (&false.into(), &false.into()));
            assert!(report["error"].as_str().unwrap().contains(&format!("`{missing}`, which --allow")), "{report}");
        }
    }
}

#[test]
fn the_flag_may_be_repeated_and_takes_only_families() {
    let sandbox = frozen();
    sandbox.run(&["verify", "--allow", "runs", "--allow", "paper", "lazy.cert"]).exits(0);
    for command in [["verify", "lazy.cert"], ["audit", "."]] {
        let run = |names| sandbox.run(&[&command[..], &["--allow", names]].concat());
        run("paper,run").exits(2).complains("'run'").complains("paper, evaluations, runs");
        run("").exits(2);
    }
}

#[test]
fn a_proof_in_the_first_format_rests_on_the_paper_alone() {
    let sandbox = Sandbox::new();
    sandbox.write("count.crwl", "down(z) -> z. down(s(X)) -> down(X). ?- down(2000).");
    sandbox.produce(&["count.crwl"]);
    sandbox.run(&["verify", "out.cert", "--allow", "paper"]).exits(1).prints("rejected");
    sandbox.produce(&["count.crwl", "--format-version", "1"]);
    sandbox.run(&["verify", "out.cert", "--allow", "paper", "--program", "count.crwl"]).exits(0);
}

#[test]
fn audit_rejects_what_is_not_allowed() {
    let sandbox = frozen();
    sandbox.run(&["audit", ".", "--update"]).exits(0);
    sandbox.run(&["audit", ".", "--allow", "paper,evaluations,runs,reductions,cycles"]).exits(0);
    let report = sandbox.run(&["audit", ".", "--allow", "paper,runs", "--json"]).exits(1).json();
    let each = |list: &str, field: &str| {
        Vec::from_iter(report[list].as_array().unwrap().iter().map(|it| it[field].as_str().unwrap().to_owned()))
    };
    assert_eq!(each("certificates", "file"), ["lazy.cert", "paper.cert"]);
    assert_eq!(each("problems", "file"), ["cyclic.cert", "mixed.cert"]);
    assert_eq!(each("problems", "kind"), ["invalid", "invalid"]);

    let hash = crwlf_check::sha256(&sandbox.read("lazy.cert"));
    let look_up = |flags: &[&str]| sandbox.run(&[&["audit", ".", "--hash", &hash], flags].concat());
    look_up(&["--allow", "paper,runs"]).exits(0).prints("rests on     paper, runs\n");
    assert_eq!(strings(&look_up(&["--json"]).exits(0).json()["rests_on"]), ["paper", "runs"]);
    look_up(&["--allow", "paper"]).exits(1).complains("`runs`, which --allow does not list").omits("valid");
}
