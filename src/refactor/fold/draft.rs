//! A fold while it is worked out. It collects the edits, and adds what lets the places call the shared predicate:
//! exports, imports and `meta_predicate`.

use std::path::PathBuf;

use super::home::{self, FoldHome};
use super::loading::is_sure;
use crate::lints::imports;
use crate::program::{Behaviour, ClauseId, FileId, Imports, Key, LoadKind, Meta, PredId, Program, Target};
use crate::refactor::site::Site;
use crate::refactor::{Change, finish};
use crate::syntax::{Edit, chars};
use crate::term::atoms;

pub(super) struct Draft<'a> {
    pub program: &'a Program,
    pub home: FoldHome,
    /// The shared predicate, and its indicator.
    pub key: Key,
    pub shown: String,
    /// The clause of each place, the model's first.
    pub places: Vec<ClauseId>,
    pub change: Change,
    /// What a new module imports: the start of each load, such as `use_module(library(lists)`, with the indicators for
    /// its list.
    pub header: Vec<(String, Vec<String>)>,
    /// The private predicates of the model's module that move to the home too.
    pub carried: Vec<PredId>,
}

impl<'a> Draft<'a> {
    pub fn new(program: &'a Program, home: FoldHome, places: &[ClauseId], key: Key, is_grammar: bool) -> Draft<'a> {
        let (places, change) = (home.ordered(places), Change::default());
        Draft {
            program,
            home,
            key,
            shown: key.shown(is_grammar),
            places,
            change,
            header: Vec::new(),
            carried: Vec::new(),
        }
    }

    pub fn edit(&mut self, file: FileId, edit: Edit) {
        self.change.edits.entry(file).or_default().push(edit);
    }

    /// Whether the home is the model's own file.
    pub fn stays(&self) -> bool {
        self.home.file == Some(self.places[0].file)
    }

    /// The path for a new module, which is named after the shared predicate.
    pub fn new_path(&self) -> Result<PathBuf, String> {
        let (name, files) = (self.key.name, Vec::from_iter(self.places.iter().map(|place| place.file)));
        let path =
            home::folder(self.program, &files).ok_or("the files are in no common folder")?.join(format!("{name}.pl"));
        let is_taken = self.program.files().any(|(_, file)| file.path.with_extension("pl") == path)
            || !self.program.module_files(name).is_empty()
            || self.program.file(files[0]).catalog().module(name).is_some()
            || matches!(name, atoms::USER | atoms::SYSTEM);
        if is_taken || !chars::is_plain_atom(name.as_str()) {
            return Err(format!("no module is loaded with all these places, and a new one cannot be called {name}"));
        }
        Ok(path)
    }

    /// Declares the meta-arguments above the clause `before`, where its file is part of a module or has one loaded.
    pub fn declare(&mut self, before: ClauseId, metas: &[Meta]) {
        let file = self.program.file(before.file);
        let text = imports::meta_predicate(file, self.key.name, metas)
            .filter(|_| self.program.scope(before.file).module.is_some());
        if let Some(text) = text {
            self.edit(before.file, imports::directive(file, &text, before.index));
        }
    }

    /// `Err` if the name means something else in `file`. The predicates that are `gone` do not count.
    fn check_free(&self, file: FileId, gone: &[PredId]) -> Result<(), String> {
        let is_ours = |id: PredId| gone.contains(&id) || (Some(id.file) == self.home.file && self.stays());
        match self.program.resolve(file, None, None, self.key) {
            Target::Undefined => Ok(()),
            Target::Defined { predicate, .. } if is_ours(predicate) => Ok(()),
            _ => Err(format!("{} already means something else in {}", self.shown, self.program.file(file).name())),
        }
    }

    fn export(&mut self, home: FileId, gone: &[PredId]) -> Result<(), String> {
        let (program, file) = (self.program, self.program.file(home));
        if file.is_exported(self.key) {
            return Ok(());
        } else if file.catalog().providers(self.key).next().is_some() {
            return Err(format!("exporting {} would hide a library's predicate", self.shown));
        }
        // Files that import all of the home's exports get the new one too, directly or through a reexport.
        let mut exporters = vec![home];
        for n in 0.. {
            let Some(&exporter) = exporters.get(n) else { break };
            for (loader, load) in
                program.loaders(exporter).filter(|(_, load)| matches!(load.imports, Imports::Except(_)))
            {
                self.check_free(loader, gone)?;
                if load.how == LoadKind::Reexport && !exporters.contains(&loader) {
                    exporters.push(loader);
                }
            }
        }
        let edits =
            imports::export(file, &self.shown).ok_or_else(|| format!("{} has no list of exports", file.name()))?;
        for edit in edits {
            self.edit(home, edit);
        }
        Ok(())
    }

    fn import(&mut self, place: ClauseId) -> Result<(), String> {
        let (program, file) = (self.program, self.program.file(place.file));
        let loads = || {
            program.loads(place.file).filter(|(load, link)| {
                self.home.file.is_some()
                    && link.file() == self.home.file
                    && load.certain
                    && load.module.is_none()
                    && load.clause < place.index
            })
        };
        if loads().any(|(load, _)| is_sure(load) && load.imported_as(self.key).any(|key| key == self.key)) {
            return Ok(());
        }
        // A hook that loads its helper on demand may be asked to expand that helper's own file.
        let has_hook = file.predicates.iter().any(|own| Behaviour::of(own.key).expands.is_some());
        let listed = loads()
            .filter(|(load, _)| load.how != LoadKind::Reexport && (is_sure(load) || !has_hook))
            .find_map(|(load, _)| imports::add_to(file, load, &self.shown));
        let path = self.home.file.map_or_else(|| self.new_path(), |home| Ok(program.file(home).path.clone()))?;
        let directive = format!(":- use_module({}, [{}]).", imports::relative_spec(&file.path, &path), self.shown);
        let edits = listed.unwrap_or_else(|| vec![imports::directive(file, &directive, place.index)]);
        for edit in edits {
            self.edit(place.file, edit);
        }
        Ok(())
    }

    /// Adds the imports and the export that let every place see the predicate. It gives the end of the action's title,
    /// such as `p/2 in util.pl`, and the change. The predicates that are `gone` are those that the fold removes.
    pub fn finish(mut self, gone: &[PredId]) -> Result<(String, Change), String> {
        let (program, home, model) = (self.program, self.home, self.places[0]);
        let is_loaded =
            |place: &ClauseId| place.file == model.file && program.rule(*place).branch == program.rule(model).branch;
        if self.stays() && program.rule(model).branch != 0 && !self.places.iter().all(is_loaded) {
            return Err("a place is compiled conditionally".into());
        }
        let mut places = self.places.clone();
        places.sort();
        places.dedup_by_key(|place| place.file);
        for &file in places.iter().map(|place| &place.file).chain(&home.file) {
            self.check_free(file, gone)?;
        }
        let is_spread = places.len() > 1;
        places.retain(|place| home.is_foreign_to(program, place.file));
        if places.iter().any(|&place| Site::new(program, place).syntax.is_operator(self.key.name)) {
            return Err(format!("{} is an operator, and would have to be imported", self.key.name));
        }
        places.iter().try_for_each(|&place| self.import(place))?;
        if let Some(file) = home.file.filter(|_| !places.is_empty()) {
            self.export(file, gone)?;
        }
        let whither = match (home.file, &self.change.new_file) {
            (_, Some((path, _))) => format!(" in a new module {}", path.file_name().unwrap_or_default().display()),
            (Some(file), _) if is_spread => format!(" in {}", program.file(file).name()),
            _ => String::new(),
        };
        for (&file, edits) in &mut self.change.edits {
            *edits = finish::joined(std::mem::take(edits));
            // A removal at the end of a file also removes the blank lines before it.
            let source = &program.file(file).source;
            let floor = edits.iter().rev().nth(1).map_or(0, |before| before.span.end);
            if let Some(Edit { span, .. }) =
                edits.last_mut().filter(|last| last.text.is_empty() && last.span.end as usize == source.text().len())
            {
                while span.start > floor && source.slice(source.line_at(span.start - 1)).trim().is_empty() {
                    span.start = source.line_at(span.start - 1).start.max(floor);
                }
            }
            if edits.windows(2).any(|pair| pair[0].span.end > pair[1].span.start) {
                return Err("two of its edits would meet".into());
            }
        }
        Ok((format!("{}{whither}", self.shown), self.change))
    }
}
