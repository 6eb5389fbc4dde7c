(** What a certificate can claim, and what each claim means.

    The file holds no proofs. With those that it loads, it is what one reads to know what the theorems mean. *)

From Crwlf Require Export Definitions.
From Crwlf.cycles Require Truth Wellfounded.

(** Table 2, as printed or pruned, or the calculus that adds a rule for cycles. *)
Inductive any_calculus := Finite (calc : calculus) | Wellfounded.

(** Whose rule 4 it has. *)
Definition pruning k := match k with Finite calc => calc | Wellfounded => Pruned end.

Definition derivable (k : any_calculus) (P : program) : statement -> Prop :=
  match k with Finite calc => crwlf calc P | Wellfounded => Wellfounded.wellfounded P end.

(** Some derivable e ◁ C refines [K]. *)
Definition approximates_sas k P e K := exists C,
  derivable k P (Sas e C) /\
  (forall t, In t K -> exists u, In u C /\ below t u) /\ (forall u, In u C -> exists t, In t K /\ below t u).

Inductive claim :=
| Exactly (s : statement)                  (* in the calculus of the certificate *)
| Approximately (e : term) (K : list term) (* e <~ K *)
| ByTable1 (s : crwl_statement)
| InModel (s : statement).                 (* the conclusion of a final step *)

Definition claim_holds k P (c : claim) :=
  match c with
  | Exactly s => derivable k P s
  | Approximately e K => approximates_sas k P e K
  | ByTable1 s => crwl P s
  | InModel s => k = Wellfounded /\ Truth.true_in_model P s
  end.

Definition subjects (c : claim) :=
  match c with
  | Exactly (Sas e _) | InModel (Sas e _) | Approximately e _ | ByTable1 (Reduces e _) => [e]
  | Exactly (Constrains _ e e') | InModel (Constrains _ e e') | ByTable1 (Tests _ e e') => [e; e']
  | Exactly (Contributes _ ts _) | InModel (Contributes _ ts _) => ts
  end.
