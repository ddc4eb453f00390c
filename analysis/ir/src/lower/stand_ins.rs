//! Small functions that stand for the part of a library function that runs the user's code.
//!
//! The models of the standard library hand calls on to them, so that the constructor behind
//! `make_shared` and the destructor behind `unique_ptr` are executed like any other.

use cvet_frontend::Span;
use cvet_sema::ast::{DeclId, Type};

use super::library::{first_type_argument, identifier, is_in_standard_library};
use super::{Pending, Unit};
use crate::{Function, FunctionFlags, FunctionId, Operand, Parameter, Terminator};

const SMART_POINTERS: [&str; 2] = ["unique_ptr", "shared_ptr"];

impl Unit<'_> {
    fn stand_in(&mut self, name: &str, parameters: Vec<Parameter>, span: Span) -> FunctionId {
        self.program.functions.alloc(Function {
            name: name.into(),
            qualified_name: format!("std::{name}").into(),
            span,
            flags: FunctionFlags::SYSTEM | FunctionFlags::IMPLICIT,
            parameters,
            ..Function::default()
        })
    }

    pub(super) fn add_stand_ins(&mut self, id: FunctionId, decl: DeclId) {
        let ast = self.ast;
        let span = self.program.functions[id].span;
        if let Some(Some(_)) = ast.forwarded.get(&decl) {
            let parameters = self.program.functions[id].parameters.clone();
            let builder = self.stand_in("construct", parameters, span);
            self.program.functions[id].builder = Some(builder);
            self.pending.push(Pending::Builder(builder, decl));
        }
        if identifier(ast, decl) == "holds_alternative" {
            self.program.functions[id].asked_type =
                first_type_argument(ast, decl).map(|it| self.type_id(it));
        }
        let owner = match ast.parent_record(decl) {
            Some(class) => SMART_POINTERS.contains(&identifier(ast, class)).then_some(class),
            None => (identifier(ast, decl) == "make_shared").then_some(decl),
        };
        let owner = owner.filter(|&owner| is_in_standard_library(ast, owner));
        let Some(class) = owner.and_then(|owner| first_type_argument(ast, owner)) else { return };
        let ty = self.type_id(class);
        if !ast.is_array(class)
            && self.destructor(class).is_some()
            && self.program.types[ty].deleter.is_none()
        {
            let pointer = self.pointer_parameter(class.unqualified());
            let deleter = self.stand_in("destroy", vec![pointer], span);
            self.program.types[ty].deleter = Some(deleter);
            self.pending.push(Pending::Deleter(deleter, class));
        }
    }

    pub(super) fn lower_builder(&mut self, id: FunctionId, function: DeclId) {
        let ast = self.ast;
        let Some(Some(forwarded)) = ast.forwarded.get(&function) else { return };
        let Function { span, ref parameters, .. } = self.program.functions[id];
        let count = parameters.len();
        let body = self.build(|builder| {
            let pointer = builder.pointer();
            let place = builder.temporary_slot(pointer, span);
            let slots: Vec<_> = (0..count).map(|_| builder.temporary_slot(pointer, span)).collect();
            // The object of a member function comes before the arguments.
            for (&source, &slot) in forwarded.parameters.iter().rev().zip(slots.iter().rev()) {
                builder.evaluated.insert(source, Operand::Slot(slot));
            }
            (builder.body.parameters, builder.body.result_address) = (slots, Some(place));
            builder.body.end = span;
            builder
                .full_expression(span, |it| it.initialize(Operand::Slot(place), forwarded.value));
            builder.terminate(Terminator::Return(None), span);
        });
        self.program.functions[id].body = Some(body);
    }

    pub(super) fn lower_deleter(&mut self, id: FunctionId, class: Type) {
        let span = self.program.functions[id].span;
        let body = self.build(|builder| {
            let pointer = builder.temporary_slot(builder.pointer(), span);
            (builder.body.parameters, builder.body.end) = (vec![pointer], span);
            builder.delete_object(Operand::Slot(pointer), class, false, None, span);
            builder.terminate(Terminator::Return(None), span);
        });
        self.program.functions[id].body = Some(body);
    }

    /// A function without a body, which a model carries out. It takes a pointer to one class, and
    /// may give a pointer to another.
    pub(super) fn runtime_function(
        &mut self,
        name: &'static str,
        from: Type,
        to: Option<Type>,
    ) -> FunctionId {
        let from = self.pointer_parameter(from.unqualified());
        let to = to.map(|class| self.pointer_parameter(class.unqualified()));
        let key = (name, from.ty, to.as_ref().map(|it| it.ty));
        if let Some(&known) = self.runtime_functions.get(&key) {
            return known;
        }
        let id = self.stand_in(name, vec![from], Span::default());
        let function = &mut self.program.functions[id];
        function.result = to;
        function.flags |= FunctionFlags::NO_THROW;
        self.runtime_functions.insert(key, id);
        id
    }
}
