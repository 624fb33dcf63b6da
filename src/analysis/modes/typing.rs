//! Between the terms of a clause and types: the type of a term, and narrowing a term to a type.

use smallvec::SmallVec;

use super::mismatch::{Mismatch, Part};
use super::state::{ALWAYS, NEVER, State, Value};
use super::types::{Dict, Kinds, Type, kind, kinds_of};
use crate::program::Key;
use crate::term::{Atom, Term, View, atoms};

/// A term, the type that is wanted of it, and where it stands.
type Demand = (Term, Type, Part);

impl State {
    /// The kinds that a list may be of that has some items and then `tail`.
    fn list_kinds(&self, tail: Term) -> Kinds {
        let end = self
            .terms
            .as_var(self.deref(tail))
            .map_or_else(|| kinds_of(self.view(tail)), |var| self.value(var).ty.kinds());
        let proper = if end & kind::LIST != 0 { kind::ITEMS } else { 0 };
        proper | if end & !kind::LIST != 0 { kind::CELL } else { 0 }
    }

    /// The entries of a dict whose keys are atoms, given its tag, keys and values; and whether those are all.
    fn entries(&self, parts: &[Term]) -> (SmallVec<[(Atom, Term); 8]>, bool) {
        let entry = |pair: &[Term]| Some((self.terms.as_atom(pair[0])?, pair[1]));
        let entries: SmallVec<_> = parts[1..].chunks(2).filter_map(entry).collect();
        let are_all = entries.len() == parts.len() / 2;
        (entries, are_all)
    }

    pub fn type_of(&self, term: Term) -> Type {
        self.type_down_to(term, Type::DEEPEST)
    }

    /// Terms that lie more than `depth` levels inside count as anything.
    fn type_down_to(&self, term: Term, depth: usize) -> Type {
        let inner = |term| depth.checked_sub(1).map_or(Type::ANY, |left| self.type_down_to(term, left));
        match self.view(term) {
            View::Var(var) => self.value(var).ty,
            View::Compound(_, args) if !self.spend(args.len()) => Type::ANY,
            View::Compound(atoms::CONS, [_, _]) => {
                let (items, tail) = self.items(term);
                let mut all = self.terms.as_var(self.deref(tail)).map_or(Type::EMPTY, |var| self.value(var).ty.item());
                for item in items {
                    if !self.is_within(item, &all) {
                        all = all.join(&inner(item));
                    }
                }
                Type::lists(self.list_kinds(tail), all)
            }
            View::Compound(atoms::DICT, parts) => {
                let (entries, are_all) = self.entries(parts);
                Dict::with(entries.into_iter().map(|(key, value)| (key, inner(value))), are_all).into_type()
            }
            View::Compound(name, args) => Type::compound(name, args.iter().map(|&arg| inner(arg))),
            view => Type::of_view(view),
        }
    }

    /// Whether all that a term can be is in the type. It spares building a type for each fact of a large table, and for
    /// each item of a long list.
    pub fn is_within(&self, term: Term, ty: &Type) -> bool {
        let mut open = SmallVec::<[(Term, Type); 8]>::from_iter([(term, *ty)]);
        while let Some((term, ty)) = open.pop() {
            match self.view(term) {
                _ if ty.is_any() => {}
                _ if !self.spend(1) => return false,
                View::Var(var) if self.value(var).ty.is_within(&ty) => {}
                View::Var(_) => return false,
                view if ty.has_all_like(view) => {}
                View::Compound(atoms::CONS, &[item, tail]) if ty.kinds() & kind::ITEMS == kind::ITEMS => {
                    open.extend([(tail, Type::list(ty.item())), (item, ty.item())])
                }
                View::Compound(name, args) if let Some(types) = ty.arguments(name, args.len()) => {
                    open.extend(args.iter().copied().zip(types))
                }
                _ => return false,
            }
        }
        true
    }

    /// Goes down a term and a type together, and hands each variable to `visit` with the type that is wanted of it.
    /// `Err` has the first part that cannot be of its type.
    fn demands(&self, whole: Term, wanted: &Type, mut visit: impl FnMut(Demand)) -> Result<(), Demand> {
        let mut open = SmallVec::<[Demand; 8]>::from_iter([(whole, *wanted, Part::Whole)]);
        while let Some(demand @ (term, wanted, part)) = open.pop().filter(|_| self.spend(1)) {
            match self.view(term) {
                _ if wanted.is_any() => {}
                View::Var(var) if self.value(var).ty.overlaps(&wanted) => visit(demand),
                View::Var(_) => return Err(demand),
                View::Compound(atoms::CONS, [_, _]) => {
                    let (items, tail) = self.items(term);
                    if !wanted.has(self.list_kinds(tail)) {
                        return Err(demand);
                    } else if !wanted.has(kind::CELL) {
                        let place = if part == Part::Whole { Part::Item } else { Part::InnerItem };
                        if self.view(tail) != View::Atom(atoms::NIL) {
                            open.push((tail, Type::list(wanted.item()), part));
                        }
                        open.extend(items.into_iter().rev().map(|item| (item, wanted.item(), place)));
                    }
                }
                View::Compound(atoms::DICT, parts) => {
                    let ((entries, _), dict) = (self.entries(parts), wanted.dict().ok_or(demand)?);
                    let is_there = |key| entries.iter().any(|&(own, _)| own == key);
                    if dict.fields.iter().any(|field| field.is_required && !is_there(field.key))
                        || entries.iter().any(|&(key, _)| dict.field(key).value.is_empty())
                    {
                        return Err(demand);
                    }
                    open.extend(
                        entries.iter().rev().map(|&(key, value)| (value, dict.field(key).value, Part::Value(key))),
                    );
                }
                View::Compound(name, args) if let Some(types) = wanted.arguments(name, args.len()) => {
                    let key = Key::new(name, args.len());
                    open.extend(types.enumerate().rev().map(|(n, ty)| (args[n], ty, Part::Argument(key, n))));
                }
                view if wanted.admits(view) => {}
                _ => return Err(demand),
            }
        }
        Ok(())
    }

    /// Whether a term may be of a type.
    pub fn fits(&self, term: Term, wanted: &Type) -> bool {
        wanted.is_any() || self.demands(term, wanted, |_| ()).is_ok()
    }

    /// Narrows a term to a type from here on. `Err` if it cannot be of that type.
    pub fn constrain(&mut self, whole: Term, wanted: &Type) -> Result<(), Mismatch> {
        if wanted.is_any() {
            return Ok(());
        }
        let mismatch =
            |this: &State, (term, wanted, part): Demand| Mismatch { term, found: this.type_of(term), wanted, part };
        let mut variables = SmallVec::<[Demand; 4]>::new();
        self.demands(whole, wanted, |demand| variables.push(demand)).map_err(|demand| mismatch(self, demand))?;
        for demand @ (term, wanted, _) in variables {
            let View::Var(var) = self.view(term) else { continue };
            let value = *self.value(var);
            let ty = value.ty.meet(&wanted);
            // A variable may stand in several places.
            if ty.is_empty() {
                return Err(mismatch(self, demand));
            } else if ty != value.ty {
                let ground_if = if ty.is_ground() { ALWAYS } else { value.ground_if };
                *self.value_mut(var) = Value { ty, ground_if, unbound_if: NEVER, cause: self.goal, ..value };
            }
        }
        Ok(())
    }
}
