//! Finding the [`Hook`]s of a file, and following their input through the predicates that they call.

use super::hook::{Hook, Pattern};
use super::spot::{NameSet, Origin};
use crate::program::base::Program;
use crate::program::bodies::skim;
use crate::program::catalog::behaviour::{Behaviour, Expands};
use crate::program::files::contents::Home;
use crate::program::files::products;
use crate::program::files::rule::Neck;
use crate::program::ids::{ClauseId, FileId, PredId};
use crate::program::indicator::Key;
use crate::term::{Term, atoms};

/// Through how many predicates the input of a hook is followed. Hooks mostly hand it to one helper, which matches it.
const DEEPEST: usize = 3;
/// How many patterns a hook may have. Each is tried on every clause that the hook reaches, so with more it counts as
/// taking any.
const MOST_PATTERNS: usize = 200;

impl Program {
    /// The hooks that a file defines. Those of a standard library for all modules are left out: the
    /// table knows better what they do.
    pub(in crate::program) fn hooks(&self, id: FileId) -> Vec<Hook> {
        let (file, mut hooks) = (self.file(id), Vec::new());
        for (index, predicate) in (0..).zip(&file.predicates).filter(|_| file.features.has_hooks) {
            let Some(expands) = Behaviour::of(predicate.key).expands else { continue };
            let (is_global, module) = match predicate.home {
                Home::Module(atoms::USER | atoms::SYSTEM) => (true, None),
                Home::Module(module) => (true, Some(module)),
                Home::File => (self.scope(id).module.is_none(), None),
                Home::Unit(_) => (false, None),
            };
            let takes_goals = expands == Expands::Goals;
            let found = self.clauses(PredId { file: id, index }).filter_map(|clause| self.hook(clause, takes_goals));
            let found = found.map(|hook| Hook { is_global, module: module.or(hook.module), ..hook });
            hooks.extend(found.filter(|hook| !is_global || file.library.is_none() || hook.input.is_some()));
        }
        hooks
    }

    /// `None` for a clause that is not loaded, or that always fails and so changes nothing.
    fn hook(&self, id: ClauseId, takes_goals: bool) -> Option<Hook> {
        let (file, clause, rule) = (self.file(id.file), self.clause(id), self.rule(id));
        let terms = &clause.terms;
        let goals = rule.body.map_or(Vec::new(), |body| skim::conjuncts(terms, body));
        let always_fails = goals.iter().any(|&goal| Behaviour::of_goal(terms, goal).always_fails());
        let goals = || goals.iter().filter_map(|&goal| terms.callable(goal)).map(|(name, args)| (name.as_str(), args));
        if file.holds(rule.branch) == Some(false) || always_fails {
            return None;
        }
        let module = goals().find_map(|goal| match goal {
            ("prolog_load_context", &[key, module]) if terms.as_atom(key)?.as_str() == "module" => {
                terms.as_atom(module)
            }
            _ => None,
        });
        Some(Hook {
            origin: Origin::Hook(id.file, clause.id),
            takes_goals,
            input: patterns(self, id, 0, DEEPEST),
            output: if takes_goals { NameSet::default() } else { products::of_hook(&file.source, file, id.index) },
            is_global: false,
            module,
            loads_before: file.loads.partition_point(|load| load.clause < id.index),
        })
    }
}

/// Patterns of which an argument must match one for the clause to succeed; `None` if it may be any term.
///
/// A variable in the head is narrowed by a goal that the body needs: `Input = Pattern`, or a call that hands it to a
/// predicate of the same file.
fn patterns(program: &Program, id: ClauseId, argument: usize, depth: usize) -> Option<Vec<Pattern>> {
    let (clause, rule, file) = (&program.clause(id).clause, program.rule(id), program.file(id.file));
    let (terms, pattern) = (&clause.terms, |term| vec![Pattern { clause: clause.clone(), term }]);
    let term = *terms.args(rule.head?).get(argument)?;
    let Some(input) = terms.as_var(term) else { return Some(pattern(term)) };
    let narrowed = |goal: Term| {
        let (name, args) = terms.callable(goal)?;
        let at = args.iter().position(|&arg| terms.as_var(arg) == Some(input))?;
        if let ("=" | "==", [_, _]) = (name.as_str(), args) {
            return terms.as_var(args[1 - at]).is_none().then(|| pattern(args[1 - at]));
        }
        let callee = PredId { file: id.file, index: file.find(Home::File, Key::new(name, args.len()))? };
        let clauses = program.clauses(callee);
        if program.predicate(callee).is_open() || clauses.len() > MOST_PATTERNS || depth == 0 {
            return None;
        }
        let each: Option<Vec<_>> = clauses.map(|clause| patterns(program, clause, at, depth - 1)).collect();
        Some(each?.concat()).filter(|patterns| patterns.len() <= MOST_PATTERNS)
    };
    let body = rule.body.filter(|_| matches!(rule.neck, Neck::Rule | Neck::Ssu) && rule.body_module.is_none())?;
    // A goal after a cut does not decide whether the clause is chosen, but it does whether it succeeds.
    skim::conjuncts(terms, body).into_iter().find_map(narrowed)
}
