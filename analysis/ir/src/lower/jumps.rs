//! Labels, `switch`, the statements that jump, and exceptions.

use cvet_frontend::Span;
use cvet_sema::ast::{Condition, DeclId, ExprId, StmtId, StmtKind};
use rustc_hash::FxHashMap;

use super::builder::{Builder, last_token};
use super::cleanups::{Action, Extent, Level};
use crate::{BlockId, Operand, Operation, SwitchCase, Terminator};

#[derive(Clone, Copy)]
pub(super) struct Destination {
    pub block: BlockId,
    pub level: Level,
}

/// A jump to a label, which is finished once all labels are known.
struct Goto {
    from: Destination,
    label: DeclId,
    is_backward: bool,
    span: Span,
}

struct Switch {
    level: Level,
    cases: Vec<SwitchCase>,
    default: Option<BlockId>,
}

#[derive(Default)]
pub(super) struct Jumps {
    pub on_break: Option<Destination>,
    pub on_continue: Option<Destination>,
    switch: Option<Switch>,
    labels: FxHashMap<DeclId, Destination>,
    /// The same labels in source order.
    label_order: Vec<DeclId>,
    gotos: Vec<Goto>,
    /// The block that all computed gotos share.
    dispatch: Option<BlockId>,
}

impl Builder<'_, '_> {
    pub fn here(&self, block: BlockId) -> Destination {
        Destination { block, level: self.cleanups.level }
    }

    pub fn jump(&mut self, destination: Option<Destination>, span: Span) {
        let Some(destination) = destination else {
            return self.terminate(Terminator::Unreachable, span);
        };
        self.emit_transition(self.cleanups.level, destination.level, true, span);
        self.terminate(Terminator::Goto(destination.block), span);
    }

    pub fn goto(&mut self, label: DeclId, span: Span) {
        let is_backward = self.jumps.labels.contains_key(&label);
        self.jumps.gotos.push(Goto { from: self.here(self.current), label, is_backward, span });
        self.terminate(Terminator::Unreachable, span);
    }

    pub fn computed_goto(&mut self, target: ExprId, span: Span) {
        self.full_expression(span, |this| this.consume(target));
        let dispatch = self.jumps.dispatch.unwrap_or_else(|| self.new_block());
        self.jumps.dispatch = Some(dispatch);
        self.terminate(Terminator::Goto(dispatch), span);
    }

    pub fn resolve_jumps(&mut self) {
        for goto in std::mem::take(&mut self.jumps.gotos) {
            let Some(&label) = self.jumps.labels.get(&goto.label) else { continue };
            // In C an object lives to the end of its block, even through a jump back past it.
            let ends_lifetimes = self.unit.program.is_cpp || !goto.is_backward;
            self.current = goto.from.block;
            self.emit_transition(goto.from.level, label.level, ends_lifetimes, goto.span);
            self.terminate(Terminator::Goto(label.block), goto.span);
        }
        if let Some(dispatch) = self.jumps.dispatch {
            let labels = self.jumps.label_order.iter();
            let taken = labels.filter(|label| self.unit.address_taken_labels.contains(label));
            let targets = taken.map(|label| self.jumps.labels[label].block).collect();
            self.draft[dispatch].terminator = Terminator::Choose(targets);
        }
    }

    /// Lowers the labels in front of a statement, and gives the statement.
    pub fn enter_labels(&mut self, mut statement: StmtId) -> StmtId {
        let ast = self.ast;
        loop {
            let (StmtKind::Label { body, .. }
            | StmtKind::Case { body, .. }
            | StmtKind::Default(body)) = ast[statement].kind
            else {
                return statement;
            };
            let block = self.new_block();
            self.fall_into(block);
            let span = Span::new(ast[statement].span.start, ast[body].span.start);
            match ast[statement].kind {
                StmtKind::Label { label, .. } => {
                    self.jumps.labels.insert(label, self.here(block));
                    self.jumps.label_order.push(label);
                }
                StmtKind::Case { low, high, .. } => self.add_case(Some((low, high)), span),
                _ => self.add_case(None, span),
            }
            statement = body;
        }
    }

    fn add_case(&mut self, range: Option<(i128, i128)>, span: Span) {
        let Some(mut switch) = self.jumps.switch.take() else { return };
        let (label, target) = (self.current, self.new_block());
        self.current = target;
        self.emit_transition(switch.level, self.cleanups.level, true, span);
        self.fall_into(label);
        match range {
            Some((low, high)) => switch.cases.push(SwitchCase { low, high, target, span }),
            None => switch.default = Some(target),
        }
        self.jumps.switch = Some(switch);
    }

