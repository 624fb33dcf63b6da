//! What may change a file between reading and running: expansion hooks, libraries that rewrite
//! programs, and imports that were not found. All of it makes the analysis quieter.

use std::sync::{Arc, OnceLock};

use super::flags::Doubt;
use super::hooks::Pattern;
use super::indicator::strip_module;
use super::{ClauseId, File, FileId, Home, How, Imports, Key, Link, Neck, PredId, Program};
use crate::syntax::{Clause, Form};
use crate::term::{Atom, Table, View, atoms};

/// How far the text of a clause can be taken at its word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Trust {
    #[default]
    Full,
    /// Control constructs and `=` mean what they say; the arguments of other goals may change.
    Control,
    Nothing,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Expansion {
    trust: Trust,
    /// Predicates may exist that no clause or declaration shows.
    pub defines_unseen: bool,
    /// Any predicate of the file may get more clauses, or others.
    pub opens_predicates: bool,
    /// The file may hold terms that are a library's notation, not clauses.
    pub has_notation: bool,
    /// It loads something that was not found, which may declare operators.
    pub has_unresolved: bool,
    /// It, or a file that it loads, changes terms in place, so any closure might.
    pub has_mutation: bool,
    /// While it runs, it consults a file that is not known, which may replace any predicate.
    pub(super) may_be_replaced: bool,
    /// The flags under which it may be read otherwise.
    pub doubts: Vec<Doubt>,
    term_patterns: Vec<Pattern>,
    /// The clauses of the file that match one of those, in order.
    expanded: Vec<u32>,
    goal_patterns: Vec<Pattern>,
}

/// What is worked out once for a namespace.
#[derive(Debug, Default)]
pub(super) struct OfScope {
    for_members: OnceLock<Expansion>,
    for_library: OnceLock<Expansion>,
    for_loaded_modules: OnceLock<Expansion>,
}

/// The hooks of one file that act on other modules too, and the files that they can reach.
pub(super) struct GlobalHooks {
    hooks: Vec<PredId>,
    reach: Arc<Table<FileId, ()>>,
}

impl Expansion {
    /// Whether a hook may replace a goal with this name and arity.
    pub fn may_expand_goal(&self, key: Key) -> bool {
        let name = |pattern: &Pattern| {
            pattern.clause.terms.callable(pattern.term).map(|(name, args)| Key::new(name, args.len()))
        };
        self.goal_patterns.iter().any(|pattern| name(pattern) == Some(key))
    }

    /// Whether the two do the same to any one clause.
    pub(super) fn is_like(&self, other: &Expansion) -> bool {
        *self == Expansion { expanded: self.expanded.clone(), ..other.clone() }
    }

    fn may_expand_term(&self, clause: &Clause) -> bool {
        self.term_patterns.iter().any(|pattern| pattern.may_match(&clause.terms, clause.root))
    }

    fn lower(&mut self, trust: Trust) {
        self.trust = self.trust.max(trust);
    }

    fn add_hook(&mut self, program: &Program, hook: PredId) {
        let is_term_hook = program.predicate(hook).key.name.as_str() == "term_expansion";
        // The table knows better what a standard library's hook for all modules does.
        let is_judged = program.file(hook.file).library.is_some() && program.predicate(hook).home != Home::File;
        for id in program.clauses(hook) {
            let is_known = super::hooks::patterns(program, id)
                .is_some_and(|patterns| patterns.into_iter().all(|pattern| self.add_pattern(pattern, is_term_hook)));
            if !is_known && !is_judged {
                self.lower(Trust::Nothing);
                self.defines_unseen = true;
            }
        }
    }

    /// Returns `false` for a pattern that leaves no goal of the file safe.
    fn add_pattern(&mut self, pattern: Pattern, is_term_hook: bool) -> bool {
        let terms = &pattern.clause.terms;
        let term = if is_term_hook { pattern.term } else { strip_module(terms, pattern.term).1 };
        match terms.view(term) {
            // These stand for no clause of the file, and can add any.
            View::Atom(name) if is_term_hook && matches!(name.as_str(), "end_of_file" | "begin_of_file") => {
                (self.defines_unseen, self.opens_predicates) = (true, true);
            }
            _ if is_term_hook => self.term_patterns.push(pattern),
            View::Var(_) | View::Compound(atoms::COMMA | atoms::SEMICOLON | atoms::ARROW | atoms::NOT, _) => {
                return false;
            }
            _ => self.goal_patterns.push(Pattern { term, ..pattern }),
        }
        true
    }
}

