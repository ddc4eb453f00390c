//! Function declarations and definitions.

use cvet_frontend::syntax::{self as syn, ExceptionSpecification, FunctionBody, SpecifierFlags};
use cvet_frontend::{Span, Symbol};

use super::declarator::Signature;
use super::variable::storage_class;
use super::{Declared, Pending};
use crate::ast::{
    DeclId, DeclKind, DeclName, Function, FunctionFlags, FunctionType, RecordFlags, StorageClass,
    Type, TypeList,
};
use crate::error::{Problem, Res, fail};
use crate::names::ScopeId;
use crate::sema::{Context, Sema};

/// What declarations and definitions of functions have in common.
#[derive(Clone, Copy)]
pub(crate) struct FunctionSyntax<'s> {
    pub specifiers: &'s syn::Specifiers<'s>,
    pub declarator: &'s syn::Declarator<'s>,
    pub suffix: syn::DeclaratorSuffix<'s>,
    pub old_style_parameters: &'s [syn::SimpleDeclaration<'s>],
    pub body: Option<FunctionBody>,
    pub span: Span,
}

impl<'s> FunctionSyntax<'s> {
    pub fn new(
        specifiers: &'s syn::Specifiers<'s>,
        declarator: &'s syn::Declarator<'s>,
        span: Span,
    ) -> Self {
        let suffix = syn::DeclaratorSuffix::default();
        Self { specifiers, declarator, suffix, old_style_parameters: &[], body: None, span }
    }

    pub fn of_declaration(
        specifiers: &'s syn::Specifiers<'s>,
        item: &'s syn::InitDeclarator<'s>,
        span: Span,
    ) -> Self {
        Self { suffix: item.suffix, ..Self::new(specifiers, &item.declarator, span) }
    }

    pub fn of_definition(written: &'s syn::FunctionDefinition<'s>) -> Self {
        Self {
            suffix: written.suffix,
            old_style_parameters: written.old_style_parameters,
            body: Some(written.body),
            ..Self::new(&written.specifiers, &written.declarator, written.span)
        }
    }

    pub fn parameters(&self) -> &'s [syn::Parameter<'s>] {
        self.declarator.function().map_or(&[], |function| function.parameters)
    }

    pub fn is_friend(&self) -> bool {
        self.specifiers.flags.contains(SpecifierFlags::FRIEND)
    }

    /// Those that the keywords say.
    pub fn written_flags(&self) -> FunctionFlags {
        let has = |flag| self.specifiers.flags.contains(flag);
        let is_constexpr = has(SpecifierFlags::CONSTEXPR) || has(SpecifierFlags::CONSTEVAL);
        let exception = self
            .declarator
            .function()
            .map_or(ExceptionSpecification::None, |function| function.exception);
        let written = [
            (FunctionFlags::INLINE, has(SpecifierFlags::INLINE) || is_constexpr),
            (FunctionFlags::CONSTEXPR, is_constexpr),
            (FunctionFlags::CONSTEVAL, has(SpecifierFlags::CONSTEVAL)),
            (FunctionFlags::VIRTUAL | FunctionFlags::WRITTEN_VIRTUAL, has(SpecifierFlags::VIRTUAL)),
            (
                FunctionFlags::EXPLICIT,
                has(SpecifierFlags::EXPLICIT) && self.specifiers.explicit_condition.is_none(),
            ),
            (FunctionFlags::EXPLICIT_OBJECT, self.declarator.has_explicit_object()),
            (FunctionFlags::PURE, self.suffix.is_pure),
            (FunctionFlags::WRITTEN_OVERRIDE, self.suffix.is_override),
            (FunctionFlags::FINAL, self.suffix.is_final),
            (FunctionFlags::DELETED, matches!(self.body, Some(FunctionBody::Delete))),
            (FunctionFlags::DEFAULTED, matches!(self.body, Some(FunctionBody::Default))),
            (FunctionFlags::HAS_BODY, matches!(self.body, Some(FunctionBody::Block { .. }))),
            (FunctionFlags::EXCEPTIONS_KNOWN, !matches!(exception, ExceptionSpecification::None)),
            (
                FunctionFlags::NOEXCEPT,
                matches!(
                    exception,
                    ExceptionSpecification::Noexcept | ExceptionSpecification::Dynamic([])
                ),
            ),
        ];
        written.into_iter().filter(|&(_, holds)| holds).map(|(flag, _)| flag).collect()
    }
}

impl<'s> Sema<'s> {
    pub(crate) fn function_definition(&mut self, written: FunctionSyntax<'s>) -> Res<()> {
        if self.is_abbreviated_template(&written) {
            return self.function_template(None, written);
        }
        let declared = self.place_function(&written)?;
        self.declare_function(written, declared)
    }

