//! Whole functions: parameters, the implicit parts of constructors and destructors, and the exit.

use cvet_frontend::Span;
use cvet_sema::ast::{
    self, ConstructorInitializer, DeclId, DeclKind, DeclName, InitializerTarget, RecordFlags,
    RecordKind, StmtKind,
};
use rustc_hash::FxHashSet;

use super::Unit;
use super::builder::{Builder, integer, last_token};
use super::cleanups::{Action, Extent};
use crate::{
    Body, Function, FunctionFlags, FunctionId, Operand, Operation, Passing, Scalar, Terminator,
};

impl Unit<'_> {
    pub(super) fn lower_body(&mut self, id: FunctionId, definition: DeclId) {
        let id = self.split_coroutine(id, definition);
        let body = self.build(|builder| builder.function_body(id, definition));
        let is_uninstantiated =
            self.ast.function_flags(definition).contains(ast::FunctionFlags::UNINSTANTIATED);
        self.program.functions[id].flags.set(FunctionFlags::UNINSTANTIATED, is_uninstantiated);
        self.program.functions[id].body = Some(body);
    }

    pub(super) fn lower_initializing_function(&mut self, variable: DeclId) {
        let span = self.ast[variable].span;
        let body = self.build(|builder| {
            builder.body.end = last_token(span);
            builder.initialize_static(variable);
            builder.terminate(Terminator::Return(None), last_token(span));
        });
        self.program.functions.alloc(Function {
            name: self.ast.name_of(variable).into(),
            qualified_name: self.ast.qualified_template_name(variable).into(),
            span: Span::single(self.ast[variable].name_token),
            flags: FunctionFlags::ANALYZED | FunctionFlags::GLOBAL_INITIALIZER,
            body: Some(body),
            ..Function::default()
        });
    }

    /// Every scalar variable starts out in a slot. If the address of any turns out to be needed,
    /// the function is lowered once more with those in memory.
    pub(super) fn build(&mut self, lower: impl Fn(&mut Builder<'_, '_>)) -> Body {
        let mut in_memory = FxHashSet::default();
        loop {
            let known = in_memory.len();
            let mut builder = Builder::new(self, &mut in_memory);
            lower(&mut builder);
            if builder.in_memory.len() == known {
                builder.resolve_jumps();
                builder.draft.finish(&mut builder.body);
                return builder.body;
            }
        }
    }
}

impl Builder<'_, '_> {
    fn function_body(&mut self, id: FunctionId, definition: DeclId) {
        let ast = self.ast;
        let Some((function, Some(body))) = ast.function(definition).map(|it| (it, it.body)) else {
            return;
        };
        let class = ast.parent_record(definition);
        let end = last_token(ast[body].span);
        self.function = Some(definition);
        self.lambda = class.and_then(|class| self.unit.lambdas.get(&class).copied());
        self.lambda =
            self.lambda.filter(|_| ast[definition].name == DeclName::Operator(ast::Operator::Call));
        self.body.end = end;
        if function.first_error.is_some() {
            self.note_gap(Span::single(ast[definition].name_token), "a syntax or type error");
        }
        self.receive_parameters(id, function);
        self.receive_outer_variables(definition);
        self.receive_explicit_closure(function);
        self.receive_promise(definition);
        if self.unit.program.functions[id].flags.contains(FunctionFlags::NO_THROW) {
            let terminates = self.new_block();
            self.push_cleanup(Action::Intercept(terminates), Extent::Unwinding, end);
        }
        match (ast[definition].name, class) {
            (DeclName::Constructor, Some(class)) => self.construct_subobjects(class, function, end),
            (DeclName::Destructor, Some(class)) => self.schedule_destruction(class, end),
            _ => {}
        }
        match &ast[body].kind {
            StmtKind::Compound(statements) => statements.iter().for_each(|&it| self.statement(it)),
            _ => self.statement(body),
        }
        self.emit_cleanups_for_return(end);
        let is_main = &*self.unit.program.functions[id].qualified_name == "main"
            && !function.written_result.is_void();
        self.terminate(Terminator::Return(is_main.then(|| integer(0, Scalar::INT))), end);
    }

    fn receive_parameters(&mut self, id: FunctionId, function: &ast::Function) {
        let signature = &self.unit.program.functions[id];
        let (span, has_this) = (signature.span, signature.flags.contains(FunctionFlags::HAS_THIS));
        let returns_object =
            signature.result.as_ref().is_some_and(|it| it.passing == Passing::Object);
        let scalars: Vec<Scalar> = signature.parameters.iter().map(|it| it.scalar).collect();
        if returns_object {
            self.body.result_address = Some(self.temporary_slot(self.pointer(), span));
        }
        if has_this {
            let this = self.temporary_slot(self.pointer(), span);
            self.body.slots[this].name = Some("this".into());
            self.body.parameters.push(this);
            self.this = Some(Operand::Slot(this));
        }
        for (index, &scalar) in scalars[usize::from(has_this)..].iter().enumerate() {
            let slot = match function.parameters.get(index) {
                Some(&parameter) => self.receive_parameter(parameter, scalar),
                None => self.temporary_slot(scalar, span),
            };
            self.body.parameters.push(slot);
        }
        for &parameter in &function.parameters {
            self.evaluate_bounds(self.ast.type_of(parameter));
        }
    }

