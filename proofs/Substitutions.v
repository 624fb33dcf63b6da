(** Facts about terms and substitutions. *)

From Coq Require Import Arith.
From Hornlens Require Import Statements.

(** Induction with a hypothesis for each argument. *)
Lemma term_induction (P : term -> Prop) :
  (forall x, P (Var x)) ->
  (forall f args, (forall a, In a args -> P a) -> P (App f args)) ->
  forall t, P t.
Proof.
  intros on_var on_app. fix recur 1. intros [x | f args]; [apply on_var |].
  apply on_app, Forall_forall. induction args; constructor; [apply recur | assumption].
Qed.

Definition is_var (x : var) (t : term) : {t = Var x} + {t <> Var x}.
Proof.
  destruct t as [y | f args]; [destruct (Nat.eq_dec y x) |]; [left | right | right]; congruence.
Defined.

(** * Application *)

Lemma apply_agrees s r t :
  apply s t = apply r t <-> forall x, In x (vars t) -> value s x = value r x.
Proof.
  induction t as [y | f args IH] using term_induction; simpl.
  - split; [intros E x [<- | []]; exact E | auto].
  - split.
    + intros [= E] x (a & Ha & Hx)%in_flat_map.
      apply (IH a Ha); [exact (ext_in_map E a Ha) | exact Hx].
    + intros E. f_equal. apply map_ext_in. intros a Ha. apply (IH a Ha).
      intros x Hx. apply E, in_flat_map. eauto.
Qed.

Lemma apply_nil t : apply [] t = t.
Proof.
  induction t as [x | f args IH] using term_induction; simpl; [reflexivity |].
  f_equal. rewrite <- map_id. apply map_ext_in, IH.
Qed.

Lemma apply_unchanged s t : apply s t = t <-> forall x, In x (vars t) -> value s x = Var x.
Proof. rewrite <- (apply_agrees s [] t), apply_nil. reflexivity. Qed.

Lemma vars_apply s t y :
  In y (vars (apply s t)) <-> exists x, In x (vars t) /\ In y (vars (value s x)).
Proof.
  induction t as [z | f args IH] using term_induction; simpl.
  - split; [eauto | intros (x & [<- | []] & H); exact H].
  - split.
    + intros (b & (a & <- & Ha)%in_map_iff & Hy)%in_flat_map.
      apply (IH a Ha) in Hy as (x & Hx & Hy). exists x. rewrite in_flat_map. eauto.
    + intros (x & (a & Ha & Hx)%in_flat_map & Hy). apply in_flat_map.
      exists (apply s a). split; [apply in_map, Ha | apply (IH a Ha); eauto].
Qed.

Lemma vars_value s x y : In y (vars (value s x)) -> y = x /\ value s x = Var x \/ range s y.
Proof.
  intros H. destruct (is_var x (value s x)) as [E | N].
  - rewrite E in H. destruct H as [<- | []]. auto.
  - right. exists x. auto.
Qed.

Lemma vars_apply_from s t y : In y (vars (apply s t)) -> In y (vars t) \/ range s y.
Proof. intros (x & Hx & [[-> _] | H]%vars_value)%vars_apply; auto. Qed.

(** The substitution that does to [xs] what [f] does. *)
Definition graph (f : var -> term) (xs : list var) : subst := map (fun x => (x, f x)) xs.

Lemma value_graph f xs x :
  value (graph f xs) x = if in_dec Nat.eq_dec x xs then f x else Var x.
Proof.
  induction xs as [| y xs IH]; [reflexivity |]. simpl. rewrite IH.
  destruct (Nat.eqb_spec x y), (Nat.eq_dec y x), (in_dec Nat.eq_dec x xs); congruence.
Qed.

Lemma value_graph_in f xs x : In x xs -> value (graph f xs) x = f x.
Proof. rewrite value_graph. destruct in_dec; tauto. Qed.

(** * Composition *)

Lemma value_compose s r x : value (compose s r) x = apply r (value s x).
Proof.
  induction s as [| [y t] s IH]; [reflexivity |]. simpl. destruct (x =? y); auto.
Qed.

Lemma compose_applies s r t : apply (compose s r) t = apply r (apply s t).
Proof.
  induction t as [x | f args IH] using term_induction; simpl; [apply value_compose |].
  f_equal. rewrite map_map. apply map_ext_in, IH.
Qed.

