//! A repeat, put in words: its pattern, and what each place has for the variables in which they differ.

use super::place::{Repeat, RepeatKind, SiteCache};
use crate::program::{PredId, Program};
use crate::refactor::likeness::{Likeness, Parameter};
use crate::refactor::pattern::{CommonPattern, Hole, PatternInput};
use crate::refactor::run::goal_count;
use crate::refactor::site::Site;
use crate::refactor::text::abridged;
use crate::refactor::{layout, naming};
use crate::syntax::{Edit, Span, quote_atom};

#[derive(Debug)]
pub(crate) struct RepeatReport {
    /// Such as `4 goals in 3 places`.
    pub title: String,
    /// The text of the first place, with a variable for each difference.
    pub pattern: String,
    pub variables: Vec<String>,
    /// For each place, its predicate and the value of each variable.
    pub rows: Vec<(String, Vec<String>)>,
}

/// The edited text of `span`, without tabs and as far left as it can be.
fn shown(site: &Site, span: Span, edits: &[Edit]) -> String {
    let text = " ".repeat(site.column(span.start)) + &site.edited(span, edits);
    let without_tabs = |line: &str| {
        line.split_inclusive('\t').fold(String::new(), |done, part| {
            let (text, end) = (part.trim_end_matches('\t'), layout::width(&(done.clone() + part)));
            format!("{:<end$}", done + text)
        })
    };
    let lines: Vec<String> = text.lines().map(without_tabs).collect();
    let indents = lines.iter().filter_map(|line| line.find(|c| c != ' '));
    let margin = indents.min().unwrap_or(0);
    Vec::from_iter(lines.iter().map(|line| line.get(margin..).unwrap_or_default().trim_end())).join("\n")
}

/// The pattern, its variables, and their values in each input.
type PatternTable = (String, Vec<String>, Vec<Vec<String>>);

fn of_terms(inputs: &[PatternInput], span: Span) -> Option<PatternTable> {
    let (pattern, first) = (CommonPattern::of(inputs).ok()?, inputs[0].0);
    let differs: Vec<bool> = pattern.holes.iter().map(|hole| !hole.is_renaming).collect();
    let names = naming::holes(inputs, &pattern, &differs);
    let is_own_name = |hole: &Hole, name: &String| {
        inputs.iter().zip(&hole.values).all(|((site, _), &value)| site.text(value).text == *name)
    };
    let columns =
        || pattern.holes.iter().zip(&names).filter(|(hole, name)| !hole.is_renaming && !is_own_name(hole, name));
    let row =
        |(n, (site, _)): (usize, &PatternInput)| columns().map(|(hole, _)| site.text(hole.values[n]).text).collect();
    let rows = inputs.iter().enumerate().map(row).collect();
    Some((shown(first, span, &pattern.edits(first, &names)), columns().map(|(_, name)| name.clone()).collect(), rows))
}

/// What the `n`th predicate passes for a parameter. Closures that are written alike in all predicates differ in their
/// modules, so they are shown with those.
fn value(parameter: &Parameter, n: usize, site: &Site) -> String {
    let (own, is_alike) = (&parameter.values[n], parameter.values.iter().all(|own| *own == parameter.values[0]));
    match site.program.scope(site.id.file).module {
        Some(module) if is_alike && parameter.added.is_some() && parameter.steps.is_empty() => {
            format!("{}:{own}", quote_atom(module))
        }
        _ => own.clone(),
    }
}

impl RepeatReport {
    pub fn of(program: &Program, repeat: &Repeat) -> Option<RepeatReport> {
        let (places, span) = (&repeat.places, repeat.places[0].span);
        let owners: Vec<PredId> = places.iter().map(|place| program.owner(place.id)).collect::<Option<_>>()?;
        let (what, (pattern, variables, values)) = match repeat.kind {
            RepeatKind::Goals => {
                let runs = SiteCache::new(program).runs(places)?;
                let inputs: Vec<PatternInput> = runs.iter().map(|run| (&*run.site, run.roots())).collect();
                (format!("{} goals", goal_count(runs[0].goals)), of_terms(&inputs, span)?)
            }
            RepeatKind::Clauses => {
                let sites = Vec::from_iter(places.iter().map(|place| Site::new(program, place.id)));
                let inputs: Vec<PatternInput> = sites.iter().map(|site| (site, vec![site.clause.root])).collect();
                ("A clause".into(), of_terms(&inputs, span)?)
            }
            RepeatKind::Predicates => {
                let likeness = Likeness::of(program, &owners)?;
                let edits = Vec::from_iter((0..likeness.sites[0].len()).flat_map(|clause| likeness.edits(clause)));
                let row =
                    |n: usize| likeness.parameters.iter().map(|own| value(own, n, &likeness.sites[n][0])).collect();
                (
                    "A predicate".into(),
                    (
                        shown(&likeness.sites[0][0], span, &edits),
                        likeness.names(),
                        (0..places.len()).map(row).collect(),
                    ),
                )
            }
        };
        let rows = owners.iter().map(|&owner| program.predicate(owner).shown()).zip(values).collect();
        Some(RepeatReport { title: format!("{what} in {} places", places.len()), pattern, variables, rows })
    }

    /// The title and the start of the pattern, on one line.
    pub fn line(&self) -> String {
        format!("{}: {}", self.title, abridged(&self.pattern))
    }
}
