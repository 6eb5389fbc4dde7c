(** The check that an invariant is closed, as format-3.md describes it. The tables are given as functions. *)

From Coq Require Export Bool.
From Crwlf Require Export Definitions Lists.
Local Open Scope N_scope.

(** The states that every invariant has. *)
Definition undefined : N := 0.
Definition failure : N := 1.
Definition anything : N := 2.

Record tables := {
  is_opaque : N -> bool;
  productions : N -> list (N * list N);
  may_hold_F : N -> bool;
  (** The state of a constructor on states, in the rule at a position. *)
  built : N -> N -> list N -> option N;
  row : N -> list N -> option (list N) }.

Notation "'let?' x := o 'in' k" := (match o with Some x => k | None => None end) (at level 200, x pattern).

Fixpoint all_some {A} (l : list (option A)) : option (list A) :=
  match l with [] => Some [] | o :: l => let? a := o in let? rest := all_some l in Some (a :: rest) end.

Definition may_be_F q := (q =? failure) || (q =? anything).

(** A variable that is not bound lies inside [anything]. *)
Fixpoint state_of (env : list (N * N)) x :=
  match env with [] => anything | (y, q) :: env => if y =? x then q else state_of env x end.

(** A rule, part of the way through its patterns. ⊥ in [todo] is a place below a variable. *)
Record candidate := {
  position : N; its_rule : rule; todo : list term; env : list (N * N); may_match : bool; may_clash : bool }.

Definition advance c todo env m d := Build_candidate (position c) (its_rule c) todo env m d.

Definition bind_to p q (env : list (N * N)) := match p with Var x => (x, q) :: env | _ => env end.

(** The next place has a state that is not taken apart. *)
Definition skip_state q c :=
  match todo c with
  | [] => c
  | Con _ _ :: rest => advance c rest (env c) (may_match c && (q =? anything)) (may_clash c || may_be_F q)
  | p :: rest => advance c rest (bind_to p q (env c)) (may_match c) (may_clash c)
  end.

(** The next place has this production of the state. *)
Definition enter_state q (k : N) (qs : list N) c :=
  match todo c with
  | [] => c
  | Con d ps :: rest =>
      if (d =? k) && Nat.eqb (length ps) (length qs) then advance c (ps ++ rest) (env c) (may_match c) (may_clash c)
      else advance c [] [] false true
  | p :: rest => advance c (map (fun _ => Bot) qs ++ rest) (bind_to p q (env c)) (may_match c) (may_clash c)
  end.

(** The others can only contribute F. *)
Definition remaining (step : candidate -> candidate) cs := filter (fun c => may_match c || negb (may_clash c)) (map step cs).

Definition inspects c := match todo c with Con _ _ :: _ => true | _ => false end.

Fixpoint nodes (t : term) (more : nat) : nat :=
  match t with Con _ ts => S (fold_right nodes more ts) | _ => more end.

Section Check.
  Context (T : tables).

  Definition built_by r c qs := let? q := built T r c qs in Some [q].
  Definition call_on f qs := if is_opaque T f then Some [anything] else row T f qs.
  Definition fails_on r q :=
    let? yes := if may_be_F q then built_by r true_symbol [] else Some [] in
    let? no := if anything <=? q then built_by r false_symbol [] else Some [] in Some (yes ++ no).

  Definition union_over {A} (f : A -> option (list N)) (l : list A) :=
    let? sets := all_some (map f l) in
    Some match nodup N.eq_dec (concat sets) with [] => [undefined] | qs => qs end.

  Fixpoint states (r : N) env (e : term) : option (list N) :=
    match e with
    | Var x => Some [state_of env x]
    | Con c es => let? sets := all_some (map (states r env) es) in union_over (built_by r c) (product sets)
    | Fun f es => let? sets := all_some (map (states r env) es) in union_over (call_on f) (product sets)
    | Fails a => let? qs := states r env a in union_over (fails_on r) qs
    | Bot | Fail => None
    end.

  Definition some_productions (p : N * list N -> N * list N -> bool) a b :=
    existsb (fun x => existsb (p x) (productions T b)) (productions T a).

  Definition may_agree a b := (a =? anything) || (b =? anything) || some_productions (fun x y => fst x =? fst y) a b.
  Definition may_differ a b := (a =? anything) || (b =? anything) ||
    some_productions (fun x y => match snd x with [] => negb (fst x =? fst y) | _ => true end) a b.

  Definition same_variable c := match cond_left c, cond_right c with Var x, Var y => x =? y | _, _ => false end.

  Definition holds_on c := match cond_test c with Join => may_agree | Diverge => may_differ end.
  Definition fails_for c a b :=
    match cond_test c with
    | Join => may_hold_F T a || may_hold_F T b || negb (same_variable c) && may_differ a b
    | Diverge => may_be_F a || may_be_F b || may_agree a b
    end.

  (** Whether a condition may hold, and whether it may fail. *)
  Definition try_condition r env c :=
    let? left_states := states r env (cond_left c) in
    let? right_states := states r env (cond_right c) in
    let some p := existsb (fun a => existsb (p a) right_states) left_states in
    Some (some (holds_on c), some (fails_for c)).

  Section Row.
    Context (results : list N).

    (** Whether the rule may contribute F. Its values must be listed. *)
    Definition examine c : option bool :=
      if may_match c then
        let? tests := all_some (map (try_condition (position c) (env c)) (rule_conditions (its_rule c))) in
        let? values := if forallb fst tests then states (position c) (env c) (rule_body (its_rule c)) else Some [] in
        if forallb (fun q => (q <? anything) || existsb (N.eqb q) results) values
        then Some (may_clash c || existsb snd tests || existsb may_be_F values) else None
      else Some (may_clash c).

    Definition case_closed cs :=
      match all_some (map examine cs) with
      | Some failing => existsb negb failing || existsb may_be_F results
      | None => false
      end.

    (** Each split uses up a constructor of some pattern, which bounds the fuel. *)
    Fixpoint cases_closed (fuel : nat) : list N -> list candidate -> bool :=
      fix places qs cs :=
        match qs with
        | [] => case_closed cs
        | q :: qs =>
            match (if existsb inspects cs then productions T q else []), fuel with
            | [], _ => places qs (remaining (skip_state q) cs)
            | _, O => false
            | ps, S fuel => forallb (fun p => cases_closed fuel (snd p ++ qs) (remaining (enter_state q (fst p) (snd p)) cs)) ps
            end
        end.
  End Row.

  Definition row_closed (rules : list (N * rule)) (qs results : list N) :=
    let cs := map (fun r => Build_candidate (fst r) (snd r) (rule_patterns (snd r)) [] true false) rules in
    cases_closed results (fold_right (fun c more => fold_right nodes more (todo c)) O cs) qs cs.
End Check.
