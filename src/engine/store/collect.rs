//! The garbage collector's work on the heap. The machine gives it the roots.
//!
//! It marks the words that can be reached, and slides them down without changing their order. So a choice still frees what is
//! younger than itself by cutting the heap short, and two variables keep their order by age. The new address of a word is the
//! number of marked words below it, which needs no room in the heap.

use std::collections::VecDeque;

use super::heap::{CONSTRAINT_DEPTH, Heap, Mark};
use super::marks::Marks;
use super::word::{Tag, Word};

/// With more ranges waiting to be marked, the oldest is taken first. Depth first, a long chain would leave one for each link.
/// Breadth first, a wide tree would leave one for each leaf.
const MOST_WAITING: usize = 4096;

pub(crate) struct Collection<'a> {
    heap: &'a mut Heap,
    words: Marks,
    texts: Marks,
    numbers: Marks,
    /// The ranges of addresses that are still to be marked.
    open: VecDeque<(u32, u32)>,
}

impl<'a> Collection<'a> {
    pub fn new(heap: &'a mut Heap) -> Collection<'a> {
        let [words, texts, numbers] =
            [heap.words.len(), heap.symbols.texts.len(), heap.numbers.len()].map(Marks::up_to);
        let open = heap.globals.values().chain(&[0, CONSTRAINT_DEPTH]).map(|&at| (at, at + 1)).collect();
        Collection { heap, words, texts, numbers, open }
    }

    /// Keeps a term.
    pub fn keep(&mut self, root: Word) {
        self.reach(root);
        while let Some((mut at, end)) =
            if self.open.len() > MOST_WAITING { self.open.pop_front() } else { self.open.pop_back() }
        {
            while at < end {
                at += 1;
                if !self.words.add(at - 1) {
                    continue;
                }
                let word = self.heap.words[at as usize - 1];
                if word.is_pointer() && at < end {
                    self.open.push_back((at, end));
                    self.reach(word);
                    break;
                }
                self.reach(word);
                self.open.extend(word.is_attributed().then_some((at, at + 1)));
            }
        }
    }

    #[inline]
    fn reach(&mut self, word: Word) {
        let at = word.address();
        match word.tag() {
            Tag::Ref => self.open.push_back((at, at + 1)),
            Tag::List => self.open.push_back((at, at + 2)),
            // Only the compound leads to its functor, so that says whether it has been met.
            Tag::Structure if self.words.has(at - 1) => {}
            Tag::Structure => self.open.push_back((at - 1, at + self.heap.words[at as usize - 1].arity())),
            Tag::Int | Tag::Float => {}
            Tag::Named if word.is_interned_number() => _ = self.numbers.add(at),
            Tag::Named | Tag::Functor | Tag::Unbound => _ = self.texts.add(at),
        }
    }

    /// Frees all that is not kept. `marks` are those of the choices, the oldest first. `move_roots` is given the function
    /// that says what each kept term has become.
    pub fn finish(mut self, mut marks: Vec<&mut Mark>, move_roots: impl FnOnce(&dyn Fn(Word) -> Word)) {
        self.drop_needless_trail(&mut marks);
        for n in 0..self.heap.trail.len() {
            let (at, old) = self.heap.trail[n];
            // Backtracking will give the variable its attributes again.
            self.open.extend(old.is_attributed().then_some((at, at + 2)));
            self.keep(old);
        }
        self.keep(Word::NIL);
        let Collection { heap, words, texts, numbers, .. } = self;
        retain_trail(heap, &mut marks, |_, at, _| words.has(at));
        let rank = words.ranks();
        let moved = |word: Word| if word.is_pointer() { word.moved_to(rank(word.address())) } else { word };
        let mut count = 0;
        for at in words.iter() {
            heap.words[count] = moved(heap.words[at as usize]);
            count += 1;
        }
        heap.words.truncate(count);
        heap.trail.iter_mut().for_each(|(at, old)| (*at, *old) = (rank(*at), moved(*old)));
        let addresses = marks.into_iter().map(|mark| &mut mark.words).chain(heap.globals.values_mut());
        addresses.chain([&mut heap.frozen, &mut heap.boundary]).for_each(|at| *at = rank(*at));
        move_roots(&moved);
        heap.symbols.texts.sweep(&texts);
        heap.numbers.sweep(&numbers);
    }

    /// A cut leaves entries for words that the choice before it frees anyway. And of the entries that one choice has for one
    /// word, only the first matters.
    fn drop_needless_trail(&mut self, marks: &mut [&mut Mark]) {
        let (frozen, mut restored) = (self.heap.frozen, Marks::up_to(self.heap.words.len()));
        let (mut addresses, mut current) = (Vec::new(), None);
        retain_trail(self.heap, marks, |choice, at, _| {
            let Some((index, mark)) = choice else { return false };
            if current.replace(index) != Some(index) {
                addresses.drain(..).for_each(|at| restored.remove(at));
            }
            let is_needed = at < mark.words.max(frozen) && restored.add(at);
            addresses.extend(is_needed.then_some(at));
            is_needed
        });
    }
}

/// Keeps the entries that `is_kept` picks. It is given the choice that would undo each, with its place among the `marks`.
fn retain_trail(
    heap: &mut Heap,
    marks: &mut [&mut Mark],
    mut is_kept: impl FnMut(Option<(usize, Mark)>, u32, Word) -> bool,
) {
    let (mut count, mut start, mut choice) = (0, 0, None);
    for index in 0..=marks.len() {
        let end = marks.get(index).map_or(heap.trail.len(), |mark| mark.trail as usize);
        for n in start..end {
            let (at, old) = heap.trail[n];
            if is_kept(choice, at, old) {
                heap.trail[count] = (at, old);
                count += 1;
            }
        }
        if let Some(mark) = marks.get_mut(index) {
            (mark.trail, start, choice) = (count as u32, end, Some((index, **mark)));
        }
    }
    heap.trail.truncate(count);
}
