//! The algorithms of the standard library, with iterators and with ranges.
//!
//! A function that an algorithm is given runs once, on the first element, which shows what it does
//! wrong with its captures. The other rounds then change whatever it can reach.

use cvet_ir::{
    BinaryOperator, FunctionFlags, FunctionId, Operand, Parameter, Passing, Program, Scalar, TypeId,
};

use super::buffers::Owner;
use super::objects::{self, is_object, pointer_in, set_pointer};
use super::{Class, class_of, keys, views};
use crate::execution::{CallEvent, Context, Fact};
use crate::solver::{Term, Value};

/// These call their function on the first element, if there is one.
const VISITING: &[&str] = &[
    "accumulate",
    "all_of",
    "any_of",
    "copy_if",
    "count_if",
    "erase_if",
    "find_if",
    "find_if_not",
    "for_each",
    "generate",
    "none_of",
    "partition",
    "remove_if",
    "replace_if",
    "transform",
];
/// The result of one whose name starts so is a position in the range.
const SEARCHING: &[&str] = &[
    "find",
    "lower_bound",
    "max_element",
    "min_element",
    "next",
    "prev",
    "remove",
    "search",
    "unique",
    "upper_bound",
];
/// These look for a value, and change nothing.
const LOOKING_UP: &[&str] = &["binary_search", "count", "find", "lower_bound", "upper_bound"];

/// A call of an algorithm.
struct Algorithm<'a> {
    name: &'a str,
    /// Where the range starts and ends, if the iterators have a model.
    ends: Option<[Value; 2]>,
    /// Known if the elements lie side by side.
    element: Option<TypeId>,
    /// What follows the range, but for projections that do nothing.
    rest: Vec<(Value, &'a Parameter)>,
}

impl<'a> Algorithm<'a> {
    fn new<'p: 'a>(cx: &mut Context<'_, 'p>, call: &'a CallEvent<'a>) -> Option<Self> {
        let (program, function) = (cx.program(), call.function);
        // Those of `std::ranges` are objects, whose classes each library names in its own way.
        let is_object = function.flags.contains(FunctionFlags::HAS_THIS);
        let name = match is_object {
            true => cx
                .region_name(call.arguments[0])
                .filter(|_| function.qualified_name.starts_with("std::ranges::"))?,
            false => &*function.name,
        };
        if !VISITING.contains(&name) && !LOOKING_UP.contains(&name) && !is_search(name) {
            return None;
        }
        let mut rest: Vec<_> = call
            .arguments
            .iter()
            .copied()
            .zip(&function.parameters)
            .skip(is_object.into())
            .collect();
        rest.retain(|it| {
            !matches!(program.types[it.1.ty].standard_name(), "std::identity" | "std::ranges::less")
        });
        let &(first, range) = rest.first()?;
        let last = rest
            .get(1)
            .filter(|it| (it.1.ty, it.1.passing) == (range.ty, range.passing))
            .map(|it| it.0);
        rest.drain(..1 + usize::from(last.is_some()));
        let ty = &program.types[range.ty];
        let (ends, element) = match ty.class {
            _ if matches!(range.passing, Passing::Pointer | Passing::ConstPointer) => {
                (last.map(|last| [first, last]), None)
            }
            Some(class) if class.is_iterator() => {
                let ends =
                    [pointer_in(cx, first), last.map_or(Value::UNDEFINED, |it| pointer_in(cx, it))];
                (Some(ends), ty.element.filter(|_| class == Class::PointerIterator))
            }
            Some(Class::Vector) => {
                let (owner, size) =
                    (Owner { object: first, ty: range.ty }, objects::bounded_size(cx, first));
                let size = if cx.is_null(size) { Value::ZERO } else { size };
                (
                    Some([Value::ZERO, size].map(|index| owner.lend(cx, index))),
                    ty.arguments.first().copied(),
                )
            }
            _ => (None, None),
        };
        Some(Algorithm { name, ends, element, rest })
    }

