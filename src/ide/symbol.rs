//! What the cursor is on, and where a predicate is defined.

use std::sync::Arc;

use super::{Cursor, Location};
use crate::program::{Builtin, ClauseId, File, Home, Link, Occurrence, Predicate, Program, Setting, Target};
use crate::syntax::Span;
use crate::term::{Atom, Term, Var, View, atoms};

#[derive(Clone, Copy)]
pub(super) enum Symbol<'a> {
    Variable(ClauseId, Var),
    Predicate(ClauseId, Occurrence),
    /// The name of a file in a load.
    File(&'a Link),
    /// The prefix in `module:goal`.
    Module(Atom),
    Setting(Setting),
    /// The name of a record, of one of its fields or of a persistent fact, in its declaration.
    Declared(ClauseId, Term),
}

/// The symbol at the cursor or just before it, and its span.
pub(super) fn at(cursor: Cursor) -> Option<(Symbol, Span)> {
    let (program, id) = (cursor.program(), cursor.clause()?);
    let clause = program.clause(id);
    let is_here = |(load, _): &(&crate::program::Load, _)| {
        load.clause == id.index && load.spec_term != load.goal && clause.span_of(load.spec_term).touches(cursor.offset)
    };
    if let Some((load, link)) =
        program.loads(id.file).find(is_here).filter(|(load, _)| clause.terms.as_var(load.spec_term).is_none())
    {
        return Some((Symbol::File(link), clause.span_of(load.spec_term)));
    }
    if let Some(setting) = program.settings_in_clause(id).find(|own| clause.span_of(own.term).touches(cursor.offset)) {
        return Some((Symbol::Setting(setting), clause.span_of(setting.term)));
    }
    let generated =
        program.file(id.file).predicates.iter().filter(|own| clause.directive().is_some() && own.generated.is_some());
    let mut declared = generated.filter_map(|own| own.declared_at).filter(|&(at, _)| at == id.index);
    if let Some((_, term)) = declared.find(|&(_, term)| clause.name_span(term).touches(cursor.offset)) {
        return Some((Symbol::Declared(id, term), clause.name_span(term)));
    }
    let occurrences = program.likely_occurrences(id);
    let named = |span: Span| {
        let mut path = clause.path_to(span);
        let term = path.pop()?;
        let symbol = match (clause.terms.view(term), path.pop().map(|parent| clause.terms.view(parent))) {
            (View::Var(var), _) => Symbol::Variable(id, var),
            (View::Atom(name), Some(View::Compound(atoms::COLON, &[prefix, _]))) if prefix == term => {
                Symbol::Module(name)
            }
            // In an indicator such as `name/2`, the slash and the arity stand for the predicate too.
            (view, parent) => {
                let in_indicator = [Some(view), parent].into_iter().flatten().find_map(|view| match view {
                    View::Compound(atoms::SLASH | atoms::SLASHES, &[name, _]) => Some(name),
                    _ => None,
                });
                let own = occurrences.iter().find(|found| found.term == term && clause.name_span(term).covers(span));
                let found = own.or_else(|| occurrences.iter().find(|found| Some(found.term) == in_indicator))?;
                return Some((Symbol::Predicate(id, *found), clause.name_span(found.term)));
            }
        };
        Some((symbol, clause.span_of(term)))
    };
    let offset = cursor.offset;
    named(Span { start: offset, end: offset + 1 })
        .or_else(|| named(Span { start: offset.checked_sub(1)?, end: offset }))
}

/// What one file says about a predicate.
#[derive(Clone)]
pub(super) struct Definition {
    pub file: Arc<File>,
    pub index: u32,
}

impl Definition {
    pub fn predicate(&self) -> &Predicate {
        &self.file.predicates[self.index as usize]
    }

    /// The name in its first clause, or else in the declaration that makes it exist.
    pub fn location(&self) -> Option<Location> {
        let first =
            self.predicate().clauses.first().and_then(|&index| Some((index, self.file.rules[index as usize].head?)));
        let (index, term) = first.or(self.predicate().declared_at)?;
        Some(Location { file: self.file.clone(), span: self.file.source.clauses[index as usize].name_span(term) })
    }
}

fn installed(program: &Program, builtin: &Builtin) -> Option<Definition> {
    let file = program.installed(builtin.file?)?;
    let index = [Home::File, Home::Module(builtin.module)].into_iter().find_map(|home| file.find(home, builtin.key))?;
    Some(Definition { file, index })
}

/// The files that define a target, those with clauses first.
pub(super) fn definitions(program: &Program, target: Target) -> Vec<Definition> {
    match target {
        Target::Defined { predicate, .. } => {
            let mut parts = program.parts(predicate).to_vec();
            parts.retain(|&part| program.predicate(part).exists());
            parts.sort_by_key(|&part| (program.predicate(part).clauses.is_empty(), part != predicate));
            parts
                .into_iter()
                .map(|part| Definition { file: program.file(part.file).clone(), index: part.index })
                .collect()
        }
        Target::Builtin(builtin) => Vec::from_iter(installed(program, builtin)),
        Target::Unknown | Target::Undefined => Vec::new(),
    }
}

/// The file that a link leads to, if it is at hand.
pub(super) fn linked_file(program: &Program, link: &Link) -> Option<Arc<File>> {
    match link {
        Link::File(id) => Some(program.file(*id).clone()),
        Link::Library(library) => program.installed(library.file?),
        Link::Missing(_) | Link::Unknown => None,
    }
}
