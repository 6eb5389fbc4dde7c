(** What is true in the model never contradicts the wellfounded calculus, and bounds the values of Table 1. *)

From Crwlf.cycles Require Import Meaning Truth.

Section Meaning.
  Context (P : program) (W : wf_program P).

  Theorem true_set_is_consistent e V C : true_in_model P (Sas e V) -> wellfounded P (Sas e C) -> consistent_sets V C.
  Proof.
    intros [Certain Bound] [A [_ B]]%(wellfounded_sound P W). split; intros t I.
    - destruct (B e t) as (s & ? & ?); eauto using consistent_refl, consistent_symmetric. now apply certain_possible, Certain.
    - now apply Bound, certain_possible, A.
  Qed.

  Theorem true_set_has_all_values e V t :
    true_in_model P (Sas e V) -> crwl P (Reduces (hat e) t) -> exists s, In s V /\ consistent s t.
  Proof. intros T (C & D & I)%(wellfounded_proposition4_b P W). now apply (true_set_is_consistent e V C). Qed.

  Theorem true_failure_is_not_contradicted k e e' :
    true_in_model P (Constrains (Unsat k) e e') ->
    ~ wellfounded P (Constrains (Sat k) e e') /\ ~ crwl P (Tests k (hat e) (hat e')).
  Proof.
    intros T. assert (No : ~ wellfounded P (Constrains (Sat k) e e')); [|split; [easy|]].
    - intros [(t & t' & ? & ? & ?) _]%(wellfounded_sound P W). apply T. exists t, t'.
      split; [|split; [|easy]]; now apply certain_possible.
    - intros D%(lemma3 Pruned P (proj1 W)). apply No, pruned_is_wellfounded. revert D. apply proposition2_b; apply hat_below.
  Qed.
End Meaning.
