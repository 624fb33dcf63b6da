//! `partly-checked`

use super::checked::CheckedFile;
use super::gap::{self, Gap, GapCause, Loss, name};
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use crate::program::{BlindSpotCause, ClauseId, OtherText};

pub(super) static LINT: Lint = Lint {
    code: "partly-checked",
    basis: Basis::Notice,
    severity: Severity::Hint,
    marks_unneeded: false,
    checks: &[Check::ClauseWithGaps(find_gap), Check::Gaps(check)],
    explanation: r"Hornlens could not check all of a file, so its silence does not mean that all is well.

Something may change the program in a way that only running it would show. Here any predicate may come
to exist.

```prolog
learn :- read(Fact), assertz(Fact).
advise :- weather(rain).
```

The hint stands at the cause, or points to it. It says what is held back and how to lift that. A file gets
one for each cause that makes a difference to one of its clauses.

```prolog
:- dynamic weather/1.
learn :- read(Fact), assertz(Fact).
advise :- weather(rain).
```

An import that is not found gets `unresolved-import` instead. A file that does not read as Prolog gets
this hint in place of its errors. [What is checked](projects.md#blind-spots) lists all causes.
",
};

fn remedy(cause: BlindSpotCause, loss: Loss) -> &'static str {
    match (cause, loss) {
        (BlindSpotCause::MissingFile, _) => "Install it, add its folder to `library_paths`, or give the import a list.",
        (BlindSpotCause::BrokenDirective, _) => "Mend that directive.",
        (BlindSpotCause::Hook, Loss::Names) => {
            "Declare what it makes with `:- discontiguous`, or spell out the hook's output."
        }
        (BlindSpotCause::Hook, _) => {
            "Warnings are given for what the hook's head cannot match, and for what is loaded before it."
        }
        (BlindSpotCause::ComputedLoad, Loss::Names) => "Declare what it defines with `:- multifile`.",
        (BlindSpotCause::ComputedLoad, _) => "Load it into a module of its own, as in `consult(settings:File)`.",
        (BlindSpotCause::ComputedClause | BlindSpotCause::Lookup, _) => "Declare the predicates with `:- dynamic`.",
        _ => "To accept that, write `% hornlens: ignore-file partly-checked`.",
    }
}

fn describe(checked: CheckedFile, gaps: &[Gap]) -> Option<Diagnostic> {
    let first = gaps.iter().min_by_key(|gap| gap.loss).unwrap_or(&gaps[0]);
    let count = gaps.iter().filter(|gap| gap.loss == first.loss).count();
    let clauses = if count == 1 { "1 clause".into() } else { format!("{count} clauses") };
    let (verb, held) = match first.loss {
        Loss::Clause => ("rewrite", format!("what is found in {clauses} is at most a hint")),
        Loss::Calls => ("change", format!("calls in {clauses} are not proved to match")),
        Loss::Names => ("define", format!("unknown names in {clauses} get no warning")),
        Loss::Syntax => ("declare", format!("syntax errors in {clauses} are not reported")),
    };
    let object = ["this text", "predicates", "predicates", "operators"][first.loss as usize];
    let (cause, remedy, origin) = match first.reason {
        GapCause::Spot(spot) => (
            format!("{} may {verb} {object}", name(checked, spot)),
            remedy(spot.cause, first.loss),
            Some((spot.origin.file(), spot.origin.span(checked.program))),
        ),
        GapCause::Branch(number) => {
            let branch = checked.file.branches[number as usize - 1];
            let cause = match branch.holds {
                Some(false) => format!("{} does not load this branch", checked.file.system().title()),
                _ => "only running can tell whether this branch is loaded".into(),
            };
            let span = checked.file.source.clauses[branch.clause as usize].span();
            (
                cause,
                "A branch that tests only the flag `dialect` is checked with that `--dialect`.",
                Some((checked.id, span)),
            )
        }
        GapCause::Flag => {
            ("a flag may make this text another term".into(), "Set the flag in this file, outside `:- if`.", None)
        }
        GapCause::Interpreter => {
            ("a meta-interpreter may answer goals itself".into(), "Declare the predicates with `:- dynamic`.", None)
        }
        // `undefined-predicate` has a hint for it.
        GapCause::Supplier(_) => return None,
        GapCause::Operators => ("a rule calls op/3".into(), "Name its operators in the setting `operators`.", None),
    };
    let message = format!("{cause}, so {held}. {remedy}");
    Some(match origin.filter(|(_, span)| !span.is_empty()) {
        Some((file, span)) if file == checked.id => {
            LINT.at(span, message).related(file, first.span, "the first such place")
        }
        Some((file, span)) => LINT.at(first.span, message).related(file, span, "the cause"),
        None => LINT.at(first.span, message),
    })
}

fn find_gap<'a>(checked: CheckedFile<'a>, id: ClauseId, gaps: &mut Vec<Gap<'a>>, _: &mut Vec<Diagnostic>) {
    gaps.extend(gap::in_proofs(checked, id));
}

/// One notice for each cause that no other diagnostic of the file stands at.
fn check(checked: CheckedFile, gaps: &[Gap], out: &mut Vec<Diagnostic>) {
    let mut groups: Vec<Vec<Gap>> = Vec::new();
    let is_alike = |one: GapCause, other: GapCause| match (one, other) {
        (GapCause::Spot(one), GapCause::Spot(other)) => {
            (one.cause, one.origin.file()) == (other.cause, other.origin.file())
        }
        (GapCause::Branch(one), GapCause::Branch(other)) => checked.file.holds(one) == checked.file.holds(other),
        _ => one == other,
    };
    for &gap in gaps {
        match groups.iter_mut().find(|group| is_alike(group[0].reason, gap.reason)) {
            Some(group) => {
                group.extend(Some(gap).filter(|gap| group.last().is_some_and(|last| last.clause != gap.clause)))
            }
            None => groups.push(vec![gap]),
        }
    }
    let is_said = |reason: GapCause, out: &[Diagnostic]| match reason {
        GapCause::Spot(spot) if spot.origin.file() == checked.id => {
            let (span, code) = (spot.origin.span(checked.program), super::unresolved_import::LINT.code);
            match spot.cause {
                BlindSpotCause::MissingFile => out.iter().any(|found| found.lint.code == code && found.span == span),
                BlindSpotCause::BrokenDirective => out.iter().any(|found| found.lint.code == "syntax"),
                _ => false,
            }
        }
        _ => false,
    };
    groups.retain(|group| !is_said(group[0].reason, out));
    out.extend(groups.iter().filter_map(|group| describe(checked, group)));
}

/// The one notice of a file that does not read as Prolog.
pub(super) fn of_other_text(checked: CheckedFile, text: OtherText) -> Diagnostic {
    let source = &checked.file.source;
    let broken = source.clauses.iter().filter(|clause| clause.is_broken());
    let remedy = "Add it to `exclude` in hornlens.toml.";
    let cause = match text {
        OtherText::AnswerSet | OtherText::MaybeAnswerSet => "it looks like an answer set program".into(),
        OtherText::Language(name) => format!("it looks like {name}"),
        OtherText::Unknown => "it seems to be in another language".into(),
    };
    let message = match broken.clone().count() {
        0 => format!("this file is not checked as Prolog: most files beside it are answer set programs. {remedy}"),
        count => format!(
            "this file does not read as Prolog: {cause}, so its syntax errors ({count} of {} clauses) are not shown. {remedy}",
            source.clauses.len()
        ),
    };
    let first = broken.filter_map(|clause| clause.error()).next().map_or(0, |error| error.span.start);
    LINT.at(source.line_at(first), message)
}
