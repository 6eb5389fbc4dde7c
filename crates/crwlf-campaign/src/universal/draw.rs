//! Typed programs over numbers, lists and truth values. Most functions are total; a few have one of the usual flaws.

use crwlf_syntax::{DataType, Program};
use fastrand::Rng;

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Number,
    List,
    Truth,
}

use Type::*;

const PRELUDE: &str = "\
nat -> z. nat -> s(nat). nats -> []. nats -> [nat|nats].
and(true, B) -> B. and(false, _) -> false.
sameTruth(true, B) -> B. sameTruth(false, true) -> false. sameTruth(false, false) -> true.
same(z, z) -> true. same(z, s(_)) -> false. same(s(_), z) -> false. same(s(M), s(N)) -> same(M, N).
sameList([], []) -> true. sameList([], [_|_]) -> false. sameList([_|_], []) -> false. \
sameList([M|Ms], [N|Ns]) -> and(same(M, N), sameList(Ms, Ns)).
value(V) -> true <= V == V. zero(z) -> true.
";

/// Rules, one on a line, and two expressions of one type with the variables X, Y and Zs.
pub struct Drawn {
    pub rules: Vec<String>,
    pub sides: [String; 2],
    /// The function that compares them.
    pub equality: &'static str,
}

impl Drawn {
    pub fn program(&self) -> String {
        [PRELUDE, &self.rules.join("\n"), "\n"].concat()
    }
}

/// Numbers, lists and truth values, as a typed language would declare them.
pub fn types(program: &Program) -> Option<[DataType; 3]> {
    let [number, list] = [0, 1].map(|position| crwlf_syntax::Type::Data(position, Vec::new()));
    let [z, s, nil, cons, yes, no] = ["z", "s", "[]", "[|]", "true", "false"].map(|name| program.lookup(name));
    Some([
        DataType::of(0, [(z?, vec![]), (s?, vec![number.clone()])]),
        DataType::of(0, [(nil?, vec![]), (cons?, vec![number, list])]),
        DataType::of(0, [(yes?, vec![]), (no?, vec![])]),
    ])
}

struct Drawer {
    rng: Rng,
    /// The two parameters and the result of each function. The first parameter is matched.
    functions: Vec<[Type; 3]>,
    may_choose: bool,
}

/// Expressions that may stand wherever their type is wanted.
type Leaves = Vec<(String, Type)>;

pub fn draw(seed: u64) -> Drawn {
    let mut rng = Rng::with_seed(seed);
    let mut drawer = Drawer { may_choose: rng.bool(), rng, functions: Vec::new() };
    let rules = (0..drawer.rng.u32(1..4)).flat_map(|_| drawer.function()).collect();
    let (last, scope) = (drawer.functions.len() - 1, [("X", Number), ("Y", Number), ("Zs", List)]);
    let (of, leaves) = (drawer.functions[last][2], Leaves::from_iter(scope.map(|(name, of)| (name.into(), of))));
    let left = drawer.call(last, &leaves, 1);
    let right = match drawer.rng.u32(..5) {
        0 => left.clone(),
        1 => left.replace('X', "#").replace('Y', "X").replace('#', "Y"),
        2 => drawer.call(last, &leaves, 1),
        depth => drawer.expression(of, &leaves, depth - 3),
    };
    Drawn { rules, sides: [left, right], equality: ["same", "sameList", "sameTruth"][of as usize] }
}

impl Drawer {
    fn one_in(&mut self, odds: u32) -> bool {
        self.rng.u32(..odds) == 0
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.rng.u32(..items.len() as u32) as usize].clone()
    }

    fn function(&mut self) -> Vec<String> {
        let signature =
            [self.pick(&[Number, Number, List]), self.pick(&[Number, Number, List]), self.pick(&[Number, List, Truth])];
        let (name, [matched, other, result]) = (format!("f{}", self.functions.len()), signature);
        let (empty, full, parts) = match matched {
            Number => ("z", "s(R)", vec![("R", Number)]),
            _ => ("[]", "[H|R]", vec![("R", List), ("H", Number)]),
        };
        let mut rules = Vec::new();
        for (pattern, parts) in [(empty, Vec::new()), (full, parts)] {
            let mut leaves =
                Leaves::from_iter(parts.iter().chain([&("A", other)]).map(|&(name, of)| (name.into(), of)));
            if pattern == full || self.one_in(12) {
                let smaller = if pattern == full && !self.one_in(12) { "R" } else { pattern };
                let call = format!("{name}({smaller}, {})", self.expression(other, &leaves, 1));
                leaves.extend([(call.clone(), result), (call, result)]);
            }
            let count = if self.one_in(10) { 0 } else { 1 + usize::from(self.may_choose && self.one_in(4)) };
            for _ in 0..count.max(usize::from(pattern == full && rules.is_empty())) {
                let (body, tested) = (self.expression(result, &leaves, 2), self.pick(&[Number, Truth]));
                let sides = self.one_in(8).then(|| [1, 0].map(|depth| self.expression(tested, &leaves, depth)));
                let condition = sides.map(|sides| format!(" <= {}", sides.join(self.pick(&[" == ", " <> "]))));
                rules.push(format!("{name}({pattern}, A) -> {body}{}.", condition.unwrap_or_default()));
            }
        }
        self.functions.push(signature);
        rules
    }

    fn call(&mut self, function: usize, leaves: &Leaves, depth: u32) -> String {
        let [first, second, _] = self.functions[function];
        format!("f{function}({}, {})", self.expression(first, leaves, depth), self.expression(second, leaves, depth))
    }

    fn expression(&mut self, of: Type, leaves: &Leaves, depth: u32) -> String {
        let own = Vec::from_iter(leaves.iter().filter(|leaf| leaf.1 == of).map(|leaf| leaf.0.clone()));
        let callable = Vec::from_iter((0..self.functions.len()).filter(|&it| self.functions[it][2] == of));
        let (inner, kind) = (depth.saturating_sub(1), self.rng.u32(..if depth == 0 { 4 } else { 8 }));
        match (kind, of) {
            (0..3, _) if !own.is_empty() => self.pick(&own),
            (0..4, _) => self.pick(&[["z", "z"], ["[]", "[]"], ["true", "false"]][of as usize]).into(),
            (4..6, _) if !callable.is_empty() => {
                let function = self.pick(&callable);
                self.call(function, leaves, inner)
            }
            (_, Number) => format!("s({})", self.expression(Number, leaves, inner)),
            (_, List) => {
                format!("[{}|{}]", self.expression(Number, leaves, inner), self.expression(List, leaves, inner))
            }
            (6, Truth) if self.may_choose => format!("fails(zero({}))", self.expression(Number, leaves, inner)),
            (_, Truth) => {
                format!("same({}, {})", self.expression(Number, leaves, inner), self.expression(Number, leaves, 0))
            }
        }
    }
}
