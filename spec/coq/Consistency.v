(** Lemma 1, Theorem 1 and Corollary 1, for both calculi. *)

From Crwlf Require Export Completeness.

Section Consistency.
  Context (calc : calculus) (P : program) (W : wf_program P).
  Notation "⊢ s" := (crwlf calc P s) (at level 70).

  (** Stronger than Theorem 1: two SASs have a common refinement that is itself a SAS. *)
  Theorem sas_directed e e' u C C' :
    below e u -> below e' u -> ⊢ Sas e C -> ⊢ Sas e' C' ->
    exists E, ⊢ Sas u E /\ refines C E /\ refines C' E.
  Proof.
    intros B B' D D'.
    destruct (eventually_some _
      (eventually_both _ _ (eval_refines _ _ W _ _ _ D B) (eval_refines _ _ W _ _ _ D' B'))) as [m H].
    exists (eval calc P m u). split; [apply eval_sound, W|exact H].
  Qed.

  Theorem lemma1_a e e' C C' : consistent e e' -> ⊢ Sas e C -> ⊢ Sas e' C' -> consistent_sets C C'.
  Proof.
    intros (u & B & B') D D'. destruct (sas_directed _ _ _ _ _ B B' D D') as (E & _ & ? & ?).
    now apply refines_consistent with E.
  Qed.

  Theorem lemma1_b d e1 e2 e1' e2' :
    consistent e1 e1' -> consistent e2 e2' ->
    ⊢ Constrains d e1 e2 -> ~ ⊢ Constrains (complement d) e1' e2'.
  Proof.
    intros (u1 & B1 & B1') (u2 & B2 & B2') D D'.
    destruct (eventually_some _ (eventually_both _ _
      (eval_satisfies _ _ W _ _ _ _ _ D B1 B2) (eval_satisfies _ _ W _ _ _ _ _ D' B1' B2'))) as (m & H & H').
    exact (satisfied_exclusive _ _ _ H H').
  Qed.

  Theorem theorem1 e C C' : ⊢ Sas e C -> ⊢ Sas e C' -> consistent_sets C C'.
  Proof. apply lemma1_a, consistent_refl. Qed.

  Theorem corollary1 d e e' : ⊢ Constrains d e e' -> ~ ⊢ Constrains (complement d) e e'.
  Proof. apply lemma1_b; apply consistent_refl. Qed.

  (** A SAS with no ⊥ anywhere. *)
  Definition complete (C : list term) := forall t, In t C -> without_bot t.

  Theorem complete_sas_unique e C C' :
    ⊢ Sas e C -> ⊢ Sas e C' -> complete C -> complete C' -> forall t, In t C <-> In t C'.
  Proof.
    intros D D' F F' t. destruct (theorem1 _ _ _ D D') as [L R]. split; intros I.
    - destruct (L t I) as (u & ? & ->%consistent_maximal); auto.
    - destruct (R t I) as (u & ? & <-%consistent_maximal); auto.
  Qed.
End Consistency.
