//! Statements.

use super::Evaluator;
use crate::ast::*;
use crate::error::{Problem, Res, fail};

/// How a statement ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Flow {
    Next,
    Break,
    Continue,
    Return,
}

/// The parts of any loop.
struct Loop {
    condition: Option<Condition>,
    /// Runs before the body, in the same block.
    variable: Option<StmtId>,
    body: StmtId,
    step: Option<ExprId>,
    tests_first: bool,
}

impl Loop {
    fn new(condition: Option<Condition>, body: StmtId) -> Self {
        Loop { condition, variable: None, body, step: None, tests_first: true }
    }
}

impl Evaluator<'_, '_> {
    pub(super) fn execute(&mut self, id: StmtId) -> Res<Flow> {
        self.step(self.sema.ast[id].span, |evaluator| evaluator.execute_kind(id))
    }

    fn execute_kind(&mut self, id: StmtId) -> Res<Flow> {
        let test = |value| Some(Condition { declaration: None, value });
        match self.sema.ast[id].kind.clone() {
            StmtKind::Null | StmtKind::Fallthrough => Ok(Flow::Next),
            StmtKind::Break => Ok(Flow::Break),
            StmtKind::Continue => Ok(Flow::Continue),
            StmtKind::Expr(value) => {
                self.full_expression(|e| e.discard(value)).map(|()| Flow::Next)
            }
            StmtKind::Decl(decls) => {
                decls.into_iter().try_for_each(|d| self.declare(d, true)).map(|()| Flow::Next)
            }
            StmtKind::Compound(statements) => {
                self.block(|evaluator| evaluator.execute_all(statements))
            }
            StmtKind::Return(value) => {
                self.full_expression(|e| e.return_value(value)).map(|()| Flow::Return)
            }
            StmtKind::Case { body, .. }
            | StmtKind::Default(body)
            | StmtKind::Label { body, .. }
            | StmtKind::Try { body, .. } => self.execute(body),
            StmtKind::If { init, condition, then, otherwise, .. } => self.block(|evaluator| {
                evaluator.execute_all(init)?;
                let chosen = if evaluator.test(condition)? { Some(then) } else { otherwise };
                evaluator.execute_all(chosen)
            }),
            StmtKind::Switch { init, condition, body } => self.block(|evaluator| {
                evaluator.execute_all(init.into_iter().chain(condition.declaration))?;
                let value = evaluator.full_expression(|e| e.integer(condition.value))?;
                evaluator.switch(body, value)
            }),
            StmtKind::While { condition, body } => self.repeat(Loop::new(Some(condition), body)),
            StmtKind::Do { body, condition } => {
                self.repeat(Loop { tests_first: false, ..Loop::new(test(condition), body) })
            }
            StmtKind::For { init, condition, step, body } => self.block(|evaluator| {
                evaluator.execute_all(init)?;
                evaluator.repeat(Loop { step, ..Loop::new(condition, body) })
            }),
            StmtKind::RangeFor(range) => self.block(|evaluator| {
                evaluator.execute_all(range.init.into_iter().chain([
                    range.range,
                    range.begin,
                    range.end,
                ]))?;
                let (variable, step) = (Some(range.variable), Some(range.step));
                evaluator.repeat(Loop {
                    variable,
                    step,
                    ..Loop::new(test(range.condition), range.body)
                })
            }),
            StmtKind::CoReturn(_) => self.refuse("it runs a coroutine"),
            StmtKind::Error => fail(self.span, Problem::Poisoned),
            StmtKind::Goto(_)
            | StmtKind::IndirectGoto(_)
            | StmtKind::Catch { .. }
            | StmtKind::Asm { .. } => {
                self.refuse("it has a statement that needs a running program")
            }
        }
    }

    fn execute_all(&mut self, statements: impl IntoIterator<Item = StmtId>) -> Res<Flow> {
        for statement in statements {
            match self.execute(statement)? {
                Flow::Next => {}
                jump => return Ok(jump),
            }
        }
        Ok(Flow::Next)
    }

    fn test(&mut self, condition: Condition) -> Res<bool> {
        self.execute_all(condition.declaration)?;
        self.full_expression(|evaluator| evaluator.truth(condition.value))
    }

    fn repeat(&mut self, parts: Loop) -> Res<Flow> {
        let mut condition = parts.condition.filter(|_| parts.tests_first);
        loop {
            let flow = self.block(|evaluator| {
                if let Some(condition) = condition
                    && !evaluator.test(condition)?
                {
                    return Ok(Flow::Break);
                }
                let flow = evaluator.execute_all(parts.variable.into_iter().chain([parts.body]))?;
                if let (Flow::Next | Flow::Continue, Some(step)) = (flow, parts.step) {
                    evaluator.full_expression(|evaluator| evaluator.discard(step))?;
                }
                Ok(flow)
            })?;
            match flow {
                Flow::Break => return Ok(Flow::Next),
                Flow::Return => return Ok(Flow::Return),
                Flow::Next | Flow::Continue => condition = parts.condition,
            }
        }
    }

