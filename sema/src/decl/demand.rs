//! What is typed only once something needs it: bodies, initialisers, default arguments, `noexcept`.

use cvet_frontend::syntax::FunctionBody;
use cvet_frontend::{Span, Standard};

use super::Pending;
use crate::ast::{DeclId, DeclKind, DeclName, ExprId, FunctionFlags, FunctionType, Operator, Type};
use crate::error::{Problem, Res, fail};
use crate::init::Init;
use crate::names::ScopeKind;
use crate::sema::{Context, Sema};
use crate::template::{DEPTH_LIMIT, too_deep};

/// A definition that the end of the translation unit owes.
pub(super) struct Use {
    decl: DeclId,
    position: u32,
    system_depth: u32,
    /// How long the chain of instantiations is that led to it.
    depth: usize,
}

impl<'s> Sema<'s> {
    pub(crate) fn mark_used(&mut self, decl: DeclId, span: Span) -> Res<()> {
        self.templates.point = span.start;
        match self.ast[decl].kind {
            DeclKind::Function(_) => self.mark_function_used(decl, span),
            DeclKind::Variable(ref variable)
                if !variable.is_parameter()
                    && variable.duration != crate::ast::Duration::Automatic =>
            {
                let ty = variable.ty;
                if self.has_placeholder(ty) || self.is_unbounded_array(ty) {
                    self.require_initializer(decl);
                } else if !self.context.is_unevaluated
                    && (ty.is_const() || !self.is_in_system_header(self.ast[decl].name_token))
                {
                    self.enqueue(decl, span.start);
                }
                self.check_deduced(decl, span)
            }
            DeclKind::Variable(_) => self.check_deduced(decl, span),
            _ => Ok(()),
        }
    }

    fn check_deduced(&self, decl: DeclId, span: Span) -> Res<()> {
        match self.has_placeholder(self.ast.type_of(decl)) {
            true => fail(span, Problem::InvalidDecl("the type is not yet deduced for", decl)),
            false => Ok(()),
        }
    }

    fn mark_function_used(&mut self, function: DeclId, span: Span) -> Res<()> {
        if self.ast.function_flags(function).contains(FunctionFlags::DEFAULTED) {
            self.resolve_defaulted(function);
        }
        let flags = self.ast.function_flags(function);
        if flags.contains(FunctionFlags::DELETED) {
            return fail(span, Problem::Deleted(function));
        }
        if flags.contains(FunctionFlags::DEDUCED_RESULT)
            && self.has_placeholder(self.ast.type_of(function))
        {
            self.require_body(function);
            self.share_result_type(function);
            self.check_deduced(function, span)?;
        }
        if !self.context.is_unevaluated
            && !flags.intersects(FunctionFlags::TRIVIAL | FunctionFlags::BUILTIN)
        {
            self.want_body(function, span.start);
        }
        Ok(())
    }

    fn want_body(&mut self, function: DeclId, position: u32) {
        if self.decls.queued.contains(&function) {
            return;
        }
        let definition =
            self.ast.function(function).and_then(|found| found.definition).unwrap_or(function);
        let is_system = self.is_in_system_header(self.ast[definition].name_token);
        if is_system {
            // A body that is typed only for its result or its value leads nowhere.
            let caller = self.context.function.map(|it| self.ast.first_declaration(it));
            let is_reached = caller.is_none_or(|it| self.ast.followed.contains(&it));
            let depth = if is_reached { self.decls.system_depth + 1 } else { 1 };
            if !(self.options.wants_system_body)(&self.ast, function, depth) {
                return self.type_forwarded_construction(function);
            }
            self.ast.followed.insert(self.ast.first_declaration(function));
        }
        self.enqueue(function, position);
        // Whoever constructs an object may call its virtual functions and its destructor.
        if let (DeclName::Constructor, Some(class)) =
            (self.ast[function].name, self.ast[function].parent)
        {
            for member in
                self.ast.record(class).map(|found| found.members.clone()).unwrap_or_default()
            {
                if self.ast.function_flags(member).contains(FunctionFlags::VIRTUAL) {
                    self.want_body(member, position);
                }
            }
            if let Some(destructor) = self.ast.record(class).and_then(|found| found.destructor) {
                self.want_body(destructor, position);
            }
        }
    }

    pub(crate) fn enqueue(&mut self, decl: DeclId, position: u32) {
        if self.decls.queued.insert(decl) {
            self.decls.queue.push_back(Use {
                decl,
                position,
                system_depth: self.decls.system_depth,
                depth: if self.context.is_instantiation { self.decls.use_depth + 1 } else { 0 },
            });
        }
    }

