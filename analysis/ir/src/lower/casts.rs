//! Conversions of scalars and addresses.

use cvet_frontend::Span;
use cvet_sema::ast::{CastKind, ExprId, RecordFlags, Type};

use super::builder::{Builder, constant_value, integer};
use super::library::is_in_standard_library;
use super::places::Place;
use crate::{Argument, Callee, Member, Operand, Operation, Passing, Scalar};

impl Builder<'_, '_> {
    pub fn convert(&mut self, value: Operand, ty: Scalar, span: Span) -> Operand {
        match (value, constant_value(value)) {
            _ if self.scalar_of(value) == ty => value,
            (_, Some(constant)) => integer(constant, ty),
            (Operand::Unknown(_), _) => Operand::Unknown(ty),
            _ => self.compute(ty, span, |dest| Operation::Cast { dest, value }),
        }
    }

    /// A cast whose result is a scalar prvalue or `void`.
    pub fn cast(&mut self, expr: ExprId, kind: CastKind, operand: ExprId) -> Operand {
        let ast = self.ast;
        let (ty, span) = (ast[expr].ty, ast[expr].span);
        let scalar = self.scalar(ty);
        match kind {
            CastKind::ArrayToPointerDecay | CastKind::FunctionToPointerDecay => {
                self.address(operand)
            }
            CastKind::ToVoid => {
                self.discard(operand);
                Operand::Unknown(scalar)
            }
            CastKind::NullToPointer | CastKind::NullToMemberPointer => {
                self.discard(operand);
                integer(0, scalar)
            }
            CastKind::MemberPointerCast => {
                self.discard(operand);
                Operand::Unknown(scalar)
            }
            CastKind::LValueToRValueBitCast => {
                let address = self.address(operand);
                self.load(Place::at(address, ty), scalar, span)
            }
            CastKind::DerivedToBase | CastKind::BaseToDerived | CastKind::Dynamic => {
                let pointer = self.value(operand);
                let target = |ty| ast.pointee(ty).unwrap_or(ty);
                let (from, to) = (target(ast[operand].ty), target(ty));
                if kind == CastKind::Dynamic {
                    return self.cast_at_run_time("dynamic_cast", pointer, [from, to], span);
                }
                self.convert_any_address(kind, pointer, from, to, span)
            }
            _ => self.value_as(operand, scalar),
        }
    }

    fn cast_at_run_time(
        &mut self,
        name: &'static str,
        value: Operand,
        [from, to]: [Type; 2],
        span: Span,
    ) -> Operand {
        let callee = Callee::Direct(self.unit.runtime_function(name, from, Some(to)));
        let object = Argument { value, passing: Passing::Pointer, span };
        self.finish_call(callee, vec![object], Some(self.pointer()), None, span)
    }

    /// Converts the address of a `from` that may be part of a larger object, which then decides
    /// where a virtual base lies. The library's own classes are never looked into.
    pub fn convert_any_address(
        &mut self,
        kind: CastKind,
        address: Operand,
        from: Type,
        to: Type,
        span: Span,
    ) -> Operand {
        let ast = self.ast;
        let is_virtual = kind == CastKind::DerivedToBase
            && self.unit.class_flags(from).contains(RecordFlags::HAS_VIRTUAL_BASE)
            && ast.record_of(from).zip(ast.record_of(to)).is_some_and(|(derived, base)| {
                !is_in_standard_library(ast, base)
                    && ast
                        .base_path(derived, base)
                        .is_some_and(|path| path.iter().any(|it| it.is_virtual))
            });
        match is_virtual && !matches!(address, Operand::Local(_) | Operand::Global(_)) {
            true => self.cast_at_run_time("virtual_base", address, [from, to], span),
            false => self.convert_address(kind, address, from, to, span),
        }
    }

    /// Converts the address of a `from` to that of a `to`. A virtual base is taken to lie where it
    /// does in a complete `from`.
    pub fn convert_address(
        &mut self,
        kind: CastKind,
        address: Operand,
        from: Type,
        to: Type,
        span: Span,
    ) -> Operand {
        let ast = self.ast;
        let offset = |derived, base| {
            Some(ast.base_offset(ast.record_of(derived)?, ast.record_of(base)?)? as i64)
        };
        let offset = match kind {
            CastKind::DerivedToBase => offset(from, to),
            CastKind::BaseToDerived => offset(to, from).map(i64::wrapping_neg),
            CastKind::Dynamic => None,
            _ => Some(0),
        };
        match offset {
            Some(0) => address,
            Some(offset) => {
                self.member(address, offset, self.unit.data_size(to), Member::Base, span)
            }
            None => self.clobber(self.pointer(), vec![address], span),
        }
    }
}
