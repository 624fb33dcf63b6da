//! One report for each cause. A name, an operator or a library that is missing shows wherever it is used, but it is
//! mended once.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cause::Cause;
use super::checked::CheckedFile;
use super::imports;
use super::lint::{Applicability, Diagnostic, Related, Remedy, Severity};
use crate::program::FileId;
use crate::syntax::System;

/// How many of the other places are given as related information. An editor lists them all in one hover.
const MOST_RELATED: usize = 200;

/// Makes a report that `supplier` is taken to be loaded first, for the sake of `needed`. It offers to load that file above
/// the clause `before`.
pub(super) fn assuming(
    checked: CheckedFile,
    report: Diagnostic,
    needed: &str,
    supplier: FileId,
    before: u32,
) -> Diagnostic {
    let other = checked.program.file(supplier);
    let spec = imports::relative_spec(&checked.file.path, &other.path);
    let load = if other.module.is_some() { "use_module" } else { "ensure_loaded" };
    let edit = imports::directive(checked.file, &format!(":- {load}({spec})."), before);
    let hint = report.into_hint().caused_by(Cause::Supplier(supplier));
    hint.unsafe_fix(format!("Import {needed} from {spec}"), vec![edit]).in_bulk(Applicability::Never)
}

/// Makes the later diagnostics of each cause repeats of the first. `diagnostics` are in the order of the text.
pub(super) fn group(checked: CheckedFile, diagnostics: &mut Vec<Diagnostic>) {
    if checked.file.system() != System::Swi {
        join_missing_imports(checked, diagnostics);
    }
    let mut firsts = FxHashMap::default();
    for found in std::mem::take(diagnostics) {
        let next = diagnostics.len();
        match found.cause.map(|cause| *firsts.entry((cause, found.severity)).or_insert(next)) {
            Some(first) if first != next => diagnostics[first].repeats.push(found),
            _ => diagnostics.push(found),
        }
    }
    for first in diagnostics.iter_mut().filter(|first| !first.repeats.is_empty()) {
        for repeat in first.repeats.iter().take(MOST_RELATED) {
            let message = if repeat.message == first.message { "also here" } else { &repeat.message };
            first.related.push(Related { file: checked.id, span: repeat.span, message: message.into() });
        }
        first.message += &match first.repeats.len() {
            1 => " (and 1 more place)".into(),
            count => format!(" (and {count} more places)"),
        };
    }
    offer_entry(checked, diagnostics);
}

/// Without an autoloader, a file lacks many imports for one reason. To forget one library is a slip. A file that lacks
/// several has not been run like that, and Scryer and Trealla let the user import them in an init file.
fn join_missing_imports(checked: CheckedFile, diagnostics: &mut [Diagnostic]) {
    let mut missing =
        Vec::from_iter(diagnostics.iter_mut().filter(|found| matches!(found.cause, Some(Cause::Library(_)))));
    let has_several = FxHashSet::from_iter(missing.iter().map(|found| found.cause)).len() > 1;
    let may_have_init_file = matches!(checked.file.system(), System::Scryer | System::Trealla)
        && checked.program.startup(checked.id).first.is_none()
        && checked.program.may_follow_others(checked.id);
    for found in &mut missing {
        found.cause = Some(Cause::Imports);
        if has_several && may_have_init_file && found.severity != Severity::Hint {
            found.severity = Severity::Hint;
            found.message = format!("unless an init file imports it, {}", found.message);
        }
    }
}

/// Each report of a guess offers to state it, with all the files that were assumed.
fn offer_entry(checked: CheckedFile, diagnostics: &mut [Diagnostic]) {
    let supplier = |found: &Diagnostic| if let Some(Cause::Supplier(file)) = found.cause { Some(file) } else { None };
    let mut files = Vec::new();
    if checked.program.startup(checked.id).is_stated || diagnostics.iter().all(|found| supplier(found).is_none()) {
        return;
    }
    for file in diagnostics.iter().filter_map(supplier).chain([checked.id]) {
        let start = checked.program.file_to_start(file);
        if !files.contains(&start) {
            files.push(start);
        }
    }
    for found in diagnostics.iter_mut().filter(|found| supplier(found).is_some()) {
        found.remedies.push(Remedy::Entry(files.clone()));
    }
}
