(** The rules of the program: that each is well formed, and how they are looked up. *)

From Crwlf.checker Require Export Index Decode Array.

Record stored_rule := {
  function : N;
  patterns : list id;
  filings : list positive;
  body : id;
  conditions : list (test * (id * id)) }.

Definition right_ids (r : stored_rule) := body r :: flat_map (fun c => [fst (snd c); snd (snd c)]) (conditions r).

Definition condition_in s (c : test * (id * id)) :=
  {| cond_test := fst c; cond_left := term_at s (fst (snd c)); cond_right := term_at s (snd (snd c)) |}.

Definition rule_in s (r : stored_rule) := {|
  rule_fun := function r;
  rule_patterns := map (term_at s) (patterns r);
  rule_body := term_at s (body r);
  rule_conditions := map (condition_in s) (conditions r) |}.

Definition program_in s rs := {| symbols := declared s; rules := map (rule_in s) rs |}.

(** Expects the variables [n], [n + 1], ... from left to right, and returns the next one.
    A shared subterm is either ground or stops the walk when it is met again. *)
Fixpoint count_variables (fuel : nat) (n : N) (i : id) : action N :=
  let* e := view i in
  if free_of [KVar] e then ret n else
  match root e, fuel with
  | HVar x, _ => require (x =? n)%N "the variables of a head are not 0, 1, 2, ..." ;; ret (N.succ n)
  | _, O => stop Fault
  | _, S fuel => fold (count_variables fuel) (kids e) n
  end.

Definition variables_plan (n : N) (i : id) : action (plan id unit) :=
  let* e := view i in
  if free_of [KVar] e then ret (Answer tt) else
  match root e with
  | HVar x => require (x <? n)%N "a variable is not in the head" ;; ret (Answer tt)
  | _ => ret (Ask (kids e) (fun _ => ret tt))
  end.

Definition check_right_term n i :=
  let* e := view i in
  require (free_of [KBot; KFail] e) "a rule holds #bot or #fail" ;;
  solve (fun i => [i]) (variables_plan n) i.

Definition check_rule (terms : array id) (r : file_rule) : action stored_rule :=
  let term p := expect (item terms p) "no such term" in
  let* h := term (file_head r) in
  let* b := term (file_body r) in
  let* cs := collect (fun c => let* l := term (fst (snd c)) in let* r := term (snd (snd c)) in ret (fst c, (l, r)))
                     (file_conditions r) in
  let* e := view h in
  match root e with
  | HFun f =>
      each (fun p => require_free [KBot; KFail; KFun; KFails] p "a head holds no pattern") (kids e) ;;
      let* fuel := depth_bound in
      let* n := count_variables fuel 0 h in
      each (check_right_term n) (b :: flat_map (fun c => [fst (snd c); snd (snd c)]) cs) ;;
      let* ks := collect filing (kids e) in
      ret {| function := f; patterns := kids e; filings := ks; body := b; conditions := cs |}
  | _ => reject "a head is no call of a function"
  end.

Record rule_tables := {
  by_position : array stored_rule;
  by_function : trie (list (N * stored_rule));
  by_patterns : trie (list (N * stored_rule)) }.

Definition tables_of (rs : list stored_rule) := {|
  by_position := array_of rs;
  by_function := group (fun r => [N.succ_pos (function (snd r))]) (numbered rs);
  by_patterns := group (fun r => N.succ_pos (function (snd r)) :: filings (snd r)) (numbered rs) |}.

Definition rules_for (T : rule_tables) f := members [N.succ_pos f] (by_function T).

Lemma in_rules_for rs f n r :
  In (n, r) (rules_for (tables_of rs) f) <-> nth_error rs (N.to_nat n) = Some r /\ function r = f.
Proof.
  unfold rules_for. cbn [by_function tables_of]. rewrite in_group, in_numbered. apply and_iff_compat_l.
  simpl. split; [now intros [= ?%succ_pos_injective] | congruence].
Qed.

Definition counts (n m : N) (xs : list N) := (n <= m /\ NoDup xs /\ forall x, In x xs <-> n <= x < m)%N.

Lemma counts_none n : counts n n [].
Proof. split; [lia|]. split; [constructor|]. simpl. lia. Qed.

Lemma counts_one n : counts n (N.succ n) [n].
Proof. split; [lia|]. split; [now repeat constructor|]. simpl. lia. Qed.

