//! How many slips of the finger are caught, when they are planted one at a time in SWI-Prolog's library.

use std::process::Command;

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use rayon::prelude::*;

use crate::support::{BINARY, Output, Project, prolog_files, swi_library};

const KINDS: [&str; 5] = ["swap", "drop", "variable", "atom", "bar"];

/// A library file with one slip.
struct Planted<'a> {
    kind: &'a str,
    file: &'a str,
    text: String,
    /// The first and the last line of the clause.
    lines: [u64; 2],
    line: usize,
}

/// The new text of a range of characters; `None` if the slip would change nothing.
fn slip(kind: &str, text: &[char], details: &[&str], rng: &mut TestRng) -> Option<(usize, usize, String)> {
    let offsets: Vec<usize> = details.iter().map_while(|field| field.parse().ok()).collect();
    let (slice, (from, to)) = (|from: usize, to: usize| String::from_iter(&text[from..to]), (offsets[0], offsets[1]));
    let mut pick = |count: usize| rng.random_range(0..count);
    let (from, to, new) = match kind {
        "swap" => {
            let (count, one) = (offsets.len() / 2, pick(offsets.len() / 2));
            let other = (one + 1 + pick(count - 1)) % count;
            let [a, b, c, d] =
                [one.min(other), one.max(other)].map(|n| [offsets[2 * n], offsets[2 * n + 1]]).concat()[..]
            else {
                unreachable!()
            };
            (a, d, slice(c, d) + &slice(b, c) + &slice(a, b))
        }
        "drop" => match pick(offsets.len() / 2) {
            0 => (from, offsets[2], String::new()),
            n => (offsets[2 * n - 1], offsets[2 * n + 1], String::new()),
        },
        "variable" => (from, to, details[2 + pick(details.len() - 2)].into()),
        "atom" => {
            let (mut word, at) = (text[from..to].to_vec(), 1 + pick(to - from - 1));
            match pick(4) {
                0 => _ = word.remove(at),
                1 => word.swap(at - usize::from(at > 1), at + usize::from(at == 1)),
                2 => word.insert(at, word[at]),
                _ => word[at] = (b'a' + pick(26) as u8).into(),
            }
            (from, to, String::from_iter(word))
        }
        _ => (from, to, slice(from, to).replacen('|', ",", 1)),
    };
    (new != slice(from, to)).then_some((from, to, new))
}

fn plant<'a>(site: &[&'a str], rng: &mut TestRng) -> Option<Planted<'a>> {
    let text: Vec<char> = std::fs::read_to_string(site[1]).ok().filter(|text| !text.contains('\r'))?.chars().collect();
    let (from, to, new) = slip(site[0], &text, &site[4..], rng)?;
    let line = |offset: usize| text[..offset].iter().filter(|&&c| c == '\n').count() + 1;
    let lines = [site[2], site[3]].map(|offset| line(offset.parse().unwrap()) as u64);
    let text = String::from_iter(&text[..from]) + &new + &String::from_iter(&text[to..]);
    Some(Planted { kind: site[0], file: site[1], text, lines, line: line(from) })
}

/// The reports that the slip adds to its clause, each as its severity and code. A notice does not count.
fn added(planted: &Planted, library: &Project) -> Vec<String> {
    let name = std::path::Path::new(planted.file).strip_prefix(swi_library()).unwrap().to_str().unwrap().to_owned();
    let reports = |text: &str| -> Vec<String> {
        library.write(&name, text);
        let all =
            Output::of(Command::new(BINARY).args(["check", "--format", "json", &name]).current_dir(library.root()))
                .json();
        let is_there = |found: &&serde_json::Value| {
            (planted.lines[0]..=planted.lines[1]).contains(&found["line"].as_u64().unwrap())
        };
        let own = all.as_array().unwrap().iter().filter(is_there).filter(|found| found["code"] != "partly-checked");
        own.map(|found| format!("{} {}", found["severity"].as_str().unwrap(), found["code"].as_str().unwrap()))
            .collect()
    };
    let mut after = reports(&planted.text);
    let original = std::fs::read_to_string(planted.file).unwrap();
    for known in if after.is_empty() { Vec::new() } else { reports(&original) } {
        after.iter().position(|found| *found == known).map(|at| after.remove(at));
    }
    library.write(&name, original);
    after
}

/// Its settings keep each run to the named file and what that loads. Reading all files takes ten times as long.
fn copy_of_library() -> Project {
    let (project, library) = (Project::new(&[("hornlens.toml", "exclude = ['*.pl']\n")]), swi_library());
    for file in prolog_files(&library) {
        project.write(file.strip_prefix(&library).unwrap().to_str().unwrap(), std::fs::read(&file).unwrap());
    }
    project
}

#[test]
fn most_planted_slips_are_caught() {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/systems/slip_sites.pl");
    let listing = Output::of(
        Command::new("swipl").args([script, "--"]).args(prolog_files(&swi_library())).env("LC_ALL", "C.UTF-8"),
    )
    .stdout;
    let sites: Vec<Vec<&str>> =
        listing.lines().filter_map(|line| Some(line.strip_prefix("site\t")?.split('\t').collect())).collect();
    let effort: usize = std::env::var("HORNLENS_EFFORT").map_or(1, |text| text.parse().unwrap());
    let (mut rng, each, mut planted) =
        (TestRng::from_seed(RngAlgorithm::ChaCha, &[effort as u8; 32]), 100 * effort, Vec::new());
    for kind in KINDS {
        let own: Vec<_> = sites.iter().filter(|site| site[0] == kind).collect();
        assert!(own.len() > 1000, "{kind}: {} sites", own.len());
        planted.extend(
            std::iter::repeat_with(|| plant(own[rng.random_range(0..own.len())], &mut rng)).flatten().take(each),
        );
    }
    let run = |some: &[Planted]| {
        let library = copy_of_library();
        some.iter().map(|planted| added(planted, &library)).collect::<Vec<_>>()
    };
    let found: Vec<Vec<String>> = planted.par_chunks(each).flat_map(run).collect();
    for (planted, found) in planted.iter().zip(&found) {
        let text = planted.text.lines().nth(planted.line - 1).unwrap().trim();
        println!(
            "slip {} {}:{} {found:?} {text}",
            planted.kind,
            planted.file.rsplit('/').next().unwrap(),
            planted.line
        );
    }
    let caught = |found: &[Vec<String>]| found.iter().filter(|found| !found.is_empty()).count();
    for (kind, found) in KINDS.into_iter().zip(found.chunks(each)).chain([("all", &found[..])]) {
        let serious = found.iter().filter(|found| found.iter().any(|found| !found.starts_with("hint"))).count();
        println!("{kind}: {} of {} caught, {serious} by an error or warning", caught(found), found.len());
    }
    assert!(100 * caught(&found) >= 60 * found.len());
}
