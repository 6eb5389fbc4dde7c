:- table path/2.
path(X, X).
path(X, Y) :- X \== Y, next(X, Z), path(Z, Y).
