//! The tables of a run: for each call of a tabled predicate, up to the names of its variables, the answers found so far.
//!
//! The first such call is the *generator*, and runs the clauses. A call that meets an incomplete table is a *consumer*: its
//! continuation is kept, and is resumed once for each answer. Tables that wait for each other form a *component*, whose oldest
//! is its *leader*. When the leader has run its clauses and no consumer has an answer left to see, all are complete. Only then
//! does the leader's caller get any answer. That is SLG resolution with local scheduling, without negation.
//!
//! `library/tables.pl` drives it, and `machine/continuations.rs` keeps and resumes continuations.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::compile::{HomeId, Slot};
use super::store::{Signal, Stored, Tried};

/// About how many bytes the lists and indexes take for one answer or one consumer, besides its terms.
const OVERHEAD: usize = 128;

/// The same for a table, which is in five lists. A list that has just doubled has for a time taken three times its size.
const TABLE_OVERHEAD: usize = 3 * (size_of::<Table>() + size_of::<Component>() + OVERHEAD);

/// A frame of a continuation, without its terms.
pub(super) struct KeptFrame {
    pub instruction: u32,
    pub home: HomeId,
    pub slots: u32,
    pub live: Vec<Slot>,
}

pub(crate) struct Continuation {
    /// The outermost comes first.
    pub(super) frames: Vec<KeptFrame>,
    /// The answer that it waits for, the call for an observer, and then the live slots of each frame.
    pub(super) terms: Stored,
}

struct Consumer {
    continuation: Rc<Continuation>,
    /// How many places of the table's answers it has passed.
    seen: usize,
    is_scheduled: bool,
}

pub(super) struct Table {
    pub procedure: u32,
    /// The call, and the term of its variables that each answer is an instance of.
    pub call: Rc<Stored>,
    /// An answer that a better one has replaced leaves a gap, until the table is complete.
    pub answers: Vec<Option<Rc<Stored>>>,
    /// The place of each answer, by its arguments that have no mode.
    places: FxHashMap<Rc<Stored>, usize>,
    consumers: Vec<Consumer>,
    /// Its place among the incomplete tables, while it is one.
    incomplete: Option<usize>,
}

struct Component {
    /// The leader's place among the incomplete tables.
    leader: usize,
    /// The consumers that may have answers to see, by their table and their place there.
    work: VecDeque<(usize, usize)>,
}

#[derive(Default)]
pub(crate) struct Tables {
    tables: Vec<Table>,
    /// How many tables have been abolished. The number of a table counts those too.
    abolished: usize,
    by_call: FxHashMap<(u32, Rc<Stored>), usize>,
    /// The oldest comes first.
    incomplete: Vec<usize>,
    components: Vec<Component>,
    /// The generators that are running, by their place among the incomplete tables, each with the number of choices at its call.
    generators: Vec<(usize, usize)>,
    /// Whether the running evaluation has done anything that the real system may do in another order.
    pub has_reordered: bool,
    pub bytes: usize,
}

impl Tables {
    pub fn is_evaluating(&self) -> bool {
        !self.incomplete.is_empty()
    }

    /// The table with a number.
    pub(super) fn get(&self, number: usize) -> Tried<&Table> {
        let place = number.checked_sub(self.abolished);
        place.map(|place| &self.tables[place]).ok_or_else(|| Signal::stop("it abolishes a table that is being read"))
    }

    /// The number of the table for a call, and whether that is its generator. There are so many choices.
    pub(super) fn open(&mut self, procedure: u32, call: Stored, choices: usize) -> (usize, bool) {
        let key = (procedure, Rc::new(call));
        if let Some(&known) = self.by_call.get(&key) {
            return (self.abolished + known, false);
        }
        let (id, place, (answers, places, consumers)) = (self.tables.len(), self.incomplete.len(), Default::default());
        self.has_reordered &= place > 0;
        self.bytes += key.1.bytes() + TABLE_OVERHEAD;
        self.tables.push(Table { procedure, call: key.1.clone(), answers, places, consumers, incomplete: Some(place) });
        self.by_call.insert(key, id);
        self.incomplete.push(id);
        self.components.push(Component { leader: place, work: VecDeque::new() });
        self.generators.push((place, choices));
        (self.abolished + id, true)
    }

    pub(super) fn is_complete(&self, number: usize) -> bool {
        self.tables[number - self.abolished].incomplete.is_none()
    }

    /// The answer of an incomplete table that has these arguments without a mode.
    pub(super) fn answer_for(&self, number: usize, key: &Stored) -> Option<Rc<Stored>> {
        let table = &self.tables[number - self.abolished];
        table.answers[*table.places.get(key)?].clone()
    }

