(** What follows from the shape of the rules alone. *)

From Crwlf.run Require Export Values.
From Crwlf.cycles Require Export Wellfounded.

Lemma joined_weaken {I} (index : I -> Prop) (S S' : I -> list term -> Prop) U :
  joined index S U -> (forall i K, index i -> S i K -> S' i K) -> joined index S' U.
Proof.
  intros [L R] H. split.
  - intros i Ii. destruct (L i Ii) as (K & ? & ?); eauto.
  - intros t (i & K & ? & ? & ?)%R; eauto 6.
Qed.

Lemma kept_inhabited U C t : has_members C (kept Pruned (fun t => In t U)) -> In t U -> exists u, In u C.
Proof.
  intros M [u I]%(prune_inhabited Pruned). exists u. apply M. revert I. now apply prune_spec.
Qed.

Lemma kept_value (U : term -> Prop) t : U t -> t <> Fail -> kept Pruned U t.
Proof. now split. Qed.

Lemma tuple_of_singletons ts us : tuple_of us (map (fun t => [t]) ts) <-> us = ts.
Proof.
  unfold tuple_of. rewrite Forall2_map_right. split.
  - induction 1 as [|? ? ? ? [|[]]]; congruence.
  - intros ->. apply Forall2_diagonal. now left.
Qed.

Lemma constructor_of_singletons c ts :
  has_members [Con c ts] (fun t => exists us, tuple_of us (map (fun t => [t]) ts) /\ t = Con c us).
Proof.
  intros t. split; [intros [<-|[]]; exists ts; now rewrite tuple_of_singletons|].
  intros (? & ->%tuple_of_singletons & ->). now left.
Qed.

Definition inhabited_statement s :=
  match s with Sas _ C | Contributes _ _ C => exists t, In t C | Constrains _ _ _ => True end.

Section Rules.
  Context (P : program).
  Implicit Types D : statement -> Prop.

  Lemma unfolds_monotone D D' e C : unfolds P D e C -> (forall p, D p -> D' p) -> unfolds P D' e C.
  Proof. intros [f ts U K F T J M] H. apply unfolds_call with U; auto. apply (joined_weaken _ _ _ _ J); auto. Qed.

  Lemma follows_monotone D D' s : follows P D s -> (forall p, D p -> D' p) -> follows P D' s.
  Proof.
    intros F H.
    assert (forall es Cs, Forall2 (fun e C => D (Sas e C)) es Cs -> Forall2 (fun e C => D' (Sas e C)) es Cs).
    { intros es Cs Ds. apply (Forall2_weaken _ _ _ _ Ds); auto. }
    destruct F;
      [apply follows1|apply follows2|eapply follows3|apply follows3_F|eapply follows4|apply follows5
      |eapply follows6|eapply follows7|eapply follows8|apply follows9 with C C' t t'|apply follows10 with C C' t t'
      |apply follows11 with C C'|apply follows12 with C C'|apply follows13 with C|apply follows14 with C t
      |apply follows15 with e C|apply follows16 with Cs U|apply follows17];
      eauto using unfolds_monotone.
    eapply joined_weaken; eauto.
  Qed.

  Lemma follows_constraint D d e e' C C' :
    D (Sas e C) -> D (Sas e' C') -> satisfied d C C' -> follows P D (Constrains d e e').
  Proof.
    intros H H'. destruct d as [[]|[]]; simpl.
    - intros (t & t' & ? & ? & ?). now apply follows9 with C C' t t'.
    - intros (t & t' & ? & ? & ?). now apply follows10 with C C' t t'.
    - now apply follows11.
    - now apply follows12.
  Qed.

  Lemma follows_product D c es Cs :
    Forall2 (fun e C => D (Sas e C)) es Cs -> follows P D (Sas (Con c es) (map (Con c) (product Cs))).
  Proof.
    intros Ds. apply (follows3 _ _ _ _ _ _ Ds). intros t. rewrite in_map_iff.
    split; intros (ts & ? & ?); exists ts; split; auto; now apply in_product.
  Qed.

  Lemma follows_inhabited s :
    functions_have_rules P -> follows P inhabited_statement s -> inhabited_statement s.
  Proof.
    intros Rules.
    assert (Tuple : forall (es : list term) Cs,
      Forall2 (fun _ C => exists t, In t C) es Cs -> exists ts, tuple_of ts Cs).
    { induction 1 as [|? ? ? ? [t ?] _ [ts ?]]; [exists []|exists (t :: ts)]; now constructor. }
    intros [| |c es Cs C [ts T]%Tuple M| |f es Cs K C F [ts T]%Tuple DK M| | | | | | | | | | |e e' C K [t I] _ [_ R]
           |f es Cs U C [ts T]%Tuple [L _] M|e C [f ts U K F _ [L _] M]]; simpl in *; auto;
      try match goal with M : is_only ?C _ |- exists t, In t ?C => eexists; now apply M end.
    - exists (Con c ts). apply M; eauto.
    - apply Rules in F as (R & [i E]%In_nth_error & F). destruct (DK i R ts (conj E F) T) as [t I].
      destruct (prune_inhabited Pruned (union_list P f Cs K) t) as [u J].
      + apply union_list_spec. now exists i, R, ts.
      + exists u. now apply M, collect_spec.
    - destruct (R t I) as (u & ? & _); eauto.
    - destruct (L ts T) as (K & [t I] & Sub). eauto using kept_inhabited.
    - apply Rules in F as (R & F). destruct (L R F) as (K' & [t I] & Sub). eauto using kept_inhabited.
  Qed.

  Notation "⊢ s" := (wellfounded P s) (at level 70).

  Lemma wellfounded_rule s : follows P (wellfounded P) s -> ⊢ s.
  Proof. now apply by_rule. Qed.

  Theorem pruned_is_wellfounded s : crwlf Pruned P s -> ⊢ s.
  Proof.
    edestruct (crwlf_induction Pruned P (fun e C => ⊢ Sas e C) (fun R ts C => ⊢ Contributes R ts C)
                               (fun d e e' => ⊢ Constrains d e e')) as (? & ? & ?);
      [..|now destruct s; auto]; intros; apply wellfounded_rule;
      eauto using follows1, follows2, follows3, follows3_F, follows4, follows5, follows6, follows7, follows8,
        follows_constraint, follows13, follows14.
  Qed.

  (** Once the assumptions are discharged, what rested on them is derivable. *)
  Lemma assuming_discharged A s : cycle P (wellfounded P) A -> assuming P (wellfounded P) A s -> ⊢ s.
  Proof. intros Cy. induction 1; [easy|now apply by_cycle with (wellfounded P) A|eapply by_rule; eauto]. Qed.

  Lemma wellfounded_bot e : ⊢ Sas e [Bot].
  Proof. now apply wellfounded_rule, follows1. Qed.

  Lemma wellfounded_coarser e C K : ⊢ Sas e C -> coarser K C -> ⊢ Sas e K.
  Proof. intros. now apply wellfounded_rule, follows15 with e C. Qed.

  Lemma wellfounded_cterm t : cterm t -> ⊢ Sas t [t].
  Proof.
    induction 1 as [[x| | |c ts| |] Root _ IH]; try easy; apply wellfounded_rule;
      auto using follows1, follows2, follows3_F.
    eapply follows3, constructor_of_singletons. now apply Forall2_map_right, Forall2_diagonal.
  Qed.
End Rules.