    /// A lambda with an explicit object parameter finds its captures through that.
    fn receive_explicit_closure(&mut self, function: &ast::Function) {
        if let (Some(lambda), None, Some(&object)) =
            (self.lambda, self.this, function.parameters.first())
            && let ty = self.ast.non_reference(self.ast.type_of(object))
            && let Some(class) = self.ast.record_of(ty)
        {
            let span = self.ast[object].span;
            let place = self.named_place(object, ty, span);
            let address = self.address_of(place);
            let is_derived = class != lambda.closure;
            self.this = Some(if is_derived {
                self.base_address(address, class, lambda.closure, span)
            } else {
                address
            });
        }
    }

    fn set_dynamic_type(&mut self, class: DeclId, span: Span) {
        if let Some(object) = self.this
            && self
                .ast
                .record_flags(class)
                .intersects(RecordFlags::POLYMORPHIC | RecordFlags::HAS_VIRTUAL_BASE)
        {
            let class = self.unit.dynamic_type(class);
            self.emit(Operation::SetDynamicType { object, class }, span);
        }
    }

    fn construct_subobjects(&mut self, class: DeclId, function: &ast::Function, end: Span) {
        let Some(this) = self.this else { return };
        self.initialized_object = Some(this);
        let delegates =
            |it: &ConstructorInitializer| matches!(it.target, InitializerTarget::Delegating);
        for &field in self.ast.fields(class) {
            if self.ast.is_pointer(self.ast.type_of(field))
                && !function.initializers.iter().any(delegates)
            {
                self.push_cleanup(Action::AbandonField(field), Extent::Unwinding, end);
            }
        }
        let is_member =
            |it: &ConstructorInitializer| matches!(it.target, InitializerTarget::Member(_));
        let base_count = function.initializers.iter().take_while(|it| !is_member(it)).count();
        let (bases, members) = function.initializers.split_at(base_count);
        bases.iter().for_each(|initializer| self.construct_subobject(this, class, initializer));
        self.set_dynamic_type(class, end);
        members.iter().for_each(|initializer| self.construct_subobject(this, class, initializer));
        if function.first_error.is_some() {
            // The initialiser of a member may be missing.
            self.emit(Operation::Opaque { dest: None }, end);
        }
    }

    fn construct_subobject(&mut self, this: Operand, class: DeclId, it: &ConstructorInitializer) {
        let (ast, span) = (self.ast, it.span);
        let undo = self.full_expression(span, |this_function| match it.target {
            InitializerTarget::Delegating => {
                this_function.initialize(this, it.value);
                None
            }
            InitializerTarget::Base { record, .. } => {
                let base = this_function.base_address(this, class, record, span);
                this_function.initialize_base(base, it.value);
                Some((Action::DestroyBase(record), record))
            }
            InitializerTarget::Member(member) => {
                let path = match &ast[member].kind {
                    DeclKind::IndirectField(path) => &path[..],
                    _ => std::slice::from_ref(&member),
                };
                let (&field, outer) = path.split_last()?;
                let object = outer.iter().fold(this, |base, &anonymous| {
                    this_function.field_address(base, anonymous, span)
                });
                this_function.initialize_field(object, field, it.value, span);
                outer.is_empty().then_some((Action::DestroyField(field), field))
            }
        });
        if let Some((action, subobject)) = undo
            && self.unit.destructor(ast.type_of(subobject)).is_some()
        {
            self.push_cleanup(action, Extent::Unwinding, span);
        }
    }

    fn schedule_destruction(&mut self, class: DeclId, end: Span) {
        let ast = self.ast;
        self.set_dynamic_type(class, end);
        let Some(record) = ast.record(class).filter(|it| it.kind != RecordKind::Union) else {
            return;
        };
        let virtual_bases = record.layout.virtual_bases.iter().map(|base| base.0);
        let direct = record.bases.iter().filter(|base| !base.is_virtual).map(|base| base.record);
        let bases = virtual_bases.chain(direct).map(|base| (Action::DestroyBase(base), base));
        let fields = record.fields.iter().map(|&field| (Action::DestroyField(field), field));
        for (action, subobject) in bases.chain(fields) {
            let ty = ast.type_of(subobject);
            let is_variant = self.unit.class_flags(ty).contains(RecordFlags::ANONYMOUS);
            if !is_variant && self.unit.destructor(ty).is_some() {
                self.push_cleanup(action, Extent::Innermost, end);
            }
        }
    }
}
