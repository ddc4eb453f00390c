//! The types of values that fit in a slot.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, Serialize, Deserialize)]
pub enum ScalarKind {
    /// Holds 0 or 1.
    Bool,
    Signed,
    Unsigned,
    /// Pointers, references and `nullptr_t`.
    Pointer,
    Float,
    /// Complex and vector values: tracked only as initialised or not.
    Other,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, Serialize, Deserialize)]
pub struct Scalar {
    pub kind: ScalarKind,
    /// The size in memory, in bits.
    pub bits: u16,
}

impl Scalar {
    pub const BOOL: Self = Self { kind: ScalarKind::Bool, bits: 8 };
    pub const BYTE: Self = Self::unsigned(8);
    pub const INT: Self = Self::signed(32);
    /// The type in which the engine computes byte offsets.
    pub const OFFSET: Self = Self::signed(64);

    pub const fn signed(bits: u16) -> Self {
        Self { kind: ScalarKind::Signed, bits }
    }

    pub const fn unsigned(bits: u16) -> Self {
        Self { kind: ScalarKind::Unsigned, bits }
    }

    pub const fn pointer(bits: u16) -> Self {
        Self { kind: ScalarKind::Pointer, bits }
    }

    pub const fn size(self) -> u64 {
        (self.bits as u64).div_ceil(8)
    }

    pub fn is_signed(self) -> bool {
        self.kind == ScalarKind::Signed
    }

    pub fn is_pointer(self) -> bool {
        self.kind == ScalarKind::Pointer
    }

    pub fn is_integer(self) -> bool {
        matches!(self.kind, ScalarKind::Bool | ScalarKind::Signed | ScalarKind::Unsigned)
    }

    /// Whether the engine computes with values of this type.
    pub fn is_tracked(self) -> bool {
        (self.is_integer() || self.is_pointer()) && (1..=64).contains(&self.bits)
    }

    pub fn min_value(self) -> i128 {
        if self.is_signed() { -self.max_value() - 1 } else { 0 }
    }

    pub fn max_value(self) -> i128 {
        let value_bits = self.bits.saturating_sub(u16::from(self.is_signed()));
        match self.kind {
            ScalarKind::Bool => 1,
            _ if value_bits >= 127 => i128::MAX,
            _ => (1 << value_bits) - 1,
        }
    }

    /// Converts an integer to this type as C does.
    pub fn wrap(self, value: i128) -> i128 {
        if self.kind == ScalarKind::Bool {
            return i128::from(value != 0);
        }
        let unused = 128 - u32::from(self.bits.clamp(1, 128));
        if self.is_signed() {
            (value << unused) >> unused
        } else {
            ((value << unused) as u128 >> unused) as i128
        }
    }
}
