//! Follows the lengths of strings through the C library, and checks the calls that rely on them.

use std::cmp::Ordering;

use cvet_engine::models::library_name;
use cvet_engine::solver::{IntegerSet, Value};
use cvet_engine::{CallEvent, Checker, Context, Defect, Events, Fact, MemoryAccess};
use cvet_ir::{Function, Program, Scalar};
use cvet_reports::Severity;

use super::array_bound::ARRAY_BOUND;
use super::length::{self, Scan, StringLength, length, scan};
use super::overrun::{self, object_name, size_remark, sum};
use super::string_arguments::{self, LacksTerminator};
use crate::{CheckerInfo, Implementation};

pub(crate) const STRING_OUT_OF_BOUNDS: CheckerInfo = CheckerInfo {
    name: "unix.cstring.OutOfBounds",
    summary: "Finds string and memory functions that run past a buffer.",
    description: "The lengths of strings are followed through `strlen`, `strcpy`, `strcat`, `strdup` \
        and their relatives, as constants or symbolically, so that a missing byte for the terminator \
        is found whatever the length. `sprintf` is reported if even its shortest output does not fit.",
    bad: "#include <stdlib.h>\n#include <string.h>\nchar *copy(const char *text) {\n  char *result = malloc(strlen(text));\n  return result ? strcpy(result, text) : NULL;\n}\n",
    good: "#include <stdlib.h>\n#include <string.h>\nchar *copy(const char *text) {\n  char *result = malloc(strlen(text) + 1);\n  return result ? strcpy(result, text) : NULL;\n}\n",
    severity: Severity::High,
    cwe: Some(120),
    implementation: Implementation::Path(|_| Ok(Box::new(Strings))),
    dependencies: &[ARRAY_BOUND.name],
    ..CheckerInfo::BASE
};

const SHARED: CheckerInfo = CheckerInfo {
    severity: Severity::High,
    implementation: Implementation::Shared,
    dependencies: &[STRING_OUT_OF_BOUNDS.name],
    ..CheckerInfo::BASE
};

pub(crate) const NOT_NULL_TERMINATED: CheckerInfo = CheckerInfo {
    name: "unix.cstring.NotNullTerminated",
    summary: "Finds buffers without a terminator that are used as strings.",
    description: "An array that its initialiser fills exactly has no terminator, and neither has one \
        that `strncpy` or `memcpy` filled to the end, or that only `readlink` has written.",
    bad: "#include <string.h>\nsize_t size(void) {\n  char tag[4];\n  strncpy(tag, \"header\", sizeof tag);\n  return strlen(tag);\n}\n",
    good: "#include <string.h>\nsize_t size(void) {\n  char tag[4];\n  strncpy(tag, \"header\", sizeof tag);\n  tag[3] = 0;\n  return strlen(tag);\n}\n",
    cwe: Some(170),
    ..SHARED
};

pub(crate) const UNINITIALIZED_READ: CheckerInfo = CheckerInfo {
    name: "unix.cstring.UninitializedRead",
    summary: "Finds uninitialized buffers that are used as strings.",
    description: "A string function reads up to the terminator, so every byte before it must have \
        been written. The usual case is `strcat` on a buffer that was never cleared.",
    bad: "#include <string.h>\nvoid use(char *);\nvoid join(void) {\n  char path[16];\n  use(strcat(path, \"/tmp\"));\n}\n",
    good: "#include <string.h>\nvoid use(char *);\nvoid join(void) {\n  char path[16] = \"\";\n  use(strcat(path, \"/tmp\"));\n}\n",
    cwe: Some(457),
    ..SHARED
};

pub(crate) const BAD_SIZE_ARGUMENT: CheckerInfo = CheckerInfo {
    name: "unix.cstring.BadSizeArg",
    summary: "Finds calls of strncat whose limit is the size of the whole buffer.",
    description: "The limit of `strncat` counts the characters that are appended, without the \
        terminator. It must leave room for that and for what the buffer already holds.",
    bad: "#include <string.h>\nvoid use(char *);\nvoid greet(const char *name) {\n  char line[16] = \"Hello \";\n  use(strncat(line, name, sizeof line));\n}\n",
    good: "#include <string.h>\nvoid use(char *);\nvoid greet(const char *name) {\n  char line[16] = \"Hello \";\n  use(strncat(line, name, sizeof line - strlen(line) - 1));\n}\n",
    cwe: Some(131),
    severity: Severity::Medium,
    ..SHARED
};

struct Strings;

/// What a running call will have written, worked out while the old contents are known.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
struct PendingWrite {
    /// The length of what stays in front.
    kept: Value,
    /// The length of the source.
    added: Value,
}

impl Fact for PendingWrite {
    fn values(&self) -> Vec<Value> {
        vec![self.kept, self.added]
    }
}

/// What the old contents of memory say about the outcome of the running call.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
enum Expected {
    Token,
    NoTerminator(Value),
}

