//! A call to a predicate whose clauses are all known.

use smallvec::SmallVec;

use super::{Frame, Progress, ShapeWalker};
use crate::analysis::answer::Answer;
use crate::analysis::effects::Effect;
use crate::analysis::finding::{FailureUse, Miss, TermRef};
use crate::analysis::heads::{self, Args, Head};
use crate::analysis::summary::Summary;
use crate::program::{ClauseId, Goal, PredId};
use crate::term::{Failure, Term, View};

/// With more candidate clauses than this after indexing, a call adds only what all answers have in common. It keeps a
/// call of a large table from taking time in proportion to the table.
const MOST_CANDIDATES: usize = 256;
/// The same, for the clauses that do fit. More than a few seldom share more than all clauses do.
const MOST_JOINED: usize = 4;
/// A clause with more subterms is taken to match. It is data, and would be copied for each call.
const LARGEST_CLAUSE: usize = 20_000;
/// How many goals of other clauses are followed for one clause. That is enough to run a recursion over a list that
/// someone has typed, and keeps the whole analysis linear.
const MOST_FOLLOWED: usize = 150;
/// How many goals deep calls are followed, so that the stack cannot overflow.
const DEEPEST: usize = 120;
/// Among how many heads the nearest is sought for a message. Each costs an edit distance.
const NEAREST_AMONG: usize = 1000;

/// A call, with its predicate.
struct CallSite<'a> {
    predicate: PredId,
    summary: &'a Summary,
    args: Args,
}

/// Whether one clause can answer a call.
enum ClauseFit {
    Fits(Head),
    /// The head matches, but the clause never succeeds.
    Never,
    /// With the argument at fault, and whether it is the clause's answer that does not fit.
    Fails(Failure, usize, bool),
}

impl CallSite<'_> {
    fn clause(&self, interpreter: &ShapeWalker, ordinal: usize) -> ClauseId {
        ClauseId { file: self.predicate.file, index: interpreter.program.predicate(self.predicate).clauses[ordinal] }
    }
}

