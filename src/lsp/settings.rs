//! The editor's settings, and the ways in which they arrive.

use std::path::{Path, PathBuf};

use serde_json::Value;
use tower_lsp::Client;
use tower_lsp::lsp_types::ConfigurationItem;

use super::state::Root;
use crate::workspace::{Configuration, SETTING_KEYS};

const SECTION: &str = "hornlens";

/// Our part of an editor's settings, without the keys that are for its extension.
fn our_section(mut settings: Value) -> Value {
    settings = settings.get_mut(SECTION).map(Value::take).unwrap_or(settings);
    if let Some(keys) = settings.as_object_mut() {
        keys.retain(|key, _| !matches!(key.as_str(), "server" | "trace" | "prolog"));
    }
    let is_empty = settings.as_object().is_some_and(|keys| keys.is_empty()) || settings == Value::Array(Vec::new());
    if is_empty { Value::Null } else { settings }
}

/// The editor's settings, in three layers. A workspace folder without settings of its own has the `general` ones, and
/// without those the `initial` ones from `initialize` apply. Null or an empty table counts as no settings.
#[derive(Clone, Default, PartialEq)]
pub(super) struct EditorSettings {
    initial: Value,
    general: Value,
    folders: Vec<(PathBuf, Value)>,
}

/// What has come from the editor.
#[derive(Clone)]
pub(super) struct SettingsUpdate {
    general: Value,
    /// The settings of each workspace folder; `None` leaves them as they are.
    folders: Option<Vec<(PathBuf, Value)>>,
}

impl EditorSettings {
    pub fn new(initialization_options: Option<Value>) -> EditorSettings {
        EditorSettings { initial: our_section(initialization_options.unwrap_or_default()), ..EditorSettings::default() }
    }

    fn general(&self) -> &Value {
        if self.general.is_null() { &self.initial } else { &self.general }
    }

    /// Takes in an update, and returns whether the settings in force have changed.
    pub fn update(&mut self, SettingsUpdate { general, folders }: SettingsUpdate, has_many_roots: bool) -> bool {
        let before = self.clone();
        self.general = general;
        if let Some(mut folders) = folders {
            folders.retain(|(_, settings)| !settings.is_null() && (has_many_roots || settings != self.general()));
            self.folders = folders;
        }
        (self.general(), &self.folders) != (before.general(), &before.folders)
    }

    pub fn configuration(&self, roots: &[Root]) -> Configuration {
        Configuration::for_editor(self.general(), roots.first().map_or(Path::new(""), |root| &root.real), &self.folders)
    }
}

impl SettingsUpdate {
    /// What a `didChangeConfiguration` holds. Some clients send the settings of all their servers, some
    /// send ours without a section, and one that can be asked may send nothing.
    pub fn pushed(settings: Value, can_be_asked: bool) -> Option<SettingsUpdate> {
        let is_ours = settings
            .as_object()
            .is_none_or(|keys| keys.is_empty() || keys.keys().any(|key| SETTING_KEYS.contains(&key.as_str())));
        (settings.get(SECTION).is_some() || (is_ours && !can_be_asked))
            .then(|| SettingsUpdate { general: our_section(settings), folders: None })
    }

    /// Asks for the settings of each root, and for the general ones unless they were `pushed`.
    pub async fn ask(client: &Client, roots: &[Root], pushed: Option<SettingsUpdate>) -> Option<SettingsUpdate> {
        let scopes = [None].into_iter().chain(roots.iter().map(|root| Some(root.uri.clone())));
        let items = scopes.map(|scope_uri| ConfigurationItem { scope_uri, section: Some(SECTION.into()) });
        let mut answers = client.configuration(items.collect()).await.ok()?.into_iter().map(our_section);
        let general = answers.next()?;
        let folders = roots.iter().map(|root| root.real.clone()).zip(answers).collect();
        Some(SettingsUpdate { general: pushed.map_or(general, |pushed| pushed.general), folders: Some(folders) })
    }
}
