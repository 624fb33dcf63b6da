//! What makes the text of a clause mean more than its goals: cuts, expansion, dicts and declarations.

use super::site::Site;
use crate::program::{Behaviour, Call, Control, Goal, GoalKind, Key, Meta, Program, Trust};
use crate::syntax::{Span, System};
use crate::term::{Literal, Term, Terms, View, atoms};

/// A clause with more bytes than this is left alone. That is hundreds of full lines, so it is data or generated, and
/// the work on a clause grows faster than its size.
pub(super) const LARGEST_CLAUSE: usize = 32_000;

/// The name of the called predicate, if it is built in or of a standard library, whether or not that library's source
/// is part of the program.
pub(super) fn standard_name(program: &Program, call: &Call) -> Option<&'static str> {
    let is_library = call.target.predicate().is_some_and(|id| program.file(id.file).library.is_some());
    (call.builtin().is_some() || is_library).then(|| call.key.name.as_str())
}

/// What a call does, if it is of a built-in or of a standard library, whether or not that library's source is at hand.
pub(super) fn standard_behaviour(program: &Program, call: &Call) -> &'static Behaviour {
    match standard_name(program, call) {
        Some(_) if call.builtin().is_none() => Behaviour::of(call.key),
        _ => call.behaviour(),
    }
}

/// Whether a goal has a cut that reaches out of it.
pub(super) fn cuts(goal: &Goal) -> bool {
    match &goal.kind {
        GoalKind::Cut => true,
        GoalKind::Call(call) => call.key.parts() == ("$", goal.extra.count() as u32),
        GoalKind::If(parts, _) => cuts(&parts[1]),
        GoalKind::And(_) | GoalKind::Or(_) | GoalKind::Braces(_) => goal.children().any(cuts),
        _ => false,
    }
}

