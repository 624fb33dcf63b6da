//! Worked examples from the literature: Manna and Waldinger 1981, Paulson 1985, Østvold 2004.

use hornlens::syntax::Syntax;
use hornlens::term::{Outcome, Step, Substitution, Term, Terms, generalize, is_variant, rename_apart, trace, unify};

#[derive(Default)]
struct Desk(Terms);

impl Desk {
    fn read(&mut self, text: &str) -> Term {
        Syntax::default().read(&mut self.0, text).unwrap()
    }

    fn write(&self, term: Term) -> String {
        Syntax::default().write(&self.0, term)
    }

    fn substitution(&mut self, bindings: &[(&str, &str)]) -> Substitution {
        let mut substitution = Substitution::new();
        for (var, value) in bindings {
            let (var, value) = (self.read(var), self.read(value));
            substitution.bind(&self.0, self.0.as_var(var).unwrap(), value);
        }
        substitution
    }

    fn applied(&mut self, substitution: &Substitution, text: &str) -> String {
        let term = self.read(text);
        let result = substitution.apply(&mut self.0, term);
        self.write(result)
    }

    fn unify(&mut self, left: &str, right: &str) -> Outcome {
        let (left, right) = (self.read(left), self.read(right));
        unify(&mut self.0, left, right)
    }

    fn shown(&self, outcome: Outcome) -> String {
        let binding = |(var, value)| format!("{} = {}", self.0.var_name(var), self.write(value));
        match outcome {
            Outcome::Unified(unifier) => unifier.iter().map(binding).collect::<Vec<_>>().join(", "),
            Outcome::Clash(clash) => format!("clash: {} and {}", self.write(clash.left), self.write(clash.right)),
            Outcome::Cyclic(cycle) => format!("cyclic: {}", binding(cycle.chain[0])),
        }
    }
}

#[test]
fn unifications() {
    for (left, right, expected) in [
        ("g(X,Z)", "g(Y,f(Y))", "X = Y, Z = f(Y)"),
        ("g(a,b)", "g(X,X)", "clash: b and a"),
        ("g(a,X)", "g(Y,f(Y))", "X = f(a), Y = a"),
        ("g(X,X)", "g(Y,f(Y))", "cyclic: Y = f(Y)"),
        ("f(X,g(Y))", "f(h(a),g(Z))", "X = h(a), Y = Z"),
        ("f(X,a)", "f(g(X),b)", "clash: a and b"),
        ("f(X,Y,X)", "f(g(X),g(g(Y)),Y)", "cyclic: X = g(X)"),
        ("plus(s(0),s(s(0)),P)", "plus(0,N,N)", "clash: s(0) and 0"),
        ("1", "1.0", "clash: 1 and 1.0"),
        ("0.0", "-0.0", "clash: 0.0 and -0.0"),
        ("f", "f()", "clash: f and f()"),
        ("[]", "'[]'", "clash: [] and '[]'"),
        ("a", "\"a\"", "clash: a and \"a\""),
        ("f(2r4,0x10000000000000000,4r2)", "f(1r2,18446744073709551616,2)", ""),
        ("T{a:1,b:Y}", "p{b:2,a:X}", "T = p, Y = 2, X = 1"),
    ] {
        let mut desk = Desk::default();
        let outcome = desk.unify(left, right);
        assert_eq!(desk.shown(outcome), expected, "{left} = {right}");
    }
}

#[test]
fn a_head_is_renamed_apart_before_it_meets_a_goal() {
    let mut desk = Desk::default();
    let [goal, head] = ["plus(s(0),s(s(0)),P)", "plus(s(M),N,s(P))"].map(|text| desk.read(text));
    assert!(matches!(unify(&mut desk.0, goal, head), Outcome::Cyclic(_)));
    let head = rename_apart(&mut desk.0, head);
    let Outcome::Unified(unifier) = unify(&mut desk.0, goal, head) else { panic!() };
    let [before, after] = [goal, unifier.apply(&mut desk.0, goal)];
    let both = desk.0.compound(hornlens::term::Atom::new("-"), &[before, after]);
    assert_eq!(desk.write(both), "plus(s(0),s(s(0)),P)-plus(s(0),s(s(0)),s(P1))");
}

