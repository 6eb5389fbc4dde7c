//! Evaluations: computes value(e) as the hints direct. See "Evaluation" in `spec/format-2.md`.
//!
//! The page defines it by recursion. Here `Next` is the function in hand, and `Task` what its caller does next.

use super::cut::cut;
use super::derivation::{Conclusion, Derivation};
use super::events::{Event, Outcome};
use super::flaw::{Flaw, Found, Result, ensure};
use super::patterns::Match;
use super::statement::{Statement, TermId};
use super::steps::{Set, mark};
use super::table2::{has_value, take_digit};
use super::terms::{Terms, has};
use crate::format::{FAILS, FALSE, TRUE, hint};

/// Up to this many rules, trying each is quicker than asking the trie.
const FEW_RULES: usize = 8;

enum Next {
    /// Go on with the arguments of an expression, from this position.
    Arguments(TermId, usize),
    /// A value is finished, on top of `values`.
    Valued,
    /// Read a hint for this function on `tuple`.
    Hint(u32),
    /// A hint is finished. It gave this step, or none if it left the call.
    Hinted(Option<usize>),
    /// Take the next rule of the call in hand.
    Rule,
    /// Take the next condition of the rule in hand, or its body.
    Condition,
    Done(Option<usize>),
}

#[derive(Clone, Copy, PartialEq)]
enum Task {
    // These wait for a value.
    Argument(TermId, u16),
    Left,
    Right,
    Body,
    // These wait for a hint. A call with just one tuple needs no `Product`.
    OnlyTuple {
        call: TermId,
        open: bool,
        suspect: bool,
    },
    Tuple {
        suspect: bool,
    },
    Cut(u32),
    Gather(u32),
    /// The derivation in hand is that of part 3 of a cycle.
    Discharge,
}

/// Its members run from `start` to the next value's, or to the end of `members`.
#[derive(Clone, Copy)]
struct Value {
    start: u32,
    open: bool,
}

/// An expression whose arguments have their values: those from `first` on, whose members end at `end`.
#[derive(Clone, Copy)]
struct Product {
    term: TermId,
    first: usize,
    start: usize,
    end: usize,
    tuples: usize,
    taken: usize,
    open: bool,
}

/// A call step in the making. Its members so far start at `start` in `members`.
#[derive(Clone, Copy, Default)]
struct Call {
    term: TermId,
    start: u32,
    /// How many rules wait for it in `rules`, or how many hints a gather has taken.
    count: u32,
    /// The rule in hand, where its θ starts in `theta`, and the condition in hand.
    rule: u32,
    theta: u32,
    condition: u32,
    undecided: bool,
    clash: bool,
    open: bool,
    /// Whether some `fails` gave {true}, or some hint gave a step that negates.
    negation: bool,
}

#[derive(Default)]
pub(super) struct Evaluator {
    tasks: Vec<Task>,
    values: Vec<Value>,
    members: Vec<TermId>,
    products: Vec<Product>,
    call: Call,
    callers: Vec<Call>,
    rules: Vec<u32>,
    theta: Vec<TermId>,
    tuple: Vec<TermId>,
    /// The step for some suspect tuple was open, so the cycle may not negate.
    pub open_suspect: Option<usize>,
}

impl Evaluator {
    /// Tag 19.
    pub fn evaluation(&mut self, d: &mut Derivation) -> Conclusion {
        let e = d.read_about()?;
        let first = self.value(d, e)?;
        self.run(d, first)?;
        let set = d.steps.store(&d.terms.budget, &self.members)?;
        self.members.clear();
        self.values.clear();
        d.observer.tell(|| Event::Evaluation);
        Ok(Statement::Sas(e, set))
    }

    /// Reads a hint for a function applied to c-terms.
    pub fn witness(&mut self, d: &mut Derivation, call: TermId) -> Result<Option<usize>> {
        let first = self.hint_for(d, call)?;
        self.run(d, first)
    }

