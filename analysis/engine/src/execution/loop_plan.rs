//! What a loop may change, and how: the part of widening that needs no state.

use cvet_ir::dataflow::Loop;
use cvet_ir::{
    BinaryOperator, BlockId, Body, Call, Member, Operand, Operation, Scalar, SlotId, Terminator,
};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Unit;
use super::plan::Plan;
use crate::models::{Action, Effects, ResourceUse};

/// How a variable changes from round to round.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Change {
    Arbitrary,
    /// It is only ever set to copies of itself.
    Kept,
    /// It is only ever set to these.
    Constants(Vec<i128>),
    /// It moves in the direction of `step`, and if `is_regular` by that or not at all in a round.
    Steps {
        step: i128,
        is_regular: bool,
    },
    /// A pointer that stays within its object.
    Moves,
}

/// A test that every round makes, and that stays in the loop while `slot operator limit` holds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Counter {
    pub block: BlockId,
    /// The test comes before the step.
    pub is_tested_first: bool,
    pub slot: SlotId,
    pub step: i128,
    pub operator: BinaryOperator,
    pub limit: Operand,
}

/// How much of what lies at the end of a [`Write`]'s path is affected.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub(super) enum Extent {
    /// The path gives the very address.
    Exact,
    Bytes(u64),
    Object,
    /// Anything that can be reached from there.
    Reachable,
}

/// Memory that is named by a value from before the loop, and a chain of loads from it.
#[derive(Clone, PartialEq, Debug)]
pub(super) struct Write {
    pub root: Operand,
    /// The offset before each load.
    pub loads: SmallVec<[i64; 2]>,
    pub offset: i64,
    pub extent: Extent,
    pub effects: Effects,
    /// The callee that gets the pointer, and as which argument. Its summary may know better.
    pub receiver: Option<(usize, usize)>,
}

#[derive(Debug, Default)]
pub(super) struct LoopPlan {
    pub variables: Vec<(SlotId, Change)>,
    pub counter: Option<Counter>,
    /// The variables that take the same step in every round.
    pub inductions: Vec<(SlotId, i128)>,
    pub writes: Vec<Write>,
    pub writes_globals: bool,
    /// It has code that was not understood.
    pub is_opaque: bool,
}

