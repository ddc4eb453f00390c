//! Initialising objects in place.

use super::Evaluator;
use super::memory::{array_value, blank_record, is_union};
use crate::ast::*;
use crate::error::Res;

impl Evaluator<'_, '_> {
    /// Initialises an object from a prvalue, or a reference from a glvalue.
    pub(super) fn initialize(&mut self, object: &Address, id: ExprId) -> Res<()> {
        let ast = &self.sema.ast;
        let Expr { ty, category, span, .. } = ast[id];
        if category != Category::PrValue
            && self.type_at(object).is_some_and(|own| ast.is_reference(own))
        {
            let bound = self.place(id)?.into_value();
            return self.write(object, bound);
        }
        let is_in_place = self.is_compound(ty) || matches!(ast[id].kind, ExprKind::InitList(_));
        if category != Category::PrValue || !is_in_place {
            let value = self.value(id)?;
            return self.write(object, value);
        }
        self.step(span, |evaluator| evaluator.initialize_compound(object, id, ty))
    }

    fn initialize_compound(&mut self, object: &Address, id: ExprId, ty: Type) -> Res<()> {
        use CastKind::{ConstructorConversion, NoOp, UserDefinedConversion};
        match self.sema.ast[id].kind.clone() {
            ExprKind::Construct(construct) => self.construct_each(object, ty, &construct),
            ExprKind::InitList(list) => self.initialize_list(object, ty, &list),
            ExprKind::Call { .. } | ExprKind::MemberCall { .. } | ExprKind::OperatorCall { .. } => {
                self.call(id, Some(object)).map(drop)
            }
            ExprKind::Cast {
                kind: NoOp | ConstructorConversion | UserDefinedConversion,
                operand,
                ..
            }
            | ExprKind::CompoundLiteral { initializer: operand, .. } => {
                self.initialize(object, operand)
            }
            ExprKind::ArrayInitLoop { element } => {
                let outer = self.array_index;
                self.for_each_element(object, ty, 0, |evaluator, address, index| {
                    evaluator.array_index = index;
                    evaluator.initialize(address, element)
                })?;
                self.array_index = outer;
                Ok(())
            }
            ExprKind::StdInitializerList(array) => self.initialize_list_view(object, ty, array),
            ExprKind::Lambda(lambda) => {
                self.write(object, blank_record(&self.sema.ast, lambda.closure))?;
                for capture in &lambda.captures {
                    self.initialize(
                        &self.field_address(object, capture.field),
                        capture.initializer,
                    )?;
                }
                self.sema.evaluator.lambdas.insert(lambda.closure, lambda);
                Ok(())
            }
            ExprKind::Paren(_)
            | ExprKind::Selection(_)
            | ExprKind::DefaultArgument(_)
            | ExprKind::DefaultInit(_)
            | ExprKind::Conditional { .. }
            | ExprKind::Binary { operator: BinaryOperator::Comma, .. } => {
                self.forward(id, |evaluator, inner| evaluator.initialize(object, inner))
            }
            _ => {
                let value = self.computed_value(id)?;
                self.write(object, value)
            }
        }
    }

    /// Visits the elements of an array from `first` on.
    pub(super) fn for_each_element(
        &mut self,
        array: &Address,
        ty: Type,
        first: u64,
        mut visit: impl FnMut(&mut Self, &Address, u64) -> Res<()>,
    ) -> Res<()> {
        let (element, length) = self.elements_of(array, ty)?;
        (first..length).try_for_each(|index| {
            self.charge(1)?;
            visit(self, &self.element_address(array, element, index, length), index)
        })
    }

    /// The element type and the length. An array from `new` may be longer than its initialiser.
    fn elements_of(&self, array: &Address, ty: Type) -> Res<(Type, u64)> {
        let own_length = self.type_at(array).and_then(|own| self.array_length(own));
        match (self.sema.ast.kind(ty), own_length.or(self.array_length(ty))) {
            (
                TypeKind::Array { element, .. }
                | TypeKind::Vector { element, .. }
                | TypeKind::Complex(element),
                Some(length),
            ) => Ok((element, length)),
            _ => self.refuse("the length of an array is not known"),
        }
    }

    pub(super) fn zero_fill(&mut self, object: &Address, ty: Type) -> Res<()> {
        let zero = match self.elements_of(object, ty) {
            Ok((element, length)) => array_value(length, Vec::new(), self.zero(element)),
            Err(_) => self.zero(ty),
        };
        self.write(object, zero)
    }

