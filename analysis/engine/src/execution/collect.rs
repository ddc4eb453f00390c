//! Drops from a state whatever the program can no longer observe, so that more states are equal
//! and lost resources are noticed.

use std::cell::Cell;

use cvet_ir::dataflow::LiveSet;
use cvet_ir::{BlockId, Scalar, SlotId};
use la_arena::RawIdx;

use super::state::State;
use super::store::{Bits, Cluster};
use super::{Context, Engine, Events, Resource, Status};
use crate::solver::{Origin, SetId, Term, Terms, Value};

/// Past this many constraints, the oldest of those on values that no variable holds are dropped.
/// That keeps a step's cost bounded. A report's path is still checked against all of them.
const MOST_CONSTRAINTS: usize = 64;
/// Past this many regions with known contents, the globals are forgotten.
const MOST_CLUSTERS: usize = 192;

/// For each term, the last collection that reached it.
#[derive(Default)]
pub(super) struct Marks {
    epochs: Vec<u32>,
    epoch: u32,
    /// For each term, the last pass that asked whether it is live, and the answer. A yes holds
    /// for the rest of the collection, and a no until more is marked.
    verdicts: Vec<Cell<(u32, bool)>>,
    pass: u32,
    first_pass: u32,
}

impl Marks {
    fn start(&mut self, term_count: usize) {
        self.epoch += 1;
        self.pass += 1;
        self.first_pass = self.pass;
        self.epochs.resize(term_count, 0);
        self.verdicts.resize_with(term_count, Cell::default);
    }

    #[inline]
    fn has(&self, value: Value) -> bool {
        self.epochs[value.index()] == self.epoch
    }

    fn mark(&mut self, terms: &Terms, value: Value) {
        if std::mem::replace(&mut self.epochs[value.index()], self.epoch) == self.epoch {
            return;
        }
        match terms[value] {
            Term::Address { base: left, offset: right } | Term::Binary { left, right, .. } => {
                self.mark(terms, left);
                self.mark(terms, right);
            }
            Term::Convert { value, .. } => self.mark(terms, value),
            Term::Contents { region, version, shift } if shift != 0 => {
                if let Some(original) = terms.find(Term::Contents { region, version, shift: 0 }) {
                    self.mark(terms, original);
                }
            }
            _ => {}
        }
    }

    fn mark_cluster(&mut self, terms: &Terms, region: Value, cluster: &Cluster) {
        self.mark(terms, region);
        self.mark(terms, cluster.filling);
        cluster.cells.iter().for_each(|cell| self.mark(terms, cell.value));
        for cell in &cluster.indexed {
            self.mark(terms, cell.offset);
            self.mark(terms, cell.value);
        }
    }
}

