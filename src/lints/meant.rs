//! Fixes that say what was probably meant, for faults that a plainer fix would only hide.

use super::checked::CheckedFile;
use super::faults::ReportedFault;
use super::lint::{Applicability, Diagnostic, Fix};
use super::quoting;
use crate::analysis::{Culprit, Type};
use crate::program::{Call, ClauseId, Constrains, Extra, Goal, Key, Meta, Runs, Target};
use crate::syntax::{Edit, Form, Names, Placed, Span, System, Writer, chars, quote_atom};
use crate::term::{Atom, Literal, Term, Terms, View, atoms};

fn fix(title: String, edits: Vec<Edit>) -> Fix {
    Fix { title, edits, is_safe: false, bulk: Applicability::OnRequest }
}

/// Offers to write the atom `name` in the place of a misspelt one.
pub(super) fn respelt(diagnostic: Diagnostic, place: Span, name: &str) -> Diagnostic {
    diagnostic.unsafe_fix(format!("Change to `{name}`"), vec![Edit::new(place, quote_atom(Atom::new(name)))])
}

/// A text in double quotes, as it must be written in this clause.
pub(super) fn string_literal(checked: CheckedFile, clause: &Placed, text: Atom) -> String {
    let mut terms = Terms::new();
    let string = terms.literal(Literal::String(text));
    Writer::new(checked.file.source.syntax_of(clause), &terms).write(string)
}

/// Writes an atom as a string, or a string as an atom.
pub(super) fn other_quotes(checked: CheckedFile, clause: &Placed, text: Term) -> Option<Fix> {
    let new = match clause.terms.view(text) {
        View::Literal(Literal::String(text)) => quote_atom(text),
        View::Atom(name) if name != atoms::NIL && checked.file.system() == System::Swi => {
            string_literal(checked, clause, name)
        }
        _ => return None,
    };
    Some(fix(format!("Change to `{new}`"), vec![Edit::new(clause.span_of(text), new)]))
}

/// The same text in the other quotes, as a term.
pub(super) fn requoted(view: View) -> Option<View<'static>> {
    match view {
        View::Atom(name) if name != atoms::NIL => Some(View::Literal(Literal::String(name))),
        View::Literal(Literal::String(text)) => Some(View::Atom(text)),
        _ => None,
    }
}

/// For `Line = quit`, where `Line` is a string.
pub(super) fn quotes_in_equation(faulty: &ReportedFault, culprit: &Culprit) -> Option<Fix> {
    let (terms, call) = (&faulty.clause.terms, faulty.goal.as_call().filter(|call| call.is_equation())?);
    let is_it = |&&side: &&Term| requoted(terms.view(side)).is_some_and(|other| culprit.found.admits(other));
    let text = terms.args(call.callee).iter().filter(|&&side| Some(side) != culprit.term).find(is_it)?;
    other_quotes(faulty.checked, faulty.clause, *text)
}

/// Makes text the kind of text that a goal wants.
pub(super) fn conversion(faulty: &ReportedFault, term: Term, given: &Type, wanted: &Type) -> Option<Fix> {
    let (clause, source) = (faulty.clause, &faulty.checked.file.source);
    let (span, is_swi) = (clause.span_of(term), faulty.checked.file.system() == System::Swi);
    if requoted(clause.terms.view(term)).is_some_and(|other| wanted.admits(other)) {
        return other_quotes(faulty.checked, clause, term);
    } else if !wanted.is_list() {
        return None;
    } else if let Some(text) = source.slice(span).strip_prefix('"').and_then(|text| text.strip_suffix('"')) {
        let edits = vec![Edit::new(span, format!("`{text}`"))];
        return (is_swi && !text.contains(['"', '`'])).then(|| fix("Write it as a list of codes".into(), edits));
    }
    let call = faulty.goal.as_call().filter(|call| call.behaviour().runs == Some(Runs::Phrase))?;
    let is_text = given.family() == Some(crate::analysis::Family::Text) && faulty.goal.extra == Extra::None;
    let converter = if given.takes_only_strings() { "string_codes" } else { "atom_codes" };
    let codes = new_variable(clause, "Codes");
    let edits =
        preceded(faulty, format!("{converter}({}, {codes})", source.slice(span)), Edit::new(span, codes.as_str()))?;
    (is_text && clause.terms.args(call.callee).get(1) == Some(&term))
        .then(|| fix(format!("Convert it with {converter}/2 first"), edits))
}

pub(super) fn new_variable(clause: &Placed, name: &str) -> Atom {
    Names::avoiding(clause.terms.vars().map(|var| clause.terms.var_name(var))).like(name)
}

/// Puts a new goal before the one at fault, and makes an edit inside that.
fn preceded(faulty: &ReportedFault, goal: String, inside: Edit) -> Option<Vec<Edit>> {
    let is_conjunct =
        faulty.checked.program.body(faulty.id)?.conjuncts().iter().any(|own| own.term == faulty.goal.term);
    let (open, close) = if is_conjunct { ("", "") } else { ("( ", " )") };
    Some(vec![
        Edit::insert(faulty.span().start, format!("{open}{goal}, ")),
        inside,
        Edit::insert(faulty.span().end, close),
    ])
}

