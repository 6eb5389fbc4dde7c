(** Proposition 1, but for the claim about greatest approximations. *)

From Crwlf Require Export Order.

#[export] Hint Constructors clash clashF not_up occurs : core.

Lemma clash_monotone t t' : clash t t' -> forall s s', below t s -> below t' s' -> clash s s'.
Proof.
  induction 1 as [|c ts us i a b E E' _ IH]; intros s s' B B';
    inversion B as [| | |? ? ? Bs| |]; inversion B' as [| | |? ? ? Bs'| |]; subst; auto.
  destruct (Forall2_nth _ _ _ _ _ Bs E) as (? & ? & ?), (Forall2_nth _ _ _ _ _ Bs' E') as (? & ? & ?).
  eauto.
Qed.

Lemma clashF_monotone t p : clashF t p -> forall s, below t s -> clashF s p.
Proof.
  induction 1 as [| | |c ts us i t u E E' _ IH]; intros s B;
    inversion B as [| | |? ? ? Bs| |]; subst; auto.
  destruct (Forall2_nth _ _ _ _ _ Bs E) as (? & ? & ?); eauto.
Qed.

Lemma clashF_subst θ t p : clashF t p -> clashF (subst θ t) p.
Proof. induction 1; simpl; eauto using map_nth_error. Qed.

Lemma instance_never_clashes θ p : ~ clashF (subst θ p) p.
Proof.
  induction_on p; simpl; inversion 1 as [| | |? ? ? i t u E E' K]; subst; auto.
  rewrite (map_nth_error _ _ _ E') in E. inv E. exact (IH _ (nth_error_In _ _ E') K).
Qed.

Lemma clash_irreflexive t : ~ clash t t.
Proof.
  induction_on t; inversion 1 as [|? ? ? i a b E E' K]; subst; auto.
  rewrite E' in E. inv E. exact (IH _ (nth_error_In _ _ E') K).
Qed.

Lemma not_up_total t : total_cterm t -> not_up t t.
Proof. revert t; apply total_induction; auto. intros. now apply not_up_con, Forall2_diagonal. Qed.

Lemma not_up_symmetric t : forall t', not_up t t' -> not_up t' t.
Proof.
  induction_on t; intros t' H; inv H; auto.
  apply not_up_con. eapply Forall2_weaken; [apply Forall2_swap; eassumption|]. simpl; auto.
Qed.

(** * Part (a) *)

Theorem proposition1_a_i_down t t' : down t t' <-> down (hat t) (hat t').
Proof.
  split.
  - intros [<- T]. rewrite hat_id by apply T. now split.
  - intros [E T]. assert (T' := T). rewrite E in T'.
    rewrite <- (hat_id t), <- (hat_id t') by (apply hat_without_bot; apply T || apply T'). now split.
Qed.

Theorem proposition1_a_i_up t t' : up t t' <-> up (hat t) (hat t').
Proof.
  unfold up; split.
  - induction 1; simpl; eauto using map_nth_error.
  - eauto using clash_monotone, hat_below.
Qed.

Theorem proposition1_a_ii t t' : (up t t' -> not_down t t') /\ (not_down t t' -> ~ down t t').
Proof.
  unfold not_down; split; auto. intros H [<- (_ & _ & T)].
  destruct H as [H|[H|H]]; try now apply (everywhere_occurs _ _ _ H), everywhere_root in T.
  exact (clash_irreflexive _ H).
Qed.

Theorem proposition1_a_iii t t' : (down t t' -> not_up t t') /\ (not_up t t' -> ~ up t t').
Proof.
  split; [intros [<- T]; now apply not_up_total|].
  intros H K. induction K as [|c ts us i a b E E' _ IH]; inversion H as [| | |? ? ? Hs]; subst; auto.
  destruct (Forall2_nth _ _ _ _ _ Hs E) as (? & ? & ?). apply IH; congruence.
Qed.

Lemma relation_exclusive k t t' : relation (Sat k) t t' -> ~ relation (Unsat k) t t'.
Proof.
  destruct k; simpl; intros H K; revert H; [apply proposition1_a_ii|apply proposition1_a_iii]; exact K.
Qed.

(** * Part (b): monotonicity *)

Lemma occurs_fail_monotone t : occurs Fail t -> forall s, below t s -> occurs Fail s.
Proof.
  induction 1 as [|e a I _ IH]; intros s B; [now inv B|].
  assert (Bs : Forall2 below (args e) (args s)) by (destruct B; simpl in *; easy || auto).
  destruct (Forall2_left _ _ _ _ Bs I) as (? & ? & ?); eauto.
Qed.

Lemma not_up_monotone t : forall t' s s', not_up t t' -> below t s -> below t' s' -> not_up s s'.
Proof.
  induction t as [t IH] using term_induction. intros t' s s' H B B'.
  destruct H as [| | |c ts ts' H]; [inv B; inv B'|inv B|inv B'|]; auto.
  inversion B as [| | |? ? ss Bs| |]; inversion B' as [| | |? ? ss' Bs'| |]; subst.
  apply not_up_con. clear B B'. simpl in IH. revert ss ss' Bs Bs'.
  induction H; intros ss ss' Bs Bs'; inv Bs; inv Bs'; constructor; simpl in IH; eauto 7.
Qed.

Theorem proposition1_b_monotone d t t' s s' :
  below t s -> below t' s' -> relation d t t' -> relation d s s'.
Proof.
  intros B B'. destruct d as [[]|[]]; simpl.
  - intros [<- T]. apply below_maximal in B, B'; try apply T. now subst.
  - unfold up; eauto using clash_monotone.
  - unfold not_down. intros [H|[H|H]]; eauto using occurs_fail_monotone, clash_monotone.
  - eauto using not_up_monotone.
Qed.

(** * Part (c): substitution *)

Theorem proposition1_c_up θ t t' : up t t' -> up (subst θ t) (subst θ t').
Proof. unfold up. induction 1; simpl; eauto using map_nth_error. Qed.

Theorem proposition1_c_not_down θ t t' : not_down t t' -> not_down (subst θ t) (subst θ t').
Proof.
  assert (O : forall e, occurs Fail e -> occurs Fail (subst θ e)).
  { induction 1 as [|e a I _ IH]; auto. apply occurs_below with (subst θ a); auto.
    apply (in_map (subst θ)) in I. now destruct e. }
  unfold not_down. intros [H|[H|H]]; auto. right; right. now apply proposition1_c_up.
Qed.

Theorem proposition1_c θ d t t' : total_subst θ -> relation d t t' -> relation d (subst θ t) (subst θ t').
Proof.
  intros T. destruct d as [[]|[]]; simpl; auto using proposition1_c_up, proposition1_c_not_down.
  - intros [<- ?]. split; auto using total_subst_total.
  - revert t'. induction_on t; intros t' H; inv H; simpl; auto using not_up_total.
    apply not_up_con, Forall2_map_left, Forall2_map_right. eapply Forall2_weaken; eauto.
Qed.

(** The printed proof lets θ be partial for the failure of ↑. It may not be. *)
Theorem not_up_needs_total_substitution :
  exists θ t, (forall x, cterm (θ x)) /\ not_up t t /\ ~ not_up (subst θ t) (subst θ t).
Proof. exists (fun _ => Bot), (Var 0). split; [intro; leaf|]. split; [auto|inversion 1]. Qed.
