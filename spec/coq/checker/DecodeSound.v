(** What Decode.v reads is what the bytes encode, and they encode nothing else. *)

From Crwlf.checker Require Export Decode.
Local Open Scope N_scope.
Local Open Scope list_scope.

(** * Reading *)

(** After the bytes [before], [r] reads the rest of the encoding of its result. *)
Definition reads_on {A} (before : list N) (r : reader A) (bytes : A -> list N) := forall input a rest,
  r input = Ok (a, rest) -> before ++ map Byte.to_N input = bytes a ++ map Byte.to_N rest.

Notation reads := (reads_on []).

Lemma reads_give {A} before (a : A) bytes : before = bytes a -> reads_on before (give a) bytes.
Proof. now intros -> ? ? ? [= <- <-]. Qed.

Lemma reads_then {A B} before (r : reader A) (k : A -> reader B) first bytes :
  reads r first -> (forall a, reads_on (before ++ first a) (k a) bytes) -> reads_on before (and_then r k) bytes.
Proof.
  unfold and_then. intros R K input b rest. destruct (r input) as [[a middle]|] eqn:E; [|easy].
  intros <-%K. apply R in E. simpl in E. now rewrite E, app_assoc.
Qed.

Lemma reads_nested {A B C} before (r : reader A) (k : A -> reader B) (l : B -> reader C) bytes :
  reads_on before (and_then r (fun a => and_then (k a) l)) bytes -> reads_on before (and_then (and_then r k) l) bytes.
Proof. intros R input c rest E. apply R. unfold and_then in *. now destruct (r input) as [[]|]. Qed.

Lemma reads_given {A B} before (a : A) (k : A -> reader B) bytes :
  reads_on before (k a) bytes -> reads_on before (and_then (give a) k) bytes.
Proof. easy. Qed.

Lemma one_byte_reads : reads one_byte (fun b => [Byte.to_N b]).
Proof. now intros [] ? ? [= <- <-]. Qed.

Lemma little_endian_ok more : forall input n rest, little_endian (S more) input = Ok (n, rest) ->
  n < 256 ^ N.of_nat (S more) /\ map Byte.to_N input = digits more n ++ map Byte.to_N rest.
Proof.
  induction more as [|more IH]; intros [|b input] n rest; try easy; pose proof (Byte.to_N_bounded b).
  - intros [= <- <-]. rewrite N.add_0_r. split; [simpl; lia | easy].
  - remember (S more) as width. cbn [little_endian]. unfold and_then, give. cbn [one_byte].
    destruct (little_endian width input) as [[high ?]|] eqn:E; [|easy]. apply IH in E as [? E].
    remember (_ + _) as m eqn:M. intros [= <- <-]. rewrite Nat2N.inj_succ, N.pow_succ_r'. split; [lia|]. subst width.
    cbn [map digits]. rewrite E, <- (N.mod_unique m 256 high (Byte.to_N b)), <- (N.div_unique m 256 high (Byte.to_N b)) by lia.
    easy.
Qed.

Lemma num_reads : reads num num_bytes.
Proof.
  assert (Wide : forall more least input n rest, wide (S more) least input = Ok (n, rest) ->
    least <= n < 256 ^ N.of_nat (S more) /\ map Byte.to_N input = digits more n ++ map Byte.to_N rest).
  { unfold wide, and_then. intros *. destruct (little_endian _ _) as [[m ?]|] eqn:E; [|easy].
    destruct (N.ltb_spec m least); intros [= <- <-]. now apply little_endian_ok in E. }
  intros [|b input] n rest; [easy|]. unfold num, and_then. cbn [one_byte app map].
  destruct b; try discriminate; try (intros [= <- <-]; reflexivity); intros [[? ?] ->]%Wide; unfold num_bytes;
    destruct (N.ltb_spec n 251), (N.ltb_spec n 65536); auto; simpl in *; lia.
Qed.

