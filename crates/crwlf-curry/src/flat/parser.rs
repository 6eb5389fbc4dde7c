//! Reads a `.fcy` file.

use std::sync::Arc;

use hashbrown::HashSet;
use num_bigint::BigInt;

use super::lexer::Lexer;
use super::{Constructor, DataType, Declared, Expr, Function, Literal, Module, Name, Pattern, Type, Variable};
use crate::budget::Budget;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{MAX_DIGITS, MAX_NESTING, MAX_SCOPE};

const TYPES: &[&str] = &["TVar", "FuncType", "TCons", "ForallType"];

/// `file` is for messages.
pub fn parse(file: &str, text: &str, budget: Budget) -> Result<Module> {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    let mut parser = Parser { lexer: Lexer::new(text), strings: HashSet::new(), nesting: 0, scope: 0, budget };
    let module = parser.module().and_then(|module| match parser.lexer.rest() {
        "" => Ok(module),
        _ => Err(parser.lexer.expected("the end of the file")),
    });
    module.map_err(|error| {
        if error.kind() == ErrorKind::Limit {
            return error.at(file);
        }
        let help = "a .fcy file is what the Curry front end writes with --flat";
        error.at_byte(file, text, parser.lexer.at).help(help)
    })
}

struct Parser<'t> {
    lexer: Lexer<'t>,
    strings: HashSet<Arc<str>>,
    nesting: usize,
    /// The variables and `case`s that enclose this place.
    scope: usize,
    budget: Budget,
}

impl<'t> Parser<'t> {
    fn module(&mut self) -> Result<Module> {
        self.term("`Prog`", &["Prog"], |p, _| {
            let name = p.lexer.string()?.into_owned();
            let imports = p.list(|p| Ok(p.lexer.string()?.into_owned()))?;
            let types = p.list(Self::data_type)?.into_iter().flatten().collect();
            let functions = p.list(Self::function)?;
            let fixities = p.list(|p| {
                p.term("`Op`", &["Op"], |p, _| {
                    Ok((p.name()?, p.tag("a fixity", &["InfixOp", "InfixlOp", "InfixrOp"])?.into(), p.number()?))
                })
            })?;
            Ok(Module { name, imports, types, functions, fixities })
        })
    }

    /// `None` for a synonym, since the front end has expanded it everywhere.
    fn data_type(&mut self) -> Result<Option<DataType>> {
        self.term("a type declaration", &["Type", "TypeNew", "TypeSyn"], |p, tag| {
            let name = p.name()?;
            p.visibility()?;
            let parameters = p.short_list(Self::type_variable)?;
            let constructors = match tag {
                "Type" => p.list(Self::constructor)?,
                "TypeNew" => vec![p.term("`NewCons`", &["NewCons"], |p, _| {
                    let name = p.name()?;
                    p.visibility()?;
                    Ok(Constructor { name, fields: vec![p.type_expression()?] })
                })?],
                _ => return p.type_expression().map(|_| None),
            };
            Ok(Some(DataType { name, parameters, constructors, is_newtype: tag == "TypeNew" }))
        })
    }

    fn constructor(&mut self) -> Result<Constructor> {
        self.term("`Cons`", &["Cons"], |p, _| {
            let (name, arity) = (p.name()?, p.arity()?);
            p.visibility()?;
            let fields = p.list(Self::type_expression)?;
            if fields.len() != arity {
                return Err(Error::new(format!("`{name}` has the arity {arity}, but {} fields", fields.len())));
            }
            Ok(Constructor { name, fields })
        })
    }

    fn function(&mut self) -> Result<Function> {
        self.term("`Func`", &["Func"], |p, _| {
            let (name, arity) = (p.name()?, p.arity()?);
            p.visibility()?;
            let signature = p.type_expression()?;
            let (parameters, body) = p.term("a rule", &["Rule", "External"], |p, tag| {
                if tag == "External" {
                    return p.lexer.string().map(|_| (Vec::new(), None));
                }
                let parameters = p.list(Self::number)?;
                if parameters.len() != arity {
                    let count = parameters.len();
                    return Err(Error::new(format!("`{name}` has the arity {arity}, but {count} parameters")));
                }
                Ok((parameters, Some(p.scoped(arity, Self::expression)?)))
            })?;
            Ok(Function { name, arity, signature, parameters, body })
        })
    }

