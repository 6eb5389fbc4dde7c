(** Statements that are false, each with a program that shows it. *)

From Crwlf Require Import Concrete Failure.
Open Scope N_scope.

Notation X := (Var 0).
Notation Y := (Var 1).
Notation z := (Con 5 []).

(** * A function without rules *)

Module NoRules.
  Notation none := (Fun 6 []).
  Notation k x := (Fun 7 [x]).
  Notation g := (Fun 8 []).

  Definition k_rule := rule_of (k X) z [].
  Definition g_rule := rule_of g z [joins (k none) z].
  Definition P := program_of
    [(5, Constructor 0); (6, Function 0); (7, Function 1); (8, Function 0)] [k_rule; g_rule].

  Lemma wf : wf_as_printed P.
  Proof. wf_as_printed. Qed.

  Lemma no_fails : program_without_fails P.
  Proof. intros R e [<-|[<-|[]]]; revert e; each; subterms. Qed.

  Lemma none_empty calc : crwlf calc P (Sas none []).
  Proof.
    apply rule4 with [] (fun _ _ => []); try easy.
    - now intros i R ts [[<-|[<-|[]]]%nth_error_In ?].
    - generalize (collect_spec calc P 6 [] (fun _ _ => [])). now destruct calc.
  Qed.

  Lemma k_none_empty calc : crwlf calc P (Sas (k none) []).
  Proof.
    apply rule4 with [[]] (fun _ _ => []); auto using none_empty.
    - intros i R ts _ T. now inv T.
    - intros t; split; [easy|]. now intros [(? & ? & ? & _ & _ & []) _].
  Qed.

  Lemma g_fails calc : crwlf calc P (Sas g [Fail]).
  Proof.
    apply rule4 with [] (fun _ _ => [Fail]); try easy.
    - intros i R ts [[<-|[<-|[]]]%nth_error_In ?] T; [easy|]. inv T.
      apply rule7 with (fun _ => Bot) (joins (k none) z); simpl; auto; [intro; leaf|].
      apply rule11 with [] [Bot]; [apply k_none_empty|now apply rule1|easy].
    - generalize (collect_spec calc P 8 [] (fun _ _ => [Fail])). now destruct calc.
  Qed.

  Lemma g_reduces : crwl P (Reduces g z).
  Proof.
    assert (Z : crwl P (Reduces z z)) by now apply crwl3.
    assert (T : N -> cterm Bot /\ without_F Bot) by (split; leaf).
    apply (crwl4 P g_rule (fun _ => Bot)); cbn; auto; [easy|]. intros ? [<-|[]].
    apply crwl5 with z; [|easy|now apply totalb_spec].
    apply (crwl4 P k_rule (fun _ => Bot)); cbn; try easy; auto.
    constructor; [|easy]. apply crwl1. split; leaf.
  Qed.
End NoRules.

Theorem theorem2_needs_rules calc : exists P e t,
  wf_as_printed P /\ program_without_fails P /\ without_fails e /\
  crwlf calc P (Sas e [Fail]) /\ crwl P (Reduces (hat e) t) /\ t <> Bot.
Proof.
  exists NoRules.P, (Fun 8 []), z.
  repeat apply conj; auto using NoRules.wf, NoRules.no_fails, NoRules.g_fails, NoRules.g_reduces; [leaf|easy].
Qed.

