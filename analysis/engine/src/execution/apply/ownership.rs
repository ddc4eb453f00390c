//! The resources that a call stores, replaces, lends, or ties to one another.

use cvet_ir::Scalar;

use crate::execution::{CallEvent, Context, Fact, Region, Release, Status};
use crate::models::{ArgumentModel, Family, ResourceUse, Role};
use crate::solver::{IntegerSet, Term, Value};

/// The subject ends with its owner: a stream's descriptor, or a pointer into the owner's memory.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
struct PartOf {
    owner: Value,
    is_descriptor: bool,
}

impl Fact for PartOf {
    fn is_hazard(&self) -> bool {
        false
    }
}

/// A bit for each of the standard descriptors that the path has closed. The subject is the path.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
struct Vacancies(u8);

impl Fact for Vacancies {}

/// A buffer that a call may replace, and its status before that.
pub(super) struct Renewal {
    index: usize,
    family: Family,
    old: Value,
}

impl Context<'_, '_> {
    /// `None` unless the path is responsible for the buffer, or it cannot be replaced at all.
    pub(super) fn plan_renewal(&mut self, call: &CallEvent) -> Option<Renewal> {
        let mut arguments = call.model.arguments.iter().take(call.arguments.len()).enumerate();
        let (index, family) = arguments.find_map(|(index, argument)| match argument.resource {
            Some(ResourceUse::Renews(family)) => Some((index, family)),
            _ => None,
        })?;
        let old = self.load(call.arguments[index], self.terms().pointer_type());
        let is_known = old == Value::ZERO
            || matches!(self.region(old), Region::Stack { .. } | Region::Global(_))
            || self.resource(old).is_some_and(|it| it.status == Status::Held);
        is_known.then_some(Renewal { index, family, old })
    }

    pub(super) fn renew(&mut self, call: &CallEvent, Renewal { index, family, old }: Renewal) {
        let place = call.arguments[index];
        if !self.is_null(old) {
            // At the end of the input, what was read last is still there.
            if let Some(result) = self.result().filter(|&it| self.bounds(it).0 < 0) {
                self.fork(|cx| {
                    cx.restrict(result, &IntegerSet::at_most(-1));
                    cx.store_new_resource(place, family, None);
                });
                self.restrict(result, &IntegerSet::at_least(0));
            }
            let by = &format!("{}()", call.function.name);
            self.release(&Release { handle: old, operand: None, family, by });
        }
        self.store_new_resource(place, family, None);
    }

    pub(super) fn store_new_resource(&mut self, place: Value, family: Family, size: Option<Value>) {
        let pointer = self.allocate(size);
        self.assume(pointer, true);
        self.acquire(pointer, family);
        self.store(place, pointer, self.terms().pointer_type());
    }

    /// The places through which an argument receives resources, and their type.
    fn receiving_places(
        &mut self,
        call: &CallEvent,
        index: usize,
        argument: &ArgumentModel,
    ) -> (Vec<Value>, Scalar, Option<Value>) {
        let amount = argument.roles.iter().find_map(|role| match *role {
            Role::ReceivesAmount(amount) => Some(amount),
            _ => None,
        });
        let amount = amount.and_then(|amount| self.amount(call, amount));
        let (out, pointer) = (call.arguments[index], self.terms().pointer_type());
        if self.is_null(out) || out == Value::UNDEFINED {
            return (Vec::new(), pointer, None);
        }
        if argument.resource != Some(ResourceUse::Receives(Family::Descriptor)) {
            return (vec![out], pointer, amount);
        }
        let count = amount.and_then(|it| self.constant(it)).map_or(1, |it| it.clamp(1, 8));
        let places = (0..count).map(|position| {
            let offset = self.integer(position * i128::from(Scalar::INT.size()));
            self.offset_by(out, offset)
        });
        (places.collect(), Scalar::INT, None)
    }

