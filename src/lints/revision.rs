//! What has changed in a file since it was last checked, so that a check need not look at the rest again.
//!
//! Most checks find nothing in most predicates, and an edit to one clause seldom alters that. So only this is remembered:
//! which checks found something in each predicate. Diagnostics are never kept, and so never go stale or out of place.
//!
//! A predicate is *touched* if its own clauses were edited, or if it mentions the name of a predicate whose heads were. It
//! is *settled* if it is not touched, and the analysis knows the same of it and of what it calls. A
//! [local check](super::lint::Check) that found nothing in a settled predicate is left out.
//!
//! That holds only while nothing changes but the rules of this file. The workspace starts a new [`CheckHistory`] after any other
//! change, and an edit to a PlDoc header is noticed here.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::{Analysis, Digest};
use crate::program::{ClauseId, File, FileId, Goal, GoalKind, Home, Key, PredId, Program, Target};
use crate::term::Atom;

/// A predicate with more clauses is always checked in full. Collecting its names would take longer than that.
const MOST_CLAUSES: usize = 2000;

/// Some of the local checks, with one bit for each.
pub(super) type CheckSet = u64;

pub(super) const ALL_CHECKS: CheckSet = CheckSet::MAX;

/// The last check of a file, shared by a series of snapshots that differ only in the rules of that file.
#[derive(Default)]
pub(crate) struct CheckHistory(Mutex<Option<Arc<LastCheck>>>);

struct LastCheck {
    /// It keeps the clauses alive, whose addresses are part of the stamps.
    _file: Arc<File>,
    file_stamp: u64,
    predicates: FxHashMap<(Home, Key), (Entry, Outcome)>,
    /// The names in the clauses that a check of the whole file reported on.
    reported_names: Vec<Atom>,
}

/// What the local checks made of a predicate.
#[derive(Clone, Copy, Default)]
pub(super) struct Outcome {
    /// What the analysis knew of it. A predicate of facts is not analysed.
    pub analysed: Option<Digest>,
    /// The checks that found something, or that looked further than a local check may.
    pub to_repeat: CheckSet,
    pub has_gaps: bool,
}

#[derive(Clone)]
struct Entry {
    /// A hash of its clauses and of what the file says about it.
    stamp: u64,
    /// The same without the bodies: all that the checks of its callers read of its text.
    heads: u64,
    /// `None` for a very large predicate.
    mentions: Option<Arc<Mentions>>,
}

/// What the clauses of a predicate hold. A check of the whole file can pass over those that lack what it looks for.
pub(super) struct Mentions {
    /// The atoms and functors, each once.
    names: FxHashSet<Atom>,
    pub has_unknown_goal: bool,
    /// Whether a call may lack a definition, in the installed version of the system or in all.
    pub has_missing_callee: bool,
    /// Whether a goal asserts or retracts.
    pub changes_clauses: bool,
}

impl Mentions {
    fn of(program: &Program, id: PredId) -> Mentions {
        let names = program.clauses(id).flat_map(|clause| names_in(program, clause)).collect();
        let goals = || program.clauses(id).flat_map(|clause| program.body(clause)).flat_map(Goal::all);
        let is_missing =
            |target| matches!(target, Target::Undefined) || matches!(target, Target::Builtin(own) if own.is_new);
        Mentions {
            names,
            has_unknown_goal: goals().any(|goal| matches!(goal.kind, GoalKind::Unknown)),
            has_missing_callee: goals().filter_map(Goal::as_call).any(|call| is_missing(call.target)),
            changes_clauses: goals().filter_map(Goal::as_call).any(|call| call.behaviour().changes_clauses()),
        }
    }

    pub fn has_any(&self, names: &FxHashSet<Atom>) -> bool {
        !self.names.is_disjoint(names)
    }
}

fn names_in(program: &Program, id: ClauseId) -> impl Iterator<Item = Atom> {
    let terms = &program.clause(id).terms;
    terms.iter().filter_map(|term| Some(terms.callable(term)?.0))
}

fn stamp(program: &Program, id: PredId) -> u64 {
    let (mut hasher, file, predicate) = (DefaultHasher::new(), program.file(id.file), program.predicate(id));
    (predicate.flags, predicate.exists(), predicate.clauses.len(), program.is_read_as_data(id)).hash(&mut hasher);
    for clause in program.clauses(id).take(MOST_CLAUSES) {
        let rule = program.rule(clause);
        (Arc::as_ptr(&program.clause(clause).clause), rule.branch, rule.is_answer).hash(&mut hasher);
        file.slip(clause.index).map(|slip| slip.may_be_meant()).hash(&mut hasher);
    }
    hasher.finish()
}

fn heads_stamp(program: &Program, id: PredId) -> u64 {
    let (mut hasher, file, predicate) = (DefaultHasher::new(), program.file(id.file), program.predicate(id));
    (predicate.flags, predicate.exists()).hash(&mut hasher);
    for clause in program.clauses(id).take(MOST_CLAUSES) {
        let (rule, head) = (program.rule(clause), |head| file.source.slice(program.clause(clause).span_of(head)));
        (rule.head.map(head), std::mem::discriminant(&rule.neck), rule.branch).hash(&mut hasher);
    }
    hasher.finish()
}

/// A hash of what any predicate's checks may read, and an edit to a comment can change.
fn file_stamp(file: &File) -> u64 {
    let mut hasher = DefaultHasher::new();
    file.source.outline().has_undecoded_bytes().hash(&mut hasher);
    for header in file.predicates.iter().flat_map(|predicate| file.doc_headers(predicate.key)) {
        file.source.slice(header.signature).hash(&mut hasher);
    }
    hasher.finish()
}

