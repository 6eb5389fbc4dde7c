//! The operations that a goal needs for each sort: to list its members, to make arguments of them, and to look at
//! results. No generator has a branch that fails, since a failure inside a value would pass for a partial argument.

use hashbrown::HashMap;

use super::flat::{Added, boolean, call, case, choice, construct, integer, library, own, prelude, uncons, variables};
use super::sorts::{Form, Id, Kind, Sorts};
use crate::flat::{Expr, Name, Pattern, Variable};

/// The size of the last Char.
const LARGEST_CHAR: u32 = 22;

/// The position of a form, and of a field in it.
type Field = (usize, usize);

pub struct Generator<'s> {
    pub sorts: &'s Sorts,
    pub added: Added,
    /// By stem and sort.
    families: HashMap<(&'static str, Id), Name>,
    /// By sort, field and size.
    sized: HashMap<(Id, Option<Field>, u32), Option<Name>>,
}

impl<'s> Generator<'s> {
    pub fn new(sorts: &'s Sorts) -> Self {
        Generator { sorts, added: Added::default(), families: HashMap::new(), sized: HashMap::new() }
    }

    /// The operation of a family for a sort, which may call itself. `body` is given its parameters.
    pub fn member<const N: usize>(
        &mut self,
        stem: &'static str,
        id: Id,
        body: impl FnOnce(&mut Self, [i64; N]) -> Expr,
    ) -> Name {
        if let Some(known) = self.families.get(&(stem, id)) {
            return known.clone();
        }
        let (name, parameters) = (self.added.name(stem), [(); N].map(|()| self.added.variable()));
        self.families.insert((stem, id), name.clone());
        let body = body(self, parameters);
        self.added.define(name, parameters.into(), body)
    }

    /// A pattern for a form, with the variables of its fields.
    fn pattern(&mut self, form: &Form) -> (Pattern, Vec<i64>) {
        let fields = self.added.variables(form.fields.len());
        (Pattern::Constructor(form.name.clone(), fields.clone()), fields)
    }

    /// Every member of a sort that has one, the simplest forms first.
    pub fn any(&mut self, id: Id) -> Expr {
        let sorts = self.sorts;
        let name = match sorts[id].kind {
            Kind::Int => own("anyInt"),
            Kind::Char => own("anyChar"),
            _ => self.member("any", id, |this, []| {
                let mut forms: Vec<_> = sorts[id].forms.iter().filter(|form| sorts.smallest(form).is_some()).collect();
                forms.sort_by_key(|form| sorts.smallest(form));
                let build = |form: &Form| construct(form.name.clone(), form.fields.iter().map(|&id| this.any(id)));
                choice(forms.into_iter().map(build).collect()).unwrap_or_else(|| prelude("failed", []))
            }),
        };
        call(name, [], 0)
    }

    /// Every member of at most this size, if there is one.
    pub fn up_to(&mut self, id: Id, size: u32) -> Option<Expr> {
        choice((0..=size).filter_map(|size| self.exactly(id, size)).collect())
    }

    fn exactly(&mut self, id: Id, size: u32) -> Option<Expr> {
        let sort = &self.sorts[id];
        sort.smallest.filter(|&smallest| smallest <= size)?;
        let digits = || (2..size).fold(integer(1), |shorter, _| library("longer", [shorter]));
        match (sort.kind, size) {
            (Kind::Int, 1) => return Some(integer(0)),
            (Kind::Int, _) => return Some(library("signed", [digits()])),
            (Kind::Char, 1) => return Some(library("letter", [integer(0)])),
            (Kind::Char, _) => return (size <= LARGEST_CHAR).then(|| library("letter", [digits()])),
            _ => {}
        }
        if !self.sized.contains_key(&(id, None, size)) {
            let forms = sort.forms.iter().enumerate();
            let built = forms.filter_map(|(at, form)| self.fill(id, at, Vec::new(), size.checked_sub(form.cost)?));
            let name = choice(built.collect()).map(|body| self.added.add("sized", Vec::new(), body));
            self.sized.insert((id, None, size), name);
        }
        Some(call(self.sized[&(id, None, size)].clone()?, [], 0))
    }

    /// A form whose first fields are `given`, and whose others have this size together.
    fn fill(&mut self, id: Id, at: usize, mut given: Vec<Expr>, size: u32) -> Option<Expr> {
        let form = &self.sorts[id].forms[at];
        let next = match form.fields[given.len()..] {
            [] => return (size == 0).then(|| construct(form.name.clone(), given)),
            [last] => {
                given.push(self.exactly(last, size)?);
                return Some(construct(form.name.clone(), given));
            }
            [next, ..] => next,
        };
        let key = (id, Some((at, given.len())), size);
        if !self.sized.contains_key(&key) {
            let parameters = self.added.variables(given.len());
            let shares = (0..=size).filter_map(|share| {
                let fields = variables(&parameters).chain([self.exactly(next, share)?]).collect();
                self.fill(id, at, fields, size - share)
            });
            let name = choice(shares.collect()).map(|body| self.added.add("sized", parameters, body));
            self.sized.insert(key, name);
        }
        Some(call(self.sized[&key].clone()?, given, 0))
    }

