//! The storage of an evaluation: reading and writing through addresses.

use std::sync::Arc;

use super::Evaluator;
use crate::ast::*;
use crate::error::Res;

static UNINITIALIZED: Value = Value::Uninitialized;

/// The most elements that one array may hold apart from its filler.
const MAX_LISTED_ELEMENTS: u64 = 1 << 22;

pub(super) struct Slot {
    /// Grows when the object dies, so that stale addresses are noticed.
    pub serial: u32,
    pub ty: Type,
    pub value: Value,
}

impl Evaluator<'_, '_> {
    pub(super) fn allocate(&mut self, ty: Type) -> (u32, Address) {
        let slot = self.free_slots.pop().unwrap_or_else(|| {
            self.slots.push(Slot { serial: 0, ty, value: Value::Uninitialized });
            self.slots.len() as u32 - 1
        });
        self.slots[slot as usize].ty = ty;
        (slot, self.slot_address(slot))
    }

    pub(super) fn slot_address(&self, slot: u32) -> Address {
        Address::of(Object::Evaluated { slot, serial: self.slots[slot as usize].serial })
    }

    pub(super) fn release(&mut self, slot: u32) {
        let freed = &mut self.slots[slot as usize];
        freed.serial = freed.serial.wrapping_add(1);
        freed.value = Value::Uninitialized;
        self.free_slots.push(slot);
    }

    pub(super) fn live_slot(&self, object: Object) -> Res<u32> {
        match object {
            Object::Evaluated { slot, serial }
                if self.slots.get(slot as usize).is_some_and(|own| own.serial == serial) =>
            {
                Ok(slot)
            }
            Object::Evaluated { .. } => self.refuse("an object is used after its lifetime"),
            _ => self.refuse("it changes an object that is visible outside it"),
        }
    }

    pub(super) fn add_static(&mut self, object: Object) -> Address {
        self.statics.retain(|(known, _)| *known != object);
        self.statics.push((object, Value::Uninitialized));
        Address::of(object)
    }

    /// Reads an object of any type, initialised or not.
    pub(super) fn read(&mut self, address: &Address) -> Res<Value> {
        self.check_dereferenceable(address)?;
        let is_own =
            |evaluator: &Self| evaluator.statics.iter().position(|(o, _)| *o == address.object);
        let own = is_own(self);
        if let (Object::Declared(variable), None) = (address.object, own) {
            self.sema.require_constant(variable, self.span)?;
        }
        let ast = &self.sema.ast;
        let root = match (address.object, own) {
            (_, Some(index)) => Some(&self.statics[index].1),
            (Object::Evaluated { .. }, _) => {
                Some(&self.slots[self.live_slot(address.object)? as usize].value)
            }
            (Object::Declared(variable), _) => ast.constant_value(variable),
            (Object::Literal(literal), _) => match (&ast[literal].kind, address.path.as_slice()) {
                (ExprKind::StringLiteral(_), &[Step::Element { index, .. }]) => {
                    return Ok(self.string_unit(literal, index));
                }
                (ExprKind::StringLiteral(_), _) => return Ok(self.string_value(literal)),
                (&ExprKind::TemplateValue(value), _) => Some(ast.types.value(value)),
                _ => self.sema.evaluator.temporaries.get(&literal),
            },
            (Object::TypeInfo(_) | Object::Absolute, _) => None,
        };
        let Some(root) = root else {
            return self.refuse("it reads an object that is not constant");
        };
        let is_foreign = own.is_none() && !matches!(address.object, Object::Evaluated { .. });
        let is_mutable = |step: &Step| matches!(*step, Step::Field(field) if ast.field(field).is_some_and(|field| field.is_mutable));
        if is_foreign && address.path.iter().any(is_mutable) {
            return self.refuse("it reads a mutable member");
        }
        Ok(address.path.iter().fold(root, |value, &step| part(ast, value, step)).clone())
    }

