//! One pass over a file's clauses that collects its predicates and declarations.

use super::branches::Nesting;
use super::contents::{Contents, DeclaredName, DeclaredOperator, Home, Predicate, PredicateFlags};
use super::generated::{self, Generator};
use super::loads::Load;
use super::misread::{Finder, Misread};
use super::rule::{ClauseParts, Neck};
use crate::program::blind_spots::spot::{BlindSpotCause, NameSet};
use crate::program::bodies::skim;
use crate::program::catalog::behaviour::Behaviour;
use crate::program::catalog::meta::Meta;
use crate::program::catalog::tables::Catalog;
use crate::program::indicator::{Indicator, Key, stored_head, strip_module};
use crate::syntax::{Form, Placed, Source, System, directive_goals, flag_of, operators_of};
use crate::term::{Atom, Term, Terms, View, atoms};

/// A folder that a clause adds to an alias.
pub(super) struct NamedFolder {
    pub(in crate::program) clause: u32,
    pub(in crate::program) alias: Atom,
    pub(in crate::program) folder: Term,
    /// What follows the folder's path; `*` stands for each folder there.
    pub(super) suffix: &'static str,
}

/// Builds the [`Contents`] of a file. `runtime.rs` and `paths.rs` add the methods for goals and for computed paths.
#[derive(Default)]
pub(super) struct Collector {
    pub contents: Contents,
    pub clause: u32,
    /// The clauses that declare predicates which they do not spell out.
    pub computed: Vec<u32>,
    /// The goals that add a clause which is not spelt out: its index in `hidden`, and that clause.
    pub computed_clauses: Vec<(usize, Term)>,
    pub folders: Vec<NamedFolder>,
    /// The terms of the current clause that are named like a system's internals.
    pub internals: Vec<Term>,
    /// The [plain bodies](Contents::plain_bodies) before the edit.
    known_plain: Vec<u64>,
    system: System,
    unit: Option<Atom>,
    nesting: Nesting,
}

/// Whether the declaration of this name lets predicates get other clauses than the written ones.
pub(super) fn opens_predicates(declaration: Atom) -> bool {
    Behaviour::at_any_arity(declaration, |behaviour| behaviour.opens_predicate)
}

impl Collector {
    /// `previous` is what an earlier state of the file had.
    pub fn run(source: &Source, previous: Option<&Contents>) -> Contents {
        let known_plain = previous.map(|old| old.plain_bodies.clone()).unwrap_or_default();
        let mut collector = Collector { system: source.final_syntax().system(), known_plain, ..Collector::default() };
        collector.contents.rules.reserve(source.clauses.len());
        let (finder, mut query) = (Finder::new(source), None);
        for (index, clause) in source.clauses.iter().enumerate() {
            collector.clause = index as u32;
            let mut rule =
                ClauseParts { unit: collector.unit, branch: collector.nesting.current(), ..ClauseParts::of(clause) };
            if clause.is_comment {
                collector.contents.rules.push(rule);
                continue;
            }
            if query.is_some_and(|query| finder.is_answer(index, &rule, query)) {
                (rule.is_answer, rule.head) = (true, None);
            } else {
                query = matches!(clause.terms.view(clause.root), View::Compound(atoms::QUERY, _)).then_some(index);
            }
            collector.add(clause, rule);
            if let Some(own) = collector.contents.rules[index].predicate.filter(|_| source.is_garbled(clause.span())) {
                collector.contents.predicates[own as usize].flags.broken = true;
            }
            if rule.neck == Neck::Directive && clause.is_broken() {
                collector.broken_directive(source, clause);
            }
            if let Some(misread) = finder.find(index, &collector.contents.rules[index]) {
                collector.misread(misread);
            }
        }
        if let Some(first) = source.clauses.first().filter(|_| collector.system == System::Xsb) {
            collector.clause = 0;
            collector.hide(first.root, BlindSpotCause::Xsb, NameSet::Any);
        }
        collector.contents.plain_bodies.sort_unstable();
        collector.computed_declarations(source);
        collector.bound_computed_clauses(source);
        collector.follow_paths(source);
        collector.contents
    }

