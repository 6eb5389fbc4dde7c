(** Matching and substitution on stored terms. *)

From Crwlf.checker Require Export Memo Array.

(** The term of variable 0, of variable 1, and so on. *)
Definition bindings := array id.

(** Collects what stands in [t] at the variables of the pattern. [matching] checks the guess. *)
Fixpoint guess (fuel : nat) (θ : bindings) (pt : id * id) : action bindings :=
  let* p := view (fst pt) in
  match root p, has KVar p, fuel with
  | HVar _, _, _ => ret (push θ (snd pt))
  | _, false, _ => ret θ
  | _, true, O => stop Fault
  | _, true, S fuel => let* t := view (snd pt) in fold (guess fuel) (combine (kids p) (kids t)) θ
  end.

Definition instance_plan (θ : bindings) (i : id) : action (plan id id) :=
  let* e := view i in
  if free_of [KVar] e then ret (Answer i) else
  match root e with
  | HVar x => let* t := expect (item θ x) "a rule does not match" in ret (Answer t)
  | h => ret (Ask (kids e) (make h))
  end.

Definition instance θ := solve (fun i => [i]) (instance_plan θ).

(** The θ that takes [patterns] to [ts]. Its terms hold none of the kinds [ks]. *)
Definition matching ks (patterns ts : list id) : action bindings :=
  let* fuel := depth_bound in
  let* θ := fold (guess fuel) (combine patterns ts) empty_array in
  each (fun xt => require_free ks (snd xt) "a variable is bound to no c-term") (PositiveMap.elements (items θ)) ;;
  let* instances := collect (instance θ) patterns in
  require (same ts instances) "a rule does not match" ;;
  ret θ.

Definition require_instance θ (r e : id) why := let* i := instance θ r in require (e =? i)%positive why.

Section Substitution.
Context `{finished}.

Definition substitution (θ : bindings) x := match item θ x with Some i => ⟦i⟧ | None => Var x end.

Lemma instance_ok θ i : ensures (instance θ i) (fun j => ⟦j⟧ = subst (substitution θ) ⟦i⟧).
Proof.
  apply (solve_ok _ _ (fun i j => ⟦j⟧ = subst (substitution θ) ⟦i⟧)); [congruence|].
  clear i. intros i. call view_ok as e E. destruct (free_of _ e) eqn:G.
  { finish. simpl. symmetry. now apply ground_subst, E. }
  pose proof (subst_parts (substitution θ) ⟦i⟧) as S. rewrite (its_head _ _ E), (its_args _ _ E), map_map in S.
  destruct (root e).
  1: call expect_ok as t T; finish; simpl; rewrite S; unfold substitution; now rewrite T.
  all: finish; intros vs F; eapply ensures_weaken; [apply make_ok|]; intros j ->; rewrite S; f_equal;
    symmetry; now apply (Forall2_maps _ _ F).
Qed.

Lemma matching_ok ks patterns ts : ~ In KVar ks ->
  ensures (matching ks patterns ts) (fun θ =>
    (forall x, lacks ks (substitution θ x)) /\ map den ts = map (subst (substitution θ)) (map den patterns)).
Proof.
  intros NoVar. pass fuel. pass θ. call (each_ok _ (fun xt => lacks ks ⟦snd xt⟧)) as ? L.
  { intros. apply require_free_ok. }
  call (collect_ok _ _ _ (instance_ok θ)) as instances F. call require_ok as ? ->%same_eq. finish. split.
  - intros x. unfold substitution. destruct (item θ x) eqn:E; [|now constructor].
    now apply PositiveMap.elements_correct, L in E.
  - rewrite map_map. symmetry. now apply (Forall2_maps _ _ F).
Qed.

Lemma require_instance_ok θ r e why : ensures (require_instance θ r e why) (fun _ => ⟦e⟧ = subst (substitution θ) ⟦r⟧).
Proof. call instance_ok as i I. eapply ensures_weaken; [apply require_ok|]. now intros [] ->%Pos.eqb_eq. Qed.
End Substitution.
