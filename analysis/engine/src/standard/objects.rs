//! The words in which a modelled object keeps its state, and what all models do with arguments.

use cvet_ir::{
    BinaryOperator, FunctionKind, GlobalFlags, Member, Operand, Operation, Parameter, Passing,
    Program, Scalar, TypeId,
};

use super::{Class, class_of};
use crate::execution::{CallEvent, Context, Region};
use crate::solver::Value;

/// A call of a member function of a modelled class.
pub(super) struct MemberCall<'a> {
    pub call: &'a CallEvent<'a>,
    pub name: &'a str,
    pub kind: FunctionKind,
    pub class: Class,
    pub ty: TypeId,
    pub this: Value,
    /// Without the object.
    pub arguments: &'a [Value],
    pub parameters: &'a [Parameter],
}

impl<'a> MemberCall<'a> {
    pub fn new(program: &Program, call: &'a CallEvent<'a>) -> Option<Self> {
        let (function, ty) = (call.function, call.function.class?);
        let (&this, arguments) = call.arguments.split_first()?;
        let (name, kind, class) = (function.standard_name(), function.kind, class_of(program, ty)?);
        let parameters = function.parameters.get(1..)?;
        Some(MemberCall { call, name, kind, class, ty, this, arguments, parameters })
    }

    pub fn is_const(&self) -> bool {
        self.call.function.parameters[0].passing == Passing::ConstPointer
    }

    pub fn is_constructor(&self) -> bool {
        self.kind.is_constructor()
    }

    /// The first template argument.
    pub fn element(&self, program: &Program) -> Option<TypeId> {
        program.types[self.ty].arguments.first().copied()
    }

    /// The argument at an index, if its parameter is or refers to a modelled class.
    pub fn object_argument(&self, program: &Program, index: usize) -> Option<(Value, Class)> {
        let parameter = self.parameters.get(index).filter(|it| is_object(it.passing))?;
        Some((self.arguments[index], class_of(program, parameter.ty)?))
    }

    /// The first argument, if it is an integer that is passed by value.
    pub fn count_argument(&self) -> Option<Value> {
        let is_count = |it: &&Parameter| it.passing == Passing::Value && it.scalar.is_integer();
        self.parameters.first().filter(is_count).map(|_| self.arguments[0])
    }

    /// Whether the result is a pointer, a reference or an iterator, and not a copy of an element.
    pub fn gives_position(&self, program: &Program) -> bool {
        self.call.function.result.as_ref().is_some_and(|result| {
            let ty = &program.types[result.ty];
            match result.passing {
                Passing::Value => false,
                Passing::Object => {
                    ty.class.is_some_and(Class::is_iterator)
                        || ty.standard_name() == "std::reverse_iterator"
                }
                _ => true,
            }
        })
    }

    /// Where the size lies. A container of one word has no room for it, so it is kept aside, under
    /// the identity that the word gives.
    fn size_holder(&self, cx: &mut Context) -> Value {
        let pointer = cx.program().pointer_type();
        if cx.program().types[self.ty].size >= Some(2 * pointer.size()) {
            return self.this;
        }
        let identity = pointer_in(cx, self.this);
        cx.combine("size", [identity, Value::ZERO], pointer)
    }

    pub fn size(&self, cx: &mut Context) -> Value {
        let holder = self.size_holder(cx);
        size(cx, holder)
    }

    pub fn set_size(&self, cx: &mut Context, size: Value) {
        let holder = self.size_holder(cx);
        set_size(cx, holder, size);
    }

    /// Whether any code in the file reserves room in a container of this type. If so, a capacity
    /// that the path does not know may well be enough.
    pub fn may_be_reserved(&self, program: &Program) -> bool {
        let mut functions = program.functions.values();
        functions.any(|function| {
            function.class == Some(self.ty) && function.standard_name() == "reserve"
        })
    }

    /// What a note calls the operation.
    pub fn action(&self) -> String {
        match self.kind {
            FunctionKind::Destructor => "call to destructor".to_owned(),
            FunctionKind::MoveConstructor => "call to move constructor".to_owned(),
            _ => format!("call to '{}'", self.call.function.name),
        }
    }
}

/// Whether the compiler may have laid out the object, in its library's way and not in ours.
pub(super) fn is_constant(cx: &Context, object: Value) -> bool {
    matches!(cx.region(object), Region::Global(global) if global.initializer.is_some() && global.flags.contains(GlobalFlags::CONSTANT))
}

pub(super) fn is_null_type(program: &Program, parameter: &Parameter) -> bool {
    program.types[parameter.ty].spelling.ends_with("nullptr_t")
}

pub(super) fn is_object(passing: Passing) -> bool {
    !matches!(passing, Passing::Value | Passing::Pointer | Passing::ConstPointer)
}

