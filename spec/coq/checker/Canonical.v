(** The conditions of format.md that need no terms to be built: names, order, and that nothing is unused.
    They give a derivation one encoding. No theorem rests on them. *)

From Crwlf.checker Require Export Decode Array.
From Crwlf.checker Require Import Names.
Local Open Scope N_scope.

Definition built_in : N := 5.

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

Definition symbol_named (s : step) :=
  match s with F1 n _ | F2 n | F3 n _ | C1 n _ | C2 n | C3 n _ => [n] | _ => [] end.

Definition distances (s : step) :=
  match s with
  | F2 _ | C2 _ => []
  | F1 _ ds | F3 _ ds | F5 _ ds | C1 _ ds | C3 _ ds => ds
  | F4 _ ds ds' => ds ++ ds'
  | F6 _ ds d ds' | C4 _ ds d ds' => d :: ds ++ ds'
  | F7 _ ds _ d => d :: ds
  | F9to12 _ d d' | C5to6 _ d d' => [d; d']
  | F13 d | F14 d => [d]
  end.

(** [used] holds the number of each of [things], which are numbered from [first]. *)
Definition all_used {A} (first : N) (things : list A) (used : list N) :=
  let marks := fold_left (fun m n => PositiveMap.add (N.succ_pos n) tt m) used (PositiveMap.empty _) in
  forallb (fun nx => PositiveMap.mem (N.succ_pos (fst nx)) marks) (number_from first things).

Definition further_symbols_used (f : file) :=
  all_used (built_in + size (program_symbols f)) (further_symbols f) (flat_map symbol_named (steps f)).

Definition steps_used (f : file) :=
  all_used 0 (steps f)
    (statements f ++ flat_map (fun ns => map (N.sub (fst ns)) (distances (snd ns))) (numbered (steps f))).

Fixpoint increasing (l : list N) :=
  match l with a :: (b :: _) as l => (a <? b) && increasing l | _ => true end.

Definition declarations (f : file) := program_symbols f ++ further_symbols f.
