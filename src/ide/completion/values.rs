//! What goes in an argument: the values that the matching heads have there, then the atoms of the
//! file and the variables of the clause.

use rustc_hash::FxHashSet;

use super::super::Cursor;
use super::super::symbols::score;
use super::{Completion, CompletionKind, MOST_ITEMS, word};
use crate::program::{ClauseId, OccurrenceRole};
use crate::syntax::{Form, Placed, Span, chars, quote_atom};
use crate::term::{Term, Terms, View, atoms};

/// How many heads of a predicate are searched for values, and how many atoms of the file. Completion runs at each
/// letter, and these keep it quick in a large table of facts. What lies beyond them is not offered.
const MOST_HEADS: usize = 5000;
const MOST_ATOMS: usize = 50_000;

/// Puts the typed word before `items`: it may well be a new name.
pub(super) fn after_typed(mut items: Vec<Completion>, typed: &str) -> Vec<Completion> {
    if !items.is_empty() && !typed.is_empty() && items.iter().all(|item| item.label != typed) {
        items.insert(0, word(typed.into(), CompletionKind::Typed, "as typed"));
    }
    items
}

pub(super) fn variables(cursor: Cursor, id: Option<ClauseId>, span: Span) -> Vec<Completion> {
    let Some(clause) = id.map(|id| cursor.program().clause(id)) else { return Vec::new() };
    let (typed, mut seen) = (cursor.file().source.slice(span), FxHashSet::default());
    let others = clause
        .terms
        .iter()
        .filter(|&term| !clause.span_of(term).touches(cursor.offset))
        .filter_map(|term| clause.terms.as_var(term));
    let names = others
        .map(|var| clause.terms.var_name(var))
        .filter(|&name| name != atoms::UNDERSCORE && score(name.as_str(), typed).is_some() && seen.insert(name));
    after_typed(
        names.take(MOST_ITEMS).map(|name| word(name.to_string(), CompletionKind::Variable, "variable")).collect(),
        typed,
    )
}

pub(super) fn at(cursor: Cursor, id: ClauseId, span: Span) -> Vec<Completion> {
    let (source, typed) = (&cursor.file().source, cursor.file().source.slice(span));
    let (mut items, is_closed) = in_heads(cursor, id, span).unwrap_or_default();
    items.retain(|item| item.name.trim_start_matches('\'').starts_with(typed));
    items.sort_by_key(|item| item.label != typed);
    items.truncate(MOST_ITEMS);
    // If the heads list all the values that can match, the typed word is not offered as a new name.
    let is_settled = is_closed && !items.is_empty();
    let mut seen: FxHashSet<&str> = FxHashSet::default();
    // The clauses nearest the cursor come first.
    let (above, below) = source.clauses.split_at(id.index as usize);
    let nearby = (0..above.len().max(below.len())).flat_map(|n| [below.get(n), above.iter().rev().nth(n)]).flatten();
    let atoms = nearby.flat_map(|clause| atoms_in(clause).map(move |(term, name)| (clause.span_of(term), name)));
    let others = atoms.take(MOST_ATOMS).filter(|&(place, name)| name.starts_with(typed) && place.start != span.start);
    let others = others.filter(|&(_, name)| seen.insert(name) && items.iter().all(|item| item.label != name));
    let others: Vec<Completion> =
        others.take(MOST_ITEMS).map(|(_, name)| word(name.into(), CompletionKind::Value, "atom")).collect();
    items.extend(others);
    if typed.is_empty() {
        // A quarter of the list is kept for the variables, which would otherwise be cut off.
        items.truncate(MOST_ITEMS * 3 / 4);
        items.extend(variables(cursor, Some(id), span));
    }
    if is_settled { items } else { after_typed(items, typed) }
}

/// The plain atoms that a clause has as data: not its goals, and not the names in indicators.
fn atoms_in(clause: &Placed) -> impl Iterator<Item = (Term, &'static str)> {
    use atoms::{ARROW, COMMA, GRAMMAR, NECK, NOT, SEMICOLON, SLASH, SLASHES, SSU};
    let terms = &clause.terms;
    let holds_data = |&term: &Term| {
        !matches!(
            terms.view(term),
            View::Compound(NECK | GRAMMAR | SSU | COMMA | SEMICOLON | ARROW | NOT | SLASH | SLASHES, _)
        )
    };
    let args = terms.iter().filter(holds_data).flat_map(|term| terms.args(term).iter().copied());
    let named =
        args.filter(|&arg| clause.form(arg) == Form::Plain).filter_map(|arg| Some((arg, terms.as_atom(arg)?.as_str())));
    named.filter(|(_, name)| chars::is_plain_atom(name))
}

