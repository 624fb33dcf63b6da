//! Makes a predicate of some goals, and of the other runs of goals that have their structure.
//!
//! ```prolog
//! total(Xs) :- sum_list(Xs, Sum), format("total: ~w~n", [Sum]).
//! spent(Ys) :- sum_list(Ys, All), format("spent: ~w~n", [All]).
//! ```
//! becomes
//! ```prolog
//! total(Xs) :- sum_list_and_format(Xs, "total: ~w~n").
//!
//! sum_list_and_format(Xs, Format) :- sum_list(Xs, Sum), format(Format, [Sum]).
//!
//! spent(Ys) :- sum_list_and_format(Ys, "spent: ~w~n").
//! ```
//!
//! 1. [`ReplaceableRun::new`] checks that a call can stand for the selected goals.
//! 2. `repeats.rs` finds the other runs of the file that have the same structure. Each run is a *place*.
//! 3. [`Extraction::new`] anti-unifies the places. `signature.rs` chooses which holes of the pattern become arguments,
//!    and makes up a name.
//! 4. [`Extraction`] writes the definition from the text of the first place, and a call for each place.

mod repeats;
mod signature;

use std::rc::Rc;

use super::pattern::{CommonPattern, PatternInput};
use super::run::Run;
use super::safety::cuts;
use super::site::Site;
use super::{Action, Change, EXTRACT_PREDICATE, finish, layout, naming, placement};
use crate::program::{FileId, Goal, GoalKind, Key};
use crate::syntax::{Edit, Span};
use crate::term::{Atom, Term, View, atoms};
pub(super) use signature::is_passed;

/// SWI-Prolog allows no more arguments than this, less the two lists of a nonterminal.
const MOST_ARGUMENTS: usize = 1022;

/// A run that a call can replace.
#[derive(Clone)]
pub(super) struct ReplaceableRun<'a> {
    pub run: Run<'a>,
    /// Whether it is inside the goal of a `bagof/3` or its kin. That call groups its answers by the free variables, so
    /// all variables must be passed, in their order.
    pub is_grouped: bool,
}

impl<'a> ReplaceableRun<'a> {
    pub fn new(run: Run<'a>) -> Result<ReplaceableRun<'a>, String> {
        let (site, surroundings) = (&run.site, run.surroundings()?);
        let all = || run.goals.iter().flat_map(Goal::all);
        all().try_for_each(|goal| site.keeps_meaning(goal))?;
        let is_existential = |goal: &Goal| matches!(site.terms.view(goal.term), View::Compound(atoms::CARET, _));
        let reason = match run.goals {
            goals if goals.iter().any(cuts) => "the cut would no longer cut this clause",
            [Goal { kind: GoalKind::If(..), .. }] if run.precedes_else() => "the condition would lose its else branch",
            goals
                if !surroundings.groupers.is_empty()
                    && (goals.iter().any(is_existential)
                        || matches!(goals, [Goal { kind: GoalKind::Unknown, .. }])) =>
            {
                "a `^` in it would be hidden from bagof/3"
            }
            _ if surroundings.is_guard
                && all().filter_map(Goal::as_call).any(|call| call.key.name == atoms::EQUALS) =>
            {
                "`=` in a guard is part of the head's matching"
            }
            _ if !site.is_balanced(run.span()) => "the goals are not within one pair of parentheses",
            _ => return Ok(ReplaceableRun { is_grouped: !surroundings.groupers.is_empty(), run }),
        };
        Err(reason.into())
    }

    fn input(&self) -> PatternInput<'_> {
        (&self.run.site, self.run.roots())
    }
}

/// Whether the operator of `term` starts a line, four columns to the left of its operands.
fn is_hanging(site: &Site, term: Term) -> bool {
    let (operator, start) = (site.clause.name_span(term).start, site.clause.span_of(term).start);
    site.source.starts_line(operator) && site.column(operator) + 4 == site.column(start)
}

/// A new predicate, and the runs that calls of it replace. Its body is the text of the first run.
pub(super) struct Extraction<'a> {
    pub places: Vec<ReplaceableRun<'a>>,
    pub pattern: CommonPattern,
    /// The holes that are its arguments, in their order.
    pub parameters: Vec<usize>,
}

