(** The terms and rules as trees, for a family whose check is a function of those. *)

From Crwlf.run Require Stored.
From Crwlf.checker Require Export Conclusions.

Notation term_of := Stored.term_of.
Notation term_of_ok := Stored.term_of_ok.

(** Pays for a walk of the whole tree. *)
Fixpoint weigh (t : term) : action unit :=
  spend 4 ;;
  match t with
  | Con _ ts | Fun _ ts => (fix all ts := match ts with [] => ret tt | t :: ts => weigh t ;; all ts end) ts
  | Fails a => weigh a
  | _ => ret tt
  end.

Definition the_rules (T : rule_tables) : action (list rule) :=
  let rs := rev' (latest_first (by_position T)) in
  spend (filled (by_position T)) ;;
  ask (fun s => if forallb (Stored.rule_is_stored s) rs then Some (map (rule_in s) rs) else None).

Definition the_program (T : rule_tables) : action program :=
  let* rs := the_rules T in ask (fun s => Some {| symbols := declared s; rules := rs |}).

Lemma listed_array_of {A} (l : list A) : rev' (latest_first (array_of l)) = l.
Proof.
  unfold rev', array_of. rewrite <- rev_alt. induction l as [|a l IH] using rev_ind; auto.
  rewrite fold_left_app. simpl. now rewrite IH.
Qed.

Lemma the_rules_ok `{setting} : ensures (the_rules tables) (fun rs => rs = rules P).
Proof.
  unfold the_rules. cbn [by_position tables_of]. rewrite listed_array_of. pass ?. intros w s rs ? ? C. simpl.
  destruct (forallb _ _) eqn:All; intros [= <- _ <-] Grows. rewrite forallb_forall in All.
  apply map_ext_in. auto using Stored.stored_rule_stays.
Qed.

Lemma the_program_ok `{setting} : ensures (the_program tables) (fun program => program = P).
Proof.
  call the_rules_ok as rs ->. intros w s ? ? ? C [= <- _ <-] Grows. now rewrite <- (proj1 (proj2 (Grows C))).
Qed.
