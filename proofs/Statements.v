(** What is proved. This file is all that a reader must check: it uses only the
    standard library, and [Proved.v] shows [everything], at its end. *)

From Coq Require Export List.
Export ListNotations.

(** * Terms and substitutions *)

Definition var := nat.

(** A constant has no arguments. One name may be used with several arities. *)
Inductive term := Var (x : var) | App (name : nat) (args : list term).

Fixpoint vars (t : term) : list var :=
  match t with Var x => [x] | App _ args => flat_map vars args end.

Definition subst := list (var * term).

(** The first binding of a variable counts. *)
Fixpoint value (s : subst) (x : var) : term :=
  match s with
  | [] => Var x
  | (y, t) :: rest => if Nat.eqb x y then t else value rest x
  end.

Fixpoint apply (s : subst) (t : term) : term :=
  match t with Var x => value s x | App f args => App f (map (apply s) args) end.

(** First [s], then [r]. *)
Definition compose (s r : subst) : subst :=
  map (fun '(x, t) => (x, apply r t)) s ++ r.

Definition same (s r : subst) := forall t, apply s t = apply r t.
Definition more_general (s r : subst) := exists d, same (compose s d) r.
Definition idempotent (s : subst) := same (compose s s) s.
Definition domain (s : subst) (x : var) := value s x <> Var x.
Definition range (s : subst) (y : var) :=
  exists x, domain s x /\ In y (vars (value s x)).

Record substitution_laws : Prop := {
  apply_compose : forall s r t, apply (compose s r) t = apply r (apply s t);
  compose_associative : forall s r q,
    same (compose (compose s r) q) (compose s (compose r q));
  compose_identity : forall s, same (compose [] s) s /\ same (compose s []) s;
  more_general_reflexive : forall s, more_general s s;
  more_general_transitive : forall s r q,
    more_general s r -> more_general r q -> more_general s q;
  idempotent_iff_disjoint : forall s,
    idempotent s <-> forall x, domain s x -> ~ range s x;
}.

(** * Unification with an accumulator

    [unify] is a function of Coq, so it terminates. It takes no fuel. *)

Definition unifies (s : subst) (a b : term) := apply s a = apply s b.
Definition mentions (s : subst) (x : var) := domain s x \/ range s x.

Record unification (unify : subst -> term -> term -> option subst) : Prop := {
  unify_sound : forall given a b s, idempotent given -> unify given a b = Some s ->
    unifies s a b /\ idempotent s /\ more_general given s;
  unify_most_general : forall given a b s, idempotent given -> unify given a b = Some s ->
    forall r, unifies r a b -> more_general given r -> more_general s r;
  unify_no_new_variable : forall given a b s, idempotent given -> unify given a b = Some s ->
    forall x, mentions s x -> mentions given x \/ In x (vars a) \/ In x (vars b);
  unify_complete : forall given a b, idempotent given -> unify given a b = None ->
    forall r, more_general given r -> ~ unifies r a b;
}.

(** * Anti-unification

    [generalize taken inputs] is a term, with a substitution for each input.
    The variables that it makes up are none of [taken]. *)

Definition instance (t : term) (general : term) := exists s, apply s general = t.

Record anti_unification (generalize : list var -> list term -> term * list subst) : Prop := {
  generalize_gives_back : forall taken inputs g back,
    inputs <> [] -> generalize taken inputs = (g, back) ->
    map (fun s => apply s g) back = inputs;
  generalize_least : forall taken inputs g back,
    inputs <> [] -> generalize taken inputs = (g, back) ->
    forall other, (forall t, In t inputs -> instance t other) -> instance g other;
  generalize_variables : forall taken inputs g back,
    inputs <> [] -> generalize taken inputs = (g, back) ->
    forall x, In x (vars g) ->
      (forall t, In t inputs -> In x (vars t)) \/ ~ In x (taken ++ flat_map vars inputs);
}.

(** * The step of the analysis

    [own] lists the variables of a clause, [known] is what the analysis knows of
    them at a goal, and [state] is their bindings there in some run. *)

Definition tuple (own : list var) (s : subst) := App 0 (map (value s) own).

Definition describes (own : list var) (known state : subst) :=
  idempotent known /\ instance (tuple own state) (tuple own known).

Definition arguments (t : term) := match t with Var _ => [] | App _ args => args end.

Record analysis unify (generalize : list var -> list term -> term * list subst) : Prop := {
  nothing_known : forall own state, describes own [] state;
  unknown_goal : forall own known state more,
    describes own known state -> describes own known (compose state more);
  failure_in_every_run : forall own known state a b,
    describes own known state -> incl (vars a ++ vars b) own -> unify known a b = None ->
    forall more, ~ unifies (compose state more) a b;
  success_in_every_run : forall own known state a b next,
    describes own known state -> incl (vars a ++ vars b) own -> unify known a b = Some next ->
    forall more, unifies (compose state more) a b -> describes own next (compose state more);
  join_keeps_every_run : forall own branches known state,
    (forall branch, In branch branches -> idempotent branch) ->
    In known branches -> describes own known state ->
    let common := fst (generalize own (map (tuple own) branches)) in
    describes own (combine own (arguments common)) state;
}.

Definition everything unify generalize :=
  substitution_laws /\ unification unify /\ anti_unification generalize /\ analysis unify generalize.
