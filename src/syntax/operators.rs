//! Operator tables.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::System;
use crate::term::Atom;

/// An operator's place and associativity, as the second argument of `op/3`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Specifier {
    /// Prefix; does not nest.
    Fx,
    /// Prefix; nests.
    Fy,
    /// Infix; does not nest.
    Xfx,
    /// Infix; nests to the right.
    Xfy,
    /// Infix; nests to the left.
    Yfx,
    /// Postfix; does not nest.
    Xf,
    /// Postfix; nests.
    Yf,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fixity {
    Prefix,
    Infix,
    Postfix,
}

impl Specifier {
    pub(crate) fn parse(name: &str) -> Option<Specifier> {
        Some(match name {
            "fx" => Specifier::Fx,
            "fy" => Specifier::Fy,
            "xfx" => Specifier::Xfx,
            "xfy" => Specifier::Xfy,
            "yfx" => Specifier::Yfx,
            "xf" => Specifier::Xf,
            "yf" => Specifier::Yf,
            _ => return None,
        })
    }

    pub(crate) fn fixity(self) -> Fixity {
        match self {
            Specifier::Fx | Specifier::Fy => Fixity::Prefix,
            Specifier::Xfx | Specifier::Xfy | Specifier::Yfx => Fixity::Infix,
            Specifier::Xf | Specifier::Yf => Fixity::Postfix,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Operator {
    pub priority: u16,
    pub specifier: Specifier,
    /// Only some ISO systems have it, so its name may also stand anywhere as a plain atom.
    pub optional: bool,
}

impl Operator {
    /// The highest priority of its left operand.
    pub fn left(self) -> u16 {
        self.priority - u16::from(!matches!(self.specifier, Specifier::Yfx | Specifier::Yf))
    }

    /// The highest priority of its right operand.
    pub fn right(self) -> u16 {
        self.priority - u16::from(!matches!(self.specifier, Specifier::Xfy | Specifier::Fy))
    }
}

/// The definitions of one name, by [`Fixity`].
pub(super) type Definitions = [Option<Operator>; 3];

#[derive(Clone, Debug, Default)]
pub(super) struct Operators {
    by_name: FxHashMap<Atom, Definitions>,
    /// Equal for equal tables, whatever the order of their declarations.
    pub fingerprint: u64,
}

type Rows = &'static [(u16, Specifier, &'static str)];

const STANDARD: Rows = &[
    (1200, Specifier::Xfx, ":- -->"),
    (1200, Specifier::Fx, ":- ?-"),
    (1105, Specifier::Xfy, "|"),
    (1100, Specifier::Xfy, ";"),
    (1050, Specifier::Xfy, "->"),
    (1000, Specifier::Xfy, ","),
    (900, Specifier::Fy, "\\+"),
    (700, Specifier::Xfx, "= \\= == \\== @< @> @=< @>= =.. is =:= =\\= < > =< >="),
    (500, Specifier::Yfx, "+ - /\\ \\/"),
    (400, Specifier::Yfx, "* / // rem mod div << >>"),
    (200, Specifier::Xfx, "**"),
    (200, Specifier::Xfy, "^"),
    (200, Specifier::Fy, "- + \\"),
];

const SWI: Rows = &[
    (1200, Specifier::Xfx, "=> ==>"),
    (1150, Specifier::Fx, "dynamic discontiguous initialization meta_predicate module_transparent"),
    (1150, Specifier::Fx, "multifile public table thread_local thread_initialization volatile"),
    (1050, Specifier::Xfy, "*->"),
    (800, Specifier::Xfx, ":="),
    (700, Specifier::Xfx, "=@= \\=@= as >:< :<"),
    (600, Specifier::Xfy, ":"),
    (400, Specifier::Yfx, "xor rdiv"),
    (100, Specifier::Yfx, "."),
    (1, Specifier::Fx, "$"),
];

/// What Scryer, Trealla, GNU Prolog or SICStus add, alone or through clpz, clpfd and lambda.
const ISO_OPTIONAL: Rows = &[
    (1150, Specifier::Fx, "dynamic discontiguous initialization meta_predicate multifile"),
    (1150, Specifier::Fx, "public table volatile mode block attribute"),
    (1100, Specifier::Xfy, "do"),
    (1050, Specifier::Xfy, "*->"),
    (760, Specifier::Yfx, "#<==>"),
    (750, Specifier::Xfy, "#==> #=> #<=> #\\<=>"),
    (750, Specifier::Yfx, "#<== #<="),
    (740, Specifier::Xfy, "#\\==>"),
    (740, Specifier::Yfx, "#\\/"),
    (730, Specifier::Xfy, "##"),
    (730, Specifier::Yfx, "#\\ #\\\\/"),
    (720, Specifier::Yfx, "#/\\ #\\/\\"),
    (710, Specifier::Fy, "#\\"),
    (700, Specifier::Xfx, "#= #\\= #< #> #=< #>= #=# #\\=# #<# #># #=<# #>=# in ins in_set"),
    (600, Specifier::Xfy, ":"),
    (500, Specifier::Fx, "?"),
    (450, Specifier::Xfx, ".."),
    (400, Specifier::Yfx, "rdiv"),
    (201, Specifier::Xfx, "+\\"),
];

/// What XSB's programs use besides the operators of SWI-Prolog.
const XSB: Rows = &[
    (1200, Specifier::Xfx, "::-"),
    (1150, Specifier::Fx, "hilog use_subsumptive_tabling use_variant_tabling thread_shared thread_private"),
    (1100, Specifier::Fx, "export local mode document_export parallel"),
    (1100, Specifier::Fy, "index ti ti_off edb"),
    (1050, Specifier::Fy, "import document_import"),
    (1045, Specifier::Xfx, "as"),
    (1040, Specifier::Xfx, "from"),
    (900, Specifier::Fy, "not tnot"),
];

impl Operators {
    /// The operators that `system` starts with. A particular ISO system gets little more than the standard's here; the
    /// rest come from its catalog, through `Syntax::of`.
    pub fn initial(system: System) -> Operators {
        let mut table = Operators::default();
        let more: &[(Rows, bool)] = match system {
            System::Swi => &[(SWI, false)],
            System::Xsb => &[(SWI, false), (XSB, false)],
            System::Iso => &[(ISO_OPTIONAL, true)],
            // `"abc"||Tail` is a list.
            System::Trealla => &[(&[(200, Specifier::Xfy, "||")], true)],
            // Its compiler has this for `foreign/1`.
            System::Gnu => &[(&[(200, Specifier::Fy, "?")], true)],
            System::Scryer | System::Sicstus => &[],
        };
        for &(rows, optional) in [(STANDARD, false)].iter().chain(more) {
            for &(priority, specifier, names) in rows {
                for name in names.split(' ') {
                    table.set(Atom::new(name), Operator { priority, specifier, optional });
                }
            }
        }
        table
    }

    pub fn names(&self) -> impl Iterator<Item = Atom> {
        self.by_name.keys().copied()
    }

    pub fn len(&self) -> usize {
        self.by_name.len()
    }

    pub fn get(&self, name: Atom) -> Definitions {
        self.by_name.get(&name).copied().unwrap_or_default()
    }

    /// Priority 0 removes the definition.
    pub fn set(&mut self, name: Atom, operator: Operator) {
        let slot = &mut self.by_name.entry(name).or_default()[operator.specifier.fixity() as usize];
        let new = Some(operator).filter(|operator| operator.priority > 0);
        for changed in [std::mem::replace(slot, new), new].into_iter().flatten() {
            self.fingerprint ^= FxBuildHasher.hash_one(FxBuildHasher.hash_one((name, changed)));
        }
    }
}
