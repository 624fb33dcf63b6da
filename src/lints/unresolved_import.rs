//! `unresolved-import`

use super::cause::Cause;
use super::checked::CheckedFile;
use super::lint::{Applicability, Basis, Check, Diagnostic, Lint, Severity};
use super::{imports, spelling};
use crate::program::{
    Catalog, FileId, Import, Imports, Library, Link, Load, LoadKind, Namesake, Spec, Target, occurrences_named,
};
use crate::syntax::{Edit, System};
use crate::term::Atom;

pub(super) static LINT: Lint = Lint {
    code: "unresolved-import",
    basis: Basis::Proved,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::File(check)],
    explanation: r"A directive loads a file that is not there, or imports a predicate that its module lacks.

```prolog
:- use_module(library(list)).
```

Correct the name. If the file is a library outside the workspace, add its folder to `library_paths`
in `hornlens.toml`.

```prolog
:- use_module(library(lists)).
```

It is only a hint where the file may be there when the program is run: for a library that may be a pack which is not
installed, a path that leads out of the project or that fits another working folder, and a path alias that is
computed at run time. With [`entry`](projects.md#how-a-program-is-started) set, only the last of these is. Either way the
missing file is a [blind spot](projects.md#blind-spots), unless the import has a list. A library that is newer than the
installed SWI-Prolog is a hint too.
",
};

fn check(checked: CheckedFile, out: &mut Vec<Diagnostic>) {
    let (program, file) = (checked.program, checked.file);
    for (load, link) in program.loads(checked.id).filter(|(load, _)| load.certain && load.how != LoadKind::Implied) {
        let clause = &file.source.clauses[load.clause as usize];
        match (link, &load.imports) {
            _ if clause.is_broken() => {}
            // A system keeps such libraries inside itself.
            _ if load.spec.library().is_some_and(|name| name.starts_with('$')) => {}
            (Link::Missing(_) | Link::Unknown, _) => {
                out.push(missing(checked, load, link).caused_by(Cause::File(Atom::new(&load.spec.to_string()))))
            }
            (Link::Library(library), _)
                if let Some(version) = library.is_new.then(|| checked.older_version()).flatten()
                    && library.file.and_then(|path| program.installed(path)).is_none() =>
            {
                let message = format!("`{}` is in SWI-Prolog 10, but not in the installed {version}", load.spec);
                out.push(LINT.at(clause.span_of(load.spec_term), message).into_hint());
            }
            (&Link::File(module), Imports::Only(items)) => {
                out.extend(items.iter().filter_map(|item| not_in_module(checked, load, module, item)))
            }
            (Link::Library(library), Imports::Only(items)) => {
                out.extend(items.iter().filter_map(|item| not_in_library(checked, load, library, item)))
            }
            _ => {}
        }
    }
}

fn not_in_module(checked: CheckedFile, load: &Load, module: FileId, item: &Import) -> Option<Diagnostic> {
    let (program, file, key) = (checked.program, checked.file, item.indicator.key);
    let span = file.source.clauses[load.clause as usize].span_of(item.indicator.term);
    let (shown, other) = (file.source.slice(span), program.file(module));
    if program.blind_spots(module).source_of(key).is_some() {
        return None;
    } else if other.defines(key) && other.module.is_some() && !program.exports(module).contains(&key) {
        let message = format!("{} defines {shown} but does not export it, so loading prints a warning", load.spec);
        let diagnostic = LINT.at(span, message).export_remedy(program, module, shown);
        return (file.system() == System::Swi && load.how != LoadKind::Autoload).then_some(diagnostic);
    } else if program.resolve(module, None, None, key) != Target::Undefined {
        return None;
    }
    let diagnostic =
        LINT.at(span, format!("{} does not define {shown}, so calling it raises an existence error", load.spec));
    // Code out of sight may yet define it there, and a module that names it needs it from somewhere.
    let is_safe = !program.has_unnamed_calls() && occurrences_named(program, checked.id, &[key.name]).len() == 1;
    let with_fix = if is_safe { Diagnostic::safe_fix } else { Diagnostic::unsafe_fix };
    let removal = imports::remove_item(file, load.clause, item.indicator.term);
    Some(with_fix(diagnostic, format!("Remove {shown} from the imports"), removal))
}

/// Only SWI-Prolog's table is known to have all exports of a library.
fn not_in_library(checked: CheckedFile, load: &Load, library: &Library, item: &Import) -> Option<Diagnostic> {
    let (file, key) = (checked.file, item.indicator.key);
    let installed = || library.file.and_then(|path| checked.program.installed(path));
    if file.system() != System::Swi
        || library.is_partial()
        // The system's own source may be newer than the table.
        || file.library.is_some()
        || library.get(key).is_some()
        || installed().is_some_and(|source| source.is_exported(key))
    {
        return None;
    }
    let span = file.source.clauses[load.clause as usize].span_of(item.indicator.term);
    let shown = file.source.slice(span);
    // An autoloaded import is looked for only when it is called.
    let outcome =
        if load.how == LoadKind::Autoload { "calling it raises an error" } else { "loading prints a warning" };
    let mut message = format!("{} does not export {shown}, so {outcome}", load.spec);
    let namesakes = Vec::from_iter(library.predicates.iter().filter(|own| own.key.name == key.name));
    if let Some(other) = file.catalog().providers(key).next() {
        message +=
            &if other.is_system() { "; it is built in".into() } else { format!("; library({}) has it", other.library) };
    } else if !namesakes.is_empty() {
        let listed = Vec::from_iter(namesakes.iter().map(|own| own.key.shown(own.is_nonterminal())));
        message += &format!("; it has {}", listed.join(", "));
    }
    let removal = imports::remove_item(file, load.clause, item.indicator.term);
    let diagnostic = LINT.at(span, message);
    Some(diagnostic.unsafe_fix(format!("Remove {shown} from the imports"), removal).in_bulk(Applicability::Never))
}

/// The standard library that an unknown one is a slip for. Packs have short names too, and other systems their own.
fn near_library(checked: CheckedFile, spec: &Spec) -> Option<&'static str> {
    let name = spec.library().filter(|name| name.len() > 3 && Catalog::of(System::Iso).library(name).is_none())?;
    spelling::nearest(name, checked.file.catalog().libraries().map(|library| library.name))
}

