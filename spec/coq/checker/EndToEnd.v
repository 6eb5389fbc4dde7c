(** What an accepted certificate says about the CRWL denotation, in each of the three calculi. *)

From Crwlf Require Import Failure.
From Crwlf.cycles Require Import Meaning.
From Crwlf.checker Require Logic.
From Crwlf.checker Require Import Sound.

(** Through Theorem 2: a certified failure has no value but ⊥. *)
Theorem certified_failure work input c e :
  check work input = Ok c ->
  In (Exactly (Sas e [Fail])) (its_claims c) ->
  no_fails_in_reach (its_program c) e ->
  forall t, crwl (its_program c) (Reduces (hat e) t) <-> t = Bot.
Proof.
  intros (W & D & _)%check_sound I%D Reach.
  destruct (its_calculus c) as [calc|]; [now apply (theorem2 calc) | now apply wellfounded_theorem2].
Qed.

(** Through Proposition 5: a certified SAS misses no value, approximate or not. *)
Theorem certified_sas work input c e C t :
  check work input = Ok c ->
  In (Exactly (Sas e C)) (its_claims c) \/ In (Approximately e C) (its_claims c) ->
  crwl (its_program c) (Reduces (hat e) t) -> exists s, In s C /\ consistent s t.
Proof.
  intros (W & D & A & _)%check_sound [I%D | (E & I & _ & R)%A] T; [exact (Logic.value_is_covered _ _ W _ _ _ I T)|].
  destruct (Logic.value_is_covered _ _ W _ _ _ I T) as (u & (s & ? & ?)%R & v & ? & ?).
  exists s. split; auto. exists v. eauto using below_trans.
Qed.

(** Through Proposition 4: each member of a certified SAS is a value, approximate or not. *)
Theorem certified_member work input c e C t :
  check work input = Ok c ->
  In (Exactly (Sas e C)) (its_claims c) \/ In (Approximately e C) (its_claims c) ->
  no_fails_in_reach (its_program c) e ->
  In t C -> crwl (its_program c) (Reduces (hat e) (hat t)).
Proof.
  intros (W & D & A & _)%check_sound [I%D | (E & I & L & _)%A] Reach; [exact (Logic.member_reduces _ _ W _ _ _ Reach I)|].
  intros (u & U & B)%L. apply (Reductions.reduces_below _ _ _ _ (Logic.member_reduces _ _ W _ _ _ Reach I U)).
  apply Reductions.below_hat; eauto using hat_without_F, below_trans, hat_below.
Qed.
