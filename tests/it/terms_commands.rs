//! The JSON of `unify` and `generalize` means what it says once its terms are read back.

use hornlens::syntax::Syntax;
use hornlens::term::{Atom, Outcome, Substitution, Term, Terms, is_variant, subsumes, unify};
use serde_json::{Value, json};

use crate::support::Project;

fn read(terms: &mut Terms, text: &str) -> Term {
    Syntax::default().read(terms, text).unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn substitution(terms: &mut Terms, bindings: &Value) -> Substitution {
    let mut substitution = Substitution::new();
    for (name, value) in bindings.as_object().unwrap() {
        let (var, value) = (read(terms, name), read(terms, value.as_str().unwrap()));
        substitution.bind(terms, terms.as_var(var).unwrap(), value);
    }
    substitution
}

const PAIRS: &[(&str, &str)] = &[
    ("f(X,Y)", "f(g(_),X)"),
    ("f(_,_1,X)", "f(Y,Y,g(_,_))"),
    ("f(X,Y,Z,W)", "f((a:-b),(a,b),-,- 1)"),
    ("[X,Y|Z]", "[-(-(1)),1-(2-3),'a b',\"s\\n\",'[]',[],{a,b},f()]"),
    ("f(X,Y)", "f(\\+ (a,b),(dynamic)= -1)"),
    ("T{a:X,b:(p:-q)}", "point{b:Y,a:_{k: -1}}"),
    ("f(X,Y,Z)", "f(1.0e100,-1r3,123456789012345678901234567890)"),
    ("f(A,B,g(A))", "f(B,h(C),g(h(_)))"),
];

#[test]
fn bindings_read_back_as_a_most_general_unifier() {
    for (left, right) in PAIRS {
        let (answer, terms) = (Project::new(&[]).hornlens(&["unify", left, right, "--json"]).json(), &mut Terms::new());
        let [left, right] = [left, right].map(|text| read(terms, text));
        let named = terms.variables(&[left, right]).into_iter().filter(|&var| terms.var_name(var).as_str() != "_");
        let named: Vec<Term> = named.map(|var| terms.var_term(var)).collect();
        let named = terms.compound(Atom::new("v"), &named);
        let Outcome::Unified(unifier) = unify(terms, left, right) else { panic!("no unifier") };

        let printed = substitution(terms, &answer["bindings"]);
        let found = [printed.apply(terms, named), read(terms, answer["instance"].as_str().unwrap())];
        let expected = [named, left].map(|term| unifier.apply(terms, term));
        let [found, expected] = [found, expected].map(|parts| terms.compound(Atom::new("-"), &parts));
        assert!(is_variant(terms, found, expected), "{answer}");
    }
}

#[test]
fn instances_read_back_and_give_each_input() {
    for (left, right) in PAIRS {
        let answer = Project::new(&[]).hornlens(&["generalize", left, right, "--json"]).json();
        for (n, input) in [left, right].into_iter().enumerate() {
            let terms = &mut Terms::new();
            let [input, general] = [input, answer["general"].as_str().unwrap()].map(|text| read(terms, text));
            let back = substitution(terms, &answer["instances"][n]).apply(terms, general);
            assert!(subsumes(terms, general, input) && is_variant(terms, back, input), "{answer}");
        }
    }
}

#[test]
fn the_fields_are_the_documented_ones() {
    let run = |arguments: &[&str]| {
        let output = Project::new(&[]).hornlens(&[arguments, &["--json"]].concat());
        (output.status, output.json())
    };
    let cyclic = json!({"outcome": "cyclic", "bindings": {}, "reason": "X would contain itself: X = f(X)"});
    assert_eq!(run(&["unify", "X", "f(X)"]), (1, cyclic));
    let (status, apart) = run(&["unify", "p(X,X1)", "p(f(X),_)", "--apart"]);
    assert_eq!((status, &apart["bindings"]), (0, &json!({"X": "f(X2)"})));
    assert_eq!(run(&["unify", "[a,b]", "[a,c]"]).1["reason"], "in item 2 of the list: b clashes with c");
    let general = json!({"general": "f(B,A,B)", "instances": [{"B": "a"}, {"B": "c"}]});
    assert_eq!(run(&["generalize", "f(a,A,a)", "f(c,A,c)"]), (0, general));
}

#[test]
fn a_huge_unifier_is_printed_with_sharing() {
    let variables: Vec<String> = (0..=60).map(|n| format!("X{n}")).collect();
    let doubled: String = variables[1..].iter().map(|name| format!("f({name},{name}),")).collect();
    let [left, right] = [format!("g({})", variables.join(",")), format!("g({doubled}a)")];
    let answer = Project::new(&[]).hornlens(&["unify", &left, &right, "--json"]).json();
    assert_eq!(answer["shared"], true);
    assert_eq!(["X0", "X59", "X60"].map(|name| &answer["bindings"][name]), ["f(X1,X1)", "f(a,a)", "a"]);
    assert_eq!(answer["instance"], left.replace("X60", "a"));
}
