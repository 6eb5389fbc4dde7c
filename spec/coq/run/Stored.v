(** Runs as the verified checker calls them, on stored terms and rules. *)

From Coq Require Import FMapPositive.
From Crwlf.run Require Concluded.
From Crwlf.run Require Export Trace.
From Crwlf.checker Require Export Rules Below.

(** What a step that a trace refers to concludes. *)
Inductive cited := CitedSas (e : id) (K : list id) | CitedConstraint (d : constraint) (e e' : id).

Definition term_of (i : id) : action term := ask (fun s => option_map meaning (entry_at s i)).

Definition statement_of (c : cited) : action statement :=
  match c with
  | CitedSas e K => spend (size K) ;; let* e := term_of e in let* K := collect term_of K in ret (Sas e K)
  | CitedConstraint d e e' => let* e := term_of e in let* e' := term_of e' in ret (Constrains d e e')
  end.

Definition add_premise (step_at : N -> action cited) (premises : PositiveMap.t statement) (d : N) :=
  if PositiveMap.mem (N.succ_pos d) premises then ret premises
  else let* c := step_at d in let* s := statement_of c in ret (PositiveMap.add (N.succ_pos d) s premises).

Definition premises_of step_at (t : trace) := fold (add_premise step_at) (distances t []) (PositiveMap.empty _).

Definition is_stored s (i : id) := match entry_at s i with Some _ => true | None => false end.

Definition rule_is_stored s (r : stored_rule) :=
  forallb (is_stored s) (patterns r) && is_stored s (body r) &&
  forallb (fun c => is_stored s (fst (snd c)) && is_stored s (snd (snd c))) (conditions r).

