(** The statements that Tables 1 and 2 have no form for: what each means, and how it is printed.

    A family that makes one adds a case to each definition. The file holds no proofs, nor may those that define the
    meanings. *)

From Crwlf.checker Require Export Claims Layout.
From Crwlf.invariants Require Outcomes.

Inductive assertion : Type :=
| NoValue (goal : N) (opaque : list N)
.

Definition assertion_holds (k : any_calculus) (P : program) (a : assertion) : Prop :=
  match a with
  | NoValue goal opaque => k = Finite Pruned /\ Outcomes.never_gives P opaque goal
  end.

(** The words must be those of the Rust checker, since the two reports are compared. *)
Definition assertion_layout (a : assertion) : list piece :=
  match a with
  | NoValue goal opaque =>
      [Text "no SAS of "; Term (Fun goal []); Text " holds a value"] ++
      separated ", whatever is given by " ", " (map (fun f => [Term (Fun f [])]) opaque)
  end.
