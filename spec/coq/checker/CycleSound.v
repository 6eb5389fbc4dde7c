(** Evaluations and cycles keep what is known of the finished steps. *)

From Crwlf.checker Require Export EvaluateSound Cycle.

Lemma includes_ok K K' : includes K K' = true -> incl K' K.
Proof. unfold includes. rewrite forallb_forall. now intros H i (? & ? & [= ->])%H%has_key_group. Qed.

Section Sound.
Context `{setting} (version2 : Prop) (Version : version2) (bound : list Byte.byte).

Notation good := (good version2).
Notation safe := (keeps (all_good good)).
Notation obeyed calls := (obeys calc P (in_cycle call_fact calls)).

Lemma anything_obeys given r : obeys calc P given r (Build_judgements
  (fun _ _ _ _ => True) (fun _ _ _ _ => True) (fun _ _ _ _ => True) (fun _ _ _ _ => True)).
Proof. now split. Qed.

Lemma require_calm_ok r m : ensures (require_calm r m) (fun _ => calm r m).
Proof. eapply ensures_weaken; [apply require_ok|]. intros ? C W. cbv beta in C. rewrite W in C. now destruct r. Qed.

Lemma earlier_given calls s e K n :
  good s -> concludes s = IsSas e K -> its_role s = CallStep n -> in_cycle call_fact calls ⟦e⟧ (map den K) false n.
Proof. intros G ? ?. left. split; auto. now apply G. Qed.

(** Whether the record negates is known only at its end, so [m] is followed for either answer. *)
Lemma with_hints_ok {A} calls assumed (m : hinted A) negating (Q : bool -> judgements -> A -> Prop) :
  the_calculus = Wellfounded \/ calls = [] ->
  (forall r J, obeyed calls r J ->
     (forall s, In s assumed -> right r J s) /\ keeps (all_right good (right r J)) m (Q r J)) ->
  (forall a, let r := negating a in (forall J, obeyed calls r J -> Q r J a) ->
     forall c, In c calls -> witnessed call_fact r c /\ derived_again calc P call_fact calls r c) ->
  safe (with_hints assumed m negating) (fun a => forall J, obeyed calls (negating a) J -> Q (negating a) J a).
Proof.
  intros Allowed M Cycle p Good.
  apply (ensures_bind _ _ (fun ac => forall r J, obeyed calls r J -> Q r J (fst ac) /\ all_right good (right r J) (snd ac))).
  { apply ensures_forall. intros r. apply ensures_forall. intros J. apply ensures_if. intros [Assumed Keeps]%M.
    apply Keeps. split; [easy|]. apply all_items_pushes; auto using all_items_empty. }
  intros [a c] All. cbn [fst snd] in All. specialize (All (negating a)).
  assert (Post : forall J, obeyed calls (negating a) J -> Q (negating a) J a) by apply All.
  refine ((_ : safe _ (fun a => forall J, obeyed calls (negating a) J -> Q (negating a) J a)) _ _);
    [|apply (All _ (anything_obeys _ _))].
  learn (collect_ok _ (fun s t => In s (latest_first (made c)) -> good t)) as closed Closed.
  { intros s. call require_calm_ok as ? Calm. call negates_as_step_ok as late Late. apply ensures_if. intros I.
    assert (F : call_fact ⟦the_term s⟧ (terms (its_result s)) (negates (its_result s) || late)).
    { apply (Logic.calls_discharged _ _ _ _ Allowed _ (Cycle a Post) _ _ (open (its_result s)) (negates (its_result s))).
      - intros J O. now apply (proj2 (All J O)).
      - now intros ->.
      - intros O R F. rewrite Late; auto using orb_true_r. simpl. now rewrite O, R. }
    apply conclude_ok; auto; [exact (Logic.call_fact_approximately _ _ _ _ _ _ F) | now intros ? ? ? [= <- <-] [= <-]]. }
  step add_steps_ok as ? ?; [|now yields]. intros t (s & ?%(proj1 (in_rev' _ _)) & ?)%(Forall2_right Closed). auto.
Qed.

Lemma outside_cycles_ok which e (m : hinted marked) :
  (forall r J, obeyed [] r J -> keeps (all_right good (right r J)) m (claims r (which J) e)) ->
  safe (with_hints [] m (fun _ => false)) (fun v =>
    by_hints calc P (in_cycle call_fact []) false which (e : term) (terms v) (open v) (negates v)).
Proof.
  intros M. eapply keeps_weaken; [apply (with_hints_ok [] [] m _ (fun r J => claims r (which J) e)); auto; [|easy]|].
  - intros r J O. split; [easy | auto].
  - intros v V J O. now apply V.
Qed.

Lemma named_expression_ok : safe named_expression (fun _ => True).
Proof. step take_ok as d _. step cite_ok as ? ?. apply keeps_lift, ensures_nothing. Qed.

Lemma hints_ok calls r J : obeyed calls r J ->
  forall i, keeps (all_right good (right r J)) (hint calc tables bound i) (claims r (Hint J) ⟦i⟧).
Proof. intros O. apply (hint_ok _ _ _ O), earlier_given. Qed.

Lemma check_evaluation_ok : safe (check_evaluation calc tables bound) (fun _ => True).
Proof.
  step named_expression_ok as e _. eapply keeps_next; [apply (outside_cycles_ok Value ⟦e⟧)|].
  - intros r J O. eapply value_of_ok; eauto using hints_ok.
  - intros v V. apply (end_record_ok _ _ Version). exact (Logic.value_approximately _ _ _ _ _ _ _ _ V).
Qed.

Definition as_assumed (c : witnessed_call) :=
  {| the_call := ⟦called c⟧; the_witness := terms (witness_set c); the_values := map den (assumed_set c) |}.

Lemma values_from_ok W : ensures (values_from W) (fun V => forall e n r,
  call_fact e (map den W) n -> (n = true -> r = true) -> witnessed call_fact r (Build_assumed_call e (map den W) (map den V))).
Proof.
  call make_ok as fail F. call make_ok as bot B. pass ?. call require_ok as ? NoF. call has_bot_ok as partial Complete.
  call require_ok as ? ->%negb_true_iff. finish. specialize (Complete eq_refl). simpl in F, B.
  assert (Members : has_members (map den (remove Pos.eq_dec bot W)) (fun t => In t (map den W) /\ t <> Bot)).
  { intros t. rewrite <- B. apply in_terms_without. }
  intros e n r Fact R. split; [eauto|]. cbn [the_witness the_values]. split.
  { rewrite <- F, in_dens. intros I. rewrite (proj2 (existsb_exists _ _)) in NoF; [easy|]. eauto using Pos.eqb_refl. }
  destruct (remove _ _ _) as [|i V]; cbn [is_empty]; split; auto.
  - intros ? [<- | []]. rewrite F. now constructor.
  - right. split; [rewrite <- F; apply only_one|]. intros t I. destruct (term_eq_dec t Bot); auto. now destruct (proj2 (Members t)).
  - left. split; auto. exists ⟦i⟧. now left.
Qed.

Lemma check_witness_ok : safe (check_witness calc tables bound) (fun c =>
  forall r, (negates (witness_set c) = true -> r = true) -> witnessed call_fact r (as_assumed c)).
Proof.
  step named_expression_ok as e _.
  eapply keeps_next; [apply (outside_cycles_ok Hint ⟦e⟧); eauto using hints_ok|]. intros w Hw.
  learn values_from_ok as V Witnessed. yields. intros r. apply Witnessed.
  now apply (Logic.calls_discharged _ _ _ [] (or_intror eq_refl) false) with (open w) (negates w).
Qed.

Definition derives_again r J c (d : marked * bool) :=
  claims r (Derivation J) ⟦called c⟧ (fst d) /\
  (forall t, In t (terms (fst d)) <-> In t (map den (assumed_set c))) /\
  (negates (fst d) = true -> occurs Fail ⟦called c⟧ -> snd d = true).

Lemma derive_all_ok assumed r J calls : obeyed assumed r J ->
  keeps (all_right good (right r J)) (derive_all calc tables bound calls) (fun ds =>
    Forall2 (derives_again r J) calls ds /\ calm (record_negates calls ds) (marks_of (map fst ds))).
Proof.
  intros O. step (for_all_ok _ (derives_again r J)) as ds Ds; [|learn require_calm_ok as ? ?; now yields].
  intros c _. eapply keeps_next; [eapply derive_ok; eauto using hints_ok|]. intros v D. skip ?.
  learn require_ok as ? [?%includes_ok ?%includes_ok]%andb_prop. learn negates_as_step_ok as n N. yields.
  do 2 (split; auto). intros t. split; now apply incl_map.
Qed.

Lemma check_cycle_ok : safe (check_cycle calc tables bound the_calculus) (fun _ => True).
Proof.
  learn require_ok as ? K. assert (Allowed : the_calculus = Wellfounded) by now destruct the_calculus.
  step take_ok as n _. skip ?. step (times_ok _ _ bound check_witness_ok) as calls Witnesses; [easy|].
  eapply keeps_next; [|intros; now yields].
  apply (with_hints_ok (map as_assumed calls) _ _ _ (fun r J ds =>
    Forall2 (derives_again r J) calls ds /\ calm (record_negates calls ds) (marks_of (map fst ds)))); auto.
  - intros r J O. split; [|now apply (derive_all_ok _ _ _ _ O)]. intros ? (c & <- & I)%in_map_iff _.
    apply (hint_given _ _ _ _ _ O). right. do 2 (split; auto). exists (as_assumed c). auto using in_map.
  - intros ds r All ? (c & <- & I)%in_map_iff. split.
    + apply (Witnesses c I). intros N%(at_most_marks _ _ (in_map witness_set _ _ I)). apply orb_true_iff. auto.
    + destruct (All _ (anything_obeys _ _)) as [Some Calm]. apply In_nth_error in I as [i I].
      destruct (Forall2_nth _ _ _ _ _ Some I) as (d & At & _ & Same & Negates). pose proof (nth_error_In _ _ At) as Id.
      exists (terms (fst d)), (open (fst d)), (negates (fst d)). split; [|split; auto].
      * intros J [Ds _]%All. destruct (Forall2_nth _ _ _ _ _ Ds I) as (d' & At' & D & _).
        replace d' with d in D by congruence. exact (D (calm_at_most _ _ _ (at_most_marks _ _ (in_map fst _ _ Id)) Calm)).
      * intros ? ?. apply orb_true_iff. right. apply existsb_exists. eauto.
Qed.
End Sound.

Definition evaluations : family.
Proof.
  refine [derived_kind 19 LastStep (fun f => check_evaluation (pruning_of f)) _].
  unfold pruning_of. intros ? ? f bound -> ?. now apply check_evaluation_ok.
Defined.

Definition cycles : family.
Proof.
  refine [derived_kind 23 SomeStep (fun f T bound => check_cycle (pruning_of f) T bound (file_calculus f)) _].
  unfold pruning_of. intros ? ? f bound -> ?. now apply check_cycle_ok.
Defined.