/// The hooks that a file defines in one of these homes.
fn hooks(id: FileId, file: &File, homes: &[Home]) -> Vec<PredId> {
    let keys = ["term_expansion", "goal_expansion"]
        .into_iter()
        .flat_map(|name| [2, 4, 5, 6].map(|arity| Key::new(Atom::new(name), arity)));
    let found = keys.flat_map(|key| homes.iter().filter_map(move |&home| file.find(home, key)));
    found.map(|index| PredId { file: id, index }).collect()
}

const GLOBAL: [Home; 2] = [Home::Module(atoms::USER), Home::Module(atoms::SYSTEM)];

impl Program {
    pub fn expansion(&self, id: FileId) -> &Expansion {
        self.derived[id.index()].expansion.get_or_init(|| self.find_expansion(id))
    }

    pub fn trust(&self, id: ClauseId) -> Trust {
        let (expansion, clause, rule) = (self.expansion(id.file), self.clause(id), self.rule(id));
        let is_operation = rule.head.is_some_and(|head| clause.form(head) != Form::Plain);
        let is_notation =
            expansion.has_notation && (rule.neck == Neck::SsuGrammar || (rule.neck == Neck::Fact && is_operation));
        let is_dict_function = is_operation && rule.key(&clause.terms).is_some_and(|key| key.parts() == (":=", 2));
        if is_notation || is_dict_function || expansion.expanded.binary_search(&id.index).is_ok() {
            Trust::Nothing
        } else {
            expansion.trust
        }
    }

    /// The hooks of a file that act on other modules too. The table knows better what those of a
    /// standard library do.
    fn global_hooks(&self, id: FileId) -> Vec<PredId> {
        let file = self.file(id);
        match file.module {
            _ if file.library.is_some() => Vec::new(),
            None if self.scope(id).module.is_none() => hooks(id, file, &[Home::File, GLOBAL[0], GLOBAL[1]]),
            _ => hooks(id, file, &GLOBAL),
        }
    }

    /// What the hooks of a file do to other modules.
    pub(super) fn global_effect(&self, id: FileId) -> Expansion {
        let mut expansion = Expansion::default();
        if self.file(id).switches.has_hooks {
            self.global_hooks(id).into_iter().for_each(|hook| expansion.add_hook(self, hook));
        }
        expansion
    }

    /// Adds what these files do to the files of their namespace, or only to the modules that they load.
    fn add_influence(&self, members: &[FileId], is_own: bool, expansion: &mut Expansion) {
        for &member in members {
            let file = self.file(member);
            expansion.defines_unseen |= file.switches.defines_unseen;
            let mut near =
                self.loaded(member).map(|loaded| self.file(loaded)).filter(|file| file.library.is_none()).chain([file]);
            expansion.has_mutation |= near.any(|file| file.switches.mutates);
            for (load, link) in self.loads(member) {
                let library = match link {
                    Link::Library(library) => Some(*library),
                    Link::File(loaded) => self.file(*loaded).library,
                    Link::Missing(_) | Link::Unknown if load.is_of_tested_file() => None,
                    Link::Missing(_) | Link::Unknown => {
                        let is_listed = matches!(load.imports, Imports::Only(_));
                        expansion.defines_unseen |= !is_listed;
                        if is_own && file.rules[load.clause as usize].neck == Neck::Directive {
                            expansion.has_unresolved = true;
                            expansion.has_notation |= !is_listed;
                            expansion.lower(Trust::Control);
                        }
                        None
                    }
                };
                if let Some(library) = library.filter(|library| library.defines() || library.rewrites()) {
                    expansion.defines_unseen |= library.defines();
                    expansion.has_notation = true;
                    expansion.lower(if library.rewrites() { Trust::Control } else { Trust::Full });
                }
            }
        }
    }

