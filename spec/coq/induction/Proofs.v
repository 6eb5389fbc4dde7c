(** The rules of the family [induction], as a function that checks a proof. See induction.md. *)

From Coq Require Export Bool.
From Crwlf Require Export Decide induction.Always.
Local Open Scope N_scope.

(** Each type is a list of forms: a constructor, with the types of its fields. *)
Definition types := list (list (N * list N)).

Inductive fact := Equal (a b : term) | Typed (a : term) (T : N).

Record lemma := { rank : N; variables : N; measure : list (term * N); hypotheses : list fact; conclusion : fact }.

(** A number is the position of a fact, the latest first, unless it is named otherwise. *)
Inductive proof :=
| Known (i : N)
| Reflexive
| Replace (equation i : N)
| Unfold (rule_number : N) (σ : list term) (premises : list (N * N))
| Inject (i field : N)
| Absurd (i : N)
| Construct (premises : list N)
| Use (lemma_number : N) (σ : list term) (premises descent : list N)
| Have (φ : fact) (its_proof rest : proof)
| Split (i : N) (cases : list proof).

Record theory := {
  functions : list N;
  its_types : types;
  generators : list (N * N);
  lemmas : list lemma;
  proofs : list proof }.

(** A number from a file may be too large for [nat]. *)
Fixpoint at_ {A} (l : list A) (n : N) : option A :=
  match l with [] => None | a :: l => if n =? 0 then Some a else at_ l (N.pred n) end.

Notation "'when' p := o 'then' b" := (match o with Some p => b | _ => false end) (at level 200, p pattern).

Fixpoint equal (a b : term) : bool :=
  match a, b with
  | Var x, Var y => x =? y
  | Con c es, Con d us | Fun c es, Fun d us => (c =? d) && all2 equal es us
  | _, _ => false
  end.

(** [t] and [u] are equal but for places where one has [a] and the other [b]. *)
Fixpoint alike (a b t u : term) : bool :=
  equal t u || equal t a && equal u b || equal t b && equal u a ||
  match t, u with
  | Con c es, Con d us | Fun c es, Fun d us => (c =? d) && all2 (alike a b) es us
  | _, _ => false
  end.

Definition facts_by (r : term -> term -> bool) φ ψ :=
  match φ, ψ with
  | Equal a b, Equal c d => r a c && r b d
  | Typed a T, Typed b U => r a b && (T =? U)
  | _, _ => false
  end.

(** [u] is [t], or stands in it under constructors only. *)
Fixpoint part (u t : term) : bool := equal u t || match t with Con _ ts => existsb (part u) ts | _ => false end.
Definition proper_part u t := match t with Con _ ts => existsb (part u) ts | _ => false end.

Definition given (σ : list term) (x : N) := match at_ σ x with Some t => t | None => Bot end.

Definition subst_fact θ φ := match φ with Equal a b => Equal (subst θ a) (subst θ b) | Typed a T => Typed (subst θ a) T end.
Definition terms_of_fact φ := match φ with Equal a b => [a; b] | Typed a _ => [a] end.

Definition typings := map (fun m : term * N => Typed (fst m) (snd m)).
Definition assumed (L : lemma) := typings (measure L) ++ hypotheses L.

(** A variable for each type, from [n] on. *)
Fixpoint new_variables (n : N) (Ts : list N) :=
  match Ts with [] => [] | T :: Ts => (Var n, T) :: new_variables (N.succ n) Ts end.

