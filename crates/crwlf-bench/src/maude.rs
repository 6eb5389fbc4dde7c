//! Writes a program as an untyped Maude module, and reads Maude's results.

use crwlf_syntax::{Goal, Kind, Node, Program, Relation, TermId};

/// Symbols are named by number, since Maude gives many characters a meaning.
pub fn script(program: &Program) -> String {
    let mut script = String::from("set show command off .\nset show advisories off .\nfmod REC is sort T .\n");
    for (number, symbol) in program.symbols().iter().enumerate() {
        if matches!(symbol.kind, Kind::Constructor | Kind::Function) {
            script += &format!("op o{number} : {}-> T .\n", "T ".repeat(symbol.arity as usize));
        }
    }
    for rule in program.rules() {
        let conditions = rule.conditions.iter().map(|condition| {
            let operator = if condition.relation == Relation::Joinable { "=" } else { "=/=" };
            format!("{} {operator} {}", term(program, condition.left), term(program, condition.right))
        });
        let (head, body) = (term(program, rule.head), term(program, rule.body));
        script += &match conditions.collect::<Vec<_>>().join(" /\\ ") {
            guard if guard.is_empty() => format!("eq {head} = {body} .\n"),
            guard => format!("ceq {head} = {body} if {guard} .\n"),
        };
    }
    script += "endfm\n";
    for query in program.goals() {
        if let Goal::Evaluate(expression) = query.goal {
            script += &format!("reduce {} .\n", term(program, expression));
        }
    }
    script + "quit\n"
}

fn term(program: &Program, root: TermId) -> String {
    let (mut text, mut pending) = (String::new(), vec![Ok(root)]);
    while let Some(next) = pending.pop() {
        match next.map(|term| program.node(term)) {
            Err(punctuation) => text += punctuation,
            Ok(Node::Variable(number)) => text += &format!("V{number}:T"),
            Ok(Node::Apply(symbol, arguments)) => {
                text += &format!("o{}", symbol.index());
                pending.extend(arguments.first().map(|_| Err(")")));
                for (index, &argument) in arguments.iter().enumerate().rev() {
                    pending.extend([Ok(argument), Err(if index == 0 { "(" } else { "," })]);
                }
            }
        }
    }
    text
}

/// The results, as the JSON of `produce` writes values.
pub fn values(program: &Program, output: &str) -> Vec<String> {
    let names: Vec<String> = program.symbols().iter().map(ToString::to_string).collect();
    let rename = |piece: &str| {
        let (number, rest) = piece.split_at(piece.find(|c: char| !c.is_ascii_digit()).unwrap_or(piece.len()));
        let name = number.parse().ok().and_then(|number: usize| names.get(number));
        format!("{}{}", name.map_or("", String::as_str), rest.replace(' ', ""))
    };
    let results = output.lines().filter_map(|line| line.strip_prefix("result T: "));
    results.map(|result| result.split('o').map(rename).collect()).collect()
}
