//! What each instruction other than a call does to a state.

use cvet_ir::{
    Access, BinaryOperator, Instruction, LocalId, Member, Operand, Operation, Scalar, SlotId,
    UnaryOperator,
};

use super::call::DynamicType;
use super::store::Bits;
use super::trail::EventKind;
use super::{Context, Events, MemoryAccess, Release, Status};
use crate::models::{Effects, Family};
use crate::solver::{IntegerSet, Origin, Term, Value};
use crate::summary::Usage;

/// The greatest result of `strlen`, as its model has it.
const LONGEST_STRING: i128 = i64::MAX as i128 - 1;

impl Context<'_, '_> {
    pub(super) fn execute(&mut self, instruction: &Instruction) {
        self.notify(Events::INSTRUCTION, |checker, cx| checker.instruction(cx, instruction));
        if self.is_stopped() {
            return;
        }
        let operation = &instruction.operation;
        let (value, address) = match self.compute(operation) {
            Some(value) => (value, Value::UNDEFINED),
            None => self.affect_memory(instruction),
        };
        if let &[dest] = operation.dests() {
            self.set_slot(dest, value);
        }
        self.record(EventKind::Executed { value, address });
        let may_lose = match *operation {
            Operation::Assign { dest, .. } => self.body().slots[dest].name.is_some(),
            Operation::EndLifetime { .. } | Operation::Declare { .. } => true,
            _ => operation.may_write_memory(),
        };
        if may_lose {
            self.check_obligations();
        }
    }

    fn slot_type(&self, slot: SlotId) -> Scalar {
        self.body().slots[slot].ty
    }

    /// The result of an instruction that only computes.
    fn compute(&mut self, operation: &Operation) -> Option<Value> {
        Some(match *operation {
            Operation::Declare { .. } => Value::UNDEFINED,
            Operation::Assign { value, .. } => self.value(value),
            Operation::Unary { operator, operand, .. } => self.unary(operator, operand),
            Operation::Binary { operator, left, right, .. } => {
                let (ty, left, right) = (self.type_of(left), self.value(left), self.value(right));
                if ty.is_integer()
                    && matches!(operator, BinaryOperator::Divide | BinaryOperator::Remainder)
                {
                    self.note_use(right, Usage::Divisor);
                    self.assume(right, true);
                }
                self.note_use(left, Usage::Operand);
                self.note_use(right, Usage::Operand);
                let is_equality =
                    matches!(operator, BinaryOperator::Equal | BinaryOperator::NotEqual);
                if is_equality && right == Value::ZERO {
                    self.trust_address(left);
                }
                if is_equality
                    && ty.is_pointer()
                    && (self.is_unseen(left, right) || self.is_unseen(right, left))
                {
                    return Some(self.integer((operator == BinaryOperator::NotEqual).into()));
                }
                self.binary(operator, left, right, ty)
            }
            Operation::Cast { dest, value } => self.cast(value, self.slot_type(dest)),
            Operation::Member { base, offset, ref member, .. } => {
                let base = self.value(base);
                if matches!(member, Member::Base) && self.is_null(base) {
                    return Some(base);
                }
                let offset = self.integer(offset.into());
                self.step_within(base, offset)
            }
            Operation::Element { base, index, stride, length, .. } => {
                self.element(base, index, stride, length)
            }
            Operation::PointerDifference { dest, left, right, stride } => {
                self.pointer_difference([left, right], stride, self.slot_type(dest))
            }
            Operation::BeginCatch { dest } => match self.state.exception {
                Some(exception) if exception.ty.is_some() => exception.object,
                _ => {
                    let object = self.fresh(self.slot_type(dest));
                    self.assume(object, true);
                    object
                }
            },
            _ => return None,
        })
    }

    /// The address of a member or an element is not null, so a test of it says nothing of the object.
    pub(super) fn trust_address(&mut self, pointer: Value) {
        if self.offset(pointer) != Value::ZERO
            && self.truth(pointer).is_none()
            && !self.may_have_failed(pointer)
        {
            self.assume(pointer, true);
        }
    }

