//! Values in a form that has a meaning outside the analysis that computed them.

use std::sync::Arc;

use cvet_ir::{BinaryOperator, Scalar};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Expr {
    Undefined,
    Integer(i128),
    Parameter(u32),
    /// The address of a global. The number tells apart those that have no linkage.
    Global(Arc<str>, u64),
    /// What an object held when the function was called, `offset` bytes and a further `bit` in.
    Load {
        object: Arc<Expr>,
        offset: i64,
        bit: u8,
        ty: Scalar,
    },
    /// One of the case's own symbols.
    Symbol(u32),
    /// A base, and an offset in bytes.
    Address(Arc<Expr>, Arc<Expr>),
    Binary {
        operator: BinaryOperator,
        left: Arc<Expr>,
        right: Arc<Expr>,
        ty: Scalar,
    },
    Convert(Arc<Expr>, Scalar),
}

impl Expr {
    pub const ZERO: Self = Self::Integer(0);

    pub fn address(base: Self, offset: Self) -> Self {
        if offset == Self::ZERO { base } else { Self::Address(base.into(), offset.into()) }
    }

    pub fn split_address(&self) -> (&Self, &Self) {
        match self {
            Self::Address(base, offset) => (base, offset),
            _ => (self, &Self::ZERO),
        }
    }

    pub fn base(&self) -> &Self {
        self.split_address().0
    }

    /// The pointers through which an input is reached, from itself to its root.
    pub fn access_path(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self.base()), |step| match step {
            Self::Load { object, .. } => Some(object),
            _ => None,
        })
    }

    /// Visits the inputs and symbols from which the value is computed.
    pub fn for_each_leaf(&self, visit: &mut impl FnMut(&Self)) {
        match self {
            Self::Address(left, right) | Self::Binary { left, right, .. } => {
                left.for_each_leaf(visit);
                right.for_each_leaf(visit);
            }
            Self::Convert(value, _) => value.for_each_leaf(visit),
            Self::Undefined | Self::Integer(_) => {}
            _ => visit(self),
        }
    }

    pub fn has_symbol(&self) -> bool {
        let mut is_found = false;
        self.for_each_leaf(&mut |leaf| is_found |= matches!(leaf, Self::Symbol(_)));
        is_found
    }
}
