(** What a family of rules must give for each of its kinds of record. Records.v has the table of the families. *)

From Crwlf.checker Require Export Assertions Known Symbols.

(** Which of its steps a later record or a statement must use. *)
Inductive debt := LastStep | SomeStep | NoStep.

(** What a record gives besides its steps: the symbols that its fields name, and its assertions. *)
Record findings := { named : list N; asserted : list assertion }.

Definition naming (symbols : list N) := {| named := symbols; asserted := [] |}.

Definition all_hold `{setting} := Forall (assertion_holds the_calculus P).

Record record_kind := {
  tag : N;
  first_version : N;
  owes : debt;

  (** Reads the fields, checks them, and adds the steps. It is given the file, its declarations, its rules, and a
      list that is at least as long as the bytes still to be read. *)
  check_fields : file -> array declaration -> rule_tables -> list Byte.byte -> reading findings;

  check_fields_ok : forall `(setting) f ds bound, file_calculus f = the_calculus -> (first_version <= version f)%N ->
    keeps (all_good (good (version f <> 1%N))) (check_fields f ds tables bound) (fun r => all_hold (asserted r)) }.

Definition family := list record_kind.

(** A kind of version 2 that names no symbol and asserts nothing. *)
Definition derived_kind (tag : N) (owes : debt) (check : file -> rule_tables -> list Byte.byte -> reading unit)
  (sound : forall `(setting) f bound, file_calculus f = the_calculus -> version f <> 1%N ->
     keeps (all_good (good (version f <> 1%N))) (check f tables bound) (fun _ => True)) : record_kind.
Proof.
  refine (Build_record_kind tag 2 owes (fun f _ T bound => let+ _ := check f T bound in yield (naming [])) _).
  abstract (intros; eapply keeps_next; [apply sound; auto; lia | intros; yields; constructor]).
Defined.

Definition pruning_of (f : file) := pruning (file_calculus f).
