//! Settings: `hornlens.toml`, found upward from a file, and the same keys from an editor.
//!
//! A wrong key or value is reported and skipped; the others still apply. Since the skipped one may be `exclude`, no file
//! is written while its `hornlens.toml` has a fault.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use dashmap::DashMap;
use globset::{GlobBuilder, GlobMatcher};
use serde_json::Value;

use crate::ide::inlay_hints::WantedHints;
use crate::lints::Severity;
use crate::program::{Catalog, ReadingContext};
use crate::syntax::{Declaration, Syntax, System, operators_of};
use crate::term::Terms;

pub(crate) const SETTINGS_FILE: &str = "hornlens.toml";

pub(crate) const SETTING_KEYS: [&str; 8] =
    ["dialect", "entry", "library_paths", "exclude", "operators", "severity", "overrides", "inlay_hints"];

/// The value of `entry`: the files that start the program, in order.
#[derive(Debug)]
pub(crate) struct Entries {
    /// The folder that the setting is for.
    pub folder: PathBuf,
    pub files: Vec<PathBuf>,
}

/// A glob, with the folder that it is relative to.
#[derive(Clone, Debug)]
struct PathPattern(PathBuf, GlobMatcher);

impl PathPattern {
    fn new(item: &Value, base: &Path) -> Result<PathPattern, String> {
        // As in .gitignore, a pattern without a slash matches at any depth.
        let pattern = text_of(item)?.replace(std::path::MAIN_SEPARATOR, "/");
        let pattern = pattern.trim_end_matches('/');
        let pattern = if pattern.contains('/') {
            pattern.trim_start_matches("./").trim_start_matches('/').into()
        } else {
            format!("**/{pattern}")
        };
        let glob = GlobBuilder::new(&pattern).literal_separator(true).build();
        Ok(PathPattern(base.to_owned(), glob.map_err(|error| format!("{item}: {}", error.kind()))?.compile_matcher()))
    }

    /// Whether it matches the path, or a folder above it.
    fn matches(&self, path: &Path) -> bool {
        path.strip_prefix(&self.0).is_ok_and(|path| path.ancestors().any(|part| self.1.is_match(part)))
    }
}

#[derive(Clone, Debug)]
struct SeverityRule {
    code: &'static str,
    /// `None` turns the code off.
    severity: Option<Severity>,
    /// The paths of an item of `overrides`; `None` for all paths.
    paths: Option<Arc<[PathPattern]>>,
}

impl SeverityRule {
    fn new(name: &str, value: &Value, paths: Option<Arc<[PathPattern]>>) -> Result<SeverityRule, String> {
        let severity =
            [Severity::Error, Severity::Warning, Severity::Hint].into_iter().find(|severity| value == severity.name());
        let code = crate::lints::named(name)?.code;
        if severity.is_none() && value != "off" {
            return Err(format!("expected \"error\", \"warning\", \"hint\" or \"off\", found {value}"));
        }
        Ok(SeverityRule { code, severity, paths })
    }
}

fn text_of(item: &Value) -> Result<&str, String> {
    item.as_str().ok_or_else(|| format!("expected a string, found {item}"))
}

#[derive(Clone, Debug)]
pub(crate) struct Settings {
    /// `None` lets the system be chosen that fits best.
    pub dialect: Option<System>,
    pub entries: Option<Arc<Entries>>,
    pub library_paths: Vec<PathBuf>,
    exclude: Vec<PathPattern>,
    operators: Vec<Declaration>,
    severities: Vec<SeverityRule>,
    pub inlay_hints: WantedHints,
    /// Whether the `hornlens.toml` that they come from has a fault.
    pub are_broken: bool,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            dialect: None,
            entries: None,
            library_paths: Vec::new(),
            exclude: Vec::new(),
            operators: Vec::new(),
            severities: Vec::new(),
            inlay_hints: WantedHints { clause_counts: true, answers: true },
            are_broken: false,
        }
    }
}

impl Settings {
    /// The syntax at the start of the file at `path`. `best` is the system that fits the file best, which applies
    /// unless the settings name one or the extension is XSB's.
    pub fn syntax(&self, path: &Path, best: System) -> Syntax {
        let is_xsb = path.extension().is_some_and(|extension| extension == "P");
        let mut syntax = Catalog::syntax(match self.dialect {
            None | Some(System::Swi) if is_xsb => System::Xsb,
            configured => configured.unwrap_or(best),
        });
        for operator in self.operators.iter() {
            operator.apply(&mut syntax);
        }
        syntax
    }

    /// The context in which a file is read before anything is known of other files.
    pub(super) fn first_context(&self, file: &Path) -> ReadingContext {
        ReadingContext::new(self.syntax(file, System::Swi))
    }

