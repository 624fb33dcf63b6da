//! What loading a file does, in order: which files it brings, and which directives may change the database.

use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::engine::library;
use crate::program::{
    BlindSpotCause, Builtin, Catalog, ChoiceSet, ClauseId, FileId, Goal, GoalKind, Key, Link, Load, LoadKind, Meta,
    Neck, PredId, Program, Target, Trust,
};
use crate::solve::stop::{Place, Stop};
use crate::syntax::{System, directive_goals};
use crate::term::{Atom, Term};

/// How deep files may load each other.
const DEEPEST: usize = 200;

/// The flags that change nothing that the solver gives, or whose effect the reader follows.
const HARMLESS_FLAGS: &str = "double_quotes back_quotes encoding verbose verbose_load verbose_autoload \
    generate_debug_info stack_limit table_space answer_write_options debugger_write_options toplevel_print_anon toplevel_prompt \
    color_term singleton_warning last_call_optimisation optimise_unify debug_on_error report_error";

/// Flags that do change answers, each with the value that it has unless a program sets it. No system has another.
const USUAL_VALUES: &str = "unknown=error prefer_rationals=false rational_syntax=compatibility optimise=false \
    float_overflow=error float_zero_div=error float_undefined=error float_underflow=ignore float_rounding=to_nearest \
    character_escapes=true var_prefix=false allow_variable_name_as_functor=false autoload=true gc=true debug=false debug=off \
    char_conversion=false char_conversion=off determinism_error=error protect_static_code=false iso=false";

pub(crate) struct Directive {
    pub id: ClauseId,
    pub goal: Term,
    /// When it runs, as [`Loading::position`] counts. `None` if it may run or not.
    pub time: Option<u32>,
}

pub(crate) struct Loading<'a> {
    pub program: &'a Program,
    pub root: FileId,
    /// For each loaded file, the clauses at which its own text starts or goes on, with their positions.
    stretches: FxHashMap<FileId, Vec<(u32, u32)>>,
    /// The files that may be loaded or not.
    pub(super) doubtful: FxHashSet<FileId>,
    directives: Vec<Directive>,
    changing: OnceLock<Vec<usize>>,
    parses_text: OnceLock<bool>,
    /// Whether `library(yall)` may be loaded, which compiles the lambdas of later clauses.
    pub(super) may_compile_lambdas: bool,
    /// The operators that modules declare or import. `write/1` goes by those of `user`, which may lack them.
    pub local_operators: Vec<Atom>,
    /// The import of a library that was not found. The program is run as the system here would run it: without the library.
    pub missing_library: Option<Place>,
    /// Why no query of this file can be answered.
    pub obstacle: Option<Stop>,
}

