(** The steps of a refutation: unification, the cases of an atom, and links. *)

From Coq Require Import Bool Lia Arith.
From Crwlf Require Export Relations Matching.
From Crwlf.refutations Require Export Solutions.

(** * Where two terms are apart *)

Fixpoint places (k : gap) (t u : term) : list (term * term) :=
  match t, u, k with
  | Bot, Bot, _ | Bot, _, Clash | _, Bot, Clash => []
  | Var x, Var y, _ => if N.eqb x y then [] else [(t, u)]
  | Con c ts, Con d us, _ => if N.eqb c d && Nat.eqb (length ts) (length us) then zip_flat (places k) ts us else [(t, u)]
  | _, _, _ => [(t, u)]
  end.

(** They are apart whatever the variables stand for. *)
Definition evident (k : gap) (p : term * term) :=
  match p, k with
  | (Con c _, Con d _), _ => negb (N.eqb c d)
  | (Bot, Con _ _), Differ | (Con _ _, Bot), Differ => true
  | _, _ => false
  end.

Definition apart_under θ k (p : term * term) := apart k (subst θ (fst p)) (subst θ (snd p)).

Lemma evident_apart θ k p : evident k p = true -> apart_under θ k p.
Proof.
  destruct p as [[] []], k; try easy; intros H%negb_true_iff%N.eqb_neq; red; simpl; [auto|congruence].
Qed.

Lemma apart_irreflexive k t : ~ apart k t t.
Proof. destruct k; [apply clash_irreflexive|easy]. Qed.

Lemma apart_symmetric k t u : apart k t u -> apart k u t.
Proof. destruct k; simpl; [induction 1; eauto|auto]. Qed.

Lemma apart_arguments k c ts us : length ts = length us ->
  apart k (Con c ts) (Con c us) <-> exists i t u, nth_error ts i = Some t /\ nth_error us i = Some u /\ apart k t u.
Proof.
  intros L. destruct k; simpl; split.
  - inversion 1; subst; [easy|eauto 6].
  - intros (? & ? & ? & ? & ? & ?). eauto.
  - intros H. assert (D : ts <> us) by congruence. clear H. revert us L D.
    induction ts as [|t ts IH]; intros [|u us] L D; try easy. injection L as L.
    destruct (term_eq_dec t u) as [->|]; [|now exists 0, t, u]. destruct (IH us) as [i ?]; [easy|congruence|now exists (S i)].
  - intros (? & ? & ? & ? & ? & ?). congruence.
Qed.

