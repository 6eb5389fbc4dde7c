(** Terms, programs, and the calculi CRWL (Table 1) and CRWLF (Table 2).

    The file holds no proofs. It is what one reads to know what the theorems mean. *)

From Coq Require Export List NArith.
Export ListNotations.

(** * Terms *)

Inductive term :=
| Var (x : N)
| Bot                              (* ⊥ *)
| Fail                             (* F *)
| Con (c : N) (es : list term)
| Fun (f : N) (es : list term)
| Fails (e : term).

Definition true_symbol : N := 3.
Definition false_symbol : N := 4.
Definition true_term := Con true_symbol [].
Definition false_term := Con false_symbol [].

Definition args (e : term) : list term :=
  match e with
  | Con _ es | Fun _ es => es
  | Fails a => [a]
  | _ => []
  end.

(** [p] holds of every subterm. *)
Inductive everywhere (p : term -> Prop) : term -> Prop :=
| everywhere_intro e : p e -> (forall a, In a (args e) -> everywhere p a) -> everywhere p e.

(** [u] is a subterm. *)
Inductive occurs (u : term) : term -> Prop :=
| occurs_here : occurs u u
| occurs_below e a : In a (args e) -> occurs u a -> occurs u e.

(** A c-term may hold ⊥ and F; a total one holds neither. *)
Definition cterm := everywhere (fun e => match e with Fun _ _ | Fails _ => False | _ => True end).
Definition without_bot := everywhere (fun e => e <> Bot).
Definition without_F := everywhere (fun e => e <> Fail).
Definition without_fails := everywhere (fun e => match e with Fails _ => False | _ => True end).
Definition total_cterm t := cterm t /\ without_bot t /\ without_F t.

Fixpoint vars (e : term) : list N :=
  match e with
  | Var x => [x]
  | Bot | Fail => []
  | Con _ es | Fun _ es => flat_map vars es
  | Fails a => vars a
  end.

Fixpoint subst (θ : N -> term) (e : term) : term :=
  match e with
  | Var x => θ x
  | Bot | Fail => e
  | Con c es => Con c (map (subst θ) es)
  | Fun f es => Fun f (map (subst θ) es)
  | Fails a => Fails (subst θ a)
  end.

(** ê: every F becomes ⊥. *)
Fixpoint hat (e : term) : term :=
  match e with
  | Var _ => e
  | Bot | Fail => Bot
  | Con c es => Con c (map hat es)
  | Fun f es => Fun f (map hat es)
  | Fails a => Fails (hat a)
  end.

