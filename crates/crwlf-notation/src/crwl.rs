//! The notation of `.crwl` and `.rec`: `where` and `_` as they were written, and the names and lines of the source.

use std::path::Path;

use crwlf_check::format::{Kind, Symbol};
use crwlf_check::{Checked, Head, Rule, TermId};
use crwlf_syntax::{Generated, Program};
use hashbrown::HashMap;

use crate::notation::{File, Form, Lines, Notation, Role, Written};
use crate::print::{Printer, shortened};
use crate::term::{Expr, Term};

/// The bytes for rules whose `where` is put together again, and the width of each term in one.
const RESTORED: usize = 1 << 20;
const WIDTH: usize = 120;

/// The [`Notation`] of a certificate that was made from `.crwl` or `.rec`.
///
/// The functions that stand for `where` and `_` are told by their names, so those need no source.
#[derive(Clone, Debug, Default)]
pub struct Crwl {
    rules: HashMap<u32, Written>,
    files: Vec<File>,
    /// For each function that takes local variables: how many arguments come before them, and their names.
    locals: HashMap<String, (usize, Vec<String>)>,
    /// For each number of unknowns, their names, if all goals with that many agree on them.
    unknowns: HashMap<usize, Option<Vec<String>>>,
    goals: Vec<String>,
}

impl Crwl {
    /// `source` must have just the rules of the certificate, or the names that it gives will mislead.
    /// `unknowns` has the variables that each goal with `where … free` asks for, as far as they are known.
    pub fn new(checked: &Checked, source: Option<&Program>, unknowns: &[Vec<String>]) -> Crwl {
        let goals = source.map(|source| source.labelled_goals().to_vec()).unwrap_or_default();
        Crwl::with_goals(checked, source, unknowns, goals)
    }

    /// The same, with the text of each goal that the certificate has in a label.
    pub fn with_goals(
        checked: &Checked,
        source: Option<&Program>,
        unknowns: &[Vec<String>],
        goals: Vec<String>,
    ) -> Crwl {
        let mut notation = Crwl { goals, ..Crwl::default() };
        for names in unknowns.iter().filter(|names| !names.is_empty()) {
            let agreed = notation.unknowns.entry(names.len()).or_insert_with(|| Some(names.clone()));
            agreed.take_if(|agreed| agreed != names);
        }
        if let Some(source) = source {
            notation.read(source);
        }
        if checked.symbols().iter().any(|symbol| Generated::of(&symbol.name).is_some()) {
            notation.restore(checked);
        }
        notation
    }

    /// The text of a goal whose function is named by that, or by the number of its label.
    fn goal<'t>(&'t self, name: &'t str) -> &'t str {
        let labelled = || self.goals.get(name.strip_prefix('#')?.parse::<usize>().ok()?.checked_sub(1)?);
        labelled().map_or(name, String::as_str)
    }

    fn read(&mut self, source: &Program) {
        let origins = || (0..source.rules().len()).filter_map(|rule| Some((rule as u32, source.origin(rule)?)));
        let mut files = HashMap::new();
        for (_, origin) in origins() {
            files.entry(origin.file).or_insert_with(|| {
                let name = Path::new(origin.file).file_name().unwrap_or_default().to_string_lossy().into();
                self.files.push(File { name, text: origin.file_text.into() });
                self.files.len() - 1
            });
        }
        for (rule, origin) in origins() {
            let (file, line) = (files[origin.file], origin.line);
            let written = Written {
                // A `default` rule is displayed in its translation, which the derivation speaks of.
                text: origin.written.filter(|text| !text.starts_with("default ")).map(|text| format!("{text}.")),
                place: Some(if files.len() == 1 {
                    format!("line {line}")
                } else {
                    format!("{}:{line}", self.files[file].name)
                }),
                lines: Some(Lines { file, first: line, last: origin.last_line }),
                variables: origin.variables.into_iter().map(String::from).collect(),
                ..Written::default()
            };
            self.rules.insert(rule, written);
        }
    }

