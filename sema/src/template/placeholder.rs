//! Deduces `auto` and `decltype(auto)`.

use cvet_frontend::Span;

use super::deduction::Deduction;
use crate::ast::{
    ExprId, ExprKind, FunctionType, Placeholder, TemplateArgument, Type, TypeKind, WrittenArgument,
};
use crate::error::{Error, Problem, Res, fail};
use crate::init::Init;
use crate::names::Found;
use crate::sema::Sema;

impl Sema<'_> {
    pub(crate) fn has_placeholder(&self, mut ty: Type) -> bool {
        loop {
            ty = match self.ast.kind(ty) {
                TypeKind::Placeholder(_) => return true,
                TypeKind::Pointer(inner)
                | TypeKind::LValueReference(inner)
                | TypeKind::RValueReference(inner)
                | TypeKind::MemberPointer { pointee: inner, .. }
                | TypeKind::Array { element: inner, .. }
                | TypeKind::Function(FunctionType { result: inner, .. }) => inner,
                _ => return false,
            };
        }
    }

    fn replace_placeholder(&mut self, ty: Type, with: Type) -> Type {
        let mut kind = self.ast.kind(ty);
        let inner = match &mut kind {
            TypeKind::Placeholder(_) => return self.ast.types.qualify(with, ty.qualifiers),
            TypeKind::Pointer(inner)
            | TypeKind::LValueReference(inner)
            | TypeKind::RValueReference(inner)
            | TypeKind::MemberPointer { pointee: inner, .. }
            | TypeKind::Array { element: inner, .. }
            | TypeKind::Function(FunctionType { result: inner, .. }) => inner,
            _ => return ty,
        };
        *inner = self.replace_placeholder(*inner, with);
        let types = &mut self.ast.types;
        match kind {
            TypeKind::LValueReference(referee) => types.lvalue_reference(referee),
            TypeKind::RValueReference(referee) => types.rvalue_reference(referee),
            TypeKind::Array { element, length } => types.array(element, length).with(ty.qualifiers),
            _ => types.intern(kind).with(ty.qualifiers),
        }
    }

    pub(crate) fn deduce_placeholder(&mut self, ty: Type, init: &Init, span: Span) -> Res<Type> {
        let kind = self.ast.kind(ty);
        if let TypeKind::Placeholder(Placeholder::Class(template)) = kind {
            return Ok(self.deduce_class(template, init, span)?.with(ty.qualifiers));
        }
        let value = match init {
            Init::Copy(value) => *value,
            Init::Direct(values) if let [value] = values[..] => value,
            Init::List(list) if let [value] = self.braced_values(*list).unwrap_or_default()[..] => {
                value
            }
            _ => return fail(span, Problem::Invalid("a type can only be deduced from one value")),
        };
        if self.ast[value].ty.is_error() {
            return fail(span, Problem::Poisoned);
        }
        if kind == TypeKind::Placeholder(Placeholder::DecltypeAuto) {
            return self.decltype_of(value);
        }
        if let Some(elements) = self.braced_values(value) {
            let auto = self.ast.types.intern(TypeKind::Placeholder(Placeholder::Auto));
            let element = self.deduce_auto(auto, &elements, span)?;
            let Found::Template(list) = self.lookup_std("initializer_list") else {
                return fail(
                    span,
                    Problem::Invalid("deducing from braces needs <initializer_list>"),
                );
            };
            let list = self.specialize_type(
                list,
                &[WrittenArgument::Resolved(TemplateArgument::Type(element))],
                span,
            )?;
            return Ok(self.replace_placeholder(ty, list));
        }
        let deduced = self.deduce_auto(ty, &[value], span)?;
        // Keep the typedef, for messages.
        let own = self.ast[value].ty;
        let deduced = own
            .alias()
            .filter(|_| own == deduced)
            .map_or(deduced, |typedef| deduced.named_by(typedef));
        Ok(self.replace_placeholder(ty, deduced))
    }

    pub(super) fn braced_values(&self, list: ExprId) -> Option<Vec<ExprId>> {
        let ExprKind::BracedList(elements) = &self.ast[list].kind else { return None };
        Some(elements.iter().map(|element| element.value).collect())
    }

    /// What the `auto` in `ty` stands for, as if it were a function template's parameter.
    fn deduce_auto(&mut self, ty: Type, values: &[ExprId], span: Span) -> Res<Type> {
        let owner = self.ast.root;
        let parameter = self.ast.types.intern(TypeKind::Parameter { template: owner, index: 0 });
        let pattern = self.replace_placeholder(ty, parameter);
        let mut deduction = Deduction::new(owner, &[]);
        let is_deduced = values
            .iter()
            .all(|&value| self.deduce_from_argument(&mut deduction, pattern, value, 0));
        match deduction.values[0] {
            Some(TemplateArgument::Type(deduced)) if is_deduced => Ok(deduced),
            _ => Err(Error::new(span, Problem::InvalidType("the initialiser does not fit", ty))),
        }
    }
}
