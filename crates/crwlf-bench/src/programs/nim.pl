:- table win/1.
pick(s(N), N).
pick(s(N), M) :- pick(N, M).
move([N|Ns], [M|Ns]) :- pick(N, M).
move([N|Ns], [N|Ms]) :- move(Ns, Ms).
win(P) :- move(P, Q), \+ win(Q), !.
winning(P) :- move(P, Q), \+ win(Q).
