//! Programs and goals, with all sugar removed.

use std::fmt;
use std::hash::BuildHasher;
use std::sync::OnceLock;

use hashbrown::{DefaultHashBuilder, HashMap, HashTable};

use crate::limits::MAX_NUMERAL;
use crate::origin::{Origins, Place};
use crate::sugar::{Generated, Question, Sugar};
use crate::term::{Arena, Kind, Node, Symbol, SymbolId, TermId, widen};

/// The relation that a condition or a constraint states.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Relation {
    /// `==`: the sides have a total value in common.
    Joinable,
    /// `<>`: the sides have values that clash.
    Divergent,
    /// `>/<`: the failure of joinability. Only in goals.
    NotJoinable,
    /// `</>`: the failure of divergence. Only in goals.
    NotDivergent,
}

/// Two expressions and a relation between them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Condition {
    /// The relation.
    pub relation: Relation,
    /// The left side.
    pub left: TermId,
    /// The right side.
    pub right: TermId,
}

/// `head -> body <= conditions`.
///
/// The head is a function applied to linear constructor patterns, and holds every variable of the rule.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rule {
    /// The function with its patterns.
    pub head: TermId,
    /// The result.
    pub body: TermId,
    /// What must hold for the rule to apply.
    pub conditions: Vec<Condition>,
    /// The number of variables in the head.
    pub variables: u32,
}

impl Rule {
    /// The head, the body, and the sides of each condition.
    pub(crate) fn terms(&self) -> impl Iterator<Item = TermId> {
        [self.head, self.body].into_iter().chain(self.conditions.iter().flat_map(|c| [c.left, c.right]))
    }

    pub(crate) fn terms_mut(&mut self) -> impl Iterator<Item = &mut TermId> {
        let sides = self.conditions.iter_mut().flat_map(|c| [&mut c.left, &mut c.right]);
        [&mut self.head, &mut self.body].into_iter().chain(sides)
    }
}

/// Something to prove or refute.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Goal {
    /// `e`: find the complete sufficient approximation set (SAS).
    Evaluate(TermId),
    /// `e <| {t, ...}`. The members are distinct constructor terms, in source order; there is at least one.
    Sas(TermId, Vec<TermId>),
    /// `e == e'`, `e <> e'`, `e >/< e'` or `e </> e'`.
    Constraint(Condition),
    /// `e -> t`, a statement of CRWL.
    Reduce(TermId, TermId),
}

/// A goal written in a program.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Query {
    /// The goal.
    pub goal: Goal,
    /// Its source text on one line, without `?-`, comments and full stop.
    pub text: String,
}

/// The two readings of rule 4.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Calculus {
    /// Table 2 as printed.
    Paper,
    /// Rule 4 drops F unless it is the only member.
    Pruned,
}

pub(crate) const NIL: &str = "[]";
pub(crate) const CONS: &str = "[|]";
pub(crate) const ZERO: &str = "z";
pub(crate) const SUCCESSOR: &str = "s";

/// What a `.rec` declaration makes of a name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Declared {
    Symbol(SymbolId),
    Variable,
}

/// A well-formed program with its goals, and the arena that holds their terms.
#[derive(Clone)]
pub struct Program {
    pub(crate) symbols: Vec<Symbol>,
    pub(crate) arena: Arena,
    pub(crate) rules: Vec<Rule>,
    pub(crate) goals: Vec<Query>,
    /// The same goals, with more said of each.
    pub(crate) questions: Vec<Question>,
    pub(crate) sugar: Sugar,
    pub(crate) origins: Origins,
    pub(crate) calculus: Option<Calculus>,
    pub(crate) wellfounded: bool,
    /// The declarations, if the program is a `.rec` specification.
    pub(crate) declared: Option<HashMap<String, Declared>>,
    /// For each of the program's own symbols, whether it can call `fails`.
    pub(crate) calls_fails: OnceLock<Vec<bool>>,
    /// The symbols from here on were brought in by goals.
    pub(crate) own_symbols: usize,
    /// Every term `s(...s(z))` in the arena, at the index of its value.
    numerals: Vec<TermId>,
    names: HashTable<(u32, SymbolId)>,
    hasher: DefaultHashBuilder,
}

