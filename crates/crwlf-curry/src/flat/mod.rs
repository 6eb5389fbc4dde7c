//! FlatCurry, the intermediate language of the Curry systems, without the parts that the translation ignores.

mod compare;
mod lexer;
mod parser;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use num_bigint::BigInt;

pub use compare::difference;
pub use lexer::Lexer;
pub use parser::parse;

pub const PRELUDE: &str = "Prelude";
pub const SET_FUNCTIONS: [&str; 2] = ["Control.SetFunctions", "Control.Search.SetFunctions"];
/// The primitives that a module with default rules is given.
pub const APPLIES: &str = "crwlf'applies";
pub const DEFAULT: &str = "crwlf'default";

/// A name with its module.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Name {
    pub module: Arc<str>,
    pub local: Arc<str>,
}

impl Name {
    pub fn new(module: &str, local: &str) -> Self {
        Name { module: module.into(), local: local.into() }
    }

    pub fn prelude(local: &str) -> Self {
        Name::new(PRELUDE, local)
    }

    /// Its local name, if it is the Prelude's.
    pub fn in_prelude(&self) -> Option<&str> {
        (&*self.module == PRELUDE).then_some(&self.local)
    }

    /// Whether it is the type of a class's dictionaries, or their constructor.
    pub fn is_dictionary(&self) -> bool {
        self.local.starts_with("_Dict#")
    }

    /// Whether it is the operation that makes the dictionary of an instance.
    pub fn is_instance(&self) -> bool {
        self.local.starts_with("_inst#")
    }

    /// Whether the front end lifted it out of another operation, as `f.g.46` or `f._#lambda3`.
    pub fn is_local(&self) -> bool {
        let last = self.local.rsplit_once('.').map_or("", |(_, last)| last);
        self.local.contains("._#") || !last.is_empty() && last.bytes().all(|byte| byte.is_ascii_digit())
    }

    /// The operation of the top level that it is or belongs to, if that is named by a word.
    pub fn top(&self) -> &str {
        self.local.split('.').next().unwrap_or_default()
    }

    pub fn is_of_set_functions(&self) -> bool {
        SET_FUNCTIONS.contains(&&*self.module)
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.module, self.local)
    }
}

#[derive(Debug)]
pub struct Module {
    pub name: String,
    pub imports: Vec<String>,
    pub types: Vec<DataType>,
    pub functions: Vec<Function>,
    /// Each operator with its associativity and its precedence.
    pub fixities: Vec<(Name, String, i64)>,
}

#[derive(Debug, PartialEq)]
pub struct DataType {
    pub name: Name,
    pub parameters: Vec<Variable>,
    pub constructors: Vec<Constructor>,
    pub is_newtype: bool,
}

#[derive(Debug, PartialEq)]
pub struct Constructor {
    pub name: Name,
    pub fields: Vec<Type>,
}

#[derive(Debug)]
pub struct Function {
    pub name: Name,
    pub arity: usize,
    pub signature: Type,
    pub parameters: Vec<Variable>,
    /// `None` if it is external.
    pub body: Option<Expr>,
}

/// A program has one operation of each name.
impl PartialEq for Function {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Function {}

impl Hash for Function {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name.hash(state);
    }
}

/// The number of a variable, or of a type variable.
pub type Variable = i64;

#[derive(Debug, PartialEq)]
pub enum Type {
    Variable(Variable),
    Function(Box<Type>, Box<Type>),
    Apply(Name, Vec<Type>),
    Forall(Vec<Variable>, Box<Type>),
}

impl Type {
    /// The class and its argument, if this is `() -> _Dict#Class t`, as which a dictionary is passed.
    pub fn dictionary(&self) -> Option<(&Name, &Type)> {
        match self.unquantified() {
            Type::Function(_, result) => match &**result {
                Type::Apply(class, arguments) if class.is_dictionary() => Some((class, arguments.first()?)),
                _ => None,
            },
            _ => None,
        }
    }

    /// The dictionaries that an operation of this type takes first, and the rest of the type.
    pub fn context(&self) -> (Vec<(&Name, &Type)>, &Type) {
        let (mut context, mut rest) = (Vec::new(), self.unquantified());
        while let Type::Function(parameter, result) = rest
            && let Some(dictionary) = parameter.dictionary()
        {
            context.push(dictionary);
            rest = result;
        }
        (context, rest)
    }

    /// The first type constructor in it that passes the test.
    pub fn find(&self, test: &impl Fn(&Name) -> bool) -> Option<&Name> {
        match self {
            Type::Variable(_) => None,
            Type::Function(parameter, result) => parameter.find(test).or_else(|| result.find(test)),
            Type::Apply(name, _) if test(name) => Some(name),
            Type::Apply(_, arguments) => arguments.iter().find_map(|argument| argument.find(test)),
            Type::Forall(_, body) => body.find(test),
        }
    }

    fn unquantified(&self) -> &Type {
        match self {
            Type::Forall(_, body) => body.unquantified(),
            _ => self,
        }
    }
}

#[derive(Debug)]
pub enum Expr {
    Variable(Variable),
    Literal(Literal),
    /// An operation with its arguments, and how many more it takes.
    Call(Name, Vec<Expr>, usize),
    /// A constructor, with all its arguments or with fewer.
    Construct(Name, Vec<Expr>),
    /// The bindings may refer to each other.
    Let(Vec<(Variable, Expr)>, Box<Expr>),
    Free(Vec<Declared>, Box<Expr>),
    Or(Box<Expr>, Box<Expr>),
    /// Rigid or flexible.
    Case(Box<Expr>, Vec<(Pattern, Expr)>),
    Typed(Box<Expr>, Type),
}

impl Expr {
    pub fn children(&self) -> Vec<&Expr> {
        match self {
            Expr::Variable(_) | Expr::Literal(_) => Vec::new(),
            Expr::Call(_, arguments, _) | Expr::Construct(_, arguments) => arguments.iter().collect(),
            Expr::Let(bindings, body) => bindings.iter().map(|(_, bound)| bound).chain([&**body]).collect(),
            Expr::Free(_, body) | Expr::Typed(body, _) => vec![body],
            Expr::Or(left, right) => vec![left, right],
            Expr::Case(tested, branches) => [&**tested].into_iter().chain(branches.iter().map(|(_, e)| e)).collect(),
        }
    }

    /// It and all that is inside it.
    pub fn nodes(&self) -> impl Iterator<Item = &Expr> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|next| pending.extend(next.children())))
    }

    pub fn untyped(&self) -> &Expr {
        match self {
            Expr::Typed(inner, _) => inner.untyped(),
            _ => self,
        }
    }
}

/// A free variable. Only newer front ends give its type.
#[derive(Debug, PartialEq)]
pub struct Declared {
    pub variable: Variable,
    pub annotation: Option<Type>,
}

#[derive(Debug, PartialEq)]
pub enum Pattern {
    Constructor(Name, Vec<Variable>),
    Literal(Literal),
}

#[derive(Debug, PartialEq)]
pub enum Literal {
    Int(BigInt),
    /// A code point, which may be a surrogate.
    Char(u32),
    /// As it is written.
    Float(String),
}
