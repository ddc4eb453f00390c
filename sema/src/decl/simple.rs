//! Simple declarations: finds where each declarator belongs and what it declares.

use cvet_frontend::syntax::{self as syn, SpecifierFlags, TypeSpecifier};
use cvet_frontend::{Span, sym};

use super::declarator::Shape;
use super::{FunctionSyntax, Role};
use crate::ast::{Access, DeclId, DeclKind, DeclName, ExprId, Operator, Type, TypeKind};
use crate::error::{Error, Problem, Res};
use crate::names::Qualifier;
use crate::sema::{Context, Sema};

/// A declarator that has been given its place and type.
pub(crate) struct Declared {
    pub name: DeclName,
    pub name_token: u32,
    pub is_qualified: bool,
    /// That of the namespace or class it belongs to.
    pub home: Context,
    pub shape: Shape,
}

impl<'s> Sema<'s> {
    /// `value` initialises a declarator that has no initialiser of its own, as in a range-for.
    pub(crate) fn simple_declaration(
        &mut self,
        written: &'s syn::SimpleDeclaration<'s>,
        value: Option<ExprId>,
    ) -> Res<()> {
        let specifiers = &written.specifiers;
        if written.declarators.is_empty() {
            let ty = self.type_specifier(&specifiers.type_specifier, specifiers.span, true)?;
            return self.declare_if_anonymous(ty, specifiers, written.span);
        }
        if let [only] = written.declarators {
            let function = FunctionSyntax::of_declaration(specifiers, only, written.span);
            if self.is_abbreviated_template(&function) {
                return self.function_template(None, function);
            }
        }
        let base = self.lower_specifiers(specifiers);
        let base = self.reported(base);
        for item in written.declarators {
            let span = if written.declarators.len() == 1 {
                written.span
            } else {
                specifiers.span.to(item.span)
            };
            let declared =
                base.map(|base| self.place_declarator(specifiers, &item.declarator, base));
            let Some(declared) = declared.and_then(|result| self.reported(result)) else {
                self.declare_broken(specifiers, item, span);
                continue;
            };
            let result = if specifiers.storage == Some(syn::StorageClass::Typedef) {
                let typedef = self.declare_typedef(
                    declared.name,
                    declared.name_token,
                    declared.shape.ty,
                    false,
                    span,
                );
                self.add_declared_attributes(typedef, specifiers, &item.declarator);
                self.pass_on_transparency(typedef);
                Ok(())
            } else if self.ast.is_function(declared.shape.ty) {
                self.declare_function(
                    FunctionSyntax::of_declaration(specifiers, item, span),
                    declared,
                )
            } else if self.current_record().is_some()
                && specifiers.storage != Some(syn::StorageClass::Static)
            {
                self.declare_field(specifiers, item, &declared, span)
            } else {
                self.declare_object(specifiers, item, &declared, value, span).map(drop)
            };
            self.reported(result);
        }
        Ok(())
    }

    /// The context that follows a declarator's qualifier.
    pub(crate) fn home_of(&mut self, name: Option<&syn::Name<'s>>) -> Res<Context> {
        let Some(name) = name.filter(|name| name.is_qualified()) else { return Ok(self.context) };
        let qualifier = self.resolve_qualifier(name.global, name.qualifier)?;
        if let Qualifier::Type(ty) = qualifier {
            self.complete(ty);
        }
        let home =
            self.qualifier_owner(qualifier).and_then(|owner| Some((owner, self.scopes.of(owner)?)));
        let (owner, scope) = home.ok_or(Error::new(
            name.span,
            Problem::Invalid("the qualifier names no defined class or namespace"),
        ))?;
        let scope = self.scopes.rebase(self.context.scope, scope);
        Ok(Context { scope, owner, access: Access::Public, ..self.context })
    }

    /// The name that a declarator declares in `owner`.
    pub(crate) fn declared_name(
        &mut self,
        specifiers: &syn::Specifiers<'s>,
        name: &syn::Name<'s>,
        owner: DeclId,
    ) -> DeclName {
        let is_constructor = self.is_cxx()
            && matches!(specifiers.type_specifier, TypeSpecifier::None)
            && name.identifier().is_some()
            && self.ast.record(owner).is_some();
        if is_constructor { DeclName::Constructor } else { self.decl_name(name) }
    }

    /// Whether a function has an implicit object parameter.
    pub(crate) fn is_non_static_member(
        &self,
        specifiers: &syn::Specifiers<'s>,
        declarator: &syn::Declarator<'s>,
        name: DeclName,
        owner: DeclId,
    ) -> bool {
        use Operator::{Delete, DeleteArray, New, NewArray};
        self.ast.record(owner).is_some()
            && specifiers.storage.is_none()
            && !declarator.has_explicit_object()
            && !specifiers.flags.contains(SpecifierFlags::FRIEND)
            && !matches!(name, DeclName::Operator(New | NewArray | Delete | DeleteArray))
    }

