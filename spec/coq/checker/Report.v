(** What the checker finds in a valid file, and the lines that report it.

    The file holds no proofs. *)

From Coq Require Import Bool Strings.Byte.
From Crwlf.checker Require Export Format Assertions.

Record checked := { its_file : file; its_claims : list claim; its_assertions : list assertion }.

Definition its_version c := version (its_file c).
Definition its_calculus c := file_calculus (its_file c).
Definition its_program c := program_of (its_file c).

Local Open Scope string_scope.

(** * Names *)

Definition among (low high b : byte) := ((Byte.to_N low <=? Byte.to_N b) && (Byte.to_N b <=? Byte.to_N high))%N.

Definition in_word b := among "a" "z" b || among "A" "Z" b || among "0" "9" b || Byte.eqb b "_" || Byte.eqb b "'".

(** A name goes bare only if its first letter tells a variable from the rest. *)
Definition name_text (d : declaration) :=
  let text := string_of_list_byte (name d) in
  let (first, opening) := match declared_as d with IsVariable => (among "A" "Z", "_`") | _ => (among "a" "z", "`") end in
  if first (hd x00 (name d)) && forallb in_word (name d) then text else opening ++ text ++ "`".

(** By the number of the symbol. *)
Definition names (f : file) := "#bot" :: "#fail" :: "fails" :: "true" :: "false" :: map name_text (declarations f).

(** * Lines that hold no term *)

Definition calculus_line k :=
  "calculus " ++ match k with Finite Paper => "paper" | Finite Pruned => "pruned" | Wellfounded => "wellfounded" end.

Definition symbol_line (d : declaration) :=
  match declared_as d with IsConstructor => "constructor " | IsFunction => "function " | IsVariable => "variable " end
  ++ name_text d ++ "/" ++ decimal (arity d).

Definition short_name n := "$" ++ decimal n.

Definition let_line (l : N * string) := "let " ++ short_name (fst l) ++ " = " ++ snd l.

(** * Layouts *)

Local Open Scope list_scope.

(** The same number is one variable in a rule and another in a statement. *)
Definition term_layout (in_rule : bool) (t : term) :=
  match t with
  | Var x => [if in_rule then Text ("X" ++ decimal (N.succ x)) else Name x]
  | Bot => [Name 0]
  | Fail => [Name 1]
  | Fails e => applied 2 [e]
  | Con s es | Fun s es => applied s es
  end.

Definition constraint_layout d e e' := [
  Term e;
  Text match d with Sat Join => " == " | Sat Diverge => " <> " | Unsat Join => " >/< " | Unsat Diverge => " </> " end;
  Term e'].

Definition rule_layout (R : rule) :=
  Text "rule " :: applied (rule_fun R) (rule_patterns R) ++ Text " -> " :: Term (rule_body R) ::
  separated " <= " ", " (map (fun c => constraint_layout (Sat (cond_test c)) (cond_left c) (cond_right c)) (rule_conditions R)).

Definition claim_layout (c : claim) :=
  Text "statement " ::
  match c with
  | Exactly (Sas e C) | InModel (Sas e C) => Term e :: Text " <| {" :: listed "" C ++ [Text "}"]
  | Approximately e K => Term e :: Text " <~ {" :: listed "" K ++ [Text "}"]
  | Exactly (Constrains d e e') | InModel (Constrains d e e') => constraint_layout d e e'
  | ByTable1 (Reduces e t) => [Term e; Text " -> "; Term t]
  | ByTable1 (Tests k e e') => constraint_layout (Sat k) e e' ++ [Text " in CRWL"]
  | Exactly (Contributes _ _ _) | InModel (Contributes _ _ _) => [Text "about a contribution"] (* no file may claim one *)
  end.

Definition assertion_line (a : assertion) := Text "assertion " :: assertion_layout a.

(** The text is the layout written out. A term may go by a short name that [lets] defines. *)
Inductive spells (f : file) (in_rule : bool) (lets : list (N * string)) : string -> list piece -> Prop :=
| spells_nothing : spells f in_rule lets "" []
| spells_text s rest pieces :
    spells f in_rule lets rest pieces -> spells f in_rule lets (s ++ rest) (Text s :: pieces)
| spells_name n s rest pieces :
    nth_error (names f) (N.to_nat n) = Some s ->
    spells f in_rule lets rest pieces -> spells f in_rule lets (s ++ rest) (Name n :: pieces)
| spells_term t whole s rest pieces :
    spells f in_rule lets whole (term_layout in_rule t) ->
    s = whole \/ (exists n, In (n, whole) lets /\ s = short_name n) ->
    spells f in_rule lets rest pieces -> spells f in_rule lets (s ++ rest) (Term t :: pieces).

(** The lines give the calculus, the symbols, each rule, each claim and each assertion, in order, and nothing else. *)
Definition reports (lines : list string) (c : checked) :=
  exists rule_lets rule_lines claim_lets claim_lines assertion_lines,
  lines = calculus_line (its_calculus c) :: map symbol_line (declarations (its_file c)) ++
          map let_line rule_lets ++ rule_lines ++ map let_line claim_lets ++ claim_lines ++ assertion_lines /\
  NoDup (map fst (rule_lets ++ claim_lets)) /\
  Forall2 (spells (its_file c) true rule_lets) rule_lines (map rule_layout (rules (its_program c))) /\
  Forall2 (spells (its_file c) false claim_lets) claim_lines (map claim_layout (its_claims c)) /\
  Forall2 (spells (its_file c) false []) assertion_lines (map assertion_line (its_assertions c)).
