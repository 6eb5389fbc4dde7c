(** What both halves of the proof assume of a setting, and know of a fork. *)

From Crwlf.run Require Export Chain Readings Pairs.

(** Takes apart the first [match] of a hypothesis that says that a computation ended well. *)
Ltac split_match H := match type of H with context [match ?x with _ => _ end] =>
  lazymatch x with context [match _ with _ => _ end] => fail | _ => destruct x eqn:?; try discriminate H end end.

Section Statements.
  Context {calc : calculus} {P : program} (M : chain calc P).

  Definition true_at n s :=
    match s with
    | Sas e K => refines K (ev M n e)
    | Constrains d e e' => satisfied d (ev M n e) (ev M n e')
    | Contributes R ts K => refines K (contribution (ev M n) R ts)
    end.

  (** [holds], [holds_constraint] or [holds_contribution]. *)
  Definition holds_statement s := eventually (fun n => true_at n s).
End Statements.

Definition defines P (definition : N -> N -> option (list rule)) := forall f n Rs, definition f n = Some Rs ->
  symbols P f = Some (Function n) /\ forall R, In R Rs <-> In R (rules_of P f).

Definition branches A : Type := list (A * state) * bool * bool.

Definition among {A} (part whole : branches A) :=
  let '(l, f, u) := part in let '(l', f', u') :=
    whole in incl l l' /\ (f = true -> f' = true) /\ (u = true -> u' = true).

(** [m], started in [s], has the branches [b]. *)
Definition has_branches {A} (m : computation A) s (b : branches A) :=
  exists work r work', m s work = Ok (r, work') /\ branches_of r = Ok b.

Lemma join_branches_spec {A} (first others : list A) work :
  fst (join_branches first others work) = List.app first others.
Proof. destruct others; simpl; now rewrite ?app_nil_r. Qed.

Lemma continue_each_spec {A B} (k : A -> computation B) l : forall f u work l' f' u' work',
  continue_each k l f u work = Ok (l', f', u', work') ->
  among ([], f, u) (l', f', u') /\
  (forall a s, In (a, s) l -> exists b, has_branches (k a) s b /\ among b (l', f', u')) /\
  (forall x, In x l' -> exists a s b, In (a, s) l /\ has_branches (k a) s b /\ In x (fst (fst b))).
Proof.
  induction l as [|[a s] l IH]; intros f u work l' f' u' work' H; cbn [continue_each] in H.
  { destruct work; now inv H. }
  destruct work as [|work]; [easy|]. destruct (k a s _) as [[r w]|] eqn:K; [|easy].
  destruct (branches_of r) as [[[l1 f1] u1]|] eqn:R; [|easy].
  destruct (continue_each _ _ _ _ _) as [[[[l2 f2] u2] w2]|] eqn:E; inv H.
  rewrite join_branches_spec. apply IH in E as ((_ & F & U) & Each & From). rewrite orb_true_iff in F, U.
  assert (First : has_branches (k a) s (l1, f1, u1)) by (red; eauto).
  split; [|split].
  - repeat split; auto. easy.
  - intros a' s' [[= <- <-]|I].
    + exists (l1, f1, u1). repeat split; auto using incl_appl, incl_refl.
    + destruct (Each _ _ I) as ([[] ?] & Has & ? & ?). eexists. split; [exact Has|]. split; auto using incl_appr.
  - intros x [I|(a' & s' & b & ? & ?)%From]%in_app_iff; [exists a, s, (l1, f1, u1)|exists a', s', b]; simpl; auto.
Qed.

Lemma fork_spec {A} (l : list A) s work r work' : fork l s work = Ok (r, work') ->
  r = Unknown \/ (exists a, l = [a] /\ r = Returned a s) \/
  exists bs, r = Forked bs false false /\
    (forall a, In a l -> exists s', In (a, s') bs) /\
    forall a s', In (a, s') bs -> In a l /\ memory s' = memory s /\ height (ahead s') <= height (ahead s).
Proof.
  unfold fork. intros H.
  assert (Cases :
    r = Unknown \/ (exists a, l = [a] /\ r = Returned a s) \/ exists ts, ahead s = Forks ts /\ length l = length ts /\
    r = Forked (combine l (map (Build_state (memory s)) ts)) false false).
  { destruct l as [|a [|b l]]; [|inv H; eauto|]; destruct (ahead s) as [| |ts|]; try easy; try (inv H; now left);
      destruct Nat.eqb eqn:E; inv H; apply PeanoNat.Nat.eqb_eq in E; eauto 6. }
  clear H. destruct Cases as [|[|(ts & -> & L & ->)]]; auto. right; right. eexists. split; [easy|split].
  - revert ts L. induction l as [|b l IH]; intros [|t ts] [=] a; simpl; [easy|].
    intros [<-|I]; [eauto|]. destruct (IH ts) with a; eauto.
  - intros a s' I. split; [exact (in_combine_l _ _ _ _ I)|]. apply in_combine_r, in_map_iff in I as (t & <- & I).
    split; [easy|]. simpl. eapply Forall_forall with (P := fun n => n <= _); [now apply list_max_le|now apply in_map].
Qed.

Lemma filter_parts {A} (p : A -> bool) l a : In a l <-> In a (filter p l) \/ In a (filter (fun a => negb (p a)) l).
Proof. rewrite !filter_In. destruct (p a); simpl; intuition congruence. Qed.

Lemma rules_of_parts (p : row -> bool) rows R :
  In R (map fst rows) <-> In R (map fst (filter p rows)) \/ In R (map fst (filter (fun r => negb (p r)) rows)).
Proof. rewrite !in_map_iff. setoid_rewrite (filter_parts p rows) at 1. firstorder. Qed.

Lemma in_reversed {A} (l : list A) a : In a (rev' l) <-> In a l.
Proof. unfold rev'. now rewrite <- rev_alt, <- in_rev. Qed.

Lemma after_passing_rule i r : its_rule (after_passing i r) = its_rule r.
Proof. unfold after_passing. now destruct N.eqb. Qed.
