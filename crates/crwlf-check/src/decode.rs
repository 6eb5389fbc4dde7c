//! Reads parts of a file into the plain types of `format`, without checking what they say.

use bincode::config::standard;
use bincode::enc::write::SizeWriter;
use bincode::error::DecodeError;
use serde::{Deserialize, Serialize};

use crate::error::{Error, Fault, undecodable};
use crate::format::{Calculus, Certificate, Program, Step, VERSION, WELLFOUNDED};
use crate::kernel::flaw::{Flaw, Place};
use crate::kernel::reader::Reader;

/// What a certificate of any version says before its steps. Nothing in it has been checked.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Header {
    /// The format version.
    pub version: u32,
    /// For the wellfounded calculus this is the pruned one.
    pub calculus: Calculus,
    /// Whether the calculus is the wellfounded one.
    pub wellfounded: bool,
    /// The program.
    pub program: Program,
    /// The SHA-256 of the program's part of the file, in hexadecimal.
    pub program_sha256: String,
}

/// Reads the start of a certificate, as far as its calculus. The rest of the file may be missing.
pub fn header(bytes: &[u8]) -> Result<Header, Error> {
    let mut decoder = Decoder { bytes, reader: Reader::new(bytes) };
    let version = decoder.plain(Reader::version)?;
    let program = decoder.part()?;
    let program_sha256 = crate::sha256(&bytes[decoder.reader.start..decoder.reader.offset]);
    let number = decoder.plain(|reader| reader.calculus(version))?;
    let calculus = if number == 0 { Calculus::Paper } else { Calculus::Pruned };
    Ok(Header { version, calculus, wellfounded: number == WELLFOUNDED, program, program_sha256 })
}

impl Certificate {
    /// Reads a file of version 1 without checking its program or its steps.
    pub fn decode(bytes: &[u8]) -> Result<Self, Error> {
        let mut decoder = Decoder { bytes, reader: Reader::new(bytes) };
        match decoder.plain(Reader::version)? {
            VERSION => {}
            other => return Err(Fault::Version(other).at(Place::File)),
        }
        let certificate = decoder.part()?;
        decoder.plain(Reader::close)?;
        Ok(certificate)
    }
}

impl Step {
    /// Reads the step of version 1 that these bytes start with.
    pub fn decode(bytes: &[u8]) -> Result<Self, Error> {
        Decoder { bytes, reader: Reader::new(bytes) }.part()
    }
}

struct Decoder<'a> {
    bytes: &'a [u8],
    reader: Reader<'a>,
}

impl<'a> Decoder<'a> {
    fn plain<T>(&mut self, read: impl FnOnce(&mut Reader<'a>) -> Result<T, Box<Flaw>>) -> Result<T, Error> {
        read(&mut self.reader).map_err(|flaw| undecodable(*flaw, &self.reader).ok().expect("a reader knows no terms"))
    }

    fn part<T: Deserialize<'a> + Serialize>(&mut self) -> Result<T, Error> {
        let offset = self.reader.part().offset;
        let place = Place::Byte(offset);
        let (part, length) = bincode::serde::borrow_decode_from_slice(&self.bytes[offset..], standard()).map_err(
            |error| match error {
                DecodeError::UnexpectedEnd { .. } => Fault::Truncated.at(place),
                other => Fault::Malformed(other.to_string()).at(place),
            },
        )?;
        // bincode reads a small number from a wide spelling too, but writes only the shortest.
        let mut shortest = SizeWriter::default();
        if bincode::serde::encode_into_writer(&part, &mut shortest, standard()).is_err()
            || shortest.bytes_written != length
        {
            return Err(Fault::LongNumber.at(place));
        }
        self.reader.offset += length;
        Ok(part)
    }
}
