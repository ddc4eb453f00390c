//! Applies the pointers, arrays and parameter lists of a declarator to a type.

use cvet_frontend::syntax::{self as syn, ArraySize, Chunk, ExceptionSpecification, ReferenceKind};
use cvet_frontend::{Span, Standard};
use smallvec::SmallVec;

use super::specifier::qualifiers;
use crate::ast::{
    ArrayLength, DeclId, DeclKind, DeclName, Duration, FunctionType, RefQualifier, StorageClass,
    TemplateArgument, Type, TypeKind, Variable, VariableFlags,
};
use crate::error::{Problem, Res, fail};
use crate::names::{Qualifier, ScopeId, ScopeKind};
use crate::sema::{Context, Sema};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    /// If it is a function, its parameters are wanted. A member function has the class of `*this`.
    Declaration {
        this_class: Option<Type>,
    },
    Other,
}

pub(crate) struct Shape {
    pub ty: Type,
    /// If a declaration's declarator ends in a parameter list.
    pub signature: Option<Signature>,
}

pub(crate) struct Signature {
    pub parameters: Vec<DeclId>,
    pub written_result: Type,
    /// Inside the parameter list.
    pub context: Context,
}

#[derive(Default)]
pub(crate) struct Parameters {
    pub decls: Vec<DeclId>,
    pub types: SmallVec<[Type; 6]>,
    pub is_variadic: bool,
}

impl<'s> Sema<'s> {
    pub(crate) fn apply_declarator(
        &mut self,
        base: Type,
        written: &syn::Declarator<'s>,
        role: Role,
    ) -> Res<Shape> {
        let span = written.span;
        let mut shape =
            Shape { ty: self.apply_type_attributes(base, written.attributes)?, signature: None };
        for (index, chunk) in written.chunks.iter().enumerate().rev() {
            shape.ty = match *chunk {
                Chunk::Pointer(written) => {
                    self.check_can_point_to(shape.ty, span)?;
                    self.ast.types.pointer(shape.ty).with(qualifiers(written))
                }
                Chunk::Reference(kind) => self.reference_to(shape.ty, kind, span)?,
                Chunk::MemberPointer { global, class, qualifiers: written } => {
                    let class = self.resolve_qualifier(global, class)?;
                    self.member_pointer(class, shape.ty, span)?.with(qualifiers(written))
                }
                Chunk::Array { size, .. } => self.array_of(shape.ty, size, span)?,
                Chunk::Function(function) => {
                    let role = if index == 0 { role } else { Role::Other };
                    let (ty, signature) = self.function_returning(shape.ty, function, role)?;
                    shape.signature = Some(signature).filter(|_| role != Role::Other);
                    ty
                }
            };
        }
        Ok(shape)
    }

    fn check_can_point_to(&self, ty: Type, span: Span) -> Res<()> {
        match self.ast.is_reference(ty) || self.is_qualified_function(ty) {
            true => fail(span, Problem::InvalidType("nothing can point or refer to", ty)),
            false => Ok(()),
        }
    }

    fn reference_to(&mut self, ty: Type, kind: ReferenceKind, span: Span) -> Res<Type> {
        if ty.is_void() {
            return fail(span, Problem::InvalidType("nothing can refer to", ty));
        }
        self.check_can_point_to(self.ast.non_reference(ty), span)?;
        Ok(match kind {
            ReferenceKind::Lvalue => self.ast.types.lvalue_reference(ty),
            ReferenceKind::Rvalue => self.ast.types.rvalue_reference(ty),
        })
    }

    fn member_pointer(&mut self, class: Qualifier, pointee: Type, span: Span) -> Res<Type> {
        match class {
            Qualifier::Type(class)
                if (self.ast.record_of(class).is_some() || self.ast.types.is_dependent(class))
                    && !self.ast.is_reference(pointee)
                    && !pointee.is_void() =>
            {
                Ok(self
                    .ast
                    .types
                    .intern(TypeKind::MemberPointer { class: class.unqualified(), pointee }))
            }
            _ => fail(span, Problem::InvalidType("no such member pointer can point to", pointee)),
        }
    }

