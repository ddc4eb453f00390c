//! Forgets what code that is not followed may change, and stops tracking what it may keep.

use cvet_ir::Scalar;
use smallvec::SmallVec;

use super::memory::fingerprint;
use super::store::Bits;
use super::{Context, Events, Resource, Status};
use crate::models::Effects;
use crate::solver::{Origin, Term, Value};

/// A pointer that unknown code is given.
#[derive(Clone, Copy)]
pub(super) struct Exposure {
    pub pointer: Value,
    /// The part of the region that it gives access to.
    pub bits: Bits,
    pub effects: Effects,
}

type Regions = SmallVec<[Value; 8]>;

/// Bounds the work of one invalidation in a large linked structure.
const MOST_REGIONS: usize = 256;

impl Context<'_, '_> {
    /// The `size` bytes at a pointer, or with `None` the whole object that it points into.
    pub(super) fn exposure(&self, pointer: Value, size: Option<u64>, effects: Effects) -> Exposure {
        let bits = size.map_or(Bits::ALL, |size| self.place(pointer, size.into()).bits);
        Exposure { pointer, bits, effects }
    }

    /// Makes `size` bytes unknown, or with `None` the whole object. Memory that they point to
    /// keeps its contents.
    pub fn invalidate(&mut self, address: Value, size: Option<u64>) {
        self.expose(&[self.exposure(address, size, Effects::WRITES)], false);
    }

    /// Does what passing the pointer to an unknown function would, within `size` bytes of it.
    pub fn invalidate_deeply(&mut self, address: Value, size: Option<u64>) {
        self.expose(&[self.exposure(address, size, Effects::ANYTHING)], false);
    }

    /// Someone else may now release the value, or anything that it points to.
    pub fn escape(&mut self, value: Value) {
        self.escape_all(&[value]);
    }

    pub(super) fn escape_all(&mut self, values: &[Value]) {
        let mut found = Regions::new();
        values.iter().for_each(|&value| self.add_leaves(value, &mut found));
        self.close_over_contents(&mut found, 0);
        self.announce_escape(&found);
    }

    fn announce_escape(&mut self, values: &[Value]) {
        for &value in values {
            self.note_kept(value);
        }
        if values.is_empty() || self.state.facts.is_empty() {
            return;
        }
        for &value in values {
            self.log_disposal(value);
            if let Some(held) = self.get::<Resource>(value).filter(|it| it.status == Status::Held) {
                self.set(value, Resource { status: Status::Escaped, ..held });
            }
        }
        self.notify(Events::ESCAPE, |checker, cx| checker.escape(cx, values));
    }

    fn add_leaves(&self, value: Value, found: &mut Regions) {
        if matches!(self.terms()[value], Term::Binary { operator, .. } if operator.is_comparison())
        {
            return;
        }
        self.terms().for_each_leaf(self.base(value), &mut |leaf| {
            if !found.contains(&leaf) && !self.engine.is_constant(leaf) {
                found.push(leaf);
            }
        });
    }

    fn add_contents(&self, region: Value, bits: Bits, found: &mut Regions) {
        if let Some(cluster) = self.state.store.get(region) {
            cluster.values(bits).for_each(|value| self.add_leaves(value, found));
        }
    }

    fn close_over_contents(&self, found: &mut Regions, mut next: usize) {
        while next < found.len().min(MOST_REGIONS) {
            self.add_contents(found[next], Bits::ALL, found);
            next += 1;
        }
    }

    /// What can be reached by loading pointers from the exposed memory, or from globals.
    fn reachable(&self, sources: &[Exposure], from_globals: bool) -> Regions {
        let terms = self.terms();
        let mut found = Regions::new();
        for source in sources {
            self.add_contents(self.base(source.pointer), source.bits, &mut found);
        }
        for (region, cluster) in self.state.store.clusters.iter().filter(|_| from_globals) {
            if cluster.is_exposed || matches!(terms[*region], Term::Global(_)) {
                self.add_leaves(*region, &mut found);
            }
        }
        self.close_over_contents(&mut found, 0);
        // A pointer that was read from exposed memory is there too, though no cell records it.
        let direct = found.len();
        let known = self.state.store.clusters.iter().map(|entry| entry.0);
        for region in known.chain(self.state.slots.iter().map(|slot| terms.base(slot.1))) {
            let mut link = region;
            while let Term::Symbol { origin: Origin::Memory { contents, offset, .. }, ty } =
                terms[link]
                && let (true, Term::Contents { region: holder, .. }) =
                    (ty.is_pointer(), terms[contents])
            {
                let covers = |source: &Exposure| {
                    let within = |at| source.bits.overlaps(Bits::of_bytes(at, at + 1));
                    terms.base(source.pointer) == holder
                        && terms.as_integer(offset).is_none_or(within)
                };
                if sources.iter().any(covers)
                    || found[..direct].contains(&holder)
                    || from_globals && matches!(terms[holder], Term::Global(_))
                {
                    self.add_leaves(region, &mut found);
                    break;
                }
                link = holder;
            }
        }
        self.close_over_contents(&mut found, direct);
        found
    }

