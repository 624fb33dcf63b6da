//! The generalization of goals or terms that stand side by side.

use super::super::site::Site;
use super::super::text::abridged;
use super::super::{Action, finish};
use super::{General, lost_comments, offer, withheld};
use crate::syntax::{Edit, Form, Names, Span};
use crate::term::{Term, View, atoms};

/// The goals of a conjunction, the items of a list or the arguments that `range` touches.
fn siblings(site: &Site, range: Span) -> Option<Vec<Term>> {
    let mut rest = *site.clause.path_to(range).last()?;
    let mut items = Vec::new();
    match site.terms.view(rest) {
        View::Compound(atoms::CONS, _) if site.clause.form(rest) == Form::Brackets => {
            while let View::Compound(atoms::CONS, &[item, tail]) = site.terms.view(rest)
                && (items.is_empty() || site.clause.form(rest) == Form::Implied)
            {
                items.push(item);
                rest = tail;
            }
        }
        View::Compound(chain @ (atoms::COMMA | atoms::SEMICOLON), _) if site.clause.form(rest) == Form::Infix => {
            while let View::Compound(name, &[item, tail]) = site.terms.view(rest)
                && name == chain
                && site.clause.form(rest) == Form::Infix
                && (items.is_empty() || !site.is_parenthesized(rest))
            {
                items.push(item);
                rest = tail;
            }
            items.push(rest);
        }
        View::Compound(_, args)
            if site.clause.form(rest) == Form::Plain
                && !site.is_quoted_list(rest)
                && !site.clause.name_span(rest).overlaps(range) =>
        {
            items.extend(args)
        }
        _ => {}
    }
    items.retain(|&item| site.clause.outer_span(item).overlaps(range));
    (items.len() > 1).then_some(items)
}

/// The actions for two or more goals or terms that stand side by side.
pub(in super::super) fn actions(site: &Site, range: Span) -> Vec<Action> {
    let Some(items) = siblings(site, range) else { return Vec::new() };
    let (first, last) = (items[0], items[items.len() - 1]);
    if items.iter().any(|&item| site.terms.shape(item) != site.terms.shape(first)) {
        return Vec::new();
    }
    let are_goals = site.body().is_some_and(|body| body.all().any(|goal| goal.term == first));
    let what = format!("{} {}", items.len(), if are_goals { "goals" } else { "terms" });
    let mut general = match General::new(items.iter().map(|&item| (site, item)).collect()) {
        Ok(general) => general,
        Err(_) if site.terms.shape(first).is_none() => return Vec::new(),
        Err(reason) => return withheld(&what, reason),
    };
    let mut names = Names::avoiding(site.terms.vars().map(|var| site.terms.var_name(var)));
    for &var in &general.result.variables {
        let values: Vec<Term> = general.result.instances.iter().filter_map(|instance| instance.get(var)).collect();
        let uses = general.pairs(site, first).filter(|&(part, _)| general.terms.as_var(part) == Some(var)).count();
        let name = if uses == 1 { atoms::UNDERSCORE } else { names.for_values(&general.terms, &values) };
        general.terms.set_var_name(var, name);
    }
    let (edits, own) = (general.edits(), site.clause.outer_span(first));
    let text = site.edited(own, &edits);
    let shown = site.without_comments(&text);
    let span = own.to(site.clause.outer_span(last));
    let replacement = Edit::new(span, lost_comments(site, span, own, &edits) + &text);
    let tidied = site.is_plain().and_then(|()| finish::clause_edit(site, std::slice::from_ref(&replacement)));
    let replacement = tidied.unwrap_or(replacement);
    let note = format!("% Generalization: {}", shown.replace(['\n', '\r'], " "));
    let shown = abridged(&shown);
    vec![
        offer(site, format!("Replace {what} by `{shown}` (more general than what it replaces)"), replacement),
        offer(
            site,
            format!("Insert their generalization `{shown}` as a comment"),
            site.source.lines_before(site.clause.span().start, &note),
        ),
    ]
}
