//! The history of all paths, as a tree of small events. A report's notes come from replaying one
//! branch of it, so a path without a report never builds a message.

use std::borrow::Cow;

use cvet_ir::BlockId;
use cvet_reports::Step;

use crate::solver::{SetId, Value};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub(super) struct EventId(u32);

impl EventId {
    pub const START: Self = Self(u32::MAX);
}

/// One execution of an instruction or terminator, for all the paths that reach it together.
/// Its position in the engine's list is the tick.
#[derive(Clone, Copy, Debug)]
pub(super) struct Site {
    pub frame: u32,
    pub block: BlockId,
    /// The terminator comes after the last instruction.
    pub index: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Event {
    pub previous: EventId,
    pub tick: u32,
    pub kind: EventKind,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum EventKind {
    /// An instruction ran. For a copy of memory, `value` is the source. For a call with an unknown
    /// result, `address` is a null pointer that it was given.
    Executed {
        value: Value,
        address: Value,
    },
    Assumed {
        value: Value,
        set: SetId,
    },
    Jumped {
        target: BlockId,
        is_assumed: bool,
        /// The condition, or what a switch selects by.
        tested: Value,
    },
    /// The tick is the call's.
    Entered {
        frame: u32,
    },
    /// The callee gets a pointer into an object that the path has made.
    Passed {
        frame: u32,
        region: Value,
    },
    /// The tick is that of the callee's terminator.
    Returned {
        value: Option<Value>,
    },
    Threw,
    /// A variable that need not change in a round was made unknown.
    Widened {
        old: Value,
        new: Value,
    },
    Noted(u32),
}

pub(super) enum Remark {
    Text(Cow<'static, str>),
    /// Shown only if no later one of this kind has the same subject.
    Latest(Cow<'static, str>),
    /// Where a pointer was obtained. Of several into one object, only the one at fault is shown.
    Source(&'static str),
    /// What happened inside a function that is known by its summary.
    Steps(cvet_ir::Name, Vec<Step>),
}

pub(super) struct Note {
    pub subject: Value,
    pub remark: Remark,
    /// It tells of the subject's release.
    pub is_release: bool,
}

#[derive(Default)]
pub(super) struct Trail {
    events: Vec<Event>,
    pub notes: Vec<Note>,
}

impl Trail {
    pub fn push(&mut self, event: Event) -> EventId {
        self.events.push(event);
        EventId(self.events.len() as u32 - 1)
    }

    /// The events that led to `last`, the latest first.
    pub fn ancestry(&self, last: EventId) -> impl Iterator<Item = (EventId, Event)> {
        let find = |id: EventId| Some((id, *self.events.get(id.0 as usize)?));
        std::iter::successors(find(last), move |(_, event)| find(event.previous))
    }

    /// The first tick that produced the value, of those that pass a test.
    pub fn first_load_of(&self, wanted: Value, is_load: impl Fn(u32) -> bool) -> Option<u32> {
        let produces = |event: &&Event| matches!(event.kind, EventKind::Executed { value, .. } if value == wanted);
        self.events.iter().filter(produces).map(|event| event.tick).find(|&tick| is_load(tick))
    }

    /// The events that led to `last`, in order.
    pub fn path(&self, last: EventId) -> Vec<Event> {
        let mut path: Vec<Event> = self.ancestry(last).map(|(_, event)| event).collect();
        path.reverse();
        path
    }
}
