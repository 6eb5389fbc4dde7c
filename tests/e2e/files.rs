//! Files as people save them, and output that cannot be written.

use std::fs;
use std::os::unix::fs::{FileTypeExt, PermissionsExt};

use crate::support::{BINARY, Output, Sandbox};

const SOURCE: &str = "% Déjà vu\ncoin -> z.\ncoin -> s(z).\nk(X) -> z <= X == s(z).\n?- k(coin).\n";

/// With `p.crwl`, and the bytes of its certificate `out.cert`.
fn proved() -> (Sandbox, Vec<u8>) {
    let sandbox = Sandbox::new();
    sandbox.write("p.crwl", SOURCE);
    sandbox.produce(&["p.crwl"]);
    let bytes = sandbox.read("out.cert");
    (sandbox, bytes)
}

#[test]
fn every_way_to_save_a_program_gives_one_certificate() {
    let (sandbox, expected) = proved();
    let marked = format!("\u{feff}{SOURCE}");
    for (how, bytes) in [
        ("byte-order mark", marked.clone().into_bytes()),
        ("UTF-16LE", marked.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16BE", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("UTF-16 without a mark", SOURCE.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("Latin-1", SOURCE.chars().map(|c| c as u8).collect()),
        ("Windows-1252", [b"% \x93quoted\x94\n", SOURCE.as_bytes()].concat()),
        ("CRLF", SOURCE.replace('\n', "\r\n").into_bytes()),
        ("CR", SOURCE.replace('\n', "\r").into_bytes()),
        ("tabs", SOURCE.replace(' ', "\t").into_bytes()),
        ("no-break spaces", SOURCE.replace(' ', "\u{a0}").into_bytes()),
    ] {
        sandbox.write("saved.crwl", bytes);
        for command in
            ["crwlf-cert produce saved.crwl -o new.cert", "cat saved.crwl | crwlf-cert produce - -o new.cert"]
        {
            sandbox.shell(&format!("rm -f new.cert; {command}")).exits(0);
            assert_eq!(sandbox.read("new.cert"), expected, "{how}: {command}");
        }
    }
}

#[test]
fn standard_streams_carry_programs_and_certificates() {
    let (sandbox, expected) = proved();
    sandbox.shell("crwlf-cert produce - < p.crwl").exits(0).prints("stdin-");
    sandbox.shell("crwlf-cert produce p.crwl -o - | crwlf-cert verify - --program p.crwl").exits(0).complains("proved");
    sandbox.shell("crwlf-cert verify out.cert --program - < p.crwl").exits(0);
    sandbox.shell("crwlf-cert verify - --program - < p.crwl").exits(2).complains("only once");
    for redirection in ["-o /dev/stdout > new.cert", "-o /dev/stdout | cat > new.cert", "-o /dev/fd/3 3> new.cert"] {
        sandbox.shell(&format!("crwlf-cert produce p.crwl {redirection}")).exits(0);
        assert_eq!(sandbox.read("new.cert"), expected, "{redirection}");
    }
}

#[test]
fn foreign_syntax_gets_a_hint() {
    let sandbox = Sandbox::new();
    for (text, language) in [("p(X) :- q(X).", "Prolog"), ("double x = add x x", "Curry")] {
        sandbox.write("p.crwl", text);
        sandbox.run(&["produce", "p.crwl", "z"]).exits(2).complains("p.crwl:1:").complains(language).complains("->");
    }
}

#[test]
fn the_wrong_kind_of_file_is_named() {
    let (sandbox, bytes) = proved();
    sandbox.run(&["produce", "out.cert", "z"]).exits(2).complains("is a certificate");
    sandbox.run(&["verify", "p.crwl"]).exits(1).prints("this is a program");
    sandbox.run(&["show", "p.crwl"]).exits(1).complains("this is a program");
    sandbox.run(&["verify", "."]).exits(2).complains("directory");
    for (content, cause) in [
        (SOURCE.as_bytes().to_vec(), "this is a program"),
        ([&bytes[..8], &[4], &bytes[9..]].concat(), "newer format version 4"),
        ([&bytes[..6], &bytes[7..]].concat(), "took it for text"),
        (vec![], "empty"),
    ] {
        sandbox.write("x.cert", content);
        sandbox.run(&["verify", "x.cert"]).exits(1).prints(cause);
    }
}

#[test]
fn no_input_is_overwritten() {
    let (sandbox, certificate) = proved();
    sandbox.shell("cp p.crwl p.txt && cp p.crwl other.crwl && ln -s p.txt soft && ln p.txt hard").exits(0);
    for arguments in ["p.txt -o p.txt", "p.txt -o ./soft", "p.txt -o hard", "- -o p.txt < p.txt", "p.txt -o other.crwl"]
    {
        sandbox.shell(&format!("crwlf-cert produce {arguments}")).exits(2).complains("cannot write");
    }
    assert!(["p.txt", "soft", "hard", "other.crwl"].iter().all(|name| sandbox.read(name) == SOURCE.as_bytes()));
    sandbox.run(&["show", "out.cert", "-o", "out.cert"]).exits(2).complains("it is the input");
    assert_eq!(sandbox.read("out.cert"), certificate);
}

#[test]
fn a_pipe_is_written_to_and_not_replaced() {
    let (sandbox, expected) = proved();
    sandbox
        .shell("mkfifo pipe && { cat pipe > new.cert & crwlf-cert produce p.crwl -o pipe; wait; }")
        .exits(0)
        .prints("proved");
    assert!(fs::metadata(sandbox.path("pipe")).unwrap().file_type().is_fifo());
    assert_eq!(sandbox.read("new.cert"), expected);
}

#[test]
fn a_replaced_file_keeps_its_links_and_its_mode() {
    let (sandbox, expected) = proved();
    let mode = |name| fs::metadata(sandbox.path(name)).unwrap().permissions().mode() & 0o777;
    sandbox.shell("mkdir d && echo old > d/real && chmod 640 d/real && ln -s real d/link").exits(0);
    sandbox.run(&["produce", "p.crwl", "-o", "d/link"]).exits(0);
    assert!(sandbox.path("d/link").is_symlink());
    assert_eq!((sandbox.read("d/real"), mode("d/real")), (expected, 0o640));
    sandbox.shell("umask 022; crwlf-cert produce p.crwl -o new.cert").exits(0);
    assert_eq!(mode("new.cert"), 0o644);
}

#[test]
fn an_unwritable_path_is_a_clean_error() {
    let (sandbox, _) = proved();
    sandbox.shell("ln -s loop loop").exits(0);
    for (path, cause) in
        [("absent/x.cert", "No such file"), (".", "directory"), ("new/", "directory"), ("loop", "links")]
    {
        let output = sandbox.run(&["produce", "p.crwl", "-o", path]);
        output.exits(2).complains(&format!("cannot write {path}: ")).complains(cause).omits("proved");
    }
}

#[test]
fn a_write_that_fails_leaves_the_old_file_whole() {
    let (sandbox, expected) = proved();
    sandbox.write("page.html", "old");
    sandbox.write("SHA256SUMS", "# old");
    let names = sandbox.names();
    for command in
        ["produce p.crwl coin -o out.cert", "produce p.crwl coin", "show out.cert -o page.html", "audit . --update"]
    {
        sandbox.shell(&format!("ulimit -f 0; crwlf-cert {command}")).exits(2).complains("cannot write").omits(".tmp");
    }
    assert_eq!(sandbox.names(), names);
    assert_eq!(
        ["out.cert", "page.html", "SHA256SUMS"].map(|name| sandbox.read(name)),
        [&expected[..], b"old", b"# old"]
    );
}

#[test]
fn a_closed_pipe_is_a_clean_error() {
    let (sandbox, _) = proved();
    for command in [
        "produce p.crwl",
        "verify out.cert",
        "show out.cert",
        "audit . --update",
        "denote p.crwl coin",
        "completions bash",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        // A process that another test is starting may hold the pipe open for a moment.
        drop(reader);
        while std::io::Write::write(&mut &writer, b" ").is_ok() {
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
        let output = Output::from(sandbox.command(BINARY).args(command.split(' ')).stdout(writer).output().unwrap());
        output.exits(2).complains("cannot write the output").omits("panicked");
    }
}
