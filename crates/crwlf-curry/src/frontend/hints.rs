//! What helps where a module was written for an older library, or for a newer front end.

use crate::tokens;

/// The modules of Curry 2 that were renamed, each with the package that has it if that is not `base`.
const RENAMED: [(&str, &str, &str); 12] = [
    ("AllSolutions", "Control.Search.AllValues", ""),
    ("Char", "Data.Char", ""),
    ("Either", "Data.Either", ""),
    ("FiniteMap", "Data.Map", "containers"),
    ("Function", "Data.Function", ""),
    ("IO", "System.IO", ""),
    ("List", "Data.List", ""),
    ("Maybe", "Data.Maybe", ""),
    ("ReadNumeric", "Numeric", ""),
    ("SetFunctions", "Control.SetFunctions", ""),
    ("ShowS", "Text.Show", ""),
    ("System", "System.Environment", ""),
];

/// The extensions that came with version 3 of the front end.
const NEWER: [&str; 7] = [
    "MultiParamTypeClasses",
    "FunctionalDependencies",
    "FlexibleInstances",
    "FlexibleContexts",
    "NoAnonFreeVars",
    "NoFunctionalPatterns",
    "NoDataDeriving",
];

/// For a module that is not found.
pub fn renamed(module: &str) -> Option<String> {
    let (_, new, package) = RENAMED.iter().find(|known| known.0 == module)?;
    let package = if package.is_empty() { String::new() } else { format!(", of the package {package}") };
    Some(format!("that is its name in Curry 2; import {new}{package}"))
}

/// For a module that the front end refuses with these messages.
pub fn newer_syntax(text: &str, messages: &str) -> Option<String> {
    let quoted = || messages.lines().filter_map(|line| Some(line.split_once(" | ")?.1));
    let starts_with = |line: &str, words: &[&str]| tokens::code(line).next().is_some_and(|it| words.contains(&it.text));
    let is_unexpected = messages.contains("Unexpected token");
    let pragmas = text.split("{-#").skip(1).filter_map(|rest| Some(rest.split_once("#-}")?.0));
    let named = pragmas.flat_map(|pragma| NEWER.into_iter().filter(move |name| pragma.contains(name))).next();
    let is_about_classes = is_unexpected || messages.contains("Illegal") || messages.contains("extension");
    let feature = match named {
        Some(extension) if is_about_classes => format!("the extension {extension}"),
        _ if messages.contains("Illegal instance type") => "an instance for such a type (FlexibleInstances)".into(),
        _ if messages.contains("Illegal class constraint") || messages.contains("Unexpected token `=>'") => {
            "a constraint that is not on one type variable (FlexibleContexts)".into()
        }
        _ if messages.contains("Unexpected token identifier")
            && quoted().any(|it| starts_with(it, &["class", "instance"])) =>
        {
            "a class with several parameters (MultiParamTypeClasses)".into()
        }
        _ if is_unexpected && quoted().any(|line| tokens::code(line).nth(1).is_some_and(|it| it.text == ":?")) => {
            "a signature with `:?`".into()
        }
        _ => return None,
    };
    Some(format!(
        "{feature} needs a newer front end, version 3 or later; PAKCS and KiCS2 bring theirs, and the one from PyPI is 2.0"
    ))
}
