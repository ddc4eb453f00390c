//! What the C++ standard library does, by the standard's word and not by running its code.
//!
//! A modelled object keeps its state in its own bytes, in a layout of our own: the first word
//! points to the storage that it owns or views. So copying, invalidation, widening and liveness
//! treat it like any other memory, and when unknown code may have changed it, the link to the
//! pointers that it handed out is lost and nothing is reported.

mod buffers;
mod classes;
mod closures;
mod nodes;
mod objects;
mod optional;
mod owners;
mod strings;
mod vectors;
mod views;

pub(crate) use classes::{Class, class_of};
pub(crate) use objects::written_name;

use crate::engine::{CallEvent, Checker, Context, Events};
use crate::ir::{Function, FunctionFlags, Operand, Program};
use crate::solver::Value;

pub(crate) const INNER_POINTER: &str = "cplusplus.InnerPointer";
pub(crate) const SMART_POINTER: &str = "cplusplus.SmartPtr";
pub(crate) const EMPTY_OPTIONAL: &str = "cplusplus.Optional";
pub(crate) const DANGLING_CAPTURE: &str = "cplusplus.DanglingCapture";

pub(crate) struct StandardLibrary;

pub(crate) fn is_standard(function: &Function) -> bool {
    function.qualified_name.starts_with("std::")
        || function.qualified_name.starts_with("__gnu_cxx::")
}

impl Checker for StandardLibrary {
    fn events(&self) -> Events {
        Events::CALL | Events::ESCAPE | Events::END_FUNCTION
    }

    fn wants_calls_of(&self, program: &Program, function: &Function) -> bool {
        let is_view = |ty| class_of(program, ty).is_some_and(Class::is_view);
        is_standard(function) || function.parameters.iter().any(|parameter| is_view(parameter.ty))
    }

    fn before_call(&self, cx: &mut Context, call: &CallEvent) {
        views::check_arguments(cx, call);
    }

    fn evaluate_call(&self, cx: &mut Context, call: &CallEvent) -> bool {
        let function = call.function;
        if !is_standard(function)
            || function.body.is_some()
            || call.arguments.len() < function.parameters.len()
        {
            return false;
        }
        if !function.flags.contains(FunctionFlags::HAS_THIS) {
            return free_function(cx, call);
        }
        let Some(member) = objects::MemberCall::new(cx.program(), call) else { return false };
        match member.class {
            Class::String => strings::member(cx, &member),
            Class::Vector => vectors::member(cx, &member),
            Class::StringView | Class::Span => views::member(cx, &member),
            Class::PointerIterator => views::iterator_member(cx, &member),
            Class::Nodes(kind) => nodes::member(cx, &member, kind),
            Class::NodeIterator => nodes::iterator_member(cx, &member),
            Class::UniquePointer | Class::SharedPointer => owners::member(cx, &member),
            Class::Optional => optional::member(cx, &member),
            Class::Function => closures::member(cx, &member),
        }
    }

    fn after_call(&self, cx: &mut Context, call: &CallEvent) {
        views::relate_found_iterator(cx, call);
    }

    fn escape(&self, cx: &mut Context, values: &[Value]) {
        owners::stop_counting(cx, values);
        closures::expose_captures(cx, values);
    }

    fn end_function(&self, cx: &mut Context, _result: Option<Operand>) {
        let result = cx.function().result.as_ref().zip(cx.body().result_address);
        if let Some((result, slot)) = result.filter(|_| !is_standard(cx.function())) {
            let object = cx.value(Operand::Slot(slot));
            views::check_returned(cx, object, result.ty);
            closures::check_returned(cx, object, result.ty);
        }
    }
}

fn free_function(cx: &mut Context, call: &CallEvent) -> bool {
    let program = cx.program();
    let class =
        call.function.parameters.iter().find_map(|parameter| class_of(program, parameter.ty));
    let is_done = match (&*call.function.name, class) {
        ("make_shared", _) => owners::make_shared(cx, call),
        (_, Some(Class::UniquePointer | Class::SharedPointer)) => owners::free_function(cx, call),
        (_, Some(Class::PointerIterator | Class::NodeIterator)) => {
            views::iterator_operator(cx, call)
        }
        (_, Some(Class::Optional)) => optional::free_function(cx, call),
        _ => false,
    };
    if !is_done {
        strings::reallocate_arguments(cx, call);
        views::begin_search(cx, call);
    }
    is_done
}
