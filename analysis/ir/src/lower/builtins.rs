//! Calls that are really operators: the compiler's builtins and the library's casts.

use cvet_sema::ast::{Category, DeclId, ExprId, ExprKind, FunctionFlags};

use super::builder::{Builder, integer};
use super::library::{REFERENCE_CASTS, identifier, is_in_standard_library};
use crate::{Argument, BranchKind, Callee, Operand, Operation, Passing, Terminator};

const ATOMIC_PREFIXES: [&str; 3] = ["__atomic_", "__sync_", "__c11_atomic_"];

impl Builder<'_, '_> {
    /// The first argument of `__builtin_expect`.
    pub fn expected_value(&self, expr: ExprId) -> Option<ExprId> {
        let ExprKind::Call { arguments, .. } = &self.ast[expr].kind else { return None };
        let name = identifier(self.ast, self.ast.direct_callee(expr)?);
        arguments.first().copied().filter(|_| name.starts_with("__builtin_expect"))
    }

    /// Lowers a call of an intrinsic, and does nothing for any other function.
    pub fn intrinsic(
        &mut self,
        expr: ExprId,
        function: DeclId,
        arguments: &[ExprId],
        into: Option<Operand>,
    ) -> Option<Operand> {
        let ast = self.ast;
        let name = identifier(ast, function);
        if ast.function_flags(function).contains(FunctionFlags::BUILTIN) {
            return self.builtin(expr, function, arguments, into);
        }
        let &[operand] = arguments else { return None };
        let is_cast = match ast[expr].category {
            Category::PrValue => matches!(name, "addressof" | "__addressof"),
            _ => REFERENCE_CASTS.contains(&name),
        };
        (is_cast && is_in_standard_library(ast, function)).then(|| self.address(operand))
    }

    fn builtin(
        &mut self,
        expr: ExprId,
        function: DeclId,
        arguments: &[ExprId],
        into: Option<Operand>,
    ) -> Option<Operand> {
        let ast = self.ast;
        let (ty, span) = (self.scalar(ast[expr].ty), ast[expr].span);
        let name = identifier(ast, function);
        if ATOMIC_PREFIXES.iter().any(|prefix| name.starts_with(prefix)) {
            let operands = arguments.iter().map(|&it| self.value(it)).chain(into).collect();
            return Some(self.clobber(ty, operands, span));
        }
        Some(match (name.strip_prefix("__builtin_")?, arguments) {
            ("expect" | "expect_with_probability" | "assume_aligned" | "launder", &[value, ..]) => {
                let value = self.value_as(value, ty);
                arguments[1..].iter().for_each(|&hint| self.discard(hint));
                value
            }
            ("addressof", &[object]) => self.address(object),
            ("constant_p", &[value]) => integer(ast.fold_integer(value).is_some().into(), ty),
            ("is_constant_evaluated", _) => integer(0, ty),
            ("object_size" | "dynamic_object_size" | "classify_type", _) => Operand::Unknown(ty),
            ("unreachable" | "trap", _) => {
                self.terminate(Terminator::Unreachable, span);
                Operand::Unknown(ty)
            }
            ("assume", &[condition]) => {
                let (holds, fails) = (self.new_block(), self.new_block());
                self.branch(condition, holds, fails, BranchKind::Implicit);
                self.current = holds;
                Operand::Unknown(ty)
            }
            ("prefetch", _) => {
                arguments.iter().for_each(|&argument| self.consume(argument));
                Operand::Unknown(ty)
            }
            ("va_start" | "va_end", &[list, ..]) => {
                let (callee, list) = (self.unit.function(function), self.list_argument(list));
                self.finish_call(Callee::Direct(callee), vec![list], None, None, span)
            }
            _ => return None,
        })
    }

    /// The address of a `va_list`, which has already decayed where it is an array.
    fn list_argument(&mut self, list: ExprId) -> Argument {
        let value = self.object_address(list, self.ast[list].category == Category::PrValue);
        Argument { value, passing: Passing::Pointer, span: self.ast[list].span }
    }

    pub fn va_arg(&mut self, expr: ExprId, list: ExprId, into: Option<Operand>) -> Operand {
        let (ty, span) = (self.ast[expr].ty, self.ast[expr].span);
        let (callee, list) =
            (Callee::Direct(self.unit.va_arg_function()), self.list_argument(list));
        if let Some(address) = into {
            self.emit(Operation::ForgetMemory { address, size: self.ast.size_of(ty) }, span);
        }
        self.finish_call(callee, vec![list], self.unit.scalar(ty), None, span)
    }
}
