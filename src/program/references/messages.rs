//! The rules that turn a message term into text.

use rustc_hash::FxHashMap;

use crate::program::base::Program;
use crate::program::files::contents::{Home, Predicate};
use crate::program::ids::ClauseId;
use crate::program::indicator::Key;

impl Program {
    /// The clauses of all files that may translate a message, by the name and arity of their first argument. They are those of
    /// `prolog:message//1`, and of any nonterminal that is named like it, since that hook often hands over to one.
    pub fn message_rules(&self) -> &FxHashMap<Key, Vec<ClauseId>> {
        let is_for_messages = |own: &&Predicate| {
            own.key.arity >= 3 && own.key.name.as_str().contains("message") && !matches!(own.home, Home::Unit(_))
        };
        self.message_rules.get_or_init(|| {
            let mut rules = FxHashMap::<Key, Vec<ClauseId>>::default();
            for (file, contents) in self.files() {
                for &index in contents.predicates.iter().filter(is_for_messages).flat_map(|own| &own.clauses) {
                    let id = ClauseId { file, index };
                    let pattern = self.head_args(id).first().and_then(|&first| self.clause(id).terms.callable(first));
                    if let Some((name, args)) = pattern {
                        rules.entry(Key::new(name, args.len())).or_default().push(id);
                    }
                }
            }
            rules
        })
    }
}