struct Planner<'a, 'p> {
    unit: &'a Unit<'p>,
    body: &'a Body,
    plan: &'a Plan,
    the_loop: &'a Loop,
    /// What writes each slot within the loop.
    writers: FxHashMap<SlotId, SmallVec<[(BlockId, &'a Operation); 1]>>,
    found: LoopPlan,
}

/// Bounds the search for where a pointer comes from.
const DEEPEST_ORIGIN: usize = 24;

impl LoopPlan {
    pub fn new(unit: &Unit, body: &Body, plan: &Plan, the_loop: &Loop) -> Self {
        let operations = || {
            let blocks = the_loop.blocks.iter();
            blocks
                .flat_map(|&id| body.cfg[id].instructions.iter().map(move |it| (id, &it.operation)))
        };
        let mut planner = Planner {
            unit,
            body,
            plan,
            the_loop,
            writers: FxHashMap::default(),
            found: Self::default(),
        };
        for (block, operation) in operations() {
            for &dest in operation.dests() {
                planner.writers.entry(dest).or_default().push((block, operation));
            }
        }
        let carried = plan.liveness.live_in(the_loop.header).slots();
        let variables = carried.filter(|slot| planner.writers.contains_key(slot));
        planner.found.variables = variables.map(|slot| (slot, planner.change(slot))).collect();
        let always = planner.blocks_of_every_round();
        planner.found.counter = always.iter().find_map(|&block| planner.counter(block));
        let induction = |(slot, change): &(SlotId, Change)| match *change {
            Change::Steps { step, is_regular: true }
                if always.contains(&planner.writers[slot][0].0) =>
            {
                Some((*slot, step))
            }
            _ => None,
        };
        planner.found.inductions = planner.found.variables.iter().filter_map(induction).collect();
        operations().for_each(|(_, operation)| planner.add_writes(operation));
        planner.found
    }
}

impl Planner<'_, '_> {
    fn definition(&self, operand: Operand) -> Option<&Operation> {
        self.plan.definition(self.body, operand).map(|instruction| &instruction.operation)
    }

    /// Looks through the copies that a postfix operator makes.
    fn original(&self, operand: Operand) -> Operand {
        match self.definition(operand) {
            Some(&Operation::Assign { value, .. }) => self.original(value),
            _ => operand,
        }
    }

    fn constant(&self, operand: Operand) -> Option<i128> {
        match self.original(operand) {
            Operand::Integer(bits, ty) => Some(ty.wrap(bits.into())),
            _ => None,
        }
    }

    /// Whether the operand holds, in every round, what the variable held earlier in that round.
    fn is_copy_of(&self, slot: SlotId, operand: Operand, depth: usize) -> bool {
        let Operand::Slot(source) = operand else { return false };
        let is_carried = self.plan.liveness.live_in(self.the_loop.header).has_slot(source);
        let copies = |writer: &(BlockId, &Operation)| matches!(*writer.1, Operation::Assign { value, .. } if self.is_copy_of(slot, value, depth + 1));
        source == slot
            || depth < 4
                && !is_carried
                && self.writers.get(&source).is_some_and(|all| all.iter().all(copies))
    }

    fn change_by(&self, slot: SlotId, operation: &Operation) -> Change {
        let Operation::Assign { value, .. } = *operation else { return Change::Arbitrary };
        if let Some(number) = self.constant(value) {
            return Change::Constants(vec![number]);
        }
        if self.is_copy_of(slot, value, 0) {
            return Change::Kept;
        }
        let is_it = |operand| self.original(operand) == Operand::Slot(slot);
        let steps = |step: i128| Change::Steps { step, is_regular: true };
        match self.definition(self.original(value)) {
            Some(&Operation::Element { base, index, stride, .. }) if is_it(base) => {
                self.constant(index).map_or(Change::Moves, |it| steps(it * i128::from(stride)))
            }
            Some(&Operation::Binary { operator, left, right, .. }) if is_it(left) => {
                match (operator, self.constant(right).filter(|step| step.abs() < 1 << 16)) {
                    (BinaryOperator::Add, Some(step)) => steps(step),
                    (BinaryOperator::Subtract, Some(step)) => steps(-step),
                    _ => Change::Arbitrary,
                }
            }
            _ => Change::Arbitrary,
        }
    }

    fn change(&self, slot: SlotId) -> Change {
        let changes = self.writers[&slot].iter().map(|&(block, operation)| {
            let is_nested =
                self.plan.loops.innermost(block).is_none_or(|it| it.header != self.the_loop.header);
            match self.change_by(slot, operation) {
                Change::Steps { step, .. } if is_nested => {
                    Change::Steps { step, is_regular: false }
                }
                change => change,
            }
        });
        let is_pointer = self.body.slots[slot].ty.is_pointer();
        let combine = |first, second| match (first, second) {
            (Change::Kept, other) | (other, Change::Kept)
                if !matches!(other, Change::Steps { .. }) =>
            {
                other
            }
            (Change::Constants(mut all), Change::Constants(more)) => {
                all.extend(more);
                Change::Constants(all)
            }
            (Change::Steps { step, .. }, Change::Steps { step: other, .. })
                if step.signum() == other.signum() =>
            {
                Change::Steps { step, is_regular: false }
            }
            (Change::Steps { .. } | Change::Moves, Change::Steps { .. } | Change::Moves)
                if is_pointer =>
            {
                Change::Moves
            }
            _ => Change::Arbitrary,
        };
        changes.reduce(combine).unwrap_or(Change::Arbitrary)
    }

    /// In reverse postorder, these are the ones over which no edge jumps.
    fn blocks_of_every_round(&self) -> Vec<BlockId> {
        let (mut found, mut farthest) = (Vec::new(), self.the_loop.header);
        for &block in &self.the_loop.blocks {
            if block == farthest
                && self
                    .plan
                    .loops
                    .innermost(block)
                    .is_some_and(|it| it.header == self.the_loop.header)
            {
                found.push(block);
            }
            let targets =
                || self.body.cfg.neighbors(block).filter(|&it| self.the_loop.contains(it));
            if targets().any(|target| target == self.the_loop.header) {
                break;
            }
            farthest = targets().fold(farthest, BlockId::max);
        }
        found
    }

    fn counter(&self, block: BlockId) -> Option<Counter> {
        use BinaryOperator::*;
        let Terminator::Branch { condition, if_true, if_false, .. } =
            self.body.cfg[block].terminator
        else {
            return None;
        };
        let stays_if_true = self.the_loop.contains(if_true);
        if stays_if_true == self.the_loop.contains(if_false) {
            return None;
        }
        let Operation::Binary { operator, left, right, .. } = *self.definition(condition)? else {
            return None;
        };
        let operator = if stays_if_true { operator } else { operator.negated() };
        [(left, operator, right), (right, operator.mirrored(), left)].into_iter().find_map(
            |(tested, operator, limit)| {
                let tested = match self.definition(tested) {
                    Some(&Operation::Cast { dest, value }) => {
                        let source = self.body.type_of(value, Scalar::BOOL);
                        (source.bits <= self.body.slots[dest].ty.bits).then_some(value)?
                    }
                    _ => tested,
                };
                let is_tested = |slot: SlotId| {
                    self.original(tested) == Operand::Slot(slot)
                        || matches!(*self.writers[&slot][0].1, Operation::Assign { value, .. } if value == tested)
                };
                let (slot, change) = self.found.variables.iter().find(|it| is_tested(it.0))?;
                let Change::Steps { step, is_regular: true } = *change else { return None };
                let approaches = match operator {
                    Less | LessOrEqual => step > 0,
                    Greater | GreaterOrEqual => step < 0,
                    NotEqual => step != 0,
                    _ => false,
                };
                approaches.then_some(Counter { block, is_tested_first: self.writers[slot][0].0 > block,
                    slot: *slot,
                    step,
                    operator,
                    limit,
                })
            },
        )
    }

    /// The memory that a pointer may point to in any round.
    fn targets(&self, operand: Operand, visiting: &mut Vec<SlotId>) -> SmallVec<[Write; 1]> {
        let root = |extent| Write {
            root: operand,
            loads: SmallVec::new(),
            offset: 0,
            extent,
            effects: Effects::empty(),
            receiver: None,
        };
        let (slot, writers) = match operand {
            Operand::Slot(slot) if let Some(writers) = self.writers.get(&slot) => (slot, writers),
            Operand::Slot(_) | Operand::Local(_) | Operand::Global(_) => {
                return [root(Extent::Exact)].into();
            }
            _ => return SmallVec::new(),
        };
        if visiting.contains(&slot) || visiting.len() > DEEPEST_ORIGIN {
            return SmallVec::new();
        }
        let change = self.found.variables.iter().find(|it| it.0 == slot).map(|it| &it.1);
        if let Some(Change::Steps { .. } | Change::Moves) = change {
            return [root(Extent::Object)].into();
        }
        let depth = visiting.len();
        visiting.push(slot);
        let mut all: SmallVec<[Write; 1]> =
            writers.iter().flat_map(|it| self.targets_of(it.1, visiting)).collect();
        if change.is_some() {
            all.push(root(Extent::Reachable));
        }
        if change.is_some() || writers.len() > 1 {
            all.iter_mut().for_each(|write| write.extent = Extent::Reachable);
        } else {
            // Only a variable with several sources stays listed, so that it is expanded once.
            visiting.remove(depth);
        }
        all
    }

    fn targets_of(
        &self,
        operation: &Operation,
        visiting: &mut Vec<SlotId>,
    ) -> SmallVec<[Write; 1]> {
        let mut from = |operand, adjust: &dyn Fn(&mut Write)| {
            let mut targets = self.targets(operand, visiting);
            targets.iter_mut().for_each(adjust);
            targets
        };
        let advance = |write: &mut Write, bytes: i64| {
            if write.extent == Extent::Exact {
                write.offset = write.offset.wrapping_add(bytes);
            }
        };
        let widen = |write: &mut Write, extent| match write.extent {
            Extent::Bytes(_) if matches!(extent, Extent::Bytes(_)) => {}
            _ => write.extent = write.extent.max(extent),
        };
        match *operation {
            Operation::Assign { value, .. } | Operation::Cast { value, .. } => from(value, &|_| {}),
            Operation::Member { base, offset, .. } => from(base, &|write| advance(write, offset)),
            Operation::Element { base, index, stride, length, .. } => match self.constant(index) {
                Some(index) => {
                    from(base, &|write| advance(write, (index as i64).wrapping_mul(stride)))
                }
                None => {
                    let bytes = length.and_then(|it| it.checked_mul(u64::try_from(stride).ok()?));
                    from(base, &|write| widen(write, bytes.map_or(Extent::Object, Extent::Bytes)))
                }
            },
            Operation::Load { address, .. } => from(address, &|write| match write.extent {
                Extent::Exact => write.loads.push(std::mem::take(&mut write.offset)),
                _ => write.extent = Extent::Reachable,
            }),
            Operation::Binary { left, right, .. } => [left, right]
                .into_iter()
                .flat_map(|it| from(it, &|write| widen(write, Extent::Object)))
                .collect(),
            Operation::Call(ref call) => {
                let pointers =
                    call.arguments.iter().filter(|it| it.passing != cvet_ir::Passing::Value);
                pointers
                    .flat_map(|it| from(it.value, &|write| write.extent = Extent::Reachable))
                    .collect()
            }
            _ => SmallVec::new(),
        }
    }

    fn add(&mut self, pointer: Operand, size: Option<u64>, effects: Effects) {
        self.add_for(None, pointer, size, effects);
    }

    fn add_for(
        &mut self,
        receiver: Option<(usize, usize)>,
        pointer: Operand,
        size: Option<u64>,
        effects: Effects,
    ) {
        for mut write in self.targets(pointer, &mut Vec::new()) {
            (write.effects, write.receiver) = (effects, receiver);
            if write.extent == Extent::Exact {
                write.extent = size.map_or(Extent::Object, Extent::Bytes);
            }
            let recent = self.found.writes.len().saturating_sub(64);
            if !self.found.writes[recent..].contains(&write) {
                self.found.writes.push(write);
            }
        }
    }

    fn add_writes(&mut self, operation: &Operation) {
        match *operation {
            Operation::Store { address, value, access } => {
                let ty = self.body.type_of(value, self.unit.program.pointer_type());
                let size = access
                    .bit_field
                    .map_or(ty.size(), |it| u64::from(it.offset + it.width).div_ceil(8));
                self.add(address, Some(size), Effects::WRITES);
                // A later round may write through the pointer that is stored.
                if ty.is_pointer() {
                    let is_local = self
                        .targets(value, &mut Vec::new())
                        .iter()
                        .any(|it| matches!(it.root, Operand::Local(_)));
                    self.add(
                        value,
                        None,
                        if is_local { Effects::ANYTHING } else { Effects::KEEPS },
                    );
                }
            }
            Operation::CopyMemory { to, from, size } => {
                self.add(to, Some(size), Effects::WRITES);
                self.add(from, Some(size), Effects::KEEPS_CONTENTS);
            }
            Operation::ZeroMemory { address, size } => {
                self.add(address, Some(size), Effects::WRITES)
            }
            Operation::ForgetMemory { address, size } => self.add(address, size, Effects::WRITES),
            Operation::Delete { pointer, .. } => self.add(pointer, None, Effects::KEEPS),
            Operation::Clobber { ref operands, .. } => {
                operands.iter().for_each(|&it| self.add(it, None, Effects::ANYTHING));
            }
            Operation::Call(ref call) => self.add_call(call),
            Operation::Opaque { .. } => self.found.is_opaque = true,
            _ => {}
        }
    }

    fn add_call(&mut self, call: &Call) {
        let callee = self.unit.position_of(call);
        let model = self.unit.model(callee);
        if model.returns == crate::models::Returns::Never {
            return;
        }
        self.found.writes_globals |= model.writes_globals;
        if let Some((address, size)) = call.result_address {
            self.add(address, Some(size), Effects::WRITES);
        }
        for (index, argument) in call.arguments.iter().enumerate() {
            let mut effects = model.effects(index, argument.passing);
            match model.argument(index).and_then(|it| it.resource) {
                Some(ResourceUse::Releases(_)) => effects |= Effects::KEEPS,
                Some(ResourceUse::Receives(_)) => effects |= Effects::WRITES,
                _ => {}
            }
            if effects.contains(Effects::MAY_RELEASE)
                || model.action == Some(Action::Reallocate(index))
            {
                effects |= Effects::KEEPS;
            }
            let is_field = matches!(
                self.definition(argument.value),
                Some(Operation::Member { member: Member::Field(_), .. })
            );
            let size = self
                .plan
                .field_size(self.body, argument.value)
                .filter(|&size| is_field && self.unit.program.is_cpp && size > 0);
            if effects.intersects(Effects::ANYTHING) {
                self.add_for(
                    callee.map(|it| (it, index)),
                    argument.value,
                    size,
                    effects & Effects::ANYTHING,
                );
            }
        }
    }
}
