//! The usual calls of `functor/3` and `arg/3`, with which programs take terms apart in their inner loops. Each gives the
//! instruction to go on at, or `None` to leave the call to the built-in.

use super::state::Machine;
use crate::engine::compile::fixed;
use crate::engine::store::{Tag, Tried, Word, syms};

fn next(succeeds: bool) -> Option<u32> {
    Some(if succeeds { fixed::PROCEED } else { fixed::FAIL })
}

impl Machine<'_> {
    #[inline]
    pub(super) fn functor(&mut self) -> Tried<Option<u32>> {
        let ([term, name, arity], heap) = ([self.value(0), self.value(1), self.value(2)], &mut self.world.heap);
        let (own_name, own_arity) = match term.tag() {
            Tag::Structure | Tag::List
                if heap.functor_of(term).arity() > 0 && heap.functor_of(term).name() != syms::DICT =>
            {
                (Word::atom(heap.functor_of(term).name()), heap.functor_of(term).arity())
            }
            Tag::Ref if name.is_atom() && arity.is(Tag::Int) && (1..256).contains(&arity.int_value()) => {
                let made = heap.skeleton(name.name(), arity.int_value() as u32)?;
                let made = heap.word(made);
                heap.bind_unchecked(term.address(), made);
                return Ok(next(true));
            }
            Tag::Int => (term, 0),
            _ if term.is_atom() => (term, 0),
            _ => return Ok(None),
        };
        Ok(next(heap.unify_constant(name, own_name)? && heap.unify_constant(arity, Word::count(own_arity))?))
    }

    #[inline]
    pub(super) fn argument(&mut self) -> Tried<Option<u32>> {
        let ([place, term, argument], heap) = ([self.value(0), self.value(1), self.value(2)], &mut self.world.heap);
        if !place.is(Tag::Int)
            || place.int_value() < 0
            || !term.is_compound()
            || heap.functor_of(term).name() == syms::DICT
        {
            return Ok(None);
        }
        let is_there = (1..=heap.functor_of(term).arity().into()).contains(&place.int_value());
        Ok(next(
            is_there && heap.unify_words(argument, Word::reference(term.address() + place.int_value() as u32 - 1))?,
        ))
    }
}
