//! When an expression that a fix moves needs parentheses.

use cvet_frontend::TokenKind;
use cvet_sema::ast::*;

use crate::{Node, Tree};

/// How tightly an expression binds, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    Comma,
    Assignment,
    Conditional,
    Or,
    And,
    Bitwise,
    Comparison,
    Arithmetic,
    Unary,
    Postfix,
}

fn of_binary(operator: BinaryOperator) -> Precedence {
    use BinaryOperator::*;
    match operator {
        Comma => Precedence::Comma,
        Assign => Precedence::Assignment,
        Or => Precedence::Or,
        And => Precedence::And,
        BitAnd | BitXor | BitOr => Precedence::Bitwise,
        Less | Greater | LessEqual | GreaterEqual | Equal | NotEqual => Precedence::Comparison,
        _ => Precedence::Arithmetic,
    }
}

impl Tree<'_> {
    #[doc(hidden)]
    pub fn precedence(&self, id: ExprId) -> Precedence {
        let span = self[id].span;
        if self.token_kind(span.start) == TokenKind::LParen
            && self.closing_token(span.start) + 1 == span.end
        {
            return Precedence::Postfix;
        }
        let id = self.written(id);
        match self[id].kind {
            ExprKind::Binary { operator, .. } => of_binary(operator),
            ExprKind::OperatorCall { operator, operator_token, .. } => match operator {
                _ if operator_token == span.start => Precedence::Unary,
                Operator::Binary(operator) => of_binary(operator),
                Operator::CompoundAssign(_) => Precedence::Assignment,
                _ => Precedence::Postfix,
            },
            // The type after `new` would swallow a following `*` or `&`.
            ExprKind::CompoundAssign { .. }
            | ExprKind::Await(_)
            | ExprKind::Throw(_)
            | ExprKind::New(_) => Precedence::Assignment,
            ExprKind::Conditional { .. } | ExprKind::BinaryConditional { .. } => {
                Precedence::Conditional
            }
            ExprKind::Unary {
                operator: UnaryOperator::PostIncrement | UnaryOperator::PostDecrement,
                ..
            } => Precedence::Postfix,
            ExprKind::Unary { .. }
            | ExprKind::SizeOf { .. }
            | ExprKind::Delete { .. }
            | ExprKind::AddressOfLabel(_)
            | ExprKind::Cast { style: CastStyle::CStyle, .. } => Precedence::Unary,
            _ => Precedence::Postfix,
        }
    }

    /// How tightly an expression must bind to stand in this one's place.
    #[doc(hidden)]
    pub fn precedence_needed_at(&self, id: ExprId) -> Precedence {
        let span = self[id].span;
        let Some(Node::Expr(parent)) =
            self.ancestors(id).find(|&it| it.expr().is_none() || self.span(it) != span)
        else {
            return Precedence::Assignment;
        };
        let is_first = self[parent].span.start == span.start;
        match self.precedence(parent) {
            Precedence::Postfix if is_first => Precedence::Postfix,
            Precedence::Postfix | Precedence::Comma => Precedence::Assignment,
            Precedence::Assignment if !is_first => Precedence::Assignment,
            Precedence::Conditional => Precedence::Or,
            Precedence::Or => Precedence::And,
            Precedence::And => Precedence::Bitwise,
            Precedence::Comparison => Precedence::Arithmetic,
            _ => Precedence::Unary,
        }
    }

    /// The expression's text, in parentheses if it binds less tightly than needed.
    #[doc(hidden)]
    pub fn operand_text(&self, id: ExprId, needed: Precedence) -> Option<String> {
        Some(parenthesize(self.text(id)?, self.precedence(id), needed))
    }
}

pub fn parenthesize(text: &str, has: Precedence, needed: Precedence) -> String {
    if has < needed { format!("({text})") } else { text.to_owned() }
}
