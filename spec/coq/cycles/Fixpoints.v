(** Basic facts about the model. Above all, what is certain is possible. *)

From Crwlf.run Require Export Chain.
From Crwlf Require Export Derivations.
From Crwlf.cycles Require Export Model.

#[export] Hint Constructors denotes : core.

Section Least.
  Context {A : Type} (F : (A -> Prop) -> A -> Prop).
  Context (Monotone : forall X Y : A -> Prop, (forall a, X a -> Y a) -> forall a, F X a -> F Y a).

  Lemma least_fold a : F (least F) a -> least F a.
  Proof. intros H X Closed. apply Closed. revert a H. apply Monotone. intros a L. now apply L. Qed.

  Lemma least_unfold a : least F a -> F (least F) a.
  Proof. intros L. apply L, Monotone, least_fold. Qed.
End Least.

(** Induction, where the part [X] that is known to satisfy [Q] can itself be unfolded. *)
Lemma least_induction {A} (F : (A -> Prop) -> A -> Prop) (Q : A -> Prop) :
  (forall X Y : A -> Prop, (forall a, X a -> Y a) -> forall a, F X a -> F Y a) ->
  (forall X : A -> Prop, (forall a, X a -> F X a /\ least F a /\ Q a) -> forall a, F X a -> Q a) ->
  forall a, least F a -> Q a.
Proof.
  intros Monotone Step. set (G X a := F X a /\ least F a /\ Q a).
  assert (MonotoneG : forall X Y : A -> Prop, (forall a, X a -> Y a) -> forall a, G X a -> G Y a).
  { intros X Y H a [? ?]. split; eauto. }
  pose proof (least_unfold G MonotoneG) as Unfold.
  intros a L. apply Unfold, L. intros b H. apply (least_fold G MonotoneG). split; [easy|]. split; [|eauto].
  apply (least_fold F Monotone). revert b H. apply Monotone, Unfold.
Qed.

Lemma consistent_below e e' u : below e e' -> consistent e' u -> consistent e u.
Proof. intros B (v & ? & ?). exists v. eauto using below_trans. Qed.

Lemma consistent_symmetric e e' : consistent e e' -> consistent e' e.
Proof. intros (u & ? & ?). now exists u. Qed.

Lemma consistent_bot e : consistent e Bot.
Proof. now exists e. Qed.

Lemma no_value_dec t : no_value t \/ ~ no_value t.
Proof. unfold no_value. destruct t; auto; right; now intros []. Qed.

Lemma no_value_hat t : no_value (hat t) -> no_value t.
Proof. unfold no_value. destruct t; auto; now intros []. Qed.

