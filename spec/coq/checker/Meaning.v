(** What a number means.

    Entries never change, so every proof reads numbers in the store that the whole run ends with.
    No fact then has to be carried from one store to the next. *)

From Crwlf.checker Require Export Store.

(** A number without an entry gets a term that no entry can have, so that [term_at] is injective. *)
Definition term_at (s : store) (i : id) : term :=
  match entry_at s i with Some e => meaning e | None => Con 0 [Var (Npos i)] end.

Class finished := { final : store; final_coherent : coherent final }.

Notation den := (term_at final).
Notation "⟦ i ⟧" := (term_at final i).

Definition free_of (ks : list kind) (e : entry) := forallb (fun k => negb (has k e)) ks.
Definition is_value := free_of [KVar; KBot; KFail; KFun; KFails].

Section Meaning.
Context `{finished}.

Record describes (i : id) (e : entry) : Prop := {
  its_head : head_of ⟦i⟧ = root e;
  its_args : args ⟦i⟧ = map den (kids e);
  its_term : ⟦i⟧ = build (root e) (map den (kids e));
  is_over : over (declared final) ⟦i⟧;
  it_has : forall k, has k e = true -> contains k ⟦i⟧;
  it_lacks : forall ks, free_of ks e = true -> lacks ks ⟦i⟧ }.

Lemma entry_describes i e : entry_at final i = Some e -> describes i e.
Proof.
  intros E. assert (M : ⟦i⟧ = meaning e) by (unfold term_at; now rewrite E).
  apply final_coherent in E as ([R K O Ks] & _).
  assert (A : args (meaning e) = map den (kids e)).
  { rewrite <- (map_id (args _)). symmetry. apply (Forall2_maps _ _ K).
    intros ? ? (? & E & ?). unfold term_at. now rewrite E. }
  split; rewrite M; auto.
  - rewrite <- R, <- A. apply build_parts.
  - apply Ks.
  - unfold free_of. intros ks F. rewrite forallb_forall in F. apply lacks_intro.
    intros k I%F Hk%Ks. now rewrite Hk in I.
Qed.

Lemma over_has_entry i : over (declared final) ⟦i⟧ -> exists e, entry_at final i = Some e.
Proof.
  unfold term_at. destruct (entry_at final i); eauto.
  inversion 1 as [? O]. now rewrite (zero_undeclared _ final_coherent) in O.
Qed.

Lemma same_parts i j a b :
  entry_at final i = Some a -> entry_at final j = Some b -> root a = root b -> kids a = kids b -> i = j.
Proof. intros (_ & _ & ?)%final_coherent (_ & _ & ?)%final_coherent. congruence. Qed.

Lemma den_injective i j : ⟦i⟧ = ⟦j⟧ -> i = j.
Proof.
  remember ⟦i⟧ as t eqn:Ei. revert i j Ei. induction t as [t IH] using by_arguments. intros i j -> E.
  destruct (entry_at final i) as [a|] eqn:A.
  - destruct (entry_describes _ _ A) as [Ha Aa _ O _ _].
    rewrite E in O. apply over_has_entry in O as (b & B). destruct (entry_describes _ _ B) as [Hb Ab _ _ _ _].
    apply (same_parts _ _ _ _ A B); [congruence|]. apply (map_injective den); [|congruence].
    intros x y I. apply IH; auto. rewrite Aa. now apply in_map.
  - destruct (entry_at final j) as [b|] eqn:B.
    + apply entry_describes, is_over in B. rewrite <- E in B. apply over_has_entry in B as []. congruence.
    + unfold term_at in E. rewrite A, B in E. congruence.
Qed.

Lemma dens_injective l l' : map den l = map den l' -> l = l'.
Proof. apply map_injective. auto using den_injective. Qed.

Lemma in_dens i l : In ⟦i⟧ (map den l) <-> In i l.
Proof. split; [now intros (j & ->%den_injective & ?)%in_map_iff | apply in_map]. Qed.
End Meaning.
