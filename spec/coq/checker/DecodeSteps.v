(** From bytes to the steps of tags 0 to 18. *)

From Crwlf.checker Require Export Decode.
Import ReaderNotations.
Local Open Scope N_scope.

(** [F3] is rule 3 of Table 2 (CRWLF), and [C3] is rule 3 of Table 1 (CRWL). *)
Inductive step :=
| F1 (symbol : N) (arguments : list N)
| F2 (variable : N)
| F3 (constructor : N) (premises : list N)
| F4 (function : N) (premises contributions : list N)
| F5 (rule : N) (tuple : list N)
| F6 (rule : N) (tuple : list N) (body : N) (conditions : list N)
| F7 (rule : N) (tuple : list N) (condition premise : N)
| F9to12 (d : constraint) (left right : N)
| F13 (premise : N)
| F14 (premise : N)
| C1 (symbol : N) (arguments : list N)
| C2 (variable : N)
| C3 (constructor : N) (premises : list N)
| C4 (rule : N) (premises : list N) (body : N) (conditions : list N)
| C5to6 (k : test) (left right : N).

(** By tag. *)
Definition step_readers := [
  give F1 <*> num <*> nums;
  give F2 <*> num;
  give F3 <*> num <*> nums;
  give F4 <*> num <*> nums <*> nums;
  give F5 <*> num <*> nums;
  give F6 <*> num <*> nums <*> num <*> nums;
  give F7 <*> num <*> nums <*> num <*> num;
  give (F9to12 (Sat Join)) <*> num <*> num;
  give (F9to12 (Sat Diverge)) <*> num <*> num;
  give (F9to12 (Unsat Join)) <*> num <*> num;
  give (F9to12 (Unsat Diverge)) <*> num <*> num;
  give F13 <*> num;
  give F14 <*> num;
  give C1 <*> num <*> nums;
  give C2 <*> num;
  give C3 <*> num <*> nums;
  give C4 <*> num <*> nums <*> num <*> nums;
  give (C5to6 Join) <*> num <*> num;
  give (C5to6 Diverge) <*> num <*> num].

(** * What the fields refer to *)

Definition symbol_named (s : step) :=
  match s with F1 n _ | F2 n | F3 n _ | C1 n _ | C2 n | C3 n _ => [n] | _ => [] end.

Definition step_distances (s : step) :=
  match s with
  | F2 _ | C2 _ => []
  | F1 _ ds | F3 _ ds | F5 _ ds | C1 _ ds | C3 _ ds => ds
  | F4 _ ds ds' => ds ++ ds'
  | F6 _ ds d ds' | C4 _ ds d ds' => d :: ds ++ ds'
  | F7 _ ds _ d => d :: ds
  | F9to12 _ d d' | C5to6 _ d d' => [d; d']
  | F13 d | F14 d => [d]
  end.

(** Those that lead to a premise. The others only name an expression. *)
Definition premise_distances (s : step) :=
  match s with
  | F1 _ _ | F5 _ _ | C1 _ _ => []
  | F6 _ _ d ds => d :: ds
  | F7 _ _ _ d => [d]
  | _ => step_distances s
  end.
