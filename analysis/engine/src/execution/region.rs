//! What kind of object a pointer points into, how large it is and what it is called.

use cvet_ir::{Function, Global, Local, Member, Operand, Operation};

use super::store::Cluster;
use super::trail::EventKind;
use super::{Context, Fact};
use crate::solver::{Origin, Term, Value};

#[derive(Clone, Copy, Debug)]
pub enum Region<'p> {
    Null,
    /// A number that is used as an address.
    Absolute,
    Stack {
        local: &'p Local,
        /// The [depth](Context::depth) of the function that has it.
        depth: u32,
        /// False once its block or its function has ended.
        is_alive: bool,
    },
    Global(&'p Global),
    Code(&'p Function),
    /// Made by [`Context::allocate`] on this path.
    Allocated,
    /// Came from a parameter, from memory or from a call.
    Unknown,
}

/// The size in bytes of a region whose type does not give it.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
struct Extent(Value);

impl Fact for Extent {
    fn values(&self) -> Vec<Value> {
        vec![self.0]
    }

    fn is_hazard(&self) -> bool {
        false
    }
}

impl<'p> Context<'_, 'p> {
    /// The start of the object that a pointer points into. Any other value is its own base.
    pub fn base(&self, pointer: Value) -> Value {
        self.terms().base(pointer)
    }

    /// The distance in bytes from [`Context::base`].
    pub fn offset(&self, pointer: Value) -> Value {
        self.terms().split_address(pointer).1
    }

    pub fn region(&self, pointer: Value) -> Region<'p> {
        let base = self.base(pointer);
        match self.terms()[base] {
            Term::Integer(0) => Region::Null,
            Term::Integer(_) => Region::Absolute,
            Term::Local { frame, local } => {
                let frame = &self.engine.frames[frame as usize];
                let has_ended =
                    self.state.store.get(base).is_some_and(|it| it.filling == Value::ENDED);
                let is_alive = frame.is_active && !has_ended;
                Region::Stack { local: &frame.body.locals[local], depth: frame.depth, is_alive }
            }
            Term::Global(id) => Region::Global(&self.program().globals[id]),
            Term::Function(id) => Region::Code(&self.program().functions[id]),
            Term::Symbol { origin: Origin::Allocation { .. }, .. } => Region::Allocated,
            _ => Region::Unknown,
        }
    }

    /// The address of a new object, which may still be assumed to be null. Its contents are
    /// unknown, and nobody has to release it until it is [acquired](Context::acquire).
    pub fn allocate(&mut self, size: Option<Value>) -> Value {
        let pointer = self.terms().pointer_type();
        let address = self.new_symbol(pointer, |tick, index| Origin::Allocation { tick, index });
        if let Some(size) = size {
            self.set_extent(address, size);
        }
        address
    }

    pub(crate) fn fill_region(&mut self, region: Value, filling: Value) {
        self.state.store.set(region, Cluster::filled_with(filling));
    }

    pub fn set_extent(&mut self, region: Value, size: Value) {
        if size != Value::UNDEFINED {
            self.set(region, Extent(size));
        }
    }

    /// The size in bytes of the whole object that a pointer points into.
    pub fn extent(&mut self, pointer: Value) -> Option<Value> {
        match self.declared_size(pointer) {
            Some(size) => Some(self.integer(size.into())),
            None => self.get::<Extent>(self.base(pointer)).map(|extent| extent.0),
        }
    }

    pub(super) fn constant_extent(&self, region: Value) -> Option<i128> {
        let allocated = || self.terms().as_integer(self.get::<Extent>(region)?.0);
        self.declared_size(region).map(i128::from).or_else(allocated)
    }

    fn declared_size(&self, pointer: Value) -> Option<u64> {
        match self.terms()[self.base(pointer)] {
            Term::Local { frame, local } => {
                self.engine.frames[frame as usize].body.locals[local].size
            }
            Term::Global(id) => self.program().globals[id].size,
            _ => None,
        }
    }

    /// Whether two addresses are reached in the same way, even if memory may have changed in between.
    pub fn is_same_place(&self, first: Value, second: Value) -> bool {
        let terms = self.terms();
        let [(a, a_offset), (b, b_offset)] = [first, second].map(|it| terms.split_address(it));
        let step = |value| match terms[value] {
            Term::Symbol { origin: Origin::Memory { offset, .. }, .. } => {
                Some((terms.source_region(value)?, offset))
            }
            _ => None,
        };
        first == second
            || a_offset == b_offset
                && step(a)
                    .zip(step(b))
                    .is_some_and(|(a, b)| a.1 == b.1 && self.is_same_place(a.0, b.0))
    }

    /// The name of the variable that a pointer points into.
    pub fn region_name(&self, pointer: Value) -> Option<&'p str> {
        match self.region(pointer) {
            Region::Stack { local, .. } => local.name.as_deref(),
            Region::Global(global) => global.name.as_deref(),
            Region::Code(function) => Some(&function.name),
            _ => None,
        }
    }

    /// The name of the variable, in a running function, that was last given the value.
    pub fn last_holder(&self, wanted: Value) -> Option<&'p str> {
        self.engine.trail.ancestry(self.state.last_event).find_map(|(_, event)| {
            let EventKind::Executed { value, address } = event.kind else { return None };
            let frame = self.engine.frame_at(event.tick);
            match self.engine.instruction_at(event.tick)?.operation {
                _ if self.base(value) != wanted || !frame.is_active => None,
                Operation::Assign { dest, .. } => frame.body.slots[dest].name.as_deref(),
                Operation::Store { address: Operand::Local(_), .. } => self.region_name(address),
                _ => None,
            }
        })
    }

    /// What an operand was read from, as `variable 'p'` or `field 'next'`.
    pub fn describe(&self, operand: Operand) -> Option<String> {
        let variable = |name: &Option<_>| Some(format!("variable '{}'", name.as_ref()?));
        let Operand::Slot(slot) = operand else { return None };
        match self.definition(operand).map(|instruction| &instruction.operation) {
            None => variable(&self.body().slots[slot].name),
            Some(Operation::Assign { value, .. } | Operation::Cast { value, .. }) => {
                self.describe(*value)
            }
            Some(Operation::Load { address, .. }) => match *address {
                Operand::Local(local) => variable(&self.body().locals[local].name),
                Operand::Global(global) => variable(&self.program().globals[global].name),
                _ => match &self.definition(*address)?.operation {
                    Operation::Member { member: Member::Field(name), .. } if !name.is_empty() => {
                        Some(format!("field '{name}'"))
                    }
                    _ => None,
                },
            },
            Some(_) => None,
        }
    }
}
