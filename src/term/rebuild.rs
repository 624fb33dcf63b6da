//! Making new terms from old ones, with sharing kept.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Atom, Term, Terms, View};

/// The results so far of one rewriting, which may serve several terms.
pub(crate) type Memo = FxHashMap<Term, Term>;

/// What becomes of one subterm.
pub(super) enum Rewrite {
    /// It becomes this term, as it is.
    To(Term),
    /// It becomes what this term becomes.
    Follow(Term),
    /// Its arguments are rewritten.
    Descend,
}

impl Terms {
    /// Rewrites `root` from the top down. Unchanged subterms keep their places.
    pub(super) fn rewrite(
        &mut self,
        root: Term,
        memo: &mut Memo,
        mut rule: impl FnMut(&mut Terms, Term) -> Rewrite,
    ) -> Term {
        enum Task {
            Visit(Term),
            Alias(Term, Term),
            Build(Term),
        }
        let mut tasks: SmallVec<[Task; 16]> = smallvec::smallvec![Task::Visit(root)];
        while let Some(task) = tasks.pop() {
            let (term, result) = match task {
                Task::Visit(term) if memo.contains_key(&term) => continue,
                Task::Visit(term) => match rule(self, term) {
                    Rewrite::To(result) => (term, result),
                    Rewrite::Follow(next) => {
                        tasks.extend([Task::Alias(term, next), Task::Visit(next)]);
                        continue;
                    }
                    Rewrite::Descend => {
                        tasks.push(Task::Build(term));
                        tasks.extend(self.args(term).iter().rev().map(|&arg| Task::Visit(arg)));
                        continue;
                    }
                },
                Task::Alias(term, next) => (term, memo[&next]),
                Task::Build(term) => match self.view(term) {
                    View::Compound(name, args) if args.iter().any(|arg| memo[arg] != *arg) => {
                        let args: SmallVec<[Term; 8]> = args.iter().map(|arg| memo[arg]).collect();
                        (term, self.compound(name, &args))
                    }
                    _ => (term, term),
                },
            };
            memo.insert(term, result);
        }
        memo[&root]
    }

    /// Copies `root` from another arena. Calls that share a memo share variables.
    pub(crate) fn copy_from(&mut self, other: &Terms, root: Term, memo: &mut Memo) -> Term {
        let mut stack: SmallVec<[(Term, bool); 16]> = smallvec::smallvec![(root, false)];
        while let Some((term, ready)) = stack.pop() {
            if memo.contains_key(&term) {
                continue;
            }
            let copy = match other.view(term) {
                View::Var(var) => *memo.entry(other.var_term(var)).or_insert_with(|| self.fresh(other.var_name(var))),
                View::Atom(name) => self.atom(name),
                View::Literal(literal) => self.literal(literal),
                View::Compound(name, args) if ready => {
                    let args: SmallVec<[Term; 8]> = args.iter().map(|arg| memo[arg]).collect();
                    self.compound(name, &args)
                }
                View::Compound(_, args) => {
                    stack.push((term, true));
                    stack.extend(args.iter().rev().map(|&arg| (arg, false)));
                    continue;
                }
            };
            memo.insert(term, copy);
        }
        memo[&root]
    }

    /// Appends all of `other` and returns its `root`. `link` supplies a term for each variable.
    pub(crate) fn append_linked(
        &mut self,
        other: &Terms,
        root: Term,
        mut link: impl FnMut(&mut Terms, Atom) -> Term,
    ) -> Term {
        let linked: Vec<Term> = other.vars().map(|var| link(self, other.var_name(var))).collect();
        let mut copies: Vec<Term> = Vec::with_capacity(other.len());
        for term in other.iter() {
            copies.push(match other.view(term) {
                View::Var(var) => linked[var.index()],
                View::Atom(name) => self.atom(name),
                View::Literal(literal) => self.literal(literal),
                View::Compound(name, args) => {
                    let args: SmallVec<[Term; 8]> = args.iter().map(|arg| copies[arg.index()]).collect();
                    self.compound(name, &args)
                }
            });
        }
        copies[root.index()]
    }
}