    /// Applies the effects of unknown code on the exposed memory, and perhaps on all globals.
    pub(super) fn expose(&mut self, exposures: &[Exposure], writes_globals: bool) {
        let having = |effect| -> SmallVec<[Exposure; 4]> {
            exposures.iter().filter(|it| it.effects.contains(effect)).copied().collect()
        };
        exposures.iter().for_each(|exposure| self.note_exposure(exposure));
        self.state.footprint.havoc.writes_globals |= writes_globals;
        if writes_globals
            || exposures
                .iter()
                .any(|it| it.effects.intersects(Effects::KEEPS | Effects::KEEPS_CONTENTS))
        {
            let mut kept = self.reachable(&having(Effects::KEEPS_CONTENTS), writes_globals);
            having(Effects::KEEPS).iter().for_each(|it| self.add_leaves(it.pointer, &mut kept));
            self.announce_escape(&kept);
        }
        let deep = having(Effects::WRITES_DEEPLY);
        if writes_globals || !deep.is_empty() {
            let reached = self.reachable(&deep, writes_globals);
            let published = self.published_objects(&reached);
            for &region in &reached {
                let is_pointer = self.terms().type_of(region).is_some_and(Scalar::is_pointer);
                if is_pointer || self.state.store.get(region).is_some() {
                    self.forget(region, Bits::ALL);
                }
            }
            for region in published {
                self.cluster_mut(region).is_exposed = true;
            }
        }
        for exposure in having(Effects::WRITES) {
            let region = self.base(exposure.pointer);
            if !self.engine.is_constant(region) && self.terms().type_of(region).is_some() {
                self.forget(region, exposure.bits);
            }
        }
        if writes_globals {
            let (engine, state) = (&*self.engine, &mut *self.state);
            let is_variable = |region| {
                matches!(engine.terms[region], Term::Global(_)) && !engine.is_constant(region)
            };
            state.store.clusters.retain(|entry| !is_variable(entry.0));
            state
                .facts
                .retain(|it| !it.describes_contents || !is_variable(engine.terms.base(it.subject)));
            state.store.globals_version = engine.tick;
        }
    }

    /// Those of the locals whose address is in memory that outlives this path's view of it.
    fn published_objects(&self, regions: &[Value]) -> Regions {
        let is_local = |region: Value| matches!(self.terms()[region], Term::Local { .. });
        if !regions.iter().any(|&region| is_local(region)) {
            return Regions::new();
        }
        let holders = self.state.store.clusters.iter().filter(|entry| !is_local(entry.0));
        let held = holders.flat_map(|entry| entry.1.values(Bits::ALL)).map(|it| self.base(it));
        held.filter(|&region| is_local(region) && regions.contains(&region)).collect()
    }

    pub(super) fn forget(&mut self, region: Value, bits: Bits) {
        self.blur(region, bits);
        self.forget_facts_within(region, Some(bits));
    }

    /// Drops the facts that describe the contents of a region, or of a part of it.
    pub(super) fn forget_facts_within(&mut self, region: Value, bits: Option<Bits>) {
        let terms = &self.engine.terms;
        self.state.facts.retain(|entry| {
            let (base, offset) = terms.split_address(entry.subject);
            let is_inside = |bits: Bits| {
                terms.as_integer(offset).is_none_or(|at| bits.overlaps(Bits::of_bytes(at, at + 1)))
            };
            !(entry.describes_contents && base == region && bits.is_none_or(is_inside))
        });
    }

    /// A number that stays the same for as long as the exposed memory does.
    pub(super) fn fingerprint_memory(&mut self, sources: &[Exposure], with_globals: bool) -> u32 {
        let store = &self.state.store;
        let mut total = u32::from(with_globals) * store.globals_version;
        for region in self.reachable(sources, with_globals) {
            if let Some(cluster) = store.get(region) {
                total ^= fingerprint((region, cluster));
            }
        }
        for source in sources {
            let region = self.base(source.pointer);
            let contents = match store.get(region) {
                Some(it) => Ok((it.filling, it.overlapping(source.bits), &it.indexed[..])),
                None => Err(self.engine.initial_version(region, store.globals_version)),
            };
            // Writing elsewhere in the region gives it a cluster, and changes nothing here.
            let version = |filling| match self.terms()[filling] {
                Term::Contents { version, .. } => Some(version),
                _ => None,
            };
            let contents = match contents {
                Ok((filling, cells, indexed)) => (version(filling), cells, indexed),
                Err(version) => (version, &[][..], &[][..]),
            };
            total = fingerprint((total, source.pointer, contents));
        }
        total
    }
}