impl<'a> Loading<'a> {
    pub fn new(program: &'a Program, root: FileId) -> Loading<'a> {
        let (stretches, doubtful, directives, changing, local_operators) = Default::default();
        let mut loading = Loading {
            program,
            root,
            stretches,
            doubtful,
            directives,
            changing,
            parses_text: OnceLock::new(),
            may_compile_lambdas: false,
            local_operators,
            missing_library: None,
            obstacle: None,
        };
        let mut position = 0;
        for file in program.startup(root).first.into_iter().chain([root]) {
            if !loading.is_loaded(file) {
                loading.load(file, &mut position, 0);
            }
        }
        let mut pending: Vec<FileId> = loading.doubtful.iter().copied().collect();
        while let Some(file) = pending.pop() {
            let linked = program.loads(file).filter_map(|(_, link)| link.file());
            pending.extend(linked.filter(|&other| loading.doubtful.insert(other)));
        }
        loading
    }

    pub fn place(&self, id: ClauseId) -> Place {
        Place { file: id.file, span: self.program.clause(id).span() }
    }

    /// How many clauses are read before this one; `None` if its file is not loaded.
    pub fn position(&self, id: ClauseId) -> Option<u32> {
        let &(first, position) = self.stretches.get(&id.file)?.iter().rfind(|&&(first, _)| first <= id.index)?;
        Some(position + id.index - first)
    }

    /// Whether the program's grammars seem to read text, so that their lists of codes are best shown as such.
    pub fn parses_text(&self) -> bool {
        let in_file = |&id: &FileId| {
            let file = self.program.file(id);
            let rules = file.rules.iter().zip(&file.source.clauses).filter(|(rule, _)| rule.neck.is_grammar());
            let mut texts = rules.map(|(_, clause)| file.source.slice(clause.span()));
            let is_basics = |(_, link): (_, &Link)| matches!(link, Link::Library(own) if own.name == "dcg/basics");
            texts.any(|text| text.contains(['"', '`']) || text.contains("0'")) || self.program.loads(id).any(is_basics)
        };
        *self.parses_text.get_or_init(|| self.stretches.keys().any(in_file))
    }

    pub(super) fn is_loaded(&self, file: FileId) -> bool {
        self.stretches.contains_key(&file)
    }

    fn load(&mut self, id: FileId, position: &mut u32, depth: usize) {
        let (program, mut at_end) = (self.program, Vec::new());
        let file = program.file(id);
        self.stretches.insert(id, vec![(0, *position)]);
        self.obstacle = self.obstacle.take().or_else(|| self.obstacle_in(id, depth));
        if program.file(self.root).module.is_some() {
            let own = file.source.final_syntax().operators_unlike(&Catalog::syntax(file.system()));
            // Loading a module gives its exports to `user`.
            self.local_operators
                .extend(own.into_iter().filter(|&name| !program.file(self.root).only_exports_operator(name)));
        }
        if self.lacks_only_libraries(id) {
            let spot = program.blind_spots(id).spots().iter().find(|spot| spot.cause == BlindSpotCause::MissingFile);
            self.missing_library = self.missing_library.or(spot.map(|spot| self.origin_of(spot)));
        }
        let mut loads = program.loads(id).peekable();
        for (index, rule) in (0..).zip(&file.rules) {
            let clause = ClauseId { file: id, index };
            while let Some((load, link)) = loads.next_if(|(load, _)| load.clause <= index) {
                self.follow(load, link, position, depth);
                self.stretches.entry(id).or_default().push((index, *position));
            }
            if let (Neck::Directive, Some(goal), holds @ (None | Some(true))) =
                (rule.neck, rule.body, file.holds(rule.branch))
            {
                let terms = &program.clause(clause).terms;
                match terms.callable(goal).map(|(name, args)| (name.as_str(), args)) {
                    Some(("initialization", &[goal])) if holds.is_some() => at_end.push((clause, goal)),
                    // GNU Prolog passes over a directive that is no declaration.
                    _ if file.system() != System::Swi => {
                        self.directives.push(Directive { id: clause, goal, time: None })
                    }
                    _ => self.directives.push(Directive { id: clause, goal, time: holds.map(|_| *position) }),
                }
            }
            *position += 1;
        }
        self.directives.extend(at_end.into_iter().map(|(id, goal)| Directive { id, goal, time: Some(*position) }));
    }

    fn follow(&mut self, load: &Load, link: &Link, position: &mut u32, depth: usize) {
        match *link {
            Link::File(file) if self.is_loaded(file) || depth > DEEPEST => {}
            Link::File(file) if self.program.file(file).library.is_some() => self.may_compile_lambdas = true,
            Link::File(file) if load.certain || load.how == LoadKind::Implied => self.load(file, position, depth + 1),
            Link::File(file) => _ = self.doubtful.insert(file),
            Link::Library(library) => self.may_compile_lambdas |= !library::is_ours(library.name),
            Link::Missing(_) | Link::Unknown => self.may_compile_lambdas = true,
        }
    }

    fn obstacle_in(&self, id: FileId, depth: usize) -> Option<Stop> {
        let (program, file) = (self.program, self.program.file(id));
        let is_followed = |flag: &str, value: Option<Atom>| {
            let is_usual = |row: &str| row.split_once('=') == value.map(|value| (flag, value.as_str()));
            // A flag of the program's own does nothing unless it is read, which the solver stops at.
            let is_own = file.system() == System::Swi
                && !ChoiceSet::is_standard_flag(Atom::new(flag))
                && !flag.starts_with("clp");
            is_own
                || HARMLESS_FLAGS.split(' ').any(|own| own == flag)
                || USUAL_VALUES.split_whitespace().any(is_usual)
                || (flag == "occurs_check" && matches!(program.occurs_check(self.root), Some("true" | "false")))
        };
        let reason = match file.set_flags().find(|&(flag, value)| !is_followed(flag.as_str(), value)) {
            Some((flag, _)) => format!("{} sets the flag {flag}", file.name()),
            None if file.system() == System::Xsb => "the solver does not know XSB".into(),
            None if file.system() != program.file(self.root).system() => {
                format!("{} is for another system", file.name())
            }
            None if !file.computed_operators.is_empty() => format!("{} declares operators while it runs", file.name()),
            None if let Some(spot) = program.blind_spots(id).reader_of_arguments()
                && !self.lacks_only_libraries(id) =>
            {
                return Some(self.out_of_sight(spot, format!("rewrite the goals of {}", file.name())));
            }
            None if depth > DEEPEST => "its files load each other too deeply".into(),
            None => return None,
        };
        Some(Stop::new(reason, None))
    }

    /// The directives that may change clauses or global variables, in the order in which they run.
    /// With `before`, only those that run before that one.
    pub fn changing_directives(&self, before: Option<ClauseId>) -> impl Iterator<Item = &Directive> {
        let all = self.changing.get_or_init(|| {
            let mut harmless = FxHashSet::default();
            (0..self.directives.len()).filter(|&n| self.may_change(self.directives[n].id, &mut harmless)).collect()
        });
        let end = self.directives.iter().position(|directive| Some(directive.id) == before).unwrap_or(usize::MAX);
        all.iter().take_while(move |&&n| n < end).map(|&n| &self.directives[n])
    }

    /// Whether all goals of a directive are declarations and loads.
    pub fn only_declares(&self, directive: ClauseId) -> bool {
        let (clause, loads) = (self.program.clause(directive), &self.program.file(directive.file).loads);
        directive_goals(clause).into_iter().all(|goal| {
            loads.iter().any(|load| (load.clause, load.goal) == (directive.index, goal))
                || clause.terms.callable(goal).is_some_and(|(name, _)| is_declaration(name.as_str()))
        })
    }

    /// `harmless` has the predicates that are known to change nothing.
    fn may_change(&self, directive: ClauseId, harmless: &mut FxHashSet<PredId>) -> bool {
        let program = self.program;
        if program.clause(directive).is_broken() || self.only_declares(directive) {
            return false;
        }
        let (mut pending, mut met) = (vec![directive], FxHashSet::default());
        while let Some(id) = pending.pop() {
            if self.trust(id) != Trust::Full {
                return true;
            }
            let (terms, rule) = (&program.clause(id).terms, program.rule(id));
            let goals = || program.body(id).into_iter().flat_map(Goal::all);
            if goals().any(|goal| {
                matches!(goal.kind, GoalKind::Unknown)
                    || goal.as_call().is_some_and(|call| call.target == Target::Unknown)
            }) {
                return true;
            }
            // Not every table says which arguments of a built-in are goals, so any term may be one.
            let named = terms.subterms(rule.body.as_slice()).filter_map(|term| terms.callable(term));
            let possible =
                named.map(|(name, args)| program.resolve(id.file, rule.unit, None, Key::new(name, args.len())));
            for target in goals().filter_map(Goal::as_call).map(|call| call.target).chain(possible) {
                match target {
                    Target::Builtin(builtin) if changes_state(builtin) => return true,
                    Target::Defined { predicate, .. }
                        if program.is_dynamic(predicate) && program.file(predicate.file).features.asserts_rules =>
                    {
                        return true;
                    }
                    Target::Defined { predicate, .. } if !harmless.contains(&predicate) && met.insert(predicate) => {
                        let parts = program.parts(predicate);
                        pending.extend(
                            parts
                                .iter()
                                .flat_map(|&part| program.clauses(part))
                                .filter(|&id| program.rule(id).body.is_some()),
                        );
                    }
                    _ => {}
                }
            }
        }
        harmless.extend(met);
        false
    }
}

fn is_declaration(name: &str) -> bool {
    let names = "module dynamic discontiguous multifile table meta_predicate module_transparent public thread_local \
        op set_prolog_flag style_check encoding if elif else endif begin_tests end_tests det export use_rendering record setting \
        predicate_options persistent http_handler";
    names.split(' ').any(|own| own == name)
}

fn changes_state(builtin: &Builtin) -> bool {
    let changing = "assert asserta assertz retract retractall abolish erase nb_setval b_setval nb_linkval nb_delete flag \
        set_flag gensym reset_gensym load_settings";
    let reading = "format listing debug print_message clause current_op predicate_property run_tests";
    let is_among = |names: &str| names.split(' ').any(|own| own == builtin.name);
    // One that is given the module may put clauses there.
    is_among(changing) || (builtin.meta.contains(&Meta::Module) && !is_among(reading))
}
