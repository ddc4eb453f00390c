//! Addresses: moving among subobjects, pointer arithmetic and comparison.

use std::cmp::Ordering;
use std::sync::Arc;

use super::Evaluator;
use crate::ast::*;
use crate::error::Res;

impl Address {
    pub(super) fn of(object: Object) -> Self {
        Address { object, offset: 0, path: Default::default(), precision: Precision::Exact }
    }

    pub(super) fn absolute(offset: i64) -> Self {
        Address { offset, precision: Precision::OffsetOnly, ..Address::of(Object::Absolute) }
    }

    pub(super) fn into_value(self) -> Value {
        match self {
            Address { object: Object::Absolute, offset: 0, .. } => Value::Null,
            _ => Value::Address(Arc::new(self)),
        }
    }

    fn down(&self, step: Step, offset: u64) -> Address {
        let mut inner = self.clone();
        inner.path.push(step);
        inner.offset = inner.offset.wrapping_add(offset as i64);
        if self.precision == Precision::PastTheEnd {
            inner.precision = Precision::OffsetOnly;
        }
        inner
    }
}

impl Evaluator<'_, '_> {
    /// What a pointer points to.
    pub(super) fn target(&self, pointer: Value) -> Res<Address> {
        match pointer {
            Value::Address(address) => Ok(Arc::unwrap_or_clone(address)),
            Value::Null if !self.is_strict => Ok(Address::absolute(0)),
            _ => self.refuse("it uses a pointer that points to no object"),
        }
    }

    pub(super) fn field_address(&self, object: &Address, field: DeclId) -> Address {
        object.down(Step::Field(field), self.sema.ast.field(field).map_or(0, |f| f.bit_offset / 8))
    }

    pub(super) fn element_address(
        &self,
        array: &Address,
        element: Type,
        index: u64,
        length: u64,
    ) -> Address {
        let size = self.sema.ast.size_of(element).unwrap_or(0);
        array.down(Step::Element { index, length }, size.wrapping_mul(index))
    }

    pub(super) fn base_address(
        &self,
        object: &Address,
        derived: DeclId,
        base: DeclId,
    ) -> Res<Address> {
        let ast = &self.sema.ast;
        let Some(path) = ast.base_path(derived, base) else {
            return self.refuse("the classes are unrelated");
        };
        let (mut address, mut derived) = (object.clone(), derived);
        for next in path {
            let index = ast.bases(derived).iter().position(|base| base.record == next.record);
            let Some(index) = index.filter(|_| !next.is_virtual) else {
                return self.refuse("it converts to a virtual base");
            };
            address = address.down(Step::Base { derived, index: index as u32 }, next.offset);
            derived = next.record;
        }
        Ok(address)
    }

    /// The object of which this one is a direct base, and its class.
    pub(super) fn derived_object(&self, base: &Address) -> Option<(Address, DeclId)> {
        let Step::Base { derived, index } = *base.path.last()? else { return None };
        let mut outer = base.clone();
        outer.path.pop();
        outer.offset = outer
            .offset
            .wrapping_sub(self.sema.ast.bases(derived).get(index as usize)?.offset as i64);
        Some((outer, derived))
    }

    /// Moves from an object of class `from` to its base or derived class `to`.
    pub(super) fn related_object(
        &self,
        object: &Address,
        from: DeclId,
        to: DeclId,
    ) -> Res<Address> {
        if from == to || self.sema.ast.is_derived_from(from, to) {
            return self.base_address(object, from, to);
        }
        match self.derived_object(object) {
            Some((outer, class)) => self.related_object(&outer, class, to),
            None => self.refuse("the object is not of the derived class"),
        }
    }

    /// The type of what an address leads to.
    pub(super) fn type_at(&self, address: &Address) -> Option<Type> {
        let ast = &self.sema.ast;
        let root = match address.object {
            Object::Declared(decl) => ast.type_of(decl),
            Object::Literal(literal) => ast[literal].ty,
            Object::Evaluated { slot, .. } => self.slots.get(slot as usize)?.ty,
            Object::TypeInfo(_) | Object::Absolute => return None,
        };
        address.path.iter().try_fold(root, |ty, &step| match step {
            Step::Element { .. } => ast.element(ty),
            Step::Field(field) => Some(ast.type_of(field)),
            Step::Base { derived, index } => {
                Some(ast.type_of(ast.bases(derived).get(index as usize)?.record))
            }
        })
    }

