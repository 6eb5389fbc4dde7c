(** From bytes to records. Hints are not decoded here: only the check itself can tell how many there are. *)

From Crwlf.run Require Export Trace.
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

Inductive record :=
| Plain (s : step)
| Evaluation (about : N)
| Run (about witness : N) (t : trace)
| TestRun (d : constraint) (left right : N) (t : trace)
| Reduction (premise target : N)
| Cycle (calls : N).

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

(** The moves, from code 2 on. *)
Definition move_readers := [
  give MUnfold; give MLemma <*> num; give MInspect <*> num; give MSplit <*> num; give MTest <*> num;
  give MCite <*> num <*> num; give MKeep; give MPair <*> num; give MFlip <*> num; give MDecide <*> num;
  give MProbe <*> num; give MVouch <*> num <*> num].

(** Each code takes a byte, so the input itself bounds the recursion. *)
Fixpoint trace_within (bound input : list Byte.byte) {struct bound} : outcome (trace * list Byte.byte) :=
  match bound with
  | [] => refuse "the file ends early" input
  | _ :: bound =>
      let rest := trace_within bound in
      (read code := num in
       if code =? 0 then give Ends
       else if code =? 1 then
         read branches := list_of rest in
         match branches with _ :: _ :: _ => give (Forks branches) | _ => refuse "a fork into fewer than two" end
       else if code =? 14 then give Abandons
       else give Moves <*> alternative move_readers (code - 2) <*> rest) input
  end.

Definition read_trace : reader trace := fun input => trace_within input input.

Definition read_step := one_of step_readers.

Definition read_record := one_of (map (fun r => give Plain <*> r) step_readers ++ [
  give Evaluation <*> num;
  give Run <*> num <*> num <*> read_trace;
  give TestRun <*> one_of (map give [Sat Join; Sat Diverge; Unsat Join; Unsat Diverge]) <*> num <*> num <*> read_trace;
  give Reduction <*> num <*> num;
  give Cycle <*> num]).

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