/// One state of a file, set against its last check.
pub(super) struct Revision<'a> {
    history: &'a CheckHistory,
    file: &'a Arc<File>,
    file_stamp: u64,
    /// By predicate. The outcome is that of the last check, unless the predicate is touched.
    predicates: Vec<(Entry, Option<Outcome>)>,
    /// The names in the old and the new text of what was edited, and in what was reported. `None` stands for all names.
    revised_names: Option<FxHashSet<Atom>>,
}

impl<'a> Revision<'a> {
    pub fn new(program: &'a Program, id: FileId, history: &'a CheckHistory) -> Revision<'a> {
        let (file, ids) = (program.file(id), || (0..).map(|index| PredId { file: id, index }));
        let (file_stamp, last) = (file_stamp(file), history.0.lock().unwrap_or_else(PoisonError::into_inner).clone());
        let last = last.filter(|last| last.file_stamp == file_stamp);
        let before =
            Vec::from_iter(file.predicates.iter().map(|own| last.as_ref()?.predicates.get(&(own.home, own.key))));
        let stamps = Vec::from_iter(ids().take(before.len()).map(|id| stamp(program, id)));
        let is_edited = |n: usize| before[n].is_none_or(|(old, _)| old.stamp != stamps[n] || old.mentions.is_none());
        let removed =
            last.iter().flat_map(|last| &last.predicates).filter(|&(&(home, key), _)| file.find(home, key).is_none());
        let removed = Vec::from_iter(removed.map(|((_, key), (old, _))| (key.name, old)));

        let heads = |(n, id): (usize, PredId)| match before[n] {
            Some((old, _)) if !is_edited(n) => old.heads,
            _ => heads_stamp(program, id),
        };
        let heads = Vec::from_iter((0..before.len()).zip(ids()).map(heads));
        let has_new_heads =
            |&n: &usize| before[n].is_none_or(|(old, _)| old.heads != heads[n] || old.mentions.is_none());
        let mut changed_names = FxHashSet::from_iter(removed.iter().map(|&(name, _)| name));
        changed_names.extend((0..before.len()).filter(has_new_heads).map(|n| file.predicates[n].key.name));
        // An import can give any of them another name.
        changed_names.extend(program.aliases());
        let entry = |(n, id): (usize, PredId)| match before[n] {
            Some((old, outcome))
                if !is_edited(n) && !old.mentions.as_ref().is_some_and(|own| own.has_any(&changed_names)) =>
            {
                (old.clone(), Some(*outcome))
            }
            _ => {
                let mentions = (program.clauses(id).len() <= MOST_CLAUSES).then(|| Arc::new(Mentions::of(program, id)));
                (Entry { stamp: stamps[n], heads: heads[n], mentions }, None)
            }
        };
        let predicates: Vec<(Entry, Option<Outcome>)> = (0..before.len()).zip(ids()).map(entry).collect();

        // A predicate that comes or goes can change which arguments of its callers are goals.
        let has_same_predicates = removed.is_empty() && before.iter().all(Option::is_some);
        let is_revised = |&n: &usize| is_edited(n) || (!has_same_predicates && predicates[n].1.is_none());
        let revised =
            (0..before.len()).filter(is_revised).flat_map(|n| [Some(&predicates[n].0), before[n].map(|old| &old.0)]);
        let revised =
            revised.flatten().chain(removed.iter().map(|&(_, old)| old)).map(|entry| entry.mentions.as_deref());
        let revised_names = last.as_ref().zip(revised.collect::<Option<Vec<&Mentions>>>()).map(|(last, revised)| {
            revised.into_iter().flat_map(|own| &own.names).chain(&last.reported_names).copied().collect()
        });
        Revision { history, file, file_stamp, predicates, revised_names }
    }

    /// `None` for a predicate that is too large to have them collected.
    pub fn mentions(&self, id: PredId) -> Option<&Mentions> {
        self.predicates[id.index as usize].0.mentions.as_deref()
    }

    /// The names about which a check of the whole file may now find something. `None` stands for all names.
    pub fn revised_names(&self) -> Option<&FxHashSet<Atom>> {
        self.revised_names.as_ref()
    }

    /// Whether a predicate is not touched, and had no gap. Gaps do not depend on the analysis.
    pub fn is_free_of_gaps(&self, id: PredId) -> bool {
        self.predicates[id.index as usize].1.is_some_and(|last| !last.has_gaps)
    }

    /// The local checks that a predicate needs, and what the analysis knows of it.
    pub fn checks_for(&self, analysis: &Analysis, id: PredId) -> (CheckSet, Option<Digest>) {
        let has_rules = analysis.program.clauses(id).any(|clause| analysis.program.rule(clause).body.is_some());
        let analysed = has_rules.then(|| analysis.modes_digest(id));
        let settled = self.predicates[id.index as usize].1.filter(|last| last.analysed == analysed);
        (settled.map_or(ALL_CHECKS, |last| last.to_repeat), analysed)
    }

    /// Makes this the last check. `outcomes` are by predicate, and checks of the whole file have reported on the clauses.
    pub fn remember(&self, program: &Program, outcomes: Vec<Outcome>, reported: impl Iterator<Item = ClauseId>) {
        let keys = self.file.predicates.iter().map(|own| (own.home, own.key));
        let entries = self.predicates.iter().map(|(entry, _)| entry.clone());
        let last = LastCheck {
            _file: self.file.clone(),
            file_stamp: self.file_stamp,
            predicates: keys.zip(entries.zip(outcomes)).collect(),
            reported_names: reported.flat_map(|id| names_in(program, id)).collect(),
        };
        *self.history.0.lock().unwrap_or_else(PoisonError::into_inner) = Some(Arc::new(last));
    }
}
