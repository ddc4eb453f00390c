//! What the C++ standard library does, by the standard's word and not by running its code.
//!
//! A modelled object keeps its state in its own bytes, in a layout of our own: the first word
//! points to the storage that it owns or views. So copying, invalidation, widening and liveness
//! treat it like any other memory, and when unknown code may have changed it, the link to the
//! pointers that it handed out is lost and nothing is reported.

mod algorithms;
mod any;
mod atomics;
mod bounds;
mod buffers;
mod classes;
mod closures;
mod conditions;
mod elements;
mod keys;
mod language;
mod lenders;
mod loans;
mod lookups;
mod node_iterators;
mod nodes;
mod objects;
mod optional;
mod owners;
mod results;
mod sharing;
mod strings;
mod texts;
mod threads;
mod variant;
mod vectors;
mod views;

pub use classes::class_of;
pub use cvet_ir::standard::Class;
pub use objects::written_name;
pub use results::parameter_object;

use cvet_ir::{Function, FunctionFlags, Instruction, Operand, Operation, Parameter, Program};

use crate::execution::{CallEvent, Checker, Context, Events, Release};
use crate::solver::Value;

pub const INNER_POINTER: &str = "cplusplus.InnerPointer";
pub const SMART_POINTER: &str = "cplusplus.SmartPtr";
pub const EMPTY_OPTIONAL: &str = "cplusplus.Optional";
pub const DANGLING_CAPTURE: &str = "cplusplus.DanglingCapture";
pub const CONTAINER_BOUNDS: &str = "cplusplus.ContainerBounds";
pub const EMPTY_FUNCTION: &str = "cplusplus.EmptyFunction";
pub const WRONG_ANY_CAST: &str = "cplusplus.AnyCast";
pub const WRONG_ALTERNATIVE: &str = "core.StdVariant";

pub struct StandardLibrary;

pub fn is_standard(function: &Function) -> bool {
    function.flags.contains(FunctionFlags::STANDARD)
}

impl Checker for StandardLibrary {
    fn events(&self) -> Events {
        Events::INSTRUCTION
            | Events::CALL
            | Events::AFTER_BRANCH
            | Events::RELEASE
            | Events::ESCAPE
            | Events::END_FUNCTION
    }

    fn wants_calls_of(&self, program: &Program, function: &Function) -> bool {
        let matters = |it: &Parameter| {
            let ty = &program.types[it.ty];
            ty.class.is_some_and(Class::is_view)
                || ty.is_copy_on_write
                || ty.is_gsl_owner
                || it.is_lifetimebound
                || owners::may_be_taken(program, it)
        };
        is_standard(function)
            || language::is_allocation_function(function)
            || texts::is_c_comparison(function)
            || program.is_cpp && lenders::is_search(function)
            || function.parameters.iter().any(matters)
    }

    fn instruction(&self, cx: &mut Context, instruction: &Instruction) {
        if let Operation::EndLifetime { local } = instruction.operation {
            loans::end_local(cx, local);
        }
    }

    fn before_call(&self, cx: &mut Context, call: &CallEvent) {
        views::check_arguments(cx, call);
        lenders::before_member(cx, call);
        sharing::before_call(cx, call);
    }

    fn evaluate_call(&self, cx: &mut Context, call: &CallEvent) -> bool {
        let function = call.function;
        if language::is_allocation_function(function) {
            return language::allocate_or_release(cx, call);
        }
        function.body.is_none()
            && call.arguments.len() >= function.parameters.len()
            && (is_standard(function) && standard_function(cx, call) || loans::lend(cx, call))
    }

    fn after_call(&self, cx: &mut Context, call: &CallEvent) {
        if lenders::is_search(call.function) {
            lenders::note_search(cx, call);
        } else if texts::is_c_comparison(call.function)
            || is_standard(call.function) && &*call.function.name == "compare"
        {
            texts::after_comparison(cx, call);
        } else if is_standard(call.function) {
            algorithms::finish(cx, call);
            lenders::after_member(cx, call);
            threads::after_call(cx, call);
            strings::note_concatenation(cx, call);
            sharing::after_call(cx, call);
        } else {
            owners::give_up_temporaries(cx, call);
        }
    }

    fn after_branch(&self, cx: &mut Context) {
        conditions::after_branch(cx);
    }

    fn release(&self, cx: &mut Context, release: &Release) {
        loans::end(cx, cx.base(release.handle), || {
            "The object that it is bound to is released".to_owned()
        });
    }

    fn escape(&self, cx: &mut Context, values: &[Value]) {
        owners::stop_counting(cx, values);
    }

    fn end_function(&self, cx: &mut Context, result: Option<Operand>) {
        if !is_standard(cx.function()) {
            loans::end_frame(cx);
            results::check(cx, result);
        }
        algorithms::take_result(cx, result);
    }
}

fn standard_function(cx: &mut Context, call: &CallEvent) -> bool {
    if !call.function.flags.contains(FunctionFlags::HAS_THIS) {
        return free_function(cx, call);
    }
    let Some(member) = objects::MemberCall::new(cx.program(), call) else {
        return algorithms::begin(cx, call);
    };
    match member.class {
        Class::String => strings::member(cx, &member),
        Class::Vector => vectors::member(cx, &member),
        Class::StringView | Class::Span => views::member(cx, &member),
        Class::PointerIterator => views::iterator_member(cx, &member),
        Class::Nodes(kind) => nodes::member(cx, &member, kind),
        Class::NodeIterator => node_iterators::member(cx, &member),
        Class::Borrower => false,
        Class::UniquePointer | Class::SharedPointer => owners::member(cx, &member),
        Class::WeakPointer => owners::weak_member(cx, &member),
        Class::Atomic => atomics::member(cx, &member),
        Class::Optional | Class::Expected => optional::member(cx, &member),
        Class::Variant => variant::member(cx, &member),
        Class::Any => any::member(cx, &member),
        Class::Function => closures::member(cx, &member),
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
        (_, Some(Class::PointerIterator)) => views::iterator_operator(cx, call),
        (_, Some(Class::NodeIterator)) => {
            views::iterator_operator(cx, call) || node_iterators::free_function(cx, call)
        }
        (_, Some(Class::Optional)) => optional::free_function(cx, call),
        (_, Some(Class::Variant)) => variant::free_function(cx, call),
        (_, Some(Class::Any)) => any::cast(cx, call),
        (_, Some(Class::Function)) => closures::compare(cx, call),
        _ => false,
    };
    is_done || algorithms::begin(cx, call) || {
        strings::reallocate_arguments(cx, call);
        false
    }
}
