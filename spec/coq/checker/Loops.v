(** Actions over lists. *)

From Crwlf.checker Require Export Action.

Section Loops.
Context {A B : Type}.

Fixpoint fold (f : B -> A -> action B) (l : list A) (b : B) : action B :=
  match l with [] => ret b | a :: l => let* b := f b a in fold f l b end.

Fixpoint collect (f : A -> action B) (l : list A) : action (list B) :=
  match l with [] => ret [] | a :: l => let* b := f a in let* bs := collect f l in ret (b :: bs) end.

Fixpoint each (f : A -> action unit) (l : list A) : action unit :=
  match l with [] => ret tt | a :: l => f a ;; each f l end.

Fixpoint some (f : A -> action bool) (l : list A) : action bool :=
  match l with [] => ret false | a :: l => let* b := f a in if b then ret true else some f l end.

Context `{finished}.

Lemma fold_ok f (I : B -> Prop) l : (forall b a, I b -> ensures (f b a) I) -> forall b, I b -> ensures (fold f l b) I.
Proof. intros F. induction l; intros b Ib; cbn [fold]; [now finish|]. call F as ? ?. auto. Qed.

Lemma collect_ok f (Q : A -> B -> Prop) l : (forall a, ensures (f a) (Q a)) -> ensures (collect f l) (Forall2 Q l).
Proof.
  intros F. induction l as [|a l IH]; cbn [collect]; [now finish|].
  call F as ? ?. call IH as ? ?. finish. auto.
Qed.

Lemma collect_all f (Q : B -> Prop) l :
  (forall a, ensures (f a) Q) -> ensures (collect f l) (fun bs => forall b, In b bs -> Q b).
Proof.
  intros F. eapply ensures_weaken; [apply (collect_ok f (fun _ => Q)), F|].
  now intros bs Hbs b (? & _ & ?)%(Forall2_right Hbs).
Qed.

Lemma each_ok f (Q : A -> Prop) l :
  (forall a, ensures (f a) (fun _ => Q a)) -> ensures (each f l) (fun _ => forall a, In a l -> Q a).
Proof.
  intros F. induction l as [|a l IH]; cbn [each]; [now finish|].
  call F as ? ?. apply (ensures_weaken _ _ _ IH). intros [] ? ? [<- | ?]; auto.
Qed.

Lemma some_ok f (Q : A -> Prop) l :
  (forall a, ensures (f a) (fun b => b = true -> Q a)) ->
  ensures (some f l) (fun b => b = true -> exists a, In a l /\ Q a).
Proof.
  intros F. induction l as [|a l IH]; cbn [some]; [now finish|]. call F as [] ?.
  - finish. simpl. eauto.
  - apply (ensures_weaken _ _ _ IH). intros b Hb (? & ? & ?)%Hb. simpl. eauto.
Qed.
End Loops.

(** A product is paid for before it is built. *)
Definition tuples (Cs : list (list id)) : action (list (list id)) :=
  fold (fun n C => let n := (n * size C)%N in spend (8 * n) ;; ret n) (rev' Cs) 1%N ;;
  ret (product Cs).

Lemma tuples_ok `{finished} Cs : ensures (tuples Cs) (fun l => l = product Cs).
Proof. pass ?. now finish. Qed.

Definition require_free ks (i : id) why := let* e := view i in require (free_of ks e) why.

Lemma require_free_ok `{finished} ks i why : ensures (require_free ks i why) (fun _ => lacks ks ⟦i⟧).
Proof. call view_ok as e E. eapply ensures_weaken; [apply require_ok|]. intros []. apply E. Qed.
