(** The machine is not vacuous: the worked run of derived-rules.md, each move, and traces that must get nowhere. *)

From Crwlf Require Import Concrete.
From Crwlf.run Require Import Concluded.
Local Open Scope N_scope.

Notation X := (Var 0).
Notation Y := (Var 1).
Notation z := (Con 5 []).
Notation s t := (Con 6 [t]).
Notation two x y := (Con 7 [x; y]).
Notation coin := (Fun 8 []).
Notation twin x := (Fun 9 [x]).
Notation zero x := (Fun 10 [x]).
Notation loop := (Fun 11 []).
Notation both x y := (Fun 12 [x; y]).
Notation either x := (Fun 13 [x]).

Definition sample_program := program_of
  [(5, Constructor 0); (6, Constructor 1); (7, Constructor 2); (8, Function 0); (9, Function 1);
   (10, Function 1); (11, Function 0); (12, Function 2); (13, Function 1)]
  [rule_of coin z [];
   rule_of coin (s z) [];
   rule_of (twin X) (two X X) [{| cond_test := Diverge; cond_left := X; cond_right := z |}];
   rule_of (zero z) true_term [];
   rule_of loop loop [];
   rule_of (both X Y) X [joins X z; joins Y z];
   rule_of (both X Y) Y [];
   rule_of (either z) z [];
   rule_of (either X) (s X) []].

Lemma sample_program_wf : wf_program sample_program.
Proof. wf_program. Qed.

Definition moves (ms : list move) (last : trace) := fold_right Moves last ms.

Definition no_premises := PositiveMap.empty statement.
Definition at_distance_1 (premise : statement) := PositiveMap.add (N.succ_pos 1) premise no_premises.

Definition set_by calc premises witnessed e t :=
  match run_set calc (program_definition sample_program) premises t e witnessed 1000 with
  | Ok (K, _) => Some K
  | Error _ => None
  end.

Notation pruned := (set_by Pruned no_premises false).
Notation paper := (set_by Paper no_premises false).

Definition proves d e e' t :=
  match run_constraint Pruned (program_definition sample_program) no_premises t d e e' 1000 with
  | Ok _ => true
  | Error _ => false
  end.

(** * The worked run *)

Definition flip_coin := Moves MUnfold (Forks [Ends; Ends]).
Definition twin_coin := moves [MUnfold; MTest 0; MPair 0] flip_coin.

Theorem worked_run : crwlf Pruned sample_program (Sas (twin coin) [two (s z) (s z)]).
Proof.
  apply complete_approximation_derivable; [|intros ? [<-|[]]; subterms].
  eapply (run_admissible _ _ sample_program_wf no_premises twin_coin _ false 1000); [|easy|now vm_compute].
  intros key ?. unfold no_premises. now rewrite PositiveMap.gempty.
Qed.

Example failure_needs_a_witness :
  paper (twin coin) twin_coin = Some [two (s z) (s z); Bot] /\
  set_by Paper no_premises true (twin coin) twin_coin = Some [two (s z) (s z); Fail].
Proof. now vm_compute. Qed.

(** * Forks and ends *)

Example every_branch_is_due :
  pruned coin (Moves MUnfold Ends) = None /\ pruned coin (Moves MUnfold (Forks [Ends; Ends; Ends])) = None /\
  pruned coin (Moves MUnfold (Forks [Abandons; Ends])) = Some [s z; Bot] /\
  pruned loop (Moves MUnfold Ends) = Some [Bot].
Proof. now vm_compute. Qed.

(** * Matches *)

Example inspect_needs_every_row :
  pruned (either coin) (moves [MUnfold; MInspect 0] flip_coin) = None /\
  pruned (either coin) (moves [MUnfold; MSplit 0] (Forks [Moves (MInspect 0) flip_coin; Ends])) = Some [z; s Bot].
Proof. now vm_compute. Qed.

Example dropping_a_row_is_a_side_failure :
  pruned (either (s z)) (moves [MUnfold; MInspect 0] Ends) = Some [s (s z)] /\
  paper (either (s z)) (moves [MUnfold; MInspect 0] Ends) = Some [s (s z); Bot].
Proof. now vm_compute. Qed.

(** * Guards *)

Example only_a_clean_guard_catches :
  pruned (Fails (zero (s z))) (moves [MUnfold; MUnfold; MInspect 0] Ends) = Some [true_term] /\
  pruned (Fails (zero coin)) (moves [MUnfold; MUnfold; MInspect 0] flip_coin) = Some [false_term; Bot] /\
  pruned (s (zero (s z))) (moves [MProbe 0; MUnfold; MInspect 0] Ends) = Some [s Fail].
Proof. now vm_compute. Qed.

Example conditions_fail_in_any_order :
  pruned (both loop (s z)) (moves [MUnfold; MTest 1; MDecide 0] Ends) = Some [s z] /\
  pruned (both z z) (moves [MUnfold; MKeep] (Forks [moves [MTest 0; MPair 0; MTest 0; MFlip 0] Ends; Ends])) = Some [z;
    z].
Proof. now vm_compute. Qed.

(** * Premises *)

Example lemma_must_cover :
  set_by Pruned (at_distance_1 (Sas (twin z) [Fail])) false (twin z) (Moves (MLemma 1) Ends) = Some [Fail] /\
  set_by Pruned (at_distance_1 (Sas (twin z) [Fail])) false (twin coin) (Moves (MLemma 1) Ends) = None.
Proof. now vm_compute. Qed.

Example cite_a_complement :
  set_by Pruned (at_distance_1 (Constrains (Unsat Join) (s Bot) z)) false
    (both (s loop) z) (moves [MUnfold; MCite 0 1] Ends) = Some [z].
Proof. now vm_compute. Qed.

Example vouch_excludes_failure_only_if_pruned :
  let run calc := set_by calc (at_distance_1 (Sas (zero coin) [true_term; Bot])) false
    (s (zero coin)) (moves [MVouch 0 1; MUnfold; MInspect 0] flip_coin) in
  run Pruned = Some [s true_term] /\ run Paper = None.
Proof. now vm_compute. Qed.

(** * Test runs *)

Example a_failure_needs_all_branches :
  proves (Sat Join) coin z (Moves (MPair 0) flip_coin) = true /\
  proves (Unsat Join) coin z (Moves (MPair 0) flip_coin) = false /\
  proves (Unsat Join) (two loop z) (two z (s z)) (moves [MPair 0; MPair 1] Ends) = true /\
  proves (Unsat Diverge) (two loop z) (two z z) (Moves (MPair 0) (Forks [Ends; Moves (MPair 0) Ends])) = false.
Proof. now vm_compute. Qed.
