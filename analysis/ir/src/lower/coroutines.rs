//! Coroutines. To a caller one is a function whose body is unknown, since that body may run at any
//! later time. The body is a function of its own, in which time passes at each suspension.

use cvet_frontend::Span;
use cvet_sema::ast::{Await, DeclId, ExprId};

use super::Unit;
use super::builder::Builder;
use super::variables::Storage;
use crate::{BranchKind, Callee, Function, FunctionFlags, FunctionId, Operand, Operation};

impl Unit<'_> {
    /// The function that is to get the body.
    pub(super) fn split_coroutine(&mut self, id: FunctionId, definition: DeclId) -> FunctionId {
        if !self.ast.coroutines.contains_key(&definition) {
            return id;
        }
        let declared = &mut self.program.functions[id];
        let flags = declared.flags - FunctionFlags::VIRTUAL;
        declared.flags -= FunctionFlags::ANALYZED;
        let parameters = declared.parameters.clone();
        let signature = self.signature(self.ast.first_declaration(definition));
        self.program.functions.alloc(Function {
            link_name: None,
            result: None,
            flags,
            parameters,
            ..signature
        })
    }
}

impl Builder<'_, '_> {
    /// The promise is shared with whoever holds the handle, so nothing is known of it.
    pub fn receive_promise(&mut self, definition: DeclId) {
        if let Some(coroutine) = self.ast.coroutines.get(&definition) {
            let (slot, span) =
                (self.declare_alias(coroutine.promise), self.ast[coroutine.promise].span);
            self.emit(Operation::Clobber { dests: vec![slot], operands: Vec::new() }, span);
        }
    }

    pub fn await_expression(&mut self, it: Await, into: Option<Operand>, span: Span) -> Operand {
        let awaiter = self.address(it.awaiter);
        self.evaluated.insert(it.awaiter, awaiter);
        let (resumed, suspended) = (self.new_block(), self.new_block());
        self.branch(it.ready, resumed, suspended, BranchKind::Implicit);
        self.current = suspended;
        self.let_time_pass(awaiter, span);
        self.fall_into(resumed);
        self.call(it.resume, into)
    }

    /// Other code runs. It may change the globals, and all that the awaiter, the promise and the
    /// caller can reach.
    fn let_time_pass(&mut self, awaiter: Operand, span: Span) {
        let ast = self.ast;
        let mut operands: Vec<_> = [awaiter].into_iter().chain(self.this).collect();
        let parameters =
            self.function.and_then(|it| ast.function(it)).map_or(&[][..], |it| &it.parameters);
        let promise = self.function.and_then(|it| ast.coroutines.get(&it)).map(|it| it.promise);
        for variable in parameters.iter().copied().chain(promise) {
            let ty = ast.type_of(variable);
            match self.storage.get(&variable) {
                Some(&Storage::Slot(slot)) if ast.is_pointer(ty) => {
                    operands.push(Operand::Slot(slot))
                }
                Some(&Storage::Indirect(slot)) => operands.push(Operand::Slot(slot)),
                _ => {}
            }
        }
        self.emit(Operation::Clobber { dests: Vec::new(), operands }, span);
        let others = Callee::Indirect(Operand::Unknown(self.pointer()));
        let call = crate::Call {
            callee: others,
            arguments: Vec::new(),
            dest: None,
            result_address: None,
            unwind: None,
            is_implicit: true,
        };
        self.emit_call(call, span);
    }

    pub fn coroutine_return(&mut self, call: ExprId, span: Span) {
        self.full_expression(span, |this| this.discard(call));
        self.return_statement(None, span);
    }
}
