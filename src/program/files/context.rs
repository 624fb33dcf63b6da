//! What a file's reading takes from other files: its system, their operators and their flags.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::loads::{Load, Spec};
use crate::program::catalog::tables::Catalog;
use crate::program::ids::FileId;
use crate::syntax::{Declaration, Syntax, System};
use crate::term::Atom;

/// All that the reading of a file depends on, besides its text.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct ReadingContext {
    /// The syntax at the start of the file.
    pub syntax: Syntax,
    /// The operators of what it loads, where these are not those of a standard library.
    pub(in crate::program) imported: FxHashMap<Spec, Vec<Declaration>>,
    /// The flags that the files it includes set.
    pub(in crate::program) included: FxHashMap<Spec, Vec<FlagValue>>,
    /// The part of `syntax` that is a guess.
    pub assumed: Option<Arc<AssumedOperators>>,
}

/// Operators that a file uses, and that only a file which it does not load declares.
#[derive(Debug, PartialEq)]
pub(crate) struct AssumedOperators {
    /// The syntax at the start of the file without them.
    pub(in crate::program) without: Syntax,
    /// The name of each, and the file that declares it.
    pub names: Vec<(Atom, FileId)>,
}

/// A flag and its value.
pub(in crate::program) type FlagValue = (Atom, Atom);

pub(in crate::program) fn set_flags(settings: &[FlagValue], syntax: &mut Syntax) {
    for (flag, value) in settings.iter() {
        syntax.set_flag(flag.as_str(), value.as_str());
    }
}

/// Those of a library that the system lacks are the likeliest for a pack of the same name.
pub(in crate::program) fn standard_operators(spec: &Spec, system: System) -> &'static [Declaration] {
    let library = spec
        .library()
        .and_then(|name| Catalog::of(system).library(name).or_else(|| Catalog::of(System::Iso).library(name)));
    library.map_or(&[], |library| &library.operators)
}

impl ReadingContext {
    pub fn new(syntax: Syntax) -> ReadingContext {
        ReadingContext { syntax, imported: FxHashMap::default(), included: FxHashMap::default(), assumed: None }
    }

    pub fn without_assumptions(&self) -> ReadingContext {
        let syntax = self.assumed.as_ref().map_or(&self.syntax, |assumed| &assumed.without).clone();
        ReadingContext { syntax, assumed: None, ..self.clone() }
    }

    /// Adds the operators and flags that `load` brings.
    pub(in crate::program) fn import(&self, load: &Load, syntax: &mut Syntax) {
        if let Some(settings) = self.included.get(&load.spec) {
            set_flags(settings, syntax);
        }
        let own = self.imported.get(&load.spec).map(Vec::as_slice);
        let operators = own.unwrap_or_else(|| standard_operators(&load.spec, syntax.system()));
        for operator in operators.iter().filter(|operator| load.imports_operator(operator)) {
            operator.apply(syntax);
        }
    }
}
