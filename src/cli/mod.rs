//! The command line. [`run`] parses the arguments and calls the file that is named after the command. Each command
//! returns a [`Status`], which becomes the exit status.
//!
//! A command on files takes three steps:
//!
//! 1. `files.rs` turns the paths into one snapshot, with the whole project of each file.
//! 2. The command works on that snapshot. Files are read, checked and formatted in parallel, on rayon's threads.
//! 3. The main thread prints the results in a fixed order. `snippets.rs` shows diagnostics with their source lines,
//!    `machine.rs` as JSON or GitHub annotations, and `sarif.rs` as SARIF.
//!
//! `fix.rs` is the part of `check` that applies fixes, and `baseline.rs` the one that leaves out known reports. Every file that a command changes is written by
//! `replace.rs`. `unify` and `generalize` need no workspace, and get their terms from `input.rs`.
//!
//! The doc comments on the types that derive from clap, and on their fields, are the text of `--help`.

mod baseline;
mod check;
mod codes;
mod explain;
mod files;
mod fix;
mod fmt;
mod generalize;
mod input;
mod machine;
mod query;
mod repeats;
mod replace;
mod sarif;
mod search;
mod snippets;
mod terms;
mod unify;

use std::io::{ErrorKind, IsTerminal};
use std::process::ExitCode;

use clap::builder::PossibleValuesParser;
use clap::{Args, Parser, Subcommand};

use crate::syntax::System;

/// A Prolog language server that shows unification, finds silent bugs and generalizes repeated code.
#[derive(Parser)]
#[command(version, args_conflicts_with_subcommands = true)]
#[command(after_help = "Exit status: 0 fine; 1 findings, no unifier or unformatted files; 2 could not do the job.")]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    serve: Serve,
}

#[derive(Args)]
struct Serve {
    /// Serve on standard input and output, even on a terminal
    #[arg(long)]
    stdio: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Run the language server (the default)
    Serve(Serve),
    /// Report errors and likely bugs in Prolog files
    Check(check::CheckOptions),
    /// Answer a goal with the built-in solver, and say why if it fails
    Query(query::QueryOptions),
    /// Find repeated code, and show what differs between its places
    Repeats(repeats::RepeatsOptions),
    /// Find the terms that match a pattern, and replace them
    Search(search::SearchOptions),
    /// Unify two terms, and say why if they do not
    Unify(unify::UnifyOptions),
    /// Find the least general generalization of terms
    Generalize(generalize::GeneralizeOptions),
    /// Print the terms of files as they were read
    Terms(terms::TermsOptions),
    /// Format Prolog files, changing only white space
    Fmt(fmt::FmtOptions),
    /// Explain a diagnostic code, or list them all
    Explain(explain::ExplainOptions),
}

#[derive(Args)]
struct DialectOption {
    /// The Prolog system [default: from hornlens.toml, else the one that fits the files best]
    #[arg(long, value_parser = PossibleValuesParser::new(System::NAMED.map(System::name)))]
    dialect: Option<String>,
}

impl DialectOption {
    fn get(&self) -> Option<System> {
        System::named(self.dialect.as_ref()?)
    }
}

/// How a command ended. The worse of two is the greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Fine,
    Findings,
    /// The cause has been printed.
    Failed,
}

impl Status {
    fn findings_if(found: bool) -> Status {
        if found { Status::Findings } else { Status::Fine }
    }
}

fn complain(message: impl std::fmt::Display) -> Status {
    anstream::eprintln!("\x1b[1;31merror\x1b[0m: {message}");
    Status::Failed
}

fn warn(message: impl std::fmt::Display) -> Status {
    anstream::eprintln!("\x1b[1;33mwarning\x1b[0m: {message}");
    Status::Findings
}

const TERMINAL_HINT: &str = "\
hornlens is a language server: an editor starts it and talks to it on standard input.

To use it from here, try:
  hornlens check FILE.pl
  hornlens unify 'f(X, b)' 'f(a, Y)'
  hornlens --help";

/// With more cores than this, `check` and `repeats` do without huge pages. They have a thread for each core, and at
/// about 6 MB a thread this keeps the cost to some 50 MB.
#[cfg(target_os = "linux")]
const MOST_CORES_FOR_HUGE_PAGES: usize = 8;

/// Runs the command that the arguments name. `serve` runs the language server.
pub(crate) fn run(serve: fn() -> ExitCode) -> ExitCode {
    let cli = Cli::parse();
    // Huge pages save a third of the time of one large unification, and a part of that of `check`. They cost each
    // thread about 6 MB, which is too much for a server, or with many cores.
    #[cfg(target_os = "linux")]
    match cli.command {
        Some(Command::Unify(_) | Command::Generalize(_) | Command::Query(_)) => {}
        Some(Command::Check(_) | Command::Repeats(_))
            if std::thread::available_parallelism().is_ok_and(|cores| cores.get() <= MOST_CORES_FOR_HUGE_PAGES) => {}
        _ => _ = rustix::thread::disable_transparent_huge_pages(true),
    }
    let result = match cli.command.unwrap_or(Command::Serve(cli.serve)) {
        Command::Serve(Serve { stdio: false }) if std::io::stdin().is_terminal() => {
            eprintln!("{TERMINAL_HINT}");
            Ok(Status::Failed)
        }
        Command::Serve(_) => return serve(),
        Command::Check(options) => check::run(&options),
        Command::Query(options) => query::run(&options),
        Command::Repeats(options) => repeats::run(&options),
        Command::Search(options) => search::run(&options),
        Command::Unify(options) => unify::run(&options),
        Command::Generalize(options) => generalize::run(&options),
        Command::Terms(options) => terms::run(&options),
        Command::Fmt(options) => fmt::run(&options),
        Command::Explain(options) => explain::run(&options),
    };
    let status = result.unwrap_or_else(|error| match error.downcast_ref::<std::io::Error>() {
        // The program that reads the output has closed the pipe, as `head` does. That needs no message.
        Some(error) if error.kind() == ErrorKind::BrokenPipe => Status::Failed,
        _ => complain(format_args!("{error:#}")),
    });
    ExitCode::from(status as u8)
}

/// Standard output, buffered.
fn output() -> impl std::io::Write {
    std::io::BufWriter::with_capacity(1 << 16, std::io::stdout().lock())
}

/// `1 file`, `2 files`.
fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
