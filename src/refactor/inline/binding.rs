//! Unifying a call with a head, as far as that can be done in the text.
//!
//! A variable of the head is replaced by the caller's term. The caller's variables are never
//! replaced, since they may be bound by the time of the call: what is left becomes `=` goals.

use super::super::site::Site;
use super::super::text::Text;
use crate::analysis::Analysis;
use crate::program::{Call, Meta};
use crate::term::{Term, Var, View, atoms};

/// The result of unifying a call in the clause `site` with the head of `callee`. In the methods, *ours* is a term of
/// the caller, and *theirs* one of the callee.
pub(super) struct Binding<'a> {
    pub site: &'a Site<'a>,
    pub callee: &'a Site<'a>,
    /// For each variable of the callee, the caller's term that replaces it.
    pub values: Vec<Option<Term>>,
    /// The unifications that are left for run time, each of a term of the caller and one of the callee.
    pub equations: Vec<(Term, Term)>,
    /// For each variable of the callee, how often it is written in the result.
    pub uses: Vec<usize>,
    /// For each variable of the callee, its text in the result.
    pub texts: Vec<Text>,
    /// Whether an argument may be changed in place, so that it matters when it is built.
    pub may_change_terms: bool,
}

impl<'a> Binding<'a> {
    /// With `names_all`, even a variable that occurs once in the result gets a name.
    pub fn new(
        analysis: &Analysis,
        site: &'a Site<'a>,
        call: &Call,
        callee: &'a Site<'a>,
        names_all: bool,
    ) -> Result<Binding<'a>, String> {
        let count = callee.terms.vars().len();
        let mut binding = Binding {
            site,
            callee,
            values: vec![None; count],
            equations: Vec::new(),
            uses: vec![0; count],
            texts: Vec::new(),
            may_change_terms: analysis.may_change_terms(callee.id),
        };
        let firsts = binding.decompose(call);
        binding.count_uses();
        let metas = site.program.meta(call.target);
        let is_declared = |value| {
            site.terms.args(call.callee).iter().zip(metas).any(|(&arg, &meta)| arg == value && meta != Meta::Data)
        };
        let rigid = callee.rigid_spans();
        // The variables that cannot be replaced by their values. They stay, and are bound by `=`.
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

    /// Unifies the call and the head argument by argument. It gives each variable of the head that got a value, with
    /// that value and the variable's occurrence.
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
    pub fn roots(&self) -> Vec<Term> {
        self.equations.iter().map(|&(_, theirs)| theirs).chain(self.callee.rule.body).collect()
    }

    fn count_uses(&mut self) {
        let (terms, roots) = (self.callee.terms, self.roots());
        self.uses.fill(0);
        for var in terms.subterms(&roots).filter_map(|term| terms.as_var(term)) {
            self.uses[var.index()] += 1;
        }
    }
}