/// Whether a relative path climbs above the project's root. What lies there is not the project's to show.
fn leaves_project(checked: CheckedFile, spec: &Spec) -> bool {
    let (Spec::Path(path), Some(root)) = (spec, &checked.program.startup(checked.id).project) else { return false };
    let climbs = path.split('/').take_while(|&part| part == "..").count();
    checked.file.path.ancestors().nth(climbs + 1).is_none_or(|folder| !folder.starts_with(root))
}

fn missing(checked: CheckedFile, load: &Load, link: &Link) -> Diagnostic {
    let (program, file, spec) = (checked.program, checked.file, &load.spec);
    let span = file.source.clauses[load.clause as usize].span_of(load.spec_term);
    if let Link::Missing(Some(reason)) = link {
        return LINT.at(span, format!("`{spec}` was not read: {reason}"));
    }
    let (near, namesake) = (near_library(checked, spec), program.namesake(checked.id, spec));
    let fits_other_folder = matches!(namesake, Some(Namesake::Elsewhere(_))) && !spec.to_string().contains("..");
    let may_be_there = spec.library().is_some() || fits_other_folder || leaves_project(checked, spec);
    let is_doubtful = *link == Link::Unknown || (may_be_there && !program.startup(checked.id).is_stated);
    let is_hint = load.is_computed || (is_doubtful && near.is_none());
    let mut diagnostic = if is_hint {
        let held = match load.imports {
            Imports::Only(_) => "calls to what it imports are not checked",
            Imports::Except(_) => "unknown names and failing calls in this file are at most hints",
        };
        LINT.at(span, format!("Hornlens cannot find `{spec}`, so {held}")).into_hint()
    } else {
        LINT.at(span, format!("`{spec}` was not found, so this directive raises an existence error"))
    };
    let meant = match (near, namesake) {
        _ if load.is_computed => None,
        (Some(near), _) => Some((format!("library({near})"), "")),
        (_, Some(Namesake::Elsewhere(other))) => {
            Some((imports::relative_spec(&file.path, &program.file(other).path), ""))
        }
        (_, Some(Namesake::OtherCase(other))) => {
            Some((imports::relative_spec(&file.path, &program.file(other).path), "; the names differ in letter case"))
        }
        (None, None) => None,
    };
    if let Some((meant, reason)) = meant {
        diagnostic.message += &format!("{reason} (did you mean `{meant}`?)");
        diagnostic = diagnostic.unsafe_fix(format!("Change to `{meant}`"), vec![Edit::new(span, meant)]);
    } else if is_hint && spec.library().is_some() {
        diagnostic.message += ". Install it, or add its folder to `library_paths`.";
    }
    match imports::remove(file, load) {
        edits if edits.is_empty() || is_hint => diagnostic,
        edits => diagnostic.unsafe_fix("Remove the import", edits).in_bulk(Applicability::Never),
    }
}
