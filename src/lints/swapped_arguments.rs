//! `swapped-arguments`

use super::checked::Checked;
use super::evidence::labels::{Label, Labels, Site, Sort, Usual, of_name};
use super::evidence::names::Name;
use super::evidence::{flow, uses};
use super::faults::quote;
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use super::searched::Searched;
use crate::program::{ClauseId, Goal, PredId};
use crate::syntax::Edit;
use crate::term::Term;

pub(super) static LINT: Lint = Lint {
    code: "swapped-arguments",
    basis: Basis::Likely,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::Searched(check), Check::Proof(check_types)],
    explanation: r"Two arguments each fit the other's place, and not their own.

What fits a place is taken from the predicate's heads, its PlDoc and its other calls in the file: the names of
variables, the functors, and whether a number, a list or a new variable stands there.

```prolog
label(Title, Author) :- cite(Author, Title).
cite(Title, Author) :- format('~w, by ~w~n', [Title, Author]).
```

Swap them. If the order is right, give the variables names that say so.

```prolog
label(Title, Author) :- cite(Title, Author).
cite(Title, Author) :- format('~w, by ~w~n', [Title, Author]).
```

It is a hint where only one of the two says much. Names of one letter are no evidence, nor is a predicate that calls
itself or another both ways round. Where types prove that the goal cannot succeed, that report gets the fix.
",
};

/// So many other heads and calls are weighed for each.
const MOST_OTHERS: usize = 200;

/// Why an argument belongs in another place.
#[derive(Clone, Copy, Default)]
struct Pull {
    /// 1 for a trace, 2 for good evidence, and more where several kinds agree.
    strength: u32,
    /// What it has in common with what stands there.
    label: Option<Label>,
}

struct Suspect<'a> {
    checked: Checked<'a>,
    usual: &'a Usual,
    site: &'a Site,
    args: &'a [Term],
}

fn swap(checked: Checked, id: ClauseId, [one, other]: [Term; 2], reason: &str) -> Diagnostic {
    let clause = checked.program.clause(id);
    let [first, second] = [one, other].map(|term| clause.outer_span(term));
    let [one, other] = [one, other].map(|term| quote(checked, id, term));
    let edits = [(first, second), (second, first)].map(|(to, from)| Edit::new(to, checked.file.source.slice(from)));
    LINT.at(first.to(second), format!("{one} and {other} are probably swapped. {reason}."))
        .unsafe_fix(format!("Swap {one} and {other}"), edits.into())
}

fn check_types(checked: Checked, id: ClauseId, out: &mut Vec<Diagnostic>) {
    let (analysis, terms) = (checked.analysis, &checked.program.clause(id).terms);
    let (faults, findings) = (analysis.faults(id), analysis.findings(id));
    let is_wrong = |goal: &&Goal| {
        let span = checked.program.clause(id).span_of(goal.term);
        (faults.iter().any(|own| own.goal == goal.term) || findings.iter().any(|own| own.goal == goal.term))
            && out.iter().rev().take(faults.len() + findings.len()).any(|found| found.span == span)
    };
    let wrong: Vec<&Goal> = checked.program.body(id).into_iter().flat_map(Goal::all).filter(is_wrong).take(8).collect();
    for (call, (one, other)) in wrong.into_iter().filter_map(|goal| goal.as_call().zip(analysis.fitting_swap(id, goal)))
    {
        let args = terms.args(call.callee);
        out.push(swap(checked, id, [args[one], args[other]], "Each fits the other's place").into_hint());
    }
}

fn check(checked: Checked, searched: &Searched, out: &mut Vec<Diagnostic>) {
    let usual = &Usual::of(checked, &searched.clauses);
    let is_stray = |(n, own): (usize, &Labels)| {
        usual.counts(own.name).is_stray_at(n) || usual.counts(own.sort_label()).is_stray_at(n)
    };
    let own = usual.sites.iter().take_while(|site| site.clause.file == checked.id);
    for site in own.filter(|site| usual.labels(site).iter().enumerate().any(is_stray)) {
        let args = &checked.program.clause(site.clause).terms.args(site.term)[..usual.labels(site).len()];
        out.extend(Suspect { checked, usual, site, args }.judge());
    }
}

