(** Finds the few rules that may not clash with a tuple, without trying the others. *)

From Crwlf.checker Require Export Relations.

(** A pattern is filed under its own number if it is a value, and else under its constructor, if it has one. *)
Definition unfiled : positive := 1.
Definition under_value (i : id) : positive := i~0.
Definition under_constructor (c : N) : positive := (N.succ_pos c)~1.

Definition filing (p : id) : action positive :=
  let* e := view p in
  ret (if is_value e then under_value p else match root e with HCon c => under_constructor c | _ => unfiled end).

(** Where to look for the patterns that may not clash with [t]. *)
Definition places (t : id) : action choice :=
  let* e := view t in
  ret match root e with
      | HFail => Among [unfiled]
      | HCon c => if is_value e then Among [unfiled; under_value t; under_constructor c] else Any
      | _ => Any
      end.

Section Index.
Context `{finished}.

Inductive filed (p : id) : positive -> Prop :=
| filed_nowhere : filed p unfiled
| filed_value : value ⟦p⟧ -> over (declared final) ⟦p⟧ -> filed p (under_value p)
| filed_constructor c ts : ⟦p⟧ = Con c ts -> filed p (under_constructor c).

Lemma filing_ok p : ensures (filing p) (filed p).
Proof.
  call view_ok as e E. finish. destruct (is_value e) eqn:V.
  - constructor; now apply E.
  - apply its_term in E. destruct (root e); econstructor; eauto.
Qed.

Definition covers (t : id) (c : choice) := forall p k, filed p k -> allows c k \/ clashF ⟦t⟧ ⟦p⟧.

Lemma places_ok t : ensures (places t) (covers t).
Proof.
  call view_ok as e E. finish. intros p k F. pose proof (its_term _ _ E) as T.
  destruct (root e) as [| | |c| |]; simpl in *; auto.
  - rewrite T. destruct F as [|(? & ? & -> & _)%value_parts _|? ? ->]; auto using clashF_left.
  - destruct (is_value e) eqn:V; simpl; auto. destruct F as [|Vp Op|d ? ->]; auto.
    + destruct (Pos.eq_dec t p) as [-> | ?]; auto. right.
      eapply clash_clashF, values_clash; eauto using is_over, den_injective. now apply E.
    + rewrite T. destruct (N.eq_dec c d) as [-> | ?]; auto using clashF_root.
Qed.

Definition tuples_clash (ts ps : list term) :=
  exists n t p, nth_error ts n = Some t /\ nth_error ps n = Some p /\ clashF t p.

Lemma found_or_clashes ts query : Forall2 covers ts query -> forall ps ks,
  Forall2 filed ps ks -> length ts = length ps ->
  Forall2 allows query ks \/ tuples_clash (map den ts) (map den ps).
Proof.
  induction 1 as [|t c ts query C _ IH]; intros ? ? [|p k ps ks F Fs] [=]; auto.
  destruct (C _ _ F); [|right; now exists 0, ⟦t⟧, ⟦p⟧].
  destruct (IH _ _ Fs) as [|(n & ?)]; auto. right. now exists (S n).
Qed.
End Index.
