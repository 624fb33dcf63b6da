(** Anti-unification of any number of terms. Where they differ, the result has a
    variable that depends only on the column of their subterms there. *)

From Coq Require Import Arith Lia.
From Hornlens Require Import Statements Substitutions Columns.

Fixpoint common (name : column -> var) (t : term) (others : column) : term :=
  if agrees_dec t others then
    match t with
    | Var x => Var x
    | App f args => App f (map_from (fun n a => common name a (map (argument n) others)) 0 args)
    end
  else Var (name (t :: others)).

(** The columns that [common] names. *)
Fixpoint differences (t : term) (others : column) : list column :=
  if agrees_dec t others then
    match t with
    | Var _ => []
    | App _ args => concat (map_from (fun n a => differences a (map (argument n) others)) 0 args)
    end
  else [t :: others].

Fixpoint index (table : list column) (c : column) : nat :=
  match table with
  | [] => 0
  | own :: rest => if list_eq_dec term_eq_dec c own then 0 else S (index rest c)
  end.

Definition numbered (first : var) (table : list column) (c : column) : var := first + index table c.

(** The substitution that leads back to input number [i]. *)
Definition way_back (name : column -> var) (table : list column) (i : nat) : subst :=
  map (fun c => (name c, nth i c (Var 0))) table.

Definition above (xs : list var) : var := S (list_max xs).

Definition generalize (taken : list var) (inputs : list term) : term * list subst :=
  let t := hd (Var 0) inputs in
  let table := differences t (tl inputs) in
  let name := numbered (above (taken ++ flat_map vars inputs)) table in
  (common name t (tl inputs), map (way_back name table) (seq 0 (length inputs))).

(** * The two recursions, by position *)

Lemma common_unfold name t others :
  common name t others =
  if agrees_dec t others
  then rebuild t (map (fun n => common name (argument n t) (map (argument n) others)) (positions t))
  else Var (name (t :: others)).
Proof. destruct t; simpl; [| rewrite map_from_seq]; reflexivity. Qed.

Lemma differences_unfold t others :
  differences t others =
  if agrees_dec t others
  then flat_map (fun n => differences (argument n t) (map (argument n) others)) (positions t)
  else [t :: others].
Proof. destruct t; simpl; [| rewrite map_from_seq, flat_map_concat_map]; reflexivity. Qed.

(** * Names *)

Lemma above_all xs x : In x xs -> x < above xs.
Proof.
  intros H. apply le_n_S. revert x H. apply Forall_forall, list_max_le. reflexivity.
Qed.

Lemma numbered_new used table c : ~ In (numbered (above used) table c) used.
Proof. intros H%above_all. unfold numbered in H. lia. Qed.

Lemma index_finds table c : In c table -> nth (index table c) table [] = c.
Proof.
  induction table as [| own rest IH]; simpl; [tauto |].
  destruct list_eq_dec as [-> | N]; [reflexivity |]. intros [-> | H]; [congruence | auto].
Qed.

Lemma numbered_injective first table c d :
  In c table -> In d table -> numbered first table c = numbered first table d -> c = d.
Proof.
  intros Hc Hd E%Nat.add_cancel_l. rewrite <- (index_finds table c Hc), E. apply index_finds, Hd.
Qed.

Lemma way_back_named name table i c :
  In c table -> (forall d, In d table -> name c = name d -> c = d) ->
  value (way_back name table i) (name c) = nth i c (Var 0).
Proof.
  induction table as [| own rest IH]; simpl; [tauto |]. intros H Injective.
  destruct (Nat.eqb_spec (name c) (name own)) as [E | N].
  - rewrite (Injective own); auto.
  - destruct H as [-> | H]; [congruence | auto].
Qed.

Lemma way_back_other name table i x :
  (forall c, x <> name c) -> value (way_back name table i) x = Var x.
Proof.
  intros N. induction table as [| own rest IH]; simpl; [reflexivity |].
  destruct (Nat.eqb_spec x (name own)) as [E | _]; [destruct (N own E) | exact IH].
Qed.

(** * Each input comes back *)

Lemma common_gives_back name s i t : forall others,
  i < length (t :: others) ->
  (forall x, In x (vars t) -> value s x = Var x) ->
  (forall c, In c (differences t others) -> value s (name c) = nth i c (Var 0)) ->
  apply s (common name t others) = nth i (t :: others) (Var 0).
