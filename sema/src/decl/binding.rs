//! Structured bindings.

use cvet_frontend::syntax as syn;
use cvet_frontend::{Span, sym};

use super::Role;
use crate::ast::{
    ArrayLength, Category, DeclId, DeclKind, DeclName, ExprId, ExprKind, TemplateArgument, Type,
    TypeKind, WrittenArgument,
};
use crate::error::{Error, Problem, Res, fail};
use crate::init::Init;
use crate::names::Found;
use crate::sema::Sema;

/// How an object is taken apart.
enum Parts {
    Elements(u64),
    Tuple(u64),
    Fields(Vec<DeclId>),
}

impl<'s> Sema<'s> {
    pub(super) fn structured_binding(
        &mut self,
        written: &'s syn::StructuredBinding<'s>,
        value: Option<ExprId>,
    ) -> Res<()> {
        let parts = self.decompose(written, value);
        let (whole, parts) = self.reported(parts).unzip();
        let mut parts = parts.unwrap_or_default().into_iter();
        for name in written.names {
            let span = Span::single(name.position);
            let (value, ty) = parts.next().unwrap_or_else(|| {
                (
                    self.ast.add_expr(ExprKind::Error, Type::ERROR, Category::LValue, span),
                    Type::ERROR,
                )
            });
            let binding = self.new_decl(
                DeclName::Identifier(name.symbol),
                span,
                name.position,
                DeclKind::Binding { value, ty },
            );
            self.enter(self.context.scope, binding, name.position);
            if let Some(variable) = whole.and_then(|whole| self.ast.variable_mut(whole)) {
                variable.bindings.push(binding);
            }
        }
        Ok(())
    }

    /// Declares the hidden variable, and gives the value and type of each name.
    fn decompose(
        &mut self,
        written: &'s syn::StructuredBinding<'s>,
        value: Option<ExprId>,
    ) -> Res<(DeclId, Vec<(ExprId, Type)>)> {
        let span = written.span;
        let base = self.lower_specifiers(&written.specifiers)?;
        let mut ty = self.apply_declarator(base, &written.declarator, Role::Other)?.ty;
        let init = match value {
            Some(value) => Init::Copy(value),
            None => self.lower_initializer(written.initializer)?,
        };
        if let Init::Copy(source) = init
            && self.ast.is_array(self.ast[source].ty)
            && !self.ast.is_reference(ty)
        {
            ty = self.ast[source].ty.with(ty.qualifiers);
        }
        let variable = self.variable_of(&written.specifiers, ty, written.initializer);
        let whole = self.new_local(None, variable, span);
        self.ast[whole].is_implicit = false;
        self.initialize_variable(whole, Ok(init));
        self.list(whole);
        let ty = self.ast.non_reference(self.ast.type_of(whole));
        let parts = self.parts_of(ty, span)?;
        let count = match &parts {
            Parts::Elements(count) | Parts::Tuple(count) => *count,
            Parts::Fields(fields) => fields.len() as u64,
        };
        if count != written.names.len() as u64 {
            return fail(span, Problem::InvalidType("this many names cannot decompose", ty));
        }
        let values = written
            .names
            .iter()
            .enumerate()
            .map(|(index, name)| self.part(whole, &parts, index, Span::single(name.position)));
        Ok((whole, values.collect::<Res<_>>()?))
    }

    fn parts_of(&mut self, ty: Type, span: Span) -> Res<Parts> {
        self.require_complete(ty, span)?;
        if let TypeKind::Array { length: ArrayLength::Fixed(count), .. } = self.ast.kind(ty) {
            return Ok(Parts::Elements(count));
        }
        if let Ok(Found::Value(size)) =
            self.trait_member("tuple_size", &[TemplateArgument::Type(ty)], "value", span)
        {
            let size = self.unevaluated(|sema| sema.build_reference(size, span))?;
            let size = self.integral_value(size)?;
            return Ok(Parts::Tuple(self.evaluate_integer(size)? as u64));
        }
        let record = self
            .ast
            .record_of(ty)
            .ok_or(Error::new(span, Problem::InvalidType("no names can decompose", ty)))?;
        Ok(Parts::Fields(self.named_fields(record)))
    }

