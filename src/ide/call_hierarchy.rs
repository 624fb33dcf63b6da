//! Who calls a predicate, and what it calls.

use rustc_hash::FxHashMap;

use super::symbol::{self, Symbol};
use super::{Cursor, Location};
use crate::program::{ClauseId, OccurrenceRole, Program, Sought, Target};
use crate::syntax::Span;

/// A predicate, or a directive that calls one.
#[derive(Clone, Debug)]
pub(crate) struct HierarchyNode {
    pub name: String,
    /// Its name where it is defined. A cursor there finds the item again.
    pub location: Location,
    pub is_directive: bool,
}

/// The callers or the callees of a predicate, each with the spans of its calls. The spans are in the caller's file.
pub(crate) type Calls = Vec<(HierarchyNode, Vec<Span>)>;

fn item(program: &Program, target: Target) -> Option<HierarchyNode> {
    let definition = symbol::definitions(program, target).into_iter().next()?;
    Some(HierarchyNode { name: definition.predicate().shown(), location: definition.location()?, is_directive: false })
}

fn grouped(calls: impl Iterator<Item = (HierarchyNode, Span)>) -> Calls {
    let (mut groups, mut places) = (Calls::new(), FxHashMap::default());
    for (item, span) in calls {
        let place =
            *places.entry((std::sync::Arc::as_ptr(&item.location.file), item.location.span)).or_insert(groups.len());
        match groups.get_mut(place) {
            Some((_, spans)) => spans.push(span),
            None => groups.push((item, vec![span])),
        }
    }
    groups
}

pub(crate) fn prepare(cursor: Cursor) -> Option<HierarchyNode> {
    let (Symbol::Predicate(_, found), _) = symbol::at(cursor)? else { return None };
    item(cursor.program(), found.target)
}

pub(crate) fn incoming(cursor: Cursor) -> Calls {
    let (program, Some((Symbol::Predicate(id, found), _))) = (cursor.program(), symbol::at(cursor)) else {
        return Calls::new();
    };
    let caller = |id: ClauseId| {
        let file = program.file(id.file).clone();
        let Some(owner) = program.owner(id) else {
            let name = format!("directive on line {}", file.source.position(program.clause(id).span().start).0);
            return Some(HierarchyNode {
                name,
                location: Location { file, span: program.clause(id).span() },
                is_directive: true,
            });
        };
        let definition = symbol::Definition { file, index: owner.index };
        Some(HierarchyNode {
            name: definition.predicate().shown(),
            location: definition.location()?,
            is_directive: false,
        })
    };
    let calls = Sought::new(program, id, found)
        .everywhere(program)
        .into_iter()
        .filter(|(_, found)| matches!(found.role, OccurrenceRole::Call(_)));
    grouped(calls.filter_map(|(id, found)| Some((caller(id)?, program.clause(id).name_span(found.term)))))
}

pub(crate) fn outgoing(cursor: Cursor) -> Calls {
    let program = cursor.program();
    let clauses: Vec<ClauseId> = match symbol::at(cursor) {
        Some((Symbol::Predicate(_, found), _)) => found
            .target
            .predicate()
            .filter(|id| id.file == cursor.file)
            .into_iter()
            .flat_map(|id| program.clauses(id))
            .collect(),
        _ => Vec::from_iter(cursor.clause()),
    };
    let calls =
        clauses.into_iter().flat_map(|id| program.likely_occurrences(id).into_iter().map(move |found| (id, found)));
    let calls = calls.filter(|(_, found)| matches!(found.role, OccurrenceRole::Call(_)));
    grouped(
        calls.filter_map(|(id, found)| Some((item(program, found.target)?, program.clause(id).name_span(found.term)))),
    )
}