#[test]
fn the_steps_are_those_of_a_unification_by_hand() {
    let mut desk = Desk::default();
    let [left, right] = ["g(a,X,b,c)", "g(Y,f(Y),b,Y)"].map(|text| desk.read(text));
    let shown = |desk: &Desk, step| match step {
        Step::Decompose(left, right) => format!("decompose {} {}", desk.write(left), desk.write(right)),
        Step::Bind(var, value) => format!("bind {} {}", desk.0.var_name(var), desk.write(value)),
        Step::Same(term) => format!("same {}", desk.write(term)),
        Step::Clash(left, right) => format!("clash {} {}", desk.write(left), desk.write(right)),
        other => format!("{other:?}"),
    };
    let steps: Vec<String> = trace(&mut desk.0, left, right).1.into_iter().map(|step| shown(&desk, step)).collect();
    assert_eq!(steps, ["decompose g(a,X,b,c) g(Y,f(Y),b,Y)", "bind Y a", "bind X f(Y)", "same b", "clash c a"]);
}

#[test]
fn substitutions_apply_at_once_and_compose() {
    let mut desk = Desk::default();
    let both = desk.substitution(&[("X", "f(Y)"), ("Y", "g(a,Z)")]);
    assert_eq!(desk.applied(&both, "[X,[g(a,X),Y]]"), "[f(Y),[g(a,f(Y)),g(a,Z)]]");

    let first = desk.substitution(&[("X", "f(Y)")]);
    let second = desk.substitution(&[("Y", "g(a,X)"), ("X", "b")]);
    let composed = first.compose(&mut desk.0, &second);
    assert_eq!(desk.applied(&composed, "h(X,Y,Z)"), "h(f(g(a,X)),g(a,X),Z)");
}

#[test]
fn a_most_general_unifier_need_not_be_idempotent() {
    let mut desk = Desk::default();
    let Outcome::Unified(ours) = desk.unify("g(X,Z)", "g(Y,f(Y))") else { panic!() };
    let other = desk.substitution(&[("X", "Z"), ("Z", "f(Z)"), ("Y", "Z")]);
    assert_eq!(desk.applied(&other, "g(X,Z)"), desk.applied(&other, "g(Y,f(Y))"));
    assert!(other.is_more_general_than(&desk.0, &ours) && ours.is_more_general_than(&desk.0, &other));
    assert!(ours.is_idempotent(&desk.0) && !other.is_idempotent(&desk.0));
}

#[test]
fn inverse_application_takes_the_outermost_value() {
    let mut desk = Desk::default();
    let (substitution, term) = (desk.substitution(&[("X", "c"), ("Y", "g(c)")]), desk.read("f(c,g(c))"));
    let inverse = substitution.apply_inverse(&mut desk.0, term);
    assert_eq!(desk.write(inverse), "f(X,Y)");
}

#[test]
fn generalizations() {
    for (inputs, expected) in [
        (&["f(c,X,g(c,X))", "f(d,X,g(d,Y))"][..], "X-f(A,X,g(A,B))"),
        (&["f(a,b,a)", "f(b,a,b)", "f(c,c,d)"], "X-f(A,B,C)"),
        (&["[1,2]", "[1,3,4]"], "X-[1,A|B]"),
        (&["p{a:1,b:2}", "q{b:2,a:3}"], "X-T{a:A,b:2}"),
        (&["p{a:1}", "p{b:1}"], "X-A"),
    ] {
        let mut desk = Desk::default();
        let (x, inputs) = (desk.read("X"), inputs.iter().map(|text| desk.read(text)).collect::<Vec<_>>());
        let general = generalize(&mut desk.0, &inputs).unwrap().general;
        let (found, expected) = (desk.0.compound(hornlens::term::Atom::new("-"), &[x, general]), desk.read(expected));
        assert!(is_variant(&desk.0, found, expected), "{}", desk.write(found));
    }
    assert!(generalize(&mut Terms::new(), &[]).is_none());
}