    fn misread(&mut self, Misread { slip, heads }: Misread) {
        self.contents.slips.push((self.clause, slip));
        if !slip.may_be_meant() {
            let own = self.contents.rules[self.clause as usize].predicate;
            if let Some(own) = own {
                self.contents.predicates[own as usize].flags.broken = true;
            }
            for (head, key) in heads {
                self.predicate(None, key, Some(head)).flags.broken = true;
            }
        }
    }

    fn add(&mut self, clause: &Placed, mut rule: ClauseParts) {
        let terms = &clause.terms;
        let goals = directive_goals(clause);
        for &goal in &goals {
            self.directive(terms, goal, clause.form(goal) == Form::Prefix);
        }
        if let Some(key) = rule.key(terms) {
            let (index, previous) = (
                self.clause,
                self.contents.rules.last().filter(|last| (last.module, last.unit) == (rule.module, rule.unit)),
            );
            let same =
                previous.and_then(|last| last.predicate).filter(|&at| self.contents.predicates[at as usize].key == key);
            let at = same.unwrap_or_else(|| self.index_of(rule.module, key));
            let predicate = &mut self.contents.predicates[at as usize];
            predicate.clauses.push(index);
            predicate.flags.conditional |= rule.branch != 0;
            predicate.flags.broken |= clause.is_broken();
            predicate.flags.nonterminal |= rule.neck.is_grammar();
            rule.predicate = Some(at);
            if let Some(head) = rule.head {
                self.search_path(terms, head);
                self.dict_function(terms, head);
            }
        }
        if rule.neck == Neck::Fact {
            self.listed_clauses(terms, clause.root);
        }
        // The terms of an export list are no goals, though an `op/3` there looks like one.
        if let Some(body) = rule.body.filter(|_| self.contents.module_clause != Some(self.clause)) {
            let is_known = self.known_plain.binary_search(&clause.id).is_ok();
            if (is_known || !self.body(clause, rule, body, &goals)) && rule.neck != Neck::Directive {
                self.contents.plain_bodies.push(clause.id);
            }
        }
        self.contents.rules.push(rule);
    }

    /// Notes what a body may do to the program, apart from the `declaring` goals. Returns whether there was anything.
    fn body(&mut self, clause: &Placed, rule: ClauseParts, body: Term, declaring: &[Term]) -> bool {
        let terms = &clause.terms;
        let mut is_of_note = rule.neck == Neck::Rule && !clause.is_broken() && self.list_goals(terms, body);
        let first = rule.guard.or(rule.head).map_or(0, |head| head.index() + 1);
        for term in terms.iter().take(body.index() + 1).skip(first).filter(|term| !declaring.contains(term)) {
            is_of_note |= self.possible_goal(terms, term, rule.neck == Neck::Directive);
        }
        if !self.internals.is_empty() {
            let internals = std::mem::take(&mut self.internals);
            self.contents.features.is_system_code |=
                skim::goals(terms, body).iter().any(|goal| internals.contains(goal));
        }
        is_of_note
    }

    /// SWI-Prolog and SICStus take a list in the place of a clause as its items.
    fn listed_clauses(&mut self, terms: &Terms, list: Term) {
        for item in terms.list_items(list).0 {
            let (module, head) = stored_head(terms, item);
            if let Some((name, args)) = terms.callable(head) {
                self.predicate(module, Key::new(name, args.len()), Some(head)).flags.generated = true;
            }
        }
    }

    fn index_of(&mut self, module: Option<Atom>, key: Key) -> u32 {
        let contents = &mut self.contents;
        let home = match module {
            Some(module) if Some(module) != contents.module => Home::Module(module),
            Some(_) => Home::File,
            None => self.unit.map_or(Home::File, Home::Unit),
        };
        *contents.by_key.entry((home, key)).or_insert_with(|| {
            let index = contents.predicates.len() as u32;
            contents.features.has_hooks |= Behaviour::at_any_arity(key.name, |own| own.expands.is_some());
            contents.predicates.push(Predicate {
                key,
                home,
                clauses: vec![],
                flags: PredicateFlags::default(),
                meta: vec![],
                declared_at: None,
                generated: None,
            });
            contents.qualified.extend(if let Home::Module(module) = home { Some((module, index)) } else { None });
            index
        })
    }

