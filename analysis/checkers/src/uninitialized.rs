//! Uses of values that were never initialised. Reading one is harmless until something depends on it.

use cvet_engine::solver::Value;
use cvet_engine::summary::Usage;
use cvet_engine::{Checker, Context, Defect, Events, MemoryAccess};
use cvet_frontend::Span;
use cvet_ir::{FunctionFlags, Instruction, Operand, Operation};

use crate::{CheckerInfo, Implementation};

const SHARED: CheckerInfo = CheckerInfo {
    cwe: Some(457),
    dependencies: &["core.uninitialized.Assign"],
    ..CheckerInfo::BASE
};

pub(crate) const ASSIGN: CheckerInfo = CheckerInfo {
    name: "core.uninitialized.Assign",
    summary: "An uninitialized value is assigned.",
    description: "Copying a whole struct or a run of bytes is not reported, as parts of them are \
        often unused. Neither is swapping.",
    bad: "
void pick(int *out, int wide) {
  int size;
  if (wide)
    size = 8;
  *out = size;
}",
    good: "
void pick(int *out, int wide) {
  int size = 4;
  if (wide)
    size = 8;
  *out = size;
}",
    dependencies: &[],
    implementation: Implementation::Path(|_| Ok(Box::new(Uninitialized))),
    ..SHARED
};

pub(crate) const BINARY_OPERATOR: CheckerInfo = CheckerInfo {
    name: "core.UndefinedBinaryOperatorResult",
    summary: "An operand is uninitialized.",
    description: "Arithmetic or a comparison uses a variable or memory that nothing has written.",
    bad: "
int total(int a, int b) {
  int sum;
  sum += a + b;
  return sum;
}",
    good: "
int total(int a, int b) {
  int sum = 0;
  sum += a + b;
  return sum;
}",
    ..SHARED
};

pub(crate) const BRANCH: CheckerInfo = CheckerInfo {
    name: "core.uninitialized.Branch",
    summary: "A branch depends on an uninitialized value.",
    description: "The condition of an `if`, a loop or a `switch` has no value on some path.",
    bad: "
int sign(int n) {
  int negative;
  if (n < 0)
    negative = 1;
  return negative ? -1 : 1;
}",
    good: "
int sign(int n) {
  int negative = n < 0;
  return negative ? -1 : 1;
}",
    ..SHARED
};

pub(crate) const DEREFERENCE: CheckerInfo = CheckerInfo {
    name: "core.uninitialized.Dereference",
    summary: "An uninitialized pointer is dereferenced.",
    description: "The pointer has no value on some path, so the access may go anywhere.",
    bad: "
void reset(int *counter, int enabled) {
  int *target;
  if (enabled)
    target = counter;
  *target = 0;
}",
    good: "
void reset(int *counter, int enabled) {
  if (enabled)
    *counter = 0;
}",
    cwe: Some(824),
    ..SHARED
};

pub(crate) const NEW_ARRAY_SIZE: CheckerInfo = CheckerInfo {
    name: "core.uninitialized.NewArraySize",
    summary: "The length of a new array is uninitialized.",
    description: "The number of elements in `new T[n]` has no value on some path.",
    bad: "
char *make_buffer() {
  unsigned long length;
  return new char[length];
}",
    good: "
char *make_buffer() {
  unsigned long length = 64;
  return new char[length];
}",
    is_cpp: true,
    ..SHARED
};

pub(crate) const RETURN: CheckerInfo = CheckerInfo {
    name: "core.uninitialized.UndefReturn",
    summary: "An uninitialized value is returned.",
    description: "The returned variable or memory was not written on some path.",
    bad: "
int digit(char c) {
  int value;
  if (c >= '0' && c <= '9')
    value = c - '0';
  return value;
}",
    good: "
int digit(char c) {
  int value = -1;
  if (c >= '0' && c <= '9')
    value = c - '0';
  return value;
}",
    ..SHARED
};

pub(crate) const SUBSCRIPT: CheckerInfo = CheckerInfo {
    name: "core.uninitialized.ArraySubscript",
    summary: "An array index is uninitialized.",
    description: "An index, or an offset that is added to a pointer, has no value on some path.",
    bad: "
int lookup(const int *table) {
  int index;
  return table[index];
}",
    good: "
int lookup(const int *table) {
  int index = 0;
  return table[index];
}",
    ..SHARED
};

struct Uninitialized;

fn is_undefined(cx: &mut Context, operand: Operand) -> bool {
    matches!(operand, Operand::Slot(_)) && cx.value(operand) == Value::UNDEFINED
}

