//! Finds where a function waits for one lock while it is certain to hold another.

use std::collections::HashMap;
use std::rc::Rc;

use cvet_engine::models::library_name;
use cvet_frontend::Span;
use cvet_ir::dataflow::Edges;
use cvet_ir::{
    Body, Call, Callee, Function, FunctionId, GlobalId, LocalId, Member, Name, Operand, Operation,
    Program, SlotId, Terminator,
};

/// How many calls deep a function's effect on locks is followed.
const DEEPEST_CALL: u32 = 4;
/// How many steps of an address are followed back.
const LONGEST_PATH: usize = 12;

/// A lock as the source names it: some fields within a root.
#[derive(Clone, Debug)]
pub(super) struct Lock {
    root: Root,
    /// Each with its offset.
    fields: Vec<(Name, i64)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
enum Root {
    Global(GlobalId),
    Parameter(usize),
    /// Some other object.
    Unknown,
}

/// A field is the same lock in whichever object it lies.
impl PartialEq for Lock {
    fn eq(&self, other: &Self) -> bool {
        match (self.root, other.root) {
            (Root::Global(own), Root::Global(others)) => {
                own == others && self.fields == other.fields
            }
            _ if self.fields.is_empty() => other.fields.is_empty() && self.root == other.root,
            _ => self.fields.last() == other.fields.last(),
        }
    }
}

impl Lock {
    /// Whether it means the same in another function.
    fn is_named(&self) -> bool {
        matches!(self.root, Root::Global(_)) || !self.fields.is_empty()
    }

    pub fn name(&self, program: &Program) -> String {
        let root = if let Root::Global(id) = self.root {
            program.globals[id].name.as_deref()
        } else {
            None
        };
        root.into_iter().chain(self.fields.iter().map(|it| &*it.0)).collect::<Vec<_>>().join(".")
    }
}

pub(super) struct Nesting {
    pub outer: Lock,
    pub outer_at: Span,
    pub inner: Lock,
    pub inner_at: Span,
    pub also_held: Vec<Lock>,
}

/// What a call does to locks.
#[derive(Default)]
struct Effect {
    /// Those that it waits for on every path.
    awaited: Vec<Lock>,
    /// Those that it holds at every return.
    kept: Vec<Lock>,
    /// Those that it may release without having taken them.
    released: Vec<Lock>,
}

#[derive(Clone)]
struct Hold {
    lock: Lock,
    at: Span,
    /// The object that will release it.
    guard: Option<LocalId>,
}

/// What is true on all paths to a point.
#[derive(Clone, Default)]
struct State {
    held: Vec<Hold>,
    awaited: Vec<Lock>,
}

impl State {
    fn meet(mut self, other: &Self) -> Self {
        self.held.retain(|hold| other.held.iter().any(|it| it.lock == hold.lock));
        self.awaited.retain(|lock| other.awaited.contains(lock));
        self
    }
}

pub(super) fn is_primitive(function: &Function) -> bool {
    function.name.contains("lock") && primitive(function).is_some()
}

/// The effect of a function of the libraries.
fn primitive(function: &Function) -> Option<Effect> {
    let (class, method) = match library_name(function).and_then(|name| name.rsplit_once('_')) {
        Some(parts) if function.class.is_none() => parts,
        _ => function.qualified_name.strip_prefix("std::")?.rsplit_once("::")?,
    };
    let parameters = |range: std::ops::Range<usize>| -> Vec<Lock> {
        range.map(|index| Lock { root: Root::Parameter(index), fields: Vec::new() }).collect()
    };
    let is_mutex =
        class.ends_with("mutex") || matches!(class, "pthread_spin" | "pthread_rwlock" | "mtx");
    let count = function.parameters.len();
    Some(match (class, method) {
        (_, "lock" | "wrlock") if is_mutex => {
            Effect { awaited: parameters(0..1), kept: parameters(0..1), ..Effect::default() }
        }
        (_, "unlock") if is_mutex => Effect { released: parameters(0..1), ..Effect::default() },
        ("lock_guard" | "unique_lock" | "scoped_lock", _)
            if function.kind == cvet_ir::FunctionKind::Constructor =>
        {
            // A tag says that the guard does not wait. Several mutexes are taken in a safe order.
            let locks = if class == "scoped_lock" || count == 2 {
                parameters(1..count)
            } else {
                Vec::new()
            };
            Effect { awaited: locks.clone(), kept: locks, ..Effect::default() }
        }
        ("lock_guard" | "unique_lock" | "scoped_lock", _) => Effect::default(),
        _ => return None,
    })
}

pub(super) struct Nestings<'p> {
    program: &'p Program,
    effects: HashMap<(FunctionId, u32), Rc<Effect>>,
}

