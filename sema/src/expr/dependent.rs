//! What remains of an expression that rests on template parameters which have no arguments.

use cvet_frontend::syntax as syn;
use cvet_frontend::{Span, TokenKind};

use crate::ast::*;
use crate::names::Meaning;
use crate::sema::Sema;

/// In source order. Of other kinds of expression only the names are kept.
fn operands<'e, 's>(written: &'e syn::Expr<'s>) -> Vec<&'e syn::Expr<'s>> {
    use syn::ExprKind::*;
    match written.kind {
        Paren(only)
        | Unary { operand: only, .. }
        | Member { base: only, .. }
        | CStyleCast { operand: only, .. }
        | NamedCast { operand: only, .. }
        | Delete { operand: only, .. }
        | Throw(Some(only)) => vec![only],
        Binary { left, right, .. }
        | Assign { left, right, .. }
        | Subscript { base: left, index: right } => vec![left, right],
        Conditional { condition, then, otherwise } => {
            [condition].into_iter().chain(then).chain([otherwise]).collect()
        }
        Call { callee, arguments } => [callee].into_iter().chain(arguments).collect(),
        FunctionalCast { initializer: syn::Initializer::Parens { arguments, .. }, .. } => {
            arguments.iter().collect()
        }
        _ => Vec::new(),
    }
}

impl<'s> Sema<'s> {
    /// The node for code that could not be typed.
    pub(crate) fn error_node(&mut self, span: Span) -> ExprId {
        self.error_node_over(&[], span)
    }

    /// In a template that nothing instantiates, it keeps what can be typed of the `parts`.
    pub(crate) fn error_node_over(&mut self, parts: &[&syn::Expr<'s>], span: Span) -> ExprId {
        if !self.is_typing_uninstantiated() {
            return self.prvalue(ExprKind::Error, Type::ERROR, span);
        }
        let (mut kept, mut position) = (Vec::new(), span.start);
        for part in parts {
            self.keep_names(Span::new(position, part.span.start), &mut kept);
            self.keep_operand(part, &mut kept);
            position = part.span.end;
        }
        self.keep_names(Span::new(position, span.end), &mut kept);
        self.prvalue(ExprKind::Dependent(kept.into()), Type::ERROR, span)
    }

    /// Types each operand again, which is quadratic in the depth. Hence the bound.
    fn keep_operand(&mut self, written: &syn::Expr<'s>, kept: &mut Vec<ExprId>) {
        const MAX_TOKENS: u32 = 400;
        let is_lambda = matches!(written.kind, syn::ExprKind::Lambda(_));
        if written.span.len() > MAX_TOKENS && !is_lambda {
            return self.keep_names(written.span, kept);
        }
        match self.lower_expr(written) {
            Ok(typed) if self.ast[typed].ty != Type::UNRESOLVED => kept.push(typed),
            _ => kept.push(self.error_node_over(&operands(written), written.span)),
        }
    }

    /// So that no variable seems unused or unchanged, and lambdas capture it.
    fn keep_names(&mut self, tokens: Span, kept: &mut Vec<ExprId>) {
        for position in tokens.start..tokens.end {
            let (token, span) = (self.token(position), Span::single(position));
            let is_member = matches!(
                self.parser.kind(position.saturating_sub(1)),
                TokenKind::Dot | TokenKind::Arrow
            );
            let named = match token.kind {
                TokenKind::KwThis => {
                    kept.extend(self.this_pointer(false, span).ok());
                    continue;
                }
                TokenKind::Identifier if !is_member => {
                    self.find_local(DeclName::Identifier(token.symbol), position)
                }
                _ => continue,
            };
            let (Meaning::Decl(decl) | Meaning::Pack(&[decl, ..])) = named else { continue };
            let typed = match self.ast[decl].kind {
                DeclKind::Variable(_) | DeclKind::Binding { .. } => {
                    self.build_reference(decl, span)
                }
                DeclKind::Field(_) => self
                    .this_pointer(true, span)
                    .and_then(|this| self.build_field_access(this, decl, span)),
                _ => continue,
            };
            kept.push(
                typed.unwrap_or_else(|_| self.lvalue(ExprKind::DeclRef(decl), Type::ERROR, span)),
            );
        }
    }

    /// The same for an initialiser.
    pub(crate) fn initializer_error_node(
        &mut self,
        written: Option<syn::Initializer<'s>>,
        span: Span,
    ) -> ExprId {
        match written {
            Some(syn::Initializer::Equals(syn::Lazy::Parsed(value))) => {
                self.error_node_over(&[value], span)
            }
            Some(syn::Initializer::Parens { arguments, .. }) => {
                self.error_node_over(&arguments.iter().collect::<Vec<_>>(), span)
            }
            _ => self.error_node(span),
        }
    }
}
