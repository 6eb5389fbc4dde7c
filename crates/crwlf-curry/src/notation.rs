//! Writes the terms of a translated program in Curry.

use crwlf_check::format::{Kind, Symbol};
use crwlf_notation::{Form, Notation, Role, Term};
use hashbrown::HashMap;
use num_bigint::{BigInt, BigUint, Sign};

use crate::flat::PRELUDE;
use crate::names::{self, CONS, GENERATOR, GOAL_OPERATION, Meaning, NIL, Opacity, Part, RESULTS, TEST_PROP};
use crate::tokens::is_operator;

/// Where a term stands. It needs parentheses if it binds less tightly than that.
pub const ALONE: u8 = 0;
const OPERAND: u8 = 1;
pub const ARGUMENT: u8 = 2;

/// What Curry calls the functions of `runtime.crwl`.
const CURRY_NAMES: [(&str, &str); 25] = [
    ("true", "True"),
    ("false", "False"),
    ("and", "&&"),
    ("unify", "=:="),
    ("matches", "=:<="),
    ("plus", "+"),
    ("minus", "-"),
    ("times", "*"),
    ("equal", "=="),
    ("unequal", "/="),
    ("less", "<"),
    ("atMost", "<="),
    ("atLeast", ">="),
    ("greater", ">"),
    ("equalChar", "=="),
    ("atMostChar", "<="),
    ("char", "chr"),
    ("showInt", "show"),
    ("showChar", "show"),
    ("showString", "show"),
    ("total", "hasValue"),
    ("ground", "hasValue"),
    ("flawless", "hasValue"),
    ("normal", "normalForm"),
    (CONS, ":"),
];

/// The functions of `runtime.crwl` through which a reader is led to the user's code.
const HELPERS: [&str; 8] = ["apply", "normal", "plain", "and", "not", "isEmpty", "notEmpty", "chooseValue"];

/// The notation of a program that was translated from Curry, by the names of its symbols alone.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Curry;

impl Curry {
    /// The operation of a call that is written as in `.crwl`.
    pub fn operation(call: &str) -> String {
        let name = call.strip_prefix('`').map_or_else(|| call.split('(').next(), |quoted| quoted.split('`').next());
        prefix(title(name.unwrap_or(call)))
    }

    /// The operation that a function of this name is or belongs to, unless only the translation has it.
    pub fn written(function: &str) -> Option<String> {
        let Meaning::Curry { module, local, .. } = names::meaning(function) else { return None };
        (module != TEST_PROP && local != GOAL_OPERATION).then(|| prefix(names::readable(local)))
    }
}

impl Notation for Curry {
    fn form<'a>(&self, term: &Term<'a>, context: u8, width: usize) -> Option<Form<'a>> {
        Spelling::default().form(term, context, width)
    }

    fn name(&self, function: &Symbol) -> Option<String> {
        Spelling::default().name(function)
    }

    fn role(&self, function: &Symbol) -> Role {
        Spelling::default().role(function)
    }
}

/// The notation of one certificate, as a [`Legend`](crate::Legend) gives it.
#[derive(Clone, Debug, Default)]
pub struct Spelling {
    /// What each symbol is called.
    pub(crate) titles: HashMap<String, String>,
}

impl Spelling {
    fn title(&self, symbol: &Symbol) -> String {
        self.titles.get(&symbol.name).cloned().unwrap_or_else(|| title(&symbol.name))
    }
}

