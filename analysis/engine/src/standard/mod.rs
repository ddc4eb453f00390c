//! What the C++ standard library does, by the standard's word and not by running its code.
//!
//! A modelled object keeps its state in its own bytes, in a layout of our own: the first word
//! points to the storage that it owns or views. So copying, invalidation, widening and liveness
//! treat it like any other memory, and when unknown code may have changed it, the link to the
//! pointers that it handed out is lost and nothing is reported.

mod algorithms;
mod atomics;
mod bounds;
mod buffers;
mod classes;
mod closures;
mod elements;
mod keys;
mod language;
mod lenders;
mod nodes;
mod objects;
mod optional;
mod owners;
mod results;
mod strings;
mod texts;
mod threads;
mod vectors;
mod views;

pub use classes::{Class, class_of};
pub use objects::written_name;
pub use results::parameter_object;

use cvet_ir::{Function, FunctionFlags, Operand, Parameter, Program};

use crate::execution::{CallEvent, Checker, Context, Events};
use crate::solver::Value;

pub const INNER_POINTER: &str = "cplusplus.InnerPointer";
pub const SMART_POINTER: &str = "cplusplus.SmartPtr";
pub const EMPTY_OPTIONAL: &str = "cplusplus.Optional";
pub const DANGLING_CAPTURE: &str = "cplusplus.DanglingCapture";
pub const CONTAINER_BOUNDS: &str = "cplusplus.ContainerBounds";

pub struct StandardLibrary;

pub fn is_standard(function: &Function) -> bool {
    function.qualified_name.starts_with("std::")
        || function.qualified_name.starts_with("__gnu_cxx::")
}

impl Checker for StandardLibrary {
    fn events(&self) -> Events {
        Events::CALL | Events::AFTER_BRANCH | Events::ESCAPE | Events::END_FUNCTION
    }

    fn wants_calls_of(&self, program: &Program, function: &Function) -> bool {
        let is_view = |ty| class_of(program, ty).is_some_and(Class::is_view);
        let matters = |it: &Parameter| is_view(it.ty) || owners::may_be_taken(program, it);
        is_standard(function)
            || language::is_allocation_function(function)
            || texts::is_c_comparison(function)
            || program.is_cpp && lenders::is_search(function)
            || function.parameters.iter().any(matters)
    }

    fn before_call(&self, cx: &mut Context, call: &CallEvent) {
        views::check_arguments(cx, call);
        lenders::before_member(cx, call);
    }

    fn evaluate_call(&self, cx: &mut Context, call: &CallEvent) -> bool {
        let function = call.function;
        if language::is_allocation_function(function) {
            return language::allocate_or_release(cx, call);
        }
        if !is_standard(function)
            || function.body.is_some()
            || call.arguments.len() < function.parameters.len()
        {
            return false;
        }
        if !function.flags.contains(FunctionFlags::HAS_THIS) {
            return free_function(cx, call);
        }
        let Some(member) = objects::MemberCall::new(cx.program(), call) else {
            return views::range_algorithm(cx, call);
        };
        match member.class {
            Class::String => strings::member(cx, &member),
            Class::Vector => vectors::member(cx, &member),
            Class::StringView | Class::Span => views::member(cx, &member),
            Class::PointerIterator => views::iterator_member(cx, &member),
            Class::Nodes(kind) => nodes::member(cx, &member, kind),
            Class::NodeIterator => nodes::iterator_member(cx, &member),
            Class::UniquePointer | Class::SharedPointer => owners::member(cx, &member),
            Class::WeakPointer => owners::weak_member(cx, &member),
            Class::Atomic => atomics::member(cx, &member),
            Class::Optional => optional::member(cx, &member),
            Class::Function => closures::member(cx, &member),
        }
    }

    fn after_call(&self, cx: &mut Context, call: &CallEvent) {
        if lenders::is_search(call.function) {
            lenders::note_search(cx, call);
        } else if texts::is_c_comparison(call.function)
            || is_standard(call.function) && &*call.function.name == "compare"
        {
            texts::after_comparison(cx, call);
        } else if is_standard(call.function) {
            lenders::after_member(cx, call);
            threads::after_call(cx, call);
            views::relate_found_iterator(cx, call);
            strings::note_concatenation(cx, call);
        } else {
            owners::give_up_temporaries(cx, call);
        }
    }

    fn after_branch(&self, cx: &mut Context) {
        texts::after_branch(cx);
    }

    fn escape(&self, cx: &mut Context, values: &[Value]) {
        owners::stop_counting(cx, values);
    }

    fn end_function(&self, cx: &mut Context, result: Option<Operand>) {
        if !is_standard(cx.function()) {
            results::check(cx, result);
        }
    }
}

fn free_function(cx: &mut Context, call: &CallEvent) -> bool {
    let program = cx.program();
    let class =
        call.function.parameters.iter().find_map(|parameter| class_of(program, parameter.ty));
    let is_done = match (&*call.function.name, class) {
        ("make_shared", _) => owners::make_shared(cx, call),
        ("make_optional", _) => optional::make(cx, call),
        ("dynamic_cast" | "virtual_base", _) => language::cast(cx, call),
        ("end_catch", _) => lenders::end_catch(cx, call),
        (_, Some(Class::String | Class::StringView)) => texts::operator(cx, call),
        (_, Some(Class::UniquePointer | Class::SharedPointer)) => owners::free_function(cx, call),
        (_, Some(Class::PointerIterator | Class::NodeIterator)) => {
            views::iterator_operator(cx, call) || algorithms::look_up(cx, call)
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