Section Denotes.
  Context (Failed : term -> Prop) (T : term * term -> Prop).
  Notation "e ⇒ t" := (denotes Failed T e t) (at level 70).

  (** Coq's own principle has no hypothesis under [Forall2]. *)
  Lemma denotes_induction (Q : term -> term -> Prop) :
    (forall e, Q e Bot) -> (forall x, Q (Var x) (Var x)) -> Q Fail Fail ->
    (forall c es ts, Forall2 Q es ts -> Q (Con c es) (Con c ts)) ->
    (forall f es ts t, Forall2 Q es ts -> T (Fun f ts, t) -> cterm t -> t <> Fail -> Q (Fun f es) t) ->
    (forall f es, Failed (Fun f es) -> Q (Fun f es) Fail) ->
    (forall e, Failed e -> Q (Fails e) true_term) ->
    (forall e t, Q e t -> ~ no_value t -> Q (Fails e) false_term) ->
    forall e t, e ⇒ t -> Q e t.
  Proof.
    intros ? ? ? ? ? ? ? ? e. induction e as [e IH] using term_induction. intros t D.
    assert (forall ts, Forall2 (denotes Failed T) (args e) ts -> Forall2 Q (args e) ts).
    { intros ts Ds. apply (Forall2_weaken _ _ _ _ Ds); auto. }
    destruct D; simpl in *; eauto.
  Qed.

  Lemma denotes_cterm : forall e t, e ⇒ t -> cterm t.
  Proof.
    apply denotes_induction; intros; try easy; try leaf.
    constructor; [easy|]. intros a I. now edestruct (@Forall2_right term term) as (? & ? & ?); eauto.
  Qed.

  Lemma cterm_denotes_itself t : cterm t -> t ⇒ t.
  Proof. induction 1 as [[] Root _ IH]; try easy. now apply denotes_con, Forall2_diagonal. Qed.

  Lemma cterm_denotes_below : forall t u, t ⇒ u -> cterm t -> below u t.
  Proof.
    apply (denotes_induction (fun t u => cterm t -> below u t)); auto.
    - intros c es ts IH%Forall2_swap C. apply below_con, (Forall2_weaken _ _ _ _ IH).
      intros t e _ I H. now apply H, (everywhere_arg _ _ _ C).
    - now intros * _ _ _ _ ?%everywhere_root.
    - now intros * _ ?%everywhere_root.
    - now intros * _ ?%everywhere_root.
    - now intros * _ _ ?%everywhere_root.
  Qed.

  Lemma denotes_upward :
    (forall e e', Failed e -> below e e' -> Failed e') -> forall e t, e ⇒ t -> forall e', below e e' -> e' ⇒ t.
  Proof.
    intros Up.
    assert (Args : forall es ts es', Forall2 (fun e t => forall e', below e e' -> e' ⇒ t) es ts ->
                                     Forall2 below es es' -> Forall2 (denotes Failed T) es' ts).
    { intros es ts es' H B%Forall2_swap. apply (Forall2_compose _ _ _ _ _ _ B H); auto. }
    apply (denotes_induction (fun e t => forall e', below e e' -> e' ⇒ t)); auto; intros;
      match goal with B : below _ ?e |- ?e ⇒ _ => inversion B; subst end; eauto.
  Qed.

  Lemma denotes_downward :
    (forall e t u, T (e, t) -> below u t -> T (e, u)) -> forall e t, e ⇒ t -> forall u, below u t -> e ⇒ u.
  Proof.
    intros Down.
    assert (Args : forall es ts us, Forall2 (fun e t => forall u, below u t -> e ⇒ u) es ts ->
                                    Forall2 below us ts -> Forall2 (denotes Failed T) es us).
    { intros es ts us H B%Forall2_swap. apply (Forall2_compose _ _ _ _ _ _ H B); auto. }
    apply (denotes_induction (fun e t => forall u, below u t -> e ⇒ u)).
    5: { intros f es ts t IH ? ? ? u B. apply denotes_call with ts; eauto using below_cterm.
         - apply (Args _ _ _ IH). now apply Forall2_diagonal.
         - intros ->. now inv B. }
    all: intros; match goal with B : below ?u _ |- _ ⇒ ?u => inv B end; eauto.
    all: match goal with B : Forall2 below _ [] |- _ => inv B end; eauto.
  Qed.
End Denotes.

Section Monotone.
  Context (P : program) (Failed Failed' : term -> Prop) (T T' : term * term -> Prop).
  Context (More : forall e, Failed e -> Failed' e) (Larger : forall a, T a -> T' a).

  Lemma denotes_monotone : forall e t, denotes Failed T e t -> denotes Failed' T' e t.
  Proof. apply denotes_induction; eauto. Qed.

  Lemma passes_monotone k e e' : passes Failed T k e e' -> passes Failed' T' k e e'.
  Proof. intros (t & t' & ? & ? & ?). exists t, t'. auto using denotes_monotone. Qed.

  Lemma applies_monotone R ts t : applies Failed T R ts t -> applies Failed' T' R ts t.
  Proof. intros (θ & ? & ? & ? & ?). exists θ. auto 6 using denotes_monotone, passes_monotone. Qed.

  Lemma consequences_monotone a : consequences P Failed T a -> consequences P Failed' T' a.
  Proof. intros (R & ts & ? & ? & ?). exists R, ts. auto using applies_monotone. Qed.
End Monotone.

Section Model.
  Context (P : program).

  Lemma consequences_grow Failed (T T' : term * term -> Prop) :
    (forall a, T a -> T' a) -> forall a, consequences P Failed T a -> consequences P Failed T' a.
  Proof. now apply consequences_monotone. Qed.

  Lemma table_fold Failed a : consequences P Failed (least_table P Failed) a -> least_table P Failed a.
  Proof. apply least_fold, consequences_grow. Qed.

  Lemma table_unfold Failed a : least_table P Failed a -> consequences P Failed (least_table P Failed) a.
  Proof. apply least_unfold, consequences_grow. Qed.

  Lemma gives_monotone (Failed Failed' : term -> Prop) :
    (forall e, Failed e -> Failed' e) -> forall e t, gives P Failed e t -> gives P Failed' e t.
  Proof.
    intros More. apply denotes_monotone; [easy|]. intros a H. apply H. intros b Hb.
    apply table_fold. revert Hb. now apply consequences_monotone.
  Qed.

  Lemma gives_downward Failed e t u : gives P Failed e t -> below u t -> gives P Failed e u.
  Proof.
    intros V. revert u. apply denotes_downward; [clear|easy]. intros e t u H. revert u.
    set (X a := forall u, below u (snd a) -> least_table P Failed (fst a, u)).
    assert (Sub : forall a, X a -> least_table P Failed a) by (intros [] Xa; now apply Xa).
    apply (H X). intros a (R & ts & I & E & θ & Tθ & -> & Conds & Body) u B.
    apply table_fold, (consequences_grow _ _ _ Sub). eexists R, _. do 2 (split; [eassumption|]).
    exists θ. do 3 (split; [easy|]). revert u B. apply denotes_downward; [|easy].
    intros ? ? ? Xa ? ? ?. apply Xa. eauto using below_trans.
  Qed.

  Lemma valueless_antitone (Failed Failed' : term -> Prop) :
    (forall e, Failed e -> Failed' e) -> forall e, valueless P Failed' e -> valueless P Failed e.
  Proof. intros More e H e' t C V. eapply H, gives_monotone; eauto. Qed.

  Lemma must_fail_spec e : must_fail P e <-> valueless P (may_fail P) e.
  Proof.
    split; [apply (least_unfold (fun X => valueless P (valueless P X)))
           |apply (least_fold (fun X => valueless P (valueless P X)))];
      intros X Y H; now do 2 apply valueless_antitone.
  Qed.

  Lemma certain_possible : forall e t, certain P e t -> possible P e t.
  Proof. apply gives_monotone. intros e H. apply H, valueless_antitone. intros a. apply must_fail_spec. Qed.

  Lemma certain_upward e e' t : certain P e t -> below e e' -> certain P e' t.
  Proof.
    intros V. revert e'. apply denotes_upward; [clear|easy]. intros e e'. rewrite !must_fail_spec.
    intros H B u t C. eauto using consistent_below.
  Qed.
End Model.
