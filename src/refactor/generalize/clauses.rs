//! The generalization of clauses of one predicate.

use super::super::run::alike;
use super::super::site::Site;
use super::super::text::abridged;
use super::super::{Action, finish};
use super::{General, lost_comments, offer, withheld};
use crate::program::{FileId, Goal, Neck};
use crate::syntax::{Edit, Names};
use crate::term::atoms;

/// The text of the generalization, and the edits of the first clause that give it.
fn general(sites: &[Site]) -> Result<(String, Vec<Edit>), String> {
    let first = &sites[0];
    if sites.iter().any(|site| site.rule.neck != first.rule.neck) {
        return Err("they are not all rules of one kind".into());
    }
    let mut general = General::new(sites.iter().map(|site| (site, site.clause.root)).collect())?;
    Names::label(&mut general.terms, &general.result);
    Names::mark_singletons(&mut general.terms, general.result.general);
    // `_L1` says no more than `_`.
    for &var in &general.result.variables {
        let name = general.terms.var_name(var).as_str();
        if name.starts_with('_') && name.trim_end_matches(|c: char| c.is_ascii_digit()).len() <= 2 {
            general.terms.set_var_name(var, atoms::UNDERSCORE);
        }
    }
    let edits = general.edits();
    let text = first.edited(first.clause.span(), &edits);
    Ok((first.is_plain().and_then(|()| finish::mark_singletons(first, &text)).unwrap_or(text), edits))
}

/// The clauses with only the goals that all of them have, in the same order. To drop a goal of a
/// `:-` rule makes it more general; that is not so for other rules.
fn with_shared_goals(sites: &[Site]) -> Option<String> {
    let is_ordinary = |site: &Site| {
        matches!(site.rule.neck, Neck::Fact | Neck::Rule) && site.syntax == sites[0].syntax && site.is_plain().is_ok()
    };
    if !sites.iter().all(is_ordinary) {
        return None;
    }
    let mut rests: Vec<&[Goal]> = sites.iter().map(|site| site.body().map_or(&[][..], Goal::conjuncts)).collect();
    let mut kept: Vec<Vec<&str>> = vec![Vec::new(); sites.len()];
    for model in rests[0] {
        let found: Option<Vec<usize>> =
            rests.iter().map(|rest| rest.iter().position(|goal| alike(model, goal))).collect();
        for (n, at) in found.into_iter().flatten().enumerate() {
            kept[n].push(sites[n].source.slice(sites[n].clause.outer_span(rests[n][at].term)));
            rests[n] = &rests[n][at + 1..];
        }
    }
    let gap = sites[0].body_column().map_or(" ".into(), |column| sites[0].break_to(column));
    let clause = |(site, goals): (&Site, Vec<&str>)| {
        let root = site.clause.root;
        let head = site.source.slice(site.clause.outer_span(site.rule.body.map_or(root, |_| site.terms.args(root)[0])));
        let text =
            if goals.is_empty() { head.into() } else { format!("{head} :-{gap}{}", goals.join(&format!(",{gap}"))) };
        finish::with_full_stop(text) + site.source.newline()
    };
    Some(sites.iter().zip(kept).map(clause).collect())
}

/// The generalization of what the clauses share, where their goals differ.
fn general_of_shared(sites: &[Site]) -> Option<String> {
    let draft = finish::read_alone(&sites[0], &with_shared_goals(sites)?)?;
    let sites: Vec<Site> = (0..sites.len()).map(|index| Site::nth(&draft.program, FileId(0), index)).collect();
    Some(general(&sites).ok()?.0)
}

/// The actions for two or more clauses of one predicate.
pub(in super::super) fn actions(sites: &[Site]) -> Vec<Action> {
    let (first, last) = (&sites[0], &sites[sites.len() - 1]);
    let what = format!("{} clauses", sites.len());
    if sites.iter().any(|site| site.clause.is_broken()) {
        return withheld(&what, "one of them has a syntax error".into());
    }
    let (own, span) = (first.clause.span(), first.clause.span().to(last.clause.span()));
    let (text, comments, note) = match general(sites) {
        Ok((text, edits)) => (text, lost_comments(first, span, own, &edits), ""),
        Err(reason) => match general_of_shared(sites) {
            Some(text) => {
                let comments = first.comment_texts(span).into_iter().filter(|comment| !text.contains(comment));
                let comments = comments.map(|comment| format!("{comment}{}", first.source.newline())).collect();
                (text, comments, "; drops the goals that they do not share")
            }
            None => return withheld(&what, reason),
        },
    };
    let shown = abridged(&first.without_comments(text.trim_end_matches('.')));
    let insertion = first.source.lines_after(last.clause.span(), &text.replace(first.source.newline(), "\n"));
    vec![
        offer(
            &sites[0],
            format!("Replace {what} by `{shown}` (more general than what it replaces{note})"),
            Edit::new(span, comments + &text),
        ),
        offer(&sites[0], format!("Insert the more general clause `{shown}` after them"), insertion),
    ]
}
