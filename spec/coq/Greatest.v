(** Proposition 1(b), second part: on ground c-terms, the failures of ↓ and ↑ are the greatest
    monotonic approximations to their negations.

    The claim needs terms that respect arities, and two different constants to refine ⊥ to.
    [true] and [false] serve. *)

From Crwlf Require Export Relations.

Section Greatest.
  Context (P : program) (W : wf_as_printed P).

  (** The c-terms over the signature that have no variables. *)
  Inductive ground : term -> Prop :=
  | ground_bot : ground Bot
  | ground_fail : ground Fail
  | ground_con c ts : symbols P c = Some (Constructor (count ts)) -> Forall ground ts -> ground (Con c ts).

  #[local] Hint Constructors ground : core.

  Lemma ground_true : ground true_term.
  Proof. constructor; [apply W|easy]. Qed.

  Lemma ground_false : ground false_term.
  Proof. constructor; [apply W|easy]. Qed.

  Lemma ground_refined c ts ss : ground (Con c ts) -> Forall2 below ts ss -> Forall ground ss -> ground (Con c ss).
  Proof. intros G B%Forall2_same_length ?. inv G. constructor; auto. unfold count in *. congruence. Qed.

  Lemma ground_arguments c ts us :
    ground (Con c ts) -> ground (Con c us) -> Forall2 (fun t u => ground t /\ ground u) ts us.
  Proof.
    intros G G'. inversion G as [| |? ? A Gs]; inversion G' as [| |? ? A' Gs']; subst.
    assert (L : length ts = length us) by (apply Nat2N.inj; unfold count in *; congruence).
    clear - L Gs Gs'. revert us L Gs'. induction Gs; intros us L Gs'; destruct Gs'; try easy; auto.
  Qed.

  Definition joinable t t' := exists s, below t s /\ below t' s /\ ground s /\ total_cterm s.

  Lemma joinable_con c ts us :
    ground (Con c ts) -> Forall2 (fun t u => not_down t u \/ joinable t u) ts us ->
    not_down (Con c ts) (Con c us) \/ joinable (Con c ts) (Con c us).
  Proof.
    intros G H.
    assert (Args : (exists i t u, nth_error ts i = Some t /\ nth_error us i = Some u /\ not_down t u) \/
      exists ss, Forall2 below ts ss /\ Forall2 below us ss /\ Forall ground ss /\ Forall total_cterm ss).
    { clear G. induction H as [|t u ts us [H|(s & ? & ? & ? & ?)] _ IH].
      - right. now exists [].
      - left. now exists 0, t, u.
      - destruct IH as [[i IH]|(ss & ? & ? & ? & ?)]; [left; now exists (S i)|right; exists (s :: ss); auto 6]. }
    destruct Args as [(i & t & u & E & E' & N)|(ss & ? & ? & ? & T)]; [left|right].
    - unfold not_down. destruct N as [N|[N|N]]; [left|right; left|eauto];
        (eapply occurs_below; [|exact N]); eapply nth_error_In; eassumption.
    - exists (Con c ss). rewrite Forall_forall in T. repeat apply conj; eauto using ground_refined; now apply total_con.
  Qed.

  Lemma fail_or_total t : ground t -> not_down t t \/ joinable t t.
  Proof.
    induction t as [t IH] using term_induction. intros G. inversion G as [| |c ts _ Gs]; subst.
    - right. exists true_term. repeat apply conj; auto using ground_true; leaf.
    - left. now left.
    - rewrite Forall_forall in Gs. apply joinable_con, Forall2_diagonal; auto.
  Qed.

  Lemma not_down_or_joinable t : forall t', ground t -> ground t' -> not_down t t' \/ joinable t t'.
  Proof.
    assert (One : forall u, ground u -> occurs Fail u \/ exists s, below u s /\ ground s /\ total_cterm s).
    { intros u [[|[|[]%clash_irreflexive]]|(s & _ & ?)]%fail_or_total; eauto. }
    induction t as [t IH] using term_induction. intros t' G G'.
    inversion G as [| |c ts _ _]; subst; [|left; now left|inversion G' as [| |d us _ _]; subst].
    - unfold not_down, joinable. destruct (One t' G') as [|(s & ? & ?)]; eauto.
    - unfold not_down, joinable. destruct (One _ G) as [|(s & ? & ?)]; eauto.
    - unfold not_down; auto.
    - destruct (N.eq_dec c d) as [<-|]; [|unfold not_down; auto].
      apply (joinable_con _ _ _ G), (Forall2_weaken _ _ _ _ (ground_arguments _ _ _ G G')).
      intros a b ? _ []; auto.
  Qed.

  Definition separable t t' := exists s s', below t s /\ below t' s' /\ ground s /\ ground s' /\ clash s s'.

  Lemma another_constant c : exists d, c <> d /\ ground (Con d []).
  Proof.
    destruct (N.eq_dec c true_symbol) as [->|]; [exists false_symbol|exists true_symbol];
      split; easy || apply ground_true || apply ground_false.
  Qed.

  Lemma separable_con c ts us :
    ground (Con c ts) -> ground (Con c us) -> Forall2 (fun t u => not_up t u \/ separable t u) ts us ->
    not_up (Con c ts) (Con c us) \/ separable (Con c ts) (Con c us).
  Proof.
    intros G G' H.
    assert (Refl : forall l, Forall2 below l l) by (intros; now apply Forall2_diagonal).
    assert (Args : Forall ground ts -> Forall ground us -> Forall2 not_up ts us \/
      exists ss ss' i s s', Forall2 below ts ss /\ Forall2 below us ss' /\ Forall ground ss /\ Forall ground ss' /\
                            nth_error ss i = Some s /\ nth_error ss' i = Some s' /\ clash s s').
    { clear G G'. induction H as [|t u ts us H _ IH]; [auto|]. intros []%Forall_cons_iff []%Forall_cons_iff.
      destruct H as [|(s & s' & ? & ? & ? & ? & ?)].
      - destruct IH as [|(ss & ss' & i & s & s' & ? & ? & ? & ? & ?)]; auto.
        right. exists (t :: ss), (u :: ss'), (S i), s, s'. auto 7.
      - right. exists (s :: ts), (s' :: us), 0, s, s'. auto 9. }
    destruct Args as [|(ss & ss' & i & s & s' & ? & ? & ? & ? & ? & ? & ?)]; [now inv G|now inv G'|auto|].
    right. exists (Con c ss), (Con c ss'). repeat apply conj; eauto using ground_refined.
  Qed.

  Lemma not_up_or_separable t : forall t', ground t -> ground t' -> not_up t t' \/ separable t t'.
  Proof.
    induction t as [t IH] using term_induction. intros t' G G'.
    inversion G as [| |c ts _ _]; inversion G' as [| |d us _ _]; subst; auto.
    - right. exists true_term, false_term. repeat apply conj; auto using ground_true, ground_false.
      now constructor.
    - right. destruct (another_constant d) as (c & ? & ?). exists (Con c []), (Con d us). auto 7.
    - right. destruct (another_constant c) as (d & ? & ?). exists (Con c ts), (Con d []). auto 7.
    - destruct (N.eq_dec c d) as [<-|]; [|right; exists (Con c ts), (Con d us); auto 7].
      apply (separable_con _ _ _ G G'), (Forall2_weaken _ _ _ _ (ground_arguments _ _ _ G G')).
      intros a b ? _ []; auto.
  Qed.

  Theorem proposition1_b_greatest k (R : term -> term -> Prop) :
    (forall t t', ground t -> ground t' -> R t t' -> ~ relation (Sat k) t t') ->
    (forall t t' s s', ground t -> ground t' -> ground s -> ground s' ->
       below t s -> below t' s' -> R t t' -> R s s') ->
    forall t t', ground t -> ground t' -> R t t' -> relation (Unsat k) t t'.
  Proof.
    intros Excludes Monotone t t' G G' H. destruct k; simpl in *.
    - destruct (not_down_or_joinable t t' G G') as [|(s & ? & ? & ? & ?)]; [easy|].
      destruct (Excludes s s); [easy..|now apply (Monotone t t')|now split].
    - destruct (not_up_or_separable t t' G G') as [|(s & s' & ? & ? & ? & ? & ?)]; [easy|].
      destruct (Excludes s s'); [easy..|now apply (Monotone t t')|easy].
  Qed.
End Greatest.
