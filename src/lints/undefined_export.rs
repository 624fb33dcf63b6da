//! `undefined-export`

use super::{Checked, Diagnostic, Lint, MOST_ADVISED, Severity, imports};
use crate::program::Target;

pub(super) static LINT: Lint = Lint {
    code: "undefined-export",
    severity: Severity::Warning,
    marks_unneeded: false,
    explanation: r"A module exports a predicate that it neither defines nor imports.

Loading the module prints an error, and each call raises one.

```prolog
:- module(shapes, [area/2]).
area(square(Side), Unit, Area) :- Area is Side * Side * Unit.
```

Correct the name or arity, define the predicate, or remove it from the list.

```prolog
:- module(shapes, [area/3]).
area(square(Side), Unit, Area) :- Area is Side * Side * Unit.
```
",
};

pub(super) fn check(checked: Checked, out: &mut Vec<Diagnostic>) {
    let (program, file, expansion) = (checked.program, checked.file, checked.program.expansion(checked.id));
    if expansion.defines_unseen || expansion.has_notation {
        return;
    }
    let before = out.len();
    for export in file.exports.iter().filter(|export| file.rules[export.clause as usize].branch == 0) {
        let (indicator, clause) = (export.indicator, &file.source.clauses[export.clause as usize]);
        if program.resolve(checked.id, None, indicator.module, indicator.key) != Target::Undefined
            || expansion.may_expand_goal(indicator.key)
        {
            continue;
        }
        let span = clause.span_of(indicator.term);
        let shown = file.source.slice(span);
        let mut message = format!("{shown} is exported but not defined, so calling it raises an existence error");
        if out.len() - before >= MOST_ADVISED {
            out.push(LINT.at(span, message));
            continue;
        }
        let others = file.predicates.iter().filter(|other| other.key.name == indicator.key.name && other.exists());
        let others: Vec<String> = others.map(|other| other.shown()).collect();
        if !others.is_empty() {
            message += &format!("; there is {}", others.join(", "));
        }
        let removal = imports::remove_item(file, export.clause, indicator.term);
        out.push(LINT.at(span, message).safe_fix(format!("Remove {shown} from the exports"), removal));
    }
}
