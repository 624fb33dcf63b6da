//! One file as it was read, with what it says by itself.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::contents::Contents;
use super::context::ReadingContext;
use super::declarations::Collector;
use super::loads::Load;
use super::pldoc;
use crate::program::catalog::tables::{Catalog, Library};
use crate::program::indicator::Key;
use crate::program::systems::fit::Fit;
use crate::program::systems::other_text::OtherText;
use crate::syntax::{Outline, Source, Span, System};
use crate::term::Atom;

/// The name of the file that stands for the setting `entry`.
pub(crate) const ENTRY_LIST: &str = "entry in hornlens.toml";

/// The file that Scryer Prolog loads when it starts.
pub(crate) const SCRYER_INIT_FILE: &str = ".scryerrc";

#[derive(Debug)]
pub(crate) struct File {
    pub path: PathBuf,
    pub source: Source,
    pub context: ReadingContext,
    contents: Contents,
    /// The standard library that this file is the source of.
    pub library: Option<&'static Library>,
    /// What it seems to be, if it does not read as Prolog.
    pub(in crate::program) other_text: Option<OtherText>,
    pub(in crate::program) fit: Arc<OnceLock<Fit>>,
    by_id: OnceLock<FxHashMap<u64, u32>>,
    headers: OnceLock<pldoc::Headers>,
    pub(in crate::program) held_as_data: OnceLock<HeldAsData>,
}

/// What a file has in the arguments of its heads and goals.
#[derive(Debug, Default)]
pub(in crate::program) struct HeldAsData {
    /// The atoms, functors and strings.
    pub names: FxHashSet<Atom>,
    /// The last part of each of those that may be the path of a file.
    pub file_names: FxHashSet<&'static str>,
}

impl std::ops::Deref for File {
    type Target = Contents;

    fn deref(&self) -> &Contents {
        &self.contents
    }
}

impl File {
    /// Reads a file, reusing the clauses of its `previous` state where they still hold.
    pub fn read(path: PathBuf, outline: Outline, context: ReadingContext, previous: Option<&File>) -> File {
        let source =
            Source::read(outline, context.syntax.clone(), previous.map(|file| &file.source), |clause, goal, syntax| {
                for load in Load::all(&clause.terms, goal, true) {
                    context.import(&load, syntax);
                }
            });
        let mut file = File::of_source(path, source, context, previous);
        if let Some(old) = previous.filter(|old| file.keeps_fit_of(old)) {
            file.fit = old.fit.clone();
        }
        file
    }

    /// The file with a clause for each of the `%?-` comments at these spans. It defines and loads what it did.
    pub fn with_queries(&self, queries: &[Span]) -> File {
        File::of_source(self.path.clone(), self.source.with_queries(queries), self.context.clone(), Some(self))
    }

    fn of_source(path: PathBuf, source: Source, context: ReadingContext, previous: Option<&File>) -> File {
        let mut contents = Collector::run(&source, previous.map(|file| &file.contents));
        let tested = source
            .clauses
            .first()
            .and_then(|first| Load::of_tested_file(&path, first.root, &contents.loads, contents.module.is_some()));
        contents.loads.splice(..0, tested);
        let exports: Vec<Key> = contents.exports.iter().map(|export| export.indicator.key).collect();
        let module = contents.module.filter(|_| !context.syntax.is_iso());
        let library = module.and_then(|module| Catalog::of(System::Swi).library_at(&path, module, &exports));
        let other_text = OtherText::of(&path, &source);
        let (fit, by_id, headers, held_as_data) = Default::default();
        File { path, source, context, contents, library, other_text, fit, by_id, headers, held_as_data }
    }

    pub fn system(&self) -> System {
        self.context.syntax.system()
    }

    pub fn catalog(&self) -> &'static Catalog {
        Catalog::of(self.system())
    }

    /// Whether this is no file on disk, but stands for the setting `entry`: a plain file that loads each entry in turn.
    /// That way the entries share `user`, its operators and its hooks by the usual rules. It must never be edited.
    pub fn is_entry_list(&self) -> bool {
        self.path.ends_with(ENTRY_LIST)
    }

    /// The last part of the path.
    pub fn name(&self) -> std::borrow::Cow<'_, str> {
        self.path.file_name().unwrap_or_default().to_string_lossy()
    }

    pub fn broken_clause_count(&self) -> usize {
        self.source.clauses.iter().filter(|clause| clause.is_broken()).count()
    }

    /// The PlDoc headers for a predicate.
    pub fn doc_headers(&self, key: Key) -> &[pldoc::Header] {
        self.headers.get_or_init(|| pldoc::headers(&self.source)).get(&key).map_or(&[], Vec::as_slice)
    }

    /// All PlDoc headers, in the order of the text.
    pub fn all_doc_headers(&self) -> Vec<(Key, &pldoc::Header)> {
        let by_key = self.headers.get_or_init(|| pldoc::headers(&self.source));
        let mut all =
            Vec::from_iter(by_key.iter().flat_map(|(&key, headers)| headers.iter().map(move |own| (key, own))));
        all.sort_by_key(|(_, header)| header.name);
        all
    }

    /// Of several files, the one whose path starts most like this one's.
    pub fn nearest<'a, T>(&self, files: impl Iterator<Item = (T, &'a File)>) -> Option<T> {
        let own = self.path.as_os_str().as_encoded_bytes();
        let shared =
            |file: &File| own.iter().zip(file.path.as_os_str().as_encoded_bytes()).take_while(|(a, b)| a == b).count();
        files.min_by_key(|(_, file)| (std::cmp::Reverse(shared(file)), file.path.as_os_str())).map(|(id, _)| id)
    }

    /// The index of the clause with this [`id`](crate::syntax::Clause::id).
    pub fn clause_with_id(&self, id: u64) -> Option<u32> {
        self.by_id
            .get_or_init(|| self.source.clauses.iter().map(|clause| clause.id).zip(0..).collect())
            .get(&id)
            .copied()
    }

    /// Whether `other`, another state of this file, links to the same files and gives them the same operators and
    /// flags.
    pub fn has_same_linkage(&self, other: &File) -> bool {
        let order = |file: &File| -> Vec<_> {
            let loads_before = |clause| file.loads.partition_point(|load| load.clause < clause);
            file.operators
                .iter()
                .map(|declared| {
                    (declared.operator, declared.exported, declared.is_global, loads_before(declared.clause))
                })
                .collect()
        };
        (self.module, &self.search_paths, self.library) == (other.module, &other.search_paths, other.library)
            && (self.system(), &self.flags) == (other.system(), &other.flags)
            && self.features.is_system_code == other.features.is_system_code
            && self.loads.len() == other.loads.len()
            && self.loads.iter().zip(&other.loads).all(|(a, b)| a.same_effect(b))
            && order(self) == order(other)
    }
}
