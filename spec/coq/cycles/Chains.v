(** Finitely many statements of the wellfounded calculus hold together in one chain, and what holds there is derivable.
    So whatever is sound for every chain, as runs are, is admissible in the calculus. *)

From Crwlf Require Export Admissible.
From Crwlf.cycles Require Export Oracle.

Lemma follows_in_chain {P} (W : wf_program P) (M : chain Pruned P) s : follows P (in_chain M) s -> in_chain M s.
Proof.
  destruct (chain_obeys_table2 W M) as [R1 R2 R3 R3F R4 R5 R6 R7 R8 R9 R13 R14].
  intros [| | | | | | | | |e e' C C' t t'|e e' C C' t t'|e e' C C'|e e' C C'| | |e e' C K ? ? ?|f es Cs U C ? ? ?
         |? ? [f ts U C ? ? J ?]];
    [apply R1|apply R2|eapply R3|apply R3F|eapply R4|apply R5|eapply R6|eapply R7|eapply R8
    |apply R9 with C C'|apply R9 with C C'|apply R9 with C C'|apply R9 with C C'|eapply R13|eapply R14
    |apply holds_coarsen with e C|apply holds_joined_tuples with Cs U|apply holds_joined_rules with U];
    try eassumption; try now exists t, t'.
  apply (joined_weaken _ _ _ _ J). intros R K [I _] Holds. exact (Holds I).
Qed.

(** What rules 1 to 17 derive by themselves. *)
Definition without_cycles P s := forall D : statement -> Prop, (forall p, follows P D p -> D p) -> D s.

Theorem without_cycles_approximates P e K : wf_program P -> without_cycles P (Sas e K) -> approximates Pruned P e K.
Proof. intros W H. apply (holds_approximates _ _ W), (H _ (follows_in_chain W _)). Qed.