impl Engine<'_> {
    /// Whether the program holds the value, or can compute or load it again.
    #[inline]
    fn is_live(&self, state: &State, value: Value, named: Option<&LiveSet>) -> bool {
        let marks = &self.marks;
        let verdict = &marks.verdicts[value.index()];
        match verdict.get() {
            _ if marks.has(value) => true,
            (pass, true) if pass >= marks.first_pass => true,
            (pass, false) if pass == marks.pass => false,
            _ => {
                let is_live = self.is_derivable(state, value, named);
                verdict.set((marks.pass, is_live));
                is_live
            }
        }
    }

    fn is_derivable(&self, state: &State, value: Value, named: Option<&LiveSet>) -> bool {
        let is_live = |part| self.is_live(state, part, named);
        match self.terms[value] {
            Term::Local { frame, local } => {
                let has_ended =
                    || state.store.get(value).is_some_and(|it| it.filling == Value::ENDED);
                self.frames[frame as usize].is_active
                    && named.filter(|_| frame == self.frame).is_none_or(|it| it.has_local(local))
                    && !has_ended()
            }
            Term::Symbol { origin: Origin::Memory { contents, offset, .. }, .. } => {
                is_live(contents) && is_live(offset)
            }
            Term::Contents { region, version, .. } => {
                self.initial_version(region, state.store.globals_version) == Some(version)
                    && state.store.get(region).is_none()
                    && is_live(region)
            }
            Term::Symbol { origin: Origin::Applied { left, right, .. }, .. }
            | Term::Address { base: left, offset: right }
            | Term::Binary { left, right, .. }
            | Term::Difference(left, right) => is_live(left) && is_live(right),
            Term::Convert { value, .. } => is_live(value),
            Term::Symbol { .. } => false,
            _ => true,
        }
    }

    fn mark_state(&mut self, state: &State, named: Option<&LiveSet>) {
        self.marks.start(self.terms.count());
        let exception = state.exception.map(|exception| exception.object);
        let roots = state.slots.iter().map(|slot| slot.1).chain(state.result).chain(exception);
        for value in roots.chain(self.draft.pinned.iter().copied()) {
            self.marks.mark(&self.terms, value);
        }
        let mut clusters: smallvec::SmallVec<[_; 16]> = state.store.clusters.iter().collect();
        let mut facts: smallvec::SmallVec<[_; 8]> =
            state.facts.iter().filter(|entry| !self.facts.values(entry).is_empty()).collect();
        loop {
            let waiting = clusters.len() + facts.len();
            clusters.retain(|(region, cluster)| {
                let is_live = self.is_live(state, *region, named);
                if is_live {
                    self.marks.mark_cluster(&self.terms, *region, cluster);
                }
                !is_live
            });
            facts.retain(|entry| {
                let is_live = self.is_live(state, entry.subject, named);
                for &value in self.facts.values(entry).iter().filter(|_| is_live) {
                    self.marks.mark(&self.terms, value);
                }
                !is_live
            });
            if clusters.len() + facts.len() == waiting {
                return;
            }
            self.marks.pass += 1;
        }
    }
}

impl Context<'_, '_> {
    /// Drops the dead slots, and for a join everything else that is dead.
    pub(super) fn enter_block(&mut self, block: BlockId, is_join: bool) {
        let frame = self.engine.current();
        let live = frame.plan.liveness.live_in(block);
        let has_obligations = self.state.has_obligations();
        let (terms, facts) = (&self.engine.terms, &self.state.facts);
        self.state.slots.retain(|&(key, value)| {
            let Some(index) = key.checked_sub(frame.slot_base) else { return true };
            let slot = SlotId::from_raw(RawIdx::from_u32(index));
            // A leak is reported where the variable goes away, not where it was last read.
            let holds_obligation =
                || facts.iter().any(|it| it.is_obligation && it.subject == terms.base(value));
            live.has_slot(slot)
                || has_obligations && frame.body.slots[slot].name.is_some() && holds_obligation()
        });
        if is_join {
            self.collect_garbage((!has_obligations).then_some(live));
            let clusters = &self.state.store.clusters;
            let is_global = |region| matches!(self.terms()[region], Term::Global(_));
            if clusters.len() > MOST_CLUSTERS
                && clusters.iter().filter(|it| is_global(it.0)).count() > MOST_CLUSTERS / 2
            {
                self.expose(&[], true);
            }
        }
    }

    /// Drops the intermediate results that the instruction `ahead` of this one and the rest of the
    /// block do not read.
    pub(super) fn drop_used_temporaries(&mut self, ahead: usize) {
        let frame = self.engine.current();
        let index = self.engine.sites[self.engine.tick as usize].index as usize + ahead;
        let is_needed = |key: u32| {
            key.checked_sub(frame.slot_base).is_none_or(|it| frame.plan.is_needed_from(it, index))
        };
        self.state.slots.retain(|slot| is_needed(slot.0));
    }

    /// Notices at once if the instruction lost the subject of an obligation.
    pub(super) fn check_obligations(&mut self) {
        if self.state.has_obligations() && !self.is_stopped() {
            self.drop_used_temporaries(1);
            let is_in_slot =
                |subject| self.state.slots.iter().any(|slot| self.base(slot.1) == subject);
            if !self.state.facts.iter().all(|it| !it.is_obligation || is_in_slot(it.subject)) {
                self.collect_garbage(None);
            }
        }
    }

