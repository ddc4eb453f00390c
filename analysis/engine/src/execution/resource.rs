//! The state of resources, through which models and checkers cooperate.
//!
//! Whoever knows that something was acquired or released says so here. The checkers for leaks, for
//! double releases and for uses after release then cover it, whatever its family.

use cvet_frontend::Span;
use cvet_ir::{Operand, Operation};
use serde::{Deserialize, Serialize};

use super::{Context, Events, Fact, Reallocated};
use crate::models::Family;
use crate::solver::{Term, Value};

/// The subject is the base of a pointer, or a descriptor.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Resource {
    pub family: Family,
    pub status: Status,
    /// When it was acquired, if that was on this path.
    pub(crate) acquired: Option<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Serialize, Deserialize)]
pub enum Status {
    /// This path must release it, unless the acquisition failed.
    Held,
    /// Valid, but someone else may be the one to release it.
    Escaped,
    Released,
}

impl Fact for Resource {
    fn is_obligation(&self) -> bool {
        self.status == Status::Held
    }

    fn is_hazard(&self) -> bool {
        self.status != Status::Escaped
    }
}

/// An attempt to release something, which may be wrong in any way.
#[derive(Clone, Copy, Debug)]
pub struct Release<'a> {
    pub handle: Value,
    pub operand: Option<Operand>,
    pub family: Family,
    /// How a message names the deallocator: `free()`, `delete[]`.
    pub by: &'a str,
}

impl Context<'_, '_> {
    /// The resource that a pointer points into, or that a descriptor stands for.
    pub fn resource(&self, handle: Value) -> Option<Resource> {
        self.get(self.base(handle))
    }

    /// Makes the path responsible for a symbol, such as one from [`Context::allocate`].
    pub fn acquire(&mut self, handle: Value, family: Family) {
        self.acquire_quietly(handle, family);
        self.note(handle, family.acquisition_note());
    }

    pub(super) fn acquire_quietly(&mut self, handle: Value, family: Family) {
        let resource = Resource { family, status: Status::Held, acquired: Some(self.engine.tick) };
        self.set(self.base(handle), resource);
    }

    /// Changes the status and does nothing else: no checker is asked, and no note is made. To kill
    /// the pointers into a container, mark its buffer as released in [`Family::InnerBuffer`].
    pub fn set_status(&mut self, handle: Value, family: Family, status: Status) {
        let base = self.base(handle);
        if let Term::Symbol { .. } = self.terms()[base] {
            let acquired = self.get::<Resource>(base).and_then(|resource| resource.acquired);
            self.set(base, Resource { family, status, acquired });
        }
    }

    /// Releases a resource as `free` or `delete` would. The checkers may end the path.
    pub fn release(&mut self, release: &Release) {
        self.release_quietly(release);
        if self.resource(release.handle).is_some() {
            self.note(release.handle, release.family.release_note());
        }
    }

    pub(super) fn release_quietly(&mut self, release: &Release) {
        if !self.is_invalid_handle(release.handle, release.family) {
            self.check_release(release);
            self.mark_released(release.handle, release.family, release.by);
        }
    }

    pub(super) fn check_release(&mut self, release: &Release) {
        self.notify(Events::RELEASE, |checker, cx| checker.release(cx, release));
    }

    pub(super) fn mark_released(&mut self, handle: Value, family: Family, by: &str) {
        let base = self.base(handle);
        if let Term::Symbol { .. } = self.terms()[base] {
            self.log_disposal(base);
            self.set_status(base, family, Status::Released);
            self.state.store.remove(base);
            self.forget_facts_within(base, None);
            self.release_dependents(base, by);
        }
    }

    /// Gives the old block back where a reallocation has turned out to have failed.
    pub(super) fn settle_reallocations(&mut self) {
        for (new, Reallocated { old, old_status, family, size }) in self.all() {
            let Some(has_succeeded) = self.truth(new) else { continue };
            self.remove::<Reallocated>(new);
            if !has_succeeded && size.is_none_or(|size| !self.is_null(size)) {
                // With a size of zero, null would be no failure, and the block would be gone.
                size.into_iter().for_each(|size| _ = self.assume(size, true));
                self.set_status(old, family, old_status);
                self.note(old, "Reallocation failed");
            }
        }
    }

    /// Whether the handle is known to stand for a failed acquisition: null, a sentinel, or a negative
    /// descriptor. One that can only be a standard stream's is not tracked either.
    pub fn is_invalid_handle(&self, handle: Value, family: Family) -> bool {
        match family {
            Family::Descriptor => self.bounds(handle).1 <= 2,
            // Some functions fail with -1, which no real address is near.
            Family::Library(_)
                if self.bounds(handle).0 > self.terms().pointer_type().max_value() / 2 =>
            {
                true
            }
            _ => {
                self.is_null(handle)
                    || self.resource(handle).is_some() && self.constant(handle).is_some()
            }
        }
    }

    /// The call or new-expression that led to the acquisition, in the innermost function that is
    /// still running.
    pub fn acquisition_span(&self, resource: &Resource) -> Option<Span> {
        self.acquisition_tick(resource).map(|tick| self.engine.span_at(tick))
    }

    /// The name of the function that is called there, or `new`.
    pub fn acquirer_name(&self, resource: &Resource) -> Option<&str> {
        match &self.engine.instruction_at(self.acquisition_tick(resource)?)?.operation {
            Operation::New { is_array, .. } => Some(if *is_array { "new[]" } else { "new" }),
            Operation::Call(call) => {
                Some(self.engine.unit.callee_of(call)?.name.as_str()).filter(|it| !it.is_empty())
            }
            _ => None,
        }
    }

    fn acquisition_tick(&self, resource: &Resource) -> Option<u32> {
        let mut tick = resource.acquired?;
        loop {
            let frame = self.engine.frame_at(tick);
            match frame.call_tick {
                Some(call) if !frame.is_active => tick = call,
                _ => return Some(tick),
            }
        }
    }
}

impl<'p> Context<'_, 'p> {
    pub fn acquiring_operation(&self, resource: &Resource) -> Option<&'p cvet_ir::Operation> {
        self.engine.instruction_at(resource.acquired?).map(|instruction| &instruction.operation)
    }
}
