//! Finds the decisions that make a value bad: those that lead to where it comes from, those that
//! pass by something that would have mended it, and those that say what it is.

use cvet_ir::{BlockId, Operand};

use super::Route;
use super::route::Decision;
use crate::execution::explain::{Holder, Origin};
use crate::execution::store::Bits;
use crate::execution::trail::EventKind;
use crate::solver::Value;

/// Something on another path that would have mended the value.
enum Mend {
    /// An assignment in a block of a frame.
    Block(u32, BlockId),
    Tick(u32),
}

/// What the value's being bad rests on.
#[derive(Default)]
pub(super) struct Grounds {
    /// The ticks and positions of the events without which it would not be.
    sources: Vec<usize>,
    /// Each with the part of the path in which it would have helped.
    mends: Vec<(std::ops::Range<usize>, Mend)>,
    /// The assumptions that make it so, by their positions.
    pub assumptions: Vec<usize>,
}

impl Grounds {
    pub fn add_source(&mut self, position: usize) {
        self.sources.push(position);
    }

    pub fn first_source(&self) -> Option<usize> {
        self.sources.iter().chain(&self.assumptions).copied().min()
    }

    /// The way of a value to its use, from a position on.
    pub fn add_origin(&mut self, route: &Route, origin: &Origin, start: usize) {
        self.sources.extend(origin.moves.iter().filter(|&&position| position >= start));
        for stay in origin.stays.iter().filter(|stay| stay.until > start) {
            let span = stay.from.max(start)..stay.until;
            match stay.holder {
                Holder::Slot { frame, slot } => {
                    let cfg = &route.engine.frames[frame as usize].body.cfg;
                    let writes = |block: &BlockId| {
                        cfg[*block]
                            .instructions
                            .iter()
                            .any(|it| it.operation.dests().contains(&slot))
                    };
                    self.mends.extend(
                        cfg.node_indices()
                            .filter(writes)
                            .map(|it| (span.clone(), Mend::Block(frame, it))),
                    );
                }
                Holder::Memory(address) => self.add_memory(route, address, 1, span),
                Holder::Result => {}
            }
        }
    }

    /// The bytes must stay as they are along a part of the path.
    pub fn add_memory(
        &mut self,
        route: &Route,
        address: Value,
        size: i128,
        span: std::ops::Range<usize>,
    ) {
        let terms = &route.engine.terms;
        let (region, offset) = terms.split_address(address);
        let bits = terms.as_integer(offset).map_or(Bits::ALL, |at| Bits::of_bytes(at, at + size));
        let writes = route
            .engine
            .history
            .writes
            .iter()
            .filter(|it| it.region == region && it.bits.overlaps(bits));
        self.mends.extend(writes.map(|write| (span.clone(), Mend::Tick(write.tick))));
    }

    /// A resource must be neither released nor handed on, from a position to the end.
    pub fn add_loss(&mut self, route: &Route, resource: Value, start: usize) {
        let disposals = route.engine.history.disposals.iter().filter(|it| it.0 == resource);
        self.mends.extend(disposals.map(|it| (start..route.path.len(), Mend::Tick(it.1))));
    }

    /// Whether a branch or a case passes by a mend.
    pub fn is_passed_at(&self, route: &Route, position: usize) -> bool {
        let (event, frame) = (route.path[position], route.frame_of(position));
        let mut mends = self.mends.iter().filter(|it| it.0.contains(&position)).map(|it| &it.1);
        let Some((_, taken)) = route.terminator_at(position) else {
            return mends.any(|mend| matches!(*mend, Mend::Tick(tick) if tick == event.tick));
        };
        let arms = route.other_arms(position);
        mends.any(|mend| {
            let block = match *mend {
                Mend::Block(owner, block) => Some(block).filter(|_| owner == frame),
                Mend::Tick(tick) => route.block_in(frame, tick),
            };
            block.is_some_and(|block| {
                arms.iter().any(|&arm| route.leads(frame, arm, block))
                    && !route.leads(frame, taken, block)
                    && route
                        .block_in(frame, route.tick)
                        .is_none_or(|goal| route.leads(frame, block, goal))
            })
        })
    }

