(** Maps whose keys are lists of numbers. *)

From Crwlf.checker Require Map.
From Crwlf.checker Require Export Lists.

Notation key := (list positive).

Inductive trie (A : Type) := Trie (here : option A) (next : Map.t (trie A)).
Arguments Trie {A}.

Section Trie.
Context {A : Type}.

Definition empty_trie : trie A := Trie None Map.Empty.

Definition child p (next : Map.t (trie A)) :=
  match Map.find p next with Some t => t | None => empty_trie end.

Fixpoint fetch (k : key) (t : trie A) : option A :=
  let (here, next) := t in
  match k with [] => here | p :: k => fetch k (child p next) end.

Fixpoint insert (k : key) (a : A) (t : trie A) : trie A :=
  let (here, next) := t in
  match k with
  | [] => Trie (Some a) next
  | p :: k => Trie here (Map.add p (insert k a (child p next)) next)
  end.

Lemma fetch_empty k : fetch k empty_trie = None.
Proof. now induction k. Qed.

Definition key_eq_dec := list_eq_dec Pos.eq_dec.

Lemma fetch_same k a : forall t, fetch k (insert k a t) = Some a.
Proof. induction k; intros []; simpl; auto. unfold child at 1. now rewrite Map.find_same. Qed.

Lemma fetch_other k a : forall k' t, k' <> k -> fetch k' (insert k a t) = fetch k' t.
Proof.
  induction k as [|p k IH]; intros [|q k'] [] H; simpl; try congruence.
  unfold child at 1. destruct (Pos.eq_dec q p) as [-> | ?].
  - rewrite Map.find_same. apply IH. congruence.
  - now rewrite Map.find_other.
Qed.

(** A query gives, for each place of a key, the numbers that may stand there. *)
Inductive choice := Any | Among (ps : list positive).
Definition allows (c : choice) p := match c with Any => True | Among ps => In p ps end.

Fixpoint select (query : list choice) (t : trie A) : list A :=
  let (here, next) := t in
  match query with
  | [] => match here with Some a => [a] | None => [] end
  | Any :: query => flat_map (select query) (Map.values next [])
  | Among ps :: query =>
      flat_map (fun p => match Map.find p next with Some t => select query t | None => [] end) ps
  end.

Lemma in_select query k a : Forall2 allows query k -> forall t, fetch k t = Some a -> In a (select query t).
Proof.
  induction 1 as [|c p query k Hc _ IH]; intros [here next]; simpl.
  - intros ->. now left.
  - unfold child. destruct (Map.find p next) as [t|] eqn:E; [|now rewrite fetch_empty].
    intros H%IH. destruct c; apply in_flat_map.
    + exists t. eauto using Map.in_values.
    + exists p. now rewrite E.
Qed.
End Trie.

(** * The members of a list, found by key *)

Section Groups.
Context {A : Type}.

Definition members (k : key) (t : trie (list A)) := match fetch k t with Some l => l | None => [] end.

Definition group (key_of : A -> key) (l : list A) :=
  fold_left (fun t a => let k := key_of a in insert k (a :: members k t) t) l empty_trie.

Lemma in_group key_of l k a : In a (members k (group key_of l)) <-> In a l /\ key_of a = k.
Proof.
  unfold group. induction l as [|b l IH] using rev_ind; unfold members at 1.
  - cbn [fold_left]. rewrite fetch_empty. simpl. tauto.
  - rewrite fold_left_app, in_app_iff. simpl. destruct (key_eq_dec k (key_of b)) as [-> | ?].
    + rewrite fetch_same. simpl. rewrite IH. intuition congruence.
    + rewrite fetch_other by auto. unfold members at 1 in IH. rewrite IH. intuition congruence.
Qed.

Definition has_key (k : key) (t : trie (list A)) := negb (is_empty (members k t)).

Lemma has_key_group key_of l k : has_key k (group key_of l) = true <-> exists a, In a l /\ key_of a = k.
Proof.
  setoid_rewrite <- in_group. unfold has_key.
  destruct (members k _); simpl; split; eauto; [easy | intros (? & [])].
Qed.

Definition distinct (key_of : A -> key) (l : list A) :=
  let t := group key_of l in forallb (fun a => is_empty (tl (members (key_of a) t))) l.

Lemma distinct_keys key_of l a b :
  distinct key_of l = true -> In a l -> In b l -> key_of a = key_of b -> a = b.
Proof.
  unfold distinct. rewrite forallb_forall. intros H Ha Hb E. specialize (H a Ha).
  assert (Ia : In a (members (key_of a) (group key_of l))) by now apply in_group.
  assert (Ib : In b (members (key_of a) (group key_of l))) by now apply in_group.
  destruct (members _ _) as [|? [|]]; simpl in *; intuition congruence.
Qed.
End Groups.

Lemma succ_pos_injective m n : N.succ_pos m = N.succ_pos n -> m = n.
Proof. intros H. now rewrite <- (N.pos_pred_succ m), H, N.pos_pred_succ. Qed.
