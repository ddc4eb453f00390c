//! The path-sensitive engine: runs a function on symbolic values, and tells checkers what happens.
//!
//! All the paths that reach a block run through it together, in reverse postorder. Where they
//! join, equal ones fold, and only a bounded number of the most different ones go on. So the work
//! is about linear in the size of a function. Paths are dropped and never merged: each one that
//! is reported could be executed, as far as the engine can tell. `docs/engine.md` says more.

mod apply;
mod call;
mod candidates;
mod checker;
mod collect;
mod context;
mod defect;
mod delegate;
mod dump;
mod effects;
mod execute;
mod explain;
mod explore;
mod facts;
mod grade;
mod invalidate;
mod loop_plan;
mod loops;
mod memory;
mod observe;
mod plan;
mod provenance;
mod region;
mod resource;
mod select;
mod state;
mod store;
mod summarize;
mod tables;
mod trail;
mod unify;
mod unit;
mod why;

use cvet_frontend::Span;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

pub use self::apply::Reallocated;
pub use self::checker::{CallEvent, Checker, Events, MemoryAccess};
pub use self::context::Context;
pub use self::defect::{Defect, Finding};
pub use self::explain::Explained;
pub use self::facts::Fact;
use self::facts::FactTable;
use self::plan::Plan;
pub use self::provenance::Provenance;
pub use self::region::Region;
pub use self::resource::{Release, Resource, Status};
use self::state::State;
use self::trail::{Site, Trail};
pub use self::unit::{CheckerSet, Reporting, Tables, Unit};
use crate::solver::{Terms, Value};
use crate::summary::Summary;
use cvet_ir::{Body, Function, FunctionFlags, FunctionId, Instruction};

/// One activation of a function, shared by the paths that enter it together.
struct Frame<'p> {
    function: &'p Function,
    body: &'p Body,
    plan: &'p Plan,
    /// The call that made it, unless the path starts here.
    call_tick: Option<u32>,
    depth: u32,
    slot_base: u32,
    is_active: bool,
    /// A caller has a handler for exceptions from here.
    is_guarded: bool,
}

/// What the analysis of one function gives.
#[derive(Default)]
pub struct Explored {
    pub defects: Vec<Explained>,
    pub summary: Option<Summary>,
    pub effort: Effort,
}

/// What the analysis of one function cost.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Effort {
    /// Instructions executed, on all paths together.
    pub steps: u64,
    pub inlined_calls: u64,
    pub summarized_calls: u64,
    pub dropped_paths: u64,
    pub blocks: u64,
    pub blocks_reached: u64,
    pub refuted_paths: u64,
}

impl Effort {
    /// With the names that users see.
    pub fn counts(&self) -> [(&'static str, u64); 7] {
        [
            ("engine steps", self.steps),
            ("inlined calls", self.inlined_calls),
            ("summarized calls", self.summarized_calls),
            ("dropped paths", self.dropped_paths),
            ("refuted paths", self.refuted_paths),
            ("blocks", self.blocks),
            ("blocks reached", self.blocks_reached),
        ]
    }
}

/// The analysis of one function, with all that it inlines.
pub struct Engine<'p> {
    unit: &'p Unit<'p>,
    terms: Terms,
    facts: FactTable,
    trail: Trail,
    frames: Vec<Frame<'p>>,
    sites: Vec<Site>,
    /// The current frame and site.
    frame: u32,
    tick: u32,
    /// The function is `main`, so globals have their initial values.
    starts_program: bool,
    /// For an address with a variable offset, the array that it was computed in.
    arrays: FxHashMap<Value, store::Bits>,
    /// What each constant table holds, as numbers of a type.
    table_entries: FxHashMap<(Value, cvet_ir::Scalar), Option<crate::solver::IntegerSet>>,
    /// The further outcomes of the current call.
    forks: Vec<State>,
    /// What the checker that evaluates the current call has handed it on to.
    delegation: Option<delegate::Delegation>,
    groups: Vec<candidates::Group>,
    history: candidates::History,
    sources: provenance::Sources,
    draft: summarize::Draft,
    /// The use in a summarised callee that the checkers are being asked about.
    demand: Option<summarize::Demand>,
    /// The tick of the call whose failure the checkers are being asked about.
    supposed_failure: Option<u32>,
    /// The paths that a defect has ended at the current call.
    faulted: Vec<State>,
    is_widening: bool,
    /// How many paths take the current instruction together.
    width: usize,
    has_unified: bool,
    marks: collect::Marks,
    loop_depth: u32,
    /// After this many steps, calls are inlined and loops are unrolled less.
    budget: u64,
    is_reached: Vec<bool>,
    effort: Effort,
    /// The graph for `dump exploded`, if it is wanted.
    graph: Option<dump::Graph>,
}