    pub(super) fn define_used(&mut self) {
        const LIMIT: u64 = 1_000_000;
        /// Past this many the newest goes first, so that recursion which branches soon gets deep.
        const BREADTH_FIRST: u64 = 20_000;
        for count in 0..LIMIT {
            let queue = &mut self.decls.queue;
            let next = if count < BREADTH_FIRST { queue.pop_front() } else { queue.pop_back() };
            let Some(Use { decl, position, system_depth, depth }) = next else { return };
            if depth > DEPTH_LIMIT {
                self.decls.queue.retain(|other| other.depth == 0);
                self.report(too_deep(position));
                continue;
            }
            (self.decls.system_depth, self.templates.point) = (system_depth, position);
            self.decls.use_depth = depth;
            match self.ast[decl].kind {
                DeclKind::Function(_) => drop(self.require_body(decl)),
                DeclKind::Field(_) => drop(self.field_initializer(decl)),
                _ => drop(self.require_initializer(decl)),
            }
        }
        let problem = Problem::LimitExceeded { what: "the number of instantiations", limit: LIMIT };
        self.report(crate::Error { position: self.templates.point, problem });
    }

    /// A deduced result reaches the first declaration, even while the body is still being typed.
    fn share_result_type(&mut self, function: DeclId) {
        let first = self.ast.first_declaration(function);
        let Some(definition) = self.ast.function(first).and_then(|found| found.definition) else {
            return;
        };
        if let (Some(declared), Some(defined)) =
            (self.ast.function_type(first), self.ast.function_type(definition))
        {
            self.set_function_type(first, FunctionType { result: defined.result, ..declared });
        }
    }

    fn set_function_type(&mut self, function: DeclId, ty: FunctionType) {
        let ty = self.ast.types.function(ty);
        if let Some(found) = self.ast.function_mut(function) {
            found.ty = ty;
        }
    }

    pub(crate) fn require_body(&mut self, function: DeclId) -> Option<DeclId> {
        let first = self.ast.first_declaration(function);
        let definition = self.locate_definition(first)?;
        if self.decls.started.insert(definition) {
            self.type_body(definition);
            self.share_result_type(first);
        }
        self.ast.function_definition(first)
    }

    pub(crate) fn locate_definition(&mut self, first: DeclId) -> Option<DeclId> {
        let found = self.ast.function(first)?;
        if found.definition.is_none() {
            match self.ast[first].specialization {
                _ if found.flags.contains(FunctionFlags::DEFAULTED) => self.set_definition(first),
                Some(from) if !from.is_explicit => self.instantiate_definition(first, from),
                Some(_) => {}
                None => self.apply_out_of_line(first),
            }
        }
        self.ast.function(first)?.definition
    }

    fn type_body(&mut self, function: DeclId) {
        let Some(Pending { syntax, context }) =
            self.decls.bodies.remove(&function).or_else(|| self.implicit_body(function))
        else {
            return;
        };
        if matches!(syntax, FunctionBody::Default) {
            self.resolve_defaulted(function);
            if self
                .ast
                .function_flags(function)
                .intersects(FunctionFlags::TRIVIAL | FunctionFlags::DELETED)
            {
                return;
            }
        }
        let context =
            Context { function: Some(function), is_extern_c: false, ..self.completed(context) };
        let depth = if self.is_in_system_header(self.ast[function].name_token) {
            self.decls.system_depth + 1
        } else {
            0
        };
        let outer_depth = std::mem::replace(&mut self.decls.system_depth, depth);
        self.instantiating(function, context, |sema| {
            for parameter in sema
                .ast
                .function(function)
                .map(|found| found.parameters.clone())
                .unwrap_or_default()
            {
                sema.complete(sema.ast.type_of(parameter));
            }
            match syntax {
                FunctionBody::Default => sema.define_defaulted(function),
                _ => sema.lower_function_body(function, syntax),
            }
        });
        self.decls.system_depth = outer_depth;
        let is_dropped = self.is_expanding_nothing()
            && self.ast[function].parent.is_some_and(|class| {
                self.ast.record_flags(class).contains(crate::ast::RecordFlags::LAMBDA)
            });
        if !is_dropped && self.ast.function(function).is_some_and(|found| found.body.is_some()) {
            self.ast.bodies.push(function);
        }
    }

    fn implicit_body(&mut self, function: DeclId) -> Option<Pending<FunctionBody>> {
        let owner = self.ast[function]
            .parent
            .filter(|_| self.ast.function_flags(function).contains(FunctionFlags::DEFAULTED))?;
        let is_method = self.ast.function_flags(function).contains(FunctionFlags::METHOD);
        let qualifiers = self.ast.function_type(function)?.qualifiers;
        let context = Context {
            this_type: is_method.then(|| self.ast.type_of(owner).with(qualifiers)),
            is_instantiation: self.ast.is_instantiated(owner),
            ..Context::new(self.scope_of(owner), function)
        };
        Some(Pending { syntax: FunctionBody::Default, context })
    }