Lemma mentions_compose s r x : mentions (compose s r) x -> mentions s x \/ mentions r x.
Proof.
  unfold mentions. intros [D | (z & D & H)]; unfold domain in D; rewrite value_compose in *.
  - destruct (is_var x (value s x)) as [E | N]; [rewrite E in D |]; auto.
  - destruct (is_var z (value s z)) as [E | N].
    + rewrite E in *. right. right. exists z. auto.
    + apply vars_apply_from in H as [H | H]; [| auto]. left. right. exists z. auto.
Qed.

(** * Absorbing

    [r] absorbs [s] if applying [s] first makes no difference to it. For an
    idempotent [s] this says that [s] is more general, and needs no witness. *)

Definition absorbs (r s : subst) := forall t, apply r (apply s t) = apply r t.

Lemma absorbs_values r s : (forall x, apply r (value s x) = value r x) -> absorbs r s.
Proof.
  intros H t. rewrite <- compose_applies. apply apply_agrees. intros x _.
  rewrite value_compose. apply H.
Qed.

Lemma idempotent_absorbs s : idempotent s <-> absorbs s s.
Proof. split; intros H t; [rewrite <- compose_applies | rewrite compose_applies]; apply H. Qed.

Lemma absorbs_more_general r s : absorbs r s -> more_general s r.
Proof. intros H. exists r. intros t. rewrite compose_applies. apply H. Qed.

Lemma more_general_absorbs r s : idempotent s -> more_general s r -> absorbs r s.
Proof.
  intros I%idempotent_absorbs [d H] t. rewrite <- !H, !compose_applies, I. reflexivity.
Qed.

(** * Idempotence *)

Lemma idempotent_fixes s t x : idempotent s -> In x (vars (apply s t)) -> value s x = Var x.
Proof. intros I%idempotent_absorbs. apply apply_unchanged, I. Qed.

Lemma idempotent_disjoint s : idempotent s <-> forall x, domain s x -> ~ range s x.
Proof.
  split.
  - intros I y D (x & _ & H). exact (D (idempotent_fixes s (Var x) y I H)).
  - intros H. apply idempotent_absorbs, absorbs_values. intros x.
    apply apply_unchanged. intros y [[-> E] | R]%vars_value; [exact E |].
    destruct (is_var y (value s y)) as [E | N]; [exact E | destruct (H y N R)].
Qed.

(** [s] binds none of the variables of [b]. *)
Definition misses (s b : subst) := forall x, mentions b x -> value s x = Var x.

Lemma absorbs_compose r s b :
  misses s b -> absorbs r (compose s b) <-> absorbs r s /\ absorbs r b.
Proof.
  intros M. split.
  - intros H. assert (Hb : absorbs r b).
    { apply absorbs_values. intros x. destruct (is_var x (value b x)) as [-> | D]; [reflexivity |].
      specialize (H (Var x)). simpl in H. rewrite value_compose, (M x (or_introl D)) in H. exact H. }
    split; [| exact Hb]. intros t. rewrite <- (H t), compose_applies, Hb. reflexivity.
  - intros [Hs Hb] t. rewrite compose_applies, Hb. apply Hs.
Qed.

Lemma idempotent_compose s b :
  idempotent s -> idempotent b -> misses s b -> idempotent (compose s b).
Proof.
  rewrite !idempotent_absorbs. intros Is Ib M. apply (absorbs_compose _ _ _ M). split.
  - intros t. rewrite !compose_applies, Is. reflexivity.
  - apply absorbs_values. intros x. destruct (is_var x (value b x)) as [-> | D]; [reflexivity |].
    assert (E : apply s (value b x) = value b x).
    { apply apply_unchanged. intros y H. apply M. right. exists x. auto. }
    rewrite compose_applies, value_compose, E, (M x (or_introl D)). apply (Ib (Var x)).
Qed.

Theorem substitutions_proved : substitution_laws.
Proof.
  split.
  - exact compose_applies.
  - intros s r q t. rewrite !compose_applies. reflexivity.
  - intros s. split; intros t; rewrite compose_applies, apply_nil; reflexivity.
  - intros s. exists []. intros t. rewrite compose_applies. apply apply_nil.
  - intros s r q [d Hd] [e He]. exists (compose d e). intros t.
    rewrite <- He, !compose_applies, <- Hd, compose_applies. reflexivity.
  - exact idempotent_disjoint.
Qed.
