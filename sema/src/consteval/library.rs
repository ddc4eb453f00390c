//! The builtins and C library functions that GCC evaluates at compile time.

use std::cmp::Ordering;

use super::memory::array_value;
use super::{Evaluator, Purpose};
use crate::ast::*;
use crate::error::Res;

impl Evaluator<'_, '_> {
    /// `None` if it is not such a function.
    pub(super) fn library_call(
        &mut self,
        function: DeclId,
        arguments: &[ExprId],
        ty: Type,
    ) -> Option<Res<Value>> {
        let ast = &self.sema.ast;
        let flags = ast.function_flags(function);
        let symbol = match ast[function].name {
            DeclName::Operator(operator @ (Operator::New | Operator::Delete)) => {
                return Some(self.allocator_call(operator, *arguments.first()?));
            }
            DeclName::Identifier(symbol)
                if flags.intersects(FunctionFlags::BUILTIN | FunctionFlags::EXTERN_C)
                    && !flags.intersects(FunctionFlags::HAS_BODY | FunctionFlags::CONSTEXPR) =>
            {
                symbol
            }
            _ => return None,
        };
        let interner = ast.interner.clone();
        let name = interner.text(symbol);
        let name = name.strip_prefix("__builtin_").unwrap_or(name);
        self.compiler_query(name, arguments, ty)
            .transpose()
            .or_else(|| self.string_function(name, arguments).transpose())
            .or_else(|| self.numeric_function(name, arguments, ty).transpose())
    }

    fn compiler_query(&mut self, name: &str, arguments: &[ExprId], ty: Type) -> Res<Option<Value>> {
        let answer = |holds: bool| Value::Integer(holds.into());
        let sources = &self.sema.source.sources;
        let loc = sources.expansion_loc(self.sema.source.loc(self.span.start));
        Ok(Some(match (name, arguments) {
            ("is_constant_evaluated", []) if self.purpose != Purpose::Folding => answer(true),
            ("constant_p", &[operand]) => answer(self.is_constant(operand)),
            ("expect" | "expect_with_probability" | "assume_aligned", &[value, ..]) => {
                self.value(value)?
            }
            ("assume" | "prefetch", _) => Value::Uninitialized,
            ("LINE", []) => Value::Integer(sources.line_column(loc).line.into()),
            ("COLUMN", []) => Value::Integer(sources.line_column(loc).column.into()),
            ("FILE", []) => self.text_pointer(&sources.path(sources.file(loc)).to_string_lossy()),
            ("FUNCTION", []) => {
                let function = self.frame.function.or(self.sema.context.function);
                self.text_pointer(&function.map(|id| self.sema.ast.name_of(id)).unwrap_or_default())
            }
            ("complex", &[real, imaginary]) => array_value(
                2,
                vec![self.value(real)?, self.value(imaginary)?],
                Value::Uninitialized,
            ),
            ("object_size" | "dynamic_object_size", &[pointer, mode]) => {
                let unknown = if self.integer(mode)? & 2 == 0 { -1 } else { 0 };
                let size = self.speculate(|evaluator| evaluator.remaining_size(pointer));
                Value::Integer(self.sema.ast.wrap_integer(size.flatten().unwrap_or(unknown), ty))
            }
            (
                "__atomic_always_lock_free" | "__atomic_is_lock_free" | "__c11_atomic_is_lock_free",
                &[size, ..],
            ) => answer(matches!(self.integer(size)?, 1 | 2 | 4 | 8)),
            ("is_pointer_interconvertible_with_class", &[member]) => {
                let (pointer, ast) = (self.value(member)?, &self.sema.ast);
                let is_standard = matches!(ast.kind(ast[member].ty), TypeKind::MemberPointer { class, .. }
                    if ast.record_of(class).is_some_and(|c| ast.record_flags(c).contains(RecordFlags::STANDARD_LAYOUT)));
                let is_first = matches!(pointer, Value::Member(field) if ast.field(field).is_some_and(|f| f.bit_offset == 0));
                answer(is_standard && is_first)
            }
            ("is_corresponding_member", &[first, second]) => {
                match (self.value(first)?, self.value(second)?) {
                    (Value::Member(a), Value::Member(b)) => {
                        answer(self.sema.are_corresponding_members(a, b))
                    }
                    _ => answer(false),
                }
            }
            _ => return Ok(None),
        }))
    }

    /// Tries something whose failure is an answer, and drops what that left half made.
    fn speculate<T>(&mut self, work: impl FnOnce(&mut Self) -> Res<T>) -> Option<T> {
        let (variables, temporaries) = (self.variables.len(), self.temporaries.len());
        let result = work(self);
        if result.is_err() {
            self.variables.truncate(variables);
            self.temporaries.truncate(temporaries);
        }
        result.ok()
    }

    fn is_constant(&mut self, operand: ExprId) -> bool {
        match self.speculate(|evaluator| evaluator.value(operand)) {
            Some(Value::Address(address)) => {
                matches!(address.object, Object::Literal(_) | Object::Absolute)
            }
            value => value.is_some(),
        }
    }

