//! Decodes a file part by part, accepting only one spelling of each.

use bincode::config::standard;
use bincode::enc::write::SizeWriter;
use bincode::error::DecodeError;
use serde::{Deserialize, Serialize};

use crate::error::{Error, Fault, Place, Result};
use crate::format::{MAGIC, VERSION};

pub(crate) struct Reader<'a> {
    bytes: &'a [u8],
    pub offset: usize,
}

impl<'a> Reader<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, Error> {
        if !bytes.starts_with(&MAGIC) {
            return Err(Fault::NotACertificate.at(Place::File));
        }
        let mut reader = Reader { bytes, offset: MAGIC.len() };
        match reader.read()? {
            VERSION => Ok(reader),
            other => Err(Fault::Version(other).at(Place::File)),
        }
    }

    pub fn read<T: Deserialize<'a> + Serialize>(&mut self) -> Result<T, Error> {
        let place = Place::Byte(self.offset);
        let (part, length) =
            bincode::serde::borrow_decode_from_slice(&self.bytes[self.offset..], standard()).map_err(|error| {
                match error {
                    DecodeError::UnexpectedEnd { .. } => Fault::Truncated.at(place),
                    other => Fault::Malformed(other.to_string()).at(place),
                }
            })?;
        // bincode reads a small number from a wide spelling too, but writes only the shortest.
        let mut shortest = SizeWriter::default();
        if bincode::serde::encode_into_writer(&part, &mut shortest, standard()).is_err()
            || shortest.bytes_written != length
        {
            return Err(Fault::LongNumber.at(place));
        }
        self.offset += length;
        Ok(part)
    }

    /// Steps are nearly all of a file and hold only numbers, so they are read directly.
    #[inline(always)]
    pub fn number(&mut self) -> Result<u32> {
        let (number, length, least) = match self.bytes[self.offset..] {
            [byte @ ..=250, ..] => (byte.into(), 1, 0),
            [251, a, b, ..] => (u32::from_le_bytes([a, b, 0, 0]), 3, 251),
            [252, a, b, c, d, ..] => (u32::from_le_bytes([a, b, c, d]), 5, 1 << 16),
            [253..=255, ..] => return Fault::Malformed("a number has more than 32 bits".into()).reject(),
            _ => return Fault::Truncated.reject(),
        };
        if number < least {
            return Fault::LongNumber.reject();
        }
        self.offset += length;
        Ok(number)
    }

    pub fn tag(&mut self) -> Result<u8> {
        match self.number()? {
            tag @ ..=18 => Ok(tag as u8),
            tag => Fault::Malformed(format!("no step has the tag {tag}")).reject(),
        }
    }

    /// The buffer grows only as numbers arrive, whatever length is claimed.
    #[inline(always)]
    pub fn list<'b>(&mut self, buffer: &'b mut Vec<u32>) -> Result<&'b [u32]> {
        buffer.clear();
        for _ in 0..self.number()? {
            buffer.push(self.number()?);
        }
        Ok(buffer)
    }

    pub fn close(self) -> Result<(), Error> {
        if self.offset < self.bytes.len() {
            return Err(Fault::TrailingBytes.at(Place::Byte(self.offset)));
        }
        Ok(())
    }
}
