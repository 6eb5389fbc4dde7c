(** Examples of cycles, and why the rule needs each of its two conditions. *)

From Crwlf Require Import Concrete.
From Crwlf.cycles Require Import Oracle.

Local Open Scope N_scope.

Definition z := Con 5 [].
Definition loop := Fun 6 [].
Definition again := Fun 7 [].
Definition liar := Fun 8 [].
Definition not_ e := Fun 9 [e].
Definition one := Fun 10 [].
Definition other := Fun 11 [].

Definition loops := program_of
  [(5, Constructor 0); (6, Function 0); (7, Function 0); (8, Function 0); (9, Function 1); (10, Function 0); (11, Function 0)]
  [ rule_of loop loop [];
    rule_of again z [];
    rule_of again again [];
    rule_of liar true_term [joins (Fails liar) true_term];
    rule_of (not_ (Var 0)) (Fails (Var 0)) [];
    rule_of one true_term [joins (not_ other) true_term];
    rule_of other true_term [joins (not_ one) true_term] ].

Local Close Scope N_scope.

Lemma loops_wf : wf_program loops.
Proof. wf_program. Qed.

Notation "⊢ s" := (wellfounded loops s) (at level 70).

Lemma evaluated_from (D : statement -> Prop) e t n :
  (forall s, follows loops D s -> D s) -> D (Sas e [t]) -> cterm t -> table_within D (oracle_stage loops [(e, [t])] n).
Proof.
  intros Rule H T. apply (oracle_within _ loops_wf _ Rule). intros ? ? [[= <- <-]|[]].
  split; [easy|]. split; [easy|]. now intros ? [<-|[]].
Qed.

Lemma not_both e : ⊢ Sas e [Fail] -> forall c, ~ ⊢ Sas e [Con c []].
Proof.
  intros D c D'. destruct (wellfounded_theorem1 _ loops_wf _ _ _ D D') as [L _].
  now destruct (L Fail (in_eq _ _)) as (? & [<-|[]] & [|]%consistent_fail).
Qed.

(** A call unfolds to {t} if each of its rules has no condition, and has for its body the call again or [t] itself. *)
Lemma unfolds_directly f t :
  symbols loops f = Some (Function 0) -> cterm t ->
  (forall R, In R (rules_of loops f) ->
     rule_patterns R = [] /\ rule_conditions R = [] /\ (rule_body R = Fun f [] \/ rule_body R = t)) ->
  unfolds loops (assuming loops (wellfounded loops) [(Fun f [], [t])]) (Fun f []) [t].
Proof.
  intros F T Shape. apply unfolds_call with [t]; try easy.
  - assert (Each : forall R, In R (rules loops) /\ rule_fun R = f ->
      assuming loops (wellfounded loops) [(Fun f [], [t])] (Contributes R [] [t])).
    { intros R (Patterns & Conds & Body)%in_rules_of%Shape. eapply by_open_rule; [intros p H; exact H| |easy].
      apply follows6 with Var; rewrite ?Patterns, ?Conds, ?subst_id; try easy.
      destruct Body as [-> | ->]; [apply by_assumption, in_eq|now apply by_closed, wellfounded_cterm]. }
    split; [eauto using incl_refl|]. destruct (proj2 loops_wf f _ F) as [R I]. intros u ?. exists R, [t]. auto.
  - intros u. split; [|now intros []]. intros [<-|[]]. split; [now left|]. now intros _ -> ? [<-|[]].
Qed.

Lemma closes f t :
  without_bot t -> (t <> Fail -> ⊢ witness (Fun f []) t) ->
  unfolds loops (assuming loops (wellfounded loops) [(Fun f [], [t])]) (Fun f []) [t] -> ⊢ Sas (Fun f []) [t].
Proof.
  intros ? ? ?. apply by_cycle with (wellfounded loops) [(Fun f [], [t])]; [easy| |apply in_eq].
  intros ? ? [[= <- <-]|[]]. split; [easy|]. split; [|split; [|easy]]; now intros ? [<-|[]].
