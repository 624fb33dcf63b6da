(** One step on a list of equations: it keeps their solutions, and makes them smaller. *)

From Coq Require Import Arith Bool Lia Wf_nat.
From Hornlens Require Import Statements Substitutions.

Definition equations := list (term * term).

Definition solves (r : subst) (eqs : equations) := Forall (fun '(a, b) => unifies r a b) eqs.
Definition unknowns (eqs : equations) := flat_map (fun '(a, b) => vars a ++ vars b) eqs.
Definition applied (s : subst) (eqs : equations) := map (fun '(a, b) => (apply s a, apply s b)) eqs.

Inductive outcome := Solved | Unsolvable | Next (binding : subst) (rest : equations).

Definition eliminate (x : var) (t : term) (rest : equations) : outcome :=
  if is_var x t then Next [] rest
  else if in_dec Nat.eq_dec x (vars t) then Unsolvable
  else Next [(x, t)] (applied [(x, t)] rest).

Definition step (eqs : equations) : outcome :=
  match eqs with
  | [] => Solved
  | (Var x, t) :: rest | (t, Var x) :: rest => eliminate x t rest
  | (App f xs, App g ys) :: rest =>
      if (f =? g) && (length xs =? length ys) then Next [] (combine xs ys ++ rest) else Unsolvable
  end.

(** * The measure: first the number of variables, then the number of symbols *)

Fixpoint size (t : term) : nat :=
  match t with Var _ => 1 | App _ args => S (list_sum (map size args)) end.

Definition variety (eqs : equations) := length (nodup Nat.eq_dec (unknowns eqs)).
Definition weight (eqs : equations) := list_sum (map (fun '(a, b) => size a + size b) eqs).

Definition smaller (new old : equations) :=
  variety new < variety old \/ variety new <= variety old /\ weight new < weight old.

Theorem smaller_well_founded : well_founded smaller.
Proof.
  enough (H : forall v w eqs, variety eqs = v -> weight eqs = w -> Acc smaller eqs) by (intros eqs; eauto).
  induction v as [v IHv] using lt_wf_ind. induction w as [w IHw] using lt_wf_ind.
  intros old <- <-. constructor. intros new S.
  destruct (lt_dec (variety new) (variety old)) as [L | N].
  - exact (IHv _ L _ new eq_refl eq_refl).
  - apply (IHw (weight new)); unfold smaller in S; lia.
Qed.

Lemma variety_le new old : incl (unknowns new) (unknowns old) -> variety new <= variety old.
Proof.
  intros H. apply NoDup_incl_length; [apply NoDup_nodup |]. intros x. rewrite !nodup_In. apply H.
Qed.

Lemma variety_lt x new old :
  incl (x :: unknowns new) (unknowns old) -> ~ In x (unknowns new) -> variety new < variety old.
Proof.
  intros H N. apply (NoDup_incl_length (l := x :: nodup Nat.eq_dec (unknowns new))).
  - constructor; [rewrite nodup_In; exact N | apply NoDup_nodup].
  - intros y. simpl. rewrite !nodup_In. apply H.
Qed.

(** * The occurs check *)

Lemma size_argument a f args : In a args -> size a < size (App f args).
Proof.
  simpl. induction args as [| b args IH]; simpl; [tauto |]. intros [-> | H%IH]; lia.
Qed.

Lemma size_inside r x t : In x (vars t) -> t <> Var x -> size (value r x) < size (apply r t).
Proof.
  induction t as [y | f args IH] using term_induction.
  - intros [-> | []]. congruence.
  - intros (a & Ha & Hx)%in_flat_map _.
    pose proof (size_argument _ f _ (in_map (apply r) _ _ Ha)) as L.
    destruct (is_var x a) as [-> | N]; [exact L | exact (Nat.lt_trans _ _ _ (IH a Ha Hx N) L)].
Qed.

(** * Lists of equations *)

Lemma solves_applied r s eqs : absorbs r s -> solves r (applied s eqs) <-> solves r eqs.
Proof.
  intros A. unfold solves, applied. rewrite Forall_map.
  split; apply Forall_impl; intros [a b]; unfold unifies; rewrite !A; auto.
Qed.

Lemma unknowns_applied s eqs y :
  In y (unknowns (applied s eqs)) -> exists t, incl (vars t) (unknowns eqs) /\ In y (vars (apply s t)).
Proof.
  induction eqs as [| [a b] eqs IH]; simpl; [tauto |]. rewrite !in_app_iff.
  intros [[H | H] | (t & I & H)%IH]; [exists a | exists b | exists t]; auto with datatypes.
Qed.

Lemma arguments_paired xs : forall ys, length xs = length ys ->
  (forall r, solves r (combine xs ys) <-> map (apply r) xs = map (apply r) ys) /\
  incl (unknowns (combine xs ys)) (flat_map vars xs ++ flat_map vars ys) /\
  weight (combine xs ys) = list_sum (map size xs) + list_sum (map size ys).
Proof.
  induction xs as [| a xs IH]; intros [| b ys] [=].
  - repeat split; [constructor | apply incl_refl].
  - destruct (IH ys) as (S & U & W); [assumption |]. split; [| split].
    + intros r. unfold solves in *. simpl. rewrite Forall_cons_iff, S. unfold unifies.
      split; [intros [-> ->]; reflexivity | intros [=]; auto].
    + intros x. specialize (U x). simpl. rewrite !in_app_iff in *. tauto.
    + unfold weight in *. simpl. lia.
Qed.

(** * What a step achieves *)

Record progress (eqs : equations) (b : subst) (rest : equations) : Prop := {
  same_solutions : forall r, solves r eqs <-> absorbs r b /\ solves r rest;
  binding_idempotent : idempotent b;
  binding_within : forall x, mentions b x -> In x (unknowns eqs);
  rest_within : incl (unknowns rest) (unknowns eqs);
  rest_unbound : forall x, In x (unknowns rest) -> value b x = Var x;
  rest_smaller : smaller rest eqs;
}.

Definition justified (eqs : equations) (result : outcome) :=
  match result with
  | Solved => eqs = []
  | Unsolvable => forall r, ~ solves r eqs
  | Next b rest => progress eqs b rest
  end.

Lemma progress_without_binding eqs rest :
  (forall r, solves r eqs <-> solves r rest) ->
  incl (unknowns rest) (unknowns eqs) -> weight rest < weight eqs -> progress eqs [] rest.
Proof.
  intros S U W. split; auto.
  - intros r. rewrite S. split; [| tauto]. split; [apply absorbs_values |]; auto.
  - intros t. reflexivity.
  - intros x [D | (y & D & _)]; destruct (D eq_refl).
  - right. auto using variety_le.
Qed.

Lemma single_binding x t y : mentions [(x, t)] y -> y = x \/ In y (vars t).
Proof.
  intros [D | (z & D & H)]; unfold domain in D; simpl in *.
  - destruct (Nat.eqb_spec y x); tauto.
  - destruct (z =? x); tauto.
Qed.

Lemma progress_by_binding x t rest :
  ~ In x (vars t) -> progress ((Var x, t) :: rest) [(x, t)] (applied [(x, t)] rest).
Proof.
  intros N. set (b := [(x, t)]).
  assert (Bx : value b x = t) by (simpl; rewrite Nat.eqb_refl; reflexivity).
  assert (Bt : apply b t = t).
  { apply apply_unchanged. intros y H. simpl. destruct (Nat.eqb_spec y x); congruence. }
  assert (A : forall r, absorbs r b <-> unifies r (Var x) t).
  { intros r. split; intros H.
    - unfold unifies. rewrite <- (H (Var x)). exact (f_equal (apply r) Bx).
    - apply absorbs_values. intros y. simpl. destruct (Nat.eqb_spec y x) as [-> |]; auto. }
  assert (I : idempotent b) by (apply idempotent_absorbs, A; unfold unifies; rewrite Bt; exact Bx).
  assert (M : forall y, mentions b y -> In y (unknowns ((Var x, t) :: rest))).
  { intros y [-> | H]%single_binding; simpl; auto with datatypes. }
  assert (U : incl (unknowns (applied b rest)) (unknowns ((Var x, t) :: rest))).
  { intros y (u & Hu & [H | H]%vars_apply_from)%unknowns_applied; [| apply M; right; exact H].
    simpl. auto with datatypes. }
  assert (F : forall y, In y (unknowns (applied b rest)) -> value b y = Var y).
  { intros y (u & _ & H)%unknowns_applied. exact (idempotent_fixes b u y I H). }
  split; try assumption.
  - intros r. pose proof (solves_applied r b rest) as S. specialize (A r).
    unfold solves in *. rewrite Forall_cons_iff. tauto.
  - left. apply (variety_lt x); [apply incl_cons; [left; reflexivity | exact U] |].
    intros E%F. apply N. rewrite <- Bx, E. left. reflexivity.
Qed.

Lemma eliminate_justified x t rest : justified ((Var x, t) :: rest) (eliminate x t rest).
Proof.
  unfold eliminate. destruct (is_var x t) as [-> | N]; [| destruct in_dec as [H | H]].
  - apply progress_without_binding.
    + intros r. unfold solves, unifies. rewrite Forall_cons_iff. tauto.
    + simpl. auto with datatypes.
    + unfold weight. simpl. lia.
  - intros r E%Forall_inv. pose proof (size_inside r x t H N) as L.
    rewrite <- E in L. exact (Nat.lt_irrefl _ L).
  - apply progress_by_binding, H.
Qed.

Lemma justified_swapped a b rest result :
  justified ((b, a) :: rest) result -> justified ((a, b) :: rest) result.
Proof.
  assert (S : forall r, solves r ((a, b) :: rest) <-> solves r ((b, a) :: rest)).
  { intros r. unfold solves, unifies. rewrite !Forall_cons_iff. intuition. }
  assert (U : incl (unknowns ((b, a) :: rest)) (unknowns ((a, b) :: rest))).
  { intros x. simpl. rewrite !in_app_iff. tauto. }
  destruct result as [| | binding new]; [discriminate | intros H r; rewrite S; apply H |].
  intros [Solutions ? ? ? ? Smaller]. split; eauto using incl_tran.
  - intros r. rewrite S. apply Solutions.
  - apply variety_le in U. unfold smaller, weight in *. simpl in *. lia.
Qed.

Lemma decompose_progress f xs ys rest :
  length xs = length ys -> progress ((App f xs, App f ys) :: rest) [] (combine xs ys ++ rest).
Proof.
  intros (S & U & W)%arguments_paired. apply progress_without_binding.
  - intros r. unfold solves in *. rewrite Forall_cons_iff, Forall_app, S. unfold unifies. simpl.
    split; [intros [[=] ?] | intros [-> ?]]; auto.
  - unfold unknowns. rewrite flat_map_app. apply incl_app_app; [exact U | apply incl_refl].
  - unfold weight in *. rewrite map_app, list_sum_app. simpl. lia.
Qed.

Theorem step_justified eqs : justified eqs (step eqs).
Proof.
  destruct eqs as [| [[x | f xs] b] rest]; [reflexivity | apply eliminate_justified |].
  destruct b as [y | g ys]; [apply justified_swapped, eliminate_justified |]. simpl.
  destruct (Nat.eqb_spec f g) as [<- | N]; [destruct (Nat.eqb_spec (length xs) (length ys)) as [L | N] |].
  - apply decompose_progress, L.
  - intros r [= E%(f_equal (@length _))]%Forall_inv. rewrite !map_length in E. contradiction.
  - intros r [=]%Forall_inv. contradiction.
Qed.