/// The argument numbers that lead from `root` to the term at the cursor.
fn path(clause: &Placed, root: Term, span: Span) -> Vec<usize> {
    let (mut path, mut term) = (Vec::new(), root);
    let cursor_follows_name =
        |term| matches!(clause.terms.view(term), View::Compound(..)) && clause.name_span(term).end < span.start;
    loop {
        let args = clause.terms.args(term);
        let is_past = |&arg: &Term| clause.span_of(arg).end >= span.end;
        let Some(n) = args.iter().position(is_past).or(args.len().checked_sub(1)) else {
            // In `name()`, the cursor is in the first argument.
            if cursor_follows_name(term) {
                path.push(0);
            }
            return path;
        };
        path.push(n);
        term = args[n];
        if clause.span_of(term).start >= span.start && clause.form(term) != Form::Implied {
            return path;
        }
    }
}

fn item(terms: &Terms, value: Term, detail: &str) -> Option<Completion> {
    let (name, args) = terms.callable(value).filter(|(name, _)| name.as_str().starts_with(char::is_alphabetic))?;
    let argument = |&arg: &Term| terms.as_var(arg).map_or("_", |var| terms.var_name(var).as_str()).to_owned();
    let (name, arguments): (String, Vec<String>) = (quote_atom(name), args.iter().map(argument).collect());
    let label = if args.is_empty() { name.clone() } else { format!("{name}/{}", args.len()) };
    Some(Completion { name, arguments, ..word(label, CompletionKind::Value, detail) })
}

/// The values that the called predicate's heads have at the cursor's position, of those heads that match the rest of
/// the call. The flag says that no other value can match: no such head has a variable there, and all clauses are known.
fn in_heads(cursor: Cursor, id: ClauseId, span: Span) -> Option<(Vec<Completion>, bool)> {
    let (program, clause) = (cursor.program(), cursor.program().clause(id));
    let is_around = |term| {
        let (name, whole) = (clause.name_span(term), clause.span_of(term));
        let is_open = !cursor.file().source.slice(whole).ends_with(')') && clause.is_broken();
        clause.form(term) == Form::Plain && name.end < span.start && (span.end <= whole.end || is_open)
    };
    let around = program.typed_occurrences(id).0.into_iter().filter(|found| is_around(found.term));
    let found = around.max_by_key(|found| clause.span_of(found.term).start)?;
    let (path, written) = (path(clause, found.term, span), clause.terms.args(found.term).len());
    // More arguments may yet be typed.
    let arities = program.arities(id.file, program.rule(id).unit, found.module, found.key.name).into_iter();
    let targets = arities.filter(|(key, _)| key.arity >= found.key.arity).filter_map(|(_, target)| target.predicate());
    let (mut items, mut seen, mut is_closed) =
        (Vec::new(), FxHashSet::default(), matches!(found.role, OccurrenceRole::Call(_)));
    for part in targets.flat_map(|predicate| program.parts(predicate).to_vec()) {
        let target = program.target_of(part);
        let mut call = cursor.analysis.instance(id, found.term, found.key, target);
        call.args.truncate(written);
        call.args.resize_with(program.predicate(part).key.arity as usize, || call.terms.fresh(atoms::UNDERSCORE));
        // The argument that is being typed must not rule out any head.
        *call.args.get_mut(*path.first()?)? = call.terms.fresh(atoms::UNDERSCORE);
        let detail = format!("in a head of {}", program.predicate(part).shown());
        is_closed &= !program.is_opaque(part);
        for other in call.matching(cursor.analysis, part).into_iter().filter(|&other| other != id).take(MOST_HEADS) {
            let (terms, mut ours, mut theirs) = (&program.clause(other).terms, found.term, program.rule(other).head);
            for (depth, &n) in path.iter().enumerate() {
                is_closed &= theirs.is_none_or(|term| terms.as_var(term).is_none());
                let name = |terms: &Terms, term| terms.callable(term).map(|(name, _)| name);
                let alike = theirs.filter(|&term| depth == 0 || name(terms, term) == name(&clause.terms, ours));
                let inner = clause.terms.args(ours).get(n).copied().unwrap_or(ours);
                (ours, theirs) = (inner, alike.and_then(|term| terms.args(term).get(n).copied()));
            }
            is_closed &= theirs.is_none_or(|term| terms.as_var(term).is_none());
            let new = theirs.filter(|&value| seen.insert(terms.shape(value)));
            items.extend(new.and_then(|value| item(terms, value, &detail)));
        }
    }
    Some((items, is_closed))
}
