//! How to start the user's own Prolog on a file. This folder only builds the command line; the editor starts it, and
//! without a shell.
//!
//! This file knows each system's options for loading a file and asking a query. `units.rs` finds a file's plunit tests.
//! `plunit.pl` is the driver that runs them: it is passed to SWI-Prolog as text on the command line, and prints each
//! result after a marker that the editor looks for.

#[cfg(test)]
mod tests;
pub(crate) mod units;

use std::path::Path;

use super::queries::first_goal;
use crate::program::{FileId, Program};
use crate::syntax::lexer::{Kind, Lexer};
use crate::syntax::{Span, Syntax, System};

const SWIPL: &str = "swipl";
const DRIVER: &str = include_str!("plunit.pl");
/// What starts each result that the driver prints.
const MARKER: &str = "@hornlens-test ";

pub(crate) enum RunAction<'a> {
    Load,
    /// As the user typed it, with or without `?-` and the full stop.
    Query(&'a str),
    Test {
        unit: Option<&'a str>,
        test: Option<&'a str>,
    },
}

#[derive(Debug, serde::Serialize)]
pub(crate) struct CommandLine {
    system: &'static str,
    program: &'static str,
    /// Where `program` is installed, for an editor that does not find it on the `PATH`.
    #[serde(skip_serializing_if = "Option::is_none")]
    installed: Option<String>,
    args: Vec<String>,
    /// What to type at the toplevel, for a system that has no option for a query.
    #[serde(skip_serializing_if = "Option::is_none")]
    input: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    marker: Option<&'static str>,
}

impl CommandLine {
    fn new(system: System, program: &'static str, args: &[&str]) -> CommandLine {
        let args = args.iter().map(|&arg| arg.to_owned()).collect();
        CommandLine { system: system.title(), program, installed: None, args, input: None, marker: None }
    }

    /// Adds the path of the installed SWI-Prolog, if that is the program to start.
    pub fn with_installed(self, swipl: Option<&Path>) -> CommandLine {
        let installed = swipl.filter(|_| self.program == SWIPL).and_then(Path::to_str).map(str::to_owned);
        CommandLine { installed, ..self }
    }
}

/// The files to load for a run.
struct Files<'a> {
    /// Those of the setting `entry`, and the folder that it is for. The program expects to be started there.
    entries: Vec<&'a str>,
    folder: Option<&'a str>,
    own: &'a str,
    /// Whether an entry loads the file itself.
    is_loaded: bool,
}

