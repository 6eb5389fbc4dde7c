(** From Table 1 to Table 2: Lemma 3, the other half of Proposition 4.

    Table 1 has no rule for [fails], so the program may use it freely here. *)

From Coq Require Import Arith.
From Crwlf Require Export Union.

Section FromCrwl.
  Context (calc : calculus) (P : program) (W : wf_as_printed P).

  (** F is excluded, so that pruning keeps [t]. *)
  Definition found e t := t <> Fail /\ exists C, crwlf calc P (Sas e C) /\ In t C.

  Lemma found_tuple es ts :
    Forall2 found es ts -> exists Cs, Forall2 (fun e C => crwlf calc P (Sas e C)) es Cs /\ tuple_of ts Cs.
  Proof.
    induction 1 as [|? ? ? ? (_ & C & ? & ?) _ (Cs & ? & ?)]; [exists []|exists (C :: Cs)];
      split; now constructor.
  Qed.

  Lemma lemma3 :
    (forall e t, crwl P (Reduces e t) -> found e t) /\
    (forall k e e', crwl P (Tests k e e') -> crwlf calc P (Constrains (Sat k) e e')).
  Proof.
    apply crwl_induction.
    - intros e _. split; [easy|]. exists [Bot]. simpl; auto using rule1.
    - intros x. split; [easy|]. exists [Var x]. simpl; auto using rule2.
    - intros c es ts (Cs & Ds & T)%found_tuple. split; [easy|]. exists (map (Con c) (product Cs)).
      split; [now apply rule3_product|now apply in_map, in_product].
    - intros R θ es t I Tθ Args Conds (NotFail & C & D & J). split; [easy|].
      pose proof (Forall2_same_length _ _ _ Args) as Length. rewrite map_length in Length.
      set (ts := map _ _) in Args. apply found_tuple in Args as (Cs & Ds & T).
      destruct (In_nth_error _ _ I) as [i E].
      (* Every other pair of a rule and a tuple contributes ⊥. *)
      set (K j us := if Nat.eq_dec j i then if list_eq_dec term_eq_dec us ts then C else [Bot] else [Bot]).
      exists (collect calc P (rule_fun R) Cs K). split.
      + apply rule4 with Cs K; [|easy| |apply collect_spec].
        * unfold count. rewrite Length. exact (everywhere_root _ _ (wf_head _ _ (wf_rules _ W R I))).
        * intros j R' us [E' _] _. unfold K.
          destruct Nat.eq_dec as [->|]; [destruct list_eq_dec as [->|]|]; try now apply rule5.
          replace R' with R by congruence. apply rule6 with θ; auto. apply Tθ.
      + apply collect_spec. split; [|easy]. exists i, R, ts. repeat split; auto.
        unfold K. now destruct (Nat.eq_dec i i), (list_eq_dec term_eq_dec ts ts).
    - intros k e e' t t' (_ & C & ? & ?) (_ & C' & ? & ?) ?.
      apply constraint_rule with C C'; auto. now exists t, t'.
  Qed.
End FromCrwl.
