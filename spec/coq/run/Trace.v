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

Inductive trace := Ends | Abandons | Forks (branches : list trace) | Moves (m : move) (rest : trace).

Definition distance_of (m : move) : list N :=
  match m with MLemma d | MCite _ d | MVouch _ d => [d] | _ => [] end.

(** The distances that occur in the trace, before [others]. *)
Fixpoint distances (t : trace) (others : list N) : list N :=
  match t with
  | Ends | Abandons => others
  | Forks ts => fold_right distances others ts
  | Moves m t => distance_of m ++ distances t others
  end.

(** The greatest number of moves in one branch. *)
Fixpoint height (t : trace) : nat :=
  match t with
  | Ends | Abandons => 0
  | Forks ts => list_max (map height ts)
  | Moves _ t => S (height t)
  end.
