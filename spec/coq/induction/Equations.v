(** Where rules do not overlap, Table 1 allows reasoning by equations: a call has just the values of the rule's body.

    With a choice that is false. By call-time choice, [double(coin)] has fewer values than [add(coin, coin)]. *)

From Crwlf Require Export Reductions Matching.

Section Equations.
  Context (P : program) (W : wf_as_printed P).
  Notation "e ⇒ t" := (crwl P (Reduces e t)) (at level 70).
  Local Hint Unfold without_F without_fails : core.

  (** * Replacing a part by one that has its values *)

  Definition less a b := forall t, a ⇒ t -> b ⇒ t.
  Definition same a b := less a b /\ less b a.

  Lemma same_refl a : same a a.
  Proof. split; now intros t. Qed.

  Lemma same_sym a b : same a b -> same b a.
  Proof. now intros []. Qed.

  Lemma same_trans a b c : same a b -> same b c -> same a c.
  Proof. intros [] []. split; intros t ?; auto. Qed.

  Lemma crwl_term_args e : crwl_term e <-> e <> Fail /\ (forall a, e <> Fails a) /\ forall a, In a (args e) -> crwl_term a.
  Proof.
    split.
    - intros [A B]. inv A. inv B. split; [auto | split; [now intros a -> | split; auto]].
    - intros (? & Root & A). split; constructor; auto; try apply A. destruct e; auto. now apply (Root e).
  Qed.

  Lemma less_terms es es' : Forall2 less es es' -> (forall a, In a es -> crwl_term a) -> forall a, In a es' -> crwl_term a.
  Proof. intros L C b I. destruct (Forall2_right _ _ _ _ L I) as (a & ? & M). eapply reduces_terms, M, crwl1; auto. Qed.

  Lemma less_tuple es es' ts : Forall2 less es es' -> Forall2 (fun e t => e ⇒ t) es ts -> Forall2 (fun e t => e ⇒ t) es' ts.
  Proof. intros L. revert ts. induction L; intros ts D; inv D; auto. Qed.

  Lemma less_con c es es' : Forall2 less es es' -> less (Con c es) (Con c es').
  Proof.
    intros L t D. inversion D as [? (_ & _ & C)%crwl_term_args| | | | |]; subst.
    - apply crwl1, crwl_term_args. split; [easy | split; [easy | exact (less_terms _ _ L C)]].
    - eapply crwl3, less_tuple; eauto.
  Qed.

  Lemma less_fun f es es' : Forall2 less es es' -> less (Fun f es) (Fun f es').
  Proof.
    intros L t D. inversion D as [? (_ & _ & C)%crwl_term_args| | | | |]; subst.
    - apply crwl1, crwl_term_args. split; [easy | split; [easy | exact (less_terms _ _ L C)]].
    - apply crwl4 with θ; eauto using less_tuple.
  Qed.

  Lemma less_fails a b : less (Fails a) b.
  Proof. intros t ((_ & Root & _)%crwl_term_args & _)%reduces_terms. now destruct (Root a). Qed.

  Lemma less_subst θ σ e : (forall x, In x (vars e) -> less (θ x) (σ x)) -> less (subst θ e) (subst σ e).
  Proof.
    induction_on e; simpl; intros L; auto using less_fails; try apply same_refl; [apply less_con | apply less_fun];
      apply Forall2_map_left, Forall2_map_right, Forall2_diagonal; intros a I; apply IH; auto;
      intros x V; apply L, in_flat_map; eauto.
  Qed.

  Lemma less_test k a b a' b' : crwl P (Tests k a b) -> less a a' -> less b b' -> crwl P (Tests k a' b').
  Proof. intros D ? ?. inv D; [eapply crwl5 | eapply crwl6]; eauto. Qed.

  Lemma value_less e t : e ⇒ t -> less t e.
  Proof. intros D u B%cterm_reduces; [exact (reduces_below _ _ _ _ D B) | apply (reduces_terms _ _ _ D)]. Qed.

  Lemma below_less e : forall e', below e e' -> crwl_term e' -> less e e'.
  Proof.
    induction e as [e IH] using term_induction. intros e' B C. pose proof (proj1 (crwl_term_args _) C) as (_ & _ & A).
    destruct B as [e'| | |c es es' B|f es es' B|]; auto using less_fails; try apply same_refl.
    - intros t D. inv D. now apply crwl1.
    - apply less_con, (Forall2_weaken _ _ _ _ B). auto.
    - apply less_fun, (Forall2_weaken _ _ _ _ B). auto.
  Qed.

  Lemma cterm_reduces_to_itself t : cterm t -> without_F t -> t ⇒ t.
  Proof.
    induction 1 as [t Root _ IH]. intros F. inv F. destruct t; try easy; [apply crwl2 | apply crwl1; split; leaf |].
    apply crwl3, Forall2_diagonal. auto.
  Qed.

  Lemma total_reduces t : total_cterm t -> t ⇒ t.
  Proof. intros (? & ? & ?). now apply cterm_reduces_to_itself. Qed.

  Lemma same_totals t u : total_cterm t -> total_cterm u -> same t u -> t = u.
  Proof. intros T U [L _]. symmetry. apply below_maximal, (cterm_reduces P), L, total_reduces; auto; [apply T | apply U]. Qed.

  (** * Constructors *)

  Lemma con_reduces c es t : Con c es ⇒ t -> t = Bot \/ exists ts, t = Con c ts /\ Forall2 (fun e t => e ⇒ t) es ts.
  Proof. inversion 1; eauto. Qed.

  Lemma all_reduce es : (forall a, In a es -> crwl_term a) -> Forall2 (fun e t => e ⇒ t) es (map (fun _ => Bot) es).
  Proof. intros C. apply Forall2_map_right, Forall2_diagonal. auto using crwl1. Qed.

  Lemma con_has_root c es : crwl_term (Con c es) -> exists ts, Con c es ⇒ Con c ts.
  Proof. intros (_ & _ & C)%crwl_term_args. eauto using crwl3, all_reduce. Qed.

  Lemma less_same_root c d es es' : crwl_term (Con c es) -> less (Con c es) (Con d es') -> c = d.
  Proof. intros (ts & D)%con_has_root L. apply L in D. now inv D. Qed.

  Lemma less_field c d es es' k a b :
    crwl_term (Con c es) -> less (Con c es) (Con d es') -> nth_error es k = Some a -> nth_error es' k = Some b -> less a b.
  Proof.
    intros (_ & _ & C)%crwl_term_args L A B t D.
    assert (exists ts, Forall2 (fun e t => e ⇒ t) es ts /\ nth_error ts k = Some t) as (ts & Ds & T).
    { clear L B. revert k A. simpl in C. induction es as [|e es IH]; intros [|k] A; inv A.
      - exists (t :: map (fun _ => Bot) es). split; auto. constructor; auto. apply all_reduce. auto with datatypes.
      - destruct (IH (fun a I => C a (or_intror I)) k) as (ts & ? & ?); auto.
        exists (Bot :: ts). split; auto. constructor; auto. apply crwl1. auto with datatypes. }
    apply (crwl3 _ c), L in Ds. inversion Ds as [| |? ? ? Ds'| | |]; subst.
    destruct (Forall2_nth _ _ _ _ _ Ds' B) as (? & ? & ?). congruence.
  Qed.

  (** * Functions whose rules do not overlap *)

  Context (S : N -> Prop).

  Definition left_side R := Con 0 (rule_patterns R).

  Definition deterministic := closed P S /\ forall R R', In R (rules P) -> In R' (rules P) ->
    S (rule_fun R) -> rule_fun R' = rule_fun R -> R = R' \/ clash (left_side R) (left_side R').

  Context (Det : deterministic).

  (** The terms that equations may be about. *)
  Definition plain := everywhere (fun e => match e with Fun f _ => S f | Fails _ | Fail => False | _ => True end).

  Lemma plain_crwl_term e : plain e -> crwl_term e.
  Proof. intros H. split; apply (everywhere_weaken _ _ _ H); now intros []. Qed.

  Lemma cterm_plain t : cterm t -> without_F t -> plain t.
  Proof. induction 1 as [t Root _ IH]. intros F. inv F. constructor; [now destruct t | intros; apply IH; auto]. Qed.

  Lemma plain_subst σ e : (forall x, plain (σ x)) -> plain e -> plain (subst σ e).
  Proof.
    intros Plain. induction 1 as [e Root _ IH].
    destruct e; simpl; auto; try easy; constructor; auto; try easy; intros ? (a & <- & I)%in_map_iff; now apply IH.
  Qed.

  Lemma right_plain R e : In R (rules P) -> S (rule_fun R) -> In e (right_terms R) -> plain e.
  Proof.
    intros I F E. pose proof (proj1 Det R e I F E) as Only. destruct (wf_right _ _ (wf_rules _ W R I) e E) as (_ & _ & NoF).
    clear E. induction Only as [e Root _ IH]. inv NoF. constructor; [now destruct e | intros; apply IH; auto].
  Qed.

  Lemma left_side_total R : In R (rules P) -> total_cterm (left_side R).
  Proof. intros I. apply total_con, (wf_rules _ W R I). Qed.

  Lemma clash_subst θ σ p q : clash p q -> clash (subst θ p) (subst σ q).
  Proof. induction 1; simpl; eauto using map_nth_error. Qed.

  Lemma clash_never_reduces e t : clash e t -> ~ e ⇒ t.
  Proof.
    induction 1 as [|c es ts i e t E T _ IH]; intros D; inversion D as [| |? ? ? Ds| | |]; subst; auto.
    destruct (Forall2_nth _ _ _ _ _ Ds E) as (? & ? & ?). apply IH. congruence.
  Qed.

  Definition conditions_hold R θ := forall c, In c (rule_conditions R) ->
    crwl P (Tests (cond_test c) (subst θ (cond_left c)) (subst θ (cond_right c))).

  (** Rule 4, for any result. *)
  Lemma call_reduces R θ es t :
    In R (rules P) -> (forall x, cterm (θ x) /\ without_F (θ x)) ->
    Forall2 (fun e s => e ⇒ s) es (map (subst θ) (rule_patterns R)) -> conditions_hold R θ ->
    subst θ (rule_body R) ⇒ t -> Fun (rule_fun R) es ⇒ t.
  Proof.
    intros I C Ds ? ?. destruct (term_eq_dec t Bot) as [->|]; [|now apply crwl4 with θ].
    apply crwl1, crwl_term_args. split; [easy | split; [easy|]]. intros a A.
    destruct (Forall2_left _ _ _ _ Ds A) as (? & _ & D). apply (reduces_terms _ _ _ D).
  Qed.

  Lemma matcher_value ps ts x : (forall t, In t ts -> cterm t /\ without_F t) ->
    cterm (matcher ps ts x) /\ without_F (matcher ps ts x).
  Proof.
    intros C. split; [apply matcher_cterm, C|]. unfold matcher.
    assert (All : forall y u, In (y, u) (zip_flat bindings ps ts) -> without_F u).
    { intros y u (p & t & _ & I & O%bindings_occur)%in_zip_flat. apply (everywhere_occurs _ _ _ O), C, I. }
    induction (zip_flat bindings ps ts) as [|[y u] l IH]; simpl; [leaf|]. destruct N.eq_dec; eauto with datatypes.
  Qed.

  Definition joins_any e1 t1 := forall e t2, below e1 e -> plain e -> e ⇒ t2 -> exists u, e ⇒ u /\ below t1 u /\ below t2 u.

  Lemma joins_tuple es1 ts1 : Forall2 (fun e t => e ⇒ t /\ joins_any e t) es1 ts1 -> forall es ts2,
    Forall2 below es1 es -> (forall e, In e es -> plain e) -> Forall2 (fun e t => e ⇒ t) es ts2 ->
    exists us, Forall2 (fun e t => e ⇒ t) es us /\ Forall2 below ts1 us /\ Forall2 below ts2 us.
  Proof.
    induction 1 as [|e1 t1 es1 ts1 [_ J] _ IH]; intros es ts2 B Plain D; inv B; inv D; [now exists []|].
    edestruct J as (u & ? & ? & ?); eauto with datatypes. edestruct IH as (us & ? & ? & ?); eauto with datatypes.
    exists (u :: us). auto.
  Qed.

  (** Two values of an expression are parts of a third. *)
  Theorem directed e t1 t2 : plain e -> e ⇒ t1 -> e ⇒ t2 -> exists u, e ⇒ u /\ below t1 u /\ below t2 u.
  Proof.
    enough (All : forall e t, e ⇒ t -> e ⇒ t /\ joins_any e t) by (intros ? [_ J]%All ?; now apply J). clear e t1 t2.
    assert (Bottom : forall e1 t1 e, e1 ⇒ t1 -> below e1 e -> plain e -> exists u, e ⇒ u /\ below t1 u /\ below Bot u).
    { intros e1 t1 e ? ? ?. exists t1. split; auto. apply (below_less e1); auto using plain_crwl_term. }
    apply (crwl_induction P (fun e t => e ⇒ t /\ joins_any e t) (fun k a b => crwl P (Tests k a b))).
    - intros e C. split; [now apply crwl1|]. intros e' t2 _ _ ?. exists t2. auto.
    - intros x. split; [apply crwl2|]. intros e t2 B _ D. inv B. exists (Var x). split; [apply crwl2|]. inv D; auto.
    - intros c es1 ts1 IH. assert (D1 : Con c es1 ⇒ Con c ts1) by (apply crwl3, (Forall2_weaken _ _ _ _ IH); easy).
      split; auto. intros e t2 B Plain D. inversion B as [| | |? ? es Bs| |]; subst.
      destruct (con_reduces _ _ _ D) as [-> | (ts2 & -> & Ds)]; [eauto|].
      destruct (joins_tuple _ _ IH es ts2) as (us & ? & ? & ?); auto; [exact (fun a => everywhere_arg _ _ a Plain)|].
      exists (Con c us). auto using crwl3.
    - intros R θ1 es1 t1 I C1 IH Conditions [Body J].
      assert (D1 : Fun (rule_fun R) es1 ⇒ t1) by (apply call_reduces with θ1; auto; apply (Forall2_weaken _ _ _ _ IH); easy).
      split; auto. intros e t2 B Plain D. inversion B as [| | | |? ? es Bs|]; subst.
      inversion D as [| | |R' θ2 ? ? I' C2 _ Ds _ Body2 F| |]; subst; [eauto|]. pose proof (everywhere_root _ _ Plain) as InS.
      destruct (joins_tuple _ _ IH es _ Bs (fun a => everywhere_arg _ _ a Plain) Ds) as (us & Us & B1 & B2).
      destruct (proj2 Det R R' I I' InS F) as [<- | Clash].
      2: { destruct (clash_irreflexive (Con 0 us)). apply (clash_monotone _ _ (clash_subst θ1 θ2 _ _ Clash)); simpl; auto. }
      destruct (matcher_complete _ _ _ _ (wf_rules _ W R I) B1) as [Match Above1].
      destruct (matcher_complete _ _ _ _ (wf_rules _ W R I) B2) as [_ Above2]. set (θ := matcher _ us) in *.
      assert (C : forall x, cterm (θ x) /\ without_F (θ x)).
      { intros x. apply matcher_value. intros u U. destruct (Forall2_right _ _ _ _ Us U) as (? & _ & K). apply (reduces_terms _ _ _ K). }
      assert (Right : forall a, In a (right_terms R) -> plain (subst θ a)).
      { intros a A. apply plain_subst; [intros x; apply cterm_plain; apply C | now apply (right_plain R)]. }
      destruct (J (subst θ (rule_body R)) t2) as (u & ? & ? & ?); auto.
      { apply (below_less (subst θ2 (rule_body R))); auto using plain_crwl_term. }
      exists u. split; auto. apply call_reduces with θ; auto; [now rewrite Match|].
      intros c K. apply (less_test _ _ _ _ _ (Conditions c K)); apply below_less; auto using plain_crwl_term.
    - intros [] a b t t' [? _] [? _]; [intros [<- ?]; now apply crwl5 with t | now apply crwl6].
  Qed.

  (** A total value is the only one. *)
  Lemma total_value_same e v : plain e -> e ⇒ v -> total_cterm v -> same e v.
  Proof.
    intros Plain D T. split; [|now apply value_less]. intros t D'. destruct (directed e v t) as (u & _ & B & B'); auto.
    rewrite (below_maximal v u) in B' by (apply T || apply B). exact (reduces_below _ _ _ _ (total_reduces _ T) B').
  Qed.

  Lemma same_never_diverge a b : plain b -> same a b -> ~ crwl P (Tests Diverge a b).
  Proof.
    intros Plain [L _] D. inversion D as [| | | | |? ? t t' A B Clash]; subst. apply L in A.
    destruct (directed b t t') as (u & _ & ? & ?); auto. apply (clash_irreflexive u). now apply (clash_monotone t t').
  Qed.

  (** * A rule applies to unevaluated arguments *)

  Section Instance.
    Context (σ : N -> term) (Plain : forall x, plain (σ x)).

    Definition lower (θ : N -> term) := forall x, σ x ⇒ θ x.
    Definition grown θ θ' := lower θ' /\ forall x, below (θ x) (θ' x).

    (** [Q] holds once the arguments are evaluated far enough. *)
    Definition at_last (Q : (N -> term) -> Prop) := forall θ, lower θ -> exists θ', grown θ θ' /\ forall θ'', grown θ' θ'' -> Q θ''.

    Lemma grown_trans a b c : grown a b -> grown b c -> grown a c.
    Proof. intros [] []. split; eauto using below_trans. Qed.

    Lemma at_last_now (Q : _ -> Prop) : (forall θ, lower θ -> Q θ) -> at_last Q.
    Proof. intros H θ L. exists θ. split; [now split|]. intros ? []. auto. Qed.

    Lemma at_last_both (Q1 Q2 Q : _ -> Prop) : at_last Q1 -> at_last Q2 -> (forall θ, Q1 θ -> Q2 θ -> Q θ) -> at_last Q.
    Proof.
      intros H1 H2 H θ L. destruct (H1 θ L) as (θ1 & G1 & K1), (H2 θ1 (proj1 G1)) as (θ2 & G2 & K2).
      exists θ2. split; eauto using grown_trans.
    Qed.

    Lemma at_last_tuple es : (forall e, In e es -> forall t, subst σ e ⇒ t -> at_last (fun θ => subst θ e ⇒ t)) ->
      forall ts, Forall2 (fun e t => e ⇒ t) (map (subst σ) es) ts -> at_last (fun θ => Forall2 (fun e t => e ⇒ t) (map (subst θ) es) ts).
    Proof.
      induction es as [|e es IH]; simpl; intros H ts D; inv D; [now apply at_last_now|].
      eapply at_last_both; [apply (H e); eauto | apply IH; eauto | auto].
    Qed.

    Lemma lower_value θ : lower θ -> forall x, cterm (θ x) /\ without_F (θ x).
    Proof. intros L x. apply (reduces_terms _ _ _ (L x)). Qed.

    Lemma at_last_reduces e : plain e -> forall t, subst σ e ⇒ t -> at_last (fun θ => subst θ e ⇒ t).
    Proof.
      intros Own. induction e as [e IH] using term_induction. intros t D.
      destruct (term_eq_dec t Bot) as [->|].
      { apply at_last_now. intros θ L. apply crwl1, plain_crwl_term, plain_subst; auto.
        intros x. now apply cterm_plain; apply lower_value. }
      pose proof (at_last_tuple (args e) (fun a I => IH a I (everywhere_arg _ _ a Own I))) as Args.
      destruct e as [x| | |c es|f es|e]; simpl in *; try now apply at_last_now; try now inv Own.
      - intros θ L. destruct (directed (σ x) (θ x) t) as (u & ? & ? & ?); auto.
        exists (fun y => if N.eq_dec y x then u else θ y). split; [split; intros y; destruct N.eq_dec; subst; auto|].
        intros θ' [L' B]. specialize (B x). destruct N.eq_dec; [|easy].
        apply (reduces_below _ _ _ (θ' x)); eauto using below_trans. now apply cterm_reduces_to_itself; apply lower_value.
      - inv D; [easy|]. eapply at_last_both; [eapply Args; eauto.. | intros; now apply crwl3].
      - inv D; [easy|]. eapply at_last_both; [eapply Args; eauto.. | intros; now apply crwl4 with θ].
    Qed.

    Lemma at_last_conditions cs : (forall c, In c cs -> plain (cond_left c) /\ plain (cond_right c)) ->
      let hold θ := forall c, In c cs -> crwl P (Tests (cond_test c) (subst θ (cond_left c)) (subst θ (cond_right c))) in
      hold σ -> at_last hold.
    Proof.
      induction cs as [|c cs IH]; simpl; intros Own H; [now apply at_last_now|].
      apply (at_last_both (fun θ => crwl P (Tests (cond_test c) (subst θ (cond_left c)) (subst θ (cond_right c)))) _ _) with (2 := IH (fun c I => Own c (or_intror I)) (fun c I => H c (or_intror I))).
      2: intros θ ? ? ? [<-|]; auto.
      destruct (Own c) as [L R]; auto. specialize (H c (or_introl eq_refl)).
      inversion H as [| | | |? ? t A B|? ? t t' A B]; subst;
        apply (at_last_both _ _ _ (at_last_reduces _ L _ A) (at_last_reduces _ R _ B)); eauto using crwl5, crwl6.
    Qed.

    Lemma pattern_reduces θ p : total_cterm p -> subst σ p ⇒ subst θ p -> forall x, In x (vars p) -> σ x ⇒ θ x.
    Proof.
      revert p. apply (total_induction (fun p => subst σ p ⇒ subst θ p -> forall x, In x (vars p) -> σ x ⇒ θ x)); simpl.
      - now intros x ? ? [<- | []].
      - intros c ps _ IH D x (p & I & V)%in_flat_map. inversion D as [| |? ? ? Ds| | |]; subst.
        rewrite Forall2_map_left, Forall2_map_right, Forall2_diagonal in Ds. eauto.
    Qed.

    Theorem unfolding R : In R (rules P) -> S (rule_fun R) -> conditions_hold R σ ->
      same (Fun (rule_fun R) (map (subst σ) (rule_patterns R))) (subst σ (rule_body R)).
    Proof.
      intros I InS Conditions. pose proof (right_plain R) as Right. split; intros t D.
      - inversion D as [| | |R' θ ? ? I' C _ Ds%(crwl3 _ 0) _ Body F| |]; subst.
        { apply crwl1, plain_crwl_term, plain_subst; auto. }
        destruct (proj2 Det R R' I I' InS F) as [<- | Clash].
        2: destruct (clash_never_reduces _ _ (clash_subst σ θ _ _ Clash) Ds).
        refine (less_subst θ σ _ _ t Body). intros x V. apply value_less, (pattern_reduces θ _ (left_side_total R I) Ds).
        apply (wf_no_extra _ _ (wf_rules _ W R I) _ (body_is_right R) _ V).
      - assert (Last : at_last (fun θ => subst θ (rule_body R) ⇒ t /\ conditions_hold R θ)).
        { eapply at_last_both; [apply (at_last_reduces (rule_body R)) | apply (at_last_conditions (rule_conditions R)) |]; eauto 8. }
        destruct (Last (fun _ => Bot)) as (θ & [L _] & K); [intros x; now apply crwl1, plain_crwl_term|].
        destruct (K θ); [now split|]. apply call_reduces with θ; auto using lower_value.
        apply Forall2_map_left, Forall2_map_right, Forall2_diagonal. intros p T%(wf_patterns _ _ (wf_rules _ W R I)). clear K.
        revert p T. apply total_induction; simpl; auto. intros c ps _ IH.
        apply crwl3, Forall2_map_left, Forall2_map_right, Forall2_diagonal, IH.
    Qed.
  End Instance.
End Equations.
