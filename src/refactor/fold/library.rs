//! Recursion over lists that `maplist`, `foldl`, `include` or `exclude` does.
//!
//! ```prolog
//! scaled([], _, []).
//! scaled([X|Xs], K, [Y|Ys]) :- times(K, X, Y), scaled(Xs, K, Ys).
//! ```
//! becomes
//! ```prolog
//! scaled(List, K, List1) :- maplist(times(K), List, List1).
//! ```
//!
//! Arguments that are only passed on go into the closure. The rest is compared, in each order, with
//! the ways to write these predicates. A goal whose arguments do not fit becomes a [`StepPredicate`].

use std::rc::Rc;
use std::sync::LazyLock;

use super::removal;
use crate::lints::imports;
use crate::program::{Call, Goal, Key, PredId, Program, Target};
use crate::refactor::likeness::{can_be_applied, closure, is_recursive, owner, sites_of};
use crate::refactor::site::Site;
use crate::refactor::step::StepPredicate;
use crate::refactor::{Action, Change, FOLD, finish, naming};
use crate::syntax::{Edit, Source, Syntax};
use crate::term::{Atom, Shape, Term, Terms, Var, atoms};

/// How many arguments a loop may have besides those that it only passes on. No form has more, and every order of them
/// is tried.
const MOST_LISTS: usize = 5;

/// A form that is recognized only to say why it is refused. With a bound result it can skip an item that passes the
/// test, which `include/3` cannot.
const LOOSE_INCLUDE: &str = "p([], []). p([X|Xs], [X|T]) :- g(X), !, p(Xs, T). p([_|Xs], R) :- p(Xs, R).";

/// The ways to write each library predicate as a loop. `p` is the loop, and `g` the goal that it applies.
const FORMS: [(&str, &str); 18] = [
    ("maplist", "p([]). p([A|As]) :- g(A), p(As)."),
    ("maplist", "p([], []). p([A|As], [B|Bs]) :- g(A, B), p(As, Bs)."),
    ("maplist", "p([], [], []). p([A|As], [B|Bs], [C|Cs]) :- g(A, B, C), p(As, Bs, Cs)."),
    ("maplist", "p([], [], [], []). p([A|As], [B|Bs], [C|Cs], [D|Ds]) :- g(A, B, C, D), p(As, Bs, Cs, Ds)."),
    ("foldl", "p([], V, V). p([A|As], U, W) :- g(A, U, V), p(As, V, W)."),
    ("foldl", "p([], [], V, V). p([A|As], [B|Bs], U, W) :- g(A, B, U, V), p(As, Bs, V, W)."),
    ("foldl", "p([], [], [], V, V). p([A|As], [B|Bs], [C|Cs], U, W) :- g(A, B, C, U, V), p(As, Bs, Cs, V, W)."),
    ("foldl", "p([]) --> []. p([A|As]) --> g(A), p(As)."),
    ("foldl", "p([], []) --> []. p([A|As], [B|Bs]) --> g(A, B), p(As, Bs)."),
    ("include", "p([], []). p([X|Xs], R) :- (g(X) -> R = [X|T] ; R = T), p(Xs, T)."),
    ("include", "p([], []). p([X|Xs], R) :- (g(X) -> R = [X|T] ; T = R), p(Xs, T)."),
    ("include", "p([], []). p([X|Xs], R) :- (g(X) -> R = [X|T], p(Xs, T) ; p(Xs, R))."),
    ("include", "p([], []). p([X|Xs], R) :- g(X), !, R = [X|T], p(Xs, T). p([_|Xs], R) :- p(Xs, R)."),
    ("include", LOOSE_INCLUDE),
    ("exclude", "p([], []). p([X|Xs], R) :- (g(X) -> R = T ; R = [X|T]), p(Xs, T)."),
    ("exclude", "p([], []). p([X|Xs], R) :- (g(X) -> p(Xs, R) ; R = [X|T], p(Xs, T))."),
    ("exclude", "p([], []). p([X|Xs], R) :- g(X), !, p(Xs, R). p([X|Xs], [X|T]) :- p(Xs, T)."),
    ("exclude", "p([], []). p([X|Xs], R) :- g(X), !, p(Xs, R). p([X|Xs], R) :- R = [X|T], p(Xs, T)."),
];

const OWN: &str = "$itself";
const APPLIED: &str = "$applied";

/// A term's shape, or the number of a variable.
type FormToken = Result<Shape, usize>;

