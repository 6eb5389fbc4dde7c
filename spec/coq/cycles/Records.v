(** What the checker accepts as a cycle (Hints.v) is one. The marks *open* and *negates* are its cheap way to see
    that every open set has witnesses. *)

From Crwlf.cycles Require Export Chains.

Section Witnesses.
  Context (P : program) (W : wf_program P).
  Notation "⊢ s" := (wellfounded P s) (at level 70).
  Notation "e ⇒ t" := (wellfounded P (witness e t)) (at level 70).

  Lemma witness_member e K t u : ⊢ Sas e K -> In u K -> below t u -> e ⇒ t.
  Proof.
    intros D I B. apply (wellfounded_coarser _ _ _ _ D). split; [intros ? [<-|[<-|[]]]|intros ? _; exists Bot]; simpl; eauto.
  Qed.

  Lemma witness_below e t u : e ⇒ u -> below t u -> e ⇒ t.
  Proof. intros D. apply (witness_member _ _ _ _ D). now left. Qed.

  Lemma witness_bot e : e ⇒ Bot.
  Proof. apply (witness_member _ _ _ Bot (wellfounded_bot P e)); simpl; auto. Qed.

  Lemma witness_cterm t : cterm t -> t ⇒ t.
  Proof. intros D%(wellfounded_cterm P). apply (witness_member _ _ _ t D); simpl; auto. Qed.

  Lemma witness_arguments es ts :
    Forall2 (fun e t => e ⇒ t) es ts -> exists Cs, Forall2 (fun e C => ⊢ Sas e C) es Cs /\ tuple_of ts Cs.
  Proof.
    intros H. exists (map (fun t => [t; Bot]) ts). split; apply Forall2_map_right; [exact H|].
    apply Forall2_diagonal. now left.
  Qed.

  Lemma witness_con c es ts : Forall2 (fun e t => e ⇒ t) es ts -> Con c es ⇒ Con c ts.
  Proof.
    intros (Cs & Ds & T)%witness_arguments. apply witness_member with (map (Con c) (product Cs)) (Con c ts); [|now apply in_map, in_product|easy].
    now apply wellfounded_rule, follows_product.
  Qed.

  (** Every other tuple, or rule, gives ⊥. *)
  Lemma joined_witness {I} (index : I -> Prop) (S : I -> list term -> Prop) i t :
    index i -> S i [t; Bot] -> (forall j, S j [Bot]) -> joined index S [t; Bot].
  Proof. intros. split; [intros j _; exists [Bot]; auto with datatypes|eauto]. Qed.

  Lemma kept_witness t : has_members [hat t; Bot] (kept Pruned (fun u => In u [hat t; Bot])).
  Proof. intros u. split; [intros I; apply kept_value; [easy|]|now intros []]. destruct I as [<-|[<-|[]]]; now destruct t. Qed.

  Lemma witness_call f es ts t : Forall2 (fun e t => e ⇒ t) es ts -> Fun f ts ⇒ hat t -> Fun f es ⇒ hat t.
  Proof.
    intros (Cs & Ds & T)%witness_arguments D. apply wellfounded_rule. eapply follows16, kept_witness; [exact Ds|].
    apply joined_witness with ts; auto using wellfounded_bot.
  Qed.

  Lemma witness_rule R ts t :
    In R (rules P) -> symbols P (rule_fun R) = Some (Function (count ts)) -> cterms ts ->
    ⊢ Contributes R ts [hat t; Bot] -> Fun (rule_fun R) ts ⇒ hat t.
  Proof.
    intros I F Ts D. apply wellfounded_rule, follows17. eapply unfolds_call, kept_witness; auto.
    apply joined_witness with R; auto. intros. now apply wellfounded_rule, follows5.
  Qed.

  Lemma witness_false a t : a ⇒ hat t -> t <> Bot -> t <> Fail -> Fails a ⇒ false_term.
  Proof.
    intros D ? ?. apply witness_member with [false_term] false_term; simpl; auto.
    apply wellfounded_rule, (follows14 _ _ _ _ (hat t) _ D); simpl; auto; now destruct t.
  Qed.

  Lemma witness_constraint k e e' t t' : e ⇒ hat t -> e' ⇒ hat t' -> relation (Sat k) t t' -> ⊢ Constrains (Sat k) e e'.
  Proof.
    intros D D' Rel. apply wellfounded_rule, (follows_constraint _ _ _ _ _ _ _ D D'). exists (hat t), (hat t').
    repeat split; try now left. destruct k; [apply -> proposition1_a_i_down|apply -> proposition1_a_i_up]; exact Rel.
  Qed.

  Lemma witnesses_gathered e K : In Bot K -> (forall t, In t K -> e ⇒ t) -> ⊢ Sas e K.
  Proof.
    intros I All. destruct (common_chain P W (map (witness e) K)) as (M & Holds & Back).
    { intros ? (t & <- & ?)%in_map_iff. auto. }
    apply (holds_wellfounded _ _ Back), (holds_gathered _ _ _ I). intros t J. right. exists [t; Bot].
    split; [exact (Holds _ (in_map _ _ _ J))|now left].
  Qed.
End Witnesses.

Lemma hat_monotone e : forall u, below e u -> below (hat e) (hat u).
Proof.
  induction e as [e IH] using term_induction. intros u B. destruct B; simpl in *; constructor; auto.
  all: apply Forall2_map_left, Forall2_map_right; eapply Forall2_weaken; eauto.
Qed.

Lemma hat_or_fail e : hat e = e \/ occurs Fail e.
Proof.
  destruct (has_fail e) eqn:E; [right; now apply has_fail_spec|left]. apply hat_id.
  assert (No : ~ occurs Fail e) by (rewrite <- has_fail_spec; congruence). clear E.
  induction e as [e IH] using term_induction. constructor; [intros ->; auto|]. intros a I. apply IH; eauto.
Qed.

(** What is known of a call step once it is closed. If it does not negate, its values do not need the F in its tuple. *)
Definition fact P e K (negates : bool) :=
  wellfounded P (Sas e K) /\ (negates = false -> forall t, In t K -> wellfounded P (witness (hat e) (hat t))).

Section Record.
  Context (P : program) (W : wf_program P) (A : assumptions) (r : bool).
  Notation "⊢ s" := (wellfounded P s) (at level 70).
  Notation "e ⇒ t" := (wellfounded P (witness e t)) (at level 70).

  (** With the mark [o], it may rest on the assumptions. *)
  Definition marked (o : bool) := if o then assuming P (wellfounded P) A else wellfounded P.

  (** The marks show that nothing negates, not even through an assumption. *)
  Definition positive (o n : bool) := n = false /\ (o = true -> r = false).

  (** Witnesses are needed for an expression as it stands, and, if the marks are positive, for ê too. *)
  Inductive reading (o n : bool) : (term -> term) -> Prop :=
  | as_it_stands : reading o n (fun e => e)
  | without_its_F : positive o n -> reading o n hat.

  Definition value_known e K o n := marked o (Sas e K) /\ forall h t, reading o n h -> In t K -> h e ⇒ hat t.

  Definition contribution_known (a : rule * list term) K o n :=
    marked o (Contributes (fst a) (snd a) K) /\
    forall h t, reading o n h -> In t K -> ⊢ Contributes (fst a) (map h (snd a)) [hat t; Bot].

  Definition known := {|
    Value := value_known;
    Contribution := contribution_known;
    Derivation e K o n := value_known e K o n /\ unfolds P (marked o) e K;
    Hint := value_known |}.

  Lemma marked_weaken (o o' : bool) s : (o = true -> o' = true) -> marked o s -> marked o' s.
  Proof. destruct o, o'; simpl; auto using by_closed. now intros H; discriminate H. Qed.

  Lemma reading_weaken (o n o' n' : bool) h :
    (o = true -> o' = true) -> (n = true -> n' = true) -> reading o' n' h -> reading o n h.
  Proof. intros O N [|[-> R]]; constructor. split; [destruct n; [symmetry|]|]; auto. Qed.

  Lemma marked_rule o s :
    follows P (marked o) s -> (forall e C t, s = Sas e C -> In t C -> e ⇒ hat t) -> marked o s.
  Proof. destruct o; intros; [eapply by_open_rule|apply wellfounded_rule]; eauto. Qed.

  Lemma value_rule e K o n :
    follows P (marked o) (Sas e K) -> (forall h t, reading o n h -> In t K -> h e ⇒ hat t) -> value_known e K o n.
  Proof.
    intros F H. split; [|easy]. apply (marked_rule _ _ F). intros ? ? t [= <- <-]. apply (H _ t (as_it_stands _ _)).
  Qed.

  Lemma contribution_without_value R ts u o n :
    follows P (marked o) (Contributes R ts [u]) -> hat u = Bot -> contribution_known (R, ts) [u] o n.
  Proof.
    intros F E. split; [now apply marked_rule|]. intros h ? _ [<-|[]]. rewrite E.
    apply wellfounded_rule, follows5. intros t. simpl. intuition.
  Qed.

  Lemma fact_known e K n : fact P e K n -> value_known e K false n.
  Proof. intros [D H]. split; [easy|]. intros h t [|[? _]] I; [apply (witness_member _ _ _ _ _ D I), hat_below|auto]. Qed.

  Lemma bot_known e o n : value_known e [Bot] o n.
  Proof. apply value_rule; [now apply follows1|]. intros h ? _ [<-|[]]. apply witness_bot. Qed.

  Lemma reading_commutes o n h : reading o n h ->
    (forall c es, h (Con c es) = Con c (map h es)) /\ (forall f es, h (Fun f es) = Fun f (map h es)) /\
    (forall a, h (Fails a) = Fails (h a)) /\ (forall t, cterm t -> cterm (h t)) /\
    (forall θ e, without_F e -> h (subst θ e) = subst (fun x => h (θ x)) e).
  Proof.
    intros []; repeat apply conj; intros; rewrite ?map_id; auto using hat_cterm, hat_subst.
  Qed.

  (** The heart of the matter: a tuple that is not suspect has closed witnesses, F and all. *)
  Lemma tuple_witnessed n es arguments ts :
    Forall2 (fun e a => value_known e (fst a) (snd a) n) es arguments -> tuple_of ts (map fst arguments) ->
    Forall2 (fun e t => e ⇒ t) es ts \/ suspect ts arguments.
  Proof.
    intros H. revert ts. induction H as [|e [K o] es arguments [D Witness] _ IH]; intros ts T;
      inversion T as [|t ? ts' ? I Is]; subst; [auto|]. simpl in *.
    destruct (IH _ Is) as [|(i & H)]; [|right; now exists (S i)].
    destruct o; [|left; eauto using witness_member].
    destruct (hat_or_fail t) as [E|]; [left|right; now exists 0, t, K].
    constructor; [|easy]. rewrite <- E. now apply (Witness _ t (as_it_stands _ _)).
  Qed.

  Lemma arguments_witnessed {B} (set : B -> list term) (h : term -> term) es bs ts :
    Forall2 (fun e b => forall t, In t (set b) -> h e ⇒ hat t) es bs -> tuple_of ts (map set bs) ->
    Forall2 (fun e t => e ⇒ t) (map h es) (map hat ts).
  Proof.
    intros H T%Forall2_swap. rewrite Forall2_map_left in T.
    apply Forall2_map_left, Forall2_map_right, (Forall2_compose _ _ _ _ _ _ H T). auto.
  Qed.

  Lemma call_known f es arguments U K o n :
    Forall2 (fun e a => value_known e (fst a) (snd a) n /\ (snd a = true -> o = true)) es arguments ->
    joins (fun ts => tuple_of ts (map fst arguments)) (set_for_tuple r value_known f arguments o n) U ->
    has_members K (kept Pruned (fun t => In t U)) -> value_known (Fun f es) K o n.
  Proof.
    intros Args J M. apply value_rule.
    - apply follows16 with (map fst arguments) U; [| |easy].
      + apply Forall2_map_right, (Forall2_weaken _ _ _ _ Args). intros e a _ _ [[D _] O]. now apply (marked_weaken _ _ _ O).
      + apply (joined_weaken _ _ _ _ J). intros ts C _ (o' & n' & [D _] & _ & O & _). now apply (marked_weaken _ _ _ O).
    - intros h t Read [(ts & C & T & (o' & n' & [_ Step] & _ & O & N & Suspect) & I)%(proj2 J) _]%M.
      assert (Hatted : reading o' n' hat -> Fun f (map h es) ⇒ hat t).
      { intros Hat. apply witness_call with (map hat ts); [|exact (Step hat t Hat I)].
        apply (arguments_witnessed fst h es arguments), T. apply (Forall2_weaken _ _ _ _ Args).
        intros e a _ _ [[_ H] O'] u. apply H. now apply (reading_weaken _ _ o n). }
      destruct Read as [|Positive]; [rewrite map_id in Hatted|now apply Hatted, (reading_weaken _ _ o n), without_its_F].
      destruct (tuple_witnessed n es arguments ts) as [H|?%Suspect]; [|easy| |now apply Hatted, without_its_F].
      + now apply (Forall2_weaken _ _ _ _ Args).
      + apply (witness_call _ _ _ _ _ H), (Step _ t (as_it_stands _ _) I).
  Qed.

  Lemma sides_marked sign θ c o n :
    sides_satisfy value_known sign θ c o n ->
    marked o (Constrains (sign (cond_test c)) (subst θ (cond_left c)) (subst θ (cond_right c))).
  Proof. intros (K & K' & [D _] & [D' _] & S). now apply marked_rule; [apply follows_constraint with K K'|]. Qed.

  Lemma body_known R θ K o n :
    In R (rules P) -> (forall x, cterm (θ x)) ->
    (forall c, In c (rule_conditions R) -> sides_satisfy value_known Sat θ c o n) ->
    value_known (subst θ (rule_body R)) K o n -> contribution_known (R, map (subst θ) (rule_patterns R)) K o n.
  Proof.
    intros I%(rule_well_formed P W) Tθ Conds [D Body]. split; simpl.
    { apply marked_rule; [|easy]. apply follows6 with θ; auto. intros c ?%Conds. now apply (sides_marked Sat) with n. }
    intros h t Read J. destruct (reading_commutes _ _ _ Read) as (_ & _ & _ & Cterm & Subst).
    assert (Right : forall e, In e (right_terms R) -> subst (fun x => h (θ x)) e = h (subst θ e)).
    { intros e Ie. symmetry. now apply Subst, (wf_right _ _ I). }
    apply wellfounded_rule, follows6 with (fun x => h (θ x)); auto.
    - rewrite map_map. apply map_ext_in. intros p Ip. now apply Subst, (wf_patterns _ _ I).
    - rewrite Right by auto. now apply Body.
    - intros c Ic. rewrite !Right by auto. destruct (Conds c Ic) as (C & C' & [_ L] & [_ L'] & u & u' & ? & ? & ?).
      apply witness_constraint with u u'; auto.
  Qed.

  Lemma known_obeys (given : judgement term) :
    (forall e K o n, given e K o n -> value_known e K o n) -> obeys Pruned P given r known.
  Proof.
    intros Given. split; simpl; auto using bot_known.
    - intros e K o n o' n' [D H] O N. split; eauto using marked_weaken, reading_weaken.
    - intros t Ct. apply fact_known. split; [now apply wellfounded_cterm|]. intros _ ? [<-|[]]. now apply witness_cterm, hat_cterm.
    - intros c es Ks K o n Args M. apply value_rule.
      + apply follows3 with Ks; [|easy]. apply (Forall2_weaken _ _ _ _ Args). now intros ? ? _ _ [].
      + intros h ? Read (ts & T & ->)%M. rewrite (proj1 (reading_commutes _ _ _ Read)). apply witness_con.
        apply (arguments_witnessed (fun C => C) h es Ks); [|now rewrite map_id].
        apply (Forall2_weaken _ _ _ _ Args). intros ? ? _ _ []; auto.
    - intros f es arguments U K o n _. apply call_known.
    - intros a K t o n [D H] I ? ?. apply value_rule; [now apply follows14 with K t|]. intros h ? Read [<-|[]].
      destruct (reading_commutes _ _ _ Read) as (_ & _ & -> & _). apply witness_false with t; auto.
    - intros a K n [D _] M. apply fact_known. split; [|easy]. now apply wellfounded_rule, follows13 with K.
    - intros a K o n o' n' [D H] O N. split; eauto using marked_weaken, reading_weaken.
    - intros R ts. now apply contribution_without_value; [apply follows5|].
    - intros R ts i t s ? ? ?. now apply contribution_without_value; [apply follows8 with i t s|].
    - intros R θ c o n _ ? ? ?%sides_marked. now apply contribution_without_value; [apply follows7 with θ c|].
    - apply body_known.
    - intros f ts U K o n F Ts J M.
      assert (Un : unfolds P (marked o) (Fun f ts) K).
      { apply unfolds_call with U; auto. apply (joined_weaken _ _ _ _ J). now intros R C _ []. }
      split; [|easy]. apply value_rule; [now apply follows17|]. intros h t Read [(R & C & [I <-] & [_ H] & It)%(proj2 J) _]%M.
      destruct (reading_commutes _ _ _ Read) as (_ & -> & _ & Cterm & _). apply witness_rule; auto.
      + unfold count. now rewrite map_length.
      + intros ? (u & <- & ?)%in_map_iff. auto.
    - intros e K o n n' [[D H] _] N. split; [easy|]. intros h t [|[-> R]]; [apply (H _ t (as_it_stands _ _))|].
      destruct (hat_or_fail e) as [->|F]; [apply (H _ t (as_it_stands _ _))|].
      apply H, without_its_F. split; [destruct n; [symmetry|]|]; auto.
    - intros e K K' n [D H] Cut. split; [now apply wellfounded_coarser with K|].
      intros h t Read (u & I & B)%(proj1 Cut). apply (witness_below _ _ _ _ (H h u Read I)). now apply hat_monotone.
    - intros e K n I All. split.
      + apply (witnesses_gathered P W _ _ I). intros t [->|(K' & n' & [D _] & ? & _)]%All; eauto using witness_bot, witness_member.
      + intros h t Read [->|(K' & n' & [_ H] & ? & ?)]%All; [apply witness_bot|]. apply H; [|easy].
        now apply (reading_weaken _ _ false n).
  Qed.
End Record.

Section Discharge.
  Context (P : program) (W : wf_program P).

  Lemma witnessed_values r c t :
    witnessed (fact P) r c -> In t (the_values c) -> t <> Fail ->
    wellfounded P (witness (the_call c) t) /\ (r = false -> wellfounded P (witness (hat (the_call c)) (hat t))).
  Proof.
    intros ((n & [D H] & N) & _ & _ & [[_ M]|[M _]]) I%M; [|easy]. destruct I as [I _]. intros _.
    split; [eauto using witness_member|]. intros ->. apply H; [destruct n; [symmetry|]|]; auto.
  Qed.

  (** Every step of an evaluation, or of a cycle, that the checker accepts is derivable. *)
  Theorem records_discharge calls : discharges Pruned P (fact P) calls.
  Proof.
    intros r Checked. set (A := map (fun c => (the_call c, the_values c)) calls).
    assert (Obeys : obeys Pruned P (in_cycle (fact P) calls) r (known P A r)).
    { apply (known_obeys P W). intros e K o n [[-> F]|(-> & -> & c & I & -> & ->)]; [now apply fact_known|].
      split; [apply by_assumption, in_map_iff; eauto|]. intros h t Read J.
      destruct (term_eq_dec t Fail) as [->|NotF]; [apply witness_bot|].
      destruct (witnessed_values r c t (proj1 (Checked c I)) J NotF) as [D H].
      destruct Read as [|[_ ?]]; [apply (witness_below _ _ _ _ D), hat_below|auto]. }
    assert (Cycle : cycle P (wellfounded P) A).
    { intros ? ? (c & [= <- <-] & [Witness (K & o & n & Again & Same & _)]%Checked)%in_map_iff.
      split; [|split; [apply Witness|split]].
      - destruct Witness as (_ & _ & _ & [[[t I] _]|[M _]]); intros E; rewrite E in *; [easy|now apply (M Fail)].
      - intros t I NotF. now apply (witnessed_values r).
      - apply (unfolds_monotone P (marked P A o)); [|intros p; now apply (marked_weaken P A o true)].
        destruct (proj2 (Again _ Obeys)) as [f ts U K ? ? ? M]. apply unfolds_call with U; auto.
        intros t. now rewrite <- Same. }
    intros e K o n n' Step N Open. destruct (Step _ Obeys) as [D H]. split.
    - apply (assuming_discharged P A _ Cycle). now apply (marked_weaken P A o true).
    - intros -> t. destruct (hat_or_fail e) as [->|F]; [apply (H _ t (as_it_stands _ _ _))|].
      apply H, without_its_F. destruct n, r; split; auto; intros; symmetry; auto.
  Qed.
End Discharge.
