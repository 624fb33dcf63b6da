//! What a run may spend.

use std::sync::Arc;

use super::signal::{Stop, StopKind, Tried};

/// Says whether the result is no longer wanted.
pub(crate) type Cancelled = Arc<dyn Fn() -> bool + Send + Sync>;

/// Most runs never have a stack of so many bytes, and need not ask the system for more.
const LARGE_STACK: usize = 1 << 20;

#[derive(Clone)]
pub(crate) struct Budget {
    /// A call is a step, and so is each `STEP` cells that are copied, compared or searched.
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

    /// For running the same again while watching it.
    pub(in crate::solve) fn with_room(&self) -> Budget {
        Budget { steps: 4 * self.steps, bytes: 2 * self.bytes, ..self.clone() }
    }

    /// Gives a stack that has grown large all the room that the budget lets it fill. Room that is never written takes no
    /// memory, while a stack that moves as it grows is for a time there twice.
    pub(in crate::solve) fn make_room<T>(&self, stack: &mut Vec<T>) {
        let most = (self.bytes + self.bytes / 8) / size_of::<T>();
        if size_of_val(&stack[..]) > LARGE_STACK && stack.capacity() < most {
            // If the system refuses, the stack grows as any vector does.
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
        Err(Stop { kind, reason, cause: None }.into())
    }
}
