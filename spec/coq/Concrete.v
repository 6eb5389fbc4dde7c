(** Writing down a particular program, and settling facts about it by computation. *)

From Coq Require Import Bool.
From Crwlf Require Export Consistency.

Definition signature_of (decls : list (N * symbol)) : signature :=
  fun x => option_map snd (find (fun d => N.eqb (fst d) x) decls).

Definition with_booleans decls := (true_symbol, Constructor 0) :: (false_symbol, Constructor 0) :: decls.

Definition program_of decls rs := {| symbols := signature_of (with_booleans decls); rules := rs |}.

(** The rule [head -> body <= conditions]. *)
Definition rule_of head body conditions := {|
  rule_fun := match head with Fun f _ => f | _ => 0%N end;
  rule_patterns := args head;
  rule_body := body;
  rule_conditions := conditions |}.

Definition joins e e' := {| cond_test := Join; cond_left := e; cond_right := e' |}.

(** Splits a claim about the members of a list that computes, and proves subterm properties. *)
Ltac each := apply Forall_forall; cbn; repeat apply Forall_cons; try apply Forall_nil.
Ltac subterms := repeat (apply everywhere_intro; [easy|each]).

Ltac wf_rule :=
  split;
  [ subterms
  | each; now apply totalb_spec
  | cbn; repeat constructor; cbn; intuition discriminate
  | each; repeat apply conj; subterms
  | each; intros ?; cbn; tauto ].

Ltac wf_as_printed := split; [easy|easy|each; wf_rule].

Lemma have_rules decls rs :
  forallb (fun d => match snd d with
                    | Function _ => existsb (fun R => N.eqb (rule_fun R) (fst d)) rs
                    | Constructor _ => true
                    end) (with_booleans decls) = true ->
  functions_have_rules (program_of decls rs).
Proof.
  rewrite forallb_forall. intros H f n. unfold program_of, symbols, signature_of.
  destruct find as [[g s]|] eqn:E; [|easy]. intros [= ->]. apply find_some in E as [I%H <-%N.eqb_eq].
  apply existsb_exists in I as (R & ? & ?%N.eqb_eq). eauto.
Qed.

Ltac wf_program := split; [wf_as_printed|now apply have_rules].

Definition subsetb (C C' : list term) := forallb (fun t => if in_dec term_eq_dec t C' then true else false) C.

Lemma subsetb_spec C C' : subsetb C C' = true -> incl C C'.
Proof. unfold subsetb. rewrite forallb_forall. intros H t I%H. now destruct in_dec. Qed.

Lemma by_evaluation n calc P e C :
  wf_program P -> (let E := eval calc P n e in subsetb C E && subsetb E C = true) -> crwlf calc P (Sas e C).
Proof.
  intros W [L%subsetb_spec R%subsetb_spec]%andb_true_iff.
  apply (sas_same_members _ _ _ _ _ (eval_sound calc P (proj2 W) n e)). split; auto.
Qed.

(** Once evaluation has settled on [E], no derivation says more than [E]. *)
Lemma settled n calc P e C E :
  wf_program P -> (forall k, eval calc P (n + k) e = E) -> crwlf calc P (Sas e C) -> refines C E.
Proof.
  intros W H D. destruct (eval_refines _ _ W _ _ _ D (below_refl e)) as [k K].
  rewrite <- (H k). apply K, PeanoNat.Nat.le_add_l.
Qed.
