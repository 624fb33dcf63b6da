//! `format/2`.

use num_traits::Signed;

use super::expression::evaluate;
use super::number::{Number, afford};
use super::world::{Flow, World, column_after};
use crate::engine::store::{Blame, Cell, Signal, Style, Tried};

/// The directives that the other systems have in the same way.
const PORTABLE: &str = "wqadsn~";

struct Formatter<'w, 'a> {
    world: &'w mut World<'a>,
    args: std::vec::IntoIter<Cell>,
    /// The text since the last column stop, which may yet be padded.
    pending: String,
    /// Where in it `~t` stands, and what it fills with.
    fills: Vec<(usize, char)>,
    last_stop: usize,
    /// How far text has run over its stops on this line. SWI-Prolog counts on as if it had not.
    overrun: usize,
}

pub(super) fn run(world: &mut World, template: Cell, args: Cell) -> Tried<Flow> {
    let is_chars = matches!(world.heap.args(template).next(), Some(Cell::Atom(_)));
    let template = if template.is_number() || (is_chars && world.heap.traits.formats_only_codes) {
        return Err(Signal::unusual());
    } else {
        world.any_text(template)?
    };
    let args = match world.heap.items(args)? {
        (items, Cell::NIL) => items,
        _ if world.heap.traits.extends_the_standard => vec![args],
        _ => return Err(Signal::unusual()),
    };
    let mut formatter = Formatter {
        world,
        args: args.into_iter(),
        pending: String::new(),
        fills: Vec::new(),
        last_stop: 0,
        overrun: 0,
    };
    let result = formatter.all(&template);
    match &result {
        Err(signal)
            if matches!(**signal, Signal::Error(..))
                && (!formatter.fills.is_empty() || !formatter.world.heap.traits.extends_the_standard) =>
        {
            Err(Signal::unusual())
        }
        _ => formatter.flush().and(result).map(|()| Flow::Succeed),
    }
}

fn grouped(digits: &str) -> String {
    let comma = |n: usize| (n > 0 && (digits.len() - n).is_multiple_of(3)).then_some(',');
    digits.chars().enumerate().flat_map(|(n, digit)| comma(n).into_iter().chain([digit])).collect()
}

impl Formatter<'_, '_> {
    fn complaint(&mut self, text: &str) -> Box<Signal> {
        self.world.heap.error("format", &[text], None)
    }

    fn next(&mut self) -> Tried<Cell> {
        self.args.next().ok_or_else(|| self.complaint("not enough arguments"))
    }

    fn flush(&mut self) -> Tried<()> {
        self.fills.clear();
        self.world.print(&std::mem::take(&mut self.pending)).map(drop)
    }

    fn all(&mut self, template: &str) -> Tried<()> {
        let mut chars = template.chars();
        while let Some(c) = chars.next() {
            let mut next = || chars.next().ok_or_else(Signal::unusual);
            match c {
                // GNU Prolog takes this as C's `printf` does.
                '%' if !self.world.heap.traits.extends_the_standard => return Err(Signal::unusual()),
                '~' => {
                    let (mut count, mut directive) = (None, next()?);
                    if directive == '*' {
                        let Cell::Int(given @ 0..=100_000) = self.next()? else { return Err(Signal::unusual()) };
                        (count, directive) = (Some(given as usize), next()?);
                    } else if directive == '`' {
                        (count, directive) = (Some(next()? as usize), next()?);
                    } else {
                        while let Some(digit) = directive.to_digit(10).filter(|_| count < Some(10_000)) {
                            (count, directive) = (Some(10 * count.unwrap_or(0) + digit as usize), next()?);
                        }
                    }
                    if !self.world.heap.traits.extends_the_standard
                        && (count.is_some() || !PORTABLE.contains(directive))
                    {
                        return Err(Signal::stop(format!("systems differ on this use of ~{directive}")));
                    }
                    self.directive(directive, count)?
                }
                '\n' => self.directive('n', None)?,
                _ => self.pending.push(c),
            }
        }
        if self.args.len() > 0 { Err(self.complaint("too many arguments")) } else { Ok(()) }
    }

    fn column(&mut self) -> usize {
        column_after(self.world.stream().column, &self.pending).saturating_sub(self.overrun)
    }

    fn directive(&mut self, directive: char, count: Option<usize>) -> Tried<()> {
        self.world.heap.spend(count.unwrap_or(0))?;
        let text = match (directive, count) {
            ('~', None) => "~".into(),
            ('N', None) if self.column() == 0 => String::new(),
            ('n', _) | ('N', None) => {
                self.pending.push_str(&"\n".repeat(count.unwrap_or(1)));
                self.overrun = 0;
                // What a fill before a new line does is not worth knowing.
                return if self.fills.is_empty() && count != Some(0) { self.flush() } else { Err(Signal::unusual()) };
            }
            ('t', _) => {
                let fill = count.map_or(Some(' '), |code| char::from_u32(code as u32)).ok_or_else(Signal::unusual)?;
                self.fills.push((self.pending.len(), fill));
                return Ok(());
            }
            ('|', _) => return self.stop_at(count),
            ('+', _) => return self.stop_at(Some(self.last_stop + count.unwrap_or(8))),
            ('w' | 'q' | 'p' | 'a' | 's' | 'i', None) | ('d' | 'D' | 'f' | 'e' | 'c' | 'r' | 'R', _) => {
                let argument = self.next()?;
                self.text_for(directive, count, argument)?
            }
            _ => return Err(Signal::stop(format!("the solver does not know this use of ~{directive}"))),
        };
        self.world.heap.spend(text.len())?;
        self.pending.push_str(&text);
        Ok(())
    }

