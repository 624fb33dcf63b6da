//! A call of a predicate that has a row in the table.

use smallvec::SmallVec;

use super::ModeWalker;
use crate::analysis::heads::Args;
use crate::analysis::modes::fault::{Ending, TypeSite};
use crate::analysis::modes::profile::through_call;
use crate::analysis::modes::state::{ALWAYS, NEVER, argument};
use crate::analysis::modes::table::{self, BoundPart, BuiltinModes, ParameterRole, Relation};
use crate::analysis::modes::types::{Type, kind};
use crate::program::{Call, DeclaredType, Ends, Key};
use crate::term::{Term, View, atoms};

/// Up to this length, the list that `length/2` makes is kept with its unbound items. That covers the rows of puzzles,
/// and costs one variable for each item.
const LONGEST_SPELT_OUT: i64 = 32;

impl ModeWalker<'_, '_> {
    pub(super) fn builtin(&mut self, entry: &BuiltinModes, call: &Call, args: &[Term]) -> bool {
        if entry.behaviour.is_type_test {
            return self.type_test(entry, args[0]);
        }
        for alternatives in &entry.needs {
            let variables: Option<Args> =
                alternatives.iter().map(|&(n, extent)| self.unbound_in(args[n], extent)).collect();
            // Where any one of several arguments will do, none of them counts as an input.
            let inputs = self.inputs;
            if let Some(variables) = variables {
                self.need(&variables, Ending::Raises, None);
            }
            self.inputs = if alternatives.len() > 1 { inputs } else { self.inputs };
        }
        if let Some((template, values)) = entry.formats {
            if let (&[output, _, _], "format") = (args, entry.name) {
                self.output(output);
            }
            self.format(args, template, values);
        } else if let (&[_, message], "print_message") = (args, entry.name) {
            self.message(message);
        }
        if let (&[list, length], "length") = (args, entry.name)
            && let Some(length @ 0..=LONGEST_SPELT_OUT) = self.state.terms.as_integer(self.state.deref(length))
            && self.state.unbound_if(list) == ALWAYS
        {
            let (items, end): (Args, _) =
                ((0..length).map(|_| self.state.fresh()).collect(), self.state.terms.atom(atoms::NIL));
            let items = self.state.terms.list(&items, end);
            return self.equate(list, items);
        }
        let takes = |role| entry.parameters.iter().any(|parameter| parameter.role == role);
        let is_result = |n: &usize| matches!(entry.parameters[*n].role, ParameterRole::Result | ParameterRole::Value);
        let results = (0..args.len()).filter(is_result).fold(ALWAYS, |all, n| all | self.state.unshared_if(args, n));
        let sure_if = if entry.det_if == ALWAYS { results } else { NEVER };
        let succeeds = match () {
            _ if takes(ParameterRole::Evaluated) => self.arithmetic(entry, args),
            _ if takes(ParameterRole::Called) => self.with_goals(entry, call, args),
            _ => self.apply(entry, args),
        };
        (self.side_effects, self.path.sure_if) = (self.side_effects | entry.side_effects, self.path.sure_if | sure_if);
        // Any other ball, and `halt/1`, may be the very purpose of a call. So they count as answers.
        let is_error = |ball| matches!(self.state.view(ball), View::Compound(name, [_, _]) if name.as_str() == "error");
        succeeds && !(entry.behaviour.ends == Some(Ends::Exception) && is_error(args[0]))
    }

    /// The variable that is most surely unbound in the part of an argument that must be bound.
    fn unbound_in(&self, term: Term, extent: BoundPart) -> Option<Term> {
        let candidate = match (extent, self.state.view(term)) {
            (_, View::Var(_)) => term,
            (BoundPart::Spine, _) => self.state.items(term).1,
            (BoundPart::FirstItem, View::Compound(atoms::CONS, &[first, _])) => first,
            (BoundPart::Whole, _) => {
                let mut best = (NEVER, term);
                self.state.each_free(term, |var, place| best = best.min((self.state.value(var).unbound_if, place)));
                best.1
            }
            _ => return None,
        };
        (self.state.unbound_if(candidate) != NEVER).then_some(candidate)
    }

