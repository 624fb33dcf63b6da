//! Writing a template in the place of matches.
//!
//! The pattern and the template are compared, and only the parts in which they differ are written
//! anew. Inner matches come first, so that the text of a variable has their changes in it.

use rustc_hash::FxHashMap;

use super::matching::Match;
use super::query::{Snippet, conjuncts};
use super::verify;
use crate::program::Control;
use crate::refactor::finish;
use crate::refactor::site::Site;
use crate::refactor::text::Text;
use crate::syntax::{Edit, Fixity, Form, Names, Span};
use crate::term::{Atom, Table, Term, Var, View, atoms};

/// The bound on a clause's matches times its bytes. Each of nested matches copies the text inside it, so beyond this,
/// rewriting would take minutes.
const MOST_WORK: usize = 1 << 31;

struct TemplateRewriter<'a> {
    site: &'a Site<'a>,
    pattern: Site<'a>,
    template: Site<'a>,
    /// For each variable of the template that is also in the pattern, its variable there.
    links: FxHashMap<Var, Var>,
    names: Names,
    /// The names of the template's other variables, for the present match.
    fresh: FxHashMap<Var, Text>,
    /// The edits made so far. They do not overlap.
    edits: Vec<Edit>,
    /// The terms that have been replaced as a whole.
    replaced: FxHashMap<Term, Text>,
}

/// Variables are linked by their names. A `_` is linked to a `_` in the same argument.
fn links(pattern: &Site, template: &Site) -> FxHashMap<Var, Var> {
    let (ours, theirs) = (template.terms, pattern.terms);
    let namesake = |var| theirs.vars().find(|&other| theirs.var_name(other) == ours.var_name(var));
    let named = ours.vars().filter(|&var| ours.var_name(var) != atoms::UNDERSCORE);
    let mut links: FxHashMap<Var, Var> = named.filter_map(|var| Some((var, namesake(var)?))).collect();
    let mut pairs = vec![(template.clause.root, pattern.clause.root)];
    while let Some((new, old)) = pairs.pop() {
        match (ours.view(new), theirs.view(old)) {
            (View::Var(new), View::Var(old))
                if [ours.var_name(new), theirs.var_name(old)] == [atoms::UNDERSCORE; 2] =>
            {
                links.insert(new, old);
            }
            (View::Compound(name, new), View::Compound(other, old)) if name == other || new.len() == old.len() => {
                pairs.extend(new.iter().copied().zip(old.iter().copied()))
            }
            _ => {}
        }
    }
    links
}

/// The terms of the clause that a match takes apart. Two matches that share one cannot both be replaced.
fn skeleton(site: &Site, pattern: &Site, found: &Match) -> Vec<Term> {
    let mut pairs = match &found.goals[..] {
        [] => vec![(pattern.clause.root, found.anchor)],
        goals => conjuncts(pattern.terms, pattern.clause.root).into_iter().zip(goals.iter().copied()).collect(),
    };
    let commas = std::iter::successors(Some(found.anchor), |&comma| site.terms.args(comma).last().copied());
    let count = (found.goals.len() + usize::from(found.rest.is_some())).saturating_sub(1);
    let mut taken: Vec<Term> = commas.take(count.max(1)).collect();
    while let Some((part, term)) = pairs.pop() {
        if pattern.terms.as_var(part).is_none() {
            taken.push(term);
        }
        pairs.extend(pattern.terms.args(part).iter().copied().zip(site.terms.args(term).iter().copied()));
    }
    taken
}

