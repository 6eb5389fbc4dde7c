(** The approximation order on stored terms. *)

From Crwlf Require Order.
From Crwlf.checker Require Export Relations.

Definition below_plan (p : id * id) : action (plan (id * id) bool) :=
  let* a := view (fst p) in
  let* b := view (snd p) in
  ret (if (fst p =? snd p)%positive then Answer true
       else match root a with
            | HBot => Answer true
            | h => if has KBot a && (head_key h =? head_key (root b))%positive
                   then Ask (combine (kids a) (kids b)) (fun vs => ret (forallb (fun v => v) vs))
                   else Answer false
            end).

Definition is_below := solve pair_key below_plan.

Lemma below_parts t u : head_of t = head_of u -> Forall2 below (args t) (args u) -> below t u.
Proof. destruct t, u; intros [=] F; subst; constructor; auto. now inversion F. Qed.

Lemma is_below_ok `{finished} p : ensures (is_below p) (fun v => v = true -> below ⟦fst p⟧ ⟦snd p⟧).
Proof.
  apply (solve_ok _ _ (fun p v => v = true -> below ⟦fst p⟧ ⟦snd p⟧) pair_key_injective).
  clear p. intros [i j]. call view_ok as a A. call view_ok as b B. finish. cbn [fst snd] in *.
  destruct (Pos.eqb_spec i j) as [<- | _]; [intros _; apply Order.below_refl|].
  assert (Arguments : plan_ok (fun p v => v = true -> below ⟦fst p⟧ ⟦snd p⟧) (i, j)
    (if has KBot a && (head_key (root a) =? head_key (root b))%positive
     then Ask (combine (kids a) (kids b)) (fun vs => ret (forallb (fun v => v) vs)) else Answer false)).
  { destruct (_ && _) eqn:E; [|easy]. apply andb_prop in E as [_ E%Pos.eqb_eq%head_key_injective].
    rewrite <- (its_head _ _ A), <- (its_head _ _ B) in E.
    pose proof (over_same_length _ _ _ (is_over _ _ A) (is_over _ _ B) E) as L.
    intros vs F. finish. intros All. apply (below_parts _ _ E). cbn [fst snd].
    rewrite (its_args _ _ A), (its_args _ _ B), ?map_length in *. clear - L F All.
    revert vs L F All. generalize (kids b). induction (kids a) as [|x xs IH]; intros [|y ys] vs [=] F; simpl; auto.
    inversion_clear F. intros [? ?]%andb_prop. eauto. }
  apply its_term in A. destruct (root a); auto. intros _. cbn [fst]. rewrite A. constructor.
Qed.
