//! `__builtin_bit_cast`: values to bytes and back.

use std::sync::Arc;

use super::Evaluator;
use super::memory::{array_value, is_union, part};
use crate::ast::*;
use crate::error::Res;

const MAX_SIZE: u64 = 1 << 16;

/// Where a subobject lies, in bits.
#[derive(Clone, Copy)]
struct Extent {
    ty: Type,
    start: u64,
    width: u64,
}

impl Evaluator<'_, '_> {
    pub(super) fn bit_cast(&self, value: &Value, from: Type, to: Type) -> Res<Value> {
        let ast = &self.sema.ast;
        let cast = || {
            let width = 8 * ast
                .size_of(from)
                .filter(|&size| size <= MAX_SIZE && ast.size_of(to) == Some(size))?;
            let mut bits = vec![false; width as usize];
            self.encode(value, Extent { ty: from, start: 0, width }, &mut bits)?;
            self.decode(Extent { ty: to, start: 0, width }, &bits)
        };
        match cast() {
            Some(value) => Ok(value),
            None => self.refuse("the bits of an object are not known"),
        }
    }

    /// `None` for a scalar or a union.
    fn subobjects(&self, whole: Extent) -> Option<Vec<(Step, Extent)>> {
        let ast = &self.sema.ast;
        let at = |ty, offset: u64, width: Option<u32>| {
            let width = width.map(u64::from).or(ast.size_of(ty).map(|size| size * 8))?;
            Some(Extent { ty, start: whole.start + offset, width })
        };
        match ast.kind(whole.ty) {
            TypeKind::Array { element, .. }
            | TypeKind::Vector { element, .. }
            | TypeKind::Complex(element) => {
                let (length, size) = (self.array_length(whole.ty)?, ast.size_of(element)?);
                let nth = |index| {
                    Some((Step::Element { index, length }, at(element, index * size * 8, None)?))
                };
                (0..length.min(MAX_SIZE)).map(nth).collect()
            }
            TypeKind::Record(derived) if !is_union(ast, derived) => {
                let bases = (0..).zip(ast.bases(derived)).map(|(index, base)| {
                    Some((
                        Step::Base { derived, index },
                        at(ast.type_of(base.record), base.offset * 8, None)?,
                    ))
                });
                let fields = ast.fields(derived).iter().map(|&id| {
                    let field = ast.field(id)?;
                    Some((Step::Field(id), at(field.ty, field.bit_offset, field.bit_width)?))
                });
                bases.chain(fields).collect()
            }
            _ => None,
        }
    }

    /// The positions of a scalar's bits, from the least significant one.
    fn positions(&self, scalar: Extent) -> impl Iterator<Item = usize> {
        let is_big_endian = self.sema.ast.target.is_big_endian;
        (0..scalar.width.min(128)).map(move |bit| {
            (scalar.start + if is_big_endian { scalar.width - 1 - bit } else { bit }) as usize
        })
    }

    fn encode(&self, value: &Value, extent: Extent, bits: &mut [bool]) -> Option<()> {
        let pattern = match (value, extent.width) {
            (&Value::Integer(value), _) => value as u128,
            (&Value::Float(value), 32) => (value as f32).to_bits().into(),
            (&Value::Float(value), 64) => value.to_bits().into(),
            (Value::Uninitialized, _) => return Some(()),
            _ => {
                let mut parts = self.subobjects(extent)?.into_iter();
                return parts.try_for_each(|(step, inner)| {
                    self.encode(part(&self.sema.ast, value, step), inner, bits)
                });
            }
        };
        for (bit, position) in self.positions(extent).enumerate() {
            *bits.get_mut(position)? = pattern >> bit & 1 == 1;
        }
        Some(())
    }

    fn decode(&self, extent: Extent, bits: &[bool]) -> Option<Value> {
        let ast = &self.sema.ast;
        if let Some(parts) = self.subobjects(extent) {
            let values = parts
                .into_iter()
                .map(|(_, inner)| self.decode(inner, bits))
                .collect::<Option<_>>()?;
            return Some(match self.array_length(extent.ty) {
                Some(length) => array_value(length, values, Value::Uninitialized),
                None => Value::Record(Arc::new(values)),
            });
        }
        let mut pattern = 0;
        for (bit, position) in self.positions(extent).enumerate() {
            pattern |= u128::from(*bits.get(position)?) << bit;
        }
        Some(match (ast.int_kind(extent.ty), ast.is_floating(extent.ty), extent.width) {
            (Some(kind), _, width) => {
                Value::Integer(wrap_to_width(pattern as i128, width as u32, ast.is_signed(kind)))
            }
            (_, true, 32) => Value::Float(f32::from_bits(pattern as u32).into()),
            (_, true, 64) => Value::Float(f64::from_bits(pattern as u64)),
            _ => return None,
        })
    }
}
