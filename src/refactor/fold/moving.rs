//! Moving the model's text to a home in another file, with the imports and the private helpers that it needs there.

use super::draft::Draft;
use super::loading::{directive_argument, has_singleton, leads_to, loads_unnoticed};
use super::removal;
use crate::lints::imports;
use crate::program::{
    Call, Catalog, ClauseId, FileId, Goal, GoalKind, Load, LoadKind, Meta, PredId, Provider, Spec, Target,
};
use crate::refactor::likeness::sites_of;
use crate::refactor::placement;
use crate::refactor::portable::{is_same, runs_anywhere};
use crate::refactor::site::Site;
use crate::syntax::{Span, System};
use crate::term::atoms;

/// How many private predicates may move with one fold. Beyond that, the fold would move a good part of a module rather
/// than some helpers, and is refused.
const MOST_CARRIED: usize = 24;

impl<'a> Draft<'a> {
    /// The last clause of the home that a predicate can stand beside.
    fn last_clause(&self, file: FileId) -> Result<Site<'a>, String> {
        let mut rules = self.program.file(file).rules.iter();
        let index = rules.rposition(|rule| rule.predicate.is_some() && rule.branch == 0 && rule.unit.is_none());
        let site = Site::nth(self.program, file, index.ok_or("the module has no clauses")?);
        site.is_plain().map(|()| site)
    }

    /// Prepares `goals` of the model's `site` for the home: it notes the private helpers that must move along, and the
    /// imports that a new module needs. `Err` if the goals would be read or resolved otherwise there.
    pub fn prepare_move(&mut self, site: &Site, goals: &[&Goal]) -> Result<(), String> {
        if self.stays() {
            return Ok(());
        }
        let there = self.home.file.map(|file| self.last_clause(file)).transpose()?;
        let syntax = there.as_ref().map_or(Catalog::syntax(site.file.system()), |there| there.syntax.clone());
        if !site.syntax.reads_alike(&syntax, site.terms) {
            return Err("it is written with operators or flags that a shared module would not have".into());
        } else if has_singleton(site) && directive_argument(site.file, "style_check").is_some() {
            return Err("it has a singleton variable, of which a shared module would warn".into());
        }
        for goal in goals {
            match (&goal.kind, &there) {
                (GoalKind::Lambda(_), _)
                    if site.file.system() != System::Swi || !site.text(goal.term).text.contains(">>") =>
                {
                    return Err("it has a lambda, whose library a shared module would lack".into());
                }
                (GoalKind::Call(call), _) if call.key.name == atoms::CALL || call.module.is_some() => {}
                (GoalKind::Call(call), _) if let Some(helper) = self.private(call) => self.carry(helper)?,
                (GoalKind::Call(call), Some(there)) => {
                    there.keeps_meaning(goal)?;
                    if !is_same(self.program, self.program.resolve(there.id.file, None, None, call.key), call.target) {
                        return Err(format!("{} is not the same predicate in {}", call.key, there.file.name()));
                    }
                }
                (GoalKind::Call(call), None) => {
                    let Some((load, shown)) = self.import_for(site, call)? else { continue };
                    match self.header.iter_mut().find(|(known, _)| *known == load) {
                        Some((_, all)) => all.extend((!all.contains(&shown)).then_some(shown)),
                        None => self.header.push((load, vec![shown])),
                    }
                }
                _ => {}
            }
        }
        there.map_or(Ok(()), |there| runs_anywhere(&there, &[], &|_| false))
    }

    /// The predicate that a call reaches, if only the model's module has it.
    fn private(&self, call: &Call) -> Option<PredId> {
        let (id, model) = (call.target.predicate()?, self.places[0].file);
        let file = self.program.file(model);
        let is_own = id.file == model && file.module.is_some() && self.home.is_foreign_to(self.program, model);
        (is_own && !file.is_exported(call.key)).then_some(id)
    }

    /// Adds a private helper to the predicates that move, with the helpers that it calls in turn.
    fn carry(&mut self, helper: PredId) -> Result<(), String> {
        let (program, predicate) = (self.program, self.program.predicate(helper));
        if predicate.key == self.key || self.carried.contains(&helper) {
            return Ok(());
        }
        let is_free = |home| program.resolve(home, None, None, predicate.key) == Target::Undefined;
        let is_movable =
            !predicate.clauses.is_empty() && predicate.meta.is_empty() && self.home.file.is_none_or(is_free);
        if !is_movable || self.carried.len() == MOST_CARRIED {
            return Err(format!("it calls {}, which cannot move to a shared module with it", predicate.shown()));
        }
        let sites = sites_of(program, helper);
        removal::check_plain(&sites)?;
        self.carried.push(helper);
        sites.iter().try_for_each(|site| {
            site.runs_anywhere().and_then(|()| self.prepare_move(site, &Vec::from_iter(site.goals())))
        })
    }

    /// Removes the helpers that have moved, and those of `copies` that only the text that is `gone` calls. `Err` if
    /// other code still needs a helper that has moved.
    pub fn remove_unused(&mut self, copies: &[PredId], gone: &[(FileId, Span)]) -> Result<(), String> {
        let program = self.program;
        let unused = removal::unused(program, &[copies, &self.carried].concat(), gone);
        if let Some(&needed) = self.carried.iter().find(|id| !unused.contains(id)) {
            let (name, file) = (program.predicate(needed).shown(), program.file(needed.file).name());
            return Err(format!(
                "it calls {name}, which other code of {file} needs too; fold that or its callers first"
            ));
        }
        let kept = self.home.file.map_or("", |home| program.file(home).source.text()).to_owned() + &self.carried_text();
        for id in unused {
            for edit in removal::predicate(&sites_of(program, id), &kept)? {
                self.edit(id.file, edit);
            }
        }
        Ok(())
    }

    /// The helpers that move, each after a blank line.
    fn carried_text(&self) -> String {
        let text = |&id: &PredId| self.program.file(id.file).source.slice(removal::extent(&sites_of(self.program, id)));
        self.carried.iter().map(|id| format!("\n\n{}", text(id))).collect()
    }

    /// How a new module gets what a call of the model reaches: the start of a load, such as `autoload(library(uri)`,
    /// and the indicator for its list.
    fn import_for(&self, site: &Site, call: &Call) -> Result<Option<(String, String)>, String> {
        let (program, key) = (self.program, call.key);
        let is_library = |id: PredId| id.file != site.id.file && program.file(id.file).library.is_some();
        let is_standard = matches!(call.target, Target::Builtin(_)) || call.target.predicate().is_some_and(is_library);
        let is_own = call.target.predicate().is_some_and(|id| program.scope(site.id.file).members.contains(&id.file));
        let shown = key.shown(program.is_nonterminal(call.target) == Some(true));
        let spec = match program.scope(site.id.file).imports.get(&key).filter(|_| !is_own) {
            None if is_standard => return Ok(None),
            Some(Provider::Library(builtin)) if builtin.key == key => format!("library({})", builtin.library),
            Some(&Provider::File(module, original)) if original == key => {
                let is_safe = |place: &ClauseId| {
                    !leads_to(program, module, place.file)
                        && (is_standard || loads_unnoticed(program, module, place.file))
                };
                if !self.places.iter().all(is_safe) {
                    return Err(format!("a shared module would load {} at another time", program.file(module).name()));
                }
                let load = program
                    .loads(site.id.file)
                    .find(|(load, link)| link.file() == Some(module) && matches!(load.spec, Spec::Alias(..)));
                match load {
                    Some((load, _)) => {
                        site.source.slice(site.source.clauses[load.clause as usize].span_of(load.spec_term)).into()
                    }
                    None => imports::relative_spec(&self.new_path()?, &program.file(module).path),
                }
            }
            _ => {
                return Err(format!("no module is loaded with all these places, and a new one could not call {shown}"));
            }
        };
        let is_lazy = |load: &Load| {
            load.how == LoadKind::Autoload && load.imports.items().iter().any(|item| item.indicator.key == key)
        };
        let how = if site.file.loads.iter().any(is_lazy) { "autoload" } else { "use_module" };
        Ok(Some((format!("{how}({spec}"), shown)))
    }

    /// Puts `text` into a home that is not the model's file.
    pub fn define(&mut self, text: &str, metas: &[Meta]) -> Result<(), String> {
        let model = self.program.file(self.places[0].file);
        let text = (text.to_owned() + &self.carried_text()).replace("\r\n", "\n");
        if let Some(file) = self.home.file {
            let there = self.last_clause(file)?;
            if !text.is_ascii() && directive_argument(there.file, "encoding") != directive_argument(model, "encoding") {
                return Err(format!("{} and {} declare other encodings", model.name(), there.file.name()));
            }
            self.edit(file, placement::beside(&there, &text.replace('\n', there.source.newline()))?);
            self.declare(there.id, metas);
            return Ok(());
        }
        let module = format!(":- module({}, [{}]).", self.key.name, self.shown);
        let encoding =
            directive_argument(model, "encoding").filter(|_| !text.is_ascii()).map(|_| ":- encoding(utf8).".into());
        let header = self.header.iter().map(|(load, all)| format!(":- {load}, [{}]).", all.join(", ")));
        let directives = [module].into_iter().chain(encoding).chain(header).chain(imports::meta_predicate(
            model,
            self.key.name,
            metas,
        ));
        let whole = format!("{}\n\n{text}\n", Vec::from_iter(directives).join("\n"));
        self.change.new_file = Some((self.new_path()?, whole.replace('\n', model.source.newline())));
        Ok(())
    }
}
