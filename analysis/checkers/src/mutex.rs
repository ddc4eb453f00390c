mod guards;

use cvet_engine::models::library_name;
use cvet_engine::solver::Value;
use cvet_engine::{CallEvent, Checker, Context, Defect, Events, Fact, Region};
use cvet_frontend::Span;
use cvet_ir::{Callee, Constant, Function, Operand, Operation, Program, Scalar};
use cvet_reports::Severity;

use crate::{CheckerInfo, Implementation};

pub(crate) const MUTEX: CheckerInfo = CheckerInfo {
    name: "unix.PthreadLock",
    summary: "Finds mutexes that are locked twice, unlocked twice, or left locked by an early return.",
    description: "It knows POSIX mutexes, spin locks and read-write locks, C11's `mtx_t` and \
        the mutexes and lock guards of C++, and also finds a lock that is destroyed while held or used afterwards. A \
        function that returns with a lock held is reported if it releases that lock on another path, \
        unless its result tells the caller which it did. A second lock is not reported if the mutex may be recursive.",
    bad: "#include <pthread.h>\nstatic pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;\nint take(int *stock) {\n  pthread_mutex_lock(&lock);\n  if (*stock == 0)\n    return -1;\n  --*stock;\n  pthread_mutex_unlock(&lock);\n  return 0;\n}\n",
    good: "#include <pthread.h>\nstatic pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;\nint take(int *stock) {\n  pthread_mutex_lock(&lock);\n  int status = *stock == 0 ? -1 : 0;\n  *stock -= status == 0;\n  pthread_mutex_unlock(&lock);\n  return status;\n}\n",
    severity: Severity::High,
    cwe: Some(667),
    implementation: Implementation::Path(|_| Ok(Box::new(Mutexes))),
    ..CheckerInfo::BASE
};

struct Mutexes;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Action {
    Initialize,
    Lock,
    /// A reader's or a recursive lock, which one thread may hold several times.
    LockAgain,
    TryLock,
    Unlock,
    /// Of a lock that may be held several times.
    UnlockOnce,
    Destroy,
    /// A reader's lock of a `std::shared_mutex`.
    LockShared,
}

/// What a summary can tell of a mutex, by the position in this list.
const EXPORTED: [Action; 7] = [
    Action::Initialize,
    Action::Lock,
    Action::LockAgain,
    Action::Unlock,
    Action::UnlockOnce,
    Action::Destroy,
    Action::LockShared,
];

fn action_of(function: &Function) -> Option<Action> {
    let (class, method) = match library_name(function) {
        Some(name) => name.rsplit_once('_')?,
        None => function.qualified_name.rsplit_once("::")?,
    };
    let is_recursive = match class {
        "pthread_mutex"
        | "pthread_spin"
        | "pthread_rwlock"
        | "mtx"
        | "std::mutex"
        | "std::timed_mutex"
        | "std::shared_mutex"
        | "std::shared_timed_mutex" => false,
        "std::recursive_mutex" | "std::recursive_timed_mutex" => true,
        _ => return None,
    };
    Some(match method {
        "init" => Action::Initialize,
        "lock" | "wrlock" if !is_recursive => Action::Lock,
        "lock" | "rdlock" => Action::LockAgain,
        "lock_shared" => Action::LockShared,
        "unlock" => Action::Unlock,
        "unlock_shared" => Action::UnlockOnce,
        "destroy" => Action::Destroy,
        _ if method.starts_with("try") || method.starts_with("timed") => Action::TryLock,
        _ => return None,
    })
}

/// The subject is the address of the mutex. Unknown code that can reach it may change this.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
enum State {
    Locked,
    /// Held by this thread as a reader.
    Shared,
    Unlocked,
    Destroyed,
}

impl Fact for State {
    const DESCRIBES_CONTENTS: bool = true;

    fn is_hazard(&self) -> bool {
        *self != State::Unlocked
    }
}

/// The locks that the running functions took and have not been seen to release. The subject is
/// the path, as a mutex that is no longer mentioned is just the one to remember.
#[derive(Clone, Default, PartialEq, Eq, Hash, Debug)]
struct Held(Vec<Hold>);

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
struct Hold {
    mutex: Value,
    /// The argument that named it.
    written: Span,
    /// The first function locks it by itself, and not through a callee.
    is_own: bool,
}

impl Fact for Held {
    fn values(&self) -> Vec<Value> {
        self.0.iter().map(|hold| hold.mutex).collect()
    }
}

/// The mutexes that the caller held and the path has unlocked. To lock one again only restores it.
#[derive(Clone, Default, PartialEq, Eq, Hash, Debug)]
struct Lent(Vec<Value>);

impl Fact for Lent {
    fn values(&self) -> Vec<Value> {
        self.0.clone()
    }

    fn is_hazard(&self) -> bool {
        false
    }
}

fn change_holds(cx: &mut Context, change: impl FnOnce(&mut Vec<Hold>)) {
    let Held(mut holds) = cx.remove(Value::ZERO).unwrap_or_default();
    change(&mut holds);
    if !holds.is_empty() {
        cx.set(Value::ZERO, Held(holds));
    }
}