impl TemplateRewriter<'_> {
    /// Whether a part of the template says what a part of the pattern does.
    fn is_same(&self, old: Term, new: Term) -> bool {
        let (theirs, ours) = (self.pattern.terms, self.template.terms);
        theirs.subterms(&[old]).zip(ours.subterms(&[new])).all(|(old, new)| match ours.as_var(new) {
            Some(var) => self.links.get(&var).is_some_and(|&link| theirs.as_var(old) == Some(link)),
            None => theirs.shape(old) == ours.shape(new),
        })
    }

    /// The text that a term of the clause has by now.
    fn value(&self, term: Term) -> Text {
        self.replaced.get(&term).cloned().unwrap_or_else(|| self.site.text_after(term, &self.edits))
    }

    /// A part of the template, with the texts of its variables.
    fn filled(&mut self, part: Term, found: &Match) -> Text {
        let (terms, mut edits) = (self.template.terms, Vec::new());
        for (place, var) in terms.subterms(&[part]).filter_map(|place| Some((place, terms.as_var(place)?))) {
            let text = match (self.links.get(&var), terms.var_name(var)) {
                (Some(link), _) => self.value(found.bindings[link]),
                (None, atoms::UNDERSCORE) => Text::primary("_"),
                (None, name) => self
                    .fresh
                    .entry(var)
                    .or_insert_with(|| Text::primary(self.names.like(name.as_str()).as_str()))
                    .clone(),
            };
            if place == part {
                return text;
            }
            edits.push(self.template.put(place, &text));
        }
        let (source, start) = (self.template.source, self.site.break_to(self.site.column(found.span.start)));
        for pair in Vec::from_iter(source.tokens(self.template.clause.span_of(part))).windows(2) {
            let gap = Span { start: pair[0].span.end, end: pair[1].span.start };
            edits.extend(source.slice(gap).rsplit_once('\n').map(|(_, indent)| Edit::new(gap, start.clone() + indent)));
        }
        self.template.text_after(part, &edits)
    }

    /// The edits that turn `term` of the clause, which matches `old` of the pattern, into `new` of the template.
    /// `start` is `(old, new, term)`. An edit that replaces a whole term comes with that term and its new text.
    fn differences(&mut self, start: (Term, Term, Term), found: &Match) -> Vec<(Edit, Option<(Term, Text)>)> {
        let (site, theirs, ours) = (self.site, self.pattern.terms, self.template.terms);
        let (mut stack, mut changes) = (vec![start], Vec::new());
        while let Some((old, new, term)) = stack.pop() {
            if self.is_same(old, new) {
                continue;
            }
            let (before, after) = (theirs.args(old), ours.args(new));
            let infix = |name: Option<(Atom, _)>| site.syntax.operator(name?.0, Fixity::Infix);
            let is_renamed = match (site.clause.form(term), self.template.clause.form(new)) {
                (Form::Infix, Form::Infix) => infix(site.terms.callable(term)) == infix(ours.callable(new)),
                forms => forms == (Form::Plain, Form::Plain),
            };
            let keeps_name = theirs.shape(old) == ours.shape(new);
            if before.is_empty()
                || before.len() != after.len()
                || site.is_quoted_list(term)
                || !(keeps_name || is_renamed)
            {
                let text = self.filled(new, found);
                changes.push((site.put(term, &text), Some((term, text))));
                continue;
            }
            let name = self.template.source.slice(self.template.clause.name_span(new));
            if !keeps_name {
                changes.push((site.replace_spaced(term, site.clause.name_span(term), name.into()), None));
            }
            stack.extend((0..before.len()).rev().map(|n| (before[n], after[n], site.terms.args(term)[n])));
        }
        changes
    }

    /// Replaces `goals`, which match the pattern's `old`, by the template's `new`. Goals that both have at the start or
    /// the end stay. If the goals stand on lines of their own, so do the new ones.
    fn sequence(&mut self, mut old: &[Term], mut new: &[Term], mut goals: &[Term], found: &Match) -> Edit {
        while old.len().min(new.len()) > 1 && self.is_same(old[0], new[0]) {
            (old, new, goals) = (&old[1..], &new[1..], &goals[1..]);
        }
        while let ([olds @ .., last_old], [news @ .., last_new]) = (old, new)
            && olds.len().min(news.len()) > 0
            && self.is_same(*last_old, *last_new)
        {
            (old, new, goals) = (olds, news, &goals[..olds.len()]);
        }
        let site = self.site;
        let span = site.clause.outer_span(goals[0]).to(site.clause.outer_span(goals[goals.len() - 1]));
        let mut starts = goals.iter().chain(&found.rest).map(|&goal| site.clause.outer_span(goal).start);
        let is_block = starts.any(|start| site.source.starts_line(start));
        let comma = if is_block { format!(",{}", site.break_to(site.column(span.start))) } else { ", ".into() };
        let text = |&part: &Term| match old.iter().position(|&own| self.is_same(own, part)) {
            Some(at) => self.value(goals[at]).operand(999),
            None => self.filled(part, found).operand(999),
        };
        site.replace_spaced(goals[0], span, new.iter().map(text).collect::<Vec<_>>().join(&comma))
    }

    /// `Err` if the template would mean something else in the place of this match.
    fn check(&self, found: &Match) -> Result<(), String> {
        let (site, terms) = (self.site, self.site.terms);
        let is_blank = |var: &Var| terms.var_name(*var) == atoms::UNDERSCORE;
        let doubles = |(&var, link): (&Var, &Var)| {
            self.template.occurrences(var).len() > 1 && terms.variables(&[found.bindings[link]]).iter().any(is_blank)
        };
        let is_if = Control::is_if_then;
        let precedes_else = |or| matches!(Control::of(terms, or), Some(Control::Or(left, _)) if left == found.anchor);
        let gains_else = is_if(self.template.terms, self.template.clause.root)
            && !is_if(terms, found.anchor)
            && found.rest.is_none()
            && site.parent(found.anchor).is_some_and(precedes_else);
        if site.is_inside_quotes(found.anchor) {
            Err("it is a part of quoted text".into())
        } else if self.links.iter().any(doubles) {
            Err("a `_` would be written twice, and so be two variables".into())
        } else if gains_else {
            Err("the `;` after it would become the else of the template's `->`".into())
        } else {
            Ok(())
        }
    }

    fn replace(&mut self, found: &Match) -> Result<(), String> {
        self.check(found)?;
        let (site, roots) = (self.site, (self.pattern.clause.root, self.template.clause.root));
        let (old, new) = (conjuncts(self.pattern.terms, roots.0), conjuncts(self.template.terms, roots.1));
        let is_last_goal = || {
            let is_goal = site.body().is_some_and(|body| body.all().any(|goal| goal.term == found.anchor));
            is_goal
                && old.len() == 1
                && !site.is_parenthesized(found.anchor)
                && site.max_priority(found.anchor) >= Some(1000)
        };
        self.fresh.clear();
        let changes = match &found.goals[..] {
            [] if new.len() > 1 && is_last_goal() => vec![(self.sequence(&old, &new, &[found.anchor], found), None)],
            [] => self.differences((roots.0, roots.1, found.anchor), found),
            goals if old.len() == new.len() => {
                (0..goals.len()).flat_map(|n| self.differences((old[n], new[n], goals[n]), found)).collect()
            }
            _ if !site.is_balanced(found.span) => return Err("the goals are not within one pair of parentheses".into()),
            goals => vec![(self.sequence(&old, &new, goals, found), None)],
        };
        let (edits, wholes): (Vec<Edit>, Vec<_>) = changes.into_iter().unzip();
        self.edits.retain(|inner| edits.iter().all(|edit| !edit.span.covers(inner.span)));
        self.edits.extend(site.keeping_comments(&edits));
        self.replaced.extend(wholes.into_iter().flatten());
        // A term that is replaced by several goals has become a conjunction, and has its priority in an outer match.
        if found.goals.is_empty() && new.len() > 1 && !self.replaced.contains_key(&found.anchor) {
            self.replaced.insert(found.anchor, Text { priority: 1000, ..self.value(found.anchor) });
        }
        Ok(())
    }
}

