//! A Curry module as it is handed to the front end.

use std::path::Path;

use super::{conditional, pragma};
use crate::error::{Error, Result};
use crate::flat::PRELUDE;
use crate::tokens::{self, Token};

/// The libraries in the binary.
const LIBRARY: [(&str, &str); 8] = [
    (PRELUDE, include_str!("../../library/Prelude.curry")),
    ("Control.Search.SetFunctions", include_str!("../../library/Control/Search/SetFunctions.curry")),
    ("Control.SetFunctions", include_str!("../../library/Control/SetFunctions.curry")),
    ("Data.Char", include_str!("../../library/Data/Char.curry")),
    ("Data.Either", include_str!("../../library/Data/Either.curry")),
    ("Data.List", include_str!("../../library/Data/List.curry")),
    ("Data.Maybe", include_str!("../../library/Data/Maybe.curry")),
    ("Test.Prop", include_str!("../../library/Test/Prop.curry")),
];

pub struct Source {
    pub name: String,
    /// What messages call it.
    pub file: String,
    pub text: String,
    /// How many of its lines are the user's. The goals come after them.
    pub own_lines: usize,
}

impl Source {
    pub fn embedded(name: &str) -> Option<Source> {
        let (_, text) = LIBRARY.iter().find(|module| module.0 == name)?;
        Some(Source {
            name: name.into(),
            file: format!("<library>/{name}"),
            text: (*text).into(),
            own_lines: usize::MAX,
        })
    }

    pub fn embedded_names() -> String {
        LIBRARY.map(|module| module.0).join(", ")
    }

    /// A module without a header has the name by which it is imported, or else that of its file.
    pub fn read(path: &Path, bytes: Vec<u8>, imported_as: Option<&str>) -> Result<Source> {
        let file = path.display().to_string();
        if bytes.contains(&0) {
            return Err(
                Error::new(format!("{file} is not a Curry program: it holds a zero byte")).help("save it as UTF-8")
            );
        }
        let latin1 =
            |invalid: std::string::FromUtf8Error| invalid.as_bytes().iter().map(|&byte| char::from(byte)).collect();
        let mut text =
            String::from_utf8(bytes).unwrap_or_else(latin1).trim_start_matches('\u{feff}').replace("\r\n", "\n");
        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("lcurry")) {
            text = text
                .lines()
                .map(|line| line.strip_prefix('>').map_or("\n".into(), |code| format!(" {code}\n")))
                .collect();
        }
        let text = pragma::disarm(&file, &text)?;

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
        Ok(Source { name: name.into(), file, own_lines: usize::MAX, text })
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
    pub fn append(&mut self, declarations: impl Iterator<Item = String>) {
        let code: Vec<_> = tokens::code(&self.text).collect();
        let has_header = code.first().is_some_and(|first| first.text == "module");
        let start = code.iter().position(|token| has_header && token.text == "where").map_or(0, |header| header + 1);
        let (end, before, indent, after) = match code[start..] {
            [Token { text: "{", .. }, .., Token { text: "}", at, .. }] => (at, "; ", String::new(), "\n}\n"),
            [first, ..] => (self.text.len(), "", indentation(&self.text[..first.at]), "\n"),
            [] => (self.text.len(), "", String::new(), "\n"),
        };
        self.text.truncate(end);
        self.own_lines = self.text.matches('\n').count() + 1;
        for declaration in declarations {
            self.text += &format!("\n{before}{declaration}").replace('\n', &format!("\n{indent}"));
        }
        self.text += after;
    }
}

/// Blanks as wide as the last line.
fn indentation(text: &str) -> String {
    text.rsplit('\n').next().unwrap_or_default().chars().map(|c| if c == '\t' { c } else { ' ' }).collect()
}
