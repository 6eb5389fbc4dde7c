//! Draws typed Curry programs. To get an expression of a type, it picks one of the **forms** that can have that type.

use fastrand::Rng;

use super::program::{Expression, Operation, Program};
use super::types::{self, Instance};

/// A weight, a [type](types), a text, and the types of its parts.
///
/// In a text, `%0` and `%1` are new variables and `'a` is the type a. The part `a>La>b` has the type b, and may use
/// them at the types a and La. A class method gets a type at hand, or the front end could find it ambiguous.
const FORMS: &[(u32, &str, &str, &str)] = &[
    // Data.
    (10, "B", "True", ""),
    (6, "B", "False", ""),
    (7, "I", "(0 :: Int)", ""),
    (7, "I", "(1 :: Int)", ""),
    (4, "I", "(5 :: Int)", ""),
    (12, "N", "Z", ""),
    (6, "N", "(S Z)", ""),
    (16, "N", "(S #)", "N"),
    (10, "La", "[]", ""),
    (14, "La", "[#, #]", "a a"),
    (14, "La", "(# : #)", "a La"),
    (8, "Ma", "Nothing", ""),
    (24, "Ma", "(Just #)", "a"),
    (36, "Pab", "(#, #)", "a b"),
    // Choice and failure.
    (12, "a", "(# ? #)", "a a"),
    (1, "a", "failed", ""),
    (1, "a", "(anyOf (# : #))", "a La"),
    (2, "a", "(# &> #)", "B a"),
    (2, "B", "(# & #)", "B B"),
    // Control.
    (4, "a", "(if # then # else #)", "B a a"),
    (5, "a", "(let { %0 :: 'b; %0 = # } in #)", "b b>a"),
    (2, "a", "(case # of { Z -> #; S %0 -> # })", "N a N>a"),
    (2, "a", "(case # of { %0 : %1 -> #; _ -> # })", "Lb b>Lb>a a"),
    (1, "a", "(fcase # of { Just %0 -> #; _ -> # })", "Mb b>a a"),
    (2, "a", "(case # of { (%0, %1) -> # })", "Pbc b>c>a"),
    (1, "a", "(let { (%0, %1) = # :: ('b, 'c) } in #)", "Pbc b>c>a"),
    (2, "La", "(let { %0 :: ['a]; %0 = # : %0 } in take 3 %0)", "a"),
    // The order of evaluation.
    (2, "a", "(seq # #)", "b a"),
    (2, "a", "(# $! #)", "Fba b"),
    (6, "a", "(# $!! #)", "Fba b"),
    // Free variables.
    (2, "a", "(let { %0 :: 'd; %0 free } in (%0 =:= #) &> #)", "d d>a"),
    (1, "a", "(let { %0 :: 'd; %0 free } in (# =:= (# :: 'd)) &> #)", "d>d d>d d>a"),
    (1, "a", "(let { %0 :: 'd; %1 :: ['d]; %0, %1 free } in (%0 : %1 =:= #) &> #)", "Ld d>Ld>a"),
    (1, "a", "(let { %0 :: Bool; %0 free } in #)", "B>a"),
    (2, "B", "(# =:= (# :: 'e))", "e e"),
    // Functions as values.
    (14, "Fab", "(\\%0 -> #)", "a>b"),
    (12, "Fab", "(const #)", "b"),
    (4, "Fab", "(# . #)", "Fcb Fac"),
    (3, "Fab", "(flip # #)", "FaFcb c"),
    (4, "Faa", "id", ""),
    (4, "Faa", "(# ?)", "a"),
    (12, "FIB", "(> (# :: Int))", "I"),
    (6, "FeB", "(== (# :: 'e))", "e"),
    (12, "FII", "((# :: Int) +)", "I"),
    (6, "FBB", "(# &&)", "B"),
    (6, "FNN", "S", ""),
    (12, "FLaLa", "((:) #)", "a"),
    (12, "FbPab", "((,) #)", "a"),
    (8, "FLaLb", "(map #)", "Fab"),
    (3, "a", "(# #)", "Fba b"),
    // The Prelude.
    (8, "B", "(# == (# :: 'e))", "e e"),
    (4, "B", "(# <= (# :: Int))", "I I"),
    (3, "B", "(# && #)", "B B"),
    (3, "B", "(# || #)", "B B"),
    (3, "B", "(not #)", "B"),
    (2, "B", "(null #)", "La"),
    (4, "B", "(any # #)", "FaB La"),
    (6, "I", "(# + (# :: Int))", "I I"),
    (4, "I", "(# - (# :: Int))", "I I"),
    (3, "I", "(# * (# :: Int))", "I I"),
    (4, "I", "(length #)", "La"),
    (6, "La", "(map # #)", "Fba Lb"),
    (4, "La", "(filter # #)", "FaB La"),
    (4, "La", "(# ++ #)", "La La"),
    (2, "La", "(tail #)", "La"),
    (2, "La", "(take # #)", "I La"),
    (3, "a", "(head #)", "La"),
    (1, "a", "(fst #)", "Pab"),
    (1, "a", "(snd #)", "Pba"),
    (1, "a", "(maybe # # #)", "a Fba Mb"),
    (2, "a", "(foldr # # #)", "FbFaa a Lb"),
];

