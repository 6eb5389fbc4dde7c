(** The least chain. What holds in it approximates what Table 2 derives. *)

From Crwlf Require Export Consistency.
From Crwlf.run Require Export Chain.

(** Some derivable e ◁ C refines [K]. *)
Definition approximates calc P e K := exists C, crwlf calc P (Sas e C) /\ refines K C.

Section Least.
  Context (calc : calculus) (P : program) (W : wf_program P).
  Notation "⊢ s" := (crwlf calc P s) (at level 70).

  Fixpoint least_stage n : table :=
    match n with 0 => fun _ _ => [Bot] | S n => derive calc P (least_stage n) end.

  Lemma least_proper n : proper_table (least_stage n).
  Proof. induction n; [|now apply derive_proper]. split; [apply inhabited_one|intros ? [<-|[]]; leaf]. Qed.

  Lemma least_monotone n : forall m, n <= m -> table_below (least_stage n) (least_stage m).
  Proof.
    induction n as [|n IH]; intros m L; [intros f ts us _ _; apply refines_bot, least_proper|].
    destruct m; [easy|]. apply derive_monotone; auto using least_proper with arith.
  Qed.

  Definition least_chain : chain calc P := {|
    stage := least_stage;
    stage_proper := least_proper;
    stage_monotone := least_monotone;
    stage_derives n f ts _ := refines_refl _ |}.

  Notation ev := (ev least_chain).

  Lemma unknown_call n f es :
    (forall ts, tuple_of ts (map (ev n) es) -> least_stage n f ts = [Bot]) -> ⊢ Sas (Fun f es) (ev n (Fun f es)).
  Proof.
    intros H. assert (All : forall t, In t (ev n (Fun f es)) -> t = Bot).
    { intros t [(ts & T%in_product & I)%in_flat_map _]%in_prune. simpl in I. rewrite H in I by easy. now destruct I. }
    apply rule1. intros t. split; [apply All|intros ->].
    destruct (ev_inhabited least_chain n (Fun f es)) as [u I]. now rewrite <- (All u I).
  Qed.

  Lemma derived_call n f es :
    (forall e, ⊢ Sas e (ev n e)) -> Forall2 (fun e C => ⊢ Sas e C) es (map (ev (S n)) es) ->
    ⊢ Sas (Fun f es) (ev (S n) (Fun f es)).
  Proof.
    intros IH Args.
    assert (Same : forall ts, tuple_of ts (map (ev (S n)) es) -> declared P f ts = declared P f es).
    { intros ts T%Forall2_same_length. unfold declared, count. now rewrite T, map_length. }
    destruct (declared P f es) eqn:D; [|apply unknown_call; intros ts T; simpl; unfold derive; now rewrite Same].
    apply rule4 with (map (ev (S n)) es) (contributions P (ev n)); [now apply declared_spec|easy| |].
    - intros i R ts [E _] T. unfold contributions. rewrite E. apply contribution_sound; [easy|].
      revert T. apply tuple_cterms, least_proper.
    - set (U ts := flat_map (fun R => contribution (ev n) R ts) (rules_of P f)).
      assert (ev (S n) (Fun f es) = prune calc (flat_map (fun ts => prune calc (U ts)) (product (map (ev (S n)) es))))
        as ->.
      { apply (f_equal (prune calc)). rewrite !flat_map_concat_map. f_equal. apply map_ext_in.
        intros ts T%in_product. simpl. unfold derive. now rewrite Same. }
      intros t. rewrite prune_twice. apply prune_spec. clear t. intros t.
      unfold U, union, contributions. rewrite in_flat_map. setoid_rewrite in_flat_map. split.
      + intros (ts & ?%in_product & R & [[i E]%In_nth_error ?]%in_rules_of & ?). exists i, R, ts. now rewrite E.
      + intros (i & R & ts & A & ?%in_product & I). rewrite (proj1 A) in I. exists ts. split; [easy|].
        exists R. rewrite in_rules_of. repeat split; [eauto|apply A|easy].
  Qed.

  Lemma least_derivable n : forall e, ⊢ Sas e (ev n e).
  Proof.
    induction n as [n Shallower] using Wf_nat.lt_wf_ind. intros e. induction e as [e IH] using term_induction.
    assert (Args : Forall2 (fun e C => ⊢ Sas e C) (args e) (map (ev n) (args e))).
    { now apply Forall2_map_right, Forall2_diagonal. }
    destruct e as [x| | |c es|f es|a].
    - now apply rule2, only_singleton.
    - now apply rule1, only_singleton.
    - now apply rule3_F, only_singleton.
    - apply rule3_product, Args.
    - destruct n; [now apply unknown_call|apply derived_call; auto].
    - specialize (IH a (or_introl eq_refl)). change (ev n (Fails a)) with (negation (ev n a)).
      destruct (negation_cases (ev n a)) as [(-> & t & ? & ?)|[[-> All]| ->]]; [| |now apply rule1].
      + apply rule14 with (ev n a) t; auto; now intros ->.
      + apply rule13 with (ev n a); auto. intros t. split; [apply All|intros ->].
        destruct (ev_inhabited least_chain n a) as [u I]. now rewrite <- (All u I).
  Qed.

  Theorem holds_approximates e K : holds least_chain e K <-> approximates calc P e K.
  Proof.
    split.
    - intros [n H]%eventually_some. exists (ev n e). auto using least_derivable.
    - intros (C & D%(derivable_holds least_chain W) & H). now apply (holds_coarsen _ _ _ _ _ D).
  Qed.

  Theorem holds_constraint_derivable d e e' : holds_constraint least_chain d e e' <-> ⊢ Constrains d e e'.
  Proof.
    split; [|apply (derivable_holds least_chain W)].
    intros [n H]%eventually_some. revert H. apply constraint_rule; apply least_derivable.
  Qed.
End Least.

Lemma refines_complete K C : refines K C -> complete K -> forall t, In t K <-> In t C.
Proof.
  intros [L R] F t. split.
  - intros I. destruct (L t I) as (u & ? & <-%below_maximal); auto.
  - intros (u & ? & ->%below_maximal)%R; auto.
Qed.

Theorem complete_approximation_derivable calc P e K : approximates calc P e K -> complete K -> crwlf calc P (Sas e K).
Proof. intros (C & D & H) F. now apply (sas_same_members _ _ _ _ _ D), refines_complete. Qed.
