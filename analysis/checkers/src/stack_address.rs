use cvet_engine::models::Family;
use cvet_engine::solver::{Origin, Term, Value};
use cvet_engine::standard::parameter_object;
use cvet_engine::{CallEvent, Checker, Context, Defect, Events, MemoryAccess, Region};
use cvet_ir::{FunctionFlags, GlobalFlags, Local, LocalKind, Operand, Passing};

use crate::{CheckerInfo, Implementation};

pub(crate) const STACK_ADDRESS_ESCAPE: CheckerInfo = CheckerInfo {
    name: "core.StackAddressEscape",
    summary: "The address of a local outlives it.",
    description: "A function returns the address of one of its variables or temporaries, by itself \
        or inside an object, or leaves it in a global or an output parameter. Also reports the use \
        of such an address after the block or function has ended.",
    bad: "
const char *greeting(void) {
  char text[] = \"hello\";
  return text;
}",
    good: "
const char *greeting(void) {
  static const char text[] = \"hello\";
  return text;
}",
    cwe: Some(562),
    implementation: Implementation::Path(|_| Ok(Box::new(StackAddress))),
    ..CheckerInfo::BASE
};

struct StackAddress;

fn describe(cx: &Context, local: &Local) -> String {
    match (&local.name, local.kind) {
        (Some(name), LocalKind::Parameter) => format!("parameter '{name}'"),
        (Some(name), _) => format!("local variable '{name}'"),
        (None, LocalKind::CompoundLiteral) => "a compound literal".to_owned(),
        (None, _) => {
            format!("a temporary object of type '{}'", cx.program().types[local.ty].spelling)
        }
    }
}

/// Names the memory, if it ends with the current function.
fn own_memory(cx: &Context, pointer: Value) -> Option<String> {
    match cx.region(pointer) {
        Region::Stack { local, depth, is_alive } if depth == cx.depth() || !is_alive => {
            Some(format!("stack memory associated with {}", describe(cx, local)))
        }
        _ if let Some(name) = parameter_object(cx, cx.base(pointer)) => {
            Some(format!("stack memory associated with parameter '{name}'"))
        }
        Region::Allocated if cx.depth() == 0 && cx.resource(pointer)?.family == Family::Alloca => {
            Some("stack memory allocated by 'alloca'".to_owned())
        }
        _ => None,
    }
}

/// Names the memory of the function that the object it returns points to.
fn inside_result(cx: &mut Context) -> Option<String> {
    let function = cx.function();
    let object = cx.value(Operand::Slot(cx.body().result_address?));
    let size = cx.program().types[function.result.as_ref()?.ty].size?;
    let start = cx
        .constant(cx.offset(object))
        .filter(|_| !function.flags.contains(FunctionFlags::SYSTEM))?;
    let is_inside = |offset: i64| (start..start + i128::from(size)).contains(&offset.into());
    let mut held = cx.bindings().filter(|it| it.0 == cx.base(object) && is_inside(it.1));
    held.find_map(|(_, _, value)| own_memory(cx, value))
}

/// Names memory in which the caller may well look for a pointer.
fn outliving_holder(cx: &Context, region: Value) -> Option<String> {
    if cx.depth() > 0 || &*cx.function().qualified_name == "main" {
        return None;
    }
    match (cx.region(region), cx.terms()[region]) {
        // All the code that could use the pointer is in this file, and a use is reported there.
        (Region::Global(global), _)
            if global.flags.contains(GlobalFlags::INTERNAL)
                && cx.function().link_name.is_none()
                && !cx.program().is_cpp =>
        {
            None
        }
        (Region::Global(global), _) => {
            Some(format!("the static variable '{}'", global.name.as_ref()?))
        }
        (_, Term::Symbol { origin: Origin::Parameter(index), .. }) => {
            let parameter = cx.function().parameters.get(index as usize)?;
            let is_output = parameter.passing != Passing::Object
                && cx.program().types[parameter.ty].scalar?.is_pointer();
            is_output.then(|| {
                format!(
                    "the caller's pointer, through '{}',",
                    parameter.name.as_deref().unwrap_or_default()
                )
            })
        }
        _ => None,
    }
}

fn check_use(cx: &mut Context, pointer: Value, operand: Operand, span: cvet_frontend::Span) {
    if let (Region::Stack { local, is_alive: false, .. }, Operand::Slot(_)) =
        (cx.region(pointer), operand)
    {
        let message = format!(
            "Use of stack memory associated with {} after its lifetime has ended",
            describe(cx, local)
        );
        let defect = Defect::new(STACK_ADDRESS_ESCAPE.name, message).at(span);
        cx.report_fatal(defect.because_of(operand).about(pointer).blaming_caller());
    }
}

fn check_arguments(cx: &mut Context, call: &CallEvent) {
    for (argument, &value) in call.call.arguments.iter().zip(call.arguments) {
        if argument.passing != Passing::Value {
            check_use(cx, value, argument.value, argument.span);
        }
    }
}

impl Checker for StackAddress {
    fn events(&self) -> Events {
        Events::END_FUNCTION | Events::ACCESS | Events::CALL
    }

    fn access(&self, cx: &mut Context, access: &MemoryAccess) {
        // A jump past a declaration revives a local unannounced, so naming it is always right.
        let mut root = access.operand;
        while let Some(
            cvet_ir::Operation::Member { base, .. } | cvet_ir::Operation::Element { base, .. },
        ) = matches!(cx.region(access.address), Region::Stack { is_alive: false, .. })
            .then(|| cx.definition(root))
            .flatten()
            .map(|it| &it.operation)
        {
            root = *base;
        }
        check_use(cx, access.address, root, access.span);
    }

    fn before_call(&self, cx: &mut Context, call: &CallEvent) {
        // A model of the standard library may carry it out.
        if call.function.body.is_none() {
            check_arguments(cx, call);
        }
    }

    fn before_summarized_call(&self, cx: &mut Context, call: &CallEvent) {
        if call.function.body.is_some() {
            check_arguments(cx, call);
        }
    }

    fn end_function(&self, cx: &mut Context, result: Option<Operand>) {
        let defect = |message: String| Defect::new(STACK_ADDRESS_ESCAPE.name, message);
        if let Some(operand) = result {
            let mut value = cx.value(operand);
            // A whole address that leaves as a number dangles no less.
            if let Term::Convert { value: address, ty } = cx.terms()[value]
                && ty.bits == cx.program().pointer_bits
                && cx.depth() == 0
            {
                value = address;
            }
            if let Some(memory) = own_memory(cx, value) {
                return cx.report_fatal(
                    defect(format!("Address of {memory} returned to the caller"))
                        .because_of(operand),
                );
            }
        }
        if let Some(memory) = inside_result(cx) {
            let message = format!("Address of {memory} returned to the caller inside an object");
            return cx.report_fatal(defect(message));
        }
        if cx.depth() > 0 {
            return;
        }
        let found = cx.bindings().find_map(|(region, _, value)| {
            let (holder, memory) = (outliving_holder(cx, region)?, own_memory(cx, value)?);
            Some(format!("Address of {memory} is still held by {holder} when the function returns"))
        });
        if let Some(message) = found {
            cx.report(defect(message));
        }
    }
}
