(** The checker: from the bytes of a certificate to its program, calculus and statements. *)

From Crwlf.checker Require Export Canonical Rule4 Table1.
From Crwlf.checker Require Import Names.
Local Open Scope N_scope.

Definition declaration_of (ds : array declaration) n := if n <? built_in then None else item ds (n - built_in).

Definition signature_of ds : signature := fun n =>
  if (n =? true_symbol) || (n =? false_symbol) then Some (Constructor 0) else
  match declaration_of ds n with
  | Some {| declared_as := IsConstructor; arity := k |} => Some (Constructor k)
  | Some {| declared_as := IsFunction; arity := k |} => Some (Function k)
  | _ => None
  end.

Definition symbol_head ds (n : N) : action term_head :=
  match n, signature_of ds n, declaration_of ds n with
  | 0, _, _ => ret HBot
  | 1, _, _ => ret HFail
  | 2, _, _ => ret HFails
  | _, Some (Constructor _), _ => ret (HCon n)
  | _, Some (Function _), _ => ret (HFun n)
  | _, None, Some _ => ret (HVar n)
  | _, None, None => reject "no such symbol"
  end.

Definition check_symbols (f : file) :=
  each (fun nd => within "symbol" (fst nd) (
          require (is_name (name (snd nd))) "not a name" ;;
          require (arity_allowed (snd nd)) "the arity is too great"))
       (number_from built_in (declarations f)) ;;
  require (names_differ (declarations f)) "a name is taken" ;;
  require (symbols_in_order f) "the program symbols are not in the order of use" ;;
  require (further_symbols_used f) "a further symbol is not used".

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

Definition check_step ds calc T (earlier : array conclusion) (s : step) : action conclusion :=
  let wrong_kind := reject "a symbol of the wrong kind" in
  match s with
  | F1 n es => let* h := symbol_head ds n in check_rule1 earlier h es
  | F2 n => let* h := symbol_head ds n in match h with HVar x => check_rule2 x | _ => wrong_kind end
  | F3 n ps =>
      let* h := symbol_head ds n in
      match h, ps with HCon c, _ => check_rule3 earlier c ps | HFail, [] => check_rule3_F | _, _ => wrong_kind end
  | F4 f ps cs =>
      require (increasing cs) "the contributions are not in order" ;; check_rule4 calc T earlier f ps cs
  | F5 r ts => check_rule5 T earlier r ts
  | F6 r ts b cs => check_rule6 T earlier r ts b cs
  | F7 r ts c p => check_rule7 T earlier r ts c p
  | F9to12 d l r => check_rules9to12 earlier d l r
  | F13 p => check_rule13 earlier p
  | F14 p => check_rule14 earlier p
  | C1 n es => let* h := symbol_head ds n in check_crwl1 earlier h es
  | C2 n => let* h := symbol_head ds n in match h with HVar x => check_crwl2 x | _ => wrong_kind end
  | C3 n ps => let* h := symbol_head ds n in match h with HCon c => check_crwl3 earlier c ps | _ => wrong_kind end
  | C4 r ps b cs => check_crwl4 T earlier r ps b cs
  | C5to6 k l r => check_crwl5to6 earlier k l r
  end.

(** The expressions of a statement. Viewing them shows that they are over the signature. *)
Definition expressions (c : conclusion) :=
  match c with
  | IsSas e _ | IsReduction e _ => [e]
  | IsConstraint _ e e' | IsTest _ e e' => [e; e']
  | IsContribution _ => []
  end.

Definition check_statement (conclusions : array conclusion) n :=
  let* c := expect (item conclusions n) "a statement is no step" in
  require match c with IsContribution _ => false | _ => true end "a statement is a contribution" ;;
  spend match c with IsSas _ C => size C | _ => 0 end ;;
  each (fun e => view e ;; ret tt) (expressions c) ;;
  ret c.

Definition check_file ds (f : file) : action (list stored_rule * list conclusion) :=
  check_symbols f ;;
  let* rs := check_rules ds f in
  let T := tables_of rs in
  check_functions T (declarations f) ;;
  let* conclusions := in_order "step" (check_step ds (file_calculus f) T) (steps f) in
  require (negb (is_empty (statements f))) "no statement" ;;
  let* claimed := collect (check_statement conclusions) (statements f) in
  require (steps_used f) "a step is not used" ;;
  ret (rs, claimed).

(** What is known of a valid file. Terms are numbers in [its_store]. *)
Record checked := {
  its_declarations : list declaration;
  its_store : store;
  its_rules : list stored_rule;
  its_calculus : calculus;
  its_conclusions : list conclusion }.

Definition check (work : N) (input : list Byte.byte) : outcome checked :=
  match decode input with
  | Error why => Error why
  | Ok f =>
      let ds := array_of (declarations f) in
      match run (check_file ds f) work (empty_store (signature_of ds)) with
      | Stopped why => Error why
      | Done (rs, claimed) _ s => Ok (Build_checked (declarations f) s rs (file_calculus f) claimed)
      end
  end.

(** * The result in the terms of Definitions.v *)

Inductive claim := ByTable2 (s : statement) | ByTable1 (s : crwl_statement).

Definition claims_in s (c : conclusion) : list claim :=
  let t := term_at s in
  match c with
  | IsSas e C => [ByTable2 (Sas (t e) (map t C))]
  | IsConstraint d e e' => [ByTable2 (Constrains d (t e) (t e'))]
  | IsReduction e u => [ByTable1 (Reduces (t e) (t u))]
  | IsTest k e e' => [ByTable1 (Tests k (t e) (t e'))]
  | IsContribution _ => []
  end.

Definition its_program c := program_in (its_store c) (its_rules c).
Definition its_claims c := flat_map (claims_in (its_store c)) (its_conclusions c).
