//! The theorems of unification and anti-unification, on all small terms and on random large ones.

use std::collections::HashSet;

use hornlens::term::{self, Outcome, Step, Substitution, View};

use crate::reading_samples::runner;
use crate::terms_model::{self as model, Arena, Map, Tree, VARIABLES, all_terms, map, similar_trees, tree};

/// A term that shows all that a substitution does.
fn all_variables() -> Tree {
    Tree::App("all", (0..VARIABLES).map(Tree::Var).collect())
}

/// Checks one unification against the recursive algorithms, and its reason. Returns the outcome.
fn check_unification(left: &Tree, right: &Tree) -> &'static str {
    let mut arena = Arena::default();
    let (a, b) = (arena.put(left), arena.put(right));
    let (outcome, steps) = term::trace(&mut arena.terms, a, b);
    let mut expected = Map::new();
    let is_finite = model::unify(left, right, &mut expected);
    let is_solvable = model::unify_infinite(left, right, &mut Map::new(), &mut HashSet::new());
    let terms = &arena.terms;
    let is_step = |&(var, value): &_| steps.contains(&Step::Bind(var, value));
    match outcome {
        Outcome::Unified(unifier) => {
            assert!(is_finite, "{left:?} = {right:?}");
            let (own, domain, range) = (terms.variables(&[a, b]), unifier.domain(), unifier.range(terms));
            assert!(domain.iter().chain(&range).all(|var| own.contains(var)));
            assert!(unifier.is_idempotent(terms) && !domain.iter().any(|var| range.contains(var)));
            assert_eq!(steps.iter().filter(|step| matches!(step, Step::Bind(..))).count(), domain.len());
            assert_eq!(arena.applied(&unifier, left), arena.applied(&unifier, right));
            assert!(arena.applied(&unifier, &all_variables()).is_variant(&all_variables().apply(&expected)));
            "unified"
        }
        Outcome::Cyclic(cycle) => {
            assert!(!is_finite && is_solvable, "{left:?} = {right:?}");
            let (chain, next) = (&cycle.chain, cycle.chain.iter().cycle().skip(1));
            assert!(chain.iter().zip(next).all(|(&(_, value), &(var, _))| terms.occurs_in(terms.var_term(var), value)));
            assert!(chain.iter().all(is_step) && chain.iter().any(|&(_, value)| terms.as_var(value).is_none()));
            assert_eq!(steps.last(), Some(&Step::Occurs(chain[0].0, chain[0].1)));
            "cyclic"
        }
        Outcome::Clash(clash) => {
            assert!(!is_solvable, "{left:?} = {right:?}");
            assert_eq!(steps.last(), Some(&Step::Clash(clash.left, clash.right)));
            assert!(clash.through.iter().all(is_step));
            let value = |mut term| loop {
                let bound = |step: &Step| match *step {
                    Step::Bind(var, value) if terms.as_var(term) == Some(var) => Some(value),
                    _ => None,
                };
                let Some(next) = steps.iter().find_map(bound) else { break term };
                term = next;
            };
            for (root, end) in [(a, clash.left), (b, clash.right)] {
                let reached = clash.path.iter().fold(value(root), |term, position| {
                    let View::Compound(name, args) = terms.view(term) else { panic!("{left:?} = {right:?}") };
                    assert_eq!((name, args.len()), (position.functor, position.arity));
                    value(args[position.argument - 1])
                });
                assert_eq!(reached, end);
            }
            let (Tree::App(f, xs), Tree::App(g, ys)) = (arena.get(clash.left), arena.get(clash.right)) else {
                panic!()
            };
            assert_ne!((f, xs.len()), (g, ys.len()));
            "clash"
        }
    }
}

fn check_matching(left: &Tree, right: &Tree) {
    let mut arena = Arena::default();
    let (a, b) = (arena.put(left), arena.put(right));
    assert_eq!(arena.terms.equal(a, b), left == right);
    assert_eq!(arena.terms.occurs_in(a, b), right.contains(left));
    assert_eq!(term::subsumes(&arena.terms, a, b), left.subsumes(right));
    assert_eq!(term::is_variant(&arena.terms, a, b), left.is_variant(right));
    let instance = term::matches(&arena.terms, a, b).map(|matcher| arena.applied(&matcher, left));
    assert_eq!(instance.as_ref(), left.subsumes(right).then_some(right));
    let copy = term::rename_apart(&mut arena.terms, a);
    assert!(arena.terms.variables(&[copy]).iter().all(|var| !arena.terms.variables(&[a, b]).contains(var)));
    assert!(arena.get(copy).is_variant(left));
}

/// The generalization of `inputs`, once it is checked to give each of them back.
fn generalized(inputs: &[Tree]) -> Tree {
    let mut arena = Arena::default();
    let roots: Vec<_> = inputs.iter().map(|input| arena.put(input)).collect();
    let result = term::generalize(&mut arena.terms, &roots).unwrap();
    let general = arena.get(result.general);
    assert_eq!(result.instances.len(), inputs.len());
    for (instance, input) in result.instances.iter().zip(inputs) {
        assert_eq!(arena.applied(instance, &general), *input);
        assert_eq!(instance.domain(), result.variables);
    }
    general
}

#[test]
fn all_small_pairs_unify_and_match_as_in_the_textbook() {
    let terms = all_terms(5);
    assert_eq!(terms.len(), 525);
    for left in &terms {
        for right in &terms {
            check_unification(left, right);
            check_matching(left, right);
        }
    }
}