Lemma list_reads {A} (r : reader A) item : reads r item -> reads (list_of r) (list_bytes item).
Proof.
  intros R. apply (reads_then _ _ _ _ _ num_reads). intros n input.
  assert (Rest : forall bound n found input l rest, repeated r bound n found input = Ok (l, rest) -> exists more,
    l = rev found ++ more /\ N.of_nat (length more) = n /\ map Byte.to_N input = flat_map item more ++ map Byte.to_N rest).
  { clear - R. induction bound as [|? bound IH]; intros [|p] found input l rest; cbn [repeated]; try easy.
    1,2: intros [= <- <-]; exists []; unfold rev'; now rewrite <- rev_alt, app_nil_r.
    unfold and_then. destruct (r input) as [[x ?]|] eqn:E; [|easy]. intros (more & -> & ? & M)%IH. apply R in E.
    exists (x :: more). cbn [rev length flat_map]. rewrite <- !app_assoc, <- M. repeat split; auto. lia. }
  intros l rest (more & -> & <- & ->)%Rest. apply app_assoc.
Qed.

Lemma choice_reads {A} (alternatives : list (reader A)) bytes :
  (forall tag r, nth_error alternatives tag = Some r -> reads_on (num_bytes (N.of_nat tag)) r bytes) ->
  reads (one_of alternatives) bytes.
Proof.
  intros Each. apply (reads_then _ _ _ _ _ num_reads). intros tag. unfold alternative. destruct (_ <? _); [|easy].
  rewrite <- nth_default_eq. unfold nth_default. destruct (nth_error _ _) eqn:E; [|easy].
  apply Each in E. now rewrite N2Nat.id in E.
Qed.

Local Hint Opaque list_of num one_of : core.
Local Hint Resolve one_byte_reads num_reads list_reads : core.

Ltac fields :=
  repeat lazymatch goal with
  | |- reads_on _ (and_then (and_then _ _) _) _ => apply reads_nested
  | |- reads_on _ (and_then (give _) _) _ => apply reads_given
  | |- reads_on _ (and_then _ _) _ => eapply reads_then; [now eauto | intro]
  end;
  apply reads_give; now rewrite <- ?app_assoc.

Ltac choice := apply choice_reads; intros [|[|[|[]]]] ? [= <-]; fields.

Lemma symbol_reads : reads read_symbol symbol_bytes.
Proof.
  assert (reads (one_of [give IsConstructor; give IsFunction; give IsVariable])
                (fun k => [match k with IsConstructor => 0 | IsFunction => 1 | IsVariable => 2 end])) by choice.
  unfold read_symbol. fields.
Qed.

Lemma term_reads : reads read_term term_bytes.
Proof. unfold read_term, nums. choice. Qed.

Lemma rule_reads : reads read_rule rule_bytes.
Proof.
  assert (reads (one_of [give Join; give Diverge]) (fun k => [match k with Join => 0 | Diverge => 1 end])) by choice.
  assert (reads read_condition condition_bytes) by (unfold read_condition; fields).
  unfold read_rule. fields.
Qed.

Lemma magic_reads expected : reads (magic expected) (fun _ => map Byte.to_N expected).
Proof.
  induction expected as [|e expected IH]; [now apply reads_give|]. apply (reads_then _ _ _ _ _ one_byte_reads). intros b.
  destruct (Byte.eqb b e) eqn:E; [|easy]. apply Byte.byte_dec_bl in E as ->. intros ? ? ? E%IH. simpl in *. now rewrite E.
Qed.

Lemma read_file_ok input f rest : read_file input = Ok (f, rest) -> begins_with input f.
Proof.
  enough (R : reads read_file file_bytes) by (intros ?%R; now exists (map Byte.to_N rest)).
  assert (reads (one_of (map give [Finite Paper; Finite Pruned; Wellfounded]))
                (fun k => [match k with Finite Paper => 0 | Finite Pruned => 1 | Wellfounded => 2 end])) by choice.
  pose proof symbol_reads. pose proof term_reads. pose proof rule_reads.
  apply (reads_then _ _ _ _ _ (magic_reads _)). intros ?. apply (reads_then _ _ _ _ _ num_reads). intros v.
  destruct (_ && _); [fields | easy].
