//! What the analyses of all the functions of one translation unit share.

use std::collections::BTreeMap;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, OnceLock};

use cvet_frontend::Preprocessed;
use cvet_ir::{Function, FunctionId, Program};
use cvet_reports::Severity;

use super::plan::Plan;
use super::{Checker, Events};
use crate::models::Model;

#[derive(Clone, Copy, Debug)]
pub struct Reporting {
    pub severity: Severity,
    pub cwe: Option<u32>,
}

/// The checkers that run, and the names under which reports are wanted.
#[derive(Clone, Default)]
pub struct CheckerSet {
    by_event: [Vec<Arc<dyn Checker>>; u16::BITS as usize],
    pub reporting: BTreeMap<&'static str, Reporting>,
}

impl CheckerSet {
    pub fn add(&mut self, checker: Arc<dyn Checker>) {
        for event in checker.events() {
            self.by_event[event.bits().trailing_zeros() as usize].push(checker.clone());
        }
    }

    pub fn is_empty(&self) -> bool {
        self.by_event.iter().all(Vec::is_empty)
    }

    pub(super) fn subscribers(&self, event: Events) -> &[Arc<dyn Checker>] {
        &self.by_event[event.bits().trailing_zeros() as usize]
    }
}

/// A function as its calls see it.
pub(super) struct Target<'p> {
    pub function: &'p Function,
    pub model: &'p Model,
    pub checkers: &'p [Arc<dyn Checker>],
}

pub struct Unit<'p> {
    pub program: &'p Program,
    pub source: &'p Preprocessed,
    pub checkers: &'p CheckerSet,
    pub cancelled: &'p AtomicBool,
    /// These have an entry for each function, and a last one for a callee that is not known.
    models: Vec<Model>,
    call_checkers: Vec<OnceLock<Vec<Arc<dyn Checker>>>>,
    plans: Vec<OnceLock<Plan>>,
    unknown_function: Function,
}

fn index_of(function: FunctionId) -> usize {
    function.into_raw().into_u32() as usize
}

impl<'p> Unit<'p> {
    pub fn new(
        program: &'p Program,
        source: &'p Preprocessed,
        checkers: &'p CheckerSet,
        mut models: Vec<Model>,
        cancelled: &'p AtomicBool,
    ) -> Self {
        models.push(Model { writes_globals: true, ..Model::default() });
        Self {
            program,
            source,
            checkers,
            cancelled,
            call_checkers: models.iter().map(|_| OnceLock::new()).collect(),
            plans: models.iter().map(|_| OnceLock::new()).collect(),
            models,
            unknown_function: Function::default(),
        }
    }

    pub(super) fn model(&self, function: Option<FunctionId>) -> &Model {
        &self.models[function.map_or(self.models.len() - 1, index_of)]
    }

    pub(super) fn target(&self, id: Option<FunctionId>) -> Target<'_> {
        let function = id.map_or(&self.unknown_function, |id| &self.program.functions[id]);
        let checkers =
            self.call_checkers[id.map_or(self.models.len() - 1, index_of)].get_or_init(|| {
                let all = self.checkers.subscribers(Events::CALL).iter();
                all.filter(|checker| checker.wants_calls_of(self.program, function))
                    .cloned()
                    .collect()
            });
        Target { function, model: self.model(id), checkers }
    }

    pub(super) fn plan(&self, function: FunctionId) -> Option<&Plan> {
        let body = self.program.functions[function].body.as_ref()?;
        Some(self.plans[index_of(function)].get_or_init(|| Plan::new(self, body)))
    }
}
