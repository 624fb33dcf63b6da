//! Choosing the Prolog system that explains each file best.
//!
//! Files that load each other are one program, and have one system. Each system is charged for what
//! it lacks of that program: libraries, names, and syntax. The programs around it vote with their
//! cheapest systems, and a program follows the vote unless it speaks against it. A README that names
//! one system outweighs the votes. It takes more than one unknown name to leave SWI-Prolog or the project's system:
//! that name is more likely a slip.

use std::path::Path;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::fit::Costs;
use crate::program::base::Program;
use crate::program::catalog::behaviour::Behaviour;
use crate::program::catalog::tables::{Builtin, CANDIDATES, Catalog};
use crate::program::files::file::File;
use crate::program::ids::FileId;
use crate::program::indicator::Key;
use crate::syntax::System;

/// What a system is charged for each thing of a program that it lacks. A library is rarely misspelt, and so is the best
/// sign of a system. A directive comes next. An unknown name or an unreadable clause may well be a slip.
const LIBRARY: u32 = 4;
const DIRECTIVE: u32 = 2;
const CLAUSE: u32 = 1;
const NAME: u32 = 1;
/// What a `#!` line costs the systems that it does not name: more than all other charges together.
const NAMED: u32 = 1 << 20;
/// By how much another system must beat SWI-Prolog. A lead of 1 could come from one slip.
const LEAD: u32 = 2;
/// The most that the votes of the files around a program can weigh. It is less than a library, so a program's own
/// import always decides.
const GREATEST_LEAD: u32 = 3;

/// SWI-Prolog starts with one vote, so that one program for another system does not carry a whole folder.
const FIRST_VOTE: Costs = [0, 1, 1, 1, 1];

/// How many votes a folder needs to decide apart from the rest of its project. With fewer, one odd file would decide.
const QUORUM: usize = 3;

/// ISO systems ship these libraries, but SWI-Prolog users install them as packs.
const ALSO_PACKS: &[&str] = &["lambda", "reif"];

/// For each of the candidate systems, whether it has something.
type Having = [bool; CANDIDATES.len()];

/// Charges the systems that lack something. What all of them lack tells nothing, and costs nothing.
fn charge(costs: &mut Costs, having: Having, cost: u32) {
    for (total, has) in costs.iter_mut().zip(having).filter(|_| having.contains(&true)) {
        *total += if has { 0 } else { cost };
    }
}

/// How a system has a predicate that a program calls.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Availability {
    Lacking,
    /// In a library that the program does not import.
    Unimported,
    AtHand,
    /// In a library that the program imports.
    Imported,
}

fn availability(system: System, key: Key, libraries: &FxHashSet<&str>) -> Availability {
    let catalog = Catalog::of(system);
    let is_loaded = |builtin: &Builtin| {
        libraries.iter().any(|&name| catalog.library(name).is_some_and(|own| own.name == builtin.library))
    };
    let of_provider = |builtin: &Builtin| {
        if builtin.is_at_hand() || builtin.is_open() {
            Availability::AtHand
        } else if is_loaded(builtin) {
            Availability::Imported
        } else if builtin.library.starts_with("dialect/") {
            Availability::Lacking
        } else {
            Availability::Unimported
        }
    };
    catalog.providers(key).map(of_provider).max().unwrap_or(Availability::Lacking)
}

/// The names that files define, each with the folder of such a file.
type Defined<'a> = FxHashSet<(Option<&'a Path>, Key)>;