Qed.

Theorem loop_fails : ⊢ Sas loop [Fail].
Proof. apply closes; [leaf|easy|]. apply unfolds_directly; [easy|leaf|each; auto]. Qed.

Theorem loop_needs_a_cycle calc : ~ crwlf calc loops (Sas loop [Fail]).
Proof.
  intros [L _]%(settled 0 _ _ _ _ [Bot] loops_wf); [now destruct (L Fail (in_eq _ _)) as (? & [<-|[]] & ?%above_fail)|].
  induction k as [|k IH]; [easy|]. simpl in IH. destruct calc; cbn; fold loop; now rewrite IH.
Qed.

Theorem again_is_z : ⊢ Sas again [z].
Proof.
  apply closes; [leaf| |apply unfolds_directly; [easy|leaf|each; auto]].
  intros _. apply pruned_is_wellfounded, (by_evaluation 2); [apply loops_wf|easy].
Qed.

(** A cycle through negation: each answer would lead to the other. *)
Theorem liar_undecided : ~ ⊢ Sas liar [Fail] /\ ~ ⊢ Sas liar [true_term].
Proof.
  assert (Next : forall t, cterm t -> ⊢ Sas liar [t] ->
    ⊢ Sas liar (derive Pruned loops (oracle_stage loops [(liar, [t])] 0) 8%N [])).
  { intros t T D. now apply (derive_within _ loops_wf _ (wellfounded_rule _) _ (evaluated_from _ _ _ 0 (wellfounded_rule _) D T)). }
  split; intros D; [apply (not_both _ D true_symbol), (Next Fail)|apply (not_both liar) with true_symbol; [apply (Next true_term)|]];
    auto; leaf.
Qed.

(** * Both conditions are needed *)

(** loop ◁ {z} lacks only its witness. *)
Theorem witness_needed :
  unfolds loops (assuming loops (wellfounded loops) [(loop, [z])]) loop [z] /\
  ~ ⊢ Sas loop [z] /\ ~ crwl loops (Reduces loop z).
Proof.
  split; [apply unfolds_directly; [easy|leaf|each; auto]|]. split; [apply not_both, loop_fails|].
  intros (? & [<-|[]] & [|]%consistent_fail)%(wellfounded_proposition5 _ loops_wf loop _ _ loop_fails); easy.
Qed.

(** [assuming] without its condition: all that the rules derive from e ◁ {F}. *)
Definition carelessly e s := forall D : statement -> Prop, (forall s, follows loops D s -> D s) -> D (Sas e [Fail]) -> D s.

(** A calculus that closed such cycles would break Theorem 1. Here [fails] meets the assumption only through a variable. *)
Theorem negation_condition_needed (D : statement -> Prop) :
  (forall s, follows loops D s -> D s) -> (forall e, unfolds loops (carelessly e) e [Fail] -> D (Sas e [Fail])) ->
  D (Sas one [Fail]) /\ D (Sas one [true_term]).
Proof.
  intros Rule Closes. assert (F : cterm Fail) by leaf.
  assert (Careless : forall e s, follows loops (carelessly e) s -> carelessly e s).
  { intros e s H X RuleX Given. apply RuleX, (follows_monotone _ _ _ _ H). intros p Hp. now apply Hp. }
  assert (Unfolds : forall f, declared loops f [] = true ->
    unfolds loops (carelessly (Fun f [])) (Fun f []) (derive Pruned loops (oracle_stage loops [(Fun f [], [Fail])] 2) f [])).
  { intros f ?. apply (derive_unfolds _ _ (Careless _)); try easy. now apply (evaluated_from _ _ _ _ (Careless _)). }
  split; [exact (Closes _ (Unfolds 10%N eq_refl))|].
  now apply (proj2 (evaluated_from D other Fail 2 Rule (Closes _ (Unfolds 11%N eq_refl)) F) 10%N []).
Qed.
