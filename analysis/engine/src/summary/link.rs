//! Combines outlines into models, by passing effects from callees to callers until none changes.

use std::collections::{BTreeMap, VecDeque};

use cvet_reports::{Location, Step, StepKind};

use super::flow::affect;
use super::{Entry, Outline, UnitSummary};
use crate::models::{
    Action, Amount, Contents, Effects, Model, Purity, ReleasedField, ResourceUse, Returns, Source,
};

/// Beyond this, a chain of calls is cut short in a report.
const MOST_STEPS: usize = 8;

struct Linker<'a> {
    /// Each entry, and the index of the first entry of its unit.
    entries: Vec<(&'a Entry, usize)>,
    /// For each entry, the one whose model applies to it.
    definitions: Vec<usize>,
    callers: Vec<Vec<usize>>,
    models: Vec<Model>,
}

/// The models of the functions of all the units, in order. `definitions` gives the position of the
/// function that a link name stands for.
pub(super) fn solve(units: &[&UnitSummary], definitions: &BTreeMap<&str, usize>) -> Vec<Model> {
    let mut entries = Vec::new();
    for unit in units {
        let first = entries.len();
        entries.extend(unit.functions.iter().map(|entry| (entry, first)));
    }
    let definition = |(index, &(entry, _)): (usize, &(&Entry, usize))| {
        let name = entry.link_name.as_deref().filter(|_| entry.outline.is_none());
        name.and_then(|name| definitions.get(name).copied()).unwrap_or(index)
    };
    let initial = |&(entry, _): &(&Entry, usize)| {
        entry.outline.as_ref().map_or(&entry.model, |it| &it.own).clone()
    };
    let mut linker = Linker {
        definitions: entries.iter().enumerate().map(definition).collect(),
        callers: vec![Vec::new(); entries.len()],
        models: entries.iter().map(initial).collect(),
        entries,
    };
    for (caller, &(entry, first)) in linker.entries.iter().enumerate() {
        for &callee in entry.outline.iter().flat_map(|outline| &outline.callees) {
            linker.callers[linker.definitions[first + callee as usize]].push(caller);
        }
    }
    linker.settle(Linker::add_possible_effects);
    for (model, (entry, _)) in linker.models.iter_mut().zip(&linker.entries) {
        if entry.outline.is_some()
            && keeps_result(model)
            && matches!(model.returns, Returns::Resource { .. })
        {
            (model.returns, model.result_steps) = (Returns::Unknown, Vec::new());
        }
    }
    linker.settle(Linker::add_certain_effects);
    for (model, (entry, _)) in linker.models.iter_mut().zip(&linker.entries) {
        if entry.outline.is_some() {
            model.arguments.pop();
            if entry.model.returns == Returns::Never || model.returns == Returns::Unknown {
                model.returns = entry.model.returns;
            }
        }
    }
    linker.models
}

/// Whether the function also stores somewhere what it returns.
fn keeps_result(model: &Model) -> bool {
    model.arguments.last().is_some_and(|result| result.effects.contains(Effects::KEEPS))
}

impl<'a> Linker<'a> {
    fn settle(&mut self, improve: fn(&Self, &Outline, usize, &mut Model)) {
        let mut pending: VecDeque<usize> = (0..self.entries.len()).rev().collect();
        let mut is_pending = vec![true; pending.len()];
        while let Some(index) = pending.pop_front() {
            is_pending[index] = false;
            let (entry, first) = self.entries[index];
            let Some(outline) = entry.outline.as_deref() else { continue };
            let mut model = self.models[index].clone();
            improve(self, outline, first, &mut model);
            if model != self.models[index] {
                self.models[index] = model;
                let callers = self.callers[index].iter().copied();
                pending.extend(callers.filter(|&it| !std::mem::replace(&mut is_pending[it], true)));
            }
        }
    }

    fn callee(&self, first: usize, callee: u32) -> (&'a Entry, &Model) {
        let index = self.definitions[first + callee as usize];
        (self.entries[index].0, &self.models[index])
    }

    fn add_possible_effects(&self, outline: &Outline, first: usize, model: &mut Model) {
        for &callee in &outline.callees {
            let (_, callee) = self.callee(first, callee);
            model.writes_globals |= callee.writes_globals && callee.returns != Returns::Never;
            if callee.returns != Returns::Never {
                model.purity = model.purity.max(callee.purity);
            }
        }
        for handover in &outline.handovers {
            let (entry, callee) = self.callee(first, handover.callee);
            let is_variadic =
                entry.outline.is_some() && handover.position + 1 >= callee.arguments.len();
            let argument = callee.argument(handover.position).filter(|_| !is_variadic);
            let mut effects = argument.map_or(handover.by_type, |argument| argument.effects);
            match argument.and_then(|argument| argument.resource) {
                Some(ResourceUse::Releases(_)) => effects |= Effects::MAY_RELEASE,
                Some(ResourceUse::Receives(_)) => effects |= Effects::WRITES,
                _ => {}
            }
            match callee.action {
                Some(Action::Reallocate(position)) if position == handover.position => {
                    effects |= Effects::MAY_RELEASE | Effects::KEEPS_CONTENTS;
                }
                Some(Action::Copy { from, .. }) if from == handover.position => {
                    effects |= Effects::KEEPS_CONTENTS
                }
                _ => {}
            }
            if callee.returns != Returns::Never {
                affect(model, handover.value, effects, outline.stack_contents);
            }
            if (handover.value.direct | handover.value.loaded) & super::ELSEWHERE != 0 {
                model.purity = model.purity.max(Purity::ReadsGlobals);
            }
        }
        let writes = Effects::WRITES | Effects::WRITES_DEEPLY | Effects::MAY_RELEASE;
        if model.writes_globals || model.arguments.iter().any(|it| it.effects.intersects(writes)) {
            model.purity = Purity::Impure;
        }
    }

