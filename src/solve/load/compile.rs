//! Giving the engine's compiler a clause, a directive or a query, with its dict calls expanded and the changes of the run made.

use super::change::{Change, ChangeKind};
use super::dict_calls::{Expansion, has_dict_calls};
use super::home::Home;
use super::loader::ProgramLoader;
use crate::engine::{
    self, Clause, Database, Definition, Heap, HomeId, Kind, Loader, Procedure, Signal, Site, Tried, World, Written,
};
use crate::program::{ClauseId, ClauseParts, Key, Meta, Neck};
use crate::syntax::Placed;
use crate::term::{Atom, Term, Terms};

impl ProgramLoader<'_> {
    /// That of a clause of the program that has the home `near`.
    fn home_of(&self, near: Home, id: ClauseId) -> HomeId {
        let rule = self.loading_of(near).program.rule(id);
        self.home_id(Home { file: id.file, unit: rule.unit, prefix: rule.body_module, library: near.library })
    }

    /// Compiles a clause that stands where the clause `id` does.
    pub(super) fn compile(
        &self,
        heap: &mut Heap,
        database: &mut Database,
        (near, id): (Home, ClauseId),
        clause: &Placed,
        site_of: &dyn Fn(Term) -> Site,
    ) -> Tried<Clause> {
        let rule = ClauseParts::of(clause);
        let neck = match rule.neck {
            Neck::Grammar => engine::Neck::Grammar,
            Neck::Ssu => engine::Neck::SingleSided,
            _ => engine::Neck::Plain,
        };
        let head = rule.head.expect("a clause of a predicate has a head");
        let written = Written { terms: &clause.terms, neck, head, body: rule.body, guard: rule.guard };
        let home = self.home_of(near, id);
        let compiled = if has_dict_calls(&clause.terms) {
            let meta_of = self.meta_in(home);
            let mut expansion = Expansion::new(&clause.terms, &meta_of);
            expansion.rule(written).and_then(|(head, body, guard)| {
                let written = Written { terms: &expansion.terms, neck, head, body, guard };
                engine::compile_rule(heap, &mut database.links, home, written, &|term| site_of(expansion.origin(term)))
            })
        } else {
            engine::compile_rule(heap, &mut database.links, home, written, site_of)
        };
        compiled.map_err(|signal| {
            self.run.cause.set(near.library.is_none().then(|| self.loading.place(id)));
            if matches!(*signal, Signal::Stop(_)) {
                signal
            } else {
                Signal::stop("a clause has a goal that cannot be called")
            }
        })
    }

    /// A procedure for `setting/2`, as the module of a home sees it.
    pub(super) fn load_settings(&self, heap: &mut Heap, database: &mut Database, from: Home) -> Tried<Definition> {
        let clause = self.loading.setting_clause(self.module_of(self.home_id(from))).filter(|_| from.library.is_none());
        let clause = clause.ok_or_else(|| Signal::stop("the solver does not know this setting"))?;
        let ClauseParts { head, body, .. } = ClauseParts::of(&clause);
        let head = head.expect("it is a rule");
        let written = Written { terms: &clause.terms, neck: engine::Neck::Plain, head, body, guard: None };
        let compiled = engine::compile_rule(heap, &mut database.links, HomeId::LIBRARY, written, &|_| Site::NONE)?;
        let procedure = Procedure::new(heap.symbols.of("setting"), 2, Atom::new("settings"), Kind::Library);
        Ok(Definition::Procedure(database.load(heap, procedure, vec![compiled])))
    }

    pub fn compile_directive(&self, world: &mut World, id: ClauseId, goal: Term) -> Tried<Clause> {
        let (near, clause) = (Home::of(id.file, None), self.loading.program.clause(id));
        self.loading.vet_clause(id).map_err(|stop| self.signal(near, stop))?;
        self.compile_goal(world, self.home_of(near, id), (&clause.terms, goal, &[]), &self.sites_in(near, id))
    }

    /// As [`engine::compile_query`].
    pub fn compile_goal(
        &self,
        world: &mut World,
        home: HomeId,
        (terms, goal, shown): (&Terms, Term, &[u32]),
        site_of: &dyn Fn(Term) -> Site,
    ) -> Tried<Clause> {
        let (heap, links, meta_of) = (&mut world.heap, &mut world.database.links, self.meta_in(home));
        if !has_dict_calls(terms) {
            return engine::compile_query(heap, links, home, (terms, goal, shown), site_of);
        }
        let mut expansion = Expansion::new(terms, &meta_of);
        let goal = expansion.body(goal)?;
        engine::compile_query(heap, links, home, (&expansion.terms, goal, shown), &|term| {
            site_of(expansion.origin(term))
        })
    }

    /// Gives the meta-arguments of the goals in a home.
    fn meta_in(&self, home: HomeId) -> impl Fn(Option<Atom>, Key) -> Vec<Meta> {
        let home = self.home(home);
        move |prefix, key| {
            self.loading_of(home)
                .program
                .meta(self.target(Home { prefix: prefix.or(home.prefix), ..home }, key))
                .to_vec()
        }
    }

    /// Makes the changes that this run has for a procedure.
    pub(super) fn change(
        &self,
        heap: &mut Heap,
        database: &mut Database,
        procedure: u32,
        written: &[ClauseId],
    ) -> Tried<()> {
        let own =
            Vec::from_iter(self.run.changes.borrow_mut().extract_if(.., |change| written.contains(&change.clause)));
        for Change { clause: id, kind } in own {
            let place = written.iter().position(|&own| own == id).expect("it has been picked for that");
            let clause = match kind {
                ChangeKind::Mask(span) => {
                    let old = database.procedures[procedure as usize].clauses().nth(place);
                    old.and_then(|old| old.masked(|site| self.place(site).is_some_and(|place| place.span == span)))
                }
                ChangeKind::Swap(text) => {
                    let (rule, site) = (ClauseParts::of(&text), self.site(self.loading.place(id)));
                    let is_alike = rule.key(&text.terms)
                        == self.loading.program.rule(id).key(&self.loading.program.clause(id).terms);
                    is_alike
                        .then(|| self.compile(heap, database, (Home::of(id.file, None), id), &text, &|_| site))
                        .transpose()?
                }
            };
            database.swap(
                heap,
                procedure,
                place,
                clause.ok_or_else(|| Signal::stop("the change does not fit its clause"))?,
            );
        }
        Ok(())
    }
}
