//! Which predicates a clause can belong to that is put together at run time.
//!
//! ```prolog
//! remember(Thing) :- Fact = seen(Thing), assertz(Fact).    % only seen/1
//! ```
//!
//! A variable is followed to the goal that must have bound it, and into the predicates of the same
//! file. Whatever cannot be followed may be any clause.

use super::contents::{Contents, Home};
use super::rule::Neck;
use crate::program::blind_spots::spot::{NameAndArity, NameSet};
use crate::program::bodies::control::Control;
use crate::program::bodies::skim;
use crate::program::catalog::behaviour::{Behaviour, Runs};
use crate::program::indicator::{Indicator, Key, strip_module};
use crate::syntax::Source;
use crate::term::{Term, Terms, Var, View, atoms};

/// How many terms and goals are looked at for one answer. It bounds both the recursion and the time, as the search
/// enters every clause of the predicates that it meets.
const MOST_STEPS: usize = 400;

struct ProductSearch<'a> {
    source: &'a Source,
    contents: &'a Contents,
    names: Vec<NameAndArity>,
    /// The predicates and argument places that have been entered.
    entered: Vec<(u32, usize)>,
    steps: usize,
}

/// A clause, and the goals of it that have succeeded.
#[derive(Clone, Copy)]
struct ClausePoint<'a> {
    terms: &'a Terms,
    goals: &'a [Term],
    /// The variables that stand for a hook's input, or for its head.
    input: &'a [Var],
}

/// What `term` can be when `goal` is reached.
pub(super) fn at_goal(source: &Source, contents: &Contents, clause: u32, goal: Term, term: Term) -> NameSet {
    let terms = &source.clauses[clause as usize].terms;
    let (mut goals, mut inside) = (Vec::new(), contents.rules[clause as usize].body);
    // In the arena a term comes after its parts. So the goal lies in the first part that does not come before it.
    let holds = |part: &Term| part.index() >= goal.index();
    for _ in 0..MOST_STEPS {
        let Some(outer) = inside.filter(|&outer| outer != goal) else { break };
        let parts = terms.args(outer);
        inside = parts.iter().copied().find(holds);
        let runs_first_then_second = matches!(Control::of(terms, outer), Some(Control::And(..) | Control::IfThen(..)))
            || Behaviour::of_goal(terms, outer).runs == Some(Runs::ForAll);
        if let (true, &[first, _]) = (runs_first_then_second, parts)
            && !holds(&first)
        {
            goals.push(first);
        }
    }
    ProductSearch::new(source, contents).run(ClausePoint { terms, goals: &goals, input: &[] }, term)
}

/// What a clause of `term_expansion` makes, besides clauses of its input's own predicate.
pub(in crate::program) fn of_hook(source: &Source, contents: &Contents, clause: u32) -> NameSet {
    let (terms, rule) = (&source.clauses[clause as usize].terms, contents.rules[clause as usize]);
    let (input, output) = match rule.head.map(|head| terms.args(head)) {
        Some(&[input, output] | &[input, _, output, _] | &[input, _, _, output, _, _]) => (input, output),
        _ => return NameSet::Any,
    };
    let head = match terms.view(input) {
        View::Compound(atoms::NECK, &[head, _]) => head,
        _ => input,
    };
    let (input, goals) = (Vec::from_iter(terms.as_var(head)), Vec::from_iter(rule.body));
    ProductSearch::new(source, contents).run(ClausePoint { terms, goals: &goals, input: &input }, output)
}

