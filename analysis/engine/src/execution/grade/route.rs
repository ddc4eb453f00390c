//! One path to one instruction, and the decisions on it.

use std::cell::RefCell;

use cvet_ir::{BlockId, BranchKind, Terminator};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::flow::leading_to;
use crate::execution::trail::{Event, EventId, EventKind};
use crate::execution::{Engine, Provenance};

/// A place on the path where it could have gone another way.
#[derive(Clone, Copy, Debug)]
pub(in crate::execution) struct Decision {
    pub position: usize,
    pub provenance: Provenance,
}

pub(in crate::execution) struct Route<'a, 'p> {
    pub engine: &'a Engine<'p>,
    pub path: &'a [Event],
    /// Where the path ends.
    pub tick: u32,
    /// By frame and goal.
    leading: RefCell<FxHashMap<(u32, BlockId), Vec<bool>>>,
}

/// Which way a path went at a tick. Paths that went the same way have equal ones.
fn outcome_of(event: &Event) -> Option<(u32, usize)> {
    match event.kind {
        EventKind::Jumped { target, .. } => Some((event.tick, target.index())),
        EventKind::Chose { outcome, .. } => Some((event.tick, outcome.into())),
        _ => None,
    }
}

impl<'a, 'p> Route<'a, 'p> {
    pub fn new(engine: &'a Engine<'p>, path: &'a [Event], tick: u32) -> Self {
        Self { engine, path, tick, leading: RefCell::default() }
    }

    pub fn frame_of(&self, position: usize) -> u32 {
        self.engine.sites[self.path[position].tick as usize].frame
    }

    pub fn block_of(&self, position: usize) -> BlockId {
        self.engine.sites[self.path[position].tick as usize].block
    }

    pub fn last_frame(&self) -> u32 {
        self.engine.sites[self.tick as usize].frame
    }

    /// Whether the frame is still running at the end of the path.
    pub fn is_on_stack(&self, frame: u32) -> bool {
        self.engine.lineage(self.last_frame()).any(|running| running == frame)
    }

    /// The tick in `frame` from which the instruction at `tick` is reached, by calls or directly.
    pub fn tick_in(&self, frame: u32, mut tick: u32) -> Option<u32> {
        while self.engine.sites[tick as usize].frame != frame {
            tick = self.engine.frame_at(tick).call_tick?;
        }
        Some(tick)
    }

    pub fn block_in(&self, frame: u32, tick: u32) -> Option<BlockId> {
        Some(self.engine.sites[self.tick_in(frame, tick)? as usize].block)
    }

    pub fn leads(&self, frame: u32, from: BlockId, goal: BlockId) -> bool {
        let running = &self.engine.frames[frame as usize];
        let mut known = self.leading.borrow_mut();
        known.entry((frame, goal)).or_insert_with(|| leading_to(running.body, running.plan, goal))
            [from.index()]
    }

    pub fn terminator_at(&self, position: usize) -> Option<(&'p Terminator, BlockId)> {
        let event = self.path.get(position)?;
        let EventKind::Jumped { target, .. } = event.kind else { return None };
        Some((&self.engine.block_at(event.tick).terminator, target))
    }

    /// The arms that a branch did not take. One that aborts is no choice, but a requirement.
    pub fn other_arms(&self, position: usize) -> SmallVec<[BlockId; 2]> {
        let mut arms = SmallVec::new();
        if let Some((terminator, taken)) = self.terminator_at(position)
            && !matches!(terminator, Terminator::Branch { kind: BranchKind::Implicit, .. })
        {
            let plan = self.engine.frame_at(self.path[position].tick).plan;
            let is_choice = |arm| plan.can_leave(arm) || !plan.can_leave(taken);
            terminator.for_each_target(|arm| {
                arms.extend((arm != taken && is_choice(arm)).then_some(arm))
            });
        }
        arms
    }

    /// For the condition of a loop, whether the path goes round.
    pub fn stays_in_loop(&self, position: usize) -> Option<bool> {
        let (Terminator::Branch { kind: BranchKind::Loop, .. }, target) =
            self.terminator_at(position)?
        else {
            return None;
        };
        let loops = &self.engine.frame_at(self.path[position].tick).plan.loops;
        Some(loops.innermost(self.block_of(position))?.contains(target))
    }

