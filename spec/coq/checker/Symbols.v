(** What the number of a symbol stands for. *)

From Crwlf.checker Require Export Canonical Loops.
Local Open Scope N_scope.

Definition symbol_head (ds : array declaration) (n : N) : action term_head :=
  if n =? 0 then ret HBot else if n =? 1 then ret HFail else if n =? 2 then ret HFails else
  match signature_from (item ds) n with
  | Some (Constructor _) => ret (HCon n)
  | Some (Function _) => ret (HFun n)
  | None => if item ds (n - built_in) then ret (HVar n) else reject "no such symbol"
  end.

Lemma quick_signature f n : signature_from (item (array_of (declarations f))) n = signature_of f n.
Proof. unfold signature_of, signature_from. now rewrite item_array_of. Qed.

Lemma symbol_head_ok `{finished} f n : ensures (symbol_head (array_of (declarations f)) n) (fun h =>
  match h with
  | HCon c => c = n /\ (n =? 2) = false /\ exists k, signature_of f n = Some (Constructor k)
  | HFun g => g = n /\ (n =? 2) = false /\ exists k, signature_of f n = Some (Function k)
  | HFails => n = 2
  | _ => True
  end).
Proof.
  unfold symbol_head. rewrite quick_signature.
  destruct (n =? 0), (n =? 1), (N.eqb_spec n 2), (signature_of f n) as [[]|], (item (array_of (declarations f)) (n - built_in));
    try stopped; finish; eauto.
Qed.
