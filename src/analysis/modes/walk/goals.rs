//! The goals that a call is given: those of `findall/3`, `catch/3` and `maplist/3`, lambdas, and all others.

use smallvec::SmallVec;

use super::control::Joined;
use super::{GoalContext, ModeWalker};
use crate::analysis::heads::Args;
use crate::analysis::modes::fault::{Handling, TypeSite};
use crate::analysis::modes::profile::ACTS;
use crate::analysis::modes::state::{ALWAYS, NEVER};
use crate::analysis::modes::table::{BuiltinModes, ParameterRole};
use crate::analysis::modes::types::{Type, kind};
use crate::program::{Call, Goal, GoalKind, Runs, Use};
use crate::term::{Term, View, atoms};

/// The stance of a goal that is handed to something which may expect an error of it.
fn caught(goal: &Goal) -> Handling {
    if goal.as_call().is_some_and(|call| call.builtin().is_some() && call.inner.is_empty()) {
        Handling::Expected
    } else {
        Handling::Caught
    }
}

impl ModeWalker<'_, '_> {
    fn unknown_arguments(&mut self, count: usize) -> Args {
        (0..count).map(|_| self.state.some(Type::ANY, NEVER)).collect()
    }

    /// Looks into the goals of a call that may run them at any time, after binding any of its variables.
    pub(super) fn inner_goals(&mut self, call: &Call, args: &[Term]) {
        for &arg in args.iter().take_while(|_| !call.inner.is_empty()) {
            self.expose(arg);
        }
        for inner in &call.inner {
            let handling = match inner.usage {
                Use::Stored | Use::Probe => continue,
                Use::Negated => Handling::Negated,
                Use::Declared => caught(&inner.goal),
                Use::Direct | Use::Called => Handling::Plain,
            };
            let extra = self.unknown_arguments(inner.goal.extra.count());
            self.aside(self.context.under(handling).detached(), |this| {
                // The body of a do-loop has variables of its own.
                if call.key.parts() == ("do", 2) {
                    this.state.forget(&[inner.goal.term]);
                }
                this.goal(&inner.goal, &extra)
            });
        }
    }

    /// A call of a row that has goals among its arguments.
    pub(super) fn with_goals(&mut self, entry: &BuiltinModes, call: &Call, args: &[Term]) -> bool {
        let goals: SmallVec<[&Goal; 3]> = call.inner.iter().map(|inner| &inner.goal).collect();
        let count = entry.parameters.iter().filter(|parameter| parameter.role == ParameterRole::Called).count();
        let context = self.context.committed();
        match (entry.behaviour.runs, if goals.len() == count { &goals[..] } else { &[] }, args) {
            (Some(Runs::Not), [goal], _) => self.negation(goal, &[]),
            (Some(Runs::Once), [goal], _) => self.within(context, |this| this.goal(goal, &[])),
            (Some(Runs::Ignore), [goal], _) => self.or_else(context.under(Handling::Guard), goal, |_| true),
            (Some(Runs::ForAll), [condition, action], _) => {
                self.aside(context, |this| this.goal(condition, &[]) && this.goal(action, &[]));
                true
            }
            // The result of `aggregate/3` is no list of its template.
            (Some(Runs::Collect | Runs::Group), [goal], _) if entry.name != "aggregate" => {
                self.all_answers(entry, goal, args)
            }
            (Some(Runs::Catch), [goal, recovery], &[_, catcher, _]) => {
                self.or_else(self.context.under(self.under_catch(goal, catcher)).detached(), goal, |this| {
                    this.expose(catcher);
                    this.goal(recovery, &[])
                })
            }
            (Some(Runs::WithCleanup), [setup, goal, cleanup], _) => {
                self.within(context, |this| this.goal(setup, &[])) && {
                    self.aside(context.detached(), |this| {
                        this.state.touch(goal.term);
                        this.state.touch(cleanup.term);
                        this.goal(cleanup, &[])
                    });
                    let succeeds = self.within(self.context.detached(), |this| this.goal(goal, &[]));
                    self.expose(cleanup.term);
                    succeeds
                }
            }
            (Some(Runs::Phrase), [body], &[_, input, ref rest @ ..]) => {
                let rest = rest.first().copied().unwrap_or_else(|| self.state.terms.atom(atoms::NIL));
                let accepted = &entry.parameters[1].accepted;
                (self.state.fits(input, accepted) || self.constrain(input, accepted, TypeSite::Argument(1)))
                    && self.goal(body, &[input, rest])
            }
            (Some(Runs::OverLists), [closure], _) => self.apply(entry, args) && self.over_lists(entry, closure, args),
            _ => {
                self.side_effects |= if goals.len() == count { 0 } else { ACTS };
                self.inner_goals(call, args);
                for &arg in args.iter() {
                    self.expose(arg);
                }
                self.apply(entry, args)
            }
        }
    }

    /// Either the goal succeeds, or its bindings are taken back and `otherwise` runs.
    fn or_else(&mut self, context: GoalContext, goal: &Goal, otherwise: impl FnOnce(&mut Self) -> bool) -> bool {
        let (mut joined, mut next) = (Joined::default(), (self.state.save(), self.path.clone()));
        next.1.sure_if = NEVER;
        let succeeds = self.within(context, |this| this.goal(goal, &[]));
        let earlier = next.1.needs.clone();
        self.end_branch(succeeds, &mut joined, next);
        let succeeds = otherwise(self);
        self.end_branch(succeeds, &mut joined, Default::default());
        let succeeds = self.end_branches(joined);
        self.path.needs = earlier;
        succeeds
    }

