//! How far the blind spots of a file let each of its clauses and predicates be taken at its word.

use super::of_file::BlindSpots;
use super::spot::{BlindSpot, Origin, Trust};
use crate::program::base::Program;
use crate::program::files::contents::Predicate;
use crate::program::files::rule::Neck;
use crate::program::ids::{ClauseId, FileId, PredId};
use crate::syntax::{Form, Span};

impl Program {
    pub fn blind_spots(&self, id: FileId) -> &BlindSpots {
        self.derived[id.index()].blind_spots.get_or_init(|| self.find_blind_spots(id))
    }

    /// The blind spot that may change a clause most, and how far the clause can then be trusted.
    pub fn rewriter(&self, id: ClauseId) -> Option<(&BlindSpot, Trust)> {
        let blind_spots = self.blind_spots(id.file);
        if blind_spots.spots.is_empty() {
            return None;
        } else if let Ok(at) = blind_spots.rewritten.binary_search_by_key(&id.index, |&(index, _)| index) {
            return Some((&blind_spots.spots[blind_spots.rewritten[at].1], Trust::Nothing));
        }
        let (clause, rule) = (self.clause(id), self.rule(id));
        let is_operation = rule.neck == Neck::Fact && rule.head.is_some_and(|head| clause.form(head) != Form::Plain);
        let may_be_notation = is_operation || rule.neck == Neck::SsuGrammar;
        let left = blind_spots.lowering.iter().map(|&index| &blind_spots.spots[index]).map(|spot| {
            match spot.has_notation && may_be_notation {
                true => (spot, Trust::Nothing),
                false => (spot, spot.trust),
            }
        });
        left.filter(|&(_, trust)| trust != Trust::Full).rev().max_by_key(|&(_, trust)| trust)
    }

    pub fn trust(&self, id: ClauseId) -> Trust {
        let (clause, rule) = (self.clause(id), self.rule(id));
        let is_operation = rule.head.is_some_and(|head| clause.form(head) != Form::Plain);
        let is_dict_function = is_operation && rule.key(&clause.terms).is_some_and(|key| key.parts() == (":=", 2));
        if is_dict_function { Trust::Nothing } else { self.rewriter(id).map_or(Trust::Full, |(_, trust)| trust) }
    }

    /// A spot that may give the predicate other clauses than the written ones.
    pub fn opener(&self, id: PredId) -> Option<&BlindSpot> {
        let blind_spots = self.blind_spots(id.file);
        let place = |own: &Predicate| {
            let spot = blind_spots.opener_of(own.key)?;
            blind_spots.spots.iter().position(|other| std::ptr::eq(spot, other))
        };
        let all = || self.file(id.file).predicates.iter().map(place).collect();
        blind_spots.spots.first()?;
        Some(&blind_spots.spots[self.derived[id.file.index()].openers.get_or_init(all)[id.index as usize]?])
    }
}

impl Origin {
    pub fn span(self, program: &Program) -> Span {
        let file = program.file(self.file());
        let place = match self {
            Origin::Hidden(_, index) => file.hidden.get(index).map(|hidden| (hidden.clause, hidden.goal)),
            Origin::Load(_, index) => file.loads.get(index).map(|load| (load.clause, load.spec_term)),
            Origin::Hook(_, id) => file.clause_with_id(id).and_then(|at| Some((at, file.rules[at as usize].head?))),
        };
        place.map(|(clause, term)| file.source.clauses[clause as usize].span_of(term)).unwrap_or_default()
    }
}
