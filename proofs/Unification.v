(** Unification with an accumulator, by recursion on the order [smaller]. *)

From Coq Require Import Recdef.
From Hornlens Require Import Statements Substitutions Equations.

Theorem step_decreases eqs b rest : step eqs = Next b rest -> smaller rest eqs.
Proof. intros E. pose proof (step_justified eqs) as J. rewrite E in J. apply J. Qed.

(** [s] holds the bindings so far, and has been applied to [eqs]. *)
Function solve (s : subst) (eqs : equations) {wf smaller eqs} : option subst :=
  match step eqs with
  | Solved => Some s
  | Unsolvable => None
  | Next b rest => solve (compose s b) rest
  end.
Proof.
  - intros _. exact step_decreases.
  - exact smaller_well_founded.
Defined.

Definition unify (given : subst) (a b : term) : option subst :=
  solve given [(apply given a, apply given b)].

(** A result stands for exactly the substitutions that are [wanted]. *)
Definition captures (wanted : subst -> Prop) (allowed : var -> Prop) (result : option subst) :=
  match result with
  | Some s =>
      idempotent s /\ (forall r, absorbs r s <-> wanted r) /\ (forall x, mentions s x -> allowed x)
  | None => forall r, ~ wanted r
  end.

Lemma captures_weaken (wanted wanted' : subst -> Prop) (allowed allowed' : var -> Prop) result :
  (forall r, wanted r <-> wanted' r) -> (forall x, allowed x -> allowed' x) ->
  captures wanted allowed result -> captures wanted' allowed' result.
Proof.
  intros W A. destruct result as [s |]; simpl.
  - intros (I & S & M). split; [exact I |]. split; [intros r; rewrite S; apply W | auto].
  - intros H r. rewrite <- W. apply H.
Qed.

Lemma solve_captures s eqs :
  idempotent s -> (forall x, In x (unknowns eqs) -> value s x = Var x) ->
  captures (fun r => absorbs r s /\ solves r eqs) (fun x => mentions s x \/ In x (unknowns eqs))
    (solve s eqs).
Proof.
  revert s. induction eqs as [eqs IH] using (well_founded_ind smaller_well_founded).
  intros s I F. rewrite solve_equation. pose proof (step_justified eqs) as J.
  destruct (step eqs) as [| | b rest]; simpl in J.
  - subst eqs. split; [exact I |]. split; [| auto]. intros r. split; [| tauto]. split; [assumption | constructor].
  - intros r [_ H]. exact (J r H).
  - destruct J as [Solutions Idempotent Binding Within Unbound Smaller].
    assert (M : misses s b) by (intros x H; auto).
    eapply captures_weaken; [| | apply (IH rest Smaller)]; simpl.
    + intros r. rewrite (absorbs_compose r s b M), Solutions. tauto.
    + intros x [[H | H]%mentions_compose | H]; auto.
    + apply idempotent_compose; assumption.
    + intros x H. rewrite value_compose, F; simpl; auto.
Qed.

Lemma unify_captures given a b : idempotent given ->
  captures (fun r => absorbs r given /\ unifies r a b)
    (fun x => mentions given x \/ In x (vars a) \/ In x (vars b)) (unify given a b).
Proof.
  intros I. eapply captures_weaken; [| | apply (solve_captures given (applied given [(a, b)]) I)].
  - intros r. split; intros [A H]; (split; [exact A |]).
    + exact (Forall_inv (proj1 (solves_applied r given [(a, b)] A) H)).
    + apply (solves_applied r given [(a, b)] A). repeat constructor. exact H.
  - simpl. intros x. rewrite app_nil_r, in_app_iff. unfold mentions.
    intros [H | [H%vars_apply_from | H%vars_apply_from]]; tauto.
  - intros x (t & _ & H)%unknowns_applied. exact (idempotent_fixes given t x I H).
Qed.

Theorem unification_proved : unification unify.
Proof.
  split; [intros given a b s I E .. | intros given a b I E];
    pose proof (unify_captures given a b I) as C; rewrite E in C.
  - destruct C as (Is & S & _). destruct (proj1 (S s)); [apply idempotent_absorbs, Is |].
    auto using absorbs_more_general.
  - destruct C as (_ & S & _). intros r U G. apply absorbs_more_general, S.
    auto using more_general_absorbs.
  - apply C.
  - intros r G U. apply (C r). auto using more_general_absorbs.
Qed.
