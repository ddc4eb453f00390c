//! The type traits that compilers have built in.

mod categories;
mod operations;
mod representation;

use cvet_frontend::{Span, Symbol};

use crate::ast::*;
use crate::error::{Problem, Res, fail};
use crate::sema::Sema;
use operations::Demand;

impl Sema<'_> {
    pub(crate) fn type_trait(&mut self, name: Symbol, types: &[Type], span: Span) -> Res<bool> {
        if types.iter().any(|&ty| self.ast.types.is_dependent(ty)) {
            return fail(span, Problem::Dependent);
        }
        if types.iter().any(|ty| ty.is_error()) {
            return fail(span, Problem::Poisoned);
        }
        let interner = self.ast.interner.clone();
        let text = interner.text(name);
        let (demand, operation) = Demand::split(text);
        Ok(match (operation, types) {
            ("same" | "same_as", &[a, b]) => a == b,
            ("__builtin_types_compatible_p", &[a, b]) => {
                self.types_compatible(a.unqualified(), b.unqualified())
            }
            ("class", &[ty]) => self.record_kind(ty).is_some_and(|kind| kind != RecordKind::Union),
            ("union", &[ty]) => self.record_kind(ty) == Some(RecordKind::Union),
            ("enum", &[ty]) => self.ast.enum_of(ty).is_some(),
            ("base_of", &[base, derived]) => self.is_base_of(base, derived, span)?,
            ("pointer_interconvertible_base_of", &[base, derived]) => {
                self.is_base_of(base, derived, span)?
                    && (base.same_unqualified(derived)
                        || self.has_property(derived, RecordFlags::STANDARD_LAYOUT))
            }
            ("layout_compatible", &[a, b]) => {
                self.complete(a);
                self.complete(b);
                self.are_layout_compatible(a, b)
            }
            ("constructible", &[ty, ref arguments @ ..]) => {
                self.can_construct(ty, arguments, demand, span)
            }
            ("assignable", &[target, source]) => self.can_assign(target, source, demand, span),
            ("convertible" | "convertible_to", &[from, to]) => {
                self.can_convert(from, to, demand, span)
            }
            ("destructible", &[ty]) => self.can_destroy(ty, demand, span),
            ("__builtin_is_virtual_base_of", &[base, derived]) => {
                self.is_base_of(base, derived, span)? && self.has_virtual_base(derived, base)
            }
            (
                "__reference_constructs_from_temporary" | "__reference_binds_to_temporary",
                &[to, from],
            ) => self.binds_to_temporary(to, from, true, span),
            ("__reference_converts_from_temporary", &[to, from]) => {
                self.binds_to_temporary(to, from, false, span)
            }
            (_, &[ty]) if let Some(answer) = self.category_trait(operation, ty) => answer,
            (_, &[ty]) => {
                if self.ast.record_of(self.ast.innermost_element(ty)).is_some() {
                    self.require_complete(self.ast.innermost_element(ty), span)?;
                }
                match self.property_trait(text, ty, span) {
                    Some(answer) => answer,
                    None => return fail(span, Problem::Undeclared(DeclName::Identifier(name))),
                }
            }
            _ => return fail(span, Problem::Invalid("wrong number of arguments for a type trait")),
        })
    }

    /// A trait of one complete type.
    fn property_trait(&mut self, name: &str, ty: Type, span: Span) -> Option<bool> {
        const TRIVIAL: RecordFlags =
            RecordFlags::TRIVIALLY_COPYABLE.union(RecordFlags::TRIVIAL_DEFAULT_CONSTRUCTOR);
        let class = self.ast.record_of(ty);
        let flags = class.map_or(RecordFlags::empty(), |class| self.ast.record_flags(class));
        let element = self.ast.innermost_element(ty);
        Some(match name {
            "__is_abstract" => flags.contains(RecordFlags::ABSTRACT),
            "__is_polymorphic" => flags.contains(RecordFlags::POLYMORPHIC),
            "__is_final" => flags.contains(RecordFlags::FINAL),
            "__is_empty" => {
                flags.contains(RecordFlags::EMPTY)
                    && self.record_kind(ty) != Some(RecordKind::Union)
            }
            "__is_aggregate" => {
                flags.contains(RecordFlags::AGGREGATE)
                    || matches!(self.ast.kind(ty), TypeKind::Array { .. } | TypeKind::Vector { .. })
            }
            "__is_standard_layout" => self.has_property(ty, RecordFlags::STANDARD_LAYOUT),
            "__is_trivially_copyable" => self.has_property(ty, RecordFlags::TRIVIALLY_COPYABLE),
            "__is_trivially_relocatable" => {
                self.has_property(ty, RecordFlags::TRIVIALLY_COPYABLE)
                    || class.is_some_and(|class| self.ast.attribute(class, "trivial_abi").is_some())
            }
            "__builtin_is_implicit_lifetime" => {
                let source = self.ast.types.rvalue_reference(ty.unqualified());
                self.ast.is_array(ty)
                    || (flags.contains(RecordFlags::AGGREGATE) && !self.has_written_destructor(ty))
                    || (!self.ast.is_reference(ty)
                        && [&[][..], &[source]]
                            .iter()
                            .any(|from| self.can_construct(ty, from, Demand::Trivial, span)))
            }
            "__is_trivial" => self.has_property(ty, TRIVIAL),
            "__is_pod" => self.has_property(ty, TRIVIAL | RecordFlags::STANDARD_LAYOUT),
            "__is_literal_type" | "__is_literal" => self.is_literal_type(ty),
            "__has_virtual_destructor" => {
                class.is_some_and(|class| self.has_virtual_destructor(class))
            }
            "__has_unique_object_representations" => self.has_unique_representations(ty),
            "__has_trivial_constructor" => {
                self.has_property(ty, RecordFlags::TRIVIAL_DEFAULT_CONSTRUCTOR)
            }
            "__has_trivial_destructor" => {
                self.ast.is_reference(ty) || self.has_property(ty, RecordFlags::TRIVIAL_DESTRUCTOR)
            }
            "__has_nothrow_constructor" => self.can_construct(element, &[], Demand::NoThrow, span),
            "__has_trivial_copy"
            | "__has_nothrow_copy"
            | "__has_trivial_assign"
            | "__has_nothrow_assign" => {
                let demand =
                    if name.contains("trivial") { Demand::Trivial } else { Demand::NoThrow };
                let source = self.ast.types.qualify(element, Qualifiers::CONST);
                let source = self.ast.types.lvalue_reference(source);
                if name.ends_with("copy") {
                    self.ast.is_reference(ty)
                        || self.can_construct(element, &[source], demand, span)
                } else {
                    let target = self.ast.types.lvalue_reference(element);
                    !self.ast.is_reference(ty) && self.can_assign(target, source, demand, span)
                }
            }
            _ => return None,
        })
    }

    fn has_written_destructor(&self, ty: Type) -> bool {
        let destructor =
            self.ast.record_of(ty).and_then(|class| self.ast.record(class)?.destructor);
        destructor.is_some_and(|it| !self.ast.function_flags(it).contains(FunctionFlags::DEFAULTED))
    }

    fn has_virtual_base(&self, derived: Type, base: Type) -> bool {
        let layout = self.ast.record_of(derived).and_then(|class| self.ast.layout(class));
        let mut bases = layout.into_iter().flat_map(|layout| &layout.virtual_bases);
        bases.any(|&(record, _)| Some(record) == self.ast.record_of(base))
    }

    fn record_kind(&self, ty: Type) -> Option<RecordKind> {
        Some(self.ast.record(self.ast.record_of(ty)?)?.kind)
    }

    /// For what holds of scalars, of classes with these flags, and of arrays of both.
    fn has_property(&self, ty: Type, flags: RecordFlags) -> bool {
        let element = self.ast.innermost_element(ty);
        match self.ast.kind(element) {
            TypeKind::Record(class) => self.ast.record_flags(class).contains(flags),
            TypeKind::Vector { .. } => true,
            _ => self.ast.is_scalar(element),
        }
    }

    fn is_base_of(&mut self, base: Type, derived: Type, span: Span) -> Res<bool> {
        let class =
            |ty| self.ast.record_of(ty).filter(|_| self.record_kind(ty) != Some(RecordKind::Union));
        let (Some(base), Some(class)) = (class(base), class(derived)) else { return Ok(false) };
        if base == class {
            return Ok(true);
        }
        // The bases of a class are known while its members are being declared.
        if self.ast.record(class).is_none_or(|record| record.completion != Completion::BeingDefined)
        {
            self.require_complete(derived, span)?;
        }
        Ok(self.ast.is_derived_from(class, base))
    }

    fn is_literal_type(&self, ty: Type) -> bool {
        let element = self.ast.innermost_element(ty);
        let Some(class) = self.ast.record_of(element).and_then(|class| self.ast.record(class))
        else {
            return !self.ast.is_function(ty);
        };
        let is_constexpr = |function| {
            let flags = match self.ast.template(function) {
                Some(_) => self.template_function_flags(function),
                None => self.ast.function_flags(function),
            };
            flags.intersects(FunctionFlags::CONSTEXPR | FunctionFlags::DEFAULTED)
        };
        let mut constructors = class.members.iter().copied().filter(|&member| {
            self.ast[member].name == DeclName::Constructor && !self.ast[member].is_implicit
        });
        let is_literal_field = |&field: &DeclId| {
            !self.ast.type_of(field).is_volatile() && self.is_literal_type(self.ast.type_of(field))
        };
        class.destructor.is_none_or(is_constexpr)
            && !class.flags.contains(RecordFlags::HAS_VIRTUAL_BASE)
            && (constructors.clone().next().is_none() || constructors.any(is_constexpr))
            && class.bases.iter().all(|base| self.is_literal_type(self.ast.type_of(base.record)))
            && (class.kind == RecordKind::Union || class.fields.iter().all(is_literal_field))
    }
}
