//! The state of lowering one function, and the primitives that emit blocks and instructions.

use cvet_frontend::Span;
use cvet_sema::ast::{self, Ast, DeclId, ExprId, Type};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Unit;
use super::cleanups::Cleanups;
use super::graph::Draft;
use super::jumps::Jumps;
use super::variables::Storage;
use crate::{
    BlockId, Body, Gap, Instruction, Member, Operand, Operation, Scalar, ScalarKind, Slot, SlotId,
    Terminator,
};

/// Sema limits nesting too. This bounds the stack for chains that it builds in a loop.
const MAX_DEPTH: u32 = 2000;

pub(super) struct Builder<'a, 'u> {
    pub ast: &'a Ast,
    pub unit: &'u mut Unit<'a>,
    pub body: Body,
    pub draft: Draft,
    pub current: BlockId,
    pub cleanups: Cleanups,
    pub jumps: Jumps,
    /// `None` in the initialiser of a global.
    pub function: Option<DeclId>,
    pub lambda: Option<&'a ast::Lambda>,
    /// The object of a member function, or the closure of a lambda.
    pub this: Option<Operand>,
    /// The aggregate or class whose members are being initialised.
    pub initialized_object: Option<Operand>,
    /// What `this` means inside a default member initialiser.
    pub this_override: Option<Operand>,
    pub storage: FxHashMap<DeclId, Storage>,
    /// The scalar variables whose address is needed.
    pub in_memory: &'u mut FxHashSet<DeclId>,
    pub slot_variables: FxHashMap<SlotId, DeclId>,
    /// The values of array bounds and opaque values. For a glvalue, its address.
    pub evaluated: FxHashMap<ExprId, Operand>,
    pub array_index: u64,
    depth: u32,
}

impl<'a, 'u> Builder<'a, 'u> {
    pub fn new(unit: &'u mut Unit<'a>, in_memory: &'u mut FxHashSet<DeclId>) -> Self {
        let mut draft = Draft::default();
        Builder {
            ast: unit.ast,
            unit,
            body: Body::default(),
            current: draft.add_block(),
            draft,
            cleanups: Cleanups::default(),
            jumps: Jumps::default(),
            function: None,
            lambda: None,
            this: None,
            initialized_object: None,
            this_override: None,
            storage: FxHashMap::default(),
            in_memory,
            slot_variables: FxHashMap::default(),
            evaluated: FxHashMap::default(),
            array_index: 0,
            depth: 0,
        }
    }

    pub fn pointer(&self) -> Scalar {
        self.unit.program.pointer_type()
    }

    /// The scalar of a type, or a pointer for one that has none.
    pub fn scalar(&self, ty: Type) -> Scalar {
        self.unit.scalar(ty).unwrap_or(self.pointer())
    }

    pub fn scalar_of(&self, operand: Operand) -> Scalar {
        self.body.type_of(operand, self.pointer())
    }

    pub fn size_constant(&self, size: u64) -> Operand {
        integer(size.into(), self.unit.program.size_type())
    }

    pub fn new_block(&mut self) -> BlockId {
        self.draft.add_block()
    }

    pub fn emit(&mut self, operation: Operation, span: Span) {
        self.draft[self.current].instructions.push(Instruction { operation, span });
    }

    pub fn temporary_slot(&mut self, ty: Scalar, span: Span) -> SlotId {
        let slot = Slot { ty, name: None, span, is_reference: false, may_be_unused: true };
        self.body.slots.alloc(slot)
    }

    /// Emits an instruction that puts its result in a new slot.
    pub fn compute(
        &mut self,
        ty: Scalar,
        span: Span,
        operation: impl FnOnce(SlotId) -> Operation,
    ) -> Operand {
        let dest = self.temporary_slot(ty, span);
        self.emit(operation(dest), span);
        Operand::Slot(dest)
    }

    pub fn define(&mut self, dest: SlotId, value: Operand, span: Span) {
        self.emit(Operation::Assign { dest, value, is_initialization: true }, span);
    }

