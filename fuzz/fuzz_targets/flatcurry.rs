//! Any bytes into the FlatCurry reader and the translation. A refusal must be printable, and never the translation's
//! own fault; a program must satisfy the checker.
#![no_main]

use crwlf_check::format::{Calculus, Certificate, FAIL, Step};
use libfuzzer_sys::fuzz_target;

fuzz_target!(|bytes: &[u8]| {
    match crwlf_curry::translate_flat("fuzz.fcy", bytes, &["main"]) {
        Ok(translation) => {
            let certificate = Certificate {
                program: crwlf_prove::encode_program(&translation.program),
                calculus: Calculus::Pruned,
                symbols: Vec::new(),
                steps: vec![Step::Rule3 { constructor: FAIL, premises: Vec::new() }],
                statements: vec![0],
            };
            let checked = crwlf_check::check(&certificate.encode()).expect("the checker takes the program");
            assert_eq!(crwlf_curry::Origin::of_certificate(&checked).expect("it has an origin").goals, ["main"]);
        }
        Err(error) => {
            let text = error.to_string();
            assert!(!text.starts_with("the translation is not"), "{text}");
            assert!(!text.contains(|c: char| c.is_control() && c != '\n' && c != '\t'), "a control code: {text:?}");
        }
    }
});
