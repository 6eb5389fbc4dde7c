//! Evaluations: computes value(e) as the hints direct. See "Evaluation" in `spec/format-2.md`.
//!
//! The page defines it by recursion. Here `Next` is the part of the definition in hand, and `callers` the stack.

mod code;
mod cut;
mod heads;
mod values;

use code::{Code, Instruction, Op};
use cut::cut;
use heads::{Heads, Match};
use values::{Product, Values};

use super::Rules;
use crate::explain::{Event, Outcome};
use crate::format::{FALSE, TRUE, hint};
use crate::kernel::derivation::Derivation;
use crate::kernel::flaw::{Flaw, Found, Result, ensure};
use crate::kernel::statement::{Relation, Statement, TermId};
use crate::kernel::steps::{Set, mark};
use crate::kernel::table2::has_value;
use crate::kernel::terms::{Terms, has};

/// Up to this many rules, trying each is quicker than asking the trie.
const FEW_RULES: usize = 8;

enum Next {
    /// Carry out the instructions of the call in hand.
    Execute,
    /// Read a hint for this function on the tuple that is last among the members.
    Hint(u32),
    /// Take the next rule of the call in hand.
    Rule,
    Done(Option<usize>),
}

/// What is done with the set that a hint gives.
#[derive(Clone, Copy, Default)]
enum Use {
    /// It is for the only tuple of a call whose arguments are plain.
    #[default]
    Value,
    /// It is for a tuple of the newest product, which may be suspect.
    Tuple(bool),
    Cut {
        depth: u32,
    },
    /// `Call::left` says how many hints are still to come.
    Gather {
        count: u32,
    },
    Witness,
    /// There is no hint: the call is derived for part 3 of a cycle.
    Discharge,
}

/// A call step in the making, or else the record itself.
#[derive(Clone, Copy, Default)]
struct Call {
    term: TermId,
    /// Where its members so far start.
    start: u32,
    /// How many rules it has left to take. They are the last of its function's, or if `is_listed` of `rules`.
    left: u32,
    /// The rule in hand, where its θ starts in `theta`, and its next instruction.
    rule: u32,
    theta: u32,
    next: u32,
    uses: Use,
    is_listed: bool,
    undecided: bool,
    clash: bool,
    open: bool,
    /// Whether some `fails` gave {true}, or some hint gave a step that negates.
    negation: bool,
}

#[derive(Default)]
pub(super) struct Evaluator {
    code: Code,
    heads: Heads,
    values: Values,
    products: Vec<Product>,
    call: Call,
    callers: Vec<Call>,
    rules: Vec<u32>,
    theta: Vec<TermId>,
    /// An open step for a suspect tuple. If there is one, the cycle may not negate.
    pub open_suspect: Option<usize>,
}

pub(super) fn start(_: &mut Derivation) -> Result<Box<dyn Rules>> {
    Ok(Box::new(Evaluator::default()))
}

impl Rules for Evaluator {
    fn check(&mut self, d: &mut Derivation, _: u32) -> Result<()> {
        let e = d.read_about()?;
        self.call.next = self.code.of_expression(&d.terms, e)?;
        self.run(d, Next::Execute)?;
        let value = self.values.take(self.values.members.len());
        let set = d.steps.store(&d.terms, &self.values.members[value.range()])?;
        self.values.members.clear();
        d.observer.tell(|| Event::Evaluation);
        d.conclude(Statement::Sas(e, set), 0).map(drop)
    }
}

impl Evaluator {
    // What cycles use

    /// Reads a hint for a function applied to c-terms, and gives its step unless it leaves the call.
    pub fn witness(&mut self, d: &mut Derivation, call: TermId) -> Result<Option<usize>> {
        self.call.uses = Use::Witness;
        let first = self.hint_for(d, call)?;
        let step = self.run(d, first)?;
        self.values.members.clear();
        Ok(step)
    }

    /// Derives a call without making a step, and checks that it has just these members. Says whether it negates.
    pub fn derive_again(&mut self, d: &mut Derivation, call: TermId, assumed: Set) -> Result<bool> {
        self.call.uses = Use::Discharge;
        self.begin(d, call)?;
        let first = self.derive(d)?;
        self.run(d, first)?;
        let negates = self.negates(d);
        self.end();
        let members = &mut self.values.members;
        members.sort_unstable();
        if *members != d.steps.sorted(&assumed) {
            let sets = Found::Sets(d.steps.sorted(&assumed).into(), members.clone());
            return Flaw::SideCondition("an assumed set that is derived again", sets).reject();
        }
        members.clear();
        Ok(negates)
    }

