(** Recursion over shared terms that answers each question once. *)

From Crwlf.checker Require Export Loops.

(** A question is answered at once, or from the answers to smaller ones. *)
Inductive plan K V := Answer (v : V) | Ask (ks : list K) (combine : list V -> action V).
Arguments Answer {K V}.
Arguments Ask {K V}.

Section Memo.
Context {K V : Type} (key_of : K -> key) (plan_for : K -> action (plan K V)).

Fixpoint in_turn (f : trie V -> K -> action (V * trie V)) known ks : action (list V * trie V) :=
  match ks with
  | [] => ret ([], known)
  | k :: ks => let* (v, known) := f known k in let* (vs, known) := in_turn f known ks in ret (v :: vs, known)
  end.

Fixpoint answer (fuel : nat) (known : trie V) (k : K) : action (V * trie V) :=
  let* p := plan_for k in
  match p, fuel with
  | Answer v, _ => ret (v, known)
  | Ask _ _, O => stop Fault
  | Ask ks combine, S fuel =>
      spend (size ks) ;;
      match fetch (key_of k) known with
      | Some v => ret (v, known)
      | None =>
          spend 8 ;;
          let* (vs, known) := in_turn (answer fuel) known ks in
          let* v := combine vs in
          ret (v, insert (key_of k) v known)
      end
  end.

Definition solve (k : K) : action V :=
  let* fuel := depth_bound in let* (v, _) := answer fuel empty_trie k in ret v.

Context `{finished} (Q : K -> V -> Prop).

Definition plan_ok k (p : plan K V) :=
  match p with
  | Answer v => Q k v
  | Ask ks combine => forall vs, Forall2 Q ks vs -> ensures (combine vs) (Q k)
  end.

Lemma solve_ok :
  (forall k k', key_of k = key_of k' -> k = k') -> (forall k, ensures (plan_for k) (plan_ok k)) ->
  forall k, ensures (solve k) (Q k).
Proof.
  intros Inj Plan. set (right known := forall k v, fetch (key_of k) known = Some v -> Q k v).
  assert (A : forall fuel known k, right known -> ensures (answer fuel known k) (fun r => Q k (fst r) /\ right (snd r))).
  { induction fuel as [|fuel IH]; intros known k R; cbn [answer]; call Plan as [v|ks combine] P;
      try (now finish); [stopped|].
    pass ?. destruct (fetch _ known) eqn:F; [finish; auto|]. pass ?.
    assert (T : forall ks known, right known ->
      ensures (in_turn (answer fuel) known ks) (fun r => Forall2 Q ks (fst r) /\ right (snd r))).
    { intros l. induction l as [|k' l IHl]; intros kn Rkn; cbn [in_turn]; [finish; simpl; auto|].
      call IH as [? ?] [? ?]. call IHl as [? ?] [? ?]. finish. simpl. auto. }
    call T as [vs known'] [Vs R']. call P as v Qv. finish. split; auto. intros k' v'. simpl.
    destruct (key_eq_dec (key_of k') (key_of k)) as [->%Inj | ?].
    - rewrite fetch_same. congruence.
    - rewrite fetch_other; auto. }
  intros k. pass fuel. eapply ensures_bind; [apply A|].
  - intros ? ?. now rewrite fetch_empty.
  - intros [] []. now finish.
Qed.
End Memo.
