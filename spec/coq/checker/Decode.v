(** From bytes to the fields of a certificate that come before its steps, as format.md lays them out. *)

From Coq Require Import Strings.Byte.
From Crwlf.checker Require Export Format Outcome.
Local Open Scope N_scope.

Definition reader A := list byte -> outcome (A * list byte).

Definition give {A} (a : A) : reader A := fun input => Ok (a, input).
Definition refuse {A} why : reader A := fun _ => Error (Invalid why).
Definition and_then {A B} (r : reader A) (k : A -> reader B) : reader B :=
  fun input => match r input with Ok (a, rest) => k a rest | Error f => Error f end.

Module ReaderNotations.
Notation "'read' x := r 'in' k" := (and_then r (fun x => k)) (at level 200, x name, right associativity).
Notation "f <*> r" := (read g := f in read x := r in give (g x)) (at level 50, left associativity).
End ReaderNotations.
Import ReaderNotations.

Definition one_byte : reader byte := fun input =>
  match input with b :: rest => Ok (b, rest) | [] => Error (Invalid "the file ends early") end.

Fixpoint little_endian (width : nat) : reader N :=
  match width with
  | O => give 0
  | S width => read b := one_byte in read high := little_endian width in give (Byte.to_N b + 256 * high)
  end.

Definition wide width least : reader N :=
  read n := little_endian width in
  if n <? least then refuse "a number is not in its shortest form" else give n.

Definition num : reader N :=
  read b := one_byte in
  match b with
  | xfb => wide 2 251
  | xfc => wide 4 65536
  | xfd | xfe | xff => refuse "a byte that starts no number"
  | _ => give (Byte.to_N b)
  end.

(** Every item takes a byte, so the input itself bounds the recursion. *)
Fixpoint repeated {A} (r : reader A) (bound : list byte) (n : N) (found : list A) : reader (list A) :=
  match n, bound with
  | 0, _ => give (rev' found)
  | _, [] => refuse "the file ends early"
  | _, _ :: bound => read a := r in repeated r bound (N.pred n) (a :: found)
  end.

Definition list_of {A} (r : reader A) : reader (list A) :=
  read n := num in fun input => repeated r input n [] input.

Definition alternative {A} (alternatives : list (reader A)) (tag : N) : reader A :=
  if tag <? N.of_nat (length alternatives)
  then nth (N.to_nat tag) alternatives (refuse "an unknown tag")
  else refuse "an unknown tag".

Definition one_of {A} (alternatives : list (reader A)) : reader A := read tag := num in alternative alternatives tag.

Definition nums := list_of num.

Definition read_symbol :=
  give Build_declaration <*> list_of one_byte
    <*> one_of [give IsConstructor; give IsFunction; give IsVariable] <*> num.

Definition read_term := one_of [give RuleVariable <*> num; give Application <*> num <*> nums].

Definition read_condition :=
  give pair <*> one_of [give Join; give Diverge] <*> (give pair <*> num <*> num).

Definition read_rule := give Build_file_rule <*> num <*> num <*> list_of read_condition.

Fixpoint magic (expected : list byte) : reader unit :=
  match expected with
  | [] => give tt
  | e :: expected => read b := one_byte in if Byte.eqb b e then magic expected else refuse "not a certificate"
  end.

Definition read_file : reader file :=
  read _ := magic [x89; x43; x52; x57; x4c; x46; x0d; x0a] in
  read version := num in
  if (1 <=? version) && (version <=? 3) then
    give (Build_file version) <*> list_of read_symbol <*> list_of read_term <*> list_of read_rule
      <*> one_of (map give [Finite Paper; Finite Pruned; Wellfounded]) <*> list_of read_symbol
  else refuse "not version 1, 2 or 3".

(** The keys and values that end a file, from version 3 on. *)
Definition read_labels (version : N) : reader (list (list byte * list byte)) :=
  if version <? 3 then give [] else list_of (give pair <*> list_of one_byte <*> list_of one_byte).
