//! The named components of Clang's vectors: `v.x`, `v.rgb`, `v.s03` and `v.lo`.

use cvet_frontend::Span;
use cvet_frontend::syntax as syn;

use super::access::Object;
use crate::ast::*;
use crate::error::Res;
use crate::fault::{Fault, reject};
use crate::sema::Sema;

fn indices(name: &str, count: u32) -> Option<Vec<u32>> {
    let (whole, half) = (count.next_power_of_two(), count.next_power_of_two() / 2);
    let by_letter = |letters: &str| {
        name.chars()
            .map(|letter| letters.find(letter).map(|index| index as u32))
            .collect::<Option<Vec<_>>>()
    };
    let listed = match (name, name.strip_prefix(['s', 'S'])) {
        ("lo", _) => return Some((0..half).collect()),
        ("hi", _) => return Some((half..whole).collect()),
        ("even", _) => return Some((0..whole).step_by(2).collect()),
        ("odd", _) => return Some((1..whole).step_by(2).collect()),
        (_, Some(digits)) => digits.chars().map(|digit| digit.to_digit(16)).collect(),
        _ => by_letter("xyzw").or_else(|| by_letter("rgba")),
    };
    listed.filter(|listed| listed.iter().all(|&index| index < count))
}

impl<'s> Sema<'s> {
    /// One component is an element. Several are the whole vector, seen with another length.
    pub(super) fn vector_components(
        &mut self,
        object: Object,
        name: &syn::Name<'s>,
        span: Span,
    ) -> Res<ExprId> {
        let vector = match object.is_arrow {
            true => self.build_unary(UnaryOperator::Deref, object.expr, span)?,
            false => object.expr,
        };
        let ty = self.ast[vector].ty;
        let (TypeKind::Vector { element, count, .. }, Some(symbol)) =
            (self.ast.kind(ty), name.as_simple())
        else {
            return reject(span, Fault::InvalidOperand(ty));
        };
        match *indices(self.ast.text(symbol), count).unwrap_or_default() {
            [] => reject(name.span, Fault::NoMember(ty, DeclName::Identifier(symbol))),
            [index] => {
                let index = self.build_integer(index.into(), Type::INT, name.span);
                self.build_subscript(vector, index, span)
            }
            ref several => {
                let part = self.ast.types.intern(TypeKind::Vector {
                    element,
                    count: several.len() as u32,
                    is_extended: true,
                });
                let operand = self.materialize(vector)?;
                let kind = ExprKind::Cast {
                    kind: CastKind::LValueBitCast,
                    style: CastStyle::Implicit,
                    operand,
                };
                Ok(self.ast.add_expr(
                    kind,
                    part.with(ty.qualifiers),
                    self.ast[operand].category,
                    span,
                ))
            }
        }
    }
}