    /// Derives a call without making a step, and checks that it has just these members. Says whether it negates.
    pub fn derive_again(&mut self, d: &mut Derivation, call: TermId, assumed: Set) -> Result<bool> {
        self.then(d, Task::Discharge)?.begin(d, call)?;
        let first = self.derive(d)?;
        self.run(d, first)?;
        self.members.sort_unstable();
        if self.members != d.steps.sorted(&assumed) {
            let sets = Found::Sets(d.steps.sorted(&assumed).into(), self.members.clone());
            return Flaw::SideCondition("an assumed set that is derived again", sets).reject();
        }
        let negates = self.negates(d);
        self.tasks.clear();
        self.end();
        Ok(negates)
    }

    fn run(&mut self, d: &mut Derivation, mut next: Next) -> Result<Option<usize>> {
        loop {
            next = match next {
                Next::Arguments(term, position) => self.arguments(d, term, position),
                Next::Valued => match self.tasks.pop() {
                    Some(Task::Argument(term, position)) => self.arguments(d, term, position.into()),
                    Some(Task::Left) => {
                        let condition =
                            d.program.rules[self.call.rule as usize].conditions[self.call.condition as usize];
                        self.then(d, Task::Right)?.value(d, condition.right)
                    }
                    Some(Task::Right) => self.test(d),
                    Some(Task::Body) => {
                        self.call.open |= self.values.pop().is_some_and(|body| body.open);
                        Ok(self.contributed(d, Outcome::Applied))
                    }
                    _ => return Ok(None),
                },
                Next::Hint(function) => self.hint(d, function),
                Next::Hinted(step) => self.hinted(d, step),
                Next::Rule => self.next_rule(d),
                Next::Condition => self.next_condition(d),
                Next::Done(step) => return Ok(step),
            }?;
        }
    }

    #[inline(always)]
    fn then(&mut self, d: &Derivation, task: Task) -> Result<&mut Self> {
        d.terms.budget.push(&mut self.tasks, task)?;
        Ok(self)
    }

    /// Starts on value(e) under θ, and finishes it at once for a c-term.
    #[inline(always)]
    fn value(&mut self, d: &mut Derivation, e: TermId) -> Result<Next> {
        d.terms.budget.work(2)?;
        let t = match d.terms.variable(e) {
            Some(x) => self.theta[self.call.theta as usize + x as usize],
            None if d.terms.has(e, has::CALL_OR_RULE_VARIABLE) => return Ok(Next::Arguments(e, 0)),
            None => e,
        };
        d.terms.budget.push(&mut self.members, t)?;
        self.valued(d, e, self.members.len() - 1, false)
    }

    #[inline(always)]
    fn valued(&mut self, d: &mut Derivation, expression: TermId, start: usize, open: bool) -> Result<Next> {
        d.observer.tell(|| {
            let is_whole = !d.terms.has(expression, has::CALL_OR_RULE_VARIABLE);
            let arguments = if is_whole { 0 } else { d.terms.arguments(expression).len() };
            Event::Value { expression, head: d.terms.head(expression), arguments, set: &self.members[start..] }
        });
        d.terms.budget.push(&mut self.values, Value { start: start as u32, open })?;
        Ok(Next::Valued)
    }

    #[inline(always)]
    fn arguments(&mut self, d: &mut Derivation, term: TermId, from: usize) -> Result<Next> {
        let symbol = d.terms.symbol(term);
        let arity = d.terms.arity(symbol);
        for position in from..arity {
            if let next @ Next::Arguments(..) = self.value(d, d.terms.argument(term, position))? {
                self.then(d, Task::Argument(term, position as u16 + 1))?;
                return Ok(next);
            }
        }
        let (first, end) = (self.values.len() - arity, self.members.len());
        let start = self.values.get(first).map_or(end, |value| value.start as usize);
        let open = self.values[first..].iter().any(|value| value.open);
        let mut product = Product { term, first, start, end, tuples: 1, taken: 0, open };
        if symbol == FAILS {
            return self.fails(d, product);
        }
        if end - start > arity {
            product.tuples = d.terms.budget.product((first..first + arity).map(|i| self.set(i, end).len()))?;
        }

        if !d.terms.is_call(symbol) {
            if product.tuples == 1 {
                let t = d.terms.construct(symbol, &self.members[start..])?;
                return self.replace(d, product, t);
            }
            for taken in 0..product.tuples {
                self.select(d, &Product { taken, ..product })?;
                let t = d.terms.construct(symbol, &self.tuple)?;
                d.terms.budget.push(&mut self.members, t)?;
            }
            self.finish(d, product)
        } else if product.tuples == 1 {
            let suspect = self.select(d, &product)?;
            self.values.truncate(first);
            self.members.truncate(start);
            self.then(d, Task::OnlyTuple { call: term, open, suspect })?;
            Ok(Next::Hint(symbol))
        } else {
            d.terms.budget.push(&mut self.products, product)?;
            self.next_tuple(d)
        }
    }