    fn is_empty(&self, cx: &mut Context) -> bool {
        self.ends.is_some_and(|[first, last]| {
            let is_equal = cx.compare(BinaryOperator::Equal, first, last);
            cx.truth(is_equal) == Some(true)
                || cx.base(first) == cx.base(last)
                    && cx.margin(cx.offset(last), cx.offset(first)) == (0, 0)
        })
    }
}

fn is_search(name: &str) -> bool {
    SEARCHING.iter().any(|prefix| name.starts_with(prefix))
}

/// What is left to do when a call returns. The subject is the path.
#[derive(Clone, Default, PartialEq, Eq, Hash, Debug)]
struct Running(Vec<Run>);

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
struct Run {
    depth: u32,
    /// The storage that the result points into.
    searched: Option<Value>,
    /// The storage that the algorithm goes on to read after the first element.
    walked: Option<Value>,
    has_run_function: bool,
}

impl Fact for Running {
    fn values(&self) -> Vec<Value> {
        self.0.iter().flat_map(|run| run.searched.into_iter().chain(run.walked)).collect()
    }

    fn is_hazard(&self) -> bool {
        false
    }
}

fn gives_pointer_iterator(program: &Program, call: &CallEvent) -> bool {
    let result = call.function.result.as_ref();
    result.is_some_and(|it| {
        it.passing == Passing::Object && class_of(program, it.ty) == Some(Class::PointerIterator)
    })
}

pub(super) fn begin(cx: &mut Context, call: &CallEvent) -> bool {
    let Some(algorithm) = Algorithm::new(cx, call) else { return false };
    if look_up(cx, call, &algorithm) {
        return true;
    }
    let storage =
        algorithm.ends.filter(|_| algorithm.element.is_some()).map(|[first, _]| cx.base(first));
    let has_run_function = run_function(cx, call, &algorithm);
    let is_copy = algorithm.name.contains("copy");
    let searched = storage.filter(|_| {
        is_search(algorithm.name) && !is_copy && gives_pointer_iterator(cx.program(), call)
    });
    let walked = storage.filter(|_| {
        has_run_function && matches!(algorithm.name, "for_each" | "transform" | "count_if")
    });
    if has_run_function || searched.is_some() {
        let Running(mut runs) = cx.get(Value::ZERO).unwrap_or_default();
        // An exception may have cut an earlier one short.
        runs.retain(|run| run.depth < cx.depth());
        runs.push(Run { depth: cx.depth(), searched, walked, has_run_function });
        cx.set(Value::ZERO, Running(runs));
    }
    // A search leaves its range as it is, unless it removes.
    let only_looks = searched.is_some()
        && !has_run_function
        && call.function.flags.contains(FunctionFlags::HAS_THIS);
    if only_looks {
        for &(argument, parameter) in &algorithm.rest {
            objects::absorb(cx, &[argument], std::slice::from_ref(parameter));
        }
        objects::result_object(cx, call);
    }
    has_run_function || only_looks
}

/// The algorithm keeps what its function returns.
pub(super) fn take_result(cx: &mut Context, result: Option<Operand>) {
    let Running(runs) = cx.get(Value::ZERO).unwrap_or_default();
    if let Some(result) = result.filter(|_| runs.iter().any(|run| run.depth + 1 == cx.depth())) {
        let value = cx.value(result);
        objects::publish(cx, value);
    }
}

pub(super) fn finish(cx: &mut Context, call: &CallEvent) {
    let Some(Running(mut runs)) = cx.get(Value::ZERO) else { return };
    runs.retain(|run| run.depth <= cx.depth());
    let Some(run) = runs.pop_if(|run| run.depth == cx.depth()) else { return };
    cx.remove::<Running>(Value::ZERO);
    if !runs.is_empty() {
        cx.set(Value::ZERO, Running(runs));
    }
    let Some(algorithm) = Algorithm::new(cx, call) else { return };
    if let Some(storage) = run.walked {
        views::check_alive(cx, storage);
    }
    match () {
        () if !run.has_run_function => {}
        () if call.function.flags.contains(FunctionFlags::HAS_THIS)
            && algorithm.element.is_some() =>
        {
            // The vector is taken by reference, but only its elements may change.
            let functions = algorithm.rest.iter().map(|it| it.0);
            functions
                .chain(algorithm.ends.map(|it| it[0]))
                .for_each(|it| cx.invalidate_deeply(it, None));
            objects::result_object(cx, call);
        }
        () => cx.apply_model(call),
    }
    if let Some((storage, found)) = run.searched.zip(call.result_address) {
        let offset = cx.fresh(Scalar::OFFSET);
        let pointer = cx.offset_by(storage, offset);
        set_pointer(cx, found, pointer);
    }
}

