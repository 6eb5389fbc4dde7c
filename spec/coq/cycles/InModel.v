(** What a set of the wellfounded calculus says about the well-founded model. *)

From Crwlf.cycles Require Import Soundness.

Theorem wellfounded_in_model P e C :
  wf_program P -> wellfounded P (Sas e C) ->
  (forall t, In t C -> certain P e t) /\ (forall t, possible P e t -> exists s, In s C /\ consistent s t).
Proof. intros W [A [_ B]]%wellfounded_sound; auto. split; [exact A|]. intros t. apply B, consistent_refl. Qed.
