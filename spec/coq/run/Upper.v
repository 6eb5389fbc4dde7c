(** The upper half: each member of the set of an expression is above what some branch returns, or is F and some
    branch fails, unless a branch is unknown. *)

From Crwlf.run Require Export Worlds Rows.
Local Open Scope list_scope.

Section Upper.
  Context (G : setting) (P : program) (W : wf_program P) (M : chain (its_calculus G) P) (base : nat).
  Context (Defines : defines P (definition G)).
  Context (Premises : forall d s n, premise G d = Some s -> base <= n -> true_at M n s).

  Notation world := (world base).
  Notation upper := (upper M).
  Notation member := (member M).
  Notation ev := (ev M).
  Implicit Types w : world.

  Definition reaches w (m : computation head_form) v := upper w m (fun w r => stands w (node_of r) v) (v = Fail).

  Definition pair_stands w (p q : term * term) := stands w (fst p) (fst q) /\ stands w (snd p) (snd q).

  Definition contributed m ts R := contribution (ev m) R ts.
  Notation comes_from m ts := (comes_from (its_calculus G) (contributed m ts)).

  Definition candidate_fits w m ts r :=
    let R := its_rule r in
    let θ := matcher (rule_patterns R) ts in
    (forall e, In e (right_terms R) -> instance w (its_environment r) e (subst θ e)) /\
    incl (pending r) (rule_conditions R) /\
    contributed m ts R = guarded_body (ev m) θ (pending r) (rule_body R).

  Definition candidates_fit w m ts rs := forall r, In r rs -> candidate_fits w m ts r.

  (** * Facts stay true as the world grows *)

  Lemma all_stand_within w' w args ts : within w' w -> Forall2 (stands w) args ts -> Forall2 (stands w') args ts.
  Proof. intros Sub H. apply (Forall2_weaken _ _ _ _ H). intros ? ? _ _. now apply always_within. Qed.

  Lemma pairs_stand_within w' w ps qs : within w' w -> Forall2 (pair_stands w) ps qs -> Forall2 (pair_stands w') ps qs.
  Proof. intros Sub H. apply (Forall2_weaken _ _ _ _ H). intros ? ? _ _ []. split; eapply always_within; eauto. Qed.

  Lemma candidate_within w' w m ts r : within w' w -> candidate_fits w m ts r -> candidate_fits w' m ts r.
  Proof. intros Sub [H ?]. split; [|easy]. intros e I. now apply (always_within _ _ _ _ Sub), H. Qed.

  Lemma candidates_within w' w m ts rs : within w' w -> candidates_fit w m ts rs -> candidates_fit w' m ts rs.
  Proof. intros Sub H r I. eauto using candidate_within. Qed.

  Ltac carry Sub :=
    lazymatch type of Sub with within ?w' ?w => repeat match goal with
    | H : stands w ?a ?t |- _ => apply (always_within _ _ _ _ Sub) in H; change (stands w' a t) in H
    | H : instance w ?env ?e ?E |- _ => apply (always_within _ _ _ _ Sub) in H; change (instance w' env e E) in H
    | H : always w _ |- _ => apply (always_within _ _ _ _ Sub) in H
    | H : member w _ _ _ |- _ => apply (member_within _ _ _ _ _ _ _ Sub) in H
    | H : Forall2 (stands w) _ _ |- _ => apply (all_stand_within _ _ _ _ Sub) in H
    | H : Forall2 (pair_stands w) _ _ |- _ => apply (pairs_stand_within _ _ _ _ Sub) in H
    | H : candidates_fit w _ _ _ |- _ => apply (candidates_within _ _ _ _ _ Sub) in H
    | H : level w <= _ |- _ => apply (PeanoNat.Nat.le_trans _ _ _ (proj1 Sub)) in H
    end end.

  (** Steps over the first computation of a sequence. If its failure needs an argument, that is left as a goal. *)
  Tactic Notation "by_rule" uconstr(rule) "as" simple_intropattern(a) simple_intropattern(fact) :=
    eapply upper_then; [eapply rule; eauto|try solve [eauto | easy]|
      let w' := fresh "w" in let Sub :=
        fresh "Sub" in intros w' a Sub; carry Sub; cbv beta; intros fact; cbv beta iota].

  Ltac done := apply upper_return || apply upper_fail || apply upper_unknown || apply upper_abort.

  Lemma at_sample w p : always w p -> p (sample w).
  Proof. intros H. apply H, admits_sample. Qed.

  Lemma stands_above w a t u : stands w a t -> below t u -> stands w a u.
  Proof. intros H B ρ Ad. eauto using below_trans. Qed.

  Lemma reaches_above w m t u : reaches w m t -> below t u -> reaches w m u.
  Proof.
    intros H B. eapply upper_weaken; [exact H|cbv beta; eauto using stands_above|]. intros E. rewrite E in B.
    now apply above_fail.
  Qed.

  Lemma admits_ascending w ρ : admits w ρ -> ascending (fun _ => ρ).
  Proof. intros [H _]. now apply constant_ascending. Qed.
  Hint Resolve admits_ascending admits_sample : core.

  Lemma seen_constant ρ t a : seen (fun _ => ρ) t a -> below t (fill ρ a).
  Proof. now intros [_ ?]%eventually_some. Qed.

  Lemma stands_constructor w c args t :
    stands w (Con c args) t -> exists ts, t = Con c ts /\ Forall2 (stands w) args ts.
  Proof.
    intros H. pose proof (at_sample _ _ H) as B. inversion B as [| | |? ? ts Bs| |]; subst. exists ts. split; [easy|].
    assert (All : always w (fun ρ => Forall2 below (map (fill ρ) args) ts)) by (intros ρ Ad%H; now inv Ad).
    clear H B. revert ts Bs All. induction args; intros ts Bs All; inv Bs; constructor; [|apply IHargs; auto];
      intros ρ Ad%All; now inv Ad.
  Qed.

  Lemma instance_arguments w env (head : list term -> term) es Es :
    (forall ts us, below (head ts) (head us) -> Forall2 below ts us) ->
    always w (fun ρ => below (head (map (instantiate ρ env) es)) (head Es)) -> Forall2 (instance w env) es Es.
  Proof.
    intros Inj H.
    assert (All : always w (fun ρ => Forall2 below (map (instantiate ρ env) es) Es)) by (intros ρ ?; auto).
    clear H. revert Es All. induction es; intros Es All; pose proof (at_sample _ _ All) as B; inv B; constructor;
      [|apply IHes]; intros ρ Ad%All; now inv Ad.
  Qed.

  Lemma member_arguments w env es Es m ts :
    Forall2 (instance w env) es Es -> level w <= m -> In ts (product (map (ev m) Es)) -> Forall2 (member w env) es ts.
  Proof.
    intros H L T%in_product. revert ts T. induction H; intros ts T; inv T; constructor; auto. red; eauto.
  Qed.

  Lemma build_all_upper w env es ts F :
    (forall e, In e es -> forall w v, member w env e v -> upper w (build env e) (fun w a => stands w a v) F) ->
    Forall2 (member w env) es ts -> upper w (for_each (build env) es) (fun w args => Forall2 (stands w) args ts) F.
  Proof.
    intros IH H. apply upper_for_each; [intros *; apply always_within|].
    apply (Forall2_weaken _ _ _ _ H). eauto using member_within.
  Qed.

  Lemma build_upper env e : forall w v, member w env e v -> upper w (build env e) (fun w a => stands w a v) False.
  Proof.
    induction_on e; intros w v Mem; cbn [build]; apply upper_pay; try (now apply upper_allocate);
      destruct Mem as (E & m & Inst & L & I); pose proof (at_sample _ _ Inst) as B; cbn in B.
    - done. intros ρ Ad. destruct (proj2 (ev_monotone M m m (le_n _) _ _ (Inst ρ Ad)) v I) as (t & J & ?).
      unfold Chain.ev in J. rewrite values_of_cterm in J by apply fill_cterm, Ad. now destruct J as [<-|[]].
    - now done.
    - inv B. destruct I as [<-|[]]. now done.
    - inversion B as [| | |? ? Es _| |]; subst. apply in_map_iff in I as (ts & <- & T).
      apply (instance_arguments w env (Con c)) in Inst; [|now inversion 1].
      by_rule (build_all_upper _ _ _ ts) as args Args; [eapply member_arguments; eauto|].
      done. intros ρ Ad. constructor. apply Forall2_map_left, (Forall2_weaken _ _ _ _ Args). auto.
  Qed.

  Lemma read_upper w a t : stands w a t -> upper w (read G a) (fun _ u => below u t) False.
  Proof.
    intros H%at_sample. apply upper_look. intros h Knows%at_sample. apply upper_pay. done.
    eapply below_trans; [|exact H]. now apply seen_constant, fill_seen, reading_seen.
  Qed.

  Lemma covering_set_upper w covers d E m :
    (forall h t, knows w h -> covers h t = true -> below t E) -> level w <= m ->
    upper w (covering_set G covers d) (fun _ K => refines K (ev m E)) False.
  Proof.
    intros Covers L. unfold covering_set. destruct (premise G d) as [[t K| |]|] eqn:Step; try done.
    apply upper_pay, upper_look. intros h Knows. apply upper_insist. intros C. done.
    eapply refines_trans; [apply (Premises _ _ m Step)|apply ev_monotone; eauto]. pose proof (level_base _ w). lia.
  Qed.

  Lemma covered_instance w h env t e E :
    instance w env e E -> knows w h -> covers_expression h env t e = true -> below t E.
  Proof.
    intros Inst%at_sample Knows%at_sample C. eapply below_trans; [|exact Inst].
    now destruct
      (eventually_some _ (covers_expression_seen _ (admits_ascending _ _ (admits_sample _ w)) _ Knows _ _ _ C)).
  Qed.

  Lemma all_clash_fail ρ h args rows m ts :
    gives_cterms ρ -> respects (fun _ => ρ) h -> Forall2 below (map (fill ρ) args) ts ->
    forallb (rule_clashes h args) rows = true -> all_fail (contributed m ts) rows.
  Proof.
    intros C%constant_ascending Respects B. rewrite forallb_forall.
    intros H R [_ Clash]%H%(rule_clashes_seen _ C _ Respects)%eventually_some. now apply Clash.
  Qed.

  Lemma all_stand_at w args ts ρ : Forall2 (stands w) args ts -> admits w ρ -> Forall2 below (map (fill ρ) args) ts.
  Proof. intros H Ad. apply Forall2_map_left, (Forall2_weaken _ _ _ _ H). auto. Qed.

  (** * What holds wherever a run waits *)

  Definition checks w (check : computation unit) env c := forall E E' m,
    instance w env (cond_left c) E -> instance w env (cond_right c) E' -> level w <= m ->
    upper w check (fun _ _ => satisfied (Sat (cond_test c)) (ev m E) (ev m E'))
                  (satisfied (Unsat (cond_test c)) (ev m E) (ev m E')).

  Definition joins w (m : computation unit) qs :=
    upper w m (fun _ _ => forall q, In q qs -> relates (Sat Join) q) (exists q, In q qs /\ relates (Unsat Join) q).

  Definition tests w (m : computation unit) k t u :=
    upper w m (fun _ _ => relation (Sat k) t u) (relation (Unsat k) t u).

  Definition matches (at_match : list term -> list term -> list row -> computation head_form) :=
    forall w args columns rows ts m v,
      Forall2 (stands w) args ts -> level w <= m -> incl (map fst rows) (rules P) -> comes_from m ts v (map fst rows) ->
      reaches w (at_match args columns rows) v.

  Definition takes w (run : computation head_form) rs := forall ts m v,
    candidates_fit w m ts rs -> level w <= m -> comes_from m ts v (map its_rule rs) -> reaches w run v.

  Record upper_machine (next : machine) : Prop := {
    awaiting_upper w : upper w (awaiting next) (fun _ _ => True) False;
    at_call_upper w e env v : member w env e v -> reaches w (at_call next e env) v;
    at_match_upper : matches (at_match next);
    at_row_upper w kept r rows : takes w (at_row next kept r rows) (kept ++ r :: rows);
    at_join_upper w ps qs : Forall2 (pair_stands w) ps qs -> joins w (at_join next ps) qs;
    at_diverge_upper w a b t u : stands w a t -> stands w b u -> tests w (at_diverge next a b) Diverge t u }.

  Section Step.
    Context (next : machine) (Next : upper_machine next).

    Lemma evaluate_upper w x e env v :
      always w (fun ρ => ρ x = v) -> member w env e v -> reaches w (evaluate next x e env) v.
    Proof.
      intros X Mem.
      by_rule (upper_catch _ _ _ _ _ _ (at_call_upper _ Next _ _ _ _ Mem)) as [r|] Result; simpl in Result.
      - by_rule (upper_settle _ _ _ _ _ False) as ? _; [intros ρ Ad; rewrite (X ρ Ad); auto|now done].
      - by_rule (upper_settle _ _ _ _ _ False) as ? _; [intros ρ Ad; rewrite (X ρ Ad), Result; auto|now done].
    Qed.

    Lemma force_cell_upper w x :
      upper w (force_cell next x) (fun w r => always w (fun ρ => below (fill ρ (node_of r)) (ρ x)))
        (always w (fun ρ => ρ x = Fail)).
    Proof.
      apply upper_occupy. intros e env v X Mem.
      eapply upper_weaken; [now apply evaluate_upper with (v := v)| |now intros <-].
      intros w' r Sub H ρ Ad. rewrite X by now apply Sub. now apply H.
    Qed.

    Lemma force_upper w a v : stands w a v -> reaches w (force next a) v.
    Proof.
      intros H. apply upper_look. intros h Knows.
      assert (R : stands w (resolve h a) v).
      { intros ρ Ad. eapply below_trans; [|exact (H ρ Ad)].
        exact (seen_constant _ _ _ (resolve_precedes _ (admits_ascending _ _ Ad) h (Knows ρ Ad) a 0)). }
      destruct (resolve h a); try now done.
      - done. now apply at_sample, above_fail in R.
      - eapply upper_weaken; [apply force_cell_upper| |].
        + intros w' r Sub B ρ Ad. eapply below_trans; [now apply B|now apply R, Sub].
        + intros F%at_sample. apply at_sample in R. simpl in R. rewrite F in R. now apply above_fail.
    Qed.

    Lemma build_and_force_upper w env e v : member w env e v -> reaches w (build_and_force next env e) v.
    Proof. intros Mem. by_rule build_upper as a ?. now apply force_upper. Qed.

    Lemma enter_upper w env e v : member w env e v -> reaches w (enter next env e) v.
    Proof. destruct e; apply build_and_force_upper || apply Next. Qed.

    Lemma lemma_upper w covers d E m v :
      (forall h t, knows w h -> covers h t = true -> below t E) -> level w <= m -> In v (ev m E) ->
      reaches w (lemma G next covers d) v.
    Proof.
      intros Covers L I. by_rule covering_set_upper as K [_ Above]. destruct (Above v I) as (t & J & B).
      apply upper_fork with t; [easy|]. apply force_upper. intros ρ _.
      rewrite fill_of_cterm; [easy|]. apply below_cterm with v; [easy|]. now apply ev_cterms in I.
    Qed.

    Lemma cite_upper w env c d : checks w (cite G env c d) env c.
    Proof.
      intros E E' m Inst Inst' L. unfold cite. destruct (premise G d) as [[| |sign t t']|] eqn:Step; try done.
      apply upper_pay, upper_look. intros h Knows. apply upper_insist.
      intros [[C C']%andb_prop <-%same_test_eq]%andb_prop.
      assert (satisfied sign (ev m E) (ev m E')); [|destruct sign; now done].
      apply (refines_satisfied _ (ev m t) (ev m t')); try apply ev_monotone; eauto using covered_instance.
      apply (Premises _ _ m Step). pose proof (level_base _ w). lia.
    Qed.

    Lemma failure_excluded K m E :
      refines K (ev m E) -> existsb is_fail K = false -> excludes_failure G K = true -> ~ In Fail (ev m E).
    Proof.
      intros [Below Above] NoFail Excludes I. apply orb_prop in Excludes as [NoBot%negb_true_iff|Value].
      - destruct (Above _ I) as (t & J & B).
        inv B; [apply not_true_iff_false in NoBot; apply NoBot|apply not_true_iff_false in NoFail; apply NoFail];
          apply existsb_exists; eauto.
      - assert (its_calculus G = Pruned /\
          existsb is_value K = true) as [Pr (t & (u & J & B)%Below & V)%existsb_exists].
        { clear - Value. now destruct (its_calculus G). }
        apply (above_value _ _ B) in V. now rewrite (values_pruned _ _ _ _ Pr I J) in V.
    Qed.

    Lemma vouch_upper w x d : upper w (vouch G next x d) (fun _ _ => True) False.
    Proof.
      apply upper_occupy. intros e env v X Mem. pose proof Mem as (E & m & Inst & L & I).
      by_rule (covering_set_upper _ _ _ E m) as K Refines; [intros h t; now apply covered_instance|]. apply upper_pay.
      eapply upper_then with (F' := False) (Q := fun _ (failing : bool) => if failing then v = Fail else v <> Fail);
        [|easy|].
      - destruct (existsb is_fail K) eqn:HasFail.
        + apply upper_choose with (is_fail v); destruct v; simpl; now auto.
        + apply upper_insist. intros Excludes. done. intros ->. now apply (failure_excluded K m E).
      - intros w' [] Sub' V; carry Sub'.
        + apply upper_settle. intros ρ Ad. now rewrite (X ρ Ad), V.
        + by_rule upper_vouched as ? _; [|now done].
          eapply upper_weaken; [now apply evaluate_upper with (v := v)|eauto|easy].
    Qed.

    Lemma cell_of_age_upper w age : upper w (cell_of_age age) (fun _ _ => True) False.
    Proof. apply upper_look. intros h _. apply upper_insist. intros _. now done. Qed.

    Lemma await_upper w : upper w (await G next) (fun w' o => o <> None -> level w' < level w) False.
    Proof.
      by_rule (upper_pop _ _ _ False) as [m|] Lower; [|now done].
      assert (Rest :
        forall w', within w' w0 -> upper w' (awaiting next) (fun w' o => o <> None -> level w' < level w) False).
      { intros w' [? _]. eapply upper_weaken; [apply Next| |easy]. intros ? ? [? _] _ _.
        enough (level w0 < level w) by lia. now apply Lower. }
      destruct m; try (now done); by_rule cell_of_age_upper as x _.
      - by_rule upper_guard as ? _; [apply force_cell_upper|]. eauto using within_trans.
      - by_rule vouch_upper as ? _. eauto using within_trans.
    Qed.

    Lemma next_move_upper w : upper w (next_move G next) (fun w' _ => level w' < level w) False.
    Proof. by_rule await_upper as [m|] Lower; done. now apply Lower. Qed.

    (** * Comparisons *)

    Lemma comparison_move_upper w : upper w (comparison_move G next) (fun _ _ => True) False.
    Proof. by_rule next_move_upper as [] _; now done. Qed.

    Lemma force_both_upper w flipped a b t u : stands w a t -> stands w b u ->
      upper w (force_both next flipped a b) (fun w vs => stands w (node_of (fst vs)) t /\ stands w (node_of (snd vs)) u)
        (t = Fail \/ u = Fail).
    Proof.
      intros A B. destruct flipped; by_rule force_upper as ? ?; by_rule force_upper as ? ?; now done.
    Qed.

    Definition opened t u w (o : option (list (term * term))) :=
      match o with
      | None => clash t u
      | Some inner => exists c ts us,
          t = Con c ts /\ u = Con c us /\ length ts = length us /\ Forall2 (pair_stands w) inner (combine ts us)
      end.

    Lemma open_pair_upper w flipped a b t u : stands w a t -> stands w b u ->
      upper w (open_pair next flipped a b) (opened t u) (t = Fail \/ u = Fail).
    Proof.
      intros A B. by_rule (force_both_upper _ _ _ _ t u) as [[|c args] [|d args']] [V V']; try done.
      apply stands_constructor in V as (ts & -> & Ts), V' as (us & -> & Us).
      destruct N.eq_dec as [<-|]; [|done; now constructor]. apply upper_insist. intros L%PeanoNat.Nat.eqb_eq. done.
      exists c, ts, us. rewrite <- (Forall2_same_length _ _ _ Ts), <- (Forall2_same_length _ _ _ Us).
      repeat split; [easy|].
      clear - Ts Us. revert args' us Us. induction Ts; intros ? ? []; simpl; constructor; now auto.
    Qed.

    Lemma decide_upper w k a b t u : stands w a t -> stands w b u -> tests w (decide G k a b) k t u.
    Proof.
      intros A B. by_rule read_upper as t' ?. by_rule read_upper as u' ?.
      destruct (relationb (Sat k)) eqn:R; [|clear R; destruct (relationb (Unsat k)) eqn:R]; done;
        apply relationb_spec in R; eauto using proposition1_b_monotone.
    Qed.

    Lemma go_on_joining_upper w ps qs : Forall2 (pair_stands w) ps qs -> joins w (go_on_joining next ps) qs.
    Proof. intros H. destruct ps; [inv H; now done|now apply Next]. Qed.

    Lemma join_move_upper w ps qs : Forall2 (pair_stands w) ps qs -> joins w (join_move G next ps) qs.
    Proof.
      intros H. by_rule comparison_move_upper as [i how] _. apply upper_obtain.
      intros [[a b] others] (before & after & -> & -> & _)%take_out_spec.
      apply Forall2_app_inv_l in H as (qs1 & qs' & H1 & H' & ->). inversion H' as [|? [t u] ? qs2 [A B] H2]; subst.
      pose proof (Forall2_app H1 H2) as Others. clear H1 H2 H'. simpl in A, B.
      assert (Members : forall q, In q (qs1 ++ (t, u) :: qs2) <-> (t, u) = q \/ In q (qs1 ++ qs2)).
      { intros q. rewrite !in_app_iff. simpl. tauto. }
      assert (Here : relation (Unsat Join) t u -> exists q, In q (qs1 ++ (t, u) :: qs2) /\ relates (Unsat Join) q).
      { exists (t, u). rewrite Members. auto. }
      destruct how as [flipped|].
      - by_rule (open_pair_upper _ _ _ _ t u) as [inner|] Opened;
          [auto using failing_side| |done; apply Here; now right; right].
        destruct Opened as (c & ts & us & -> & -> & L & Inner).
        eapply upper_weaken; [apply go_on_joining_upper, (Forall2_app Inner Others)| |].
        + intros ? ? _ All q [<-|]%Members; [apply all_pairs|]; auto using in_or_app.
        + intros (q & [I|I]%in_app_or & R); [apply Here; eapply one_pair; eauto|exists q; rewrite Members; auto].
      - by_rule (decide_upper _ _ _ _ t u) as ? R. eapply upper_weaken; [apply go_on_joining_upper, Others| |].
        + intros ? ? _ All q [<-|]%Members; auto.
        + intros (q & ? & ?). exists q. rewrite Members. auto.
    Qed.

    Lemma diverge_move_upper w a b t u : stands w a t -> stands w b u -> tests w (diverge_move G next a b) Diverge t u.
    Proof.
      intros A B. by_rule comparison_move_upper as [i [flipped|]] _; apply upper_insist; intros _;
        [|now apply decide_upper].
      by_rule (open_pair_upper _ _ _ _ t u) as [inner|] Opened; [auto using failing_side| |now done].
      destruct Opened as (c & ts & us & -> & -> & L & Inner). destruct inner as [|p inner]; cbn [no_members].
      - done. apply all_pairs; auto. now inversion Inner.
      - destruct (Forall2_left _ _ _ p Inner) as (q0 & I & _); [now left|].
        eapply upper_weaken;
          [apply upper_fork_all with (F := relates (Unsat Diverge)) (1 := I)|intros ? ? _ H; exact H|].
        + intros q J. destruct (Forall2_right _ _ _ _ Inner J) as (p' & ? & [A' B']). exists p'. split; [easy|].
          eapply upper_weaken; [apply (at_diverge_upper _ Next _ _ _ _ _ A' B')| |easy].
          intros ? ? _. apply (one_pair (Sat Diverge)); auto.
        + apply all_pairs; auto.
    Qed.

    Lemma compare_upper w env c : checks w (compare next env c) env c.
    Proof.
      intros E E' m Inst Inst' L. destruct (ev_inhabited M m E) as [t0 I0], (ev_inhabited M m E') as [u0 J0].
      eapply upper_weaken; [apply upper_all with (F := relates (Unsat (cond_test c))) (1 := in_prod _ _ _ _ I0 J0)
        |intros ? ? _ H; exact H|intros H t u I J; exact (H (t, u) (in_prod _ _ _ _ I J))].
      intros [t u] [I J]%in_prod_iff.
      by_rule (build_upper _ _ _ t) as a A; [red; eauto|]. by_rule (build_upper _ _ _ u) as b B; [red; eauto|].
      destruct (cond_test c); eapply upper_weaken.
      - apply (at_join_upper _ Next _ _ [(t, u)]). now repeat constructor.
      - intros ? ? _ H. exists t, u. exact (conj I (conj J (H (t, u) (or_introl eq_refl)))).
      - now intros (q & [<-|[]] & ?).
      - now apply (at_diverge_upper _ Next _ _ _ t u).
      - intros ? ? _ H. now exists t, u.
      - easy.
    Qed.

    (** * Rows *)

    Lemma takes_same w run rs rs' : takes w run rs' -> (forall r, In r rs <-> In r rs') -> takes w run rs.
    Proof.
      intros H Same ts m v Fit L From. apply (H ts m); [intros r ?%Same; auto|easy|].
      apply (comes_from_same _ _ _ _ _ From). intros R. rewrite !in_map_iff. now setoid_rewrite Same.
    Qed.

    Lemma take_alone_upper w r : takes w (take_alone next r) [r].
    Proof.
      unfold take_alone. destruct (pending r) eqn:Pending; [|apply (at_row_upper _ Next w [] r [])].
      intros ts m v Fit L [(R & [<-|[]] & I) _]. destruct (Fit r) as (Inst & _ & E); [now left|].
      rewrite E, Pending in I. apply enter_upper. eexists _, m. split; [apply Inst, body_is_right|easy].
    Qed.

    Lemma take_rows_upper w rows : forall kept, takes w (take_rows next kept rows) (kept ++ rows).
    Proof.
      induction rows as [|r rows IH]; intros kept; cbn [take_rows].
      - rewrite app_nil_r. intros ts m v Fit L [(R & (r & <- & I)%in_map_iff & J) All].
        apply upper_fork with r; [now apply in_reversed|].
        apply (take_alone_upper w r ts m); [intros ? [<-|[]]; auto|easy|].
        split; [simpl; eauto|]. intros Pr F ? [<-|[]]. auto using in_map.
      - destruct no_members; [|apply Next]. apply (takes_same _ _ _ _ (IH _)). intros r'. rewrite !in_app_iff. simpl.
        tauto.
    Qed.

    Lemma attempt_upper w kept r rows i check :
      (forall w c, checks w (check c) (its_environment r) c) ->
        takes w (attempt G next kept r rows i check) (kept ++ r :: rows).
    Proof.
      intros Check ts m v Fit L From. apply upper_obtain.
      intros [c ?] (before & after & Pending & _ & First)%take_out_spec.
      destruct (Fit r (in_elt _ _ _)) as (Inst & Incl & E). set (θ := matcher _ ts) in *.
      assert (I : In c (pending r)) by (rewrite Pending; apply in_elt).
      specialize (Check w c _ _ m (Inst _ (left_is_right _ _ (Incl _ I))) (Inst _ (right_is_right _ _ (Incl _ I))) L).
      assert (Refuted : meets (ev m) Unsat θ c -> all_fail (contributed m ts) [its_rule r]).
      { intros H ? [<-|[]]. rewrite E. now apply guarded_body_refuted with c. }
      assert (Passed : forall w', within w' w -> meets (ev m) Sat θ c ->
        reaches w' (take_rows next kept (after_passing i r :: rows)) v).
      { intros w' Sub H. carry Sub. apply (take_rows_upper _ _ _ ts m); [|easy|].
        - intros r' [J|[<-|J]]%in_app_or; [apply Fit, in_or_app; auto| |apply Fit, in_or_app; simpl; auto].
          pose proof (Fit r (in_elt _ _ _)) as Old. unfold after_passing. destruct (N.eqb_spec i 0) as [Zero|]; [|easy].
          rewrite (First Zero) in Pending. split; [apply Old|]. simpl. fold θ. rewrite Pending in *. simpl in *.
          split; [intros ? ?; apply Incl; now right|]. now rewrite E, guarded_body_next.
        - rewrite map_app in *. simpl. now rewrite after_passing_rule. }
      destruct (no_members kept && no_members rows) eqn:Alone.
      - eapply upper_then; [exact Check| |intros w' ? Sub H; now apply Passed]. destruct kept, rows; try discriminate.
        intros H%Refuted. exact (comes_from_failing _ _ _ _ From H).
      - eapply upper_then; [apply upper_guard, Check|easy|]. intros w' [?|] Sub Result; [now apply Passed|].
        carry Sub. apply upper_side_failure.
        destruct (comes_from_remaining _ _ _ _ (map its_rule (kept ++ rows)) [its_rule r] From) as [|From']; auto.
        + intros R. rewrite !map_app, !in_app_iff. simpl. tauto.
        + now destruct kept, rows.
        + right. apply (take_rows_upper _ _ _ ts m); auto. intros r' []%in_app_or; apply Fit, in_or_app; simpl; auto.
    Qed.

    Lemma row_move_upper w kept r rows : takes w (row_move G next kept r rows) (kept ++ r :: rows).
    Proof.
      intros ts m v Fit L From. by_rule next_move_upper as [] _; try done.
      - eapply attempt_upper; eauto using compare_upper.
      - eapply attempt_upper; eauto using cite_upper.
      - destruct (_ && _); [done|]. eapply takes_same; [apply take_rows_upper|..]; eauto.
        intros r'. rewrite !in_app_iff. simpl. tauto.
    Qed.

    (** * Matches *)

    Lemma candidate_of_upper w h args ts m R : In R (rules P) -> knows w h -> Forall2 (stands w) args ts ->
      upper w (candidate_of h args R) (fun w r => its_rule r = R /\ candidate_fits w m ts r) False.
    Proof.
      intros Wf%(rule_well_formed _ W) Knows Args. apply upper_obtain. intros env Env. done. split; [easy|].
      assert (Matches : always w (fun ρ => Forall2 below (map (instantiate ρ env) (rule_patterns R)) ts)).
      { intros ρ Ad.
        eapply (rule_environment_seen (fun _ => ρ) _ _ (Knows ρ Ad) _ _ _ _ 0 Wf), eventually_some in Env as [_ B].
        apply (Forall2_compose _ _ _ _ _ _ B (all_stand_at _ _ _ _ Args Ad)). eauto using below_trans. }
      split; [|split; [apply incl_refl|]].
      - intros e I ρ Ad. now apply (contribution_matches _ _ _ _ Wf (Matches ρ Ad)).
      - apply (contribution_matches _ _ _ _ Wf (at_sample _ _ Matches)).
      Unshelve. eauto.
    Qed.

    Lemma finish_match_upper : matches (fun args _ => finish_match next args).
    Proof.
      intros w args _ rows ts m v Args L Rules From. apply upper_look. intros h Knows.
      by_rule (upper_for_each M base _ (fun w r R => its_rule r = R /\ candidate_fits w m ts r) False _ (map fst rows))
        as rs Fit.
      - intros * Sub []. eauto using candidate_within.
      - apply Forall2_diagonal. intros R I w' Sub.
        apply candidate_of_upper; eauto using all_stand_within. now apply (always_within _ _ _ _ Sub).
      - apply (take_rows_upper _ rs [] ts m); [|easy|].
        + now intros r (R & _ & _ & ?)%(Forall2_left _ _ _ _ Fit).
        + enough (map its_rule rs = map fst rows) as E by (simpl; now rewrite E).
          clear - Fit. induction Fit as [|? ? ? ? []]; simpl; congruence.
    Qed.

    Lemma go_on_matching_upper : matches (go_on_matching next).
    Proof.
      intros w args columns rows. unfold go_on_matching. destruct is_over; [now apply finish_match_upper|apply Next].
    Qed.

    Lemma force_column_upper w args rows i a ts m : Forall2 (stands w) args ts ->
      upper w (force_column next args rows i a) (fun _ _ => True) (all_fail (contributed m ts) (map fst rows)).
    Proof.
      intros Args. apply upper_look. intros h Knows%at_sample. destruct (resolve h a) as [| | | |x ?|]; try now done.
      apply upper_insist. intros _. apply upper_insist. intros Clash. by_rule force_cell_upper as ? _; [|now done].
      intros F%at_sample. revert Clash. apply (all_clash_fail (sample w)); [apply w| |eauto using all_stand_at].
      apply respects_with; [easy|]. intros n. apply eventually_always. simpl. now rewrite F.
    Qed.

    Lemma inspect_upper i : matches (fun args columns rows => inspect G next args columns rows i).
    Proof.
      intros w args columns rows ts m v Args L Rules From. apply upper_obtain. intros [a ?] _. apply upper_insist.
      intros _.
      by_rule (force_column_upper _ _ _ _ _ ts m) as ? _; [eauto using comes_from_failing|].
      apply upper_look. intros h Knows%at_sample. cbv zeta. destruct (_ || _); [|done]. apply upper_insist.
      intros Dropped%(all_clash_fail (sample w0) _ _ _ m ts); [|apply w0|easy|eauto using all_stand_at].
      pose proof (rules_of_parts (survives i (resolve h a)) rows) as Parts.
      set (remaining := filter (survives _ _) rows) in *.
      set (dropped := filter (fun r => negb (survives i (resolve h a) r)) rows) in *.
      destruct (no_members remaining) eqn:Some.
      { done. apply (comes_from_failing _ _ _ _ From). destruct remaining; [|easy]. intros R [[]|]%Parts; auto. }
      assert (Rest : comes_from m ts v (map fst remaining) -> forall columns (f : row -> list term),
        reaches w0 (go_on_matching next args columns (map (fun r => (fst r, f r)) remaining)) v).
      { intros. apply (go_on_matching_upper _ _ _ _ ts m); rewrite ?map_map; auto. intros R I. apply Rules, Parts.
        now left. }
      destruct dropped; cbn [no_members].
      - apply Rest, (comes_from_same _ _ _ _ _ From). intros R. rewrite Parts. simpl. tauto.
      - apply upper_side_failure.
        destruct (comes_from_remaining _ _ _ _ _ _ From Parts Dropped); [now destruct remaining|auto|].
        right. now apply Rest.
    Qed.

    Lemma split_rows_upper i : matches (fun args columns rows => split_rows next args columns rows i).
    Proof.
      intros w args columns rows ts m v Args L Rules From. apply upper_insist. intros _.
      pose proof (rules_of_parts (demands i) rows) as Parts.
      destruct (comes_from_parts _ _ _ _ _ _ From Parts) as [Part|Part];
        (eapply upper_fork; [|eapply go_on_matching_upper with (4 := Part)]);
        simpl; auto; intros R I; apply Rules, Parts; auto.
    Qed.

    Lemma match_with_upper move : matches (fun args columns rows => match_with G next args columns rows move).
    Proof.
      intros w args columns rows ts m v Args L Rules From. apply upper_pay.
      destruct move; try done; [eapply inspect_upper|eapply split_rows_upper]; eauto.
    Qed.

    Lemma match_move_upper : matches (match_move G next).
    Proof.
      intros w args columns rows ts m v Args L Rules From. by_rule next_move_upper as ? _.
      eapply match_with_upper; eauto.
    Qed.

    (** * Calls *)

    Lemma start_match_upper w f args ts m v :
      Forall2 (stands w) args ts -> cterms ts -> level w <= m -> In v (ev (S m) (Fun f ts)) ->
        reaches w (start_match G next f args) v.
    Proof.
      intros Args C L I. apply upper_obtain. intros Rs [Declared Same]%Defines. apply upper_pay.
      destruct (proj2 (ev_derives M m f ts C) v I) as (u & J & B). unfold derive in J.
      rewrite (proj2 (declared_spec P f ts)) in J by (unfold count in *;
        now rewrite <- (Forall2_same_length _ _ _ Args)).
      set (rows := map _ Rs). assert (E : map fst rows = Rs) by (unfold rows; rewrite map_map; apply map_id).
      assert (Rules : incl (map fst rows) (rules P)) by (rewrite E; now intros R ?%Same%in_rules_of).
      assert (From : comes_from m ts u (map fst rows)).
      { rewrite E. apply comes_from_same with (rules_of P f); [|now symmetry]. apply comes_from_prune; [|exact J].
        intros R. unfold contributed. apply contribution_members; auto using ev_inhabited. }
      destruct is_over; [apply reaches_above with u; [now apply (finish_match_upper _ _ args _ ts m)|easy]|].
      by_rule next_move_upper as [] _;
        try (apply reaches_above with u; [now apply (match_with_upper _ _ _ _ _ ts m)|easy]).
      apply lemma_upper with (Fun f ts) (S m); auto. intros h t Knows%at_sample Covers.
      apply (covers_call_seen (fun _ => sample w0)), eventually_some in Covers as [_ Below]; eauto.
      apply (below_trans _ _ _ Below). eauto using all_stand_at.
    Qed.

    Lemma unfold_upper w e env E m v :
      instance w env e E -> level w <= m -> In v (ev (S m) E) -> reaches w (unfold G next e env) v.
    Proof.
      intros Inst L I. pose proof (at_sample _ _ Inst) as B. destruct e as [| | | |f es|a]; try done; cbn in B.
      - inversion B as [| | | |? ? Es _|]; subst. apply (instance_arguments w env (Fun f)) in Inst; [|now inversion 1].
        apply prune_twice, in_prune in I as [(ts & T & I)%in_flat_map _].
        assert (C : cterms ts) by (apply in_product in T; revert T; apply tuple_cterms, M).
        by_rule (build_all_upper _ _ _ ts False) as args Args;
          [intros ? _; apply build_upper|apply (member_arguments _ _ _ Es (S m)); auto|].
        apply start_match_upper with ts m; auto. unfold Chain.ev. now rewrite values_of_call.
      - inversion B as [| | | | |? A _]; subst. change (In v (negation (ev (S m) A))) in I.
        assert (Inner : instance w env a A) by (intros ρ Ad%Inst; now inv Ad).
        destruct (ev_inhabited M (S m) A) as [t0 I0].
        eapply upper_then; [apply upper_guard, upper_all with (1 := I0) (F := fun t => t = Fail)
          (Q := fun _ _ => exists t, In t (ev (S m) A) /\ is_value t = true)|easy|].
        + intros t J. eapply upper_weaken; [apply build_and_force_upper with (v := t); exists A, (S m); auto| |easy].
          intros w' r _ Below%at_sample. eauto using above_value, head_form_value.
        + intros w' [r|] _ H; done; simpl in H.
          * destruct H as (t & J & V). rewrite (negation_false _ _ J V) in I. now destruct I as [<-|[]].
          * rewrite (negation_true _ H) in I. now destruct I as [<-|[]].
    Qed.

    Lemma call_move_upper w e env v : member w env e v -> reaches w (call_move G next e env) v.
    Proof.
      intros (E & m & Inst & L & I). pose proof L as L'. apply PeanoNat.Nat.lt_succ_r in L'.
      by_rule next_move_upper as [] Lower; try done.
      - destruct m; [lia|]. apply unfold_upper with E m; auto. lia.
      - apply lemma_upper with E m; auto. intros h t. now apply covered_instance.
    Qed.

    Lemma one_more_move_upper : upper_machine (one_more_move G next).
    Proof.
      split; simpl; auto using call_move_upper, match_move_upper, row_move_upper, join_move_upper, diverge_move_upper.
      intros w. eapply upper_weaken; [apply await_upper|easy..].
    Qed.
  End Step.

  Lemma machine_upper moves : upper_machine (machine_for G moves).
  Proof. induction moves; [|now apply one_more_move_upper]. split; repeat intro; discriminate. Qed.
End Upper.
