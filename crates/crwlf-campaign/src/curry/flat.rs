//! The interpreter's own reader of FlatCurry. It reads only what the front end wrote, and drops the types.

use hashbrown::HashMap;

/// Each operation by its qualified name, with its parameters and body. An external one has no entry.
pub type Operations = HashMap<String, (Vec<i64>, Expr)>;

pub enum Expr {
    Variable(i64),
    Int(i64),
    /// A name with some arguments, and the number of those that it still lacks.
    Call {
        is_constructor: bool,
        name: String,
        arguments: Vec<Expr>,
        missing: usize,
    },
    Let(Vec<(i64, Expr)>, Box<Expr>),
    Free(Vec<i64>, Box<Expr>),
    Or(Box<[Expr; 2]>),
    Case(Box<Expr>, Vec<(Pattern, Expr)>),
}

pub enum Pattern {
    Int(i64),
    Constructor(String, Vec<i64>),
}

/// Adds the operations of a module. `None` if the text is not FlatCurry.
pub fn read(mut text: &str, operations: &mut Operations) -> Option<()> {
    let program = tree(&mut text)?;
    let ("Prog", [_, _, _, functions, _]) = program.parts() else { return None };
    for function in &functions.parts {
        let ("Func", [name, _, _, _, rule]) = function.parts() else { return None };
        if let ("Rule", [parameters, body]) = rule.parts() {
            operations.insert(name.name()?, (parameters.each(Tree::number)?, body.expression()?));
        }
    }
    Some(())
}

/// A Haskell value as `show` writes it: a word with its arguments. A list or tuple has the empty word.
struct Tree<'t> {
    word: &'t str,
    parts: Vec<Tree<'t>>,
}

fn tree<'t>(text: &mut &'t str) -> Option<Tree<'t>> {
    let mut first = atom(text)?;
    while let Some(rest) = text.strip_prefix(' ') {
        *text = rest;
        first.parts.push(atom(text)?);
    }
    Some(first)
}

fn atom<'t>(text: &mut &'t str) -> Option<Tree<'t>> {
    let (whole, opening) = (*text, text.chars().next()?);
    let length = match opening {
        '(' | '[' => {
            let mut parts = Vec::new();
            *text = &text[1..];
            while !text.starts_with([')', ']']) {
                parts.push(tree(text)?);
                *text = text.strip_prefix(',').unwrap_or(text);
            }
            *text = &text[1..];
            return if opening == '(' && parts.len() == 1 { parts.pop() } else { Some(Tree { word: "", parts }) };
        }
        '"' => whole[1..].find('"')? + 2,
        '\'' if whole.starts_with(r"'\''") => 4,
        '\'' => whole[1..].find('\'')? + 2,
        _ => whole.find([' ', ',', ')', ']']).filter(|&length| length > 0)?,
    };
    *text = &whole[length..];
    Some(Tree { word: &whole[..length], parts: Vec::new() })
}

impl Tree<'_> {
    fn parts(&self) -> (&str, &[Self]) {
        (self.word, &self.parts)
    }

    fn each<T>(&self, read: impl Fn(&Self) -> Option<T>) -> Option<Vec<T>> {
        self.parts.iter().map(read).collect()
    }

    fn number(&self) -> Option<i64> {
        self.word.parse().ok()
    }

    fn name(&self) -> Option<String> {
        let [module, name] = &self.parts[..] else { return None };
        Some(format!("{}.{}", module.word.trim_matches('"'), name.word.trim_matches('"')))
    }

    /// Characters occur only in the message of an `error`, which is never read.
    fn literal(&self) -> Option<i64> {
        match self.parts() {
            ("Intc", [number]) => number.number(),
            ("Charc", [_]) => Some(0),
            _ => None,
        }
    }

    fn expression(&self) -> Option<Expr> {
        Some(match self.parts() {
            ("Var", [variable]) => Expr::Variable(variable.number()?),
            ("Lit", [literal]) => Expr::Int(literal.literal()?),
            ("Comb", [kind, name, arguments]) => Expr::Call {
                is_constructor: kind.word.starts_with("Cons"),
                name: name.name()?,
                arguments: arguments.each(Tree::expression)?,
                missing: kind.parts.first().map_or(Some(0), |missing| missing.word.parse().ok())?,
            },
            ("Let", [bindings, body]) => Expr::Let(bindings.each(Tree::binding)?, body.expression()?.into()),
            ("Free", [variables, body]) => Expr::Free(variables.each(Tree::variable)?, body.expression()?.into()),
            ("Or", [left, right]) => Expr::Or([left.expression()?, right.expression()?].into()),
            ("Case", [_, subject, branches]) => Expr::Case(subject.expression()?.into(), branches.each(Tree::branch)?),
            ("Typed", [expression, _]) => expression.expression()?,
            _ => return None,
        })
    }

    /// Newer front ends put a type after it.
    fn variable(&self) -> Option<i64> {
        self.parts.first().unwrap_or(self).number()
    }

    fn binding(&self) -> Option<(i64, Expr)> {
        Some((self.variable()?, self.parts.last()?.expression()?))
    }

    fn branch(&self) -> Option<(Pattern, Expr)> {
        let ("Branch", [pattern, body]) = self.parts() else { return None };
        let pattern = match pattern.parts() {
            ("Pattern", [name, variables]) => Pattern::Constructor(name.name()?, variables.each(Tree::number)?),
            ("LPattern", [literal]) => Pattern::Int(literal.literal()?),
            _ => return None,
        };
        Some((pattern, body.expression()?))
    }
}
