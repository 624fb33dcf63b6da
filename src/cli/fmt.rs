//! `hornlens fmt`

use std::io::Write;

use anyhow::Context;
use clap::Args;
use rayon::prelude::*;

use super::files::{Inputs, Progress};
use super::replace::replace;
use super::{Status, complain, count, output, warn};
use crate::format::{LeftAlone, Style, format};
use crate::program::{FileId, Program};
use crate::syntax::Edit;

#[derive(Args)]
pub(super) struct FmtOptions {
    #[command(flatten)]
    inputs: Inputs,
    /// Change nothing: print a diff, and exit with 1 if there is one
    #[arg(long, visible_alias = "diff")]
    check: bool,
}

/// What formatting one text gives.
struct FormattedFile {
    /// None if nothing changes.
    text: Option<String>,
    /// A line for each clause that was left alone.
    warnings: Vec<String>,
}

impl FormattedFile {
    fn of(program: &Program, file: FileId, name: &str) -> FormattedFile {
        let source = &program.file(file).source;
        let formatted = format(program, file, None, Style::of_file(source));
        let warning = |LeftAlone { offset, reason }: &LeftAlone| {
            format!("{name}:{}: a clause was left alone because {reason}", source.lines().line_of(*offset) + 1)
        };
        FormattedFile {
            text: (!formatted.edits.is_empty()).then(|| Edit::apply(source.text(), &formatted.edits)),
            warnings: formatted.left_alone.iter().map(warning).collect(),
        }
    }

    fn warn(&self) -> Status {
        self.warnings.iter().map(warn).fold(Status::Fine, Status::max)
    }
}

pub(super) fn run(options: &FmtOptions) -> anyhow::Result<Status> {
    let loaded = options.inputs.load()?;
    if !options.check {
        loaded.ensure_writable()?;
    }
    let (program, progress) = (loaded.snapshot.program(), Progress::new("Formatting", loaded.files.len()));
    let one = |&id: &FileId| {
        let (file, outcome) = (program.file(id), FormattedFile::of(program, id, &loaded.name(id)));
        let to_write = outcome.text.as_ref().filter(|_| !options.check && loaded.stdin.is_none());
        let written = to_write.map_or(Ok(()), |text| replace(&file.path, file.source.text(), text));
        progress.step();
        (id, outcome, written)
    };
    let outcomes: Vec<_> = loaded.files.par_iter().with_max_len(1).map(one).collect();
    drop(progress);
    let (mut out, mut status, mut changed) = (output(), loaded.status, 0);
    for (id, outcome, written) in outcomes {
        status = status.max(outcome.warn());
        if let Some(input) = loaded.stdin.as_ref().filter(|_| !options.check) {
            out.write_all(
                &input.encode(outcome.text.as_ref().unwrap_or(&input.text)).context("cannot write the input back")?,
            )?;
        } else if let Err(error) = written {
            status = complain(format_args!("cannot write {}: {error:#}", loaded.name(id)));
        } else if let Some(text) = outcome.text {
            changed += 1;
            if options.check {
                out.write_all(Edit::diff(&loaded.name(id), program.file(id).source.text(), &text).as_bytes())?;
            }
        }
    }
    out.flush()?;
    let verb = if options.check { "Would change" } else { "Changed" };
    if loaded.stdin.is_none() {
        eprintln!("{verb} {changed} of {}.", count(loaded.files.len(), "file"));
    }
    Ok(status.max(Status::findings_if(options.check && changed > 0)))
}
