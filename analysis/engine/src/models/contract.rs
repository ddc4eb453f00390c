//! The parts of a model that only a line of a table can state: its cases, and the finer roles of
//! its arguments.

use cvet_frontend::format_string::Dialect;
use serde::{Deserialize, Serialize};

use super::{Amount, ArgumentModel, Effects, Family, Model, ResourceUse, Returns};
use crate::solver::IntegerSet;

/// What an argument is for, beyond its [`Effects`]. The numbers are positions of arguments.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Serialize, Deserialize)]
pub enum Role {
    PrintFormat,
    ScanFormat,
    /// These values are not allowed, though they are in the valid range.
    Excludes(i64, i64),
    /// The size counts what the parameter points to, until the declaration turns it into bytes.
    CountsItems,
    /// The bytes of the block, or the number of descriptors, that it receives.
    ReceivesAmount(Amount),
    /// A pointer into the object of another argument is stored through it.
    PointsInto(usize),
    /// Null is stored through it.
    Nulled,
    /// The owner remembers it, and may write through it in any later call that the owner is given to.
    AttachedTo(Owner),
    /// When its owner is released, a new resource is stored through it.
    Delivers(Family),
    /// The result takes over this descriptor, and closes it when it is released itself.
    Adopted,
    /// This descriptor is open afterwards, whatever it was.
    Reopened,
    /// The library takes a counted reference of its own.
    Shared,
    /// One counted reference is given up, which releases the object if there can be no other.
    Unreferences(Family),
    /// This many bytes are released, which may be only a part of the resource.
    ReleasesBytes(Family, Amount),
    /// The resource is not the argument, but the pointer with this index in its object.
    Embeds(ResourceUse, u8),
}

#[derive(Clone, Copy, PartialEq, Eq, Debug, Serialize, Deserialize)]
pub enum Owner {
    Argument(usize),
    Result,
    /// The function's own state, as with `strtok`.
    Function,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug, Serialize, Deserialize)]
pub enum Relation {
    Equal,
    NotEqual,
    Less,
    Greater,
    SharesBits,
}

/// A test of an argument against a number.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Serialize, Deserialize)]
pub struct Condition {
    pub argument: usize,
    pub relation: Relation,
    pub number: i64,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug, Default, Serialize, Deserialize)]
pub enum Errno {
    #[default]
    MayChange,
    Kept,
    /// It may change, and after a failure it is positive.
    SetOnFailure,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug, Serialize, Deserialize)]
pub enum Place {
    Result,
    Argument(usize),
    /// This argument and all after it.
    From(usize),
}

/// What a function does with untrusted data.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Serialize, Deserialize)]
pub enum DataFlow {
    Source(Place),
    /// The second place becomes untrusted if the first is.
    Flow(Place, Place),
    /// As `Flow`, but the second place also becomes trusted if the first is.
    Replace(Place, Place),
    /// It says what is run, as a program or as a query.
    Command(Place),
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Contract {
    /// The first of these whose condition is certain stands in for the model.
    pub alternatives: Vec<(Condition, Model)>,
    /// What happens to arguments only if the call succeeds.
    pub on_success: Vec<(usize, ArgumentModel)>,
    pub on_failure: Vec<(usize, ArgumentModel)>,
    /// The results that mean success, unless they are the usual ones for the kind of result.
    pub success: Option<(i64, i64)>,
    /// A pointer result is -1 after a failure, and never null.
    pub fails_with_minus_one: bool,
    /// A null result is so common that every caller must test for it, and gets a path of its own.
    pub is_nullable: bool,
    pub errno: Errno,
    pub flows: Vec<DataFlow>,
}

static NO_CONTRACT: Contract = Contract {
    alternatives: Vec::new(),
    on_success: Vec::new(),
    on_failure: Vec::new(),
    success: None,
    fails_with_minus_one: false,
    is_nullable: false,
    errno: Errno::MayChange,
    flows: Vec::new(),
};

impl Model {
    pub fn contract(&self) -> &Contract {
        self.contract.as_deref().unwrap_or(&NO_CONTRACT)
    }

    pub(super) fn contract_mut(&mut self) -> &mut Contract {
        self.contract.get_or_insert_default()
    }

    /// The results of this type by which the function says that it succeeded.
    pub fn successful_results(&self, ty: cvet_ir::Scalar) -> IntegerSet {
        let contract = self.contract();
        match (contract.success, self.returns) {
            (Some((low, high)), _) => IntegerSet::between(low.into(), high.into()),
            _ if contract.fails_with_minus_one => IntegerSet::except(ty.wrap(-1)),
            _ if ty.is_pointer() || ty == cvet_ir::Scalar::BOOL => IntegerSet::except(0),
            (_, Returns::Resource { .. } | Returns::Range(Some(Amount::Constant(..0)), _)) => {
                IntegerSet::at_least(0)
            }
            _ => IntegerSet::only(0),
        }
    }

    /// The position of the format, and its kind.
    pub fn format(&self) -> Option<(usize, Dialect)> {
        self.arguments.iter().enumerate().find_map(|(index, argument)| {
            argument.roles.iter().find_map(|role| match role {
                Role::PrintFormat => Some((index, Dialect::Printf)),
                Role::ScanFormat => Some((index, Dialect::Scanf)),
                _ => None,
            })
        })
    }

    /// Whether a pointer to new memory may be stored through the argument.
    pub fn may_receive(&self, index: usize) -> bool {
        let on_success = self.contract().on_success.iter().filter(|it| it.0 == index);
        on_success.map(|it| &it.1).chain(self.argument(index)).any(|argument| {
            matches!(argument.resource, Some(ResourceUse::Receives(_) | ResourceUse::Renews(_)))
        })
    }
}

impl ArgumentModel {
    /// All that may happen to the argument, for whoever does not follow its roles.
    pub(super) fn possible_effects(&self) -> Effects {
        let of_resource = |resource| match resource {
            Some(ResourceUse::Releases(_)) => Effects::MAY_RELEASE,
            Some(ResourceUse::Receives(_)) => Effects::WRITES,
            _ => Effects::empty(),
        };
        let of_roles = self.roles.iter().map(Role::possible_effects);
        let own = self.effects & (Effects::ANYTHING | Effects::MAY_RELEASE);
        of_roles.fold(own | of_resource(self.resource), Effects::union)
    }

    /// Adds effects that only some calls have, or that a role carries out more exactly.
    pub(super) fn cover(&mut self, effects: Effects) {
        self.conditional |= effects - self.effects;
        self.effects |= effects;
    }
}

impl Role {
    pub(super) fn possible_effects(&self) -> Effects {
        match self {
            Self::PointsInto(_) | Self::Nulled => Effects::WRITES,
            Self::Adopted | Self::Reopened | Self::Shared => Effects::KEEPS,
            Self::Unreferences(_) | Self::ReleasesBytes(..) => Effects::MAY_RELEASE,
            Self::Embeds(..) => Effects::WRITES | Effects::KEEPS_CONTENTS,
            _ => Effects::empty(),
        }
    }
}
