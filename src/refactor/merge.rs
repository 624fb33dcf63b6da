//! Merges adjacent clauses that differ only in data into one clause and a table of facts.
//!
//! ```prolog
//! price(tea, P) :- rate(R), P is 2 * R.
//! price(jam, P) :- rate(R), P is 5 * R.
//! ```
//! becomes
//! ```prolog
//! price(Key, P) :- price_table(Key, N), rate(R), P is N * R.
//!
//! price_table(tea, 2).
//! price_table(jam, 5).
//! ```
//!
//! The table is called first and has the order of the clauses. So a cut in the body discards the
//! later rows just as it discarded the later clauses.

use super::pattern::{CommonPattern, PatternInput};
use super::site::Site;
use super::text::Text;
use super::{Action, Change, MERGE_CLAUSES, finish, naming, placement};
use crate::program::{Goal, GoalKind, Key};
use crate::syntax::{Edit, Span};
use crate::term::{Atom, Term, Var, atoms};

/// From a cursor, a longer series of clauses is not offered, since all are compared whenever the cursor moves. It can
/// still be selected.
const MOST_ROWS: usize = 200;
/// From a cursor, a wider table is not offered. Its rows would be no easier to read than the clauses.
const MOST_COLUMNS: usize = 6;
/// From a cursor, how many columns may hold nothing but variables. Two allow for a pair that some clauses swap. A table
/// that passes on more reads worse than the clauses.
const MOST_VARIABLE_COLUMNS: usize = 2;

/// SWI-Prolog allows no more arguments than this.
const WIDEST_TABLE: usize = 1024;

fn inputs<'a>(sites: impl IntoIterator<Item = &'a Site<'a>>) -> Vec<PatternInput<'a>> {
    sites.into_iter().map(|site| (site, vec![site.clause.root])).collect()
}

/// The holes that are columns of the table.
fn columns(pattern: &CommonPattern) -> Vec<usize> {
    (0..pattern.holes.len()).filter(|&hole| !pattern.holes[hole].is_renaming).collect()
}

/// Whether the merged head, which is more general, may leave an earlier clause a choice point that indexing avoided.
/// That shows in `setup_call_cleanup/3` and `det/1`. Among themselves, the rows of the table are indexed as the clauses
/// were.
fn loses_indexing(sites: &[Site], pattern: &CommonPattern) -> bool {
    let (first, program) = (&sites[0], sites[0].program);
    let (Some(head), Some(owner)) = (first.rule.head, program.owner(first.id)) else { return false };
    let holes = || columns(pattern).into_iter().map(|hole| &pattern.holes[hole]);
    let is_in_head = |place: &Term| first.clause.span_of(head).covers(first.clause.span_of(*place));
    let has_key = |values: &[Term]| sites.iter().zip(values).any(|(site, &value)| site.terms.as_var(value).is_none());
    if !holes().any(|hole| hole.places.iter().any(is_in_head) && has_key(&hole.values)) {
        return false;
    }
    let key = first.terms.args(head).first().filter(|key| holes().all(|hole| !hole.places.contains(key)));
    let key = key.and_then(|&key| first.terms.shape(key));
    let is_apart = |id| {
        let terms = &program.clause(id).terms;
        let other = program.rule(id).head.and_then(|head| terms.shape(*terms.args(head).first()?));
        let commits =
            program.body(id).is_some_and(|body| body.conjuncts().iter().any(|goal| matches!(goal.kind, GoalKind::Cut)));
        commits || key.zip(other).is_some_and(|(key, other)| key != other)
    };
    program.clause_count(&program.parts(owner)) > program.clauses(owner).len()
        || !program.clauses(owner).take_while(|id| id.index < first.id.index).all(is_apart)
}

/// Whether the merged clause would do nothing but call the table, because the body has no goal that does anything.
fn only_calls_table(site: &Site, pattern: &CommonPattern) -> bool {
    let is_idle = |goal: &Goal| match &goal.kind {
        GoalKind::Cut | GoalKind::And(_) | GoalKind::Braces(_) => true,
        GoalKind::Call(call) => call.builtin() == Some(("true", 0)),
        _ => {
            site.terms.as_atom(goal.term) == Some(atoms::NIL)
                && pattern.holes.iter().all(|hole| !hole.places.contains(&goal.term))
        }
    };
    site.goals().all(is_idle)
}