fn report(cx: &mut Context, checker: &CheckerInfo, message: &str, operand: Operand) {
    let source = cx.describe(operand).map(|source| format!(" ({source})")).unwrap_or_default();
    cx.report_fatal(Defect::new(checker.name, format!("{message}{source}")).because_of(operand));
}

/// Whether the function moves values about without caring what they are: it is the library's or the
/// compiler's, or it is called and does nothing but exchange what its arguments lead to.
fn only_copies(cx: &Context) -> bool {
    let is_copy = |it: &Instruction| {
        matches!(
            it.operation,
            Operation::Load { .. }
                | Operation::Store { value: Operand::Slot(_), .. }
                | Operation::Assign { value: Operand::Slot(_), .. }
                | Operation::Member { .. }
                | Operation::CopyMemory { .. }
                | Operation::BindReference { .. }
        )
    };
    cx.function().flags.intersects(FunctionFlags::IMPLICIT | FunctionFlags::SYSTEM)
        || cx.depth() > 0
            && cx.function().result.is_none()
            && cx.body().cfg.node_count() <= 2
            && cx.body().instructions().all(is_copy)
}

impl Checker for Uninitialized {
    fn events(&self) -> Events {
        Events::INSTRUCTION | Events::ACCESS | Events::BRANCH | Events::END_FUNCTION | Events::USE
    }

    fn instruction(&self, cx: &mut Context, instruction: &Instruction) {
        match instruction.operation {
            // `int x = x;` is how programs tell GCC not to warn.
            Operation::Assign { dest, value, .. }
                if cx.body().slots[dest].name.is_some()
                    && is_undefined(cx, value)
                    && value != Operand::Slot(dest)
                    && !only_copies(cx) =>
            {
                report(cx, &ASSIGN, "Assigned value is uninitialized", value);
            }
            Operation::Store { value, .. } if is_undefined(cx, value) => {
                let is_loaded = cx
                    .definition(value)
                    .is_some_and(|it| matches!(it.operation, Operation::Load { .. }));
                if !(only_copies(cx)
                    || is_loaded && cx.type_of(value).bits == 8 && cx.describe(value).is_none())
                {
                    report(cx, &ASSIGN, "Assigned value is uninitialized", value);
                }
            }
            Operation::Binary { operator, left, right, .. } => {
                for (side, operand) in [("left", left), ("right", right)] {
                    if is_undefined(cx, operand) {
                        let message = format!(
                            "The {side} operand of '{}' is uninitialized",
                            operator.spelling()
                        );
                        report(cx, &BINARY_OPERATOR, &message, operand);
                    }
                }
            }
            Operation::PointerDifference { left, right, .. } => {
                if let Some(operand) = [left, right].into_iter().find(|&it| is_undefined(cx, it)) {
                    report(cx, &BINARY_OPERATOR, "An operand of '-' is uninitialized", operand);
                }
            }
            Operation::Element { index, .. } if is_undefined(cx, index) => {
                report(cx, &SUBSCRIPT, "Array subscript is uninitialized", index);
            }
            Operation::New { size, .. } if is_undefined(cx, size) => {
                report(cx, &NEW_ARRAY_SIZE, "The element count of 'new[]' is uninitialized", size);
            }
            Operation::Delete { pointer, is_array, .. } if is_undefined(cx, pointer) => {
                let operator = if is_array { "delete[]" } else { "delete" };
                report(
                    cx,
                    &DEREFERENCE,
                    &format!("Argument to '{operator}' is uninitialized"),
                    pointer,
                );
            }
            Operation::BindReference { address } if is_undefined(cx, address) => {
                report(cx, &DEREFERENCE, "Use of an uninitialized pointer", address);
            }
            _ => {}
        }
    }

    fn access(&self, cx: &mut Context, access: &MemoryAccess) {
        if access.address == Value::UNDEFINED {
            report(cx, &DEREFERENCE, "Dereference of an uninitialized pointer", access.operand);
        }
    }

    fn used_by_callee(
        &self,
        cx: &mut Context,
        _: Usage,
        value: Value,
        operand: Operand,
        span: Span,
    ) {
        if value == Value::UNDEFINED {
            cx.report_fatal(
                Defect::new(BINARY_OPERATOR.name, "Use of an uninitialized value")
                    .at(span)
                    .because_of(operand),
            );
        }
    }

    fn branch(&self, cx: &mut Context, condition: Operand) {
        if is_undefined(cx, condition) {
            report(cx, &BRANCH, "Branch condition is uninitialized", condition);
        }
    }

    fn end_function(&self, cx: &mut Context, result: Option<Operand>) {
        if let Some(result) = result.filter(|&it| is_undefined(cx, it) && !only_copies(cx)) {
            report(cx, &RETURN, "Uninitialized value returned to the caller", result);
        }
    }
}