/// A term as a flat list that is equal for variants. `instead` gives another name and other arguments for some terms.
fn tokens(terms: &Terms, root: Term, instead: &dyn Fn(Term) -> Option<(&'static str, Vec<Term>)>) -> Vec<FormToken> {
    let (mut stack, mut vars, mut tokens) = (vec![root], Vec::<Var>::new(), Vec::new());
    while let Some(term) = stack.pop() {
        let (shape, args) = match instead(term) {
            Some((name, args)) => (Some(Shape::Compound(Atom::new(name), args.len() as u32)), args),
            None => (terms.shape(term), terms.args(term).to_vec()),
        };
        vars.extend(terms.as_var(term).filter(|var| !vars.contains(var)));
        tokens.push(shape.ok_or_else(|| vars.iter().position(|&var| terms.as_var(term) == Some(var)).unwrap_or(0)));
        stack.extend(args.into_iter().rev());
    }
    tokens
}

static TOKENS: LazyLock<[Vec<FormToken>; FORMS.len()]> = LazyLock::new(|| {
    // `p` and `g` are replaced by names that the user's clauses will not happen to have.
    let marked = |terms: &Terms, term| match terms.callable(term)? {
        (name, args) if name.as_str() == "p" => Some((OWN, args.to_vec())),
        (name, args) => (name.as_str() == "g").then(|| (APPLIED, args.to_vec())),
    };
    FORMS.map(|(_, text)| {
        let source = Source::alone(text, Syntax::default());
        source
            .clauses
            .iter()
            .flat_map(|clause| tokens(&clause.terms, clause.root, &|term| marked(&clause.terms, term)))
            .collect()
    })
});

/// All permutations of `items`.
fn orders<T: Copy>(items: &[T]) -> Vec<Vec<T>> {
    let longer = |orders: Vec<Vec<T>>, &item: &T| {
        let with = |order: &Vec<T>, at: usize| [&order[..at], &[item], &order[at..]].concat();
        orders.iter().flat_map(|order| (0..=order.len()).rev().map(|at| with(order, at))).collect()
    };
    items.iter().fold(vec![Vec::new()], longer)
}

/// A predicate that is written in one of the forms.
struct Loop<'a> {
    sites: Vec<Rc<Site<'a>>>,
    /// An index into [`FORMS`].
    form: usize,
    /// The goal that the second clause applies, and how many of its first arguments are part of the closure.
    applied: (&'a Call, usize),
    /// The helper that stands for that goal, if its arguments do not fit the form. The number in `applied` then counts
    /// the helper's arguments.
    step: Option<StepPredicate<'a>>,
    /// The arguments that the library predicate takes, in its order.
    order: Vec<usize>,
}

impl<'a> Loop<'a> {
    fn of(program: &'a Program, id: PredId) -> Option<Loop<'a>> {
        (2..=3).contains(&program.clauses(id).len()).then_some(())?;
        let sites = sites_of(program, id);
        let own_calls = |site: &Site<'a>| {
            Vec::from_iter(
                site.goals().filter_map(Goal::as_call).filter(|call| is_recursive(site, call)).map(|call| call.callee),
            )
        };
        let is_applied =
            |goal: &&Goal| goal.as_call().is_some_and(|call| !is_recursive(&sites[1], call) && !call.is_equation());
        let goal = sites[1].goals().find(is_applied).filter(|goal| can_be_applied(&sites[1], goal))?;
        let (call, heads) = (goal.as_call()?, |site: &Site| program.head_args(site.id));
        let is_passed_on = |&n: &usize| {
            sites.iter().all(|site| {
                let (Some(&argument), calls) = (heads(site).get(n), own_calls(site)) else { return false };
                let in_goal = if site.id == sites[1].id { site.terms.occurrences(argument, &[call.callee]) } else { 0 };
                calls
                    .iter()
                    .all(|&own| site.terms.args(own).get(n).is_some_and(|&passed| site.terms.equal(passed, argument)))
                    && site.terms.occurrences(argument, &[site.clause.root]) == 1 + calls.len() + in_goal
            })
        };
        let (passed, taken): (Vec<usize>, Vec<usize>) = (0..heads(&sites[1]).len()).partition(is_passed_on);
        let terms = sites[1].terms;
        let known = terms.variables(&Vec::from_iter(passed.iter().map(|&n| heads(&sites[1])[n])));
        let fixed = terms
            .args(call.callee)
            .iter()
            .take_while(|&&arg| terms.variables(&[arg]).iter().all(|var| known.contains(var)))
            .count();
        let is_whole = |site: &Rc<Site<'a>>| {
            own_calls(site)
                .into_iter()
                .chain(site.rule.head)
                .all(|own| site.terms.args(own).len() == heads(&sites[1]).len())
        };
        (taken.len() <= MOST_LISTS && sites.iter().all(is_whole)).then_some(())?;
        let form_in = |order: &[usize], given: &[Term]| {
            let of_clause = |site: &Rc<Site<'a>>| {
                let own = own_calls(site);
                tokens(site.terms, site.clause.root, &|term| match site.terms.args(term) {
                    args if site.rule.head == Some(term) || own.contains(&term) => {
                        Some((OWN, order.iter().map(|&n| args[n]).collect()))
                    }
                    _ if site.id == sites[1].id && term == call.callee => Some((APPLIED, given.to_vec())),
                    _ => None,
                })
            };
            let written = Vec::from_iter(sites.iter().flat_map(of_clause));
            TOKENS.iter().position(|form| *form == written)
        };
        let form_with =
            |given: &[Term]| orders(&taken).into_iter().find_map(|order| Some((form_in(&order, given)?, order)));
        if let Some((form, order)) = form_with(&terms.args(call.callee)[fixed..]) {
            return Some(Loop { sites, form, applied: (call, fixed), step: None, order });
        }
        // The goal's arguments fit no form as they are. A helper can take its variables in any order.
        let mut step = StepPredicate::of(&sites[1], goal)?;
        let (fixed, given): (Vec<Term>, Vec<Term>) =
            step.variables.iter().partition(|&&place| terms.as_var(place).is_some_and(|var| known.contains(&var)));
        (given.len() <= taken.len()).then_some(())?;
        let (given, (form, order)) =
            orders(&given).into_iter().find_map(|given| Some((given.clone(), form_with(&given)?)))?;
        step.variables = [&fixed[..], &given].concat();
        Some(Loop { sites, form, applied: (call, fixed.len()), step: Some(step), order })
    }

    fn key(&self) -> Key {
        let lists = if self.sites[1].rule.neck.is_grammar() { 2 } else { 0 };
        Key::new(Atom::new(FORMS[self.form].0), 1 + self.order.len() + lists)
    }

    /// The edits that make the library predicate known in the file.
    fn import(&self) -> Result<Vec<Edit>, String> {
        let (site, key) = (&self.sites[0], self.key());
        let provider = site.file.catalog().providers(key).next();
        let is_standard = |id: PredId| id.file != site.id.file && site.program.file(id.file).library.is_some();
        let is_missing = |target| match target {
            Target::Builtin(builtin) => builtin.is_autoloaded() && site.lacks_autoloading(key),
            Target::Defined { predicate, .. } => is_standard(predicate) && site.lacks_autoloading(key),
            _ => target == Target::Undefined,
        };
        match (site.program.resolve(site.id.file, site.rule.unit, None, key), provider) {
            (target, Some(builtin)) if is_missing(target) => Ok(vec![imports::add(
                site.file,
                &format!("library({})", builtin.library),
                Some(&key.to_string()),
                site.id.index,
            )]),
            (Target::Builtin(_), _) => Ok(Vec::new()),
            (Target::Defined { predicate, .. }, _) if is_standard(predicate) => Ok(Vec::new()),
            _ => Err(format!("the library's {key} cannot be called in {}", site.file.name())),
        }
    }

    fn edit(&self) -> Result<Edit, String> {
        let (site, (call, fixed)) = (&self.sites[1], self.applied);
        removal::check_plain(&self.sites)?;
        let builds_term = self.step.is_none()
            && site.terms.args(call.callee)[..fixed].iter().any(|&arg| !site.terms.args(arg).is_empty());
        if FORMS[self.form].1 == LOOSE_INCLUDE {
            return Err("with its result bound, this predicate can succeed where include/3 fails".into());
        } else if site.program.blind_spots(site.id.file).reads_arguments()
            || (builds_term && site.program.may_change_terms(site.id.file))
        {
            return Err("the goal's arguments may not be the same in a closure".into());
        }
        let heads = site.program.head_args(site.id).iter().enumerate();
        let passed =
            Vec::from_iter(heads.filter(|(n, _)| !self.order.contains(n)).map(|(n, &arg)| (n, site.text(arg).text)));
        let variables = naming::arguments(site.program, owner(site), &passed);
        let (name, helper) = self.step.as_ref().map(StepPredicate::definition).unwrap_or_default();
        let closure = match site.terms.args(call.callee) {
            _ if let Some(step) = &self.step => site.call_text(&name, &step.arguments()[..fixed]),
            &[first, ..] if call.key.name == atoms::CALL && fixed == 1 => site.text(first).argument(),
            _ => closure(site, call, fixed),
        };
        let arguments = Vec::from_iter([closure].into_iter().chain(self.order.iter().map(|&n| variables[n].clone())));
        let call = site.call_text(FORMS[self.form].0, &arguments);
        let edit = removal::replacement(&self.sites, &variables, &call, &format!("{call}\n{helper}"));
        Ok(removal::followed_by(
            Edit::new(edit.span, finish::mark_singletons(site, &edit.text)?),
            site.source,
            &[&helper],
        ))
    }
}

/// The action for predicates that are all the same predicate of the library.
pub(in crate::refactor) fn action(program: &Program, ids: &[PredId]) -> Option<Action> {
    let loops: Vec<Loop> = ids.iter().map(|&id| Loop::of(program, id)).collect::<Option<_>>()?;
    let mut change = Change::default();
    if let [Loop { step: Some(step), .. }] = &loops[..] {
        change = change.naming(&step.definition().0);
    }
    let result = loops.iter().zip(ids).try_for_each(|(own, id)| {
        let (edits, import) = (change.edits.entry(id.file).or_default(), own.import()?);
        if edits.is_empty() {
            edits.extend(import);
        }
        edits.push(own.edit()?);
        *edits = finish::joined(std::mem::take(edits));
        Ok(())
    });
    let whom = match ids {
        [id] => program.predicate(*id).shown(),
        _ => format!("{} predicates", ids.len()),
    };
    Some(Action { title: format!("Write {whom} with {}", loops[0].key()), kind: FOLD, change: result.map(|()| change) })
}