    /// Reads an object, which must have a value if it is a scalar or a reference.
    pub(super) fn load(&mut self, address: &Address, ty: Type) -> Res<Value> {
        let value = self.read(address)?;
        if value == Value::Uninitialized && !self.is_compound(ty) {
            return self.refuse("it reads an object that is not initialised");
        }
        Ok(value)
    }

    pub(super) fn write(&mut self, address: &Address, mut value: Value) -> Res<()> {
        self.check_dereferenceable(address)?;
        if let (Some(&Step::Field(field)), Value::Integer(integer)) =
            (address.path.last(), &mut value)
            && let Some(&Field { bit_width: Some(width), ty, .. }) = self.sema.ast.field(field)
        {
            let ast = &self.sema.ast;
            let is_signed = ast.int_kind(ty).is_some_and(|kind| ast.is_signed(kind));
            *integer = wrap_to_width(*integer, width, is_signed);
        }
        let is_far =
            |step: &Step| matches!(step, Step::Element { index: MAX_LISTED_ELEMENTS.., .. });
        if address.path.iter().any(is_far) {
            return self.refuse("an array is too large");
        }
        let root = match self.statics.iter().position(|(object, _)| *object == address.object) {
            Some(index) => &mut self.statics[index].1,
            None => {
                let slot = self.live_slot(address.object)?;
                &mut self.slots[slot as usize].value
            }
        };
        let (ast, mut growth) = (&self.sema.ast, 0);
        match address
            .path
            .iter()
            .try_fold(root, |value, &step| part_mut(ast, value, step, &mut growth))
        {
            Some(target) => *target = value,
            None => return self.refuse("it writes through a pointer of the wrong type"),
        }
        self.charge(growth)
    }

    fn check_dereferenceable(&self, address: &Address) -> Res<()> {
        let is_past =
            |step: &Step| matches!(step, Step::Element { index, length } if index >= length);
        if address.precision != Precision::Exact || address.path.iter().any(is_past) {
            return self.refuse("it uses a pointer that points to no object");
        }
        Ok(())
    }

    /// Whether objects of this type are initialised in place.
    pub(super) fn is_compound(&self, ty: Type) -> bool {
        matches!(self.sema.ast.kind(ty), TypeKind::Record(_) | TypeKind::Array { .. })
    }

    /// The value of a zero-initialised object.
    pub(super) fn zero(&self, ty: Type) -> Value {
        let ast = &self.sema.ast;
        let filled = |length, element| array_value(length, Vec::new(), self.zero(element));
        match ast.kind(ty) {
            TypeKind::Int(_) | TypeKind::Enum(_) => Value::Integer(0),
            TypeKind::Float(_) => Value::Float(0.0),
            TypeKind::Pointer(_) | TypeKind::MemberPointer { .. } | TypeKind::NullPtr => {
                Value::Null
            }
            TypeKind::Complex(part) => filled(2, part),
            TypeKind::Vector { element, count, .. } => filled(count.into(), element),
            TypeKind::Array { element, length: ArrayLength::Fixed(length) } => {
                filled(length, element)
            }
            TypeKind::Record(record) => {
                let zero_field = |&field: &DeclId| self.zero(ast.type_of(field));
                if is_union(ast, record) {
                    let first = ast.fields(record).iter().find(|&&field| !ast.is_padding(field));
                    return Value::Union(first.map(|field| Arc::new((*field, zero_field(field)))));
                }
                let bases =
                    ast.bases(record).iter().map(|base| self.zero(ast.type_of(base.record)));
                Value::Record(Arc::new(
                    bases.chain(ast.fields(record).iter().map(zero_field)).collect(),
                ))
            }
            _ => Value::Uninitialized,
        }
    }

    fn string_unit(&self, literal: ExprId, index: u64) -> Value {
        let ast = &self.sema.ast;
        let element = ast.innermost_element(ast[literal].ty);
        let size = ast.size_of(element).unwrap_or(1) as usize;
        let bytes = match &ast[literal].kind {
            ExprKind::StringLiteral(bytes) => bytes.chunks(size).nth(index as usize).unwrap_or(&[]),
            _ => &[],
        };
        let unit = bytes.iter().rev().fold(0, |unit, &byte| unit << 8 | i128::from(byte));
        Value::Integer(ast.wrap_integer(unit, element))
    }

