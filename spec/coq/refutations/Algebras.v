(** A finite algebra gives each term an element in each sort. Some elements show that a term is not total, and some
    pairs that two terms are not apart. *)

From Coq Require Import Bool Arith Lia.
From Crwlf.refutations Require Export Unfolding.

(** The constructor takes these elements to the result. *)
Record row := { row_constructor : N; row_arguments : list N; row_result : N }.

Record sort := {
  element_count : N;
  bottom : N;
  argument_sorts : N -> list N;             (* for each constructor *)
  rows : list row;
  row_for : N -> list N -> option row;
  partial : list N;                         (* elements of no total term *)
  agreeing : gap -> list (N * N) }.         (* elements of no terms that are apart *)

Definition is_indexed (s : sort) := forall c xs r,
  row_for s c xs = Some r -> In r (rows s) /\ row_constructor r = c /\ row_arguments r = xs.

Section Algebra.
  Context (sorts : N -> sort).

  Definition each_in {A} (f : term -> N -> A) :=
    fix go ts ss := match ts, ss with t :: ts, s :: ss => f t s :: go ts ss | _, _ => [] end.

  Definition row_of s c (ts : list term) (xs : list N) :=
    if length ts =? length (argument_sorts (sorts s) c) then row_for (sorts s) c xs else None.

  (** A variable has an element in each sort. Whatever has no row is 0. *)
  Fixpoint value (v : N * N -> N) (t : term) (s : N) : N :=
    match t with
    | Var x => v (x, s)
    | Bot => bottom (sorts s)
    | Con c ts =>
        match row_of s c ts (each_in (value v) ts (argument_sorts (sorts s) c)) with Some r => row_result r | None => 0 end
    | _ => 0
    end%N.

  Fixpoint unknowns (t : term) (s : N) : list (N * N) :=
    match t with
    | Var x => [(x, s)]
    | Con c ts => concat (each_in unknowns ts (argument_sorts (sorts s) c))
    | _ => []
    end.

  Definition element := value (fun _ => 0%N).

  Definition valuation (θ : N -> term) (key : N * N) := element (θ (fst key)) (snd key).

  Lemma values_agree θ v ts :
    (forall t s, In t ts -> (forall key, In key (unknowns t s) -> v key = valuation θ key) -> value v t s = element (subst θ t) s) ->
    forall ss, (forall key, In key (concat (each_in unknowns ts ss)) -> v key = valuation θ key) ->
    each_in (value v) ts ss = each_in element (map (subst θ) ts) ss.
  Proof. induction ts as [|t ts IH]; intros H [|s ss] A; simpl in *; try easy. f_equal; auto 6 with datatypes. Qed.

  Lemma value_agrees θ v t : forall s,
    (forall key, In key (unknowns t s) -> v key = valuation θ key) -> value v t s = element (subst θ t) s.
  Proof.
    induction_on t; intros s A; try easy; [apply (A (x, s)); now left|]. unfold element. cbn [value subst]. unfold row_of.
    rewrite map_length, (values_agree θ); auto.
  Qed.

  (** * What the terms of an element start with *)

  (** [None] stands for anything without a row. ⊥ counts only if [with_bottom]. *)
  Inductive origin := Unlisted | FromBot | FromRow (r : row).

  Definition origins (with_bottom : bool) s x :=
    (if N.eqb x 0 then [Unlisted] else []) ++ (if with_bottom && N.eqb x (bottom (sorts s)) then [FromBot] else []) ++
    map FromRow (filter (fun r => N.eqb (row_result r) x) (rows (sorts s))).

  Definition is_partial s x := existsb (N.eqb x) (partial (sorts s)).

  Definition agree k s (x y : N) := existsb (fun p => N.eqb x (fst p) && N.eqb y (snd p)) (agreeing (sorts s) k).

  Fixpoint all_agree k ss xs ys :=
    match ss, xs, ys with s :: ss, x :: xs, y :: ys => agree k s x y && all_agree k ss xs ys | _, _, _ => true end.

  Definition rightly_partial s o :=
    match o with
    | FromRow r => any2 is_partial (argument_sorts (sorts s) (row_constructor r)) (row_arguments r)
    | _ => false
    end.

  Definition rightly_agree k s o o' :=
    match o, o' with
    | FromBot, FromBot => true
    | FromRow r, FromRow r' =>
        N.eqb (row_constructor r) (row_constructor r') &&
        all_agree k (argument_sorts (sorts s) (row_constructor r)) (row_arguments r) (row_arguments r')
    | _, _ => false
    end.

  Definition sees_bottom k := match k with Clash => false | Differ => true end.

  Record lawful s : Prop := {
    lawful_index : is_indexed (sorts s);
    lawful_size : forall x, In x (0%N :: bottom (sorts s) :: map row_result (rows (sorts s))) -> (x < element_count (sorts s))%N;
    lawful_partial : forall x o, In x (partial (sorts s)) -> In o (origins false s x) -> rightly_partial s o = true;
    lawful_agreeing : forall k p o o', In p (agreeing (sorts s) k) ->
      In o (origins (sees_bottom k) s (fst p)) -> In o' (origins (sees_bottom k) s (snd p)) -> rightly_agree k s o o' = true }.

  Context (Lawful : forall s, lawful s).

  Definition stands_for s o t :=
    match o with
    | Unlisted => True
    | FromBot => t = Bot
    | FromRow r => exists ts, let ss := argument_sorts (sorts s) (row_constructor r) in
        t = Con (row_constructor r) ts /\ length ts = length ss /\ row_arguments r = each_in element ts ss
    end.

  Lemma has_origin b s t : (t = Bot -> b = true) -> exists o, In o (origins b s (element t s)) /\ stands_for s o t.
  Proof.
    intros B. assert (Zero : exists o, In o (origins b s 0) /\ stands_for s o t) by (exists Unlisted; split; [now left|easy]).
    destruct t as [| | |c ts| |]; try exact Zero; unfold element; cbn [value].
    - exists FromBot. split; [|easy]. unfold origins. rewrite B, N.eqb_refl, !in_app_iff by easy. simpl. auto.
    - unfold row_of. destruct (Nat.eqb_spec (length ts) (length (argument_sorts (sorts s) c))); [|exact Zero].
      destruct (row_for _ _ _) as [r|] eqn:E; [|exact Zero]. apply (lawful_index _ (Lawful s)) in E as (I & <- & ?).
      exists (FromRow r). split; [|now exists ts]. do 2 (apply in_or_app; right). apply in_map, filter_In.
      now rewrite N.eqb_refl.
  Qed.

  Theorem element_in_range t s : (element t s < element_count (sorts s))%N.
  Proof.
    apply (lawful_size _ (Lawful s)). destruct t; simpl; auto. unfold element. cbn [value]. unfold row_of.
    destruct (_ =? _); auto. destruct (row_for _ _ _) eqn:E; auto.
    apply (lawful_index _ (Lawful s)) in E as [? _]. auto using in_map.
  Qed.

  Lemma each_in_nth {A} (f : term -> N -> A) i : forall ts ss t s,
    nth_error ts i = Some t -> nth_error ss i = Some s -> nth_error (each_in f ts ss) i = Some (f t s).
  Proof. induction i; intros [|] [|] ? ?; simpl; try easy; [congruence|auto]. Qed.

  Theorem total_not_partial t : without_bot t -> forall s, is_partial s (element t s) = false.
  Proof.
    induction 1 as [t Root _ IH]. intros s. apply not_true_is_false. intros (? & I & <-%N.eqb_eq)%existsb_exists.
    destruct (has_origin false s t) as (o & O%(lawful_partial _ (Lawful s) _ _ I) & S); [easy|].
    destruct o as [| |r]; try easy. destruct S as (ts & -> & _ & E). simpl in O, IH. rewrite E in O. clear - O IH.
    revert O. generalize (argument_sorts (sorts s) (row_constructor r)).
    induction ts as [|t ts Rest]; intros [|a ss]; simpl in *; try easy. rewrite IH by auto. apply Rest. auto.
  Qed.

  Theorem apart_not_agreeing k t : forall u s, apart k t u -> agree k s (element t s) (element u s) = false.
  Proof.
    induction t as [t IH] using term_induction. intros u s A. apply not_true_is_false.
    intros (p & I & [X%N.eqb_eq Y%N.eqb_eq]%andb_true_iff)%existsb_exists.
    destruct (has_origin (sees_bottom k) s t) as (o & O & S); [intros ->; destruct k; [inv A|easy]|].
    destruct (has_origin (sees_bottom k) s u) as (o' & O' & S'); [intros ->; destruct k; [inv A|easy]|].
    rewrite X in O. rewrite Y in O'. pose proof (lawful_agreeing _ (Lawful s) _ _ _ _ I O O') as H. clear X Y O O' I.
    destruct o as [| |r], o' as [| |r']; try easy; simpl in S, S', H; [subst; now apply apart_irreflexive in A|].
    destruct S as (ts & -> & L & E), S' as (us & -> & L' & E'). apply andb_true_iff in H as [C%N.eqb_eq H].
    rewrite <- C in *. rewrite E, E' in H. apply apart_arguments in A as (i & a & b & Ea & Eb & A); [|congruence].
    specialize (fun s => IH a (nth_error_In _ _ Ea) b s A). clear - IH Ea Eb L H. revert ts us L H Ea Eb.
    generalize (argument_sorts (sorts s) (row_constructor r)).
    induction i as [|i Next]; intros [|s' ss] [|t ts] [|u us]; simpl; try easy; intros [= L] [H ?]%andb_true_iff; [|eauto].
    intros [= ->] [= ->]. now rewrite IH in H.
  Qed.
End Algebra.
