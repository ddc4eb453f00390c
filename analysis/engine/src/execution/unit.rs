//! What the analyses of all the functions of one translation unit share.

use std::collections::BTreeMap;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, OnceLock};

use cvet_frontend::Preprocessed;
use cvet_ir::{Call, Function, FunctionId, GlobalId, Name, Program};
use cvet_reports::Severity;

use super::plan::Plan;
use super::{Checker, Events};
use crate::models::Model;
use crate::project::{Belief, Callee, CalleeId, Hooks, Project};
use crate::summary::{Expr, Summary};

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
    pub summary: Option<&'p Summary>,
    /// The project has no source for it.
    pub is_external: bool,
}

/// What is worked out once for a unit, when it is first needed.
pub struct Tables {
    hooks: Hooks,
    /// These have an entry for each callee, and a last one for a callee that is not known.
    call_checkers: Vec<OnceLock<Vec<Arc<dyn Checker>>>>,
    plans: Vec<OnceLock<Plan>>,
    /// The declarations of what hooks hold, which may be in other units.
    stand_ins: Vec<OnceLock<Function>>,
    unknown_model: Model,
    /// Tells this unit's private globals from those of others.
    scope: u64,
    globals: OnceLock<BTreeMap<Expr, GlobalId>>,
}

impl Tables {
    /// `scope` must differ between units, and stay the same from run to run.
    pub fn new(program: &Program, scope: u64) -> Self {
        fn empty<T>(count: usize) -> Vec<OnceLock<T>> {
            std::iter::repeat_with(OnceLock::new).take(count).collect()
        }
        let hooks = Hooks::new(program);
        let (functions, others) = (program.functions.len(), hooks.names().len() + 1);
        Self {
            hooks,
            call_checkers: empty(functions + others),
            plans: empty(functions),
            stand_ins: empty(others),
            unknown_model: Model::unknown(),
            scope,
            globals: OnceLock::new(),
        }
    }
}

pub struct Unit<'p> {
    pub program: &'p Program,
    pub source: &'p Preprocessed,
    pub checkers: &'p CheckerSet,
    pub cancelled: &'p AtomicBool,
    pub tables: &'p Tables,
    pub project: &'p Project,
    /// The unit's first callee in the project.
    pub first: CalleeId,
    /// The summary of the callee at a position, if the current function may use it.
    pub summaries: &'p dyn Fn(usize) -> Option<&'p Summary>,
}

pub(super) fn index_of(function: FunctionId) -> usize {
    function.into_raw().into_u32() as usize
}

impl<'p> Unit<'p> {
    /// The position of the function or hook that a call names.
    pub(super) fn position_of(&self, call: &Call) -> Option<usize> {
        self.tables.hooks.callee_of(call)
    }

    fn callee(&self, position: usize) -> &'p Callee {
        self.project.callee(CalleeId(self.first.0 + position))
    }

    pub(super) fn callee_of(&self, call: &Call) -> Option<&'p Callee> {
        self.position_of(call).map(|position| self.callee(position))
    }

    pub(super) fn allocations(&self) -> &'p Belief {
        self.project.allocations()
    }

    pub(super) fn model(&self, position: Option<usize>) -> &'p Model {
        position.map_or(&self.tables.unknown_model, |position| &self.callee(position).model)
    }

    /// `declared` is the function that the call names, and `position` that of the one that runs.
    pub(super) fn target(
        &self,
        declared: Option<FunctionId>,
        position: Option<usize>,
    ) -> Target<'p> {
        let (tables, callee) = (self.tables, position.map(|it| self.callee(it)));
        let index = declared.map(index_of).or(position).unwrap_or(tables.call_checkers.len() - 1);
        let function = match declared {
            Some(id) => &self.program.functions[id],
            None => tables.stand_ins[index - self.program.functions.len()].get_or_init(|| {
                let name: Name = callee.map_or("", |it| &it.name).into();
                Function { qualified_name: name.clone(), name, ..Function::default() }
            }),
        };
        let checkers = tables.call_checkers[index].get_or_init(|| {
            let all = self.checkers.subscribers(Events::CALL).iter();
            all.filter(|checker| checker.wants_calls_of(self.program, function)).cloned().collect()
        });
        Target {
            function,
            model: self.model(position),
            checkers,
            summary: position
                .filter(|_| callee.is_some_and(|it| it.is_defined))
                .and_then(self.summaries),
            is_external: callee.is_some_and(|it| !it.is_defined && !it.name.is_empty()),
        }
    }

    pub(super) fn name_global(&self, id: GlobalId) -> Expr {
        let global = &self.program.globals[id];
        match &global.link_name {
            Some(name) => Expr::Global(name.clone(), 0),
            None => {
                let number = self.tables.scope.wrapping_add(id.into_raw().into_u32().into());
                Expr::Global(global.name.clone().unwrap_or_default(), number)
            }
        }
    }

    pub(super) fn find_global(&self, name: &Expr) -> Option<GlobalId> {
        let all =
            || self.program.globals.iter().map(|(id, _)| (self.name_global(id), id)).collect();
        self.tables.globals.get_or_init(all).get(name).copied()
    }

    pub(super) fn plan(&self, function: FunctionId) -> Option<&'p Plan> {
        let body = self.program.functions[function].body.as_ref()?;
        Some(self.tables.plans[index_of(function)].get_or_init(|| Plan::new(self, body)))
    }
}
