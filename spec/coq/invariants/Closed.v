(** Tables whose rows pass the check describe closed outcomes. *)

From Coq Require Import Lia.
From Crwlf.invariants Require Export Bounds Tables.
Local Open Scope N_scope.

Lemma all_some_map {A B} (f : A -> option B) l : forall bs, all_some (map f l) = Some bs -> Forall2 (fun a b => f a = Some b) l bs.
Proof.
  induction l as [|a l IH]; simpl; intros bs; [now intros [= <-]|].
  destruct (f a) eqn:E; [|easy]. destruct (all_some _); [|easy]. intros [= <-]. auto.
Qed.

Lemma union_over_spec {A} (f : A -> option (list N)) l qs : union_over f l = Some qs ->
  qs <> [] /\ forall a, In a l -> exists part, f a = Some part /\ incl part qs.
Proof.
  unfold union_over. destruct (all_some _) as [sets|] eqn:E; [|easy]. intros [= <-]. split; [now destruct (nodup _ _)|].
  intros a J. destruct (Forall2_left _ _ _ _ (all_some_map _ _ _ E) J) as (part & ? & ?). exists part. split; [easy|].
  intros q ?. assert (Q : In q (nodup N.eq_dec (concat sets))) by (apply nodup_In, in_concat; eauto).
  now destruct (nodup _ _).
Qed.

Lemma occurs_F_below t : occurs Fail t -> forall u, below t u -> occurs Fail u.
Proof.
  induction 1 as [|t a J _ IH]; intros u B; [now inv B|].
  destruct B as [| | |? ? ? B|? ? ? B|]; simpl in J; try easy.
  1,2: destruct (Forall2_left _ _ _ _ B J) as (b & ? & ?); apply occurs_below with b; auto.
  destruct J as [<-|[]]. eapply occurs_below; [now left|auto].
Qed.

(** What the tables must satisfy apart from their rows. *)
Record well_made (T : tables) : Prop := {
  built_is_listed : forall r c qs q, built T r c qs = Some q -> In (c, qs) (productions T q);
  none_for_built_in : forall q, q <= anything -> productions T q = [];
  F_is_flagged : forall q, may_be_F q = true -> may_hold_F T q = true;
  flags_rise : forall q c qs a, In (c, qs) (productions T q) -> In a qs -> may_hold_F T a = true -> may_hold_F T q = true }.

