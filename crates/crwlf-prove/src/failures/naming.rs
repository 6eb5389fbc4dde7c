//! Which terms share a state. The finer the names, the more a table can show, and the larger it is.
//!
//! Terms of different types never do: one `map` serves many types, and mixing them would make patterns seem to clash.

use crwlf_syntax::{Constructor, DataType, Program, SymbolId, Type};
use hashbrown::{HashMap, HashSet};

/// Whose constructors are told apart. Those of Bool always are, since conditions compare with `true`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Split {
    None,
    /// Those of the types that a coarser table matched on where it saw a failure.
    Blamed,
    All,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Naming {
    pub split: Split,
    /// Tells terms apart by the rule that builds them.
    pub places: bool,
    /// By their length modulo 2.
    pub parity: bool,
    /// By the constructors one level down, and gives a short literal a state of its own.
    pub deep: bool,
}

const COARSE: Naming = Naming { split: Split::None, places: false, parity: false, deep: false };

/// In the order in which they are tried.
pub const NAMINGS: [Naming; 9] = [
    COARSE,
    Naming { split: Split::Blamed, ..COARSE },
    Naming { split: Split::Blamed, places: true, ..COARSE },
    Naming { split: Split::All, ..COARSE },
    Naming { split: Split::All, places: true, ..COARSE },
    Naming { split: Split::All, parity: true, ..COARSE },
    Naming { split: Split::Blamed, deep: true, ..COARSE },
    Naming { split: Split::All, places: true, parity: true, ..COARSE },
    Naming { split: Split::All, places: true, deep: true, ..COARSE },
];

/// How deeply types are nested before they are cut, and how deeply the arguments of a constructor without a type.
const DEPTH: (u32, u32) = (5, 2);

/// A data type, or a constructor that has none.
pub type Family = usize;

/// A position in [`Namer::shapes`].
type Shape = usize;
/// The type of the elements of `[]`, and of ⊥ and F.
const UNKNOWN: Shape = 0;
/// What a cut leaves, and the type of a list of different closures.
const MIXED: Shape = 1;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Name {
    shape: Shape,
    pub may_hold_fail: bool,
    root: Option<SymbolId>,
    place: Option<u32>,
    is_odd: bool,
    below: Vec<Option<SymbolId>>,
    /// The states of the parts of a literal.
    pub literal: Option<Vec<u32>>,
}

pub struct Namer<'a> {
    pub naming: Naming,
    blamed: &'a HashSet<Family>,
    types: &'a [DataType],
    constructors: Vec<Option<(Family, &'a Constructor)>>,
    shapes: Vec<(Family, Vec<Shape>)>,
    known: HashMap<(Family, Vec<Shape>), Shape>,
}

impl<'a> Namer<'a> {
    pub fn new(program: &Program, types: &'a [DataType], naming: Naming, blamed: &'a HashSet<Family>) -> Self {
        let mut constructors = vec![None; program.symbols().len()];
        for (family, data) in types.iter().enumerate() {
            data.constructors.iter().for_each(|it| constructors[it.symbol.index()] = Some((family, it)));
        }
        let shapes = vec![(Family::MAX, Vec::new()); 2];
        Namer { naming, blamed, types, constructors, shapes, known: HashMap::new() }
    }

    pub fn family(&self, constructor: SymbolId) -> Family {
        self.constructors[constructor.index()].map_or(self.types.len() + constructor.index(), |it| it.0)
    }

    /// The name of a constructor that the rule at `place` applies to states with these names.
    pub fn name(&mut self, place: u32, symbol: SymbolId, parts: &[&Name]) -> Name {
        let (family, typed) = (self.family(symbol), self.constructors[symbol.index()].map(|it| it.1));
        let arguments = match typed {
            Some(constructor) => {
                let mut arguments = vec![UNKNOWN; self.types[family].parameters];
                constructor
                    .fields
                    .iter()
                    .zip(parts)
                    .for_each(|(field, part)| self.bind(field, part.shape, &mut arguments));
                arguments.into_iter().map(|argument| self.cut(argument, DEPTH.0)).collect()
            }
            None => parts.iter().map(|part| self.cut(part.shape, DEPTH.1)).collect(),
        };
        let Naming { split, places, parity, deep } = self.naming;
        let is_truth = symbol == SymbolId::TRUE || symbol == SymbolId::FALSE;
        let is_split = is_truth || split == Split::All || split == Split::Blamed && self.blamed.contains(&family);
        let is_structure = !parts.is_empty() && self.types.get(family).is_none_or(|data| !data.is_numeral);
        let is_own = |position: usize| {
            typed.is_none_or(|it| matches!(it.fields[position], Type::Data(other, _) if other == family))
        };
        let own = || parts.iter().enumerate().filter(|&(position, _)| is_own(position));
        Name {
            shape: self.shape(family, arguments),
            may_hold_fail: parts.iter().any(|part| part.may_hold_fail),
            root: is_split.then_some(symbol),
            place: (places && is_structure).then_some(place),
            is_odd: parity && is_structure && own().next().is_some() && own().filter(|it| it.1.is_odd).count() % 2 == 0,
            below: parts.iter().filter(|_| deep && is_split).map(|part| part.root).collect(),
            literal: None,
        }
    }

    /// Learns about the parameters of a type from what stands in a field.
    fn bind(&mut self, field: &Type, shape: Shape, arguments: &mut [Shape]) {
        match field {
            Type::Parameter(position) => arguments[*position] = self.join(arguments[*position], shape),
            Type::Data(family, inner) if self.shapes[shape].0 == *family => {
                let found = self.shapes[shape].1.clone();
                inner.iter().zip(found).for_each(|(inner, found)| self.bind(inner, found, arguments));
            }
            _ => {}
        }
    }

    fn join(&mut self, a: Shape, b: Shape) -> Shape {
        if a == b || a == UNKNOWN || b == UNKNOWN {
            return a.max(b);
        }
        let ((family, lefts), (other, rights)) = (self.shapes[a].clone(), self.shapes[b].clone());
        if family != other {
            return MIXED;
        }
        let arguments = lefts.into_iter().zip(rights).map(|(left, right)| self.join(left, right)).collect();
        self.shape(family, arguments)
    }

    fn cut(&mut self, shape: Shape, depth: u32) -> Shape {
        if depth == 0 {
            return MIXED;
        } else if self.shapes[shape].1.is_empty() {
            return shape;
        }
        let (family, arguments) = self.shapes[shape].clone();
        let arguments = arguments.into_iter().map(|argument| self.cut(argument, depth - 1)).collect();
        self.shape(family, arguments)
    }

    fn shape(&mut self, family: Family, arguments: Vec<Shape>) -> Shape {
        *self.known.entry((family, arguments)).or_insert_with_key(|key| {
            self.shapes.push(key.clone());
            self.shapes.len() - 1
        })
    }
}

impl Name {
    /// That of F, and of the state for anything.
    pub fn failing() -> Self {
        Name { may_hold_fail: true, ..Name::default() }
    }
}
