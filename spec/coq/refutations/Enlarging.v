(** The clauses bound the possible values, whichever expressions fail.

    A derivation lets a variable yield any term below its binding, and a clause only the binding itself. But patterns
    are linear, a total term is maximal and a clash stays one. So a derivation can be enlarged until it is exact. *)

From Coq Require Import Lia.
From Crwlf.cycles Require Export Soundness Truth.
From Crwlf.refutations Require Export Solutions.

Section Enlarging.
  Context (P : program) (W : wf_program P) (outside : N -> list term -> Prop) (Failed : term -> Prop).
  Notation fact := (fact P outside).

  Definition covered (entry : term * term) := forall f ts us,
    fst entry = Fun f ts -> Forall2 below ts us -> exists u, below (snd entry) u /\ fact (Gives f (map hat (u :: us))).

  Fixpoint assigns (σ : N -> term) (n : N) (results : list term) :=
    match results with [] => True | r :: results => σ n = r /\ assigns σ (N.succ n) results end.

  Lemma assigns_app σ rs : forall n rs',
    assigns σ n (rs ++ rs') -> assigns σ n rs /\ assigns σ (n + count rs) rs'.
  Proof.
    unfold count. induction rs as [|r rs IH]; intros n rs'; cbn [app assigns length]; [now rewrite N.add_0_r|].
    intros [? [? H]%IH]. split; [easy|]. now replace (n + _)%N with (N.succ n + N.of_nat (length rs))%N by lia.
  Qed.

  Lemma assigns_nth σ rs : forall n, (forall i, σ (n + N.of_nat i)%N = nth i rs Bot) -> assigns σ n rs.
  Proof.
    induction rs as [|r rs IH]; intros n H; [easy|]. split.
    - rewrite <- (N.add_0_r n). apply (H 0).
    - apply IH. intros i. rewrite <- (H (S i) : _ = nth i rs Bot). f_equal. lia.
  Qed.

  (** The variables below [first] are those of the rule. [θ'] enlarges their bindings. *)
  Section Instance.
    Context (first : N) (θ θ' : N -> term) (Tθ : forall x, cterm (θ x)).

    Definition fits σ := forall x, (x < first)%N -> σ x = hat (θ' x).
    Definition proved σ d := forall a, In a (found d) -> fact (instance σ a).

    (** The variables that [d'] adds have values that make its further atoms true, and [Q] too. *)
    Definition extends d d' (Q : (N -> term) -> Prop) := exists rs,
      unused d' = (unused d + count rs)%N /\
      forall σ, fits σ -> assigns σ (unused d) rs -> proved σ d -> proved σ d' /\ Q σ.

    Lemma extends_refl d (Q : _ -> Prop) : (forall σ, fits σ -> Q σ) -> extends d d Q.
    Proof. exists []. split; [now rewrite N.add_0_r|auto]. Qed.

    Lemma extends_trans d d' d'' (Q R S : _ -> Prop) :
      extends d d' Q -> extends d' d'' R -> (forall σ, Q σ -> R σ -> S σ) -> extends d d'' S.
    Proof.
      intros (rs & E & H) (rs' & E' & H') Both. exists (rs ++ rs'). split; [unfold count in *; rewrite app_length; lia|].
      intros σ F [A A']%assigns_app D. rewrite <- E in A'. destruct (H σ F A D) as [D' ?], (H' σ F A' D'). auto.
    Qed.

    Lemma extends_weaken d d' (Q R : _ -> Prop) : extends d d' Q -> (forall σ, Q σ -> R σ) -> extends d d' R.
    Proof. intros H ?. apply (extends_trans _ _ _ _ (fun _ => True) _ H); auto using extends_refl. Qed.

    Lemma extends_variable d r : extends d (with_variable d) (fun σ => σ (unused d) = r).
    Proof. exists [r]. split; [unfold count; simpl; lia|]. now intros σ _ []. Qed.

    Lemma extends_noting d d' a (Q : _ -> Prop) :
      extends d d' Q -> (forall σ, Q σ -> fact (instance σ a)) -> extends d (noting a d') Q.
    Proof.
      intros (rs & E & H) A. exists rs. split; [easy|]. intros σ F As D. destruct (H σ) as [D' ?]; auto.
      split; [|easy]. intros b [<-|]; auto.
    Qed.

    Lemma extends_solution d Q :
      extends {| unused := first; found := [] |} d Q ->
      exists σ, fits σ /\ Q σ /\ exists n, holds P outside n (map (instance σ) (rev' (found d))).
    Proof.
      intros (rs & _ & H). set (σ x := if (x <? first)%N then hat (θ' x) else nth (N.to_nat (x - first)) rs Bot).
      assert (F : fits σ) by (intros x L%N.ltb_lt; unfold σ; now rewrite L).
      destruct (H σ) as [D ?]; try easy.
      - apply assigns_nth. intros i. unfold σ. simpl. destruct (N.ltb_spec (first + N.of_nat i) first); [lia|f_equal; lia].
      - exists σ. do 2 (split; [easy|]). apply facts_hold. intros a I. now apply D, in_reversed.
    Qed.

    Definition in_scope e := without_F e /\ forall x, In x (vars e) -> (x < first)%N /\ below (θ x) (θ' x).

    Definition enlarges e := in_scope e -> forall t d, denotes Failed covered (subst θ e) t ->
      exists u, below t u /\ extends d (snd (flatten e d)) (fun σ => subst σ (fst (flatten e d)) = hat u).

    Lemma threaded_enlarges es : (forall e, In e es -> enlarges e /\ in_scope e) ->
      forall ts d, Forall2 (denotes Failed covered) (map (subst θ) es) ts -> exists us, Forall2 below ts us /\
        extends d (snd (threaded flatten es d)) (fun σ => map (subst σ) (fst (threaded flatten es d)) = map hat us).
    Proof.
      induction es as [|e es IH]; intros All ts d Ds; inversion Ds as [|? t ? ts' D Ds']; subst; simpl.
      - exists []. auto using extends_refl.
      - destruct (All e (in_eq _ _)) as [E S]. destruct (E S t d D) as (u & ? & X). destruct (flatten e d) as [r d'].
        destruct (IH (fun a I => All a (or_intror I)) ts' d' Ds') as (us & ? & Y). destruct (threaded _ es d').
        exists (u :: us). split; [auto|]. apply (extends_trans _ _ _ _ _ _ X Y). simpl. congruence.
    Qed.

    Lemma flatten_enlarges e : enlarges e.
    Proof.
      induction e as [e IH] using term_induction. intros [NoF Scope] t d D.
      assert (All : forall a, In a (args e) -> enlarges a /\ in_scope a).
      { intros a I. split; [auto|]. split; [exact (everywhere_arg _ _ _ NoF I)|]. intros x V. apply Scope.
        destruct e; simpl in *; try easy; [apply in_flat_map; eauto..|now destruct I as [->|]]. }
      assert (Some : forall es, Forall2 (denotes Failed covered) es (map (fun _ => Bot) es)).
      { intros. now apply Forall2_map_right, Forall2_diagonal. }
      pose proof (fun ts => threaded_enlarges _ All ts d) as Args. clear IH All.
      destruct e as [x| | |c es|f es|a]; cbn [flatten args subst] in *.
      - destruct (Scope x (in_eq _ _)) as [L B]. exists (θ' x). split; [|apply extends_refl; simpl; auto].
        eapply below_trans, B. eapply cterm_denotes_below; eauto.
      - exists Bot. inv D; auto using extends_refl.
      - now apply everywhere_root in NoF.
      - assert (exists ts, Forall2 (denotes Failed covered) (map (subst θ) es) ts /\ below t (Con c ts)) as (ts & Ds & B).
        { inv D; eauto. }
        destruct (Args _ Ds) as (us & ? & X), (threaded _ es d). exists (Con c us). split; [eauto using below_trans|].
        apply (extends_weaken _ _ _ _ X). simpl. congruence.
      - assert (exists ts, Forall2 (denotes Failed covered) (map (subst θ) es) ts /\ covered (Fun f ts, t)) as (ts & Ds & C).
        { inv D; eauto; eexists; (split; [apply Some|]); intros g ? us _ _; eexists; (split; [apply below_refl|]);
            apply (resolved_fact _ [] 0); constructor. }
        destruct (Args _ Ds) as (us & B & X), (threaded _ es d) as [rs d'], (C f ts us eq_refl B) as (u & ? & F).
        exists u. split; [easy|]. simpl in *.
        apply extends_weaken with (fun σ => map (subst σ) rs = map hat us /\ σ (unused d') = hat u); [|easy].
        apply extends_noting; [now apply (extends_trans _ _ _ _ _ _ X (extends_variable d' (hat u)))|].
        simpl. now intros σ [-> ->].
      - exists t. split; [easy|apply extends_variable].
    Qed.

    Lemma condition_enlarges c d :
      in_scope (cond_left c) -> in_scope (cond_right c) ->
      passes Failed covered (cond_test c) (subst θ (cond_left c)) (subst θ (cond_right c)) ->
      extends d (flatten_condition d c) (fun _ => True).
    Proof.
      intros S S' (t & t' & D & D' & Rel). unfold flatten_condition.
      destruct (flatten_enlarges _ S t d D) as (u & B & X), (flatten (cond_left c) d) as [l d'].
      destruct (flatten_enlarges _ S' t' d' D') as (u' & B' & Y), (flatten (cond_right c) d') as [r d''].
      apply (proposition1_b_monotone _ _ _ _ _ B B') in Rel. simpl in X, Y.
      apply extends_weaken with (fun σ => subst σ l = hat u /\ subst σ r = hat u'); [|easy].
      pose proof (extends_trans _ _ _ _ _ _ X Y (fun σ => @conj _ _)) as Both.
      destruct (cond_test c); simpl in Rel; [apply proposition1_a_i_down in Rel as (? & _ & ? & _)|apply proposition1_a_i_up in Rel];
        repeat apply extends_noting; auto; intros σ [L R]; apply given_fact; simpl; now rewrite L, ?R.
    Qed.
  End Instance.

  Lemma table_covered entry : least_table P Failed entry -> covered entry.
  Proof.
    intros H. apply H. clear entry H. intros [? t] (R & ts & I & [= ->] & θ & Tθ & -> & Conds & Body) f ? us [= <- <-] B.
    pose proof (rule_well_formed P W R I) as WR. destruct (matcher_complete _ _ _ _ WR B) as [E Below].
    set (θ' := matcher _ _) in *. set (first := above (rule_patterns R)).
    assert (Scope : forall e, In e (right_terms R) -> in_scope first θ θ' e).
    { intros e J. split; [now apply (wf_right _ _ WR)|]. intros x V. split.
      - now apply above_variables, (wf_no_extra _ _ WR e).
      - revert x V. now apply below_subst, Below. }
    assert (Tests : forall cs d, incl cs (rule_conditions R) ->
      extends first θ' d (fold_left flatten_condition cs d) (fun _ => True)).
    { induction cs as [|c cs IH]; intros d; simpl; [auto using extends_refl|]. intros [J Sub]%incl_cons_inv.
      eapply extends_trans; [apply (condition_enlarges first θ θ' Tθ c)|now apply IH|easy]; auto. }
    specialize (Tests _ {| unused := first; found := [] |} (incl_refl _)).
    pose proof (fun σ => by_clause P R σ I) as Clause. unfold clause_of in Clause. fold first in Clause.
    set (d := fold_left _ _ _) in *.
    destruct (flatten_enlarges first θ θ' Tθ _ (Scope _ (in_eq _ _)) t d Body) as (u & ? & X), (flatten (rule_body R) d).
    destruct (extends_solution _ _ _ _ (extends_trans _ _ _ _ _ _ _ _ Tests X (fun _ _ H => H))) as (σ & F & Result & n & Holds).
    exists u. split; [easy|]. revert Holds. apply resolved_fact. specialize (Clause σ). simpl in *.
    replace (map hat us) with (map (subst σ) (rule_patterns R)); [now rewrite <- Result|].
    rewrite <- E, map_map. apply map_ext_in. intros p J. rewrite hat_subst by now apply (wf_patterns _ _ WR).
    apply subst_agrees. intros x V. apply F, above_variables, in_flat_map. eauto.
  Qed.

  Definition plain e := without_F e /\ vars e = [].

  Lemma plain_ready e t : plain e -> gives P Failed e t -> in_scope 0 Var Var e /\ denotes Failed covered (subst Var e) t.
  Proof.
    intros [? V] D. split; [split; [easy|now rewrite V]|]. rewrite subst_id. revert D.
    apply denotes_monotone; auto using table_covered.
  Qed.

  Lemma passing_solvable c : plain (cond_left c) -> plain (cond_right c) ->
    passes Failed (least_table P Failed) (cond_test c) (cond_left c) (cond_right c) -> ~ unsolvable P outside (passing c).
  Proof.
    intros L R (t & t' & []%(plain_ready _ _ L) & []%(plain_ready _ _ R) & ?) None.
    edestruct (extends_solution 0 Var (flatten_condition blank c)) as (σ & _ & _ & n & Holds); [|exact (None n σ Holds)].
    apply (condition_enlarges 0 Var); auto; [intro; leaf|]. now exists t, t'.
  Qed.

  Lemma results_listed e V t : plain e -> (forall v, In v V -> vars v = []) ->
    unsolvable P outside (exceeding e V) -> gives P Failed e t -> exists u, below t u /\ In (hat u) (Bot :: V).
  Proof.
    intros E Ground None [S D]%(plain_ready _ _ E). unfold exceeding in None.
    edestruct (flatten_enlarges 0 Var Var) with (d := blank) as (u & ? & X); eauto; [intro; leaf|].
    exists u. split; [easy|]. destruct (in_dec term_eq_dec (hat u) (Bot :: V)) as [|New]; [easy|exfalso].
    destruct (flatten e blank) as [r d], (extends_solution _ _ _ _ X) as (σ & _ & Result & n & Holds).
    destruct (@facts_hold P outside σ (map (Apart Differ r) (Bot :: V))) as [m More].
    - intros ? (v & <- & J)%in_map_iff. apply given_fact. simpl in Result |- *. rewrite Result.
      rewrite (subst_agrees σ Var), subst_id; [congruence|]. destruct J as [<-|J]; [easy|now rewrite Ground].
    - apply (None (n + m) σ). rewrite map_app. now apply holds_app.
  Qed.
End Enlarging.

(** * What a refuted goal says about the well-founded model *)

Section Conclusions.
  Context (P : program) (W : wf_program P).

  Lemma valueless_in_model f es :
    without_bot (Fun f es) -> (forall t, possible P (Fun f es) t -> no_value t) -> true_in_model P (Sas (Fun f es) [Fail]).
  Proof.
    intros NoBot None. split.
    - intros ? [<-|[]]. apply denotes_failed, must_fail_spec. intros e t (u & ->%below_maximal & B) D; [|easy].
      apply None. revert B. apply denotes_upward; [|easy]. intros a b H Below c r C. eauto using consistent_below.
    - intros t [->| ->]%None; exists Fail; auto using in_eq, consistent_bot, consistent_refl.
  Qed.

  Context (outside : N -> list term -> Prop).

  Theorem refuted_constraint k e e' : plain e -> plain e' ->
    unsolvable P outside (passing {| cond_test := k; cond_left := e; cond_right := e' |}) ->
    true_in_model P (Constrains (Unsat k) e e').
  Proof. intros L R None Passes. revert None. now apply (passing_solvable P W outside (may_fail P)). Qed.

  Theorem refuted_values f es : plain (Fun f es) -> without_bot (Fun f es) ->
    unsolvable P outside (exceeding (Fun f es) []) -> true_in_model P (Sas (Fun f es) [Fail]).
  Proof.
    intros E NoBot None. apply valueless_in_model; [easy|].
    intros t (u & B & [H|[]])%(results_listed P W outside _ _ [] _ E); try easy.
    destruct u; try easy; inv B; red; auto.
  Qed.

  Theorem refuted_further_values e V : plain e -> V <> [] ->
    (forall v, In v V -> total_cterm v /\ vars v = [] /\ certain P e v) ->
    unsolvable P outside (exceeding e V) -> true_in_model P (Sas e V).
  Proof.
    intros E Some Values None. split; [apply Values|]. intros t D.
    destruct (results_listed P W outside (may_fail P) e V t E) as (u & B & [H|I]); auto; [apply Values| |].
    - destruct V as [|v V]; [easy|]. exists v. split; [now left|]. destruct (Values v (in_eq _ _)) as (T & _ & C).
      assert (no_value t) as [->| ->] by (destruct u; try easy; inv B; red; auto); [apply consistent_bot|].
      apply total_proper in T as []. inversion D as [| | | | |? ? F| |]; subst; try easy.
      + now inv C.
      + now destruct (F _ v (consistent_refl _) C).
    - exists (hat u). split; [easy|]. rewrite hat_id by now apply hat_without_bot, Values. exists u. auto.
  Qed.
End Conclusions.
