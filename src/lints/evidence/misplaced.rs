//! Pairs of arguments that each have the [labels](super::labels) of the other's place.
//!
//! One argument alone is no evidence: the result of one call is the input of the next, and keeps its name.

use super::labels::{HeadOrCall, Label, Labels, MOST_COUNTED, Sort, UsualArguments};
use super::names::Name;
use super::uses::MOST_HEADS;
use crate::lints::checked::CheckedFile;
use crate::term::{Term, atoms};

/// How many other heads and calls are weighed for each suspect, so that a much-used predicate does not take quadratic
/// time.
const MOST_OTHERS: usize = 200;

pub(in crate::lints) struct Misplaced<'a> {
    pub site: &'a HeadOrCall,
    pub args: [Term; 2],
    /// The argument with the better evidence, and the place where it belongs.
    pub moved: Term,
    pub place: usize,
    /// A head or call that has its like there. Without one, the documentation has.
    pub example: Option<&'a HeadOrCall>,
    pub is_strong: bool,
}

/// How strongly an argument seems to belong in another place, by each kind of label. 1 is a trace, and 2 or 3 is good
/// evidence. The weights were tuned on the code that `docs/measurements.md` names.
#[derive(Clone, Copy)]
struct Pull {
    by_name: u32,
    by_sort: u32,
}

impl Pull {
    fn strength(self) -> u32 {
        self.by_name + self.by_sort
    }
}

struct Suspect<'a> {
    checked: CheckedFile<'a>,
    usual: &'a UsualArguments,
    site: &'a HeadOrCall,
    args: &'a [Term],
    labels: &'a [Labels],
}

pub(in crate::lints) fn find<'a>(
    checked: CheckedFile<'a>,
    usual: &'a UsualArguments,
) -> impl Iterator<Item = Misplaced<'a>> {
    let is_stray = |(n, own): (usize, &Labels)| {
        usual.counts(own.name).is_stray_at(n) || usual.counts(own.sort_label()).is_stray_at(n)
    };
    let own = usual.sites.iter().take_while(move |site| site.clause.file == checked.id);
    own.filter(move |site| usual.labels(site).iter().enumerate().filter(|&own| is_stray(own)).nth(1).is_some())
        .filter_map(move |site| {
            let (args, labels) = (checked.program.clause(site.clause).terms.args(site.term), usual.labels(site));
            Suspect { checked, usual, site, args: &args[..labels.len()], labels }.judge()
        })
}

