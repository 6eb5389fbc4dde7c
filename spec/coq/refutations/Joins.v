(** That an algebra is lawful, and that no elements for the variables pass a list of tests. *)

From Crwlf.refutations Require Export Fields.
Local Open Scope N_scope.

Section Algebra.
Context (sorts : N -> sort).

Definition check_sort s : action unit :=
  let its := sorts s in
  let from b x := spend (N.succ (size (rows its))) ;; ret (origins sorts b s x) in
  let width o := match o with FromRow r => N.succ (size (row_arguments r)) | _ => 1 end in
  require (forallb (fun x => x <? element_count its) (0 :: bottom its :: map row_result (rows its))) "no such element" ;;
  each (fun x => let* os := from false x in
                 each (fun o => spend (width o) ;; require (rightly_partial sorts s o) "an element has a total term") os)
       (partial its) ;;
  each (fun k => each (fun p =>
      let* os := from (sees_bottom k) (fst p) in
      let* os' := from (sees_bottom k) (snd p) in
      each (fun o => each (fun o' =>
        spend (width o) ;; require (rightly_agree sorts k s o o') "two elements have terms that are apart") os') os)
    (agreeing its k)) [Clash; Differ].

(** Terms, their sorts, and what their elements must pass. *)
Record trial := { tried : list term; tried_in : list N; passed_by : list N -> bool }.

Notation unknown := (N * N)%type.

Definition unknown_eq_dec (a b : unknown) : {a = b} + {a <> b}.
Proof. decide equality; apply N.eq_dec. Defined.

Definition needs (t : trial) := List.concat (each_in (unknowns sorts) (tried t) (tried_in t)).

Fixpoint assigned (columns : list unknown) (xs : list N) (u : unknown) :=
  match columns, xs with c :: columns, x :: xs => if unknown_eq_dec c u then x else assigned columns xs u | _, _ => 0 end.

Definition elements n := N.peano_rect (fun _ => list N) [] cons n.

Definition extended (n : N) (choices : list (list N)) :=
  let all := elements n in fold_left (fun l xs => fold_left (fun l x => (x :: xs) :: l) all l) choices [].

Definition widen (state : list unknown * list (list N)) (u : unknown) :=
  let (columns, choices) := state in
  spend (size columns) ;;
  if in_dec unknown_eq_dec u columns then ret state else
  let n := element_count (sorts (snd u)) in
  spend (4 * n * N.succ (size choices)) ;; ret (u :: columns, extended n choices).

(** The choices that pass, each cut down to the columns [kept], and then only once. *)
Definition sift (t : trial) columns kept (state : trie unit * list (list N)) (xs : list N) :=
  each weigh (tried t) ;; spend (size kept) ;;
  let v := assigned columns xs in
  if passed_by t (each_in (value sorts v) (tried t) (tried_in t)) then
    let ys := map v kept in
    if fetch (key_of ys) (fst state) then ret state else ret (insert (key_of ys) tt (fst state), ys :: snd state)
  else ret state.

Fixpoint join_trials (trials : list trial) (state : list unknown * list (list N)) : action unit :=
  match trials with
  | [] => require (is_empty (snd state)) "a goal has a solution in the model"
  | t :: trials =>
      let* (columns, choices) := fold widen (needs t) state in
      let later := flat_map needs trials in
      spend (N.succ (size columns) * size later) ;;
      let kept := filter (fun u => if in_dec unknown_eq_dec u later then true else false) columns in
      let* (_, choices) := fold (sift t columns kept) choices (empty_trie, []) in
      join_trials trials (kept, choices)
  end.

Context `{finished}.

Lemma check_sort_ok s : is_indexed (sorts s) -> ensures (check_sort s) (fun _ => lawful sorts s).
Proof.
  intros Index. unfold check_sort.
  assert (From : forall n (l : list origin), ensures (spend n ;; ret l) (fun os => os = l)) by (intros; pass ?; now finish).
  call require_ok as ? Size. rewrite forallb_forall in Size.
  call (each_ok _ (fun x => forall o, In o (origins sorts false s x) -> rightly_partial sorts s o = true)) as ? Partial.
  { intros x. call From as ? ->. apply each_ok. intros o. pass ?. apply require_ok. }
  eapply ensures_weaken; [apply each_ok; intros k; apply (each_ok _ (fun p =>
    forall o, In o (origins sorts (sees_bottom k) s (fst p)) ->
    forall o', In o' (origins sorts (sees_bottom k) s (snd p)) -> rightly_agree sorts k s o o' = true))|].
  { intros p. do 2 call From as ? ->. apply each_ok. intros o. apply each_ok. intros o'. pass ?. apply require_ok. }
  intros ? Agree. split; eauto.
  - intros x I. now apply N.ltb_lt, Size.
  - intros k p o o' I O O'. apply Agree with p; auto. destruct k; simpl; auto.
Qed.

Lemma in_elements n x : x < n -> In x (elements n).
Proof.
  unfold elements. induction n using N.peano_ind; [lia|]. rewrite N.peano_rect_succ. intros.
  destruct (N.eq_dec n x); [now left|right; apply IHn; lia].
Qed.

Lemma in_extended n choices x xs : x < n -> In xs choices -> In (x :: xs) (extended n choices).
Proof.
  intros X%in_elements. unfold extended. generalize dependent (elements n). intros all X.
  assert (Inner : forall ys l zs, In zs l \/ zs = x :: ys -> In zs (fold_left (fun l x => (x :: ys) :: l) all l)).
  { intros ys l zs. rewrite <- fold_left_rev_right. apply in_rev in X. revert X. generalize (rev all). intros r X [I | ->].
    - clear X. induction r; simpl; auto.
    - induction r; simpl; [easy|]. destruct X as [-> |]; auto. }
  induction choices as [|ys choices IH] using rev_ind; [easy|]. rewrite fold_left_app, in_app_iff. simpl.
  intros [|[-> | []]]; auto.
Qed.

Lemma assigned_map v columns u : In u columns -> assigned columns (map v columns) u = v u.
Proof. induction columns as [|c]; simpl; [easy|]. destruct (unknown_eq_dec c u) as [-> |]; tauto. Qed.

Context (Lawful : forall s, lawful sorts s) (θ : N -> term).
Notation v := (valuation sorts θ).

Definition has_choice (state : list unknown * list (list N)) := In (map v (fst state)) (snd state).

Definition is_passed (t : trial) := passed_by t (each_in (element sorts) (map (subst θ) (tried t)) (tried_in t)) = true.

Lemma widen_ok us : forall state, has_choice state ->
  ensures (fold widen us state) (fun wider => has_choice wider /\ incl (us ++ fst state) (fst wider)).
Proof.
  induction us as [|u us IH]; intros [columns choices] C; cbn [fold]; [finish; auto using incl_refl|].
  apply (ensures_bind _ _ (fun wider => has_choice wider /\ incl (u :: columns) (fst wider))).
  - pass ?. destruct in_dec; [|pass ?]; finish; split; auto using incl_refl, incl_cons.
    apply in_extended; [now apply element_in_range|easy].
  - intros wider [C' Sub]. apply (ensures_weaken _ _ _ (IH _ C')). intros last [? Sub']. split; [easy|].
    intros x I. apply Sub'. specialize (Sub x). simpl in *. rewrite in_app_iff in *. tauto.
Qed.

Lemma sift_ok t columns kept choices : is_passed t -> incl (needs t) columns -> incl kept columns -> forall state,
  (forall ys, fetch (key_of ys) (fst state) <> None -> In ys (snd state)) ->
  In (map v columns) choices \/ In (map v kept) (snd state) ->
  ensures (fold (sift t columns kept) choices state) (fun state => In (map v kept) (snd state)).
Proof.
  intros Passed Needs Kept. induction choices as [|xs choices IH]; intros state Seen I; cbn [fold]; [finish; now destruct I|].
  apply (ensures_bind _ _ (fun next => (forall ys, fetch (key_of ys) (fst next) <> None -> In ys (snd next)) /\
    incl (snd state) (snd next) /\ (xs = map v columns -> In (map v kept) (snd next)))).
  2: { intros next (? & Sub & ?). apply IH; [easy|]. destruct I as [[|]|]; auto. }
  do 2 pass ?. cbv zeta. assert (Same : xs = map v columns -> map (assigned columns xs) kept = map v kept).
  { intros ->. apply map_ext_in. auto using assigned_map. }
  destruct (passed_by t _) eqn:E; [destruct (fetch _ _) eqn:F|]; finish; repeat split; simpl; auto using incl_refl, incl_tl.
  - intros <-%Same. apply Seen. now rewrite F.
  - intros ys. destruct (key_eq_dec (key_of ys) (key_of (map (assigned columns xs) kept))) as [K|].
    + apply map_injective in K; [auto|]. intros ? ? _. apply succ_pos_injective.
    + rewrite fetch_other; auto.
  - intros ->. rewrite (values_agree _ θ), Passed in E; auto using value_agrees, assigned_map. easy.
Qed.

Lemma join_trials_ok trials : (forall t, In t trials -> is_passed t) -> forall state,
  has_choice state -> ensures (join_trials trials state) (fun _ => False).
Proof.
  induction trials as [|t trials IH]; intros All state C; cbn [join_trials].
  - eapply ensures_weaken; [apply require_ok|]. red in C. now destruct (snd state).
  - call widen_ok as [columns choices] [C' [Needs _]%incl_app_inv]. pass ?. simpl in All.
    call sift_ok as [? ?] ?; [apply incl_filter|intros ys; cbn [fst]; now rewrite fetch_empty|]. apply IH; auto.
Qed.
End Algebra.
