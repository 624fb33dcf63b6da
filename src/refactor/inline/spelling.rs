//! The text of the callee's terms once its variables have their values and their new names.

use super::super::naming::name_by_place;
use super::super::safety::standard_name;
use super::super::text::Text;
use super::binding::Binding;
use crate::program::{Extra, Goal, Key};
use crate::syntax::chars::{is_plain_atom, is_variable};
use crate::syntax::{Edit, Form, Names, Span};
use crate::term::{Term, Var};

impl Binding<'_> {
    /// Gives the callee's own variables names that the caller does not use.
    pub fn name(&mut self, names_all: bool) {
        let (site, terms) = (self.site, self.callee.terms);
        let callers: Vec<_> = site.terms.vars().map(|var| site.terms.var_name(var)).collect();
        let own = |var: Var| terms.var_name(var);
        let mut names = Names::avoiding(callers.iter().copied().chain(terms.vars().map(own)));
        let text = |var: Var| match (self.values[var.index()], own(var).as_str()) {
            (Some(value), _) => site.text(value),
            (None, name) if names_all && name.starts_with('_') => {
                let own = Some(name.trim_start_matches('_')).filter(|name| is_variable(name));
                let stem = own.or_else(|| name_by_place(self.callee, terms.var_term(var)));
                Text::primary(names.like(stem.unwrap_or("Any")).as_str())
            }
            (None, name) if name.starts_with('_') && !callers.contains(&own(var)) => Text::primary(name),
            (None, _) if self.uses[var.index()] <= 1 && !names_all => Text::primary("_"),
            (None, name) if callers.contains(&own(var)) => Text::primary(names.like(name).as_str()),
            (None, name) => Text::primary(name),
        };
        self.texts = terms.vars().map(text).collect();
    }

    /// If the variable at `place` is the closure of a `call/N`, the edit that writes `f(a, B)` rather than
    /// `call(f(a), B)`.
    fn called(&self, place: Term, value: Term) -> Option<Edit> {
        let (site, callee, term) = (self.site, self.callee, self.callee.parent(place)?);
        let (name, shown) = site.terms.callable(value)?;
        let &[closure, ref added @ ..] = callee.terms.args(term) else { return None };
        let is_call = |goal: &Goal| {
            goal.term == term
                && goal.extra == Extra::None
                && goal.as_call().and_then(|call| standard_name(site.program, call)) == Some("call")
        };
        let is_expanded = site.may_expand(Key::new(name, shown.len() + added.len()));
        let is_simple =
            is_plain_atom(name.as_str()) && site.clause.form(value) == Form::Plain && !site.syntax.is_operator(name);
        let (text, span) = (site.text(value).text, callee.clause.span_of(term));
        if closure != place
            || !is_simple
            || is_expanded
            || text.contains('%')
            || text.ends_with("()")
            || !callee.body()?.all().any(is_call)
        {
            return None;
        }
        let Some(&next) = added.first() else { return Some(Edit::new(span, text)) };
        let opening = text.strip_suffix(')').map_or_else(|| format!("{text}("), |open| format!("{open}, "));
        Some(Edit::new(Span { end: callee.clause.outer_span(next).start, ..span }, opening))
    }

    /// Edits that give the callee's text its new variables.
    pub fn edits(&self) -> Vec<Edit> {
        let (callee, roots) = (self.callee, self.roots());
        let inner = callee.terms.subterms(&roots).filter(|&term| self.equations.iter().all(|&(_, side)| side != term));
        let edit = |place: Term| {
            let var = callee.terms.as_var(place)?.index();
            let simplified = self.values[var].and_then(|value| self.called(place, value));
            Some(simplified.unwrap_or_else(|| callee.put(place, &self.texts[var])))
        };
        inner.filter_map(edit).collect()
    }

    /// The priority of a goal of the callee once its variables are replaced.
    pub fn priority(&self, goal: Term) -> u16 {
        self.callee.terms.as_var(goal).map_or(self.callee.priority(goal), |var| self.texts[var.index()].priority)
    }

    /// Whether an equation is written with the callee's side first, so that a variable is on the left.
    fn is_reversed(&self, (ours, theirs): (Term, Term)) -> bool {
        let is_var = |term| self.site.terms.as_var(term).is_some();
        self.callee
            .terms
            .as_var(theirs)
            .is_some_and(|var| self.values[var.index()].is_none_or(|value| is_var(value) && !is_var(ours)))
    }

    /// The two sides of each `=` goal.
    pub fn sides(&self, edits: &[Edit]) -> Vec<[Text; 2]> {
        let sides = |&(ours, theirs): &(Term, Term)| {
            let replaced = self.callee.terms.as_var(theirs).map(|var| self.texts[var.index()].clone());
            let mut sides = [self.site.text(ours), replaced.unwrap_or_else(|| self.callee.text_after(theirs, edits))];
            if self.is_reversed((ours, theirs)) {
                sides.reverse();
            }
            sides
        };
        self.equations.iter().map(sides).collect()
    }

    /// The names of the variables that the result brings into the caller's clause.
    pub fn new_variables(&self) -> Vec<&str> {
        let vars =
            self.callee.terms.variables(&self.roots()).into_iter().filter(|var| self.values[var.index()].is_none());
        vars.map(|var| self.texts[var.index()].text.as_str()).collect()
    }

    /// The caller's variables in the result, in their order there.
    pub fn callers_variables(&self) -> Vec<Var> {
        let through =
            |term| self.callee.terms.variables(&[term]).into_iter().filter_map(|var| self.values[var.index()]);
        let sides = self.equations.iter().flat_map(|&(ours, theirs)| {
            let mut terms: Vec<Term> = std::iter::once(ours).chain(through(theirs)).collect();
            if self.is_reversed((ours, theirs)) {
                terms.rotate_left(1);
            }
            terms
        });
        self.site.terms.variables(&sides.chain(self.callee.rule.body.into_iter().flat_map(through)).collect::<Vec<_>>())
    }
}
