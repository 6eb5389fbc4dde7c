(** What the checker needs to know of a calculus, for each of the three. *)

From Crwlf Require Import Admissible Failure Reductions.
From Crwlf.cycles Require Import Records.
From Crwlf.checker Require Import Claims.

Section Logic.
Context (k : any_calculus) (P : program) (W : wf_program P).

(** What is known of an approximate conclusion. The wellfounded calculus derives its approximations. *)
Definition approximately : statement -> Prop :=
  match k with Finite calc => in_chain (least_chain calc P W) | Claims.Wellfounded => wellfounded P end.

(** What is known of a closed call step. *)
Definition call_fact e K (negates : bool) :=
  match k with Finite _ => approximately (Sas e K) | Claims.Wellfounded => fact P e K negates end.

Lemma wellfounded_obeys : obeys_table2 Pruned P (wellfounded P).
Proof.
  split; intros; apply wellfounded_rule;
    [eapply follows1 | eapply follows2 | eapply follows3 | eapply follows3_F | eapply follows4 | eapply follows5
    | eapply follows6 | eapply follows7 | eapply follows8 | eapply follows_constraint | eapply follows13 | eapply follows14];
    eassumption.
Qed.

Lemma derivable_obeys : obeys_table2 (pruning k) P (derivable k P).
Proof. destruct k; [apply crwlf_obeys | apply wellfounded_obeys]. Qed.

Lemma approximately_obeys : obeys_table2 (pruning k) P approximately.
Proof. unfold approximately. destruct k; [now apply chain_obeys_table2 | apply wellfounded_obeys]. Qed.

Lemma derivable_approximately s : derivable k P s -> approximately s.
Proof.
  unfold approximately. destruct k as [calc|]; auto.
  destruct (derivable_holds (least_chain calc P W) W) as (? & ? & ?), s; simpl; auto.
Qed.

Lemma approximately_sas e K : approximately (Sas e K) -> approximates_sas k P e K.
Proof.
  unfold approximately. destruct k; [apply holds_approximates|]. exists K. split; [easy | apply refines_refl].
Qed.

Lemma approximately_complete e K : approximately (Sas e K) -> complete K -> derivable k P (Sas e K).
Proof. unfold approximately. destruct k; auto. intros H%holds_approximates. now apply complete_approximation_derivable. Qed.

Lemma approximately_constraint d e e' : approximately (Constrains d e e') -> derivable k P (Constrains d e e').
Proof. unfold approximately. destruct k; auto. apply holds_constraint_derivable. Qed.

(** * Evaluations and cycles *)

Lemma call_fact_approximately e K n : call_fact e K n -> approximately (Sas e K).
Proof. unfold call_fact, approximately. destruct k; auto. now intros []. Qed.

Lemma outside_cycles fact e K o n : in_cycle fact [] e K o n -> o = false /\ fact e K n.
Proof. now intros [|(_ & _ & ? & [] & _)]. Qed.

Lemma calls_discharged calls : k = Claims.Wellfounded \/ calls = [] -> discharges (pruning k) P call_fact calls.
Proof.
  unfold call_fact, approximately. destruct k as [calc|]; [intros [| ->]; [easy|] | intros _; now apply records_discharge].
  intros r _ e K o n n' H _ _. apply (H (holding (least_chain calc P W))), (holding_obeys W). now intros * []%outside_cycles.
Qed.

Lemma value_approximately r e K o n :
  by_hints (pruning k) P (in_cycle call_fact []) r Value e K o n -> approximately (Sas e K).
Proof.
  unfold call_fact, approximately. destruct k as [calc|]; intros H.
  - apply (H (holding (least_chain calc P W))), (holding_obeys W). now intros * []%outside_cycles.
  - destruct (H (known P [] r)) as [D _].
    + apply known_obeys; auto. intros * [-> F]%outside_cycles. now apply fact_known.
    + destruct o; auto. now apply (assuming_discharged P []).
Qed.

(** * Runs *)

Lemma chain_for ss : (forall s, In s ss -> approximately s) -> exists M : chain (pruning k) P,
  (forall s, In s ss -> in_chain M s) /\
  (forall e K, holds M e K -> approximately (Sas e K)) /\
  (forall d e e', holds_constraint M d e e' -> approximately (Constrains d e e')).
Proof.
  unfold approximately. destruct k as [calc|]; intros All; [now exists (least_chain calc P W)|].
  destruct (common_chain P W ss All) as (M & ? & ?). exists M.
  eauto using holds_wellfounded, holds_constraint_wellfounded.
Qed.

(** * Table 1 *)

Lemma member_reduces e C t : no_fails_in_reach P e -> derivable k P (Sas e C) -> In t C -> crwl P (Reduces (hat e) (hat t)).
Proof. destruct k; [now apply proposition4_a | now apply wellfounded_proposition4_a]. Qed.

Lemma value_is_covered e C t :
  derivable k P (Sas e C) -> crwl P (Reduces (hat e) t) -> exists s, In s C /\ consistent s t.
Proof. destruct k; [now apply proposition5 | now apply wellfounded_proposition5]. Qed.

Lemma reduces_by_member e K t u :
  no_fails_in_reach P e -> without_F e -> without_F t -> approximately (Sas e K) -> In u K -> below t u ->
  crwl P (Reduces e t).
Proof.
  intros Reach E T (C & D & L & _)%approximately_sas (v & I & ?)%L ?. rewrite <- (hat_id e E).
  apply (reduces_below _ _ _ _ (member_reduces _ _ _ Reach D I)), below_hat; eauto using below_trans.
Qed.

Lemma reduces_by_joining e t :
  no_fails_in_reach P e -> without_F e -> without_F t -> cterm t -> derivable k P (Constrains (Sat Join) e t) ->
  crwl P (Reduces e t).
Proof.
  intros Reach E T C D. apply (joins_with_cterm _ _ _ C). rewrite <- (hat_id e E), <- (hat_id t T).
  pose proof (cterm_reaches_no_fails P t C).
  destruct k as [calc|]; [now apply (proposition4_cd calc) | now apply wellfounded_proposition4_cd].
Qed.
End Logic.
