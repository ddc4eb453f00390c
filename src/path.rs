//! Path-sensitive checkers of your own.
//!
//! The engine walks the paths through each function and tells a [`PathChecker`] what happens on
//! them. The checker attaches a state to the values that it cares about. The engine copies that
//! state at each branch, drops impossible paths, and turns a defect into a report with its steps.

use std::fmt::{self, Debug};
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

use cvet_engine::solver;
use cvet_engine::{self as engine, CallEvent, Context, Defect, Events, Fact, MemoryAccess};

/// Watches paths. One instance serves all paths and threads, so it keeps no state of its own.
#[allow(unused_variables)]
pub trait PathChecker: Send + Sync + 'static {
    /// What the checker remembers about one value on one path.
    type State: Clone + Eq + Hash + Debug + 'static;

    /// Whether the checker knows all that the function with this qualified name does. The engine
    /// then does not look into it, and its arguments do not escape.
    fn models(&self, function: &str) -> bool {
        false
    }

    /// Whether a value must not be lost in this state, as an open handle must not.
    fn is_obligation(&self, state: &Self::State) -> bool {
        false
    }

    /// A function is about to be called.
    fn before_call(&self, path: &mut dyn Path<Self::State>, call: &Call) {}

    /// A call has returned, with `result` unless it returns no scalar.
    fn after_call(&self, path: &mut dyn Path<Self::State>, call: &Call, result: Option<Value>) {}

    /// Memory is about to be read or written through `pointer`.
    fn access(&self, path: &mut dyn Path<Self::State>, pointer: Value, is_write: bool) {}

    /// Code that the engine does not follow can now use `value`. By default its state is dropped.
    fn escaped(&self, path: &mut dyn Path<Self::State>, value: Value) {
        path.remove(value);
    }

    /// The program can no longer reach `value`, which had `state`.
    fn lost(&self, path: &mut dyn Path<Self::State>, value: Value, state: &Self::State) {}
}

/// A symbolic integer or pointer. It is meaningful only on the path that gave it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Value(solver::Value);

/// A call on a path.
#[derive(Clone, Copy, Debug)]
pub struct Call<'a>(&'a CallEvent<'a>);

impl Call<'_> {
    /// The callee's qualified name without template arguments, or "" if it is not known.
    #[expect(clippy::misnamed_getters, reason = "checkers match on the qualified name")]
    pub fn name(&self) -> &str {
        &self.0.function.qualified_name
    }

    /// The argument at `index`. The object of a member function comes first.
    pub fn argument(&self, index: usize) -> Option<Value> {
        self.0.argument(index).map(Value)
    }
}

mod sealed {
    pub trait Sealed {}
}

/// One path at one instruction. Only cvet implements this trait, and may add to it.
pub trait Path<State>: sealed::Sealed {
    /// The state of `value` on this path.
    fn get(&self, value: Value) -> Option<State>;

    /// Sets the state of `value` from here on.
    fn set(&mut self, value: Value, state: State);

    /// Forgets the state of `value`.
    fn remove(&mut self, value: Value) -> Option<State>;

    /// The least and the greatest number that `value` can be. A null pointer has `(0, 0)`.
    fn bounds(&self, value: Value) -> (i128, i128);

    /// Adds a step here to every later report about `value`.
    fn note(&mut self, value: Value, text: &str);

    /// Reports a defect that concerns `value`, if the path turns out to be possible.
    fn report(&mut self, value: Value, message: &str);

    /// Ends the path, as after undefined behaviour.
    fn stop(&mut self);
}

/// The state of checker `C`. The type tells it from an equal state of another checker.
struct Tracked<C: PathChecker> {
    state: C::State,
    is_obligation: bool,
    owner: PhantomData<fn(C)>,
}

// Deriving these would demand them of `C`.
impl<C: PathChecker> Clone for Tracked<C> {
    fn clone(&self) -> Self {
        Self { state: self.state.clone(), ..*self }
    }
}

impl<C: PathChecker> PartialEq for Tracked<C> {
    fn eq(&self, other: &Self) -> bool {
        self.state == other.state
    }
}

impl<C: PathChecker> Eq for Tracked<C> {}

impl<C: PathChecker> Hash for Tracked<C> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.state.hash(hasher);
    }
}

impl<C: PathChecker> Debug for Tracked<C> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.state.fmt(formatter)
    }
}

impl<C: PathChecker> Fact for Tracked<C> {
    fn is_obligation(&self) -> bool {
        self.is_obligation
    }
}

/// Presents a [`PathChecker`] to the engine.
pub(crate) struct Adapter<C> {
    pub name: &'static str,
    pub checker: C,
}

struct View<'v, 'a, 'p, C> {
    adapter: &'v Adapter<C>,
    cx: &'v mut Context<'a, 'p>,
}

impl<C> sealed::Sealed for View<'_, '_, '_, C> {}

impl<C: PathChecker> Path<C::State> for View<'_, '_, '_, C> {
    fn get(&self, value: Value) -> Option<C::State> {
        self.cx.get::<Tracked<C>>(value.0).map(|tracked| tracked.state)
    }

    fn set(&mut self, value: Value, state: C::State) {
        let is_obligation = self.adapter.checker.is_obligation(&state);
        self.cx.set(value.0, Tracked::<C> { state, is_obligation, owner: PhantomData });
    }

    fn remove(&mut self, value: Value) -> Option<C::State> {
        self.cx.remove::<Tracked<C>>(value.0).map(|tracked| tracked.state)
    }

    fn bounds(&self, value: Value) -> (i128, i128) {
        self.cx.bounds(value.0)
    }

    fn note(&mut self, value: Value, text: &str) {
        self.cx.note(value.0, text.to_owned());
    }

    fn report(&mut self, value: Value, message: &str) {
        self.cx.report(Defect::new(self.adapter.name, message).about(value.0).ungraded());
    }

    fn stop(&mut self) {
        self.cx.stop();
    }
}

impl<C: PathChecker> engine::Checker for Adapter<C> {
    fn events(&self) -> Events {
        Events::CALL | Events::ACCESS | Events::ESCAPE | Events::DEAD
    }

    fn before_call(&self, cx: &mut Context, call: &CallEvent) {
        self.checker.before_call(&mut View { adapter: self, cx }, &Call(call));
    }

    fn evaluate_call(&self, _: &mut Context, call: &CallEvent) -> bool {
        self.checker.models(&call.function.qualified_name)
    }

    fn after_call(&self, cx: &mut Context, call: &CallEvent) {
        let result = cx.result().map(Value);
        self.checker.after_call(&mut View { adapter: self, cx }, &Call(call), result);
    }

    fn access(&self, cx: &mut Context, access: &MemoryAccess) {
        let pointer = Value(cx.base(access.address));
        self.checker.access(&mut View { adapter: self, cx }, pointer, access.is_write);
    }

    fn escape(&self, cx: &mut Context, values: &[solver::Value]) {
        for &value in values {
            if cx.get::<Tracked<C>>(value).is_some() {
                self.checker.escaped(&mut View { adapter: self, cx }, Value(value));
            }
        }
    }

    fn dead(&self, cx: &mut Context, subjects: &[solver::Value]) {
        for &value in subjects {
            if let Some(tracked) = cx.get::<Tracked<C>>(value).filter(|_| !cx.is_doomed()) {
                self.checker.lost(&mut View { adapter: self, cx }, Value(value), &tracked.state);
            }
        }
    }
}
