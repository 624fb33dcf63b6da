//! What the goals of a file may do to the program while it runs: change or read its clauses, load
//! others over them, set flags, change terms in place, and make goals wait.
//!
//! ```prolog
//! :- forall(member(P, [seen/1]), dynamic(P)).    % seen/1 only looks static
//! ```
//!
//! Any term of a body may be a goal. Which are is known only once names are resolved, and that
//! needs what is collected here; taking too many only makes the analysis quieter.

use rustc_hash::FxHashSet;

use super::declarations::{Collector, opens_predicates};
use super::loads::{Load, Spec};
use super::products;
use super::rule::Neck;
use crate::program::base::Program;
use crate::program::blind_spots::spot::{BlindSpotCause, Hidden, NameSet};
use crate::program::bodies::skim;
use crate::program::catalog::behaviour::Behaviour;
use crate::program::ids::{FileId, PredId};
use crate::program::indicator::{Indicator, Key, stored_head, strip_module};
use crate::program::modules::link::Link;
use crate::syntax::{Placed, Source, operators_of};
use crate::term::{Atom, Term, Terms, View, atoms};

/// How many subterms after one module prefix are taken for names of that module. Prefixes nest, so without a bound a
/// long qualified body would take quadratic time.
const MOST_PREFIXED: usize = 64;

impl Collector {
    /// Notes that `goal` may define these predicates.
    pub(in crate::program) fn hide(&mut self, goal: Term, cause: BlindSpotCause, defines: NameSet) {
        self.contents.hidden.push(Hidden { clause: self.clause, goal, cause, defines });
    }

    /// A declaration with a syntax error may declare the names in it. Any other directive may bring any.
    pub(super) fn broken_directive(&mut self, source: &Source, clause: &Placed) {
        let words: Vec<&str> = source.tokens(clause.span()).map(|token| source.slice(token.span)).collect();
        let names = || NameSet::Only(words.iter().map(|word| (Atom::new(word.trim_matches('\'')), None)).collect());
        let is_declaration = |word: &&str| {
            opens_predicates(Atom::new(word)) || matches!(*word, "discontiguous" | "table" | "initialization")
        };
        let defines = if words.get(1).is_some_and(is_declaration) { names() } else { NameSet::Any };
        self.hide(clause.root, BlindSpotCause::BrokenDirective, defines);
    }

    fn computed_clause(&mut self, goal: Term, clause: Term) {
        self.computed_clauses.push((self.contents.hidden.len(), clause));
        self.hide(goal, BlindSpotCause::ComputedClause, NameSet::Any);
    }

    /// Narrows what each `assertz(Clause)` defines, now that all predicates of the file are known.
    pub(super) fn bound_computed_clauses(&mut self, source: &Source) {
        let (mut names, mut first) = (Vec::new(), None);
        for &(index, term) in &self.computed_clauses {
            let Hidden { clause, goal, .. } = self.contents.hidden[index];
            if let NameSet::Only(own) = products::at_goal(source, &self.contents, clause, goal, term) {
                self.contents.hidden[index].defines = NameSet::default();
                first.get_or_insert(index);
                names.extend(own);
            }
        }
        // No notice points at a goal whose names are known. So all those names can go to one goal, which keeps the
        // blind spots few.
        if let Some(first) = first {
            self.contents.hidden[first].defines = NameSet::Only(names);
        }
    }

