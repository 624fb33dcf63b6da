//! From the term of a body to its tree of goals. This is the one place that knows meta-arguments, lambdas and grammar bodies.

use std::mem::discriminant;
use std::sync::{Arc, OnceLock};

use super::control::{Arrow, Control, first_grammar_argument};
use super::goal::{Call, Goal, GoalKind, Inner, Use};
use crate::program::base::Program;
use crate::program::catalog::behaviour::{Behaviour, NamedAs, Runs};
use crate::program::catalog::conventions::{in_table_mode, in_test_options, taken_by};
use crate::program::catalog::meta::{Extra, Meta};
use crate::program::files::rule::Neck;
use crate::program::ids::{ClauseId, FileId};
use crate::program::indicator::{Indicator, Key, strip_module};
use crate::program::modules::target::Target;
use crate::syntax::System;
use crate::term::{Atom, Literal, Term, Terms, View, atoms};

/// Control nested deeper than this is taken as an unknown goal, so that recursion over goals cannot overflow the stack.
/// A long conjunction or disjunction is one level, so only generated code gets there.
const DEEPEST: usize = 100;

struct Walker<'a> {
    program: &'a Program,
    id: ClauseId,
    terms: &'a Terms,
    unit: Option<Atom>,
}

/// What a goal inherits from the goals around it.
#[derive(Clone, Copy)]
struct Surroundings {
    module: Option<Atom>,
    extra: Extra,
    depth: usize,
}

/// The guard and the body of a clause, as one goal.
pub(super) fn walk(program: &Program, id: ClauseId) -> Option<Goal> {
    let rule = program.rule(id);
    let walker = Walker { program, id, terms: &program.clause(id).terms, unit: rule.unit };
    let place = Surroundings { module: rule.body_module, extra: Extra::None, depth: 0 };
    let body = walker.goal(
        rule.body?,
        Surroundings { extra: if rule.neck.is_grammar() { Extra::Lists } else { Extra::None }, ..place },
    );
    let is_pushback = |guard| matches!(walker.terms.view(guard), View::Compound(atoms::CONS, _));
    let Some(guard) = rule.guard.filter(|&guard| rule.neck.is_single_sided() && !is_pushback(guard)) else {
        return Some(body);
    };
    let (root, guard) = (program.clause(id).root, walker.goal(guard, place));
    Some(Goal { term: root, extra: body.extra, kind: GoalKind::If(Box::new([guard, body]), Arrow::Neck) })
}

/// A term of a clause that is not one of its goals, as if it were called in a plunit `unit` or a `module`.
pub(in crate::program) fn walk_term(
    program: &Program,
    id: ClauseId,
    unit: Option<Atom>,
    module: Option<Atom>,
    term: Term,
    extra: Extra,
) -> Goal {
    Walker { program, id, terms: &program.clause(id).terms, unit }.goal(term, Surroundings { module, extra, depth: 0 })
}

impl Program {
    /// The goals of a clause or directive; none for a fact.
    pub fn body(&self, id: ClauseId) -> Option<&Goal> {
        self.rule(id).body?;
        self.body_slots(id.file)[id.index as usize].get_or_init(|| walk(self, id).map(Arc::new)).as_deref()
    }

    pub(in crate::program) fn body_slots(&self, id: FileId) -> &[OnceLock<Option<Arc<Goal>>>] {
        self.derived[id.index()].bodies.get_or_init(|| self.file(id).rules.iter().map(|_| OnceLock::new()).collect())
    }

    /// Whether there is a cut anywhere in the body of a clause.
    pub fn has_cut(&self, id: ClauseId) -> bool {
        self.body(id).is_some_and(Goal::has_cut)
    }

