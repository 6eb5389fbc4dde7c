(** The records of a refutation (tags 50 and 51). *)

From Crwlf.cycles Require InModel.
From Crwlf.refutations Require Enlarging.
From Crwlf.refutations Require Export Hints.

Definition require_wellfounded (f : file) :=
  require match file_calculus f with Claims.Wellfounded => true | _ => false end "a refutation needs the wellfounded calculus".

Definition plain_tree (i : id) : action term :=
  require_free [KVar; KBot; KFail] i "a term holds #bot, #fail or a free variable" ;;
  let* e := tree_of i in weigh e ;; ret e.

Definition member_tree (K : list id) (i : id) : action term :=
  spend (size K) ;; require (existsb (Pos.eqb i) K) "a value is no member of the premise" ;;
  require_free [KVar; KBot; KFail; KFun; KFails] i "a value is not total" ;; plain_tree i.

Definition check_all_values (f : file) ds T bound : reading unit :=
  let^ _ := require_wellfounded f in
  let+ premise_at := take num in
  let+ distances := take nums in
  let+ steps := cite (premise_at :: distances) in
  let^ s := step_at steps premise_at in
  let^ V := collect (expression_at steps) distances in
  let^ _ := require (distinct (fun i => [i]) V) "a value is listed twice" in
  match concludes s with
  | IsSas i K =>
      let^ e := plain_tree i in
      let^ _ := require match e with Fun _ _ => true | _ => false end "the premise is about no call" in
      let^ _ := require_no_opaque T [e] in
      let^ values := collect (member_tree K) V in
      let+ _ := refute T (signature_from (item ds)) bound (exceeding e values) in
      let^ failure := make HFail [] in
      end_record (IsInModel (HasValues i (if is_empty V then [failure] else V)))
  | _ => lift (reject "a premise is no SAS")
  end.

Definition check_never_passes (f : file) ds T bound : reading unit :=
  let^ _ := require_wellfounded f in
  let+ k := take (one_of [give Join; give Diverge]) in
  let+ left_at := take num in
  let+ right_at := take num in
  let+ steps := cite [left_at; right_at] in
  let^ i := expression_at steps left_at in
  let^ j := expression_at steps right_at in
  let^ e := plain_tree i in
  let^ e' := plain_tree j in
  let^ _ := require_no_opaque T [e; e'] in
  let+ _ := refute T (signature_from (item ds)) bound (passing {| cond_test := k; cond_left := e; cond_right := e' |}) in
  end_record (IsInModel (NeverPasses k i j)).

Section Proof.
Context `{setting} (f : file) (Calculus : file_calculus f = the_calculus) (version2 : Prop) (Version : version2).

Lemma require_wellfounded_ok : ensures (require_wellfounded f) (fun _ => the_calculus = Claims.Wellfounded).
Proof. eapply ensures_weaken; [apply require_ok|]. rewrite Calculus. now destruct the_calculus. Qed.

Lemma plain_tree_ok i : ensures (plain_tree i) (fun e => e = ⟦i⟧ /\ Enlarging.plain e /\ without_bot e).
Proof.
  call require_free_ok as ? L. call tree_of_ok as ? ->. pass ?. finish. split; [easy|]. split; [split|]; try from_lacks L.
  destruct (vars ⟦i⟧) as [|x] eqn:V; [easy|]. destruct (ground_vars ⟦i⟧ x); [from_lacks L|rewrite V; now left].
Qed.

Lemma member_tree_ok K i : ensures (member_tree K i) (fun v => v = ⟦i⟧ /\ In i K /\ total_cterm v /\ vars v = []).
Proof.
  pass ?. call require_ok as ? (? & ? & <-%Pos.eqb_eq)%existsb_exists. call require_free_ok as ? L.
  eapply ensures_weaken; [apply plain_tree_ok|]. intros ? (-> & [] & _). do 2 (split; [easy|]). split; [from_lacks L|easy].
Qed.

Lemma check_all_values_ok ds bound : keeps (all_good (good version2)) (check_all_values f ds tables bound) (fun _ => True).
Proof.
  learn require_wellfounded_ok as ? Wellfounded. step take_ok as premise_at _. step take_ok as distances _.
  step cite_ok as steps Good. learn (step_at_ok _ _ premise_at Good) as s Known%good_conclusion%known_approximately.
  skip V. skip ?. destruct (concludes s) as [i K| | | | |]; try halted.
  assert (Premise : Wellfounded.wellfounded P (Sas ⟦i⟧ (map den K))).
  { change (Logic.approximately the_calculus P well_formed (Sas ⟦i⟧ (map den K))) in Known. now rewrite Wellfounded in Known. }
  learn plain_tree_ok as e (-> & Plain & NoBot). learn require_ok as ? Call. skip ?.
  learn (collect_ok _ _ V (member_tree_ok K)) as values Values. step refute_ok as ? [outside None].
  learn make_ok as failure Failure. apply (end_record_ok _ _ Version). split; [easy|]. cbn [statement_of].
  assert (Same : map den V = values) by (clear - Values; induction Values as [|? ? ? ? [-> _]]; simpl; congruence).
  destruct V as [|v V]; cbn [is_empty].
  - subst values. cbn [map] in *. rewrite Failure. destruct ⟦i⟧; try easy. now apply Enlarging.refuted_values with outside; [apply well_formed|..].
  - rewrite Same. apply Enlarging.refuted_further_values with outside; auto using well_formed; [now rewrite <- Same|].
    intros u (j & _ & -> & ? & ? & ?)%(Forall2_right _ _ _ _ Values). do 2 (split; [easy|]).
    now apply (InModel.wellfounded_in_model _ _ _ well_formed Premise), in_map.
Qed.

Lemma check_never_passes_ok ds bound : keeps (all_good (good version2)) (check_never_passes f ds tables bound) (fun _ => True).
Proof.
  learn require_wellfounded_ok as ? Wellfounded. step take_ok as k _. do 2 step take_ok as ? _. step cite_ok as steps _.
  skip i. skip j. do 2 learn plain_tree_ok as ? (-> & ? & _). skip ?. step refute_ok as ? [outside None].
  apply (end_record_ok _ _ Version). split; [easy|]. now apply (Enlarging.refuted_constraint _ well_formed outside).
Qed.
End Proof.

Definition refutations : family.
Proof.
  refine [Build_record_kind 50 3 LastStep (fun f ds T bound => let+ _ := check_all_values f ds T bound in yield (naming [])) _;
          Build_record_kind 51 3 LastStep (fun f ds T bound => let+ _ := check_never_passes f ds T bound in yield (naming [])) _].
  - abstract (intros; eapply keeps_next; [apply check_all_values_ok; auto; lia | intros; yields; constructor]).
  - abstract (intros; eapply keeps_next; [apply check_never_passes_ok; auto; lia | intros; yields; constructor]).
Defined.
