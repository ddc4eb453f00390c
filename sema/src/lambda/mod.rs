//! Lambda expressions and their closures.

mod capture;
mod explicit;

use std::sync::Arc;

use cvet_frontend::Span;
use cvet_frontend::syntax::{self as syn, SpecifierFlags};
use rustc_hash::FxHashMap;

use crate::ast::{Capture, Category, DeclId, ExprId, ExprKind, Lambda};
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
        let state =
            Closure { written, surroundings: self.context, captures: Vec::new(), is_sealed: false };
        self.lambdas.closures.insert(closure, state);
        self.capture_explicitly(closure, written.captures)?;

        let call_operator = self.declare_call_operator(closure, written, span)?;
        if self.ast.function(call_operator).is_some() {
            self.require_body(call_operator);
        } else if let Some(mode) = written.default_capture {
            self.capture_mentioned(closure, written, mode);
        }
        if written.default_capture.is_none() && written.captures.is_empty() {
            self.declare_closure_conversion(closure, call_operator);
        }
        self.finish_record(closure);

        let state = self.closure_mut(closure);
        state.is_sealed = true;
        let lambda = Lambda { closure, call_operator, captures: state.captures.clone() };
        let ty = self.ast.type_of(closure);
        Ok(self.ast.add_expr(ExprKind::Lambda(Arc::new(lambda)), ty, Category::PrValue, span))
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
