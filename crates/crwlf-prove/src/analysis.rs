//! Guesses about functions that steer the search. None can affect what is derivable.

use crate::code::{Code, Op, Rule, column};

pub fn classify(code: &mut Code) {
    let count = code.functions.len();
    // Edges from callee to caller: calls that every call of the caller makes, and calls at the top of a body.
    let (mut forced, mut at_top) = (Vec::new(), Vec::new());
    let (mut generators, mut forced_inside) = (Vec::new(), Vec::new());
    for rule in &code.rules {
        let always = code.tests(rule).is_empty() && code.conditions(rule).is_empty();
        // The constructor may also reach the result through a call, such as an if-then-else.
        let body = &code.sites[code.site(rule.body).first as usize..=rule.body as usize];
        generators
            .extend(body.iter().any(|site| matches!(site.op, Op::Construct(_)) && !site.pure).then_some(rule.function));
        for (callee, top) in result_calls(code, rule) {
            if always {
                forced.push((callee, rule.function));
            }
            if top {
                at_top.push((callee, rule.function));
            } else {
                forced_inside.extend(always.then_some((callee, rule.function)));
            }
        }
    }
    forced.sort_unstable();
    at_top.sort_unstable();

    while let Some(function) = generators.pop() {
        if !std::mem::replace(&mut code.functions[function as usize].generator, true) {
            generators.extend(callers(&at_top, function));
        }
    }

    // Peel off the functions whose forced calls all end. Those left reach a cycle of forced calls.
    let mut open = vec![0; count];
    forced.iter().for_each(|&(_, caller)| open[caller as usize] += 1);
    let mut ending: Vec<u32> = (0..count as u32).filter(|&function| open[function as usize] == 0).collect();
    while let Some(function) = ending.pop() {
        for caller in callers(&forced, function) {
            open[caller as usize] -= 1;
            if open[caller as usize] == 0 {
                ending.push(caller);
            }
        }
    }
    for (callee, caller) in forced_inside {
        code.functions[caller as usize].endless |= open[callee as usize] > 0;
    }
}

/// The last argument that a recursive function passes on unchanged in all its calls to itself.
pub fn parameter(code: &Code, function: u32) -> Option<u16> {
    let rules = code.function(function).rules.iter().map(|&rule| code.rule(rule));
    let sites = rules.flat_map(|rule| &code.sites[rule.first as usize..=rule.body as usize]);
    let unchanged = sites.filter(|site| site.op == Op::Call(function)).map(|call| {
        let is_own = |&(index, &child): &(usize, &u32)| matches!(code.site(child).op, Op::Variable { register, .. } if register as usize == index);
        code.children(call).iter().enumerate().take(63).filter(is_own).fold(0, |all, (index, _)| all | column(index))
    });
    unchanged.reduce(|all, these| all & these)?.checked_ilog2().map(|index| index as u16)
}

/// The functions called with only constructors above them in the body, and whether there are none above.
fn result_calls(code: &Code, rule: &Rule) -> Vec<(u32, bool)> {
    let (mut calls, mut pending, mut next) = (Vec::new(), Vec::new(), Some(rule.body));
    while let Some(number) = next {
        let site = code.site(number);
        match site.op {
            Op::Call(function) => calls.push((function, number == rule.body)),
            Op::Construct(_) if !site.pure => pending.extend(code.children(site)),
            _ => {}
        }
        next = pending.pop();
    }
    calls
}

fn callers(edges: &[(u32, u32)], callee: u32) -> impl Iterator<Item = u32> {
    let start = edges.partition_point(|edge| edge.0 < callee);
    edges[start..].iter().take_while(move |edge| edge.0 == callee).map(|edge| edge.1)
}
