//! What a module asks of the preprocessor `currypp`, which is never run.
//!
//! Default rules get their meaning from declarations that are added after the user's. FlatCurry does not show where a
//! guard ends, so each rule `f p | g = e` of an operation with a default is repeated with a mark in that place:
//!
//! ```text
//! f'applies p | g = if crwlf'applies then crwlf'applies else e
//! f x = crwlf'default (x, ()) (f'applies x) (f'default x)
//! ```
//!
//! The two operations named `crwlf'…` are primitives. `e` stays only so that the types do.

use hashbrown::{HashMap, HashSet};

use super::layout::{self, Placed};
use crate::error::{Error, Result};
use crate::flat::{self, APPLIES, DEFAULT, Expr, Module};

const SUFFIX: &str = "'default";
const PRAGMA: &str = "{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=defaultrules #-}";

/// The tasks that a pragma gives it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tasks {
    default_rules: bool,
    contracts: bool,
    foreign_code: bool,
}

impl Tasks {
    /// Takes its options out of those of a pragma, if they are all known.
    pub fn take(&mut self, options: &mut Vec<&str>) {
        let is_own = |option: &str| match option.strip_prefix("--optF=") {
            Some("defaultrules" | "contracts" | "foreigncode" | "specscheme" | "-o" | "-e" | "-t") => true,
            Some(other) => other.starts_with("-v"),
            None => matches!(option, "-F" | "--pgmF=currypp"),
        };
        if options.contains(&"-F") && options.contains(&"--pgmF=currypp") {
            let named =
                ["defaultrules", "contracts", "foreigncode"].map(|task| options.contains(&&*format!("--optF={task}")));
            // Without a task it does them all.
            let [default_rules, contracts, foreign_code] = named.map(|is_named| is_named || named == [false; 3]);
            self.default_rules |= default_rules;
            self.contracts |= contracts;
            self.foreign_code |= foreign_code;
            options.retain(|option| !is_own(option));
        }
    }
}

#[derive(Default)]
pub struct Expansion {
    pub declarations: Vec<String>,
    /// What is not done as the module may expect, with the byte that it is about.
    pub warnings: Vec<(usize, Error)>,
}

pub fn expand(file: &str, text: &str, tasks: Tasks) -> Result<Expansion> {
    if tasks == Tasks::default() && !text.contains(SUFFIX) {
        return Ok(Expansion::default());
    }
    let declarations = layout::declarations(text);
    let quotes = |pair: &&[Placed]| tasks.foreign_code && pair.iter().all(|it| it.token.text == "`");
    if let Some(pair) = declarations.iter().flat_map(|declaration| declaration.windows(2)).find(quotes) {
        let error = Error::new("integrated code needs `currypp`, and a source file never gets a command run");
        return Err(error.help("give the preprocessor's output").at_byte(file, text, pair[0].token.at));
    }

    let (mut rules, mut order) = (HashMap::<_, Vec<_>>::new(), Vec::new());
    for declaration in &declarations {
        if let Some((name, patterns)) = layout::head(declaration) {
            let word = declaration[name].token.text;
            order.extend(word.strip_suffix(SUFFIX).filter(|_| tasks.default_rules && !rules.contains_key(word)));
            rules.entry(word).or_default().push((declaration, name, patterns));
        }
    }
    order.retain(|operation| rules.contains_key(operation));

    let mut added = Vec::new();
    for operation in &order {
        let mut test = format!("{operation}'applies");
        while text.contains(&test) {
            test.push('\'');
        }
        added.extend(rules[operation].iter().map(|&(declaration, name, _)| marked(declaration, name, &test)));
        let parameters = Vec::from_iter((0..rules[operation][0].2).map(|number| format!("crwlf'{number}")));
        let nested = parameters.iter().rfold("()".to_owned(), |rest, first| format!("({first}, {rest})"));
        let list = parameters.join(" ");
        added.push(format!("{operation} {list} = {DEFAULT} {nested} ({test} {list}) ({operation}{SUFFIX} {list})"));
    }
    if !added.is_empty() {
        added.extend([format!("{APPLIES} :: a"), format!("{DEFAULT} :: a -> b -> b -> b")]);
        added.extend([APPLIES, DEFAULT].map(|primitive| format!("{primitive} external")));
    }
    Ok(Expansion { declarations: added, warnings: warnings(&declarations, &order, tasks) })
}

