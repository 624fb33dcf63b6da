//! The Prolog system that a project's README says it is for.
//!
//! Much course work is written in the part of Prolog that all systems share, but for a call or two. The code then shows
//! too little, while its README says "consult main.pl in GNU Prolog".

use std::path::Path;

use rustc_hash::FxHashMap;

use super::decode;
use super::disk::Disk;
use crate::syntax::System;

const FILE_NAMES: [&str; 6] = ["README.md", "readme.md", "Readme.md", "README", "README.txt", "README.org"];

/// How each system is spelt, in lower case.
const SPELLINGS: [(System, &[&str]); 5] = [
    (System::Swi, &["swi-prolog", "swi prolog", "swiprolog", "swipl"]),
    (System::Scryer, &["scryer"]),
    (System::Trealla, &["trealla"]),
    (System::Gnu, &["gnu prolog", "gnu-prolog", "gprolog"]),
    (System::Sicstus, &["sicstus"]),
];

/// How many times as often as all others together a system must be named. That allows for a passing comparison, and not
/// for a list of the systems that the program runs on.
const DOMINANCE: usize = 3;

/// How often a word of the text starts with `start`. "beginningprolog" does not name gprolog.
fn count_word(text: &str, start: &str) -> usize {
    text.match_indices(start).filter(|&(at, _)| !text[..at].ends_with(char::is_alphanumeric)).count()
}

pub(super) struct Readmes<'a> {
    disk: &'a Disk,
    /// For each folder, how often its README names each system.
    mentions: FxHashMap<&'a Path, [usize; SPELLINGS.len()]>,
}

impl<'a> Readmes<'a> {
    pub fn new(disk: &'a Disk) -> Readmes<'a> {
        Readmes { disk, mentions: FxHashMap::default() }
    }

    fn mentions(&mut self, folder: &'a Path) -> [usize; SPELLINGS.len()] {
        *self.mentions.entry(folder).or_insert_with(|| {
            let path = FILE_NAMES.iter().map(|name| folder.join(name)).find(|path| self.disk.has_file(path));
            let decoded = path.filter(|path| path.is_file()).and_then(|path| decode::read(&path).ok());
            let text = decoded.map_or(String::new(), |decoded| decoded.text.to_lowercase());
            SPELLINGS.map(|(_, spellings)| spellings.iter().map(|spelling| count_word(&text, spelling)).sum())
        })
    }

    /// The system of the nearest README in the project that names any, if it clearly names one.
    pub fn system_for(&mut self, folder: &'a Path) -> Option<System> {
        let mut folders = self.disk.folders_in_project(folder).filter(|folder| folder.is_absolute());
        let counts =
            folders.find_map(|folder| Some(self.mentions(folder)).filter(|counts| counts.iter().any(|&n| n > 0)))?;
        let all: usize = counts.iter().sum();
        let leader = counts.iter().position(|&count| count >= DOMINANCE * (all - count))?;
        Some(SPELLINGS[leader].0)
    }
}
