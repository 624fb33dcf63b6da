//! Edits to imports and exports.

use std::path::Path;

use crate::program::{File, Imports, Load, LoadKind, Meta, Neck};
use crate::syntax::{Edit, Form, Span, System, quote_atom};
use crate::term::{Atom, Term, atoms};

/// The way from `folder` to `to`, with slashes; `to` itself if they have no root in common.
pub(crate) fn relative_path(folder: &Path, to: &Path) -> String {
    let shares_root = folder.components().next() == to.components().next();
    // `to` may be a folder that holds `folder`. The way then ends in its name, and not in `..`.
    let way = to.parent().filter(|_| shares_root).and_then(|parent| pathdiff::diff_paths(parent, folder));
    let way = way.zip(to.file_name()).map_or_else(|| to.to_owned(), |(way, name)| way.join(name));
    way.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

/// How a file at `from` names the file at `to` in `use_module/1`.
pub(crate) fn relative_spec(from: &Path, to: &Path) -> String {
    let to =
        if to.extension().is_some_and(|extension| extension == "pl") { to.with_extension("") } else { to.to_owned() };
    quote_atom(Atom::new(&relative_path(from.parent().unwrap_or(from), &to)))
}

/// Imports `indicator` from `spec`, above the clause at `before`: into an import list that the file
/// has for it, or else with a new directive.
pub(crate) fn add(file: &File, spec: &str, indicator: Option<&str>, before: u32) -> Edit {
    let source = &file.source;
    let unquoted = |text: &str| text.replace(['\'', ' '], "");
    for load in file.loads.iter().filter(|load| load.certain && unquoted(&load.spec.to_string()) == unquoted(spec)) {
        if let (Imports::Only(items), Some(indicator)) = (&load.imports, indicator)
            && let Some(last) = items.last()
        {
            let clause = &source.clauses[load.clause as usize];
            let end = clause.outer_span(last.alias.map_or(last.indicator.term, |(_, alias)| alias)).end;
            return Edit::insert(end, format!(", {indicator}"));
        }
    }
    directive(file, &format!(":- use_module({spec})."), before)
}

/// Adds `indicator` to the import list of a load, if it has one.
pub(crate) fn add_to(file: &File, load: &Load, indicator: &str) -> Option<Vec<Edit>> {
    let Imports::Only(_) = load.imports else { return None };
    let clause = &file.source.clauses[load.clause as usize];
    let is_alone =
        file.loads.iter().filter(|other| (other.clause, other.goal) == (load.clause, load.goal)).count() == 1;
    is_alone.then(|| add_item(file, load.clause, *clause.terms.args(load.goal).last()?, indicator))?
}

/// Adds `indicator` to the list of the module header.
pub(crate) fn export(file: &File, indicator: &str) -> Option<Vec<Edit>> {
    let clause = &file.source.clauses[file.module_clause? as usize];
    add_item(file, file.module_clause?, *clause.terms.args(clause.directive()?).get(1)?, indicator)
}

/// Adds an item at the end of a list: on a line of its own, if the last item has one.
fn add_item(file: &File, clause: u32, list: Term, item: &str) -> Option<Vec<Edit>> {
    let (source, clause) = (&file.source, &file.source.clauses[clause as usize]);
    let (items, tail) = clause.terms.list_items(list);
    (clause.terms.as_atom(tail) == Some(atoms::NIL)).then_some(())?;
    let Some(last) = items.last().map(|&last| clause.outer_span(last)) else {
        return Some(vec![Edit::insert(clause.span_of(list).end - 1, item)]);
    };
    let line = format!("{}{}{item}", source.newline(), source.indent_at(last.start));
    Some(match source.starts_line(last.start) {
        true => vec![Edit::insert(last.end, ","), Edit::insert(source.end_with_comment(last), line)],
        false => vec![Edit::insert(last.end, format!(", {item}"))],
    })
}

/// The head that declares `metas`.
pub(super) fn meta_head(name: Atom, metas: &[Meta]) -> String {
    format!("{}({})", quote_atom(name), Vec::from_iter(metas.iter().map(|meta| meta.text())).join(", "))
}

/// The directive that declares `metas`, if one of them is more than data.
pub(crate) fn meta_predicate(file: &File, name: Atom, metas: &[Meta]) -> Option<String> {
    let head = metas.iter().any(|&meta| meta != Meta::Data).then(|| meta_head(name, metas))?;
    Some(if file.system() == System::Swi {
        format!(":- meta_predicate {head}.")
    } else {
        format!(":- meta_predicate({head}).")
    })
}

/// Inserts a directive after the module header and the imports that stand above `before`.
pub(crate) fn directive(file: &File, text: &str, before: u32) -> Edit {
    let source = &file.source;
    let header = file.rules.iter().take(before as usize).take_while(|rule| rule.neck == Neck::Directive).count() as u32;
    let is_plain = |clause: u32| {
        clause < header && file.rules[clause as usize].branch == 0 && file.rules[clause as usize].unit.is_none()
    };
    let last_load =
        file.loads.iter().rev().find(|load| load.certain && load.how != LoadKind::Include && is_plain(load.clause));
    match last_load.map(|load| load.clause).or(file.module_clause) {
        Some(clause) => source.lines_after(source.clauses[clause as usize].span(), text),
        None if source.clauses.is_empty() => source.lines_after(Span::at(source.text().len() as u32), text),
        None => source.lines_before(source.start_with_comments(0), &format!("{text}\n")),
    }
}

/// Removes the item that holds `term` from the list around it.
pub(super) fn remove_item(file: &File, clause: u32, term: Term) -> Vec<Edit> {
    let clause = &file.source.clauses[clause as usize];
    let span = clause.span_of(term);
    let list = clause.path_to(span).into_iter().rfind(|&outer| clause.form(outer) == Form::Brackets);
    let items = list.map_or(Vec::new(), |list| clause.terms.list_items(list).0);
    let items: Vec<Span> = items.into_iter().map(|item| clause.outer_span(item)).collect();
    Vec::from_iter(items.iter().position(|item| item.covers(span)).map(|index| file.source.item_removal(&items, index)))
}

/// Removes a load: its directive if that does nothing else, or else its item of a list.
pub(super) fn remove(file: &File, load: &Load) -> Vec<Edit> {
    let clause = &file.source.clauses[load.clause as usize];
    match file.loads.iter().filter(|other| other.clause == load.clause).count() {
        1 if clause.directive() == Some(load.goal) => vec![file.source.removal(clause.span())],
        _ => remove_item(file, load.clause, load.spec_term),
    }
}
