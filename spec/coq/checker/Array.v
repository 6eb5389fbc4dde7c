(** Arrays that grow at the end. *)

From Crwlf.checker Require Export Trie.
Local Open Scope N_scope.

Record array (A : Type) := { filled : N; items : PositiveMap.t A }.
Arguments filled {A}.
Arguments items {A}.

Section Array.
Context {A : Type}.

Definition empty_array : array A := {| filled := 0; items := PositiveMap.empty A |}.

Definition push (a : array A) (x : A) :=
  {| filled := N.succ (filled a); items := PositiveMap.add (N.succ_pos (filled a)) x (items a) |}.

Definition item (a : array A) (n : N) := PositiveMap.find (N.succ_pos n) (items a).

(** What the distance [d] means to the item that comes next. *)
Definition back (a : array A) (d : N) := if d <=? filled a then item a (filled a - d) else None.

Definition array_of (l : list A) := fold_left push l empty_array.

Lemma item_empty n : item empty_array n = None.
Proof. apply PositiveMap.gempty. Qed.

Lemma item_push a x n : item (push a x) n = if n =? filled a then Some x else item a n.
Proof.
  unfold item. simpl. destruct (N.eqb_spec n (filled a)) as [-> | H].
  - apply PositiveMap.gss.
  - apply PositiveMap.gso. now intros ?%succ_pos_injective.
Qed.

Lemma item_array_of l n : item (array_of l) n = nth_error l (N.to_nat n).
Proof.
  enough (filled (array_of l) = N.of_nat (length l) /\ item (array_of l) n = nth_error l (N.to_nat n)) by tauto.
  unfold array_of. induction l as [|x l [F I]] using rev_ind; cbn [fold_left].
  - rewrite item_empty. now destruct (N.to_nat n).
  - rewrite fold_left_app, app_length. cbn [fold_left]. rewrite item_push. simpl. rewrite F, I.
    split; [lia|]. destruct (N.eqb_spec n (N.of_nat (length l))) as [-> | ?].
    + now rewrite Nat2N.id, nth_error_app2, PeanoNat.Nat.sub_diag.
    + destruct (N.ltb_spec n (N.of_nat (length l))).
      * now rewrite nth_error_app1 by lia.
      * rewrite 2 (proj2 (nth_error_None _ _)); auto; rewrite ?app_length; simpl; lia.
Qed.
End Array.
