//! Keeps a source file from giving the front end orders.
//!
//! An `OPTIONS` pragma can make it run any command, read other modules and write anywhere, so it never sees one.
//! That is ensured by [`seal`], which does not rely on telling code from comments as the front end does.

use super::currypp::Tasks;
use crate::error::{Error, Result};
use crate::tokens::{self, Kind};

const OPEN: &str = "{-#";

/// The bytes to hand over, in which each `{-#` is followed by `LANGUAGE`.
///
/// Any other gets a `\&`, which is nothing in a string and makes a comment of a pragma. Conditional compilation
/// cannot undo that: the front end only blanks whole lines, and has no `#include`.
pub fn seal(text: &str) -> String {
    let mut pieces = text.split(OPEN);
    let mut sealed = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        sealed.extend([if name(piece).eq_ignore_ascii_case("LANGUAGE") { OPEN } else { "{-\\&#" }, piece]);
    }
    sealed
}

/// The text with plain comments for its other pragmas, in the same columns, the arguments that replace them, and what
/// they ask of `currypp`.
pub fn extract(file: &str, text: &str) -> Result<(String, Vec<String>, Tasks)> {
    let (mut plain, mut arguments, mut tasks) = (text.to_owned(), Vec::new(), Tasks::default());
    for comment in tokens::tokens(text).filter(|token| token.kind == Kind::Comment) {
        let pragma = comment.text.strip_prefix(OPEN).unwrap_or_default();
        let name = name(pragma).to_ascii_uppercase();
        if name.starts_with("OPTIONS") {
            let is_heeded = matches!(&*name, "OPTIONS_FRONTEND" | "OPTIONS_CYMAKE");
            let found = options(&pragma.trim_ascii_start()[name.len()..], is_heeded.then_some(&mut tasks));
            let found = found.map_err(|error| error.at_byte(file, text, comment.at))?;
            arguments.extend(found.into_iter().filter(|_| is_heeded));
        }
        if name != "LANGUAGE" {
            plain.replace_range(comment.at..comment.at + comment.text.len(), &comment.text.replace(OPEN, "{- "));
        }
    }
    Ok((plain, arguments, tasks))
}

fn name(pragma: &str) -> &str {
    pragma.trim_ascii_start().split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or_default()
}

/// Those that choose the language. It is an error if one could change the program in any other way.
fn options(pragma: &str, tasks: Option<&mut Tasks>) -> Result<Vec<String>> {
    let (options, _) = pragma.split_once("#-}").ok_or_else(|| Error::new("this pragma is not closed"))?;
    let mut words = Vec::from_iter(options.split_whitespace());
    tasks.into_iter().for_each(|tasks| tasks.take(&mut words));
    let (mut words, mut kept) = (words.into_iter(), Vec::new());
    while let Some(option) = words.next() {
        let argument = match option {
            "-e" | "--extended" | "--no-warn" | "--no-overlap-warn" | "--cpp" => Some(""),
            "-W" | "-X" | "-c" => words.next().filter(|argument| !argument.starts_with('-')),
            _ => ["-W", "-X", "--case-mode="].iter().find_map(|start| option.strip_prefix(start)),
        };
        match argument.filter(|argument| argument.chars().all(|c| c.is_ascii_alphanumeric() || c == '-')) {
            Some(extension) if option.starts_with("-X") => kept.push(format!("-X{extension}")),
            Some(_) => kept.extend((option == "--cpp").then(|| option.to_owned())),
            None => {
                let runs = ["-F", "--pgmF", "--optF"].iter().any(|start| option.starts_with(start));
                let kind =
                    if runs { "it would run a preprocessor" } else { "it is not about warnings or the language" };
                let help = "a source file never gets a command run; give the preprocessor's output instead";
                return Err(Error::new(format!("the option `{option}` in this pragma is refused: {kind}")).help(help));
            }
        }
    }
    Ok(kept)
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
            "{-# OPTIONS_FRONTEND --pgm=touch #-}",
            "{-# OPTIONS_FRONTEND -F --pgmF=currypp --pgmF=touch #-}",
            "{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=nodupscheme #-}",
            "{-# OPTIONS_FRONTEND -W -F #-}",
            "{-# OPTIONS_FRONTEND -o /elsewhere #-}",
            "{-# OPTIONS_FRONTEND -i/elsewhere #-}",
            "{-# LANGUAGE CPP #-}\n{-# OPTIONS_FRONTEND\n#if 0\n#-}\n#endif\n-F #-}",
            "{-# OPTIONS_FRONTEND -F",
        ] {
            assert!(extract("M.curry", text).is_err(), "{text}");
        }
    }

    #[test]
    fn only_a_language_pragma_is_handed_over() {
        for text in [
            "{-# OPTIONS -F #-}",
            "{-# OPTıONS -F #-}",
            "{-{-#{-# OPTIONS -F #-}",
            "x = \"-} {-# OPTIONS -F #-}\"",
            "{-#\n#if 0\nLANGUAGE\n#endif\nOPTIONS -F #-}",
            "{-#\u{a0}OPTIONS -F #-}",
        ] {
            assert!(!seal(text).contains(OPEN) && seal(text).replace("\\&", "") == text, "{text}");
        }
        assert_eq!(seal("{-#\nlanguage CPP #-}"), "{-#\nlanguage CPP #-}");
    }

    #[test]
    fn extensions_become_arguments() {
        let text = "{-# OPTIONS_CYMAKE -Wno-overlapping -X CPP --case-mode=free --cpp #-} {-# LANGUAGE CPP #-}";
        let (plain, arguments, _) = extract("M.curry", text).unwrap();
        assert_eq!(seal(&plain), text.replacen(OPEN, "{- ", 1));
        assert_eq!(arguments, ["-XCPP", "--cpp"]);
    }
}
