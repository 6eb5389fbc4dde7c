(** Facts about lists that the standard library lacks. *)

From Coq Require Import List Bool Arith Lia.
Import ListNotations.

Ltac inv H := inversion H; subst; clear H.

Section Pointwise.
  Context {A B : Type}.
  Implicit Types R S : A -> B -> Prop.

  Lemma Forall2_weaken R S l l' :
    Forall2 R l l' -> (forall a b, In a l -> In b l' -> R a b -> S a b) -> Forall2 S l l'.
  Proof. induction 1; simpl; constructor; auto. Qed.

  Lemma Forall2_swap R l l' : Forall2 R l l' -> Forall2 (fun b a => R a b) l' l.
  Proof. induction 1; auto. Qed.

  Lemma Forall2_same_length R l l' : Forall2 R l l' -> length l = length l'.
  Proof. induction 1; simpl; auto. Qed.

  Lemma Forall2_left R l l' a : Forall2 R l l' -> In a l -> exists b, In b l' /\ R a b.
  Proof.
    induction 1 as [|? ? ? ? ? ? IH]; simpl; [easy|]. intros [<-|I]; [eauto|].
    destruct (IH I) as (b & ? & ?); eauto.
  Qed.

  Lemma Forall2_nth R l l' i a :
    Forall2 R l l' -> nth_error l i = Some a -> exists b, nth_error l' i = Some b /\ R a b.
  Proof. intros H; revert i; induction H; intros [|i] E; simpl in *; try easy; [inv E|]; eauto. Qed.

  Lemma Forall2_choose R l : (forall a, In a l -> exists b, R a b) -> exists l', Forall2 R l l'.
  Proof.
    induction l as [|a l IH]; simpl; intros H; [eauto|].
    destruct (H a), IH; eauto.
  Qed.

  Lemma finite_choice (dec : forall a a' : A, {a = a'} + {a <> a'}) (default : B) R l :
    (forall a, In a l -> exists b, R a b) -> exists f, forall a, In a l -> R a (f a).
  Proof.
    induction l as [|a l IH]; simpl; intros H; [now exists (fun _ => default)|].
    destruct (H a) as [b Hb], IH as [f Hf]; auto.
    exists (fun x => if dec a x then b else f x). intros x I.
    destruct (dec a x); [now subst|]. now apply Hf; destruct I.
  Qed.

  Context (p : A -> B -> bool).

  Fixpoint all2 l l' :=
    match l, l' with
    | [], [] => true
    | a :: l, b :: l' => p a b && all2 l l'
    | _, _ => false
    end.

  Fixpoint any2 l l' :=
    match l, l' with
    | a :: l, b :: l' => p a b || any2 l l'
    | _, _ => false
    end.

  Lemma all2_spec l l' : all2 l l' = true <-> Forall2 (fun a b => p a b = true) l l'.
  Proof.
    split.
    - revert l'; induction l; intros [|]; simpl; try easy. intros []%andb_true_iff; auto.
    - induction 1; simpl; auto with bool.
  Qed.

  Lemma any2_spec l l' :
    any2 l l' = true <-> exists i a b, nth_error l i = Some a /\ nth_error l' i = Some b /\ p a b = true.
  Proof.
    split.
    - revert l'; induction l as [|a l IH]; intros [|b l']; simpl; try easy.
      intros [H|[i H]%IH]%orb_true_iff; [now exists 0, a, b | now exists (S i)].
    - intros (i & a & b & H); revert l l' H.
      induction i; intros [|] [|] (E & E' & H); simpl in *; try easy; apply orb_true_iff; auto.
      left; congruence.
  Qed.
End Pointwise.

Lemma Forall2_right {A B} (R : A -> B -> Prop) l l' b :
  Forall2 R l l' -> In b l' -> exists a, In a l /\ R a b.
Proof. intros H%Forall2_swap. exact (Forall2_left _ _ _ b H). Qed.

Lemma Forall2_diagonal {A} (R : A -> A -> Prop) l : Forall2 R l l <-> forall a, In a l -> R a a.
Proof.
  induction l; simpl; split; intros H; try easy.
  - inv H. intros ? [<-|]; [|apply IHl]; auto.
  - constructor; [|apply IHl]; auto.
Qed.

Lemma Forall2_map_left {A B C} (R : B -> C -> Prop) (f : A -> B) l l' :
  Forall2 R (map f l) l' <-> Forall2 (fun a => R (f a)) l l'.
Proof. revert l'; induction l; split; intros H; inv H; constructor; auto; now apply IHl. Qed.

Lemma Forall2_map_right {A B C} (R : A -> C -> Prop) (f : B -> C) l l' :
  Forall2 R l (map f l') <-> Forall2 (fun a b => R a (f b)) l l'.
Proof. revert l; induction l'; split; intros H; inv H; constructor; auto; now apply IHl'. Qed.

Lemma Forall2_compose {A B C} (R : A -> B -> Prop) (S : B -> C -> Prop) (T : A -> C -> Prop) la lb lc :
  Forall2 R la lb -> Forall2 S lb lc ->
  (forall a b c, In a la -> In b lb -> R a b -> S b c -> T a c) -> Forall2 T la lc.
Proof.
  intros H; revert lc; induction H; intros lc H' K; inv H'; constructor; simpl in K; eauto 8.
Qed.

Lemma Forall2_split {A B C} (R : A -> B -> Prop) (S : B -> C -> Prop) la lc :
  Forall2 (fun a c => exists b, R a b /\ S b c) la lc -> exists lb, Forall2 R la lb /\ Forall2 S lb lc.
Proof. induction 1 as [|? ? ? ? (b & ? & ?) _ (lb & ? & ?)]; eauto 6. Qed.

Lemma map_fixed {A} (f : A -> A) l : (forall a, In a l -> f a = a) -> map f l = l.
Proof. intros H. rewrite <- map_id. now apply map_ext_in. Qed.

Fixpoint product {A} (Cs : list (list A)) : list (list A) :=
  match Cs with
  | [] => [[]]
  | C :: Cs => flat_map (fun t => map (cons t) (product Cs)) C
  end.

Lemma in_product {A} (Cs : list (list A)) ts : In ts (product Cs) <-> Forall2 (@In A) ts Cs.
Proof.
  split.
  - revert ts; induction Cs; simpl; intros ts; [now intros [<-|[]]|].
    intros (t & ? & (? & <- & ?)%in_map_iff)%in_flat_map; auto.
  - induction 1; simpl; auto. apply in_flat_map; eauto using in_map.
Qed.

(** * Properties of all large numbers *)

Definition eventually (p : nat -> Prop) := exists n, forall m, n <= m -> p m.

Lemma eventually_always (p : nat -> Prop) : (forall m, p m) -> eventually p.
Proof. now exists 0. Qed.

Lemma eventually_weaken (p q : nat -> Prop) : eventually p -> (forall m, p m -> q m) -> eventually q.
Proof. intros [n H] K; exists n; auto. Qed.

Lemma eventually_next (p q : nat -> Prop) : eventually p -> (forall m, p m -> q (S m)) -> eventually q.
Proof. intros [n H] K; exists (S n). intros [|m] L; [lia|]. apply K, H; lia. Qed.

Lemma eventually_both p q : eventually p -> eventually q -> eventually (fun m => p m /\ q m).
Proof. intros [n H] [k K]; exists (n + k); split; [apply H|apply K]; lia. Qed.

Lemma eventually_some p : eventually p -> exists m, p m.
Proof. intros [n H]; eauto. Qed.

Lemma eventually_all {A} (p : A -> nat -> Prop) l :
  (forall a, In a l -> eventually (p a)) -> eventually (fun m => forall a, In a l -> p a m).
Proof.
  induction l as [|a l IH]; simpl; intros H; [now apply eventually_always|].
  eapply eventually_weaken; [apply eventually_both; [apply (H a)|apply IH]; auto|].
  intros m [] ? [<-|]; auto.
Qed.

Lemma eventually_Forall2 {A B} (p : A -> B -> nat -> Prop) l l' :
  Forall2 (fun a b => eventually (p a b)) l l' -> eventually (fun m => Forall2 (fun a b => p a b m) l l').
Proof.
  induction 1 as [|? ? ? ? H _ IH]; [now apply eventually_always|].
  apply (eventually_weaken _ _ (eventually_both _ _ H IH)). intros m []; auto.
Qed.
