(** Each check of Table2.v concludes only what its rule derives. *)

From Crwlf.checker Require Export Table2.

Lemma constraint_beq_eq d d' : constraint_beq d d' = true -> d = d'.
Proof. now destruct d as [[]|[]], d' as [[]|[]]. Qed.

Lemma contains_F t : contains KFail t -> occurs Fail t.
Proof. now intros ([] & ? & [=]). Qed.

Section Table2.
Context `{setting}.

Lemma each_condition_ok {A} f (Q : A -> Prop) cs ds :
  (forall c d, ensures (f c d) (fun _ => Q c)) -> ensures (each_condition f cs ds) (fun _ => forall c, In c cs -> Q c).
Proof.
  intros F. call require_ok as ? L%N.eqb_eq. rewrite 2 size_length in L. apply Nat2N.inj in L.
  eapply ensures_weaken; [apply (each_ok _ (fun cd => Q (fst cd))); auto|]. intros []. clear - L.
  revert ds L. induction cs as [|c cs IH]; intros [|d ds] [=] All c'; simpl in *; [easy|].
  intros [<- | ?]; [apply (All (c, d)) | apply (IH ds)]; auto.
Qed.

Lemma require_sides_ok θ sides e e' : ensures (require_sides θ sides e e') (fun _ =>
  ⟦e⟧ = subst (substitution θ) ⟦fst sides⟧ /\ ⟦e'⟧ = subst (substitution θ) ⟦snd sides⟧).
Proof. call require_instance_ok as ? ?. eapply ensures_weaken; [apply require_instance_ok | auto]. Qed.

Lemma every_pair_ok r (R : id * id -> Prop) C C' :
  (forall p, ensures (r p) (fun b => b = true -> R p)) ->
  ensures (every_pair r C C') (fun _ => forall t, In t C -> forall t', In t' C' -> R (t, t')).
Proof.
  intros Hr. apply each_ok. intros t. apply each_ok. intros t'.
  call Hr as b B. eapply ensures_weaken; [apply require_ok | auto].
Qed.

Lemma members_without_F_ok C :
  ensures (members_without_F C) (fun D => forall t, In t C -> occurs Fail ⟦t⟧ \/ In t D).
Proof.
  call (collect_ok _ (fun t l => occurs Fail ⟦t⟧ \/ In t l)) as ls F.
  { intros t. call view_ok as e E. finish. destruct (has KFail e) eqn:K; simpl; auto. left. now apply contains_F, E. }
  finish. intros t (l & ? & [|])%(Forall2_left F); auto. right. apply in_concat. eauto.
Qed.

Lemma compare_sets_ok d e C e' C' :
  sas (e, C) -> sas (e', C') -> ensures (compare_sets d C C') (fun _ => derived (IsConstraint d e e')).
Proof.
  unfold sas. simpl derived. cbn [fst snd]. intros S S'. pass ?. destruct d as [[]|[]].
  - call (some_ok _ (fun t => total_cterm ⟦t⟧ /\ In t C')) as b B.
    { intros t. call view_ok as m M. finish.
      intros [L%M (? & ? & [= ->])%has_key_group]%andb_prop. split; auto. from_lacks L. }
    eapply ensures_weaken; [apply require_ok|]. intros [] (t & ? & ? & ?)%B.
    apply (rule9 _ _ _ _ _ _ ⟦t⟧ ⟦t⟧ S S'); auto using in_map. now split.
  - call (some_ok _ _ _ (fun t => some_ok _ _ _ (fun t' => clashes_ok false (t, t')))) as b B.
    eapply ensures_weaken; [apply require_ok|]. intros [] (t & ? & t' & ? & ?)%B.
    apply (rule10 _ _ _ _ _ _ ⟦t⟧ ⟦t'⟧ S S'); auto using in_map.
  - call members_without_F_ok as D HD. call members_without_F_ok as D' HD'.
    eapply ensures_weaken; [apply every_pair_ok, (clashes_ok false)|]. intros [] All.
    apply (rule11 _ _ _ _ _ _ S S'). unfold not_down.
    intros ? ? (t & <- & [|I]%HD)%in_map_iff (t' & <- & [|I']%HD')%in_map_iff; auto.
    right. right. apply (All t I t' I').
  - eapply ensures_weaken; [apply every_pair_ok, fails_to_diverge_ok|]. intros [] All.
    apply (rule12 _ _ _ _ _ _ S S'). intros ? ? (t & <- & I)%in_map_iff (t' & <- & I')%in_map_iff.
    apply (All t I t' I').
Qed.

Lemma only i t : ⟦i⟧ = t -> is_only (map den [i]) t.
Proof. intros <-. apply only_one. Qed.

Context {earlier} (Earlier : all_derived earlier).

Lemma check_rule1_ok h arguments : ensures (check_rule1 earlier h arguments) derived.
Proof. pass es. pass e. call make_ok as bot B. finish. now apply rule1, only. Qed.

Lemma check_rule2_ok x : ensures (check_rule2 x) derived.
Proof. call make_ok as e E. finish. red. red. cbn [fst snd]. rewrite E. now apply rule2, only. Qed.

Lemma check_rule3_ok c premises : ensures (check_rule3 earlier c premises) derived.
Proof.
  call all_sas_ok as ps Premises. call make_ok as e E. call tuples_ok as ? ->.
  call (collect_ok _ _ _ (make_ok (HCon c))) as C F. finish. red. red. cbn [fst snd]. rewrite E.
  apply (rule3 _ _ _ _ _ _ Premises). intros t. unfold tuple_of. setoid_rewrite in_product_map. split.
  - intros (i & <- & (ts & ? & ->)%(Forall2_right F))%in_map_iff. simpl. eauto.
  - intros (? & (ts & (i & ? & I)%(Forall2_left F) & ->) & ->). apply in_map_iff. eauto.
Qed.

Lemma check_rule3_F_ok : ensures check_rule3_F derived.
Proof. call make_ok as e E. finish. red. red. cbn [fst snd]. rewrite E. now apply rule3_F, only. Qed.

Lemma check_contribution_ok n tuple_at rest :
  (forall r ts, ensures (rest r ts) (fun C => crwlf calc P (Contributes (rule_in final r) (map den ts) (map den C)))) ->
  ensures (check_contribution tables earlier n tuple_at rest) derived.
Proof.
  intros Rest. call rule_number_ok as r At. pass ts. pass ?. pass ?. call Rest as C D.
  finish. now exists (rule_in final r).
Qed.

Lemma require_constraint_ok θ sign c d : ensures (require_constraint earlier θ sign c d) (fun _ =>
  crwlf calc P (Constrains (sign (fst c)) (subst (substitution θ) ⟦fst (snd c)⟧) (subst (substitution θ) ⟦snd (snd c)⟧))).
Proof.
  call premise_ok as [] D; try stopped. call require_ok as ? <-%constraint_beq_eq.
  eapply ensures_weaken; [apply require_sides_ok|]. now intros [] [<- <-].
Qed.

Lemma check_rule5_ok n tuple_at : ensures (check_rule5 tables earlier n tuple_at) derived.
Proof. apply check_contribution_ok. intros r ts. call make_ok as bot B. finish. now apply rule5, only. Qed.

Lemma check_rule6_ok n tuple_at body_at conditions_at :
  ensures (check_rule6 tables earlier n tuple_at body_at conditions_at) derived.
Proof.
  apply check_contribution_ok. intros r ts. call matching_ok as θ [L M]; [simpl; intuition congruence|].
  call sas_at_ok as [e C] Body. call require_instance_ok as ? E.
  call (each_condition_ok _ _ _ _ (require_constraint_ok θ Sat)) as ? Conditions. finish.
  apply (rule6 _ _ _ (substitution θ)); auto.
  - intros x. from_lacks (L x).
  - simpl. now rewrite <- E.
  - intros ? (c & <- & I)%in_map_iff. now apply Conditions.
Qed.

Lemma check_rule7_ok n tuple_at condition premise_at :
  ensures (check_rule7 tables earlier n tuple_at condition premise_at) derived.
Proof.
  apply check_contribution_ok. intros r ts. call matching_ok as θ [L M]; [simpl; intuition congruence|].
  pass ?. call expect_ok as c I. rewrite item_array_of in I. apply nth_error_In in I.
  call require_constraint_ok as ? D. call make_ok as fail F. finish.
  apply (rule7 _ _ _ (substitution θ) _ (condition_in final c)); auto using only.
  - intros x. from_lacks (L x).
  - now apply in_map.
Qed.

Lemma check_rules9to12_ok d left_at right_at : ensures (check_rules9to12 earlier d left_at right_at) derived.
Proof.
  call sas_at_ok as [e C] S. call sas_at_ok as [e' C'] S'. call (compare_sets_ok d _ _ _ _ S S') as ? D. now finish.
Qed.

Lemma check_rule13_ok premise_at : ensures (check_rule13 earlier premise_at) derived.
Proof.
  call sas_at_ok as [e C] S. call make_ok as fail F. call require_ok as ? ->%same_eq.
  call make_ok as e' E. call make_ok as t T. finish. red. red. cbn [fst snd]. rewrite E.
  apply (rule13 _ _ _ _ _ S); now apply only.
Qed.

Lemma check_rule14_ok premise_at : ensures (check_rule14 earlier premise_at) derived.
Proof.
  call sas_at_ok as [e C] S. call (some_ok _ (fun t => ⟦t⟧ <> Bot /\ ⟦t⟧ <> Fail)) as b B.
  { intros t. call view_ok as m ->%its_term. finish. now destruct (root m). }
  call require_ok as ? (u & ? & ? & ?)%B. call make_ok as e' E. call make_ok as t T.
  finish. red. red. cbn [fst snd]. rewrite E. apply (rule14 _ _ _ _ ⟦u⟧ _ S); auto using in_map, only.
Qed.
End Table2.
