//! Lambda expressions and their closures.

mod capture;
mod explicit;

use std::sync::Arc;

use cvet_frontend::Span;
use cvet_frontend::syntax::{self as syn, SpecifierFlags};
use rustc_hash::FxHashMap;

use crate::ast::{Capture, Category, DeclId, ExprId, ExprKind, Lambda, Type};
use crate::error::Res;
use crate::sema::{Context, Sema};

#[derive(Default)]
pub(crate) struct State<'s> {
    closures: FxHashMap<DeclId, Closure<'s>>,
}

struct Closure<'s> {
    written: &'s syn::Lambda<'s>,
    /// Where the lambda stands, which is where its captures are initialised.
    surroundings: Context,
    captures: Vec<Capture>,
    /// Its record is complete, so nothing more can be captured.
    is_sealed: bool,
    /// The call operator of a generic lambda that has no captures, and those of its
    /// specialisations that have a conversion to a function pointer.
    convertible: Option<(DeclId, Vec<DeclId>)>,
}

impl Closure<'_> {
    fn is_mutable(&self) -> bool {
        self.written.flags.contains(SpecifierFlags::MUTABLE)
    }

    /// The capture of a variable, or of `this`.
    fn find(&self, variable: Option<DeclId>) -> Option<Capture> {
        self.captures.iter().find(|capture| capture.variable == variable).copied()
    }
}

impl<'s> Sema<'s> {
    pub(crate) fn lower_lambda(&mut self, written: &'s syn::Lambda<'s>, span: Span) -> Res<ExprId> {
        self.in_block_scope(|sema| sema.lambda_in_own_scope(written, span))
    }

    fn lambda_in_own_scope(&mut self, written: &'s syn::Lambda<'s>, span: Span) -> Res<ExprId> {
        let closure = self.new_closure(span);
        let state = Closure {
            written,
            surroundings: self.context,
            captures: Vec::new(),
            is_sealed: false,
            convertible: None,
        };
        self.lambdas.closures.insert(closure, state);
        self.capture_explicitly(closure, written.captures)?;

        let call_operator = self.declare_call_operator(closure, written, span)?;
        let is_generic = self.ast.template(call_operator).is_some();
        if !is_generic {
            self.require_body(call_operator);
        } else if let Some(mode) = written.default_capture {
            self.capture_mentioned(closure, written, mode);
        }
        if written.default_capture.is_none()
            && written.captures.is_empty()
            && !written.function.has_explicit_object()
        {
            if is_generic {
                self.closure_mut(closure).convertible = Some((call_operator, Vec::new()));
            } else {
                self.declare_closure_conversion(closure, call_operator);
            }
        }
        self.finish_record(closure);

        let state = self.closure_mut(closure);
        state.is_sealed = true;
        let lambda = Lambda { closure, call_operator, captures: state.captures.clone() };
        let ty = self.ast.type_of(closure);
        Ok(self.ast.add_expr(ExprKind::Lambda(Arc::new(lambda)), ty, Category::PrValue, span))
    }

    /// If `from` is a generic lambda's closure, gives it the conversion to the function pointer `to`.
    pub(crate) fn declare_generic_closure_conversion(
        &mut self,
        from: Type,
        to: Type,
    ) -> Option<()> {
        let target = self.ast.pointee(self.ast.non_reference(to))?;
        let closure = self.ast.record_of(from).filter(|_| self.ast.is_function(target))?;
        let template = self.lambdas.closures.get(&closure)?.convertible.as_ref()?.0;
        let operator = self.deduce_address(template, None, Some(target))?;
        self.mark_used(operator, self.ast[closure].span).ok()?;
        let (_, converted) = self.closure_mut(closure).convertible.as_mut()?;
        if !converted.contains(&operator) {
            converted.push(operator);
            self.declare_closure_conversion(closure, operator);
        }
        Some(())
    }

    fn closure_mut(&mut self, closure: DeclId) -> &mut Closure<'s> {
        self.lambdas.closures.get_mut(&closure).expect("a closure is recorded when it is made")
    }

    /// The closure whose call operator's body this is.
    fn current_closure(&self) -> Option<DeclId> {
        let parent = self.ast[self.context.function?].parent?;
        self.lambdas.closures.contains_key(&parent).then_some(parent)
    }
}