Section Closed.
  Context (T : tables) (W : well_made T).

  (** The terms that a state stands for. *)
  Inductive stands_for : N -> term -> Prop :=
  | for_bot q : stands_for q Bot
  | for_fail : stands_for failure Fail
  | for_any t : stands_for anything t
  | for_con q c qs ts : In (c, qs) (productions T q) -> Forall2 stands_for qs ts -> stands_for q (Con c ts).
  Hint Constructors stands_for : core.

  Definition among qs t := exists q, In q qs /\ stands_for q t.

  (** A call gives only what each row for its arguments lists. *)
  Definition listed : outcomes := fun f ts t =>
    forall qs results, call_on T f qs = Some results -> Forall2 stands_for qs ts -> t = Bot \/ among results t.

  Lemma declared_state q p : In p (productions T q) -> anything < q.
  Proof. intros J. destruct (N.le_gt_cases q anything); [|easy]. now rewrite (none_for_built_in _ W) in J. Qed.

  Lemma stands_for_below u : forall q t, stands_for q u -> below t u -> stands_for q t.
  Proof.
    induction u as [u IH] using term_induction. intros q t S B. destruct S as [| | |q c qs us J S]; auto; inv B; auto.
    apply for_con with qs; auto. eapply Forall2_compose; [exact S|apply Forall2_swap; eassumption|]. simpl. eauto.
  Qed.

  Lemma stands_for_F q : stands_for q Fail -> may_be_F q = true.
  Proof. now inversion 1. Qed.

  Lemma stands_for_value q t : stands_for q t -> t <> Bot -> t <> Fail -> anything <= q.
  Proof. destruct 1 as [| | |? ? ? ? ?%declared_state]; try easy. lia. Qed.

  Lemma F_inside t : occurs Fail t -> forall q, stands_for q t -> may_hold_F T q = true.
  Proof.
    induction 1 as [|t a J _ IH]; intros q S; [now apply (F_is_flagged _ W), stands_for_F|].
    destruct S as [| | |q c qs ts P S]; try easy; [now apply (F_is_flagged _ W)|].
    destruct (Forall2_right _ _ _ _ S J) as (? & ? & ?). eapply (flags_rise _ W); eauto.
  Qed.

  Definition fits_env θ env := forall x, stands_for (state_of env x) (θ x).

  Lemma states_sound r env θ : (forall x, cterm (θ x)) -> fits_env θ env ->
    forall e qs t, states T r env e = Some qs -> gives listed (subst θ e) t -> among qs t.
  Proof.
    intros Terms Env.
    assert (Least : forall qs, qs <> [] -> among qs Bot) by (intros [|q] ?; [easy|exists q; simpl; auto]).
    assert (Made : forall c args part ts qs, built_by T r c args = Some part -> incl part qs -> Forall2 stands_for args ts ->
                                             among qs (Con c ts)).
    { unfold built_by. intros c args part ts qs. destruct (built T r c args) as [q|] eqn:E; intros [= <-] Sub S.
      exists q. split; [apply Sub; now left|]. eauto using (built_is_listed _ W). }
    assert (Tuple : forall es, (forall e, In e es -> forall qs t, states T r env e = Some qs -> gives listed (subst θ e) t -> among qs t) ->
      forall sets ts, all_some (map (states T r env) es) = Some sets -> Forall2 (gives listed) (map (subst θ) es) ts ->
      exists qs, In qs (product sets) /\ Forall2 stands_for qs ts).
    { intros es IH sets ts E%all_some_map G. rewrite Forall2_map_left in G.
      destruct (Forall2_split (fun set q => In q set) stands_for sets ts) as (qs & ?%Forall2_swap & ?).
      - apply (Forall2_compose _ _ _ _ _ _ (Forall2_swap _ _ _ E) G). intros ? e ? _ J. now apply IH.
      - exists qs. now rewrite in_product. }
    intros e. induction_on e; simpl; intros qs t; try easy.
    - intros [= <-] B%cterm_gives_below; auto. eexists. split; [now left|]. eauto using stands_for_below.
    - destruct (all_some _) as [sets|] eqn:E; [|easy]. intros [? Parts]%union_over_spec G. inv G; auto.
      edestruct (Tuple es) as (args & (? & ? & ?)%Parts & ?); eauto.
    - destruct (all_some _) as [sets|] eqn:E; [|easy]. intros [? Parts]%union_over_spec G.
      inversion G as [| | | |? ? ts ? ? L| |]; subst; auto.
      edestruct (Tuple es) as (args & (part & Row & ?)%Parts & S); eauto.
      destruct (L _ _ Row S) as [->|(q & ? & ?)]; [auto|exists q; auto].
    - destruct (states T r env e) as [inner|] eqn:E; [|easy]. intros [? Parts]%union_over_spec G.
      inversion G as [| | | | |? G'|? u G' B F]; subst; auto;
        destruct (IH e (or_introl eq_refl) _ _ E G') as (q & (part & Q & Sub)%Parts & S); revert Q; unfold fails_on.
      + rewrite (stands_for_F _ S). destruct (built_by T r true_symbol []) eqn:Yes; [|easy].
        destruct (if anything <=? q then _ else _); intros [= <-]. apply incl_app_inv in Sub as []. eapply Made; eauto.
      + rewrite (proj2 (N.leb_le _ _) (stands_for_value _ _ S B F)). destruct (if may_be_F q then _ else _); [|easy].
        destruct (built_by T r false_symbol []) eqn:No; intros [= <-]. apply incl_app_inv in Sub as []. eapply Made; eauto.
  Qed.

  (** * Conditions *)

  Lemma some_productions_intro (p : _ -> _ -> bool) a b x y :
    In x (productions T a) -> In y (productions T b) -> p x y = true -> some_productions T p a b = true.
  Proof. intros. apply existsb_exists. exists x. split; [easy|]. apply existsb_exists. eauto. Qed.

  Lemma agree a b c ts us : stands_for a (Con c ts) -> stands_for b (Con c us) -> may_agree T a b = true.
  Proof.
    unfold may_agree. intros A B. inv A; [easy|]. inv B; [now rewrite orb_true_r|].
    erewrite some_productions_intro; eauto using orb_true_r. apply N.eqb_refl.
  Qed.

  Lemma agree_on_variable a b x : stands_for a (Var x) -> may_agree T a b = true.
  Proof. now inversion 1. Qed.

  Lemma differ a b t u : stands_for a t -> stands_for b u -> clash t u -> may_differ T a b = true.
  Proof.
    unfold may_differ. intros A B K. destruct A as [| | |? ? qs ts ? A]; try easy.
    destruct B; try easy; [now rewrite orb_true_r|]. erewrite some_productions_intro; eauto using orb_true_r.
    simpl. destruct A; [|easy]. inversion K as [|? ? ? []]; subst; try easy. now apply negb_true_iff, N.eqb_neq.
  Qed.

  Lemma try_condition_sound r env θ c yes no : (forall x, cterm (θ x)) -> fits_env θ env ->
    try_condition T r env c = Some (yes, no) ->
    (may_hold listed θ c -> yes = true) /\ (may_not_hold listed θ c -> no = true).
  Proof.
    intros Terms Env. unfold try_condition.
    destruct (states T r env (cond_left c)) eqn:L; [|easy]. destruct (states T r env (cond_right c)) eqn:R; intros [= <- <-].
    split; intros (t & u & Gt & Gu & Related);
      destruct (states_sound _ _ _ Terms Env _ _ _ L Gt) as (a & ? & A), (states_sound _ _ _ Terms Env _ _ _ R Gu) as (b & ? & B);
      apply existsb_exists; exists a; (split; [easy|]); apply existsb_exists; exists b; (split; [easy|]);
      unfold holds_on, fails_for; destruct (cond_test c).
    - destruct Related as [<- (C%everywhere_root & Total%everywhere_root & Whole%everywhere_root)].
      destruct t; try easy; eauto using agree, agree_on_variable.
    - eauto using differ.
    - destruct Related as [F|[F|K]]; [now rewrite (F_inside _ F _ A) | now rewrite (F_inside _ F _ B), orb_true_r|].
      rewrite (differ _ _ _ _ A B K). enough (same_variable c = false) as -> by apply orb_true_r.
      unfold same_variable. destruct (cond_left c) as [x| | | | |], (cond_right c) as [y| | | | |]; try easy.
      apply N.eqb_neq. intros <-. apply (clash_irreflexive (θ x)), (clash_monotone _ _ K); now apply (cterm_gives_below listed).
    - destruct Related; [erewrite agree_on_variable | rewrite (stands_for_F _ A) | rewrite (stands_for_F _ B) | erewrite agree];
        eauto; now rewrite ?orb_true_r.
  Qed.

  (** * Cases *)

  Definition fits θ p t := match p with Var _ | Con _ _ => subst θ p = t | _ => True end.

  Definition matches θ c ts := may_match c = true /\ fits_env θ (env c) /\ Forall2 (fits θ) (todo c) ts.

  Inductive clash_among : list term -> list term -> Prop :=
  | clash_here p ps t ts : without_F p -> clashF t p -> clash_among (p :: ps) (t :: ts)
  | clash_later p ps t ts : clash_among ps ts -> clash_among (p :: ps) (t :: ts).
  Hint Constructors clash_among : core.

  Definition clashes c ts := may_clash c = true \/ clash_among (todo c) ts.

  Lemma clash_at i : forall ps ts p t rest more, nth_error ps i = Some p -> nth_error ts i = Some t ->
    without_F p -> clashF t p -> clash_among (ps ++ rest) (ts ++ more).
  Proof. induction i; intros [] [] *; simpl; try easy; [intros [= ->] [= ->]|]; eauto. Qed.

  Lemma clash_after ps rest more : clash_among rest more -> forall ts, length ps = length ts -> clash_among (ps ++ rest) (ts ++ more).
  Proof. induction ps; intros ? [] [=]; simpl; auto. Qed.

  Lemma clashing_pattern t p : without_F p -> clashF t p -> exists c ps, p = Con c ps.
  Proof. intros F%everywhere_root K. destruct K; eauto. easy. Qed.

  (** A step keeps what is true of the rule on these arguments. *)
  Definition follows (step : candidate -> candidate) ts ts' := forall c,
    its_rule (step c) = its_rule c /\ (forall θ, matches θ c ts -> matches θ (step c) ts') /\ (clashes c ts -> clashes (step c) ts').

  Lemma bind_fits θ p q t env : fits_env θ env -> fits θ p t -> stands_for q t -> fits_env θ (bind_to p q env).
  Proof. destruct p; auto. simpl. intros E <- S y. simpl. destruct (N.eqb_spec x y) as [<-|]; auto. Qed.

  Lemma skip_follows q t ts c : stands_for q t -> inspects c = false \/ productions T q = [] ->
    its_rule (skip_state q c) = its_rule c /\
    (forall θ, matches θ c (t :: ts) -> matches θ (skip_state q c) ts) /\ (clashes c (t :: ts) -> clashes (skip_state q c) ts).
  Proof.
    unfold skip_state, inspects, matches, clashes. intros S Whole. destruct (todo c) as [|p rest] eqn:Todo.
    { split; [easy|]. split; [now intros ? (_ & _ & ?) | intros [|]; [auto|easy]]. }
    split; [now destruct p|]. split.
    - intros θ (M & E & F). inversion F as [|? ? ? ? Fit]; subst. pose proof (bind_fits _ _ _ _ _ E Fit S).
      destruct p; auto. simpl in *. subst t. destruct Whole as [|None]; [easy|]. rewrite M.
      inversion S as [| | |? ? ? ? J]; [auto | now rewrite None in J].
    - intros [K|K]; [left; destruct p; simpl; now rewrite K|].
      inversion K as [? ? ? ? F Here|]; subst; [|right; now destruct p].
      destruct (clashing_pattern _ _ F Here) as (? & ? & ->). destruct Whole as [|None]; [easy|]. left. simpl.
      destruct S as [| | |? ? ? ? J]; try apply orb_true_r; [easy | now rewrite None in J].
  Qed.

  Lemma enter_follows q k qs t us ts : stands_for q t -> t = Bot \/ t = Con k us -> length qs = length us ->
    follows (enter_state q k qs) (t :: ts) (us ++ ts).
  Proof.
    unfold follows, enter_state, matches, clashes. intros S Shape L c. destruct (todo c) as [|p rest] eqn:Todo.
    { split; [easy|]. split; [now intros ? (_ & _ & ?) | intros [|]; [auto|easy]]. }
    split; [destruct p; try easy; now destruct (_ && _)|]. split.
    - intros θ (M & E & F). inversion F as [|? ? ? ? Fit]; subst. pose proof (bind_fits _ _ _ _ _ E Fit S).
      assert (Forall2 (fits θ) (map (fun _ => Bot) qs ++ rest) (us ++ ts)).
      { apply Forall2_app; [|easy]. clear - L. revert us L. induction qs; intros [] [=]; constructor; simpl; auto. }
      destruct p as [| | |d ps| |]; auto. simpl in Fit. subst t. destruct Shape as [|[= -> <-]]; [easy|].
      rewrite L, map_length, N.eqb_refl, PeanoNat.Nat.eqb_refl. repeat split; auto.
      apply Forall2_app; [|easy]. apply Forall2_map_right, Forall2_diagonal. now intros [].
    - intros [K|K]; [left; destruct p; try easy; now destruct (_ && _)|].
      inversion K as [? ? ? ? F Here|? ? ? ? Later]; subst.
      + destruct (clashing_pattern _ _ F Here) as (d & ps & ->). destruct (N.eqb_spec d k) as [->|]; [|now left].
        destruct (Nat.eqb _ _); [right|now left]. destruct Shape as [-> | ->]; inv Here; [easy|].
        eapply clash_at; eauto. eapply everywhere_arg, nth_error_In; eauto.
      + destruct p as [| | |d ps| |]; try (right; apply clash_after; now rewrite ?map_length).
        destruct (d =? k); [|now left]. destruct (PeanoNat.Nat.eqb_spec (length ps) (length qs)); [right|now left].
        apply clash_after; congruence.
  Qed.

  Section Row.
    Context (results : list N).

    Definition accounted cs ts :=
      (forall c θ t, In c cs -> (forall x, cterm (θ x)) -> matches θ c ts -> body_gives listed (its_rule c) θ t ->
         t <> Fail -> t = Bot \/ among results t) /\
      ((forall c, In c cs -> clashes c ts \/
          exists θ, (forall x, cterm (θ x)) /\ matches θ c ts /\ instance_may_fail listed (its_rule c) θ) ->
       among results Fail).

    Lemma accounted_before step cs ts ts' :
      (forall c, In c cs -> its_rule (step c) = its_rule c /\ (forall θ, matches θ c ts -> matches θ (step c) ts') /\
                            (clashes c ts -> clashes (step c) ts')) ->
      accounted (remaining step cs) ts' -> accounted cs ts.
    Proof.
      intros Step [Values Failure]. split.
      - intros c θ t J Terms M. destruct (Step c J) as (<- & Match & _). apply Match in M. apply Values; auto.
        apply filter_In. split; [now apply in_map | now rewrite (proj1 M)].
      - intros All. apply Failure. intros ? [(c & <- & J)%in_map_iff _]%filter_In. destruct (Step c J) as (-> & ? & ?).
        destruct (All c J) as [|(θ & ? & ? & ?)]; eauto 6.
    Qed.

    Lemma examine_sound c θ failing : examine T results c = Some failing -> (forall x, cterm (θ x)) -> matches θ c [] ->
      (forall t, body_gives listed (its_rule c) θ t -> t <> Fail -> t = Bot \/ among results t) /\
      (instance_may_fail listed (its_rule c) θ -> failing = true).
    Proof.
      unfold examine. intros E Terms (M & Env & _). rewrite M in E.
      destruct (all_some _) as [tests|] eqn:Tests; [apply all_some_map in Tests|easy].
      destruct (if forallb fst tests then _ else _) as [values|] eqn:Values; [|easy].
      destruct (forallb _ values) eqn:Listed; inv E.
      assert (Body : forall t, body_gives listed (its_rule c) θ t -> among values t).
      { intros t [Hold G]. replace (forallb fst tests) with true in Values; [eauto using states_sound|].
        symmetry. apply forallb_forall. intros [yes no] J. destruct (Forall2_right _ _ _ _ Tests J) as (d & ? & Try).
        apply (try_condition_sound _ _ _ _ _ _ Terms Env Try). auto. }
      split.
      - intros t (q & J & S)%Body F. destruct (term_eq_dec t Bot) as [|B]; [now left|right]. exists q. split; [|easy].
        rewrite forallb_forall in Listed. apply Listed, orb_true_iff in J as [?%N.ltb_lt|(? & ? & <-%N.eqb_eq)%existsb_exists]; auto.
        pose proof (stands_for_value _ _ S B F). lia.
      - rewrite !orb_true_iff, !existsb_exists. intros [(q & ? & ?%stands_for_F)%Body|(d & J & No)]; [eauto|].
        destruct (Forall2_left _ _ _ _ Tests J) as ([yes no] & ? & Try). left. right. exists (yes, no).
        split; [easy | now apply (try_condition_sound _ _ _ _ _ _ Terms Env Try)].
    Qed.

    Lemma examine_clash c failing : examine T results c = Some failing -> may_clash c = true -> failing = true.
    Proof.
      unfold examine. intros E K. rewrite K in E. destruct (may_match c); [|now inv E]. destruct (all_some _); [|easy].
      destruct (if forallb fst _ then _ else _); [|easy]. destruct (forallb _ _); now inv E.
    Qed.

    Lemma case_closed_sound cs : case_closed T results cs = true -> accounted cs [].
    Proof.
      unfold case_closed. destruct (all_some _) as [failing|] eqn:E; [apply all_some_map in E|easy]. intros Closed. split.
      - intros c θ t J Terms M. destruct (Forall2_left _ _ _ _ E J) as (? & _ & X). now apply (examine_sound _ _ _ X).
      - intros All. apply orb_true_iff in Closed as [(b & J & B)%existsb_exists|(q & ? & F)%existsb_exists].
        + destruct (Forall2_right _ _ _ _ E J) as (c & Each%All & X). enough (b = true) as -> by easy.
          destruct Each as [[|K]|(θ & Terms & M & ?)]; [eauto using examine_clash | inv K | now apply (examine_sound _ _ _ X Terms M)].
        + exists q. split; [easy|]. now apply orb_true_iff in F as [->%N.eqb_eq| ->%N.eqb_eq].
    Qed.

    Lemma cases_closed_step fuel q qs cs : cases_closed T results fuel (q :: qs) cs = true ->
      (existsb inspects cs = false \/ productions T q = []) /\ cases_closed T results fuel qs (remaining (skip_state q) cs) = true \/
      exists less first, fuel = S less /\ In first (productions T q) /\ forall k args, In (k, args) (productions T q) ->
        cases_closed T results less (args ++ qs) (remaining (enter_state q k args) cs) = true.
    Proof.
      destruct fuel as [|less]; cbn [cases_closed]; (destruct (existsb inspects cs); [|now auto]);
        (destruct (productions T q) as [|first ps]; [now auto|]); [easy|].
      rewrite forallb_forall. intros All. right. exists less, first. repeat split; [now left|]. intros k args. apply (All (k, args)).
    Qed.

    Lemma cases_closed_sound fuel : forall qs cs ts,
      cases_closed T results fuel qs cs = true -> Forall2 stands_for qs ts -> accounted cs ts.
    Proof.
      induction fuel as [fuel Less] using Wf_nat.lt_wf_ind. intros qs cs ts Closed Ss. revert cs Closed.
      induction Ss as [|q t qs ts S Ss IH]; intros cs Closed; [apply case_closed_sound; now destruct fuel|].
      apply cases_closed_step in Closed as [[Whole Closed]|(less & [k0 args0] & -> & First & Each)].
      - refine (accounted_before _ _ _ _ _ (IH _ Closed)). intros c J. apply skip_follows; [easy|].
        destruct Whole as [None|]; [left|now right]. apply not_true_is_false. intros ?.
        now rewrite (proj2 (existsb_exists _ _)) in None by eauto.
      - assert (exists k args us, In (k, args) (productions T q) /\ Forall2 stands_for args us /\ (t = Bot \/ t = Con k us))
          as (k & args & us & J & Us & Shape).
        { pose proof (declared_state _ _ First). destruct S; try easy; [|eauto 7].
          exists k0, args0, (map (fun _ => Bot) args0). rewrite Forall2_map_right, Forall2_diagonal. auto. }
        apply (accounted_before (enter_state q k args) _ _ (us ++ ts)).
        + intros c _. apply enter_follows; eauto using Forall2_same_length.
        + apply (Less less (le_n _) _ _ _ (Each _ _ J)). now apply Forall2_app.
    Qed.
  End Row.

  Context (P : program) (Wf : wf_as_printed P) (rules_of : N -> list (N * rule)).
  Context (Rules : forall f R, In R (map snd (rules_of f)) <-> In R (rules P) /\ rule_fun R = f).
  Context (Rows : forall f qs results, row T f qs = Some results -> row_closed T (rules_of f) qs results = true).

  Lemma listed_opaque f ts t : is_opaque T f = true -> listed f ts t.
  Proof. unfold listed, call_on. intros -> ? ? [= <-] _. right. exists anything. simpl; auto. Qed.

  Lemma listed_closed f : closed_at listed P f.
  Proof.
    intros ts. destruct (is_opaque T f) eqn:Opaque; [split; intros; now apply listed_opaque|].
    assert (Start : forall n R θ, instance R θ ts -> matches θ (Build_candidate n R (rule_patterns R) [] true false) ts).
    { intros n R θ [_ ->]. repeat split; [now constructor|]. apply Forall2_map_right, Forall2_diagonal. now intros []. }
    unfold listed at 2 4, call_on. rewrite Opaque. split.
    - intros R θ t J E Instance Body F qs results Closed%Rows S.
      destruct (proj1 (in_map_iff _ _ _) (proj2 (Rules f R) (conj J E))) as ([n ?] & <- & Listed).
      apply (proj1 (cases_closed_sound _ _ _ _ _ Closed S) _ θ t (in_map _ _ _ Listed)); auto. apply Instance.
    - intros All qs results Closed%Rows S. right. apply (cases_closed_sound _ _ _ _ _ Closed S).
      intros ? ([n R] & <- & [J E]%(in_map snd)%Rules)%in_map_iff. simpl in *.
      destruct (All R J E) as [(θ & Instance & ?)|(i & t & p & Nt & Np & K)].
      + right. exists θ. split; [apply Instance|auto].
      + left. right. simpl. rewrite <- (app_nil_r ts), <- (app_nil_r (rule_patterns R)). eapply clash_at; eauto.
        apply (wf_patterns _ _ (wf_rules _ Wf _ J)). eauto using nth_error_In.
  Qed.

  Theorem closed_tables_never_give opaque goal results :
    (forall f, In f opaque -> is_opaque T f = true) ->
    call_on T goal [] = Some results -> (forall q, In q results -> q < anything) -> never_gives P opaque goal.
  Proof.
    intros Opaque Row Low. exists listed. split; [exact listed_closed|]. split; [auto using listed_opaque|].
    intros t G. destruct (term_eq_dec t Bot) as [|B]; [now left|]. destruct (term_eq_dec t Fail) as [|F]; [now right|].
    inversion G as [| | | |? ? ts ? None L| |]; subst; [easy|]. inv None.
    destruct (L _ _ Row (Forall2_nil _)) as [|(q & ?%Low & S)]; [easy|]. pose proof (stands_for_value _ _ S B F). lia.
  Qed.
End Closed.
