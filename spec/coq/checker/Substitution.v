(** Matching and substitution on stored terms. *)

From Crwlf.checker Require Export Memo.

Definition bindings := Map.t id.

Definition binding (θ : bindings) (x : N) := Map.find (N.succ_pos x) θ.

Fixpoint match_each (one : bindings -> id -> id -> action (option bindings)) θ (patterns ts : list id) :=
  match patterns, ts with
  | [], [] => ret (Some θ)
  | p :: patterns, t :: ts =>
      let* o := one θ p t in match o with Some θ => match_each one θ patterns ts | None => ret None end
  | _, _ => ret None
  end.

(** Extends θ so that it takes [p] to [t]. A head is linear, so only its ground parts are shared. *)
Fixpoint match_one ks (fuel : nat) (θ : bindings) (p t : id) : action (option bindings) :=
  let* a := view p in
  if free_of [KVar] a then ret (if (p =? t)%positive then Some θ else None) else
  let* b := view t in
  match root a, fuel with
  | HVar x, _ =>
      require (free_of ks b) "a variable is bound to no c-term" ;;
      if binding θ x then stop Fault else ret (Some (Map.add (N.succ_pos x) t θ))
  | HCon c, S fuel =>
      match root b with
      | HCon d => if (c =? d)%N then match_each (match_one ks fuel) θ (kids a) (kids b) else ret None
      | _ => ret None
      end
  | _, _ => stop Fault
  end.

(** The θ that takes [patterns] to [ts], if there is one. Its terms hold none of the kinds [ks]. *)
Definition try_matching ks (patterns ts : list id) : action (option bindings) :=
  let* fuel := depth_bound in match_each (match_one ks fuel) Map.Empty patterns ts.

Definition matching ks (patterns ts : list id) : action bindings :=
  let* o := try_matching ks patterns ts in expect o "a rule does not match".

Definition instance_plan (θ : bindings) (i : id) : action (plan id id) :=
  let* e := view i in
  if free_of [KVar] e then ret (Answer i) else
  match root e with
  | HVar x => let* t := expect (binding θ x) "a rule does not match" in ret (Answer t)
  | h => ret (Ask (kids e) (make h))
  end.

Definition instance θ := solve (fun i => [i]) (instance_plan θ).

Definition require_instance θ (r e : id) why := let* i := instance θ r in require (e =? i)%positive why.

Section Substitution.
Context `{finished}.

Definition substitution (θ : bindings) x := match binding θ x with Some i => ⟦i⟧ | None => Var x end.

Lemma instance_ok θ i : ensures (instance θ i) (fun j => ⟦j⟧ = subst (substitution θ) ⟦i⟧).
Proof.
  apply (solve_ok _ _ (fun i j => ⟦j⟧ = subst (substitution θ) ⟦i⟧)); [congruence|].
  clear i. intros i. call view_ok as e E. destruct (free_of _ e) eqn:G.
  { finish. simpl. symmetry. now apply ground_subst, E. }
  pose proof (subst_parts (substitution θ) ⟦i⟧) as S. rewrite (its_head _ _ E), (its_args _ _ E), map_map in S.
  destruct (root e).
  1: call expect_ok as t T; finish; simpl; rewrite S; unfold substitution; now rewrite T.
  all: finish; intros vs F; eapply ensures_weaken; [apply make_ok|]; intros j ->; rewrite S; f_equal;
    symmetry; now apply (Forall2_maps _ _ F).
Qed.

Definition extends (θ θ' : bindings) := forall x i, binding θ x = Some i -> binding θ' x = Some i.

Definition binds_without ks θ := forall x i, binding θ x = Some i -> lacks ks ⟦i⟧.

(** [Q] holds of the new bindings, and of any that extend them. *)
Definition matched ks θ (Q : (N -> term) -> Prop) (o : option bindings) := forall θ', o = Some θ' ->
  extends θ θ' /\ (binds_without ks θ -> binds_without ks θ') /\ forall later, extends θ' later -> Q (substitution later).

Lemma match_each_ok ks one :
  (forall θ p t, ensures (one θ p t) (matched ks θ (fun σ => ⟦t⟧ = subst σ ⟦p⟧))) -> forall patterns ts θ,
  ensures (match_each one θ patterns ts) (matched ks θ (fun σ => map den ts = map (subst σ) (map den patterns))).
Proof.
  intros One. induction patterns as [|p patterns IH]; intros [|t ts] θ; cbn [match_each]; try (now finish).
  - finish. intros ? [= <-]. unfold extends. auto.
  - call One as [θ1|] First; [|now finish]. destruct (First _ eq_refl) as (? & ? & ?).
    eapply ensures_weaken; [apply IH|]. intros o Rest θ2 (? & ? & ?)%Rest. unfold extends in *.
    do 2 (split; auto). intros later ?. simpl. f_equal; auto.
Qed.

Lemma match_one_ok ks fuel : forall θ p t, ensures (match_one ks fuel θ p t) (matched ks θ (fun σ => ⟦t⟧ = subst σ ⟦p⟧)).
Proof.
  induction fuel as [|fuel IH]; intros θ p t;
    cbn [match_one]; call view_ok as a A; destruct (free_of _ a) eqn:G.
  1,3: finish; destruct (Pos.eqb_spec p t) as [<- | _]; intros ? [= <-]; unfold extends; do 2 (split; auto);
    intros; symmetry; now apply ground_subst, A.
  all: call view_ok as b B; rewrite (its_term _ _ A); destruct (root a) as [x| | |c| |]; try stopped.
  3: { rewrite (its_term _ _ B). destruct (root b) as [| | |d| |]; try (now finish).
       destruct (N.eqb_spec c d) as [<- | _]; [|now finish]. eapply ensures_weaken; [apply match_each_ok, IH|].
       intros o M θ' (? & ? & ?)%M. do 2 (split; auto). intros. simpl. f_equal. auto. }
  all: call require_ok as ? L%B; destruct (binding θ x) eqn:New; [stopped|]; finish; intros ? [= <-].
  all: unfold extends, binds_without, substitution, binding in *; split; [|split].
  all: try (intros later Later; simpl; now rewrite (Later x t) by apply Map.find_same).
  1,3: intros y j ?; rewrite Map.find_other; congruence.
  all: intros Old y j; rewrite Map.find_add; destruct (_ =? _)%positive; [now intros [= <-] | apply Old].
Qed.

Definition matcher ks patterns ts θ :=
  (forall x, lacks ks (substitution θ x)) /\ map den ts = map (subst (substitution θ)) (map den patterns).

Lemma try_matching_ok ks patterns ts : ~ In KVar ks ->
  ensures (try_matching ks patterns ts) (fun o => forall θ, o = Some θ -> matcher ks patterns ts θ).
Proof.
  intros NoVar. pass fuel. eapply ensures_weaken; [apply match_each_ok, match_one_ok|].
  intros o M θ (_ & L & Same)%M. split; [|now apply Same].
  intros x. unfold substitution. destruct (binding θ x) eqn:E; [now apply L in E | now constructor].
Qed.

Lemma matching_ok ks patterns ts : ~ In KVar ks -> ensures (matching ks patterns ts) (matcher ks patterns ts).
Proof. intros NoVar. call try_matching_ok as o M. eapply ensures_weaken; [apply expect_ok | auto]. Qed.

Lemma require_instance_ok θ r e why : ensures (require_instance θ r e why) (fun _ => ⟦e⟧ = subst (substitution θ) ⟦r⟧).
Proof. call instance_ok as i I. eapply ensures_weaken; [apply require_ok|]. now intros [] ->%Pos.eqb_eq. Qed.
End Substitution.
