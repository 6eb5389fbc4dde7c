(** The paper's results hold for the wellfounded calculus. Each is read off the model. *)

From Crwlf Require Export Failure.
From Crwlf.cycles Require Export Soundness.

(** * Where no [fails] is in reach, the model is Table 1 *)

Section ToCrwl.
  Context (P : program) (W : wf_program P) (S : N -> Prop) (Closed : closed P S) (Failed : term -> Prop).

  Definition entry_fires (a : term * term) := forall f ts,
    fst a = Fun f ts -> S f -> exists R, In R (rules P) /\ rule_fun R = f /\ fires P R (map hat ts) (hat (snd a)).

  Lemma denotes_reduces :
    forall e t, denotes Failed entry_fires e t -> calls_only S e -> crwl P (Reduces (hat e) (hat t)).
  Proof.
    assert (Bottom : forall e, calls_only S e -> crwl P (Reduces (hat e) Bot)) by eauto using crwl1, hat_crwl_term.
    assert (Args : forall es ts, Forall2 (fun e t => calls_only S e -> crwl P (Reduces (hat e) (hat t))) es ts ->
      (forall e, In e es -> calls_only S e) -> Forall2 (fun e t => crwl P (Reduces e t)) (map hat es) (map hat ts)).
    { intros es ts H Calls. apply Forall2_map_left, Forall2_map_right, (Forall2_weaken _ _ _ _ H). auto. }
    apply (denotes_induction _ _ (fun e t => calls_only S e -> crwl P (Reduces (hat e) (hat t))));
      try (intros; now apply Bottom).
    - intros. apply crwl2.
    - intros c es ts IH Calls. inv Calls. now apply crwl3, Args.
    - intros f es ts t IH Entry _ _ Calls. destruct (term_eq_dec (hat t) Bot) as [->|]; [now apply Bottom|].
      inv Calls. destruct (Entry f ts) as (R & I & <- & θ & ? & E & ? & ?); auto.
      apply crwl4 with θ; auto. rewrite <- E. now apply Args.
    - now intros e _ ?%everywhere_root.
    - now intros e t _ _ ?%everywhere_root.
  Qed.

  Lemma passes_tests k e e' :
    passes Failed entry_fires k e e' -> calls_only S e -> calls_only S e' -> crwl P (Tests k (hat e) (hat e')).
  Proof.
    intros (t & t' & D & D' & Rel) R%(denotes_reduces _ _ D) R'%(denotes_reduces _ _ D'). destruct k; simpl in Rel.
    - apply proposition1_a_i_down in Rel as [E ?]. rewrite <- E in R'. now apply crwl5 with (hat t).
    - apply proposition1_a_i_up in Rel. now apply crwl6 with (hat t) (hat t').
  Qed.

  Lemma entries_fire a : least_table P Failed a -> entry_fires a.
  Proof.
    intros H. apply H. clear a H. intros [? t] (R & ts & I & [= ->] & θ & Tθ & -> & Conds & Body) f us [= <- <-] F.
    pose proof (rule_well_formed P W R I) as WR. exists R. do 2 (split; [easy|]).
    assert (Hat : forall e, In e (right_terms R) -> subst (fun x => hat (θ x)) e = hat (subst θ e)).
    { intros e J. symmetry. now apply hat_subst, (wf_right _ _ WR). }
    assert (Calls : forall e, In e (right_terms R) -> calls_only S (subst θ e)).
    { intros e J. now apply calls_only_subst, (Closed R). }
    exists (fun x => hat (θ x)). split; [auto using hat_cterm, hat_without_F|]. split; [|split].
    - rewrite map_map. apply map_ext_in. intros p J. now apply hat_subst, (wf_patterns _ _ WR).
    - intros c J. rewrite !Hat by auto. apply passes_tests; auto.
    - rewrite Hat by auto. apply denotes_reduces; auto.
  Qed.
End ToCrwl.

Section Meaning.
  Context (P : program) (W : wf_program P).
  Notation "⊢ s" := (wellfounded P s) (at level 70).

  (** * Consistency, with [fails] *)

  Theorem wellfounded_lemma1_a e e' C C' : consistent e e' -> ⊢ Sas e C -> ⊢ Sas e' C' -> consistent_sets C C'.
  Proof.
    intros Same [A [_ B]]%(wellfounded_sound P W) [A' [_ B']]%(wellfounded_sound P W). split; intros t I.
    - destruct (B' e t) as (s & ? & ?); eauto using consistent_symmetric. now apply certain_possible, A.
    - apply (B e' t Same). now apply certain_possible, A'.
  Qed.

  Theorem wellfounded_theorem1 e C C' : ⊢ Sas e C -> ⊢ Sas e C' -> consistent_sets C C'.
  Proof. apply wellfounded_lemma1_a, consistent_refl. Qed.

  Theorem wellfounded_corollary1 d e e' : ⊢ Constrains d e e' -> ~ ⊢ Constrains (complement d) e e'.
  Proof.
    enough (forall k, ⊢ Constrains (Sat k) e e' -> ⊢ Constrains (Unsat k) e e' -> False) by (destruct d; red; eauto).
    intros k [(t & t' & ? & ? & ?) _]%(wellfounded_sound P W) [_ B]%(wellfounded_sound P W).
    apply (B e e'); try apply consistent_refl. exists t, t'. split; [|split; [|easy]]; now apply certain_possible.
  Qed.

  Theorem wellfounded_complete_sas_unique e C C' :
    ⊢ Sas e C -> ⊢ Sas e C' -> complete C -> complete C' -> forall t, In t C <-> In t C'.
  Proof.
    intros D D' F F' t. destruct (wellfounded_theorem1 _ _ _ D D') as [L R]. split; intros I.
    - destruct (L t I) as (u & ? & ->%consistent_maximal); auto.
    - destruct (R t I) as (u & ? & <-%consistent_maximal); auto.
  Qed.

  (** * The values of Table 1 *)

  Theorem wellfounded_proposition4_a e C t :
    no_fails_in_reach P e -> ⊢ Sas e C -> In t C -> crwl P (Reduces (hat e) (hat t)).
  Proof.
    intros (S & Cl & Calls) [A _]%(wellfounded_sound P W) D%A. apply (denotes_reduces P S (must_fail P)); [|easy].
    revert D. apply denotes_monotone; auto. now apply entries_fire.
  Qed.

  Theorem wellfounded_proposition4_b e t : crwl P (Reduces (hat e) t) -> exists C, ⊢ Sas e C /\ In t C.
  Proof. intros (C & ?%pruned_is_wellfounded & ?)%(proposition4_b Pruned P W). eauto. Qed.

  Theorem wellfounded_proposition4_cd k e e' :
    no_fails_in_reach P e -> no_fails_in_reach P e' ->
    ⊢ Constrains (Sat k) e e' <-> crwl P (Tests k (hat e) (hat e')).
  Proof.
    intros H H'. split; [|intros; now apply pruned_is_wellfounded, proposition4_cd].
    destruct (no_fails_in_reach_both _ _ _ H H') as (S & Cl & ? & ?). intros [A _]%(wellfounded_sound P W).
    apply (passes_tests P S (must_fail P)); auto. revert A. apply passes_monotone; auto. now apply entries_fire.
  Qed.

  Theorem wellfounded_proposition5 e C t :
    ⊢ Sas e C -> crwl P (Reduces (hat e) t) -> exists s, In s C /\ consistent s t.
  Proof. intros D (C' & D' & I)%wellfounded_proposition4_b. now apply (wellfounded_theorem1 e C C'). Qed.

  (** ⟦ê⟧ = {⊥}. *)
  Theorem wellfounded_theorem2 e :
    no_fails_in_reach P e -> ⊢ Sas e [Fail] -> forall t, crwl P (Reduces (hat e) t) <-> t = Bot.
  Proof.
    intros (S & _ & Calls) D t. split; [intros Red|intros ->; eapply crwl1, hat_crwl_term, Calls].
    destruct (wellfounded_proposition5 _ _ _ D Red) as (s & [<-|[]] & [->| ->]%consistent_fail); [easy|].
    now apply reduces_terms in Red as (_ & _ & ?%everywhere_root).
  Qed.

  Theorem wellfounded_reduction_refuted e C t :
    ⊢ Sas e C -> (forall s, In s C -> ~ consistent s t) -> ~ crwl P (Reduces (hat e) t).
  Proof. intros D H (s & I & ?)%(wellfounded_proposition5 _ _ _ D). now apply (H s). Qed.

  Theorem wellfounded_constraint_refuted k e e' : ⊢ Constrains (Unsat k) e e' -> ~ crwl P (Tests k (hat e) (hat e')).
  Proof.
    intros D D'%(lemma3 Pruned P (proj1 W)). apply (wellfounded_corollary1 _ _ _ D), pruned_is_wellfounded.
    revert D'. apply proposition2_b; apply hat_below.
  Qed.

  Theorem wellfounded_complete_sas_values e C t :
    no_fails_in_reach P e -> ⊢ Sas e C -> complete C -> total_cterm t ->
    In t C <-> crwl P (Reduces (hat e) t).
  Proof.
    intros H D F (_ & NoBot & NoF). split.
    - intros I. rewrite <- (hat_id t NoF). now apply wellfounded_proposition4_a with C.
    - intros (s & I & <-%consistent_maximal)%(wellfounded_proposition5 _ _ _ D); auto.
  Qed.
End Meaning.
