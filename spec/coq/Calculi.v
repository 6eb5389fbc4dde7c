(** How the two calculi compare where no [fails] is in reach: what `--calculus auto` rests on. *)

From Crwlf Require Export Failure.

Section Calculi.
  Context (P : program) (W : wf_program P).

  Theorem calculi_same_values calc calc' e C C' t :
    no_fails_in_reach P e -> crwlf calc P (Sas e C) -> crwlf calc' P (Sas e C') ->
    complete C -> complete C' -> total_cterm t -> In t C <-> In t C'.
  Proof.
    intros H D D' F F' T.
    now rewrite (complete_sas_values calc P W e C t), (complete_sas_values calc' P W e C' t).
  Qed.

  Theorem calculi_same_constraints calc calc' k e e' :
    no_fails_in_reach P e -> no_fails_in_reach P e' ->
    crwlf calc P (Constrains (Sat k) e e') -> crwlf calc' P (Constrains (Sat k) e e').
  Proof. intros H H'. now rewrite !proposition4_cd. Qed.

  Theorem calculi_agree_on_constraints calc calc' k e e' :
    no_fails_in_reach P e -> no_fails_in_reach P e' ->
    crwlf calc P (Constrains (Sat k) e e') -> ~ crwlf calc' P (Constrains (Unsat k) e e').
  Proof.
    intros H H' D. apply (corollary1 calc' P W (Sat k)). now apply (calculi_same_constraints calc).
  Qed.

  (** Where one calculus proves failure, the other can at worst be undecided. *)
  Theorem calculi_agree_on_failure calc calc' e C t :
    no_fails_in_reach P e -> crwlf calc P (Sas e [Fail]) -> crwlf calc' P (Sas e C) ->
    In t C -> t = Bot \/ t = Fail.
  Proof.
    intros H D D' I. apply (proposition4_a calc' P W e C t H D'), (failure_only_bot calc P W e _ D) in I.
    destruct t; auto; discriminate.
  Qed.

  (** * The pruned calculus can follow any derivation of the paper's *)

  Section Simulation.
    Context (S : N -> Prop) (Closed : closed P S).
    Notation "⊢ s" := (crwlf Pruned P s) (at level 70).

    Definition followed e C := calls_only S e -> exists C', ⊢ Sas e C' /\ incl C' C.

    Lemma followed_arguments es Cs :
      Forall2 followed es Cs -> (forall e, In e es -> calls_only S e) ->
      exists Cs', Forall2 (fun e C => ⊢ Sas e C) es Cs' /\ forall ts, tuple_of ts Cs' -> tuple_of ts Cs.
    Proof.
      intros H Calls. destruct (Forall2_split (fun e C => ⊢ Sas e C) (@incl term) es Cs) as (Cs' & Ds & Incl).
      - apply (Forall2_weaken _ _ _ _ H). intros e C I _ F. now apply F, Calls.
      - exists Cs'. split; [easy|]. intros ts T. apply (Forall2_compose _ _ _ _ _ _ T Incl). auto.
    Qed.

    Lemma pruned_follows :
      (forall e C, crwlf Paper P (Sas e C) -> followed e C) /\
      (forall R ts C, crwlf Paper P (Contributes R ts C) -> In R (rules P) -> S (rule_fun R) ->
         exists C', ⊢ Contributes R ts C' /\ incl C' C) /\
      (forall d e e', crwlf Paper P (Constrains d e e') -> calls_only S e -> calls_only S e' ->
         forall k, d = Unsat k -> ⊢ Constrains d e e').
    Proof.
      assert (Calls : forall R θ e, In R (rules P) -> S (rule_fun R) -> (forall x, cterm (θ x)) ->
                                    In e (right_terms R) -> calls_only S (subst θ e)).
      { intros. now apply calls_only_subst, (Closed R). }
      apply crwlf_induction.
      - intros e C M _. eauto using rule1, incl_refl.
      - intros x C M _. eauto using rule2, incl_refl.
      - intros c es Cs C IH M H. inv H. destruct (followed_arguments _ _ IH) as (Cs' & Ds & Sub); [easy|].
        exists (map (Con c) (product Cs')). split; [now apply rule3_product|].
        intros ? (ts & <- & T%in_product)%in_map_iff. apply M; eauto.
      - intros C M _. eauto using rule3_F, incl_refl.
      - intros f es Cs K C _ F IH IHK M H. inv H.
        destruct (followed_arguments _ _ IH) as (Cs' & Ds & Sub); [easy|].
        destruct (choose_contributions P f Cs' (fun i R ts C => ⊢ Contributes R ts C /\ incl C (K i ts)))
          as [K' HK].
        { intros i R ts A T. apply IHK; eauto. now rewrite (proj2 A). }
        exists (collect Pruned P f Cs' K'). split.
        + apply rule4 with Cs' K'; auto using collect_spec. intros. now apply HK.
        + intros t [(i & R & ts & A & T & I) _]%collect_spec. apply M. split; [|easy].
          apply (HK i R ts A T) in I. exists i, R, ts. auto.
      - intros. eauto using rule5, incl_refl.
      - intros R θ C T Body Conds _ I F. destruct Body as (C' & ? & ?); [eauto|].
        exists C'. split; [|easy]. apply rule6 with θ; auto.
        intros c J. apply (calculi_same_constraints Paper); auto; exists S; eauto.
      - intros R θ c C T J IH M I F. exists C. split; [|easy]. apply rule7 with θ c; auto.
        eapply IH; eauto.
      - intros. eauto using rule8, incl_refl.
      - intros d e e' C C' IH IH' Side (E & D & ?)%IH (E' & D' & ?)%IH' k ->.
        apply (constraint_rule _ _ _ _ _ _ _ D D'). intros t t' ? ?. apply Side; auto.
      - now intros e C C' _ _ _ ?%everywhere_root.
      - now intros e C t C' _ _ _ _ _ ?%everywhere_root.
    Qed.
  End Simulation.

  Theorem pruned_sas_within_paper e C :
    no_fails_in_reach P e -> crwlf Paper P (Sas e C) -> exists C', crwlf Pruned P (Sas e C') /\ incl C' C.
  Proof. intros (S & Cl & Calls) D. exact (proj1 (pruned_follows S Cl) e C D Calls). Qed.

  (** The converse is false: see [pruned_failure_not_paper]. *)
  Theorem paper_failure_is_pruned e :
    no_fails_in_reach P e -> crwlf Paper P (Sas e [Fail]) -> crwlf Pruned P (Sas e [Fail]).
  Proof.
    intros H (C & D & Sub)%(pruned_sas_within_paper _ _ H).
    apply (sas_same_members _ _ _ _ _ D). intros t. split; [intros [<-|[]]|apply Sub].
    destruct (proj1 (derived_inhabited Pruned P (proj2 W)) _ _ D) as [u I]. now destruct (Sub u I) as [<-|[]].
  Qed.

  Theorem paper_constraint_is_pruned d e e' :
    no_fails_in_reach P e -> no_fails_in_reach P e' ->
    crwlf Paper P (Constrains d e e') -> crwlf Pruned P (Constrains d e e').
  Proof.
    intros H H' D. destruct d as [k|k]; [now apply (calculi_same_constraints Paper)|].
    destruct (no_fails_in_reach_both _ _ _ H H') as (S & Cl & ? & ?).
    now apply (proj2 (proj2 (pruned_follows S Cl)) _ _ _ D) with k.
  Qed.
End Calculi.
