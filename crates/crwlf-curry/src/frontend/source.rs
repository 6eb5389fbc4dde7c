//! A Curry module as it is handed to the front end.

use std::ops::Range;
use std::path::Path;

use hashbrown::HashMap;

use super::{conditional, currypp, encoding, pragma};
use crate::error::{Error, Result};
use crate::flat::PRELUDE;
use crate::tokens::{self, Token};

/// The libraries in the binary, each by its path.
macro_rules! library {
    ($($path:literal)*) => { &[$(($path, include_str!(concat!("../../library/", $path, ".curry")))),*] };
}

const LIBRARY: &[(&str, &str)] = library! {
    "Prelude" "Control/Applicative" "Control/Monad" "Control/Search/AllValues" "Control/Search/SetFunctions"
    "Control/Search/Unsafe" "Control/SetFunctions" "Curry/Compiler/Distribution" "Data/Char" "Data/Either"
    "Data/Function" "Data/Functor/Compose" "Data/Functor/Const" "Data/Functor/Identity" "Data/IORef" "Data/List"
    "Data/Maybe" "Data/Monoid" "Debug/Trace" "Numeric" "System/CPUTime" "System/Console/GetOpt" "System/Environment"
    "System/IO" "System/IO/Unsafe" "Test/EasyCheck" "Test/Prop" "Test/Prop/Types" "Text/Show"
};

#[derive(Clone, Default)]
pub struct Source {
    pub name: String,
    /// What messages call it.
    pub file: String,
    pub text: String,
    /// The file as it was written, if it is the user's own. Only then does its code get places.
    pub written: Option<String>,
    /// The lines that were added for its default rules, after the user's.
    pub default_lines: Range<usize>,
    pub warnings: Vec<String>,
    /// What its pragmas ask of the front end.
    options: Vec<String>,
    /// The lines on which goals are defined. The user's lines come before them, and the repetitions after.
    pub goal_lines: Range<usize>,
}

impl Source {
    pub fn embedded(name: &str) -> Option<Source> {
        let (_, text) = LIBRARY.iter().find(|module| module.0.split('/').eq(name.split('.')))?;
        Some(Source::new(name, format!("<library>/{name}"), (*text).into()))
    }

    fn new(name: &str, file: String, text: String) -> Source {
        Source { name: name.into(), file, text, goal_lines: usize::MAX..usize::MAX, ..Source::default() }
    }

    /// A module without a header has the name by which it is imported, or else that of its file.
    pub fn read(path: &Path, bytes: Vec<u8>, imported_as: Option<&str>) -> Result<Source> {
        let file = path.display().to_string();
        let mut text = encoding::decode(&file, &bytes)?;
        let written = Some(encoding::as_latin1(&text));
        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("lcurry")) {
            text = text
                .lines()
                .map(|line| line.strip_prefix('>').map_or("\n".into(), |code| format!(" {code}\n")))
                .collect();
        }
        encoding::check(&file, &text)?;
        let (text, options, tasks) = pragma::extract(&file, &encoding::as_latin1(&text))?;

