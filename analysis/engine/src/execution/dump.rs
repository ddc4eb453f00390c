//! The exploded graph as text or for Graphviz: one node for each state at the start of a block.

use std::fmt::Write;

use cvet_ir::{FunctionId, SlotId};
use rustc_hash::FxHashMap;

use super::state::State;
use super::trail::EventId;
use super::{Engine, Unit};
use crate::solver::{Origin, Term, Value};

#[derive(Default)]
pub(super) struct Graph {
    nodes: Vec<Node>,
    by_event: FxHashMap<EventId, usize>,
}

struct Node {
    parent: Option<usize>,
    title: String,
    lines: Vec<String>,
}

impl<'p> Engine<'p> {
    pub fn dump(unit: &'p Unit<'p>, function: FunctionId, as_dot: bool) -> String {
        let mut engine = Self::new(unit);
        engine.graph = Some(Graph::default());
        engine.explore_from(function);
        let name = &unit.program.functions[function].qualified_name;
        let nodes = engine.graph.map(|graph| graph.nodes).unwrap_or_default();
        let quote = |text: &str| text.replace('\\', "\\\\").replace('"', "\\\"");
        let mut out = match as_dot {
            true => {
                format!("digraph \"{}\" {{\n  node [shape=box fontname=monospace];\n", quote(name))
            }
            false => format!("function {name}\n"),
        };
        for (index, Node { parent, title, lines }) in nodes.iter().enumerate() {
            if as_dot {
                let label: String =
                    [title].into_iter().chain(lines).map(|it| quote(it) + "\\l").collect();
                _ = writeln!(out, "  n{index} [label=\"{label}\"];");
                parent.iter().for_each(|parent| _ = writeln!(out, "  n{parent} -> n{index};"));
            } else {
                let from = parent.map(|parent| format!(" from n{parent}")).unwrap_or_default();
                _ = writeln!(out, "n{index}{from}: {title}");
                lines.iter().for_each(|line| _ = writeln!(out, "  {line}"));
            }
        }
        out + if as_dot { "}\n" } else { "" }
    }

    pub(super) fn add_to_graph(&mut self, states: &[State]) {
        let Some(mut graph) = self.graph.take() else { return };
        let block = self.sites[self.tick as usize].block.index();
        let line = cvet_ir::locate::location(self.unit.source, self.span_at(self.tick)).line;
        for state in states {
            let mut events =
                self.trail.ancestry(state.last_event).map(|it| it.0).chain([EventId::START]);
            let parent = events.find_map(|event| graph.by_event.get(&event).copied());
            let title = format!("{} b{block} (line {line})", self.current().function.name);
            graph.by_event.insert(state.last_event, graph.nodes.len());
            graph.nodes.push(Node { parent, title, lines: self.describe_state(state) });
        }
        self.graph = Some(graph);
    }

    fn describe_state(&self, state: &State) -> Vec<String> {
        let frame = self.current();
        let mut lines = Vec::new();
        for &(key, value) in &state.slots {
            let Some(index) = key.checked_sub(frame.slot_base) else { continue };
            let name = &frame.body.slots[SlotId::from_raw(index.into())].name;
            let name = name.as_ref().map_or_else(|| format!("%{index}"), |name| name.to_string());
            lines.push(format!("{name} = {}", self.show(value)));
        }
        for (region, cluster) in &state.store.clusters {
            let cells = cluster.cells.iter().map(|it| {
                format!("bits {}..{}: {}, ", it.bits.start, it.bits.end, self.show(it.value))
            });
            let indexed = cluster
                .indexed
                .iter()
                .map(|it| format!("byte {}: {}, ", self.show(it.offset), self.show(it.value)));
            let cells: String = cells.chain(indexed).collect();
            lines.push(format!(
                "at {}: {{{cells}else {}}}",
                self.show(*region),
                self.show(cluster.filling)
            ));
        }
        for &(value, set) in state.constraints.entries() {
            lines.push(format!("{} in {{{}}}", self.show(value), self.terms[set]));
        }
        lines.extend(
            state
                .facts
                .iter()
                .map(|it| format!("{} is {}", self.show(it.subject), self.facts.describe(it))),
        );
        lines
    }

    fn show(&self, value: Value) -> String {
        let program = self.unit.program;
        let address_of = |name: Option<&str>| {
            name.map_or_else(|| format!("&object{}", value.index()), |it| format!("&{it}"))
        };
        match self.terms[value] {
            Term::Undefined => "uninitialized".to_owned(),
            Term::Ended => "ended".to_owned(),
            Term::Integer(number) => number.to_string(),
            Term::Float(bits) => format!("{:?}", f64::from_bits(bits)),
            Term::Symbol { origin, .. } => match (self.input_name(value), origin) {
                (Some(name), Origin::Parameter(_)) => format!("${name}"),
                (_, Origin::Allocation { .. }) => format!("$heap{}", value.index()),
                (_, Origin::Widened { .. }) => format!("$widened{}", value.index()),
                _ => format!("${}", value.index()),
            },
            Term::Local { frame, local } => {
                address_of(self.frames[frame as usize].body.locals[local].name.as_deref())
            }
            Term::Global(id) => address_of(program.globals[id].name.as_deref()),
            Term::Function(id) => address_of(Some(&program.functions[id].name)),
            Term::Address { base, offset } => {
                format!("({} + {})", self.show(base), self.show(offset))
            }
            Term::Binary { operator, left, right, .. } => {
                format!("({} {} {})", self.show(left), operator.spelling(), self.show(right))
            }
            Term::Convert { value, ty } => format!(
                "{}{}({})",
                if ty.is_signed() { 'i' } else { 'u' },
                ty.bits,
                self.show(value)
            ),
            Term::Difference(left, right) => format!("{} - {}", self.show(left), self.show(right)),
            Term::Repeated(byte) => format!("bytes of {byte}"),
            Term::Contents { .. } => "unknown".to_owned(),
        }
    }
}
