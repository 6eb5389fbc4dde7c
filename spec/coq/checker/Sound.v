(** The checker is sound. *)

From Crwlf.checker Require Export Check.

Definition derivable (k : calculus) (program : program) (c : claim) :=
  match c with ByTable2 s => crwlf k program s | ByTable1 s => crwl program s end.

Definition subjects (c : claim) :=
  match c with
  | ByTable2 (Sas e _) | ByTable1 (Reduces e _) => [e]
  | ByTable2 (Constrains _ e e') | ByTable1 (Tests _ e e') => [e; e']
  | ByTable2 (Contributes _ ts _) => ts
  end.

Section Steps.
Context `{setting}.

Lemma check_step_ok ds earlier s : all_derived earlier -> ensures (check_step ds calc tables earlier s) derived.
Proof.
  intros Earlier. destruct s; cbv beta iota zeta delta [check_step].
  - pass h. apply check_rule1_ok.
  - pass []; try stopped. apply check_rule2_ok.
  - pass []; try stopped; [destruct premises; [apply check_rule3_F_ok | stopped] | now apply check_rule3_ok].
  - pass ?. now apply check_rule4_ok.
  - apply check_rule5_ok.
  - now apply check_rule6_ok.
  - now apply check_rule7_ok.
  - now apply check_rules9to12_ok.
  - now apply check_rule13_ok.
  - now apply check_rule14_ok.
  - pass h. apply check_crwl1_ok.
  - pass []; try stopped. apply check_crwl2_ok.
  - pass []; try stopped. now apply check_crwl3_ok.
  - now apply check_crwl4_ok.
  - now apply check_crwl5to6_ok.
Qed.

Lemma check_steps_ok ds l : ensures (in_order "step" (check_step ds calc tables) l) all_derived.
Proof.
  apply fold_ok; [|intros ? ?; now rewrite item_empty]. intros earlier s Earlier.
  call ensures_within as c D; [now apply check_step_ok|]. finish.
  intros n c'. rewrite item_push. destruct (_ =? _)%N; [now intros [= <-] | apply Earlier].
Qed.

Lemma check_statement_ok conclusions n : all_derived conclusions ->
  ensures (check_statement conclusions n) (fun c => forall s, In s (claims_in final c) ->
    derivable calc P s /\ forall e, In e (subjects s) -> over (declared final) e).
Proof.
  intros All. call expect_ok as c D%All. pass ?. pass ?.
  call (each_ok _ (fun e => over (declared final) ⟦e⟧)) as ? O.
  { intros e. call view_ok as ? ?%is_over. now finish. }
  finish. destruct c; intros s []; try easy; subst s; (split; [exact D|]); simpl in *; intuition subst; auto.
Qed.
End Steps.

Definition sound k program (claims : list claim) :=
  wf_program program /\
  forall c, In c claims -> derivable k program c /\ forall e, In e (subjects c) -> over (symbols program) e.

Section File.
Context `{finished}.

Lemma check_functions_ok rs l : declared final = signature_of (array_of l) ->
  ensures (check_functions (tables_of rs) l) (fun _ => functions_have_rules (program_in final rs)).
Proof.
  intros Σ. eapply ensures_weaken.
  { apply (each_ok _ (fun nd => declared_as (snd nd) = IsFunction -> exists r, In r rs /\ function r = built_in + fst nd)%N).
    intros nd. destruct (declared_as _); try now finish. eapply ensures_weaken; [apply require_ok|].
    pose proof (in_rules_for rs (built_in + fst nd)) as I. destruct (rules_for _ _) as [|[n r]]; [easy|].
    destruct (proj1 (I n r)); simpl; eauto using nth_error_In. }
  intros [] All f k. cbn [symbols program_in]. rewrite Σ. unfold signature_of, declaration_of.
  destruct (_ || _); [easy|]. destruct (N.ltb_spec f built_in); [easy|]. rewrite item_array_of.
  destruct (nth_error _ _) as [[? [] ?]|] eqn:D; try easy. intros _.
  apply in_numbered, All in D as (r & I & F); auto. exists (rule_in final r).
  split; [now apply in_map|]. cbn [fst rule_fun rule_in] in *. lia.
Qed.

Lemma check_file_ok f : let ds := array_of (declarations f) in declared final = signature_of ds ->
  ensures (check_file ds f) (fun r => sound (file_calculus f) (program_in final (fst r)) (flat_map (claims_in final) (snd r))).
Proof.
  intros ds Σ. pass ?. apply (ensures_bind _ _ (fun rs => forall r, In r rs -> rule_ok r)).
  { pass terms. pass ?. pass ?. apply collect_all. intros nr. apply ensures_within, check_rule_ok. }
  intros rs Rules. pose (S := {| calc := file_calculus f; stored_rules := rs; stored_rules_ok := Rules |}).
  call check_functions_ok as ? Functions. call (@check_steps_ok _ S) as conclusions All. pass ?.
  call (collect_all _ _ _ (fun n => @check_statement_ok _ S _ n All)) as claimed Claimed. pass ?. finish. split.
  - split; auto. split; cbn [symbols program_in]; try now rewrite Σ.
    intros ? (r & <- & I)%in_map_iff. now apply Rules.
  - intros s (c & I & Is)%in_flat_map. exact (Claimed c I s Is).
Qed.
End File.

Lemma check_ok work input c : check work input = Ok c -> sound (its_calculus c) (its_program c) (its_claims c).
Proof.
  unfold check. destruct (decode input) as [f|]; [|easy].
  destruct (run _ _ _) as [[rs claimed] w s|] eqn:R; intros [= <-].
  assert (C : coherent (empty_store (signature_of (array_of (declarations f))))) by now apply empty_coherent.
  destruct (run_grows _ _ _ _ _ _ _ R C) as (Cs & Σ & _).
  exact (@check_file_ok {| final := s; final_coherent := Cs |} f Σ _ _ _ _ _ C R (grows_refl s)).
Qed.

Theorem check_sound work input c :
  check work input = Ok c ->
  wf_program (its_program c) /\
  (forall s, In (ByTable2 s) (its_claims c) -> crwlf (its_calculus c) (its_program c) s) /\
  (forall s, In (ByTable1 s) (its_claims c) -> crwl (its_program c) s).
Proof. intros [W D]%check_ok. split; auto. split; intros s I; apply (D _ I). Qed.

(** The expressions of a statement use only declared symbols, each with its arity. *)
Theorem check_over_signature work input c s e :
  check work input = Ok c -> In s (its_claims c) -> In e (subjects s) -> over (symbols (its_program c)) e.
Proof. intros [_ D]%check_ok I. now apply D. Qed.
