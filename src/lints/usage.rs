//! Which names a module uses. Any mention counts, since data may be called later.

use rustc_hash::FxHashSet;

use super::Checked;
use crate::term::{Atom, Term};

pub(super) struct Usage {
    names: FxHashSet<Atom>,
}

impl Usage {
    /// `None` for a file that is no module, or whose uses cannot all be seen.
    pub fn of(checked: Checked) -> Option<Usage> {
        let (program, expansion) = (checked.program, checked.program.expansion(checked.id));
        if checked.file.module.is_none() || expansion.has_notation || expansion.defines_unseen {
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
