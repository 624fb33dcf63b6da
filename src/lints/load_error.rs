//! `load-error`. Each of its checks is compared with a real SWI-Prolog in `tests/systems`.

mod declarations;
mod goals;
mod header;
mod loads;
mod necks;
mod nesting;

use super::checked::CheckedFile;
use super::lint::{Basis, Check, Lint, Severity};
use crate::program::ClauseId;

pub(super) static LINT: Lint = Lint {
    code: "load-error",
    basis: Basis::Proved,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[
        Check::File(header::check),
        Check::File(loads::check),
        Check::File(nesting::check),
        Check::File(nesting::check_units),
        Check::Predicate(necks::check),
        Check::Clause(declarations::check),
        Check::Clause(goals::check),
    ],
    explanation: r"The text reads well, but the system refuses it or warns of it while it loads the file.

Loading goes on, so the message is easy to miss, and the program then lacks a part.

```prolog
:- module(quiz, [start]).
start :- write(hello).
```

The message says what the system expects.

```prolog
:- module(quiz, [start/0]).
start :- write(hello).
```

For every system it covers an `op/3` that cannot be carried out, a number as a goal, and `:- if` without its `:- endif`.
For SWI-Prolog it also covers:

- a module header that is not the first term, or that exports something else than indicators and operators;
- a name that is imported from two modules, and an `except` of a name that is not exported;
- `use_module/1` of a file that is no module, and two files with the same module;
- two plain files that define the same predicate, so that the later one wipes out the clauses of the other;
- `dynamic`, `discontiguous` or `multifile` without an indicator, and `dynamic` of a built-in;
- a `meta_predicate` with an argument that is no specifier;
- a goal whose module is a variable that nothing can have bound;
- a predicate that has both `=>` rules and other clauses;
- an `end_tests/1` that does not name the open unit.
",
};

/// Whether the system is certain to meet the clause as it is written.
fn is_loaded(checked: CheckedFile, id: ClauseId) -> bool {
    let rule = checked.program.rule(id);
    checked.is_plain(id) && !rule.is_answer && checked.file.holds(rule.branch) == Some(true)
}
