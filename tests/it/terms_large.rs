//! Long, deep and heavily shared terms. Recursion would overflow the small stack that these run on,
//! and anything that is not nearly linear would not end.

use hornlens::syntax::Syntax;
use hornlens::term::{self, Atom, Literal, Outcome, Substitution, Term, Terms};

fn on_small_stack(test: fn(&mut Terms)) {
    let thread = std::thread::Builder::new().stack_size(128 << 10).spawn(move || test(&mut Terms::new()));
    thread.unwrap().join().unwrap();
}

/// Runs every algorithm on terms that `around` builds around their one differing part, `depth` down.
fn run_all(terms: &mut Terms, depth: usize, around: fn(&mut Terms, Term) -> Term) -> Term {
    let [x, a, b] = [terms.fresh(Atom::new("X")), terms.atom(Atom::new("a")), terms.atom(Atom::new("b"))];
    let [open, with_a, with_b] = [x, a, b].map(|part| around(terms, part));

    let Outcome::Unified(unifier) = term::unify(terms, open, with_a) else { panic!("no unifier") };
    let instance = unifier.apply(terms, open);
    assert!(terms.equal(instance, with_a) && !terms.equal(instance, with_b));
    let Outcome::Clash(clash) = term::trace(terms, with_a, with_b).0 else { panic!("no clash") };
    assert_eq!((clash.left, clash.right, clash.path.len()), (a, b, depth));
    assert!(matches!(term::unify(terms, x, open), Outcome::Cyclic(_)));

    let general = term::generalize(terms, &[with_a, with_b]).unwrap().general;
    let copy = term::rename_apart(terms, open);
    assert!(term::is_variant(terms, general, copy) && term::matches(terms, open, with_b).is_some());
    let inverse = unifier.apply_inverse(terms, with_a);
    assert!(terms.equal(inverse, open) && terms.occurs_in(x, open));

    let mut large = Substitution::new();
    large.bind(terms, terms.variables(&[copy])[0], open);
    let composed = large.compose(terms, &unifier);
    assert!(composed.is_idempotent(terms) && large.is_more_general_than(terms, &composed));
    open
}

fn reads_back(terms: &mut Terms, term: Term) {
    let text = Syntax::default().write(terms, term);
    let back = Syntax::default().read(terms, &text).unwrap();
    assert!(term::is_variant(terms, term, back));
}

#[test]
fn a_list_of_a_million_elements() {
    on_small_stack(|terms| {
        let list = run_all(terms, 1_000_000, |terms, tail| {
            let items: Vec<Term> = (0..1000).map(|n| terms.literal(Literal::Integer(n))).collect();
            terms.list(&items.repeat(1000), tail)
        });
        reads_back(terms, list);
    });
}

#[test]
fn nesting_of_every_kind_100_000_deep() {
    on_small_stack(|terms| {
        let nested = run_all(terms, 100_000, |terms, innermost| {
            let other = terms.atom(Atom::NIL);
            (0..100_000).fold(innermost, |inner, level| match level / 12_500 {
                0 => terms.compound(Atom::new("f"), &[inner]),
                1 => terms.compound(Atom::new("-"), &[inner]),
                2 => terms.compound(Atom::new("{}"), &[inner]),
                3 => terms.compound(Atom::new("+"), &[inner, other]),
                4 => terms.compound(Atom::new("+"), &[other, inner]),
                5 => terms.compound(Atom::new(","), &[other, inner]),
                6 => terms.compound(Atom::new(","), &[inner, other]),
                _ => terms.list(&[inner], other),
            })
        });
        reads_back(terms, nested);
    });
}

#[test]
fn a_term_with_2_to_the_10_000_leaves() {
    on_small_stack(|terms| {
        run_all(terms, 10_000, |terms, leaf| {
            (0..10_000).fold(leaf, |half, _| terms.compound(Atom::new("f"), &[half, half]))
        });
    });
}

/// `g(X0,…,Xn) = g(f(X1,X1),…,f(Xn,Xn),Last)`, for which the textbook's algorithm is exponential.
#[test]
fn the_unifier_that_doubles_at_each_variable() {
    on_small_stack(|terms| {
        let vars: Vec<Term> = (0..100_000).map(|_| terms.fresh(Atom::new("X"))).collect();
        let doubled: Vec<Term> = vars[1..].iter().map(|&var| terms.compound(Atom::new("f"), &[var, var])).collect();
        let (left, a) = (terms.compound(Atom::new("g"), &vars), terms.atom(Atom::new("a")));
        let [finite, cyclic] =
            [a, vars[0]].map(|last| terms.compound(Atom::new("g"), &[&doubled[..], &[last]].concat()));

        let Outcome::Unified(unifier) = term::unify(terms, left, finite) else { panic!("no unifier") };
        let [one, other] = [left, finite].map(|side| unifier.apply(terms, side));
        assert!(terms.equal(one, other) && terms.variables(&[one]).is_empty());
        let Outcome::Cyclic(cycle) = term::unify(terms, left, cyclic) else { panic!("no cycle") };
        assert_eq!(cycle.chain.len(), doubled.len());
    });
}

/// `g(X1,…,Xn,X1,…,X1) = g(X2,…,Xn,a,a,…,a)` binds a long chain, and then follows it again and again.
#[test]
fn a_long_chain_of_variables() {
    on_small_stack(|terms| {
        let vars: Vec<Term> = (0..200_000).map(|_| terms.fresh(Atom::new("X"))).collect();
        let a = terms.atom(Atom::new("a"));
        let left = terms.compound(Atom::new("g"), &[vars.clone(), vec![vars[0]; vars.len()]].concat());
        let right = terms.compound(Atom::new("g"), &[&vars[1..], &vec![a; vars.len() + 1]].concat());
        let Outcome::Unified(unifier) = term::unify(terms, left, right) else { panic!("no unifier") };
        assert_eq!(unifier.iter().filter(|&(_, value)| value == a).count(), vars.len());
    });
}
