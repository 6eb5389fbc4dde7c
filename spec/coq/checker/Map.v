(** Maps whose keys are numbers. A key takes a path only as far as it needs to differ from the others.

    Do not import this file: its names are meant to have the prefix. *)

From Coq Require Import List PArith.
Local Open Scope positive_scope.

Inductive t (A : Type) := Empty | Only (p : positive) (a : A) | Fork (even : t A) (one : option A) (odd : t A).
Arguments Empty {A}.
Arguments Only {A}.
Arguments Fork {A}.

Section Map.
Context {A : Type}.

Fixpoint find (p : positive) (m : t A) {struct m} : option A :=
  match m with
  | Empty => None
  | Only q a => if p =? q then Some a else None
  | Fork l o r => match p with p~0 => find p l | 1 => o | p~1 => find p r end
  end.

Fixpoint both (p : positive) (a : A) (q : positive) (b : A) : t A :=
  match p, q with
  | p~0, q~0 => Fork (both p a q b) None Empty
  | p~0, q~1 => Fork (Only p a) None (Only q b)
  | p~0, 1 => Fork (Only p a) (Some b) Empty
  | p~1, q~0 => Fork (Only q b) None (Only p a)
  | p~1, q~1 => Fork Empty None (both p a q b)
  | p~1, 1 => Fork Empty (Some b) (Only p a)
  | 1, q~0 => Fork (Only q b) (Some a) Empty
  | 1, q~1 => Fork Empty (Some a) (Only q b)
  | 1, 1 => Only 1 a
  end.

Fixpoint add (p : positive) (a : A) (m : t A) {struct m} : t A :=
  match m with
  | Empty => Only p a
  | Only q b => if p =? q then Only p a else both p a q b
  | Fork l o r => match p with p~0 => Fork (add p a l) o r | 1 => Fork l (Some a) r | p~1 => Fork l o (add p a r) end
  end.

(** The values, before [others]. *)
Fixpoint values (m : t A) (others : list A) : list A :=
  match m with
  | Empty => others
  | Only _ a => a :: others
  | Fork l o r => values l (let later := values r others in match o with Some a => a :: later | None => later end)
  end.

Lemma find_both a b p : forall q k, find k (both p a q b) = if k =? p then Some a else if k =? q then Some b else None.
Proof. induction p; intros [] []; simpl; auto; now destruct (_ =? _). Qed.

Lemma find_add a m : forall p k, find k (add p a m) = if k =? p then Some a else find k m.
Proof.
  induction m as [|q b|]; intros p k; simpl; auto; [|now destruct p, k; simpl].
  destruct (Pos.eqb_spec p q) as [<- | _]; [simpl; now destruct (k =? p) | apply find_both].
Qed.

Lemma find_same p a m : find p (add p a m) = Some a.
Proof. now rewrite find_add, Pos.eqb_refl. Qed.

Lemma find_other p q a m : q <> p -> find q (add p a m) = find q m.
Proof. rewrite find_add. now intros ->%Pos.eqb_neq. Qed.

Lemma in_values a m : forall others, In a others \/ (exists p, find p m = Some a) -> In a (values m others).
Proof.
  induction m as [|q b|l L o r R]; intros others; simpl.
  - now intros [|[]].
  - intros [|[p]]; auto. destruct (p =? q); [left; congruence | easy].
  - intros [|[[] E]]; apply L; eauto; left; destruct o; simpl; eauto; [left; congruence | easy].
Qed.
End Map.
