//! Links outlines: finds each call's definition, and passes effects from callees to callers.

use std::collections::{BTreeMap, VecDeque};

use super::frame::{ELSEWHERE, Frame, affect};
use super::hooks::{Graph, Node, PRIVATE, Targets};
use super::outline::{Definition, Entry};
use super::{Belief, Callee, CalleeId, Outline, Project, order};
use crate::models::{Action, ArgumentModel, Effects, Model, Purity, ResourceUse, Returns, Source};

/// Through how many wrappers a hook's default may reach the library's allocator.
const DEEPEST_WRAPPER: u32 = 2;

struct Linker<'a> {
    /// Each entry, and the index of the first entry of its unit.
    entries: Vec<(&'a Entry, usize)>,
    /// For each entry, the one whose model applies to it.
    definitions: Vec<usize>,
    models: Vec<Model>,
}

impl Project {
    /// Each outline comes with a number that differs between units that are analyzed differently.
    pub fn link(units: &[(&Outline, u128)]) -> Self {
        let (mut entries, mut starts, mut settings) = (Vec::new(), vec![0], Vec::new());
        for &(outline, setting) in units {
            let first = entries.len();
            entries.extend(outline.entries.iter().map(|entry| (entry, first)));
            settings.resize(entries.len(), setting);
            starts.push(entries.len());
        }
        let initial = |&(entry, _): &(&Entry, usize)| {
            entry.definition.as_ref().map_or(&entry.model, |it| &it.frame.own).clone()
        };
        let models = entries.iter().map(initial).collect();
        let mut linker =
            Linker { definitions: find_definitions(&entries, &settings), models, entries };
        let targets =
            linker.resolve_hooks(units.iter().map(|unit| unit.0).zip(starts.iter().copied()));
        let calls: Vec<Vec<CalleeId>> =
            (0..linker.entries.len()).map(|it| linker.calls_of(it)).collect();
        for function in 0..calls.len() {
            let is_variadic =
                linker.entries[function].0.definition.as_ref().is_some_and(|it| it.is_variadic);
            if is_variadic && linker.only_prints(function, &calls) {
                linker.models[function].rest = Some(ArgumentModel::default());
            }
        }
        linker.settle(&calls);
        let order = order::bottom_up(&calls, |it| {
            linker.entries[it].0.is_analyzed && linker.definitions[it] == it
        });
        let mut ranks = vec![None; calls.len()];
        order.iter().enumerate().for_each(|(rank, function)| ranks[function.0] = Some(rank));
        let definitions = linker.definitions.iter().copied().map(CalleeId).collect();
        let (callees, allocations) = linker.into_callees();
        Self { starts, definitions, callees, order, ranks, calls, targets, allocations }
    }
}

/// A name that has several definitions, as in a project of several programs, stands for none.
/// Copies of one inline function stand for the first of them.
fn find_definitions(entries: &[(&Entry, usize)], settings: &[u128]) -> Vec<usize> {
    let place = |it: &'_ Definition| {
        (it.at.line, it.at.column, it.at.file.rsplit('/').next().map(str::to_owned))
    };
    let mut named: BTreeMap<&str, Option<(usize, &Definition)>> = BTreeMap::new();
    for (index, (entry, _)) in entries.iter().enumerate() {
        if let (Some(name), Some(definition)) = (&entry.link_name, &entry.definition) {
            let first = named.entry(name).or_insert(Some((index, definition)));
            if first.is_some_and(|(_, first)| place(first) != place(definition)) {
                *first = None;
            }
        }
    }
    let definition = |(index, (entry, _)): (usize, &(&Entry, usize))| {
        let found = entry.link_name.as_deref().and_then(|name| *named.get(name)?);
        match (found, &entry.definition) {
            (Some((first, _)), None) if !entry.is_analyzed => first,
            (Some((first, original)), Some(copy))
                if (&original.at, original.size, settings[first])
                    == (&copy.at, copy.size, settings[index]) =>
            {
                first
            }
            _ => index,
        }
    };
    entries.iter().enumerate().map(definition).collect()
}

