//! Kinds of program that rules drawn at random almost never add up to.
//!
//! In a family, `{this;that}` is one of its parts, and each of [`BLANKS`] is filled anew wherever it stands.

/// Numerals, vertices, the variables of a test, and relations.
const BLANKS: [(char, &str); 4] = [('$', "z;s(z);s(s(z))"), ('@', "a;b;c;d"), ('&', "A;B;C;D"), ('~', "==;==;<>")];

pub const FAMILIES: [&str; 11] = [
    // A choice that is shared.
    "coin -> z. coin -> s(z). {;;coin -> coin.;coin -> no(z). no(s(X)) -> X.}
     both(X) -> {pair(X, X);pair(X, coin) <= X ~ $;X <= X <> X;pair(s(X), X);z <= X == z, X == s(z)}.
     ?- {both(coin);both(coin);both(s(coin));both(both(coin))}.",
    // An endless argument that is not needed.
    "loop -> {loop;loop;s(loop)}. first(X, Y) -> X. {;;first(X, s(Y)) -> Y.}
     checked(X) -> {X;s(X)} <= first(X, loop) ~ {X;$}.
     ?- {checked($);checked(first($, loop));first(checked($), loop)}.",
    // Generate and test, on endless lists.
    "digit -> z. digit -> {s(z);s(digit)}. list -> []. list -> [digit|list].
     app([], Y) -> Y. app([X|R], Y) -> [X|app(R, Y)].
     solve(L, M, T) -> {L;M;pair(L, M)} <= app(L, {M;[digit];M}) ~ T.
     ?- solve(list, {list;list;[$]}, {[];[$];[$, $]}).",
    // A test that reads its choices in any order, and not all of them.
    "digit -> z. digit -> s(z). {;digit -> s(s(z)).} loop -> {loop;s(loop)}.
     ok(A, B, C, D) -> {pair(&, &);&;z} <= & ~ {&;$}, & ~ {&;$}{;, pair(&, &) ~ pair(&, $)}.
     {;;ok(A, $, C, s(D)) -> D.;default ok(A, B, C, D) -> none.}
     ?- ok(digit, {digit;$}, digit, {digit;loop}).",
    // Permutations, of which a test reads the start.
    "ins(X, L) -> [X|L]. ins(X, [Y|L]) -> [Y|ins(X, L)]. perm([]) -> []. perm([X|L]) -> ins(X, perm(L)).
     {good([$|L]) -> true.;good([X, Y|L]) -> true <= X ~ {Y;s(Y)}.;good([X, s(Y), Z]) -> true.} {;default good(L) -> false.}
     pick(L) -> L <= good(L) == {true;true;false}.
     ?- {pick;pick;good}(perm([$, ${;, $}])).",
    // Endless streams.
    "from(N) -> [N|from(s(N))]. {;;from(N) -> from(s(N)).;from(s(N)) -> [].}
     nth(z, [X|L]) -> X{;; <= X ~ $}. nth(s(N), [X|L]) -> nth(N, L). {;;nth(N, [X, Y|L]) -> Y.}
     ?- {nth($, from($));nth(nth($, from(z)), from($));fails(nth($, from($)))}.",
    // Patterns with no argument that every rule needs.
    "coin -> z. coin -> s(z). loop -> loop. none -> z <= z == s(z).
     gus(z, s(X), Y) -> {X;Y;a}. gus(Y, z, s(X)) -> {X;Y;b}. gus(s(X), Y, z) -> c. {;;default gus(X, Y, Z) -> d.}
     ?- gus({coin;$;loop;none}, {coin;$;none}, {coin;$;loop;none}).",
    // Reachability, by right, left or mutual recursion.
    "edge(a) -> @. edge(b) -> @. edge(@) -> @. {;edge(c) -> @.} reach(X) -> {X;edge(X);X <= X ~ @}.
     {reach(X) -> reach(edge(X)).;reach(X) -> edge(reach(X)).;reach(X) -> on(edge(X)). on(X) -> reach(X).;
      reach(X) -> reach(reach(edge(X))).}
     ?- {reach(@);reach(a);pair(reach(a), reach(@));fails(reach(@))}.",
    // A search in a graph, and its negation.
    "edge(a) -> @. edge(b) -> @. {;edge(@) -> @.} path(X, Y) -> true <= X == Y. path(X, Y) -> path(edge(X), Y).
     {apart(X, Y) -> X <= fails(path(X, Y)) == true.;apart(X, Y) -> no <= path(X, Y) == true. default apart(X, Y) -> X.}
     ?- {path;apart}({a;@}, @).",
    // Games, whose cycles go through negation.
    "move(a) -> {b;@}. move(b) -> {a;@}. {;move(@) -> @.} not(X) -> fails(X).
     win(X) -> true <= {fails;not}(win(move(X))) == {true;true;false}.
     ?- {win(a);win(@);fails(win(@))}.",
    // Calls that need each other, with and without negation between them.
    "not(X) -> fails(X). id(X) -> X.
     {p -> true <= fails(q) == true. q -> true <= fails(p) == true.;
      p -> true <= not(q) == true. q -> true <= not(p) == true.;
      p -> {true <= {fails;not}(q) == true;q;s(q);id(q)}. q -> {not(p);p;z <= p ~ $}. {;p -> $.} {;;q -> q.}}
     ?- {p;pair(p, q);not(p)}.",
];

/// One program of a family. `below` picks a number under its argument.
pub fn member(family: &str, below: &mut dyn FnMut(usize) -> usize) -> String {
    let (mut text, mut rest) = (String::new(), family);
    while let Some(next) = rest.chars().next() {
        rest = &rest[next.len_utf8()..];
        let parts = match BLANKS.iter().find(|&&(blank, _)| blank == next) {
            Some((_, parts)) => parts.split(';').collect(),
            None if next == '{' => parts(&mut rest),
            None => {
                text.push(next);
                continue;
            }
        };
        text += &member(parts[below(parts.len())], below);
    }
    text
}

/// Reads as far as the closing brace.
fn parts<'a>(rest: &mut &'a str) -> Vec<&'a str> {
    let (text, mut parts, mut start, mut depth) = (*rest, Vec::new(), 0, 0);
    for (position, next) in text.char_indices() {
        if depth == 0 && matches!(next, ';' | '}') {
            parts.push(&text[start..position]);
            start = position + 1;
        }
        depth += i32::from(next == '{') - i32::from(next == '}');
        if depth < 0 {
            break;
        }
    }
    *rest = &text[start..];
    parts
}