    /// The severity that is configured for a code in a file: `None` if there is none, and `Some(None)` if the code is
    /// off. A rule for some paths wins over a general one, and a later rule over an earlier one.
    pub fn severity(&self, code: &str, file: &Path) -> Option<Option<Severity>> {
        let is_for_file = |paths: &Arc<[PathPattern]>| paths.iter().any(|pattern| pattern.matches(file));
        let rules =
            self.severities.iter().filter(|rule| rule.code == code && rule.paths.as_ref().is_none_or(is_for_file));
        rules.max_by_key(|rule| rule.paths.is_some()).map(|rule| rule.severity)
    }

    pub fn excludes(&self, path: &Path) -> bool {
        self.exclude.iter().any(|pattern| pattern.matches(path))
    }

    /// Applies the keys of a table. Paths are relative to `base`.
    fn merge(&mut self, table: &Value, base: &Path, problems: &mut Vec<String>) {
        let entries = |value: &Value| {
            value
                .as_object()
                .into_iter()
                .flatten()
                .filter(|(_, value)| !value.is_null())
                .map(|(key, value)| (key.clone(), value.clone()))
                .collect::<Vec<_>>()
        };
        for (key, value) in entries(table) {
            // Lua sends an empty table as an empty list.
            let is_table = value.is_object() || value.as_array().is_some_and(Vec::is_empty);
            let results: Vec<(String, Result<(), String>)> = match (key.as_str(), value.as_array()) {
                ("dialect", _) => vec![(key, self.set_dialect(&value))],
                ("entry", Some(items)) => vec![(key, self.set_entries(items, base))],
                ("overrides", Some(items)) => {
                    items.iter().map(|item| (key.clone(), self.add_override(item, base))).collect()
                }
                ("overrides", None) => vec![(key, Err(format!("expected a list of tables, found {value}")))],
                ("library_paths" | "exclude" | "operators", Some(items)) => {
                    items.iter().map(|item| (key.clone(), self.add_item(&key, item, base))).collect()
                }
                ("entry" | "library_paths" | "exclude" | "operators", None) => {
                    vec![(key, Err(format!("expected a list of strings, found {value}")))]
                }
                ("severity" | "inlay_hints", _) if is_table => entries(&value)
                    .into_iter()
                    .map(|(name, value)| (format!("{key}.{name}"), self.set_table_item(&key, &name, &value)))
                    .collect(),
                ("severity" | "inlay_hints", _) => vec![(key, Err(format!("expected a table, found {value}")))],
                _ => {
                    vec![(key, Err(format!("there is no such setting; the settings are {}", SETTING_KEYS.join(", "))))]
                }
            };
            problems
                .extend(results.into_iter().filter_map(|(key, result)| Some(format!("`{key}`: {}", result.err()?))));
        }
    }

    fn set_dialect(&mut self, value: &Value) -> Result<(), String> {
        self.dialect = match value.as_str() {
            Some("auto") => None,
            Some(name) if let Some(system) = System::named(name) => Some(system),
            _ => {
                let names = System::NAMED.map(|system| format!("\"{}\"", system.name()));
                return Err(format!("expected \"auto\" or one of {}, found {value}", names.join(", ")));
            }
        };
        Ok(())
    }

    fn set_entries(&mut self, items: &[Value], base: &Path) -> Result<(), String> {
        let file = |item: &Value| {
            let path = super::canonical(&base.join(text_of(item)?));
            if path.is_file() { Ok(path) } else { Err(format!("there is no file {item} in {}", base.display())) }
        };
        let files = items.iter().map(file).collect::<Result<Vec<_>, String>>()?;
        self.entries = (!files.is_empty()).then(|| Arc::new(Entries { folder: base.to_owned(), files }));
        Ok(())
    }

    fn add_override(&mut self, item: &Value, base: &Path) -> Result<(), String> {
        let (Some(2), Some(paths), Some(severities)) =
            (item.as_object().map(|table| table.len()), item["paths"].as_array(), item["severity"].as_object())
        else {
            return Err(format!("expected a table with just the list `paths` and the table `severity`, found {item}"));
        };
        let paths: Arc<[_]> = paths.iter().map(|path| PathPattern::new(path, base)).collect::<Result<_, _>>()?;
        for (name, value) in severities {
            self.severities.push(SeverityRule::new(name, value, Some(paths.clone()))?);
        }
        Ok(())
    }

    fn add_item(&mut self, key: &str, item: &Value, base: &Path) -> Result<(), String> {
        let text = text_of(item)?;
        match key {
            "library_paths" => {
                let home = text.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest)));
                self.library_paths.push(home.unwrap_or_else(|| base.join(text)));
            }
            "exclude" => self.exclude.push(PathPattern::new(item, base)?),
            _ => {
                let mut terms = Terms::new();
                let operators =
                    Syntax::default().read(&mut terms, text).map(|term| operators_of(&terms, term)).unwrap_or_default();
                if operators.is_empty() || operators.iter().any(|operator| operator.priority > 1200) {
                    return Err(format!("expected a term such as \"op(700, xfx, likes)\", found {item}"));
                }
                self.operators.extend(operators);
            }
        }
        Ok(())
    }

    fn set_table_item(&mut self, table: &str, name: &str, value: &Value) -> Result<(), String> {
        let flag = || value.as_bool().ok_or_else(|| format!("expected true or false, found {value}"));
        match (table, name) {
            ("inlay_hints", "clause_counts") => self.inlay_hints.clause_counts = flag()?,
            ("inlay_hints", "answers") => self.inlay_hints.answers = flag()?,
            ("inlay_hints", _) => {
                return Err("there is no such setting; the hints are clause_counts and answers".into());
            }
            _ => self.severities.push(SeverityRule::new(name, value, None)?),
        }
        Ok(())
    }
}