    /// Whether a pointer is to an object that only this path knows, and the other is from elsewhere.
    fn is_unseen(&self, pointer: Value, other: Value) -> bool {
        let is_foreign = matches!(
            self.terms()[self.base(other)],
            Term::Symbol {
                origin: Origin::Parameter(_) | Origin::Memory { .. } | Origin::Allocation { .. },
                ..
            }
        );
        is_foreign
            && self.base(other) != self.base(pointer)
            && self.resource(pointer).is_some_and(|it| it.status == Status::Held)
            && self.resource(other).is_none_or(|it| it.status != Status::Released)
            && self.truth(pointer) == Some(true)
    }

    fn unary(&mut self, operator: UnaryOperator, operand: Operand) -> Value {
        let (ty, value) = (self.type_of(operand), self.value(operand));
        match (operator, self.terms()[value]) {
            (UnaryOperator::Not, Term::Float(bits)) => {
                self.integer((f64::from_bits(bits) == 0.0).into())
            }
            (UnaryOperator::Not, _) => self.engine.terms.not(value),
            (UnaryOperator::Negate, Term::Float(bits)) => {
                self.engine.terms.intern(Term::Float((-f64::from_bits(bits)).to_bits()))
            }
            (UnaryOperator::Negate, _) => {
                self.binary(BinaryOperator::Subtract, Value::ZERO, value, ty)
            }
            (UnaryOperator::Complement, _) => {
                let ones = self.integer(ty.wrap(-1));
                self.binary(BinaryOperator::Xor, value, ones, ty)
            }
        }
    }

    fn cast(&mut self, operand: Operand, ty: Scalar) -> Value {
        let value = self.value(operand);
        let value = match self.terms()[value] {
            // The classic `offsetof`.
            Term::Address { base, offset }
                if ty.is_integer() && self.terms().as_integer(base).is_some() =>
            {
                let offset = self.convert(offset, self.terms().pointer_type());
                self.binary(BinaryOperator::Add, base, offset, self.terms().pointer_type())
            }
            Term::Integer(number)
                if ty.kind == cvet_ir::ScalarKind::Float && number.abs() < 1 << 24 =>
            {
                self.engine.terms.intern(Term::Float((number as f64).to_bits()))
            }
            // The length of a string that is kept in an `int` is taken to fit.
            Term::Symbol { origin: Origin::Applied { .. }, ty: source }
                if ty == Scalar::INT
                    && !source.is_signed()
                    && self.bounds(value).1 == LONGEST_STRING =>
            {
                self.restrict(value, &IntegerSet::at_most(ty.max_value() / 2));
                value
            }
            _ => value,
        };
        self.convert(value, ty)
    }

    /// Moves a pointer, which stays in the array that it was known to be in.
    fn step_within(&mut self, base: Value, bytes: Value) -> Value {
        // A number that is used as an address can be moved back to null.
        if let (Some(start @ 1..), Some(bytes)) =
            (self.terms().as_integer(base), self.terms().as_integer(bytes))
        {
            return self.integer(self.terms().pointer_type().wrap(start + bytes));
        }
        let address = self.engine.terms.offset_by(base, bytes);
        if self.terms().as_integer(self.offset(base)).is_none()
            && let Some(&array) = self.engine.arrays.get(&base)
        {
            self.engine.arrays.insert(address, array);
        }
        address
    }

    fn element(
        &mut self,
        base: Operand,
        index: Operand,
        stride: i64,
        length: Option<u64>,
    ) -> Value {
        use BinaryOperator::{Add, Multiply};
        let (index_type, base, index) = (self.type_of(index), self.value(base), self.value(index));
        let (index, constant) = match index_type.is_signed() {
            true => self.terms().split_constant(index, index_type),
            false => (index, 0),
        };
        // With narrower pointers, an unsigned index wraps around as a negative one would.
        let index = self.convert(index, Scalar::signed(self.program().pointer_bits));
        let [constant, factor] = [constant, stride.into()].map(|number| self.integer(number));
        let index = self.binary(Add, index, constant, Scalar::OFFSET);
        let bytes = self.binary(Multiply, index, factor, Scalar::OFFSET);
        let address = self.step_within(base, bytes);
        if let (Some(length), None) = (length, self.terms().as_integer(bytes))
            && let Some(start) = self.terms().as_integer(self.offset(base))
        {
            let end = start + i128::from(length) * i128::from(stride.abs());
            self.engine.arrays.insert(address, Bits::of_bytes(start, end));
        }
        address
    }

