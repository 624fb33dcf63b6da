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
//!
//! `clauses.rs` has the actions for selected clauses, and `terms.rs` those for goals, list items and arguments. Both
//! use [`General`], which anti-unifies the terms, refuses to turn a goal into a variable, and writes the result as
//! edits of the first input's text.

pub(super) mod clauses;
pub(super) mod terms;

use super::site::Site;
use super::text::{Text, abridged};
use super::{Action, Change, GENERALIZE};
use crate::syntax::{Edit, Form, Span, Writer};
use crate::term::{Generalization, Offset, Term, Terms, generalize};

/// A result with more variables than this is of no use to a reader. Only large data, such as two long lists, differs in
/// so many places.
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

    /// `Err` if the result is a bare variable, or has one where an input has a goal.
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
    vec![Action { title: format!("Generalize {what}"), kind: GENERALIZE, change: Err(reason) }]
}

fn offer(site: &Site, title: String, edit: Edit) -> Action {
    Action { title, kind: GENERALIZE, change: Ok(Change::of(site.id.file, vec![edit])) }
}
