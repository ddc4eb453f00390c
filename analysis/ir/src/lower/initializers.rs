//! Evaluating a prvalue into the object that it initialises.

use cvet_frontend::Span;
use cvet_sema::ast::{
    BinaryOperator, CastKind, Category, Construct, DeclId, ExprId, ExprKind, FunctionFlags,
    InitList, RecordKind, Subobject, Type,
};

use super::builder::{Builder, integer};
use super::cleanups::MAX_UNROLLED_ELEMENTS;
use super::places::Place;
use super::values::Target;
use crate::{self as ir, Argument, BranchKind, Callee, Operand, Operation, Passing, Scalar};

/// A list with more elements than this is a table, whose contents the engine need not know.
const MAX_STORED_CONSTANTS: usize = 1024;

impl Builder<'_, '_> {
    pub fn initialize(&mut self, address: Operand, value: ExprId) {
        self.initialize_as(address, self.ast[value].ty, value, self.ast[value].span);
    }

    /// Initialises an object or reference of a declared type.
    pub fn initialize_as(&mut self, address: Operand, ty: Type, value: ExprId, span: Span) {
        self.initialize_place(Place::at(address, ty), ty, value, span);
    }

    pub fn initialize_field(&mut self, object: Operand, field: DeclId, value: ExprId, span: Span) {
        let ty = self.ast.type_of(field);
        let place = self.field_storage(object, field, ty, span);
        self.initialize_place(place, ty, value, span);
    }

    fn initialize_place(&mut self, place: Place, ty: Type, value: ExprId, span: Span) {
        let address = self.address_of(place);
        if self.ast.is_reference(ty) {
            let referent = self.bind_reference(value);
            self.store(place, referent, true, span);
        } else if let Some(source) = self.copied_object(value) {
            let from = self.address(source);
            self.copy(address, from, ty, span);
        } else if let Some(scalar) = self.unit.scalar(ty) {
            let value = self.value_as(value, scalar);
            self.store(place, value, true, span);
        } else {
            self.nested(span, |this| this.initialize_object(address, value));
        }
    }

    pub fn initialize_base(&mut self, address: Operand, value: ExprId) {
        match &self.ast[value].kind {
            ExprKind::Construct(construct) => self.construct(address, value, construct, true),
            _ => self.initialize(address, value),
        }
    }

    fn zero(&mut self, address: Operand, ty: Type, span: Span) {
        match self.unit.data_size(ty) {
            0 if self.ast.size_of(ty).is_none() => self.forget(address, ty, span),
            0 => {}
            size => self.emit(Operation::ZeroMemory { address, size }, span),
        }
    }

    fn initialize_object(&mut self, address: Operand, expr: ExprId) {
        let ast = self.ast;
        let expr = ast.ignore_parens(expr);
        let (ty, span) = (ast[expr].ty, ast[expr].span);
        match &ast[expr].kind {
            ExprKind::Construct(construct) => self.construct(address, expr, construct, false),
            ExprKind::InitList(list) => self.initialize_aggregate(address, list, ty, span),
            ExprKind::ZeroInit => self.zero(address, ty, span),
            ExprKind::Conditional { .. }
            | ExprKind::BinaryConditional { .. }
            | ExprKind::StmtExpr(_) => {
                self.evaluate_into(Target::Object(address), expr);
            }
            &ExprKind::Binary { operator: BinaryOperator::Comma, left, right, .. } => {
                self.discard(left);
                self.initialize(address, right);
            }
            &ExprKind::Binary { operator: BinaryOperator::Assign, left, right, .. } => {
                let from = self.assignment(left, right, span).1;
                self.copy(address, from, ty, span);
            }
            &ExprKind::Binary { operator: BinaryOperator::ThreeWay, left, right, .. } => {
                self.three_way(address, [left, right], ty, span);
            }
            &ExprKind::CompoundLiteral { initializer, .. } => self.initialize(address, initializer),
            &ExprKind::OpaqueValue(source) if self.evaluated.contains_key(&source) => {
                self.copy(address, self.evaluated[&source], ty, span);
            }
            ExprKind::StringLiteral(_) | ExprKind::Member { .. } | ExprKind::Subscript { .. } => {
                self.copy_from(address, expr, ty, span);
            }
            _ if ast[expr].category != Category::PrValue => self.copy_from(address, expr, ty, span),
            &ExprKind::Cast { kind: CastKind::LValueToRValueBitCast, operand, .. } => {
                self.copy_from(address, operand, ty, span);
            }
            &ExprKind::Cast { kind: CastKind::ToUnion, operand, .. } => {
                self.forget(address, ty, span);
                self.initialize(address, operand);
            }
            &(ExprKind::Cast { operand: inner, .. }
            | ExprKind::DefaultArgument(inner)
            | ExprKind::OpaqueValue(inner)) => self.initialize(address, inner),
            &ExprKind::DefaultInit(inner) => {
                self.in_default_init(|this| this.initialize(address, inner))
            }
            ExprKind::Call { .. }
            | ExprKind::MemberCall { .. }
            | ExprKind::OperatorCall { .. }
            | ExprKind::Await(_) => {
                self.call(expr, Some(address));
            }
            &ExprKind::VaArg(list) => _ = self.va_arg(expr, list, Some(address)),
            ExprKind::Lambda(lambda) => {
                for capture in &lambda.captures {
                    self.initialize_field(address, capture.field, capture.initializer, span);
                }
            }
            &ExprKind::StdInitializerList(array) => self.initializer_list(address, array, ty, span),
            &ExprKind::ArrayInitLoop { element } => self.copy_array(address, element, ty, span),
            ExprKind::TemplateValue(_) => self.forget(address, ty, span),
            ExprKind::Throw(_) => self.discard(expr),
            _ => {
                self.opaque(self.pointer(), span);
                self.forget(address, ty, span);
            }
        }
    }

