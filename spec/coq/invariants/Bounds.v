(** Closed outcomes hold every member of every SAS of the pruned calculus. *)

From Crwlf Require Export Union.
From Crwlf.invariants Require Export Outcomes.

#[export] Hint Constructors gives : core.

Lemma cterm_is_its_sas calc P t : cterm t -> crwlf calc P (Sas t [t]).
Proof.
  induction 1 as [[x| | |c ts| |] Root _ IH]; try easy; auto using rule1, rule2, rule3_F.
  replace [Con c ts] with (map (Con c) (product (map (fun t => [t]) ts))).
  - apply rule3_product, Forall2_map_right, Forall2_diagonal, IH.
  - enough (product (map (fun t => [t]) ts) = [ts]) as -> by easy.
    clear. induction ts as [|t ts IH]; simpl; now rewrite ?IH.
Qed.

Lemma cterm_gives_below I u : cterm u -> forall t, gives I u t -> below t u.
Proof.
  induction 1 as [u Root _ IH]. intros t G. destruct G as [| | |c es ts G| | |]; try easy.
  constructor. apply Forall2_swap, (Forall2_weaken _ _ _ _ G). auto.
Qed.

Section Bounds.
  Context (I : outcomes) (P : program) (Rules : functions_have_rules P).
  Notation "⊢ s" := (crwlf Pruned P s) (at level 70).

  Definition contributes_within R ts t :=
    t = Bot \/ (t <> Fail /\ exists θ, instance R θ ts /\ body_gives I R θ t) \/ (t = Fail /\ rule_may_fail I R ts).

  Definition bounded e C := ⊢ Sas e C /\ forall t, In t C -> gives I e t.

  (** A member of the set of rule 4 is a member for its own tuple. *)
  Lemma one_tuple f (es : list term) Cs K ts t :
    symbols P f = Some (Function (count es)) -> length ts = length es -> Forall cterm ts -> tuple_of ts Cs ->
    (forall i R, rule_at P f i R -> ⊢ Contributes R ts (K i ts)) ->
    (exists i R, rule_at P f i R /\ In t (K i ts)) -> kept Pruned (union P f Cs K) t ->
    exists C, ⊢ Sas (Fun f ts) C /\ In t C.
  Proof.
    intros F L Terms T Ds (i & R & A & J) [_ Alone]. set (Own := map (fun t => [t]) ts).
    assert (Only : forall us, tuple_of us Own <-> us = ts).
    { subst Own. clear. unfold tuple_of. split; [|intros ->; apply Forall2_map_right, Forall2_diagonal; simpl; auto].
      rewrite Forall2_map_right. induction 1 as [|? ? ? ? U]; [easy|]. destruct U as [->|[]]. congruence. }
    exists (collect Pruned P f Own K). split.
    - apply rule4 with Own K; [unfold count; now rewrite L | | | apply collect_spec].
      + apply Forall2_map_right, Forall2_diagonal. rewrite Forall_forall in Terms. auto using cterm_is_its_sas.
      + intros ? ? ? ? ->%Only. auto.
    - apply collect_spec. split; [exists i, R, ts; rewrite Only; auto|].
      intros _ E u (i' & R' & ? & ? & ->%Only & ?). apply Alone; auto. now exists i', R', ts.
  Qed.

  (** A function either has closed outcomes, or is known in some other way to stay within them. *)
  Context (Covered : forall f, closed_at I P f \/ stays_within I P f).

  Definition within_outcomes (s : statement) :=
    match s with
    | Sas e C => forall t, In t C -> gives I e t
    | Contributes R ts C => forall t, In t C -> contributes_within R ts t
    | Constrains d e e' => exists t t', gives I e t /\ gives I e' t' /\ relation d t t'
    end.

  (** Here the pruning is needed: F is kept only if no rule contributes anything else. *)
  Lemma call_within f es Cs K C :
    symbols P f = Some (Function (count es)) ->
    Forall2 bounded es Cs ->
    (forall i R ts, rule_at P f i R -> tuple_of ts Cs ->
       ⊢ Contributes R ts (K i ts) /\ within_outcomes (Contributes R ts (K i ts))) ->
    has_members C (kept Pruned (union P f Cs K)) -> within_outcomes (Sas (Fun f es) C).
  Proof.
    intros F Args IH M t Kept%M. assert (Both := Kept). destruct Both as [(i & R & ts & A & T & J) Alone].
    destruct (term_eq_dec t Bot) as [->|Proper]; [easy|].
    assert (Given : Forall2 (fun e t => gives I e t /\ cterm t) es ts).
    { apply (Forall2_compose _ _ _ _ _ _ Args (Forall2_swap _ _ _ T)). intros e E u _ _ [D G] ?. eauto using sas_cterm. }
    apply gives_call with ts; [apply (Forall2_weaken _ _ _ _ Given); tauto|].
    destruct (Covered f) as [Closed|Stays].
    - destruct (proj2 (IH i R ts A T) t J) as [|[(? & θ & ? & ?)|[-> _]]]; [easy| |].
      + apply (proj1 (Closed ts) R θ); eauto. apply A.
      + apply Closed. intros R' [i' N]%In_nth_error E. assert (A' : rule_at P f i' R') by easy.
        destruct (IH i' R' ts A' T) as [D W], (proj2 (derived_inhabited Pruned P Rules) _ _ _ D) as [u U].
        assert (u = Fail) as -> by (apply Alone; auto; now exists i', R', ts).
        now destruct (W _ U) as [|[[]|[]]].
    - assert (Terms : Forall cterm ts).
      { apply Forall_forall. intros u U. now destruct (Forall2_right _ _ _ _ Given U) as (? & _ & _ & ?). }
      destruct (one_tuple f es Cs K ts t) as (C' & ? & ?); eauto.
      + symmetry. exact (Forall2_same_length _ _ _ Given).
      + intros. now apply IH.
  Qed.

  Lemma constraint_within d e e' C C' : bounded e C -> bounded e' C' -> satisfied d C C' -> within_outcomes (Constrains d e e').
  Proof.
    intros [D G] [D' G'] S. destruct d; [destruct S as (t & t' & ? & ? & ?); exists t, t'; auto|].
    destruct (proj1 (derived_inhabited Pruned P Rules) _ _ D) as [t ?].
    destruct (proj1 (derived_inhabited Pruned P Rules) _ _ D') as [t' ?]. exists t, t'; auto.
  Qed.

  Theorem derivable_within_outcomes : forall s, ⊢ s -> within_outcomes s.
  Proof.
    fix IH 2. intros s D.
    destruct D as [? ? M|? ? M|c es Cs C Ds M|? M|f es Cs K C F Ds DK M|? ? ? M|R θ ts C T E D Ds|R θ ts c C T E J D M|
      R ts i t s C ? ? ? M|e e' C C' t t' D D'|e e' C C' t t' D D'|e e' C C' D D'|e e' C C' D D'|e C C' D O M|e C t C' D ? ? ? M].
    1,2,4: now intros ? ->%M.
    - assert (Args : Forall2 bounded es Cs).
      { clear M. induction Ds as [|? ? ? ? D]; constructor; [exact (conj D (IH _ D))|assumption]. }
      intros ? (ts & T & ->)%M. constructor.
      apply (Forall2_compose _ _ _ _ _ _ Args (Forall2_swap _ _ _ T)). intros ? ? ? _ _ [_ G]. apply G.
    - apply call_within with Cs K; try assumption.
      + clear M DK F. induction Ds as [|? ? ? ? D]; constructor; [exact (conj D (IH _ D))|assumption].
      + intros i R ts A T. exact (conj (DK i R ts A T) (IH _ (DK i R ts A T))).
    - intros ? ->%M. now left.
    - intros t G%(IH _ D). right. assert (B : body_gives I R θ t).
      { split; [|exact G]. intros c J. generalize (IH _ (Ds c J)). unfold may_hold. now destruct (cond_test c). }
      destruct (term_eq_dec t Fail) as [->|]; [right|left]; (split; [easy|]); [left|]; exists θ; split; try easy. now left.
    - intros ? ->%M. right. right. split; [easy|]. left. exists θ. split; [easy|]. right. exists c. split; [easy|].
      generalize (IH _ D). unfold may_not_hold. now destruct (cond_test c).
    - intros ? ->%M. right. right. split; [easy|]. right. now exists i, t, s.
    - apply (constraint_within _ _ _ _ _ (conj D (IH _ D)) (conj D' (IH _ D'))). now exists t, t'.
    - apply (constraint_within _ _ _ _ _ (conj D (IH _ D)) (conj D' (IH _ D'))). now exists t, t'.
    - now apply (constraint_within _ _ _ _ _ (conj D (IH _ D)) (conj D' (IH _ D'))).
    - now apply (constraint_within _ _ _ _ _ (conj D (IH _ D)) (conj D' (IH _ D'))).
    - intros ? ->%M. now apply gives_true, (IH _ D), O.
    - intros ? ->%M. apply gives_false with t; auto. now apply (IH _ D).
  Qed.