Proof.
  induction t as [t IH] using position_induction. intros others L Kept.
  rewrite common_unfold, differences_unfold. destruct agrees_dec as [A | _]; intros Named.
  2: { apply Named. left. reflexivity. }
  rewrite (same_top _ t (agrees_with t others _ A (nth_In _ (Var 0) L))).
  destruct t as [x | f args]; [apply Kept; left; reflexivity |].
  cbn [rebuild apply]. f_equal. rewrite map_map. apply map_ext_in. intros n Hn. rewrite IH.
  - rewrite <- map_cons, <- (map_nth (argument n)). apply nth_indep. rewrite map_length. exact L.
  - exact Hn.
  - simpl in *. rewrite map_length. exact L.
  - intros x H. exact (Kept x (vars_argument _ _ n eq_refl Hn x H)).
  - intros c H. apply Named, in_flat_map. eauto.
Qed.

(** * Every other generalization is more general *)

Lemma common_of_instances name d first others h :
  (forall x, In x (vars h) ->
    value d x = common name (value first x) (map (fun s => value s x) others)) ->
  apply d h = common name (apply first h) (map (fun s => apply s h) others).
Proof.
  induction h as [x | f args IH] using term_induction; intros D; [apply D; left; reflexivity |].
  rewrite common_unfold. destruct agrees_dec as [_ | []].
  2: { apply Forall_map, Forall_forall. intros s _. unfold top. simpl. rewrite !map_map. reflexivity. }
  unfold positions. cbn [apply rebuild arguments]. f_equal.
  rewrite map_length, <- (map_positions (apply d) (Var 0)). apply map_ext_in. intros n [_ L]%in_seq.
  assert (E : forall s, argument n (App f (map (apply s) args)) = apply s (nth n args (Var 0))).
  { intros s. rewrite <- map_nth. apply nth_indep. simpl. rewrite map_length. exact L. }
  rewrite map_map, E, (map_ext _ _ E). apply IH; [apply nth_In, L |].
  intros x H. apply D, in_flat_map. eauto using nth_In.
Qed.

Lemma instances_listed inputs h :
  (forall t, In t inputs -> instance t h) -> exists all, inputs = map (fun s => apply s h) all.
Proof.
  induction inputs as [| t rest IH]; intros H; [exists []; reflexivity |].
  destruct (H t) as [s <-]; [left; reflexivity |]. destruct IH as [all ->]; auto with datatypes.
  exists (s :: all). reflexivity.
Qed.

(** * A variable of the result is in all inputs, or new *)

Lemma common_variables name x t : forall others,
  In x (vars (common name t others)) ->
  (forall u, In u (t :: others) -> In x (vars u)) \/ exists c, x = name c.
Proof.
  induction t as [t IH] using position_induction. intros others.
  rewrite common_unfold. destruct agrees_dec as [A | _]; [| intros [<- | []]; eauto].
  destruct t as [y | f args].
  - intros H. left. intros u ->%(agrees_with _ _ _ A)%same_top. exact H.
  - intros (a & (n & <- & Hn)%in_map_iff & H)%in_flat_map.
    destruct (IH n Hn _ H) as [All | New]; [left | right; exact New]. intros u Hu.
    apply (vars_argument u _ n (agrees_with _ _ _ A Hu) Hn), All. exact (in_map (argument n) _ _ Hu).
Qed.

Theorem anti_unification_proved : anti_unification generalize.
Proof.
  split; intros taken [| t others] g back; try congruence; intros _ E;
    apply pair_equal_spec in E as [<- <-]; cbn [hd tl];
    set (used := taken ++ flat_map vars (t :: others)).
  - rewrite map_map. etransitivity; [| apply map_id]. rewrite <- (map_positions (fun u => u) (Var 0)).
    apply map_ext_in. intros i [_ L]%in_seq. apply common_gives_back; [exact L | |].
    + intros x H. apply way_back_other. intros c ->.
      apply (numbered_new used (differences t others) c), in_or_app. simpl. auto with datatypes.
    + intros c H. apply way_back_named; [exact H |]. intros d. apply numbered_injective, H.
  - generalize (numbered (above used) (differences t others)). clear used.
    intros name h [[| first all] [= -> ->]]%instances_listed.
    exists (graph (fun x => common name (value first x) (map (fun s => value s x) all)) (vars h)).
    apply common_of_instances. intros x. apply value_graph_in.
  - intros x [All | [c ->]]%common_variables; [left; exact All | right; apply numbered_new].
Qed.
