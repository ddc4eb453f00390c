//! Structured statements.

use cvet_frontend::Span;
use cvet_sema::ast::{Condition, ExprId, ExprKind, RangeFor, StmtId, StmtKind};

use super::builder::{Builder, last_token};
use super::jumps::Destination;
use super::places::Place;
use crate::{BlockId, BranchKind, Operation, Terminator};

impl Builder<'_, '_> {
    pub fn statement(&mut self, statement: StmtId) {
        let statement = self.enter_labels(statement);
        let span = self.ast[statement].span;
        if self.does_work(statement) {
            self.draft.note_statement(self.current, span);
        }
        self.nested(span, |this| this.unlabelled(statement, span));
    }

    /// A statement that is a scope of its own, braced or not.
    pub fn substatement(&mut self, statement: StmtId) {
        self.scoped(last_token(self.ast[statement].span), |this| this.statement(statement));
    }

    /// Whether it would matter that the statement never runs. People put a jump or an abort after
    /// code that does not return, to be safe or to quiet a compiler.
    fn does_work(&self, statement: StmtId) -> bool {
        let ast = self.ast;
        match &ast[statement].kind {
            StmtKind::Expr(expr) => {
                let callee = ast.direct_callee(ast.ignore_parens(*expr));
                !matches!(ast[*expr].kind, ExprKind::Throw(_) | ExprKind::Cast { .. })
                    && callee.is_none_or(|function| ast.attribute(function, "noreturn").is_none())
            }
            StmtKind::Decl(decls) => decls.iter().any(|&it| {
                ast.variable(it).is_some_and(|it| {
                    it.initializer.is_some() && it.duration == cvet_sema::ast::Duration::Automatic
                })
            }),
            StmtKind::If { .. }
            | StmtKind::Switch { .. }
            | StmtKind::While { .. }
            | StmtKind::For { .. }
            | StmtKind::RangeFor(_) => true,
            _ => false,
        }
    }

    fn unlabelled(&mut self, statement: StmtId, span: Span) {
        let end = last_token(span);
        match &self.ast[statement].kind {
            StmtKind::Null | StmtKind::Fallthrough => {}
            &StmtKind::Expr(expr) => self.expression_statement(expr),
            StmtKind::Decl(decls) => decls.iter().for_each(|&decl| self.declaration(decl)),
            StmtKind::Compound(statements) => {
                self.scoped(end, |this| statements.iter().for_each(|&it| this.statement(it)));
            }
            StmtKind::If { .. } => self.if_chain(statement, end),
            &StmtKind::Switch { init, condition, body } => self.scoped(end, |this| {
                init.into_iter().for_each(|init| this.statement(init));
                this.switch(condition, body);
            }),
            &StmtKind::While { condition, body } => {
                self.top_tested_loop(Some(condition), None, None, body, end)
            }
            &StmtKind::For { init, condition, step, body } => self.scoped(end, |this| {
                init.into_iter().for_each(|init| this.statement(init));
                this.top_tested_loop(condition, step, None, body, end);
            }),
            StmtKind::RangeFor(range) => self.scoped(end, |this| this.range_for(range, end)),
            &StmtKind::Do { body, condition } => self.do_loop(body, condition),
            &StmtKind::Goto(label) => self.goto(label, span),
            &StmtKind::IndirectGoto(target) => self.computed_goto(target, span),
            StmtKind::Break => self.jump(self.jumps.on_break, span),
            StmtKind::Continue => self.jump(self.jumps.on_continue, span),
            &StmtKind::Return(value) => self.return_statement(value, span),
            &StmtKind::CoReturn(call) => self.coroutine_return(call, span),
            StmtKind::Try { body, handlers } => self.try_statement(*body, handlers, span),
            StmtKind::Asm { outputs, inputs, labels, .. } => {
                self.full_expression(span, |this| this.assembly(outputs, inputs, span));
                self.assembly_jumps(labels, span);
            }
            _ => {
                self.note_gap(span, "a statement that is not supported");
                self.emit(Operation::Opaque { dest: None }, span);
            }
        }
    }

    fn expression_statement(&mut self, expr: ExprId) {
        self.full_expression(self.ast[expr].span, |this| this.discard(expr));
    }