    pub(super) fn receive(&mut self, call: &CallEvent, index: usize, argument: &ArgumentModel) {
        let Some(ResourceUse::Receives(family)) = argument.resource else { return };
        let (places, ty, size) = self.receiving_places(call, index, argument);
        for place in places {
            if family == Family::Descriptor {
                let descriptor = self.new_descriptor();
                self.restrict(descriptor, &IntegerSet::at_least(0));
                self.store(place, descriptor, ty);
            } else {
                self.store_new_resource(place, family, size);
            }
        }
    }

    pub(super) fn forget_received(
        &mut self,
        call: &CallEvent,
        index: usize,
        argument: &ArgumentModel,
    ) {
        let (places, ty, _) = self.receiving_places(call, index, argument);
        places.into_iter().for_each(|place| self.invalidate(place, Some(ty.size())));
    }

    /// It is -1 after a failure, and otherwise the lowest number that is free.
    pub(super) fn new_descriptor(&mut self) -> Value {
        let descriptor = self.fresh(Scalar::INT);
        let numbers = match self.get(Value::ZERO) {
            Some(Vacancies(vacant)) => {
                let lowest = vacant.trailing_zeros().into();
                let number = self.integer(lowest);
                self.set_vacant(number, false);
                IntegerSet::only(-1).union(&IntegerSet::only(lowest))
            }
            None => IntegerSet::at_least(-1),
        };
        self.restrict(descriptor, &numbers);
        self.acquire(descriptor, Family::Descriptor);
        descriptor
    }

    /// Does nothing unless the descriptor is one of the standard three.
    pub(super) fn set_vacant(&mut self, descriptor: Value, is_vacant: bool) {
        let Some(number @ 0..=2) = self.terms().as_integer(descriptor) else { return };
        let others = self.remove(Value::ZERO).map_or(0, |Vacancies(it)| it & !(1 << number));
        let vacant = others | u8::from(is_vacant) << number;
        if vacant != 0 {
            self.set(Value::ZERO, Vacancies(vacant));
        }
    }

    pub(super) fn close_all(&mut self, family: Family) {
        let open = self.all::<crate::execution::Resource>();
        for (handle, _) in open.into_iter().filter(|it| it.1.family == family) {
            self.escape(handle);
        }
    }

    pub(super) fn make_part(&mut self, part: Value, owner: Value, is_descriptor: bool) {
        let owner = self.base(owner);
        if [part, owner].iter().all(|&it| matches!(self.terms()[it], Term::Symbol { .. })) {
            self.set(part, PartOf { owner, is_descriptor });
        }
    }

    pub(super) fn descriptor_of(&mut self, owner: Value) -> Value {
        let wanted = PartOf { owner: self.base(owner), is_descriptor: true };
        if let Some((known, _)) = self.all::<PartOf>().into_iter().find(|it| it.1 == wanted) {
            return known;
        }
        let descriptor = self.fresh(Scalar::INT);
        self.restrict(descriptor, &IntegerSet::at_least(-1));
        self.make_part(descriptor, owner, true);
        descriptor
    }

    /// Unties the parts from their owner, and gives them.
    pub(super) fn take_parts(&mut self, owner: Value) -> Vec<(Value, bool)> {
        let parts = self.all::<PartOf>().into_iter().filter(|it| it.1.owner == owner);
        let parts: Vec<_> = parts.map(|(part, fact)| (part, fact.is_descriptor)).collect();
        parts.iter().for_each(|&(part, _)| _ = self.remove::<PartOf>(part));
        parts
    }

    /// Carries out what follows from the release of an owner.
    pub(in crate::execution) fn release_dependents(&mut self, owner: Value, by: &str) {
        for (handle, is_descriptor) in self.take_parts(owner) {
            if is_descriptor {
                self.release(&Release { handle, operand: None, family: Family::Descriptor, by });
            } else {
                self.set_status(handle, Family::Declared, Status::Released);
                self.note(handle, "The object that holds this memory is released");
            }
        }
        self.detach_from(owner);
    }
}
