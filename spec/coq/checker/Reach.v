(** That no [fails] is in reach of an expression: a search through terms and the rules of their functions. *)

From Crwlf.checker Require Export Candidates.

Inductive node := Term (i : id) | RulesOf (f : N).

Definition node_key n := match n with Term i => i~0 | RulesOf f => (N.succ_pos f)~1 end%positive.

Definition successors T (n : node) : action (list node) :=
  match n with
  | RulesOf f => ret (map Term (flat_map (fun r => right_ids (snd r)) (rules_for T f)))
  | Term i =>
      let* e := view i in
      match root e with
      | HFails => reject "fails is in reach"
      | HFun f => ret (RulesOf f :: map Term (kids e))
      | _ => ret (map Term (kids e))
      end
  end.

Notation node_set := (Map.t unit).

Definition search_with T (deeper : node_set -> node -> action node_set) (seen : node_set) n : action node_set :=
  if Map.find (node_key n) seen then ret seen else
  let* l := successors T n in
  spend (8 + size l) ;;
  fold deeper l (Map.add (node_key n) tt seen).

(** There are no more functions than terms, so each unit of fuel serves two levels. *)
Fixpoint search T (fuel : nat) (seen : node_set) (n : node) : action node_set :=
  match fuel with O => stop Fault | S fuel => search_with T (search_with T (search T fuel)) seen n end.

Definition require_no_fails T (i : id) : action unit :=
  let* fuel := depth_bound in search T (S fuel) Map.Empty (Term i) ;; ret tt.

Section Reach.
Context `{setting}.

Definition leads_to (n : node) (l : list node) :=
  let listed t := exists k, t = ⟦k⟧ /\ In (Term k) l in
  match n with
  | RulesOf f => forall R e, In R (rules P) -> rule_fun R = f -> In e (right_terms R) -> listed e
  | Term i =>
      match ⟦i⟧ with Fun f _ => In (RulesOf f) l | Fails _ => False | _ => True end /\
      forall a, In a (args ⟦i⟧) -> listed a
  end.

Lemma successors_ok n : ensures (successors tables n) (leads_to n).
Proof.
  destruct n as [i | f].
  - call view_ok as e E. unfold leads_to. rewrite (its_args _ _ E). apply its_term in E. rewrite E.
    destruct (root e); try stopped; finish; (split; [simpl; auto|]); intros ? (k & <- & ?)%in_map_iff; exists k; simpl; auto using in_map.
  - finish. intros R e [j At]%In_nth_error Is. destruct (rule_at_rules_for f j R (conj At Is)) as (n & r & I & _ & ->).
    assert (right_terms (rule_in final r) = map den (right_ids r)) as ->.
    { unfold right_terms. simpl. f_equal. induction (conditions r); simpl; congruence. }
    intros (k & <- & ?)%in_map_iff. exists k. split; auto. apply in_map, in_flat_map. now exists (n, r).
Qed.

Definition seen_in (s : node_set) n := Map.find (node_key n) s = Some tt.

(** The successors of each node that is new in [s'] are there too. *)
Definition explores s s' := (forall n, seen_in s n -> seen_in s' n) /\
  forall n, seen_in s' n -> seen_in s n \/ exists l, leads_to n l /\ forall m, In m l -> seen_in s' m.

Definition searches f := forall s n, ensures (f s n) (fun s' => explores s s' /\ seen_in s' n).

Lemma search_with_ok deeper : searches deeper -> searches (search_with tables deeper).
Proof.
  intros Deeper. assert (Same : forall s, explores s s) by (split; auto).
  assert (All : forall l s, ensures (fold deeper l s) (fun s' => explores s s' /\ forall m, In m l -> seen_in s' m)).
  { induction l as [|m l IH]; intros s; cbn [fold]; [now finish|]. call Deeper as s' [[Old New] M].
    apply (ensures_weaken _ _ _ (IH s')). intros s'' [[Old' New'] L]. split; [split; auto | intros ? [<- | ?]; auto].
    intros n [[|(k & ? & ?)]%New|]%New'; eauto 6. }
  intros s n. unfold search_with. destruct (Map.find _ s) as [[]|] eqn:E; [now finish|].
  call successors_ok as l L. pass ?. eapply ensures_weaken; [apply All|]. intros s' [[Old New] Ls].
  assert (Added : forall m, seen_in (Map.add (node_key n) tt s) m <-> m = n \/ seen_in s m).
  { intros m. unfold seen_in. destruct (Pos.eq_dec (node_key m) (node_key n)) as [K | K].
    - rewrite K, Map.find_same. split; auto. left. destruct m, n; try easy; injection K; [|intros ?%succ_pos_injective]; congruence.
    - rewrite Map.find_other by auto. intuition congruence. }
  setoid_rewrite Added in Old. split; [split|]; auto. intros m [[-> | ?]%Added|]%New; eauto.
Qed.

Lemma require_no_fails_ok i : ensures (require_no_fails tables i) (fun _ => no_fails_in_reach P ⟦i⟧).
Proof.
  assert (Search : forall fuel, searches (search tables fuel)).
  { induction fuel; [intros ? ?; stopped | now apply search_with_ok, search_with_ok]. }
  pass fuel. call Search as s [[_ New] Start]. finish.
  assert (Closed : forall n, seen_in s n -> exists l, leads_to n l /\ forall m, In m l -> seen_in s m).
  { now intros n [|]%New. }
  assert (Calls : forall t k, t = ⟦k⟧ -> seen_in s (Term k) -> calls_only (fun f => seen_in s (RulesOf f)) t).
  { induction t as [t IH] using by_arguments. intros k -> (l & [Root Args] & L)%Closed. constructor.
    - destruct ⟦k⟧; auto.
    - intros a I. destruct (Args a I) as (j & ? & ?). apply (IH a I j); auto. }
  eexists. split; [|eauto]. intros R e I (l & Rules & L)%Closed Right. destruct (Rules R e) as (k & ? & ?); eauto.
Qed.
End Reach.
