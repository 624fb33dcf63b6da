//! The files that `hornlens check` takes from a repository are those that `git ls-files` lists.

use std::collections::BTreeSet;
use std::process::Command;

use crate::support::{BINARY, Output, Project};

/// A repository in `work`, and a home of its own in `home`.
struct Repository(Project);

impl Repository {
    fn new(init_options: &[&str]) -> Repository {
        let repository = Repository(Project::new(&[("work/.gitignore", "ignored/\nvendor/\n")]));
        std::fs::remove_dir(repository.0.path(".git")).unwrap();
        repository.0.write("home/.gitconfig", "[user]\nname = test\nemail = test@example.invalid\n");
        repository.git("work", &[&["init"], init_options].concat());
        repository.add_files(&["main.pl", "new.pl", "ignored/tracked.pl", "ignored/made.pl", "sub/mine.pl"]);
        repository.git("work", &["add", "--force", "main.pl", "ignored/tracked.pl"]);
        repository
    }

    /// Each has one singleton, so that the report names it.
    fn add_files(&self, names: &[&str]) {
        for name in names {
            self.0.write(&format!("work/{name}"), "p(X).\n");
        }
    }

    fn run(&self, program: &str, folder: &str, args: &[&str]) -> Output {
        let mut command = Command::new(program);
        command.args(args).current_dir(self.0.path(folder)).env("HOME", self.0.path("home"));
        Output::of(command.env_remove("XDG_CONFIG_HOME").env_remove("GIT_CONFIG_GLOBAL"))
    }

    fn git(&self, folder: &str, args: &[&str]) -> String {
        let output = self.run("git", folder, args);
        assert_eq!(output.status, 0, "git {args:?}: {}", output.stderr);
        output.stdout
    }

    fn assert_both_list(&self, folder: &str, expected: &[&str]) {
        let listed = self.git(folder, &["ls-files", "--recurse-submodules", "*.pl"])
            + &self.git(folder, &["ls-files", "--others", "--exclude-standard", "*.pl"]);
        let report = self.run(BINARY, folder, &["check", "--format", "json"]).json();
        let checked =
            BTreeSet::from_iter(report.as_array().unwrap().iter().map(|found| found["file"].as_str().unwrap()));
        assert_eq!(checked, BTreeSet::from_iter(listed.lines()));
        assert_eq!(checked, BTreeSet::from_iter(expected.iter().copied()));
    }
}

const USUAL: &[&str] = &["main.pl", "new.pl", "ignored/tracked.pl", "sub/mine.pl"];

#[test]
fn every_form_of_the_index_is_read() {
    for format in ["--object-format=sha1", "--object-format=sha256"] {
        let repository = Repository::new(&[format]);
        for form in ["--index-version=2", "--index-version=4", "--split-index"] {
            repository.git("work", &["update-index", form]);
            repository.assert_both_list("work", USUAL);
        }
        repository.git("work", &["add", "--force", "ignored/made.pl"]);
        repository.git("work", &["rm", "--cached", "--force", "ignored/tracked.pl"]);
        repository.assert_both_list("work", &["main.pl", "new.pl", "ignored/made.pl", "sub/mine.pl"]);
    }
}

#[test]
fn the_excludes_file_is_the_one_that_git_takes() {
    let repository = Repository::new(&[]);
    repository.0.write("home/.config/git/ignore", "new.pl\nmain.pl\n");
    repository.assert_both_list("work", &["main.pl", "ignored/tracked.pl", "sub/mine.pl"]);
    repository.0.write("home/global", "/sub/mine.pl\n");
    repository.git("work", &["config", "--global", "core.excludesFile", "~/global"]);
    repository.assert_both_list("work", &["main.pl", "new.pl", "ignored/tracked.pl"]);
    repository.assert_both_list("work/sub", &[]);
    repository.0.write("work/patterns", "nothing.pl\n");
    repository.git("work", &["config", "core.excludesFile", "patterns"]);
    repository.assert_both_list("work", USUAL);
}

#[test]
fn what_a_submodule_tracks_counts_though_it_is_ignored() {
    let repository = Repository::new(&[]);
    repository.add_files(&["vendor/lib/util.pl", "vendor/lib/made.pl"]);
    repository.0.write("work/vendor/lib/.gitignore", "*.pl\n");
    for args in [&["init"][..], &["add", "--force", "util.pl"], &["commit", "--message", "first"]] {
        repository.git("work/vendor/lib", args);
    }
    repository.git("work", &["submodule", "add", "--force", "./vendor/lib", "vendor/lib"]);
    repository.git("work", &["submodule", "absorbgitdirs"]);
    repository.assert_both_list("work", &[USUAL, &["vendor/lib/util.pl"]].concat());
    repository.assert_both_list("work/vendor/lib", &["util.pl"]);
}