    fn initialize_list(&mut self, object: &Address, ty: Type, list: &InitList) -> Res<()> {
        self.zero_fill(object, ty)?;
        let mut listed = 0;
        for &(subobject, value) in &list.elements {
            match (subobject, self.sema.ast.record_of(ty)) {
                (Subobject::Elements { first, count }, _) => {
                    let (element, length) = self.elements_of(object, ty)?;
                    listed = listed.max(first + count);
                    for index in first..first + count {
                        self.initialize(
                            &self.element_address(object, element, index, length),
                            value,
                        )?;
                    }
                }
                (Subobject::Field(field), _) => self.initialize_field(object, field, value)?,
                (Subobject::Base(base), Some(record)) => {
                    self.initialize(&self.base_address(object, record, base)?, value)?;
                }
                (Subobject::Base(_), None) => return self.refuse("an array has no bases"),
            }
        }
        let Some(filler) = list.filler else { return Ok(()) };
        self.for_each_element(object, ty, listed, |evaluator, address, _| {
            evaluator.initialize(address, filler)
        })
    }

    /// In a default member initialiser, `this` is the object.
    fn initialize_field(&mut self, object: &Address, field: DeclId, value: ExprId) -> Res<()> {
        let address = self.member_address(object, field);
        if !matches!(self.sema.ast[value].kind, ExprKind::DefaultInit(_)) {
            return self.initialize(&address, value);
        }
        let this = self.frame.this.replace(object.clone());
        let function = self.frame.function.take();
        let result = self.initialize(&address, value);
        (self.frame.this, self.frame.function) = (this, function);
        result
    }

    /// A `std::initializer_list` holds a pointer, and a length or a second pointer.
    fn initialize_list_view(&mut self, object: &Address, ty: Type, array: ExprId) -> Res<()> {
        let address = self.place(array)?;
        let ast = &self.sema.ast;
        let (element, length) = self.elements_of(&address, ast[array].ty)?;
        let Some(&[begin, end]) = ast.record_of(ty).map(|record| ast.fields(record)) else {
            return self.refuse("std::initializer_list has an unknown layout");
        };
        let pointer = |index| self.element_address(&address, element, index, length).into_value();
        let limit = if ast.is_pointer(ast.type_of(end)) {
            pointer(length)
        } else {
            Value::Integer(length.into())
        };
        self.write(&self.field_address(object, begin), pointer(0))?;
        self.write(&self.field_address(object, end), limit)
    }

    fn construct_each(&mut self, object: &Address, ty: Type, construct: &Construct) -> Res<()> {
        if construct.is_zeroed {
            self.zero_fill(object, ty)?;
        }
        if let Some(record) = self.sema.ast.record_of(ty) {
            return self.construct(object, record, construct);
        }
        let element = self.elements_of(object, ty)?.0;
        self.for_each_element(object, ty, 0, |evaluator, address, _| {
            evaluator.construct_each(address, element, construct)
        })
    }

    fn construct(&mut self, object: &Address, record: DeclId, construct: &Construct) -> Res<()> {
        let Construct { constructor, ref arguments, .. } = *construct;
        if self.read(object)? == Value::Uninitialized {
            self.write(object, blank_record(&self.sema.ast, record))?;
        }
        if self.sema.ast[constructor].parent != Some(record) {
            return self.construct_by_inheritance(object, record, construct);
        }
        self.sema.resolve_defaulted(constructor);
        if !self.sema.ast.function_flags(constructor).contains(FunctionFlags::TRIVIAL) {
            return self.invoke(constructor, Some(object.clone()), arguments, None).map(drop);
        }
        match arguments.first() {
            Some(&source) => {
                let source = self.place(source)?;
                self.copy_trivially(object, &source, record)
            }
            None => Ok(()),
        }
    }

    pub(super) fn copy_trivially(
        &mut self,
        target: &Address,
        source: &Address,
        record: DeclId,
    ) -> Res<()> {
        // An empty object has nothing to read, so it need not be a constant.
        let ast = &self.sema.ast;
        let value =
            if ast.record_flags(record).contains(RecordFlags::EMPTY) && !is_union(ast, record) {
                self.zero(ast.type_of(record))
            } else {
                self.read(source)?
            };
        self.write(target, value)
    }

    fn construct_by_inheritance(
        &mut self,
        object: &Address,
        record: DeclId,
        construct: &Construct,
    ) -> Res<()> {
        let ast = &self.sema.ast;
        let path = ast[construct.constructor].parent.and_then(|owner| ast.base_path(record, owner));
        let Some(base) = path.and_then(|path| Some(path.first()?.record)) else {
            return self.refuse("the classes are unrelated");
        };
        self.construct(&self.base_address(object, record, base)?, base, construct)?;
        for (target, value) in self.sema.initializers_beside_base(record, base, self.span)? {
            self.run_initializer(object, record, target, value)?;
        }
        Ok(())
    }

    pub(super) fn run_initializer(
        &mut self,
        object: &Address,
        record: DeclId,
        target: InitializerTarget,
        value: ExprId,
    ) -> Res<()> {
        self.full_expression(|evaluator| match target {
            InitializerTarget::Base { record: base, .. } => {
                evaluator.initialize(&evaluator.base_address(object, record, base)?, value)
            }
            InitializerTarget::Member(field) => evaluator.initialize_field(object, field, value),
            InitializerTarget::Delegating => evaluator.initialize(object, value),
        })
    }
}
