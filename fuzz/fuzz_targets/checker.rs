//! Any bytes into the checker. It must not panic, and what it accepts must print and have one encoding.
#![no_main]

use crwlf_check::format::Certificate;
use crwlf_check::{Limits, check_within};

const WIDTH: usize = 200;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut limits = Limits::default();
    (limits.max_work, limits.max_memory) = (1 << 20, 64);
    let decoded = Certificate::decode(bytes);
    if let Ok(certificate) = &decoded {
        assert_eq!(certificate.encode(), bytes, "a second spelling decodes");
    }
    let printed: Vec<String> = match check_within(bytes, limits) {
        Ok(checked) => {
            assert_eq!(decoded.expect("an accepted file decodes").steps.len(), checked.steps());
            let rules = checked.rules().iter().map(|rule| checked.print_rule(rule, WIDTH));
            rules.chain(checked.statements().iter().map(|&step| checked.print_conclusion(step, WIDTH))).collect()
        }
        Err(error) => vec![error.to_string()],
    };
    for line in printed {
        assert!(!line.contains(char::is_control), "a control code is printed: {line:?}");
    }
});