End Bounds.

Lemma closed_with_same_rules I P P' f : same_rules P P' f -> closed_at I P f -> closed_at I P' f.
Proof.
  intros Same Closed ts. split.
  - intros R θ t J E. apply Closed; auto. now apply Same.
  - intros All. apply Closed. intros R J E. apply All; auto. now apply Same.
Qed.

Section Consequences.
  Context (P P' : program) (Rules : functions_have_rules P') (opaque : list N) (goal : N).

  (** A function may be replaced by any other that gives nothing new. So one function that chooses among all results
      stands for every function with such results. *)
  Theorem no_value_with_stand_ins I C t :
    shows_no_value I P opaque goal ->
    (forall f, In f opaque \/ same_rules P P' f \/ stays_within I P' f) ->
    crwlf Pruned P' (Sas (Fun goal []) C) -> In t C -> no_value t.
  Proof.
    intros (Closed & Opaque & None) Each D J. apply None. refine (derivable_within_outcomes I P' Rules _ _ D t J).
    intros f. destruct (Each f) as [|[|]]; eauto using closed_with_same_rules. right. red; auto.
  Qed.

  Context (Never : never_gives P opaque goal) (Others : forall f, In f opaque \/ same_rules P P' f).

  (** No SAS of the goal has a value, whatever rules the opaque functions are given. *)
  Theorem never_gives_no_value C t : crwlf Pruned P' (Sas (Fun goal []) C) -> In t C -> no_value t.
  Proof. destruct Never as [I Shows]. apply (no_value_with_stand_ins I _ _ Shows). intros f. destruct (Others f); auto. Qed.
End Consequences.