    fn pointer_difference(&mut self, operands: [Operand; 2], stride: u64, ty: Scalar) -> Value {
        let [left, right] = operands.map(|operand| self.value(operand));
        let [left, right] = match self.base(left) == self.base(right) {
            true if left != Value::UNDEFINED => [self.offset(left), self.offset(right)],
            _ => [left, right].map(|pointer| self.convert(pointer, Scalar::OFFSET)),
        };
        let bytes = self.binary(BinaryOperator::Subtract, left, right, Scalar::OFFSET);
        let stride = self.integer(stride.max(1).into());
        let count = self.binary(BinaryOperator::Divide, bytes, stride, Scalar::OFFSET);
        self.convert(count, ty)
    }

    /// Tells the checkers of an access, and gives the address if the path goes on.
    fn access(
        &mut self,
        operand: Operand,
        size: u64,
        is_write: bool,
        stored: Option<Value>,
    ) -> Option<Value> {
        let (address, size, span) =
            (self.value(operand), Some(self.integer(size.into())), self.span());
        let access = MemoryAccess { is_write, address, operand, size, stored, call: None, span };
        self.note_use(address, if is_write { Usage::Write } else { Usage::Read });
        self.announce_access(&access);
        self.state.is_stopped |= address == Value::UNDEFINED;
        self.assume(address, true).then_some(address)
    }

    pub(super) fn announce_access(&mut self, access: &MemoryAccess) {
        self.suppose_failure(access.address, |cx| {
            cx.notify(Events::ACCESS, |checker, cx| checker.access(cx, access))
        });
        self.notify(Events::ACCESS, |checker, cx| checker.access(cx, access));
    }

    /// Takes a path past the instruction whose defect has ended it.
    pub(super) fn revive(&mut self, instruction: &Instruction) {
        let Some(group) = self.state.fault.take() else { return };
        (self.state.is_stopped, self.state.result) = (false, None);
        self.record(EventKind::Faulted(group));
        let mut operands = Vec::new();
        instruction.operation.for_each_operand(|operand| operands.push(operand));
        for operand in operands.into_iter().filter(|_| instruction.operation.may_write_memory()) {
            let value = self.value(operand);
            self.invalidate_deeply(value, None);
        }
        for &dest in instruction.operation.dests() {
            let value = self.fresh(self.slot_type(dest));
            self.set_slot(dest, value);
        }
    }

    fn access_size(ty: Scalar, access: Access) -> u64 {
        access
            .bit_field
            .map_or(ty.size(), |field| u64::from(field.offset + field.width).div_ceil(8))
    }

