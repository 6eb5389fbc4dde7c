//! Decodes a file part by part, accepting only one spelling of each.

use bincode::config::standard;
use bincode::enc::write::SizeWriter;
use bincode::error::DecodeError;
use serde::{Deserialize, Serialize};

use crate::error::{Error, Fault, Place};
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

    pub fn close(self) -> Result<(), Error> {
        if self.offset < self.bytes.len() {
            return Err(Fault::TrailingBytes.at(Place::Byte(self.offset)));
        }
        Ok(())
    }
}
