//! `lambda-scope`

use super::evidence::flow;
use super::imports;
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use super::searched::SearchedGoal;
use crate::program::{Call, Goal, GoalKind, Runs, Target};
use crate::syntax::{Edit, System};
use crate::term::{Term, View, atoms};

pub(super) static LINT: Lint = Lint {
    code: "lambda-scope",
    basis: Basis::Likely,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::Goal(check)],
    explanation: r"A variable does not get into a lambda, or its value does not get out.

Where `library(yall)` is loaded, a lambda is compiled into a predicate of its own. It then shares only the variables that
stand before its `/`.

```prolog
:- use_module(library(apply)).
:- use_module(library(yall)).
tagged(Shop, Items, Rows) :- maplist([Item, Shop-Item]>>true, Items, Rows).
```

Name the shared variables.

```prolog
:- use_module(library(apply)).
:- use_module(library(yall)).
tagged(Shop, Items, Rows) :- maplist({Shop}/[Item, Shop-Item]>>true, Items, Rows).
```

Without the imports the lambda is copied at each call. That lets values in, but none out. `Dict.key` is then evaluated
before the lambda runs, and so is one in the goal of any meta-predicate that is only autoloaded. Those are hints, since
another file may load the library first.
",
};

fn imports_library(site: &SearchedGoal, name: &str) -> bool {
    let program = site.checked.program;
    program.loads(site.id.file).any(|(_, link)| program.library_of(link).is_some_and(|library| library.name == name))
}

/// The library of a meta-predicate that the file leaves to the autoloader. The compiler does not know its goals then.
fn autoloaded_from(site: &SearchedGoal, call: &Call) -> Option<&'static str> {
    let Target::Builtin(builtin) = call.target else { return None };
    let is_imported = || site.checked.program.scope(site.id.file).imports.contains_key(&call.key);
    (!builtin.is_system() && !is_imported()).then_some(builtin.library)
}

fn check(site: &SearchedGoal, out: &mut Vec<Diagnostic>) {
    let Some(call) = site.call.filter(|call| !call.inner.is_empty() && site.checked.file.system() == System::Swi)
    else {
        return;
    };
    for goal in call.inner.iter().map(|inner| &inner.goal) {
        let lambda = match (site.clause.terms.view(goal.term), &goal.kind) {
            (View::Compound(atoms::LAMBDA, &[left, _]), GoalKind::Lambda(_)) => Some(left),
            _ => None,
        };
        out.extend(lambda.and_then(|left| unshared(site, call, goal, left)));
        out.extend(site.clause.has_computed_terms.then(|| early_access(site, call, goal, lambda.is_some())).flatten());
    }
}

