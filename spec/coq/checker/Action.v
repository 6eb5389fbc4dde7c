(** Computations that use the store, spend work and may fail; and how to reason about them. *)

From Crwlf.checker Require Export Meaning.

Inductive result A := Done (a : A) (work : N) (s : store) | Stopped (f : failure).
Arguments Done {A}.
Arguments Stopped {A}.

Record action A := {
  run : N -> store -> result A;
  run_grows : forall w s a w' s', run w s = Done a w' s' -> grows s s' }.
Arguments run {A}.

Local Obligation Tactic := cbv beta; intros.

Program Definition ret {A} (a : A) : action A := {| run := Done a |}.
Next Obligation. injection H as _ _ <-. apply grows_refl. Qed.

Program Definition stop {A} (f : failure) : action A := {| run _ _ := Stopped f |}.
Next Obligation. easy. Qed.

Definition bind {A B} (m : action A) (k : A -> action B) : action B.
Proof.
  refine {| run w s := match run m w s with Done a w s => run (k a) w s | Stopped f => Stopped f end |}.
  abstract (intros w s ? ? ?; destruct (run m w s) eqn:E; [eauto using grows_trans, run_grows | easy]).
Defined.

(** Says where a failure happened. *)
Definition within {A} (place : string) (position : N) (m : action A) : action A.
Proof.
  refine {| run w s := match run m w s with Stopped f => Stopped (At place position f) | r => r end |}.
  abstract (intros w s ? ? ?; destruct (run m w s) eqn:E; intros [= <- <- <-]; eauto using run_grows).
Defined.

Definition spend (n : N) : action unit.
Proof.
  refine {| run w s := if (w <? n)%N then Stopped OutOfWork else Done tt (w - n) s |}.
  abstract (intros w s ? ? ?; destruct (w <? n)%N; intros [= _ _ <-]; apply grows_refl).
Defined.

Definition ask {A} (f : store -> option A) : action A.
Proof.
  refine {| run w s := match f s with Some a => Done a w s | None => Stopped Fault end |}.
  abstract (intros w s ? ? ?; destruct (f s); intros [= _ _ <-]; apply grows_refl).
Defined.

Definition number_of (h : term_head) (ids : list id) : action id.
Proof.
  refine {| run w s := match find_or_add h ids s with Ok (i, s) => Done i w s | Error f => Stopped f end |}.
  abstract (intros w s ? ? ?; destruct (find_or_add h ids s) as [[]|] eqn:E; intros [= _ _ <-];
            now apply find_or_add_ok in E).
Defined.

Notation "'let*' x := m 'in' k" := (bind m (fun x => k)) (at level 200, x pattern, right associativity).
Notation "m ;; k" := (bind m (fun _ => k)) (at level 100, k at level 200, right associativity).

Definition reject {A} why : action A := stop (Invalid why).
Definition require (b : bool) why := if b then ret tt else reject why.
Definition expect {A} (o : option A) why := match o with Some a => ret a | None => reject why end.

Definition view (i : id) : action entry.
Proof.
  refine {| run w s := match w, entry_at s i with
                       | 0%N, _ => Stopped OutOfWork
                       | _, Some e => Done e (N.pred w) s
                       | _, None => Stopped Fault
                       end |}.
  abstract (intros [] s ? ? ?; destruct (entry_at s i); intros [= _ _ <-]; apply grows_refl).
Defined.

Definition make h ids : action id := spend (8 * N.succ (size ids)) ;; number_of h ids.

(** Fuel for a recursion on the depth of stored terms. *)
Definition depth_bound : action nat := ask (fun s => Some (deepest s)).

Section Ensures.
Context `{finished}.

(** If [m] succeeds in the course of the run, its result satisfies [Q]. *)
Definition ensures {A} (m : action A) (Q : A -> Prop) :=
  forall w s a w' s', coherent s -> run m w s = Done a w' s' -> grows s' final -> Q a.

Lemma ensures_ret {A} (a : A) (Q : A -> Prop) : Q a -> ensures (ret a) Q.
Proof. now intros ? ? ? ? ? ? _ [= <- _ _]. Qed.

Lemma ensures_stop {A} f (Q : A -> Prop) : ensures (stop f) Q.
Proof. easy. Qed.

Lemma ensures_bind {A B} (m : action A) (k : A -> action B) Q R :
  ensures m Q -> (forall a, Q a -> ensures (k a) R) -> ensures (bind m k) R.
Proof.
  intros M K w s b w'' s'' C. simpl. destruct (run m w s) as [a w' s'|] eqn:E; [|easy]. intros E' G.
  eapply (K a); [|apply (run_grows _ _ _ _ _ _ _ E C)| |]; eauto using grows_trans, run_grows.
Qed.

Lemma ensures_weaken {A} (m : action A) (Q R : A -> Prop) : ensures m Q -> (forall a, Q a -> R a) -> ensures m R.
Proof. unfold ensures. eauto. Qed.

Lemma ensures_both {A} (m : action A) (Q R : A -> Prop) : ensures m Q -> ensures m R -> ensures m (fun a => Q a /\ R a).
Proof. unfold ensures. eauto. Qed.

Lemma ensures_nothing {A} (m : action A) : ensures m (fun _ => True).
Proof. easy. Qed.

Lemma ensures_within {A} place n (m : action A) Q : ensures m Q -> ensures (within place n m) Q.
Proof. intros M w s ? ? ? C. simpl. destruct (run m w s) eqn:E; intros [= <- <- <-]; eauto. Qed.

Lemma require_ok b why : ensures (require b why) (fun _ => b = true).
Proof. now destruct b. Qed.

Lemma expect_ok {A} (o : option A) why : ensures (expect o why) (fun a => o = Some a).
Proof. destruct o; [now apply ensures_ret | easy]. Qed.

Lemma view_ok i : ensures (view i) (describes i).
Proof.
  intros [] s e ? ? C; [easy|]. simpl.
  destruct (entry_at s i) eqn:E; intros [= -> _ <-] G. now apply entry_describes, G.
Qed.

Lemma make_ok h ids : ensures (make h ids) (fun i => ⟦i⟧ = build h (map den ids)).
Proof.
  eapply ensures_bind; [apply ensures_nothing|]. intros _ _ w s i ? s' C. simpl.
  destruct (find_or_add h ids s) as [[]|] eqn:E; intros [= -> _ ->] G.
  apply find_or_add_ok in E as (G' & (e & E & <- & <-)); auto.
  now apply entry_describes, G; [apply G'|].
Qed.
End Ensures.

(** Steps over the first action of a sequence: by a lemma about it, or learning nothing. *)
Tactic Notation "call" uconstr(lemma) "as" simple_intropattern(x) simple_intropattern(fact) :=
  eapply ensures_bind; [eapply lemma; eauto | cbv beta; intros x fact; cbv beta iota].
Tactic Notation "pass" simple_intropattern(x) :=
  eapply ensures_bind; [apply ensures_nothing | intros x _; cbv beta iota].
Ltac finish := apply ensures_ret.
Ltac stopped := apply ensures_stop.