    // The loop

    fn run(&mut self, d: &mut Derivation, mut next: Next) -> Result<Option<usize>> {
        loop {
            next = match next {
                Next::Execute => self.execute(d)?,
                Next::Hint(function) => self.hint(d, function)?,
                Next::Rule => self.next_rule(d)?,
                Next::Done(step) => return Ok(step),
            };
        }
    }

    // Values

    #[inline(always)]
    fn execute(&mut self, d: &mut Derivation) -> Result<Next> {
        loop {
            let Instruction { op, expression, arity } = self.code.instructions[self.call.next as usize];
            self.call.next += 1;
            let (values, arity) = (&mut self.values, arity as usize);
            match op {
                Op::Variable(x) => {
                    d.terms.budget.push(&mut values.members, self.theta[(self.call.theta + x) as usize])?
                }
                Op::CTerm => d.terms.budget.push(&mut values.members, expression)?,
                Op::Construct(c) if values.are_plain(arity) => construct(d, &mut values.members, c, arity)?,
                Op::Construct(c) => self.construct_each(d, c, arity)?,
                Op::Call(function) if values.are_plain(arity) => {
                    self.call.uses = Use::Value;
                    return Ok(Next::Hint(function));
                }
                Op::Call(_) => {
                    d.terms.budget.push(&mut self.products, values.product(&d.terms.budget, arity)?)?;
                    return self.next_tuple(d);
                }
                Op::Fails => self.fails(d)?,
                Op::Test(relation, position) => return self.test(d, relation, position),
                Op::Body if self.call.undecided => return self.contribute(d, Terms::BOTTOM, Outcome::Undecided),
                Op::Body => continue,
                Op::Return => {
                    self.call.open |= values.take(values.members.len()).open;
                    return Ok(self.contributed(d, Outcome::Applied));
                }
                Op::End => return Ok(Next::Done(None)),
            }
            self.valued(d);
        }
    }

    /// The last instruction has its value.
    #[inline(always)]
    fn valued(&self, d: &mut Derivation) -> Next {
        d.observer.tell(|| {
            let Instruction { expression, arity, .. } = self.code.instructions[self.call.next as usize - 1];
            Event::Value {
                expression,
                head: d.terms.head(expression),
                arguments: arity as usize,
                set: self.values.top(),
            }
        });
        Next::Execute
    }

    fn construct_each(&mut self, d: &mut Derivation, c: u32, arity: usize) -> Result<()> {
        let mut product = self.values.product(&d.terms.budget, arity)?;
        while self.values.next_tuple(&d.terms, &mut product)?.is_some() {
            construct(d, &mut self.values.members, c, arity)?;
        }
        self.values.finish_product(&d.terms.budget, product)
    }

    /// Goes on with the call that the last instruction stands for.
    fn next_tuple(&mut self, d: &mut Derivation) -> Result<Next> {
        let product = self.products.last_mut().expect("the call has its product");
        if let Some(suspect) = self.values.next_tuple(&d.terms, product)? {
            self.call.uses = Use::Tuple(suspect);
            return Ok(Next::Hint(d.terms.symbol(self.code.instructions[self.call.next as usize - 1].expression)));
        }
        d.keep(&mut self.values.members, product.end)?;
        self.values.finish_product(&d.terms.budget, *product)?;
        self.products.pop();
        Ok(self.valued(d))
    }

    fn fails(&mut self, d: &mut Derivation) -> Result<()> {
        let value = self.values.take(self.values.members.len());
        let answer = match &self.values.members[value.range()] {
            set if has_value(set) => d.terms.construct(FALSE, &[])?,
            [Terms::FAIL] if !value.open => {
                self.call.negation = true;
                d.terms.construct(TRUE, &[])?
            }
            _ => Terms::BOTTOM,
        };
        self.values.members.truncate(value.range().start);
        self.values.members.push(answer);
        self.values.finish(&d.terms.budget, value.range().start, value.open)
    }

    // Hints

    fn hint_for(&mut self, d: &Derivation, call: TermId) -> Result<Next> {
        d.terms.budget.extend(&mut self.values.members, d.terms.arguments(call))?;
        Ok(Next::Hint(d.terms.symbol(call)))
    }

