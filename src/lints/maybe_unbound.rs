//! `maybe-unbound`

use smallvec::SmallVec;

use super::checked::Checked;
use super::evidence::flow::{self, mentions};
use super::evidence::names::Name;
use super::evidence::uses;
use super::faults::quote;
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use super::searched::Searched;
use super::spelling;
use crate::analysis::may_bind;
use crate::program::{Call, ClauseId, Goal, Kind, Use, prints};
use crate::syntax::{Edit, Placed};
use crate::term::{Term, Var};

pub(super) static LINT: Lint = Lint {
    code: "maybe-unbound",
    basis: Basis::Likely,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::Searched(check)],
    explanation: r"A goal needs the value of a variable that may have none.

One branch of a disjunction leaves it unbound, or it was bound only inside `findall/3`, `forall/2` or `\+`, or it is
new and stands where PlDoc says `+`.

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

struct Search<'a> {
    checked: Checked<'a>,
    id: ClauseId,
    clause: &'a Placed,
    body: &'a Goal,
}

fn check(checked: Checked, searched: &Searched, out: &mut Vec<Diagnostic>) {
    for &id in &searched.clauses {
        let (clause, Some(body)) = (checked.program.clause(id), checked.program.body(id)) else { continue };
        let (search, mut lasts) = (Search { checked, id, clause, body }, SmallVec::<[Term; 32]>::new());
        for goal in body.all() {
            out.extend(goal.as_call().and_then(|call| search.fresh_input(call).or_else(|| search.fresh_goal(call))));
            if !(matches!(goal.kind, Kind::Or(_)) || local_part(clause, goal).is_some()) || goal.term == body.term {
                continue;
            }
            if lasts.is_empty() {
                lasts.resize(clause.terms.vars().len(), clause.root);
                clause
                    .terms
                    .iter()
                    .for_each(|term| clause.terms.as_var(term).into_iter().for_each(|var| lasts[var.index()] = term));
            }
            let span = clause.span_of(goal.term);
            let outlives =
                |&var: &Var| lasts[var.index()] > goal.term && span.covers(clause.span_of(clause.terms.var_term(var)));
            for var in clause.terms.vars().filter(outlives) {
                out.extend(if let Kind::Or(_) = goal.kind {
                    search.after_branch(goal, var)
                } else {
                    search.after_local(goal, var)
                });
            }
        }
    }
}

/// The parts of a goal whose bindings do not last.
fn local_part<'a>(clause: &'a Placed, goal: &Goal) -> Option<&'a [Term]> {
    match &goal.kind {
        Kind::Not(_) => Some(clause.terms.args(goal.term)),
        Kind::Call(call) if call.inner.is_empty() => None,
        Kind::Call(call) => match call.builtin()? {
            ("findall" | "aggregate_all", 3) | ("findall", 4) | ("forall", 2) => {
                clause.terms.args(call.callee).get(..2)
            }
            _ => None,
        },
        _ => None,
    }
}

