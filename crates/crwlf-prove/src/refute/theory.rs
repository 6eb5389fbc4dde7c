//! What a model must satisfy, as clauses about relations on elements. Every argument of a literal is a variable.

use crwlf_syntax::SymbolId;
use hashbrown::HashMap;

use super::tables::Outline;
use super::terms::{BOTTOM, Head, Term};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Name {
    /// The constructor at this position of the outline takes the arguments to the last element.
    Constructor(usize),
    Table(usize),
    /// The rest are of a sort. This is the element of ⊥.
    Bottom(usize),
    /// The element 0, of all that the sort does not list.
    Unlisted(usize),
    /// Total, clash or differ, by their order in a sort.
    Has(usize, usize),
    /// It only joins the parts of a clause.
    Link(usize),
}

#[derive(Clone)]
pub struct Literal {
    pub is_positive: bool,
    pub relation: usize,
    pub variables: Vec<usize>,
}

#[derive(Default)]
pub struct Clause {
    pub literals: Vec<Literal>,
    /// The sort of each variable.
    pub sorts: Vec<usize>,
}

impl Clause {
    fn variable(&mut self, sort: usize) -> usize {
        self.sorts.push(sort);
        self.sorts.len() - 1
    }
}

#[derive(Default)]
pub struct Theory {
    /// Each with the sorts of its arguments.
    pub relations: Vec<(Name, Vec<usize>)>,
    pub numbers: HashMap<Name, usize>,
    pub clauses: Vec<Clause>,
    positions: HashMap<SymbolId, usize>,
}

impl Theory {
    /// `work` grows by about the steps that it takes.
    pub fn new(outline: &Outline, work: &mut usize) -> Theory {
        let positions = outline.constructors.iter().map(|it| it.0).zip(0..).collect();
        let (mut theory, mut whole) = (Theory { positions, ..Theory::default() }, Vec::new());
        for case in &outline.cases {
            let (mut clause, mut known) = (Clause::default(), HashMap::new());
            for trial in case {
                let terms = trial.atom.arguments().iter().zip(outline.sorts_of(trial));
                let variables =
                    terms.map(|(t, sort)| theory.element(outline, &mut clause, &mut known, t, sort)).collect();
                let name = match trial.atom.head() {
                    Some(Head::Total) => Name::Has(0, trial.of),
                    Some(Head::Clash) => Name::Has(1, trial.of),
                    Some(Head::Differ) => Name::Has(2, trial.of),
                    _ => Name::Table(trial.of),
                };
                theory.add(&mut clause, trial.atom.is(Head::Outside(trial.of)), name, variables);
            }
            whole.push(clause);
        }
        let mut done = 0;
        while let Some(&(name, _)) = theory.relations.get(done) {
            if let Name::Has(kind, sort) = name {
                theory.define(outline, kind, sort, &mut whole);
            }
            done += 1;
        }
        whole.into_iter().for_each(|clause| theory.split(clause, work));
        theory
    }

    fn add(&mut self, clause: &mut Clause, is_positive: bool, name: Name, variables: Vec<usize>) {
        let relation = *self.numbers.entry(name).or_insert_with(|| {
            self.relations.push((name, variables.iter().map(|&x| clause.sorts[x]).collect()));
            self.relations.len() - 1
        });
        clause.literals.push(Literal { is_positive, relation, variables });
    }

    /// A variable for the element of a term.
    fn element(
        &mut self,
        outline: &Outline,
        clause: &mut Clause,
        known: &mut HashMap<(Term, usize), usize>,
        term: &Term,
        sort: usize,
    ) -> usize {
        if let Some(&x) = known.get(&(term.clone(), sort)) {
            return x;
        }
        let x = clause.variable(sort);
        known.insert((term.clone(), sort), x);
        match term.head() {
            Some(BOTTOM) => self.add(clause, false, Name::Bottom(sort), vec![x]),
            Some(Head::Symbol(symbol)) => {
                let position = self.positions[&symbol];
                let arguments = term.arguments().iter().zip(&outline.constructors[position].2);
                let variables =
                    arguments.map(|(t, &sort)| self.element(outline, clause, known, t, sort)).chain([x]).collect();
                self.add(clause, false, Name::Constructor(position), variables);
            }
            _ => {}
        }
        x
    }

