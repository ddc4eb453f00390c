//! Says what kept the engine from judging a line: that no path got there, or what it had lost.

use std::collections::{BTreeSet, VecDeque};

use cvet_frontend::Span;
use cvet_ir::{BlockId, FunctionId, Operation, Terminator, locate};

use super::trail::EventKind;
use super::{Engine, Provenance, Unit};
use crate::solver::{Origin, Term, Value};

impl<'p> Engine<'p> {
    /// Sentences about the code that `is_asked` picks. There are none if the function has none of it.
    pub fn why(
        unit: &'p Unit<'p>,
        function: FunctionId,
        is_asked: &dyn Fn(Span) -> bool,
    ) -> Vec<String> {
        let Some(body) = &unit.program.functions[function].body else { return Vec::new() };
        let is_asked = |span: Span| !span.is_empty() && is_asked(span);
        let Some(block) = body.cfg.node_indices().find(|&id| {
            let block = &body.cfg[id];
            is_asked(block.terminator_span) || block.instructions.iter().any(|it| is_asked(it.span))
        }) else {
            return Vec::new();
        };
        let mut engine = Self::new(unit);
        engine.explore_from(function);
        let ticks: BTreeSet<u32> =
            engine.arrival_ticks().filter(|&tick| is_asked(engine.span_at(tick))).collect();
        if ticks.is_empty() {
            return vec![format!("The line is not reached: {}.", engine.obstacle_before(block))];
        }
        let mut sentences = vec!["The line is reached.".to_owned()];
        sentences.extend(engine.losses(&is_asked));
        if engine.effort.steps > engine.budget {
            sentences.push(
                "The function is over its budget of steps, so some paths were dropped.".into(),
            );
        }
        sentences
    }

    fn arrival_ticks(&self) -> impl DoubleEndedIterator<Item = u32> {
        self.history.arrivals.iter().map(|&(tick, _)| tick)
    }

    /// What stopped the paths that came nearest to a block.
    fn obstacle_before(&self, block: BlockId) -> String {
        if self.draft.is_cut_short {
            return "the function is over its budget of steps".into();
        }
        let Some(body) = self.frames.first().map(|frame| frame.body) else {
            return "the function is not analyzed".into();
        };
        let (mut waiting, mut seen) = (VecDeque::from([block]), BTreeSet::from([block]));
        while let Some(block) = waiting.pop_front() {
            let Some(tick) =
                self.arrival_ticks().rfind(|&it| self.sites[it as usize].block == block)
            else {
                waiting.extend(
                    body.cfg
                        .neighbors_directed(block, petgraph::Incoming)
                        .filter(|&it| seen.insert(it)),
                );
                continue;
            };
            let place = self.quote(tick);
            return match (self.instruction_at(tick), &body.cfg[block].terminator) {
                (None, Terminator::Branch { .. } | Terminator::Switch { .. })
                    if self.effort.steps > self.budget =>
                {
                    format!(
                        "the function is over its budget of steps, and no path that was kept passes {place}"
                    )
                }
                (None, Terminator::Branch { .. } | Terminator::Switch { .. }) => {
                    format!("on every path, {place} leads elsewhere")
                }
                _ => format!("every path ends at {place}"),
            };
        }
        "no edge leads to it".into()
    }

    /// The calls and loops that made up the values which the asked code uses.
    fn losses(&self, is_asked: &dyn Fn(Span) -> bool) -> BTreeSet<String> {
        let ticks = (0..self.sites.len() as u32)
            .filter(|&tick| self.sites[tick as usize].frame == 0 && is_asked(self.span_at(tick)));
        let mut losses = BTreeSet::new();
        for (_, event) in ticks.flat_map(|tick| self.trail.at(tick)) {
            if let EventKind::Executed { value, address } = event.kind {
                for value in [value, address] {
                    self.terms.for_each_leaf(value, &mut |leaf| losses.extend(self.loss_of(leaf)));
                }
            }
        }
        losses
    }

    fn loss_of(&self, leaf: Value) -> Option<String> {
        let birth = self.birth_of(leaf)?;
        let place = self.quote(self.visible_tick(birth));
        let is_call =
            self.instruction_at(birth).is_some_and(|it| matches!(it.operation, Operation::Call(_)));
        Some(match (self.terms[leaf], self.provenance(leaf)?) {
            (Term::Symbol { origin: Origin::Widened { .. }, .. }, _) => {
                format!("A value is lost to the loop at {place}.")
            }
            (_, Provenance::Havoc) if is_call => format!("A value is lost to the call {place}."),
            (_, Provenance::Havoc) => format!("A value is lost at {place}."),
            (_, Provenance::External) => {
                format!("A value comes from {place}, which has no definition or model.")
            }
            _ => return None,
        })
    }

    fn quote(&self, tick: u32) -> String {
        let (source, span) = (self.unit.source, self.span_at(tick));
        let line = locate::location(source, span).line;
        locate::quotation(source, span)
            .map_or(format!("line {line}"), |text| format!("'{text}' on line {line}"))
    }
}
