(** Where no [fails] is in reach, the well-founded model has no value that Table 1 lacks. *)

From Crwlf Require Import ToCrwl.
From Crwlf.cycles Require Import Fixpoints Truth.
From Crwlf.induction Require Import Always.

Section Model.
  Context (P : program) (W : wf_as_printed P) (S : N -> Prop) (Closed : closed P S) (Failed : term -> Prop).

  Definition fired (entry : term * term) := forall f ts, fst entry = Fun f ts -> S f -> hat (snd entry) <> Bot ->
    exists R, In R (rules P) /\ rule_fun R = f /\ fires P R (map hat ts) (hat (snd entry)).

  Lemma denotes_reduces : forall e t, denotes Failed fired e t -> calls_only S e -> crwl P (Reduces (hat e) (hat t)).
  Proof.
    assert (Bottom : forall e, calls_only S e -> crwl P (Reduces (hat e) Bot)) by eauto using crwl1, hat_crwl_term.
    assert (Tuple : forall es ts, Forall2 (fun e t => calls_only S e -> crwl P (Reduces (hat e) (hat t))) es ts ->
      (forall e, In e es -> calls_only S e) -> Forall2 (fun e t => crwl P (Reduces e t)) (map hat es) (map hat ts)).
    { intros es ts H ?. apply Forall2_map_left, Forall2_map_right, (Forall2_weaken _ _ _ _ H). auto. }
    apply (denotes_induction Failed fired (fun e t => calls_only S e -> crwl P (Reduces (hat e) (hat t))));
      try (intros; now apply Bottom).
    - intros. apply crwl2.
    - intros c es ts IH Calls. inv Calls. apply crwl3. auto.
    - intros f es ts t IH Fired _ _ Calls. destruct (term_eq_dec (hat t) Bot) as [->|NotBot]; [now apply Bottom|].
      inv Calls. destruct (Fired f ts) as (R & ? & <- & θ & ? & E & ? & ?); auto.
      apply crwl4 with θ; auto. rewrite <- E. auto.
    - now intros e _ ?%everywhere_root.
    - now intros e t _ _ ?%everywhere_root.
  Qed.

  Lemma passes_tests k e e' : passes Failed fired k e e' -> calls_only S e -> calls_only S e' -> crwl P (Tests k (hat e) (hat e')).
  Proof.
    intros (t & t' & D & D' & Rel) A%(denotes_reduces _ _ D) B%(denotes_reduces _ _ D'). destruct k; simpl in Rel.
    - apply proposition1_a_i_down in Rel as [E ?]. rewrite <- E in B. now apply crwl5 with (hat t).
    - apply proposition1_a_i_up in Rel. now apply crwl6 with (hat t) (hat t').
  Qed.

  Lemma table_fired entry : least_table P Failed entry -> fired entry.
  Proof.
    intros L. apply L. clear entry L. intros [call t] (R & ts & I & E & θ & T & -> & Conditions & Body) f us E' F _.
    simpl in *. rewrite E in E'. inv E'. exists R. do 2 (split; [easy|]). pose proof (wf_rules _ W R I) as WR.
    assert (Hat : forall e, In e (right_terms R) -> subst (fun x => hat (θ x)) e = hat (subst θ e)).
    { intros e J. symmetry. now apply hat_subst, (wf_right _ _ WR). }
    assert (Calls : forall e, In e (right_terms R) -> calls_only S (subst θ e)).
    { intros e J. now apply calls_only_subst, (Closed R). }
    exists (fun x => hat (θ x)). split; [auto using hat_cterm, hat_without_F|]. split; [|split].
    - rewrite map_map. apply map_ext_in. intros p J. now apply hat_subst, (wf_patterns _ _ WR).
    - intros c J. rewrite !Hat by auto. apply passes_tests; auto.
    - rewrite Hat by auto. apply denotes_reduces; auto.
  Qed.
End Model.

Theorem never_true_in_model P G : wf_as_printed P -> no_fails_in_reach P (Fun G []) -> without_value P (Fun G []) ->
  true_in_model P (Constrains (Unsat Join) (Fun G []) true_term).
Proof.
  intros W (S & Closed & Calls) None Passes.
  apply (passes_monotone _ (may_fail P) _ (fired P S)) in Passes; eauto using table_fired.
  apply (passes_tests P S) in Passes; auto; [|now constructor].
  inversion Passes as [| | | |? ? t D _ Total|]; subst. apply None in D as ->. now destruct (total_proper _ Total).
Qed.
