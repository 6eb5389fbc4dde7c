(** Evaluation by hints: the section Evaluation of format-2.md, with the marks of the section Cycles. *)

From Coq Require Import Orders Mergesort.
From Crwlf.checker Require Export Progress Candidates Substitution Sets.
Local Open Scope N_scope.

Module ByNumber <: TotalLeBool.
  Definition t := N.
  Definition leb := N.leb.
  Lemma leb_total m n : leb m n = true \/ leb n m = true.
  Proof. unfold leb. rewrite 2 N.leb_le. lia. Qed.
End ByNumber.
Module Positions := Sort ByNumber.

Definition marks_of (vs : list marked) := join (map its_marks vs).

Definition just (h : term_head) (m : marks) : action marked := let* t := make h [] in ret (Build_marked [t] m).

Definition negation (a : marked) : action marked :=
  let* b := has_value (set a) in
  let* fail := make HFail [] in
  if b then just (HCon false_symbol) a
  else if same (set a) [fail] && negb (open a)
  then just (HCon true_symbol) {| open := false; negates := true; wary := wary a |}
  else just HBot a.

Definition cut_plan (di : N * id) : action (plan (N * id) id) :=
  let* e := view (snd di) in
  let descend c d := ret (Ask (map (pair d) (kids e)) (make (HCon c))) in
  match root e, kids e with
  | HCon c, [_] => descend c (fst di)
  | HCon c, _ :: _ => if fst di =? 0 then let* bot := make HBot [] in ret (Answer bot) else descend c (N.pred (fst di))
  | _, _ => ret (Answer (snd di))
  end.

Definition cut_at (d : N) (i : id) := solve (fun di => [snd di; N.succ_pos (fst di)]) cut_plan (d, i).

Fixpoint member_at (K : list id) (position : N) : option id :=
  match K with [] => None | t :: K => if position =? 0 then Some t else member_at K (N.pred position) end.

(** Only a call with F in its tuple can negate. *)
Definition negates_as_step (i : id) (m : marks) : action bool :=
  if negates m then let* e := view i in ret (has KFail e) else ret false.

Inductive conditions_say := AllHold | OneFails | Unsure.

Definition read_number : hinted N := outside (take num).

Section Evaluate.
Context (calc : calculus) (T : rule_tables).

Section WithHints.
(** Reads the hint for a call. *)
Context (hint : id -> hinted marked).

Definition tuple_set f (arguments : list marked) (ts : list id) : hinted marked :=
  let^ members := collect (fun t => let* e := view t in require (free_of [KFun; KFails] e) "a tuple holds no c-term" ;; ret e) ts in
  let suspect := existsb (fun ea => has KFail (fst ea) && open (its_marks (snd ea))) (combine members arguments) in
  let^ e := make (HFun f) ts in
  let+ v := hint e in
  let^ _ := require (negb (suspect && negates v)) "the step for a suspect tuple negates" in
  yield (Build_marked (set v) {| open := open v; negates := negates v; wary := wary v || suspect && open v |}).

(** The value of an instance of [i], which is never built. [fill] gives the instance of a c-term. *)
Fixpoint value_within (fill : id -> action id) (fuel : nat) (i : id) : hinted marked :=
  let^ e := view i in
  if free_of [KFun; KFails] e then let^ t := fill i in yield (Build_marked [t] unmarked) else
  match fuel with
  | O => lift (stop Fault)
  | S fuel =>
      let+ arguments := for_all (value_within fill fuel) (kids e) in
      match root e, arguments with
      | HCon c, _ =>
          let^ all := tuples (map set arguments) in
          let^ K := collect (make (HCon c)) all in
          yield (Build_marked K (marks_of arguments))
      | HFun f, _ =>
          let^ all := tuples (map set arguments) in
          let+ vs := for_all (tuple_set f arguments) all in
          let^ K := keep calc (map set vs) in
          yield (Build_marked K (marks_of (arguments ++ vs)))
      | HFails, [a] => lift (negation a)
      | _, _ => lift (stop Fault)
      end
  end.

Definition value_of (i : id) : hinted marked := let^ fuel := depth_bound in value_within ret fuel i.

Definition value_under θ (i : id) : hinted marked := let^ fuel := depth_bound in value_within (instance θ) fuel i.