impl Notation for Spelling {
    fn form<'a>(&self, term: &Term<'a>, context: u8, width: usize) -> Option<Form<'a>> {
        let symbol =
            term.symbol().filter(|symbol| symbol.kind != Kind::Variable && !term.is_bottom() && !term.is_fail())?;
        if let Some(number) = integer(term, width) {
            let is_bare = context == ALONE || number.sign() != Sign::Minus;
            return Some(Form::new(if is_bare { number.to_string() } else { format!("({number})") }));
        } else if let Some(code) = character(term) {
            return Some(Form::new(quoted(&[code], '\'')));
        }
        let mut arguments: Vec<_> = term.arguments().filter(|argument| !is_dictionary(argument)).collect();
        Some(match (names::meaning(&symbol.name), &arguments[..]) {
            (Meaning::Runtime(CONS), [_, _]) => list(term, context, width),
            (Meaning::Curry { module: TEST_PROP, local: "Undefined", .. }, []) => Form::new("failed"),
            (Meaning::Curry { module: TEST_PROP, local: "Fraction", .. }, []) => Form::new("0.0"),
            (Meaning::Curry { module: TEST_PROP, local: "Unseen", .. }, []) => Form::new("_"),
            (Meaning::Curry { module: TEST_PROP, local: "Defined", .. }, [_]) => {
                Form::new("").part("", arguments.remove(0), context)
            }
            (Meaning::Curry { module: TEST_PROP, local: "Otherwise" | "Entry", .. }, [_] | [_, _, _]) => {
                enclose(context > ALONE, |open| table(term, open, width))
            }
            (Meaning::Curry { module: TEST_PROP, local: "table", .. }, [_, _, function]) => {
                Form::new("").part("", function.clone(), context)
            }
            (Meaning::Curry { module: TEST_PROP, local: "table", .. }, [_, _, function, argument])
            | (Meaning::Runtime("apply"), [function, argument]) => enclose(context == ARGUMENT, |open| {
                Form::new(open).part("", function.clone(), OPERAND).part(" ", argument.clone(), ARGUMENT)
            }),
            (Meaning::Curry { module: TEST_PROP, local: "any" | "sized" | "anyInt" | "anyChar", .. }, []) => {
                Form::new("_")
            }
            (Meaning::Curry { module: PRELUDE, local: "pairwise", .. }, [relation, _, _]) if is_equality(relation) => {
                application("==".into(), arguments.split_off(1), context)
            }
            (Meaning::Curry { module: PRELUDE, local: "onto", .. }, [list, rest])
                if is(rest, NIL, 0) && symbol.kind == Kind::Function =>
            {
                application("reverse".into(), vec![list.clone()], context)
            }
            (Meaning::Runtime("unbound"), _) => Form::new("_"),
            (Meaning::Runtime(name), _) if name.starts_with(GENERATOR) => Form::new("_"),
            (Meaning::Runtime("pos"), _) => Form::new("<positive …>"),
            (Meaning::Runtime("neg"), _) => Form::new("<negative …>"),
            (Meaning::Runtime("normal" | "plain"), [_]) => Form::new("").part("", arguments.remove(0), context),
            (Meaning::Runtime("values"), [_]) => Form::new("{").part("", arguments.remove(0), ALONE).close("}"),
            (Meaning::Runtime(RESULTS), [bindings @ .., value]) => {
                sequence(Form::new("{"), bindings.to_vec(), ", ", ALONE).part("} ", value.clone(), ALONE)
            }
            (Meaning::Curry { part: Part::Set, .. }, _) => {
                spread(format!("{{{}", prefix(self.title(symbol))), arguments).close("}")
            }
            (Meaning::Curry { part: Part::Member, .. }, [given @ .., _]) if symbol.kind == Kind::Function => {
                application(self.title(symbol), given.to_vec(), context)
            }
            (Meaning::Goal(_), _) => {
                enclose(context > ALONE, |open| Form::new(format!("{open}{}", self.title(symbol))))
            }
            (Meaning::Curry { part: Part::Case, .. }, [tested, ..]) => {
                let (open, close) = if context > ALONE { ("(", ")") } else { ("", "") };
                Form::new(open).part("case ", tested.clone(), ALONE).close(format!(" of {}{close}", self.title(symbol)))
            }
            (Meaning::Curry { local, .. }, [_, _, ..])
                if local.starts_with("(,") && local.len() == arguments.len() + 1 =>
            {
                sequence(Form::new("("), arguments, ",", ALONE).close(")")
            }
            _ => application(self.title(symbol), arguments, context),
        })
    }

    fn name(&self, function: &Symbol) -> Option<String> {
        Some(prefix(self.title(function)))
    }

    fn role(&self, function: &Symbol) -> Role {
        match names::meaning(&function.name) {
            Meaning::Curry { local: GOAL_OPERATION, .. } => Role::Helper,
            Meaning::Curry { module: TEST_PROP, .. } => Role::Helper,
            Meaning::Curry { module: PRELUDE, part: Part::Method, .. } => Role::Folded,
            Meaning::Curry { part: Part::Dictionary, .. } | Meaning::Opaque(..) => Role::Folded,
            Meaning::Curry { part: Part::Whole | Part::Method | Part::Lambda | Part::Solved, .. } => Role::Shown,
            Meaning::Curry { .. } => Role::Helper,
            Meaning::Goal(_) => Role::Helper,
            Meaning::Runtime("fails") => Role::Shown,
            Meaning::Runtime("total" | "ground" | "bound") => Role::Hidden,
            Meaning::Runtime(name) if HELPERS.contains(&name) => Role::Helper,
            Meaning::Runtime(_) => Role::Folded,
        }
    }
}