    /// The goals that a directive or a test leaves for a library to call: a handler, the options of plunit, and the
    /// modes of a table. They are not part of its body.
    pub fn goals_for_later(&self, id: ClauseId) -> Vec<Goal> {
        let (clause, rule) = (self.clause(id), self.rule(id));
        let (terms, mut goals) = (&clause.terms, Vec::new());
        let mut add = |unit, term, extra| goals.push(walk_term(self, id, unit, None, term, extra));
        let test = rule.head.filter(|_| rule.unit.is_some());
        if let Some((name, args)) = test.or(clause.directive()).and_then(|term| terms.callable(term)) {
            let behaviour = Behaviour::of(Key::new(name, args.len()));
            match (name.as_str(), args, behaviour.names) {
                ("test", &[_, options], _) if test.is_some() => {
                    in_test_options(terms, options).for_each(|goal| add(rule.unit, goal, Extra::None))
                }
                _ if test.is_some() => {}
                ("begin_tests", &[unit, options], _) => {
                    in_test_options(terms, options).for_each(|goal| add(terms.as_atom(unit), goal, Extra::None))
                }
                ("table", &[tabled], _) => {
                    let heads = Indicator::all(terms, tabled, true).into_iter().flat_map(|head| terms.args(head.named));
                    for (term, how) in heads.filter_map(|&mode| in_table_mode(terms, mode)) {
                        match (how, Indicator::of(terms, term)) {
                            (NamedAs::Goal(extra), _) => add(rule.unit, term, extra),
                            (_, Some(own @ Indicator { module: None, .. })) => {
                                add(rule.unit, own.named, Extra::adding(own.key.arity as usize))
                            }
                            _ => {}
                        }
                    }
                }
                (_, _, Some((n, NamedAs::Goal(extra)))) if behaviour.calls_later => add(rule.unit, args[n], extra),
                _ => {}
            }
        }
        goals
    }

    /// The goals that `~@` calls in the formats of a clause. They are not part of its body.
    pub fn goals_in_formats(&self, id: ClauseId) -> Vec<Goal> {
        let (terms, unit) = (&self.clause(id).terms, self.rule(id).unit);
        let calls = self.body(id).into_iter().flat_map(Goal::calls);
        let formats =
            calls.filter(|call| matches!(call.builtin(), Some(("format", 2 | 3) | ("debug" | "ansi_format", 3))));
        let called = formats.flat_map(|call| {
            taken_by(terms, call.callee, call.key).into_iter().flatten().map(|taken| (call.module, taken.0))
        });
        called.map(|(module, term)| walk_term(self, id, unit, module, term, Extra::None)).collect()
    }
}

