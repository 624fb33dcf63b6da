//! Grammar rules, compiled with their two lists. Each goal keeps its place in the rule.

use super::body::{Compiler, Part, Role, is_control};
use super::clause::Clause;
use crate::engine::store::{Cell, Signal, Tried, syms};

const MOST_NAMED: u32 = 100;

impl Compiler<'_> {
    /// A variable for a part of the input, called `S0`, `S1` and so on where the rule has no such name.
    fn rest(&mut self) -> Cell {
        loop {
            let name = self.heap.symbols.of(&format!("S{}", self.rests));
            self.rests += 1;
            if self.rests > MOST_NAMED || !self.clause.stored.names.contains(&name) {
                return self.clause.stored.slot(name);
            }
        }
    }

    /// Compiles `Head, Pushback --> Body`.
    pub(super) fn grammar_rule(mut self, head: Part, pushback: Option<Part>, body: Part) -> Tried<Clause> {
        self.clause.first_list = Some(self.clause.stored.names.len() as u32);
        let (input, output) = (self.rest(), self.rest());
        match pushback {
            Some(pushback) => {
                let rest = self.grammar(body, input, None)?;
                self.terminals(pushback, output, rest)?;
            }
            None => _ = self.grammar(body, input, Some(output))?,
        }
        let mut clause = self.finish(Some(head), Cell::NIL);
        clause.parts.insert_many(clause.parts.len() - 1, [input, output]);
        Ok(Clause { is_plain: false, ..clause })
    }

    fn terminals(&mut self, written: Part, input: Cell, rest: Cell) -> Tried<()> {
        let (mut items, mut list) = (Vec::new(), written);
        while list.cell.functor() == Some((syms::CONS, 2)) {
            self.heap.spend(2)?;
            let args = self.args(list);
            items.push(args[0].cell);
            list = args[1];
        }
        match list.cell {
            Cell::NIL => {}
            Cell::String(text) if items.is_empty() => {
                items.extend(self.heap.text(text).chars().map(|c| Cell::Int(c as i64)))
            }
            _ => return Err(Signal::stop("a list of terminals does not end in []")),
        }
        let list = items.iter().rev().fold(rest, |rest, &item| self.clause.stored.shape(syms::CONS, &[item, rest]));
        self.call(written, syms::EQUALS, &[input, list]);
        Ok(())
    }

    /// Compiles a body that reads from `input`. Returns what it leaves, which is `output` if that is given.
    pub fn grammar(&mut self, mut body: Part, mut input: Cell, output: Option<Cell>) -> Tried<Cell> {
        while body.cell.functor() == Some((syms::COMMA, 2)) {
            self.heap.spend(4)?;
            let args = self.args(body);
            self.nested(|this| this.grammar(args[0], input, None).map(|rest| input = rest))?;
            body = args[1];
        }
        match body.cell.functor() {
            // GNU Prolog translates it wrongly there.
            Some((syms::NIL, 0)) if self.condition.is_some() && !self.heap.traits.extends_the_standard => {
                return Err(Signal::stop("systems differ on [] in a condition"));
            }
            Some((syms::NIL, 0)) => {}
            Some((syms::CUT, 0)) => self.cut(body),
            Some((syms::CURLY, 1)) => self.body(self.args(body)[0])?,
            Some((syms::NOT, 1)) => {
                self.control(body, &mut |this, _, part| this.grammar(part, input, None).map(drop))?
            }
            _ => {
                let output = output.unwrap_or_else(|| self.rest());
                return self.reading(body, input, output).map(|()| output);
            }
        }
        output.into_iter().for_each(|output| self.call(body, syms::EQUALS, &[output, input]));
        Ok(output.unwrap_or(input))
    }

    /// A part of a body that may take something from the input.
    fn reading(&mut self, body: Part, input: Cell, output: Cell) -> Tried<()> {
        match (body.cell, body.cell.functor()) {
            (Cell::Slot(_), _) => self.call(body, syms::PHRASE, &[body.cell, input, output]),
            (Cell::String(_), _) | (_, Some((syms::CONS, 2))) => self.terminals(body, input, output)?,
            (_, Some((syms::COLON, 2))) => self.qualified(body, &[input, output])?,
            (_, Some((name, arity))) if is_control(name, arity) => {
                let mut after_condition = input;
                self.control(body, &mut |this, role, part| match role {
                    Role::Condition => this.grammar(part, input, None).map(|rest| after_condition = rest),
                    Role::Then => this.grammar(part, after_condition, Some(output)).map(drop),
                    Role::Branch | Role::Negated => this.grammar(part, input, Some(output)).map(drop),
                })?
            }
            (_, Some((name, _))) if name != syms::CURLY => {
                let args: Vec<Cell> = self.args(body).iter().map(|arg| arg.cell).chain([input, output]).collect();
                self.call(body, name, &args)
            }
            _ => return Err(Signal::stop("a part of a grammar body is neither a terminal nor a nonterminal")),
        }
        Ok(())
    }
}
