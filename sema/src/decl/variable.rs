//! Variables and their initialisation.

use cvet_frontend::syntax::{self as syn, DeclarationKind, SpecifierFlags};
use cvet_frontend::{Span, Standard};

use super::{Declared, Pending};
use crate::ast::{
    ArrayLength, DeclId, DeclKind, DeclName, Duration, ExprId, InitStyle, Qualifiers, StorageClass,
    Type, TypeKind, Variable, VariableFlags,
};
use crate::error::{Problem, Res, fail};
use crate::init::Init;
use crate::sema::Sema;

pub(super) fn storage_class(specifiers: &syn::Specifiers<'_>) -> StorageClass {
    match specifiers.storage {
        Some(syn::StorageClass::Static) => StorageClass::Static,
        Some(syn::StorageClass::Extern) => StorageClass::Extern,
        Some(syn::StorageClass::Register) => StorageClass::Register,
        _ => StorageClass::None,
    }
}

pub(super) fn init_style(written: Option<syn::Initializer<'_>>) -> InitStyle {
    match written {
        None => InitStyle::None,
        Some(syn::Initializer::Equals(_)) => InitStyle::Copy,
        Some(syn::Initializer::Parens { .. }) => InitStyle::Parentheses,
        Some(syn::Initializer::Braced(_)) => InitStyle::Braces,
    }
}

impl<'s> Sema<'s> {
    pub(super) fn declare_object(
        &mut self,
        specifiers: &syn::Specifiers<'s>,
        item: &syn::InitDeclarator<'s>,
        declared: &Declared,
        value: Option<ExprId>,
        span: Span,
    ) -> Res<DeclId> {
        let variable = self.build_variable(specifiers, item, declared, span);
        let in_class = self.current_record().is_some();
        let first = self.link_variable(variable, declared)?;
        self.list(variable);
        let is_inline = self
            .ast
            .variable(variable)
            .is_some_and(|found| found.flags.contains(VariableFlags::INLINE));
        let is_only_declared =
            specifiers.storage == Some(syn::StorageClass::Extern) || (in_class && !is_inline);
        let is_initialized =
            self.ast.variable(first).is_some_and(|found| found.initializer.is_some())
                || self.decls.initializers.contains_key(&first);
        if item.initializer.is_none() && is_only_declared {
            return Ok(variable);
        }
        let is_repeated = item.initializer.is_none() && is_initialized;
        if let Some(found) =
            self.ast.variable_mut(first).filter(|found| !is_repeated || found.definition.is_none())
        {
            found.definition = Some(variable);
        }
        if is_repeated {
            return Ok(variable);
        }
        self.decls.initializers.remove(&first);
        if in_class && self.context.is_instantiation {
            self.defer_initializer(variable, item.initializer);
        } else if let Some(value) = value {
            self.initialize_variable(variable, Ok(Init::Copy(value)));
        } else {
            self.with_context(declared.home, |sema| {
                sema.initialize_from(variable, item.initializer)
            });
        }
        Ok(variable)
    }

    /// The declaration alone: no lookup finds it, and it has no initialiser.
    pub(crate) fn build_variable(
        &mut self,
        specifiers: &syn::Specifiers<'s>,
        item: &syn::InitDeclarator<'s>,
        declared: &Declared,
        span: Span,
    ) -> DeclId {
        let variable = self.variable_of(specifiers, declared.shape.ty, item.initializer);
        let decl =
            self.new_decl(declared.name, span, declared.name_token, DeclKind::Variable(variable));
        self.ast[decl].parent = Some(declared.home.owner);
        self.add_declared_attributes(decl, specifiers, &item.declarator);
        decl
    }

    pub(super) fn variable_of(
        &self,
        specifiers: &syn::Specifiers<'s>,
        ty: Type,
        initializer: Option<syn::Initializer<'s>>,
    ) -> Variable {
        let has = |flag| specifiers.flags.contains(flag);
        let storage = storage_class(specifiers);
        let is_local = self.ast.function(self.context.owner).is_some();
        let in_class = self.current_record().is_some();
        let duration = match storage {
            _ if has(SpecifierFlags::THREAD_LOCAL) => Duration::Thread,
            StorageClass::None | StorageClass::Register if is_local => Duration::Automatic,
            _ => Duration::Static,
        };
        let ty = if has(SpecifierFlags::CONSTEXPR) {
            self.ast.types.qualify(ty, Qualifiers::CONST)
        } else {
            ty
        };
        let is_inline = has(SpecifierFlags::INLINE)
            || (in_class && has(SpecifierFlags::CONSTEXPR) && self.at_least(Standard::Cxx17));
        let is_plain_constant =
            self.is_cxx() && ty.is_const() && storage == StorageClass::None && !is_inline;
        let is_internal =
            storage == StorageClass::Static || is_plain_constant || self.is_in_unnamed_namespace();
        let mut flags = VariableFlags::empty();
        flags.set(VariableFlags::CONSTEXPR, has(SpecifierFlags::CONSTEXPR));
        flags.set(VariableFlags::INLINE, is_inline);
        flags.set(VariableFlags::DEDUCED, self.has_placeholder(ty));
        flags.set(VariableFlags::EXTERN_C, self.context.is_extern_c && !in_class);
        flags.set(VariableFlags::INTERNAL_LINKAGE, is_internal && !is_local && !in_class);
        Variable {
            storage,
            flags,
            init_style: init_style(initializer),
            ..Variable::new(ty, duration)
        }
    }

    pub(super) fn is_in_unnamed_namespace(&self) -> bool {
        let owner = self.context.owner;
        std::iter::once(owner).chain(self.ast.ancestors(owner)).any(|outer| {
            outer != self.ast.root
                && self.ast[outer].name == DeclName::Anonymous
                && self.ast.namespace(outer).is_some()
        })
    }

