//! Objects that are used after their contents were moved away.

use cvet_engine::models::Effects;
use cvet_engine::solver::Value;
use cvet_engine::standard::{Class, class_of, is_standard, written_name};
use cvet_engine::{CallEvent, Checker, Context, Defect, Events, Fact, Region};
use cvet_ir::{
    Function, FunctionFlags, FunctionKind, LocalKind, Name, Operand, Operation, Parameter, Passing,
    Program, Scalar, Terminator, TypeId,
};

use crate::{CheckerInfo, Implementation};

pub(crate) const MOVED_FROM: CheckerInfo = CheckerInfo {
    name: "cplusplus.Move",
    summary: "An object is used after it was moved from.",
    description: "A method is called on a moved-from object, or it is copied, moved again or passed \
        by const reference. Local variables and parameters of any class are tracked, and objects of \
        standard classes wherever they are.\n\n\
        Assigning to the object makes it usable again. So does a standard member such as `clear` or \
        `reset`, a method of your own that may write to the object, or one that is marked \
        `[[clang::reinitializes]]`. A const method that gives a `bool` is taken for a test, and \
        classes such as `unique_ptr`, whose moved-from state is specified, may be inspected and \
        copied. Neither holds for a parameter of a member function, where the member of the same \
        name was almost certainly meant.",
    bad: "
#include <string>
#include <vector>

size_t add(std::vector<std::string> &all, std::string name) {
  all.push_back(std::move(name));
  return name.size();
}",
    good: "
#include <string>
#include <vector>

size_t add(std::vector<std::string> &all, std::string name) {
  all.push_back(std::move(name));
  return all.back().size();
}",
    cwe: Some(672),
    is_cpp: true,
    implementation: Implementation::Path(|_| Ok(Box::new(MovedFrom))),
    dependencies: &[cvet_engine::standard::INNER_POINTER],
    ..CheckerInfo::BASE
};

/// The members of standard classes that give an object a known state.
const RESETTING_MEMBERS: &[&str] =
    &["assign", "clear", "open", "operator=", "reset", "resize", "seed", "shrink_to_fit", "swap"];
/// What the standard does not allow on an object of a specified class that was moved from.
const MEMBERS_THAT_NEED_A_STATE: &[&str] =
    &["operator*", "operator->", "operator[]", "wait", "wait_for", "wait_until"];
/// Standard classes that the standard leaves in a known, usable state.
const SPECIFIED_CLASSES: &[&str] = &[
    "std::unique_ptr",
    "std::shared_ptr",
    "std::weak_ptr",
    "std::future",
    "std::shared_future",
    "std::promise",
    "std::packaged_task",
    "std::thread",
    "std::unique_lock",
    "std::shared_lock",
];

/// The subject is the object's address.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
struct Moved {
    ty: TypeId,
    name: Option<Name>,
    /// It is a parameter of a member function.
    may_hide_member: bool,
    /// The compiler wrote the move, so each field was moved from.
    is_memberwise: bool,
}

impl Fact for Moved {
    const DESCRIBES_CONTENTS: bool = true;
}

struct MovedFrom;

fn is_class(program: &Program, parameter: &Parameter) -> bool {
    let ty = &program.types[parameter.ty];
    ty.scalar.is_none() && !ty.is_trivially_copyable
}

/// Whether the function certainly moves from its rvalue arguments.
fn moves_arguments(program: &Program, function: &Function) -> bool {
    let class = function.class.and_then(|class| class_of(program, class));
    let stores = ["push", "emplace", "make_", "assign", "operator="]
        .iter()
        .any(|it| function.name.starts_with(it))
        || &*function.name == "insert" && matches!(class, Some(Class::Vector | Class::Nodes(_)));
    function.kind.is_move()
        || is_standard(function)
            && function.body.is_none()
            && (stores || function.kind.is_constructor() && class.is_some())
}

fn forget_within(cx: &mut Context, object: Value, ty: TypeId) {
    let size = i128::from(cx.program().types[ty].size.unwrap_or(1));
    for (moved, _) in cx.all::<Moved>() {
        let (least, most) = cx.margin(cx.offset(moved), cx.offset(object));
        if cx.base(moved) == cx.base(object) && most >= 0 && least < size {
            cx.remove::<Moved>(moved);
        }
    }
}

/// The object that was moved from field by field, if this string or container is one of its fields.
fn moved_holder(cx: &Context, field: Value, ty: TypeId) -> Option<(Value, Moved)> {
    let program = cx.program();
    class_of(program, ty)
        .filter(|it| matches!(it, Class::String | Class::Vector | Class::Nodes(_)))?;
    cx.all::<Moved>().into_iter().find(|(holder, moved)| {
        let distance = cx.margin(cx.offset(field), cx.offset(*holder));
        let mut parts = program.types[moved.ty].parts.iter().flatten();
        moved.is_memberwise
            && cx.base(*holder) == cx.base(field)
            && parts.any(|&(part, offset)| part == ty && distance == (offset.into(), offset.into()))
    })
}

