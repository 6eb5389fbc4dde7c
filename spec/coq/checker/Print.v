(** The text that the driver prints. Nothing is proved about the text. *)

From Coq Require Import Strings.Byte DecimalString.
From Crwlf.checker Require Export Check.
From Crwlf.checker Require Import Names.
Local Open Scope string_scope.

Definition decimal (n : N) := NilZero.string_of_uint (N.to_uint n).

Fixpoint explain (f : failure) :=
  match f with
  | Invalid why => why
  | OutOfWork => "more work than --max-work allows"
  | Fault => "a fault of the checker"
  | At place n f => place ++ " " ++ decimal n ++ ": " ++ explain f
  end.

Fixpoint cause (f : failure) := match f with At _ _ f => cause f | _ => f end.

Definition among (low high b : byte) := between (Byte.to_N low) (Byte.to_N high) (Byte.to_N b).

Definition in_word b := among "a" "z" b || among "A" "Z" b || among "0" "9" b || Byte.eqb b "_" || Byte.eqb b "'".

(** A name goes bare only if its first letter tells a variable from the rest. *)
Definition print_name (d : declaration) :=
  let text := string_of_list_byte (name d) in
  let first := if is_variable d then among "A" "Z" else among "a" "z" in
  if first (hd x00 (name d)) && forallb in_word (name d) then text
  else (if is_variable d then "_`" else "`") ++ text ++ "`".

Definition print_declaration (d : declaration) :=
  match declared_as d with IsConstructor => "constructor " | IsFunction => "function " | IsVariable => "variable " end
  ++ print_name d ++ "/" ++ decimal (arity d).

Record page := { lines : list string (* last first *); shown : PositiveMap.t string; abbreviations : N }.

Definition write line p := {| lines := line :: lines p; shown := shown p; abbreviations := abbreviations p |}.

(** A long term gets a line of its own and a short name, so the output keeps the sharing. *)
Definition remember i text p : string * page :=
  if Nat.leb (String.length text) 100
  then (text, {| lines := lines p; shown := PositiveMap.add i text (shown p); abbreviations := abbreviations p |})
  else let n := N.succ (abbreviations p) in
       let short := "$" ++ decimal n in
       (short, {| lines := ("let " ++ short ++ " = " ++ text) :: lines p;
                  shown := PositiveMap.add i short (shown p); abbreviations := n |}).

Definition show_all {A} (show : A -> page -> string * page) separator (l : list A) p :=
  let (texts, p) := fold_left (fun '(texts, p) a => let (text, p) := show a p in (text :: texts, p)) l ([], p) in
  (String.concat separator (rev' texts), p).

Section Terms.
Context (s : store) (symbol_name variable_name : N -> string).

Definition print_head h :=
  match h with
  | HVar x => variable_name x | HBot => "#bot" | HFail => "#fail" | HFails => "fails"
  | HCon n | HFun n => symbol_name n
  end.

Definition apply_to show name (es : list id) p : string * page :=
  if is_empty es then (name, p) else let (text, p) := show_all show "," es p in (name ++ "(" ++ text ++ ")", p).

Fixpoint show_within (fuel : nat) (i : id) (p : page) : string * page :=
  match PositiveMap.find i (shown p), entry_at s i, fuel with
  | Some text, _, _ => (text, p)
  | None, Some e, S fuel => let (text, p) := apply_to (show_within fuel) (print_head (root e)) (kids e) p in remember i text p
  | _, _, _ => ("?", p)
  end.

Definition show := show_within (deepest s).

Definition show_constraint d e e' :=
  show_all show match d with Sat Join => " == " | Sat Diverge => " <> " | Unsat Join => " >/< " | Unsat Diverge => " </> " end
    [e; e'].

Definition write_rule p r :=
  let (call, p) := apply_to show (symbol_name (function r)) (patterns r) p in
  let (result, p) := show (body r) p in
  let (tests, p) := show_all (fun '(k, (e, e')) => show_constraint (Sat k) e e') ", " (conditions r) p in
  write ("rule " ++ call ++ " -> " ++ result ++ (if is_empty (conditions r) then "" else " <= " ++ tests)) p.

Definition write_statement p (st : finished_step) :=
  let (text, p) :=
    match concludes st with
    | IsSas e C =>
        let (e, p) := show e p in
        let (C, p) := show_all show "," C p in
        (e ++ (if approximate st then " <~ {" else " <| {") ++ C ++ "}", p)
    | IsConstraint d e e' => show_constraint d e e' p
    | IsReduction e t => show_all show " -> " [e; t] p
    | IsTest k e e' => let (text, p) := show_constraint (Sat k) e e' p in (text ++ " in CRWL", p)
    | IsContribution _ => ("?", p)
    end in
  write ("statement " ++ text) p.
End Terms.

Definition print_calculus k :=
  match k with Finite Paper => "paper" | Finite Pruned => "pruned" | Wellfounded => "wellfounded" end.

Definition print_checked (c : checked) : list string :=
  let names := array_of (List.app ["#bot"; "#fail"; "fails"; "true"; "false"] (map print_name (its_declarations c))) in
  let symbol_name n := match item names n with Some text => text | None => "?" end in
  let p := {| lines := ["calculus " ++ print_calculus (its_calculus c)];
              shown := PositiveMap.empty _; abbreviations := 0 |} in
  let p := fold_left (fun p d => write (print_declaration d) p) (its_declarations c) p in
  let p := fold_left (write_rule (its_store c) symbol_name (fun x => "X" ++ decimal (N.succ x))) (its_rules c) p in
  (* The same number names one variable in a rule and another in a statement. *)
  let p := {| lines := lines p; shown := PositiveMap.empty _; abbreviations := abbreviations p |} in
  rev' (lines (fold_left (write_statement (its_store c) symbol_name symbol_name) (its_statements c) p)).

Inductive verdict := Valid (text : list string) | Rejected (why : string) | Limit (why : string) | Broken (why : string).

Definition judge (work : N) (input : list byte) : verdict :=
  match check work input with
  | Ok c => Valid (print_checked c)
  | Error f => match cause f with Invalid _ => Rejected | OutOfWork => Limit | _ => Broken end (explain f)
  end.

Theorem judge_valid work input text : judge work input = Valid text -> exists c, check work input = Ok c /\ text = print_checked c.
Proof. unfold judge. destruct (check work input) as [c|f]; [intros [= <-]; eauto | now destruct (cause f)]. Qed.
