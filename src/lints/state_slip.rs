//! `state-slip`

use smallvec::SmallVec;

use super::checked::CheckedFile;
use super::evidence::flow::{self, is_fresh, mentions};
use super::evidence::names::Name;
use super::evidence::states::{Series, StateStep};
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use super::quoting::quote;
use super::searched::Searched;
use crate::program::{Call, ClauseId, Goal, GoalKind};
use crate::syntax::{Edit, Placed, Span};
use crate::term::{Term, View, atoms};

pub(super) static LINT: Lint = Lint {
    code: "state-slip",
    basis: Basis::Likely,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::Searched(check)],
    explanation: r"A chain of states such as `S0`, `S1`, `S` skips one, or uses one twice.

A variable has one value, so each step needs a new name for its result, and the next step must start from that.

```prolog
two_coins(Purse0, Purse) :- add(penny, Purse0, Purse), add(dime, Purse0, Purse).
add(Coin, Purse0, Purse) :- msort([Coin|Purse0], Purse).
```

Number the states in between.

```prolog
two_coins(Purse0, Purse) :- add(penny, Purse0, Purse1), add(dime, Purse1, Purse).
add(Coin, Purse0, Purse) :- msort([Coin|Purse0], Purse).
```

It also reports a step that runs backwards, a branch that leaves the final state unbound, and a built-in such as
`put_assoc/4` or `format(atom(A), …)` that has one variable as its input and as its result.
",
};

fn check(checked: CheckedFile, searched: &Searched, out: &mut Vec<Diagnostic>) {
    for (id, body) in searched.clauses.iter().filter_map(|&id| Some((id, checked.program.body(id)?))) {
        out.extend(body.calls().filter_map(|call| result_is_input(checked, id, call)));
        out.extend(Series::all(checked, id, body).filter_map(|series| {
            let steps: SmallVec<[StateStep; 8]> = series.steps().collect();
            let in_step = |&step| {
                series.stands_still(step).or_else(|| series.backwards(step)).or_else(|| series.restarts(step, &steps))
            };
            steps.iter().find_map(in_step).or_else(|| series.unfinished())
        }));
    }
}

/// A name for a state that the clause does not have yet.
fn new_name(clause: &Placed, stem: &str) -> String {
    let is_taken = |name: &String| clause.terms.vars().any(|var| clause.terms.var_name(var).as_str() == name);
    (1..).map(|n| format!("{stem}{n}")).find(|name| !is_taken(name)).unwrap_or_default()
}

/// For a standard predicate that makes a changed value: its result, its inputs, and whether it always changes something.
fn change<'a>(clause: &'a Placed, call: &Call) -> Option<(Term, &'a [Term], bool)> {
    let args =
        Some(clause.terms.args(call.callee)).filter(|args| args.len() > 1 && args.len() == call.key.arity as usize)?;
    let (&last, inputs) = args.split_last()?;
    Some(match call.builtin()? {
        ("format" | "format_time", 3..) => {
            match clause.terms.callable(args[0]).map(|(name, args)| (name.as_str(), args))? {
                ("atom" | "string" | "codes" | "chars", &[text]) => (text, &args[1..], true),
                _ => return None,
            }
        }
        ("atom_concat" | "string_concat" | "select" | "selectchk" | "succ" | "add_to_heap", _) => (last, inputs, true),
        ("put_assoc" | "put_dict" | "rb_insert" | "del_assoc", _) => (last, inputs, true),
        ("append", 3) => {
            (last, inputs, inputs.iter().any(|&list| matches!(clause.terms.view(list), View::Compound(atoms::CONS, _))))
        }
        ("delete" | "subtract" | "plus" | "ord_add_element" | "ord_del_element", 3) => (last, inputs, false),
        _ => return None,
    })
}