Section Finite.
  Context (P : program) (W : wf_program P).
  Notation "⊢ s" := (wellfounded P s) (at level 70).

  (** [p] holds of every chain that has the conclusions of certain cycles, finitely many. *)
  Definition given_cycles (p : chain Pruned P -> Prop) := exists H, oracle P H /\ forall M,
    (forall f ts V, In (Fun f ts, V) H -> cterms ts -> holds M (Fun f ts) V) -> p M.

  Lemma given_always (p : chain Pruned P -> Prop) : (forall M, p M) -> given_cycles p.
  Proof. now exists []. Qed.

  Lemma given_both (p q r : chain Pruned P -> Prop) :
    given_cycles p -> given_cycles q -> (forall M, p M -> q M -> r M) -> given_cycles r.
  Proof.
    intros (H & O & Hp) (H' & O' & Hq) R. exists (H ++ H'). split; [intros e V []%in_app_iff; auto|].
    intros M All. apply R; [apply Hp|apply Hq]; auto with datatypes.
  Qed.

  Lemma given_weaken (p q : chain Pruned P -> Prop) : given_cycles p -> (forall M, p M -> q M) -> given_cycles q.
  Proof. intros G ?. apply (given_both _ _ _ G G). auto. Qed.

  Lemma given_all {A} (p : A -> chain Pruned P -> Prop) l :
    (forall a, In a l -> given_cycles (p a)) -> given_cycles (fun M => forall a, In a l -> p a M).
  Proof.
    induction l as [|a l IH]; simpl; intros H; [now apply given_always|].
    eapply given_both; [apply (H a)|apply IH|]; auto. intros M ? ? ? [<-|]; auto.
  Qed.

  Lemma given_Forall2 {A B} (p : A -> B -> chain Pruned P -> Prop) l l' :
    Forall2 (fun a b => given_cycles (p a b)) l l' -> given_cycles (fun M => Forall2 (fun a b => p a b M) l l').
  Proof. induction 1 as [|? ? ? ? H _ IH]; [now apply given_always|apply (given_both _ _ _ H IH); auto]. Qed.

  Lemma given_joined {I} (index : I -> Prop) (p : I -> list term -> chain Pruned P -> Prop) l U :
    (forall i, In i l <-> index i) -> joined index (fun i K => given_cycles (p i K)) U ->
    given_cycles (fun M => joined index (fun i K => p i K M) U).
  Proof.
    intros Mem [L R]. eapply given_both.
    - apply (given_all (fun i M => exists K, p i K M /\ incl K U) l).
      intros i (K & G & ?)%Mem%L. apply (given_weaken _ _ G). eauto.
    - apply (given_all (fun t M => exists i K, index i /\ p i K M /\ In t K) U).
      intros t (i & K & ? & G & ?)%R. apply (given_weaken _ _ G). eauto.
    - intros M HL ?. split; [|easy]. intros i ?%Mem. now apply HL.
  Qed.

  (** A step needs only finitely many premises. *)
  Lemma given_follows (D : chain Pruned P -> statement -> Prop) s :
    follows P (fun p => given_cycles (fun M => D M p)) s -> given_cycles (fun M => follows P (D M) s).
  Proof.
    intros [| |c es Cs C G%given_Forall2| |f es Cs K C ? G%given_Forall2 DK| |R θ ts C ? ? G G'%given_all
      |R θ ts c C ? ? ? G| |e e' C C' t t' G G'|e e' C C' t t' G G'|e e' C C' G G'|e e' C C' G G'
      |e C C' G|e C t C' G|e e' C K G|f es Cs U C G%given_Forall2 G'%(given_joined _ _ _ _ (in_product Cs))
      |? ? [f ts U C ? ? G%(given_joined _ _ _ _ (in_rules_of P f))]].
    5: { eapply (given_both _ _ _ G).
         - apply (given_all (fun s M => forall R, rule_at P f (fst s) R -> D M (Contributes R (snd s) (K (fst s) (snd s))))
                            (slots P f Cs)).
           intros [i ts] (R & A & T)%in_slots. apply (given_weaken _ _ (DK i R ts A T)).
           simpl. intros M ? R' [E _]. destruct A. congruence.
         - intros M ? All. apply follows4 with Cs K; auto. intros i R ts A T. apply (All (i, ts)); [apply in_slots|]; eauto. }
    all: first [apply (given_both _ _ _ G G')|apply (given_weaken _ _ G)|apply given_always]; intros;
      eauto 2 using follows1, follows2, follows3, follows3_F, follows5, follows6, follows7, follows8, follows9, follows10,
        follows11, follows12, follows13, follows14, follows15, follows16.
    eapply follows17, unfolds_call; eassumption.
  Qed.

  Lemma wellfounded_holds s : ⊢ s -> given_cycles (fun M => in_chain M s).
  Proof.
    induction 1 as [D s _ IH F|Closed A e V Derivable _ Cycle I].
    - eapply given_weaken; [apply given_follows, (follows_monotone _ _ _ _ F), IH|]. intros M. now apply follows_in_chain.
    - exists [(e, V)]. destruct (Cycle e V I) as (_ & F & _ & Un). split.
      + intros ? ? [[= <- <-]|[]]. split; [now apply by_cycle with Closed A|exact F].
      + destruct Un. intros M Holds. apply Holds; [now left|easy].
  Qed.

  Theorem common_chain ss :
    (forall s, In s ss -> ⊢ s) ->
    exists M : chain Pruned P, (forall s, In s ss -> in_chain M s) /\ forall n e, ⊢ Sas e (ev M n e).
  Proof.
    intros All. destruct (given_all (fun s M => in_chain M s) ss) as (H & O & Holds); [auto using wellfounded_holds|].
    exists (oracle_chain P W H O). split; [apply Holds, oracle_chain_holds|apply oracle_chain_derivable].
  Qed.

  Section Back.
    Context (M : chain Pruned P) (Derivable : forall n e, ⊢ Sas e (ev M n e)).

    Lemma holds_wellfounded e K : holds M e K -> ⊢ Sas e K.
    Proof. intros [n H]%eventually_some. revert H. now apply wellfounded_coarser. Qed.

    Lemma holds_constraint_wellfounded d e e' : holds_constraint M d e e' -> ⊢ Constrains d e e'.
    Proof. intros [n H]%eventually_some. apply wellfounded_rule. revert H. now apply follows_constraint. Qed.
  End Back.

  Theorem wellfounded_sas_directed e C C' :
    ⊢ Sas e C -> ⊢ Sas e C' -> exists E, ⊢ Sas e E /\ refines C E /\ refines C' E.
  Proof.
    intros D D'. destruct (common_chain [Sas e C; Sas e C']) as (M & All & Back); [now intros ? [<-|[<-|[]]]|].
    destruct (eventually_some _ (eventually_both _ _ (All (Sas e C) (in_eq _ _)) (All (Sas e C') (in_cons _ _ _ (in_eq _ _)))))
      as [n ?]. eauto.
  Qed.
End Finite.
