perm([], []).
perm(Xs, [Y|Ys]) :- select(Y, Xs, Zs), perm(Zs, Ys).
leq(z, _).
leq(s(X), s(Y)) :- leq(X, Y).
sorted(L) :- freeze(L, (L = [X|T] -> from(X, T) ; true)).
from(X, L) :- freeze(L, (L = [Y|T] -> freeze(Y, leq(X, Y)), from(Y, T) ; true)).
check(Xs) :- sorted(S), perm(Xs, S).
