(** Evaluation to a fixed depth, and the proof that it yields a SAS.

    It is a proof device: Completeness.v shows that it overtakes every derivation. *)

From Coq Require Import Bool.
From Crwlf Require Export Union Decide Matching.

Section Evaluation.
  Context (calc : calculus) (P : program).

  Definition decides (ev : term -> list term) (sign : test -> constraint) θ c :=
    satisfiedb (sign (cond_test c)) (ev (subst θ (cond_left c))) (ev (subst θ (cond_right c))).

  (** Rules 5 to 8, given SASs [ev] for the premises. *)
  Definition contribution ev R ts :=
    let θ := matcher (rule_patterns R) ts in
    if list_eq_dec term_eq_dec (map (subst θ) (rule_patterns R)) ts then
      if forallb (decides ev Sat θ) (rule_conditions R) then ev (subst θ (rule_body R))
      else if existsb (decides ev Unsat θ) (rule_conditions R) then [Fail] else [Bot]
    else if any2 clashFb ts (rule_patterns R) then [Fail] else [Bot].

  Definition contributions ev i ts :=
    match nth_error (rules P) i with Some R => contribution ev R ts | None => [] end.

  Definition declared f es :=
    match symbols P f with Some (Function n) => N.eqb n (count es) | _ => false end.

  Lemma declared_spec f es : declared f es = true <-> symbols P f = Some (Function (count es)).
  Proof. unfold declared. destruct (symbols P f) as [[]|]; try easy. rewrite N.eqb_eq. split; congruence. Qed.

  Definition is_value t := match t with Bot | Fail => false | _ => true end.

  Definition step ev e :=
    match e with
    | Var _ | Bot | Fail => [e]
    | Con c es => map (Con c) (product (map ev es))
    | Fun f es => if declared f es then collect calc P f (map ev es) (contributions ev) else [Bot]
    | Fails a =>
        if existsb is_value (ev a) then [false_term]
        else if forallb is_fail (ev a) then [true_term] else [Bot]
    end.

  Fixpoint eval n := match n with 0 => fun _ => [Bot] | S n => step (eval n) end.

  Notation "⊢ s" := (crwlf calc P s) (at level 70).

  Lemma contribution_sound ev R ts :
    (forall e, ⊢ Sas e (ev e)) -> (forall t, In t ts -> cterm t) -> ⊢ Contributes R ts (contribution ev R ts).
  Proof.
    intros Ev T. unfold contribution. pose proof (fun x => matcher_cterm (rule_patterns R) ts x T) as Tθ.
    set (θ := matcher _ _) in *.
    assert (Dec : forall sign c, decides ev sign θ c = true ->
      ⊢ Constrains (sign (cond_test c)) (subst θ (cond_left c)) (subst θ (cond_right c))).
    { intros sign c H%satisfiedb_spec. revert H. now apply constraint_rule. }
    destruct list_eq_dec as [E|_].
    - destruct forallb eqn:All.
      + rewrite forallb_forall in All. apply rule6 with θ; auto.
      + destruct existsb eqn:Any; [|now apply rule5].
        apply existsb_exists in Any as (c & ? & ?). apply rule7 with θ c; auto.
    - destruct any2 eqn:Any; [|now apply rule5].
      apply any2_spec in Any as (i & t & s & ? & ? & ?%clashFb_spec). now apply rule8 with i t s.
  Qed.

  Context (Rules : functions_have_rules P).

  Theorem eval_sound n : forall e, ⊢ Sas e (eval n e).
  Proof.
    induction n as [|n IH]; intros e; simpl; [now apply rule1|].
    assert (Args : forall es, Forall2 (fun e C => ⊢ Sas e C) es (map (eval n) es)).
    { intros es. now apply Forall2_map_right, Forall2_diagonal. }
    destruct e as [x| | |c es|f es|a]; simpl.
    - now apply rule2.
    - now apply rule1.
    - now apply rule3_F.
    - apply rule3_product, Args.
    - destruct (declared f es) eqn:F; [|now apply rule1].
      eapply rule4; [now apply declared_spec|apply Args| |apply collect_spec].
      intros i R ts [E _] T. unfold contributions. rewrite E. apply contribution_sound; auto.
      intros t I. destruct (Forall2_left _ _ _ _ T I) as (C & (a & <- & _)%in_map_iff & ?).
      eapply sas_cterm; eauto.
    - destruct existsb eqn:Any.
      + apply existsb_exists in Any as (t & ? & ?). apply rule14 with (eval n a) t; auto; now intros ->.
      + destruct forallb eqn:All; [|now apply rule1]. rewrite forallb_forall in All.
        apply rule13 with (eval n a); auto. intros t. split; [now intros ?%All%is_fail_spec|intros ->].
        destruct (proj1 (derived_inhabited calc P Rules) _ _ (IH a)) as [u I].
        now rewrite <- (proj1 (is_fail_spec u) (All u I)).
  Qed.

  Lemma eval_inhabited n e : exists t, In t (eval n e).
  Proof. exact (proj1 (derived_inhabited calc P Rules) _ _ (eval_sound n e)). Qed.

  Lemma contribution_inhabited n R ts : exists t, In t (contribution (eval n) R ts).
  Proof.
    unfold contribution.
    destruct list_eq_dec; [destruct forallb; [apply eval_inhabited|destruct existsb]|destruct any2];
      simpl; eauto.
  Qed.
End Evaluation.
