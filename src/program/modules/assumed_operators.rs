//! Reading a file with the operators of one that it does not load.
//!
//! ```prolog
//! size(N) :- N :: small.      % an example, which is run after the pack that declares `::` has been loaded
//! ```
//!
//! A file that has a syntax error at an unknown operator is read again with the operators of a file that declares it.
//! If that mends a clause, the reading is kept. The files that may be assumed are those that may supply predicates
//! (`suppliers.rs`), and any that declares the operator in `user` by name.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::program::base::Program;
use crate::program::files::context::{AssumedOperators, ReadingContext, standard_operators};
use crate::program::files::file::File;
use crate::program::ids::FileId;
use crate::program::systems::other_text::OtherText;
use crate::syntax::Declaration;
use crate::term::Atom;

/// How many files are tried for one file. Each try is another reading of it.
const MOST_TRIED: usize = 6;

pub(crate) struct OperatorSuppliers<'a> {
    program: &'a Program,
    /// The files that declare each operator.
    by_name: FxHashMap<Atom, Vec<FileId>>,
}

impl File {
    /// The names that might mend its broken clauses if they were operators. An error with a plain repair, such as `<=`
    /// for `=<`, is taken for a slip.
    fn wanted_operators(&self) -> Vec<Atom> {
        if self.other_text.is_some_and(|text| !matches!(text, OtherText::MaybeAnswerSet | OtherText::Unknown)) {
            return Vec::new();
        }
        let errors = self.source.clauses.iter().filter_map(|clause| clause.error());
        let unexplained = errors.filter(|error| error.repair.is_none_or(|(_, text)| text == ","));
        let mut names = Vec::from_iter(unexplained.flat_map(|error| error.suspects));
        names.sort_by_key(|name| name.as_str());
        names.dedup();
        names
    }

    /// Whether an edit may have changed which operators are to be assumed for this file.
    pub fn may_assume_operators(&self) -> bool {
        self.context.assumed.is_some() || !self.wanted_operators().is_empty()
    }

    fn read_again(&self, context: ReadingContext) -> File {
        File::read(self.path.clone(), self.source.outline().clone(), context, Some(self))
    }
}

impl<'a> OperatorSuppliers<'a> {
    pub fn new(program: &'a Program) -> OperatorSuppliers<'a> {
        let mut suppliers = OperatorSuppliers { program, by_name: FxHashMap::default() };
        for (id, _) in program.files().filter(|(_, file)| file.library.is_none() && !file.is_entry_list()) {
            for operator in suppliers.offered_by(id, true) {
                let files = suppliers.by_name.entry(operator.name).or_default();
                if files.last() != Some(&id) {
                    files.push(id);
                }
            }
        }
        suppliers
    }

    /// The operators that hold in `user` once a file is loaded. Some do so only if it is loaded there `by_hand`.
    fn offered_by(&self, id: FileId, by_hand: bool) -> Vec<Declaration> {
        let file = self.program.file(id);
        let declared =
            file.operators.iter().filter(|own| own.is_global || (by_hand && (own.exported || file.module.is_none())));
        let mut operators = Vec::from_iter(declared.map(|own| own.operator));
        if by_hand && !file.loads.is_empty() && self.program.is_setup_file(id) {
            operators.extend(file.loads.iter().flat_map(|load| standard_operators(&load.spec, file.system())));
        }
        operators
    }

    /// The file `id` as it reads in `context`, with the operators that must be assumed. `None` if it reads so already.
    pub fn read(&self, id: FileId, context: ReadingContext) -> Option<File> {
        let current = self.program.file(id);
        let mut best = (context != current.context).then(|| current.read_again(context));
        let mut tried = Vec::new();
        while tried.len() < MOST_TRIED {
            let file = best.as_ref().unwrap_or(current);
            let wanted = file.wanted_operators();
            let declaring = Vec::from_iter(wanted.iter().filter_map(|name| self.by_name.get(name)).flatten().copied());
            let mut untried =
                self.program.by_nearness(id, &declaring).into_iter().filter(|other| !tried.contains(other));
            let Some(supplier) = untried.next() else { break };
            tried.push(supplier);
            // A stated entry leaves open only in which order its files are loaded.
            if self.program.startup(id).is_stated && !self.program.relatives(id).has(supplier) {
                continue;
            }
            let operators = self.offered_by(supplier, self.program.may_supply(supplier, id));
            if operators.iter().any(|operator| wanted.contains(&operator.name)) {
                let attempt = file.read_again(assuming(&file.context, supplier, &operators));
                if attempt.broken_clause_count() < file.broken_clause_count() {
                    best = Some(attempt);
                }
            }
        }
        best.filter(|file| file.context != current.context)
    }
}

/// `context` with those of the supplier's operators that it lacks.
fn assuming(context: &ReadingContext, supplier: FileId, operators: &[Declaration]) -> ReadingContext {
    let mut syntax = context.syntax.clone();
    let mut names = context.assumed.as_ref().map_or(Vec::new(), |assumed| assumed.names.clone());
    for operator in operators {
        if context.syntax.operator(operator.name, operator.specifier.fixity()).is_none() {
            operator.apply(&mut syntax);
            names.push((operator.name, supplier));
        }
    }
    let assumed = AssumedOperators { without: context.without_assumptions().syntax, names };
    ReadingContext { syntax, assumed: Some(Arc::new(assumed)), ..context.clone() }
}
