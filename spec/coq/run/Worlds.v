(** The logic of the upper half: a member of the set is followed to the end of some branch.

    A world picks a member for each cell that has been made. It grows with the heap, and loses a level with each move,
    so one level serves all members, however many and large they are. *)

From Crwlf.run Require Export Setting.

Section Worlds.
  (** From the stage [base] on, every step that the trace refers to is true. *)
  Context {calc : calculus} {P : program} (M : chain calc P) (base : nat).

  Record world := {
    level : nat;
    known : N;
    sample : assignment;
    sample_cterms : gives_cterms sample;
    level_base : base <= level }.

  (** [ρ] may say anything of the cells that are yet to be made. So no node needs to be shown to be in scope. *)
  Definition admits w ρ := gives_cterms ρ /\ forall x, (x < known w)%N -> ρ x = sample w x.
  Definition always w (p : assignment -> Prop) := forall ρ, admits w ρ -> p ρ.
  Definition within w' w := level w' <= level w /\ forall ρ, admits w' ρ -> admits w ρ.

  Lemma admits_sample w : admits w (sample w).
  Proof. split; [apply w|easy]. Qed.

  Lemma within_refl w : within w w.
  Proof. now split. Qed.

  Lemma within_trans w'' w' w : within w'' w' -> within w' w -> within w'' w.
  Proof. intros [] []. split; [lia|auto]. Qed.

  Lemma always_within w' w p : within w' w -> always w p -> always w' p.
  Proof. intros [_ H] K ρ A. auto. Qed.

  Definition stands w (a : node) t := always w (fun ρ => below (fill ρ a) t).
  Definition instance w env e E := always w (fun ρ => below (instantiate ρ env e) E).
  Definition member w env e v := exists E m, instance w env e E /\ level w <= m /\ In v (ev M m E).

  Lemma member_within w' w env e v : within w' w -> member w env e v -> member w' env e v.
  Proof. intros H (E & m & ?%(always_within _ _ _ H) & ? & ?). exists E, m. destruct H. repeat split; auto; lia. Qed.

  Definition cell_fits w x c :=
    match c with
    | Waiting e env => exists v, always w (fun ρ => ρ x = v) /\ member w env e v
    | Busy => True
    | Holding a => always w (fun ρ => below (fill ρ a) (ρ x))
    end.

  Lemma cell_fits_within w' w x c : within w' w -> cell_fits w x c -> cell_fits w' x c.
  Proof. intros H. destruct c; simpl; [intros (v & ? & ?)|..]; eauto using always_within, member_within. Qed.

  Record fits w s : Prop := {
    fits_known : known w = allocated (memory s);
    fits_level : base + height (ahead s) <= level w;
    fits_cells : forall x c, cell_at (memory s) x = Some c -> cell_fits w x c }.

  Lemma fits_with w s x c : fits w s -> cell_fits w x c -> fits w (with_heap s (with_cell (memory s) x c)).
  Proof. intros [] C. split; auto. intros y c' [[-> ->]|]%cell_at_with_inv; auto. Qed.

  (** * Triples *)

  Definition arrives {A} w (Q : world -> A -> Prop) a s := exists w', within w' w /\ fits w' s /\ Q w' a.

  Definition some_branch {A} w (Q : world -> A -> Prop) (F : Prop) (b : branches A) :=
    let '(l, f, u) := b in u = true \/ f = true /\ F \/ exists a s, In (a, s) l /\ arrives w Q a s.

  Definition explains {A} w (Q : world -> A -> Prop) (F : Prop) (r : result A) :=
    match r with
    | Returned a s => arrives w Q a s
    | Failed s => F /\ arrives w (fun _ _ => True) tt s
    | Forked l f u => some_branch w Q F (l, f, u)
    end.

  (** Some branch is unknown, or returns with [Q], or fails with [F]. *)
  Definition upper {A} w (m : computation A) Q F :=
    forall s work r work', fits w s -> m s work = Ok (r, work') -> explains w Q F r.

  Lemma arrives_now {A} w (Q : world -> A -> Prop) a s : fits w s -> Q w a -> arrives w Q a s.
  Proof. exists w. auto using within_refl. Qed.

  Lemma explains_weaken {A} w0 w (Q Q' : world -> A -> Prop) (F F' : Prop) r :
    explains w Q F r -> within w w0 -> (forall w' a, within w' w -> Q w' a -> Q' w' a) -> (F -> F') ->
      explains w0 Q' F' r.
  Proof.
    intros H Sub HQ HF.
    assert (Arr : forall a s, arrives w Q a s -> arrives w0 Q' a s).
    { intros a s (w' & ? & ? & ?). exists w'. eauto using within_trans. }
    destruct r; simpl in *; auto.
    - destruct H as (? & w' & ? & ?). split; auto. exists w'. eauto using within_trans.
    - destruct H as [|[[]|(a & s & ? & ?)]]; eauto 7.
  Qed.

  Lemma upper_weaken {A} w (m : computation A) (Q Q' : world -> A -> Prop) (F F' : Prop) :
    upper w m Q F -> (forall w' a, within w' w -> Q w' a -> Q' w' a) -> (F -> F') -> upper w m Q' F'.
  Proof. intros H ? ? s work r work' Fits E. eapply explains_weaken; eauto using within_refl. Qed.

  Lemma explains_branches {A} w (Q : world -> A -> Prop) F r b :
    explains w Q F r -> branches_of r = Ok b -> some_branch w Q F b.
  Proof.
    destruct r; simpl; unfold at_end; intros H E; [|split_match E|]; inv E; simpl; eauto 7. tauto.
  Qed.

  Lemma some_branch_among {A} w (Q : world -> A -> Prop) F b b' :
    some_branch w Q F b -> among b b' -> some_branch w Q F b'.
  Proof. destruct b as [[]], b' as [[]]. intros [|[[]|(a & s & ? & ?)]] (? & ? & ?); simpl; eauto 7. Qed.

  Lemma some_branch_all {A G} w (Q : world -> A -> Prop) (F : G -> Prop) b gs g :
    In g gs -> (forall g, In g gs -> some_branch w Q (F g) b) -> some_branch w Q (forall g, In g gs -> F g) b.
  Proof.
    destruct b as [[l f] u]. simpl. intros I H.
    enough (All : u = true \/ (forall g, In g gs -> f = true /\ F g) \/ exists a s, In (a, s) l /\ arrives w Q a s).
    { destruct All as [|[All|]]; auto. right; left. split; [apply (All g I)|apply All]. }
    clear I. induction gs as [|g' gs IH]; simpl in *; [now right; left|].
    destruct (H g') as [|[|]], IH as [|[|]]; auto. right; left. intros ? [<-|]; auto.
  Qed.

  Lemma continued {A B} w0 w (k : A -> computation B) Q F l f u work b work' a s :
    continue_each k l f u work = Ok (b, work') -> In (a, s) l -> fits w s -> within w w0 -> upper w (k a) Q F ->
    some_branch w0 Q F b.
  Proof.
    destruct b as [[]]. intros (_ & Each & _)%continue_each_spec (part & (? & r & ? & E & R) & Among)%Each Fits Sub K.
    apply (some_branch_among _ _ _ part); [|easy]. apply (explains_branches _ _ _ r); [|easy].
    eapply explains_weaken; eauto.
  Qed.

  Lemma upper_then {A B} w (m : computation A) (k : A -> computation B) Q R (F F' : Prop) :
    upper w m Q F' -> (F' -> F) -> (forall w' a, within w' w -> Q w' a -> upper w' (k a) R F) ->
      upper w (and_then m k) R F.
  Proof.
    intros Hm HF Hk s work r work' Fits E. unfold and_then in E.
    destruct (m s work) as [[r1 work1]|] eqn:E1; [|easy]. apply (Hm _ _ _ _ Fits) in E1. destruct r1 as [a s1|s1|l f u].
    - destruct E1 as (w' & Sub & ? & ?). eapply explains_weaken; [eapply Hk|..]; eauto.
    - inv E. simpl in *. tauto.
    - destruct continue_each as [[[[l' f'] u'] work2]|] eqn:C; inv E.
      destruct E1 as [|[[]|(a & s1 & I & w' & ? & ? & ?)]];
        [apply continue_each_spec in C as ((_ & ? & ?) & _); simpl; auto..|].
      apply (continued w w' _ _ _ _ _ _ _ _ _ _ _ C I); auto.
  Qed.

  (** Rules 11 to 13 speak of all members at once. *)
  Lemma upper_all {A G} w (m : computation A) Q (F : G -> Prop) gs g :
    In g gs -> (forall g, In g gs -> upper w m Q (F g)) -> upper w m Q (forall g, In g gs -> F g).
  Proof.
    intros I H s work r work' Fits E. pose proof (fun g I => H g I _ _ _ _ Fits E) as All. destruct r.
    - exact (All g I).
    - split; [apply All|apply (All g I)].
    - now apply some_branch_all with g.
  Qed.

  (** * The primitives *)

  Lemma upper_return {A} w (a : A) (Q : world -> A -> Prop) F : Q w a -> upper w (return_ a) Q F.
  Proof. intros ? s ? ? ? ? [= <- _]. now apply arrives_now. Qed.

  Lemma upper_fail {A} w (Q : world -> A -> Prop) (F : Prop) : F -> upper w fail Q F.
  Proof. intros ? s ? ? ? ? [= <- _]. split; [|apply arrives_now]; auto. Qed.

  Lemma upper_abort {A} w why (Q : world -> A -> Prop) F : upper w (abort why) Q F.
  Proof. easy. Qed.

  Lemma upper_unknown {A} w (Q : world -> A -> Prop) F : upper w unknown Q F.
  Proof. intros s ? ? ? _ E. unfold unknown, at_end in E. split_match E; inv E; now left. Qed.

  Lemma upper_pay {A} w cost (k : unit -> computation A) Q F :
    upper w (k tt) Q F -> upper w (and_then (pay cost) k) Q F.
  Proof. intros H s work ? ? ?. unfold and_then, pay. destruct (cost work); [easy|now apply H]. Qed.

  Lemma upper_insist {A} w b why (k : unit -> computation A) Q F :
    (b = true -> upper w (k tt) Q F) -> upper w (and_then (insist b why) k) Q F.
  Proof. destruct b; [intros H; exact (H eq_refl)|easy]. Qed.

  Lemma upper_obtain {A B} w (o : option A) why (k : A -> computation B) Q F :
    (forall a, o = Some a -> upper w (k a) Q F) -> upper w (and_then (obtain o why) k) Q F.
  Proof. destruct o; [intros H; exact (H _ eq_refl)|easy]. Qed.

  Definition knows w h := always w (fun ρ => respects (fun _ => ρ) h).

  Lemma upper_look {A} w (k : heap -> computation A) Q F :
    (forall h, knows w h -> upper w (k h) Q F) -> upper w (and_then look k) Q F.
  Proof.
    intros H s work r work' Fits. apply H; [|easy]. intros ρ Ad x a E%(fits_cells _ _ Fits) _.
    apply eventually_always. intros _. now apply E.
  Qed.

  Lemma upper_pop w F : upper w pop (fun w' o => o <> None -> level w' < level w) F.
  Proof.
    intros s work r work' Fits E. unfold pop in E.
    destruct (ahead s) as [| | |m t] eqn:T; inv E; [now apply arrives_now|now left|].
    destruct Fits as [Known Level Cells]. rewrite T in Level. simpl in Level.
    assert (Base : base <= pred (level w)) by lia.
    set (w' := Build_world _ (known w) _ (sample_cterms w) Base).
    assert (Sub : within w' w) by (split; [simpl; lia|easy]).
    exists w'. split; [easy|]. split; [split|]; simpl; eauto using cell_fits_within; lia.
  Qed.

  Lemma fits_branch w s s' : fits w s -> memory s' = memory s -> height (ahead s') <= height (ahead s) -> fits w s'.
  Proof. intros [] E ?. split; rewrite ?E; auto. lia. Qed.

  Lemma upper_fork_all {A B G} w (l : list A) (k : A -> computation B) Q (F : G -> Prop) gs g :
    In g gs -> (forall g, In g gs -> exists a, In a l /\ upper w (k a) Q (F g)) ->
    upper w (and_then (fork l) k) Q (forall g, In g gs -> F g).
  Proof.
    intros I H. apply upper_all with g; [easy|]. clear g I. intros g (a & I & K)%H s work r work' Fits E.
    unfold and_then in E. destruct (fork l s work) as [[r1 work1]|] eqn:E1; [|easy].
    apply fork_spec in E1 as [->|[(b & -> & ->)|(bs & -> & All & Same)]].
    - destruct work1; inv E. now left.
    - destruct I as [->|[]]. eapply K; eauto.
    - destruct continue_each as [[[[l' f'] u'] work2]|] eqn:C; inv E. destruct (All a I) as [s' J].
      apply (continued w w _ _ _ _ _ _ _ _ _ _ _ C J); auto using within_refl.
      apply Same in J as (_ & ? & ?). now apply fits_branch with s.
  Qed.

  Lemma upper_fork {A B} w (l : list A) (k : A -> computation B) Q F a :
    In a l -> upper w (k a) Q F -> upper w (and_then (fork l) k) Q F.
  Proof.
    intros I H. eapply upper_weaken; [apply (upper_fork_all w l k Q (fun _ => F) [tt] tt)|..]; simpl; eauto.
  Qed.

  Lemma upper_choose {A} w (l : list A) (Q : world -> A -> Prop) F a : In a l -> Q w a -> upper w (fork l) Q F.
  Proof.
    intros I H s work r work' Fits [->|[(b & -> & ->)|(bs & -> & All & Same)]]%fork_spec.
    - now left.
    - destruct I as [->|[]]. now apply arrives_now.
    - destruct (All a I) as [s' J]. right; right. exists a, s'. split; [easy|].
      apply Same in J as (_ & ? & ?). apply arrives_now; [now apply fits_branch with s|easy].
  Qed.

  Lemma upper_side_failure {A} w (k : unit -> computation A) Q (F : Prop) :
    calc = Paper /\ F \/ upper w (k tt) Q F -> upper w (and_then (side_failure calc) k) Q F.
  Proof.
    unfold side_failure. destruct calc at 1 2; [|now intros [[[=] _]|H]; [exact H]].
    intros H s work r work' Fits E. unfold and_then in E.
    destruct continue_each as [[[[l' f'] u'] work2]|] eqn:C; inv E. destruct H as [[_ ?]|H].
    - apply continue_each_spec in C as ((_ & ? & _) & _). simpl. auto.
    - apply (continued w w _ _ _ _ _ _ _ _ _ tt s C); simpl; auto using within_refl.
  Qed.

  Definition caught {A} (Q : world -> A -> Prop) (F : Prop) w o := match o with Some a => Q w a | None => F end.

  Lemma upper_catch {A} w (m : computation A) Q F : upper w m Q F -> upper w (catch m) (caught Q F) F.
  Proof.
    intros H s work r work' Fits E. unfold catch in E. destruct (m s work) as [[r1 work1]|] eqn:E1; inv E.
    apply (H _ _ _ _ Fits) in E1. destruct r1; simpl in *; auto.
    - destruct E1 as (? & w' & ? & ? & _). now exists w'.
    - destruct E1 as [|[|(a & s1 & I & ?)]]; auto. right; right. exists (Some a), s1. split; [|easy].
      apply in_map_iff. now exists (a, s1).
  Qed.

  Lemma upper_guard {A} w (m : computation A) Q F : upper w m Q F -> upper w (guard m) (caught Q F) False.
  Proof.
    intros H%upper_catch s work r work' Fits E. unfold guard in E.
    destruct (catch m s work) as [[r1 work1]|] eqn:E1; inv E.
    pose proof (H _ _ _ _ Fits E1) as X. destruct r1; simpl in *; auto.
    - unfold catch in E1. now destruct (m s work) as [[[]]|].
    - rewrite orb_true_iff. tauto.
  Qed.

  Lemma upper_vouched {A} w (m : computation A) Q : upper w m Q False -> upper w (vouched m) Q False.
  Proof.
    intros H s work r work' Fits E. unfold vouched in E. destruct (m s work) as [[r1 work1]|] eqn:E1; [|easy].
    apply (H _ _ _ _ Fits) in E1. destruct r1; [inv E|destruct E1|inv E]; simpl in *; tauto.
  Qed.

  Lemma upper_allocate w e env v F : member w env e v -> upper w (allocate e env) (fun w' a => stands w' a v) F.
  Proof.
    intros Mem s work r work' [Known Level Cells] [= <- _].
    assert (C : gives_cterms (fun x => if N.eq_dec x (known w) then v else sample w x)).
    { intros x. destruct N.eq_dec; [|apply w]. now destruct Mem as (E & m & _ & _ & ?%ev_cterms). }
    set (w' := Build_world _ (N.succ (known w)) _ C (level_base w)).
    assert (Sub : within w' w).
    { split; [easy|]. intros ρ [? H]. split; [easy|]. intros x L. rewrite H; simpl; [destruct N.eq_dec; auto|]; lia. }
    assert (New : always w' (fun ρ => ρ (allocated (memory s)) = v)).
    { intros ρ [_ H]. rewrite <- Known, H; simpl; [now destruct N.eq_dec|lia]. }
    exists w'. split; [easy|]. split; [split|]; auto.
    - simpl. now rewrite Known.
    - intros x c. cbn [memory with_heap]. rewrite cell_at_new. destruct N.eq_dec as [->|]; eauto using cell_fits_within.
      intros [= <-]. exists v. eauto using member_within.
    - intros ρ Ad. simpl. now rewrite New.
  Qed.

  Lemma upper_occupy {A} w x (k : term -> environment -> computation A) Q F :
    (forall e env v, always w (fun ρ => ρ x = v) -> member w env e v -> upper w (k e env) Q F) ->
      upper w (occupy x k) Q F.
  Proof.
    intros H s work r work' Fits. unfold occupy. destruct cell_at as [[e env| |]|] eqn:E; try easy.
    destruct (fits_cells _ _ Fits _ _ E) as (v & ? & ?). apply (H e env v); auto. now apply fits_with.
  Qed.

  Lemma upper_settle w x a F : always w (fun ρ => below (fill ρ a) (ρ x)) -> upper w (settle x a) (fun _ _ => True) F.
  Proof.
    intros H s work r work' Fits E. unfold settle in E. repeat split_match E. inv E.
    apply arrives_now; auto using fits_with.
  Qed.

  Lemma upper_for_each {A B G} (f : A -> computation B) (Q : world -> B -> G -> Prop) F l gs :
    (forall w' w b g, within w' w -> Q w b g -> Q w' b g) -> forall w,
    Forall2 (fun a g => forall w', within w' w -> upper w' (f a) (fun w b => Q w b g) F) l gs ->
    upper w (for_each f l) (fun w bs => Forall2 (Q w) bs gs) F.
  Proof.
    intros Stays w0 H. generalize (within_refl w0). generalize w0 at 1 3.
    induction H as [|a g l gs H _ IH]; intros w Sub; cbn [for_each]; [now apply upper_return|].
    eapply upper_then; [now apply H|easy|]. intros w1 b Sub1 Qb.
    eapply upper_then; [apply IH; eauto using within_trans|easy|]. intros w2 bs Sub2 Qs. apply upper_return. eauto.
  Qed.
End Worlds.

Arguments level {base}.
Arguments sample {base}.
Arguments admits {base}.
Arguments always {base}.
Arguments within {base}.
Arguments stands {base}.
Arguments instance {base}.
Arguments knows {base}.
Arguments member {calc P} M {base}.
Arguments upper {calc P} M {base A}.