    #[inline(always)]
    fn hint(&mut self, d: &mut Derivation, function: u32) -> Result<Next> {
        let (code, members) = (d.reader.number()?, &mut self.values.members);
        let start = members.len() - d.terms.arity(function);
        if code == hint::LEAVE {
            members.truncate(start);
            d.terms.budget.push(members, Terms::BOTTOM)?;
            return self.hinted(d, None, start);
        }
        if code > hint::GATHER {
            let step = d.premise(code - hint::GATHER)?;
            if !d.steps.is(step, mark::CALL_STEP)
                || !d.terms.is(d.steps.entries[step].about, function, &members[start..])
            {
                return Flaw::WrongCall { call: d.terms.push(function, &members[start..])?, step }.reject();
            }
            members.truncate(start);
            // A gather takes one member, however many there are.
            if !matches!(self.call.uses, Use::Gather { .. }) {
                let (_, set) = d.sas(step)?;
                d.steps.recall(&d.terms.budget, set, members)?;
            }
            return self.hinted(d, Some(step), start);
        }
        let call = d.terms.push(function, &members[start..])?;
        members.truncate(start);
        self.begin(d, call)?;
        if code == hint::DERIVE {
            return self.derive(d);
        }
        let number = d.reader.number()?;
        ensure(number > 0, "a depth or count of 1 or more", || Found::Number(number))?;
        self.call.uses = if code == hint::CUT { Use::Cut { depth: number } } else { Use::Gather { count: number } };
        self.call.left = number;
        self.hint_for(d, call)
    }

    /// A hint gave this step, or none if it left the call. Its members are those from `start` on.
    #[inline(always)]
    fn hinted(&mut self, d: &mut Derivation, mut step: Option<usize>, mut start: usize) -> Result<Next> {
        loop {
            d.observer.tell(|| Event::Hint(step.map(|step| step as u32)));
            let marks = step.map_or(0, |step| d.steps.entries[step].marks);
            let (is_open, negates) = (marks & mark::OPEN != 0, marks & mark::NEGATES != 0);
            let found = || Found::Step(step.unwrap_or_default());
            self.call.negation |= negates;
            match self.call.uses {
                Use::Value => {
                    d.prune(&mut self.values.members, start);
                    self.values.finish(&d.terms.budget, start, is_open)?;
                    return Ok(self.valued(d));
                }
                Use::Tuple(suspect) => {
                    ensure(
                        !(suspect && negates),
                        "a step that does not negate, for a tuple with an assumed #fail",
                        found,
                    )?;
                    self.open_suspect = self.open_suspect.or(step.filter(|_| suspect && is_open));
                    self.products.last_mut().expect("the call has its product").open |= is_open;
                    return self.next_tuple(d);
                }
                Use::Cut { depth } => {
                    ensure(!is_open, "a set that is not open, to cut", found)?;
                    cut(&mut d.terms, &mut self.values.members[start..], depth)?;
                    d.observer.tell(|| Event::Cut { depth });
                }
                Use::Gather { count } => {
                    ensure(!is_open, "a set that is not open, to gather from", found)?;
                    self.gather(d, step, start)?;
                    self.call.left -= 1;
                    if self.call.left > 0 {
                        return self.hint_for(d, self.call.term);
                    }
                    d.terms.budget.push(&mut self.values.members, Terms::BOTTOM)?;
                    d.observer.tell(|| Event::Gather { count });
                }
                Use::Witness | Use::Discharge => return Ok(Next::Done(step)),
            }
            // The cut or gather is itself a hint, which is now finished.
            start = self.call.start as usize;
            d.distinct(&mut self.values.members, start)?;
            step = Some(self.make_step(d, self.call.negation)?);
        }
    }

    /// Reads a position, and leaves only that member of a hint's set.
    fn gather(&mut self, d: &mut Derivation, step: Option<usize>, start: usize) -> Result<()> {
        let set = step.map_or(Ok(Set::One(Terms::BOTTOM)), |step| d.sas(step).map(|sas| sas.1))?;
        let position = d.reader.number()?;
        let member = *d.steps.ordered(&set).get(position as usize).ok_or(Flaw::Unknown("member", position))?;
        self.values.members.truncate(start);
        d.terms.budget.push(&mut self.values.members, member)
    }

    #[inline(always)]
    fn begin(&mut self, d: &Derivation, term: TermId) -> Result<()> {
        d.terms.budget.push(&mut self.callers, self.call)?;
        self.call =
            Call { term, start: self.values.members.len() as u32, theta: self.theta.len() as u32, ..Call::default() };
        Ok(())
    }

    #[inline(always)]
    fn end(&mut self) {
        self.call = self.callers.pop().expect("each call was begun");
    }

