//! Lists such as `[Item, Items]`, whose last comma should probably be a bar.

use rustc_hash::FxHashMap;

use super::names::Name;
use super::{flow, roles, uses};
use crate::lints::checked::CheckedFile;
use crate::program::{Call, ClauseId, Goal, GoalKind, PredId};
use crate::syntax::{Form, Placed};
use crate::term::{Atom, Term, Terms, Var, View, atoms};

/// How many lists of a clause are looked at. Each takes a search of the clause, and one with more is data.
const MOST_LISTS: usize = 32;

/// Why a bar is meant, the best reason first.
#[derive(Clone, Copy)]
pub(in crate::lints) enum BarEvidence {
    /// This recursive call takes the last item where the head has the list.
    Recursion(Term),
    /// This recursive call has the list where the head has the last item.
    Accumulation(Term),
    /// This term takes it as a list.
    Used(Term),
    /// It is in the head of a recursive predicate, whose other heads all have `[]` there.
    OnlyStep,
    /// This list has a bar between the same names.
    Twin(ClauseId, Term),
    Named,
    /// It is left unnamed, where lists of any length stand.
    Ignored,
}

/// A list of two or more items that ends in a variable.
#[derive(Clone, Copy)]
pub(in crate::lints) struct SuspectList<'a> {
    checked: CheckedFile<'a>,
    clause: &'a Placed,
    pub id: ClauseId,
    pub term: Term,
    pub length: usize,
    pub before: Term,
    pub last: Term,
    var: Var,
}

/// The names of the last two parts of a list; `[]` stands for any item that is no variable.
type LastNames = [Atom; 2];

fn ending(terms: &Terms, before: Term, last: Var) -> LastNames {
    [terms.as_var(before).map_or(atoms::NIL, |var| terms.var_name(var)), terms.var_name(last)]
}

/// The lists that probably lack a bar, each with the reason, and whether that is strong enough for a warning.
pub(in crate::lints) fn find<'a>(
    checked: CheckedFile<'a>,
    clauses: &[ClauseId],
) -> Vec<(SuspectList<'a>, BarEvidence, bool)> {
    let (mut barred, mut plain, mut lists) =
        (FxHashMap::default(), FxHashMap::<LastNames, usize>::default(), Vec::new());
    for &id in clauses {
        let (clause, terms) = (checked.program.clause(id), &checked.program.clause(id).terms);
        let is_list = |&term: &Term| {
            matches!(terms.view(term), View::Compound(atoms::CONS, _)) && clause.form(term) == Form::Brackets
        };
        for term in terms.iter().filter(is_list).take(MOST_LISTS) {
            let (mut before, mut last, mut end, mut length) = (term, term, term, 0);
            while let View::Compound(atoms::CONS, &[item, rest]) = terms.view(end) {
                (before, last, end, length) = (last, item, rest, length + 1);
            }
            match (terms.view(last), terms.view(end)) {
                (_, View::Var(tail)) => _ = barred.entry(ending(terms, last, tail)).or_insert((id, term)),
                (View::Var(var), View::Atom(atoms::NIL)) if length > 1 => {
                    *plain.entry(ending(terms, before, var)).or_default() += 1;
                    lists.push(SuspectList { checked, clause, id, term, length, before, last, var });
                }
                _ => {}
            }
        }
    }
    let judge = |list: SuspectList<'a>| {
        let names @ [before, last] = ending(&list.clause.terms, list.before, list.var);
        let is_telling = !last.as_str().starts_with('_')
            && (before != atoms::NIL || last.as_str().len() > 1 || last.as_str() == "T");
        let twin = barred.get(&names).copied().filter(|_| is_telling && plain[&names] == 1);
        list.judge(twin).map(|(reason, is_strong)| (list, reason, is_strong))
    };
    lists.into_iter().filter_map(judge).collect()
}

