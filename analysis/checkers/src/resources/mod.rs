//! The life of anything that is acquired and released, whichever model or checker says that it was.

mod copies;
mod pages;

use cvet_frontend::Span;
use cvet_reports::Severity;
pub(crate) use pages::*;

use cvet_engine::models::{Action, Family, ResourceUse};
use cvet_engine::solver::Value;
use cvet_engine::{
    CallEvent, Checker, Context, Defect, Events, Fact, MemoryAccess, Region, Release, Resource,
    Status,
};
use cvet_ir::{FunctionKind, Operand, Passing};

struct Resources;

/// The call that closed a descriptor, and its result.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
struct Closing(Span, Value);

impl Fact for Closing {
    fn values(&self) -> Vec<Value> {
        vec![self.1]
    }

    fn is_hazard(&self) -> bool {
        false
    }
}

/// Portable code repeats a `close` that was interrupted.
fn is_retry(cx: &Context, handle: Value) -> bool {
    cx.get(handle).is_some_and(|Closing(span, result)| span == cx.span() && cx.bounds(result).1 < 0)
}

fn misuse_checker(family: Family) -> &'static str {
    match family {
        Family::New | Family::NewArray => NEW_DELETE.name,
        Family::InnerBuffer => "cplusplus.InnerPointer",
        Family::Stream | Family::Directory => STREAM.name,
        Family::Descriptor => DESCRIPTOR.name,
        Family::Library(_) if !family.is_memory() => STREAM.name,
        _ => MALLOC.name,
    }
}

fn noun(family: Family) -> &'static str {
    match family {
        Family::Stream => "stream",
        Family::Directory => "directory stream",
        Family::Descriptor => "file descriptor",
        Family::Library(family) if let Some(noun) = family.noun() => noun,
        _ => "memory",
    }
}

/// The allocator of a family, and its deallocator.
fn partners(family: Family) -> (&'static str, &'static str) {
    match family {
        Family::Malloc => ("'malloc()'", "'free()'"),
        Family::New => ("'new'", "'delete'"),
        Family::NewArray => ("'new[]'", "'delete[]'"),
        Family::Stream => ("'fopen()'", "'fclose()'"),
        Family::Directory => ("'opendir()'", "'closedir()'"),
        Family::Library(family) => family.partners(),
        Family::Borrowed => ("a library for itself", "that library"),
        _ => ("a custom allocator", "its own deallocator"),
    }
}

fn released(cx: &Context, handle: Value) -> Option<Family> {
    let resource = cx.resource(handle).filter(|resource| resource.status == Status::Released)?;
    (!cx.is_invalid_handle(handle, resource.family)).then_some(resource.family)
}

/// A stale descriptor does harm only once its number is given out again.
fn severity_of_misuse(family: Family) -> Severity {
    if family == Family::Descriptor { Severity::Medium } else { Severity::Critical }
}

fn second_release(family: Family) -> Defect {
    let (message, cwe) = match family.is_memory() {
        true => ("Attempt to release already released memory".to_owned(), 415),
        false => (format!("The {} is closed again after it was released", noun(family)), 1341),
    };
    Defect::new(misuse_checker(family), message)
        .with_cwe(cwe)
        .with_severity(severity_of_misuse(family))
}

fn report_use(cx: &mut Context, family: Family, handle: Value, operand: Operand, span: Span) {
    let message = match family {
        Family::InnerBuffer => "Inner pointer of container used after re/deallocation".to_owned(),
        _ if family.is_memory() => "Use of memory after it is freed".to_owned(),
        _ => format!("Use of a {} after it is closed and released", noun(family)),
    };
    let defect = Defect::new(misuse_checker(family), message)
        .at(span)
        .with_cwe(if family.is_memory() { 416 } else { 910 })
        .with_severity(severity_of_misuse(family));
    cx.report_fatal(defect.because_of(operand).about(handle).blaming_caller());
}

