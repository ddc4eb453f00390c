//! Conditions, in which `!`, `&&`, `||` and `?:` become control flow.

use cvet_frontend::Span;
use cvet_sema::ast::{BinaryOperator, CastKind, ExprId, ExprKind, UnaryOperator};

use super::builder::{Builder, constant_value, integer};
use crate::{BlockId, BranchKind, Operand, Terminator};

impl Builder<'_, '_> {
    /// Branches on a full expression. Gives the blocks for true and false, and leaves none current.
    pub fn test(&mut self, condition: ExprId, kind: BranchKind) -> (BlockId, BlockId) {
        let (outer, span) = (self.cleanups.level, self.ast[condition].span);
        let mut arms = [self.new_block(), self.new_block()];
        self.branch(condition, arms[0], arms[1], kind);
        let inner = self.cleanups.level;
        for arm in &mut arms {
            self.current = *arm;
            self.cleanups.level = inner;
            self.pop_cleanups(outer, span);
            *arm = self.current;
        }
        (arms[0], arms[1])
    }

    /// The kind of the branch that the keyword or operator at `token` makes.
    pub fn kind_of_test(&mut self, token: u32) -> BranchKind {
        let source = self.unit.source;
        let chain = |index| source.sources.macro_chain(source.loc(index));
        let Some(own) = chain(token).find(|step| !step.is_argument) else {
            return BranchKind::Condition;
        };
        let expansion = self.unit.expansions.entry(own.invocation_start).or_insert_with(|| {
            let is_inside =
                |&index: &u32| chain(index).any(|it| it.invocation_start == own.invocation_start);
            let first = (0..token).rev().take_while(is_inside).last();
            let last = (token..source.tokens.len() as u32).take_while(is_inside).last();
            Span::new(first.unwrap_or(token), last.unwrap_or(token) + 1)
        });
        BranchKind::Macro(*expansion)
    }

    /// The kind of the branch that the operator after `operand` makes.
    pub fn kind_of_operator(&mut self, operand: ExprId) -> BranchKind {
        self.kind_of_test(self.ast[operand].span.end)
    }

    /// Ends the current block, and leaves none current.
    pub fn branch(
        &mut self,
        condition: ExprId,
        if_true: BlockId,
        if_false: BlockId,
        kind: BranchKind,
    ) {
        let span = self.ast[condition].span;
        if self
            .nested(span, |this| this.branch_on_parts(condition, if_true, if_false, kind))
            .is_none()
        {
            self.branch_on(Operand::Unknown(self.pointer()), if_true, if_false, kind, span);
        }
    }

    fn branch_on_parts(
        &mut self,
        condition: ExprId,
        if_true: BlockId,
        if_false: BlockId,
        kind: BranchKind,
    ) {
        let ast = self.ast;
        let inner = self.strip_truth_preserving(condition);
        match ast[inner].kind {
            ExprKind::Unary { operator: UnaryOperator::Not, operand }
                if ast.is_scalar(ast[operand].ty) =>
            {
                self.branch(operand, if_false, if_true, kind);
            }
            ExprKind::Binary {
                operator: operator @ (BinaryOperator::And | BinaryOperator::Or),
                right,
                ..
            } => {
                let operands = self.leading_operands(inner, operator);
                let kind = match self.kind_of_test(ast[right].span.start.saturating_sub(1)) {
                    in_macro @ BranchKind::Macro(_) if kind != BranchKind::Loop => in_macro,
                    _ => kind,
                };
                self.short_circuit(&operands, operator, if_true, if_false, |this| {
                    this.branch(right, if_true, if_false, kind);
                });
            }
            ExprKind::Binary { operator: BinaryOperator::Comma, left, right, .. } => {
                self.discard(left);
                self.branch(right, if_true, if_false, kind);
            }
            ExprKind::Conditional { condition, then, otherwise } => self.forked(|this| {
                let arms = [(this.new_block(), then), (this.new_block(), otherwise)];
                let choice = this.kind_of_operator(condition);
                this.branch(condition, arms[0].0, arms[1].0, choice);
                for (block, arm) in arms {
                    this.current = block;
                    this.branch(arm, if_true, if_false, kind);
                }
            }),
            _ => {
                let value = self.value(inner);
                self.branch_on(value, if_true, if_false, kind, ast[inner].span);
            }
        }
    }