/// The edit for the matches of one clause, if it changes. Where two overlap, the first wins. `refusals` gets the reason
/// for each match that is not replaced, and `Err` is a reason against all of them.
pub(super) fn clause(
    site: &Site,
    pattern: &Snippet,
    template: &Snippet,
    matches: &[Match],
    refusals: &mut [Option<String>],
) -> Result<Option<Edit>, String> {
    let (pattern, template, span): (_, _, Span) = (pattern.site(), template.site(), site.clause.span());
    let (links, names) =
        (links(&pattern, &template), Names::avoiding(site.terms.vars().map(|var| site.terms.var_name(var))));
    let (fresh, edits, replaced) = Default::default();
    let mut rewriter = TemplateRewriter { site, pattern, template, links, names, fresh, edits, replaced };
    if rewriter.is_same(rewriter.pattern.clause.root, rewriter.template.clause.root) {
        return Ok(None);
    } else if matches.len() * span.range().len() > MOST_WORK {
        return Err("the clause is too large, for so many matches".into());
    }
    let (mut taken, mut chosen) = (Table::default(), Vec::new());
    for (n, found) in matches.iter().enumerate() {
        let own = skeleton(site, &rewriter.pattern, found);
        if own.iter().any(|&term| taken.has(term)) {
            refusals[n] = Some("it overlaps the match before it".into());
        } else {
            for term in own {
                taken.insert(term, ());
            }
            chosen.push(n);
        }
    }
    // Inner matches come first, and the others in the order of the text.
    chosen.sort_by_key(|&n| (matches[n].span.end, matches[n].span.range().len()));
    chosen.retain(|&n| rewriter.replace(&matches[n]).map_err(|reason| refusals[n] = Some(reason)).is_ok());
    let text = site.edited(span, &rewriter.edits);
    let replaced = chosen.iter().map(|&n| &matches[n]);
    if !verify::reads_as_meant(site, &text, &rewriter.template, &rewriter.links, replaced) {
        return Err("the result would not read as the template does".into());
    } else if !site.has_comments_in(&text) {
        return Err("a comment would be lost".into());
    }
    Ok((text != site.source.slice(span)).then(|| finish::smallest(site, &text)))
}