    fn switch(&mut self, body: StmtId, value: i128) -> Res<Flow> {
        let ast = &self.sema.ast;
        let (mut pending, mut target) = (vec![body], None);
        while let Some(next) = pending.pop() {
            match ast[next].kind {
                StmtKind::Case { low, high, .. } if (low..=high).contains(&value) => {
                    target = Some(next);
                    break;
                }
                StmtKind::Default(_) => target = Some(next),
                StmtKind::Switch { .. } => continue,
                _ => {}
            }
            pending.extend(ast.children(next).into_iter().filter_map(|child| match child {
                Node::Stmt(child) => Some(child),
                _ => None,
            }));
        }
        let Some(target) = target else { return Ok(Flow::Next) };
        match self.execute_from(body, target)? {
            Some(Flow::Break) => Ok(Flow::Next),
            Some(flow) => Ok(flow),
            None => self.refuse("it jumps into a loop or a branch"),
        }
    }

    /// Runs a statement from the label `target` on. `None` if that is not in it.
    fn execute_from(&mut self, id: StmtId, target: StmtId) -> Res<Option<Flow>> {
        if id == target {
            return self.execute(id).map(Some);
        }
        self.step(self.sema.ast[id].span, |evaluator| match evaluator.sema.ast[id].kind.clone() {
            StmtKind::Case { body, .. }
            | StmtKind::Default(body)
            | StmtKind::Label { body, .. } => evaluator.execute_from(body, target),
            StmtKind::Decl(decls) => {
                decls.into_iter().try_for_each(|d| evaluator.declare(d, false)).map(|()| None)
            }
            StmtKind::Compound(statements) => evaluator.block(|evaluator| {
                let mut rest = statements.into_iter();
                while let Some(statement) = rest.next() {
                    match evaluator.execute_from(statement, target)? {
                        None => {}
                        Some(Flow::Next) => return evaluator.execute_all(rest).map(Some),
                        jump => return Ok(jump),
                    }
                }
                Ok(None)
            }),
            _ => Ok(None),
        })
    }

    /// A variable that is jumped over gets storage and no value.
    fn declare(&mut self, id: DeclId, is_reached: bool) -> Res<()> {
        let ast = &self.sema.ast;
        let Some(variable) = ast.variable(id).filter(|v| v.duration == Duration::Automatic) else {
            return Ok(());
        };
        let (ty, initializer) = (variable.ty, variable.initializer);
        if !is_reached && initializer.is_some() && !self.is_plain_data(ty) {
            return Ok(());
        }
        let initializer = initializer.filter(|_| is_reached);
        if let Some(referent) = initializer.filter(|_| ast.is_reference(ty)) {
            let address = self.full_expression(|evaluator| evaluator.place(referent))?;
            self.frame.locals.push((id, address));
            return Ok(());
        }
        let (slot, address) = self.allocate(ty);
        self.frame.locals.push((id, address.clone()));
        if let Some(initializer) = initializer {
            self.full_expression(|evaluator| evaluator.initialize(&address, initializer))?;
        }
        self.variables.push(slot);
        Ok(())
    }

    fn is_plain_data(&self, ty: Type) -> bool {
        let ast = &self.sema.ast;
        let class = ast.record_of(ast.innermost_element(ty));
        class.is_none_or(|class| ast.record_flags(class).contains(RecordFlags::TRIVIAL_DESTRUCTOR))
    }

    fn return_value(&mut self, value: Option<ExprId>) -> Res<()> {
        match (value, self.frame.result.clone()) {
            (None, _) => {}
            (Some(value), Some(result)) => self.initialize(&result, value)?,
            (Some(value), None) => self.frame.returned = self.operand(value)?,
        }
        Ok(())
    }

    /// GNU's `({ ... })`.
    pub(super) fn statement_value(&mut self, body: StmtId) -> Res<Value> {
        let StmtKind::Compound(mut statements) = self.sema.ast[body].kind.clone() else {
            return fail(self.span, Problem::Poisoned);
        };
        let result = statements.last().and_then(|&last| match self.sema.ast[last].kind {
            StmtKind::Expr(result) => Some(result),
            _ => None,
        });
        statements.pop_if(|_| result.is_some());
        self.block(|evaluator| match (evaluator.execute_all(statements)?, result) {
            (Flow::Next, Some(result)) => evaluator.value(result),
            (Flow::Next, None) => Ok(Value::Uninitialized),
            _ => evaluator.refuse("it jumps out of a statement expression"),
        })
    }
}
