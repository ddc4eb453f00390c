//! What must happen when control leaves a scope or a full expression.
//!
//! Pending cleanups form a tree, in which each point of the function has the path from one node to
//! the root. A normal exit emits its own copy of the cleanups that it passes. Exceptions share one
//! landing block for each node.

use cvet_frontend::Span;
use cvet_sema::ast::{DeclId, Type};
use la_arena::{Arena, Idx};

use super::builder::{Builder, integer};
use crate::{
    Argument, BlockId, BranchKind, Call, Callee, FunctionId, Instruction, LocalId, Operand,
    Operation, Passing, Scalar, SlotId, Terminator, TypeId,
};

/// Longer arrays are not constructed or destroyed element by element.
pub(super) const MAX_UNROLLED_ELEMENTS: u64 = 8;

/// The innermost pending cleanup.
pub(super) type Level = Option<Idx<Node>>;

#[derive(Clone, Copy)]
pub(super) enum Action {
    EndLifetime(LocalId),
    Destroy(Operand, Type),
    DestroyField(DeclId),
    DestroyBase(DeclId),
    /// A constructor that throws leaves no object, so nothing can release what this field holds.
    AbandonField(DeclId),
    /// The function of a `cleanup` attribute.
    CallWithAddress(DeclId, LocalId),
    /// Ends the life of the exception that a handler caught.
    EndCatch(FunctionId, SlotId),
    Deallocate {
        pointer: Operand,
        ty: TypeId,
        is_array: bool,
    },
    /// Exceptions go to this block.
    Intercept(BlockId),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Extent {
    /// The innermost scope or full expression.
    Innermost,
    /// The scope around the current full expression.
    Extended,
    /// Like `Innermost`, but it runs only for an exception.
    Unwinding,
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    action: Action,
    extent: Extent,
    /// Whether the object exists, if it is created in only one arm of a condition.
    guard: Option<SlotId>,
    span: Span,
    parent: Level,
    depth: u32,
    /// The nearest node above that does more than end a lifetime.
    effective_parent: Level,
    landing: Option<BlockId>,
}

#[derive(Default)]
pub(super) struct Cleanups {
    nodes: Arena<Node>,
    pub level: Level,
    /// The block in which the current full expression forked, while we are in one of its arms.
    pub fork: Option<BlockId>,
    pub try_depth: u32,
}

impl Cleanups {
    fn depth(&self, level: Level) -> u32 {
        level.map_or(0, |node| self.nodes[node].depth)
    }

    fn effective(&self, level: Level) -> Level {
        let node = &self.nodes[level?];
        if matches!(node.action, Action::EndLifetime(_)) { node.effective_parent } else { level }
    }

    fn push(&mut self, action: Action, extent: Extent, guard: Option<SlotId>, span: Span) {
        let parent = self.level;
        let (depth, effective_parent) = (self.depth(parent) + 1, self.effective(parent));
        let node =
            Node { action, extent, guard, span, parent, depth, effective_parent, landing: None };
        self.level = Some(self.nodes.alloc(node));
    }

    /// The nodes that a jump leaves, and those that it enters, each innermost first.
    fn difference(&self, mut from: Level, mut to: Level) -> (Vec<Node>, Vec<Node>) {
        let (mut left, mut entered) = (Vec::new(), Vec::new());
        while from != to {
            let (level, passed) = if self.depth(from) >= self.depth(to) {
                (&mut from, &mut left)
            } else {
                (&mut to, &mut entered)
            };
            let Some(node) = level.map(|node| self.nodes[node]) else { break };
            passed.push(node);
            *level = node.parent;
        }
        (left, entered)
    }
}

impl Builder<'_, '_> {
    pub fn push_cleanup(&mut self, action: Action, extent: Extent, span: Span) {
        let needs_guard = matches!(action, Action::Destroy(..)) && extent != Extent::Unwinding;
        let guard = self.cleanups.fork.filter(|_| needs_guard).map(|fork| {
            let dest = self.temporary_slot(Scalar::BOOL, span);
            let value = integer(0, Scalar::BOOL);
            let operation = Operation::Assign { dest, value, is_initialization: true };
            self.draft[fork].instructions.push(Instruction { operation, span });
            self.define(dest, integer(1, Scalar::BOOL), span);
            dest
        });
        self.cleanups.push(action, extent, guard, span);
    }

