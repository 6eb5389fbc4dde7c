(** The main theorems, written out in full. The build fails if one of them is no longer what the proofs give.

    Read this file with those that define its terms and hold no proofs: Definitions.v, Wellfounded.v, Model.v and
    Truth.v in cycles/, Outcomes.v in invariants/, Always.v in induction/, and Claims.v, Assertions.v, Format.v, Layout.v and Report.v in
    checker/. No other is imported, so a name without a prefix is theirs, this file's or Coq's. *)

From Crwlf Require Import Definitions cycles.Truth invariants.Outcomes checker.Report.
From Crwlf Require Substitution Calculi Admissible run.Concluded cycles.Chains cycles.InModel.
From Crwlf Require invariants.Bounds refutations.Meaning.
From Crwlf Require checker.EndToEnd checker.Example checker.PrintSound.

(** No member holds ⊥. *)
Definition complete (C : list term) := forall t, In t C -> without_bot t.

(** * The paper's results, for any of the three calculi *)

Section Calculi.
  Context (k : any_calculus) (P : program) (W : wf_program P).
  Notation "⊢ s" := (derivable k P s) (at level 70).

  Theorem theorem1 e C C' : ⊢ Sas e C -> ⊢ Sas e C' -> consistent_sets C C'.
  Proof. destruct k; [now apply Consistency.theorem1 | now apply cycles.Meaning.wellfounded_theorem1]. Qed.

  Theorem corollary1 d e e' : ⊢ Constrains d e e' -> ~ ⊢ Constrains (complement d) e e'.
  Proof. destruct k; [now apply Consistency.corollary1 | now apply cycles.Meaning.wellfounded_corollary1]. Qed.

  Theorem proposition4_a e C t : no_fails_in_reach P e -> ⊢ Sas e C -> In t C -> crwl P (Reduces (hat e) (hat t)).
  Proof. now apply Logic.member_reduces. Qed.

  Theorem proposition4_b e t : crwl P (Reduces (hat e) t) -> exists C, ⊢ Sas e C /\ In t C.
  Proof. destruct k; [now apply Failure.proposition4_b | now apply cycles.Meaning.wellfounded_proposition4_b]. Qed.

  Theorem proposition4_cd test e e' :
    no_fails_in_reach P e -> no_fails_in_reach P e' ->
    ⊢ Constrains (Sat test) e e' <-> crwl P (Tests test (hat e) (hat e')).
  Proof. destruct k; [now apply Failure.proposition4_cd | now apply cycles.Meaning.wellfounded_proposition4_cd]. Qed.

  Theorem proposition5 e C t : ⊢ Sas e C -> crwl P (Reduces (hat e) t) -> exists s, In s C /\ consistent s t.
  Proof. now apply Logic.value_is_covered. Qed.

  Theorem theorem2 e : no_fails_in_reach P e -> ⊢ Sas e [Fail] -> forall t, crwl P (Reduces (hat e) t) <-> t = Bot.
  Proof. destruct k; [now apply Failure.theorem2 | now apply cycles.Meaning.wellfounded_theorem2]. Qed.

  (** ** What the verdicts rest on *)

  Theorem complete_sas_unique e C C' : ⊢ Sas e C -> ⊢ Sas e C' -> complete C -> complete C' -> forall t, In t C <-> In t C'.
  Proof.
    destruct k; [now apply Consistency.complete_sas_unique | now apply cycles.Meaning.wellfounded_complete_sas_unique].
  Qed.

  Theorem complete_sas_values e C t :
    no_fails_in_reach P e -> ⊢ Sas e C -> complete C -> total_cterm t -> In t C <-> crwl P (Reduces (hat e) t).
  Proof. destruct k; [now apply Failure.complete_sas_values | now apply cycles.Meaning.wellfounded_complete_sas_values]. Qed.

  Theorem reduction_refuted e C t : ⊢ Sas e C -> (forall s, In s C -> ~ consistent s t) -> ~ crwl P (Reduces (hat e) t).
  Proof. destruct k; [now apply Failure.reduction_refuted | now apply cycles.Meaning.wellfounded_reduction_refuted]. Qed.

  Theorem constraint_refuted test e e' : ⊢ Constrains (Unsat test) e e' -> ~ crwl P (Tests test (hat e) (hat e')).
  Proof. destruct k; [now apply Failure.constraint_refuted | now apply cycles.Meaning.wellfounded_constraint_refuted]. Qed.
End Calculi.

(** * Table 2, as printed or pruned *)

Section Table2.
  Context (calc : calculus) (P : program).
  Notation "⊢ s" := (crwlf calc P s) (at level 70).

  Theorem proposition2_a e e' C : below e e' -> ⊢ Sas e C -> ⊢ Sas e' C.
  Proof. apply Monotonicity.proposition2_a. Qed.

  Theorem proposition2_b d e1 e2 e1' e2' : below e1 e1' -> below e2 e2' -> ⊢ Constrains d e1 e2 -> ⊢ Constrains d e1' e2'.
  Proof. apply Monotonicity.proposition2_b. Qed.

  Context (W : wf_program P).
  Notation approximates := (approximates_sas (Finite calc) P).

  Theorem proposition3_a_repaired θ e C :
    (forall x, total_cterm (θ x)) -> ⊢ Sas e C -> approximates (subst θ e) (map (subst θ) C).
  Proof. intros T. exact (Crwlf.Substitution.proposition3_a_repaired calc P W θ T e C). Qed.

  Theorem proposition3_b θ d e e' :
    (forall x, total_cterm (θ x)) -> ⊢ Constrains d e e' -> ⊢ Constrains d (subst θ e) (subst θ e').
  Proof. intros T. exact (Crwlf.Substitution.proposition3_b calc P W θ T d e e'). Qed.

  (** ** Approximations *)

  Theorem complete_approximation_derivable e K : approximates e K -> complete K -> ⊢ Sas e K.
  Proof. apply Approximation.complete_approximation_derivable. Qed.

  Theorem cut_admissible d e K : approximates e K -> approximates e (map (Admissible.cut_term d) K).
  Proof. apply Admissible.cut_admissible. Qed.

  Theorem gather_admissible e ts : (forall t, In t ts -> exists K, approximates e K /\ In t K) -> approximates e (ts ++ [Bot]).
  Proof. now apply Admissible.gather_admissible. Qed.

  Theorem evaluation_admissible (given : term -> list term -> bool -> bool -> Prop) r e K o n :
    (forall e K o n, given e K o n -> approximates e K) ->
    Hints.by_hints calc P given r Hints.Value e K o n \/ Hints.by_hints calc P given r Hints.Hint e K o n -> approximates e K.
  Proof. now apply Admissible.evaluation_admissible. Qed.

  (** The steps that a trace refers to are approximations and derivable constraints. *)
  Definition established (premises : FMapPositive.PositiveMap.t statement) :=
    forall key s, FMapPositive.PositiveMap.find key premises = Some s ->
      match s with Sas e K => approximates e K | Constrains _ _ _ => ⊢ s | Contributes _ _ _ => False end.

  Theorem run_admissible premises t e witnessed work K work' :
    established premises -> (witnessed = true -> exists C, approximates e C /\ In Fail C) ->
    Run.run_set calc (Concluded.program_definition P) premises t e witnessed work = Outcome.Ok (K, work') -> approximates e K.
  Proof. exact (Concluded.run_admissible calc P W premises t e witnessed work K work'). Qed.

  Theorem test_run_admissible premises t d e e' work work' :
    established premises ->
    Run.run_constraint calc (Concluded.program_definition P) premises t d e e' work = Outcome.Ok work' -> ⊢ Constrains d e e'.
  Proof. exact (Concluded.test_run_admissible calc P W premises t d e e' work work'). Qed.
End Table2.

(** * From one calculus to the next *)

Theorem paper_failure_is_pruned P e :
  wf_program P -> no_fails_in_reach P e -> crwlf Paper P (Sas e [Fail]) -> crwlf Pruned P (Sas e [Fail]).
Proof. intros W. now apply Calculi.paper_failure_is_pruned. Qed.

Theorem pruned_is_wellfounded P s : crwlf Pruned P s -> derivable Wellfounded P s.
Proof. apply cycles.Rules.pruned_is_wellfounded. Qed.

(** * The wellfounded calculus is sound for the well-founded model *)

Theorem wellfounded_in_model P e C :
  wf_program P -> derivable Wellfounded P (Sas e C) ->
  (forall t, In t C -> certain P e t) /\ (forall t, possible P e t -> exists s, In s C /\ consistent s t).
Proof. exact (InModel.wellfounded_in_model P e C). Qed.

(** What is true in the model agrees with all that the calculus derives, and misses no value of Table 1. *)
Theorem true_set_is_consistent P e V C :
  wf_program P -> true_in_model P (Sas e V) -> derivable Wellfounded P (Sas e C) -> consistent_sets V C.
Proof. intros W. now apply refutations.Meaning.true_set_is_consistent. Qed.

Theorem true_set_has_all_values P e V t :
  wf_program P -> true_in_model P (Sas e V) -> crwl P (Reduces (hat e) t) -> exists s, In s V /\ consistent s t.
Proof. intros W. now apply refutations.Meaning.true_set_has_all_values. Qed.

Theorem true_failure_is_not_contradicted P k e e' :
  wf_program P -> true_in_model P (Constrains (Unsat k) e e') ->
  ~ derivable Wellfounded P (Constrains (Sat k) e e') /\ ~ crwl P (Tests k (hat e) (hat e')).
Proof. intros W. now apply refutations.Meaning.true_failure_is_not_contradicted. Qed.

(** * Invariants *)

Section Invariants.
  Context (P P' : program) (W : wf_program P') (opaque : list N) (goal : N).

  (** No SAS of the goal holds a value, whatever rules the opaque functions are given. *)
  Theorem never_gives_no_value C t :
    never_gives P opaque goal -> (forall f, In f opaque \/ same_rules P P' f) ->
    crwlf Pruned P' (Sas (Fun goal []) C) -> In t C -> t = Bot \/ t = Fail.
  Proof. intros Never Others. exact (Bounds.never_gives_no_value P P' (proj2 W) opaque goal Never Others C t). Qed.

  (** Any other function may be replaced too, by one that gives only what its own rules may give. *)
  Theorem no_value_with_stand_ins I C t :
    shows_no_value I P opaque goal -> (forall f, In f opaque \/ same_rules P P' f \/ stays_within I P' f) ->
    crwlf Pruned P' (Sas (Fun goal []) C) -> In t C -> t = Bot \/ t = Fail.
  Proof. exact (Bounds.no_value_with_stand_ins P P' (proj2 W) opaque goal I C t). Qed.
End Invariants.

(** * Induction *)

(** What the assertion of an induction means. *)
Theorem always_true_means k P h generators values t :
  assertion_holds k P (AlwaysTrue h generators) ->
  Forall2 (fun g v => crwl P (Reduces g v) /\ total_cterm v) generators values ->
  crwl P (Reduces (Fun h values) t) <-> t = Bot \/ t = true_term.
Proof. intros Holds Values. exact (Holds values Values t). Qed.

(** * The checker *)

Section Checker.
  Context (work : N) (input : list Byte.byte) (c : checked) (Accepted : Check.check work input = Outcome.Ok c).
  Notation k := (its_calculus c).
  Notation P := (its_program c).
  Notation claimed s := (In s (its_claims c)).

  Theorem check_reads_file : begins_with input (its_file c).
  Proof. exact (Sound.check_reads_file _ _ _ Accepted). Qed.

  Theorem check_sound :
    wf_program P /\
    (forall s, claimed (Exactly s) -> derivable k P s) /\
    (forall e K, claimed (Approximately e K) -> approximates_sas k P e K) /\
    (forall s, claimed (ByTable1 s) -> crwl P s).
  Proof. exact (Sound.check_sound _ _ _ Accepted). Qed.

  Theorem check_final s : claimed (InModel s) -> k = Claims.Wellfounded /\ true_in_model P s.
  Proof. exact (Sound.check_final _ _ _ s Accepted). Qed.

  Theorem check_assertions a : In a (its_assertions c) -> assertion_holds k P a.
  Proof. exact (Sound.check_assertions _ _ _ a Accepted). Qed.

  Theorem check_sound_version1 : its_version c = 1%N ->
    exists calc, k = Finite calc /\ forall claim, claimed claim ->
      match claim with Exactly s => crwlf calc P s | Approximately _ _ | InModel _ => False | ByTable1 s => crwl P s end.
  Proof. exact (Sound.check_sound_version1 _ _ _ Accepted). Qed.

  Theorem check_over_signature s e : claimed s -> In e (subjects s) -> over (symbols P) e.
  Proof. exact (Sound.check_over_signature _ _ _ s e Accepted). Qed.

  Theorem certified_failure e :
    claimed (Exactly (Sas e [Fail])) -> no_fails_in_reach P e -> forall t, crwl P (Reduces (hat e) t) <-> t = Bot.
  Proof. exact (EndToEnd.certified_failure _ _ _ e Accepted). Qed.

  Theorem certified_sas e C t :
    claimed (Exactly (Sas e C)) \/ claimed (Approximately e C) ->
    crwl P (Reduces (hat e) t) -> exists s, In s C /\ consistent s t.
  Proof. exact (EndToEnd.certified_sas _ _ _ e C t Accepted). Qed.

  Theorem certified_member e C t :
    claimed (Exactly (Sas e C)) \/ claimed (Approximately e C) ->
    no_fails_in_reach P e -> In t C -> crwl P (Reduces (hat e) (hat t)).
  Proof. exact (EndToEnd.certified_member _ _ _ e C t Accepted). Qed.
End Checker.

(** So the bytes determine the program. *)
Theorem one_file_only input f f' : begins_with input f -> begins_with input f' -> f = f'.
Proof. exact (DecodeSound.one_file_only input f f'). Qed.

(** The function that is extracted says "valid" only if [check] accepts, and its lines report the result. *)
Theorem judge_valid work input lines :
  Print.judge work input = Print.Valid lines -> exists c, Check.check work input = Outcome.Ok c /\ reports lines c.
Proof. exact (PrintSound.judge_valid work input lines). Qed.

(** From the bytes to the lines: what is printed is the file's program, and claims and assertions that hold of it. *)
Theorem judge_sound work input lines : Print.judge work input = Print.Valid lines -> exists c,
  begins_with input (its_file c) /\ reports lines c /\ wf_program (its_program c) /\
  (forall claim, In claim (its_claims c) -> claim_holds (its_calculus c) (its_program c) claim) /\
  (forall a, In a (its_assertions c) -> assertion_holds (its_calculus c) (its_program c) a).
Proof.
  intros (c & Accepted & ?)%judge_valid. exists c. pose proof (check_reads_file _ _ _ Accepted).
  destruct (check_sound _ _ _ Accepted) as (? & ? & ? & ?). do 3 (split; auto).
  split; [intros []; simpl; eauto using check_final | exact (check_assertions _ _ _ Accepted)].
Qed.

(** The theorems are not empty: some file is accepted, and claims a failure. *)
Theorem some_failure_is_certified : exists work input c e,
  Check.check work input = Outcome.Ok c /\ In (Exactly (Sas e [Fail])) (its_claims c).
Proof.
  pose proof Example.worked_example as E. cbv zeta in E.
  destruct (Check.check _ _) as [c|] eqn:C in E; [injection E as _ _ E | discriminate E].
  do 4 eexists. split; [exact C | rewrite E; now left].
Qed.
