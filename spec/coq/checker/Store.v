(** The store gives each term one number, so that equality is one comparison
    and nothing has to walk a shared term as a tree. *)

From Crwlf.checker Require Export Numbers.

(** In memory, [meaning] shares its arguments with the entries of [kids]. *)
Record entry := {
  root : term_head; kids : list id; meaning : term;
  has_variable : bool; has_bottom : bool; has_failure : bool; has_constructor : bool; has_call : bool; has_fails : bool }.

Definition has k (e : entry) :=
  match k with
  | KVar => has_variable e | KBot => has_bottom e | KFail => has_failure e
  | KCon => has_constructor e | KFun => has_call e | KFails => has_fails e
  end.
Arguments has : simpl never.

Record store := {
  declared : signature;
  symbol_at : signature; (* the same, but quick *)
  entries : Paged.t entry;
  numbers : Paged.t bucket;
  fresh : id;
  deepest : nat (* exceeds the depth of every entry *) }.

Definition entry_at s i := Paged.find i (entries s).

Definition empty_store Σ quick :=
  {| declared := Σ; symbol_at := quick; entries := Paged.empty; numbers := Paged.empty; fresh := 1; deepest := 1 |}.

Definition new_entry h ids (es : list entry) :=
  let any k := kind_beq (kind_of h) k || existsb (has k) es in
  Build_entry h ids (build h (map meaning es)) (any KVar) (any KBot) (any KFail) (any KCon) (any KFun) (any KFails).

Fixpoint entries_at s (ids : list id) : option (list entry) :=
  match ids with
  | [] => Some []
  | i :: ids => match entry_at s i, entries_at s ids with Some e, Some es => Some (e :: es) | _, _ => None end
  end.

Definition extend s (e : entry) := {|
  declared := declared s;
  symbol_at := symbol_at s;
  entries := Paged.add (fresh s) e (entries s);
  numbers := with_number (root e) (kids e) (fresh s) (numbers s);
  fresh := Pos.succ (fresh s);
  deepest := S (deepest s) |}.

Definition find_or_add h ids s : outcome (id * store) :=
  match number_for h ids (numbers s) with
  | Some i => Ok (i, s)
  | None =>
      match entries_at s ids with
      | Some es =>
          if takes (symbol_at s) h (size es) then Ok (fresh s, extend s (new_entry h ids es))
          else Error (Invalid "a symbol has the wrong number of arguments")
      | None => Error Fault
      end
  end.

(** * The invariant *)

Record entry_ok s (e : entry) : Prop := {
  ok_root : head_of (meaning e) = root e;
  ok_kids : Forall2 (fun i a => exists e', entry_at s i = Some e' /\ meaning e' = a) (kids e) (args (meaning e));
  ok_over : over (declared s) (meaning e);
  ok_kinds : forall k, has k e = true <-> contains k (meaning e) }.

Record coherent s : Prop := {
  zero_undeclared : declared s 0%N = None;
  symbol_at_ok : forall n, symbol_at s n = declared s n;
  entries_ok : forall i e, entry_at s i = Some e ->
    entry_ok s e /\ (i < fresh s)%positive /\ number_for (root e) (kids e) (numbers s) = Some i;
  numbers_ok : forall h ids i, number_for h ids (numbers s) = Some i ->
    exists e, entry_at s i = Some e /\ root e = h /\ kids e = ids }.

Definition grows s s' := coherent s ->
  coherent s' /\ declared s' = declared s /\ forall i e, entry_at s i = Some e -> entry_at s' i = Some e.

Lemma grows_refl s : grows s s.
Proof. red. auto. Qed.

Lemma grows_trans s s' s'' : grows s s' -> grows s' s'' -> grows s s''.
Proof. intros G G' ((? & ? & ?)%G' & ? & ?)%G. split; [|split]; auto; congruence. Qed.

Lemma empty_coherent Σ quick : Σ 0%N = None -> (forall n, quick n = Σ n) -> coherent (empty_store Σ quick).
Proof.
  split; auto; unfold entry_at; cbn [entries numbers empty_store]; intros *;
    now rewrite ?Paged.find_empty, ?number_for_empty.