impl<'a> Files<'a> {
    fn of(program: &'a Program, id: FileId) -> Result<Files<'a>, String> {
        let text = |path: &'a Path| path.to_str().ok_or("The file's path is not valid Unicode.");
        let list = program.startup(id).first.filter(|&first| program.file(first).is_entry_list());
        let entries = list.into_iter().flat_map(|list| program.loads(list)).filter_map(|(_, link)| link.file());
        Ok(Files {
            entries: entries.map(|entry| text(&program.file(entry).path)).collect::<Result<_, _>>()?,
            folder: list.and_then(|list| program.file(list).path.parent()).map(text).transpose()?,
            own: text(&program.file(id).path)?,
            is_loaded: list.is_some() && program.preceding_file(id).is_none(),
        })
    }

    /// The arguments for a system that takes each file after `option`.
    fn arguments(&self, option: &[&'a str]) -> Vec<&'a str> {
        let files = self.entries.iter().copied().chain((!self.is_loaded).then_some(self.own));
        files.flat_map(|file| option.iter().copied().chain([file])).collect()
    }

    /// The goal that moves SWI-Prolog to the entries' folder.
    fn change_folder(&self) -> String {
        self.folder.map_or("true".into(), |folder| format!("working_directory(_, {})", quoted(folder)))
    }

    fn entry_list(&self) -> String {
        format!("[{}]", Vec::from_iter(self.entries.iter().map(|entry| quoted(entry))).join(", "))
    }
}

pub(crate) fn command_line(program: &Program, id: FileId, action: RunAction) -> Result<CommandLine, String> {
    let (file, files) = (program.file(id), Files::of(program, id)?);
    let syntax = file.source.final_syntax();
    let system = syntax.system();
    let goal = match action {
        RunAction::Load => None,
        RunAction::Query(text) => Some(one_line(text, syntax)?),
        RunAction::Test { unit, test } => return plunit(system, &files, unit, test),
    };
    let module = file.module.map(|module| quoted(module.as_str()));
    let typed = |program, args: &[&str]| {
        let qualified =
            |goal| module.as_ref().map_or_else(|| format!("{goal} .\n"), |name| format!("{name}:({goal}).\n"));
        CommandLine { input: goal.as_ref().map(qualified), ..CommandLine::new(system, program, args) }
    };
    Ok(match (system, &goal) {
        (System::Swi | System::Xsb, _) => swi_toplevel(system, &files, module.as_deref(), goal.as_deref()),
        (System::Gnu, _) => {
            let mut args = files.arguments(&["--consult-file"]);
            if let Some(goal) = &goal {
                args.extend(["--query-goal", goal]);
            }
            CommandLine::new(system, "gprolog", &args)
        }
        (System::Scryer | System::Iso, _) => typed("scryer-prolog", &files.arguments(&[])),
        (System::Trealla, _) => typed("tpl", &files.arguments(&[])),
        (System::Sicstus, _) => typed("sicstus", &files.arguments(&["-l"])),
    })
}

/// Loads the file, moves the toplevel to its module, and asks the goal there as if it had been typed.
fn swi_toplevel(system: System, files: &Files, module: Option<&str>, goal: Option<&str>) -> CommandLine {
    let options = if system == System::Xsb { "[if(not_loaded), dialect(xsb)]" } else { "[if(not_loaded)]" };
    let module = module.unwrap_or("user");
    let mut steps = format!("load_files({}, {options}), module({module})", quoted(files.own));
    if !files.entries.is_empty() {
        steps = format!("{}, load_files({}, {options}), {steps}", files.change_folder(), files.entry_list());
    }
    if let Some(goal) = goal {
        steps += &format!(
            ", Text = {}, format('?- ~w.~n', [Text]), term_string(Goal, Text, [variable_names(Names), module({module})]), \
             '$execute_query'(Goal, Names, _)",
            quoted(goal)
        );
    }
    // The steps run as the toplevel goal (`-t`). In a `-g` goal, an interrupt or an error would end Prolog, and a
    // script's `main` would run after it. Prolog starts the toplevel goal again after an abort, so the goal begins by
    // making the usual toplevel its successor.
    let start = format!(
        "assertz((hornlens:start :- set_prolog_flag(toplevel_goal, prolog), Error = error(_, _), \
         ignore(catch(({steps}), Error, print_message(error, Error))), '$toplevel':'$runtoplevel'))"
    );
    CommandLine::new(System::Swi, SWIPL, &["-g", &start, "-t", "hornlens:start"])
}

fn plunit(system: System, files: &Files, unit: Option<&str>, test: Option<&str>) -> Result<CommandLine, String> {
    if system != System::Swi {
        return Err(format!("Tests are run with SWI-Prolog's plunit, and this file is read as {}.", system.title()));
    }
    let code: Vec<&str> = DRIVER.lines().map(str::trim).filter(|line| !line.starts_with('%')).collect();
    let load = format!("open_string({}, In), load_files(hornlens_plunit, [stream(In)])", quoted(&code.join(" ")));
    let [unit, test] = [unit, test].map(|name| name.map_or("_".into(), quoted));
    let (marker, entries, own) = (quoted(MARKER), files.entry_list(), quoted(files.own));
    let run = format!("{}, hornlens_plunit:main({marker}, {entries}, {own}, {unit}, {test})", files.change_folder());
    let line = CommandLine::new(system, SWIPL, &["-q", "-g", &load, "-g", &run, "-t", "halt"]);
    Ok(CommandLine { marker: Some(MARKER), ..line })
}

/// A goal without `?-`, comments, line ends between its tokens, and the full stop.
fn one_line(text: &str, syntax: &Syntax) -> Result<String, String> {
    let text = text.trim_start().strip_prefix("?-").unwrap_or(text);
    let (goal, stop) = first_goal(text, syntax).ok_or("The query has no goal.")?;
    let tokens = |span| Lexer::new(text, span, syntax).filter(|token| token.kind != Kind::Comment);
    if stop.is_some_and(|stop| tokens(Span::new(stop as usize, text.len())).next().is_some()) {
        return Err("Ask one query at a time: there is text after the full stop.".into());
    }
    let (mut line, mut end) = (String::new(), goal.start);
    for token in tokens(goal) {
        line.extend([if token.span.start > end { " " } else { "" }, &text[token.span.range()]]);
        end = token.span.end;
    }
    Ok(line)
}

/// An atom in printable ASCII, which reads the same in every locale.
fn quoted(text: &str) -> String {
    let escape = |c: char| match c {
        '\'' | '\\' => format!("\\{c}"),
        ' '..='~' => c.to_string(),
        _ => format!("\\x{:x}\\", c as u32),
    };
    format!("'{}'", text.chars().map(escape).collect::<String>())
}
