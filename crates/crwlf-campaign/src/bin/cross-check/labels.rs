//! Files of version 3, with labels that are whole and labels that are damaged.

use crwlf_check::format::{MAGIC, append};
use fastrand::Rng;

use crate::names;

type Label<'a> = (&'a [u8], &'a [u8]);

/// No condition on names applies to a label. These are the ends of each range of UTF-8, and what a name may not hold.
const TEXTS: [&str; 6] =
    ["", "goal", "\0\n`\u{7f}", "\u{80}\u{7ff}\u{800}\u{d7ff}", "\u{e000}\u{202e}\u{ffff}", "\u{10000}\u{10ffff}"];

/// Each sample with up to three labels. All are valid.
pub fn whole(samples: &[Vec<u8>], seed: u64) -> Vec<Vec<u8>> {
    let mut random = Rng::with_seed(seed);
    let long = "n".repeat(1025);
    let texts: Vec<&[u8]> = TEXTS.into_iter().chain([long.as_str()]).map(str::as_bytes).collect();
    let label = |(n, sample): (usize, &Vec<u8>)| {
        let mut text = || texts[random.usize(..texts.len())];
        labelled(sample, 3, &Vec::from_iter((0..n % 4).map(|_| (text(), text()))))
    };
    samples.iter().enumerate().map(label).collect()
}

/// The sample with keys and values at the edges of UTF-8, and with labels that are cut short or out of place.
pub fn damaged(sample: &[u8]) -> Vec<Vec<u8>> {
    let mut files = vec![];
    for text in names::near_utf8() {
        files.extend([(&text[..], &[][..]), (&[], &text)].map(|label| labelled(sample, 3, &[label])));
    }
    let labels: [Label; 2] = [(b"key", "é".as_bytes()), (b"key", b"")];
    let whole = labelled(sample, 3, &labels);
    files.extend((sample.len()..whole.len()).map(|end| whole[..end].to_vec()));
    files.extend([0, 1, 2, 4].map(|version| labelled(sample, version, &labels)));
    for at in sample.len()..whole.len() {
        files.extend([0, 1, 3, 0xFB, 0xFF].map(|byte| [&whole[..at], &[byte], &whole[at + 1..]].concat()));
    }
    files.push([&whole[..], &[0]].concat());
    files
}

fn labelled(sample: &[u8], version: u8, labels: &[Label]) -> Vec<u8> {
    let mut bytes = sample.to_vec();
    bytes[MAGIC.len()] = version;
    append(&mut bytes, &labels);
    bytes
}