impl SuspectList<'_> {
    fn name(&self, term: Term) -> Option<Name<'static>> {
        Name::of(&self.clause.terms, term)
    }

    fn calls(&self) -> impl Iterator<Item = &Call> {
        self.checked.program.body(self.id).into_iter().flat_map(Goal::calls)
    }

    /// The variables among the items before the last.
    fn earlier_items(&self) -> impl Iterator<Item = Var> {
        let items = self.clause.terms.list_items(self.term).0.into_iter().take(self.length - 1);
        items.filter_map(|item| self.clause.terms.as_var(item))
    }

    fn in_head(&self) -> Option<(PredId, usize)> {
        let program = self.checked.program;
        program.owner(self.id).zip(program.head_args(self.id).iter().position(|&arg| arg == self.term))
    }

    /// What the other heads have where this one has the list.
    fn siblings(&self) -> impl Iterator<Item = (&Terms, Term)> {
        let program = self.checked.program;
        self.in_head().into_iter().flat_map(move |(owner, n)| {
            let others = program.clauses(owner).take(uses::MOST_HEADS).filter(|&other| other != self.id);
            others.filter_map(move |other| Some((&program.clause(other).terms, *program.head_args(other).get(n)?)))
        })
    }

    /// Whether lists stand for expressions there, as `[not, X]` does.
    fn is_expression(&self) -> bool {
        self.siblings().map(|(terms, arg)| (terms, terms.list_items(arg))).any(|(terms, (items, end))| {
            items.len() > 1 && terms.as_atom(end).is_some() && terms.as_var(items[0]).is_none()
        })
    }

    /// The name of the term around it, and whether that takes things of any kind, as `format/2` does.
    fn context(&self) -> (&'static str, bool) {
        let (clause, terms) = (self.clause, &self.clause.terms);
        let Some((outer, n, _)) = roles::parent(clause, self.term) else { return ("", false) };
        let (name, args) = terms.callable(outer).map_or(("", &[][..]), |(name, args)| (name.as_str(), args));
        let is_template = |&arg: &Term| self.checked.file.source.slice(clause.span_of(arg)).contains(['~', '%']);
        let is_row = match name {
            "=.." | "apply" | ">>" | "append" | "flatten" | "atomic_list_concat" | "term_variables" => true,
            "format" | "format_" | "debug" | "ansi_format" => true,
            // The parameters of a lambda, after its free variables.
            "/" => matches!(terms.callable(args[0]), Some((atoms::CURLY, _))),
            _ => args[..n].iter().any(is_template),
        };
        (name, is_row)
    }

    /// The recursive call that has the list where the head has its last item, as an accumulator.
    fn accumulation(&self) -> Option<Term> {
        let (program, terms) = (self.checked.program, &self.clause.terms);
        let place = program.head_args(self.id).iter().position(|&arg| terms.as_var(arg) == Some(self.var))?;
        let mut recursive = self.calls().filter(|call| call.target.predicate() == program.owner(self.id));
        recursive.find(|call| terms.args(call.callee).get(place) == Some(&self.term)).map(|call| call.callee)
    }

    fn recursion(&self) -> Option<Term> {
        let (owner, place) = self.in_head()?;
        let call = |var| {
            uses::passes(self.checked, self.id, var)
                .find(|&(call, n)| n == place && call.target.predicate() == Some(owner))
        };
        call(self.var).filter(|_| self.earlier_items().all(|var| call(var).is_none())).map(|(call, _)| call.callee)
    }

    /// Where the last item is a list and no other is. `[H|T]` that is made of `[H, T]` in a body does not count.
    fn use_as_list(&self) -> Option<Term> {
        let (terms, as_list) = (&self.clause.terms, |var| uses::as_list(self.checked, self.id, var));
        let first = |list: Term| terms.list_items(list).0.first().copied();
        let is_converted = |other: Term| first(other).zip(first(self.term)).is_some_and(|(a, b)| terms.equal(a, b));
        let used = as_list(self.var).filter(|&other| !is_converted(other) || self.in_head().is_some());
        used.filter(|_| self.earlier_items().all(|var| as_list(var).is_none()))
    }

    fn is_only_step(&self) -> bool {
        let is_recursive = |(owner, _)| self.calls().any(|call| call.target.predicate() == Some(owner));
        self.siblings().next().is_some()
            && self.siblings().all(|(terms, arg)| terms.as_atom(arg) == Some(atoms::NIL))
            && self.in_head().is_some_and(is_recursive)
    }

    /// The terms that `=` or `==` has opposite one that `is_side` picks.
    fn opposite(&self, is_side: impl Fn(Term) -> bool) -> impl Iterator<Item = Term> {
        let equations = self.calls().filter(|call| matches!(call.builtin(), Some(("=" | "==", 2))));
        equations.filter_map(move |call| match *self.clause.terms.args(call.callee) {
            [left, right] if is_side(left) => Some(right),
            [left, right] => is_side(right).then_some(left),
            _ => None,
        })
    }

    /// Whether it is in an argument where a predicate's heads go down a list, or is equated with such a list.
    fn stands_for_any_list(&self) -> bool {
        let (checked, terms) = (self.checked, &self.clause.terms);
        let is_walked =
            |call: &Call, n| call.target.predicate().is_some_and(|callee| uses::walks_list(checked, callee, n));
        let is_passed = |call: &Call| {
            terms.args(call.callee).iter().position(|&arg| arg == self.term).is_some_and(|n| is_walked(call, n))
        };
        let has_any_length = |var: Var| {
            self.opposite(|side| terms.as_var(side) == Some(var))
                .any(|value| uses::is_of_any_length(self.clause, value))
                || uses::passes(checked, self.id, var).any(|(call, n)| is_walked(call, n))
        };
        self.in_head().is_some_and(|(owner, n)| uses::walks_list(checked, owner, n) && !self.is_expression())
            || self.calls().any(is_passed)
            || self.opposite(|side| side == self.term).filter_map(|side| terms.as_var(side)).any(has_any_length)
    }

    /// Whether something shows that the list is meant as it is.
    fn is_meant(&self) -> bool {
        let is_terminals = |goal: &Goal| goal.term == self.term && matches!(goal.kind, GoalKind::Terminals);
        flow::places(self.clause, self.term, self.var).count() > 1
            || self.checked.program.body(self.id).is_some_and(|body| body.all().any(is_terminals))
            || uses::as_item(self.checked, self.id, self.var).is_some()
    }

    fn judge(&self, twin: Option<(ClauseId, Term)>) -> Option<(BarEvidence, bool)> {
        let (name, before, (outer, is_row)) = (self.name(self.last)?, self.name(self.before), self.context());
        let is_arguments = outer == "=.." && ["Args", "Arguments"].iter().any(|word| name.stem.ends_with(word));
        if is_row && !is_arguments {
            return None;
        }
        let is_options = name.stem.ends_with("Options") && self.clause.terms.args(self.before).len() == 1;
        let is_named = name.is_tail_after(before) || is_options || is_arguments;
        let follows_item =
            before.is_none_or(|before| !before.stem.is_empty() && !before.may_be_list()) && self.length <= 3;
        let is_ignored = self.length == 2
            && self.clause.terms.occurrences(self.last, &[self.clause.root]) == 1
            && before.is_none_or(|before| !before.stem.is_empty());
        let is_worth_a_look = is_named || name.stem == "T" || twin.is_some() || self.stands_for_any_list();
        let found = match self.recursion().filter(|_| is_named || !self.is_expression()) {
            Some(call) => (BarEvidence::Recursion(call), true),
            None if is_worth_a_look && let Some(user) = self.use_as_list() => {
                (BarEvidence::Used(user), is_options || (is_named && self.stands_for_any_list()))
            }
            None if let Some(call) = self.accumulation() => (BarEvidence::Accumulation(call), false),
            None if self.is_only_step() => (BarEvidence::OnlyStep, false),
            None if let Some((id, twin)) = twin => (BarEvidence::Twin(id, twin), false),
            None if is_arguments || (is_named && follows_item) => (BarEvidence::Named, false),
            None if is_ignored && is_worth_a_look && self.stands_for_any_list() => (BarEvidence::Ignored, false),
            None => return None,
        };
        Some(found).filter(|_| !self.is_meant())
    }
}
