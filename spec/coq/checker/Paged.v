(** Maps for many keys that come roughly in order.

    Keys that differ only in their last eight bits share a page, and the page that was last written is kept at hand.
    Adding then copies only a short path that is still in the processor's cache, and the old copy dies young.

    Do not import this file: its names are meant to have the prefix. *)

From Coq Require Import PArith.
From Crwlf.checker Require Map.

Record t (A : Type) := { number : positive; at_hand : Map.t A; others : Map.t (Map.t A) }.
Arguments number {A}.
Arguments at_hand {A}.
Arguments others {A}.

Fixpoint without_bits (n : nat) (p : positive) :=
  match n, p with S n, (xO p | xI p) => without_bits n p | _, _ => p end.

Definition page_of := without_bits 8.

Section Paged.
Context {A : Type}.

Definition empty : t A := {| number := 1; at_hand := Map.Empty; others := Map.Empty |}.

Definition stored (n : positive) (m : t A) := match Map.find n (others m) with Some page => page | None => Map.Empty end.

Definition find (p : positive) (m : t A) :=
  let n := page_of p in Map.find p (if Pos.eqb n (number m) then at_hand m else stored n m).

Definition add (p : positive) (a : A) (m : t A) :=
  let n := page_of p in
  if Pos.eqb n (number m) then {| number := number m; at_hand := Map.add p a (at_hand m); others := others m |}
  else {| number := n; at_hand := Map.add p a (stored n m); others := Map.add (number m) (at_hand m) (others m) |}.

Lemma find_empty p : find p empty = None.
Proof. unfold find. now destruct (Pos.eqb _ _). Qed.

Lemma find_same p a m : find p (add p a m) = Some a.
Proof.
  unfold find, add. destruct (Pos.eqb (page_of p) (number m)) eqn:E; cbn [number at_hand];
    rewrite ?E, ?Pos.eqb_refl; apply Map.find_same.
Qed.

Lemma find_other p q a m : q <> p -> find q (add p a m) = find q m.
Proof.
  intros Other. unfold find, add, stored. generalize (page_of p) (page_of q). intros n k.
  destruct (Pos.eqb n (number m)) eqn:E; cbn [number at_hand others].
  - destruct (Pos.eqb k _); auto using Map.find_other.
  - destruct (Pos.eqb_spec k n) as [-> | _]; [now rewrite E, Map.find_other|].
    rewrite Map.find_add. now destruct (Pos.eqb k _).
Qed.
End Paged.
