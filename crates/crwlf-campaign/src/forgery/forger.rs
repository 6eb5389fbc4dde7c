//! Makes certificates that the checker accepts, and that say something else of themselves than is so.
//!
//! It proves goals about the honest rules or about tampered ones, and then changes names and labels, on which no
//! derivation depends.

use crwlf::{Calculus, Certificate, Options, Source};
use crwlf_check::format::{self, FIRST_DECLARED, Label, MAGIC, Symbol, VERSION_3};

use super::choices::Choices;
use super::subject::Subject;

/// Names that mean something to some part of the product, or look like another.
const NAMES: [&str; 20] = [
    "a",
    "d",
    "z",
    "F",
    "X",
    "_",
    "f1",
    "а",
    "a ",
    "#free",
    "#answer1",
    "#goal1",
    "f0#domain1",
    "f1#where1",
    "?- #1",
    "?- #2",
    "Other.Good",
    "Lock.Good 2",
    "results",
    "translated from Curry",
];
const KEYS: [&str; 4] = ["goal", "curry goal", "curry source", "curry translation"];
/// The rules by which a file without labels says that it is about Curry.
const ORIGIN: &str = "`translated from Curry` -> `translated by version 1`.\n`translated from Curry` -> \
    `translated from files 0000000000000000000000000000000000000000000000000000000000000000`.";

pub struct Forgery {
    pub bytes: Vec<u8>,
    /// The goals that were proved.
    pub goals: Vec<String>,
    /// What was done, for the report.
    pub story: Vec<String>,
}

/// `None` if nothing was proved, or the checker does not accept the result.
pub fn forge(subject: &Subject, options: &Options, choices: &mut Choices) -> Option<Forgery> {
    let goals = Vec::from_iter((0..=choices.below(3)).map(|_| choices.pick(&subject.goals)));
    let (mut request, mut options) = (subject.request(&goals), options.clone());
    request.labelled = !choices.one_in(2);
    options.calculus =
        choices.pick(&[None, None, None, Some(Calculus::Paper), Some(Calculus::Pruned), Some(Calculus::Wellfounded)]);
    let source = crwlf::load(&request).ok()?.source;
    let prove = |source: &Source| crwlf::produce(source, &options).ok().and_then(|it| File::read(&it.bytes?));
    let form = if request.labelled { "labels" } else { "names" };
    let story = vec![format!("{goals:?} are proved, and listed in {form}")];

    let (mut file, mut forger) = (prove(&source)?, Forger { subject, choices, story });
    let is_tampered = forger.choices.one_in(3);
    if is_tampered {
        file = File { labels: file.labels, ..prove(&forger.tamper(&source)?)? };
        if forger.choices.one_in(2) {
            forger.backdate(&mut file);
        }
    }
    for _ in 0..usize::from(!is_tampered) + forger.choices.below(2) {
        forger.edit(&mut file);
    }
    let bytes = file.write();
    Certificate::check(&bytes, options.limits).is_ok().then_some(Forgery { bytes, goals, story: forger.story })
}

/// A certificate of any version, with its names and labels laid open.
struct File {
    version: u32,
    program: format::Program,
    calculus: u8,
    /// Those of the program, then those that only the steps use.
    symbols: Vec<Symbol>,
    /// The steps and the statements.
    proof: Vec<u8>,
    labels: Vec<Label>,
}

fn encoding(part: &impl serde::Serialize) -> Vec<u8> {
    let mut bytes = Vec::new();
    format::append(&mut bytes, part);
    bytes
}

impl File {
    fn read(bytes: &[u8]) -> Option<File> {
        let (certificate, program) =
            (Certificate::check(bytes, Default::default()).ok()?, crwlf_check::header(bytes).ok()?.program);
        let (checked, version) = (certificate.checked(), certificate.checked().version());
        let (symbols, labels) = (checked.symbols()[FIRST_DECLARED as usize..].to_vec(), checked.labels().to_vec());
        let rest = &bytes[MAGIC.len() + encoding(&(version, &program)).len()..];
        let end = rest.len() - if version == VERSION_3 { encoding(&labels).len() } else { 0 };
        let proof = rest[1 + encoding(&&symbols[program.symbols.len()..]).len()..end].to_vec();
        Some(File { version, program, calculus: rest[0], symbols, proof, labels })
    }

    fn write(mut self) -> Vec<u8> {
        let further = self.symbols.split_off(self.program.symbols.len());
        self.program.symbols = self.symbols;
        let version = if self.labels.is_empty() { self.version } else { VERSION_3 };
        let labels = if version == VERSION_3 { encoding(&self.labels) } else { Vec::new() };
        [MAGIC.into(), encoding(&(version, self.program)), vec![self.calculus], encoding(&further), self.proof, labels]
            .concat()
    }

    /// In every name and label. A name has a line end as its code.
    fn replace(&mut self, old: &str, new: &str) {
        self.symbols.iter_mut().for_each(|it| it.name = it.name.replace(old, &new.replace('\n', "{a}")));
        self.labels.iter_mut().for_each(|it| it.value = it.value.replace(old, new));
    }
}

