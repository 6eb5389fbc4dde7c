(** Reductions read off a statement of Table 2 (tag 22). *)

From Crwlf.checker Require Export Below Reach Family.

Definition check_reduction T : reading unit :=
  let+ premise_at := take num in
  let+ target := take num in
  let+ steps := cite [premise_at; target] in
  let^ t := expression_at steps target in
  let^ _ := require_free [KFail; KFun; KFails] t "the target is no c-term without #fail" in
  let^ s := step_at steps premise_at in
  let^ e := match concludes s with
            | IsSas e K => let* b := some (fun u => is_below (t, u)) K in require b "the target is below no member" ;; ret e
            | IsConstraint (Sat Join) e u => require (u =? t)%positive "the premise joins with another term" ;; ret e
            | _ => reject "the premise is no SAS and no joinability of Table 2"
            end in
  let^ _ := require_free [KFail] e "a term of Table 1 holds #fail" in
  let^ _ := require_no_fails T e in
  end_record (IsReduction e t).

Lemma check_reduction_ok `{setting} (version2 : Prop) :
  version2 -> keeps (all_good (good version2)) (check_reduction tables) (fun _ => True).
Proof.
  intros Version. step take_ok as premise_at _. step take_ok as target _.
  step cite_ok as steps Good. skip t. learn require_free_ok as ? Target.
  learn (step_at_ok _ _ premise_at Good) as s K%good_conclusion%known_approximately.
  assert (cterm ⟦t⟧ /\ without_F ⟦t⟧) as [] by from_lacks Target.
  apply (keeps_next _ _ (fun e => no_fails_in_reach P ⟦e⟧ -> without_F ⟦e⟧ -> crwl P (Reduces ⟦e⟧ ⟦t⟧))).
  - apply keeps_lift. destruct (concludes s) as [e C| |[[]|] e u| | |]; try stopped.
    + call (some_ok _ _ _ (fun u => is_below_ok (t, u))) as b B. call require_ok as ? (u & ? & ?)%B. finish. intros.
      apply (Logic.reduces_by_member the_calculus P well_formed _ (map den C) _ ⟦u⟧); auto using in_map.
    + call require_ok as ? ->%Pos.eqb_eq. finish. intros.
      apply (Logic.reduces_by_joining the_calculus P well_formed); auto. exact (known_exactly _ _ K).
  - intros e Reduces. learn require_free_ok as ? L. learn require_no_fails_ok as ? Reach.
    apply (end_record_ok _ _ Version), Reduces; auto. from_lacks L.
Qed.

Definition reductions : family :=
  [derived_kind 22 LastStep (fun _ T _ => check_reduction T) (fun _ _ _ _ _ => check_reduction_ok _)].
