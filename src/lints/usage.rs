//! Which names a module uses. Any mention counts, since data may be called later.

use rustc_hash::FxHashSet;

use super::checked::CheckedFile;
use crate::syntax::directive_goals;
use crate::term::{Atom, Literal, Term, Terms, View, atoms};

pub(super) struct Usage {
    names: FxHashSet<Atom>,
}

/// Whether a term is `current_predicate(Name/Arity)`, which finds predicates that nothing mentions.
fn enumerates_predicates(terms: &Terms, term: Term) -> bool {
    let View::Compound(name, &[named, ..]) = terms.view(term) else { return false };
    let is_open = |term| matches!(terms.view(term), View::Compound(atoms::SLASH, &[name, _]) if !terms.is_ground(name));
    name.as_str() == "current_predicate" && terms.subterms(&[named]).any(is_open)
}

/// The predicate that reads a quasi quotation: `html` for `{|html(X)||…|}`.
fn quoted_syntax(terms: &Terms, term: Term) -> Option<Atom> {
    let View::Compound(atoms::QUASI, &[text, ..]) = terms.view(term) else { return None };
    let View::Literal(Literal::String(text)) = terms.view(text) else { return None };
    let named = text.as_str().trim_start_matches("{|").split(['(', '|']).next()?;
    Some(Atom::new(named.rsplit(':').next()?.trim().trim_matches('\'')))
}

impl Usage {
    /// `None` for a file that is no module, or whose uses cannot all be seen.
    pub fn of(checked: CheckedFile) -> Option<Usage> {
        let program = checked.program;
        if checked.file.module.is_none()
            || program.blind_spots(checked.id).may_add_calls()
            || checked.file.features.is_system_code
        {
            return None;
        }
        let mut names = FxHashSet::default();
        for &member in program.scope(checked.id).members.iter() {
            let file = program.file(member);
            let declaring: FxHashSet<u32> = file
                .declarations
                .iter()
                .map(|mention| mention.clause)
                .chain(file.loads.iter().filter(|load| load.certain).map(|load| load.clause))
                .collect();
            for (index, (clause, rule)) in (0..).zip(file.source.clauses.iter().zip(&file.rules)) {
                if rule.body.is_some() && clause.terms.iter().any(|term| enumerates_predicates(&clause.terms, term)) {
                    return None;
                }
                // A predicate that only calls itself is still unused.
                let own = rule.key(&clause.terms).filter(|_| rule.module.is_none() || rule.module == file.module);
                let is_own = |term: Term| {
                    clause.terms.callable(term).zip(own).is_some_and(|((name, args), own)| {
                        name == own.name && (Some(term) == rule.head || rule.written_arity(own) == args.len())
                    })
                };
                let is_declaration = rule.body.is_some() && declaring.contains(&index) && rule.head.is_none();
                // The modes of a table name predicates too, two levels further down.
                let is_mode = |term: Term| {
                    clause.terms.callable(term).is_some_and(|(name, _)| matches!(name.as_str(), "lattice" | "po"))
                };
                names.extend(clause.terms.iter().filter_map(|term| quoted_syntax(&clause.terms, term)));
                // A declaration such as `:- rdf_meta p(r).` calls what declares.
                names.extend(
                    directive_goals(clause).into_iter().filter_map(|goal| Some(clause.terms.callable(goal)?.0)),
                );
                if !is_declaration || clause.terms.iter().any(is_mode) {
                    names.extend(
                        clause
                            .terms
                            .iter()
                            .filter(|&term| !is_own(term) && Some(term) != rule.head)
                            .filter_map(|term| Some(clause.terms.callable(term)?.0)),
                    );
                }
            }
        }
        Some(Usage { names })
    }

    pub fn mentions(&self, name: Atom) -> bool {
        self.names.contains(&name)
    }
}