    /// Skips what does not change whether a value is zero.
    fn strip_truth_preserving(&self, mut expr: ExprId) -> ExprId {
        let ast = self.ast;
        loop {
            expr = ast.ignore_parens(expr);
            expr = match ast[expr].kind {
                ExprKind::Cast {
                    kind: CastKind::IntegralToBoolean | CastKind::PointerToBoolean,
                    operand,
                    ..
                } => operand,
                ExprKind::Cast { kind: CastKind::IntegralCast, operand, .. }
                    if self.scalar(ast[expr].ty).bits >= self.scalar(ast[operand].ty).bits =>
                {
                    operand
                }
                _ => match self.expected_value(expr) {
                    Some(operand) => operand,
                    None => return expr,
                },
            };
        }
    }

    /// All but the last operand of a chain such as `a && b && c`, in order.
    fn leading_operands(&self, mut chain: ExprId, wanted: BinaryOperator) -> Vec<ExprId> {
        let mut operands = Vec::new();
        while let ExprKind::Binary { operator, left, right, .. } = self.ast[chain].kind
            && operator == wanted
        {
            operands.push(right);
            chain = left;
        }
        operands.push(chain);
        operands.reverse();
        operands.pop();
        operands
    }

    fn short_circuit(
        &mut self,
        operands: &[ExprId],
        operator: BinaryOperator,
        if_true: BlockId,
        if_false: BlockId,
        last: impl FnOnce(&mut Self),
    ) {
        let outer = self.cleanups.fork;
        let start = self.current;
        for &operand in operands {
            let (next, kind) = (self.new_block(), self.kind_of_operator(operand));
            match operator {
                BinaryOperator::And => self.branch(operand, next, if_false, kind),
                _ => self.branch(operand, if_true, next, kind),
            }
            self.current = next;
            self.cleanups.fork = outer.or(Some(start));
        }
        last(self);
        self.cleanups.fork = outer;
    }

    pub fn branch_on(
        &mut self,
        condition: Operand,
        if_true: BlockId,
        if_false: BlockId,
        kind: BranchKind,
        span: Span,
    ) {
        let Some(constant) = constant_value(condition) else {
            return self.terminate(Terminator::Branch { condition, if_true, if_false, kind }, span);
        };
        let (taken, skipped) =
            if constant != 0 { (if_true, if_false) } else { (if_false, if_true) };
        if kind != BranchKind::Loop || constant == 0 {
            self.draft.disabled_edges.push((self.current, skipped));
        }
        self.terminate(Terminator::Goto(taken), Span::default());
    }

    /// The value of `&&` or `||`.
    pub fn logical_value(&mut self, expr: ExprId) -> Operand {
        let (ty, span) = (self.scalar(self.ast[expr].ty), self.ast[expr].span);
        let ExprKind::Binary { operator: BinaryOperator::And | BinaryOperator::Or, .. } =
            self.ast[expr].kind
        else {
            return self.opaque(ty, span);
        };
        let dest = self.temporary_slot(ty, span);
        let (if_true, if_false, join) = (self.new_block(), self.new_block(), self.new_block());
        self.branch(expr, if_true, if_false, BranchKind::Condition);
        self.current = if_true;
        self.define(dest, integer(1, ty), span);
        self.leave_for(join, if_false);
        self.define(dest, integer(0, ty), span);
        self.fall_into(join);
        Operand::Slot(dest)
    }

    /// `a && b;`, where nothing tests `b`.
    pub fn discard_logical(&mut self, expr: ExprId) {
        let ExprKind::Binary { operator, right, .. } = self.ast[expr].kind else { return };
        let (operands, join) = (self.leading_operands(expr, operator), self.new_block());
        self.short_circuit(&operands, operator, join, join, |this| this.discard(right));
        self.fall_into(join);
    }
}
