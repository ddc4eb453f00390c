//! The defects that checkers propose, each with some of the paths that lead to it.

use cvet_ir::Scalar;
use rustc_hash::FxHashSet;

use super::store::Bits;
use super::summarize::Demand;
use super::trail::EventId;
use super::{Context, Defect, Engine};
use crate::solver::{IntegerSet, Value};

/// How many paths to one defect are kept, in all and from one execution of its instruction.
const MOST_CANDIDATES: usize = 24;
const MOST_AT_ONE_TICK: usize = 8;

/// A defect whose path is yet to be graded.
pub(super) struct Candidate {
    pub defect: Defect,
    /// The values of the defect's causes.
    pub causes: Vec<Value>,
    pub tick: u32,
    pub last_event: EventId,
    /// Which of [`History::arrivals`] the path is, unless only some of its values are bad.
    pub arrival: Option<u32>,
    /// The use is inside a summarised callee.
    pub demand: Option<Demand>,
    /// The value is bad if the call at this tick failed, which nothing has tested.
    pub failure: Option<u32>,
}

/// The paths to one defect, in order of discovery.
pub(super) struct Group {
    pub candidates: Vec<Candidate>,
    /// Of all the paths to it, also those that are not kept.
    pub arrivals: FxHashSet<u32>,
}

pub(super) struct Write {
    pub region: Value,
    pub bits: Bits,
    pub tick: u32,
}

/// A return from the function where the paths start.
pub(super) struct Exit {
    pub arrival: Option<u32>,
    pub last_event: EventId,
    pub results: IntegerSet,
    /// The result is a pointer that is not null, true, or a number that is not negative.
    pub is_success: bool,
}

/// What all the paths have done, against which a path to a defect is compared.
#[derive(Default)]
pub(super) struct History {
    /// The paths that reached each instruction of the function where they started, in order.
    pub arrivals: Vec<(u32, EventId)>,
    pub writes: Vec<Write>,
    pub exits: Vec<Exit>,
    /// When a resource was released, stored or handed on.
    pub disposals: Vec<(Value, u32)>,
}

impl History {
    pub fn writes_at(&self, tick: u32) -> impl Iterator<Item = &Write> {
        let first = self.writes.partition_point(|write| write.tick < tick);
        self.writes[first..].iter().take_while(move |write| write.tick == tick)
    }
}

impl Engine<'_> {
    /// The paths that get to the candidate's place in the first function and do not have its defect.
    pub(super) fn good_arrivals<'a>(
        &'a self,
        group: &'a Group,
        candidate: &Candidate,
    ) -> impl Iterator<Item = (u32, EventId)> {
        let mut tick = candidate.tick;
        while let Some(call) = self.frame_at(tick).call_tick {
            tick = call;
        }
        let place = |tick: u32| (self.sites[tick as usize].block, self.sites[tick as usize].index);
        let wanted = place(tick);
        let arrivals = (0..).zip(&self.history.arrivals);
        arrivals
            .filter(move |(index, it)| place(it.0) == wanted && !group.arrivals.contains(index))
            .map(|it| *it.1)
    }
}

impl Context<'_, '_> {
    /// Gives the number of the defect's group.
    pub(super) fn propose(&mut self, mut defect: Defect) -> u32 {
        let demanded = self.engine.demand.as_ref().and_then(|demand| demand.value);
        let causes = defect
            .causes
            .iter()
            .map(|&operand| demanded.unwrap_or_else(|| self.value(operand)))
            .collect();
        let engine = &mut *self.engine;
        let span = *defect.span.get_or_insert_with(|| engine.span_at(engine.tick));
        let first_call = |tick: u32| {
            engine
                .stack(engine.sites[tick as usize].frame)
                .filter_map(|it| it.call_tick)
                .last()
                .map(|it| engine.span_at(it))
        };
        let is_same = |other: &Candidate| {
            other.defect.checker == defect.checker
                && other.defect.identity.or(other.defect.span) == defect.identity.or(Some(span))
                && (defect.identity.is_some()
                    || other.defect.message == defect.message
                        && first_call(other.tick) == first_call(engine.tick))
        };
        let known = engine.groups.iter().rposition(|group| is_same(&group.candidates[0]));
        let index = known.unwrap_or_else(|| {
            engine.groups.push(Group { candidates: Vec::new(), arrivals: FxHashSet::default() });
            engine.groups.len() - 1
        });
        let (tick, arrival, group) = (engine.tick, self.state.arrival, &mut engine.groups[index]);
        group.arrivals.extend(arrival);
        let at_this_tick = group.candidates.iter().filter(|it| it.tick == tick).count();
        if group.candidates.len() < MOST_CANDIDATES && at_this_tick < MOST_AT_ONE_TICK {
            let (last_event, demand, failure) =
                (self.state.last_event, engine.demand.clone(), engine.supposed_failure);
            group.candidates.push(Candidate {
                defect,
                causes,
                tick,
                last_event,
                arrival,
                demand,
                failure,
            });
        }
        index as u32
    }

    /// Notes that this path changes memory, where others may not.
    pub(super) fn log_write(&mut self, region: Value, bits: Bits) {
        let (writes, tick) = (&mut self.engine.history.writes, self.engine.tick);
        if writes
            .last()
            .is_none_or(|last| (last.region, last.bits, last.tick) != (region, bits, tick))
        {
            writes.push(Write { region, bits, tick });
        }
    }

    pub(super) fn log_exit(&mut self, result: Option<(Value, Scalar)>) {
        let results = result.map_or(IntegerSet::only(0), |it| self.possible(it.0));
        let is_success = result.is_some_and(|(_, ty)| {
            if ty.is_pointer() || ty == Scalar::BOOL {
                !results.contains(0)
            } else {
                results.bounds().0 >= 0
            }
        });
        self.engine.history.exits.push(Exit {
            arrival: self.state.arrival,
            last_event: self.state.last_event,
            results,
            is_success,
        });
    }

    /// Notes that this path releases something whose loss, on another path, is a defect.
    pub fn log_release(&mut self, subject: Value) {
        self.engine.history.disposals.push((subject, self.engine.tick));
    }

    /// Notes that this path meets an obligation, or puts its subject where someone else may.
    pub(super) fn log_disposal(&mut self, value: Value) {
        let (base, tick) = (self.base(value), self.engine.tick);
        if self.state.facts.iter().any(|it| it.is_obligation && self.base(it.subject) == base)
            && !self.engine.is_widening
            && self.engine.history.disposals.last() != Some(&(base, tick))
        {
            self.engine.history.disposals.push((base, tick));
        }
    }
}
