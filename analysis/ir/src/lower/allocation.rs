//! `new` and `delete` expressions.

use cvet_frontend::Span;
use cvet_sema::ast::{DeclId, ExprId, ExprKind, FunctionFlags, New, Type};

use super::builder::{Builder, constant_value};
use super::cleanups::{Action, Extent};
use super::library::identifier;
use crate::{Argument, BinaryOperator, BranchKind, Callee, Operand, Operation, Passing};

enum Allocator {
    /// A replaceable global `operator new`.
    Standard,
    /// `new (address) T`.
    Placement(ExprId),
    Custom(DeclId),
}

impl Builder<'_, '_> {
    fn is_class_named(&self, ty: Type, name: &str) -> bool {
        self.ast.record_of(ty).is_some_and(|class| identifier(self.ast, class) == name)
    }

    fn allocator(&self, new: &New) -> Allocator {
        let ast = self.ast;
        let Some(function) = new.allocator else { return Allocator::Standard };
        let is_void_pointer = |ty| ast.pointee(ty).is_some_and(Type::is_void);
        match new.placement[..] {
            _ if ast.parent_record(function).is_some() => Allocator::Custom(function),
            [] => Allocator::Standard,
            [tag] if self.is_class_named(ast[tag].ty, "nothrow_t") => Allocator::Standard,
            [address] if is_void_pointer(ast[address].ty) => Allocator::Placement(address),
            _ => Allocator::Custom(function),
        }
    }

    pub fn new_expression(&mut self, new: &New, span: Span) -> Operand {
        let ast = self.ast;
        let size_type = self.unit.program.size_type();
        let mut size = self.size_of(new.allocated, span);
        if let Some(length) = new.array_length {
            let length = self.value_as(length, size_type);
            size = match constant_value(size) {
                Some(1) => self.snapshot(length, span),
                _ => self.binary(BinaryOperator::Multiply, length, size, size_type, span),
            };
        }
        let mut outside_guard = None;
        let pointer = match self.allocator(new) {
            Allocator::Standard => {
                let (ty, is_array) = (self.unit.type_id(new.allocated), new.array_length.is_some());
                let may_be_null = !new.placement.is_empty();
                let pointer = self.compute(self.pointer(), span, |dest| Operation::New {
                    dest,
                    size,
                    ty,
                    is_array,
                    may_be_null,
                });
                outside_guard = Some(self.cleanups.level);
                self.push_cleanup(
                    Action::Deallocate { pointer, ty, is_array },
                    Extent::Unwinding,
                    span,
                );
                pointer
            }
            Allocator::Placement(address) => {
                let address = self.value(address);
                self.snapshot(address, span)
            }
            Allocator::Custom(function) => {
                let parameters =
                    ast.function_type(function).map_or(&[][..], |it| ast.types.list(it.parameters));
                let mut arguments = vec![Argument { value: size, passing: Passing::Value, span }];
                for (index, &extra) in new.placement.iter().enumerate() {
                    arguments.push(self.argument(extra, parameters.get(index + 1).copied()));
                }
                let callee = Callee::Direct(self.unit.function(function));
                self.finish_call(callee, arguments, Some(self.pointer()), None, span)
            }
        };
        if let Some(initializer) = new.initializer {
            self.initialize_allocated(pointer, initializer, span);
        }
        if let Some(level) = outside_guard {
            self.cancel_cleanup(level);
        }
        pointer
    }

    fn initialize_allocated(&mut self, pointer: Operand, initializer: ExprId, span: Span) {
        let ty = self.ast[initializer].ty;
        // The length may be zero, so no element is written.
        if self.ast.size_of(ty).is_none()
            && let ExprKind::InitList(list) = &self.ast[initializer].kind
            && list.elements.is_empty()
        {
            return self.forget(pointer, ty, span);
        }
        self.initialize_as(pointer, ty, initializer, span);
    }

    pub fn delete_expression(
        &mut self,
        operand: ExprId,
        is_array: bool,
        deallocator: Option<DeclId>,
        span: Span,
    ) {
        let ast = self.ast;
        let object_type = ast.pointee(ast[operand].ty).unwrap_or(Type::VOID);
        let pointer = self.value(operand);
        self.delete_object(pointer, object_type, is_array, deallocator, span);
    }

    pub fn delete_object(
        &mut self,
        pointer: Operand,
        object_type: Type,
        is_array: bool,
        deallocator: Option<DeclId>,
        span: Span,
    ) {
        let ast = self.ast;
        let destructor = self.unit.destructor(object_type);
        let custom = deallocator.filter(|&function| ast.parent_record(function).is_some());
        let done = (destructor.is_some() && !is_array || custom.is_some()).then(|| {
            let (is_object, done) = (self.new_block(), self.new_block());
            self.branch_on(pointer, is_object, done, BranchKind::Implicit, span);
            self.current = is_object;
            done
        });
        match destructor {
            Some(_) if is_array => {
                self.emit(Operation::ForgetMemory { address: pointer, size: None }, span)
            }
            Some(destructor)
                if !ast.function_flags(destructor).contains(FunctionFlags::TRIVIAL) =>
            {
                let callee = self.dispatch(destructor, false);
                self.call_implicitly(callee, pointer, span);
            }
            _ => {}
        }
        if let Some(function) = custom {
            let callee = self.unit.function(function);
            let parameters = self.unit.program.functions[callee].parameters.iter().enumerate();
            let arguments = parameters.map(|(index, parameter)| Argument {
                value: if index == 0 { pointer } else { Operand::Unknown(parameter.scalar) },
                passing: parameter.passing,
                span,
            });
            self.finish_call(Callee::Direct(callee), arguments.collect(), None, None, span);
        } else {
            let ty = self.unit.type_id(object_type);
            self.emit(Operation::Delete { pointer, ty, is_array }, span);
        }
        if let Some(done) = done {
            self.fall_into(done);
        }
    }
}