/// What each system lacks of one program. A name may also come from a file beside the one that calls it.
fn costs(files: &[&File], defined: &Defined, preferred: System) -> Costs {
    let mut costs = Costs::default();
    let mut seen: FxHashSet<Key> = files.iter().flat_map(|file| &file.fit().defines).copied().collect();
    let libraries: FxHashSet<&str> = files.iter().flat_map(|file| &file.fit().libraries).map(String::as_str).collect();
    for name in &libraries {
        let has = |system| {
            Catalog::of(system).library(name).is_some() || (system == System::Swi && ALSO_PACKS.contains(name))
        };
        charge(&mut costs, CANDIDATES.map(has), LIBRARY);
    }
    // The imports that each system misses are charged at the end, since they may all have one cause.
    let (lacking_libraries, mut unimported) = (costs, Costs::default());
    let declared = FxHashSet::from_iter(files.iter().flat_map(|file| &file.operators).map(|own| own.operator.name));
    for (file, fit) in files.iter().map(|file| (file, file.fit())) {
        // A file is measured alone. What it cannot read then may be read with the operators of its program.
        let may_inherit = files.len() > 1 && fit.suspects.iter().any(|name| declared.contains(name));
        for (total, count) in costs.iter_mut().zip(fit.unread).filter(|_| !may_inherit) {
            *total += count * CLAUSE;
        }
        for (total, lacks) in unimported.iter_mut().zip(fit.lacks_constraints) {
            *total += u32::from(lacks) * NAME;
        }
        charge(&mut costs, CANDIDATES.map(|system| fit.named == Some(system)), NAMED);
        for &(key, is_directive) in
            fit.calls.iter().filter(|&&(key, _)| seen.insert(key) && !defined.contains(&(file.path.parent(), key)))
        {
            if is_directive && Behaviour::of(key).for_the_loader {
                continue;
            }
            let ways = CANDIDATES.map(|system| availability(system, key, &libraries));
            // A name that an imported library has, as `domain/3` in SICStus's clpfd, is no more a slip than a directive.
            let is_telling = is_directive
                || ways.contains(&Availability::Imported)
                || ["fd_", "g_"].iter().any(|prefix| key.name.as_str().starts_with(prefix));
            let is_usable = ways.iter().any(|&way| way >= Availability::AtHand);
            let is_forgotten =
                CANDIDATES.into_iter().zip(ways).any(|pair| pair == (preferred, Availability::Unimported));
            for (n, way) in ways.into_iter().enumerate() {
                let cost = if is_telling { DIRECTIVE } else { NAME };
                match way {
                    Availability::Lacking if is_usable || is_forgotten => costs[n] += cost,
                    Availability::Unimported if is_usable => unimported[n] += cost,
                    _ => {}
                }
            }
        }
        // To define `length/2` is a slip in SWI-Prolog, but to define `append/3` speaks against a system that refuses it.
        let allows = |system, key| !Catalog::of(system).system(key).is_some_and(Builtin::is_protected);
        for &key in fit.defines.iter().filter(|&&key| allows(System::Swi, key) && !file.features.is_system_code) {
            charge(&mut costs, CANDIDATES.map(|system| allows(system, key)), NAME);
        }
    }
    for (n, system) in CANDIDATES.into_iter().enumerate() {
        costs[n] += if system == preferred {
            // A forgotten import is the commonest slip. It counts only if the program needs another excuse as well.
            unimported[n].min(costs[n]).min(NAME)
        } else if lacking_libraries[n] < lacking_libraries[0] {
            // The program's own imports speak for this system, and an init file may do the others.
            unimported[n].min(NAME)
        } else {
            unimported[n]
        };
    }
    costs
}

fn least(costs: Costs) -> Having {
    costs.map(|cost| Some(&cost) == costs.iter().min())
}

/// The votes of the programs under a folder.
#[derive(Clone, Copy)]
struct Tally {
    against: Costs,
    votes: usize,
}

/// The systems that a program votes for: the cheapest, unless they fit badly too and one slip could explain the difference.
fn vote(costs: Costs) -> Option<Having> {
    let is_telling = least(costs)[0] || costs.iter().any(|&cost| cost == 0 || cost + LEAD <= costs[0]);
    Some(least(costs)).filter(|cheapest| is_telling && cheapest.contains(&false))
}

/// Chooses the system of each program of one project. A program's first file decides in which folder it votes.
/// `documented` has, for each program, the system that its README names.
fn choose_all(programs: &[Vec<&File>], documented: &[Option<System>], root: Option<&Path>) -> Vec<System> {
    let defined = programs
        .iter()
        .flatten()
        .flat_map(|file| file.fit().defines.iter().map(|&key| (file.path.parent(), key)))
        .collect();
    let all_costs: Vec<Costs> = programs.par_iter().map(|files| costs(files, &defined, System::Swi)).collect();
    let folders = |n: usize| {
        programs[n][0].path.ancestors().skip(1).filter(|folder| root.is_none_or(|root| folder.starts_with(root)))
    };
    let mut tallies = FxHashMap::<&Path, Tally>::default();
    for (n, cheapest) in all_costs.iter().enumerate().filter_map(|(n, &costs)| Some((n, vote(costs)?))) {
        for folder in folders(n) {
            let tally = tallies.entry(folder).or_insert(Tally { against: FIRST_VOTE, votes: 0 });
            charge(&mut tally.against, cheapest, 1);
            tally.votes += 1;
        }
    }
    let choose_one = |(n, files): (usize, &Vec<&File>)| {
        let around = || folders(n).filter_map(|folder| tallies.get(folder));
        let tally = around().find(|tally| tally.votes >= QUORUM).or_else(|| around().last());
        let against = match documented[n] {
            None | Some(System::Swi) => tally.map_or(FIRST_VOTE, |tally| tally.against),
            Some(named) => CANDIDATES.map(|system| if system == named { 0 } else { LEAD }),
        };
        match preferred(against) {
            System::Swi => choose(files, all_costs[n], against),
            other => choose(files, costs(files, &defined, other), against),
        }
    };
    programs.par_iter().enumerate().map(choose_one).collect()
}

