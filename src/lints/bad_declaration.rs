//! `bad-declaration`

use std::cell::LazyCell;

use rustc_hash::FxHashMap;

use super::checked::CheckedFile;
use super::closures::{self, Called, Closures};
use super::imports;
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use crate::program::{ClauseId, Extra, Goal, GoalKind, Indicator, Meta, PredId, Predicate, Target, Trust};
use crate::syntax::{Edit, directive_goals};
use crate::term::{Term, atoms};

pub(super) static LINT: Lint = Lint {
    code: "bad-declaration",
    basis: Basis::Proved,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::File(check_exports), Check::File(check_declarations)],
    explanation: r"A declaration names nothing that is defined, or says something else than the clauses do.

`meta_predicate`, `table`, `det`, `public` and `module_transparent` have no effect on a predicate of another name or
arity. The number in a `meta_predicate` says how many arguments the goal is called with.

```prolog
:- meta_predicate twice(0, ?).
twice(Goal) :- call(Goal), call(Goal).
```

Make the declaration fit the clauses.

```prolog
:- meta_predicate twice(0).
twice(Goal) :- call(Goal), call(Goal).
```

`discontiguous` is reported only if it has the wrong arity, since it may also stand for a predicate without clauses.
An export that is listed twice gets a hint.
",
};

fn check_exports(checked: CheckedFile, out: &mut Vec<Diagnostic>) {
    let mut seen = FxHashMap::default();
    for export in checked.file.exports.iter().filter(|export| checked.is_plain(checked.clause_id(export.clause))) {
        let (clause, Indicator { key, term, .. }) =
            (checked.program.clause(checked.clause_id(export.clause)), export.indicator);
        let first = *seen.entry((export.clause, key)).or_insert(term);
        if first != term {
            let diagnostic =
                LINT.at(clause.span_of(term), format!("this export has no effect. {key} is listed already."));
            let diagnostic = diagnostic.into_hint().related(checked.id, clause.span_of(first), "the first time");
            out.push(
                diagnostic.safe_fix("Remove this export", imports::remove_item(checked.file, export.clause, term)),
            );
        }
    }
}

fn check_declarations(checked: CheckedFile, out: &mut Vec<Diagnostic>) {
    let is_trusted = |&id: &ClauseId| checked.program.trust(id) == Trust::Full;
    let through_helpers =
        LazyCell::new(|| closures::find(checked, &checked.clauses().filter(is_trusted).collect::<Vec<_>>()));
    for mentions in checked.file.declarations.chunk_by(|a, b| a.clause == b.clause) {
        let id = checked.clause_id(mentions[0].clause);
        let (clause, rule) = (checked.program.clause(id), checked.program.rule(id));
        let goals = directive_goals(clause)
            .into_iter()
            .filter(|_| checked.is_plain(id) && checked.file.holds(rule.branch) == Some(true));
        for (goal, name) in goals.filter_map(|goal| Some((goal, clause.terms.callable(goal)?.0.as_str()))) {
            if !matches!(name, "meta_predicate" | "table" | "det" | "public" | "module_transparent" | "discontiguous") {
                continue;
            }
            let named = mentions.iter().map(|mention| mention.indicator);
            for indicator in
                named.filter(|own| own.module.is_none() && clause.span_of(goal).covers(clause.span_of(own.term)))
            {
                match checked.program.resolve(id.file, rule.unit, None, indicator.key) {
                    Target::Undefined => out.extend(undefined(checked, id, name, indicator)),
                    Target::Defined { predicate, alone: true } if name == "discontiguous" => {
                        let own = checked.program.predicate(predicate);
                        let is_empty = own.clauses.is_empty()
                            && !(own.flags.dynamic || own.flags.multifile || own.flags.generated);
                        out.extend(is_empty.then(|| undefined(checked, id, name, indicator)).flatten());
                    }
                    Target::Defined { predicate, .. } if name == "meta_predicate" => {
                        contradictions(checked, id, indicator, predicate, &through_helpers, out)
                    }
                    _ => {}
                }
            }
        }
    }
}

