(** The wellfounded calculus: the pruned one, with a rule for cycles. It goes beyond the paper.

    The file holds no proofs. With Definitions.v, it is what one reads to know what the theorems mean. *)

From Crwlf Require Export Definitions.

(** Each member of [K] is below a member of [C], and each member of [C] is above a member of [K]. *)
Definition coarser (K C : list term) :=
  (forall t, In t K -> exists u, In u C /\ below t u) /\ (forall u, In u C -> exists t, In t K /\ below t u).

(** [U] is the union of one or more sets for each index. *)
Definition joined {I} (index : I -> Prop) (set_for : I -> list term -> Prop) (U : list term) :=
  (forall i, index i -> exists K, set_for i K /\ incl K U) /\
  (forall t, In t U -> exists i K, index i /\ set_for i K /\ In t K).

(** Each pair (f(ts), V) assumes f(ts) ◁ V. *)
Definition assumptions := list (term * list term).

Section Calculus.
  Context (P : program).

  (** Rule 4 for a call on c-terms, with the contributions taken from [D]. *)
  Inductive unfolds (D : statement -> Prop) : term -> list term -> Prop :=
  | unfolds_call f ts U C :
      symbols P f = Some (Function (count ts)) -> (forall t, In t ts -> cterm t) ->
      joined (fun R => In R (rules P) /\ rule_fun R = f) (fun R K => D (Contributes R ts K)) U ->
      has_members C (kept Pruned (fun t => In t U)) ->
      unfolds D (Fun f ts) C.

  (** One step, with premises from [D]. *)
  Inductive follows (D : statement -> Prop) : statement -> Prop :=
  (** Rules 1 to 14 are those of [crwlf Pruned], word for word. *)
  | follows1 e C :
      is_only C Bot ->
      follows D (Sas e C)
  | follows2 x C :
      is_only C (Var x) ->
      follows D (Sas (Var x) C)
  | follows3 c es Cs C :
      Forall2 (fun e C => D (Sas e C)) es Cs ->
      has_members C (fun t => exists ts, tuple_of ts Cs /\ t = Con c ts) ->
      follows D (Sas (Con c es) C)
  | follows3_F C :
      is_only C Fail ->
      follows D (Sas Fail C)
  | follows4 f es Cs K C :
      symbols P f = Some (Function (count es)) ->
      Forall2 (fun e C => D (Sas e C)) es Cs ->
      (forall i R ts, rule_at P f i R -> tuple_of ts Cs -> D (Contributes R ts (K i ts))) ->
      has_members C (kept Pruned (union P f Cs K)) ->
      follows D (Sas (Fun f es) C)
  | follows5 R ts C :
      is_only C Bot ->
      follows D (Contributes R ts C)
  | follows6 R θ ts C :
      (forall x, cterm (θ x)) ->
      ts = map (subst θ) (rule_patterns R) ->
      D (Sas (subst θ (rule_body R)) C) ->
      (forall c, In c (rule_conditions R) ->
         D (Constrains (Sat (cond_test c)) (subst θ (cond_left c)) (subst θ (cond_right c)))) ->
      follows D (Contributes R ts C)
  | follows7 R θ ts c C :
      (forall x, cterm (θ x)) ->
      ts = map (subst θ) (rule_patterns R) ->
      In c (rule_conditions R) ->
      D (Constrains (Unsat (cond_test c)) (subst θ (cond_left c)) (subst θ (cond_right c))) ->
      is_only C Fail ->
      follows D (Contributes R ts C)
  | follows8 R ts i t s C :
      nth_error ts i = Some t -> nth_error (rule_patterns R) i = Some s -> clashF t s ->
      is_only C Fail ->
      follows D (Contributes R ts C)
  | follows9 e e' C C' t t' :
      D (Sas e C) -> D (Sas e' C') ->
      In t C -> In t' C' -> down t t' ->
      follows D (Constrains (Sat Join) e e')
  | follows10 e e' C C' t t' :
      D (Sas e C) -> D (Sas e' C') ->
      In t C -> In t' C' -> up t t' ->
      follows D (Constrains (Sat Diverge) e e')
  | follows11 e e' C C' :
      D (Sas e C) -> D (Sas e' C') ->
      (forall t t', In t C -> In t' C' -> not_down t t') ->
      follows D (Constrains (Unsat Join) e e')
  | follows12 e e' C C' :
      D (Sas e C) -> D (Sas e' C') ->
      (forall t t', In t C -> In t' C' -> not_up t t') ->
      follows D (Constrains (Unsat Diverge) e e')
  | follows13 e C C' :
      D (Sas e C) -> is_only C Fail ->
      is_only C' true_term ->
      follows D (Sas (Fails e) C')
  | follows14 e C t C' :
      D (Sas e C) -> In t C -> t <> Bot -> t <> Fail ->
      is_only C' false_term ->
      follows D (Sas (Fails e) C')
  (** Rules 15 to 17 let one statement about a call serve wherever the call is met. Without cycles, they
      give only approximations of what the pruned calculus derives. *)
  | follows15 e e' C K :
      D (Sas e C) -> below e e' -> coarser K C ->
      follows D (Sas e' K)
  | follows16 f es Cs U C :
      Forall2 (fun e C => D (Sas e C)) es Cs ->
      joined (fun ts => tuple_of ts Cs) (fun ts K => D (Sas (Fun f ts) K)) U ->
      has_members C (kept Pruned (fun t => In t U)) ->
      follows D (Sas (Fun f es) C)
  | follows17 e C :
      unfolds D e C ->
      follows D (Sas e C).

  (** A witness that [t] is a value of [e]. It says nothing of the other values. *)
  Definition witness e t := Sas e [t; Bot].

  (** Derivation from the statements [Closed] and the open assumptions [A].

      An assumption may serve to exclude values, never to produce one: each member of each set needs a
      closed witness, once its F are read as ⊥. So [fails] cannot turn an assumed failure into a value,
      whether it sees the call itself or a variable that stands for it. *)
  Inductive assuming (Closed : statement -> Prop) (A : assumptions) : statement -> Prop :=
  | by_closed s :
      Closed s ->
      assuming Closed A s
  | by_assumption e V :
      In (e, V) A ->
      assuming Closed A (Sas e V)
  | by_open_rule (D : statement -> Prop) s :
      (forall p, D p -> assuming Closed A p) -> follows D s ->
      (forall e C t, s = Sas e C -> In t C -> Closed (witness e (hat t))) ->
      assuming Closed A s.

  (** Each assumed set is not empty and holds no ⊥, its members but F have closed witnesses, and the rules
      of the call give the same set again. *)
  Definition cycle (Closed : statement -> Prop) (A : assumptions) := forall e V, In (e, V) A ->
    V <> [] /\ (forall t, In t V -> without_bot t) /\
    (forall t, In t V -> t <> Fail -> Closed (witness e t)) /\
    unfolds (assuming Closed A) e V.

  Inductive wellfounded : statement -> Prop :=
  | by_rule (D : statement -> Prop) s :
      (forall p, D p -> wellfounded p) -> follows D s ->
      wellfounded s
  | by_cycle (Closed : statement -> Prop) A e V :
      (forall p, Closed p -> wellfounded p) -> cycle Closed A -> In (e, V) A ->
      wellfounded (Sas e V).
End Calculus.