impl Search<'_> {
    fn quote(&self, term: Term) -> String {
        quote(self.checked, self.id, term)
    }

    fn is_documented_input(&self, call: &Call, n: usize) -> bool {
        let mut modes =
            call.target.predicate().into_iter().flat_map(|callee| uses::documented(self.checked, callee, n)).peekable();
        modes.peek().is_some() && modes.all(|own| matches!(own.mode, "+" | "++"))
    }

    /// The occurrence of the variable in a call that takes its value, and whether the call cannot do without it.
    fn need(&self, call: &Call, var: Var) -> Option<(Term, bool)> {
        let is_arithmetic = matches!(call.builtin(), Some(("is" | "<" | ">" | "=<" | ">=" | "=:=" | r"=\=", 2)));
        let is_printed = call.builtin().is_some_and(|(name, _)| prints(name));
        self.clause.terms.args(call.callee).iter().enumerate().find_map(|(n, &arg)| {
            let place = flow::places(self.clause, arg, var).next()?;
            let expected = self.checked.analysis.expected(self.id.file, call, n);
            let is_needed = (place == arg || is_arithmetic) && expected.is_input;
            let is_wanted = (is_printed && n + 1 == call.key.arity as usize)
                || (place == arg && !expected.is_output && self.is_documented_input(call, n));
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
                matches!(
                    call.builtin(),
                    Some(("=" | "==" | r"\==" | r"\=" | "nonvar" | "<" | ">" | "=<" | ">=" | "=:=" | r"=\=", _))
                )
            });
            is_test && clause.terms.variables(&[other.term]).into_iter().any(|var| mentions(clause, branch.term, var))
        };
        // A clause that asks what is bound runs in both directions.
        let is_reversible = goal.calls().any(|call| matches!(call.builtin(), Some(("var" | "nonvar" | "ground", 1))));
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
        let call = user.as_call().filter(|call| builds(call) || self.need(call, var).is_some())?;
        let name = goal.as_call().map_or(r"\+".into(), |call| call.key.to_string());
        let message = format!("{} is unbound here. Its bindings inside `{name}` do not last.", self.quote(place));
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
        Some(
            diagnostic
                .warning_if(call.is_equation())
                .unsafe_fix(format!("Change to `{text}`"), vec![Edit::new(clause.span_of(place), text)]),
        )
    }

    /// Whether the clauses agree with the PlDoc, which is often wrong: none has a constant there or may bind the argument.
    fn only_reads(&self, call: &Call, n: usize) -> bool {
        let (checked, program) = (self.checked, self.checked.program);
        let reads = |id: ClauseId| {
            let (clause, Some(&arg)) = (program.clause(id), program.head_args(id).get(n)) else { return Some(false) };
            let Some(var) = clause.terms.as_var(arg) else { return Some(uses::is_of_any_length(clause, arg)) };
            let user = program
                .body(id)
                .into_iter()
                .flat_map(Goal::calls)
                .find(|call| mentions(clause, call.callee, var) && call.inner.is_empty())?;
            let n = clause.terms.args(user.callee).iter().position(|&arg| mentions(clause, arg, var))?;
            let is_read = !may_bind(program, id.file, user, n)
                || checked.analysis.expected(id.file, user, n).is_input
                || self.is_documented_input(user, n);
            Some(is_read && !matches!(user.builtin(), Some(("var" | "nonvar", 1))))
        };
        let each: Vec<bool> = program
            .closed(call.target)
            .into_iter()
            .flat_map(|callee| program.clauses(callee).take(uses::MOST_HEADS))
            .filter_map(reads)
            .collect();
        !each.is_empty()
            && each.iter().all(|&reads| reads)
            && (n == 0 || !uses::walks_list(checked, call.target.predicate().expect("it has clauses"), n))
    }

    /// A new variable as the goal of a standard predicate that does not wait, as in `time(Seconds)`.
    fn fresh_goal(&self, call: &Call) -> Option<Diagnostic> {
        let goal = call
            .inner
            .iter()
            .find(|inner| inner.usage == Use::Called && flow::is_fresh(self.clause, inner.goal.term))?
            .goal
            .term;
        let is_alone = self.clause.terms.occurrences(goal, &[call.callee]) == 1;
        (is_alone && call.key.arity == 1).then(|| {
            LINT.at(
                self.clause.span_of(goal),
                format!("{} has no value yet. {} takes a goal, and calls it.", self.quote(goal), call.key),
            )
        })
    }

    fn fresh_input(&self, call: &Call) -> Option<Diagnostic> {
        let (terms, callee) = (&self.clause.terms, call.target.predicate()?);
        let args = terms.args(call.callee).iter().copied().enumerate();
        let (n, arg) = args
            .filter(|&(_, arg)| flow::is_fresh(self.clause, arg))
            .find(|&(n, _)| self.is_documented_input(call, n))?;
        let name = terms.var_name(terms.as_var(arg)?).as_str();
        let expected = self.checked.analysis.expected(self.id.file, call, n);
        if name.starts_with('_')
            || expected.is_output
            || terms.occurrences(arg, &[call.callee]) > 1
            || !self.only_reads(call, n)
        {
            return None;
        }
        let (program, span) = (self.checked.program, self.clause.span_of(arg));
        let header = program.file(callee.file).doc_headers(program.predicate(callee).key).first()?;
        let documented = header.argument(&program.file(callee.file).source, n)?;
        let message = format!(
            "`{name}` has no value yet. {} is documented to take `+{}` there. <doc{}>",
            program.predicate(callee).shown(),
            documented.name,
            expected.is_input
        );
        let diagnostic = LINT.at(span, message).into_hint().related(callee.file, header.signature, "its documentation");
        let earlier = || terms.vars().filter(|&var| terms.var_term(var) < arg).map(|var| terms.var_name(var).as_str());
        let meant = earlier().find(|&other| other == documented.name).or_else(|| spelling::nearest(name, earlier()));
        Some(meant.into_iter().fold(diagnostic, |all, meant| {
            all.unsafe_fix(format!("Change to `{meant}`"), vec![Edit::new(span, meant)])
        }))
    }
}