    /// Finds or adds a predicate of the file. `origin` is a term that makes it exist even without a clause, as a
    /// `dynamic` declaration does.
    pub(in crate::program) fn predicate(
        &mut self,
        module: Option<Atom>,
        key: Key,
        origin: Option<Term>,
    ) -> &mut Predicate {
        let index = self.index_of(module, key);
        let predicate = &mut self.contents.predicates[index as usize];
        predicate.declared_at = predicate.declared_at.or(origin.map(|term| (self.clause, term)));
        predicate
    }

    fn directive(&mut self, terms: &Terms, goal: Term, is_prefix: bool) {
        let Some((name, args)) = terms.callable(goal) else { return };
        let (clause, loads) = (self.clause, self.contents.loads.len());
        self.contents.flags.extend(flag_of(terms, goal).map(|(flag, value)| (loads, flag, value)));
        if let ("set_prolog_flag", &[flag, value]) = (name.as_str(), args)
            && (self.nesting.current() != 0 || terms.as_atom(value).is_none())
        {
            self.contents.doubtful_flags.extend(terms.as_atom(strip_module(terms, flag).1));
        }
        if let Some((flag, value)) = flag_of(terms, goal) {
            self.style_by_other_name(Some(flag), !matches!(value.as_str(), "off" | "false"));
        }
        match (name.as_str(), args.len()) {
            ("predicate_options", 3) => self.contents.option_declarations.push((clause, goal)),
            ("setting", 4) => self.contents.setting_declarations.push((clause, goal)),
            _ => {}
        }
        match (name.as_str(), args) {
            ("module", &[_, _, ..]) if self.contents.holds(self.nesting.current()) == Some(false) => {}
            ("module", &[name, exports, ..]) if self.contents.module.is_none() => {
                self.contents.features.is_system_code |=
                    terms.as_atom(name).is_some_and(|name| name.as_str().starts_with('$'));
                (self.contents.module, self.contents.module_clause) = (terms.as_atom(name), Some(clause));
                self.export(terms, exports);
                let has_packages = args.get(2).is_some_and(|&packages| !terms.args(packages).is_empty());
                if has_packages || terms.as_var(exports).is_some() {
                    self.hide(goal, BlindSpotCause::Package("Ciao Prolog"), NameSet::Any);
                }
            }
            ("export", &[exports]) => self.export(terms, exports),
            ("op", [_, _, _]) => self.operators(terms, goal, false),
            ("begin_tests", &[unit, ..]) => self.unit = terms.as_atom(unit),
            ("end_tests", [_]) => self.unit = None,
            ("if" | "elif", [_]) | ("else" | "endif", []) => {
                self.nesting.follow(terms, goal, clause, self.system, &mut self.contents.branches)
            }
            ("built_in" | "built_in_fd", _) => {
                self.contents.features.is_system_code = true;
                self.hide(goal, BlindSpotCause::ForeignCode, NameSet::Any)
            }
            ("style_check", &[styles]) => {
                for style in terms.items_and_whole(styles) {
                    if let View::Compound(sign, &[style]) = terms.view(style) {
                        self.contents.set_style(clause, terms.as_atom(style).unwrap_or(sign), sign != atoms::MINUS);
                    }
                }
            }
            ("no_style_check", &[style]) => self.style_by_other_name(terms.as_atom(style), false),
            ("predicate_options", _) => {
                let named = terms
                    .subterms(args)
                    .filter(|&term| strip_module(terms, term).1 == term)
                    .filter_map(|term| Indicator::of(terms, term));
                self.contents.declarations.extend(named.map(|indicator| DeclaredName { clause, indicator }));
            }
            (directive, &[records])
                if let Some(generator) = Generator::named(directive)
                    && !generated::declared_records(terms, records).is_empty() =>
            {
                for made in generated::made_by(generator, terms, records) {
                    let is_fact = generator == Generator::Persistent && made.key == made.generated.record;
                    let predicate = self.predicate(made.module, made.key, Some(made.origin));
                    (predicate.flags.generated, predicate.flags.mutates) = (true, made.mutates);
                    predicate.flags.dynamic |= is_fact;
                    predicate.flags.declared_dynamic |= is_fact;
                    predicate.generated = Some(Box::new(made.generated));
                }
            }
            ("foreign", &[heads, ..]) | ("use_foreign_module", &[_, heads]) => {
                let names = terms.items_and_whole(heads).filter_map(|head| Some((terms.callable(head)?.0, None)));
                self.hide(goal, BlindSpotCause::ForeignCode, NameSet::Only(names.collect()))
            }
            ("use_package", [_]) => self.hide(goal, BlindSpotCause::Package("Ciao Prolog"), NameSet::Any),
            ("lib", [_]) => self.hide(goal, BlindSpotCause::Package("ECLiPSe"), NameSet::Any),
            ("foreign_resource", _) => self.hide(goal, BlindSpotCause::ForeignCode, NameSet::Any),
            ("import", &[named]) => {
                // XSB writes `import a/1, b/2 from module`.
                let from =
                    |term| terms.callable(term).filter(|(name, args)| name.as_str() == "from" && args.len() == 2);
                let found = Indicator::all(terms, from(named).map_or(named, |(_, args)| args[0]), false);
                let names: Vec<_> = found.iter().map(|found| (found.key.name, Some(found.key.arity))).collect();
                self.hide(
                    goal,
                    BlindSpotCause::Lookup,
                    if names.is_empty() { NameSet::Any } else { NameSet::Only(names) },
                )
            }
            ("set_module", &[property])
                if terms.callable(property).is_some_and(|(name, _)| name.as_str() != "base") => {}
            ("add_import_module" | "set_module", _) => self.hide(goal, BlindSpotCause::Lookup, NameSet::Any),
            (declaration, &[predicates, ref more @ ..]) if self.declare(terms, declaration, predicates) => {
                // GNU Prolog takes `:- dynamic(a/1, b/2)`.
                let more = if self.system == System::Gnu { more } else { &[] };
                for &predicates in more {
                    self.declare(terms, declaration, predicates);
                }
            }
            _ => {
                let certain = self.contents.holds(self.nesting.current()) == Some(true);
                let prefix = || {
                    let outer =
                        terms.iter().nth(goal.index() + 1).filter(|&outer| strip_module(terms, outer).1 == goal)?;
                    Some(strip_module(terms, outer).0.ok().flatten())
                };
                self.contents.loads.extend(Load::all(terms, goal, true).into_iter().map(|load| Load {
                    module: load.module.or_else(prefix),
                    clause,
                    certain,
                    ..load
                }));
                self.effects(terms, goal);
                self.unknown_declaration(terms, Key::new(name, args.len()), args, is_prefix);
                if self.contents.loads.len() == loads {
                    self.indicators_as_data(terms, args);
                }
            }
        }
    }

