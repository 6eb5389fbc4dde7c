//! The types of generated programs, as words in prefix notation: `FLIB` is `[Int] -> Bool`.
//!
//! | Letter | Type |
//! | --- | --- |
//! | `B`, `I`, `N` | `Bool`, `Int`, and the numerals `Z` and `S n` |
//! | `Lx`, `Mx`, `Pxy`, `Fxy` | `[x]`, `Maybe x`, `(x, y)` and `x -> y` |
//! | `a`, `b`, `c` | any type |
//! | `e` | one without functions |
//! | `d` | one without functions or `Int`, as a free variable has |

use fastrand::Rng;

/// The first type of a word, and the rest.
pub fn split(word: &str) -> (&str, &str) {
    let mut lacking = 1;
    let is_last = |letter| {
        lacking += i32::from(matches!(letter, 'P' | 'F')) - i32::from(!matches!(letter, 'L' | 'M' | 'P' | 'F'));
        lacking == 0
    };
    word.split_at(word.find(is_last).map_or(0, |last| last + 1))
}

/// The type in Curry.
pub fn text(word: &str) -> String {
    let (first, second) = split(&word[1..]);
    match &word[..1] {
        "B" => "Bool".into(),
        "I" => "Int".into(),
        "N" => "Nat".into(),
        "L" => format!("[{}]", text(first)),
        "M" => format!("(Maybe {})", text(first)),
        "P" => format!("({}, {})", text(first), text(second)),
        _ => format!("({} -> {})", text(first), text(second)),
    }
}

/// The simplest value of a type.
pub fn simplest(word: &str) -> String {
    let (first, second) = split(&word[1..]);
    match &word[..1] {
        "B" => "True".into(),
        "I" => "(0 :: Int)".into(),
        "N" => "Z".into(),
        "L" => "[]".into(),
        "M" => "Nothing".into(),
        "P" => format!("({}, {})", simplest(first), simplest(second)),
        _ => format!("(const {})", simplest(second)),
    }
}

fn fits(variable: char, word: &str) -> bool {
    !(matches!(variable, 'd' | 'e') && word.contains('F') || variable == 'd' && word.contains('I'))
}

/// A type for a variable. They are few, so that what is in scope is often of use.
pub fn draw(variable: char, rng: &mut Rng) -> &'static str {
    const TYPES: [&str; 20] = [
        "B", "B", "B", "I", "I", "N", "N", "LI", "LB", "MN", "PBN", "FIB", "FIB", "FII", "FNN", "FBB", "FLILI",
        "FIFII", "LFIB", "PFNNI",
    ];
    loop {
        let word = TYPES[rng.usize(..TYPES.len())];
        if fits(variable, word) {
            return word;
        }
    }
}

/// Types for variables.
#[derive(Default)]
pub struct Instance(Vec<(char, String)>);

impl Instance {
    /// The one that makes `pattern` the type `word`.
    pub fn matching(pattern: &str, mut word: &str) -> Option<Instance> {
        let mut found = Instance::default();
        for letter in pattern.chars() {
            if letter.is_uppercase() {
                word = word.strip_prefix(letter)?;
                continue;
            }
            let (part, rest) = split(word);
            if !fits(letter, part) || found.0.iter().any(|(other, earlier)| *other == letter && earlier != part) {
                return None;
            }
            found.0.push((letter, part.into()));
            word = rest;
        }
        Some(found)
    }

    /// The pattern without variables. One that has no type yet gets one at random.
    pub fn of(&mut self, pattern: &str, rng: &mut Rng) -> String {
        let mut word = String::new();
        for letter in pattern.chars() {
            if letter.is_lowercase() && self.0.iter().all(|(other, _)| *other != letter) {
                self.0.push((letter, draw(letter, rng).into()));
            }
            match self.0.iter().find(|(other, _)| *other == letter) {
                Some((_, part)) => word += part,
                None => word.push(letter),
            }
        }
        word
    }
}
