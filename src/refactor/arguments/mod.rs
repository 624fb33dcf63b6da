//! Adds, removes and reorders the arguments of a predicate, wherever it is named.
//!
//! With the signature `area(Size, Shape, Unit = cm)`,
//! ```prolog
//! area(square(S), A) :- A is S * S.
//! main :- area(square(2), A), print(A).
//! ```
//! becomes
//! ```prolog
//! area(A, square(S), _Unit) :- A is S * S.
//! main :- area(A, square(2), cm), print(A).
//! ```
//!
//! 1. [`Subject::new`] finds all occurrences of the predicate.
//! 2. `plan.rs` reads the edited signature into a plan of the new arguments. [`actions`] makes simple plans directly.
//! 3. `unused.rs` checks that each argument that goes is not in use.
//! 4. `rewrite.rs` edits the occurrences in each clause, and `headers.rs` the documentation.
//! 5. `grouping.rs` finds the calls of `bagof/3` whose answers may come in another order, for a warning.

mod grouping;
mod headers;
mod plan;
mod rewrite;
mod unused;

use rustc_hash::FxHashSet;

use super::site::Site;
use super::uses::{check_free, check_ours, check_own, place, places};
use super::{ARGUMENTS, Action, Change, finish, naming};
use crate::program::{ClauseId, FileId, Key, Occurrence, OccurrenceRole, PredId, Program, Sought, mentions};
use crate::syntax::{Span, quote_atom};
use plan::{ArgumentSlot, Plan};

/// A predicate of the program, with all places that name it.
pub(crate) struct Subject<'a> {
    program: &'a Program,
    id: PredId,
    sought: Sought,
    places: Vec<(ClauseId, Occurrence)>,
    /// The places that may mean the predicate, though that cannot be shown. They are left as they are.
    pub doubts: Vec<(FileId, Span)>,
}

