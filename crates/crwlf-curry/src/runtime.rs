//! Loads the rules of `runtime.crwl`, and writes literals in the form that they work on.

use crwlf_syntax::{Kind, Node, Program, TermId};
use num_bigint::{BigInt, Sign};

use crate::code::{Code, Condition, Definition, Rule};
use crate::expr::{Expr, Sym, Var};
use crate::names;

/// The start of every translation.
pub fn load() -> Code {
    let parsed = crwlf_syntax::parse("runtime.crwl", include_str!("runtime.crwl"));
    let program = parsed.unwrap_or_else(|errors| unreachable!("{errors}")).program;
    let mut code = Code::new();
    for symbol in program.symbols().iter().filter(|symbol| matches!(symbol.kind, Kind::Constructor | Kind::Function)) {
        let declared = code.named(&symbol.name, symbol.arity as usize);
        code[declared].is_generator = symbol.name.starts_with(names::GENERATOR);
        if let Some((opacity, _)) = names::opacity(&symbol.name) {
            code[declared].definition = Definition::Opaque(opacity);
        } else if symbol.kind == Kind::Function {
            code[declared].definition = Definition::Rules(Vec::new());
        }
    }
    for rule in program.rules() {
        let import = |term| import(&code, &program, term);
        let Expr::Apply(function, patterns) = import(rule.head) else { unreachable!("a head is a call") };
        let conditions = rule.conditions.iter();
        let conditions = conditions.map(|c| Condition { relation: c.relation, sides: [c.left, c.right].map(import) });
        let rule = Rule { patterns, body: import(rule.body), conditions: conditions.collect() };
        if let Definition::Rules(rules) = &mut code[function].definition {
            rules.push(rule);
        }
    }
    code
}

fn import(code: &Code, program: &Program, term: TermId) -> Expr {
    let (symbol, arguments) = match program.node(term) {
        Node::Variable(number) => return Expr::Var(Var(number, Default::default())),
        Node::Apply(symbol, arguments) => (program.symbol(symbol), arguments),
    };
    let name = symbol.name.as_str();
    match name.as_bytes() {
        [b'\'', c, b'\''] => code.character(u32::from(*c)),
        [b'"', text @ .., b'"'] => code.list(text.iter().map(|&c| code.character(c.into()))),
        _ => match name.parse() {
            Ok(number) => code.integer(&number),
            Err(_) => code.runtime(name).of(arguments.iter().map(|&argument| import(code, program, argument))),
        },
    }
}

/// What a reader of the results of a translated program must know.
pub fn notes(program: &Program) -> Vec<String> {
    let note = "a set is listed with each value once; PAKCS lists a value as often as it is reached, and in the order \
                of its search, which can change what sortValues, foldValues, choose and select give";
    Vec::from_iter(program.lookup("countedMembers").map(|_| note.into()))
}

impl Code {
    pub fn integer(&self, number: &BigInt) -> Expr {
        let sign = match number.sign() {
            Sign::NoSign => return self.runtime("zero").alone(),
            Sign::Plus => "pos",
            Sign::Minus => "neg",
        };
        let (size, digits) = (number.magnitude(), ["o", "i"].map(|digit| self.runtime(digit)));
        let prepend = |higher, place| digits[usize::from(size.bit(place))].of([higher]);
        self.runtime(sign).of([(0..size.bits() - 1).rfold(self.runtime("one").alone(), prepend)])
    }

    pub fn character(&self, code: u32) -> Expr {
        self.runtime("char").of([self.integer(&code.into())])
    }

    /// Whether it is at the top of an Int or a Char.
    pub fn is_literal(&self, constructor: Sym) -> bool {
        ["zero", "pos", "neg", "char"].iter().any(|name| self.runtime(name) == constructor)
    }

    fn list(&self, items: impl DoubleEndedIterator<Item = Expr>) -> Expr {
        items.rfold(self.runtime(names::NIL).alone(), |rest, item| self.runtime(names::CONS).of([item, rest]))
    }
}