    /// Looks at an object as one of type `ty`.
    pub(super) fn reinterpreted(&self, mut address: Address, ty: Type) -> Res<Address> {
        if !ty.is_void() && !self.type_at(&address).is_some_and(|own| self.are_similar(own, ty)) {
            if self.is_strict {
                return self.refuse("it reinterprets an object");
            }
            address.precision = Precision::OffsetOnly;
        }
        Ok(address)
    }

    fn are_similar(&self, a: Type, b: Type) -> bool {
        let pointees = self.sema.ast.pointee(a).zip(self.sema.ast.pointee(b));
        a.same_unqualified(b) || pointees.is_some_and(|(a, b)| self.are_similar(a, b))
    }

    /// The size that pointer arithmetic counts in, which GNU C makes 1 for `void` and functions.
    fn stride(&self, pointer: Type) -> Res<i128> {
        let ast = &self.sema.ast;
        match ast.pointee(pointer) {
            Some(pointee) if pointee.is_void() || ast.is_function(pointee) => Ok(1),
            pointee => match pointee.and_then(|pointee| ast.size_of(pointee)) {
                Some(size) => Ok(size.into()),
                None => self.refuse("a size is not known"),
            },
        }
    }

    pub(super) fn advance(&self, pointer: Value, ty: Type, count: i128) -> Res<Value> {
        if count == 0 {
            return Ok(pointer);
        }
        let mut address = self.target(pointer)?;
        address.offset = address.offset.wrapping_add(count.wrapping_mul(self.stride(ty)?) as i64);
        address.precision = match (address.precision, address.path.last_mut(), count) {
            (Precision::Exact, Some(Step::Element { index, length }), _) => {
                match u64::try_from(count.saturating_add((*index).into())) {
                    Ok(moved) if moved <= *length => {
                        *index = moved;
                        Precision::Exact
                    }
                    _ => Precision::OffsetOnly,
                }
            }
            (Precision::Exact, _, 1) => Precision::PastTheEnd,
            (Precision::PastTheEnd, _, -1) => Precision::Exact,
            _ => Precision::OffsetOnly,
        };
        if self.is_strict && address.precision == Precision::OffsetOnly {
            return self.refuse("a pointer leaves its array");
        }
        Ok(address.into_value())
    }

    /// The offsets of two pointers, if they point into one object.
    fn offsets(&self, left: &Value, right: &Value) -> Option<(i64, i64)> {
        let split = |pointer: &Value| match pointer {
            Value::Null => Some((Object::Absolute, 0)),
            Value::Address(address) => Some((address.object, address.offset)),
            _ => None,
        };
        let ((first, left), (second, right)) = (split(left)?, split(right)?);
        (first == second).then_some((left, right))
    }

    pub(super) fn pointer_difference(&self, left: &Value, right: &Value, ty: Type) -> Res<i128> {
        let stride = self.stride(ty)?;
        let bytes =
            self.offsets(left, right).map(|(left, right)| i128::from(left) - i128::from(right));
        match bytes.and_then(|bytes| bytes.checked_div(stride)) {
            Some(count) => Ok(count),
            None => self.refuse("it subtracts pointers to different objects"),
        }
    }

    /// `None` for pointers to different objects, which only an equality may compare.
    pub(super) fn pointer_order(
        &self,
        left: &Value,
        right: &Value,
        is_equality: bool,
    ) -> Res<Option<Ordering>> {
        if let Some((left, right)) = self.offsets(left, right) {
            return Ok(Some(left.cmp(&right)));
        }
        if !is_equality {
            return self.refuse("it orders pointers to different objects");
        }
        self.check_placed(left)?;
        self.check_placed(right)?;
        Ok((left == right).then_some(Ordering::Equal))
    }

    /// Fails for a pointer to what may be missing or another's alias.
    pub(super) fn check_placed(&self, pointer: &Value) -> Res<()> {
        let ast = &self.sema.ast;
        if let Value::Address(address) = pointer
            && let Object::Declared(decl) = address.object
            && (ast.has_attribute(decl, cvet_frontend::sym::weak)
                || ast.is_reference(ast.type_of(decl)))
        {
            return self.refuse("an address is not known");
        }
        Ok(())
    }
}
