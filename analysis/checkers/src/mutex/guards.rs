//! `lock_guard`, `scoped_lock`, `unique_lock` and `shared_lock` over the standard's mutexes.
//!
//! A guard's words point to its mutexes. One that may not own its mutex has a flag after that.

use cvet_engine::solver::Value;
use cvet_engine::{CallEvent, Context, Fact};
use cvet_frontend::Span;
use cvet_ir::{Function, FunctionFlags, FunctionKind, Program, Scalar, TypeId};

use super::{Action, State, change_holds, check, forget, perform};

/// The mutexes of a guard, which is the subject. Waiting on a condition makes its words unknown.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
struct Guarded(Vec<Value>);

impl Fact for Guarded {
    fn values(&self) -> Vec<Value> {
        self.0.clone()
    }

    fn is_hazard(&self) -> bool {
        false
    }
}

/// A guard of another kind of mutex runs that class's own `lock`, or is not followed.
pub(super) fn is_member(program: &Program, function: &Function) -> bool {
    let Some(class) = function.class.map(|class| &program.types[class]) else { return false };
    let is_mutex = |&ty: &TypeId| {
        program.types[ty]
            .qualified_name
            .strip_prefix("std::")
            .is_some_and(|it| it.ends_with("mutex"))
    };
    matches!(
        &*class.qualified_name,
        "std::lock_guard" | "std::scoped_lock" | "std::unique_lock" | "std::shared_lock"
    ) && function.flags.contains(FunctionFlags::HAS_THIS)
        && class.arguments.iter().all(is_mutex)
}

#[derive(Clone, Copy)]
struct Guard<'p> {
    object: Value,
    class: &'p cvet_ir::Type,
}

impl Guard<'_> {
    fn has_flag(self) -> bool {
        matches!(&*self.class.qualified_name, "std::unique_lock" | "std::shared_lock")
    }

    fn word(self, cx: &mut Context, index: usize) -> Value {
        let offset = cx.integer(index as i128 * i128::from(cx.program().pointer_type().size()));
        cx.offset_by(self.object, offset)
    }

    fn read(self, cx: &mut Context, index: usize, ty: Scalar) -> Value {
        let address = self.word(cx, index);
        Some(cx.load(address, ty))
            .filter(|&it| it != Value::UNDEFINED)
            .unwrap_or_else(|| cx.fresh(ty))
    }

    fn mutexes(self, cx: &mut Context) -> Vec<Value> {
        match cx.get(self.object) {
            Some(Guarded(mutexes)) => mutexes,
            None => (0..self.class.arguments.len())
                .map(|index| self.read(cx, index, cx.program().pointer_type()))
                .collect(),
        }
    }

    fn set_mutexes(self, cx: &mut Context, mutexes: &[Value]) {
        for (index, &mutex) in mutexes.iter().enumerate() {
            let address = self.word(cx, index);
            cx.store(address, mutex, cx.program().pointer_type());
        }
        cx.set(self.object, Guarded(mutexes.to_vec()));
    }

    fn owns(self, cx: &mut Context) -> Value {
        if self.has_flag() { self.read(cx, 1, Scalar::BOOL) } else { Value::ONE }
    }

    fn set_owns(self, cx: &mut Context, owns: Value) {
        if self.has_flag() {
            let address = self.word(cx, 1);
            cx.store(address, owns, Scalar::BOOL);
        }
    }

    fn clear(self, cx: &mut Context) {
        self.set_mutexes(cx, &[Value::ZERO]);
        self.set_owns(cx, Value::ZERO);
    }

    /// How it locks and unlocks the mutex at an index.
    fn actions(self, cx: &Context, index: usize) -> (Action, Action) {
        match &*self.class.qualified_name {
            "std::shared_lock" => (Action::LockShared, Action::UnlockOnce),
            _ if cx.program().types[self.class.arguments[index]]
                .qualified_name
                .contains("recursive") =>
            {
                (Action::LockAgain, Action::UnlockOnce)
            }
            _ => (Action::Lock, Action::Unlock),
        }
    }

    /// `written` has the arguments that name the mutexes, if any do.
    fn lock(self, cx: &mut Context, written: &[Span], waits: bool) {
        for (index, mutex) in self.mutexes(cx).into_iter().enumerate() {
            let action = self.actions(cx, index).0;
            if waits {
                check(cx, action, mutex, written.get(index).copied());
            } else {
                // It did not have to wait, so nobody held the mutex.
                forget(cx, mutex);
            }
            cx.note(mutex, "The mutex is locked");
            perform(cx, action, mutex, cx.span());
            take_over(cx, mutex);
        }
        self.set_owns(cx, Value::ONE);
    }

    fn try_lock(self, cx: &mut Context) {
        cx.fork(|cx| cx.set_result(Value::ZERO));
        self.lock(cx, &[], false);
        cx.set_result(Value::ONE);
    }

    fn unlock(self, cx: &mut Context) {
        for (index, mutex) in self.mutexes(cx).into_iter().enumerate() {
            let action = self.actions(cx, index).1;
            check(cx, action, mutex, None);
            cx.note(mutex, "The mutex is unlocked");
            perform(cx, action, mutex, cx.span());
        }
        self.set_owns(cx, Value::ZERO);
    }

    /// What the destructor does.
    fn let_go(self, cx: &mut Context) {
        let owns = self.owns(cx);
        match cx.truth(owns) {
            Some(true) => self.unlock(cx),
            Some(false) => {}
            None => self.mutexes(cx).into_iter().for_each(|mutex| forget(cx, mutex)),
        }
    }

    fn take_from(self, cx: &mut Context, source: Self) {
        let (mutexes, owns) = (source.mutexes(cx), source.owns(cx));
        source.clear(cx);
        self.set_mutexes(cx, &mutexes);
        self.set_owns(cx, owns);
    }

    fn construct(self, cx: &mut Context, call: &CallEvent) {
        let types = &cx.program().types;
        let given =
            call.function.parameters.iter().zip(call.arguments).zip(&call.call.arguments).skip(1);
        let (mutexes, others): (Vec<_>, Vec<_>) =
            given.partition(|((it, _), _)| self.class.arguments.contains(&it.ty));
        let (mutexes, written): (Vec<_>, Vec<_>) =
            mutexes.iter().map(|&((_, &mutex), argument)| (mutex, argument.span)).unzip();
        if mutexes.is_empty() && self.has_flag() {
            return self.clear(cx);
        }
        self.set_mutexes(cx, &mutexes);
        self.set_owns(cx, Value::ZERO);
        match others.first().map(|((tag, _), _)| &*types[tag.ty].qualified_name) {
            None => self.lock(cx, &written, true),
            Some("std::defer_lock_t") => {}
            Some("std::adopt_lock_t") => {
                for &mutex in &mutexes {
                    // Code that was not followed, such as `std::lock`, has locked it.
                    if cx.get::<State>(mutex) != Some(State::Locked) {
                        forget(cx, mutex);
                    }
                    take_over(cx, mutex);
                }
                self.set_owns(cx, Value::ONE);
            }
            Some(_) => self.try_lock(cx),
        }
    }
}

