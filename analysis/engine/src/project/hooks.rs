//! Where calls through pointers and virtual functions lead.
//!
//! A hook is a global, or a field in all objects of its type, that holds a pointer to a function.
//! A pure virtual function counts as one too. Functions flow into hooks through initialisers,
//! assignments and parameters.

use std::collections::{BTreeMap, BTreeSet};

use cvet_ir::{
    Body, Call, Callee, FieldId, FunctionFlags, FunctionId, GlobalFlags, GlobalId, Operand,
    Operation, Program, SlotId,
};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

/// Something that holds a function, or a function itself. Numbers are positions in the unit.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) enum Node<F = u32> {
    Function(F),
    Parameter(F, usize),
    Hook(String),
    Unknown,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Flow {
    pub from: Node,
    pub to: Node,
    /// It is the value with which the program starts.
    pub is_initial: bool,
}

/// The hooks through which a unit calls.
#[derive(Debug, Default)]
pub(crate) struct Hooks {
    names: Vec<String>,
    /// The position of the first among the unit's callees.
    first: usize,
    /// By the address of the call, which stays where it is for as long as the program does.
    calls: FxHashMap<usize, usize>,
}

fn number(function: FunctionId) -> u32 {
    function.into_raw().into_u32()
}

fn calls(body: &Body) -> impl Iterator<Item = &Call> {
    body.instructions().filter_map(|instruction| match &instruction.operation {
        Operation::Call(call) => Some(&**call),
        _ => None,
    })
}

impl Hooks {
    pub fn new(program: &Program) -> Self {
        let mut hooks = Self { first: program.functions.len(), ..Self::default() };
        let mut positions = FxHashMap::default();
        for (function, body) in program.bodies() {
            let mut tracer = None;
            for call in calls(body) {
                let name = match call.callee {
                    Callee::Direct(_) => None,
                    Callee::Virtual(method) => virtual_name(program, method),
                    Callee::Indirect(pointer) => {
                        let tracer =
                            tracer.get_or_insert_with(|| Tracer::new(program, function, body));
                        match &tracer.sources(pointer)[..] {
                            [Node::Hook(name)] => Some(name.clone()),
                            _ => None,
                        }
                    }
                };
                let Some(name) = name else { continue };
                let position = *positions.entry(name).or_insert_with_key(|name| {
                    hooks.names.push(name.clone());
                    hooks.first + hooks.names.len() - 1
                });
                hooks.calls.insert(std::ptr::from_ref(call).addr(), position);
            }
        }
        hooks
    }

    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.names.iter().map(String::as_str)
    }

    /// The position among the unit's callees of the function or hook that a call names.
    pub fn callee_of(&self, call: &Call) -> Option<usize> {
        match call.callee {
            Callee::Direct(function) => Some(number(function) as usize),
            _ => self.calls.get(&std::ptr::from_ref(call).addr()).copied(),
        }
    }
}

/// A function with a default is left out: a library's users are meant to override it.
fn virtual_name(program: &Program, method: FunctionId) -> Option<String> {
    let method = &program.functions[method];
    let name =
        method.link_name.as_deref().filter(|_| method.flags.contains(FunctionFlags::PURE_VIRTUAL));
    name.map(|name| format!("virtual {name}"))
}

fn global_hook(program: &Program, id: GlobalId) -> Option<Node> {
    let global = &program.globals[id];
    let name = match &global.link_name {
        Some(name) => name.to_string(),
        None => format!("{PRIVATE}{}", global.name.as_ref()?),
    };
    global.flags.contains(GlobalFlags::HOOK).then_some(Node::Hook(name))
}

/// Starts the name of a hook that only its own unit knows.
pub(super) const PRIVATE: &str = "static ";

fn field_hook(program: &Program, id: FieldId) -> Option<Node> {
    let field = &program.fields[id];
    field.is_hook.then(|| Node::Hook(field.link_name.to_string()))
}

/// Finds what an operand may hold, regardless of the order of the instructions.
struct Tracer<'a> {
    program: &'a Program,
    function: FunctionId,
    body: &'a Body,
    writers: FxHashMap<SlotId, SmallVec<[&'a Operation; 1]>>,
}

impl<'a> Tracer<'a> {
    fn new(program: &'a Program, function: FunctionId, body: &'a Body) -> Self {
        let mut writers: FxHashMap<_, SmallVec<_>> = FxHashMap::default();
        for operation in body.instructions().map(|it| &it.operation) {
            operation
                .dests()
                .iter()
                .for_each(|&dest| writers.entry(dest).or_default().push(operation));
        }
        Self { program, function, body, writers }
    }

