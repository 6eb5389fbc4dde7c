(** Where the check of the records stands: between two of them, and among the hints of one. *)

From Crwlf.checker Require Export Conclusions Stateful.
Local Open Scope N_scope.

Record progress := {
  unread : list Byte.byte;
  finished_steps : array finished_step;
  cited : list N (* the positions that the record in hand refers to *) }.

Notation reading := (stateful progress).

Definition take {A} (r : reader A) : reading A := fun p =>
  match r (unread p) with
  | Ok (a, rest) => ret (a, {| unread := rest; finished_steps := finished_steps p; cited := cited p |})
  | Error f => stop f
  end.

Definition cite (ds : list N) : reading (array finished_step) := fun p =>
  let steps := finished_steps p in
  ret (steps, {| unread := unread p; finished_steps := steps; cited := map (N.sub (filled steps)) ds ++ cited p |}).

Definition add_steps (l : list finished_step) : reading unit := fun p =>
  ret (tt, {| unread := unread p; finished_steps := fold_left push l (finished_steps p); cited := cited p |}).

(** * Among the hints *)

(** [wary]: it rests on an open step for a suspect tuple, so it is sound only if the record does not negate. *)
Record marks := { open : bool; negates : bool; wary : bool }.

Definition unmarked := {| open := false; negates := false; wary := false |}.
Definition join (ms : list marks) := {| open := existsb open ms; negates := existsb negates ms; wary := existsb wary ms |}.

Record marked := { set : list id; its_marks :> marks }.
Record call_step := { the_term : id; its_result : marked }.

(** The call steps of the record in hand join the others only when it ends, which settles their marks. *)
Record cursor := { outer : progress; made : array call_step }.

Notation hinted := (stateful cursor).

Definition outside {A} (m : reading A) : hinted A := fun c =>
  let* (a, p) := m (outer c) in ret (a, {| outer := p; made := made c |}).

Definition make_step (e : id) (v : marked) : hinted marked := fun c =>
  let s := {| the_term := e; its_result := v |} in
  ret (v, {| outer := outer c; made := push (made c) s |}).

Definition earlier_call_step (d : N) : reading call_step :=
  let+ steps := cite [d] in
  let^ s := step_at steps d in
  match concludes s, its_role s with
  | IsSas e K, CallStep n => yield (Build_call_step e (Build_marked K {| open := false; negates := n; wary := false |}))
  | _, _ => lift (reject "a hint refers to no call step")
  end.

Definition call_step_at (d : N) : hinted call_step := fun c =>
  if d <=? filled (made c) then lift (expect (back (made c) d) "no step at this distance") c
  else outside (earlier_call_step (d - filled (made c))) c.

Section Invariants.
Context `{finished} (good : finished_step -> Prop).

Definition all_good p := all_items good (finished_steps p).

Lemma take_ok {A} (r : reader A) : keeps all_good (take r) (fun a => exists input rest, r input = Ok (a, rest)).
Proof. intros p G. unfold take. destruct (r _) as [[]|] eqn:E; [finish; simpl; eauto | stopped]. Qed.

Lemma cite_ok ds : keeps all_good (cite ds) (all_items good).
Proof. intros p G. now finish. Qed.

Lemma add_steps_ok l : (forall s, In s l -> good s) -> keeps all_good (add_steps l) (fun _ => True).
Proof. intros L p G. finish. split; auto. now apply all_items_pushes. Qed.

Context (right : call_step -> Prop).

Definition all_right c := all_good (outer c) /\ all_items right (made c).

Lemma outside_ok {A} (m : reading A) Q : keeps all_good m Q -> keeps all_right (outside m) Q.
Proof. intros M c (? & ?). call M as [? ?] [? ?]. now finish. Qed.

Lemma make_step_ok e v : right (Build_call_step e v) -> keeps all_right (make_step e v) (fun v' => v' = v).
Proof. intros R c []. finish. repeat split; auto. now apply all_items_push. Qed.

Lemma call_step_at_ok d :
  (forall s e K n, good s -> concludes s = IsSas e K -> its_role s = CallStep n ->
     right (Build_call_step e (Build_marked K (Build_marks false n false)))) ->
  keeps all_right (call_step_at d) right.
Proof.
  intros Earlier c R. unfold call_step_at. destruct (_ <=? _).
  - apply keeps_lift; auto. eapply ensures_weaken; [apply expect_ok|]. intros s. apply all_items_back, R.
  - apply outside_ok; auto. step cite_ok as steps All. learn (step_at_ok good) as s G.
    destruct (concludes s) eqn:?; try halted. destruct (its_role s) eqn:?; try halted. yields. eauto.
Qed.
End Invariants.
