//! Comparisons of texts, in C and in C++.
//!
//! Each text has an identity: a number that is the same for equal texts. That of a constant is a
//! hash of its bytes, and that of any other text is a symbol. So the solver knows that a text which
//! equals one constant equals no other.

use std::hash::BuildHasher;

use cvet_ir::{
    BinaryOperator, Callee, Constant, Function, FunctionFlags, GlobalFlags, Operand, Operation,
    Parameter, Passing, Scalar,
};
use rustc_hash::FxBuildHasher;

use super::objects::{self, stride_of};
use super::{Class, class_of, conditions, strings, views};
use crate::execution::{CallEvent, Context, Region};
use crate::models::library_name;
use crate::solver::{Term, Value};

#[derive(Clone, Copy)]
pub(super) struct Text {
    pub identity: Value,
    /// In characters.
    pub length: Option<Value>,
}

/// What of a text a comparison looks at.
#[derive(Clone, Copy, Hash)]
struct Reading {
    /// The size of a character, in bytes.
    width: usize,
    /// How many characters count, at most.
    limit: Option<usize>,
    ends_at_null: bool,
    ignores_case: bool,
}

impl Reading {
    fn whole(width: i128) -> Self {
        Reading {
            width: width.max(1) as usize,
            limit: None,
            ends_at_null: true,
            ignores_case: false,
        }
    }

    /// The bytes that count, if the pointer is into a constant that has them all.
    fn constant<'p>(self, cx: &Context<'_, 'p>, pointer: Value) -> Option<&'p [u8]> {
        let Region::Global(global) = cx.region(pointer) else { return None };
        let start = usize::try_from(cx.constant(cx.offset(pointer))?).ok()?;
        if global.flags & (GlobalFlags::CONSTANT | GlobalFlags::WEAK) != GlobalFlags::CONSTANT {
            return None;
        }
        let bytes = match global.initializer.as_deref()? {
            [] => &[],
            [data] if let (0, Constant::Bytes(bytes)) = (data.offset, &data.value) => {
                bytes.get(start..)?
            }
            _ => return None,
        };
        let units = bytes.chunks(self.width).take(self.limit.unwrap_or(usize::MAX));
        let count =
            units.take_while(|unit| !self.ends_at_null || unit.iter().any(|&it| it != 0)).count();
        bytes.get(..count * self.width).filter(|_| self.ends_at_null || Some(count) == self.limit)
    }

    fn text_at(self, cx: &mut Context, pointer: Value, size: Option<u64>) -> Text {
        match self.constant(cx, pointer) {
            Some(bytes) => self.known(cx, bytes),
            None => {
                let identity =
                    cx.observe(self, [pointer, Value::ZERO], size, cx.program().size_type());
                Text { identity, length: None }
            }
        }
    }

    fn known(self, cx: &mut Context, bytes: &[u8]) -> Text {
        let hash = match self.ignores_case {
            true => FxBuildHasher.hash_one(bytes.to_ascii_lowercase()),
            false => FxBuildHasher.hash_one(bytes),
        };
        // Small enough to index the table of a map.
        let bits = cx.program().pointer_bits.min(48);
        let identity = cx.integer((hash >> (64 - bits)).into());
        Text { identity, length: Some(cx.integer((bytes.len() / self.width) as i128)) }
    }
}

impl Text {
    pub fn empty(cx: &mut Context) -> Self {
        Reading::whole(1).known(cx, &[])
    }

    /// The characters at a pointer, up to a null one.
    pub fn terminated(cx: &mut Context, pointer: Value, width: i128) -> Self {
        Reading::whole(width).text_at(cx, pointer, None)
    }

    pub fn counted(cx: &mut Context, pointer: Value, length: Value, width: i128) -> Self {
        let limit = cx.constant(length).and_then(|it| usize::try_from(it).ok());
        let reading = Reading { limit, ends_at_null: false, ..Reading::whole(width) };
        if let Some(bytes) = reading.constant(cx, pointer) {
            return reading.known(cx, bytes);
        }
        let identity = cx.observe("text", [pointer, length], None, cx.program().size_type());
        Text { identity, length: Some(length) }
    }

    /// The text of an argument that is a string, a view of one, or a pointer to characters.
    pub fn of_argument(cx: &mut Context, argument: Value, parameter: &Parameter) -> Option<Self> {
        let (program, ty) = (cx.program(), &cx.program().types[parameter.ty]);
        let width = stride_of(program, ty.arguments.first().copied());
        match (objects::is_object(parameter.passing), class_of(program, parameter.ty)) {
            (true, Some(Class::String)) => {
                if let Some(literal) = initial_literal(cx, argument) {
                    return Some(Self::terminated(cx, literal, width));
                }
                let identity = strings::text_of(cx, argument, parameter.ty)?;
                Some(Text { identity, length: Some(objects::size(cx, argument)) })
            }
            (true, Some(Class::StringView)) => {
                let (start, length) = views::extent(cx, argument, width);
                Some(Self::counted(cx, start, length, width))
            }
            _ if parameter.passing == Passing::ConstPointer && ty.scalar?.is_integer() => {
                Some(Self::terminated(cx, argument, ty.size?.into()))
            }
            _ => None,
        }
    }

