//! `maybe-unbound`

use std::cell::LazyCell;

use smallvec::SmallVec;

use super::checked::CheckedFile;
use super::evidence::flow::{self, mentions};
use super::evidence::names::Name;
use super::evidence::{inputs, uses};
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use super::quoting::quote;
use super::searched::{Searched, SearchedGoal};
use super::spelling;
use crate::program::{Call, ClauseId, Compares, Constrains, Goal, GoalKind, Runs, Use};
use crate::syntax::{Edit, Placed};
use crate::term::{Term, Var};

pub(super) static LINT: Lint = Lint {
    code: "maybe-unbound",
    basis: Basis::Likely,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::Searched(check), Check::Goal(check_constrained)],
    explanation: r"A goal needs the value of a variable that may have none.

One branch of a disjunction leaves it unbound, or it was bound only inside `findall/3`, `forall/2` or `\+`, or it is
new and stands where PlDoc says `+`, or as the goal of a built-in. Or it has only a domain of `library(clpfd)` so far, and
arithmetic is given it before the labeling.

```prolog
postage(Grams, Price) :-
    (   Grams > 100
    ->  Base = 4, Extra = 2
    ;   Base = 1
    ),
    Price is Base + Extra.
```

Bind it on every way to the goal.

```prolog
postage(Grams, Price) :-
    (   Grams > 100
    ->  Base = 4, Extra = 2
    ;   Base = 1, Extra = 0
    ),
    Price is Base + Extra.
```

A goal that runs only under a further condition is left alone, since that may be the same one.
",
};

/// How many variables of a clause are followed past a branch or a local goal. Each takes several passes over the
/// clause.
const MOST_VARIABLES: usize = 32;

struct UnboundSearch<'a> {
    checked: CheckedFile<'a>,
    id: ClauseId,
    clause: &'a Placed,
    body: &'a Goal,
}

fn check(checked: CheckedFile, searched: &Searched, out: &mut Vec<Diagnostic>) {
    for &id in &searched.clauses {
        let (clause, Some(body)) = (checked.program.clause(id), checked.program.body(id)) else { continue };
        let (search, lasts) = (UnboundSearch { checked, id, clause, body }, LazyCell::new(|| last_occurrences(clause)));
        let mut budget = MOST_VARIABLES;
        for goal in body.all() {
            out.extend(goal.as_call().and_then(|call| search.fresh_input(call).or_else(|| search.fresh_goal(call))));
            let is_branching = matches!(goal.kind, GoalKind::Or(_));
            if goal.term == body.term || !(is_branching || local_part(clause, goal).is_some()) {
                continue;
            }
            let starts_there = |var: Var| clause.span_of(goal.term).covers(clause.span_of(clause.terms.var_term(var)));
            for var in
                clause.terms.vars().filter(|&var| lasts[var.index()] > goal.term && starts_there(var)).take(budget)
            {
                budget -= 1;
                out.extend(if is_branching { search.after_branch(goal, var) } else { search.after_local(goal, var) });
            }
        }
    }
}

/// `is/2` or a comparison of a variable that only constraints have had so far.
fn check_constrained(site: &SearchedGoal, out: &mut Vec<Diagnostic>) {
    let Some(call) = site
        .call
        .filter(|call| site.behaviour.compares == Some(Compares::Numbers) || call.builtin() == Some(("is", 2)))
    else {
        return;
    };
    let (clause, terms) = (site.clause, &site.clause.terms);
    let goals = site.body.conjuncts();
    let Some(at) = goals.iter().position(|goal| goal.term == site.goal.term) else { return };
    let how = |goal: &Goal| goal.as_call().and_then(|call| call.behaviour().constrains);
    let is_posted = |goal: &Goal| {
        matches!(how(goal), Some(Constrains::Domain | Constrains::Relation))
            || goal.as_call().is_some_and(Call::is_equation)
    };
    if !goals[..at].iter().all(is_posted) || !goals[at..].iter().any(|goal| how(goal) == Some(Constrains::Labeling)) {
        return;
    }
    let has_domain = |var: Var| {
        let holders = goals[..at].iter().filter(|goal| how(goal).is_none() && flow::mentions(clause, goal.term, var));
        let names = Vec::from_iter(
            holders.flat_map(|goal| terms.args(goal.term)).filter_map(|&side| terms.as_var(side)).chain([var]),
        );
        let gives = |goal: &Goal| {
            terms
                .args(goal.term)
                .first()
                .is_some_and(|&first| names.iter().any(|&name| flow::mentions(clause, first, name)))
        };
        goals[..at].iter().any(|goal| how(goal) == Some(Constrains::Domain) && gives(goal))
    };
    let evaluated = if call.compares() { site.args } else { &site.args[1..] };
    let Some(place) = terms.subterms(evaluated).find(|&term| terms.as_var(term).is_some_and(has_domain)) else {
        return;
    };
    let constraint = match call.key.name.as_str() {
        "is" | "=:=" => "#=".into(),
        r"=\=" => r"#\=".into(),
        name => format!("#{name}"),
    };
    let message = format!(
        "{} has only a domain here, since the labeling comes later. `{}` needs its value, and `{constraint}` does not.",
        site.quote(place),
        call.key.name
    );
    out.push(
        LINT.at(site.span(place), message).unsafe_fix(
            format!("Change to `{constraint}`"),
            vec![Edit::new(clause.name_span(call.callee), &constraint)],
        ),
    );
}