/// What a pointer points to, if that was never allocated.
fn describe_unallocated(cx: &Context, pointer: Value) -> Option<String> {
    Some(match (cx.region(pointer), cx.region_name(pointer)) {
        (Region::Stack { .. }, Some(name)) => format!("the address of the local variable '{name}'"),
        (Region::Stack { .. }, None) => "the address of a temporary".to_owned(),
        (Region::Global(_), Some(name)) => format!("the address of the static variable '{name}'"),
        (Region::Global(_), None) => "the address of a literal".to_owned(),
        (Region::Code(function), _) => format!("the address of the function '{}'", function.name),
        (Region::Absolute, _) => "a constant address".to_owned(),
        _ => match cx.resource(pointer)?.family {
            Family::Alloca => "stack memory from 'alloca'".to_owned(),
            Family::Borrowed => "a pointer that a library only lends".to_owned(),
            Family::InnerBuffer => "the inner pointer of a container".to_owned(),
            _ => return None,
        },
    })
}

fn judge_release(cx: &Context, release: &Release) -> Option<Defect> {
    let Release { handle, family, by, .. } = *release;
    let checker = misuse_checker(family);
    if let Some(family) = released(cx, handle) {
        return (!is_retry(cx, handle)).then(|| second_release(family));
    }
    let is_standard = matches!(family, Family::Malloc | Family::New | Family::NewArray);
    if let Some(what) = describe_unallocated(cx, handle).filter(|_| is_standard) {
        let message = format!(
            "Argument to '{by}' is {what}, which is not memory allocated by {}",
            partners(family).0
        );
        return Some(Defect::new(checker, message).with_cwe(590));
    }
    let own = cx.resource(handle)?.family;
    if [own, family].contains(&Family::Declared) {
        return None;
    }
    let (allocator, deallocator) = partners(own);
    if own != family {
        let message = format!(
            "Memory allocated by {allocator} should be deallocated by {deallocator}, not '{by}'"
        );
        return Some(Defect::new(MISMATCHED_DEALLOCATOR.name, message));
    }
    // A virtual destructor finds the start of the object by itself.
    let offset = cx
        .constant(cx.offset(handle))
        .filter(|&it| it != 0 && cx.dynamic_type(handle).is_none())?;
    let message = format!(
        "Argument to '{by}' is offset by {offset} bytes from the start of memory allocated by {allocator}"
    );
    is_standard.then(|| Defect::new(checker, message).with_cwe(761))
}

/// What only another lost object holds is lost for the same reason. Of a cycle, the oldest is told.
fn outermost(cx: &Context, lost: &[Value]) -> Vec<Value> {
    let links = cx.bindings().filter(|it| lost.contains(&it.0));
    let links: Vec<(Value, Value)> =
        links.map(|(holder, _, value)| (holder, cx.base(value))).collect();
    let reach = |root: Value| {
        let mut found = vec![root];
        while let Some(link) =
            links.iter().find(|it| found.contains(&it.0) && !found.contains(&it.1))
        {
            found.push(link.1);
        }
        found
    };
    let reaches: Vec<Vec<Value>> = lost.iter().map(|&root| reach(root)).collect();
    let is_held_by = |inner: usize, outer: usize| {
        reaches[outer].contains(&lost[inner])
            && (outer < inner || !reaches[inner].contains(&lost[outer]))
    };
    (0..lost.len())
        .filter(|&inner| !(0..lost.len()).any(|outer| is_held_by(inner, outer)))
        .map(|it| lost[it])
        .collect()
}

impl Checker for Resources {
    fn events(&self) -> Events {
        Events::ACCESS | Events::CALL | Events::RELEASE | Events::DEAD | Events::END_FUNCTION
    }

    fn access(&self, cx: &mut Context, access: &MemoryAccess) {
        if let Some(family) = released(cx, access.address) {
            report_use(cx, family, access.address, access.operand, access.span);
        }
    }

