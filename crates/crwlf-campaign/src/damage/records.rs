//! Damages a file of version 2. Its records have no fields but by their meaning, so the checker finds them first.

use crwlf_check::format::{self, MAGIC, VERSION_2, tag, trace};

use super::Dice;
use crate::inventory::{low_limits, take};

fn encoding(part: &impl serde::Serialize) -> Vec<u8> {
    let mut bytes = Vec::new();
    format::append(&mut bytes, part);
    bytes
}

impl Dice {
    /// It gives `None` unless the file is valid.
    pub(super) fn version_2(&mut self, bytes: &[u8]) -> Option<Vec<u8>> {
        let (checked, records) = take(bytes, low_limits());
        let (checked, mut program) = (checked.ok()?, crwlf_check::header(bytes).ok()?.program);
        let after_program = MAGIC.len() + encoding(&(VERSION_2, &program)).len();
        let before_count = records[0].offset - encoding(&(records.len() as u32)).len();
        let mut statements = checked.statements().to_vec();
        let ends = records[1..].iter().map(|record| record.offset).chain([bytes.len() - encoding(&statements).len()]);
        let mut parts: Vec<Vec<u8>> =
            records.iter().zip(ends).map(|(it, end)| bytes[it.offset..end].to_vec()).collect();
        // The calculus, then the further symbols.
        let mut middle = bytes[after_program..before_count].to_vec();

        match self.below(16) {
            0 => middle[0] = (middle[0] + 1 + self.below(2) as u8) % 3,
            1..=3 => self.program(&mut program),
            4 => self.list(&mut parts),
            5 => statements.push(self.below(checked.steps() + 1) as u32),
            _ => {
                // Names are many and dull, so the longest of three records is taken.
                let position =
                    (0..3).map(|_| self.below(records.len())).max_by_key(|&position| parts[position].len())?;
                self.record(&mut parts[position]);
                // Later records would reject most of what the change made of this one.
                if self.one_in(2) {
                    parts.truncate(position + 1);
                    statements.clear();
                }
            }
        }
        let start = [&MAGIC[..], &encoding(&(VERSION_2, &program)), &middle, &encoding(&(parts.len() as u32))].concat();
        let start = [start, parts.concat()].concat();
        if statements.is_empty() {
            let is_contribution = |tag| (tag::RULE5..=tag::RULE7).contains(&tag);
            let records = take(&start, low_limits()).1.into_iter().filter(|record| !is_contribution(record.tag));
            statements = records.filter_map(|record| record.steps.last()).collect();
        }
        Some([start, encoding(&statements)].concat())
    }

    /// Nearly every number of a record is one byte.
    fn record(&mut self, bytes: &mut Vec<u8>) {
        let (at, code) = (self.below(bytes.len()), self.below(trace::ABANDON as usize + 2) as u8);
        match self.below(8) {
            0 => self.list(bytes),
            1 => bytes.insert(at, code),
            // A trace may stop at many places, and so may the hints of a last derivation.
            2 => drop(bytes.splice(at.., [if self.one_in(2) { trace::END } else { trace::ABANDON } as u8])),
            3 | 4 => bytes[at] = code,
            5 | 6 => bytes[at] = bytes[at].wrapping_add(1),
            _ => bytes[at] = bytes[at].saturating_sub(1),
        }
    }
}
