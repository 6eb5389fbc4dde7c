//! Any bytes into both parsers. Errors must render; a program must print, read back, and satisfy the checker.
#![no_main]

use std::path::Path;

use crwlf_check::format::{Calculus, Certificate, FAIL, Step};
use crwlf_syntax::{Diagnostics, Parsed, Program, load_bytes, parse, parse_rec};
use libfuzzer_sys::{Corpus, fuzz_target};

fuzz_target!(|bytes: &[u8]| -> Corpus {
    // A numeral of seven digits is valid, and takes as long as 100,000 other inputs. Zeros are those of UTF-16.
    let digits = |run: &[u8]| run.iter().filter(|&&byte| byte != 0).count();
    if bytes.split(|&byte| byte != 0 && !byte.is_ascii_digit()).any(|run| (5..=8).contains(&digits(run))) {
        return Corpus::Reject;
    }
    let text = String::from_utf8_lossy(bytes);
    // Neither call opens a file: `.crwl` has no imports, and `parse_rec` refuses them.
    examine(load_bytes("fuzz.crwl", bytes, Path::new("")));
    examine(parse_rec("fuzz.rec", &text));

    let mut program = parse("coin.crwl", "coin -> z. coin -> s(z).").expect("a valid program").program;
    match program.parse_goal(&text) {
        Ok((goal, _)) => {
            let printed = program.goal_text(&goal, usize::MAX);
            assert_eq!(program.parse_goal(&printed).map(|(goal, _)| goal).ok(), Some(goal), "{printed}");
        }
        Err(errors) => renders(&errors),
    }
    Corpus::Keep
});

fn renders(errors: &Diagnostics) {
    let text = errors.render(false);
    assert!(!errors.errors().is_empty(), "a refusal without a reason");
    assert!(!text.contains(|c: char| c.is_control() && c != '\n'), "a control code is printed: {text:?}");
}

fn examine(result: Result<Parsed, Diagnostics>) {
    let Parsed { program, warnings, .. } = match result {
        Ok(parsed) => parsed,
        Err(errors) => return renders(&errors),
    };
    assert!(warnings.iter().all(|warning| !warning.render(false).is_empty()));
    let printed = program.to_string();
    let again = parse("printed.crwl", &printed).unwrap_or_else(|errors| panic!("{printed}\n{errors}")).program;
    assert_eq!(again.to_string(), printed);

    let certificate = trivial_certificate(&program);
    assert_eq!(trivial_certificate(&again), certificate, "{printed}");
    if let Err(error) = crwlf_check::check(&certificate.encode()) {
        panic!("the checker refuses a program that the parser accepts: {error}\n{printed}");
    }
}

fn trivial_certificate(program: &Program) -> Certificate {
    Certificate {
        program: crwlf_prove::encode_program(program),
        calculus: Calculus::Paper,
        symbols: Vec::new(),
        steps: vec![Step::Rule3 { constructor: FAIL, premises: Vec::new() }],
        statements: vec![0],
    }
}