    fn array_of(&mut self, element: Type, size: ArraySize<'s>, span: Span) -> Res<Type> {
        let is_unbounded =
            matches!(self.ast.kind(element), TypeKind::Array { length: ArrayLength::Unknown, .. });
        if element.is_void()
            || self.ast.is_function(element)
            || self.ast.is_reference(element)
            || (is_unbounded && self.is_cxx())
        {
            return fail(span, Problem::InvalidType("there can be no array of", element));
        }
        let length = match size {
            ArraySize::Unspecified | ArraySize::Star => ArrayLength::Unknown,
            ArraySize::Expression(written) => self.array_length(written)?,
        };
        Ok(self.ast.types.array(element, length))
    }

    fn array_length(&mut self, written: &syn::Expr<'s>) -> Res<ArrayLength> {
        if let Some(pattern) = self.dependent_value(written)? {
            return Ok(ArrayLength::Dependent(
                self.ast.types.intern_arguments(&[TemplateArgument::Type(pattern)]),
            ));
        }
        let value = self.lower_expr(written)?;
        let value = self.integral_value(value)?;
        let may_vary = !self.context.is_substituting
            && (self.context.function.is_some()
                || matches!(self.scopes.kind(self.context.scope), ScopeKind::Parameters));
        let length = match self.evaluate_integer(value) {
            Ok(length) => length,
            Err(_) if may_vary => return Ok(ArrayLength::Variable(value)),
            Err(error) if self.context.is_substituting => return Err(error),
            Err(error) => self.try_fold(value).ok_or(error)?,
        };
        if !self.context.is_substituting && !self.is_in_system_header(written.span.start) {
            self.ast.array_bounds.push(value);
        }
        match i64::try_from(length) {
            Ok(0) if self.context.is_substituting => {
                fail(written.span, Problem::Invalid("the array is empty"))
            }
            Ok(length @ 0..) => Ok(ArrayLength::Fixed(length as u64)),
            _ => {
                fail(written.span, Problem::Invalid("the array's length is negative or too large"))
            }
        }
    }

    fn function_returning(
        &mut self,
        result: Type,
        written: &'s syn::FunctionChunk<'s>,
        role: Role,
    ) -> Res<(Type, Signature)> {
        let mut context = Context { scope: self.parameter_scope(), ..self.context };
        let parameters =
            self.with_context(context, |sema| sema.lower_parameters(written.parameters, role))?;
        if let Role::Declaration { this_class: Some(class) } = role {
            context.this_type = Some(class.with(qualifiers(written.qualifiers)));
        }
        self.with_context(context, |sema| {
            let result = match written.trailing_return {
                Some(trailing) => sema.lower_pattern(trailing)?,
                None => result,
            };
            if sema.ast.is_array(result) || sema.ast.is_function(result) {
                return fail(written.span, Problem::InvalidType("no function can return", result));
            }
            let mut function = FunctionType {
                is_variadic: written.is_variadic || parameters.is_variadic,
                has_prototype: written.has_prototype,
                qualifiers: qualifiers(written.qualifiers - syn::Qualifiers::RESTRICT),
                ref_qualifier: match written.reference {
                    None => RefQualifier::None,
                    Some(ReferenceKind::Lvalue) => RefQualifier::LValue,
                    Some(ReferenceKind::Rvalue) => RefQualifier::RValue,
                },
                ..FunctionType::new(result, sema.ast.types.intern_list(&parameters.types))
            };
            if sema.at_least(Standard::Cxx17) {
                sema.add_noexcept(&mut function, written.exception, role)?;
            }
            let signature =
                Signature { parameters: parameters.decls, written_result: result, context };
            Ok((sema.ast.types.function(function), signature))
        })
    }

    /// A declaration's computed specification waits until it is asked for.
    fn add_noexcept(
        &mut self,
        function: &mut FunctionType,
        written: ExceptionSpecification<'s>,
        role: Role,
    ) -> Res<()> {
        match written {
            ExceptionSpecification::Noexcept | ExceptionSpecification::Dynamic([]) => {
                function.is_noexcept = true
            }
            ExceptionSpecification::NoexceptIf(lazy) if role == Role::Other => {
                let condition = self.parsed(lazy)?;
                match self.dependent_value(condition)? {
                    Some(pattern) => {
                        function.noexcept_pattern =
                            self.ast.types.intern_arguments(&[TemplateArgument::Type(pattern)]);
                    }
                    None => function.is_noexcept = self.constant_condition(condition)?.1,
                }
            }
            _ => {}
        }
        Ok(())
    }

