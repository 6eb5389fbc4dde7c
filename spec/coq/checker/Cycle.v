(** The records that hints make up: evaluations (tag 19) and cycles (tag 23). *)

From Crwlf.checker Require Export Evaluate Family.

(** [r] says whether the record negates. *)
Definition require_calm (r : bool) (m : marks) :=
  require (negb (r && wary m)) "a record negates, and has an open step for a suspect tuple".

Definition close (r : bool) (s : call_step) : action finished_step :=
  let v := its_result s in
  require_calm r v ;;
  let* late := negates_as_step (the_term s) {| open := false; negates := r && open v; wary := false |} in
  conclude true (CallStep (negates v || late)) (IsSas (the_term s) (set v)).

(** Follows hints from the steps [assumed], then closes all the call steps and adds them to the finished ones. *)
Definition with_hints {A} (assumed : list call_step) (m : hinted A) (negating : A -> bool) : reading A := fun p =>
  let* (a, c) := m {| outer := p; made := array_of assumed |} in
  (let^ closed := collect (close (negating a)) (rev' (latest_first (made c))) in let+ _ := add_steps closed in yield a) (outer c).

Definition named_expression : reading id := let+ d := take num in let+ steps := cite [d] in lift (expression_at steps d).

Definition includes (K K' : list id) := let t := group (fun i => [i]) K in forallb (fun i => has_key [i] t) K'.

Record witnessed_call := { called : id; witness_set : marked; assumed_set : list id }.

Definition assume (c : witnessed_call) :=
  Build_call_step (called c) (Build_marked (assumed_set c) {| open := true; negates := false; wary := false |}).

Section Records.
(** [bound] is at least as long as the bytes that are still to be read. *)
Context (calc : calculus) (T : rule_tables) (bound : list Byte.byte).

Definition check_evaluation : reading unit :=
  let+ e := named_expression in
  let+ v := with_hints [] (value_of calc (hint calc T bound) e) (fun _ => false) in
  end_record (IsSas e (set v)).

Definition values_from (witness : list id) : action (list id) :=
  let* fail := make HFail [] in
  let* bot := make HBot [] in
  spend (size witness) ;;
  require (negb (existsb (Pos.eqb fail) witness)) "a witness has the member #fail" ;;
  let V := remove Pos.eq_dec bot witness in
  let* partial := has_bot V in
  require (negb partial) "an assumed set holds #bot" ;;
  ret (if is_empty V then [fail] else V).

Definition check_witness : reading witnessed_call :=
  let+ e := named_expression in
  let+ w := with_hints [] (hint calc T bound e) (fun _ => false) in
  let^ V := values_from (set w) in
  yield {| called := e; witness_set := w; assumed_set := V |}.

(** Returns the derivation, and whether it negates. *)
Definition derive_again (c : witnessed_call) : hinted (marked * bool) :=
  let+ v := derive calc T (hint calc T bound) (called c) in
  let^ _ := spend (8 * (size (set v) + size (assumed_set c))) in
  let^ _ := require (includes (set v) (assumed_set c) && includes (assumed_set c) (set v))
              "the rules of a call do not give its assumed set" in
  let^ n := negates_as_step (called c) v in
  yield (v, n).

Definition record_negates calls (derivations : list (marked * bool)) :=
  negates (marks_of (map witness_set calls)) || existsb snd derivations.

Definition derive_all (calls : list witnessed_call) : hinted (list (marked * bool)) :=
  let+ ds := for_all derive_again calls in
  let^ _ := require_calm (record_negates calls ds) (marks_of (map fst ds)) in
  yield ds.

Definition check_cycle (k : any_calculus) : reading unit :=
  let^ _ := require match k with Wellfounded => true | Finite _ => false end "a cycle outside the wellfounded calculus" in
  let+ n := take num in
  let^ _ := require (0 <? n)%N "a cycle of no calls" in
  let+ calls := times check_witness bound n [] in
  let+ _ := with_hints (map assume calls) (derive_all calls) (record_negates calls) in
  yield tt.
End Records.
