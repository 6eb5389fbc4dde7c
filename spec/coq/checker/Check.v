(** The checker: from the bytes of a certificate to its program, calculus and statements. *)

From Crwlf.checker Require Export Records.
From Crwlf.checker Require Import Names.
Local Open Scope N_scope.

Definition check_symbols (f : file) :=
  each (fun nd => within "symbol" (fst nd) (
          require (is_name (name (snd nd))) "not a name" ;;
          require (arity_allowed (snd nd)) "the arity is too great"))
       (number_from built_in (declarations f)) ;;
  require (names_differ (declarations f)) "a name is taken" ;;
  require (symbols_in_order f) "the program symbols are not in the order of use".

(** Checks the items in order. Each sees the results before it. *)
Definition in_order {A B} place (check_one : array B -> A -> action B) (l : list A) : action (array B) :=
  fold (fun done a => let* b := within place (filled done) (check_one done a) in ret (push done b)) l empty_array.

Definition check_term ds (earlier : array id) (t : file_term) : action id :=
  match t with
  | RuleVariable x => make (HVar x) []
  | Application s arguments =>
      let* h := symbol_head ds s in
      require match h with HCon _ | HFun _ | HFails => true | _ => false end "a symbol that no rule may hold" ;;
      let* es := collect (fun d => expect (back earlier d) "no term at this distance") arguments in
      make h es
  end.

Definition check_rules ds (f : file) : action (list stored_rule) :=
  let* terms := in_order "term" (check_term ds) (program_terms f) in
  require (distinct (fun pi => [snd pi]) (PositiveMap.elements (items terms))) "a term is listed twice" ;;
  require (terms_in_order f) "the terms are not in post-order" ;;
  collect (fun nr => within "rule" (fst nr) (check_rule terms (snd nr))) (numbered (program_rules f)).

Definition check_functions T (l : list declaration) :=
  each (fun nd => match declared_as (snd nd) with
                  | IsFunction => require (negb (is_empty (rules_for T (built_in + fst nd)))) "a function has no rule"
                  | _ => ret tt
                  end) (numbered l).

(** The expressions of a statement. Viewing them shows that they are over the signature. *)
Definition expressions (c : conclusion) :=
  match c with
  | IsSas e _ | IsReduction e _ => [e]
  | IsConstraint _ e e' | IsTest _ e e' => [e; e']
  | IsContribution _ => []
  end.

Definition check_statement (steps : array finished_step) n :=
  let* s := expect (item steps n) "a statement is no step" in
  require match concludes s with IsContribution _ => false | _ => true end "a statement is a contribution" ;;
  spend match concludes s with IsSas _ C => size C | _ => 0 end ;;
  each (fun e => view e ;; ret tt) (expressions (concludes s)) ;;
  ret s.

(** The steps, the statements and the labels, which take up the [rest] of the file. *)
Definition check_proof ds (f : file) T (rest : list Byte.byte) : action (list finished_step) :=
  let* (records, p) := check_records f ds T rest {| unread := rest; finished_steps := empty_array; cited := [] |} in
  let* (statements, after) := take nums p in
  let* (labels, last) := take (read_labels (version f)) after in
  require (forallb (fun l => is_text (fst l) && is_text (snd l)) labels) "a label is not UTF-8" ;;
  require (is_empty (unread last)) "bytes follow the last field" ;;
  require (negb (is_empty statements)) "no statement" ;;
  let* claimed := collect (check_statement (finished_steps p)) statements in
  require (records_used statements records) "a step is not used" ;;
  require (further_symbols_used f records) "a further symbol is not used" ;;
  ret claimed.

Definition check_file ds (f : file) rest : action (list stored_rule * list finished_step) :=
  require match file_calculus f with Wellfounded => negb (version f =? 1) | _ => true end "version 1 has no such calculus" ;;
  check_symbols f ;;
  let* rs := check_rules ds f in
  let T := tables_of rs in
  check_functions T (declarations f) ;;
  let* claimed := check_proof ds f T rest in
  ret (rs, claimed).

(** What is known of a valid file. Terms are numbers in [its_store]. *)
Record checked := {
  its_version : N;
  its_declarations : list declaration;
  its_store : store;
  its_rules : list stored_rule;
  its_calculus : any_calculus;
  its_statements : list finished_step }.

Definition check (work : N) (input : list Byte.byte) : outcome checked :=
  match read_file input with
  | Error why => Error why
  | Ok (f, rest) =>
      let ds := array_of (declarations f) in
      match run (check_file ds f rest) work (empty_store (signature_of ds)) with
      | Stopped why => Error why
      | Done (rs, claimed) _ s => Ok (Build_checked (version f) (declarations f) s rs (file_calculus f) claimed)
      end
  end.

(** * The result in the terms of Claims.v *)

Definition claims_in store (s : finished_step) : list claim :=
  let t := term_at store in
  match concludes s with
  | IsSas e C => [if approximate s then Approximately (t e) (map t C) else Exactly (Sas (t e) (map t C))]
  | IsConstraint d e e' => [Exactly (Constrains d (t e) (t e'))]
  | IsReduction e u => [ByTable1 (Reduces (t e) (t u))]
  | IsTest k e e' => [ByTable1 (Tests k (t e) (t e'))]
  | IsContribution _ => []
  end.

Definition its_program c := program_in (its_store c) (its_rules c).
Definition its_claims c := flat_map (claims_in (its_store c)) (its_statements c).
