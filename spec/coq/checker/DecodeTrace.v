(** From bytes to the trace of a run. *)

From Crwlf.run Require Export Trace.
From Crwlf.checker Require Export Canonical.
Import ReaderNotations.
Local Open Scope N_scope.

(** The moves, from code 2 on. *)
Definition move_readers := [
  give MUnfold; give MLemma <*> num; give MInspect <*> num; give MSplit <*> num; give MTest <*> num;
  give MCite <*> num <*> num; give MKeep; give MPair <*> num; give MFlip <*> num; give MDecide <*> num;
  give MProbe <*> num; give MVouch <*> num <*> num].

(** The branches from position [from] up to [n]. Those that are not listed end at once. *)
Fixpoint branches_at (branch : reader trace) (from n : N) (positions : list N) : reader (list trace) :=
  match positions with
  | [] => give (N.iter (n - from) (cons Ends) [])
  | p :: positions =>
      read t := branch in
      read later := branches_at branch (N.succ p) n positions in
      give (N.iter (p - from) (cons Ends) (t :: later))
  end.

(** Code 15, which abbreviates an unfolding and a fork. *)
Definition read_selection (branch : reader trace) : reader trace :=
  read n := num in
  read positions := nums in
  if (2 <=? size positions) && increasing (positions ++ [n])
  then read branches := branches_at branch 0 n positions in give (Moves MUnfold (Forks branches))
  else refuse "a selection has too few positions, or they are out of order".

(** Each code takes a byte, so the input itself bounds the recursion. *)
Fixpoint trace_within (version : N) (bound input : list Byte.byte) {struct bound} : outcome (trace * list Byte.byte) :=
  match bound with
  | [] => refuse "the file ends early" input
  | _ :: bound =>
      let rest := trace_within version bound in
      (read code := num in
       if code =? 0 then give Ends
       else if code =? 1 then
         read branches := list_of rest in
         match branches with _ :: _ :: _ => give (Forks branches) | _ => refuse "a fork into fewer than two" end
       else if code =? 14 then give Abandons
       else if (code =? 15) && (3 <=? version) then read_selection rest
       else give Moves <*> alternative move_readers (code - 2) <*> rest) input
  end.

Definition read_trace version : reader trace := fun input => trace_within version input input.