    fn after_call(&self, cx: &mut Context, call: &CallEvent) {
        let closes = Some(ResourceUse::Releases(Family::Descriptor));
        if call.model.argument(0).is_some_and(|model| model.resource == closes)
            && let (Some(handle), Some(result)) = (call.argument(0), cx.result())
        {
            cx.set(handle, Closing(cx.span(), result));
        }
    }

    fn before_call(&self, cx: &mut Context, call: &CallEvent) {
        for (index, (argument, &value)) in
            call.call.arguments.iter().zip(call.arguments).enumerate()
        {
            let Some(family) = released(cx, value) else { continue };
            let is_release = call.model.action == Some(Action::Reallocate(index));
            let again =
                || second_release(family).because_of(argument.value).about(value).blaming_caller();
            match call.model.argument(index).and_then(|model| model.resource) {
                None if call.summary.is_some_and(|summary| summary.may_release(index)) => {
                    cx.report_fatal(again());
                }
                // The release reports it, with a better message.
                Some(ResourceUse::Releases(_)) => {}
                None if is_release || argument.passing == Passing::Value => {}
                None if call.function.kind == FunctionKind::Destructor && family == Family::New => {
                    cx.report_fatal(again());
                }
                None if copies::only_copies(call.function, index) => {}
                _ => report_use(cx, family, value, argument.value, argument.span),
            }
        }
    }

    fn release(&self, cx: &mut Context, release: &Release) {
        if let Some(defect) = judge_release(cx, release) {
            let defect = release.operand.into_iter().fold(defect, Defect::because_of);
            cx.report_fatal(defect.about(release.handle).blaming_caller());
        }
    }

    fn end_function(&self, cx: &mut Context, result: Option<Operand>) {
        let Some(operand) = result.filter(|&operand| cx.type_of(operand).is_pointer()) else {
            return;
        };
        let value = cx.value(operand);
        if let Some(family) = released(cx, value) {
            report_use(cx, family, value, operand, cx.span());
        }
    }

    fn dead(&self, cx: &mut Context, subjects: &[Value]) {
        let is_lost = |handle: &Value| {
            cx.get::<Resource>(*handle).is_some_and(|it| {
                it.status == Status::Held && !cx.is_invalid_handle(*handle, it.family)
            })
        };
        let lost: Vec<Value> = subjects.iter().copied().filter(is_lost).collect();
        if lost.is_empty() || cx.is_doomed() || cx.is_supposed_exception() {
            return;
        }
        for handle in outermost(cx, &lost) {
            let Some(resource) = cx.get::<Resource>(handle) else { continue };
            let family = resource.family;
            let checker = if matches!(family, Family::New | Family::NewArray) {
                NEW_DELETE_LEAKS.name
            } else {
                misuse_checker(family)
            };
            let message = match (family.is_memory(), cx.last_holder(handle)) {
                (true, Some(name)) => format!("Potential leak of memory pointed to by '{name}'"),
                (true, None) => "Potential memory leak".to_owned(),
                (false, Some(name)) => {
                    format!("Potential leak: the {} '{name}' is never closed", noun(family))
                }
                (false, None) => {
                    format!("Potential leak: an opened {} is never closed", noun(family))
                }
            };
            let cwe = if family.is_memory() { 401 } else { 775 };
            let mut defect =
                Defect::new(checker, &message).with_cwe(cwe).losing(handle).blaming_caller();
            if let Some(name) =
                cx.acquirer_name(&resource).filter(|_| cx.last_holder(handle).is_none())
            {
                defect = defect.reworded(match family.is_memory() {
                    true => format!("Potential leak of memory allocated by '{name}'"),
                    false => format!(
                        "Potential leak: the {} opened by '{name}' is never closed",
                        noun(family)
                    ),
                });
            }
            let defect = defect.with_severity(if family.is_memory() {
                Severity::Low
            } else {
                Severity::Medium
            });
            cx.report(
                cx.acquisition_span(&resource).into_iter().fold(defect, Defect::identified_by),
            );
        }
    }
}
