(** Writes the OCaml code, with the standard library's mappings of booleans, lists, options, pairs and bytes, and no
    others. Numbers stay Coq's own. *)

From Coq Require Import ExtrOcamlBasic ExtrOcamlString.
From Crwlf.checker Require Print.

Extraction "checker/build/verified.ml" Crwlf.checker.Print.judge.
