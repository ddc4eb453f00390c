//! The uses of a function's inputs: noted on its own paths, and checked at each call of it.

use cvet_ir::{Name, Operand};

use super::instantiate::{Binding, OpenConditions};
use super::traces::Tracer;
use crate::execution::grade::Route;
use crate::execution::trail::{EventId, EventKind};
use crate::execution::{
    CallEvent, Context, Engine, Events, MemoryAccess, Provenance, Region, Status,
};
use crate::solver::{IntegerSet, Term, Value};
use crate::summary::{Expr, Requirement, Summary, Trace, Usage};

const MOST_USES: usize = 32;
const MOST_USES_OF_ONE_VALUE: u8 = 3;
const MOST_REQUIREMENTS: usize = 12;
const MOST_CONDITIONS: usize = 4;

/// The use in a summarised callee that the checkers are being asked about.
#[derive(Clone)]
pub(in crate::execution) struct Demand {
    pub callee: Name,
    pub trace: Trace,
    /// The least free of the decisions in the callee that are still open.
    pub guard: Option<Provenance>,
    /// The value, and where the caller has it unless it is an argument.
    pub value: Option<Value>,
    pub address: Option<Value>,
}

impl Demand {
    pub(super) fn certain(callee: &Name, trace: &Trace) -> Self {
        Self {
            callee: callee.clone(),
            trace: trace.clone(),
            guard: None,
            value: None,
            address: None,
        }
    }
}

/// A use of an input on one path.
pub(super) struct Use {
    value: Value,
    usage: Usage,
    tick: u32,
    last_event: EventId,
    /// The path has found the value not to be zero.
    is_tested: bool,
    /// How many paths get to the instruction and use something else.
    other_paths: usize,
    /// For a use in a summarised callee: that, with the conditions that the call leaves open.
    inside: Option<(Demand, Vec<(Value, IntegerSet)>)>,
}

impl Context<'_, '_> {
    /// Notes for the summary that the value is used here, if it is an input.
    #[inline]
    pub(in crate::execution) fn note_use(&mut self, value: Value, usage: Usage) {
        if self.is_new_use(value, usage) {
            self.add_use(value, usage, None);
        }
    }

    fn is_new_use(&mut self, value: Value, usage: Usage) -> bool {
        let base = self.base(value);
        let is_candidate = match usage {
            Usage::Operand => self.engine.depth_of(base) == 1,
            _ => {
                matches!(self.terms()[base], Term::Symbol { .. }) && self.engine.depth_of(base) <= 1
            }
        };
        if !is_candidate || !self.engine.is_input(base) {
            return false;
        }
        let uses =
            self.engine.draft.uses.iter_mut().rev().take_while(|it| it.tick == self.engine.tick);
        uses.filter(|it| (it.value, it.usage) == (base, usage))
            .for_each(|it| it.other_paths = it.other_paths.saturating_sub(1));
        let (is_open, tick) =
            (usage != Usage::Operand && self.truth(base).is_none(), self.engine.tick);
        if self.engine.draft.uses.len() >= MOST_USES {
            return false;
        }
        let (count, last) = self
            .engine
            .draft
            .use_counts
            .entry((base, usage == Usage::Operand))
            .or_insert((0, u32::MAX));
        let is_new = *count == 0 || is_open && *count < MOST_USES_OF_ONE_VALUE && *last != tick;
        (*count, *last) = (*count + u8::from(is_new), tick);
        is_new
    }

    fn add_use(
        &mut self,
        value: Value,
        usage: Usage,
        inside: Option<(Demand, Vec<(Value, IntegerSet)>)>,
    ) {
        let (value, tick, last_event) = (self.base(value), self.engine.tick, self.state.last_event);
        let is_tested = usage != Usage::Operand && self.truth(value) == Some(true);
        let other_paths = self.engine.width - 1;
        self.engine.draft.uses.push(Use {
            value,
            usage,
            tick,
            last_event,
            is_tested,
            other_paths,
            inside,
        });
    }

    /// The argument that an input is, if it is one.
    pub(super) fn operand_of(&self, call: &CallEvent, input: &Expr) -> Option<Operand> {
        let &Expr::Parameter(index) = input else { return None };
        call.call.arguments.get(index as usize).map(|argument| argument.value)
    }

    /// Whether some checker might object to a use. Most values need no second look.
    fn is_suspect(&self, value: Value, usage: Usage) -> bool {
        value == Value::UNDEFINED
            || usage != Usage::Operand
                && (self.is_null(value)
                    || self.may_have_failed(value)
                    || self.resource(value).is_some_and(|it| it.status == Status::Released)
                    || matches!(self.region(value), Region::Stack { is_alive: false, .. }))
    }

