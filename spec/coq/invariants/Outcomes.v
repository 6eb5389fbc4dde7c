(** What an invariant asserts: that a goal gives no value, however its calls are read.

    The file holds no proofs. Bounds.v says what follows for the pruned calculus. *)

From Crwlf Require Export Definitions.

(** For each call on c-terms, the c-terms that it may give. F is one of them. *)
Definition outcomes := N -> list term -> term -> Prop.

Section Outcomes.
  Context (I : outcomes).

  Inductive gives : term -> term -> Prop :=
  | gives_bot e : gives e Bot
  | gives_var x : gives (Var x) (Var x)
  | gives_fail : gives Fail Fail
  | gives_con c es ts : Forall2 gives es ts -> gives (Con c es) (Con c ts)
  | gives_call f es ts t : Forall2 gives es ts -> I f ts t -> gives (Fun f es) t
  | gives_true e : gives e Fail -> gives (Fails e) true_term
  | gives_false e t : gives e t -> t <> Bot -> t <> Fail -> gives (Fails e) false_term.

  Definition may_relate (r : term -> term -> Prop) θ (c : condition) :=
    exists t t', gives (subst θ (cond_left c)) t /\ gives (subst θ (cond_right c)) t' /\ r t t'.

  Definition may_hold θ c := may_relate (match cond_test c with Join => down | Diverge => up end) θ c.
  Definition may_not_hold θ c := may_relate (match cond_test c with Join => not_down | Diverge => not_up end) θ c.

  Definition instance R θ ts := (forall x, cterm (θ x)) /\ ts = map (subst θ) (rule_patterns R).

  Definition body_gives R θ t :=
    (forall c, In c (rule_conditions R) -> may_hold θ c) /\ gives (subst θ (rule_body R)) t.

  Definition instance_may_fail R θ :=
    body_gives R θ Fail \/ exists c, In c (rule_conditions R) /\ may_not_hold θ c.

  Definition rule_may_fail R ts :=
    (exists θ, instance R θ ts /\ instance_may_fail R θ) \/
    (exists i t s, nth_error ts i = Some t /\ nth_error (rule_patterns R) i = Some s /\ clashF t s).

  (** A call may give each value of a rule, and F if every rule may fail on the same arguments. *)
  Definition closed_at (P : program) f := forall ts,
    (forall R θ t, In R (rules P) -> rule_fun R = f -> instance R θ ts -> body_gives R θ t -> t <> Fail -> I f ts t) /\
    ((forall R, In R (rules P) -> rule_fun R = f -> rule_may_fail R ts) -> I f ts Fail).
End Outcomes.

Definition no_value t := t = Bot \/ t = Fail.

Definition shows_no_value (I : outcomes) P (opaque : list N) (goal : N) :=
  (forall f, closed_at I P f) /\
  (forall f ts t, In f opaque -> I f ts t) /\
  (forall t, gives I (Fun goal []) t -> no_value t).

(** The assertion. *)
Definition never_gives P opaque goal := exists I, shows_no_value I P opaque goal.

(** [P'] has the rules of [P] for this function. *)
Definition same_rules (P P' : program) f := forall R, rule_fun R = f -> In R (rules P) <-> In R (rules P').

(** Whatever the pruned calculus derives for the calls of [f] is among the outcomes. *)
Definition stays_within (I : outcomes) P f :=
  forall ts C t, crwlf Pruned P (Sas (Fun f ts) C) -> Forall cterm ts -> In t C -> t <> Bot -> I f ts t.