    /// Ends the slots and locals of the current function.
    pub(super) fn drop_frame(&mut self) {
        let (frame, slot_base) = (self.engine.frame, self.engine.current().slot_base);
        self.state.slots.truncate(self.state.slots.partition_point(|slot| slot.0 < slot_base));
        let terms = &self.engine.terms;
        let is_own =
            |region| matches!(terms[region], Term::Local { frame: owner, .. } if owner == frame);
        self.state.store.clusters.retain(|entry| !is_own(entry.0));
        if self.state.facts.is_empty() {
            return;
        }
        let subjects = self.state.facts.iter().map(|entry| entry.subject);
        let mut dead: Vec<Value> =
            subjects.filter(|&subject| is_own(terms.base(subject))).collect();
        dead.dedup();
        self.bury(&dead);
        if self.state.has_obligations() {
            self.collect_garbage(None);
        }
    }

    /// With `named`, the locals that are not in it are dead unless something points to them.
    pub(super) fn collect_garbage(&mut self, named: Option<&LiveSet>) {
        self.engine.mark_state(self.state, named);
        let (engine, state) = (&*self.engine, &*self.state);
        let subjects = state.facts.iter().map(|entry| entry.subject);
        let mut dead: Vec<Value> =
            subjects.filter(|&it| !engine.is_live(state, it, named)).collect();
        dead.dedup();
        // Memory that is not this path's own lives on after the path has lost sight of it.
        let (mut handed_over, mut written) = (Vec::new(), Vec::new());
        for (region, cluster) in state.store.clusters.iter().filter(|it| !engine.marks.has(it.0)) {
            let is_own = matches!(engine.terms[*region], Term::Local { .. })
                || self.get::<Resource>(*region).is_some_and(|it| it.status == Status::Held);
            if !is_own {
                handed_over.extend(cluster.values(Bits::ALL));
                written.push(*region);
            }
        }
        written.into_iter().for_each(|region| self.note_deep_write(region));
        for &subject in &dead {
            if self.get::<Resource>(subject).is_some_and(|it| it.status == Status::Released) {
                self.note_kept(subject);
            }
        }
        self.escape_all(&handed_over);
        self.bury(&dead);
        let engine = &*self.engine;
        let is_marked =
            |value: Value| value.index() >= engine.marks.epochs.len() || engine.marks.has(value);
        let mut constraints = std::mem::take(&mut self.state.constraints);
        let mut retired = constraints
            .retain(|value| is_marked(value) || engine.is_live(self.state, value, named));
        if constraints.entries().len() > MOST_CONSTRAINTS {
            // A null pointer is what a later report would rest on, so those go last.
            let is_null = |value, set| {
                set == SetId::ZERO && engine.terms.type_of(value).is_some_and(Scalar::is_pointer)
            };
            let unheld = constraints.entries().iter().filter(|it| !is_marked(it.0));
            let mut unheld: Vec<_> = unheld.map(|&(it, set)| (is_null(it, set), it)).collect();
            unheld.sort_unstable();
            unheld.truncate(unheld.len().saturating_sub(MOST_CONSTRAINTS * 3 / 4));
            unheld.sort_unstable_by_key(|it| it.1);
            retired.extend(
                constraints.retain(|value| unheld.binary_search_by_key(&value, |it| it.1).is_err()),
            );
        }
        self.state.constraints = constraints;
        self.state.store.clusters.retain(|entry| is_marked(entry.0));
        self.retire(&retired);
    }

    /// Tells the checkers that the subjects are dead, and drops the facts about them.
    pub(super) fn bury(&mut self, subjects: &[Value]) {
        if !subjects.is_empty() {
            self.notify(Events::DEAD, |checker, cx| checker.dead(cx, subjects));
            self.state.facts.retain(|entry| !subjects.contains(&entry.subject));
        }
    }
}
