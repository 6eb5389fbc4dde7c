(** What is known of each finished step, and when a conclusion is approximate. *)

From Crwlf.checker Require Logic.
From Crwlf.checker Require Export Progress Sets.

(** [approximating]: it was made by a record of version 2, or from an approximate premise. *)
Definition conclude (approximating : bool) (role : role) (c : conclusion) : action finished_step :=
  let* b := match approximating, c with
            | true, IsSas _ C => has_bot C
            | true, IsContribution _ => ret true
            | _, _ => ret false
            end in
  ret {| concludes := c; approximate := b; its_role := role |}.

Section Known.
Context `{setting}.

Definition approximately := Logic.approximately the_calculus P well_formed.
Definition call_fact := Logic.call_fact the_calculus P well_formed.

Definition aim_for (b : bool) : aim := {|
  derives := if b then approximately else derivable the_calculus P;
  table2 := if b return obeys_table2 calc P (if b then approximately else derivable the_calculus P)
            then Logic.approximately_obeys _ _ _ else Logic.derivable_obeys _ _ |}.

Definition known (b : bool) : conclusion -> Prop := @derived _ _ (aim_for b).

Lemma known_approximately b c : known b c -> known true c.
Proof.
  destruct b; auto. destruct c; auto; try apply Logic.derivable_approximately.
  intros (R & ? & ?). exists R. split; auto. now apply Logic.derivable_approximately.
Qed.

Lemma known_exactly b c : known b c -> match c with IsSas _ _ | IsContribution _ => True | _ => known false c end.
Proof. destruct b, c; auto. apply Logic.approximately_constraint. Qed.

(** [version2] holds if the file may have the records of that version. *)
Context (version2 : Prop).

Record good (s : finished_step) : Prop := {
  good_conclusion : known (approximate s) (concludes s);
  good_version : approximate s = true -> version2;
  good_call : forall e K n, concludes s = IsSas e K -> its_role s = CallStep n -> call_fact ⟦e⟧ (map den K) n }.

Lemma conclude_ok b role c :
  known b c -> (b = true -> version2) ->
  (forall e K n, c = IsSas e K -> role = CallStep n -> call_fact ⟦e⟧ (map den K) n) ->
  ensures (conclude b role c) good.
Proof.
  intros K V Call. apply (ensures_bind _ _ (fun b' => known b' c /\ (b' = true -> version2))); [|intros ? []; now finish].
  destruct b; [|now finish]. pose proof (known_exactly _ _ K). destruct c; try now finish; auto.
  eapply ensures_weaken; [apply has_bot_ok|]. intros [] B; split; auto. exact (Logic.approximately_complete _ _ _ _ _ K (B eq_refl)).
Qed.

(** Adds the step that ends a record of version 2. *)
Definition end_record (c : conclusion) : reading unit := let^ s := conclude true Ordered c in add_steps [s].

Lemma end_record_ok c : version2 -> known true c -> keeps (all_good good) (end_record c) (fun _ => True).
Proof. intros V K. learn conclude_ok as s G; [easy|]. apply add_steps_ok. now intros ? [<- | []]. Qed.
End Known.
