//! The safety check: a rewritten clause is read again, and compared with the same rewriting of its terms.

use rustc_hash::FxHashMap;

use super::matching::Match;
use super::query::conjuncts;
use crate::refactor::site::Site;
use crate::term::{Memo, Term, Terms, Var, View, atoms, match_across};

/// Whether `text` is the clause at `site` with `template` in the place of each match.
pub(super) fn reads_as_meant<'a>(
    site: &Site,
    text: &str,
    template: &Site,
    links: &FxHashMap<Var, Var>,
    matches: impl Iterator<Item = &'a Match>,
) -> bool {
    let matches: FxHashMap<Term, &Match> = matches.map(|found| (found.anchor, found)).collect();
    let (mut meant, mut new) = (site.terms.clone(), Vec::<Term>::new());
    // In the arena a term comes after its arguments, so `new` already has their rewritten forms.
    for term in site.terms.iter() {
        new.push(match matches.get(&term) {
            Some(found) => {
                let mut memo = Memo::default();
                for (&var, link) in links {
                    let value = found.bindings[link];
                    // A pattern that is a variable stands for the very term that is being replaced.
                    let value = new.get(value.index()).copied().unwrap_or_else(|| rebuilt(&mut meant, value, &new));
                    memo.insert(template.terms.var_term(var), value);
                }
                let parts = conjuncts(template.terms, template.clause.root).into_iter();
                let mut parts: Vec<Term> = parts.map(|part| meant.copy_from(template.terms, part, &mut memo)).collect();
                parts.extend(found.rest.map(|rest| new[rest.index()]));
                parts.into_iter().rev().reduce(|rest, goal| meant.compound(atoms::COMMA, &[goal, rest])).unwrap_or(term)
            }
            None => rebuilt(&mut meant, term, &new),
        });
    }
    let (mut read, meant) = (Terms::new(), (&meant, new[site.clause.root.index()]));
    let Ok(root) = site.syntax.read(&mut read, text) else { return false };
    match_across(meant, (&read, root)).is_some() && match_across((&read, root), meant).is_some()
}

/// `term` with the new form of each argument.
fn rebuilt(terms: &mut Terms, term: Term, new: &[Term]) -> Term {
    let View::Compound(name, args) = terms.view(term) else { return term };
    let args: Vec<Term> = args.iter().map(|arg| new[arg.index()]).collect();
    terms.compound(name, &args)
}