    /// Those of the one class in the hierarchy that has any.
    fn named_fields(&self, record: DeclId) -> Vec<DeclId> {
        let own = self
            .ast
            .fields(record)
            .iter()
            .copied()
            .filter(|&field| self.ast[field].name != DeclName::Anonymous);
        own.chain(self.ast.bases(record).iter().flat_map(|base| self.named_fields(base.record)))
            .collect()
    }

    /// Looks up `std::template<arguments>::member`.
    fn trait_member(
        &mut self,
        template: &str,
        arguments: &[TemplateArgument],
        member: &str,
        span: Span,
    ) -> Res<Found> {
        let Found::Template(template) = self.lookup_std(template) else {
            return Ok(Found::Nothing);
        };
        let arguments: Vec<_> =
            arguments.iter().map(|&argument| WrittenArgument::Resolved(argument)).collect();
        let ty = self.specialize_type(template, &arguments, span)?;
        match self.ast.record_of(ty) {
            Some(record) => {
                self.lookup_member(record, DeclName::Identifier(self.intern(member)), span)
            }
            None => Ok(Found::Nothing),
        }
    }

    fn part(
        &mut self,
        whole: DeclId,
        parts: &Parts,
        index: usize,
        span: Span,
    ) -> Res<(ExprId, Type)> {
        let object = self.build_reference(whole, span)?;
        match parts {
            Parts::Elements(_) => {
                let index = self.build_integer(index as i128, Type::INT, span);
                let element = self.build_subscript(object, index, span)?;
                Ok((element, self.ast[element].ty))
            }
            Parts::Fields(fields) => {
                let member = self.build_field_access(object, fields[index], span)?;
                let declared = self.ast.type_of(fields[index]);
                Ok((
                    member,
                    if self.ast.is_reference(declared) { declared } else { self.ast[member].ty },
                ))
            }
            Parts::Tuple(_) => self.tuple_part(whole, object, index, span),
        }
    }

    /// Declares a hidden reference to what `get<index>` gives.
    fn tuple_part(
        &mut self,
        whole: DeclId,
        object: ExprId,
        index: usize,
        span: Span,
    ) -> Res<(ExprId, Type)> {
        let whole_type = self.ast[object].ty;
        let index = TemplateArgument::Integer { value: index as i128, ty: self.ast.size_type() };
        let Found::Type(ty) = self.trait_member(
            "tuple_element",
            &[index, TemplateArgument::Type(whole_type)],
            "type",
            span,
        )?
        else {
            return fail(
                span,
                Problem::InvalidType("there is no std::tuple_element for", whole_type),
            );
        };
        let is_lvalue =
            matches!(self.ast.kind(self.ast.type_of(whole)), TypeKind::LValueReference(_));
        let object = if is_lvalue { object } else { self.build_move(object) };
        let member = self
            .ast
            .record_of(whole_type)
            .map(|record| self.lookup_member(record, DeclName::Identifier(sym::get), span));
        let explicit = Some(vec![WrittenArgument::Resolved(index)]);
        let value = match member {
            Some(Ok(Found::Functions(found)))
                if found.iter().any(|&get| self.ast.template(get).is_some()) =>
            {
                self.build_member_call(object, sym::get, explicit, Vec::new(), span)?
            }
            _ => self.build_associated_call(sym::get, explicit, vec![object], span)?,
        };
        let reference = match self.ast[value].category {
            Category::LValue => self.ast.types.lvalue_reference(ty),
            _ => self.ast.types.rvalue_reference(ty),
        };
        let holder = self.declare_variable(None, reference, Init::Copy(value), span)?;
        self.list(holder);
        Ok((self.build_reference(holder, span)?, ty))
    }
}
