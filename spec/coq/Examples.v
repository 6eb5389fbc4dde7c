(** The definitions are not vacuous: the paper's examples are derivable. *)

From Crwlf Require Import Concrete Failure.
Open Scope N_scope.

Notation X := (Var 0).
Notation Y := (Var 1).
Notation Ys := (Var 2).
Notation z := (Con 5 []).
Notation s t := (Con 6 [t]).
Notation empty := (Con 7 []).
Notation link x xs := (Con 8 [x; xs]).
Notation coin := (Fun 9 []).
Notation h := (Fun 10 []).
Notation mb x xs := (Fun 11 [x; xs]).
Notation add x y := (Fun 12 [x; y]).
Notation double x := (Fun 13 [x]).
Notation f x := (Fun 14 [x]).
Notation f' x := (Fun 15 [x]).

Definition coin_z := rule_of coin z [].
Definition add_z := rule_of (add z Y) Y [].
Definition double_X := rule_of (double X) (add X X) [].

Definition examples := program_of
  [(5, Constructor 0); (6, Constructor 1); (7, Constructor 0); (8, Constructor 2);
   (9, Function 0); (10, Function 0); (11, Function 2); (12, Function 2); (13, Function 1);
   (14, Function 1); (15, Function 1)]
  [coin_z;
   rule_of coin (s z) [];
   rule_of h (s z) [];
   rule_of h (s h) [];
   rule_of (mb X (link Y Ys)) true_term [joins X Y];
   rule_of (mb X (link Y Ys)) true_term [joins (mb X Ys) true_term];
   add_z;
   rule_of (add (s X) Y) (s (add X Y)) [];
   double_X;
   (* The translation of [f(z) -> z] with [default f(X) -> s(z)]. *)
   rule_of (f X) (f' X) [];
   rule_of (f X) (s z) [joins (Fails (f' X)) true_term];
   rule_of (f' z) z []].

Lemma examples_wf : wf_program examples.
Proof. wf_program. Qed.

Ltac evaluate n := apply (by_evaluation n%nat _ _ _ _ examples_wf); now vm_compute.

Theorem example5 calc : crwlf calc examples (Sas (mb coin (link (s h) empty)) [Fail]).
Proof. destruct calc; evaluate 8%nat. Qed.

Theorem coin_sas calc : crwlf calc examples (Sas coin [z; s z]).
Proof. destruct calc; evaluate 3%nat. Qed.

Theorem h_sas calc : crwlf calc examples (Sas h [s Bot]).
Proof. destruct calc; evaluate 2%nat. Qed.

(** The derivation of section 3.2, step by step. *)
Theorem double_coin_z : crwl examples (Reduces (double coin) z).
Proof.
  assert (Z : crwl examples (Reduces z z)) by now apply crwl3.
  assert (T : N -> cterm z /\ without_F z) by (split; leaf).
  apply (crwl4 examples double_X (fun _ => z)); try easy; [cbn; tauto|repeat apply Forall2_cons; [|easy]|].
  - apply (crwl4 examples coin_z (fun _ => z)); try easy; [cbn; tauto|constructor].
  - apply (crwl4 examples add_z (fun _ => z)); try easy; [cbn; tauto|cbn; auto].
Qed.

Theorem double_coin_paper : crwlf Paper examples (Sas (double coin) [z; s (s z); s Fail; Fail]).
Proof. evaluate 8%nat. Qed.

Theorem double_coin_pruned : crwlf Pruned examples (Sas (double coin) [z; s (s z)]).
Proof. evaluate 8%nat. Qed.

(** Call-time choice: both uses of the argument get one value. *)
Theorem double_coin_not_one : ~ crwl examples (Reduces (double coin) (s z)).
Proof.
  apply (reduction_refuted _ _ examples_wf _ _ _ double_coin_pruned).
  each; (intros E%consistent_maximal; [discriminate|subterms..]).
Qed.

(** The program uses [fails], but [double(coin)] does not reach it. *)
Theorem double_coin_reaches_no_fails : no_fails_in_reach examples (double coin).
Proof.
  exists (fun g => g <? 14 = true). split; [|subterms].
  intros R e I; revert R I e.
  refine (proj1 (Forall_forall _ _) _). repeat apply Forall_cons; try easy; intros e _; revert e; each; subterms.
Qed.

(** * Where the calculi differ *)

Theorem add_paper : crwlf Paper examples (Sas (add z z) [z; Fail]).
Proof. evaluate 2%nat. Qed.

Theorem add_pruned : crwlf Pruned examples (Sas (add z z) [z]).
Proof. evaluate 2%nat. Qed.

Theorem calculi_do_not_mix : ~ consistent_sets [z; Fail] [z].
Proof. intros [H _]. destruct (H Fail) as (t & [<-|[]] & [|]%consistent_fail); simpl; easy || auto. Qed.

Theorem default_on_value : crwlf Paper examples (Sas (f z) [z; Fail]).
Proof. evaluate 6%nat. Qed.

(** [fails] sees the F beside the value of [add(z,z)], so the default rule fires too. *)
Theorem default_two_values : crwlf Paper examples (Sas (f (add z z)) [z; s z; Fail]).
Proof. evaluate 6%nat. Qed.

Theorem default_one_value : crwlf Pruned examples (Sas (f (add z z)) [z]).
Proof. evaluate 6%nat. Qed.
