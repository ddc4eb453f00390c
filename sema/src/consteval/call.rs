//! Function calls.

use super::{CALL_DEPTH_LIMIT, Evaluator, Frame, Purpose};
use crate::ast::*;
use crate::error::{Problem, Res, fail};

/// A function, and the object that it is called on.
struct Callee {
    function: DeclId,
    this: Option<Address>,
    may_dispatch: bool,
}

impl Evaluator<'_, '_> {
    /// Innermost first.
    pub(super) fn frames(&self) -> impl Iterator<Item = &Frame> {
        std::iter::once(&self.frame).chain(self.callers.iter().rev())
    }

    /// Gives the value or the reference that the call returns. A class goes to `result` instead.
    pub(super) fn call(&mut self, id: ExprId, result: Option<&Address>) -> Res<Value> {
        let (callee, arguments, skipped) = match self.sema.ast[id].kind.clone() {
            ExprKind::Call { callee, arguments } => match self.object_of(callee, true)?.object {
                Object::Declared(function) => {
                    (Callee { function, this: None, may_dispatch: false }, arguments, 0)
                }
                _ => return self.refuse("it calls something that is not a function"),
            },
            ExprKind::MemberCall { callee, arguments } => (self.method(callee)?, arguments, 0),
            ExprKind::OperatorCall { function, arguments, .. } => {
                let is_method =
                    self.sema.ast.function_flags(function).contains(FunctionFlags::METHOD);
                let object = arguments.first().filter(|_| is_method);
                let this = object.map(|&object| self.place(object)).transpose()?;
                (Callee { function, this, may_dispatch: true }, arguments, usize::from(is_method))
            }
            _ => return self.refuse("it calls something that is not a function"),
        };
        let arguments = arguments.get(skipped..).unwrap_or(&[]);
        let Callee { function, this, may_dispatch } = callee;
        match this {
            Some(this) => self.call_method(function, this, may_dispatch, arguments, result),
            None => match self.library_call(function, arguments, self.sema.ast[id].ty) {
                Some(value) => value,
                None => self.invoke(function, None, arguments, result),
            },
        }
    }

    fn method(&mut self, callee: ExprId) -> Res<Callee> {
        match self.sema.ast[self.sema.ast.ignore_parens(callee)].kind {
            ExprKind::Member { base, member, is_arrow, is_qualified } => {
                let is_method =
                    self.sema.ast.function_flags(member).contains(FunctionFlags::METHOD);
                let this = if is_method { Some(self.object_of(base, is_arrow)?) } else { None };
                Ok(Callee { function: member, this, may_dispatch: !is_qualified })
            }
            ExprKind::Binary { operator, left, right, .. } => {
                let (object, function) = self.member_through_pointer(operator, left, right)?;
                Ok(Callee { function, this: Some(object), may_dispatch: true })
            }
            _ => self.refuse("it calls something that is not a function"),
        }
    }

    fn call_method(
        &mut self,
        method: DeclId,
        this: Address,
        may_dispatch: bool,
        arguments: &[ExprId],
        result: Option<&Address>,
    ) -> Res<Value> {
        self.sema.resolve_defaulted(method);
        let ast = &self.sema.ast;
        let flags = ast.function_flags(method);
        let Some(class) = ast.parent_record(method) else {
            return self.refuse("a method has no class");
        };
        // A closure converts to the address of its call operator, which then needs no object.
        if ast[method].name == DeclName::Conversion
            && let Some(lambda) = self.sema.evaluator.lambdas.get(&class)
        {
            return Ok(Address::of(Object::Declared(lambda.call_operator)).into_value());
        }
        let (overrider, this) = if may_dispatch && flags.contains(FunctionFlags::VIRTUAL) {
            self.final_overrider(method, this, class)?
        } else {
            (method, this)
        };
        if ast[method].name == DeclName::Destructor {
            self.destroy(&this, ast.type_of(ast[overrider].parent.unwrap_or(class)))?;
            return Ok(Value::Uninitialized);
        }
        if let (true, &[source]) = (flags.contains(FunctionFlags::TRIVIAL), arguments) {
            let source = self.place(source)?;
            self.copy_trivially(&this, &source, class)?;
            return Ok(this.into_value());
        }
        let value = self.invoke(overrider, Some(this), arguments, result)?;
        let ast = &self.sema.ast;
        let returned_class = |function| {
            let result = ast.function_type(function)?.result;
            ast.record_of(ast.pointee(result).or(ast.referee(result))?)
        };
        match (&value, returned_class(overrider), returned_class(method)) {
            (Value::Address(covariant), Some(from), Some(to)) if from != to => {
                Ok(self.base_address(covariant, from, to)?.into_value())
            }
            _ => Ok(value),
        }
    }

