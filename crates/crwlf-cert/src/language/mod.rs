//! The source languages. Each reads its files and goals into a [`Source`], and may have its own way to write terms.

pub mod curry;
pub mod native;
mod stuck;

use std::path::{Path, PathBuf};

use crwlf::{Certificate, Difference, Source};
use crwlf_check::Checked;
use crwlf_render::Notation;

use crate::status::Failure;

/// The first is also the language of standard input, and of any unknown extension.
const LANGUAGES: &[&dyn Language] = &[&native::Native, &curry::Curry];

/// The fewest digits that are taken for the hash in the default name of a certificate.
const DIGITS: usize = 8;

pub trait Language: Sync {
    /// The extensions of its files, without the dot.
    fn extensions(&self) -> &'static [&'static str];

    /// Reads a program with its goals. The rules may depend on the goals.
    fn load(&self, request: &Request) -> Result<Source, Failure>;

    /// How to write the terms of a certificate, if its program is a translation from this language.
    fn notation(&self, _checked: &Checked) -> Option<Box<dyn Notation>> {
        None
    }

    /// What the user should know about the results in a certificate for this source.
    fn notes(&self, _checked: &Checked, _source: &Source) -> Vec<String> {
        Vec::new()
    }

    /// Why a certificate is not about this source, if there is more to say than which translated rules differ.
    fn explain(&self, _checked: &Checked, _source: &Source) -> Option<String> {
        None
    }
}

/// What to read.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    /// The file, or `-`.
    pub path: &'a Path,
    pub goals: Goals<'a>,
    /// The directories of `-I`.
    pub include: &'a [PathBuf],
    /// A certificate that may have been made for further goals. The program is to have what those added to it.
    pub certificate: Option<&'a Checked>,
    /// Whether to keep warnings back.
    pub quiet: bool,
}

#[derive(Clone, Copy)]
pub enum Goals<'a> {
    /// Just these, which may be none.
    Given(&'a [String]),
    /// Those that are written in the file, which may be none.
    Written,
    /// Those that are written in the file, or the default of the language. It is an error if there is none.
    Default,
}

impl<'a> Request<'a> {
    pub fn new(path: &'a Path, goals: Goals<'a>, include: &'a IncludeArgs) -> Self {
        Request { path, goals, include: &include.directories, certificate: None, quiet: false }
    }
}

/// The flag of every command that reads a program.
#[derive(clap::Args)]
pub struct IncludeArgs {
    /// Also look here for .rec includes and Curry modules; may be repeated
    #[arg(short = 'I', long = "include", value_name = "DIR")]
    directories: Vec<PathBuf>,
}

fn find(path: &Path) -> Option<&'static dyn Language> {
    let own = path.extension()?;
    LANGUAGES.iter().copied().find(|language| language.extensions().iter().any(|known| own.eq_ignore_ascii_case(known)))
}

pub fn of(path: &Path) -> &'static dyn Language {
    find(path).unwrap_or(LANGUAGES[0])
}

pub fn is_source(path: &Path) -> bool {
    find(path).is_some()
}

pub fn load(request: &Request) -> Result<Source, Failure> {
    of(request.path).load(request)
}

/// A source as it has to be for some certificate, and how the rules of the two still differ.
pub struct Fitted<'a> {
    first: &'a Source,
    again: Option<Source>,
    pub difference: Option<Difference>,
}

impl Fitted<'_> {
    pub fn source(&self) -> &Source {
        self.again.as_ref().unwrap_or(self.first)
    }
}

/// `source` is what `request` gave. If its rules are not those of the certificate, it is read again with that in hand.
pub fn load_for<'a>(certificate: &Certificate, source: &'a Source, request: &Request) -> Result<Fitted<'a>, Failure> {
    if certificate.difference(source).is_none() {
        return Ok(Fitted { first: source, again: None, difference: None });
    }
    let again = load(&Request { certificate: Some(certificate.checked()), quiet: true, ..*request })?;
    Ok(Fitted { first: source, difference: certificate.difference(&again), again: Some(again) })
}

/// Reads goals against a certificate alone, in the language that its program came from. `None` if that cannot be done.
pub fn stand_in(checked: &Checked, goals: &[String]) -> Result<Option<Source>, Failure> {
    curry::stand_in(checked, goals)?.map_or_else(|| native::stand_in(checked, goals), |source| Ok(Some(source)))
}

/// `None` for the notation of `.crwl`.
pub fn notation(checked: &Checked) -> Option<Box<dyn Notation>> {
    LANGUAGES.iter().find_map(|language| language.notation(checked))
}

/// The sources of `x.cert` or `x-HASH.cert` that are there: `x` with the extension of any language.
pub fn beside(certificate: &Path, is_there: impl Fn(&Path) -> bool) -> Vec<PathBuf> {
    let there = |name: &Path| -> Vec<_> {
        let extensions = LANGUAGES.iter().flat_map(|language| language.extensions());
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
