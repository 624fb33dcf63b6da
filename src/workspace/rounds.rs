//! Changing files in memory, in rounds, with a new check after each.

use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{Snapshot, Workspace};
use crate::program::FileId;
use crate::refactor::FixRound;
use crate::syntax::Edit;

/// One edit can make another possible, so a file may need several rounds. The bound stops steps that give a new text
/// for ever. What is left to fix after it stays, and is reported.
const MOST_ROUNDS: usize = 100;

pub(crate) struct Rewritten {
    /// The program with the new texts. Its files have the ids that they had.
    pub snapshot: Arc<Snapshot>,
    /// The files that differ, each with the codes of the diagnostics that were fixed in it.
    pub changed: BTreeMap<FileId, Vec<&'static str>>,
}

fn text(snapshot: &Snapshot, id: FileId) -> &str {
    snapshot.program().file(id).source.text()
}

fn broken_clause_count(snapshot: &Snapshot, id: FileId) -> usize {
    snapshot.program().file(id).broken_clause_count()
}

/// Applies the edits of `step` to each of `files`, round after round, until it gives no more. Edits that add a syntax
/// error, or lead back to an earlier text, are dropped, and their file takes no part in later rounds.
pub(crate) fn rewrite(
    start: &Arc<Snapshot>,
    files: &[FileId],
    step: &(dyn Fn(&Snapshot, FileId) -> FixRound + Sync),
) -> Rewritten {
    let (mut current, mut open, mut workspace) = (start.clone(), files.to_vec(), None);
    let (mut changed, mut seen) = (BTreeMap::<FileId, Vec<_>>::new(), FxHashSet::default());
    let fingerprint = |id: FileId, text: &str| (id, std::hash::BuildHasher::hash_one(&FxBuildHasher, text));
    for _ in 0..MOST_ROUNDS {
        let steps = open.par_iter().map(|&id| (id, step(&current, id))).filter(|(_, step)| !step.edits.is_empty());
        let mut steps: Vec<(FileId, FixRound)> = steps.collect();
        if steps.is_empty() {
            break;
        }
        let workspace = workspace.get_or_insert_with(|| Workspace::resuming(start));
        let path = |id| &start.program().file(id).path;
        steps.retain(|&(id, ref step)| {
            let new = Edit::apply(text(&current, id), &step.edits);
            seen.insert(fingerprint(id, text(&current, id)));
            let is_new = !seen.contains(&fingerprint(id, &new));
            if is_new {
                workspace.edit(path(id), &new.into());
            }
            is_new
        });
        let next = workspace.snapshot();
        for (id, _) in
            steps.extract_if(.., |&mut (id, _)| broken_clause_count(&next, id) > broken_clause_count(&current, id))
        {
            workspace.edit(path(id), &text(&current, id).into());
        }
        (current, open) = (workspace.snapshot(), steps.iter().map(|&(id, _)| id).collect());
        for (id, step) in steps {
            changed.entry(id).or_default().extend(step.codes);
        }
    }
    Rewritten { snapshot: current, changed }
}

impl Rewritten {
    pub fn text(&self, id: FileId) -> &str {
        text(&self.snapshot, id)
    }

    /// Gives `files` back the texts that they have in `start`.
    pub fn undo(&mut self, start: &Snapshot, files: &[FileId]) {
        if !files.is_empty() {
            let mut workspace = Workspace::resuming(&self.snapshot);
            for &id in files {
                workspace.edit(&start.program().file(id).path, &text(start, id).into());
                self.changed.remove(&id);
            }
            self.snapshot = workspace.snapshot();
        }
    }
}
