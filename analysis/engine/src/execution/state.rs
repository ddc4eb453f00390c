//! All that is known at one point of one path.

use cvet_ir::TypeId;

use super::facts::Entry;
use super::store::Store;
use super::summarize::Footprint;
use super::trail::EventId;
use crate::solver::{Constraints, Value};

#[derive(Clone)]
pub(crate) struct State {
    /// The live slots of all running functions, sorted by a number that includes the function's
    /// `slot_base`. A slot that is missing is uninitialised.
    pub(super) slots: Vec<(u32, Value)>,
    pub(super) store: Store,
    pub(super) constraints: Constraints,
    pub(super) facts: Vec<Entry>,
    /// The result of the call that is ending.
    pub(super) result: Option<Value>,
    /// The exception that is in flight or being handled.
    pub(super) exception: Option<Exception>,

    // What follows describes how the path came here, and does not make two states differ.
    pub(super) last_event: EventId,
    pub(super) footprint: Footprint,
    /// Its number among all arrivals at instructions of the first function.
    pub(super) arrival: Option<u32>,
    /// The group of the defect that has ended it.
    pub(super) fault: Option<u32>,
    /// How many symbols the current instruction has made up.
    pub(super) fresh_count: u32,
    pub(super) loop_marks: LoopMarks,
    pub(super) is_stopped: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(super) struct Exception {
    pub object: Value,
    /// `None` if a callee that was not followed is merely supposed to have thrown.
    pub ty: Option<TypeId>,
}

/// How the exit tests went in the current round of each running loop, one bit a level.
#[derive(Clone, Copy, Default)]
pub(super) struct LoopMarks {
    /// A test had a known outcome.
    pub decided: u32,
    /// A counter was compared with a limit that it will soon reach.
    pub counted: u32,
    /// A test could go either way, or the limit is far off.
    pub open: u32,
}

impl State {
    pub(super) fn new() -> Self {
        Self {
            slots: Vec::new(),
            store: Store::default(),
            constraints: Constraints::default(),
            facts: Vec::new(),
            result: None,
            exception: None,
            last_event: EventId::START,
            footprint: Footprint::default(),
            arrival: None,
            fault: None,
            fresh_count: 0,
            loop_marks: LoopMarks::default(),
            is_stopped: false,
        }
    }

    pub(super) fn slot(&self, key: u32) -> Value {
        match self.slots.last() {
            Some(&(last, value)) if last == key => value,
            _ => match self.slots.binary_search_by_key(&key, |entry| entry.0) {
                Ok(position) => self.slots[position].1,
                Err(_) => Value::UNDEFINED,
            },
        }
    }

    pub(super) fn set_slot(&mut self, key: u32, value: Value) {
        let position = match self.slots.last() {
            Some(last) if last.0 >= key => self.slots.binary_search_by_key(&key, |entry| entry.0),
            _ => Err(self.slots.len()),
        };
        match (position, value) {
            (Ok(position), Value::UNDEFINED) => _ = self.slots.remove(position),
            (Err(_), Value::UNDEFINED) => {}
            (Ok(position), _) => self.slots[position].1 = value,
            (Err(position), _) => self.slots.insert(position, (key, value)),
        }
    }

    pub(super) fn has_obligations(&self) -> bool {
        self.facts.iter().any(|entry| entry.is_obligation)
    }

    /// Whether the same things can happen from here on.
    pub(super) fn is_equivalent(&self, other: &Self) -> bool {
        self.slots == other.slots
            && self.constraints == other.constraints
            && self.facts == other.facts
            && (self.result, self.exception) == (other.result, other.exception)
            && self.footprint.kept_pointers == other.footprint.kept_pointers
            && self.store == other.store
    }
}
