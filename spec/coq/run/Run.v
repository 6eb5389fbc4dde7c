(** What a run concludes: the records of tags 20 and 21, on plain terms. *)

From Crwlf.run Require Export Machine.
Local Open Scope list_scope.

Section Runs.
  Context (calc : calculus) (definition : N -> N -> option (list rule)) (premises : PositiveMap.t statement).
  Context (t : trace).

  (** Each cell that is done took a move, so the number of moves also bounds a reading. *)
  Definition run_setting := {|
    its_calculus := calc; Machine.definition := definition; Machine.premises := premises;
    reading_fuel := S (height t) |}.

  (** What the branches return, whether one failed, whether one is unknown, and the work that is left. *)
  Definition follow {A} (m : setting -> machine -> computation A) work :=
    try! (r, work) :=
      m run_setting (machine_for run_setting (S (height t))) {| memory := empty_heap; ahead := t |} work in
    try! (l, some_failed, some_unknown) := branches_of r in
    Ok (map fst l, some_failed, some_unknown, work).

  Definition must_end (o : option move) := insist (match o with None => true | _ => false end) trace_goes_on.

  Definition yield e S next : computation term :=
    do! v <- build_and_force next Var e; do! o <- await S next; do! _ <- must_end o; read S (node_of v).

  Definition pass c (_ : setting) next : computation unit := do! _ <- compare next Var c; do! o <- pop; must_end o.

  (** Tag 20. [witnessed] says that F is known to be a member. The list may have repeats. *)
  Definition run_set (e : term) (witnessed : bool) work : outcome (list term * N) :=
    try! (K, some_failed, some_unknown, work) := follow (yield e) work in
    Ok (K ++ if some_unknown : bool then [Bot]
             else if no_members K then [Fail]
             else match calc, some_failed with Paper, true => [if witnessed then Fail else Bot] | _, _ => [] end,
        work).

  (** Tag 21. *)
  Definition run_constraint (d : constraint) (e e' : term) work : outcome N :=
    let c := {| cond_test := match d with Sat k | Unsat k => k end; cond_left := e; cond_right := e' |} in
    try! (passed, _, some_unknown, work) := follow (pass c) work in
    match d with
    | Sat _ => if no_members passed then Error (Invalid "no branch of a test run passes") else Ok work
    | Unsat _ => if no_members passed && negb some_unknown then Ok work
                 else Error (Invalid "a branch of a test run passes or is unknown")
    end.
End Runs.