    pub(crate) fn place_function(&mut self, written: &FunctionSyntax<'s>) -> Res<Declared> {
        let base = self.lower_specifiers(written.specifiers)?;
        self.place_declarator(written.specifiers, written.declarator, base)
    }

    pub(crate) fn declare_function(
        &mut self,
        written: FunctionSyntax<'s>,
        declared: Declared,
    ) -> Res<()> {
        if written.is_friend() && self.current_record().is_some() {
            return self.friend_function(written, declared);
        }
        let (home, is_qualified) = (declared.home, declared.is_qualified);
        let function = self.build_function(&written, declared)?;
        let linked = self.link_function(function, home, is_qualified, written.declarator.span.end);
        self.list(function);
        if !(self.context.is_instantiation
            && self.is_specialized_member(self.ast.first_declaration(function)))
        {
            self.note_definition(function, written.body);
        }
        linked
    }

    /// Types a body at once, later, or only if something uses it.
    pub(crate) fn note_definition(&mut self, function: DeclId, body: Option<FunctionBody>) {
        if body.is_none() {
            return;
        }
        self.set_definition(function);
        let position = self.ast[function].name_token;
        let is_templated = self.scopes.get(self.context.scope).is_templated;
        let is_wanted = self.options.is_strict || !self.is_in_system_header(position);
        match body {
            _ if is_templated || !is_wanted => {}
            Some(FunctionBody::Delete) => {}
            // Its parts need not be complete unless something uses it.
            Some(FunctionBody::Default) if self.current_record().is_some() => {}
            _ if self.current_record().is_some() => self.enqueue(function, position),
            _ => drop(self.require_body(function)),
        }
    }

    pub(crate) fn set_definition(&mut self, function: DeclId) {
        let first = self.ast.first_declaration(function);
        if let Some(found) = self.ast.function_mut(first) {
            found.definition = Some(function);
        }
    }

    /// The declaration alone: no lookup finds it yet.
    pub(crate) fn build_function(
        &mut self,
        written: &FunctionSyntax<'s>,
        declared: Declared,
    ) -> Res<DeclId> {
        let Declared { name, name_token, home, shape, .. } = declared;
        let Some(mut ty) = self.ast.as_function_type(shape.ty) else {
            return fail(written.span, Problem::Invalid("only a function can have a body"));
        };
        let mut signature = match shape.signature {
            Some(signature) => signature,
            None => self.signature_of_type(ty, home, written.span),
        };
        if let Some(chunk) =
            written.declarator.function().filter(|chunk| !chunk.identifiers.is_empty())
        {
            ty.parameters =
                self.old_style_parameters(chunk.identifiers, written, &mut signature)?;
        }
        let mut flags = written.written_flags();
        if let Some(condition) = written.specifiers.explicit_condition {
            flags.set(FunctionFlags::EXPLICIT, self.constant_condition(condition)?.1);
        }
        let in_class = self.ast.record(home.owner).is_some();
        let is_method =
            self.is_non_static_member(written.specifiers, written.declarator, name, home.owner);
        let storage = storage_class(written.specifiers);
        flags.set(FunctionFlags::METHOD, is_method);
        flags.set(FunctionFlags::DEDUCTION_GUIDE, name == DeclName::Anonymous);
        flags.set(FunctionFlags::DEDUCED_RESULT, self.has_placeholder(ty.result));
        flags.set(FunctionFlags::EXTERN_C, home.is_extern_c && !in_class);
        flags.set(
            FunctionFlags::INTERNAL_LINKAGE,
            (storage == StorageClass::Static && !in_class) || self.is_in_unnamed_namespace(),
        );
        let is_auto = written.specifiers.storage == Some(syn::StorageClass::Auto);
        if !self.is_cxx()
            && self.ast.function(home.owner).is_some()
            && (written.body.is_some() || is_auto)
        {
            flags |= FunctionFlags::NESTED | FunctionFlags::INTERNAL_LINKAGE;
        }
        if written.body.is_some() && self.current_record().is_some() {
            flags |= FunctionFlags::INLINE;
        }
        let payload = Function {
            storage,
            ..Function::new(self.ast.types.function(ty), signature.written_result, flags)
        };
        let function =
            self.new_decl(name, written.span, name_token, DeclKind::Function(Box::new(payload)));
        self.ast[function].parent = Some(home.owner);
        if !is_method && !self.ast.record_flags(home.owner).contains(RecordFlags::LAMBDA) {
            signature.context.this_type = None;
        }
        self.defer_function_parts(function, written, signature.context);
        self.adopt_parameters(function, signature.parameters);
        self.add_declared_attributes(function, written.specifiers, written.declarator);
        Ok(function)
    }