    /// Links each rule that the translation made to the one that it is a copy or a part of.
    fn restore(&mut self, checked: &Checked) {
        let name = |rule: &Rule| checked.symbols()[rule.function as usize].name.as_str();
        let mut rules_of: HashMap<&str, Vec<u32>> = HashMap::new();
        for (position, rule) in (0..).zip(checked.rules()) {
            rules_of.entry(name(rule)).or_default().push(position);
        }
        let (printer, mut room) = (Printer::new(checked, &Blanks, WIDTH), RESTORED);
        for (position, rule) in (0..).zip(checked.rules()) {
            let original = match Generated::of(name(rule)) {
                None => position,
                Some(Generated::Copy(function)) => {
                    let index = rules_of[name(rule)].partition_point(|&earlier| earlier < position);
                    rules_of.get(function).and_then(|rules| rules.get(index)).copied().unwrap_or(position)
                }
                Some(Generated::Goal(text)) => {
                    let text = format!("?- {}.", self.goal(&text));
                    let written = self.rules.entry(position).or_default();
                    (written.name, written.text) = (Some("the goal".into()), Some(text));
                    position
                }
                Some(Generated::GoalPart) => {
                    self.rules.entry(position).or_default().name = Some("the goal".into());
                    continue;
                }
                _ => continue,
            };
            let layers = self.link_layers(checked, position, original, &rules_of);
            if original != position {
                self.rules.entry(position).or_default().original = Some(original);
            } else if layers.len() > 1 && room > 0 {
                let written = self.rules.entry(position).or_default();
                let text = written.text.take().unwrap_or_else(|| where_rule(&printer, &layers, &written.variables));
                room = room.saturating_sub(written.text.insert(text).len());
            }
        }
    }

    /// The rules that one with `where` became. Each hands its arguments and local variables on to the next.
    fn link_layers<'c>(
        &mut self,
        checked: &'c Checked,
        first: u32,
        original: u32,
        rules_of: &HashMap<&str, Vec<u32>>,
    ) -> Vec<&'c Rule> {
        let mut layers = vec![&checked.rules()[first as usize]];
        let own = checked.term(layers[0].head).1.len();
        while let (Head::Symbol(callee), arguments) = checked.term(layers[layers.len() - 1].body) {
            let name = &checked.symbols()[callee as usize].name;
            let is_layer = matches!(Generated::of(name), Some(Generated::Where(_) | Generated::GoalPart));
            let Some(&[position]) = rules_of.get(name.as_str()).map(Vec::as_slice) else { break };
            if !is_layer || arguments.len() < own || self.locals.contains_key(name) {
                break;
            }
            let (rule, written) = (&checked.rules()[position as usize], self.rules.entry(position).or_default());
            let locals = &checked.term(rule.head).1[own..];
            // The first layer of a goal binds its unknowns.
            if matches!(Generated::of(name), Some(Generated::GoalPart)) && own == 0 {
                let count = layers.get(1).map_or(locals.len(), |first| checked.term(first.head).1.len());
                written.variables = self.unknowns.get(&count).cloned().flatten().unwrap_or_default();
            }
            let names = locals.iter().map(|&local| variable_name(checked, local, &written.variables)).collect();
            written.original = Some(original);
            self.locals.insert(name.clone(), (own, names));
            layers.push(rule);
        }
        layers
    }
}

fn variable_name(checked: &Checked, variable: TermId, names: &[String]) -> String {
    let named = if let Head::Variable(number) = checked.term(variable).0 { names.get(number as usize) } else { None };
    named.cloned().unwrap_or_else(|| checked.print_term(variable, WIDTH))
}

/// The text of a rule with `where`, from the rules that it was translated to.
fn where_rule(printer: &Printer, layers: &[&Rule], names: &[String]) -> String {
    const LOCALS: usize = 20;
    let checked = printer.checked;
    let values: std::sync::Arc<[Expr]> = names.iter().map(|name| Expr::Named(name.as_str().into())).collect();
    let part = |part| Expr::Instance(part, values.clone());
    let mut whole = Rule::clone(layers[layers.len() - 1]);
    whole.head = layers[0].head;
    let bound = layers.windows(2).flat_map(|pair| {
        let known = checked.term(pair[0].head).1.len();
        checked.term(pair[1].head).1.iter().zip(checked.term(pair[0].body).1).skip(known)
    });
    let local = |(index, (&variable, &value))| match printer.term(part(variable)) {
        _ if index == LOCALS => "…".into(),
        name if is_generator(&printer.view(value)) => format!("{name} free"),
        name => format!("{name} = {}", printer.term(part(value))),
    };
    let locals: Vec<String> = bound.take(LOCALS + 1).enumerate().map(local).collect();
    format!("{} where {}.", printer.rule(&whole, part).trim_end_matches('.'), locals.join(", "))
}

