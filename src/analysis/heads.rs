//! One call against one clause head.

use smallvec::SmallVec;

use super::view::ProgramView;
use crate::program::{ClauseId, Extra, Goal, Meta};
use crate::syntax::Form;
use crate::term::{Bindings, Failure, Offset, Term, Terms, View, atoms};

pub(super) type Args = SmallVec<[Term; 8]>;

/// A clause that has been renamed apart into another arena.
#[derive(Clone, Debug)]
pub(crate) struct Head {
    pub offset: Offset,
    /// With the two lists of a grammar rule.
    pub args: Args,
}

/// Whether a term of a clause may be something else at run time than it looks: a variable, a call on a dict, or text
/// whose reading depends on a flag.
pub(super) fn is_unknown(program: &ProgramView, id: ClauseId, term: Term) -> bool {
    let clause = program.clause(id);
    match clause.terms.view(term) {
        View::Var(_) => true,
        _ if program.may_read_otherwise(id, term) => true,
        // A call on a dict, a quasi quotation and Trealla's `"abc"||Tail` stand for their results.
        View::Compound(atoms::DOT, [_, _]) | View::Compound(atoms::QUASI, _) => true,
        View::Compound(atoms::BARS, [_, _]) => clause.form(term) == Form::Infix,
        View::Compound(atoms::DICT, args) => {
            args.iter().skip(1).step_by(2).any(|&key| clause.terms.as_var(key).is_some())
        }
        // ISO systems disagree on whether "abc" holds codes or characters.
        View::Atom(atoms::NIL) | View::Compound(..) => false,
        _ => clause.form(term) == Form::Implied && program.system(id.file) == crate::syntax::System::Iso,
    }
}

/// Appends a clause to `terms`, with new variables, and with a variable for each unknown part.
pub(super) fn rename_apart(program: &ProgramView, id: ClauseId, terms: &mut Terms) -> Head {
    let (clause, rule) = (program.clause(id), program.rule(id));
    let offset = terms.append(&clause.terms);
    if program.has_computed_terms(id) {
        let unknown =
            clause.terms.iter().filter(|&term| clause.terms.as_var(term).is_none() && is_unknown(program, id, term));
        for term in unknown {
            terms.blank(offset.term(term));
        }
    }
    let mut args: Args =
        rule.head.map_or(&[][..], |head| clause.terms.args(head)).iter().map(|&arg| offset.term(arg)).collect();
    if rule.neck.is_grammar() {
        args.extend(["S0", "S"].map(|name| terms.fresh(crate::term::Atom::new(name))));
    }
    Head { offset, args }
}

/// Whether the arguments of a clause's head are distinct variables, so that every call matches it.
pub(super) fn is_most_general(program: &ProgramView, id: ClauseId) -> bool {
    program.rule(id).head.is_some_and(|head| program.clause(id).terms.is_most_general(head))
}

/// The two lists that the body of a grammar rule gets from its `head`; none for another clause.
pub(super) fn body_lists(program: &ProgramView, id: ClauseId, head: &[Term], fresh: impl FnOnce() -> Term) -> Args {
    let rule = program.rule(id);
    match *head {
        // What a pushback leaves is not tracked.
        [.., input, _] if rule.neck.is_grammar() && rule.guard.is_some() => Args::from_slice(&[input, fresh()]),
        [.., input, rest] if rule.neck.is_grammar() => Args::from_slice(&[input, rest]),
        _ => Args::new(),
    }
}

/// In a grammar body, each goal gets two lists, and the rest that one leaves is the input of the next. This gives the
/// two for each goal of a conjunction, from the two of the whole (`extra`).
pub(super) fn threaded<'g, F: FnMut() -> Term>(goals: &'g [Goal], extra: &[Term], mut fresh: F) -> Threaded<'g> {
    let mut lists = Args::new();
    if let &[input, rest] = extra {
        let between = goals.iter().filter(|goal| goal.extra == Extra::Lists).skip(1);
        lists.extend([input].into_iter().chain(between.map(|_| fresh())).chain([rest]));
    }
    Threaded { goals: goals.iter(), lists, done: 0 }
}

