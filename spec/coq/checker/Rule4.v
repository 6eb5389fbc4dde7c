(** Rule 4 of Table 2. *)

From Crwlf.checker Require Export Conclusions Listed Sets Candidates.

Definition place_key (n : N) (ts : list id) : key := N.succ_pos n :: ts.
Definition contribution_key c := place_key (position c) (tuple c).

(** Each rule of [f] is listed for [ts] or clashes with it. Returns whether one is not listed. *)
Definition check_tuple T f (listed : trie (list contribution)) (ts : list id) : action bool :=
  let on_list (r : N * stored_rule) := has_key (place_key (fst r) ts) listed in
  let* found := candidates T f ts in
  each (fun r =>
          if on_list r then ret tt else
          let* clash := clashes_with ts (snd r) in
          require clash "a rule that does not clash has no contribution")
       found ;;
  ret (existsb (fun r => negb (on_list r)) (rules_for T f)).

Definition check_rule4 calc T earlier f premises contributions : action conclusion :=
  let* ps := collect (sas_at earlier) premises in
  let* e := make (HFun f) (map fst ps) in
  view e ;;
  let* cs := collect (contribution_at earlier) contributions in
  let* all := tuples (map snd ps) in
  let in_product := group (fun ts => ts) all in
  require (forallb (fun c => (of_function c =? f)%N && has_key (tuple c) in_product) cs)
    "a contribution belongs to another call" ;;
  require (distinct contribution_key cs) "a rule contributes twice to a tuple" ;;
  let* unlisted := collect (check_tuple T f (group contribution_key cs)) all in
  let* fail := make HFail [] in
  each (fun c => spend (size (yields c))) cs ;;
  let U := (if existsb (fun b => b) unlisted then [fail] else []) ++ flat_map yields cs in
  ret (IsSas e (prune calc fail (ordered U))).

Section Rule4.
Context `{aim}.

Definition place_of c := (N.to_nat (position c), map den (tuple c)).

Lemma on_list_iff cs n ts :
  has_key (place_key n ts) (group contribution_key cs) = true <-> is_listed cs place_of (N.to_nat n) (map den ts).
Proof.
  rewrite has_key_group. unfold contribution_key, place_key, is_listed, place_of.
  split; intros (c & I & [= E E']); exists c; split; auto.
  - apply succ_pos_injective in E. congruence.
  - apply N2Nat.inj in E. apply dens_injective in E'. congruence.
Qed.

Lemma check_tuple_ok f cs ts :
  ensures (check_tuple tables f (group contribution_key cs) ts) (fun unlisted =>
    (declared final f = Some (Function (count (map den ts))) -> forall i R, rule_at P f i R ->
       is_listed cs place_of i (map den ts) \/ tuples_clash (map den ts) (rule_patterns R)) /\
    (unlisted = true <-> exists i R, rule_at P f i R /\ ~ is_listed cs place_of i (map den ts))).
Proof.
  call candidates_ok as found Found.
  call (each_ok _ (fun r => is_listed cs place_of (N.to_nat (fst r)) (map den ts) \/
                            tuples_clash (map den ts) (map den (patterns (snd r))))) as ? Tried.
  { intros r. cbv beta. destruct (has_key _ _) eqn:L; [finish; left; now apply on_list_iff|].
    call clashes_with_ok as b B. eapply ensures_weaken; [apply require_ok | auto]. }
  finish. split.
  - intros Arity i R (n & r & I & -> & ->)%rule_at_rules_for.
    destruct (Found Arity n r I) as [F%Tried|]; auto.
  - rewrite existsb_exists. setoid_rewrite negb_true_iff. setoid_rewrite <- not_true_iff_false.
    setoid_rewrite on_list_iff. split.
    + intros ([n r] & [? ?]%in_rules_for & ?). exists (N.to_nat n), (rule_in final r).
      rewrite rule_at_stored. eauto.
    + intros (i & R & (n & r & ? & -> & _)%rule_at_rules_for & ?). now exists (n, r).
Qed.

Lemma check_rule4_ok earlier f premises contributions :
  all_derived earlier -> ensures (check_rule4 calc tables earlier f premises contributions) derived.
Proof.
  intros Earlier. call all_sas_ok as ps Premises. call make_ok as e E. call view_ok as ? Declared%is_over.
  call (collect_all _ _ _ (contribution_at_ok Earlier)) as cs Derived. call tuples_ok as ? ->.
  call require_ok as ? Belong. call require_ok as ? Once.
  call (collect_ok _ _ _ (check_tuple_ok f cs)) as unlisted Tuples. call make_ok as fail F. pass ?. finish.
  simpl in E, F. rewrite E in Declared. inversion_clear Declared as [? Arity _].
  unfold derived, sas. cbn [fst snd]. rewrite E.
  apply (rule4_listed _ _ _ table2 _ _ (map (map den) (map snd ps)) cs place_of (fun c => map den (yields c))); auto.
  - intros c c' I I' [= N%N2Nat.inj T%dens_injective].
    apply (distinct_keys _ _ _ _ Once I I'). unfold contribution_key. congruence.
  - intros c I. rewrite forallb_forall in Belong.
    destruct (andb_prop _ _ (Belong c I)) as [<-%N.eqb_eq (ts & ? & ->)%has_key_group].
    split; [apply in_product_map; simpl; eauto | now apply Derived].
  - intros i R ts At Ts. pose proof (Forall2_same_length Ts) as L. apply in_product_map in Ts as (us & I & ->).
    destruct (Forall2_left Tuples I) as (b & _ & Covered & _).
    apply Covered; auto. unfold count in *. now rewrite L, <- (Forall2_same_length Premises).
  - apply prune_ok; auto.
    assert (U : existsb (fun b => b) unlisted = true <-> some_unlisted P f (map (map den) (map snd ps)) cs place_of).
    { rewrite existsb_exists. split.
      - intros (b & I & B). destruct (Forall2_right Tuples I) as (ts & ? & _ & Iff).
        destruct (proj1 Iff B) as (i & R & ? & ?). exists i, R, (map den ts). unfold tuple_of. rewrite in_product_map. eauto.
      - intros (i & R & ? & ? & (ts & I & ->)%in_product_map & ?).
        destruct (Forall2_left Tuples I) as (b & ? & _ & Iff). exists b. rewrite Iff. eauto. }
    intros t. unfold listed_union. rewrite <- U. setoid_rewrite in_map_iff.
    setoid_rewrite in_ordered. setoid_rewrite in_app_iff. setoid_rewrite in_flat_map. split.
    + intros (i & <- & [I | (c & ? & ?)]); [right | left; eauto].
      destruct (existsb _ unlisted); [|easy]. now destruct I as [<- | []].
    + intros [(c & ? & i & ? & ?) | (-> & ->)]; [exists i | exists fail]; simpl; eauto.
Qed.
End Rule4.