    pub(super) fn check_requirements(
        &mut self,
        call: &CallEvent,
        summary: &Summary,
        binding: &Binding,
    ) {
        for requirement in &summary.requirements {
            let Some(value) = self.instantiate(binding, &requirement.value) else { continue };
            let is_suspect = self.is_suspect(value, requirement.usage);
            let base = self.base(value);
            if !is_suspect && !self.engine.is_input(base) {
                continue;
            }
            let Some(open) = self.open_conditions(binding, &requirement.conditions) else {
                continue;
            };
            let mut demand = Demand::certain(&call.function.name, &requirement.trace);
            demand.guard =
                requirement.hidden_guard.max(open.has_others.then_some(Provenance::Havoc));
            if is_suspect {
                demand.value = Some(value);
                demand.address = self.address_of(binding, &requirement.value);
                self.check_requirement(call, requirement, value, &open, demand);
            } else if self.is_new_use(value, requirement.usage) {
                self.add_use(value, requirement.usage, Some((demand, open.known.into_vec())));
            }
            if self.is_stopped() {
                return;
            }
        }
    }

    /// Takes a copy of the path to the use. The path itself ends there only if it must get there.
    fn check_requirement(
        &mut self,
        call: &CallEvent,
        requirement: &Requirement,
        value: Value,
        open: &OpenConditions,
        mut demand: Demand,
    ) {
        let provenances = open.known.iter().map(|it| self.engine.provenance(it.0));
        demand.guard = provenances.fold(demand.guard, Option::max);
        let is_certain = demand.guard.is_none();
        let mut state = self.state.clone();
        let mut cx = Context { engine: self.engine, state: &mut state };
        if !cx.assume_all(open) {
            return;
        }
        let ty = cx.terms().type_of(value).unwrap_or(cx.terms().pointer_type());
        let operand = cx.operand_of(call, &requirement.value).unwrap_or(Operand::Unknown(ty));
        let position = requirement.value.access_path().last().and_then(|root| match *root {
            Expr::Parameter(index) => call.call.arguments.get(index as usize),
            _ => None,
        });
        let span = position.map_or(cx.span(), |argument| argument.span);
        cx.engine.demand = Some(demand);
        match requirement.usage {
            usage @ (Usage::Read | Usage::Write) => {
                let is_write = usage == Usage::Write;
                cx.announce_access(&MemoryAccess {
                    is_write,
                    address: value,
                    operand,
                    size: None,
                    stored: None,
                    call: None,
                    span,
                });
            }
            usage => cx.notify(Events::USE, |checker, cx| {
                checker.used_by_callee(cx, usage, value, operand, span)
            }),
        }
        self.engine.demand = None;
        if is_certain && state.is_stopped {
            *self.state = state;
        }
    }
}

impl Engine<'_> {
    pub(super) fn export_requirements(&mut self) -> Vec<Requirement> {
        let mut uses = std::mem::take(&mut self.draft.uses);
        uses.sort_by_key(|it| (it.usage == Usage::Operand, self.depth_of(it.value)));
        let mut requirements: Vec<Requirement> = Vec::new();
        for used in &uses {
            if requirements.len() == MOST_REQUIREMENTS {
                break;
            }
            let Some(new) = self.export_use(used) else { continue };
            let covers = |old: &Requirement| {
                old.value == new.value
                    && (old.usage == Usage::Operand) == (new.usage == Usage::Operand)
                    && old.hidden_guard <= new.hidden_guard
                    && old.conditions.iter().all(|it| new.conditions.contains(it))
            };
            if !requirements.iter().any(covers) {
                requirements.push(new);
            }
        }
        requirements
    }

    fn export_use(&mut self, used: &Use) -> Option<Requirement> {
        let value = self.export_input(used.value)?;
        let path = self.trail.path(used.last_event);
        let route = Route::new(self, &path, used.tick);
        let (mut tests, mut hidden_guard) =
            (Vec::new(), (used.other_paths > 0).then_some(Provenance::Input));
        for position in route.guards() {
            let EventKind::Jumped { tested, set, .. } = path[position].kind else { continue };
            match self.provenance(tested) {
                Some(_) => tests.push((tested, self.terms[set].clone())),
                None => {
                    hidden_guard =
                        hidden_guard.max(route.deciding(position, None).map(|it| it.provenance))
                }
            }
        }
        tests.extend(used.is_tested.then(|| (used.value, IntegerSet::except(0))));
        if let Some((demand, open)) = &used.inside {
            hidden_guard = hidden_guard.max(demand.guard);
            tests.extend(open.iter().cloned());
        }
        let mut conditions = Vec::new();
        for (tested, set) in tests {
            match self.export_condition(tested, &set) {
                Some(condition) if conditions.contains(&condition) => {}
                Some(condition) if conditions.len() < MOST_CONDITIONS || tested == used.value => {
                    conditions.push(condition)
                }
                _ => hidden_guard = hidden_guard.max(self.provenance(tested)),
            }
        }
        let name =
            self.input_name(used.value).map_or("The value".to_owned(), |name| format!("'{name}'"));
        let what = match used.usage {
            Usage::Read | Usage::Write => format!("{name} is dereferenced here"),
            Usage::Divisor => format!("{name} is the divisor here"),
            Usage::Operand => format!("{name} is used here"),
        };
        let inside = used.inside.as_ref().map(|(demand, _)| (&*demand.callee, &demand.trace));
        let trace = Tracer::new(self, used.last_event).of_use(used.tick, &what, inside);
        Some(Requirement { value, usage: used.usage, conditions, hidden_guard, trace })
    }
}
