//! The bodies of defaulted special members.

use std::sync::Arc;

use cvet_frontend::Span;

use super::{Part, Special};
use crate::ast::*;
use crate::error::{Problem, Res, fail};
use crate::init::Init;
use crate::sema::Sema;

/// The rows of a nested array of classes are copied one by one, up to this many.
const MAX_COPIED_ROWS: u64 = 4096;

/// Two objects of one type on which a defaulted function works side by side.
pub(super) type Pair = (ExprId, ExprId);

impl Sema<'_> {
    pub(crate) fn define_defaulted(&mut self, function: DeclId) {
        let first = self.ast.first_declaration(function);
        self.resolve_defaulted(first);
        if self
            .ast
            .function_flags(first)
            .intersects(FunctionFlags::TRIVIAL | FunctionFlags::DELETED)
        {
            return;
        }
        let span = self.name_span(function);
        let statements = self.in_block_scope(|sema| sema.defaulted_statements(function, span));
        let kind = self.reported(statements).map_or(StmtKind::Error, StmtKind::Compound);
        let body = self.ast.add_stmt(kind, span);
        if let Some(function) = self.ast.function_mut(function) {
            function.body = Some(body);
        }
    }

    /// Marks what a destructor runs after its body.
    pub(crate) fn mark_part_destructors_used(&mut self, record: DeclId, span: Span) -> Res<()> {
        if self.is_union_record(record) {
            return Ok(());
        }
        for part in self.constructed_parts(record) {
            let class = self.class_within(part.ty).and_then(|class| self.ast.record(class));
            if let Some(destructor) = class.and_then(|class| class.destructor) {
                self.mark_used(destructor, span)?;
            }
        }
        Ok(())
    }

    fn defaulted_statements(&mut self, function: DeclId, span: Span) -> Res<Vec<StmtId>> {
        let kind = self.special_kind(self.ast.first_declaration(function));
        let Some(record) = self.ast.parent_record(function).filter(|_| !kind.is_empty()) else {
            return self.comparison_statements(function, span);
        };
        if kind.intersects(Special::ASSIGNMENTS) {
            return self.assignment_statements(function, record, kind, span);
        }
        if kind == Special::DESTRUCTOR {
            self.mark_part_destructors_used(record, span)?;
            return Ok(Vec::new());
        }
        let mut initializers = Vec::new();
        for part in self.constructed_parts(record) {
            let value = if kind == Special::DEFAULT_CONSTRUCTOR {
                self.default_value(record, part, span)?
            } else {
                let source = self.source_part(function, kind, part, span)?;
                self.copied_value(part.ty, source, span)?
            };
            let target = part.target;
            initializers.extend(value.map(|value| ConstructorInitializer {
                target,
                value,
                is_written: false,
                span,
            }));
        }
        if let Some(function) = self.ast.function_mut(function) {
            function.initializers = initializers;
        }
        Ok(Vec::new())
    }

    /// How an inherited constructor initialises all of `record` but the base that it comes from.
    pub(crate) fn initializers_beside_base(
        &mut self,
        record: DeclId,
        base: DeclId,
        span: Span,
    ) -> Res<Vec<(InitializerTarget, ExprId)>> {
        let mut initializers = Vec::new();
        for part in self.direct_parts(record) {
            if part.field().is_some() || self.ast.record_of(part.ty) != Some(base) {
                let value = self.default_value(record, part, span)?;
                initializers.extend(value.map(|value| (part.target, value)));
            }
        }
        Ok(initializers)
    }

    pub(crate) fn default_value(
        &mut self,
        record: DeclId,
        part: Part,
        span: Span,
    ) -> Res<Option<ExprId>> {
        if let Some(field) = self.initialized_field(part) {
            return Ok(self.field_initializer(field)?.map(|value| {
                let Expr { ty, category, .. } = self.ast[value];
                self.ast.add_expr(ExprKind::DefaultInit(value), ty, category, span)
            }));
        }
        let Some(class) = self.class_within(part.ty).filter(|_| !self.is_union_record(record))
        else {
            return Ok(None);
        };
        let value = self.initialize(part.ty, Init::Default, span);
        // A constructor may leave the members of an anonymous union uninitialised.
        let is_variant = self.ast.record_flags(class).contains(RecordFlags::ANONYMOUS)
            && self.is_union_record(class);
        value.or_else(|error| if is_variant { Ok(None) } else { Err(error) })
    }

    pub(crate) fn copied_value(
        &mut self,
        ty: Type,
        source: ExprId,
        span: Span,
    ) -> Res<Option<ExprId>> {
        let (element, length) = match self.ast.kind(ty) {
            TypeKind::Array { element, length: ArrayLength::Fixed(length) } => (element, length),
            TypeKind::Array { .. } => return Ok(None),
            _ => return self.initialize(ty, Init::Direct(vec![source]), span),
        };
        if self.copies_as_bytes(ty) {
            return Ok(Some(self.load_bytes(source, span)));
        }
        let size_type = self.ast.size_type();
        let kind = if self.ast.is_array(element) {
            if length > MAX_COPIED_ROWS {
                return fail(span, Problem::Unsupported("copies of huge nested arrays of classes"));
            }
            let mut elements = Vec::new();
            for first in 0..length {
                let index = self.build_integer(first.into(), size_type, span);
                let row = self.element_at(source, index, span)?;
                let copy = self.copied_value(element, row, span)?;
                elements.extend(copy.map(|copy| (Subobject::Elements { first, count: 1 }, copy)));
            }
            ExprKind::InitList(Arc::new(InitList { elements, filler: None }))
        } else {
            let index =
                self.ast.add_expr(ExprKind::ArrayInitIndex, size_type, Category::PrValue, span);
            let original = self.element_at(source, index, span)?;
            let Some(element) = self.copied_value(element, original, span)? else {
                return Ok(None);
            };
            ExprKind::ArrayInitLoop { element }
        };
        Ok(Some(self.ast.add_expr(kind, ty, Category::PrValue, span)))
    }

    fn copies_as_bytes(&self, ty: Type) -> bool {
        self.class_within(ty).is_none_or(|class| {
            self.ast.record_flags(class).contains(RecordFlags::TRIVIALLY_COPYABLE)
        })
    }

    /// The value of a whole array, read as C reads a structure.
    fn load_bytes(&mut self, operand: ExprId, span: Span) -> ExprId {
        let load =
            ExprKind::Cast { kind: CastKind::LValueToRValue, style: CastStyle::Implicit, operand };
        self.ast.add_expr(load, self.ast[operand].ty.unqualified(), Category::PrValue, span)
    }

    /// An element with the value category of its array.
    fn element_at(&mut self, array: ExprId, index: ExprId, span: Span) -> Res<ExprId> {
        let element = self.build_subscript(array, index, span)?;
        let is_lost = self.ast[array].category == Category::XValue
            && self.ast[element].category == Category::LValue;
        Ok(if is_lost { self.build_move(element) } else { element })
    }

    fn assignment_statements(
        &mut self,
        function: DeclId,
        record: DeclId,
        kind: Special,
        span: Span,
    ) -> Res<Vec<StmtId>> {
        let mut statements = Vec::new();
        for part in self.direct_parts(record) {
            let object = self.own_object(span)?;
            let left = self.access_part(object, part, span)?;
            let right = self.source_part(function, kind, part, span)?;
            statements.push(if self.ast.is_array(part.ty) && self.copies_as_bytes(part.ty) {
                let (operator, right) = (BinaryOperator::Assign, self.load_bytes(right, span));
                let copy = ExprKind::Binary { operator, left, right, operator_token: span.start };
                let copy = self.ast.add_expr(copy, part.ty, Category::LValue, span);
                self.ast.add_stmt(StmtKind::Expr(copy), span)
            } else {
                self.for_each_element((left, right), span, &mut |sema, (left, right)| {
                    let assignment =
                        sema.build_binary(BinaryOperator::Assign, left, right, span)?;
                    Ok(sema.ast.add_stmt(StmtKind::Expr(assignment), span))
                })?
            });
        }
        let object = self.own_object(span)?;
        statements.push(self.ast.add_stmt(StmtKind::Return(Some(object)), span));
        Ok(statements)
    }

    pub(super) fn own_object(&mut self, span: Span) -> Res<ExprId> {
        let this = self.build_this(span)?;
        self.build_unary(UnaryOperator::Deref, this, span)
    }

    pub(super) fn parameter_object(
        &mut self,
        function: DeclId,
        index: usize,
        span: Span,
    ) -> Res<ExprId> {
        match self.ast.function(function).and_then(|function| function.parameters.get(index)) {
            Some(&parameter) => self.build_reference(parameter, span),
            None => fail(span, Problem::InvalidDecl("cannot be defaulted:", function)),
        }
    }

    fn source_part(
        &mut self,
        function: DeclId,
        kind: Special,
        part: Part,
        span: Span,
    ) -> Res<ExprId> {
        let object = self.parameter_object(function, 0, span)?;
        let source = self.access_part(object, part, span)?;
        let is_lvalue_reference = matches!(self.ast.kind(part.ty), TypeKind::LValueReference(_));
        let moves = kind.intersects(Special::MOVES) && !is_lvalue_reference;
        Ok(if moves { self.build_move(source) } else { source })
    }

    pub(super) fn access_part(&mut self, object: ExprId, part: Part, span: Span) -> Res<ExprId> {
        match part.target {
            InitializerTarget::Base { record, .. } => self.build_base_cast(object, record),
            InitializerTarget::Member(field) => self.build_field_access(object, field, span),
            InitializerTarget::Delegating => Ok(object),
        }
    }

    /// The statement of `action`, inside a loop for each dimension if the objects are arrays.
    pub(super) fn for_each_element(
        &mut self,
        (left, right): Pair,
        span: Span,
        action: &mut dyn FnMut(&mut Self, Pair) -> Res<StmtId>,
    ) -> Res<StmtId> {
        let length = match self.ast.kind(self.ast[left].ty) {
            TypeKind::Array { length: ArrayLength::Fixed(length), .. } => length,
            TypeKind::Array { .. } => 0,
            _ => return action(self, (left, right)),
        };
        let size_type = self.ast.size_type();
        let zero = self.build_integer(0, size_type, span);
        let counter = self.declare_variable(None, size_type, Init::Copy(zero), span)?;
        let init = Some(self.ast.add_stmt(StmtKind::Decl(vec![counter]), span));
        let index = self.build_reference(counter, span)?;
        let limit = self.build_integer(length.into(), size_type, span);
        let value = self.build_binary(BinaryOperator::Less, index, limit, span)?;
        let step = Some(self.build_unary(UnaryOperator::PreIncrement, index, span)?);
        let elements = (self.element_at(left, index, span)?, self.element_at(right, index, span)?);
        let body = self.for_each_element(elements, span, action)?;
        let condition = Some(Condition { declaration: None, value });
        Ok(self.ast.add_stmt(StmtKind::For { init, condition, step, body }, span))
    }
}
