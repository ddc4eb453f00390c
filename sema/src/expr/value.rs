//! Value categories, and the conversions that a context applies to its operand.

use cvet_frontend::{Span, Standard};

use crate::ast::*;
use crate::error::Res;
use crate::fault::{Fault, reject};
use crate::overload::{Allow, cv};
use crate::sema::Sema;

impl Sema<'_> {
    pub(crate) fn prvalue(&mut self, kind: ExprKind, ty: Type, span: Span) -> ExprId {
        self.ast.add_expr(kind, ty, Category::PrValue, span)
    }

    pub(super) fn lvalue(&mut self, kind: ExprKind, ty: Type, span: Span) -> ExprId {
        self.ast.add_expr(kind, ty, Category::LValue, span)
    }

    /// A node with the type and category of its operand.
    pub(super) fn wrap_operand(&mut self, kind: ExprKind, operand: ExprId, span: Span) -> ExprId {
        let Expr { ty, category, .. } = self.ast[operand];
        self.ast.add_expr(kind, ty, category, span)
    }

    /// A node that yields what a function returning `result` would.
    pub(super) fn yielding(&mut self, kind: ExprKind, result: Type, span: Span) -> ExprId {
        let (ty, category) = self.expression_type(result);
        self.ast.add_expr(kind, ty, category, span)
    }

    pub(crate) fn expression_type(&self, result: Type) -> (Type, Category) {
        match self.ast.kind(result) {
            TypeKind::LValueReference(ty) => (ty, Category::LValue),
            TypeKind::RValueReference(ty) if self.ast.is_function(ty) => (ty, Category::LValue),
            TypeKind::RValueReference(ty) => (ty, Category::XValue),
            TypeKind::Function(_) => (result, Category::LValue),
            TypeKind::Record(_) | TypeKind::Array { .. } => (result, Category::PrValue),
            _ => (result.unqualified(), Category::PrValue),
        }
    }

    /// The inverse of [`Self::expression_type`].
    pub(super) fn type_with_category(&mut self, expr: ExprId) -> Type {
        let Expr { ty, category, .. } = self.ast[expr];
        match category {
            _ if ty.is_void() => ty,
            Category::PrValue => ty,
            Category::LValue => self.ast.types.lvalue_reference(ty),
            Category::XValue => self.ast.types.rvalue_reference(ty),
        }
    }

    /// Like `declval<T>()`, except that a non-reference gives a prvalue.
    pub(crate) fn invented(&mut self, ty: Type, span: Span) -> ExprId {
        self.yielding(ExprKind::Invented, ty, span)
    }

    pub(super) fn computed(
        &mut self,
        value: i128,
        origin: ComputedFrom,
        ty: Type,
        span: Span,
    ) -> ExprId {
        self.prvalue(ExprKind::Computed { value, origin }, ty, span)
    }

    pub(crate) fn build_integer(&mut self, value: i128, ty: Type, span: Span) -> ExprId {
        match u64::try_from(value) {
            _ if ty.is_bool() => self.prvalue(ExprKind::BoolLiteral(value != 0), ty, span),
            Ok(value) => self.prvalue(ExprKind::IntegerLiteral(value), ty, span),
            Err(_) => self.computed(value, ComputedFrom::Builtin, ty, span),
        }
    }

    pub(crate) fn implicit_cast(&mut self, kind: CastKind, operand: ExprId, ty: Type) -> ExprId {
        self.implicit_glvalue_cast(kind, operand, ty, Category::PrValue)
    }

    pub(crate) fn implicit_glvalue_cast(
        &mut self,
        kind: CastKind,
        operand: ExprId,
        ty: Type,
        category: Category,
    ) -> ExprId {
        let cast = ExprKind::Cast { kind, style: CastStyle::Implicit, operand };
        self.ast.add_expr(cast, ty, category, self.ast[operand].span)
    }

    pub(crate) fn build_move(&mut self, value: ExprId) -> ExprId {
        let Expr { ty, category, .. } = self.ast[value];
        if category != Category::LValue || self.ast.is_function(ty) {
            return value;
        }
        self.implicit_glvalue_cast(CastKind::NoOp, value, ty, Category::XValue)
    }

    /// Converts an object, or a pointer to one, to a base of its class.
    pub(crate) fn build_base_cast(&mut self, object: ExprId, base: DeclId) -> Res<ExprId> {
        let Expr { ty, span, .. } = self.ast[object];
        let pointee = self.ast.pointee(ty);
        let class = pointee.unwrap_or(ty);
        let object =
            if pointee.is_some() { self.rvalue(object)? } else { self.materialize(object)? };
        if self.ast.record_of(class) == Some(base) {
            return Ok(object);
        }
        let mut to = self.ast.type_of(base).with(cv(class));
        if !self.derives_from(class, to) {
            return reject(span, Fault::NoConversion(object, to));
        }
        if pointee.is_some() {
            to = self.ast.types.pointer(to);
        }
        let category = self.ast[object].category;
        Ok(self.implicit_glvalue_cast(CastKind::DerivedToBase, object, to, category))
    }

    /// Like [`Self::build_base_cast`], for a conversion that the program asks for.
    pub(crate) fn checked_base_cast(&mut self, object: ExprId, base: DeclId) -> Res<ExprId> {
        let Expr { ty, span, .. } = self.ast[object];
        if let Some(derived) = self.ast.record_of(self.ast.pointee(ty).unwrap_or(ty))
            && derived != base
        {
            self.check_base_conversion(derived, base, span)?;
        }
        self.build_base_cast(object, base)
    }

    /// Turns a lone overload into its function, and rejects whatever else has no type.
    pub(crate) fn resolve(&mut self, expr: ExprId) -> Res<ExprId> {
        if self.ast[expr].ty != Type::UNRESOLVED {
            return Ok(expr);
        }
        let function = self.overloads_of(expr).and_then(|set| self.only_function(&set));
        self.become_function(expr, function)
    }

    /// Lets the type that is wanted choose from an overload set.
    pub(crate) fn resolve_for_target(&mut self, expr: ExprId, target: Type) -> Res<ExprId> {
        if self.ast[expr].ty != Type::UNRESOLVED {
            return Ok(expr);
        }
        match self.function_for_target(expr, target) {
            None => self.resolve(expr),
            function => self.become_function(expr, function),
        }
    }

    fn become_function(&mut self, expr: ExprId, function: Option<DeclId>) -> Res<ExprId> {
        let span = self.ast[expr].span;
        let (Some(set), Some(function)) = (self.overloads_of(expr), function) else {
            return reject(span, Fault::Unresolved);
        };
        self.check_access(function, set.naming_class, span)?;
        if set.is_address {
            let name = Span::new((span.start + 1).min(span.end), span.end);
            let operand = self.build_reference(function, name)?;
            let ty = self.address_type(function);
            let address = ExprKind::Unary { operator: UnaryOperator::AddressOf, operand };
            Ok(self.prvalue(address, ty, span))
        } else if self.ast.function_flags(function).contains(FunctionFlags::METHOD) {
            reject(span, Fault::NeedsObject(function))
        } else {
            self.build_reference(function, span)
        }
    }

    /// Decays arrays and functions, and reads the value of any other glvalue.
    pub(crate) fn rvalue(&mut self, expr: ExprId) -> Res<ExprId> {
        let expr = self.resolve(expr)?;
        let Expr { ty, category, span, .. } = self.ast[expr];
        let (kind, operand) = match self.ast.kind(ty) {
            TypeKind::Array { .. } => (CastKind::ArrayToPointerDecay, self.materialize(expr)?),
            TypeKind::Function(_) => (CastKind::FunctionToPointerDecay, expr),
            _ if category == Category::PrValue => return Ok(expr),
            TypeKind::Void => (CastKind::ToVoid, expr),
            TypeKind::Record(_) if self.is_cxx() && !self.context.is_unevaluated => {
                return self.copy_initialize(ty.unqualified(), expr);
            }
            TypeKind::Record(_) if !self.is_cxx() => {
                self.require_complete(ty, span)?;
                (CastKind::LValueToRValue, expr)
            }
            _ => (CastKind::LValueToRValue, expr),
        };
        let ty = self.ast.types.decay(ty);
        Ok(self.implicit_cast(kind, operand, ty))
    }

    /// A `bool` in C++, and any scalar in C.
    pub(crate) fn condition(&mut self, expr: ExprId) -> Res<ExprId> {
        let Expr { ty, span, .. } = self.ast[expr];
        if self.is_cxx() {
            return self.direct_initialize(Type::BOOL, &[expr], span);
        }
        let value = self.rvalue(expr)?;
        if self.ast.is_scalar(self.ast[value].ty) {
            Ok(value)
        } else {
            reject(span, Fault::InvalidOperand(ty))
        }
    }

    pub(crate) fn switch_value(&mut self, expr: ExprId) -> Res<ExprId> {
        let value = self.integral_value(expr)?;
        self.promote(value)
    }

    /// An integer or enum prvalue.
    pub(crate) fn integral_value(&mut self, expr: ExprId) -> Res<ExprId> {
        self.contextual_value(expr, |ast, ty| ast.int_kind(ty).is_some())
    }

    /// A prvalue of a type that `suits`, through the class's one conversion to such ([conv]/5).
    pub(super) fn contextual_value(
        &mut self,
        expr: ExprId,
        suits: fn(&Ast, Type) -> bool,
    ) -> Res<ExprId> {
        let Expr { ty, span, .. } = self.ast[expr];
        let target = (self.plain_conversions(ty).iter())
            .map(|&(_, result)| self.ast.non_reference(result).unqualified())
            .find(|&target| suits(&self.ast, target));
        let value = match target {
            Some(target) => self.convert_implicitly(expr, target, Allow::Implicit)?,
            None => self.rvalue(expr)?,
        };
        if suits(&self.ast, self.ast[value].ty) {
            Ok(value)
        } else {
            reject(span, Fault::InvalidOperand(ty))
        }
    }

    /// An expression that is evaluated for its effects only.
    pub(crate) fn discard(&mut self, expr: ExprId) -> Res<ExprId> {
        let expr = self.resolve(expr)?;
        let ty = self.ast[expr].ty;
        if !self.is_cxx() {
            let is_opaque = self.ast.record_of(ty).is_some() && !self.complete(ty);
            return if is_opaque { Ok(expr) } else { self.rvalue(expr) };
        }
        if self.ast.record_of(ty).is_some() { self.materialize(expr) } else { Ok(expr) }
    }

    pub(crate) fn is_null_pointer_constant(&mut self, expr: ExprId) -> bool {
        let inner = self.ast.ignore_parens(expr);
        let ty = self.ast[inner].ty;
        match self.ast[inner].kind {
            _ if ty.same_unqualified(Type::NULLPTR) => true,
            ExprKind::NullLiteral => true,
            ExprKind::IntegerLiteral(value) => value == 0 && self.ast.enum_of(ty).is_none(),
            _ if self.at_least(Standard::Cxx11) => false,
            ExprKind::Cast { operand, .. }
                if !self.is_cxx() && self.ast.pointee(ty) == Some(Type::VOID) =>
            {
                self.is_null_pointer_constant(operand)
            }
            _ if self.is_cxx() && self.ast.enum_of(ty).is_some() => false,
            _ => self.ast.is_integral(ty) && self.ast.fold_integer(inner) == Some(0),
        }
    }

    /// The width of the bit-field that `expr` designates or was read from.
    pub(crate) fn bit_width_of(&self, mut expr: ExprId) -> Option<u32> {
        use BinaryOperator::{Assign, Comma};
        use UnaryOperator::{PreDecrement, PreIncrement};
        loop {
            expr = match self.ast[expr].kind {
                ExprKind::Member { member, .. } | ExprKind::DeclRef(member) => {
                    match self.ast[member].kind {
                        DeclKind::Binding { value, .. } => value,
                        _ => return self.ast.field(member)?.bit_width,
                    }
                }
                ExprKind::Paren(inner)
                | ExprKind::Cast { kind: CastKind::LValueToRValue, operand: inner, .. }
                | ExprKind::Binary { operator: Assign, left: inner, .. }
                | ExprKind::Binary { operator: Comma, right: inner, .. }
                | ExprKind::CompoundAssign { left: inner, .. }
                | ExprKind::Unary { operator: PreIncrement | PreDecrement, operand: inner } => {
                    inner
                }
                _ => return None,
            };
        }
    }

    pub(crate) fn is_bit_field(&self, expr: ExprId) -> bool {
        self.ast[expr].category != Category::PrValue && self.bit_width_of(expr).is_some()
    }
}
