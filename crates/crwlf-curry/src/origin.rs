//! What a translated program was made from. The format has no room for notes, so this is the function
//! [`FUNCTION`], which nothing calls, and whose values are constructors with telling names.

use crwlf_check::Checked;
use crwlf_syntax::Program;

use crate::code::{Code, Definition, Rule, Sym};
use crate::names;

/// To be raised whenever the rules for some program change.
const VERSION: u32 = 1;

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
}

impl Origin {
    pub(crate) fn new(source: String, goals: Vec<String>) -> Self {
        Origin { version: VERSION, source, goals }
    }

    /// The origin of a certificate's program, if that is a translation from Curry.
    pub fn of_certificate(checked: &Checked) -> Option<Self> {
        Origin::read(checked.symbols().iter().map(|symbol| &*symbol.name))
    }

    /// The origin of a program, if it is a translation from Curry.
    pub fn of_program(program: &Program) -> Option<Self> {
        Origin::read(program.symbols().iter().map(|symbol| &*symbol.name))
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
        Some(Origin { version: version?, source: source?, goals }).filter(|_| is_curry)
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