    /// The library keeps an ordering as one byte, which is negative, zero or positive.
    fn three_way(&mut self, address: Operand, [left, right]: [ExprId; 2], ty: Type, span: Span) {
        let left = self.value(left);
        let (left, right) = (self.snapshot(left, span), self.value(right));
        if !self.scalar_of(left).is_integer() || self.ast.size_of(ty) != Some(1) {
            return self.forget(address, ty, span);
        }
        let (less, other, greater, equal, join) = (
            self.new_block(),
            self.new_block(),
            self.new_block(),
            self.new_block(),
            self.new_block(),
        );
        let is_less = self.binary(ir::BinaryOperator::Less, left, right, Scalar::BOOL, span);
        self.branch_on(is_less, less, other, BranchKind::Implicit, span);
        self.current = other;
        let is_equal = self.binary(ir::BinaryOperator::Equal, left, right, Scalar::BOOL, span);
        self.branch_on(is_equal, equal, greater, BranchKind::Implicit, span);
        for (block, order) in [(less, -1), (equal, 0), (greater, 1)] {
            self.current = block;
            self.store(Place::at(address, ty), integer(order, Scalar::signed(8)), true, span);
            self.fall_into(join);
        }
    }

    fn copy_from(&mut self, to: Operand, source: ExprId, ty: Type, span: Span) {
        let from = self.address(source);
        self.copy(to, from, ty, span);
    }

    fn construct(&mut self, address: Operand, expr: ExprId, construct: &Construct, is_base: bool) {
        let ast = self.ast;
        let (ty, span) = (ast[expr].ty, ast[expr].span);
        if construct.is_zeroed {
            self.zero(address, ty, span);
        }
        if ast.function_flags(construct.constructor).contains(FunctionFlags::TRIVIAL) {
            if let Some(&source) = construct.arguments.first() {
                // Copying an empty class reads nothing, but still binds a reference.
                let is_empty = self.unit.data_size(ty) == 0;
                let from =
                    if is_empty { self.bind_reference(source) } else { self.address(source) };
                self.copy(address, from, ty, span);
            }
            return;
        }
        if !ast.is_array(ty) {
            return self.call_constructor(address, ty, construct, is_base, span);
        }
        let Some(count) = self.unrolled_count(ty) else { return self.forget(address, ty, span) };
        let element = ast.innermost_element(ty);
        for index in 0..count {
            let object = self.nth_element(address, index, element, span);
            self.call_constructor(object, element, construct, false, span);
        }
    }

    fn call_constructor(
        &mut self,
        object: Operand,
        ty: Type,
        construct: &Construct,
        is_base: bool,
        span: Span,
    ) {
        let ast = self.ast;
        let constructor = construct.constructor;
        let inherited =
            ast.record_of(ty).zip(ast.parent_record(constructor)).filter(|it| it.0 != it.1);
        let mut this = object;
        if let Some((class, base)) = inherited {
            // The derived class's own members are initialised by code that the AST leaves implicit.
            self.forget(object, ty, span);
            this = self.base_address(object, class, base, span);
        }
        let function = if is_base {
            self.unit.base_variant(constructor)
        } else {
            self.unit.function(constructor)
        };
        let this = Argument { value: this, passing: Passing::Pointer, span };
        let mut arguments = vec![this];
        self.add_arguments(&mut arguments, ast.function_type(constructor), &construct.arguments);
        self.finish_call(Callee::Direct(function), arguments, None, None, span);
        if let Some((class, _)) = inherited
            && ast.record_flags(class).contains(cvet_sema::ast::RecordFlags::POLYMORPHIC)
        {
            let class = self.unit.dynamic_type(class);
            self.emit(Operation::SetDynamicType { object, class }, span);
        }
    }

