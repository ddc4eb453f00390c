//! Names used as expressions, and `this`.

use cvet_frontend::syntax as syn;
use cvet_frontend::{Span, Symbol, sym};

use super::access::Object;
use crate::ast::*;
use crate::error::{Problem, Res, fail};
use crate::fault::{Fault, reject};
use crate::names::{Found, Lookup};
use crate::sema::Sema;

impl<'s> Sema<'s> {
    pub(super) fn lower_name(&mut self, name: &syn::Name<'s>) -> Res<ExprId> {
        if let Some(symbol @ (sym::__func__ | sym::__FUNCTION__ | sym::__PRETTY_FUNCTION__)) =
            name.as_simple()
        {
            return Ok(self.function_name_literal(symbol, name.span));
        }
        let lookup = self.lookup(name)?;
        self.name_expression(name, lookup)
    }

    fn function_name_literal(&mut self, predefined: Symbol, span: Span) -> ExprId {
        let text = match self.context.function {
            Some(function) if predefined == sym::__PRETTY_FUNCTION__ && self.is_cxx() => {
                self.pretty_function_name(function)
            }
            Some(function) => self.ast.name_of(function),
            None => String::new(),
        };
        self.string_literal(text.as_bytes(), Type::CHAR.with(Qualifiers::CONST), text.len(), span)
    }

    pub(super) fn written_arguments(
        &mut self,
        name: &syn::Name<'s>,
    ) -> Res<Option<Vec<WrittenArgument>>> {
        name.template_arguments.map(|written| self.lower_template_arguments(written)).transpose()
    }

    pub(super) fn name_expression(&mut self, name: &syn::Name<'s>, lookup: Lookup) -> Res<ExprId> {
        let span = name.span;
        match lookup.found {
            Found::Nothing => {
                let (qualifier, wanted) =
                    (self.resolve_qualifier(name.global, name.qualifier)?, self.decl_name(name));
                Err(self.not_found(qualifier, wanted, span))
            }
            Found::Type(_) | Found::Namespace(_) => reject(span, Fault::NotAValue),
            Found::Argument(argument) => self.template_argument_value(argument, span),
            Found::Template(template) => self.template_id_value(template, name),
            Found::Value(entity) => {
                self.check_access(entity, lookup.naming_class, span)?;
                self.named_value(entity, lookup.naming_class, span)
            }
            Found::Functions(ref functions) => {
                if let [function] = functions[..]
                    && name.template_arguments.is_none()
                    && self.ast.function(function).is_some()
                    && !self.ast.function_flags(function).contains(FunctionFlags::METHOD)
                {
                    self.check_access(function, lookup.naming_class, span)?;
                    return self.build_reference(function, span);
                }
                let overloads = self.overload_set(name, &lookup)?;
                Ok(self.lvalue(ExprKind::Overloads(overloads.into()), Type::UNRESOLVED, span))
            }
        }
    }

    pub(super) fn overload_set(&mut self, name: &syn::Name<'s>, lookup: &Lookup) -> Res<Overloads> {
        Ok(Overloads {
            name: self.decl_name(name),
            candidates: match &lookup.found {
                Found::Functions(functions) => functions.to_vec(),
                _ => Vec::new(),
            },
            template_arguments: self.written_arguments(name)?,
            naming_class: lookup.naming_class,
            is_qualified: name.is_qualified(),
            is_address: false,
        })
    }

    pub(crate) fn template_argument_value(
        &mut self,
        argument: TemplateArgument,
        span: Span,
    ) -> Res<ExprId> {
        match argument {
            TemplateArgument::Integer { value, ty } => {
                Ok(self.computed(value, ComputedFrom::TemplateArgument, ty.unqualified(), span))
            }
            TemplateArgument::Value { value, ty } if self.ast.record_of(ty).is_some() => {
                Ok(self.lvalue(ExprKind::TemplateValue(value), ty.with(Qualifiers::CONST), span))
            }
            TemplateArgument::Value { value, ty } => {
                Ok(self.yielding(ExprKind::TemplateValue(value), ty, span))
            }
            _ if self.ast.types.is_dependent_argument(argument) => fail(span, Problem::Dependent),
            _ => reject(span, Fault::NotAValue),
        }
    }

