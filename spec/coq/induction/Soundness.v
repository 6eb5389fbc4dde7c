(** From the last lemma of a valid theory to the claim about its goal. *)

From Coq Require Import Lia.
From Crwlf.induction Require Export Lemmas.

Section Soundness.
  Context (P : program) (W : wf_as_printed P) (th : theory) (Valid : is_valid (rules P) th = true).
  Notation "e ⇒ t" := (crwl P (Reduces e t)) (at level 70).
  Notation plain := (plain (listed th)).

  Lemma in_rules_of R f : In R (rules_of (rules P) f) <-> In R (rules P) /\ rule_fun R = f.
  Proof. unfold rules_of. now rewrite filter_In, N.eqb_eq. Qed.

  Lemma clash_symmetric t u : clash t u -> clash u t.
  Proof. induction 1; eauto. Qed.

  Lemma apart_clash rs R R' : apart rs = true -> In R rs -> In R' rs -> R = R' \/ clash (left_side R) (left_side R').
  Proof.
    induction rs as [|Q rs IH]; [easy|]. intros [A ?]%andb_true_iff. rewrite forallb_forall in A.
    intros [<- | I] [<- | I']; auto; right; [|apply clash_symmetric]; apply clashb_spec; now apply A.
  Qed.

  Lemma valid_deterministic : deterministic P (listed th).
  Proof.
    assert (H : forall f, listed th f -> is_deterministic (rules P) th f = true).
    { intros f (? & ? & <-%N.eqb_eq)%existsb_exists. unfold is_valid in Valid. decompose_tests. eapply forallb_forall; eauto. }
    split.
    - intros R e I [_ A]%H%andb_true_iff E. rewrite forallb_forall in A. specialize (A R (proj2 (in_rules_of _ _) (conj I eq_refl))).
      rewrite forallb_forall in A. apply A, everywhereb_spec in E. apply (everywhere_weaken _ _ _ E). now intros [].
    - intros R R' I I' [A _]%H%andb_true_iff E. apply (apart_clash _ _ _ A); now apply in_rules_of.
  Qed.

  Lemma valid_lemma L : In L (lemmas th) ->
    (forall φ, In φ (conclusion L :: assumed L) -> in_scope th (variables L) φ) /\
    exists p, proves (rules P) th L (variables L) (rev (assumed L)) (conclusion L) p = true.
  Proof.
    intros I. apply andb_true_iff in Valid as [_ All%all2_spec].
    destruct (Forall2_left _ _ _ _ All I) as (p & _ & [S ?]%andb_true_iff). split; eauto.
    intros φ J. rewrite forallb_forall in S. exact (proj1 (forallb_forall _ _) (S φ J)).
  Qed.

  (** * Generators *)

  Lemma inhabited_at Ts : forall n k forms, inhabited n Ts = true -> nth_error Ts k = Some forms ->
    exists form, In form forms /\ forall T, In T (snd form) -> (T < n + N.of_nat k)%N.
  Proof.
    induction Ts as [|? Ts IH]; intros n [|k] forms; try easy; intros [(form & ? & A)%existsb_exists Rest]%andb_true_iff E.
    - inv E. exists form. split; auto. rewrite forallb_forall in A. intros T ?%A%N.ltb_lt. lia.
    - destruct (IH _ _ _ Rest E) as (f & ? & B). exists f. split; auto. intros T ?%B. lia.
  Qed.

  Lemma has_member T : at_ (its_types th) T <> None -> exists v, member th T v.
  Proof.
    induction T as [T IH] using (well_founded_ind N.lt_wf_0). destruct at_ as [forms|] eqn:E; [intros _ | easy].
    assert (I : inhabited 0 (its_types th) = true) by (unfold is_valid in Valid; now decompose_tests).
    pose proof E as Nth. rewrite at_nth in Nth. destruct (inhabited_at _ _ _ _ I Nth) as ([c fields] & ? & Less).
    destruct (Forall2_choose (member th) fields) as (vs & ?); [|eauto using member].
    intros U ?%Less. apply IH; [lia|]. rewrite at_nth. apply nth_error_Some.
    assert (N.to_nat T < length (its_types th)) by (apply nth_error_Some; congruence). lia.
  Qed.

  Lemma fits_subst θ e : forall T, fits th e T = true -> fits th (subst θ e) T = true.
  Proof.
    induction_on e; simpl; auto; try easy. intros T. destruct fields_of; auto. rewrite !all2_spec, Forall2_map_left.
    intros H. apply (Forall2_weaken _ _ _ _ H). auto.
  Qed.

  Definition within e t := forall T, fits th e T = true -> exists v, member th T v /\ below t v.

  Lemma within_tuple es ts : Forall2 within es ts -> forall Ts, all2 (fits th) es Ts = true ->
    exists vs, Forall2 (member th) Ts vs /\ Forall2 below ts vs.
  Proof.
    induction 1 as [|e t es ts H _ IH]; intros [|T Ts]; try easy; [now exists []|].
    intros [(v & ? & ?)%H (vs & ? & ?)%IH]%andb_true_iff. exists (v :: vs). auto.
  Qed.

  Lemma reduces_within : forall e t, e ⇒ t -> within e t.
  Proof.
    apply (crwl_induction P within (fun _ _ _ => True)); try easy.
    - intros e _ T F. destruct (has_member T) as (v & ?); [|eauto]. intros None.
      destruct e; simpl in F; unfold fields_of in F; now rewrite ?None in F.
    - intros c es ts IH T F. simpl in F. destruct fields_of eqn:?; [|easy].
      destruct (within_tuple _ _ IH _ F) as (vs & ? & ?). exists (Con c vs). eauto using fields_member.
    - intros R θ es t I _ _ _ IH T F. simpl in F. destruct at_; [|easy].
      apply existsb_exists in F as (tie & J & [G%N.eqb_eq <-%N.eqb_eq]%andb_true_iff). apply IH, fits_subst.
      apply andb_true_iff in Valid as [[_ Ties]%andb_true_iff _]. rewrite forallb_forall in Ties.
      apply (proj1 (forallb_forall _ _) (Ties tie J)), in_rules_of. auto.
  Qed.

  (** * The last lemma *)

  Lemma parameters_are gs Ts : length gs = length Ts -> parameters gs = map fst (new_variables 0 Ts).
  Proof. unfold parameters. generalize 0%N at 1 3. revert Ts. induction gs; intros [|] m [=]; simpl; f_equal; auto. Qed.

  Lemma last_lemma gs hyps goal ts : last_lemma_is th gs hyps goal = true -> Forall2 (fun g t => g ⇒ t) gs ts -> exists θ,
    (forall φ e, In φ (goal :: hyps) -> In e (terms_of_fact φ) -> plain (subst θ e)) /\
    Forall2 below ts (map (subst θ) (parameters gs)) /\ ((forall φ, In φ hyps -> holds P th θ φ) -> holds P th θ goal).
  Proof.
    unfold last_lemma_is. destruct (rev (lemmas th)) as [|L rest] eqn:E; [easy|]. cbn [hd_error].
    assert (I : In L (lemmas th)) by (apply in_rev; rewrite E; now left).
    intros [Fits Same%all2_eq]%andb_true_iff Ds; auto using facts_eq. injection Same as -> Assumed.
    destruct (within_tuple gs ts) with (2 := Fits) as (vs & Members & Below).
    { apply (Forall2_weaken _ _ _ _ Ds). auto using reduces_within. }
    destruct (new_values P th _ _ Members 0%N (fun _ => Bot)) as (θ & Plain & _ & <- & Typings); [now constructor|].
    exists θ. split; [|split].
    - intros φ e J A. apply plain_subst; auto. apply (scoped_plain th (variables L)), (proj1 (valid_lemma L I) φ); auto.
      rewrite <- Assumed. destruct J; simpl; auto using in_or_app.
    - rewrite (parameters_are gs (map snd (measure L))); auto. eapply Forall2_same_length, all2_spec, Fits.
    - intros Hyps. apply (lemmas_true P W th valid_deterministic); auto; [intros K φ J; now apply valid_lemma | apply valid_lemma |].
      rewrite <- Assumed. intros φ []%in_app_or; auto.
  Qed.

  Theorem shown_true h gs : shows_true th h gs = true -> always_true P h gs.
  Proof.
    intros H vs Ds t. destruct (last_lemma _ _ _ vs H) as (θ & _ & Below & Same); [apply (Forall2_weaken _ _ _ _ Ds); easy|].
    assert (vs = map (subst θ) (parameters gs)) as ->.
    { apply (f_equal args (x := Con 0 vs) (y := Con 0 _)), eq_sym, below_maximal; auto. apply total_con.
      intros v I. now destruct (Forall2_right _ _ _ _ Ds I) as (? & _ & _ & ?). }
    destruct Same as [A B]; [easy|]. split.
    - intros [-> | (ts & -> & T)]%A%con_reduces; auto. inv T. auto.
    - intros [-> | ->]; apply B; [apply crwl1; split; leaf | apply crwl3; constructor].
  Qed.

  Lemma only_rule f R es t : rules_of (rules P) f = [R] -> Fun f es ⇒ t -> t <> Bot -> exists θ,
    Forall2 (fun e s => e ⇒ s) es (map (subst θ) (rule_patterns R)) /\ conditions_hold P R θ /\ subst θ (rule_body R) ⇒ t /\ In R (rules P).
  Proof.
    intros Only D ?. inversion D as [| | |R' θ| |]; subst; [easy|].
    assert (In R' [R]) as [<- | []] by (rewrite <- Only; now apply in_rules_of). eauto 6.
  Qed.

  Theorem shown_no_value G h gs :
    goal_call (rules P) G = Some (h, gs) -> shows_no_value (rules P) th h gs = true -> without_value P (Fun G []).
  Proof.
    unfold goal_call, shows_no_value. intros Goal H t D. destruct (term_eq_dec t Bot) as [|NotBot]; [easy | exfalso].
    destruct (rules_of _ G) as [|[? [|] [] [|]] [|]] eqn:Only; inv Goal.
    destruct (only_rule _ _ _ _ Only D NotBot) as (θ0 & _ & _ & Call & I%(wf_rules _ W)). simpl in Call.
    rewrite map_fixed in Call.
    2: { intros g J. rewrite <- (subst_id g) at 2. assert (V : forall x, ~ In x (vars g)).
         { intros x ?. apply (wf_no_extra _ _ I _ (body_is_right _) x), in_flat_map. eauto. }
         apply below_antisym; apply below_subst; intros x ?; now destruct (V x). }
    destruct (rules_of _ h) as [|[f' ps body [|[k a b] [|]]] [|]] eqn:Rule; try easy.
    apply andb_true_iff in H as [->%all2_eq H]; auto using equal_eq.
    destruct (only_rule _ _ _ _ Rule Call NotBot) as (σ & Ds & Conditions & _ & Own%(wf_rules _ W)).
    specialize (Conditions _ (or_introl eq_refl)). simpl in Ds, Conditions.
    assert (Grown : forall θ, Forall2 below (map (subst σ) (parameters gs)) (map (subst θ) (parameters gs)) ->
      plain (subst θ a) -> plain (subst θ b) -> crwl P (Tests k (subst θ a) (subst θ b))).
    { intros θ B%(below_con 0) ? ?. pose proof (proj1 (below_subst σ θ (Con 0 _)) B) as Each.
      apply (less_test _ _ _ _ _ _ Conditions); (apply below_less; [|eauto using plain_crwl_term]);
        apply below_subst; intros x V; eapply Each, (wf_no_extra _ _ Own); try exact V; simpl; auto. }
    destruct k; destruct (last_lemma _ _ _ _ H Ds) as (θ & Plain & Below & Holds);
      assert (plain (subst θ a) /\ plain (subst θ b)) as [A B] by (split; apply (Plain (Equal a b)); simpl; auto);
      specialize (Grown θ Below A B).
    - inversion Grown as [| | | |? ? v|]; subst. enough (true_term = false_term) by easy.
      apply (same_totals P); try now apply total_con. apply Holds. intros ? [<- | []].
      apply same_trans with v; [|apply same_sym]; now apply (total_value_same P W _ valid_deterministic).
    - revert Grown. apply (same_never_diverge P W _ valid_deterministic); auto. now apply Holds.
  Qed.
End Soundness.