pub(super) fn at_offset(cx: &mut Context, object: Value, bytes: u64) -> Value {
    let bytes = cx.integer(bytes.into());
    cx.offset_by(object, bytes)
}

/// A word that was never written holds anything, as the object's real layout is another.
fn word(cx: &mut Context, object: Value, index: u64, ty: Scalar) -> Value {
    let address = at_offset(cx, object, index * ty.size());
    match cx.load(address, ty) {
        Value::UNDEFINED => cx.fresh(ty),
        value => value,
    }
}

pub(super) fn pointer_in(cx: &mut Context, object: Value) -> Value {
    pointer_at(cx, object, 0)
}

pub(super) fn pointer_at(cx: &mut Context, object: Value, index: u64) -> Value {
    word(cx, object, index, cx.program().pointer_type())
}

pub(super) fn set_pointer_at(cx: &mut Context, object: Value, index: u64, pointer: Value) {
    let ty = cx.program().pointer_type();
    let address = at_offset(cx, object, index * ty.size());
    cx.store(address, pointer, ty);
}

pub(super) fn set_pointer(cx: &mut Context, object: Value, pointer: Value) {
    set_pointer_at(cx, object, 0, pointer);
}

pub(super) fn count_at(cx: &mut Context, object: Value, index: u64) -> Value {
    word(cx, object, index, cx.program().size_type())
}

pub(super) fn set_count_at(cx: &mut Context, object: Value, index: u64, count: Value) {
    let ty = cx.program().size_type();
    let (address, count) = (at_offset(cx, object, index * ty.size()), cx.convert(count, ty));
    cx.store(address, count, ty);
}

/// The number of elements, which every container and view keeps in its second word.
pub(super) fn size(cx: &mut Context, object: Value) -> Value {
    count_at(cx, object, 1)
}

pub(super) fn set_size(cx: &mut Context, object: Value, size: Value) {
    set_count_at(cx, object, 1, size);
}

/// The size, known to be too small for arithmetic on it to wrap.
pub(super) fn bounded_size(cx: &mut Context, object: Value) -> Value {
    let size = size(cx, object);
    let limit = 1 << (cx.program().pointer_bits * 3 / 4 + 3);
    let (low, high) = cx.bounds(size);
    if low <= limit && high > limit {
        cx.restrict(size, &crate::solver::IntegerSet::between(0, limit));
    }
    size
}

pub(super) fn add(cx: &mut Context, count: Value, change: i128) -> Value {
    let operator = if change < 0 { BinaryOperator::Subtract } else { BinaryOperator::Add };
    let change = cx.integer(change.abs());
    cx.binary(operator, count, change, cx.program().size_type())
}

/// A size that is only known to be at least `least`.
pub(super) fn size_from(cx: &mut Context, least: i128) -> Value {
    let ty = cx.program().size_type();
    let size = cx.fresh(ty);
    if least > 0 {
        cx.restrict(size, &crate::solver::IntegerSet::between(least, ty.max_value() / 2));
    }
    size
}

pub(super) fn fresh_pointer(cx: &mut Context) -> Value {
    cx.fresh(cx.program().pointer_type())
}

/// The pointer `index` elements further on.
pub(super) fn advance(cx: &mut Context, pointer: Value, index: Value, stride: i128) -> Value {
    let (index, stride) = (cx.convert(index, Scalar::OFFSET), cx.integer(stride));
    let bytes = cx.binary(BinaryOperator::Multiply, index, stride, Scalar::OFFSET);
    cx.offset_by(pointer, bytes)
}

pub(super) fn stride_of(program: &Program, element: Option<TypeId>) -> i128 {
    element.and_then(|element| program.types[element].size).unwrap_or(1).into()
}

pub(super) fn forget(cx: &mut Context, object: Value, ty: TypeId) {
    cx.invalidate(object, cx.program().types[ty].size);
}

/// Makes a result that is an object unknown, and gives its address.
pub(super) fn result_object(cx: &mut Context, call: &CallEvent) -> Option<Value> {
    let (address, size) = call.result_address.zip(call.call.result_address.map(|it| it.1))?;
    cx.invalidate(address, Some(size));
    Some(address)
}

/// Returns a pointer, a reference, or an iterator that wraps the pointer.
pub(super) fn return_pointer(cx: &mut Context, call: &CallEvent, pointer: Value) {
    match result_object(cx, call) {
        Some(iterator) => {
            set_pointer(cx, iterator, pointer);
            // Its code is executed, and libc++ keeps the position in a second member.
            let program = cx.program();
            let result = call.function.result.as_ref().map(|it| &program.types[it.ty]);
            if let Some(ty) = result.filter(|it| it.standard_name() == "std::reverse_iterator")
                && ty.size == Some(2 * program.pointer_type().size())
            {
                set_pointer_at(cx, iterator, 1, pointer);
            }
        }
        None => cx.set_result(pointer),
    }
}

