//! The problems on which Rust and the model are compared.

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::terms_model::{Map, Tree, all_terms, map, similar_trees};

const RANDOM_CASES: usize = 100_000;

#[derive(Debug)]
pub struct Problem {
    /// Idempotent.
    pub given: Map,
    pub left: Tree,
    pub right: Tree,
}

fn is_in_range(map: &Map, var: usize) -> bool {
    map.values().any(|value| value.contains(&Tree::Var(var)))
}

/// All lists of `length` of these items.
fn all_lists<T: Clone>(items: &[T], length: usize) -> Vec<Vec<T>> {
    let longer =
        |list: &Vec<T>| Vec::from_iter(items.iter().map(|item| [&list[..], std::slice::from_ref(item)].concat()));
    (0..length).fold(vec![Vec::new()], |lists, _| lists.iter().flat_map(longer).collect())
}

fn problems(given: &Map, size: usize) -> Vec<Problem> {
    let problem = |pair: Vec<Tree>| Problem { given: given.clone(), left: pair[0].clone(), right: pair[1].clone() };
    all_lists(&all_terms(size), 2).into_iter().map(problem).collect()
}

/// All pairs of up to five symbols each; and of up to three, under each idempotent substitution with values of up to two.
pub fn small_problems() -> Vec<Problem> {
    let to_map = |values: Vec<Tree>| (0..).zip(values).filter(|(var, value)| *value != Tree::Var(*var)).collect();
    let maps = all_lists(&all_terms(2), 3).into_iter().map(to_map);
    let idempotent = maps.filter(|map: &Map| !map.keys().any(|&var| is_in_range(map, var)));
    idempotent.flat_map(|given| problems(&given, if given.is_empty() { 5 } else { 3 })).collect()
}

/// All lists of one or two terms of up to five symbols, of three of up to three, and of four of up to two.
pub fn small_lists() -> Vec<Vec<Tree>> {
    [(1, 5), (2, 5), (3, 3), (4, 2)]
        .into_iter()
        .flat_map(|(length, size)| all_lists(&all_terms(size), length))
        .collect()
}

/// What stands for the constants `a`, `b` and `f`: atoms, or things that only look alike.
fn constants() -> impl Strategy<Value = [&'static str; 3]> {
    prop::sample::select(&[["a", "b", "f"], ["1", "1.0", "f()"], ["a", "\"a\"", "f"], ["f()", "1", "f"]][..])
}

fn with_constants(tree: &Tree, [a, b, f]: [&'static str; 3]) -> Tree {
    match tree {
        Tree::Var(_) => tree.clone(),
        Tree::App("a", _) => Tree::App(a, Vec::new()),
        Tree::App("b", _) => Tree::App(b, Vec::new()),
        Tree::App(_, args) if args.is_empty() => Tree::App(f, Vec::new()),
        Tree::App(name, args) => Tree::App(name, args.iter().map(|arg| with_constants(arg, [a, b, f])).collect()),
    }
}

fn seeded<T>(strategy: impl Strategy<Value = T>) -> Vec<T> {
    let effort: usize = std::env::var("HORNLENS_EFFORT").map_or(1, |effort| effort.parse().unwrap());
    let mut runner = TestRunner::deterministic();
    (0..RANDOM_CASES * effort).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
}

pub fn random_problems() -> Vec<Problem> {
    seeded((map(), similar_trees(2..3), constants()).prop_map(|(map, pair, constants)| {
        let given = map.iter().filter(|&(&var, _)| !is_in_range(&map, var));
        Problem {
            given: given.map(|(&var, value)| (var, with_constants(value, constants))).collect(),
            left: with_constants(&pair[0], constants),
            right: with_constants(&pair[1], constants),
        }
    }))
}

pub fn random_lists() -> Vec<Vec<Tree>> {
    let lists = (similar_trees(1..6), constants());
    seeded(lists.prop_map(|(trees, constants)| trees.iter().map(|tree| with_constants(tree, constants)).collect()))
}
