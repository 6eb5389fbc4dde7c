(** The set of an expression, given a table with a set for each call on c-terms. Everything here is monotone. *)

From Coq Require Export Bool Lia.
From Crwlf Require Export Completeness.

Definition inhabited (C : list term) := exists t, In t C.

(** * Refinement *)

Lemma refines_refl C : refines C C.
Proof. split; eauto. Qed.

Lemma refines_trans A B C : refines A B -> refines B C -> refines A C.
Proof.
  intros [L R] [L' R']; split.
  - intros t (u & (v & ? & ?)%L' & ?)%L. eauto using below_trans.
  - intros v (u & (t & ? & ?)%R & ?)%R'. eauto using below_trans.
Qed.

Lemma refines_members C E : (forall t, In t C <-> In t E) -> refines C E.
Proof. intros M; split; intros t ?%M; eauto. Qed.

Lemma refines_only C t : is_only C t -> refines C [t].
Proof. intros M. apply refines_members. intros u. rewrite (M u). simpl. intuition. Qed.

Lemma refines_bot C : inhabited C -> refines [Bot] C.
Proof. intros [u I]; split; [intros ? [<-|[]]|intros ? _; exists Bot]; simpl; eauto. Qed.

Lemma refines_satisfied d C C' E E' : refines C E -> refines C' E' -> satisfied d C C' -> satisfied d E E'.
Proof.
  intros [L R] [L' R']. destruct d; unfold satisfied.
  - intros (t & t' & (u & ? & ?)%L & (u' & ? & ?)%L' & ?). exists u, u'; eauto using proposition1_b_monotone.
  - intros H u u' (t & ? & ?)%R (t' & ? & ?)%R'; eauto using proposition1_b_monotone.
Qed.