/// `left` is what stands before the `>>`.
fn unshared(site: &SearchedGoal, call: &Call, lambda: &Goal, left: Term) -> Option<Diagnostic> {
    let (clause, terms, span) = (site.clause, &site.clause.terms, site.span(lambda.term));
    let (shared, parameters) = match terms.view(left) {
        View::Compound(atoms::SLASH, &[shared, parameters]) => (Some(shared), parameters),
        _ => (None, left),
    };
    // What stands in another lambda is that one's own, and a parameter that is a bare variable is meant as a new one.
    let lambdas = Vec::from_iter(
        site.body.all().filter(|goal| matches!(goal.kind, GoalKind::Lambda(_))).map(|goal| site.span(goal.term)),
    );
    let is_outside = |&place: &Term| {
        lambdas.iter().all(|other| !other.covers(site.span(place)) || (*other != span && other.covers(span)))
    };
    let is_own = |var| {
        shared.is_some_and(|shared| flow::mentions(clause, shared, var))
            || terms.list_items(parameters).0.iter().any(|&own| terms.as_var(own) == Some(var))
    };
    let is_local = |call: &Call, place: Term| {
        call.behaviour().runs.is_some_and(Runs::discards_bindings)
            && terms.args(call.callee).iter().take(2).any(|&part| site.span(part).covers(site.span(place)))
    };
    let is_bound_inside = |var| {
        let first = lambda.calls().find(|call| call.inner.is_empty() && flow::mentions(clause, call.callee, var));
        let is_result = |call: &Call, n, &arg| {
            terms.as_var(arg) == Some(var) && site.checked.analysis.expected(site.id.file, call, n).is_output
        };
        first.is_some_and(|call| {
            call.builtin().is_some()
                && terms.args(call.callee).iter().enumerate().any(|(n, arg)| is_result(call, n, arg))
        })
    };
    let later = flow::following(clause, site.body, site.goal);
    let has_yall = imports_library(site, "yall");
    let (mut entering, mut leaving) = (Vec::new(), Vec::new());
    for var in terms.variables(&[lambda.term]).into_iter().filter(|&var| !is_own(var)) {
        let comes_before = |&place: &Term| {
            let is_in_head = site.checked.head_span(site.id).covers(site.span(place));
            let precedes = |goal: &Goal| {
                site.span(goal.term).covers(site.span(place))
                    && flow::following(clause, site.body, goal).iter().any(|next| site.span(next.term).covers(span))
            };
            // A variable of the head that a later goal has may be a result, whose name the lambda only reuses.
            let is_input = is_in_head
                && !(flow::mentions(clause, parameters, var)
                    && later.iter().any(|goal| flow::mentions(clause, goal.term, var)));
            is_input
                || site
                    .body
                    .all()
                    .filter(|goal| goal.as_call().is_some_and(|call| !is_local(call, place)))
                    .any(precedes)
        };
        let outside = Vec::from_iter(flow::places(clause, clause.root, var).filter(is_outside));
        if outside.iter().any(comes_before) {
            entering.extend((has_yall && !is_bound_inside(var)).then_some(var));
        } else if !flow::mentions(clause, parameters, var)
            && terms.var_term(var) > left
            && span.covers(site.span(terms.var_term(var)))
            && outside.iter().any(|&place| later.iter().any(|goal| site.span(goal.term).covers(site.span(place))))
        {
            leaving.push(var);
        }
    }
    let names = Vec::from_iter(entering.iter().chain(&leaving).map(|&var| terms.var_name(var).as_str()));
    let (first, listed) = (*entering.first().or(leaving.first())?, names.join(", "));
    let message = match entering.is_empty() {
        true => format!("`{}` is unbound again after this lambda, which runs on a copy of its variables.", names[0]),
        false => {
            format!("once this lambda is compiled, its `{}` is a new variable, and not that of the clause.", names[0])
        }
    };
    let edit = match shared.map(|shared| (shared, terms.view(shared))) {
        None => Edit::insert(site.clause.outer_span(left).start, format!("{{{listed}}}/")),
        Some((_, View::Compound(atoms::CURLY, &[inside]))) => {
            Edit::insert(site.clause.outer_span(inside).end, format!(", {listed}"))
        }
        Some((shared, _)) => Edit::new(site.span(shared), format!("{{{}, {listed}}}", site.text(shared))),
    };
    let place = flow::places(clause, lambda.term, first).next()?;
    let is_sure = entering.is_empty() || autoloaded_from(site, call).is_none();
    Some(
        LINT.at(site.span(place), message)
            .warning_if(is_sure)
            .unsafe_fix(format!("Share {listed} with the lambda"), vec![edit]),
    )
}

/// A call on a dict that the goal argument binds, where the compiler may not know that argument for a goal.
fn early_access(site: &SearchedGoal, call: &Call, goal: &Goal, is_lambda: bool) -> Option<Diagnostic> {
    let (terms, span) = (&site.clause.terms, site.span(goal.term));
    let is_local = |&term: &Term| match terms.view(term) {
        View::Compound(atoms::DOT, &[dict, _]) => {
            terms.as_var(dict).is_some_and(|var| span.covers(site.span(terms.var_term(var))))
        }
        _ => false,
    };
    let access = terms.subterms(&[goal.term]).find(is_local)?;
    let missing = Vec::from_iter(
        autoloaded_from(site, call)
            .into_iter()
            .chain(Some("yall").filter(|yall| is_lambda && !imports_library(site, yall))),
    );
    let message = format!(
        "unless library({}) is loaded first, {} is evaluated before {} runs, and raises an instantiation error.",
        missing.last()?,
        site.quote(access),
        call.key
    );
    let import = |name: &&str| imports::add(site.checked.file, &format!("library({name})"), None, site.id.index);
    Some(
        LINT.at(site.span(access), message)
            .into_hint()
            .unsafe_fix(format!("Import {}", missing.join(" and ")), missing.iter().map(import).collect()),
    )
}