    pub(crate) fn place_declarator(
        &mut self,
        specifiers: &syn::Specifiers<'s>,
        declarator: &syn::Declarator<'s>,
        base: Type,
    ) -> Res<Declared> {
        let mut home = self.home_of(declarator.name)?;
        let is_qualified = declarator.name.is_some_and(syn::Name::is_qualified);
        let name = declarator
            .name
            .map_or(DeclName::Anonymous, |name| self.declared_name(specifiers, name, home.owner));
        // A lambda's `this` is that of the code around it.
        let is_closure =
            self.ast.record_flags(home.owner).contains(crate::ast::RecordFlags::LAMBDA);
        let is_method =
            self.is_non_static_member(specifiers, declarator, name, home.owner) && !is_closure;
        let role = match specifiers.storage {
            Some(syn::StorageClass::Typedef) => Role::Other,
            _ => Role::Declaration { this_class: is_method.then(|| self.ast.type_of(home.owner)) },
        };
        if is_qualified
            && specifiers.flags.contains(SpecifierFlags::FRIEND)
            && self.ast.record(home.owner).is_none()
        {
            home.scope = self.context.scope;
        }
        let shape = self.with_context(home, |sema| {
            let base = match declarator.name.map(|name| name.last) {
                Some(syn::UnqualifiedName::Conversion(target)) => sema.lower_pattern(target)?,
                _ => base,
            };
            sema.apply_declarator(base, declarator, role)
        })?;
        let name_token = declarator.name.map_or(declarator.span.start, |name| name.last_position);
        Ok(Declared { name, name_token, is_qualified, home, shape })
    }

    /// Declares a name whose type was not understood, so that its uses raise no further errors.
    pub(super) fn declare_broken(
        &mut self,
        specifiers: &syn::Specifiers<'s>,
        item: &syn::InitDeclarator<'s>,
        span: Span,
    ) {
        let is_typedef = specifiers.storage == Some(syn::StorageClass::Typedef);
        if !is_typedef && item.declarator.function().is_none() {
            self.distrust_layout();
        }
        let Some(name) = item.declarator.name.filter(|name| name.as_simple().is_some()) else {
            return;
        };
        let declared = self.declared_name(specifiers, name, self.context.owner);
        let scope = self.scopes.declaring(self.context.scope);
        if is_typedef {
            self.declare_typedef(declared, name.last_position, Type::ERROR, false, span);
        } else if declared != DeclName::Constructor
            && self.scopes.entries(scope, declared).is_empty()
            && (self.is_cxx() || self.current_record().is_none())
        {
            let variable = crate::ast::Variable::new(Type::ERROR, crate::ast::Duration::Static);
            let decl =
                self.new_decl(declared, span, name.last_position, DeclKind::Variable(variable));
            self.enter(scope, decl, name.last_position);
        }
    }

    pub(super) fn alias_declaration(
        &mut self,
        name: syn::Identifier,
        target: &syn::TypeId<'s>,
        attributes: &[syn::Attribute<'s>],
        span: Span,
    ) -> Res<()> {
        let ty = if self.is_typing_uninstantiated() {
            self.lower_pattern(target)
        } else {
            self.lower_type_id(target)
        };
        let ty = ty.and_then(|ty| self.apply_type_attributes(ty, attributes));
        let ty = self.reported(ty).unwrap_or(Type::ERROR);
        let typedef =
            self.declare_typedef(DeclName::Identifier(name.symbol), name.position, ty, true, span);
        self.add_attributes(typedef, attributes);
        Ok(())
    }

    fn declare_typedef(
        &mut self,
        name: DeclName,
        name_token: u32,
        ty: Type,
        is_alias_declaration: bool,
        span: Span,
    ) -> DeclId {
        let typedef =
            self.new_decl(name, span, name_token, DeclKind::Typedef { ty, is_alias_declaration });
        let visible_from = if is_alias_declaration { span.end } else { name_token + 1 };
        self.enter(self.scopes.declaring(self.context.scope), typedef, visible_from);
        self.list(typedef);
        if let TypeKind::Record(tag) | TypeKind::Enum(tag) = self.ast.kind(ty)
            && self.ast[tag].name == DeclName::Anonymous
            && span.contains(self.ast[tag].span)
        {
            match &mut self.ast[tag].kind {
                DeclKind::Record(record) => {
                    record.typedef_name = record.typedef_name.or(name.identifier())
                }
                DeclKind::Enum(found) => {
                    found.typedef_name = found.typedef_name.or(name.identifier())
                }
                _ => {}
            }
        }
        typedef
    }

    /// `transparent_union` on a typedef applies to the union.
    fn pass_on_transparency(&mut self, typedef: DeclId) {
        let attribute =
            self.ast[typedef].attributes.iter().find(|found| found.name == sym::transparent_union);
        if let (Some(attribute), Some(union)) =
            (attribute.cloned(), self.ast.record_of(self.ast.type_of(typedef)))
        {
            self.ast[union].attributes.push(attribute);
        }
    }
}
