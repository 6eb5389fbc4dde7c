//! The notation beside the source: the user's rules, guards and variables in place of the translation's.

use std::path::Path;

use crwlf_check::format::{Kind, Symbol};
use crwlf_check::{Checked, Head, Rule};
use crwlf_notation::{File, Form, Lines, Notation, Role, Term, Written};
use hashbrown::HashMap;

use crate::names::{self, GOAL_OPERATION, Meaning, Part};
use crate::notation::{ALONE, ARGUMENT, Spelling, enclose, integer_without_sign, is_dictionary, prefix};
use crate::places::{Fork, Places};

/// A [`Spelling`] that knows the [`Places`] of its program.
pub(crate) struct Beside {
    spelling: Spelling,
    places: Places,
    files: Vec<File>,
    rules: Vec<Written>,
}

impl Beside {
    /// `checked` has just the rules that `places` is about.
    pub fn new(spelling: Spelling, places: Places, checked: &Checked) -> Self {
        let name = |path: &str| Path::new(path).file_name().unwrap_or_default().to_string_lossy().into_owned();
        let files = places.files().iter().map(|file| File { name: name(&file.name), text: file.text.clone() });
        let mut beside = Beside { spelling, files: files.collect(), places, rules: Vec::new() };
        // One rule of the source can become many: for each type, and for each case that its patterns leave open.
        let mut originals = HashMap::new();
        for (position, rule) in (0..).zip(checked.rules()) {
            let (mut written, source) = (Written::default(), beside.places.rule(position as usize));
            let file = |path: &str| beside.places.files().iter().position(|file| file.name == path);
            if let Some((source, file)) = source.and_then(|source| Some((source, file(&source.place.file)?))) {
                let (place, lines) =
                    (&source.place, Lines { file, first: source.place.line, last: source.place.last_line });
                written.name = Some(source.name.clone());
                written.text = Some(place.text.clone());
                written.place = Some(format!("{}:{}", beside.files[file].name, place.line));
                written.original =
                    Some(*originals.entry((lines, place.column, source.name.clone())).or_insert(position));
                written.lines = Some(lines);
            } else {
                let operation = beside.operation(&checked.symbols()[rule.function as usize]);
                written.name = Some(if operation == "the goal" { operation } else { format!("a rule of {operation}") });
                written.is_foreign = true;
            }
            written.variables = source.map(|source| source.variables.clone()).unwrap_or_default();
            written.variables.resize(variables(checked, rule), "_".into());
            beside.rules.push(written);
        }
        beside
    }

    /// The operation that a function is, or is a part of.
    fn operation(&self, function: &Symbol) -> String {
        match (self.places.named(&function.name), names::meaning(&function.name)) {
            (Some(source), _) => prefix(source.operation.clone()),
            (_, Meaning::Goal(_) | Meaning::Curry { local: GOAL_OPERATION, .. }) => "the goal".into(),
            (_, Meaning::Curry { local, part, .. }) if is_part(part) => prefix(names::readable(local)),
            _ => self.spelling.name(function).unwrap_or_default(),
        }
    }

    /// `f … where x = 1`: what is left of an operation, with its local variables.
    fn rest<'a>(&self, function: &Symbol, term: &Term<'a>, open: &str) -> Form<'a> {
        let arguments = term.arguments().enumerate().filter(|(_, argument)| !is_dictionary(argument));
        let mut form = Form::new(format!("{open}{} …", self.operation(function)));
        for (count, (index, argument)) in arguments.enumerate() {
            let name = self.parameter(function, index).unwrap_or("_".into());
            form = form.part(format!("{}{name} = ", if count == 0 { " where " } else { ", " }), argument, ALONE);
        }
        form
    }
}

fn is_part(part: Part) -> bool {
    matches!(part, Part::Case | Part::Inner | Part::Field | Part::Recursive)
}

/// How many variables a rule has. Each occurs once in its head.
fn variables(checked: &Checked, rule: &Rule) -> usize {
    let (mut pending, mut count) = (vec![rule.head], 0);
    while let Some((head, arguments)) = pending.pop().map(|term| checked.term(term)) {
        count += usize::from(matches!(head, Head::Variable(_)));
        pending.extend(arguments);
    }
    count
}

impl Notation for Beside {
    fn form<'a>(&self, term: &Term<'a>, context: u8, width: usize) -> Option<Form<'a>> {
        let symbol = term.symbol()?;
        let (open, close) = if context > ALONE { ("(", ")") } else { ("", "") };
        let first = term.arguments().find(|argument| !is_dictionary(argument));
        Some(match (names::meaning(&symbol.name), first) {
            (Meaning::Runtime(digit @ ("one" | "o" | "i")), _) => {
                let parity = if digit == "o" { "<even …>" } else { "<odd …>" };
                Form::new(integer_without_sign(term, width).map_or(parity.into(), |number| number.to_string()))
            }
            _ if symbol.kind != Kind::Function => return self.spelling.form(term, context, width),
            (Meaning::Curry { part: Part::Case, .. }, Some(tested)) => {
                let (before, after) = match self.places.named(&symbol.name).and_then(|source| source.fork) {
                    Some(Fork::If) => ("if ", " then …"),
                    Some(Fork::Guard) => ("… | ", " = …"),
                    _ => ("case ", " of …"),
                };
                Form::new(open).part(before, tested, ALONE).close(format!("{after}{close}"))
            }
            (Meaning::Curry { part: Part::Field, .. }, Some(whole)) => {
                enclose(context > ALONE, |open| Form::new(open).part("a part of ", whole, ARGUMENT))
            }
            (Meaning::Curry { local, part, .. }, _)
                if is_part(part) || (local, part) == (GOAL_OPERATION, Part::Whole) =>
            {
                self.rest(symbol, term, open).close(close)
            }
            _ => return self.spelling.form(term, context, width),
        })
    }

    fn name(&self, function: &Symbol) -> Option<String> {
        match names::meaning(&function.name) {
            Meaning::Curry { local: GOAL_OPERATION, part: Part::Whole, .. } => Some("the goal".into()),
            Meaning::Curry { part, .. } if is_part(part) => Some(format!("a part of {}", self.operation(function))),
            _ => self.spelling.name(function),
        }
    }

    fn role(&self, function: &Symbol) -> Role {
        self.spelling.role(function)
    }

    fn parameter(&self, function: &Symbol, index: usize) -> Option<String> {
        self.places.named(&function.name)?.parameters.get(index).cloned()
    }

    fn rule(&self, position: u32) -> Option<Written> {
        self.rules.get(position as usize).cloned()
    }

    fn files(&self) -> &[File] {
        &self.files
    }

    fn internal(&self) -> Option<&dyn Notation> {
        Some(&self.spelling)
    }
}
