(** What an accepted certificate says about the CRWL denotation. *)

From Crwlf Require Failure.
From Crwlf.checker Require Import Sound.

(** Through Theorem 2: a certified failure has no value but ⊥. *)
Theorem certified_failure work input c e :
  check work input = Ok c ->
  In (ByTable2 (Sas e [Fail])) (its_claims c) ->
  no_fails_in_reach (its_program c) e ->
  forall t, crwl (its_program c) (Reduces (hat e) t) <-> t = Bot.
Proof. intros (W & D & _)%check_sound I Reach. eapply Failure.theorem2; eauto. Qed.

(** Through Proposition 5: a certified SAS misses no value. *)
Theorem certified_sas work input c e C t :
  check work input = Ok c ->
  In (ByTable2 (Sas e C)) (its_claims c) ->
  crwl (its_program c) (Reduces (hat e) t) -> exists s, In s C /\ consistent s t.
Proof. intros (W & D & _)%check_sound I. eapply Failure.proposition5; eauto. Qed.
