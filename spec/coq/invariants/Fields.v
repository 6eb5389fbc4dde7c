(** The fields of an invariant, the tables that they stand for, and the whole check of them. *)

From Crwlf.checker Require Import Array.
From Crwlf.invariants Require Import Closed.
Local Open Scope N_scope.

Record production := { constructor : N; parts : list N; built_in_rules : list N }.
Record state := { flag : bool; its_productions : list production }.
Record call_row := { called : N; arguments : list N; results : list N }.
Record invariant := { opaque : list N; declared_states : list state; rows : list call_row }.

Definition first_declared : N := 3.

Definition key_of := map N.succ_pos.

Lemma key_injective l l' : key_of l = key_of l' -> l = l'.
Proof. apply map_injective. auto using succ_pos_injective. Qed.

(** A rule, a constructor and its parts, with their state. *)
Definition buildings (v : invariant) : list (list N * N) :=
  flat_map (fun qs => flat_map (fun p => map (fun r => (r :: constructor p :: parts p, first_declared + fst qs)) (built_in_rules p))
                               (its_productions (snd qs))) (numbered (declared_states v)).

Definition building_key (b : list N * N) := key_of (fst b).
Definition row_key (r : call_row) := key_of (called r :: arguments r).

Definition tables_for (v : invariant) : tables :=
  let listed := array_of (map (fun s => (flag s, map (fun p => (constructor p, parts p)) (its_productions s))) (declared_states v)) in
  let state_at q := if q <? first_declared then None else item listed (q - first_declared) in
  let opaques := group (fun f => key_of [f]) (opaque v) in
  let by_building := group building_key (buildings v) in
  let by_call := group row_key (rows v) in
  {| is_opaque f := has_key (key_of [f]) opaques;
     productions q := match state_at q with Some s => snd s | None => [] end;
     may_hold_F q := match state_at q with Some s => fst s | None => may_be_F q end;
     built r c qs := option_map snd (hd_error (members (key_of (r :: c :: qs)) by_building));
     row f qs := option_map results (hd_error (members (key_of (f :: qs)) by_call)) |}.

(** Only the flags matter for soundness. The rest keeps numbers that mean nothing out of a file. *)
Definition well_formed_fields (P : program) (v : invariant) (T : tables) :=
  let bound := first_declared + size (declared_states v) in
  let rule_count := size (rules P) in
  let are_states := forallb (fun q => q <? bound) in
  let is_call f qs := match symbols P f with Some (Function n) => (n =? size qs) && are_states qs | _ => false end in
  let is_term c qs := match symbols P c with Some (Constructor n) => (n =? size qs) && are_states qs | _ => false end in
  forallb (fun f => is_call f []) (opaque v) &&
  forallb (fun s => forallb (fun p => is_term (constructor p) (parts p) && forallb (fun r => r <? rule_count) (built_in_rules p))
                            (its_productions s)) (declared_states v) &&
  forallb (fun r => is_call (called r) (arguments r) && are_states (results r)) (rows v) &&
  distinct building_key (buildings v) && distinct row_key (rows v).

Definition flags_are_right (v : invariant) (T : tables) :=
  forallb (fun s => flag s || forallb (fun p => negb (existsb (may_hold_F T) (parts p))) (its_productions s)) (declared_states v).

Definition rows_are_closed (P : program) (v : invariant) (T : tables) :=
  let by_function := group (fun r => key_of [rule_fun (snd r)]) (numbered (rules P)) in
  forallb (fun r => row_closed T (members (key_of [called r]) by_function) (arguments r) (results r)) (rows v).

Definition gives_nothing (T : tables) goal :=
  match call_on T goal [] with Some qs => forallb (fun q => q <? anything) qs | None => false end.

Section Sound.
  Context (v : invariant).
  Let T := tables_for v.

  Lemma first_member {A} (key : A -> list positive) l k a : hd_error (members k (group key l)) = Some a -> In a l /\ key a = k.
  Proof. rewrite <- in_group. destruct (members _ _); intros [= <-]. now left. Qed.

  Lemma state_in_tables q :
    match (if q <? first_declared then None else nth_error (declared_states v) (N.to_nat (q - first_declared))) with
    | Some s => productions T q = map (fun p => (constructor p, parts p)) (its_productions s) /\ may_hold_F T q = flag s
    | None => productions T q = [] /\ may_hold_F T q = may_be_F q
    end.
  Proof.
    cbn [T tables_for productions may_hold_F]. destruct (q <? first_declared); [easy|].
    rewrite item_array_of, nth_error_map. now destruct (nth_error _ _).
  Qed.

  Lemma tables_well_made : flags_are_right v T = true -> well_made T.
  Proof.
    intros Flags. split.
    - intros r c qs q. cbn [T tables_for built]. destruct (hd_error _) as [b|] eqn:E; intros [= <-].
      apply first_member in E as [([n s] & S%in_numbered & (p & J & (r' & <- & _)%in_map_iff)%in_flat_map)%in_flat_map K%key_injective].
      injection K as _ <- <-. cbn [fst snd] in *. pose proof (state_in_tables (first_declared + n)) as X.
      rewrite (proj2 (N.ltb_ge _ _)), N.add_comm, N.add_sub, S, N.add_comm in X by lia.
      rewrite (proj1 X). now apply (in_map (fun p => (constructor p, parts p))).
    - intros q Low. generalize (state_in_tables q). rewrite (proj2 (N.ltb_lt _ _)); [easy|]. unfold anything, first_declared in *. lia.
    - intros q F. now apply orb_true_iff in F as [->%N.eqb_eq| ->%N.eqb_eq].
    - intros q c qs a. generalize (state_in_tables q). destruct (q <? first_declared); [now intros [-> _]|].
      destruct (nth_error _ _) as [s|] eqn:S; intros [-> ->]; [|easy]. intros (p & [= <- <-] & J)%in_map_iff ? ?.
      unfold flags_are_right in Flags. rewrite forallb_forall in Flags.
      apply nth_error_In, Flags, orb_true_iff in S as [|Clean]; [easy|]. rewrite forallb_forall in Clean.
      apply Clean in J. now rewrite (proj2 (existsb_exists _ _)) in J by eauto.
  Qed.

  Theorem invariant_sound P goal : wf_as_printed P ->
    flags_are_right v T = true -> rows_are_closed P v T = true -> gives_nothing T goal = true -> never_gives P (opaque v) goal.
  Proof.
    unfold gives_nothing, rows_are_closed. rewrite forallb_forall. intros W Flags Rows Goal.
    destruct (call_on T goal []) as [qs|] eqn:Row; [rewrite forallb_forall in Goal|easy].
    apply (closed_tables_never_give T (tables_well_made Flags) P W
             (fun f => members (key_of [f]) (group (fun r => key_of [rule_fun (snd r)]) (numbered (rules P))))) with qs; auto.
    - intros f R. rewrite in_map_iff. setoid_rewrite in_group. split.
      + intros ([n ?] & <- & ?%in_numbered%nth_error_In & [= <-]%key_injective). easy.
      + intros [[n ?]%In_nth_error <-]. exists (N.of_nat n, R). now rewrite in_numbered, Nat2N.id.
    - intros f args listed. cbn [T tables_for row]. destruct (hd_error _) as [r|] eqn:E; intros [= <-].
      apply first_member in E as [? [= <- <-]%key_injective]. now apply Rows.
    - intros f J. apply has_key_group. eauto.
    - intros q J. now apply N.ltb_lt, Goal.
  Qed.
End Sound.
