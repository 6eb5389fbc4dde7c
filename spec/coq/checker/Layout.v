(** A line of the report, before its names and terms are written out.

    The file holds no proofs. *)

From Coq Require Import DecimalString.
From Coq Require Export String.
From Crwlf Require Export Definitions.

Definition decimal (n : N) := NilZero.string_of_uint (N.to_uint n).

Inductive piece := Text (s : string) | Name (symbol : N) | Term (t : term).

Definition separated (first later : string) (parts : list (list piece)) :=
  match parts with [] => [] | p :: parts => Text first :: p ++ flat_map (cons (Text later)) parts end.

Definition listed opening ts := separated opening "," (map (fun t => [Term t]) ts).

Definition applied (symbol : N) (es : list term) :=
  Name symbol :: match es with [] => [] | _ => listed "(" es ++ [Text ")"] end.