impl<'a> Extraction<'a> {
    pub fn new(places: Vec<ReplaceableRun<'a>>) -> Result<Extraction<'a>, String> {
        let pattern = CommonPattern::of(&places.iter().map(ReplaceableRun::input).collect::<Vec<_>>())?;
        let parameters = signature::parameters(&places, &pattern);
        if parameters.len() > MOST_ARGUMENTS {
            return Err("the predicate would have too many arguments".into());
        }
        Ok(Extraction { places, pattern, parameters })
    }

    pub fn definition(&self, name: &str) -> Result<String, String> {
        let run = &self.places[0].run;
        let (site, span) = (&run.site, run.span());
        let mut is_passed = vec![false; self.pattern.holes.len()];
        for &hole in self.parameters.iter() {
            is_passed[hole] = true;
        }
        let names = naming::holes(
            &self.places.iter().map(ReplaceableRun::input).collect::<Vec<_>>(),
            &self.pattern,
            &is_passed,
        );
        let head = site.call_text(name, &self.parameters.iter().map(|&hole| names[hole].clone()).collect::<Vec<_>>());
        let opening = format!("{head} {}", if run.is_grammar() { "-->" } else { ":-" });
        let body = site.edited(span, &self.pattern.edits(site, &names));
        let is_one_line = site.source.line_at(site.clause.span().start).covers(site.clause.span());
        let text = if is_one_line && layout::width(&opening) + layout::width(&body) + 2 <= layout::LINE_WIDTH {
            format!("{opening} {body}")
        } else {
            let column = site.body_column().filter(|&column| column > 0).unwrap_or(layout::DEFAULT_INDENT);
            let (line_end, moved) = (site.break_to(column), site.moved(&body, site.column(span.start), column));
            // A branch that is laid out in a block gets parentheses of its own.
            match run.goals {
                [Goal { kind: GoalKind::If(..) | GoalKind::Or(_), term, .. }]
                    if !site.is_parenthesized(*term) && is_hanging(site, *term) =>
                {
                    format!("{opening}{line_end}(   {moved}{line_end})")
                }
                _ => opening + &line_end + &moved,
            }
        };
        finish::mark_singletons(site, &finish::with_full_stop(text))
    }

    /// Replaces the place at `index` by a call. Its comments stay, unless the definition has them.
    fn call(&self, index: usize, name: &str) -> Edit {
        let (model, run) = (&self.places[0].run, &self.places[index].run);
        let (site, span) = (&run.site, run.outer_span());
        let values = self.parameters.iter().map(|&hole| self.pattern.holes[hole].values[index]);
        // An argument of several lines keeps its shape, and the next one starts on its last line.
        let mut column = site.column(span.start) + layout::width(name) + "(".len();
        let argument = |value: Term| {
            let text = site.moved(&site.text(value).argument(), site.column(site.clause.span_of(value).start), column);
            let last_line =
                text.rsplit_once('\n').map_or(column + layout::width(&text), |(_, line)| layout::width(line));
            column = last_line + ", ".len();
            text
        };
        let call = site.call_text(name, &values.map(argument).collect::<Vec<_>>());
        let (moved, line_end) = (model.site.comment_texts(model.span()), site.break_to(site.column(span.start)));
        let own = site.comment_texts(span).into_iter().filter(|comment| !moved.contains(comment));
        site.replace_spaced(
            run.goals[0].term,
            span,
            own.map(|comment| format!("{comment}{line_end}")).collect::<String>() + &call,
        )
    }

    /// The edits that replace the places from index `first` on by calls: one edit for each clause.
    pub fn calls(&self, name: &str, first: usize) -> Result<Vec<(FileId, Edit)>, String> {
        let site = |index: usize| &self.places[index].run.site;
        let mut order: Vec<usize> = (first..self.places.len()).collect();
        order.sort_by_key(|&index| site(index).id);
        let edit = |clause: &[usize]| {
            let calls: Vec<Edit> = clause.iter().map(|&index| self.call(index, name)).collect();
            Ok((site(clause[0]).id.file, finish::clause_edit(site(clause[0]), &calls)?))
        };
        order.chunk_by(|&one, &other| site(one).id == site(other).id).map(edit).collect()
    }

    pub fn stem(&self) -> String {
        signature::name(self)
    }

    /// The edits for the definition and all calls. The places must be in one file.
    fn edits(&self, name: &str) -> Result<Vec<Edit>, String> {
        let sites = self.places.iter().map(|place| &place.run.site);
        let earliest = sites.min_by_key(|site| site.id).unwrap_or(&self.places[0].run.site);
        let definition = placement::beside(earliest, &self.definition(name)?)?;
        Ok(finish::joined(
            [definition].into_iter().chain(self.calls(name, 0)?.into_iter().map(|(_, edit)| edit)).collect(),
        ))
    }

    fn action(&self) -> Action {
        let run = &self.places[0].run;
        let arity = self.parameters.len() + run.goals[0].extra.count();
        let name = naming::free_predicate(&run.site, &self.stem(), arity);
        let shown = Key::new(Atom::new(&name), arity).shown(run.is_grammar());
        let title = match self.places.len() {
            1 => format!("Extract predicate {shown}"),
            count => format!("Extract predicate {shown} from {count} places with this structure"),
        };
        let change = self.edits(&name).map(|edits| Change::of(run.site.id.file, edits).naming(&name));
        Action { title, kind: EXTRACT_PREDICATE, change }
    }
}

/// For a selection, the action for it alone and the one for it with its repeats. For a cursor, only
/// the latter.
pub(super) fn actions(site: &Rc<Site>, range: Span) -> Vec<Action> {
    let Some(run) = Run::selected(site, range) else { return Vec::new() };
    if range.is_empty() {
        let found = site.can_change().ok().and_then(|()| repeats::near(&run));
        return match found.map(|extraction| extraction.action()) {
            Some(action) if action.change.is_ok() => vec![action],
            _ => Vec::new(),
        };
    }
    match site.can_change().and_then(|()| Extraction::new(vec![ReplaceableRun::new(run)?])) {
        Ok(alone) => {
            let mut actions = vec![alone.action()];
            if let Some(with_repeats) = repeats::of(&alone.places[0]) {
                actions.push(with_repeats.action());
            }
            actions
        }
        Err(reason) => vec![Action { title: "Extract predicate".into(), kind: EXTRACT_PREDICATE, change: Err(reason) }],
    }
}
