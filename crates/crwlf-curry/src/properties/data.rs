//! The types of a translated program, by its own symbols, for the searches that go by types.

use std::collections::BTreeSet;

use crwlf_syntax::{Constructor, DataType, Node, Program, SymbolId, TermId, Type};
use hashbrown::HashMap;
use num_bigint::{BigInt, Sign};

use super::flat::own;
use super::sorts::{Kind, Sorts};
use crate::flat::{self, Name};
use crate::names;
use crate::world::World;

/// The most literals of a program that are worth trying as arguments.
const SAMPLES: usize = 300;

fn constructor(
    program: &Program,
    name: &str,
    size: u32,
    fields: impl IntoIterator<Item = Type>,
) -> Option<Constructor> {
    Some(Constructor { symbol: program.lookup(name)?, fields: fields.into_iter().collect(), size })
}

fn plain(position: usize) -> Type {
    Type::Data(position, Vec::new())
}

/// Int, Char, the digits of a number and the code of a character, of which the first is at the position `at`.
fn numerals(program: &Program, at: usize) -> [DataType; 4] {
    let [digits, code] = [at + 2, at + 3].map(|position| [plain(position)]);
    let forms: [&[(&str, u32, &[Type])]; 4] = [
        &[("zero", 1, &[]), ("pos", 1, &digits), ("neg", 1, &digits)],
        &[("char", 0, &code)],
        &[("one", 1, &[]), ("o", 1, &digits), ("i", 1, &digits)],
        &[("zero", 1, &[]), ("pos", 1, &digits)],
    ];
    forms.map(|forms| {
        let present =
            forms.iter().filter_map(|&(name, size, fields)| constructor(program, name, size, fields.to_vec()));
        DataType { constructors: present.collect(), is_numeral: true, ..DataType::default() }
    })
}

/// The declared types of which the program has a constructor.
pub fn declared(world: &World, program: &Program) -> Vec<DataType> {
    let [int, _, digits, _] = numerals(program, 0);
    let character = Vec::from_iter(constructor(program, "char", 0, [plain(0)]));
    let mut types = vec![int, DataType { constructors: character, is_numeral: true, ..DataType::default() }, digits];
    let symbol = |constructor: &flat::Constructor| program.lookup(&names::constructor(&constructor.name));
    // The records of `Test.Prop` hold values of any type.
    let is_typed = |name: &Name| *name.module != *names::TEST_PROP || *name == own("Table");
    let is_used =
        |data: &&flat::DataType| is_typed(&data.name) && data.constructors.iter().any(|it| symbol(it).is_some());
    let mut used = Vec::from_iter(world.data_types().filter(is_used));
    used.sort_by_key(|data| (&data.name.module, &data.name.local));
    let built_in = [Name::prelude("Int"), Name::prelude("Char")];
    let positions = HashMap::from_iter(built_in.iter().zip(0..).chain(used.iter().map(|data| &data.name).zip(3..)));
    types.extend(used.iter().map(|data| {
        let typed = |it: &flat::Constructor| {
            let fields = it.fields.iter().map(|field| field_type(field, &data.parameters, &positions));
            Some(Constructor { symbol: symbol(it)?, fields: fields.collect(), size: 1 })
        };
        let constructors = data.constructors.iter().filter_map(typed).collect();
        let is_abstract = data.name == own("Table");
        DataType { parameters: data.parameters.len(), constructors, is_abstract, ..DataType::default() }
    }));
    types
}

fn field_type(field: &flat::Type, parameters: &[flat::Variable], positions: &HashMap<&Name, usize>) -> Type {
    match field {
        flat::Type::Variable(variable) => {
            parameters.iter().position(|it| it == variable).map_or(Type::Other, Type::Parameter)
        }
        flat::Type::Apply(name, arguments) => positions.get(name).map_or(Type::Other, |&position| {
            Type::Data(position, arguments.iter().map(|inner| field_type(inner, parameters, positions)).collect())
        }),
        _ => Type::Other,
    }
}

/// A type for each sort, at its position. The samples of numbers and characters are added to the program's terms.
pub fn of_sorts(sorts: &Sorts, program: &mut Program) -> Vec<DataType> {
    let [mut int, mut character, digits, code] = numerals(program, sorts.all().len());
    let (mut numbers, mut codes) = (BTreeSet::from([0, 1].map(BigInt::from)), BTreeSet::new());
    for term in program.terms() {
        match (integer(program, term), program.node(term)) {
            (Some(number), _) => numbers.extend([&number - 1, &number + 1, number]),
            (_, Node::Apply(symbol, &[inner])) if program.symbol(symbol).name == "char" => {
                codes.extend(integer(program, inner))
            }
            _ => {}
        }
    }
    let mut numbers = Vec::from_iter(numbers);
    numbers.sort_by_key(|number| (number.magnitude().clone(), number.sign() == Sign::Minus));
    int.samples = numbers.iter().take(SAMPLES).filter_map(|number| literal(program, number)).collect();
    let letters = ['a', 'b'].map(|letter| BigInt::from(letter as u32));
    let codes = letters.iter().chain(codes.iter().filter(|code| !letters.contains(code))).take(SAMPLES);
    let letter = |code| literal(program, code).and_then(|code| Some(program.apply(program.lookup("char")?, &[code])));
    character.samples = codes.filter_map(letter).collect();

    let of_sort = |sort: &super::sorts::Sort| match sort.kind {
        Kind::Int => int.clone(),
        Kind::Char => character.clone(),
        _ => {
            let forms = sort.forms.iter().filter_map(|form| {
                constructor(program, &names::constructor(&form.name), form.cost, form.fields.iter().copied().map(plain))
            });
            DataType { constructors: forms.collect(), ..DataType::default() }
        }
    };
    let mut types = Vec::from_iter(sorts.all().iter().map(of_sort));
    types.extend([int, character, digits, code]);
    types
}

fn integer(program: &Program, mut term: TermId) -> Option<BigInt> {
    let mut symbols = Vec::new();
    while let Node::Apply(symbol, arguments @ ([] | [_])) = program.node(term) {
        symbols.push(symbol);
        let (&[inner], ..=64) = (arguments, symbols.len()) else { break };
        term = inner;
    }
    read_integer(program, &mut symbols.into_iter())
}

/// Reads an Int from its constructors, the outermost first.
pub fn read_integer(program: &Program, symbols: &mut impl Iterator<Item = SymbolId>) -> Option<BigInt> {
    let mut names = symbols.map(|symbol| program.symbol(symbol).name.as_str());
    let sign = match names.next()? {
        "zero" => return Some(BigInt::ZERO),
        "pos" => Sign::Plus,
        "neg" => Sign::Minus,
        _ => return None,
    };
    let mut bits = Vec::new();
    loop {
        match names.next()? {
            "one" => return BigInt::from_radix_le(sign, &[&bits[..], &[1]].concat(), 2),
            digit => bits.push(["o", "i"].iter().position(|&it| it == digit)? as u8),
        }
    }
}

fn literal(program: &mut Program, number: &BigInt) -> Option<TermId> {
    let mut apply = |name, arguments: &[TermId]| Some(program.apply(program.lookup(name)?, arguments));
    let (size, mut term) = (number.magnitude(), apply(if number.bits() == 0 { "zero" } else { "one" }, &[])?);
    for place in (0..size.bits().saturating_sub(1)).rev() {
        term = apply(if size.bit(place) { "i" } else { "o" }, &[term])?;
    }
    match number.sign() {
        Sign::NoSign => Some(term),
        sign => apply(if sign == Sign::Plus { "pos" } else { "neg" }, &[term]),
    }
}
