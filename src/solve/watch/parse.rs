//! What a grammar expected at the furthest place of its input that it got to.
//!
//! Each goal that takes terminals is compared with the input before it runs. If it then fails, its terminals are what was
//! expected there. So is the name of a library's nonterminal, such as `integer//1`.

use super::expectation::{Expected, Item, Mismatch, Misparse, Parse};
use super::watcher::Watcher;
use crate::engine::{Cell, Clause, Heap, Machine, Naming, Style, Tried, World, Writer, syms};

/// Each failure is placed by counting the rest of the input, so a longer one would take too long.
const LONGEST_INPUT: usize = 5000;

/// How many items of the input are shown before the place, and of what was expected or found there.
const ITEMS_SHOWN: usize = 20;
const MOST_EXPECTED: usize = 6;

fn item(world: &World, term: Cell, is_text: bool) -> Item {
    let character = match term {
        Cell::Int(code) if is_text => u32::try_from(code).ok().and_then(char::from_u32),
        Cell::Atom(name) if is_text => world.heap.text(name).parse().ok(),
        _ => None,
    };
    let written = || Writer::new(&world.heap, &world.syntax, Style::shown(40), Naming::Plain).write_within(term, 999);
    character.filter(|c| !c.is_control() || c.is_whitespace()).map_or_else(|| Item::Other(written()), Item::Character)
}

/// `"ab"` or `[a, b]`. `skipped` stands before the items.
fn items_text(skipped: &str, items: &[Item]) -> String {
    let character = |item: &Item| if let Item::Character(c) = item { Some(*c) } else { None };
    if let Some(text) = items.iter().map(character).collect::<Option<String>>() {
        return format!("{:?}", skipped.to_owned() + &text);
    }
    let text = |item: &Item| match item {
        Item::Character(c) => c.to_string(),
        Item::Other(text) => text.clone(),
    };
    let skipped = (!skipped.is_empty()).then(|| skipped.to_owned());
    format!("[{}]", Vec::from_iter(skipped.into_iter().chain(items.iter().map(text))).join(", "))
}

/// The rest of an input and of the terminals, from where they part. `None` if they may not.
fn parting(heap: &mut Heap, mut input: Cell, mut terminals: Cell) -> Tried<Option<[Cell; 2]>> {
    while input != terminals && !input.is_var() && !terminals.is_var() {
        heap.spend(1)?;
        match heap.parts(syms::CONS, input).zip(heap.parts(syms::CONS, terminals)) {
            Some(([next, more], [wanted, rest])) if heap.unifies(next, wanted)? => (input, terminals) = (more, rest),
            _ => return Ok(Some([input, terminals])),
        }
    }
    Ok(None)
}

fn length(heap: &mut Heap, list: Cell) -> Tried<Option<usize>> {
    heap.skip_items(list).map(|(count, end)| (end == Cell::NIL).then_some(count))
}

impl Watcher<'_, '_> {
    /// A grammar rule has been entered that no other has called.
    pub(super) fn begin_parse(&mut self, machine: &mut Machine, clause: &Clause, input: u32) -> Tried<()> {
        self.caller.parse = self.caller.visit.serial;
        if let Some(parse) = self.parse.as_mut().filter(|own| own.call == self.caller.parse && own.input.is_none()) {
            let input = machine.instance(machine.point(), clause, Cell::Slot(input))?;
            let (items, end) = machine.world.heap.items(input)?;
            if end == Cell::NIL && items.len() <= LONGEST_INPUT {
                let is_text = self.loader.loading.parses_text();
                parse.input = Some(items.into_iter().map(|term| item(&machine.world, term, is_text)).collect());
            }
        }
        Ok(())
    }

    fn follows_parse(&self) -> bool {
        self.parse.as_ref().is_some_and(|parse| parse.call == self.caller.parse && parse.input.is_some())
    }

    /// A goal of a clause is about to be called.
    pub(super) fn look_ahead(&mut self, machine: &mut Machine, clause: &Clause, goal: Cell) -> Tried<()> {
        if !clause.home.is_users() {
            return Ok(());
        }
        self.mismatch = None;
        let is_list = |part: Cell| matches!((part, clause.first_list), (Cell::Slot(own), Some(first)) if own >= first);
        let (input, terminals) = match (goal.functor(), clause.stored.args(goal)) {
            _ if !self.follows_parse() && self.tracer.is_none() => return Ok(()),
            (Some((syms::EQUALS, 2)), &[rest, input]) if is_list(rest) && is_list(input) => (input, rest),
            (Some((syms::EQUALS, 2)), &[input, terminals]) if is_list(input) => (input, terminals),
            (Some((name, _)), &[.., input, rest]) if is_list(input) && is_list(rest) && self.follows_parse() => {
                let input = machine.instance(machine.point(), clause, input)?;
                let expected = Expected::Text(machine.world.heap.text(name).to_string());
                self.mismatch = length(&mut machine.world.heap, input)?.map(|rest| Mismatch { rest, expected });
                return Ok(());
            }
            _ => return Ok(()),
        };
        let input = machine.instance(machine.point(), clause, input)?;
        let terminals = machine.instance(machine.point(), clause, terminals)?;
        let world = &mut machine.world;
        let Some([input, terminals]) = parting(&mut world.heap, input, terminals)? else { return Ok(()) };
        let wanted = Vec::from_iter(world.heap.items(terminals)?.0.into_iter().take_while(|term| !term.is_var()));
        let is_text = self.loader.loading.parses_text();
        let expected = match &Vec::from_iter(wanted.iter().take(ITEMS_SHOWN).map(|&term| item(world, term, is_text)))[..]
        {
            [] if terminals == Cell::NIL => Expected::End,
            [] => Expected::More,
            items => Expected::Text(items_text("", items)),
        };
        self.mismatch = length(&mut world.heap, input)?.map(|rest| Mismatch { rest, expected });
        Ok(())
    }

    /// The current call has failed. Returns whether it has not found what it expected.
    pub(super) fn note_mismatch(&mut self) -> bool {
        let follows_parse = self.follows_parse();
        let (Some(Mismatch { rest, expected }), Some(parse), true) =
            (self.mismatch.take(), &mut self.parse, follows_parse)
        else {
            return false;
        };
        match &mut parse.furthest {
            Some((least, all, _)) if *least == rest && !all.contains(&expected) && all.len() < MOST_EXPECTED => {
                all.push(expected)
            }
            Some((least, ..)) if *least <= rest => {}
            furthest => *furthest = Some((rest, vec![expected], self.caller.visit.site)),
        }
        true
    }

    pub fn misparse(&mut self) -> Option<Misparse> {
        let Parse { input, furthest, .. } = self.parse.take()?;
        let (input, (rest, expected, site)) = input.zip(furthest)?;
        let (read, unread) = input.split_at(input.len().checked_sub(rest)?);
        let skipped = read.len().saturating_sub(ITEMS_SHOWN);
        Some(Misparse {
            expected,
            before: (!read.is_empty()).then(|| items_text(if skipped > 0 { "…" } else { "" }, &read[skipped..])),
            found: unread.get(..1).map(|next| items_text("", next)),
            place: self.loader.place(site),
        })
    }
}