Fixpoint try_conditions θ (cs : list (test * (id * id))) : hinted (conditions_say * marks) :=
  match cs with
  | [] => yield (AllHold, unmarked)
  | c :: cs =>
      let+ l := value_under θ (fst (snd c)) in
      let+ r := value_under θ (snd (snd c)) in
      let^ refuted := satisfies (Unsat (fst c)) (set l) (set r) in
      if refuted then yield (OneFails, marks_of [l; r]) else
      let^ passed := satisfies (Sat (fst c)) (set l) (set r) in
      let+ (said, m) := try_conditions θ cs in
      yield (match said with AllHold => if passed then AllHold else Unsure | _ => said end,
             join [its_marks l; its_marks r; m])
  end.

Definition contribution_of (ts : list id) (r : stored_rule) : hinted marked :=
  let^ o := try_matching [KFun; KFails] (patterns r) ts in
  match o with
  | None => lift (just HBot unmarked)
  | Some θ =>
      let+ (said, m) := try_conditions θ (conditions r) in
      match said with
      | AllHold => let+ v := value_under θ (body r) in yield (Build_marked (set v) (join [m; its_marks v]))
      | OneFails => lift (just HFail m)
      | Unsure => lift (just HBot m)
      end
  end.

(** The positions of the rules of [f] that do not clash with [ts]. *)
Definition live_positions f (ts : list id) : action (list N) :=
  let* found := candidates T f ts in
  let* live := collect (fun r => let* clash := clashes_with ts (snd r) in
                                 ret (if clash then [] else [fst r])) found in
  ret (Positions.sort (List.concat live)).

Definition contribution_number f ts (n : N) : hinted marked :=
  let^ r := rule_number T n in
  if function r =? f then contribution_of ts r else lift (stop Fault).

Definition derive (i : id) : hinted marked :=
  let^ e := view i in
  match root e with
  | HFun f =>
      let^ _ := each (fun t => require_free [KFun; KFails] t "a tuple holds no c-term") (kids e) in
      let^ live := live_positions f (kids e) in
      let+ vs := for_all (contribution_number f (kids e)) live in
      let is_live := group (fun n => [N.succ_pos n]) live in
      let one_clashes := existsb (fun r => negb (has_key [N.succ_pos (fst r)] is_live)) (rules_for T f) in
      let^ fail := make HFail [] in
      let^ K := keep calc (map set vs ++ if one_clashes then [[fail]] else []) in
      yield (Build_marked K (marks_of vs))
  | _ => lift (reject "no call of a function")
  end.

Definition derive_step (i : id) : hinted marked :=
  let+ v := derive i in
  let^ n := negates_as_step i v in
  yield (Build_marked (set v) {| open := open v; negates := n; wary := wary v |}).

Definition closed_hint (i : id) : hinted marked :=
  let+ v := hint i in
  let^ _ := require (negb (open v)) "a cut or a gather takes an open set" in
  yield v.

Definition cut (i : id) : hinted marked :=
  let+ depth := read_number in
  let^ _ := require (0 <? depth) "a cut at depth 0" in
  let+ v := closed_hint i in
  let^ K := collect (cut_at depth) (set v) in
  yield (Build_marked (ordered K) v).

Definition pick (i : id) : hinted (id * marks) :=
  let+ v := closed_hint i in
  let+ position := read_number in
  let^ t := expect (member_at (set v) position) "no member at this position" in
  let^ _ := spend position in
  yield (t, its_marks v).

Definition gather (bound : list Byte.byte) (i : id) : hinted marked :=
  let+ n := read_number in
  let^ _ := require (0 <? n) "a gather of nothing" in
  let+ picked := times (pick i) bound n [] in
  let^ bot := make HBot [] in
  let m := join (map snd picked) in
  yield (Build_marked (ordered (map fst picked ++ [bot])) {| open := false; negates := negates m; wary := wary m |}).
End WithHints.

(** Each hint takes a byte, so the input itself bounds the recursion. *)
Fixpoint hint (bound : list Byte.byte) (i : id) : hinted marked :=
  match bound with
  | [] => lift (reject "the file ends early")
  | _ :: bound =>
      let+ h := read_number in
      if h =? 0 then lift (just HBot unmarked)
      else if h <=? 3 then
        let+ v := if h =? 1 then derive_step (hint bound) i
                  else if h =? 2 then cut (hint bound) i
                  else gather (hint bound) bound i in
        make_step i v
      else
        let+ s := call_step_at (h - 3) in
        let^ _ := require (the_term s =? i)%positive "a hint refers to a step about another call" in
        yield (its_result s)
  end.
End Evaluate.
