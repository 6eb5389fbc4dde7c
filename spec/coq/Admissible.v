(** Evaluations, cut and gather are admissible: from approximations they give approximations. So does Table 2. *)

From Crwlf Require Export Hints Closure.
From Crwlf.run Require Export Approximation.

(** The cut of format-2.md: ⊥ for every branching subterm that lies below [d] others. *)
Fixpoint cut_term (d : nat) (t : term) {struct t} : term :=
  match t with
  | Con c ts =>
      if Nat.leb (length ts) 1 then Con c (map (cut_term d) ts)
      else match d with 0 => Bot | S d => Con c (map (cut_term d) ts) end
  | _ => t
  end.

Lemma cut_below t : forall d, below (cut_term d t) t.
Proof.
  induction_on t; intros d; simpl; auto. destruct Nat.leb; [|destruct d; auto];
    apply below_con, Forall2_map_left, Forall2_diagonal; auto.
Qed.

Lemma joins_refines {I} (index : I -> Prop) (G : nat -> I -> list term) l U :
  (forall i, In i l <-> index i) -> joins index (fun i K => eventually (fun n => refines K (G n i))) U ->
  eventually (fun n => refines U (flat_map (G n) l)).
Proof.
  intros M [L R]. eapply eventually_weaken; [apply eventually_both|].
  - apply (eventually_all (fun t n => exists u, In u (flat_map (G n) l) /\ below t u) U).
    intros t (i & K & J%M & H & It)%R. apply (eventually_weaken _ _ H).
    intros n [X _]. destruct (X t It) as (u & ? & ?). exists u. rewrite in_flat_map. eauto.
  - apply (eventually_all (fun i n => forall u, In u (G n i) -> exists t, In t U /\ below t u) l).
    intros i (K & H & Sub)%M%L. apply (eventually_weaken _ _ H). intros n [_ X] u (t & ? & ?)%X. eauto.
  - intros n [? Up]. split; [easy|]. intros u (i & ? & ?)%in_flat_map. eauto.
Qed.