    /// The clauses that make the elements of total terms total, or those of terms that are apart apart.
    fn define(&mut self, outline: &Outline, kind: usize, sort: usize, clauses: &mut Vec<Clause>) {
        let own = outline.constructors.iter().enumerate().filter(|(_, it)| it.1 == sort);
        let mut origins = Vec::from_iter(own.map(|(position, it)| (Name::Constructor(position), &it.2[..])));
        origins.push((Name::Unlisted(sort), &[]));
        origins.extend(
            (kind == 2 && self.numbers.contains_key(&Name::Bottom(sort))).then_some((Name::Bottom(sort), &[][..])),
        );
        // The terms start with `starts`, and the arguments at the positions `parts` are total or apart.
        let mut implies = |starts: &[(Name, &[usize])], parts: std::ops::Range<usize>| {
            let mut clause = Clause::default();
            let mut term = |&(name, sorts): &(Name, &[usize])| {
                let variables = Vec::from_iter(sorts.iter().chain([&sort]).map(|&sort| clause.variable(sort)));
                self.add(&mut clause, false, name, variables.clone());
                variables
            };
            let terms = Vec::from_iter(starts.iter().map(&mut term));
            for part in parts {
                self.add(
                    &mut clause,
                    false,
                    Name::Has(kind, starts[0].1[part]),
                    terms.iter().map(|it| it[part]).collect(),
                );
            }
            self.add(&mut clause, true, Name::Has(kind, sort), terms.iter().map(|it| it[it.len() - 1]).collect());
            clauses.push(clause);
        };
        for &one in &origins {
            if kind == 0 {
                implies(&[one], 0..one.1.len());
                continue;
            }
            (0..one.1.len()).for_each(|part| implies(&[one, one], part..part + 1));
            let others = origins.iter().filter(|other| other.0 != one.0 || one.0 == Name::Unlisted(sort));
            others.for_each(|&other| implies(&[one, other], 0..0));
        }
    }

    /// A clause has an instance for each choice of all its variables. So it is cut into parts with few of them each: the
    /// literals about the variable with the fewest neighbours make way for one about those neighbours.
    fn split(&mut self, mut clause: Clause, work: &mut usize) {
        loop {
            let mut neighbours = vec![Vec::new(); clause.sorts.len()];
            for literal in &clause.literals {
                literal.variables.iter().for_each(|&x| neighbours[x].extend(&literal.variables));
            }
            *work += 20 + 4 * clause.sorts.len() + 4 * clause.literals.len();
            neighbours.retain(|near: &Vec<usize>| !near.is_empty());
            for near in &mut neighbours {
                near.sort_unstable();
                near.dedup();
            }
            let count = neighbours.len();
            let near = neighbours.into_iter().min_by_key(Vec::len).filter(|near| near.len() < count && count > 2);
            let Some(near) = near else { return self.keep(clause) };
            let (literals, rest): (Vec<_>, Vec<_>) =
                clause.literals.into_iter().partition(|it| it.variables.iter().all(|x| near.contains(x)));
            let shared = Vec::from_iter(near.into_iter().filter(|x| rest.iter().any(|it| it.variables.contains(x))));
            // The link is positive in the part without the conclusion, so that both parts are Horn clauses.
            let (name, is_premise) = (Name::Link(self.relations.len()), literals.iter().all(|it| !it.is_positive));
            let mut part = Clause { literals, sorts: clause.sorts.clone() };
            clause.literals = rest;
            self.add(&mut part, is_premise, name, shared.clone());
            self.add(&mut clause, !is_premise, name, shared);
            self.keep(part);
        }
    }

    /// Keeps a clause, without the variables that it does not use.
    fn keep(&mut self, Clause { mut literals, sorts }: Clause) {
        let mut used = Vec::new();
        for x in literals.iter_mut().flat_map(|literal| &mut literal.variables) {
            *x = used.iter().position(|y| y == x).unwrap_or_else(|| (used.len(), used.push(*x)).0);
        }
        self.clauses.push(Clause { literals, sorts: used.iter().map(|&x| sorts[x]).collect() });
    }
}
