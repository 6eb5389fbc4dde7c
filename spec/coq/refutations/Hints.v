(** Follows the hints of a refutation. If they close every case, then no goal of it has a solution. *)

From Crwlf.refutations Require Export Joins.

(** Each round eliminates a variable. *)
Fixpoint eliminate (fuel : list N) (g : goal) : action (list goal) :=
  weigh_goal g ;;
  match disagreements g with
  | [] => ret [filter (fun a => negb (is_equation a)) g]
  | p :: _ =>
      match eliminates p, fuel with
      | Some (x, t), _ :: fuel => if is_circular x t then ret [] else eliminate fuel (map (instance (binding x t)) g)
      | _, _ => if evident Differ p then ret [] else stop Fault
      end
  end.

(** The goal with its equations solved, if they can be. *)
Definition solved (g : goal) := weigh_goal g ;; eliminate (flat_map vars (flat_map terms_of_atom g)) g.

Fixpoint take_out (position : N) (g : goal) : option (atom * goal) :=
  match g with
  | [] => None
  | a :: g => if (position =? 0)%N then Some (a, g) else option_map (fun r => (fst r, a :: snd r)) (take_out (N.pred position) g)
  end.

Definition no_sort := sort_of 1 0 [] [] [] [].

Section Hints.
Context (T : rule_tables) (Σ : signature) (bound : list Byte.byte).
Context (sort_array : array { s : sort | is_indexed s }) (table_array : array table) (goal_array : array goal).

Definition sorts s := match item sort_array s with Some found => proj1_sig found | None => no_sort end.

Definition has_row (t : table) xs := has_key (key_of xs) (table_rows t).

Definition outside n ts :=
  exists t, item table_array n = Some t /\ has_row t (each_in (element sorts) ts (table_sorts t)) = false.

(** A call that the table should have, and has not. *)
Definition table_goal (n : N) (t : table) : goal :=
  let xs := map (fun x => Var (fst x)) (numbered (table_sorts t)) in
  Gives (table_function t) xs :: (if is_strict t then [Total (hd Bot xs)] else []) ++ [Outside n xs].

Definition unfoldings f ts rest (g : goal) :=
  let* Rs := rules_of_function T f in
  let first := above (flat_map terms_of_atom g) in
  let* lazy := solved (lazy_case ts rest) in
  let* others := collect (fun R => solved (resolvent first ts rest (clause_of R))) Rs in
  ret (lazy ++ List.concat others).

Definition cases (g : goal) position : action (list goal) :=
  let* (a, rest) := expect (take_out position g) "no such atom" in
  match a with
  | Gives f ts => unfoldings f ts rest g
  | Total t => require (holds_bot t) "a term has no #bot" ;; ret []
  | Apart k t u => weigh_goal g ;; collect (fun p => weigh_goal g ;; ret (rest ++ [Apart k (fst p) (snd p)])) (places k t u)
  | _ => reject "an atom has no cases"
  end.

Definition trial_of (g : goal) (hinted : N * N) : action trial :=
  let (position, n) := hinted in
  weigh_goal g ;;
  let* (a, _) := expect (take_out position g) "no such atom" in
  let the_table := expect (item table_array n) "no such table" in
  let the_sort := expect (item sort_array n) "no such sort" in
  match a with
  | Gives f ts =>
      let* t := the_table in
      require ((table_function t =? f)%N && Nat.eqb (length ts) (length (table_sorts t))) "a table of another function" ;;
      require (implb (is_strict t) (is_total (total_variables g) (hd Bot ts))) "a strict table for a result that may be partial" ;;
      ret (Build_trial ts (table_sorts t) (has_row t))
  | Outside m ts =>
      let* t := the_table in
      require (m =? n)%N "another table" ;; ret (Build_trial ts (table_sorts t) (fun xs => negb (has_row t xs)))
  | Total t => the_sort ;; ret (Build_trial [t] [n] (fun xs => negb (is_partial sorts n (hd 0%N xs))))
  | Apart k t u => the_sort ;; ret (Build_trial [t; u] [n; n] (fun xs => negb (agree sorts k n (hd 0%N xs) (hd 0%N (tl xs)))))
  | Equal _ _ => stop Fault
  end.

Fixpoint given_by (bindings : list (N * term)) x :=
  match bindings with [] => Var x | (y, t) :: bindings => if (y =? x)%N then t else given_by bindings x end.

Definition check_link (g : goal) n bindings : action unit :=
  let* listed := expect (item goal_array n) "no such goal" in
  each (fun _ => weigh_goal listed) bindings ;;
  let small := map (instance (given_by bindings)) listed in
  each (fun _ => weigh_goal small) g ;; each (fun _ => weigh_goal g) small ;;
  require (inside small g g) "a link is not inside its case".

