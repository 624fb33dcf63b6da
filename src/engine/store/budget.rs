//! What a run may spend.

use std::sync::Arc;

use super::signal::{Stop, StopKind, Tried};

/// Says whether the result is no longer wanted.
pub(crate) type Cancelled = Arc<dyn Fn() -> bool + Send + Sync>;

/// Most runs never have a stack of so many bytes, and need not ask the system for more.
const LARGE_STACK: usize = 1 << 20;

#[derive(Clone)]
pub(crate) struct Budget {
    /// A call is a step, and so is each 16 words that are copied, compared or searched.
    pub steps: usize,
    pub bytes: usize,
    pub is_cancelled: Cancelled,
}

impl Budget {
    /// For what nobody has asked for, and is run again after each edit.
    pub fn small(is_cancelled: Cancelled) -> Budget {
        Budget { steps: 2_000_000, bytes: 64 << 20, is_cancelled }
    }

    pub fn large() -> Budget {
        Budget { steps: 50_000_000, bytes: 512 << 20, is_cancelled: Arc::new(|| false) }
    }

    /// Gives a vector that has grown large all the room that the budget lets it fill. Room that is never written takes no
    /// memory, while a vector that moves as it grows is for a time there twice.
    #[inline]
    pub fn make_room<T>(&self, stack: &mut Vec<T>) {
        let most = (self.bytes + self.bytes / 4) / size_of::<T>();
        if size_of_val(&stack[..]) > LARGE_STACK && stack.capacity() < most {
            // If the system refuses, it grows as any vector does.
            _ = stack.try_reserve_exact(most - stack.len());
        }
    }

    pub(super) fn check(&self, steps: usize, bytes: usize) -> Tried<()> {
        let (kind, reason) = if (self.is_cancelled)() {
            (StopKind::Cancelled, "it was cancelled".into())
        } else if steps > self.steps {
            (StopKind::Budget, format!("it takes more than {} million steps", self.steps as f64 / 1e6))
        } else if bytes > self.bytes {
            (StopKind::Budget, format!("it takes the solver more than {} MB", self.bytes >> 20))
        } else {
            return Ok(());
        };
        Err(Stop { kind, reason }.into())
    }
}

/// The memory that a stack takes. That is the most that it has held, until it gives some back.
#[derive(Default)]
pub(crate) struct Footprint {
    peak: usize,
}

impl Footprint {
    /// In bytes.
    pub fn of<T>(&mut self, stack: &mut Vec<T>, budget: &Budget) -> usize {
        let bytes = size_of_val(&stack[..]);
        self.peak = self.peak.max(bytes);
        if self.peak > budget.bytes / 8 && bytes < self.peak / 4 {
            stack.shrink_to_fit();
            self.peak = bytes;
        }
        budget.make_room(stack);
        self.peak
    }
}