impl<'a> Suspect<'a> {
    fn name(&self, n: usize) -> Option<Name<'static>> {
        Name::of(&self.checked.program.clause(self.site.clause).terms, self.args[n])
    }

    /// The other heads and calls of the predicate, each with its labels.
    fn others(&self) -> impl Iterator<Item = (&'a HeadOrCall, &'a [Labels])> {
        let (usual, own) = (self.usual, self.site);
        let others = usual.sites_of(own.key).filter(move |other| !std::ptr::eq(*other, own));
        others.take(MOST_OTHERS).map(|site| (site, usual.labels(site)))
    }

    /// A quick test on the counts: whether the place `to` elsewhere has a label of the argument at `from`, whose name
    /// is not usual where it stands.
    fn is_drawn(&self, from: usize, to: usize) -> bool {
        let (own, there) = (self.labels[from], self.labels[to]);
        let (names, sorts) = (self.usual.counts(own.name), self.usual.counts(own.sort_label()));
        let by_name = own.name != there.name && names.at(to) > 0;
        names.at(from) <= 1 && (by_name || (own.sort != there.sort && sorts.at(from) == 1 && sorts.at(to) > 0))
    }

    fn by_name(&self, from: usize, to: usize) -> u32 {
        let Some(label) = self.labels[from].name.filter(|&label| Some(label) != self.labels[to].name) else { return 0 };
        let named = || self.others().filter(|(_, labels)| labels.get(to).is_some_and(|own| own.name == Some(label)));
        let weight = |site: &HeadOrCall| match (site.is_head, self.site.is_head) {
            (true, false) => 2,
            // A call in the same clause has the same variables, and may just have made this one.
            (false, _) if site.clause == self.site.clause => 0,
            _ => 1,
        };
        let (count, written) = (self.usual.counts(Some(label)).at(to), named().count() as u32);
        match self.name(from) {
            Some(name) if name.is_positional() => count.min(1),
            Some(_) => (named().map(|(site, _)| weight(site)).sum::<u32>() + count.saturating_sub(written)).min(3),
            None => (written / 2).min(2),
        }
    }

    fn by_sort(&self, from: usize, to: usize) -> u32 {
        let (counts, sorts) = (
            self.usual.counts(self.labels[from].sort_label()),
            [from, to].map(|n| self.labels[n].sort.map(|own| own.0)),
        );
        let terms = &self.checked.program.clause(self.site.clause).terms;
        let are_named = sorts.iter().all(|sort| matches!(sort, Some(Sort::Atom | Sort::Title | Sort::Compound)));
        match counts.at(to) {
            _ if sorts[0] == sorts[1] || counts.at(from) > 1 => 0,
            // A call starts any accumulator with `[]`, and ends any difference list with it.
            _ if !self.site.is_head && terms.as_atom(self.args[from]) == Some(atoms::NIL) => 0,
            // The values of one type are often of several such sorts, so only a long table tells them apart.
            count if are_named && count < MOST_COUNTED => 0,
            count if sorts[0] == Some(Sort::Fresh) => u32::from(count > 1),
            count if 2 * count < self.others().take(MOST_COUNTED as usize).count() as u32 => count.min(1),
            count => count.min(3),
        }
    }

    /// Whether the predicate is used every way round, or is given closures, of which one says nothing of another.
    fn has_no_usual_order(&self) -> bool {
        let name = self.site.key.name.as_str();
        matches!(name, "append" | "atom_concat" | "string_concat" | "sub_atom" | "sub_string" | "copy_term")
            || self.checked.program.meta(self.site.target).iter().any(|meta| meta.extra().is_some())
    }

    /// As `after(First, Second) :- before(Second, First).`, or in a predicate that is named for turning things round.
    fn is_converse(&self, places: [usize; 2]) -> bool {
        const TURNS: [&str; 8] = ["swap", "flip", "mirror", "rotate", "transpose", "revers", "inver", "convers"];
        let program = self.checked.program;
        let Some(owner) = program.owner(self.site.clause).filter(|_| !self.site.is_head) else { return false };
        let positional = places.iter().filter(|&&n| self.name(n).is_some_and(Name::is_positional)).count();
        let name = program.predicate(owner).key.name.as_str();
        match self.site.target.predicate() == Some(owner) {
            true => positional > 0,
            false => positional == 2 || TURNS.iter().any(|word| name.contains(word)),
        }
    }

    /// As `gcd(A, B) :- gcd(B, A)`, or `near(A, B) :- road(A, B) ; road(B, A)`.
    fn is_mirrored(&self, one: usize, other: usize) -> bool {
        let (program, id) = (self.checked.program, self.site.clause);
        let is_mirror = |(site, labels): (&HeadOrCall, &[Labels])| {
            let terms = &program.clause(site.clause).terms;
            let is_at = |n: usize, m: usize| {
                self.labels[n].name == labels[m].name && self.name(n) == Name::of(terms, terms.args(site.term)[m])
            };
            let is_near = program.owner(site.clause) == program.owner(id) && (site.clause == id || !site.is_head);
            is_near && labels.len() == self.labels.len() && is_at(one, other) && is_at(other, one)
        };
        self.others().any(is_mirror) && !self.heads_differ(one, other)
    }

    /// Whether another predicate is called, whose heads have a pattern in just one of the places.
    fn heads_differ(&self, one: usize, other: usize) -> bool {
        let program = self.checked.program;
        let callee = self.site.target.predicate().filter(|&callee| Some(callee) != program.owner(self.site.clause));
        let has_pattern = |n: usize| {
            let mut heads = callee.into_iter().flat_map(|callee| program.clauses(callee).take(MOST_HEADS));
            heads.any(|id| {
                program.head_args(id).get(n).is_some_and(|&arg| program.clause(id).terms.as_var(arg).is_none())
            })
        };
        has_pattern(one) != has_pattern(other)
    }

    /// Both have good evidence, from two unrelated names or from two patterns.
    fn is_strong(&self, places: [usize; 2], pulls: [Pull; 2], example: Option<&HeadOrCall>) -> bool {
        let is_good = match places.map(|n| self.name(n)) {
            [Some(a), Some(b)] => {
                pulls.iter().all(|pull| pull.by_name >= 2) && !a.stem.contains(b.stem) && !b.stem.contains(a.stem)
            }
            [None, None] => pulls.iter().all(|pull| pull.strength() >= 2),
            _ => false,
        };
        let is_result = |n: usize| {
            let own = self.labels[n].sort.filter(|&(sort, _)| sort == Sort::Fresh);
            own.is_some_and(|(_, label)| self.usual.counts(Some(label)).at(n) > 1)
        };
        // PlDoc may be wrong where the heads say something else, and a built-in's names are vague.
        let says_something =
            |labels: &[Labels]| places.iter().any(|&n| labels.get(n).is_some_and(|own| own.name.is_some()));
        let is_attested = match example {
            Some(example) => example.is_head || !self.site.is_head,
            None => {
                let mut heads = self.others().filter(|(site, _)| site.is_head);
                !self.site.is_head
                    && self.site.target.predicate().is_some()
                    && !heads.any(|(_, labels)| says_something(labels))
            }
        };
        is_good && is_attested && !places.into_iter().any(is_result)
    }

    fn judge(&self) -> Option<Misplaced<'a>> {
        let pairs = (0..self.args.len()).flat_map(|other| (0..other).map(move |one| [one, other]));
        let pull = |from, to| Pull { by_name: self.by_name(from, to), by_sort: self.by_sort(from, to) };
        let weighed = pairs
            .filter(|&[a, b]| self.is_drawn(a, b) && self.is_drawn(b, a))
            .map(|[a, b]| ([a, b], [pull(a, b), pull(b, a)]));
        let strengths = |[a, b]: [Pull; 2]| (a.strength().min(b.strength()), a.strength().max(b.strength()));
        let (places @ [one, other], pulls) = weighed.max_by_key(|&(_, pulls)| strengths(pulls))?;
        let (weaker, stronger) = strengths(pulls);
        let is_enough = weaker > 0 && stronger >= 2;
        if !is_enough || self.has_no_usual_order() || self.is_converse(places) || self.is_mirrored(one, other) {
            return None;
        }
        let (from, place, pull) =
            if pulls[0].strength() == stronger { (one, other, pulls[0]) } else { (other, one, pulls[1]) };
        let label: Label =
            if pull.by_name >= pull.by_sort { self.labels[from].name } else { self.labels[from].sort_label() }?;
        let has_it = |own: &Labels| own.name == Some(label) || own.sort_label() == Some(label);
        let examples = self.others().filter(|(_, labels)| labels.get(place).is_some_and(has_it)).map(|(site, _)| site);
        let example = examples.min_by_key(|site| !site.is_head);
        Some(Misplaced {
            site: self.site,
            args: places.map(|n| self.args[n]),
            moved: self.args[from],
            place,
            example,
            is_strong: self.is_strong(places, pulls, example),
        })
    }
}
