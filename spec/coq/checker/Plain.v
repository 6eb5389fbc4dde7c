(** The family of the paper's own rules: the steps of tags 0 to 18. *)

From Crwlf.checker Require Export DecodeSteps Family Rule4 Table1.

Definition check_step ds calc T (earlier : context) (s : step) : action conclusion :=
  let wrong_kind := reject "a symbol of the wrong kind" in
  match s with
  | F1 n es => let* h := symbol_head ds n in check_rule1 earlier h es
  | F2 n => let* h := symbol_head ds n in match h with HVar x => check_rule2 x | _ => wrong_kind end
  | F3 n ps =>
      let* h := symbol_head ds n in
      match h, ps with HCon c, _ => check_rule3 earlier c ps | HFail, [] => check_rule3_F | _, _ => wrong_kind end
  | F4 f ps cs =>
      require (increasing cs) "the contributions are not in order" ;; check_rule4 calc T earlier f ps cs
  | F5 r ts => check_rule5 T earlier r ts
  | F6 r ts b cs => check_rule6 T earlier r ts b cs
  | F7 r ts c p => check_rule7 T earlier r ts c p
  | F9to12 d l r => check_rules9to12 earlier d l r
  | F13 p => check_rule13 earlier p
  | F14 p => check_rule14 earlier p
  | C1 n es => let* h := symbol_head ds n in check_crwl1 earlier h es
  | C2 n => let* h := symbol_head ds n in match h with HVar x => check_crwl2 x | _ => wrong_kind end
  | C3 n ps => let* h := symbol_head ds n in match h with HCon c => check_crwl3 earlier c ps | _ => wrong_kind end
  | C4 r ps b cs => check_crwl4 T earlier r ps b cs
  | C5to6 k l r => check_crwl5to6 earlier k l r
  end.

Definition is_approximate (steps : array finished_step) d := match back steps d with Some s => approximate s | None => false end.

Definition check_plain ds calc T (s : step) : reading unit :=
  let+ steps := cite (step_distances s) in
  let b := existsb (is_approximate steps) (premise_distances s) in
  let^ c := check_step ds calc T {| steps_before := steps; approximating := b |} s in
  let^ finished := conclude b match s with F13 _ | F14 _ => Ordered | _ => Unordered end c in
  add_steps [finished].

Lemma check_step_ok `{aim} ds earlier s : all_derived earlier -> ensures (check_step ds calc tables earlier s) derived.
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

Lemma check_plain_ok `{setting} version2 ds s : keeps (all_good (good version2)) (check_plain ds calc tables s) (fun _ => True).
Proof.
  step cite_ok as steps Good. cbv zeta. set (b := existsb _ _). learn (@check_step_ok _ _ (aim_for b)) as c K.
  { intros t G%Good%good_conclusion. unfold usable. cbn [approximating].
    destruct b; [intros _; exact (known_approximately _ _ G) | now destruct (approximate t)]. }
  learn (conclude_ok version2) as t G; [| now destruct s | apply add_steps_ok; now intros ? [<- | []]].
  intros (d & _ & A)%existsb_exists. unfold is_approximate in A. destruct (back steps d) eqn:B; [|easy].
  now apply (all_items_back _ _ _ _ Good B).
Qed.

Definition step_kind (tag : N) (r : reader step) : record_kind.
Proof.
  refine (Build_record_kind tag 1 LastStep (fun f ds T _ =>
    let+ s := take r in let+ _ := check_plain ds (pruning_of f) T s in yield (naming (symbol_named s))) _).
  abstract (unfold pruning_of; intros ? ? f ds _ -> _; step take_ok as s _; step check_plain_ok as ? _; yields; constructor).
Defined.

Definition paper : family := map (fun r => step_kind (fst r) (snd r)) (numbered step_readers).
