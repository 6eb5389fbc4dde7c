(** The text that the driver prints.

    It writes out the layouts of Report.v. The numbers of their terms serve to write a long shared term only once. *)

From Crwlf.checker Require Export Check.

Record page := { lets : list (N * string) (* last first *); next_name : N; short_names : Paged.t N }.

Definition writer A := page -> option (A * page).

Notation "'let?' x := o 'in' k" := (match o with Some x => k | None => None end)
  (at level 200, x pattern, right associativity, only parsing).

(** A long term gets a line of its own and a short name. *)
Definition abbreviate (i : id) (text : string) p : string * page :=
  if Nat.leb (String.length text) 100 then (text, p) else
  let n := next_name p in
  (short_name n, {| lets := (n, text) :: lets p; next_name := N.succ n; short_names := Paged.add i n (short_names p) |}).

Section Terms.
Context (s : store) (symbol_names : array string) (in_rule : bool).

(** [ids] has the number of each term of the layout. *)
Fixpoint spell (term : id -> writer string) (layout : list piece) (ids : list id) : writer string := fun p =>
  match layout, ids with
  | [], _ => Some (EmptyString, p)
  | Text text :: layout, _ => let? (rest, p) := spell term layout ids p in Some ((text ++ rest)%string, p)
  | Name n :: layout, _ =>
      let? text := item symbol_names n in let? (rest, p) := spell term layout ids p in Some ((text ++ rest)%string, p)
  | Term _ :: layout, i :: ids =>
      let? (text, p) := term i p in let? (rest, p) := spell term layout ids p in Some ((text ++ rest)%string, p)
  | Term _ :: _, [] => None
  end.

Fixpoint spell_term (fuel : nat) (i : id) : writer string := fun p =>
  match Paged.find i (short_names p), entry_at s i, fuel with
  | Some n, _, _ => Some (short_name n, p)
  | None, Some e, S fuel =>
      let? (text, p) := spell (spell_term fuel) (term_layout in_rule (meaning e)) (kids e) p in Some (abbreviate i text p)
  | _, _, _ => None
  end.

Fixpoint spell_lines (layouts : list (list piece)) (numbers : list (list id)) : writer (list string) := fun p =>
  match layouts, numbers with
  | [], _ => Some ([], p)
  | layout :: layouts, ids :: numbers =>
      let? (line, p) := spell (spell_term (deepest s)) layout ids p in
      let? (lines, p) := spell_lines layouts numbers p in
      Some (line :: lines, p)
  | _, [] => None
  end.
End Terms.

(** * Assertions, whose terms have no numbers and are written as trees *)

Fixpoint height (t : term) : nat :=
  match t with Con _ es | Fun _ es => S (list_max (map height es)) | Fails e => S (height e) | _ => 1 end.

Fixpoint spell_tree (symbol_names : array string) (fuel : nat) : list piece -> option string :=
  fold_right (fun piece later =>
    let? text := match piece, fuel with
                 | Text text, _ => Some text
                 | Name n, _ => item symbol_names n
                 | Term t, S fuel => spell_tree symbol_names fuel (term_layout false t)
                 | Term _, O => None
                 end in
    let? rest := later in Some (text ++ rest)%string) (Some EmptyString).

Definition terms_in := flat_map (fun p => match p with Term t => [t] | _ => [] end).

Fixpoint spell_trees symbol_names (layouts : list (list piece)) : option (list string) :=
  match layouts with
  | [] => Some []
  | layout :: layouts =>
      let? line := spell_tree symbol_names (list_max (map height (terms_in layout))) layout in
      let? lines := spell_trees symbol_names layouts in Some (line :: lines)
  end.

(** * The whole report *)

Definition blank_page first := {| lets := []; next_name := first; short_names := Paged.empty |}.

Definition rule_numbers (r : stored_rule) := patterns r ++ right_ids r.

Definition print (c : checked) (stored : sharing) : option (list string) :=
  let s := its_store stored in
  let symbol_names := array_of (names (its_file c)) in
  let spelled := spell_lines s symbol_names in
  let? (rule_lines, p) :=
    spelled true (map rule_layout (map (rule_in s) (its_rules stored))) (map rule_numbers (its_rules stored)) (blank_page 1) in
  let? (claim_lines, q) := spelled false (map claim_layout (its_claims c)) (claim_numbers stored) (blank_page (next_name p)) in
  let? assertion_lines := spell_trees symbol_names (map assertion_line (its_assertions c)) in
  Some (calculus_line (its_calculus c) :: map symbol_line (declarations (its_file c)) ++
        map let_line (rev' (lets p)) ++ rule_lines ++ map let_line (rev' (lets q)) ++ claim_lines ++ assertion_lines).

Fixpoint explain (f : failure) : string :=
  match f with
  | Invalid why => why
  | OutOfWork => "more work than --max-work allows"
  | Fault => "a fault of the checker"
  | At place n f => place ++ " " ++ decimal n ++ ": " ++ explain f
  end.

Fixpoint cause (f : failure) := match f with At _ _ f => cause f | _ => f end.

Inductive verdict := Valid (lines : list string) | Rejected (why : string) | Limit (why : string) | Broken (why : string).

Definition judge (work : N) (input : list Byte.byte) : verdict :=
  match check_with_sharing work input with
  | Ok (c, stored) => match print c stored with Some lines => Valid lines | None => Broken (explain Fault) end
  | Error f => match cause f with Invalid _ => Rejected | OutOfWork => Limit | _ => Broken end (explain f)
  end.