impl<'p> Nestings<'p> {
    pub fn new(program: &'p Program) -> Self {
        Nestings { program, effects: HashMap::new() }
    }

    pub fn within(&mut self, function: &Function) -> Vec<Nesting> {
        self.walk(function, 0).1
    }

    fn effect(&mut self, id: FunctionId, depth: u32) -> Rc<Effect> {
        if let Some(known) = self.effects.get(&(id, depth)) {
            return known.clone();
        }
        let function = &self.program.functions[id];
        let effect = primitive(function)
            .or_else(|| (depth <= DEEPEST_CALL).then(|| self.walk(function, depth).0));
        self.effects.entry((id, depth)).or_insert(Rc::new(effect.unwrap_or_default())).clone()
    }

    /// One pass in reverse postorder, so a loop is taken to leave the locks as it found them.
    fn walk(&mut self, function: &Function, depth: u32) -> (Effect, Vec<Nesting>) {
        let Some(body) = function.body.as_ref().filter(|body| body.gap.is_none()) else {
            return Default::default();
        };
        let mut walk =
            Walk { program: self.program, function, body, released: Vec::new(), found: Vec::new() };
        let (edges, mut ends, mut exit) =
            (Edges::feasible(body), Vec::<Option<State>>::new(), None::<State>);
        for id in body.cfg.node_indices() {
            let mut inflows =
                edges.predecessors(id).filter_map(|it| ends.get(it.index())?.as_ref());
            let first =
                if id == body.entry { Some(State::default()) } else { inflows.next().cloned() };
            let end = first.map(|first| {
                let mut state = inflows.fold(first, State::meet);
                for instruction in &body.cfg[id].instructions {
                    if let Operation::Call(call) = &instruction.operation
                        && let Callee::Direct(callee) = call.callee
                    {
                        let effect = self.effect(callee, depth + 1);
                        walk.apply(
                            &mut state,
                            call,
                            &self.program.functions[callee],
                            &effect,
                            instruction.span,
                        );
                    }
                }
                state
            });
            if let (Some(state), Terminator::Return(_)) = (&end, &body.cfg[id].terminator) {
                exit = Some(exit.map_or_else(|| state.clone(), |it| it.meet(state)));
            }
            ends.push(end);
        }
        let State { held, awaited } = exit.unwrap_or_default();
        let kept =
            held.into_iter().filter(|hold| hold.guard.is_none()).map(|hold| hold.lock).collect();
        (Effect { awaited, kept, released: walk.released }, walk.found)
    }
}

struct Walk<'a> {
    program: &'a Program,
    function: &'a Function,
    body: &'a Body,
    released: Vec<Lock>,
    found: Vec<Nesting>,
}

