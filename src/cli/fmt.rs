//! `hornlens fmt`

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, bail, ensure};
use clap::Args;
use rayon::prelude::*;

use super::files::{self, Progress};
use super::replace::replace;
use super::{DialectOption, Status, complain, count, output, warn};
use crate::format::{LeftAlone, Style, format};
use crate::program::{FileId, Program};
use crate::syntax::Edit;
use crate::workspace::{Configuration, Workspace, canonical, decode, discover};

#[derive(Args)]
pub(super) struct Options {
    /// Files, and folders to search; `-` formats standard input [default: the working folder]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Change nothing: print a diff, and exit with 1 if there is one
    #[arg(long, visible_alias = "diff")]
    check: bool,
    /// The file that standard input stands for, whose settings and imports apply
    #[arg(long, value_name = "FILE")]
    stdin_path: Option<PathBuf>,
    #[command(flatten)]
    dialect: DialectOption,
}

/// What formatting one text gives.
struct Outcome {
    /// None if nothing changes.
    text: Option<String>,
    /// A line for each clause that was left alone.
    warnings: Vec<String>,
}

impl Outcome {
    fn of(program: &Program, file: FileId, name: &str) -> Outcome {
        let source = &program.file(file).source;
        let formatted = format(program, file, None, Style::of_file(source));
        let warning = |LeftAlone { offset, reason }: &LeftAlone| {
            format!("{name}:{}: a clause was left alone because {reason}", source.lines().line_of(*offset) + 1)
        };
        Outcome {
            text: (!formatted.edits.is_empty()).then(|| Edit::apply(source.text(), &formatted.edits)),
            warnings: formatted.left_alone.iter().map(warning).collect(),
        }
    }

    fn warn(&self) -> Status {
        self.warnings.iter().map(warn).fold(Status::Fine, Status::max)
    }
}

pub(super) fn run(options: &Options) -> anyhow::Result<Status> {
    let names_input = options.paths.iter().any(|path| path == Path::new("-"));
    if !names_input && options.stdin_path.is_none() {
        return format_files(options);
    }
    ensure!(options.paths.len() == usize::from(names_input), "standard input cannot be formatted together with files");
    format_input(options)
}

fn format_files(options: &Options) -> anyhow::Result<Status> {
    let loaded = files::load(&options.paths, options.dialect.get());
    let (program, progress) = (loaded.snapshot.program(), Progress::new("Formatting", loaded.files.len()));
    let one = |&id: &FileId| {
        let (file, outcome) = (program.file(id), Outcome::of(program, id, &loaded.name(id)));
        let to_write = outcome.text.as_ref().filter(|_| !options.check);
        let written = to_write.map_or(Ok(()), |text| replace(&file.path, file.source.text(), text));
        progress.step();
        (id, outcome, written)
    };
    let outcomes: Vec<_> = loaded.files.par_iter().with_max_len(1).map(one).collect();
    drop(progress);
    let (mut out, mut status, mut changed) = (output(), loaded.status, 0);
    for (id, outcome, written) in outcomes {
        status = status.max(outcome.warn());
        if let Err(error) = written {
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
    eprintln!("{verb} {changed} of {}.", count(loaded.files.len(), "file"));
    Ok(status.max(Status::findings_if(options.check && changed > 0)))
}

fn format_input(options: &Options) -> anyhow::Result<Status> {
    let decoded = decode::read_from(std::io::stdin(), 0).context("cannot read standard input")?;
    if let Some(language) = discover::other_language(&decoded.text) {
        bail!("standard input is {language}, not Prolog");
    }
    let name = options.stdin_path.as_deref().unwrap_or(Path::new("<stdin>"));
    let (path, name) = (canonical(&Path::new(".").join(name)), name.to_string_lossy());
    let mut workspace = Workspace::new(Configuration::for_command_line(options.dialect.get()));
    let id = workspace.edit(&path, &decoded.text.as_str().into());
    if options.stdin_path.is_some() {
        workspace.add_loaders(&[path]);
    }
    let outcome = Outcome::of(workspace.snapshot().program(), id, &name);
    let status = workspace.configuration.take_problems().iter().map(complain).fold(outcome.warn(), Status::max);
    let mut out = output();
    match &outcome.text {
        text if !options.check => out.write_all(&decoded.encode(text.as_ref().unwrap_or(&decoded.text)))?,
        Some(text) => out.write_all(Edit::diff(&name, &decoded.text, text).as_bytes())?,
        None => {}
    }
    out.flush()?;
    Ok(status.max(Status::findings_if(options.check && outcome.text.is_some())))
}
