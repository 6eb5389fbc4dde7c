(** From Table 2 to Table 1: Lemma 2, which is one half of Proposition 4. *)

From Crwlf Require Export Derivations.

Section ToCrwl.
  Context (calc : calculus) (P : program) (W : wf_as_printed P) (S : N -> Prop) (Closed : closed P S).

  (** The premises of rule 4 of Table 1, once the arguments have been reduced to [ts]. *)
  Definition fires R ts t := exists θ,
    (forall x, cterm (θ x) /\ without_F (θ x)) /\ ts = map (subst θ) (rule_patterns R) /\
    (forall c, In c (rule_conditions R) ->
       crwl P (Tests (cond_test c) (subst θ (cond_left c)) (subst θ (cond_right c)))) /\
    crwl P (Reduces (subst θ (rule_body R)) t).

  Definition yields e C := calls_only S e -> forall t, In t C -> crwl P (Reduces (hat e) (hat t)).

  Lemma yields_tuple es Cs ts :
    Forall2 yields es Cs -> tuple_of ts Cs -> (forall e, In e es -> calls_only S e) ->
    Forall2 (fun e t => crwl P (Reduces e t)) (map hat es) (map hat ts).
  Proof.
    intros H T%Forall2_swap Calls. apply Forall2_map_left, Forall2_map_right, (Forall2_compose _ _ _ _ _ _ H T).
    intros e C t I _ Y. now apply Y, Calls.
  Qed.

  Lemma lemma2 :
    (forall e C, crwlf calc P (Sas e C) -> yields e C) /\
    (forall R ts C, crwlf calc P (Contributes R ts C) -> In R (rules P) -> S (rule_fun R) ->
       forall t, In t C -> hat t <> Bot -> fires R (map hat ts) (hat t)) /\
    (forall d e e', crwlf calc P (Constrains d e e') -> calls_only S e -> calls_only S e' ->
       forall k, d = Sat k -> crwl P (Tests k (hat e) (hat e'))).
  Proof.
    apply crwlf_induction.
    - intros e C M Calls t ->%M. eapply crwl1, hat_crwl_term, Calls.
    - intros x C M _ t ->%M. apply crwl2.
    - intros c es Cs C IH M Calls t (ts & T & ->)%M. inv Calls. now apply crwl3, yields_tuple with Cs.
    - intros C M Calls t ->%M. eapply crwl1, hat_crwl_term, Calls.
    - intros f es Cs K C _ _ IH IHK M Calls t [(i & R & ts & A & T & I) _]%M.
      destruct (term_eq_dec (hat t) Bot) as [->|NotBot]; [eapply crwl1, hat_crwl_term, Calls|].
      inv Calls. assert (F := proj2 A). subst f.
      destruct (IHK i R ts A T) with t as (θ & ? & E & ? & ?); eauto.
      apply crwl4 with θ; eauto. rewrite <- E. now apply yields_tuple with Cs.
    - now intros R ts C M _ _ t ->%M.
    - intros R θ C T Body _ Conds I F t J _. pose proof (wf_rules _ W R I) as WR.
      assert (Hat : forall e, In e (right_terms R) -> subst (fun x => hat (θ x)) e = hat (subst θ e)).
      { intros e Ie. symmetry. now apply hat_subst, (wf_right _ _ WR). }
      assert (Calls : forall e, In e (right_terms R) -> calls_only S (subst θ e)).
      { intros e Ie. now apply calls_only_subst, (Closed R). }
      exists (fun x => hat (θ x)). split; [auto using hat_cterm, hat_without_F|]. split; [|split].
      + rewrite map_map. apply map_ext_in. intros p Ip. now apply hat_subst, (wf_patterns _ _ WR).
      + intros c Ic. rewrite !Hat by auto. apply Conds; auto.
      + rewrite Hat by auto. apply Body; auto.
    - now intros R θ c C _ _ _ M _ _ t ->%M.
    - now intros R ts i t s C _ _ _ M _ _ u ->%M.
    - intros d e e' C C' IH IH' Side Calls Calls' k ->.
      destruct Side as (t & t' & I%(IH Calls) & I'%(IH' Calls') & Rel). destruct k; simpl in Rel.
      + apply proposition1_a_i_down in Rel as [E ?]. rewrite <- E in I'. now apply crwl5 with (hat t).
      + apply proposition1_a_i_up in Rel. now apply crwl6 with (hat t) (hat t').
    - now intros e C C' _ _ _ ?%everywhere_root.
    - now intros e C t C' _ _ _ _ _ ?%everywhere_root.
  Qed.
End ToCrwl.
