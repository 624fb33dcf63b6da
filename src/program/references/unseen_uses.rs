//! The ways in which a program may use a predicate or a file without any place that shows it.
//!
//! ```prolog
//! go :- forall(action(_, Goal), call(Goal)).            % may call any predicate
//! run(File) :- read_file_to_terms(File, Steps, []).     % may read any file, in its order
//! ```
//!
//! A change that rests on "nothing uses this" is safe only where all of these are ruled out. Each question is asked of
//! the whole project, and not just of the files that load each other, since any two files can be loaded by hand.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::handover::NameSearch;
use crate::program::base::Program;
use crate::program::blind_spots::spot::BlindSpotCause;
use crate::program::bodies::skim;
use crate::program::catalog::behaviour::Behaviour;
use crate::program::catalog::meta::Meta;
use crate::program::files::contents::Home;
use crate::program::files::file::{File, HeldAsData};
use crate::program::files::loads::Load;
use crate::program::ids::{ClauseId, FileId};
use crate::program::indicator::{Indicator, Key};
use crate::program::modules::link::Link;
use crate::program::modules::target::{Occurrence, OccurrenceRole, Target};
use crate::term::{Atom, Literal, Term, View, atoms};

impl Program {
    /// The files of the project, without the sources of standard libraries.
    fn own_files(&self) -> impl Iterator<Item = (FileId, &Arc<File>)> {
        self.files().filter(|(_, file)| file.library.is_none())
    }

    /// Whether a clause calls, stores or looks up a predicate that its text does not name.
    fn has_computed_goal(&self, id: ClauseId) -> bool {
        let (file, terms) = (self.file(id.file), &self.clause(id).terms);
        let search = self.search(id, NameSearch::new(self, id, 0));
        // Such a callee gets the caller's module, and may call anything there.
        let is_given_the_module = |target: Target| match target {
            Target::Defined { predicate, .. } => self.predicate(predicate).flags.transparent,
            target => target == Target::Unknown && self.rule(id).head.is_some(),
        };
        // As in `maplist(call, Goals)`, a closure may get its goal from its caller.
        let gets_its_goal = |found: &Occurrence| {
            let written = terms.args(found.term).len();
            let takes_goal_first = found.key.name == atoms::CALL || Behaviour::of(found.key).changes_clauses();
            (written == 0 && takes_goal_first)
                || self.meta(found.target).iter().skip(written).any(|&meta| meta != Meta::Data)
        };
        let mut calls = search.found.iter().filter(|found| matches!(found.role, OccurrenceRole::Call(_)));
        let is_declaration = || file.declarations.binary_search_by_key(&id.index, |named| named.clause).is_ok();
        self.clause(id).is_broken()
            || !search.blanks.is_empty()
            || calls.any(|found| is_given_the_module(found.target) || gets_its_goal(found))
            || (search.opaque.iter().any(|&term| terms.as_atom(term) != Some(atoms::NIL)) && !is_declaration())
    }

    /// The first clause of a file that calls, stores or looks up a predicate that its text does not name.
    pub fn computed_goal(&self, file: FileId) -> Option<ClauseId> {
        let mut clauses = (0..self.file(file).rules.len() as u32).map(|index| ClauseId { file, index });
        let find = || clauses.find(|&id| self.rule(id).body.is_some() && self.has_computed_goal(id));
        *self.derived[file.index()].computed_goal.get_or_init(find)
    }

    /// Whether a file may come to call a predicate that it does not name: by a computed goal, or by code that a hook, a
    /// library or another file brings into it.
    pub fn may_call_unnamed(&self, id: FileId) -> bool {
        !self.blind_spots(id).spots().is_empty()
            || self.file(id).predicates.iter().any(|own| own.flags.generated)
            || self.computed_goal(id).is_some()
    }

    /// Whether any file may. A computed goal can have any module prefix, so it reaches the imports of all modules.
    pub fn has_unnamed_calls(&self) -> bool {
        *self.unnamed_calls.get_or_init(|| self.own_files().any(|(id, _)| self.may_call_unnamed(id)))
    }