/// The patterns that cover a type, each with the types of its variables.
const PATTERNS: &[(&str, &[(&str, &str)])] = &[
    ("B", &[("False", ""), ("True", "")]),
    ("I", &[("0", ""), ("%0", "I")]),
    ("N", &[("Z", ""), ("(S %0)", "N")]),
    ("La", &[("[]", ""), ("(%0 : %1)", "a La")]),
    ("Ma", &[("Nothing", ""), ("(Just %0)", "a")]),
    ("Pab", &[("(%0, %1)", "a b")]),
];

#[derive(Clone)]
struct Form {
    weight: u32,
    of_type: String,
    text: String,
    parts: String,
}

fn form(weight: u32, of_type: &str, text: &str, parts: &str) -> Form {
    Form { weight, of_type: of_type.into(), text: text.into(), parts: parts.into() }
}

/// Up to three operations and a goal. A program that can reach `error` is translated in another way.
pub fn program(rng: &mut Rng, has_errors: bool) -> Program {
    let mut forms: Vec<_> =
        FORMS.iter().map(|&(weight, of_type, text, parts)| form(weight, of_type, text, parts)).collect();
    forms.extend(has_errors.then(|| form(1, "a", "(error \"e\")", "")));
    let mut generator = Generator { rng, forms, variables: 0 };
    let mut operations: Vec<_> = (1..=generator.rng.u32(1..=3)).map(|number| generator.operation(number)).collect();
    let of_type = if generator.rng.bool() { "B" } else { types::draw('e', generator.rng) };
    let rule = Expression {
        text: "main@ = #".into(),
        parts: vec![generator.expression(of_type, 3)],
        of_type: of_type.into(),
        binds: true,
    };
    operations.push(Operation { name: "main@".into(), of_type: of_type.into(), rules: vec![rule] });
    Program(operations)
}

struct Generator<'r> {
    rng: &'r mut Rng,
    /// Those of the table, and those that use what is in scope.
    forms: Vec<Form>,
    variables: u32,
}

