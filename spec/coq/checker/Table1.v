(** The rules of Table 1. *)

From Crwlf.checker Require Export Table2Sound.

Section Steps.
Context (T : rule_tables) (earlier : context).

Definition check_crwl1 h arguments :=
  let* es := collect (expression_at earlier) arguments in
  let* e := make h es in
  require_free [KFail; KFails] e "a term of Table 1 holds #fail or fails" ;;
  let* bot := make HBot [] in
  ret (IsReduction e bot).

Definition check_crwl2 x := let* e := make (HVar x) [] in ret (IsReduction e e).

Definition check_crwl3 c premises :=
  let* ps := collect (reduction_at earlier) premises in
  let* e := make (HCon c) (map fst ps) in
  let* t := make (HCon c) (map snd ps) in
  ret (IsReduction e t).

Definition require_test θ (c : test * (id * id)) d :=
  let* p := premise earlier d in
  match p with
  | IsTest k e e' => require (test_beq k (fst c)) "a premise is the wrong constraint" ;; require_sides θ (snd c) e e'
  | _ => reject "a premise is no constraint of Table 1"
  end.

Definition check_crwl4 n premises body_at conditions_at :=
  let* r := rule_number T n in
  let* ps := collect (reduction_at earlier) premises in
  let* e := make (HFun (function r)) (map fst ps) in
  let* θ := matching [KFail; KFun; KFails] (patterns r) (map snd ps) in
  let* (b, t) := reduction_at earlier body_at in
  require_instance θ (body r) b "a premise is not the body" ;;
  let* bot := make HBot [] in
  require (negb (t =? bot)%positive) "the body reduces to #bot" ;;
  each_condition (require_test θ) (conditions r) conditions_at ;;
  ret (IsReduction e t).

Definition check_crwl5to6 k left_at right_at :=
  let* (e, t) := reduction_at earlier left_at in
  let* (e', t') := reduction_at earlier right_at in
  match k with
  | Join =>
      require (t =? t')%positive "the two results differ" ;;
      require_free [KBot; KFail; KFun; KFails] t "the result is not total"
  | Diverge => let* b := clashes false (t, t') in require b "the two results do not clash"
  end ;;
  ret (IsTest k e e').
End Steps.

Section Table1.
Context `{aim} {earlier} (Earlier : all_derived earlier).

Ltac conclude := finish; unfold derived, reduces in *; cbn [fst snd] in *.

Lemma check_crwl1_ok h arguments : ensures (check_crwl1 earlier h arguments) derived.
Proof.
  pass es. pass e. call require_free_ok as ? L. call make_ok as bot B. conclude.
  rewrite B. apply crwl1. from_lacks L.
Qed.

Lemma check_crwl2_ok x : ensures (check_crwl2 x) derived.
Proof. call make_ok as e E. conclude. rewrite E. apply crwl2. Qed.

Lemma check_crwl3_ok c premises : ensures (check_crwl3 earlier c premises) derived.
Proof.
  call all_reductions_ok as ps Premises. call make_ok as e E. call make_ok as t T. conclude.
  rewrite E, T. now apply crwl3.
Qed.

Lemma require_test_ok θ c d : ensures (require_test earlier θ c d) (fun _ =>
  crwl P (Tests (fst c) (subst (substitution θ) ⟦fst (snd c)⟧) (subst (substitution θ) ⟦snd (snd c)⟧))).
Proof.
  call premise_ok as [] D; try stopped. call require_ok as ? <-%internal_test_dec_bl.
  eapply ensures_weaken; [apply require_sides_ok|]. now intros [] [<- <-].
Qed.

Lemma check_crwl4_ok n premises body_at conditions_at :
  ensures (check_crwl4 tables earlier n premises body_at conditions_at) derived.
Proof.
  call rule_number_ok as r [At%nth_error_In _]. call all_reductions_ok as ps Premises. call make_ok as e E.
  call matching_ok as θ [L M]; [simpl; intuition congruence|].
  call reduction_at_ok as [b t] Body. call require_instance_ok as ? B.
  call make_ok as bot Bt. call require_ok as ? NotBot%negb_true_iff%Pos.eqb_neq.
  call (each_condition_ok _ _ _ _ (require_test_ok θ)) as ? Conditions. conclude. rewrite E.
  apply (crwl4 _ (rule_in final r) (substitution θ)); auto.
  - intros x. from_lacks (L x).
  - contradict NotBot. apply den_injective. now rewrite Bt.
  - simpl. now rewrite <- M.
  - intros ? (c & <- & I)%in_map_iff. now apply Conditions.
  - simpl. now rewrite <- B.
Qed.

Lemma check_crwl5to6_ok k left_at right_at : ensures (check_crwl5to6 earlier k left_at right_at) derived.
Proof.
  call reduction_at_ok as [e t] R. call reduction_at_ok as [e' t'] R'.
  apply (ensures_bind _ _ (fun _ => derived (IsTest k e e'))); [|intros; now finish]. destruct k.
  - call require_ok as ? <-%Pos.eqb_eq. eapply ensures_weaken; [apply require_free_ok|].
    intros ? L. apply (crwl5 _ _ _ _ R R'). cbn [snd]. from_lacks L.
  - call clashes_ok as b B. eapply ensures_weaken; [apply require_ok|]. intros ? C%B. now apply (crwl6 _ _ _ _ _ R R').
Qed.
End Table1.
