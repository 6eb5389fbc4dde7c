(** What it means for a set of statements to be closed under the rules of Table 2.

    Table 2 is, and so are the wellfounded calculus and the approximations to either. So one proof that the
    checker applies a rule correctly serves them all. *)

From Crwlf Require Export Derivations.

Record obeys_table2 (calc : calculus) (P : program) (D : statement -> Prop) : Prop := {
  by_rule1 e C : is_only C Bot -> D (Sas e C);
  by_rule2 x C : is_only C (Var x) -> D (Sas (Var x) C);
  by_rule3 c es Cs C :
    Forall2 (fun e C => D (Sas e C)) es Cs -> has_members C (fun t => exists ts, tuple_of ts Cs /\ t = Con c ts) ->
    D (Sas (Con c es) C);
  by_rule3_F C : is_only C Fail -> D (Sas Fail C);
  by_rule4 f es Cs K C :
    symbols P f = Some (Function (count es)) -> Forall2 (fun e C => D (Sas e C)) es Cs ->
    (forall i R ts, rule_at P f i R -> tuple_of ts Cs -> D (Contributes R ts (K i ts))) ->
    has_members C (kept calc (union P f Cs K)) ->
    D (Sas (Fun f es) C);
  by_rule5 R ts C : is_only C Bot -> D (Contributes R ts C);
  by_rule6 R θ ts C :
    (forall x, cterm (θ x)) -> ts = map (subst θ) (rule_patterns R) -> D (Sas (subst θ (rule_body R)) C) ->
    (forall c, In c (rule_conditions R) ->
       D (Constrains (Sat (cond_test c)) (subst θ (cond_left c)) (subst θ (cond_right c)))) ->
    D (Contributes R ts C);
  by_rule7 R θ ts c C :
    (forall x, cterm (θ x)) -> ts = map (subst θ) (rule_patterns R) -> In c (rule_conditions R) ->
    D (Constrains (Unsat (cond_test c)) (subst θ (cond_left c)) (subst θ (cond_right c))) -> is_only C Fail ->
    D (Contributes R ts C);
  by_rule8 R ts i t s C :
    nth_error ts i = Some t -> nth_error (rule_patterns R) i = Some s -> clashF t s -> is_only C Fail ->
    D (Contributes R ts C);
  by_rules9to12 d e e' C C' : D (Sas e C) -> D (Sas e' C') -> satisfied d C C' -> D (Constrains d e e');
  by_rule13 e C C' : D (Sas e C) -> is_only C Fail -> is_only C' true_term -> D (Sas (Fails e) C');
  by_rule14 e C t C' : D (Sas e C) -> In t C -> t <> Bot -> t <> Fail -> is_only C' false_term -> D (Sas (Fails e) C') }.

Lemma crwlf_obeys calc P : obeys_table2 calc P (crwlf calc P).
Proof.
  split; [apply rule1 | apply rule2 | apply rule3 | apply rule3_F | apply rule4 | apply rule5 | apply rule6
         | apply rule7 | apply rule8 | apply constraint_rule | apply rule13 | apply rule14].
Qed.
