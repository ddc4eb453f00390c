//! Builds the nodes of an implicit conversion: C++'s conversion sequences and reference binding,
//! and C's conversion as if by assignment.

use crate::ast::*;
use crate::error::Res;
use crate::fault::{Fault, reject};
use crate::overload::{Allow, Conversion, Relation, Sequence, Via, cv};
use crate::sema::Sema;

impl Sema<'_> {
    pub(crate) fn convert_implicitly(
        &mut self,
        value: ExprId,
        to: Type,
        allow: Allow,
    ) -> Res<ExprId> {
        match self.implicit_conversion(value, to, allow) {
            Some(conversion) => self.apply_conversion(value, to, &conversion),
            None => reject(self.ast[value].span, Fault::NoConversion(value, to)),
        }
    }

    /// `value` is not a braced list.
    pub(super) fn apply_conversion(
        &mut self,
        value: ExprId,
        to: Type,
        conversion: &Conversion,
    ) -> Res<ExprId> {
        let value = match conversion.sequence {
            Sequence::User { via: Via::Function(function), .. } => {
                self.apply_user_conversion(value, function, self.ast.non_reference(to))?
            }
            Sequence::User { .. } => {
                return reject(self.ast[value].span, Fault::AmbiguousConversion(value, to));
            }
            _ => self.resolve_for_target(value, self.ast.non_reference(to))?,
        };
        if self.ast.is_reference(to) {
            self.bind_reference(to, value)
        } else {
            self.apply_standard_conversion(value, to)
        }
    }

    pub(super) fn apply_user_conversion(
        &mut self,
        value: ExprId,
        function: DeclId,
        to: Type,
    ) -> Res<ExprId> {
        let span = self.ast[value].span;
        let (kind, operand) = if self.ast[function].name == DeclName::Constructor {
            let construct = self.build_construct(to.unqualified(), function, &[value], span)?;
            (CastKind::ConstructorConversion, construct)
        } else {
            (CastKind::UserDefinedConversion, self.call_method_of(value, function, span)?)
        };
        let Expr { ty, category, .. } = self.ast[operand];
        let cast = ExprKind::Cast { kind, style: CastStyle::Implicit, operand };
        Ok(self.ast.add_expr(cast, ty, category, span))
    }

    fn apply_standard_conversion(&mut self, value: ExprId, to: Type) -> Res<ExprId> {
        if self.ast.record_of(to).is_some() {
            return self.copy_class(to, value);
        }
        let value = self.rvalue(value)?;
        self.convert_scalar(value, to)
    }

    /// Binds to `value` if their types allow it, and else to a converted temporary.
    pub(crate) fn bind_reference(&mut self, reference: Type, value: ExprId) -> Res<ExprId> {
        let referee = self.ast.non_reference(reference);
        let is_bit_field = self.is_bit_field(value);
        if is_bit_field && !self.binds_rvalues(reference) {
            return reject(self.ast[value].span, Fault::NoConversion(value, reference));
        }
        let is_direct =
            !is_bit_field && self.relation(referee, self.ast[value].ty) == Relation::Compatible;
        let mut bound =
            if is_direct { value } else { self.apply_standard_conversion(value, referee)? };
        if self.ast[bound].category == Category::PrValue {
            let ty = self.ast[bound].ty.with(cv(referee));
            bound = self.materialize(bound)?;
            self.ast[bound].ty = ty;
            if self.is_lvalue_reference(reference) {
                self.ast[bound].category = Category::LValue;
            }
        }
        if let Some(base) = self.ast.record_of(referee) {
            bound = self.checked_base_cast(bound, base)?;
        }
        if self.ast[bound].ty != referee {
            let category = self.ast[bound].category;
            bound = self.implicit_glvalue_cast(CastKind::NoOp, bound, referee, category);
        }
        Ok(bound)
    }

    /// As lenient as GCC, which only warns when pointers and integers are mixed.
    pub(super) fn convert_as_if_assigned(&mut self, value: ExprId, to: Type) -> Res<ExprId> {
        let value = self.rvalue(value)?;
        if self.ast.record_of(to).is_some() {
            self.require_complete(to, self.ast[value].span)?;
        }
        self.convert_scalar(value, to)
    }

    /// Initialises an array from a string literal or, where the language itself copies arrays,
    /// from another array.
    pub(super) fn initialize_array(&mut self, ty: Type, value: ExprId) -> Res<ExprId> {
        let Expr { ty: from, category, span, .. } = self.ast[value];
        if self.is_string_for(ty, value) {
            return self.initialize_from_string(ty, value);
        }
        let is_copy = self.are_similar(from, ty) && !self.context.is_substituting;
        match (&self.ast[self.ast.ignore_parens(value)].kind, self.ast.element(ty)) {
            (&ExprKind::CompoundLiteral { initializer, .. }, _) if is_copy => Ok(initializer),
            _ if is_copy && category == Category::PrValue => Ok(value),
            (_, Some(element)) if is_copy => {
                let index = self.prvalue(ExprKind::ArrayInitIndex, self.ast.size_type(), span);
                let source = self.build_subscript(value, index, span)?;
                let element = self.copy_initialize(element, source)?;
                Ok(self.prvalue(ExprKind::ArrayInitLoop { element }, from, span))
            }
            _ => reject(span, Fault::NoConversion(value, ty)),
        }
    }

    /// Whether `value` is a string literal whose characters suit the array's elements.
    pub(crate) fn is_string_for(&self, array: Type, value: ExprId) -> bool {
        let literal = &self.ast[self.ast.ignore_parens(value)];
        let (ExprKind::StringLiteral(_), Some(unit), Some(element)) =
            (&literal.kind, self.ast.element(literal.ty), self.ast.element(array))
        else {
            return false;
        };
        matches!(self.ast.kind(element), TypeKind::Int(kind) if kind != IntKind::Bool)
            && self.ast.size_of(unit) == self.ast.size_of(element)
    }

    fn initialize_from_string(&mut self, ty: Type, value: ExprId) -> Res<ExprId> {
        let literal = self.ast[self.ast.ignore_parens(value)].clone();
        let (TypeKind::Array { element, length }, ExprKind::StringLiteral(mut bytes)) =
            (self.ast.kind(ty), literal.kind)
        else {
            return reject(literal.span, Fault::NoConversion(value, ty));
        };
        let unit = self.ast.size_of(element).unwrap_or(1).max(1);
        let count = bytes.len() as u64 / unit;
        let ty = match length {
            ArrayLength::Fixed(length) if length <= count && self.is_cxx() => {
                return reject(literal.span, Fault::TooManyInitializers(ty));
            }
            ArrayLength::Fixed(length) => {
                if length < count {
                    bytes = bytes[..(length * unit) as usize].into();
                }
                ty
            }
            ArrayLength::Unknown => {
                self.ast.types.array(element.with(ty.qualifiers), ArrayLength::Fixed(count + 1))
            }
            _ => ty,
        };
        Ok(self.ast.add_expr(ExprKind::StringLiteral(bytes), ty, Category::PrValue, literal.span))
    }
}
