(** A term as a head with arguments, and the kinds of head that occur in it. *)

From Crwlf.checker Require Export Lists.

Inductive term_head := HVar (x : N) | HBot | HFail | HCon (c : N) | HFun (f : N) | HFails.

Definition head_of t :=
  match t with
  | Var x => HVar x | Bot => HBot | Fail => HFail
  | Con c _ => HCon c | Fun f _ => HFun f | Fails _ => HFails
  end.

Definition build h es :=
  match h with
  | HVar x => Var x | HBot => Bot | HFail => Fail
  | HCon c => Con c es | HFun f => Fun f es | HFails => Fails (hd Bot es)
  end.

Lemma build_parts t : t = build (head_of t) (args t).
Proof. now destruct t. Qed.

Lemma by_arguments (p : term -> Prop) : (forall t, (forall a, In a (args t) -> p a) -> p t) -> forall t, p t.
Proof.
  intros H. fix IH 1. intros t. apply H.
  destruct t as [| | |? es|? es|e]; simpl; try (intros ? []; fail).
  1,2: induction es as [|e es IHes]; intros a []; [subst a; apply IH | now apply IHes].
  intros a [<- | []]. apply IH.
Qed.

Definition term_eq_dec : forall t u : term, {t = u} + {t <> u}.
Proof. fix IH 1. decide equality; try apply N.eq_dec; now apply list_eq_dec. Defined.

(** [h] is declared, and takes [n] arguments. *)
Definition takes (Σ : signature) (h : term_head) (n : N) : bool :=
  match h with
  | HVar _ | HBot | HFail => n =? 0
  | HFails => n =? 1
  | HCon c => match Σ c with Some (Constructor m) => n =? m | _ => false end
  | HFun f => match Σ f with Some (Function m) => n =? m | _ => false end
  end%N.

Lemma takes_build Σ h es : takes Σ h (count es) = true ->
  head_of (build h es) = h /\ args (build h es) = es /\ ((forall a, In a es -> over Σ a) -> over Σ (build h es)).
Proof.
  intros H. assert (E : args (build h es) = es).
  { destruct h; auto; apply N.eqb_eq in H; unfold count in H; destruct es as [|? [|]]; auto; simpl in H; lia. }
  split; [now destruct h|]. split; auto. intros A. constructor; [|now rewrite E].
  destruct h as [| | |c|c|]; simpl in *; auto; destruct (Σ c) as [[]|]; try easy; now apply N.eqb_eq in H as ->.
Qed.

Lemma over_same_length Σ t u : over Σ t -> over Σ u -> head_of t = head_of u -> length (args t) = length (args u).
Proof.
  intros [t' Ht _] [u' Hu _]. destruct t', u'; intros [=]; subst; auto;
    rewrite Ht in Hu; injection Hu; apply Nat2N.inj.
Qed.

Inductive kind := KVar | KBot | KFail | KCon | KFun | KFails.
Scheme Equality for kind.

Lemma kind_beq_eq k k' : kind_beq k k' = true <-> k = k'.
Proof. split; [apply internal_kind_dec_bl | apply internal_kind_dec_lb]. Qed.

Definition kind_of h :=
  match h with
  | HVar _ => KVar | HBot => KBot | HFail => KFail | HCon _ => KCon | HFun _ => KFun | HFails => KFails
  end.

Definition contains k t := exists u, occurs u t /\ kind_of (head_of u) = k.

Lemma contains_unfold k t : contains k t <-> kind_of (head_of t) = k \/ exists a, In a (args t) /\ contains k a.
Proof.
  split.
  - intros (u & [|e a] & K); auto. right. exists a. split; auto. now exists u.
  - intros [K | (a & I & u & O & K)]; [exists t | exists u]; split; eauto using occurs.
Qed.

Definition lacks (ks : list kind) := everywhere (fun t => ~ In (kind_of (head_of t)) ks).

Lemma lacks_intro ks t : (forall k, In k ks -> ~ contains k t) -> lacks ks t.
Proof.
  induction t as [t IH] using by_arguments. intros H. constructor.
  - intros I. apply (H _ I), contains_unfold. auto.
  - intros a Ia. apply IH; auto. intros k I K. apply (H _ I), contains_unfold. eauto.
Qed.

Lemma everywhere_weaken (p q : term -> Prop) t : everywhere p t -> (forall u, p u -> q u) -> everywhere q t.
Proof. induction 1; constructor; auto. Qed.

(** Proves [cterm t], [without_F t] and the like from [H : lacks ks t]. *)
Ltac from_lacks H :=
  repeat match goal with |- total_cterm _ => split | |- crwl_term _ => split | |- _ /\ _ => split end;
  apply (everywhere_weaken _ _ _ H); intros []; simpl; intuition congruence.

(** A value is made of constructors alone. *)
Definition value := lacks [KVar; KBot; KFail; KFun; KFails].

Lemma value_parts t : value t -> exists c ts, t = Con c ts /\ forall a, In a ts -> value a.
Proof. intros [[] H A]; simpl in *; eauto; tauto. Qed.

Lemma vars_parts t : vars t = match head_of t with HVar x => [x] | _ => flat_map vars (args t) end.
Proof. destruct t; simpl; now rewrite ?app_nil_r. Qed.

Lemma subst_parts θ t :
  subst θ t = match head_of t with HVar x => θ x | h => build h (map (subst θ) (args t)) end.
Proof. now destruct t. Qed.

Lemma ground_vars t x : lacks [KVar] t -> ~ In x (vars t).
Proof.
  induction 1 as [t H _ IH]. rewrite vars_parts.
  destruct (head_of t); simpl in H; try tauto; intros (a & I & V)%in_flat_map; eapply IH; eauto.
Qed.

Lemma ground_subst θ t : lacks [KVar] t -> subst θ t = t.
Proof.
  induction 1 as [t H _ IH]. rewrite subst_parts, (map_ext_in _ _ _ IH), map_id.
  destruct t; simpl in *; tauto.
Qed.