    pub(crate) fn defer_initializer(&mut self, decl: DeclId, syntax: Option<syn::Initializer<'s>>) {
        self.decls.initializers.insert(decl, Pending { syntax, context: self.context });
    }

    pub(crate) fn initialize_from(
        &mut self,
        variable: DeclId,
        written: Option<syn::Initializer<'s>>,
    ) {
        // A tentative definition of C may have a type that is completed later.
        if written.is_none() && !self.is_cxx() && self.context.function.is_none() {
            return;
        }
        let init = self.lower_initializer(written);
        self.initialize_or_recover(variable, init, written);
    }

    /// Reports a failure, and leaves an error node as the initialiser.
    pub(super) fn initialize_variable(&mut self, variable: DeclId, init: Res<Init>) {
        self.initialize_or_recover(variable, init, None);
    }

    fn initialize_or_recover(
        &mut self,
        variable: DeclId,
        init: Res<Init>,
        written: Option<syn::Initializer<'s>>,
    ) {
        let result = init.and_then(|init| self.try_initialize_variable(variable, init));
        if self.reported(result).is_none() {
            let ty = Some(self.ast.type_of(variable))
                .filter(|&ty| !self.has_placeholder(ty))
                .unwrap_or(Type::ERROR);
            let (name, whole) = (self.ast[variable].name_token, self.ast[variable].span);
            self.settle_variable(variable, ty, None);
            let error = self
                .initializer_error_node(written, Span::new((name + 1).min(whole.end), whole.end));
            self.ast[error].span = whole;
            self.settle_variable(variable, ty, Some(error));
        }
    }

    fn try_initialize_variable(&mut self, variable: DeclId, init: Init) -> Res<()> {
        let (mut ty, span) = (self.ast.type_of(variable), self.ast[variable].span);
        let span = Span::new(self.ast[variable].name_token.clamp(span.start, span.end), span.end);
        if self.has_placeholder(ty) {
            ty = self.deduce_placeholder(ty, &init, span)?;
            self.settle_variable(variable, ty, None);
        }
        let is_unbounded = self.is_unbounded_array(ty);
        if !self.ast.is_reference(ty) {
            self.require_complete(self.ast.innermost_element(ty), span)?;
        }
        let value = self.initialize(ty, init, span)?;
        if let Some(value) = value {
            self.extend_temporaries(value, variable);
            if is_unbounded {
                ty = self.ast[value].ty.with(ty.qualifiers);
            }
        }
        self.settle_variable(variable, ty, value);
        if value.is_some() && (ty.is_const() || self.ast.is_reference(ty)) {
            self.fold_constant_variable(self.ast.first_declaration(variable));
        }
        self.use_destructor_of(ty, span)
    }

    pub(super) fn is_unbounded_array(&self, ty: Type) -> bool {
        matches!(self.ast.kind(ty), TypeKind::Array { length: ArrayLength::Unknown, .. })
    }

    fn settle_variable(&mut self, variable: DeclId, ty: Type, initializer: Option<ExprId>) {
        for decl in [variable, self.ast.first_declaration(variable)] {
            if let Some(found) = self.ast.variable_mut(decl) {
                found.ty = ty;
                found.initializer = initializer;
            }
        }
    }

    pub(crate) fn declare_initialized(
        &mut self,
        written: &'s syn::Declaration<'s>,
        value: ExprId,
    ) -> Res<Vec<DeclId>> {
        let (result, declared) = self.collecting(|sema| match written.kind {
            DeclarationKind::Simple(simple) => sema.simple_declaration(simple, Some(value)),
            DeclarationKind::StructuredBinding(binding) => {
                sema.structured_binding(binding, Some(value))
            }
            _ => fail(written.span, Problem::Invalid("this must declare a variable")),
        });
        result.map(|()| declared)
    }

    pub(crate) fn declare_variable(
        &mut self,
        name: Option<syn::Identifier>,
        ty: Type,
        init: Init,
        span: Span,
    ) -> Res<DeclId> {
        let duration =
            if self.context.function.is_some() { Duration::Automatic } else { Duration::Static };
        let variable = self.new_local(name, Variable::new(ty, duration), span);
        self.try_initialize_variable(variable, init)?;
        if let Some(name) = name {
            self.bind_name(name.symbol, variable);
        }
        Ok(variable)
    }

    pub(crate) fn new_local(
        &mut self,
        name: Option<syn::Identifier>,
        variable: Variable,
        span: Span,
    ) -> DeclId {
        let declared = name.map_or(DeclName::Anonymous, |name| DeclName::Identifier(name.symbol));
        let name_token = name.map_or(span.start, |name| name.position);
        let decl = self.new_decl(declared, span, name_token, DeclKind::Variable(variable));
        self.ast[decl].is_implicit = name.is_none();
        if let Some(found) = self.ast.variable_mut(decl) {
            found.definition = Some(decl);
        }
        decl
    }

    pub(crate) fn declare_catch_parameter(
        &mut self,
        written: &'s syn::Parameter<'s>,
    ) -> Res<DeclId> {
        let ty = self.parameter_type(written)?;
        self.complete(self.ast.non_reference(ty));
        let name = written.declarator.name.and_then(|name| {
            Some(syn::Identifier { symbol: name.identifier()?, position: name.last_position })
        });
        let variable =
            Variable { flags: VariableFlags::EXCEPTION, ..Variable::new(ty, Duration::Automatic) };
        let decl = self.new_local(name, variable, written.span);
        self.ast[decl].is_implicit = false;
        self.enter(self.context.scope, decl, 0);
        Ok(decl)
    }
}