Qed.

(** * No encoding starts with another *)

Definition unambiguous {A} (bytes : A -> list N) := forall a b r r', bytes a ++ r = bytes b ++ r' -> a = b /\ r = r'.

Lemma digits_unambiguous more : unambiguous (digits more).
Proof.
  induction more as [|more IH]; intros m n r r'; cbn [digits app]; [now intros [= -> ->]|].
  intros [= Low [High ->]%IH]. now rewrite (N.div_mod' m 256), (N.div_mod' n 256), Low, High.
Qed.

Lemma num_unambiguous : unambiguous num_bytes.
Proof.
  intros m n r r'. unfold num_bytes. pose proof (digits_unambiguous 1 m n r r'). pose proof (digits_unambiguous 3 m n r r').
  remember (digits 1) as two. remember (digits 3) as four.
  destruct (N.ltb_spec m 251), (N.ltb_spec n 251), (m <? 65536), (n <? 65536); intros [=]; auto; lia.
Qed.

Lemma list_unambiguous {A} (item : A -> list N) : unambiguous item -> unambiguous (list_bytes item).
Proof.
  intros U l l' r r'. unfold list_bytes. rewrite <- !app_assoc. intros [L%Nat2N.inj E]%num_unambiguous. revert l' L E.
  induction l as [|a l IH]; intros [|b l'] L; try easy. injection L as L.
  simpl. rewrite <- !app_assoc. now intros [-> [-> ->]%(IH _ L)]%U.
Qed.

Local Opaque list_bytes num_bytes.

Lemma symbol_unambiguous : unambiguous symbol_bytes.
Proof.
  intros [? k ?] [? k' ?] r r'. unfold symbol_bytes. rewrite <- !app_assoc. simpl. intros [-> E]%list_unambiguous.
  - injection E as ? [-> ->]%num_unambiguous. now destruct k, k'.
  - intros a b ? ? [= E ->]. split; auto. apply (f_equal Byte.of_N) in E. rewrite 2 Byte.of_to_N in E. congruence.
Qed.

Lemma term_unambiguous : unambiguous term_bytes.
Proof.
  intros [] [] r r'; simpl; rewrite <- ?app_assoc; try discriminate; intros [= E]; apply num_unambiguous in E as [-> E]; [easy|].
  now apply (list_unambiguous _ num_unambiguous) in E as [-> ->].
Qed.

Lemma rule_unambiguous : unambiguous rule_bytes.
Proof.
  intros [] [] r r'. unfold rule_bytes. rewrite <- !app_assoc. simpl.
  intros [-> [-> [-> ->]%list_unambiguous]%num_unambiguous]%num_unambiguous; [easy|].
  intros [k []] [k' []] ? ?. unfold condition_bytes. rewrite <- !app_assoc. simpl.
  intros [= ? [-> [-> ->]%num_unambiguous]%num_unambiguous]. now destruct k, k'.
Qed.

Theorem one_file_only input f f' : begins_with input f -> begins_with input f' -> f = f'.
Proof.
  intros [r R] [r' E]. rewrite R in E. destruct f as [? ? ? ? k ?], f' as [? ? ? ? k' ?].
  unfold file_bytes in E. rewrite <- !app_assoc in E. apply app_inv_head in E. simpl in E.
  apply num_unambiguous in E as [-> [-> E]%(list_unambiguous _ symbol_unambiguous)].
  apply (list_unambiguous _ term_unambiguous) in E as [-> [-> E]%(list_unambiguous _ rule_unambiguous)].
  injection E as K [-> _]%(list_unambiguous _ symbol_unambiguous). now destruct k as [[]|], k' as [[]|].
Qed.
