(** Rule 3 is defined without its side condition c ∈ DC^n. Nothing is lost:
    the SAS of a term that respects the signature respects it too. *)

From Crwlf Require Export Derivations.

Lemma over_subst Σ θ e : over Σ e -> over Σ (subst θ e) <-> forall x, In x (vars e) -> over Σ (θ x).
Proof.
  assert (Args : forall es,
    (forall a, In a es -> over Σ (subst θ a) <-> forall x, In x (vars a) -> over Σ (θ x)) ->
    (forall a, In a (map (subst θ) es) -> over Σ a) <-> forall x, In x (flat_map vars es) -> over Σ (θ x)).
  { intros es IH. split.
    - intros H x (a & I & ?)%in_flat_map. apply (IH a); auto using in_map.
    - intros H ? (a & <- & I)%in_map_iff. apply IH; auto. intros; apply H, in_flat_map; eauto. }
  induction 1 as [[y| | |c es|f es|a] Root _ IH]; simpl in *.
  - split; auto. now intros ? ? [<-|[]].
  - split; [easy|leaf].
  - split; [easy|leaf].
  - rewrite <- Args by auto. split; [now inversion 1|]. constructor; auto. unfold count. now rewrite map_length.
  - rewrite <- Args by auto. split; [now inversion 1|]. constructor; auto. unfold count. now rewrite map_length.
  - rewrite <- IH by auto. split; intros H; [apply (everywhere_arg _ _ _ H); now left|].
    constructor; auto. now intros ? [<-|[]].
Qed.

Section Arities.
  Context (calc : calculus) (P : program) (W : wf_as_printed P).
  Notation fits := (over (symbols P)).

  Definition all_fit (C : list term) := forall t, In t C -> fits t.

  Lemma tuple_fits es Cs ts :
    Forall2 (fun e C => fits e -> all_fit C) es Cs -> all_fit es -> tuple_of ts Cs ->
    all_fit ts /\ count ts = count es.
  Proof.
    intros H Fit T. split.
    - intros t I. destruct (Forall2_left _ _ _ _ T I) as (C & J & ?), (Forall2_right _ _ _ _ H J) as (e & ? & Q).
      apply Q; auto.
    - unfold count. now rewrite (Forall2_same_length _ _ _ H), (Forall2_same_length _ _ _ T).
  Qed.

  Theorem sas_respects_signature : forall e C, crwlf calc P (Sas e C) -> fits e -> all_fit C.
  Proof.
    assert (Only : forall C u, is_only C u -> fits u -> all_fit C) by now intros C u M ? t ->%M.
    assert (fits Bot /\ fits Fail /\ fits true_term /\ fits false_term) as (? & ? & ? & ?).
    { repeat apply conj; constructor; easy || apply W. }
    apply (crwlf_induction calc P (fun e C => fits e -> all_fit C)
             (fun R ts C => In R (rules P) -> all_fit ts -> all_fit C) (fun _ _ _ => True)); eauto.
    - intros c es Cs C IH M Fit ? (ts & T & ->)%M. inversion Fit as [? Root Args]; subst.
      destruct (tuple_fits _ _ _ IH Args T) as [? E]. constructor; [now rewrite E|easy].
    - intros f es Cs K C _ _ IH IHK M Fit t [(i & R & ts & A & T & I) _]%M.
      inversion Fit as [? _ Args]; subst. apply (IHK i R ts); eauto. now apply (tuple_fits _ _ _ IH).
    - intros R θ C _ Body _ _ WR%(wf_rules _ W) Fit. apply Body, over_subst; [apply (wf_right _ _ WR); auto|].
      intros x (p & I & V)%(wf_no_extra _ _ WR _ (body_is_right R))%in_flat_map.
      apply (over_subst _ θ p (everywhere_arg _ _ _ (wf_head _ _ WR) I)); auto using in_map.
  Qed.
End Arities.
