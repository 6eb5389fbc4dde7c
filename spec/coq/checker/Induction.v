(** Proofs by induction (tags 60 and 61). The check itself is a function of the rules, in induction/. *)

From Crwlf.checker Require Export Family Trees Reach.
From Crwlf.induction Require Soundness NoValue.
From Crwlf.induction Require Import Proofs.
Import ReaderNotations.
Local Open Scope N_scope.

Section Readers.
Context (Σ : signature) (bound : list Byte.byte).

Definition expected {A} (o : option A) why : reader A := match o with Some a => give a | None => refuse why end.

Definition read_function : reader N :=
  read f := num in match Σ f with Some (Function _) => give f | _ => refuse "no such function" end.

Definition read_form : reader (N * list N) :=
  read c := num in
  read fields := nums in
  match Σ c with
  | Some (Constructor n) => if n =? Lists.size fields then give (c, fields) else refuse "a form has too few or too many fields"
  | _ => refuse "no such constructor"
  end.

Definition read_entry (listed : list N) (table : array term) : reader term :=
  one_of [give Var <*> num;
          read s := num in
          read es := list_of (read d := num in expected (back table d) "no term at this distance") in
          match Σ s with
          | Some (Constructor n) => if n =? Lists.size es then give (Con s es) else refuse "a wrong number of arguments"
          | Some (Function n) =>
              if (n =? Lists.size es) && existsb (N.eqb s) listed then give (Fun s es) else refuse "no listed function"
          | _ => refuse "no such symbol"
          end].

Fixpoint read_table listed (fuel : list Byte.byte) (n : N) (table : array term) : reader (array term) :=
  match n, fuel with
  | 0, _ => give table
  | _, [] => refuse "the file ends early"
  | _, _ :: fuel => read t := read_entry listed table in read_table listed fuel (N.pred n) (push table t)
  end.

Section Table.
Context (table : array term).

Definition read_position : reader term := read n := num in expected (item table n) "no such term".
Definition read_fact := one_of [give Equal <*> read_position <*> read_position; give Typed <*> read_position <*> num].

Definition read_lemma :=
  give Build_lemma <*> num <*> num <*> list_of (give pair <*> read_position <*> num) <*> list_of read_fact <*> read_fact.

Fixpoint read_proof (fuel : list Byte.byte) : reader proof :=
  match fuel with
  | [] => refuse "the file ends early"
  | _ :: fuel =>
      let inner input := read_proof fuel input in
      one_of [give Known <*> num; give Reflexive; give Replace <*> num <*> num;
              give Unfold <*> num <*> list_of read_position <*> list_of (give pair <*> num <*> num);
              give Inject <*> num <*> num; give Absurd <*> num; give Construct <*> nums;
              give Use <*> num <*> list_of read_position <*> nums <*> nums;
              give Have <*> read_fact <*> inner <*> inner; give Split <*> num <*> list_of inner]
  end.
End Table.

Definition read_theory : reader (N * array term * theory) :=
  read goal := read_function in
  read listed := list_of read_function in
  read its_types := list_of (list_of read_form) in
  read ties := list_of (give pair <*> read_function <*> num) in
  read table := (read n := num in read_table listed bound n empty_array) in
  read stated := list_of (read_lemma table) in
  read its_proofs := repeated (read_proof table bound) bound (Lists.size stated) [] in
  give (goal, table, Build_theory listed its_types ties stated its_proofs).
End Readers.

(** It gives the goal G, the call in its rule, and what was checked. *)
Definition check_theory ds T bound : reading (N * (N * list term) * list rule * theory) :=
  let+ fields := take (read_theory (signature_from (item ds)) bound) in
  let^ _ := each weigh (latest_first (snd (fst fields))) in
  let^ rs := the_rules T in
  let^ _ := require (is_valid rs (snd fields)) "a lemma is not proved" in
  let^ call := expect (goal_call rs (fst (fst fields))) "the goal is not G -> h(...)" in
  yield (fst (fst fields), call, rs, snd fields).

Definition check_always_true ds T bound : reading findings :=
  let+ checked := check_theory ds T bound in
  let '(_, (h, gs), _, th) := checked in
  let^ _ := require (shows_true th h gs) "the last lemma is not the claim" in
  yield {| named := []; asserted := [AlwaysTrue h gs] |}.

Definition check_never_true (f : file) ds T bound : reading findings :=
  let^ _ := require match file_calculus f with Wellfounded => true | _ => false end "this induction needs the wellfounded calculus" in
  let+ checked := check_theory ds T bound in
  let '(G, (h, gs), rs, th) := checked in
  let^ _ := require (shows_no_value rs th h gs) "the last lemma is not the claim" in
  let^ i := make (HFun G) [] in
  let^ j := make (HCon true_symbol) [] in
  let^ _ := require_no_fails T i in
  let+ _ := end_record (IsInModel (NeverPasses Join i j)) in
  yield (naming []).

Section Proof.
Context `{setting} (version2 : Prop).

Lemma check_theory_ok ds bound : keeps (all_good (good version2)) (check_theory ds tables bound)
  (fun '(G, call, rs, th) => rs = rules P /\ is_valid rs th = true /\ goal_call rs G = Some call).
Proof.
  step take_ok as fields _. skip ?. learn the_rules_ok as ? ->. learn require_ok as ? ?. learn expect_ok as call ?. now yields.
Qed.

Lemma check_always_true_ok ds bound :
  keeps (all_good (good version2)) (check_always_true ds tables bound) (fun r => all_hold (asserted r)).
Proof.
  eapply keeps_next; [apply check_theory_ok|]. intros [[[G [h gs]] rs] th] (-> & Valid & _). learn require_ok as ? Shown.
  yields. constructor; [|constructor]. exact (Soundness.shown_true _ (proj1 well_formed) th Valid _ _ Shown).
Qed.

Lemma check_never_true_ok f ds bound : file_calculus f = the_calculus -> version2 ->
  keeps (all_good (good version2)) (check_never_true f ds tables bound) (fun r => all_hold (asserted r)).
Proof.
  intros Calculus Version. learn require_ok as ? IsWellfounded.
  eapply keeps_next; [apply check_theory_ok|]. intros [[[G [h gs]] rs] th] (-> & Valid & Goal). learn require_ok as ? Shown.
  learn make_ok as i I. learn make_ok as j J. learn require_no_fails_ok as ? Reach.
  eapply keeps_next; [apply (end_record_ok _ _ Version) | intros; yields; constructor].
  split; [rewrite <- Calculus; now destruct (file_calculus f)|]. cbn [statement_of]. rewrite I in *. rewrite J.
  apply NoValue.never_true_in_model; [apply well_formed | easy |].
  exact (Soundness.shown_no_value _ (proj1 well_formed) th Valid _ _ _ Goal Shown).
Qed.
End Proof.

Definition induction : family.
Proof.
  refine [Build_record_kind 60 3 NoStep (fun _ => check_always_true) _; Build_record_kind 61 3 LastStep check_never_true _].
  - abstract (intros; apply check_always_true_ok).
  - abstract (intros; apply check_never_true_ok; auto; lia).
Defined.