/// A symbol in Curry, or in angle brackets if Curry has no name for it.
pub fn title(name: &str) -> String {
    match names::meaning(name) {
        Meaning::Goal(text) => names::readable(text),
        Meaning::Opaque(Opacity::Error, _) => "error".into(),
        Meaning::Opaque(..) => "<unsupported>".into(),
        Meaning::Runtime(name) => CURRY_NAMES.iter().find(|known| known.0 == name).map_or(name, |known| known.1).into(),
        Meaning::Curry { local: GOAL_OPERATION, part: Part::Lambda, .. } => "<lambda in the goal>".into(),
        Meaning::Curry { local: GOAL_OPERATION, .. } => "<in the goal>".into(),
        Meaning::Curry { local, part, .. } => match (part, names::readable(local)) {
            (Part::Whole | Part::Method | Part::Primitive | Part::Newtype | Part::Solved, name) => name,
            (Part::Set | Part::Member, name) => name,
            (Part::Lambda, name) => format!("<lambda in {name}>"),
            (Part::Dictionary, name) => format!("<dictionary of {name}>"),
            (Part::Case | Part::Inner | Part::Field | Part::Recursive, name) => format!("<in {name}>"),
        },
    }
}

/// Whether it is an operator, with or without its module.
fn is_infix(name: &str) -> bool {
    let is_qualified = name.starts_with(char::is_alphabetic) && name.contains('.') && name.ends_with(is_operator);
    is_qualified || name.chars().all(is_operator)
}

pub fn prefix(name: String) -> String {
    if is_infix(&name) { format!("({name})") } else { name }
}

fn application<'a>(name: String, arguments: Vec<Term<'a>>, context: u8) -> Form<'a> {
    match arguments.len() {
        0 => Form::new(prefix(name)),
        2 if is_infix(&name) => {
            enclose(context > ALONE, |open| sequence(Form::new(open), arguments, &format!(" {name} "), OPERAND))
        }
        _ => enclose(context == ARGUMENT, |open| spread(format!("{open}{}", prefix(name)), arguments)),
    }
}

fn spread(function: String, arguments: Vec<Term>) -> Form {
    arguments.into_iter().fold(Form::new(function), |form, argument| form.part(" ", argument, ARGUMENT))
}

/// `form` is given the text to start with.
pub fn enclose<'a>(needed: bool, form: impl FnOnce(&'static str) -> Form<'a>) -> Form<'a> {
    if needed { form("(").close(")") } else { form("") }
}

fn sequence<'a>(form: Form<'a>, items: Vec<Term<'a>>, separator: &str, context: u8) -> Form<'a> {
    let before = |index| if index == 0 { String::new() } else { separator.to_owned() };
    items.into_iter().enumerate().fold(form, |form, (index, item)| form.part(before(index), item, context))
}

fn is(term: &Term, name: &str, arity: u32) -> bool {
    term.symbol().is_some_and(|symbol| symbol.name == name && symbol.arity == arity)
}

