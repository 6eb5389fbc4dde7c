//! Statements about whole expressions: the goals, and the lemmas that lazy runs cite.

use crwlf_syntax::SymbolId;
use hashbrown::HashTable;

use super::entries::{EntryId, Obstacle};
use super::steps::Premise;
use super::trace::Trace;
use crate::code::SiteId;
use crate::ids::{Arena, Id, Span, id};
use crate::terms::{Set, Term, mix};

id!(
    /// An expression or a constraint: a site, with a c-term for each slot of its rule.
    Subject
);
id!(
    /// A statement with its proof. The records that it rests on have lower ids.
    RecordId
);

pub enum Method {
    /// The entries for the calls in the expression, in the order of evaluation.
    Evaluation(Box<[EntryId]>),
    /// Rules 9 to 12, from the two sides.
    Comparison([RecordId; 2]),
    /// Rule 13 or 14.
    Negation(RecordId),
    /// A lazy run, with a statement that shows F to be a member.
    Run(Trace<RecordId>, Option<RecordId>),
    /// The expression reduces to the term, because of this statement about it.
    Reduction(RecordId, Term),
    /// Written out in the paper's rules.
    Paper(Premise),
    /// A closed set of goals, or a finite model. No other record may rest on it.
    Refutation(Box<Refutation>),
}

pub struct Refutation {
    /// The values of a call, and the statement that shows them to be values if there are any.
    pub values: Vec<Term>,
    pub witness: Option<RecordId>,
    pub is_induction: bool,
    /// The fields of the record: all of an induction, and otherwise those from its sorts on.
    pub fields: Vec<Field>,
}

/// A number of a refutation. Symbols get theirs only when it is written.
#[derive(Clone, Copy)]
pub enum Field {
    Number(u32),
    Symbol(SymbolId),
    /// The symbol that a term starts with.
    Head(SymbolId),
}

pub struct Record {
    pub subject: Subject,
    /// For a constraint, `true` if it holds and `false` if its failure does.
    pub set: Set,
    pub method: Method,
    /// Something that keeps it from being complete, besides what its entries name.
    pub obstacle: Option<Obstacle>,
}

/// The most useful record about a subject so far.
#[derive(Clone, Copy)]
pub struct Lemma {
    pub record: RecordId,
    /// It comes from tabled evaluation, so no derivation says more.
    pub is_final: bool,
}

struct SubjectData {
    site: SiteId,
    values: Span<Term>,
    lemma: Option<Lemma>,
}

#[derive(Default)]
pub struct Records {
    records: Arena<RecordId, Record>,
    subjects: Arena<Subject, SubjectData>,
    values: Vec<Term>,
    table: HashTable<(u32, Subject)>,
    owned_bytes: usize,
}

impl std::ops::Index<RecordId> for Records {
    type Output = Record;

    #[inline(always)]
    fn index(&self, id: RecordId) -> &Record {
        &self.records[id]
    }
}

impl Records {
    pub fn len(&self) -> usize {
        self.records.len()
    }

    pub fn bytes(&self) -> usize {
        let subjects = self.subjects.bytes() + size_of_val(&*self.values) + self.table.allocation_size();
        self.records.bytes() + self.owned_bytes + subjects
    }

    pub fn add(&mut self, subject: Subject, set: Set, method: Method, obstacle: Option<Obstacle>) -> RecordId {
        self.owned_bytes += match &method {
            Method::Evaluation(entries) => size_of_val(&**entries).next_multiple_of(32),
            Method::Run(trace, _) => trace.bytes(),
            Method::Refutation(refutation) => size_of_val(&*refutation.fields),
            _ => 0,
        };
        self.records.add(Record { subject, set, method, obstacle })
    }

    /// The slots that the site does not use must hold ⊥.
    #[inline]
    pub fn subject(&mut self, site: SiteId, values: &[Term]) -> Subject {
        let hash = (values.iter().fold(mix(1, site.index()), |hash, value| mix(hash, value.index())) >> 32) as u32;
        let wide = |hash: u32| u64::from(hash) * 0x1_0000_0001;
        let is_it = |&(_, subject): &(u32, Subject)| self.site(subject) == site && self.values(subject) == values;
        if let Some(&(_, subject)) = self.table.find(wide(hash), is_it) {
            return subject;
        }
        let values = Span::append(&mut self.values, values.iter().copied());
        let subject = self.subjects.add(SubjectData { site, values, lemma: None });
        self.table.insert_unique(wide(hash), (hash, subject), |&(hash, _)| wide(hash));
        subject
    }

    #[inline(always)]
    pub fn site(&self, subject: Subject) -> SiteId {
        self.subjects[subject].site
    }

    #[inline(always)]
    pub fn values(&self, subject: Subject) -> &[Term] {
        self.subjects[subject].values.of(&self.values)
    }

    #[inline(always)]
    pub fn lemma(&self, subject: Subject) -> Option<Lemma> {
        self.subjects[subject].lemma
    }

    pub fn blame(&mut self, record: RecordId, obstacle: Option<Obstacle>) {
        self.records[record].obstacle = obstacle.or(self.records[record].obstacle);
    }

    /// Remembers a record for its subject, unless a final one is known.
    pub fn learn(&mut self, lemma: Lemma) {
        let known = &mut self.subjects[self.records[lemma.record].subject].lemma;
        *known = known.filter(|known| known.is_final).or(Some(lemma));
    }

    /// The records that one rests on.
    pub fn premises(&self, record: RecordId) -> Vec<RecordId> {
        match &self[record].method {
            Method::Evaluation(_) | Method::Paper(_) => Vec::new(),
            Method::Comparison(sides) => sides.to_vec(),
            &Method::Negation(premise) | &Method::Reduction(premise, _) => vec![premise],
            Method::Run(trace, witness) => trace.cited().chain(*witness).collect(),
            Method::Refutation(refutation) => refutation.witness.into_iter().collect(),
        }
    }
}