(** Each level of the recursion takes a byte. *)
Fixpoint close (fuel : list Byte.byte) (g : goal) : reading unit :=
  let+ h := take (read_hint Σ bound) in
  match h, fuel with
  | Link n bindings, _ => lift (check_link g n bindings)
  | InTables atoms, _ => lift (let* trials := collect (trial_of g) atoms in join_trials sorts trials ([], [[]]))
  | Cases position, _ :: fuel => let^ gs := cases g position in let+ _ := for_all (close fuel) gs in yield tt
  | Cases _, [] => lift (stop Fault)
  end.

Definition close_listed (g : goal) : reading unit :=
  match g with
  | Gives f ts :: rest => let^ gs := unfoldings f ts rest g in let+ _ := for_all (close bound) gs in yield tt
  | _ => lift (reject "a goal does not start with a call")
  end.

Definition all_listed :=
  map (fun t => table_goal (fst t) (snd t)) (numbered (rev' (latest_first table_array))) ++ rev' (latest_first goal_array).

Definition refute_with (root : goal) : reading unit :=
  let^ _ := each (fun s => check_sort sorts (fst s)) (numbered (rev' (latest_first sort_array))) in
  let^ gs := solved root in
  let+ _ := for_all (close bound) gs in
  let+ _ := for_all close_listed all_listed in
  yield tt.
End Hints.

Definition refute T Σ bound (root : goal) : reading unit :=
  let+ e := take (read_evidence Σ bound) in
  refute_with T Σ bound (array_of (its_sorts e)) (array_of (its_tables e)) (array_of (its_goals e)) root.

Lemma take_out_spec g : forall position a rest, take_out position g = Some (a, rest) -> Add a rest g.
Proof.
  induction g as [|b g IH]; simpl; [easy|]. intros position a rest. destruct (_ =? _)%N; [intros [= <- <-]; constructor|].
  destruct (take_out _ g) as [[]|] eqn:E; intros [= <- <-]. constructor. eauto.
Qed.

Lemma item_numbered {A} (a : array A) n x : item a n = Some x -> In (n, x) (numbered (rev' (latest_first a))).
Proof. rewrite item_listed, in_numbered. unfold rev'. now rewrite <- rev_alt. Qed.

Section Proof.
Context `{setting} (Good : finished_step -> Prop) (Σ : signature) (bound : list Byte.byte).
Context (ss : array { s : sort | is_indexed s }) (ts : array table) (gs : array goal).

Notation solves n θ g := (holds P (outside ss ts) n (map (instance θ) g)).
Notation none_within := (unsolvable_within P (outside ss ts)).
Notation keeps := (keeps (all_good Good)).

Definition one_solves n (l : list goal) := exists g θ, In g l /\ solves n θ g.

Lemma eliminate_ok fuel : forall g, ensures (eliminate fuel g) (fun l => forall n θ, solves n θ g -> one_solves n l).
Proof.
  induction fuel as [|? fuel IH]; intros g; cbn [eliminate]; pass ?.
  all: pose proof (fun n θ p => @disagreement_equal P (outside ss ts) n θ g p) as Equal.
  all: destruct (disagreements g) as [|p]; [finish; intros n θ S; eexists _, θ; split; [now left|now apply holds_filter]|].
  all: assert (Evident : ensures (if evident Differ p then ret [] else stop Fault) (fun l => forall n θ, solves n θ g -> one_solves n l))
    by (destruct (evident _ p) eqn:E; [finish|stopped]; intros n θ S; destruct (evident_apart θ _ _ E); eauto using in_eq).
  all: destruct (eliminates p) as [[x t]|] eqn:E; try exact Evident.
  destruct (is_circular x t) eqn:C; [finish|eapply ensures_weaken; [apply IH|intros found Found]]; intros n θ S.
  all: pose proof (eliminates_equal θ _ _ _ E (Equal _ _ _ S (in_eq _ _))) as Bound.
  - now apply never_circular in Bound.
  - apply (Found n θ). now rewrite binding_absorbed.
Qed.

Lemma solved_ok g : ensures (solved g) (fun l => forall n θ, solves n θ g -> one_solves n l).
Proof. pass ?. apply eliminate_ok. Qed.

Lemma unfoldings_ok f us rest g : Add (Gives f us) rest g ->
  ensures (unfoldings tables f us rest g) (fun l => forall n θ, solves n θ g -> exists m, m < n /\ one_solves m l).
Proof.
  intros A. call rules_of_function_ok as Rs All. call solved_ok as lazy Lazy.
  eapply ensures_bind; [apply collect_ok; intros R; apply solved_ok|]. intros others Others. finish.
  intros n θ (m & σ & L & Case)%(unfolding_shrinks _ _ _ _ _ _ A). exists m. split; [easy|].
  destruct Case as [(h & ρ & ? & ?)%Lazy|(R & I & F & S)]; [exists h, ρ; auto using in_or_app|].
  destruct (Forall2_left _ _ _ _ Others (All R I F)) as (l & ? & Found), (Found _ _ S) as (h & ρ & ? & ?).
  exists h, ρ. split; [|easy]. apply in_or_app. right. apply in_concat. eauto.
Qed.

Lemma cases_ok g position : ensures (cases tables g position) (fun l => forall n θ, solves n θ g -> one_solves n l).
Proof.
  call expect_ok as [a rest] A%take_out_spec. assert (I : In a g) by (apply (Add_in A); now left).
  destruct a as [f us|t|k t u| |]; try stopped.
  - apply (ensures_weaken _ _ _ (unfoldings_ok _ _ _ _ A)). intros l Found n θ (m & ? & h & σ & ? & S)%Found.
    exists h, σ. split; [easy|]. apply (holds_later _ _ S). lia.
  - call require_ok as ? Partial. finish. intros n θ S. destruct (holds_bot_partial θ _ Partial).
    now apply (solves_constraint _ _ _ _ S I).
  - pass ?. eapply ensures_weaken; [apply (collect_map _ (fun p => rest ++ [Apart k (fst p) (snd p)])); intros; pass ?; now finish|].
    intros ? -> n θ (p & ? & S)%(splitting_keeps _ _ _ _ _ _ _ A). eexists _, θ. split; [|exact S]. apply in_map_iff. eauto.
Qed.

(** The hypothesis of the induction. *)
Definition listed_none n := forall g, In g (all_listed ts gs) -> none_within n g.

Definition is_closed g := forall n, listed_none n -> none_within n g.

Lemma check_link_ok g n bindings : ensures (check_link gs g n bindings) (fun _ => is_closed g).
Proof.
  call expect_ok as listed I%in_item. do 3 pass ?. eapply ensures_weaken; [apply require_ok|]. intros ? Inside m None θ S.
  apply (inside_sound _ _ _ _ S _ _ Inside) in S. rewrite instances_instances in S. revert S.
  apply None, in_or_app. right. now apply in_rev'.
Qed.

Lemma variables_stand_for (us : list term) (l : list N) : length us = length l ->
  map (subst (fun x => nth (N.to_nat x) us Bot)) (map (fun x => Var (fst x)) (numbered l)) = us.
Proof.
  change us with ([] ++ us) at 2. unfold numbered. change 0%N with (N.of_nat (length (@nil term))). generalize (@nil term).
  revert l. induction us as [|u us IH]; intros [|s l] before L; try easy. cbn [number_from map fst subst].
  rewrite Nat2N.id, nth_middle. f_equal. injection L as L. specialize (IH l (before ++ [u]) L).
  now rewrite <- app_assoc, app_length, PeanoNat.Nat.add_1_r, Nat2N.inj_succ in IH.
Qed.

Section Lawful.
Context (Lawful : forall s, lawful (sorts ss) s).

Lemma trial_of_ok g hinted :
  ensures (trial_of ss ts g hinted) (fun t => forall n θ, listed_none n -> solves n θ g -> is_passed (sorts ss) θ t).
Proof.
  destruct hinted as [position k]. pass weighed. call expect_ok as [a rest] A%take_out_spec.
  assert (I : In a g) by (apply (Add_in A); now left). unfold is_passed.
  destruct a as [f us|t|gap t u| |m us]; try stopped; call expect_ok as found E.
  - call require_ok as ? [<-%N.eqb_eq L%PeanoNat.Nat.eqb_eq]%andb_true_iff. call require_ok as ? Strict. finish. intros n θ None S.
    apply not_false_is_true. intros Missing. set (σ x := nth (N.to_nat x) (map (subst θ) us) Bot).
    assert (Xs := variables_stand_for (map (subst θ) us) (table_sorts found)). rewrite map_length in Xs. fold σ in Xs.
    apply (None (table_goal k found)) with σ.
    { apply in_or_app. left. apply in_map_iff. exists (k, found). auto using item_numbered. }
    unfold table_goal. specialize (Xs L). set (xs := map _ (numbered _)) in *. cbn [map instance]. rewrite Xs, <- (PeanoNat.Nat.add_0_r n).
    apply (holds_app _ [_] (holds_member _ _ _ S (in_map (instance θ) _ _ I))).
    assert (holds P (outside ss ts) 0 [Outside k (map (subst σ) xs)]) by (rewrite Xs; apply holds_given; [now exists found|constructor]).
    destruct (is_strict found); [|easy]. apply holds_given; [|easy]. apply (is_total_sound _ _ _ _ S) in Strict.
    destruct xs, us; try easy. injection Xs as Result _. simpl. now rewrite Result.
  - finish. intros n θ _ S. apply negb_true_iff, total_not_partial; [easy|]. now apply (solves_constraint _ _ _ _ S I).
  - finish. intros n θ _ S. apply negb_true_iff, apart_not_agreeing; [easy|]. now apply (solves_constraint _ _ _ _ S I).
  - call require_ok as ? ->%N.eqb_eq. finish. intros n θ _ S.
    destruct (solves_constraint _ _ _ _ S I) as (? & E' & ?); [easy|]. apply negb_true_iff. simpl. congruence.
Qed.

Lemma all_closed fuel l : (forall g, keeps (close tables Σ bound ss ts gs fuel g) (fun _ => is_closed g)) ->
  keeps (for_all (close tables Σ bound ss ts gs fuel) l) (fun _ => forall n, listed_none n -> ~ one_solves n l).
Proof.
  intros Close. eapply keeps_weaken; [apply for_all_ok; intros g _; apply Close|]. intros ? All n None (g & θ & I & S).
  destruct (Forall2_left _ _ _ _ All I) as (? & _ & Closed). exact (Closed n None θ S).
Qed.

Lemma close_ok fuel : forall g, keeps (close tables Σ bound ss ts gs fuel g) (fun _ => is_closed g).
Proof.
  assert (Tables : forall g atoms, ensures
    (let* trials := collect (trial_of ss ts g) atoms in join_trials (sorts ss) trials ([], [[]])) (fun _ => is_closed g)).
  { intros g atoms. call (collect_all _ _ _ (trial_of_ok g)) as trials Passed.
    apply ensures_forall. intros n. apply ensures_if. intros None. apply ensures_forall. intros θ. apply ensures_if. intros S.
    apply (join_trials_ok _ Lawful θ); [eauto|now left]. }
  induction fuel as [|? fuel IH]; intros g; cbn [close]; step take_ok as [] _; auto using keeps_lift, check_link_ok; [halted|].
  learn cases_ok as l Cases. step all_closed as ? Closed. yields. intros n None θ S%Cases. exact (Closed n None S).
Qed.

Lemma close_listed_ok g : keeps (close_listed tables Σ bound ss ts gs g)
  (fun _ => forall n, (forall m, m < n -> listed_none m) -> none_within n g).
Proof.
  destruct g as [|[f us| | | |] rest]; try halted. learn unfoldings_ok as l Cases; [constructor|].
  step (all_closed _ _ (close_ok bound)) as ? Closed. yields. intros n Before θ (m & ? & S)%Cases. apply (Closed m); auto.
Qed.
End Lawful.

Lemma refute_with_ok root : keeps (refute_with tables Σ bound ss ts gs root) (fun _ => unsolvable P (outside ss ts) root).
Proof.
  learn (each_ok _ (fun s => lawful (sorts ss) (fst s))) as ? Sorts.
  { intros s. apply check_sort_ok. unfold sorts. destruct item; [apply proj2_sig|apply sort_of_indexed]. }
  assert (Lawful : forall s, lawful (sorts ss) s).
  { intros s. destruct (item ss s) eqn:E; [exact (Sorts _ (item_numbered _ _ _ E))|].
    assert (No : sorts ss s = no_sort) by (unfold sorts; now rewrite E).
    split; rewrite No; [apply sort_of_indexed|now intros ? [<- | [<- | []]]|easy|now intros []]. }
  learn solved_ok as l Root. step (all_closed _ _ (close_ok Lawful bound)) as ? Closed.
  step (for_all_ok _ _ _ (fun g _ => close_listed_ok Lawful g)) as ? Listed. yields.
  intros n θ S%Root. revert S. apply Closed. induction n as [n IH] using Wf_nat.lt_wf_ind. intros g I.
  destruct (Forall2_left _ _ _ _ Listed I) as (? & _ & Step). now apply Step.
Qed.
End Proof.

Theorem refute_ok `{setting} Good Σ bound root :
  keeps (all_good Good) (refute tables Σ bound root) (fun _ => exists outside, unsolvable P outside root).
Proof. step take_ok as e _. eapply keeps_weaken; [apply refute_with_ok|]. cbv beta. eauto. Qed.
