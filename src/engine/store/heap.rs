//! Where terms are built, how backtracking takes them back, and what a run has spent.

use rustc_hash::FxHashMap;

use super::budget::{Budget, Footprint};
use super::cell::Var;
use super::constants::{Constants, Wide};
use super::marks::Marks;
use super::signal::{Caveat, Tried};
use super::symbols::{Sym, Symbols};
use super::word::{Tag, Word};
use crate::engine::traits::Traits;

/// How many words' worth of work a call counts as.
const STEP: usize = 16;

/// After how much work the budget is looked at again.
const BETWEEN_CHECKS: usize = 1 << 15;

/// Work is paid for before it is done, and what a built-in makes for one unit of it is no larger than this.
const BYTES_FOR_WORK: usize = 16;

/// The address of the length that the trail of the constraints should have. Backtracking restores it like any word, and the
/// constraints catch up when they are next used. So a program without them pays nothing.
pub(super) const CONSTRAINT_DEPTH: u32 = 1;

/// What the machine must attend to before it goes on.
pub(crate) mod pending {
    /// A variable with attributes has been bound.
    pub const WAKE: u8 = 1;
    /// A binding has closed a cycle.
    pub const CYCLE: u8 = 2;
    /// It is time to measure the stacks, and perhaps to collect garbage. That can wait until the next call.
    pub const UPKEEP: u8 = 4;
    pub const BINDINGS: u8 = WAKE | CYCLE;
}

/// What becomes of a variable that occurs in its own value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum OccursCheck {
    /// It is bound, and the term is cyclic.
    Off,
    Fails,
}

pub(crate) struct Heap {
    /// The first two are no part of any term. An entry of the trail that is to do nothing restores the first, and the second
    /// is at [`CONSTRAINT_DEPTH`].
    pub(in crate::engine) words: Vec<Word>,
    /// The words that were overwritten, with what they were.
    pub(in crate::engine) trail: Vec<(u32, Word)>,
    /// Words from this address on are freed by any backtracking, and so need no trail.
    pub(in crate::engine) boundary: u32,
    /// Words below this address are not freed by backtracking, because an assignment that outlasts it refers to some.
    pub(in crate::engine) frozen: u32,
    /// How much work may be done before the budget is looked at again.
    fuel: isize,
    /// The work that was done up to the last look, and the fuel that was given then.
    work: usize,
    /// Some of [`pending`].
    pub(in crate::engine) pending: u8,
    /// The addresses of the variables with attributes that have been bound, in order.
    pub(in crate::engine) woken: Vec<u32>,
    /// The binding that closed a cycle, until the machine takes note of it.
    pub(in crate::engine) cycle: Option<(u32, Var)>,
    /// Whether any term may be cyclic.
    pub has_cycles: bool,
    /// Whether any variable has had attributes.
    pub(in crate::engine) has_attributes: bool,
    /// Whether an argument has been replaced in a way after which a compound that was ground may not be so.
    pub(super) has_mutated: bool,
    pub occurs_check: OccursCheck,
    pub traits: Traits,
    pub symbols: Symbols,
    pub(super) numbers: Constants<Wide>,
    /// The address of each global variable's value.
    pub(super) globals: FxHashMap<Sym, u32>,
    /// The compounds that the running search has entered. It is empty between searches.
    pub(super) entered: Marks,
    pub caveats: Vec<Caveat>,
    /// The state of the random numbers.
    chance: u64,
    pub budget: Budget,
    /// The bytes of what outlasts backtracking: clauses, solutions, output.
    pub kept: usize,
    /// The bytes of the machine's stacks and code.
    pub(in crate::engine) of_machine: usize,
    pub(in crate::engine) of_constraints: usize,
    pub(in crate::engine) of_tables: usize,
    footprints: [Footprint; 2],
}

/// A state of the heap to come back to.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Mark {
    pub words: u32,
    pub(in crate::engine) trail: u32,
}

impl Heap {
    pub fn new(traits: Traits, budget: Budget) -> Heap {
        Heap {
            words: vec![Word::NIL, Word::count(0)],
            trail: Vec::new(),
            boundary: 0,
            frozen: 0,
            fuel: 0,
            work: 0,
            pending: 0,
            woken: Vec::new(),
            cycle: None,
            has_cycles: false,
            has_attributes: false,
            has_mutated: false,
            occurs_check: OccursCheck::Off,
            traits,
            symbols: Symbols::new(traits.has_reserved_nil),
            numbers: Constants::default(),
            globals: FxHashMap::default(),
            entered: Marks::default(),
            caveats: Vec::new(),
            chance: 0,
            budget,
            kept: 0,
            of_machine: 0,
            of_constraints: 0,
            of_tables: 0,
            footprints: Default::default(),
        }
    }