    /// A variable for each argument that a list describes, and what puts an expression in their scope.
    pub fn arguments(&mut self, id: Id, list: Variable) -> (Vec<Variable>, impl FnOnce(Expr) -> Expr + use<>) {
        let (mut cells, mut arguments, mut meanings, mut rest) = (Vec::new(), Vec::new(), Vec::new(), list);
        for sort in self.sorts.items(id) {
            let [described, tail, meant] = [(); 3].map(|()| self.added.variable());
            if !self.sorts.is_plain(sort) {
                meanings.push((meant, self.meant(sort, described)));
            }
            arguments.push(if self.sorts.is_plain(sort) { described } else { meant });
            cells.push((std::mem::replace(&mut rest, tail), [described, tail]));
        }
        let in_cell = |body, (list, parts)| uncons(list, parts, body);
        (arguments, move |body| cells.into_iter().rfold(Expr::Let(meanings, Box::new(body)), in_cell))
    }

    /// The argument that a variable describes.
    pub fn meant(&mut self, id: Id, described: Variable) -> Expr {
        if self.sorts.is_plain(id) {
            Expr::Variable(described)
        } else {
            call(self.meaning(id), variables(&[described]), 0)
        }
    }

    /// The operation from a description to the argument that it describes.
    fn meaning(&mut self, id: Id) -> Name {
        let sort = &self.sorts[id];
        self.member("meaning", id, |this, [described]| match sort.kind {
            _ if this.sorts.is_plain(id) => Expr::Variable(described),
            Kind::Table { key, result } => {
                let matches = key.map_or_else(|| prelude("failed", []), |key| call(this.matcher(key), [], 2));
                call(own("table"), [matches, call(this.meaning(result), [], 1), Expr::Variable(described)], 1)
            }
            _ => {
                let branch = |form: &Form| {
                    let (pattern, fields) = this.pattern(form);
                    let meant = form.fields.iter().zip(variables(&fields));
                    let mut meant: Vec<_> = meant.map(|(&id, field)| call(this.meaning(id), [field], 0)).collect();
                    let is_wrapper = form.name == own("Defined");
                    (pattern, if is_wrapper { meant.remove(0) } else { form.of(meant) })
                };
                case(described, sort.forms.iter().filter(|form| form.name != own("Undefined")).map(branch).collect())
            }
        })
    }

    /// Whether the key of a table, as a pattern, matches a value.
    fn matcher(&mut self, id: Id) -> Name {
        let sort = &self.sorts[id];
        match sort.kind {
            Kind::Int => own("sameInt"),
            Kind::Char => own("sameChar"),
            _ => self.member("matches", id, |this, [key, value]| {
                let branch = |form: &Form| {
                    let (pattern, keys) = this.pattern(form);
                    let against = |other: &Form| {
                        let (pattern, values) = this.pattern(other);
                        if other.name != form.name {
                            return (pattern, boolean(false));
                        }
                        let fields = form.fields.iter().zip(keys.iter().zip(&values));
                        let tests =
                            fields.map(|(&id, (&key, &value))| call(this.matcher(id), variables(&[key, value]), 0));
                        (pattern, tests.rev().fold(boolean(true), |later, test| prelude("&&", [test, later])))
                    };
                    (pattern, case(value, sort.forms.iter().map(against).collect()))
                };
                case(key, sort.forms.iter().map(branch).collect())
            }),
        }
    }

    /// The operation that gives each approximation of its second argument, as deep as its first is long.
    pub fn look(&mut self, id: Id) -> Name {
        let sort = &self.sorts[id];
        self.member("look", id, |this, [depth, value]| {
            let [level, deeper] = [(); 2].map(|()| this.added.variable());
            let branch = |form: &Form| {
                let (pattern, fields) = this.pattern(form);
                let seen = form.fields.iter().zip(fields);
                let seen = seen.map(|(&id, field)| call(this.look(id), variables(&[deeper, field]), 0));
                (pattern, construct(form.name.clone(), seen))
            };
            let seen = match sort.kind {
                Kind::Data => case(value, sort.forms.iter().map(branch).collect()),
                _ => Expr::Variable(value),
            };
            Expr::Or(Box::new(construct(own("Unseen"), [])), Box::new(uncons(depth, [level, deeper], seen)))
        })
    }
}