impl ShapeWalker<'_> {
    pub(super) fn call_predicate(&mut self, goal: &Goal, predicate: PredId, mut args: Args) -> Progress {
        let (program, summary) = (self.program, self.summary(predicate));
        heads::hide_meta_arguments(&program.predicate(predicate).meta, &mut self.terms, &mut args);
        let site = CallSite { predicate, summary, args };
        self.note_comparison(summary.compares);
        if let Some(cause) = self.causes.last_mut().filter(|_| self.calls == 0) {
            cause.is_setting = program.is_setting(predicate);
        }
        if self.is_most_general(&site.args) {
            return self.add_answer(&site);
        }
        if self.calls == 0 {
            self.entered.push(predicate);
        }
        let candidates = self.analysis.candidates(predicate, &self.terms, &site.args, &self.bindings);
        if candidates.count() > MOST_CANDIDATES {
            return self.add_answer(&site);
        }
        let mut plausible = SmallVec::<[usize; 8]>::new();
        for ordinal in candidates.iter() {
            let id = site.clause(self, ordinal);
            if program.clause(id).terms.len() > LARGEST_CLAUSE {
                return Progress::On;
            }
            if heads::quick_clashes(program, id, &self.terms, &site.args, &self.bindings).next().is_none() {
                plausible.push(ordinal);
            }
        }
        self.choose(goal, &site, &plausible)
    }

    /// Whether the arguments are distinct unbound variables, which every head matches.
    fn is_most_general(&self, args: &[Term]) -> bool {
        let vars: Option<SmallVec<[_; 8]>> =
            args.iter().map(|&arg| self.terms.as_var(self.bindings.deref(&self.terms, arg))).collect();
        vars.is_some_and(|mut vars| {
            vars.sort();
            vars.windows(2).all(|pair| pair[0] != pair[1])
        })
    }

    /// Adds what all answers of the predicate have in common.
    fn add_answer(&mut self, site: &CallSite) -> Progress {
        let mark = self.bindings.trail().len();
        match site.summary.answer(self.program, site.predicate) {
            Answer::Never => return Progress::Dead(None),
            answer if self.unify_answer(&site.args, answer).is_err() => self.bindings.undo(mark),
            _ => {}
        }
        Progress::On
    }

    pub(super) fn unify_answer(&mut self, args: &[Term], answer: &Answer) -> Result<(), (Failure, usize)> {
        let Answer::Shape(terms, head) = answer else { return Ok(()) };
        let head = self.terms.append(terms).term(*head);
        heads::unify_args(&self.terms, &mut self.bindings, args, self.terms.args(head))
    }

    /// Unifies the call with a clause's head and with what its answers have in common. The
    /// bindings stay, even after a failure.
    fn fit(&mut self, site: &CallSite, ordinal: usize) -> ClauseFit {
        let (id, start) = (site.clause(self, ordinal), self.bindings.trail().len());
        let head = heads::rename_apart(self.program, id, &mut self.terms);
        let matched = heads::unify_args(&self.terms, &mut self.bindings, &site.args, &head.args);
        let mark = self.bindings.trail().len();
        match (matched, site.summary.clause_answer(ordinal)) {
            // A `=>` head only compares.
            (Err((Failure::Cycle(_), _)), _) if self.program.rule(id).neck.is_single_sided() => {
                self.bindings.undo(start);
                ClauseFit::Fits(head)
            }
            (Err((failure, argument)), _) => ClauseFit::Fails(failure, argument, false),
            (Ok(()), Some(Answer::Never)) => ClauseFit::Never,
            (Ok(()), Some(answer)) => match self.unify_answer(&site.args, answer) {
                Ok(()) => ClauseFit::Fits(head),
                Err((Failure::Cycle(_), _)) => self.fit_with_cycle(site, ordinal, head, answer, mark),
                Err((failure, argument)) => ClauseFit::Fails(failure, argument, true),
            },
            (Ok(()), None) => ClauseFit::Fits(head),
        }
    }

    /// The clause's answers fit the call only as cyclic terms. It builds none if it merely compares
    /// their parts, or if a test stops it first. The head was unified before `mark`.
    fn fit_with_cycle(
        &mut self,
        site: &CallSite,
        ordinal: usize,
        head: Head,
        answer: &Answer,
        mark: usize,
    ) -> ClauseFit {
        self.bindings.undo(mark);
        if site.summary.compares {
            return ClauseFit::Fits(head);
        }
        let is_stopped = matches!(self.follow(site, ordinal, &head, mark), Progress::Dead(_));
        self.bindings.undo(mark);
        match self.unify_answer(&site.args, answer) {
            _ if is_stopped => ClauseFit::Never,
            Ok(()) => ClauseFit::Fits(head),
            Err((failure, argument)) => ClauseFit::Fails(failure, argument, true),
        }
    }

    fn choose(&mut self, goal: &Goal, site: &CallSite, plausible: &[usize]) -> Progress {
        let mark = self.bindings.trail().len();
        let mut fitting = SmallVec::<[usize; 4]>::new();
        let (mut cyclic, mut entered, mut clashing, mut never) = (None, None, None, false);
        for &ordinal in plausible {
            match self.fit(site, ordinal) {
                ClauseFit::Fits(head) if plausible.len() == 1 => return self.follow(site, ordinal, &head, mark),
                ClauseFit::Fits(_) => fitting.push(ordinal),
                ClauseFit::Never => never = true,
                ClauseFit::Fails(Failure::Cycle(_), ..) => cyclic = cyclic.or(Some(ordinal)),
                ClauseFit::Fails(_, _, true) => entered = entered.or(Some(ordinal)),
                ClauseFit::Fails(..) => clashing = clashing.or(Some(ordinal)),
            }
            self.bindings.undo(mark);
            if fitting.len() > MOST_JOINED {
                return self.add_answer(site);
            }
        }
        match (&fitting[..], cyclic) {
            // A clause that runs and then fails may be there for its side effects.
            ([], None) if never => Progress::Dead(None),
            ([], None) => {
                let nearest = entered.or(clashing).unwrap_or_else(|| self.nearest(site));
                self.explain_miss(site, nearest)
            }
            ([], Some(ordinal)) => self.explain_miss(site, ordinal),
            (_, Some(_)) => Progress::On,
            (&[only], None) => match self.fit(site, only) {
                ClauseFit::Fits(head) => match self.follow(site, only, &head, mark) {
                    Progress::Dead(_) if never => Progress::Dead(None),
                    flow => flow,
                },
                _ => Progress::On,
            },
            _ if site.summary.effect == Effect::Mutates => Progress::On,
            _ => self.join(goal, fitting.len(), |this, n| {
                this.fit(site, fitting[n]);
                Progress::On
            }),
        }
    }

    /// Goes on into the one clause that fits. Its head and answer are already unified with the call.
    fn follow(&mut self, site: &CallSite, ordinal: usize, head: &Head, mark: usize) -> Progress {
        let id = site.clause(self, ordinal);
        if site.summary.effect == Effect::Mutates {
            self.bindings.undo(mark);
        }
        // A fault of the clause itself is reported there, not at each call.
        let is_sound = site.summary.clauses.get(ordinal).is_some_and(|clause| clause.findings.is_empty());
        let is_recursive = self.drafts.is_some_and(|drafts| drafts.contains_key(&site.predicate));
        let has_budget = self.followed < MOST_FOLLOWED && self.depth < DEEPEST;
        let may_follow = is_sound && has_budget && !is_recursive && site.summary.effect == Effect::Pure;
        let Some(body) = self.program.body(id).filter(|_| may_follow) else { return Progress::On };
        self.calls += 1;
        let flow = self.clause_body(body, Frame { id, offset: head.offset }, &head.args);
        self.calls -= 1;
        flow
    }

    /// The clause with the fewest clashing arguments, and among those the most similar spelling.
    fn nearest(&self, site: &CallSite) -> usize {
        let distance = |ordinal: usize| {
            let id = site.clause(self, ordinal);
            let own = &self.program.clause(id).terms;
            let clashes = heads::quick_clashes(self.program, id, &self.terms, &site.args, &self.bindings);
            clashes.fold((0, 0), |(count, spelling), (_, ours, theirs)| {
                let letters = match (self.terms.view(ours), own.view(theirs)) {
                    (View::Atom(a), View::Atom(b)) | (View::Compound(a, _), View::Compound(b, _))
                        if a.as_str().len() + b.as_str().len() < 200 =>
                    {
                        strsim::osa_distance(a.as_str(), b.as_str())
                    }
                    (View::Literal(_), View::Literal(_)) => 100,
                    (View::Compound(..), View::Compound(..)) => 200,
                    (View::Compound(..), _) | (_, View::Compound(..)) => 400,
                    _ => 300,
                };
                (count + 1, spelling + letters)
            })
        };
        (0..self.program.predicate(site.predicate).clauses.len().min(NEAREST_AMONG))
            .min_by_key(|&ordinal| distance(ordinal))
            .unwrap_or(0)
    }

    fn explain_miss(&mut self, site: &CallSite, ordinal: usize) -> Progress {
        let (program, id, mark) = (self.program, site.clause(self, ordinal), self.bindings.trail().len());
        let rule = program.rule(id);
        let mut flow = match (self.fit(site, ordinal), rule.head) {
            (ClauseFit::Fails(failure, argument, in_answer), Some(head)) => {
                let (predicate, head) = (program.predicate(site.predicate).key, TermRef::new(program, id, head));
                let is_single_sided = rule.neck.is_single_sided() && !in_answer;
                self.explain(&failure, Some(Miss { predicate, head, argument, in_answer, is_single_sided }))
            }
            _ => Progress::On,
        };
        self.bindings.undo(mark);
        if let Progress::Dead(Some(finding)) = &mut flow
            && program.is_only_fact(site.predicate)
        {
            finding.failure_use = FailureUse::Setting;
        }
        flow
    }
}
