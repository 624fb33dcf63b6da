//! Anti-unification of whole predicates. They may differ in their names, in constants of their
//! bodies, in the value that their recursion starts from, and in a goal that they apply.
//!
//! ```prolog
//! shout([]).
//! shout([X|Xs]) :- loud(X), put_char(!), shout(Xs).
//! ask([]).
//! ask([Q|Qs]) :- soft(Q), put_char(?), ask(Qs).
//! ```
//! have the parameters `Goal` and `Char`, and the clause
//! ```prolog
//! shout([X|Xs]) :- call(Goal, X), put_char(Char), shout(Xs).
//! ```

use std::rc::Rc;

use super::pattern::{CommonPattern, PatternInput};
use super::portable::{senses_module, twins};
use super::run::Run;
use super::site::Site;
use super::step::StepPredicate;
use super::text::Text;
use super::{finish, naming};
use crate::program::{Call, Extra, Goal, GoalKind, Neck, PredId, Program};
use crate::syntax::{Edit, Form, Names, Span, quote_atom};
use crate::term::{Shape, Term, Var};

/// In how many goals the predicates may differ. Two allow for a test and an action. With more, little but the control
/// is shared.
const MOST_CLOSURES: usize = 2;

/// Something in which the predicates differ.
pub(super) struct Parameter<'a> {
    /// For each predicate, its text as an argument.
    pub values: Vec<String>,
    /// How many arguments it is called with, if it is a closure.
    pub added: Option<usize>,
    /// If the closure stands for arithmetic, the helper that each predicate needs for it; otherwise empty. `values`
    /// then has lambdas, which are only shown.
    pub steps: Vec<StepPredicate<'a>>,
    /// The clauses and terms of the first predicate that it stands for; for a closure, the goals.
    places: Vec<(usize, Term)>,
    /// What its variable is named after.
    stem: &'static str,
}

/// What some predicates have in common, and the parameters that one predicate would need to stand for them all.
pub(super) struct Likeness<'a> {
    /// The clauses of each predicate. The shared predicate is made from the text of the first.
    pub sites: Vec<Vec<Rc<Site<'a>>>>,
    pub parameters: Vec<Parameter<'a>>,
    /// The calls in the first predicate whose names mean another predicate in one of the others, and that could not
    /// become closures. They prevent a fold.
    pub unlike: Vec<&'a Call>,
    /// The helpers of the other predicates that are copies of those of the first.
    pub twins: Vec<PredId>,
    /// How many terms they share.
    pub shared: usize,
}

pub(super) fn owner(site: &Site) -> PredId {
    site.program.owner(site.id).expect("only clauses of predicates are compared")
}

pub(super) fn sites_of(program: &Program, id: PredId) -> Vec<Rc<Site<'_>>> {
    program.clauses(id).map(|id| Rc::new(Site::new(program, id))).collect()
}

pub(super) fn is_recursive(site: &Site, call: &Call) -> bool {
    call.target.predicate() == Some(owner(site))
}

/// How many of a call's first arguments have no variable, and so can be part of a closure.
pub(super) fn fixed_arguments(site: &Site, call: &Call) -> usize {
    site.terms.args(call.callee).iter().take_while(|&&arg| site.terms.is_ground(arg)).count()
}

/// A call as a closure with its first `count` arguments.
pub(super) fn closure(site: &Site, call: &Call, count: usize) -> String {
    let arguments: Vec<String> =
        site.terms.args(call.callee)[..count].iter().map(|&arg| site.text(arg).argument()).collect();
    site.call_text(&quote_atom(call.key.name), &arguments)
}

/// Whether `call/N` with a closure does what the goal does where it stands.
pub(super) fn can_be_applied(site: &Rc<Site>, goal: &Goal) -> bool {
    let Some(call) = goal.as_call() else { return false };
    let span = site.clause.span_of(goal.term);
    let is_in_guard = site.rule.guard.is_some_and(|guard| site.clause.span_of(guard).covers(span));
    call.callee == goal.term
        && !matches!(call.key.name.as_str(), "$" | "true" | "fail" | "false" | "=")
        && !is_in_guard
        && !senses_module(site, call)
        && !site.has_dict_call(goal.term)
        && site.keeps_meaning(goal).is_ok()
        && site.rigid_spans().iter().all(|rigid| !rigid.covers(span))
        && Run::selected(site, span).is_some_and(|run| run.surroundings().is_ok())
}

