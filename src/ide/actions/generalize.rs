//! Replaces clauses, goals or terms by their least general generalization, or inserts it.
//!
//! ```prolog
//! likes(ann, tea, tea).
//! likes(bob, tea, tea).
//! ```
//! becomes
//! ```prolog
//! likes(_, tea, tea).
//! ```

use super::site::Site;
use super::text::{Text, abridged};
use super::{Action, GENERALIZE, finish};
use crate::syntax::{Edit, Form, Names, Span, Writer};
use crate::term::{Generalization, Offset, Term, Terms, View, atoms, generalize};

/// A result with more variables than this is of no use to a reader.
const MOST_VARIABLES: usize = 500;

/// The generalization of terms from one or several clauses.
struct General<'a> {
    inputs: Vec<(&'a Site<'a>, Term)>,
    terms: Terms,
    /// Where the first input's clause is in `terms`.
    first: Offset,
    result: Generalization,
}

impl<'a> General<'a> {
    fn new(inputs: Vec<(&'a Site<'a>, Term)>) -> Result<General<'a>, String> {
        let mut terms = Terms::new();
        let first = terms.append(inputs[0].0.terms);
        let offset =
            |site: &Site, terms: &mut Terms| if site.id == inputs[0].0.id { first } else { terms.append(site.terms) };
        let roots: Vec<Term> = inputs.iter().map(|(site, term)| offset(site, &mut terms).term(*term)).collect();
        let result = generalize(&mut terms, &roots).ok_or("nothing is selected")?;
        if result.variables.len() > MOST_VARIABLES {
            return Err(format!("they differ in more than {MOST_VARIABLES} places"));
        }
        let general = General { inputs, terms, first, result };
        general.keeps_goals()?;
        Ok(general)
    }

    /// Each part of the result, with the part of an input that it stands for.
    fn pairs(&self, site: &'a Site, input: Term) -> impl Iterator<Item = (Term, Term)> {
        let mut stack = vec![(self.result.general, input)];
        std::iter::from_fn(move || {
            let (general, own) = stack.pop()?;
            stack.extend(self.terms.args(general).iter().copied().zip(site.terms.args(own).iter().copied()).rev());
            Some((general, own))
        })
    }

    fn keeps_goals(&self) -> Result<(), String> {
        if self.terms.as_var(self.result.general).is_some() {
            return Err("they have no structure in common".into());
        }
        for &(site, input) in &self.inputs {
            let is_lost =
                |&(general, own): &(Term, Term)| self.terms.as_var(general).is_some() && site.code()[own.index()];
            if let Some((_, goal)) = self.pairs(site, input).find(is_lost) {
                return Err(format!("the goal `{}` would become a variable", abridged(&site.text(goal).text)));
            }
        }
        Ok(())
    }

    /// Edits that turn the first input into the result.
    fn edits(&self) -> Vec<Edit> {
        let (site, input) = self.inputs[0];
        let writer = Writer::new(site.syntax, &self.terms).spaced();
        let (mut edits, mut quoted) = (Vec::new(), Span::default());
        for (general, own) in self.pairs(site, input).filter(|&(general, own)| general != self.first.term(own)) {
            let span = site.clause.span_of(own);
            match (self.terms.as_var(general), site.parent(own)) {
                _ if quoted.covers(span) => {}
                (Some(_), Some(cell)) if site.clause.form(own) == Form::Implied => {
                    let start = site.clause.outer_span(site.terms.args(cell)[0]).end;
                    edits.push(Edit::new(Span { start, end: span.end }, format!("|{}]", writer.write(general))));
                }
                (None, _) if !site.is_quoted_list(own) => {}
                _ => {
                    quoted = span;
                    edits.push(site.put(own, &Text::primary(writer.write(general))));
                }
            }
        }
        edits
    }
}

/// The comments of `span` that `edits` of the text at `kept` do not leave standing, each on a line.
fn lost_comments(site: &Site, span: Span, kept: Span, edits: &[Edit]) -> String {
    let is_lost = |comment: &Span| !kept.covers(*comment) || edits.iter().any(|edit| edit.span.covers(*comment));
    let after = format!("{}{}", site.source.newline(), site.source.indent_at(span.start));
    site.source.comments(span).filter(is_lost).map(|comment| format!("{}{after}", site.source.slice(comment))).collect()
}

fn withheld(what: &str, reason: String) -> Vec<Action> {
    vec![Action { title: format!("Generalize {what}"), kind: GENERALIZE, edits: Err(reason) }]
}

fn offer(title: String, edit: Edit) -> Action {
    Action { title, kind: GENERALIZE, edits: Ok(vec![edit]) }
}

/// The actions for two or more clauses of one predicate.
pub(super) fn clauses(sites: &[Site]) -> Vec<Action> {
    let (first, last) = (&sites[0], &sites[sites.len() - 1]);
    let what = format!("{} clauses", sites.len());
    let general = match sites {
        _ if sites.iter().any(|site| site.clause.is_broken()) => Err("one of them has a syntax error".into()),
        _ if sites.iter().any(|site| site.rule.neck != first.rule.neck) => {
            Err("they are not all facts, or all rules of one kind".into())
        }
        _ => General::new(sites.iter().map(|site| (site, site.clause.root)).collect()),
    };
    let mut general = match general {
        Ok(general) => general,
        Err(reason) => return withheld(&what, reason),
    };
    Names::label(&mut general.terms, &general.result);
    Names::mark_singletons(&mut general.terms, general.result.general);
    let (edits, own) = (general.edits(), first.clause.span());
    let text = first.edited(own, &edits);
    let text = first.is_plain().and_then(|()| finish::tidied(first, &text)).unwrap_or(text);
    let shown = abridged(&first.without_comments(text.trim_end_matches('.')));
    let span = own.to(last.clause.span());
    let replacement = Edit::new(span, lost_comments(first, span, own, &edits) + &text);
    let insertion = first.source.lines_after(last.clause.span(), &text.replace(first.source.newline(), "\n"));
    vec![
        offer(format!("Replace {what} by `{shown}` (more general than what it replaces)"), replacement),
        offer(format!("Insert the more general clause `{shown}` after them"), insertion),
    ]
}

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
pub(super) fn terms(site: &Site, range: Span) -> Vec<Action> {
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
        offer(format!("Replace {what} by `{shown}` (more general than what it replaces)"), replacement),
        offer(
            format!("Insert their generalization `{shown}` as a comment"),
            site.source.lines_before(site.clause.span().start, &note),
        ),
    ]
}
