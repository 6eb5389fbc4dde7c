(** Each rule keeps upper bounds: no possible value is missing from a set.

    The table [T] is any part of the possible one that supports itself, so that a cycle can go by induction on it. *)

From Crwlf.cycles Require Export Fixpoints Rules.

Lemma consistent_tuples es us :
  Forall2 consistent es us <-> exists vs, Forall2 below es vs /\ Forall2 below us vs.
Proof.
  split.
  - induction 1 as [|? ? ? ? (v & ? & ?) _ (vs & ? & ?)]; eauto 6.
  - intros (vs & B & B'%Forall2_swap). apply (Forall2_compose _ _ _ _ _ _ B B'). intros. red; eauto.
Qed.

Lemma consistent_relations k s s' t t' :
  consistent s t -> consistent s' t' -> relation (Sat k) t t' -> ~ relation (Unsat k) s s'.
Proof.
  intros (u & ? & ?) (u' & ? & ?) S U.
  apply (relation_exclusive k u u'); [revert S|revert U]; now apply proposition1_b_monotone.
Qed.

Lemma consistent_instances Σ R θ θ' e :
  wf_rule Σ R -> Forall2 consistent (map (subst θ) (rule_patterns R)) (map (subst θ') (rule_patterns R)) ->
  In e (right_terms R) -> consistent (subst θ e) (subst θ' e).
Proof.
  intros W (vs & [_ B]%(matcher_complete _ _ _ _ W) & [_ B']%(matcher_complete _ _ _ _ W))%consistent_tuples I.
  red; eauto.
Qed.

Lemma consistent_no_value s t : consistent s t -> s = Fail -> no_value t.
Proof. intros C ->. now apply consistent_fail. Qed.

(** Some member of [K] allows for [t]. *)
Definition allows (K : list term) t := exists s, In s K /\ consistent s t.

Lemma allows_kept (U : term -> Prop) C s t :
  has_members C (kept Pruned U) -> U s -> consistent s t -> ~ no_value t -> allows C t.
Proof. intros M I St V. exists s. split; [|easy]. apply M, kept_value; eauto using consistent_no_value. Qed.

Section Bounds.
  Context (P : program) (W : wf_program P) (T : term * term -> Prop).
  Notation "e ⇒ t" := (denotes (may_fail P) T e t) (at level 70).

  Definition bounds e K := inhabited K /\ forall e' t, consistent e e' -> e' ⇒ t -> allows K t.

  Definition bounds_entries (X : term * term -> Prop) e K :=
    forall f us t, consistent e (Fun f us) -> X (Fun f us, t) -> ~ no_value t -> allows K t.

  Definition bounded s :=
    match s with
    | Sas e K => bounds e K
    | Contributes R ts K => inhabited K /\
        (In R (rules P) -> forall us t, Forall2 consistent ts us -> applies (may_fail P) T R us t -> allows K t)
    | Constrains (Unsat k) e1 e2 => forall u1 u2, consistent e1 u1 -> consistent e2 u2 -> ~ passes (may_fail P) T k u1 u2
    | Constrains (Sat _) _ _ => True
    end.

  (** The lower bound that the upper one needs: what has a value in [K] cannot be taken to fail. *)
  Definition supported e K := forall t, In t K -> certain P e (hat t).

  Lemma bounded_inhabited s : bounded s -> inhabited_statement s.
  Proof. destruct s; simpl; [apply proj1..|easy]. Qed.

  Lemma supported_failure e e' K : inhabited K -> supported e K -> consistent e e' -> may_fail P e' -> allows K Fail.
  Proof.
    intros [s I] S C%consistent_symmetric F. exists s. split; [easy|].
    destruct (no_value_hat _ (F _ _ C (S s I))) as [->| ->]; now exists Fail.
  Qed.

  Lemma allows_bot K : inhabited K -> allows K Bot.
  Proof. intros [s I]. exists s. auto using consistent_bot. Qed.

  Lemma allows_only K s t : is_only K s -> consistent s t -> allows K t.
  Proof. intros M C. exists s. split; [now apply M|easy]. Qed.

  Lemma allows_all K t : is_only K Bot -> allows K t.
  Proof. intros M. apply (allows_only _ _ _ M), consistent_symmetric, consistent_bot. Qed.

  Lemma bounded_arguments es Cs es' us :
    Forall2 bounds es Cs -> Forall2 consistent es es' -> Forall2 (denotes (may_fail P) T) es' us ->
    exists ts, tuple_of ts Cs /\ Forall2 consistent ts us.
  Proof.
    intros H. revert es' us. induction H as [|e C es Cs [_ B] _ IH]; intros es' us Same Ds; inv Same; inv Ds.
    - exists []. split; constructor.
    - edestruct B as (t & ? & ?), IH as (ts & ? & ?); eauto. exists (t :: ts). split; now constructor.
  Qed.

  (** A call is bounded if each entry of [T] that its arguments lead to is. *)
  Lemma bounds_call f es K :
    inhabited K -> supported (Fun f es) K ->
    (forall es' us t, Forall2 consistent es es' -> Forall2 (denotes (may_fail P) T) es' us ->
       T (Fun f us, t) -> cterm t -> ~ no_value t -> allows K t) ->
    bounds (Fun f es) K.
  Proof.
    intros Some S H. split; [easy|]. intros e' t C D. destruct (term_eq_dec t Bot) as [->|]; [now apply allows_bot|].
    assert (C' := C). destruct C' as (u & B & B'). destruct D; try easy; inv B; inv B'.
    - eapply H; eauto; [apply consistent_tuples; eauto|now intros []].
    - eapply supported_failure; eauto.
  Qed.

  Lemma bounds_constructor c es Cs C :
    Forall2 bounds es Cs -> has_members C (fun t => exists ts, tuple_of ts Cs /\ t = Con c ts) -> inhabited C ->
    bounds (Con c es) C.
  Proof.
    intros Ds M Some. split; [easy|]. intros e' t (u & B & B') D.
    destruct D as [| | |? es' us Ds'| | | |]; [now apply allows_bot|..]; inv B; inv B'.
    destruct (bounded_arguments es Cs es' us) as (ts & ? & (vs & ? & ?)%consistent_tuples); auto.
    - apply consistent_tuples; eauto.
    - exists (Con c ts). split; [apply M; eauto|exists (Con c vs); auto].
  Qed.

  Lemma bounds_cterm t : cterm t -> bounds t [t].
  Proof.
    induction 1 as [[x| | |c ts| |] Root _ IH]; try easy.
    4: { apply bounds_constructor with (map (fun t => [t]) ts); [|apply constructor_of_singletons|easy].
         now apply Forall2_map_right, Forall2_diagonal. }
    2: split; auto using allows_all.
    all: split; [easy|]; intros e' t (u & B & B') D; apply (allows_only _ _ _ (only_singleton _));
      inv B; inv B'; inv D; red; eauto.
  Qed.

  Lemma bounds_only t C : cterm t -> is_only C t -> bounds t C.
  Proof.
    intros [_ B]%bounds_cterm M. split; [exists t; now apply M|].
    intros e' u Same (s & [<-|[]] & ?)%(B _ _ Same). now apply allows_only with t.
  Qed.

  Lemma bounds_by_entries f ts K :
    cterms ts -> inhabited K -> supported (Fun f ts) K -> bounds_entries T (Fun f ts) K -> bounds (Fun f ts) K.
  Proof.
    intros Ts Some S H. apply bounds_call; auto. intros es' us t Same Ds Entry _. apply (H f us); [|easy].
    destruct (bounded_arguments ts (map (fun t => [t]) ts) es' us) as (? & ->%tuple_of_singletons & C); auto.
    - apply Forall2_map_right, Forall2_diagonal. auto using bounds_cterm.
    - apply consistent_tuples in C as (vs & ? & ?). exists (Fun f vs); auto.
  Qed.

  (** An assumption that unfolds bounds one more round of consequences. *)
  Lemma unfolds_bounds e K : unfolds P bounded e K -> bounds_entries (consequences P (may_fail P) T) e K.
  Proof.
    intros [f ts U C _ _ [L _] M] g us t (u & B & B') (R & ? & I & [= -> <-] & A) V. inv B. inv B'.
    destruct (L R) as (K' & [_ H] & Sub); [easy|].
    destruct (H I us t) as (s & ? & ?); [apply consistent_tuples; eauto|easy|]. apply (allows_kept _ _ s _ M); auto.
  Qed.

  Context (Unfolds : forall a, T a -> consequences P (may_fail P) T a).

  Lemma entry_denotes f us t : T (Fun f us, t) -> cterm t -> t <> Fail -> Fun f us ⇒ t.
  Proof.
    intros Entry ? ?. apply denotes_call with us; auto. apply Forall2_diagonal.
    apply Unfolds in Entry as (R & ? & I%(rule_well_formed P W) & [= -> <-] & θ & Tθ & -> & _).
    intros ? (p & <- & J%(wf_patterns _ _ I))%in_map_iff. revert p J. apply total_induction; simpl.
    - intros x. apply cterm_denotes_itself, Tθ.
    - intros c ps _ IH. now apply denotes_con, Forall2_map_left, Forall2_map_right, Forall2_diagonal.
  Qed.

  Lemma bounded_constraint d e e' C C' : bounds e C -> bounds e' C' -> satisfied d C C' -> bounded (Constrains d e e').
  Proof.
    intros [_ B] [_ B'] S. destruct d as [k|k]; [easy|].
    intros u u' U U' (t & t' & (s & ? & St)%(B _ _ U) & (s' & ? & St')%(B' _ _ U') & Rel).
    now apply (consistent_relations _ _ _ _ _ St St' Rel), S.
  Qed.

  Lemma follows_bounded s :
    follows P bounded s -> (forall e K, s = Sas e K -> supported e K) -> bounded s.
  Proof.
    intros F S.
    assert (Some : inhabited_statement s).
    { apply (follows_inhabited P _ (proj2 W)), (follows_monotone _ _ _ _ F), bounded_inhabited. }
    destruct F as [e C M|x C M|c es Cs C Ds M|C M|f es Cs K C _ Ds DK M|R ts C M|R θ ts C _ -> [_ Body] _
      |R θ ts c C _ -> J Cond M|R ts i t s C Et Es Clash M| | |e e' C C' D D' All|e e' C C' D D' All
      |e C C' [_ D] M M'|e C t C' _ _ _ _ M|e e' C K [_ D] B [_ R]|f es Cs U C Ds [L _] M|e C Un];
      try specialize (S _ _ eq_refl); try easy.
    - split; auto using allows_all.
    - apply bounds_only; [leaf|easy].
    - now apply bounds_constructor with Cs.
    - apply bounds_only; [leaf|easy].
    - apply bounds_call; auto. intros es' us t Same Args (R & ? & I & [= -> <-] & A)%Unfolds _ V.
      destruct (bounded_arguments _ _ _ _ Ds Same Args) as (ts & Ts & Same'), (In_nth_error _ _ I) as [i E].
      destruct (proj2 (DK i R ts (conj E eq_refl) Ts) I us t Same' A) as (s & ? & ?).
      apply (allows_kept _ _ s _ M); auto. now exists i, R, ts.
    - split; auto using allows_all.
    - split; [easy|]. intros I%(rule_well_formed P W) us t Same (θ' & _ & -> & _ & D).
      eapply Body, D. eapply consistent_instances; eauto.
    - split; [easy|]. intros I%(rule_well_formed P W) us t Same (θ' & _ & -> & Conds & _).
      exfalso. eapply Cond, Conds, J; eapply consistent_instances; eauto.
    - split; [easy|]. intros I%(rule_well_formed P W) us u (vs & B & B')%consistent_tuples (θ & _ & -> & _).
      destruct (Forall2_nth _ _ _ _ _ B Et) as (v & Ev & U). apply (matcher_complete _ _ _ _ I) in B' as [E _].
      rewrite <- E, (map_nth_error _ _ _ Es) in Ev. injection Ev as <-.
      now destruct (instance_never_clashes _ _ (clashF_monotone _ _ Clash _ U)).
    - now apply (bounded_constraint (Unsat Join) _ _ C C').
    - now apply (bounded_constraint (Unsat Diverge) _ _ C C').
    - split; [easy|]. intros e' t (u & B & B') D'. apply (allows_only _ _ _ M').
      destruct D' as [| | | | | | |a t Da V]; auto using consistent_bot, consistent_refl; inv B; inv B'.
      destruct (D a t) as (s & ?%M & ?); [red; eauto|easy|]. destruct V. eapply consistent_no_value; eauto.
    - split; [easy|]. intros e' v (u & B & B') D'. apply (allows_only _ _ _ M).
      destruct D' as [| | | | | |a F|]; auto using consistent_bot, consistent_refl; inv B; inv B'.
      specialize (S false_term (proj2 (M _) eq_refl)). inversion S as [| | | | | | |? w D V]; subst.
      destruct V. apply (F e); [red; eauto|exact D].
    - split; [easy|]. intros u t Same Du. destruct (D u t) as (s & (s' & ? & ?)%R & ?); eauto using consistent_below.
      exists s'. eauto using consistent_below.
    - apply bounds_call; auto. intros es' us t Same Args Entry Ct V.
      destruct (bounded_arguments _ _ _ _ Ds Same Args) as (ts & (K & [_ B] & Sub)%L & (vs & ? & ?)%consistent_tuples).
      destruct (B (Fun f us) t) as (s & ?%Sub & ?); [exists (Fun f vs); auto| |now apply (allows_kept _ _ s _ M)].
      apply entry_denotes; auto. intros ->. now apply V; right.
    - pose proof (unfolds_bounds _ _ Un) as H. destruct Un. apply bounds_by_entries; auto.
      intros g us t Same ?%Unfolds. now apply (H g us).
  Qed.
End Bounds.