fn quoted(moved: &Moved) -> String {
    moved.name.as_ref().map_or(String::new(), |name| format!(" '{name}'"))
}

/// A method such as `empty`, which only asks what state the object is in.
fn is_test(function: &Function) -> bool {
    matches!(&function.parameters[..], [this] if this.passing == Passing::ConstPointer)
        && function.result.as_ref().is_some_and(|result| result.scalar == Scalar::BOOL)
}

/// Whether the standard says what the call gives for the moved-from object.
fn is_specified_use(program: &Program, function: &Function, index: usize, moved: &Moved) -> bool {
    let class = program.types[moved.ty].standard_name();
    let only_looks = match function.parameters[index].passing {
        Passing::ConstPointer => {
            !MEMBERS_THAT_NEED_A_STATE.contains(&&*function.name) && class != "std::shared_future"
        }
        Passing::ConstReference => true,
        _ => &*function.name == "release",
    };
    only_looks && SPECIFIED_CLASSES.contains(&class)
}

/// Whether the result of the call is compared or branched on, and not put to any other use.
fn is_only_tested(cx: &Context, call: &CallEvent) -> bool {
    let result = call.call.dest.map(Operand::Slot);
    cx.body().cfg.node_weights().all(|block| {
        let is_returned = matches!(block.terminator, Terminator::Return(value) if value == result && value.is_some());
        !is_returned && block.instructions.iter().all(|instruction| {
            let mut is_used = false;
            instruction.operation.for_each_operand(|operand| is_used |= Some(operand) == result);
            !is_used || matches!(instruction.operation, Operation::Binary { .. } | Operation::Unary { .. } | Operation::Cast { .. })
        })
    })
}

/// The message, if this use of a moved-from object is wrong.
fn misuse(cx: &Context, call: &CallEvent, index: usize, moved: &Moved) -> Option<String> {
    let (program, function) = (cx.program(), call.function);
    let (parameter, name) = (&function.parameters[index], quoted(moved));
    let is_smart_pointer = class_of(program, moved.ty).is_some_and(Class::is_smart_pointer);
    let is_this = index == 0 && function.flags.contains(FunctionFlags::HAS_THIS);
    let is_allowed = is_this && is_test(function)
        || is_specified_use(program, function, index, moved)
            && (&*function.name != "get" || is_only_tested(cx, call));
    if !is_of_class(program, moved, parameter.ty) || is_allowed && !moved.may_hide_member {
        return None;
    }
    Some(match (parameter.passing, function.kind) {
        _ if is_this
            && is_smart_pointer
            && matches!(&*function.name, "operator*" | "operator->") =>
        {
            format!("Dereference of moved-from smart pointer{name}, which is null")
        }
        _ if is_this => format!("Method called on moved-from object{name}"),
        (Passing::RvalueReference, _) if moves_arguments(program, function) => {
            format!("Moved-from object{name} is moved")
        }
        (_, FunctionKind::CopyConstructor | FunctionKind::CopyAssignment) => {
            format!("Moved-from object{name} is copied")
        }
        (Passing::ConstReference, _) if function.body.is_none() => {
            format!("Moved-from object{name} is used")
        }
        _ => return None,
    })
}

fn gives_new_state(program: &Program, function: &Function, index: usize) -> bool {
    if index > 0 || !function.flags.contains(FunctionFlags::HAS_THIS) {
        return is_standard(function) && function.parameters[index].passing == Passing::Reference;
    }
    let class = function.class.and_then(|it| class_of(program, it));
    let given = function.parameters.len() - 1;
    let resets = match function.standard_name() {
        "emplace" => !matches!(class, Some(Class::Vector | Class::Nodes(_))),
        "str" => given == 1,
        // A string's, with its default arguments.
        "erase" => class == Some(Class::String) && given == 2,
        name => RESETTING_MEMBERS.contains(&name),
    };
    function.kind.is_constructor()
        || function.kind == FunctionKind::Destructor
        || &*function.name == "operator="
        || function.flags.contains(FunctionFlags::REINITIALIZES)
        || is_standard(function) && resets
}

fn is_of_class(program: &Program, moved: &Moved, class: TypeId) -> bool {
    class == moved.ty || program.types[moved.ty].bases.iter().any(|base| base.0 == class)
}