    pub fn switch(&mut self, condition: Condition, body: StmtId) {
        let span = self.ast[condition.value].span;
        condition.declaration.into_iter().for_each(|it| self.statement(it));
        let value = self.full_expression(span, |this| this.value(condition.value));
        let (head, exit) = (self.current, self.new_block());
        self.current = self.new_block();
        let inner = Switch { level: self.cleanups.level, cases: Vec::new(), default: None };
        let outer_switch = self.jumps.switch.replace(inner);
        let on_break = self.here(exit);
        let outer_break = self.jumps.on_break.replace(on_break);
        self.substatement(body);
        self.leave_for(exit, head);
        self.jumps.on_break = outer_break;
        let switch = std::mem::replace(&mut self.jumps.switch, outer_switch);
        let (cases, default) = switch.map(|it| (it.cases, it.default)).unwrap_or_default();
        let default =
            default.unwrap_or_else(|| self.implicit_default(condition.value, &cases, exit));
        self.finish_block(Terminator::Switch { value, cases, default }, span, exit);
    }

    /// A switch that names every enumerator is trusted to get no other value.
    fn implicit_default(&mut self, value: ExprId, cases: &[SwitchCase], exit: BlockId) -> BlockId {
        let ast = self.ast;
        let Some(enumeration) = ast.enum_of(ast[ast.ignore_parens_and_implicit_casts(value)].ty)
        else {
            return exit;
        };
        let listed: rustc_hash::FxHashSet<i128> = cases.iter().map(|case| case.low).collect();
        let is_listed = |&enumerator: &DeclId| matches!(ast[enumerator].kind, cvet_sema::ast::DeclKind::Enumerator { value, .. } if listed.contains(&value));
        if enumeration.enumerators.is_empty() || !enumeration.enumerators.iter().all(is_listed) {
            return exit;
        }
        let impossible = self.new_block();
        self.draft.disabled_edges.push((impossible, exit));
        impossible
    }

    pub fn return_statement(&mut self, value: Option<ExprId>, span: Span) {
        let ast = self.ast;
        let result_type = self.function.and_then(|it| ast.function_type(it)).map(|it| it.result);
        let result = value.zip(result_type).and_then(|(value, ty)| {
            self.full_expression(span, |this| {
                if let Some(address) = this.body.result_address {
                    this.initialize(Operand::Slot(address), value);
                    None
                } else if ast.is_reference(ty) {
                    Some(this.bind_reference(value))
                } else if let Some(scalar) = this.unit.scalar(ty) {
                    Some(this.value_as(value, scalar))
                } else {
                    this.discard(value);
                    None
                }
            })
        });
        self.emit_cleanups_for_return(span);
        self.terminate(Terminator::Return(result), span);
    }

    /// The exception object outlives the frames that it passes, so it is a static one.
    pub fn throw(&mut self, operand: Option<ExprId>, span: Span) {
        let exception = operand.map(|operand| {
            let object = Operand::Global(self.unit.static_object(operand));
            self.initialize(object, operand);
            (object, self.unit.type_id(self.ast[operand].ty))
        });
        let unwind = self.unwind_target();
        self.terminate(Terminator::Throw { exception, unwind }, span);
    }

    pub fn try_statement(&mut self, body: StmtId, handlers: &[StmtId], span: Span) {
        let ast = self.ast;
        let (outer, dispatch, join) = (self.cleanups.level, self.new_block(), self.new_block());
        // Operators and allocations may throw too, so a handler is never dead code.
        let start = self.new_block();
        self.draft.disabled_edges.push((self.current, dispatch));
        self.fall_into(start);
        self.push_cleanup(Action::Intercept(dispatch), Extent::Unwinding, span);
        self.cleanups.try_depth += 1;
        self.substatement(body);
        self.cleanups.try_depth -= 1;
        self.cleanups.level = outer;
        let mut entries = Vec::new();
        for &handler in handlers {
            let StmtKind::Catch { variable, body } = ast[handler].kind else { continue };
            let entry = self.new_block();
            self.leave_for(join, entry);
            let caught = variable.map(|it| self.unit.type_id(ast.non_reference(ast.type_of(it))));
            entries.push((caught, entry));
            let dest = match variable {
                Some(variable) => self.declare_alias(variable),
                None => self.temporary_slot(self.pointer(), span),
            };
            self.emit(Operation::BeginCatch { dest }, Span::single(ast[handler].span.start));
            let class = variable.map(|it| ast.non_reference(ast.type_of(it)));
            self.scoped(last_token(ast[body].span), |this| {
                if let Some(class) = class.filter(|&it| this.unit.destructor(it).is_some()) {
                    let function = this.unit.runtime_function("end_catch", class, None);
                    this.push_cleanup(Action::EndCatch(function, dest), Extent::Innermost, span);
                }
                this.substatement(body);
            });
        }
        self.leave_for(join, dispatch);
        let otherwise = self.unwind_target();
        self.finish_block(
            Terminator::Catch { handlers: entries, otherwise },
            last_token(ast[body].span),
            join,
        );
    }
}
