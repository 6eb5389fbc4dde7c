(** Proposition 3. Part (a) is false as printed (Counterexamples.v), and is repaired here. *)

From Crwlf Require Export Consistency.

Lemma without_bot_subst θ e : total_subst θ -> without_bot e -> without_bot (subst θ e).
Proof.
  intros T. induction 1 as [[] Root _ IH]; simpl in *; [apply T|easy|leaf|..]; (constructor; [easy|]).
  1,2: intros ? (a & <- & ?)%in_map_iff; now apply IH.
  intros ? [<-|[]]. apply IH. now left.
Qed.

Section Substitution.
  Context (calc : calculus) (P : program) (W : wf_program P) (θ : N -> term) (Total : total_subst θ).
  Notation "⊢ s" := (crwlf calc P s) (at level 70).

  Theorem proposition3_a_repaired e C :
    ⊢ Sas e C -> exists E, ⊢ Sas (subst θ e) E /\ refines (map (subst θ) C) E.
  Proof.
    intros [m H]%(eval_complete calc P W θ Total)%eventually_some.
    exists (eval calc P m (subst θ e)). split; [apply eval_sound, W|]. apply covers_map, H, below_refl.
  Qed.

  (** As printed, for a SAS without ⊥. *)
  Theorem proposition3_a_complete e C : complete C -> ⊢ Sas e C -> ⊢ Sas (subst θ e) (map (subst θ) C).
  Proof.
    intros F (E & D & L & R)%proposition3_a_repaired.
    assert (F' : complete (map (subst θ) C)).
    { intros ? (t & <- & ?)%in_map_iff. auto using without_bot_subst. }
    apply (sas_same_members _ _ _ _ _ D). intros t; split; intros I.
    - destruct (L t I) as (u & ? & <-%below_maximal); auto.
    - destruct (R t I) as (u & ? & ->%below_maximal); auto.
  Qed.

  Theorem proposition3_b d e e' : ⊢ Constrains d e e' -> ⊢ Constrains d (subst θ e) (subst θ e').
  Proof.
    intros [m H]%(eval_complete calc P W θ Total)%eventually_some.
    eapply constraint_rule; [apply (eval_sound _ _ (proj2 W) m)..|]. apply H; apply below_refl.
  Qed.
End Substitution.