/// Where settings come from. The nearest `hornlens.toml` wins over the editor, so that the editor
/// agrees with CI; a dialect on the command line wins over both.
#[derive(Clone, Default)]
pub(crate) struct Configuration {
    base: Arc<Settings>,
    /// The workspace folders for which the editor has settings of their own.
    roots: Arc<[(PathBuf, Arc<Settings>)]>,
    forced_dialect: Option<System>,
    by_folder: Arc<DashMap<PathBuf, Arc<Settings>>>,
    problems: Arc<Mutex<Vec<String>>>,
}

impl Configuration {
    pub fn for_command_line(dialect: Option<System>) -> Configuration {
        Configuration {
            base: Arc::new(Settings { dialect, ..Settings::default() }),
            forced_dialect: dialect,
            ..Configuration::default()
        }
    }

    /// Paths in the `general` settings are relative to `first_root`, and those of a folder to that folder.
    pub fn for_editor(general: &Value, first_root: &Path, folders: &[(PathBuf, Value)]) -> Configuration {
        let (mut base, mut problems) = (Settings::default(), Vec::new());
        base.merge(general, first_root, &mut problems);
        let of_folder = |(folder, table): &(PathBuf, Value)| {
            let mut settings = Settings::default();
            settings.merge(table, folder, &mut problems);
            // An editor gives each folder the general value of a key that the folder does not set.
            if table["library_paths"] == general["library_paths"] && folder != first_root {
                settings.library_paths.extend_from_slice(&base.library_paths);
            }
            (folder.clone(), Arc::new(settings))
        };
        let roots = folders.iter().map(of_folder).collect();
        let configuration = Configuration { base: Arc::new(base), roots, ..Configuration::default() };
        configuration.report("editor settings", &problems);
        configuration
    }

    fn report(&self, place: impl std::fmt::Display, problems: &[String]) {
        let mut known = self.problems.lock().unwrap_or_else(PoisonError::into_inner);
        for problem in problems.iter().map(|problem| format!("{place}: {problem}")) {
            if !known.contains(&problem) {
                known.push(problem);
            }
        }
    }

    /// What was wrong in the settings read since the last call.
    pub fn take_problems(&self) -> Vec<String> {
        std::mem::take(&mut self.problems.lock().unwrap_or_else(PoisonError::into_inner))
    }

    pub fn settings_for(&self, file: &Path) -> Arc<Settings> {
        let Some(folder) = file.parent().filter(|folder| folder.is_absolute()) else { return self.base.clone() };
        if let Some(known) = self.by_folder.get(folder) {
            return known.clone();
        }
        let has_file = |folder: &&Path| folder.join(SETTINGS_FILE).is_file();
        if has_file(&folder) || self.roots.iter().any(|(root, _)| root == folder) {
            let around = self.roots.iter().filter(|(root, _)| folder.starts_with(root));
            let base = around.max_by_key(|(root, _)| root.as_os_str().len()).map_or(&self.base, |(_, own)| own);
            let read = || folder.ancestors().find(has_file).map_or(base.clone(), |own| Arc::new(self.read(own, base)));
            // Read under the entry's lock, so that its problems are recorded once.
            return self.by_folder.entry(folder.to_owned()).or_insert_with(read).clone();
        }
        let inherited = self.settings_for(folder);
        self.by_folder.insert(folder.to_owned(), inherited.clone());
        inherited
    }

    /// The context in which a file is read before anything is known of other files.
    pub fn first_context(&self, file: &Path) -> ReadingContext {
        self.settings_for(file).first_context(file)
    }

    /// The settings of the file in `folder`, laid over `base`.
    fn read(&self, folder: &Path, base: &Settings) -> Settings {
        let (path, mut settings, mut problems) = (folder.join(SETTINGS_FILE), base.clone(), Vec::new());
        match super::decode::read(&path).map(|decoded| toml::from_str::<Value>(&decoded.text)) {
            Ok(Ok(table)) => {
                settings.merge(&table, folder, &mut problems);
                // In a comment, such bytes do no harm.
                if table.to_string().contains(char::REPLACEMENT_CHARACTER) {
                    problems.push("a value has bytes that are not UTF-8; save the file as UTF-8".into());
                }
            }
            Ok(Err(error)) => problems.push(error.to_string().trim_end().into()),
            Err(error) => problems.push(error.to_string()),
        }
        self.report(path.display(), &problems);
        Settings { dialect: self.forced_dialect.or(settings.dialect), are_broken: !problems.is_empty(), ..settings }
    }
}
