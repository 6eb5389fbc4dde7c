//! The operations of the standard libraries that the translation defines itself, whatever a library says.

use super::calls::Callee;
use super::types::Shape;
use super::{Specialiser, Value};
use crate::error::Result;
use crate::expr::{Expr, free_variables};
use crate::flat::{APPLIES, DEFAULT, Name};
use crate::names::{self, Opacity, Part};

#[derive(Clone, Copy)]
pub enum Primitive {
    /// This function of `runtime.crwl`.
    Runtime(&'static str, usize),
    /// The same, for one that takes its arguments apart.
    Strict(&'static str, usize),
    /// On Int, `x >= y` is `y <= x`, so y is evaluated first.
    AtLeast,
    Identity,
    Negate,
    Choice,
    Apply,
    /// `f x`, if this function of `runtime.crwl` holds of `x`.
    ApplyIf(&'static str),
    Seq,
    Guard,
    Error,
    /// The set function of an operation with this many parameters.
    Set(usize),
    /// The default rule, once the arguments are evaluated and if the test for the other rules fails.
    DefaultRule,
}

use Primitive::*;

/// The methods of Int and Char that have a rule of their own. The others get to these.
fn method(name: &str) -> Option<Primitive> {
    // Newer front ends end the name with `#`.
    let (method, rest) = name.strip_prefix("_impl#")?.trim_end_matches('#').split_once("#Prelude.")?;
    Some(match (method, rest.split_once("#Prelude.")?.1) {
        ("==" | "===", "Int") => Strict("equal", 2),
        ("/=", "Int") => Strict("unequal", 2),
        ("<", "Int") => Strict("less", 2),
        ("<=", "Int") => Strict("atMost", 2),
        (">=", "Int") => AtLeast,
        (">", "Int") => Strict("greater", 2),
        ("compare", "Int") => Strict("compare", 2),
        ("+", "Int") => Strict("plus", 2),
        ("-", "Int") => Strict("minus", 2),
        ("*", "Int") => Strict("times", 2),
        ("div", "Int") => Strict("div", 2),
        ("mod", "Int") => Strict("mod", 2),
        ("quot", "Int") => Strict("quot", 2),
        ("rem", "Int") => Strict("rem", 2),
        ("negate", "Int") => Negate,
        ("fromInt" | "toInt" | "toEnum" | "fromEnum", "Int") => Identity,
        ("aValue", "Int") => Runtime("anyInt", 0),
        ("==" | "===", "Char") => Strict("equalChar", 2),
        ("<=", "Char") => Strict("atMostChar", 2),
        ("aValue", "Char") => Runtime("anyChar", 0),
        _ => return None,
    })
}

fn prelude(name: &str) -> Option<Primitive> {
    Some(match name {
        "failed" => Runtime("failed", 0),
        "otherwise" => Runtime("true", 0),
        "&&" => Runtime("and", 2),
        "?" => Choice,
        "error" => Error,
        "apply" | "$" => Apply,
        "$!" | "$#" => ApplyIf("evaluated"),
        "$!!" => ApplyIf("total"),
        "$##" => ApplyIf("ground"),
        "seq" => Seq,
        "ensureNotFree" => Identity,
        "cond" | "&>" => Guard,
        "&" => Runtime("both", 2),
        "=:=" | "constrEq" => Strict("unify", 2),
        "=:<=" | "=:<<=" | "nonstrictEq" => Strict("matches", 2),
        "eqInt" => Strict("equal", 2),
        "ltEqInt" => Strict("atMost", 2),
        "plusInt" => Strict("plus", 2),
        "minusInt" => Strict("minus", 2),
        "timesInt" => Strict("times", 2),
        "divInt" => Strict("div", 2),
        "modInt" => Strict("mod", 2),
        "quotInt" => Strict("quot", 2),
        "remInt" => Strict("rem", 2),
        "eqChar" => Strict("equalChar", 2),
        "ltEqChar" => Strict("atMostChar", 2),
        "ord" => Strict("ord", 1),
        "prim_chr" => Strict("chr", 1),
        "showIntLiteral" => Strict("showInt", 1),
        "showCharLiteral" => Strict("showChar", 1),
        "showStringLiteral" => Strict("showString", 1),
        "prim_readNatLiteral" => Strict("readNat", 1),
        _ => return method(name),
    })
}

fn set_function(name: &str) -> Option<Primitive> {
    match name.as_bytes() {
        b"isEmpty" => Some(Runtime("isEmpty", 1)),
        b"notEmpty" => Some(Runtime("notEmpty", 1)),
        b"chooseValue" => Some(Runtime("chooseValue", 1)),
        b"members" => Some(Runtime("members", 1)),
        b"countedMembers" => Some(Runtime("countedMembers", 1)),
        b"derived" => Some(Runtime("derived", 2)),
        b"identical" => Some(Strict("identical", 2)),
        [b's', b'e', b't', count @ b'0'..=b'7'] => Some(Set(usize::from(count - b'0'))),
        _ => None,
    }
}

fn test_prop(name: &str) -> Option<Primitive> {
    match name {
        "cast" => Some(Identity),
        "none" => Some(Runtime("fails", 1)),
        "differ" => Some(Runtime("differ", 2)),
        "flawless" => Some(Runtime("flawless", 1)),
        "normal" => Some(Strict("normal", 1)),
        _ => None,
    }
}

impl Primitive {
    pub fn find(name: &Name) -> Option<Self> {
        match &*name.local {
            APPLIES => Some(Runtime("true", 0)),
            DEFAULT => Some(DefaultRule),
            local if name.is_of_set_functions() => set_function(local),
            local if *name.module == *names::TEST_PROP => test_prop(local),
            _ => prelude(name.in_prelude()?),
        }
    }

    pub fn is_overloaded(self) -> bool {
        matches!(self, Strict("unify" | "matches", _) | Runtime("chooseValue", _))
    }

    /// The types of what it brings to normal form, if its own type is `used_at`.
    pub fn normalised(self, used_at: &Shape) -> Vec<&Shape> {
        match self {
            ApplyIf("total" | "ground") => vec![used_at.parts(2)[1]],
            DefaultRule => vec![used_at.parts(1)[0]],
            Set(count) => used_at.parts(1)[0].parts(count),
            _ => Vec::new(),
        }
    }

    /// Its number of arguments after the dictionaries, which it ignores.
    pub fn arity(self) -> usize {
        match self {
            Runtime(_, arity) | Strict(_, arity) => arity,
            Identity | Negate | Error | Set(_) => 1,
            AtLeast | Choice | Apply | ApplyIf(_) | Seq | Guard => 2,
            DefaultRule => 3,
        }
    }
}

/// Whether the translation of its calls depends on their types.
pub fn normalises(name: &Name) -> bool {
    Primitive::find(name).is_some_and(|primitive| !primitive.normalised(&Shape::Unknown).is_empty())
}

/// What to call an external operation that has no translation.
pub fn describe_external(name: &Name) -> String {
    match name.in_prelude() {
        Some(local) if local.contains("Float") || local == "floatArithmetic" => "Float".into(),
        Some("inputOutput" | "bindIO" | "returnIO") => "IO".into(),
        Some("rareEscape") => "reading an escape other than a decimal code or one like `\\n`".into(),
        _ if name.is_of_set_functions() => match &*name.local {
            "firstFound" => "the order in which Curry finds the members of a set".into(),
            action => format!("`{action}`, which is IO"),
        },
        _ if *name.module == *names::TEST_PROP => match &*name.local {
            "innerEquivalence" => "`<=>` inside another property".into(),
            counting => format!("`{counting}`, which sees how often a value is reached"),
        },
        _ => format!("the external operation `{name}`"),
    }
}

impl<'m> Specialiser<'m> {
    /// `arguments` are as many as the primitive's arity.
    pub(super) fn primitive(&mut self, primitive: Primitive, mut arguments: Vec<Value<'m>>) -> Result<Value<'m>> {
        match primitive {
            Apply => return self.apply(arguments.remove(0), arguments),
            Identity => return Ok(arguments.remove(0)),
            Set(count) => return self.set(arguments.remove(0), count),
            _ => {}
        }
        let mut arguments = self.expressions(arguments)?;
        let mut next = || arguments.remove(0);
        let code = &mut self.code;
        Ok(Value::Expr(match primitive {
            Runtime(name, _) => code.runtime(name).of(arguments),
            Strict(name, _) => self.code.strict(name, arguments),
            AtLeast => self.code.strict("atMost", arguments.into_iter().rev().collect()),
            Negate => match next() {
                Expr::Apply(sign, digits) if sign == code.runtime("pos") => code.runtime("neg").of(digits),
                number => self.code.strict("negate", vec![number]),
            },
            Choice => Expr::or(next(), next()),
            Guard => code.guard(next(), next()),
            Seq => code.guard(code.runtime("evaluated").of([next()]), next()),
            ApplyIf(test) => {
                let (function, argument, shared) = (next(), next(), code.variable());
                let call = code.builtin.apply.of([function, Expr::Var(shared)]);
                let test = match test {
                    "ground" => self.code.strict(test, vec![Expr::Var(shared)]),
                    _ => self.code.runtime(test).on(&[shared]),
                };
                Expr::bind(shared, argument, self.code.guard(test, call))
            }
            DefaultRule => {
                let (given, applies) = (next(), next());
                let default = code.guard(code.builtin.fails.of([applies]), next());
                self.once_ground(given, default)
            }
            Error => {
                let message = self.text(&next()).map_or("…".into(), |text| format!("{text:?}"));
                self.opaque(Opacity::Error, &format!("`error {message}`"))
            }
            Apply | Identity | Set(_) => unreachable!("these were dealt with first"),
        }))
    }

    /// The start of a string literal.
    fn text(&self, mut list: &Expr) -> Option<String> {
        let printable: Vec<_> = (' '..='~').map(|c| (c, self.code.character(c.into()))).collect();
        let mut text = String::new();
        while let Expr::Apply(cons, parts) = list
            && self.code[*cons].name == names::CONS
            && text.len() < 200
        {
            text.push(printable.iter().find(|known| known.1 == parts[0]).map_or('?', |known| known.0));
            list = &parts[1];
        }
        (!text.is_empty()).then_some(text)
    }

    /// The set function of `operation`. The operation is evaluated inside the set, and its arguments outside.
    fn set(&mut self, operation: Value<'m>, count: usize) -> Result<Value<'m>> {
        let [members_name, set_name] = match &operation {
            Value::Partial(Callee::Operation(named, _), given) if given.iter().all(|d| d.dictionary().is_some()) => {
                [Part::Member, Part::Set].map(|part| names::operation(&named.name, part))
            }
            _ => [Part::Inner; 2].map(|part| names::part(&self.owner, part)),
        };
        let parameters = self.code.variables(count);
        let member = self.apply(operation, Value::variables(&parameters))?;
        let member = self.expression(member)?;
        if count == 0 && matches!(member, Expr::Var(_)) {
            // Whether its choices belong to the set depends on whether it has been evaluated.
            return Ok(Value::Expr(self.opaque(Opacity::Unsupported, "`set0` of a variable")));
        }
        self.code.spend_on(&member)?;
        let mut captured = free_variables([&member]);
        captured.retain(|variable| !parameters.contains(variable));
        let held = [&captured[..], &parameters].concat();

        let unit = self.code.variable();
        let members = self.code.define(&members_name, [&held[..], &[unit]].concat(), member);
        let set = self.code.runtime("values").of([self.code.closure(members, held.len()).on(&held)]);
        let set = parameters.iter().rfold(set, |set, &parameter| self.once_ground(Expr::Var(parameter), set));
        let function = self.code.define(&set_name, held, set);
        self.apply(Value::Partial(Callee::Symbol(function), Vec::new()), Value::variables(&captured))
    }

    /// `body`, after the argument has been evaluated in full.
    fn once_ground(&mut self, argument: Expr, body: Expr) -> Expr {
        let test = self.code.strict("ground", vec![argument]);
        self.code.guard(test, body)
    }
}