impl Walker<'_> {
    /// The goals of a conjunction or a disjunction, which nests to the right.
    fn chain(&self, mut term: Term, kind: Control, place: Surroundings) -> Vec<Goal> {
        let mut goals = Vec::new();
        while let Some(control @ (Control::And(first, rest) | Control::Or(first, rest))) = Control::of(self.terms, term)
            && discriminant(&control) == discriminant(&kind)
        {
            goals.push(self.goal(first, place));
            term = rest;
        }
        goals.push(self.goal(term, place));
        goals
    }

    fn goal(&self, term: Term, place: Surroundings) -> Goal {
        let (module, callee) = strip_module(self.terms, term);
        let kind = match module {
            Ok(module) if place.depth < DEEPEST => self
                .kind(callee, Surroundings { module: module.or(place.module), depth: place.depth + 1, ..place })
                .unwrap_or(GoalKind::Unknown),
            _ => GoalKind::Unknown,
        };
        Goal { term, extra: place.extra, kind }
    }

    fn kind(&self, term: Term, place: Surroundings) -> Option<GoalKind> {
        let boxed = |term, extra| Box::new(self.goal(term, Surroundings { extra, ..place }));
        let (is_grammar, is_closure) = (place.extra == Extra::Lists, matches!(place.extra, Extra::Arguments(_)));
        Some(match self.terms.view(term) {
            View::Compound(atoms::CONS, _) | View::Atom(atoms::NIL) | View::Literal(Literal::String(_))
                if is_grammar =>
            {
                GoalKind::Terminals
            }
            View::Compound(atoms::CURLY, &[inner]) if is_grammar => GoalKind::Braces(boxed(inner, Extra::None)),
            View::Atom(atoms::CURLY) if is_grammar => GoalKind::And(Vec::new()),
            _ if let Some((body, extra)) = self.lambda(term, place) => GoalKind::Lambda(boxed(body, extra)),
            View::Compound(atoms::CONS | atoms::DICT, _) | View::Atom(atoms::NIL) => return None,
            // A dict's function is evaluated first, and its value is called.
            View::Compound(atoms::DOT, [_, _]) => return None,
            _ if is_closure => GoalKind::Call(self.call(term, place)?),
            _ if let Some(control) = Control::of(self.terms, term) => match control {
                Control::And(..) => GoalKind::And(self.chain(term, control, place)),
                Control::Or(..) => GoalKind::Or(self.chain(term, control, place)),
                Control::IfThen(condition, then, arrow) => {
                    GoalKind::If(Box::new([self.goal(condition, place), self.goal(then, place)]), arrow)
                }
                Control::Not(inner) => GoalKind::Not(boxed(inner, place.extra)),
            },
            View::Atom(atoms::CUT) => GoalKind::Cut,
            _ if is_grammar && let Some(call) = self.sicstus_construct(term, place) => GoalKind::Call(call),
            _ => GoalKind::Call(self.call(term, place)?),
        })
    }

    /// A construct that SICStus expands in a grammar body, as a call that may do anything with the bodies inside it.
    fn sicstus_construct(&self, callee: Term, place: Surroundings) -> Option<Call> {
        let (name, args) = self.terms.callable(callee)?;
        let first_body = first_grammar_argument(Key::new(name, args.len()))?;
        let key = Key::new(name, args.len() + 2);
        let may_be_sicstus = matches!(self.program.file(self.id.file).system(), System::Sicstus | System::Iso);
        if !may_be_sicstus || self.resolve(place.module, key).predicate().is_some() {
            return None;
        }
        let body = |argument| Inner { argument, usage: Use::Declared, goal: self.goal(args[argument], place) };
        let inner = (first_body..args.len()).map(body).collect();
        Some(Call { callee, module: place.module, key, target: Target::Unknown, inner })
    }

    /// The body of a lambda of `library(yall)` or `library(lambda)`, and the arguments left for it.
    fn lambda(&self, term: Term, place: Surroundings) -> Option<(Term, Extra)> {
        let View::Compound(name, args) = self.terms.view(term) else { return None };
        let (body, parameters) = match (name, args) {
            (atoms::LAMBDA, &[parameters, body]) => {
                let list = match self.terms.view(parameters) {
                    View::Compound(atoms::SLASH, &[_, list]) => list,
                    _ => parameters,
                };
                (body, self.terms.list_items(list).0.len())
            }
            (atoms::SLASH, &[free, body]) if matches!(self.terms.callable(free), Some((atoms::CURLY, _))) => (body, 0),
            (atoms::BACKSLASH, &[body]) => (body, 0),
            (_, &[_, body]) if name.as_str() == "+\\" => (body, 0),
            (atoms::CARET, &[_, body]) if place.extra != Extra::Lists => (body, 1),
            _ => return None,
        };
        let key = Key::new(name, args.len() + place.extra.count());
        let is_own = |id| {
            self.program.file(id).library.is_none()
                && self.program.file(id).module.is_none_or(|m| m.as_str() != "lambda")
        };
        if self.resolve(place.module, key).predicate().is_some_and(|predicate| is_own(predicate.file)) {
            return None;
        }
        let left = place.extra.count().saturating_sub(parameters);
        Some((body, Extra::adding(left)))
    }

    fn resolve(&self, module: Option<Atom>, key: Key) -> Target {
        self.program.resolve(self.id.file, self.unit, module, key)
    }

    fn call(&self, callee: Term, place: Surroundings) -> Option<Call> {
        let (name, args) = self.terms.callable(callee)?;
        let key = Key::new(name, args.len() + place.extra.count());
        let is_call = name == atoms::CALL && key.arity > 0;
        // `call/N` exists for any N.
        let target = self.resolve(place.module, if is_call { Key { arity: key.arity.min(8), ..key } } else { key });
        let is_loaders = target == Target::Undefined
            && self.program.rule(self.id).neck == Neck::Directive
            && Behaviour::of(key).for_the_loader;
        let target = if is_loaders { Target::Unknown } else { target };
        let mut call = Call { callee, module: place.module, key, target, inner: Vec::new() };
        if args.is_empty() {
            return Some(call);
        }
        let is_condition = is_loaders && matches!(name.as_str(), "if" | "elif");
        let metas: &[Meta] = match () {
            _ if is_call => &[Meta::Closure(u8::try_from(key.arity - 1).ok()?)],
            _ if is_condition => &[Meta::Closure(0)],
            _ => self.program.meta(target),
        };
        for (argument, (&arg, &meta)) in args.iter().zip(metas).enumerate() {
            let usage = if is_condition { Use::Probe } else { usage(&call, argument) };
            let (term, extra) = match meta {
                _ if usage == Use::Stored => match self.terms.view(strip_module(self.terms, arg).1) {
                    View::Compound(atoms::NECK, &[_, body]) => (body, Extra::None),
                    _ => continue,
                },
                _ if let Some(called) = called_in(self.terms, arg, meta) => called,
                _ => continue,
            };
            // `@(Goal, Module)` runs its goal elsewhere.
            let goal = match call.behaviour().runs {
                Some(Runs::InModule) => Goal { term, extra, kind: GoalKind::Unknown },
                _ => self.goal(term, Surroundings { extra, ..place }),
            };
            call.inner.push(Inner { argument, usage, goal });
        }
        Some(call)
    }
}

