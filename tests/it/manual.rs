//! The sessions that the manual shows are what the program prints, and its links lead somewhere.
//! `UPDATE_DOCS=1` writes what the program prints into the pages.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{Project, prolog_files};

fn pages() -> Vec<PathBuf> {
    let docs = fs::read_dir("docs").unwrap().map(|entry| entry.unwrap().path());
    docs.filter(|path| path.is_file())
        .chain(["README.md", "CHANGELOG.md", "CONTRIBUTING.md"].map(PathBuf::from))
        .collect()
}

/// The words of a command, in which quotes hold spaces.
fn words(command: &str) -> Vec<&str> {
    let quote = command.chars().find(|c| matches!(c, '\'' | '"')).unwrap_or('"');
    let parts = command.split(quote).enumerate();
    parts.flat_map(|(n, part)| if n % 2 == 0 { part.split_whitespace().collect() } else { vec![part] }).collect()
}

/// A page with the true output under each command. A Prolog block that starts with `% NAME.pl` is saved as that file.
fn replayed(page: &str) -> String {
    let project = Project::new(&[]);
    for example in prolog_files(Path::new("examples")) {
        project.write(example.to_str().unwrap(), fs::read(&example).unwrap());
    }
    let replay = |(n, part): (usize, &str)| match part.split_once('\n').filter(|_| n % 2 == 1) {
        Some(("console", session)) => {
            let commands = session.lines().filter_map(|line| line.strip_prefix("$ hornlens "));
            commands.fold("console\n".to_owned(), |text, command| {
                let output = project.hornlens(&words(command));
                format!("{text}$ hornlens {command}\n{}{}", output.stdout, output.stderr)
            })
        }
        Some(("prolog", code)) => {
            let name =
                code.lines().next().and_then(|line| line.strip_prefix("% ")).filter(|name| name.ends_with(".pl"));
            if let Some(name) = name {
                project.write(name, code);
            }
            part.to_owned()
        }
        _ => part.to_owned(),
    };
    page.split("```").enumerate().map(replay).collect::<Vec<_>>().join("```")
}

#[test]
fn each_session_is_what_the_program_prints() {
    let mut commands = 0;
    for path in pages() {
        let page = fs::read_to_string(&path).unwrap();
        commands += page.matches("\n$ hornlens ").count();
        match replayed(&page) {
            new if new != page && std::env::var_os("UPDATE_DOCS").is_some() => fs::write(path, new).unwrap(),
            new => assert!(new == page, "{}", similar::TextDiff::from_lines(&page, &new).unified_diff()),
        }
    }
    assert!(commands > 10);
}

#[test]
fn each_link_leads_to_a_file_and_a_heading() {
    let anchor = |heading: &str| {
        heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-").replace(['`', '.', ',', ':', '/'], "")
    };
    for path in pages() {
        let page = fs::read_to_string(&path).unwrap();
        let prose: String = page.split('`').step_by(2).collect();
        for link in prose.split("](").skip(1).map(|rest| rest.split(')').next().unwrap()) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            assert!(target.exists(), "{path:?}: {link}");
            let has = |text: String| text.lines().any(|line| line.starts_with('#') && anchor(line) == heading);
            assert!(heading.is_empty() || has(fs::read_to_string(target).unwrap()), "{path:?}: {link}");
        }
    }
}