fn undefined(checked: CheckedFile, id: ClauseId, declaration: &str, indicator: Indicator) -> Option<Diagnostic> {
    let (program, clause, key) = (checked.program, checked.program.clause(id), indicator.key);
    let is_namesake = |own: &&Predicate| own.key.name == key.name && !own.clauses.is_empty();
    let namesake =
        checked.file.predicates.iter().filter(is_namesake).min_by_key(|own| own.key.arity.abs_diff(key.arity));
    // A file that is no module may be loaded with one that has the clauses.
    let is_elsewhere =
        || checked.file.module.is_none() && program.files().any(|(other, file)| other != id.file && file.defines(key));
    let is_broken = program.vocabulary(id.file).broken.contains(&key.name);
    let is_said = checked.file.is_exported(key) || checked.file.features.is_system_code || key.name == atoms::CALL;
    if program.blind_spots(id.file).source_of(key).is_some() || is_broken || is_said || is_elsewhere() {
        return None;
    }
    let reason = match namesake {
        Some(own) if declaration == "discontiguous" && own.flags.discontiguous => return None,
        Some(own) => format!("There is no {key}, but there is {}", own.shown()),
        None if declaration == "discontiguous" => return None,
        None => format!("No clause defines {key}"),
    };
    Some(LINT.at(clause.span_of(indicator.term), format!("this declaration has no effect. {reason}.")))
}

/// The goals of a predicate that call its argument `n` as it is.
fn calls_of(checked: CheckedFile<'_>, id: PredId, n: usize) -> impl Iterator<Item = (ClauseId, &Goal)> {
    let program = checked.program;
    program.clauses(id).filter(move |&id| program.trust(id) == Trust::Full).flat_map(move |id| {
        let terms = &program.clause(id).terms;
        let var = program.rule(id).head.and_then(|head| terms.as_var(*terms.args(head).get(n)?));
        let is_it = move |goal: &&Goal| {
            matches!(goal.kind, GoalKind::Unknown) && var.is_some() && terms.as_var(goal.term) == var
        };
        program.body(id).into_iter().flat_map(Goal::all).filter(is_it).map(move |goal| (id, goal))
    })
}

fn contradictions(
    checked: CheckedFile,
    id: ClauseId,
    indicator: Indicator,
    predicate: PredId,
    through_helpers: &LazyCell<Closures, impl FnOnce() -> Closures>,
    out: &mut Vec<Diagnostic>,
) {
    let (program, clause) = (checked.program, checked.program.clause(id));
    let count = |count: u8| if count == 1 { "1 more argument".into() } else { format!("{count} more arguments") };
    for (n, &term) in clause.terms.args(indicator.named).iter().enumerate() {
        let Meta::Closure(declared) = Meta::of(&clause.terms, term) else { continue };
        // Another declaration may be the wrong one, so only `call/N` and plain goals count.
        let is_direct = |&(id, goal): &(ClauseId, &Goal)| !is_handed_on(checked, id, goal.term);
        let calls: Vec<_> = calls_of(checked, predicate, n).collect();
        let direct = calls.iter().copied().find(is_direct).map(|(clause, goal)| {
            let varies = calls.iter().any(|(_, other)| other.extra.count() != goal.extra.count());
            Called { clause, goal: goal.term, extra: goal.extra, varies }
        });
        let Some(called) =
            direct.or_else(|| through_helpers.get(&(predicate, n)).copied().filter(|_| calls.is_empty()))
        else {
            continue;
        };
        if !called.varies && called.extra.count() != usize::from(declared) {
            let (at, span, used) = (called.clause, clause.span_of(term), called.extra.count());
            let message = format!(
                "this says that the goal gets {}. {} calls it with {used}.",
                count(declared),
                program.predicate(predicate).shown()
            );
            let right = if called.extra == Extra::Lists { "//".into() } else { used.to_string() };
            let diagnostic =
                LINT.at(span, message).related(at.file, program.clause(at).span_of(called.goal), "it is called here");
            let diagnostic = diagnostic.warning_if(!is_handed_on(checked, at, called.goal));
            out.push(diagnostic.unsafe_fix(format!("Change to `{right}`"), vec![Edit::new(span, &right)]));
        }
    }
}

/// Whether a goal is an argument of one of the program's own meta-predicates.
fn is_handed_on(checked: CheckedFile, id: ClauseId, goal: Term) -> bool {
    let mut calls = checked.program.body(id).into_iter().flat_map(Goal::calls);
    calls.any(|call| call.builtin().is_none() && call.inner.iter().any(|inner| inner.goal.term == goal))
}