/// No return can leave a mutex locked that a guard looks after.
fn take_over(cx: &mut Context, mutex: Value) {
    change_holds(cx, |holds| holds.retain(|hold| hold.mutex != mutex));
}

pub(super) fn carry_out(cx: &mut Context, call: &CallEvent) -> bool {
    let function = call.function;
    let (Some(class), Some(object)) = (function.class, call.argument(0)) else { return false };
    let guard = Guard { object, class: &cx.program().types[class] };
    let other = call.argument(1).map(|object| Guard { object, ..guard });
    match (function.kind, &*function.name, other) {
        (FunctionKind::MoveConstructor, _, Some(source)) => guard.take_from(cx, source),
        (FunctionKind::MoveAssignment, _, Some(source)) => {
            guard.let_go(cx);
            guard.take_from(cx, source);
            cx.set_result(object);
        }
        (FunctionKind::Constructor, ..) => guard.construct(cx, call),
        (FunctionKind::Destructor, ..) => {
            guard.let_go(cx);
            cx.remove::<Guarded>(object);
        }
        (_, "lock", _) => guard.lock(cx, &[], true),
        (_, "unlock", _) => guard.unlock(cx),
        (_, "try_lock" | "try_lock_for" | "try_lock_until", _) => guard.try_lock(cx),
        (_, "owns_lock" | "operator bool", _) => {
            let owns = guard.owns(cx);
            cx.set_result(owns);
        }
        (_, name @ ("mutex" | "release"), _) => {
            let Some(&mutex) = guard.mutexes(cx).first() else { return false };
            if name == "release" {
                guard.clear(cx);
            }
            cx.set_result(mutex);
        }
        _ => return false,
    }
    true
}
