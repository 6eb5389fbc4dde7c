//! Keeps a source file from giving the front end orders.
//!
//! An `OPTIONS` pragma can make it run any command, read other modules and write anywhere. The test here does not
//! rely on telling code from comments as the front end does: it looks at each `{-#` in the text that is handed over.

use crate::error::{Error, Result};
use crate::tokens::{self, Kind};

const OPEN: &str = "{-#";

/// The text to hand over, which has the same lines and columns.
pub fn disarm(file: &str, text: &str) -> Result<String> {
    let mut safe = text.to_owned();
    for comment in tokens::tokens(text).filter(|token| token.kind == Kind::Comment) {
        for (offset, _) in comment.text.match_indices(OPEN) {
            if offset > 0 || name(&comment.text[OPEN.len()..]).is_empty() {
                safe.replace_range(comment.at + offset..comment.at + offset + OPEN.len(), "{- ");
            }
        }
    }
    for (at, _) in safe.match_indices(OPEN) {
        check(&safe[at + OPEN.len()..]).map_err(|error| error.at_byte(file, &safe, at))?;
    }
    Ok(safe)
}

fn name(pragma: &str) -> &str {
    pragma.trim_start().split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or_default()
}

fn check(pragma: &str) -> Result<()> {
    let name = name(pragma);
    // Conditional compilation could remove the lines between the bracket and the name.
    if name.is_empty() && pragma.trim_start().starts_with('#') {
        return Err(Error::new("this could be the start of a pragma").help("in a string, write `{-\\35`"));
    } else if !name.to_uppercase().starts_with("OPTIONS") {
        return Ok(());
    }
    let (options, _) =
        pragma.trim_start()[name.len()..].split_once("#-}").ok_or_else(|| Error::new("this pragma is not closed"))?;
    let mut words = options.split_whitespace();
    while let Some(option) = words.next() {
        let argument = match option {
            "-e" | "--extended" | "--no-warn" | "--no-overlap-warn" | "--cpp" => Some(""),
            "-W" | "-X" | "-c" => words.next().filter(|argument| !argument.starts_with('-')),
            _ => ["-W", "-X", "--case-mode="].iter().find_map(|start| option.strip_prefix(start)),
        };
        if !argument.is_some_and(|argument| argument.chars().all(|c| c.is_ascii_alphanumeric() || c == '-')) {
            let runs = ["-F", "--pgmF", "--optF"].iter().any(|start| option.starts_with(start));
            let kind = if runs { "it would run a preprocessor" } else { "it is not about warnings or the language" };
            return Err(Error::new(format!("the option `{option}` in this pragma is refused: {kind}"))
                .help("a source file never gets a command run; remove the pragma, or give the preprocessor's output"));
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_to_name_a_command_is_refused() {
        for text in [
            "{-# OPTIONS_CYMAKE -F --pgmF=touch #-}",
            "{-#options_frontend --pgmF touch #-}",
            "{-#\n\tOPTIONS\n-Wnone\n-eF #-}",
            "{-# OPTıONS -F #-}",
            "{-# OPTIONS_FRONTEND --pgm=touch #-}",
            "{-# OPTIONS_FRONTEND -W -F #-}",
            "{-# OPTIONS_FRONTEND -o /elsewhere #-}",
            "{-# OPTIONS_FRONTEND -i/elsewhere #-}",
            "{-# LANGUAGE CPP #-}\n{-# OPTIONS_FRONTEND\n#if 0\n#-}\n#endif\n-F #-}",
            "{-# OPTIONS_FRONTEND -F",
        ] {
            assert!(disarm("M.curry", text).is_err(), "{text}");
        }
    }

    #[test]
    fn a_pragma_that_may_be_hidden_is_not_handed_over() {
        for text in
            ["-- {-# OPTIONS -F #-}", "#if 0\n{-\n#endif\n{-# OPTIONS -F #-}\n-}", "{-#\n#if 0\n#endif\nOPTIONS -F #-}"]
        {
            let safe = disarm("M.curry", text).unwrap();
            assert!(!safe.contains(OPEN) && safe.len() == text.len(), "{safe}");
        }
    }

    #[test]
    fn warnings_and_extensions_may_be_set() {
        let text = "{-# OPTIONS_CYMAKE -Wno-overlapping -X CPP --case-mode=free #-}\n{-# LANGUAGE CPP #-}";
        assert_eq!(disarm("M.curry", text).unwrap(), text);
    }
}
