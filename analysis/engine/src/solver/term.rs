//! Values, and the table that gives equal terms one number.

use std::ops::Index;

use cvet_ir::{BinaryOperator, FunctionId, GlobalId, LocalId, Scalar};
use rustc_hash::FxHashMap;

use super::IntegerSet;
use super::memo::Memo;

/// What a variable or a piece of memory holds on one path. It has a meaning only during the
/// analysis of one function. Equal terms are equal values.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct Value(u32);

const LEAST_SMALL: i128 = -1;
const GREATEST_SMALL: i128 = 64;
const FIRST_SMALL: u32 = 3;

impl Value {
    /// Never initialised.
    pub const UNDEFINED: Self = Self(0);
    /// The contents of a local after its lifetime.
    pub(crate) const ENDED: Self = Self(1);
    /// Memory that is filled with zeros.
    pub(crate) const ZEROS: Self = Self(2);
    /// Zero, false and the null pointer.
    pub const ZERO: Self = Self(FIRST_SMALL + 1);
    pub const ONE: Self = Self(FIRST_SMALL + 2);

    /// Terms are numbered in order of creation, so the parts of a term come before it.
    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Term {
    Undefined,
    Ended,
    Integer(i128),
    /// The bits of a floating constant, as a `double`.
    Float(u64),
    /// A value that is fixed but not known.
    Symbol {
        origin: Origin,
        ty: Scalar,
    },
    /// The address of a local in one activation of a function.
    Local {
        frame: u32,
        local: LocalId,
    },
    Global(GlobalId),
    Function(FunctionId),
    /// `offset` bytes from `base`, which is never an `Address` itself.
    Address {
        base: Value,
        offset: Value,
    },
    /// Computed in `ty`. A comparison has the type `bool`, and compares the numbers themselves.
    Binary {
        operator: BinaryOperator,
        left: Value,
        right: Value,
        ty: Scalar,
    },
    /// A conversion that may change the number.
    Convert {
        value: Value,
        ty: Scalar,
    },
    /// The exact `left - right`, on which relations between two values are recorded.
    Difference(Value, Value),
    /// Memory in which every byte is the same.
    Repeated(u8),
    /// Memory whose bit `n` is what `region` had at bit `n + shift` at the time `version`.
    Contents {
        region: Value,
        version: u32,
        shift: i64,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Origin {
    /// A parameter of the function where the path starts.
    Parameter(u32),
    /// Read from [`Term::Contents`] with no shift, at an offset in bytes and a further `bit`.
    Memory { contents: Value, offset: Value, bit: u8 },
    /// The `index`th value that the instruction executed at `tick` made up.
    Fresh { tick: u32, index: u32 },
    /// The address of a new object, or null.
    Allocation { tick: u32, index: u32 },
    /// The value of a variable in any later round of a loop.
    Widened { tick: u32, index: u32 },
    /// An operation of which nothing is known but that equal operands give equal results.
    Applied { operation: u32, left: Value, right: Value },
}

/// An [`IntegerSet`] in the table.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct SetId(u32);

impl SetId {
    pub const ZERO: Self = Self(0);
    pub const NONZERO: Self = Self(1);

    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    pub fn of_truth(truth: bool) -> Self {
        if truth { Self::NONZERO } else { Self::ZERO }
    }
}

#[derive(Debug)]
pub struct Terms {
    terms: Vec<Term>,
    /// How many operations each term has, saturating.
    sizes: Vec<u8>,
    numbers: FxHashMap<Term, Value>,
    sets: Vec<IntegerSet>,
    set_numbers: FxHashMap<IntegerSet, SetId>,
    pointer: Scalar,
    pub(super) memo: Memo,
}

impl Terms {
    pub fn new(pointer: Scalar) -> Self {
        let mut terms = vec![Term::Undefined, Term::Ended, Term::Repeated(0)];
        terms.extend((LEAST_SMALL..=GREATEST_SMALL).map(Term::Integer));
        let mut table = Self {
            sizes: vec![0; terms.len()],
            terms,
            numbers: FxHashMap::from_iter([(Term::Repeated(0), Value::ZEROS)]),
            sets: Vec::new(),
            set_numbers: FxHashMap::default(),
            pointer,
            memo: Memo::default(),
        };
        table.intern_set(IntegerSet::only(0));
        table.intern_set(IntegerSet::except(0));
        table
    }

    pub fn pointer_type(&self) -> Scalar {
        self.pointer
    }

    pub(crate) fn count(&self) -> usize {
        self.terms.len()
    }

    pub(crate) fn intern(&mut self, term: Term) -> Value {
        *self.numbers.entry(term).or_insert_with(|| {
            let size = |value: Value| self.sizes[value.index()];
            let size = match term {
                Term::Binary { left, right, .. } => {
                    size(left).saturating_add(size(right)).saturating_add(1)
                }
                Term::Address { base, offset } => size(base).saturating_add(size(offset)),
                Term::Convert { value, .. } => size(value).saturating_add(1),
                _ => 0,
            };
            self.sizes.push(size);
            self.terms.push(term);
            Value(self.terms.len() as u32 - 1)
        })
    }

    pub(crate) fn find(&self, term: Term) -> Option<Value> {
        self.numbers.get(&term).copied()
    }

    pub(crate) fn intern_set(&mut self, set: IntegerSet) -> SetId {
        *self.set_numbers.entry(set).or_insert_with_key(|set| {
            self.sets.push(set.clone());
            SetId(self.sets.len() as u32 - 1)
        })
    }

    #[inline]
    pub fn integer(&mut self, number: i128) -> Value {
        if (LEAST_SMALL..=GREATEST_SMALL).contains(&number) {
            return Value(FIRST_SMALL + (number - LEAST_SMALL) as u32);
        }
        self.intern(Term::Integer(number))
    }

    pub(crate) fn symbol(&mut self, origin: Origin, ty: Scalar) -> Value {
        self.intern(Term::Symbol { origin, ty })
    }

    #[inline]
    pub fn as_integer(&self, value: Value) -> Option<i128> {
        match self[value] {
            Term::Integer(number) => Some(number),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn size(&self, value: Value) -> u8 {
        self.sizes[value.index()]
    }

    /// A type that can hold the value. A constant has none.
    pub fn type_of(&self, value: Value) -> Option<Scalar> {
        match self[value] {
            Term::Symbol { ty, .. } | Term::Binary { ty, .. } | Term::Convert { ty, .. } => {
                Some(ty)
            }
            Term::Local { .. } | Term::Global(_) | Term::Function(_) | Term::Address { .. } => {
                Some(self.pointer)
            }
            _ => None,
        }
    }

    /// The object that a pointer points into, and the offset in bytes.
    #[inline]
    pub fn split_address(&self, pointer: Value) -> (Value, Value) {
        match self[pointer] {
            Term::Address { base, offset } => (base, offset),
            _ => (pointer, Value::ZERO),
        }
    }

    /// The address at a constant offset, if it has ever been computed.
    pub(crate) fn find_address(&self, base: Value, offset: i128) -> Option<Value> {
        let offset = match offset {
            0 => return Some(base),
            LEAST_SMALL..=GREATEST_SMALL => Value(FIRST_SMALL + (offset - LEAST_SMALL) as u32),
            _ => self.find(Term::Integer(offset))?,
        };
        self.find(Term::Address { base, offset })
    }

    #[inline]
    pub fn base(&self, pointer: Value) -> Value {
        self.split_address(pointer).0
    }

    /// The region from which a symbol was read.
    pub fn source_region(&self, value: Value) -> Option<Value> {
        let Term::Symbol { origin: Origin::Memory { contents, .. }, .. } = self[value] else {
            return None;
        };
        match self[contents] {
            Term::Contents { region, .. } => Some(region),
            _ => None,
        }
    }

    /// Visits the symbols and objects from which the value is computed, with repeats.
    pub fn for_each_leaf(&self, value: Value, visit: &mut impl FnMut(Value)) {
        match self[value] {
            Term::Address { base: left, offset: right }
            | Term::Binary { left, right, .. }
            | Term::Difference(left, right) => {
                self.for_each_leaf(left, visit);
                self.for_each_leaf(right, visit);
            }
            Term::Convert { value, .. } => self.for_each_leaf(value, visit),
            Term::Symbol { .. } | Term::Local { .. } | Term::Global(_) | Term::Function(_) => {
                visit(value);
            }
            _ => {}
        }
    }

    /// Whether the value depends on one that stands for any round of a loop.
    pub fn is_widened(&self, value: Value) -> bool {
        self.any_leaf(value, |leaf| {
            matches!(self[leaf], Term::Symbol { origin: Origin::Widened { .. }, .. })
        })
    }

    pub fn any_leaf(&self, value: Value, mut test: impl FnMut(Value) -> bool) -> bool {
        let mut is_found = false;
        self.for_each_leaf(value, &mut |leaf| is_found = is_found || test(leaf));
        is_found
    }
}

impl Index<Value> for Terms {
    type Output = Term;

    #[inline]
    fn index(&self, value: Value) -> &Term {
        &self.terms[value.index()]
    }
}

impl Index<SetId> for Terms {
    type Output = IntegerSet;

    #[inline]
    fn index(&self, set: SetId) -> &IntegerSet {
        &self.sets[set.0 as usize]
    }
}
