(** The list of records: each is checked by the family that has its tag, and says which steps and symbols it used. *)

From Crwlf.checker Require Export Family.
From Crwlf.checker Require Plain Reduction Runs CycleSound Invariants Induction.
From Crwlf.refutations Require Refutation.
Local Open Scope N_scope.

(** A new family is entered here. If it makes assertions, Assertions.v says what they mean. *)
Definition families : list family :=
  [Plain.paper; CycleSound.evaluations; Runs.runs; Reduction.reductions; CycleSound.cycles;
   Invariants.invariants; Refutation.refutations; Induction.induction].

Definition kinds_by_tag := fold_left (fun m k => Map.add (N.succ_pos (tag k)) k m) (List.concat families) Map.Empty.

Section Records.
Context (f : file) (ds : array declaration) (T : rule_tables) (bound : list Byte.byte).

Definition read_and_check : reading (debt * findings) :=
  let+ n := take num in
  let^ k := expect (Map.find (N.succ_pos n) kinds_by_tag) "an unknown tag" in
  let^ _ := require (first_version k <=? version f) "a tag of a later version" in
  let+ found := check_fields k f ds T bound in
  yield (owes k, found).

(** A fault is put at the first step that the record would make. *)
Definition check_record : reading (usage * list assertion) := fun p =>
  let first := filled (finished_steps p) in
  let* (owing, found, p) :=
    within "step" first (read_and_check {| unread := unread p; finished_steps := finished_steps p; cited := [] |}) in
  let next := filled (finished_steps p) in
  let from := match owing with LastStep => N.pred next | _ => first end in
  ret ({| symbols_used := named found; steps_used := filter (fun n => n <? first) (cited p);
          first_owed := from; owed := match owing with NoStep => None | _ => Some (next - from) end |}, asserted found, p).

(** The uses come last first, and nothing recurses as deep as there are records. *)
Definition check_records : reading (list usage * list assertion) :=
  let+ n := take num in
  let+ records := times check_record bound n [] in
  let (uses, assertions) := fold_left (fun l r => (fst r :: fst l, rev_append (snd r) (snd l))) records ([], []) in
  yield (uses, rev' assertions).
End Records.

Lemma check_records_ok `{setting} f ds bound : file_calculus f = the_calculus ->
  keeps (all_good (good (version f <> 1))) (check_records f ds tables bound) (fun r => all_hold (snd r)).
Proof.
  intros Calculus. step take_ok as n _. eapply keeps_next; [apply (times_ok _ (fun r => all_hold (snd r))); [|easy]|].
  - assert (One : keeps (all_good (good (version f <> 1))) (read_and_check f ds tables bound) (fun r => all_hold (asserted (snd r)))).
    { step take_ok as t _. skip k. learn require_ok as ? ?%N.leb_le. step check_fields_ok as ? ?. now yields. }
    intros p Good. eapply ensures_bind; [now apply ensures_within, One|]. intros [[] ?] []. now finish.
  - intros records All. set (both := fold_left _ _ _). assert (Hold : all_hold (snd both)); subst both.
    { induction records as [|r records IH] using rev_ind; [constructor|]. rewrite fold_left_app. cbn [fold_left snd].
      rewrite rev_append_rev. apply Forall_app. split; [apply Forall_rev, All | apply IH; intros; apply All]; auto with datatypes. }
    destruct (fold_left _ _ _). yields. unfold rev'. rewrite <- rev_alt. now apply Forall_rev.
Qed.
