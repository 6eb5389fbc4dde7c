(** Sets of stored c-terms: the side conditions of rules 9 to 12 and 14, and keep. *)

From Crwlf Require Derivations.
From Crwlf.checker Require Export Relations.

Fixpoint every {A} (f : A -> action bool) (l : list A) : action bool :=
  match l with [] => ret true | a :: l => let* b := f a in if b then every f l else ret false end.

Definition any_pair (r : id * id -> action bool) C C' := some (fun t => some (fun t' => r (t, t')) C') C.
Definition every_pair (r : id * id -> action bool) C C' := every (fun t => every (fun t' => r (t, t')) C') C.

(** The members that hold no F. The others fail to join with anything. *)
Definition members_without_F C :=
  let* kept := collect (fun t => let* e := view t in ret (if has KFail e then [] else [t])) C in
  ret (List.concat kept).

Definition satisfies (d : constraint) (C C' : list id) : action bool :=
  spend (size C + size C') ;;
  match d with
  | Sat Join =>
      let others := group (fun t => [t]) C' in
      some (fun t => let* e := view t in ret (free_of [KBot; KFail; KFun; KFails] e && has_key [t] others)) C
  | Sat Diverge => any_pair (clashes false) C C'
  | Unsat Join => let* C := members_without_F C in let* C' := members_without_F C' in every_pair (clashes false) C C'
  | Unsat Diverge => every_pair fails_to_diverge C C'
  end.

Definition has_value := some (fun t => let* m := view t in ret match root m with HBot | HFail => false | _ => true end).

Definition has_bot := some (fun t => let* m := view t in ret (has KBot m)).

(** Only the first of equal members stays. *)
Fixpoint unseen (seen : Map.t unit) (l : list id) :=
  match l with
  | [] => []
  | i :: l => if Map.find i seen then unseen seen l else i :: unseen (Map.add i tt seen) l
  end.
Definition ordered (l : list id) := match l with [_] => l | _ => unseen Map.Empty l end.

Lemma in_ordered l i : In i (ordered l) <-> In i l.
Proof.
  assert (U : forall seen, In i (unseen seen l) <-> In i l /\ Map.find i seen = None).
  { induction l as [|j l IH]; intros seen; simpl; [tauto|].
    destruct (Map.find j seen) eqn:E; simpl; rewrite IH; [intuition congruence|].
    destruct (Pos.eq_dec i j) as [-> | ?]; [tauto|]. rewrite Map.find_other by auto. intuition congruence. }
  destruct l as [|? [|]]; try reflexivity. unfold ordered. rewrite U. cbn [Map.find]. tauto.
Qed.

Definition prune (calc : calculus) (fail : id) (U : list id) :=
  match calc, remove Pos.eq_dec fail U with
  | Pruned, (_ :: _) as others => others
  | _, _ => U
  end.

(** keep of the sets, joined in order. *)
Definition keep calc (Ks : list (list id)) : action (list id) :=
  each (fun K => spend (size K)) Ks ;;
  match List.concat Ks with
  | [t] => ret [t]
  | U => let* fail := make HFail [] in ret (prune calc fail (ordered U))
  end.

Lemma contains_F t : contains KFail t -> occurs Fail t.
Proof. now intros ([] & ? & [=]). Qed.

Section Sets.
Context `{finished}.

Lemma has_F i e : describes i e -> occurs Fail ⟦i⟧ -> has KFail e = true.
Proof.
  intros E O. destruct (has KFail e) eqn:K; auto.
  assert (L : lacks [KFail] ⟦i⟧) by (apply E; simpl; now rewrite K).
  apply (Crwlf.Terms.everywhere_occurs _ _ _ O) in L. inversion_clear L. simpl in *. tauto.
Qed.

Lemma in_ordered_terms l t : In t (map den (ordered l)) <-> In t (map den l).
Proof. rewrite 2 in_map_iff. now setoid_rewrite in_ordered. Qed.

Lemma every_ok {A} f (Q : A -> Prop) l :
  (forall a, ensures (f a) (fun b => b = true -> Q a)) ->
  ensures (every f l) (fun b => b = true -> forall a, In a l -> Q a).
Proof.
  intros F. induction l as [|a l IH]; cbn [every]; [now finish|]. call F as [] ?; [|now finish].
  apply (ensures_weaken _ _ _ IH). intros ? ? ? ? [<- | ?]; auto.
Qed.

Lemma every_pair_ok r (R : id * id -> Prop) C C' :
  (forall p, ensures (r p) (fun b => b = true -> R p)) ->
  ensures (every_pair r C C') (fun b => b = true -> forall t, In t C -> forall t', In t' C' -> R (t, t')).
Proof. intros Hr. apply every_ok. intros t. apply every_ok. intros t'. apply Hr. Qed.

Lemma members_without_F_ok C :
  ensures (members_without_F C) (fun D => forall t, In t C -> occurs Fail ⟦t⟧ \/ In t D).
Proof.
  call (collect_ok _ (fun t l => occurs Fail ⟦t⟧ \/ In t l)) as ls F.
  { intros t. call view_ok as e E. finish. destruct (has KFail e) eqn:K; simpl; auto. left. now apply contains_F, E. }
  finish. intros t (l & ? & [|])%(Forall2_left F); auto. right. apply in_concat. eauto.
Qed.

Lemma satisfies_ok d C C' :
  ensures (satisfies d C C') (fun b => b = true -> Derivations.satisfied d (map den C) (map den C')).
Proof.
  pass ?. destruct d as [[]|[]]; simpl Derivations.satisfied.
  - eapply ensures_weaken; [apply (some_ok _ (fun t => total_cterm ⟦t⟧ /\ In t C'))|].
    { intros t. call view_ok as m M. finish.
      intros [L%M (? & ? & [= ->])%has_key_group]%andb_prop. split; auto. from_lacks L. }
    intros b B (t & ? & ? & ?)%B. exists ⟦t⟧, ⟦t⟧. unfold down. auto using in_map.
  - eapply ensures_weaken; [apply (some_ok _ _ _ (fun t => some_ok _ _ _ (fun t' => clashes_ok false (t, t'))))|].
    intros b B (t & ? & t' & ? & ?)%B. exists ⟦t⟧, ⟦t'⟧. auto using in_map.
  - call members_without_F_ok as D HD. call members_without_F_ok as D' HD'.
    eapply ensures_weaken; [apply every_pair_ok, (clashes_ok false)|]. unfold not_down.
    intros b All B ? ? (t & <- & [|I]%HD)%in_map_iff (t' & <- & [|I']%HD')%in_map_iff; auto.
    right. right. apply (All B t I t' I').
  - eapply ensures_weaken; [apply every_pair_ok, fails_to_diverge_ok|].
    intros b All B ? ? (t & <- & I)%in_map_iff (t' & <- & I')%in_map_iff. apply (All B t I t' I').
Qed.

Lemma has_value_ok C : ensures (has_value C) (fun b => b = true -> exists t, In t C /\ ⟦t⟧ <> Bot /\ ⟦t⟧ <> Fail).
Proof. apply some_ok. intros t. call view_ok as m ->%its_term. finish. now destruct (root m). Qed.

Lemma has_bot_ok C : ensures (has_bot C) (fun b => b = false -> forall t, In t (map den C) -> without_bot t).
Proof.
  unfold has_bot. induction C as [|i C IH]; cbn [some]; [now finish|].
  apply (ensures_bind _ _ (fun b => b = false -> lacks [KBot] ⟦i⟧)).
  { call view_ok as m M. finish. intros K. apply M. simpl. now rewrite K. }
  intros [] L; [now finish|]. apply (ensures_weaken _ _ _ IH). intros b B ? t [<- | ?]; auto. from_lacks (L eq_refl).
Qed.

Lemma in_terms_without j l u : In u (map den (remove Pos.eq_dec j l)) <-> In u (map den l) /\ u <> ⟦j⟧.
Proof.
  rewrite 2 in_map_iff. split.
  - intros (i & <- & [? ?]%in_remove). split; [eauto | now intros ?%den_injective].
  - intros ((i & <- & ?) & ?). exists i. split; auto. apply in_in_remove; congruence.
Qed.

Lemma prune_ok k fail l (U : term -> Prop) :
  ⟦fail⟧ = Fail -> has_members (map den l) U -> has_members (map den (prune k fail l)) (kept k U).
Proof.
  intros F M t. unfold kept, prune, has_members in *. setoid_rewrite <- M. destruct k; [intuition congruence|].
  pose proof (in_terms_without fail l) as R. rewrite F in R.
  destruct (remove _ _ _) as [|i others].
  - split; [|tauto]. split; auto. intros _ _ u ?. destruct (term_eq_dec u Fail); auto. now destruct (R u) as [_ []].
  - rewrite R. apply and_iff_compat_l. split; [tauto|]. intros A E.
    destruct (proj1 (R ⟦i⟧)); simpl; auto.
Qed.

Lemma keep_ok k Ks : ensures (keep k Ks) (fun K => has_members (map den K) (kept k (fun t => In t (map den (List.concat Ks))))).
Proof.
  pass ?. destruct (List.concat Ks) as [|u [|]].
  2: finish; intros t; unfold kept; simpl; intuition congruence.
  all: call make_ok as fail F; finish; apply prune_ok; auto; intros t; apply in_ordered_terms.
Qed.
End Sets.
