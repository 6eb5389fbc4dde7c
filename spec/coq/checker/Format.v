(** What a certificate holds before its steps: the bytes, as format.md lays them out, and the program that they stand for.

    The file holds no proofs. *)

From Coq Require Import Bool.
From Crwlf.checker Require Export Claims.
Local Open Scope N_scope.

Inductive symbol_kind := IsConstructor | IsFunction | IsVariable.
Record declaration := { name : list Byte.byte; declared_as : symbol_kind; arity : N }.

Inductive file_term := RuleVariable (number : N) | Application (symbol : N) (arguments : list N).
Record file_rule := { file_head : N; file_body : N; file_conditions : list (test * (N * N)) }.

Record file := {
  version : N;
  program_symbols : list declaration;
  program_terms : list file_term;
  program_rules : list file_rule;
  file_calculus : any_calculus;
  further_symbols : list declaration }.

(** * The bytes, each as its value *)

(** Least significant first. The last takes all that is left, so a number that is too great has no bytes. *)
Fixpoint digits (more : nat) (n : N) := match more with O => [n] | S more => n mod 256 :: digits more (n / 256) end.

Definition num_bytes n := if n <? 251 then [n] else if n <? 65536 then 251 :: digits 1 n else 252 :: digits 3 n.

Definition list_bytes {A} (item : A -> list N) (l : list A) := num_bytes (N.of_nat (length l)) ++ flat_map item l.

Definition symbol_bytes d :=
  list_bytes (fun b => [Byte.to_N b]) (name d) ++
  [match declared_as d with IsConstructor => 0 | IsFunction => 1 | IsVariable => 2 end] ++ num_bytes (arity d).

Definition term_bytes t :=
  match t with
  | RuleVariable x => [0] ++ num_bytes x
  | Application s distances => [1] ++ num_bytes s ++ list_bytes num_bytes distances
  end.

Definition condition_bytes (c : test * (N * N)) :=
  [match fst c with Join => 0 | Diverge => 1 end] ++ num_bytes (fst (snd c)) ++ num_bytes (snd (snd c)).

Definition rule_bytes r :=
  num_bytes (file_head r) ++ num_bytes (file_body r) ++ list_bytes condition_bytes (file_conditions r).

Definition file_bytes f :=
  [0x89; 0x43; 0x52; 0x57; 0x4C; 0x46; 0x0D; 0x0A] ++ num_bytes (version f) ++
  list_bytes symbol_bytes (program_symbols f) ++ list_bytes term_bytes (program_terms f) ++
  list_bytes rule_bytes (program_rules f) ++
  [match file_calculus f with Finite Paper => 0 | Finite Pruned => 1 | Wellfounded => 2 end] ++
  list_bytes symbol_bytes (further_symbols f).

Definition begins_with (input : list Byte.byte) (f : file) := exists rest, map Byte.to_N input = file_bytes f ++ rest.

(** * The program *)

Definition built_in : N := 5.

Definition declarations (f : file) := program_symbols f ++ further_symbols f.

Definition signature_from (declaration_at : N -> option declaration) : signature := fun n =>
  if (n =? true_symbol) || (n =? false_symbol) then Some (Constructor 0) else
  match (if n <? built_in then None else declaration_at (n - built_in)) with
  | Some {| declared_as := IsConstructor; arity := k |} => Some (Constructor k)
  | Some {| declared_as := IsFunction; arity := k |} => Some (Function k)
  | _ => None
  end.

Definition signature_of f := signature_from (fun n => nth_error (declarations f) (N.to_nat n)).

(** The checker rejects a distance or a position that leads nowhere, so the default of [nth] is never taken. *)
Definition term_after (Σ : signature) (latest_first : list term) (t : file_term) : term :=
  match t with
  | RuleVariable x => Var x
  | Application s distances =>
      let es := map (fun d => nth (N.to_nat (N.pred d)) latest_first Bot) distances in
      if s =? 2 then Fails (hd Bot es) else match Σ s with Some (Function _) => Fun s es | _ => Con s es end
  end.

Definition terms_of f := rev (fold_left (fun l t => term_after (signature_of f) l t :: l) (program_terms f) []).

Definition rule_of (terms : list term) (r : file_rule) : rule :=
  let term p := nth (N.to_nat p) terms Bot in {|
    rule_fun := match term (file_head r) with Fun f _ => f | _ => 0 end;
    rule_patterns := args (term (file_head r));
    rule_body := term (file_body r);
    rule_conditions :=
      map (fun c => {| cond_test := fst c; cond_left := term (fst (snd c)); cond_right := term (snd (snd c)) |})
          (file_conditions r) |}.

Definition program_of f := {| symbols := signature_of f; rules := map (rule_of (terms_of f)) (program_rules f) |}.