impl Generator<'_> {
    /// Puts new variables for `%0` and `%1`, and gives their names.
    fn name_variables(&mut self, text: &mut String) -> [String; 2] {
        ["%0", "%1"].map(|blank| {
            self.variables += u32::from(text.contains(blank));
            let name = format!("v{}", self.variables);
            *text = text.replace(blank, &name);
            name
        })
    }

    /// Brings a variable or an operation into scope, with any number of the arguments that its type allows.
    fn declare(&mut self, weight: u32, name: &str, mut of_type: &str) {
        let (mut call, mut parts) = (name.to_owned(), String::new());
        self.forms.push(form(weight, of_type, name, ""));
        while let Some((parameter, result)) = of_type.strip_prefix('F').map(types::split) {
            (call, parts, of_type) = (call + " #", format!("{parts} {parameter}"), result);
            self.forms.push(form(weight, of_type, &format!("({call})"), &parts));
        }
    }

    fn expression(&mut self, of_type: &str, depth: u32) -> Expression {
        let fitting = self.forms.iter().filter_map(|form| Some((form, Instance::matching(&form.of_type, of_type)?)));
        let mut fitting: Vec<_> = fitting.map(|(form, instance)| (form.clone(), instance)).collect();
        let (form, mut instance, parts) = loop {
            let mut lot = self.rng.u32(..fitting.iter().map(|(form, _)| form.weight).sum::<u32>());
            let drawn =
                fitting.iter().position(|(form, _)| lot.checked_sub(form.weight).map(|rest| lot = rest).is_none());
            let (form, mut instance) = fitting.swap_remove(drawn.expect("the lot is below the sum"));
            let parts = instance.of(&form.parts, self.rng);
            // At the bottom, a part must have a shorter type. So every expression ends.
            if depth > 0 || parts.split_whitespace().all(|part| part.len() < of_type.len()) {
                break (form, instance, parts);
            }
        };
        let mut text = form.text;
        for variable in ["a", "b", "c", "d", "e"] {
            if text.contains(&format!("'{variable}")) {
                text = text.replace(&format!("'{variable}"), &types::text(&instance.of(variable, self.rng)));
            }
        }
        let (names, scope, binds) = (self.name_variables(&mut text), self.forms.len(), parts.contains('>'));
        let part = |part: &str| {
            let (declared, of_type) = part.rsplit_once('>').unwrap_or(("", part));
            names
                .iter()
                .zip(declared.split_terminator('>'))
                .for_each(|(name, of_type)| self.declare(60, name, of_type));
            let part = self.expression(of_type, depth.saturating_sub(1));
            self.forms.truncate(scope);
            part
        };
        Expression { text, parts: parts.split_whitespace().map(part).collect(), of_type: of_type.into(), binds }
    }

    /// Its rules may overlap, leave a case out, and recur on a part of the first argument.
    fn operation(&mut self, number: u32) -> Operation {
        let (name, arity) = (format!("f{number}@"), [0, 1, 1, 1, 2, 2, 3][self.rng.usize(..7)]);
        let parameters: Vec<_> = (0..arity).map(|_| types::draw('a', self.rng)).collect();
        let result = types::draw('a', self.rng);
        let of_type = parameters.iter().flat_map(|parameter| ["F", parameter]).chain([result]).collect::<String>();

        let first = parameters.first().copied().unwrap_or("");
        let general = if arity == 0 { (String::new(), String::new()) } else { ("%0".into(), first.into()) };
        let covering = PATTERNS.iter().find_map(|&(pattern, cases)| Some((Instance::matching(pattern, first)?, cases)));
        let mut cases = match covering.filter(|_| self.rng.u32(..3) > 0) {
            Some((mut instance, cases)) => {
                cases.iter().map(|&(pattern, variables)| (pattern.into(), instance.of(variables, self.rng))).collect()
            }
            None => vec![general.clone()],
        };
        if self.rng.u32(..4) == 0 {
            cases.push(general);
        }
        if cases.len() > 1 && self.rng.u32(..4) == 0 {
            cases.remove(self.rng.usize(..cases.len()));
        }
        let rules = cases.into_iter().map(|case| self.rule(&name, &parameters, result, case)).collect();

        self.declare(24, &name, &of_type);
        let (set, parts) = (format!("(set{arity} {name}{})", " #".repeat(arity)), parameters.join(" "));
        self.forms.push(form(24, "B", &format!("(isEmpty {set})"), &parts));
        self.forms.push(form(8, "B", &format!("(notEmpty {set})"), &parts));
        self.forms.extend((!result.contains('F')).then(|| form(8, result, &format!("(chooseValue {set})"), &parts)));
        Operation { name, of_type, rules }
    }

    fn rule(
        &mut self,
        name: &str,
        parameters: &[&str],
        result: &str,
        (mut first, types): (String, String),
    ) -> Expression {
        let (scope, others) = (self.forms.len(), parameters.get(1..).unwrap_or_default());
        for (variable, of_type) in self.name_variables(&mut first).iter().zip(types.split_whitespace()) {
            self.declare(60, variable, of_type);
            if of_type == parameters[0] && *variable != first {
                let call = format!("({name} {variable}{})", " #".repeat(others.len()));
                self.forms.push(form(40, result, &call, &others.join(" ")));
            }
        }
        let mut text = format!("{name} {first}").trim_end().to_owned();
        for of_type in others {
            text += " %0";
            let [variable, _] = self.name_variables(&mut text);
            self.declare(60, &variable, of_type);
        }
        let mut parts = Vec::from_iter((self.rng.u32(..4) == 0).then(|| self.expression("B", 1)));
        text += if parts.is_empty() { " = #" } else { " | # = #" };
        parts.push(self.expression(result, 2));
        self.forms.truncate(scope);
        Expression { text, parts, of_type: result.into(), binds: true }
    }
}