    /// The context of deferred code: errors stand, and the enclosing classes are complete.
    fn completed(&mut self, context: Context) -> Context {
        let scope = self.scopes.add(Some(context.scope), ScopeKind::Body);
        Context {
            scope,
            is_substituting: false,
            is_unevaluated: false,
            access: crate::ast::Access::Public,
            ..context
        }
    }

    pub(crate) fn require_initializer(&mut self, variable: DeclId) -> Option<ExprId> {
        let first = self.ast.first_declaration(variable);
        let found = self.ast.variable(first)?;
        if found.initializer.is_none() && !found.is_parameter() {
            if let Some(Pending { syntax, context }) = self.decls.initializers.remove(&first) {
                let context = Context { is_substituting: false, is_unevaluated: false, ..context };
                self.instantiating(first, context, |sema| sema.initialize_from(first, syntax));
            } else if found.definition.is_none() {
                self.apply_out_of_line(first);
            }
        }
        self.ast.variable(first)?.initializer
    }

    /// Lowers the pending initialiser of a field or parameter.
    fn pending_value(&mut self, decl: DeclId, this_type: Option<Type>) -> Res<Option<ExprId>> {
        let span = self.ast[decl].span;
        let Some(Pending { syntax, context }) = self.decls.initializers.remove(&decl) else {
            return fail(span, Problem::Poisoned);
        };
        let context = Context { this_type, ..self.completed(context) };
        let value = self.instantiating(decl, context, |sema| {
            let ty = sema.ast.type_of(decl);
            let value = sema
                .lower_initializer(syntax)
                .and_then(|init: Init| sema.initialize(ty, init, span));
            sema.reported(value)
        });
        value.flatten().map_or_else(|| fail(span, Problem::Poisoned), Ok)
    }

    pub(crate) fn default_argument(&mut self, function: DeclId, index: usize) -> Res<ExprId> {
        let function = self.ast.first_declaration(function);
        let missing = || {
            fail(Span::default(), Problem::InvalidDecl("too few arguments are given to", function))
        };
        let Some(&parameter) =
            self.ast.function(function).and_then(|found| found.parameters.get(index))
        else {
            return missing();
        };
        if let Some(value) = self.ast.variable(parameter).and_then(|found| found.initializer) {
            return Ok(value);
        }
        let value = self.pending_value(parameter, None)?;
        if let Some(found) = self.ast.variable_mut(parameter) {
            found.initializer = value;
        }
        value.map_or_else(missing, Ok)
    }

    pub(crate) fn field_initializer(&mut self, field: DeclId) -> Res<Option<ExprId>> {
        let Some(found) = self.ast.field(field).filter(|found| found.has_initializer) else {
            return Ok(None);
        };
        if found.initializer.is_some() {
            return Ok(found.initializer);
        }
        let class = self.ast[field].parent.map(|class| self.ast.type_of(class));
        let value = self.pending_value(field, class)?;
        if let Some(found) = self.ast.field_mut(field) {
            found.initializer = value;
        }
        Ok(value)
    }

    pub(crate) fn is_noexcept(&mut self, function: DeclId) -> bool {
        let function = self.ast.first_declaration(function);
        let (flags, name) = (self.ast.function_flags(function), self.ast[function].name);
        let Some(ty) = self.ast.function_type(function) else { return false };
        let is_noexcept = if let Some(Pending { syntax, context }) =
            self.decls.exceptions.remove(&function)
        {
            let context = self.completed(context);
            let holds = self.instantiating(function, context, |sema| {
                let holds =
                    sema.parsed(syntax).and_then(|condition| sema.constant_condition(condition));
                sema.reported(holds).is_some_and(|(_, holds)| holds)
            });
            holds == Some(true)
        } else if ty.is_noexcept || flags.contains(FunctionFlags::EXCEPTIONS_KNOWN) {
            return ty.is_noexcept || flags.contains(FunctionFlags::NOEXCEPT);
        } else if name == DeclName::Destructor || flags.contains(FunctionFlags::DEFAULTED) {
            self.defaulted_is_noexcept(function)
        } else {
            matches!(name, DeclName::Operator(Operator::Delete | Operator::DeleteArray))
        };
        if let Some(found) = self.ast.function_mut(function) {
            found.flags |= FunctionFlags::EXCEPTIONS_KNOWN;
            found.flags.set(FunctionFlags::NOEXCEPT, is_noexcept);
        }
        if let Some(ty) = self
            .ast
            .function_type(function)
            .filter(|_| is_noexcept && self.at_least(Standard::Cxx17))
        {
            self.set_function_type(function, FunctionType { is_noexcept, ..ty });
        }
        is_noexcept
    }
}
