(** Actions that also carry a state, such as the bytes still to be read, and keep an invariant of it. *)

From Crwlf.checker Require Export Loops.

Definition stateful S A := S -> action (A * S).

Section Stateful.
Context {S : Type}.

Definition lift {A} (m : action A) : stateful S A := fun s => let* a := m in ret (a, s).
Definition yield {A} (a : A) : stateful S A := fun s => ret (a, s).
Definition next {A B} (m : stateful S A) (k : A -> stateful S B) : stateful S B :=
  fun s => let* (a, s) := m s in k a s.
End Stateful.

Notation "'let+' x := m 'in' k" := (next m (fun x => k)) (at level 200, x pattern, right associativity).
Notation "'let^' x := m 'in' k" := (next (lift m) (fun x => k)) (at level 200, x pattern, right associativity).

Fixpoint for_all {S A B} (f : A -> stateful S B) (l : list A) : stateful S (list B) :=
  match l with [] => yield [] | a :: l => let+ b := f a in let+ bs := for_all f l in yield (b :: bs) end.

(** [m], [n] times. Each time takes a byte, so the input itself bounds the recursion. *)
Fixpoint times {S A} (m : stateful S A) (bound : list Byte.byte) (n : N) (found : list A) : stateful S (list A) :=
  match n, bound with
  | 0%N, _ => yield (rev' found)
  | _, [] => lift (reject "the file ends early")
  | _, _ :: bound => let+ a := m in times m bound (N.pred n) (a :: found)
  end.

Lemma in_rev' {A} (l : list A) a : In a (rev' l) <-> In a l.
Proof. unfold rev'. now rewrite <- rev_alt, <- in_rev. Qed.

Section Keeps.
Context `{finished}.

Lemma ensures_forall {A X} (m : action A) (Q : X -> A -> Prop) :
  (forall x, ensures m (Q x)) -> ensures m (fun a => forall x, Q x a).
Proof. unfold ensures. eauto. Qed.

Lemma ensures_if {A} (m : action A) (X : Prop) (Q : A -> Prop) : (X -> ensures m Q) -> ensures m (fun a => X -> Q a).
Proof. unfold ensures. eauto. Qed.

Context {S : Type} {I : S -> Prop}.

Definition keeps {A} (m : stateful S A) (Q : A -> Prop) := forall s, I s -> ensures (m s) (fun r => Q (fst r) /\ I (snd r)).

Lemma keeps_lift {A} (m : action A) Q : ensures m Q -> keeps (lift m) Q.
Proof. intros M s ?. call M as ? ?. now finish. Qed.

Lemma keeps_yield {A} (a : A) (Q : A -> Prop) : Q a -> keeps (yield a) Q.
Proof. intros ? s ?. now finish. Qed.

Lemma keeps_next {A B} (m : stateful S A) (k : A -> stateful S B) Q R :
  keeps m Q -> (forall a, Q a -> keeps (k a) R) -> keeps (next m k) R.
Proof. intros M K s ?. call M as [? ?] [? ?]. now apply K. Qed.

Lemma keeps_weaken {A} (m : stateful S A) (Q R : A -> Prop) : keeps m Q -> (forall a, Q a -> R a) -> keeps m R.
Proof. intros M ? s Is. apply (ensures_weaken _ _ _ (M s Is)). intros ? []; auto. Qed.

Lemma for_all_ok {A B} f (Q : A -> B -> Prop) l :
  (forall a, In a l -> keeps (f a) (Q a)) -> keeps (for_all f l) (Forall2 Q l).
Proof.
  induction l as [|a l IH]; intros F; cbn [for_all]; [now apply keeps_yield|]. simpl in F.
  eapply keeps_next; [auto|]. intros b ?. eapply keeps_next; [auto|]. intros bs ?. apply keeps_yield. auto.
Qed.

Lemma times_ok {A} m (Q : A -> Prop) bound : keeps m Q -> forall n found,
  (forall a, In a found -> Q a) -> keeps (times m bound n found) (fun l => forall a, In a l -> Q a).
Proof.
  intros M. induction bound as [|? bound IH]; intros [|p] found F; cbn [times];
    try (apply keeps_yield; intros ? ?%(proj1 (in_rev' _ _)); now auto).
  - apply keeps_lift. stopped.
  - apply (keeps_next _ _ _ _ M). intros ? ?. apply IH. intros ? [<- | ?]; auto.
Qed.
End Keeps.
Arguments keeps {_ S} I {A}.

(** As [call] and [pass]: [step] is for a stateful action, and [learn] and [skip] for a lifted one. *)
Tactic Notation "step" uconstr(lemma) "as" simple_intropattern(x) simple_intropattern(fact) :=
  eapply keeps_next; [eapply lemma; eauto | cbv beta; intros x fact; cbv beta iota].
Tactic Notation "learn" uconstr(lemma) "as" simple_intropattern(x) simple_intropattern(fact) :=
  eapply keeps_next; [eapply keeps_lift, lemma; eauto | cbv beta; intros x fact; cbv beta iota].
Tactic Notation "skip" simple_intropattern(x) :=
  eapply keeps_next; [apply keeps_lift, ensures_nothing | intros x _; cbv beta iota].
Ltac yields := apply keeps_yield.
Ltac halted := apply keeps_lift, ensures_stop.
