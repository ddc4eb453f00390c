//! Results that point into something that ends with their function.

use cvet_ir::{LocalKind, Operand, Parameter, Passing, TypeId};

use super::objects::{self, pointer_in};
use super::{Class, DANGLING_CAPTURE, INNER_POINTER, class_of, closures, views};
use crate::execution::{Context, Defect, Region};
use crate::solver::{Origin, Term, Value};

pub(super) fn check(cx: &mut Context, result: Option<Operand>) {
    let program = cx.program();
    if let Some(operand) = result.filter(|&it| cx.type_of(it).is_pointer()) {
        let pointer = cx.value(operand);
        views::check_alive(cx, pointer);
        return check_parameter_buffer(cx, pointer);
    }
    let Some((result, slot)) = cx.function().result.as_ref().zip(cx.body().result_address) else {
        return;
    };
    let (object, ty) = (cx.value(Operand::Slot(slot)), &program.types[result.ty]);
    let is_transparent = |ty: TypeId| program.types[ty].is_trivially_copyable;
    let pointers = match class_of(program, result.ty) {
        Some(Class::Borrower) => vec![pointer_in(cx, object)],
        Some(Class::Function) => return check_captures(cx, object),
        Some(Class::Vector) if ty.arguments.first().is_some_and(|&it| is_transparent(it)) => {
            let buffer = pointer_in(cx, object);
            cx.bindings().filter(|it| it.0 == buffer).map(|it| it.2).collect()
        }
        _ if ty.is_trivially_copyable => objects::stored_values(cx, object, ty.size),
        _ if &*ty.qualified_name == "std::pair" => {
            let parts = ty.parts.iter().flatten().filter(|part| is_transparent(part.0));
            let mut pointers = Vec::new();
            for &(part, offset) in parts {
                let address = objects::at_offset(cx, object, offset);
                pointers.extend(objects::stored_values(cx, address, program.types[part].size));
            }
            pointers
        }
        _ => return,
    };
    for pointer in pointers {
        views::check_alive(cx, pointer);
        check_parameter_buffer(cx, pointer);
    }
}

/// The parameter of the current function that is passed by value and lies at the address.
fn by_value<'p>(cx: &Context<'_, 'p>, object: Value) -> Option<&'p Parameter> {
    let parameters = &cx.function().parameters;
    let parameter = match (cx.terms()[object], cx.region(object)) {
        (Term::Symbol { origin: Origin::Parameter(index), .. }, _) if cx.depth() == 0 => {
            parameters.get(index as usize)?
        }
        // The caller made the copy. With one parameter of its type, there is no doubt which it is.
        (_, Region::Stack { local, depth, .. })
            if local.kind == LocalKind::Temporary && depth + 1 == cx.depth() =>
        {
            let mut alike = parameters.iter().filter(|it| it.ty == local.ty);
            alike.next().filter(|_| alike.next().is_none())?
        }
        _ => return None,
    };
    (parameter.passing == Passing::Object).then_some(parameter)
}

/// The name of the parameter, if the object is one that the current function takes by value.
pub fn parameter_object<'p>(cx: &Context<'_, 'p>, object: Value) -> Option<&'p str> {
    by_value(cx, object)?.name.as_deref()
}

fn check_parameter_buffer(cx: &mut Context, pointer: Value) {
    let buffer = cx.base(pointer);
    let Some(object) = cx.terms().source_region(buffer) else { return };
    let Some(parameter) = by_value(cx, object) else { return };
    let is_owner =
        matches!(class_of(cx.program(), parameter.ty), Some(Class::String | Class::Vector));
    if is_owner && pointer_in(cx, object) == buffer {
        let name = parameter.name.as_deref().unwrap_or_default();
        let message =
            format!("Inner pointer of parameter '{name}' is returned, and dangles after the call");
        cx.report_fatal(Defect::new(INNER_POINTER, message).about(pointer));
    }
}

fn check_captures(cx: &mut Context, function: Value) {
    for address in closures::captures(cx, function) {
        let variable = match cx.region(address) {
            Region::Stack { local, depth, is_alive } if depth == cx.depth() || !is_alive => {
                closures::describe(local)
            }
            _ if let Some(name) = parameter_object(cx, cx.base(address)) => {
                format!("parameter '{name}'")
            }
            _ => continue,
        };
        let message = format!("Returned lambda holds a dangling reference to {variable}");
        let target = pointer_in(cx, function);
        return cx.report_fatal(Defect::new(DANGLING_CAPTURE, message).about(target));
    }
}
