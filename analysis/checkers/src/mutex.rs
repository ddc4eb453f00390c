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
        `std::mutex`, and also finds a lock that is destroyed while held or used afterwards. A \
        function that returns with a lock held is reported only if it releases that lock further \
        down. A second lock is not reported if the mutex may be recursive.",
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
    Destroy,
    /// A `std::lock_guard` or the like takes over.
    Guard,
}

fn action_of(function: &Function) -> Option<Action> {
    let (class, method) = match library_name(function) {
        Some(name) => name.rsplit_once('_')?,
        None => function.qualified_name.rsplit_once("::")?,
    };
    let is_recursive = match class {
        "pthread_mutex" | "pthread_spin" | "pthread_rwlock" | "mtx" | "std::mutex"
        | "std::timed_mutex" => false,
        "std::recursive_mutex" | "std::recursive_timed_mutex" => true,
        "std::lock_guard" | "std::unique_lock" | "std::scoped_lock" => {
            return class.ends_with(method).then_some(Action::Guard).filter(|_| method != "lock");
        }
        _ => return None,
    };
    Some(match method {
        "init" => Action::Initialize,
        "lock" | "wrlock" if !is_recursive => Action::Lock,
        "lock" | "rdlock" => Action::LockAgain,
        "unlock" => Action::Unlock,
        "destroy" => Action::Destroy,
        _ if method.starts_with("try") || method.starts_with("timed") => Action::TryLock,
        _ => return None,
    })
}

/// The subject is the address of the mutex. Unknown code that can reach it may change this.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
enum State {
    Locked,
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
    depth: u32,
}

impl Fact for Held {
    fn values(&self) -> Vec<Value> {
        self.0.iter().map(|hold| hold.mutex).collect()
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
        Events::CALL | Events::END_FUNCTION
    }

    fn wants_calls_of(&self, _: &Program, function: &Function) -> bool {
        action_of(function).is_some()
    }

    fn before_call(&self, cx: &mut Context, call: &CallEvent) {
        let Some(action) = action_of(call.function) else { return };
        let position = usize::from(action == Action::Guard);
        let (Some(mutex), Some(argument)) =
            (call.argument(position), call.call.arguments.get(position))
        else {
            return;
        };
        let is_plain_guard = action == Action::Guard && call.arguments.len() == 2;
        let fault = match (cx.get::<State>(mutex), action) {
            (Some(State::Destroyed), Action::Destroy) => "is destroyed twice",
            (Some(State::Destroyed), _) if action != Action::Initialize => {
                "is used after it was destroyed"
            }
            (Some(State::Locked), _) if action == Action::Lock || is_plain_guard => {
                "is locked while this thread already holds it"
            }
            (Some(State::Locked), Action::Destroy) => "is destroyed while it is still held",
            (Some(State::Unlocked), Action::Unlock) => "is unlocked while it is not held",
            _ => return,
        };
        let message = format!("{} {fault}", describe(cx, argument.span));
        cx.report_fatal(Defect::new(MUTEX.name, message).about(mutex));
    }

    /// The library's own locking functions call one another, and must count once.
    fn evaluate_call(&self, _: &mut Context, call: &CallEvent) -> bool {
        call.function.body.is_some()
            && action_of(call.function).is_some_and(|action| action != Action::Guard)
    }

    fn after_call(&self, cx: &mut Context, call: &CallEvent) {
        let (Some(action), Some(mutex)) = (action_of(call.function), call.argument(0)) else {
            return;
        };
        match action {
            Action::Initialize => cx.set(mutex, State::Unlocked),
            Action::Destroy => {
                // A mutex that is busy lives on.
                if let Some(result) = cx.result().filter(|_| cx.is_result_read(call)) {
                    cx.fork(|cx| _ = cx.assume(result, true));
                    cx.assume(result, false);
                }
                cx.set(mutex, State::Destroyed);
                cx.note(mutex, "The mutex is destroyed");
            }
            Action::Lock | Action::LockAgain => acquire(cx, call, mutex, action == Action::Lock),
            Action::TryLock => {
                let Some(result) = cx.result() else { return };
                let is_true_on_success =
                    call.function.result.as_ref().is_some_and(|it| it.scalar == Scalar::BOOL);
                cx.fork(|cx| _ = cx.assume(result, !is_true_on_success));
                if cx.assume(result, is_true_on_success) {
                    let is_shared = call.function.name.contains("rd")
                        || call.function.qualified_name.contains("recursive");
                    acquire(cx, call, mutex, !is_shared);
                }
            }
            Action::Unlock => release(cx, call, mutex),
            Action::Guard => {
                for &guarded in &call.arguments[1..] {
                    change_holds(cx, |holds| holds.retain(|hold| hold.mutex != guarded));
                    cx.remove::<State>(guarded);
                }
            }
        }
    }

    fn end_function(&self, cx: &mut Context, _: Option<Operand>) {
        let (Some(Held(holds)), depth) = (cx.get(Value::ZERO), cx.depth()) else { return };
        change_holds(cx, |holds| holds.retain(|hold| hold.depth < depth));
        for hold in holds.iter().filter(|hold| hold.depth == depth) {
            if is_released_below(cx, hold.written) && !cx.is_supposed_exception() && !cx.is_doomed()
            {
                let message = format!(
                    "{} is still locked at this return, but is unlocked on other paths",
                    describe(cx, hold.written)
                );
                cx.report(
                    Defect::new(MUTEX.name, message).about(hold.mutex).identified_by(hold.written),
                );
            }
        }
    }
}

fn describe(cx: &Context, written: Span) -> String {
    cx.text(written).map_or("The mutex".to_owned(), |text| {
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
    if is_exclusive && !may_be_recursive(cx, call, mutex) {
        cx.set(mutex, State::Locked);
    } else {
        cx.remove::<State>(mutex);
    }
    cx.note(mutex, "The mutex is locked");
    if let Some(argument) = call.call.arguments.first() {
        let hold = Hold { mutex, written: argument.span, depth: cx.depth() };
        change_holds(cx, |holds| {
            holds.retain(|other| *other != hold);
            holds.push(hold);
        });
    }
}

fn release(cx: &mut Context, call: &CallEvent, mutex: Value) {
    // A pointer to the mutex may have been read anew since, so the same words count as the same mutex.
    let text = call.call.arguments.first().and_then(|argument| cx.text(argument.span));
    let Held(holds) = cx.get(Value::ZERO).unwrap_or_default();
    let released = holds
        .iter()
        .rposition(|hold| hold.mutex == mutex || text.is_some() && cx.text(hold.written) == text);
    if let Some(index) = released {
        cx.remove::<State>(holds[index].mutex);
        change_holds(cx, |holds| _ = holds.remove(index));
    }
    if may_be_recursive(cx, call, mutex) || call.function.name.starts_with("pthread_rwlock") {
        cx.remove::<State>(mutex);
    } else {
        cx.set(mutex, State::Unlocked);
    }
    cx.note(mutex, "The mutex is unlocked");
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

/// Whether the function's last word on a mutex is to unlock it, after this return.
fn is_released_below(cx: &Context, written: Span) -> bool {
    let text = cx.text(written);
    let uses = calls(std::iter::once(cx.function())).filter_map(|(span, call)| {
        let Callee::Direct(callee) = call.callee else { return None };
        let action = action_of(&cx.program().functions[callee])?;
        let is_same = text.is_some() && cx.text(call.arguments.first()?.span) == text;
        (is_same && action != Action::Destroy).then_some((span.start, action))
    });
    uses.max_by_key(|&(start, _)| start)
        .is_some_and(|(start, action)| action == Action::Unlock && start > cx.span().start)
}
