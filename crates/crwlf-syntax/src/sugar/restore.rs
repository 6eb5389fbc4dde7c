//! Makes again the rules that the goals of a certificate added to its program.
//!
//! Nothing here believes the certificate. It only chooses which goals are translated, and the caller
//! then compares the result with the certificate's program, rule by rule.

use hashbrown::HashSet;

use super::domain::STAND_INS;
use super::{Generated, Question, names};
use crate::lexer::Dialect;
use crate::{Diagnostics, Kind, Node, Program, Rule, Symbol, SymbolId, TermId};

impl Program {
    /// Asks the goals that added rules to the program of a certificate, given the names of its functions in order.
    ///
    /// If this program has no goals yet, and the certificate was made from it, the two then have the same rules.
    /// After that, [`ask`](Self::ask) adds no rule for a goal that the certificate is about.
    /// A few names can ask for many rules, so it stops once there are more than `most_rules`.
    ///
    /// # Errors
    ///
    /// If one of those goals is not a goal about this program.
    pub fn ask_again<'n>(
        &mut self,
        functions: impl IntoIterator<Item = &'n str>,
        most_rules: usize,
    ) -> Result<Vec<Question>, Diagnostics> {
        let texts = names::goals(functions.into_iter().filter(|name| self.lookup(name).is_none()));
        self.sugar.labelled = None;
        self.ask_each(texts.iter().map(String::as_str), most_rules)
    }

    /// As [`ask_again`](Self::ask_again), for a certificate that has its goals in labels.
    ///
    /// # Errors
    ///
    /// If one of those goals is not a goal about this program.
    pub fn ask_labelled<'t>(
        &mut self,
        goals: impl IntoIterator<Item = &'t str>,
        most_rules: usize,
    ) -> Result<Vec<Question>, Diagnostics> {
        self.sugar.labelled.get_or_insert_default();
        self.ask_each(goals.into_iter(), most_rules)
    }

    /// Bounds the sum of the numerals in the goals that are next asked again. A few digits can stand for a large term.
    pub fn limit_numerals(&mut self, sum: u64) {
        self.sugar.numerals_left = Some(sum);
    }

    fn ask_each<'t>(
        &mut self,
        texts: impl Iterator<Item = &'t str>,
        most_rules: usize,
    ) -> Result<Vec<Question>, Diagnostics> {
        // The texts are in the notation of `.crwl`, whatever the program's language.
        let declared = self.declared.take();
        let ask = |text| (self.rules.len() <= most_rules).then(|| self.read_goal(text, Dialect::Crwl, false));
        let questions = texts.map_while(ask).map(|asked| Ok(asked?.0)).collect();
        (self.declared, self.sugar.numerals_left) = (declared, None);
        questions
    }

    /// Given the program of a certificate, stands in for its source: the program without what its goals
    /// added, ready for [`ask_again`](Self::ask_again). It is `None` if no name shows free or local variables.
    pub fn restore_sugar(&self) -> Option<Self> {
        self.symbols.iter().find(|symbol| Generated::of(&symbol.name).is_some())?;
        let is_own = |rule: &&Rule| {
            matches!(Generated::of(&self.symbol(self.head(rule).0).name), None | Some(Generated::Where(_)))
        };
        let own: Vec<_> = self.rules.iter().take_while(is_own).cloned().collect();
        let mut program = Self::new();
        let copies = self.copy_terms(&own, &mut program);
        for mut rule in own {
            rule.terms_mut().for_each(|term| *term = copies[term.index()].expect("the rule's terms are copied"));
            program.rules.push(rule);
        }

        // The rules need not hold all of the domain: a `.rec` file may declare a constructor and never use it.
        let mut domain = self.generated_constructors();
        domain.truncate(domain.strip_suffix(&STAND_INS).map_or(domain.len(), <[_]>::len));
        let mut vocabulary: HashSet<_> = domain.iter().map(|&id| program.copy_symbol(self.symbol(id))).collect();
        program.own_symbols = program.symbols.len();
        vocabulary.extend(program.own_constructors());
        program.sugar.domains.vocabulary = Some(vocabulary);

        let mut undefined = program.functions_without_rules();
        if let Some(generator) = program.lookup(names::GENERATOR) {
            undefined.retain(|&function| function != generator);
            let Symbol { arity: 0, kind: Kind::Function, .. } = program.symbol(generator) else { return None };
            program.finish_generator();
        }
        undefined.is_empty().then_some(program)
    }

    /// The constructor that each rule of the generator starts with.
    fn generated_constructors(&self) -> Vec<SymbolId> {
        let generator = self.lookup(names::GENERATOR);
        let bodies = self.rules.iter().filter(|rule| Some(self.head(rule).0) == generator).map(|rule| rule.body);
        let constructor = |body| match self.node(body) {
            Node::Apply(top, _) if !self.is_call(top) => Some(top),
            _ => None,
        };
        bodies.filter_map(constructor).collect()
    }

    /// The term of `target` for each term that the rules use.
    fn copy_terms(&self, rules: &[Rule], target: &mut Self) -> Vec<Option<TermId>> {
        let terms: Vec<_> = self.terms().collect();
        let mut is_used = vec![false; terms.len()];
        rules.iter().flat_map(Rule::terms).for_each(|term| is_used[term.index()] = true);
        for &term in terms.iter().rev() {
            if let (true, Node::Apply(_, arguments)) = (is_used[term.index()], self.node(term)) {
                arguments.iter().for_each(|argument| is_used[argument.index()] = true);
            }
        }
        let mut copies: Vec<Option<TermId>> = Vec::with_capacity(terms.len());
        for term in terms {
            let copy = is_used[term.index()].then(|| match self.node(term) {
                Node::Variable(number) => target.arena.variable(number),
                Node::Apply(symbol, arguments) => {
                    let arguments: Vec<_> = arguments.iter().filter_map(|argument| copies[argument.index()]).collect();
                    let symbol = target.copy_symbol(self.symbol(symbol));
                    target.apply(symbol, &arguments)
                }
            });
            copies.push(copy);
        }
        copies
    }

    fn copy_symbol(&mut self, Symbol { name, arity, kind }: &Symbol) -> SymbolId {
        // A source gives its own rules no other generated names than these, and any other is a clash.
        let is_generated = *kind == Kind::Function && (name == names::GENERATOR || names::is_own_local(name));
        match self.lookup(name) {
            Some(symbol) => symbol,
            None if is_generated => self.declare_generated(name, *arity, *kind),
            None => self.declare(name, *arity, *kind),
        }
    }
}