/// The arguments in which recursion may start from another value: the constants of a fact, or of a rule that only cuts.
pub(super) fn starting_values<'a>(site: &'a Site) -> impl Iterator<Item = Term> + 'a {
    let is_constant = |&term: &Term| site.terms.as_var(term).is_none() && site.terms.args(term).is_empty();
    let is_fact = matches!(site.rule.neck, Neck::Fact | Neck::Rule)
        && site.goals().all(|goal| matches!(goal.kind, GoalKind::Cut));
    // The first argument selects the clause.
    let rest = match site.program.head_args(site.id) {
        [first, rest @ ..] if is_fact && site.terms.as_var(*first).is_none() => rest,
        _ => &[],
    };
    rest.iter().copied().filter(is_constant)
}

/// The structure of a call's arguments, with a blank for each ground subterm.
fn outline(site: &Site, call: &Call) -> Vec<(Option<Shape>, Option<Var>)> {
    let (terms, mut parts) = (site.terms, Vec::new());
    let mut stack = terms.args(call.callee).to_vec();
    while let Some(term) = stack.pop() {
        if terms.is_ground(term) {
            parts.push((None, None));
        } else {
            parts.push((terms.shape(term), terms.as_var(term)));
            stack.extend(terms.args(term));
        }
    }
    parts
}

/// The goals that the predicates have at one position of a clause, where they do not all do the same.
struct DifferingGoals<'a> {
    clause: usize,
    goals: Vec<&'a Goal>,
    /// One for each goal, if they are arithmetic that differs in more than constants.
    steps: Vec<StepPredicate<'a>>,
}

impl DifferingGoals<'_> {
    /// What the closure is called with in the `n`th predicate, whose clause is `site`.
    fn arguments(&self, n: usize, site: &Site) -> Vec<Term> {
        match (self.steps.get(n), self.goals[n].as_call()) {
            (Some(step), _) => step.variables.clone(),
            (None, call) => {
                call.map_or(Vec::new(), |call| site.terms.args(call.callee)[fixed_arguments(site, call)..].to_vec())
            }
        }
    }
}

/// Splits a clause into the subterms that are anti-unified and the *frame* around them, which must be equal in all
/// predicates. `named` are the head and the calls whose names do not count, each with the arguments that do.
///
/// The frame has `Err(n)` for one of `named` with `n` arguments, the functor of each other term that holds one of them,
/// and `Err(usize::MAX)` for each subterm that is split off.
fn cut_up(site: &Site, named: &[(Term, Vec<Term>)]) -> (Vec<Term>, Vec<Result<Shape, usize>>) {
    let (mut roots, mut frame, mut stack) = (Vec::new(), Vec::new(), vec![site.clause.root]);
    let holds = |term| named.iter().any(|&(own, _)| site.clause.span_of(term).covers(site.clause.span_of(own)));
    while let Some(term) = stack.pop() {
        let counted = named.iter().find(|(own, _)| *own == term).map(|(_, counted)| &counted[..]);
        let args = counted.unwrap_or(site.terms.args(term));
        match site.terms.shape(term).filter(|_| holds(term)) {
            Some(shape) => frame.push(if counted.is_some() { Err(args.len()) } else { Ok(shape) }),
            None => {
                roots.push(term);
                frame.push(Err(usize::MAX));
                continue;
            }
        }
        stack.extend(args.iter().rev());
    }
    (roots, frame)
}

