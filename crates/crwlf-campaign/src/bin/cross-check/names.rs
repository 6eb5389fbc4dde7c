//! Certificates that try the rules for names, which random damage seldom reaches.

use crwlf_check::format::{FIRST_DECLARED, MAGIC, Step, VERSION, append};

/// Every code point that `crwlf-check` allows, those at the edges of what it forbids, and broken UTF-8.
pub fn certificates() -> Vec<Vec<u8>> {
    let text = |c: char| c.to_string().into_bytes();
    let verdicts: Vec<(char, bool)> =
        ('\0'..=char::MAX).map(|c| (c, crwlf_check::check(&naming(&text(c))).is_ok())).collect();

    let allowed: Vec<char> = verdicts.iter().filter(|(_, allowed)| *allowed).map(|&(c, _)| c).collect();
    let mut names: Vec<Vec<u8>> = allowed.chunks(256).map(|chunk| String::from_iter(chunk).into_bytes()).collect();
    for near in verdicts.windows(3) {
        if !near[1].1 && (near[0].1 || near[2].1) {
            names.push(text(near[1].0));
        }
    }
    names.extend([text('\0'), text(char::MAX)]);
    names.extend(near_utf8());
    names.iter().map(|name| naming(name)).collect()
}

/// Byte sequences on both sides of each edge of well-formed UTF-8.
pub fn near_utf8() -> Vec<Vec<u8>> {
    let mut texts = vec![];
    for first in 0x80..=0xFF {
        texts.push(vec![first]);
        for second in [0x7F, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC0] {
            texts.extend((2..=4).map(|length| [first, second, 0xA1, 0xA1][..length].to_vec()));
        }
    }
    texts
}

/// A certificate of `c ◁ {c}` for a constant with this name, which need not be text.
fn naming(name: &[u8]) -> Vec<u8> {
    let mut bytes = MAGIC.to_vec();
    let (no_program, paper, constructor, arity) = ([0u32; 3], 0u32, 0u32, 0u32);
    let symbols = vec![(name, constructor, arity)];
    let steps: Vec<Step> = vec![Step::Rule3 { constructor: FIRST_DECLARED, premises: vec![] }];
    append(&mut bytes, &(VERSION, no_program, paper, symbols, steps, vec![0u32]));
    bytes
}