    /// Whether a file consults one that is not known, while it runs. With `into_others`, only a
    /// load that names its module counts.
    fn consults_unseen(&self, id: FileId, into_others: bool) -> bool {
        let file = self.file(id);
        let mut loads = self.loads(id).filter(|(load, link)| {
            load.how == How::Consult && !load.certain && matches!(link, Link::Missing(_) | Link::Unknown)
        });
        let names_module = |load: &super::Load| {
            let terms = &file.source.clauses[load.clause as usize].terms;
            terms.args(load.goal).first().is_some_and(|&files| strip_module(terms, files).1 != files)
        };
        file.library.is_none()
            && ((file.switches.consults && !into_others) || loads.any(|(load, _)| !into_others || names_module(load)))
    }

    /// The hooks of other namespaces that are loaded together with a file.
    fn reaching_hooks(&self, id: FileId) -> impl Iterator<Item = PredId> {
        let all = self.global_hooks.get_or_init(|| {
            let with_hooks = self.files().filter(|(_, file)| file.switches.has_hooks);
            let found = with_hooks.map(|(id, _)| (id, self.global_hooks(id))).filter(|(_, hooks)| !hooks.is_empty());
            found.map(|(id, hooks)| GlobalHooks { hooks, reach: self.relatives(id) }).collect()
        });
        all.iter().filter(move |global| global.reach.has(id)).flat_map(|global| global.hooks.iter().copied())
    }

    /// What holds for `id` and for all files that have the same namespace.
    fn shared_expansion(&self, id: FileId) -> Expansion {
        let (mut expansion, mut found, members) = (Expansion::default(), Vec::new(), &self.scope(id).members);
        self.add_influence(members, true, &mut expansion);
        expansion.doubts = self.doubts(members);
        expansion.may_be_replaced = members.iter().any(|&member| {
            self.consults_unseen(member, false) || self.loaded(member).any(|loaded| self.consults_unseen(loaded, true))
        });
        for &member in members.iter().filter(|&&member| self.file(member).switches.has_hooks) {
            found.extend(hooks(member, self.file(member), &[Home::File, GLOBAL[0], GLOBAL[1]]));
        }
        match self.file(id).library {
            // A standard library is written to work whatever its users do.
            Some(library) => expansion.lower(if library.rewrites() { Trust::Control } else { Trust::Full }),
            None => {
                found.extend(self.reaching_hooks(id));
                for user in self.users(id).iter().map(|&user| self.scope(user)) {
                    let inherited = user.expansions.for_loaded_modules.get_or_init(|| {
                        let mut inherited = Expansion::default();
                        self.add_influence(&user.members, false, &mut inherited);
                        inherited
                    });
                    expansion.defines_unseen |= inherited.defines_unseen;
                    expansion.has_mutation |= inherited.has_mutation;
                    expansion.has_notation |= inherited.has_notation;
                    expansion.lower(inherited.trust);
                }
            }
        }
        found.sort();
        found.dedup();
        found.into_iter().for_each(|hook| expansion.add_hook(self, hook));
        if !expansion.term_patterns.is_empty() && members.len() > 1 {
            let mut clauses = members.iter().flat_map(|&member| &self.file(member).source.clauses);
            expansion.defines_unseen |= clauses.any(|clause| expansion.may_expand_term(clause));
        }
        expansion
    }

    fn find_expansion(&self, id: FileId) -> Expansion {
        let (file, slots) = (self.file(id), &self.scope(id).expansions);
        let slot = if file.library.is_some() { &slots.for_library } else { &slots.for_members };
        let mut expansion = slot.get_or_init(|| self.shared_expansion(id)).clone();
        if !expansion.term_patterns.is_empty() {
            let expanded = (0..).zip(&file.source.clauses).filter(|(_, clause)| expansion.may_expand_term(clause));
            expansion.expanded = expanded.map(|(index, _)| index).collect();
            expansion.opens_predicates |= !expansion.expanded.is_empty();
            expansion.defines_unseen |= !expansion.expanded.is_empty();
        }
        expansion.has_notation |= expansion.opens_predicates;
        expansion.opens_predicates |= expansion.trust != Trust::Full;
        expansion
    }
}
