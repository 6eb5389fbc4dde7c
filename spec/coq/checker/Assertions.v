(** The statements that Tables 1 and 2 have no form for: what each means, and how it is printed.

    A family that makes one adds a case to each definition. The file holds no proofs, nor may those that define the
    meanings. *)

From Crwlf.checker Require Export Claims Layout.
From Crwlf.invariants Require Outcomes.
From Crwlf.induction Require Always.

Inductive assertion : Type :=
| NoValue (goal : N) (opaque : list N)
| AlwaysTrue (h : N) (generators : list term).

Definition assertion_holds (k : any_calculus) (P : program) (a : assertion) : Prop :=
  match a with
  | NoValue goal opaque => k = Finite Pruned /\ Outcomes.never_gives P opaque goal
  | AlwaysTrue h generators => Always.always_true P h generators
  end.

(** The words must be those of the Rust checker, since the two reports are compared. *)
Definition assertion_layout (a : assertion) : list piece :=
  match a with
  | NoValue goal opaque =>
      [Text "no SAS of "; Term (Fun goal []); Text " holds a value"] ++
      separated ", whatever is given by " ", " (map (fun f => [Term (Fun f [])]) opaque)
  | AlwaysTrue h generators => [Term (Fun h generators); Text " is true for all finite arguments"]
  end.
