//! Why a variable is unbound at a goal: the goal that would bind it comes later, or leaves no bindings.

use super::faults::ReportedFault;
use super::lint::Diagnostic;
use crate::program::{Extra, Goal, GoalKind, Runs};
use crate::term::{Term, Var};

/// The goals of a clause that have some unbound variables, besides the one at fault.
pub(super) struct Binders<'a> {
    faulty: &'a ReportedFault<'a>,
    variables: &'a [Term],
    vars: Vec<Var>,
    /// From the goal at fault to the first that binds one of them.
    later: Option<&'a [Goal]>,
    earlier: Option<Term>,
}

impl<'a> Binders<'a> {
    pub fn of(faulty: &'a ReportedFault<'a>, variables: &'a [Term]) -> Binders<'a> {
        let vars: Vec<Var> = variables.iter().filter_map(|&term| faulty.clause.terms.as_var(term)).collect();
        let (later, earlier) =
            (up_to_binder(faulty, &vars), vars.first().and_then(|&var| earlier_mention(faulty, var)));
        Binders { faulty, variables, vars, later, earlier }
    }

    pub fn later(&self) -> Option<Term> {
        Some(self.later?.last()?.term)
    }

    /// The start of a sentence about the variables, such as "`X` is", and the pronoun for them.
    pub fn subject(&self) -> (String, &'static str) {
        let mut names: Vec<String> = self.variables.iter().map(|&term| self.faulty.quote(term)).collect();
        names.dedup();
        match &names[..] {
            [] => ("The list that it is given is".into(), "it"),
            [name] => (format!("{name} is"), "it"),
            _ => (format!("{} are", names.join(" and ")), "one"),
        }
    }

    /// A sentence without its full stop.
    pub fn reason(&self) -> String {
        let (subject, it) = self.subject();
        match (self.later(), self.earlier) {
            (Some(goal), _) => format!("{subject} still unbound: {} comes later", self.faulty.quote(goal)),
            (_, Some(goal)) => format!("{subject} unbound: {} leaves no bindings", self.faulty.quote(goal)),
            _ => format!("{subject} unbound: no goal before this one binds {it}"),
        }
    }

    /// Points at the goals, and offers to move the later one.
    pub fn add_to(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        let faulty = self.faulty;
        let notes =
            [(self.later(), "this may bind it, too late"), (self.earlier, "the bindings made in here do not last")];
        for (goal, message) in notes.into_iter().filter_map(|(goal, message)| Some((goal?, message))) {
            diagnostic = diagnostic.related(faulty.id.file, faulty.clause.span_of(goal), message);
        }
        self.later.into_iter().fold(diagnostic, |diagnostic, goals| offer_move(faulty, diagnostic, goals, &self.vars))
    }
}

/// An earlier goal that has the variable, and so looks as if it bound it.
fn earlier_mention(faulty: &ReportedFault, var: Var) -> Option<Term> {
    let is_aside = |goal: &&Goal| {
        let runs = goal.as_call().and_then(|call| call.behaviour().runs);
        matches!(goal.kind, GoalKind::Not(_)) || runs.is_some_and(Runs::discards_bindings)
    };
    let goals = faulty.checked.program.body(faulty.id)?.all().filter(is_aside).map(|goal| goal.term);
    goals
        .filter(|&goal| faulty.clause.span_of(goal).end <= faulty.span().start)
        .find(|&goal| faulty.has_variable(goal, var))
}

/// Whether a goal may leave the variable bound.
fn binds(faulty: &ReportedFault, goal: &Goal, var: Var) -> bool {
    match &goal.kind {
        GoalKind::Call(call) if matches!(call.behaviour().runs, Some(Runs::ForAll | Runs::Not)) => false,
        GoalKind::Call(call) => {
            let is_template = |n| n < 2 && call.behaviour().runs == Some(Runs::Collect);
            let mut args = faulty.clause.terms.args(call.callee).iter().enumerate();
            args.any(|(n, &arg)| {
                faulty.has_variable(arg, var)
                    && !is_template(n)
                    && faulty.checked.analysis.may_bind(faulty.id.file, call, n)
            })
        }
        GoalKind::Terminals => faulty.has_variable(goal.term, var),
        GoalKind::And(_) | GoalKind::Or(_) | GoalKind::If(..) | GoalKind::Braces(_) => {
            goal.children().any(|goal| binds(faulty, goal, var))
        }
        GoalKind::Not(_) | GoalKind::Lambda(_) | GoalKind::Cut | GoalKind::Unknown => false,
    }
}

/// The goals from the one at fault to the first that binds one of the variables.
fn up_to_binder<'a>(faulty: &ReportedFault<'a>, vars: &[Var]) -> Option<&'a [Goal]> {
    faulty.runs_on().into_iter().find_map(|goals| {
        let at = goals[1..].iter().position(|goal| vars.iter().any(|&var| binds(faulty, goal, var)))?;
        Some(&goals[..at + 2])
    })
}

/// Adds the fix that lets the last of the goals run before the first, if one keeps the other values flowing.
fn offer_move(faulty: &ReportedFault, diagnostic: Diagnostic, goals: &[Goal], vars: &[Var]) -> Diagnostic {
    let [first, between @ .., binder] = goals else { return diagnostic };
    let (terms, consumes) =
        (&faulty.clause.terms, |goal: &Goal| goal.extra == Extra::Lists && !matches!(goal.kind, GoalKind::Braces(_)));
    // Whether `later` may take a value from one of the goals.
    let depends = |later: &Goal, goals: &[Goal]| {
        let mut own = terms.variables(&[later.term]).into_iter().filter(|var| !vars.contains(var));
        own.any(|var| goals.iter().any(|goal| binds(faulty, goal, var)))
            || (consumes(later) && goals.iter().any(consumes))
    };
    let swaps_input = consumes(first) && consumes(binder);
    if !depends(binder, between) && !swaps_input {
        diagnostic
            .unsafe_fix(format!("Move {} before this goal", faulty.quote(binder.term)), faulty.rotation(goals, true))
    } else if !goals[1..].iter().any(|later| depends(later, std::slice::from_ref(first))) {
        diagnostic
            .unsafe_fix(format!("Move this goal after {}", faulty.quote(binder.term)), faulty.rotation(goals, false))
    } else {
        diagnostic
    }
}