    fn add_certain_effects(&self, outline: &Outline, first: usize, model: &mut Model) {
        let never_returns = |&callee: &u32| self.callee(first, callee).1.returns == Returns::Never;
        if outline.certain_callees.iter().any(never_returns)
            || !outline.last_callees.is_empty() && outline.last_callees.iter().all(never_returns)
        {
            model.returns = Returns::Never;
        }
        for forward in &outline.forwards {
            let (entry, callee) = self.callee(first, forward.callee);
            let Some(theirs) = callee.arguments.get(forward.position) else { continue };
            let Some(mine) = model.arguments.get_mut(forward.parameter) else { continue };
            let through =
                |steps: &[Step], otherwise: &str| chain(entry, &forward.at, steps, otherwise);
            if let Some(offset) = forward.field {
                if let Some(ResourceUse::Releases(family)) = theirs.resource
                    && family.is_memory()
                    && mine.released_fields.iter().all(|it| it.offset != offset)
                {
                    let steps = through(&theirs.release_steps, family.release_note());
                    mine.released_fields.push(ReleasedField { offset, family, steps });
                }
                continue;
            }
            if let (None, Some(ResourceUse::Releases(family))) = (mine.resource, theirs.resource) {
                mine.resource = theirs.resource;
                mine.release_steps = through(&theirs.release_steps, family.release_note());
            }
            let is_read = theirs.effects.contains(Effects::NONNULL) && theirs.size.is_none();
            if forward.is_unconditional
                && mine.dereference_steps.is_empty()
                && (is_read || !theirs.dereference_steps.is_empty())
            {
                let text = format!("'{}' dereferences it here", entry.name);
                mine.dereference_steps = through(&theirs.dereference_steps, &text);
            }
            if forward.is_unconditional
                && mine.division_steps.is_empty()
                && !theirs.division_steps.is_empty()
            {
                mine.division_steps = through(&theirs.division_steps, "");
            }
        }
        if let Some((callees, at)) = &outline.result_callees
            && model.returns == Returns::Unknown
            && !keeps_result(model)
            && let Some((entry, callee)) = callees.first().map(|&callee| self.callee(first, callee))
            && let Returns::Resource { family, size, .. } = callee.returns
            && family != crate::models::Family::Alloca
            && callees.iter().all(|&other| {
                let other = self.callee(first, other).1;
                other.action.is_none()
                    && matches!(other.returns, Returns::Resource { family: it, .. } if it == family)
            })
        {
            let size = size.and_then(|size| in_terms_of_caller(size, &outline.result_arguments));
            model.returns = Returns::Resource { family, size, contents: Contents::Unknown };
            model.may_be_null = true;
            model.result_steps = chain(entry, at, &callee.result_steps, family.acquisition_note());
        }
        debug_assert_eq!(model.source, Source::Summary);
    }
}

fn in_terms_of_caller(amount: Amount, arguments: &[Option<Amount>]) -> Option<Amount> {
    let argument = |index: usize| *arguments.get(index)?;
    match amount {
        Amount::Constant(_) => (!arguments.is_empty()).then_some(amount),
        Amount::Argument(index) => argument(index),
        Amount::Scaled(..) => None,
        Amount::Product(first, second) => match (argument(first)?, argument(second)?) {
            (Amount::Constant(1), other) | (other, Amount::Constant(1)) => Some(other),
            (Amount::Argument(first), Amount::Argument(second)) => {
                Some(Amount::Product(first, second))
            }
            _ => None,
        },
    }
}

/// The steps of a callee as its caller's, or if it has none, one step at the call.
fn chain(callee: &Entry, call: &Location, steps: &[Step], otherwise: &str) -> Vec<Step> {
    if steps.is_empty() {
        return vec![Step::new(StepKind::Event, otherwise, call.clone())];
    }
    let entering = Step::new(StepKind::Call, format!("Calling '{}'", callee.name), call.clone());
    let inner = steps[steps.len().saturating_sub(MOST_STEPS)..].iter();
    std::iter::once(entering).chain(inner.map(|it| it.clone().at_depth(it.depth + 1))).collect()
}
