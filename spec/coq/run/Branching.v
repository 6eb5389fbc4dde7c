(** Computations that follow a trace, and may fork.

    A computation returns what becomes of all its branches. If it has neither forked nor had a side failure, a
    guard around it is clean, and that is just when its result is not [Forked]. *)

From Crwlf.checker Require Export Outcome.
From Crwlf.run Require Export Trace Heap.

Record state := { memory : heap; ahead : trace }.

Inductive result A :=
| Returned (a : A) (s : state)
| Failed (s : state)
| Forked (returned : list (A * state)) (some_failed some_unknown : bool).
Arguments Returned {A}.
Arguments Failed {A}.
Arguments Forked {A}.

(** The number is the work that is left. All branches draw on it. *)
Definition computation A := state -> N -> outcome (result A * N).

Definition return_ {A} (a : A) : computation A := fun s work => Ok (Returned a s, work).
Definition fail {A} : computation A := fun s work => Ok (Failed s, work).
Definition abort {A} (f : failure) : computation A := fun _ _ => Error f.
Definition refuse {A} why : computation A := abort (Invalid why).

Definition trace_goes_on := Invalid "the trace goes on where its branch ends".

Definition at_end {A} (s : state) (ended abandoned : A) : outcome A :=
  match ahead s with Ends => Ok ended | Abandons => Ok abandoned | _ => Error trace_goes_on end.

Notation Unknown := (Forked [] false true).

Definition unknown {A} : computation A := fun s work => at_end s (Unknown, work) (Unknown, work).

(** The branches of a result that no guard will catch. *)
Definition branches_of {A} (r : result A) : outcome (list (A * state) * bool * bool) :=
  match r with
  | Returned a s => Ok ([(a, s)], false, false)
  | Failed s => at_end s ([], true, false) ([], false, true)
  | Forked l f u => Ok (l, f, u)
  end.

Notation "'try!' x := o 'in' k" := (match o with Ok x => k | Error why => Error why end)
  (at level 200, x pattern, right associativity, only parsing).

(** Forks mostly nest in their last branch, whose list is then not copied. *)
Definition join_branches {A} (first others : list A) (work : N) :=
  match others with
  | [] => (first, work)
  | _ => (List.app first others, fold_left (fun work _ => N.pred work) first work)
  end.

Fixpoint continue_each {A B} (k : A -> computation B) (l : list (A * state)) f u work :=
  match l, work with
  | _, 0%N => Error OutOfWork
  | [], _ => Ok ([], f, u, work)
  | (a, s) :: l, _ =>
      try! (r, work) := k a s (N.pred work) in
      try! (first, f', u') := branches_of r in
      try! (others, f, u, work) := continue_each k l (f || f') (u || u') work in
      let joined := join_branches first others work in
      Ok (fst joined, f, u, snd joined)
  end.

Definition and_then {A B} (m : computation A) (k : A -> computation B) : computation B := fun s work =>
  try! (r, work) := m s work in
  match r with
  | Returned a s => k a s work
  | Failed s => Ok (Failed s, work)
  | Forked l f u => try! (l, f, u, work) := continue_each k l f u work in Ok (Forked l f u, work)
  end.

Notation "'do!' x <- m ; k" := (and_then m (fun x => k)) (at level 200, x pattern, m at level 100, right associativity).

Definition insist (b : bool) (f : failure) := if b then return_ tt else abort f.
Definition obtain {A} (o : option A) (f : failure) := match o with Some a => return_ a | None => abort f end.

Definition for_each {A B} (f : A -> computation B) :=
  fix go l := match l with [] => return_ [] | a :: l => do! b <- f a; do! bs <- go l; return_ (b :: bs) end.

Definition pay (left_after : N -> N) : computation unit := fun s work =>
  match left_after work with 0%N => Error OutOfWork | work => Ok (Returned tt s, work) end.

(** * The trace *)

(** The next move, or nothing if the trace ends. *)
Definition pop : computation (option move) := fun s work =>
  match ahead s with
  | Ends => Ok (Returned None s, work)
  | Moves m t => Ok (Returned (Some m) {| memory := memory s; ahead := t |}, work)
  | Abandons => Ok (Unknown, work)
  | Forks _ => Error (Invalid "the trace forks where its branch does not")
  end.

Definition fork {A} (l : list A) : computation A := fun s work =>
  match l, ahead s with
  | [a], _ => Ok (Returned a s, work)
  | _, Abandons => Ok (Unknown, work)
  | _, Forks ts =>
      if Nat.eqb (length l) (length ts)
      then Ok (Forked (combine l (map (Build_state (memory s)) ts)) false false, work)
      else Error (Invalid "a fork has the wrong number of branches")
  | _, _ => Error (Invalid "the trace does not fork where its branch does")
  end.

(** * Failures *)

Definition side_failure calc : computation unit :=
  match calc with Pruned => return_ tt | Paper => fun s work => Ok (Forked [(tt, s)] true false, work) end.

(** A clean failure returns nothing. Any other stays a failure. *)
Definition catch {A} (m : computation A) : computation (option A) := fun s work =>
  try! (r, work) := m s work in
  Ok (match r with
      | Returned a s => Returned (Some a) s
      | Failed s => Returned None s
      | Forked l f u => Forked (map (fun b => (Some (fst b), snd b)) l) f u
      end, work).

Definition guard {A} (m : computation A) : computation (option A) := fun s work =>
  try! (r, work) := catch m s work in
  Ok (match r with Forked l f u => Forked l false (f || u) | _ => r end, work).

Definition vouched {A} (m : computation A) : computation A := fun s work =>
  try! (r, work) := m s work in
  match r with
  | Returned _ _ => Ok (r, work)
  | Failed s => at_end s (Forked [] false false, work) (Unknown, work)
  | Forked l _ u => Ok (Forked l false u, work)
  end.

(** * The heap *)

Definition look : computation heap := fun s work => Ok (Returned (memory s) s, work).

Definition with_heap s h := {| memory := h; ahead := ahead s |}.

Definition allocate e env : computation node := fun s work =>
  Ok (Returned (Cell (allocated (memory s))) (with_heap s (with_new_cell (memory s) (Waiting e env))), work).

(** Makes a waiting cell busy, and goes on with its expression. *)
Definition occupy {A} x (k : term -> environment -> computation A) : computation A := fun s work =>
  match cell_at (memory s) x with
  | Some (Waiting e env) => k e env (with_heap s (with_cell (memory s) x Busy)) work
  | _ => Error (Invalid "a cell that does not wait is forced")
  end.

Definition settle x (a : node) : computation unit := fun s work =>
  match cell_at (memory s) x with
  | Some Busy => Ok (Returned tt (with_heap s (with_cell (memory s) x (Holding a))), work)
  | _ => Error Fault
  end.