    fn remaining_size(&mut self, pointer: ExprId) -> Res<Option<i128>> {
        let address = self.object_of(pointer, true)?;
        let whole = self
            .type_at(&Address::of(address.object))
            .filter(|&ty| !self.sema.ast.is_reference(ty));
        let size = whole.and_then(|ty| self.sema.ast.size_of(ty));
        Ok(size.map(|size| (i128::from(size) - i128::from(address.offset)).max(0)))
    }

    fn text_pointer(&mut self, text: &str) -> Value {
        let (ast, length) = (&mut self.sema.ast, text.len() as u64 + 1);
        let ty = ast.types.array(Type::CHAR.with(Qualifiers::CONST), ArrayLength::Fixed(length));
        let literal = ast.add_expr(
            ExprKind::StringLiteral(text.as_bytes().into()),
            ty,
            Category::LValue,
            self.span,
        );
        self.element_address(&Address::of(Object::Literal(literal)), Type::CHAR, 0, length)
            .into_value()
    }

    fn string_function(&mut self, name: &str, arguments: &[ExprId]) -> Res<Option<Value>> {
        Ok(Some(match (name, arguments) {
            ("strlen" | "wcslen", &[text]) => {
                let text = self.value(text)?;
                let mut length = 0;
                while self.unit_at(&text, length)? != 0 {
                    length += 1;
                }
                Value::Integer(length)
            }
            ("strcmp", &[left, right]) => self.compare_units(left, right, i128::MAX, true)?,
            ("strncmp" | "memcmp" | "bcmp" | "wmemcmp", &[left, right, count]) => {
                let count = self.integer(count)?;
                self.compare_units(left, right, count, name == "strncmp")?
            }
            ("strchr" | "strrchr", &[text, wanted]) => {
                self.find_unit(text, wanted, None, name == "strrchr")?
            }
            ("memchr" | "char_memchr" | "wmemchr", &[text, wanted, count]) => {
                let count = self.integer(count)?;
                self.find_unit(text, wanted, Some(count), false)?
            }
            ("memcpy" | "memmove", &[target, source, bytes]) => {
                let (target, source, bytes) =
                    (self.value(target)?, self.value(source)?, self.integer(bytes)?);
                let mut values = Vec::new();
                while self.offset_of_element(&source, values.len() as i128)? < bytes {
                    let element = self.nth_element(&source, values.len() as i128)?;
                    values.push(self.read(&element)?);
                }
                for (index, value) in (0..).zip(values) {
                    let element = self.nth_element(&target, index)?;
                    self.write(&element, value)?;
                }
                target
            }
            _ => return Ok(None),
        }))
    }

    /// Counts in objects of the type that the pointer really points to.
    fn nth_element(&mut self, pointer: &Value, index: i128) -> Res<Address> {
        self.charge(1)?;
        let Some(element) = self.type_at(&self.target(pointer.clone())?) else {
            return self.refuse("it uses a pointer that points to no object");
        };
        let ty = self.sema.ast.types.pointer(element);
        self.target(self.advance(pointer.clone(), ty, index)?)
    }

    fn offset_of_element(&mut self, pointer: &Value, index: i128) -> Res<i128> {
        if index == 0 {
            return Ok(0);
        }
        Ok(i128::from(self.nth_element(pointer, index)?.offset)
            - i128::from(self.target(pointer.clone())?.offset))
    }

    /// A character as the C library sees it, which is unsigned if it is a byte.
    fn unit_at(&mut self, text: &Value, index: i128) -> Res<i128> {
        let address = self.nth_element(text, index)?;
        let is_byte = self.type_at(&address).and_then(|ty| self.sema.ast.size_of(ty)) == Some(1);
        match self.read(&address)? {
            Value::Integer(unit) => Ok(if is_byte { unit & 0xff } else { unit }),
            _ => self.refuse("it reads an object that is not a character"),
        }
    }

    fn compare_units(
        &mut self,
        left: ExprId,
        right: ExprId,
        count: i128,
        ends_at_zero: bool,
    ) -> Res<Value> {
        let (left, right) = (self.value(left)?, self.value(right)?);
        for index in 0..count {
            let unit = self.unit_at(&left, index)?;
            match unit.cmp(&self.unit_at(&right, index)?) {
                Ordering::Equal if unit == 0 && ends_at_zero => break,
                Ordering::Equal => {}
                order => return Ok(Value::Integer(order as i128)),
            }
        }
        Ok(Value::Integer(0))
    }

    /// With no count, the search takes in the terminator and stops.
    fn find_unit(
        &mut self,
        text: ExprId,
        wanted: ExprId,
        count: Option<i128>,
        wants_last: bool,
    ) -> Res<Value> {
        let (text, wanted) = (self.value(text)?, self.integer(wanted)?);
        let mut found = Value::Null;
        for index in 0..count.unwrap_or(i128::MAX) {
            let unit = self.unit_at(&text, index)?;
            if unit == wanted || wanted < 0 && unit == wanted & 0xff {
                found = self.nth_element(&text, index)?.into_value();
            }
            if found != Value::Null && !wants_last || unit == 0 && count.is_none() {
                break;
            }
        }
        Ok(found)
    }
}
