(** Induction on terms, subterm properties, substitution and ê. *)

From Crwlf Require Export Definitions Lists.

Lemma term_induction (Q : term -> Prop) :
  (forall e, (forall a, In a (args e) -> Q a) -> Q e) -> forall e, Q e.
Proof.
  intros H. fix IH 1. intros e. apply H.
  destruct e as [| | |c es|f es|e]; simpl; try (intros ? []; fail).
  1,2: induction es as [|e es IHes]; intros a []; [subst a; apply IH | now apply IHes].
  intros a [<-|[]]; apply IH.
Qed.

Ltac induction_on e := induction e as [[?x| | |?c ?es|?f ?es|?e] IH] using term_induction; simpl in IH.

Fixpoint term_eq_dec (e e' : term) : {e = e'} + {e <> e'}.
Proof. decide equality; try apply N.eq_dec; now apply list_eq_dec. Defined.

(** * Subterms *)

Lemma everywhere_root p e : everywhere p e -> p e.
Proof. now destruct 1. Qed.

Lemma everywhere_arg p e a : everywhere p e -> In a (args e) -> everywhere p a.
Proof. destruct 1; auto. Qed.

Lemma everywhere_weaken (p q : term -> Prop) e : everywhere p e -> (forall a, p a -> q a) -> everywhere q e.
Proof. induction 1; constructor; auto. Qed.

Lemma everywhere_occurs p u e : occurs u e -> everywhere p e -> everywhere p u.
Proof. induction 1; eauto using everywhere_arg. Qed.

(** Proves a subterm property of a term without arguments. *)
Ltac leaf := now (constructor; simpl).

Lemma total_arg e a : total_cterm e -> In a (args e) -> total_cterm a.
Proof. intros (? & ? & ?) ?; split; [|split]; eapply everywhere_arg; eauto. Qed.

Lemma total_var x : total_cterm (Var x).
Proof. split; [|split]; leaf. Qed.

Lemma total_con c ts : (forall t, In t ts -> total_cterm t) -> total_cterm (Con c ts).
Proof. intros H; split; [|split]; (constructor; [easy|apply H]). Qed.

Lemma total_induction (Q : term -> Prop) :
  (forall x, Q (Var x)) ->
  (forall c ts, (forall t, In t ts -> total_cterm t) -> (forall t, In t ts -> Q t) -> Q (Con c ts)) ->
  forall t, total_cterm t -> Q t.
Proof.
  intros V C t. induction_on t; intros T; auto.
  3: { pose proof (fun a => total_arg _ a T); auto. }
  all: now destruct T as (?%everywhere_root & ?%everywhere_root & ?%everywhere_root).
Qed.

Lemma total_proper t : total_cterm t -> t <> Bot /\ t <> Fail.
Proof. now intros (_ & ?%everywhere_root & ?%everywhere_root). Qed.

(** * Substitution *)

Definition total_subst (θ : N -> term) := forall x, total_cterm (θ x).

Lemma subst_id e : subst Var e = e.
Proof. induction_on e; simpl; f_equal; auto using map_fixed. Qed.

Lemma subst_subst σ θ e : subst σ (subst θ e) = subst (fun x => subst σ (θ x)) e.
Proof. induction_on e; simpl; f_equal; rewrite ?map_map; auto using map_ext_in. Qed.

Lemma total_subst_total θ t : total_subst θ -> total_cterm t -> total_cterm (subst θ t).
Proof.
  intros H; revert t; apply total_induction; simpl; auto.
  intros c ts _ IH. apply total_con. intros ? (t & <- & ?)%in_map_iff; auto.
Qed.

Lemma calls_only_subst S θ e : (forall x, cterm (θ x)) -> calls_only S e -> calls_only S (subst θ e).
Proof.
  intros H. induction 1 as [[] Root _ IH]; simpl in *; try easy; try leaf.
  - apply (everywhere_weaken _ _ _ (H x)). now intros [].
  - constructor; auto. intros ? (a & <- & ?)%in_map_iff. now apply IH.
  - constructor; auto. intros ? (a & <- & ?)%in_map_iff. now apply IH.
Qed.

(** * Replacing F by ⊥ *)

Lemma hat_id e : without_F e -> hat e = e.
Proof. induction 1 as [[] ? _ IH]; simpl in *; try easy; f_equal; auto using map_fixed. Qed.

Lemma hat_subst θ e : without_F e -> hat (subst θ e) = subst (fun x => hat (θ x)) e.
Proof.
  induction 1 as [[] ? _ IH]; simpl in *; try easy; f_equal; rewrite ?map_map; auto using map_ext_in.
Qed.

Lemma args_hat e : args (hat e) = map hat (args e).
Proof. now destruct e. Qed.

Lemma everywhere_hat (p q : term -> Prop) e :
  everywhere p e -> (forall a, p a -> q (hat a)) -> everywhere q (hat e).
Proof.
  intros H K. induction H. constructor; auto.
  rewrite args_hat. intros ? (a & <- & ?)%in_map_iff; auto.
Qed.

Lemma hat_without_F e : without_F (hat e).
Proof.
  induction e as [e IH] using term_induction. constructor; [now destruct e|].
  rewrite args_hat. intros ? (a & <- & ?)%in_map_iff. now apply IH.
Qed.

Lemma hat_cterm t : cterm t -> cterm (hat t).
Proof. intros H. apply (everywhere_hat _ _ _ H). now intros []. Qed.

Lemma hat_crwl_term S e : calls_only S e -> crwl_term (hat e).
Proof. intros H. split; [apply hat_without_F|]. apply (everywhere_hat _ _ _ H). now intros []. Qed.

Lemma hat_without_bot e : without_bot (hat e) -> without_F e.
Proof.
  induction e as [e IH] using term_induction. intros H. constructor.
  - apply everywhere_root in H. now intros ->.
  - intros a I. apply IH, (everywhere_arg _ _ _ H); auto. rewrite args_hat. now apply in_map.
Qed.