fn result_is_input(checked: CheckedFile, id: ClauseId, call: &Call) -> Option<Diagnostic> {
    let clause = checked.program.clause(id);
    let (result, inputs, always_changes) = change(clause, call)?;
    let var = clause.terms.as_var(result)?;
    let input = inputs.iter().find_map(|&input| flow::places(clause, input, var).next())?;
    let (shown, name) = (quote(checked, id, result), new_name(clause, Name::of(&clause.terms, result)?.stem));
    let is_result = |&place: &Term| place == result || clause.span_of(place).start >= clause.span_of(call.callee).end;
    let edits =
        flow::places(clause, clause.root, var).filter(is_result).map(|place| Edit::new(clause.span_of(place), &name));
    let message =
        format!("{shown} is both an input of {} and its result. A variable cannot change its value.", call.key);
    let diagnostic = LINT.at(clause.span_of(result), message).related(id.file, clause.span_of(input), "the input");
    Some(diagnostic.warning_if(always_changes).unsafe_fix(format!("Call the result `{name}`"), edits.collect()))
}

impl<'a> Series<'a> {
    fn span(&self, term: Term) -> Span {
        self.clause.span_of(term)
    }

    fn text(&self, term: Term) -> &str {
        self.checked.file.source.slice(self.span(term))
    }

    /// A report that `wrong` should be the variable `right`.
    fn other_state(&self, wrong: Term, right: Term, reason: &str) -> Diagnostic {
        let (span, right) = (self.span(wrong), self.text(right));
        LINT.at(span, format!("`{}` is probably meant to be `{right}`. {reason}.", self.text(wrong)))
            .unsafe_fix(format!("Change to `{right}`"), vec![Edit::new(span, right)])
    }

    /// `step(S1, S1)`
    fn stands_still(&self, step: StateStep) -> Option<Diagnostic> {
        let (_, last) = self.ends().filter(|_| self.var(step.from) == self.var(step.to) && self.is_threaded(step))?;
        let (wrong, right) = if self.var(step.to) == self.var(last) || is_fresh(self.clause, step.from) {
            let earlier = self.states().filter(|&state| state < step.from && state != last);
            (step.from, earlier.max_by_key(|&state| self.rank(state))?)
        } else {
            (step.to, self.states().find(|&state| state > step.to).unwrap_or(last))
        };
        Some(self.other_state(wrong, right, "It is the state both before and after this step"))
    }

    /// `step(S1, S0)`, where `S0` is at hand and `S1` is not.
    fn backwards(&self, step: StateStep) -> Option<Diagnostic> {
        let is_end = |end: Option<Term>, state| end.is_some_and(|end| self.var(end) == self.var(state));
        let (first, last) = self.ends().unzip();
        let is_made = || self.steps().any(|other| other.to < step.from && self.var(other.to) == self.var(step.to));
        let is_backwards = self.rank(step.from) > self.rank(step.to)
            && (is_fresh(self.clause, step.from) || is_end(last, step.from))
            && (is_end(first, step.to) || is_made());
        (is_backwards && self.is_threaded(step)).then(|| {
            let [(one, here), (other, there)] = [step.from, step.to].map(|state| (self.text(state), self.span(state)));
            LINT.at(
                here.to(there),
                format!("`{one}` and `{other}` are probably swapped. {} takes the earlier state first.", step.call.key),
            )
            .warning_if(self.is_plain(step))
            .unsafe_fix(format!("Swap `{one}` and `{other}`"), vec![Edit::new(here, other), Edit::new(there, one)])
        })
    }

    /// A later step that starts from the same state as `first`.
    fn restarts(&self, first: StateStep<'a>, steps: &[StateStep]) -> Option<Diagnostic> {
        let made = self.var(first.to).filter(|_| self.is_forward(first))?;
        let is_twin = |step: &StateStep| {
            self.var(step.from) == self.var(first.from) && self.is_forward(*step) && step.from > first.from
        };
        steps.iter().copied().find(is_twin)?;
        let later = flow::following(self.clause, self.body, first.goal);
        let second = later.iter().flat_map(|goal| goal.all()).filter_map(|goal| self.step(goal)).find(is_twin)?;
        let only_looks =
            |call: &Call| call.compares() || call.behaviour().prints || call.builtin() == Some(("debug", 3));
        let carries = |goal: &&Goal| mentions(self.clause, goal.term, made) && !goal.as_call().is_some_and(only_looks);
        let is_lost =
            is_fresh(self.clause, first.to) && !self.text(first.to).starts_with('_') && !later.iter().any(carries);
        let found = match self.var(second.to) == Some(made) {
            true if later.iter().any(|goal| std::ptr::eq(*goal, second.goal)) => self.repeats(first, second)?,
            false if is_lost && self.rank(first.to) < self.rank(second.to) => self.other_state(
                second.from,
                first.to,
                "An earlier step makes that from it, and nothing takes it further",
            ),
            _ => return None,
        };
        Some(found.related(self.id.file, self.span(first.goal.term), "the step before"))
    }