    /// Notes the effects of a subterm of a body. It is not known to be a goal, but may be called.
    /// Returns `false` if no file has anything to note about such a term.
    pub(super) fn possible_goal(&mut self, terms: &Terms, term: Term, is_in_directive: bool) -> bool {
        // A bare name may be a closure, as in `maplist(term_to_atom, Terms, Texts)`. But `read` is mostly a mode.
        if terms
            .as_atom(term)
            .is_some_and(|name| name.as_str() != "read" && Behaviour::at_any_arity(name, |own| own.reads_terms))
        {
            self.contents.term_reader.get_or_insert(self.clause);
            return true;
        }
        let View::Compound(name, args @ &[first, ..]) = terms.view(term) else { return false };
        if matches!(name, atoms::COMMA | atoms::SEMICOLON | atoms::ARROW | atoms::EQUALS) {
            return false;
        }
        match (name.as_str(), args) {
            (declaration, _) if opens_predicates(name) => drop(self.declare(terms, declaration, first)),
            // An import list names operators, and the reader follows that.
            ("op", _)
                if self
                    .contents
                    .loads
                    .last()
                    .is_some_and(|load| load.clause == self.clause && !load.operators.is_empty()) => {}
            ("op", _) => {
                self.contents.computed_operators.extend(operators_of(terms, term).iter().map(|operator| operator.name))
            }
            ("set_prolog_flag", _) => {
                self.contents.doubtful_flags.extend(terms.as_atom(strip_module(terms, first).1));
                self.effects(terms, term);
            }
            (":", &[module, inner]) => {
                let names = terms.subterms(&[inner]).take(MOST_PREFIXED).filter_map(|term| terms.callable(term));
                self.contents.prefixed.extend(names.map(|(name, _)| (terms.as_atom(module), name)));
            }
            _ => {
                let (clause, loads) = (self.clause, Load::all(terms, term, false));
                // An item of a list is an option, or other data.
                let is_item = || {
                    terms.iter().skip(term.index()).any(
                        |outer| matches!(terms.view(outer), View::Compound(atoms::CONS, &[item, _]) if item == term),
                    )
                };
                let is_load = !loads.is_empty();
                if is_load && !is_item() {
                    self.contents.loads.extend(loads.into_iter().map(|load| Load { clause, is_in_directive, ..load }));
                }
                return self.effects(terms, term) || is_load;
            }
        }
        true
    }

    /// What running `goal` does to the program.
    /// Returns `false` if it is no goal with such an effect.
    pub(super) fn effects(&mut self, terms: &Terms, goal: Term) -> bool {
        let View::Compound(name, args @ &[first, ..]) = terms.view(goal) else { return false };
        let text = |n: usize| args.get(n).and_then(|&arg| terms.as_atom(arg)).map(Atom::as_str);
        let is_for_output = name.as_str() == "open" && matches!(text(1), Some("write" | "append"));
        // The term may be a closure that lacks its last arguments.
        let is_listed = Behaviour::at_any_arity(name, |_| true);
        let may = |test: fn(&Behaviour) -> bool| is_listed && Behaviour::at_any_arity(name, test);
        let behaviour = Behaviour::of_goal(terms, goal);
        self.contents.opens_files |= may(|own| own.opens_file) && !is_for_output;
        if may(|own| own.reads_terms) {
            self.contents.term_reader.get_or_insert(self.clause);
        }
        let features = &mut self.contents.features;
        match (name.as_str(), args.len()) {
            (name, _) if behaviour.changes_clauses() => {
                let (module, head) = stored_head(terms, first);
                features.asserts_rules |= head != strip_module(terms, first).1 || terms.as_var(head).is_some();
                match terms.callable(head) {
                    Some((functor, args)) => {
                        let origin = (name != "retract").then_some(head);
                        self.predicate(module, Key::new(functor, args.len()), origin).flags.dynamic = true;
                        self.search_path(terms, head);
                    }
                    None if behaviour.adds_clause => self.computed_clause(goal, first),
                    None => {}
                }
            }
            ("abolish", 1) | ("wrap_predicate", 4) => {
                for Indicator { module, key, .. } in Indicator::all(terms, first, args.len() > 1) {
                    self.predicate(module, key, None).flags.wrapped = true;
                }
            }
            _ if behaviour.reads_clauses => {
                let named = Indicator::all(terms, first, true).into_iter().map(|indicator| indicator.key.name);
                let subject = strip_module(terms, first).1;
                features.interprets |= name.as_str() == "clause" && terms.as_var(subject).is_some();
                self.contents.read.extend(named.chain(terms.as_atom(subject)));
            }
            _ if may(|own| own.loads_foreign_code) => self.hide(goal, BlindSpotCause::ForeignCode, NameSet::Any),
            ("compile_aux_clauses", 1) => self.computed_clause(goal, first),
            ("attach_packs", 1 | 2) | ("pack_attach", 2) => self.packs(first, name.as_str() == "attach_packs"),
            ("read_file_to_terms" | "open" | "see", _) if args.len() < 3 || text(1) != Some("write") => {
                if let Some(path) = Spec::of(terms, first).path() {
                    self.contents.data_files.extend(path.rsplit('/').next().map(String::from));
                }
            }
            ("format_predicate", 2) => features.adds_directives = true,
            ("arithmetic_function", 1) => features.has_functions = true,
            _ if may(|own| own.destructive) => features.mutates = true,
            _ if may(|own| own.delays) => features.suspends = true,
            ("set_prolog_flag", _) if (text(0), text(1)) == (Some("unknown"), Some("fail")) => {
                self.hide(goal, BlindSpotCause::Lookup, NameSet::Any)
            }
            (text, _) if text.len() > 1 && text.starts_with('$') => {
                self.internals.extend((!features.is_system_code).then_some(goal))
            }
            _ => return may(|own| own.opens_file || own.reads_terms),
        }
        true
    }

