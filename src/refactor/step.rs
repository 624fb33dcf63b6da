//! A goal that no closure can stand for until it has a predicate of its own.
//!
//! ```prolog
//! doubled([X|Xs], [Y|Ys]) :- Y is X * 2, doubled(Xs, Ys).
//! ```
//! applies the step
//! ```prolog
//! doubled_step(X, Y) :- Y is X * 2.
//! ```
//!
//! A lambda would be shorter, but most systems lack them, and SWI-Prolog copies one at each call.

use std::rc::Rc;

use super::naming;
use super::run::Run;
use super::site::Site;
use crate::program::{Extra, Goal};
use crate::term::Term;

/// ISO systems have `call/N` up to `call/8`, which passes seven arguments to the closure.
const MOST_VARIABLES: usize = 7;

/// A helper predicate whose body is one goal of a loop, so that its name can be passed as a closure.
#[derive(Clone)]
pub(super) struct StepPredicate<'a> {
    site: Rc<Site<'a>>,
    goal: &'a Goal,
    /// Its arguments: one occurrence in the goal of each variable that the rest of the clause has too.
    pub variables: Vec<Term>,
}

impl<'a> StepPredicate<'a> {
    /// `None` if the goal cannot move to a predicate of its own. The variables are in the order in which the clause
    /// first has them.
    pub fn of(site: &Rc<Site<'a>>, goal: &'a Goal) -> Option<StepPredicate<'a>> {
        let span = site.clause.span_of(goal.term);
        let is_plain = goal.as_call()?.inner.is_empty() && !matches!(goal.extra, Extra::Arguments(_));
        // Inside `bagof/3`, the call of the helper could have the free variables in another order than the goal does.
        (is_plain && Run::selected(site, span)?.surroundings().ok()?.groupers.is_empty()).then_some(())?;
        let variables = shared_variables(site, goal.term);
        (1..=MOST_VARIABLES).contains(&variables.len()).then(|| StepPredicate { site: site.clone(), goal, variables })
    }

    pub fn arguments(&self) -> Vec<String> {
        self.variables.iter().map(|&variable| self.site.text(variable).text).collect()
    }

    /// The helper written as a lambda, such as `[X, Y]>>(Y is X * 2)`. This is only shown, never put into the code.
    pub fn lambda(&self) -> String {
        format!("[{}]>>({})", self.arguments().join(self.site.comma()), self.site.text(self.goal.term).text)
    }

    /// A free name for it, and its clause.
    pub fn definition(&self) -> (String, String) {
        let site = &self.site;
        let stem = naming::owner_word(site).map_or("step".into(), |word| format!("{word}_step"));
        let name = naming::free_predicate(site, &stem, self.variables.len() + self.goal.extra.count());
        let neck = if self.goal.extra == Extra::Lists { "-->" } else { ":-" };
        let gap = site.body_column().map_or(" ".into(), |column| site.break_to(column));
        let text =
            format!("{} {neck}{gap}{}", site.call_text(&name, &self.arguments()), site.text(self.goal.term).text);
        (name, super::finish::with_full_stop(text))
    }
}

/// One occurrence in `goal` of each of its variables that also occurs outside it, in the order of the clause.
pub(super) fn shared_variables(site: &Site, goal: Term) -> Vec<Term> {
    let (terms, span) = (site.terms, site.clause.span_of(goal));
    let is_outside = |&place: &Term| !span.covers(site.clause.span_of(place));
    let is_shared = |&term: &Term| terms.as_var(term).is_some_and(|var| site.occurrences(var).iter().any(is_outside));
    let mut places = Vec::from_iter(terms.subterms(&[goal]).filter(is_shared));
    places.sort_by_key(|&place| terms.as_var(place).map(|var| var.index()));
    places.dedup_by_key(|place| terms.as_var(*place));
    places
}
