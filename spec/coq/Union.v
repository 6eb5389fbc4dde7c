(** The conclusion of rule 4 can be computed, and is never empty. *)

From Coq Require Import Bool Arith Lia.
From Crwlf Require Export Derivations.

Definition is_fail t := match t with Fail => true | _ => false end.

Lemma is_fail_spec t : is_fail t = true <-> t = Fail.
Proof. now destruct t. Qed.

Definition prune calc (U : list term) :=
  match calc with
  | Paper => U
  | Pruned => if forallb is_fail U then U else filter (fun t => negb (is_fail t)) U
  end.

Lemma prune_spec calc U S : has_members U S -> has_members (prune calc U) (kept calc S).
Proof.
  intros M t. unfold kept. rewrite <- (M t). destruct calc; simpl; [easy|].
  assert (All : forallb is_fail U = true <-> forall u, S u -> u = Fail).
  { rewrite forallb_forall. split; intros H u I; now apply is_fail_spec, H, M. }
  destruct (forallb is_fail U); [tauto|].
  rewrite filter_In, negb_true_iff, <- All, <- is_fail_spec. destruct (is_fail t); intuition congruence.
Qed.

Lemma prune_inhabited calc U t : In t U -> exists u, In u (prune calc U).
Proof.
  intros I. destruct calc; simpl; [eauto|]. destruct (forallb is_fail U) eqn:E; [eauto|].
  clear I. induction U as [|u U IH]; simpl in *; [easy|]. destruct (is_fail u); simpl; eauto.
Qed.

Section Union.
  Context (calc : calculus) (P : program).

  (** The pairs of a rule and a tuple that rule 4 ranges over. *)
  Definition slots f (Cs : list (list term)) : list (nat * list term) :=
    list_prod
      (filter (fun i => match nth_error (rules P) i with Some R => N.eqb (rule_fun R) f | None => false end)
              (seq 0 (length (rules P))))
      (product Cs).

  Lemma in_slots f Cs i ts : In (i, ts) (slots f Cs) <-> exists R, rule_at P f i R /\ tuple_of ts Cs.
  Proof.
    unfold slots, rule_at. rewrite in_prod_iff, filter_In, in_seq, in_product. split.
    - destruct (nth_error (rules P) i) as [R|]; [|easy]. intros [[_ E%N.eqb_eq] T]; eauto.
    - intros (R & [E F%N.eqb_eq] & T). rewrite E.
      assert (i < length (rules P)) by (apply nth_error_Some; congruence). repeat split; auto; lia.
  Qed.

  Definition union_list f Cs (K : nat -> list term -> list term) :=
    nodup term_eq_dec (flat_map (fun s => K (fst s) (snd s)) (slots f Cs)).

  Lemma union_list_spec f Cs K : has_members (union_list f Cs K) (union P f Cs K).
  Proof.
    intros t. unfold union_list, union. rewrite nodup_In, in_flat_map. split.
    - intros ([i ts] & (R & ? & ?)%in_slots & ?); eauto 6.
    - intros (i & R & ts & ? & ? & ?). exists (i, ts). rewrite in_slots; eauto.
  Qed.

  Definition collect f Cs K := prune calc (union_list f Cs K).

  Lemma collect_spec f Cs K : has_members (collect f Cs K) (kept calc (union P f Cs K)).
  Proof. apply prune_spec, union_list_spec. Qed.

  Lemma choose_contributions f Cs (Q : nat -> rule -> list term -> list term -> Prop) :
    (forall i R ts, rule_at P f i R -> tuple_of ts Cs -> exists C, Q i R ts C) ->
    exists K, forall i R ts, rule_at P f i R -> tuple_of ts Cs -> Q i R ts (K i ts).
  Proof.
    intros H.
    assert (dec : forall a b : nat * list term, {a = b} + {a <> b}).
    { decide equality; [apply list_eq_dec, term_eq_dec | apply Nat.eq_dec]. }
    destruct (finite_choice dec []
      (fun s C => forall R, rule_at P f (fst s) R -> Q (fst s) R (snd s) C) (slots f Cs)) as [K HK].
    - intros [i ts] (R & A & T)%in_slots. destruct (H i R ts A T) as [C HC]. exists C; simpl.
      intros R' [E _]. destruct A. congruence.
    - exists (fun i ts => K (i, ts)). intros i R ts A T. apply (HK (i, ts)); [apply in_slots|]; eauto.
  Qed.

  Lemma eventually_slots f Cs (Q : nat -> rule -> list term -> nat -> Prop) :
    (forall i R ts, rule_at P f i R -> tuple_of ts Cs -> eventually (Q i R ts)) ->
    eventually (fun m => forall i R ts, rule_at P f i R -> tuple_of ts Cs -> Q i R ts m).
  Proof.
    intros H. eapply eventually_weaken.
    - apply (eventually_all (fun s m => forall R, rule_at P f (fst s) R -> Q (fst s) R (snd s) m) (slots f Cs)).
      intros [i ts] (R & A & T)%in_slots. apply (eventually_weaken _ _ (H i R ts A T)).
      simpl. intros m ? R' [E _]. destruct A. congruence.
    - intros m K i R ts A T. apply (K (i, ts)); [apply in_slots|]; eauto.
  Qed.

  (** The only use of the demand that every function has a rule. *)
  Lemma derived_inhabited :
    functions_have_rules P ->
    (forall e C, crwlf calc P (Sas e C) -> exists t, In t C) /\
    (forall R ts C, crwlf calc P (Contributes R ts C) -> exists t, In t C).
  Proof.
    intros Rules.
    assert (Tuple : forall (es : list term) Cs,
      Forall2 (fun _ C => exists t, In t C) es Cs -> exists ts, tuple_of ts Cs).
    { induction 1 as [|? ? ? ? [t ?] _ [ts ?]]; [exists []|exists (t :: ts)]; now constructor. }
    edestruct (crwlf_induction calc P (fun _ C => exists t, In t C) (fun _ _ C => exists t, In t C)
                               (fun _ _ _ => True)) as (? & ? & _); [..|split; eassumption]; auto;
      try (intros; match goal with M : is_only ?C _ |- exists t, In t ?C => eexists; now apply M end).
    - intros c es Cs C [ts T]%Tuple M. exists (Con c ts). apply M; eauto.
    - intros f es Cs K C _ (R & [i E]%In_nth_error & F)%Rules [ts T]%Tuple IH M.
      assert (A : rule_at P f i R) by now split. destruct (IH i R ts A T) as [t I].
      destruct (prune_inhabited calc (union_list f Cs K) t) as [u J].
      + apply union_list_spec. now exists i, R, ts.
      + exists u. now apply M, collect_spec.
  Qed.
End Union.