        let declared = match tokens::code(&text).take(2).collect::<Vec<_>>()[..] {
            [keyword, name] if keyword.text == "module" => Some(name.text),
            _ => None,
        };
        if let (Some(declared), Some(wanted)) = (declared, imported_as)
            && declared != wanted
        {
            return Err(Error::new(format!("{file} should hold the module {wanted}, but holds {declared}")));
        }
        let stem = path.file_stem().and_then(|stem| stem.to_str()).filter(|stem| tokens::is_identifier(stem));
        let name = declared.or(imported_as).or(stem).filter(|name| tokens::is_module_name(name)).unwrap_or("Main");
        let currypp::Expansion { declarations, warnings } = currypp::expand(&file, &text, tasks)?;
        let warnings =
            warnings.into_iter().map(|(at, warning)| warning.at_byte(&file, &text, at).to_string()).collect();
        let mut source = Source { options, written, warnings, ..Source::new(name, file, text.clone()) };
        if !declarations.is_empty() {
            source.append(declarations.into_iter(), std::iter::empty());
            source.default_lines = std::mem::replace(&mut source.goal_lines, usize::MAX..usize::MAX);
        }
        Ok(source)
    }

    /// What the front end is told about it.
    pub fn arguments(&self) -> Vec<String> {
        self.options.iter().cloned().chain(self.written.as_ref().map(|_| "--ast".into())).collect()
    }

    /// Whether a module defines properties. No version of it but the embedded one can be evaluated.
    pub fn is_for_properties(module: &str) -> bool {
        module.starts_with("Test.") && Source::embedded(module).is_some()
    }

    /// The first line that starts with each word as the top-level declarations do, or else the first that has it.
    pub fn lines(&self) -> HashMap<String, usize> {
        let code: Vec<_> = tokens::code(&self.text).collect();
        let has_header = code.first().is_some_and(|first| first.text == "module");
        let start = code.iter().position(|token| has_header && token.text == "where").map_or(0, |header| header + 1);
        let (mut lines, mut line, mut counted, mut margin) = (HashMap::new(), 1, 0, None);
        let (mut is_declaring, mut others) = (false, HashMap::new());
        for (index, token) in code.iter().enumerate().skip(start) {
            line += self.text[counted..token.at].matches('\n').count();
            counted = token.at;
            let column = token.at - self.text[..token.at].rfind('\n').map_or(0, |end| end + 1);
            let follows = |marks: [&str; 2]| index > 0 && marks.contains(&code[index - 1].text);
            is_declaring = column <= *margin.get_or_insert(column)
                || follows([";", "{"])
                || is_declaring && (token.text == "," || follows([",", "("]));
            if is_declaring { &mut lines } else { &mut others }.entry(token.text.into()).or_insert(line);
        }
        others.extend(lines);
        others
    }

    /// The modules that it imports, each with the byte at which it says so.
    pub fn imports(&self) -> Vec<(&str, usize)> {
        let mut imports = if self.name == PRELUDE { Vec::new() } else { vec![(PRELUDE, 0)] };
        let mut code = conditional::active(&self.text);
        while code.any(|token| token.text == "import") {
            let module = code.find(|token| token.text != "qualified").filter(|name| tokens::is_module_name(name.text));
            imports.extend(module.map(|module| (module.text, module.at)));
        }
        imports
    }

    /// Adds declarations after the last, so that the user's lines keep their numbers.
    pub fn append(&mut self, goals: impl Iterator<Item = String>, repetitions: impl Iterator<Item = String>) {
        let code: Vec<_> = tokens::code(&self.text).collect();
        let has_header = code.first().is_some_and(|first| first.text == "module");
        let start = code.iter().position(|token| has_header && token.text == "where").map_or(0, |header| header + 1);
        let (end, before, indent, after) = match code[start..] {
            [Token { text: "{", .. }, .., Token { text: "}", at, .. }] => (at, "; ", String::new(), "\n}\n"),
            [first, ..] => (self.text.len(), "", indentation(&self.text[..first.at]), "\n"),
            [] => (self.text.len(), "", String::new(), "\n"),
        };
        self.text.truncate(end);
        let line = |declaration| format!("\n{before}{declaration}").replace('\n', &format!("\n{indent}"));
        self.goal_lines.start = self.text.matches('\n').count() + 2;
        self.text.extend(goals.map(line));
        self.goal_lines.end = self.text.matches('\n').count() + 2;
        self.text.extend(repetitions.map(line));
        self.text += after;
    }
}

/// Blanks as wide as the last line.
fn indentation(text: &str) -> String {
    text.rsplit('\n').next().unwrap_or_default().chars().map(|c| if c == '\t' { c } else { ' ' }).collect()
}