fn is_generator(term: &Term) -> bool {
    term.symbol().is_some_and(|symbol| Generated::of(&symbol.name) == Some(Generated::Generator))
}

/// Writes a generator as `_`.
struct Blanks;

impl Notation for Blanks {
    fn name(&self, function: &Symbol) -> Option<String> {
        (Generated::of(&function.name) == Some(Generated::Generator)).then(|| "_".into())
    }
}

/// A name as the checker would write it, as far as a name that the translation builds on needs that.
fn source_name(name: &str) -> String {
    let is_plain =
        name.starts_with(char::is_lowercase) && name.chars().all(|c| c.is_alphanumeric() || "_'".contains(c));
    if is_plain { name.into() } else { format!("`{name}`") }
}

impl Notation for Crwl {
    fn form<'a>(&self, term: &Term<'a>, _context: u8, width: usize) -> Option<Form<'a>> {
        let symbol = term.symbol()?;
        match Generated::of(&symbol.name)? {
            Generated::Goal(text) => {
                Some(Form::new(format!("({})", shortened(self.goal(&text), width.saturating_sub(3)))))
            }
            Generated::Answer if symbol.kind == Kind::Constructor && symbol.arity > 0 => {
                let count = term.arguments().len() - 1;
                let names = self.unknowns.get(&count).and_then(Option::as_ref);
                let lead = |index: usize| {
                    let name = names.map(|names| format!("{} = ", names[index])).unwrap_or_default();
                    format!("{}{name}", if index == 0 { "" } else { ", " })
                };
                let bindings = term.arguments().take(count.min(width)).enumerate();
                let form = bindings.fold(Form::new("{"), |form, (index, value)| form.part(lead(index), value, 0));
                let value = term.argument(count);
                Some(if value.is("true", 0) { form } else { form.part("; ", value, 0) }.close("}"))
            }
            Generated::Where(_) | Generated::GoalPart => {
                let (own, names) = self.locals.get(&symbol.name)?;
                let mut form = Form::new(self.name(symbol)? + if *own > 0 { "(" } else { "" });
                for (index, argument) in term.arguments().enumerate().take(width) {
                    let lead = match index.checked_sub(*own) {
                        None => String::from(if index == 0 { "" } else { ", " }),
                        Some(0) => format!("{} where {} = ", if *own > 0 { ")" } else { "" }, names[0]),
                        Some(local) => format!(", {} = ", names[local]),
                    };
                    form = form.part(lead, argument, 0);
                }
                Some(form.close(if *own > 0 && names.is_empty() { ")" } else { "" }))
            }
            _ => None,
        }
    }

    fn name(&self, function: &Symbol) -> Option<String> {
        match Generated::of(&function.name)? {
            Generated::Where(name) | Generated::Copy(name) => Some(source_name(name)),
            Generated::Goal(_) | Generated::GoalPart => Some("the goal".into()),
            _ => Blanks.name(function),
        }
    }

    fn role(&self, function: &Symbol) -> Role {
        match Generated::of(&function.name) {
            Some(Generated::Generator) => Role::Folded,
            Some(Generated::Where(_) | Generated::GoalPart) => Role::Helper,
            _ => Role::Shown,
        }
    }

    fn parameter(&self, function: &Symbol, index: usize) -> Option<String> {
        let (own, names) = self.locals.get(&function.name)?;
        names.get(index.checked_sub(*own)?).cloned()
    }

    fn files(&self) -> &[File] {
        &self.files
    }

    fn rule(&self, position: u32) -> Option<Written> {
        self.rules.get(&position).cloned()
    }
}
