//! `bad-suppression`

use super::checked::CheckedFile;
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use crate::syntax::marks::{self, Mark};

pub(super) static LINT: Lint = Lint {
    code: "bad-suppression",
    basis: Basis::Proved,
    severity: Severity::Hint,
    marks_unneeded: false,
    checks: &[Check::Comments(check)],
    explanation: r"A `hornlens:` comment has a word that Hornlens does not know, so it silences nothing.

```prolog
% hornlens: ignore singelton
first(X, Y, X).
```

Spell the code as `hornlens check` prints it. A reason may follow `--`.

```prolog
% hornlens: ignore singleton -- Y documents the argument
first(X, Y, X).
```
",
};

fn check(checked: CheckedFile, lints: &[&'static Lint], out: &mut Vec<Diagnostic>) {
    for Mark { comment, verb, codes, .. } in &marks::all(&checked.file.source) {
        let problem = match (*verb, &codes[..]) {
            ("ignore" | "ignore-file", _) => codes.iter().find_map(|code| Lint::among(lints, code).err()),
            ("format", ["on" | "off"]) => None,
            _ => Some("after `hornlens:` comes `ignore`, `ignore-file`, `format off` or `format on`".into()),
        };
        out.extend(problem.map(|message| LINT.at(*comment, message)));
    }
}
