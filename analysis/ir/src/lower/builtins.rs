//! Calls that are really operators: the compiler's builtins and the library's casts.

use cvet_sema::ast::{Category, DeclId, ExprId, ExprKind, FunctionFlags, Type, VariableFlags};

use super::builder::{Builder, integer};
use super::library::{REFERENCE_CASTS, identifier, is_in_standard_library};
use crate::{
    self as ir, Argument, BranchKind, Callee, Function, Operand, Operation, Passing, Terminator,
};

const ATOMIC_PREFIXES: [&str; 3] = ["__atomic_", "__sync_", "__c11_atomic_"];

/// The operator that a builtin such as `umull_overflow` stands for.
fn checked_operator(name: &str) -> Option<&'static str> {
    let operation = name.trim_end_matches("_p").strip_suffix("_overflow")?;
    let operators = [
        ("add", "__builtin_add_overflow"),
        ("sub", "__builtin_sub_overflow"),
        ("mul", "__builtin_mul_overflow"),
    ];
    operators.iter().find(|it| operation.contains(it.0)).map(|it| it.1)
}

/// For a function that `_FORTIFY_SOURCE` calls in place of another: that one's name, and the
/// positions of the arguments that it lacks.
fn unfortified(name: &str) -> Option<(&str, &'static [usize])> {
    let plain = name.trim_start_matches("__builtin_").strip_prefix("__")?.strip_suffix("_chk")?;
    let added: &[usize] = match plain {
        "memcpy" | "memmove" | "mempcpy" | "memset" | "strncpy" | "stpncpy" | "strncat" => &[3],
        "strcpy" | "stpcpy" | "strcat" => &[2],
        "printf" | "vprintf" => &[0],
        "fprintf" | "vfprintf" | "dprintf" | "asprintf" | "syslog" => &[1],
        "sprintf" | "vsprintf" => &[1, 2],
        "snprintf" | "vsnprintf" | "swprintf" => &[2, 3],
        _ => return None,
    };
    Some((plain, added))
}

fn remove_positions<T>(items: &mut Vec<T>, positions: &[usize]) {
    let mut indexes = 0..;
    items.retain(|_| indexes.next().is_some_and(|index| !positions.contains(&index)));
}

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
        if let Some(result) = self.disguised_call(expr, function, arguments) {
            return Some(result);
        }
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

    /// Calls a function of the system as its model knows it: under its plain name, and with the
    /// members of transparent unions in their place.
    fn disguised_call(
        &mut self,
        expr: ExprId,
        function: DeclId,
        arguments: &[ExprId],
    ) -> Option<Operand> {
        let ast = self.ast;
        let plain = unfortified(identifier(ast, function));
        let has_union = arguments.iter().any(|&it| self.transparent_member(it).is_some());
        if plain.is_none() && !has_union || self.unit.is_object(ast[expr].ty) {
            return None;
        }
        let id = self.unit.function(function);
        let callee = &mut self.unit.program.functions[id];
        if !callee.flags.contains(ir::FunctionFlags::SYSTEM) || self.unit.executed.contains(&id) {
            return None;
        }
        if let Some((name, added)) = plain.filter(|it| *callee.name != *it.0) {
            (callee.name, callee.qualified_name) = (name.into(), name.into());
            remove_positions(&mut callee.parameters, added);
        }
        let parameters =
            ast.function_type(function).map_or(&[][..], |it| ast.types.list(it.parameters));
        let mut passed = Vec::with_capacity(arguments.len());
        for (index, &argument) in arguments.iter().enumerate() {
            passed.push(match self.transparent_member(argument) {
                Some(member) => self.argument(member, Some(ast[member].ty)),
                None => self.argument(argument, parameters.get(index).copied()),
            });
        }
        remove_positions(&mut passed, plain.map_or(&[], |it| it.1));
        let result = self.unit.scalar(ast[expr].ty);
        Some(self.finish_call(Callee::Direct(id), passed, result, None, ast[expr].span))
    }

    /// What was written for a parameter that is a transparent union.
    fn transparent_member(&self, argument: ExprId) -> Option<ExprId> {
        let ast = self.ast;
        let ExprKind::InitList(list) = &ast[argument].kind else { return None };
        ast.attribute(ast.record_of(ast[argument].ty)?, "transparent_union")?;
        list.elements.first().map(|element| element.1)
    }

    /// Calls an operator that has no type of its own, and that the engine carries out.
    fn call_operator(
        &mut self,
        expr: ExprId,
        name: &'static str,
        arguments: Vec<Argument>,
    ) -> Operand {
        let key = (name, self.unit.type_id(Type::VOID), None);
        let functions = &mut self.unit.program.functions;
        let id = *self.unit.runtime_functions.entry(key).or_insert_with(|| {
            use ir::FunctionFlags as Flags;
            let flags = Flags::SYSTEM | Flags::NO_THROW | Flags::NO_PROTOTYPE;
            functions.alloc(Function {
                name: name.into(),
                qualified_name: name.into(),
                flags,
                ..Function::default()
            })
        });
        let (ty, span) = (self.scalar(self.ast[expr].ty), self.ast[expr].span);
        self.finish_call(Callee::Direct(id), arguments, Some(ty), None, span)
    }

    /// Passes the operands, where the result goes or null, and a zero of the result's type.
    fn checked_operation(
        &mut self,
        expr: ExprId,
        name: &'static str,
        [left, right, out]: [ExprId; 3],
    ) -> Operand {
        let (ty, span) = (self.ast[out].ty, self.ast[out].span);
        let mut arguments = vec![self.argument(left, None), self.argument(right, None)];
        let pointee = self.ast.pointee(ty);
        arguments.push(match pointee {
            Some(_) => self.argument(out, None),
            None => Argument { value: integer(0, self.pointer()), passing: Passing::Pointer, span },
        });
        let zero = integer(0, self.scalar(pointee.unwrap_or(ty)));
        arguments.push(Argument { value: zero, passing: Passing::Value, span });
        self.call_operator(expr, name, arguments)
    }

    /// A parameter is a constant where its function is inlined with one.
    fn is_constant(&mut self, expr: ExprId, value: ExprId) -> Operand {
        let ast = self.ast;
        let is_parameter =
            |decl| ast.variable(decl).is_some_and(|it| it.flags.contains(VariableFlags::PARAMETER));
        match ast[ast.ignore_parens_and_implicit_casts(value)].kind {
            ExprKind::DeclRef(decl)
                if is_parameter(decl) && ast.int_kind(ast.type_of(decl)).is_some() =>
            {
                let argument = Argument {
                    value: self.value(value),
                    passing: Passing::Value,
                    span: ast[value].span,
                };
                self.call_operator(expr, "__builtin_constant_p", vec![argument])
            }
            _ => integer(ast.fold_integer(value).is_some().into(), self.scalar(ast[expr].ty)),
        }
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
            ("constant_p", &[value]) => self.is_constant(expr, value),
            (name, &[left, right, out]) if let Some(operator) = checked_operator(name) => {
                self.checked_operation(expr, operator, [left, right, out])
            }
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
