(** Induction on derivations, and what every SAS satisfies. *)

From Crwlf Require Export Relations.

(** The side conditions of rules 9 to 12. *)
Definition satisfied (d : constraint) (C C' : list term) :=
  match d with
  | Sat _ => exists t t', In t C /\ In t' C' /\ relation d t t'
  | Unsat _ => forall t t', In t C -> In t' C' -> relation d t t'
  end.

Lemma satisfied_exclusive d C C' : satisfied d C C' -> ~ satisfied (complement d) C C'.
Proof.
  destruct d as [k|k]; [intros (t & t' & I & I' & H) K | intros K (t & t' & I & I' & H)];
    exact (relation_exclusive k t t' H (K t t' I I')).
Qed.

Lemma only_singleton u : is_only [u] u.
Proof. intros t; simpl. intuition. Qed.
#[export] Hint Resolve only_singleton : core.

Lemma rule_at_in P f i R : rule_at P f i R -> In R (rules P).
Proof. intros [H _]. exact (nth_error_In _ _ H). Qed.

Lemma body_is_right R : In (rule_body R) (right_terms R).
Proof. now left. Qed.

Lemma left_is_right R c : In c (rule_conditions R) -> In (cond_left c) (right_terms R).
Proof. right. apply in_flat_map. exists c; simpl; auto. Qed.

Lemma right_is_right R c : In c (rule_conditions R) -> In (cond_right c) (right_terms R).
Proof. right. apply in_flat_map. exists c; simpl; auto. Qed.
#[export] Hint Resolve rule_at_in body_is_right left_is_right right_is_right : core.

Section Derivations.
  Context (calc : calculus) (P : program).
  Notation "⊢ s" := (crwlf calc P s) (at level 70).

  Lemma rule3_product c es Cs :
    Forall2 (fun e C => ⊢ Sas e C) es Cs -> ⊢ Sas (Con c es) (map (Con c) (product Cs)).
  Proof.
    intros Ds. apply (rule3 _ _ _ _ _ _ Ds). intros t. rewrite in_map_iff.
    split; intros (ts & ? & ?); exists ts; split; auto; now apply in_product.
  Qed.

  Lemma constraint_rule d e e' C C' : ⊢ Sas e C -> ⊢ Sas e' C' -> satisfied d C C' -> ⊢ Constrains d e e'.
  Proof.
    intros H H'. destruct d as [[]|[]]; simpl.
    - intros (t & t' & ? & ? & ?). now apply rule9 with C C' t t'.
    - intros (t & t' & ? & ? & ?). now apply rule10 with C C' t t'.
    - now apply rule11.
    - now apply rule12.
  Qed.

  Lemma constraint_premises d e e' :
    ⊢ Constrains d e e' -> exists C C', ⊢ Sas e C /\ ⊢ Sas e' C' /\ satisfied d C C'.
  Proof. inversion 1; exists C, C'; simpl; eauto 8. Qed.

  (** Coq's own principle has no hypothesis under [Forall2]. Rules 9 to 12 are one case here. *)
  Lemma crwlf_induction
    (QS : term -> list term -> Prop)
    (QR : rule -> list term -> list term -> Prop)
    (QC : constraint -> term -> term -> Prop) :
    (forall e C, is_only C Bot -> QS e C) ->
    (forall x C, is_only C (Var x) -> QS (Var x) C) ->
    (forall c es Cs C, Forall2 QS es Cs ->
       has_members C (fun t => exists ts, tuple_of ts Cs /\ t = Con c ts) -> QS (Con c es) C) ->
    (forall C, is_only C Fail -> QS Fail C) ->
    (forall f es Cs K C, ⊢ Sas (Fun f es) C -> symbols P f = Some (Function (count es)) ->
       Forall2 QS es Cs ->
       (forall i R ts, rule_at P f i R -> tuple_of ts Cs -> QR R ts (K i ts)) ->
       has_members C (kept calc (union P f Cs K)) -> QS (Fun f es) C) ->
    (forall R ts C, is_only C Bot -> QR R ts C) ->
    (forall R θ C, (forall x, cterm (θ x)) -> QS (subst θ (rule_body R)) C ->
       (forall c, In c (rule_conditions R) ->
          ⊢ Constrains (Sat (cond_test c)) (subst θ (cond_left c)) (subst θ (cond_right c))) ->
       (forall c, In c (rule_conditions R) ->
          QC (Sat (cond_test c)) (subst θ (cond_left c)) (subst θ (cond_right c))) ->
       QR R (map (subst θ) (rule_patterns R)) C) ->
    (forall R θ c C, (forall x, cterm (θ x)) -> In c (rule_conditions R) ->
       QC (Unsat (cond_test c)) (subst θ (cond_left c)) (subst θ (cond_right c)) ->
       is_only C Fail -> QR R (map (subst θ) (rule_patterns R)) C) ->
    (forall R ts i t s C, nth_error ts i = Some t -> nth_error (rule_patterns R) i = Some s ->
       clashF t s -> is_only C Fail -> QR R ts C) ->
    (forall d e e' C C', QS e C -> QS e' C' -> satisfied d C C' -> QC d e e') ->
    (forall e C C', QS e C -> is_only C Fail -> is_only C' true_term -> QS (Fails e) C') ->
    (forall e C t C', QS e C -> In t C -> t <> Bot -> t <> Fail -> is_only C' false_term -> QS (Fails e) C') ->
    (forall e C, ⊢ Sas e C -> QS e C) /\
    (forall R ts C, ⊢ Contributes R ts C -> QR R ts C) /\
    (forall d e e', ⊢ Constrains d e e' -> QC d e e').
  Proof.
    intros H1 H2 H3 H3F H4 H5 H6 H7 H8 H9 H13 H14.
    enough (All : forall s, ⊢ s ->
      match s with Sas e C => QS e C | Contributes R ts C => QR R ts C | Constrains d e e' => QC d e e' end).
    { repeat split; intros * D; exact (All _ D). }
    fix IH 2. intros s D. assert (Whole := D).
    destruct D as [| |c es Cs C Ds M| |f es Cs K C F Ds DK M| |R θ ts C T -> D Ds|R θ ts c C T -> I D M|
      R ts i t s C|e e' C C' t t' D D'|e e' C C' t t' D D'|e e' C C' D D'|e e' C C' D D'|e C C' D|e C t C' D].
    - now apply H1.
    - now apply H2.
    - apply H3 with Cs; [clear M Whole|exact M].
      induction Ds as [|? ? ? ? D]; constructor; [exact (IH _ D)|assumption].
    - now apply H3F.
    - apply H4 with Cs K; try assumption.
      + clear M Whole DK F. induction Ds as [|? ? ? ? D]; constructor; [exact (IH _ D)|assumption].
      + intros i R ts A T. exact (IH _ (DK i R ts A T)).
    - now apply H5.
    - exact (H6 R θ C T (IH _ D) Ds (fun c I => IH _ (Ds c I))).
    - exact (H7 R θ c C T I (IH _ D) M).
    - now apply H8 with i t s.
    - apply (H9 _ _ _ _ _ (IH _ D) (IH _ D')). now exists t, t'.
    - apply (H9 _ _ _ _ _ (IH _ D) (IH _ D')). now exists t, t'.
    - now apply (H9 _ _ _ _ _ (IH _ D) (IH _ D')).
    - now apply (H9 _ _ _ _ _ (IH _ D) (IH _ D')).
    - now apply (H13 _ _ _ (IH _ D)).
    - now apply (H14 _ _ t _ (IH _ D)).
  Qed.

  Lemma sas_same_members e C C' : ⊢ Sas e C -> (forall t, In t C' <-> In t C) -> ⊢ Sas e C'.
  Proof.
    intros D E.
    assert (M : forall S, has_members C S -> has_members C' S) by (intros S H t; now rewrite E).
    inv D; unfold is_only in *;
      [apply rule1|apply rule2|eapply rule3|apply rule3_F|eapply rule4|eapply rule13|eapply rule14];
      unfold is_only; eauto.
  Qed.

  Lemma sas_cterm : forall e C, ⊢ Sas e C -> forall t, In t C -> cterm t.
  Proof.
    apply (crwlf_induction (fun _ C => forall t, In t C -> cterm t)
                           (fun _ _ C => forall t, In t C -> cterm t) (fun _ _ _ => True)); auto;
      try (intros; match goal with M : is_only ?C _, I : In ?t ?C |- cterm ?t => apply M in I as -> end; leaf).
    - intros c es Cs C IH M ? (ts & T & ->)%M. constructor; [easy|]. intros t I.
      destruct (Forall2_left _ _ _ _ T I) as (Ci & J & ?), (Forall2_right _ _ _ _ IH J) as (? & _ & Q).
      now apply Q.
    - intros f es Cs K C _ _ _ IH M t [(i & R & ts & A & T & I) _]%M. eauto.
  Qed.
End Derivations.

(** The same repair for Table 1. *)
Lemma crwl_induction P (QR : term -> term -> Prop) (QT : test -> term -> term -> Prop) :
  (forall e, crwl_term e -> QR e Bot) ->
  (forall x, QR (Var x) (Var x)) ->
  (forall c es ts, Forall2 QR es ts -> QR (Con c es) (Con c ts)) ->
  (forall R θ es t, In R (rules P) -> (forall x, cterm (θ x) /\ without_F (θ x)) ->
     Forall2 QR es (map (subst θ) (rule_patterns R)) ->
     (forall c, In c (rule_conditions R) -> QT (cond_test c) (subst θ (cond_left c)) (subst θ (cond_right c))) ->
     QR (subst θ (rule_body R)) t -> QR (Fun (rule_fun R) es) t) ->
  (forall k e e' t t', QR e t -> QR e' t' -> relation (Sat k) t t' -> QT k e e') ->
  (forall e t, crwl P (Reduces e t) -> QR e t) /\ (forall k e e', crwl P (Tests k e e') -> QT k e e').
Proof.
  intros H1 H2 H3 H4 H5.
  enough (All : forall s, crwl P s -> match s with Reduces e t => QR e t | Tests k e e' => QT k e e' end).
  { split; intros * D; exact (All _ D). }
  fix IH 2. intros s [| |c es ts Ds|R θ es t I T _ Ds Dc D|e e' t D D' T|e e' t t' D D' T].
  - now apply H1.
  - apply H2.
  - apply H3. induction Ds as [|? ? ? ? D]; constructor; [exact (IH _ D)|assumption].
  - refine (H4 R θ es t I T _ (fun c I => IH _ (Dc c I)) (IH _ D)).
    induction Ds as [|? ? ? ? D']; constructor; [exact (IH _ D')|assumption].
  - now apply (H5 _ _ _ _ _ (IH _ D) (IH _ D')).
  - now apply (H5 _ _ _ _ _ (IH _ D) (IH _ D')).
Qed.

(** Table 1 speaks only of terms without F and [fails], and yields c-terms. *)
Lemma reduces_terms P : forall e t, crwl P (Reduces e t) -> crwl_term e /\ cterm t /\ without_F t.
Proof.
  apply (crwl_induction P (fun e t => crwl_term e /\ cterm t /\ without_F t) (fun _ _ _ => True)); auto.
  - intros e H. split; [easy|split; leaf].
  - intros x. split; split; leaf.
  - intros c es ts H. split; split; (constructor; [easy|]); intros a I.
    1,2: destruct (Forall2_left _ _ _ _ H I) as (? & _ & K); apply K.
    all: destruct (Forall2_right _ _ _ _ H I) as (? & _ & K); apply K.
  - intros R θ es t _ _ H _ [_ T]. split; [|exact T].
    split; (constructor; [easy|]); intros a I; destruct (Forall2_left _ _ _ _ H I) as (? & _ & K); apply K.
Qed.
