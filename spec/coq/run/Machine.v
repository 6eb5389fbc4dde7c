(** The section Runs of format-2.md, as a program.

    The proofs know nothing of a match's columns, which only steer. Each row that they drop or let through is held
    against the patterns of its rule and the arguments of the call, and a disagreement is a [Fault]. *)

From Coq Require Export FMapPositive.
From Crwlf.run Require Export Branching.
Local Open Scope list_scope.

Record setting := {
  its_calculus : calculus;
  definition : N -> N -> option (list rule);  (* the rules of a function, given its arity *)
  premises : PositiveMap.t statement;         (* the steps that the trace refers to, by distance *)
  reading_fuel : nat }.

Definition premise S d := PositiveMap.find (N.succ_pos d) (premises S).

(** What forcing returns. *)
Inductive head_form := Free (x : N) | Built (c : N) (args : list node).

Definition node_of v : node := match v with Free x => Var x | Built c args => Con c args end.

(** A row of a match. Its pattern in a column that has been inspected is ⊥. *)
Definition row : Type := rule * list term.

(** A row after the match. *)
Record candidate := { its_rule : rule; its_environment : environment; pending : list condition }.

(** Where a run waits for a move. *)
Record machine := {
  awaiting : computation (option move);
  at_call : term -> environment -> computation head_form;
  at_match : list node -> list node -> list row -> computation head_form;
  at_row : list candidate -> candidate -> list candidate -> computation head_form;
  at_join : list (node * node) -> computation unit;
  at_diverge : node -> node -> computation unit }.

(** The i-th member, and the others. *)
Fixpoint take_out {A} (l : list A) (i : N) : option (A * list A) :=
  match l, i with
  | [], _ => None
  | a :: l, 0%N => Some (a, l)
  | a :: l, _ => match take_out l (N.pred i) with Some (b, l) => Some (b, a :: l) | None => None end
  end.

Definition no_members {A} (l : list A) := match l with [] => true | _ => false end.
Definition is_bot t := match t with Bot => true | _ => false end.
Definition is_constructor t := match t with Con _ _ => true | _ => false end.

Definition same_test k k' := match k, k' with Join, Join | Diverge, Diverge => true | _, _ => false end.

Fixpoint pattern_in (ps : list term) (i : N) :=
  match ps, i with [], _ => Bot | p :: _, 0%N => p | _ :: ps, _ => pattern_in ps (N.pred i) end.

Definition demands i (r : row) := is_constructor (pattern_in (snd r) i).