    /// The members of one of the values on top, which end at `end`.
    #[inline(always)]
    fn set(&self, value: usize, end: usize) -> &[TermId] {
        &self.members[self.values[value].start as usize..self.values.get(value + 1).map_or(end, |v| v.start as usize)]
    }

    /// Takes the next tuple of a product in hand, and says whether it is suspect.
    #[inline(always)]
    fn select(&mut self, d: &Derivation, product: &Product) -> Result<bool> {
        let (arity, mut number, mut suspect) = (self.values.len() - product.first, product.taken, false);
        d.terms.budget.work(4 + arity)?;
        self.tuple.resize(arity, Terms::BOTTOM);
        for position in (0..arity).rev() {
            let t = take_digit(&mut number, self.set(product.first + position, product.end));
            suspect |= self.values[product.first + position].open && d.terms.has(t, has::FAIL);
            self.tuple[position] = t;
        }
        Ok(suspect)
    }

    #[inline(always)]
    fn next_tuple(&mut self, d: &mut Derivation) -> Result<Next> {
        let top = self.products.len() - 1;
        let product = self.products[top];
        if product.taken == product.tuples {
            self.products.pop();
            d.keep(&mut self.members, product.end)?;
            return self.finish(d, product);
        }
        self.products[top].taken += 1;
        let suspect = self.select(d, &product)?;
        self.then(d, Task::Tuple { suspect })?;
        Ok(Next::Hint(d.terms.symbol(product.term)))
    }

    /// The members after those of the arguments become the value, in their place.
    fn finish(&mut self, d: &mut Derivation, product: Product) -> Result<Next> {
        self.values.truncate(product.first);
        self.members.drain(product.start..product.end);
        self.valued(d, product.term, product.start, product.open)
    }

    /// The value is {t}, in place of those of the arguments, of which there is one at least.
    #[inline(always)]
    fn replace(&mut self, d: &mut Derivation, product: Product, t: TermId) -> Result<Next> {
        self.values.truncate(product.first);
        self.members.truncate(product.start + 1);
        self.members[product.start] = t;
        self.valued(d, product.term, product.start, product.open)
    }

    fn fails(&mut self, d: &mut Derivation, product: Product) -> Result<Next> {
        let answer = match &self.members[product.start..] {
            set if has_value(set) => d.terms.construct(FALSE, &[])?,
            [Terms::FAIL] if !product.open => {
                self.call.negation = true;
                d.terms.construct(TRUE, &[])?
            }
            _ => Terms::BOTTOM,
        };
        self.replace(d, product, answer)
    }

    fn hint_for(&mut self, d: &Derivation, call: TermId) -> Result<Next> {
        self.tuple.clear();
        d.terms.budget.extend(&mut self.tuple, d.terms.arguments(call))?;
        Ok(Next::Hint(d.terms.symbol(call)))
    }

    #[inline(always)]
    fn hint(&mut self, d: &mut Derivation, function: u32) -> Result<Next> {
        let code = d.reader.number()?;
        if code == hint::LEAVE {
            return Ok(Next::Hinted(None));
        }
        if code > hint::GATHER {
            let step = d.premise(code - hint::GATHER)?;
            if !d.steps.is(step, mark::CALL_STEP) || !d.terms.is(d.steps.entries[step].about, function, &self.tuple) {
                return Flaw::WrongCall { call: d.terms.push(function, &self.tuple)?, step }.reject();
            }
            return Ok(Next::Hinted(Some(step)));
        }
        let call = d.terms.push(function, &self.tuple)?;
        self.begin(d, call)?;
        if code == hint::DERIVE {
            return self.derive(d);
        }
        let number = d.reader.number()?;
        ensure(number > 0, "a depth or count of 1 or more", || Found::Number(number))?;
        self.then(d, if code == hint::CUT { Task::Cut(number) } else { Task::Gather(number) })?;
        Ok(Next::Hint(function))
    }

