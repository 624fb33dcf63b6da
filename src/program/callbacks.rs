//! The predicates that the system or a library calls by name, such as `attr_unify_hook/2`.

use super::base::Program;
use super::catalog::Builtin;
use super::contents::Home;
use super::ids::{FileId, PredId};
use super::indicator::Key;
use super::target::Target;
use crate::term::{Atom, atoms};

/// What may be called in any module.
const IN_ANY_MODULE: &[(&str, u32)] = &[
    ("attr_unify_hook", 2),
    ("attr_portray_hook", 2),
    ("attribute_goals", 3),
    ("attribute_goal", 2),
    ("project_attributes", 2),
    ("verify_attributes", 3),
    ("opt_type", 3),
    ("opt_help", 2),
    ("opt_meta", 2),
    ("term_expansion", 6),
    ("goal_expansion", 3),
    ("goal_expansion", 5),
];

/// What libraries call in `user`, besides the hooks in the tables of built-ins.
const IN_USER: &[(&str, u32)] = &[
    ("body", 3),
    ("body", 4),
    ("head", 3),
    ("head", 4),
    ("generate_message_hook", 3),
    ("portray_message", 2),
    ("prolog_clause_name", 2),
    ("prolog_exception_hook", 4),
    ("prolog_predicate_name", 2),
    ("prolog_trace_interception", 4),
    ("runtime_entry", 1),
    ("unknown_predicate_handler", 3),
    ("url_path", 2),
];

/// The file that marks the folder of a pack. The system reads its facts.
pub(crate) const PACK_FILE: &str = "pack.pl";

/// Whether the system may call a predicate of this name in any module that has or imports one.
pub(crate) fn is_callback(name: Atom) -> bool {
    IN_ANY_MODULE.iter().any(|(own, _)| *own == name.as_str())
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
        is_foreign
            || file.catalog().system(predicate.key).is_some_and(Builtin::is_open)
            || IN_ANY_MODULE.contains(&name)
            || (module == atoms::USER
                && IN_USER.contains(&name)
                && (is_shared || predicate.home != Home::File || !matches!(name.0, "head" | "body")))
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
