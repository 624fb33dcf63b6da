(** A column is the subterms that stand at one position of several terms. *)

From Coq Require Import Arith Lia.
From Hornlens Require Import Statements Substitutions.

Definition column := list term.

Fixpoint term_eq_dec (a b : term) : {a = b} + {a <> b}.
Proof. decide equality; try apply Nat.eq_dec. apply list_eq_dec, term_eq_dec. Defined.

Definition argument (n : nat) (t : term) := nth n (arguments t) (Var 0).
Definition positions (t : term) := seq 0 (length (arguments t)).

(** [t] with other arguments. *)
Definition rebuild (t : term) (args : list term) :=
  match t with Var x => Var x | App f _ => App f args end.

(** The same for one variable, and for compounds of one name and arity. *)
Definition top (t : term) := rebuild t (map (fun _ => Var 0) (arguments t)).

Definition agrees (t : term) (others : column) := Forall (fun u => top u = top t) others.

Definition agrees_dec t others : {agrees t others} + {~ agrees t others} :=
  Forall_dec _ (fun u => term_eq_dec (top u) (top t)) others.

(** [map] with positions, written so that Coq accepts recursion through it. *)
Definition map_from {A : Type} (f : nat -> term -> A) :=
  fix go (n : nat) (ts : list term) : list A :=
    match ts with [] => [] | t :: rest => f n t :: go (S n) rest end.

Lemma map_from_seq {A : Type} (f : nat -> term -> A) ts : forall first,
  map_from f first ts = map (fun n => f (first + n) (nth n ts (Var 0))) (seq 0 (length ts)).
Proof.
  induction ts as [| t ts IH]; intros first; [reflexivity |]. simpl.
  rewrite IH, <- seq_shift, map_map, Nat.add_0_r. f_equal.
  apply map_ext. intros n. rewrite Nat.add_succ_r. reflexivity.
Qed.

Lemma map_positions {A B : Type} (f : A -> B) (d : A) l :
  map (fun n => f (nth n l d)) (seq 0 (length l)) = map f l.
Proof.
  induction l as [| a l IH]; [reflexivity |]. simpl. rewrite <- seq_shift, map_map, IH. reflexivity.
Qed.

Lemma argument_in n t : In n (positions t) -> In (argument n t) (arguments t).
Proof. intros H%in_seq. apply nth_In. lia. Qed.

Lemma position_induction (P : term -> Prop) :
  (forall t, (forall n, In n (positions t) -> P (argument n t)) -> P t) -> forall t, P t.
Proof.
  intros H. induction t as [x | f args IH] using term_induction; apply H; [contradiction |].
  intros n Hn. apply IH, (argument_in n _ Hn).
Qed.

Lemma agrees_with t others u : agrees t others -> In u (t :: others) -> top u = top t.
Proof. intros A [<- | H]; [reflexivity | exact (proj1 (Forall_forall _ _) A u H)]. Qed.

Lemma same_top u t : top u = top t -> u = rebuild t (map (fun n => argument n u) (positions t)).
Proof.
  destruct u as [x | f xs], t as [y | g ys]; try discriminate; [auto |].
  intros [= -> L%(f_equal (@length _))]. rewrite !map_length in L.
  unfold positions, argument. simpl. rewrite <- L, (map_positions (fun a => a)), map_id. reflexivity.
Qed.

Lemma vars_argument u t n :
  top u = top t -> In n (positions t) -> incl (vars (argument n u)) (vars u).
Proof.
  intros E%same_top Hn x H. rewrite E. destruct t as [y | f args]; [contradiction |].
  apply in_flat_map. exists (argument n u). split; [apply (in_map (fun n => argument n u)), Hn | exact H].
Qed.
