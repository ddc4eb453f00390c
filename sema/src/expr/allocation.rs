//! `new` and `delete`.

use cvet_frontend::Span;
use cvet_frontend::syntax as syn;

use crate::ast::*;
use crate::error::Res;
use crate::fault::{Callable, Fault, reject};
use crate::init::Init;
use crate::names::{Candidates, Found};
use crate::overload::Call;
use crate::sema::Sema;

impl<'s> Sema<'s> {
    pub(super) fn lower_new(&mut self, new: &syn::New<'s>, span: Span) -> Res<ExprId> {
        let placement = self.lower_arguments(new.placement)?;
        let (written, length) = self.lower_new_type(new.allocated)?;
        let mut allocated = self.usable_type(written, span)?;
        let init = self.lower_initializer(new.initializer)?;
        if self.has_placeholder(allocated) {
            allocated = self.deduce_placeholder(allocated, &init, span)?;
        }
        let mut array_length = None;
        let mut object = allocated;
        if let Some(length) = length {
            let length = self.lower_expr(length)?;
            let length = self.integral_value(length)?;
            let known = self.ast.fold_integer(length).and_then(|count| u64::try_from(count).ok());
            object = self
                .ast
                .types
                .array(allocated, known.map_or(ArrayLength::Unknown, ArrayLength::Fixed));
            array_length = Some(self.convert_scalar(length, self.ast.size_type())?);
        } else if let Some(element) = self.ast.element(allocated) {
            allocated = element;
        }
        if self.ast.is_reference(allocated) || self.ast.is_function(allocated) {
            return reject(span, Fault::InvalidOperand(allocated));
        }
        self.require_complete(allocated, span)?;
        self.reject_abstract(allocated, span)?;
        let initializer = self.initialize_allocated(object, init, array_length.is_some(), span)?;
        if array_length.is_none() && self.ast.is_array(object) {
            let whole = initializer.map_or(object, |value| self.ast[value].ty);
            let TypeKind::Array { length: ArrayLength::Fixed(count), .. } = self.ast.kind(whole)
            else {
                return reject(span, Fault::NeedsInitializer(object));
            };
            array_length = Some(self.build_integer(count.into(), self.ast.size_type(), span));
        }
        let operator = if array_length.is_some() { Operator::NewArray } else { Operator::New };
        let functions = self.allocation_functions(operator, allocated, new.global, span)?;
        let (allocator, placement) =
            self.choose_allocator(operator, &functions, placement, span)?;
        let ty = self.ast.types.pointer(allocated);
        let new =
            New { allocated, array_length, allocator: Some(allocator), placement, initializer };
        Ok(self.prvalue(ExprKind::New(new.into()), ty, span))
    }

    /// An array whose length is known only at run time has more elements than its list.
    fn initialize_allocated(
        &mut self,
        object: Type,
        init: Init,
        has_length: bool,
        span: Span,
    ) -> Res<Option<ExprId>> {
        let (Init::List(list), TypeKind::Array { element, length: ArrayLength::Unknown }, true) =
            (&init, self.ast.kind(object), has_length)
        else {
            return self.initialize(object, init, span);
        };
        let longer = ArrayLength::Fixed(self.braced_elements(*list).len() as u64 + 1);
        let longer = self.ast.types.array(element, longer);
        let value = self.initialize(longer, init, span)?;
        if let Some(value) = value {
            self.ast[value].ty = object;
        }
        Ok(value)
    }

    fn allocation_functions(
        &mut self,
        operator: Operator,
        ty: Type,
        is_global: bool,
        span: Span,
    ) -> Res<Candidates> {
        let name = DeclName::Operator(operator);
        if let Some(class) = self.ast.record_of(self.ast.innermost_element(ty))
            && !is_global
            && self.complete(ty)
            && let Found::Functions(members) = self.lookup_member(class, name, span)?
        {
            return Ok(members);
        }
        Ok(match self.lookup_in_namespace(self.ast.root, name) {
            Found::Functions(functions) => functions,
            _ => Candidates::new(),
        })
    }

    /// Also converts the placement arguments.
    fn choose_allocator(
        &mut self,
        operator: Operator,
        functions: &[DeclId],
        mut arguments: Vec<ExprId>,
        span: Span,
    ) -> Res<(DeclId, Vec<ExprId>)> {
        arguments.insert(0, self.invented(self.ast.size_type(), span));
        let callable = Callable::Named(DeclName::Operator(operator));
        let allocator = self.choose_function(functions, &Call::new(&arguments), callable, span)?;
        self.check_access(allocator, self.ast.parent_record(allocator), span)?;
        self.mark_used(allocator, span)?;
        let mut arguments = self.arguments_for(allocator, &arguments, span)?;
        arguments.remove(0);
        Ok((allocator, arguments))
    }

    pub(super) fn lower_delete(
        &mut self,
        is_global: bool,
        is_array: bool,
        operand: &syn::Expr<'s>,
        span: Span,
    ) -> Res<ExprId> {
        let operand = self.lower_expr(operand)?;
        let operand = self.contextual_value(operand, Ast::is_pointer)?;
        let ty = self.ast.pointee(self.ast[operand].ty).unwrap_or(Type::VOID);
        self.use_destructor_of(ty, span)?;
        let operator = if is_array { Operator::DeleteArray } else { Operator::Delete };
        let functions = self.allocation_functions(operator, ty, is_global, span)?;
        // The usual function takes the pointer alone, or else the size too.
        let deallocator = [None, Some(self.ast.size_type())].into_iter().find_map(|second| {
            functions.iter().copied().find(|&function| {
                self.ast.function(function).is_some() && self.nth_parameter(function, 1) == second
            })
        });
        if let Some(function) = deallocator {
            self.check_access(function, self.ast.parent_record(function), span)?;
            self.mark_used(function, span)?;
        }
        Ok(self.prvalue(ExprKind::Delete { operand, is_array, deallocator }, Type::VOID, span))
    }
}
