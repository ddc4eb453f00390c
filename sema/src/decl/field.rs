//! Non-static data members, and anonymous structures and unions.

use cvet_frontend::syntax::{self as syn, SpecifierFlags};
use cvet_frontend::{Span, Switches};

use super::Declared;
use crate::ast::{DeclId, DeclKind, DeclName, Field, RecordFlags, Type};
use crate::error::{Problem, Res, fail};
use crate::names::ScopeId;
use crate::sema::Sema;

impl<'s> Sema<'s> {
    pub(super) fn declare_field(
        &mut self,
        specifiers: &syn::Specifiers<'s>,
        item: &syn::InitDeclarator<'s>,
        declared: &Declared,
        span: Span,
    ) -> Res<()> {
        let checked = self.field_width(declared.shape.ty, item.bit_width, span);
        let (ty, bit_width) = match self.reported(checked) {
            Some(None) => (declared.shape.ty, None),
            Some(width) => (self.bit_field_type(declared.shape.ty, specifiers), width),
            None => {
                self.distrust_layout();
                (Type::ERROR, None)
            }
        };
        let field = self.add_field(declared.name, ty, span, declared.name_token);
        if let Some(found) = self.ast.field_mut(field) {
            found.bit_width = bit_width;
            found.is_mutable = specifiers.flags.contains(SpecifierFlags::MUTABLE);
            found.has_initializer = item.initializer.is_some();
        }
        self.add_declared_attributes(field, specifiers, &item.declarator);
        if item.initializer.is_some() {
            self.defer_initializer(field, item.initializer);
            if !self.context.is_instantiation
                && (self.options.is_strict || !self.is_in_system_header(span.start))
            {
                self.enqueue(field, span.start);
            }
        }
        Ok(())
    }

    fn bit_field_type(&mut self, ty: Type, specifiers: &syn::Specifiers<'s>) -> Type {
        let is_plain = matches!(specifiers.type_specifier, syn::TypeSpecifier::Builtin(_))
            && !specifiers.flags.contains(SpecifierFlags::SIGNED);
        let is_unsigned =
            is_plain && self.ast.language.switches.contains(Switches::UNSIGNED_BIT_FIELDS);
        is_unsigned.then(|| self.with_sign(ty, false)).flatten().unwrap_or(ty)
    }

    /// Checks that a field can have this type, and gives its width if it is a bit-field.
    fn field_width(
        &mut self,
        ty: Type,
        written: Option<&syn::Expr<'s>>,
        span: Span,
    ) -> Res<Option<u32>> {
        if !self.ast.is_reference(ty) {
            self.require_complete(self.ast.innermost_element(ty), span)?;
        }
        let Some(written) = written else { return Ok(None) };
        match u32::try_from(self.constant_integer(written)?) {
            Ok(width) if self.ast.int_kind(ty).is_some() => Ok(Some(width)),
            _ => fail(
                written.span,
                Problem::InvalidType("no bit-field of this width can have the type", ty),
            ),
        }
    }

    fn add_field(&mut self, name: DeclName, ty: Type, span: Span, name_token: u32) -> DeclId {
        let record = self.context.owner;
        let index = self.ast.fields(record).len() as u32;
        let payload = Field {
            ty,
            index,
            bit_width: None,
            bit_offset: 0,
            is_mutable: false,
            has_initializer: false,
            initializer: None,
        };
        let field = self.new_decl(name, span, name_token, DeclKind::Field(payload));
        if let Some(found) = self.ast.record_mut(record) {
            found.fields.push(field);
        }
        let scope = self.scope_of(record);
        self.enter(scope, field, name_token);
        self.list(field);
        field
    }

    /// An unnamed class with no declarator is an unnamed object whose members are found around it.
    pub(super) fn declare_if_anonymous(
        &mut self,
        ty: Type,
        specifiers: &syn::Specifiers<'s>,
        span: Span,
    ) -> Res<()> {
        let is_unnamed = matches!(specifiers.type_specifier, syn::TypeSpecifier::Class(class) if class.name.is_none());
        let is_microsofts = !self.is_cxx()
            && self.ast.language.switches.contains(Switches::MICROSOFT_MEMBERS)
            && self.complete(ty);
        let Some(record) = self.ast.record_of(ty).filter(|_| is_unnamed || is_microsofts) else {
            return Ok(());
        };
        let ty = ty.with(super::specifier::qualifiers(specifiers.qualifiers));
        let (holder, scope) = match self.current_record() {
            Some(outer) => {
                (self.add_field(DeclName::Anonymous, ty, span, span.start), self.scope_of(outer))
            }
            None if self.is_cxx() && specifiers.storage != Some(syn::StorageClass::Typedef) => {
                let variable = self.variable_of(specifiers, ty, None);
                let variable = self.new_local(None, variable, span);
                self.initialize_from(variable, None);
                self.list(variable);
                (variable, self.scopes.declaring(self.context.scope))
            }
            None => return Ok(()),
        };
        self.ast[holder].is_implicit = true;
        self.add_attributes(holder, specifiers.attributes);
        if let Some(found) = self.ast.record_mut(record).filter(|_| is_unnamed) {
            found.flags |= RecordFlags::ANONYMOUS;
        }
        self.expose_fields(record, &mut vec![holder], scope);
        Ok(())
    }

    fn expose_fields(&mut self, record: DeclId, path: &mut Vec<DeclId>, scope: ScopeId) {
        for field in self.ast.fields(record).to_vec() {
            path.push(field);
            let (name, span, name_token) =
                (self.ast[field].name, self.ast[field].span, self.ast[field].name_token);
            if name != DeclName::Anonymous {
                let indirect =
                    self.new_decl(name, span, name_token, DeclKind::IndirectField(path.clone()));
                self.ast[indirect].is_implicit = true;
                self.enter(scope, indirect, name_token);
            } else if let Some(inner) = self.ast.record_of(self.ast.type_of(field)) {
                self.expose_fields(inner, path, scope);
            }
            path.pop();
        }
    }
}
