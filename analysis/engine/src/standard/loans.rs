//! Pointers and views that are bound to an object without our knowing where they point: the results
//! of `[[clang::lifetimebound]]` functions and of searches, `[[gsl::Pointer]]`s, and range views.

use cvet_ir::{
    Function, FunctionFlags, FunctionKind, LocalId, Operand, Parameter, Passing, Program, TypeId,
};

use super::buffers::kill;
use super::objects::{is_object, pointer_in, set_pointer};
use super::{Class, class_of, closures, is_standard, parameter_object};
use crate::execution::{CallEvent, Context, Fact, Region};
use crate::solver::Value;

/// The members of a `[[gsl::Owner]]` that are taken to give out what it owns.
const ACCESSORS: &[&str] = &[
    "at",
    "back",
    "begin",
    "c_str",
    "data",
    "end",
    "front",
    "get",
    "operator*",
    "operator->",
    "operator[]",
    "value",
];

/// The subject is a pointer, which dies with any of these objects.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
struct Loan(Vec<Value>);

impl Fact for Loan {
    fn is_hazard(&self) -> bool {
        false
    }
}

pub(super) fn bind(cx: &mut Context, pointer: Value, lenders: &[Value]) {
    let mut all: Vec<Value> = lenders.iter().map(|&it| cx.base(it)).collect();
    let indirect: Vec<Loan> = all.iter().filter_map(|&it| cx.get(it)).collect();
    all.extend(indirect.into_iter().flat_map(|loan| loan.0));
    cx.set(pointer, Loan(all));
}

pub(super) fn is_lent(cx: &Context, lender: Value) -> bool {
    cx.all::<Loan>().iter().any(|(_, loan)| loan.0.contains(&lender))
}

pub(super) fn end(cx: &mut Context, lender: Value, note: impl Fn() -> String) {
    for (pointer, Loan(lenders)) in cx.all() {
        if lenders.contains(&lender) && cx.remove::<Loan>(pointer).is_some() {
            kill(cx, pointer, note());
        }
    }
}

fn end_variable(cx: &mut Context, lender: Value, name: &str) {
    end(cx, lender, || format!("It is bound to {name}, whose lifetime ends here"));
}

pub(super) fn end_local(cx: &mut Context, local: LocalId) {
    if !cx.all::<Loan>().is_empty() {
        let lender = cx.value(Operand::Local(local));
        end_variable(cx, lender, &closures::describe(&cx.body().locals[local]));
    }
}

/// Ends the loans from the variables of the function that is returning.
pub(super) fn end_frame(cx: &mut Context) {
    for lender in cx.all::<Loan>().into_iter().flat_map(|(_, loan)| loan.0) {
        match cx.region(lender) {
            Region::Stack { local, depth, .. } if depth == cx.depth() => {
                end_variable(cx, lender, &closures::describe(local))
            }
            Region::Unknown if let Some(name) = parameter_object(cx, lender) => {
                end_variable(cx, lender, &format!("parameter '{name}'"))
            }
            _ => {}
        }
    }
}

fn is_view(program: &Program, ty: TypeId) -> bool {
    class_of(program, ty).is_some_and(Class::is_view)
}

/// Whether what the function makes, which has the type `made`, refers to what this argument does.
fn lends(program: &Program, function: &Function, index: usize, made: &Parameter) -> bool {
    let parameter = &function.parameters[index];
    let (given, result) = (&program.types[parameter.ty], &program.types[made.ty]);
    let is_this = index == 0 && function.flags.contains(FunctionFlags::HAS_THIS);
    let makes_borrower = result.class == Some(Class::Borrower)
        && (made.passing == Passing::Object || function.kind.is_constructor());
    let is_by_reference = matches!(parameter.passing, Passing::Reference | Passing::ConstReference);
    match () {
        () if is_this && function.kind.is_constructor() => false,
        () if parameter.is_lifetimebound => true,
        () if is_this && given.is_gsl_owner => {
            is_view(program, made.ty)
                || function.kind == FunctionKind::Conversion
                || ACCESSORS.contains(&&*function.name)
        }
        () if makes_borrower && is_standard(function) => {
            is_view(program, parameter.ty)
                || is_by_reference && result.element == Some(parameter.ty)
        }
        () if makes_borrower && function.kind.is_constructor() && index == 1 => {
            let is_owner =
                given.is_gsl_owner || matches!(given.class, Some(Class::String | Class::Vector));
            is_view(program, parameter.ty) || is_owner && is_by_reference
        }
        () => false,
    }
}

/// The objects that the result of the call is bound to.
fn lenders(cx: &mut Context, call: &CallEvent, made: &Parameter) -> Vec<Value> {
    let (program, function) = (cx.program(), call.function);
    let mut found = Vec::new();
    for (index, (&argument, parameter)) in
        call.arguments.iter().zip(&function.parameters).enumerate()
    {
        let is_itself = made.ty == parameter.ty
            && made.passing != Passing::Object
            && !function.kind.is_constructor();
        let is_this = index == 0 && function.flags.contains(FunctionFlags::HAS_THIS);
        match parameter.passing {
            _ if !lends(program, function, index, made) => {}
            passing
                if is_view(program, parameter.ty)
                    && (is_object(passing) || is_this)
                    && !is_itself =>
            {
                found.push(pointer_in(cx, argument))
            }
            Passing::Value | Passing::Object => {}
            _ => found.push(argument),
        }
    }
    found
}

/// Carries out a call, whose code is not known, that lends or that works on a borrower.
pub(super) fn lend(cx: &mut Context, call: &CallEvent) -> bool {
    let (program, function) = (cx.program(), call.function);
    let (made, object) = match function.kind.is_constructor() {
        true => (function.parameters.first(), call.argument(0)),
        false => (function.result.as_ref(), call.result_address),
    };
    let made = made.filter(|it| {
        if object.is_some() { is_view(program, it.ty) } else { it.passing != Passing::Value }
    });
    let lenders = made.map(|made| lenders(cx, call, made)).unwrap_or_default();
    // A range view may change inside, as by caching its beginning, but stays bound.
    let is_range_member = is_standard(function)
        && function.kind == FunctionKind::Ordinary
        && function.flags.contains(FunctionFlags::HAS_THIS)
        && function.class.and_then(|it| class_of(program, it)) == Some(Class::Borrower);
    let kept = is_range_member.then(|| pointer_in(cx, call.arguments[0]));
    if lenders.is_empty() && kept.is_none() {
        return false;
    }
    cx.apply_model(call);
    if let Some(pointer) = kept {
        set_pointer(cx, call.arguments[0], pointer);
    }
    let pointer = match object {
        _ if lenders.is_empty() => return true,
        Some(view) => {
            let pointer = pointer_in(cx, view);
            set_pointer(cx, view, pointer);
            pointer
        }
        None => cx.result().unwrap_or(Value::ZERO),
    };
    // A summary may say where the result points, which is better knowledge.
    let is_new = matches!(cx.region(pointer), Region::Unknown)
        && cx.base(pointer) == pointer
        && !call.arguments.contains(&pointer);
    if is_new {
        bind(cx, pointer, &lenders);
        cx.note_source(pointer, "The result is bound to an argument of this call");
    }
    true
}
