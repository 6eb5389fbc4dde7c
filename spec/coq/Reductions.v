(** Facts about Table 1 that turn a statement of Table 2 into a reduction to a given term. *)

From Crwlf Require Export Derivations.

Section Reductions.
  Context (P : program).

  Lemma reduces_below t : forall e u, crwl P (Reduces e u) -> below t u -> crwl P (Reduces e t).
  Proof.
    induction t as [t IH] using term_induction. intros e u D.
    destruct (term_eq_dec t Bot) as [-> | NotBot]; [intros _; eapply crwl1, reduces_terms, D|].
    remember (Reduces e u) as s eqn:E. revert e u E.
    induction D as [| |c es us Ds|R θ es v ? ? _ ? ? _ _ Body| |]; intros ? ? [= <- <-] B.
    - now inv B.
    - inv B; [easy | apply crwl2].
    - inversion B as [| | |? ts ? Bs%Forall2_swap| |]; subst; [easy|]. apply crwl3.
      apply Forall2_swap, (Forall2_compose _ _ _ _ _ _ (Forall2_swap _ _ _ Bs) (Forall2_swap _ _ _ Ds)). simpl in *. eauto.
    - apply crwl4 with θ; eauto.
  Qed.

  Lemma cterm_reduces t : cterm t -> forall u, crwl P (Reduces t u) -> below u t.
  Proof.
    induction 1 as [t Root _ IH]. intros u D. inversion D as [| |c ts us Ds| | |]; subst; auto; [|easy].
    constructor. apply Forall2_swap, (Forall2_weaken _ _ _ _ Ds). auto.
  Qed.

  Lemma joins_with_cterm e t : cterm t -> crwl P (Tests Join e t) -> crwl P (Reduces e t).
  Proof.
    intros C D. inversion D as [| | | |? ? u ? B T|]; subst. apply (cterm_reduces _ C) in B.
    now rewrite (below_maximal u t) by (apply T || apply B).
  Qed.
End Reductions.

Lemma below_hat t : without_F t -> forall u, below t u -> below t (hat u).
Proof.
  induction 1 as [t Root _ IH]. intros u B. destruct B as [| | |? ? ? Bs|? ? ? Bs|]; simpl in *; try easy; constructor; auto.
  all: apply Forall2_map_right, (Forall2_weaken _ _ _ _ Bs); auto.
Qed.

Lemma cterm_reaches_no_fails P t : cterm t -> no_fails_in_reach P t.
Proof. intros C. exists (fun _ => False). split; [easy|]. apply (everywhere_weaken _ _ _ C). now intros []. Qed.
