//! Whether a clause uses a variable as a list, or as something that is none.

use super::flow;
use crate::lints::checked::CheckedFile;
use crate::program::{Call, ClauseId, Documented, Goal, PredId, Target};
use crate::syntax::{Form, Placed};
use crate::term::{Term, Var, View, atoms};

/// How many heads of a predicate are read as evidence. They are read again for each call, and the first of a table show
/// its form.
pub(in crate::lints) const MOST_HEADS: usize = 32;

/// The calls that have the variable as a whole argument, each with that argument's place.
pub(in crate::lints) fn passes<'a>(
    checked: CheckedFile<'a>,
    id: ClauseId,
    var: Var,
) -> impl Iterator<Item = (&'a Call, usize)> {
    let terms = &checked.program.clause(id).terms;
    checked.program.body(id).into_iter().flat_map(Goal::calls).flat_map(move |call| {
        let args = terms.args(call.callee).iter().enumerate();
        args.filter(move |&(_, &arg)| terms.as_var(arg) == Some(var)).map(move |(n, _)| (call, n))
    })
}

/// What each PlDoc header of a predicate says of its argument `n`.
pub(in crate::lints) fn documented<'a>(
    checked: CheckedFile<'a>,
    id: PredId,
    n: usize,
) -> impl Iterator<Item = Documented<'a>> {
    let file = checked.program.file(id.file);
    let headers = file.doc_headers(checked.program.predicate(id).key);
    headers.iter().filter_map(move |header| header.argument(&file.source, n))
}

/// Whether the term is `[]`, or a list with a bar.
pub(in crate::lints) fn is_of_any_length(clause: &Placed, term: Term) -> bool {
    match clause.terms.view(term) {
        View::Compound(atoms::CONS, _) => clause.terms.as_var(clause.terms.list_items(term).1).is_some(),
        view => view == View::Atom(atoms::NIL) && clause.form(term) != Form::Implied,
    }
}

/// Whether the heads of a predicate go down a list in argument `n`, and have no other pattern there.
pub(in crate::lints) fn walks_list(checked: CheckedFile, id: PredId, n: usize) -> bool {
    let program = checked.program;
    let heads = program.clauses(id).take(MOST_HEADS);
    let args = heads.filter_map(|own| Some((program.clause(own), *program.head_args(own).get(n)?)));
    let is_list = |(clause, arg): (&Placed, Term)| {
        matches!(clause.terms.view(arg), View::Var(_) | View::Atom(atoms::NIL) | View::Compound(atoms::CONS, _))
    };
    args.clone().all(is_list) && args.clone().any(|(clause, arg)| is_of_any_length(clause, arg))
}

fn takes_list(checked: CheckedFile, call: &Call, n: usize) -> bool {
    let says_list = |name: &str| name.starts_with("List") || name.ends_with("List") || name == "Options";
    let is_shown = match call.target {
        Target::Builtin(builtin) => {
            builtin.argument_names().is_some_and(|names| names.get(n).is_some_and(|name| says_list(name)))
        }
        Target::Defined { predicate, .. } => {
            walks_list(checked, predicate, n)
                || documented(checked, predicate, n).any(|own| own.ty.starts_with("list") || says_list(own.name))
        }
        Target::Unknown | Target::Undefined => false,
    };
    is_shown || checked.analysis.expected(checked.id, call, n).is_list()
}

/// A term of the clause that takes the variable as a list.
pub(in crate::lints) fn as_list(checked: CheckedFile, id: ClauseId, var: Var) -> Option<Term> {
    let clause = checked.program.clause(id);
    let ends_in_it = |&term: &Term| {
        clause.form(term) == Form::Brackets && clause.terms.as_var(clause.terms.list_items(term).1) == Some(var)
    };
    let taken = || passes(checked, id, var).find(|&(call, n)| takes_list(checked, call, n));
    clause.terms.iter().find(ends_in_it).or_else(|| Some(taken()?.0.callee))
}

/// A call of the clause that takes or gives the variable as something that is no list.
pub(in crate::lints) fn as_item<'a>(checked: CheckedFile<'a>, id: ClauseId, var: Var) -> Option<&'a Call> {
    let mut calls = checked.program.body(id).into_iter().flat_map(Goal::calls);
    let computes = |call: &&Call| call.evaluates() && flow::mentions(checked.program.clause(id), call.callee, var);
    let is_item = |&(call, n): &(&Call, usize)| checked.analysis.expected(checked.id, call, n).is_no_list();
    calls.find(computes).or_else(|| Some(passes(checked, id, var).find(is_item)?.0))
}