impl Program {
    /// Every symbol, at its [`SymbolId::index`].
    #[inline]
    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    /// The ids of [`symbols`](Self::symbols), ascending.
    pub fn symbol_ids(&self) -> impl ExactSizeIterator<Item = SymbolId> + use<> {
        (0..self.symbols.len() as u32).map(SymbolId)
    }

    /// The symbol with this id.
    #[inline]
    pub fn symbol(&self, id: SymbolId) -> &Symbol {
        &self.symbols[id.index()]
    }

    /// The constructor or function (`fails` included) with this name.
    pub fn lookup(&self, name: &str) -> Option<SymbolId> {
        self.find(name, false)
    }

    /// The top of a term.
    #[inline]
    pub fn node(&self, term: TermId) -> Node<'_> {
        self.arena.node(term)
    }

    /// Every term in ascending order, so arguments come before their parents.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = TermId> + use<> {
        self.arena.ids()
    }

    /// The rules in source order, with `default` translated away, and then those that `where`, `_` and goals add.
    #[inline]
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// The goals written in the program.
    pub fn goals(&self) -> &[Query] {
        &self.goals
    }

    /// The same goals, with what is needed to read their results.
    pub fn questions(&self) -> &[Question] {
        &self.questions
    }

    /// The calculus that a `calculus` directive names.
    ///
    /// For `wellfounded` this is the pruned calculus, which it extends. So a caller that does not ask
    /// [`is_wellfounded`](Self::is_wellfounded) goes on accepting only finite failure.
    pub fn calculus(&self) -> Option<Calculus> {
        self.calculus
    }

    /// Whether the program has the directive `calculus wellfounded`, which allows failure through cycles.
    pub fn is_wellfounded(&self) -> bool {
        self.wellfounded
    }

    /// Whether the program was read from the `.rec` format.
    pub fn is_rec(&self) -> bool {
        self.declared.is_some()
    }

    /// The term `symbol(arguments)`.
    ///
    /// # Panics
    ///
    /// If the number of arguments is not the symbol's arity, or an id is not of this program.
    pub fn apply(&mut self, symbol: SymbolId, arguments: &[TermId]) -> TermId {
        let Symbol { name, arity, kind } = &self.symbols[symbol.index()];
        assert_eq!(*arity as usize, arguments.len(), "the arity of `{name}`");
        let term = self.arena.apply(symbol, arguments);
        let next_numeral = match arguments {
            [] => self.numerals.is_empty() && name == ZERO,
            [below] => self.numerals.last() == Some(below) && name == SUCCESSOR,
            _ => false,
        };
        if next_numeral && *kind == Kind::Constructor && self.numerals.len() <= MAX_NUMERAL as usize {
            self.numerals.push(term);
        }
        term
    }

    pub(crate) fn new() -> Self {
        let mut program = Self {
            symbols: Vec::with_capacity(32),
            arena: Arena::default(),
            rules: Vec::new(),
            goals: Vec::new(),
            questions: Vec::new(),
            sugar: Sugar::default(),
            origins: Origins::default(),
            calculus: None,
            wellfounded: false,
            declared: None,
            calls_fails: OnceLock::new(),
            own_symbols: 0,
            numerals: Vec::new(),
            names: HashTable::with_capacity(28),
            hasher: DefaultHashBuilder::default(),
        };
        program.declare("#bot", 0, Kind::Bottom);
        program.declare("#fail", 0, Kind::Fail);
        program.declare("fails", 1, Kind::Fails);
        program.declare("true", 0, Kind::Constructor);
        program.declare("false", 0, Kind::Constructor);
        program
    }

    /// Looks in the name space of variables, or in that of constructors and functions.
    pub(crate) fn find(&self, name: &str, variable: bool) -> Option<SymbolId> {
        let hash = self.hasher.hash_one(name) as u32;
        let same = |&(other, id): &(u32, SymbolId)| {
            other == hash && {
                let symbol = self.symbol(id);
                symbol.name == name && (symbol.kind == Kind::Variable) == variable
            }
        };
        self.names.find(widen(hash), same).map(|entry| entry.1)
    }

    /// Adds a symbol whose name is still free.
    pub(crate) fn declare(&mut self, name: &str, arity: u32, kind: Kind) -> SymbolId {
        let id = self.declare_generated(name, arity, kind);
        if Generated::of(name).is_some() {
            self.sugar.clash.get_or_insert(id);
        }
        id
    }

    /// The same for a name that the translation of free and local variables has made.
    pub(crate) fn declare_generated(&mut self, name: &str, arity: u32, kind: Kind) -> SymbolId {
        let id = SymbolId(self.symbols.len() as u32);
        if !matches!(kind, Kind::Bottom | Kind::Fail) {
            let hash = self.hasher.hash_one(name) as u32;
            self.names.insert_unique(widen(hash), (hash, id), |entry| widen(entry.0));
        }
        let name = name.to_owned();
        self.symbols.push(Symbol { name, arity, kind });
        id
    }

    /// Forgets the symbols from `count` on, which no term may use.
    pub(crate) fn forget_symbols(&mut self, count: usize) {
        if count < self.symbols.len() {
            self.symbols.truncate(count);
            self.names.retain(|entry| entry.1.index() < count);
            self.sugar.clash.take_if(|symbol| symbol.index() >= count);
        }
    }

    /// Makes a constructor the function that a rule has just shown it to be.
    pub(crate) fn make_function(&mut self, id: SymbolId) {
        let symbol = &mut self.symbols[id.index()];
        if symbol.kind == Kind::Constructor {
            symbol.kind = Kind::Function;
            match symbol.name.as_str() {
                ZERO => self.numerals.clear(),
                SUCCESSOR => self.numerals.truncate(1),
                _ => {}
            }
        }
    }

    /// The numeral of this value, given the constructors `z` and `s`.
    pub(crate) fn numeral(&mut self, zero: SymbolId, successor: SymbolId, value: u32) -> TermId {
        self.apply(zero, &[]);
        while self.numerals.len() <= value as usize {
            let below = self.numerals[self.numerals.len() - 1];
            self.numerals.push(self.arena.apply(successor, &[below]));
        }
        self.numerals[value as usize]
    }

    /// The value of a term that can be written as a numeral.
    pub(crate) fn numeral_value(&self, term: TermId) -> Option<usize> {
        self.numerals.binary_search(&term).ok()
    }

    /// The function applied to distinct variables.
    pub(crate) fn general_call(&mut self, function: SymbolId) -> TermId {
        let arity = self.symbol(function).arity;
        let variables: Vec<_> = (0..arity).map(|number| self.arena.variable(number)).collect();
        self.apply(function, &variables)
    }

    /// Whether a `.rec` declaration gives the name a meaning.
    pub(crate) fn declares(&self, name: &str) -> bool {
        self.declared.as_ref().is_some_and(|declared| declared.contains_key(name))
    }

    pub(crate) fn is_call(&self, symbol: SymbolId) -> bool {
        matches!(self.symbol(symbol).kind, Kind::Function | Kind::Fails)
    }

    pub(crate) fn add_rule(&mut self, rule: Rule, place: Option<Place>) {
        if place.is_some() {
            self.origins.places.resize(self.rules.len(), None);
            self.origins.places.push(place);
        }
        self.rules.push(rule);
    }

    pub(crate) fn add_goal(&mut self, question: Question) {
        self.goals.push(Query { goal: question.goal.clone(), text: question.text.clone() });
        self.questions.push(question);
    }

    pub(crate) fn functions_without_rules(&self) -> Vec<SymbolId> {
        let mut has_rules = vec![false; self.symbols.len()];
        for rule in &self.rules {
            has_rules[self.head(rule).0.index()] = true;
        }
        self.symbol_ids().filter(|&id| self.symbol(id).kind == Kind::Function && !has_rules[id.index()]).collect()
    }

    /// The function that a rule defines, and its patterns.
    pub(crate) fn head(&self, rule: &Rule) -> (SymbolId, &[TermId]) {
        match self.node(rule.head) {
            Node::Apply(function, patterns) => (function, patterns),
            Node::Variable(_) => unreachable!("a head is a call"),
        }
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
