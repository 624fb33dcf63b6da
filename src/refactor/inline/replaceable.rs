//! Whether a term of the caller can be written in the place of a variable of the callee. If it
//! cannot, the variable stays and is bound by `=`.

use super::binding::Binding;
use crate::program::{Call, Control, Goal, GoalKind, Key};
use crate::syntax::Span;
use crate::term::{Term, Var, View, atoms};

/// An expression of up to this many bytes, such as `N - 1`, is written out at each of its uses in arithmetic. A longer
/// one that is used more than once reads better bound to a variable.
const LONGEST_REPEATED: usize = 12;

/// Whether a call tests a type or identity. The compiler warns if a written argument decides such a test.
fn is_test(call: &Call) -> bool {
    call.behaviour().is_type_test || matches!(call.builtin(), Some(("==" | r"\==", 2)))
}

impl Binding<'_> {
    /// The places of a variable in the callee's body.
    pub fn places(&self, var: Var) -> impl Iterator<Item = Term> {
        let body = self.callee.rule.body.map_or(Span::default(), |body| self.callee.clause.span_of(body));
        self.callee
            .occurrences(var)
            .iter()
            .copied()
            .filter(move |&place| body.covers(self.callee.clause.span_of(place)))
    }

    /// Whether a term of the caller has a lambda with a variable that also occurs outside it.
    pub fn has_open_lambda(&self, value: Term) -> bool {
        let (site, terms) = (self.site, self.site.terms);
        terms.subterms(&[value]).filter(|&term| matches!(terms.view(term), View::Compound(atoms::LAMBDA, _))).any(
            |lambda| {
                let mut places = terms.variables(&[lambda]).into_iter().flat_map(|var| site.occurrences(var));
                places.any(|&place| !site.clause.span_of(lambda).covers(site.clause.span_of(place)))
            },
        )
    }

    /// Whether a term of the caller does the same written as a goal as it does when it is called.
    pub fn is_plain_goal(&self, value: Term) -> bool {
        let terms = self.site.terms;
        let is_special = |term| {
            terms.callable(term).is_some_and(|(name, args)| {
                matches!(name.as_str(), "!" | "$") || self.site.may_expand(Key::new(name, args.len()))
            })
        };
        // In the place of a variable, these would join the syntax around them.
        let is_syntax =
            |name| matches!(name, atoms::CARET | atoms::COLON | atoms::CONS | atoms::NIL | atoms::CURLY | atoms::BAR);
        terms.callable(value).is_some_and(|(name, _)| !is_syntax(name))
            && !Control::is_if_then(terms, value)
            && !terms.subterms(&[value]).any(is_special)
    }

    /// Whether `value` can be written wherever `var` is.
    pub fn can_replace(&self, var: Var, value: Term) -> bool {
        let (site, callee) = (self.site, self.callee);
        if site.terms.as_var(value).is_some() {
            return true;
        }
        let span = |term| callee.clause.span_of(term);
        let goal_at = |place| callee.body()?.all().filter(|goal| span(goal.term).covers(span(place))).last();
        let goals: Vec<(Term, &Goal)> = self.places(var).filter_map(|place| Some((place, goal_at(place)?))).collect();
        let is_refused = |&(place, goal): &(Term, &Goal)| match goal.kind {
            GoalKind::Unknown if goal.term == place => !self.is_plain_goal(value),
            GoalKind::Unknown => !self.is_plain_goal(value) || site.terms.as_atom(value).is_none(),
            // The tail of a list of terminals is read when the rule is translated.
            GoalKind::Terminals => callee.terms.list_items(goal.term).1 == place,
            _ => goal.as_call().is_some_and(is_test) && callee.parent(place) == Some(goal.term),
        };
        // A compound that is written twice, or built anew on backtracking, is not one term to
        // `setarg/3`. Nor do its copies share a `_`.
        let is_copy_alike = || {
            let is_named = |&var: &Var| !site.terms.var_name(var).as_str().starts_with('_');
            let is_small =
                site.text(value).text.len() <= LONGEST_REPEATED && site.terms.variables(&[value]).iter().all(is_named);
            let is_only = |test: &dyn Fn(&Goal) -> bool| {
                goals.len() == self.uses[var.index()] && goals.iter().all(|(_, goal)| test(goal))
            };
            if site.terms.args(value).is_empty()
                || (is_small && is_only(&|goal| goal.as_call().is_some_and(Call::evaluates)))
            {
                return true;
            }
            self.uses[var.index()] == 1
                && (is_only(&|goal| matches!(goal.kind, GoalKind::Unknown)) || !self.may_change_terms)
        };
        !goals.iter().any(is_refused) && !self.has_open_lambda(value) && is_copy_alike()
    }
}
