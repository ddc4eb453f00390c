//! The path-sensitive engine: runs a function on symbolic values, and tells checkers what happens.
//!
//! All the paths that reach a block run through it together, in reverse postorder. Where they
//! join, equal ones fold, and only a bounded number of the most different ones go on. So the work
//! is about linear in the size of a function. Paths are dropped and never merged: each one that
//! is reported could be executed, as far as the engine can tell. `docs/engine.md` says more.

mod apply;
mod call;
mod checker;
mod collect;
mod context;
mod defect;
mod delegate;
mod dump;
mod execute;
mod explain;
mod explore;
mod facts;
mod invalidate;
mod loop_plan;
mod loops;
mod memory;
mod observe;
mod plan;
mod region;
mod resource;
mod select;
mod state;
mod store;
mod trail;
mod unit;

use cvet_frontend::Span;
use rustc_hash::FxHashMap;

pub use self::apply::Reallocated;
pub use self::checker::{CallEvent, Checker, Events, MemoryAccess};
pub use self::context::Context;
pub use self::defect::{Defect, Finding};
pub use self::explain::Explained;
pub use self::facts::Fact;
use self::facts::FactTable;
use self::plan::Plan;
pub use self::region::Region;
pub use self::resource::{Release, Resource, Status};
use self::state::State;
use self::trail::{EventId, Site, Trail};
pub use self::unit::{CheckerSet, Reporting, Unit};
use crate::solver::{Terms, Value};
use cvet_ir::{Body, Function, FunctionId, Instruction};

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

/// A defect whose path is yet to be examined.
struct Candidate {
    defect: Defect,
    /// The values of the defect's causes.
    causes: Vec<Value>,
    tick: u32,
    last_event: EventId,
}

/// What the analysis of one function cost.
#[derive(Clone, Copy, Debug, Default)]
pub struct Effort {
    /// Instructions executed, on all paths together.
    pub steps: u64,
    pub inlined_calls: u64,
    pub dropped_paths: u64,
    pub blocks: u64,
    pub blocks_reached: u64,
    pub refuted_paths: u64,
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
    /// The further outcomes of the current call.
    forks: Vec<State>,
    /// What the checker that evaluates the current call has handed it on to.
    delegation: Option<delegate::Delegation>,
    /// The paths to each defect, in order of discovery.
    candidates: Vec<Vec<Candidate>>,
    marks: collect::Marks,
    loop_depth: u32,
    /// After this many steps, calls are inlined and loops are unrolled less.
    budget: u64,
    is_reached: Vec<bool>,
    effort: Effort,
    /// The graph for `dump exploded`, if it is wanted.
    graph: Option<dump::Graph>,
}

/// How many paths to one defect are kept, in case the first turn out to be impossible.
const MOST_CANDIDATES: usize = 12;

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
            forks: Vec::new(),
            delegation: None,
            candidates: Vec::new(),
            marks: collect::Marks::default(),
            loop_depth: 0,
            budget: 0,
            is_reached: Vec::new(),
            effort: Effort::default(),
            graph: None,
        }
    }

    /// Explores a function, and explains what was found.
    pub fn analyze(unit: &'p Unit<'p>, function: FunctionId) -> (Vec<Explained>, Effort) {
        let mut engine = Self::new(unit);
        engine.explore_from(function);
        (engine.explain_candidates(), engine.effort)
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

    fn propose(&mut self, mut defect: Defect, causes: Vec<Value>, last_event: EventId) {
        let span = *defect.span.get_or_insert_with(|| self.span_at(self.tick));
        let is_same = |other: &Defect| {
            other.checker == defect.checker
                && other.identity.or(other.span) == defect.identity.or(Some(span))
                && (defect.identity.is_some() || other.message == defect.message)
        };
        let known = self.candidates.iter().rposition(|paths| is_same(&paths[0].defect));
        let candidate = Candidate { defect, causes, tick: self.tick, last_event };
        match known.map(|index| &mut self.candidates[index]) {
            Some(paths) if paths.len() < MOST_CANDIDATES => paths.push(candidate),
            Some(_) => {}
            None => self.candidates.push(vec![candidate]),
        }
    }
}
