(** Runs and test runs (tags 20 and 21): hands the machine of run/ the steps that its trace refers to. *)

From Crwlf Require Admissible.
From Crwlf.run Require Stored.
From Crwlf.checker Require Export DecodeTrace Family.

Definition cited_at (steps : array finished_step) (d : N) : action Stored.cited :=
  let* s := step_at steps d in
  match concludes s, its_role s with
  | IsSas _ _, Unordered => reject "a trace takes a set that has no order"
  | IsSas e K, _ => ret (Stored.CitedSas e K)
  | IsConstraint k e e', _ => ret (Stored.CitedConstraint k e e')
  | _, _ => reject "a trace refers to no SAS and no constraint of Table 2"
  end.

Definition witness_at (steps : array finished_step) (d : N) : action (option (id * list id)) :=
  if (d =? 0)%N then ret None else
  let* s := step_at steps d in
  match concludes s with IsSas e C => ret (Some (e, C)) | _ => reject "the witness of a run is no SAS" end.

Definition check_set_run calc T version : reading unit :=
  let+ about := take num in
  let+ witness := take num in
  let+ t := take (read_trace version) in
  let+ steps := cite (about :: witness :: distances t []) in
  let^ e := expression_at steps about in
  let^ K := let* w := witness_at steps witness in Stored.check_run calc T (cited_at steps) e w t in
  end_record (IsSas e (ordered K)).

Definition check_constraint_run calc T version : reading unit :=
  let+ d := take (one_of (map give [Sat Join; Sat Diverge; Unsat Join; Unsat Diverge])) in
  let+ left_at := take num in
  let+ right_at := take num in
  let+ t := take (read_trace version) in
  let+ steps := cite (left_at :: right_at :: distances t []) in
  let^ e := expression_at steps left_at in
  let^ e' := expression_at steps right_at in
  let^ _ := Stored.check_test_run calc T (cited_at steps) d e e' t in
  end_record (IsConstraint d e e').

Section Runs.
Context `{setting} (version2 : Prop) (Version : version2).

Definition statements_of (s : finished_step) :=
  match concludes s with
  | IsSas e K => [Sas ⟦e⟧ (map den K)]
  | IsConstraint d e e' => [Constrains d ⟦e⟧ ⟦e'⟧]
  | _ => []
  end.

Definition step_holds (M : Chain.chain calc P) s := forall x, In x (statements_of s) -> Admissible.in_chain M x.

(** The finished steps hold together in one chain, and what holds there is known. *)
Lemma chain_of_steps steps : all_items (good version2) steps -> exists M,
  all_items (step_holds M) steps /\
  (forall e K, Chain.holds M e K -> approximately (Sas e K)) /\
  (forall d e e', Chain.holds_constraint M d e e' -> approximately (Constrains d e e')).
Proof.
  intros Good.
  destruct (Logic.chain_for the_calculus P well_formed (flat_map statements_of (latest_first steps))) as (M & All & Back).
  - intros x (s & K%Good%good_conclusion%known_approximately & X)%in_flat_map.
    unfold statements_of in X. destruct (concludes s); try easy; now destruct X as [<- | []].
  - exists M. split; auto. intros s I x X. apply All, in_flat_map. now exists s.
Qed.

Lemma cited_at_ok M steps d : all_items (step_holds M) steps -> ensures (cited_at steps d) (Stored.cited_holds stored_rules M).
Proof.
  intros All. call (step_at_ok _ _ d All) as s S. unfold step_holds, statements_of in S.
  destruct (concludes s), (its_role s); try stopped; finish; exact (S _ (or_introl eq_refl)).
Qed.

Lemma witness_at_ok M steps d : all_items (step_holds M) steps ->
  ensures (witness_at steps d) (fun w => forall e C, w = Some (e, C) -> Chain.holds M ⟦e⟧ (map den C)).
Proof.
  intros All. unfold witness_at. destruct (_ =? _)%N; [now finish|]. call (step_at_ok _ _ d All) as s S.
  unfold step_holds, statements_of in S. destruct (concludes s); try stopped. finish. intros ? ? [= <- <-].
  exact (S _ (or_introl eq_refl)).
Qed.

Lemma check_set_run_ok version : keeps (all_good (good version2)) (check_set_run calc tables version) (fun _ => True).
Proof.
  do 3 step take_ok as ? _. step cite_ok as steps (M & All & Back & _)%chain_of_steps. skip e. eapply keeps_next.
  - apply keeps_lift. call (witness_at_ok M) as w W. apply (Stored.check_run_ok _ well_formed M); auto using cited_at_ok.
  - intros K Holds. apply (end_record_ok _ _ Version), Back, (Chain.holds_coarsen _ _ _ _ _ Holds); auto.
    apply Values.refines_members, in_ordered_terms.
Qed.

Lemma check_constraint_run_ok version :
  keeps (all_good (good version2)) (check_constraint_run calc tables version) (fun _ => True).
Proof.
  do 4 step take_ok as ? _. step cite_ok as steps (M & All & _ & Back)%chain_of_steps. skip e. skip e'. eapply keeps_next.
  - apply keeps_lift, (Stored.check_test_run_ok _ well_formed M). auto using cited_at_ok.
  - intros ? Holds. now apply (end_record_ok _ _ Version), Back.
Qed.
End Runs.

Definition runs : family.
Proof.
  refine [derived_kind 20 LastStep (fun f T _ => check_set_run (pruning_of f) T (version f)) _;
          derived_kind 21 LastStep (fun f T _ => check_constraint_run (pruning_of f) T (version f)) _];
    unfold pruning_of; intros ? ? f _ -> ?; [now apply check_set_run_ok | now apply check_constraint_run_ok].
Defined.
