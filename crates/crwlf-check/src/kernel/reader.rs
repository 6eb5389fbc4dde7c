//! Reads numbers, lists and text, accepting only one spelling of each.

use super::budget::Budget;
use super::flaw::{Flaw, Place, Result};
use crate::format::{MAGIC, VERSION, VERSION_3, WELLFOUNDED};

#[derive(Clone)]
pub(crate) struct Reader<'a> {
    bytes: &'a [u8],
    pub offset: usize,
    /// For errors: where the part in hand starts, and what it is.
    pub start: usize,
    pub place: Place,
}

impl<'a> Reader<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Reader { bytes, offset: 0, start: 0, place: Place::File }
    }

    /// Reads the magic number and the version.
    pub fn version(&mut self) -> Result<u32> {
        if !self.bytes.starts_with(&MAGIC) {
            return Flaw::NotACertificate.reject();
        }
        self.offset = MAGIC.len();
        match self.part().number()? {
            version @ VERSION..=VERSION_3 => Ok(version),
            other => Flaw::Version(other).reject(),
        }
    }

    pub fn calculus(&mut self, version: u32) -> Result<u32> {
        self.part().tag("calculus", if version == VERSION { 1 } else { WELLFOUNDED })
    }

    /// Notes that a part of the file starts here.
    pub fn part(&mut self) -> &mut Self {
        self.start = self.offset;
        self
    }

    #[inline(always)]
    pub fn number(&mut self) -> Result<u32> {
        let (number, length, least) = match self.bytes[self.offset..] {
            [byte @ ..=250, ..] => (byte.into(), 1, 0),
            [251, a, b, ..] => (u32::from_le_bytes([a, b, 0, 0]), 3, 251),
            [252, a, b, c, d, ..] => (u32::from_le_bytes([a, b, c, d]), 5, 1 << 16),
            [253..=255, ..] => return Flaw::Malformed("a number has more than 32 bits").reject(),
            _ => return Flaw::Truncated.reject(),
        };
        if number < least {
            return Flaw::LongNumber.reject();
        }
        self.offset += length;
        Ok(number)
    }

    /// The tag of a choice.
    #[inline(always)]
    pub fn tag(&mut self, what: &'static str, highest: u32) -> Result<u32> {
        let tag = self.number()?;
        if tag <= highest { Ok(tag) } else { Flaw::UnknownTag { of: what, tag }.reject() }
    }

    /// The buffer grows only as numbers arrive, whatever length is claimed.
    #[inline(always)]
    pub fn list<'b>(&mut self, budget: &Budget, buffer: &'b mut Vec<u32>) -> Result<&'b [u32]> {
        buffer.clear();
        for _ in 0..self.number()? {
            budget.push(buffer, self.number()?)?;
        }
        Ok(buffer)
    }

    pub fn text(&mut self, if_malformed: &'static str) -> Result<&'a str> {
        let length = self.number()? as usize;
        let bytes = self.bytes[self.offset..].get(..length).ok_or(Flaw::Truncated)?;
        self.offset += length;
        Ok(str::from_utf8(bytes).or(Err(Flaw::Malformed(if_malformed)))?)
    }

    pub fn close(&mut self) -> Result<()> {
        if self.part().offset < self.bytes.len() { Flaw::TrailingBytes.reject() } else { Ok(()) }
    }
}
