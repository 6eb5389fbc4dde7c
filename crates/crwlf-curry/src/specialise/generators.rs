//! A free variable becomes a call of a generator, which has every value of its type.

use super::Specialiser;
use super::types::{self, Shape};
use crate::code::{Definition, Rule};
use crate::error::Result;
use crate::expr::{Expr, Sym};
use crate::flat::DataType;
use crate::limits::MAX_COPIES;
use crate::names::{self, Opacity};

impl<'m> Specialiser<'m> {
    /// The expression that a free variable of this type stands for.
    pub(super) fn free_variable(&mut self, shape: &Shape) -> Expr {
        let Shape::Known(name, _) = shape else { return self.without_generator("whose type was not found") };
        let (generator, is_enumeration) = match (name.in_prelude(), self.world.data_type(name)) {
            (Some("Int"), _) => (self.code.runtime("anyInt"), false),
            (Some("Char"), _) => (self.code.runtime("anyChar"), false),
            (_, Some(data)) if !data.constructors.is_empty() => {
                let Some(generator) = self.generator(shape, data) else {
                    return self.without_generator("of an endlessly nested type");
                };
                (generator, data.constructors.iter().all(|constructor| constructor.fields.is_empty()))
            }
            _ => return self.without_generator(&format!("of the type {}", name.local)),
        };
        // To try each member of an enumeration costs little.
        if is_enumeration { generator.alone() } else { self.code.builtin.unbound.of([generator.alone()]) }
    }

    fn without_generator(&mut self, which: &str) -> Expr {
        let call = self.opaque(Opacity::Unsupported, &format!("a free variable {which}"));
        // A functional pattern can bind it all the same.
        call.symbol().into_iter().for_each(|function| self.code[function].is_generator = true);
        call
    }

    /// Its rules are made later, since types can be recursive.
    fn generator(&mut self, shape: &Shape, data: &'m DataType) -> Option<Sym> {
        if let Some(&known) = self.generators.get(shape) {
            return Some(known);
        }
        let copies = self.generator_copies.entry(&data.name).or_default();
        if *copies == MAX_COPIES {
            return None;
        }
        *copies += 1;
        let generator = self.code.fresh(&names::generator(&data.name), 0);
        self.code[generator].is_generator = true;
        self.generators.insert(shape.clone(), generator);
        self.pending_generators.push((generator, shape.clone(), data));
        Some(generator)
    }

    pub(super) fn define_generators(&mut self) -> Result<()> {
        while let Some((generator, Shape::Known(_, arguments), data)) = self.pending_generators.pop() {
            let mut rules = Vec::new();
            for constructor in &data.constructors {
                self.code.spend(constructor.fields.len() + 1)?;
                let shape = |field| types::of_field(self.world, &data.parameters, &arguments, field);
                let shapes: Vec<_> = constructor.fields.iter().map(shape).collect();
                let fields: Vec<_> = shapes.iter().map(|shape| self.free_variable(shape)).collect();
                rules.push(Rule::new([], self.constructor(constructor)?.of(fields)));
            }
            self.code[generator].definition = Definition::Rules(rules);
        }
        Ok(())
    }
}
