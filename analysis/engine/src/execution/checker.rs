//! The interface of a path-sensitive checker.

use bitflags::bitflags;
use cvet_frontend::Span;
use cvet_ir::{self as ir, Function, Instruction, Operand};

use super::{Context, Release};
use crate::models::Model;
use crate::solver::Value;
use crate::summary::{Summary, Usage};

bitflags! {
    /// The methods of [`Checker`] that the engine is to call.
    #[derive(Clone, Copy, PartialEq, Eq, Debug)]
    pub struct Events: u16 {
        const BEGIN_FUNCTION = 1;
        const INSTRUCTION = 1 << 1;
        const ACCESS = 1 << 2;
        /// Every method whose name ends in `_call`.
        const CALL = 1 << 3;
        const BRANCH = 1 << 4;
        const AFTER_BRANCH = 1 << 5;
        const RELEASE = 1 << 6;
        const ESCAPE = 1 << 7;
        const DEAD = 1 << 8;
        const END_FUNCTION = 1 << 9;
        const USE = 1 << 10;
        const REPLAY = 1 << 11;
    }
}

/// Watches the paths that the engine explores.
///
/// One checker serves every path and thread, so whatever it learns about a path belongs in a
/// [`Fact`](super::Fact). It learns of other checkers only through [`Resource`](super::Resource).
pub trait Checker: Send + Sync {
    fn events(&self) -> Events;

    /// Whether calls of the function are of interest. It is asked once per function and file, so
    /// this is the place to compare names. A call through an unknown pointer has an empty name.
    fn wants_calls_of(&self, _program: &ir::Program, _function: &Function) -> bool {
        true
    }

    /// A function was entered, by a call or as the start of the path.
    fn begin_function(&self, _cx: &mut Context) {}

    /// Any instruction is about to run.
    fn instruction(&self, _cx: &mut Context, _instruction: &Instruction) {}

    /// Memory is about to be read or written, by the program or by a modelled function.
    fn access(&self, _cx: &mut Context, _access: &MemoryAccess) {}

    fn before_call(&self, _cx: &mut Context, _call: &CallEvent) {}

    /// The call is not inlined, and its model is about to be applied.
    fn before_summarized_call(&self, _cx: &mut Context, _call: &CallEvent) {}

    /// Returns true if it carried out the whole call, which is then neither inlined nor modelled.
    /// The result is unknown unless [`Context::set_result`] gives one.
    fn evaluate_call(&self, _cx: &mut Context, _call: &CallEvent) -> bool {
        false
    }

    /// The call returned [`Context::result`], which can still be replaced.
    fn after_call(&self, _cx: &mut Context, _call: &CallEvent) {}

    /// A branch or a switch is about to test the operand.
    fn branch(&self, _cx: &mut Context, _condition: Operand) {}

    /// A branch that could go either way went one way.
    fn after_branch(&self, _cx: &mut Context) {}

    /// A summarised callee divides by the value, or needs it to be initialised.
    fn used_by_callee(
        &self,
        _cx: &mut Context,
        _usage: Usage,
        _value: Value,
        _operand: Operand,
        _span: Span,
    ) {
    }

    /// A summarised callee did what the named checker [exported](Context::export_effect) for it.
    /// Without a code, it did so on some paths only.
    fn replay(&self, _cx: &mut Context, _checker: &str, _code: Option<u32>, _subject: Value) {}

    /// A resource is about to be released.
    fn release(&self, _cx: &mut Context, _release: &Release) {}

    /// Code that the engine does not follow may now use these symbols and objects.
    fn escape(&self, _cx: &mut Context, _values: &[Value]) {}

    /// The program can no longer reach these subjects of facts. The facts go after this.
    fn dead(&self, _cx: &mut Context, _subjects: &[Value]) {}

    /// A function is about to return. Its locals still exist.
    fn end_function(&self, _cx: &mut Context, _result: Option<Operand>) {}
}

#[derive(Clone, Copy, Debug)]
pub struct MemoryAccess<'a> {
    pub is_write: bool,
    pub address: Value,
    /// Where the address came from, for [`Defect::because_of`](super::Defect::because_of).
    pub operand: Operand,
    /// In bytes. `None` for a string, or when a model does not say.
    pub size: Option<Value>,
    /// The scalar that a store writes.
    pub stored: Option<Value>,
    /// The call that makes the access, and the position of the argument.
    pub call: Option<(&'a CallEvent<'a>, usize)>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct CallEvent<'a> {
    /// The function that runs, with pointers and virtual calls resolved where that is possible.
    pub function: &'a Function,
    pub call: &'a ir::Call,
    /// The object of a member function comes first.
    pub arguments: &'a [Value],
    /// Where a result that is an object is to be built.
    pub result_address: Option<Value>,
    /// What the call does if it is not inlined.
    pub model: &'a Model,
    /// Goes before the model.
    pub summary: Option<&'a Summary>,
}

impl CallEvent<'_> {
    /// The name of a function of the C library, also when it is called as `std::name`.
    pub fn library_name(&self) -> Option<&str> {
        crate::models::library_name(self.function)
    }

    pub fn argument(&self, index: usize) -> Option<Value> {
        self.arguments.get(index).copied()
    }

    /// The position among the arguments that are written in the source: `1st`, `2nd` and so on.
    pub fn ordinal(&self, index: usize) -> String {
        let has_this = self.function.flags.contains(ir::FunctionFlags::HAS_THIS);
        ordinal((index + 1).saturating_sub(usize::from(has_this)))
    }
}

pub(crate) fn ordinal(number: usize) -> String {
    let suffix = match (number % 10, number % 100) {
        (_, 11..=13) => "th",
        (1, _) => "st",
        (2, _) => "nd",
        (3, _) => "rd",
        _ => "th",
    };
    format!("{number}{suffix}")
}
