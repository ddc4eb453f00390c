//! Carries out the roles of arguments.

use cvet_ir::Passing;

use super::Exposure;
use crate::execution::store::Bits;
use crate::execution::{CallEvent, Context, Fact, Region, Release, Resource, Status};
use crate::models::{ArgumentModel, Effects, Family, Owner, ResourceUse, Role};
use crate::solver::Value;

/// The subject is an address that the owner may write through. A function's own state is the path.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
struct Attachment {
    owner: Value,
    bits: Bits,
    is_deep: bool,
    delivers: Option<Family>,
}

impl Fact for Attachment {
    fn is_hazard(&self) -> bool {
        false
    }
}

/// The library holds a counted reference to the subject.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
struct Shared;

impl Fact for Shared {
    fn is_hazard(&self) -> bool {
        false
    }
}

/// A resource that was taken out of its object, so that a call's writes there do not lose it.
pub(super) struct Embedded {
    place: Value,
    handle: Value,
    resource: ResourceUse,
}

impl Context<'_, '_> {
    pub(super) fn play_roles(&mut self, call: &CallEvent, index: usize, argument: &ArgumentModel) {
        let value = call.arguments[index];
        let pointer = self.terms().pointer_type();
        let is_address = call.call.arguments[index].passing != Passing::Value
            && self.terms().type_of(self.base(value)).is_some()
            && !self.is_null(value);
        for &role in &argument.roles {
            match role {
                Role::PointsInto(other) if is_address => {
                    let inside = call.argument(other).map(|object| self.somewhere_after(object));
                    self.store(value, inside.unwrap_or(Value::ZERO), pointer);
                }
                Role::Nulled if is_address => self.store(value, Value::ZERO, pointer),
                Role::AttachedTo(owner) if is_address => self.attach(call, index, argument, owner),
                Role::Embeds(ResourceUse::Receives(family), position) if is_address => {
                    let place = self.embedded_place(value, position);
                    self.store_new_resource(place, family, None);
                }
                Role::Adopted => {
                    self.escape(value);
                    self.make_part(value, self.result().unwrap_or(Value::ZERO), true);
                }
                Role::Reopened => {
                    self.set_vacant(value, false);
                    self.set_status(value, Family::Descriptor, Status::Escaped);
                }
                Role::Shared if self.is_held(value) => self.set(self.base(value), Shared),
                Role::Unreferences(family) => {
                    let is_last = self.get::<Shared>(self.base(value)).is_none();
                    self.release_if(call, index, family, is_last);
                }
                Role::ReleasesBytes(family, size) => {
                    let size = self.amount(call, size);
                    let is_whole = self.offset(value) == Value::ZERO && self.extent(value) == size;
                    self.release_if(call, index, family, is_whole);
                }
                _ => {}
            }
        }
    }

    fn is_held(&self, handle: Value) -> bool {
        self.resource(handle).is_some_and(|it| it.status == Status::Held)
    }

    /// What is not certainly released may live on with someone else.
    fn release_if(&mut self, call: &CallEvent, index: usize, family: Family, is_certain: bool) {
        let handle = call.arguments[index];
        match is_certain && self.is_held(handle) {
            true => self.release_argument(call, index, family),
            false => self.escape(handle),
        }
    }

    fn attach(&mut self, call: &CallEvent, index: usize, argument: &ArgumentModel, owner: Owner) {
        let owner = match owner {
            Owner::Argument(other) => call.argument(other),
            Owner::Result => self.result(),
            Owner::Function => Some(Value::ZERO),
        };
        let (pointer, Some(owner)) = (call.arguments[index], owner.map(|it| self.base(it))) else {
            return;
        };
        if !matches!(self.region(owner), Region::Null | Region::Stack { .. })
            && !self.is_held(owner)
        {
            self.escape(pointer);
        }
        let delivers = argument.roles.iter().find_map(|role| match *role {
            Role::Delivers(family) => Some(family),
            _ => None,
        });
        if !self.engine.is_constant(self.base(pointer)) {
            let bits = self.exposed_bits(call, index, None);
            let is_deep = argument.effects.contains(Effects::WRITES_DEEPLY);
            self.set(pointer, Attachment { owner, bits, is_deep, delivers });
        }
    }

    /// What the call may write because an argument, or the function itself, remembers it.
    pub(super) fn attached_exposures(&self, call: &CallEvent) -> Vec<Exposure> {
        let has_state = || {
            let own = Role::AttachedTo(Owner::Function);
            call.model.arguments.iter().any(|argument| argument.roles.contains(&own))
        };
        let is_reached = |owner| match owner {
            Value::ZERO => has_state(),
            _ => call.arguments.iter().any(|&argument| self.base(argument) == owner),
        };
        let reached = self.all::<Attachment>().into_iter().filter(|it| is_reached(it.1.owner));
        let exposure =
            |(pointer, Attachment { bits, is_deep, .. }): (Value, Attachment)| Exposure {
                pointer,
                bits,
                effects: if is_deep { Effects::ANYTHING } else { Effects::WRITES },
            };
        reached.map(exposure).collect()
    }

    pub(super) fn detach_from(&mut self, owner: Value) {
        for (place, attachment) in self.all::<Attachment>() {
            if attachment.owner == owner {
                self.remove::<Attachment>(place);
                attachment
                    .delivers
                    .into_iter()
                    .for_each(|it| self.store_new_resource(place, it, None));
            }
        }
    }

    fn embedded_place(&mut self, object: Value, position: u8) -> Value {
        let size = self.terms().pointer_type().size();
        let offset = self.integer(i128::from(position) * i128::from(size));
        self.offset_by(object, offset)
    }

    pub(super) fn take_embedded(&mut self, call: &CallEvent) -> Option<Embedded> {
        let mut described = call.arguments.iter().zip(&call.model.arguments);
        let (object, resource, position) = described.find_map(|(&object, argument)| {
            argument.roles.iter().find_map(|role| match *role {
                Role::Embeds(resource, position) => Some((object, resource, position)),
                _ => None,
            })
        })?;
        self.terms().type_of(self.base(object))?;
        let (place, ty) = (self.embedded_place(object, position), self.terms().pointer_type());
        let handle = self.load(place, ty);
        self.get::<Resource>(handle).filter(|it| it.status == Status::Held)?;
        self.store(place, Value::ZERO, ty);
        Some(Embedded { place, handle, resource })
    }

    pub(super) fn return_embedded(&mut self, call: &CallEvent, embedded: Embedded) {
        let Embedded { place, handle, resource } = embedded;
        match resource {
            ResourceUse::Releases(family) => {
                let by = &format!("{}()", call.function.name);
                self.release(&Release { handle, operand: None, family, by });
            }
            _ => self.store(place, handle, self.terms().pointer_type()),
        }
    }
}