/// The goal in a meta-argument, as in `X^Y^Goal`, and what it is called with.
pub(in crate::program) fn called_in(terms: &Terms, mut term: Term, meta: Meta) -> Option<(Term, Extra)> {
    while let (Meta::Existential, View::Compound(atoms::CARET, &[_, inner])) = (meta, terms.view(term)) {
        term = inner;
    }
    Some((term, meta.extra()?))
}

/// Whether a goal of this name is a lambda, unless the program defines it.
pub(in crate::program) fn is_lambda(name: Atom) -> bool {
    matches!(name, atoms::LAMBDA | atoms::SLASH | atoms::BACKSLASH | atoms::CARET) || name.as_str() == "+\\"
}

/// For a lambda of `library(yall)`, the term whose variables it shares with its clause for certain.
/// Where the library is loaded, the lambda is compiled, and all its other variables are its own.
pub(crate) fn compiled_lambda(terms: &Terms, lambda: Term) -> Option<Option<Term>> {
    let free = |term| if let View::Compound(atoms::SLASH, &[free, _]) = terms.view(term) { Some(free) } else { None };
    let lambda = strip_module(terms, lambda).1;
    match terms.view(lambda) {
        View::Compound(atoms::LAMBDA, &[parameters, _]) => Some(free(parameters)),
        _ => free(lambda).map(Some),
    }
}

fn usage(call: &Call, argument: usize) -> Use {
    let behaviour = call.behaviour();
    match behaviour.runs {
        _ if call.builtin().is_none() => Use::Declared,
        // Its goal may come back without having succeeded.
        Some(Runs::Resumable) => Use::Declared,
        Some(Runs::Call | Runs::Once | Runs::Determinate | Runs::Phrase) => Use::Direct,
        Some(Runs::Not | Runs::TabledNot) => Use::Negated,
        _ if behaviour.adds_clause && argument == 0 => Use::Stored,
        _ => Use::Called,
    }
}