impl<'a> Subject<'a> {
    /// `Err` if what `found` names is not the program's to change.
    pub fn new(program: &'a Program, clause: ClauseId, found: Occurrence) -> Result<Subject<'a>, String> {
        check_ours(program, clause, found)?;
        let id = found.target.predicate().ok_or_else(|| format!("{} is not defined in this program.", found.key))?;
        let (key, mut sought) = (program.predicate(id).key, Sought::new(program, clause, found));
        let mut places = places(program, &mut sought, key)?;
        check_own(program, &sought, key)?;
        // The user vouches for the place that the cursor is on.
        places.retain(|&(other, place)| !place.is_guess || (other, place.term) == (clause, found.term));
        let known: FxHashSet<_> = places.iter().map(|&(id, found)| (id, found.term)).collect();
        let others =
            mentions::doubtful(program, &sought, key).into_iter().filter(|own| !known.contains(&(own.id, own.term)));
        let doubts = others.map(|own| (own.id.file, program.clause(own.id).name_span(own.term))).collect();
        Ok(Subject { program, id, sought, places, doubts })
    }

    fn key(&self) -> Key {
        self.program.predicate(self.id).key
    }

    fn is_seen_in(&self, file: FileId) -> bool {
        self.sought.is_target(self.program, self.program.resolve(file, None, None, self.key()))
    }

    /// The head for the user to edit.
    pub fn signature(&self) -> String {
        let (name, arguments) = (quote_atom(self.key().name), naming::arguments(self.program, self.id, &[]));
        if arguments.is_empty() { name } else { format!("{name}({})", arguments.join(", ")) }
    }

    /// The change that gives it an edited [signature](Subject::signature), and any warning about that.
    pub fn change(&self, signature: &str) -> Result<(Change, Option<String>), String> {
        let syntax = self.program.file(self.id.file).source.final_syntax();
        let plan = Plan::read(syntax, signature, self.key().name, naming::arguments(self.program, self.id, &[]))?;
        Ok((self.carry_out(&plan)?, self.warning(&plan)))
    }

    fn warning(&self, plan: &Plan) -> Option<String> {
        let at = |words: &str, applies: &dyn Fn(&Site, &Occurrence) -> bool| {
            let all = self.places.iter().filter(|(id, found)| applies(&Site::new(self.program, *id), found));
            let mut places = Vec::from_iter(all.map(|&(id, _)| place(self.program, id)));
            places.dedup();
            (!places.is_empty()).then(|| format!("{words} at {}.", places.join(", ")))
        };
        let has_comments = |site: &Site, found: &Occurrence| {
            let (span, args) = (|term| site.clause.span_of(term), site.terms.args(found.term));
            let mut comments = site.source.comments(span(found.term));
            (0..args.len()).any(|n| n < plan.old_names.len() && plan.position(n) != Some(n))
                && comments.any(|comment| args.iter().all(|&arg| !span(arg).covers(comment)))
        };
        let warnings = [
            at("The groups of bagof/3 or setof/3 may come in another order", &|site, found| {
                grouping::is_reordered(site, found, plan)
            }),
            at("The comments between the arguments do not move with them", &has_comments),
            self.outside_terms().filter(|_| !plan.changes_nothing()),
        ];
        warnings.into_iter().flatten().reduce(|all, next| format!("{all} {next}"))
    }

    /// A warning if saved facts or typed goals may name the predicate. They would keep its old arguments.
    fn outside_terms(&self) -> Option<String> {
        let source = self.program.source_of_outside_terms(self.id.file, &|file| self.is_seen_in(file))?;
        Some(format!(
            "Terms of {} may be read from outside the source at {}, and those keep their old arguments.",
            self.program.predicate(self.id).shown(),
            place(self.program, source)
        ))
    }

    fn carry_out(&self, plan: &Plan) -> Result<Change, String> {
        let (program, key, mut change) = (self.program, self.key(), Change::default());
        if plan.changes_nothing() {
            return Ok(change);
        }
        let arity = key.arity as usize + plan.slots.len() - plan.old_names.len();
        if arity != key.arity as usize {
            let mut names = Vec::from_iter(self.places.iter().map(|(_, found)| found.key.name));
            names.sort_by_key(|name| name.as_str());
            names.dedup();
            for name in names {
                let own = Vec::from_iter(self.places.iter().copied().filter(|(_, found)| found.key.name == name));
                check_free(program, &self.sought, &own, Key { name, ..key }, Key::new(name, arity))?;
            }
        }
        plan.removed().try_for_each(|n| unused::check(program, self.id, &self.places, n, &plan.old_names[n]))?;
        for own in self.places.chunk_by(|one, other| one.0 == other.0) {
            let (site, found) = (Site::new(program, own[0].0), Vec::from_iter(own.iter().map(|&(_, found)| found)));
            let edit =
                rewrite::clause(&site, found, plan).map_err(|why| format!("At {}, {why}.", place(program, site.id)))?;
            change.edits.entry(site.id.file).or_default().extend(edit.map(|edit| site.source.as_written(edit)));
        }
        for (&file, edits) in &mut change.edits {
            if self.places.iter().any(|(id, found)| {
                id.file == file && !matches!(found.role, OccurrenceRole::Call(_) | OccurrenceRole::Import)
            }) {
                edits.extend(headers::edits(program.file(file), key, plan));
            }
            *edits = finish::joined(std::mem::take(edits));
        }
        change.edits.retain(|_, edits| !edits.is_empty());
        Ok(change)
    }
}

/// For a cursor in an argument of a head: moving it, removing it, and adding one after it.
pub(crate) fn actions(program: &Program, id: ClauseId, offset: u32) -> Vec<Action> {
    let (clause, arguments) = (program.clause(id), program.head_args(id));
    let at = arguments.iter().position(|&argument| clause.outer_span(argument).touches(offset));
    let head = at.and_then(|_| program.occurrences(id).into_iter().find(|found| found.role == OccurrenceRole::Head));
    let Some((at, Ok(subject))) = at.zip(head.map(|head| Subject::new(program, id, head))) else { return Vec::new() };
    let (names, shown) = (naming::arguments(program, subject.id, &[]), program.predicate(subject.id).shown());
    let action = |title: String, change: &dyn Fn(&mut Vec<ArgumentSlot>)| {
        let mut plan = Plan { slots: (0..names.len()).map(ArgumentSlot::Old).collect(), old_names: names.clone() };
        change(&mut plan.slots);
        let change = match subject.doubts.first() {
            None => subject.warning(&plan).map_or_else(|| subject.carry_out(&plan), Err),
            Some(&(file, span)) => {
                let file = program.file(file);
                Err(format!(
                    "{}:{} may reach it in a way that cannot be followed.",
                    file.name(),
                    file.source.position(span.start).0
                ))
            }
        };
        Action { title, kind: ARGUMENTS, change }
    };
    let (which, new) =
        (format!("argument {} of {shown}", at + 1), ArgumentSlot::New { name: "New".into(), value: "_".into() });
    let actions = [
        (0 < at && at < names.len())
            .then(|| action(format!("Move {which} to the left"), &|slots| slots.swap(at - 1, at))),
        (at + 1 < names.len()).then(|| action(format!("Move {which} to the right"), &|slots| slots.swap(at, at + 1))),
        (at < names.len()).then(|| action(format!("Remove {which}"), &|slots| drop(slots.remove(at)))),
        (at < names.len())
            .then(|| action(format!("Add an argument after {which}"), &|slots| slots.insert(at + 1, new.clone()))),
    ];
    actions.into_iter().flatten().collect()
}
