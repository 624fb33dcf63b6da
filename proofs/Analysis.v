(** The invariant of the analysis: unification and joining keep it. *)

From Coq Require Import Arith.
From Hornlens Require Import Statements Substitutions Unification Columns AntiUnification.

Lemma tuple_compose own s r : tuple own (compose s r) = apply r (tuple own s).
Proof. unfold tuple. simpl. f_equal. rewrite map_map. apply map_ext, value_compose. Qed.

Lemma tuples_agree own s r t :
  tuple own s = tuple own r -> incl (vars t) own -> apply s t = apply r t.
Proof. intros [= E] I. apply apply_agrees. intros x H. exact (ext_in_map E x (I x H)). Qed.

Lemma instance_transitive a b c : instance a b -> instance b c -> instance a c.
Proof. intros [s <-] [r <-]. exists (compose r s). apply compose_applies. Qed.

Lemma more_bindings own known state more :
  describes own known state -> describes own known (compose state more).
Proof.
  intros [I H]. split; [exact I |]. apply (instance_transitive _ (tuple own state)); [| exact H].
  exists more. symmetry. apply tuple_compose.
Qed.

(** A state that unifies two terms of the clause is, on the clause, a unifier that extends what is known. *)
Lemma state_as_unifier own known state a b :
  describes own known state -> incl (vars a ++ vars b) own -> unifies state a b ->
  exists r, more_general known r /\ unifies r a b /\ tuple own r = tuple own state.
Proof.
  intros [_ [d E]] [Ia Ib]%incl_app_inv U. rewrite <- tuple_compose in E.
  exists (compose known d). split; [exists d; intros t; reflexivity |]. split; [| exact E].
  unfold unifies. rewrite !(tuples_agree own _ state _ E); assumption.
Qed.

(** * Joining *)

Definition joined (own : list var) (branches : list subst) : subst :=
  combine own (arguments (fst (generalize own (map (tuple own) branches)))).

Lemma tuple_applied own s : tuple own s = apply s (tuple own []).
Proof. exact (tuple_compose own [] s). Qed.

(** Each variable gets what its values in the branches have in common. *)
Lemma joined_by_variable own first others :
  exists name, (forall c, ~ In (name c) own) /\
    let f x := common name (value first x) (map (fun s => value s x) others) in
    fst (generalize own (map (tuple own) (first :: others))) = tuple own (graph f own) /\
    joined own (first :: others) = graph f own.
Proof.
  unfold joined, generalize. cbn [fst map hd tl]. set (name := numbered _ _). exists name. split.
  { intros c H. apply (numbered_new _ _ c (in_or_app _ _ _ (or_introl H))). }
  clearbody name. set (f := fun x => common name (value first x) (map (fun s => value s x) others)).
  assert (E : common name (tuple own first) (map (tuple own) others) = tuple own (graph f own)).
  { rewrite (tuple_applied own first), (tuple_applied own (graph f own)), (map_ext _ _ (tuple_applied own)).
    symmetry. apply common_of_instances.
    intros x (t & (y & <- & H)%in_map_iff & Hx)%in_flat_map. destruct Hx as [<- | []].
    exact (value_graph_in f own y H). }
  split; [exact E |]. rewrite E. simpl. rewrite (map_ext_in _ f own (value_graph_in f own)).
  clear. induction own; simpl; congruence.
Qed.

Lemma joined_idempotent own first others :
  (forall branch, In branch (first :: others) -> idempotent branch) ->
  idempotent (joined own (first :: others)).
Proof.
  intros I. destruct (joined_by_variable own first others) as (name & New & _ & ->).
  apply idempotent_disjoint. intros y Dy (x & Dx & H). unfold domain in *. rewrite value_graph in *.
  destruct (in_dec Nat.eq_dec x own), (in_dec Nat.eq_dec y own) as [Hy |]; try contradiction.
  apply common_variables in H as [All | [c ->]]; [| exact (New c Hy)].
  (* [y] is in the value of [x] in every branch, so no branch binds it. *)
  assert (Free : forall s, In s (first :: others) -> value s y = Var y).
  { intros s H. apply (idempotent_fixes s (Var x) y (I s H)), All. exact (in_map (fun s => value s x) _ s H). }
  apply Dy. rewrite common_unfold, (Free first) by (left; reflexivity).
  destruct agrees_dec as [_ | []]; [reflexivity |].
  apply Forall_map, Forall_forall. intros s H. rewrite Free by (right; exact H). reflexivity.
Qed.

Lemma joined_covers own first others known :
  In known (first :: others) -> instance (tuple own known) (tuple own (joined own (first :: others))).
Proof.
  intros H. destruct (joined_by_variable own first others) as (name & _ & E & ->). rewrite <- E.
  apply (in_map (tuple own)) in H.
  erewrite <- (generalize_gives_back _ anti_unification_proved own (map _ _)) in H;
    [| discriminate | apply surjective_pairing].
  apply in_map_iff in H as (s & H & _). exists s. exact H.
Qed.

Theorem analysis_proved : analysis unify generalize.
Proof.
  pose proof unification_proved as [Sound General _ Complete]. split.
  - intros own state. split; [intros t; reflexivity |]. exists state. symmetry. apply tuple_applied.
  - exact more_bindings.
  - intros own known state a b D Own E more U. apply (more_bindings _ _ _ more) in D.
    destruct (state_as_unifier _ _ _ a b D Own U) as (r & G & Ur & _).
    exact (Complete known a b (proj1 D) E r G Ur).
  - intros own known state a b next D Own E more U. apply (more_bindings _ _ _ more) in D.
    destruct (state_as_unifier _ _ _ a b D Own U) as (r & G & Ur & T).
    split; [apply (Sound known a b next (proj1 D) E) |].
    destruct (General known a b next (proj1 D) E r Ur G) as [d Same].
    exists d. rewrite <- T, <- tuple_compose, tuple_applied, Same. symmetry. apply tuple_applied.
  - intros own [| first others] known state I H [_ D]; [contradiction |]. split.
    + exact (joined_idempotent own first others I).
    + exact (instance_transitive _ _ _ D (joined_covers own first others known H)).
Qed.