impl Checker for Mutexes {
    fn events(&self) -> Events {
        Events::CALL | Events::END_FUNCTION | Events::REPLAY
    }

    fn wants_calls_of(&self, program: &Program, function: &Function) -> bool {
        action_of(function).is_some() || guards::is_member(program, function)
    }

    fn before_call(&self, cx: &mut Context, call: &CallEvent) {
        let Some(action) = action_of(call.function) else { return };
        if let (Some(mutex), Some(argument)) = (call.argument(0), call.call.arguments.first()) {
            check(cx, action, mutex, Some(argument.span));
        }
    }

    fn replay(&self, cx: &mut Context, checker: &str, code: Option<u32>, mutex: Value) {
        if checker != MUTEX.name {
            return;
        }
        let Some(&action) = code.and_then(|code| EXPORTED.get(code as usize)) else {
            return forget(cx, mutex);
        };
        check(cx, action, mutex, None);
        perform(cx, action, mutex, cx.span());
    }

    /// The library's own locking functions call one another, and must count once.
    fn evaluate_call(&self, cx: &mut Context, call: &CallEvent) -> bool {
        match action_of(call.function) {
            Some(_) => call.function.body.is_some(),
            None => guards::carry_out(cx, call),
        }
    }

    fn after_call(&self, cx: &mut Context, call: &CallEvent) {
        let (Some(action), Some(mutex)) = (action_of(call.function), call.argument(0)) else {
            return;
        };
        match action {
            Action::Initialize => perform(cx, action, mutex, cx.span()),
            Action::Destroy => {
                // A mutex that is busy lives on.
                if let Some(result) = cx.result().filter(|_| cx.is_result_read(call)) {
                    cx.fork(|cx| _ = cx.assume(result, true));
                    cx.assume(result, false);
                }
                cx.note(mutex, "The mutex is destroyed");
                perform(cx, action, mutex, cx.span());
            }
            Action::Lock | Action::LockAgain => acquire(cx, call, mutex, action == Action::Lock),
            Action::TryLock => {
                let Some(result) = cx.result() else { return };
                let is_true_on_success =
                    call.function.result.as_ref().is_some_and(|it| it.scalar == Scalar::BOOL);
                cx.fork(|cx| _ = cx.assume(result, !is_true_on_success));
                if cx.assume(result, is_true_on_success) {
                    let is_shared = call.function.name.contains("rd")
                        || call.function.name.contains("shared")
                        || call.function.qualified_name.contains("recursive");
                    acquire(cx, call, mutex, !is_shared);
                }
            }
            Action::Unlock | Action::UnlockOnce => release(cx, call, mutex),
            Action::LockShared => {
                cx.note(mutex, "The mutex is locked");
                perform(cx, action, mutex, call.call.arguments[0].span);
            }
        }
    }

    fn end_function(&self, cx: &mut Context, _: Option<Operand>) {
        let (Some(Held(holds)), depth) = (cx.get(Value::ZERO), cx.depth()) else { return };

        if depth > 0 || cx.is_supposed_exception() || cx.is_doomed() {
            return;
        }
        for hold in holds {
            let name = describe(cx, hold.is_own.then_some(hold.written));
            let message =
                format!("{name} is still locked at this return, but is unlocked on other paths");
            cx.report(
                Defect::new(MUTEX.name, message)
                    .keeping(hold.mutex)
                    .identified_by(hold.written)
                    .with_severity(Severity::Medium),
            );
        }
    }
}

fn check(cx: &mut Context, action: Action, mutex: Value, written: Option<Span>) {
    let fault = match (cx.get::<State>(mutex), action) {
        (Some(State::Destroyed), Action::Destroy) => "is destroyed twice",
        (Some(State::Destroyed), _) if action != Action::Initialize => {
            "is used after it was destroyed"
        }
        (Some(State::Locked), Action::Lock | Action::LockShared)
        | (Some(State::Shared), Action::Lock) => "is locked while this thread already holds it",
        (Some(State::Locked), Action::Destroy) => "is destroyed while it is still held",
        (Some(State::Unlocked), Action::Unlock) => "is unlocked while it is not held",
        _ => return,
    };
    let message = format!("{} {fault}", describe(cx, written));
    cx.report_fatal(Defect::new(MUTEX.name, message).about(mutex));
}

fn describe(cx: &Context, written: Option<Span>) -> String {
    written.and_then(|span| cx.text(span)).map_or("The mutex".to_owned(), |text| {
        format!("The mutex '{}'", text.trim_start_matches('&'))
    })
}

