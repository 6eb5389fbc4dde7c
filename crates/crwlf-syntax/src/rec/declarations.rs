//! The sections SORTS, CONS, OPNS and VARS. Sorts are read, but give only the arities.

use hashbrown::{HashMap, HashSet};

use super::outline::Section;
use crate::lexer::TokenKind;
use crate::limits::MAX_ARITY;
use crate::name::{primed, quoted};
use crate::parser::Parser;
use crate::program::Declared;
use crate::report::{Fault, Span};
use crate::resolve::too_many_arguments;
use crate::{Kind, Program, SymbolId};

struct Signature<'t> {
    name: &'t str,
    arity: u32,
    kind: Kind,
}

pub(super) struct Declarations<'t> {
    /// In the order of their first declaration, with their positions by name.
    symbols: Vec<Signature<'t>>,
    positions: HashMap<&'t str, usize>,
    /// For each file, the variables and the symbols that it declares.
    pub variables: Vec<HashSet<&'t str>>,
    own_symbols: Vec<HashSet<&'t str>>,
}

impl<'t> Declarations<'t> {
    pub fn new(files: usize) -> Self {
        Self {
            symbols: Vec::new(),
            positions: HashMap::new(),
            variables: vec![HashSet::new(); files],
            own_symbols: vec![HashSet::new(); files],
        }
    }

    /// Reads one declaration.
    pub fn read(&mut self, parser: &mut Parser<'t>, file: usize, section: Section) -> Result<(), Fault> {
        let help = match section {
            Section::Sorts => {
                return parser.expect(TokenKind::Name, "the name of a sort", "sorts are separated by spaces");
            }
            Section::Variables => "variables are declared as in `X Y : Nat`",
            _ => "a symbol is declared as in `plus : Nat Nat -> Nat`, or `zero : -> Nat`",
        };
        parser.expect(TokenKind::Name, "a name", help)?;
        let mut names = vec![parser.previous.span];
        while parser.token.kind == TokenKind::Name && (section == Section::Variables || !parser.token.starts_line) {
            names.push(parser.advance().span);
        }
        parser.expect(TokenKind::Colon, "`:`", help)?;
        let mut arity = 0;
        if section != Section::Variables {
            while parser.token.kind == TokenKind::Name && parser.peek().kind != TokenKind::Colon {
                parser.advance();
                arity += 1;
            }
            parser.expect(TokenKind::Arrow, "`->`", help)?;
        }
        if parser.token.kind == TokenKind::Name && parser.token.starts_line && parser.peek().kind == TokenKind::Colon {
            return Err(parser.unexpected("a sort", help));
        }
        parser.expect(TokenKind::Name, "a sort", help)?;

        for span in names {
            let name = parser.source.slice(span);
            match section {
                Section::Variables => _ = self.variables[file].insert(name),
                Section::Operations => self.symbol(Signature { name, arity, kind: Kind::Function }, file, span)?,
                _ => self.symbol(Signature { name, arity, kind: Kind::Constructor }, file, span)?,
            }
            if self.variables[file].contains(name) && self.own_symbols[file].contains(name) {
                let message = format!("{} is declared both as a variable and as a symbol", quoted(name));
                return Err(Fault::new(span, message, "rename the variable"));
            }
        }
        Ok(())
    }

    fn symbol(&mut self, signature: Signature<'t>, file: usize, span: Span) -> Result<(), Fault> {
        let Signature { name, arity, kind } = signature;
        if arity > MAX_ARITY {
            return Err(too_many_arguments(span, name));
        }
        self.own_symbols[file].insert(name);
        let position = *self.positions.entry(name).or_insert(self.symbols.len());
        let problem = match self.symbols.get(position) {
            Some(earlier) if earlier.kind != kind => "both as a constructor and as an operation".into(),
            Some(earlier) if earlier.arity != arity => format!("with the arities {} and {arity}", earlier.arity),
            Some(_) => return Ok(()),
            None => {
                self.symbols.push(signature);
                return Ok(());
            }
        };
        Err(Fault::new(
            span,
            format!("{} is declared {problem}", quoted(name)),
            "a name has one meaning: rename one of them",
        ))
    }

    /// A program with these symbols and no rules yet.
    pub fn program(&self) -> Result<Program, &'t str> {
        let mut program = Program::new();
        let variables = self.variables.iter().flatten();
        let mut declared: HashMap<_, _> = variables.map(|&name| (name.to_owned(), Declared::Variable)).collect();
        for &Signature { name, arity, kind } in &self.symbols {
            let symbol = match program.lookup(name) {
                None => program.declare(name, arity, kind),
                Some(built_in @ (SymbolId::TRUE | SymbolId::FALSE)) if (arity, kind) == (0, Kind::Constructor) => {
                    built_in
                }
                Some(_) => {
                    let fresh = primed(name, |name| self.positions.contains_key(name)).ok_or(name)?;
                    program.declare(&fresh, arity, kind)
                }
            };
            program.sugar.mention(symbol);
            declared.insert(name.to_owned(), Declared::Symbol(symbol));
        }
        program.declared = Some(declared);
        program.own_symbols = program.symbols.len();
        Ok(program)
    }
}
