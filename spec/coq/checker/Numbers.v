(** The table that finds the number of a term from its head and the numbers of its arguments. *)

From Crwlf.checker Require Paged.
From Crwlf.checker Require Export Terms Trie.

Notation id := positive.

Definition head_key (h : term_head) : positive :=
  match h with
  | HBot => 1 | HFail => 2 | HFails => 3
  | HVar x => (N.succ_pos x)~0~0 | HCon c => (N.succ_pos c)~0~1 | HFun f => (N.succ_pos f)~1~0
  end%positive.

Definition same_head h h' :=
  match h, h' with
  | HVar m, HVar n | HCon m, HCon n | HFun m, HFun n => N.eqb m n
  | HBot, HBot | HFail, HFail | HFails, HFails => true
  | _, _ => false
  end.

Fixpoint same (l l' : list id) :=
  match l, l' with [], [] => true | i :: l, j :: l' => Pos.eqb i j && same l l' | _, _ => false end.

(** A term is filed under its newest argument, whose page is mostly at hand. Few terms share one, so the first of them
    are only listed. *)
Inductive bucket := Early (h : term_head) (ids : list id) (i : id) (others : bucket) | Crowd (t : trie id).

Definition bucket_for h (ids : list id) := match ids with [] => head_key h | i :: ids => fold_left Pos.max ids i end.

Fixpoint look_in (b : bucket) h ids : option id :=
  match b with
  | Early h' ids' i others => if same_head h h' && same ids ids' then Some i else look_in others h ids
  | Crowd (Trie _ Map.Empty) => None
  | Crowd t => fetch (head_key h :: ids) t
  end.

Fixpoint put_in (room : nat) (b : bucket) h ids i : bucket :=
  match b, room with
  | Early h' ids' i' others, _ => Early h' ids' i' (put_in (pred room) others h ids i)
  | Crowd t, O => Crowd (insert (head_key h :: ids) i t)
  | Crowd _, S _ => Early h ids i b
  end.

Definition no_terms := Crowd empty_trie.

Definition bucket_at p (table : Paged.t bucket) := match Paged.find p table with Some b => b | None => no_terms end.

Definition number_for h ids table := look_in (bucket_at (bucket_for h ids) table) h ids.

Definition with_number h ids i table := let p := bucket_for h ids in Paged.add p (put_in 4 (bucket_at p table) h ids i) table.

Lemma head_key_injective h h' : head_key h = head_key h' -> h = h'.
Proof. destruct h, h'; intros [=]; auto; f_equal; now apply succ_pos_injective. Qed.

Lemma same_eq l : forall l', same l l' = true -> l = l'.
Proof. induction l; intros []; simpl; try easy. intros [->%Pos.eqb_eq ?]%andb_prop. f_equal. auto. Qed.

Lemma same_term h ids h' ids' : reflect ((h, ids) = (h', ids')) (same_head h h' && same ids ids').
Proof.
  apply iff_reflect. rewrite andb_true_iff. split.
  - intros [= <- <-]. split; [destruct h; simpl; auto using N.eqb_refl|]. induction ids; simpl; now rewrite ?Pos.eqb_refl.
  - intros [H <-%same_eq]. destruct h, h'; try easy; now apply N.eqb_eq in H as ->.
Qed.

Lemma look_in_crowd t h ids : look_in (Crowd t) h ids = fetch (head_key h :: ids) t.
Proof. destruct t as [? []]; auto. symmetry. apply fetch_empty. Qed.

Lemma look_in_put h ids i h' ids' b : forall room, look_in b h ids = None ->
  look_in (put_in room b h ids i) h' ids' = if same_head h' h && same ids' ids then Some i else look_in b h' ids'.
Proof.
  induction b as [g js j b IH | t]; [intros room | intros [|room] _; auto]; cbn [put_in].
  - cbn [look_in]. destruct (same_term h ids g js); [easy|]. intros ->%(IH (pred room)).
    destruct (same_term h' ids' g js), (same_term h' ids' h ids); congruence.
  - rewrite 2 look_in_crowd. destruct (same_term h' ids' h ids) as [[= -> ->] | Other]; [apply fetch_same|].
    apply fetch_other. intros [= ?%head_key_injective ?]. congruence.
Qed.

Lemma number_for_empty h ids : number_for h ids Paged.empty = None.
Proof. unfold number_for, bucket_at. now rewrite Paged.find_empty. Qed.

Lemma number_for_with h ids i table h' ids' : number_for h ids table = None ->
  number_for h' ids' (with_number h ids i table) =
  if same_head h' h && same ids' ids then Some i else number_for h' ids' table.
Proof.
  unfold number_for, with_number. intros New. unfold bucket_at at 1.
  destruct (Pos.eq_dec (bucket_for h' ids') (bucket_for h ids)) as [-> | ?].
  - rewrite Paged.find_same. now apply look_in_put.
  - rewrite Paged.find_other by easy. destruct (same_term h' ids' h ids); [congruence | easy].
Qed.
