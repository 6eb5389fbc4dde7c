(** What Print.v writes is a report of what was checked. *)

From Crwlf.checker Require Export Sound Print.

Lemma terms_in_app l l' : terms_in (l ++ l') = terms_in l ++ terms_in l'.
Proof. apply flat_map_app. Qed.

Lemma terms_in_separated first later parts : terms_in (separated first later parts) = flat_map terms_in parts.
Proof.
  destruct parts as [|p parts]; auto. simpl. rewrite terms_in_app. f_equal.
  induction parts; simpl; auto. rewrite terms_in_app. congruence.
Qed.

Lemma terms_in_listed opening ts : terms_in (listed opening ts) = ts.
Proof. unfold listed. rewrite terms_in_separated. induction ts; simpl; congruence. Qed.

Lemma terms_in_applied n es : terms_in (applied n es) = es.
Proof.
  destruct es as [|e es]; auto. change (terms_in (listed "(" (e :: es) ++ [Text ")"]) = e :: es).
  now rewrite terms_in_app, terms_in_listed, app_nil_r.
Qed.

Lemma terms_in_term in_rule t : terms_in (term_layout in_rule t) = args t.
Proof. destruct t, in_rule; auto; apply terms_in_applied. Qed.

Lemma terms_in_rule s r : terms_in (rule_layout (rule_in s r)) = map (term_at s) (rule_numbers r).
Proof.
  unfold rule_layout, rule_numbers. change (Text "rule " :: ?l) with ([Text "rule "] ++ l).
  rewrite !terms_in_app, terms_in_applied, map_app. simpl. rewrite terms_in_separated. do 2 f_equal.
  induction (conditions r); simpl; congruence.
Qed.

Lemma terms_in_claim s step c ids : In (c, ids) (claims_in s step) -> terms_in (claim_layout c) = map (term_at s) ids.
Proof.
  unfold claims_in. destruct (concludes step); [destruct (approximate step)|..|destruct m]; try easy; intros [[= <- <-] | []]; auto.
  all: simpl; now rewrite terms_in_app, terms_in_listed, app_nil_r.
Qed.

Lemma spells_more f in_rule l l' text layout : spells f in_rule l text layout -> incl l l' -> spells f in_rule l' text layout.
Proof. induction 1 as [| | |? ? ? ? ? ? ? [|(? & ? & ?)]]; intros; econstructor; eauto. Qed.

Lemma spell_tree_ok f fuel : forall layout text,
  spell_tree (array_of (names f)) fuel layout = Some text -> spells f false [] text layout.
Proof.
  induction fuel as [|fuel Below]; cbn [spell_tree]; induction layout as [|piece layout IH]; intros text; cbn [fold_right].
  1,3: intros [= <-]; constructor.
  all: destruct piece; rewrite ?item_array_of; try destruct (nth_error _ _) eqn:?; try destruct (spell_tree _ _ _) eqn:?.
  all: try discriminate; destruct (fold_right _ _ layout); intros [= <-]; econstructor; eauto.
Qed.

Lemma spell_trees_ok f layouts : forall lines,
  spell_trees (array_of (names f)) layouts = Some lines -> Forall2 (spells f false []) lines layouts.
Proof.
  induction layouts as [|layout layouts IH]; intros lines; cbn [spell_trees]; [now intros [= <-]|].
  destruct (spell_tree _ _ _) eqn:?, (spell_trees _ _); intros [= <-]; eauto using spell_tree_ok.
Qed.

