(** The chains of the wellfounded calculus: evaluation that looks up finitely many sets, which cycles have given. *)

From Crwlf.cycles Require Export Meaning.

Fixpoint belowb (e u : term) :=
  match e, u with
  | Bot, _ | Fail, Fail => true
  | Var x, Var y => N.eqb x y
  | Con c es, Con d us | Fun c es, Fun d us => N.eqb c d && all2 belowb es us
  | Fails a, Fails b => belowb a b
  | _, _ => false
  end.

Lemma belowb_spec e : forall u, belowb e u = true <-> below e u.
Proof.
  induction_on e; intros [y| | |d us|d us|b]; simpl; try (split; [easy|now inversion 1]).
  1: rewrite N.eqb_eq; split; [now intros <-|now inversion 1].
  3: rewrite IH by auto; split; [auto|now inversion 1].
  all: rewrite andb_true_iff, N.eqb_eq, all2_spec; split; [intros [<- H]; constructor|intros H; inv H; split; auto];
    (eapply Forall2_weaken; [eassumption|]); intros a b I _; now apply IH.
Qed.

Definition overridden (H : assumptions) (T : table) : table := fun f ts =>
  match find (fun a => belowb (fst a) (Fun f ts)) H with Some a => snd a | None => T f ts end.

Lemma overridden_cases H T f ts :
  (exists e, In (e, overridden H T f ts) H /\ below e (Fun f ts)) \/
  overridden H T f ts = T f ts /\ forall e V, In (e, V) H -> ~ below e (Fun f ts).
Proof.
  unfold overridden. destruct find as [[e V]|] eqn:E.
  - apply find_some in E as [? ?%belowb_spec]. eauto.
  - right. split; [easy|]. intros e V I%(find_none _ _ E) B%belowb_spec. simpl in I. congruence.
Qed.

Fixpoint oracle_stage P H n : table :=
  overridden H (match n with 0 => fun _ _ => [Bot] | S n => derive Pruned P (oracle_stage P H n) end).

Lemma joined_flat_map {I} (index : I -> Prop) (S : I -> list term -> Prop) K l :
  (forall i, In i l <-> index i) -> (forall i, index i -> S i (K i)) -> joined index S (flat_map K l).
Proof.
  intros M H. split.
  - intros i J. exists (K i). split; [auto|]. intros t ?. apply in_flat_map. exists i. now rewrite M.
  - intros t (i & J%M & ?)%in_flat_map. eauto 6.
Qed.

(** * Evaluation stays within any set of statements that the rules do not leave *)

Section Evaluation.
  Context (P : program) (W : wf_program P) (D : statement -> Prop) (Rule : forall s, follows P D s -> D s).

  Definition table_within (T : table) := proper_table T /\ forall f ts, cterms ts -> D (Sas (Fun f ts) (T f ts)).

  Lemma values_within T e : table_within T -> D (Sas e (values Pruned T e)).
  Proof.
    intros [Proper Calls]. induction e as [e IH] using term_induction.
    assert (Args : Forall2 (fun e C => D (Sas e C)) (args e) (map (values Pruned T) (args e))).
    { now apply Forall2_map_right, Forall2_diagonal. }
    apply Rule. destruct e as [x| | |c es|f es|a]; cbn [values]; auto using follows1, follows2, follows3_F, follows_product.
    - eapply follows16; [apply Args|apply joined_flat_map; [apply in_product|]|now apply prune_spec].
      intros ts Ts. eapply Calls, tuple_cterms; eassumption.
    - specialize (IH a (or_introl eq_refl)).
      destruct (negation_cases (values Pruned T a)) as [(-> & t & ? & ?)|[[-> All]| ->]]; [| |now apply follows1].
      + apply follows14 with (values Pruned T a) t; auto; now intros ->.
      + apply follows13 with (values Pruned T a); auto. intros t. split; [apply All|intros ->].
        destruct (values_inhabited Pruned T a Proper) as [u I]. now rewrite <- (All u I).
  Qed.

  Lemma contribution_within ev R ts :
    (forall e, D (Sas e (ev e))) -> cterms ts -> D (Contributes R ts (contribution ev R ts)).
  Proof.
    intros Ev Ts. apply Rule. pose proof (fun x => matcher_cterm (rule_patterns R) ts x Ts) as Tθ.
    destruct (contribution_cases ev R ts) as [[E ->]|[[(i & t & s & ? & ? & ?%clashFb_spec)%any2_spec ->]| ->]];
      [|now apply follows8 with i t s|now apply follows5].
    set (θ := matcher _ _) in *.
    destruct (guarded_body_cases ev θ (rule_conditions R) (rule_body R)) as [All|[(c & I & H)| ->]]; [| |now apply follows5].
    - rewrite guarded_body_passed by easy. apply follows6 with θ; auto.
      intros c H%All. apply Rule. revert H. now apply follows_constraint.
    - rewrite (guarded_body_refuted _ _ c) by easy. apply follows7 with θ c; auto.
      apply Rule. revert H. now apply follows_constraint.
  Qed.

  Lemma derive_unfolds T f ts :
    table_within T -> declared P f ts = true -> cterms ts -> unfolds P D (Fun f ts) (derive Pruned P T f ts).
  Proof.
    intros Within F Ts. unfold derive. rewrite F.
    eapply unfolds_call; [now apply declared_spec|easy|apply joined_flat_map; [apply in_rules_of|]|now apply prune_spec].
    intros R _. apply contribution_within; auto using values_within.
  Qed.

  Lemma derive_within T : table_within T -> table_within (derive Pruned P T).
  Proof.
    intros Within. split; [apply (derive_proper _ _ W), Within|]. intros f ts Ts. apply Rule.
    destruct (declared P f ts) eqn:F; [now apply follows17, derive_unfolds|].
    unfold derive. rewrite F. now apply follows1.
  Qed.

  Lemma unknown_within : table_within (fun _ _ => [Bot]).
  Proof. split; [split; [easy|intros ? [<-|[]]; leaf]|]. intros. now apply Rule, follows1. Qed.

  Context (H : assumptions) (Given : forall e V, In (e, V) H -> D (Sas e V) /\ inhabited V /\ cterms V).

  Lemma overridden_within T : table_within T -> table_within (overridden H T).
  Proof.
    intros [Proper Calls]. split; intros f ts; destruct (overridden_cases H T f ts) as [(e & [? ?]%Given & ?)|[-> _]]; auto.
    intros _. eapply Rule, follows15; eauto. apply refines_refl.
  Qed.

  Lemma oracle_within n : table_within (oracle_stage P H n).
  Proof. induction n; apply overridden_within; auto using unknown_within, derive_within. Qed.
