(** Taking solutions apart, and putting them together. *)

From Coq Require Import Lia.
From Crwlf Require Export Terms.
From Crwlf.refutations Require Export Clauses.

Lemma instance_instance θ σ a : instance θ (instance σ a) = instance (fun x => subst θ (σ x)) a.
Proof. destruct a; simpl; f_equal; rewrite ?map_map; auto using map_ext, subst_subst. Qed.

Lemma instances_instances θ σ g : map (instance θ) (map (instance σ) g) = map (instance (fun x => subst θ (σ x))) g.
Proof. rewrite map_map. apply map_ext, instance_instance. Qed.

Lemma subst_agrees θ σ t : (forall x, In x (vars t) -> θ x = σ x) -> subst θ t = subst σ t.
Proof.
  induction_on t; simpl; intros H; f_equal; auto.
  all: apply map_ext_in; intros a I; apply IH; auto; intros; apply H, in_flat_map; eauto.
Qed.

Lemma instance_agrees θ σ a :
  (forall t x, In t (terms_of_atom a) -> In x (vars t) -> θ x = σ x) -> instance θ a = instance σ a.
Proof.
  intros H. assert (forall t, In t (terms_of_atom a) -> subst θ t = subst σ t) by eauto using subst_agrees.
  destruct a; simpl in *; f_equal; auto using map_ext_in.
Qed.

Lemma above_variables ts x : In x (flat_map vars ts) -> (x < above ts)%N.
Proof. unfold above. induction (flat_map vars ts) as [|y l IH]; cbn [fold_right In]; [easy|]. intros [->|?%IH]; lia. Qed.

Lemma in_reversed {A} (l : list A) a : In a (rev' l) <-> In a l.
Proof. unfold rev'. now rewrite <- rev_alt, <- in_rev. Qed.

Section Solutions.
  Context {P : program} {outside : N -> list term -> Prop}.
  Notation holds := (holds P outside).

  Lemma holds_later n g : holds n g -> forall m, n <= m -> holds m g.
  Proof. induction 1; intros; [constructor|constructor; auto|eapply holds_call; eauto; lia]. Qed.

  Lemma holds_app n g : holds n g -> forall m h, holds m h -> holds (n + m) (g ++ h).
  Proof.
    induction 1 as [n| |n m k a body g R B _ _ IH]; intros j h Rest; simpl.
    - apply (holds_later _ _ Rest). lia.
    - constructor; auto.
    - apply (holds_call _ _ _ _ _ _ _ _ R B (IH _ _ Rest)). lia.
  Qed.

  Lemma holds_pick a rest g : Add a rest g -> forall k, holds k g -> exists n m, n + m <= k /\ holds n [a] /\ holds m rest.
  Proof.
    induction 1 as [rest|b rest g _ IH]; intros k H; inversion H as [|? ? ? G Rest|n m ? ? body ? R B Rest]; subst.
    - exists 0, k. repeat split; auto. apply holds_given; [easy|constructor].
    - exists (S n), m. repeat split; auto. apply (holds_call _ _ n 0 _ _ body); auto; [constructor|lia].
    - destruct (IH _ Rest) as (i & j & ? & ? & ?). exists i, j. repeat split; auto. now constructor.
    - destruct (IH _ Rest) as (i & j & ? & ? & ?). exists i, (S (n + j)). repeat split; auto; [lia|].
      apply (holds_call _ _ n j _ _ body); auto.
  Qed.

  Lemma holds_member k g a : holds k g -> In a g -> holds k [a].
  Proof.
    intros H (rest & A)%Add_inv. destruct (holds_pick _ _ _ A _ H) as (n & m & ? & One & _).
    apply (holds_later _ _ One). lia.
  Qed.

  Lemma holds_constraint k g a : holds k g -> In a g -> (forall f ts, a <> Gives f ts) -> given outside a.
  Proof.
    intros H I No. apply (holds_member _ _ _ H) in I. inversion I as [| |? ? ? ? ? ? R]; subst; [easy|].
    destruct R; now edestruct No.
  Qed.

  Lemma holds_filter θ p g : forall k, holds k (map (instance θ) g) -> holds k (map (instance θ) (filter p g)).
  Proof.
    induction g as [|a g IH]; simpl; [easy|]. intros k H.
    inversion H as [|? ? ? G Rest|n m ? ? body ? R B Rest]; subst; apply IH in Rest; destruct (p a); simpl; auto.
    - now constructor.
    - eapply holds_call; eauto.
    - apply (holds_later _ _ Rest). lia.
  Qed.

  Definition fact a := exists n, holds n [a].

  Lemma given_fact a : given outside a -> fact a.
  Proof. exists 0. apply holds_given; [easy|constructor]. Qed.

  Lemma facts_hold θ g : (forall a, In a g -> fact (instance θ a)) -> exists n, holds n (map (instance θ) g).
  Proof.
    induction g as [|a g IH]; simpl; intros H; [exists 0; constructor|].
    destruct (H a) as [n A], IH as [m G]; auto. exists (n + m). exact (holds_app _ _ A _ _ G).
  Qed.

  Lemma resolved_fact a body n : resolves P a body -> holds n body -> fact a.
  Proof. intros R B. exists (S n). apply (holds_call _ _ n 0 _ _ body); auto; [constructor|lia]. Qed.
End Solutions.
Arguments fact : clear implicits.
