(** Which of the rules that are left a member of a call's set can come from. *)

From Crwlf.run Require Export Values.

Section Rows.
  (** [C R] is what the rule [R] contributes. *)
  Context (calc : calculus) (C : rule -> list term) (v : term).

  (** Pruning keeps F only if every rule gives it. *)
  Definition comes_from (Rs : list rule) :=
    (exists R, In R Rs /\ In v (C R)) /\ (calc = Pruned -> v = Fail -> forall R, In R Rs -> In Fail (C R)).

  Definition all_fail (Rs : list rule) := forall R, In R Rs -> C R = [Fail].

  Lemma comes_from_prune Rs : (forall R, inhabited (C R)) -> In v (prune calc (flat_map C Rs)) -> comes_from Rs.
  Proof.
    intros Some [?%in_flat_map All]%in_prune. split; [easy|]. intros Pr F R I. destruct (Some R) as [t J].
    rewrite <- (All Pr F t); [easy|]. apply in_flat_map; eauto.
  Qed.

  Lemma comes_from_parts Rs A B :
    comes_from Rs -> (forall R, In R Rs <-> In R A \/ In R B) -> comes_from A \/ comes_from B.
  Proof.
    intros [(R & I & J) All] Parts. apply Parts in I as [I|I]; [left|right]; (split; [eauto|]);
      intros Pr F R' ?; apply All, Parts; auto.
  Qed.

  Lemma comes_from_same Rs A : comes_from Rs -> (forall R, In R Rs <-> In R A) -> comes_from A.
  Proof. unfold comes_from. intros H Same. now setoid_rewrite <- Same. Qed.

  Lemma comes_from_failing Rs : comes_from Rs -> all_fail Rs -> v = Fail.
  Proof. intros [(R & I & J) _] H. rewrite (H R I) in J. now destruct J. Qed.

  Lemma comes_from_remaining Rs A B :
    comes_from Rs -> (forall R, In R Rs <-> In R A \/ In R B) -> all_fail B -> A <> [] ->
    calc = Paper /\ v = Fail \/ comes_from A.
  Proof.
    intros H Parts Dropped Some. destruct (comes_from_parts _ _ _ H Parts) as [|F%comes_from_failing]; auto.
    assert (calc = Paper \/ calc = Pruned) as [|Pr] by (destruct calc; auto); auto.
    assert (All : forall R, In R A -> In Fail (C R)) by (intros; apply (proj2 H Pr F), Parts; auto).
    right. split; [|easy]. destruct A as [|R A]; [easy|]. exists R. rewrite F. simpl in *. auto.
  Qed.
End Rows.
