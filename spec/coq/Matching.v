(** Matching a tuple against linear patterns. *)

From Crwlf Require Export Order.

Definition zip_flat {A B} (f : A -> A -> list B) :=
  fix go l l' := match l, l' with a :: l, b :: l' => f a b ++ go l l' | _, _ => [] end.

Fixpoint bindings (p t : term) : list (N * term) :=
  match p, t with
  | Var x, _ => [(x, t)]
  | Con _ ps, Con _ ts => zip_flat bindings ps ts
  | _, _ => []
  end.

Fixpoint lookup (bs : list (N * term)) (x : N) :=
  match bs with
  | [] => Bot
  | (y, t) :: bs => if N.eq_dec y x then t else lookup bs x
  end.

(** The only candidate for a substitution that turns [ps] into [ts]. *)
Definition matcher ps ts := lookup (zip_flat bindings ps ts).

Lemma lookup_in bs x t : NoDup (map fst bs) -> In (x, t) bs -> lookup bs x = t.
Proof.
  induction bs as [|[y u] bs IH]; simpl; [easy|]. intros [New ?]%NoDup_cons_iff [E|I].
  - inv E. now destruct N.eq_dec.
  - destruct N.eq_dec as [->|]; auto. now apply (in_map fst) in I.
Qed.

Lemma in_zip_flat {A B} (f : A -> A -> list B) x l : forall l',
  In x (zip_flat f l l') -> exists a b, In a l /\ In b l' /\ In x (f a b).
Proof.
  induction l as [|a l IH]; intros [|b l']; simpl; try easy.
  intros [|(? & ? & ? & ? & ?)%IH]%in_app_iff; eauto 7.
Qed.

Lemma bindings_occur x u p : forall t, In (x, u) (bindings p t) -> occurs u t.
Proof.
  induction_on p; intros t; simpl; try easy.
  - intros [E|[]]. inv E. constructor.
  - destruct t; try easy. intros (? & b & ? & ? & ?)%in_zip_flat. apply occurs_below with b; eauto.
Qed.

Lemma matcher_cterm ps ts x : (forall t, In t ts -> cterm t) -> cterm (matcher ps ts x).
Proof.
  intros H. unfold matcher.
  assert (All : forall y u, In (y, u) (zip_flat bindings ps ts) -> cterm u).
  { intros y u (p & t & _ & I%H & O%bindings_occur)%in_zip_flat. exact (everywhere_occurs _ _ _ O I). }
  induction (zip_flat bindings ps ts) as [|[y u] bs IH]; simpl in *; [leaf|].
  destruct N.eq_dec; eauto.
Qed.

Definition agrees (θ : N -> term) bs := forall x u, In (x, u) bs -> θ x = u.

Definition binds_all p t :=
  map fst (bindings p t) = vars p /\ forall θ, agrees θ (bindings p t) -> subst θ p = t.

Lemma binds_all_tuple ps ts :
  Forall2 binds_all ps ts ->
  map fst (zip_flat bindings ps ts) = flat_map vars ps /\
  forall θ, agrees θ (zip_flat bindings ps ts) -> map (subst θ) ps = ts.
Proof.
  induction 1 as [|p t ps ts [V S] _ [Vs Ss]]; simpl; [easy|]. split.
  - now rewrite map_app, V, Vs.
  - intros θ A. f_equal; [apply S|apply Ss]; intros x u I; apply A, in_or_app; auto.
Qed.

Lemma instance_binds_all θ : forall p, total_cterm p -> forall t, below (subst θ p) t -> binds_all p t.
Proof.
  refine (total_induction _ _ _); simpl.
  - intros x t _. split; [easy|]. intros θ' A. apply A. now left.
  - intros c ps _ IH t B. inversion B as [| | |? ? ts Bs| |]; subst.
    destruct (binds_all_tuple ps ts) as [V S]; [apply (Forall2_weaken _ _ _ _ (proj1 (Forall2_map_left _ _ _ _) Bs)); auto|].
    split; [exact V|]. intros θ' A. simpl. f_equal; auto.
Qed.

(** A match survives refinement of the tuple. This is where linearity is needed. *)
Lemma matcher_complete Σ R θ ts :
  wf_rule Σ R -> Forall2 below (map (subst θ) (rule_patterns R)) ts ->
  let θ' := matcher (rule_patterns R) ts in
  map (subst θ') (rule_patterns R) = ts /\
  forall e, In e (right_terms R) -> below (subst θ e) (subst θ' e).
Proof.
  intros W B θ'.
  assert (E : map (subst θ') (rule_patterns R) = ts).
  { destruct (binds_all_tuple (rule_patterns R) ts) as [V S].
    - rewrite Forall2_map_left in B. apply (Forall2_weaken _ _ _ _ B).
      intros p t I _. apply instance_binds_all, W, I.
    - apply S. intros x u. apply lookup_in. rewrite V. apply W. }
  split; [exact E|]. intros e I. apply below_subst. intros x V%(wf_no_extra _ _ W e I).
  apply (below_subst θ θ' (Con 0 (rule_patterns R))); [|exact V]. simpl. rewrite E. auto.
Qed.
