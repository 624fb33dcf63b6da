//! `declared-type`

use rustc_hash::FxHashMap;

use super::cause::Cause;
use super::checked::CheckedFile;
use super::evidence::claims::{self, Contradiction};
use super::evidence::flow;
use super::lint::Remedy;
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use super::meant;
use super::quoting::quote;
use super::searched::{Searched, SearchedGoal};
use crate::analysis::{Family, Given, Type};
use crate::program::{
    ClauseId, DeclaredField, DeclaredType, Extra, Goal, Meta, ParameterUse, PredId, declared_records,
};
use crate::syntax::{Edit, Span};
use crate::term::Term;

pub(super) static LINT: Lint = Lint {
    code: "declared-type",
    basis: Basis::Likely,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::Searched(check_calls), Check::Goal(check_default)],
    explanation: r#"An argument is not of the type that its PlDoc header or its declaration gives it.

Nothing checks such a type when the program runs, so the wrong term travels on.

```prolog
:- dynamic seen/1.
%!  remember(+Id:integer) is det.
remember(Id) :- assertz(seen(Id)).
start :- remember("12").
```

Either may be wrong: the call, or the header. Both have a fix.

```prolog
:- dynamic seen/1.
%!  remember(+Id:integer) is det.
remember(Id) :- assertz(seen(Id)).
start :- remember(12).
```

It also covers an argument that is bound though the header says `--`, the fields of `:- record` and `:- persistent`, and the values
of settings. A header gives a warning only for a number in place of text or the reverse, and for an atom that its `oneof` lacks.
All else is a hint, since headers are often out of date.
"#,
};

/// What a header or a declaration says of one argument.
struct Claim {
    declared: DeclaredType,
    ty: Type,
    is_input: bool,
    /// The mode is `--`.
    is_unbound: bool,
    /// The text of the type, in the callee's file; for a declaration, the name that it declares.
    place: Span,
    is_in_header: bool,
}

/// One list of claims for each way to call the predicate. It is empty if one of them says nothing.
fn claims_of(checked: CheckedFile, id: PredId) -> Vec<Vec<Claim>> {
    let (file, predicate) = (checked.program.file(id.file), checked.program.predicate(id));
    let claim = |declared: DeclaredType, mode: &str, place, is_in_header| Claim {
        ty: Type::declared(&declared),
        declared,
        is_input: mode.starts_with('+'),
        is_unbound: mode == "--",
        place,
        is_in_header,
    };
    let ways: Vec<Vec<Claim>> = match predicate.only_generated().zip(predicate.declared_at) {
        Some((generated, (clause, term))) => {
            let place = file.source.clauses[clause as usize].span_of(term);
            let claimed = generated
                .parameters
                .iter()
                .map(|own| if own.usage == ParameterUse::Claimed { own.ty.clone() } else { DeclaredType::Unknown });
            vec![claimed.map(|declared| claim(declared, "?", place, false)).collect()]
        }
        None => {
            let of_header = |header: &crate::program::Header| {
                let each = (0..header.arguments.len())
                    .filter_map(|n| Some((header.argument(&file.source, n)?, header.type_span(&file.source, n)?)));
                each.map(|(own, place)| claim(claims::documented_type(file, own.ty), own.mode, place, true)).collect()
            };
            let may_say_something = |header: &crate::program::Header| {
                let text = file.source.slice(header.signature);
                text.contains(':') || text.contains("--")
            };
            let headers = file.doc_headers(predicate.key);
            if headers.iter().all(may_say_something) { headers.iter().map(of_header).collect() } else { Vec::new() }
        }
    };
    let says_something = |way: &Vec<Claim>| way.iter().any(|claim| !claim.ty.is_any() || claim.is_unbound);
    if ways.iter().all(says_something) { ways } else { Vec::new() }
}

fn check_calls(checked: CheckedFile, searched: &Searched, out: &mut Vec<Diagnostic>) {
    let (program, mut known) = (checked.program, FxHashMap::<PredId, Vec<Vec<Claim>>>::default());
    for (id, body) in searched.clauses.iter().filter_map(|&id| Some((id, program.body(id)?))) {
        let mut has_claims = false;
        for callee in body.calls().filter_map(|call| call.target.predicate()) {
            has_claims |= !known.entry(callee).or_insert_with(|| claims_of(checked, callee)).is_empty();
        }
        if !has_claims {
            continue;
        }
        let own = program.owner(id).map(|owner| &known.entry(owner).or_insert_with(|| claims_of(checked, owner))[..]);
        let inputs = if let Some([only]) = own { &only[..] } else { &[] };
        let assumed = Vec::from_iter(inputs.iter().map(|claim| if claim.is_input { claim.ty } else { Type::ANY }));
        let ways = |goal: &Goal| known.get(&goal.as_call()?.target.predicate()?).filter(|ways| !ways.is_empty());
        for (term, given) in checked.analysis.arguments(id, &assumed, &|goal| ways(goal).is_some()) {
            let Some((goal, ways)) =
                body.all().filter(|goal| goal.term == term).find_map(|goal| Some((goal, ways(goal)?)))
            else {
                continue;
            };
            let each: Option<Vec<Diagnostic>> = ways.iter().map(|way| breach(checked, id, goal, way, &given)).collect();
            out.extend(each.and_then(|each| each.into_iter().max_by_key(|found| found.severity)));
        }
    }
}

