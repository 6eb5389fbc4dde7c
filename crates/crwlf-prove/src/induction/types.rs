//! The types of a proof, each made once. The checker sees a type only as a list of forms.

use std::rc::Rc;

use crwlf_syntax::{DataType, SymbolId, Type as Declared};
use hashbrown::HashMap;

use crate::tuning::MOST_TYPES;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Type(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Name {
    /// The declared type at this position.
    Data(usize),
    /// A constructor of no declared type, such as a partial application, is a type of its own.
    Single(SymbolId),
}

/// A constructor, with the types of its fields.
pub type Form = (SymbolId, Vec<Type>);

pub struct Types {
    pub declared: Vec<DataType>,
    /// The declared type of each constructor, and its position there.
    pub homes: HashMap<SymbolId, (usize, usize)>,
    /// It also stands for every type that nothing fixes.
    pub boolean: Type,
    made: Vec<(Name, Vec<Type>)>,
    ids: HashMap<(Name, Vec<Type>), Type>,
    forms: HashMap<Type, Rc<[Form]>>,
}

impl Types {
    pub fn new(mut declared: Vec<DataType>) -> Self {
        if !declared.iter().flat_map(|data| &data.constructors).any(|it| it.symbol == SymbolId::TRUE) {
            declared.push(DataType::of(0, [(SymbolId::FALSE, Vec::new()), (SymbolId::TRUE, Vec::new())]));
        }
        let mut homes = HashMap::new();
        for (position, data) in declared.iter().enumerate() {
            homes.extend(data.constructors.iter().enumerate().map(|(at, it)| (it.symbol, (position, at))));
        }
        let (name, (made, ids, forms)) = (Name::Data(homes[&SymbolId::TRUE].0), Default::default());
        let mut types = Types { declared, homes, boolean: Type(0), made, ids, forms };
        types.make(name, Vec::new());
        types
    }

    pub fn make(&mut self, name: Name, arguments: Vec<Type>) -> Type {
        *self.ids.entry((name, arguments)).or_insert_with_key(|key| {
            self.made.push(key.clone());
            Type(self.made.len() as u32 - 1)
        })
    }

    pub fn parts(&self, of: Type) -> &(Name, Vec<Type>) {
        &self.made[of.0 as usize]
    }

    pub fn data(&self, of: Type) -> Option<&DataType> {
        if let Name::Data(position) = self.parts(of).0 { Some(&self.declared[position]) } else { None }
    }

    pub fn forms(&mut self, of: Type) -> Rc<[Form]> {
        if !self.forms.contains_key(&of) {
            let (name, arguments) = self.parts(of).clone();
            let forms = match name {
                Name::Single(symbol) => Rc::from([(symbol, arguments)]),
                Name::Data(position) => (self.declared[position].constructors.clone().iter())
                    .map(|it| (it.symbol, it.fields.iter().map(|field| self.instance(field, &arguments)).collect()))
                    .collect(),
            };
            self.forms.insert(of, forms);
        }
        self.forms[&of].clone()
    }

    fn instance(&mut self, field: &Declared, arguments: &[Type]) -> Type {
        match field {
            Declared::Parameter(position) => arguments.get(*position).copied().unwrap_or(self.boolean),
            Declared::Data(position, inner) => {
                let inner = inner.iter().map(|field| self.instance(field, arguments)).collect();
                self.make(Name::Data(*position), inner)
            }
            Declared::Other => self.boolean,
        }
    }

    pub fn is_enumeration(&mut self, of: Type) -> bool {
        self.data(of).is_some() && self.forms(of).iter().all(|form| form.1.is_empty())
    }

    /// These types and all inside them, each after the fields of one of its forms. `None` if one has no finite value.
    pub fn in_order(&mut self, roots: impl IntoIterator<Item = Type>) -> Option<Vec<Type>> {
        let (mut all, mut pending) = (Vec::new(), Vec::from_iter(roots));
        while let Some(of) = pending.pop().filter(|_| all.len() <= MOST_TYPES) {
            if !all.contains(&of) {
                all.push(of);
                pending.extend(self.forms(of).iter().flat_map(|form| &form.1));
            }
        }
        let mut ordered = Vec::new();
        while (1..=MOST_TYPES).contains(&all.len()) {
            let is_earlier = |form: &Form| form.1.iter().all(|field| ordered.contains(field));
            let next = all.iter().position(|&of| self.forms(of).iter().any(is_earlier))?;
            ordered.push(all.remove(next));
        }
        all.is_empty().then_some(ordered)
    }
}
