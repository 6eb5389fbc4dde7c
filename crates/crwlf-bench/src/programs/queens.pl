apart(z, Y, Y).
apart(s(X), z, s(X)).
apart(s(X), s(Y), D) :- apart(X, Y, D).
attacks(Q, D, [P|_]) :- apart(Q, P, D).
attacks(Q, D, [_|Ps]) :- attacks(Q, s(D), Ps).
place([], _).
place(Xs, Placed) :- select(Q, Xs, Free), \+ attacks(Q, s(z), Placed), place(Free, [Q|Placed]).