    /// Frees all terms, for another run. Texts and numbers stay, since compiled code refers to them.
    pub(in crate::engine) fn reset(&mut self, budget: Budget) {
        self.words.truncate(1);
        self.words.push(Word::count(0));
        (self.of_constraints, self.of_tables) = (0, 0);
        self.trail.clear();
        self.globals.clear();
        self.caveats.clear();
        self.chance = 0;
        self.drop_pending();
        (self.boundary, self.frozen, self.fuel, self.work, self.kept, self.budget) = (0, 0, 0, 0, 0, budget);
        (self.has_cycles, self.has_attributes, self.has_mutated) = (false, false, false);
    }

    /// Pays for work on so many words. Whatever allocates pays first.
    #[inline(always)]
    pub fn spend(&mut self, words: usize) -> Tried<()> {
        self.spend_holding(words, 0)
    }

    /// The same for work that has so many bytes of its own in a growing vector. They count twice, since that moves as it grows.
    #[inline(always)]
    pub fn spend_holding(&mut self, words: usize, bytes: usize) -> Tried<()> {
        self.fuel -= words.min(isize::MAX as usize / 4) as isize;
        if self.fuel >= 0 { Ok(()) } else { self.check(words, 2 * bytes) }
    }

    #[inline(always)]
    pub fn step(&mut self) -> Tried<()> {
        self.spend(STEP)
    }

    pub fn steps(&self) -> usize {
        self.work.saturating_add_signed(-self.fuel) / STEP
    }

    /// The bytes of the interned texts and numbers.
    pub(in crate::engine) fn constant_bytes(&self) -> usize {
        self.symbols.texts.bytes + self.numbers.bytes
    }

    /// All the memory of the run.
    pub(in crate::engine) fn bytes(&mut self) -> usize {
        let [words, trail] = &mut self.footprints;
        let own = words.of(&mut self.words, &self.budget) + trail.of(&mut self.trail, &self.budget);
        own + self.constant_bytes() + self.kept + self.of_machine + self.of_constraints + self.of_tables
    }

    #[cold]
    #[inline(never)]
    fn check(&mut self, coming: usize, held: usize) -> Tried<()> {
        self.work = self.work.saturating_add_signed(-self.fuel);
        self.fuel = 0;
        let bytes = (self.bytes() + held).saturating_add(coming.saturating_mul(BYTES_FOR_WORK));
        self.budget.check(self.steps(), bytes)?;
        (self.work, self.fuel) = (self.work + BETWEEN_CHECKS, BETWEEN_CHECKS as isize);
        self.pending |= pending::UPKEEP;
        Ok(())
    }

    pub fn note(&mut self, caveat: Caveat) {
        if !self.caveats.contains(&caveat) {
            self.caveats.push(caveat);
        }
    }