    /// Whether a branch or a case leads to a source, where another would have gone on without it.
    pub fn is_chosen_at(&self, route: &Route, position: usize) -> bool {
        let (tick, frame) = (route.path[position].tick, route.frame_of(position));
        if route.terminator_at(position).is_none() {
            return self.sources.iter().any(|&source| {
                route
                    .tick_in(frame, route.path[source].tick)
                    .is_some_and(|it| route.engine.is_same_call(it, tick))
            });
        }
        let (arms, goal) = (route.other_arms(position), route.block_in(frame, route.tick));
        let later =
            self.sources.iter().chain(&self.assumptions).filter(|&&source| source > position);
        later.filter_map(|&source| route.block_in(frame, route.path[source].tick)).any(|block| {
            block != route.block_of(position)
                && arms.iter().any(|&arm| {
                    !route.leads(frame, arm, block)
                        && goal.is_none_or(|goal| route.leads(frame, arm, goal))
                })
        })
    }

    /// Whether a branch or a case makes one of the assumptions.
    pub fn is_assumed_at(&self, route: &Route, position: usize) -> bool {
        self.assumptions.iter().any(|&it| route.path[it].tick == route.path[position].tick)
    }
}

impl Route<'_, '_> {
    /// The open decisions among the branches and cases that pass a test. Each has the position of
    /// its branch, even if an earlier one settles it.
    pub(super) fn open_decisions(&self, matters: impl Fn(usize) -> bool) -> Vec<Decision> {
        let mut found: Vec<Decision> = Vec::new();
        for (position, event) in self.path.iter().enumerate() {
            // A function of the library usually succeeds.
            let is_choice = matches!(
                event.kind,
                EventKind::Jumped { .. }
                    | EventKind::Chose { outcome: 1.., .. }
                    | EventKind::Chose { note: Some(_), .. }
            );
            if is_choice && matters(position) {
                let given = found.last().map(|last| last.position);
                found.extend(self.deciding(position, given).map(|it| Decision { position, ..it }));
            }
        }
        found
    }

    /// Whether a branch names one of the variables through which the value went.
    pub(super) fn tests_variable(&self, position: usize, origin: &Origin) -> bool {
        let frame = self.frame_of(position);
        self.compared_with_constant(position).is_some_and(|tested| {
            let running = &self.engine.frames[frame as usize];
            let loaded = || match (running.plan.definition(running.body, tested), tested) {
                (Some(_), Operand::Slot(slot)) => {
                    self.path[..position].iter().rev().take(4).find_map(|event| match event.kind {
                        EventKind::Executed { address, .. }
                            if self.engine.instruction_at(event.tick)?.operation.dests()
                                == [slot] =>
                        {
                            Some(Holder::Memory(address))
                        }
                        _ => None,
                    })
                }
                _ => None,
            };
            let holder = loaded().or(match tested {
                Operand::Slot(slot) => Some(Holder::Slot { frame, slot }),
                _ => None,
            });
            origin.stays.iter().any(|stay| {
                Some(stay.holder) == holder && (stay.from..stay.until).contains(&position)
            })
        })
    }

    /// What a branch tests, by itself or against a constant.
    pub(super) fn compared_with_constant(&self, position: usize) -> Option<Operand> {
        use cvet_ir::{Operation, Terminator};
        let (&Terminator::Branch { mut condition, .. }, _) = self.terminator_at(position)? else {
            return None;
        };
        let frame = self.engine.frame_at(self.path[position].tick);
        loop {
            condition = match frame.plan.definition(frame.body, condition).map(|it| &it.operation) {
                Some(&Operation::Binary { operator, left, right, .. })
                    if operator.is_comparison() =>
                {
                    match (left, right) {
                        (tested, Operand::Integer(..)) | (Operand::Integer(..), tested) => tested,
                        _ => return None,
                    }
                }
                Some(
                    &(Operation::Cast { value, .. } | Operation::Unary { operand: value, .. }),
                ) => value,
                _ => return Some(condition),
            };
        }
    }
}
