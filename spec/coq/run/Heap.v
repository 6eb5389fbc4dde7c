(** Nodes and cells, and the tests that only look at them. *)

From Coq Require Import FMapPositive.
From Crwlf.run Require Export Values.

(** A node is a term in which a call stands for a cell. So a c-term is a node as it is. *)
Notation node := term (only parsing).
Notation Cell x := (Fun x []).

(** The node that each variable of an expression stands for. *)
Definition environment := N -> node.

Inductive cell := Waiting (e : term) (env : environment) | Busy | Holding (a : node).

Record heap := { allocated : N; cells : PositiveMap.t cell }.

Definition empty_heap := {| allocated := 0; cells := PositiveMap.empty _ |}.

Definition cell_at h x := if (x <? allocated h)%N then PositiveMap.find (N.succ_pos x) (cells h) else None.

Definition with_cell h x c := {| allocated := allocated h; cells := PositiveMap.add (N.succ_pos x) c (cells h) |}.

Definition with_new_cell h c := with_cell {| allocated := N.succ (allocated h); cells := cells h |} (allocated h) c.

Lemma cell_at_bound h x c : cell_at h x = Some c -> (x < allocated h)%N.
Proof. unfold cell_at. now destruct (N.ltb_spec x (allocated h)). Qed.

Lemma cell_at_empty x : cell_at empty_heap x = None.
Proof. now destruct x. Qed.

Lemma cell_at_with h x c y :
  cell_at (with_cell h x c) y = if N.eq_dec y x then if (x <? allocated h)%N then Some c else None else cell_at h y.
Proof.
  unfold cell_at. simpl. destruct N.eq_dec as [->|Other]; [now rewrite PositiveMap.gss|].
  rewrite PositiveMap.gso; [easy|]. intros E. apply Other. now rewrite <- (N.pos_pred_succ y), E, N.pos_pred_succ.
Qed.

Lemma cell_at_with_inv h x c y c' : cell_at (with_cell h x c) y = Some c' -> y = x /\ c' = c \/ cell_at h y = Some c'.
Proof. rewrite cell_at_with. destruct N.eq_dec; auto. destruct N.ltb; intros [=]; auto. Qed.

Lemma cell_at_new h c y : cell_at (with_new_cell h c) y = if N.eq_dec y (allocated h) then Some c else cell_at h y.
Proof.
  unfold with_new_cell. rewrite cell_at_with. unfold cell_at. cbn [allocated cells]. destruct N.eq_dec.
  - now rewrite (proj2 (N.ltb_lt _ _)) by lia.
  - destruct (N.ltb_spec y (N.succ (allocated h))), (N.ltb_spec y (allocated h)); auto; lia.
Qed.

(** * Nodes as c-terms *)

Definition assignment := N -> term.

(** The node, with the term that [ρ] gives in place of each cell. *)
Fixpoint fill (ρ : assignment) (a : node) : term :=
  match a with
  | Var _ | Bot | Fail => a
  | Con c args => Con c (map (fill ρ) args)
  | Fun x _ => ρ x
  | Fails _ => Bot
  end.

Definition instantiate ρ (env : environment) e := subst (fun y => fill ρ (env y)) e.

(** What the cells hold, through at most [fuel] of them. *)
Fixpoint reading (fuel : nat) (h : heap) (x : N) : term :=
  match fuel, cell_at h x with
  | S fuel, Some (Holding a) => fill (reading fuel h) a
  | _, _ => Bot
  end.

(** A cell that is done counts as the node that it holds, which is no cell. *)
Definition resolve h (a : node) :=
  match a with
  | Fun x _ => match cell_at h x with Some (Holding b) => b | _ => a end
  | _ => a
  end.

Definition along {A B} (f : A -> B -> B) :=
  fix go l l' := match l, l' with a :: l, b :: l' => f a b :: go l l' | _, _ => l' end.

(** The node, resolved wherever [shape] reaches. *)
Fixpoint expose h (shape : term) (a : node) : node :=
  match shape, resolve h a with
  | Con _ shapes, Con c args => Con c (along (expose h) shapes args)
  | _, b => b
  end.

(** The c-term [t] is below the node, whatever its cells turn out to hold. *)
Fixpoint is_prefix (t : term) (a : node) :=
  match t, a with
  | Bot, _ | Fail, Fail => true
  | Var x, Var y => N.eqb x y
  | Con c ts, Con d args => N.eqb c d && all2 is_prefix ts args
  | _, _ => false
  end.

Definition covers_node h t a := is_prefix t (expose h t a).

Fixpoint covers_expression h (env : environment) (t e : term) :=
  match t, e with
  | Bot, _ | Fail, Fail => true
  | _, Var y => covers_node h t (env y)
  | Con c ts, Con d es | Fun c ts, Fun d es => N.eqb c d && all2 (covers_expression h env) ts es
  | Fails t, Fails e => covers_expression h env t e
  | _, _ => false
  end.

Definition covers_call h f (args : list node) t :=
  match t with
  | Bot => true
  | Fun g ts => N.eqb g f && all2 (covers_node h) ts args
  | _ => false
  end.

Definition rule_clashes h (args : list node) R :=
  any2 clashFb (along (expose h) (rule_patterns R) args) (rule_patterns R).

(** The nodes of the rule's variables, if it matches. *)
Definition rule_environment h (args : list node) R : option environment :=
  let exposed := along (expose h) (rule_patterns R) args in
  if all2 is_prefix (map (subst (fun _ => Bot)) (rule_patterns R)) exposed
  then Some (matcher (rule_patterns R) exposed) else None.

(** * Paying for a walk

    A shared term can be far larger as a tree than in memory. These give the work that is left after a walk, or 0. *)

Fixpoint walk_node (at_cell : N -> N -> N) (work : N) (a : node) : N :=
  match work, a with
  | 0%N, _ => 0%N
  | _, Con _ args => fold_left (walk_node at_cell) args (N.pred work)
  | _, Fun x _ => at_cell (N.pred work) x
  | _, _ => N.pred work
  end.

Fixpoint walk_cell (fuel : nat) h (work x : N) : N :=
  match fuel, cell_at h x with
  | S fuel, Some (Holding a) => walk_node (walk_cell fuel h) work a
  | _, _ => work
  end.

Fixpoint walk_term (work : N) (e : term) : N :=
  match work, e with
  | 0%N, _ => 0%N
  | _, (Con _ es | Fun _ es) => fold_left walk_term es (N.pred work)
  | _, Fails a => walk_term (N.pred work) a
  | _, _ => N.pred work
  end.
