//! `unused-import`

use super::checked::Checked;
use super::imports;
use super::lint::{Basis, Bulk, Check, Diagnostic, Lint, Severity};
use super::usage::Usage;
use crate::program::{Home, How, Imports, Link, Neck, is_callback};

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

Remove it. A whole file is reported only if loading it does nothing but define its own predicates.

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
fn is_inert(checked: Checked, link: &Link) -> bool {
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

fn check(checked: Checked, usage: &Usage, out: &mut Vec<Diagnostic>) {
    let (program, file) = (checked.program, checked.file);
    let bulk = if usage.may_make_names() { Bulk::OnRequest } else { Bulk::Always };
    let is_unused =
        |name| !usage.mentions(name) && !is_callback(name) && !program.is_reached_from_outside(checked.id, name);
    for (load, link) in
        program.loads(checked.id).filter(|(load, _)| load.certain && matches!(load.how, How::UseModule | How::Autoload))
    {
        let clause = &file.source.clauses[load.clause as usize];
        match &load.imports {
            _ if load.module.is_some_and(|module| module != file.module) => {}
            Imports::Only(items) => {
                for item in items
                    .iter()
                    .filter(|item| is_unused(item.alias.map_or(item.indicator.key.name, |(alias, _)| alias)))
                {
                    let span = clause.span_of(item.indicator.term);
                    let shown = file.source.slice(span);
                    let removal = imports::remove_item(file, load.clause, item.indicator.term);
                    out.push(
                        LINT.at(span, format!("{shown} is imported but never used"))
                            .safe_fix(format!("Remove {shown} from the imports"), removal)
                            .in_bulk(bulk),
                    );
                }
            }
            Imports::Except(_) if is_inert(checked, link) => {
                let (names, removal) = (program.names_from(load, link), imports::remove(file, load));
                if !names.is_empty() && !removal.is_empty() && names.iter().all(|key| is_unused(key.name)) {
                    let diagnostic =
                        LINT.at(clause.span_of(load.spec_term), format!("nothing from `{}` is used", load.spec));
                    out.push(diagnostic.unsafe_fix("Remove the import", removal));
                }
            }
            Imports::Except(_) => {}
        }
    }
}