/// The system that the votes speak for.
fn preferred(against: Costs) -> System {
    CANDIDATES[least(against).iter().position(|&is_least| is_least).unwrap_or(0)]
}

/// The cheapest system for one program, given what each lacks of it and the votes `against` each. A system's count of
/// unreadable clauses takes a whole reading, so it is added only once that system is in the lead.
fn choose(files: &[&File], mut costs: Costs, against: Costs) -> System {
    let (fewest, is_swi) = (against.into_iter().min().unwrap_or_default(), preferred(against) == System::Swi);
    let handicap = |n: usize| (against[n] - fewest).clamp(if is_swi && n > 0 { LEAD } else { 0 }, GREATEST_LEAD);
    let mut is_read: Having = std::array::from_fn(|n| n == 0);
    loop {
        // In a tie, what the program itself shows counts first, and then the votes.
        let ranks: [_; CANDIDATES.len()] = std::array::from_fn(|n| (costs[n] + handicap(n), costs[n], against[n]));
        let best: Vec<usize> = (0..ranks.len()).filter(|&n| Some(&ranks[n]) == ranks.iter().min()).collect();
        let Some(&unread) = best.iter().find(|&&n| !is_read[n]) else {
            // Scryer and Trealla read quoted text alike. Any other tie leaves that open.
            return match best.iter().map(|&n| CANDIDATES[n]).collect::<Vec<_>>()[..] {
                [only] | [only @ System::Swi, ..] | [only @ System::Scryer, System::Trealla] => only,
                _ => System::Iso,
            };
        };
        is_read[unread] = true;
        costs[unread] += CLAUSE * files.par_iter().map(|file| file.more_unread(unread)).sum::<u32>();
    }
}

impl Program {
    /// The sets of files that are connected by loads or by the file that is loaded first, in the order of their paths.
    fn programs(&self) -> Vec<Vec<FileId>> {
        let (mut seen, mut all) = (vec![false; self.id_limit()], Vec::new());
        let mut near = vec![Vec::new(); self.id_limit()];
        let is_prolog = |id: FileId| self.file(id).system() != System::Xsb;
        for (id, _) in self.files().filter(|&(id, _)| is_prolog(id)) {
            for loaded in self.loaded(id).chain(self.startup(id).first).filter(|&loaded| is_prolog(loaded)) {
                near[id.index()].push(loaded);
                near[loaded.index()].push(id);
            }
        }
        for &first in self.files_by_path().iter().filter(|&&id| is_prolog(id)) {
            let (mut open, mut files) = (vec![first], Vec::new());
            while let Some(id) = open.pop() {
                if !std::mem::replace(&mut seen[id.index()], true) {
                    files.push(id);
                    open.extend(&near[id.index()]);
                }
            }
            if !files.is_empty() {
                all.push(files);
            }
        }
        all
    }

    /// The system of each file, by its id. `root` gives the root of a folder's project, if it has one, and
    /// `documented` the system that the folder's README names.
    pub fn choose_systems<'a>(
        &'a self,
        root: impl Fn(&'a Path) -> Option<&'a Path>,
        mut documented: impl FnMut(&'a Path) -> Option<System>,
    ) -> Vec<System> {
        self.files().collect::<Vec<_>>().into_par_iter().for_each(|(_, file)| file.measure_fit());
        let mut projects = FxHashMap::<Option<&Path>, Vec<Vec<FileId>>>::default();
        for ids in self.programs() {
            projects.entry(self.file(ids[0]).path.parent().and_then(&root)).or_default().push(ids);
        }
        let mut systems = vec![System::Swi; self.id_limit()];
        for (root, programs) in projects {
            let files = |ids: &Vec<FileId>| Vec::from_iter(ids.iter().map(|&id| &**self.file(id)));
            let named = Vec::from_iter(programs.iter().map(|ids| documented(self.file(ids[0]).path.parent()?)));
            let chosen = choose_all(&Vec::from_iter(programs.iter().map(files)), &named, root);
            for (ids, system) in programs.iter().zip(chosen) {
                for id in ids.iter() {
                    systems[id.index()] = system;
                }
            }
        }
        systems
    }
}
