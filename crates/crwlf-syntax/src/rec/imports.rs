//! Gathers the files of a `.rec` specification.

use std::borrow::Cow;
use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::outline::{Entry, Section, outline};
use crate::decode::{check_size, decode, read_file};
use crate::limits::MAX_IMPORT_DEPTH;
use crate::name::quoted;
use crate::report::{Fault, Report, Source, Span};
use crate::{Diagnostics, Loader, first_link};

/// Where a text came from.
pub(crate) struct Location {
    /// Where its imports are.
    pub directory: PathBuf,
    pub file: Option<PathBuf>,
}

/// Text of one section of one file.
pub(super) struct Part {
    pub file: usize,
    /// The file whose variables it has: its own, unless it continues a section of a file that includes it.
    pub scope: usize,
    pub section: Section,
    pub span: Span,
}

/// What a file takes over from the one that names it.
#[derive(Clone, Copy)]
struct Context {
    with_goals: bool,
    /// The section that is open, and its scope.
    open: Option<(Section, usize)>,
}

#[derive(Default)]
pub(super) struct Specification<'t> {
    loader: Loader,
    pub warnings: Report,
    /// The name and the text of each file.
    files: Vec<(String, Cow<'t, str>)>,
    /// In reading order, so an import comes before the file that names it.
    pub parts: Vec<Part>,
    bytes: usize,
    /// The files that are being read, each imported by the one before, and all that were reached.
    open: Vec<(usize, Option<PathBuf>)>,
    seen: HashSet<PathBuf>,
}

impl<'t> Specification<'t> {
    /// Without a location, an import is an error.
    pub fn gather(root: Source<'t>, location: Option<Location>, loader: &Loader) -> Result<Self, Diagnostics> {
        let mut specification = Self { loader: loader.clone(), ..Self::default() };
        let location = location.map(|Location { directory, file }| Location {
            directory,
            file: file.and_then(|file| file.canonicalize().ok()),
        });
        specification.add(
            root.name.into(),
            root.text.into(),
            location.as_ref(),
            Context { with_goals: true, open: None },
        )?;
        Ok(specification)
    }

    pub fn file_count(&self) -> usize {
        self.files.len()
    }