(** [rules_for] has the last rule first. *)
Definition definition_in s (T : rule_tables) (f n : N) : option (list rule) :=
  let found := map snd (rev' (rules_for T f)) in
  if takes (symbol_at s) (HFun f) n && forallb (rule_is_stored s) found then Some (map (rule_in s) found) else None.

Definition definitions (T : rule_tables) := ask (fun s => Some (definition_in s T)).

(** Gives [f] the work that is left, and goes on with what it leaves. *)
Definition metered {A} (f : N -> outcome (A * N)) : action A.
Proof.
  refine {| run w s := match f w with Ok (a, w) => Done a w s | Error why => Stopped why end |}.
  abstract (intros w s ? ? ?; destruct (f w) as [[]|]; intros [= _ _ <-]; apply grows_refl).
Defined.

Fixpoint store_term (t : term) : action id :=
  let all := fix all ts :=
    match ts with [] => ret [] | t :: ts => let* i := store_term t in let* ids := all ts in ret (i :: ids) end in
  match t with
  | Con c ts => let* ids := all ts in make (HCon c) ids
  | Var _ | Bot | Fail => make (head_of t) []
  | _ => stop Fault
  end.

Definition check_witness (e : id) (witness : option (id * list id)) : action bool :=
  match witness with
  | None => ret false
  | Some (e', C) =>
      spend (size C) ;;
      let* C := collect term_of C in
      require (existsb Union.is_fail C) "the witness of a run has no member F" ;;
      let* b := is_below (e', e) in
      require b "the witness of a run is about another expression" ;;
      ret true
  end.

(** Tag 20. The members come in order, and may repeat. *)
Definition check_run calc T step_at (e : id) witness (t : trace) : action (list id) :=
  let* witnessed := check_witness e witness in
  let* premises := premises_of step_at t in
  let* definition := definitions T in
  let* e := term_of e in
  let* K := metered (Run.run_set calc definition premises t e witnessed) in
  collect store_term K.

(** Tag 21. *)
Definition check_test_run calc T step_at (d : constraint) (e e' : id) (t : trace) : action unit :=
  let* premises := premises_of step_at t in
  let* definition := definitions T in
  let* e := term_of e in
  let* e' := term_of e' in
  metered (fun w => match Run.run_constraint calc definition premises t d e e' w with
                    | Ok w => Ok (tt, w)
                    | Error why => Error why
                    end).

Section Soundness.
  Context `{finished} (rs : list stored_rule).
  Notation P := (program_in final rs).

  Lemma term_of_ok i : ensures (term_of i) (fun t => t = ⟦i⟧).
  Proof.
    intros w s t ? ? C. simpl. destruct (entry_at s i) eqn:E; intros [= <- _ <-] Grows.
    unfold term_at. now rewrite (proj2 (proj2 (Grows C)) _ _ E).
  Qed.

  Lemma terms_of_ok ids : ensures (collect term_of ids) (fun ts => ts = map den ids).
  Proof. apply (ensures_weaken _ _ _ (collect_ok _ _ ids term_of_ok)). induction 1; simpl; congruence. Qed.

  Lemma store_term_ok t : ensures (store_term t) (fun i => ⟦i⟧ = t).
  Proof.
    induction t as [[| | |c ts| |] IH] using by_arguments; try stopped; try exact (make_ok _ []).
    eapply ensures_bind with (Q := fun ids => map den ids = ts); [|intros ids <-; apply (make_ok (HCon c))].
    simpl in IH. induction ts as [|t ts Rest]; [now finish|].
    eapply ensures_bind; [apply IH; now left|intros i <-].
    eapply ensures_bind; [apply Rest; simpl in IH; auto|intros ids <-].
    now finish.
  Qed.

  Lemma metered_ok {A} (f : N -> outcome (A * N)) : ensures (metered f) (fun a => exists w w', f w = Ok (a, w')).
  Proof. intros w s a ? ? _. simpl. destruct (f w) as [[]|] eqn:E; intros [= <- _ _] _. eauto. Qed.

  Lemma stored_rule_stays s r :
    coherent s -> grows s final -> rule_is_stored s r = true -> rule_in s r = rule_in final r.
  Proof.
    intros C Grows.
    assert (Same : forall i, is_stored s i = true -> term_at s i = ⟦i⟧).
    { intros i. unfold is_stored, term_at. destruct (entry_at s i) eqn:E; [|easy].
      now rewrite (proj2 (proj2 (Grows C)) _ _ E). }
    unfold rule_is_stored, rule_in. rewrite !andb_true_iff, !forallb_forall. intros [[Patterns ?] Conditions].
    f_equal; auto using map_ext_in. apply map_ext_in. intros c []%Conditions%andb_prop. unfold condition_in.
    now rewrite !Same.
  Qed.

  Lemma definitions_ok : ensures (definitions (tables_of rs)) (Setting.defines P).
  Proof.
    intros w s ? ? ? C [= <- _ <-] Grows f n Rs. unfold definition_in. destruct (_ && _) eqn:E; intros [= <-].
    apply andb_prop in E as [Takes Stored]. rewrite forallb_forall in Stored. split.
    - simpl in *. rewrite (proj1 (proj2 (Grows C))). rewrite (symbol_at_ok _ C) in Takes. destruct (declared s f) as [[]|]; try easy.
      now apply N.eqb_eq in Takes as ->.
    - intros R. rewrite (map_ext_in _ (rule_in final)) by auto using stored_rule_stays.
      rewrite Values.in_rules_of, map_map. cbn [rules program_in]. rewrite !in_map_iff. split.
      + intros ([i r] & <- & [?%nth_error_In ?]%Setting.in_reversed%in_rules_for). eauto.
      + intros [(r & <- & [i ?]%In_nth_error) ?]. exists (N.of_nat i, r).
        now rewrite Setting.in_reversed, in_rules_for, Nat2N.id.
  Qed.

  Context (W : wf_program P) {calc : calculus} (M : Chain.chain calc P).

  Definition cited_holds c :=
    match c with
    | CitedSas e K => Chain.holds M ⟦e⟧ (map den K)
    | CitedConstraint d e e' => Chain.holds_constraint M d ⟦e⟧ ⟦e'⟧
    end.

  Lemma statement_of_ok c : cited_holds c -> ensures (statement_of c) (Setting.holds_statement M).
  Proof.
    intros Holds.
    destruct c; [pass ?; call term_of_ok as ? ->; call terms_of_ok as ? ->|do 2 call term_of_ok as ? ->]; now finish.
  Qed.

  Lemma check_witness_ok e witness : (forall e' C, witness = Some (e', C) -> Chain.holds M ⟦e'⟧ (map den C)) ->
    ensures (check_witness e witness) (fun b => b = true -> exists C, Chain.holds M ⟦e⟧ C /\ In Fail C).
  Proof.
    intros Holds. destruct witness as [[e' C]|]; [|now finish]. pass ?. call terms_of_ok as ? ->.
    call require_ok as ? (t & I & ->%Union.is_fail_spec)%existsb_exists. call is_below_ok as b Below.
    call require_ok as ? ?.
    finish. exists (map den C). split; [|easy].
    apply (Chain.holds_coarsen M ⟦e'⟧ _ (map den C)); auto using Values.refines_refl.
  Qed.

  (** Only the steps at the distances that occur in the trace need hold in the chain. *)
  Context (step_at : N -> action cited) (t : trace).
  Context (Steps : forall d, In d (distances t []) -> ensures (step_at d) cited_holds).

  Lemma premises_of_ok : ensures (premises_of step_at t) (Concluded.all_premises (Setting.holds_statement M)).
  Proof.
    assert (Start : Concluded.all_premises (Setting.holds_statement M) (PositiveMap.empty _)).
    { intros key s. now rewrite PositiveMap.gempty. }
    unfold premises_of. revert Start Steps. generalize (PositiveMap.empty statement).
    induction (distances t []) as [|d ds IH]; intros premises All Holds; cbn [fold]; [now finish|].
    eapply ensures_bind; [|intros more More; apply IH; [exact More|simpl in Holds; auto]].
    unfold add_premise. destruct PositiveMap.mem; [now finish|].
    eapply ensures_bind; [apply Holds; now left|intros c ?]. call statement_of_ok as s ?. finish. intros key s'.
    destruct (Pos.eq_dec key (N.succ_pos d)) as [->|]; [rewrite PositiveMap.gss; congruence|].
    rewrite PositiveMap.gso by easy. apply All.
  Qed.

  Lemma check_run_ok e witness : (forall e' C, witness = Some (e', C) -> Chain.holds M ⟦e'⟧ (map den C)) ->
    ensures (check_run calc (tables_of rs) step_at e witness t) (fun K => Chain.holds M ⟦e⟧ (map den K)).
  Proof.
    intros Holds. call check_witness_ok as witnessed Witness. call premises_of_ok as premises Premises.
    call definitions_ok as definition Defines. call term_of_ok as ? ->. call metered_ok as K (w & w' & Run).
    apply (ensures_weaken _ _ _ (collect_ok _ _ K store_term_ok)). intros ids Same.
    replace (map den ids) with K by (clear - Same; induction Same; simpl; congruence).
    exact (Concluded.run_set_holds W M _ Defines _ Premises _ _ _ _ _ _ Run Witness).
  Qed.

  Lemma check_test_run_ok d e e' :
    ensures (check_test_run calc (tables_of rs) step_at d e e' t) (fun _ => Chain.holds_constraint M d ⟦e⟧ ⟦e'⟧).
  Proof.
    call premises_of_ok as premises Premises. call definitions_ok as definition Defines. do 2 call term_of_ok as ? ->.
    apply (ensures_weaken _ _ _ (metered_ok _)). intros ? (w & w' & Run).
    destruct (Run.run_constraint _ _ _ _ _ _ _ _) eqn:E; [|easy].
    exact (Concluded.run_constraint_holds W M _ Defines _ Premises _ _ _ _ _ _ E).
  Qed.
End Soundness.
