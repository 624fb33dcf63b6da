//! The built-ins and library predicates that are written in Prolog, in `../library`.

use std::sync::{LazyLock, OnceLock};

use rustc_hash::FxHashMap;

use crate::program::{Builtin, ClauseParts, Key};
use crate::syntax::{Placed, Source, Syntax};

/// A file, and the libraries of SWI-Prolog whose predicates it has.
const FILES: [(&[&str], &str); 9] = [
    (&["system", "dif", "quintus"], include_str!("../library/system.pl")),
    (&["lists", "backcomp"], include_str!("../library/lists.pl")),
    (&["apply", "yall", "sort"], include_str!("../library/apply.pl")),
    (&["system", "gensym", "backcomp"], include_str!("../library/text.pl")),
    (&["system", "aggregate", "solution_sequences", "occurs"], include_str!("../library/solutions.pl")),
    (&["error", "debug"], include_str!("../library/error.pl")),
    (&["pairs", "ordsets"], include_str!("../library/sets.pl")),
    (&["assoc"], include_str!("../library/assoc.pl")),
    (&["dcg/basics", "dcg/high_order"], include_str!("../library/grammars.pl")),
];

type Predicates = FxHashMap<Key, Vec<(Placed, ClauseParts)>>;

/// The predicates of a file. It is read when it is first needed.
fn file(index: usize) -> &'static Predicates {
    static READ: LazyLock<[OnceLock<Predicates>; FILES.len()]> = LazyLock::new(Default::default);
    READ[index].get_or_init(|| {
        let mut all = Predicates::default();
        for clause in Source::alone(FILES[index].1, Syntax::default()).clauses {
            debug_assert!(!clause.is_broken(), "{:?} in {:?}", clause.error(), FILES[index].0);
            let rule = ClauseParts::of(&clause);
            all.entry(rule.key(&clause.terms).expect("the library has no directives"))
                .or_default()
                .push((clause, rule));
        }
        all
    })
}

/// Whether we have written this predicate of SWI-Prolog.
pub(super) fn has(builtin: &Builtin) -> bool {
    (0..FILES.len()).any(|index| FILES[index].0.contains(&builtin.library) && file(index).contains_key(&builtin.key))
}

/// Whether loading this library leaves the user's lambdas as they are written. Others may load `library(yall)`.
pub(super) fn is_ours(library: &str) -> bool {
    !["yall", "backcomp", "quintus"].contains(&library) && FILES.iter().any(|(names, _)| names.contains(&library))
}

/// The predicates that a program can call.
#[cfg(test)]
pub(in crate::solve) fn public() -> impl Iterator<Item = Key> {
    (0..FILES.len()).flat_map(|index| file(index).keys().copied()).filter(|key| !key.name.as_str().ends_with('_'))
}

pub(super) fn clauses(key: Key) -> Option<&'static [(Placed, ClauseParts)]> {
    (0..FILES.len()).find_map(|index| file(index).get(&key)).map(Vec::as_slice)
}
