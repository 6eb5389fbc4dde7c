//! Programs made without text.

use crwlf_syntax::{BuildError, Builder, Condition, Relation, SymbolId};

#[track_caller]
fn assert_refused<T>(result: Result<T, BuildError>, words: &str) {
    let error = result.err().expect("it is refused").to_string();
    assert!(error.contains(words), "{error}");
}

#[test]
fn variables_are_numbered_by_the_head() -> Result<(), BuildError> {
    let mut builder = Builder::new();
    let (f, pair) = (builder.function("Main.f", 2)?, builder.constructor("pair", 2)?);
    assert_eq!(builder.constructor("pair", 2)?, pair);
    let [x, y, z] = [2, 0, 1].map(|number| builder.variable(number));
    let (pattern, body) = (builder.apply(pair, &[x, y])?, builder.apply(pair, &[z, x])?);
    let head = builder.apply(f, &[pattern, z])?;
    builder.rule(head, body, vec![Condition { relation: Relation::Divergent, left: y, right: pattern }])?;
    assert_eq!(builder.finish()?.to_string(), "`Main.f`(pair(X1, X2), X3) -> pair(X3, X1) <= X2 <> pair(X1, X2).\n");
    Ok(())
}

#[test]
fn what_is_ill_formed_is_refused() -> Result<(), BuildError> {
    let mut builder = Builder::new();
    let (f, c) = (builder.function("f", 2)?, builder.constructor("c", 1)?);
    assert_refused(builder.constructor("f", 2), "another kind or arity");
    assert_refused(builder.function("fails", 1), "another kind or arity");
    assert_refused(builder.function("", 0), "1 to 1,024 bytes");
    assert_refused(builder.function("a`b", 0), "backtick");
    assert_refused(builder.function("[]", 0), "lists");
    assert_refused(builder.constructor("wide", 65_536), "65,535");
    assert_refused(builder.apply(c, &[]), "number of arguments");
    assert_refused(builder.apply(SymbolId::FAIL, &[]), "cannot be used in a rule");

    let [x, y, z] = [0, 1, 2].map(|number| builder.variable(number));
    let (in_order, swapped) = (builder.apply(f, &[x, y])?, builder.apply(f, &[z, x])?);
    let (twice, nested, data) =
        (builder.apply(f, &[x, x])?, builder.apply(f, &[in_order, z])?, builder.apply(c, &[x])?);
    assert_refused(builder.rule(in_order, z, Vec::new()), "its head lacks");
    assert_refused(builder.rule(swapped, y, Vec::new()), "its head lacks");
    assert_refused(builder.rule(twice, x, Vec::new()), "twice");
    assert_refused(builder.rule(nested, x, Vec::new()), "call in a pattern");
    assert_refused(builder.rule(data, x, Vec::new()), "not a function");
    assert_refused(builder.rule(x, x, Vec::new()), "a variable");
    let failure = Condition { relation: Relation::NotJoinable, left: x, right: y };
    assert_refused(builder.rule(in_order, x, vec![failure]), "neither");
    assert_refused(builder.finish(), "`f` is a function without rules");
    Ok(())
}
