(** Rule 4 in the form that certificates use: some contributions are listed, and rule 8 gives the rest. *)

From Crwlf Require Import Closure.
From Crwlf.checker Require Export Lists Index.

Section Listed.
Context {A : Type} (calc : calculus) (P : program) D (Table2 : obeys_table2 calc P D).
Context (f : N) (es : list term) (Cs : list (list term)).
Context (listed : list A) (place : A -> nat * list term) (yield : A -> list term).

Definition is_listed i ts := exists a, In a listed /\ place a = (i, ts).

Definition some_unlisted := exists i R ts, rule_at P f i R /\ tuple_of ts Cs /\ ~ is_listed i ts.

Definition listed_union t := (exists a, In a listed /\ In t (yield a)) \/ (some_unlisted /\ t = Fail).

Lemma choose_contributions : exists K, forall i ts,
  (exists a, In a listed /\ place a = (i, ts) /\ K i ts = yield a) \/ (~ is_listed i ts /\ K i ts = [Fail]).
Proof.
  assert (dec : forall p q : nat * list term, {p = q} + {p <> q}).
  { decide equality; [apply list_eq_dec, term_eq_dec | apply PeanoNat.Nat.eq_dec]. }
  exists (fun i ts => match find (fun a => if dec (place a) (i, ts) then true else false) listed with
                      | Some a => yield a | None => [Fail] end).
  intros i ts. destruct (find _ listed) as [a|] eqn:F.
  - apply find_some in F as [? F]. destruct dec; [eauto | easy].
  - right. split; auto. intros (a & I & E). apply (find_none _ _ F) in I. now destruct dec.
Qed.

Lemma rule4_listed C :
  symbols P f = Some (Function (count es)) ->
  Forall2 (fun e C => D (Sas e C)) es Cs ->
  (forall a b, In a listed -> In b listed -> place a = place b -> a = b) ->
  (forall a, In a listed -> tuple_of (snd (place a)) Cs /\
     exists R, rule_at P f (fst (place a)) R /\ D (Contributes R (snd (place a)) (yield a))) ->
  (forall i R ts, rule_at P f i R -> tuple_of ts Cs -> is_listed i ts \/ tuples_clash ts (rule_patterns R)) ->
  has_members C (kept calc listed_union) ->
  D (Sas (Fun f es) C).
Proof.
  intros Declared Premises Once Derived Covered Members. destruct choose_contributions as (K & HK).
  apply (by_rule4 _ _ _ Table2 _ _ Cs K); auto.
  - intros i R ts At Ts. destruct (HK i ts) as [(a & I & E & ->) | (No & ->)].
    + apply Derived in I as (_ & R' & [At' _] & ?). rewrite E in *. destruct At. simpl in *. congruence.
    + destruct (Covered _ _ _ At Ts) as [|(n & t & p & ? & ? & ?)]; [easy|].
      eapply (by_rule8 _ _ _ Table2); eauto.
  - assert (U : forall t, listed_union t <-> union P f Cs K t).
    { intros t. split.
      - intros [(a & I & T) | ((i & R & ts & At & Ts & No) & ->)].
        + destruct (Derived a I) as (Ts & R & At & _). destruct (place a) as [i ts] eqn:E.
          exists i, R, ts. do 2 (split; auto). destruct (HK i ts) as [(b & Ib & Eb & ->) | ([] & _)].
          * rewrite (Once b a); congruence.
          * now exists a.
        + exists i, R, ts. do 2 (split; auto). destruct (HK i ts) as [(a & ? & ? & _) | (_ & ->)].
          * destruct No. now exists a.
          * now left.
      - intros (i & R & ts & At & Ts & T). destruct (HK i ts) as [(a & I & _ & E) | (No & E)]; rewrite E in T.
        + left. eauto.
        + right. destruct T as [<- | []]. split; auto. now exists i, R, ts. }
    intros t. rewrite (Members t). unfold kept. now setoid_rewrite U.
Qed.
End Listed.
