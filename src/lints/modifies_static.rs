//! `modifies-static`

use super::checked::CheckedFile;
use super::failures::expected_failure;
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use super::revision::Mentions;
use crate::program::{
    Behaviour, Call, ClauseId, Goal, Home, Key, Load, Neck, PredId, Predicate, Runs, Target, Trust, changed_head,
};
use crate::syntax::System;

pub(super) static LINT: Lint = Lint {
    code: "modifies-static",
    basis: Basis::Proved,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::File(check_all)],
    explanation: r"`assertz/1`, `retract/1` or one of their kin reaches a static predicate, and raises a permission error.

A predicate that has clauses in a file is static, unless it is declared dynamic.

```prolog
score(0).
reset :- retractall(score(_)), assertz(score(0)).
```

Declare it before its clauses. A fix does that.

```prolog
:- dynamic score/1.
score(0).
reset :- retractall(score(_)), assertz(score(0)).
```

Nothing is reported if any file declares a predicate of that name and arity dynamic, or if a directive may change
it before its clauses are loaded, which makes it dynamic too.
",
};

/// The predicate whose clauses a call changes, as the clause or the goals before the call spell it out.
fn changed(checked: CheckedFile, id: ClauseId, call: &Call) -> Option<(Key, Target)> {
    let (program, rule) = (checked.program, checked.program.rule(id));
    let terms = &program.clause(id).terms;
    let first = *terms.args(call.callee).first().filter(|_| call.behaviour().changes_clauses())?;

    let (module, key) = match terms.as_var(first) {
        None => changed_head::of(terms, first)?,
        Some(_) => {
            let instance = checked.analysis.instance(id, call.callee, call.key, call.target);
            changed_head::of(&instance.terms, instance.args[0])?
        }
    };
    let module = module.or(call.module);
    let target = program.resolve(id.file, rule.unit, module, key);
    // A goal that changes a predicate which its module only inherits makes a new one.
    let is_own = |callee: PredId| {
        let home = program.home_of(id.file, module);
        let has_it =
            |home| program.scope(home).members.contains(&callee.file) || program.scope(home).imports.contains_key(&key);
        program.predicate(callee).home == rule.unit.map_or(Home::File, Home::Unit) && home.is_some_and(has_it)
    };
    target.predicate().is_none_or(is_own).then_some((key, target))
}

fn is_static(checked: CheckedFile, id: PredId) -> bool {
    let (program, predicate) = (checked.program, checked.program.predicate(id));
    let Some(&first) = predicate.clauses.first().filter(|_| !predicate.flags.declared_dynamic) else { return false };
    let may_be_dynamic = |own: &Predicate| {
        let flags = own.flags;
        own.key == predicate.key
            && (flags.declared_dynamic || flags.wrapped || flags.multifile || flags.conditional || flags.broken)
    };
    let runs_code = |file, index| {
        let id = ClauseId { file, index };
        let is_known = |call: &Call| call.builtin().is_some() && !call.behaviour().changes_clauses();
        let is_later = |goal: &Goal| goal.as_call().is_some_and(|call| call.key.name.as_str() == "initialization");
        let body = || program.body(id).filter(|&body| !is_later(body));
        let is_plain =
            |call: &Call| is_known(call) || (call.target == Target::Unknown && Behaviour::of(call.key).for_the_loader);
        program.rule(id).neck == Neck::Directive && body().is_some_and(|body| !body.calls().all(is_plain))
    };
    let is_loaded_early =
        |(loader, load): (_, &Load)| load.certain && !(0..load.clause).any(|index| runs_code(loader, index));
    program.opener(id).is_none()
        && !(0..first).any(|index| runs_code(id.file, index))
        && (program.file(id.file).module.is_some() || program.loaders(id.file).all(is_loaded_early))
        && !program.files().any(|(_, file)| file.predicates.iter().any(may_be_dynamic))
}

fn check_all(checked: CheckedFile, out: &mut Vec<Diagnostic>) {
    // Any goal that changes clauses leaves one of these marks.
    if checked.file.features.asserts_rules || checked.file.predicates.iter().any(|own| own.flags.dynamic) {
        let changes_clauses = |own: &Mentions| own.changes_clauses;
        for id in checked.clauses().filter(|&id| checked.may_hold(id, changes_clauses)) {
            check(checked, id, out);
        }
    }
}

fn check(checked: CheckedFile, id: ClauseId, out: &mut Vec<Diagnostic>) {
    let (program, clause, rule) = (checked.program, checked.program.clause(id), checked.program.rule(id));
    let (mut open, mut said) = (Vec::from_iter(program.body(id)), Vec::new());
    while let Some(goal) = open.pop() {
        // What is caught, or handed to another predicate, may be meant to go wrong.
        let call = goal.as_call();
        if call.is_none_or(|call| {
            call.builtin().is_some()
                && call.behaviour().runs != Some(Runs::Catch)
                && !call.behaviour().changes_clauses()
        }) {
            open.extend(goal.children().rev());
        }
        let Some((call, (key, target))) = call.and_then(|call| Some((call, changed(checked, id, call)?))) else {
            continue;
        };
        let is_transparent = program.owner(id).is_some_and(|owner| program.predicate(owner).flags.transparent);
        let is_plain =
            checked.is_whole(id) && program.trust(id) == Trust::Full && checked.file.holds(rule.branch) == Some(true);
        if !is_plain
            || is_transparent
            || said.contains(&key)
            || program.blind_spots(id.file).may_expand_goal(call.key)
            || expected_failure(checked, id).is_some()
        {
            continue;
        }
        said.push(key);
        let report = |reason: &str| {
            LINT.at(clause.span_of(goal.term), format!("this goal raises a permission error. {key} {reason}."))
        };
        match target {
            Target::Builtin(builtin) if builtin.is_protected() && !checked.file.features.is_system_code => {
                out.push(report("is built in"))
            }
            Target::Defined { predicate, .. } if is_static(checked, predicate) => {
                let (own, first) = (program.predicate(predicate), program.predicate(predicate).clauses[0]);
                let (file, first_id) = (program.file(predicate.file), ClauseId { file: predicate.file, index: first });
                let mut diagnostic = report("has clauses in a file, and is not declared dynamic");
                diagnostic =
                    diagnostic.related(predicate.file, checked.head_span(first_id), "this clause makes it static");
                if predicate.file == id.file {
                    let text = if file.system() == System::Swi {
                        format!(":- dynamic {}.", own.shown())
                    } else {
                        format!(":- dynamic({key}).")
                    };
                    let edit = file.source.lines_before(file.source.start_with_comments(first as usize), &text);
                    diagnostic = diagnostic.unsafe_fix(format!("Declare {key} dynamic"), vec![edit]);
                }
                out.push(diagnostic);
            }
            _ => {}
        }
    }
}