Lemma refines_flat_map {A B} (r : A -> B -> Prop) F G l l' :
  (forall a, In a l -> exists b, In b l' /\ r a b) -> (forall b, In b l' -> exists a, In a l /\ r a b) ->
  (forall a b, In a l -> r a b -> refines (F a) (G b)) -> refines (flat_map F l) (flat_map G l').
Proof.
  intros L R H; split; intros t (a & I & J)%in_flat_map.
  - destruct (L a I) as (b & ? & X). destruct (proj1 (H a b I X) t J) as (u & ? & ?).
    exists u. rewrite in_flat_map; eauto.
  - destruct (R a I) as (b & K & X). destruct (proj2 (H b a K X) t J) as (u & ? & ?).
    exists u. rewrite in_flat_map; eauto.
Qed.

Lemma refines_each {A} F G (l : list A) :
  (forall a, In a l -> refines (F a) (G a)) -> refines (flat_map F l) (flat_map G l).
Proof. intros H. apply (refines_flat_map eq); eauto. intros a ? I <-. auto. Qed.

Lemma refines_product Cs Es F G :
  Forall2 refines Cs Es ->
    (forall ts us, tuple_of ts Cs -> tuple_of us Es -> Forall2 below ts us -> refines (F ts) (G us)) ->
  refines (flat_map F (product Cs)) (flat_map G (product Es)).
Proof.
  intros [L R]%covers_product H. apply (refines_flat_map (fun ts us => tuple_of us Es /\ Forall2 below ts us));
    setoid_rewrite in_product;
      [intros ts (us & ? & ?)%L|intros us T; destruct (R us T) as (ts & ? & ?)|intros ? ? ? []]; eauto.
Qed.

Lemma refines_constructor c Cs Es :
  Forall2 refines Cs Es -> refines (map (Con c) (product Cs)) (map (Con c) (product Es)).
Proof.
  intros [L R]%covers_product; split; intros ? (ts & <- & T%in_product)%in_map_iff;
    [apply L in T|apply R in T]; destruct T as (us & ?%in_product & ?); eauto using in_map.
Qed.

Lemma in_prune calc U t :
  In t (prune calc U) <-> In t U /\ (calc = Pruned -> t = Fail -> forall u, In u U -> u = Fail).
Proof. now apply (prune_spec calc U (fun t => In t U)). Qed.

Lemma kept_is_prune calc C (S : term -> Prop) U :
  has_members C (kept calc S) -> has_members U S -> refines C (prune calc U).
Proof. intros M N%(prune_spec calc). apply refines_members. intros t. now rewrite (M t), (N t). Qed.

Lemma refines_prune calc U V : refines U V -> refines (prune calc U) (prune calc V).
Proof.
  intros [L R]. destruct U as [|t U]; [destruct V as [|v V]; [apply refines_refl|]|].
  { now destruct (R v (or_introl eq_refl)) as (? & [] & _). }
  destruct (L t (or_introl eq_refl)) as (v & I & _).
  assert (Same : forall a b, under Var a b <-> below a b) by (intros; unfold under; now rewrite subst_id).
  enough (H : covers (under Var) (prune calc (t :: U)) (prune calc V)).
  { unfold refines, covers in *. now setoid_rewrite Same in H. }
  apply (covers_kept calc Var total_var (fun a => In a (t :: U)) (fun a => In a V));
    try setoid_rewrite Same; try (now apply prune_spec); eauto using prune_inhabited, in_eq.
Qed.

Lemma prune_twice {A} calc (F : A -> list term) l t :
  In t (prune calc (flat_map (fun a => prune calc (F a)) l)) <-> In t (prune calc (flat_map F l)).
Proof.
  destruct calc; [easy|]. rewrite !in_prune, !in_flat_map. setoid_rewrite in_flat_map. setoid_rewrite in_prune. split.
  - intros [(a & I & J & _) All]. split; [eauto|]. intros _ -> u (b & ? & ?).
    destruct (term_eq_dec u Fail); [easy|]. apply All; auto. now exists b.
  - intros [(a & I & J) All]. split; [exists a; eauto 8|]. intros _ -> u (b & ? & ? & _). eauto.
Qed.

(** * Rules 13 and 14 *)

Definition negation (C : list term) :=
  if existsb is_value C then [false_term] else if forallb is_fail C then [true_term] else [Bot].

Lemma negation_false C t : In t C -> is_value t = true -> negation C = [false_term].
Proof. intros. unfold negation. rewrite (proj2 (existsb_exists _ _)); eauto. Qed.

Lemma negation_true C : (forall t, In t C -> t = Fail) -> negation C = [true_term].
Proof.
  intros All. unfold negation. destruct existsb eqn:Any; [now apply existsb_exists in Any as (t & ->%All & ?)|].
  rewrite (proj2 (forallb_forall _ _)); [easy|]. now intros t ->%All.
Qed.

Lemma negation_cases C :
  negation C = [false_term] /\ (exists t, In t C /\ is_value t = true) \/
  negation C = [true_term] /\ (forall t, In t C -> t = Fail) \/ negation C = [Bot].
Proof.
  unfold negation. destruct existsb eqn:Any; [apply existsb_exists in Any; auto|].
  destruct forallb eqn:All; auto. rewrite forallb_forall in All. right; left. now split; [|intros t ?%All%is_fail_spec].
Qed.

Lemma above_value t u : below t u -> is_value t = true -> is_value u = true.
Proof. now destruct 1. Qed.

Lemma above_fail u : below Fail u -> u = Fail.
Proof. now inversion 1. Qed.

Lemma negation_inhabited C : inhabited (negation C).
Proof. destruct (negation_cases C) as [[-> _]|[[-> _]| ->]]; eexists; now left. Qed.

Lemma refines_negation C E : refines C E -> refines (negation C) (negation E).
Proof.
  intros [L R]. destruct (negation_cases C) as [(-> & t & (u & ? & ?)%L & ?)|[[-> All]| ->]].
  - rewrite (negation_false E u); eauto using refines_refl, above_value.
  - rewrite (negation_true E); [apply refines_refl|]. now intros u (t & ->%All & ?%above_fail)%R.
  - apply refines_bot, negation_inhabited.
Qed.

(** * Rules 5 to 8 *)

Definition evaluator_below (ev ev' : term -> list term) := forall e u, below e u -> refines (ev e) (ev' u).

Definition meets (ev : term -> list term) (sign : test -> constraint) θ c :=
  satisfied (sign (cond_test c)) (ev (subst θ (cond_left c))) (ev (subst θ (cond_right c))).

Lemma decides_spec ev sign θ c : decides ev sign θ c = true <-> meets ev sign θ c.
Proof. apply satisfiedb_spec. Qed.

(** What a matching rule contributes, if the conditions [cs] are still to be decided. *)
Definition guarded_body ev θ cs body :=
  if forallb (decides ev Sat θ) cs then ev (subst θ body) else if existsb (decides ev Unsat θ) cs
    then [Fail] else [Bot].

Lemma guarded_body_passed ev θ cs body :
  (forall c, In c cs -> meets ev Sat θ c) -> guarded_body ev θ cs body = ev (subst θ body).
Proof.
  intros H. unfold guarded_body. rewrite (proj2 (forallb_forall _ _)); [easy|]. intros c I. now apply decides_spec, H.
Qed.

Lemma guarded_body_next ev θ c cs body :
  meets ev Sat θ c -> guarded_body ev θ (c :: cs) body = guarded_body ev θ cs body.
Proof.
  intros H. unfold guarded_body. cbn [forallb existsb]. rewrite (proj2 (decides_spec _ _ _ _) H).
  destruct (decides ev Unsat θ c) eqn:E; [|easy]. apply decides_spec in E. now destruct (satisfied_exclusive _ _ _ H).
Qed.

Lemma guarded_body_refuted ev θ c cs body : In c cs -> meets ev Unsat θ c -> guarded_body ev θ cs body = [Fail].
Proof.
  intros I H. unfold guarded_body. destruct forallb eqn:All.
  - rewrite forallb_forall in All. apply All, decides_spec in I. now destruct (satisfied_exclusive _ _ _ I).
  - rewrite (proj2 (existsb_exists _ _)); [easy|]. exists c. split; [easy|]. now apply decides_spec.
Qed.

Lemma guarded_body_cases ev θ cs body :
  (forall c, In c cs -> meets ev Sat θ c) \/ (exists c, In c cs /\ meets ev Unsat θ c) \/
    guarded_body ev θ cs body = [Bot].
Proof.
  unfold guarded_body. destruct forallb eqn:All; [|destruct existsb eqn:Any; auto].
  - rewrite forallb_forall in All. left. now intros c ?%All%decides_spec.
  - apply existsb_exists in Any as (c & ? & ?%decides_spec). eauto.
Qed.

Lemma contribution_cases ev R ts :
  let θ := matcher (rule_patterns R) ts in
  map (subst θ) (rule_patterns R) = ts /\ contribution ev R ts = guarded_body ev θ (rule_conditions R) (rule_body R) \/
  any2 clashFb ts (rule_patterns R) = true /\ contribution ev R ts = [Fail] \/ contribution ev R ts = [Bot].
Proof. unfold contribution. destruct list_eq_dec; [|destruct any2]; auto. Qed.

Lemma contribution_clashes ev R ts us :
  any2 clashFb ts (rule_patterns R) = true -> Forall2 below ts us -> contribution ev R us = [Fail].
Proof.
  intros (i & t & s & Et & Es & C%clashFb_spec)%any2_spec B. destruct (Forall2_nth _ _ _ _ _ B Et) as (u & Eu & U).
  pose proof (clashF_monotone _ _ C _ U) as C'. unfold contribution. destruct list_eq_dec as [E|_].
  - rewrite <- E, (map_nth_error _ _ _ Es) in Eu. injection Eu as <-. now apply instance_never_clashes in C'.
  - rewrite (proj2 (any2_spec _ _ _)); [easy|]. exists i, u, s. now rewrite clashFb_spec.
Qed.

Lemma contribution_matches Σ R θ us :
  wf_rule Σ R -> Forall2 below (map (subst θ) (rule_patterns R)) us ->
  let θ' := matcher (rule_patterns R) us in
  (forall ev, contribution ev R us = guarded_body ev θ' (rule_conditions R) (rule_body R)) /\
  forall e, In e (right_terms R) -> below (subst θ e) (subst θ' e).
Proof.
  intros W [E B]%(matcher_complete _ _ _ _ W). split; [|exact B]. intros ev. unfold contribution.
  now destruct list_eq_dec.
Qed.

Lemma contribution_members (p : list term -> Prop) ev R ts :
  (forall e, p (ev e)) -> p [Fail] -> p [Bot] -> p (contribution ev R ts).
Proof.
  intros. unfold contribution. destruct list_eq_dec; [destruct forallb; [|destruct existsb]|destruct any2]; auto.
Qed.

Lemma inhabited_one t : inhabited [t].
Proof. exists t. now left. Qed.
#[export] Hint Resolve inhabited_one refines_refl : core.

Lemma refines_instance Σ ev ev' R θ us :
  wf_rule Σ R -> evaluator_below ev ev' -> (forall e, inhabited (ev' e)) ->
  Forall2 below (map (subst θ) (rule_patterns R)) us ->
  refines (guarded_body ev θ (rule_conditions R) (rule_body R)) (contribution ev' R us).
Proof.
  intros W Ev Some [E B]%(contribution_matches _ _ _ _ W).
  assert (Meets :
    forall sign c, In c (rule_conditions R) -> meets ev sign θ c -> meets ev' sign (matcher (rule_patterns R) us) c).
  { intros sign c I. apply refines_satisfied; auto. }
  destruct (guarded_body_cases ev θ (rule_conditions R) (rule_body R)) as [All|[(c & I & H)| ->]].
  - rewrite E, !guarded_body_passed; auto.
  - rewrite E, !(guarded_body_refuted _ _ c); auto.
  - apply refines_bot, contribution_members; auto.
Qed.

Lemma refines_contribution Σ ev ev' R ts us :
  wf_rule Σ R -> evaluator_below ev ev' -> (forall e, inhabited (ev' e)) -> Forall2 below ts us ->
  refines (contribution ev R ts) (contribution ev' R us).
Proof.
  intros W Ev Some B. destruct (contribution_cases ev R ts) as [[E ->]|[[C ->]| ->]].
  - apply (refines_instance Σ); auto. now rewrite E.
  - now rewrite (contribution_clashes _ _ _ _ C B).
  - apply refines_bot, contribution_members; auto.
Qed.

(** * Tables *)

Definition table := N -> list term -> list term.

Definition cterms (ts : list term) := forall t, In t ts -> cterm t.

(** Each set is inhabited, and holds c-terms. *)
Definition proper_table (T : table) := forall f ts, inhabited (T f ts) /\ cterms (T f ts).

Definition table_below (T U : table) := forall f ts us, cterms us -> Forall2 below ts us -> refines (T f ts) (U f us).

Lemma product_inhabited Cs : (forall C, In C Cs -> inhabited C) -> exists ts, In ts (product Cs).
Proof.
  intros H. destruct (Forall2_choose (fun C t => In t C) Cs H) as [ts T%Forall2_swap]. exists ts. now apply in_product.
Qed.

Lemma tuple_member (F : term -> list term) es ts t :
  tuple_of ts (map F es) -> In t ts -> exists a, In a es /\ In t (F a).
Proof. intros T (? & (a & <- & ?)%in_map_iff & ?)%(Forall2_left _ _ _ _ T). eauto. Qed.

Lemma cterm_con c ts : cterm (Con c ts) <-> cterms ts.
Proof. split; [intros H t; exact (everywhere_arg _ _ t H)|now constructor]. Qed.

Section Tables.
  Context (calc : calculus) (P : program).

  (** Unlike [eval], this keeps a c-term whole, however deep it is. *)
  Fixpoint values (T : table) (e : term) : list term :=
    match e with
    | Var _ | Bot | Fail => [e]
    | Con c es => map (Con c) (product (map (values T) es))
    | Fun f es => prune calc (flat_map (T f) (product (map (values T) es)))
    | Fails a => negation (values T a)
    end.

  Definition rules_of f := filter (fun R => N.eqb (rule_fun R) f) (rules P).

  Lemma in_rules_of f R : In R (rules_of f) <-> In R (rules P) /\ rule_fun R = f.
  Proof. unfold rules_of. now rewrite filter_In, N.eqb_eq. Qed.

  (** The table that one more use of the program's rules gives. *)
  Definition derive (T : table) : table := fun f ts =>
    if declared P f ts then prune calc (flat_map (fun R => contribution (values T) R ts) (rules_of f)) else [Bot].

  Lemma product_of_cterms T ts : (forall t, In t ts -> values T t = [t]) -> product (map (values T) ts) = [ts].
  Proof. induction ts as [|t ts IH]; simpl; intros H; [easy|]. rewrite H, IH; auto. Qed.

  Lemma values_of_cterm T t : cterm t -> values T t = [t].
  Proof. induction 1 as [[] Root _ IH]; try easy. simpl in *. now rewrite product_of_cterms. Qed.

  Lemma values_of_call T f ts : cterms ts -> values T (Fun f ts) = prune calc (T f ts).
  Proof. intros H. simpl. rewrite product_of_cterms by auto using values_of_cterm. simpl. now rewrite app_nil_r. Qed.

  Lemma values_inhabited T e : proper_table T -> inhabited (values T e).
  Proof.
    intros Proper. induction_on e; simpl; auto using negation_inhabited.
    all: destruct (product_inhabited (map (values T) es)) as [ts I]; [intros ? (a & <- & ?)%in_map_iff; auto|].
    - eexists. now apply in_map, I.
    - destruct (Proper f ts) as [[t ?] _]. apply prune_inhabited with t, in_flat_map; eauto.
  Qed.

  Lemma values_cterms T e : proper_table T -> cterms (values T e).
  Proof.
    intros Proper. induction_on e; simpl; try (intros ? [<-|[]]; leaf).
    - intros ? (ts & <- & H%in_product)%in_map_iff. apply cterm_con.
      intros t (a & I & J)%(tuple_member _ _ _ _ H). exact (IH a I t J).
    - intros t [(ts & _ & I)%in_flat_map _]%in_prune. now apply Proper in I.
    - destruct (negation_cases (values T e)) as [[-> _]|[[-> _]| ->]]; intros ? [<-|[]]; leaf.
  Qed.

  Lemma tuple_cterms T es ts : proper_table T -> tuple_of ts (map (values T) es) -> cterms ts.
  Proof. intros Proper H t (a & _ & J)%(tuple_member _ _ _ _ H). now apply values_cterms in J. Qed.

  Lemma values_pruned T e u : calc = Pruned -> In Fail (values T e) -> In u (values T e) -> u = Fail.
  Proof.
    intros Pr. destruct e; simpl; try (now intros [|[]] [<-|[]]).
    - now intros (? & ? & _)%in_map_iff.
    - intros [_ All]%in_prune [I _]%in_prune. auto.
    - destruct (negation_cases (values T e)) as [[-> _]|[[-> _]| ->]]; now intros [|[]].
  Qed.

  Lemma values_monotone T U : proper_table U -> table_below T U -> evaluator_below (values T) (values U).
  Proof.
    intros Proper TU e. induction e as [e IH] using term_induction. intros u B.
    assert (Args :
      forall us, Forall2 below (args e) us -> Forall2 refines (map (values T) (args e)) (map (values U) us)).
    { intros us Bs. apply Forall2_map_left, Forall2_map_right, (Forall2_weaken _ _ _ _ Bs). auto. }
    destruct B; simpl in *; auto using refines_constructor, refines_negation.
    - now apply refines_bot, values_inhabited.
    - apply refines_prune, refines_product; eauto using tuple_cterms.
  Qed.

  Context (W : wf_program P).

  Lemma rule_well_formed R : In R (rules P) -> wf_rule (symbols P) R.
  Proof. apply W. Qed.

  Lemma derive_proper T : proper_table T -> proper_table (derive T).
  Proof.
    intros Proper f ts. unfold derive. destruct declared eqn:D; [|split; [easy|intros ? [<-|[]]; leaf]]. split.
    - apply declared_spec, W in D as (R & I%in_rules_of).
      destruct (contribution_members inhabited (values T) R ts) as [t ?]; auto using values_inhabited.
      apply prune_inhabited with t, in_flat_map; eauto.
    - intros t [(R & _ & I)%in_flat_map _]%in_prune. revert t I.
      apply (contribution_members cterms); auto using values_cterms; intros ? [<-|[]]; leaf.
  Qed.

  Lemma derive_monotone T U : proper_table U -> table_below T U -> table_below (derive T) (derive U).
  Proof.
    intros Proper TU f ts us _ B. unfold derive, declared, count. rewrite (Forall2_same_length _ _ _ B).
    destruct (match symbols P f with Some (Function _) => _ | _ => _ end); [|easy].
    apply refines_prune, refines_each. intros R [I%rule_well_formed _]%in_rules_of.
    apply (refines_contribution _ _ _ _ _ _ I); auto using values_monotone, values_inhabited.
  Qed.
End Tables.
