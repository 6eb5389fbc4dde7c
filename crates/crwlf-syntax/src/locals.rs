//! The grammar of `where`, and the order in which its variables are bound.

use hashbrown::HashMap;

use crate::lexer::{Dialect, Token, TokenKind};
use crate::name::quoted;
use crate::parser::{Parser, Shape, Term};
use crate::report::{Fault, Span};

pub(crate) const WHERE: &str = "where";
const FREE: &str = "free";
pub(crate) const WHERE_HELP: &str =
    "a rule or goal may end in `where X, Y free` or `where X = e`; a variable starts with a capital letter";

/// A variable that `where` declares.
pub(crate) struct LocalSyntax {
    pub name: Span,
    /// `None` if it is free.
    pub value: Option<Term>,
    /// The length of the longest chain of other local variables that its value needs.
    pub layer: usize,
    pub is_used: bool,
}

impl Parser<'_> {
    /// The declarations that end a rule or a goal, if there are any.
    pub fn locals(&mut self) -> Result<Vec<LocalSyntax>, Fault> {
        let mut locals = Vec::new();
        // No statement starts with a name and a variable, so `where` stays free for use as a name.
        while self.dialect != Dialect::Rec && self.text() == WHERE && self.can_be_variable(self.peek()) {
            self.advance();
            self.declaration(&mut locals)?;
            while self.eat(TokenKind::Comma) {
                self.declaration(&mut locals)?;
            }
        }
        if locals.is_empty() {
            return Ok(locals);
        }
        if matches!(self.token.kind, TokenKind::If | TokenKind::Relation(_) | TokenKind::Sas) {
            let help = "`where` comes last, as in `f(X) -> Y <= g(Y) == X where Y free`";
            return Err(self.unexpected("the end of the statement", help));
        }
        let needs = self.needs(&mut locals)?;
        self.assign_layers(&mut locals, &needs)?;
        Ok(locals)
    }

    fn can_be_variable(&self, token: Token) -> bool {
        token.kind == if self.dialect == Dialect::Crwl { TokenKind::Variable } else { TokenKind::Name }
    }

    /// `X, Y free` or `X = e`.
    fn declaration(&mut self, locals: &mut Vec<LocalSyntax>) -> Result<(), Fault> {
        let local = |name, value| LocalSyntax { name, value, layer: 0, is_used: false };
        let first = self.declared_variable()?;
        if self.text() == "=" {
            self.advance();
            locals.push(local(first, Some(self.term()?)));
            return Ok(());
        }
        locals.push(local(first, None));
        let mut wanted = "`free` or `=`";
        while self.eat(TokenKind::Comma) {
            locals.push(local(self.declared_variable()?, None));
            wanted = "`free`";
        }
        if self.text() == FREE {
            self.advance();
            return Ok(());
        }
        let help = "write `where X, Y free`, `where X = e`, or both with a comma between: `where X free, Y = f(X)`";
        Err(match self.text() {
            "=" => Fault::new(self.token.span, "expected `free`, found `=`", help),
            _ => self.unexpected(wanted, help),
        })
    }

    fn declared_variable(&mut self) -> Result<Span, Fault> {
        if !self.can_be_variable(self.token) {
            return Err(self.unexpected("a variable", WHERE_HELP));
        }
        if self.text() == "_" {
            let help = "each `_` outside a head is free already; give the variable a name to use it twice";
            return Err(Fault::new(self.token.span, "`_` cannot be declared", help));
        }
        Ok(self.advance().span)
    }

    /// For each local variable, those that its value holds. It also marks their uses.
    fn needs(&mut self, locals: &mut [LocalSyntax]) -> Result<Vec<Vec<usize>>, Fault> {
        let mut positions = HashMap::new();
        for (position, local) in locals.iter().enumerate() {
            let name = self.source.slice(local.name);
            if positions.insert(name, position).is_some() {
                let message = format!("the variable {} is declared twice", quoted(name));
                return Err(Fault::new(local.name, message, "keep one declaration, or rename the other"));
            }
        }
        let mut uses = Vec::with_capacity(self.items.len());
        for item in &mut self.items {
            let is_word = matches!(item.shape, Shape::Variable | Shape::Name);
            let position = positions.get(self.source.slice(item.span)).copied().filter(|_| is_word);
            if let Some(position) = position {
                // In a goal about a `.rec` program, only this tells that the word is a variable.
                item.shape = Shape::Variable;
                locals[position].is_used = true;
            }
            uses.push(position);
        }
        let held = |local: &LocalSyntax| uses[local.value.clone().unwrap_or(0..0)].iter().flatten().copied().collect();
        Ok(locals.iter().map(held).collect())
    }

    fn assign_layers(&self, locals: &mut [LocalSyntax], needs: &[Vec<usize>]) -> Result<(), Fault> {
        let mut users = vec![Vec::new(); locals.len()];
        for (user, needed) in needs.iter().enumerate() {
            needed.iter().for_each(|&position| users[position].push(user));
        }
        let mut missing: Vec<_> = needs.iter().map(Vec::len).collect();
        let mut ready: Vec<_> = (0..locals.len()).filter(|&position| missing[position] == 0).collect();
        while let Some(position) = ready.pop() {
            for &user in &users[position] {
                locals[user].layer = locals[user].layer.max(locals[position].layer + 1);
                missing[user] -= 1;
                ready.extend((missing[user] == 0).then_some(user));
            }
        }

        // Each variable that is left needs another that is, so following them leads into a cycle.
        let Some(mut position) = missing.iter().position(|&count| count > 0) else { return Ok(()) };
        let mut visited = vec![false; locals.len()];
        while !std::mem::replace(&mut visited[position], true) {
            position = needs[position].iter().copied().find(|&other| missing[other] > 0).unwrap_or(position);
        }
        let name = locals[position].name;
        Err(Fault::new(
            name,
            format!("the local variable {} is defined in terms of itself", quoted(self.source.slice(name))),
            "`where` is not recursive: define a function, as in `ones -> [1|ones]`",
        ))
    }
}