    /// Follows the names that Quintus, SICStus and GNU Prolog have for what `style_check/1` sets.
    fn style_by_other_name(&mut self, name: Option<Atom>, is_on: bool) {
        let styles: &[&str] = match name.map(Atom::as_str) {
            Some("single_var" | "single_var_warnings" | "singleton_warning") => &["singleton"],
            Some("discontiguous" | "discontiguous_warnings") => &["discontiguous"],
            Some("all") => &["singleton", "discontiguous"],
            _ => &[],
        };
        for style in styles {
            self.contents.set_style(self.clause, Atom::new(style), is_on);
        }
    }

    /// `Dict.name(Arguments) := Value` defines a predicate with two more arguments.
    fn dict_function(&mut self, terms: &Terms, head: Term) {
        if let Some((neck, &[function, _])) = terms.callable(head)
            && neck.as_str() == ":="
            && let View::Compound(atoms::DOT, &[_, named]) = terms.view(function)
            && let Some((name, args)) = terms.callable(named)
        {
            self.predicate(None, Key::new(name, args.len() + 2), Some(named)).flags.generated = true;
        }
    }

    /// A directive that is not built in and names predicates, as `html_meta` does, may wrap them
    /// or give them meta-arguments.
    fn unknown_declaration(&mut self, terms: &Terms, key: Key, args: &[Term], is_prefix: bool) {
        let is_mode = |&arg: &Term| terms.args(arg).len() <= 1;
        let named = args
            .iter()
            .filter(|_| Catalog::of(System::Swi).system(key).is_none())
            .flat_map(|&arg| Indicator::all(terms, arg, true));
        for indicator in named.filter(|indicator| terms.args(indicator.named).iter().all(is_mode)) {
            // A head as the argument of an ordinary goal may be data that only looks like one, so it is no declaration
            // to rename.
            if is_prefix || indicator.term != indicator.named {
                self.contents.declarations.push(DeclaredName { clause: self.clause, indicator });
            }
            let with_lists = Key { arity: indicator.key.arity + 2, ..indicator.key };
            for key in [indicator.key, with_lists] {
                self.predicate(indicator.module, key, None).flags.wrapped = true;
            }
        }
    }

