(** `make check` fails unless each of these is closed under the global context. *)

From Crwlf.checker Require Import Sound EndToEnd Example.

Print Assumptions check_sound.
Print Assumptions check_over_signature.
Print Assumptions certified_failure.
Print Assumptions certified_sas.
Print Assumptions worked_example.
Print Assumptions worked_example_without_its_contribution.
Print Assumptions worked_example_at_the_limit.
