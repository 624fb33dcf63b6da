//! Why a query is false, in words.

use super::remark::{LONGEST_TERM, Remark, goal, remark, shortened, writer};
use crate::ide::unification::{Phrase, clash_reason, cycle_reason, plain, words};
use crate::solve::{Called, Expected, Failure, Misparse, Place};
use crate::syntax::{Syntax, Writer};
use crate::term::{self, Term, Terms, View, atoms, unify};

/// So many constraints of a conflict are listed.
const MOST_CONSTRAINTS: usize = 12;

/// Why two terms of the search tree do not unify. Their variables have their names already.
pub(super) fn clash_in_tree(syntax: &Syntax, terms: &mut Terms, left: Term, right: Term) -> Option<String> {
    let outcome = unify(terms, left, right);
    reason(terms, &Writer::new(syntax, terms).spaced().limited(LONGEST_TERM / 3), &outcome)
        .map(|phrases| plain(&phrases))
}

fn reason(terms: &Terms, writer: &Writer, outcome: &term::Outcome) -> Option<Vec<Phrase>> {
    match outcome {
        term::Outcome::Clash(clash) => Some(clash_reason(terms, writer, clash)),
        term::Outcome::Cyclic(cycle) => Some(cycle_reason(writer, cycle)),
        term::Outcome::Unified(_) => None,
    }
}

/// `right` as code, and why it does not unify with `left`. Both are terms in the arena of `call`.
fn mismatch(syntax: &Syntax, call: &Called, left: Term, right: Term) -> (Phrase, Vec<Phrase>) {
    let mut terms = call.terms.clone();
    let outcome = unify(&mut terms, left, right);
    // A head has variables of its own to name. A side of `=` has only those of the goal.
    let roots: &[Term] = if left == call.goal { &[call.goal, right] } else { &[call.goal] };
    let writer = writer(syntax, &terms, roots);
    let otherwise = match (call.has_dif, call.has_domain, call.has_delayed_goal) {
        (_, _, true) => "a goal that waits for one of its variables then fails",
        (_, true, _) => "the constraints on its variables rule that out",
        (true, ..) => "it would make the two sides of a dif/2 equal",
        _ => "it does not match",
    };
    (Phrase::Code(writer.write(right)), reason(&terms, &writer, &outcome).unwrap_or_else(|| vec![words(otherwise)]))
}

/// Why a call fails, after some words that lead up to it.
fn failed_call(syntax: &Syntax, call: &Called, start: &str) -> Vec<Remark> {
    let mut phrases = vec![words(start), goal(syntax, call)];
    let matches =
        |&(head, _): &(Term, _)| matches!(unify(&mut call.terms.clone(), call.goal, head), term::Outcome::Unified(_));
    if call.is_tabled && call.heads.iter().any(matches) {
        phrases.push(words(", whose table gets no answer"));
        return vec![remark(phrases, call.place)];
    }
    match (call.clause_count, call.terms.view(call.goal)) {
        (Some(0), _) => phrases.push(words(", and its predicate has no clauses")),
        (Some(count), _) => {
            phrases.push(words(match count {
                1 => ", and the one clause does not match it".into(),
                _ if count > call.heads.len() => {
                    format!(", and none of the {count} clauses matches it; these come nearest")
                }
                _ => ", and no clause matches it".into(),
            }));
        }
        (_, View::Compound(atoms::EQUALS, &[left, right])) => {
            phrases.push(words(": "));
            phrases.extend(mismatch(syntax, call, left, right).1);
        }
        (_, View::Compound(atoms::NOT, _)) => phrases.push(words(", which fails because the negated goal is true")),
        (_, View::Compound(atoms::DOT, _)) => phrases.push(words(", which finds no such value in the dict")),
        _ => phrases.push(words(", which is false")),
    }
    let item = |&(head, place): &(Term, Option<Place>)| {
        let (head, why) = mismatch(syntax, call, call.goal, head);
        Remark { phrases: [head, words(": ")].into_iter().chain(why).collect(), place, is_item: true }
    };
    [remark(phrases, call.place)].into_iter().chain(call.heads.iter().map(item)).collect()
}

fn misparse(Misparse { expected, before, found, place }: &Misparse) -> Remark {
    let mut phrases = vec![words("The grammar expected ")];
    for (n, own) in expected.iter().enumerate() {
        phrases.extend((n > 0).then(|| words(if n + 1 == expected.len() { " or " } else { ", " })));
        phrases.push(match own {
            Expected::Text(text) => Phrase::Code(text.clone()),
            Expected::More => words("more"),
            Expected::End => words("the end"),
        });
    }
    match before {
        Some(text) => phrases.extend([words(" after "), Phrase::Code(text.clone())]),
        None => phrases.push(words(" at the start")),
    }
    match found {
        Some(text) => phrases.extend([words(", but found "), Phrase::Code(text.clone())]),
        None => phrases.push(words(", but the input ends there")),
    }
    remark(phrases, *place)
}

fn conflict(constraints: &[(String, Option<Place>)]) -> Vec<Remark> {
    let start = match constraints.len() {
        0 => return Vec::new(),
        1 => "Of its constraints, this one is enough to make the query fail:".into(),
        count => format!("These {count} constraints conflict. The query fails even without the others:"),
    };
    let item = |phrase, place| Remark { phrases: vec![phrase], place, is_item: true };
    let listed = constraints.iter().take(MOST_CONSTRAINTS);
    let items = listed.map(|(text, place)| item(Phrase::Code(shortened(text, LONGEST_TERM)), *place));
    let more = (constraints.len() > MOST_CONSTRAINTS).then(|| item(words("…"), None));
    [remark(vec![words(start)], None)].into_iter().chain(items).chain(more).collect()
}

pub(super) fn failure(syntax: &Syntax, furthest: &Called, failure: &Failure) -> Vec<Remark> {
    let mut all = conflict(&failure.conflict);
    if let Some(own) = &failure.misparse {
        all.push(misparse(own));
    } else if all.is_empty() || !failure.is_in_constraint {
        all.extend(failed_call(syntax, furthest, "The call that got furthest is "));
        all.extend(
            failure.siblings.iter().flat_map(|call| failed_call(syntax, call, "Another clause gets as far as ")),
        );
    }
    all
}