    pub fn push_destructor(&mut self, object: Operand, ty: Type, extent: Extent, span: Span) {
        if self.unit.destructor(ty).is_some() {
            self.push_cleanup(Action::Destroy(object, ty), extent, span);
        }
    }

    /// Lowers code of which only some parts run.
    pub fn forked<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.cleanups.fork;
        self.cleanups.fork = outer.or(Some(self.current));
        let result = lower(self);
        self.cleanups.fork = outer;
        result
    }

    /// Lowers a block scope that ends at `end`.
    pub fn scoped<T>(&mut self, end: Span, lower: impl FnOnce(&mut Self) -> T) -> T {
        let (outer, fork) = (self.cleanups.level, self.cleanups.fork.take());
        let result = lower(self);
        self.pop_cleanups(outer, end);
        self.cleanups.fork = fork;
        result
    }

    pub fn pop_cleanups(&mut self, outer: Level, span: Span) {
        self.emit_transition(self.cleanups.level, outer, true, span);
        self.cleanups.level = outer;
    }

    pub fn full_expression<T>(&mut self, span: Span, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.cleanups.level;
        let result = lower(self);
        let (created, _) = self.cleanups.difference(self.cleanups.level, outer);
        self.cleanups.level = outer;
        for node in created.iter().filter(|node| node.extent == Extent::Innermost) {
            self.emit_cleanup(node, span);
        }
        for node in created.iter().rev().filter(|node| node.extent == Extent::Extended) {
            self.cleanups.push(node.action, Extent::Innermost, node.guard, node.span);
        }
        result
    }

    /// Drops the one cleanup that was pushed on top of `outer`, and keeps those pushed since.
    pub fn cancel_cleanup(&mut self, outer: Level) {
        let (created, _) = self.cleanups.difference(self.cleanups.level, outer);
        self.cleanups.level = outer;
        for node in created.iter().rev().skip(1) {
            self.cleanups.push(node.action, node.extent, node.guard, node.span);
        }
    }

    /// Emits what a jump between two levels does: cleanups, then the declarations that it skips.
    pub fn emit_transition(&mut self, from: Level, to: Level, ends_lifetimes: bool, span: Span) {
        let (left, entered) = self.cleanups.difference(from, to);
        for node in left.iter().filter(|node| node.extent != Extent::Unwinding) {
            if ends_lifetimes || !matches!(node.action, Action::EndLifetime(_)) {
                self.emit_cleanup(node, span);
            }
        }
        for node in entered.iter().rev() {
            if let Action::EndLifetime(local) = node.action {
                self.emit(Operation::StartLifetime { local, variable_length: None }, node.span);
            }
        }
    }

    /// Emits every pending cleanup, but for the ends of lifetimes, which a return implies.
    pub fn emit_cleanups_for_return(&mut self, span: Span) {
        let mut level = self.cleanups.effective(self.cleanups.level);
        while let Some(node) = level.map(|node| self.cleanups.nodes[node]) {
            if node.extent != Extent::Unwinding {
                self.emit_cleanup(&node, span);
            }
            level = node.effective_parent;
        }
    }

