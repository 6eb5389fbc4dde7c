//! The descriptions of arguments: which there are for a type, and how large each is.
//!
//! A plain value describes itself. A function is described by a table, and a missing part by `Undefined`.

use hashbrown::{HashMap, HashSet};

use super::flat::{construct, own};
use super::typing::Ground;
use crate::error::{Error, Result};
use crate::flat::{Expr, Literal, Name};
use crate::limits::MAX_SORTS;
use crate::names::TEST_PROP;
use crate::world::World;

/// A position in [`Sorts`].
pub type Id = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Int,
    Char,
    Data,
    /// Without a key, as for a function of functions, it has only the result for all arguments.
    Table {
        key: Option<Id>,
        result: Id,
    },
}

#[derive(Debug)]
pub struct Sort {
    pub kind: Kind,
    pub forms: Vec<Form>,
    /// The size of its smallest member, if it has one.
    pub smallest: Option<u32>,
}

/// A constructor of a sort.
#[derive(Debug)]
pub struct Form {
    pub name: Name,
    /// What it adds to the size of its fields.
    pub cost: u32,
    pub fields: Vec<Id>,
}

impl Form {
    /// The value that it describes, given those of its fields.
    pub fn of(&self, fields: impl IntoIterator<Item = Expr>) -> Expr {
        let is_fraction = self.name == own("Fraction");
        if is_fraction { Expr::Literal(Literal::Float("0.0".into())) } else { construct(self.name.clone(), fields) }
    }
}

#[derive(Debug, Default)]
pub struct Sorts {
    /// Whether Float is a sort. Its one member stands for all, since nothing that looks at a Float is ever decided.
    pub with_float: bool,
    sorts: Vec<Sort>,
    /// By their type, and by whether parts may be missing.
    known: HashMap<(Ground, bool), Id>,
}

impl std::ops::Index<Id> for Sorts {
    type Output = Sort;

    fn index(&self, id: Id) -> &Sort {
        &self.sorts[id]
    }
}

impl Sorts {
    /// The sort of the lists that have one description for each of these types.
    pub fn of_arguments(&mut self, world: &World, types: &[Ground], is_partial: bool) -> Result<Id> {
        let mut list = self.add(Kind::Data, vec![Form { name: Name::prelude("[]"), cost: 0, fields: Vec::new() }]);
        for ground in types.iter().rev() {
            let fields = vec![self.of(world, ground, is_partial)?, list];
            list = self.add(Kind::Data, vec![Form { name: Name::prelude(":"), cost: 0, fields }]);
        }
        self.measure();
        Ok(list)
    }

    pub fn of(&mut self, world: &World, ground: &Ground, is_partial: bool) -> Result<Id> {
        let key = (ground.clone(), is_partial);
        if let Some(&known) = self.known.get(&key) {
            return Ok(known);
        } else if self.sorts.len() >= MAX_SORTS {
            return Err(Error::new(format!("its arguments are made of over {MAX_SORTS} types")));
        }
        let id = self.add(Kind::Data, Vec::new());
        self.known.insert(key, id);
        let form = |name, cost, fields: &[Id]| Form { name: own(name), cost, fields: fields.into() };
        let mut forms = Vec::from_iter(is_partial.then(|| form("Undefined", 1, &[])));
        match (ground.name.in_prelude(), ground.as_function()) {
            (Some("Int" | "Char"), _) if is_partial => {
                forms.push(form("Defined", 0, &[self.of(world, ground, false)?]))
            }
            (Some("Int"), _) => self.sorts[id].kind = Kind::Int,
            (Some("Char"), _) => self.sorts[id].kind = Kind::Char,
            (Some("Float"), _) if self.with_float => forms.push(form("Fraction", 1, &[])),
            (_, Some((parameter, result))) => {
                let result = self.of(world, result, is_partial)?;
                let key = (!parameter.holds_function(world)).then(|| self.of(world, parameter, false)).transpose()?;
                self.sorts[id].kind = Kind::Table { key, result };
                forms = vec![form("Otherwise", 0, &[result])];
                forms.extend(key.map(|key| form("Entry", 1, &[key, result, id])));
            }
            _ => {
                for (name, fields) in constructors(world, ground)? {
                    let fields = fields.iter().map(|field| self.of(world, field, is_partial));
                    forms.push(Form { name, cost: 1, fields: fields.collect::<Result<_>>()? });
                }
            }
        }
        self.sorts[id].forms = forms;
        Ok(id)
    }

