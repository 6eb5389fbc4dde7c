(** The approximation order, and consistency of terms and sets. *)

From Crwlf Require Export Terms.

#[export] Hint Constructors below : core.

Lemma below_refl e : below e e.
Proof. induction_on e; constructor; try apply Forall2_diagonal; auto. Qed.
#[export] Hint Resolve below_refl : core.

Lemma below_trans a : forall b c, below a b -> below b c -> below a c.
Proof.
  induction_on a; intros b d H K; inv H; auto; inv K; constructor; eauto;
    eapply Forall2_compose; eauto.
Qed.

Lemma below_maximal e : forall u, without_bot e -> below e u -> u = e.
Proof.
  intros u H; revert u. induction H as [e Root _ IH]. intros u B.
  destruct B as [| | |? ? ? B|? ? ? B|]; simpl in *; try easy; f_equal; auto.
  all: clear Root; induction B; simpl in *; f_equal; auto.
Qed.

Lemma below_antisym a : forall b, below a b -> below b a -> a = b.
Proof.
  induction_on a; intros b H K; inversion H as [| | |? ? ? B|? ? ? B|]; subst; inv K; f_equal; auto.
  all: clear H; induction B; simpl in *; auto.
  all: match goal with K : Forall2 _ (_ :: _) _ |- _ => inv K end; f_equal; auto.
Qed.

Lemma hat_below e : below (hat e) e.
Proof. induction_on e; simpl; constructor; auto; now apply Forall2_map_left, Forall2_diagonal. Qed.

Lemma below_subst θ θ' e :
  below (subst θ e) (subst θ' e) <-> forall x, In x (vars e) -> below (θ x) (θ' x).
Proof.
  assert (Args : forall es,
    (forall a, In a es -> below (subst θ a) (subst θ' a) <-> forall x, In x (vars a) -> below (θ x) (θ' x)) ->
    Forall2 below (map (subst θ) es) (map (subst θ') es) <->
    forall x, In x (flat_map vars es) -> below (θ x) (θ' x)).
  { intros es IH. rewrite Forall2_map_left, Forall2_map_right, Forall2_diagonal. split.
    - intros H x (a & I & ?)%in_flat_map. apply (IH a); auto.
    - intros H a I. apply IH; auto. intros; apply H, in_flat_map; eauto. }
  induction_on e; simpl; try easy.
  - split; auto. now intros ? ? [<-|[]].
  - rewrite <- Args by auto. split; auto. now inversion 1.
  - rewrite <- Args by auto. split; auto. now inversion 1.
  - rewrite <- IH by auto. split; auto. now inversion 1.
Qed.

Lemma consistent_refl e : consistent e e.
Proof. now exists e. Qed.

Lemma consistent_maximal t t' : without_bot t -> without_bot t' -> consistent t t' -> t = t'.
Proof. intros H H' (u & B%below_maximal & B'%below_maximal); congruence. Qed.

Lemma consistent_fail t : consistent Fail t -> t = Bot \/ t = Fail.
Proof. intros (u & B & B'). inv B. inv B'; auto. Qed.

(** Every member of either list is related to a member of the other. *)
Definition covers {A} (r : A -> A -> Prop) (C E : list A) :=
  (forall t, In t C -> exists u, In u E /\ r t u) /\ (forall u, In u E -> exists t, In t C /\ r t u).

(** [E] says all that [C] says, and perhaps more. *)
Definition refines := covers below.

Lemma refines_consistent C C' E : refines C E -> refines C' E -> consistent_sets C C'.
Proof.
  intros [L R] [L' R']; split; intros t I.
  - destruct (L t I) as (u & (t' & ? & ?)%R' & ?). unfold consistent; eauto 6.
  - destruct (L' t I) as (u & (t' & ? & ?)%R & ?). unfold consistent; eauto 6.
Qed.

Lemma covers_map {A} (r : A -> A -> Prop) f C E : covers (fun t => r (f t)) C E -> covers r (map f C) E.
Proof.
  intros [L R]; split.
  - intros ? (t & <- & ?)%in_map_iff; auto.
  - intros u (t & ? & ?)%R; eauto using in_map.
Qed.

Lemma covers_product {A} (r : A -> A -> Prop) Cs Es :
  Forall2 (covers r) Cs Es ->
  (forall ts, Forall2 (@In A) ts Cs -> exists us, Forall2 (@In A) us Es /\ Forall2 r ts us) /\
  (forall us, Forall2 (@In A) us Es -> exists ts, Forall2 (@In A) ts Cs /\ Forall2 r ts us).
Proof.
  induction 1 as [|C E Cs Es [L R] _ [Ls Rs]]; split; intros l T;
    inversion T as [|t ? ts ? I Is]; subst; eauto.
  - destruct (L t I) as (? & ? & ?), (Ls ts Is) as (? & ? & ?); eauto 6.
  - destruct (R t I) as (? & ? & ?), (Rs ts Is) as (? & ? & ?); eauto 6.
Qed.
