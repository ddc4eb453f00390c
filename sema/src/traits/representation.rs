//! The traits that look at how objects are stored.

use crate::ast::*;
use crate::sema::Sema;

impl Sema<'_> {
    pub(super) fn has_unique_representations(&self, ty: Type) -> bool {
        let element = self.ast.innermost_element(ty);
        self.has_property(element, RecordFlags::TRIVIALLY_COPYABLE)
            && self
                .value_bits(element)
                .is_some_and(|bits| Some(bits / 8) == self.ast.size_of(element))
    }

    /// How many of its bits hold its value; `None` if equal values may differ in those.
    fn value_bits(&self, ty: Type) -> Option<u64> {
        let ast = &self.ast;
        match ast.kind(ty) {
            TypeKind::Float(_) | TypeKind::NullPtr => None,
            TypeKind::Complex(element)
            | TypeKind::Vector { element, .. }
            | TypeKind::Array { element, .. } => {
                let count = ast.size_of(ty)?.checked_div(ast.size_of(element)?)?;
                self.value_bits(element)?.checked_mul(count)
            }
            TypeKind::Record(class) => {
                let fields = ast.fields(class).iter().filter(|&&field| !ast.is_padding(field));
                let fields = fields.map(|&field| match ast.field(field)?.bit_width {
                    Some(width) => Some(width.into()),
                    None => self.value_bits(ast.type_of(field)),
                });
                if ast.record(class)?.kind == RecordKind::Union {
                    return fields.min()?;
                }
                let bases =
                    ast.bases(class).iter().map(|base| self.value_bits(ast.type_of(base.record)));
                bases.chain(fields).sum()
            }
            _ => ast.size_of(ty)?.checked_mul(8),
        }
    }

    pub(crate) fn are_layout_compatible(&self, a: Type, b: Type) -> bool {
        let ast = &self.ast;
        match (ast.kind(a), ast.kind(b)) {
            _ if a.same_unqualified(b) => true,
            (TypeKind::Enum(_), TypeKind::Enum(_)) => ast.int_kind(a) == ast.int_kind(b),
            (TypeKind::Record(first), TypeKind::Record(second)) => {
                let (first, second) = (self.stored_fields(first), self.stored_fields(second));
                let is_union = |ty| self.record_kind(ty) == Some(RecordKind::Union);
                let has_partner =
                    |&field: &DeclId| second.iter().any(|&other| self.correspond(field, other));
                [a, b].iter().all(|&ty| self.has_property(ty, RecordFlags::STANDARD_LAYOUT))
                    && is_union(a) == is_union(b)
                    && first.len() == second.len()
                    && first.iter().all(has_partner)
            }
            _ => false,
        }
    }

    /// The fields of a standard-layout class, which are all declared in one class of its hierarchy.
    fn stored_fields(&self, class: DeclId) -> &[DeclId] {
        let inherited = self.ast.bases(class).iter().map(|base| self.stored_fields(base.record));
        inherited.chain([self.ast.fields(class)]).find(|fields| !fields.is_empty()).unwrap_or(&[])
    }

    fn correspond(&self, a: DeclId, b: DeclId) -> bool {
        let (Some(first), Some(second)) = (self.ast.field(a), self.ast.field(b)) else {
            return false;
        };
        (first.bit_offset, first.bit_width) == (second.bit_offset, second.bit_width)
            && self.are_layout_compatible(first.ty, second.ty)
    }

    /// Whether two fields have the same place in the common initial sequence of their classes.
    pub(crate) fn are_corresponding_members(&self, a: DeclId, b: DeclId) -> bool {
        let leading = |field: DeclId| {
            let class = self.ast[field].parent?;
            let is_standard = self.ast.record_flags(class).contains(RecordFlags::STANDARD_LAYOUT);
            self.ast
                .fields(class)
                .get(..=self.ast.field(field)?.index as usize)
                .filter(|_| is_standard)
        };
        leading(a).zip(leading(b)).is_some_and(|(first, second)| {
            first.len() == second.len()
                && first.iter().zip(second).all(|(&a, &b)| self.correspond(a, b))
        })
    }
}