impl<'a> Likeness<'a> {
    /// `None` if the predicates differ in something that cannot be passed as a parameter.
    pub fn of(program: &'a Program, predicates: &[PredId]) -> Option<Likeness<'a>> {
        let sites = Vec::from_iter(predicates.iter().map(|&id| sites_of(program, id)));
        let count = sites[0].len();
        sites.iter().all(|own| own.len() == count).then_some(())?;
        let mut likeness = Likeness { sites, parameters: Vec::new(), unlike: Vec::new(), twins: Vec::new(), shared: 0 };
        let mut columns = Vec::new();
        for clause in 0..count {
            columns.extend(likeness.differing_calls(clause)?);
        }
        // Without closures, the predicates are still alike if the differing calls have the same names.
        if likeness.add_closures(&columns).is_none() {
            likeness.parameters.clear();
            for DifferingGoals { goals, steps, .. } in std::mem::take(&mut columns) {
                let (first, mut calls) = (goals[0].as_call()?, goals.iter().filter_map(|goal| goal.as_call()));
                (steps.is_empty() && calls.all(|call| call.key == first.key)).then_some(())?;
                if likeness.unlike.iter().all(|known| known.key != first.key) {
                    likeness.unlike.push(first);
                }
            }
        }
        for clause in 0..count {
            likeness.add_data(clause, &Vec::from_iter(columns.iter().filter(|column| column.clause == clause)))?;
        }
        Some(likeness)
    }

    fn is_loop(&self) -> bool {
        self.sites[0].iter().any(|site| site.goals().filter_map(Goal::as_call).any(|call| is_recursive(site, call)))
    }

    /// The calls in one clause that do not do the same in all predicates, and the arithmetic of a loop that differs in
    /// more than constants. `None` if the calls cannot be paired up.
    fn differing_calls(&mut self, clause: usize) -> Option<Vec<DifferingGoals<'a>>> {
        let sites = Vec::from_iter(self.sites.iter().map(|own| &own[clause]));
        let calls =
            |site: &&Rc<Site<'a>>| Vec::from_iter(site.goals().filter_map(|goal| Some((goal, goal.as_call()?))));
        let (calls, mut found): (Vec<_>, _) = (sites.iter().map(calls).collect(), Vec::new());
        calls.iter().all(|own| own.len() == calls[0].len()).then_some(())?;
        for (n, &(goal, first)) in calls[0].iter().enumerate() {
            let recurs = is_recursive(sites[0], first);
            let mut column = sites.iter().zip(&calls).map(|(site, own)| (site, own[n]));
            column
                .all(|(site, (own, call))| own.extra == goal.extra && is_recursive(site, call) == recurs)
                .then_some(())?;
            let (goals, column) = (|| calls.iter().map(|own| own[n].0), || sites.iter().zip(&calls));
            if column().all(|(_, own)| own[n].1.evaluates())
                && column().any(|(site, own)| outline(site, own[n].1) != outline(sites[0], first))
                && self.is_loop()
            {
                let steps = sites.iter().zip(goals()).map(|(site, goal)| StepPredicate::of(site, goal));
                found.push(DifferingGoals { clause, goals: goals().collect(), steps: steps.collect::<Option<_>>()? });
                continue;
            }
            if recurs {
                continue;
            }
            let same = |own: &Vec<(&Goal, &Call)>| {
                let call = Some(own[n].1).filter(|call| (call.key, call.module) == (first.key, first.module))?;
                twins(sites[0].program, first.target, call.target)
            };
            match calls[1..].iter().map(same).collect::<Option<Vec<_>>>() {
                Some(pairs) => self.twins.extend(pairs.into_iter().flatten().map(|(_, copy)| copy)),
                None => found.push(DifferingGoals { clause, goals: goals().collect(), steps: Vec::new() }),
            }
        }
        Some(found)
    }

    fn add(&mut self, new: Parameter<'a>) {
        let is_known = |known: &&mut Parameter| (&known.values, known.added) == (&new.values, new.added);
        match self.parameters.iter_mut().find(is_known).filter(|_| new.steps.is_empty()) {
            Some(known) => known.places.extend(new.places),
            None => self.parameters.push(new),
        }
    }

