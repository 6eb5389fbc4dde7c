(** What the tests of Heap.v mean.

    A heap is read by a sequence of assignments that goes through ever more cells. That spares us a proof that
    no cell leads back to itself. *)

From Crwlf.run Require Export Heap.

Definition gives_cterms (ρ : assignment) := forall x, cterm (ρ x).

Lemma fill_cterm ρ a : gives_cterms ρ -> cterm (fill ρ a).
Proof.
  intros H. induction_on a; simpl; auto; try leaf. apply cterm_con. intros ? (a & <- & ?)%in_map_iff; auto.
Qed.

Lemma fill_cterms ρ args : gives_cterms ρ -> cterms (map (fill ρ) args).
Proof. intros H ? (a & <- & _)%in_map_iff. now apply fill_cterm. Qed.

Lemma fill_of_cterm ρ t : cterm t -> fill ρ t = t.
Proof. induction 1 as [[] ? _ IH]; simpl in *; try easy. f_equal. now apply map_fixed. Qed.

Lemma fill_pattern ρ env p : cterm p -> fill ρ (subst env p) = instantiate ρ env p.
Proof.
  unfold instantiate. induction 1 as [[] ? _ IH]; simpl in *; try easy. f_equal. rewrite map_map. now apply map_ext_in.
Qed.

Lemma Forall2_maps {A B C} (R : B -> C -> Prop) f g (l : list A) :
  (forall a, In a l -> R (f a) (g a)) -> Forall2 R (map f l) (map g l).
Proof. intros H. now apply Forall2_map_left, Forall2_map_right, Forall2_diagonal. Qed.

