(** All the statements hold of these two algorithms, which are extracted for the comparison with Rust. *)

From Coq Require Import Extraction ExtrOcamlBasic.
From Hornlens Require Import Statements Substitutions Unification AntiUnification Analysis.

Theorem proved : everything unify generalize.
Proof.
  exact (conj substitutions_proved (conj unification_proved (conj anti_unification_proved analysis_proved))).
Qed.

Extraction "model.ml" unify generalize.
