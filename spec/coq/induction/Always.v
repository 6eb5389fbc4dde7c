(** What a proof by induction concludes. The file holds no proofs. *)

From Crwlf Require Export Definitions.

(** On all finite values of the [generators], [h] reduces to [true] by Table 1, and to nothing else. *)
Definition always_true (P : program) (h : N) (generators : list term) := forall values,
  Forall2 (fun g v => crwl P (Reduces g v) /\ total_cterm v) generators values ->
  forall t, crwl P (Reduces (Fun h values) t) <-> t = Bot \/ t = true_term.

Definition without_value (P : program) (e : term) := forall t, crwl P (Reduces e t) -> t = Bot.
