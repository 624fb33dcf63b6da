//! `state-slip`

use super::checked::Checked;
use super::evidence::flow::{self, mentions};
use super::evidence::names::Name;
use super::evidence::uses::{self, MOST_HEADS};
use super::faults::quote;
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use super::searched::Searched;
use crate::program::{Call, ClauseId, Goal, Kind};
use crate::syntax::{Edit, Form, Placed};
use crate::term::{Term, Var, View, atoms};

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

/// A goal that makes one state of a series from another.
#[derive(Clone, Copy)]
struct Step<'a> {
    goal: &'a Goal,
    call: &'a Call,
    /// Two occurrences of variables, in the order of the text or, for `is/2` and `=`, of the flow.
    from: Term,
    to: Term,
}

struct Chain<'a> {
    checked: Checked<'a>,
    id: ClauseId,
    clause: &'a Placed,
    body: &'a Goal,
    stem: &'static str,
}

fn check(checked: Checked, searched: &Searched, out: &mut Vec<Diagnostic>) {
    for &id in &searched.clauses {
        let (clause, Some(body)) = (checked.program.clause(id), checked.program.body(id)) else { continue };
        out.extend(body.calls().filter_map(|call| result_is_input(checked, id, call)));
        let names = clause.terms.vars().map(|var| clause.terms.var_name(var).as_str());
        for name in names.filter(|name| name.ends_with('0')).map(Name::parse).filter(|name| name.number == Some(0)) {
            out.extend(Chain { checked, id, clause, body, stem: name.stem }.find());
        }
    }
}

/// A name for a state that the clause does not have yet.
fn new_name(clause: &Placed, stem: &str) -> String {
    let is_taken = |name: &String| clause.terms.vars().any(|var| clause.terms.var_name(var).as_str() == name);
    (1..).map(|n| format!("{stem}{n}")).find(|name| !is_taken(name)).unwrap_or_default()
}

/// The result of a built-in that always changes something, and the arguments that it is made from.
fn change<'a>(clause: &'a Placed, call: &Call) -> Option<(Term, &'a [Term])> {
    let args = clause.terms.args(call.callee);
    Some(match (call.builtin()?.0, args) {
        ("format" | "format_time", [sink, rest @ ..])
            if let View::Compound(_, &[text]) = clause.terms.view(*sink)
                && rest.len() > 1 =>
        {
            (text, rest)
        }
        (
            "atom_concat" | "string_concat" | "delete" | "select" | "selectchk" | "subtract" | "plus" | "put_dict"
            | "ord_add_element" | "ord_del_element",
            [rest @ .., _, _],
        )
        | ("put_assoc" | "rb_insert" | "del_assoc" | "select_option" | "succ" | "add_to_heap", [rest @ .., _, _]) => {
            (args[args.len() - 1], &args[..rest.len() + 1])
        }
        _ => return None,
    })
}

fn result_is_input(checked: Checked, id: ClauseId, call: &Call) -> Option<Diagnostic> {
    let clause = checked.program.clause(id);
    let (result, inputs) =
        change(clause, call).filter(|_| call.key.arity as usize == clause.terms.args(call.callee).len())?;
    let var = clause.terms.as_var(result)?;
    let input = inputs.iter().find_map(|&input| flow::places(clause, input, var).next())?;
    let (shown, name) = (quote(checked, id, result), new_name(clause, Name::of(&clause.terms, result)?.stem));
    let end = clause.span_of(call.callee).end;
    let later =
        flow::places(clause, clause.root, var).filter(|&place| place == result || clause.span_of(place).start >= end);
    let message =
        format!("{shown} is both an input of {} and its result. A variable cannot change its value.", call.key);
    let diagnostic = LINT.at(clause.span_of(result), message).related(id.file, clause.span_of(input), "the input");
    Some(diagnostic.unsafe_fix(
        format!("Call the result `{name}`"),
        later.map(|place| Edit::new(clause.span_of(place), &name)).collect(),
    ))
}