impl Fact for Expected {}

/// A longer buffer is not searched for a byte.
const LONGEST_SEARCH: i128 = 512;

impl Checker for Strings {
    fn events(&self) -> Events {
        Events::CALL | Events::ACCESS
    }

    fn wants_calls_of(&self, _: &Program, function: &Function) -> bool {
        library_name(function).is_some()
    }

    fn access(&self, cx: &mut Context, access: &MemoryAccess) {
        if access.is_write {
            length::forget_within(cx, access.address);
            cx.remove::<LacksTerminator>(cx.base(access.address));
        }
    }

    fn before_call(&self, cx: &mut Context, call: &CallEvent) {
        let Some(name) = call.library_name() else { return };
        string_arguments::check(cx, call, name);
        match (name, call.arguments) {
            ("strcpy" | "stpcpy", &[target, source]) => {
                plan_write(cx, name, target, Some(Value::ZERO), source)
            }
            ("strcat", &[target, source]) => {
                let kept = length(cx, target);
                plan_write(cx, name, target, kept, source);
            }
            ("strncat", &[target, source, limit]) => {
                check_limited_append(cx, target, source, limit)
            }
            ("wcscpy" | "wcpcpy" | "wcscat", &[target, source]) => {
                let unit =
                    call.function.parameters.first().and_then(|it| cx.program().types[it.ty].size);
                if let Some(size) =
                    unit.and_then(|it| length::wide_literal_size(cx, source, it as usize))
                {
                    let size = cx.integer(size as i128);
                    check_range(cx, "write", name, target, size, size);
                }
            }
            ("memchr", &[buffer, wanted, size]) => _ = check_search(cx, buffer, wanted, size),
            ("strtok" | "strtok_r", &[text, delimiters, ..]) if has_token(cx, text, delimiters) => {
                cx.set(Value::ZERO, Expected::Token);
            }
            ("readlink", &[_, target, _]) | ("readlinkat", &[_, _, target, _])
                if string_arguments::is_blank(cx, target) =>
            {
                cx.set(Value::ZERO, Expected::NoTerminator(target));
            }
            ("sprintf", &[target, format, ref arguments @ ..]) => {
                if let Scan::Text(format) = scan(cx, format) {
                    let least = length::least_formatted_length(cx, &format, arguments);
                    let least = cx.integer(least);
                    check_fits(cx, name, target, least);
                }
            }
            _ => {}
        }
    }

    fn after_call(&self, cx: &mut Context, call: &CallEvent) {
        match (cx.remove(Value::ZERO), cx.result()) {
            (Some(Expected::Token), Some(token)) => _ = cx.assume(token, true),
            (Some(Expected::NoTerminator(target)), _) => {
                cx.set(target, LacksTerminator);
                cx.note(target, format!("'{}' adds no terminator", call.function.name));
            }
            _ => {}
        }
        match (call.library_name(), call.arguments) {
            (Some("strndup"), &[source, limit]) => _ = size_limited_copy(cx, source, limit),
            (Some("strlen"), &[string]) => measure(cx, string),
            (Some("strcmp"), &[first, second]) => compare(cx, first, second),
            (Some("strcpy" | "stpcpy" | "strcat" | "strncat"), &[target, source, ..]) => {
                if let Some(write) = cx.remove::<PendingWrite>(Value::ZERO) {
                    finish_write(cx, target, source, write);
                }
            }
            (Some("strncpy"), &[target, source, limit]) => {
                if let (Scan::Text(text), Some(limit)) = (scan(cx, source), cx.constant(limit)) {
                    cx.set_bytes(target, 0, limit as u64);
                    cx.copy_memory(target, source, limit.min(text.len() as i128) as u64);
                }
            }
            (Some("strdup"), &[source]) => {
                if let (Some(copy), Some(added)) = (cx.result(), length(cx, source))
                    && !cx.is_null(copy)
                {
                    let size = sum(cx, added, Value::ONE);
                    cx.set_extent(copy, size);
                    finish_write(cx, copy, source, PendingWrite { kept: Value::ZERO, added });
                }
            }
            _ => {}
        }
    }
}

fn compare(cx: &mut Context, first: Value, second: Value) {
    let order = match (scan(cx, first), scan(cx, second)) {
        _ if first == second => Ordering::Equal,
        (Scan::Text(first), Scan::Text(second)) => first.cmp(&second),
        _ => return,
    };
    let results = match order {
        Ordering::Less => IntegerSet::at_most(-1),
        Ordering::Equal => IntegerSet::only(0),
        Ordering::Greater => IntegerSet::at_least(1),
    };
    if let Some(result) = cx.result() {
        cx.restrict(result, &results);
    }
}