    fn initialize_aggregate(&mut self, address: Operand, list: &InitList, ty: Type, span: Span) {
        let ast = self.ast;
        let is_constant = |it: &(Subobject, ExprId)| ast.fold_integer(it.1).is_some();
        if list.elements.len() > MAX_STORED_CONSTANTS && list.elements.iter().all(is_constant) {
            return self.forget(address, ty, span);
        }
        if list.filler.is_some() {
            self.forget(address, ty, span);
        } else if !self.lists_every_field(list, ty) {
            self.zero(address, ty, span);
        }
        let outer = self.initialized_object.replace(address);
        for &(subobject, value) in &list.elements {
            let span = ast[value].span;
            match (subobject, ast.record_of(ty)) {
                (Subobject::Field(field), _) => self.initialize_field(address, field, value, span),
                (Subobject::Base(base), Some(class)) => {
                    let base = self.base_address(address, class, base, span);
                    self.initialize_base(base, value);
                }
                (Subobject::Elements { first, count }, _) => {
                    let element = ast.element(ty).unwrap_or(ast[value].ty);
                    self.initialize_elements(address, element, (first, count), value);
                }
                (Subobject::Base(_), None) => {}
            }
        }
        self.initialized_object = outer;
    }

    fn lists_every_field(&self, list: &InitList, ty: Type) -> bool {
        let record = self.ast.record_of(ty).and_then(|record| self.ast.record(record));
        record.is_some_and(|record| {
            let listed = list.elements.iter().map(|element| element.0);
            let size = |&field: &DeclId| self.ast.size_of(self.ast.type_of(field)).unwrap_or(0);
            record.kind != RecordKind::Union
                && listed.eq(record.fields.iter().map(|&field| Subobject::Field(field)))
                && record.fields.iter().map(size).sum::<u64>() == record.layout.size
        })
    }

    /// The initialiser of a range of elements is evaluated once.
    fn initialize_elements(
        &mut self,
        array: Operand,
        element: Type,
        (first, count): (u64, u64),
        value: ExprId,
    ) {
        let span = self.ast[value].span;
        let start = self.nth_element(array, first, element, span);
        self.initialize_as(start, element, value, span);
        if count > MAX_UNROLLED_ELEMENTS {
            let size = self.ast.size_of(element).and_then(|size| size.checked_mul(count));
            return self.emit(Operation::ForgetMemory { address: start, size }, span);
        }
        for index in 1..count {
            let next = self.nth_element(start, index, element, span);
            if self.unit.is_trivially_copyable(element) {
                self.copy(next, start, element, span);
            } else {
                self.initialize_as(next, element, value, span);
            }
        }
    }

    fn initializer_list(&mut self, address: Operand, array: ExprId, ty: Type, span: Span) {
        let ast = self.ast;
        let start = self.address(array);
        let stride = ast.element(ast[array].ty).and_then(|element| ast.size_of(element));
        let length = ast
            .size_of(ast[array].ty)
            .zip(stride)
            .and_then(|(size, stride)| size.checked_div(stride));
        let fields = ast.record_of(ty).map(|record| ast.fields(record));
        let (Some(&[begin, size]), Some(length)) = (fields, length) else {
            return self.emit(
                Operation::Clobber { dests: Vec::new(), operands: vec![address, start] },
                span,
            );
        };
        for (field, value) in [(begin, start), (size, self.size_constant(length))] {
            let place = self.field_storage(address, field, ast.type_of(field), span);
            self.store(place, value, true, span);
        }
    }

    fn copy_array(&mut self, address: Operand, element: ExprId, ty: Type, span: Span) {
        let ast = self.ast;
        if self.unit.is_trivially_copyable(ty)
            && let Some(source) = self.looped_array(element)
        {
            let from = self.value(source);
            return self.copy(address, from, ty, span);
        }
        let element_type = ast.element(ty).unwrap_or(ast[element].ty);
        let inner_count = self.unrolled_count(element_type);
        let count = self
            .unrolled_count(ty)
            .zip(inner_count)
            .and_then(|(all, inner)| all.checked_div(inner));
        let Some(count) = count else { return self.forget(address, ty, span) };
        let outer = self.array_index;
        for index in 0..count {
            self.array_index = index;
            let object = self.nth_element(address, index, element_type, span);
            self.initialize_as(object, element_type, element, span);
        }
        self.array_index = outer;
    }

    /// The pointer to the first element of the one-dimensional array that a loop copies.
    fn looped_array(&self, mut element: ExprId) -> Option<ExprId> {
        loop {
            element = match &self.ast[self.ast.ignore_parens(element)].kind {
                ExprKind::Subscript { base, .. } => return Some(*base),
                ExprKind::Cast { operand, .. } => *operand,
                ExprKind::Construct(construct) => *construct.arguments.first()?,
                _ => return None,
            };
        }
    }
}
