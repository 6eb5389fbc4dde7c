(** Arrays that grow at the end. *)

From Crwlf.checker Require Paged.
From Crwlf.checker Require Export Trie.
Local Open Scope N_scope.

Record array (A : Type) := {
  filled : N;
  items : Paged.t A;
  latest_first : list A;
  filled_ok : filled = N.of_nat (length latest_first);
  items_ok : forall n, Paged.find (N.succ_pos n) items = nth_error (rev latest_first) (N.to_nat n) }.
Arguments filled {A}.
Arguments items {A}.
Arguments latest_first {A}.

Section Array.
Context {A : Type}.

Definition empty_array : array A.
Proof.
  refine {| filled := 0; items := Paged.empty; latest_first := [] |}; [easy|].
  abstract (intros n; rewrite Paged.find_empty; now destruct (N.to_nat n)).
Defined.

Lemma pushed_ok (a : array A) x n :
  Paged.find (N.succ_pos n) (Paged.add (N.succ_pos (filled a)) x (items a)) =
  nth_error (rev (latest_first a) ++ [x]) (N.to_nat n).
Proof.
  pose proof (filled_ok _ a) as F. rewrite <- rev_length in F. destruct (N.eq_dec n (filled a)) as [-> | ?].
  - now rewrite Paged.find_same, F, Nat2N.id, nth_error_app2, PeanoNat.Nat.sub_diag.
  - rewrite Paged.find_other, items_ok by now intros ?%succ_pos_injective. destruct (N.ltb_spec n (filled a)).
    + now rewrite nth_error_app1 by lia.
    + rewrite 2 (proj2 (nth_error_None _ _)); auto; rewrite ?app_length; simpl; lia.
Qed.

Definition push (a : array A) (x : A) : array A.
Proof.
  refine {| filled := N.succ (filled a); items := Paged.add (N.succ_pos (filled a)) x (items a);
            latest_first := x :: latest_first a; items_ok := pushed_ok a x |}.
  abstract (rewrite filled_ok; symmetry; apply Nat2N.inj_succ).
Defined.

Definition item (a : array A) (n : N) := Paged.find (N.succ_pos n) (items a).

(** What the distance [d] means to the item that comes next. Most distances are short. *)
Definition back (a : array A) (d : N) :=
  match d, latest_first a with
  | 1, x :: _ | 2, _ :: x :: _ | 3, _ :: _ :: x :: _ => Some x
  | _, _ => if d <=? filled a then item a (filled a - d) else None
  end.

Definition array_of (l : list A) := fold_left push l empty_array.

Lemma item_listed a n : item a n = nth_error (rev (latest_first a)) (N.to_nat n).
Proof. apply items_ok. Qed.

Lemma in_item a n x : item a n = Some x -> In x (latest_first a).
Proof. rewrite item_listed. now intros ?%nth_error_In%in_rev. Qed.

Lemma back_listed a d : back a d = match d with 0 => None | _ => nth_error (latest_first a) (N.to_nat (N.pred d)) end.
Proof.
  set (wanted := match d with 0 => _ | _ => _ end).
  enough (Far : (if d <=? filled a then item a (filled a - d) else None) = wanted).
  { unfold back. rewrite Far. subst wanted. now destruct d as [|[[]|[]|]], (latest_first a) as [|? [|? [|]]]. }
  rewrite item_listed, filled_ok. subst wanted. destruct (N.leb_spec d (N.of_nat (length (latest_first a)))), d as [|p]; try lia.
  - apply nth_error_None. rewrite rev_length. lia.
  - destruct (nth_error (latest_first a) _) as [x|] eqn:E; [|apply nth_error_None in E; lia].
    apply nth_error_split in E as (later & earlier & -> & L).
    rewrite rev_app_distr, app_length. cbn [rev length]. rewrite <- app_assoc, nth_error_app2; rewrite rev_length; [|lia].
    now replace (_ - _)%nat with 0%nat by lia.
  - symmetry. apply nth_error_None. lia.
Qed.

Lemma in_back a d x : back a d = Some x -> In x (latest_first a).
Proof. rewrite back_listed. destruct d; [easy | apply nth_error_In]. Qed.

Lemma item_array_of l n : item (array_of l) n = nth_error l (N.to_nat n).
Proof.
  rewrite item_listed. f_equal. unfold array_of. induction l as [|x l IH] using rev_ind; auto.
  rewrite fold_left_app. simpl. now rewrite IH.
Qed.

Definition all_items (Q : A -> Prop) (a : array A) := forall x, In x (latest_first a) -> Q x.

Lemma all_items_empty Q : all_items Q empty_array.
Proof. intros ? []. Qed.

Lemma all_items_push Q a x : all_items Q a -> Q x -> all_items Q (push a x).
Proof. intros ? ? ? [<- | ?]; auto. Qed.

Lemma all_items_pushes (Q : A -> Prop) l : forall a,
  all_items Q a -> (forall x, In x l -> Q x) -> all_items Q (fold_left push l a).
Proof. induction l; simpl; auto 6 using all_items_push. Qed.

Lemma all_items_back Q a d x : all_items Q a -> back a d = Some x -> Q x.
Proof. eauto using in_back. Qed.
End Array.