    /// Narrows the arguments of a call to the types of the built-in's row, and applies how they follow from each other.
    pub(super) fn apply(&mut self, entry: &BuiltinModes, args: &[Term]) -> bool {
        let is_unbound: SmallVec<[bool; 8]> = args.iter().map(|&arg| self.state.unbound_if(arg) == ALWAYS).collect();
        for flow in &entry.flows {
            if let Relation::Checks(ty, n) = *flow
                && !self.must_be(&DeclaredType::of(&self.state.terms, self.state.deref(args[ty])), args, n)
            {
                return false;
            }
        }
        for (parameter, &arg) in entry.parameters.iter().zip(args) {
            // A list that may be unbound is an input all the same, unless the row calls it a result.
            if parameter.role == ParameterRole::Data && parameter.accepted.is_only(kind::LIST | kind::CELL) {
                self.take_as_input(self.state.unbound_if(arg));
            }
            if !matches!(parameter.role, ParameterRole::Kept | ParameterRole::Called | ParameterRole::Evaluated) {
                self.expose(arg);
            }
        }
        let fits = entry.parameters.iter().zip(args).enumerate().all(|(n, (parameter, &arg))| {
            self.constrain(
                arg,
                if is_unbound[n] { &parameter.made } else { &parameter.accepted },
                TypeSite::Argument(n),
            )
        });
        fits && entry.flows.iter().all(|flow| self.flow(flow, args))
    }

    /// What the items of a list are; `None` unless it is a proper list.
    pub(super) fn items_of(&self, list: Term) -> Option<Type> {
        Some(self.state.type_of(list)).filter(|ty| ty.is_only(kind::LIST)).map(|ty| ty.item())
    }

    /// Reports a term that does not fit a type, and learns nothing from one that does.
    fn test(&mut self, term: Term, ty: &Type, spot: TypeSite) -> bool {
        self.state.fits(term, ty) || self.constrain(term, ty, spot)
    }

    /// As `must_be/2` of argument `n`.
    pub(super) fn must_be(&mut self, declared: &DeclaredType, args: &[Term], n: usize) -> bool {
        let ty = Type::declared(declared);
        if !ty.is_any() {
            self.need(&[args[n]], Ending::Raises, None);
        }
        self.constrain(args[n], &ty, TypeSite::Argument(n))
    }

    fn flow(&mut self, flow: &Relation, args: &[Term]) -> bool {
        let (n, sources, ty) = match *flow {
            Relation::Item(n, list) => (n, argument(list), self.items_of(args[list])),
            Relation::Items(n, lists) => {
                let mut lists_of = (0..args.len()).filter(|&m| lists & argument(m) != 0);
                let items = lists_of.try_fold(Type::EMPTY, |all, m| Some(all.join(&self.items_of(args[m])?)));
                (n, lists, items.map(Type::list))
            }
            Relation::Ground(n, sources) => (n, sources, None),
            Relation::Column(n, pairs, column) => {
                let part = |pair: Type| pair.arguments(atoms::MINUS, 2)?.nth(column);
                (n, NEVER, self.items_of(args[pairs]).and_then(part).map(Type::list))
            }
            Relation::IfBound(n, ref ty) => return self.test(args[n], ty, TypeSite::Argument(n)),
            Relation::Checks(..) => return true,
            Relation::Key(key, dict, value) => return self.look_up(args[dict], args[key], args[value], false),
            Relation::Puts(new, dict, n) => (n, NEVER, Some(self.put(args[dict], self.state.type_of(args[new])))),
            Relation::Selects(n, dict) => return self.select(args[n], args[dict]),
            Relation::First(n, ref ty) => {
                let View::Compound(atoms::CONS, &[first, _]) = self.state.view(args[n]) else { return true };
                return self.constrain(first, ty, TypeSite::FirstOf(n));
            }
            Relation::Indicator(n) => {
                let mut named = args[n];
                while let (View::Compound(atoms::COLON, &[_, inner]), true) =
                    (self.state.view(named), self.state.spend(1))
                {
                    named = inner;
                }
                let [plain, grammar, qualified] = [atoms::SLASH, atoms::SLASHES, atoms::COLON]
                    .map(|name| Type::compound(name, [Type::ANY; 2].into_iter()));
                return self.state.fits(named, &qualified)
                    || self.test(named, &plain.or(&grammar), TypeSite::Argument(n));
            }
            Relation::Options(n, set) => {
                return self.state.items(args[n]).0.into_iter().all(|option| match self.state.view(option) {
                    View::Compound(name, &[value]) if let Some(ty) = table::option(set, name) => {
                        // An option may be ignored, as when another overrides it, so it tells nothing.
                        self.test(value, ty, TypeSite::Option(Key::new(name, 1)))
                    }
                    _ => true,
                });
            }
        };
        self.state.make_ground(args[n], through_call(sources, |m| self.state.ground_if(args[m])));
        ty.is_none_or(|ty| self.constrain(args[n], &ty, TypeSite::Related(n)))
    }
}
