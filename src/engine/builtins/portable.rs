//! What the solver knows for systems other than SWI-Prolog: the standard's built-ins, and a few
//! that all have alike. A call whose arguments fit a signature here runs as it does for SWI-Prolog.

use super::world::World;
use crate::engine::store::{Blame, Cell, Signal, Tried, syms};

/// The ways to call a predicate, each with a word for each argument. `_` takes anything, `+kind`
/// needs a term of that kind, and `?kind` may also be unbound, or hold what is.
#[derive(Clone, Copy)]
pub(crate) struct Signature(&'static str);

/// These take any arguments, or check them in the same way everywhere.
const UNCHECKED: &str = "true/0 fail/0 false/0 repeat/0 call/1 call/2 call/3 call/4 call/5 call/6 call/7 call/8 once/1 \
    catch/3 throw/1 =/2 \\=/2 unify_with_occurs_check/2 dif/2 var/1 nonvar/1 atom/1 number/1 integer/1 float/1 \
    atomic/1 compound/1 callable/1 is_list/1 ground/1 acyclic_term/1 ==/2 \\==/2 @</2 @>/2 @=</2 @>=/2 compare/3 \
    subsumes_term/2 =../2 copy_term/2 term_variables/2 is/2 =:=/2 =\\=/2 </2 >/2 =</2 >=/2 char_code/2 nl/0 \
    write/1 writeq/1 write_canonical/1 put_char/1 flush_output/0 format/2 assertz/1 asserta/1 retract/1 retractall/1 \
    clause/2 read/1 get_char/1 peek_char/1 get_code/1 peek_code/1 append/3 member/2 memberchk/2 same_length/2 select/3 maplist/2 maplist/3 maplist/4 maplist/5 foldl/4";

const CHECKED: [(&str, &str); 31] = [
    ("forall", "+goal +goal"),
    ("functor", "+bound ?atom ?natural | ?atomic +atomic +natural | +atomic ?atomic ?natural"),
    ("findall", "_ _ ?list"),
    ("bagof", "_ _ ?list"),
    ("setof", "_ _ ?list"),
    ("phrase", "+goal ?list"),
    ("phrase", "+goal ?list ?list"),
    ("arg", "+natural +compound _"),
    ("atom_length", "+atom ?natural"),
    ("atom_chars", "+atom ?chars | ?atom +chars"),
    ("atom_codes", "+atom ?codes | ?atom +codes"),
    ("number_chars", "+number ?chars | ?number +chars"),
    ("number_codes", "+number ?codes | ?number +codes"),
    ("atom_concat", "+atom +atom ?atom | ?atom ?atom +atom"),
    ("sub_atom", "+atom ?natural ?natural ?natural ?atom"),
    ("sort", "+list ?list"),
    ("msort", "+list ?list"),
    ("keysort", "+pairs ?pairs"),
    ("length", "?list ?natural"),
    ("between", "+integer +integer ?integer"),
    ("succ", "+natural ?natural | ?natural +natural"),
    ("tab", "+natural"),
    ("append", "+lists _"),
    ("transpose", "+lists _"),
    ("reverse", "+list ?list"),
    ("last", "+list _"),
    ("nth0", "?natural +list _"),
    ("nth1", "?natural +list _"),
    ("sum_list", "+integers ?integer"),
    ("max_list", "+integers ?integer"),
    ("min_list", "+integers ?integer"),
];

pub(crate) fn signature(name: &str, arity: u32) -> Option<Signature> {
    let fits = |ways: &str| ways.split(" | ").all(|way| way.split(' ').count() == arity as usize);
    CHECKED.iter().find(|&&(own, ways)| own == name && fits(ways)).map(|&(_, ways)| Signature(ways))
}

/// Whether the engine knows what such a built-in does in every system that has it.
pub(crate) fn is_portable(name: &str, arity: u32) -> bool {
    let indicator = format!("{name}/{arity}");
    UNCHECKED.split(' ').any(|own| own == indicator) || signature(name, arity).is_some()
}

#[derive(Clone, Copy, PartialEq)]
enum Fit {
    Fits,
    Unbound,
    /// The standard has `type_error(Kind, Argument)` for it.
    WrongType(&'static str),
    Odd,
}

fn fit(w: &mut World, word: &'static str, cell: Cell) -> Tried<Fit> {
    let (is_needed, kind) = (word.starts_with('+'), &word[1..]);
    let open = if is_needed { Fit::Unbound } else { Fit::Fits };
    let when = |holds: bool, otherwise| if holds { Fit::Fits } else { otherwise };
    Ok(match kind {
        "" => Fit::Fits,
        _ if cell.is_var() => {
            if kind == "goal" {
                Fit::Odd
            } else {
                open
            }
        }
        "goal" => when(cell.functor().is_some_and(|(name, _)| name != syms::CONS && name != syms::NIL), Fit::Odd),
        "bound" => Fit::Fits,
        "atomic" => when(cell.is_atomic(), Fit::Odd),
        "atom" => when(matches!(cell, Cell::Atom(_)), Fit::WrongType(kind)),
        "number" => when(cell.is_number(), Fit::WrongType(kind)),
        "compound" => when(matches!(cell, Cell::Compound(..)), Fit::WrongType(kind)),
        "natural" if matches!(cell, Cell::Int(..0) | Cell::Big(_)) => Fit::Odd,
        "natural" | "integer" => when(cell.is_integer(), Fit::WrongType("integer")),
        _ => {
            let (items, tail) = w.heap.items(cell)?;
            let is_item = |&item: &Cell| match (kind, item) {
                ("list", _) => true,
                (_, Cell::Ref(_)) => !is_needed,
                ("chars", Cell::Atom(_)) | ("codes", Cell::Int(_)) => w.character(item).is_some(),
                ("lists", _) => matches!(item.functor(), Some((syms::CONS, 2))),
                ("pairs", _) => item.functor() == Some((syms::MINUS, 2)),
                _ => kind == "integers" && item.is_integer(),
            };
            match tail {
                _ if !items.iter().all(is_item) => Fit::Odd,
                Cell::NIL => Fit::Fits,
                Cell::Ref(_) => open,
                _ => Fit::Odd,
            }
        }
    })
}

impl Signature {
    /// Raises the standard's error for a call with one plain fault, and stops the run at any other that does not fit.
    pub fn check(self, w: &mut World, name: &str, args: &[Cell]) -> Tried<()> {
        let mut faults = Vec::new();
        for way in self.0.split(" | ") {
            let before = faults.len();
            for (word, &arg) in way.split(' ').zip(args) {
                faults.extend(Some((fit(w, word, arg)?, arg)).filter(|&(fit, _)| fit != Fit::Fits));
            }
            if faults.len() == before {
                return Ok(());
            }
        }
        let is_standard = matches!(name, "arg" | "functor" | "sort" | "keysort" | "sub_atom")
            || name.starts_with("atom_")
            || name.starts_with("number_");
        let error = match faults[..] {
            _ if !is_standard => Signal::unusual(),
            _ if faults.iter().all(|&(fit, _)| fit == Fit::Unbound) => w.heap.instantiation_error(),
            [(Fit::WrongType(kind), culprit)] => w.heap.type_error(kind, culprit),
            _ => Signal::unusual(),
        };
        Err(error.blaming(Blame::Goal))
    }
}
