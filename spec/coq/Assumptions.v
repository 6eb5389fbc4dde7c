(** Every theorem. `make check` fails unless each is closed under the global context. *)

From Crwlf Require Import Relations Greatest Arities Evaluation Completeness Consistency
  Monotonicity Substitution Failure Calculi Examples Counterexamples.

Print Assumptions proposition1_a_i_down.
Print Assumptions proposition1_a_i_up.
Print Assumptions proposition1_a_ii.
Print Assumptions proposition1_a_iii.
Print Assumptions proposition1_b_monotone.
Print Assumptions proposition1_c_up.
Print Assumptions proposition1_c_not_down.
Print Assumptions proposition1_c.
Print Assumptions not_up_needs_total_substitution.

Print Assumptions proposition1_b_greatest.

Print Assumptions sas_respects_signature.

Print Assumptions eval_sound.

Print Assumptions eval_complete.

Print Assumptions sas_directed.
Print Assumptions lemma1_a.
Print Assumptions lemma1_b.
Print Assumptions theorem1.
Print Assumptions corollary1.
Print Assumptions complete_sas_unique.

Print Assumptions proposition2_a.
Print Assumptions proposition2_b.

Print Assumptions proposition3_a_repaired.
Print Assumptions proposition3_a_complete.
Print Assumptions proposition3_b.

Print Assumptions without_fails_none_in_reach.
Print Assumptions proposition4_a.
Print Assumptions proposition4_b.
Print Assumptions proposition4_cd.
Print Assumptions proposition5.
Print Assumptions theorem2.
Print Assumptions reduction_refuted.
Print Assumptions constraint_refuted.
Print Assumptions complete_sas_values.

Print Assumptions calculi_same_values.
Print Assumptions calculi_same_constraints.
Print Assumptions calculi_agree_on_constraints.
Print Assumptions calculi_agree_on_failure.
Print Assumptions pruned_sas_within_paper.
Print Assumptions paper_failure_is_pruned.
Print Assumptions paper_constraint_is_pruned.

Print Assumptions example5.
Print Assumptions coin_sas.
Print Assumptions h_sas.
Print Assumptions double_coin_z.
Print Assumptions double_coin_paper.
Print Assumptions double_coin_pruned.
Print Assumptions double_coin_not_one.
Print Assumptions double_coin_reaches_no_fails.
Print Assumptions add_paper.
Print Assumptions add_pruned.
Print Assumptions calculi_do_not_mix.
Print Assumptions default_on_value.
Print Assumptions default_two_values.
Print Assumptions default_one_value.

Print Assumptions theorem2_needs_rules.
Print Assumptions theorem1_needs_rules.
Print Assumptions proposition3_a_false.
Print Assumptions pruned_failure_not_paper.
