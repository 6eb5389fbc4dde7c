(** Lists: numbering, products, and facts about [Forall2]. *)

From Crwlf.checker Require Export Outcome.

Definition size {A} (l : list A) : N := fold_left (fun n _ => N.succ n) l 0%N.

Lemma size_length {A} (l : list A) : size l = N.of_nat (length l).
Proof.
  unfold size. induction l using rev_ind; auto.
  rewrite fold_left_app, app_length, IHl. simpl. lia.
Qed.

Definition is_empty {A} (l : list A) := match l with [] => true | _ => false end.

Fixpoint number_from {A} (n : N) (l : list A) :=
  match l with [] => [] | x :: l => (n, x) :: number_from (N.succ n) l end.
Definition numbered {A} := @number_from A 0.

Lemma in_number_from {A} (l : list A) : forall m n x,
  In (n, x) (number_from m l) <-> exists i, n = (m + N.of_nat i)%N /\ nth_error l i = Some x.
Proof.
  induction l as [|a l IH]; intros m n x; cbn [number_from In].
  - split; [tauto | intros ([|] & _ & [=])].
  - rewrite IH. split.
    + intros [[= <- <-] | (i & -> & H)]; [exists 0 | exists (S i)]; split; auto; lia.
    + intros ([|i] & -> & H); [left | right].
      * injection H as <-. f_equal. lia.
      * exists i. split; auto; lia.
Qed.

Lemma in_numbered {A} (l : list A) n x : In (n, x) (numbered l) <-> nth_error l (N.to_nat n) = Some x.
Proof.
  unfold numbered. rewrite in_number_from. split.
  - intros (i & -> & H). now rewrite N.add_0_l, Nat2N.id.
  - exists (N.to_nat n). split; auto; lia.
Qed.

Fixpoint product {A} (Cs : list (list A)) : list (list A) :=
  match Cs with
  | [] => [[]]
  | C :: Cs => let rest := product Cs in flat_map (fun t => map (cons t) rest) C
  end.

Lemma in_product {A} (Cs : list (list A)) : forall ts, In ts (product Cs) <-> Forall2 (@In A) ts Cs.
Proof.
  induction Cs as [|C Cs IH]; intros ts; simpl.
  - split; [intros [<- | []]; auto | inversion 1; auto].
  - rewrite in_flat_map. split.
    + intros (t & Ht & (us & <- & H)%in_map_iff). constructor; auto. now apply IH.
    + inversion 1; subst. eexists; split; eauto. now apply in_map, IH.
Qed.

Lemma in_product_map {A B} (f : A -> B) Cs ts :
  Forall2 (@In B) ts (map (map f) Cs) <-> exists us, In us (product Cs) /\ ts = map f us.
Proof.
  setoid_rewrite in_product. split.
  - revert ts. induction Cs as [|C Cs IH]; inversion 1 as [|t ? ts' ? Ht Hts]; subst.
    + now exists [].
    + apply in_map_iff in Ht as (u & <- & ?). destruct (IH _ Hts) as (us & ? & ->).
      exists (u :: us). auto.
  - intros (us & H & ->). induction H; simpl; auto using in_map.
Qed.

Section Forall2.
Context {A B : Type} {R : A -> B -> Prop}.

Lemma Forall2_left {l l' x} : Forall2 R l l' -> In x l -> exists y, In y l' /\ R x y.
Proof. induction 1; simpl; [tauto|]. intros [<- | (z & ? & ?)%IHForall2]; eauto. Qed.

Lemma Forall2_right {l l' y} : Forall2 R l l' -> In y l' -> exists x, In x l /\ R x y.
Proof. induction 1; simpl; [tauto|]. intros [<- | (z & ? & ?)%IHForall2]; eauto. Qed.

Lemma Forall2_same_length {l l'} : Forall2 R l l' -> length l = length l'.
Proof. induction 1; simpl; auto. Qed.

Lemma Forall2_weaken (S : A -> B -> Prop) {l l'} :
  Forall2 R l l' -> (forall x y, R x y -> S x y) -> Forall2 S l l'.
Proof. induction 1; auto. Qed.

Lemma Forall2_maps {C} (f : A -> C) (g : B -> C) {l l'} :
  Forall2 R l l' -> (forall x y, R x y -> f x = g y) -> map f l = map g l'.
Proof. induction 1; simpl; intros; f_equal; auto. Qed.

Lemma Forall2_of_maps {C} (f : C -> A) (g : C -> B) l :
  (forall x, In x l -> R (f x) (g x)) -> Forall2 R (map f l) (map g l).
Proof. induction l; simpl; auto. Qed.
End Forall2.

Lemma in_combine_nth {A B} (l : list A) : forall (l' : list B) x y,
  In (x, y) (combine l l') -> exists n, nth_error l n = Some x /\ nth_error l' n = Some y.
Proof.
  induction l as [|a l IH]; intros [|b l'] x y; simpl; try tauto.
  intros [[= <- <-] | (n & H)%IH]; [now exists 0 | now exists (S n)].
Qed.

Lemma map_injective {A B} (f : A -> B) l : forall l',
  (forall x y, In x l -> f x = f y -> x = y) -> map f l = map f l' -> l = l'.
Proof. induction l; intros [|] H [=]; f_equal; simpl in H; auto. Qed.