Theorem theorem1_needs_rules calc : exists P e C C',
  wf_as_printed P /\ crwlf calc P (Sas e C) /\ crwlf calc P (Sas e C') /\ ~ consistent_sets C C'.
Proof.
  exists NoRules.P, (Fun 6 []), [Bot], []. repeat apply conj; auto using NoRules.wf, NoRules.none_empty, rule1.
  intros [H _]. destruct (H Bot) as (? & [] & _). now left.
Qed.

(** * Proposition 3(a)

    Rule 4 takes one contribution for each tuple, and a substitution can make two tuples one. *)

Module Merged.
  Notation c x y := (Con 6 [x; y]).
  Notation either x := (Fun 7 [x]).
  Notation twice x := (Fun 8 [x]).

  Definition twice_rule := rule_of (twice X) (c X X) [].
  Definition P := program_of
    [(5, Constructor 0); (6, Constructor 2); (7, Function 1); (8, Function 1)]
    [twice_rule; rule_of (either X) X []; rule_of (either X) z []].

  Lemma wf : wf_program P.
  Proof. wf_program. Qed.

  Lemma only_twice i R : rule_at P 8 i R -> i = 0%nat /\ R = twice_rule.
  Proof. intros [E F]. destruct i as [|[|[|[|]]]]; now inv E. Qed.

  Lemma open_sas calc : crwlf calc P (Sas (twice (either X)) [c X Bot; c Bot z]).
  Proof.
    set (K (_ : nat) ts := match ts with [Var _] => [c X Bot] | _ => [c Bot z] end).
    apply rule4 with [[X; z]] K; [easy|constructor; [|easy]| |].
    - apply (by_evaluation 2 _ _ _ _ wf). now destruct calc.
    - intros i R ts [_ ->]%only_twice [<-|[<-|[]]]%in_product.
      + apply rule6 with (fun _ => X); [intro; leaf|easy| |easy].
        apply (rule3_product _ _ _ _ [[X]; [Bot]]). simpl; auto using rule1, rule2.
      + apply rule6 with (fun _ => z); [intro; leaf|easy| |easy].
        apply (rule3_product _ _ _ _ [[Bot]; [z]]). repeat apply Forall2_cons; auto using rule1.
        now apply (rule3_product _ _ 5 [] []).
    - generalize (collect_spec calc P 8 [[X; z]] K). now destruct calc.
  Qed.

  Lemma cterm_single calc t : cterm t -> forall C, crwlf calc P (Sas t C) -> exists s, below s t /\ is_only C s.
  Proof.
    induction 1 as [t Root _ IH]. intros C D.
    inversion D as [| |d es Cs ? Ds M| | | | | | | | | | | |]; subst; try easy; eauto.
    assert (exists ss, Forall2 below ss es /\ forall ts, tuple_of ts Cs <-> ts = ss) as (ss & ? & One).
    { clear D M Root. simpl in IH. induction Ds as [|e C' es Cs D _ IHs].
      - exists []. split; [easy|]. split; [now inversion 1|intros ->; constructor].
      - destruct (IH e (or_introl eq_refl) C' D) as (s & ? & M), IHs as (ss & ? & Ms); [simpl in IH; eauto|].
        exists (s :: ss). split; auto. split.
        + intros T. inv T. f_equal; [now apply M|now apply Ms].
        + intros ->. constructor; [now apply M|now apply Ms]. }
    exists (Con d ss). split; auto. intros t. rewrite (M t). split; [now intros (ts & ->%One & ->)|].
    exists ss. now rewrite One.
  Qed.

  Lemma twice_single calc t C a b :
    crwlf calc P (Contributes twice_rule [t] C) -> In (c a b) C -> below a t /\ below b t /\ is_only C (c a b).
  Proof.
    intros D I.
    inversion D as [| | | | | |? θ ? ? T E Body _| | | | | | | |]; subst;
      try match goal with M : is_only C _ |- _ => now apply M in I end.
    inv E. apply cterm_single in Body as (s & B & M); [|constructor; [easy|each; apply T]].
    apply M in I as <-. inversion B as [| | |? ? ? Bs| |]; subst.
    inversion Bs as [|? ? ? ? ? Bs']; subst. now inv Bs'.
  Qed.

  Lemma closed_no_sas calc : ~ crwlf calc P (Sas (twice (either z)) [c z Bot; c Bot z]).
  Proof.
    intros D. inversion D as [? ? M| | | |? ? Cs K ? _ Ds DK M| | | | | | | | | |]; subst.
    { discriminate (proj1 (M _) (or_introl eq_refl)). }
    inversion Ds as [|? C ? ? Arg Nil]; subst. inv Nil.
    apply (settled 2 _ _ _ _ [z] wf) in Arg as [Arg _]; [|now destruct calc].
    (* Both members must come from the tuple (z). *)
    assert (From : forall a b, In (c a b) [c z Bot; c Bot z] -> a = z \/ b = z -> is_only (K 0%nat [z]) (c a b)).
    { intros a b [(i & R & ts & A & T & I) _]%M Z. pose proof (DK i R ts A T) as Contribution.
      apply only_twice in A as [-> ->]. inversion T as [|t ? ? ? J Nil]; subst. inv Nil.
      destruct (twice_single _ _ _ _ _ Contribution I) as (? & ? & ?), (Arg t J) as (? & [<-|[]] & ?).
      replace z with t at 1; [easy|]. apply below_antisym; [easy|]. now destruct Z as [<-|<-]. }
    enough (c z Bot = c Bot z) by easy. apply (From Bot z), (From z Bot); simpl; auto.
  Qed.
End Merged.

Theorem proposition3_a_false calc : exists P θ e C,
  wf_program P /\ total_subst θ /\
  crwlf calc P (Sas e C) /\ ~ crwlf calc P (Sas (subst θ e) (map (subst θ) C)).
Proof.
  eexists Merged.P, (fun _ => z), _, _. split; [apply Merged.wf|]. split; [intro; now apply totalb_spec|].
  split; [apply Merged.open_sas|apply Merged.closed_no_sas].
Qed.

(** * The pruned calculus proves more failures than the paper's

    The paper's calculus must also call a function on the F that pruning drops, and that call can loop. *)

Module Stronger.
  Notation p x := (Fun 6 [x]).
  Notation a := (Fun 7 []).
  Notation g x := (Fun 8 [x]).
  Notation f x := (Fun 9 [x]).
  Notation stuck := (p true_term).

  Definition P := program_of
    [(5, Constructor 0); (6, Function 1); (7, Function 0); (8, Function 1); (9, Function 1)]
    [rule_of (p z) z [];
     rule_of a z [];
     rule_of a stuck [];
     rule_of (g z) z [];
     rule_of (g X) (g X) [];
     rule_of (f X) stuck [joins (g X) z]].

  Lemma wf : wf_program P.
  Proof. wf_program. Qed.

  Lemma no_fails : program_without_fails P.
  Proof.
    intros R e I; revert R I e. refine (proj1 (Forall_forall _ _) _).
    repeat apply Forall_cons; try easy; each; subterms.
  Qed.

  Lemma pruned_fails : crwlf Pruned P (Sas (f a) [Fail]).
  Proof. now apply (by_evaluation 4 _ _ _ _ wf). Qed.

  Notation ev := (eval Paper P).

  (** One more level of evaluation, from what is known of the level [n]. *)
  Ltac one_level n :=
    change (ev _ ?e = ?E) with (step Paper P (ev n) e = E);
    generalize dependent (ev n); intros;
    repeat (cbv; match goal with H : _ = _ |- _ => cbv in H; rewrite H end); try reflexivity.

  Lemma g_loops k : ev (2 + k) (g z) = [z; Bot] /\ ev (2 + k) (g Fail) = [Fail; Bot].
  Proof.
    induction k as [|k [Gz GF]]; [easy|].
    assert (Z : ev (2 + k) z = [z]) by easy. assert (F : ev (2 + k) Fail = [Fail]) by easy.
    split; one_level (2 + k)%nat.
  Qed.

  Lemma f_undecided k : ev (4 + k) (f a) = [Fail; Bot].
  Proof.
    destruct (g_loops (S k)) as [Gz GF].
    assert (Z : ev (2 + S k) z = [z]) by easy.
    assert (A : ev (2 + S k) a = [z; Fail]) by easy.
    assert (Stuck : ev (2 + S k) stuck = [Fail]) by easy.
    one_level (2 + S k)%nat.
  Qed.

  Lemma paper_does_not : ~ crwlf Paper P (Sas (f a) [Fail]).
  Proof.
    intros [_ H]%(settled 4 _ _ _ _ _ wf f_undecided). destruct (H Bot) as (? & [<-|[]] & B); [simpl; auto|].
    inv B.
  Qed.
End Stronger.

Theorem pruned_failure_not_paper : exists P e,
  wf_program P /\ program_without_fails P /\ without_fails e /\
  crwlf Pruned P (Sas e [Fail]) /\ ~ crwlf Paper P (Sas e [Fail]).
Proof.
  exists Stronger.P, (Fun 9 [Fun 7 []]). split; [apply Stronger.wf|]. split; [apply Stronger.no_fails|].
  split; [subterms|]. split; [apply Stronger.pruned_fails|apply Stronger.paper_does_not].
Qed.
