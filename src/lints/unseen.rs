//! The part of `undefined-predicate` about names that could come from out of sight.
//!
//! Evidence still counts. A name that the program also holds as data, exports or documents is
//! meant; one that is a near miss of a predicate in the same module is a slip; any other gets a hint.

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashSet;

use super::checked::CheckedFile;
use super::gap::GapCause;
use super::spelling;
use crate::program::{
    BlindSpot, BlindSpotCause, Call, Catalog, ClauseId, FileId, Goal, GoalKind, Indicator, Inner, Key, Neck, Program,
    Trust, Use, strip_module,
};
use crate::syntax::System;
use crate::term::{Atom, Term};

/// What to say of a call to a predicate that nothing in sight defines.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum NameVerdict<'a> {
    Undefined,
    /// Something is known to define it.
    Defined,
    /// This file has it, and may be loaded by hand.
    Supplied(FileId),
    /// This file may consult the caller by a computed name, and have it then.
    InLoader(FileId),
    /// This module is loaded and defines it, but does not export it.
    Private(FileId),
    /// The goal is given to a meta-predicate of the program, which is not seen to call it.
    Uncalled,
    /// It may be defined, and the program shows that it is meant.
    Meant(GapCause<'a>),
    /// It may be defined.
    Doubtful(GapCause<'a>),
}

/// What a file and those around it show of names. Each part is worked out when first needed.
#[derive(Default)]
pub(super) struct Evidence {
    /// What the clauses that spell one of the names in `sought` hold as data.
    data: RefCell<Data>,
    sought: RefCell<Vec<Atom>>,
    /// How often the module's names have been searched for a near miss.
    searches: Cell<usize>,
}

/// How many calls of a file are searched for a near miss. Each search goes through all names of the module.
const MOST_SEARCHES: usize = 300;

/// How many names are sought in the text, one by one. For more, going through all clauses once is quicker.
const MOST_SOUGHT: usize = 30;

/// Names, each with its arity; `None` for a bare name.
type Data = FxHashSet<(Atom, Option<u32>)>;

/// Adds the data of the clauses whose text has `name`, or of all.
fn data_of(program: &Program, file: FileId, name: Option<Atom>, names: &mut Data) {
    let source = &program.file(file).source;
    let places = |name: Atom| memchr::memmem::find_iter(source.text().as_bytes(), name.as_str());
    let mut clauses: Vec<usize> = match name {
        Some(name) => places(name).filter_map(|at| source.clause_at(at as u32)).collect(),
        None => (0..source.clauses.len()).collect(),
    };
    clauses.dedup();
    for id in clauses.into_iter().map(|index| ClauseId { file, index: index as u32 }) {
        let terms = &program.clause(id).terms;
        let callees = program.body(id).into_iter().flat_map(|body| body.calls()).map(|call| call.callee);
        let mut taken: FxHashSet<Term> = callees.chain(program.rule(id).head).collect();
        // A term comes after its arguments, so an indicator is met before its name.
        for term in terms.iter().rev() {
            if let Some(indicator) = Indicator::of(terms, term) {
                names.insert((indicator.key.name, Some(indicator.key.arity)));
                taken.insert(indicator.named);
            } else if let Some((name, args)) = terms.callable(term).filter(|_| !taken.contains(&term)) {
                names.insert((name, Some(args.len() as u32).filter(|&arity| arity > 0)));
            }
        }
    }
}

impl Evidence {
    fn is_data(&self, checked: CheckedFile, key: Key) -> bool {
        let (mut names, mut sought) = (self.data.borrow_mut(), self.sought.borrow_mut());
        if sought.len() <= MOST_SOUGHT && !sought.contains(&key.name) {
            sought.push(key.name);
            let mut files: Vec<FileId> =
                checked.program.blind_spots(checked.id).spots().iter().map(|spot| spot.origin.file()).collect();
            files.push(checked.id);
            files.sort();
            files.dedup();
            let name = Some(key.name).filter(|_| sought.len() <= MOST_SOUGHT);
            for file in files {
                data_of(checked.program, file, name, &mut names);
            }
        }
        [None, Some(key.arity), key.arity.checked_sub(2)].iter().any(|&arity| names.contains(&(key.name, arity)))
    }
}

/// Whether the module defines the name at another arity, or one that is spelt nearly alike. A
/// predicate that calls its own namesake is no evidence: that is how foreign code is wrapped.
fn is_near_miss(checked: CheckedFile, id: ClauseId, key: Key) -> bool {
    let program = checked.program;
    let caller = program.owner(id).map(|owner| program.predicate(owner).key.name);
    let members = program.scope(checked.id).members.iter().flat_map(|&member| &program.file(member).predicates);
    let mut own = members.filter(|own| own.exists() && Some(own.key.name) != caller).map(|own| own.key);
    // `get_x` beside `set_x`, or `p1` beside `p2`, is a family.
    let is_slip = |other: &&str| {
        let plain = |name: &'_ str| name.trim_matches(|c: char| c == '_' || c.is_ascii_digit()).to_owned();
        other.chars().next() == key.name.as_str().chars().next() && plain(other) != plain(key.name.as_str())
    };
    let alike = own.clone().filter(|own| own.arity == key.arity).map(|own| own.name.as_str()).filter(is_slip);
    spelling::nearest(key.name.as_str(), alike).is_some() || own.any(|own| own.name == key.name)
}

/// Whether the call is a declared meta-argument of a predicate that at most asserts that argument, or takes
/// it apart.
fn is_only_stored(checked: CheckedFile, id: ClauseId, call: &Call) -> bool {
    let program = checked.program;
    let only_stores = |clause: ClauseId, argument: usize| {
        let terms = &program.clause(clause).terms;
        let Some(&parameter) = program.head_args(clause).get(argument) else { return false };
        if terms.callable(strip_module(terms, parameter).1).is_some() {
            return true;
        }
        let variables = Vec::from_iter(terms.subterms(&[parameter]).filter_map(|term| terms.as_var(term)));
        let has_it = |root: Term| {
            terms.subterms(&[root]).any(|term| terms.as_var(term).is_some_and(|own| variables.contains(&own)))
        };
        program.body(clause).into_iter().flat_map(Goal::all).all(|goal| match &goal.kind {
            GoalKind::Call(call) => call.behaviour().adds_clause || !has_it(goal.term),
            GoalKind::Unknown => !has_it(goal.term),
            _ => true,
        })
    };
    program.body(id).into_iter().flat_map(Goal::calls).any(|outer| {
        let holds_call =
            |inner: &&Inner| inner.usage == Use::Declared && inner.goal.calls().any(|own| own.callee == call.callee);
        let Some((inner, callee)) = outer.inner.iter().find(holds_call).zip(outer.target.predicate()) else {
            return false;
        };
        program.clauses(callee).len() > 0 && program.clauses(callee).all(|clause| only_stores(clause, inner.argument))
    })
}

/// Whether the expected answer under a query is that the predicate does not exist.
fn is_expected(checked: CheckedFile, id: ClauseId) -> bool {
    let next = checked.file.source.clauses.iter().zip(&checked.file.rules).nth(id.index as usize + 1);
    next.is_some_and(|(clause, rule)| rule.is_answer && checked.file.source.slice(clause.span()).contains("error"))
}

/// A module that the file's namespace loads, and that keeps the predicate to itself.
fn private_home(checked: CheckedFile, key: Key) -> Option<FileId> {
    let program = checked.program;
    let loads = program.scope(checked.id).members.iter().flat_map(|&member| program.loads(member));
    loads.filter_map(|(_, link)| link.file()).find(|&other| {
        let file = program.file(other);
        file.module.is_some() && file.library.is_none() && file.defines(key) && !file.is_exported(key)
    })
}

/// The file has `calls` calls of this predicate.
pub(super) fn verdict<'a>(
    checked: CheckedFile<'a>,
    id: ClauseId,
    call: &Call,
    calls: usize,
    evidence: &Evidence,
) -> NameVerdict<'a> {
    let (program, file, rule, key) = (checked.program, checked.file, checked.program.rule(id), call.key);
    let spot = program.home_of(checked.id, call.module).and_then(|home| program.blind_spots(home).source_of(key));
    let is_handled =
        || rule.neck == Neck::Directive && (program.is_handled_directive(checked.id, key) || is_expected(checked, id));
    let is_of_xsb = || file.system() == System::Xsb && (rule.neck == Neck::Directive || Catalog::any_has(key));
    // GNU Prolog takes `:- dynamic(a/1, b/2)`.
    let is_declaration = || {
        file.system() == System::Gnu
            && rule.neck == Neck::Directive
            && file.declarations.iter().any(|own| own.clause == id.index)
    };
    if spot.is_some_and(|spot| spot.defines.lists(key))
        || (key.arity > 1 && file.catalog().system(Key { arity: 1, ..key }).is_some() && is_declaration())
        || is_of_xsb()
        || is_handled()
        || program.is_installed_export(checked.id, key)
    {
        return NameVerdict::Defined;
    }
    let rewriter =
        program.rewriter(id).filter(|&(_, trust)| trust == Trust::Nothing).map(|(spot, _)| GapCause::Spot(spot));
    let branch = file.holds(rule.branch).is_none().then_some(GapCause::Branch(rule.branch));
    let is_meant = || evidence.is_data(checked, key) || !file.doc_headers(key).is_empty();
    let supplier = || program.supplier(checked.id, key).filter(|_| call.module.is_none()).map(|supplier| supplier.file);
    let may_search = || evidence.searches.replace(evidence.searches.get() + 1) < MOST_SEARCHES;
    // Foreign predicates are often named after their wrappers, but a slip is seldom made twice.
    let is_slip =
        |spot: &BlindSpot| (calls == 1 || spot.cause != BlindSpotCause::ForeignCode) && is_near_miss(checked, id, key);
    match (rewriter.or(branch), spot) {
        (Some(GapCause::Spot(_)), _) if rule.neck == Neck::Directive && is_meant() => NameVerdict::Defined,
        (None, None) if file.features.interprets && evidence.is_data(checked, key) => {
            NameVerdict::Meant(GapCause::Interpreter)
        }
        (None, None) if let Some(home) = private_home(checked, key).filter(|_| call.module.is_none()) => {
            NameVerdict::Private(home)
        }
        (None, _) if let Some(supplier) = supplier() => NameVerdict::Supplied(supplier),
        (None, None) if let Some(loader) = program.computed_loader(checked.id, key) => NameVerdict::InLoader(loader),
        (None, None) if is_only_stored(checked, id, call) => NameVerdict::Uncalled,
        (None, None) => NameVerdict::Undefined,
        (Some(reason), _) if is_meant() || Catalog::any_has(key) => NameVerdict::Meant(reason),
        (Some(reason), _) => NameVerdict::Doubtful(reason),
        (None, Some(spot)) if is_meant() => NameVerdict::Meant(GapCause::Spot(spot)),
        (None, Some(spot)) if call.module.is_none() && may_search() && is_slip(spot) => NameVerdict::Undefined,
        (None, Some(spot)) => NameVerdict::Doubtful(GapCause::Spot(spot)),
    }
}
