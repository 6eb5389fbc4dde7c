(** The checker accepts something: the worked example of format.md, run inside Coq. *)

From Coq Require Import Strings.Byte.
From Crwlf.checker Require Import Check.

Definition certificate (last_steps : list byte) := [
  x89; x43; x52; x57; x4c; x46; x0d; x0a; x01;
  x03; x01; x6b; x01; x01; x01; x7a; x00; x00; x01; x73; x00; x01;
  x04; x00; x00; x01; x05; x01; x01; x01; x06; x00; x01; x07; x01; x01;
  x01; x01; x02; x01; x00; x00; x03;
  x00; x00;
  x05; x02; x06; x00; x02; x07; x01; x01; x09; x02; x01; x06; x00; x01; x03; x00; x01] ++ last_steps ++ [x01; x04].

Definition summary (o : outcome checked) :=
  match o with Ok c => Ok (rules (its_program c), its_calculus c, its_claims c) | Error f => Error f end.

Theorem worked_example :
  let z := Con 6 [] in
  summary (check 10000 (certificate [x03; x05; x01; x04; x01; x01])) =
  Ok ([Build_rule 5 [Var 0] z [Build_condition Join (Var 0) (Con 7 [z])]], Finite Paper, [Exactly (Sas (Fun 5 [z]) [Fail])]).
Proof. vm_compute. reflexivity. Qed.

Theorem worked_example_without_its_contribution :
  summary (check 10000 (certificate [x03; x05; x01; x04; x00])) =
  Error (At "step" 4 (Invalid "a rule that does not clash has no contribution")).
Proof. vm_compute. reflexivity. Qed.

(** Running out of work is no rejection. *)
Theorem worked_example_at_the_limit :
  summary (check 5 (certificate [x03; x05; x01; x04; x01; x01])) = Error (At "term" 0 OutOfWork).
Proof. vm_compute. reflexivity. Qed.

(** * Version 2, with the program [loop -> loop]. Step 0 names [loop], and step 1 is claimed. *)

Definition about_loop (calculus : byte) (record : list byte) := [
  x89; x43; x52; x57; x4c; x46; x0d; x0a; x02;
  x01; x04; x6c; x6f; x6f; x70; x01; x00;  x01; x01; x05; x00;  x01; x00; x00; x00;
  calculus; x00;  x02; x00; x05; x00] ++ record ++ [x01; x01].

Definition claims (input : list byte) := match check 10000 input with Ok c => Ok (its_claims c) | Error f => Error f end.

Notation loop := (Fun 5 []).

(** One call, left as its witness, whose derivation refers to the assumed step. *)
Definition loop_cycle := [x17; x01; x01; x00; x04].

Theorem cycle_example : claims (about_loop x02 loop_cycle) = Ok [Exactly (Sas loop [Fail])].
Proof. vm_compute. reflexivity. Qed.

Theorem cycle_example_pruned :
  claims (about_loop x01 loop_cycle) = Error (At "step" 1 (Invalid "a cycle outside the wellfounded calculus")).
Proof. vm_compute. reflexivity. Qed.

Theorem evaluation_example : claims (about_loop x01 [x13; x01; x00]) = Ok [Approximately loop [Bot]].
Proof. vm_compute. reflexivity. Qed.

(** It unfolds twice, and stops. *)
Theorem run_example : claims (about_loop x01 [x14; x01; x00; x02; x02; x00]) = Ok [Approximately loop [Bot]].
Proof. vm_compute. reflexivity. Qed.

(** An approximate step where Table 1 needs a reduction makes the file invalid, like any premise of the wrong kind. *)
Theorem approximation_is_no_reduction :
  claims (firstn 27 (about_loop x01 []) ++ [x03; x00; x05; x00; x13; x01; x00; x11; x01; x01; x01; x02]) =
  Error (At "step" 2 (Invalid "a premise is no reduction")).
Proof. vm_compute. reflexivity. Qed.
