//! Initialisation ([dcl.init]), which also carries out every implicit conversion.
//!
//! The result is a prvalue of the initialised type, or the glvalue that a reference binds to.
//! Copies from prvalues are elided in every C++ version.

mod aggregate;
mod arguments;
mod class;
mod convert;
mod list;
mod partial;
mod temporaries;

use cvet_frontend::Span;
use cvet_frontend::syntax as syn;

use crate::ast::*;
use crate::error::{Problem, Res, fail};
use crate::fault::{Fault, reject};
use crate::overload::Allow;
use crate::sema::Sema;

#[derive(Clone, Debug)]
pub(crate) enum Init {
    Default,
    /// Copy-list-initialisation if the value is a braced list.
    Copy(ExprId),
    /// Value-initialisation if there are no arguments.
    Direct(Vec<ExprId>),
    /// Direct-list-initialisation.
    List(ExprId),
}

/// Whether explicit constructors and conversion functions may be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Form {
    Copy,
    Direct,
}

impl<'s> Sema<'s> {
    pub(crate) fn lower_initializer(&mut self, written: Option<syn::Initializer<'s>>) -> Res<Init> {
        Ok(match written {
            None => Init::Default,
            Some(syn::Initializer::Equals(value)) => Init::Copy(self.lower_lazy(value)?),
            Some(syn::Initializer::Parens { arguments, .. }) => {
                Init::Direct(self.lower_arguments(arguments)?)
            }
            Some(syn::Initializer::Braced(braces)) => Init::List(self.lower_braced_list(braces)?),
        })
    }

    /// `None` if the object is left uninitialised.
    pub(crate) fn initialize(&mut self, ty: Type, init: Init, span: Span) -> Res<Option<ExprId>> {
        if ty.is_error() {
            return fail(span, Problem::Poisoned);
        }
        match init {
            Init::Default => self.default_initialize(ty, span),
            Init::Copy(value) => self.copy_initialize(ty, value).map(Some),
            Init::Direct(arguments) => self.direct_initialize(ty, &arguments, span).map(Some),
            Init::List(list) => self.list_initialize(ty, list, Form::Direct, span).map(Some),
        }
    }

    pub(crate) fn copy_initialize(&mut self, ty: Type, value: ExprId) -> Res<ExprId> {
        self.initialize_with(ty, value, Form::Copy)
    }

    /// Initialises from one expression or braced list.
    fn initialize_with(&mut self, ty: Type, value: ExprId, form: Form) -> Res<ExprId> {
        let span = self.ast[value].span;
        self.adapt_intrinsic_call(value, ty);
        if ty.is_error() {
            fail(span, Problem::Poisoned)
        } else if self.is_braced(value) {
            self.nested(span, |sema| sema.list_initialize(ty, value, form, span))
        } else if self.ast.is_array(ty) {
            self.initialize_array(ty, value)
        } else if !self.is_cxx() {
            self.convert_as_if_assigned(value, ty)
        } else if form == Form::Copy {
            self.convert_implicitly(value, ty, Allow::Implicit)
        } else if self.ast.record_of(ty).is_some() {
            self.construct_directly(ty, &[value], span)
        } else if ty.is_bool() && self.ast[value].ty.same_unqualified(Type::NULLPTR) {
            let value = self.rvalue(value)?;
            Ok(self.implicit_cast(CastKind::PointerToBoolean, value, Type::BOOL))
        } else {
            self.convert_implicitly(value, ty, Allow::Explicit)
        }
    }

    pub(crate) fn direct_initialize(
        &mut self,
        ty: Type,
        arguments: &[ExprId],
        span: Span,
    ) -> Res<ExprId> {
        match arguments {
            [] => self.value_initialize(ty, span),
            _ if self.ast.record_of(ty).is_some() && self.is_cxx() => {
                self.construct_directly(ty, arguments, span)
            }
            [only] if !self.ast.is_array(ty) || self.ast.is_array(self.ast[*only].ty) => {
                self.initialize_with(ty, *only, Form::Direct)
            }
            _ if self.takes_parenthesized_members(ty) => {
                self.initialize_members_in_order(ty, arguments, span)
            }
            _ => reject(span, Fault::TooManyInitializers(ty)),
        }
    }

    fn default_initialize(&mut self, ty: Type, span: Span) -> Res<Option<ExprId>> {
        if self.ast.is_reference(ty) {
            return reject(span, Fault::NeedsInitializer(ty));
        }
        if !self.is_cxx() || self.ast.record_of(self.ast.innermost_element(ty)).is_none() {
            return Ok(None);
        }
        self.construct_by_default(ty, false, span).map(Some)
    }

    fn value_initialize(&mut self, ty: Type, span: Span) -> Res<ExprId> {
        if self.ast.is_reference(ty) || self.ast.is_function(ty) || ty.is_void() {
            return reject(span, Fault::NeedsInitializer(ty));
        }
        if self.is_cxx() && self.ast.record_of(self.ast.innermost_element(ty)).is_some() {
            return self.construct_by_default(ty, true, span);
        }
        Ok(self.prvalue(ExprKind::ZeroInit, ty, span))
    }

    /// Initialises a function's result, moving from a local variable where that works
    /// ([class.copy.elision]).
    pub(crate) fn initialize_result(&mut self, ty: Type, value: ExprId) -> Res<ExprId> {
        let involves_class =
            [ty, self.ast[value].ty].iter().any(|&ty| self.ast.record_of(ty).is_some());
        let may_move = match self.ast.kind(ty) {
            TypeKind::LValueReference(_) => false,
            TypeKind::RValueReference(_) => self.at_least(cvet_frontend::Standard::Cxx23),
            _ => involves_class,
        };
        if may_move && self.is_implicitly_movable(value) {
            let moved = self.build_move(value);
            if let Ok(result) = self.copy_initialize(ty, moved) {
                return Ok(result);
            }
        }
        self.copy_initialize(ty, value)
    }

    pub(crate) fn is_implicitly_movable(&self, value: ExprId) -> bool {
        use cvet_frontend::Standard;
        let ExprKind::DeclRef(id) = self.ast[self.ast.ignore_parens(value)].kind else {
            return false;
        };
        self.ast.variable(id).is_some_and(|variable| {
            let is_owned = match self.ast.kind(variable.ty) {
                TypeKind::LValueReference(_) => false,
                TypeKind::RValueReference(_) => self.at_least(Standard::Cxx20),
                _ => self.at_least(Standard::Cxx11),
            };
            is_owned
                && variable.duration == Duration::Automatic
                && !variable.ty.is_volatile()
                && self.ast[id].parent == self.context.function
        })
    }
}
