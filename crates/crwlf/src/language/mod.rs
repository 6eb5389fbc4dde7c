//! The source languages. Each reads its files, turns goals into terms, and has its own way to write terms.
//!
//! The source chooses the language. A certificate has a say only where there is no source, and then nothing is checked.

pub(crate) mod curry;
mod error;
mod loaded;
mod native;
mod request;
mod stuck;

use std::path::{Path, PathBuf};

use crwlf_check::{Checked, Limits};
pub use error::{LoadError, Warning};
pub use loaded::Loaded;
use loaded::Reader;
pub use request::{Goals, Request};

/// The first is also the language of any unknown extension.
const LANGUAGES: [&Reader; 2] = [&native::READER, &curry::READER];

/// The fewest digits that are taken for the hash in the default name of a certificate.
const DIGITS: usize = 8;

fn find(path: &Path) -> Option<&'static Reader> {
    let own = path.extension()?;
    LANGUAGES.into_iter().find(|language| language.extensions.iter().any(|known| own.eq_ignore_ascii_case(known)))
}

/// Whether a file has the extension of a source language.
pub fn is_source(path: &Path) -> bool {
    find(path).is_some()
}

/// Reads a source with its goals, in the language that its extension names.
///
/// # Errors
///
/// If the source or a goal is refused, or the Curry front end is needed and does not work.
pub fn load(request: &Request) -> Result<Loaded, LoadError> {
    load_for(request, None)
}

/// With a certificate, the program gets the rules of the goals that this lists. They are read as any goal is.
pub(crate) fn load_for(request: &Request, certificate: Option<&Checked>) -> Result<Loaded, LoadError> {
    (find(request.path).unwrap_or(LANGUAGES[0]).load)(request, certificate)
}

/// Reads goals against a certificate alone, in the language that it claims. `None` if no source could give its rules.
pub(crate) fn stand_in(checked: &Checked, goals: &[String], limits: Limits) -> Result<Option<Loaded>, LoadError> {
    let language = LANGUAGES.into_iter().rfind(|language| (language.is_claimed)(checked));
    (language.unwrap_or(LANGUAGES[0]).stand_in)(checked, goals, limits)
}

/// The sources of `x.cert` or `x-HASH.cert` that are there: `x` with the extension of any language.
pub fn sources_beside(certificate: &Path, is_there: impl Fn(&Path) -> bool) -> Vec<PathBuf> {
    let there = |name: &Path| -> Vec<_> {
        let extensions = LANGUAGES.iter().flat_map(|language| language.extensions);
        extensions.map(|extension| name.with_extension(extension)).filter(|source| is_there(source)).collect()
    };
    let exact = there(certificate);
    match certificate.file_stem().and_then(|stem| stem.to_str()?.rsplit_once('-')) {
        Some((stem, hash))
            if exact.is_empty() && hash.len() >= DIGITS && hash.bytes().all(|b| b.is_ascii_hexdigit()) =>
        {
            there(&certificate.with_file_name(format!("{stem}.cert")))
        }
        _ => exact,
    }
}
