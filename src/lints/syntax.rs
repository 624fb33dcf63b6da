//! `syntax`

use std::sync::OnceLock;

use super::cause::Cause;
use super::checked::CheckedFile;
use super::gap::{Gap, GapCause, Loss};
use super::grouping;
use super::lint::{Applicability, Basis, Check, Diagnostic, Lint, Severity};
use super::{imports, refused_clause};
use crate::program::{Catalog, ClauseId, Key, Library, Neck, Trust};
use crate::syntax::{Edit, Fixity, Form, Placed, Source, SyntaxError, System};
use crate::term::Atom;

pub(super) static LINT: Lint = Lint {
    code: "syntax",
    basis: Basis::Proved,
    severity: Severity::Error,
    marks_unneeded: false,
    checks: &[Check::ClauseWithGaps(check_clause), Check::File(assumed_operators)],
    explanation: r"The text is not a Prolog clause, so the system would skip it.

```prolog
small(X) :- X <= 3.
```

The message names the likely cause, and a fix is offered where one is plain.

```prolog
small(X) :- X =< 3.
```

That includes a term that reads well but cannot be a clause, as after a comma for a full stop or `:` for
`:-`. An unknown operator is not reported where it may be declared out of sight: after an import that was
not found, under `:- if`, or where a predicate of the file calls `op/3` for it. One that only a file of the project
declares, which this file does not load, is [assumed](projects.md#how-a-program-is-started) and gets a hint. A missing
operator is reported once in a file, with its other places as related information.
",
};

/// Libraries that are suggested before others with the same operator.
const USUAL_LIBRARIES: &[&str] = &["clpfd", "clpz", "chr", "record", "clpb", "pce"];

/// A hint at the first use of the operators of each file that is assumed.
fn assumed_operators(checked: CheckedFile, out: &mut Vec<Diagnostic>) {
    let assumed = checked.file.context.assumed.as_ref().filter(|_| !checked.program.startup(checked.id).is_stated);
    let mut unseen = assumed.map_or(Vec::new(), |assumed| assumed.names.clone());
    for (index, clause) in (0..).zip(checked.file.source.clauses.iter()) {
        if unseen.is_empty() {
            break;
        }
        for term in
            clause.terms.iter().filter(|&term| matches!(clause.form(term), Form::Prefix | Form::Infix | Form::Postfix))
        {
            let name = clause.terms.callable(term).map(|(name, _)| name);
            let Some(&(name, supplier)) = unseen.iter().find(|&&(own, _)| Some(own) == name) else { continue };
            unseen.retain(|&(_, other)| other != supplier);
            let other = checked.program.file(supplier).name();
            let message =
                format!("`{name}` is not an operator here; {other} declares it, and is taken to be loaded first");
            out.push(grouping::assuming(
                checked,
                LINT.at(clause.name_span(term), message),
                &format!("`{name}`"),
                supplier,
                index,
            ));
        }
    }
}

pub(super) fn check_clause<'a>(
    checked: CheckedFile<'a>,
    id: ClauseId,
    gaps: &mut Vec<Gap<'a>>,
    out: &mut Vec<Diagnostic>,
) {
    let (clause, rule) = (checked.program.clause(id), checked.program.rule(id));
    if checked.file.source.first_ignored_directive == Some(id.index) {
        let message = "this file declares operators in more directives than Hornlens can follow, so those from here on \
                       are unknown to it; declare many in one, as in `op(700, xfx, [a, b])`";
        out.push(LINT.at(clause.span(), message));
    }
    let Some(error) = clause.error() else {
        if rule.neck != Neck::Directive && !rule.is_answer && checked.program.trust(id) != Trust::Nothing {
            out.extend(refused_clause::check(&LINT, checked, id));
        }
        return;
    };
    if let Some((library, name)) = missing_library(checked, id, &error) {
        return out.extend(needs_library(checked, id, &error, library, name));
    }
    if let Some(reason) = may_be_right(checked, id, &error) {
        return gaps.push(Gap { clause: id.index, span: error.span, reason, loss: Loss::Syntax });
    }
    let diagnostic =
        Diagnostic { cause: error.unknown_operator.map(Cause::Operator), ..LINT.at(error.span, &error.message) };
    let Some((span, text)) = error.repair else { return out.push(diagnostic) };
    let title = match (checked.file.source.slice(span), text) {
        (_, " ") => "Add a space".to_owned(),
        (old, "") if old.trim().is_empty() => "Remove the space".to_owned(),
        (old, "") => format!("Remove `{old}`"),
        ("", _) => format!("Add `{text}`"),
        _ => format!("Write `{text}`"),
    };
    out.push(diagnostic.unsafe_fix(title, vec![Edit::new(span, text)]));
}

