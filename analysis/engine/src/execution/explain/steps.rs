//! Chooses the events of a path that bear on the defect, and words them.

use std::collections::{BTreeMap, BTreeSet};

use cvet_frontend::{Span, TokenKind};
use cvet_ir::locate::{location, short_text};
use cvet_ir::{BlockId, Body, BranchKind, FunctionFlags, Operand, Terminator};
use cvet_reports::{Step, StepKind};

use super::Replay;
use super::origin::Origin;
use crate::execution::trail::{EventKind, Note, Remark};

/// A branch that is worth a step.
pub(super) struct Branch {
    /// Its position in the path.
    pub index: usize,
    /// One of its arms, and not the other, changes a variable that the defect depends on.
    pub is_cause: bool,
    /// It decides whether the faulty operation runs.
    pub is_guard: bool,
    /// What it controls writes a variable that the defect depends on.
    pub sets_variable: bool,
}

/// Beyond this many blocks, the arms of a branch are not searched for the point where they meet.
const LARGEST_REGION: usize = 2000;

/// The blocks that run or not depending on the branch at the end of `start`, and whether its arms
/// meet again.
fn controlled_blocks(body: &Body, start: BlockId) -> (BTreeSet<BlockId>, bool) {
    let (mut frontier, mut region) = (BTreeMap::<BlockId, u64>::new(), BTreeSet::new());
    let mut arm = 1u64;
    body.cfg[start].terminator.for_each_target(|target| {
        *frontier.entry(target).or_default() |= arm;
        arm = arm.rotate_left(1);
    });
    while let Some((block, arms)) = frontier.pop_first() {
        if frontier.is_empty() && arms.count_ones() > 1 {
            return (region, true);
        }
        if !region.insert(block) || region.len() > LARGEST_REGION {
            break;
        }
        body.cfg[block].terminator.for_each_target(|target| {
            if target > block {
                *frontier.entry(target).or_default() |= arms;
            }
        });
    }
    (region, false)
}