    /// The present value of an operand that may be a variable.
    pub fn snapshot(&mut self, value: Operand, span: Span) -> Operand {
        match value {
            Operand::Slot(slot) if self.slot_variables.contains_key(&slot) => {
                let copy = self.temporary_slot(self.scalar_of(value), span);
                self.define(copy, value, span);
                Operand::Slot(copy)
            }
            _ => value,
        }
    }

    pub fn member(
        &mut self,
        base: Operand,
        offset: i64,
        size: u64,
        member: Member,
        span: Span,
    ) -> Operand {
        self.compute(self.pointer(), span, |dest| Operation::Member {
            dest,
            base,
            offset,
            size,
            member,
            field: None,
        })
    }

    /// The address of an element at a fixed index.
    pub fn nth_element(&mut self, base: Operand, index: u64, element: Type, span: Span) -> Operand {
        let stride = self.ast.size_of(element).unwrap_or(1) as i64;
        let index = integer(index.into(), Scalar::OFFSET);
        self.compute(self.pointer(), span, |dest| Operation::Element {
            dest,
            base,
            index,
            stride,
            length: None,
        })
    }

    /// An unknown value that may have come from, and changed, whatever the operands reach.
    pub fn clobber(&mut self, ty: Scalar, operands: Vec<Operand>, span: Span) -> Operand {
        self.compute(ty, span, |dest| Operation::Clobber { dests: vec![dest], operands })
    }

    pub fn forget(&mut self, address: Operand, ty: Type, span: Span) {
        self.emit(Operation::ForgetMemory { address, size: self.ast.size_of(ty) }, span);
    }

    /// Stands for code that was not understood.
    pub fn opaque(&mut self, ty: Scalar, span: Span) -> Operand {
        self.note_gap(span, "an expression that is not supported");
        self.compute(ty, span, |dest| Operation::Opaque { dest: Some(dest) })
    }

    pub fn note_gap(&mut self, span: Span, cause: &str) {
        if self.body.gap.is_none() {
            let error = self.function.and_then(|it| self.ast.function(it)?.first_error);
            let text = error.and_then(|index| self.unit.errors.get(index as usize));
            self.body.gap = Some(Gap { span, cause: text.map_or(cause, String::as_str).into() });
        }
    }

    /// Runs `lower` one level deeper, unless that is too deep.
    pub fn nested<T>(&mut self, span: Span, lower: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if self.depth >= MAX_DEPTH {
            self.note_gap(span, "code that is nested too deeply");
            self.emit(Operation::Opaque { dest: None }, span);
            return None;
        }
        self.depth += 1;
        let result = lower(self);
        self.depth -= 1;
        Some(result)
    }

    /// Ends the current block and goes on in `next`.
    pub fn finish_block(&mut self, terminator: Terminator, span: Span, next: BlockId) {
        let block = &mut self.draft[self.current];
        (block.terminator, block.terminator_span) = (terminator, span);
        self.current = next;
    }

    /// Ends the current block. What follows is dead unless something jumps to it.
    pub fn terminate(&mut self, terminator: Terminator, span: Span) {
        let dead = self.new_block();
        self.finish_block(terminator, span, dead);
    }

    /// Jumps to `target`, where the source has no jump, and goes on in `next`.
    pub fn leave_for(&mut self, target: BlockId, next: BlockId) {
        self.finish_block(Terminator::Goto(target), Span::default(), next);
    }

    pub fn fall_into(&mut self, block: BlockId) {
        self.leave_for(block, block);
    }
}

pub(super) fn integer(value: i128, ty: Scalar) -> Operand {
    if ty.kind == ScalarKind::Float {
        return Operand::Float((value as f64).to_bits(), ty);
    }
    let value = ty.wrap(value);
    if ty.is_tracked() || (ty.is_integer() && i64::try_from(value).is_ok()) {
        Operand::Integer(value as i64, ty)
    } else {
        Operand::Unknown(ty)
    }
}

pub(super) fn constant_value(operand: Operand) -> Option<i128> {
    match operand {
        Operand::Integer(bits, ty) => Some(ty.wrap(bits.into())),
        _ => None,
    }
}

pub(super) fn last_token(span: Span) -> Span {
    Span::single(span.end.saturating_sub(1))
}