    fn add_closures(&mut self, columns: &[DifferingGoals<'a>]) -> Option<()> {
        for &DifferingGoals { clause, ref goals, ref steps } in columns {
            let value = |(n, goal): (usize, &&Goal)| {
                let site = &self.sites[n][clause];
                let call = goal.as_call().filter(|call| call.inner.is_empty() && can_be_applied(site, goal))?;
                let fixed = fixed_arguments(site, call);
                Some(match steps.get(n) {
                    Some(step) => (step.lambda(), step.variables.len()),
                    None => (closure(site, call, fixed), call.key.arity as usize - fixed),
                })
            };
            let (values, added): (Vec<String>, Vec<usize>) =
                goals.iter().enumerate().map(value).collect::<Option<_>>()?;
            // ISO systems have `call/N` up to 8.
            added.iter().all(|&own| own == added[0] && own < 8).then_some(())?;
            let places = vec![(clause, goals[0].term)];
            self.add(Parameter { values, added: Some(added[0]), steps: steps.clone(), places, stem: "Goal" });
        }
        let steps = self.parameters.iter().filter(|own| !own.steps.is_empty()).count();
        (self.parameters.len() <= MOST_CLOSURES && steps <= 1).then_some(())
    }

    /// Anti-unifies one clause of all predicates, and adds a parameter for each constant in which they differ.
    /// `applied` are the goals of that clause that have become closures.
    fn add_data(&mut self, clause: usize, applied: &[&DifferingGoals]) -> Option<()> {
        let sites = Vec::from_iter(self.sites.iter().map(|own| own[clause].clone()));
        let cut = |(n, site): (usize, &Rc<Site>)| {
            let closures = applied.iter().map(|column| (column.goals[n].term, column.arguments(n, site)));
            let own = site.goals().filter_map(Goal::as_call).filter(|call| is_recursive(site, call));
            let names =
                own.map(|call| call.callee).chain(site.rule.head).map(|term| (term, site.terms.args(term).to_vec()));
            cut_up(site, &Vec::from_iter(closures.chain(names)))
        };
        let (roots, frames): (Vec<_>, Vec<_>) = sites.iter().enumerate().map(cut).unzip();
        frames.iter().all(|frame| *frame == frames[0]).then_some(())?;
        let inputs: Vec<PatternInput> = sites.iter().map(|site| &**site).zip(roots).collect();
        let (pattern, first) = (CommonPattern::of(&inputs).ok()?, &sites[0]);
        self.shared += frames[0].iter().filter(|&&part| part != Err(usize::MAX)).count() + pattern.size();
        for hole in pattern.holes.iter().filter(|hole| !hole.is_renaming) {
            // A constant in a head or a guard selects the clause, so only a starting value may differ there.
            let body = first.rule.body.map(|body| first.clause.span_of(body));
            let is_in_body = |&place: &Term| body.is_some_and(|body| body.covers(first.clause.span_of(place)));
            let is_start = hole.places.iter().all(|&place| self.is_start(first, place))
                && sites.iter().zip(&hole.values).all(|(site, &value)| site.terms.args(value).is_empty());
            (is_start || hole.places.iter().all(is_in_body)).then_some(())?;
            // A parameter is one term for all rounds of the recursion, so a compound must not be changed in place.
            let value = |(site, &value): (&Rc<Site>, &Term)| {
                let is_fixed = site.terms.args(value).is_empty() || !site.program.may_change_terms(site.id.file);
                (site.terms.is_ground(value) && is_fixed).then(|| site.text(value).argument())
            };
            let values = sites.iter().zip(&hole.values).map(value).collect::<Option<_>>()?;
            let stem = if is_start { "Start" } else { naming::stem(&inputs, hole) };
            let places = hole.places.iter().map(|&place| (clause, place)).collect();
            self.add(Parameter { values, added: None, steps: Vec::new(), places, stem });
        }
        Some(())
    }

    /// Whether `place`, in a fact of the first predicate, is the value that its recursion starts from, as the `0` of
    /// `sum([], 0)` is. All other heads must have a variable there.
    fn is_start(&self, fact: &Site, place: Term) -> bool {
        let at = fact.program.head_args(fact.id).iter().position(|&arg| arg == place);
        let is_open = |site: &Rc<Site>| {
            let argument = at.and_then(|at| site.program.head_args(site.id).get(at));
            site.id == fact.id || argument.is_some_and(|&argument| site.terms.as_var(argument).is_some())
        };
        starting_values(fact).any(|own| own == place) && self.is_loop() && self.sites[0].iter().all(is_open)
    }

    /// Whether a closure stands for this goal of the first predicate.
    pub fn applies(&self, clause: usize, goal: &Goal) -> bool {
        self.parameters.iter().any(|own| own.added.is_some() && own.places.contains(&(clause, goal.term)))
    }

    pub fn names(&self) -> Vec<String> {
        let taken = self.sites[0].iter().flat_map(|site| site.terms.vars().map(|var| site.terms.var_name(var)));
        let mut names = Names::avoiding(taken);
        self.parameters.iter().map(|parameter| names.like(parameter.stem).to_string()).collect()
    }

    /// Edits that write the parameters into a clause of the first predicate.
    pub fn edits(&self, clause: usize) -> Vec<Edit> {
        let (site, mut edits) = (&self.sites[0][clause], Vec::new());
        // A closure's arguments may hold data, so the closures come last.
        for (parameter, name) in self.parameters.iter().zip(self.names()).rev() {
            for &(_, term) in parameter.places.iter().filter(|(own, _)| *own == clause) {
                let goal = site.goals().find(|goal| goal.term == term).filter(|_| parameter.added.is_some());
                let text = goal.and_then(|goal| {
                    let rest = match parameter.steps.first() {
                        Some(step) => &step.variables,
                        None => &site.terms.args(term)[fixed_arguments(site, goal.as_call()?)..],
                    };
                    let rest = rest.iter().map(|&arg| site.text_after(arg, &edits).argument());
                    let is_bare = rest.len() == 0 && matches!(goal.extra, Extra::Arguments(_));
                    (!is_bare).then(|| site.call_text("call", &Vec::from_iter([name.clone()].into_iter().chain(rest))))
                });
                let edit = site.put(term, &Text::primary(text.unwrap_or(name.clone())));
                edits.retain(|inner: &Edit| !edit.span.covers(inner.span));
                edits.push(edit);
            }
        }
        edits
    }

    /// From the start of a predicate's first clause to the end of its last.
    pub fn span(&self, member: usize) -> Span {
        self.sites[member].iter().map(|site| site.clause.span()).reduce(Span::to).unwrap_or_default()
    }

    /// The first predicate under another name, with the parameters as its last arguments.
    pub fn definition(&self, name: &str) -> Result<String, String> {
        let (names, mut clauses) = (self.names(), Vec::new());
        for (clause, site) in self.sites[0].iter().enumerate() {
            let (mut edits, rigid) = (self.edits(clause), site.rigid_spans());
            let own = site.goals().filter_map(Goal::as_call).filter(|call| is_recursive(site, call));
            for term in own.map(|call| call.callee).chain(site.rule.head) {
                let (span, args) = (site.clause.span_of(term), site.terms.args(term));
                let is_whole = args.len() == self.sites[0][0].program.head_args(self.sites[0][0].id).len();
                if site.clause.form(term) != Form::Plain || !is_whole || rigid.iter().any(|rigid| rigid.covers(span)) {
                    return Err("it names itself as an operator, as a closure or in a lambda".into());
                }
                match args.last() {
                    None => edits.push(Edit::new(span, site.call_text(name, &names))),
                    Some(&last) => {
                        let added: String = names.iter().map(|name| format!("{}{name}", site.comma())).collect();
                        edits.push(Edit::new(site.clause.name_span(term), name));
                        edits.push(Edit::insert(site.clause.outer_span(last).end, added));
                    }
                }
            }
            clauses.push(Edit::new(
                site.clause.span(),
                finish::mark_singletons(site, &site.edited(site.clause.span(), &edits))?,
            ));
        }
        Ok(self.sites[0][0].edited(self.span(0), &clauses))
    }
}
