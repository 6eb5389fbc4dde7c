(** When a statement is true in the well-founded model. The file holds no proofs.

    The wellfounded calculus derives only such sets (InModel.v). A final step concludes one that it may not derive. *)

From Crwlf.cycles Require Export Model.

Definition true_in_model (P : program) (s : statement) :=
  match s with
  | Sas e C => (forall t, In t C -> certain P e t) /\ (forall t, possible P e t -> exists s, In s C /\ consistent s t)
  | Constrains (Unsat k) e e' => ~ passes (may_fail P) (least_table P (may_fail P)) k e e'
  | _ => False
  end.
