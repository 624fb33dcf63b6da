//! Giving the places in one clause their new arguments.

use super::headers;
use super::plan::{ArgumentSlot, Plan};
use crate::program::{Extra, Goal, Key, Occurrence, OccurrenceRole, Target, Use};
use crate::refactor::finish;
use crate::refactor::site::Site;
use crate::refactor::text::{Text, abridged};
use crate::syntax::{Edit, Form, Names, Span, System, directive_goals, quote_atom};
use crate::term::{Term, View, atoms};

/// `library(yall)` takes no more parameters than this.
const MOST_PARAMETERS: usize = 7;

struct ArgumentRewriter<'a> {
    site: &'a Site<'a>,
    plan: &'a Plan,
    names: Names,
    /// In a clause of the predicate itself, a variable name for each slot. It is empty for an old argument.
    own: Option<Vec<String>>,
    /// The edits made so far. They do not overlap.
    edits: Vec<Edit>,
}

impl ArgumentRewriter<'_> {
    fn is_in_table(&self) -> bool {
        let name = |goal| self.site.terms.callable(goal).map(|(name, _)| name.as_str());
        directive_goals(self.site.clause).into_iter().any(|goal| name(goal) == Some("table"))
    }

    /// Whether an occurrence is inside a lambda or a call on a dict, where the clause's variable for a new argument
    /// would not be seen.
    fn is_in_lambda(&self, found: &Occurrence) -> bool {
        self.site.rigid_spans().iter().any(|rigid| rigid.covers(self.site.clause.span_of(found.term)))
    }

    /// The new arguments of an occurrence: a text for each of `slots`, given the texts of the `present` ones. Any
    /// present ones beyond the signature, such as the lists of a nonterminal, stay last.
    fn arranged(&self, found: &Occurrence, slots: &[ArgumentSlot], present: &[Text]) -> Vec<Text> {
        let text = |(n, slot): (usize, &ArgumentSlot)| match (slot, found.role, &self.own) {
            (&ArgumentSlot::Old(old), ..) => present[old].clone(),
            (_, OccurrenceRole::Declaration, _) => Text::primary(if self.is_in_table() { "_" } else { "?" }),
            (_, OccurrenceRole::Head | OccurrenceRole::Call(_), Some(own)) if !self.is_in_lambda(found) => {
                Text::primary(&own[n])
            }
            (ArgumentSlot::New { value, .. }, ..) => Text::primary(value),
        };
        slots.iter().enumerate().map(text).chain(present.iter().skip(self.plan.old_names.len()).cloned()).collect()
    }

    /// The occurrence written as `name(Arguments)`.
    fn canonical(&self, found: &Occurrence, arguments: &[Text]) -> String {
        self.site.call_text(&quote_atom(found.key.name), &Vec::from_iter(arguments.iter().map(Text::argument)))
    }

    /// Writes the texts over the present arguments, so that the layout between them stays.
    fn written_over(&self, found: &Occurrence, new: &[Text]) -> Vec<Edit> {
        let (site, old) = (self.site, self.site.terms.args(found.term));
        let outer = |term| site.clause.outer_span(term);
        let shared = old.len().min(new.len());
        match site.clause.form(found.term) {
            Form::Plain if shared > 0 => {
                let edits = old.iter().zip(new).map(|(&old, new)| Edit::new(outer(old), new.argument()));
                let comma = match *old {
                    [first, second, ..] if outer(first).end + 1 == outer(second).start => ",",
                    [_, _, ..] => ", ",
                    _ => site.comma(),
                };
                let added = String::from_iter(new[shared..].iter().map(|text| format!("{comma}{}", text.argument())));
                let rest = Span { start: outer(old[shared - 1]).end, end: outer(old[old.len() - 1]).end };
                edits.chain([Edit::new(rest, added)]).collect()
            }
            _ if old.len() == new.len() => old.iter().zip(new).map(|(&old, new)| site.put(old, new)).collect(),
            _ => vec![site.put(found.term, &Text::primary(self.canonical(found, new)))],
        }
    }

    /// A closure whose missing arguments are no longer the last becomes a lambda.
    fn lambda(&mut self, found: &Occurrence, mut present: Vec<Text>) -> Result<Edit, String> {
        let site = self.site;
        let mut inner = site.goals().filter_map(Goal::as_call).flat_map(|call| &call.inner);
        let is_own = |goal: &Goal| goal.as_call().is_some_and(|call| call.callee == found.term);
        let called = inner.find(|inner| is_own(&inner.goal) && matches!(inner.usage, Use::Called | Use::Direct));
        let mut shared = Vec::from_iter(
            site.terms.variables(&[found.term]).into_iter().map(|var| site.terms.var_name(var).to_string()),
        );
        let has_lambdas = |count: usize| {
            let key = Key::new(atoms::LAMBDA, count + 2);
            site.file.system() == System::Swi
                && count <= MOST_PARAMETERS
                && site.program.resolve(site.id.file, site.rule.unit, None, key) != Target::Undefined
                && !site.lacks_autoloading(key)
        };
        let (count, closure) = match (found.role, called) {
            (OccurrenceRole::Call(Extra::Arguments(count)), Some(called))
                if has_lambdas(count.into()) && shared.iter().all(|name| !name.starts_with('_')) =>
            {
                (count, called.goal.term)
            }
            _ => {
                let closure = abridged(&site.text(found.term).text);
                return Err(format!(
                    "`{closure}` is called with more arguments, which would no longer be the last, and no lambda fits there"
                ));
            }
        };
        let shown = present.len();
        for n in shown..shown + usize::from(count) {
            let is_removed = self.plan.removed().any(|removed| removed == n);
            let stem = self.plan.old_names.get(n).map_or("S", String::as_str);
            present.push(Text::primary(if is_removed { "_" } else { self.names.like(stem).as_str() }));
        }
        let body = self.canonical(found, &self.arranged(found, &self.plan.slots, &present));
        let body = site.edited(site.clause.span_of(closure), &[Edit::new(site.clause.span_of(found.term), body)]);
        shared.extend(self.own.iter().flatten().filter(|name| !name.is_empty() && !self.is_in_lambda(found)).cloned());
        let parameters = Vec::from_iter(present[shown..].iter().map(|text| text.text.as_str())).join(site.comma());
        let free = if shared.is_empty() { String::new() } else { format!("{{{}}}/", shared.join(site.comma())) };
        Ok(site.put(closure, &Text { text: format!("{free}[{parameters}]>>{body}"), priority: 400 }))
    }

    /// The number in `name/2` or `name//0`, if `term` is the name there.
    fn arity_after(&self, term: Term) -> Option<(Term, i64)> {
        let mut outward = std::iter::successors(self.site.parent(term), |&outer| self.site.parent(outer));
        match self.site.terms.view(outward.find(|&outer| !self.site.is_prefixed(outer))?) {
            View::Compound(atoms::SLASH | atoms::SLASHES, &[_, arity]) => {
                Some((arity, self.site.terms.as_integer(arity)?))
            }
            _ => None,
        }
    }

    /// `predicate_options/3` and its `pass_to/2` have the number of an argument after the indicator. If the indicator
    /// that ends with `arity` stands in one of them, this is the edit for that number.
    fn renumbered(&self, arity: Term) -> Result<Option<Edit>, String> {
        let site = self.site;
        let mut outward = std::iter::successors(site.parent(arity), |&outer| site.parent(outer)).skip(1);
        let around = outward.find(|&outer| !site.is_prefixed(outer)).and_then(|outer| site.terms.callable(outer));
        let Some((_, &[_, number, ..])) =
            around.filter(|(name, _)| matches!(name.as_str(), "predicate_options" | "pass_to"))
        else {
            return Ok(None);
        };
        let old = site.terms.as_integer(number).and_then(|old| usize::try_from(old - 1).ok());
        let new = old
            .and_then(|old| self.plan.position(old))
            .ok_or("its options are declared for an argument that would go")?;
        Ok(Some(Edit::new(site.clause.span_of(number), (new + 1).to_string())))
    }

    fn place(&mut self, found: &Occurrence) -> Result<(), String> {
        let (site, args) = (self.site, self.site.terms.args(found.term));
        let present = Vec::from_iter(args.iter().map(|&arg| site.text_after(arg, &self.edits)));
        let is_name = args.is_empty() && !matches!(found.role, OccurrenceRole::Head | OccurrenceRole::Call(_));
        let edits = match (self.arity_after(found.term), self.plan.slots_for(args.len())) {
            _ if found.role != OccurrenceRole::Declaration && self.is_in_table() => {
                return Err("a mode of a table calls it".into());
            }
            (Some((number, arity)), _) if is_name => {
                let new = arity + self.plan.slots.len() as i64 - self.plan.old_names.len() as i64;
                [Edit::new(site.clause.span_of(number), new.to_string())]
                    .into_iter()
                    .chain(self.renumbered(number)?)
                    .collect()
            }
            // A bare name, as `listing/1` takes, or the name after `as`.
            _ if is_name && (found.key.arity > 0 || found.role != OccurrenceRole::Data) => Vec::new(),
            (_, Some(slots)) => self.written_over(found, &self.arranged(found, slots, &present)),
            (_, None) => vec![self.lambda(found, present)?],
        };
        // Comments inside an argument move with it.
        self.edits.retain(|inner| edits.iter().all(|edit| edit.span.is_empty() || !edit.span.covers(inner.span)));
        self.edits.extend(site.keeping_comments(&edits));
        if found.role == OccurrenceRole::Export {
            self.edits.extend(headers::beside_export(site.source, site.clause.span_of(found.term).end, self.plan));
        }
        Ok(())
    }
}

/// The edit for the places of one clause, if it changes.
pub(super) fn clause(site: &Site, mut places: Vec<Occurrence>, plan: &Plan) -> Result<Option<Edit>, String> {
    if site.clause.is_broken() {
        return Err("the clause has a syntax error".into());
    }
    let mut names = Names::avoiding(site.terms.vars().map(|var| site.terms.var_name(var)));
    let variable = |slot: &ArgumentSlot| {
        if let ArgumentSlot::New { name, .. } = slot { names.like(name).to_string() } else { String::new() }
    };
    let own = places
        .iter()
        .any(|found| found.role == OccurrenceRole::Head)
        .then(|| plan.slots.iter().map(variable).collect());
    let mut rewriter = ArgumentRewriter { site, plan, names, own, edits: Vec::new() };
    // In the arena a term comes after its arguments, so this order rewrites inner occurrences first.
    places.sort_by_key(|found| found.term);
    places.dedup_by_key(|found| found.term);
    places.iter().try_for_each(|found| rewriter.place(found))?;
    let edit = finish::clause_edit(site, &rewriter.edits)?;
    Ok((site.source.slice(edit.span) != edit.text).then_some(edit))
}
