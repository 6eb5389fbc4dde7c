(** Runs are admissible: what they conclude holds in every chain in which their premises hold. *)

From Crwlf.run Require Export Run Approximation.
From Crwlf.run Require Upper Lower.
From Crwlf.run Require Import Worlds Futures.
Local Open Scope list_scope.

Definition all_premises (p : statement -> Prop) premises := forall key s, PositiveMap.find key premises = Some s -> p s.

Section Chain.
  Context {calc : calculus} {P : program} (W : wf_program P) (M : chain calc P).
  Context (definition : N -> N -> option (list rule)) (Defines : defines P definition).
  Context (premises : PositiveMap.t statement) (Premises : all_premises (holds_statement M) premises) (t : trace).

  Let G := run_setting calc definition premises t.
  Let next := machine_for G (S (height t)).
  Notation follow := (follow calc definition premises t).

  Definition true_from base := forall d s n, premise G d = Some s -> base <= n -> true_at M n s.

  Let Holds d s : premise G d = Some s -> holds_statement M s := Premises _ s.
  Let Lower_next := Lower.machine_lower G P W M Defines Holds (S (height t)).
  Let Upper_next base (H : true_from base) := Upper.machine_upper G P W M base Defines H (S (height t)).

  Lemma follow_inv {A} (m : setting -> machine -> computation A) work l f u work' :
    follow m work = Ok (l, f, u, work') ->
    exists bs, has_branches (m G next) {| memory := empty_heap; ahead := t |} (bs, f, u) /\ l = map fst bs.
  Proof.
    unfold Run.follow. fold G next. destruct (m G next _ _) as [[r w]|] eqn:E; [|easy].
    destruct (branches_of r) as [[[bs ?] ?]|] eqn:B; intros [= <- <- <- _]. exists bs. split; [red; eauto|easy].
  Qed.

  Lemma follow_upper {A} (m : setting -> machine -> computation A) work l f u work' :
    follow m work = Ok (l, f, u, work') ->
    eventually (fun n => forall (Q : A -> Prop) F,
      (forall base (w : world base), true_from base -> level w <= n -> upper M w (m G next) (fun _ => Q) F) ->
      u = true \/ f = true /\ F \/ exists a, In a l /\ Q a).
  Proof.
    intros (bs & (? & r & ? & E & B) & ->)%follow_inv.
    destruct (eventually_all (fun p n => true_at M n (snd p)) (PositiveMap.elements premises)) as [base Base].
    { intros [key s] ?%PositiveMap.elements_complete. now apply (Premises key). }
    exists (base + height t). intros n L Q F H.
    assert (C : gives_cterms (fun _ => Bot)) by (intro; leaf). assert (Deep : base <= n) by lia.
    set (w := Build_world base n 0 _ C Deep).
    apply (H base w) in E; [| |easy|split; auto; intros ? ?; cbn [memory]; now rewrite cell_at_empty].
    - destruct (explains_branches _ _ _ _ _ _ _ E B) as [|[|(a & s & I%(in_map fst) & _ & _ & _ & ?)]]; eauto.
    - intros d s k Step%PositiveMap.elements_correct Later. exact (Base k Later _ Step).
  Qed.

  Lemma follow_lower {A} (m : setting -> machine -> computation A) (Q : A -> Prop) work l f u work' :
    follow m work = Ok (l, f, u, work') -> (forall σ, ascending σ -> lower M false σ True (m G next) Q True) ->
    forall a, In a l -> Q a.
  Proof.
    intros (bs & (? & r & ? & E & B) & ->)%follow_inv H ? ([a s] & <- & I)%in_map_iff.
    apply (H _ (reading_ascending (memory s))) in E.
    now apply (leads_back_branches _ _ _ _ _ _ _ _ _ _ _ E eq_refl B I), Logic.I; apply own_future.
  Qed.

  (** * Tag 20 *)

  Lemma yield_upper base (w : world base) e n v : true_from base -> level w <= n -> In v (ev M n e) ->
    upper M w (yield e G next) (fun _ k => below k v) (v = Fail).
  Proof.
    intros Base L I. pose proof (Upper_next _ Base) as Next.
    eapply upper_then; [apply (Upper.build_and_force_upper G P M base _ Next) with (v := v)|easy|].
    { exists e, n. split; [|easy]. intros ρ _. now rewrite instantiate_goal. }
    intros w1 r _ Stands. eapply upper_then; [now apply (Upper.await_upper G P M base)|easy|]. intros w2 o Sub _.
    apply upper_insist. intros _.
    eapply upper_weaken; [apply (Upper.read_upper G P M), (always_within _ _ _ _ Sub Stands)|easy..].
  Qed.

  Definition has_member e (p : term -> Prop) := eventually (fun n => exists u, In u (ev M n e) /\ p u).

  Lemma yield_lower e σ : ascending σ ->
    lower M false σ True (yield e G next)
      (fun k => has_member e (below k) /\ has_member e (fun u => is_value u = true)) True.
  Proof.
    intros Ascending. eapply lower_then; [now apply (Lower.build_and_force_lower G P M _ Lower_next)|easy|]. intros v.
    eapply lower_skip; [now apply (Lower.await_lower G P M Holds _ Lower_next)|]. intros o. apply lower_insist.
    intros _.
    eapply lower_weaken; [apply (Lower.read_lower G P M)|easy| |easy]. intros k [_ Gives] [n B]%eventually_some.
    split; apply (eventually_weaken _ _ (Gives n)); intros m [(u & I & ?) _]; unfold sets_of in I;
      rewrite instantiate_goal in I; eauto using below_trans, above_value, head_form_value.
  Qed.

  Lemma refines_with_extra K extra C :
    (forall k, In k K -> exists u, In u C /\ below k u) -> (forall k, In k extra -> exists u, In u C /\ below k u) ->
    (forall u, In u C -> (exists k, In k K /\ below k u) \/ exists k, In k extra /\ below k u) ->
      refines (K ++ extra) C.
  Proof.
    intros ? ? H. split; [intros k []%in_app_or; auto|]. intros u [(k & ? & ?)|(k & ? & ?)]%H; eauto using in_or_app.
  Qed.

  Theorem run_set_holds e witnessed work K work' :
    run_set calc definition premises t e witnessed work = Ok (K, work') ->
    (witnessed = true -> exists C, holds M e C /\ In Fail C) -> holds M e K.
  Proof.
    unfold run_set. destruct (follow _ work) as [[[[l f] u] rest]|] eqn:E; intros [= <- _] Witness.
    pose proof (follow_lower _ _ _ _ _ _ _ E (yield_lower e)) as Yields.
    assert (Failure : eventually (fun n => witnessed = true -> In Fail (ev M n e))).
    { destruct witnessed; [|now apply eventually_always]. destruct Witness as (C & H & I); [easy|].
      apply (eventually_weaken _ _ H). intros n [L _] _. now destruct (L _ I) as (? & ? & ->%above_fail). }
    apply (eventually_weaken _ _ (eventually_both _ _ (eventually_both _ _ (follow_upper _ _ _ _ _ _ E) Failure)
      (eventually_all _ l (fun k I => eventually_both _ _ (proj1 (Yields k I)) (proj2 (Yields k I)))))).
    clear Failure Yields. intros n [[Follows Failure] Yields].
    assert (Members : forall v, In v (ev M n e) -> u = true \/ f = true /\ v = Fail \/ exists k, In k l /\ below k v).
    { intros v I. apply (Follows (fun k => below k v)). intros. now apply yield_upper with n. }
    assert (Some : exists v, In v (ev M n e)) by apply ev_inhabited. destruct Some as [v0 I0].
    apply refines_with_extra; [now intros k ?%Yields| |].
    - destruct u; [intros ? [<-|[]]; eauto|]. destruct l; cbn [no_members].
      + intros ? [<-|[]]. exists v0. now destruct (Members v0 I0) as [|[[_ ->]|(? & [] & _)]].
      + destruct calc at 1; [|easy]. destruct f; [|easy]. destruct witnessed; intros ? [<-|[]]; eauto.
    - intros v I. destruct u; [right; exists Bot; simpl; auto|].
      destruct (Members v I) as [|[[-> ->]|]]; [easy| |now left].
      right. destruct l as [|k l]; cbn [no_members]; [exists Fail; simpl; auto|].
      assert (NotPruned : calc <> Pruned).
      { intros Pr. destruct (Yields k) as (_ & value & J & V); [now left|].
        now rewrite (values_pruned _ _ _ _ Pr I J) in V. }
      clear - NotPruned. destruct calc; [|easy]. destruct witnessed; eexists; (split; [now left|easy]).
  Qed.

  (** * Tag 21 *)

  Theorem run_constraint_holds d e e' work work' :
    run_constraint calc definition premises t d e e' work = Ok work' -> holds_constraint M d e e'.
  Proof.
    unfold run_constraint. set (c := Build_condition _ e e').
    destruct (follow _ work) as [[[[l f] u] rest]|] eqn:E; [|easy].
    destruct d as [k|k].
    - destruct l as [|a l]; [easy|]. intros _.
      apply (follow_lower _ (fun _ => holds_constraint M (Sat k) e e') _ _ _ _ _ E) with a; [|now left].
      intros σ Ascending. eapply lower_then; [now apply (Lower.compare_lower G P M _ Lower_next)|easy|]. intros ?.
      eapply lower_skip; [apply lower_pop|]. intros [?|]; [apply lower_abort|apply lower_return]. intros [_ H].
      apply (eventually_weaken _ _ H). intros n. unfold meets. simpl. now rewrite !subst_id.
    - destruct l, u; try easy. intros _. apply (eventually_weaken _ _ (follow_upper _ _ _ _ _ _ E)). intros n Follows.
      destruct (Follows (fun _ => True) (satisfied (Unsat k) (ev M n e) (ev M n e'))) as [|[[]|(? & [] & _)]]; try easy.
      intros base w Base L.
      eapply upper_then; [apply (Upper.compare_upper G P M base _ (Upper_next _ Base) w Var c e e' n)|easy|];
        try (intros ρ _; now rewrite instantiate_goal); [easy|].
      intros w1 ? _ _. eapply upper_then; [apply (upper_pop _ _ _ False)|easy|].
      intros w2 [?|] _ _; [apply upper_abort|now apply upper_return].
  Qed.
End Chain.

(** * Table 2 *)

Section Table2.
  Context (calc : calculus) (P : program) (W : wf_program P).

  Definition program_definition f n :=
    match symbols P f with Some (Function m) => if N.eq_dec m n then Some (rules_of P f) else None | _ => None end.

  Lemma program_defines : defines P program_definition.
  Proof.
    intros f n Rs. unfold program_definition. destruct (symbols P f) as [[]|]; try easy.
    destruct N.eq_dec as [->|]; now intros [= <-].
  Qed.

  (** What a premise of a run may be. *)
  Definition established s :=
    match s with
    | Sas e K => approximates calc P e K
    | Constrains _ _ _ => crwlf calc P s
    | Contributes _ _ _ => False
    end.

  Lemma established_premises premises :
    all_premises established premises -> all_premises (holds_statement (least_chain calc P W)) premises.
  Proof. intros H key [] K%H; [now apply holds_approximates|easy|now apply holds_constraint_derivable]. Qed.

  Theorem run_admissible premises t e witnessed work K work' :
    all_premises established premises -> (witnessed = true -> exists C, approximates calc P e C /\ In Fail C) ->
    run_set calc program_definition premises t e witnessed work = Ok (K, work') -> approximates calc P e K.
  Proof.
    intros Premises%established_premises Witness Run. apply (holds_approximates _ _ W).
    apply (run_set_holds W _ _ program_defines _ Premises _ _ _ _ _ _ Run).
    intros (C & ?%(holds_approximates _ _ W) & ?)%Witness. eauto.
  Qed.

  Theorem test_run_admissible premises t d e e' work work' :
    all_premises established premises ->
    run_constraint calc program_definition premises t d e e' work = Ok work' -> crwlf calc P (Constrains d e e').
  Proof.
    intros Premises%established_premises Run. apply (holds_constraint_derivable _ _ W).
    exact (run_constraint_holds W _ _ program_defines _ Premises _ _ _ _ _ _ Run).
  Qed.
End Table2.
