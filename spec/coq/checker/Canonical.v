(** The conditions of format.md that need no terms to be built: names, order, and that nothing is unused.
    They give a derivation one encoding. No theorem rests on them. *)

From Crwlf.checker Require Export Decode Array.
From Crwlf.checker Require Import Names.
Local Open Scope N_scope.

Definition is_variable d := match declared_as d with IsVariable => true | _ => false end.

Definition name_key (variable : bool) (text : list Byte.byte) : key :=
  (if variable then 1 else 2)%positive :: map (fun b => N.succ_pos (Byte.to_N b)) text.

Definition names_differ (ds : list declaration) :=
  distinct (fun k => k)
    (map (fun s => name_key false (list_byte_of_string s)) ["fails"; "true"; "false"]%string ++
     map (fun d => name_key (is_variable d) (name d)) ds).

Definition arity_allowed d := arity d <=? (if is_variable d then 0 else 65535).

Fixpoint fold_while {A B} (f : B -> A -> option B) (l : list A) (b : B) : option B :=
  match l with
  | [] => Some b
  | a :: l => match f b a with Some b => fold_while f l b | None => None end
  end.

Definition ends_at (reached : option N) n := match reached with Some m => m =? n | None => false end.

Definition symbols_in_order (f : file) :=
  let use unused t :=
    match t with
    | RuleVariable _ => Some unused
    | Application s _ =>
        match s ?= unused with Lt => Some unused | Eq => Some (N.succ unused) | Gt => None end
    end in
  ends_at (fold_while use (program_terms f) built_in) (built_in + size (program_symbols f)).

(** The entries below [finished] are finished. *)
Fixpoint visit (terms : array file_term) (bound : list file_term) (finished p : N) : option N :=
  if p <? finished then Some finished else
  match bound, item terms p with
  | _ :: bound, Some t =>
      let distances := match t with Application _ ds => ds | RuleVariable _ => [] end in
      let argument finished d := if between 1 p d then visit terms bound finished (p - d) else None in
      if ends_at (fold_while argument distances finished) p then Some (N.succ p) else None
  | _, _ => None
  end.

Definition terms_in_order (f : file) :=
  let roots r := file_head r :: file_body r :: flat_map (fun c => [fst (snd c); snd (snd c)]) (file_conditions r) in
  let terms := array_of (program_terms f) in
  ends_at (fold_while (visit terms (program_terms f)) (flat_map roots (program_rules f)) 0) (filled terms).

(** What one record uses, and the steps, from [first_owed] on, of which a later record or a statement must use one. *)
Record usage := { symbols_used : list N; steps_used : list N; first_owed : N; owed : option N }.

Definition is_marked (marks : Paged.t unit) n := if Paged.find (N.succ_pos n) marks then true else false.

Definition mark_all := fold_left (fun marks n => if is_marked marks n then marks else Paged.add (N.succ_pos n) tt marks).

Definition marks_for (used : usage -> list N) (records : list usage) :=
  fold_left (fun marks u => mark_all (used u) marks) records Paged.empty.

Definition further_symbols_used (f : file) (records : list usage) :=
  let marks := marks_for symbols_used records in
  forallb (fun nd => is_marked marks (fst nd)) (number_from (built_in + size (program_symbols f)) (further_symbols f)).

Definition records_used (statements : list N) (records : list usage) :=
  let marks := mark_all statements (marks_for steps_used records) in
  let one_of_first u := N.recursion false (fun k found => found || is_marked marks (first_owed u + k)) in
  forallb (fun u => match owed u with Some n => one_of_first u n | None => true end) records.

Fixpoint increasing (l : list N) :=
  match l with a :: (b :: _) as l => (a <? b) && increasing l | _ => true end.
