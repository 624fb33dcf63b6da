//! `unused-import`

use super::checked::CheckedFile;
use super::imports;
use super::lint::{Applicability, Basis, Check, Diagnostic, Lint, Severity};
use super::usage::Usage;
use crate::program::{Home, Imports, Key, Link, LoadKind, Neck, is_callback};

pub(super) static LINT: Lint = Lint {
    code: "unused-import",
    basis: Basis::Proved,
    severity: Severity::Hint,
    marks_unneeded: true,
    checks: &[Check::Module(check)],
    explanation: r"A module imports something that it never mentions.

```prolog
:- module(queue, [push/3]).
:- use_module(library(lists), [append/3, reverse/2]).
push(Item, Queue, Longer) :- append(Queue, [Item], Longer).
```

Remove it. A whole file is reported only if loading it does nothing but define its own predicates. Where the project
has computed goals, a name that some file holds as data is not reported.

```prolog
:- module(queue, [push/3]).
:- use_module(library(lists), [append/3]).
push(Item, Queue, Longer) :- append(Queue, [Item], Longer).
```
",
};

/// The standard libraries that add to no hook. Others are loaded for that alone, as `prolog_stack` is for backtraces.
/// That of `debug` only takes its own goals out of optimised code.
const PLAIN_LIBRARIES: &str = "aggregate apply archive assoc base32 base64 broadcast charsio codesio crypto ctypes date \
    debug dicts dif error filesex gensym hashtable heaps lists md5 memfile modules nb_rbtrees nb_set occurs operators option \
    ordsets pairs pcre porter_stem pprint process prolog_code pure_input random rbtrees readln readutil sgml_write sha \
    snowball solution_sequences sort statistics streams strings terms thread time ugraphs uri url utf8 uuid varnumbers \
    when writef yaml";

/// Whether loading the file has no effect beyond its own module.
fn is_inert(checked: CheckedFile, link: &Link) -> bool {
    match link {
        Link::Library(library) => {
            library.operators.is_empty()
                && PLAIN_LIBRARIES.split_whitespace().any(|name| name == library.name)
                && library.predicates.iter().all(|builtin| builtin.is_autoloaded())
        }
        Link::File(id) => {
            let file = checked.program.file(*id);
            let directives = file.rules.iter().filter(|rule| rule.neck == Neck::Directive).count();
            directives == 1
                && file.module.is_some()
                && !file.declares_operators()
                && file.predicates.iter().all(|predicate| predicate.home == Home::File)
        }
        Link::Missing(_) | Link::Unknown => false,
    }
}

/// Whether no computed goal could notice that the import of `key` is gone: the module has none, and one elsewhere that
/// has the module's prefix would get the same predicate from the autoloader, or there is none elsewhere either.
fn cannot_be_missed(checked: CheckedFile, link: &Link, key: Key) -> bool {
    let program = checked.program;
    !program.scope(checked.id).members.iter().any(|&member| program.may_call_unnamed(member))
        && (program.is_autoloaded_alike(link, key) || !program.has_unnamed_calls())
}

/// Whether the project has both a computed goal and the name to make it of, and the call would need the import.
fn may_well_be_called(checked: CheckedFile, link: &Link, key: Key) -> bool {
    let program = checked.program;
    !program.is_autoloaded_alike(link, key) && program.has_unnamed_calls() && program.holds_as_data(key.name)
}

fn check(checked: CheckedFile, usage: &Usage, out: &mut Vec<Diagnostic>) {
    let (program, file) = (checked.program, checked.file);
    let is_unused = |link: &Link, key: Key| {
        !usage.mentions(key.name)
            && !is_callback(key.name)
            && !program.is_reached_from_outside(checked.id, key.name)
            && !may_well_be_called(checked, link, key)
    };
    for (load, link) in program
        .loads(checked.id)
        .filter(|(load, _)| load.certain && matches!(load.how, LoadKind::UseModule | LoadKind::Autoload))
    {
        let clause = &file.source.clauses[load.clause as usize];
        match &load.imports {
            _ if load.module.is_some_and(|module| module != file.module) => {}
            Imports::Only(items) => {
                for item in items {
                    let key = item.alias.map_or(item.indicator.key, |(name, _)| Key { name, ..item.indicator.key });
                    if !is_unused(link, key) {
                        continue;
                    }
                    let span = clause.span_of(item.indicator.term);
                    let shown = file.source.slice(span);
                    let title = format!("Remove {shown} from the imports");
                    let removal = imports::remove_item(file, load.clause, item.indicator.term);
                    out.push(if item.alias.is_none() && cannot_be_missed(checked, link, key) {
                        LINT.at(span, format!("{shown} is imported but never used")).safe_fix(title, removal)
                    } else {
                        LINT.at(span, format!("{shown} is imported but never named; only a computed goal could use it"))
                            .unsafe_fix(title, removal)
                    });
                }
            }
            Imports::Except(_) if is_inert(checked, link) => {
                let (names, removal) = (program.names_from(load, link), imports::remove(file, load));
                if names.is_empty() || removal.is_empty() || !names.iter().all(|&key| is_unused(link, key)) {
                    continue;
                }
                let diagnostic =
                    LINT.at(clause.span_of(load.spec_term), format!("nothing from `{}` is used", load.spec));
                // A module of the project may be called with its prefix by code that counts on this load.
                let is_safe =
                    program.library_of(link).is_some() && names.iter().all(|&key| cannot_be_missed(checked, link, key));
                let with_fix = if is_safe { Diagnostic::safe_fix } else { Diagnostic::unsafe_fix };
                out.push(with_fix(diagnostic, "Remove the import", removal).in_bulk(Applicability::OnRequest));
            }
            Imports::Except(_) => {}
        }
    }
}
