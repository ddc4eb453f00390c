//! Summaries: what a function needs of its inputs, and the ways in which a call of it can end.
//!
//! They follow Infer's Pulse, but for one thing: the cases of a summary together cover every call,
//! because similar paths are joined and not dropped. So a sole case that fits is certain, and a
//! caller is never lost. The engine exports and applies them; this module only holds and joins them.

mod cases;
mod expression;
mod join;
mod print;

use std::sync::Arc;

use cvet_ir::Scalar;
use cvet_reports::Step;
use serde::{Deserialize, Serialize};

pub(crate) use self::expression::Expr;
use crate::models::Family;
use crate::solver::IntegerSet;
use crate::{Provenance, Status};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Summary {
    /// The types of the parameters, and last of the address of a result that is an object.
    pub(crate) parameters: Vec<Scalar>,
    pub(crate) requirements: Vec<Requirement>,
    /// All the ways to return, as one case. `None` if there is no way.
    pub(crate) returns: Option<Case>,
    /// No path was dropped, so a call that fits no case does not return.
    pub(crate) is_complete: bool,
}

/// Notes that tell what happens inside the function. They take no part in comparisons.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Trace(pub Arc<[Step]>);

impl PartialEq for Trace {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// An input, or something computed from inputs, and the numbers that it is among.
pub(crate) type Condition = (Expr, IntegerSet);

/// A use of an input that is a defect if the caller's value is bad.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Requirement {
    pub value: Expr,
    pub usage: Usage,
    /// Under which the use happens.
    pub conditions: Vec<Condition>,
    /// The use also depends on a decision that no condition can express.
    pub hidden_guard: Option<Provenance>,
    pub trace: Trace,
}

/// What a function does with a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Usage {
    Read,
    Write,
    Divisor,
    /// It is tested or computed with, and so must have been initialised.
    Operand,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Case {
    /// Holds whenever the case comes about. The reverse need not be true.
    pub pre: Vec<Condition>,
    pub post: Post,
    /// A failure of the environment, such as a lack of memory, can bring it about.
    pub is_failure: bool,
    /// The least free of the decisions that lead to it and that `pre` does not express.
    pub hidden: Option<Provenance>,
    /// More exact cases that together cover this one.
    pub refinements: Vec<Case>,
    pub trace: Trace,
}

/// A set of parameters. The last member stands for all further ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Parameters(u64);

impl Parameters {
    pub fn insert(&mut self, parameter: u32) {
        self.0 |= 1 << parameter.min(63);
    }

    pub fn contains(self, parameter: u32) -> bool {
        self.0 >> parameter.min(63) & 1 != 0
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn bits(self) -> u64 {
        self.0
    }
}

/// What a call may do beyond that which a case spells out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Havoc {
    /// It may keep these arguments, and release them at any time.
    pub keeps: Parameters,
    /// It may do so with what they lead to.
    pub keeps_contents: Parameters,
    /// It may write what the pointers in their objects lead to.
    pub writes_deeply: Parameters,
    pub writes_globals: bool,
    /// It may write whatever its frame allows.
    pub is_framed: bool,
}

impl Havoc {
    pub fn union(self, other: Self) -> Self {
        Self {
            keeps: self.keeps.union(other.keeps),
            keeps_contents: self.keeps_contents.union(other.keeps_contents),
            writes_deeply: self.writes_deeply.union(other.writes_deeply),
            writes_globals: self.writes_globals || other.writes_globals,
            is_framed: self.is_framed || other.is_framed,
        }
    }
}

/// The state after the call, in terms of the state before it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Post {
    pub result: Option<(Expr, Scalar)>,
    /// The values that the call makes up, in the order in which they are first mentioned.
    pub symbols: Vec<Symbol>,
    /// The objects of the caller that it writes, in order.
    pub writes: Vec<(Expr, Contents)>,
    pub releases: Vec<Release>,
    /// What checkers want to do in the caller, in order.
    pub effects: Vec<Effect>,
    pub havoc: Havoc,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Symbol {
    pub ty: Scalar,
    pub range: IntegerSet,
    pub provenance: Provenance,
    pub resource: Option<(Family, Status)>,
    /// For the address of a new object.
    pub object: Option<Object>,
    pub trace: Trace,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Object {
    pub size: Option<Expr>,
    pub contents: Contents,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Contents {
    /// Whatever no cell covers. `None` if that is as it was.
    pub filling: Option<Content>,
    pub cells: Vec<Cell>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Cell {
    pub bits: (i64, i64),
    pub content: Content,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Content {
    Scalar(Expr, Scalar),
    /// Every byte is this one.
    Bytes(u8),
    /// What an object of the caller had, this many bits further on.
    Copy(Expr, i64),
    Uninitialized,
    Unknown,
}

/// The release of the resource that an input stands for or points into.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Release {
    pub handle: Expr,
    pub family: Family,
    pub trace: Trace,
}

/// Something that a checker saw happen to a value, in that checker's own code.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Effect {
    pub checker: Arc<str>,
    /// `None` if the joined paths differ, so that the checker must forget the subject.
    pub code: Option<u32>,
    pub subject: Expr,
    pub trace: Trace,
}