    pub(super) fn adopt_parameters(&mut self, function: DeclId, parameters: Vec<DeclId>) {
        for &parameter in &parameters {
            self.ast[parameter].parent = Some(function);
        }
        if let Some(found) = self.ast.function_mut(function) {
            found.parameters = parameters;
        }
    }

    fn defer_function_parts(
        &mut self,
        function: DeclId,
        written: &FunctionSyntax<'s>,
        context: Context,
    ) {
        let context = Context { owner: function, ..context };
        if let Some(syntax @ (FunctionBody::Block { .. } | FunctionBody::Default)) = written.body {
            self.decls.bodies.insert(function, Pending { syntax, context });
        }
        if let Some(ExceptionSpecification::NoexceptIf(syntax)) =
            written.declarator.function().map(|chunk| chunk.exception)
        {
            self.decls.exceptions.insert(function, Pending { syntax, context });
        }
        if let Some(syntax) = written.suffix.requires {
            self.decls.constraints.insert(function, Pending { syntax, context });
        }
    }

    /// For a function that is declared through a typedef.
    fn signature_of_type(&mut self, ty: FunctionType, context: Context, span: Span) -> Signature {
        let types = self.ast.types.list(ty.parameters).to_vec();
        let parameters = types
            .into_iter()
            .map(|ty| self.new_parameter(DeclName::Anonymous, span, span.start, ty))
            .collect();
        Signature { parameters, written_result: ty.result, context }
    }

    /// Declares the parameters of a K&R definition, and gives the types that callers pass.
    fn old_style_parameters(
        &mut self,
        names: &[syn::Identifier],
        written: &FunctionSyntax<'s>,
        signature: &mut Signature,
    ) -> Res<TypeList> {
        self.with_context(signature.context, |sema| {
            let mut declared: Vec<(Symbol, DeclId)> = Vec::new();
            for declaration in written.old_style_parameters {
                for item in declaration.declarators {
                    let (specifiers, declarator) = (declaration.specifiers, item.declarator);
                    let span = specifiers.span.to(item.span);
                    let ty = sema.parameter_type(&syn::Parameter {
                        specifiers,
                        declarator,
                        default: None,
                        span,
                    })?;
                    if let Some((name, symbol)) =
                        declarator.name.and_then(|name| Some((name, name.identifier()?)))
                    {
                        let parameter = sema.new_parameter(
                            DeclName::Identifier(symbol),
                            span,
                            name.last_position,
                            ty,
                        );
                        sema.bind_name(symbol, parameter);
                        declared.push((symbol, parameter));
                    }
                }
            }
            let mut passed = Vec::new();
            for name in names {
                let known = declared
                    .iter()
                    .find(|(symbol, _)| *symbol == name.symbol)
                    .map(|&(_, parameter)| parameter);
                let parameter = known.unwrap_or_else(|| {
                    sema.new_parameter(
                        DeclName::Identifier(name.symbol),
                        Span::single(name.position),
                        name.position,
                        Type::INT,
                    )
                });
                sema.bind_name(name.symbol, parameter);
                signature.parameters.push(parameter);
                let ty = sema.ast.type_of(parameter).unqualified();
                passed.push(match ty == Type::float(crate::ast::FloatKind::Float) {
                    true => Type::DOUBLE,
                    false => sema.promoted_type(ty),
                });
            }
            Ok(sema.ast.types.intern_list(&passed))
        })
    }

    /// C's `int name()`, for a call of what was never declared.
    pub(crate) fn declare_implicit_function(&mut self, name: Symbol, position: u32) -> DeclId {
        let known = self
            .decls
            .external
            .get(&name)
            .copied()
            .filter(|&known| self.ast.function(known).is_some());
        let function = known.unwrap_or_else(|| {
            // GCC gives a library function its real type even when its header is missing.
            let ty = self.library_prototype(name);
            let ty = ty.unwrap_or(FunctionType {
                has_prototype: false,
                ..FunctionType::new(Type::INT, TypeList::EMPTY)
            });
            let span = Span::single(position);
            let payload =
                Function::new(self.ast.types.function(ty), ty.result, FunctionFlags::empty());
            let function = self.new_decl(
                DeclName::Identifier(name),
                span,
                position,
                DeclKind::Function(Box::new(payload)),
            );
            let parameters = self.signature_of_type(ty, self.context, span).parameters;
            self.adopt_parameters(function, parameters);
            self.ast[function].parent = Some(self.ast.root);
            self.ast[function].is_implicit = true;
            self.decls.external.insert(name, function);
            function
        });
        self.enter(ScopeId::GLOBAL, function, position);
        function
    }
}
