num(0, z) :- !.
num(K, s(N)) :- J is K - 1, num(J, N).
down(z, []).
down(s(N), [N|Ns]) :- down(N, Ns).
absent(K) :- num(K, N), down(N, L), member(absent, L).