#[test]
fn a_unifier_is_more_general_than_every_other_and_failure_means_that_there_is_none() {
    let (terms, values) = (all_terms(4), all_terms(2));
    let digits = |n: usize| (0..3).map(|var| (var, values[n / 10usize.pow(var as u32) % 10].clone())).collect();
    let maps: Vec<Map> = (0..values.len().pow(3)).map(digits).collect();
    let instances: Vec<Vec<Tree>> = terms.iter().map(|term| maps.iter().map(|map| term.apply(map)).collect()).collect();
    let mut arena = Arena::default();
    let others: Vec<Substitution> = maps.iter().map(|map| arena.substitution(map)).collect();
    let roots: Vec<_> = terms.iter().map(|term| arena.put(term)).collect();
    for (i, j) in (0..terms.len()).flat_map(|i| (0..=i).map(move |j| (i, j))) {
        let outcome = term::unify(&mut arena.terms, roots[i], roots[j]);
        for (n, other) in others.iter().enumerate() {
            let is_covered = matches!(&outcome, Outcome::Unified(mgu) if mgu.is_more_general_than(&arena.terms, other));
            assert_eq!(
                is_covered,
                instances[i][n] == instances[j][n],
                "{:?} = {:?}, {:?}",
                terms[i],
                terms[j],
                maps[n]
            );
        }
    }
}

#[test]
fn the_generalization_of_small_terms_is_the_least_of_all() {
    // Four symbols hold at most two variables, so these include every generalization up to renaming.
    let terms = all_terms(4);
    for left in &terms {
        let above_left: Vec<&Tree> = terms.iter().filter(|other| other.subsumes(left)).collect();
        for right in &terms {
            let general = generalized(&[left.clone(), right.clone()]);
            assert!(above_left.iter().all(|other| !other.subsumes(right) || other.subsumes(&general)));
        }
    }
}

#[test]
fn large_pairs_unify_and_match_as_in_the_textbook() {
    let outcomes = std::cell::RefCell::new(Vec::new());
    let check = |pair: Vec<Tree>| {
        outcomes.borrow_mut().push(check_unification(&pair[0], &pair[1]));
        check_matching(&pair[0], &pair[1]);
        Ok(())
    };
    runner(3000).run(&similar_trees(2..3), check).unwrap();
    for outcome in ["unified", "clash", "cyclic"] {
        assert!(outcomes.borrow().iter().filter(|&&seen| seen == outcome).count() > 200, "too few are {outcome}");
    }
}

#[test]
fn extending_a_unifier_solves_both_equations() {
    let check = |trees: Vec<Tree>| {
        let mut arena = Arena::default();
        let [a, b, c] = [0, 1, 2].map(|n| arena.put(&trees[n]));
        let mut expected = Map::new();
        let Outcome::Unified(first) = term::unify(&mut arena.terms, a, b) else { return Ok(()) };
        let is_solvable = trees.windows(2).all(|pair| model::unify(&pair[0], &pair[1], &mut expected));
        match term::unify_under(&mut arena.terms, b, c, &first) {
            Outcome::Unified(both) => {
                assert!(is_solvable && both.is_idempotent(&arena.terms));
                assert!(first.is_more_general_than(&arena.terms, &both));
                assert!(arena.applied(&both, &all_variables()).is_variant(&all_variables().apply(&expected)));
            }
            _ => assert!(!is_solvable),
        }
        Ok(())
    };
    runner(1000).run(&similar_trees(3..4), check).unwrap();
}

#[test]
fn substitutions_obey_their_laws() {
    let check = |(first, second, third, whole, part): (Map, Map, Map, Tree, Tree)| {
        let (mut arena, all) = (Arena::default(), all_variables());
        let [s, t, u] = [&first, &second, &third].map(|map| arena.substitution(map));
        assert_eq!(arena.applied(&s, &whole), whole.apply(&first));

        let (st, tu) = (s.compose(&mut arena.terms, &t), t.compose(&mut arena.terms, &u));
        assert_eq!(arena.applied(&st, &all), all.apply(&first).apply(&second));
        let (left, right) = (st.compose(&mut arena.terms, &u), s.compose(&mut arena.terms, &tu));
        assert_eq!((left.domain(), arena.applied(&left, &all)), (right.domain(), arena.applied(&right, &all)));

        assert!(s.is_more_general_than(&arena.terms, &st));
        assert_eq!(s.is_more_general_than(&arena.terms, &t), all.apply(&first).subsumes(&all.apply(&second)));
        assert_eq!(s.is_idempotent(&arena.terms), all.apply(&first).apply(&first) == all.apply(&first));

        let whole = Tree::App("g", vec![whole, Tree::App("f", vec![part.clone()])]);
        let [part, outer] = [&part, &whole].map(|tree| {
            let term = arena.put(tree);
            s.apply(&mut arena.terms, term)
        });
        assert!(arena.terms.occurs_in(part, outer));

        // Inverse application is undone by application where the term has no variable of the domain.
        if s.is_idempotent(&arena.terms) {
            let inverse = s.apply_inverse(&mut arena.terms, outer);
            let back = s.apply(&mut arena.terms, inverse);
            assert!(arena.terms.equal(back, outer));
        }
        Ok(())
    };
    runner(1000).run(&(map(), map(), map(), tree(4), tree(2)), check).unwrap();
}

#[test]
fn large_terms_generalize_as_in_the_textbook_in_any_order() {
    let check = |(mut inputs, turn): (Vec<Tree>, usize)| {
        let general = generalized(&inputs);
        let step = |sum: Tree, n: usize| model::generalize(&sum, &inputs[n], 1000 * n, &mut Vec::new());
        assert!(general.is_variant(&(1..inputs.len()).fold(inputs[0].clone(), step)));
        let length = inputs.len();
        inputs.swap(0, turn % length);
        inputs.reverse();
        assert!(general.is_variant(&generalized(&inputs)));
        Ok(())
    };
    runner(1000).run(&(similar_trees(1..6), 0..60usize), check).unwrap();
}
