(** The four relations on two terms with the same constructor, from the pairs of their arguments. *)

From Crwlf.run Require Export Machine.
Local Open Scope list_scope.

Definition relates d (p : term * term) := relation d (fst p) (snd p).

Lemma Forall2_combine {A B} (R : A -> B -> Prop) l : forall l',
  length l = length l' -> (forall p, In p (combine l l') -> R (fst p) (snd p)) -> Forall2 R l l'.
Proof. induction l as [|a l IH]; intros [|b l'] [=] All; simpl in *; constructor; auto. apply (All (a, b)); auto. Qed.

Lemma in_combine_positions {A B} (l : list A) : forall (l' : list B) a b,
  In (a, b) (combine l l') -> exists i, nth_error l i = Some a /\ nth_error l' i = Some b.
Proof.
  induction l as [|x l IH]; intros [|y l'] a b; simpl; try easy.
  intros [[= <- <-]|[i ?]%IH]; [now exists 0|now exists (S i)].
Qed.

(** ↓ and the failure of ↑ need all pairs. *)
Lemma all_pairs d c ts us : d = Sat Join \/ d = Unsat Diverge ->
  length ts = length us -> (forall p, In p (combine ts us) -> relates d p) -> relation d (Con c ts) (Con c us).
Proof.
  intros [-> | ->] L H; apply (Forall2_combine _ _ _ L) in H; [|now constructor].
  assert (ts = us) as <- by (clear L; induction H as [|? ? ? ? [-> _]]; congruence).
  split; [easy|]. apply total_con. intros t (? & _ & _ & ?)%(Forall2_left _ _ _ _ H). easy.
Qed.

(** ↑ and the failure of ↓ need one. *)
Lemma one_pair d c ts us p : d = Sat Diverge \/ d = Unsat Join ->
  In p (combine ts us) -> relates d p -> relation d (Con c ts) (Con c us).
Proof.
  destruct p as [t u]. intros D (i & Et & Eu)%in_combine_positions. unfold relates.
  destruct D as [-> | ->]; simpl; unfold up, not_down; [eauto|].
  intros [H|[H|H]]; [left|right; left|eauto]; eapply occurs_below; simpl; eauto using nth_error_In.
Qed.

Lemma failing_side k t u : t = Fail \/ u = Fail -> relation (Unsat k) t u.
Proof. destruct k; simpl; unfold not_down; intros [-> | ->]; auto. Qed.

Lemma take_out_spec {A} (l : list A) : forall i a others, take_out l i = Some (a, others) ->
  exists before after, l = before ++ a :: after /\ others = before ++ after /\ (i = 0%N -> before = []).
Proof.
  induction l as [|b l IH]; intros [|i] a others; cbn [take_out]; try easy.
  - intros [= <- <-]. now exists [], l.
  - destruct (take_out l _) as [[]|] eqn:E; intros [= <- <-]. apply IH in E as (before & after & -> & -> & _).
    now exists (b :: before), after.
Qed.

Lemma same_test_eq k k' : same_test k k' = true -> k = k'.
Proof. now destruct k, k'. Qed.

Lemma head_form_value ρ v : is_value (fill ρ (node_of v)) = true.
Proof. now destruct v. Qed.
