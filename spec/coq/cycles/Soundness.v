(** The calculus is sound for the model: each member of a set is certain, and each possible value is allowed for. *)

From Crwlf.cycles Require Export Bounds.

Section Soundness.
  Context (P : program) (W : wf_program P).
  Notation Certain := (least_table P (must_fail P)).
  Notation Possible := (least_table P (may_fail P)).

  Definition attained s :=
    match s with
    | Sas e K => forall t, In t K -> certain P e t
    | Contributes R ts K => forall t, In t K -> ~ no_value t -> applies (must_fail P) Certain R ts t
    | Constrains (Sat k) e e' => passes (must_fail P) Certain k e e'
    | Constrains (Unsat _) _ _ => True
    end.

  Definition sound s := attained s /\ bounded P Possible s.

  Lemma bounds_failure e K : bounds P Possible e K -> (forall t, In t K -> t = Fail) -> must_fail P e.
  Proof.
    intros [_ B] All. apply must_fail_spec. intros e' t C (s & ?%All & ?)%(B _ _ C). eapply consistent_no_value; eauto.
  Qed.

  Lemma certain_arguments es Cs ts :
    Forall2 (fun e C => sound (Sas e C)) es Cs -> tuple_of ts Cs -> Forall2 (certain P) es ts.
  Proof. intros H T%Forall2_swap. apply (Forall2_compose _ _ _ _ _ _ H T). intros e C t _ _ [A _]. apply A. Qed.

  Lemma certain_rule R es ts t :
    In R (rules P) -> Forall2 (certain P) es ts -> applies (must_fail P) Certain R ts t -> ~ no_value t ->
    certain P (Fun (rule_fun R) es) t.
  Proof.
    intros I Args A V. apply denotes_call with ts; [easy|apply table_fold; now exists R, ts| |intros ->; now apply V; right].
    destruct A as (? & _ & _ & _ & D). eapply denotes_cterm, D.
  Qed.

  Lemma certain_tuple f es ts t :
    Forall2 (certain P) es ts -> certain P (Fun f ts) t -> ~ no_value t -> certain P (Fun f es) t.
  Proof.
    intros Args D V. inversion D as [| | | |? ? us ? Ds| | |]; subst; try now destruct V; red; auto.
    apply denotes_call with us; auto. apply (Forall2_compose _ _ _ _ _ _ Args Ds). intros e s u _ _ Es Su.
    eapply gives_downward; [exact Es|]. eapply cterm_denotes_below, denotes_cterm; eassumption.
  Qed.

  (** All that is missing from [attained] is that a call with the set {F} fails, which takes the upper bound. *)
  Definition nearly_attained s :=
    match s with
    | Sas e K => forall t, In t K ->
        certain P e t \/ (forall u, In u K -> u = Fail) /\ exists f es, e = Fun f es
    | _ => attained s
    end.

  Lemma nearly_supported e K : nearly_attained (Sas e K) -> supported P e K.
  Proof.
    intros H t I. destruct (H t I) as [D|[All _]]; [apply (gives_downward _ _ _ _ _ D), hat_below|].
    rewrite (All t I). constructor.
  Qed.

  Lemma nearly_sound s : nearly_attained s -> bounded P Possible s -> sound s.
  Proof.
    intros H B. split; [|easy]. destruct s as [e K| |]; try easy.
    intros t I. destruct (H t I) as [|(All & f & es & ->)]; [easy|].
    rewrite (All t I). now apply denotes_failed, bounds_failure with K.
  Qed.

  Lemma nearly_call f es U C :
    has_members C (kept Pruned U) -> (forall t, U t -> ~ no_value t -> certain P (Fun f es) t) ->
    nearly_attained (Sas (Fun f es) C).
  Proof.
    intros M H t [I Alone]%M. destruct (no_value_dec t) as [[->| ->]|]; [left; constructor|right|auto].
    split; [|eauto]. intros u [J _]%M. auto.
  Qed.

  Lemma follows_attained s : follows P sound s -> nearly_attained s.
  Proof.
    intros [e C M|x C M|c es Cs C Ds M|C M|f es Cs K C _ Ds DK M|R ts C M|R θ ts C Tθ -> [Body _] Conds
      |R θ ts c C _ _ _ _ M|R ts i t u C _ _ _ M|e e' C C' t t' [D _] [D' _]|e e' C C' t t' [D _] [D' _]| |
      |e C C' [_ D] M M'|e C t C' [D _] ? ? ? M|e e' C K [D _] B [L _]|f es Cs U C Ds [_ R] M|? ? [f ts U C _ Ts [_ R] M]];
      try easy; try (intros v ->%M; now (left; constructor) || (intros []; red; auto)).
    - intros ? (ts & T & ->)%M. left. now apply denotes_con, certain_arguments with Cs.
    - apply (nearly_call _ _ _ _ M). intros t (i & R & ts & A & T & I) V. rewrite <- (proj2 A).
      apply certain_rule with ts; [eauto|now apply certain_arguments with Cs|now apply (proj1 (DK i R ts A T))|easy].
    - intros t I _. exists θ. do 2 (split; [easy|]). split; [|now apply Body]. intros c J. apply (Conds c J).
    - exists t, t'. split; [now apply D|split; [now apply D'|easy]].
    - exists t, t'. split; [now apply D|split; [now apply D'|easy]].
    - intros t ->%M'. left. apply denotes_true, (bounds_failure _ _ D), M.
    - intros v ->%M. left. apply denotes_false with t; [now apply D|now intros []].
    - intros t (u & I%D & U)%L. left. apply certain_upward with e; [|easy]. now apply gives_downward with u.
    - apply (nearly_call _ _ _ _ M). intros t (ts & K & T & [D _] & I)%R.
      apply certain_tuple with ts; [now apply certain_arguments with Cs|now apply D].
    - apply (nearly_call _ _ _ _ M). intros t (R' & K & [I <-] & [D _] & J)%R V. apply certain_rule with ts; auto.
      apply Forall2_diagonal. intros u Cu%Ts. now apply cterm_denotes_itself.
  Qed.

  Lemma follows_sound s : follows P sound s -> sound s.
  Proof.
    intros F. pose proof (follows_attained _ F) as A. apply (nearly_sound _ A), (follows_bounded P W).
    - apply table_unfold.
    - apply (follows_monotone _ _ _ _ F). now intros p [].
    - intros e K ->. now apply nearly_supported.
  Qed.

  Lemma bounded_smaller (T T' : term * term -> Prop) s : (forall a, T a -> T' a) -> bounded P T' s -> bounded P T s.
  Proof.
    intros Sub. destruct s as [e K|R ts K|[k|k] e e']; simpl; auto.
    - intros [? B]. split; [easy|]. intros e' t C D. eapply B, denotes_monotone, D; auto.
    - intros [? B]. split; [easy|]. intros I us t C A. eapply B, applies_monotone, A; auto.
    - intros B u u' C C' H. eapply (B u u'), passes_monotone, H; auto.
  Qed.

  Section Cycle.
    Context (Closed : statement -> Prop) (A : assumptions).
    Context (ClosedSound : forall p, Closed p -> sound p) (Cycle : cycle P Closed A).

    Lemma witness_certain e t : Closed (witness e t) -> certain P e t.
    Proof. intros [H _]%ClosedSound. apply H. now left. Qed.

    Lemma assumption_attained e V : In (e, V) A -> nearly_attained (Sas e V).
    Proof.
      intros (_ & _ & Witness & Un)%Cycle t I. destruct (term_eq_dec t Fail) as [->|]; [right|auto using witness_certain].
      destruct Un as [f ts U C _ _ _ M]. split; [|eauto]. apply M in I as [_ Alone]. intros u [J _]%M. auto.
    Qed.

    Lemma assumption_bounds T e V : In (e, V) A -> bounds_entries T e V -> bounds P T e V.
    Proof.
      intros I. pose proof (nearly_supported _ _ (assumption_attained _ _ I)) as S.
      apply Cycle in I as (NotEmpty & _ & _ & Un). destruct Un as [f ts U V]. apply bounds_by_entries; auto.
      destruct V as [|t V]; [easy|]. exists t. now left.
    Qed.

    (** By induction on the possible values: the first to escape an assumption could not be derived from the others. *)
    Lemma cycle_bounds e V : In (e, V) A -> bounds_entries Possible e V.
    Proof.
      set (Q a := forall e V, In (e, V) A -> bounds_entries (eq a) e V).
      enough (All : forall a, Possible a -> Q a) by (intros I f us t C H; now apply (All _ H e V I f us)).
      apply least_induction; [apply consequences_grow|]. clear e V. intros T HT a Next e V I f us t C ->.
      apply (unfolds_bounds P T e V) with f us; auto.
      apply (unfolds_monotone P (assuming P Closed A)); [now apply Cycle|].
      induction 1 as [s [_ B]%ClosedSound|e' V' I'|D s _ IH F Witness].
      - revert B. apply bounded_smaller, HT.
      - apply (assumption_bounds _ _ _ I'). intros g vs u Same (_ & _ & H)%HT. now apply (H _ _ I' g vs).
      - apply (follows_bounded P W); [apply HT|now apply follows_monotone with D|].
        intros e' K -> u J. eapply witness_certain, Witness; eauto.
    Qed.

    Lemma cycle_sound e V : In (e, V) A -> sound (Sas e V).
    Proof. intros I. now apply nearly_sound; [apply assumption_attained|apply assumption_bounds, cycle_bounds]. Qed.
  End Cycle.

  Lemma wellfounded_sound s : wellfounded P s -> sound s.
  Proof. induction 1; eauto using follows_sound, follows_monotone, cycle_sound. Qed.
End Soundness.
