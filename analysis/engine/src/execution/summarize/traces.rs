//! The notes that a summary keeps, so that a report can tell what happens inside a callee.

use cvet_ir::locate::location;
use cvet_ir::{FunctionFlags, Scalar};
use cvet_reports::{Step, StepKind};

use crate::execution::Engine;
use crate::execution::effects::NotedEffect;
use crate::execution::explain::inside_call;
use crate::execution::trail::{Event, EventId, EventKind, Remark};
use crate::solver::Value;
use crate::summary::Trace;

/// Beyond this, the middle of a chain of calls is left out.
const MOST_STEPS: usize = 14;

pub(super) struct Tracer<'a, 'p> {
    engine: &'a Engine<'p>,
    last_event: EventId,
}

fn trace(mut steps: Vec<Step>) -> Trace {
    if steps.len() > MOST_STEPS {
        steps.retain(|step| step.kind == StepKind::Event || step.depth < 2);
        steps.iter_mut().for_each(|step| step.depth = step.depth.min(2));
        steps.drain(..steps.len().saturating_sub(MOST_STEPS));
    }
    Trace(steps.into())
}

impl<'a, 'p> Tracer<'a, 'p> {
    pub fn new(engine: &'a Engine<'p>, last_event: EventId) -> Self {
        Self { engine, last_event }
    }

    fn events(&self) -> impl Iterator<Item = Event> {
        self.engine.trail.ancestry(self.last_event).map(|(_, event)| event)
    }

    fn step(&self, kind: StepKind, text: impl Into<String>, tick: u32) -> Step {
        Step::new(
            kind,
            text,
            location(self.engine.unit.source, self.engine.span_at(self.engine.visible_tick(tick))),
        )
    }

    /// Puts steps that happen at a tick inside the inlined calls that lead there.
    fn through_calls(&self, tick: u32, mut steps: Vec<Step>, has_returned: bool) -> Vec<Step> {
        let frame = self.engine.sites[self.engine.visible_tick(tick) as usize].frame;
        for frame in self
            .engine
            .stack(frame)
            .filter(|it| !it.function.flags.contains(FunctionFlags::IMPLICIT))
        {
            let Some(call) = frame.call_tick else { break };
            let at = location(self.engine.unit.source, self.engine.span_at(call));
            steps = inside_call(&frame.function.name, at, &steps, has_returned);
        }
        steps
    }

    fn of_remark(&self, tick: u32, remark: &Remark) -> Vec<Step> {
        let steps = match remark {
            Remark::Text(text) | Remark::Latest(text) => {
                vec![self.step(StepKind::Event, text.as_ref(), tick)]
            }
            Remark::Source(text) => vec![self.step(StepKind::Event, *text, tick)],
            Remark::Inside(callee, inner) | Remark::Outcome(callee, inner) => {
                inside_call(callee, self.step(StepKind::Call, "", tick).location, &inner.0, true)
            }
        };
        self.through_calls(tick, steps, true)
    }

    /// The notes about a resource.
    pub fn about(&self, subject: Value) -> Trace {
        let notes = self.events().filter_map(|event| {
            let EventKind::Noted(note) = event.kind else { return None };
            let note = &self.engine.trail.notes[note as usize];
            (self.engine.terms.base(note.subject) == subject).then_some((event.tick, &note.remark))
        });
        let notes: Vec<_> = notes.take(2).collect();
        trace(
            notes
                .into_iter()
                .rev()
                .flat_map(|(tick, remark)| self.of_remark(tick, remark))
                .collect(),
        )
    }

    pub fn of_effect(&self, effect: &NotedEffect) -> Trace {
        let note = self.events().filter(|event| event.tick == effect.tick).find_map(|event| {
            let EventKind::Noted(note) = event.kind else { return None };
            Some(&self.engine.trail.notes[note as usize])
                .filter(|note| note.subject == effect.subject)
        });
        trace(note.map(|note| self.of_remark(effect.tick, &note.remark)).unwrap_or_default())
    }

    /// The last decision before the return, and the return.
    pub fn of_exit(&self, result: Option<(Value, Scalar)>) -> Trace {
        let decision = self.events().find_map(|event| match event.kind {
            EventKind::Jumped { is_assumed: true, .. } => {
                let (text, span) = self.engine.branch_text(event)?;
                let step =
                    Step::new(StepKind::Branch, text, location(self.engine.unit.source, span));
                (self.engine.visible_tick(event.tick) == event.tick)
                    .then(|| self.through_calls(event.tick, vec![step], true))
            }
            EventKind::Chose { note: Some(note), .. } => {
                Some(self.of_remark(event.tick, &self.engine.trail.notes[note as usize].remark))
            }
            _ => None,
        });
        let text =
            match result.and_then(|(value, ty)| Some((self.engine.terms.as_integer(value)?, ty))) {
                Some((0, ty)) if ty.is_pointer() => Some("Returning a null pointer".to_owned()),
                Some((number, _)) => Some(format!("Returning {number}")),
                None => None,
            };
        let exit = text.map(|text| self.step(StepKind::Event, text, self.engine.tick));
        trace(decision.into_iter().flatten().chain(exit).collect())
    }

    /// A use of an input, which is itself inside a summarised call if that has a trace.
    pub fn of_use(&self, tick: u32, what: &str, inside: Option<(&str, &Trace)>) -> Trace {
        let here = self.step(StepKind::Event, what, tick);
        let steps = match inside {
            Some((callee, inner)) => inside_call(callee, here.location, &inner.0, false),
            None => vec![here],
        };
        trace(self.through_calls(tick, steps, false))
    }
}