    /// A directive that holds indicators may declare them through code, as `maplist(dynamic, [a/1])` does.
    fn indicators_as_data(&mut self, terms: &Terms, args: &[Term]) {
        for term in terms.subterms(args) {
            if let Some(Indicator { module, key, .. }) = Indicator::of(terms, term) {
                self.predicate(module, key, None).flags.wrapped = true;
            } else if terms.as_atom(term).is_some_and(opens_predicates) {
                self.computed.push(self.clause);
            }
        }
    }

    fn export(&mut self, terms: &Terms, exports: Term) {
        let clause = self.clause;
        self.contents.exports.extend(
            Indicator::all(terms, exports, false).into_iter().map(|indicator| DeclaredName { clause, indicator }),
        );
        for item in terms.list_items(exports).0 {
            self.operators(terms, item, true);
        }
    }

    fn operators(&mut self, terms: &Terms, term: Term, is_in_exports: bool) {
        let is_global = terms
            .subterms(&[term])
            .any(|part| matches!(strip_module(terms, part).0, Ok(Some(atoms::USER | atoms::SYSTEM))));
        let (clause, exported) = (self.clause, is_in_exports || is_global);
        self.contents.operators.extend(operators_of(terms, term).into_iter().map(|operator| DeclaredOperator {
            clause,
            operator,
            exported,
            is_global,
        }));
    }

    /// Applies a declaration such as `dynamic`; `false` if it is none.
    pub(in crate::program) fn declare(&mut self, terms: &Terms, declaration: &str, predicates: Term) -> bool {
        // Whether it takes heads, whether it makes the predicate exist, and what it sets.
        let (heads, defines, set): (bool, bool, fn(&mut PredicateFlags)) = match declaration {
            "dynamic" | "thread_local" => (false, true, |flags| (flags.dynamic, flags.declared_dynamic) = (true, true)),
            "multifile" => (false, true, |flags| flags.multifile = true),
            "discontiguous" => (false, true, |flags| flags.discontiguous = true),
            "table" => (true, false, |flags| flags.tabled = true),
            "coinductive" => (false, false, |flags| flags.wrapped = true),
            "public" => (false, false, |flags| flags.public = true),
            "module_transparent" => (false, false, |flags| flags.transparent = true),
            "redefine_system_predicate" => (true, false, |flags| flags.redefines = true),
            "meta_predicate" | "mode" | "block" => (true, false, |_| ()),
            "det" => (false, false, |flags| flags.det = true),
            "volatile" | "non_terminal" | "noprofile" => (false, false, |_| ()),
            _ => return false,
        };
        self.contents.features.coinductive |= declaration == "coinductive";
        self.contents.features.suspends |= declaration == "block";
        if opens_predicates(Atom::new(declaration)) && !terms.is_ground(predicates) {
            self.computed.push(self.clause);
        }
        for indicator in Indicator::all(terms, predicates, heads) {
            self.contents.declarations.push(DeclaredName { clause: self.clause, indicator });
            let predicate = self.predicate(indicator.module, indicator.key, defines.then_some(indicator.named));
            set(&mut predicate.flags);
            let arguments = terms.args(indicator.named);
            match declaration {
                "meta_predicate" => predicate.meta = arguments.iter().map(|&arg| Meta::of(terms, arg)).collect(),
                "table" => {
                    let is_dynamic = terms
                        .subterms(&[predicates])
                        .any(|term| terms.as_atom(term).is_some_and(|name| name.as_str() == "dynamic"));
                    predicate.flags.wrapped |= !arguments.is_empty() || is_dynamic;
                }
                // A blocked call succeeds at once, and runs later.
                "block" => predicate.flags.wrapped = true,
                _ => {}
            }
        }
        true
    }
}