Lemma counts_app n m k xs ys : counts n m xs -> counts m k ys -> counts n k (xs ++ ys).
Proof.
  intros (? & Dx & X) (? & Dy & Y). split; [lia|]. split; [|intros x; rewrite in_app_iff, X, Y; lia].
  assert (B : forall x, In x xs -> ~ In x ys) by (intros x; rewrite X, Y; lia).
  clear X. induction Dx as [|x]; simpl in *; auto. constructor; auto.
  rewrite in_app_iff. specialize (B x). tauto.
Qed.

Section Rules.
Context `{finished}.

Lemma count_variables_ok fuel : forall n i, ensures (count_variables fuel n i) (fun m => counts n m (vars ⟦i⟧)).
Proof.
  assert (Ground : forall n t, lacks [KVar] t -> counts n n (vars t)).
  { intros n t G. destruct (vars t) as [|x] eqn:V; [apply counts_none|].
    destruct (ground_vars t x G). rewrite V. now left. }
  assert (One : forall n x why, ensures (require (x =? n)%N why ;; ret (N.succ n)) (fun m => counts n m [x])).
  { intros. call require_ok as ? ->%N.eqb_eq. finish. apply counts_one. }
  induction fuel as [|fuel IH]; intros n i; cbn [count_variables]; call view_ok as e E;
    (destruct (free_of _ e) eqn:G; [finish; now apply Ground, E|]);
    rewrite vars_parts, (its_head _ _ E), (its_args _ _ E).
  - destruct (root e); auto; stopped.
  - assert (All : forall l n, ensures (fold (count_variables fuel) l n) (fun m => counts n m (flat_map vars (map den l)))).
    { induction l as [|k l IHl]; intros m; cbn [fold]; [finish; apply counts_none|].
      call IH as ? ?. eapply ensures_weaken; [apply IHl|]. simpl. eauto using counts_app. }
    destruct (root e); auto.
Qed.

Lemma check_right_term_ok n i : ensures (check_right_term n i) (fun _ =>
  (over (declared final) ⟦i⟧ /\ lacks [KBot; KFail] ⟦i⟧) /\ forall x, In x (vars ⟦i⟧) -> (x < n)%N).
Proof.
  call view_ok as e0 E0. call require_ok as ? L%E0. eapply ensures_weaken.
  { apply (solve_ok _ _ (fun i _ => forall x, In x (vars ⟦i⟧) -> (x < n)%N)); [congruence|].
    intros j. call view_ok as e E. destruct (free_of _ e) eqn:G.
    { finish. intros x []%ground_vars. now apply E. }
    pose proof (vars_parts ⟦j⟧) as V. rewrite (its_head _ _ E), (its_args _ _ E) in V. destruct (root e).
    1: call require_ok as ? ?%N.ltb_lt; finish; simpl; rewrite V; now intros ? [<- | []].
    all: finish; intros vs F; finish; rewrite V; intros y (? & (k & <- & I)%in_map_iff & ?)%in_flat_map;
      destruct (Forall2_left F I) as (_ & _ & ?); auto. }
  eauto using is_over.
Qed.

Definition rule_ok r := wf_rule (declared final) (rule_in final r) /\ Forall2 filed (patterns r) (filings r).

Lemma check_rule_ok terms r : ensures (check_rule terms r) rule_ok.
Proof.
  pass h. pass b. pass cs. call view_ok as e E. pose proof (its_term _ _ E) as T.
  destruct (root e); try stopped.
  call (each_ok _ _ _ (fun p => require_free_ok _ p _)) as ? Patterns. pass fuel.
  call count_variables_ok as n (_ & Linear & Vars).
  call (each_ok _ _ _ (check_right_term_ok n)) as ? Right.
  call (collect_ok _ _ _ filing_ok) as ks Filed. finish. split; auto.
  apply is_over in E. rewrite T in *. set (R := rule_in _ _).
  assert (RT : right_terms R = map den (b :: flat_map (fun c => [fst (snd c); snd (snd c)]) cs)).
  { unfold right_terms. simpl. f_equal. clear. induction cs; simpl; congruence. }
  split; auto; rewrite ?RT; intros ? (i & <- & I)%in_map_iff.
  - apply Patterns in I. from_lacks I.
  - apply Right in I as ((? & L) & _). split; auto. from_lacks L.
  - intros x X. apply Vars. apply (Right _ I) in X. lia.
Qed.
End Rules.