    fn hook_at(&self, address: Operand) -> Option<Node> {
        match address {
            Operand::Global(global) => global_hook(self.program, global),
            Operand::Slot(slot) => match self.writers.get(&slot)?[..] {
                [&Operation::Member { field: Some(field), .. }] => field_hook(self.program, field),
                _ => None,
            },
            _ => None,
        }
    }

    fn sources(&self, operand: Operand) -> Vec<Node> {
        let (mut found, mut seen, mut pending) = (BTreeSet::new(), Vec::new(), vec![operand]);
        while let Some(operand) = pending.pop() {
            match operand {
                Operand::Function(id) => _ = found.insert(Node::Function(number(id))),
                Operand::Integer(0, _) => {}
                Operand::Slot(slot) if seen.contains(&slot) => {}
                Operand::Slot(slot) => {
                    seen.push(slot);
                    let position = self.body.parameters.iter().position(|&it| it == slot);
                    found.extend(position.map(|it| Node::Parameter(number(self.function), it)));
                    for &writer in self.writers.get(&slot).into_iter().flatten() {
                        match *writer {
                            Operation::Declare { .. } => {}
                            Operation::Assign { value, .. } => pending.push(value),
                            Operation::Load { address, .. } => {
                                found.insert(self.hook_at(address).unwrap_or(Node::Unknown));
                            }
                            _ => _ = found.insert(Node::Unknown),
                        }
                    }
                }
                _ => _ = found.insert(Node::Unknown),
            }
        }
        found.into_iter().collect()
    }
}

pub(super) fn flows(program: &Program) -> Vec<Flow> {
    let mut flows = Vec::new();
    for (id, global) in program.globals.iter() {
        for &(field, function) in &global.initial_functions {
            let to = field.map_or_else(|| global_hook(program, id), |it| field_hook(program, it));
            let from = Node::Function(number(function));
            flows.extend(to.map(|to| Flow { from, to, is_initial: true }));
        }
    }
    let mut add = |from, to| flows.push(Flow { from, to, is_initial: false });
    for class in program.types.values() {
        for overrider in class.overriders.iter().filter(|it| it.target != it.method) {
            let Some(name) = virtual_name(program, overrider.method) else { continue };
            // A call through a hook cannot move from a base to the start of the object.
            let is_at_start = class.bases.iter().all(|base| base.1 == 0);
            add(
                if is_at_start { Node::Function(number(overrider.target)) } else { Node::Unknown },
                Node::Hook(name),
            );
        }
    }
    for (function, body) in program.bodies() {
        let tracer = Tracer::new(program, function, body);
        for instruction in body.instructions() {
            if let Operation::Store { address, value, .. } = instruction.operation
                && let Some(to) = tracer.hook_at(address)
            {
                tracer.sources(value).into_iter().for_each(|from| add(from, to.clone()));
            }
        }
        for call in calls(body) {
            let Callee::Direct(callee) = call.callee else { continue };
            let parameters = call.arguments.iter().zip(&program.functions[callee].parameters);
            for (position, (argument, parameter)) in parameters.enumerate() {
                if parameter.scalar.is_pointer()
                    && program.types[parameter.ty].spelling.ends_with(')')
                {
                    let to = Node::Parameter(number(callee), position);
                    tracer
                        .sources(argument.value)
                        .into_iter()
                        .for_each(|from| add(from, to.clone()));
                }
            }
        }
    }
    flows
}

/// The flows of all units, between their definitions.
#[derive(Default)]
pub(super) struct Graph {
    sources: BTreeMap<Node<usize>, Vec<(Node<usize>, bool)>>,
}

/// What a hook may hold.
#[derive(Default)]
pub(super) struct Targets {
    pub functions: BTreeSet<usize>,
    pub initial: BTreeSet<usize>,
    /// Code outside the project may put in something else.
    pub is_open: bool,
}

impl Graph {
    pub fn add(&mut self, from: Node<usize>, to: Node<usize>, is_initial: bool) {
        self.sources.entry(to).or_default().push((from, is_initial));
    }

    pub fn targets(&self, hook: &str, is_exported: impl Fn(usize) -> bool) -> Targets {
        let start = Node::Hook(hook.to_owned());
        let (mut targets, mut seen, mut pending) =
            (Targets::default(), BTreeSet::new(), vec![&start]);
        while let Some(node) = pending.pop() {
            match *node {
                _ if !seen.insert(node) => continue,
                Node::Function(function) => _ = targets.functions.insert(function),
                Node::Parameter(function, _) => targets.is_open |= is_exported(function),
                Node::Unknown => targets.is_open = true,
                Node::Hook(_) => {}
            }
            for (from, is_initial) in self.sources.get(node).into_iter().flatten() {
                if let (&Node::Function(function), true) = (from, is_initial) {
                    targets.initial.insert(function);
                }
                pending.push(from);
            }
        }
        targets
    }
}