impl<'a> Replay<'a, '_> {
    fn note_at(&self, index: usize) -> Option<&'a Note> {
        let EventKind::Noted(note) = self.path[index].kind else { return None };
        let (note, terms) = (&self.engine.trail.notes[note as usize], &self.engine.terms);
        if matches!(note.remark, Remark::Latest(_) | Remark::Source(_)) {
            return self.chosen_notes.contains(&index).then_some(note);
        }
        let is_about = |&subject| terms.base(subject) == terms.base(note.subject);
        let is_result =
            matches!(note.remark, Remark::Steps(..)) && self.candidate.causes.iter().any(is_about);
        (is_result || self.candidate.defect.subjects.iter().any(is_about)).then_some(note)
    }

    /// The positions of the events that have something to say.
    fn notable(&self, origins: &[Origin]) -> Vec<usize> {
        let traced = origins.iter().flat_map(|origin| &origin.notes).map(|note| note.0);
        let mut all: Vec<usize> =
            traced.chain((0..self.path.len()).filter(|&it| self.note_at(it).is_some())).collect();
        all.sort_unstable();
        all
    }

    /// The block of `frame` from which the instruction at `tick` is reached, by calls or directly.
    pub(super) fn block_in(&self, frame: u32, mut tick: u32) -> Option<BlockId> {
        while self.engine.sites[tick as usize].frame != frame {
            tick = self.engine.frame_at(tick).call_tick?;
        }
        Some(self.engine.sites[tick as usize].block)
    }

    pub(super) fn relevant_branches(
        &self,
        origins: &[Origin],
        zero_tests: &[Option<usize>],
    ) -> Vec<Branch> {
        let (terms, notable) = (&self.engine.terms, self.notable(origins));
        let mut symbols = Vec::new();
        for &value in self.candidate.causes.iter().chain(&self.candidate.defect.subjects) {
            terms.for_each_leaf(value, &mut |leaf| symbols.push(leaf));
        }
        let mut branches: Vec<Branch> = Vec::new();
        let mut seen = BTreeSet::new();
        for (index, event) in self.path.iter().enumerate().rev() {
            let EventKind::Jumped { is_assumed: true, target, .. } = event.kind else { continue };
            let site = self.engine.sites[event.tick as usize];
            if !seen.insert((site.frame, site.block, target)) {
                continue;
            }
            let body = self.engine.frame_at(event.tick).body;
            let (region, meets) = controlled_blocks(body, site.block);
            let controls =
                |tick| self.block_in(site.frame, tick).is_some_and(|it| region.contains(&it));
            let later = &notable[notable.partition_point(|&it| it < index)..];
            let controls_note = later.iter().any(|&it| controls(self.path[it].tick));
            let is_variable =
                |operand| origins.iter().any(|it| it.variables.contains(&(site.frame, operand)));
            let sets_variable =
                region.iter().flat_map(|&it| &body.cfg[it].instructions).any(|instruction| {
                    let mut is_written = instruction
                        .operation
                        .dests()
                        .iter()
                        .any(|&it| is_variable(Operand::Slot(it)));
                    if instruction.operation.may_write_memory() {
                        instruction.operation.for_each_operand(|it| {
                            is_written |= !matches!(it, Operand::Slot(_)) && is_variable(it)
                        });
                    }
                    is_written
                });
            let is_about_value = index.checked_sub(1).is_some_and(|previous| {
                zero_tests.contains(&Some(previous))
                    || self.is_on_stack(site.frame)
                        && matches!(self.path[previous].kind, EventKind::Assumed { value, .. } if terms.any_leaf(value, |it| symbols.contains(&it)))
            });
            // What leaks is lost by all that did not release it, so the last choices matter.
            let is_last_choice = origins.is_empty()
                && branches.len() < 2
                && self.is_on_stack(site.frame)
                && notable.first().is_some_and(|&it| it < index);
            let is_guard = controls(self.candidate.tick);
            let chooses_result = (origins.iter().flat_map(|origin| &origin.returns)).any(|&it| {
                it > index && self.frame_of(it) == site.frame && controls(self.path[it].tick)
            });
            if chooses_result
                || controls_note
                || sets_variable
                || is_about_value
                || is_last_choice
                || is_guard
            {
                let is_loop = matches!(
                    body.cfg[site.block].terminator,
                    Terminator::Branch { kind: BranchKind::Loop, .. }
                );
                branches.push(Branch {
                    index,
                    is_guard: is_guard && self.stays_in_loop(index) != Some(false),
                    sets_variable,
                    is_cause: !is_loop
                        && (chooses_result || meets && (controls_note || sets_variable)),
                });
            }
        }
        branches
    }

    fn branch_text(&self, index: usize) -> Option<(String, Span)> {
        let event = self.path[index];
        let EventKind::Jumped { target, .. } = event.kind else { return None };
        let (block, source) = (self.engine.block_at(event.tick), self.engine.unit.source);
        let span = self.engine.span_at(event.tick);
        let subject = short_text(source, span)
            .map_or_else(|| "the condition".to_owned(), |text| format!("'{text}'"));
        match block.terminator {
            Terminator::Branch { kind: BranchKind::Implicit, .. } => None,
            // The test of a range-based loop has the span of the range.
            Terminator::Branch { kind: BranchKind::Loop, if_true, .. }
                if source.tokens[..span.start as usize]
                    .last()
                    .is_some_and(|it| it.kind == TokenKind::Colon) =>
            {
                let range =
                    short_text(source, span).map_or("the range".to_owned(), |it| format!("'{it}'"));
                let rest = if target == if_true { "another element" } else { "no more elements" };
                Some((format!("Assuming that {range} has {rest}"), span))
            }
            Terminator::Branch { condition, if_true, .. } => {
                let ty = self
                    .engine
                    .frame_at(event.tick)
                    .body
                    .type_of(condition, self.engine.terms.pointer_type());
                let words = if ty.is_pointer() { ["null", "not null"] } else { ["false", "true"] };
                Some((
                    format!("Assuming that {subject} is {}", words[usize::from(target == if_true)]),
                    span,
                ))
            }
            Terminator::Switch { ref cases, .. } => {
                Some(match cases.iter().find(|case| case.target == target) {
                    Some(case) => (format!("Assuming that {subject} selects this case"), case.span),
                    None => (format!("Assuming that {subject} matches no case"), span),
                })
            }
            _ => None,
        }
    }

    /// `report_tick` is where the report is placed, which may be a call that leads to the defect.
    pub(super) fn steps(
        &self,
        origins: &[Origin],
        branches: &[Branch],
        report_tick: u32,
    ) -> Vec<Step> {
        let (engine, source) = (self.engine, self.engine.unit.source);
        let is_hidden = |frame| {
            engine.stack(frame).any(|it| {
                it.function.flags.intersects(FunctionFlags::SYSTEM | FunctionFlags::IMPLICIT)
            })
        };
        let mut shown: BTreeSet<u32> =
            engine.lineage(engine.sites[report_tick as usize].frame).collect();
        for index in self.notable(origins).into_iter().chain(branches.iter().map(|it| it.index)) {
            shown.extend(engine.lineage(self.frame_of(index)));
        }
        let mut steps = Vec::new();
        for (index, event) in self.path.iter().enumerate() {
            // What happens inside the system's code is shown at the call that entered it.
            let mut tick = event.tick;
            while let Some(call) = engine
                .frame_at(tick)
                .call_tick
                .filter(|_| is_hidden(engine.sites[tick as usize].frame))
            {
                tick = call;
            }
            let (span, depth) = (engine.span_at(tick), engine.frame_at(tick).depth);
            let mut add = |kind, message: String, span, depth| {
                steps.push(Step::new(kind, message, location(source, span)).at_depth(depth));
            };
            for (_, text) in origins
                .iter()
                .flat_map(|it| &it.notes)
                .filter(|note| note.0 == index && tick == event.tick)
            {
                add(StepKind::Event, text.clone(), span, depth);
            }
            match event.kind {
                EventKind::Jumped { .. }
                    if tick == event.tick && branches.iter().any(|it| it.index == index) =>
                {
                    if let Some((text, span)) = self.branch_text(index) {
                        add(StepKind::Branch, text, span, depth);
                    }
                }
                EventKind::Entered { frame } if shown.contains(&frame) && !is_hidden(frame) => {
                    add(
                        StepKind::Call,
                        format!("Calling '{}'", engine.frames[frame as usize].function.name),
                        span,
                        depth,
                    );
                }
                EventKind::Returned { .. }
                    if tick == event.tick && shown.contains(&self.frame_of(index)) =>
                {
                    let frame = engine.frame_at(tick);
                    if let Some(call) = frame.call_tick {
                        add(
                            StepKind::Return,
                            format!("Returning from '{}'", frame.function.name),
                            engine.span_at(call),
                            depth - 1,
                        );
                    }
                }
                EventKind::Threw if engine.instruction_at(event.tick).is_some() => {
                    add(
                        StepKind::Branch,
                        "Assuming that this call throws an exception".to_owned(),
                        span,
                        depth,
                    );
                }
                EventKind::Threw => {
                    add(StepKind::Event, "An exception is thrown".to_owned(), span, depth)
                }
                EventKind::Noted(_) => match self.note_at(index).map(|note| &note.remark) {
                    Some(Remark::Text(text) | Remark::Latest(text)) => {
                        add(StepKind::Event, text.to_string(), span, depth)
                    }
                    Some(&Remark::Source(text)) => {
                        add(StepKind::Event, text.to_owned(), span, depth)
                    }
                    Some(Remark::Steps(callee, inner)) => {
                        add(StepKind::Call, format!("Calling '{callee}'"), span, depth);
                        steps.extend(
                            inner.iter().map(|it| it.clone().at_depth(depth + 1 + it.depth)),
                        );
                        steps.push(
                            Step::new(
                                StepKind::Return,
                                format!("Returning from '{callee}'"),
                                location(source, span),
                            )
                            .at_depth(depth),
                        );
                    }
                    None => {}
                },
                _ => {}
            }
        }
        let depth = engine.frame_at(report_tick).depth + 1;
        steps.extend(
            self.candidate.defect.last_steps.iter().map(|it| it.clone().at_depth(depth + it.depth)),
        );
        steps.dedup();
        steps
    }
}