    /// A variable template's specialisation, or whether a concept is satisfied.
    pub(super) fn template_id_value(
        &mut self,
        template: DeclId,
        name: &syn::Name<'s>,
    ) -> Res<ExprId> {
        let span = name.span;
        let kind = self.ast.template(template).map(|template| template.kind);
        match (kind, self.written_arguments(name)?) {
            (Some(TemplateKind::Variable), Some(arguments)) => {
                let variable = self.specialize_variable(template, &arguments, span)?;
                self.build_reference(variable, span)
            }
            (Some(TemplateKind::Concept), Some(arguments)) => {
                let holds = self.is_concept_satisfied(template, &arguments, span)?;
                Ok(self.computed(holds.into(), ComputedFrom::Constraint, Type::BOOL, span))
            }
            _ => reject(span, Fault::NotAValue),
        }
    }

    /// The variable or fields that lead to a member, itself last.
    pub(crate) fn member_path(&self, member: DeclId) -> smallvec::SmallVec<[DeclId; 2]> {
        match &self.ast[member].kind {
            DeclKind::IndirectField(path) => path[..].into(),
            _ => smallvec::smallvec![member],
        }
    }

    fn named_value(&mut self, entity: DeclId, class: Option<DeclId>, span: Span) -> Res<ExprId> {
        let path = self.member_path(entity);
        let (Some(&outermost), Some(&innermost)) = (path.first(), path.last()) else {
            return reject(span, Fault::NotAValue);
        };
        if self.ast.field(outermost).is_none() {
            let variable = self.build_reference(outermost, span)?;
            return (path[1..].iter())
                .try_fold(variable, |object, &field| self.build_field_access(object, field, span));
        }
        if self.has_this_for(outermost) {
            let this = Object { expr: self.this_pointer(true, span)?, is_arrow: true };
            let this = self.view_as_naming_class(this, class)?;
            self.access_field(this, entity, span)
        } else if self.context.is_unevaluated {
            self.build_reference(innermost, span)
        } else {
            reject(span, Fault::NeedsObject(entity))
        }
    }

    /// Whether `this` points to an object that has the member.
    pub(super) fn has_this_for(&mut self, member: DeclId) -> bool {
        match (self.context.this_type, self.ast.parent_record(member)) {
            (Some(this), Some(class)) => self.is_same_or_derived(this, self.ast.type_of(class)),
            _ => false,
        }
    }

    /// Names a variable, function, enumerator or binding, or a field with no object.
    pub(crate) fn build_reference(&mut self, entity: DeclId, span: Span) -> Res<ExprId> {
        let entity = self.ast.first_declaration(entity);
        let is_local = match &self.ast[entity].kind {
            DeclKind::Enumerator { ty, .. } => {
                let ty = self.usable_type(*ty, span)?;
                return Ok(self.prvalue(ExprKind::DeclRef(entity), ty, span));
            }
            DeclKind::Variable(variable) => {
                let is_automatic = variable.duration == Duration::Automatic;
                self.mark_used(entity, span)?;
                is_automatic
            }
            DeclKind::Function(_) => {
                self.mark_used(entity, span)?;
                self.settled_function_type(entity);
                false
            }
            DeclKind::Binding { .. } => {
                self.ast[entity].parent.is_some_and(|parent| self.ast.function(parent).is_some())
            }
            _ => false,
        };
        let declared = self.usable_type(self.ast.type_of(entity), span)?;
        let is_captured = is_local
            && !self.context.is_unevaluated
            && self.context.function.is_some()
            && self.ast[entity].parent != self.context.function;
        let ty = match is_captured {
            true if self.is_cxx() => self.capture_variable(entity, span)?,
            _ => self.ast.non_reference(declared),
        };
        Ok(self.lvalue(ExprKind::DeclRef(entity), ty, span))
    }

    pub(crate) fn build_this(&mut self, span: Span) -> Res<ExprId> {
        self.this_pointer(true, span)
    }

    pub(super) fn this_pointer(&mut self, is_implicit: bool, span: Span) -> Res<ExprId> {
        let Some(class) = self.context.this_type else { return reject(span, Fault::NoThis) };
        self.usable_type(class, span)?;
        self.capture_this(span)?;
        let ty = self.ast.types.pointer(class);
        Ok(self.prvalue(ExprKind::This { is_implicit }, ty, span))
    }

    pub(crate) fn decltype_of(&mut self, expr: ExprId) -> Res<Type> {
        let expr = self.resolve(expr)?;
        Ok(match self.ast[expr].kind {
            ExprKind::DeclRef(entity) | ExprKind::Member { member: entity, .. } => {
                self.ast.type_of(entity)
            }
            ExprKind::TemplateValue(_) if self.ast.record_of(self.ast[expr].ty).is_some() => {
                self.ast[expr].ty.unqualified()
            }
            _ => self.type_with_category(expr),
        })
    }
}
