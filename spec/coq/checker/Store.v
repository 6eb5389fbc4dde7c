(** The store gives each term one number, so that equality is one comparison
    and nothing has to walk a shared term as a tree. *)

From Crwlf.checker Require Export Terms Trie.

Notation id := positive.

(** In memory, [meaning] shares its arguments with the entries of [kids]. *)
Record entry := { root : term_head; kids : list id; kinds : list kind; meaning : term }.

Definition has k (e : entry) := existsb (kind_beq k) (kinds e).

Record store := {
  declared : signature;
  entries : PositiveMap.t entry;
  numbers : trie id;
  fresh : id;
  deepest : nat (* exceeds the depth of every entry *) }.

Definition entry_at s i := PositiveMap.find i (entries s).

Definition empty_store Σ :=
  {| declared := Σ; entries := PositiveMap.empty _; numbers := empty_trie; fresh := 1; deepest := 1 |}.

Definition head_key (h : term_head) : positive :=
  match h with
  | HBot => 1 | HFail => 2 | HFails => 3
  | HVar x => (N.succ_pos x)~0~0 | HCon c => (N.succ_pos c)~0~1 | HFun f => (N.succ_pos f)~1~0
  end%positive.

Definition new_entry h ids (es : list entry) := {|
  root := h;
  kids := ids;
  kinds := filter (fun k => kind_beq (kind_of h) k || existsb (has k) es) [KVar; KBot; KFail; KCon; KFun; KFails];
  meaning := build h (map meaning es) |}.

Fixpoint entries_at s (ids : list id) : option (list entry) :=
  match ids with
  | [] => Some []
  | i :: ids => match entry_at s i, entries_at s ids with Some e, Some es => Some (e :: es) | _, _ => None end
  end.

Definition extend s (e : entry) := {|
  declared := declared s;
  entries := PositiveMap.add (fresh s) e (entries s);
  numbers := insert (head_key (root e) :: kids e) (fresh s) (numbers s);
  fresh := Pos.succ (fresh s);
  deepest := S (deepest s) |}.

Definition find_or_add h ids s : outcome (id * store) :=
  match fetch (head_key h :: ids) (numbers s), entries_at s ids with
  | Some i, _ => Ok (i, s)
  | None, Some es =>
      if takes (declared s) h (size es) then Ok (fresh s, extend s (new_entry h ids es))
      else Error (Invalid "a symbol has the wrong number of arguments")
  | None, None => Error Fault
  end.

(** * The invariant *)

Record entry_ok s (e : entry) : Prop := {
  ok_root : head_of (meaning e) = root e;
  ok_kids : Forall2 (fun i a => exists e', entry_at s i = Some e' /\ meaning e' = a) (kids e) (args (meaning e));
  ok_over : over (declared s) (meaning e);
  ok_kinds : forall k, has k e = true <-> contains k (meaning e) }.

Record coherent s : Prop := {
  zero_undeclared : declared s 0%N = None;
  entries_ok : forall i e, entry_at s i = Some e ->
    entry_ok s e /\ (i < fresh s)%positive /\ fetch (head_key (root e) :: kids e) (numbers s) = Some i;
  numbers_ok : forall k i, fetch k (numbers s) = Some i ->
    exists e, entry_at s i = Some e /\ k = head_key (root e) :: kids e }.

Definition grows s s' := coherent s ->
  coherent s' /\ declared s' = declared s /\ forall i e, entry_at s i = Some e -> entry_at s' i = Some e.

Lemma grows_refl s : grows s s.
Proof. red. auto. Qed.

Lemma grows_trans s s' s'' : grows s s' -> grows s' s'' -> grows s s''.
Proof. intros G G' ((? & ? & ?)%G' & ? & ?)%G. split; [|split]; auto; congruence. Qed.

Lemma empty_coherent Σ : Σ 0%N = None -> coherent (empty_store Σ).
Proof.
  split; auto; unfold entry_at; cbn [entries numbers empty_store]; intros ? ?;
    now rewrite ?PositiveMap.gempty, ?fetch_empty.
Qed.

Lemma head_key_injective h h' : head_key h = head_key h' -> h = h'.
Proof. destruct h, h'; intros [=]; auto; f_equal; now apply succ_pos_injective. Qed.

Lemma entries_at_ok s ids : forall es, entries_at s ids = Some es -> Forall2 (fun i e => entry_at s i = Some e) ids es.
Proof.
  induction ids as [|i ids IH]; simpl; intros es; [now intros [= <-]|].
  destruct (entry_at s i) eqn:?, (entries_at s ids); intros [= <-]; auto.
Qed.

Lemma new_entry_has h ids es k :
  has k (new_entry h ids es) = kind_beq (kind_of h) k || existsb (has k) es.
Proof.
  apply eq_true_iff_eq. unfold has at 1. rewrite existsb_exists. cbn [kinds new_entry]. split.
  - now intros (? & [_ ?]%filter_In & <-%kind_beq_eq).
  - exists k. rewrite filter_In, kind_beq_eq. destruct k; simpl In; tauto.
Qed.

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
  entry_ok s e -> fetch (head_key (root e) :: kids e) (numbers s) = None -> grows s (extend s e).
Proof.
  intros O New C.
  assert (Old : forall i e', entry_at s i = Some e' -> entry_at (extend s e) i = Some e').
  { intros i e' E. unfold entry_at. simpl. rewrite PositiveMap.gso; auto. apply C in E. lia. }
  assert (Keep : forall e', entry_ok s e' -> entry_ok (extend s e) e').
  { intros e' [? K ? ?]. split; auto. apply (Forall2_weaken _ K). intros ? ? (? & ? & ?). eauto. }
  split; [split|]; auto; cbn [numbers fresh extend]; [apply C | |].
  - intros i e'. unfold entry_at. cbn [entries extend]. destruct (Pos.eq_dec i (fresh s)) as [-> | ?].
    + rewrite PositiveMap.gss. intros [= <-]. rewrite fetch_same. split; [|split]; auto; lia.
    + rewrite PositiveMap.gso by auto. intros (? & ? & ?)%C.
      rewrite fetch_other by congruence. split; [|split]; auto; lia.
  - intros k i. destruct (key_eq_dec k (head_key (root e) :: kids e)) as [-> | ?].
    + rewrite fetch_same. intros [= <-]. exists e. split; auto. apply PositiveMap.gss.
    + rewrite fetch_other by auto. intros (e' & ? & ?)%C. eauto.
Qed.

Lemma find_or_add_ok h ids s i s' : find_or_add h ids s = Ok (i, s') ->
  grows s s' /\ (coherent s -> exists e, entry_at s' i = Some e /\ root e = h /\ kids e = ids).
Proof.
  unfold find_or_add. destruct (fetch _ _) eqn:F.
  - intros [= <- <-]. split; [apply grows_refl|].
    intros C. apply C in F as (e & ? & [= ?%head_key_injective ?]). eauto.
  - destruct (entries_at s ids) as [es|] eqn:E; [|easy]. destruct (takes _ _ _) eqn:T; intros [= <- <-].
    split; intros C.
    + apply extend_grows; auto using new_entry_ok.
    + eexists. split; [apply PositiveMap.gss | auto].
Qed.