impl<'a> Chain<'a> {
    fn name(&self, term: Term) -> Option<Name<'static>> {
        Name::of(&self.clause.terms, term).filter(|name| name.stem == self.stem)
    }

    fn rank(&self, term: Term) -> u32 {
        self.name(term).map_or(0, Name::rank)
    }

    fn var(&self, term: Term) -> Option<Var> {
        self.clause.terms.as_var(term)
    }

    fn quote(&self, term: Term) -> String {
        quote(self.checked, self.id, term)
    }

    fn rename(&self, term: Term, like: Term) -> Edit {
        Edit::new(self.clause.span_of(term), self.checked.file.source.slice(self.clause.span_of(like)))
    }

    /// The states among `args`, if there are just two.
    fn pair(&self, args: impl Iterator<Item = Term>) -> Option<(Term, Term)> {
        let mut states = args.filter(|&arg| self.name(arg).is_some());
        states.next().zip(states.next()).filter(|_| states.next().is_none())
    }

    fn step(&self, goal: &'a Goal) -> Option<Step<'a>> {
        let (call, terms) = (goal.as_call()?, &self.clause.terms);
        let (from, to) = match (call.builtin(), terms.args(call.callee)) {
            (Some(("is" | "=", 2)), &[left, _]) if self.name(left).is_some() => {
                self.pair(terms.subterms(&[call.callee])).map(|(to, from)| (from, to))?
            }
            _ if self.clause.form(call.callee) != Form::Plain => return None,
            (_, args) => self.pair(args.iter().copied())?,
        };
        Some(Step { goal, call, from, to })
    }

    /// Whether the callee's heads or PlDoc name these two arguments as an earlier and a later state, and never otherwise.
    fn is_threaded(&self, step: Step) -> bool {
        let (program, args) = (self.checked.program, self.clause.terms.args(step.call.callee));
        let places = [step.from, step.to].map(|term| args.iter().position(|&arg| arg == term));
        let (Some(callee), [Some(from), Some(to)]) = (step.call.target.predicate(), places) else { return false };
        let heads = program.clauses(callee).take(MOST_HEADS).filter_map(|id| {
            let name = |n: usize| Name::of(&program.clause(id).terms, *program.head_args(id).get(n)?);
            name(from).zip(name(to))
        });
        let documented = |n| uses::documented(self.checked, callee, n).map(|own| Name::parse(own.name));
        let pairs: Vec<_> = heads.chain(documented(from).zip(documented(to))).collect();
        pairs.iter().any(|(one, other)| one.number == Some(0) && one.precedes(*other))
            && !pairs.iter().any(|(one, other)| other.precedes(*one))
    }

    fn find(&self) -> Option<Diagnostic> {
        let steps: Vec<Step> = self.body.all().filter_map(|goal| self.step(goal)).take(MOST_HEADS).collect();
        let in_step =
            |&step: &Step<'a>| self.stands_still(step).or_else(|| self.backwards(step)).or_else(|| self.after(step));
        steps.iter().find_map(in_step).or_else(|| self.unfinished())
    }

    fn are_adjacent(&self, step: Step) -> bool {
        let is_computed = self.clause.form(step.call.callee) != Form::Plain;
        is_computed || self.clause.terms.args(step.call.callee).windows(2).any(|pair| pair == [step.from, step.to])
    }

    /// Whether the head has control constructs, as where the states are those of a grammar that is being translated.
    fn builds_code(&self, step: Step) -> bool {
        let is_branch = |&arg: &Term| {
            matches!(self.clause.terms.view(arg), View::Compound(atoms::SEMICOLON | atoms::BAR | atoms::GRAMMAR, _))
        };
        step.call.builtin().is_none() && self.checked.program.head_args(self.id).iter().any(is_branch)
    }

    /// The first and the final state, if the head has them in this order.
    fn ends(&self) -> Option<(Term, Term)> {
        let ends = self.pair(self.checked.program.head_args(self.id).iter().copied());
        ends.filter(|&(first, last)| self.rank(first) == 0 && self.rank(last) == u32::MAX)
    }

    /// `step(S1, S1)`
    fn stands_still(&self, step: Step) -> Option<Diagnostic> {
        let (_, last) = self.ends().filter(|_| self.var(step.from) == self.var(step.to) && self.is_threaded(step))?;
        let is_final = self.var(step.to) == self.var(last);
        let earlier = self.clause.terms.vars().map(|var| self.clause.terms.var_term(var));
        let earlier =
            earlier.filter(|&term| term < step.from && self.name(term).is_some_and(|name| name.number.is_some()));
        let next = self
            .clause
            .terms
            .vars()
            .map(|var| self.clause.terms.var_term(var))
            .find(|&term| term > step.to && self.name(term).is_some());
        let (wrong, right) = match is_final || flow::is_fresh(self.clause, step.from) {
            true => (step.from, earlier.max_by_key(|&term| self.rank(term))?),
            false => (step.to, next.unwrap_or(last)),
        };
        let message = format!(
            "{} is the state both before and after this step. {} is probably meant here. <still>",
            self.quote(wrong),
            self.quote(right)
        );
        Some(
            LINT.at(self.clause.span_of(wrong), message)
                .unsafe_fix(format!("Change to {}", self.quote(right)), vec![self.rename(wrong, right)]),
        )
    }

    /// `step(S1, S0)`
    fn backwards(&self, step: Step) -> Option<Diagnostic> {
        let is_result = flow::is_fresh(self.clause, step.from)
            || self.ends().is_some_and(|(_, last)| self.var(last) == self.var(step.from));
        if self.rank(step.from) <= self.rank(step.to)
            || !is_result
            || flow::is_fresh(self.clause, step.to)
            || !self.is_threaded(step)
        {
            return None;
        }
        let (one, other) = (self.quote(step.from), self.quote(step.to));
        let message =
            format!("{one} and {other} are probably swapped. {} takes the earlier state first. <back>", step.call.key);
        let span = self.clause.span_of(step.from).to(self.clause.span_of(step.to));
        Some(LINT.at(span, message).warning_if(self.are_adjacent(step)).unsafe_fix(
            format!("Swap {one} and {other}"),
            vec![self.rename(step.from, step.to), self.rename(step.to, step.from)],
        ))
    }

    /// A later step that starts from the same state as `first`.
    fn after(&self, first: Step<'a>) -> Option<Diagnostic> {
        let (made, later) = (self.var(first.to)?, flow::following(self.clause, self.body, first.goal));
        let later_steps = || later.iter().flat_map(|goal| goal.all()).filter_map(|goal| self.step(goal));
        let is_forward = |step: &Step| self.rank(step.from) < self.rank(step.to);
        let second = later_steps()
            .find(|step| self.var(step.from) == self.var(first.from) && is_forward(step) && is_forward(&first))?;
        let report = |message: String| {
            LINT.at(self.clause.span_of(second.from), message).related(
                self.id.file,
                self.clause.span_of(first.goal.term),
                "the step before",
            )
        };
        let (from, to) = (self.quote(first.from), self.quote(first.to));
        if self.var(second.to) == Some(made) {
            let is_next = later.iter().any(|goal| std::ptr::eq(*goal, second.goal));
            let name = new_name(self.clause, self.stem);
            let edits = [first.to, second.from].map(|term| Edit::new(self.clause.span_of(term), &name));
            let is_chain = first.call.key == second.call.key || (self.is_threaded(first) && self.is_threaded(second));
            let is_plain =
                self.are_adjacent(first) && self.are_adjacent(second) && !flow::is_fresh(self.clause, first.from);
            return (is_next && is_chain && is_plain && !self.builds_code(first)).then(|| {
                report(format!("this step probably wants a state of its own. The step before it also goes from {from} to {to}. <twice>"))
                    .unsafe_fix(format!("Pass `{name}` between them"), edits.into())
            });
        }
        let is_carried = |goal: &&Goal| {
            let only_tests = goal
                .as_call()
                .is_some_and(|call| matches!(call.builtin(), Some(("<" | ">" | "=<" | ">=" | "=:=" | r"=\=", 2))));
            mentions(self.clause, goal.term, made) && !only_tests
        };
        let is_lost = flow::is_fresh(self.clause, first.to)
            && !later.iter().any(is_carried)
            && self.rank(first.to) < self.rank(second.to);
        let is_marked = self.checked.file.source.slice(self.clause.span_of(first.to)).starts_with('_');
        (is_lost && !is_marked).then(|| {
            report(format!("{from} is probably meant to be {to}. An earlier step makes that from it, and nothing takes it further. <lost>"))
                .unsafe_fix(format!("Change to {to}"), vec![self.rename(second.from, first.to)])
        })
    }

    /// A branch that does not have the final state, where others bind it.
    fn unfinished(&self) -> Option<Diagnostic> {
        let (first, last) = self.ends()?;
        let var = self.var(last).filter(|_| self.body.all().any(|goal| matches!(goal.kind, Kind::Or(_))))?;
        let branch = flow::branch_without(self.checked, self.id, self.body, var)
            .filter(|branch| branch.term != self.body.term)?;
        let is_test = |call: &Call| {
            matches!(call.builtin(), Some(("var" | "nonvar", 1)))
                && self.name(self.clause.terms.args(call.callee).first().copied().unwrap_or(call.callee)).is_some()
        };
        let binds = |goal: &Goal| match goal.as_call() {
            Some(call) if call.is_equation() => {
                self.var(self.clause.terms.args(call.callee).first().copied().unwrap_or(call.callee)) == Some(var)
            }
            _ => self.step(goal).is_some_and(|step| self.var(step.to) == Some(var)),
        };
        if self.body.calls().any(is_test) || !self.body.all().any(binds) {
            return None;
        }
        // A predicate that it calls may throw an error, or print one.
        let is_plain = branch.calls().all(|call| call.builtin().is_some_and(|(name, _)| name != "print_message"));
        let end = self.clause.span_of(branch.term).end;
        let is_on_the_way = |step: &Step| {
            let goals = flow::following(self.clause, self.body, step.goal);
            let span = self.clause.span_of(step.goal.term);
            span.end <= end
                && (self.clause.span_of(branch.term).covers(span)
                    || goals.iter().any(|goal| self.clause.span_of(goal.term).touches(end)))
        };
        let latest = self
            .body
            .all()
            .filter_map(|goal| self.step(goal))
            .filter(is_on_the_way)
            .last()
            .map_or(first, |step| step.to);
        let [last, latest] = [last, latest].map(|term| self.checked.file.source.slice(self.clause.span_of(term)));
        let (goal, message) = (
            format!("{last} = {latest}"),
            format!("this branch leaves `{last}` unbound. The others bind it to the final state. <open>"),
        );
        let edit = flow::append_to(self.checked, self.id, branch, &goal);
        Some(
            LINT.at(self.clause.span_of(branch.term), message)
                .warning_if(is_plain)
                .unsafe_fix(format!("Add `{goal}`"), vec![edit]),
        )
    }
}
