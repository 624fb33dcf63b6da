//! The Prolog systems that a file can be written for.

use super::Dialect;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum System {
    #[default]
    Swi,
    Scryer,
    Trealla,
    Gnu,
    Sicstus,
    /// Any of the four above.
    Iso,
    /// XSB's text, read as SWI-Prolog does with `dialect(xsb)`.
    Xsb,
}

impl System {
    /// The systems that the setting `dialect` can name.
    pub const NAMED: [System; 6] =
        [System::Swi, System::Scryer, System::Trealla, System::Gnu, System::Sicstus, System::Iso];

    /// Its name in settings, and for people.
    fn names(self) -> (&'static str, &'static str) {
        match self {
            System::Swi => ("swi", "SWI-Prolog"),
            System::Scryer => ("scryer", "Scryer Prolog"),
            System::Trealla => ("trealla", "Trealla Prolog"),
            System::Gnu => ("gnu", "GNU Prolog"),
            System::Sicstus => ("sicstus", "SICStus Prolog"),
            System::Iso => ("iso", "ISO Prolog"),
            System::Xsb => ("xsb", "XSB"),
        }
    }

    pub fn name(self) -> &'static str {
        self.names().0
    }

    pub fn title(self) -> &'static str {
        self.names().1
    }

    pub fn named(name: &str) -> Option<System> {
        System::NAMED.into_iter().find(|system| system.name() == name)
    }

    /// The value of the flag `dialect`, if it is certain.
    pub fn dialect_flag(self) -> Option<&'static str> {
        match self {
            System::Gnu => Some("gprolog"),
            System::Iso | System::Xsb => None,
            _ => Some(self.name()),
        }
    }

    pub fn family(self) -> Dialect {
        if matches!(self, System::Swi | System::Xsb) { Dialect::Swi } else { Dialect::Iso }
    }
}