    fn add(&mut self, kind: Kind, forms: Vec<Form>) -> Id {
        self.sorts.push(Sort { kind, forms, smallest: None });
        self.sorts.len() - 1
    }

    fn measure(&mut self) {
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for id in (0..self.sorts.len()).rev() {
                let smallest = match self[id].kind {
                    Kind::Int | Kind::Char => Some(1),
                    _ => self[id].forms.iter().filter_map(|form| self.smallest(form)).min(),
                };
                has_changed |= std::mem::replace(&mut self.sorts[id].smallest, smallest) != smallest;
            }
        }
    }

    /// The size of the smallest description of this form, if there is a finite one.
    pub fn smallest(&self, form: &Form) -> Option<u32> {
        form.fields.iter().try_fold(form.cost, |size, &field| Some(size.saturating_add(self[field].smallest?)))
    }

    /// The size of the largest member, if there are few. Char does not count as having few.
    pub fn largest(&self, id: Id) -> Option<u32> {
        self.largest_of(id, &mut HashMap::new())
    }

    fn largest_of(&self, id: Id, known: &mut HashMap<Id, Option<u32>>) -> Option<u32> {
        if let Some(&size) = known.get(&id) {
            return size;
        }
        known.insert(id, None);
        let mut largest = (self[id].kind == Kind::Data).then_some(0)?;
        for form in self[id].forms.iter().filter(|form| self.smallest(form).is_some()) {
            let add = |size: u32, &field| Some(size.saturating_add(self.largest_of(field, known)?));
            largest = largest.max(form.fields.iter().try_fold(form.cost, add)?);
        }
        known.insert(id, Some(largest));
        Some(largest)
    }

    /// The sort of each description in a list of arguments.
    pub fn items(&self, list: Id) -> Vec<Id> {
        let cell = |id: Id| <[Id; 2]>::try_from(&self[id].forms[0].fields[..]).ok();
        std::iter::successors(cell(list), |&[_, rest]| cell(rest)).map(|[first, _]| first).collect()
    }

    pub fn all(&self) -> &[Sort] {
        &self.sorts
    }

    /// Whether every description of a sort is the value that it describes.
    pub fn is_plain(&self, id: Id) -> bool {
        let (mut seen, mut pending) = (HashSet::new(), vec![id]);
        while let Some(id) = pending.pop() {
            if self[id].forms.iter().any(|form| *form.name.module == *TEST_PROP) {
                return false;
            }
            pending.extend(self[id].forms.iter().flat_map(|form| &form.fields).filter(|&&field| seen.insert(field)));
        }
        true
    }

    /// Whether a table stands for a function of functions, of which it has only the constant ones.
    pub fn has_functionals(&self) -> bool {
        self.sorts.iter().any(|sort| matches!(sort.kind, Kind::Table { key: None, .. }))
    }

    /// Whether one is of a type that neither the Prelude nor this module declares.
    pub fn has_foreign_type(&self, module: &str) -> bool {
        self.known.keys().any(|(ground, _)| ground.name.in_prelude().is_none() && *ground.name.module != *module)
    }

    pub fn has_tables(&self) -> bool {
        self.sorts.iter().any(|sort| matches!(sort.kind, Kind::Table { .. }))
    }

    pub fn has_type(&self, local: &str) -> bool {
        self.known.keys().any(|(ground, _)| &*ground.name.local == local)
    }
}

/// Each constructor of a data type, with the types of its fields.
fn constructors(world: &World, ground: &Ground) -> Result<Vec<(Name, Vec<Ground>)>> {
    let data = world.data_type(&ground.name).filter(|data| {
        !data.constructors.is_empty()
            && data.parameters.len() == ground.arguments.len()
            && !data.name.is_of_set_functions()
    });
    let data = data.ok_or_else(|| Error::new(format!("the values of the type {ground} cannot be listed")))?;
    let bindings = data.parameters.iter().copied().zip(ground.arguments.iter().cloned()).collect();
    let of_field = |field| Ground::of(field, &bindings, &Ground::ordering());
    let typed = data.constructors.iter();
    typed.map(|it| Ok((it.name.clone(), it.fields.iter().map(of_field).collect::<Result<_>>()?))).collect()
}
