//! The subterms of a clause that a pattern subsumes, and the neighbouring goals that it matches.

use rustc_hash::FxHashMap;

use super::query::{Snippet, conjuncts};
use crate::program::GoalKind;
use crate::refactor::site::Site;
use crate::syntax::Span;
use crate::term::{Table, Term, Var, View, atoms, match_pairs};

pub(super) struct Match {
    /// The matching subterm. If the match is goals of a conjunction, the `,` term whose left operand is the first of
    /// them.
    pub anchor: Term,
    /// The terms for the conjuncts of the pattern, if they are goals; otherwise none.
    pub goals: Vec<Term>,
    /// The goals after those.
    pub rest: Option<Term>,
    pub span: Span,
    pub bindings: FxHashMap<Var, Term>,
}

/// The commas that stand between goals.
fn commas(site: &Site) -> Table<Term, ()> {
    let mut found = Table::default();
    for goal in site.goals().filter(|goal| matches!(goal.kind, GoalKind::And(_))) {
        let mut term = goal.term;
        while let View::Compound(name @ (atoms::COMMA | atoms::COLON), &[_, rest]) = site.terms.view(term) {
            if name == atoms::COMMA {
                found.insert(term, ());
            }
            term = rest;
        }
    }
    found
}

/// The matches in a clause, in the order of the text, each before those inside it.
pub(super) fn all(site: &Site, pattern: &Snippet) -> Vec<Match> {
    let (pattern, terms) = (pattern.site(), site.terms);
    let (root, parts) = (pattern.clause.root, conjuncts(pattern.terms, pattern.clause.root));
    let (shape, known) = (pattern.terms.shape(root), std::cell::OnceCell::new());
    let is_comma = |term| known.get_or_init(|| commas(site)).has(term);
    let as_goals = |anchor: Term| {
        let (mut goals, mut rest) = (Vec::new(), Some(anchor));
        for _ in &parts {
            let (goal, after) = match (rest?, terms.args(rest?)) {
                (comma, &[goal, after]) if is_comma(comma) => (goal, Some(after)),
                (goal, _) => (goal, None),
            };
            goals.push(goal);
            rest = after;
        }
        let bindings = match_pairs(pattern.terms, terms, parts.iter().copied().zip(goals.iter().copied()))?;
        let span = site.clause.outer_span(goals[0]).to(site.clause.outer_span(goals[goals.len() - 1]));
        Some(Match { anchor, goals, rest, span, bindings })
    };
    let as_term = |anchor: Term| {
        let bindings = match_pairs(pattern.terms, terms, [(root, anchor)].into_iter())?;
        let span = site.clause.span_of(anchor);
        Some(match site.parent(anchor).map(|comma| (comma, terms.args(comma))) {
            Some((comma, &[goal, rest]))
                if goal == anchor && shape.is_some() && parts.len() == 1 && is_comma(comma) =>
            {
                Match { anchor: comma, goals: vec![goal], rest: Some(rest), span, bindings }
            }
            _ => Match { anchor, goals: Vec::new(), rest: None, span, bindings },
        })
    };
    let likely = terms.subterms(&[site.clause.root]).filter(|&term| shape.is_none() || terms.shape(term) == shape);
    let found = likely.filter_map(|term| {
        if parts.len() > 1 && is_comma(term) { as_goals(term).or_else(|| as_term(term)) } else { as_term(term) }
    });
    let mut found: Vec<Match> = found.collect();
    found.sort_by_key(|found| found.span.start);
    found
}
