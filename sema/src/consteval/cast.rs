//! Conversions.

use super::Evaluator;
use super::memory::array_value;
use crate::ast::*;
use crate::error::Res;

impl Evaluator<'_, '_> {
    pub(super) fn cast_value(&mut self, kind: CastKind, operand: ExprId, ty: Type) -> Res<Value> {
        use CastKind::*;
        let ast = &self.sema.ast;
        let from = ast[operand].ty;
        match kind {
            NoOp
            | LValueToRValue
            | MemberPointerCast
            | UserDefinedConversion
            | ConstructorConversion => {
                if ast.kind(from) == TypeKind::NullPtr {
                    return self.discard(operand).map(|()| Value::Null);
                }
                self.value(operand)
            }
            ToVoid => self.discard(operand).map(|()| Value::Uninitialized),
            NullToPointer | NullToMemberPointer => self.discard(operand).map(|()| Value::Null),
            FunctionToPointerDecay => Ok(self.place(operand)?.into_value()),
            ArrayToPointerDecay => {
                let (element, array) = (ast.element(from).unwrap_or(from), self.place(operand)?);
                let length =
                    self.array_length(from).or_else(|| self.array_length(self.type_at(&array)?));
                Ok(self
                    .element_address(&array, element, 0, length.unwrap_or(u64::MAX))
                    .into_value())
            }
            IntegralToBoolean | FloatingToBoolean | PointerToBoolean | MemberPointerToBoolean => {
                Ok(Value::Integer(self.truth(operand)?.into()))
            }
            IntegralCast | IntegralToFloating | FloatingCast | FloatingToIntegral | Complex
            | Vector => {
                let value = self.value(operand)?;
                self.convert(value, from, ty)
            }
            IntegralToPointer | PointerToIntegral if self.is_strict => {
                self.refuse("it converts between a pointer and an integer")
            }
            IntegralToPointer => Ok(Address::absolute(self.integer(operand)? as i64).into_value()),
            PointerToIntegral => match self.object_of(operand, true)? {
                Address { object: Object::Absolute, offset, .. } => {
                    Ok(Value::Integer(self.sema.ast.wrap_integer(offset.into(), ty)))
                }
                _ => self.refuse("an address is used as an integer"),
            },
            BitCast | DerivedToBase | BaseToDerived | Dynamic
                if let Some((from, to)) = ast.pointee(from).zip(ast.pointee(ty)) =>
            {
                match self.value(operand)? {
                    Value::Null => Ok(Value::Null),
                    pointer => {
                        let converted =
                            self.converted_object(kind, self.target(pointer)?, from, to)?;
                        Ok(converted.map_or(Value::Null, Address::into_value))
                    }
                }
            }
            BitCast | LValueToRValueBitCast => {
                let value = self.value(operand)?;
                self.bit_cast(&value, from, ty)
            }
            DerivedToBase => {
                let base = self.cast_place(kind, operand, ty)?;
                self.read(&base)
            }
            BaseToDerived | Dynamic | LValueBitCast | ToUnion => {
                self.refuse("it reinterprets an object")
            }
        }
    }

    pub(super) fn cast_place(&mut self, kind: CastKind, operand: ExprId, ty: Type) -> Res<Address> {
        let object = self.place(operand)?;
        match self.converted_object(kind, object, self.sema.ast[operand].ty, ty)? {
            Some(address) => Ok(address),
            None => self.refuse("a dynamic_cast fails"),
        }
    }

    /// `None` if a `dynamic_cast` fails.
    fn converted_object(
        &self,
        kind: CastKind,
        object: Address,
        from: Type,
        to: Type,
    ) -> Res<Option<Address>> {
        let ast = &self.sema.ast;
        Ok(Some(match (kind, ast.record_of(from), ast.record_of(to)) {
            (CastKind::DerivedToBase | CastKind::BaseToDerived, Some(from), Some(to)) => {
                self.related_object(&object, from, to)?
            }
            (CastKind::Dynamic, Some(from), to) => {
                let (whole, dynamic) = self.most_derived(object.clone(), from)?;
                return Ok(match to {
                    None => Some(whole),
                    Some(to) if to != dynamic && !ast.is_derived_from(dynamic, to) => None,
                    Some(to) => Some(self.related_object(&object, from, to)?),
                });
            }
            (CastKind::BitCast | CastKind::LValueBitCast, ..) if !from.same_unqualified(to) => {
                self.reinterpreted(object, to)?
            }
            _ => object,
        }))
    }

    /// Every floating type is computed in `f64`.
    pub(super) fn rounded(&self, value: f64, ty: Type) -> Value {
        let is_single = self.sema.ast.size_of(ty).is_some_and(|size| size <= 4);
        Value::Float(if is_single { (value as f32).into() } else { value })
    }

    /// Converts among arithmetic and vector types. Other values pass unchanged.
    pub(super) fn convert(&self, value: Value, from: Type, to: Type) -> Res<Value> {
        let ast = &self.sema.ast;
        let part_of = |ty| match ast.kind(ty) {
            TypeKind::Complex(part) | TypeKind::Vector { element: part, .. } => part,
            _ => ty,
        };
        Ok(match (value, ast.kind(to)) {
            (value, TypeKind::Int(IntKind::Bool)) => Value::Integer(self.is_true(&value)?.into()),
            (value, TypeKind::Complex(part) | TypeKind::Vector { element: part, .. }) => {
                let length = self.array_length(to).unwrap_or(0);
                let is_complex = matches!(ast.kind(to), TypeKind::Complex(_));
                let parts = (0..length).map(|index| match &value {
                    Value::Array(parts) => {
                        self.convert(parts.get(index).clone(), part_of(from), part)
                    }
                    _ if is_complex && index == 1 => Ok(self.zero(part)),
                    scalar => self.convert(scalar.clone(), from, part),
                });
                array_value(length, parts.collect::<Res<_>>()?, Value::Uninitialized)
            }
            (Value::Array(parts), _) => self.convert(parts.get(0).clone(), part_of(from), to)?,
            (Value::Integer(value), TypeKind::Float(_)) => {
                match (ast.int_kind(from), ast.size_of(to)) {
                    (Some(IntKind::UnsignedInt128), _) => self.rounded(value as u128 as f64, to),
                    (_, Some(4)) => Value::Float((value as f32).into()),
                    _ => Value::Float(value as f64),
                }
            }
            (Value::Integer(value), _) => Value::Integer(ast.wrap_integer(value, to)),
            (Value::Float(value), TypeKind::Float(_)) => self.rounded(value, to),
            (Value::Float(value), _) => match ast.float_to_integer(value, to) {
                Some(whole) => Value::Integer(whole),
                None => return self.refuse("a floating value is out of range"),
            },
            (value, _) => value,
        })
    }
}
