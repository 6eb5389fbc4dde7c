(** The program of a file, as stored terms and rules. It is the one that Format.v defines. *)

From Crwlf.checker Require Export Rules Symbols.
Local Open Scope N_scope.

Definition check_term ds (earlier : array id) (t : file_term) : action id :=
  match t with
  | RuleVariable x => make (HVar x) []
  | Application s arguments =>
      let* h := symbol_head ds s in
      require match h with HCon _ | HFun _ | HFails => true | _ => false end "a symbol that no rule may hold" ;;
      let* es := collect (fun d => expect (back earlier d) "no term at this distance") arguments in
      make h es
  end.

Definition check_terms ds :=
  fold (fun done t => let* i := within "term" (filled done) (check_term ds done t) in ret (push done i)).

Definition check_rules ds (f : file) : action (list stored_rule) :=
  let* terms := check_terms ds (program_terms f) empty_array in
  require (distinct (fun i => [i]) (latest_first terms)) "a term is listed twice" ;;
  require (terms_in_order f) "the terms are not in post-order" ;;
  collect (fun nr => within "rule" (fst nr) (check_rule terms (snd nr))) (numbered (program_rules f)).

Definition check_functions T (l : list declaration) :=
  each (fun nd => match declared_as (snd nd) with
                  | IsFunction => require (negb (is_empty (rules_for T (built_in + fst nd)))) "a function has no rule"
                  | _ => ret tt
                  end) (numbered l).

Section Program.
Context `{finished} (f : file).
Notation ds := (array_of (declarations f)).

Lemma nth_den l n i : nth_error l n = Some i -> ⟦i⟧ = nth n (map den l) Bot.
Proof. intros E. symmetry. now apply nth_error_nth, map_nth_error. Qed.

Lemma check_term_ok earlier t :
  ensures (check_term ds earlier t) (fun i => ⟦i⟧ = term_after (signature_of f) (map den (latest_first earlier)) t).
Proof.
  destruct t as [x | s distances]; [apply make_ok|]. call symbol_head_ok as h Head. call require_ok as ? Allowed.
  call (collect_ok _ (fun d i => nth (N.to_nat (N.pred d)) (map den (latest_first earlier)) Bot = ⟦i⟧)) as es Es.
  { intros d. eapply ensures_weaken; [apply expect_ok|]. intros i. rewrite back_listed. destruct d; [easy|].
    now intros ->%nth_den. }
  eapply ensures_weaken; [apply make_ok|]. intros i ->. cbn [term_after]. rewrite (Forall2_maps _ den Es) by auto.
  destruct h; try easy; [destruct Head as (-> & -> & ? & ->).. | subst s]; reflexivity.
Qed.

Lemma check_terms_ok l : forall done, ensures (check_terms ds l done) (fun terms =>
  map den (latest_first terms) = fold_left (fun l t => term_after (signature_of f) l t :: l) l (map den (latest_first done))).
Proof.
  unfold check_terms. induction l as [|t l IH]; intros done; cbn [fold fold_left]; [now finish|].
  apply (ensures_bind _ _ (fun a => map den (latest_first a) =
    term_after (signature_of f) (map den (latest_first done)) t :: map den (latest_first done))); [|now intros ? <-].
  eapply ensures_bind; [apply ensures_within, check_term_ok|]. intros i <-. now finish.
Qed.

Lemma check_rule_is terms r :
  ensures (check_rule terms r) (fun s => rule_of (rev (map den (latest_first terms))) r = rule_in final s).
Proof.
  unfold rule_of. set (all := rev _).
  assert (At : forall p why, ensures (expect (item terms p) why) (fun i => nth (N.to_nat p) all Bot = ⟦i⟧)).
  { intros. eapply ensures_weaken; [apply expect_ok|]. intros i. rewrite item_listed. intros ->%nth_den. now rewrite map_rev. }
  call At as h ->. call At as b ->. set (condition := fun c : test * (N * N) => Build_condition _ _ _).
  call (collect_ok _ (fun c s => condition c = condition_in final s)) as cs Conditions.
  { intros c. unfold condition. do 2 call At as ? ->. now finish. }
  call view_ok as e ->%its_term. destruct (root e); try stopped. do 5 pass ?. finish.
  now rewrite (Forall2_maps _ (condition_in final) Conditions).
Qed.

Lemma check_rules_ok : ensures (check_rules ds f) (fun rs =>
  (forall r, In r rs -> rule_ok r) /\ rules (program_of f) = map (rule_in final) rs).
Proof.
  call check_terms_ok as terms Terms. pass ?. pass ?. apply ensures_both.
  - apply collect_all. intros nr. apply ensures_within, check_rule_ok.
  - eapply ensures_weaken; [apply collect_ok; intros nr; apply ensures_within, check_rule_is|]. intros rs.
    rewrite Terms. cbn [rules program_of]. unfold numbered. generalize 0. revert rs.
    induction (program_rules f); inversion_clear 1; simpl; f_equal; eauto.
Qed.

Lemma check_functions_ok rs : declared final = signature_of f ->
  ensures (check_functions (tables_of rs) (declarations f)) (fun _ => functions_have_rules (program_in final rs)).
Proof.
  intros Σ. eapply ensures_weaken.
  { apply (each_ok _ (fun nd => declared_as (snd nd) = IsFunction -> exists r, In r rs /\ function r = built_in + fst nd)).
    intros nd. destruct (declared_as _); try now finish. eapply ensures_weaken; [apply require_ok|].
    pose proof (in_rules_for rs (built_in + fst nd)) as I. destruct (rules_for _ _) as [|[n r]]; [easy|].
    destruct (proj1 (I n r)); simpl; eauto using nth_error_In. }
  intros [] All g k. cbn [symbols program_in]. rewrite Σ. unfold signature_of, signature_from.
  destruct (_ || _); [easy|]. destruct (N.ltb_spec g built_in); [easy|].
  destruct (nth_error _ _) as [[? [] ?]|] eqn:D; try easy. intros _.
  apply in_numbered, All in D as (r & I & F); auto. exists (rule_in final r).
  split; [now apply in_map|]. cbn [fst rule_fun rule_in] in *. lia.
Qed.
End Program.