    /// Gives the value and the address for the trail.
    fn affect_memory(&mut self, instruction: &Instruction) -> (Value, Value) {
        let mut outcome = (Value::UNDEFINED, Value::UNDEFINED);
        match instruction.operation {
            Operation::Load { dest, address, access } => {
                let ty = self.slot_type(dest);
                if let Some(address) =
                    self.access(address, Self::access_size(ty, access), false, None)
                {
                    let value = match access.is_volatile {
                        true => self.fresh(ty),
                        false => self.load_field(address, ty, access.bit_field),
                    };
                    outcome = (value, address);
                }
            }
            Operation::Store { address, value, access } => {
                let (ty, value) = (self.type_of(value), self.value(value));
                if let Some(address) =
                    self.access(address, Self::access_size(ty, access), true, Some(value))
                {
                    self.store_field(address, value, ty, access.bit_field);
                    if access.is_volatile {
                        self.escape(value);
                    }
                    outcome = (value, address);
                }
            }
            Operation::CopyMemory { to, from, size } => {
                if let Some(from) = self.access(from, size, false, None)
                    && let Some(to) = self.access(to, size, true, None)
                {
                    self.copy_memory(to, from, size);
                    outcome = (from, to);
                }
            }
            Operation::ZeroMemory { address, size } => {
                if let Some(address) = self.access(address, size, true, None) {
                    self.set_bytes(address, 0, size);
                    outcome = (Value::ZERO, address);
                }
            }
            Operation::ForgetMemory { address, size } => {
                let address = self.value(address);
                self.invalidate(address, size);
            }
            Operation::BindReference { address } => {
                let address = self.value(address);
                self.assume(address, true);
            }
            Operation::StartLifetime { local, variable_length } => {
                outcome.1 = self.start_lifetime(local, variable_length)
            }
            Operation::EndLifetime { local } => {
                outcome.1 = self.value(Operand::Local(local));
                self.end_lifetime(outcome.1);
            }
            Operation::New { size, is_array, may_be_null, .. } => {
                let size = self.value(size);
                outcome.0 = self.allocate(Some(size));
                self.fill_region(outcome.0, Value::UNDEFINED);
                if !may_be_null {
                    self.assume(outcome.0, true);
                }
                self.acquire(outcome.0, if is_array { Family::NewArray } else { Family::New });
            }
            Operation::Delete { pointer, is_array, .. } => {
                let (family, by) =
                    if is_array { (Family::NewArray, "delete[]") } else { (Family::New, "delete") };
                let release =
                    Release { handle: self.value(pointer), operand: Some(pointer), family, by };
                self.release(&release);
            }
            Operation::SetDynamicType { object, class } => {
                let object = self.value(object);
                let bases = self.program().types[class].bases.iter().map(|base| base.1);
                for offset in bases.chain([0]) {
                    let distance = self.integer(offset.into());
                    let part = self.offset_by(object, distance);
                    self.set(part, DynamicType { class, offset });
                }
            }
            Operation::Clobber { ref dests, ref operands } => {
                let pointers: Vec<Value> =
                    operands.iter().map(|&operand| self.value(operand)).collect();
                let sizes = operands
                    .iter()
                    .map(|&it| self.engine.current().plan.field_size(self.body(), it));
                let exposures: Vec<_> = (pointers.iter().zip(sizes))
                    .map(|(&pointer, size)| self.exposure(pointer, size, Effects::ANYTHING))
                    .collect();
                self.expose(&exposures, false);
                for &dest in dests {
                    outcome.0 = self.fresh(self.slot_type(dest));
                    self.set_slot(dest, outcome.0);
                }
            }
            Operation::Opaque { dest } => {
                self.forget_everything();
                outcome.0 = dest.map_or(Value::UNDEFINED, |dest| self.fresh(self.slot_type(dest)));
            }
            _ => {}
        }
        outcome
    }

    fn start_lifetime(
        &mut self,
        local: LocalId,
        variable_length: Option<(Operand, Operand)>,
    ) -> Value {
        let region = self.value(Operand::Local(local));
        self.state.store.remove(region);
        if !self.state.facts.is_empty() {
            let terms = &self.engine.terms;
            self.state.facts.retain(|entry| terms.base(entry.subject) != region);
        }
        if let Some((count, element_size)) = variable_length {
            let ty = self.program().size_type();
            let [count, element_size] = [count, element_size].map(|operand| {
                let value = self.value(operand);
                self.convert(value, ty)
            });
            let size = self.binary(BinaryOperator::Multiply, count, element_size, ty);
            self.set_extent(region, size);
        }
        region
    }

    fn end_lifetime(&mut self, region: Value) {
        let subjects = self.state.facts.iter().map(|entry| entry.subject);
        let mut dead: Vec<Value> =
            subjects.filter(|&subject| self.base(subject) == region).collect();
        dead.dedup();
        self.bury(&dead);
        self.fill_region(region, Value::ENDED);
    }

    /// Makes all memory unknown, and drops every fact.
    pub(super) fn forget_memory(&mut self) {
        let body = self.body();
        let held = self.state.slots.iter().map(|slot| slot.1);
        let mut pointers: Vec<Value> =
            held.chain(self.state.store.clusters.iter().map(|it| it.0)).collect();
        pointers.extend(body.locals.iter().map(|(local, _)| self.value(Operand::Local(local))));
        let exposures: Vec<_> =
            pointers.iter().map(|&it| self.exposure(it, None, Effects::ANYTHING)).collect();
        self.expose(&exposures, true);
        self.state.facts.clear();
    }

    /// Makes every variable of the function, and all memory, unknown.
    pub(super) fn forget_everything(&mut self) {
        self.forget_memory();
        let body = self.body();
        let site = self.engine.sites[self.engine.tick as usize];
        let liveness = &self.engine.current().plan.liveness;
        let mut slots: Vec<SlotId> = liveness.live_in(site.block).slots().collect();
        if (site.index as usize) < body.cfg[site.block].instructions.len() {
            slots.extend(liveness.live_after(body, site.block, site.index as usize).slots());
        }
        for slot in slots {
            let value = self.fresh(self.slot_type(slot));
            self.set_slot(slot, value);
        }
    }
}
