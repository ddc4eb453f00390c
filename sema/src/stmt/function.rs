//! A function's body as a whole, and what its `return` statements make of its result.

use cvet_frontend::syntax as syn;
use cvet_frontend::{Span, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ast::{DeclId, DeclName, ExprId, FunctionFlags, FunctionType, StmtId, StmtKind, Type};
use crate::error::{Problem, Res, fail};
use crate::init::Init;
use crate::sema::Sema;

/// What is known of the function whose statements are being lowered.
pub(super) struct Body {
    function: DeclId,
    pub labels: FxHashMap<Symbol, DeclId>,
    /// Those that `__label__` declares in the enclosing blocks.
    pub local_labels: Vec<(Symbol, DeclId)>,
    pub defined_labels: FxHashSet<DeclId>,
    /// The types of the conditions of the enclosing `switch` statements.
    pub switches: Vec<Type>,
    pub loop_depth: u32,
}

impl<'s> Sema<'s> {
    /// `None` outside a function.
    pub(super) fn body(&mut self) -> Option<&mut Body> {
        let function = self.context.function?;
        self.bodies.open.iter_mut().rfind(|body| body.function == function)
    }

    pub(crate) fn lower_function_body(&mut self, function: DeclId, written: syn::FunctionBody) {
        let syn::FunctionBody::Block { member_initializers, braces, handlers } = written else {
            return;
        };
        self.bodies.open.push(Body {
            function,
            labels: FxHashMap::default(),
            local_labels: Vec::new(),
            defined_labels: FxHashSet::default(),
            switches: Vec::new(),
            loop_depth: 0,
        });
        match (self.ast[function].name, self.ast.parent_record(function)) {
            (DeclName::Constructor, Some(record)) => {
                self.lower_constructor_initializers(function, record, member_initializers);
            }
            (DeclName::Destructor, Some(record)) => {
                let marked = self.mark_part_destructors_used(record, braces);
                self.reported(marked);
            }
            _ => {}
        }
        let mut block = self.block(braces);
        if let Some(handlers) = handlers {
            block = self.function_try_block(block, braces.to(handlers), handlers.start);
        }
        if let Some(body) = self.bodies.open.pop() {
            self.report_undefined_labels(function, &body);
        }
        if self.has_placeholder(self.result_type()) {
            let is_understood =
                self.ast.function(function).is_some_and(|f| f.first_error.is_none());
            self.set_result_type(if is_understood { Type::VOID } else { Type::ERROR });
        }
        if let Some(found) = self.ast.function_mut(function) {
            found.body = Some(block);
        }
    }

    fn function_try_block(&mut self, block: StmtId, span: Span, handlers: u32) -> StmtId {
        let whole = self.try_statement(block, span.start, handlers);
        let inner = self.reported(whole).map_or(block, |(statement, _)| statement);
        self.ast.add_stmt(StmtKind::Compound(vec![inner]), span)
    }

    fn report_undefined_labels(&mut self, function: DeclId, body: &Body) {
        // A statement that was skipped may have held the label.
        if self.ast.function(function).is_some_and(|found| found.first_error.is_some()) {
            return;
        }
        let mut undefined: Vec<_> =
            body.labels.values().filter(|label| !body.defined_labels.contains(label)).collect();
        undefined.sort_unstable();
        for &label in undefined {
            let problem = Problem::InvalidDecl("the function has no label", label);
            self.report(crate::Error::new(self.ast[label].span, problem));
        }
    }

    fn result_type(&self) -> Type {
        let function = self.context.function.and_then(|function| self.ast.function_type(function));
        function.map_or(Type::ERROR, |function| function.result)
    }

    fn set_result_type(&mut self, result: Type) {
        let Some(function) = self.context.function else { return };
        let Some(declared) = self.ast.function_type(function) else { return };
        let ty = self.ast.types.function(FunctionType { result, ..declared });
        if let Some(found) = self.ast.function_mut(function) {
            found.ty = ty;
        }
    }

    pub(super) fn deduces_result(&self) -> bool {
        let flags = self.context.function.map(|function| self.ast.function_flags(function));
        flags.is_some_and(|flags| flags.contains(FunctionFlags::DEDUCED_RESULT))
    }

    pub(super) fn return_statement(
        &mut self,
        written: Option<&syn::Expr<'s>>,
        span: Span,
    ) -> Res<StmtKind> {
        if let Some(written) = written {
            let value = self.typed(written, Self::returned_value);
            if self.has_placeholder(self.result_type()) {
                self.set_result_type(Type::ERROR);
            }
            return Ok(StmtKind::Return(Some(value)));
        }
        let result = self.result_type();
        if self.has_placeholder(result) {
            self.set_result_type(Type::VOID);
        } else if self.is_cxx() && !result.is_void() && !result.is_error() {
            return fail(
                span,
                Problem::InvalidType("this must return a value of the type", result),
            );
        }
        Ok(StmtKind::Return(None))
    }

    fn returned_value(&mut self, value: ExprId) -> Res<ExprId> {
        let (mut result, span) = (self.result_type(), self.ast[value].span);
        if self.has_placeholder(result) {
            result = if self.ast[value].ty.is_void() {
                Type::VOID
            } else {
                self.deduce_placeholder(result, &Init::Copy(value), span)?
            };
            self.set_result_type(result);
        }
        if result.is_error() {
            fail(span, Problem::Poisoned)
        } else if !result.is_void() {
            self.initialize_result(result, value)
        } else if self.is_cxx() && !self.ast[value].ty.is_void() {
            fail(span, Problem::NoConversion { from: self.ast[value].ty, to: result })
        } else {
            self.discard(value)
        }
    }
}
