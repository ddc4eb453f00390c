//! The results of constant evaluation.

use std::sync::Arc;

use smallvec::SmallVec;

use super::{DeclId, ExprId, Type};

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Value {
    /// Also the value of `void`.
    #[default]
    Uninitialized,
    /// Sign- or zero-extended according to its type; an `unsigned __int128` keeps its bits.
    Integer(i128),
    Float(f64),
    /// A null pointer or member pointer.
    Null,
    /// A pointer, or what a reference is bound to.
    Address(Arc<Address>),
    /// A pointer to this field or method.
    Member(DeclId),
    /// The direct bases of a class, then its fields.
    Record(Arc<Vec<Value>>),
    /// The active member, if there is one.
    Union(Option<Arc<(DeclId, Value)>>),
    /// Also a vector, or the two parts of a complex number.
    Array(Arc<ArrayValue>),
}

impl Value {
    pub fn as_integer(&self) -> Option<i128> {
        match self {
            Value::Integer(value) => Some(*value),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct ArrayValue {
    pub length: u64,
    /// The first elements. All the others are `filler`.
    pub elements: Vec<Value>,
    pub filler: Value,
}

impl ArrayValue {
    pub fn get(&self, index: u64) -> &Value {
        self.elements.get(index as usize).unwrap_or(&self.filler)
    }
}

impl PartialEq for ArrayValue {
    fn eq(&self, other: &Self) -> bool {
        let listed = self.elements.len().max(other.elements.len()) as u64;
        self.length == other.length
            && (0..self.length.min(listed + 1)).all(|index| self.get(index) == other.get(index))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Address {
    pub object: Object,
    /// In bytes from the start of the object.
    pub offset: i64,
    /// The way down to the subobject. It means nothing unless the address is exact.
    pub path: SmallVec<[Step; 2]>,
    pub precision: Precision,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Precision {
    Exact,
    /// Just after what the path leads to, which is not an array element.
    PastTheEnd,
    /// Reinterpreted or out of bounds: only the offset is known.
    OffsetOnly,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// The index may equal the length.
    Element {
        index: u64,
        length: u64,
    },
    Field(DeclId),
    /// A direct base, and its place among those of `derived`.
    Base {
        derived: DeclId,
        index: u32,
    },
}

/// A complete object or a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Object {
    /// A variable, function or label.
    Declared(DeclId),
    /// A string literal, a class-type template argument, or a temporary with static storage.
    Literal(ExprId),
    TypeInfo(Type),
    /// An integer that was cast to a pointer: the offset is all there is.
    Absolute,
    /// Storage that an evaluation made. `serial` tells apart the tenants of one slot.
    Evaluated {
        slot: u32,
        serial: u32,
    },
}
