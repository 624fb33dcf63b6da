//! Whether the real system would have just the clauses that are written. Where it may not, the run stops.

use super::dict_calls::function_head;
use super::home::Home;
use super::order::Loading;
use super::records;
use crate::program::{
    BlindSpot, BlindSpotCause, ClauseId, FileId, Goal, Imports, Key, Neck, PredId, Target, Trust, compiled_lambda,
};
use crate::solve::stop::{Place, Stop};
use crate::syntax::{Placed, System};
use crate::term::{Atom, Term, atoms};

/// A predicate of the user's, as it is once loaded.
pub(super) struct Vetted {
    pub clauses: Vec<ClauseId>,
    /// The clauses that a directive makes, in the place of written ones.
    pub made: Option<(ClauseId, Vec<Placed>)>,
    pub is_dynamic: bool,
    /// Whether a call finds it, before anything is asserted.
    pub exists: bool,
}

impl Loading<'_> {
    pub(super) fn out_of_sight(&self, spot: &BlindSpot, what: String) -> Stop {
        let agent = match spot.cause {
            BlindSpotCause::Hook => "an expansion hook".into(),
            BlindSpotCause::Library(library) => format!("library({})", library.name),
            BlindSpotCause::MissingFile => "a file that was not found".into(),
            BlindSpotCause::ComputedLoad => "a file that is loaded at run time".into(),
            BlindSpotCause::ForeignCode => "foreign code".into(),
            BlindSpotCause::BrokenDirective => "a directive with a syntax error".into(),
            _ => "a directive".to_owned(),
        };
        Stop::new(format!("{agent} may {what}"), Some(self.origin_of(spot)))
    }

    pub(super) fn origin_of(&self, spot: &BlindSpot) -> Place {
        Place { file: spot.origin.file(), span: spot.origin.span(self.program) }
    }

    /// Whether all that is out of a file's sight is libraries that were not found, and clauses that the run itself asserts.
    /// A library is a module, so it gives no clauses to the file's own predicates. Few rewrite them, and that is left to a caveat.
    pub(super) fn lacks_only_libraries(&self, file: FileId) -> bool {
        let is_library = |spot: &BlindSpot| {
            let Place { file, span } = self.origin_of(spot);
            let file = self.program.file(file);
            let mut loads =
                file.loads.iter().filter(|load| file.source.clauses[load.clause as usize].span().covers(span));
            spot.cause == BlindSpotCause::MissingFile && loads.all(|load| load.spec.library().is_some())
        };
        self.program
            .blind_spots(file)
            .spots()
            .iter()
            .all(|spot| spot.cause == BlindSpotCause::ComputedClause || is_library(spot))
    }

    /// How far a clause means what it says.
    pub(super) fn trust(&self, id: ClauseId) -> Trust {
        match self.program.trust(id) {
            Trust::Control if self.lacks_only_libraries(id.file) => Trust::Full,
            trust => trust,
        }
    }

    /// Whether a goal with this name runs as it is written.
    pub(super) fn vet_goal(&self, home: Home, key: Key) -> Result<(), Stop> {
        self.program
            .blind_spots(home.file)
            .expander_of(key)
            .map_or(Ok(()), |spot| Err(self.out_of_sight(spot, format!("replace calls of {key}"))))
    }

    /// Whether a predicate without clauses in sight has none.
    pub(super) fn vet_absence(&self, home: Home, key: Key) -> Result<(), Stop> {
        let program = self.program;
        // What `assertz/1` makes, the solver makes too.
        let may_define = |spot: &&BlindSpot| spot.cause != BlindSpotCause::ComputedClause && spot.defines.has(key);
        if let Some(spot) = program.blind_spots(home.file).spots().iter().find(may_define) {
            return Err(self.out_of_sight(spot, format!("define {key}")));
        }
        match self.has_hook("exception", 3) {
            true => Err(Stop::new(format!("the hook exception/3 may define {key}"), None)),
            false => Ok(()),
        }
    }

    pub(super) fn vet_predicate(&self, home: Home, id: PredId) -> Result<Vetted, Stop> {
        let (program, shown) = (self.program, self.program.predicate(id).shown());
        let all = program.parts(id);
        let place = |part: PredId| {
            let declared = program.predicate(part).declared_at.map(|(index, _)| ClauseId { file: part.file, index });
            program.clauses(part).next().or(declared).map(|clause| self.place(clause))
        };
        let parts: Vec<PredId> = all.iter().copied().filter(|part| self.is_loaded(part.file)).collect();
        let exists = |part: &PredId| program.predicate(*part).exists();
        let elsewhere = |part: &&PredId| {
            exists(part)
                && !self.is_loaded(part.file)
                && (self.doubtful.contains(&part.file) || !parts.iter().any(exists))
        };
        if let Some(&part) = all.iter().find(elsewhere) {
            let (there, here) = (program.file(part.file).name(), program.file(self.root).name());
            return Err(Stop::new(format!("{shown} is in {there}, which {here} may not load"), place(part)));
        }
        let mut vetted = Vetted { clauses: Vec::new(), made: None, is_dynamic: false, exists: false };
        for &part in &parts {
            let (made, functions) = (records::clauses(program, part), self.dict_functions(part));
            if parts.len() == 1 && (made.is_some() || !functions.is_empty()) {
                return Ok(Vetted { clauses: functions, made, is_dynamic: false, exists: true });
            }
            self.vet_part(part, &shown).map_err(|stop| Stop { cause: stop.cause.or(place(part)), ..stop })?;
            let is_loaded = |&id: &ClauseId| program.file(id.file).holds(program.rule(id).branch) == Some(true);
            let before = vetted.clauses.len();
            vetted.clauses.extend(program.clauses(part).filter(is_loaded));
            let flags = program.predicate(part).flags;
            if before > 0 && vetted.clauses.len() > before && !flags.multifile {
                return Err(Stop::new(format!("{shown} has clauses in several files"), place(part)));
            }
            vetted.is_dynamic |= flags.declared_dynamic;
            vetted.exists |=
                flags.declared_dynamic || flags.multifile || flags.discontiguous || !vetted.clauses.is_empty();
        }
        vetted.clauses.sort_by_key(|&id| self.position(id));
        let key = program.predicate(id).key;
        let is_own = self.lacks_only_libraries(home.file) && !program.predicate(id).flags.multifile;
        if !vetted.exists || (vetted.is_dynamic && !is_own) {
            self.vet_absence(home, key)?;
        }
        if !vetted.exists && program.file(home.file).catalog().providers(key).any(|builtin| builtin.is_at_hand()) {
            return Err(Stop::new(format!("{shown} is both asserted and in a library"), place(id)));
        }
        Ok(vetted)
    }

    /// The clauses `Dict.name(Arguments) := Value` that define a predicate, if it has only those and all are certainly read.
    fn dict_functions(&self, id: PredId) -> Vec<ClauseId> {
        let (file, predicate) = (self.program.file(id.file), self.program.predicate(id));
        let defines = |&clause: &ClauseId| {
            let terms = &self.program.clause(clause).terms;
            let named = self.program.rule(clause).head.and_then(|head| terms.callable(function_head(terms, head)?[1]));
            named.is_some_and(|(name, args)| Key::new(name, args.len() + 2) == predicate.key)
        };
        let is_function = predicate.flags.generated && predicate.clauses.is_empty() && predicate.generated.is_none();
        let all =
            (0..if is_function { file.rules.len() as u32 } else { 0 }).map(|index| ClauseId { file: id.file, index });
        let own = Vec::from_iter(all.filter(defines));
        let is_read = |&id: &ClauseId| {
            file.holds(self.program.rule(id).branch) == Some(true) && !self.program.clause(id).is_broken()
        };
        if own.iter().all(is_read) { own } else { Vec::new() }
    }

    fn vet_part(&self, id: PredId, shown: &str) -> Result<(), Stop> {
        let (program, predicate, file) = (self.program, self.program.predicate(id), self.program.file(id.file));
        let may_change = |spot: &&BlindSpot| {
            spot.cause != BlindSpotCause::ComputedClause
                && (predicate.flags.multifile || !self.lacks_only_libraries(id.file))
        };
        if let Some(spot) = program.opener(id).filter(may_change) {
            return Err(self.out_of_sight(spot, format!("change {shown}")));
        }
        let (flags, is_swi) = (predicate.flags, file.system() == System::Swi);
        let is_declared_in_time = || {
            let mut mentions = file.declarations.iter().filter(|mention| mention.indicator.key == predicate.key);
            mentions.any(|mention| {
                let (rule, clause) =
                    (file.rules[mention.clause as usize], &file.source.clauses[mention.clause as usize]);
                let declares = |goal: &Term| {
                    clause
                        .terms
                        .callable(*goal)
                        .is_some_and(|(name, _)| matches!(name.as_str(), "dynamic" | "thread_local"))
                };
                file.holds(rule.branch) == Some(true)
                    && crate::syntax::directive_goals(clause).iter().any(declares)
                    && (is_swi || predicate.clauses.first().is_none_or(|&first| mention.clause < first))
            })
        };
        let is_imported_by_name = file.loads.iter().any(|load| {
            matches!(&load.imports, Imports::Only(items) if items.iter().any(|item| item.indicator.key == predicate.key))
        });
        let is_split = predicate.clauses.windows(2).any(|pair| pair[0] + 1 != pair[1]);
        let is_single_sided = |id| program.rule(id).neck.is_single_sided();
        let first = program.clauses(id).next();
        let what = match () {
            _ if program.clauses(id).any(|id| file.source.is_garbled(program.clause(id).span())) => {
                "has bytes that do not decode; save its file as UTF-8"
            }
            _ if flags.broken => {
                let broken = program.clauses(id).find(|&id| program.clause(id).is_broken());
                return Err(Stop::new(format!("{shown} has a syntax error"), broken.map(|id| self.place(id))));
            }
            _ if flags.tabled && self.table_declaration(id).is_none() => {
                "is tabled in a way that the solver does not know"
            }
            _ if (flags.wrapped && !flags.tabled)
                || flags.generated
                || flags.transparent
                || (flags.det && (flags.tabled || flags.dynamic))
                || flags.redefines =>
            {
                "is named by a directive that the solver does not follow"
            }
            _ if program.clauses(id).any(|id| file.holds(program.rule(id).branch).is_none()) => {
                "has clauses under :- if"
            }
            _ if flags.declared_dynamic && !is_declared_in_time() => "may be dynamic or not",
            _ if is_imported_by_name && first.is_some() => "is both imported and defined",
            _ if is_split && !is_swi && !flags.discontiguous => "has clauses that do not stand together",
            _ if !is_swi && file.catalog().system(predicate.key).is_some() => "is also a built-in",
            _ if program.clauses(id).any(|id| Some(is_single_sided(id)) != first.map(is_single_sided)) => {
                "mixes :- and =>"
            }
            _ => return Ok(()),
        };
        Err(Stop::new(format!("{shown} {what}"), None))
    }

    /// Whether a clause or a directive means what it says.
    pub(super) fn vet_clause(&self, id: ClauseId) -> Result<(), Stop> {
        let (program, clause, rule) = (self.program, self.program.clause(id), self.program.rule(id));
        if let Some((spot, _)) = program.rewriter(id).filter(|_| self.trust(id) != Trust::Full) {
            return Err(self.out_of_sight(spot, "rewrite a clause that it needs".into()));
        }
        let terms = &clause.terms;
        // A compiled lambda shares with its clause only the variables before its `/`.
        let shares_more = |lambda: Term| {
            let Some(free) = compiled_lambda(terms, lambda)
                .filter(|_| terms.callable(lambda).is_some_and(|(name, _)| name == atoms::LAMBDA))
            else {
                return false;
            };
            let declared = terms.variables(free.as_slice());
            let count = |var, root| terms.occurrences(terms.var_term(var), &[root]);
            terms
                .variables(&[lambda])
                .into_iter()
                .any(|var| !declared.contains(&var) && count(var, lambda) < count(var, clause.root))
        };
        // One that is given to a predicate without meta-arguments is data, and is left as it is.
        let is_data = |term: &Term| {
            let calls =
                program.body(id).into_iter().flat_map(Goal::all).filter(|goal| terms.args(goal.term).contains(term));
            let mut targets = calls.filter_map(Goal::as_call).map(|call| call.target);
            targets.any(|target| target.predicate().is_some() && program.meta(target).is_empty())
        };
        let is_lambda = |term: &Term| {
            let first = terms.args(*term).first().and_then(|&first| terms.callable(first));
            first.is_some_and(|(name, _)| matches!(name, atoms::NIL | atoms::CONS | atoms::SLASH))
        };
        let starts_with_equation = |guard| {
            terms
                .subterms(&[guard])
                .find_map(|term| terms.callable(term).filter(|(name, _)| *name != atoms::COMMA))
                .is_some_and(|(name, _)| name == atoms::EQUALS)
        };
        let reason = match () {
            _ if self.trust(id) != Trust::Full && rule.head.is_none_or(|head| function_head(terms, head).is_none()) => {
                "a clause for := is no function on dicts"
            }
            _ if program.has_computed_terms(id) && terms.iter().any(|term| program.may_read_otherwise(id, term)) => {
                "a flag may change how a clause is read"
            }
            _ if self.may_compile_lambdas
                && rule.body.is_some()
                && terms.iter().filter(is_lambda).any(|term| shares_more(term) && !is_data(&term)) =>
            {
                "a lambda shares a variable with its clause, which it loses if library(yall) is loaded first"
            }
            _ if rule.neck == Neck::SsuGrammar => "the solver does not know ==>",
            _ if rule.neck == Neck::Ssu && rule.guard.is_some_and(starts_with_equation) => {
                "the solver does not know a guard that starts with ="
            }
            _ => return Ok(()),
        };
        Err(Stop::new(reason, Some(self.place(id))))
    }

    /// Whether the program has clauses for a hook of `user`.
    pub fn has_hook(&self, name: &str, arity: usize) -> bool {
        let target = self.program.resolve(self.root, None, Some(atoms::USER), Key::new(Atom::new(name), arity));
        matches!(target, Target::Defined { .. })
    }
}
