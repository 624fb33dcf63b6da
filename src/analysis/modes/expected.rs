//! What a predicate expects of one argument. The lints about likely slips hold the text against it.

use super::profile::{Profiles, TemplateValues};
use super::signature::{Mode, Signature};
use super::state::{ALWAYS, State, argument};
use super::table::{self, ParameterRole};
use super::types::{Type, kind};
use super::walk::{Moment, WalkOptions, walk};
use crate::program::{Call, ClauseId, FileId, Goal};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Expected {
    /// Whether the call is to supply it.
    pub is_input: bool,
    pub is_output: bool,
    ty: Type,
}

impl Expected {
    pub fn is_list(&self) -> bool {
        self.ty.is_list() && !self.ty.is_empty()
    }

    pub fn is_no_list(&self) -> bool {
        !self.ty.has(kind::LIST | kind::CELL) && !self.ty.is_empty()
    }
}

pub(in crate::analysis) fn expected(profiles: &dyn Profiles, file: FileId, call: &Call, n: usize) -> Expected {
    let program = profiles.program();
    if let Some(entry) = table::entry(program, file, call.target) {
        let own = &entry.parameters[n];
        let (is_evaluated, is_output) =
            (own.role == ParameterRole::Evaluated, matches!(own.role, ParameterRole::Result | ParameterRole::Value));
        let ty = if is_evaluated || own.role == ParameterRole::Value { Type::of(kind::NUMBER) } else { own.made };
        return Expected { is_input: is_evaluated || entry.is_needed(n), is_output, ty };
    }
    let signature = program.closed(call.target).and_then(|callee| Signature::of(profiles, callee));
    let (mode, ty) =
        signature.and_then(|own| Some((own.mode(n), *own.types.get(n)?))).unwrap_or((Mode::Either, Type::ANY));
    Expected { is_input: mode == Mode::In, is_output: mode == Mode::Out, ty }
}

pub(in crate::analysis) fn may_succeed(profiles: &dyn Profiles, call: &Call) -> bool {
    profiles.program().closed(call.target).is_none_or(|callee| profiles.profile(callee).all.answer.is_some())
}

pub(in crate::analysis) fn template_and_values(
    profiles: &dyn Profiles,
    file: FileId,
    call: &Call,
) -> Option<(usize, usize)> {
    let formats = match table::entry(profiles.program(), file, call.target) {
        Some(entry) => entry.formats,
        None => profiles.profile(call.target.predicate()?).formats,
    };
    if let (template, TemplateValues::Argument(values)) = formats? { Some((template, values)) } else { None }
}

/// One way in which a predicate can be called: for each argument its type, and whether it must be bound.
type Way = Vec<(Type, bool)>;

fn ways(profiles: &dyn Profiles, file: FileId, call: &Call) -> Vec<Way> {
    let program = profiles.program();
    if let Some(entry) = table::entry(program, file, call.target) {
        let parameters = entry.parameters.iter().enumerate();
        return vec![parameters.map(|(n, own)| (own.accepted, entry.is_needed(n))).collect()];
    }
    let Some(profile) = program.closed(call.target).map(|callee| profiles.profile(callee)) else { return Vec::new() };
    let rows = if profile.rows.is_empty() { std::slice::from_ref(&profile.all) } else { &profile.rows };
    let ways = rows.iter().filter_map(|row| {
        let is_needed = |n| row.needs.iter().any(|need| need.unbound == argument(n));
        Some(row.answer.as_deref()?.iter().enumerate().map(|(n, slot)| (slot.ty, is_needed(n))).collect())
    });
    ways.collect()
}

pub(in crate::analysis) fn fitting_swap(
    profiles: &dyn Profiles,
    id: ClauseId,
    goal: &Goal,
    is_forgetful: bool,
) -> Option<(usize, usize)> {
    let (call, mut given) = (goal.as_call()?, Vec::new());
    let mut watcher = |moment: Moment, state: &State| match moment {
        Moment::Before(own, args) if std::ptr::eq(own, goal) => {
            given = args.iter().map(|&arg| (state.type_of(arg), state.unbound_if(arg) == ALWAYS)).collect()
        }
        _ => {}
    };
    walk(
        profiles,
        id,
        WalkOptions { is_forgetful, watcher: Some(&mut watcher), ..WalkOptions::default() },
        &mut State::default(),
    );
    let (ways, written) = (ways(profiles, id.file, call), profiles.program().clause(id).terms.args(call.callee).len());
    let fits = |way: &Way, arg: usize, place: usize| {
        way.get(place).is_some_and(|(ty, is_needed)| ty.overlaps(&given[arg].0) && !(*is_needed && given[arg].1))
    };
    let misfits: Vec<usize> =
        (0..written.min(given.len())).filter(|&n| !ways.iter().any(|way| fits(way, n, n))).collect();
    let &[one, other] = &misfits[..] else { return None };
    let place = |n| if n == one || n == other { one + other - n } else { n };
    ways.iter().any(|way| (0..given.len()).all(|n| fits(way, n, place(n)))).then_some((one, other))
}
