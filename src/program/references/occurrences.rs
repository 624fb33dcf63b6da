//! The places in a clause that name a predicate.

use rustc_hash::FxHashSet;

use super::handover::{self, NameSearch};
use crate::program::base::Program;
use crate::program::blind_spots::spot::Trust;
use crate::program::catalog::behaviour::NamedAs;
use crate::program::catalog::conventions::{self};
use crate::program::catalog::meta::Extra;
use crate::program::ids::ClauseId;
use crate::program::indicator::{Indicator, Key, strip_module};
use crate::program::modules::link::Link;
use crate::program::modules::target::{Occurrence, OccurrenceRole, Target};
use crate::term::{Atom, Term, View, atoms};

/// How many arguments the caller of a guessed closure may add. Three covers `foldl/4`, and a nonterminal with one
/// argument; more would make most atoms match some predicate.
const MOST_ADDED: usize = 3;

impl Program {
    /// The places in a clause that name a predicate, as far as the clause itself shows.
    pub fn occurrences(&self, id: ClauseId) -> Vec<Occurrence> {
        self.search(id, NameSearch::new(self, id, 0)).found
    }

    /// As [`Program::occurrences`], with what the program's own predicates call or store without
    /// declaring so, and with guesses.
    pub fn likely_occurrences(&self, id: ClauseId) -> Vec<Occurrence> {
        let mut search = self.search(id, NameSearch::new(self, id, handover::DEEPEST));
        self.guess(id, &mut search);
        search.found
    }

    /// The occurrences in a clause whose calls may still lack arguments, and the variables that
    /// stand where a goal or a closure does.
    pub fn typed_occurrences(&self, id: ClauseId) -> (Vec<Occurrence>, Vec<(Term, Extra)>) {
        let mut search = NameSearch::new(self, id, handover::DEEPEST);
        search.is_being_typed = true;
        let search = self.search(id, search);
        (search.found, search.blanks)
    }

    pub(super) fn search<'a>(&'a self, id: ClauseId, mut search: NameSearch<'a>) -> NameSearch<'a> {
        let (file, clause, rule) = (self.file(id.file), self.clause(id), self.rule(id));
        let terms = &clause.terms;
        let has_chr = || file.source.syntax_of(clause).is_operator(Atom::new("chr_constraint"));
        if let Some((heads, body)) = conventions::chr_rule(terms, clause.root).filter(|_| has_chr()) {
            for head in heads {
                search.add(head, NamedAs::Clause);
            }
            search.add(body, NamedAs::Goal(Extra::None));
            search.finish();
            return search;
        }
        if let (Some(term), Some(owner)) = (rule.head, self.owner(id)) {
            let (key, target) = (self.predicate(owner).key, Target::Defined { predicate: owner, alone: false });
            search.found.push(Occurrence {
                term,
                key,
                module: rule.module,
                role: OccurrenceRole::Head,
                target,
                is_guess: false,
            });
        }
        if let Some(body) = self.body(id) {
            search.goals(body, None, false);
        }
        let options = match rule.head.or(clause.directive()).and_then(|term| terms.callable(term)) {
            Some((name, &[_, options])) if name.as_str() == "test" && rule.unit.is_some() => Some(options),
            Some((name, &[unit, options])) if name.as_str() == "begin_tests" => {
                search.unit = terms.as_atom(unit);
                Some(options)
            }
            _ => None,
        };
        for goal in options.into_iter().flat_map(|options| conventions::in_test_options(terms, options)) {
            search.add(goal, NamedAs::Goal(Extra::None));
        }
        if rule.body.is_some() {
            self.declared(id, &mut search);
            self.imported_in(id, &mut search.found);
        }
        search.finish();
        search
    }

    /// What the exports and declarations of a clause name.
    fn declared(&self, id: ClauseId, search: &mut NameSearch) {
        let (file, terms) = (self.file(id.file), &self.clause(id).terms);
        for (mentions, role) in
            [(&file.exports, OccurrenceRole::Export), (&file.declarations, OccurrenceRole::Declaration)]
        {
            let here = mentions[mentions.partition_point(|mention| mention.clause < id.index)..].iter();
            for Indicator { module, key, named, .. } in
                here.take_while(|mention| mention.clause == id.index).map(|mention| mention.indicator)
            {
                search.name(named, module, key, role, false);
                let modes = terms.args(named).iter().filter_map(|&mode| conventions::in_table_mode(terms, mode));
                for (term, taken) in modes {
                    search.add(term, taken);
                }
            }
        }
    }

    fn imported_in(&self, id: ClauseId, found: &mut Vec<Occurrence>) {
        for (load, link) in self.loads(id.file).filter(|(load, _)| load.clause == id.index) {
            for item in load.imports.items() {
                let (term, key) = (item.indicator.named, item.indicator.key);
                let target = match link {
                    Link::File(loaded) => self.resolve(*loaded, None, None, key),
                    Link::Library(library) => library.get(key).map_or(Target::Unknown, Target::Builtin),
                    Link::Missing(_) | Link::Unknown => Target::Unknown,
                };
                let import =
                    Occurrence { term, key, module: None, role: OccurrenceRole::Import, target, is_guess: false };
                let alias =
                    |(name, term)| Occurrence { term, key: Key { name, ..key }, role: OccurrenceRole::Alias, ..import };
                found.extend([import].into_iter().chain(item.alias.map(alias)));
            }
        }
    }

    /// Adds guesses. Where a library or a hook decides what is called, a term that looks like data is taken to name the
    /// predicate that it would call.
    fn guess(&self, id: ClauseId, search: &mut NameSearch) {
        let (clause, unit) = (self.clause(id), search.unit);
        let terms = &clause.terms;
        let target = |module, key| self.resolve(id.file, unit, module, key);
        let mut known: FxHashSet<Term> = search.found.iter().map(|found| found.term).collect();
        // `\part` is a nonterminal, in the terms of `html//1`.
        for term in terms.iter().filter(|&term| matches!(terms.view(term), View::Compound(atoms::BACKSLASH, [_]))) {
            let (Ok(module), part) = strip_module(terms, terms.args(term)[0]) else { continue };
            let key = terms.callable(part).map(|(name, args)| Key::new(name, args.len() + 2));
            if !known.contains(&part) && key.and_then(|key| self.is_nonterminal(target(module, key))) == Some(true) {
                search.add(terms.args(term)[0], NamedAs::Goal(Extra::Lists));
            } else {
                search.opaque.push(term);
            }
        }
        search.finish();
        known.extend(search.found.iter().map(|found| found.term));
        let handed: FxHashSet<Term> = terms.subterms(&search.opaque).collect();
        let is_rewritten = self.trust(id) == Trust::Nothing;
        // A term comes after its arguments, so a prefix or an indicator is met before its name.
        for term in terms.iter().rev() {
            let (Ok(module), inner) = strip_module(terms, term) else { continue };
            let Some((name, args)) = terms.callable(inner).filter(|_| known.insert(inner)) else { continue };
            let mut guess = |term, module, key, role| {
                let is_defined = target(module, key).predicate().is_some();
                is_defined.then(|| search.name(term, module, key, role, true))
            };
            let mut added = match Indicator::of(terms, term) {
                Some(named) if known.insert(named.named) => {
                    guess(named.named, named.module, named.key, OccurrenceRole::Data);
                    continue;
                }
                _ if handed.contains(&term) => 0..MOST_ADDED + 1,
                _ => 0..usize::from(is_rewritten || module.is_some()),
            };
            added.find_map(|count| {
                guess(inner, module, Key::new(name, args.len() + count), OccurrenceRole::Call(Extra::adding(count)))
            });
        }
    }
}
