(** Propositions 4 and 5 and Theorem 2, for both calculi.

    The paper asks that the program has no [fails]. It is enough that the expression reaches none,
    and the results that start from a derivation by Table 1 do not need even that. *)

From Crwlf Require Export Consistency Monotonicity ToCrwl FromCrwl.

Definition program_without_fails (P : program) :=
  forall R e, In R (rules P) -> In e (right_terms R) -> without_fails e.

(** The paper's hypothesis implies ours. *)
Theorem without_fails_none_in_reach P e :
  program_without_fails P -> without_fails e -> no_fails_in_reach P e.
Proof.
  assert (Calls : forall a, without_fails a -> calls_only (fun _ => True) a).
  { intros a H. apply (everywhere_weaken _ _ _ H). now intros []. }
  intros H ?. exists (fun _ => True). split; [intros R a ? _ ?|]; eauto.
Qed.

Lemma no_fails_in_reach_both P e e' :
  no_fails_in_reach P e -> no_fails_in_reach P e' ->
  exists S, closed P S /\ calls_only S e /\ calls_only S e'.
Proof.
  intros (S & Cl & H) (S' & Cl' & H').
  assert (Wider : forall (A B : N -> Prop) a, calls_only A a -> (forall f, A f -> B f) -> calls_only B a).
  { intros A B a K ?. apply (everywhere_weaken _ _ _ K). intros []; auto. }
  exists (fun f => S f \/ S' f). split; [|split; [apply (Wider S)|apply (Wider S')]; auto].
  intros R a I [F|F] J; [apply (Wider S)|apply (Wider S')]; eauto.
Qed.

Section Failure.
  Context (calc : calculus) (P : program) (W : wf_program P).
  Notation "⊢ s" := (crwlf calc P s) (at level 70).

  Theorem proposition4_a e C t :
    no_fails_in_reach P e -> ⊢ Sas e C -> In t C -> crwl P (Reduces (hat e) (hat t)).
  Proof. intros (S & Cl & Calls) D. now apply (proj1 (lemma2 calc P (proj1 W) S Cl) e C D). Qed.

  Theorem proposition4_b e t : crwl P (Reduces (hat e) t) -> exists C, ⊢ Sas e C /\ In t C.
  Proof.
    intros (_ & C & D & I)%(lemma3 calc P (proj1 W)). eauto using proposition2_a, hat_below.
  Qed.

  (** Part (c) is [k = Join] and part (d) is [k = Diverge]. *)
  Theorem proposition4_cd k e e' :
    no_fails_in_reach P e -> no_fails_in_reach P e' ->
    ⊢ Constrains (Sat k) e e' <-> crwl P (Tests k (hat e) (hat e')).
  Proof.
    intros H H'. destruct (no_fails_in_reach_both _ _ _ H H') as (S & Cl & ? & ?). split.
    - intros D. now apply (proj2 (proj2 (lemma2 calc P (proj1 W) S Cl)) _ _ _ D).
    - intros D%(lemma3 calc P (proj1 W)). revert D. apply proposition2_b; apply hat_below.
  Qed.

  Theorem proposition5 e C t :
    ⊢ Sas e C -> crwl P (Reduces (hat e) t) -> exists s, In s C /\ consistent s t.
  Proof. intros D (C' & D' & I)%proposition4_b. now apply (theorem1 calc P W e C C'). Qed.

  Lemma failure_only_bot e t : ⊢ Sas e [Fail] -> crwl P (Reduces (hat e) t) -> t = Bot.
  Proof.
    intros D Red. destruct (proposition5 _ _ _ D Red) as (s & [<-|[]] & [->| ->]%consistent_fail); [easy|].
    now apply reduces_terms in Red as (_ & _ & ?%everywhere_root).
  Qed.

  (** ⟦ê⟧ = {⊥}. *)
  Theorem theorem2 e :
    no_fails_in_reach P e -> ⊢ Sas e [Fail] -> forall t, crwl P (Reduces (hat e) t) <-> t = Bot.
  Proof.
    intros (S & _ & Calls) D t. split; [now apply failure_only_bot|].
    intros ->. eapply crwl1, hat_crwl_term, Calls.
  Qed.

  (** What refutes a goal [e -> t]. *)
  Theorem reduction_refuted e C t :
    ⊢ Sas e C -> (forall s, In s C -> ~ consistent s t) -> ~ crwl P (Reduces (hat e) t).
  Proof. intros D H (s & I & ?)%(proposition5 _ _ _ D). now apply (H s). Qed.

  (** The failure of a constraint means that Table 1 does not derive the constraint. *)
  Theorem constraint_refuted k e e' : ⊢ Constrains (Unsat k) e e' -> ~ crwl P (Tests k (hat e) (hat e')).
  Proof.
    intros D D'%(lemma3 calc P (proj1 W)). apply (corollary1 calc P W _ _ _ D). revert D'.
    apply proposition2_b; apply hat_below.
  Qed.

  (** The total members of a SAS without ⊥ are the total values of Table 1. *)
  Theorem complete_sas_values e C t :
    no_fails_in_reach P e -> ⊢ Sas e C -> complete C -> total_cterm t ->
    In t C <-> crwl P (Reduces (hat e) t).
  Proof.
    intros H D F (_ & NoBot & NoF). split.
    - intros I. rewrite <- (hat_id t NoF). now apply proposition4_a with C.
    - intros (s & I & <-%consistent_maximal)%(proposition5 _ _ _ D); auto.
  Qed.
End Failure.