fn acquire(cx: &mut Context, call: &CallEvent, mutex: Value, is_exclusive: bool) {
    // Locking fails only on misuse, so the paths that handle a failure are not followed. A robust
    // mutex whose owner died is locked too, with another result.
    let is_recovery = |it: &Function| &*it.name == "pthread_mutex_consistent";
    if call.function.result.as_ref().is_some_and(|result| result.scalar != Scalar::BOOL) {
        if cx.is_result_read(call)
            && cx.program().is_linux
            && cx.program().functions.values().any(is_recovery)
        {
            let owner_died = cx.integer(130);
            cx.fork(|cx| cx.set_result(owner_died));
        }
        cx.set_result(Value::ZERO);
    }
    let action = if is_exclusive && !may_be_recursive(cx, call, mutex) {
        Action::Lock
    } else {
        Action::LockAgain
    };
    cx.note(mutex, "The mutex is locked");
    perform(cx, action, mutex, call.call.arguments.first().map_or(cx.span(), |it| it.span));
}

fn release(cx: &mut Context, call: &CallEvent, mutex: Value) {
    let is_counted = may_be_recursive(cx, call, mutex)
        || call.function.name.starts_with("pthread_rwlock")
        || &*call.function.name == "unlock_shared";
    cx.note(mutex, "The mutex is unlocked");
    perform(cx, if is_counted { Action::UnlockOnce } else { Action::Unlock }, mutex, cx.span());
}

/// Changes the mutex on this path, and in the callers of this function.
fn perform(cx: &mut Context, action: Action, mutex: Value, written: Span) {
    cx.export_effect(
        MUTEX.name,
        EXPORTED.iter().position(|&it| it == action).map(|it| it as u32),
        mutex,
    );
    let Held(holds) = cx.get(Value::ZERO).unwrap_or_default();
    // A pointer to the mutex may have been read anew since it was locked.
    let held = holds.iter().rposition(|hold| cx.is_same_place(hold.mutex, mutex));
    let Lent(mut lent) = cx.remove(Value::ZERO).unwrap_or_default();
    let given_back = lent.iter().position(|&it| cx.is_same_place(it, mutex));
    match (action, held) {
        (Action::Lock | Action::LockAgain | Action::LockShared, _)
            if let Some(index) = given_back =>
        {
            _ = lent.remove(index)
        }
        (Action::Unlock | Action::UnlockOnce, None) if given_back.is_none() => lent.push(mutex),

        (Action::Lock | Action::LockAgain | Action::LockShared, _) => {
            let hold = Hold {
                mutex,
                written,
                is_own: cx.depth() == 0 && cx.summarized_callee().is_none(),
            };
            change_holds(cx, |holds| {
                holds.retain(|other| *other != hold);
                holds.push(hold);
            });
        }
        (Action::Unlock | Action::UnlockOnce, Some(index)) => {
            cx.log_release(holds[index].mutex);
            cx.remove::<State>(holds[index].mutex);
            change_holds(cx, |holds| _ = holds.remove(index));
        }
        _ => {}
    }
    if !lent.is_empty() {
        cx.set(Value::ZERO, Lent(lent));
    }
    match action {
        Action::Lock => cx.set(mutex, State::Locked),
        Action::LockShared => cx.set(mutex, State::Shared),
        Action::Initialize | Action::Unlock => cx.set(mutex, State::Unlocked),
        Action::Destroy => cx.set(mutex, State::Destroyed),
        _ => _ = cx.remove::<State>(mutex),
    }
}

fn forget(cx: &mut Context, mutex: Value) {
    cx.export_effect(MUTEX.name, None, mutex);
    change_holds(cx, |holds| holds.retain(|hold| hold.mutex != mutex));
    cx.remove::<State>(mutex);
}

/// A mutex of C gets its kind where it is set up, which is rarely on the path. It is suspected
/// only if this file sets up any in a way that can make it recursive.
fn may_be_recursive(cx: &Context, call: &CallEvent, mutex: Value) -> bool {
    if call.library_name().is_none() {
        return call.function.qualified_name.contains("recursive");
    }
    if let Region::Global(global) = cx.region(mutex)
        && global
            .initializer
            .iter()
            .flatten()
            .any(|data| matches!(data.value, Constant::Integer(1..)))
    {
        return true;
    }
    let setter = if call.function.name.starts_with("mtx") {
        "mtx_init"
    } else {
        "pthread_mutexattr_settype"
    };
    let functions = &cx.program().functions;
    functions.values().any(|function| &*function.name == setter)
        && calls(functions.values()).any(|(_, call)| {
            matches!(call.callee, Callee::Direct(callee) if &*functions[callee].name == setter)
                && match call.arguments.get(1).map(|kind| kind.value) {
                    Some(Operand::Integer(0, _)) => false,
                    // That is `mtx_timed`, but to POSIX a mutex whose second lock fails cleanly.
                    Some(Operand::Integer(2, _)) => setter != "mtx_init",
                    _ => true,
                }
        })
}

fn calls<'p>(
    functions: impl Iterator<Item = &'p Function>,
) -> impl Iterator<Item = (Span, &'p cvet_ir::Call)> {
    let blocks = functions
        .filter_map(|function| function.body.as_ref())
        .flat_map(|body| body.cfg.node_weights());
    blocks.flat_map(|block| &block.instructions).filter_map(|instruction| {
        match &instruction.operation {
            Operation::Call(call) => Some((instruction.span, call.as_ref())),
            _ => None,
        }
    })
}