Lemma in_zip_flat_nth {A B} (f : A -> A -> list B) x l : forall l',
  In x (zip_flat f l l') <-> exists i a b, nth_error l i = Some a /\ nth_error l' i = Some b /\ In x (f a b).
Proof.
  induction l as [|a l IH]; intros [|b l']; simpl; try (split; [easy|now intros ([|] & ? & ? & ? & ? & ?)]).
  rewrite in_app_iff, IH. split.
  - intros [|[i ?]]; [now exists 0, a, b|now exists (S i)].
  - intros ([|i] & ? & ? & E & E' & ?); [left; inv E; now inv E'|eauto 7].
Qed.

Lemma places_apart θ k t : forall u, apart_under θ k (t, u) <-> exists p, In p (places k t u) /\ apart_under θ k p.
Proof.
  assert (One : forall q, apart_under θ k q <-> exists p, In p [q] /\ apart_under θ k p).
  { split; [eauto using in_eq|now intros (? & [<-|[]] & ?)]. }
  assert (None : forall q, ~ apart_under θ k q -> apart_under θ k q <-> exists p, In p [] /\ apart_under θ k p).
  { split; [easy|now intros (? & [] & _)]. }
  induction_on t; intros [y| | |d us| |]; cbn [places]; try apply One;
    try (destruct k; (apply One || apply None); (now inversion 1) || apply apart_irreflexive).
  - destruct (N.eqb_spec x y) as [->|]; [apply None, apart_irreflexive|apply One].
  - destruct (N.eqb_spec c d) as [->|], (Nat.eqb_spec (length es) (length us)); try apply One.
    unfold apart_under at 1. simpl. rewrite apart_arguments by now rewrite !map_length. split.
    + intros (i & ? & ? & E & E' & A). rewrite nth_error_map in E, E'.
      destruct (nth_error es i) as [a|] eqn:Ea, (nth_error us i) as [b|] eqn:Eb; try easy. inv E. inv E'.
      apply (IH a (nth_error_In _ _ Ea) b) in A as (p & ? & ?). exists p. rewrite in_zip_flat_nth. eauto 7.
    + intros (p & (i & a & b & Ea & Eb & ?)%in_zip_flat_nth & ?). exists i, (subst θ a), (subst θ b).
      do 2 (split; [now apply map_nth_error|]). apply (IH a (nth_error_In _ _ Ea) b). eauto.
Qed.

(** * Unification *)

Definition disagreements (g : goal) := flat_map (fun a => match a with Equal t u => places Differ t u | _ => [] end) g.

Definition is_equation a := match a with Equal _ _ => true | _ => false end.

Definition binding (x : N) (t : term) y := if N.eqb y x then t else Var y.

(** Of two variables the lower one stays, so the result does not depend on the order of the equations. *)
Definition eliminates (p : term * term) : option (N * term) :=
  match p with
  | (Var x, Var y) => Some (N.max x y, Var (N.min x y))
  | (Var x, t) | (t, Var x) => Some (x, t)
  | _ => None
  end.

Definition is_circular x t := match t with Var _ => false | _ => existsb (N.eqb x) (vars t) end.

Fixpoint nodes t := match t with Con _ ts | Fun _ ts => S (list_sum (map nodes ts)) | Fails a => S (nodes a) | _ => 1 end.

Lemma nodes_above θ x t : In x (vars t) -> t = Var x \/ nodes (θ x) < nodes (subst θ t).
Proof.
  assert (Sum : forall a l, In a l -> nodes (subst θ a) <= list_sum (map nodes (map (subst θ) l))).
  { induction l as [|b l IH]; simpl; [easy|]. intros [->|?%IH]; lia. }
  induction_on t; simpl; try easy; [intros [->|[]]; auto| | |intros [->|]%IH; simpl; auto].
  all: intros (a & I & V)%in_flat_map; right; specialize (Sum _ _ I); destruct (IH a I V) as [->|]; simpl in Sum; lia.
Qed.

Lemma never_circular θ x t : is_circular x t = true -> θ x <> subst θ t.
Proof.
  intros C E. assert (existsb (N.eqb x) (vars t) = true) as (? & V & <-%N.eqb_eq)%existsb_exists by now destruct t.
  destruct (nodes_above θ _ _ V) as [->|L]; [easy|]. rewrite E in L. lia.
Qed.

Lemma eliminates_equal θ p x t : eliminates p = Some (x, t) -> subst θ (fst p) = subst θ (snd p) -> θ x = subst θ t.
Proof.
  destruct p as [[y| | | | |] [z| | | | |]]; try easy; intros [= <- <-]; simpl; auto.
  destruct (N.le_ge_cases y z); [rewrite N.max_r, N.min_l|rewrite N.max_l, N.min_r]; auto.
Qed.

Lemma binding_absorbed θ x t g : θ x = subst θ t -> map (instance θ) (map (instance (binding x t)) g) = map (instance θ) g.
Proof.
  intros E. rewrite instances_instances. apply map_ext. intros a. apply instance_agrees. intros ? y _ _.
  unfold binding. now destruct (N.eqb_spec y x) as [->|].
Qed.

(** * Cases *)

Definition equating (ts us : list term) := map (fun p => Equal (fst p) (snd p)) (combine ts us).

(** The clause's variables are numbered from [first] on. *)
Definition resolvent (first : N) ts (rest : goal) (c : clause) :=
  let σ x := Var (first + x) in
  equating ts (map (subst σ) (head c)) ++ rest ++ map (instance σ) (premises c).

Definition lazy_case ts (rest : goal) := equating ts [Bot] ++ rest.

Fixpoint holds_bot t := match t with Bot => true | Con _ ts => existsb holds_bot ts | _ => false end.

Lemma holds_bot_partial θ t : holds_bot t = true -> ~ without_bot (subst θ t).
Proof.
  induction_on t; simpl; try easy; [now intros _ ?%everywhere_root|].
  intros (a & I & ?)%existsb_exists No. apply (IH a); auto. now apply (everywhere_arg _ _ _ No), in_map.
Qed.

(** * Links *)

Definition total_variables (g : goal) := flat_map (fun a => match a with Total t => vars t | _ => [] end) g.

Fixpoint is_total (known : list N) t :=
  match t with Var x => existsb (N.eqb x) known | Con _ ts => forallb (is_total known) ts | _ => false end.

Definition same t u := if term_eq_dec t u then true else false.

Definition same_place (p q : term * term) :=
  same (fst p) (fst q) && same (snd p) (snd q) || same (fst p) (snd q) && same (snd p) (fst q).

Definition is_apart (g : goal) k t u :=
  let ps := places k t u in
  existsb (evident k) ps ||
  existsb (fun a => match a, k with
                    | Apart Clash t u, Clash | Apart Differ t u, Differ =>
                        forallb (fun q => existsb (same_place q) ps) (places k t u)
                    | _, _ => false
                    end) g.

Fixpoint without (f : N) (ts : list term) (g : goal) : option goal :=
  match g with
  | [] => None
  | a :: g =>
      if match a with Gives f' us => N.eqb f f' && all2 same ts us | _ => false end then Some g
      else option_map (cons a) (without f ts g)
  end.

(** [g] has all that [small] asks for. Its calls are taken from [spare], and so none twice. *)
Fixpoint inside (small spare g : goal) :=
  match small with
  | [] => true
  | Gives f ts :: small => match without f ts spare with Some spare => inside small spare g | None => false end
  | Total t :: small => is_total (total_variables g) t && inside small spare g
  | Apart k t u :: small => is_apart g k t u && inside small spare g
  | _ => false
  end.

Lemma same_spec t u : same t u = true -> t = u.
Proof. unfold same. now destruct term_eq_dec. Qed.

Lemma without_spec f ts g : forall rest, without f ts g = Some rest -> Add (Gives f ts) rest g.
Proof.
  induction g as [|a g IH]; simpl; [easy|]. intros rest. destruct (match a with Gives _ _ => _ | _ => _ end) eqn:E.
  - intros [= <-]. destruct a as [? us| | | |]; try easy. apply andb_true_iff in E as [<-%N.eqb_eq E%all2_spec].
    replace us with ts; [constructor|]. clear IH. induction E; f_equal; auto using same_spec.
  - destruct (without f ts g); intros [= <-]. constructor; auto.
Qed.

Lemma Add_map {A B} (f : A -> B) a l l' : Add a l l' -> Add (f a) (map f l) (map f l').
Proof. induction 1; simpl; now constructor. Qed.

Section Steps.
  Context {P : program} {outside : N -> list term -> Prop}.
  Notation solves n θ g := (holds P outside n (map (instance θ) g)).

  Lemma solves_constraint n θ g a : solves n θ g -> In a g -> (forall f ts, a <> Gives f ts) -> given outside (instance θ a).
  Proof. intros H I No. apply (holds_constraint _ _ _ H); [now apply in_map|]. destruct a; try easy. now edestruct No. Qed.

  Lemma disagreement_equal n θ g p : solves n θ g -> In p (disagreements g) -> subst θ (fst p) = subst θ (snd p).
  Proof.
    intros H ([| | |t u|] & I & J)%in_flat_map; try easy. apply (solves_constraint _ _ _ _ H) in I; [|easy].
    destruct (term_eq_dec (subst θ (fst p)) (subst θ (snd p))); [easy|]. exfalso. revert I.
    apply (places_apart θ Differ t u). eauto.
  Qed.

  Lemma solves_equating n θ g ts : solves n θ g -> forall us,
    (forall p, In p (combine ts us) -> subst θ (fst p) = subst θ (snd p)) -> solves n θ (equating ts us ++ g).
  Proof.
    intros H us. unfold equating. induction (combine ts us); simpl; intros E; [easy|]. apply holds_given; simpl; auto.
  Qed.

  (** A solution of a goal gives a smaller one of some case of any of its calls. *)
  Theorem unfolding_shrinks n θ f ts rest g : Add (Gives f ts) rest g -> solves n θ g ->
    exists m σ, m < n /\ (solves m σ (lazy_case ts rest) \/
      exists R, In R (rules P) /\ rule_fun R = f /\
                solves m σ (resolvent (above (flat_map terms_of_atom g)) ts rest (clause_of R))).
  Proof.
    intros A H. destruct (holds_pick _ _ _ (Add_map (instance θ) _ _ _ A) _ H) as (i & j & ? & One & Rest).
    inversion One as [| |k ? ? ? body ? Res Body]; subst; [easy|]. exists (j + k).
    remember (Gives f _) as a eqn:E in Res. destruct Res as [f' us|R ρ I].
    - exists θ. split; [lia|left]. apply solves_equating; [apply (holds_later _ _ Rest); lia|].
      destruct ts as [|t ts]; [easy|]. injection E as _ E _. simpl. rewrite combine_nil. now intros ? [<-|[]].
    - set (first := above _). set (σ x := if (x <? first)%N then θ x else ρ (x - first)%N).
      assert (Old : forall a, In a g -> instance σ a = instance θ a).
      { intros a J. apply instance_agrees. intros t x T V. unfold σ. rewrite (proj2 (N.ltb_lt _ _)); [easy|].
        apply above_variables, in_flat_map. exists t. split; [apply in_flat_map|]; eauto. }
      assert (New : forall a, instance σ (instance (fun x => Var (first + x)) a) = instance ρ a).
      { intros a. rewrite instance_instance. apply instance_agrees. intros _ x _ _. unfold σ. simpl.
        destruct (N.ltb_spec (first + x) first); [lia|f_equal; lia]. }
      exists σ. split; [lia|right]. exists R. split; [easy|]. split; [now injection E|]. apply solves_equating.
      + rewrite map_app, map_map, (map_ext _ _ New), (map_ext_in _ (instance θ)); [now apply holds_app|].
        intros a J. apply Old, (Add_in A). now right.
      + rewrite <- New in E. change (Gives f (map (subst θ) ts)) with (instance θ (Gives f ts)) in E.
        rewrite <- Old in E by (apply (Add_in A); now left). injection E as _ E. revert E. generalize (map (subst (fun x => Var (first + x))) (head (clause_of R))).
        clear. induction ts as [|t ts IH]; intros [|u us] E; try easy. injection E as ? E. intros p [<-|]; eauto.
  Qed.

  Theorem splitting_keeps n θ k t u rest g : Add (Apart k t u) rest g -> solves n θ g ->
    exists p, In p (places k t u) /\ solves n θ (rest ++ [Apart k (fst p) (snd p)]).
  Proof.
    intros A H. assert (Given : apart_under θ k (t, u)).
    { apply (solves_constraint _ _ _ (Apart k t u) H); [apply (Add_in A); now left|easy]. }
    apply places_apart in Given as (p & ? & ?). exists p. split; [easy|].
    destruct (holds_pick _ _ _ (Add_map (instance θ) _ _ _ A) _ H) as (i & j & ? & _ & Rest).
    rewrite map_app. apply holds_later with (j + 0); [|lia]. apply holds_app; [easy|]. apply holds_given; [easy|constructor].
  Qed.

  Lemma is_total_sound n θ g t : solves n θ g -> is_total (total_variables g) t = true -> without_bot (subst θ t).
  Proof.
    intros H. induction_on t; simpl; try easy.
    - intros (? & ([|t| | |] & I & V)%in_flat_map & <-%N.eqb_eq)%existsb_exists; try easy.
      apply (solves_constraint _ _ _ _ H) in I; [|easy]. clear H IH. simpl in I. revert I V.
      induction_on t; simpl; try easy; [now intros ? [<-|[]]| | |intros I; apply IH, (everywhere_arg _ _ _ I); simpl; auto].
      all: intros I (a & J & V)%in_flat_map; apply (IH a); auto; now apply (everywhere_arg _ _ _ I), in_map.
    - rewrite forallb_forall. intros All. constructor; [easy|]. intros ? (a & <- & ?)%in_map_iff. apply IH; auto.
  Qed.

  Lemma is_apart_sound n θ g k t u : solves n θ g -> is_apart g k t u = true -> apart_under θ k (t, u).
  Proof.
    intros H [(p & ? & ?)%existsb_exists|(a & I & Sub)%existsb_exists]%orb_true_iff; apply places_apart;
      [eauto using evident_apart|].
    destruct a as [| |k' t' u'| |]; try easy. apply (solves_constraint _ _ _ _ H) in I; [|easy].
    assert (k' = k /\ forallb (fun q => existsb (same_place q) (places k t u)) (places k t' u') = true) as [-> All]
      by now destruct k', k.
    apply (places_apart θ k t' u') in I as (q & J & Q). rewrite forallb_forall in All.
    apply All, existsb_exists in J as (p & ? & S). exists p. split; [easy|]. unfold apart_under.
    apply orb_true_iff in S as [S|S]; apply andb_true_iff in S as [<-%same_spec <-%same_spec]; auto using apart_symmetric.
  Qed.

  (** A solution of a goal is one of each goal inside it, and no larger. *)
  Theorem inside_sound n θ g small : solves n θ g -> forall spare m,
    inside small spare g = true -> solves m θ spare -> solves m θ small.
  Proof.
    intros H. induction small as [|[f ts|t|k t u| |] small IH]; intros spare m; cbn [inside map]; try easy; [constructor| | |].
    - destruct (without f ts spare) as [rest|] eqn:E; [|easy]. intros I Left.
      destruct (holds_pick _ _ _ (Add_map (instance θ) _ _ _ (without_spec _ _ _ _ E)) _ Left) as (i & j & L & One & Rest).
      exact (holds_later _ _ (holds_app _ _ One _ _ (IH _ _ I Rest)) _ L).
    - intros [T ?]%andb_true_iff ?. apply holds_given; [exact (is_total_sound _ _ _ _ H T)|eauto].
    - intros [A ?]%andb_true_iff ?. apply holds_given; [exact (is_apart_sound _ _ _ _ _ _ H A)|eauto].
  Qed.
End Steps.