    /// Whether a module that did not import this predicate would still get it, from the autoloader.
    pub fn is_autoloaded_alike(&self, link: &Link, key: Key) -> bool {
        let may_interfere = |file: &File| {
            (file.module.is_none() && file.defines(key))
                || file.find(Home::Module(atoms::USER), key).is_some()
                || file.set_flags().any(|(flag, _)| flag.as_str() == "autoload")
        };
        // A module inherits what `user` defines or imports before the autoloader is asked.
        let exports_another = |file: &File| file.is_exported(key);
        self.library_of(link).and_then(|library| library.get(key)).is_some_and(|builtin| builtin.is_autoloaded())
            && !self.own_files().any(|(_, file)| may_interfere(file) || exports_another(file))
    }

    /// Whether some file has the name as data, of which a computed goal could be made.
    pub fn holds_as_data(&self, name: Atom) -> bool {
        self.own_files().any(|(_, file)| file.held_as_data().names.contains(&name))
    }

    /// Whether the terms of a file may be read one by one, so that their order and their spelling matter.
    ///
    /// A module, or a file that another loads, is code, unless its name also stands somewhere as text. Of any other file
    /// nothing shows that it is ever loaded. It is taken for code only if it has rules, and no other file reads input.
    pub fn may_be_read_term_by_term(&self, id: FileId) -> bool {
        let file = self.file(id);
        let reads = |file: &File| file.opens_files || file.term_reader.is_some();
        let is_named = || self.own_files().any(|(_, other)| other.held_as_data().file_names.contains(&*file.name()));
        let is_loaded = file.module.is_some() || self.loaders(id).any(|(_, load)| !load.is_computed);
        let is_script = || {
            file.rules.iter().any(|rule| rule.head.is_some() && rule.body.is_some())
                && !self.own_files().any(|(other, file)| other != id && reads(file))
        };
        !(is_loaded || is_script()) || (self.own_files().any(|(_, file)| reads(file)) && is_named())
    }

    /// A clause through which terms from outside the source may reach a predicate that the files picked by `sees_it`
    /// can call: it reads terms that one of those may call or assert, or it loads a file that is not there to be seen.
    pub fn source_of_outside_terms(&self, id: FileId, sees_it: &dyn Fn(FileId) -> bool) -> Option<ClauseId> {
        let mut files = Vec::from_iter(self.loaded_together(id));
        files.sort_by_key(|&file| self.rank(file));
        let is_unseen = |(load, link): &(&Load, &Link)| {
            matches!(link, Link::Missing(_) | Link::Unknown)
                && load.spec.library().is_none()
                && !load.is_of_tested_file()
        };
        let unseen_load = |&file: &FileId| {
            let (load, _) = self.loads(file).find(is_unseen).filter(|_| sees_it(file))?;
            Some(ClauseId { file, index: load.clause })
        };
        let reader = files.iter().find_map(|&file| Some(ClauseId { file, index: self.file(file).term_reader? }));
        let may_be_used = |_: &ClauseId| files.iter().any(|&file| sees_it(file) && self.computed_goal(file).is_some());
        reader.filter(may_be_used).or_else(|| files.iter().find_map(unseen_load))
    }
}

impl File {
    fn held_as_data(&self) -> &HeldAsData {
        self.held_as_data.get_or_init(|| {
            let mut held = HeldAsData::default();
            // After `set_module(base(M))`, even its plain calls may go to the imports of another module.
            let looks_elsewhere = self.hidden.iter().any(|hidden| hidden.cause == BlindSpotCause::Lookup);
            let load_goals: FxHashSet<(u32, Term)> = self.loads.iter().map(|load| (load.clause, load.goal)).collect();
            for (index, (clause, rule)) in (0..).zip(self.source.clauses.iter().zip(&self.rules)) {
                let terms = &clause.terms;
                let mut open = rule.head.map_or(Vec::new(), |head| terms.args(head).to_vec());
                for goal in rule.guard.into_iter().chain(rule.body).flat_map(|body| skim::goals(terms, body)) {
                    match load_goals.contains(&(index, goal)) {
                        true => {}
                        false if looks_elsewhere => open.push(goal),
                        false => open.extend(terms.args(goal)),
                    }
                }
                while let Some(term) = open.pop() {
                    let name = match terms.view(term) {
                        _ if rule.head.is_none() && Indicator::of(terms, term).is_some() => continue,
                        View::Atom(name) | View::Compound(name, _) | View::Literal(Literal::String(name)) => name,
                        View::Var(_) | View::Literal(_) => continue,
                    };
                    open.extend(terms.args(term));
                    if held.names.insert(name) && name.as_str().contains('.') {
                        held.file_names.extend(name.as_str().rsplit(['/', '\\']).next());
                    }
                }
            }
            held
        })
    }
}
