//! Words the events of a path that bear on the defect.

use std::collections::BTreeSet;

use cvet_frontend::Span;
use cvet_ir::locate::{location, quotation};
use cvet_ir::{BranchKind, Terminator};
use cvet_reports::{Location, Step, StepKind};

use super::Replay;
use super::origin::Origin;
use crate::execution::Engine;
use crate::execution::grade::{Doubt, Slice};
use crate::execution::trail::{Event, EventKind, Remark};

/// The steps of a callee as its caller's.
pub(in crate::execution) fn inside_call(
    callee: &str,
    call: Location,
    inner: &[Step],
    has_returned: bool,
) -> Vec<Step> {
    let entry = Step::new(StepKind::Call, format!("Calling '{callee}'"), call.clone());
    let exit = has_returned
        .then(|| Step::new(StepKind::Return, format!("Returning from '{callee}'"), call));
    let inner = inner.iter().map(|step| step.clone().at_depth(step.depth + 1));
    [entry].into_iter().chain(inner).chain(exit).collect()
}

impl Engine<'_> {
    pub(in crate::execution) fn branch_text(&self, event: Event) -> Option<(String, Span)> {
        let EventKind::Jumped { target, is_assumed, .. } = event.kind else { return None };
        let (terminator, span) = (&self.block_at(event.tick).terminator, self.span_at(event.tick));
        let quoted = quotation(self.unit.source, span).map(|text| format!("'{text}'"));
        let subject = quoted.as_deref().unwrap_or("the condition");
        let opening = if is_assumed { "Assuming that" } else { "On this path," };
        match *terminator {
            Terminator::Branch { kind: BranchKind::Implicit, .. } => None,
            Terminator::Branch { kind: BranchKind::Loop, if_true, .. }
                if self.frame_at(event.tick).body.ranges.contains(&span) =>
            {
                let rest = if target == if_true { "another element" } else { "no more elements" };
                Some((
                    format!("{opening} {} has {rest}", quoted.as_deref().unwrap_or("the range")),
                    span,
                ))
            }
            Terminator::Branch { condition, if_true, .. } => {
                let ty =
                    self.frame_at(event.tick).body.type_of(condition, self.terms.pointer_type());
                let words = if ty.is_pointer() { ["null", "not null"] } else { ["false", "true"] };
                Some((
                    format!("{opening} {subject} is {}", words[usize::from(target == if_true)]),
                    span,
                ))
            }
            Terminator::Switch { ref cases, .. } => {
                Some(match cases.iter().find(|case| case.target == target) {
                    Some(case) => (format!("{opening} {subject} selects this case"), case.span),
                    None => (format!("{opening} {subject} matches no case"), span),
                })
            }
            _ => None,
        }
    }
}

/// Collects steps, each at the depth of the call in which it happens.
struct Story<'a, 'p> {
    engine: &'a Engine<'p>,
    steps: Vec<Step>,
}

impl Story<'_, '_> {
    fn place(&self, tick: u32) -> Location {
        location(self.engine.unit.source, self.engine.span_at(tick))
    }

    fn add(&mut self, kind: StepKind, text: impl Into<String>, tick: u32) {
        self.extend(vec![Step::new(kind, text, self.place(tick))], tick);
    }

    fn extend(&mut self, steps: Vec<Step>, tick: u32) {
        let depth = self.engine.frame_at(tick).depth;
        self.steps.extend(steps.into_iter().map(|step| step.clone().at_depth(depth + step.depth)));
    }

    fn add_remark(&mut self, remark: &Remark, tick: u32) {
        match remark {
            Remark::Text(text) | Remark::Latest(text) => {
                self.add(StepKind::Event, text.as_ref(), tick)
            }
            &Remark::Source(text) => self.add(StepKind::Event, text, tick),
            Remark::Inside(_, trace) | Remark::Outcome(_, trace) if trace.0.is_empty() => {}
            Remark::Inside(callee, trace) | Remark::Outcome(callee, trace) => {
                let steps = inside_call(callee, self.place(tick), &trace.0, true);
                // Two stories of one call are told as one.
                let is_continued = self.steps.last().zip(steps.last()).is_some_and(|(old, new)| {
                    (&old.message, &old.location) == (&new.message, &new.location)
                });
                self.steps.truncate(self.steps.len() - usize::from(is_continued));
                self.extend(steps[usize::from(is_continued)..].to_vec(), tick);
            }
        }
    }
}

impl Replay<'_, '_> {
    /// The last branches after the trouble started, which a reader needs to follow a lost resource.
    fn last_choices(&self, slice: &Slice) -> impl Iterator<Item = usize> {
        let start = slice
            .source
            .filter(|_| self.candidate.defect.causes.is_empty())
            .unwrap_or(self.path.len());
        let is_choice = |&it: &usize| {
            self.route.terminator_at(it).is_some()
                && self.route.decision_at(it).is_some()
                && self.route.is_on_stack(self.route.frame_of(it))
        };
        (start..self.path.len()).rev().filter(is_choice).take(2)
    }