    fn stop_at(&mut self, column: Option<usize>) -> Tried<()> {
        let now = self.column();
        let (room, mut fills) = (column.unwrap_or(now).saturating_sub(now), std::mem::take(&mut self.fills));
        if self.pending.contains(['\n', '\r', '\t'])
            || self.world.has_written_variables
            || (fills.len() > 2 && room % fills.len() > 0)
        {
            return Err(Signal::unusual());
        } else if fills.is_empty() {
            fills.push((self.pending.len(), ' '));
        }
        // What does not divide evenly goes to the last fill.
        for (n, &(at, fill)) in fills.iter().rev().enumerate() {
            let width = room / fills.len() + usize::from(n < room % fills.len());
            self.pending.insert_str(at, &fill.to_string().repeat(width));
        }
        self.last_stop = column.unwrap_or(now);
        self.overrun += now.saturating_sub(self.last_stop);
        self.flush()
    }

    fn text_for(&mut self, directive: char, count: Option<usize>, argument: Cell) -> Tried<String> {
        let world = &mut *self.world;
        let is_extended = world.heap.traits.extends_the_standard;
        Ok(match (directive, argument) {
            ('i', _) => String::new(),
            ('w', _) => world.written(argument, Style::PLAIN)?,
            ('q', _) => world.written(argument, Style::QUOTED)?,
            ('p', _) => world.portrayed(argument)?,
            ('a', Cell::Atom(name)) if world.is_atom(argument) => world.heap.text(name).to_string(),
            ('a', Cell::Int(_) | Cell::Big(_) | Cell::Float(_))
                if is_extended && !world.loader.is_before_version_10() =>
            {
                return Err(Signal::stop("~a prints a number in SWI-Prolog 9, and raises an error in 10; use ~w"));
            }
            ('a', _) if is_extended && argument.is_atomic() => world.plain_text(argument)?.to_string(),
            ('s', Cell::String(_) | Cell::Compound(..) | Cell::NIL) => {
                let is_chars = matches!(world.heap.args(argument).next(), Some(Cell::Atom(_)));
                if !is_extended && is_chars == world.heap.traits.formats_only_codes && argument != Cell::NIL {
                    return Err(Signal::unusual());
                }
                world.any_text(argument).map_err(|_| Signal::unusual())?.to_string()
            }
            ('c', Cell::Int(_)) => {
                world.character(argument).ok_or_else(Signal::unusual)?.to_string().repeat(count.unwrap_or(1))
            }
            ('d' | 'D' | 'r' | 'R', Cell::Int(_) | Cell::Big(_)) => {
                let value = evaluate(&mut world.heap, argument)?.whole().unwrap_or_default();
                afford(&mut world.heap, value.bits())?;
                let sign = if value.is_negative() { "-" } else { "" };
                match (directive, count.unwrap_or(0)) {
                    ('r', radix @ 2..=36) => value.to_str_radix(radix as u32),
                    ('R', radix @ 2..=36) => value.to_str_radix(radix as u32).to_uppercase(),
                    ('d', 0) => value.to_string(),
                    ('D', 0) => format!("{sign}{}", grouped(&value.abs().to_string())),
                    ('d', places) if matches!(argument, Cell::Int(_)) && places < 20 => {
                        let digits = format!("{:0>1$}", value.abs().to_string(), places + 1);
                        format!("{sign}{}.{}", &digits[..digits.len() - places], &digits[digits.len() - places..])
                    }
                    _ => return Err(Signal::unusual()),
                }
            }
            ('d' | 'D', Cell::Float(_)) if is_extended => {
                return Err(world.heap.error(
                    "format_argument_type",
                    &[directive.encode_utf8(&mut [0; 4])],
                    Some(argument),
                ));
            }
            ('f' | 'e', _) => {
                let places = count.unwrap_or(6);
                match evaluate(&mut world.heap, argument).map_err(|signal| signal.blaming(Blame::Goal))? {
                    _ if places > 300 => return Err(Signal::unusual()),
                    Number::Float(value) if !value.is_finite() => return Err(Signal::unusual()),
                    Number::Float(value) if directive == 'f' => format!("{value:.places$}"),
                    Number::Int(value) if directive == 'f' && places > 0 => format!("{value}.{}", "0".repeat(places)),
                    Number::Int(value) if directive == 'f' => value.to_string(),
                    Number::Float(value) => {
                        let text = format!("{value:.places$e}");
                        let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
                        format!("{mantissa}e{:+03}", exponent.parse::<i32>().unwrap_or(0))
                    }
                    _ => return Err(Signal::unusual()),
                }
            }
            _ => return Err(Signal::unusual()),
        })
    }
}
