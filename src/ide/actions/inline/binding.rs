//! Unifying a call with a head, as far as that can be done in the text.
//!
//! A variable of the head is replaced by the caller's term. The caller's variables are never
//! replaced, since they may be bound by the time of the call: what is left becomes `=` goals.

use super::super::naming::name_by_place;
use super::super::safety::standard;
use super::super::site::Site;
use super::super::text::Text;
use crate::program::{Call, Goal, Key, Kind, Meta};
use crate::syntax::chars::is_variable;
use crate::syntax::{Edit, Form, Names, Span};
use crate::term::{Term, Var, View, atoms};

/// An expression up to this long is written out at each of its uses in arithmetic.
const LONGEST_REPEATED: usize = 12;

const ARITHMETIC: &[&str] = &["is", "<", ">", "=<", ">=", "=:=", "=\\="];

/// The compiler warns when it sees the outcome of one of these.
const TESTS: &[&str] = &[
    "var", "nonvar", "atom", "atomic", "number", "integer", "float", "rational", "string", "compound", "callable",
    "==", "\\==",
];

pub(super) struct Binding<'a> {
    site: &'a Site<'a>,
    callee: &'a Site<'a>,
    /// For each variable of the callee, the caller's term that replaces it.
    values: Vec<Option<Term>>,
    /// What is left to run: a term of the caller, and one of the callee.
    equations: Vec<(Term, Term)>,
    /// For each variable of the callee, how often it is written in the result.
    uses: Vec<usize>,
    /// For each variable of the callee, its text in the result.
    texts: Vec<Text>,
}

/// The text of a term after `edits`, also if it is the rest of a list.
fn written(site: &Site, term: Term, edits: &[Edit]) -> Text {
    let text = site.edited(site.clause.span_of(term), edits);
    match (site.clause.form(term), site.terms.view(term)) {
        (Form::Implied, View::Atom(_)) => Text::primary("[]"),
        (Form::Implied, _) => Text::primary(format!("[{text}")),
        _ => Text { text, priority: site.priority(term) },
    }
}