    /// `step(S0, S), step(S0, S)`
    fn repeats(&self, first: StateStep, second: StateStep) -> Option<Diagnostic> {
        // What translates a grammar hands the same two lists to each branch.
        let is_code = |&arg: &Term| {
            matches!(self.clause.terms.view(arg), View::Compound(atoms::SEMICOLON | atoms::BAR | atoms::GRAMMAR, _))
        };
        let builds_code = self.checked.program.head_args(self.id).iter().any(is_code);
        let is_chain = first.call.key == second.call.key || (self.is_threaded(first) && self.is_threaded(second));
        let ends_in_states = |step: StateStep| {
            step.call.builtin().is_none() && self.clause.terms.args(step.call.callee).last() == Some(&step.to)
        };
        let is_suspect = is_chain || (self.ends().is_some() && ends_in_states(first) && ends_in_states(second));
        if !is_suspect
            || !self.is_plain(first)
            || !self.is_plain(second)
            || is_fresh(self.clause, first.from)
            || builds_code
        {
            return None;
        }
        let (name, [from, to]) =
            (new_name(self.clause, self.stem), [first.from, first.to].map(|state| self.text(state)));
        let message = format!(
            "this step probably wants a state of its own. The step before it also goes from `{from}` to `{to}`."
        );

        let edits = [first.to, second.from].map(|state| Edit::new(self.span(state), &name));
        Some(
            LINT.at(self.span(second.from), message)
                .warning_if(is_chain)
                .unsafe_fix(format!("Pass `{name}` between them"), edits.into()),
        )
    }

    /// A branch that does not have the final state, where others bind it.
    fn unfinished(&self) -> Option<Diagnostic> {
        let (first, last) = self.ends().filter(|_| self.body.all().any(|goal| matches!(goal.kind, GoalKind::Or(_))))?;
        let branch = flow::branch_without(self.checked, self.id, self.body, self.var(last)?)?;
        let first_argument = |call: &Call| self.clause.terms.args(call.callee).first().copied();
        let asks_if_bound = |call: &Call| {
            call.behaviour().asks_if_bound && first_argument(call).is_some_and(|arg| self.rank(arg).is_some())
        };
        let equated = self.body.calls().filter(|call| call.is_equation()).filter_map(first_argument);
        let is_bound = equated.chain(self.steps().map(|step| step.to)).any(|state| self.var(state) == self.var(last));
        if !is_bound || self.body.calls().any(asks_if_bound) {
            return None;
        }
        let span = self.span(branch.term);
        let leads_there = |step: &StateStep| {
            let later = || flow::following(self.clause, self.body, step.goal);
            span.covers(self.span(step.to)) || later().iter().any(|goal| self.span(goal.term).covers(span))
        };
        let latest = self.steps().filter(leads_there).last().map_or(first, |step| step.to);
        let (last, goal) = (self.text(last), format!("{} = {}", self.text(last), self.text(latest)));
        // A predicate that it calls may throw an error, or print one.
        let is_plain = branch.calls().all(|call| call.builtin().is_some_and(|(name, _)| name != "print_message"));
        let diagnostic =
            LINT.at(span, format!("this branch leaves `{last}` unbound. The others bind it to the final state."));
        Some(
            diagnostic
                .warning_if(is_plain)
                .unsafe_fix(format!("Add `{goal}`"), vec![flow::append_to(self.checked, self.id, branch, &goal)]),
        )
    }
}
