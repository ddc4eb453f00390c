//! Captures variables and `this` as a lambda's body uses them.
//!
//! A capture's initialiser names the entity in the code around the lambda. If that is a lambda too,
//! naming it there captures it in turn.

use cvet_frontend::syntax::{self as syn, CaptureMode};
use cvet_frontend::{Span, TokenKind};

use crate::ast::{
    Capture, DeclId, DeclKind, DeclName, Duration, ExprId, Field, FunctionFlags, Qualifiers, Type,
    UnaryOperator,
};
use crate::error::{Problem, Res, fail};
use crate::names::Meaning;
use crate::sema::Sema;

/// What is captured and how.
#[derive(Clone, Copy)]
pub(super) struct Request {
    /// `None` for `this`.
    pub variable: Option<DeclId>,
    pub mode: CaptureMode,
    pub is_implicit: bool,
    pub span: Span,
}

impl<'s> Sema<'s> {
    /// Notes a use of another function's local, and gives the type that it has here.
    pub(crate) fn capture_variable(&mut self, variable: DeclId, span: Span) -> Res<Type> {
        let declared = self.ast.non_reference(self.ast.type_of(variable));
        let Some(closure) = self.current_closure() else { return Ok(declared) };
        let state = &self.lambdas.closures[&closure];
        let is_mutable =
            match self.context.function.filter(|_| state.written.function.has_explicit_object()) {
                Some(operator) => self
                    .nth_parameter(operator, 0)
                    .is_some_and(|object| !self.ast.non_reference(object).is_const()),
                None => state.is_mutable(),
            };
        let capture = match (state.find(Some(variable)), state.written.default_capture) {
            (Some(capture), _) => capture,
            (None, Some(mode)) if !state.is_sealed && !self.is_scalar_constant(variable) => {
                let request = Request { variable: Some(variable), mode, is_implicit: true, span };
                self.capture(closure, request)?
            }
            // Reading a constant needs no capture.
            (None, default) if default.is_some() || declared.is_const() => return Ok(declared),
            _ if self.ast.constant_value(variable).is_some() => return Ok(declared),
            _ => return fail(span, Problem::InvalidDecl("the lambda does not capture", variable)),
        };
        let field = self.ast.type_of(capture.field);
        Ok(match self.ast.referee(field) {
            Some(referee) => referee,
            None if is_mutable => field,
            None => self.ast.types.qualify(field, Qualifiers::CONST),
        })
    }

    pub(crate) fn capture_this(&mut self, span: Span) -> Res<()> {
        let Some(closure) = self.current_closure().filter(|_| !self.context.is_unevaluated) else {
            return Ok(());
        };
        let state = &self.lambdas.closures[&closure];
        match (state.find(None), state.written.default_capture) {
            (None, None) => fail(span, Problem::Invalid("the lambda does not capture 'this'")),
            (None, Some(_)) if !state.is_sealed => {
                self.capture(closure, implicit_this(span)).map(drop)
            }
            _ => Ok(()),
        }
    }

    fn is_scalar_constant(&self, variable: DeclId) -> bool {
        self.ast.is_scalar(self.ast.type_of(variable))
            && self.ast.constant_value(variable).is_some()
    }

    pub(super) fn capture(&mut self, closure: DeclId, request: Request) -> Res<Capture> {
        let state = &self.lambdas.closures[&closure];
        if let Some(capture) = state.find(request.variable) {
            return Ok(capture);
        }
        let (ty, initializer) =
            self.with_context(state.surroundings, |sema| sema.captured_value(request))?;
        Ok(self.add_capture(closure, request, ty, initializer))
    }

    /// The type of the closure's field, and its initialiser.
    fn captured_value(&mut self, request: Request) -> Res<(Type, ExprId)> {
        let Request { variable, mode, span, .. } = request;
        let (source, ty) = match variable {
            Some(variable) => {
                let declared = self.ast.non_reference(self.ast.type_of(variable));
                (self.build_reference(variable, span)?, declared)
            }
            None => {
                let this = self.build_this(span)?;
                if mode == CaptureMode::ByReference {
                    return Ok((self.ast[this].ty, this));
                }
                let object = self.build_unary(UnaryOperator::Deref, this, span)?;
                (object, self.ast[object].ty.unqualified())
            }
        };
        if mode == CaptureMode::ByReference || self.ast.is_function(ty) {
            let reference = self.ast.types.lvalue_reference(self.ast[source].ty);
            return Ok((reference, self.copy_initialize(reference, source)?));
        }
        match self.copied_value(ty, source, span)? {
            Some(copy) => Ok((ty, copy)),
            None => {
                fail(span, Problem::InvalidType("a lambda cannot copy a value of the type", ty))
            }
        }
    }

