(** The side conditions of Table 2 are decidable. *)

From Coq Require Import Bool.
From Crwlf Require Export Derivations.

Fixpoint everywhereb (p : term -> bool) (e : term) :=
  p e && match e with
         | Con _ es | Fun _ es => forallb (everywhereb p) es
         | Fails a => everywhereb p a
         | _ => true
         end.

Lemma everywhereb_unfold p e : everywhereb p e = p e && forallb (everywhereb p) (args e).
Proof. destruct e; simpl; now rewrite ?andb_true_r. Qed.

Lemma everywhereb_spec p e : everywhereb p e = true <-> everywhere (fun a => p a = true) e.
Proof.
  induction e as [e IH] using term_induction. rewrite everywhereb_unfold, andb_true_iff, forallb_forall.
  split; intros H; [constructor|inv H; split]; try easy; intros a I; apply IH; auto. now apply H.
Qed.

Definition totalb := everywhereb (fun e => match e with Var _ | Con _ _ => true | _ => false end).

Lemma totalb_spec t : totalb t = true <-> total_cterm t.
Proof.
  unfold totalb. rewrite everywhereb_spec. split.
  - intros H. split; [|split]; apply (everywhere_weaken _ _ _ H); now intros [].
  - revert t; apply total_induction; intros; leaf.
Qed.

Fixpoint has_fail (e : term) :=
  match e with
  | Fail => true
  | Con _ es | Fun _ es => existsb has_fail es
  | Fails a => has_fail a
  | _ => false
  end.

Lemma has_fail_spec e : has_fail e = true <-> occurs Fail e.
Proof.
  split.
  - induction_on e; simpl; try easy; [intros (a & ? & ?)%existsb_exists..|intros];
      eapply occurs_below; simpl; eauto.
  - induction 1 as [|[] a I _ IH]; simpl in *; try easy; try (apply existsb_exists; eauto).
    now destruct I as [<-|[]].
Qed.

Fixpoint clashb (t u : term) :=
  match t, u with
  | Con c ts, Con d us => if N.eq_dec c d then any2 clashb ts us else true
  | _, _ => false
  end.

Lemma clashb_spec t u : clashb t u = true <-> clash t u.
Proof.
  split.
  - revert u. induction_on t; intros [| | |d us| |]; simpl; try easy.
    destruct (N.eq_dec c d) as [<-|]; auto. intros (i & ? & ? & ? & ? & ?)%any2_spec.
    eauto using nth_error_In.
  - induction 1; simpl; destruct N.eq_dec; try easy. apply any2_spec; eauto 6.
Qed.

Fixpoint clashFb (t u : term) :=
  match t, u with
  | Con c ts, Con d us => if N.eq_dec c d then any2 clashFb ts us else true
  | Fail, Con _ _ | Con _ _, Fail => true
  | _, _ => false
  end.

Lemma clashFb_spec t u : clashFb t u = true <-> clashF t u.
Proof.
  split.
  - revert u. induction_on t; intros [| | |d us| |]; simpl; try easy.
    destruct (N.eq_dec c d) as [<-|]; auto. intros (i & ? & ? & ? & ? & ?)%any2_spec.
    eauto using nth_error_In.
  - induction 1; simpl; auto; destruct N.eq_dec; try easy. apply any2_spec; eauto 6.
Qed.

Fixpoint not_upb (t u : term) :=
  match t, u with
  | Fail, _ | _, Fail => true
  | Var x, Var y => N.eqb x y
  | Con c ts, Con d us => N.eqb c d && all2 not_upb ts us
  | _, _ => false
  end.

Lemma not_upb_spec t : forall u, not_upb t u = true <-> not_up t u.
Proof.
  induction_on t; intros [y| | |d us| |]; simpl; try (split; [easy|now inversion 1]).
  - rewrite N.eqb_eq. split; [now intros <-|now inversion 1].
  - rewrite andb_true_iff, N.eqb_eq, all2_spec.
    split; [intros [<- H]; constructor | intros H; inv H; split; auto];
      (eapply Forall2_weaken; [eassumption|]); intros a b I _; now apply IH.
Qed.

Definition relationb d t t' :=
  match d with
  | Sat Join => if term_eq_dec t t' then totalb t else false
  | Sat Diverge => clashb t t'
  | Unsat Join => has_fail t || (has_fail t' || clashb t t')
  | Unsat Diverge => not_upb t t'
  end.

Lemma relationb_spec d t t' : relationb d t t' = true <-> relation d t t'.
Proof.
  destruct d as [[]|[]]; simpl.
  - unfold down. rewrite <- totalb_spec. now destruct term_eq_dec.
  - apply clashb_spec.
  - now rewrite !orb_true_iff, !has_fail_spec, clashb_spec.
  - apply not_upb_spec.
Qed.

Definition satisfiedb d C C' :=
  match d with
  | Sat _ => existsb (fun t => existsb (relationb d t) C') C
  | Unsat _ => forallb (fun t => forallb (relationb d t) C') C
  end.

Lemma satisfiedb_spec d C C' : satisfiedb d C C' = true <-> satisfied d C C'.
Proof.
  destruct d; unfold satisfiedb, satisfied; split.
  - intros (t & ? & (t' & ? & ?%relationb_spec)%existsb_exists)%existsb_exists; eauto.
  - intros (t & t' & ? & ? & ?%relationb_spec). apply existsb_exists. exists t. rewrite existsb_exists; eauto.
  - rewrite forallb_forall. intros H t t' I%H I'. rewrite forallb_forall in I. now apply relationb_spec, I.
  - intros H. apply forallb_forall; intros. apply forallb_forall; intros. now apply relationb_spec, H.
Qed.