fn breach(checked: CheckedFile, id: ClauseId, goal: &Goal, way: &[Claim], given: &[Given]) -> Option<Diagnostic> {
    let (program, clause, call) = (checked.program, checked.program.clause(id), goal.as_call()?);
    let (callee, args) = (call.target.predicate()?, clause.terms.args(call.callee));
    let shown = call.key.shown(goal.extra == Extra::Lists);
    args.iter().zip(way).zip(given).enumerate().find_map(|(n, ((&arg, claim), given))| {
        let (is_written, subject) = (clause.terms.as_var(arg).is_none(), || quote(checked, id, arg));
        let source = if claim.is_in_header { "its header" } else { "its declaration" };
        if claim.is_unbound && is_written && !given.ty.is_any() {
            let message = format!(
                "{} is bound, and {shown} is documented to take an unbound variable as argument {}.",
                subject(),
                n + 1
            );
            return Some(LINT.at(clause.span_of(arg), message).into_hint().related(callee.file, claim.place, source));
        }
        // A meta-argument may have a module before it, and some libraries read `prefix:name` as an atom.
        if program.meta(call.target).get(n).is_some_and(|&meta| meta != Meta::Data)
            || given.ty.functors().any(|key| key.parts() == (":", 2))
        {
            return None;
        }
        let contradiction = claims::contradiction(&given.ty, &claim.ty)
            .filter(|&how| !given.is_tested && (is_written || !claim.is_in_header || how == Contradiction::Strong))?;
        let (found, wanted) = given.ty.down_to_conflict(&claim.ty);
        let found = if found.differs_in_kind(&wanted) { found.kind_phrase() } else { found.phrase() };
        let message = format!(
            "{} is {found}, and {shown} is declared to take `{}` as argument {}.",
            subject(),
            claim.declared,
            n + 1
        );
        let is_from_head = clause
            .terms
            .as_var(arg)
            .is_some_and(|var| program.head_args(id).iter().any(|&own| flow::mentions(clause, own, var)));
        let mut diagnostic = LINT.at(clause.span_of(arg), message).related(callee.file, claim.place, source);
        // Where a structure meets a plain type, it is mostly the header that has fallen behind.
        let is_plain = |ty: &Type| matches!(ty.family(), Some(Family::Number | Family::Text));
        let is_sure = !claim.is_in_header
            || (contradiction == Contradiction::Strong && is_plain(&given.ty) && is_plain(&claim.ty));
        diagnostic = with_conversion(checked, id, diagnostic, arg, &claim.ty).warning_if(is_sure && !is_from_head);
        if claim.is_in_header && diagnostic.severity == Severity::Hint {
            diagnostic = diagnostic.caused_by(Cause::Declaration(call.key));
        }
        let new = given.ty.with_any_atoms().cut(1).in_header().replace("non_empty_list", "list");
        if claim.is_in_header && program.file(callee.file).library.is_none() {
            let (title, edits) = (format!("Change the header to `{new}`"), vec![Edit::new(claim.place, new)]);
            match callee.file == checked.id {
                true => diagnostic = diagnostic.possible_fix(title, edits),
                false => diagnostic.remedies.push(Remedy::Edit { title, file: callee.file, edits }),
            }
        }
        Some(diagnostic)
    })
}

/// Offers to write a constant as the kind of term that is wanted.
fn with_conversion(
    checked: CheckedFile,
    id: ClauseId,
    mut diagnostic: Diagnostic,
    constant: Term,
    wanted: &Type,
) -> Diagnostic {
    let clause = checked.program.clause(id);
    let Some(other) = meant::requoted(clause.terms.view(constant)) else { return diagnostic };
    let digits = checked.file.source.slice(clause.span_of(constant)).trim_matches(['"', '\'']);
    if wanted.admits(other) {
        diagnostic.fixes.extend(meant::other_quotes(checked, clause, constant));
    } else if digits
        .parse::<i64>()
        .is_ok_and(|number| wanted.admits(crate::term::View::Literal(crate::term::Literal::Integer(number))))
    {
        return diagnostic
            .possible_fix(format!("Change to `{digits}`"), vec![Edit::new(clause.span_of(constant), digits)]);
    }
    diagnostic
}

/// The defaults of records and settings, and the values that settings are given.
fn check_default(site: &SearchedGoal, out: &mut Vec<Diagnostic>) {
    let (program, terms) = (site.checked.program, &site.clause.terms);
    let Some(call) = site.call.filter(|_| site.behaviour.names_setting || program.rule(site.id).head.is_none()) else {
        return;
    };
    let mut check = |name: Term, declared: DeclaredType, value: Term| {
        // The default of a setting is evaluated.
        let is_computed = site.behaviour.names_setting && !terms.args(value).is_empty();
        if let Some((part, wanted, _)) =
            claims::misfit(terms, value, Type::declared(&declared)).filter(|_| !is_computed)
        {
            let message = format!(
                "{} is declared as `{declared}`, and {} is not {}.",
                site.quote(name),
                site.quote(part),
                wanted.phrase()
            );
            out.push(with_conversion(site.checked, site.id, LINT.at(site.span(part), message), part, &wanted));
        }
    };
    match (call.key.parts(), site.args) {
        (("setting", 4), &[name, ty, default, _]) => check(name, DeclaredType::of(terms, ty), default),
        (("set_setting" | "setting", 2), &[name, value]) if terms.as_var(value).is_none() => {
            let used = program.setting_of(site.id, call);
            if let Some(own) = program.declared_settings().find(|own| used.is_some_and(|used| used.is_same(own))) {
                let declaration = &program.clause(own.clause).terms;
                check(name, DeclaredType::of(declaration, declaration.args(own.goal)[1]), value);
            }
        }
        (("record", 1), &[records]) => {
            let fields = declared_records(terms, records).into_iter().flat_map(|(_, record)| terms.args(record));
            for field in fields.map(|&field| DeclaredField::of(terms, field)) {
                if let Some(default) = field.default {
                    check(field.name, field.declared_type(terms), default);
                }
            }
        }
        _ => {}
    }
}