    pub fn source(&self, file: usize) -> Source<'_> {
        let (name, text) = &self.files[file];
        Source { name, text }
    }

    /// Adds a file, and returns the last section that it opens.
    fn add(
        &mut self,
        name: String,
        text: Cow<'t, str>,
        location: Option<&Location>,
        context: Context,
    ) -> Result<Option<Section>, Diagnostics> {
        let file = self.files.len();
        self.files.push((name, text));
        self.open.push((file, location.and_then(|location| location.file.clone())));
        let Context { with_goals, mut open } = context;
        let mut opened = None;
        for entry in outline(self.source(file)).map_err(|fault| self.place(file, fault))? {
            match (entry, open) {
                (Entry::Import(name, span), _) => {
                    self.import(file, &name, span, location, Context { with_goals: false, open: None })?;
                }
                (Entry::Include(name, span), _) => {
                    if let Some(section) = self.import(file, &name, span, location, Context { with_goals, open })? {
                        (open, opened) = (Some((section, file)), Some(section));
                    }
                }
                (Entry::Open(section), _) => (open, opened) = (Some((section, file)), Some(section)),
                (Entry::Text(_) | Entry::Meta(_), Some((Section::Goals, _))) if !with_goals => {}
                (Entry::Meta(span), _) => self.skip_meta(file, span, open.map(|(section, _)| section))?,
                (Entry::Text(span), Some((section, scope))) => self.parts.push(Part { file, scope, section, span }),
                (Entry::Text(span), None) => {
                    let help = "start with SORTS, CONS, OPNS, VARS, RULES or EVAL, or name the file .crwl";
                    return Err(
                        self.place(file, Fault::new(span, "this text is in no section of a .rec specification", help))
                    );
                }
            }
        }
        self.open.pop();
        Ok(opened)
    }

    fn skip_meta(&mut self, file: usize, span: Span, section: Option<Section>) -> Result<(), Diagnostics> {
        if !self.loader.goals_elsewhere {
            let message = "a `META` block is a script that generates text, and is never run";
            let help = "give the goals on the command line, and the block is skipped; \
                        or expand it with the tools of the competition, and put its output in its place";
            return Err(self.place(file, Fault::new(span, message, help)));
        }
        let help = match section {
            Some(Section::Goals) => "the goals that it would generate are not needed, since others are given",
            _ => "it is not under EVAL: if it generates declarations or rules, the program lacks them",
        };
        let (name, text) = &self.files[file];
        self.warnings.warn(Source { name, text }, || Fault::new(span, "this `META` block is skipped, not run", help));
        Ok(())
    }

    fn import(
        &mut self,
        from: usize,
        name: &str,
        span: Span,
        location: Option<&Location>,
        context: Context,
    ) -> Result<Option<Section>, Diagnostics> {
        let refuse = |this: &Self, problem: String, help: &str| {
            this.place(from, Fault::new(span, format!("cannot import {}: {problem}", quoted(name)), help))
        };
        let Some(location) = location else {
            return Err(refuse(self, "this text is read on its own".into(), "load the specification from a file"));
        };
        let directories = Vec::from_iter([&location.directory].into_iter().chain(&self.loader.include));
        let paths: Vec<_> = directories.iter().map(|directory| directory.join(name)).collect();
        let found = paths.iter().position(|path| path.exists()).unwrap_or(0);
        if let Some(link) = first_link(directories[found], Path::new(name)).filter(|_| !self.loader.follow_links) {
            let problem = format!("{} is a link, which is not followed", link.display());
            return Err(refuse(self, problem, "put the file itself there, or name its directory with -I"));
        }
        let path = &paths[found];
        let unreadable = |this: &Self, problem: String| refuse(this, problem, &looked_for(&paths, path));
        let identity = path.canonicalize().map_err(|error| unreadable(self, error.to_string()))?;
        if let Some(start) = self.open.iter().position(|(_, open)| open.as_ref() == Some(&identity)) {
            let cycle = self.open[start..].iter().chain([&self.open[start]]);
            let names: Vec<_> = cycle.map(|&(file, _)| self.source(file).name).collect();
            return Err(refuse(
                self,
                format!("the imports form a cycle, {}", names.join(" -> ")),
                "remove one of these imports",
            ));
        }
        if !self.seen.insert(identity.clone()) {
            return Ok(None);
        }
        if self.open.len() > MAX_IMPORT_DEPTH {
            let problem = format!("imports are nested deeper than the limit of {MAX_IMPORT_DEPTH}");
            return Err(refuse(self, problem, "name the files side by side in one header"));
        }
        // Reading a pipe or a device could wait for ever.
        if !identity.is_file() {
            return Err(unreadable(self, "it is not a regular file".into()));
        }
        let bytes = read_file(&identity).map_err(|error| unreadable(self, error.to_string()))?;
        let shown = path.to_string_lossy().into_owned();
        self.bytes += bytes.len();
        check_size(&shown, self.bytes + self.files[0].1.len())?;
        let text = decode(&shown, &bytes)?.into_owned();
        let location = Location { directory: path.parent().unwrap_or(path).to_owned(), file: Some(identity) };
        self.add(shown, text.into(), Some(&location), context)
    }

    fn place(&self, file: usize, fault: Fault) -> Diagnostics {
        fault.place(self.source(file)).into()
    }
}

fn looked_for(paths: &[PathBuf], chosen: &Path) -> String {
    if chosen.exists() {
        return format!("the file is looked for at {}", chosen.display());
    }
    let places: Vec<_> = paths.iter().map(|path| path.to_string_lossy()).collect();
    format!("the file is looked for at {}; `-I DIR` adds a place to look", places.join(", then at "))
}
