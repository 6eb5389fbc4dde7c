//! What a translated program was made from, which a certificate has in its labels.
//!
//! The older formats have none. There it is the function [`FUNCTION`], which nothing calls, and whose values are
//! constructors with telling names.

use crwlf_check::Checked;
use crwlf_check::format::Label;
use crwlf_syntax::Program;

use crate::code::{Code, Definition, Rule};
use crate::expr::Sym;
use crate::goal::Expression;
use crate::names;

/// To be raised in each release that changes the rules for some program.
const VERSION: u32 = 2;

/// The keys of the labels.
const TRANSLATION: &str = "curry translation";
const SOURCE: &str = "curry source";
const GOAL: &str = "curry goal";

const FUNCTION: &str = "translated from Curry";
const NOTE: &str = "translated ";
/// The most bytes of a goal in one name.
const PIECE: usize = 900;

/// What a translated program says that it was made from. Nothing vouches for it but a new translation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// The version of the translation.
    pub version: u32,
    /// The SHA-256 of the files that were read, which the embedded libraries are not.
    pub source: String,
    /// The expressions of its goals.
    pub goals: Vec<String>,
    pub(crate) is_labelled: bool,
}

impl Origin {
    pub(crate) fn new(source: String, is_labelled: bool) -> Self {
        Origin { version: VERSION, source, goals: Vec::new(), is_labelled }
    }

    pub(crate) fn with_goals(&self, goals: &[Expression]) -> Self {
        Origin { goals: goals.iter().map(|goal| goal.text.clone()).collect(), source: self.source.clone(), ..*self }
    }

    /// The name of the function for the goal at a position.
    pub(crate) fn function(position: usize, text: &str, is_labelled: bool) -> String {
        if is_labelled { names::goal(&format!("#{}", position + 1)) } else { names::goal(text) }
    }

    /// The origin that a certificate claims, if that is a translation from Curry.
    pub fn of_certificate(checked: &Checked) -> Option<Self> {
        let values = |key| checked.labels().iter().filter(move |label| label.key == key).map(|it| it.value.clone());
        let Some(version) = values(TRANSLATION).next() else {
            return Origin::read(checked.symbols().iter().map(|symbol| &*symbol.name));
        };
        let (version, source) = (version.parse().ok()?, values(SOURCE).next()?);
        Some(Origin { version, source, goals: values(GOAL).collect(), is_labelled: true })
    }

    /// The origin of a program, if it is a translation from Curry that has that in its names.
    pub fn of_program(program: &Program) -> Option<Self> {
        Origin::read(program.symbols().iter().map(|symbol| &*symbol.name))
    }

    /// The labels of a certificate for the program. There are none if that has its origin in its names.
    pub fn labels(&self) -> Vec<Label> {
        let facts = [(TRANSLATION, self.version.to_string()), (SOURCE, self.source.clone())].into_iter();
        let facts = facts.chain(self.goals.iter().map(|goal| (GOAL, goal.clone())));
        facts.filter(|_| self.is_labelled).map(|(key, value)| Label { key: key.into(), value }).collect()
    }

    /// Why a program of this origin differs from a new translation, which has the origin `current`.
    pub fn explain(&self, current: &Origin) -> String {
        let (made, now) = (self.version, current.version);
        let translations = format!("version {made} of the translation from Curry, and this is version {now}");
        match (self.source == current.source, made == now) {
            (false, true) => "the Curry source has changed since the certificate was made, or is another one".into(),
            (false, false) => format!(
                "the Curry source has changed, or is another one; also, the certificate was made by {translations}"
            ),
            (true, false) => format!(
                "the Curry source is unchanged, but the certificate was made by {translations}; produce it again"
            ),
            (true, true) => "the certificate names this Curry source, but does not hold its translation: \
                it was made with another front end, or was altered; produce it again"
                .into(),
        }
    }

    fn read<'n>(symbols: impl Iterator<Item = &'n str>) -> Option<Self> {
        let (mut is_curry, mut version, mut source, mut goals) = (false, None, None, Vec::<String>::new());
        for name in symbols {
            is_curry |= name == FUNCTION;
            match name.strip_prefix(NOTE).map(|note| note.splitn(4, ' ').collect::<Vec<_>>()).as_deref() {
                Some(["by", "version", number]) => version = number.parse().ok(),
                Some(["from", "files", digest]) => {
                    source = Some((*digest).to_owned()).filter(|digest| digest.len() == 64)
                }
                Some(["for", _, "0", piece]) => goals.push((*piece).into()),
                Some(["for", _, _, piece]) => goals.last_mut()?.push_str(piece),
                _ => {}
            }
        }
        let goals = goals.iter().map(|goal| names::unescape(goal, |_| true)).collect();
        Some(Origin { version: version?, source: source?, goals, is_labelled: false }).filter(|_| is_curry)
    }

    pub(crate) fn source_notes(&self) -> [String; 2] {
        [format!("{NOTE}by version {}", self.version), format!("{NOTE}from files {}", self.source)]
    }

    pub(crate) fn define(&self, code: &mut Code) -> (Sym, Vec<Rule>) {
        let mut notes = Vec::from(self.source_notes());
        for (number, goal) in (1..).zip(&self.goals) {
            let goal = names::escape(goal);
            let pieces = goal.as_bytes().chunks(PIECE).map(String::from_utf8_lossy).enumerate();
            notes.extend(pieces.map(|(index, piece)| format!("{NOTE}for {number} {index} {piece}")));
        }
        let rules = notes.iter().map(|note| Rule::new([], code.named(note, 0).alone())).collect();
        let function = code.named(FUNCTION, 0);
        code[function].definition = Definition::Rules(Vec::new());
        (function, rules)
    }
}
