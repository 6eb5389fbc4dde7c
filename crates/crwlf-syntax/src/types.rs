//! The data types of a program that comes from a typed language. They only guide a search, and no proof rests on them.

use crate::term::{SymbolId, TermId};

/// A data type. Others refer to it by its position in a list.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct DataType {
    /// How many parameters it has.
    pub parameters: usize,
    /// Those of its constructors that the program has.
    pub constructors: Vec<Constructor>,
    /// Whether it is a number or a part of one, whose values are too many to tell apart by where they are made.
    pub is_numeral: bool,
    /// Whether it only stands for something else, such as a function, so that its cases tell nothing.
    pub is_abstract: bool,
    /// Values that are worth trying, the plainest first.
    pub samples: Vec<TermId>,
}

impl DataType {
    /// A plain type with these constructors, each with the types of its fields.
    pub fn of(parameters: usize, constructors: impl IntoIterator<Item = (SymbolId, Vec<Type>)>) -> Self {
        let constructors = constructors.into_iter().map(|(symbol, fields)| Constructor { symbol, fields, size: 1 });
        DataType { parameters, constructors: constructors.collect(), ..DataType::default() }
    }
}

/// A constructor of a [`DataType`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constructor {
    /// Its symbol.
    pub symbol: SymbolId,
    /// The type of each argument.
    pub fields: Vec<Type>,
    /// What it adds to the size of a value.
    pub size: u32,
}

/// The type of a field.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    /// This parameter of the constructor's own type.
    Parameter(usize),
    /// The data type at this position, with its arguments.
    Data(usize, Vec<Type>),
    /// Any other, such as a function's.
    Other,
}