impl Site<'_> {
    /// `Err` if the clause has a syntax error, or is too large to be refactored.
    pub fn is_readable(&self) -> Result<(), String> {
        if self.clause.is_broken() {
            Err("the clause has a syntax error".into())
        } else if self.clause.span().range().len() > LARGEST_CLAUSE {
            Err("the clause is too large".into())
        } else {
            Ok(())
        }
    }

    /// `Err` if the clause does not mean just what its text says, so that the text cannot be moved.
    pub fn is_plain(&self) -> Result<(), String> {
        self.is_readable()?;
        let is_unread = |goal: &Goal| {
            let is_control = Control::of(self.terms, goal.term).is_some()
                || matches!(self.terms.callable(goal.term), Some((atoms::CUT | atoms::CURLY, _)));
            matches!(goal.kind, GoalKind::Unknown) && is_control
        };
        let is_foreign = |term| matches!(self.terms.view(term), View::Compound(atoms::APPLY | atoms::BARS, _));
        let is_quotation = |term| matches!(self.terms.view(term), View::Compound(atoms::QUASI, _));
        let flags = self.program.owner(self.id).map(|owner| self.program.predicate(owner).flags).unwrap_or_default();
        Err(match () {
            _ if self.program.trust(self.id) == Trust::Nothing => "the clause may be rewritten when it is loaded",
            _ if self.rule.body_module.is_some() => "the clause runs in another module",
            _ if self.goals().any(is_unread) => "the clause is nested too deeply",
            _ if self.terms.iter().any(is_foreign) => "the clause has HiLog or `||`",
            _ if flags.transparent => "the predicate runs in its caller's module",
            _ if self.clause.has_computed_terms && self.terms.iter().any(is_quotation) => {
                "the clause has a quasi quotation"
            }
            _ => return Ok(()),
        }
        .into())
    }

    /// `Err` if the program may notice that the clause has changed, though its answers have not.
    pub fn can_change(&self) -> Result<(), String> {
        self.is_plain()?;
        let owner = self.program.owner(self.id).ok_or("it is no clause of a predicate")?;
        let (predicate, mut probe) = (self.program.predicate(owner), Terms::new());
        let reason = match () {
            _ if Behaviour::at_any_arity(predicate.key.name, |own| own.expands.is_some()) => {
                "runs while the file is still being loaded"
            }
            _ if self.program.is_dynamic(owner) => "is dynamic, so its clauses are data",
            _ if self.program.is_read_as_data(owner) => "is read with clause/2 or listing/1",
            _ if !self.syntax.read(&mut probe, "A").is_ok_and(|term| probe.as_var(term).is_some()) => {
                "is read with the flag var_prefix"
            }
            _ => return Ok(()),
        };
        Err(format!("{} {reason}", predicate.shown()))
    }

    /// Whether a hook may replace a goal.
    pub fn may_expand(&self, key: Key) -> bool {
        self.program.blind_spots(self.id.file).may_expand_goal(key)
    }

    /// `Err` if this goal may mean something else in another clause, or with other arguments written.
    pub fn keeps_meaning(&self, goal: &Goal) -> Result<(), String> {
        let Some(Call { key, .. }) = goal.as_call() else { return Ok(()) };
        match Behaviour::of(*key) {
            behaviour if behaviour.senses_frame => Err(format!("{key} looks at the clause that calls it")),
            _ if self.may_expand(*key) => Err(format!("goal expansion may rewrite {key}")),
            _ => Ok(()),
        }
    }

    /// Whether `term` is a string or a proper list that stands as terminals in a grammar body. A variable bound to it
    /// reads the same input, so it can be passed as data. In GNU Prolog 1.4.5 such a variable reads any text, so there
    /// the answer is no.
    pub fn is_terminals(&self, term: Term) -> bool {
        let is_whole = || self.terms.shape(self.terms.list_items(term).1).is_some();
        let mut goals = self.goals();
        matches!(
            self.terms.view(term),
            View::Literal(Literal::String(_)) | View::Atom(atoms::NIL) | View::Compound(atoms::CONS, _)
        ) && self.file.system() != System::Gnu
            && is_whole()
            && goals.any(|goal| goal.term == term && matches!(goal.kind, GoalKind::Terminals))
    }

    /// Whether a library's predicate needs an import here, because the program may turn autoloading off.
    pub fn lacks_autoloading(&self, key: Key) -> bool {
        let mut own = self.program.files().filter(|(id, file)| file.library.is_none() || *id == self.id.file);
        !self.program.scope(self.id.file).imports.contains_key(&key)
            && own.any(|(_, file)| file.set_flags().any(|(flag, _)| flag.as_str() == "autoload"))
    }

    /// Whether `term` is `Module:Term`.
    pub fn is_prefixed(&self, term: Term) -> bool {
        matches!(self.terms.view(term), View::Compound(atoms::COLON, [_, _]))
    }

    pub fn has_dict_call(&self, term: Term) -> bool {
        self.clause.has_computed_terms
            && self
                .terms
                .subterms(&[term])
                .any(|term| matches!(self.terms.view(term), View::Compound(atoms::DOT, [_, _])))
    }

    /// The *rigid* parts of the clause: lambdas, calls on dicts and the tags of dicts. The compiler treats a variable
    /// there otherwise than its value, so neither can be written for the other.
    pub fn rigid_spans(&self) -> &[Span] {
        self.rigid_spans.get_or_init(|| self.find_rigid_spans())
    }

    fn find_rigid_spans(&self) -> Vec<Span> {
        let lambdas = self.goals().filter(|goal| matches!(goal.kind, GoalKind::Lambda(_)));
        let mut rigid: Vec<Term> = lambdas.map(|goal| goal.term).collect();
        if self.clause.has_computed_terms {
            rigid.extend(self.terms.iter().filter_map(|term| match self.terms.view(term) {
                View::Compound(atoms::DOT, [_, _]) => Some(term),
                View::Compound(atoms::DICT, &[tag, ..]) => Some(tag),
                _ => None,
            }));
        }
        rigid.into_iter().map(|term| self.clause.span_of(term)).collect()
    }

    /// For each term of the clause, whether it is or holds a head, a goal or a goal's module.
    pub fn code(&self) -> &[bool] {
        self.code.get_or_init(|| self.find_code())
    }

    fn find_code(&self) -> Vec<bool> {
        let mut is_code = vec![false; self.terms.len()];
        let mut marked: Vec<Term> = self.rule.head.into_iter().chain(self.rule.guard).collect();
        for goal in self.goals() {
            match &goal.kind {
                GoalKind::Unknown => {
                    let inward = std::iter::successors(Some(goal.term), |&term| {
                        self.is_prefixed(term).then(|| self.terms.args(term)[1])
                    });
                    marked.extend(inward.last().filter(|&term| self.terms.as_var(term).is_none()));
                }
                GoalKind::Call(call) => {
                    // The argument of `assertz/1`, say, names a predicate.
                    let arguments = self.terms.args(call.callee).iter().zip(self.program.meta(call.target));
                    let is_named = |term| {
                        self.terms.callable(term).is_some_and(|(name, _)| ![atoms::CONS, atoms::NIL].contains(&name))
                    };
                    marked.extend(
                        arguments
                            .filter(|&(&term, &meta)| meta == Meta::Module && is_named(term))
                            .map(|(&term, _)| term),
                    );
                    marked.push(call.callee);
                }
                _ => marked.push(goal.term),
            }
        }
        for term in marked {
            is_code[term.index()] = true;
        }
        for term in self.terms.iter() {
            let args = self.terms.args(term);
            is_code[term.index()] |= args.iter().any(|arg| is_code[arg.index()]);
            if is_code[term.index()] && self.is_prefixed(term) {
                for arg in args.iter() {
                    is_code[arg.index()] |= self.terms.as_var(*arg).is_none();
                }
            }
        }
        is_code
    }
}