impl<'p> Engine<'p> {
    fn new(unit: &'p Unit<'p>) -> Self {
        Self {
            unit,
            terms: Terms::new(unit.program.pointer_type()),
            facts: FactTable::default(),
            trail: Trail::default(),
            frames: Vec::new(),
            sites: Vec::new(),
            frame: 0,
            tick: 0,
            starts_program: false,
            arrays: FxHashMap::default(),
            table_entries: FxHashMap::default(),
            forks: Vec::new(),
            delegation: None,
            groups: Vec::new(),
            history: <_>::default(),
            sources: <_>::default(),
            draft: <_>::default(),
            demand: None,
            supposed_failure: None,
            faulted: Vec::new(),
            is_widening: false,
            width: 1,
            has_unified: false,
            marks: collect::Marks::default(),
            loop_depth: 0,
            budget: 0,
            is_reached: Vec::new(),
            effort: Effort::default(),
            graph: None,
        }
    }

    /// Explores a function, and explains what was found.
    pub fn analyze(unit: &'p Unit<'p>, function: FunctionId) -> Explored {
        let mut engine = Self::new(unit);
        engine.explore_from(function);
        if engine.frames.is_empty() {
            return Explored::default();
        }
        let defects = engine.explain_candidates();
        Explored { defects, summary: engine.finish_summary(), effort: engine.effort }
    }

    fn current(&self) -> &Frame<'p> {
        &self.frames[self.frame as usize]
    }

    fn frame_at(&self, tick: u32) -> &Frame<'p> {
        &self.frames[self.sites[tick as usize].frame as usize]
    }

    /// A frame and its callers, as numbers.
    fn lineage(&self, frame: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(frame), |&frame| {
            Some(self.sites[self.frames[frame as usize].call_tick? as usize].frame)
        })
    }

    fn stack(&self, frame: u32) -> impl Iterator<Item = &Frame<'p>> {
        self.lineage(frame).map(|frame| &self.frames[frame as usize])
    }

    /// Starts the next tick.
    fn advance(&mut self, block: cvet_ir::BlockId, index: usize) {
        self.tick = self.sites.len() as u32;
        self.sites.push(Site { frame: self.frame, block, index: index as u32 });
    }

    /// `None` at a terminator.
    fn instruction_at(&self, tick: u32) -> Option<&'p Instruction> {
        let site = self.sites[tick as usize];
        self.frame_at(tick).body.cfg[site.block].instructions.get(site.index as usize)
    }

    fn block_at(&self, tick: u32) -> &'p cvet_ir::Block {
        &self.frame_at(tick).body.cfg[self.sites[tick as usize].block]
    }

    fn span_at(&self, tick: u32) -> Span {
        let span =
            self.instruction_at(tick).map_or(self.block_at(tick).terminator_span, |it| it.span);
        if span.is_empty() { self.frame_at(tick).body.end } else { span }
    }

    /// An inlined call has one tick before the callee runs, and another after.
    fn is_same_call(&self, first: u32, second: u32) -> bool {
        let [a, b] = [first, second].map(|tick| self.sites[tick as usize]);
        (a.frame, a.block, a.index) == (b.frame, b.block, b.index)
    }

    /// What happens inside the system's or the compiler's code is shown at the call that entered it.
    fn visible_tick(&self, mut tick: u32) -> u32 {
        let is_hidden = |frame: &Frame| {
            frame.function.flags.intersects(FunctionFlags::SYSTEM | FunctionFlags::IMPLICIT)
        };
        while let Some(call) = self.frame_at(tick).call_tick
            && self.stack(self.sites[tick as usize].frame).any(is_hidden)
        {
            tick = call;
        }
        tick
    }
}
