//! A clause as a list of steps.
//!
//! ```text
//! p(X) :- ( a(X) -> b ; c ).      0 Try, otherwise 5   1 Call a(X)   2 Commit   3 Call b   4 Jump 6
//!                                 5 Call c             6 Proceed
//! ```

use smallvec::SmallVec;

use super::links::{HomeId, Site};
use crate::engine::store::{Cell, Stored, syms};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Fork {
    Or,
    If,
    SoftIf,
    Not,
    /// The goal of `$/1`, which must succeed and leave no choice.
    Determinate,
}

/// A goal `is_quiet` if its failure is an answer in itself: under `\+`, or as a condition with an else.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Step {
    Call {
        link: u32,
        goal: Cell,
        site: Site,
        is_quiet: bool,
    },
    /// Leaves a choice to go on at `otherwise`, and notes in `slot` how many there were before it.
    Try {
        fork: Fork,
        goal: Cell,
        site: Site,
        is_quiet: bool,
        slot: u32,
        otherwise: u32,
        end: u32,
    },
    /// The condition of the `Try` with this slot has succeeded.
    Commit {
        fork: Fork,
        slot: u32,
    },
    /// With a slot, it stands in a condition, and cuts only there.
    Cut {
        slot: Option<u32>,
        site: Site,
    },
    Jump(u32),
    Fail,
    Proceed,
    /// A goal that this run leaves out.
    Masked,
    /// The else-branch of a [`Fork::Determinate`].
    FailDeterminate,
    /// The goal of `catch/3` has succeeded. It has the number of the variable that is the catcher.
    LeaveCatch {
        catcher: u32,
    },
}

#[derive(Debug)]
pub(crate) struct Clause {
    pub stored: Stored,
    /// The arguments of the head, and last the body.
    pub parts: SmallVec<[Cell; 4]>,
    pub steps: SmallVec<[Step; 1]>,
    pub home: HomeId,
    /// That of the head.
    pub site: Site,
    /// It has a head, unlike a query or a goal that is compiled to be called once.
    pub is_clause: bool,
    /// It is no grammar rule and no `=>` rule, and its body needs no rewriting to be called.
    pub is_plain: bool,
    pub is_single_sided: bool,
    /// In a grammar rule, the number of the variable for its input. Those for the other lists come after it.
    pub first_list: Option<u32>,
    /// It is needed only by one run, as a query or an asserted clause is.
    pub is_transient: bool,
    /// The address of its instructions, once it has any.
    pub(in crate::engine) entry: std::cell::Cell<Option<u32>>,
}

impl Clause {
    pub(in crate::engine) fn new(home: HomeId, stored: Stored) -> Clause {
        let (parts, steps, entry) = Default::default();
        let [is_clause, is_single_sided, is_transient] = [false; 3];
        Clause {
            stored,
            parts,
            steps,
            home,
            site: Site::NONE,
            is_clause,
            is_plain: true,
            is_single_sided,
            first_list: None,
            is_transient,
            entry,
        }
    }

    /// Whether it calls nothing.
    pub fn is_fact(&self) -> bool {
        matches!(self.steps[..], [Step::Proceed])
    }

    pub(in crate::engine) fn links(&self) -> impl Iterator<Item = u32> {
        self.steps.iter().filter_map(|step| if let &Step::Call { link, .. } = step { Some(link) } else { None })
    }

    /// The same clause without the goal at a site, or `None` if it has none there. A control construct cannot be masked.
    pub fn masked(&self, is_masked: impl Fn(Site) -> bool) -> Option<Clause> {
        let at = self
            .steps
            .iter()
            .position(|step| matches!(*step, Step::Call { site, .. } | Step::Cut { site, .. } if is_masked(site)))?;
        let mut steps = self.steps.clone();
        steps[at] = Step::Masked;
        Some(Clause {
            stored: self.stored.clone(),
            parts: self.parts.clone(),
            steps,
            entry: Default::default(),
            ..*self
        })
    }

    /// About how much memory it takes.
    pub fn bytes(&self) -> usize {
        size_of::<Clause>() + size_of_val(&self.stored.cells[..]) + size_of_val(&self.steps[..])
    }

    /// Whether it has a goal like `M is N + 1`. SWI-Prolog runs that inline, and its errors name the clause.
    pub fn adds_constant(&self) -> bool {
        let is_sum = |&value: &Cell| {
            matches!(value, Cell::Shape(syms::PLUS | syms::MINUS, ..))
                && matches!(self.stored.args(value), [Cell::Slot(_), Cell::Int(_)] | [Cell::Int(_), Cell::Slot(_)])
        };
        self.steps
            .iter()
            .any(|step| matches!(*step, Step::Call { goal, .. } if self.stored.args(goal).get(1).is_some_and(is_sum)))
    }

    /// Whether every system's `clause/2` gives the body as it is here. SWI-Prolog drops an equation that cannot
    /// matter, puts the variable of a comparison first, and gives each branch its own variables.
    pub fn is_kept_as_written(&self) -> bool {
        let is_alone = |side: &Cell| {
            matches!(side, Cell::Slot(_)) && self.stored.cells.iter().filter(|&cell| cell == side).count() == 1
        };
        let may_change = |step: &Step| match *step {
            Step::Call { goal: goal @ Cell::Shape(syms::EQUALS | syms::IDENTICAL | syms::DISTINCT, 2, _), .. } => {
                match *self.stored.args(goal) {
                    [left @ Cell::Slot(_), right] => left == right || [left, right].iter().any(is_alone),
                    [_, right] => matches!(right, Cell::Slot(_)),
                    _ => false,
                }
            }
            Step::Try { goal, .. } => {
                let of_head: Vec<u32> = self.head().iter().flat_map(|&part| self.stored.variables(part)).collect();
                self.stored
                    .variables(goal)
                    .into_iter()
                    .any(|var| !of_head.contains(&var) && !is_alone(&Cell::Slot(var)))
            }
            _ => false,
        };
        self.is_plain && !self.steps.iter().any(may_change)
    }

    pub fn head(&self) -> &[Cell] {
        &self.parts[..self.parts.len() - 1]
    }
}