    /// The condition under which the two are equal.
    fn equals(self, cx: &mut Context, other: Text) -> Value {
        let is_same = cx.compare(BinaryOperator::Equal, self.identity, other.identity);
        let (Some(own), Some(others)) = (self.length, other.length) else { return is_same };
        let is_as_long = cx.compare(BinaryOperator::Equal, own, others);
        match (cx.truth(is_same), cx.truth(is_as_long)) {
            _ if cx.is_null(own) || cx.is_null(others) => is_as_long,
            (Some(false), _) | (_, Some(true)) => is_same,
            (_, Some(false)) => Value::ZERO,
            (Some(true), _) => is_as_long,
            (None, None) => cx.binary(BinaryOperator::And, is_same, is_as_long, Scalar::BOOL),
        }
    }
}

/// The literal from which a `const` string or view of this file is made when the program starts.
pub(super) fn initial_literal(cx: &mut Context, object: Value) -> Option<Value> {
    let (program, Term::Global(id)) = (cx.program(), cx.terms()[object]) else { return None };
    let global = &program.globals[id];
    let name = global.name.as_ref().filter(|_| global.flags.contains(GlobalFlags::CONSTANT))?;
    let initializers = program.functions.values().filter(|function| {
        function.flags.contains(FunctionFlags::GLOBAL_INITIALIZER) && function.name == *name
    });
    let blocks = initializers.flat_map(|it| &it.body).flat_map(|body| body.cfg.node_weights());
    let literal = blocks.flat_map(|block| &block.instructions).find_map(|instruction| {
        let Operation::Call(call) = &instruction.operation else { return None };
        let (Callee::Direct(callee), [this, text, rest @ ..]) = (call.callee, &call.arguments[..])
        else {
            return None;
        };
        let is_plain = program.functions[callee].kind.is_constructor()
            && this.value == Operand::Global(id)
            && matches!((text.value, text.passing), (Operand::Global(_), Passing::ConstPointer))
            && rest.iter().all(|it| matches!(it.value, Operand::Unknown(_)));
        is_plain.then_some(text.value)
    })?;
    Some(cx.value(literal))
}

/// The length of a text that is a constant.
pub(super) fn constant_length(cx: &mut Context, pointer: Value, width: i128) -> Option<Value> {
    let reading = Reading::whole(width);
    let count = reading.constant(cx, pointer)?.len() / reading.width;
    Some(cx.integer(count as i128))
}

/// The condition under which the two arguments of a C++ function are equal texts.
fn equality(cx: &mut Context, call: &CallEvent) -> Option<Value> {
    let (&[left, right], [first, second]) = (call.arguments, &call.function.parameters[..]) else {
        return None;
    };
    let is_member = call.function.flags.contains(FunctionFlags::HAS_THIS);
    let passing = if is_member { Passing::ConstReference } else { first.passing };
    let left = Text::of_argument(cx, left, &Parameter { passing, ..first.clone() })?;
    let right = Text::of_argument(cx, right, second)?;
    Some(left.equals(cx, right))
}

/// `==` and `!=`.
pub(super) fn operator(cx: &mut Context, call: &CallEvent) -> bool {
    let operator = match &*call.function.name {
        "operator==" => BinaryOperator::NotEqual,
        "operator!=" => BinaryOperator::Equal,
        _ => return false,
    };
    let Some(is_equal) = equality(cx, call) else { return false };
    objects::return_comparison(cx, operator, is_equal, Value::ZERO);
    true
}

pub(super) fn is_c_comparison(function: &Function) -> bool {
    const NAMES: [&str; 7] =
        ["strcmp", "strncmp", "strcasecmp", "strncasecmp", "wcscmp", "wcsncmp", "memcmp"];
    library_name(function).is_some_and(|name| NAMES.contains(&name))
}

/// Only a comparison with a constant is worth remembering.
fn c_equality(cx: &mut Context, call: &CallEvent) -> Option<Value> {
    let name = &*call.function.name;
    let limit = match call.argument(2) {
        Some(limit) => Some(usize::try_from(cx.constant(limit)?).ok()?),
        None => None,
    };
    let width = stride_of(cx.program(), call.function.parameters.first().map(|it| it.ty));
    let mut reading = Reading {
        limit,
        ends_at_null: name != "memcmp",
        ignores_case: name.contains("case"),
        ..Reading::whole(width)
    };
    let pointers = [call.argument(0)?, call.argument(1)?];
    let constant = pointers.iter().find_map(|&it| reading.constant(cx, it))?;
    // A limit past the end of the constant has no effect.
    if reading.ends_at_null && limit.is_some_and(|it| it > constant.len() / reading.width) {
        reading.limit = None;
    }
    let [left, right] = [0, 1].map(|index| {
        let size = cx.field_size(call.call.arguments[index].value);
        reading.text_at(cx, pointers[index], size).identity
    });
    Some(cx.compare(BinaryOperator::Equal, left, right))
}

/// Ties the result of `strcmp`, `compare` and their kin to the identities of the texts.
pub(super) fn after_comparison(cx: &mut Context, call: &CallEvent) {
    let Some(result) = cx.result() else { return };
    let is_equal =
        if is_c_comparison(call.function) { c_equality(cx, call) } else { equality(cx, call) };
    let Some(is_equal) = is_equal else { return };
    match cx.truth(is_equal) {
        Some(true) => cx.set_result(Value::ZERO),
        _ => conditions::make_zero_if(cx, result, is_equal),
    }
}
