//! What all the answers of a clause or a predicate have in common.

use std::sync::Arc;

use super::excerpt::Excerpt;
use crate::term::{Atom, Bindings, Term, Terms, generalize, match_across};

/// The least general term, up to a bounded size, of which every answer is an instance.
#[derive(Clone, Debug, Default)]
pub(crate) enum Answer {
    /// It never succeeds.
    Never,
    #[default]
    Anything,
    /// Every answer is an instance of this head.
    Shape(Arc<Terms>, Term),
}

impl Answer {
    /// The answer that `args` are under `bindings`, cut to a bounded size.
    pub(super) fn of(name: Atom, terms: &Terms, bindings: &Bindings, args: &[Term]) -> Answer {
        let mut excerpt = Excerpt::general(terms, bindings);
        let args: Vec<Term> = args.iter().map(|&arg| excerpt.copy(arg)).collect();
        let mut terms = excerpt.terms;
        if terms.len() == args.len() && terms.vars().len() == args.len() {
            return Answer::Anything;
        }
        let head = terms.compound(name, &args);
        Answer::Shape(Arc::new(terms), head)
    }

    /// Widens this answer to cover `other` too. Returns whether that changed it.
    pub(super) fn widen(&mut self, other: &Answer) -> bool {
        *self = match (&*self, other) {
            (_, Answer::Never) | (Answer::Anything, _) => return false,
            (Answer::Never, _) | (_, Answer::Anything) => other.clone(),
            (Answer::Shape(own, head), Answer::Shape(others, other)) => {
                if match_across((own, *head), (others, *other)).is_some() {
                    return false;
                }
                let mut terms = Terms::clone(own);
                let other = terms.append(others).term(*other);
                let general = generalize(&mut terms, &[*head, other]).and_then(|result| terms.callable(result.general));
                general.map_or(Answer::Anything, |(name, args)| Answer::of(name, &terms, &Bindings::default(), args))
            }
        };
        true
    }
}