Section Check.
  Context (program_rules : list rule) (th : theory).

  Definition is_listed f := existsb (N.eqb f) (functions th).
  Definition rules_of f := filter (fun R => rule_fun R =? f) program_rules.

  Definition scoped n := everywhereb (fun e =>
    match e with Var x => x <? n | Con _ _ => true | Fun f _ => is_listed f | _ => false end).
  Definition scoped_fact n φ := forallb (scoped n) (terms_of_fact φ).

  Definition fields_of T c :=
    match at_ (its_types th) T with Some forms => option_map snd (find (fun form => fst form =? c) forms) | None => None end.

  Section Facts.
    Context (Γ : list fact).

    Definition states φ i := when ψ := at_ Γ i then facts_by equal φ ψ.

    Definition root_of a i := match at_ Γ i with Some (Equal a' (Con c _)) => if equal a a' then Some c else None | _ => None end.

    Definition meets θ (c : condition) (premises : N * N) :=
      let (a, b) := (subst θ (cond_left c), subst θ (cond_right c)) in
      match cond_test c with
      | Join => (when Typed a' _ := at_ Γ (fst premises) then equal a a') && states (Equal a b) (snd premises)
      | Diverge => when c := root_of a (fst premises) then when d := root_of b (snd premises) then negb (c =? d)
      end.

    (** Each of [us] is a part of its fellow in [ms], and the last that [descent] speaks of is a proper one. *)
    Fixpoint descends (descent : list N) (us ms : list term) :=
      match descent, us, ms with
      | i :: descent, u :: us, m :: ms =>
          when Equal m' t := at_ Γ i then
          equal m m' && match descent with [] => proper_part u t | _ => part u t && descends descent us ms end
      | _, _, _ => false
      end.
  End Facts.

  (** [p] proves [goal] from [Γ], inside the proof of [L], with the variables below [n]. *)
  Fixpoint proves (L : lemma) (n : N) (Γ : list fact) (goal : fact) (p : proof) : bool :=
    match p with
    | Known i => states Γ goal i
    | Reflexive => match goal with Equal a b => equal a b | _ => false end
    | Replace i j => when Equal a b := at_ Γ i then when φ := at_ Γ j then facts_by (alike a b) φ goal
    | Unfold number σ premises =>
        when R := at_ program_rules number then
        forallb (scoped n) σ && all2 (meets Γ (given σ)) (rule_conditions R) premises &&
        facts_by equal (subst_fact (given σ) (Equal (Fun (rule_fun R) (rule_patterns R)) (rule_body R))) goal
    | Inject i k =>
        when Equal (Con _ es) (Con _ us) := at_ Γ i then when a := at_ es k then when b := at_ us k then
        facts_by equal (Equal a b) goal
    | Absurd i => when Equal (Con c _) (Con d _) := at_ Γ i then negb (c =? d)
    | Construct premises =>
        match goal with
        | Typed (Con c es) T =>
            when fields := fields_of T c then
            Nat.eqb (length es) (length fields) && all2 (states Γ) (typings (combine es fields)) premises
        | _ => false
        end
    | Use number σ premises descent =>
        when K := at_ (lemmas th) number then
        forallb (scoped n) σ && all2 (states Γ) (map (subst_fact (given σ)) (assumed K)) premises &&
        facts_by equal (subst_fact (given σ) (conclusion K)) goal &&
        match descent with
        | [] => rank K <? rank L
        | _ => (rank K =? rank L) && descends Γ descent (map (fun m => subst (given σ) (fst m)) (measure K)) (map fst (measure L))
        end
    | Have φ p rest => scoped_fact n φ && proves L n Γ φ p && proves L n (φ :: Γ) goal rest
    | Split i cases =>
        when Typed a T := at_ Γ i then when forms := at_ (its_types th) T then
        all2 (fun p form =>
                let ys := new_variables n (snd form) in
                proves L (n + N.of_nat (length ys)) (Equal a (Con (fst form) (map fst ys)) :: rev (typings ys) ++ Γ) goal p)
             cases forms
    end.

  Definition proves_lemma L p :=
    forallb (scoped_fact (variables L)) (conclusion L :: assumed L) && proves L (variables L) (rev (assumed L)) (conclusion L) p.

  Fixpoint apart (rs : list rule) :=
    match rs with
    | [] => true
    | R :: rs => forallb (fun R' => any2 clashb (rule_patterns R) (rule_patterns R')) rs && apart rs
    end.

  Definition calls_listed := everywhereb (fun e => match e with Fun f _ => is_listed f | Fails _ => false | _ => true end).

  Definition is_deterministic f := apart (rules_of f) && forallb (fun R => forallb calls_listed (right_terms R)) (rules_of f).

  (** Every value of [e] is a part of a member of the type. *)
  Fixpoint fits (e : term) (T : N) : bool :=
    match e with
    | Fun g _ => when _ := at_ (its_types th) T then existsb (fun tie => (fst tie =? g) && (snd tie =? T)) (generators th)
    | Con c es => when fields := fields_of T c then all2 fits es fields
    | _ => false
    end.

  Fixpoint inhabited (n : N) (Ts : types) :=
    match Ts with
    | [] => true
    | forms :: Ts => existsb (fun form => forallb (fun T => T <? n) (snd form)) forms && inhabited (N.succ n) Ts
    end.

  Definition is_valid :=
    forallb is_deterministic (functions th) && inhabited 0 (its_types th) &&
    forallb (fun tie => forallb (fun R => fits (rule_body R) (snd tie)) (rules_of (fst tie))) (generators th) &&
    all2 proves_lemma (lemmas th) (proofs th).

  (** The call in the only rule of a goal, [G -> h(generators)]. *)
  Definition goal_call G :=
    match rules_of G with
    | [{| rule_patterns := []; rule_body := Fun h gs; rule_conditions := [] |}] => Some (h, gs)
    | _ => None
    end.

  (** The last lemma gives its variables the types of [gs], and then assumes and concludes just this. *)
  Definition last_lemma_is gs hyps goal :=
    when L := hd_error (rev (lemmas th)) then
    let Ts := map snd (measure L) in
    all2 fits gs Ts && all2 (facts_by equal) (goal :: typings (new_variables 0 Ts) ++ hyps) (conclusion L :: assumed L).

  Definition parameters (gs : list term) := map fst (new_variables 0 (map (fun _ => 0) gs)).

  Definition shows_true h gs := last_lemma_is gs [] (Equal (Fun h (parameters gs)) true_term).

  Definition shows_no_value h gs :=
    match rules_of h with
    | [{| rule_patterns := ps; rule_conditions := [{| cond_test := k; cond_left := a; cond_right := b |}] |}] =>
        all2 equal ps (parameters gs) &&
        match k with
        | Join => last_lemma_is gs [Equal a b] (Equal true_term false_term)
        | Diverge => last_lemma_is gs [] (Equal a b)
        end
    | _ => false
    end.
End Check.
