//! A plain interpreter of FlatCurry: lazy evaluation on a heap, with narrowing and set functions.
//!
//! It never backtracks. A **search** runs its expression from the start once for each way to make the choices, and
//! keeps only the path of choices between two runs. A set is a search inside another.

use std::collections::BTreeSet;

use super::flat::{Expr, Operations, Pattern};
use crate::model::{Fault, Planted};

/// The most steps of one run, the deepest that it may nest them, and the most choices that it may make.
const STEPS: u32 = 10_000;
const DEPTH: u32 = 200;
const CHOICES: usize = 24;
/// The most runs of a goal.
const RUNS: usize = 500;

/// What is known of a goal.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Meaning {
    /// Normal forms, as Curry shows them.
    pub values: BTreeSet<String>,
    /// A bound was met, so there may be more.
    pub is_cut: bool,
    pub has_error: bool,
}

/// The meaning of an operation without arguments, unless Curry systems disagree on it or it is not ground.
pub fn meaning(operations: &Operations, name: &str, planted: Planted) -> Option<Meaning> {
    let (mut meaning, mut search) = (Meaning::default(), Search::default());
    for _ in 0..RUNS {
        let (heap, searches) = (Vec::new(), vec![search]);
        let mut run = Run { operations, planted, heap, searches, owner: 0, innermost: 0, steps: 0, depth: 0 };
        match run.call(name, Vec::new()).and_then(|value| run.normal(value)).and_then(|value| run.show(value, false)) {
            Ok(text) => drop(meaning.values.insert(text)),
            Err(Stop::Failure) => {}
            Err(Stop::Error) => meaning.has_error = true,
            Err(Stop::Bound) => meaning.is_cut = true,
            Err(Stop::Unspecified) => return None,
        }
        search = run.searches.swap_remove(0);
        if !search.advance() {
            return Some(meaning);
        }
    }
    Some(Meaning { is_cut: true, ..meaning })
}

/// Why a run has no value.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stop {
    Failure,
    Error,
    Bound,
    Unspecified,
}

#[derive(Default)]
struct Search {
    /// For each choice, the alternative that is taken and how many there are.
    path: Vec<(usize, usize)>,
    made: usize,
}

impl Search {
    /// Goes on to the next path, if there is one.
    fn advance(&mut self) -> bool {
        while self.path.pop_if(|(taken, count)| *taken + 1 == *count).is_some() {}
        self.made = 0;
        self.path.last_mut().map(|(taken, _)| *taken += 1).is_some()
    }
}

/// A position in the heap.
type Node = usize;
type Scope = Vec<(i64, Node)>;

