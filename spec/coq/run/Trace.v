(** The trace of a run, as format-2.md gives it. *)

From Crwlf Require Export Definitions.

Inductive move :=
| MUnfold
| MLemma (distance : N)
| MInspect (column : N)
| MSplit (column : N)
| MTest (i : N)
| MCite (i distance : N)
| MKeep
| MPair (i : N)
| MFlip (i : N)
| MDecide (i : N)
| MProbe (age : N)
| MVouch (age distance : N).

Inductive trace := Ends | Forks (branches : list trace) | Moves (m : move) (rest : trace).