impl<'a> Binding<'a> {
    /// With `names_all`, even a variable that occurs once in the result gets a name.
    pub fn new(site: &'a Site<'a>, call: &Call, callee: &'a Site<'a>, names_all: bool) -> Result<Binding<'a>, String> {
        let count = callee.terms.vars().len();
        let mut binding = Binding {
            site,
            callee,
            values: vec![None; count],
            equations: Vec::new(),
            uses: vec![0; count],
            texts: Vec::new(),
        };
        let firsts = binding.decompose(call);
        binding.count_uses();
        let metas = site.program.meta(call.target);
        let is_declared = |value| {
            site.terms.args(call.callee).iter().zip(metas).any(|(&arg, &meta)| arg == value && meta != Meta::Data)
        };
        let rigid = callee.rigid_spans();
        let mut kept = Vec::new();
        for (var, value, place) in firsts.iter().copied().filter(|(var, ..)| binding.uses[var.index()] > 0) {
            let is_rigid =
                binding.places(var).any(|place| rigid.iter().any(|span| span.covers(callee.clause.span_of(place))));
            let is_aliased =
                || firsts.iter().any(|&(other, term, _)| other != var && site.terms.occurs_in(value, term));
            if binding.has_open_lambda(value) && is_declared(value) {
                return Err("the lambda shares variables with this clause, and may be compiled where it stands".into());
            }
            if (is_rigid && (site.terms.as_var(value).is_none() || is_aliased())) || !binding.can_replace(var, value) {
                kept.push((var, value, place));
            }
        }
        for &(var, ..) in &kept {
            binding.values[var.index()] = None;
        }
        binding.equations.splice(0..0, kept.into_iter().map(|(_, value, place)| (value, place)));
        binding.count_uses();
        binding.name(names_all);
        Ok(binding)
    }

    /// Takes the call and the head apart. Gives each variable that got a value, with its place.
    fn decompose(&mut self, call: &Call) -> Vec<(Var, Term, Term)> {
        let (site, callee, mut firsts) = (self.site, self.callee, Vec::new());
        let pairs =
            |ours, theirs| site.terms.args(ours).iter().copied().zip(callee.terms.args(theirs).iter().copied()).rev();
        let mut stack: Vec<(Term, Term)> =
            callee.rule.head.into_iter().flat_map(|head| pairs(call.callee, head)).collect();
        while let Some((ours, theirs)) = stack.pop() {
            match (callee.terms.view(theirs), site.terms.as_var(ours)) {
                // A variable that occurs nowhere else unifies with anything, to no effect.
                (_, Some(var)) if site.occurrences(var).len() == 1 => {}
                (View::Var(var), _) => match self.values[var.index()] {
                    None => {
                        self.values[var.index()] = Some(ours);
                        firsts.push((var, ours, theirs));
                    }
                    Some(value) if site.terms.equal(value, ours) => {}
                    Some(_) => self.equations.push((ours, theirs)),
                },
                (View::Compound(atoms::DICT, _), _) => self.equations.push((ours, theirs)),
                _ if site.terms.shape(ours) == callee.terms.shape(theirs)
                    && !site.is_quoted_list(ours)
                    && !callee.is_quoted_list(theirs) =>
                {
                    stack.extend(pairs(ours, theirs))
                }
                _ => self.equations.push((ours, theirs)),
            }
        }
        firsts
    }

    /// The terms of the callee that are written in the result.
    fn roots(&self) -> Vec<Term> {
        self.equations.iter().map(|&(_, theirs)| theirs).chain(self.callee.rule.body).collect()
    }

    fn count_uses(&mut self) {
        let (terms, roots) = (self.callee.terms, self.roots());
        self.uses.fill(0);
        terms.subterms(&roots).filter_map(|term| terms.as_var(term)).for_each(|var| self.uses[var.index()] += 1);
    }

    /// The places of a variable in the callee's body.
    fn places(&self, var: Var) -> impl Iterator<Item = Term> {
        let body = self.callee.rule.body.map_or(Span::default(), |body| self.callee.clause.span_of(body));
        self.callee
            .occurrences(var)
            .iter()
            .copied()
            .filter(move |&place| body.covers(self.callee.clause.span_of(place)))
    }

    /// Whether a term of the caller has a lambda with a variable that also occurs outside it.
    fn has_open_lambda(&self, value: Term) -> bool {
        let (site, terms) = (self.site, self.site.terms);
        terms.subterms(&[value]).filter(|&term| matches!(terms.view(term), View::Compound(atoms::LAMBDA, _))).any(
            |lambda| {
                let mut places = terms.variables(&[lambda]).into_iter().flat_map(|var| site.occurrences(var));
                places.any(|&place| !site.clause.span_of(lambda).covers(site.clause.span_of(place)))
            },
        )
    }

    /// Whether a term of the caller does the same written as a goal as it does when it is called.
    fn is_plain_goal(&self, value: Term) -> bool {
        let (terms, expansion) = (self.site.terms, self.site.program.expansion(self.site.id.file));
        let is_special = |term| {
            terms.callable(term).is_some_and(|(name, args)| {
                matches!(name.as_str(), "!" | "$") || expansion.may_expand_goal(Key::new(name, args.len()))
            })
        };
        let is_control = |name| {
            matches!(
                name,
                atoms::ARROW
                    | atoms::SOFT_ARROW
                    | atoms::CARET
                    | atoms::COLON
                    | atoms::CONS
                    | atoms::NIL
                    | atoms::CURLY
                    | atoms::BAR
            )
        };
        terms.callable(value).is_some_and(|(name, _)| !is_control(name)) && !terms.subterms(&[value]).any(is_special)
    }

    /// Whether `value` can be written wherever `var` is.
    fn can_replace(&self, var: Var, value: Term) -> bool {
        let (site, callee) = (self.site, self.callee);
        if site.terms.as_var(value).is_some() {
            return true;
        }
        let span = |term| callee.clause.span_of(term);
        let goal_at = |place| callee.body()?.all().filter(|goal| span(goal.term).covers(span(place))).last();
        let goals: Vec<(Term, &Goal)> = self.places(var).filter_map(|place| Some((place, goal_at(place)?))).collect();
        let calls = |goal: &Goal, names: &[&str]| {
            goal.as_call().and_then(|call| standard(callee.program, call)).is_some_and(|name| names.contains(&name))
        };
        let is_refused = |&(place, goal): &(Term, &Goal)| match goal.kind {
            Kind::Unknown(_) if goal.term == place => !self.is_plain_goal(value),
            Kind::Unknown(_) => !self.is_plain_goal(value) || site.terms.as_atom(value).is_none(),
            // The tail of a list of terminals is read when the rule is translated.
            Kind::Terminals => callee.terms.list_items(goal.term).1 == place,
            _ => calls(goal, TESTS) && callee.parent(place) == Some(goal.term),
        };
        // Two copies of a compound are not one term to `setarg/3`, nor do they share a `_`.
        let is_repeatable = || {
            let text = site.text(value).text;
            let has_unnamed =
                site.terms.variables(&[value]).iter().any(|&var| site.terms.var_name(var).as_str().starts_with('_'));
            let in_arithmetic =
                goals.len() == self.uses[var.index()] && goals.iter().all(|(_, goal)| calls(goal, ARITHMETIC));
            site.terms.args(value).is_empty() || (in_arithmetic && text.len() <= LONGEST_REPEATED && !has_unnamed)
        };
        !goals.iter().any(is_refused)
            && !self.has_open_lambda(value)
            && (self.uses[var.index()] == 1 || is_repeatable())
    }

    /// Gives the callee's own variables names that the caller does not use.
    fn name(&mut self, names_all: bool) {
        let (site, terms) = (self.site, self.callee.terms);
        let callers: Vec<_> = site.terms.vars().map(|var| site.terms.var_name(var)).collect();
        let own = |var: Var| terms.var_name(var);
        let mut names = Names::avoiding(callers.iter().copied().chain(terms.vars().map(own)));
        let text = |var: Var| match (self.values[var.index()], own(var).as_str()) {
            (Some(value), _) => written(site, value, &[]),
            (None, name) if names_all && name.starts_with('_') => {
                let own = Some(name.trim_start_matches('_')).filter(|name| is_variable(name));
                let stem = own.or_else(|| name_by_place(self.callee, terms.var_term(var)));
                Text::primary(names.like(stem.unwrap_or("Any")).as_str())
            }
            (None, name) if name.starts_with('_') && !callers.contains(&own(var)) => Text::primary(name),
            (None, _) if self.uses[var.index()] <= 1 && !names_all => Text::primary("_"),
            (None, name) if callers.contains(&own(var)) => Text::primary(names.like(name).as_str()),
            (None, name) => Text::primary(name),
        };
        self.texts = terms.vars().map(text).collect();
    }

    /// Edits that give the callee's text its new variables.
    pub fn edits(&self) -> Vec<Edit> {
        let (callee, roots) = (self.callee, self.roots());
        let places = callee.terms.subterms(&roots).filter_map(|term| Some((term, callee.terms.as_var(term)?)));
        let edit = |(place, var): (Term, Var)| {
            let text = &self.texts[var.index()];
            // `[a|[b]]` reads better as `[a, b]`.
            let cell = callee.parent(place).map(|cell| callee.terms.view(cell));
            match (cell, text.text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'))) {
                (Some(View::Compound(atoms::CONS, &[item, tail])), Some(items))
                    if tail == place
                        && text.priority == 0
                        && callee.parent(place).is_some_and(|cell| callee.clause.form(cell) != Form::Plain)
                        && !self.equations.iter().any(|&(_, theirs)| theirs == place) =>
                {
                    let span =
                        Span { start: callee.clause.outer_span(item).end, end: callee.clause.outer_span(place).end };
                    Edit::new(span, if items.trim().is_empty() { String::new() } else { format!(", {items}") })
                }
                _ if self.equations.iter().any(|&(_, theirs)| theirs == place) => {
                    Edit::new(callee.clause.span_of(place), &text.text)
                }
                _ => callee.put(place, text),
            }
        };
        places.map(edit).collect()
    }

    /// The priority of a goal of the callee once its variables are replaced.
    pub fn priority(&self, goal: Term) -> u16 {
        self.callee.terms.as_var(goal).map_or(self.callee.priority(goal), |var| self.texts[var.index()].priority)
    }

    /// The two sides of each `=` goal, with a variable on the left if there is one.
    pub fn equations(&self, edits: &[Edit]) -> Vec<[Text; 2]> {
        let sides = |&(ours, theirs): &(Term, Term)| {
            let var = self.callee.terms.as_var(theirs);
            let is_variable = var.is_some_and(|var| {
                self.values[var.index()].is_none_or(|value| self.site.terms.as_var(value).is_some())
            });
            let theirs = var.map_or_else(|| written(self.callee, theirs, edits), |var| self.texts[var.index()].clone());
            let is_new = var.is_some_and(|var| self.values[var.index()].is_none());
            let is_reversed = is_new || (is_variable && self.site.terms.as_var(ours).is_none());
            let ours = written(self.site, ours, &[]);
            if is_reversed { [theirs, ours] } else { [ours, theirs] }
        };
        self.equations.iter().map(sides).collect()
    }

    /// The names of the variables that the result brings into the caller's clause.
    pub fn new_variables(&self) -> Vec<&str> {
        let vars =
            self.callee.terms.variables(&self.roots()).into_iter().filter(|var| self.values[var.index()].is_none());
        vars.map(|var| self.texts[var.index()].text.as_str()).collect()
    }

    /// The caller's variables in the result, in their order there, perhaps more than once.
    pub fn callers_variables(&self) -> Vec<Var> {
        let through =
            |term| self.callee.terms.variables(&[term]).into_iter().filter_map(|var| self.values[var.index()]);
        let sides = self.equations.iter().flat_map(|&(ours, theirs)| {
            let mut terms: Vec<Term> = std::iter::once(ours).chain(through(theirs)).collect();
            if self.callee.terms.as_var(theirs).is_some()
                && self.site.terms.as_var(ours).is_none()
                && terms.get(1).is_some_and(|&value| self.site.terms.as_var(value).is_some())
            {
                terms.reverse();
            }
            terms
        });
        self.site.terms.variables(&sides.chain(self.callee.rule.body.into_iter().flat_map(through)).collect::<Vec<_>>())
    }
}
