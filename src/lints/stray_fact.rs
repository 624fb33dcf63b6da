//! `stray-fact`

use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use super::searched::SearchedGoal;
use super::spelling;
use crate::program::{Occurrence, OccurrenceRole, Predicate, Sought};
use crate::syntax::{Edit, quote_atom};
use crate::term::Atom;

pub(super) static LINT: Lint = Lint {
    code: "stray-fact",
    basis: Basis::Likely,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::Goal(check)],
    explanation: r"A fact is added that nothing reads, or removed though nothing adds it, and a dynamic predicate has nearly its name or arity.

`retractall/1` and `assertz/1` take any predicate without a word.

```prolog
:- dynamic spot/2.
move(X, Y) :- assertz(spot(X, Y)).
reset :- retractall(spot(_)).
```

Write it as the declaration does.

```prolog
:- dynamic spot/2.
move(X, Y) :- assertz(spot(X, Y)).
reset :- retractall(spot(_, _)).
```
",
};

fn check(site: &SearchedGoal, out: &mut Vec<Diagnostic>) {
    let (true, Some(&fact)) = (site.behaviour.changes_clauses(), site.args.first()) else { return };
    site.checked.look_further();
    let (program, file) = (site.checked.program, site.checked.file);
    let Some((name, args)) = site.clause.terms.callable(fact) else { return };
    let key = crate::program::Key::new(name, args.len());
    let target = program.resolve(site.id.file, None, None, key);
    let is_known = |own: &Predicate| own.flags.declared_dynamic || own.flags.multifile || !own.clauses.is_empty();
    let Some(own) = target.predicate().filter(|&own| !is_known(program.predicate(own))) else { return };
    if program.parts(own).iter().any(|&part| is_known(program.predicate(part)))
        || program.blind_spots(site.id.file).source_of(key).is_some()
    {
        return;
    }
    let dynamic = || file.predicates.iter().filter(|other| other.flags.dynamic && other.key != key);
    let alike = dynamic()
        .filter(|other| other.key.arity == key.arity && other.flags.declared_dynamic)
        .map(|other| other.key.name.as_str());
    let near = spelling::nearest(name.as_str(), alike).map(Atom::new);
    let Some(meant) =
        dynamic().find(|other| other.key.name == name).or_else(|| dynamic().find(|other| Some(other.key.name) == near))
    else {
        return;
    };
    let found = Occurrence { term: fact, key, module: None, role: OccurrenceRole::Data, target, is_guess: false };
    let does_the_same = |&(id, other): &(_, Occurrence)| {
        let mut calls = program.body(id).into_iter().flat_map(|body| body.calls());
        let around = calls.find(|call| program.clause(id).terms.args(call.callee).first() == Some(&other.term));
        around.is_some_and(|call| {
            call.behaviour().changes_clauses() && call.behaviour().adds_clause == site.behaviour.adds_clause
        })
    };
    // Of two predicates that are only added to, and not declared, either may be the right one.
    if (site.behaviour.adds_clause && !meant.flags.declared_dynamic)
        || !Sought::new(program, site.id, found).everywhere(program).iter().all(does_the_same)
    {
        return;
    }
    let lack = if site.behaviour.adds_clause { "reads" } else { "adds" };
    let mut diagnostic =
        LINT.at(site.span(fact), format!("nothing {lack} {key}. The dynamic predicate is {}.", meant.key));
    let new = quote_atom(meant.key.name);
    if meant.key.name != name {
        diagnostic =
            diagnostic.unsafe_fix(format!("Change to `{new}`"), vec![Edit::new(site.clause.name_span(fact), new)]);
    } else if site.behaviour.removes_clauses && meant.key.arity > 0 && args.iter().all(|&arg| site.text(arg) == "_") {
        let text = format!("{new}({})", vec!["_"; meant.key.arity as usize].join(", "));
        diagnostic = diagnostic.unsafe_fix(format!("Change to `{text}`"), vec![Edit::new(site.span(fact), text)]);
    }
    out.push(diagnostic);
}
