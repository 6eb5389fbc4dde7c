(** Writes the OCaml code, with the standard library's mappings of booleans, lists, options, pairs and bytes, and no
    others. Numbers stay Coq's own. *)

From Coq Require Import ExtrOcamlBasic ExtrOcamlString.
From Crwlf.checker Require Print.

(** Unfolding these saves a closure for each action in a sequence. *)
Extraction Inline Action.run Action.ret Action.stop Action.bind Action.reject Action.require Action.expect Action.ask
  Stateful.lift Stateful.yield Stateful.next Decode.give Decode.and_then.

Extraction "checker/build/verified.ml" Crwlf.checker.Print.judge.
