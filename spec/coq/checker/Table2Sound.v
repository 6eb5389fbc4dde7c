(** Each check of Table2.v concludes only what its rule derives. *)

From Crwlf.checker Require Export Table2.

Lemma constraint_beq_eq d d' : constraint_beq d d' = true -> d = d'.
Proof. now destruct d as [[]|[]], d' as [[]|[]]. Qed.

Section Table2.
Context `{aim}.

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

Lemma only i t : ⟦i⟧ = t -> is_only (map den [i]) t.
Proof. intros <-. apply only_one. Qed.

Context {earlier} (Earlier : all_derived earlier).

Lemma check_rule1_ok h arguments : ensures (check_rule1 earlier h arguments) derived.
Proof. pass es. pass e. call make_ok as bot B. finish. now apply (by_rule1 _ _ _ table2), only. Qed.

Lemma check_rule2_ok x : ensures (check_rule2 x) derived.
Proof. call make_ok as e E. finish. red. red. cbn [fst snd]. rewrite E. now apply (by_rule2 _ _ _ table2), only. Qed.

Lemma check_rule3_ok c premises : ensures (check_rule3 earlier c premises) derived.
Proof.
  call all_sas_ok as ps Premises. call make_ok as e E. call tuples_ok as ? ->.
  call (collect_ok _ _ _ (make_ok (HCon c))) as C F. finish. red. red. cbn [fst snd]. rewrite E.
  apply (by_rule3 _ _ _ table2 _ _ _ _ Premises). intros t. unfold tuple_of. setoid_rewrite in_product_map. split.
  - intros (i & <- & (ts & ? & ->)%(Forall2_right F))%in_map_iff. simpl. eauto.
  - intros (? & (ts & (i & ? & I)%(Forall2_left F) & ->) & ->). apply in_map_iff. eauto.
Qed.

Lemma check_rule3_F_ok : ensures check_rule3_F derived.
Proof. call make_ok as e E. finish. red. red. cbn [fst snd]. rewrite E. now apply (by_rule3_F _ _ _ table2), only. Qed.

Lemma check_contribution_ok n tuple_at rest :
  (forall r ts, ensures (rest r ts) (fun C => derives (Contributes (rule_in final r) (map den ts) (map den C)))) ->
  ensures (check_contribution tables earlier n tuple_at rest) derived.
Proof.
  intros Rest. call rule_number_ok as r At. pass ts. pass ?. pass ?. call Rest as C D.
  finish. now exists (rule_in final r).
Qed.

Lemma require_constraint_ok θ sign c d : ensures (require_constraint earlier θ sign c d) (fun _ =>
  derives (Constrains (sign (fst c)) (subst (substitution θ) ⟦fst (snd c)⟧) (subst (substitution θ) ⟦snd (snd c)⟧))).
Proof.
  call premise_ok as [] D; try stopped. call require_ok as ? <-%constraint_beq_eq.
  eapply ensures_weaken; [apply require_sides_ok|]. now intros [] [<- <-].
Qed.

Lemma check_rule5_ok n tuple_at : ensures (check_rule5 tables earlier n tuple_at) derived.
Proof. apply check_contribution_ok. intros r ts. call make_ok as bot B. finish. now apply (by_rule5 _ _ _ table2), only. Qed.

Lemma check_rule6_ok n tuple_at body_at conditions_at :
  ensures (check_rule6 tables earlier n tuple_at body_at conditions_at) derived.
Proof.
  apply check_contribution_ok. intros r ts. call matching_ok as θ [L M]; [simpl; intuition congruence|].
  call sas_at_ok as [e C] Body. call require_instance_ok as ? E.
  call (each_condition_ok _ _ _ _ (require_constraint_ok θ Sat)) as ? Conditions. finish.
  apply (by_rule6 _ _ _ table2 _ (substitution θ)); auto.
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
  apply (by_rule7 _ _ _ table2 _ (substitution θ) _ (condition_in final c)); auto using only.
  - intros x. from_lacks (L x).
  - now apply in_map.
Qed.

Lemma check_rules9to12_ok d left_at right_at : ensures (check_rules9to12 earlier d left_at right_at) derived.
Proof.
  call sas_at_ok as [e C] S. call sas_at_ok as [e' C'] S'. call satisfies_ok as b B. call require_ok as ? Side%B.
  finish. exact (by_rules9to12 _ _ _ table2 _ _ _ _ _ S S' Side).
Qed.

Lemma check_rule13_ok premise_at : ensures (check_rule13 earlier premise_at) derived.
Proof.
  call sas_at_ok as [e C] S. call make_ok as fail F. call require_ok as ? ->%same_eq.
  call make_ok as e' E. call make_ok as t T. finish. red. red. cbn [fst snd]. rewrite E.
  apply (by_rule13 _ _ _ table2 _ _ _ S); now apply only.
Qed.

Lemma check_rule14_ok premise_at : ensures (check_rule14 earlier premise_at) derived.
Proof.
  call sas_at_ok as [e C] S. call has_value_ok as b B.
  call require_ok as ? (u & ? & ? & ?)%B. call make_ok as e' E. call make_ok as t T.
  finish. red. red. cbn [fst snd]. rewrite E. apply (by_rule14 _ _ _ table2 _ _ ⟦u⟧ _ S); auto using in_map, only.
Qed.
End Table2.
