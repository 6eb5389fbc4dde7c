(** The checker: from the bytes of a certificate to its program, calculus and statements. *)

From Crwlf.checker Require Export Report Records Program.
From Crwlf.checker Require Import Names.
Local Open Scope N_scope.

Definition check_symbols (f : file) :=
  each (fun nd => within "symbol" (fst nd) (
          require (is_name (name (snd nd))) "not a name" ;;
          require (arity_allowed (snd nd)) "the arity is too great"))
       (number_from built_in (declarations f)) ;;
  require (names_differ (declarations f)) "a name is taken" ;;
  require (symbols_in_order f) "the program symbols are not in the order of use".

(** The expressions of a statement. Viewing them shows that they are over the signature. *)
Definition expressions (c : conclusion) :=
  match c with
  | IsSas e _ | IsReduction e _ | IsInModel (HasValues e _) => [e]
  | IsConstraint _ e e' | IsTest _ e e' | IsInModel (NeverPasses _ e e') => [e; e']
  | IsContribution _ => []
  end.

Definition check_statement (steps : array finished_step) n :=
  let* s := expect (item steps n) "a statement is no step" in
  require match concludes s with IsContribution _ => false | _ => true end "a statement is a contribution" ;;
  spend match concludes s with IsSas _ C | IsInModel (HasValues _ C) => size C | _ => 0 end ;;
  each (fun e => view e ;; ret tt) (expressions (concludes s)) ;;
  ret s.

(** The steps, the statements and the labels, which take up the [rest] of the file. *)
Definition check_proof ds (f : file) T (rest : list Byte.byte) : action (list finished_step * list assertion) :=
  let* (records, assertions, p) := check_records f ds T rest {| unread := rest; finished_steps := empty_array; cited := [] |} in
  let* (statements, after) := take nums p in
  let* (labels, last) := take (read_labels (version f)) after in
  require (forallb (fun l => is_text (fst l) && is_text (snd l)) labels) "a label is not UTF-8" ;;
  require (is_empty (unread last)) "bytes follow the last field" ;;
  require (negb (is_empty statements && is_empty assertions)) "no statement" ;;
  let* claimed := collect (check_statement (finished_steps p)) statements in
  require (records_used statements records) "a step is not used" ;;
  require (further_symbols_used f records) "a further symbol is not used" ;;
  ret (claimed, assertions).

Definition check_file ds (f : file) rest : action (list stored_rule * (list finished_step * list assertion)) :=
  require match file_calculus f with Wellfounded => negb (version f =? 1) | _ => true end "version 1 has no such calculus" ;;
  check_symbols f ;;
  let* rs := check_rules ds f in
  let T := tables_of rs in
  check_functions T (declarations f) ;;
  let* proved := check_proof ds f T rest in
  ret (rs, proved).

(** What a step claims, with the numbers of the terms from left to right. *)
Definition claims_in store (s : finished_step) : list (claim * list id) :=
  let t := term_at store in
  match concludes s with
  | IsSas e C => [(if approximate s then Approximately (t e) (map t C) else Exactly (Sas (t e) (map t C)), e :: C)]
  | IsConstraint d e e' => [(Exactly (Constrains d (t e) (t e')), [e; e'])]
  | IsReduction e u => [(ByTable1 (Reduces (t e) (t u)), [e; u])]
  | IsTest k e e' => [(ByTable1 (Tests k (t e) (t e')), [e; e'])]
  | IsInModel m => [(InModel (statement_of t m), match m with HasValues e C => e :: C | NeverPasses _ e e' => [e; e'] end)]
  | IsContribution _ => []
  end.

(** Where the terms of the rules and of the claims are stored. Printing needs it, for a term can be huge as a tree. *)
Record sharing := { its_store : store; its_rules : list stored_rule; claim_numbers : list (list id) }.

Definition check_with_sharing (work : N) (input : list Byte.byte) : outcome (checked * sharing) :=
  match read_file input with
  | Error why => Error why
  | Ok (f, rest) =>
      let ds := array_of (declarations f) in
      match run (check_file ds f rest) work (empty_store (signature_of f) (signature_from (item ds))) with
      | Stopped why => Error why
      | Done (rs, (claimed, assertions)) _ s =>
          let claims := flat_map (claims_in s) claimed in
          Ok ({| its_file := f; its_claims := map fst claims; its_assertions := assertions |}, Build_sharing s rs (map snd claims))
      end
  end.

Definition check (work : N) (input : list Byte.byte) : outcome checked :=
  match check_with_sharing work input with Ok (c, _) => Ok c | Error why => Error why end.
