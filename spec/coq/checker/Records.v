(** The list of records: each is decoded and checked in turn, and says which steps and symbols it used. *)

From Crwlf.checker Require Export Plain Reduction Runs CycleSound.
Local Open Scope N_scope.

Section Records.
Context (f : file) (ds : array declaration) (T : rule_tables) (bound : list Byte.byte).

Let calc := pruning (file_calculus f).

Definition check_fields (r : record) : reading unit :=
  match r with
  | Plain s => check_plain ds calc T s
  | Evaluation about => check_evaluation calc T bound about
  | Run about witness t => check_set_run calc T about witness t
  | TestRun d l r t => check_constraint_run calc T d l r t
  | Reduction premise target => check_reduction T premise target
  | Cycle n =>
      match file_calculus f with
      | Wellfounded => check_cycle calc T bound n
      | Finite _ => lift (reject "a cycle outside the wellfounded calculus")
      end
  end.

Definition read_and_check : reading record :=
  if version f =? 1 then let+ s := take read_step in let+ _ := check_plain ds calc T s in yield (Plain s)
  else let+ r := take read_record in let+ _ := check_fields r in yield r.

(** A fault is put at the first step that the record would make. *)
Definition check_record : reading usage := fun p =>
  let first := filled (finished_steps p) in
  let* (r, p) := within "step" first (read_and_check {| unread := unread p; finished_steps := finished_steps p; cited := [] |}) in
  let next := filled (finished_steps p) in
  let from := match r with Cycle _ => first | _ => N.pred next end in
  ret ({| symbols_used := match r with Plain s => symbol_named s | _ => [] end;
          steps_used := filter (fun n => n <? first) (cited p);
          first_owed := from;
          owed := next - from |}, p).

Definition check_records : reading (list usage) := let+ n := take num in times check_record bound n [].
End Records.

Lemma check_records_ok `{setting} f ds bound : file_calculus f = the_calculus ->
  keeps (all_good (good (version f <> 1))) (check_records f ds tables bound) (fun _ => True).
Proof.
  intros Calculus. step take_ok as n _. eapply keeps_weaken; [apply (times_ok _ (fun _ => True)); [|easy] | easy].
  assert (One : keeps (all_good (good (version f <> 1))) (read_and_check f ds tables bound) (fun _ => True)).
  { unfold read_and_check, check_fields. rewrite Calculus. fold calc. destruct (N.eqb_spec (version f) 1) as [|Version].
    - step take_ok as s _. step check_plain_ok as ? _. now yields.
    - step take_ok as r _. apply (keeps_next _ _ (fun _ => True)); [|intros; now yields]. destruct r.
      + apply check_plain_ok.
      + now apply check_evaluation_ok.
      + now apply check_set_run_ok.
      + now apply check_constraint_run_ok.
      + now apply check_reduction_ok.
      + destruct the_calculus eqn:K at 1; [halted | now apply check_cycle_ok]. }
  intros p Good. eapply ensures_bind; [now apply ensures_within, One|]. intros [] []. now finish.
Qed.
