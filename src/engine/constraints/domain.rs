//! Sets of integers, as intervals.

use smallvec::SmallVec;

use super::int::Int;

/// The intervals are in order, hold their bounds, and have a gap between them.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Domain(SmallVec<[(Int, Int); 1]>);

impl Domain {
    pub fn all() -> Domain {
        Domain::between(Int::Inf, Int::Sup)
    }

    pub fn between(low: Int, high: Int) -> Domain {
        let is_empty = low > high || low == Int::Sup || high == Int::Inf;
        if is_empty { Domain::default() } else { Domain([(low, high)].into()) }
    }

    pub fn only(value: Int) -> Domain {
        Domain::between(value.clone(), value)
    }

    pub fn boolean() -> Domain {
        Domain::between(Int::ZERO, Int::ONE)
    }

    /// The intervals may overlap, be empty, and come in any order.
    pub fn union_of(intervals: impl IntoIterator<Item = (Int, Int)>) -> Domain {
        let mut sorted = Vec::from_iter(intervals.into_iter().filter(|(low, high)| low <= high));
        sorted.sort();
        let mut union = Domain::default();
        for (low, high) in sorted {
            match union.0.last_mut() {
                Some((_, last)) if low <= last.next() => *last = high.max(last.clone()),
                _ => union.0.push((low, high)),
            }
        }
        union
    }

    pub fn of_values(values: impl IntoIterator<Item = Int>) -> Domain {
        Domain::union_of(values.into_iter().map(|value| (value.clone(), value)))
    }

    pub fn intervals(&self) -> &[(Int, Int)] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Of a domain that is not empty, as is the next.
    #[inline]
    pub fn low(&self) -> &Int {
        &self.0[0].0
    }

    #[inline]
    pub fn high(&self) -> &Int {
        &self.0[self.0.len() - 1].1
    }

    pub fn is_finite(&self) -> bool {
        self.low().is_finite() && self.high().is_finite()
    }

    /// The value, if there is just one.
    #[inline]
    pub fn value(&self) -> Option<&Int> {
        if let [(low, high)] = &self.0[..] { (low == high).then_some(low) } else { None }
    }

    pub fn size(&self) -> Int {
        self.0.iter().fold(Int::ZERO, |size, (low, high)| &size + &(high - low).next())
    }

    /// The place of the interval that holds a value.
    fn find(&self, value: &Int) -> Option<usize> {
        let place = self.0.partition_point(|(_, high)| high < value);
        self.0.get(place).is_some_and(|(low, _)| low <= value).then_some(place)
    }

    pub fn contains(&self, value: &Int) -> bool {
        self.find(value).is_some()
    }

    /// Of a finite domain, in order.
    pub fn values(&self) -> impl Iterator<Item = Int> {
        self.0.iter().flat_map(|(low, high)| {
            std::iter::successors(Some(low.clone()), move |value| (value < high).then(|| value.next()))
        })
    }

    pub fn intersection(&self, other: &Domain) -> Domain {
        let (mut own, mut others, mut common) = (self.intervals(), other.intervals(), Domain::default());
        while let ([first, ..], [second, ..]) = (own, others) {
            let (low, high) = ((&first.0).max(&second.0), (&first.1).min(&second.1));
            if low <= high {
                common.0.push((low.clone(), high.clone()));
            }
            if first.1 < second.1 { own = &own[1..] } else { others = &others[1..] }
        }
        common
    }

    pub fn union(&self, other: &Domain) -> Domain {
        Domain::union_of(self.0.iter().chain(&other.0).cloned())
    }

    pub fn complement(&self) -> Domain {
        let lows = [Int::Inf].into_iter().chain(self.0.iter().map(|(_, high)| high.next()));
        let highs = self.0.iter().map(|(low, _)| low.previous()).chain([Int::Sup]);
        Domain(lows.zip(highs).filter(|(low, high)| *low != Int::Sup && *high != Int::Inf).collect())
    }

    /// `None` if it does not hold the value.
    pub fn without(&self, value: &Int) -> Option<Domain> {
        let place = self.find(value)?;
        let (low, high) = &self.0[place];
        let mut rest = SmallVec::with_capacity(self.0.len() + usize::from(low < value && value < high));
        rest.extend(self.0[..place].iter().cloned());
        rest.extend((low < value).then(|| (low.clone(), value.previous())));
        rest.extend((value < high).then(|| (value.next(), high.clone())));
        rest.extend(self.0[place + 1..].iter().cloned());
        Some(Domain(rest))
    }

    pub fn negated(&self) -> Domain {
        Domain(self.0.iter().rev().map(|(low, high)| (-high, -low)).collect())
    }

    pub fn shifted(&self, offset: &Int) -> Domain {
        Domain(self.0.iter().map(|(low, high)| (low + offset, high + offset)).collect())
    }

    /// The memory that it takes besides its own. The allocator rounds that up by as much as a quarter.
    pub fn bytes(&self) -> usize {
        let digits = self.0.iter().map(|(low, high)| (low.bits() / 64 + high.bits() / 64) as usize * 8);
        digits.sum::<usize>() + if self.0.spilled() { self.0.capacity() * size_of::<(Int, Int)>() * 5 / 4 } else { 0 }
    }
}