Section Pages.
Context `{finished} (f : file) (in_rule : bool) (first : N).
Notation spelled p := (spells f in_rule (lets p)).
Notation symbol_names := (array_of (names f)).

Definition page_ok p := counts first (next_name p) (map fst (rev (lets p))) /\
  forall i n, Paged.find i (short_names p) = Some n ->
    exists whole, In (n, whole) (lets p) /\ spelled p whole (term_layout in_rule ⟦i⟧).

Definition writes {A} (w : writer A) (Q : page -> A -> Prop) :=
  forall p a p', w p = Some (a, p') -> page_ok p -> page_ok p' /\ incl (lets p) (lets p') /\ Q p' a.

Definition stands_for i p text := exists whole,
  spelled p whole (term_layout in_rule ⟦i⟧) /\ (text = whole \/ exists n, In (n, whole) (lets p) /\ text = short_name n).

Lemma spell_ok term : (forall i, writes (term i) (stands_for i)) -> forall layout ids,
  terms_in layout = map den ids -> writes (spell symbol_names term layout ids) (fun p text => spelled p text layout).
Proof.
  intros One. induction layout as [|[text|n|t] layout IH]; intros ids Ids p line p'; cbn [spell].
  - intros [= <- <-]. auto using incl_refl, spells_nothing.
  - destruct (spell _ _ _ _ _) as [[]|] eqn:E; intros [= <- <-] (? & ? & ?)%(IH _ Ids _ _ _ E). auto using spells_text.
  - rewrite item_array_of. destruct (nth_error _ _) eqn:?; [|easy].
    destruct (spell _ _ _ _ _) as [[]|] eqn:E; intros [= <- <-] (? & ? & ?)%(IH _ Ids _ _ _ E). auto using spells_name.
  - destruct ids as [|i ids]; [easy|]. injection Ids as -> Ids. destruct (term i p) as [[]|] eqn:T; [|easy].
    destruct (spell _ _ _ _ _) as [[]|] eqn:E; intros [= <- <-] (Ok & ? & whole & ? & Short)%(One _ _ _ _ T).
    apply (IH _ Ids _ _ _ E) in Ok as (? & ? & ?). split; [|split]; eauto using incl_tran.
    apply spells_term with whole; eauto using spells_more. destruct Short as [|(? & ? & ?)]; eauto.
Qed.

Lemma abbreviate_ok i whole p text p' :
  abbreviate i whole p = (text, p') -> page_ok p -> spelled p whole (term_layout in_rule ⟦i⟧) ->
  page_ok p' /\ incl (lets p) (lets p') /\ stands_for i p' text.
Proof.
  unfold abbreviate, stands_for. destruct (Nat.leb _ _); intros [= <- <-] Ok S; [eauto 6 using incl_refl|].
  destruct Ok as [Counts Short]. unfold page_ok. cbn [lets next_name short_names].
  assert (More : incl (lets p) ((next_name p, whole) :: lets p)) by auto with datatypes.
  split; [split | split; [easy | exists whole; eauto 6 using spells_more, in_eq]].
  - cbn [rev]. rewrite map_app. apply (counts_app _ _ _ _ _ Counts), counts_one.
  - intros j n. destruct (Pos.eq_dec j i) as [-> | ?].
    + rewrite Paged.find_same. intros [= <-]. eauto using spells_more, in_eq.
    + rewrite Paged.find_other by easy. intros (? & ? & ?)%Short. eauto using spells_more.
Qed.

Lemma spell_term_ok fuel : forall i, writes (spell_term final symbol_names in_rule fuel i) (stands_for i).
Proof.
  induction fuel as [|fuel IH]; intros i p text p'; cbn [spell_term]; destruct (Paged.find i _) eqn:Short.
  1,3: intros [= <- <-] Ok; destruct (proj2 Ok _ _ Short) as (whole & ? & ?); unfold stands_for; eauto 8 using incl_refl.
  all: destruct (entry_at final i) as [e|] eqn:E; try easy.
  assert (meaning e = ⟦i⟧) as -> by (unfold term_at; now rewrite E).
  destruct (spell _ _ _ _ _) as [[]|] eqn:S; intros [= A] Ok. apply (spell_ok _ IH) in S as (? & ? & ?); auto.
  - apply abbreviate_ok in A as (? & ? & ?); eauto using incl_tran.
  - rewrite terms_in_term. now apply its_args, entry_describes.
Qed.

Lemma spell_lines_ok layouts numbers : Forall2 (fun layout ids => terms_in layout = map den ids) layouts numbers ->
  writes (spell_lines final symbol_names in_rule layouts numbers) (fun p lines => Forall2 (spelled p) lines layouts).
Proof.
  induction 1 as [|layout ids layouts numbers Ids _ IH]; intros p lines p'; cbn [spell_lines].
  - intros [= <- <-]. auto using incl_refl.
  - destruct (spell _ _ _ _ _) as [[]|] eqn:S; [|easy]. destruct (spell_lines _ _ _ _ _ _) as [[]|] eqn:L; [|easy].
    intros [= <- <-] ((? & ? & ?)%(IH _ _ _ L) & ? & ?)%(spell_ok _ (spell_term_ok _) _ _ Ids _ _ _ S).
    eauto 6 using incl_tran, spells_more.
Qed.

Lemma blank_page_ok : page_ok (blank_page first).
Proof. split; [apply counts_none|]. intros i n. cbn [short_names blank_page]. now rewrite Paged.find_empty. Qed.
End Pages.

Theorem judge_valid work input lines :
  judge work input = Valid lines -> exists c, check work input = Ok c /\ reports lines c.
Proof.
  unfold judge, check. destruct (check_with_sharing work input) as [[c stored]|f] eqn:E; [|now destruct (cause f)].
  apply check_with_sharing_ok in E as (_ & _ & C & Rules & steps & Claims & Numbers).
  pose (F := {| final := its_store stored; final_coherent := C |}). unfold print.
  destruct (spell_lines _ _ true _ _ _) as [[rule_lines p]|] eqn:R; [|easy].
  destruct (spell_lines _ _ false _ _ _) as [[claim_lines q]|] eqn:S; [|easy].
  destruct (spell_trees _ _) as [assertion_lines|] eqn:A; intros [= <-]. exists c. split; auto. apply spell_trees_ok in A.
  apply (@spell_lines_ok F _ _ 1) in R as ([RuleNames _] & _ & R); try apply (@blank_page_ok F).
  2: { rewrite map_map. apply Forall2_of_maps. intros. apply terms_in_rule. }
  apply (@spell_lines_ok F _ _ (next_name p)) in S as ([ClaimNames _] & _ & S); try apply (@blank_page_ok F).
  2: { rewrite Claims, Numbers, map_map. apply Forall2_of_maps. intros [] (? & _ & I)%in_flat_map. exact (terms_in_claim _ _ _ _ I). }
  exists (rev (lets p)), rule_lines, (rev (lets q)), claim_lines, assertion_lines. unfold rev'. rewrite <- !rev_alt, map_app, Rules.
  split; [easy|]. split; [apply (counts_app _ _ _ _ _ RuleNames ClaimNames)|].
  split; [apply (Forall2_weaken _ R) | split; [apply (Forall2_weaken _ S) | exact A]].
  all: intros ? ? ?; eapply spells_more; eauto; intros ?; apply in_rev.
Qed.