/// A rule under another name, with a mark before each right side. Its tokens keep their columns, for the layout.
fn marked(rule: &[Placed], name: usize, test: &str) -> String {
    let (mut text, mut column, mut is_moved) = (String::new(), rule[0].column, false);
    for (index, next) in rule.iter().enumerate() {
        if is_moved || index > 0 && next.starts_line {
            text.push('\n');
            column = 0;
        }
        text.extend(std::iter::repeat_n(' ', next.column.saturating_sub(column)));
        column = layout::advance(next.column, next.token.text);
        is_moved = index == name || next.is_outermost && next.token.text == "=";
        text += &match is_moved {
            true if index == name => test.to_owned(),
            true => format!("= if {APPLIES} then {APPLIES} else"),
            false => next.token.text.to_owned(),
        };
    }
    text
}

/// `served` are the operations that have got their default rule.
fn warnings(declarations: &[Vec<Placed>], served: &[&str], tasks: Tasks) -> Vec<(usize, Error)> {
    let (mut found, mut seen) = (Vec::new(), HashSet::new());
    let served: HashSet<_> = served.iter().collect();
    for (declaration, index) in declarations.iter().flat_map(|it| (0..it.len()).map(move |index| (it, index))) {
        let Placed { token, starts_line, .. } = declaration[index];
        let is_local = index > 0 && (starts_line || matches!(declaration[index - 1].token.text, "where" | "let" | ";"));
        let is_contract = ["'pre", "'post", "'spec"].iter().any(|suffix| token.text.ends_with(suffix));
        let (topic, warning) = match token.text.strip_suffix(SUFFIX) {
            Some(_) if !tasks.default_rules => {
                (token.text, ignored(token.text).help(format!("start the module with {PRAGMA}")))
            }
            Some(operation) if is_local || !served.contains(&operation) => {
                (token.text, ignored(token.text).help(format!("both it and `{operation}` must be at the top level")))
            }
            None if tasks.default_rules && token.text == "DET" => {
                ("DET", Error::new("`DET` is ignored: the operation keeps all its values, where `currypp` takes one"))
            }
            None if tasks.contracts && is_contract => {
                ("contracts", Error::new("contracts are not asserted while a goal is evaluated, as `currypp` has them"))
            }
            _ => continue,
        };
        found.extend(seen.insert(topic).then_some((token.at, warning)));
    }
    found
}

fn ignored(name: &str) -> Error {
    Error::new(format!("`{name}` is ignored: it is an operation like any other here, and no default rule"))
}

/// The warnings about FlatCurry that was made without the preprocessor, which leaves no operation of such a name.
pub fn unexpanded(module: &Module) -> impl Iterator<Item = String> {
    let defaults = module.functions.iter().filter(|function| function.name.local.ends_with(SUFFIX));
    defaults.map(|function| ignored(&function.name.to_string()).help("give the `.curry` file").to_string())
}

/// Sees that each right side has got its mark, since the front end may read a layout that [`layout`] does not.
pub fn confirm(module: &Module) -> Result<()> {
    let calls = |expr: &Expr, local| matches!(expr.untyped(), Expr::Call(name, ..) if &*name.local == local);
    for test in module.functions.iter().filter(|it| it.body.iter().flat_map(Expr::nodes).any(|n| calls(n, APPLIES))) {
        let mut results = Vec::from_iter(&test.body);
        while let Some(result) = results.pop() {
            match result.untyped() {
                Expr::Case(tested, _) if calls(tested, APPLIES) => {}
                Expr::Case(_, branches) => results.extend(branches.iter().map(|branch| &branch.1)),
                Expr::Or(left, right) => results.extend([&**left, &**right]),
                Expr::Let(_, body) | Expr::Free(_, body) => results.push(body),
                Expr::Call(name, sides, _) if matches!(name.in_prelude(), Some("cond" | "&>")) => {
                    results.extend(sides.get(1))
                }
                Expr::Call(name, ..) if name.in_prelude() == Some("failed") => {}
                _ => return Err(unclear(&test.name)),
            }
        }
    }
    Ok(())
}

fn unclear(test: &flat::Name) -> Error {
    let operation = test.to_string();
    let operation = operation.rsplit_once("'applies").map_or(&*operation, |parts| parts.0);
    Error::new(format!("`{operation}` has a default rule, but it is not clear where its guards end"))
        .help("put each guard in brackets")
}
