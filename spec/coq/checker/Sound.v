(** The checker is sound. *)

From Crwlf.checker Require Export Check.

Definition sound_claim (version : N) k program (c : claim) :=
  claim_holds k program c /\
  (forall e, In e (subjects c) -> over (symbols program) e) /\
  forall e K, c = Approximately e K -> version <> 1%N.

Definition sound version k program (claims : list claim) :=
  wf_program program /\ (k = Wellfounded -> version <> 1%N) /\ forall c, In c claims -> sound_claim version k program c.

Section Proof.
Context `{setting}.

Lemma check_statement_ok v steps n : all_items (good (v <> 1%N)) steps ->
  ensures (check_statement steps n) (fun s => forall c, In c (claims_in final s) -> sound_claim v the_calculus P c).
Proof.
  intros All. call expect_ok as s [K Version _]%All. pass ?. pass ?.
  call (each_ok _ (fun e => over (declared final) ⟦e⟧)) as ? O.
  { intros e. call view_ok as ? ?%is_over. now finish. }
  finish. pose proof (known_exactly _ _ K) as Exact. unfold claims_in.
  destruct (concludes s); [destruct (approximate s)|..]; intros claim []; try easy; subst claim.
  all: split; [|split; [simpl in O; intros ? I; repeat destruct I as [<- | I]; auto; easy | auto; easy]]; auto.
  exact (Logic.approximately_sas _ _ _ _ _ K).
Qed.

Lemma check_proof_ok ds f rest : file_calculus f = the_calculus ->
  ensures (check_proof ds f tables rest) (fun claimed =>
    forall c, In c (flat_map (claims_in final) claimed) -> sound_claim (version f) the_calculus P c).
Proof.
  intros Calculus. eapply ensures_bind; [apply (check_records_ok _ _ _ Calculus), all_items_empty|]. intros [records p] [_ All].
  pass [statements after]. pass [labels last]. do 3 pass ?.
  call (collect_all _ _ _ (fun n => check_statement_ok _ _ n All)) as claimed Claimed.
  pass ?. pass ?. finish. intros c (s & ? & ?)%in_flat_map. eauto.
Qed.
End Proof.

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

Lemma check_file_ok f rest : let ds := array_of (declarations f) in declared final = signature_of ds ->
  ensures (check_file ds f rest) (fun r =>
    sound (version f) (file_calculus f) (program_in final (fst r)) (flat_map (claims_in final) (snd r))).
Proof.
  intros ds Σ. call require_ok as ? Version. pass ?. apply (ensures_bind _ _ (fun rs => forall r, In r rs -> rule_ok r)).
  { pass terms. pass ?. pass ?. apply collect_all. intros nr. apply ensures_within, check_rule_ok. }
  intros rs Rules. call check_functions_ok as ? Functions. assert (W : wf_program (program_in final rs)).
  { split; auto. split; cbn [symbols program_in]; try now rewrite Σ. intros ? (r & <- & I)%in_map_iff. now apply Rules. }
  call (@check_proof_ok _ (Build_setting _ (file_calculus f) rs Rules W)) as claimed Claimed. finish.
  do 2 (split; auto). intros K. rewrite K in Version. now apply N.eqb_neq, negb_true_iff.
Qed.
End File.

Lemma check_ok work input c : check work input = Ok c -> sound (its_version c) (its_calculus c) (its_program c) (its_claims c).
Proof.
  unfold check. destruct (read_file input) as [[f rest]|]; [|easy].
  destruct (run _ _ _) as [[rs claimed] w s|] eqn:R; intros [= <-].
  assert (C : coherent (empty_store (signature_of (array_of (declarations f))))) by now apply empty_coherent.
  destruct (run_grows _ _ _ _ _ _ _ R C) as (Cs & Σ & _).
  exact (@check_file_ok {| final := s; final_coherent := Cs |} f rest Σ _ _ _ _ _ C R (grows_refl s)).
Qed.

Theorem check_sound work input c :
  check work input = Ok c ->
  wf_program (its_program c) /\
  (forall s, In (Exactly s) (its_claims c) -> derivable (its_calculus c) (its_program c) s) /\
  (forall e K, In (Approximately e K) (its_claims c) -> approximates_sas (its_calculus c) (its_program c) e K) /\
  (forall s, In (ByTable1 s) (its_claims c) -> crwl (its_program c) s).
Proof. intros (W & _ & D)%check_ok. split; auto. split; [|split]; intros * I; apply (D _ I). Qed.

(** A file of version 1 claims only statements of the paper's two tables. *)
Theorem check_sound_version1 work input c :
  check work input = Ok c -> its_version c = 1%N ->
  exists calc, its_calculus c = Finite calc /\ forall claim, In claim (its_claims c) ->
    match claim with
    | Exactly s => crwlf calc (its_program c) s
    | Approximately _ _ => False
    | ByTable1 s => crwl (its_program c) s
    end.
Proof.
  intros (_ & K & D)%check_ok V. destruct (its_calculus c) as [calc|]; [|now destruct K]. exists calc. split; auto.
  intros [|e C|] (? & _ & No)%D; auto. now destruct (No e C).
Qed.

(** The expressions of a statement use only declared symbols, each with its arity. *)
Theorem check_over_signature work input c s e :
  check work input = Ok c -> In s (its_claims c) -> In e (subjects s) -> over (symbols (its_program c)) e.
Proof. intros (_ & _ & D)%check_ok I. now apply D. Qed.
