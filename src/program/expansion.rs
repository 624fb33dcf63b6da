//! What may change a file between reading and running: expansion hooks, libraries that rewrite
//! programs, and imports that were not found. All of it makes the analysis quieter.

use super::hooks::Pattern;
use super::indicator::strip_module;
use super::{ClauseId, File, FileId, Home, Imports, Key, Link, Neck, PredId, Program};
use crate::syntax::{Clause, Form};
use crate::term::{Atom, View, atoms};

/// How far the text of a clause can be taken at its word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Trust {
    #[default]
    Full,
    /// Control constructs and `=` mean what they say; the arguments of other goals may change.
    Control,
    Nothing,
}

#[derive(Clone, Debug, Default)]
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
    term_patterns: Vec<Pattern>,
    /// The clauses of the file that match one of those, in order.
    expanded: Vec<u32>,
    goal_patterns: Vec<Pattern>,
}

impl Expansion {
    /// Whether a hook may replace a goal with this name and arity.
    pub fn may_expand_goal(&self, key: Key) -> bool {
        let name = |pattern: &Pattern| {
            pattern.clause.terms.callable(pattern.term).map(|(name, args)| Key::new(name, args.len()))
        };
        self.goal_patterns.iter().any(|pattern| name(pattern) == Some(key))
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
        self.derived[id.0 as usize].expansion.get_or_init(|| self.find_expansion(id))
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

    fn find_expansion(&self, id: FileId) -> Expansion {
        let mut expansion = Expansion::default();
        let reach = self.hook_reach.get_or_init(|| {
            let with_hooks = self.files().filter(|(_, file)| file.switches.has_hooks);
            let reach = |id| {
                let mut reached = vec![false; self.entries.len()];
                self.relatives(id).into_iter().for_each(|file| reached[file.0 as usize] = true);
                (id, reached)
            };
            with_hooks.filter(|&(id, _)| !self.global_hooks(id).is_empty()).map(|(id, _)| reach(id)).collect()
        });
        let mut found: Vec<PredId> = Vec::new();
        // A standard library is written to work whatever hooks its users have.
        let reaching = reach.iter().filter(|(_, reached)| reached[id.0 as usize] && self.file(id).library.is_none());
        found.extend(reaching.flat_map(|&(file, _)| self.global_hooks(file)));
        let members = &self.scope(id).members;
        let inherited = self
            .users(id)
            .iter()
            .flat_map(|&user| &self.scope(user).members)
            .filter(|_| self.file(id).library.is_none());
        for (&member, is_own) in
            members.iter().map(|member| (member, true)).chain(inherited.map(|member| (member, false)))
        {
            let file = self.file(member);
            if is_own && file.switches.has_hooks {
                found.extend(hooks(member, file, &[Home::File, GLOBAL[0], GLOBAL[1]]));
            }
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
                        if is_own && self.file(member).rules[load.clause as usize].neck == Neck::Directive {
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
        if self.file(id).library.is_some_and(|library| library.rewrites()) {
            expansion.lower(Trust::Control);
        }
        found.sort();
        found.dedup();
        found.into_iter().for_each(|hook| expansion.add_hook(self, hook));
        if !expansion.term_patterns.is_empty() {
            let clauses = |file: FileId| (0..).zip(&self.file(file).source.clauses);
            expansion.expanded =
                clauses(id).filter(|(_, clause)| expansion.may_expand_term(clause)).map(|(index, _)| index).collect();
            let mut others = members.iter().filter(|&&member| member != id).flat_map(|&member| clauses(member));
            expansion.opens_predicates |= !expansion.expanded.is_empty();
            expansion.defines_unseen |=
                !expansion.expanded.is_empty() || others.any(|(_, clause)| expansion.may_expand_term(clause));
        }
        expansion.has_notation |= expansion.opens_predicates;
        expansion.opens_predicates |= expansion.trust != Trust::Full;
        expansion
    }
}