    pub(super) fn parsed(&mut self, lazy: syn::Lazy<'s>) -> Res<&'s syn::Expr<'s>> {
        let parser = self.parser;
        match lazy {
            syn::Lazy::Parsed(parsed) => Ok(parsed),
            syn::Lazy::Deferred(span) => Ok(parser.expression(span, self)?),
        }
    }

    pub(crate) fn parameter_scope(&mut self) -> ScopeId {
        self.scopes.add(Some(self.context.scope), ScopeKind::Parameters)
    }

    /// Declares the parameters in the current scope.
    pub(crate) fn lower_parameters(
        &mut self,
        written: &'s [syn::Parameter<'s>],
        role: Role,
    ) -> Res<Parameters> {
        let mut parameters = Parameters::default();
        for parameter in written {
            let name = parameter.declarator.name.and_then(syn::Name::identifier);
            let first = parameters.decls.len();
            let is_declared = name.is_some() || role != Role::Other;
            let expanded = match parameter.declarator.is_pack {
                true => self.expand_types(parameter.span, |sema| sema.parameter_type(parameter))?,
                false => None,
            };
            let is_pack = expanded.is_some();
            let types = match expanded {
                Some(types) => types,
                None => smallvec::smallvec![self.parameter_type(parameter)?],
            };
            parameters.is_variadic |= parameter.declarator.is_pack && !is_pack;
            for ty in types {
                if ty.is_void() {
                    // A typedef of `void` also makes an empty list.
                    if written.len() == 1 && name.is_none() && !self.context.is_substituting {
                        continue;
                    }
                    return fail(
                        parameter.span,
                        Problem::InvalidType("no parameter can have the type", ty),
                    );
                }
                parameters.types.push(self.without_top_qualifiers(ty));
                if is_declared {
                    parameters.decls.push(self.declare_parameter(parameter, ty));
                }
            }
            match name {
                Some(name) if is_pack => self.bind_pack(name, parameters.decls[first..].to_vec()),
                Some(name) => self.bind_name(name, parameters.decls[first]),
                None => {}
            }
        }
        Ok(parameters)
    }

    fn without_top_qualifiers(&mut self, ty: Type) -> Type {
        match self.expansion_pattern(TemplateArgument::Type(ty)) {
            Some(TemplateArgument::Type(pattern)) => {
                self.expansion_of(TemplateArgument::Type(pattern.unqualified()))
            }
            _ => ty.unqualified(),
        }
    }

    /// Arrays and functions become pointers.
    pub(crate) fn parameter_type(&mut self, written: &syn::Parameter<'s>) -> Res<Type> {
        let base = self.lower_specifiers(&written.specifiers)?;
        let ty = self.apply_declarator(base, &written.declarator, Role::Other)?.ty;
        if !self.ast.is_array(ty) && !self.ast.is_function(ty) {
            return Ok(ty);
        }
        let pointer = self.ast.types.decay(ty);
        Ok(match written.declarator.chunks.first() {
            Some(&Chunk::Array { qualifiers: written, .. }) => pointer.with(qualifiers(written)),
            _ => pointer,
        })
    }

    fn declare_parameter(&mut self, written: &'s syn::Parameter<'s>, ty: Type) -> DeclId {
        let name = written.declarator.name;
        let name_token = name.map_or(written.span.end.saturating_sub(1), |name| name.last_position);
        let name =
            name.and_then(syn::Name::identifier).map_or(DeclName::Anonymous, DeclName::Identifier);
        let decl = self.new_parameter(name, written.span, name_token, ty);
        self.add_attributes(decl, written.specifiers.attributes);
        self.add_attributes(decl, written.declarator.attributes);
        self.add_nullability(decl, &written.specifiers, &written.declarator);
        if let Some(variable) = self.ast.variable_mut(decl) {
            variable.flags.set(VariableFlags::HAS_DEFAULT_ARGUMENT, written.default.is_some());
            if written.specifiers.storage == Some(syn::StorageClass::Register) {
                variable.storage = StorageClass::Register;
            }
        }
        if let Some(default) = written.default {
            self.decls
                .initializers
                .insert(decl, self.pending(Some(syn::Initializer::Equals(default))));
        }
        decl
    }

    pub(super) fn new_parameter(
        &mut self,
        name: DeclName,
        span: Span,
        name_token: u32,
        ty: Type,
    ) -> DeclId {
        let variable =
            Variable { flags: VariableFlags::PARAMETER, ..Variable::new(ty, Duration::Automatic) };
        self.new_decl(name, span, name_token, DeclKind::Variable(variable))
    }
}
