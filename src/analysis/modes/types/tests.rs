//! The operations on types, against the sets of terms that the types stand for.

use super::{Dict, Type, kind};
use crate::term::{Atom, View};

fn atom(name: &str) -> Type {
    Type::of_view(View::Atom(Atom::new(name)))
}

fn compound(name: &str, args: &[Type]) -> Type {
    Type::compound(Atom::new(name), args.iter().copied())
}

fn dict(entries: &[(&str, Type)], is_closed: bool) -> Type {
    Dict::with(entries.iter().map(|&(key, value)| (Atom::new(key), value)), is_closed).into_type()
}

const INTEGER: Type = Type::of(kind::INTEGER);

/// Types that no other type splits: each is inside another type, or has nothing in common with it.
fn members() -> Vec<Type> {
    let mut members = Vec::from(["a", "b", "c", "d", "e", "leaf", "pi"].map(atom));
    members.extend([INTEGER, Type::of(kind::NIL)]);
    let mut last = vec![atom("a"), atom("leaf"), INTEGER];
    for _ in 0..3 {
        let around = |&inner: &Type| {
            [
                compound("s", &[inner]),
                compound("node", &[inner, atom("leaf")]),
                Type::lists(kind::SEVERAL, inner),
                dict(&[("k", inner)], true),
            ]
        };
        last = last.iter().flat_map(around).step_by(if last.len() > 3 { 3 } else { 1 }).collect();
        members.extend(&last);
    }
    members.push(dict(&[("k", INTEGER), ("other", INTEGER)], true));
    members
}

fn types(members: &[Type]) -> Vec<Type> {
    let mut types = vec![Type::ANY, Type::EMPTY, Type::of(kind::EVALUABLE), Type::of(kind::ATOM | kind::STRUCTURE)];
    types.extend([dict(&[("k", Type::ANY)], false), dict(&[("other", INTEGER)], false)]);
    for (length, step) in [(2, 1), (3, 4), (6, 1), (5, 7)] {
        let union =
            |first| members[first..].iter().step_by(step).take(length).fold(Type::EMPTY, |all, one| all.join(one));
        types.extend((0..members.len()).step_by(3).map(union));
    }
    let folded = Vec::from_iter(types.iter().map(Type::folded).filter(|ty| !types.contains(ty)));
    assert!(folded.len() > 3);
    [types, folded].concat()
}

#[test]
fn no_operation_loses_a_term() {
    let members = members();
    let types = types(&members);
    for (a, b) in types.iter().flat_map(|a| types.iter().map(move |b| (a, b))) {
        let (union, intersection) = (a.join(b), a.meet(b));
        assert_eq!(a.overlaps(b), !intersection.is_empty(), "{} and {}", a.notation(), b.notation());
        for member in &members {
            let (in_a, in_b) = (member.is_within(a), member.is_within(b));
            let case = || format!("{} in {} and {}", member.notation(), a.notation(), b.notation());
            assert!(member.is_within(&union) || !(in_a || in_b), "{}", case());
            assert!(member.is_within(&intersection) || !(in_a && in_b), "{}", case());
            assert!(!a.is_within(b) || in_b || !in_a, "{}", case());
        }
    }
    for ty in &types {
        let wider = [ty.folded(), ty.cut(0), ty.cut(1), ty.without_arguments(), ty.with_any_atoms()];
        assert!(wider.iter().all(|wider| ty.is_within(wider)), "{}", ty.notation());
    }
}

#[test]
fn folding_describes_data_of_any_depth() {
    let node = |below: Type| compound("node", &[below, INTEGER, below]);
    let tree = atom("leaf").join(&node(atom("leaf"))).folded();
    assert_eq!(tree.notation(), "oneof([leaf])|node(self,integer,self)");
    assert_eq!(tree.join(&node(tree)), tree);
    assert!(!tree.overlaps(&node(node(compound("node", &[tree, atom("a"), tree])))));
}

#[test]
fn a_closed_dict_lacks_the_keys_that_it_does_not_list() {
    let car = dict(&[("seats", INTEGER)], true).join(&dict(&[("doors", INTEGER), ("seats", INTEGER)], true));
    let with = |key| dict(&[(key, Type::ANY)], false);
    assert_eq!(car.notation(), "_{doors:integer,seats:integer}");
    assert_eq!(["doors", "seats", "seat"].map(|key| car.overlaps(&with(key))), [true, true, false]);
    assert_eq!(car.lacks_key_of(&with("seat")), Some(Atom::new("seat")));
}
