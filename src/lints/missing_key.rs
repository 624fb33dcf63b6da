//! `missing-key`

use super::checked::CheckedFile;
use super::faults::{self, ReportedFault};
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use super::{meant, spelling};
use crate::analysis::{Culprit, FaultKind, Handling, Type};
use crate::program::ClauseId;
use crate::term::Atom;

pub(super) static LINT: Lint = Lint {
    code: "missing-key",
    basis: Basis::Proved,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::Proof(check)],
    explanation: r"A dict cannot have the key that is asked of it.

`Dict.key` raises an existence error then, and `get_dict/3`, `Dict.get(key)` and `:<` fail. The keys of a dict are followed
from where it is written, through calls and through `put/1,2`.

```prolog
car(car{seats:4, doors:2}).
roomy :- car(Car), Car.seat > 3.
```

Correct the key, or give the dict that key.

```prolog
car(car{seats:4, doors:2}).
roomy :- car(Car), Car.seats > 3.
```

A lookup that only fails is a hint where it chooses between branches.
",
};

/// The key for whose lack a dict is not of the wanted type.
pub(super) fn lacking(culprit: &Culprit, wanted: &Type) -> Option<Atom> {
    culprit.found.lacks_key_of(wanted)
}

fn check(checked: CheckedFile, id: ClauseId, out: &mut Vec<Diagnostic>) {
    faults::report(checked, id, out, |faulty| match faulty.fault.wrong {
        FaultKind::NoKey { ref dict, key, place, raises } => {
            let outcome = if raises { "raises an existence error" } else { "fails" };
            let mut diagnostic =
                describe(faulty, format!("this goal {outcome}. {} has no key `{key}`", faulty.name(dict)), dict);
            if let Some(near) = nearest(dict, key).filter(|_| faulty.clause.terms.as_atom(place).is_some()) {
                diagnostic = meant::respelt(diagnostic, faulty.clause.span_of(place), near.as_str());
            }
            Some(diagnostic.warning_if(raises || faulty.fault.handling == Handling::Plain))
        }
        FaultKind::Type { ref culprit, ref wanted, spot } => {
            let (key, place) = (lacking(culprit, wanted)?, faulty.spot(spot, culprit.part));
            let start = format!(
                "this goal cannot succeed. {place} must have the key `{key}`, and {} lacks it",
                faulty.name(culprit)
            );
            let mut diagnostic = describe(faulty, start, culprit);
            let keys =
                culprit.term.into_iter().flat_map(|dict| faulty.clause.terms.args(dict).iter().skip(1).step_by(2));
            if let Some(&written) = nearest(culprit, key)
                .and_then(|near| keys.into_iter().find(|&&own| faulty.clause.terms.as_atom(own) == Some(near)))
            {
                diagnostic = meant::respelt(diagnostic, faulty.clause.span_of(written), key.as_str());
            }
            Some(diagnostic.warning_if(faulty.fault.handling == Handling::Plain))
        }
        _ => None,
    });
}

fn describe(faulty: &ReportedFault, start: String, dict: &Culprit) -> Diagnostic {
    let dict = Culprit { found: dict.found.cut(0), ..dict.clone() };
    faulty.with_cause(LINT.at(faulty.span(), format!("{start}: it is {}.", dict.found.phrase())), &dict)
}

fn nearest(dict: &Culprit, key: Atom) -> Option<Atom> {
    spelling::nearest(key.as_str(), dict.found.keys().into_iter().map(|(own, _)| own.as_str())).map(Atom::new)
}