    fn under_catch(&self, goal: &Goal, catcher: Term) -> Handling {
        let formal = match self.state.view(catcher) {
            View::Var(_) => return caught(goal),
            View::Compound(name, &[formal, _]) if name.as_str() == "error" => formal,
            // SWI-Prolog has thrown this for a bad template.
            View::Compound(name, _) if name.as_str() == "format" => return Handling::Expected,
            _ => return Handling::Plain,
        };
        match self.state.terms.callable(self.state.deref(formal)).map(|(name, _)| name.as_str()) {
            None => caught(goal),
            Some("instantiation_error" | "type_error" | "domain_error" | "format" | "format_argument_type") => {
                Handling::Expected
            }
            Some(_) => Handling::Plain,
        }
    }

    fn all_answers(&mut self, entry: &BuiltinModes, goal: &Goal, args: &[Term]) -> bool {
        let (mut template, faults) = (args[0], self.faults.len());
        let aggregation = self.state.terms.callable(template).filter(|_| entry.name == "aggregate_all");
        let aggregation = aggregation.map(|(name, args)| (name.as_str(), args.len()));
        if let Some(("bag" | "set", 1)) = aggregation {
            template = self.state.terms.args(template)[0];
        }
        let (mut item, mut ground_if) = (Type::ANY, NEVER);
        self.aside(self.context.committed(), |this| {
            let succeeds = this.goal(goal, &[]);
            // In a recursion, a goal without answers may get some in a later round.
            if succeeds || (this.faults.len() == faults && this.options.group.is_some()) {
                item = if succeeds { this.state.type_of(template) } else { Type::EMPTY };
                ground_if = if succeeds { this.state.ground_if(template) } else { ALWAYS };
            }
            succeeds
        });
        if entry.behaviour.runs == Some(Runs::Group) {
            self.expose(args[1]);
        }
        let result = match (entry.name, args.len()) {
            _ if aggregation == Some(("count", 0)) => Type::of(kind::INTEGER),
            _ if aggregation == Some(("sum", 1)) => Type::of(kind::NUMBER),
            _ if matches!(aggregation, Some(("bag" | "set", 1))) => Type::list(item),
            // A template that is no aggregation gets bound.
            ("aggregate_all", _) if self.is_variable(template) => return self.apply(entry, args),
            ("aggregate_all", _) => {
                self.expose(args[2]);
                return true;
            }
            (_, 4) => return self.apply(entry, args),
            _ => Type::list(item),
        };
        let succeeds = self.apply(entry, args) && self.constrain(args[2], &result, TypeSite::Related(2));
        self.state.make_ground(args[2], ground_if);
        succeeds
    }

    /// Runs a closure on any one item of each list.
    fn over_lists(&mut self, entry: &BuiltinModes, closure: &Goal, args: &[Term]) -> bool {
        let is_map = entry.name == "maplist";
        let lists = if is_map { &args[1..] } else { &args[1..2] };
        let items: Vec<Type> = lists.iter().map(|&list| self.items_of(list).unwrap_or(Type::ANY)).collect();
        let (faults, mut results) = (self.faults.len(), Vec::new());
        if items.iter().all(|item| !item.is_empty()) {
            let mut extra = self.unknown_arguments(closure.extra.count());
            for ((extra, item), &list) in extra.iter_mut().zip(items).zip(lists) {
                *extra = self.state.some(item, self.state.ground_if(list));
            }
            let handling = if is_map || entry.name == "foldl" { Handling::Plain } else { Handling::Guard };
            self.aside(self.context.under(handling).detached(), |this| {
                let succeeds = this.goal(closure, &extra);
                let result = |&item: &Term| (this.state.type_of(item), this.state.ground_if(item));
                results.extend(extra.iter().take_while(|_| succeeds).map(result));
                succeeds
            });
        }
        self.expose(args[0]);
        if !is_map || self.faults.len() > faults {
            return true;
        }
        lists.iter().enumerate().all(|(n, &list)| match results.get(n) {
            Some(&(item, ground_if)) => {
                self.state.make_ground(list, ground_if);
                self.constrain(list, &Type::list(item), TypeSite::Related(n + 1))
            }
            // In a recursion, the closure may get answers in a later round.
            None => self.options.group.is_none() || self.state.constrain(list, &Type::of(kind::NIL)).is_ok(),
        })
    }

    /// A lambda may run on a copy of its variables, or be compiled with new ones. So those that are unbound
    /// stay so, and nothing is known of the others.
    pub(super) fn lambda(&mut self, goal: &Goal, body: &Goal, extra: &[Term]) -> bool {
        for &arg in extra.iter() {
            self.expose(arg);
        }
        let terms = &self.program.clause(self.id).terms;
        let (name, parts) = terms.callable(goal.term).unwrap_or((atoms::CARET, &[]));
        let copies = matches!(name, atoms::LAMBDA | atoms::SLASH) && !matches!(body.kind, GoalKind::Lambda(_));
        let types: Vec<Type> = extra.iter().map(|&arg| self.state.type_of(arg)).collect();
        self.aside(self.context.detached(), |this| {
            this.state.forget(&[goal.term]);
            this.state.touch(if copies { parts[0] } else { goal.term });
            let parameters = if name == atoms::LAMBDA { terms.list_items(parts[0]).0 } else { Vec::new() };
            let rest = this.unknown_arguments(body.extra.count());
            parameters.iter().zip(&types).all(|(&parameter, ty)| this.state.constrain(parameter, ty).is_ok())
                && this.goal(body, &rest)
        });
        self.expose(goal.term);
        self.path.sure_if = NEVER;
        true
    }
}