(** The approximation order ⊑. *)
Inductive below : term -> term -> Prop :=
| below_bot e : below Bot e
| below_var x : below (Var x) (Var x)
| below_fail : below Fail Fail
| below_con c es es' : Forall2 below es es' -> below (Con c es) (Con c es')
| below_fun f es es' : Forall2 below es es' -> below (Fun f es) (Fun f es')
| below_fails e e' : below e e' -> below (Fails e) (Fails e').

Definition consistent e e' := exists u, below e u /\ below e' u.

(** Definition 2. *)
Definition consistent_sets (C C' : list term) :=
  (forall t, In t C -> exists t', In t' C' /\ consistent t t') /\
  (forall t', In t' C' -> exists t, In t C /\ consistent t t').

(** * Programs *)

Inductive symbol := Constructor (arity : N) | Function (arity : N).
Definition signature := N -> option symbol.

Inductive test := Join (* ⋈ *) | Diverge (* <> *).
Record condition := { cond_test : test; cond_left : term; cond_right : term }.

Record rule := {
  rule_fun : N;
  rule_patterns : list term;
  rule_body : term;
  rule_conditions : list condition }.

Record program := { symbols : signature; rules : list rule }.

Definition count (es : list term) : N := N.of_nat (length es).

(** Every symbol of the term is declared, and used with its arity. *)
Definition over (Σ : signature) := everywhere (fun e =>
  match e with
  | Con c es => Σ c = Some (Constructor (count es))
  | Fun f es => Σ f = Some (Function (count es))
  | _ => True
  end).

(** The body and both sides of each condition. *)
Definition right_terms (R : rule) : list term :=
  rule_body R :: flat_map (fun c => [cond_left c; cond_right c]) (rule_conditions R).

Record wf_rule (Σ : signature) (R : rule) : Prop := {
  wf_head : over Σ (Fun (rule_fun R) (rule_patterns R));
  wf_patterns : forall p, In p (rule_patterns R) -> total_cterm p;
  wf_linear : NoDup (flat_map vars (rule_patterns R));
  wf_right : forall e, In e (right_terms R) -> over Σ e /\ without_bot e /\ without_F e;
  wf_no_extra : forall e, In e (right_terms R) -> incl (vars e) (flat_map vars (rule_patterns R)) }.

(** What the paper asks of a program. *)
Record wf_as_printed (P : program) : Prop := {
  wf_true : symbols P true_symbol = Some (Constructor 0);
  wf_false : symbols P false_symbol = Some (Constructor 0);
  wf_rules : forall R, In R (rules P) -> wf_rule (symbols P) R }.

(** What Theorems 1 and 2 need besides. *)
Definition functions_have_rules (P : program) :=
  forall f n, symbols P f = Some (Function n) -> exists R, In R (rules P) /\ rule_fun R = f.

Definition wf_program (P : program) := wf_as_printed P /\ functions_have_rules P.

(** * Clashes, and the relations of Definition 1 *)

(** A DC-clash: two different constructors at one position. *)
Inductive clash : term -> term -> Prop :=
| clash_root c d ts us : c <> d -> clash (Con c ts) (Con d us)
| clash_arg c ts us i t u :
    nth_error ts i = Some t -> nth_error us i = Some u -> clash t u ->
    clash (Con c ts) (Con c us).

(** A DC ∪ {F}-clash. *)
Inductive clashF : term -> term -> Prop :=
| clashF_root c d ts us : c <> d -> clashF (Con c ts) (Con d us)
| clashF_left c us : clashF Fail (Con c us)
| clashF_right c ts : clashF (Con c ts) Fail
| clashF_arg c ts us i t u :
    nth_error ts i = Some t -> nth_error us i = Some u -> clashF t u ->
    clashF (Con c ts) (Con c us).

(** ↓ and ↑. *)
Definition down t t' := t = t' /\ total_cterm t.
Definition up := clash.

(** Their failures. Neither is a logical negation. *)
Definition not_down t t' := occurs Fail t \/ occurs Fail t' \/ clash t t'.

Inductive not_up : term -> term -> Prop :=
| not_up_var x : not_up (Var x) (Var x)
| not_up_left t : not_up Fail t
| not_up_right t : not_up t Fail
| not_up_con c ts ts' : Forall2 not_up ts ts' -> not_up (Con c ts) (Con c ts').

(** * Table 1: CRWL *)

(** The terms of Table 1. Rule 1 asks for one, and the other rules then build no others. *)
Definition crwl_term e := without_F e /\ without_fails e.

Inductive crwl_statement :=
| Reduces (e t : term)                      (* e → t *)
| Tests (k : test) (e e' : term).           (* e ⋈ e', e <> e' *)

Inductive crwl (P : program) : crwl_statement -> Prop :=
| crwl1 e :
    crwl_term e ->
    crwl P (Reduces e Bot)
| crwl2 x :
    crwl P (Reduces (Var x) (Var x))
| crwl3 c es ts :
    Forall2 (fun e t => crwl P (Reduces e t)) es ts ->
    crwl P (Reduces (Con c es) (Con c ts))
| crwl4 R θ es t :
    In R (rules P) ->
    (forall x, cterm (θ x) /\ without_F (θ x)) ->
    t <> Bot ->
    Forall2 (fun e s => crwl P (Reduces e s)) es (map (subst θ) (rule_patterns R)) ->
    (forall c, In c (rule_conditions R) ->
       crwl P (Tests (cond_test c) (subst θ (cond_left c)) (subst θ (cond_right c)))) ->
    crwl P (Reduces (subst θ (rule_body R)) t) ->
    crwl P (Reduces (Fun (rule_fun R) es) t)
| crwl5 e e' t :
    crwl P (Reduces e t) -> crwl P (Reduces e' t) -> total_cterm t ->
    crwl P (Tests Join e e')
| crwl6 e e' t t' :
    crwl P (Reduces e t) -> crwl P (Reduces e' t') -> clash t t' ->
    crwl P (Tests Diverge e e').

(** * Table 2: CRWLF *)

Inductive calculus := Paper | Pruned.

(** [Sat Join] is ⋈ and [Unsat Join] is its failure; likewise for <>. *)
Inductive constraint := Sat (k : test) | Unsat (k : test).

Definition complement (d : constraint) :=
  match d with Sat k => Unsat k | Unsat k => Sat k end.

(** The relation on c-terms that each constraint extends to expressions. *)
Definition relation (d : constraint) : term -> term -> Prop :=
  match d with
  | Sat Join => down
  | Sat Diverge => up
  | Unsat Join => not_down
  | Unsat Diverge => not_up
  end.

Inductive statement :=
| Sas (e : term) (C : list term)                          (* e ◁ C *)
| Contributes (R : rule) (ts : list term) (C : list term) (* f(ts) ◁_R C *)
| Constrains (d : constraint) (e e' : term).

(** A list stands for the set of its members: order and repetition never matter. *)
Definition has_members (C : list term) (S : term -> Prop) := forall t, In t C <-> S t.
Definition is_only (C : list term) (u : term) := has_members C (fun t => t = u).

(** [ts] belongs to C1 × ... × Cn. *)
Definition tuple_of (ts : list term) (Cs : list (list term)) := Forall2 (@In term) ts Cs.

(** [R] is a rule for [f], at position [i] of the program. *)
Definition rule_at (P : program) (f : N) (i : nat) (R : rule) :=
  nth_error (rules P) i = Some R /\ rule_fun R = f.

(** The union of rule 4, where the rule at position [i] contributes [K i ts] to the tuple [ts]. *)
Definition union (P : program) f Cs (K : nat -> list term -> list term) (t : term) :=
  exists i R ts, rule_at P f i R /\ tuple_of ts Cs /\ In t (K i ts).

(** The one difference between the calculi: pruning keeps F only when it is alone. *)
Definition kept (calc : calculus) (U : term -> Prop) (t : term) :=
  U t /\ (calc = Pruned -> t = Fail -> forall u, U u -> u = Fail).

Inductive crwlf (calc : calculus) (P : program) : statement -> Prop :=
| rule1 e C :
    is_only C Bot ->
    crwlf calc P (Sas e C)
| rule2 x C :
    is_only C (Var x) ->
    crwlf calc P (Sas (Var x) C)
| rule3 c es Cs C :
    Forall2 (fun e C => crwlf calc P (Sas e C)) es Cs ->
    has_members C (fun t => exists ts, tuple_of ts Cs /\ t = Con c ts) ->
    crwlf calc P (Sas (Con c es) C)
| rule3_F C :
    is_only C Fail ->
    crwlf calc P (Sas Fail C)
| rule4 f es Cs K C :
    symbols P f = Some (Function (count es)) ->
    Forall2 (fun e C => crwlf calc P (Sas e C)) es Cs ->
    (forall i R ts, rule_at P f i R -> tuple_of ts Cs -> crwlf calc P (Contributes R ts (K i ts))) ->
    has_members C (kept calc (union P f Cs K)) ->
    crwlf calc P (Sas (Fun f es) C)
| rule5 R ts C :
    is_only C Bot ->
    crwlf calc P (Contributes R ts C)
| rule6 R θ ts C :
    (forall x, cterm (θ x)) ->
    ts = map (subst θ) (rule_patterns R) ->
    crwlf calc P (Sas (subst θ (rule_body R)) C) ->
    (forall c, In c (rule_conditions R) ->
       crwlf calc P (Constrains (Sat (cond_test c)) (subst θ (cond_left c)) (subst θ (cond_right c)))) ->
    crwlf calc P (Contributes R ts C)
| rule7 R θ ts c C :
    (forall x, cterm (θ x)) ->
    ts = map (subst θ) (rule_patterns R) ->
    In c (rule_conditions R) ->
    crwlf calc P (Constrains (Unsat (cond_test c)) (subst θ (cond_left c)) (subst θ (cond_right c))) ->
    is_only C Fail ->
    crwlf calc P (Contributes R ts C)
| rule8 R ts i t s C :
    nth_error ts i = Some t -> nth_error (rule_patterns R) i = Some s -> clashF t s ->
    is_only C Fail ->
    crwlf calc P (Contributes R ts C)
| rule9 e e' C C' t t' :
    crwlf calc P (Sas e C) -> crwlf calc P (Sas e' C') ->
    In t C -> In t' C' -> down t t' ->
    crwlf calc P (Constrains (Sat Join) e e')
| rule10 e e' C C' t t' :
    crwlf calc P (Sas e C) -> crwlf calc P (Sas e' C') ->
    In t C -> In t' C' -> up t t' ->
    crwlf calc P (Constrains (Sat Diverge) e e')
| rule11 e e' C C' :
    crwlf calc P (Sas e C) -> crwlf calc P (Sas e' C') ->
    (forall t t', In t C -> In t' C' -> not_down t t') ->
    crwlf calc P (Constrains (Unsat Join) e e')
| rule12 e e' C C' :
    crwlf calc P (Sas e C) -> crwlf calc P (Sas e' C') ->
    (forall t t', In t C -> In t' C' -> not_up t t') ->
    crwlf calc P (Constrains (Unsat Diverge) e e')
| rule13 e C C' :
    crwlf calc P (Sas e C) -> is_only C Fail ->
    is_only C' true_term ->
    crwlf calc P (Sas (Fails e) C')
| rule14 e C t C' :
    crwlf calc P (Sas e C) -> In t C -> t <> Bot -> t <> Fail ->
    is_only C' false_term ->
    crwlf calc P (Sas (Fails e) C').

(** * The hypothesis of section 6, weakened to what an expression can reach *)

(** No [fails] occurs in the term, and it calls only functions of [S]. *)
Definition calls_only (S : N -> Prop) := everywhere (fun e =>
  match e with Fun f _ => S f | Fails _ => False | _ => True end).

Definition closed (P : program) (S : N -> Prop) :=
  forall R e, In R (rules P) -> S (rule_fun R) -> In e (right_terms R) -> calls_only S e.

(** No [fails] occurs in [e], nor in a rule of a function that [e] leads to. *)
Definition no_fails_in_reach (P : program) (e : term) := exists S, closed P S /\ calls_only S e.