    /// The block that receives an exception thrown here, if any code of this function would run.
    pub fn unwind_target(&mut self) -> Option<BlockId> {
        let mut missing = Vec::new();
        let mut level = self.cleanups.effective(self.cleanups.level);
        let mut target = None;
        while let Some(id) = level {
            let node = &self.cleanups.nodes[id];
            target =
                if let Action::Intercept(block) = node.action { Some(block) } else { node.landing };
            if target.is_some() {
                break;
            }
            missing.push(id);
            level = node.effective_parent;
        }
        let resume_at = self.current;
        for id in missing.into_iter().rev() {
            let (node, landing) = (self.cleanups.nodes[id], self.new_block());
            self.current = landing;
            self.emit_cleanup(&node, node.span);
            let resume = Terminator::Throw { exception: None, unwind: target };
            self.finish_block(resume, Span::default(), resume_at);
            target = Some(landing);
            self.cleanups.nodes[id].landing = target;
        }
        target
    }

    fn emit_cleanup(&mut self, node: &Node, span: Span) {
        let Some(guard) = node.guard else { return self.emit_action(node.action, span) };
        let (if_true, if_false) = (self.new_block(), self.new_block());
        let (condition, kind) = (Operand::Slot(guard), BranchKind::Implicit);
        self.finish_block(Terminator::Branch { condition, if_true, if_false, kind }, span, if_true);
        self.emit_action(node.action, span);
        self.fall_into(if_false);
    }

    fn emit_action(&mut self, action: Action, span: Span) {
        let ast = self.ast;
        let this = self.this.unwrap_or(Operand::Unknown(self.pointer()));
        match action {
            Action::EndLifetime(local) => self.emit(Operation::EndLifetime { local }, span),
            Action::Destroy(object, ty) => self.destroy(object, ty, span),
            Action::DestroyField(field) => {
                let object = self.field_address(this, field, span);
                self.destroy(object, ast.type_of(field), span);
            }
            Action::AbandonField(field) => {
                let address = self.field_address(this, field, span);
                self.emit(Operation::ZeroMemory { address, size: self.pointer().size() }, span);
            }
            Action::DestroyBase(base) => {
                let class = self.function.and_then(|function| ast.parent_record(function));
                if let (Some(class), Some(destructor)) =
                    (class, self.unit.destructor(ast.type_of(base)))
                {
                    let object = self.base_address(this, class, base, span);
                    let callee = Callee::Direct(self.unit.base_variant(destructor));
                    self.call_implicitly(callee, object, span);
                }
            }
            Action::CallWithAddress(function, local) => {
                let callee = Callee::Direct(self.unit.function(function));
                self.call_implicitly(callee, Operand::Local(local), span);
            }
            Action::EndCatch(function, exception) => {
                self.call_implicitly(Callee::Direct(function), Operand::Slot(exception), span);
            }
            Action::Deallocate { pointer, ty, is_array } => {
                self.emit(Operation::Delete { pointer, ty, is_array }, span);
            }
            Action::Intercept(_) => {}
        }
    }

    fn destroy(&mut self, object: Operand, ty: Type, span: Span) {
        let Some(destructor) = self.unit.destructor(ty) else { return };
        let callee = Callee::Direct(self.unit.function(destructor));
        if !self.ast.is_array(ty) {
            return self.call_implicitly(callee, object, span);
        }
        let Some(count) = self.unrolled_count(ty) else { return self.forget(object, ty, span) };
        for index in (0..count).rev() {
            let element = self.nth_element(object, index, self.ast.innermost_element(ty), span);
            self.call_implicitly(callee, element, span);
        }
    }

    /// The number of innermost elements of an array that is short enough to unroll.
    pub fn unrolled_count(&self, array: Type) -> Option<u64> {
        let element = self.ast.size_of(self.ast.innermost_element(array))?;
        self.ast.size_of(array)?.checked_div(element).filter(|&it| it <= MAX_UNROLLED_ELEMENTS)
    }

    pub fn call_implicitly(&mut self, callee: Callee, object: Operand, span: Span) {
        let call = Call {
            callee,
            arguments: vec![Argument { value: object, passing: Passing::Pointer, span }],
            dest: None,
            result_address: None,
            unwind: None,
            is_implicit: true,
        };
        self.emit_call(call, span);
    }
}
