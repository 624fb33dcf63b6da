//! The built-ins and library predicates that are written in Prolog, in `../library`.

use std::sync::{LazyLock, OnceLock};

use rustc_hash::FxHashMap;

use crate::engine::compile::{Neck, Written};
use crate::syntax::{Placed, Source, Syntax};
use crate::term::{Atom, View, atoms};

/// A file, and the libraries of SWI-Prolog whose predicates it has.
const FILES: [(&[&str], &str); 22] = [
    (&["system", "dif", "quintus"], include_str!("../library/system.pl")),
    (&["system", "when"], include_str!("../library/delay.pl")),
    (&["lists", "backcomp"], include_str!("../library/lists.pl")),
    (&["apply", "yall", "sort", "thread"], include_str!("../library/apply.pl")),
    (&["system", "gensym", "backcomp"], include_str!("../library/text.pl")),
    (&["system", "aggregate", "solution_sequences", "occurs"], include_str!("../library/solutions.pl")),
    (&["system", "error", "debug", "statistics"], include_str!("../library/error.pl")),
    (&["pairs", "ordsets"], include_str!("../library/sets.pl")),
    (&["assoc"], include_str!("../library/assoc.pl")),
    (&["dcg/basics", "dcg/high_order"], include_str!("../library/grammars.pl")),
    (&["system"], include_str!("../library/tables.pl")),
    (&["system", "edinburgh", "readutil"], include_str!("../library/input.pl")),
    (&["system", "random"], include_str!("../library/random.pl")),
    (&["system", "dicts"], include_str!("../library/dicts.pl")),
    (&["option"], include_str!("../library/options.pl")),
    (&["heaps"], include_str!("../library/heaps.pl")),
    (&["ugraphs"], include_str!("../library/ugraphs.pl")),
    (&["rbtrees"], include_str!("../library/rbtrees.pl")),
    (&["nb_set"], include_str!("../library/nb_set.pl")),
    (&["strings"], include_str!("../library/strings.pl")),
    (&["reif"], include_str!("../library/reif.pl")),
    (&["clpfd"], include_str!("../library/finite.pl")),
];

type Predicates = FxHashMap<(Atom, u32), Vec<Placed>>;

fn written(clause: &Placed) -> Written<'_> {
    let (neck, head, body) = match clause.terms.view(clause.root) {
        View::Compound(atoms::NECK, &[head, body]) => (Neck::Plain, head, Some(body)),
        View::Compound(atoms::GRAMMAR, &[head, body]) => (Neck::Grammar, head, Some(body)),
        _ => (Neck::Plain, clause.root, None),
    };
    let (head, guard) = match clause.terms.view(head) {
        View::Compound(atoms::COMMA, &[head, pushback]) => (head, Some(pushback)),
        _ => (head, None),
    };
    Written { terms: &clause.terms, neck, head, body, guard }
}

/// The predicates of a file. It is read when it is first needed.
fn file(index: usize) -> &'static Predicates {
    static READ: LazyLock<[OnceLock<Predicates>; FILES.len()]> = LazyLock::new(Default::default);
    READ[index].get_or_init(|| {
        let mut all = Predicates::default();
        for clause in Source::alone(FILES[index].1, Syntax::default()).clauses {
            debug_assert!(!clause.is_broken(), "{:?} in {:?}", clause.error(), FILES[index].0);
            let Written { neck, head, .. } = written(&clause);
            let (name, args) = clause.terms.callable(head).expect("the library has only clauses and directives");
            if name == atoms::NECK {
                continue;
            }
            let arity = args.len() as u32 + if neck == Neck::Grammar { 2 } else { 0 };
            all.entry((name, arity)).or_default().push(clause);
        }
        all
    })
}

/// Whether we have written this predicate of one of SWI-Prolog's libraries.
pub(crate) fn has(library: &str, name: Atom, arity: u32) -> bool {
    (0..FILES.len()).any(|index| FILES[index].0.contains(&library) && file(index).contains_key(&(name, arity)))
}

/// Whether loading this library leaves the user's lambdas as they are written. Others may load `library(yall)`.
pub(crate) fn is_ours(library: &str) -> bool {
    !["yall", "backcomp", "quintus", "statistics", "clpfd", "thread", "strings", "dicts"].contains(&library)
        && FILES.iter().any(|(names, _)| names.contains(&library))
}

/// The predicates that a program can call.
#[cfg(test)]
pub(crate) fn public() -> impl Iterator<Item = (&'static str, u32)> {
    let all = (0..FILES.len()).flat_map(|index| file(index).keys()).map(|&(name, arity)| (name.as_str(), arity));
    all.filter(|(name, _)| !name.starts_with('$') && (!name.ends_with('_') || *name == "if_"))
}

pub(super) fn clauses(name: Atom, arity: u32) -> Option<impl Iterator<Item = Written<'static>>> {
    (0..FILES.len()).find_map(|index| file(index).get(&(name, arity))).map(|clauses| clauses.iter().map(written))
}
