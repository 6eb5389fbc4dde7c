(** Every lemma of a valid theory is true, by Table 1. *)

From Coq Require Import Arith Lia.
From Crwlf.induction Require Export Equations Proofs.

(** * What the tests mean *)

Ltac decompose_tests := repeat match goal with
  | H : _ && _ = true |- _ => apply andb_true_iff in H as [? ?]
  | H : (_ =? _)%N = true |- _ => apply N.eqb_eq in H
  | H : false = true |- _ => discriminate H
  | H : match ?x with _ => _ end = true |- _ => destruct x eqn:?
  end.

Lemma at_nth {A} (l : list A) : forall n, at_ l n = nth_error l (N.to_nat n).
Proof.
  induction l as [|a l IH]; intros n; simpl; [now destruct (N.to_nat n)|]. destruct (N.eqb_spec n 0) as [->|]; [easy|].
  replace (N.to_nat n) with (S (N.to_nat (N.pred n))) by lia. apply IH.
Qed.

Lemma at_in {A} (l : list A) n a : at_ l n = Some a -> In a l.
Proof. rewrite at_nth. apply nth_error_In. Qed.

Lemma all2_eq {A} (p : A -> A -> bool) l : (forall a b, In a l -> p a b = true -> a = b) -> forall l', all2 p l l' = true -> l = l'.
Proof. induction l; intros H [|]; simpl; try easy. intros []%andb_true_iff. f_equal; auto with datatypes. Qed.

Lemma equal_eq a : forall b, equal a b = true -> a = b.
Proof. induction_on a; intros []; simpl; intros H; decompose_tests; subst; f_equal; eapply all2_eq; eauto. Qed.

Lemma facts_eq φ ψ : facts_by equal φ ψ = true -> φ = ψ.
Proof. destruct φ, ψ; simpl; intros H; decompose_tests; f_equal; auto using equal_eq. Qed.

Lemma states_in Γ φ i : states Γ φ i = true -> In φ Γ.
Proof. unfold states. destruct at_ eqn:E; [intros ->%facts_eq; eauto using at_in | easy]. Qed.

Lemma all_states Γ φs l : all2 (states Γ) φs l = true -> incl φs Γ.
Proof. intros H%all2_spec φ I. destruct (Forall2_left _ _ _ _ H I) as (? & _ & ?). eauto using states_in. Qed.

Lemma proof_induction (Q : proof -> Prop) :
  (forall p, (forall q, In q match p with Have _ a b => [a; b] | Split _ cases => cases | _ => [] end -> Q q) -> Q p) -> forall p, Q p.
Proof.
  intros H. fix IH 1. intros p. apply H. destruct p; try (intros ? []; fail).
  - intros q [<- | [<- | []]]; apply IH.
  - induction cases as [|p ps IHps]; intros q []; [subst q; apply IH | now apply IHps].
Qed.

(** * The order of the induction *)