    /// The next of a sequence of random numbers, which is the same in each run. It is SplitMix64.
    pub fn random_bits(&mut self) -> u64 {
        self.note(Caveat::Chance);
        self.chance = self.chance.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.chance ^ self.chance >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    /// The address of the next word.
    #[inline(always)]
    pub fn top(&self) -> u32 {
        self.words.len() as u32
    }

    #[inline(always)]
    pub fn mark(&self) -> Mark {
        Mark { words: self.top(), trail: self.trail.len() as u32 }
    }

    /// Takes back all that came after `mark`, which must not be above the boundary.
    #[inline(always)]
    pub fn undo(&mut self, mark: Mark) {
        while self.trail.len() > mark.trail as usize
            && let Some((at, old)) = self.trail.pop()
        {
            self.words[at as usize] = old;
        }
        self.words.truncate(mark.words.max(self.frozen) as usize);
    }

    /// Forgets the wake-ups and the cycle of bindings that have been taken back.
    pub(in crate::engine) fn drop_pending(&mut self) {
        self.pending &= !pending::BINDINGS;
        self.woken.clear();
        self.cycle = None;
    }

    /// Overwrites a word, so that backtracking restores it.
    #[inline(always)]
    pub(in crate::engine) fn set(&mut self, at: u32, value: Word) {
        let old = std::mem::replace(&mut self.words[at as usize], value);
        if at < self.boundary {
            self.trail.push((at, old));
        }
    }

    pub(in crate::engine) fn constraint_depth(&self) -> usize {
        self.words[CONSTRAINT_DEPTH as usize].int_value() as usize
    }

    pub(in crate::engine) fn set_constraint_depth(&mut self, depth: usize) {
        self.set(CONSTRAINT_DEPTH, Word::count(depth as u32));
    }

    /// Whether the constraints have changed since `mark`.
    pub(in crate::engine) fn has_constrained_since(&self, mark: Mark) -> bool {
        self.trail[mark.trail as usize..].iter().rev().any(|&(at, _)| at == CONSTRAINT_DEPTH)
    }

    /// Runs `test`, and takes back what it does. It wakes no goal.
    pub fn trial<T>(&mut self, test: impl FnOnce(&mut Heap, Mark) -> Tried<T>) -> Tried<T> {
        let (mark, woken) = (self.mark(), self.woken.len());
        let before = (self.boundary, self.has_cycles, self.cycle, self.pending & pending::BINDINGS);
        self.boundary = u32::MAX;
        let result = test(self, mark);
        (self.boundary, self.has_cycles, self.cycle, _) = before;
        self.pending = self.pending & !pending::BINDINGS | before.3;
        self.woken.truncate(woken);
        // An error's term may be among the new words.
        if result.is_ok() {
            self.undo(mark);
        }
        result
    }

    /// The variables from before `mark` that have been bound since, if all were trailed.
    pub fn bound_since(&self, mark: Mark) -> impl Iterator<Item = (u32, Var)> {
        let is_bound = move |&&(at, old): &&(u32, Word)| {
            at < mark.words && old.is(Tag::Unbound) && !self.words[at as usize].is(Tag::Unbound)
        };
        self.trail[mark.trail as usize..].iter().filter(is_bound).map(|&(at, old)| (at, old.var()))
    }

    /// The term at an address, which may be a bound variable.
    #[inline(always)]
    pub(in crate::engine) fn load(&self, at: u32) -> Word {
        let word = self.words[at as usize];
        if word.is(Tag::Unbound) { Word::reference(at) } else { word }
    }

    /// Dereferences a term.
    #[inline(always)]
    pub(in crate::engine) fn follow(&self, mut word: Word) -> Word {
        while word.is(Tag::Ref) {
            let value = self.words[word.address() as usize];
            if value.is(Tag::Unbound) {
                break;
            }
            word = value;
        }
        word
    }

    /// The term at an address, dereferenced.
    #[inline(always)]
    pub(in crate::engine) fn value_at(&self, at: u32) -> Word {
        self.follow(Word::reference(at))
    }

    #[inline(always)]
    pub(in crate::engine) fn new_variable(&mut self) -> Word {
        self.words.push(Word::FRESH);
        Word::reference(self.top() - 1)
    }

    /// A term as it goes into a compound.
    #[inline(always)]
    pub(in crate::engine) fn hold(&mut self, word: Word) -> Word {
        let word = self.follow(word);
        if word.is(Tag::Ref) {
            let var = &mut self.words[word.address() as usize];
            *var = var.held();
        }
        word
    }

    /// Of a compound.
    #[inline(always)]
    pub(in crate::engine) fn functor_of(&self, compound: Word) -> Word {
        if compound.is(Tag::List) { Word::CONS } else { self.words[compound.address() as usize - 1] }
    }

    /// Starts a compound, whose arguments must be pushed next.
    #[inline(always)]
    pub(in crate::engine) fn open(&mut self, functor: Word) -> Word {
        if functor == Word::CONS {
            return Word::pointer(Tag::List, self.top());
        }
        self.words.push(functor);
        Word::pointer(Tag::Structure, self.top())
    }

    /// What a dereferenced term is indexed by. Terms with different keys clash.
    #[inline(always)]
    pub(in crate::engine) fn key(&self, word: Word) -> Word {
        match word.tag() {
            Tag::Ref => Word::NO_KEY,
            Tag::Structure | Tag::List => self.functor_of(word),
            _ if word == Word::UNKNOWN => Word::NO_KEY,
            _ => word,
        }
    }
}