Qed.

Lemma entries_at_ok s ids : forall es, entries_at s ids = Some es -> Forall2 (fun i e => entry_at s i = Some e) ids es.
Proof.
  induction ids as [|i ids IH]; simpl; intros es; [now intros [= <-]|].
  destruct (entry_at s i) eqn:?, (entries_at s ids); intros [= <-]; auto.
Qed.

Lemma new_entry_has h ids es k :
  has k (new_entry h ids es) = kind_beq (kind_of h) k || existsb (has k) es.
Proof. now destruct k. Qed.

Lemma new_entry_ok s h ids es :
  coherent s -> entries_at s ids = Some es -> takes (declared s) h (size es) = true ->
  entry_ok s (new_entry h ids es).
Proof.
  intros C F%entries_at_ok T. rewrite size_length, <- (map_length meaning) in T.
  apply takes_build in T as (Hd & Ar & Ov).
  assert (K : forall e, In e es -> entry_ok s e).
  { intros e (i & _ & E)%(Forall2_right F). now apply C in E. }
  split; cbn [meaning new_entry root kids]; auto.
  - rewrite Ar. clear - F. induction F; simpl; eauto.
  - apply Ov. intros a (e & <- & I)%in_map_iff. now apply K.
  - intros k. rewrite new_entry_has, contains_unfold, Hd, Ar, orb_true_iff, kind_beq_eq, existsb_exists.
    apply or_iff_compat_l. split.
    + intros (e & I & H). exists (meaning e). split; [now apply in_map | now apply (K e I)].
    + intros (a & (e & <- & I)%in_map_iff & H). exists e. split; [|apply (K e I)]; auto.
Qed.

Lemma extend_grows s e :
  entry_ok s e -> number_for (root e) (kids e) (numbers s) = None -> grows s (extend s e).
Proof.
  intros O New C.
  assert (Old : forall i e', entry_at s i = Some e' -> entry_at (extend s e) i = Some e').
  { intros i e' E. unfold entry_at. cbn [entries extend]. rewrite Paged.find_other; auto. apply C in E. lia. }
  assert (Keep : forall e', entry_ok s e' -> entry_ok (extend s e) e').
  { intros e' [? K ? ?]. split; auto. apply (Forall2_weaken _ K). intros ? ? (? & ? & ?). eauto. }
  split; [split|]; auto; cbn [numbers fresh extend]; [apply C | apply C | |].
  - intros i e'. unfold entry_at. cbn [entries extend]. rewrite number_for_with by easy.
    destruct (Pos.eq_dec i (fresh s)) as [-> | ?].
    + rewrite Paged.find_same. intros [= <-]. destruct (same_term (root e) (kids e) (root e) (kids e)); [|easy].
      split; [|split]; auto; lia.
    + rewrite Paged.find_other by auto. intros (? & ? & ?)%C.
      destruct (same_term (root e') (kids e') (root e) (kids e)); [congruence|]. split; [|split]; auto; lia.
  - intros h ids i. rewrite number_for_with by easy. destruct (same_term h ids (root e) (kids e)) as [[= -> ->] | _].
    + intros [= <-]. exists e. split; auto. apply Paged.find_same.
    + intros (e' & ? & ?)%C. eauto.
Qed.

Lemma find_or_add_ok h ids s i s' : find_or_add h ids s = Ok (i, s') ->
  grows s s' /\ (coherent s -> exists e, entry_at s' i = Some e /\ root e = h /\ kids e = ids).
Proof.
  unfold find_or_add. destruct (number_for _ _ _) eqn:F.
  - intros [= <- <-]. split; [apply grows_refl|].
    intros C. now apply C in F.
  - destruct (entries_at s ids) as [es|] eqn:E; [|easy]. destruct (takes _ _ _) eqn:T; intros [= <- <-].
    split; intros C.
    + apply extend_grows; auto. apply new_entry_ok; auto. destruct h; simpl in *; now rewrite <- ?(symbol_at_ok _ C).
    + eexists. split; [apply Paged.find_same | auto].
Qed.