Section AnyChain.
  Context {calc : calculus} {P : program} (W : wf_program P) (M : chain calc P).

  Definition in_chain s :=
    match s with
    | Sas e K => holds M e K
    | Contributes R ts K => In R (rules P) -> holds_contribution M R ts K
    | Constrains d e e' => holds_constraint M d e e'
    end.

  Lemma chain_obeys_table2 : obeys_table2 calc P in_chain.
  Proof.
    split; simpl; intros; subst.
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

  Lemma holds_joined_tuples f es Ks U K :
    Forall2 (holds M) es Ks -> joins (fun ts => tuple_of ts Ks) (fun ts => holds M (Fun f ts)) U ->
    has_members K (kept calc (fun t => In t U)) -> holds M (Fun f es) K.
  Proof.
    intros Args J Mem. apply (joins_refines _ (fun n ts => ev M n (Fun f ts)) _ _ (in_product Ks)), eventually_some in J as [n J].
    eapply holds_coarsen; [|apply below_refl|eapply refines_trans; [now apply (kept_is_prune _ _ _ U Mem)|apply refines_prune, J]].
    apply (holds_tuples M f es Ks (fun ts => ev M n (Fun f ts))); [easy|intros; now apply (holds_at _ n)|].
    apply prune_spec. intros t. rewrite in_flat_map. now setoid_rewrite in_product.
  Qed.

  Lemma holds_joined_rules f ts U K :
    symbols P f = Some (Function (count ts)) -> cterms ts ->
    joins (fun R => In R (rules P) /\ rule_fun R = f) (fun R => holds_contribution M R ts) U ->
    has_members K (kept calc (fun t => In t U)) -> holds M (Fun f ts) K.
  Proof.
    intros F%declared_spec Ts J Mem.
    apply (joins_refines _ (fun n R => contribution (ev M n) R ts) _ _ (in_rules_of P f)), eventually_some in J as [n J].
    apply (holds_at _ (S n)). eapply refines_trans; [|now apply ev_derives]. unfold derive. rewrite F.
    eapply refines_trans; [now apply (kept_is_prune _ _ _ U Mem)|apply refines_prune, J].
  Qed.

  Lemma holds_gathered e K : In Bot K -> (forall t, In t K -> t = Bot \/ exists K', holds M e K' /\ In t K') -> holds M e K.
  Proof.
    intros I Members. eapply eventually_weaken.
    - apply (eventually_all (fun t n => exists u, In u (ev M n e) /\ below t u) K). intros t [-> | (K' & H & J)]%Members.
      + apply eventually_always. intros n. destruct (ev_inhabited M n e). eauto.
      + apply (eventually_weaken _ _ H). intros n [L _]. auto.
    - intros n ?. split; eauto.
  Qed.

  Definition holding := {|
    Value e K _ _ := holds M e K;
    Contribution a K _ _ := holds_contribution M (fst a) (snd a) K;
    Derivation e K _ _ := holds M e K;
    Hint e K _ _ := holds M e K |}.

  Lemma holding_obeys (given : judgement term) r : (forall e K o n, given e K o n -> holds M e K) -> obeys calc P given r holding.
  Proof.
    intros Given.
    assert (Sides : forall sign θ c o n, sides_satisfy (Value holding) sign θ c o n ->
      holds_constraint M (sign (cond_test c)) (subst θ (cond_left c)) (subst θ (cond_right c))).
    { intros sign θ c o n (K & K' & ? & ? & ?). now apply holds_satisfied with K K'. }
    split; unfold weakens; cbn [Value Contribution Derivation Hint holding fst snd]; auto.
    - intros. now apply holds_cterm.
    - intros. eapply holds_constructor; eassumption.
    - intros f es arguments U K o n _ Args [L R]. apply (holds_joined_tuples f es (map fst arguments)).
      + apply Forall2_map_right, (Forall2_weaken _ _ _ _ Args). tauto.
      + split; [intros ts (C & (? & ? & ? & _) & ?)%L | intros t (ts & C & ? & (? & ? & ? & _) & ?)%R]; eauto.
    - intros a K t **. now apply holds_false with K t.
    - intros a K **. now apply holds_true with K.
    - intros. now apply holds_bot.
    - intros. now apply holds_rule5.
    - intros R ts i t s **. now apply holds_rule8 with i t s.
    - intros R θ c **. apply holds_rule7 with c; eauto.
    - intros. apply holds_rule6; eauto.
    - intros f ts U K _ _. apply holds_joined_rules.
    - intros. now apply holds_bot.
    - intros e K K' **. now apply holds_coarsen with e K.
    - intros e K n I Members. apply (holds_gathered _ _ I). intros t [|(? & ? & ? & ? & _)]%Members; eauto.
  Qed.
End AnyChain.

Section Admissible.
  Context (calc : calculus) (P : program) (W : wf_program P).
  Notation approximates := (approximates calc P).

  (** [given] are the earlier steps that the hints refer to. *)
  Theorem evaluation_admissible (given : judgement term) r e K o n :
    (forall e K o n, given e K o n -> approximates e K) ->
    by_hints calc P given r Value e K o n \/ by_hints calc P given r Hint e K o n -> approximates e K.
  Proof.
    intros Given H. apply (holds_approximates _ _ W).
    assert (O : obeys calc P given r (holding (least_chain calc P W))).
    { apply (holding_obeys W). intros. eapply holds_approximates, Given. eassumption. }
    destruct H as [H | H]; exact (H _ O).
  Qed.

  Theorem cut_admissible d e K : approximates e K -> approximates e (map (cut_term d) K).
  Proof.
    intros (C & D & R). exists C. split; [easy|]. refine (refines_trans _ _ _ _ R).
    apply covers_map. split; eauto using cut_below.
  Qed.

  Theorem gather_admissible e ts :
    (forall t, In t ts -> exists K, approximates e K /\ In t K) -> approximates e (ts ++ [Bot]).
  Proof.
    setoid_rewrite <- (holds_approximates _ _ W). intros H. apply holds_gathered; [auto with datatypes|].
    intros t [|[<-|[]]]%in_app_iff; auto.
  Qed.
End Admissible.
