//! Facts, rules, grammar rules, `=>` rules and queries, from their terms to steps.

use super::body::{Compiler, SiteOf};
use super::clause::Clause;
use super::links::{HomeId, Links};
use crate::engine::store::{Cell, Heap, Signal, Tried, syms};
use crate::term::{Term, Terms};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Neck {
    Plain,
    Grammar,
    SingleSided,
}

/// A clause as it was read.
#[derive(Clone, Copy)]
pub(crate) struct Written<'a> {
    pub terms: &'a Terms,
    pub neck: Neck,
    pub head: Term,
    pub body: Option<Term>,
    /// The guard of a `=>` rule, or the pushback of a grammar rule.
    pub guard: Option<Term>,
}

pub(crate) fn compile_rule(
    heap: &mut Heap,
    links: &mut Links,
    home: HomeId,
    rule: Written,
    site_of: SiteOf,
) -> Tried<Clause> {
    let roots: Vec<Term> = [Some(rule.head), rule.body, rule.guard].into_iter().flatten().collect();
    let mut compiler = Compiler::of_text(heap, links, home, (rule.terms, &roots), site_of)?;
    let head = compiler.part(0);
    let (body, guard) = (rule.body.map(|_| compiler.part(1)), rule.body.and(rule.guard).map(|_| compiler.part(2)));
    let Some(body) = body else { return Ok(compiler.finish(Some(head), Cell::Atom(syms::TRUE))) };
    if rule.neck == Neck::Grammar {
        return compiler.grammar_rule(head, guard, body);
    } else if rule.neck == Neck::SingleSided {
        guard.map_or(Ok(()), |guard| compiler.body(guard))?;
        compiler.cut(head);
        (compiler.clause.is_plain, compiler.clause.is_single_sided) = (false, true);
    }
    compiler.whole_body(body)?;
    Ok(compiler.finish(Some(head), body.cell))
}

/// A query or a directive, as a clause with one argument: a term that holds the `shown` variables, by their numbers.
pub(crate) fn compile_query(
    heap: &mut Heap,
    links: &mut Links,
    home: HomeId,
    (terms, goal, shown): (&Terms, Term, &[u32]),
    site_of: SiteOf,
) -> Tried<Clause> {
    let mut compiler = Compiler::of_text(heap, links, home, (terms, &[goal]), site_of)?;
    let goal = compiler.part(0);
    match compiler.whole_body(goal) {
        // The error is raised when it is called.
        Err(signal) if matches!(*signal, Signal::Error(..)) => compiler.only_call(goal),
        other => other?,
    }
    let variables = compiler.clause.stored.shape(syms::QUERY, &Vec::from_iter(shown.iter().copied().map(Cell::Slot)));
    compiler.clause.parts.push(variables);
    Ok(Clause { is_transient: true, ..compiler.finish(None, goal.cell) })
}