/// For `List in 1..9`, and for `X in 1..N-1`, which reads as `(1..N)-1`.
pub(super) fn in_domain(faulty: &ReportedFault, given: &Type) -> Option<Fix> {
    let call = faulty.goal.as_call().filter(|call| call.behaviour().constrains == Some(Constrains::Domain))?;
    let (clause, terms) = (faulty.clause, &faulty.clause.terms);
    if given.is_list() && call.key.name.as_str() == "in" {
        return Some(fix("Change to `ins`".into(), vec![Edit::new(clause.name_span(call.callee), "ins")]));
    }
    let (&domain, is_range) = (terms.args(call.callee).get(1)?, |&term: &Term| {
        terms.callable(term).is_some_and(|(name, args)| (name.as_str(), args.len()) == ("..", 2))
    });
    let upper = terms.args(terms.subterms(&[domain]).find(is_range)?)[1];
    let bound = Span { start: clause.outer_span(upper).start, ..clause.span_of(domain) };
    let is_computed = !is_range(&domain) || !terms.args(upper).is_empty();
    let starts_with_range = terms
        .subterms(&[domain])
        .filter(is_range)
        .all(|range| clause.span_of(range).start == clause.span_of(domain).start);
    let (name, text) = (new_variable(clause, "Upper"), faulty.checked.file.source.slice(bound));
    let edits = preceded(faulty, format!("{name} is {text}"), Edit::new(bound, name.as_str()))?;
    (is_computed && starts_with_range).then(|| fix("Compute the bound first".into(), edits))
}

/// For `sire(a, b) :- parent(a, b)`: makes variables of the atoms that the head shares with the body, if `atom` is one.
pub(super) fn capitals(checked: CheckedFile, id: ClauseId, atom: Term) -> Option<Fix> {
    let (clause, rule, head) = (checked.program.clause(id), checked.program.rule(id), checked.program.head_args(id));
    let terms = &clause.terms;
    let data = checked.program.body(id)?.calls().flat_map(|call| terms.args(call.callee)).chain(head);
    let data = Vec::from_iter(data.filter_map(|&term| Some((term, terms.as_atom(term)?))));
    let is_shared =
        |name: Atom| chars::is_plain_atom(name.as_str()) && data.iter().filter(|(_, own)| *own == name).count() > 1;
    // A clause that has variables was written by someone who knows how they are spelt.
    let is_meant = terms.vars().len() == 0 && !rule.neck.is_grammar() && !head.is_empty();
    terms.as_atom(atom).filter(|&name| is_meant && is_shared(name))?;
    let capital = |name: Atom| {
        let mut letters = name.as_str().chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect::<String>()
    };
    let shared = data.iter().filter(|&&(_, name)| is_shared(name) && chars::is_variable(&capital(name)));
    let edits = Vec::from_iter(shared.map(|&(term, name)| Edit::new(clause.span_of(term), capital(name))));
    (!edits.is_empty()).then(|| fix("Write the names with capitals, as variables".into(), edits))
}

/// For `forall(A, B, C)`: the meta-predicate that was meant, and the ways to make one goal of several arguments.
pub(super) fn brackets(checked: CheckedFile, id: ClauseId, goal: &Goal, call: &Call) -> Option<(Key, Vec<Fix>)> {
    let (program, clause) = (checked.program, checked.program.clause(id));
    let args = clause.terms.args(call.callee);
    let is_goal = |&arg: &Term| {
        clause.terms.callable(arg).is_some_and(|(name, args)| {
            let key = Key::new(name, args.len());
            crate::program::Control::of(&clause.terms, arg).is_some()
                || program.resolve(id.file, program.rule(id).unit, None, key) != Target::Undefined
        })
    };
    let ways = |arity: usize| {
        let key = Key::new(call.key.name, arity);
        let metas = program.meta(program.resolve(id.file, program.rule(id).unit, call.module, key));
        let places = metas.iter().enumerate().filter(|(_, meta)| matches!(meta, Meta::Closure(0) | Meta::Existential));
        let runs = places.map(|(n, _)| &args[n..=n + args.len() - arity]).filter(|run| run.iter().all(is_goal));
        let bracket = |run: &[Term]| {
            let span = clause.outer_span(run[0]).to(clause.outer_span(run[run.len() - 1]));
            let first = quoting::quote(checked, id, run[0]);
            let edits = vec![Edit::insert(span.start, "( "), Edit::insert(span.end, " )")];
            Fix {
                bulk: Applicability::Never,
                ..fix(format!("Put the {} goals from {first} in brackets", run.len()), edits)
            }
        };
        // The later goals of `forall/2` are more often its action.
        Some((key, Vec::from_iter(runs.rev().map(bracket)))).filter(|(_, fixes)| !fixes.is_empty())
    };
    let is_plain = goal.extra == Extra::None && clause.form(call.callee) == Form::Plain;
    (1..args.len().min(5)).rev().filter(|_| is_plain).find_map(ways)
}
