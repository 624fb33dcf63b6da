//! Making new terms from old ones, with sharing kept.

use smallvec::SmallVec;

use super::{Atom, Table, Term, Terms, View};

/// What each subterm has been rewritten or copied to. Calls that share a memo handle a shared subterm only once.
pub(crate) type Memo = Table<Term, Term>;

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
        enum Open {
            /// A term that becomes what the term above it on the stack becomes.
            Alias(Term),
            /// A compound, how many of its arguments are done, and whether one of them has changed.
            Compound(Term, u32, bool),
        }
        let mut open = SmallVec::<[Open; 16]>::new();
        let mut term = root;
        loop {
            let mut result = match memo.get(term) {
                Some(known) => known,
                None => {
                    let result = match (rule(self, term), self.args(term).first()) {
                        (Rewrite::To(result), _) => result,
                        (Rewrite::Descend, None) => term,
                        (Rewrite::Follow(next), _) => {
                            open.push(Open::Alias(std::mem::replace(&mut term, next)));
                            continue;
                        }
                        (Rewrite::Descend, Some(&first)) => {
                            open.push(Open::Compound(std::mem::replace(&mut term, first), 0, false));
                            continue;
                        }
                    };
                    memo.insert(term, result);
                    result
                }
            };
            // Hands the result upward, until a compound has another argument.
            loop {
                let finished = match open.last_mut() {
                    None => return result,
                    Some(&mut Open::Alias(alias)) => alias,
                    Some(Open::Compound(parent, done, has_changed)) => {
                        let args = self.args(*parent);
                        *has_changed |= args[*done as usize] != result;
                        *done += 1;
                        if let Some(&next) = args.get(*done as usize) {
                            term = next;
                            break;
                        }
                        result = if *has_changed { self.with_args(*parent, |arg| memo[arg]) } else { *parent };
                        *parent
                    }
                };
                open.pop();
                memo.insert(finished, result);
            }
        }
    }

    /// Copies `root` from another arena. Calls that share a memo share variables.
    pub(crate) fn copy_from(&mut self, other: &Terms, root: Term, memo: &mut Memo) -> Term {
        let mut stack: SmallVec<[(Term, bool); 16]> = smallvec::smallvec![(root, false)];
        while let Some((term, ready)) = stack.pop() {
            if memo.has(term) {
                continue;
            }
            let copy = match other.view(term) {
                View::Var(var) => memo.get_or_insert(other.var_term(var), || self.fresh(other.var_name(var))),
                View::Atom(name) => self.atom(name),
                View::Literal(literal) => self.literal(literal),
                View::Compound(name, args) if ready => {
                    let args: SmallVec<[Term; 8]> = args.iter().map(|&arg| memo[arg]).collect();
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
        memo[root]
    }

    /// Appends all of `other` and returns its `root`. `link` supplies a term for each variable.
    pub(crate) fn append_linked(
        &mut self,
        other: &Terms,
        root: Term,
        mut link: impl FnMut(&mut Terms, Atom) -> Term,
    ) -> Term {
        self.reserve(other.len());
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