Lemma fill_monotone ρ ρ' a : (forall x, below (ρ x) (ρ' x)) -> below (fill ρ a) (fill ρ' a).
Proof. intros H. induction_on a; simpl; auto using Forall2_maps. Qed.

Lemma instantiate_goal ρ e : instantiate ρ Var e = e.
Proof. apply subst_id. Qed.

Lemma is_prefix_below t : forall a, is_prefix t a = true -> below t a /\ forall ρ, below t (fill ρ a).
Proof.
  induction_on t; intros [y| | |d args| |]; simpl; auto; try easy.
  - now intros ->%N.eqb_eq.
  - intros [->%N.eqb_eq H%all2_spec]%andb_prop.
    split; [|intros ρ]; constructor; [|apply Forall2_map_right]; apply (Forall2_weaken _ _ _ _ H); intros; now apply IH.
Qed.

Lemma clash_survives_fill ρ a p : clashF a p -> clashF (fill ρ a) p.
Proof. induction 1; simpl; eauto using map_nth_error. Qed.

Record ascending (σ : nat -> assignment) : Prop := {
  ascending_cterms : forall n, gives_cterms (σ n);
  ascending_order : forall n m x, n <= m -> below (σ n x) (σ m x) }.

Lemma constant_ascending ρ : gives_cterms ρ -> ascending (fun _ => ρ).
Proof. now split. Qed.

Lemma reading_ascending h : ascending (fun n => reading n h).
Proof.
  split.
  - induction n; intros x; simpl; [leaf|]. destruct (cell_at h x) as [[]|]; try leaf. now apply fill_cterm.
  - induction n; intros [|m] x L; simpl; auto; [easy|].
    destruct (cell_at h x) as [[]|]; auto using fill_monotone with arith.
Qed.

Section Readings.
  Context (σ : nat -> assignment).

  Definition seen t (a : node) := eventually (fun m => below t (fill (σ m) a)).

  (** All that is seen of [a] is seen of [b]. *)
  Definition precedes (a b : node) := forall n, seen (fill (σ n) a) b.

  (** The assignments know what the cells hold. *)
  Definition respects h := forall x a, cell_at h x = Some (Holding a) -> precedes a (Cell x).

  Lemma seen_precedes t a b : seen t a -> precedes a b -> seen t b.
  Proof. intros [n B]%eventually_some H. apply (eventually_weaken _ _ (H n)). eauto using below_trans. Qed.

  Lemma precedes_trans a b c : precedes a b -> precedes b c -> precedes a c.
  Proof. intros H K n. exact (seen_precedes _ _ _ (H n) K). Qed.

  Lemma precedes_all args args' n : Forall2 precedes args args' ->
    eventually (fun m => Forall2 below (map (fill (σ n)) args) (map (fill (σ m)) args')).
  Proof.
    intros H. eapply eventually_weaken;
      [apply (eventually_Forall2 (fun a b m => below (fill (σ n) a) (fill (σ m) b)))|].
    - apply (Forall2_weaken _ _ _ _ H). intros a b _ _ K. apply K.
    - intros m F. now apply Forall2_map_left, Forall2_map_right.
  Qed.

  Lemma fill_seen ρ a : (forall x, seen (ρ x) (Cell x)) -> seen (fill ρ a) a.
  Proof.
    intros H. induction_on a; try (now apply eventually_always); [|apply H].
    apply (eventually_weaken _ _ (eventually_all _ _ IH)). intros m K. simpl. auto using Forall2_maps.
  Qed.

  Lemma instantiate_seen ρ env e : (forall x, seen (ρ x) (Cell x)) ->
    eventually (fun m => below (instantiate ρ env e) (instantiate (σ m) env e)).
  Proof.
    intros H. apply (eventually_weaken _ _ (eventually_all _ (vars e) (fun y _ => fill_seen ρ (env y) H))).
    intros m. apply below_subst.
  Qed.

  Lemma reading_seen h : respects h -> forall k x, seen (reading k h x) (Cell x).
  Proof.
    intros H. induction k; intros x; simpl; [now apply eventually_always|].
    destruct (cell_at h x) as [[| |a]|] eqn:E; try now apply eventually_always.
    apply (seen_precedes _ a); auto using fill_seen.
  Qed.

  Lemma respects_with h x a : respects h -> precedes a (Cell x) -> respects (with_cell h x (Holding a)).
  Proof. intros H K y b [[-> [= ->]]|]%cell_at_with_inv; auto. Qed.

  Context (Ascending : ascending σ).

  Lemma precedes_refl a : precedes a a.
  Proof. intros n. exists n. intros m L. apply fill_monotone. intros x. now apply Ascending. Qed.

  Context (h : heap) (Respects : respects h).

  Lemma resolve_precedes a : precedes (resolve h a) a.
  Proof.
    destruct a as [| | | |x ?|]; simpl; auto using precedes_refl.
    destruct (cell_at h x) as [[]|] eqn:E; auto using precedes_refl. exact (Respects _ _ E).
  Qed.

  Lemma along_precedes (f : term -> node -> node) shapes :
    (forall p, In p shapes -> forall a, precedes (f p a) a) -> forall args, Forall2 precedes (along f shapes args) args.
  Proof.
    induction shapes; intros H [|b args]; simpl in *; auto. apply Forall2_diagonal. auto using precedes_refl.
  Qed.

  Lemma expose_precedes p : forall a, precedes (expose h p a) a.
  Proof.
    induction_on p; intros a; simpl; generalize (resolve_precedes a); auto.
    destruct (resolve h a) as [| | |d args| |]; auto. apply precedes_trans. intros n.
    apply (eventually_weaken _ _ (precedes_all _ _ n (along_precedes _ _ IH args))). simpl. auto.
  Qed.

  Lemma covers_node_seen t a : covers_node h t a = true -> seen t a.
  Proof.
    intros [_ H]%is_prefix_below. apply (seen_precedes _ (expose h t a)), expose_precedes. now apply eventually_always.
  Qed.

  Lemma all_covered (covers : term -> term -> bool) (f : nat -> term -> term) ts es :
    (forall t, In t ts -> forall e, covers t e = true -> eventually (fun m => below t (f m e))) ->
    all2 covers ts es = true -> eventually (fun m => Forall2 below ts (map (f m) es)).
  Proof.
    intros H F%all2_spec. eapply eventually_weaken; [apply (eventually_Forall2 (fun t e m => below t (f m e)))|].
    - apply (Forall2_weaken _ _ _ _ F). auto.
    - intros m ?. now apply Forall2_map_right.
  Qed.

  Lemma covers_expression_seen env t : forall e,
    covers_expression h env t e = true -> eventually (fun m => below t (instantiate (σ m) env e)).
  Proof.
    induction_on t; intros [y| | |d us|d us|u]; cbn [covers_expression];
      try easy; try apply covers_node_seen; try (now intros _; apply eventually_always).
    1,2: intros [->%N.eqb_eq H%(all_covered _ _ _ _ IH)]%andb_prop; apply (eventually_weaken _ _ H); now constructor.
    intros H%IH; auto. apply (eventually_weaken _ _ H). now constructor.
  Qed.

  Lemma covers_call_seen f args t :
    covers_call h f args t = true -> eventually (fun m => below t (Fun f (map (fill (σ m)) args))).
  Proof.
    destruct t; try easy; [now intros _; apply eventually_always|].
    intros [->%N.eqb_eq H%(all_covered _ (fun m => fill (σ m)))]%andb_prop; [|intros ? _; apply covers_node_seen].
    apply (eventually_weaken _ _ H). now constructor.
  Qed.

  Lemma exposed_arguments ps args n :
    eventually (fun m => Forall2 below (map (fill (σ n)) (along (expose h) ps args)) (map (fill (σ m)) args)).
  Proof. apply precedes_all, along_precedes. intros p _. apply expose_precedes. Qed.

  Lemma rule_clashes_seen args R : rule_clashes h args R = true ->
    eventually (fun m => forall ev ts, Forall2 below (map (fill (σ m)) args) ts -> contribution ev R ts = [Fail]).
  Proof.
    intros (i & a & p & Ea & Ep & C%clashFb_spec)%any2_spec.
    apply (eventually_weaken _ _ (exposed_arguments (rule_patterns R) args 0)). intros m B ev ts B'.
    eapply contribution_clashes; [|apply (Forall2_compose _ _ _ _ _ _ B B'); eauto using below_trans].
    apply any2_spec. exists i, (fill (σ 0) a), p. rewrite clashFb_spec. auto using map_nth_error, clash_survives_fill.
  Qed.

  Lemma rule_environment_seen Σ args R env n : wf_rule Σ R -> rule_environment h args R = Some env ->
    eventually (fun m => Forall2 below (map (instantiate (σ n) env) (rule_patterns R)) (map (fill (σ m)) args)).
  Proof.
    unfold rule_environment. intros W. destruct all2 eqn:Prefix; intros [= <-]. apply all2_spec in Prefix.
    destruct (matcher_complete Σ R (fun _ => Bot) (along (expose h) (rule_patterns R) args) W) as [E _].
    { apply (Forall2_weaken _ _ _ _ Prefix). now intros ? ? _ _ ?%is_prefix_below. }
    apply (eventually_weaken _ _ (exposed_arguments (rule_patterns R) args n)). intros m. rewrite <- E at 1.
    rewrite map_map, (map_ext_in _
      (instantiate (σ n) (matcher (rule_patterns R) (along (expose h) (rule_patterns R) args)))); [easy|].
    intros p I. now apply fill_pattern, W.
  Qed.
End Readings.
