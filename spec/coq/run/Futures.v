(** The logic of the lower half, which reasons backwards from the end of a branch.

    A future gives the cells what they hold at that end, and ⊥ to those that still wait. Then each cell is below
    a member of the set of its expression. If the run has been clean, it is even below every member. A guard that
    catches needs that stronger reading, so both are proved together: [clean] says which is meant. *)

From Crwlf.run Require Export Setting.

Section Bounds.
  Context (clean : bool).

  Definition bounded {A} (p : A -> Prop) (l : list A) :=
    (exists a, In a l /\ p a) /\ (clean = true -> forall a, In a l -> p a).

  (** [t] is below a member, or below each. *)
  Definition is_bound t C := bounded (below t) C.

  Lemma bound_refines t C E : is_bound t C -> refines C E -> is_bound t E.
  Proof.
    intros [(u & I & B) All] [L R]. split.
    - destruct (L u I) as (v & ? & ?). eauto using below_trans.
    - intros Clean v (u' & ? & ?)%R. eauto using below_trans.
  Qed.

  Lemma bound_below t t' C : below t t' -> is_bound t' C -> is_bound t C.
  Proof. intros B [(u & ? & ?) All]. split; eauto using below_trans. Qed.

  Lemma bound_one t u : below t u -> is_bound t [u].
  Proof. split; [simpl; eauto|]. now intros _ ? [<-|[]]. Qed.

  Lemma bound_tuples ts Cs : Forall2 is_bound ts Cs -> bounded (Forall2 below ts) (product Cs).
  Proof.
    unfold bounded. setoid_rewrite in_product. induction 1 as [|t C ts Cs [(u & ? & ?) ?] _ [(us & ? & ?) ?]].
    - split; [eauto|]. intros _ us T. now inv T.
    - split; [exists (u :: us); auto|]. intros Clean vs T. inv T. auto.
  Qed.

  Lemma bound_constructor c ts Cs : Forall2 is_bound ts Cs -> is_bound (Con c ts) (map (Con c) (product Cs)).
  Proof.
    intros [(us & ? & ?) All]%bound_tuples. split; [eauto using in_map|]. intros Clean ? (vs & <- & ?)%in_map_iff. auto.
  Qed.

  Lemma bound_prune {A} calc (C : A -> list term) l t :
    (exists a, In a l /\ is_bound t (C a)) ->
    (clean = true -> forall a, In a l -> is_bound t (C a) \/ calc = Pruned /\ is_bound Fail (C a)) ->
    clean = true \/ t <> Fail -> is_bound t (prune calc (flat_map C l)).
  Proof.
    intros (a & I & (u & J & B) & _) Others Proper.
    assert (U : In u (flat_map C l)) by (apply in_flat_map; eauto). destruct (prune_inhabited calc _ _ U) as [v V].
    assert (All : clean = true -> forall v, In v (prune calc (flat_map C l)) -> below t v).
    { intros Clean v' [(b & I' & J')%in_flat_map Alone]%in_prune.
      destruct (Others Clean b I') as [[_ H]|(Pr & _ & H)]; auto. apply (H Clean), above_fail in J'.
      now rewrite J', <- (Alone Pr J' u U). }
    split; [|easy]. destruct Proper; [eauto|].
    destruct (term_eq_dec u Fail) as [->|]; [inv B; [eauto|easy]|]. exists u. now rewrite in_prune.
  Qed.
End Bounds.

Section Futures.
  Context {calc : calculus} {P : program} (M : chain calc P) (clean : bool) (σ : nat -> assignment).

  Definition bounds (sets : nat -> list term) t := eventually (fun n => is_bound clean t (sets n)).

  (** Whatever is seen of the node bounds the sets. *)
  Definition gives sets (a : node) := forall k, bounds sets (fill (σ k) a).

  Definition sets_of env e n := ev M n (instantiate (σ n) env e).

  Lemma gives_precedes sets a b : precedes σ a b -> gives sets b -> gives sets a.
  Proof.
    intros H K k. destruct (eventually_some _ (H k)) as [n B]. apply (eventually_weaken _ _ (K n)).
    eauto using bound_below.
  Qed.

  Definition cell_true x c :=
    match c with
    | Waiting e env => gives (sets_of env e) (Cell x)
    | Busy => True
    | Holding a => precedes σ a (Cell x) /\ precedes σ (Cell x) a
    end.

  Definition future h := forall x c, cell_at h x = Some c -> cell_true x c.

  Lemma future_respects h : future h -> respects σ h.
  Proof. intros H x a E. apply (H x _ E). Qed.

  (** * Triples *)

  Definition goes_back s s' (Q : Prop) := future (memory s') -> future (memory s) /\ Q.

  Definition leads_back {A} s (Γ : Prop) (Q : A -> Prop) (F : Prop) (r : result A) :=
    match r with
    | Returned a s' => goes_back s s' (Γ -> Q a)
    | Failed s' => goes_back s s' (Γ -> F)
    | Forked l _ _ => clean = false -> forall a s', In (a, s') l -> goes_back s s' (Γ -> Q a)
    end.

  (** A future of the end is one of the start. Given the facts [Γ] about it, a return has [Q] and a clean failure [F].
      *)
  Definition lower {A} (Γ : Prop) (m : computation A) Q F :=
    forall s work r work', m s work = Ok (r, work') -> leads_back s Γ Q F r.

  Lemma leads_back_through {A} s0 s (Γ Γ' X : Prop) (Q Q' : A -> Prop) (F F' : Prop) r :
    leads_back s Γ' Q' F' r -> goes_back s0 s X ->
    (X -> forall a, (Γ' -> Q' a) -> Γ -> Q a) -> (X -> (Γ' -> F') -> Γ -> F) -> leads_back s0 Γ Q F r.
  Proof.
    intros H Back HQ HF. destruct r; simpl in *; [| |intros Clean a s' I; specialize (H Clean a s' I)];
      intros [[]%Back ?]%H; eauto.
  Qed.

  Lemma lower_weaken {A} (Γ Γ' : Prop) (m : computation A) (Q Q' : A -> Prop) (F F' : Prop) :
    lower Γ' m Q' F' -> (Γ -> Γ') -> (forall a, Γ -> Q' a -> Q a) -> (Γ -> F' -> F) -> lower Γ m Q F.
  Proof. intros H ? ? ? s work r work' E%H. apply (leads_back_through _ _ _ _ True _ _ _ _ _ E); auto. now split. Qed.

  Lemma leads_back_branches {A} s Γ (Q : A -> Prop) F r b a s' :
    leads_back s Γ Q F r -> clean = false -> branches_of r = Ok b -> In (a, s') (fst (fst b)) ->
      goes_back s s' (Γ -> Q a).
  Proof.
    destruct r; simpl; unfold at_end; intros H Clean E; [|split_match E|]; inv E; simpl; auto; try easy.
    now intros [[= <- <-]|[]].
  Qed.

  Lemma lower_then {A B} (Γ : Prop) (m : computation A) (k : A -> computation B) Q R (F F' : Prop) :
    lower True m Q F' -> (Γ -> F' -> F) -> (forall a, lower (Γ /\ Q a) (k a) R F) -> lower Γ (and_then m k) R F.
  Proof.
    intros Hm HF Hk s work r work' E. unfold and_then in E.
    destruct (m s work) as [[r1 work1]|] eqn:E1; [|easy]. apply Hm in E1. destruct r1 as [a s1|s1|l f u].
    - apply (leads_back_through _ _ _ _ _ _ _ _ _ _ (Hk _ _ _ _ _ E) E1); auto.
    - inv E. intros []%E1. auto.
    - destruct continue_each as [[[[l' f'] u'] work2]|] eqn:C; inv E. apply continue_each_spec in C as (_ & _ & From).
      intros Clean b s2 (a & s1 & part & I & (? & r & ? & E%Hk & Part) & J)%From.
      intros [[]%(E1 Clean _ _ I) ?]%(leads_back_branches _ _ _ _ _ _ _ _ E Clean Part J). auto.
  Qed.

  (** Nothing is learned from the first computation, and it does not fail. *)
  Lemma lower_skip {A B} (Γ : Prop) (m : computation A) (k : A -> computation B) Q R F :
    lower True m Q False -> (forall a, lower Γ (k a) R F) -> lower Γ (and_then m k) R F.
  Proof. intros Hm Hk. eapply lower_then; [exact Hm|easy|]. intros a. eapply lower_weaken; [apply Hk|tauto..]. Qed.

  (** * The primitives *)

  Lemma lower_return {A} (Γ : Prop) (a : A) (Q : A -> Prop) F : (Γ -> Q a) -> lower Γ (return_ a) Q F.
  Proof. now intros ? s ? ? ? [= <- _]. Qed.

  Lemma lower_fail {A} (Γ : Prop) (Q : A -> Prop) (F : Prop) : (Γ -> F) -> lower Γ fail Q F.
  Proof. now intros ? s ? ? ? [= <- _]. Qed.

  Lemma lower_abort {A} Γ why (Q : A -> Prop) F : lower Γ (abort why) Q F.
  Proof. easy. Qed.

  Lemma lower_unknown {A} Γ (Q : A -> Prop) F : lower Γ unknown Q F.
  Proof. intros s ? ? ? E. unfold unknown, at_end in E. split_match E; now inv E. Qed.

  Lemma lower_pay {A} Γ cost (k : unit -> computation A) Q F :
    lower Γ (k tt) Q F -> lower Γ (and_then (pay cost) k) Q F.
  Proof. intros H s work ? ?. unfold and_then, pay. destruct (cost work); [easy|apply H]. Qed.

  Lemma lower_insist {A} Γ b why (k : unit -> computation A) Q F :
    (b = true -> lower Γ (k tt) Q F) -> lower Γ (and_then (insist b why) k) Q F.
  Proof. destruct b; [intros H; exact (H eq_refl)|easy]. Qed.

  Lemma lower_obtain {A B} Γ (o : option A) why (k : A -> computation B) Q F :
    (forall a, o = Some a -> lower Γ (k a) Q F) -> lower Γ (and_then (obtain o why) k) Q F.
  Proof. destruct o; [intros H; exact (H _ eq_refl)|easy]. Qed.

  Lemma lower_look {A} (Γ : Prop) (k : heap -> computation A) Q F :
    (forall h, lower (Γ /\ respects σ h) (k h) Q F) -> lower Γ (and_then look k) Q F.
  Proof. apply lower_then with False; [|easy]. intros s ? ? ? [= <- _] H. auto using future_respects. Qed.

  Lemma lower_pop : lower True pop (fun _ => True) False.
  Proof. intros s ? ? ? E. unfold pop in E. split_match E; now inv E. Qed.

  Lemma lower_fork {A} (l : list A) : lower True (fork l) (fun a => In a l /\ (clean = true -> l = [a])) False.
  Proof.
    intros s work r work' [->|[(a & -> & ->)|(bs & -> & _ & Same)]]%fork_spec; [easy|intros H; simpl; auto|].
    intros Clean a s' (I & E & _)%Same. red. rewrite E. intuition congruence.
  Qed.

  Lemma lower_side_failure : lower True (side_failure calc) (fun _ => clean = true -> calc = Pruned) False.
  Proof.
    unfold side_failure. destruct calc at 1 2; [|now apply lower_return].
    intros s ? ? ? [= <- _] Clean a s' [E|[]] ?. injection E as _ <-. split; [easy|congruence].
  Qed.

  Definition caught {A} (Q : A -> Prop) (F : Prop) o := match o with Some a => Q a | None => F end.

  Lemma lower_catch {A} (m : computation A) Q F : lower True m Q F -> lower True (catch m) (caught Q F) False.
  Proof.
    intros H s work r work' E. unfold catch in E. destruct (m s work) as [[r1 work1]|] eqn:E1; inv E.
    apply H in E1. destruct r1; auto. intros Clean o s' ([a ?] & [= <- <-] & I)%in_map_iff. now apply E1.
  Qed.

  Lemma lower_guard {A} (m : computation A) Q F : lower True m Q F -> lower True (guard m) (caught Q F) False.
  Proof.
    intros H%lower_catch s work r work' E. unfold guard in E. destruct (catch m s work) as [[r1 work1]|] eqn:E1; inv E.
    apply H in E1. now destruct r1.
  Qed.

  Lemma lower_vouched {A} (m : computation A) Q F : lower True m Q F -> lower True (vouched m) Q False.
  Proof.
    intros H s work r work' E. unfold vouched, at_end in E. destruct (m s work) as [[r1 work1]|] eqn:E1; [|easy].
    apply H in E1. destruct r1; [|split_match E|]; now inv E.
  Qed.

  Lemma lower_allocate e env F : lower True (allocate e env) (gives (sets_of env e)) F.
  Proof.
    intros s ? ? ? [= <- _] H. cbn [memory with_heap] in H. split.
    - intros x c E. apply H. rewrite cell_at_new. destruct N.eq_dec; [|easy]. apply cell_at_bound in E. lia.
    - intros _. apply (H _ (Waiting e env)). rewrite cell_at_new. now destruct N.eq_dec.
  Qed.

  Lemma future_before h x old new :
    cell_at h x = Some old -> future (with_cell h x new) -> cell_true x new /\ (cell_true x old -> future h).
  Proof.
    intros E H. split.
    - apply H. rewrite cell_at_with, (proj2 (N.ltb_lt _ _) (cell_at_bound _ _ _ E)). now destruct N.eq_dec.
    - intros Old y c E'. destruct (N.eq_dec y x) as [->|]; [congruence|]. apply H. rewrite cell_at_with.
      now destruct N.eq_dec.
  Qed.

  Lemma lower_settle x a : lower True (settle x a) (fun _ => cell_true x (Holding a)) False.
  Proof.
    intros s ? ? ? E. unfold settle in E. destruct cell_at as [[]|] eqn:Old; inv E.
    intros [? H]%(future_before _ _ _ _ Old). now split; [apply H|].
  Qed.

  Lemma lower_occupy {A} x (k : term -> environment -> computation A) (Q : A -> Prop) (F : Prop) :
    (forall e env, lower True (k e env) (fun a => Q a /\ cell_true x (Waiting e env)) (F /\
      cell_true x (Waiting e env))) ->
    lower True (occupy x k) Q F.
  Proof.
    intros H s work r work' E. unfold occupy in E. destruct cell_at as [[e env| |]|] eqn:Old; try easy. apply H in E.
    destruct r; simpl in *; [| |intros Clean a s' I; specialize (E Clean a s' I)];
      intros [[_ ?]%(future_before _ _ _ _ Old) []]%E; auto.
  Qed.

  Lemma lower_for_each {A B} (f : A -> computation B) (Q : A -> B -> Prop) l :
    (forall a, In a l -> lower True (f a) (Q a) False) -> lower True (for_each f l) (Forall2 Q l) False.
  Proof.
    induction l as [|a l IH]; intros H; cbn [for_each]; [now apply lower_return|]. simpl in H.
    eapply lower_then; [apply H; auto|easy|]. intros b. eapply lower_then; [apply IH; auto|easy|]. intros bs.
    apply lower_return. intros [[] ?]. auto.
  Qed.
End Futures.

Section Endings.
  Context {calc : calculus} {P : program} (M : chain calc P).

  Lemma own_future clean h : future M clean (fun n => reading n h) h.
  Proof.
    pose proof (reading_ascending h) as Ascending. intros x [e env| |a] E; simpl; [|easy|split]; intros k.
    - apply eventually_always. intros n. replace (fill _ _) with Bot by (destruct k; simpl; now rewrite ?E).
      eapply bound_refines; [now apply (bound_one _ Bot Bot)|apply refines_bot, ev_inhabited].
    - apply (eventually_next _ _ (precedes_refl _ Ascending a k)). intros m. simpl. now rewrite E.
    - destruct k; simpl; [now apply eventually_always|]. rewrite E. apply (precedes_refl _ Ascending).
  Qed.

  (** A clean failure is proved in the future that ends with it, and then holds in every later one. *)
  Lemma failure_stays {A} (m : computation A) (Q : bool -> (nat -> assignment) -> A -> Prop) env e :
    (forall clean σ, ascending σ ->
      lower M clean σ True m (Q clean σ) (clean = true -> gives clean σ (sets_of M σ env e) Fail)) ->
    forall clean σ, ascending σ -> lower M clean σ True m (Q clean σ) (gives true σ (sets_of M σ env e) Fail).
  Proof.
    intros H clean σ Ascending s work r work' E. pose proof (H clean σ Ascending _ _ _ _ E) as Back.
    destruct r as [|s'|]; auto. intros Future. split; [now apply Back|]. intros _ ?.
    destruct (H true _ (reading_ascending (memory s')) _ _ _ _ E (own_future _ _)) as [_ Own].
    destruct (eventually_some _ (Own I eq_refl 0)) as [n Bound].
    destruct (instantiate_seen σ _ env e (reading_seen _ _ (future_respects _ _ _ _ Future) n)) as [n' Later].
    exists (n + n'). intros later L. apply (bound_refines _ _ _ _ Bound), ev_monotone, Later; lia.
  Qed.
End Endings.