    /// The object, then each one of which it is a base, as far as they are constructed.
    fn enclosing_objects(&self, object: Address, class: DeclId) -> Res<Vec<(Address, DeclId)>> {
        let ast = &self.sema.ast;
        if object.precision != Precision::Exact
            || self.type_at(&object).and_then(|ty| ast.record_of(ty)) != Some(class)
        {
            return self.refuse("the dynamic type of an object is not known");
        }
        let is_unfinished = |object: &Address| {
            self.frames().any(|frame| {
                let name = frame.function.map(|function| ast[function].name);
                matches!(name, Some(DeclName::Constructor | DeclName::Destructor))
                    && frame.this.as_ref() == Some(object)
            })
        };
        let outer = |(inner, _): &(Address, DeclId)| {
            self.derived_object(inner).filter(|_| !is_unfinished(inner))
        };
        Ok(std::iter::successors(Some((object, class)), outer).collect())
    }

    pub(super) fn most_derived(&self, object: Address, class: DeclId) -> Res<(Address, DeclId)> {
        Ok(self.enclosing_objects(object.clone(), class)?.pop().unwrap_or((object, class)))
    }

    fn final_overrider(
        &self,
        method: DeclId,
        this: Address,
        class: DeclId,
    ) -> Res<(DeclId, Address)> {
        let mut objects = self.enclosing_objects(this.clone(), class)?.into_iter().rev();
        let found = objects
            .find_map(|(object, class)| Some((self.sema.ast.overrider_in(class, method)?, object)));
        Ok(found.unwrap_or((method, this)))
    }

    /// Runs a function's body. For a constructor, that includes its initialisers.
    pub(super) fn invoke(
        &mut self,
        function: DeclId,
        this: Option<Address>,
        arguments: &[ExprId],
        result: Option<&Address>,
    ) -> Res<Value> {
        self.sema.resolve_defaulted(function);
        let Some(signature) =
            self.sema.ast.function_type(function).filter(|_| self.is_constexpr(function))
        else {
            return fail(
                self.span,
                Problem::InvalidDecl("a constant expression cannot call", function),
            );
        };
        let mut places = Vec::with_capacity(arguments.len());
        let mut integers =
            (this.is_none() && self.purpose == Purpose::Required && !self.is_strict).then(Vec::new);
        for (index, &argument) in arguments.iter().enumerate() {
            let ty = self.sema.ast.types.list(signature.parameters).get(index).copied();
            let is_reference = ty.is_some_and(|ty| self.sema.ast.is_reference(ty));
            let place =
                if is_reference { self.place(argument)? } else { self.temporary(argument)? };
            if let Some(known) = &mut integers {
                match if is_reference { None } else { self.read(&place)?.as_integer() } {
                    Some(value) => known.push(value),
                    None => integers = None,
                }
            }
            places.push(place);
        }
        let key = integers.map(|integers| (function, integers));
        if let Some(&known) = key.as_ref().and_then(|key| self.sema.evaluator.calls.get(key)) {
            return Ok(Value::Integer(known));
        }
        let value = self.run_body(
            function,
            Frame { this, result: result.cloned(), ..Frame::default() },
            places,
        )?;
        if let (Some(key), &Value::Integer(value)) = (key, &value) {
            self.sema.evaluator.calls.insert(key, value);
        }
        Ok(value)
    }

    fn is_constexpr(&self, function: DeclId) -> bool {
        let ast = &self.sema.ast;
        let is_in_closure = |class| ast.record_flags(class).contains(RecordFlags::LAMBDA);
        ast.function_flags(function).intersects(FunctionFlags::CONSTEXPR | FunctionFlags::CONSTEVAL)
            || ast[function].parent.is_some_and(is_in_closure)
    }

    fn run_body(
        &mut self,
        function: DeclId,
        mut frame: Frame,
        arguments: Vec<Address>,
    ) -> Res<Value> {
        if self.callers.len() >= CALL_DEPTH_LIMIT {
            let limit = CALL_DEPTH_LIMIT as u64;
            return fail(
                self.span,
                Problem::LimitExceeded { what: "the depth of constexpr calls", limit },
            );
        }
        let definition = self
            .sema
            .ast
            .function_definition(function)
            .or_else(|| self.sema.require_body(function));
        let ast = &self.sema.ast;
        let Some((defined, body)) =
            definition.and_then(|id| ast.function(id)).and_then(|f| Some((f, f.body?)))
        else {
            return fail(
                self.span,
                Problem::InvalidDecl("a constant expression needs the body of", function),
            );
        };
        let (initializers, class) = (defined.initializers.clone(), ast.parent_record(function));
        frame.function = Some(function);
        // A lambda finds its captures through its explicit object parameter.
        if defined.flags.contains(FunctionFlags::EXPLICIT_OBJECT) {
            frame.this = arguments.first().cloned();
        }
        frame.locals = defined.parameters.iter().copied().zip(arguments).collect();
        let constructed = frame.this.clone().zip(class).filter(|_| !initializers.is_empty());
        self.callers.push(std::mem::replace(&mut self.frame, frame));
        let outcome = self.block(|evaluator| {
            if let Some((object, class)) = constructed {
                for initializer in initializers {
                    evaluator.run_initializer(
                        &object,
                        class,
                        initializer.target,
                        initializer.value,
                    )?;
                }
            }
            evaluator.execute(body)
        });
        let finished = std::mem::replace(&mut self.frame, self.callers.pop().unwrap_or_default());
        outcome.map(|_| finished.returned)
    }
}
