(** Invariants (tag 40). The check itself is a function of the rules, in invariants/. *)

From Crwlf.checker Require Export Family Trees.
From Crwlf.invariants Require Fields.
Import ReaderNotations.

Definition read_invariant :=
  let production := give Fields.Build_production <*> num <*> nums <*> nums in
  let state := give Fields.Build_state <*> one_of [give false; give true] <*> list_of production in
  give Fields.Build_invariant <*> nums <*> list_of state <*> list_of (give Fields.Build_call_row <*> num <*> nums <*> nums).

Definition check_invariant (f : file) (T : rule_tables) : reading findings :=
  let^ _ := require match file_calculus f with Finite Pruned => true | _ => false end "an invariant outside the pruned calculus" in
  let+ v := take read_invariant in
  let^ program := the_program T in
  let V := Fields.tables_for v in
  let^ _ := require (Fields.well_formed_fields program v V) "the tables of an invariant are not well formed" in
  let^ _ := require (Fields.flags_are_right v V) "a state that may hold #fail has no flag" in
  let^ _ := require (Fields.rows_are_closed program v V) "a row is not closed" in
  let^ first := expect (hd_error (Fields.rows v)) "an invariant has no row" in
  let^ _ := require (Fields.gives_nothing V (Fields.called first)) "the first row may give a value" in
  yield {| named := []; asserted := [NoValue (Fields.called first) (Fields.opaque v)] |}.

Definition invariants : family.
Proof.
  refine [Build_record_kind 40 3 NoStep (fun f _ T _ => check_invariant f T) _].
  abstract (
    intros ? ? f _ _ Calculus _; learn require_ok as ? IsPruned; step take_ok as v _; learn the_program_ok as ? ->;
    skip ?; learn require_ok as ? Flags; learn require_ok as ? Rows; skip first; learn require_ok as ? Goal;
    yields; repeat constructor;
    [rewrite <- Calculus; now destruct (file_calculus f) as [[]|] | apply Fields.invariant_sound; auto; apply well_formed]).
Defined.