/// By the number of the variable.
fn last_occurrences(clause: &Placed) -> SmallVec<[Term; 32]> {
    let mut lasts = SmallVec::from_elem(clause.root, clause.terms.vars().len());
    for (term, var) in clause.terms.iter().filter_map(|term| Some((term, clause.terms.as_var(term)?))) {
        lasts[var.index()] = term;
    }
    lasts
}

/// The parts of a goal whose bindings do not last.
fn local_part<'a>(clause: &'a Placed, goal: &Goal) -> Option<&'a [Term]> {
    match &goal.kind {
        GoalKind::Not(_) => Some(clause.terms.args(goal.term)),
        GoalKind::Call(call) if call.inner.is_empty() => None,
        // A template and a goal, or two goals. `aggregate_all/4` has its goal further on.
        GoalKind::Call(call) if matches!(call.behaviour().runs, Some(Runs::Collect | Runs::ForAll)) => {
            clause.terms.args(call.callee).get(..2).filter(|_| call.inner.iter().all(|inner| inner.argument < 2))
        }
        _ => None,
    }
}

impl UnboundSearch<'_> {
    fn quote(&self, term: Term) -> String {
        quote(self.checked, self.id, term)
    }

    /// The occurrence of the variable in a call that takes its value, and whether the call cannot do without it.
    fn need(&self, call: &Call, var: Var) -> Option<(Term, bool)> {
        let is_printed = call.behaviour().prints;
        self.clause.terms.args(call.callee).iter().enumerate().find_map(|(n, &arg)| {
            let place = flow::places(self.clause, arg, var).next()?;
            let expected = self.checked.analysis.expected(self.id.file, call, n);
            let is_needed = (place == arg || call.evaluates()) && expected.is_input;
            let is_wanted = (is_printed && n + 1 == call.key.arity as usize)
                || (place == arg && !expected.is_output && inputs::is_documented(self.checked, call, n));
            let is_sure = call.target.predicate().is_none_or(|callee| uses::walks_list(self.checked, callee, n));
            (is_needed || is_wanted).then_some((place, is_needed && is_sure))
        })
    }

    fn after_branch(&self, goal: &Goal, var: Var) -> Option<Diagnostic> {
        let (clause, later) = (self.clause, flow::following(self.clause, self.body, goal));
        let at = later.iter().position(|goal| mentions(clause, goal.term, var))?;
        let call = later[at].as_call()?;
        let branch = flow::branch_without(self.checked, self.id, goal, var)?;
        // A test of what the branches have bound may rule that one out.
        let is_chosen = |other: &&Goal| {
            let is_test = other.as_call().is_none_or(|call| {
                call.is_equation() || call.behaviour().compares.is_some() || call.behaviour().asks_if_bound
            });
            is_test && clause.terms.variables(&[other.term]).into_iter().any(|var| mentions(clause, branch.term, var))
        };
        // A clause that asks what is bound runs in both directions.
        let is_reversible = goal.calls().any(|call| call.behaviour().asks_if_bound);
        let (place, is_needed) =
            self.need(call, var).filter(|_| !is_reversible && !later[..at].iter().any(is_chosen))?;
        let message = format!(
            "{} may be unbound here. The branch {} gives it no value.",
            self.quote(place),
            self.quote(branch.term)
        );
        let diagnostic = LINT.at(clause.span_of(place), message).related(
            self.id.file,
            clause.span_of(branch.term),
            "this branch does not bind it",
        );
        let text = self.binding(goal, var)?;
        let edit = flow::append_to(self.checked, self.id, branch, &text);
        Some(diagnostic.warning_if(is_needed).unsafe_fix(format!("Add `{text}` to that branch"), vec![edit]))
    }

    /// A goal that gives the variable a value: that of its namesake, that of another branch, or one to fill in.
    fn binding(&self, goal: &Goal, var: Var) -> Option<String> {
        let (terms, source) = (&self.clause.terms, &self.checked.file.source);
        let (name, start) = (terms.var_name(var), self.clause.span_of(goal.term).start);
        let is_earlier = |other: &Var| self.clause.span_of(terms.var_term(*other)).end <= start;
        let namesake = terms.vars().filter(is_earlier).map(|other| terms.var_name(other).as_str());
        let namesake = namesake.filter(|other| Name::parse(other).stem == Name::parse(name.as_str()).stem).last();
        let constant = goal.calls().filter(|call| call.is_equation()).find_map(|call| match terms.args(call.callee) {
            &[left, right] if terms.as_var(left) == Some(var) && terms.is_ground(right) => {
                Some(source.slice(self.clause.outer_span(right)))
            }
            _ => None,
        });
        Some(format!("{name} = {}", namesake.or(constant).unwrap_or("_")))
    }

    /// The variable stands just once more, so that nothing else can bind it.
    fn after_local(&self, goal: &Goal, var: Var) -> Option<Diagnostic> {
        let (clause, parts) = (self.clause, local_part(self.clause, goal)?);
        let inside: usize = parts.iter().map(|&part| flow::places(clause, part, var).count()).sum();
        let place = flow::places(clause, clause.root, var).last()?;
        if inside < 2 || flow::places(clause, clause.root, var).count() != inside + 1 {
            return None;
        }
        let later = flow::following(clause, self.body, goal);
        let user = later.into_iter().find(|goal| mentions(clause, goal.term, var))?;
        // An equation with something that the body has bound takes that apart.
        let builds = |call: &Call| {
            let other = clause.terms.args(call.callee).iter().find(|&&side| !mentions(clause, side, var));
            let other = other.and_then(|&side| clause.terms.as_var(side)).filter(|_| call.is_equation());
            other.is_some_and(|other| {
                flow::places(clause, self.body.term, other)
                    .next()
                    .is_some_and(|first| clause.span_of(call.callee).covers(clause.span_of(first)))
            })
        };
        user.as_call().filter(|call| builds(call) || self.need(call, var).is_some())?;
        let name = goal.as_call().map_or(r"`\+`".into(), |call| call.key.to_string());
        let message = format!("{} is unbound here. Its bindings inside {name} do not last.", self.quote(place));
        let diagnostic = LINT.at(clause.span_of(place), message).related(
            self.id.file,
            clause.span_of(goal.term),
            "it is bound only in here",
        );
        let all = clause
            .terms
            .args(goal.term)
            .get(2)
            .filter(|&&all| clause.terms.as_var(all).is_some() && clause.terms.as_var(parts[0]) == Some(var));
        let text = all.map_or("_", |&all| self.checked.file.source.slice(clause.span_of(all)));
        Some(diagnostic.unsafe_fix(format!("Change to `{text}`"), vec![Edit::new(clause.span_of(place), text)]))
    }

    /// A new variable as the goal of a standard predicate that does not wait, as in `time(Seconds)`.
    fn fresh_goal(&self, call: &Call) -> Option<Diagnostic> {
        let ([inner], 1) = (&call.inner[..], call.key.arity) else { return None };
        (inner.usage == Use::Called && flow::is_fresh(self.clause, inner.goal.term)).then(|| {
            let message =
                format!("{} has no value yet. {} takes a goal, and calls it.", self.quote(inner.goal.term), call.key);
            LINT.at(self.clause.span_of(inner.goal.term), message)
        })
    }

    fn fresh_input(&self, call: &Call) -> Option<Diagnostic> {
        let (terms, callee) = (&self.clause.terms, call.target.predicate()?);
        let args = terms.args(call.callee).iter().copied().enumerate();
        let (n, arg) = args
            .filter(|&(_, arg)| flow::is_fresh(self.clause, arg))
            .find(|&(n, _)| inputs::is_documented(self.checked, call, n))?;
        let name = terms.var_name(terms.as_var(arg)?).as_str();
        let expected = self.checked.analysis.expected(self.id.file, call, n);
        if name.starts_with('_')
            || expected.is_output
            || terms.occurrences(arg, &[call.callee]) > 1
            || !inputs::is_only_read(self.checked, call, n)
        {
            return None;
        }
        let (program, span) = (self.checked.program, self.clause.span_of(arg));
        let header = program.file(callee.file).doc_headers(program.predicate(callee).key).first()?;
        let documented = header.argument(&program.file(callee.file).source, n)?;
        let message = format!(
            "`{name}` has no value yet. {} is documented to take `+{}` there.",
            program.predicate(callee).shown(),
            documented.name
        );
        let diagnostic = LINT.at(span, message).into_hint().related(callee.file, header.signature, "its documentation");
        let earlier = || terms.vars().filter(|&var| terms.var_term(var) < arg).map(|var| terms.var_name(var).as_str());
        let meant = earlier().find(|&other| other == documented.name).or_else(|| spelling::nearest(name, earlier()));
        Some(meant.into_iter().fold(diagnostic, |all, meant| {
            all.unsafe_fix(format!("Change to `{meant}`"), vec![Edit::new(span, meant)])
        }))
    }
}
