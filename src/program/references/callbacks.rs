//! The predicates that the system or a library calls by name, such as `attr_unify_hook/2`.

use crate::program::base::Program;
use crate::program::catalog::behaviour::{Behaviour, HookScope};
use crate::program::catalog::tables::Builtin;
use crate::program::files::contents::Home;
use crate::program::ids::{FileId, PredId};
use crate::program::indicator::Key;
use crate::program::modules::target::Target;
use crate::term::{Atom, atoms};

/// The file that marks the folder of a pack. The system reads its facts.
pub(crate) const PACK_FILE: &str = "pack.pl";

/// Whether the system may call a predicate of this name in any module that has or imports one.
pub(crate) fn is_callback(name: Atom) -> bool {
    Behaviour::at_any_arity(name, |behaviour| behaviour.hook == Some(HookScope::AnyModule))
}

impl Program {
    /// Whether code outside the program calls this predicate by its name.
    pub fn is_hook(&self, id: PredId) -> bool {
        let (file, predicate) = (self.file(id.file), self.predicate(id));
        let (name, is_shared) = (predicate.key.parts(), predicate.flags.multifile);
        let module = match predicate.home {
            Home::Unit(_) => return matches!(name, ("test", 1 | 2)),
            Home::Module(module) => module,
            Home::File => self.scope(id.file).module_name(),
        };
        let is_own = |&owner: &FileId| self.file(owner).library.is_none();
        // A clause for a module that is not the program's is there for that module to call.
        let is_foreign = matches!(predicate.home, Home::Module(_))
            && module != atoms::USER
            && !self.module_files(module).iter().any(is_own)
            && (module.as_str() == "prolog"
                || file.catalog().module(module).is_some()
                || self.parts(id).iter().any(|&part| self.predicate(part).flags.multifile));
        let is_listed = match Behaviour::of(predicate.key).hook {
            Some(HookScope::AnyModule) => true,
            Some(HookScope::User) => module == atoms::USER,
            Some(HookScope::UserIfDeclared) => module == atoms::USER && (is_shared || predicate.home != Home::File),
            Some(HookScope::Messages) | None => false,
        };
        is_foreign
            || file.catalog().system(predicate.key).is_some_and(Builtin::is_open)
            || is_listed
            || (name == ("main", 1) && self.uses_library_main(id.file))
            || (file.name() == PACK_FILE && file.module.is_none() && file.rules.iter().all(|rule| rule.body.is_none()))
    }

    /// Whether `main/0` of `library(main)` may run in this namespace. It is autoloaded, so it is
    /// enough that the namespace has no `main/0` of its own.
    fn uses_library_main(&self, id: FileId) -> bool {
        let main = self.resolve(id, None, None, Key::new(Atom::new("main"), 0));
        main.predicate().map_or(matches!(main, Target::Builtin(_)), |own| self.file(own.file).library.is_some())
    }
}