Inductive earlier : list nat -> list nat -> Prop :=
| earlier_here a b l l' : a < b -> earlier (a :: l) (b :: l')
| earlier_later a b l l' : a <= b -> earlier l l' -> earlier (a :: l) (b :: l').

Lemma earlier_induction k : forall Q : list nat -> Prop,
  (forall l, length l <= k -> (forall l', length l' <= k -> earlier l' l -> Q l') -> Q l) -> forall l, length l <= k -> Q l.
Proof.
  induction k as [|k IHk]; intros Q H [|a l] B; simpl in B; try lia; try (now apply H; [simpl; lia | inversion 2]).
  apply le_S_n in B. revert l B. induction a as [a IHa] using lt_wf_ind. apply IHk. intros l B IHl.
  apply H; [simpl; lia|]. intros l' B' E. inversion E as [b ? m ?|b ? m ?]; subst; simpl in B'; [apply IHa; lia|].
  destruct (Nat.eq_dec b a) as [->|]; [apply IHl; auto; lia | apply IHa; lia].
Qed.

Fixpoint size (t : term) := match t with Con _ ts => S (list_sum (map size ts)) | _ => 0 end.

Lemma in_sum {A} (f : A -> nat) a l : In a l -> f a <= list_sum (map f l).
Proof. induction l; simpl; [easy|]. intros [-> | ?%IHl]; lia. Qed.

Section Lemmas.
  Context (P : program) (W : wf_as_printed P) (th : theory).
  Notation "e ⇒ t" := (crwl P (Reduces e t)) (at level 70).

  Definition listed f := is_listed th f = true.
  Notation plain := (plain listed).
  Notation same := (same P).

  Context (Det : deterministic P listed).

  Inductive member : N -> term -> Prop :=
  | member_con T forms c fields vs :
      at_ (its_types th) T = Some forms -> In (c, fields) forms -> Forall2 member fields vs -> member T (Con c vs).

  Lemma member_total v : forall T, member T v -> total_cterm v.
  Proof.
    induction v as [v IH] using term_induction. intros T M. inversion M as [? ? ? ? ? _ _ Ms]; subst.
    apply total_con. intros t I. destruct (Forall2_right _ _ _ _ Ms I) as (? & _ & ?). eauto.
  Qed.

  Lemma total_plain v : total_cterm v -> plain v.
  Proof. intros (? & ? & ?). now apply cterm_plain. Qed.

  Lemma fields_member T c fields vs : fields_of th T c = Some fields -> Forall2 member fields vs -> member T (Con c vs).
  Proof.
    unfold fields_of. destruct at_ eqn:?; [|easy]. destruct find as [[]|] eqn:F; [|easy]. intros [= <-].
    apply find_some in F as [? <-%N.eqb_eq]. eauto using member.
  Qed.

  Definition holds θ φ :=
    match φ with
    | Equal a b => same (subst θ a) (subst θ b)
    | Typed a T => exists v, member T v /\ subst θ a ⇒ v
    end.

  Lemma holds_subst θ σ φ : holds θ (subst_fact σ φ) <-> holds (fun x => subst θ (σ x)) φ.
  Proof. destruct φ; simpl; now rewrite !subst_subst. Qed.

  (** * Scope *)

  Lemma scoped_plain n e : scoped th n e = true -> plain e.
  Proof. intros H%everywhereb_spec. apply (everywhere_weaken _ _ _ H). now intros []. Qed.

  Lemma scoped_more n m e : (n <= m)%N -> scoped th n e = true -> scoped th m e = true.
  Proof.
    intros ? H%everywhereb_spec. apply everywhereb_spec, (everywhere_weaken _ _ _ H). intros []; auto. rewrite !N.ltb_lt. lia.
  Qed.

  Lemma scoped_subst n θ θ' e : (forall x, (x < n)%N -> θ' x = θ x) -> scoped th n e = true -> subst θ' e = subst θ e.
  Proof.
    intros E H%everywhereb_spec. induction H as [e Root _ IH].
    destruct e; simpl; try easy; [now apply E, N.ltb_lt | f_equal; now apply map_ext_in ..].
  Qed.

  Definition in_scope n φ := forall e, In e (terms_of_fact φ) -> scoped th n e = true.

  Lemma in_scope_holds n θ θ' φ : (forall x, (x < n)%N -> θ' x = θ x) -> in_scope n φ -> holds θ' φ <-> holds θ φ.
  Proof. intros E H. destruct φ; simpl; now rewrite !(scoped_subst n θ θ') by (auto; apply H; simpl; auto). Qed.

  Lemma given_plain n σ x : forallb (scoped th n) σ = true -> plain (given σ x).
  Proof.
    rewrite forallb_forall. intros H. unfold given. destruct at_ eqn:E; [eauto using scoped_plain, at_in | now constructor].
  Qed.

  Lemma new_values Ts vs : Forall2 member Ts vs -> forall n θ, (forall x, plain (θ x)) -> exists θ',
    (forall x, plain (θ' x)) /\ (forall x, (x < n)%N -> θ' x = θ x) /\
    map (subst θ') (map fst (new_variables n Ts)) = vs /\ forall φ, In φ (typings (new_variables n Ts)) -> holds θ' φ.
  Proof.
    induction 1 as [|T v Ts vs M _ IH]; intros n θ Plain; [now exists θ|]. pose proof (member_total _ _ M) as Total.
    destruct (IH (N.succ n) (fun x => if (x =? n)%N then v else θ x)) as (θ' & ? & Below & <- & ?).
    { intros x. destruct (x =? n)%N; auto using total_plain. }
    assert (θ' n = v) as <- by (now rewrite Below, N.eqb_refl by lia). exists θ'. split; [auto | split; [|split; [easy|]]].
    - intros x ?. rewrite Below by lia. destruct (N.eqb_spec x n); [lia | easy].
    - intros φ [<-|]; auto. exists (θ' n). auto using total_reduces.
  Qed.

  Lemma new_in_scope Ts : forall n y, In y (new_variables n Ts) ->
    scoped th (n + N.of_nat (length (new_variables n Ts))) (fst y) = true.
  Proof.
    induction Ts as [|T Ts IH]; intros n y; [easy|]. cbn [new_variables length]. intros [<- | I%IH].
    - apply andb_true_iff. split; auto. apply N.ltb_lt. lia.
    - refine (scoped_more _ _ _ _ I). lia.
  Qed.

  (** * The rules *)

  Lemma alike_same θ a b : same (subst θ a) (subst θ b) -> forall t u, alike a b t u = true -> same (subst θ t) (subst θ u).
  Proof.
    intros E t. induction t as [t IH] using term_induction. intros u H.
    assert (Args : all2 (alike a b) (args t) (args u) = true ->
      Forall2 (less P) (map (subst θ) (args t)) (map (subst θ) (args u)) /\
      Forall2 (less P) (map (subst θ) (args u)) (map (subst θ) (args t))).
    { intros A%all2_spec. rewrite !Forall2_map_left, !Forall2_map_right.
      split; [|apply Forall2_swap in A]; apply (Forall2_weaken _ _ _ _ A); intros x y ? ? K; apply (fun I => IH _ I _ K); easy. }
    assert (Cases : equal t u || equal t a && equal u b || equal t b && equal u a = true -> same (subst θ t) (subst θ u)).
    { rewrite !orb_true_iff, !andb_true_iff.
      intros [[->%equal_eq | [->%equal_eq ->%equal_eq]] | [->%equal_eq ->%equal_eq]]; auto using same_refl, same_sym. }
    destruct t; apply orb_true_iff in H as [H|H]; auto; clear Cases; decompose_tests; subst; destruct Args; auto;
      split; simpl; auto using less_con, less_fun.
  Qed.

  Definition sized e k := exists v, e ⇒ v /\ total_cterm v /\ size v = k.

  Lemma part_size θ u k : plain (subst θ u) -> sized (subst θ u) k -> forall t m, sized (subst θ t) m ->
    (part u t = true -> k <= m) /\ (proper_part u t = true -> k < m).
  Proof.
    intros Plain (w & Dw & Tw & <-) t. induction t as [t IH] using term_induction. intros m (v & D & T & <-).
    assert (Proper : proper_part u t = true -> size w < size v).
    { destruct t as [| | |c ts| |]; try easy. intros (a & I & A)%existsb_exists.
      destruct (con_reduces _ _ _ _ D) as [-> | (vs & -> & Ds)]; [now destruct (total_proper _ T)|].
      rewrite Forall2_map_left in Ds. destruct (Forall2_left _ _ _ _ Ds I) as (b & J & ?).
      apply le_n_S. transitivity (size b); [|now apply in_sum]. apply (IH a I); auto. exists b. eauto using total_arg. }
    split; auto. intros H. assert (equal u t || proper_part u t = true) as [<-%equal_eq | ?%Proper]%orb_true_iff by (now destruct t); [|lia].
    rewrite (same_totals P w v); auto. apply same_trans with (subst θ u); [apply same_sym|]; now apply (total_value_same P W listed).
  Qed.

  Lemma descends_earlier θ Γ descent : (forall φ, In φ Γ -> holds θ φ) -> forall us ms ks ls,
    descends Γ descent us ms = true -> (forall u, In u us -> plain (subst θ u)) ->
    Forall2 (fun u => sized (subst θ u)) us ks -> Forall2 (fun m => sized (subst θ m)) ms ls -> earlier ks ls.
  Proof.
    intros Facts. induction descent as [|i descent IH]; [easy|]. intros us ms ks ls H Plain Us Ms.
    destruct Us as [|u k us ks U Us]; [easy|]. destruct Ms as [|m l ms ls (v & D & V) Ms]; [easy|]. cbn [descends] in H.
    destruct (at_ Γ i) as [[m' t|]|] eqn:E; try easy. apply andb_true_iff in H as [<-%equal_eq H]. apply at_in, Facts in E.
    destruct (part_size θ u k) with (t := t) (m := l) as [Part Proper]; auto with datatypes; [exists v; split; auto; now apply E|].
    destruct descent; [auto using earlier|]. apply andb_true_iff in H as []. apply earlier_later; eauto with datatypes.
  Qed.

  Lemma root_reduces θ Γ a i c : (forall φ, In φ Γ -> holds θ φ) -> (forall φ e, In φ Γ -> In e (terms_of_fact φ) -> plain (subst θ e)) ->
    root_of Γ a i = Some c -> exists ts, subst θ a ⇒ Con c ts.
  Proof.
    intros Facts Plain. unfold root_of. destruct (at_ Γ i) as [[a' [| | |d es| |]|]|] eqn:E; try easy.
    destruct equal eqn:A; [intros [= <-] | easy]. apply equal_eq in A as <-. apply at_in in E.
    destruct (con_has_root P d (map (subst θ) es)) as (ts & ?); [|exists ts; now apply (Facts _ E)].
    apply (plain_crwl_term listed), (Plain _ (Con d es) E). simpl. auto.
  Qed.

  Definition measures θ L ks := Forall2 (fun m => sized (subst θ m)) (map fst (measure L)) ks.

  Lemma has_measure θ L : (forall φ, In φ (assumed L) -> holds θ φ) -> exists ks, measures θ L ks.
  Proof.
    intros H. apply Forall2_choose. intros ? (m & <- & I)%in_map_iff. destruct (H (Typed (fst m) (snd m))) as (v & M & D).
    - apply in_or_app. left. now apply (in_map (fun m => Typed (fst m) (snd m))).
    - exists (size v), v. eauto using member_total.
  Qed.

  Definition true_at L ks := forall θ,
    (forall x, plain (θ x)) -> (forall φ, In φ (assumed L) -> holds θ φ) -> measures θ L ks -> holds θ (conclusion L).

  Context (Scoped : forall K φ, In K (lemmas th) -> In φ (conclusion K :: assumed K) -> in_scope (variables K) φ).

  Lemma measure_in_scope K m : In K (lemmas th) -> In m (measure K) -> scoped th (variables K) (fst m) = true.
  Proof.
    intros I M. apply (Scoped K (Typed (fst m) (snd m))); simpl; auto. right. apply in_or_app. left.
    now apply (in_map (fun m => Typed (fst m) (snd m))).
  Qed.

  Lemma proves_sound L ls :
    (forall K ks, In K (lemmas th) -> length ks = length (measure K) ->
       earlier (N.to_nat (rank K) :: ks) (N.to_nat (rank L) :: ls) -> true_at K ks) ->
    forall p n Γ goal θ, proves (rules P) th L n Γ goal p = true ->
    (forall φ, In φ (goal :: Γ) -> in_scope n φ) -> (forall m, In m (map fst (measure L)) -> scoped th n m = true) ->
    (forall x, plain (θ x)) -> (forall φ, In φ Γ -> holds θ φ) -> measures θ L ls -> holds θ goal.
  Proof.
    intros Earlier p. induction p as [p IH] using proof_induction. intros n Γ goal θ H Scope MeasureScope Plain Facts Measures.
    assert (At : forall i φ, at_ Γ i = Some φ -> holds θ φ) by eauto using at_in.
    assert (Terms : forall φ e, In φ (goal :: Γ) -> In e (terms_of_fact φ) -> plain (subst θ e)).
    { intros φ e I E. apply plain_subst; auto. eapply scoped_plain, Scope; eauto. }
    assert (Roots : forall i c es d us, at_ Γ i = Some (Equal (Con c es) (Con d us)) ->
      crwl_term (subst θ (Con c es)) /\ crwl_term (subst θ (Con d us))).
    { intros * I%at_in. split; eapply plain_crwl_term, Terms; try (right; exact I); simpl; auto. }
    assert (Instance : forall σ x, forallb (scoped th n) σ = true -> plain (subst θ (given σ x))).
    { intros. apply plain_subst; eauto using given_plain. }
    destruct p as [i| |i j|number σ premises|i k|i|premises|number σ premises descent|φ p rest|i cases]; cbn [proves] in H.
    - eauto using states_in.
    - destruct goal; [|easy]. apply equal_eq in H as <-. apply same_refl.
    - destruct (at_ Γ i) as [[a b|]|] eqn:I; try easy. destruct (at_ Γ j) as [φ|] eqn:J; [|easy]. apply At in I, J.
      pose proof (alike_same θ a b I) as Alike. destruct φ, goal; simpl in H, J |- *; decompose_tests.
      + eauto 6 using same_trans, same_sym.
      + subst. destruct J as (v & ? & ?). exists v. split; auto. now apply (Alike _ _ H).
    - destruct (at_ (rules P) number) as [R|] eqn:I; [apply at_in in I | easy].
      apply andb_true_iff in H as [[Σ Met%all2_spec]%andb_true_iff <-%facts_eq].
      apply holds_subst, (unfolding P W listed Det); auto.
      { apply (everywhere_root _ _ (Terms _ _ (or_introl eq_refl) (or_introl eq_refl))). }
      intros c C. destruct (Forall2_left _ _ _ _ Met C) as ([i j] & _ & M). rewrite <- !subst_subst. unfold meets in M. cbn [fst snd] in M.
      destruct (cond_test c).
      + apply andb_true_iff in M as [M E%states_in%Facts]. destruct (at_ Γ i) as [[|a T]|] eqn:A; try easy.
        apply equal_eq in M as <-. destruct (At _ _ A) as (v & ? & ?). apply crwl5 with v; eauto using member_total. now apply E.
      + destruct (root_of Γ _ i) eqn:A; [|easy]. destruct (root_of Γ _ j) eqn:B; [|easy].
        apply (root_reduces θ) in A as [], B as []; eauto with datatypes. eapply crwl6; eauto.
        now apply clash_root, N.eqb_neq, negb_true_iff.
    - destruct (at_ Γ i) as [[[| | |c es| |] [| | |d us| |]|]|] eqn:I; try easy. rewrite !at_nth in H.
      destruct (nth_error es _) as [a|] eqn:A; [|easy]. destruct (nth_error us _) as [b|] eqn:B; [|easy].
      apply facts_eq in H as <-. apply (map_nth_error (subst θ)) in A, B. destruct (At _ _ I) as [L1 L2], (Roots _ _ _ _ _ I) as [C1 C2].
      exact (conj (less_field P _ _ _ _ _ _ _ C1 L1 A B) (less_field P _ _ _ _ _ _ _ C2 L2 B A)).
    - destruct (at_ Γ i) as [[[| | |c es| |] [| | |d us| |]|]|] eqn:I; try easy. destruct (At _ _ I) as [L1 _], (Roots _ _ _ _ _ I) as [C1 _].
      rewrite (less_same_root P _ _ _ _ C1 L1), N.eqb_refl in H. discriminate.
    - destruct goal as [|[| | |c es| |] T]; try easy. destruct fields_of as [fields|] eqn:F; [|easy].
      apply andb_true_iff in H as [Length%Nat.eqb_eq All%all_states].
      enough (exists vs, Forall2 member fields vs /\ Forall2 (fun e t => e ⇒ t) (map (subst θ) es) vs) as (vs & ? & ?)
        by (exists (Con c vs); simpl; eauto using fields_member, crwl3).
      clear - Length All Facts. revert fields Length All. induction es as [|e es IH]; intros [|U fields] Length All; try easy; [exists []; split; constructor|].
      apply incl_cons_inv in All as [(v & ? & ?)%Facts All]. destruct (IH fields) as (vs & ? & ?); auto. exists (v :: vs). simpl. auto.
    - destruct (at_ (lemmas th) number) as [K|] eqn:I; [apply at_in in I | easy].
      apply andb_true_iff in H as [[[Σ All%all_states]%andb_true_iff <-%facts_eq]%andb_true_iff Descent].
      assert (Assumed : forall φ, In φ (assumed K) -> holds (fun x => subst θ (given σ x)) φ).
      { intros. now apply holds_subst, Facts, All, in_map. }
      destruct (has_measure _ _ Assumed) as (ks & Ks). apply holds_subst, (Earlier K ks); auto.
      { now rewrite <- (Forall2_same_length _ _ _ Ks), map_length. }
      destruct descent as [|d descent]; [apply N.ltb_lt in Descent; apply earlier_here; lia|].
      apply andb_true_iff in Descent as [->%N.eqb_eq Descent]. apply earlier_later; auto.
      apply (descends_earlier θ _ _ Facts _ _ _ _ Descent); auto.
      + intros ? (m & <- & M)%in_map_iff. rewrite subst_subst. apply plain_subst; eauto using scoped_plain, measure_in_scope.
      + unfold measures in Ks. rewrite Forall2_map_left in Ks |- *. apply (Forall2_weaken _ _ _ _ Ks). intros. now rewrite subst_subst.
    - apply andb_true_iff in H as [[New First]%andb_true_iff Rest]. pose proof (proj1 (forallb_forall _ _) New : in_scope n φ).
      apply (IH rest) with n (φ :: Γ); simpl; auto; [intros ? [<- | [<- | ]]; auto with datatypes|].
      intros ? [<-|]; auto. apply (IH p) with n Γ; simpl; auto. intros ? [<-|]; auto with datatypes.
    - destruct (at_ Γ i) as [[|a T]|] eqn:I; try easy. destruct (At _ _ I) as (v & M & D). apply at_in in I.
      pose proof (member_total _ _ M) as Total. inversion M as [? forms c fields vs Forms Form Ms]; subst. rewrite Forms in H.
      apply all2_spec in H. destruct (Forall2_right _ _ _ _ H Form) as (p & Case & Proof). cbn [fst snd] in Proof.
      destruct (new_values _ _ Ms n θ Plain) as (θ' & Plain' & Below & <- & Typings).
      pose proof (new_in_scope fields n) as New. set (ys := new_variables n fields) in *.
      assert (More : forall e, scoped th n e = true -> scoped th (n + N.of_nat (length ys)) e = true) by (intros e; apply scoped_more; lia).
      assert (A : scoped th n a = true) by (apply (Scope _ (or_intror I)); now left).
      apply (in_scope_holds n θ θ'); auto with datatypes. apply (IH p Case _ _ _ θ' Proof); auto.
      + intros φ [<- | [<- | [(y & <- & Y)%in_rev%in_map_iff | J]%in_app_or]] e E.
        * apply More, (Scope goal); auto with datatypes.
        * destruct E as [<- | [<- | []]]; auto. apply forallb_forall. intros ? (y & <- & ?)%in_map_iff. now apply New.
        * destruct E as [<- | []]. auto.
        * apply More, (Scope φ); auto with datatypes.
      + intros φ [<- | [J%in_rev | J]%in_app_or]; auto; [|apply (in_scope_holds n θ θ'); auto with datatypes].
        unfold holds. rewrite (scoped_subst n θ θ' a) by auto. apply (total_value_same P W listed); auto.
        apply (Terms _ a (or_intror I)). now left.
      + apply (Forall2_weaken _ _ _ _ Measures). intros. now rewrite (scoped_subst n θ θ') by auto.
  Qed.

  Theorem lemmas_true : (forall L, In L (lemmas th) -> exists p, proves (rules P) th L (variables L) (rev (assumed L)) (conclusion L) p = true) ->
    forall L θ, In L (lemmas th) -> (forall x, plain (θ x)) -> (forall φ, In φ (assumed L) -> holds θ φ) -> holds θ (conclusion L).
  Proof.
    intros Proved. set (longest := S (list_sum (map (fun L => length (measure L)) (lemmas th)))).
    assert (Bound : forall L (ks : list nat) r, In L (lemmas th) -> length ks = length (measure L) -> length (r :: ks) <= longest).
    { intros L ks r I E. apply le_n_S. fold (length ks). rewrite E. now apply (in_sum (fun L => length (measure L))). }
    enough (All : forall l, length l <= longest -> forall L ks, In L (lemmas th) -> l = N.to_nat (rank L) :: ks -> true_at L ks).
    { intros L θ I Plain H. destruct (has_measure _ _ H) as (ks & Ks). eapply All; eauto. apply (Bound L); auto.
      now rewrite <- (Forall2_same_length _ _ _ Ks), map_length. }
    apply (earlier_induction longest (fun l => forall L ks, In L (lemmas th) -> l = N.to_nat (rank L) :: ks -> true_at L ks)).
    intros l _ IH L ks I -> θ Plain H Ks. destruct (Proved L I) as (p & Proof).
    apply (proves_sound L ks) with (2 := Proof); auto.
    - intros K ks' J Length E. exact (IH _ (Bound K _ _ J Length) E K ks' J eq_refl).
    - intros φ [<- | J%in_rev]; apply Scoped; simpl; auto.
    - intros ? (m & <- & ?)%in_map_iff. now apply measure_in_scope.
    - intros φ J%in_rev. auto.
  Qed.
End Lemmas.
