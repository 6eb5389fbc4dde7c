(** From bytes to the parts of a refutation. *)

From Crwlf.refutations Require Export Program Algebras.
Import ReaderNotations.
Local Open Scope N_scope.

Record table := { table_function : N; is_strict : bool; table_sorts : list N; table_rows : trie (list (list N)) }.

Inductive hint :=
| Link (listed : N) (bindings : list (N * term))
| InTables (atoms : list (N * N))
| Cases (position : N).

Definition key_of (xs : list N) := map N.succ_pos xs.

Definition row_key r := key_of (row_constructor r :: row_arguments r).

Definition sort_of size bot (constructors : list (N * list N * list row)) partial_ clash_ differ_ :=
  let all_rows := flat_map snd constructors in
  let by_key := group row_key all_rows in
  let by_symbol := group (fun c => key_of [fst (fst c)]) constructors in {|
    element_count := size;
    bottom := bot;
    argument_sorts c := match members (key_of [c]) by_symbol with found :: _ => snd (fst found) | [] => [] end;
    rows := all_rows;
    row_for c xs := hd_error (members (key_of (c :: xs)) by_key);
    partial := partial_;
    agreeing k := match k with Clash => clash_ | Differ => differ_ end |}.

Lemma sort_of_indexed size bot cs p q r : is_indexed (sort_of size bot cs p q r).
Proof.
  intros c xs found. cbn [row_for rows sort_of]. destruct (members _ _) as [|a] eqn:E; intros [= ->].
  assert (In found (found :: l)) as I by now left. rewrite <- E in I. apply in_group in I as [? K].
  apply map_injective in K; [now injection K|]. intros ? ? _. apply succ_pos_injective.
Qed.

Section Readers.
Context (Σ : signature) (bound : list Byte.byte).

Definition so_many {A} (r : reader A) n := repeated r bound n [].

Definition below_count n : reader N := read x := num in if x <? n then give x else refuse "no such sort".

Definition constructor_arity c : reader N :=
  match Σ c with Some (Constructor n) => give n | _ => refuse "no such constructor" end.

(** With its result. *)
Definition function_width f : reader N :=
  match Σ f with Some (Function n) => give (N.succ n) | _ => refuse "no such function" end.

Fixpoint read_tree (fuel : list Byte.byte) : reader term :=
  read n := num in
  if N.odd n then give (Var (N.div2 n)) else if n =? 0 then give Bot else
  read k := constructor_arity (N.div2 n) in
  match fuel with
  | [] => refuse "the file ends early"
  | _ :: fuel => give (Con (N.div2 n)) <*> so_many (fun input => read_tree fuel input) k
  end.

Definition read_atom : reader atom :=
  let t := read_tree bound in
  one_of [read f := num in read n := function_width f in give (Gives f) <*> so_many t n;
          give Total <*> t; give (Apart Clash) <*> t <*> t; give (Apart Differ) <*> t <*> t].

Definition read_constructor count :=
  read c := num in
  read n := constructor_arity c in
  give (fun ss rs => (c, ss, rs)) <*> so_many (below_count count) n <*> list_of (give (Build_row c) <*> so_many num n <*> num).

Definition pairs := list_of (give pair <*> num <*> num).

Definition read_sort count : reader { s : sort | is_indexed s } :=
  read size := num in
  read bot := num in
  read cs := list_of (read_constructor count) in
  if distinct (fun c => key_of [fst (fst c)]) cs && distinct row_key (flat_map snd cs)
  then give (fun p q r => exist _ _ (sort_of_indexed size bot cs p q r)) <*> nums <*> pairs <*> pairs
  else refuse "a sort lists a constructor or a row twice".

Definition read_table count : reader table :=
  read f := num in
  read n := function_width f in
  give (Build_table f) <*> one_of [give false; give true] <*> so_many (below_count count) n
    <*> (give (group key_of) <*> list_of (so_many num n)).

Record evidence := { its_sorts : list { s : sort | is_indexed s }; its_tables : list table; its_goals : list goal }.

Definition read_evidence :=
  read count := num in
  give Build_evidence <*> so_many (read_sort count) count <*> list_of (read_table count) <*> list_of (list_of read_atom).

Definition read_hint : reader hint :=
  read n := num in
  if n =? 0 then give Link <*> num <*> list_of (give pair <*> num <*> read_tree bound)
  else if n =? 1 then give InTables <*> pairs
  else give (Cases (n - 2)).
End Readers.