impl Walk<'_> {
    fn apply(
        &mut self,
        state: &mut State,
        call: &Call,
        callee: &Function,
        effect: &Effect,
        at: Span,
    ) {
        // Whatever is done to a guard, its destruction included, may release the lock.
        let is_given = |local| call.arguments.iter().any(|it| it.value == Operand::Local(local));
        let is_guards_call = state.held.iter().any(|hold| hold.guard.is_some_and(is_given));
        state.held.retain(|hold| !hold.guard.is_some_and(is_given));
        for lock in effect.released.iter().filter(|_| !is_guards_call) {
            let lock = self.in_caller(lock, call);
            match state.held.iter().rposition(|hold| hold.lock == lock) {
                Some(index) => _ = state.held.remove(index),
                None => {
                    state.held.retain(|_| lock.is_named());
                    self.released.extend(Some(lock).filter(|it| !self.released.contains(it)));
                }
            }
        }
        let is_tag =
            |it: &cvet_ir::Parameter| self.program.types[it.ty].qualified_name.ends_with("_lock_t");
        for lock in effect.awaited.iter().filter(|_| !callee.parameters.iter().any(is_tag)) {
            self.wait_for(state, self.in_caller(lock, call), at);
        }
        let object =
            call.arguments.first().filter(|_| callee.kind.is_constructor()).map(|it| it.value);
        let guard =
            if let Some(Operand::Local(local)) = object.or(call.result_address.map(|it| it.0)) {
                Some(local)
            } else {
                None
            };
        for lock in &effect.kept {
            let lock = self.in_caller(lock, call);
            if lock.is_named() || lock.root != Root::Unknown {
                state.held.push(Hold { lock, at, guard });
            }
        }
    }

    fn wait_for(&mut self, state: &mut State, inner: Lock, inner_at: Span) {
        // A recursive mutex that is held already makes nobody wait.
        if state.held.iter().any(|hold| hold.lock == inner) {
            return;
        }
        let named = || state.held.iter().filter(|hold| hold.lock.is_named());
        for hold in named().filter(|_| inner.is_named()) {
            let also_held =
                named().map(|it| it.lock.clone()).filter(|it| *it != hold.lock).collect();
            self.found.push(Nesting {
                outer: hold.lock.clone(),
                outer_at: hold.at,
                inner: inner.clone(),
                inner_at,
                also_held,
            });
        }
        if !state.awaited.contains(&inner) {
            state.awaited.push(inner);
        }
    }

    fn in_caller(&self, lock: &Lock, call: &Call) -> Lock {
        let Root::Parameter(index) = lock.root else { return lock.clone() };
        let mut found = self.locate(call.arguments.get(index).map(|it| it.value));
        found.fields.extend(lock.fields.iter().cloned());
        found
    }

    /// The only instruction that gives the slot a value.
    fn definition(&self, slot: SlotId) -> Option<&Operation> {
        let all = self
            .body
            .cfg
            .node_weights()
            .flat_map(|block| &block.instructions)
            .map(|it| &it.operation);
        let mut writers = all.filter(|operation| operation.dests().contains(&slot));
        writers.next().filter(|_| writers.next().is_none())
    }

    fn locate(&self, mut address: Option<Operand>) -> Lock {
        let (mut root, mut fields) = (Root::Unknown, Vec::new());
        let mut outermost_size = None;
        for _ in 0..LONGEST_PATH {
            let slot = match address.take() {
                Some(Operand::Global(id)) => {
                    root = Root::Global(id);
                    break;
                }
                Some(Operand::Slot(slot)) => slot,
                _ => break,
            };
            if let Some(index) = self.body.parameters.iter().position(|&it| it == slot) {
                // A class that holds nothing but a mutex is no name for it.
                let size = self
                    .function
                    .parameters
                    .get(index)
                    .and_then(|it| self.program.types[it.ty].size);
                if size.is_some() && size == outermost_size {
                    fields.pop();
                }
                root = Root::Parameter(index);
                break;
            }
            match self.definition(slot) {
                Some(Operation::Member { base, offset, size, member, .. }) => {
                    if let Member::Field(name) = member {
                        fields.push((name.clone(), *offset));
                        outermost_size = Some(*size);
                    }
                    address = Some(*base);
                }
                Some(Operation::Assign { value, .. }) => address = Some(*value),
                _ => {}
            }
        }
        fields.reverse();
        Lock { root, fields }
    }
}
