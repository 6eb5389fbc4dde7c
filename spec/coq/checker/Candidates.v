(** The rules of a function that may not clash with a tuple. *)

From Crwlf.checker Require Export Conclusions.

(** How many nodes [select] looks at. *)
Fixpoint visits {A} (query : list choice) (t : trie A) (n : N) : N :=
  let (_, next) := t in
  match query with
  | [] => N.succ n
  | Any :: query => fold_left (fun n t => visits query t n) (Map.values next []) (N.succ n)
  | Among ps :: query =>
      fold_left (fun n p => match Map.find p next with Some t => visits query t n | None => n end) ps (N.succ n)
  end.

Definition candidates T f (ts : list id) : action (list (N * stored_rule)) :=
  let* query := collect places ts in
  let query := Among [N.succ_pos f] :: query in
  spend (visits query (by_patterns T) 0) ;;
  let found := List.concat (select query (by_patterns T)) in
  spend (size found) ;;
  ret found.

Definition clashes_with (ts : list id) r := spend (size ts) ;; some (clashes true) (combine ts (patterns r)).

Section Candidates.
Context `{setting}.

Lemma rule_at_rules_for f i R :
  rule_at P f i R -> exists n r, In (n, r) (rules_for tables f) /\ i = N.to_nat n /\ R = rule_in final r.
Proof.
  intros (r & ? & ? & ?)%rule_at_stored. exists (N.of_nat i), r. now rewrite in_rules_for, Nat2N.id.
Qed.

Lemma candidates_ok f ts : ensures (candidates tables f ts) (fun found =>
  declared final f = Some (Function (count (map den ts))) -> forall n r, In (n, r) (rules_for tables f) ->
  In (n, r) found \/ tuples_clash (map den ts) (map den (patterns r))).
Proof.
  call (collect_ok _ _ _ places_ok) as query Covers. pass ?. pass ?. finish. intros Arity n r [At <-]%in_rules_for.
  destruct (stored_rules_ok r (nth_error_In _ _ At)) as [[Head _ _ _ _] Filed].
  destruct (found_or_clashes _ _ Covers _ _ Filed) as [Allowed|]; auto.
  { inversion_clear Head as [? D _]. simpl in D. rewrite D in Arity.
    injection Arity as E%Nat2N.inj. now rewrite 2 map_length in E. }
  left. apply in_concat. set (k := N.succ_pos (function r) :: filings r).
  assert (I : In (n, r) (members k (by_patterns tables))) by (apply in_group; now rewrite in_numbered).
  unfold members in I. destruct (fetch k _) as [l|] eqn:F; [|easy].
  exists l. split; auto. apply (in_select _ k); auto. constructor; simpl; auto.
Qed.

Lemma clashes_with_ok ts r :
  ensures (clashes_with ts r) (fun b => b = true -> tuples_clash (map den ts) (map den (patterns r))).
Proof.
  pass ?. eapply ensures_weaken; [apply (some_ok _ _ _ (clashes_ok true))|].
  intros b B ([t p] & (n & ? & ?)%in_combine_nth & ?)%B. exists n, ⟦t⟧, ⟦p⟧. auto using map_nth_error.
Qed.
End Candidates.
