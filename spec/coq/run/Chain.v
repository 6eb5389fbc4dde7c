(** Chains of tables, and the statements that hold in a chain.

    A chain is a model of the program. The least one belongs to Table 2 (Approximation.v), and the wellfounded
    calculus has others. What is proved for every chain serves all three calculi. *)

From Crwlf.run Require Export Values.

Record chain (calc : calculus) (P : program) := {
  stage : nat -> table;
  stage_proper : forall n, proper_table (stage n);
  stage_monotone : forall n m, n <= m -> table_below (stage n) (stage m);
  stage_derives : forall n f ts, cterms ts -> refines (derive calc P (stage n) f ts) (stage (S n) f ts) }.
Arguments stage {calc P}.

Section Chain.
  Context {calc : calculus} {P : program} (M : chain calc P).

  Definition ev n := values calc (stage M n).

  Definition holds e K := eventually (fun n => refines K (ev n e)).
  Definition holds_contribution R ts K := eventually (fun n => refines K (contribution (ev n) R ts)).
  Definition holds_constraint d e e' := eventually (fun n => satisfied d (ev n e) (ev n e')).

  Lemma ev_inhabited n e : inhabited (ev n e).
  Proof. apply values_inhabited, M. Qed.

  Lemma ev_cterms n e : cterms (ev n e).
  Proof. apply values_cterms, M. Qed.

  Lemma ev_monotone n m : n <= m -> evaluator_below (ev n) (ev m).
  Proof. intros L. now apply values_monotone; apply M. Qed.

  Lemma ev_derives n f ts : cterms ts -> refines (derive calc P (stage M n) f ts) (ev (S n) (Fun f ts)).
  Proof.
    intros C. unfold ev. rewrite values_of_call by easy.
    eapply refines_trans; [|now apply refines_prune, stage_derives]. apply refines_members. intros t.
    unfold derive. destruct declared; [|now destruct calc]. rewrite !in_prune.
    split; [|tauto]. intros [I All]. repeat split; auto. intros Pr F u [J _]%in_prune. auto.
  Qed.

  (** * The rules that approximations obey *)

  Lemma holds_at n e K : refines K (ev n e) -> holds e K.
  Proof. intros H. exists n. intros m L. apply (refines_trans _ _ _ H), ev_monotone; auto. Qed.

  Lemma holds_coarsen e e' C K : holds e C -> below e e' -> refines K C -> holds e' K.
  Proof.
    intros [n H]%eventually_some B KC. apply (holds_at n), (refines_trans _ _ _ KC), (refines_trans _ _ _ H).
    now apply ev_monotone.
  Qed.

  Lemma holds_bot e K : is_only K Bot -> holds e K.
  Proof. intros H%refines_only. apply (holds_at 0), (refines_trans _ _ _ H), refines_bot, ev_inhabited. Qed.

  Lemma holds_cterm t K : cterm t -> is_only K t -> holds t K.
  Proof. intros C H%refines_only. apply (holds_at 0). unfold ev. now rewrite values_of_cterm. Qed.

  Lemma holds_arguments es Ks : Forall2 holds es Ks -> eventually (fun n => Forall2 refines Ks (map (ev n) es)).
  Proof.
    intros H%eventually_Forall2. apply (eventually_weaken _ _ H). intros n F. now apply Forall2_map_right, Forall2_swap.
  Qed.

  Lemma holds_constructor c es Ks K :
    Forall2 holds es Ks -> has_members K (fun t => exists ts, tuple_of ts Ks /\ t = Con c ts) -> holds (Con c es) K.
  Proof.
    intros [n H]%holds_arguments%eventually_some Mem. apply (holds_at n).
    eapply refines_trans; [|apply refines_constructor, H]. apply refines_members. intros t. rewrite (Mem t), in_map_iff.
    split; intros (ts & ? & ?); exists ts; split; auto; now apply in_product.
  Qed.

  Lemma below_cterm t : forall u, below t u -> cterm u -> cterm t.
  Proof.
    induction_on t; intros u B C; try leaf; inversion B as [| | |? ? us Bs| |]; subst;
      try now apply everywhere_root in C.
    rewrite cterm_con in *. intros a I. destruct (Forall2_left _ _ _ _ Bs I) as (b & ? & ?). eauto.
  Qed.

  Lemma holds_cterms e K : holds e K -> cterms K.
  Proof. intros [n [L _]]%eventually_some t (u & I%ev_cterms & B)%L. now apply below_cterm with u. Qed.

  Lemma holds_tuple_cterms es Ks ts : Forall2 holds es Ks -> tuple_of ts Ks -> cterms ts.
  Proof.
    intros H T t (K & (e & _ & X)%(Forall2_right _ _ _ _ H) & I)%(Forall2_left _ _ _ _ T). now apply (holds_cterms e K).
  Qed.

  (** A call from the calls on the tuples of its arguments. *)
  Lemma holds_tuples f es Ks (K : list term -> list term) C :
    Forall2 holds es Ks -> (forall ts, tuple_of ts Ks -> holds (Fun f ts) (K ts)) ->
    has_members C (kept calc (fun t => exists ts, tuple_of ts Ks /\ In t (K ts))) -> holds (Fun f es) C.
  Proof.
    intros Args Calls Mem.
    assert (All : eventually (fun n => forall ts, In ts (product Ks) -> refines (K ts) (ev n (Fun f ts)))).
    { apply eventually_all. intros ts T%in_product. now apply Calls. }
    destruct (eventually_some _ (eventually_both _ _ All (holds_arguments _ _ Args))) as (n & H & A).
    apply (holds_at n).
    eapply refines_trans; [apply (kept_is_prune _ _ _ (flat_map K (product Ks)) Mem)|].
    { intros t. rewrite in_flat_map. now setoid_rewrite in_product. }
    eapply refines_trans; [|apply refines_members, prune_twice]. apply refines_prune, (refines_product _ _ _ _ A).
    intros ts us T Us%tuple_cterms B; [|apply M]. eapply refines_trans; [now apply H, in_product|].
    unfold ev. rewrite values_of_call by eauto using holds_tuple_cterms. now apply refines_prune, stage_monotone.
  Qed.

  (** A call on c-terms from the contributions of its rules. [I] indexes them, so a rule may contribute more than once.
      *)
  Lemma holds_rules {I} (index : list I) (rule_for : I -> rule) (K : I -> list term) f ts C :
    symbols P f = Some (Function (count ts)) -> cterms ts ->
    (forall R, In R (rules P) /\ rule_fun R = f <-> In R (map rule_for index)) ->
    (forall i, In i index -> holds_contribution (rule_for i) ts (K i)) ->
    has_members C (kept calc (fun t => exists i, In i index /\ In t (K i))) -> holds (Fun f ts) C.
  Proof.
    intros D%declared_spec T Rules [n H]%eventually_all%eventually_some Mem. apply (holds_at (S n)).
    eapply refines_trans; [|now apply ev_derives]. unfold derive. rewrite D.
    eapply refines_trans; [apply (kept_is_prune _ _ _ (flat_map K index) Mem); intros t; apply in_flat_map|].
    apply refines_prune, (refines_flat_map (fun i R => rule_for i = R)).
    - intros i J. exists (rule_for i). rewrite in_rules_of, Rules. auto using in_map.
    - intros R (i & ? & ?)%in_rules_of%Rules%in_map_iff. eauto.
    - intros i ? J <-. now apply H.
  Qed.

  Lemma holds_rule4 f es Ks K C :
    symbols P f = Some (Function (count es)) -> Forall2 holds es Ks ->
    (forall i R ts, rule_at P f i R -> tuple_of ts Ks -> holds_contribution R ts (K i ts)) ->
    has_members C (kept calc (union P f Ks K)) -> holds (Fun f es) C.
  Proof.
    intros D Args Rules Mem.
    set (index := filter (fun p => N.eqb (rule_fun (snd p)) f)
      (flat_map (fun i => match nth_error (rules P) i with Some R => [(i, R)] | None => [] end)
        (seq 0 (length (rules P))))).
    assert (Index : forall i R, In (i, R) index <-> rule_at P f i R).
    { intros i R. unfold index, rule_at. rewrite filter_In, N.eqb_eq, in_flat_map. apply and_iff_compat_r. split.
      - intros (j & _ & H). destruct (nth_error _ j) eqn:E; [|easy]. now destruct H as [[= <- <-]|[]].
      - intros E. exists i. rewrite E, in_seq. simpl. repeat split; auto with arith. apply nth_error_Some. congruence. }
    set (U ts := flat_map (fun p => K (fst p) ts) index).
    apply (holds_tuples f es Ks (fun ts => prune calc (U ts))); [easy| |].
    - intros ts T. apply (holds_rules index snd (fun p => K (fst p) ts)); eauto using holds_tuple_cterms.
      + unfold count. now rewrite (Forall2_same_length _ _ _ T), <- (Forall2_same_length _ _ _ Args).
      + intros R. rewrite in_map_iff. split.
        * intros [[i ?]%In_nth_error ?]. exists (i, R). now rewrite Index.
        * intros ([i ?] & <- & A%Index). split; [eauto|apply A].
      + intros [i R] A%Index. now apply Rules.
      + apply prune_spec. intros t. apply in_flat_map.
    - assert (Union : has_members (flat_map U (product Ks)) (union P f Ks K)).
      { intros u. unfold U, union. rewrite in_flat_map. setoid_rewrite in_flat_map. split.
        - intros (ts & ?%in_product & [i R] & ?%Index & ?). exists i, R, ts. auto.
        - intros (i & R & ts & ?%Index & ?%in_product & ?). exists ts. split; [easy|]. now exists (i, R). }
      intros t. rewrite (Mem t), <- (prune_spec calc _ _ Union t), <- prune_twice.
      apply prune_spec. intros u. rewrite in_flat_map. now setoid_rewrite in_product.
  Qed.

  Lemma holds_satisfied d e e' K K' : holds e K -> holds e' K' -> satisfied d K K' -> holds_constraint d e e'.
  Proof.
    intros H H' S. apply (eventually_weaken _ _ (eventually_both _ _ H H')). intros n []. eauto using refines_satisfied.
  Qed.

  Lemma holds_negation a K : holds a K -> holds (Fails a) (negation K).
  Proof. intros H. apply (eventually_weaken _ _ H). intros n. apply refines_negation. Qed.

  Lemma holds_true a K C : holds a K -> is_only K Fail -> is_only C true_term -> holds (Fails a) C.
  Proof.
    intros H%holds_negation F T%refines_only. rewrite negation_true in H by apply F.
    now apply (holds_coarsen _ _ _ _ H).
  Qed.

  Lemma holds_false a K t C : holds a K -> In t K -> t <> Bot -> t <> Fail -> is_only C false_term -> holds (Fails a) C.
  Proof.
    intros H%holds_negation I ? ? T%refines_only. rewrite (negation_false _ _ I) in H by now destruct t.
    now apply (holds_coarsen _ _ _ _ H).
  Qed.

  Lemma holds_rule5 R ts K : is_only K Bot -> holds_contribution R ts K.
  Proof.
    intros H%refines_only. apply eventually_always. intros n.
    apply (refines_trans _ _ _ H), refines_bot, contribution_members; auto using ev_inhabited.
  Qed.

  Lemma holds_rule8 R ts i t s K :
    nth_error ts i = Some t -> nth_error (rule_patterns R) i = Some s -> clashF t s -> is_only K Fail ->
    holds_contribution R ts K.
  Proof.
    intros ? ? ?%clashFb_spec ?%refines_only. apply eventually_always. intros n.
    rewrite (contribution_clashes _ _ ts); [easy|apply any2_spec; eauto 6|now apply Forall2_diagonal].
  Qed.

  Context (W : wf_program P).

  Lemma ev_instance n m R θ us : In R (rules P) -> n <= m -> Forall2 below (map (subst θ) (rule_patterns R)) us ->
    refines (guarded_body (ev n) θ (rule_conditions R) (rule_body R)) (contribution (ev m) R us).
  Proof. intros I L. apply (refines_instance (symbols P)); auto using rule_well_formed, ev_monotone, ev_inhabited. Qed.

  Lemma holds_rule6 R θ K :
    In R (rules P) -> holds (subst θ (rule_body R)) K ->
    (forall c, In c (rule_conditions R) ->
       holds_constraint (Sat (cond_test c)) (subst θ (cond_left c)) (subst θ (cond_right c))) ->
    holds_contribution R (map (subst θ) (rule_patterns R)) K.
  Proof.
    intros I Body All%eventually_all. apply (eventually_weaken _ _ (eventually_both _ _ Body All)). intros n [B A].
    eapply refines_trans; [|apply (ev_instance n n R θ); auto; now apply Forall2_diagonal].
    now rewrite guarded_body_passed.
  Qed.

  Lemma holds_rule7 R θ c K :
    In R (rules P) -> In c (rule_conditions R) ->
    holds_constraint (Unsat (cond_test c)) (subst θ (cond_left c)) (subst θ (cond_right c)) -> is_only K Fail ->
    holds_contribution R (map (subst θ) (rule_patterns R)) K.
  Proof.
    intros I J H F%refines_only. apply (eventually_weaken _ _ H). intros n U.
    eapply refines_trans; [|apply (ev_instance n n R θ); auto; now apply Forall2_diagonal].
    now rewrite (guarded_body_refuted _ _ c).
  Qed.

  Theorem derivable_holds :
    (forall e C, crwlf calc P (Sas e C) -> holds e C) /\
    (forall R ts C, crwlf calc P (Contributes R ts C) -> In R (rules P) -> holds_contribution R ts C) /\
    (forall d e e', crwlf calc P (Constrains d e e') -> holds_constraint d e e').
  Proof.
    apply crwlf_induction; intros.
    - now apply holds_bot.
    - apply holds_cterm; [leaf|easy].
    - eapply holds_constructor; eassumption.
    - apply holds_cterm; [leaf|easy].
    - eapply holds_rule4; eauto.
    - now apply holds_rule5.
    - now apply holds_rule6.
    - now apply holds_rule7 with c.
    - now apply holds_rule8 with i t s.
    - now apply holds_satisfied with C C'.
    - now apply holds_true with C.
    - now apply holds_false with C t.
  Qed.
End Chain.