/// Whether it is one of the user's methods that may write to the object. One whose code is not
/// known may, unless it is const.
fn may_refill(program: &Program, call: &CallEvent, moved: &Moved) -> bool {
    let function = call.function;
    function.flags.contains(FunctionFlags::HAS_THIS)
        && !function.qualified_name.starts_with("std::")
        && function.parameters[0].passing == Passing::Pointer
        && is_of_class(program, moved, function.parameters[0].ty)
        && call.model.effects(0, Passing::Pointer).contains(Effects::WRITES)
}

impl Checker for MovedFrom {
    fn events(&self) -> Events {
        Events::CALL
    }

    fn wants_calls_of(&self, program: &Program, function: &Function) -> bool {
        let is_operator =
            |it: &Parameter| class_of(program, it.ty).is_some_and(Class::is_smart_pointer);
        function.parameters.iter().any(|it| is_class(program, it) || is_operator(it))
    }

    fn before_call(&self, cx: &mut Context, call: &CallEvent) {
        let (program, function) = (cx.program(), call.function);
        if cx.all::<Moved>().is_empty() {
            return;
        }
        for (index, (&object, parameter)) in
            call.arguments.iter().zip(&function.parameters).enumerate()
        {
            let holder = moved_holder(cx, object, parameter.ty);
            // Whatever may change a field may refill it.
            if let Some((holder, _)) = holder
                && !matches!(parameter.passing, Passing::ConstPointer | Passing::ConstReference)
                && !matches!(&*function.name, "operator[]" | "front" | "back" | "begin")
            {
                cx.remove::<Moved>(holder);
                continue;
            }
            let (object, moved) = match holder {
                Some((holder, moved)) => (holder, Some(Moved { ty: parameter.ty, ..moved })),
                None => (object, cx.get::<Moved>(object)),
            };
            if gives_new_state(program, function, index) {
                forget_within(cx, object, parameter.ty);
            } else if index == 0 && moved.as_ref().is_some_and(|it| may_refill(program, call, it)) {
                cx.remove::<Moved>(object);
            } else if let Some(moved) = moved
                && let Some(message) = misuse(cx, call, index, &moved)
            {
                let defect = Defect::new(MOVED_FROM.name, message).about(object).blaming_caller();
                cx.remove::<Moved>(object);
                // What is done with the null pointer inside is the same mistake.
                let is_null = class_of(program, moved.ty).is_some_and(Class::is_smart_pointer)
                    && matches!(&*function.name, "operator*" | "operator->" | "get");
                if is_null && cx.is_enabled(MOVED_FROM.name) {
                    cx.report_fatal(defect)
                } else {
                    cx.report(defect)
                }
            }
        }
    }

    fn after_call(&self, cx: &mut Context, call: &CallEvent) {
        let (program, function) = (cx.program(), call.function);
        let is_rvalue =
            |it: &Parameter| it.passing == Passing::RvalueReference && is_class(program, it);
        // A class's own move operations are judged as a whole, at their call.
        let is_inside_move = cx.function().kind.is_move();
        if !function.parameters.iter().any(is_rvalue)
            || !moves_arguments(program, function)
            || is_inside_move
        {
            return;
        }
        for (index, (&object, parameter)) in
            call.arguments.iter().zip(&function.parameters).enumerate()
        {
            if is_rvalue(parameter) && (index == 0 || object != call.arguments[0]) {
                let is_memberwise = function.flags.contains(FunctionFlags::IMPLICIT);
                track(cx, object, call.call.arguments[index].value, parameter.ty, is_memberwise);
            }
        }
    }
}

fn track(cx: &mut Context, object: Value, operand: Operand, ty: TypeId, is_memberwise: bool) {
    let function = cx.function();
    let position = cx.body().parameters.iter().position(|&slot| operand == Operand::Slot(slot));
    let passing = position.and_then(|index| Some(function.parameters.get(index)?.passing));
    let is_parameter = matches!(passing, Some(Passing::Object | Passing::RvalueReference));
    let variable = match cx.region(object) {
        Region::Stack { local, .. } if local.kind == LocalKind::Temporary && !is_parameter => {
            return;
        }
        Region::Stack { local, .. } if local.ty == ty => local.name.as_deref(),
        _ => None,
    };
    let class = &*cx.program().types[ty].qualified_name;
    let is_unspecified = class.starts_with("std::") && !SPECIFIED_CLASSES.contains(&class);
    if is_parameter || variable.is_some() || is_unspecified {
        let moved = Moved {
            ty,
            is_memberwise,
            name: variable.or(written_name(cx, operand)).map(Name::from),
            may_hide_member: is_parameter && function.flags.contains(FunctionFlags::HAS_THIS),
        };
        cx.note_latest(object, format!("Object{} is moved", quoted(&moved)));
        cx.set(object, moved);
    }
}
