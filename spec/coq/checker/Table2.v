(** The rules of Table 2, but for rule 4. *)

From Crwlf.checker Require Export Conclusions Substitution Sets.

Scheme Equality for test.

Definition constraint_beq d d' :=
  match d, d' with Sat k, Sat k' | Unsat k, Unsat k' => test_beq k k' | _, _ => false end.

(** [f] checks each condition of a rule against the premise in the same place. *)
Definition each_condition {A} (f : A -> N -> action unit) (cs : list A) (ds : list N) :=
  require (size cs =? size ds)%N "the wrong number of conditions" ;;
  each (fun cd => f (fst cd) (snd cd)) (combine cs ds).

Definition require_sides θ (sides : id * id) e e' :=
  require_instance θ (fst sides) e "a premise is not the condition" ;;
  require_instance θ (snd sides) e' "a premise is not the condition".

Definition unsatisfied (d : constraint) : string :=
  match d with
  | Sat Join => "no pair of members joins"
  | Sat Diverge => "no pair of members clashes"
  | Unsat _ => "a pair of members does not fail"
  end.

Section Steps.
Context (T : rule_tables) (earlier : context).

Definition check_rule1 h arguments :=
  let* es := collect (expression_at earlier) arguments in
  let* e := make h es in
  let* bot := make HBot [] in
  ret (IsSas e [bot]).

Definition check_rule2 x := let* e := make (HVar x) [] in ret (IsSas e [e]).

Definition check_rule3 c premises :=
  let* ps := collect (sas_at earlier) premises in
  let* e := make (HCon c) (map fst ps) in
  let* all := tuples (map snd ps) in
  let* C := collect (make (HCon c)) all in
  ret (IsSas e C).

Definition check_rule3_F := let* e := make HFail [] in ret (IsSas e [e]).

(** What rules 5 to 7 share. [rest] gives the SAS. *)
Definition check_contribution n tuple_at (rest : stored_rule -> list id -> action (list id)) :=
  let* r := rule_number T n in
  let* ts := collect (expression_at earlier) tuple_at in
  require (size ts =? size (patterns r))%N "a symbol has the wrong number of arguments" ;;
  each (fun t => require_free [KFun; KFails] t "a tuple holds no c-term") ts ;;
  let* C := rest r ts in
  ret (IsContribution {| position := n; of_function := function r; tuple := ts; yields := C |}).

Definition require_constraint θ (sign : test -> constraint) (c : test * (id * id)) d :=
  let* p := premise earlier d in
  match p with
  | IsConstraint k e e' =>
      require (constraint_beq k (sign (fst c))) "a premise is the wrong constraint" ;; require_sides θ (snd c) e e'
  | _ => reject "a premise is no constraint of Table 2"
  end.

Definition check_rule5 n tuple_at :=
  check_contribution n tuple_at (fun _ _ => let* bot := make HBot [] in ret [bot]).

Definition check_rule6 n tuple_at body_at conditions_at :=
  check_contribution n tuple_at (fun r ts =>
    let* θ := matching [KFun; KFails] (patterns r) ts in
    let* (e, C) := sas_at earlier body_at in
    require_instance θ (body r) e "a premise is not the body" ;;
    each_condition (require_constraint θ Sat) (conditions r) conditions_at ;;
    ret C).

Definition check_rule7 n tuple_at condition premise_at :=
  check_contribution n tuple_at (fun r ts =>
    let* θ := matching [KFun; KFails] (patterns r) ts in
    spend (size (conditions r)) ;;
    let* c := expect (item (array_of (conditions r)) condition) "no such condition" in
    require_constraint θ Unsat c premise_at ;;
    let* fail := make HFail [] in
    ret [fail]).

Definition check_rules9to12 d left_at right_at :=
  let* (e, C) := sas_at earlier left_at in
  let* (e', C') := sas_at earlier right_at in
  let* b := satisfies d C C' in
  require b (unsatisfied d) ;;
  ret (IsConstraint d e e').

Definition check_rule13 premise_at :=
  let* (e, C) := sas_at earlier premise_at in
  let* fail := make HFail [] in
  require (same C [fail]) "the SAS is not {#fail}" ;;
  let* e := make HFails [e] in
  let* t := make (HCon true_symbol) [] in
  ret (IsSas e [t]).

Definition check_rule14 premise_at :=
  let* (e, C) := sas_at earlier premise_at in
  let* b := has_value C in
  require b "every member is #bot or #fail" ;;
  let* e := make HFails [e] in
  let* t := make (HCon false_symbol) [] in
  ret (IsSas e [t]).
End Steps.
