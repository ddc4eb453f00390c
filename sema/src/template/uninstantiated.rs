//! The user's templates that nothing instantiates, typed once with placeholders for arguments.
//!
//! This comes after all real code, so nothing that it makes or caches can change that. Whatever
//! fails is taken to depend on the arguments: it is not reported, and becomes a dependent node.

use rustc_hash::FxHashSet;

use super::{Arguments, Body, Written};
use crate::ast::*;
use crate::sema::{Context, Sema};

#[derive(Default)]
pub(crate) struct Uninstantiated {
    is_under_way: bool,
    /// The tokens that name the functions whose bodies have been typed.
    typed: FxHashSet<u32>,
    /// The classes and functions that were made with placeholders.
    made: FxHashSet<DeclId>,
}

impl<'s> Sema<'s> {
    pub(crate) fn is_typing_uninstantiated(&self) -> bool {
        self.templates.uninstantiated.is_under_way
    }

    /// Whether it is, or belongs to, a class or function that was made with placeholders.
    pub(crate) fn has_placeholder_arguments(&self, decl: DeclId) -> bool {
        let made = &self.templates.uninstantiated.made;
        !made.is_empty() && self.ast.ancestors(decl).chain([decl]).any(|it| made.contains(&it))
    }

    pub(crate) fn type_uninstantiated(&mut self) {
        let first_body = self.ast.bodies.len();
        let typed = self.ast.bodies.iter().map(|&body| self.ast[body].name_token).collect();
        self.templates.uninstantiated =
            Uninstantiated { is_under_way: true, typed, ..Default::default() };
        // The list grows with the members of each class.
        let mut index = 0;
        while (index as usize) < self.ast.decls.len() {
            let decl = DeclId::from_raw(index.into());
            index += 1;
            let is_wanted = match self.ast[decl].kind {
                DeclKind::Template(_) => {
                    self.has_placeholder_arguments(decl) || !self.ast.is_instantiated(decl)
                }
                DeclKind::Function(_) | DeclKind::Record(_) => self.is_in_placeholder_class(decl),
                _ => false,
            };
            if is_wanted
                && self.ast[decl].first.is_none()
                && !self.is_in_system_header(self.ast[decl].name_token)
            {
                self.templates.point = self.ast[decl].name_token;
                self.type_with_placeholders(decl);
            }
        }
        for index in first_body..self.ast.bodies.len() {
            self.flag_uninstantiated(self.ast.bodies[index]);
        }
    }

    /// A member or friend, and no specialisation that some use asked for.
    fn is_in_placeholder_class(&self, decl: DeclId) -> bool {
        self.ast[decl].specialization.is_none() && self.has_placeholder_arguments(decl)
    }

    fn type_with_placeholders(&mut self, decl: DeclId) {
        match self.ast[decl].kind {
            DeclKind::Record(_) => _ = self.complete(self.ast.type_of(decl)),
            DeclKind::Function(_) => self.type_body_once(decl),
            _ => match self.template_definition(decl) {
                Some(written @ Written { body: Body::Class(_), .. }) => {
                    _ = self.placeholder_class(decl, written)
                }
                Some(written @ Written { body: Body::Function(_), .. }) => {
                    _ = self.placeholder_function(decl, written)
                }
                _ => {}
            },
        }
    }

    fn type_body_once(&mut self, function: DeclId) {
        let is_written = !self.ast.function_flags(function).contains(FunctionFlags::DEFAULTED);
        if let Some(definition) = is_written.then(|| self.locate_definition(function)).flatten()
            && self.templates.uninstantiated.typed.insert(self.ast[definition].name_token)
        {
            self.require_body(function);
        }
    }

    /// They differ from those that deduction uses, so that they name just this class or function.
    fn own_placeholders(&mut self, written: &Written<'s>) -> Arguments {
        let owner = self.new_decl(DeclName::Anonymous, Default::default(), 0, DeclKind::Label);
        self.placeholders(owner, &written.head)
    }

    fn placeholder_class(&mut self, template: DeclId, written: &'s Written<'s>) -> Option<()> {
        let Body::Class(class) = written.body else { return None };
        let arguments = self.own_placeholders(written);
        let list = self.ast.types.intern_arguments(&arguments);
        let name = class.name?;
        let key = match name.template_arguments {
            None => (template, list),
            Some(_) => {
                let primary = self
                    .with_context(written.head.context, |sema| sema.primary_template(name))
                    .ok()?;
                (primary, self.lower_partial_arguments(primary, template, written, &arguments)?)
            }
        };
        if self.templates.specializations.contains_key(&key) {
            return None;
        }
        let record = self.class_specialization(key);
        self.templates.uninstantiated.made.insert(record);
        self.templates.origins.insert(record, (template, list));
        let context = Context { is_unevaluated: false, ..self.bind(&written.head, &arguments) };
        self.instantiating(record, context, |sema| {
            sema.collecting(|sema| sema.define_record(record, class))
        })?;
        for friend in self.friend_functions(record).to_vec() {
            if self.ast.function(friend).is_some() && class.span.contains(self.ast[friend].span) {
                self.templates.uninstantiated.made.insert(friend);
                self.type_body_once(friend);
            }
        }
        Some(())
    }

    fn placeholder_function(&mut self, template: DeclId, written: &'s Written<'s>) -> Option<()> {
        let Body::Function(function) = written.body else { return None };
        // A generic lambda's captures were settled without its body.
        let is_lambda = self
            .ast
            .parent_record(template)
            .is_some_and(|class| self.ast.record_flags(class).contains(RecordFlags::LAMBDA));
        let position = function.declarator.name?.last_position;
        if is_lambda
            || self.ast[template].is_implicit
            || self.templates.uninstantiated.typed.contains(&position)
        {
            return None;
        }
        let arguments = self.own_placeholders(written);
        let made = self
            .with_arguments(template, &written.head, &arguments, |sema| {
                sema.lower_function(function)
            })
            .ok()?;
        self.ast[made].name = self.ast[template].name;
        let list = self.ast.types.intern_arguments(&arguments);
        self.add_specialization((template, list), made);
        self.templates.uninstantiated.made.insert(made);
        self.set_definition(made);
        self.type_body_once(made);
        Some(())
    }

    fn flag_uninstantiated(&mut self, function: DeclId) {
        let is_lost = |node: Node| match node {
            Node::Stmt(id) => matches!(self.ast[id].kind, StmtKind::Error),
            Node::Expr(id) => matches!(self.ast[id].kind, ExprKind::Error),
            Node::Decl(_) => false,
        };
        let is_whole = !self.ast.descendants(function).any(is_lost);
        if let Some(found) = self.ast.function_mut(function) {
            found.flags |= FunctionFlags::UNINSTANTIATED;
            found.flags.set(FunctionFlags::ONLY_DEPENDENT_GAPS, is_whole);
        }
    }
}