    pub(super) fn string_value(&self, literal: ExprId) -> Value {
        let ast = &self.sema.ast;
        let length = self.array_length(ast[literal].ty).unwrap_or(0);
        let written = match &ast[literal].kind {
            ExprKind::StringLiteral(bytes) => length.min(bytes.len() as u64),
            _ => 0,
        };
        let units = (0..written).map(|index| self.string_unit(literal, index));
        array_value(length, units.collect(), Value::Integer(0))
    }

    /// Also of a vector or a complex number.
    pub(super) fn array_length(&self, ty: Type) -> Option<u64> {
        match self.sema.ast.kind(ty) {
            TypeKind::Array { length: ArrayLength::Fixed(length), .. } => Some(length),
            TypeKind::Vector { count, .. } => Some(count.into()),
            TypeKind::Complex(_) => Some(2),
            _ => None,
        }
    }
}

pub(super) fn array_value(length: u64, elements: Vec<Value>, filler: Value) -> Value {
    Value::Array(Arc::new(ArrayValue { length, elements, filler }))
}

pub(super) fn is_union(ast: &Ast, record: DeclId) -> bool {
    ast.record(record).is_some_and(|record| record.kind == RecordKind::Union)
}

/// An object of a class whose parts have no values yet.
pub(super) fn blank_record(ast: &Ast, record: DeclId) -> Value {
    if is_union(ast, record) {
        return Value::Union(None);
    }
    let count = ast.bases(record).len() + ast.fields(record).len();
    Value::Record(Arc::new(vec![Value::Uninitialized; count]))
}

/// The class that a base or field belongs to, and its place among the parts.
fn position(ast: &Ast, step: Step) -> Option<(DeclId, usize)> {
    match step {
        Step::Base { derived, index } => Some((derived, index as usize)),
        Step::Field(field) => {
            let record = ast[field].parent?;
            Some((record, ast.bases(record).len() + ast.field(field)?.index as usize))
        }
        Step::Element { .. } => None,
    }
}

pub(super) fn part<'v>(ast: &Ast, value: &'v Value, step: Step) -> &'v Value {
    let found = match (value, step) {
        (Value::Array(array), Step::Element { index, .. }) => Some(array.get(index)),
        (Value::Union(Some(active)), Step::Field(field)) => {
            (active.0 == field).then_some(&active.1)
        }
        (Value::Record(parts), _) => position(ast, step).and_then(|(_, index)| parts.get(index)),
        _ => None,
    };
    found.unwrap_or(&UNINITIALIZED)
}

/// Brings the part into being if need be, and counts the elements that this adds.
fn part_mut<'v>(
    ast: &Ast,
    value: &'v mut Value,
    step: Step,
    growth: &mut u64,
) -> Option<&'v mut Value> {
    if *value == Value::Uninitialized {
        *value = match step {
            Step::Element { length, .. } => array_value(length, Vec::new(), Value::Uninitialized),
            _ => blank_record(ast, position(ast, step)?.0),
        };
    }
    match (value, step) {
        (Value::Array(array), Step::Element { index, .. }) => {
            let array = Arc::make_mut(array);
            if index as usize >= array.elements.len() {
                *growth += index - array.elements.len() as u64;
                array.elements.resize(index as usize + 1, array.filler.clone());
            }
            array.elements.get_mut(index as usize)
        }
        (Value::Union(active), Step::Field(field)) => {
            active.take_if(|active| active.0 != field);
            let active = active.get_or_insert_with(|| Arc::new((field, Value::Uninitialized)));
            Some(&mut Arc::make_mut(active).1)
        }
        (Value::Record(parts), _) => Arc::make_mut(parts).get_mut(position(ast, step)?.1),
        _ => None,
    }
}