    /// Ends the call in hand with a step. Its members stay where they are.
    #[inline(always)]
    fn make_step(&mut self, d: &mut Derivation, negates: bool) -> Result<usize> {
        let set = d.steps.store(&d.terms, &self.values.members[self.call.start as usize..])?;
        let marks = mark::CALL_STEP + u8::from(self.call.open) * mark::OPEN + u8::from(negates) * mark::NEGATES;
        let step = d.conclude(Statement::Sas(self.call.term, set), marks)?;
        self.end();
        Ok(step)
    }

    // Derivations

    /// Starts to derive the call in hand.
    #[inline(always)]
    fn derive(&mut self, d: &mut Derivation) -> Result<Next> {
        let call = self.call.term;
        d.observer.tell(|| Event::Derive { call });
        let function = d.terms.symbol(call);
        let all = d.program.rules_of[function as usize].len();
        self.call.left = all as u32;
        if all > FEW_RULES {
            let rules = d.program.patterns.rule8(&d.terms, function, d.terms.arguments(call))?;
            (self.call.left, self.call.is_listed, self.call.clash) = (rules.len() as u32, true, rules.len() < all);
            rules.iter().rev().try_for_each(|&rule| d.terms.budget.push(&mut self.rules, rule))?;
        }
        Ok(Next::Rule)
    }

    #[inline(always)]
    fn next_rule(&mut self, d: &mut Derivation) -> Result<Next> {
        while self.call.left > 0 {
            self.call.rule = if self.call.is_listed {
                self.rules.pop().expect("the rules were counted")
            } else {
                let all = &d.program.rules_of[d.terms.symbol(self.call.term) as usize];
                all[all.len() - self.call.left as usize]
            };
            self.call.left -= 1;
            match self.heads.bind(d, self.call.rule, self.call.term, &mut self.theta)? {
                Match::Instance => {
                    self.call.next = self.code.of_rule(&d.terms, &d.program.rules, self.call.rule)?;
                    self.call.undecided = false;
                    return Ok(Next::Execute);
                }
                Match::Neither => return self.contribute(d, Terms::BOTTOM, Outcome::Unmatched),
                Match::Clash => self.call.clash = true,
            }
            self.theta.truncate(self.call.theta as usize);
        }

        let (members, start) = (&mut self.values.members, self.call.start as usize);
        // In the pruned calculus, `keep` would drop F from beside anything else.
        if self.call.clash && (!d.pruned || members.len() == start) {
            d.terms.budget.push(members, Terms::FAIL)?;
        }
        d.keep(members, start)?;
        if self.callers.last().is_some_and(|caller| matches!(caller.uses, Use::Discharge)) {
            return Ok(Next::Done(None));
        }
        d.observer.tell(|| Event::Derived);
        let step = self.make_step(d, self.negates(d))?;
        self.hinted(d, Some(step), start)
    }

    /// Whether the derivation in hand negates.
    #[inline(always)]
    fn negates(&self, d: &Derivation) -> bool {
        self.call.negation && d.terms.has(self.call.term, has::FAIL)
    }

    /// Tests a condition, whose sides are the two values on top.
    fn test(&mut self, d: &mut Derivation, relation: Relation, position: u32) -> Result<Next> {
        let right = self.values.take(self.values.members.len());
        let left = self.values.take(right.range().start);
        self.call.open |= left.open || right.open;
        let members = &mut self.values.members;
        members[right.range()].sort_unstable();
        let holds = d.terms.satisfy(relation, &members[left.range()], &members[right.range()])?;
        // No two sets satisfy both a relation and its complement.
        let is_refuted =
            !holds && d.terms.satisfy(relation.complement(), &members[left.range()], &members[right.range()])?;
        members.truncate(left.range().start);
        self.call.undecided |= !holds;
        if is_refuted { self.contribute(d, Terms::FAIL, Outcome::Refuted(position)) } else { Ok(Next::Execute) }
    }

    fn contribute(&mut self, d: &mut Derivation, t: TermId, outcome: Outcome) -> Result<Next> {
        d.terms.budget.push(&mut self.values.members, t)?;
        Ok(self.contributed(d, outcome))
    }

    #[inline(always)]
    fn contributed(&mut self, d: &mut Derivation, outcome: Outcome) -> Next {
        d.observer.tell(|| Event::Contribution { rule: self.call.rule, outcome });
        self.theta.truncate(self.call.theta as usize);
        Next::Rule
    }
}

/// Replaces the last members, of which there is one at least, with a constructor applied to them.
#[inline(always)]
fn construct(d: &mut Derivation, members: &mut Vec<TermId>, c: u32, arity: usize) -> Result<()> {
    let start = members.len() - arity;
    members[start] = d.terms.construct(c, &members[start..])?;
    members.truncate(start + 1);
    Ok(())
}