fn is_equality(term: &Term) -> bool {
    term.symbol().is_some_and(|symbol| symbol.arity == 0 && title(&symbol.name) == "==")
}

pub fn is_dictionary(term: &Term) -> bool {
    term.symbol()
        .is_some_and(|symbol| matches!(names::meaning(&symbol.name), Meaning::Curry { part: Part::Dictionary, .. }))
}

fn list<'a>(term: &Term<'a>, context: u8, width: usize) -> Form<'a> {
    let (mut items, mut rest) = (Vec::new(), term.clone());
    while is(&rest, CONS, 2) && items.len() <= width {
        items.push(rest.argument(0));
        rest = rest.argument(1);
    }
    if items.len() <= width && !is(&rest, NIL, 0) {
        items.push(rest);
        return enclose(context > ALONE, |open| sequence(Form::new(open), items, " : ", OPERAND));
    }
    match items.iter().map(character).collect::<Option<Vec<_>>>() {
        Some(codes) => Form::new(quoted(&codes, '"')),
        None => sequence(Form::new("["), items, ",", ALONE).close("]"),
    }
}

/// The function that a table of `Test.Prop` describes.
fn table<'a>(term: &Term<'a>, open: &str, width: usize) -> Form<'a> {
    if term.arguments().len() == 1 {
        return Form::new(format!("{open}\\_ -> ")).part("", term.argument(0), ALONE);
    }
    let (mut form, mut rest, mut before) = (Form::new(format!("{open}\\x -> case x of {{ ")), term.clone(), "");
    for _ in 0..=width {
        if is(&rest, "Test.Prop.Otherwise", 1) {
            return form.part("; _ -> ", rest.argument(0), ALONE).close(" }");
        } else if !is(&rest, "Test.Prop.Entry", 3) {
            break;
        }
        form = form.part(before, rest.argument(0), ALONE).part(" -> ", rest.argument(1), ALONE);
        (rest, before) = (rest.argument(2), "; ");
    }
    form.close("; … }")
}

/// The value of an Int whose digits are all there, unless it has many more than `width`.
fn integer(term: &Term, width: usize) -> Option<BigInt> {
    if is(term, "zero", 0) {
        return Some(BigInt::ZERO);
    }
    let (sign, _) = [(Sign::Plus, "pos"), (Sign::Minus, "neg")].into_iter().find(|sign| is(term, sign.1, 1))?;
    Some(BigInt::from_biguint(sign, integer_without_sign(&term.argument(0), width)?))
}

pub fn integer_without_sign(digits: &Term, width: usize) -> Option<BigUint> {
    let (mut bits, mut rest) = (Vec::new(), digits.clone());
    while !is(&rest, "one", 0) {
        bits.push(
            ["o", "i"].iter().position(|digit| is(&rest, digit, 1)).filter(|_| bits.len() / 4 <= width.max(100))? as u8,
        );
        rest = rest.argument(0);
    }
    bits.push(1);
    BigUint::from_radix_le(&bits, 2)
}

fn character(term: &Term) -> Option<u32> {
    is(term, "char", 1).then(|| integer(&term.argument(0), 0)?.try_into().ok())?
}

/// A literal in ASCII.
fn quoted(codes: &[u32], quote: char) -> String {
    let (mut text, mut after_number) = (String::from(quote), false);
    for &code in codes {
        let printable = char::from_u32(code).filter(|c| (' '..='~').contains(c));
        let named = code.checked_sub(7).and_then(|index| "abtnvfr".chars().nth(index as usize));
        match (printable, named) {
            (Some(c), _) if c == quote || c == '\\' => text.extend(['\\', c]),
            (Some(c), _) if c.is_ascii_digit() && after_number => text.extend(['\\', '&', c]),
            (Some(c), _) => text.push(c),
            (_, Some(letter)) => text.extend(['\\', letter]),
            _ => text += &format!("\\{code}"),
        }
        after_number = printable.or(named).is_none();
    }
    text.push(quote);
    text
}