    pub(super) fn add_capture(
        &mut self,
        closure: DeclId,
        request: Request,
        ty: Type,
        initializer: ExprId,
    ) -> Capture {
        let Request { variable, is_implicit, span, .. } = request;
        let payload = Field {
            ty,
            index: self.ast.fields(closure).len() as u32,
            bit_width: None,
            bit_offset: 0,
            is_mutable: false,
            has_initializer: false,
            initializer: None,
        };
        let field = self.new_decl(DeclName::Anonymous, span, span.start, DeclKind::Field(payload));
        self.ast[field].is_implicit = true;
        self.add_member(closure, field);
        if let Some(record) = self.ast.record_mut(closure) {
            record.fields.push(field);
        }
        let capture = Capture { variable, field, initializer, is_implicit };
        self.closure_mut(closure).captures.push(capture);
        capture
    }

    /// A generic lambda's body is typed only when it is called, long after its closure is complete.
    /// So it captures whatever its tokens name, which is at worst too much.
    pub(super) fn capture_mentioned(
        &mut self,
        closure: DeclId,
        written: &syn::Lambda<'s>,
        mode: CaptureMode,
    ) {
        for position in written.body.start..written.body.end {
            let span = Span::single(position);
            let (variables, uses_this) = self.mentioned_at(written, position);
            let requests = variables.into_iter().map(|variable| Request {
                variable: Some(variable),
                mode,
                is_implicit: true,
                span,
            });
            for request in requests.chain(uses_this.then(|| implicit_this(span))) {
                // The body may have a name of its own that hides this one, so a failure is no error.
                let _ = self.capture(closure, request);
            }
        }
    }

    /// The outer locals that the token at `position` names, and whether it implies `this`.
    fn mentioned_at(&self, written: &syn::Lambda<'s>, position: u32) -> (Vec<DeclId>, bool) {
        let token = self.token(position);
        let is_member = matches!(self.parser.kind(position - 1), TokenKind::Dot | TokenKind::Arrow);
        let is_parameter = written.function.parameters.iter().any(|parameter| {
            parameter.declarator.name.and_then(syn::Name::identifier) == Some(token.symbol)
        });
        if token.kind != TokenKind::Identifier || is_member || is_parameter {
            return (Vec::new(), token.kind == TokenKind::KwThis);
        }
        let name = DeclName::Identifier(token.symbol);
        let named = match self.find_local(name, position) {
            Meaning::Decl(decl) => vec![decl],
            Meaning::Pack(decls) => decls.to_vec(),
            Meaning::Functions(functions) => functions.to_vec(),
            _ => Vec::new(),
        };
        let uses_this = named.iter().any(|&decl| self.needs_object(decl));
        (named.into_iter().filter(|&decl| self.needs_capture(decl)).collect(), uses_this)
    }

    fn needs_object(&self, decl: DeclId) -> bool {
        match self.ast[decl].kind {
            DeclKind::Field(_) | DeclKind::IndirectField(_) | DeclKind::Template(_) => {
                self.ast.parent_record(decl).is_some()
            }
            _ => self.ast.function_flags(decl).contains(FunctionFlags::METHOD),
        }
    }

    fn needs_capture(&self, decl: DeclId) -> bool {
        match &self.ast[decl].kind {
            DeclKind::Variable(variable) => {
                variable.duration == Duration::Automatic && !self.is_scalar_constant(decl)
            }
            DeclKind::Binding { .. } => {
                self.ast[decl].parent.is_some_and(|parent| self.ast.function(parent).is_some())
            }
            _ => false,
        }
    }
}

fn implicit_this(span: Span) -> Request {
    Request { variable: None, mode: CaptureMode::ByReference, is_implicit: true, span }
}
