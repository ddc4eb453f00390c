//! Where variables and temporaries live, and what declaring them does.

use cvet_frontend::Span;
use cvet_sema::ast::{
    ArrayLength, AttributeArgument, DeclId, DeclKind, Duration, ExprId, RecordFlags, Type, TypeKind,
};

use super::builder::Builder;
use super::cleanups::{Action, Extent};
use super::places::Place;
use super::types::access_to;
use crate::{
    BinaryOperator, BranchKind, Local, LocalId, LocalKind, Operand, Operation, Scalar, Slot,
    SlotId, Terminator,
};

#[derive(Clone, Copy)]
pub(super) enum Storage {
    Slot(SlotId),
    Local(LocalId),
    /// The slot holds the object's address.
    Indirect(SlotId),
}

impl Builder<'_, '_> {
    fn named_slot(&mut self, variable: DeclId, ty: Scalar, is_reference: bool) -> SlotId {
        let ast = self.ast;
        let name = self.unit.name(variable).filter(|_| !ast[variable].is_implicit);
        let is_marked = |attribute| ast.attribute(variable, attribute).is_some();
        let may_be_unused = name.is_none() || is_marked("unused") || is_marked("maybe_unused");
        let span = Span::single(ast[variable].name_token);
        let slot = self.body.slots.alloc(Slot { ty, name, span, is_reference, may_be_unused });
        self.slot_variables.insert(slot, variable);
        slot
    }

    fn new_local(&mut self, ty: Type, kind: LocalKind, span: Span) -> LocalId {
        let (size, ty) = (self.ast.size_of(ty), self.unit.type_id(ty));
        self.body.locals.alloc(Local { name: None, kind, size, ty, span })
    }

    fn allocate(&mut self, variable: DeclId, kind: LocalKind) -> Storage {
        let ast = self.ast;
        let ty = ast.type_of(variable);
        let needs_memory = self.in_memory.contains(&variable)
            || access_to(ty).is_volatile
            || ast.attribute(variable, "cleanup").is_some();
        let storage = match self.unit.scalar(ty) {
            Some(scalar) if ast.is_reference(ty) => {
                Storage::Indirect(self.named_slot(variable, scalar, true))
            }
            Some(scalar) if !needs_memory => {
                Storage::Slot(self.named_slot(variable, scalar, false))
            }
            _ => {
                let local = self.new_local(ty, kind, Span::single(ast[variable].name_token));
                self.body.locals[local].name = self.unit.name(variable);
                Storage::Local(local)
            }
        };
        self.storage.insert(variable, storage);
        storage
    }

    /// Binds a variable that stands for an object made elsewhere. Its slot awaits the address.
    pub fn declare_alias(&mut self, variable: DeclId) -> SlotId {
        let slot = self.named_slot(variable, self.pointer(), true);
        self.storage.insert(variable, Storage::Indirect(slot));
        slot
    }

    /// The slot in which a parameter arrives as a `passed`. An old-style definition may narrow it.
    pub fn receive_parameter(&mut self, parameter: DeclId, passed: Scalar) -> SlotId {
        let (ty, span) = (self.ast.type_of(parameter), self.ast[parameter].span);
        let Some(declared) = self.unit.scalar(ty) else { return self.declare_alias(parameter) };
        let place = match self.allocate(parameter, LocalKind::Parameter) {
            Storage::Indirect(slot) => return slot,
            Storage::Slot(slot) if declared == passed => return slot,
            Storage::Slot(slot) => Place::Slot(slot),
            Storage::Local(local) => {
                self.emit(Operation::StartLifetime { local, variable_length: None }, span);
                Place::at(Operand::Local(local), ty)
            }
        };
        let slot = self.temporary_slot(passed, span);
        let value = self.convert(Operand::Slot(slot), declared, span);
        self.store(place, value, true, span);
        slot
    }

    pub fn declaration(&mut self, decl: DeclId) {
        match &self.ast[decl].kind {
            DeclKind::Variable(variable) if variable.duration == Duration::Automatic => {
                self.automatic_variable(decl, variable.ty, variable.initializer);
            }
            DeclKind::Variable(variable) if variable.initializer.is_some() => {
                self.static_local(decl)
            }
            DeclKind::Typedef { ty, .. } => self.evaluate_bounds(*ty),
            _ => {}
        }
    }

    fn automatic_variable(&mut self, variable: DeclId, ty: Type, initializer: Option<ExprId>) {
        let ast = self.ast;
        let span = Span::new(ast[variable].name_token, ast[variable].span.end);
        let span = if span.is_empty() { ast[variable].span } else { span };
        self.evaluate_bounds(ty);
        match (self.allocate(variable, LocalKind::Variable), initializer) {
            (Storage::Slot(slot), None) => self.emit(Operation::Declare { slot }, span),
            (Storage::Slot(slot), Some(initializer)) => self.full_expression(span, |this| {
                // `int x = x;` is how people silence a compiler's warning.
                let source = &ast[ast.ignore_parens_and_implicit_casts(initializer)].kind;
                let value = match *source {
                    cvet_sema::ast::ExprKind::DeclRef(named) if named == variable => {
                        Operand::Unknown(this.scalar(ty))
                    }
                    _ => this.value_as(initializer, this.scalar(ty)),
                };
                this.define(slot, value, span);
            }),
            (Storage::Indirect(slot), _) => self.full_expression(span, |this| {
                let address = match initializer {
                    Some(initializer) => this.bind_reference(initializer),
                    None => this.opaque(this.pointer(), span),
                };
                this.define(slot, address, span);
            }),
            (Storage::Local(local), _) => self.local_object(variable, local, initializer, span),
        }
    }

