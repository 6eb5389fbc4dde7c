(** The verified checker works on a refutation's terms as trees. It pays for each before it walks it. *)

From Crwlf.checker Require Export Family Trees.
From Crwlf.refutations Require Export Unfolding.

Definition tree_of (i : id) : action term := let* e := view i in ret (meaning e).

Definition weigh_goal (g : goal) := each (fun a => each weigh (terms_of_atom a)) g.

Definition rule_tree (r : stored_rule) : action rule :=
  let* ps := collect tree_of (patterns r) in
  let* b := tree_of (body r) in
  let* cs := collect (fun c => let* t := tree_of (fst (snd c)) in let* u := tree_of (snd (snd c)) in
                               ret {| cond_test := fst c; cond_left := t; cond_right := u |}) (conditions r) in
  let R := {| rule_fun := function r; rule_patterns := ps; rule_body := b; rule_conditions := cs |} in
  each weigh (ps ++ right_terms R) ;; ret R.

(** In the order of the program. *)
Definition rules_of_function T f := collect (fun r => rule_tree (snd r)) (rev' (rules_for T f)).

(** * Opaque rules. To refuse them is no matter of soundness, but of what a translation means by them. *)

Definition require_transparent T (R : rule) : action unit :=
  match rule_patterns R, rule_conditions R with
  | [], [{| cond_test := Join; cond_left := Fun c []; cond_right := Fun d [] |}] =>
      let* Rs := rules_of_function T c in
      match Rs with
      | [{| rule_body := Con _ [Fun e []]; rule_conditions := [] |}] =>
          require (negb ((c =? d) && (c =? e))%N) "an opaque rule is in reach"
      | _ => ret tt
      end
  | _, _ => ret tt
  end.

Fixpoint callees (t : term) (others : list N) : list N :=
  match t with
  | Con _ ts => fold_right callees others ts
  | Fun f ts => f :: fold_right callees others ts
  | Fails a => callees a others
  | _ => others
  end.

(** Each level of the recursion visits another function. *)
Fixpoint visit T (fuel : list stored_rule) (seen : trie unit) (f : N) : action (trie unit) :=
  match fetch [N.succ_pos f] seen, fuel with
  | Some _, _ => ret seen
  | None, [] => stop Fault
  | None, _ :: fuel =>
      let* Rs := rules_of_function T f in
      each (require_transparent T) Rs ;;
      fold (visit T fuel) (fold_right callees [] (flat_map right_terms Rs)) (insert [N.succ_pos f] tt seen)
  end.

Definition require_no_opaque T (es : list term) :=
  fold (visit T (latest_first (by_position T))) (fold_right callees [] es) empty_trie.

Section Proof.
Context `{setting}.

Lemma tree_of_ok i : ensures (tree_of i) (fun t => t = ⟦i⟧).
Proof.
  apply (ensures_bind _ _ (fun e => meaning e = ⟦i⟧)); [|intros; now finish].
  intros [] s e ? ? C; [easy|]. simpl. destruct (entry_at s i) eqn:E; intros [= -> _ <-] G.
  apply G in E; [|easy]. unfold term_at. now rewrite E.
Qed.

Lemma collect_map {A B} (f : A -> action B) (g : A -> B) l :
  (forall a, ensures (f a) (fun b => b = g a)) -> ensures (collect f l) (fun bs => bs = map g l).
Proof. intros F. eapply ensures_weaken; [apply collect_ok, F|]. induction 1; simpl; congruence. Qed.

Lemma rule_tree_ok r : ensures (rule_tree r) (fun R => R = rule_in final r).
Proof.
  call (collect_map _ _ _ tree_of_ok) as ? ->. call tree_of_ok as ? ->. call (collect_map _ (condition_in final)) as ? ->.
  { intros c. do 2 call tree_of_ok as ? ->. now finish. }
  pass ?. now finish.
Qed.

Lemma rules_of_function_ok f :
  ensures (rules_of_function tables f) (fun Rs => forall R, In R (rules P) -> rule_fun R = f -> In R Rs).
Proof.
  eapply ensures_weaken; [apply collect_map; intros r; apply rule_tree_ok|].
  intros ? -> ? (r & <- & [n E]%In_nth_error)%in_map_iff F. apply in_map_iff. exists (N.of_nat n, r). split; [easy|].
  apply in_rev', in_rules_for. now rewrite Nat2N.id.
Qed.
End Proof.