fn check(sites: &[Site]) -> Result<CommonPattern, String> {
    let first = &sites[0];
    first.can_change()?;
    for site in sites {
        site.is_plain()?;
        site.goals().try_for_each(|goal| site.keeps_meaning(goal))?;
    }
    let is_test = first.rule.unit.is_some() && naming::owner_word(first) == Some("test");
    let is_det = first.program.owner(first.id).is_some_and(|owner| first.program.predicate(owner).flags.det);
    Err(match first.rule.neck {
        neck if sites.iter().any(|site| site.rule.neck != neck) => "they are not all facts, or all rules of one kind",
        neck if neck.is_single_sided() => "a `=>` head must not bind the call, and a table would",
        _ if is_test => "each clause is a test of its own",
        _ if is_det => "the predicate is declared det, and the table may leave a choice point",
        _ if first.program.blind_spots(first.id.file).reads_arguments() => {
            "a library may rewrite the data when it is loaded"
        }
        _ if first.rule.head.is_some_and(|head| first.has_dict_call(head)) => "the head has a call on a dict",
        _ => {
            let pattern = CommonPattern::of(&inputs(sites))?;
            match columns(&pattern).len() {
                0 => "they do not differ",
                count if count > WIDEST_TABLE => "the table would have too many columns",
                _ if only_calls_table(first, &pattern) => "the merged clause would do nothing but call its table",
                _ if loses_indexing(sites, &pattern) => {
                    "the merged head would match calls of the clauses before it, and leave them a choice point"
                }
                _ => return Ok(pattern),
            }
        }
    }
    .into())
}

/// The edits that call the table first in the body of `site`.
fn lookup(site: &Site, call: String) -> Vec<Edit> {
    let (Some(term), Some(body)) = (site.rule.body, site.body()) else { return Vec::new() };
    let (span, call) =
        (site.clause.outer_span(term), if site.rule.neck.is_grammar() { format!("{{ {call} }}") } else { call });
    let gap = site.body_column().map_or(" ".into(), |column| site.break_to(column));
    let needs_parentheses =
        !site.is_parenthesized(term) && (site.priority(term) > 1000 || matches!(body.kind, GoalKind::Or(_)));
    if needs_parentheses {
        vec![Edit::insert(span.start, format!("{call},{gap}( ")), Edit::insert(span.end, " )")]
    } else {
        vec![Edit::insert(span.start, format!("{call},{gap}"))]
    }
}

/// The fact for one clause, with `_` for a variable that it has only once.
fn row(site: &Site, name: &str, values: &[Term]) -> String {
    let places: Vec<(Term, Var)> =
        site.terms.subterms(values).filter_map(|term| Some((term, site.terms.as_var(term)?))).collect();
    let mut uses = vec![0; site.terms.vars().len()];
    for (_, var) in places.iter() {
        uses[var.index()] += 1;
    }
    let lone =
        places.iter().filter(|(_, var)| uses[var.index()] == 1 && !site.terms.var_name(*var).as_str().starts_with('_'));
    let edits: Vec<Edit> = lone.map(|&(term, _)| Edit::new(site.clause.span_of(term), "_")).collect();
    let argument = |&value: &Term| {
        Text { text: site.edited(site.clause.span_of(value), &edits), priority: site.priority(value) }.argument()
    };
    site.call_text(name, &values.iter().map(argument).collect::<Vec<_>>()) + "."
}

/// The text of a clause, with the comment that ends its last line.
fn extent(site: &Site) -> Span {
    Span { end: site.source.end_with_comment(site.clause.span()), ..site.clause.span() }
}

