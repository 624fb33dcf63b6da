//! Writing a term and reading it back gives the same term, under any operators.

use hornlens::syntax::Dialect;
use hornlens::term::{Atom, Literal, Term, Terms, is_variant};
use proptest::prelude::*;
use proptest::sample::select;

use crate::reading_samples::{runner, syntax_with, table};

#[derive(Clone, Debug)]
enum Shape {
    Var(usize),
    Atom(String),
    Integer(i64),
    Float(f64),
    /// A term that only SWI-Prolog has.
    Swi(&'static str),
    Compound(String, Vec<Shape>),
}

const OPERATORS: &[&str] = &["p", "q", "r", "-", "-", "+", "*", "=", "#", "\\+", ";", ",", "|", ":-", "^", "[|]", "{}"];
const ODD_NAMES: &[&str] =
    &["a", "e", "A", "", "a b", "!", "[]", ".", "..", "/*", "%", "'", "\\", "é", "∀", "dynamic", "in", "$", ":", "\0"];
const SWI_TERMS: &[&str] = &[
    "\"a\\\"b\"",
    "-1r3",
    "-123456789012345678901234567890",
    "1.0Inf",
    "1.5NaN",
    "f()",
    "t{}",
    "_{a: -1,2:(b:-c)}",
    "'+'{- : -}",
    "'[]'",
    "D.k",
    "D.put(k,1).j",
];

fn shape() -> impl Strategy<Value = Shape> {
    let name = prop_oneof![
        12 => select(OPERATORS).prop_map(String::from),
        4 => select(ODD_NAMES).prop_map(String::from),
        1 => prop::collection::vec(any::<char>(), 1..4).prop_map(String::from_iter),
    ];
    let leaf = prop_oneof![
        2 => (0..4usize).prop_map(Shape::Var),
        5 => name.clone().prop_map(Shape::Atom),
        2 => prop_oneof![-2..3i64, any::<i64>(), Just(i64::MIN)].prop_map(Shape::Integer),
        1 => any::<f64>().prop_map(Shape::Float),
        1 => select(SWI_TERMS).prop_map(Shape::Swi),
    ];
    leaf.prop_recursive(4, 16, 2, move |inner| {
        let args = prop_oneof![8 => prop::collection::vec(inner.clone(), 1..3), 1 => prop::collection::vec(inner, 3)];
        (name.clone(), args).prop_map(|(name, args)| Shape::Compound(name, args))
    })
}

fn build(shape: &Shape, dialect: Dialect, terms: &mut Terms, vars: &[Term]) -> Term {
    let atom = |name: &str, arity| match name {
        "[]" => Atom::NIL,
        "." if dialect == Dialect::Iso && arity == 2 => Atom::CONS,
        _ => Atom::new(name),
    };
    match shape {
        Shape::Var(n) => vars[*n],
        Shape::Atom(name) => terms.atom(atom(name, 0)),
        Shape::Integer(value) => terms.literal(Literal::Integer(*value)),
        Shape::Float(value) => terms.literal(Literal::Float(value.to_bits())),
        Shape::Swi(_) if dialect == Dialect::Iso => vars[0],
        Shape::Swi(text) => hornlens::syntax::Syntax::default().read(terms, text).unwrap(),
        Shape::Compound(name, args) => {
            let args: Vec<Term> = args.iter().map(|arg| build(arg, dialect, terms, vars)).collect();
            terms.compound(atom(name, args.len()), &args)
        }
    }
}

fn round_trip(dialect: Dialect) {
    let check = |(mut table, shape)| {
        let (syntax, mut terms) = (syntax_with(dialect, &mut table), Terms::new());
        let vars = ["X", "X", "_", "_1"].map(|name| terms.fresh(Atom::new(name)));
        let term = build(&shape, dialect, &mut terms, &vars);
        let text = syntax.write(&terms, term);
        let back = syntax.read(&mut terms, &text);
        prop_assert!(back.as_ref().is_ok_and(|&back| is_variant(&terms, term, back)), "{text:?} gives {back:?}");
        Ok(())
    };
    runner(20_000).run(&(table(), shape()), check).unwrap();
}

#[test]
fn in_the_swi_dialect() {
    round_trip(Dialect::Swi);
}

#[test]
fn in_the_iso_dialect() {
    round_trip(Dialect::Iso);
}