pub(super) struct Threaded<'g> {
    goals: std::slice::Iter<'g, Goal>,
    lists: Args,
    done: usize,
}

impl Iterator for Threaded<'_> {
    type Item = Args;

    fn next(&mut self) -> Option<Args> {
        let takes_lists = self.goals.next()?.extra == Extra::Lists;
        let pair = self.lists.get(self.done..self.done + 2).filter(|_| takes_lists);
        self.done += usize::from(pair.is_some());
        Some(pair.map_or_else(Args::new, Args::from_slice))
    }
}

/// A test that spares copying most clauses: the first pair of subterms, near the tops of `arg` and `head_arg`, that
/// cannot unify because their functors differ.
pub(super) fn quick_clash(
    program: &ProgramView,
    id: ClauseId,
    head_arg: Term,
    terms: &Terms,
    arg: Term,
    bindings: &Bindings,
) -> Option<(Term, Term)> {
    let own = &program.clause(id).terms;
    let mut pairs = SmallVec::<[(Term, Term); 8]>::from_iter([(arg, head_arg)]);
    for _ in 0..32 {
        let (term, pattern) = pairs.pop()?;
        let Some(shape) = own.shape(pattern) else { continue };
        let term = bindings.deref(terms, term);
        match terms.shape(term) {
            Some(_) if program.has_computed_terms(id) && is_unknown(program, id, pattern) => {}
            Some(other) if other != shape => return Some((term, pattern)),
            Some(_) => {
                pairs.extend(terms.args(term).iter().copied().zip(own.args(pattern).iter().copied()).take(16).rev())
            }
            None => {}
        }
    }
    None
}

/// The arguments of a call that clash with a head at first sight, each with the clashing parts.
pub(super) fn quick_clashes<'a>(
    program: &'a ProgramView,
    id: ClauseId,
    terms: &'a Terms,
    args: &'a [Term],
    bindings: &'a Bindings,
) -> impl Iterator<Item = (usize, Term, Term)> + 'a {
    let head_args = program.head_args(id);
    let clash = move |(n, (&arg, &head_arg))| {
        quick_clash(program, id, head_arg, terms, arg, bindings).map(|(ours, theirs)| (n, ours, theirs))
    };
    args.iter().zip(head_args).enumerate().filter_map(clash)
}

/// Unifies two lists of arguments. A failure comes with the first argument at which there is one.
pub(super) fn unify_args(
    terms: &Terms,
    bindings: &mut Bindings,
    args: &[Term],
    others: &[Term],
) -> Result<(), (Failure, usize)> {
    let mark = bindings.trail().len();
    let pairs = |count: usize| args.iter().copied().zip(others.iter().copied()).take(count);
    let Err(failure) = bindings.unify(terms, pairs(args.len()), |_| ()) else { return Ok(()) };
    let is_clash = matches!(failure, Failure::Clash(_));
    for count in 1..args.len().min(32) {
        bindings.undo(mark);
        match bindings.unify(terms, pairs(count), |_| ()) {
            Err(early) if matches!(early, Failure::Clash(_)) == is_clash => return Err((early, count - 1)),
            _ => {}
        }
    }
    bindings.undo(mark);
    bindings.unify(terms, pairs(args.len()), |_| ()).map_err(|failure| (failure, args.len() - 1))
}

/// A meta-argument arrives with a module prefix, so nothing is known of what the head sees.
pub(super) fn hide_meta_arguments(metas: &[Meta], terms: &mut Terms, args: &mut [Term]) {
    for (arg, _) in args.iter_mut().zip(metas).filter(|(_, meta)| **meta != Meta::Data) {
        *arg = terms.fresh(atoms::UNDERSCORE);
    }
}