    #[inline(always)]
    fn hinted(&mut self, d: &mut Derivation, step: Option<usize>) -> Result<Next> {
        d.observer.tell(|| Event::Hint(step.map(|step| step as u32)));
        let (set, marks) = match step {
            Some(step) => (d.sas(step)?.1, d.steps.entries[step].marks),
            None => (Set::One(Terms::BOTTOM), 0),
        };
        let (is_open, negates) = (marks & mark::OPEN != 0, marks & mark::NEGATES != 0);
        let (found, start) = (|| Found::Step(step.unwrap_or_default()), self.members.len());
        let task = self.tasks.pop();
        self.call.negation |= negates;
        if let Some(Task::OnlyTuple { suspect: true, .. } | Task::Tuple { suspect: true }) = task {
            ensure(!negates, "a step that does not negate, for a tuple with an assumed #fail", found)?;
            self.open_suspect = self.open_suspect.or(step.filter(|_| is_open));
        }
        match task {
            Some(Task::OnlyTuple { call, open, .. }) => {
                d.steps.recall(&d.terms.budget, set, &mut self.members)?;
                d.keep(&mut self.members, start)?;
                self.valued(d, call, start, open || is_open)
            }
            Some(Task::Tuple { .. }) => {
                d.steps.recall(&d.terms.budget, set, &mut self.members)?;
                self.products.last_mut().expect("the task has its product").open |= is_open;
                self.next_tuple(d)
            }
            Some(Task::Cut(depth)) => {
                ensure(!is_open, "a set that is not open, to cut", found)?;
                d.steps.recall(&d.terms.budget, set, &mut self.members)?;
                cut(&mut d.terms, &mut self.members[start..], depth)?;
                self.coarsened(d, Event::Cut { depth })
            }
            Some(Task::Gather(count)) => {
                ensure(!is_open, "a set that is not open, to gather from", found)?;
                let position = d.reader.number()?;
                let member = d.steps.ordered(&set).get(position as usize).ok_or(Flaw::Unknown("member", position))?;
                d.terms.budget.push(&mut self.members, *member)?;
                self.call.count += 1;
                if self.call.count < count {
                    let call = self.call.term;
                    return self.then(d, Task::Gather(count))?.hint_for(d, call);
                }
                d.terms.budget.push(&mut self.members, Terms::BOTTOM)?;
                self.coarsened(d, Event::Gather { count })
            }
            _ => Ok(Next::Done(step)),
        }
    }

    fn coarsened(&mut self, d: &mut Derivation, event: Event) -> Result<Next> {
        d.distinct(&mut self.members, self.call.start as usize)?;
        d.observer.tell(|| event);
        self.make_step(d, self.call.negation)
    }

    #[inline(always)]
    fn begin(&mut self, d: &Derivation, term: TermId) -> Result<()> {
        d.terms.budget.push(&mut self.callers, self.call)?;
        self.call = Call { term, start: self.members.len() as u32, theta: self.theta.len() as u32, ..Call::default() };
        Ok(())
    }

    /// Ends the call in hand.
    #[inline(always)]
    fn end(&mut self) {
        self.members.truncate(self.call.start as usize);
        self.call = self.callers.pop().expect("each call was begun");
    }

    #[inline(always)]
    fn make_step(&mut self, d: &mut Derivation, negates: bool) -> Result<Next> {
        let set = d.steps.store(&d.terms.budget, &self.members[self.call.start as usize..])?;
        let marks = mark::CALL_STEP + u8::from(self.call.open) * mark::OPEN + u8::from(negates) * mark::NEGATES;
        let step = d.conclude(Statement::Sas(self.call.term, set), marks)?;
        self.end();
        Ok(Next::Hinted(Some(step)))
    }

