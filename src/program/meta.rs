//! Meta-arguments: the arguments of a predicate that are goals, closures or grammar bodies.

use super::{Kind, PredId, Program, walker};
use crate::term::{Term, Terms};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Meta {
    /// Plain data.
    Data,
    /// Called with this many more arguments.
    Closure(u8),
    /// A goal that may start with `Var^`.
    Existential,
    Grammar,
    /// Not called, but given a module prefix.
    Module,
}

/// Through how many predicates an undeclared closure is followed.
pub(super) const INFERENCE_DEPTH: u8 = 3;

/// Of how many clauses of a predicate the bodies are searched for calls of an argument.
const INFERENCE_CLAUSES: usize = 8;

impl Meta {
    pub(super) fn parse(text: &str) -> Meta {
        match text {
            "^" => Meta::Existential,
            "//" => Meta::Grammar,
            ":" => Meta::Module,
            _ => text.parse().map_or(Meta::Data, Meta::Closure),
        }
    }

    /// An argument of a head in `:- meta_predicate`.
    pub(super) fn of(terms: &Terms, term: Term) -> Meta {
        match terms.as_integer(term) {
            Some(extra) => u8::try_from(extra).map_or(Meta::Data, Meta::Closure),
            None => terms.as_atom(term).map_or(Meta::Data, |name| Meta::parse(name.as_str())),
        }
    }
}

/// The meta-arguments of a predicate that declares none: those that a clause calls.
pub(super) fn inferred(program: &Program, predicate: PredId, depth: u8) -> Vec<Meta> {
    let mut metas = vec![Meta::Data; program.predicate(predicate).key.arity as usize];
    for id in program.clauses(predicate).take(INFERENCE_CLAUSES) {
        let (terms, rule) = (&program.clause(id).terms, program.rule(id));
        let (Some(head), Some(body)) = (rule.head, walker::walk(program, id, depth)) else { continue };
        for goal in body.all() {
            let (Kind::Unknown(meta), Some(var)) = (&goal.kind, terms.as_var(goal.term)) else { continue };
            if let Some(at) = terms.args(head).iter().position(|&arg| terms.as_var(arg) == Some(var)) {
                metas[at] = *meta;
            }
        }
    }
    metas
}
