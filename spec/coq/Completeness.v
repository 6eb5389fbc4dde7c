(** Deep enough evaluation overtakes every derivation, even after the expression has been
    instantiated by a total substitution and refined. Theorem 1 and Proposition 3 both follow. *)

From Coq Require Import Bool.
From Crwlf Require Export Evaluation.

Section Completeness.
  Context (calc : calculus) (P : program) (W : wf_program P) (σ : N -> term) (Total : total_subst σ).

  Let Rules := proj2 W.
  Notation eval := (eval calc P).

  Definition under t u := below (subst σ t) u.

  Lemma under_bot u : under Bot u.
  Proof. constructor. Qed.

  Lemma under_fail u : under Fail u -> u = Fail.
  Proof. now inversion 1. Qed.

  Lemma under_value t u : under t u -> t <> Bot -> t <> Fail -> is_value u = true.
  Proof.
    unfold under. intros B ? ?. destruct t as [x| | | | |]; try easy; try now inv B.
    destruct (total_proper _ (Total x)). simpl in B. now destruct B.
  Qed.

  Lemma covers_bot C E : is_only C Bot -> (exists u, In u E) -> covers under C E.
  Proof.
    intros M [u I]; split.
    - intros t ->%M. eauto using under_bot.
    - intros v _. exists Bot. split; [now apply M|apply under_bot].
  Qed.

  Lemma covers_only C t u : is_only C t -> under t u -> covers under C [u].
  Proof.
    intros M B; split.
    - intros ? ->%M. simpl; eauto.
    - intros ? [<-|[]]. exists t. split; [now apply M|easy].
  Qed.

  (** Pruning is monotone, because the only terms under F are F and ⊥. *)
  Lemma covers_kept (U V : term -> Prop) C E :
    (forall t, U t -> exists u, V u /\ under t u) -> (forall u, V u -> exists t, U t /\ under t u) ->
    has_members C (kept calc U) -> has_members E (kept calc V) ->
    (exists t, In t C) -> (exists u, In u E) -> covers under C E.
  Proof.
    intros L R MC ME [t0 I0] [u0 J0]; split.
    - intros t [I Alone]%MC. destruct (term_eq_dec t Bot) as [->|NotBot]; [eauto using under_bot|].
      destruct (L t I) as (u & J & B). exists u. split; [|easy]. apply ME. split; [easy|].
      intros Pr -> v (s & Is & Bs)%R.
      destruct (term_eq_dec t Fail) as [->|NotFail]; [|discriminate (under_value _ _ B NotBot NotFail)].
      rewrite (Alone Pr eq_refl s Is) in Bs. now apply under_fail.
    - intros u [J Alone]%ME. destruct (R u J) as (t & I & B).
      destruct calc eqn:Calc; [exists t; split; [now apply MC|easy]|].
      destruct (term_eq_dec t Fail) as [->|]; [|exists t; split; [now apply MC|easy]].
      apply under_fail in B as ->. exists t0. split; [easy|].
      apply MC in I0 as [(v & Jv & Bv)%L _]. now rewrite (Alone eq_refl eq_refl v Jv) in Bv.
  Qed.

  Lemma covers_satisfied d C C' E E' :
    covers under C E -> covers under C' E' -> satisfied d C C' -> satisfied d E E'.
  Proof.
    intros [L R] [L' R'].
    assert (Rel : forall t t' u u', under t u -> under t' u' -> relation d t t' -> relation d u u').
    { unfold under; eauto using proposition1_b_monotone, proposition1_c. }
    destruct d; unfold satisfied.
    - intros (t & t' & (u & ? & ?)%L & (u' & ? & ?)%L' & ?). exists u, u'; eauto.
    - intros H u u' (t & ? & ?)%R (t' & ? & ?)%R'; eauto.
  Qed.

  Lemma eval_total : forall t, total_cterm t -> eventually (fun m => eval m t = [t]).
  Proof.
    refine (total_induction _ _ _).
    - intros x. now apply (eventually_next _ _ (eventually_always (fun _ => True) (fun _ => I))).
    - intros c ts _ IH%eventually_all. apply (eventually_next _ _ IH). clear IH. intros m H. simpl.
      enough (product (map (eval m) ts) = [ts]) as -> by easy.
      induction ts as [|t ts IH]; simpl in *; [easy|]. rewrite H, IH; auto.
  Qed.

  Definition overtakes e C m := forall u, under e u -> covers under C (eval m u).

  Definition overtakes_contribution R ts C m :=
    forall us, Forall2 under ts us -> covers under C (contribution (eval m) R us).

  Definition overtakes_constraint d e e' m :=
    forall u u', under e u -> under e' u' -> satisfied d (eval m u) (eval m u').

  Lemma overtakes_arguments m es Cs us :
    Forall2 (fun e C => overtakes e C m) es Cs -> Forall2 below (map (subst σ) es) us ->
    Forall2 (covers under) Cs (map (eval m) us).
  Proof.
    intros H%Forall2_swap B. rewrite Forall2_map_left in B.
    apply Forall2_map_right, (Forall2_compose _ _ _ _ _ _ H B).
    intros C e u _ _ O. apply O.
  Qed.

  Lemma overtakes_constructor m c es Cs C :
    Forall2 (fun e C => overtakes e C m) es Cs ->
    has_members C (fun t => exists ts, tuple_of ts Cs /\ t = Con c ts) -> overtakes (Con c es) C (S m).
  Proof.
    intros H M u B. inversion B as [| | |? ? us Bs| |]; subst. simpl.
    destruct (covers_product _ _ _ (overtakes_arguments _ _ _ _ H Bs)) as [L R].
    assert (Under : forall ts vs, Forall2 under ts vs -> under (Con c ts) (Con c vs)).
    { intros. now apply below_con, Forall2_map_left. }
    split.
    - intros ? (ts & (vs & ?%in_product & ?)%L & ->)%M. eauto using in_map.
    - intros ? (vs & <- & (ts & ? & ?)%in_product%R)%in_map_iff. exists (Con c ts). rewrite (M _); eauto.
  Qed.

  Lemma overtakes_call m f es Cs K C :
    symbols P f = Some (Function (count es)) ->
    Forall2 (fun e C => overtakes e C m) es Cs ->
    (forall i R ts, rule_at P f i R -> tuple_of ts Cs -> overtakes_contribution R ts (K i ts) m) ->
    has_members C (kept calc (union P f Cs K)) -> (exists t, In t C) -> overtakes (Fun f es) C (S m).
  Proof.
    intros F H HK M Some u B. generalize (eval_inhabited calc P Rules (S m) u).
    inversion B as [| | | |? ? us Bs|]; subst. simpl.
    assert (declared P f us = true) as ->.
    { apply declared_spec. unfold count. now rewrite <- (Forall2_same_length _ _ _ Bs), map_length. }
    destruct (covers_product _ _ _ (overtakes_arguments _ _ _ _ H Bs)) as [Lt Rt].
    refine (covers_kept _ _ _ _ _ _ M (collect_spec _ _ _ _ _) Some); unfold union, contributions.
    - intros t (i & R & ts & A & T & I). destruct (Lt ts T) as (vs & ? & U).
      destruct (proj1 (HK i R ts A T vs U) t I) as (v & ? & ?).
      exists v. split; [|easy]. exists i, R, vs. now rewrite (proj1 A).
    - intros v (i & R & vs & A & (ts & T & U)%Rt & I). rewrite (proj1 A) in I.
      destruct (proj2 (HK i R ts A T vs U) v I) as (t & ? & ?). eauto 8.
  Qed.

  Lemma refined_instance R θ us :
    In R (rules P) -> Forall2 under (map (subst θ) (rule_patterns R)) us ->
    let θ' := matcher (rule_patterns R) us in
    map (subst θ') (rule_patterns R) = us /\
    forall e, In e (right_terms R) -> under (subst θ e) (subst θ' e).
  Proof.
    intros I B. rewrite Forall2_map_left in B.
    destruct (matcher_complete (symbols P) R (fun x => subst σ (θ x)) us) as [E Bs]; [now apply W|..].
    - apply Forall2_map_left, (Forall2_weaken _ _ _ _ B). intros p u _ _. now rewrite <- subst_subst.
    - split; [exact E|]. intros e J. unfold under. rewrite subst_subst. auto.
  Qed.

  Lemma overtakes_rule6 m R θ C :
    In R (rules P) -> overtakes (subst θ (rule_body R)) C m ->
    (forall c, In c (rule_conditions R) ->
       overtakes_constraint (Sat (cond_test c)) (subst θ (cond_left c)) (subst θ (cond_right c)) m) ->
    overtakes_contribution R (map (subst θ) (rule_patterns R)) C m.
  Proof.
    intros I Body Conds us [E U]%(refined_instance _ _ _ I). unfold contribution.
    destruct list_eq_dec; [|easy]. rewrite (proj2 (forallb_forall _ _)); [auto|].
    intros c J. apply satisfiedb_spec, Conds; auto.
  Qed.

  Lemma overtakes_rule7 m R θ c C :
    In R (rules P) -> In c (rule_conditions R) -> is_only C Fail ->
    overtakes_constraint (Unsat (cond_test c)) (subst θ (cond_left c)) (subst θ (cond_right c)) m ->
    overtakes_contribution R (map (subst θ) (rule_patterns R)) C m.
  Proof.
    intros I J M Cond us [E U]%(refined_instance _ _ _ I). unfold contribution.
    destruct list_eq_dec; [|easy].
    specialize (Cond _ _ (U _ (left_is_right _ _ J)) (U _ (right_is_right _ _ J))).
    destruct forallb eqn:All.
    - rewrite forallb_forall in All. apply All in J.
      now destruct (satisfied_exclusive (Sat _) _ _ (proj1 (satisfiedb_spec _ _ _) J)).
    - rewrite (proj2 (existsb_exists _ _)); [apply (covers_only _ _ _ M), below_fail|].
      exists c. split; [easy|]. now apply satisfiedb_spec.
  Qed.

  Lemma overtakes_rule8 m R ts i t s C :
    nth_error ts i = Some t -> nth_error (rule_patterns R) i = Some s -> clashF t s -> is_only C Fail ->
    overtakes_contribution R ts C m.
  Proof.
    intros Et Es Clash M us B. destruct (Forall2_nth _ _ _ _ _ B Et) as (u & Eu & U).
    pose proof (clashF_monotone _ _ (clashF_subst σ _ _ Clash) _ U) as Clash'.
    unfold contribution. destruct list_eq_dec as [E|_].
    - rewrite <- E, (map_nth_error _ _ _ Es) in Eu. injection Eu as <-.
      now apply instance_never_clashes in Clash'.
    - rewrite (proj2 (any2_spec _ _ _)); [apply (covers_only _ _ _ M), below_fail|].
      exists i, u, s. now rewrite clashFb_spec.
  Qed.

  Lemma overtakes_rule13 m e C C' :
    overtakes e C m -> is_only C Fail -> is_only C' true_term -> overtakes (Fails e) C' (S m).
  Proof.
    intros H M M' u B. inversion B as [| | | | |? a Ba]; subst. simpl.
    assert (All : forall v, In v (eval m a) -> v = Fail).
    { intros v (t & ->%M & ?)%(H a Ba). now apply under_fail. }
    destruct existsb eqn:Any; [now apply existsb_exists in Any as (v & ->%All & ?)|].
    rewrite (proj2 (forallb_forall _ _)); [apply (covers_only _ _ _ M'), below_refl|]. now intros v ->%All.
  Qed.

  Lemma overtakes_rule14 m e C t C' :
    overtakes e C m -> In t C -> t <> Bot -> t <> Fail -> is_only C' false_term -> overtakes (Fails e) C' (S m).
  Proof.
    intros H I ? ? M u B. inversion B as [| | | | |? a Ba]; subst. simpl.
    rewrite (proj2 (existsb_exists _ _)); [apply (covers_only _ _ _ M), below_refl|].
    destruct (proj1 (H a Ba) t I) as (v & ? & ?). eauto using under_value.
  Qed.

  Theorem eval_complete :
    (forall e C, crwlf calc P (Sas e C) -> eventually (overtakes e C)) /\
    (forall R ts C, crwlf calc P (Contributes R ts C) ->
       In R (rules P) -> eventually (overtakes_contribution R ts C)) /\
    (forall d e e', crwlf calc P (Constrains d e e') -> eventually (overtakes_constraint d e e')).
  Proof.
    apply crwlf_induction.
    - intros e C M. apply eventually_always. intros m u _. now apply covers_bot, eval_inhabited.
    - intros x C M. apply (eventually_weaken _ _ (eval_total _ (Total x))).
      intros m E u B. rewrite (below_maximal (σ x) u), E by (apply Total || apply B).
      apply (covers_only _ _ _ M), below_refl.
    - intros c es Cs C IH%eventually_Forall2 M. apply (eventually_next _ _ IH).
      eauto using overtakes_constructor.
    - intros C M. exists 1. intros [|m] L; [easy|]. intros u ->%under_fail.
      apply (covers_only _ _ _ M), below_fail.
    - intros f es Cs K C D%(derived_inhabited calc P Rules) F IH%eventually_Forall2 IHK M.
      pose proof (eventually_slots P f Cs _ (fun i R ts A T => IHK i R ts A T (rule_at_in _ _ _ _ A))) as All.
      apply (eventually_next _ _ (eventually_both _ _ IH All)). intros m []. eauto using overtakes_call.
    - intros R ts C M _. apply eventually_always. intros m us _. now apply covers_bot, contribution_inhabited.
    - intros R θ C _ Body _ Conds%eventually_all I.
      apply (eventually_weaken _ _ (eventually_both _ _ Body Conds)). intros m []. now apply overtakes_rule6.
    - intros R θ c C _ J IH M I. apply (eventually_weaken _ _ IH). intros m. now apply overtakes_rule7.
    - intros. apply eventually_always. eauto using overtakes_rule8.
    - intros d e e' C C' IH IH' S. apply (eventually_weaken _ _ (eventually_both _ _ IH IH')).
      intros m [H H'] u u' B B'. exact (covers_satisfied _ _ _ _ _ (H u B) (H' u' B') S).
    - intros e C C' IH M M'. apply (eventually_next _ _ IH). eauto using overtakes_rule13.
    - intros e C t C' IH ? ? ? M. apply (eventually_next _ _ IH). eauto using overtakes_rule14.
  Qed.
End Completeness.

(** * Without a substitution *)

Section Refinement.
  Context (calc : calculus) (P : program) (W : wf_program P).

  Lemma under_id t u : below t u -> under Var t u.
  Proof. unfold under. now rewrite subst_id. Qed.

  Lemma eval_refines e u C :
    crwlf calc P (Sas e C) -> below e u -> eventually (fun m => refines C (eval calc P m u)).
  Proof.
    intros D%(eval_complete calc P W Var total_var) B%under_id. apply (eventually_weaken _ _ D).
    intros m H. rewrite <- (map_fixed (subst Var) C) by auto using subst_id. now apply covers_map, H.
  Qed.

  Lemma eval_satisfies d e e' u u' :
    crwlf calc P (Constrains d e e') -> below e u -> below e' u' ->
    eventually (fun m => satisfied d (eval calc P m u) (eval calc P m u')).
  Proof.
    intros D%(eval_complete calc P W Var total_var) B%under_id B'%under_id.
    apply (eventually_weaken _ _ D). intros m H. now apply H.
  Qed.
End Refinement.
