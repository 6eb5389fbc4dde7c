(** What a step concludes, what that means, and how a step finds its premises. *)

From Crwlf Require Export Closure.
From Crwlf.checker Require Export Lists Terms Rules.

Record contribution := { position : N; of_function : N; tuple : list id; yields : list id }.

(** What a final step concludes. No record takes one, even to name an expression. *)
Inductive model_fact := HasValues (e : id) (C : list id) | NeverPasses (k : test) (e e' : id).

Definition statement_of (t : id -> term) (m : model_fact) :=
  match m with HasValues e C => Sas (t e) (map t C) | NeverPasses k e e' => Constrains (Unsat k) (t e) (t e') end.

Inductive conclusion :=
| IsSas (e : id) (C : list id)
| IsContribution (c : contribution)
| IsConstraint (d : constraint) (e e' : id)
| IsReduction (e t : id)
| IsTest (k : test) (e e' : id)
| IsInModel (m : model_fact).

(** Hints take only the sets of call steps. Traces take any set that has an order. *)
Inductive role := Unordered | Ordered | CallStep (negates : bool).

Record finished_step := { concludes : conclusion; approximate : bool; its_role : role }.

Definition step_at (steps : array finished_step) d := spend 1 ;; expect (back steps d) "no step at this distance".

Definition expression_at steps d :=
  let* s := step_at steps d in
  match concludes s with IsSas e _ | IsReduction e _ => ret e | _ => reject "a step is about no expression" end.

(** The steps before a step, and whether one of its premises is approximate. *)
Record context := { steps_before :> array finished_step; approximating : bool }.

Section Premises.
Context (earlier : context).

Definition usable s := implb (approximate s) (approximating earlier).

Definition premise d := let* s := step_at earlier d in if usable s then ret (concludes s) else stop Fault.

Definition sas_at d :=
  let* c := premise d in match c with IsSas e C => ret (e, C) | _ => reject "a premise is no SAS" end.

Definition reduction_at d :=
  let* c := premise d in match c with IsReduction e t => ret (e, t) | _ => reject "a premise is no reduction" end.

Definition contribution_at d :=
  let* c := premise d in match c with IsContribution c => ret c | _ => reject "a premise is no contribution" end.
End Premises.

(** The program and calculus that the steps are checked against. *)
Class setting `{finished} := {
  the_calculus : any_calculus;
  stored_rules : list stored_rule;
  stored_rules_ok : forall r, In r stored_rules -> rule_ok r;
  well_formed : wf_program (program_in final stored_rules) }.

Definition calc `{setting} := pruning the_calculus.

Notation P := (program_in final stored_rules).
Notation tables := (tables_of stored_rules).

(** What a step of Table 2 is to establish: that its conclusion is derivable, or that it approximates. *)
Class aim `{setting} := { derives : statement -> Prop; table2 : obeys_table2 calc P derives }.

Lemma step_at_ok `{finished} Q steps d : all_items Q steps -> ensures (step_at steps d) Q.
Proof. intros All. pass ?. eapply ensures_weaken; [apply expect_ok|]. intros s. now apply all_items_back. Qed.

Section Program.
Context `{setting}.

Lemma rule_at_stored f i R :
  rule_at P f i R <-> exists r, nth_error stored_rules i = Some r /\ function r = f /\ R = rule_in final r.
Proof.
  unfold rule_at. simpl. rewrite nth_error_map. split.
  - destruct (nth_error _ i) as [r|]; intros [[= <-] <-]. eauto.
  - now intros (r & -> & <- & ->).
Qed.

Definition rule_number (T : rule_tables) n := expect (item (by_position T) n) "no such rule".

Lemma rule_number_ok n : ensures (rule_number tables n) (fun r => rule_at P (function r) (N.to_nat n) (rule_in final r)).
Proof.
  eapply ensures_weaken; [apply expect_ok|]. intros r. simpl. rewrite item_array_of, rule_at_stored. eauto.
Qed.

Lemma only_one i : is_only (map den [i]) ⟦i⟧.
Proof. intros t. simpl. intuition congruence. Qed.
End Program.

Section Conclusions.
Context `{aim}.

Definition sas (eC : id * list id) := derives (Sas ⟦fst eC⟧ (map den (snd eC))).
Definition reduces (et : id * id) := crwl P (Reduces ⟦fst et⟧ ⟦snd et⟧).

Definition contributes (c : contribution) := exists R,
  rule_at P (of_function c) (N.to_nat (position c)) R /\
  derives (Contributes R (map den (tuple c)) (map den (yields c))).

Definition derived (c : conclusion) : Prop :=
  match c with
  | IsSas e C => sas (e, C)
  | IsContribution c => contributes c
  | IsConstraint d e e' => derives (Constrains d ⟦e⟧ ⟦e'⟧)
  | IsReduction e t => reduces (e, t)
  | IsTest k e e' => crwl P (Tests k ⟦e⟧ ⟦e'⟧)
  | IsInModel m => claim_holds the_calculus P (InModel (statement_of den m))
  end.

Definition all_derived (earlier : context) := all_items (fun s => usable earlier s = true -> derived (concludes s)) earlier.

Context {earlier} (Earlier : all_derived earlier).

Lemma premise_ok d : ensures (premise earlier d) derived.
Proof. call (step_at_ok _ _ d Earlier) as s D. destruct (usable _ s); [finish; auto | stopped]. Qed.

Lemma sas_at_ok d : ensures (sas_at earlier d) sas.
Proof. call premise_ok as [] ?; try stopped. now finish. Qed.

Lemma reduction_at_ok d : ensures (reduction_at earlier d) reduces.
Proof. call premise_ok as [] ?; try stopped. now finish. Qed.

Lemma contribution_at_ok d : ensures (contribution_at earlier d) contributes.
Proof. call premise_ok as [] ?; try stopped. now finish. Qed.

Lemma all_sas_ok ds : ensures (collect (sas_at earlier) ds) (fun ps =>
  Forall2 (fun e C => derives (Sas e C)) (map den (map fst ps)) (map (map den) (map snd ps))).
Proof.
  eapply ensures_weaken; [apply collect_all, sas_at_ok|]. intros ps A. rewrite 2 map_map. now apply Forall2_of_maps.
Qed.

Lemma all_reductions_ok ds : ensures (collect (reduction_at earlier) ds) (fun ps =>
  Forall2 (fun e t => crwl P (Reduces e t)) (map den (map fst ps)) (map den (map snd ps))).
Proof.
  eapply ensures_weaken; [apply collect_all, reduction_at_ok|]. intros ps A. rewrite 2 map_map. now apply Forall2_of_maps.
Qed.
End Conclusions.
