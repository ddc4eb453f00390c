//! The history of all paths, as a tree of small events. A report's notes come from replaying one
//! branch of it, so a path without a report never builds a message.

use std::borrow::Cow;

use cvet_ir::BlockId;

use super::Provenance;
use crate::solver::{SetId, Value};
use crate::summary::Trace;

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
    /// An instruction ran. For a copy of memory, `value` is the source.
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
        /// The numbers with which the path goes this way.
        set: SetId,
    },
    /// A call has several outcomes, and the path takes this one. The note tells how it comes about.
    Chose {
        outcome: u8,
        provenance: Provenance,
        note: Option<u32>,
    },
    /// A summarised callee stores a pointer or a zero.
    Stored {
        address: Value,
        value: Value,
    },
    /// A summarised callee returns one of its arguments.
    Forwarded {
        argument: u32,
    },
    /// The path had the defect of this group, and goes on in case that turns out doubtful.
    Faulted(u32),
    /// The tick is the call's.
    Entered {
        frame: u32,
    },
    /// The tick is that of the callee's terminator.
    Returned {
        value: Option<Value>,
    },
    Threw,
    /// From here on, one round of a loop stands for all the later ones.
    Widened,
    Noted(u32),
}

pub(super) enum Remark {
    Text(Cow<'static, str>),
    /// Shown only if no later one of this kind has the same subject.
    Latest(Cow<'static, str>),
    /// Where a pointer was obtained. Of several into one object, only the one at fault is shown.
    Source(&'static str),
    /// What a summarised callee does to the subject.
    Inside(cvet_ir::Name, Trace),
    /// How a summarised callee comes to end as it does.
    Outcome(cvet_ir::Name, Trace),
}

pub(super) struct Note {
    pub subject: Value,
    pub remark: Remark,
    /// It tells of a state that may be bad, and not just where the subject comes from.
    pub is_state: bool,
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

    /// The events of all paths at one tick.
    pub fn at(&self, tick: u32) -> impl Iterator<Item = (EventId, Event)> {
        let first = self.events.partition_point(|event| event.tick < tick);
        let events = self.events[first..].iter().take_while(move |event| event.tick == tick);
        (first as u32..).map(EventId).zip(events.copied())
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
