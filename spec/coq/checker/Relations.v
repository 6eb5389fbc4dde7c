(** Clashes, and the failure of ↑, on stored terms. *)

From Crwlf.checker Require Export Memo.

Definition pair_key (p : id * id) : key := [fst p; snd p].

(** Two values with different numbers clash, however deep the difference lies. *)
Definition clash_plan (with_F : bool) (p : id * id) : action (plan (id * id) bool) :=
  let* b := view (snd p) in
  if kind_beq (kind_of (root b)) KVar then ret (Answer false) else
  let* a := view (fst p) in
  ret (if (fst p =? snd p)%positive then Answer false
       else if is_value a && is_value b then Answer true
       else match root a, root b with
            | HCon c, HCon d =>
                if (c =? d)%N then Ask (combine (kids a) (kids b)) (fun vs => ret (existsb (fun v => v) vs))
                else Answer true
            | HFail, HCon _ | HCon _, HFail => Answer with_F
            | _, _ => Answer false
            end).

Definition clashes with_F := solve pair_key (clash_plan with_F).

Definition not_up_plan (p : id * id) : action (plan (id * id) bool) :=
  let* a := view (fst p) in
  let* b := view (snd p) in
  ret (if (fst p =? snd p)%positive && free_of [KBot; KFun; KFails] a then Answer true
       else if is_value a && is_value b then Answer false
       else match root a, root b with
            | HFail, _ | _, HFail => Answer true
            | HCon c, HCon d =>
                if (c =? d)%N then Ask (combine (kids a) (kids b)) (fun vs => ret (forallb (fun v => v) vs))
                else Answer false
            | _, _ => Answer false
            end).

Definition fails_to_diverge := solve pair_key not_up_plan.

Lemma pair_key_injective p q : pair_key p = pair_key q -> p = q.
Proof. now destruct p, q; intros [= -> ->]. Qed.

Lemma clash_clashF t u : clash t u -> clashF t u.
Proof. induction 1; eauto using clashF. Qed.

Lemma lists_differ (ts : list term) : forall us, length ts = length us -> ts <> us ->
  exists n t u, nth_error ts n = Some t /\ nth_error us n = Some u /\ t <> u.
Proof.
  induction ts as [|t ts IH]; intros [|u us] [=] D; [easy|].
  destruct (term_eq_dec t u) as [-> | ?]; [|now exists 0, t, u].
  destruct (IH us) as (n & ?); [auto | congruence | now exists (S n)].
Qed.

Lemma values_clash Σ t : forall u, over Σ t -> over Σ u -> value t -> value u -> t <> u -> clash t u.
Proof.
  induction t as [t IH] using by_arguments.
  intros u Ot Ou (c & ts & -> & Vt)%value_parts (d & us & -> & Vu)%value_parts D.
  destruct (N.eq_dec c d) as [<- | ?]; [|now constructor].
  destruct (lists_differ ts us) as (n & t & u & Nt & Nu & ?);
    [now apply (over_same_length _ _ _ Ot Ou) | congruence |].
  apply (clash_arg _ _ _ _ _ _ Nt Nu). apply nth_error_In in Nt, Nu.
  inversion_clear Ot. inversion_clear Ou. apply IH; unfold over; auto.
Qed.

Lemma not_up_refl t : lacks [KBot; KFun; KFails] t -> not_up t t.
Proof.
  induction 1 as [[] K _ IH]; simpl in *; try tauto; constructor.
  rewrite <- (map_id es). now apply Forall2_of_maps.
Qed.

Section Relations.
Context `{finished}.

Lemma clashes_ok with_F p :
  ensures (clashes with_F p) (fun v => v = true -> (if with_F then clashF else clash) ⟦fst p⟧ ⟦snd p⟧).
Proof.
  apply (solve_ok _ _ (fun p v => v = true -> (if with_F then clashF else clash) ⟦fst p⟧ ⟦snd p⟧) pair_key_injective).
  clear p. intros [i j]. call view_ok as b B. destruct (kind_beq _ _); [now finish|].
  call view_ok as a A. finish. cbn [fst snd] in *.
  destruct (Pos.eqb_spec i j) as [|D]; [easy|]. destruct (_ && _) eqn:V.
  - apply andb_prop in V as [Va%A Vb%B]. intros _.
    enough (clash ⟦i⟧ ⟦j⟧) by (destruct with_F; auto using clash_clashF).
    eapply values_clash; eauto using is_over, den_injective.
  - apply its_term in A, B.
    destruct (root a) as [| | |c| |], (root b) as [| | |d| |]; try easy;
      [| |destruct (N.eqb_spec c d) as [<- | ?]]; cbn [plan_ok fst snd]; rewrite A, B; simpl.
    1,2: intros ->; constructor.
    2: destruct with_F; now constructor.
    intros vs F. finish. intros (v & I & ->)%existsb_exists.
    destruct (Forall2_right F I) as ([x y] & (n & X & Y)%in_combine_nth & C).
    apply (map_nth_error den) in X, Y. destruct with_F; eauto using clash_arg, clashF_arg.
Qed.

Lemma fails_to_diverge_ok p : ensures (fails_to_diverge p) (fun v => v = true -> not_up ⟦fst p⟧ ⟦snd p⟧).
Proof.
  apply (solve_ok _ _ (fun p v => v = true -> not_up ⟦fst p⟧ ⟦snd p⟧) pair_key_injective).
  clear p. intros [i j]. call view_ok as a A. call view_ok as b B. finish. cbn [fst snd] in *.
  destruct (_ && _) eqn:V.
  { apply andb_prop in V as [<-%Pos.eqb_eq L%A]. intros _. now apply not_up_refl. }
  destruct (is_value a && _); [easy|].
  pose proof (over_same_length _ _ _ (is_over _ _ A) (is_over _ _ B)) as L. apply its_term in A, B.
  destruct (root a) as [| | |c| |], (root b) as [| | |d| |]; try easy;
    try (destruct (N.eqb_spec c d) as [<- | ?]; [|easy]);
    cbn [plan_ok fst snd]; rewrite A, B in *; try (now constructor).
  simpl in L. rewrite 2 map_length in L. specialize (L eq_refl).
  intros vs F. finish. intros All. constructor. clear - L F All.
  revert vs L F All. generalize (kids b). induction (kids a) as [|x xs IH]; intros [|y ys] vs [=] F; simpl; auto.
  inversion_clear F. intros [? ?]%andb_prop. eauto.
Qed.
End Relations.