    /// Starts to derive the call in hand.
    #[inline(always)]
    fn derive(&mut self, d: &mut Derivation) -> Result<Next> {
        let call = self.call.term;
        d.observer.tell(|| Event::Derive { call });
        let function = d.terms.symbol(call);
        let all = &d.program.rules_of[function as usize][..];
        let rules = match all.len() {
            ..=FEW_RULES => all,
            _ => d.program.patterns.rule8(&d.terms, function, d.terms.arguments(call))?,
        };
        (self.call.count, self.call.clash) = (rules.len() as u32, rules.len() < all.len());
        rules.iter().rev().try_for_each(|&rule| d.terms.budget.push(&mut self.rules, rule))?;
        Ok(Next::Rule)
    }

    #[inline(always)]
    fn next_rule(&mut self, d: &mut Derivation) -> Result<Next> {
        while self.call.count > 0 {
            self.call.count -= 1;
            self.call.rule = self.rules.pop().expect("the rules were counted");
            match d.program.patterns.bind(&d.terms, self.call.rule, self.call.term, &mut self.theta)? {
                Match::Instance => {
                    (self.call.condition, self.call.undecided) = (0, false);
                    return self.next_condition(d);
                }
                Match::Neither => return self.contribute(d, Terms::BOTTOM, Outcome::Unmatched),
                Match::Clash => self.call.clash = true,
            }
            self.theta.truncate(self.call.theta as usize);
        }

        let start = self.call.start as usize;
        // In the pruned calculus, `keep` would drop F from beside anything else.
        if self.call.clash && (!d.pruned || self.members.len() == start) {
            d.terms.budget.push(&mut self.members, Terms::FAIL)?;
        }
        d.keep(&mut self.members, start)?;
        if self.tasks.last() == Some(&Task::Discharge) {
            return Ok(Next::Done(None));
        }
        d.observer.tell(|| Event::Derived);
        self.make_step(d, self.negates(d))
    }

    /// Whether the derivation in hand negates.
    #[inline(always)]
    fn negates(&self, d: &Derivation) -> bool {
        self.call.negation && d.terms.has(self.call.term, has::FAIL)
    }

    #[inline(always)]
    fn next_condition(&mut self, d: &mut Derivation) -> Result<Next> {
        let rule = &d.program.rules[self.call.rule as usize];
        let (task, e) = match rule.conditions.get(self.call.condition as usize) {
            Some(condition) => (Task::Left, condition.left),
            None if self.call.undecided => return self.contribute(d, Terms::BOTTOM, Outcome::Undecided),
            None => (Task::Body, rule.body),
        };
        self.then(d, task)?.value(d, e)
    }

    /// Tests the condition in hand, whose sides are the two values on top.
    fn test(&mut self, d: &mut Derivation) -> Result<Next> {
        let relation = d.program.rules[self.call.rule as usize].conditions[self.call.condition as usize].relation;
        let first = self.values.len() - 2;
        let (left, right) = (self.values[first], self.values[first + 1]);
        self.call.open |= left.open || right.open;
        self.members[right.start as usize..].sort_unstable();
        let (of_left, of_right) = (self.set(first, self.members.len()), self.set(first + 1, self.members.len()));
        let holds = d.terms.satisfy(relation, of_left, of_right)?;
        // No two sets satisfy both a relation and its complement.
        let is_refuted = !holds && d.terms.satisfy(relation.complement(), of_left, of_right)?;
        self.values.truncate(first);
        self.members.truncate(left.start as usize);
        if is_refuted {
            return self.contribute(d, Terms::FAIL, Outcome::Refuted(self.call.condition));
        }
        self.call.undecided |= !holds;
        self.call.condition += 1;
        Ok(Next::Condition)
    }

    fn contribute(&mut self, d: &mut Derivation, t: TermId, outcome: Outcome) -> Result<Next> {
        d.terms.budget.push(&mut self.members, t)?;
        Ok(self.contributed(d, outcome))
    }

    #[inline(always)]
    fn contributed(&mut self, d: &mut Derivation, outcome: Outcome) -> Next {
        d.observer.tell(|| Event::Contribution { rule: self.call.rule, outcome });
        self.theta.truncate(self.call.theta as usize);
        Next::Rule
    }
}
