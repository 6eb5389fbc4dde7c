(** What Evaluate.v computes follows by the rules of Hints.v. *)

From Crwlf Require Export Hints.
From Crwlf.checker Require Export Lists Terms Evaluate.

Definition at_most (m m' : marks) :=
  (open m = true -> open m' = true) /\ (negates m = true -> negates m' = true) /\ (wary m = true -> wary m' = true).

Lemma at_most_join m ms : In m ms -> at_most m (join ms).
Proof. intros I. repeat split; intros; apply existsb_exists; eauto. Qed.

Lemma at_most_marks (v : marked) vs : In v vs -> at_most v (marks_of vs).
Proof. intros I. now apply at_most_join, in_map. Qed.

Lemma at_most_trans a b c : at_most a b -> at_most b c -> at_most a c.
Proof. unfold at_most. tauto. Qed.

Lemma at_most_refl m : at_most m m.
Proof. unfold at_most. tauto. Qed.

Lemma in_member_at K : forall n t, member_at K n = Some t -> In t K.
Proof. induction K; simpl; intros n t; [easy|]. destruct (_ =? _)%N; [intros [= <-]|]; eauto. Qed.

Lemma in_sorted n l : In n (Positions.sort l) <-> In n l.
Proof. split; apply Permutation.Permutation_in; [symmetry|]; apply Positions.Permuted_sort. Qed.

Lemma cterm_subst σ t : (forall x, cterm (σ x)) -> cterm t -> cterm (subst σ t).
Proof.
  intros Cterms. induction 1 as [[] ? _ IH]; simpl; auto; try easy; constructor; try easy.
  intros ? (a & <- & ?)%in_map_iff. now apply IH.
Qed.

Section Terms.
Context `{finished}.

Definition terms (v : marked) := map den (set v).

Lemma just_ok h m : ensures (just h m) (fun v => terms v = [build h []] /\ its_marks v = m).
Proof. call make_ok as t T. finish. unfold terms. simpl. now rewrite T. Qed.

Lemma cut_at_ok d i : ensures (cut_at d i) (fun j => below ⟦j⟧ ⟦i⟧).
Proof.
  apply (solve_ok _ _ (fun di j => below ⟦j⟧ ⟦snd di⟧)); [now intros [] [] [= -> ->%succ_pos_injective]|].
  clear. intros [d i]. call view_ok as e E%its_term. cbn [fst snd] in *.
  destruct (root e) as [| | |c| |]; try (finish; apply below_refl).
  assert (Descend : forall d', plan_ok (fun di j => below ⟦j⟧ ⟦snd di⟧) (d, i) (Ask (map (pair (A:=N) d') (kids e)) (make (HCon c)))).
  { intros d' vs F. eapply ensures_weaken; [apply make_ok|]. intros j ->. cbn [snd]. rewrite E. constructor.
    apply Forall2_map_left, Forall2_map_right. now apply Forall2_map_left, Forall2_swap in F. }
  destruct (kids e) as [|? [|]]; [finish; apply below_refl | now finish |]. destruct (_ =? _)%N; [|now finish].
  call make_ok as bot B. finish. simpl. rewrite B. constructor.
Qed.

Lemma negates_as_step_ok i m : ensures (negates_as_step i m) (fun n => negates m = true -> occurs Fail ⟦i⟧ -> n = true).
Proof. unfold negates_as_step. destruct (negates m); [|now finish]. call view_ok as e E. finish. intros _. apply (has_F _ _ E). Qed.

Lemma require_cterm t why : ensures (require_free [KFun; KFails] t why) (fun _ => cterm ⟦t⟧).
Proof. eapply ensures_weaken; [apply require_free_ok|]. intros ? L. from_lacks L. Qed.

(** The sets [vs] have one member for each item of [l]. *)
Lemma joins_sets {A I} (index : I -> Prop) (set_for : I -> list term -> Prop) (f : A -> I -> Prop) l vs :
  Forall2 (fun a v => exists i, f a i /\ index i /\ set_for i (terms v)) l vs ->
  (forall a i j, f a i -> f a j -> i = j) ->
  (forall t, In t (map den (List.concat (map set vs))) -> exists i K, index i /\ set_for i K /\ In t K) /\
  forall a i, In a l -> f a i -> exists K, set_for i K /\ incl K (map den (List.concat (map set vs))).
Proof.
  intros F Unique. rewrite <- flat_map_concat_map. split.
  - intros ? (t & <- & (v & Iv & ?)%in_flat_map)%in_map_iff.
    destruct (Forall2_right F Iv) as (a & _ & i & _ & ? & ?).
    exists i, (terms v). unfold terms at 2. auto using in_map.
  - intros a i Ia Fi. destruct (Forall2_left F Ia) as (v & ? & j & <-%(Unique _ _ _ Fi) & _ & ?).
    exists (terms v). split; auto. apply incl_map. intros t ?. apply in_flat_map. eauto.
Qed.
End Terms.

Section Sound.
Context `{setting} (given : judgement term) (r : bool) (J : judgements) (Obeys : obeys calc P given r J).
Context (good : finished_step -> Prop).
Context (Given : forall s e K n, good s -> concludes s = IsSas e K -> its_role s = CallStep n -> given ⟦e⟧ (map den K) false n).

Definition calm (m : marks) := wary m = true -> r = false.

Definition claims {A} (which : judgement A) a (v : marked) := calm v -> which a (terms v) (open v) (negates v).

Definition right (s : call_step) := claims (Hint J) ⟦the_term s⟧ (its_result s).

Notation gives := (keeps (all_right good right)).

Lemma calm_at_most m m' : at_most m m' -> calm m' -> calm m.
Proof. unfold at_most, calm. tauto. Qed.

Lemma claims_at_most {A} (which : judgement A) a (v : marked) m :
  weakens which -> claims which a v -> at_most v m -> calm m -> which a (terms v) (open m) (negates m).
Proof. intros W C L Calm. apply (W _ _ _ _ _ _ (C (calm_at_most _ _ L Calm))); apply L. Qed.

Lemma read_number_ok : gives read_number (fun _ => True).
Proof. eapply outside_ok, keeps_weaken; [apply take_ok | easy]. Qed.

Lemma negation_ok a v : claims (Value J) a v -> ensures (negation v) (claims (Value J) (Fails a)).
Proof.
  unfold claims. intros V. call has_value_ok as b B. call make_ok as fail F.
  destruct b; [|destruct (_ && _) eqn:E]; (eapply ensures_weaken; [apply just_ok|]); intros w [-> ->] Calm; specialize (V Calm).
  - destruct B as (t & ? & ? & ?); auto. apply (value_false _ _ _ _ _ Obeys _ _ ⟦t⟧ _ _ V); auto. now apply in_map.
  - apply andb_prop in E as [S%same_eq O%negb_true_iff]. rewrite O in V. apply (value_true _ _ _ _ _ Obeys _ _ _ V).
    unfold terms. rewrite S. simpl. now rewrite F.
  - apply (value_unknown _ _ _ _ _ Obeys _ _ _ _ V).
Qed.

Section WithHints.
Context (hint : id -> hinted marked) (Hints : forall i, gives (hint i) (claims (Hint J) ⟦i⟧)).

Definition as_argument (v : marked) := (terms v, open v).

Lemma tuple_set_ok f arguments ts : gives (tuple_set hint f arguments ts) (fun v => forall m, at_most v m -> calm m ->
  set_for_tuple r (Hint J) f (map as_argument arguments) (open m) (negates m) (map den ts) (terms v)).
Proof.
  learn (collect_ok _ (fun t e => cterm ⟦t⟧ /\ describes t e)) as es Es.
  { intros t. call view_ok as e E. call require_ok as ? L%E. finish. split; auto. from_lacks L. }
  set (suspected := existsb _ _). learn make_ok as e E. step Hints as v V. learn require_ok as ? Quiet. yields.
  intros m (O & N & W) Calm. cbn [its_marks open negates wary] in *. rewrite E in V. exists (open v), (negates v).
  split; [apply V; intros X; apply Calm, W; now rewrite X|]. split; [|do 2 (split; auto)].
  { now intros ? (t & <- & (? & _ & ? & _)%(Forall2_left Es))%in_map_iff. }
  intros S. assert (suspected = true) as Y.
  { destruct S as (i & t & K & T & A & F). subst suspected. clear - Es T A F. revert i arguments T A.
    induction Es as [|j e ts es [_ D] _ IH]; intros [|i] [|a arguments]; simpl; try easy; intros T A; apply orb_true_iff; eauto.
    left. injection T as <-. injection A as _ ->. now rewrite (has_F _ _ D F). }
  rewrite Y in *. split; [now apply negb_true_iff|]. intros X. apply Calm, W. rewrite X. apply orb_true_r.
Qed.

Lemma value_within_ok fill σ fuel :
  (forall x, cterm (σ x)) -> (forall i, ensures (fill i) (fun t => ⟦t⟧ = subst σ ⟦i⟧)) ->
  forall i, gives (value_within calc hint fill fuel i) (claims (Value J) (subst σ ⟦i⟧)).
Proof.
  intros Cterms Fill.
  induction fuel as [|fuel IH]; intros i; cbn [value_within]; learn view_ok as e E; destruct (free_of _ e) eqn:C.
  1,3: learn Fill as t T; yields; intros _; unfold terms; cbn [set map]; rewrite T; apply Obeys, cterm_subst; auto;
    apply E in C; now from_lacks C.
  { halted. }
  step (for_all_ok _ _ _ (fun k _ => IH k)) as arguments Arguments.
  pose proof (is_over _ _ E) as Over. rewrite (its_term _ _ E) in *.
  destruct (root e) as [| | |c|f|]; try halted; cbn [build subst]; rewrite ?map_map.
  - learn tuples_ok as ? ->. learn (collect_ok _ _ _ (make_ok (HCon c))) as K F. yields. intros Calm.
    cbn [its_marks] in *. apply (value_con _ _ _ _ _ Obeys _ _ (map (map den) (map set arguments))).
    + rewrite map_map. apply Forall2_map_left, Forall2_map_right, (Crwlf.Lists.Forall2_weaken _ _ _ _ Arguments).
      intros k v _ I V. apply (claims_at_most _ _ v); auto using at_most_marks. apply Obeys.
    + intros t. unfold tuple_of. setoid_rewrite in_product_map. split.
      * intros (j & <- & (ts & ? & ->)%(Forall2_right F))%in_map_iff. simpl. eauto.
      * intros (? & (ts & (j & ? & I)%(Forall2_left F) & ->) & ->). apply in_map_iff. eauto.
  - learn tuples_ok as ? ->. step (for_all_ok _ _ _ (fun ts _ => tuple_set_ok f arguments ts)) as vs Calls.
    learn keep_ok as K Kept. yields. intros Calm. cbn [its_marks] in *. set (m := marks_of _) in *.
    apply (value_fun _ _ _ _ _ Obeys _ _ (map as_argument arguments) (map den (List.concat (map set vs)))); auto.
    + inversion_clear Over. unfold count in *. simpl in *. now rewrite map_length in *.
    + apply Forall2_map_left, Forall2_map_right, (Crwlf.Lists.Forall2_weaken _ _ _ _ Arguments). intros k v _ I V.
      assert (L : at_most v m) by (apply at_most_marks, in_or_app; auto). split; [|apply L].
      apply (value_weaken _ _ _ _ _ Obeys _ _ _ _ _ _ (V (calm_at_most _ _ L Calm))); [easy | apply L].
    + assert (map fst (map as_argument arguments) = map (map den) (map set arguments)) as -> by now rewrite 2 map_map.
      edestruct (joins_sets (fun ts => tuple_of ts (map (map den) (map set arguments)))
                   (set_for_tuple r (Hint J) f (map as_argument arguments) (open m) (negates m))
                   (fun us ts => ts = map den us) (product (map set arguments)) vs) as [Members Each]; [|congruence|].
      * apply (Crwlf.Lists.Forall2_weaken _ _ _ _ Calls). intros us v Iu Iv V. exists (map den us).
        split; auto. split; [apply in_product_map; eauto|]. apply V; auto. apply at_most_marks, in_or_app; auto.
      * split; auto. intros ts (us & ? & ?)%in_product_map. eauto.
  - destruct Arguments as [|k v ? ? V [|]]; try halted. now apply keeps_lift, negation_ok.
Qed.

Lemma value_of_ok i : gives (value_of calc hint i) (claims (Value J) ⟦i⟧).
Proof.
  skip fuel. rewrite <- (subst_id ⟦i⟧). apply value_within_ok; [now constructor|]. intros j. finish. now rewrite subst_id.
Qed.

Lemma value_under_ok θ i : (forall x, cterm (substitution θ x)) ->
  gives (value_under calc hint θ i) (claims (Value J) (subst (substitution θ) ⟦i⟧)).
Proof. intros C. skip fuel. apply value_within_ok; auto using instance_ok. Qed.

Definition decided θ sign c (m : marks) :=
  sides_satisfy (Value J) sign (substitution θ) (condition_in final c) (open m) (negates m).

Lemma try_conditions_ok θ cs : (forall x, cterm (substitution θ x)) ->
  gives (try_conditions calc hint θ cs) (fun sm => forall m, at_most (snd sm) m -> calm m ->
  match fst sm with
  | AllHold => forall c, In c cs -> decided θ Sat c m
  | OneFails => exists c, In c cs /\ decided θ Unsat c m
  | Unsure => True
  end).
Proof.
  intros Cterms. induction cs as [|c cs IH]; cbn [try_conditions]; [now yields|].
  step value_under_ok as u U. step value_under_ok as v V.
  assert (Sides : forall sign ms m, In (its_marks u) ms -> In (its_marks v) ms -> at_most (join ms) m -> calm m ->
    satisfied (sign (fst c)) (terms u) (terms v) -> decided θ sign c m).
  { intros sign ms m ? ? ? ? ?. exists (terms u), (terms v). repeat split; auto; apply claims_at_most; auto;
      try apply Obeys; apply at_most_trans with (join ms); auto using at_most_join. }
  learn satisfies_ok as [] Refuted.
  { yields. intros m L Calm. exists c. split; [now left|]. refine (Sides Unsat _ _ _ _ L Calm (Refuted eq_refl)); simpl; auto. }
  learn satisfies_ok as passed Passed. step IH as [said m'] Rest. yields. cbn [fst snd] in *. intros m L Calm.
  assert (L' : at_most m' m) by (refine (at_most_trans _ _ _ (at_most_join _ _ _) L); simpl; auto).
  specialize (Rest m L' Calm). destruct said; [destruct passed| |]; auto.
  - intros ? [<- | ?]; auto. refine (Sides Sat _ _ _ _ L Calm (Passed eq_refl)); simpl; auto.
  - destruct Rest as (c' & ? & ?). simpl. eauto.
Qed.

Lemma contribution_of_ok ts s : In (rule_in final s) (rules P) ->
  gives (contribution_of calc hint ts s) (claims (Contribution J) (rule_in final s, map den ts)).
Proof.
  intros I. assert (Unknown : forall m, gives (lift (just HBot m)) (claims (Contribution J) (rule_in final s, map den ts))).
  { intros m. eapply keeps_lift, ensures_weaken; [apply just_ok|]. unfold claims. intros v [-> _] _.
    now apply (contribution_weaken _ _ _ _ _ Obeys _ _ false false); [apply Obeys|..]. }
  learn try_matching_ok as o Match; [simpl; intuition congruence|].
  destruct o as [θ|]; [destruct (Match _ eq_refl) as [L M] | apply Unknown].
  assert (C : forall x, cterm (substitution θ x)) by (intros x; from_lacks (L x)).
  step try_conditions_ok as [[] m] Said; [| |apply Unknown]; cbn [fst snd] in Said; rewrite M.
  - step value_under_ok as v V. yields. intros Calm.
    apply (contribution_body _ _ _ _ _ Obeys (rule_in final s)); auto.
    + intros ? (c & <- & ?)%in_map_iff. apply Said; auto. apply at_most_join. now left.
    + apply (claims_at_most _ _ v); auto; [apply Obeys | apply at_most_join; simpl; auto].
  - eapply keeps_lift, ensures_weaken; [apply just_ok|]. unfold claims. intros v [-> ->] Calm.
    destruct (Said m (at_most_refl m) Calm) as (c & ? & ?).
    apply (contribution_refuted _ _ _ _ _ Obeys (rule_in final s) _ (condition_in final c)); auto. now apply in_map.
Qed.

Lemma live_positions_ok f ts : ensures (live_positions tables f ts) (fun live =>
  declared final f = Some (Function (count (map den ts))) -> forall n s, In (n, s) (rules_for tables f) ->
  In n live \/ tuples_clash (map den ts) (map den (patterns s))).
Proof.
  call candidates_ok as found Found.
  call (collect_ok _ (fun s l => In (fst s) l \/ tuples_clash (map den ts) (map den (patterns (snd s))))) as live Live.
  { intros s. call clashes_with_ok as [] ?; finish; simpl; auto. }
  finish. intros Arity n s [(l & ? & [|])%(Forall2_left Live)|]%(Found Arity); auto.
  left. apply in_sorted, in_concat. eauto.
Qed.

Lemma contribution_number_ok f ts n : gives (contribution_number calc tables hint f ts n) (fun v =>
  exists R, rule_at P f (N.to_nat n) R /\ claims (Contribution J) (R, map den ts) v).
Proof.
  learn rule_number_ok as s At. destruct (N.eqb_spec (function s) f) as [<- | _]; [|halted].
  eapply keeps_weaken; [apply contribution_of_ok|]; eauto.
Qed.

Lemma derive_ok i : gives (derive calc tables hint i) (claims (Derivation J) ⟦i⟧).
Proof.
  learn view_ok as e E. pose proof (is_over _ _ E) as Over. pose proof (its_term _ _ E) as T.
  destruct (root e) as [| | | |f|]; try halted. rewrite T in Over. inversion_clear Over as [? Arity _]. simpl in Arity.
  learn (each_ok _ _ _ (fun t => require_cterm t _)) as ? Cterms. learn live_positions_ok as live Live.
  step (for_all_ok _ _ _ (fun n _ => contribution_number_ok f (kids e) n)) as vs Contributions.
  cbv zeta. set (one_clashes := existsb _ _). learn make_ok as fail F. learn keep_ok as K Kept. yields.
  intros Calm. cbn [its_marks] in *. set (m := marks_of vs) in *. rewrite T.
  refine (derivation_rules _ _ _ _ _ Obeys _ _ _ _ _ _ Arity _ _ Kept); [intros ? (t & <- & ?)%in_map_iff; auto|].
  set (index := fun R : rule => _). set (set_for := fun (R : rule) (K : list term) => _).
  assert (Clash : forall n s, In (n, s) (rules_for tables f) -> ~ In n live -> set_for (rule_in final s) [Fail]).
  { intros n s [|(j & t & p & ? & ? & ?)]%(Live Arity); [easy|]. intros _.
    apply (contribution_weaken _ _ _ _ _ Obeys _ _ false false); try easy. now apply (contribution_clash _ _ _ _ _ Obeys _ _ j t p). }
  assert (OneClashes : one_clashes = true <-> exists n s, In (n, s) (rules_for tables f) /\ ~ In n live).
  { unfold one_clashes. rewrite existsb_exists. setoid_rewrite negb_true_iff. setoid_rewrite <- not_true_iff_false.
    setoid_rewrite has_key_group. split; [intros ([n s] & ? & No); exists n, s | intros (n & s & ? & No); exists (n, s)];
      split; eauto. now intros (? & ? & [= ->%succ_pos_injective]). }
  destruct (joins_sets index set_for (fun n R => rule_at P f (N.to_nat n) R) live vs) as [Members Each].
  { apply (Crwlf.Lists.Forall2_weaken _ _ _ _ Contributions). intros n v _ I (R & At & C). exists R. split; auto.
    split; [split; [eauto | apply At]|]. apply (claims_at_most _ _ v m); auto; [apply Obeys | now apply at_most_marks]. }
  { intros ? ? ? [? _] [? _]. congruence. }
  rewrite concat_app, map_app. split.
  - intros R [[j At]%In_nth_error Is]. destruct (rule_at_rules_for f j R (conj At Is)) as (n & s & I & -> & ->).
    destruct (in_dec N.eq_dec n live) as [L | L].
    + destruct (Each n _ L (conj At Is)) as (C & ? & ?). eauto using incl_appl.
    + exists [Fail]. split; eauto. rewrite (proj2 OneClashes) by eauto. apply incl_appr. simpl. now rewrite F.
  - intros t [?%Members | I]%in_app_iff; auto. destruct one_clashes; [|easy]. destruct I as [<- | []].
    destruct (proj1 OneClashes eq_refl) as (n & s & I & ?). exists (rule_in final s), [Fail]. rewrite F.
    split; [|simpl; eauto]. apply in_rules_for in I as [?%nth_error_In ?]. split; auto. now apply in_map.
Qed.

Lemma closed_hint_ok i : gives (closed_hint hint i) (fun v => open v = false /\ claims (Hint J) ⟦i⟧ v).
Proof. step Hints as v V. learn require_ok as ? ?%negb_true_iff. now yields. Qed.

Lemma cut_ok i : gives (cut hint i) (claims (Hint J) ⟦i⟧).
Proof.
  step read_number_ok as d _. skip ?. step closed_hint_ok as v [O V]. learn (collect_ok _ _ _ (cut_at_ok d)) as K F.
  yields. intros Calm%V. unfold terms. cbn [its_marks set]. rewrite O in *. apply (hint_cut _ _ _ _ _ Obeys _ _ _ _ Calm). split.
  - intros ? (j & <- & (k & ? & ?)%in_ordered%(Forall2_right F))%in_map_iff. unfold terms. eauto using in_map.
  - intros ? (k & <- & (j & ? & ?)%(Forall2_left F))%in_map_iff. exists ⟦j⟧. rewrite in_ordered_terms. auto using in_map.
Qed.

Lemma gather_ok bound i : gives (gather hint bound i) (claims (Hint J) ⟦i⟧).
Proof.
  step read_number_ok as n _. skip ?.
  step (times_ok _ (fun tm => calm (snd tm) -> exists K, Hint J ⟦i⟧ K false (negates (snd tm)) /\ In ⟦fst tm⟧ K)) as picked Picked.
  { step closed_hint_ok as v [O V]. step read_number_ok as p _. learn expect_ok as t T%in_member_at. skip ?. yields.
    intros Calm%V. rewrite O in Calm. exists (terms v). split; auto. now apply in_map. }
  { easy. }
  learn make_ok as bot B. yields. intros Calm. apply (hint_gather _ _ _ _ _ Obeys); unfold terms; cbn [set].
  - rewrite in_ordered_terms, map_app, in_app_iff. simpl. auto.
  - intros t. rewrite in_ordered_terms, map_app, in_app_iff, map_map. intros [(tm & <- & I)%in_map_iff | [<- | []]]; auto.
    pose proof (at_most_join _ _ (in_map snd _ _ I)) as L. destruct (Picked _ I (calm_at_most _ _ L Calm)) as (K & ? & ?).
    right. exists K, (negates (snd tm)). do 2 (split; auto). apply L.
Qed.
End WithHints.

Lemma hint_ok bound : forall i, gives (hint calc tables bound i) (claims (Hint J) ⟦i⟧).
Proof.
  induction bound as [|? bound IH]; intros i; cbn [hint]; [halted|]. step read_number_ok as h _.
  destruct (h =? 0)%N; [|destruct (h <=? 3)%N].
  - eapply keeps_lift, ensures_weaken; [apply just_ok|]. unfold claims. intros v [-> ->] _. apply (hint_leave _ _ _ _ _ Obeys).
  - apply (keeps_next _ _ (claims (Hint J) ⟦i⟧)).
    + destruct (h =? 1)%N; [|destruct (h =? 2)%N; [now apply cut_ok | now apply gather_ok]].
      step derive_ok as v D. learn negates_as_step_ok as n N. yields. intros Calm.
      exact (hint_derive _ _ _ _ _ Obeys _ _ _ _ _ (D Calm) N).
    + intros v V. eapply keeps_weaken; [now apply make_step_ok|]. now intros ? ->.
  - eapply keeps_next; [apply call_step_at_ok|]; [intros s e K n ? ? ? _; eapply (hint_given _ _ _ _ _ Obeys), Given; eassumption|].
    intros s R. learn require_ok as ? <-%Pos.eqb_eq. now yields.
Qed.
End Sound.
