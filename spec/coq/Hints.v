(** The sections Evaluation and Cycles of format-2.md, as rules about plain terms.

    The checker shows that what it computes follows by these rules. Each judgement ends in two marks: [o] says
    that it may be open, and [n] that it may negate. Marks are upper bounds, so one pair serves all premises. *)

From Coq Require Import Bool.
From Crwlf Require Export Derivations.

(** [U] is the union of one set for each index. *)
Definition joins {I} (index : I -> Prop) (set_for : I -> list term -> Prop) (U : list term) :=
  (forall i, index i -> exists K, set_for i K /\ incl K U) /\
  (forall t, In t U -> exists i K, index i /\ set_for i K /\ In t K).

(** The tuple takes a member with F from an open value. An argument is a set, and whether it is open. *)
Definition suspect (ts : list term) (arguments : list (list term * bool)) :=
  exists i t K, nth_error ts i = Some t /\ nth_error arguments i = Some (K, true) /\ occurs Fail t.

Notation judgement A := (A -> list term -> bool -> bool -> Prop).

Record judgements := {
  Value : judgement term;                       (* value(e) *)
  Contribution : judgement (rule * list term);  (* of one rule to a tuple *)
  Derivation : judgement term;                  (* f(ts) by all its rules; [n] does not yet look for F in ts *)
  Hint : judgement term }.                      (* the set that a hint gives for f(ts) *)

Definition weakens {A} (J : judgement A) :=
  forall a K (o n o' n' : bool), J a K o n -> (o = true -> o' = true) -> (n = true -> n' = true) -> J a K o' n'.

Section Rules.
  (** [given] are the call steps that the record starts from, and [r] says whether the record negates. *)
  Context (calc : calculus) (P : program) (given : judgement term) (r : bool).

  Definition sides_satisfy (V : judgement term) sign θ c o n := exists K K',
    V (subst θ (cond_left c)) K o n /\ V (subst θ (cond_right c)) K' o n /\ satisfied (sign (cond_test c)) K K'.

  Definition set_for_tuple (H : judgement term) f arguments (o n : bool) ts K := exists o' n',
    H (Fun f ts) K o' n' /\ (forall t, In t ts -> cterm t) /\
    (o' = true -> o = true) /\ (n' = true -> n = true) /\
    (suspect ts arguments -> n' = false /\ (o' = true -> r = false)).

  Record obeys (J : judgements) : Prop := {
    value_weaken : weakens (Value J);
    value_cterm t : cterm t -> Value J t [t] false false;
    value_con c es Ks K o n :
      Forall2 (fun e K => Value J e K o n) es Ks ->
      has_members K (fun t => exists ts, tuple_of ts Ks /\ t = Con c ts) ->
      Value J (Con c es) K o n;
    value_fun f es arguments U K o n :
      symbols P f = Some (Function (count es)) ->
      Forall2 (fun e a => Value J e (fst a) (snd a) n /\ (snd a = true -> o = true)) es arguments ->
      joins (fun ts => tuple_of ts (map fst arguments)) (set_for_tuple (Hint J) f arguments o n) U ->
      has_members K (kept calc (fun t => In t U)) ->
      Value J (Fun f es) K o n;
    value_false a K t o n : Value J a K o n -> In t K -> t <> Bot -> t <> Fail -> Value J (Fails a) [false_term] o n;
    value_true a K n : Value J a K false n -> is_only K Fail -> Value J (Fails a) [true_term] false true;
    value_unknown a K o n : Value J a K o n -> Value J (Fails a) [Bot] o n;

    contribution_weaken : weakens (Contribution J);
    contribution_unknown R ts : Contribution J (R, ts) [Bot] false false;
    contribution_clash R ts i t s :
      nth_error ts i = Some t -> nth_error (rule_patterns R) i = Some s -> clashF t s ->
      Contribution J (R, ts) [Fail] false false;
    contribution_refuted R θ c o n :
      In R (rules P) -> (forall x, cterm (θ x)) -> In c (rule_conditions R) -> sides_satisfy (Value J) Unsat θ c o n ->
      Contribution J (R, map (subst θ) (rule_patterns R)) [Fail] o n;
    contribution_body R θ K o n :
      In R (rules P) -> (forall x, cterm (θ x)) ->
      (forall c, In c (rule_conditions R) -> sides_satisfy (Value J) Sat θ c o n) ->
      Value J (subst θ (rule_body R)) K o n ->
      Contribution J (R, map (subst θ) (rule_patterns R)) K o n;

    derivation_rules f ts U K o n :
      symbols P f = Some (Function (count ts)) -> (forall t, In t ts -> cterm t) ->
      joins (fun R => In R (rules P) /\ rule_fun R = f) (fun R K => Contribution J (R, ts) K o n) U ->
      has_members K (kept calc (fun t => In t U)) ->
      Derivation J (Fun f ts) K o n;

    hint_given e K o n : given e K o n -> Hint J e K o n;
    hint_leave e : Hint J e [Bot] false false;
    hint_derive e K o n n' : Derivation J e K o n -> (n = true -> occurs Fail e -> n' = true) -> Hint J e K o n';
    hint_cut e K K' n : Hint J e K false n -> refines K' K -> Hint J e K' false n;
    hint_gather e K n :
      In Bot K ->
      (forall t, In t K -> t = Bot \/ exists K' n', Hint J e K' false n' /\ In t K' /\ (n' = true -> n = true)) ->
      Hint J e K false n }.

  (** The least judgements that obey the rules. To use one, give judgements that obey them: that is the induction. *)
  Definition by_hints {A} (which : judgements -> judgement A) : judgement A :=
    fun a K o n => forall J, obeys J -> which J a K o n.
End Rules.

(** * Cycles *)

Record assumed_call := { the_call : term; the_witness : list term; the_values : list term }.

Section Cycles.
  (** [fact e K n] is what is known of a call step e ◁ K that is not open, where [n] says whether it negates. *)
  Context (calc : calculus) (P : program) (fact : term -> list term -> bool -> Prop).

  Definition in_cycle (calls : list assumed_call) : judgement term := fun e K o n =>
    (o = false /\ fact e K n) \/ (o = true /\ n = false /\ exists c, In c calls /\ e = the_call c /\ K = the_values c).

  Definition witnessed (r : bool) c :=
    (exists n, fact (the_call c) (the_witness c) n /\ (n = true -> r = true)) /\
    ~ In Fail (the_witness c) /\
    (forall t, In t (the_values c) -> without_bot t) /\
    ((exists t, In t (the_values c)) /\ has_members (the_values c) (fun t => In t (the_witness c) /\ t <> Bot) \/
     is_only (the_values c) Fail /\ forall t, In t (the_witness c) -> t = Bot).

  Definition derived_again calls (r : bool) c := exists K o n,
    by_hints calc P (in_cycle calls) r Derivation (the_call c) K o n /\
    (forall t, In t K <-> In t (the_values c)) /\ (n = true -> occurs Fail (the_call c) -> r = true).

  (** Once the record ends, each of its steps is a fact. With no calls, this is an evaluation outside any cycle. *)
  Definition discharges (calls : list assumed_call) := forall r,
    (forall c, In c calls -> witnessed r c /\ derived_again calls r c) ->
    forall e K o n n', by_hints calc P (in_cycle calls) r Hint e K o n ->
      (n = true -> n' = true) -> (o = true -> r = true -> occurs Fail e -> n' = true) -> fact e K n'.
End Cycles.
