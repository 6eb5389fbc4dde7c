(** The checker is sound. *)

From Crwlf.checker Require Export DecodeSound Check.

Definition sound_claim (version : N) k program (c : claim) :=
  claim_holds k program c /\
  (forall e, In e (subjects c) -> over (symbols program) e) /\
  forall e K, c = Approximately e K -> version <> 1%N.

Definition sound version k program (claims : list claim) (assertions : list assertion) :=
  wf_program program /\ (k = Wellfounded -> version <> 1%N) /\
  (forall c, In c claims -> sound_claim version k program c) /\ Forall (assertion_holds k program) assertions.

Section Proof.
Context `{setting}.

Lemma check_statement_ok v steps n : all_items (good (v <> 1%N)) steps ->
  ensures (check_statement steps n) (fun s => forall c, In c (claims_in final s) -> sound_claim v the_calculus P (fst c)).
Proof.
  intros All. call expect_ok as s [K Version _]%in_item%All. pass ?. pass ?.
  call (each_ok _ (fun e => over (declared final) ⟦e⟧)) as ? O.
  { intros e. call view_ok as ? ?%is_over. now finish. }
  finish. pose proof (known_exactly _ _ K) as Exact. unfold claims_in.
  destruct (concludes s); [destruct (approximate s)|..|destruct m]; intros claim []; try easy; subst claim; cbn [fst].
  all: split; [|split; [simpl in O; intros ? I; repeat destruct I as [<- | I]; auto; easy | auto; easy]]; auto.
  exact (Logic.approximately_sas _ _ _ _ _ K).
Qed.

Lemma check_proof_ok ds f rest : file_calculus f = the_calculus ->
  ensures (check_proof ds f tables rest) (fun r =>
    (forall c, In c (map fst (flat_map (claims_in final) (fst r))) -> sound_claim (version f) the_calculus P c) /\
    all_hold (snd r)).
Proof.
  intros Calculus. eapply ensures_bind; [apply (check_records_ok _ _ _ Calculus), all_items_empty|].
  intros [[records assertions] p] [Hold All].
  pass [statements after]. pass [labels last]. do 3 pass ?.
  call (collect_all _ _ _ (fun n => check_statement_ok _ _ n All)) as claimed Claimed.
  pass ?. pass ?. finish. split; auto. intros ? (c & <- & (s & ? & ?)%in_flat_map)%in_map_iff. eauto.
Qed.
End Proof.

Lemma check_file_ok `{finished} f rest : declared final = signature_of f ->
  ensures (check_file (array_of (declarations f)) f rest) (fun r =>
    program_of f = program_in final (fst r) /\
    sound (version f) (file_calculus f) (program_in final (fst r))
      (map fst (flat_map (claims_in final) (fst (snd r)))) (snd (snd r))).
Proof.
  intros Σ. call require_ok as ? Version. pass ?. call check_rules_ok as rs [Rules Same].
  call check_functions_ok as ? Functions. assert (W : wf_program (program_in final rs)).
  { split; auto. split; cbn [symbols program_in]; try now rewrite Σ. intros ? (r & <- & I)%in_map_iff. now apply Rules. }
  call (@check_proof_ok _ (Build_setting _ (file_calculus f) rs Rules W)) as claimed Claimed. finish.
  split; [unfold program_in; cbn [fst]; now rewrite Σ, <- Same|].
  do 2 (split; auto). intros K. rewrite K in Version. now apply N.eqb_neq, negb_true_iff.
Qed.

Lemma check_with_sharing_ok work input c stored : check_with_sharing work input = Ok (c, stored) ->
  let s := its_store stored in
  sound (its_version c) (its_calculus c) (its_program c) (its_claims c) (its_assertions c) /\
  begins_with input (its_file c) /\
  coherent s /\ its_program c = program_in s (its_rules stored) /\
  exists steps, its_claims c = map fst (flat_map (claims_in s) steps) /\ claim_numbers stored = map snd (flat_map (claims_in s) steps).
Proof.
  unfold check_with_sharing. destruct (read_file input) as [[f rest]|] eqn:Read; [apply read_file_ok in Read | easy].
  destruct (run _ _ _) as [[rs [claimed assertions]] w s|] eqn:R; intros [= <- <-].
  pose proof (empty_coherent (signature_of f) _ eq_refl (quick_signature f)) as C.
  destruct (run_grows _ _ _ _ _ _ _ R C) as (Cs & Σ & _). unfold its_program. cbn [its_file].
  destruct (@check_file_ok {| final := s; final_coherent := Cs |} f rest Σ _ _ _ _ _ C R (grows_refl s)) as [-> Sound].
  do 4 (split; auto). now exists claimed.
Qed.

Lemma check_ok work input c : check work input = Ok c ->
  sound (its_version c) (its_calculus c) (its_program c) (its_claims c) (its_assertions c) /\ begins_with input (its_file c).
Proof.
  unfold check. destruct (check_with_sharing _ _) as [[]|] eqn:E; intros [= <-]. now apply check_with_sharing_ok in E.
Qed.

Theorem check_reads_file work input c : check work input = Ok c -> begins_with input (its_file c).
Proof. apply check_ok. Qed.

Theorem check_sound work input c :
  check work input = Ok c ->
  wf_program (its_program c) /\
  (forall s, In (Exactly s) (its_claims c) -> derivable (its_calculus c) (its_program c) s) /\
  (forall e K, In (Approximately e K) (its_claims c) -> approximates_sas (its_calculus c) (its_program c) e K) /\
  (forall s, In (ByTable1 s) (its_claims c) -> crwl (its_program c) s).
Proof. intros [(W & _ & D & _) _]%check_ok. split; auto. split; [|split]; intros * I; apply (D _ I). Qed.

Theorem check_final work input c s : check work input = Ok c -> In (InModel s) (its_claims c) ->
  its_calculus c = Wellfounded /\ Truth.true_in_model (its_program c) s.
Proof. intros [(_ & _ & D & _) _]%check_ok I. apply (D _ I). Qed.

Theorem check_assertions work input c a :
  check work input = Ok c -> In a (its_assertions c) -> assertion_holds (its_calculus c) (its_program c) a.
Proof. intros [(_ & _ & _ & A) _]%check_ok. now apply Forall_forall. Qed.

(** A file of version 1 claims only statements of the paper's two tables. *)
Theorem check_sound_version1 work input c :
  check work input = Ok c -> its_version c = 1%N ->
  exists calc, its_calculus c = Finite calc /\ forall claim, In claim (its_claims c) ->
    match claim with
    | Exactly s => crwlf calc (its_program c) s
    | Approximately _ _ | InModel _ => False
    | ByTable1 s => crwl (its_program c) s
    end.
Proof.
  intros [(_ & K & D & _) _]%check_ok V. destruct (its_calculus c) as [calc|]; [|now destruct K]. exists calc. split; auto.
  intros [|e C| |] (Holds & _ & No)%D; auto; [now destruct (No e C)|now destruct Holds].
Qed.

(** The expressions of a statement use only declared symbols, each with its arity. *)
Theorem check_over_signature work input c s e :
  check work input = Ok c -> In s (its_claims c) -> In e (subjects s) -> over (symbols (its_program c)) e.
Proof. intros [(_ & _ & D & _) _]%check_ok I. now apply D. Qed.