(** The row's patterns once column [i] has shown a symbol with the arguments [below]. *)
Fixpoint inspected (ps : list term) (i : N) (below : list node) :=
  match ps, i with
  | [], _ => []
  | Con _ qs :: ps, 0%N => Bot :: ps ++ qs
  | _ :: ps, 0%N => Bot :: ps ++ map (fun _ => Bot) below
  | p :: ps, _ => p :: inspected ps (N.pred i) below
  end.

(** The top symbol of [a], a constructor or F, has no clash with the row. *)
Definition survives i (a : node) (r : row) :=
  match pattern_in (snd r) i, a with
  | Con c _, Con d _ => N.eqb c d
  | Con _ _, _ => false
  | _, _ => true
  end.

Definition misplaced {A} : computation A := refuse "a move is made where the run does not wait for it".

Definition pay_for (es : list term) := pay (fold_left walk_term es).

Fixpoint build (env : environment) (e : term) : computation node :=
  do! _ <- pay N.pred;
  match e with
  | Var y => return_ (env y)
  | Bot | Fail => return_ e
  | Con c es => do! args <- for_each (build env) es; return_ (Con c args)
  | Fun _ _ | Fails _ => allocate e env
  end.

Section Moves.
  (** [next] takes over once a move has been made. *)
  Context (S : setting) (next : machine).

  Definition read (a : node) : computation term :=
    do! h <- look;
    do! _ <- pay (fun work => walk_node (walk_cell (reading_fuel S) h) work a);
    return_ (fill (reading (reading_fuel S) h) a).

  (** * Forcing *)

  Definition evaluate x e env : computation head_form :=
    do! o <- catch (at_call next e env);
    match o with
    | Some v => do! _ <- settle x (node_of v); return_ v
    | None => do! _ <- settle x Fail; fail
    end.

  Definition force_cell x := occupy x (evaluate x).

  Definition force (a : node) : computation head_form :=
    do! h <- look;
    match resolve h a with
    | Var x => return_ (Free x)
    | Con c args => return_ (Built c args)
    | Fail => fail
    | Bot => unknown
    | Fun x _ => force_cell x
    | Fails _ => abort Fault
    end.

  Definition build_and_force env e := do! a <- build env e; force a.

  Definition enter env e := match e with Fun _ _ | Fails _ => at_call next e env | _ => build_and_force env e end.

  (** * Steps that are cited *)

  Definition covering_set (covers : heap -> term -> bool) d : computation (list term) :=
    match premise S d with
    | Some (Sas t K) =>
        do! _ <- pay_for [t];
        do! h <- look;
        do! _ <- insist (covers h t) (Invalid "a step does not cover the expression");
        return_ K
    | _ => refuse "a lemma or vouch needs a step with a set"
    end.

  Definition lemma covers d := do! K <- covering_set covers d; do! t <- fork K; force t.

  Definition cite env c d : computation unit :=
    match premise S d with
    | Some (Constrains sign t t') =>
        do! _ <- pay_for [t; t'];
        do! h <- look;
        do! _ <- insist (covers_expression h env t (cond_left c) && covers_expression h env t' (cond_right c)
                        && same_test (match sign with Sat k | Unsat k => k end) (cond_test c))
                       (Invalid "a step does not cover the condition");
        match sign with Sat _ => return_ tt | Unsat _ => fail end
    | _ => refuse "cite needs a step with a constraint"
    end.

  (** * Probe and vouch *)

  Definition cell_of_age age : computation N :=
    do! h <- look;
    do! _ <- insist (age <? allocated h)%N (Invalid "no cell has that age");
    return_ (allocated h - 1 - age)%N.

  Definition excludes_failure (K : list term) :=
    negb (existsb is_bot K) || match its_calculus S with Pruned => existsb is_value K | Paper => false end.

  Definition vouch x d : computation unit := occupy x (fun e env =>
    do! K <- covering_set (fun h t => covers_expression h env t e) d;
    do! _ <- pay (fold_left (fun work _ => N.pred work) K);
    do! failing <- (if existsb is_fail K then fork [true; false]
                   else do! _ <- insist (excludes_failure K) (Invalid "a step does not exclude that the cell fails");
                        return_ false);
    if failing : bool then settle x Fail else do! _ <- vouched (evaluate x e env); return_ tt).

  (** The next move that is no probe or vouch, if the trace has one. *)
  Definition await : computation (option move) :=
    do! o <- pop;
    match o with
    | Some (MProbe age) => do! x <- cell_of_age age; do! _ <- guard (force_cell x); awaiting next
    | Some (MVouch age d) => do! x <- cell_of_age age; do! _ <- vouch x d; awaiting next
    | _ => return_ o
    end.

  Definition next_move : computation move := do! o <- await; match o with Some m => return_ m | None => unknown end.

  (** * Comparisons *)

  Definition force_both (flipped : bool) a b :=
    if flipped then do! w <- force b; do! v <- force a; return_ (v, w)
    else do! v <- force a; do! w <- force b; return_ (v, w).

  (** The pairs of their arguments, or nothing if the nodes start with different constructors. *)
  Definition open_pair flipped a b : computation (option (list (node * node))) :=
    do! vs <- force_both flipped a b;
    match vs with
    | (Built c args, Built d args') =>
        if N.eq_dec c d
        then do! _ <- insist (Nat.eqb (length args) (length args')) Fault; return_ (Some (combine args args'))
        else return_ None
    | _ => unknown
    end.

  Definition decide k a b : computation unit :=
    do! t <- read a;
    do! u <- read b;
    if relationb (Sat k) t u then return_ tt
    else if relationb (Unsat k) t u then fail else refuse "reading a pair does not decide it".

  (** The number of the pair, and whether it is flipped; nothing if it is to be decided. *)
  Definition comparison_move : computation (N * option bool) :=
    do! m <- next_move;
    match m with
    | MPair i => return_ (i, Some false)
    | MFlip i => return_ (i, Some true)
    | MDecide i => return_ (i, None)
    | _ => misplaced
    end.

  Definition no_such_pair := Invalid "a comparison has no such pair".

  Definition go_on_joining pairs := if no_members pairs then return_ tt else at_join next pairs.

  Definition join_move pairs : computation unit :=
    do! (i, how) <- comparison_move;
    do! (a, b, others) <- obtain (take_out pairs i) no_such_pair;
    match how with
    | None => do! _ <- decide Join a b; go_on_joining others
    | Some flipped =>
        do! o <- open_pair flipped a b;
        match o with Some inner => go_on_joining (inner ++ others) | None => fail end
    end.

  Definition diverge_move a b : computation unit :=
    do! (i, how) <- comparison_move;
    do! _ <- insist (i =? 0)%N no_such_pair;
    match how with
    | None => decide Diverge a b
    | Some flipped =>
        do! o <- open_pair flipped a b;
        match o with
        | None => return_ tt
        | Some inner => if no_members inner then fail else do! p <- fork inner; at_diverge next (fst p) (snd p)
        end
    end.

  Definition compare env c : computation unit :=
    do! a <- build env (cond_left c);
    do! b <- build env (cond_right c);
    match cond_test c with Join => at_join next [(a, b)] | Diverge => at_diverge next a b end.

  (** * Rows *)

  Definition take_alone r :=
    if no_members (pending r) then enter (its_environment r) (rule_body (its_rule r)) else at_row next [] r [].

  (** [kept] has the newest first. *)
  Fixpoint take_rows (kept rows : list candidate) : computation head_form :=
    match rows with
    | [] => do! r <- fork (rev' kept); take_alone r
    | r :: rows => if no_members (pending r) then take_rows (r :: kept) rows else at_row next kept r rows
    end.

  Definition after_passing (i : N) r :=
    if (i =? 0)%N then {| its_rule := its_rule r; its_environment := its_environment r; pending := tl (pending r) |}
    else r.

  Definition attempt kept r rows i (check : condition -> computation unit) :=
    do! (c, _) <- obtain (take_out (pending r) i) (Invalid "a row has no such condition");
    if no_members kept && no_members rows then do! _ <- check c; take_rows kept (after_passing i r :: rows)
    else do! o <- guard (check c);
         match o with
         | Some _ => take_rows kept (after_passing i r :: rows)
         | None => do! _ <- side_failure (its_calculus S); take_rows kept rows
         end.

  Definition row_move kept r rows : computation head_form :=
    do! m <- next_move;
    match m with
    | MTest i => attempt kept r rows i (compare (its_environment r))
    | MCite i d => attempt kept r rows i (fun c => cite (its_environment r) c d)
    | MKeep => if no_members kept && no_members rows then misplaced else take_rows (r :: kept) rows
    | _ => misplaced
    end.

  (** * Matches *)

  Definition pay_for_rows (rows : list row) :=
    pay (fold_left (fun work r => fold_left walk_term (rule_patterns (fst r)) (N.pred work)) rows).

  Definition candidate_of h args R : computation candidate :=
    do! env <- obtain (rule_environment h args R) Fault;
    return_ {| its_rule := R; its_environment := env; pending := rule_conditions R |}.

  Definition is_over (rows : list row) := forallb (fun r => negb (existsb is_constructor (snd r))) rows.

  Definition finish_match args (rows : list row) :=
    do! h <- look; do! candidates <- for_each (candidate_of h args) (map fst rows); take_rows [] candidates.

  Definition go_on_matching args columns rows :=
    if is_over rows then finish_match args rows else at_match next args columns rows.

  Definition all_clash h args (rows : list row) := insist (forallb (rule_clashes h args) (map fst rows)) Fault.

  (** If the cell fails then so does the match, for every row clashes with F there. *)
  Definition force_column args rows i a : computation unit :=
    do! h <- look;
    match resolve h a with
    | Fun x _ =>
        do! _ <- insist (forallb (demands i) rows) (Invalid "a cell is inspected that some row does not need");
        do! _ <- all_clash (with_cell h x (Holding Fail)) args rows;
        do! _ <- force_cell x;
        return_ tt
    | _ => return_ tt
    end.

  Definition drop_rows h args columns rows i (a : node) :=
    let remaining := filter (survives i a) rows in
    let dropped := filter (fun r => negb (survives i a r)) rows in
    do! _ <- all_clash h args dropped;
    if no_members remaining then fail else
    do! _ <- (if no_members dropped then return_ tt else side_failure (its_calculus S));
    go_on_matching args (columns ++ Definitions.args a)
      (map (fun r => (fst r, inspected (snd r) i (Definitions.args a))) remaining).

  Definition inspect args columns rows i :=
    do! (a, _) <- obtain (take_out columns i) (Invalid "a match has no such column");
    do! _ <- insist (existsb (demands i) rows) (Invalid "no row has a constructor to inspect in that column");
    do! _ <- force_column args rows i a;
    do! h <- look;
    let a := resolve h a in
    if is_constructor a || is_fail a then drop_rows h args columns rows i a else unknown.

  Definition split_rows args columns rows i :=
    let parts := [filter (demands i) rows; filter (fun r => negb (demands i r)) rows] in
    do! _ <- insist (negb (existsb no_members parts)) (Invalid "a part of a split is empty");
    do! part <- fork parts;
    go_on_matching args columns part.

  Definition match_with args columns rows m : computation head_form :=
    do! _ <- pay_for_rows rows;
    match m with
    | MInspect i => inspect args columns rows i
    | MSplit i => split_rows args columns rows i
    | _ => misplaced
    end.

  Definition match_move args columns rows := do! m <- next_move; match_with args columns rows m.

  (** * Calls *)

  Definition start_match f args : computation head_form :=
    do! rules <- obtain (definition S f (count args)) Fault;
    let rows := map (fun R => (R, rule_patterns R)) rules in
    do! _ <- pay_for_rows rows;
    if is_over rows then finish_match args rows else
    do! m <- next_move;
    match m with
    | MLemma d => lemma (fun h => covers_call h f args) d
    | _ => match_with args args rows m
    end.

  Definition unfold e env : computation head_form :=
    match e with
    | Fun f es => do! args <- for_each (build env) es; start_match f args
    | Fails a =>
        do! o <- guard (build_and_force env a);
        return_ (Built (match o with Some _ => false_symbol | None => true_symbol end) [])
    | _ => abort Fault
    end.

  Definition call_move e env : computation head_form :=
    do! m <- next_move;
    match m with
    | MUnfold => unfold e env
    | MLemma d => lemma (fun h t => covers_expression h env t e) d
    | _ => misplaced
    end.

  Definition one_more_move := {|
    awaiting := await; at_call := call_move; at_match := match_move; at_row := row_move;
    at_join := join_move; at_diverge := diverge_move |}.
End Moves.

Definition no_more_moves := {|
  awaiting := abort Fault; at_call _ _ := abort Fault; at_match _ _ _ := abort Fault; at_row _ _ _ := abort Fault;
  at_join _ := abort Fault; at_diverge _ _ := abort Fault |}.

(** It can follow a branch of fewer than [moves] moves. *)
Definition machine_for S moves := Nat.iter moves (one_more_move S) no_more_moves.
