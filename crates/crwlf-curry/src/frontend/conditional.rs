//! Conditional compilation, followed only to see which imports count. The front end does it again by itself.

use crate::tokens::{self, Kind, Token};

/// The front end is told that it works for PAKCS 3.4, since the libraries of an installation ask.
pub const SYSTEM: (&str, i64) = ("__PAKCS__", 304);

/// The tokens that are neither comments nor left out.
pub fn active(text: &str) -> impl Iterator<Item = Token<'_>> {
    let mut defined = vec![SYSTEM];
    // For each open `#if`: whether this branch is taken, and whether it or an earlier one is.
    let mut open: Vec<(bool, bool)> = Vec::new();
    tokens::tokens(text).filter(move |token| {
        let is_active = open.iter().all(|branch| branch.0);
        let Some(directive) = token.text.strip_prefix('#').filter(|_| token.kind == Kind::Comment) else {
            return is_active && token.kind != Kind::Comment;
        };
        let words: Vec<_> =
            tokens::code(directive).map(|word| word.text).filter(|w| !matches!(*w, "(" | ")")).collect();
        match (&words[..], open.last_mut()) {
            (["if" | "ifdef" | "ifndef", ..], _) => open.push((holds(&words, &defined), holds(&words, &defined))),
            (["elif" | "else", ..], Some((taken, settled))) => {
                *taken = !*settled && holds(&words, &defined);
                *settled |= *taken;
            }
            (["endif", ..], _) => _ = open.pop(),
            (["define", name, value], _) if is_active => defined.push((name, value.parse().unwrap_or(0))),
            (["undef", name], _) if is_active => defined.retain(|known| known.0 != *name),
            _ => {}
        }
        false
    })
}

fn holds(directive: &[&str], defined: &[(&str, i64)]) -> bool {
    let value = |name: &str| defined.iter().rfind(|known| known.0 == name).map(|known| known.1);
    match *directive {
        ["ifdef", name] | [_, "defined", name] => value(name).is_some(),
        ["ifndef", name] | [_, "!", "defined", name] => value(name).is_none(),
        [_, name, relation, number] => {
            let order = value(name).unwrap_or(0).cmp(&number.parse().unwrap_or(0));
            match relation {
                "!=" => order.is_ne(),
                _ => relation.contains(["<", "=", ">"][(order as i8 + 1) as usize]),
            }
        }
        _ => true,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_branches_for_pakcs_count() {
        let text = "a\n#ifdef __KICS2__\nb\n#if __PAKCS__ > 0\nc\n#endif\n#elif defined(__PAKCS__)\nd\n#else\ne\n#endif\n\
            #define N 2\n#if N >= 3\nf\n#elif !defined(M)\ng\n#endif\n#ifndef N\nh\n#else\ni\n#endif";
        assert_eq!(active(text).map(|token| token.text).collect::<String>(), "adgi");
    }
}