    fn type_expression(&mut self) -> Result<Type> {
        self.term("a type", TYPES, |p, tag| {
            Ok(match tag {
                "TVar" => Type::Variable(p.number()?),
                "FuncType" => Type::Function(Box::new(p.type_expression()?), Box::new(p.type_expression()?)),
                "TCons" => Type::Apply(p.name()?, p.short_list(Self::type_expression)?),
                _ => Type::Forall(p.short_list(Self::type_variable)?, Box::new(p.type_expression()?)),
            })
        })
    }

    /// Older front ends give no kind.
    fn type_variable(&mut self) -> Result<Variable> {
        Ok(self.annotated(Self::kind)?.0)
    }

    fn kind(&mut self) -> Result<()> {
        self.term("a kind", &["KStar", "KArrow"], |p, tag| {
            if tag == "KStar" { Ok(()) } else { (0..2).try_for_each(|_| p.kind()) }
        })
    }

    fn expression(&mut self) -> Result<Expr> {
        let tags = ["Var", "Lit", "Comb", "Let", "Free", "Or", "Case", "Typed"];
        self.term("an expression", &tags, |p, tag| match tag {
            "Var" => p.number().map(Expr::Variable),
            "Lit" => p.literal().map(Expr::Literal),
            "Comb" => p.combination(),
            "Typed" => Ok(Expr::Typed(Box::new(p.expression()?), p.type_expression()?)),
            _ => p.scoped(1, |p| p.control(tag)),
        })
    }

    fn combination(&mut self) -> Result<Expr> {
        let tags = ["FuncCall", "ConsCall", "FuncPartCall", "ConsPartCall"];
        let (tag, missing) = self.term("a kind of call", &tags, |p, tag| match tag {
            "FuncCall" | "ConsCall" => Ok((tag, 0)),
            _ => p.arity().map(|missing| (tag, missing)),
        })?;
        let (name, arguments) = (self.name()?, self.short_list(Self::expression)?);
        Ok(if tag.starts_with("Func") {
            Expr::Call(name, arguments, missing)
        } else {
            Expr::Construct(name, arguments)
        })
    }

    fn control(&mut self, tag: &str) -> Result<Expr> {
        match tag {
            "Let" => {
                let outside = self.scope;
                let bindings = self.list(Self::binding)?;
                let body = self.expression()?;
                self.scope = outside;
                Ok(Expr::Let(bindings, Box::new(body)))
            }
            "Free" => {
                let variables = self.list(|p| p.annotated(Self::type_expression))?;
                let body = self.scoped(variables.len(), Self::expression)?;
                let declared = variables.into_iter().map(|(variable, annotation)| Declared { variable, annotation });
                Ok(Expr::Free(declared.collect(), Box::new(body)))
            }
            "Or" => Ok(Expr::Or(Box::new(self.expression()?), Box::new(self.expression()?))),
            _ => {
                self.tag("`Flex` or `Rigid`", &["Flex", "Rigid"])?;
                Ok(Expr::Case(Box::new(self.expression()?), self.list(Self::branch)?))
            }
        }
    }

    /// It leaves its variable in scope.
    fn binding(&mut self) -> Result<(Variable, Expr)> {
        self.lexer.expect('(')?;
        let variable = self.number()?;
        self.lexer.expect(',')?;
        let next = self.lexer.rest().trim_start_matches(|c: char| c == '(' || c.is_whitespace());
        if TYPES.iter().any(|tag| next.starts_with(tag)) {
            self.type_expression()?;
            self.lexer.expect(',')?;
        }
        let bound = self.scoped(1, Self::expression)?;
        self.scope += 1;
        self.lexer.expect(')')?;
        Ok((variable, bound))
    }

    fn branch(&mut self) -> Result<(Pattern, Expr)> {
        self.term("`Branch`", &["Branch"], |p, _| {
            let pattern = p.term("a pattern", &["Pattern", "LPattern"], |p, tag| match tag {
                "Pattern" => Ok(Pattern::Constructor(p.name()?, p.list(Self::number)?)),
                _ => p.literal().map(Pattern::Literal),
            })?;
            let bound = if let Pattern::Constructor(_, variables) = &pattern { variables.len() } else { 0 };
            Ok((pattern, p.scoped(bound, Self::expression)?))
        })
    }