    /// In the body of an ordinary rule, a list that stands as a goal consults its files.
    /// Returns whether the body has any.
    pub(super) fn list_goals(&mut self, terms: &Terms, body: Term) -> bool {
        let is_list = |term| matches!(terms.view(term), View::Compound(atoms::CONS, _));
        if !terms.subterms(&[body]).any(is_list) {
            return false;
        }
        let goals = Vec::from_iter(skim::goals(terms, body).into_iter().filter(|&goal| is_list(goal)));
        for &goal in &goals {
            let in_rule = |load| Load { clause: self.clause, certain: false, is_in_directive: false, ..load };
            self.contents.loads.extend(Load::all(terms, goal, true).into_iter().map(in_rule));
        }
        !goals.is_empty()
    }

    /// Applies the declarations whose predicates are computed. Each may be of any indicator in its
    /// clause; if that has none, of any that a fact holds, or of any name that stands bare.
    pub(super) fn computed_declarations(&mut self, source: &Source) {
        let indicators = |index: u32| {
            let terms = &source.clauses[index as usize].terms;
            terms.iter().filter_map(|term| Indicator::of(terms, term))
        };
        let mut clauses = std::mem::take(&mut self.computed);
        clauses.dedup();
        if clauses.iter().any(|&index| indicators(index).next().is_none()) {
            let (rules, mut names) = ((0..).zip(&self.contents.rules), FxHashSet::default());
            clauses.extend(rules.clone().filter(|(_, rule)| rule.neck == Neck::Fact).map(|(index, _)| index));
            for (index, _) in rules.filter(|&(index, _)| Some(index) != self.contents.module_clause) {
                let terms = &source.clauses[index as usize].terms;
                names.extend(terms.iter().flat_map(|term| terms.args(term)).filter_map(|&arg| terms.as_atom(arg)));
            }
            for own in self.contents.predicates.iter_mut() {
                own.flags.wrapped |= names.contains(&own.key.name);
            }
        }
        for index in clauses {
            self.clause = index;
            for Indicator { module, key, named, .. } in indicators(index) {
                let flags = &mut self.predicate(module, key, Some(named)).flags;
                (flags.dynamic, flags.declared_dynamic) = (true, true);
            }
        }
    }
}

impl Program {
    /// The files that can be in memory together with this one, itself included, without those of standard libraries.
    pub(in crate::program) fn loaded_together(&self, id: FileId) -> impl Iterator<Item = FileId> {
        let relatives = self.relatives(id);
        let own = self.files().filter(move |&(other, file)| other == id || file.library.is_none());
        own.map(|(other, _)| other).filter(move |&other| relatives.has(other))
    }

    /// Whether code that runs together with this file's may change a term in place.
    pub fn may_change_terms(&self, id: FileId) -> bool {
        self.loaded_together(id).any(|file| self.file(file).features.mutates)
    }

    /// Whether a goal may be waiting on a variable of this file's clauses, and see when it is bound.
    pub fn may_wake_goals(&self, id: FileId) -> bool {
        let brings_rules = |(load, link): (&Load, &Link)| {
            load.spec.library() == Some("chr") || (load.certain && matches!(link, Link::Missing(_) | Link::Unknown))
        };
        self.loaded_together(id).any(|file| self.file(file).features.suspends || self.loads(file).any(brings_rules))
    }

    /// Whether the program names the predicate in `clause/2`, `listing/1` or their kin.
    pub fn is_read_as_data(&self, id: PredId) -> bool {
        self.loaded_together(id.file).any(|file| self.file(file).read.contains(&self.predicate(id).key.name))
    }

    /// Whether a meta-interpreter may read any clause of this file.
    pub fn may_be_interpreted(&self, id: FileId) -> bool {
        self.loaded_together(id).any(|file| self.file(file).features.interprets)
    }

    /// Whether another file names this predicate of a module without its being exported: after a
    /// prefix, or in an import list.
    pub fn is_reached_from_outside(&self, id: FileId, name: Atom) -> bool {
        let prefixed = self.prefixed.get_or_init(|| self.files().flat_map(|(_, file)| file.prefixed.clone()).collect());
        [self.file(id).module, None].iter().any(|&module| prefixed.contains(&(module, name)))
            || self.loaders(id).any(|(_, load)| load.imports.items().iter().any(|item| item.indicator.key.name == name))
    }
}
