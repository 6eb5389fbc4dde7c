(** A program as Horn clauses about partial c-terms, as refutations.md defines them. The file holds no proofs. *)

From Crwlf Require Export Definitions.

(** Two ways for terms to be apart. ⊥ clashes with nothing, and differs from everything else. *)
Inductive gap := Clash | Differ.

Definition apart (k : gap) (t u : term) := match k with Clash => clash t u | Differ => t <> u end.

Inductive atom :=
| Gives (f : N) (ts : list term)        (* the result, then the arguments *)
| Total (t : term)
| Apart (k : gap) (t u : term)
| Equal (t u : term)
| Outside (table : N) (ts : list term). (* a model's table has no row for them *)

(** A conjunction. *)
Notation goal := (list atom).

Definition terms_of_atom a :=
  match a with Gives _ ts | Outside _ ts => ts | Total t => [t] | Apart _ t u | Equal t u => [t; u] end.

Definition instance θ a :=
  match a with
  | Gives f ts => Gives f (map (subst θ) ts)
  | Total t => Total (subst θ t)
  | Apart k t u => Apart k (subst θ t) (subst θ u)
  | Equal t u => Equal (subst θ t) (subst θ u)
  | Outside n ts => Outside n (map (subst θ) ts)
  end.

(** The least number above all variables of the terms. *)
Definition above (ts : list term) := fold_right (fun x n => N.max (N.succ x) n) 0%N (flat_map vars ts).

(** * Flattening: each call gets a variable for its result *)

Record draft := { unused : N; found : goal (* latest first *) }.

Definition noting a d := {| unused := unused d; found := a :: found d |}.
Definition with_variable d := {| unused := N.succ (unused d); found := found d |}.

Definition threaded (f : term -> draft -> term * draft) :=
  fix go es d := match es with
                 | [] => ([], d)
                 | e :: es => let (t, d) := f e d in let (ts, d) := go es d in (t :: ts, d)
                 end.

(** Nothing is said of the result of a [fails]. *)
Fixpoint flatten (e : term) (d : draft) : term * draft :=
  match e with
  | Con c es => let (ts, d) := threaded flatten es d in (Con c ts, d)
  | Fun f es =>
      let (ts, d) := threaded flatten es d in (Var (unused d), noting (Gives f (Var (unused d) :: ts)) (with_variable d))
  | Fails _ => (Var (unused d), with_variable d)
  | _ => (e, d)
  end.

Definition flatten_condition (d : draft) (c : condition) :=
  let (t, d) := flatten (cond_left c) d in
  let (u, d) := flatten (cond_right c) d in
  match cond_test c with Join => noting (Total t) (noting (Equal t u) d) | Diverge => noting (Apart Clash t u) d end.

Record clause := { head : list term; premises : goal }.

Definition clause_of (R : rule) :=
  let d := fold_left flatten_condition (rule_conditions R) {| unused := above (rule_patterns R); found := [] |} in
  let (t, d) := flatten (rule_body R) d in
  {| head := t :: rule_patterns R; premises := rev' (found d) |}.

(** * The goals that records refute *)

Definition blank := {| unused := 0; found := [] |}.

(** The condition passes. *)
Definition passing (c : condition) := rev' (found (flatten_condition blank c)).

(** [e] has a result that is neither ⊥ nor one of [V]. *)
Definition exceeding e (V : list term) :=
  let (t, d) := flatten e blank in rev' (found d) ++ map (Apart Differ t) (Bot :: V).

(** * Solutions *)

Section Solutions.
  Context (P : program) (outside : N -> list term -> Prop).

  Definition given a :=
    match a with
    | Gives _ _ => False
    | Total t => without_bot t
    | Apart k t u => apart k t u
    | Equal t u => t = u
    | Outside n ts => outside n ts
    end.

  (** Any call gives ⊥, which here stands for F too. *)
  Inductive resolves : atom -> goal -> Prop :=
  | lazily f ts : resolves (Gives f (Bot :: ts)) []
  | by_clause R θ : In R (rules P) ->
      resolves (instance θ (Gives (rule_fun R) (head (clause_of R)))) (map (instance θ) (premises (clause_of R))).

  (** All the atoms follow from the clauses, in at most so many steps. *)
  Inductive holds : nat -> goal -> Prop :=
  | holds_nothing n : holds n []
  | holds_given n a g : given a -> holds n g -> holds n (a :: g)
  | holds_call n m k a body g : resolves a body -> holds n body -> holds m g -> n + m < k -> holds k (a :: g).

  Definition unsolvable_within n (g : goal) := forall θ, ~ holds n (map (instance θ) g).
  Definition unsolvable g := forall n, unsolvable_within n g.
End Solutions.
