//! `undefined-export`

use super::checked::{CheckedFile, MOST_ADVISED};
use super::gap::{Gap, GapCause, Loss};
use super::lint::{Applicability, Basis, Check, Diagnostic, Lint, Severity};
use super::{imports, spelling};
use crate::program::{Home, Predicate, Target};
use crate::syntax::Edit;

pub(super) static LINT: Lint = Lint {
    code: "undefined-export",
    basis: Basis::Proved,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::FileWithGaps(check)],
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

fn check<'a>(checked: CheckedFile<'a>, gaps: &mut Vec<Gap<'a>>, out: &mut Vec<Diagnostic>) {
    let (program, file, blind_spots) = (checked.program, checked.file, checked.program.blind_spots(checked.id));
    let before = out.len();
    for export in
        file.exports.iter().filter(|export| file.holds(file.rules[export.clause as usize].branch) == Some(true))
    {
        let (indicator, clause) = (export.indicator, &file.source.clauses[export.clause as usize]);
        if program.resolve(checked.id, None, indicator.module, indicator.key) != Target::Undefined
            || blind_spots.may_expand_goal(indicator.key)
        {
            continue;
        }
        let span = clause.span_of(indicator.term);
        if let Some(spot) = blind_spots.own_source_of(indicator.key) {
            let gap = Gap { clause: export.clause, span, reason: GapCause::Spot(spot), loss: Loss::Names };
            if spot.may_define_any() {
                gaps.push(gap);
            }
            continue;
        }
        let shown = file.source.slice(span);
        let mut message = format!("{shown} is exported but not defined, so calling it raises an existence error");
        if out.len() - before >= MOST_ADVISED {
            out.push(LINT.at(span, message));
            continue;
        }
        let own = || file.predicates.iter().filter(|own| own.home == Home::File && own.exists());
        let mut meant: Vec<&Predicate> = own().filter(|own| own.key.name == indicator.key.name).collect();
        if meant.is_empty() {
            let alike = || own().filter(|own| own.key.arity == indicator.key.arity);
            let near = spelling::nearest(indicator.key.name.as_str(), alike().map(|own| own.key.name.as_str()));
            meant.extend(alike().find(|own| Some(own.key.name.as_str()) == near));
        }
        if !meant.is_empty() {
            message += &format!("; there is {}", meant.iter().map(|own| own.shown()).collect::<Vec<_>>().join(", "));
        }
        let mut diagnostic = LINT.at(span, message);
        for other in meant.iter().filter(|own| !file.is_exported(own.key)).map(|own| own.shown()) {
            diagnostic = diagnostic.unsafe_fix(format!("Export {other} instead"), vec![Edit::new(span, other)]);
        }
        let removal = imports::remove_item(file, export.clause, indicator.term);
        out.push(
            diagnostic.safe_fix(format!("Remove {shown} from the exports"), removal).in_bulk(Applicability::OnRequest),
        );
    }
}