    /// Walks a chain of `else if` in a loop.
    fn if_chain(&mut self, first: StmtId, end: Span) {
        let ast = self.ast;
        let (outer, join) = (self.cleanups.level, self.new_block());
        let mut rest = Some(first);
        while let Some(&StmtKind::If { init, condition, then, otherwise, is_constexpr }) =
            rest.map(|statement| &ast[statement].kind)
        {
            init.into_iter().chain(condition.declaration).for_each(|it| self.statement(it));
            self.body.has_discarded_code |= is_constexpr;
            let known = is_constexpr.then(|| ast.fold_integer(condition.value)).flatten();
            let (if_true, if_false) = match known {
                Some(value) => {
                    let (if_true, if_false) = (self.new_block(), self.new_block());
                    let value = super::builder::integer(value, crate::Scalar::BOOL);
                    self.branch_on(value, if_true, if_false, BranchKind::Condition, end);
                    (if_true, if_false)
                }
                None => {
                    let kind = self.kind_of_test(ast[rest.unwrap_or(first)].span.start);
                    self.test(condition.value, kind)
                }
            };
            self.current = if_true;
            self.substatement(then);
            self.emit_transition(self.cleanups.level, outer, true, end);
            self.leave_for(join, if_false);
            rest = otherwise;
        }
        rest.into_iter().for_each(|otherwise| self.substatement(otherwise));
        self.pop_cleanups(outer, end);
        self.fall_into(join);
    }

    fn loop_body(
        &mut self,
        variable: Option<StmtId>,
        body: StmtId,
        exit: Destination,
        next: BlockId,
    ) {
        let next_round = self.here(next);
        let outer = (self.jumps.on_break.replace(exit), self.jumps.on_continue.replace(next_round));
        self.scoped(last_token(self.ast[body].span), |this| {
            variable.into_iter().chain([body]).for_each(|it| this.statement(it));
        });
        (self.jumps.on_break, self.jumps.on_continue) = outer;
        self.fall_into(next);
    }

    fn top_tested_loop(
        &mut self,
        condition: Option<Condition>,
        step: Option<ExprId>,
        variable: Option<StmtId>,
        body: StmtId,
        end: Span,
    ) {
        let (header, next, exit) = (self.new_block(), self.new_block(), self.new_block());
        let exit = self.here(exit);
        self.fall_into(header);
        if let Some(condition) = condition {
            condition.declaration.into_iter().for_each(|it| self.statement(it));
            self.body.ranges.extend(variable.map(|_| self.ast[condition.value].span));
            let (if_true, if_false) = self.test(condition.value, BranchKind::Loop);
            self.current = if_false;
            self.emit_transition(self.cleanups.level, exit.level, true, end);
            self.leave_for(exit.block, if_true);
        }
        self.loop_body(variable, body, exit, next);
        step.into_iter().for_each(|step| self.expression_statement(step));
        self.pop_cleanups(exit.level, end);
        self.leave_for(header, exit.block);
    }

    fn range_for(&mut self, range: &RangeFor, end: Span) {
        let setup = range.init.into_iter().chain([range.range, range.begin, range.end]);
        setup.for_each(|statement| self.statement(statement));
        let condition = Condition { declaration: None, value: range.condition };
        self.top_tested_loop(
            Some(condition),
            Some(range.step),
            Some(range.variable),
            range.body,
            end,
        );
    }

    fn do_loop(&mut self, body: StmtId, condition: ExprId) {
        let (header, next, exit) = (self.new_block(), self.new_block(), self.new_block());
        self.fall_into(header);
        self.loop_body(None, body, self.here(exit), next);
        if self.ast.fold_integer(condition) == Some(0) {
            return self.fall_into(exit);
        }
        let (if_true, if_false) = self.test(condition, BranchKind::Loop);
        self.current = if_true;
        self.leave_for(header, if_false);
        self.fall_into(exit);
    }

    fn assembly(&mut self, outputs: &[ExprId], inputs: &[ExprId], span: Span) {
        let (mut dests, mut operands) = (Vec::new(), Vec::new());
        for &output in outputs {
            match self.place(output) {
                Place::Slot(slot) => {
                    // The constraint may make it an input as well.
                    self.body.slots[slot].may_be_unused = true;
                    dests.push(slot);
                }
                Place::Memory(address, _) => operands.push(address),
            }
        }
        operands.extend(inputs.iter().map(|&input| self.argument(input, None).value));
        self.emit(Operation::Clobber { dests, operands }, span);
    }

    fn assembly_jumps(&mut self, labels: &[cvet_sema::ast::DeclId], span: Span) {
        if labels.is_empty() {
            return;
        }
        let (statement, next) = (self.current, self.new_block());
        let mut targets = vec![next];
        for &label in labels {
            self.current = self.new_block();
            targets.push(self.current);
            self.goto(label, span);
        }
        self.current = statement;
        self.finish_block(Terminator::Choose(targets), span, next);
    }
}