End Evaluation.

(** * An oracle of derivable sets without ⊥ gives a chain *)

Section Oracle.
  Context (P : program) (W : wf_program P).
  Notation "⊢ s" := (wellfounded P s) (at level 70).
  Notation derivable_table := (table_within (wellfounded P)).

  Definition oracle (H : assumptions) := forall e V, In (e, V) H -> ⊢ Sas e V /\ complete V.

  Lemma wellfounded_proper e K : ⊢ Sas e K -> inhabited K /\ cterms K.
  Proof. intros [A [? _]]%(wellfounded_sound P W). split; [easy|]. intros t D%A. eapply denotes_cterm, D. Qed.

  (** This is where consistency is used: the oracle never contradicts evaluation. *)
  Lemma complete_refines e e' K V : consistent e e' -> ⊢ Sas e K -> ⊢ Sas e' V -> complete V -> refines K V.
  Proof.
    intros Same D D' F. destruct (wellfounded_lemma1_a P W _ _ _ _ Same D D') as [L R]. split; intros t I.
    - destruct (L t I) as (v & J & u & ? & ->%below_maximal); eauto.
    - destruct (R t I) as (s & J & u & ? & ->%below_maximal); eauto.
  Qed.

  Context (H : assumptions) (Oracle : oracle H).

  Lemma oracle_given e V : In (e, V) H -> ⊢ Sas e V /\ inhabited V /\ cterms V.
  Proof. intros [D _]%Oracle. eauto using wellfounded_proper. Qed.

  Lemma stage_derivable n : derivable_table (oracle_stage P H n).
  Proof. apply (oracle_within P W _ (wellfounded_rule P)), oracle_given. Qed.

  Lemma refines_overridden T e K f us :
    ⊢ Sas e K -> below e (Fun f us) ->
    ((forall a V, In (a, V) H -> ~ below a (Fun f us)) -> refines K (T f us)) -> refines K (overridden H T f us).
  Proof.
    intros D B Otherwise. destruct (overridden_cases H T f us) as [(a & [? ?]%Oracle & ?)|[-> ?]]; [|auto].
    apply (complete_refines e a); auto. red; eauto.
  Qed.

  Lemma oracle_monotone n : forall m, n <= m -> table_below (oracle_stage P H n) (oracle_stage P H m).
  Proof.
    induction n as [n IH] using Wf_nat.lt_wf_ind. intros m L f ts us Us B.
    assert (Ts : cterms ts).
    { intros t (u & ? & ?)%(Forall2_left _ _ _ _ B). apply below_cterm with u; auto. }
    pose proof (proj2 (stage_derivable n) f ts Ts) as D.
    destruct m as [|m]; (apply (refines_overridden _ _ _ _ _ D); [auto|]); intros None; destruct n as [|n]; try easy;
      simpl; match goal with |- refines (overridden H ?T f ts) _ =>
        destruct (overridden_cases H T f ts) as [(a & I & ?)|[-> _]] end;
      try (destruct (None _ _ I); eapply below_trans; now eauto); auto.
    - apply refines_bot, (derive_proper _ _ W), stage_derivable.
    - apply (derive_monotone _ _ W); auto with arith. apply stage_derivable.
  Qed.

  Lemma oracle_derives n f ts :
    cterms ts -> refines (derive Pruned P (oracle_stage P H n) f ts) (oracle_stage P H (S n) f ts).
  Proof.
    intros Ts. apply (refines_overridden _ (Fun f ts)); auto.
    now apply (derive_within P W _ (wellfounded_rule P) _ (stage_derivable n)).
  Qed.

  Definition oracle_chain : chain Pruned P := {|
    stage := oracle_stage P H;
    stage_proper n := proj1 (stage_derivable n);
    stage_monotone := oracle_monotone;
    stage_derives := oracle_derives |}.

  Lemma oracle_chain_derivable n e : ⊢ Sas e (ev oracle_chain n e).
  Proof. apply (values_within P _ (wellfounded_rule P)), stage_derivable. Qed.

  Lemma oracle_chain_holds f ts V : In (Fun f ts, V) H -> cterms ts -> holds oracle_chain (Fun f ts) V.
  Proof.
    intros I Ts. destruct (Oracle _ _ I) as [D _]. apply (holds_at _ 0). unfold ev. rewrite values_of_call by easy.
    destruct (overridden_cases H (fun _ _ => [Bot]) f ts) as [(a & [_ F]%Oracle & _)|[_ None]]; [|now destruct (None _ _ I)].
    apply (complete_refines _ _ _ _ (consistent_refl _) D); [|intros t [J _]%in_prune; now apply F].
    rewrite <- values_of_call by easy. apply (oracle_chain_derivable 0).
  Qed.
End Oracle.