/// A search for a value gives one answer for as long as the range stays as it is.
fn look_up(cx: &mut Context, call: &CallEvent, algorithm: &Algorithm) -> bool {
    let (&[(wanted, parameter)], Some([first, last]), Some(element)) =
        (&algorithm.rest[..], algorithm.ends, algorithm.element)
    else {
        return false;
    };
    let is_plain = call.result_address.is_none() || gives_pointer_iterator(cx.program(), call);
    if !LOOKING_UP.contains(&algorithm.name) || !is_plain {
        return false;
    }
    let Some(key) = keys::of_argument(cx, wanted, parameter, element) else { return false };
    let ty = call.call.dest.map_or(Scalar::OFFSET, |dest| cx.body().slots[dest].ty);
    let contents = cx.observe("range", [first, last], None, Scalar::OFFSET);
    let answer = cx.combine(algorithm.name, [contents, key], ty);
    let result = match (call.result_address, algorithm.is_empty(cx)) {
        (Some(_), true) => last,
        (Some(_), false) => cx.offset_by(cx.base(first), answer),
        (None, true) => Value::ZERO,
        (None, false) => answer,
    };
    objects::return_pointer(cx, call, result);
    true
}

/// The function that an argument stands for, and the object that it is called on.
fn callee(
    cx: &Context,
    argument: Value,
    parameter: &Parameter,
) -> Option<(FunctionId, Option<Value>)> {
    match cx.terms()[argument] {
        Term::Function(id) => Some((id, None)),
        _ => Some((cx.program().types[parameter.ty].call_operator?, Some(argument))),
    }
}

fn run_function(cx: &mut Context, call: &CallEvent, algorithm: &Algorithm) -> bool {
    let program = cx.program();
    let callees: Vec<_> = algorithm
        .rest
        .iter()
        .filter_map(|&(argument, parameter)| callee(cx, argument, parameter))
        .collect();
    let &[(id, object)] = &callees[..] else { return false };
    if !VISITING.contains(&algorithm.name) || algorithm.is_empty(cx) {
        return false;
    }
    let function = &program.functions[id];
    let given = function.parameters.get(usize::from(object.is_some())..).unwrap_or_default();
    let mut arguments = Vec::from_iter(object);
    for (index, parameter) in given.iter().enumerate() {
        let is_element = index + 1 == given.len() && (index == 0 || algorithm.name == "accumulate");
        let first = algorithm.ends.zip(algorithm.element).filter(|_| is_element);
        let known = first.and_then(|([first, _], element)| match parameter.passing {
            Passing::Object => None,
            passing if is_object(passing) => (parameter.ty == element).then_some(first),
            _ => (program.types[element].scalar == Some(parameter.scalar))
                .then(|| cx.load(first, parameter.scalar)),
        });
        let argument = known.unwrap_or_else(|| cx.fresh(parameter.scalar));
        if is_object(parameter.passing) && known.is_none() {
            cx.assume(argument, true);
        }
        arguments.push(argument);
    }
    let returns_object = function.result.as_ref().is_some_and(|it| it.passing == Passing::Object);
    let result_address = returns_object.then(|| objects::fresh_pointer(cx));
    let is_running = cx.delegate(id, &arguments, result_address);
    // Otherwise the function's result would pass for the algorithm's.
    if is_running {
        let result = cx.fresh(call.call.dest.map_or(Scalar::BOOL, |dest| cx.body().slots[dest].ty));
        cx.set_result(result);
    }
    is_running
}