impl<'a> ProductSearch<'a> {
    fn new(source: &'a Source, contents: &'a Contents) -> ProductSearch<'a> {
        ProductSearch { source, contents, names: Vec::new(), entered: Vec::new(), steps: 0 }
    }

    fn run(mut self, site: ClausePoint, term: Term) -> NameSet {
        if self.clauses(site, term) { NameSet::Only(self.names) } else { NameSet::Any }
    }

    fn step(&mut self) -> bool {
        self.steps += 1;
        self.steps <= MOST_STEPS
    }

    /// Adds the predicates of a clause or a list of clauses; `false` if they may be any.
    fn clauses(&mut self, site: ClausePoint, term: Term) -> bool {
        let (terms, term) = (site.terms, strip_module(site.terms, term).1);
        self.step()
            && match terms.view(term) {
                View::Var(var) => site.input.contains(&var) || self.bound(site, site.goals, var),
                View::Atom(atoms::NIL | atoms::END_OF_FILE) | View::Literal(_) => true,
                View::Compound(atoms::CONS, &[first, rest]) => self.clauses(site, first) && self.clauses(site, rest),
                View::Compound(atoms::NECK | atoms::QUERY, &[goal]) => self.directive(terms, goal),
                View::Compound(atoms::NECK | atoms::SSU | atoms::COMMA, &[head, _]) => self.clauses(site, head),
                View::Compound(atoms::GRAMMAR, &[head, _]) => {
                    let known = self.names.len();
                    let is_bounded = self.clauses(ClausePoint { input: &[], ..site }, head);
                    for (_, arity) in self.names[known..].iter_mut() {
                        *arity = arity.map(|arity| arity + 2);
                    }
                    is_bounded
                }
                View::Atom(name) | View::Compound(name, _) => {
                    self.names.push((name, Some(terms.args(term).len() as u32)));
                    true
                }
            }
    }

    fn directive(&mut self, terms: &Terms, goal: Term) -> bool {
        let goal = strip_module(terms, goal).1;
        match terms.callable(goal).map(|(name, args)| (name.as_str(), args)) {
            Some(("dynamic" | "thread_local" | "multifile" | "discontiguous" | "table", &[named])) => {
                let named = strip_module(terms, named).1;
                let found = Indicator::all(terms, named, false);
                self.names.extend(found.iter().map(|indicator| (indicator.key.name, Some(indicator.key.arity))));
                terms.is_ground(named)
            }
            Some(("initialization" | "op" | "set_prolog_flag" | "style_check" | "public" | "meta_predicate", _)) => {
                true
            }
            _ => false,
        }
    }

    /// Whether one of the goals, which all succeed, limits `var` to clauses of known predicates. If so, those are
    /// added.
    fn bound(&mut self, site: ClausePoint, goals: &[Term], var: Var) -> bool {
        let mut goals = goals.iter().flat_map(|&goal| skim::conjuncts(site.terms, goal));
        goals.any(|goal| {
            let known = (self.names.len(), self.entered.len());
            let is_bounded = self.bound_by(site, goal, var);
            if !is_bounded {
                self.names.truncate(known.0);
                self.entered.truncate(known.1);
            }
            is_bounded
        })
    }

    fn bound_by(&mut self, site: ClausePoint, goal: Term, var: Var) -> bool {
        let terms = site.terms;
        let Some((name, args)) = terms.callable(goal).filter(|_| self.step()) else { return false };
        let is_it = |term: Term| terms.as_var(term) == Some(var);
        let mut named = |name: Term| terms.as_atom(name).map(|name| self.names.push((name, None))).is_some();
        match (name.as_str(), args) {
            _ if Behaviour::of_goal(terms, goal).ends.is_some() => true,
            _ if let Some(Control::Or(left, right)) = Control::of(terms, goal) => {
                self.bound(site, &[left], var) && self.bound(site, &[right], var)
            }
            ("=", &[left, right]) if is_it(left) || is_it(right) => {
                let other = if is_it(left) { right } else { left };
                terms.as_var(other).is_none_or(|other| site.input.contains(&other)) && self.clauses(site, other)
            }
            ("=..", &[term, parts]) if is_it(term) => terms.args(parts).first().is_some_and(|&name| named(name)),
            ("functor" | "compound_name_arguments", &[term, name, _]) if is_it(term) => named(name),
            ("member", &[item, list]) if is_it(item) => self.clauses(site, list),
            ("findall", &[template, generator, list]) if is_it(list) => {
                self.clauses(ClausePoint { goals: &[generator], ..site }, template)
            }
            ("maplist", &[closure, ref lists @ .., last]) if is_it(last) => {
                terms.callable(closure).is_some_and(|(name, args)| {
                    let place = args.len() + lists.len();
                    self.answers(Key::new(name, place + 1), place)
                })
            }
            _ => {
                let place = args.iter().position(|&arg| is_it(arg));
                place.is_some_and(|place| self.answers(Key::new(name, args.len()), place))
            }
        }
    }

    /// Adds what the answers of a predicate have in one argument.
    fn answers(&mut self, key: Key, place: usize) -> bool {
        let (source, contents) = (self.source, self.contents);
        let Some(index) = contents.find(Home::File, key) else { return false };
        if self.entered.contains(&(index, place)) {
            return true;
        }
        self.entered.push((index, place));
        let predicate = &contents.predicates[index as usize];
        !predicate.is_open()
            && predicate.clauses.iter().all(|&clause| {
                let (terms, rule) = (&source.clauses[clause as usize].terms, contents.rules[clause as usize]);
                let goals = Vec::from_iter(rule.body.filter(|_| matches!(rule.neck, Neck::Rule | Neck::Ssu)));
                let term = rule.head.and_then(|head| terms.args(head).get(place));
                term.is_some_and(|&term| self.clauses(ClausePoint { terms, goals: &goals, input: &[] }, term))
            })
    }
}
