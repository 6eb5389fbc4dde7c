(** Proposition 2. It holds for any program. *)

From Crwlf Require Export Derivations.

Section Monotonicity.
  Context (calc : calculus) (P : program).

  Theorem proposition2_a e : forall e' C, below e e' -> crwlf calc P (Sas e C) -> crwlf calc P (Sas e' C).
  Proof.
    induction e as [e IH] using term_induction. intros e' C B D.
    assert (Args : forall es' Cs, Forall2 below (args e) es' ->
      Forall2 (fun e C => crwlf calc P (Sas e C)) (args e) Cs ->
      Forall2 (fun e C => crwlf calc P (Sas e C)) es' Cs).
    { intros es' Cs Bs%Forall2_swap Ds. apply (Forall2_compose _ _ _ _ _ _ Bs Ds). eauto. }
    inv D; [now apply rule1|..]; inversion B as [| | |? ? ? Bs|? ? ? Bs|]; subst; simpl in *.
    - now apply rule2.
    - eapply rule3; eauto.
    - now apply rule3_F.
    - eapply rule4; eauto. unfold count. now rewrite <- (Forall2_same_length _ _ _ Bs).
    - eapply rule13; eauto.
    - eapply rule14; eauto.
  Qed.

  Theorem proposition2_b d e1 e2 e1' e2' :
    below e1 e1' -> below e2 e2' ->
    crwlf calc P (Constrains d e1 e2) -> crwlf calc P (Constrains d e1' e2').
  Proof.
    intros B1 B2 (C & C' & ? & ? & ?)%constraint_premises.
    apply constraint_rule with C C'; eauto using proposition2_a.
  Qed.
End Monotonicity.
