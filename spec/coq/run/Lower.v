(** The lower half: what a branch returns is below a member of the set of the expression. *)

From Crwlf.run Require Export Futures.
Local Open Scope list_scope.

Ltac done := apply lower_return || apply lower_fail || apply lower_unknown || apply lower_abort.

(** Steps over the first computation of a sequence. If its failure needs an argument, that is left as a goal. *)
Tactic Notation "by_rule" uconstr(rule) "as" simple_intropattern(a) :=
  eapply lower_then; [apply rule|try tauto|intros a; cbv beta iota].
Tactic Notation "skip" uconstr(rule) "as" simple_intropattern(a) := eapply lower_skip; [apply rule|intros a].

Section Lower.
  Context (G : setting) (P : program) (W : wf_program P) (M : chain (its_calculus G) P).
  Context (Defines : defines P (definition G)) (Premises : forall d s, premise G d = Some s -> holds_statement M s).
  Notation ev := (ev M).

  Section Meaning.
    Context (clean : bool) (σ : nat -> assignment).
    Notation lower := (lower M clean σ).
    Notation gives := (gives clean σ).
    Notation sets_of := (sets_of M σ).

    (** What is returned has the property [p], and so has F after a clean failure. *)
    Definition results Γ (m : computation head_form) (p : term -> Prop) :=
      lower Γ m (fun v => p (node_of v)) (clean = true -> p Fail).

    Definition related d (p : term * term) :=
      eventually (fun n => relation d (fill (σ n) (fst p)) (fill (σ n) (snd p))).

    Definition decided sign (env : environment) c :=
      eventually (fun n => meets (ev n) sign (fun y => fill (σ n) (env y)) c).

    Definition contributions_of args R n := contribution (ev n) R (map (fill (σ n)) args).

    Definition rule_fails args R := eventually (fun n => contributions_of args R n = [Fail]).

    (** The node comes from one of the rules. If the run is clean, it comes from all that pruning leaves. *)
    Definition offered args (Rs : list rule) (a : term) :=
      (exists R, In R Rs /\ gives (contributions_of args R) a) /\
      (clean = true -> forall R, In R Rs ->
        gives (contributions_of args R) a \/ its_calculus G = Pruned /\ rule_fails args R).

    Definition candidate_true args r :=
      let R := its_rule r in
      In R (rules P) /\
      (forall n, eventually (fun m =>
         Forall2 below (map (instantiate (σ n) (its_environment r)) (rule_patterns R)) (map (fill (σ m)) args))) /\
      incl (pending r) (rule_conditions R) /\
      forall c, In c (rule_conditions R) -> In c (pending r) \/ decided Sat (its_environment r) c.

    Definition matches (m : computation head_form) args (rows : list row) :=
      results (incl (map fst rows) (rules P)) m (offered args (map fst rows)).

    Definition takes (m : computation head_form) rs := forall args,
      results (forall r, In r rs -> candidate_true args r) m (offered args (map its_rule rs)).

    Definition joins (m : computation unit) ps :=
      lower True m (fun _ => forall p, In p ps -> related (Sat Join) p) (exists p, In p ps /\ related (Unsat Join) p).

    Definition tests (m : computation unit) k p :=
      lower True m (fun _ => related (Sat k) p) (clean = true -> related (Unsat k) p).

    Definition checks (m : computation unit) env c :=
      lower True m (fun _ => decided Sat env c) (clean = true -> decided Unsat env c).

    Record lower_machine (next : machine) : Prop := {
      awaiting_lower : lower True (awaiting next) (fun _ => True) False;
      at_call_lower e env : results True (at_call next e env) (gives (sets_of env e));
      at_match_lower args columns rows : matches (at_match next args columns rows) args rows;
      at_row_lower kept r rows : takes (at_row next kept r rows) (kept ++ r :: rows);
      at_join_lower ps : joins (at_join next ps) ps;
      at_diverge_lower a b : tests (at_diverge next a b) Diverge (a, b) }.

    Lemma results_weaken (Γ Γ' : Prop) m (p p' : term -> Prop) :
      results Γ' m p' -> (Γ -> Γ') -> (Γ -> forall a, clean = true \/ (forall ρ, fill ρ a <> Fail) -> p' a -> p a) ->
        results Γ m p.
    Proof.
      intros H ? K. eapply lower_weaken; [exact H|easy| |auto]. intros v ?. apply K; [easy|]. right. now destruct v.
    Qed.

    (** * Sets *)

    Lemma gives_constructor c es args env :
      Forall2 (fun e => gives (sets_of env e)) es args -> gives (sets_of env (Con c es)) (Con c args).
    Proof.
      intros H k. eapply eventually_weaken;
        [apply (eventually_Forall2 (fun e a n => is_bound clean (fill (σ k) a) (sets_of env e n)))|].
      - apply (Forall2_weaken _ _ _ _ H). intros e a _ _ K. apply K.
      - intros n F%Forall2_swap. apply bound_constructor. rewrite map_map.
        now apply Forall2_map_left, Forall2_map_right.
    Qed.

    Lemma gives_member (E : nat -> term) K t :
      eventually (fun n => refines K (ev n (E n))) -> In t K -> (clean = true -> K = [t]) ->
        gives (fun n => ev n (E n)) t.
    Proof.
      intros H I Alone k. apply (eventually_weaken _ _ H). intros n R. apply (bound_refines _ _ K); [|easy].
      destruct (proj1 R t I) as (u & ?%ev_cterms & ?). rewrite fill_of_cterm by now apply below_cterm with u.
      split; [eauto|]. now intros ->%Alone ? [<-|[]].
    Qed.

    Lemma gives_failure sets : eventually (fun n => sets n = [Fail]) -> gives sets Fail.
    Proof. intros H k. apply (eventually_weaken _ _ H). intros n ->. now apply bound_one. Qed.

    Lemma offered_more args A Rs a : offered args A a -> incl A Rs ->
      (clean = true -> forall R, In R Rs -> In R A \/ its_calculus G = Pruned /\ rule_fails args R) ->
        offered args Rs a.
    Proof. intros [(R & ? & ?) All] Incl Others. split; [eauto|]. intros Clean R' []%(Others Clean); auto. Qed.

    Lemma offered_failure args Rs : Rs <> [] -> (forall R, In R Rs -> rule_fails args R) -> offered args Rs Fail.
    Proof.
      intros Some H. split; [|left; now apply gives_failure, H].
      destruct Rs as [|R Rs]; [easy|]. exists R. split; [|apply gives_failure, H]; now left.
    Qed.

    Context (Ascending : ascending σ).

    Definition call_sets f args n := ev n (Fun f (map (fill (σ n)) args)).

    Lemma offered_call f args Rs a :
      symbols P f = Some (Function (count args)) -> (forall R, In R Rs <-> In R (rules_of P f)) ->
      clean = true \/ (forall ρ, fill ρ a <> Fail) -> offered args Rs a -> gives (call_sets f args) a.
    Proof.
      intros Declared Same Proper [(R & I & Gives) Others] k. set (t := fill (σ k) a).
      assert (All : eventually (fun n => forall R, In R Rs -> clean = true ->
        is_bound clean t (contributions_of args R n) \/ its_calculus G = Pruned /\
          is_bound clean Fail (contributions_of args R n))).
      { apply eventually_all. intros R' J. destruct (bool_dec clean true) as [Clean|]; [|now apply eventually_always].
        destruct (Others Clean R' J) as [H|[? H%gives_failure]]; apply (eventually_weaken _ _ (H k)); auto. }
      apply (eventually_next _ _ (eventually_both _ _ (Gives k) All)). intros n [One Rest].
      apply bound_refines with (derive (its_calculus G) P (stage M n) f (map (fill (σ n)) args)).
      - unfold derive. rewrite (proj2 (declared_spec _ _ _)) by (unfold count; now rewrite map_length).
        apply bound_prune; [exists R; now rewrite <- Same|intros Clean R' J%Same; now apply Rest|].
        destruct Proper as [|H]; [now left|right; apply H].
      - eapply refines_trans; [apply ev_derives, fill_cterms, Ascending|]. apply ev_monotone; [easy|].
        constructor. apply Forall2_maps. intros b _. apply fill_monotone. intros x. apply Ascending. auto.
    Qed.

    Lemma gives_call f es args env a :
      Forall2 (fun e => gives (sets_of env e)) es args -> clean = true \/ (forall ρ, fill ρ a <> Fail) ->
      gives (call_sets f args) a -> gives (sets_of env (Fun f es)) a.
    Proof.
      intros Args Proper H k. destruct (eventually_some _ (H k)) as [n Bound]. set (ts := map (fill (σ n)) args).
      destruct (eventually_Forall2 (fun e b m => is_bound clean (fill (σ n) b) (sets_of env e m)) es args) as
        [n' Later].
      { apply (Forall2_weaken _ _ _ _ Args). intros e b _ _ K. apply K. }
      exists (n + n'). intros m L. set (Cs := map (ev m) (map (instantiate (σ m) env) es)).
      destruct (bound_tuples clean ts Cs) as [(us & I & B) All].
      { unfold Cs. rewrite map_map. apply Forall2_map_left, Forall2_map_right, Forall2_swap, Later. lia. }
      assert (Tuple : forall us, In us (product Cs) -> Forall2 below ts us ->
        is_bound clean (fill (σ k) a) (prune (its_calculus G) (stage M m f us))).
      { intros vs ?%in_product%tuple_cterms ?; [|apply M]. apply (bound_refines _ _ _ _ Bound).
        unfold call_sets, Chain.ev.
        rewrite values_of_call by apply fill_cterms, Ascending. apply refines_prune, stage_monotone; [lia|easy..]. }
      eapply bound_refines; [|apply refines_members, (prune_twice _ _ (product Cs))].
      apply bound_prune; eauto 6. destruct Proper as [|K]; auto.
    Qed.

    Lemma build_lower env e : lower True (build env e) (gives (sets_of env e)) False.
    Proof.
      assert (Itself : forall a, gives (fun n => ev n (fill (σ n) a)) a).
      { intros a k. apply (eventually_weaken _ _ (precedes_refl _ Ascending a k)). intros n B.
        unfold Chain.ev. rewrite values_of_cterm by apply fill_cterm, Ascending. now apply bound_one. }
      induction_on e; cbn [build]; apply lower_pay; try apply lower_allocate; try (done; intros _; apply Itself).
      by_rule (lower_for_each _ _ _ _ _ _ IH) as args. done. intros [_ ?]. now apply gives_constructor.
    Qed.

    Lemma read_lower a : lower True (read G a) (fun t => seen σ t a) False.
    Proof. apply lower_look. intros h. apply lower_pay. done. intros [_ H]. now apply fill_seen, reading_seen. Qed.

    Lemma step_covers t K (E : nat -> term) :
      holds M t K -> eventually (fun n => below t (E n)) -> eventually (fun n => refines K (ev n (E n))).
    Proof.
      intros H B. apply (eventually_weaken _ _ (eventually_both _ _ H B)). intros n [R ?].
      now apply (refines_trans _ _ _ R), ev_monotone.
    Qed.

    Lemma covering_set_lower covers d (E : nat -> term) :
      (forall h t, respects σ h -> covers h t = true -> eventually (fun n => below t (E n))) ->
      lower True (covering_set G covers d) (fun K => eventually (fun n => refines K (ev n (E n)))) False.
    Proof.
      intros Covers. unfold covering_set. destruct (premise G d) as [[t K| |]|] eqn:Step; try done.
      apply lower_pay, lower_look. intros h. apply lower_insist. intros C. done. intros [_ ?].
      apply (step_covers t); [exact (Premises _ _ Step)|eauto].
    Qed.

    (** * Relations *)

    Lemma related_seen d t u a b : seen σ t a -> seen σ u b -> relation d t u -> related d (a, b).
    Proof.
      intros A B R. apply (eventually_weaken _ _ (eventually_both _ _ A B)). intros n [].
      eauto using proposition1_b_monotone.
    Qed.

    Lemma related_precedes d a b a' b' : precedes σ a a' -> precedes σ b b' -> related d (a, b) -> related d (a', b').
    Proof. intros A B [n R]%eventually_some. exact (related_seen _ _ _ _ _ (A n) (B n) R). Qed.

    Lemma combine_maps {A B} (f : A -> B) l :
      forall l', combine (map f l) (map f l') = map (fun p => (f (fst p), f (snd p))) (combine l l').
    Proof. induction l; intros []; simpl; now f_equal. Qed.

    Lemma related_all d c args args' : d = Sat Join \/ d = Unsat Diverge -> length args = length args' ->
      (forall p, In p (combine args args') -> related d p) -> related d (Con c args, Con c args').
    Proof.
      intros D L H%eventually_all. apply (eventually_weaken _ _ H). intros n All.
      apply all_pairs; [easy|now rewrite !map_length|].
      rewrite combine_maps. intros ? (p & <- & I)%in_map_iff. now apply All.
    Qed.

    Lemma related_one d c args args' p : d = Sat Diverge \/ d = Unsat Join ->
      In p (combine args args') -> related d p -> related d (Con c args, Con c args').
    Proof.
      intros D I H. apply (eventually_weaken _ _ H). intros n R.
      apply one_pair with (fill (σ n) (fst p), fill (σ n) (snd p)); auto. rewrite combine_maps. apply in_map_iff. eauto.
    Qed.

    Lemma related_decided sign env c a b :
      gives (sets_of env (cond_left c)) a -> gives (sets_of env (cond_right c)) b ->
      related (sign (cond_test c)) (a, b) -> sign = Sat \/ clean = true -> decided sign env c.
    Proof.
      intros A B [k R]%eventually_some Sign. apply (eventually_weaken _ _ (eventually_both _ _ (A k) (B k))).
      intros n [[(t & ? & ?) All] [(u & ? & ?) All']]. unfold meets. destruct (sign (cond_test c)) eqn:E.
      - exists t, u. eauto using proposition1_b_monotone.
      - destruct Sign as [->|Clean]; [easy|]. intros t' u' I J.
        exact (proposition1_b_monotone _ _ _ _ _ (All Clean _ I) (All' Clean _ J) R).
    Qed.

    (** * Rules *)

    Lemma candidate_refines args r n : candidate_true args r -> eventually (fun m => refines
      (guarded_body (ev n) (fun y => fill (σ n) (its_environment r y)) (rule_conditions (its_rule r))
        (rule_body (its_rule r)))
      (contributions_of args (its_rule r) m)).
    Proof.
      intros (I & H & _). destruct (H n) as [n' B]. exists (n + n'). intros m L. apply ev_instance, B; auto; lia.
    Qed.

    Lemma candidate_refuted args r c :
      candidate_true args r -> In c (pending r) -> decided Unsat (its_environment r) c -> rule_fails args (its_rule r).
    Proof.
      intros (I & H & Incl & _) J%Incl [n U]%eventually_some. destruct (H n) as [n' B]. exists (n + n'). intros m L.
      destruct (contribution_matches _ _ _ _ (rule_well_formed _ W _ I) (B m ltac:(lia))) as [E Below].
      unfold contributions_of. rewrite E. apply guarded_body_refuted with c; [easy|].
      revert U. apply refines_satisfied; apply ev_monotone; auto; lia.
    Qed.

    Lemma candidate_passed args r a : candidate_true args r -> pending r = [] ->
      gives (sets_of (its_environment r) (rule_body (its_rule r))) a -> gives (contributions_of args (its_rule r)) a.
    Proof.
      intros True Pending H k.
      assert (All : forall c, In c (rule_conditions (its_rule r)) -> decided Sat (its_environment r) c).
      { intros c [I|]%True; [now rewrite Pending in I|easy]. }
      destruct (eventually_some _ (eventually_both _ _ (H k) (eventually_all _ _ All))) as (n & Bound & Passed).
      apply (eventually_weaken _ _ (candidate_refines _ _ n True)). intros m. rewrite guarded_body_passed by easy.
      now apply bound_refines.
    Qed.

    Lemma all_clash_fail h args Rs :
      respects σ h -> forallb (rule_clashes h args) Rs = true -> forall R, In R Rs -> rule_fails args R.
    Proof.
      rewrite forallb_forall. intros Respects H R C%H%(rule_clashes_seen _ Ascending _ Respects).
      apply (eventually_weaken _ _ C). intros n K. now apply K, Forall2_diagonal.
    Qed.
  End Meaning.

  Section Step.
    Context (next : machine) (Next : forall clean σ, ascending σ -> lower_machine clean σ next).

    Section Forcing.
      Context (clean : bool) (σ : nat -> assignment) (Ascending : ascending σ).
      Notation lower := (lower M clean σ).

      Lemma evaluate_lower x e env : lower True (evaluate next x e env)
        (fun v => precedes σ (node_of v) (Cell x) /\ cell_true M clean σ x (Waiting e env))
        (precedes σ Fail (Cell x) /\ cell_true M clean σ x (Waiting e env)).
      Proof.
        pose proof (failure_stays M _ _ env e
          (fun clean σ A => at_call_lower _ _ _ (Next clean σ A) e env) clean σ Ascending) as Call.
        by_rule (lower_catch _ _ _ _ _ _ Call) as [v|]; by_rule lower_settle as ?; done;
          intros [[_ H] [? Same]]; (split; [easy|]); apply (gives_precedes _ _ _ _ _ Same); [easy|].
        intros k. apply (eventually_weaken _ _ (H k)). intros n []. split; auto.
      Qed.

      Lemma force_cell_lower x :
        lower True (force_cell next x) (fun v => precedes σ (node_of v) (Cell x)) (precedes σ Fail (Cell x)).
      Proof. apply lower_occupy. intros e env. apply evaluate_lower. Qed.

      Lemma force_lower a : lower True (force next a) (fun v => precedes σ (node_of v) a) (precedes σ Fail a).
      Proof.
        apply lower_look. intros h. generalize (fun H => resolve_precedes σ Ascending h H a).
        destruct (resolve h a) as [| | | |x ?|]; intros R; try (done; tauto).
        eapply lower_weaken; [apply force_cell_lower|easy|intros v|]; intros [_ H%R] K;
          exact (precedes_trans _ _ _ _ K H).
      Qed.

      Lemma build_and_force_lower env e :
        results clean σ True (build_and_force next env e) (gives clean σ (sets_of M σ env e)).
      Proof.
        by_rule (build_lower _ _ Ascending) as a.
        eapply lower_weaken; [apply force_lower|easy|intros v|]; intros [] ?; eauto using gives_precedes.
      Qed.
    End Forcing.

    Context (clean : bool) (σ : nat -> assignment) (Ascending : ascending σ).
    Notation lower := (lower M clean σ).
    Notation results := (results clean σ).
    Notation gives := (gives clean σ).
    Notation sets_of := (sets_of M σ).
    Notation related := (related σ).
    Notation takes := (takes clean σ).
    Notation matches := (matches clean σ).
    Let Rest := Next clean σ Ascending.

    Lemma enter_lower env e : results True (enter next env e) (gives (sets_of env e)).
    Proof. destruct e; apply Rest || now apply build_and_force_lower. Qed.

    Lemma lemma_lower covers d (E : nat -> term) :
      (forall h t, respects σ h -> covers h t = true -> eventually (fun n => below t (E n))) ->
      results True (lemma G next covers d) (gives (fun n => ev n (E n))).
    Proof.
      intros Covers. by_rule (covering_set_lower _ _ _ _ _ Covers) as K. by_rule lower_fork as t.
      eapply lower_weaken; [apply force_lower, Ascending|easy|intros v|]; intros [[] []] ?;
        eauto using gives_precedes, gives_member.
    Qed.

    Lemma cite_lower env c d : checks clean σ (cite G env c d) env c.
    Proof.
      unfold cite. destruct (premise G d) as [[| |sign t t']|] eqn:Step; try done.
      apply lower_pay, lower_look. intros h. apply lower_insist. intros [[C C']%andb_prop Same%same_test_eq]%andb_prop.
      assert (H : respects σ h ->
        eventually (fun n => satisfied sign (sets_of env (cond_left c) n) (sets_of env (cond_right c) n))).
      { intros Respects. apply (covers_expression_seen _ Ascending _ Respects) in C, C'.
        apply (eventually_weaken _ _ (eventually_both _ _ (Premises _ _ Step) (eventually_both _ _ C C'))).
        intros n (H & ? & ?). revert H. now apply refines_satisfied; apply ev_monotone. }
      destruct sign; done; rewrite Same in H; intros [_ ?]; [|intros _]; now apply H.
    Qed.

    Lemma vouch_lower x d : lower True (vouch G next x d) (fun _ => True) False.
    Proof.
      apply lower_occupy. intros e env.
      by_rule (covering_set_lower _ _ _ _ (fun n => instantiate (σ n) env e)) as K;
        [intros h t ?; now apply covers_expression_seen|].
      apply lower_pay. eapply lower_then with (F' := False)
        (Q := fun failing => failing = true -> In Fail K /\ clean <> true); [|easy|].
      - destruct (existsb is_fail K) eqn:HasFail; [|apply lower_insist; intros _; now done].
        apply existsb_exists in HasFail as (t & I & ->%is_fail_spec).
        eapply lower_weaken; [apply lower_fork|easy| |easy]. intros b _ [_ H] _. now split; [|intros ?%H].
      - intros [].
        + eapply lower_weaken; [apply lower_settle|easy| |easy]. intros _ [[_ Refines] [I Forked]] [_ Same]; [easy|].
          split; [easy|]. now apply (gives_precedes _ _ _ _ _ Same), (gives_member _ _ _ K).
        + by_rule (lower_vouched _ _ _ _ _ _ (evaluate_lower _ _ Ascending x e env)) as ?. done. tauto.
    Qed.

    Lemma cell_of_age_lower age : lower True (cell_of_age age) (fun _ => True) False.
    Proof. apply lower_look. intros h. apply lower_insist. intros _. now done. Qed.

    Lemma await_lower : lower True (await G next) (fun _ => True) False.
    Proof.
      skip lower_pop as [[]|]; try (now done); skip cell_of_age_lower as x.
      - skip (lower_guard _ _ _ _ _ _ (force_cell_lower _ _ Ascending x)) as ?. apply Rest.
      - skip vouch_lower as ?. apply Rest.
    Qed.

    Lemma next_move_lower : lower True (next_move G next) (fun _ => True) False.
    Proof. skip await_lower as []; now done. Qed.

    (** * Comparisons *)

    Lemma comparison_move_lower : lower True (comparison_move G next) (fun _ => True) False.
    Proof. skip next_move_lower as []; now done. Qed.

    Lemma failing_node k a b : precedes σ Fail a \/ precedes σ Fail b -> related (Unsat k) (a, b).
    Proof.
      intros [H|H]; apply (eventually_weaken _ _ (H 0)); intros n F%above_fail; apply failing_side; auto.
    Qed.

    Lemma force_both_lower flipped a b : lower True (force_both next flipped a b)
      (fun vs => precedes σ (node_of (fst vs)) a /\ precedes σ (node_of (snd vs)) b)
      (precedes σ Fail a \/ precedes σ Fail b).
    Proof.
      destruct flipped; by_rule (force_lower _ _ Ascending) as ?; by_rule (force_lower _ _ Ascending) as ?; done; simpl;
        tauto.
    Qed.

    Definition opened a b (o : option (list (term * term))) :=
      match o with
      | None => related (Sat Diverge) (a, b) /\ related (Unsat Join) (a, b)
      | Some inner =>
          (forall d, d = Sat Join \/ d = Unsat Diverge -> (forall p, In p inner -> related d p) -> related d (a, b)) /\
          (forall d p, d = Sat Diverge \/ d = Unsat Join -> In p inner -> related d p -> related d (a, b))
      end.

    Lemma open_pair_lower flipped a b :
      lower True (open_pair next flipped a b) (opened a b) (precedes σ Fail a \/ precedes σ Fail b).
    Proof.
      by_rule force_both_lower as [[|c args] [|d args']]; try done. destruct N.eq_dec as [<-|].
      - apply lower_insist. intros L%PeanoNat.Nat.eqb_eq. done. intros (_ & A & B).
        split; intros; apply (related_precedes _ _ _ _ _ _ A B); [now apply related_all|now apply related_one with p].
      - done. intros (_ & A & B). split; apply (related_precedes _ _ _ _ _ _ A B), eventually_always; intros m;
          [|right; right]; now constructor.
    Qed.

    Lemma decide_lower k a b : lower True (decide G k a b) (fun _ => related (Sat k) (a, b)) (related (Unsat k) (a, b)).
    Proof.
      by_rule read_lower as t. by_rule read_lower as u.
      destruct (relationb (Sat k)) eqn:R; [|clear R; destruct (relationb (Unsat k)) eqn:R]; done;
        apply relationb_spec in R; intros [[] ?]; eauto using related_seen.
    Qed.

    Lemma go_on_joining_lower ps : joins clean σ (go_on_joining next ps) ps.
    Proof. destruct ps; [now done|apply Rest]. Qed.

    Lemma join_move_lower ps : joins clean σ (join_move G next ps) ps.
    Proof.
      skip comparison_move_lower as [i how]. apply lower_obtain. intros [[a b] others] Out%take_out_spec.
      assert (Members : forall p, In p ps <-> (a, b) = p \/ In p others).
      { destruct Out as (before & after & -> & -> & _). intros p. rewrite !in_app_iff. simpl. tauto. }
      assert (Here : related (Unsat Join) (a, b) -> exists p, In p ps /\ related (Unsat Join) p).
      { exists (a, b). rewrite Members. auto. }
      destruct how as [flipped|].
      - by_rule open_pair_lower as [inner|]; [auto using failing_node| |done; intros (_ & _ & ?); auto].
        eapply lower_weaken; [apply go_on_joining_lower|easy| |].
        + intros ? (_ & All & _) H p [<-|]%Members; auto 6 using in_or_app.
        + intros (_ & _ & One) (p & [I|I]%in_app_or & R); [eauto|exists p; rewrite Members; auto].
      - by_rule decide_lower as ?. eapply lower_weaken; [apply go_on_joining_lower|easy| |].
        + intros ? [_ R] H p [<-|]%Members; auto.
        + intros _ (p & ? & ?). exists p. rewrite Members. auto.
    Qed.

    Lemma diverge_move_lower a b : tests clean σ (diverge_move G next a b) Diverge (a, b).
    Proof.
      skip comparison_move_lower as [i [flipped|]]; apply lower_insist; intros _;
        [|eapply lower_weaken; [apply decide_lower|easy..]].
      by_rule open_pair_lower as [inner|]; [auto using failing_node| |done; now intros (_ & ? & _)].
      destruct (no_members inner) eqn:None.
      - done. intros (_ & All & _) _. apply All; auto. now destruct inner.
      - by_rule lower_fork as [a' b']. eapply lower_weaken; [apply (at_diverge_lower _ _ _ Rest)|easy| |].
        + intros ? ((_ & _ & One) & I & _). now apply One; auto.
        + intros ((_ & All & _) & _ & Alone) H Clean. apply All; auto. rewrite (Alone Clean). intros ? [<-|[]]. auto.
    Qed.

    Lemma compare_lower env c : checks clean σ (compare next env c) env c.
    Proof.
      by_rule (build_lower _ _ Ascending) as a. by_rule (build_lower _ _ Ascending) as b.
      apply lower_weaken with True (fun _ => related (Sat (cond_test c)) (a, b))
        (clean = true -> related (Unsat (cond_test c)) (a, b)).
      - destruct (cond_test c); [|apply Rest]. eapply lower_weaken; [apply (at_join_lower _ _ _ Rest)|easy| |].
        + intros ? _ H. apply H. now left.
        + now intros _ (p & [<-|[]] & ?).
      - easy.
      - intros _ [[_ A] B] R. apply (related_decided _ _ _ _ _ _ _ A B); auto.
      - intros [[_ A] B] R Clean. apply (related_decided _ _ _ _ _ _ _ A B); auto.
    Qed.

    (** * Rows *)

    Lemma takes_same m rs rs' : takes m rs' -> (forall r, In r rs <-> In r rs') -> takes m rs.
    Proof.
      intros H Same args. apply (results_weaken _ _ _ _ _ _ _ (H args)); [intros K r ?%Same; auto|].
      intros _ a _ K.
      apply (offered_more _ _ _ _ _ _ K); [|intros _]; intros R (r & <- & ?%Same)%in_map_iff; auto using in_map.
    Qed.

    Lemma take_alone_lower r : takes (take_alone next r) [r].
    Proof.
      unfold take_alone. destruct (pending r) eqn:Pending; [|apply (at_row_lower _ _ _ Rest [] r [])].
      intros args. apply (results_weaken _ _ _ _ _ _ _ (enter_lower _ _)); [easy|]. intros True a _ H.
      apply (candidate_passed _ _ args) in H; [|apply True; now left|easy].
      split; [simpl; eauto|]. intros _ R [<-|[]]. auto.
    Qed.

    Lemma take_rows_lower rows : forall kept, takes (take_rows next kept rows) (kept ++ rows).
    Proof.
      induction rows as [|r rows IH]; intros kept; cbn [take_rows].
      - apply takes_same with (rev' kept); [|intros r; now rewrite app_nil_r, in_reversed]. intros args.
        by_rule lower_fork as r. apply (results_weaken _ _ _ _ _ _ _ (take_alone_lower r args)).
        + intros (H & I & _) ? [<-|[]]. auto.
        + intros (_ & I & Alone) a _ H. apply (offered_more _ _ _ _ _ _ H); [intros ? [<-|[]]; now apply in_map|].
          intros ->%Alone. auto.
      - destruct no_members; [|apply Rest]. apply (takes_same _ _ _ (IH _)). intros r'. rewrite !in_app_iff. simpl.
        tauto.
    Qed.

    Lemma attempt_lower kept r rows i check :
      (forall c, checks clean σ (check c) (its_environment r) c) ->
        takes (attempt G next kept r rows i check) (kept ++ r :: rows).
    Proof.
      intros Check args. apply lower_obtain. intros [c ?] (before & after & Pending & _ & First)%take_out_spec.
      assert (I : In c (pending r)) by (rewrite Pending; apply in_elt).
      set (Γ := forall r', In r' (kept ++ r :: rows) -> candidate_true σ args r').
      assert (Passed :
        results (Γ /\ decided σ Sat (its_environment r) c) (take_rows next kept (after_passing i r :: rows))
        (offered clean σ args (map its_rule (kept ++ r :: rows)))).
      { apply (results_weaken _ _ _ _ _ _ _ (take_rows_lower _ _ args));
          [|rewrite !map_app; simpl; now rewrite after_passing_rule].
        intros [True Sat] r' [J|[<-|J]]%in_app_or; [apply True, in_or_app; auto| |apply True, in_or_app; simpl; auto].
        specialize (True r (in_elt _ _ _)). unfold after_passing. destruct (N.eqb_spec i 0) as [Zero|]; [|easy].
        rewrite (First Zero) in Pending. destruct True as (? & ? & Incl & Others). rewrite Pending in *.
        repeat split; auto; simpl in *; [intros ? ?; apply Incl; now right|]. intros c' [[<-|]|]%Others; auto. }
      assert (Refuted : Γ -> decided σ Unsat (its_environment r) c -> rule_fails σ args (its_rule r)).
      { intros True. apply candidate_refuted; [apply True, in_elt|easy]. }
      destruct (no_members kept && no_members rows) eqn:Alone.
      - by_rule (Check c) as ?; [|exact Passed]. destruct kept, rows; try discriminate.
        intros True H Clean. apply offered_failure; [easy|]. intros R [<-|[]]. auto.
      - by_rule (lower_guard _ _ _ _ _ _ (Check c)) as [?|]; [exact Passed|]. by_rule lower_side_failure as ?.
        apply (results_weaken _ _ _ _ _ _ _ (take_rows_lower _ _ args)).
        + intros [[True _] _] r' []%in_app_or; apply True, in_or_app; simpl; auto.
        + intros [[True Unsat] Pruned] b _ H. apply (offered_more _ _ _ _ _ _ H); [|intros Clean];
            intros R; rewrite !map_app, !in_app_iff; simpl; [tauto|]. intros [|[<-|]]; auto 6.
    Qed.

    Lemma row_move_lower kept r rows : takes (row_move G next kept r rows) (kept ++ r :: rows).
    Proof.
      intros args. skip next_move_lower as []; try done.
      - apply attempt_lower, compare_lower.
      - apply attempt_lower. intros c. apply cite_lower.
      - destruct (_ && _); [done|]. apply (takes_same _ _ _ (take_rows_lower _ _)). intros r'. rewrite !in_app_iff.
        simpl. tauto.
    Qed.

    (** * Matches *)

    Lemma finish_match_lower args rows : matches (finish_match next args rows) args rows.
    Proof.
      apply lower_look. intros h.
      by_rule (lower_for_each _ _ _ _ (fun R r => its_rule r = R /\
        (In R (rules P) -> respects σ h -> candidate_true σ args r))) as rs.
      - intros R _. apply lower_obtain. intros env Env. done. intros _. split; [easy|]. intros I Respects.
        repeat split; auto using incl_refl. intros n.
        exact (rule_environment_seen _ Ascending _ Respects _ _ _ _ n (rule_well_formed _ W _ I) Env).
      - apply (results_weaken _ _ _ _ _ _ _ (take_rows_lower rs [] args)).
        + intros [[Rules Respects] F] r (R & ? & _ & ?)%(Forall2_right _ _ _ _ F). auto.
        + intros [_ F] a _. enough (map its_rule rs = map fst rows) as E by (simpl; now rewrite E).
          clear - F. induction F as [|? ? ? ? []]; simpl; congruence.
    Qed.

    Lemma go_on_matching_lower args columns rows : matches (go_on_matching next args columns rows) args rows.
    Proof. unfold go_on_matching. destruct is_over; [apply finish_match_lower|apply Rest]. Qed.

    Lemma force_column_lower args rows i a :
      lower True (force_column next args rows i a) (fun _ => True) (forall R, In R (map fst rows) ->
        rule_fails σ args R).
    Proof.
      apply lower_look. intros h. destruct (resolve h a) as [| | | |x ?|]; try now done.
      apply lower_insist. intros _. apply lower_insist. intros Clash.
      by_rule (force_cell_lower _ _ Ascending) as ?; [|now done].
      intros [_ Respects] F. revert Clash. now apply all_clash_fail, respects_with.
    Qed.

    Lemma inspect_lower args columns rows i : matches (inspect G next args columns rows i) args rows.
    Proof.
      apply lower_obtain. intros [a ?] _. apply lower_insist. intros Demanded.
      assert (Some : map fst rows <> []) by now destruct rows.
      by_rule force_column_lower as ?; [auto using offered_failure|].
      apply lower_look. intros h. cbv zeta. destruct (_ || _); [|done]. apply lower_insist. intros Clash.
      pose proof (fun H => all_clash_fail σ Ascending h args _ H Clash) as Dropped. clear Clash.
      pose proof (rules_of_parts (survives i (resolve h a)) rows) as Parts.
      set (remaining := filter (survives _ _) rows) in *.
      set (dropped := filter (fun r => negb (survives i (resolve h a) r)) rows) in *.
      destruct (no_members remaining) eqn:None.
      { done. intros [_ Respects] _. apply offered_failure; [easy|]. destruct remaining; [|easy].
        intros R [[]|]%Parts; auto. }
      eapply lower_then with (F' := False) (Q :=
        fun _ => clean = true -> forall R, In R (map fst dropped) -> its_calculus G = Pruned);
        [|easy|intros ?].
      - destruct dropped; [now done|]. eapply lower_weaken; [apply lower_side_failure|easy|auto|easy].
      - apply (results_weaken _ _ _ _ _ _ _ (go_on_matching_lower _ _ _)); rewrite map_map.
        + intros [[[Rules _] _] _] R I. apply Rules, Parts. now left.
        + intros [[_ Respects] Pruned] b _ H. apply (offered_more _ _ _ _ _ _ H); [intros R I; apply Parts; now left|].
          intros Clean R []%Parts; eauto.
    Qed.

    Lemma split_rows_lower args columns rows i : matches (split_rows next args columns rows i) args rows.
    Proof.
      apply lower_insist. intros _. by_rule lower_fork as part.
      assert (Part : In part [filter (demands i) rows; filter (fun r => negb (demands i r)) rows] ->
        incl (map fst part) (map fst rows)).
      { intros [<-|[<-|[]]] R I; apply (rules_of_parts (demands i)); auto. }
      apply (results_weaken _ _ _ _ _ _ _ (go_on_matching_lower _ _ _)).
      - intros (Rules & I%Part & _). exact (incl_tran I Rules).
      - intros (_ & I%Part & Alone) a _ H. apply (offered_more _ _ _ _ _ _ H I). now intros ?%Alone.
    Qed.

    Lemma match_with_lower args columns rows move : matches (match_with G next args columns rows move) args rows.
    Proof. apply lower_pay. destruct move; try done; [apply inspect_lower|apply split_rows_lower]. Qed.

    Lemma match_move_lower args columns rows : matches (match_move G next args columns rows) args rows.
    Proof. skip next_move_lower as ?. apply match_with_lower. Qed.

    (** * Calls *)

    Lemma start_match_lower f args : results True (start_match G next f args) (gives (call_sets σ f args)).
    Proof.
      apply lower_obtain. intros Rs [Declared Same]%Defines. apply lower_pay. set (rows := map _ Rs).
      assert (Match : forall m, matches m args rows -> results True m (gives (call_sets σ f args))).
      { intros m H. apply (results_weaken _ _ _ _ _ _ _ H); unfold rows; rewrite map_map, map_id.
        - now intros _ R ?%Same%in_rules_of.
        - intros _ a. now apply offered_call. }
      destruct is_over; [apply Match, finish_match_lower|].
      skip next_move_lower as []; try apply Match, match_with_lower.
      apply (lemma_lower _ _ (fun n => Fun f (map (fill (σ n)) args))). intros h t ?. now apply covers_call_seen.
    Qed.

    Lemma unfold_lower e env : results True (unfold G next e env) (gives (sets_of env e)).
    Proof.
      destruct e as [| | | |f es|a]; try done.
      - by_rule (lower_for_each _ _ _ _ _ es (fun e _ => build_lower _ _ Ascending env e)) as args.
        apply (results_weaken _ _ _ _ _ _ _ (start_match_lower f args)); [easy|]. intros [_ Args] a.
        now apply gives_call.
      - pose proof (failure_stays M _ _ env a
          (fun clean σ A => build_and_force_lower clean σ A env a) clean σ Ascending) as Inner.
        by_rule (lower_guard _ _ _ _ _ _ Inner) as o. done. intros [_ H] k.
        destruct o as [v|]; apply (eventually_weaken _ _ (H k)); intros n [(t & I & B) All];
          change (sets_of env (Fails a) n) with (negation (sets_of env a n)).
        + rewrite (negation_false _ _ I (above_value _ _ B (head_form_value _ _))). now apply bound_one.
        + rewrite negation_true; [now apply bound_one|]. intros u J. now apply above_fail, All.
    Qed.

    Lemma call_move_lower e env : results True (call_move G next e env) (gives (sets_of env e)).
    Proof.
      skip next_move_lower as []; try done; [apply unfold_lower|].
      apply (lemma_lower _ _ (fun n => instantiate (σ n) env e)). intros h t ?. now apply covers_expression_seen.
    Qed.

    Lemma one_more_move_lower : lower_machine clean σ (one_more_move G next).
    Proof.
      split; simpl;
        auto using await_lower, call_move_lower, match_move_lower, row_move_lower, join_move_lower, diverge_move_lower.
    Qed.
  End Step.

  Lemma machine_lower moves : forall clean σ, ascending σ -> lower_machine clean σ (machine_for G moves).
  Proof. induction moves; [|now apply one_more_move_lower]. split; repeat intro; discriminate. Qed.
End Lower.