pub(super) fn return_comparison(
    cx: &mut Context,
    operator: BinaryOperator,
    left: Value,
    right: Value,
) {
    let result = cx.compare(operator, left, right);
    cx.set_result(result);
}

/// The pointer that an argument is, or that it wraps if it is an iterator.
pub(super) fn position_argument(
    cx: &mut Context,
    member: &MemberCall,
    index: usize,
) -> Option<Value> {
    match member.object_argument(cx.program(), index) {
        Some((iterator, Class::PointerIterator | Class::NodeIterator)) => {
            Some(pointer_in(cx, iterator))
        }
        _ => None,
    }
}

/// Exchanges the bytes of two objects.
pub(super) fn swap(cx: &mut Context, first: Value, second: Value, words: u64) {
    for index in 0..words {
        if index == 0 {
            let pointers = [first, second].map(|object| pointer_in(cx, object));
            set_pointer(cx, first, pointers[1]);
            set_pointer(cx, second, pointers[0]);
        } else {
            let counts = [first, second].map(|object| count_at(cx, object, index));
            set_count_at(cx, first, index, counts[1]);
            set_count_at(cx, second, index, counts[0]);
        }
    }
}

/// The library builds an object that we do not follow from the arguments.
pub(super) fn absorb(cx: &mut Context, arguments: &[Value], parameters: &[Parameter]) {
    let program = cx.program();
    for (&argument, parameter) in arguments.iter().zip(parameters) {
        let ty = &program.types[parameter.ty];
        let is_moved = parameter.passing == Passing::RvalueReference;
        match (is_object(parameter.passing), ty.scalar, class_of(program, parameter.ty)) {
            (false, ..) => publish(cx, argument),
            (true, Some(scalar), _) if scalar.is_tracked() => {
                let value = cx.load(argument, scalar);
                publish(cx, value);
            }
            (true, Some(_), _) => {}
            (true, _, Some(Class::String)) if !is_moved => {}
            (true, _, Some(Class::String)) => {
                let owner = super::buffers::Owner { object: argument, ty: parameter.ty };
                owner.reallocate(cx, || "call to move constructor".to_owned());
                forget(cx, argument, parameter.ty);
            }
            (true, _, Some(class)) if class.is_smart_pointer() => {
                super::owners::hand_over(cx, argument, class, is_moved);
            }
            _ if parameter.passing == Passing::ConstReference
                || (ty.is_trivially_copyable && is_moved) =>
            {
                for value in stored_values(cx, argument, ty.size) {
                    publish(cx, value);
                }
            }
            _ => cx.invalidate_deeply(argument, ty.size),
        }
    }
}

/// A value goes where we lose sight of it, so an object that this path made may change unseen.
pub(super) fn publish(cx: &mut Context, value: Value) {
    match cx.region(value) {
        Region::Stack { is_alive: true, .. } | Region::Allocated => {
            cx.invalidate_deeply(value, None)
        }
        Region::Unknown if value != Value::UNDEFINED => {
            // It may be the buffer of a vector that holds the addresses of variables.
            let inner = cx.bindings().filter(|binding| binding.0 == value).map(|it| it.2);
            let is_variable = |&it: &Value| matches!(cx.region(it), Region::Stack { .. });
            for variable in inner.filter(is_variable).collect::<Vec<_>>() {
                publish(cx, variable);
            }
            cx.escape(value);
        }
        _ => {}
    }
}

/// The scalars that this path has written into an object.
pub(super) fn stored_values(cx: &Context, object: Value, size: Option<u64>) -> Vec<Value> {
    let (base, Some(start)) = (cx.base(object), cx.constant(cx.offset(object))) else {
        return Vec::new();
    };
    let range = start..start + i128::from(size.unwrap_or(0));
    let inside = cx
        .bindings()
        .filter(|&(region, offset, _)| region == base && range.contains(&offset.into()));
    inside.map(|(_, _, value)| value).collect()
}

/// The variable or field that an operand is the address of.
pub fn written_name<'p>(cx: &Context<'_, 'p>, address: Operand) -> Option<&'p str> {
    match address {
        Operand::Local(local) => cx.body().locals[local].name.as_deref(),
        Operand::Global(global) => cx.program().globals[global].name.as_deref(),
        Operand::Slot(slot) => match cx.definition(address).map(|it| &it.operation) {
            None => {
                cx.body().slots[slot].name.as_deref().filter(|_| cx.body().slots[slot].is_reference)
            }
            Some(Operation::Member { member: Member::Field(name), .. }) => Some(&**name),
            Some(
                Operation::Member { base: inner, .. } | Operation::Load { address: inner, .. },
            ) => written_name(cx, *inner),
            Some(_) => None,
        },
        _ => None,
    }
    .filter(|name| !name.is_empty())
}