impl Suspect<'_> {
    fn name(&self, n: usize) -> Option<Name<'static>> {
        Name::of(&self.checked.program.clause(self.site.clause).terms, self.args[n])
    }

    /// A quick look at the counts. `None` if the argument is at home where it stands, and 0 if it is not at `to` either.
    fn count_at(&self, from: usize, to: usize) -> Option<u32> {
        let (own, there) = (self.usual.labels(self.site)[from], self.usual.labels(self.site)[to]);
        let (names, sorts) = (self.usual.counts(own.name), self.usual.counts(own.sort_label()));
        let by_name = if own.name == there.name { 0 } else { names.at(to) };
        let by_sort = if own.sort == there.sort || sorts.at(from) > 1 { 0 } else { sorts.at(to) };
        (names.at(from) <= 1).then_some(by_name + by_sort)
    }

    /// Whether the counts leave it worth weighing.
    fn is_plausible(&self, one: usize, other: usize) -> bool {
        let counts = self.count_at(one, other).zip(self.count_at(other, one));
        counts.is_some_and(|(a, b)| {
            a.min(b) > 0 || (a >= 3 && self.is_habit(one, other)) || (b >= 3 && self.is_habit(other, one))
        })
    }

    /// Whether the argument is a constant or a term, and all of three or more other calls have its like at `to`.
    fn is_habit(&self, from: usize, to: usize) -> bool {
        let sort = self.usual.labels(self.site)[from].sort;
        let calls = || self.others().filter(|site| !site.is_head);
        let is_symmetric =
            self.site.key.name.as_str().ends_with("_concat") || self.site.key.name.as_str().starts_with("sub_");
        !self.site.is_head
            && !is_symmetric
            && matches!(sort, Some((Sort::Atom | Sort::Compound | Sort::Text | Sort::Number, _)))
            && calls().all(|site| self.usual.labels(site).get(to).is_some_and(|own| own.sort == sort))
            && calls().nth(2).is_some()
    }

    fn pull(&self, from: usize, to: usize) -> Pull {
        let (own, there) = (self.usual.labels(self.site)[from], self.usual.labels(self.site)[to]);
        let others = || self.others().filter_map(|site| Some((site, *self.usual.labels(site).get(to)?)));
        // A call in the same clause has the same variables, and may just have made this one.
        let weight = |site: &Site| {
            if site.is_head && !self.site.is_head {
                2
            } else {
                u32::from(site.is_head || site.clause != self.site.clause)
            }
        };
        let named = || others().filter(|(_, labels)| labels.name == own.name);
        let documented = self.usual.counts(own.name).at(to).saturating_sub(named().count() as u32);
        let by_name = match self.name(from) {
            _ if own.name.is_none() || own.name == there.name => 0,
            Some(name) if name.is_positional() => self.usual.counts(own.name).at(to).min(1),
            Some(_) => (named().map(|(site, _)| weight(site)).sum::<u32>() + documented).min(3),
            None => (named().count() as u32 / 2).min(2),
        };
        let sorts = self.usual.counts(own.sort_label());
        let by_sort = match [own, there].map(|labels| labels.sort.map(|(sort, _)| sort)) {
            _ if own.sort == there.sort || sorts.at(from) > 1 => 0,
            // The values of one type are often of both these sorts.
            [Some(Sort::Atom | Sort::Compound), Some(Sort::Atom | Sort::Compound)] => 0,
            [Some(Sort::Fresh), _] => u32::from(sorts.at(to) > 1),
            _ if 2 * sorts.at(to) < others().take(15).count() as u32 => sorts.at(to).min(1),
            _ => sorts.at(to).min(3),
        };
        let label = if by_name >= by_sort { own.name } else { own.sort_label() };
        Pull { strength: by_name + by_sort, label: label.filter(|_| by_name + by_sort > 0) }
    }

    /// The other heads and calls of the predicate.
    fn others(&self) -> impl Iterator<Item = &Site> {
        self.usual.sites_of(self.site.key).filter(|other| !std::ptr::eq(*other, self.site)).take(MOST_OTHERS)
    }

    /// Whether the order may be the very point: `gcd(A, B) :- gcd(B, A)`, or `near(A, B) :- road(A, B) ; road(B, A)`.
    fn is_turned_on_purpose(&self, one: usize, other: usize) -> bool {
        let (program, id) = (self.checked.program, self.site.clause);
        let (clause, head) = (program.clause(id), program.head_args(id));
        let labels = self.usual.labels(self.site);
        let is_mirror = |site: &&Site| {
            let (own, terms) = (self.usual.labels(site), &program.clause(site.clause).terms);
            let name = |n: usize| Name::of(terms, terms.args(site.term)[n]);
            let is_at = |n: usize, m: usize| labels[n].name == own[m].name && self.name(n) == name(m);
            own.len() == labels.len() && is_at(one, other) && is_at(other, one)
        };
        let is_near =
            |site: &&Site| program.owner(site.clause) == program.owner(id) && (site.clause == id || !site.is_head);
        let is_converse = !self.site.is_head
            && program.body(id).is_some_and(|body| body.term == self.site.term)
            && head.len() == 2
            && self.args.iter().all(|&arg| {
                clause.terms.as_var(arg).is_some_and(|var| head.iter().any(|&own| flow::mentions(clause, own, var)))
            })
            && program.rule(id).head.is_some_and(|head| clause.terms.is_most_general(head))
            && [one, other].iter().any(|&n| self.name(n).is_some_and(|name| name.is_positional()));
        is_converse || (self.others().filter(is_near).any(|site| is_mirror(&site)) && !self.heads_differ(one, other))
    }

    /// Whether the heads have a pattern in one of the places, and never in the other.
    fn heads_differ(&self, one: usize, other: usize) -> bool {
        let program = self.checked.program;
        let heads =
            || self.site.target.predicate().into_iter().flat_map(|id| program.clauses(id).take(uses::MOST_HEADS));
        let has_pattern = |n: usize| {
            heads().any(|id| {
                program.head_args(id).get(n).is_some_and(|&arg| program.clause(id).terms.as_var(arg).is_none())
            })
        };
        let is_recursive = self.site.target.predicate() == program.owner(self.site.clause);
        !is_recursive && has_pattern(one) != has_pattern(other)
    }

    fn judge(&self) -> Option<Diagnostic> {
        let pairs = (0..self.args.len()).flat_map(|other| (0..other).map(move |one| (one, other)));
        let plausible = pairs.filter(|&(one, other)| self.is_plausible(one, other));
        let pulls = plausible.map(|(one, other)| (one, other, [self.pull(one, other), self.pull(other, one)]));
        let strengths = |[a, b]: [Pull; 2]| (a.strength.min(b.strength), a.strength.max(b.strength));
        let (one, other, pulls) = pulls.max_by_key(|&(.., pulls)| strengths(pulls))?;
        let (weaker, stronger) = strengths(pulls);
        // What a closure is given says nothing of what another is.
        let takes_goals = self.checked.program.meta(self.site.target).iter().any(|meta| meta.extra().is_some());
        let is_one_sided = weaker == 0 && !(self.is_habit(one, other) || self.is_habit(other, one));
        if weaker + stronger < 3 || is_one_sided || takes_goals || self.is_turned_on_purpose(one, other) {
            return None;
        }
        let (place, pull) = if pulls[0].strength >= pulls[1].strength { (other, pulls[0]) } else { (one, pulls[1]) };
        // A head that disagrees only with its PlDoc may be the one that is right, and a built-in's names are vague.
        let is_attested = self.others().any(|site| site.is_head || !self.site.is_head);
        let is_alike = self.name(one).is_some() == self.name(other).is_some();
        let is_strong =
            weaker >= 2 && is_alike && (is_attested || (!self.site.is_head && self.site.target.predicate().is_some()));
        let mut diagnostic = self.describe([one, other], place, pull.label?).warning_if(is_strong);
        diagnostic.message += &format!(" <{weaker}{stronger}{}>", if self.site.is_head { "h" } else { "c" });
        Some(diagnostic)
    }

    /// `label` is what the argument that belongs in `place` has in common with what stands there elsewhere.
    fn describe(&self, places: [usize; 2], place: usize, label: Label) -> Diagnostic {
        let (checked, program, id) = (self.checked, self.checked.program, self.site.clause);
        let has_it = |own: &Labels| own.name == Some(label) || own.sort_label() == Some(label);
        let example = self.others().find(|site| self.usual.labels(site).get(place).is_some_and(has_it));
        let is_nonterminal = program.is_nonterminal(self.site.target) == Some(true);
        let (predicate, args) = (self.site.key.shown(is_nonterminal), places.map(|n| self.args[n]));
        if let Some(site) = example {
            let what = if site.is_head { "head" } else { "call" };
            let reason = format!("Another {what} of {predicate} is {}", quote(checked, site.clause, site.term));
            let span = program.clause(site.clause).span_of(site.term);
            return swap(checked, id, args, &reason).related(site.clause.file, span, format!("the other {what}"));
        }
        let moved =
            self.name(places[0] + places[1] - place).filter(|&name| of_name(self.site.key, name) == Some(label));
        let what = moved.map_or("a result".into(), |name| format!("`{}`", name.stem));
        let diagnostic =
            swap(checked, id, args, &format!("{predicate} is documented with {what} as argument {}", place + 1));
        let header =
            |own: PredId| Some((own.file, program.file(own.file).doc_headers(program.predicate(own).key).first()?));
        match self.site.target.predicate().and_then(header) {
            Some((file, header)) => diagnostic.related(file, header.signature, "its documentation"),
            None => diagnostic,
        }
    }
}
