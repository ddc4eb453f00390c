//! The values that containers and algorithms are asked to look for.

use cvet_ir::{Parameter, Passing, TypeId};

use super::objects::{at_offset, is_object};
use super::texts::Text;
use super::{Class, class_of};
use crate::execution::Context;
use crate::solver::Value;

/// A number that stands for the object at an address. Equal numbers mean equal objects.
pub(super) fn identity(cx: &mut Context, address: Value, ty: TypeId) -> Option<Value> {
    let (program, described) = (cx.program(), &cx.program().types[ty]);
    let identity = match (described.scalar, class_of(program, ty), described.parts.as_deref()) {
        (Some(scalar), ..) if scalar.is_tracked() => cx.load(address, scalar),
        (_, Some(Class::String | Class::StringView), _) => {
            let (passing, scalar) = (Passing::ConstReference, program.pointer_type());
            let parameter = Parameter {
                name: None,
                passing,
                scalar,
                ty,
                is_nonnull: false,
                is_lifetimebound: false,
                nullability: None,
            };
            Text::of_argument(cx, address, &parameter)?.identity
        }
        (.., Some(&[first, second])) if &*described.qualified_name == "std::pair" => {
            let [first, second] = [first, second].map(|(part, offset)| {
                let address = at_offset(cx, address, offset);
                identity(cx, address, part)
            });
            cx.combine("pair", [first?, second?], program.size_type())
        }
        _ => cx.observe("key", [address, Value::ZERO], described.size, program.size_type()),
    };
    Some(identity).filter(|&it| it != Value::UNDEFINED)
}

/// The identity of an argument that is compared with objects of a type.
pub(super) fn of_argument(
    cx: &mut Context,
    argument: Value,
    parameter: &Parameter,
    wanted: TypeId,
) -> Option<Value> {
    let (program, given) = (cx.program(), &cx.program().types[parameter.ty]);
    let is_text = |ty| matches!(class_of(program, ty), Some(Class::String | Class::StringView));
    let is_integer = |ty: TypeId| program.types[ty].scalar.is_some_and(|it| it.is_integer());
    match given
        .element
        .filter(|_| given.qualified_name.is_empty())
        .and_then(|character| program.types[character].size)
    {
        _ if !is_object(parameter.passing) => None,
        Some(width) if is_text(wanted) => {
            let start = given.scalar.map_or(argument, |pointer| cx.load(argument, pointer));
            Some(Text::terminated(cx, start, width.into()).identity)
        }
        _ if parameter.ty == wanted
            || is_text(parameter.ty) && is_text(wanted)
            || is_integer(parameter.ty) && is_integer(wanted) =>
        {
            identity(cx, argument, parameter.ty)
        }
        _ => None,
    }
}
