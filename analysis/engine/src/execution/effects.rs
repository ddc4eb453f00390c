//! Lets a checker carry what it sees in a function over to that function's callers.

use super::{Context, Events, Fact};
use crate::solver::Value;

/// A loop that makes more effects than this is not worth following into callers.
const MOST_EFFECTS: usize = 8;

#[derive(Clone, Copy, Debug)]
pub(super) struct NotedEffect {
    pub checker: &'static str,
    pub code: Option<u32>,
    pub subject: Value,
    pub tick: u32,
}

impl NotedEffect {
    fn key(&self) -> (&str, Option<u32>, Value) {
        (self.checker, self.code, self.subject)
    }
}

/// The subject is the path. When an effect happened does not make two paths differ.
#[derive(Clone, Debug, Default)]
struct Log(Vec<NotedEffect>);

impl PartialEq for Log {
    fn eq(&self, other: &Self) -> bool {
        self.0.iter().map(NotedEffect::key).eq(other.0.iter().map(NotedEffect::key))
    }
}

impl Eq for Log {}

impl std::hash::Hash for Log {
    fn hash<H: std::hash::Hasher>(&self, hasher: &mut H) {
        self.0.iter().for_each(|effect| effect.key().hash(hasher));
    }
}

impl Fact for Log {
    fn is_hazard(&self) -> bool {
        false
    }
}

impl Context<'_, '_> {
    /// Has [`Checker::replay`](super::Checker::replay) called with the code at each summarised call
    /// of this function, if the caller can name the subject. A note about the subject at this
    /// instruction goes with it.
    pub fn export_effect(&mut self, checker: &'static str, code: Option<u32>, subject: Value) {
        let Log(mut log) = self.get(Value::ZERO).unwrap_or_default();
        let is_alike = |it: &NotedEffect| (it.checker, it.subject) == (checker, subject);
        let code = code.filter(|_| log.len() < MOST_EFFECTS);
        if code.is_none() {
            log.retain(|it| !is_alike(it));
        }
        if log.len() < 2 * MOST_EFFECTS {
            log.push(NotedEffect { checker, code, subject, tick: self.engine.tick });
            self.set(Value::ZERO, Log(log));
        }
    }

    pub(super) fn effects(&self) -> Vec<NotedEffect> {
        self.get::<Log>(Value::ZERO).unwrap_or_default().0
    }

    pub(super) fn replay_effect(&mut self, name: &str, code: Option<u32>, subject: Value) {
        self.notify(Events::REPLAY, |checker, cx| checker.replay(cx, name, code, subject));
    }
}