fn measure(cx: &mut Context, string: Value) {
    match (length(cx, string), cx.result()) {
        (Some(known), _) => {
            let known = cx.convert(known, cx.program().size_type());
            cx.set_result(known);
        }
        (None, Some(result)) => {
            // The first character and the length tell the same about whether the string is empty.
            let first = cx.load(string, Scalar::signed(8));
            if first != Value::UNDEFINED && cx.truth(first) == Some(true) {
                cx.restrict(result, &IntegerSet::at_least(1));
            }
            cx.set(string, StringLength(result));
        }
        (None, None) => {}
    }
}

/// `memchr` stops at a match, so a length that is too great is harmless only if there is one.
fn check_search(cx: &mut Context, buffer: Value, wanted: Value, size: Value) -> Option<()> {
    let room =
        cx.extent(buffer).and_then(|it| cx.constant(it))? - cx.constant(cx.offset(buffer))?;
    let size = cx.terms().as_integer(size).filter(|&size| size > room && room <= LONGEST_SEARCH)?;
    let wanted = cx.constant(wanted)? & 0xff;
    for index in 0..room {
        let distance = cx.integer(index);
        let address = cx.offset_by(buffer, distance);
        let byte = cx.load(address, Scalar::BYTE);
        // A search for the terminator, with a generous limit, measures a string.
        if cx.constant(byte).map_or(wanted == 0, |byte| byte == wanted) {
            return None;
        }
    }
    let size = cx.integer(size);
    check_range(cx, "read", "memchr", buffer, size, size);
    Some(())
}

/// Whether `strtok` is certain to find a token.
fn has_token(cx: &mut Context, text: Value, delimiters: Value) -> bool {
    matches!((scan(cx, text), scan(cx, delimiters)), (Scan::Text(text), Scan::Text(delimiters))
        if text.iter().any(|byte| !delimiters.contains(byte)))
}

fn size_limited_copy(cx: &mut Context, source: Value, limit: Value) -> Option<()> {
    let (copy, limit) = (cx.result()?, cx.terms().as_integer(limit)?);
    let known = length(cx, source).and_then(|length| cx.constant(length));
    let size = cx.integer(known.map_or(limit, |length| length.min(limit)) + 1);
    if limit < i32::MAX.into() {
        cx.set_extent(copy, size);
    }
    Some(())
}

/// `kept` is missing if the length of the target is not known.
fn plan_write(cx: &mut Context, name: &str, target: Value, kept: Option<Value>, source: Value) {
    let added = length(cx, source);
    let least = sum(cx, kept.unwrap_or(Value::ZERO), added.unwrap_or(Value::ZERO));
    check_fits(cx, name, target, least);
    if let (Some(kept), Some(added)) = (kept, added) {
        cx.set(Value::ZERO, PendingWrite { kept, added });
    }
}

fn check_fits(cx: &mut Context, name: &str, target: Value, length: Value) {
    let size = sum(cx, length, Value::ONE);
    check_range(cx, "write", name, target, size, length);
}

/// `length` is what the size was computed from.
fn check_range(
    cx: &mut Context,
    verb: &str,
    name: &str,
    target: Value,
    size: Value,
    length: Value,
) {
    let Some(found) = overrun::find(cx, target, size, 1) else { return };
    let amount = cx.constant(size).map(|size| format!(" of {size} bytes")).unwrap_or_default();
    let (object, remark) = (object_name(cx, target), size_remark(cx, target));
    let side = if found.is_before_start { "before the start" } else { "past the end" };
    let message = format!("Out of bound {verb}{amount} by '{name}' {side} of {object}{remark}");
    found.report(
        cx,
        Defect::new(STRING_OUT_OF_BOUNDS.name, message).about(cx.base(target)).about(length),
    );
}

fn check_limited_append(cx: &mut Context, target: Value, source: Value, limit: Value) {
    let (kept, added) = (length(cx, target), length(cx, source));
    match added.map(|added| cx.margin(added, limit)) {
        Some((_, ..=0)) => plan_write(cx, "strncat", target, kept, source),
        Some((0.., _)) => {
            let least = sum(cx, kept.unwrap_or(Value::ZERO), limit);
            check_fits(cx, "strncat", target, least);
        }
        _ if cx.constant(limit).is_some()
            && cx.extent(target).is_some_and(|size| cx.margin(limit, size) == (0, 0)) =>
        {
            let object = object_name(cx, target);
            let message = format!(
                "The limit of 'strncat' is the whole size of {object}, so it allows a buffer overflow"
            );
            cx.report(Defect::new(BAD_SIZE_ARGUMENT.name, message));
        }
        _ => {}
    }
}

fn finish_write(
    cx: &mut Context,
    target: Value,
    source: Value,
    PendingWrite { kept, added }: PendingWrite,
) {
    if let (Value::ZERO, Some(added)) = (kept, cx.terms().as_integer(added))
        && matches!(scan(cx, source), Scan::Text(_))
    {
        return cx.copy_memory(target, source, added as u64 + 1);
    }
    let total = sum(cx, kept, added);
    cx.set(target, StringLength(total));
}
