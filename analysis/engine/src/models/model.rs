//! What a call does, in the terms that tables, attributes and summaries share.

use bitflags::bitflags;
use serde::{Deserialize, Serialize};

use super::{Contract, Family, Role};

/// What a function may do with one argument.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default, Serialize, Deserialize)]
pub struct Effects(u16);

bitflags! {
    impl Effects: u16 {
        /// Must not be null, unless the size is zero.
        const NONNULL = 1;
        /// Reads the memory that it points to, for certain.
        const READS = 1 << 1;
        /// May write the memory that it points to.
        const WRITES = 1 << 2;
        /// May write memory that is reached through pointers in that memory.
        const WRITES_DEEPLY = 1 << 3;
        /// May keep the argument, and release it at any time.
        const KEEPS = 1 << 4;
        /// May keep or release what is stored in the memory.
        const KEEPS_CONTENTS = 1 << 5;
        /// Points to a string that ends in a null character.
        const STRING = 1 << 6;
        /// May release the argument during the call.
        const MAY_RELEASE = 1 << 7;
        const ANYTHING = Self::WRITES.bits() | Self::WRITES_DEEPLY.bits()
            | Self::KEEPS.bits() | Self::KEEPS_CONTENTS.bits();
    }
}

/// A number in terms of a call's arguments.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Serialize, Deserialize)]
pub enum Amount {
    Constant(i64),
    Argument(usize),
    Product(usize, usize),
    /// An argument times a constant.
    Scaled(usize, i64),
}

#[derive(Clone, Copy, PartialEq, Eq, Debug, Serialize, Deserialize)]
pub enum ResourceUse {
    Uses(Family),
    Releases(Family),
    /// Stores a new resource through the pointer when the call succeeds.
    Receives(Family),
    /// Replaces the resource behind the pointer, which may be null, by a new one.
    Renews(Family),
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ArgumentModel {
    /// What any call may do, whichever case of the model it takes.
    pub effects: Effects,
    /// Those of the effects that are left to a case or a role.
    pub conditional: Effects,
    pub roles: Vec<Role>,
    /// How many bytes are read or written, at most.
    pub size: Option<Amount>,
    pub resource: Option<ResourceUse>,
    /// The values that are allowed.
    pub valid: Option<(i64, i64)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug, Default, Serialize, Deserialize)]
pub enum Contents {
    #[default]
    Unknown,
    Uninitialized,
    Zeroed,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug, Default, Serialize, Deserialize)]
pub enum Returns {
    #[default]
    Unknown,
    /// The function does not return.
    Never,
    NonNull,
    Argument(usize),
    /// A pointer into the same object as the argument, at or after it.
    Within(usize),
    /// Memory that the library owns, which ends with the argument if there is one.
    Borrowed(Option<usize>),
    /// The descriptor that the argument closes when it is released.
    DescriptorOf(usize),
    /// The address of `errno`.
    Errno,
    /// Inclusive. A missing bound is the type's.
    Range(Option<Amount>, Option<Amount>),
    Resource {
        family: Family,
        size: Option<Amount>,
        contents: Contents,
    },
}

/// An effect that the engine carries out exactly. The numbers are positions of arguments.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Serialize, Deserialize)]
pub enum Action {
    Copy {
        to: usize,
        from: usize,
        size: usize,
    },
    Fill {
        to: usize,
        byte: Option<usize>,
        size: usize,
    },
    /// The result takes over the contents of the argument, which is released unless that fails.
    Reallocate(usize),
    /// Every open resource of the family may be closed.
    CloseAll(Family),
    /// Computes with the first two arguments, and tells whether that overflows.
    Checked(Arithmetic),
    /// Counts bits of the first argument.
    Count(BitCount),
    /// Tells whether a caller gave the first argument as a constant.
    IsConstant,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug, Serialize, Deserialize)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug, Serialize, Deserialize)]
pub enum BitCount {
    LeadingZeros,
    TrailingZeros,
    /// The position of the lowest bit that is set, from 1, or 0.
    FirstOne,
    Ones,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug, Default, Serialize, Deserialize)]
pub enum Source {
    /// Only the prototype is known.
    #[default]
    Prototype,
    /// A line of the built-in table, or of the user's.
    Table,
    /// Inferred from a definition, perhaps in another file.
    Summary,
}

/// On what the result depends, beside the arguments themselves.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug, Default, Serialize, Deserialize)]
pub enum Purity {
    ReadsArguments,
    ReadsGlobals,
    /// Two calls may give different results.
    #[default]
    Impure,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Model {
    pub source: Source,
    pub arguments: Vec<ArgumentModel>,
    /// For the arguments after those. With `None`, their types decide.
    pub rest: Option<ArgumentModel>,
    pub returns: Returns,
    /// A pointer result may also be null.
    pub may_be_null: bool,
    pub action: Option<Action>,
    pub writes_globals: bool,
    pub purity: Purity,
    pub contract: Option<Box<Contract>>,
}

impl Model {
    /// For a callee of which nothing is known, not even its prototype.
    pub fn unknown() -> Self {
        Self { writes_globals: true, ..Self::default() }
    }

    pub fn argument(&self, index: usize) -> Option<&ArgumentModel> {
        self.arguments.get(index).or(self.rest.as_ref())
    }

    /// What the call may do with an argument that is passed in the given way.
    pub fn effects(&self, index: usize, passing: cvet_ir::Passing) -> Effects {
        self.argument(index).map_or_else(|| super::prototype::effects_of(passing), |it| it.effects)
    }
}