    fn literal(&mut self) -> Result<Literal> {
        self.term("a literal", &["Intc", "Floatc", "Charc"], |p, tag| match tag {
            "Charc" => p.lexer.character().map(Literal::Char),
            "Floatc" => p.word("a number", |word| word.parse::<f64>().ok().map(|_| Literal::Float(word.into()))),
            _ => p.word(&format!("an integer of at most {MAX_DIGITS} digits"), |word| {
                (word.len() <= MAX_DIGITS).then(|| word.parse::<BigInt>().ok().map(Literal::Int))?
            }),
        })
    }

    fn name(&mut self) -> Result<Name> {
        self.lexer.expect('(')?;
        let module = self.shared_string()?;
        self.lexer.expect(',')?;
        let local = self.shared_string()?;
        self.lexer.expect(')')?;
        Ok(Name { module, local })
    }

    fn shared_string(&mut self) -> Result<Arc<str>> {
        let text = self.lexer.string()?;
        Ok(self.strings.get_or_insert_with(&*text, |text| text.into()).clone())
    }

    fn visibility(&mut self) -> Result<()> {
        self.tag("`Public` or `Private`", &["Public", "Private"]).map(drop)
    }

    fn number(&mut self) -> Result<Variable> {
        self.word("a number", |word| word.parse().ok())
    }

    fn arity(&mut self) -> Result<usize> {
        let arity = self.word("an arity", |word| word.parse().ok())?;
        self.scoped(arity, |_| Ok(arity))
    }

    /// `n`, or `(n, annotation)`.
    fn annotated<T>(&mut self, annotation: fn(&mut Self) -> Result<T>) -> Result<(Variable, Option<T>)> {
        if !self.lexer.eat('(') {
            return Ok((self.number()?, None));
        }
        let number = self.number()?;
        let annotation = self.lexer.eat(',').then(|| annotation(self)).transpose()?;
        self.lexer.expect(')')?;
        Ok((number, annotation))
    }

    fn tag(&mut self, what: &str, tags: &[&str]) -> Result<&'t str> {
        self.term(what, tags, |_, tag| Ok(tag))
    }

    /// One of the constructors `tags`, whose fields `fields` reads.
    fn term<T>(
        &mut self,
        what: &str,
        tags: &[&str],
        fields: impl FnOnce(&mut Self, &'t str) -> Result<T>,
    ) -> Result<T> {
        if self.nesting == MAX_NESTING {
            return Err(Error::new(format!("this is nested more than {MAX_NESTING} deep")));
        }
        self.budget.spend(1)?;
        self.nesting += 1;
        let term = self.parenthesised(|p| {
            let tag = p.lexer.word(what, |word| tags.contains(&word).then_some(word))?;
            fields(p, tag)
        })?;
        self.nesting -= 1;
        Ok(term)
    }

    fn word<T>(&mut self, what: &str, meaning: impl FnOnce(&str) -> Option<T>) -> Result<T> {
        self.parenthesised(|p| p.lexer.word(what, meaning))
    }

    fn parenthesised<T>(&mut self, inner: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let open = std::iter::from_fn(|| self.lexer.eat('(').then_some(())).count();
        let inner = inner(self)?;
        (0..open).try_for_each(|_| self.lexer.expect(')'))?;
        Ok(inner)
    }

    fn scoped<T>(&mut self, more: usize, inner: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if more > MAX_SCOPE - self.scope {
            return Err(Error::new(format!("there are more than {MAX_SCOPE} variables and alternatives in scope")));
        }
        self.scope += more;
        let inner = inner(self)?;
        self.scope -= more;
        Ok(inner)
    }

    fn short_list<T>(&mut self, item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let items = self.list(item)?;
        if items.len() > MAX_SCOPE {
            return Err(Error::new(format!("there are more than {MAX_SCOPE} arguments")));
        }
        Ok(items)
    }

    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        self.lexer.expect('[')?;
        let mut items = Vec::new();
        while !self.lexer.eat(']') {
            if !items.is_empty() && !self.lexer.eat(',') {
                return Err(self.lexer.expected("`,` or `]`"));
            }
            items.push(item(self)?);
        }
        Ok(items)
    }
}
