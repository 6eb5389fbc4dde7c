(** The ways in which a check can end. *)

From Coq Require Export String Bool Lia.
From Crwlf Require Export Definitions.

Notation length := List.length.

Inductive failure :=
| Invalid (why : string)
| OutOfWork                   (* the resource limit: says nothing about the file *)
| Fault                       (* a fault of this checker: says nothing about the file *)
| At (place : string) (position : N) (f : failure).

Inductive outcome A := Ok (a : A) | Error (f : failure).
Arguments Ok {A}.
Arguments Error {A}.