    fn local_object(&mut self, variable: DeclId, local: LocalId, init: Option<ExprId>, span: Span) {
        let ast = self.ast;
        let (ty, address) = (ast.type_of(variable), Operand::Local(local));
        let variable_length = match ast.kind(ty) {
            TypeKind::Array { element, length } if ast.size_of(ty).is_none() => {
                Some((self.array_length(length), self.size_of(element, span)))
            }
            _ => None,
        };
        self.emit(Operation::StartLifetime { local, variable_length }, span);
        self.push_cleanup(Action::EndLifetime(local), Extent::Innermost, span);
        if let Some(initializer) = init {
            self.full_expression(span, |this| this.initialize_as(address, ty, initializer, span));
        }
        if ty.is_error()
            || ast.types.is_dependent(ty)
            || self.unit.class_flags(ty).contains(RecordFlags::HAS_ERRORS)
        {
            self.note_gap(span, "a variable whose type is not understood");
            self.emit(Operation::Clobber { dests: Vec::new(), operands: vec![address] }, span);
        }
        self.push_destructor(address, ty, Extent::Innermost, span);
        let cleanup = ast.attribute(variable, "cleanup").and_then(|it| it.arguments.first());
        if let Some(&AttributeArgument::Function(function)) = cleanup {
            self.push_cleanup(Action::CallWithAddress(function, local), Extent::Innermost, span);
        }
    }

    /// A dynamic initialiser runs only the first time, and we cannot know whether this is it.
    fn static_local(&mut self, variable: DeclId) {
        if !self.unit.is_dynamic(variable) {
            return;
        }
        let (if_true, if_false) = (self.new_block(), self.new_block());
        let (condition, kind) = (Operand::Unknown(Scalar::BOOL), BranchKind::Implicit);
        let guard = Terminator::Branch { condition, if_true, if_false, kind };
        self.finish_block(guard, self.ast[variable].span, if_true);
        self.initialize_static(variable);
        self.fall_into(if_false);
    }

    pub fn initialize_static(&mut self, variable: DeclId) {
        let (ty, span) = (self.ast.type_of(variable), self.ast[variable].span);
        if let Some(initializer) = self.unit.initializer_of(variable) {
            let address = Operand::Global(self.unit.global(variable));
            self.full_expression(span, |this| this.initialize_as(address, ty, initializer, span));
        }
    }

    /// Storage that nothing cleans up before the function returns.
    pub fn start_local(&mut self, ty: Type, kind: LocalKind, span: Span) -> LocalId {
        let local = self.new_local(ty, kind, span);
        self.emit(Operation::StartLifetime { local, variable_length: None }, span);
        local
    }

    /// Evaluates a prvalue into a temporary, and gives its address.
    pub fn materialize(&mut self, value: ExprId, extent: Extent) -> Operand {
        let (ty, span) = (self.ast[value].ty, self.ast[value].span);
        let local = self.start_local(ty, LocalKind::Temporary, span);
        self.push_cleanup(Action::EndLifetime(local), extent, span);
        self.initialize(Operand::Local(local), value);
        self.push_destructor(Operand::Local(local), ty, extent, span);
        Operand::Local(local)
    }

    /// Fixes the lengths of the variable-length arrays in a type that is being declared.
    pub fn evaluate_bounds(&mut self, mut ty: Type) {
        if ty.alias().is_some() {
            return;
        }
        loop {
            match self.ast.kind(ty) {
                TypeKind::Pointer(target) => ty = target,
                TypeKind::Array { element, length } => {
                    if let ArrayLength::Variable(bound) = length
                        && !self.evaluated.contains_key(&bound)
                    {
                        let value = self.array_length(length);
                        let value = self.snapshot(value, self.ast[bound].span);
                        self.evaluated.insert(bound, value);
                    }
                    ty = element;
                }
                _ => return,
            }
        }
    }

    fn array_length(&mut self, length: ArrayLength) -> Operand {
        match length {
            ArrayLength::Fixed(length) => self.size_constant(length),
            ArrayLength::Variable(bound) => match self.evaluated.get(&bound) {
                Some(&value) => value,
                None => self.value(bound),
            },
            _ => Operand::Unknown(self.unit.program.size_type()),
        }
    }

    /// The size of any type. As in GNU C, that of `void` or a function is one.
    pub fn size_of(&mut self, ty: Type, span: Span) -> Operand {
        let size_type = self.unit.program.size_type();
        match (self.ast.size_of(ty), self.ast.kind(ty)) {
            (Some(size), _) => self.size_constant(size),
            (None, TypeKind::Array { element, length }) => {
                let length = self.array_length(length);
                let length = self.convert(length, size_type, span);
                let element = self.size_of(element, span);
                self.binary(BinaryOperator::Multiply, length, element, size_type, span)
            }
            (None, TypeKind::Void | TypeKind::Function(_)) => self.size_constant(1),
            (None, _) => Operand::Unknown(size_type),
        }
    }
}