    pub(super) fn steps(&self, origins: &[Origin], slice: &Slice) -> Vec<Step> {
        let (engine, route) = (self.engine, &self.route);
        let mut notable: BTreeSet<usize> =
            slice.causes.iter().chain(&slice.guards).copied().collect();
        notable.extend(self.last_choices(slice));
        notable.extend(origins.iter().flat_map(|origin| &origin.notes).map(|note| note.0));
        notable.extend((0..self.path.len()).filter(|&it| self.note_at(it).is_some()));
        let mut shown: BTreeSet<u32> = engine.lineage(route.last_frame()).collect();
        notable.iter().for_each(|&index| shown.extend(engine.lineage(route.frame_of(index))));
        let makers = origins
            .iter()
            .filter(|it| engine.provenance(it.value).is_none())
            .filter_map(|it| it.moves.last());
        let makers: Vec<u32> = makers.map(|&position| self.path[position].tick).collect();
        let mut story = Story { engine, steps: Vec::new() };
        for (index, &event) in self.path.iter().enumerate() {
            let (tick, is_notable) = (engine.visible_tick(event.tick), notable.contains(&index));
            let is_visible = tick == event.tick;
            let frame = engine.frame_at(tick);
            for (_, text) in
                origins.iter().flat_map(|it| &it.notes).filter(|note| note.0 == index && is_visible)
            {
                story.add(StepKind::Event, text, tick);
            }
            match event.kind {
                EventKind::Jumped { .. } if is_notable && is_visible => {
                    if let Some((text, span)) = engine.branch_text(event) {
                        story.extend(
                            vec![Step::new(
                                StepKind::Branch,
                                text,
                                location(engine.unit.source, span),
                            )],
                            tick,
                        );
                    }
                }
                EventKind::Chose { note: None, .. } if is_notable => {
                    story.add(StepKind::Branch, "Assuming that this call fails", tick)
                }
                EventKind::Chose { note: Some(note), .. }
                    if is_notable || makers.contains(&event.tick) =>
                {
                    story.add_remark(&engine.trail.notes[note as usize].remark, tick);
                }
                EventKind::Noted(note) => {
                    let remark = &engine.trail.notes[note as usize].remark;
                    if is_notable
                        || matches!(remark, Remark::Outcome(..)) && makers.contains(&event.tick)
                    {
                        story.add_remark(remark, tick);
                    }
                }
                EventKind::Entered { frame: callee } if shown.contains(&callee) && is_visible => {
                    let callee = engine.frames[callee as usize].function;
                    if !callee.flags.intersects(
                        cvet_ir::FunctionFlags::SYSTEM | cvet_ir::FunctionFlags::IMPLICIT,
                    ) {
                        story.add(StepKind::Call, format!("Calling '{}'", callee.name), tick);
                    }
                }
                EventKind::Returned { .. }
                    if is_visible && shown.contains(&route.frame_of(index)) =>
                {
                    if let Some(call) = frame.call_tick {
                        story.add(
                            StepKind::Return,
                            format!("Returning from '{}'", frame.function.name),
                            call,
                        );
                    }
                }
                EventKind::Threw if engine.instruction_at(event.tick).is_some() => {
                    story.add(
                        StepKind::Branch,
                        "Assuming that this call throws an exception",
                        tick,
                    );
                }
                EventKind::Threw => story.add(StepKind::Event, "An exception is thrown", tick),
                EventKind::Widened if is_visible && self.is_needed_widening(index, slice) => {
                    story.add(
                        StepKind::Event,
                        "The later rounds of this loop are approximated by one",
                        tick,
                    );
                }
                EventKind::Executed { .. } if self.candidate.failure == Some(event.tick) => {
                    story.add(
                        StepKind::Branch,
                        "Assuming that this call fails, and gives a null pointer",
                        tick,
                    );
                }
                _ => {}
            }
            if matches!(slice.doubt, Some(Doubt::Alias(position)) if position == index) {
                story.add(
                    StepKind::Branch,
                    "Assuming that this store goes to another object",
                    tick,
                );
            }
        }
        let tick = engine.visible_tick(self.candidate.tick);
        if let Some(demand) = self.candidate.demand.as_ref().filter(|it| !it.trace.0.is_empty()) {
            story.extend(
                inside_call(&demand.callee, story.place(tick), &demand.trace.0, false),
                tick,
            );
        }
        story.steps.dedup();
        story.steps
    }

    /// Whether the defect is in the round that stands for the others, or rests on its values.
    fn is_needed_widening(&self, position: usize, slice: &Slice) -> bool {
        let (route, tick) = (&self.route, self.path[position].tick);
        let the_loop = self.engine.frame_at(tick).plan.loops.headed_by(route.block_of(position));
        let is_inside = route
            .block_in(route.frame_of(position), route.tick)
            .zip(the_loop)
            .is_some_and(|(block, it)| it.contains(block));
        is_inside
            || matches!(slice.doubt, Some(Doubt::Havoc(value)) if self.engine.birth_of(value) == Some(tick))
    }
}

/// Notes that cite the majority against which a call is at fault.
pub(super) fn evidence(slice: &Slice) -> Vec<Step> {
    let Some((callee, belief)) = slice.evidence else { return Vec::new() };
    let subject =
        if callee.is_empty() { "allocations".to_owned() } else { format!("calls of '{callee}'") };
    let count = format!(
        "{} of {} {subject} have their result tested, as here",
        belief.tested,
        belief.tested + belief.untested
    );
    let texts = [count, "And as here".to_owned()].into_iter();
    texts
        .zip(&belief.examples)
        .map(|(text, at)| Step::new(StepKind::Note, text, at.clone()))
        .collect()
}