    /// Adds an answer, in the place of any other with its key. Returns whether that changes the table.
    pub(super) fn add(&mut self, number: usize, key: Rc<Stored>, answer: Rc<Stored>) -> bool {
        let id = number - self.abolished;
        let table = &mut self.tables[id];
        match table.places.get(&key).map(|&place| &mut table.answers[place]) {
            Some(Some(old)) if *old == answer => return false,
            Some(old) => *old = None,
            None if Rc::ptr_eq(&key, &answer) => {}
            None => self.bytes += key.bytes(),
        }
        self.bytes += answer.bytes() + OVERHEAD;
        table.places.insert(key, table.answers.len());
        table.answers.push(Some(answer));
        let work = &mut self.components.last_mut().expect("an answer is for an incomplete table").work;
        for (place, consumer) in table.consumers.iter_mut().enumerate() {
            work.extend((!std::mem::replace(&mut consumer.is_scheduled, true)).then_some((id, place)));
        }
        true
    }

    pub(super) fn consumer_count(&self, number: usize) -> usize {
        self.tables[number - self.abolished].consumers.len()
    }

    /// Adds a consumer to an incomplete table. All younger tables then belong to its component.
    pub(super) fn suspend(&mut self, number: usize, continuation: Continuation) {
        let id = number - self.abolished;
        let table = &mut self.tables[id];
        let mut work = VecDeque::from([(id, table.consumers.len())]);
        while let Some(mut younger) = self.components.pop_if(|own| Some(own.leader) > table.incomplete) {
            work.append(&mut younger.work);
        }
        self.components.last_mut().expect("the table is incomplete").work.append(&mut work);
        let frames = continuation.frames.iter().map(|frame| size_of_val(frame) + size_of_val(&frame.live[..]));
        self.bytes += continuation.terms.bytes() + frames.sum::<usize>() + OVERHEAD;
        table.consumers.push(Consumer { continuation: Rc::new(continuation), seen: 0, is_scheduled: true });
        self.has_reordered = true;
    }

    fn leads(&self, number: usize) -> bool {
        self.components.last().map(|own| own.leader) == self.tables[number - self.abolished].incomplete
    }

    /// A continuation and the answer to resume it with, if this table is a leader and has such work left.
    pub(super) fn next_work(&mut self, number: usize) -> Option<(Rc<Continuation>, Rc<Stored>)> {
        let work = self.leads(number).then_some(&mut self.components.last_mut()?.work)?;
        loop {
            let (id, place) = *work.front()?;
            let Table { answers, consumers, .. } = &mut self.tables[id];
            let consumer = &mut consumers[place];
            let Some(answer) = answers.get(consumer.seen) else {
                consumer.is_scheduled = false;
                work.pop_front();
                continue;
            };
            consumer.seen += 1;
            if let Some(answer) = answer {
                // Taking turns, each consumer gets to its early answers even if another makes new ones for ever.
                work.rotate_left(1);
                return Some((consumer.continuation.clone(), answer.clone()));
            }
        }
    }

    /// Ends the generator of a table, unless it is a leader with work left. A leader completes its component.
    pub(super) fn finish(&mut self, number: usize) -> bool {
        if self.leads(number) {
            let Some(component) = self.components.pop_if(|own| own.work.is_empty()) else { return false };
            for id in self.incomplete.drain(component.leader..) {
                let table = &mut self.tables[id];
                table.answers.retain(Option::is_some);
                (table.places, table.consumers, table.incomplete) = Default::default();
            }
        }
        self.generators.pop();
        true
    }

    /// An exception leaves so many choices. The tables whose generators it ends are forgotten.
    pub(super) fn abandon_above(&mut self, choices: usize) -> Tried<()> {
        let running = self.generators.partition_point(|&(_, own)| own < choices);
        let Some((oldest, _)) = self.generators.drain(running..).next() else { return Ok(()) };
        let older = self.components.partition_point(|own| own.leader < oldest);
        if self.components.drain(older..).next().map(|own| own.leader) != Some(oldest) {
            return Err(Signal::stop("an exception is caught between tables that depend on each other"));
        }
        for id in self.incomplete.drain(oldest..) {
            self.by_call.remove(&(self.tables[id].procedure, self.tables[id].call.clone()));
        }
        Ok(())
    }

    pub(super) fn abolish(&mut self) {
        *self = Tables { abolished: self.abolished + self.tables.len(), ..Tables::default() };
    }

    /// The oldest comes first.
    pub(super) fn incomplete(&self) -> impl Iterator<Item = &Table> + Clone {
        self.incomplete.iter().map(|&id| &self.tables[id])
    }
}
