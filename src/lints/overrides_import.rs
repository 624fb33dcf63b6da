//! `overrides-import`

use super::checked::CheckedFile;
use super::imports;
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use crate::program::{Home, Imports, Link, Load, LoadKind, PredId};
use crate::syntax::{Edit, System};

pub(super) static LINT: Lint = Lint {
    code: "overrides-import",
    basis: Basis::Likely,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::Predicate(check)],
    explanation: r"A file defines a predicate that it also imports.

If the import names it, SWI-Prolog refuses the clauses. Otherwise they hide the imported predicate from every call in
the module, and that is a hint.

```prolog
:- use_module(library(lists), [last/2, reverse/2]).
reverse(north, south).
way_back(Route, Way) :- last(Route, Out), reverse(Out, Way).
```

Choose another name, or leave it out of the import.

```prolog
:- use_module(library(lists), [last/2]).
reverse(north, south).
way_back(Route, Way) :- last(Route, Out), reverse(Out, Way).
```
",
};

fn check(checked: CheckedFile, id: PredId, out: &mut Vec<Diagnostic>) {
    let (program, file, predicate) = (checked.program, checked.file, checked.program.predicate(id));
    let (key, flags) = (predicate.key, predicate.flags);
    if predicate.home != Home::File
        || !program.scope(id.file).imports.contains_key(&key)
        || flags.multifile
        || flags.redefines
    {
        return;
    }
    let Some(first) =
        program.clauses(id).next().filter(|&first| checked.is_plain(first) && program.rule(first).branch == 0)
    else {
        return;
    };
    let imports = |load: &Load| match load.imports {
        Imports::Only(_) => matches!(load.how, LoadKind::UseModule | LoadKind::Reexport | LoadKind::Autoload),
        Imports::Except(_) => matches!(load.how, LoadKind::UseModule | LoadKind::Reexport | LoadKind::Consult),
    };
    let mut loads = program.loads(id.file).filter(|(load, _)| load.certain && load.module.is_none() && imports(load));
    let Some((load, link)) = loads.find(|(load, link)| {
        file.rules[load.clause as usize].branch == 0 && program.names_from(load, link).contains(&key)
    }) else {
        return;
    };
    // Clauses for an imported predicate that is dynamic or multifile are added to it.
    let (home, original) = program.exporter(id.file, key);
    let theirs =
        program.file(home).find(Home::File, original).map(|index| program.predicate(PredId { file: home, index }));
    // A module may import what another reexports of its own.
    let is_own = program.file(home).module == file.module && matches!(link, Link::File(_));
    if is_own
        || program.is_hook(id)
        || theirs.is_some_and(|theirs| theirs.flags.dynamic || theirs.flags.multifile)
        || checked.may_load_otherwise(id)
    {
        return;
    }
    let (shown, directive) = (predicate.shown(), program.clause(checked.clause_id(load.clause)));
    let listed = load.imports.items().iter().find(|item| {
        item.alias.map_or(item.indicator.key.name, |(name, _)| name) == key.name
            && item.indicator.key.arity == key.arity
    });
    let is_refused = listed.is_some() && file.system() == System::Swi && load.clause < first.index;
    let message = match is_refused {
        true => {
            format!("this clause is refused with a permission error. {shown} is imported by name from {}.", load.spec)
        }
        false => {
            format!("this clause hides the {shown} of {}. Every call in this module reaches it instead.", load.spec)
        }
    };
    let diagnostic = LINT.at(checked.head_span(first), message).warning_if(is_refused).related(
        id.file,
        directive.span_of(load.spec_term),
        "the import",
    );
    let is_alone =
        matches!(directive.terms.args(load.goal), &[spec] if spec == load.spec_term) && load.how != LoadKind::Consult;
    let edits = match (listed, load.imports.items().last()) {
        (Some(item), _) => imports::remove_item(file, load.clause, item.indicator.term),
        (None, Some(last)) => vec![Edit::insert(
            directive.outer_span(last.alias.map_or(last.indicator.term, |(_, term)| term)).end,
            format!(", {shown}"),
        )],
        (None, None) if is_alone && file.system() == System::Swi => {
            vec![Edit::insert(directive.outer_span(load.spec_term).end, format!(", except([{shown}])"))]
        }
        (None, None) => return out.push(diagnostic),
    };
    out.push(diagnostic.unsafe_fix(format!("Leave {shown} out of the import"), edits));
}
