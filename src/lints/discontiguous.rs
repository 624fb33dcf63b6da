//! `discontiguous`

use super::{Checked, Diagnostic, Lint, Severity};
use crate::program::{Home, PredId};
use crate::syntax::{Edit, Span};

pub(super) static LINT: Lint = Lint {
    code: "discontiguous",
    severity: Severity::Warning,
    marks_unneeded: false,
    explanation: r"The clauses of a predicate are not together.

SWI-Prolog warns, and some ISO systems drop or replace clauses. The clause between them often has a
misspelt name or a missing argument.

```prolog
price(tea, 3).
cheap(tea).
price(milk, 2).
```

Move the clause, or declare the predicate with `:- discontiguous`.

```prolog
price(tea, 3).
price(milk, 2).
cheap(tea).
```
",
};

pub(super) fn check(checked: Checked, id: PredId, out: &mut Vec<Diagnostic>) {
    let (program, file, predicate) = (checked.program, checked.file, checked.program.predicate(id));
    let source = &file.source;
    let is_test = matches!(predicate.home, Home::Unit(_)) && predicate.key.name.as_str() == "test";
    let is_allowed = || {
        program
            .parts(id)
            .iter()
            .map(|&part| program.predicate(part).flags)
            .any(|flags| flags.discontiguous || flags.multifile)
    };
    let is_hook = file.catalog().system(predicate.key).is_some();
    for pair in predicate.clauses.windows(2).filter(|pair| pair[1] > pair[0] + 1) {
        let [before, after] = [pair[0], pair[1]].map(|index| checked.clause_id(index));
        let interrupts = |&other: &_| {
            program.rule(other).predicate.is_some() && checked.is_plain(other) && checked.is_loaded_with(other, after)
        };
        let Some(between) = (pair[0] + 1..pair[1]).map(|index| checked.clause_id(index)).find(interrupts) else {
            continue;
        };
        if is_test
            || is_hook
            || matches!(predicate.home, Home::Module(_))
            || program.expansion(checked.id).has_notation
            || is_allowed()
        {
            return;
        }
        if !file.checks_style("discontiguous", after.index)
            || !checked.is_loaded_with(before, after)
            || !checked.is_plain(after)
            || !checked.is_plain(before)
        {
            continue;
        }
        let name = predicate.shown();
        let message = format!(
            "this clause of {name} is apart from the one on line {}; some systems would drop clauses",
            checked.line(before)
        );
        let mut diagnostic = LINT.at(checked.head_span(after), message).related(
            checked.id,
            checked.head_span(before),
            "the clause before it",
        );
        diagnostic = diagnostic.related(checked.id, checked.head_span(between), "another predicate starts here");
        let [old, new] = [after, before].map(|id| program.clause(id));
        if source.syntax_of(old) == source.syntax_of(new) && program.rule(before).branch == program.rule(after).branch {
            let run = predicate.clauses[predicate.clauses.partition_point(|&index| index < after.index)..]
                .iter()
                .zip(after.index..);
            let last =
                run.take_while(|&(&index, expected)| index == expected).last().map_or(after.index, |(_, index)| index);
            let span =
                Span { start: old.span().start, end: source.end_with_comment(source.clauses[last as usize].span()) };
            let moved = source.slice(span).replace("\r\n", "\n").replace('\r', "\n");
            let edits: Vec<Edit> = vec![source.lines_after(new.span(), &moved), source.removal(span)];
            diagnostic = diagnostic.safe_fix(format!("Move it to the other clauses of {name}"), edits);
        }
        let declaration = source.lines_before(
            source.start_with_comments(predicate.clauses[0] as usize),
            &format!(":- discontiguous({name})."),
        );
        out.push(diagnostic.safe_fix(format!("Declare {name} discontiguous"), vec![declaration]));
    }
}