fn hook_name(name: &str, first: usize) -> String {
    if name.starts_with(PRIVATE) { format!("{name}@{first}") } else { name.to_owned() }
}

impl Linker<'_> {
    fn resolve_hooks<'o>(
        &mut self,
        units: impl Iterator<Item = (&'o Outline, usize)>,
    ) -> Vec<(String, CalleeId)> {
        let mut graph = Graph::default();
        // Each unit has its own entry for a function of the library.
        let mut stated: BTreeMap<&str, usize> = BTreeMap::new();
        for (outline, first) in units {
            let mut function = |position: u32| {
                let index = self.definitions[first + position as usize];
                let entry = self.entries[index].0;
                if entry.model.source == Source::Table {
                    *stated.entry(&entry.name).or_insert(index)
                } else {
                    index
                }
            };
            for flow in &outline.flows {
                let [from, to] = [&flow.from, &flow.to].map(|node| match node {
                    &Node::Function(position) => Node::Function(function(position)),
                    &Node::Parameter(position, index) => Node::Parameter(function(position), index),
                    Node::Hook(name) => Node::Hook(hook_name(name, first)),
                    Node::Unknown => Node::Unknown,
                });
                graph.add(from, to, flow.is_initial);
            }
        }
        let mut resolved = BTreeMap::new();
        for index in 0..self.entries.len() {
            let (entry, first) = self.entries[index];
            let Some(name) = &entry.hook else { continue };
            let is_exported = |function: usize| self.entries[function].0.link_name.is_some();
            let &mut (_, target) = resolved
                .entry(hook_name(name, first))
                .or_insert_with_key(|key| (name, self.choose(&graph.targets(key, is_exported))));
            self.definitions[index] = target.unwrap_or(index);
        }
        resolved
            .into_values()
            .filter_map(|(name, target)| Some((name.clone(), CalleeId(target?))))
            .collect()
    }

    /// Whoever replaces an allocator puts in another, so the default stands for all of them.
    fn choose(&self, targets: &Targets) -> Option<usize> {
        let only = |set: &std::collections::BTreeSet<usize>| {
            set.first().copied().filter(|_| set.len() == 1)
        };
        let default = only(&targets.initial).or(only(&targets.functions));
        (default.filter(|&function| self.manages_memory(function, DEEPEST_WRAPPER)))
            .or(only(&targets.functions).filter(|_| !targets.is_open))
    }

    /// Whether the function is an allocator or deallocator of the library, or only wraps one.
    fn manages_memory(&self, function: usize, depth: u32) -> bool {
        let (entry, first) = self.entries[function];
        let Some(definition) = &entry.definition else {
            let releases = |it: &ArgumentModel| matches!(it.resource, Some(ResourceUse::Releases(family)) if family.is_memory());
            return matches!(entry.model.returns, Returns::Resource { family, .. } if family.is_memory())
                || entry.model.arguments.iter().any(releases);
        };
        let callees = &definition.frame.callees;
        depth > 0
            && callees.len() <= 3
            && callees
                .iter()
                .any(|&it| self.manages_memory(self.definitions[first + it as usize], depth - 1))
    }

    fn calls_of(&self, function: usize) -> Vec<CalleeId> {
        let (entry, first) = self.entries[function];
        let callees = entry.definition.iter().flat_map(|it| &it.frame.callees);
        callees.map(|&callee| CalleeId(self.definitions[first + callee as usize])).collect()
    }

    /// Whether a variadic function's further arguments get nowhere but to the `printf` family.
    fn only_prints(&self, function: usize, calls: &[Vec<CalleeId>]) -> bool {
        let (mut seen, mut next) = (vec![function], 0);
        while let Some(&current) = seen.get(next) {
            for &CalleeId(callee) in &calls[current] {
                let entry = self.entries[callee].0;
                match &entry.definition {
                    Some(definition) if definition.takes_list && !seen.contains(&callee) => {
                        seen.push(callee)
                    }
                    None if entry.name == "va_arg" || entry.name.ends_with("scanf") => {
                        return false;
                    }
                    _ => {}
                }
            }
            next += 1;
        }
        true
    }

    /// Which functions return is settled first, as the effects of the others do not count.
    fn settle(&mut self, calls: &[Vec<CalleeId>]) {
        let mut callers = vec![Vec::new(); calls.len()];
        for (caller, callees) in calls.iter().enumerate() {
            callees.iter().for_each(|callee| callers[callee.0].push(caller));
        }
        for improve in [Self::find_exit, Self::add_effects] {
            let mut pending: VecDeque<usize> = (0..self.entries.len()).rev().collect();
            let mut is_pending = vec![true; pending.len()];
            while let Some(index) = pending.pop_front() {
                is_pending[index] = false;
                let mut model = self.models[index].clone();
                improve(self, index, &mut model);
                if model != self.models[index] {
                    self.models[index] = model;
                    let callers = callers[index].iter().copied();
                    pending.extend(
                        callers.filter(|&it| !std::mem::replace(&mut is_pending[it], true)),
                    );
                }
            }
        }
    }

    fn callee(&self, first: usize, callee: u32) -> &Model {
        &self.models[self.definitions[first + callee as usize]]
    }

    fn find_exit(&self, function: usize, model: &mut Model) {
        let (entry, first) = self.entries[function];
        let Some(definition) = &entry.definition else { return };
        let never_returns = |callee| self.callee(first, callee).returns == Returns::Never;
        model.returns = if definition.exits.can_return(never_returns) {
            entry.model.returns
        } else {
            Returns::Never
        };
    }

    fn add_effects(&self, function: usize, model: &mut Model) {
        let (entry, first) = self.entries[function];
        let Some(frame): Option<&Frame> = entry.definition.as_ref().map(|it| &it.frame) else {
            return;
        };
        for &callee in &frame.callees {
            let callee = self.callee(first, callee);
            model.writes_globals |= callee.writes_globals && callee.returns != Returns::Never;
            if callee.returns != Returns::Never {
                model.purity = model.purity.max(callee.purity);
            }
        }
        for handover in &frame.handovers {
            let callee = self.callee(first, handover.callee);
            let argument = callee.argument(handover.position);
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
                affect(model, handover.value, effects, frame.stack_contents);
            }
            if (handover.value.direct | handover.value.loaded) & ELSEWHERE != 0 {
                model.purity = model.purity.max(Purity::ReadsGlobals);
            }
        }
        let writes = Effects::WRITES | Effects::WRITES_DEEPLY | Effects::MAY_RELEASE;
        if model.writes_globals || model.arguments.iter().any(|it| it.effects.intersects(writes)) {
            model.purity = Purity::Impure;
        }
    }

    fn into_callees(self) -> (Vec<Callee>, Belief) {
        let mut allocations = Belief::default();
        // Each unit has its own entry for a function that the project does not define.
        let key = |index: usize| {
            let entry = self.entries[index].0;
            if entry.definition.is_some() { Ok(index) } else { Err(&entry.name) }
        };
        let mut beliefs: BTreeMap<_, Belief> = BTreeMap::new();
        for (index, &(entry, first)) in self.entries.iter().enumerate() {
            let definition = entry.definition.iter().filter(|_| self.definitions[index] == index);
            for used in definition.flat_map(|it| &it.result_uses) {
                let callee = self.definitions[first + used.callee as usize];
                beliefs.entry(key(callee)).or_default().add(used);
                if self.manages_memory(callee, DEEPEST_WRAPPER) {
                    allocations.add(used);
                }
            }
        }
        let callee = |(index, model): (usize, &Model)| {
            let entry = self.entries[index].0;
            let belief = beliefs.get(&key(index)).filter(|_| !entry.name.is_empty());
            Callee {
                name: entry.name.clone(),
                model: model.clone(),
                is_defined: entry.definition.is_some(),
                belief: belief.cloned().unwrap_or_default(),
            }
        };
        (self.models.iter().enumerate().map(callee).collect(), allocations)
    }
}
