//! Compares `hornlens::term` with the algorithms that are proved in `proofs/`. `.ci/proofs` builds those and runs this.

mod cases;
mod oracle;
#[allow(dead_code)]
#[path = "../it/terms_model.rs"]
mod terms_model;

use hornlens::term::{self, Outcome, Substitution};

use cases::Problem;
use terms_model::{Arena, Map, Tree, VARIABLES};

/// `.ci/proofs` looks for these words after it has planted a fault.
const DIFFERS: &str = "Rust differs from the proved model";

fn all_variables() -> Tree {
    Tree::App("all", (0..VARIABLES).map(Tree::Var).collect())
}

fn new_arena(shares: bool) -> Arena {
    let mut arena = Arena::default();
    arena.shared = shares.then(Default::default);
    arena
}

fn to_map(arena: &mut Arena, substitution: &Substitution) -> Map {
    let binding = |(var, value)| {
        let Tree::Var(n) = arena.get(arena.terms.var_term(var)) else { unreachable!() };
        (n, arena.get(value))
    };
    substitution.iter().map(binding).collect()
}

/// `tree` with its variables from `first` on numbered in the order in which they occur. `order` gets their old numbers.
fn renumbered(tree: &Tree, first: usize, order: &mut Vec<usize>) -> Tree {
    match tree {
        Tree::Var(n) if *n < first => tree.clone(),
        Tree::Var(n) => {
            order.extend(Some(n).filter(|n| !order.contains(n)));
            Tree::Var(first + order.iter().position(|own| own == n).unwrap())
        }
        Tree::App(name, args) => Tree::App(name, args.iter().map(|arg| renumbered(arg, first, order)).collect()),
    }
}

/// What a unifier makes of all variables, up to renaming; whether it is idempotent; and whether it has a new variable.
fn unifier_up_to_renaming(unifier: &Map) -> (Tree, bool, bool) {
    let (image, mut order) = (all_variables().apply(unifier), Vec::new());
    let renamed = renumbered(&image, 0, &mut order);
    (renamed, image.apply(unifier) == image, order.iter().chain(unifier.keys()).any(|&var| var >= VARIABLES))
}

/// Only the new variables may be renamed.
fn generalization_up_to_renaming(general: &Tree, instances: &[Map]) -> (Tree, Vec<Map>) {
    let mut order = Vec::new();
    let general = renumbered(general, VARIABLES, &mut order);
    let renamed = |var: usize| order.iter().position(|&own| own == var).map_or(var, |n| VARIABLES + n);
    (
        general,
        instances.iter().map(|map| map.iter().map(|(&var, value)| (renamed(var), value.clone())).collect()).collect(),
    )
}

/// Returns how many unify, clash and are cyclic. Each is tried with equal subterms shared, and not.
fn compare_unification(problems: &[Problem]) -> [usize; 3] {
    let mut counts = [0; 3];
    for (problem, expected) in problems.iter().zip(oracle::unify(problems)) {
        let expected = expected.as_ref().map(unifier_up_to_renaming);
        for shares in [false, true] {
            let mut arena = new_arena(shares);
            let (left, right) = (arena.put(&problem.left), arena.put(&problem.right));
            let given = arena.substitution(&problem.given);
            let outcome = match given.is_empty() {
                true => term::unify(&mut arena.terms, left, right),
                false => term::unify_under(&mut arena.terms, left, right, &given),
            };
            let (kind, found) = match outcome {
                Outcome::Unified(unifier) => (0, Some(unifier_up_to_renaming(&to_map(&mut arena, &unifier)))),
                Outcome::Clash(_) => (1, None),
                Outcome::Cyclic(_) => (2, None),
            };
            assert_eq!(found, expected, "{DIFFERS} on {problem:?}");
            counts[kind] += usize::from(shares);
        }
    }
    println!("{} problems: {} unify, {} clash, {} are cyclic", problems.len(), counts[0], counts[1], counts[2]);
    counts
}

/// Returns in how many results a new variable occurs twice.
fn compare_anti_unification(all: &[Vec<Tree>]) -> usize {
    fn holes(tree: &Tree) -> usize {
        match tree {
            Tree::Var(n) => usize::from(*n >= VARIABLES),
            Tree::App(_, args) => args.iter().map(holes).sum(),
        }
    }
    let mut repeating = 0;
    for (inputs, (general, instances)) in all.iter().zip(oracle::generalize(all)) {
        let expected = generalization_up_to_renaming(&general, &instances);
        for shares in [false, true] {
            let mut arena = new_arena(shares);
            let roots = Vec::from_iter(inputs.iter().map(|input| arena.put(input)));
            let result = term::generalize(&mut arena.terms, &roots).unwrap();
            let general = arena.get(result.general);
            let instances = Vec::from_iter(result.instances.iter().map(|instance| to_map(&mut arena, instance)));
            assert_eq!(generalization_up_to_renaming(&general, &instances), expected, "{DIFFERS} on {inputs:?}");
        }
        repeating += usize::from(holes(&general) > instances[0].len());
    }
    println!("{} lists: {repeating} with a new variable twice", all.len());
    repeating
}

#[test]
fn unification_of_all_small_terms() {
    assert!(compare_unification(&cases::small_problems()).iter().all(|&count| count > 10_000));
}

#[test]
fn unification_of_random_terms() {
    assert!(compare_unification(&cases::random_problems()).iter().all(|&count| count > 10_000));
}

#[test]
fn anti_unification_of_all_small_terms() {
    assert!(compare_anti_unification(&cases::small_lists()) > 1000);
}

#[test]
fn anti_unification_of_random_terms() {
    assert!(compare_anti_unification(&cases::random_lists()) > 10_000);
}
