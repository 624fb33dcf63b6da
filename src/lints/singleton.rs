//! `singleton`

use smallvec::SmallVec;

use super::checked::CheckedFile;
use super::lint::{Applicability, Basis, Check, Diagnostic, Lint, Severity};
use super::spelling;
use crate::program::{ClauseId, Goal, GoalKind, Trust};
use crate::syntax::{Edit, Placed, Span};
use crate::term::{Term, View, atoms};

pub(super) static LINT: Lint = Lint {
    code: "singleton",
    basis: Basis::Proved,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::Clause(check)],
    explanation: r"A named variable occurs only once, so it passes no value anywhere.

It is usually misspelt. As in SWI-Prolog, this also holds within one branch of a disjunction, and
for a variable that first occurs alone under `\+`.

```prolog
total(Price, Tax, Total) :- Totl is Price + Tax.
```

Correct the name, or start it with `_` to say that its value is not needed.

```prolog
total(Price, Tax, Total) :- Total is Price + Tax.
```

A variable such as `_Name` that occurs twice gets a hint. `:- style_check(-singleton).` is honoured,
and queries (`?- Goal.`) are not reported.
",
};

/// A variable with more occurrences is not checked branch by branch, since they are compared in pairs.
const MOST_OCCURRENCES: usize = 12;

/// The branches and negations of a body, which nest as their spans do.
#[derive(Default)]
struct Regions {
    /// Each disjunction's branches.
    disjunctions: Vec<SmallVec<[Span; 4]>>,
    negations: Vec<Span>,
}

impl Regions {
    /// Only control that is compiled with the clause counts, not that inside a meta-argument.
    fn add(&mut self, clause: &Placed, goal: &Goal) {
        match &goal.kind {
            GoalKind::Call(_) | GoalKind::Lambda(_) => return,
            GoalKind::Or(branches) => {
                self.disjunctions.push(branches.iter().map(|branch| clause.outer_span(branch.term)).collect())
            }
            GoalKind::Not(inner) => self.negations.push(clause.outer_span(inner.term)),
            _ => {}
        }
        for child in goal.children() {
            self.add(clause, child);
        }
    }

    fn are_exclusive(&self, one: Span, other: Span) -> bool {
        self.disjunctions.iter().any(|branches| {
            let branch = |span: Span| {
                Some(branches.partition_point(|branch| branch.end < span.end))
                    .filter(|&at| branches.get(at).is_some_and(|branch| branch.covers(span)))
            };
            branch(one).zip(branch(other)).is_some_and(|(a, b)| a != b)
        })
    }

    /// Where the occurrence at `span` is alone, if it is. `others` are the variable's other ones.
    fn alone(&self, span: Span, others: impl Iterator<Item = Span>) -> Option<&'static str> {
        let mut others = others.filter(|&other| !self.are_exclusive(span, other)).peekable();
        if others.peek().is_none() {
            return Some(" in this branch");
        }
        let negation = self.negations.iter().rfind(|negation| negation.covers(span))?;
        others.all(|other| other.start >= negation.end).then_some(" under `\\+`, whose bindings do not last")
    }
}

fn check(checked: CheckedFile, id: ClauseId, out: &mut Vec<Diagnostic>) {
    if checked.program.clause(id).terms.vars().len() > 0 && checked.is_whole(id) && !checked.program.rule(id).is_answer
    {
        check_any(checked, id, out);
    }
}

pub(super) fn check_any(checked: CheckedFile, id: ClauseId, out: &mut Vec<Diagnostic>) {
    let (program, clause) = (checked.program, checked.program.clause(id));
    let terms = &clause.terms;
    if terms.callable(clause.root).is_some_and(|(name, _)| name == atoms::QUERY) {
        return;
    }
    // The text of a quasi quotation may use any variable.
    if clause.has_computed_terms && terms.iter().any(|term| matches!(terms.view(term), View::Compound(atoms::QUASI, _)))
    {
        return;
    }
    let mut occurrences: SmallVec<[SmallVec<[Term; 4]>; 16]> = terms.vars().map(|_| SmallVec::new()).collect();
    for term in terms.iter() {
        if let Some(var) = terms.as_var(term) {
            occurrences[var.index()].push(term);
        }
    }
    let mut regions = Regions::default();
    if let Some(body) =
        program.body(id).filter(|_| program.rule(id).head.is_some() && program.trust(id) != Trust::Nothing)
    {
        regions.add(clause, body);
    }
    let has_regions = (1..1000).contains(&(regions.disjunctions.len() + regions.negations.len()));
    let first = out.len();
    let body_start = program.rule(id).body.map_or(u32::MAX, |body| clause.outer_span(body).start);
    for (var, places) in terms.vars().zip(&occurrences) {
        let name = terms.var_name(var).as_str();
        let spans = || places.iter().map(|&term| clause.span_of(term));
        let alone = |span: Span| match places.len() {
            1 => Some(""),
            2..=MOST_OCCURRENCES if has_regions && clause.span_of(places[0]).start >= body_start => {
                regions.alone(span, spans().filter(|&other| other != span))
            }
            _ => None,
        };
        match name.strip_prefix('_') {
            None => out.extend(spans().filter_map(|span| Some(lonely(clause, name, span, alone(span)?)))),
            Some(rest) if rest.trim_start_matches('_').starts_with(char::is_uppercase) => {
                let twice = spans().skip(1).find(|&span| alone(span).is_none());
                let message =
                    || format!("`{name}` is marked as unused, but occurs more than once and so links its places");
                out.extend(twice.map(|span| LINT.at(span, message()).into_hint()));
            }
            Some(_) => {}
        }
    }
    // The style may come from any file that loads this one, so it is asked for last.
    if out.len() > first && !program.checks_style("singleton", id) {
        out.truncate(first);
    }
}

fn lonely(clause: &Placed, name: &str, span: Span, place: &str) -> Diagnostic {
    let names = || clause.terms.vars().take(200).map(|var| clause.terms.var_name(var).as_str());
    let mut diagnostic = LINT.at(span, format!("`{name}` occurs only once{place}, so its value is never used"));
    // `X1` beside `X2` is a series, not a slip.
    let stem = |name: &'_ str| name.trim_end_matches(|c: char| c.is_ascii_digit()).len();
    let others = names().filter(|other| !other.starts_with('_') && other[..stem(other)] != name[..stem(name)]);
    if let Some(near) = spelling::nearest(name, others) {
        diagnostic.message += &format!(" (did you mean `{near}`?)");
        diagnostic = diagnostic.unsafe_fix(format!("Change to `{near}`"), vec![Edit::new(span, near)]);
    }
    let marked = format!("_{name}");
    let marked = if place.is_empty() && names().all(|other| other != marked) { marked } else { "_".into() };
    // The mark keeps the answers. But any singleton may be the only sign of a bug, as in `len([], N).`, and only the
    // author knows that the value is not needed.
    diagnostic
        .safe_fix(format!("Mark as unused: `{marked}`"), vec![Edit::new(span, marked)])
        .in_bulk(Applicability::OnRequest)
}