/// The facts. Each has the comments of its clause that the merged clause does not keep.
fn table(sites: &[Site], pattern: &CommonPattern, name: &str) -> String {
    let (source, columns) = (sites[0].source, columns(pattern));
    let kept = sites[0].comment_texts(sites[0].clause.span());
    let mut lines: Vec<String> = Vec::new();
    for (n, site) in sites.iter().enumerate() {
        let values: Vec<Term> = columns.iter().map(|&hole| pattern.holes[hole].values[n]).collect();
        let (span, fact) = (site.clause.span(), row(site, name, &values));
        if let Some(previous) = n.checked_sub(1).map(|previous| extent(&sites[previous]).end) {
            let inner = site
                .comment_texts(span)
                .into_iter()
                .filter(|comment| !kept.contains(comment) && !fact.contains(comment));
            lines.extend(
                site.comment_texts(Span { start: previous, end: span.start })
                    .into_iter()
                    .chain(inner)
                    .map(String::from),
            );
        }
        lines.push(fact + source.slice(Span { start: span.end, end: extent(site).end }).trim_end());
    }
    lines.join(source.newline())
}

fn action(sites: &[Site], pattern: &CommonPattern) -> Action {
    let (first, last, columns) = (&sites[0], &sites[sites.len() - 1], columns(pattern));
    let stem = naming::owner_word(first).map_or("data_table".into(), |owner| format!("{owner}_table"));
    let name = naming::free_predicate(first, &stem, columns.len());
    let is_passed: Vec<bool> = pattern.holes.iter().map(|hole| !hole.is_renaming).collect();
    let names = naming::holes(&inputs(sites), pattern, &is_passed);
    let mut edits =
        lookup(first, first.call_text(&name, &columns.iter().map(|&hole| names[hole].clone()).collect::<Vec<_>>()));
    edits.extend(pattern.edits(first, &names));
    let change = finish::mark_singletons(first, &first.edited(first.clause.span(), &edits)).and_then(|merged| {
        let table = placement::beside(last, &table(sites, pattern, &name))?;
        let edits = finish::joined(vec![Edit::new(extent(first).to(extent(last)), merged), table]);
        Ok(Change::of(first.id.file, edits).naming(&name))
    });
    let key = Key::new(Atom::new(&name), columns.len());
    Action { title: format!("Merge {} clauses into one and the table {key}", sites.len()), kind: MERGE_CLAUSES, change }
}

/// The action for selected clauses of one predicate.
pub(super) fn selected(sites: &[Site]) -> Action {
    match check(sites) {
        Ok(pattern) => action(sites, &pattern),
        Err(reason) => {
            Action { title: format!("Merge {} clauses", sites.len()), kind: MERGE_CLAUSES, change: Err(reason) }
        }
    }
}

/// The action for a rule and the rules next to it that are like it.
pub(super) fn around(site: &Site) -> Option<Action> {
    site.rule.body.and(site.rule.predicate).and(site.is_plain().ok())?;
    let nth = |index| Site::nth(site.program, site.id.file, index);
    // At least the head, the neck and one goal are shared.
    let is_worthwhile = |pattern: &CommonPattern| columns(pattern).len() <= MOST_COLUMNS && pattern.shared > 2;
    let is_like = |&index: &usize| {
        let other = nth(index);
        other.rule.predicate == site.rule.predicate
            && other.is_plain().is_ok()
            && CommonPattern::of(&inputs([site, &other])).is_ok_and(|pattern| is_worthwhile(&pattern))
    };
    let before = (0..site.index()).rev().take(MOST_ROWS).take_while(is_like).count();
    let after = (site.index() + 1..site.file.rules.len()).take(MOST_ROWS).take_while(is_like).count();
    let sites: Vec<Site> = (site.index() - before..=site.index() + after).map(nth).collect();
    let pattern = (2..=MOST_ROWS).contains(&sites.len()).then(|| check(&sites))?.ok().filter(is_worthwhile)?;
    let is_variable = |&hole: &usize| {
        sites.iter().zip(&pattern.holes[hole].values).all(|(site, &value)| site.terms.as_var(value).is_some())
    };
    let (variables, data): (Vec<usize>, Vec<usize>) = columns(&pattern).into_iter().partition(is_variable);
    (variables.len() <= MOST_VARIABLE_COLUMNS && !data.is_empty()).then(|| action(&sites, &pattern))
}
