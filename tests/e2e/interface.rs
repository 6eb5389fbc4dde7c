//! Help, completions and colour.

use crate::support::Sandbox;

const COMMANDS: [&str; 7] = ["produce", "verify", "audit", "show", "denote", "fuzz", "completions"];

#[test]
fn every_command_has_help_with_examples() {
    let sandbox = Sandbox::new();
    for command in COMMANDS {
        sandbox.run(&["--help"]).exits(0).prints(command).prints("Exit status");
        sandbox.run(&[command, "--help"]).exits(0).prints("Examples:").prints(&format!("crwlf-cert {command} "));
    }
    sandbox.run(&["--version"]).exits(0).prints(env!("CARGO_PKG_VERSION"));
}

#[test]
fn bad_usage_is_status_2() {
    for arguments in [&[][..], &["prove"], &["produce"], &["verify"], &["audit", ".", "--update", "--hash", "ab"]] {
        assert_eq!(Sandbox::new().run(arguments).exits(2).complains("Usage").out, "");
    }
}

#[test]
fn completions_know_the_flags() {
    let sandbox = Sandbox::new();
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        sandbox.run(&["completions", shell]).exits(0).prints("produce").prints("max-product");
    }
    sandbox.shell("crwlf-cert completions bash | bash -n").exits(0);
}

#[test]
fn colour_follows_the_flag_then_the_environment_then_the_stream() {
    let sandbox = Sandbox::with_cases(&["basics.crwl"]);
    for (environment, flag, coloured) in [
        ("", "", false),
        ("", "--color always", true),
        ("CLICOLOR_FORCE=1", "", true),
        ("CLICOLOR_FORCE=1 NO_COLOR=1", "", false),
        ("CLICOLOR_FORCE=1", "--color never", false),
    ] {
        for command in
            ["produce basics.crwl coin -o out.cert", "produce basics.crwl 'add(z)'", "verify out.cert", "show out.cert"]
        {
            let output = sandbox.shell(&format!("{environment} crwlf-cert {command} {flag} 2>&1"));
            assert_eq!(output.out.contains('\x1b'), coloured, "{environment} {command} {flag}");
        }
    }
    sandbox.run(&["verify", "out.cert", "--json", "--color", "always"]).exits(0).omits("\x1b");
}

#[test]
fn progress_stays_off_a_pipe() {
    let sandbox = Sandbox::with_cases(&["fairness.crwl"]);
    assert_eq!(sandbox.run(&["produce", "fairness.crwl", "either", "--timeout", "0.8"]).exits(3).err, "");
}