/// The clause would be right with the operator `name` of `library`.
fn needs_library(
    checked: CheckedFile,
    id: ClauseId,
    error: &SyntaxError,
    library: &Library,
    name: Atom,
) -> Option<Diagnostic> {
    let (file, spec) = (checked.file, format!("library({})", library.name));
    let load = file.loads.iter().find(|load| load.clause < id.index && load.spec.library() == Some(library.name));
    // A directive that calls the library may have declared its operators.
    let calls_library = |clause: &Placed| {
        let goal = clause.directive().and_then(|goal| clause.terms.callable(goal));
        goal.is_some_and(|(name, args)| library.get(Key::new(name, args.len())).is_some())
    };
    let message = match load {
        Some(load) if file.source.clauses[load.clause as usize..].iter().take(50).any(calls_library) => return None,
        Some(_) => format!("`{name}` is an operator of {spec}, but this file's import leaves it out"),
        None if USUAL_LIBRARIES.contains(&library.name) => {
            format!("`{name}` is an operator of {spec}, which is not loaded here")
        }
        None => format!("{error} ({spec} has an operator `{name}`)"),
    };
    let import = imports::add(file, &spec, None, id.index);
    Some(
        LINT.at(error.span, message)
            .caused_by(Cause::Library(library.name))
            .unsafe_fix(format!("Import {spec}"), vec![import])
            .in_bulk(if load.is_some() || USUAL_LIBRARIES.contains(&library.name) {
                Applicability::OnRequest
            } else {
                Applicability::Never
            }),
    )
}

/// Why the clause may be right for all that.
fn may_be_right<'a>(checked: CheckedFile<'a>, id: ClauseId, error: &SyntaxError) -> Option<GapCause<'a>> {
    let (may_be_operator, branch) = (!error.suspects.is_empty(), checked.program.rule(id).branch);
    let spot = checked.program.blind_spots(id.file).source_of_operators().filter(|_| may_be_operator);
    // Another system's branch may be in another system's syntax.
    let is_elsewhere = checked.file.holds(branch) != Some(true) && (may_be_operator || error.repair.is_none());
    let is_computed = error.suspects.iter().any(|name| checked.file.computed_operators.contains(name));
    spot.map(GapCause::Spot)
        .or(is_elsewhere.then_some(GapCause::Branch(branch)))
        .or(is_computed.then_some(GapCause::Operators))
}

/// The standard library with whose operators the clause would be right, and the operator.
fn missing_library(checked: CheckedFile, id: ClauseId, error: &SyntaxError) -> Option<(&'static Library, Atom)> {
    let (source, clause) = (&checked.file.source, checked.program.clause(id));
    if error.suspects.is_empty()
        || checked.program.blind_spots(id.file).source_of_operators().is_some()
        || checked.file.holds(checked.program.rule(id).branch) != Some(true)
    {
        return None;
    }
    let libraries = libraries_with_operators(checked.file.system()).iter().copied();
    let suspect = |library: &Library| {
        library.operators.iter().map(|operator| operator.name).find(|name| error.suspects.contains(name))
    };
    let mut candidates: Vec<_> = libraries.filter_map(|library| Some((library, suspect(library)?))).collect();
    // `<=` is far more often a slip than an operator of some library.
    candidates.retain(|(library, _)| {
        error.repair.is_none_or(|(_, text)| text == ",") || USUAL_LIBRARIES.contains(&library.name)
    });
    candidates.sort_by_key(|(library, _)| {
        USUAL_LIBRARIES.iter().position(|&name| name == library.name).unwrap_or(usize::MAX)
    });
    candidates.into_iter().take(4).find(|&(library, name)| {
        let mut syntax = source.syntax_of(clause).clone();
        for operator in library.operators.iter() {
            operator.apply(&mut syntax);
        }
        // An operator that joins the parts of a rule, such as CHR's `@`, is no help inside a goal.
        let joins_rule = syntax.operator(name, Fixity::Infix).is_some_and(|operator| operator.priority > 1100);
        let is_right = |clause: &Placed| {
            let root = clause.terms.callable(clause.root).map(|(root, _)| root);
            let is_notation = library.operators.iter().any(|operator| Some(operator.name) == root);
            !clause.is_broken() && (!joins_rule || is_notation || clause.directive().is_some())
        };
        Source::alone(source.slice(clause.span()), syntax).clauses.iter().all(is_right)
    })
}

fn libraries_with_operators(system: System) -> &'static [&'static Library] {
    static FOUND: [OnceLock<Vec<&Library>>; 7] = [const { OnceLock::new() }; 7];
    let is_useful = |library: &&Library| !library.operators.is_empty() && !library.name.starts_with("dialect/");
    FOUND[system as usize].get_or_init(|| Catalog::of(system).libraries().filter(is_useful).collect())
}
