(** The well-founded model of a program, by the alternating fixpoint. The file holds no proofs.

    It is defined without the calculus, and says which values are certain and which are possible. *)

From Crwlf Require Export Definitions.

(** The least set that [F] does not enlarge. *)
Definition least {A} (F : (A -> Prop) -> A -> Prop) (a : A) :=
  forall X : A -> Prop, (forall b, F X b -> X b) -> X a.

Definition no_value t := t = Bot \/ t = Fail.

Section Model.
  Context (P : program).

  Section Positive.
    (** Table 1 with F and [fails], if it is given which expressions fail. [T] pairs calls with their values. *)
    Context (Failed : term -> Prop) (T : term * term -> Prop).

    Inductive denotes : term -> term -> Prop :=
    | denotes_bot e : denotes e Bot
    | denotes_var x : denotes (Var x) (Var x)
    | denotes_fail : denotes Fail Fail
    | denotes_con c es ts : Forall2 denotes es ts -> denotes (Con c es) (Con c ts)
    | denotes_call f es ts t :
        Forall2 denotes es ts -> T (Fun f ts, t) -> cterm t -> t <> Fail -> denotes (Fun f es) t
    | denotes_failed f es : Failed (Fun f es) -> denotes (Fun f es) Fail
    | denotes_true e : Failed e -> denotes (Fails e) true_term
    | denotes_false e t : denotes e t -> ~ no_value t -> denotes (Fails e) false_term.

    Definition passes k e e' := exists t t', denotes e t /\ denotes e' t' /\ relation (Sat k) t t'.

    Definition applies R ts t := exists θ,
      (forall x, cterm (θ x)) /\ ts = map (subst θ) (rule_patterns R) /\
      (forall c, In c (rule_conditions R) -> passes (cond_test c) (subst θ (cond_left c)) (subst θ (cond_right c))) /\
      denotes (subst θ (rule_body R)) t.

    Definition consequences (entry : term * term) := exists R ts,
      In R (rules P) /\ fst entry = Fun (rule_fun R) ts /\ applies R ts (snd entry).
  End Positive.

  Definition least_table Failed := least (consequences Failed).
  Definition gives Failed := denotes Failed (least_table Failed).

  (** If [Failed] fails, then [e] has no value, whatever its ⊥ stand for. *)
  Definition valueless Failed e := forall e' t, consistent e e' -> gives Failed e' t -> no_value t.

  Definition must_fail := least (fun Failed => valueless (valueless Failed)).
  Definition may_fail := valueless must_fail.

  Definition certain := gives must_fail.
  Definition possible := gives may_fail.
End Model.