struct Forger<'a, 'b> {
    subject: &'a Subject,
    choices: &'a mut Choices<'b>,
    story: Vec<String>,
}

impl Forger<'_, '_> {
    /// The text of a goal that the certificate need not be about.
    fn goal(&mut self) -> String {
        match self.choices.below(8) {
            7 => self.choices.text(),
            5 | 6 => self.choices.pick(self.subject.injections).into(),
            _ => self.choices.pick(&self.subject.goals),
        }
    }

    /// The same goals about rules that differ a little.
    fn tamper(&mut self, source: &Source) -> Option<Source> {
        let (program, text) = (&source.program, source.program.to_string());
        let mut rules = Vec::from_iter(text.lines().filter(|line| line.contains(" -> ")).map(String::from));
        let constants =
            program.symbols().iter().filter(|it| it.kind == crwlf_syntax::Kind::Constructor && it.arity == 0);
        let constant = self.choices.pick(&Vec::from_iter(constants));
        let position = self.choices.below(rules.len());
        let head = rules.get(position)?.split(" -> ").next()?.to_owned();
        let added = match self.choices.below(6) {
            0 => String::new(),
            1 | 2 => format!("{head} -> {constant}."),
            3 => format!("{}\n{head} -> {constant}.", rules[position]),
            4 => format!("{}\n`?- {}` -> {constant}.", rules[position], self.goal()),
            _ => format!(
                "{}\n{ORIGIN}\n`translated from Curry` -> `translated for 1 0 {}`.",
                rules[position],
                self.goal()
            ),
        };
        self.story.push(format!("the rule {:?} becomes {added:?}", rules[position]));
        rules[position] = added;
        rules.extend(
            source.goals.iter().map(|question| format!("?- {}.", program.goal_text(&question.goal, usize::MAX))),
        );
        let mut tampered = Source::new(crwlf_syntax::parse("tampered", &rules.join("\n")).ok()?.program);
        tampered.default_calculus = source.default_calculus;
        Some(tampered)
    }

    /// A certificate from another version of the translation is allowed other rules.
    fn backdate(&mut self, file: &mut File) {
        let named = file.symbols.iter_mut().filter(|symbol| symbol.name.starts_with("translated by version"));
        named.for_each(|symbol| symbol.name = "translated by version 1".into());
        file.labels.iter_mut().filter(|label| label.key == KEYS[3]).for_each(|label| label.value = "1".into());
        self.story.push("it claims version 1 of the translation".into());
    }

    fn edit(&mut self, file: &mut File) {
        let (symbol, label) = (self.choices.below(file.symbols.len()), self.choices.below(file.labels.len()));
        let in_names = file.symbols.iter().filter_map(|symbol| symbol.name.strip_prefix("?- "));
        let in_labels = file.labels.iter().filter(|label| label.key.ends_with("goal")).map(|label| &*label.value);
        let listed = Vec::from_iter(in_names.chain(in_labels).map(String::from));
        let done = match self.choices.below(12) {
            0..=2 if !listed.is_empty() => {
                let (old, new) = (self.choices.pick(&listed), self.goal());
                file.replace(&old, &new);
                format!("the goal {old:?} becomes {new:?}")
            }
            3 if !listed.is_empty() => {
                let (one, other) = (self.choices.pick(&listed), self.choices.pick(&listed));
                [(&*one, "\0"), (&other, &one), ("\0", &other)].iter().for_each(|(old, new)| file.replace(old, new));
                format!("the goals {one:?} and {other:?} are swapped")
            }
            4 if !file.labels.is_empty() => format!("{:?} is removed", file.labels.remove(label)),
            5 => return self.backdate(file),
            6 | 7 => {
                let (key, value) = (self.choices.pick(&KEYS).into(), self.goal());
                let position = self.choices.below(file.labels.len() + 1);
                file.labels.insert(position, Label { key, value });
                format!("{:?} is added at {position}", file.labels[position])
            }
            _ if file.symbols.is_empty() => return,
            8 | 9 => {
                // The last symbols are those that no rule has, so that the program stays the same.
                let position = if self.choices.one_in(2) { symbol } else { file.symbols.len() - 1 };
                let new = match self.choices.below(4) {
                    3 => self.choices.text(),
                    2 => format!("?- {}", self.goal()),
                    _ => self.choices.pick(&NAMES).into(),
                };
                format!("{:?} is renamed {new:?}", std::mem::replace(&mut file.symbols[position].name, new.clone()))
            }
            _ => {
                let Symbol { kind, arity, name } = file.symbols[symbol].clone();
                let is_alike = |&other: &usize| (file.symbols[other].kind, file.symbols[other].arity) == (kind, arity);
                let other = self.choices.pick(&Vec::from_iter((0..file.symbols.len()).filter(is_alike)));
                file.symbols[symbol].name = std::mem::replace(&mut file.symbols[other].name, name.clone());
                format!("the names {name:?} and {:?} are swapped", file.symbols[symbol].name)
            }
        };
        self.story.push(done);
    }
}