    /// Whether only the arm that a branch took leads to the instruction at a later tick.
    pub fn encloses(&self, position: usize, tick: u32) -> bool {
        let (frame, arms) = (self.frame_of(position), self.other_arms(position));
        let Some((goal, (_, taken))) = self.block_in(frame, tick).zip(self.terminator_at(position))
        else {
            return false;
        };
        self.leads(frame, taken, goal)
            && !arms.is_empty()
            && arms.iter().all(|&arm| !self.leads(frame, arm, goal))
    }

    /// The branches on which it depends whether the end of the path is reached, in order. Of a
    /// loop's rounds only the last counts.
    pub fn guards(&self) -> Vec<usize> {
        let last = self.engine.lineage(self.last_frame());
        let mut later: FxHashSet<_> =
            last.filter_map(|it| Some((it, self.block_in(it, self.tick)?))).collect();
        let (mut guards, mut seen) = (Vec::new(), FxHashSet::default());
        for position in (0..self.path.len()).rev() {
            let (frame, block) = (self.frame_of(position), self.block_of(position));
            if self.terminator_at(position).is_some()
                && self.is_on_stack(frame)
                && seen.insert((frame, block))
            {
                let running = &self.engine.frames[frame as usize];
                let has_met = running
                    .plan
                    .joins(running.body)
                    .of(block)
                    .is_some_and(|it| later.contains(&(frame, it)));
                guards.extend(
                    (!has_met && !self.other_arms(position).is_empty()).then_some(position),
                );
            }
            later.insert((frame, block));
        }
        guards.reverse();
        guards
    }

    /// The decision that an event is, if it is one.
    pub fn decision_at(&self, position: usize) -> Option<Decision> {
        let provenance = match self.path[position].kind {
            EventKind::Jumped { is_assumed: true, tested, .. } => {
                self.engine.provenance(tested).unwrap_or(Provenance::Havoc)
            }
            EventKind::Chose { provenance, .. } => provenance,
            EventKind::Threw if self.engine.instruction_at(self.path[position].tick).is_some() => {
                Provenance::External
            }
            _ => return None,
        };
        Some(Decision { position, provenance })
    }

    /// Whether another path went the way that this one does at a position.
    pub fn agrees(&self, other: EventId, position: usize) -> bool {
        let event = &self.path[position];
        let mut recent =
            self.engine.trail.ancestry(other).map(|it| it.1).take_while(|it| it.tick >= event.tick);
        outcome_of(event).is_none_or(|outcome| recent.any(|it| outcome_of(&it) == Some(outcome)))
    }

    /// The decision at which another path parts from this one.
    pub fn parting(&self, other: EventId) -> Option<Decision> {
        let rest = self.path.get(1..)?;
        let mut ancestors = self.engine.trail.ancestry(other);
        let own =
            ancestors.find_map(|(id, _)| rest.binary_search_by_key(&id, |it| it.previous).ok());
        (own.map_or(0, |it| it + 1)..self.path.len())
            .find_map(|position| self.decision_at(position))
    }

    /// The paths that took the same branch together with this one, and whether they went its way.
    pub fn companions(&self, position: usize) -> impl Iterator<Item = (EventId, bool)> {
        let own = self.path[position];
        let jumps = self
            .engine
            .trail
            .at(own.tick)
            .filter(|it| matches!(it.1.kind, EventKind::Jumped { .. }));
        jumps.map(move |(id, event)| (id, outcome_of(&event) == outcome_of(&own)))
    }

    /// The decision that settles a branch: the branch itself, or the earlier one that set a flag
    /// or a result. `None` if every path that agrees at `given` goes the same way here.
    pub fn deciding(&self, position: usize, given: Option<usize>) -> Option<Decision> {
        let EventKind::Jumped { is_assumed: false, tested, .. } = self.path[position].kind else {
            return self.decision_at(position);
        };
        let rivals = self.companions(position).filter(|&(other, is_alike)| {
            !is_alike && given.is_none_or(|given| self.agrees(other, given))
        });
        let found =
            rivals.filter_map(|(other, _)| self.parting(other)).max_by_key(|it| it.position)?;
        Some(Decision {
            provenance: self.engine.provenance(tested).unwrap_or(found.provenance),
            ..found
        })
    }
}
