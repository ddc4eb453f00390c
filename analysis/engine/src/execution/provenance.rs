//! Where the unknown values of a path come from.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use super::state::State;
use super::{CallEvent, Context, Engine};
use crate::models::{Amount, Returns, Source};
use crate::solver::{Origin, Term, Value};

/// From what is freest to take any value, to what is most likely tied to others.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug, Serialize, Deserialize)]
pub enum Provenance {
    /// An outcome that a model says can really happen, such as a failed `fopen`.
    Environment,
    /// The result of a function that the project does not define.
    External,
    /// A parameter of the function where the path starts.
    Parameter,
    /// The first contents of memory that a parameter or a global leads to.
    Input,
    /// What the engine lost: to a call, a widened loop, or a table read at an unknown index.
    Havoc,
}

/// What the calls on all paths have made up.
#[derive(Default)]
pub(super) struct Sources {
    /// Of the symbols that the call at a tick made, unless they are havoc.
    pub by_tick: FxHashMap<u32, Provenance>,
    pub by_symbol: FxHashMap<Value, Provenance>,
    /// What each call of an external function was given, on which its result may depend.
    pub arguments: FxHashMap<u32, SmallVec<[Value; 4]>>,
}

impl Engine<'_> {
    /// That of the least free symbol in the value. `None` for a constant.
    pub(super) fn provenance(&self, value: Value) -> Option<Provenance> {
        let mut worst = None;
        self.terms
            .for_each_leaf(value, &mut |leaf| worst = worst.max(self.provenance_of_leaf(leaf)));
        worst
    }

    fn provenance_of_leaf(&self, leaf: Value) -> Option<Provenance> {
        let Term::Symbol { origin, .. } = self.terms[leaf] else { return None };
        let at = |tick| self.sources.by_tick.get(&tick).copied().unwrap_or(Provenance::Havoc);
        Some(match origin {
            _ if let Some(&stated) = self.sources.by_symbol.get(&leaf) => stated,
            Origin::Parameter(_) => Provenance::Parameter,
            Origin::Allocation { .. } => Provenance::Environment,
            Origin::Fresh { tick, .. } => at(tick),
            Origin::Widened { .. } => Provenance::Havoc,
            Origin::Applied { left, right, .. } => {
                // A long chain of unknown operations is as good as lost, and costly to follow.
                let is_applied = |it| {
                    matches!(
                        self.terms[self.root_of(it)],
                        Term::Symbol { origin: Origin::Applied { .. }, .. }
                    )
                };
                let of = |value| {
                    if self.terms.any_leaf(value, is_applied) {
                        Some(Provenance::Havoc)
                    } else {
                        self.provenance(value)
                    }
                };
                of(left).max(of(right)).map_or(Provenance::Input, |it| it.max(Provenance::Input))
            }
            Origin::Memory { contents, .. } => match self.terms[contents] {
                Term::Contents { region, .. } if self.is_constant(region) => Provenance::Havoc,
                Term::Contents { region, version: 0, .. } => {
                    Provenance::Input.max(self.provenance(region).unwrap_or(Provenance::Input))
                }
                Term::Contents { version, .. } if at(version) == Provenance::Environment => {
                    at(version)
                }
                _ => Provenance::Havoc,
            },
        })
    }

    pub(super) fn reads_constant_table(&self, value: Value) -> bool {
        self.terms.any_leaf(value, |leaf| {
            self.terms.source_region(leaf).is_some_and(|region| self.is_constant(region))
        })
    }

    /// The parameter, global, local or result from which a symbol was read in any number of steps.
    pub(super) fn root_of(&self, mut leaf: Value) -> Value {
        while let Some(region) = self.terms.source_region(leaf) {
            leaf = region;
        }
        leaf
    }

    /// The tick of the instruction that made up a symbol.
    pub(super) fn birth_of(&self, symbol: Value) -> Option<u32> {
        match self.terms[symbol] {
            Term::Symbol {
                origin:
                    Origin::Fresh { tick, .. }
                    | Origin::Allocation { tick, .. }
                    | Origin::Widened { tick, .. },
                ..
            } => Some(tick),
            Term::Symbol { origin: Origin::Memory { contents, .. }, .. }
                if let Term::Contents { version: tick @ 1.., .. } = self.terms[contents] =>
            {
                Some(tick)
            }
            _ => None,
        }
    }
}

impl Context<'_, '_> {
    /// Says where the symbols come from that a model is about to make up.
    pub(super) fn note_source_of_results(&mut self, call: &CallEvent, is_external: bool) {
        let (model, tick) = (call.model, self.engine.tick);
        let can_fail = matches!(
            model.returns,
            Returns::Resource { .. } | Returns::Range(Some(Amount::Constant(..0)), _)
        ) || model.arguments.iter().any(|argument| argument.resource.is_some());
        let provenance = match model.source {
            Source::Table if can_fail => Provenance::Environment,
            Source::Table => Provenance::Input,
            Source::Prototype if is_external => Provenance::External,
            _ => return,
        };
        self.engine.sources.by_tick.insert(tick, provenance);
        for (argument, &value) in call
            .call
            .arguments
            .iter()
            .zip(call.arguments)
            .filter(|_| provenance == Provenance::External)
        {
            let is_null =
                self.type_of(argument.value).is_pointer() && self.base(value) == Value::ZERO;
            let known = self.engine.sources.arguments.entry(tick).or_default();
            let mut add = |leaf| known.extend((!known.contains(&leaf)).then_some(leaf));
            if is_null {
                add(Value::ZERO);
            }
            self.engine.terms.for_each_leaf(value, &mut add);
        }
    }

    /// Whether the pointer is null if an acquisition failed, and nothing has tested it yet.
    pub(super) fn may_have_failed(&self, pointer: Value) -> bool {
        let base = self.base(pointer);
        matches!(self.terms()[base], Term::Symbol { origin: Origin::Allocation { .. }, .. })
            && self.truth(base).is_none()
            && self.engine.provenance(base) == Some(Provenance::Environment)
            && self.resource(base).is_some()
    }

    /// Asks the checkers, on a copy of the path, about a pointer whose acquisition may have failed.
    pub(super) fn suppose_failure(&mut self, pointer: Value, ask: impl FnOnce(&mut Context)) {
        if self.may_have_failed(pointer) {
            let mut state = State { arrival: None, ..self.state.clone() };
            self.engine.supposed_failure = self.engine.birth_of(self.base(pointer));
            let mut cx = Context { engine: self.engine, state: &mut state };
            cx.assume(pointer, false);
            ask(&mut cx);
            self.engine.supposed_failure = None;
        }
    }

    /// Notes for the summary what the branch that the path has just taken supposes.
    pub(super) fn note_decision(&mut self, tested: Value) {
        // A failure that the path has got over is not why the function ends as it does.
        let (frame, block) =
            (self.engine.current(), self.engine.sites[self.engine.tick as usize].block);
        if self.state.footprint.has_failed
            && self.depth() == 0
            && frame.plan.joins(frame.body).of(block).is_none()
        {
            self.state.footprint.has_failed = false;
        }
        if self.engine.is_input(tested) {
            return;
        }
        self.state.footprint.hidden =
            self.state.footprint.hidden.max(self.engine.provenance(tested));
        let is_failure = |leaf| {
            self.engine.provenance(leaf) == Some(Provenance::Environment)
                && (self.bounds(leaf).1 < 0
                    || self.terms().type_of(leaf).is_some_and(|it| it.is_pointer())
                        && self.is_null(leaf))
        };
        self.state.footprint.has_failed |= self.terms().any_leaf(tested, is_failure);
    }
}