/// A head normal form.
#[derive(Clone)]
enum Value<'p> {
    Int(i64),
    /// Each has its arguments so far, and the number that it lacks.
    Constructor(&'p str, Vec<Node>, usize),
    Function(&'p str, Vec<Node>, usize),
    /// An operation that is evaluated anew for each member, and its arguments.
    Set(&'p Expr, Scope, Vec<Node>),
    Unbound(Node),
}

/// A cell that is not done names its owner: the search in which it was made.
#[derive(Clone)]
enum Cell<'p> {
    Waiting(&'p Expr, Scope, usize),
    Unbound(usize),
    Done(Result<Value<'p>, Stop>),
}

struct Run<'p> {
    operations: &'p Operations,
    planted: Planted,
    heap: Vec<Cell<'p>>,
    searches: Vec<Search>,
    /// The search that gets the choices. It is not the innermost while a set forces a cell from outside.
    owner: usize,
    innermost: usize,
    steps: u32,
    depth: u32,
}

fn truth(holds: bool) -> Value<'static> {
    Value::Constructor(if holds { "Prelude.True" } else { "Prelude.False" }, Vec::new(), 0)
}

impl<'p> Run<'p> {
    fn add(&mut self, cell: Cell<'p>) -> Node {
        self.heap.push(cell);
        self.heap.len() - 1
    }

    fn unbound(&mut self, count: usize) -> Vec<Node> {
        (0..count).map(|_| self.add(Cell::Unbound(self.owner))).collect()
    }

    fn choose(&mut self, count: usize) -> Result<usize, Stop> {
        let Search { path, made } = &mut self.searches[self.owner];
        if count == 0 || *made == CHOICES {
            return Err(if count == 0 { Stop::Failure } else { Stop::Bound });
        }
        path.extend((*made == path.len()).then_some((0, count)));
        *made += 1;
        Ok(path[*made - 1].0)
    }

    /// Does some work within the bounds.
    fn step<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T, Stop>) -> Result<T, Stop> {
        (self.steps, self.depth) = (self.steps + 1, self.depth + 1);
        let result = if self.steps > STEPS || self.depth > DEPTH { Err(Stop::Bound) } else { work(self) };
        self.depth -= 1;
        result
    }

    fn force(&mut self, node: Node) -> Result<Value<'p>, Stop> {
        let (expression, scope, owner) = match self.heap[node].clone() {
            Cell::Unbound(_) => return Ok(Value::Unbound(node)),
            Cell::Done(Ok(Value::Unbound(other))) => return self.force(other),
            Cell::Done(result) => return result,
            Cell::Waiting(expression, scope, owner) => (expression, scope, owner),
        };
        // A cell that needs itself is a loop.
        self.heap[node] = Cell::Done(Err(Stop::Bound));
        let (forcer, made) = (std::mem::replace(&mut self.owner, owner), self.searches[owner].made);
        let mut result = self.evaluate(expression, &scope);
        self.owner = forcer;
        // Whether a set that needs `failed ? 1` from outside is also empty depends on the system.
        if owner != forcer && self.searches[owner].made > made && matches!(result, Err(Stop::Failure)) {
            result = Err(Stop::Unspecified);
        }
        self.heap[node] = Cell::Done(result.clone());
        result
    }

    fn evaluate(&mut self, expression: &'p Expr, scope: &Scope) -> Result<Value<'p>, Stop> {
        let with = |variables: &[i64], nodes: &[Node]| -> Scope {
            variables.iter().copied().zip(nodes.iter().copied()).chain(scope.iter().copied()).collect()
        };
        self.step(|run| match expression {
            Expr::Variable(variable) => run.force(scope.iter().find(|(x, _)| x == variable).expect("it is bound").1),
            Expr::Int(number) => Ok(Value::Int(*number)),
            Expr::Call { is_constructor, name, arguments, missing } => {
                let nodes = arguments.iter().map(|e| run.add(Cell::Waiting(e, scope.clone(), run.owner))).collect();
                match (is_constructor, *missing) {
                    (true, missing) => Ok(Value::Constructor(name, nodes, missing)),
                    (false, 0) => run.call(name, nodes),
                    (false, missing) => Ok(Value::Function(name, nodes, missing)),
                }
            }
            Expr::Let(bindings, body) => {
                let nodes = run.unbound(bindings.len());
                let scope = with(&bindings.iter().map(|binding| binding.0).collect::<Vec<_>>(), &nodes);
                for ((_, bound), node) in bindings.iter().zip(nodes) {
                    run.heap[node] = Cell::Waiting(bound, scope.clone(), run.owner);
                }
                run.evaluate(body, &scope)
            }
            Expr::Free(variables, body) => {
                let nodes = run.unbound(variables.len());
                run.evaluate(body, &with(variables, &nodes))
            }
            Expr::Or(alternatives) => run.choose(2).and_then(|taken| run.evaluate(&alternatives[taken], scope)),
            Expr::Case(subject, branches) => {
                let mut value = run.evaluate(subject, scope)?;
                if let Value::Unbound(variable) = value {
                    value = match &branches[run.choose(branches.len())?].0 {
                        Pattern::Int(number) => Value::Int(*number),
                        Pattern::Constructor(name, variables) => {
                            Value::Constructor(name, run.unbound(variables.len()), 0)
                        }
                    };
                    run.bind(variable, value.clone())?;
                }
                let matching = branches.iter().find_map(|(pattern, body)| match (pattern, &value) {
                    (Pattern::Int(this), Value::Int(that)) if this == that => Some((body, scope.clone())),
                    (Pattern::Constructor(this, variables), Value::Constructor(that, nodes, _)) if this == that => {
                        Some((body, with(variables, nodes)))
                    }
                    _ => None,
                });
                matching.map_or(Err(Stop::Failure), |(body, scope)| run.evaluate(body, &scope))
            }
        })
    }

    fn bind(&mut self, variable: Node, value: Value<'p>) -> Result<(), Stop> {
        if !matches!(self.heap[variable], Cell::Unbound(owner) if owner == self.innermost) {
            return Err(Stop::Unspecified);
        }
        self.heap[variable] = Cell::Done(Ok(value));
        Ok(())
    }

    fn call(&mut self, name: &str, arguments: Vec<Node>) -> Result<Value<'p>, Stop> {
        if let Some((parameters, body)) = self.operations.get(name) {
            return self.evaluate(body, &parameters.iter().copied().zip(arguments).collect());
        }
        match (name.rsplit('.').next().unwrap_or(name), &arguments[..]) {
            ("failed", []) => Err(Stop::Failure),
            ("error", [_]) => Err(Stop::Error),
            ("apply", &[function, argument]) => self.force(function).and_then(|value| self.apply(value, argument)),
            ("seq", &[first, second]) => self.force(first).and_then(|_| self.force(second)),
            ("normalise", &[node]) => self.force(node).and_then(|value| self.normal(value)).map(|_| truth(true)),
            ("=:=", &[left, right]) => self.unify(left, right).map(|()| truth(true)),
            ("set0" | "set1" | "set2" | "set3", [operation, arguments @ ..]) => {
                let Cell::Waiting(operation, scope, _) = self.heap[*operation].clone() else {
                    return Err(Stop::Unspecified);
                };
                for &argument in arguments {
                    self.force(argument).and_then(|value| self.normal(value)).and_then(|value| self.ground(value))?;
                }
                Ok(Value::Set(operation, scope, arguments.to_vec()))
            }
            ("isEmpty", &[set]) => Ok(truth(self.members(set, 1)?.is_empty())),
            ("chooseValue", &[set]) => {
                let mut members = self.members(set, usize::MAX)?;
                let member = members.swap_remove(self.choose(members.len())?);
                self.ground(member.clone()).map(|()| member)
            }
            (operator, &[left, right]) => {
                let (Value::Int(m), Value::Int(n)) = (self.force(left)?, self.force(right)?) else {
                    return Err(Stop::Unspecified);
                };
                let number = match operator {
                    "sameInt" => return Ok(truth(m == n)),
                    "<=" => return Ok(truth(m <= n)),
                    "+" => m.checked_add(n),
                    "-" => m.checked_sub(n),
                    "*" => m.checked_mul(n),
                    _ => unreachable!("the external operation {name}"),
                };
                number.map(Value::Int).ok_or(Stop::Bound)
            }
            _ => unreachable!("the external operation {name}"),
        }
    }

    fn apply(&mut self, function: Value<'p>, argument: Node) -> Result<Value<'p>, Stop> {
        let more = |nodes: Vec<Node>| [nodes, vec![argument]].concat();
        match function {
            Value::Constructor(name, nodes, missing) => Ok(Value::Constructor(name, more(nodes), missing - 1)),
            Value::Function(name, nodes, 1) => self.call(name, more(nodes)),
            Value::Function(name, nodes, missing) => Ok(Value::Function(name, more(nodes), missing - 1)),
            _ => unreachable!("the program is well typed"),
        }
    }

    /// Evaluates all that stands under constructors. A function that lacks arguments is a normal form as it is.
    fn normal(&mut self, value: Value<'p>) -> Result<Value<'p>, Stop> {
        let parts: &[Node] = match &value {
            Value::Constructor(_, nodes, _) => nodes,
            Value::Function(_, nodes, _) if self.planted.is(Fault::NormalFormEntersFunctions) => nodes,
            _ => &[],
        };
        for &part in parts {
            self.step(|run| run.force(part).and_then(|part| run.normal(part)))?;
        }
        Ok(value)
    }

    /// Refuses a normal form with an unbound variable.
    fn ground(&mut self, value: Value<'p>) -> Result<(), Stop> {
        match value {
            Value::Unbound(variable) if matches!(self.force(variable)?, Value::Unbound(_)) => Err(Stop::Unspecified),
            Value::Unbound(variable) => self.force(variable).and_then(|value| self.ground(value)),
            Value::Constructor(_, nodes, _) => {
                nodes.into_iter().try_for_each(|node| self.step(|run| run.force(node).and_then(|it| run.ground(it))))
            }
            _ => Ok(()),
        }
    }

    fn unify(&mut self, left: Node, right: Node) -> Result<(), Stop> {
        // Forcing the right side may bind the left one.
        self.force(left)?;
        let (second, first) = (self.force(right)?, self.force(left)?);
        self.step(|run| match (first, second) {
            (Value::Unbound(x), Value::Unbound(y)) if x == y => Ok(()),
            (Value::Unbound(x), Value::Constructor(name, nodes, _))
            | (Value::Constructor(name, nodes, _), Value::Unbound(x)) => {
                let parts = run.unbound(nodes.len());
                run.bind(x, Value::Constructor(name, parts, 0)).and_then(|()| run.unify(left, right))
            }
            (Value::Unbound(x), value) | (value, Value::Unbound(x)) => run.bind(x, value),
            (Value::Constructor(this, these, _), Value::Constructor(that, those, _)) if this == that => {
                these.into_iter().zip(those).try_for_each(|(left, right)| run.unify(left, right))
            }
            (Value::Int(m), Value::Int(n)) if m == n => Ok(()),
            _ => Err(Stop::Failure),
        })
    }

    /// The first members of a set, by a search of its own.
    fn members(&mut self, set: Node, most: usize) -> Result<Vec<Value<'p>>, Stop> {
        let Value::Set(operation, scope, arguments) = self.force(set)? else { unreachable!("it is well typed") };
        let (outer, own, mut members) = ((self.owner, self.innermost), self.searches.len(), Vec::new());
        self.searches.push(Search::default());
        (self.owner, self.innermost) = (own, own);
        let result = loop {
            let member = self.evaluate(operation, &scope).and_then(|function| {
                arguments.iter().try_fold(function, |function, &argument| self.apply(function, argument))
            });
            match member.and_then(|member| self.normal(member)) {
                Ok(member) => members.push(member),
                Err(Stop::Failure) => {}
                // Whether it is met before a member depends on the order of the search.
                Err(Stop::Error) => break Err(Stop::Unspecified),
                Err(stop) => break Err(stop),
            }
            if members.len() == most || !self.searches[own].advance() {
                break Ok(members);
            }
        };
        (self.owner, self.innermost) = outer;
        result
    }

    /// A normal form of a type without functions.
    fn show(&mut self, value: Value<'p>, is_argument: bool) -> Result<String, Stop> {
        self.ground(value.clone())?;
        let (name, nodes) = match value {
            Value::Int(number) if number < 0 && is_argument => return Ok(format!("({number})")),
            Value::Int(number) => return Ok(number.to_string()),
            Value::Unbound(bound) => return self.force(bound).and_then(|value| self.show(value, is_argument)),
            Value::Constructor(name, nodes, _) => (name.rsplit('.').next().unwrap_or(name), nodes),
            Value::Function(..) | Value::Set(..) => return Err(Stop::Unspecified),
        };
        let is_prefix = name.starts_with(char::is_alphabetic);
        let show = |node| self.force(node).and_then(|part| self.show(part, is_prefix));
        let parts = nodes.into_iter().map(show).collect::<Result<Vec<_>, _>>()?;
        Ok(match (name, &parts[..]) {
            (_, []) => name.into(),
            (":", [head, tail]) if tail == "[]" => format!("[{head}]"),
            (":", [head, tail]) => format!("[{head},{}", &tail[1..]),
            ("(,)", _) => format!("({})", parts.join(",")),
            _ if is_argument => format!("({name} {})", parts.join(" ")),
            _ => format!("{name} {}", parts.join(" ")),
        })
    }
}
