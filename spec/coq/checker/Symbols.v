(** What the number of a symbol stands for. *)

From Crwlf.checker Require Export Canonical Loops.
Local Open Scope N_scope.

Definition declaration_of (ds : array declaration) n := if n <? built_in then None else item ds (n - built_in).

Definition signature_of ds : signature := fun n =>
  if (n =? true_symbol) || (n =? false_symbol) then Some (Constructor 0) else
  match declaration_of ds n with
  | Some {| declared_as := IsConstructor; arity := k |} => Some (Constructor k)
  | Some {| declared_as := IsFunction; arity := k |} => Some (Function k)
  | _ => None
  end.

Definition symbol_head ds (n : N) : action term_head :=
  match n, signature_of ds n, declaration_of ds n with
  | 0, _, _ => ret HBot
  | 1, _, _ => ret HFail
  | 2, _, _ => ret HFails
  | _, Some (Constructor _), _ => ret (HCon n)
  | _, Some (Function _), _ => ret (HFun n)
  | _, None, Some _ => ret (HVar n)
  | _, None, None => reject "no such symbol"
  end.
