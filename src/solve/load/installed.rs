//! The sources of the installed SWI-Prolog's libraries, for the predicates that the engine lacks.
//!
//! Each library is a program of one file, and is vetted as the user's files are. Its directives are not run, so the run stops at
//! anything that one may have set up: a dynamic or multifile predicate, or a global variable. To the user, a call of such a
//! predicate is one step, as that of any built-in is.

use std::cell::RefCell;
use std::rc::Rc;

use super::home::Home;
use super::order::Loading;
use crate::program::{Builtin, FileId, Program};
use crate::syntax::System;
use crate::term::Atom;

/// The engine keeps the data of these in a form of its own, which their sources would misread.
const REPLACED: [&str; 6] = ["clpfd", "dif", "when", "nb_set", "tabling", "yall"];

const READ_GLOBALS: [&str; 5] = ["nb_getval", "b_getval", "nb_current", "flag", "get_flag"];

/// Those that have been opened, each with its path under the installation's home.
#[derive(Default)]
pub(super) struct Libraries<'a> {
    opened: RefCell<Vec<(&'static str, Rc<Loading<'a>>)>>,
}

pub(super) fn reads_globals(builtin: &Builtin) -> bool {
    READ_GLOBALS.contains(&builtin.name)
}

impl<'a> Libraries<'a> {
    pub fn get(&self, number: u32) -> Rc<Loading<'a>> {
        self.opened.borrow()[number as usize].1.clone()
    }

    fn home(&self, number: usize) -> Home {
        Home { library: Some(number as u32), ..Home::of(self.opened.borrow()[number].1.root, None) }
    }

    /// Where a library predicate is defined, if its source is at hand and may be run.
    pub fn home_of(&self, program: &'a Program, root: FileId, builtin: &Builtin) -> Option<Home> {
        let is_usable =
            program.file(root).system() == System::Swi && !builtin.is_system() && !REPLACED.contains(&builtin.library);
        let path = builtin.file.filter(|path| is_usable && path.starts_with("library/"))?;
        let known = self.opened.borrow().iter().position(|&(own, _)| own == path);
        let number = known.or_else(|| {
            let (library, file) = program.installed_library(path)?;
            let loading = Some(Loading::new(library, file)).filter(|own| own.obstacle.is_none())?;
            self.opened.borrow_mut().push((path, Rc::new(loading)));
            Some(self.opened.borrow().len() - 1)
        });
        number.map(|number| self.home(number))
    }

    /// The home of the closures that an opened library has given its module.
    pub fn home_of_module(&self, module: Atom) -> Option<Home> {
        let is_own = |(_, own): &(_, Rc<Loading>)| own.program.file(own.root).module == Some(module);
        let number = self.opened.borrow().iter().position(is_own)?;
        Some(self.home(number))
    }
}
