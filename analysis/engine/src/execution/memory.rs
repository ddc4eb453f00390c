//! Reads and writes memory through pointers. No checker hears of what is done here.

use std::hash::BuildHasher;

use cvet_ir::{BitField, Constant, GlobalFlags, InitialData, Scalar, ScalarKind};
use rustc_hash::FxBuildHasher;
use smallvec::{SmallVec, smallvec};

use super::store::{Bits, Cell, Cluster, IndexedCell, is_filling};
use super::{Context, Engine};
use crate::solver::{Origin, Term, Value};

/// A region that gathers more cells than this forgets them, so that copying it stays cheap.
const MOST_CELLS: usize = 512;

/// Where an access goes.
pub(super) struct Place {
    pub region: Value,
    pub offset: Value,
    /// Exact if the offset is constant, and otherwise all that the access may touch.
    pub bits: Bits,
    pub is_exact: bool,
}

fn field_type(ty: Scalar, field: Option<BitField>) -> Scalar {
    field.map_or(ty, |field| Scalar { bits: field.width.into(), ..ty })
}

impl Engine<'_> {
    /// What a region holds if the store has no cluster for it.
    pub(super) fn initial_filling(&mut self, region: Value, globals_version: u32) -> Value {
        match self.initial_version(region, globals_version) {
            Some(version) => self.terms.intern(Term::Contents { region, version, shift: 0 }),
            None => Value::UNDEFINED,
        }
    }

    pub(super) fn initial_version(&self, region: Value, globals_version: u32) -> Option<u32> {
        match self.terms[region] {
            Term::Local { .. } => None,
            Term::Global(_) if !self.is_constant(region) => Some(globals_version),
            _ => Some(0),
        }
    }

    pub(super) fn is_constant(&self, region: Value) -> bool {
        match self.terms[region] {
            Term::Global(id) => self.unit.program.globals[id].flags.contains(GlobalFlags::CONSTANT),
            term => matches!(term, Term::Function(_)),
        }
    }

    /// The initialiser, if it is what the contents are.
    fn initializer(&self, region: Value, version: u32) -> Option<&[InitialData]> {
        let Term::Global(id) = self.terms[region] else { return None };
        let global = &self.unit.program.globals[id];
        let applies = version == 0
            && !global.flags.contains(GlobalFlags::WEAK)
            && (self.starts_program || global.flags.contains(GlobalFlags::CONSTANT));
        global.initializer.as_deref().filter(|_| applies)
    }

    fn read_initializer(&mut self, region: Value, version: u32, bits: Bits) -> Option<Value> {
        let data = self.initializer(region, version)?;
        let Term::Global(id) = self.terms[region] else { return None };
        let size = self.unit.program.globals[id].size?;
        if !Bits::of_bytes(0, size.into()).contains(bits) || bits.width() > 64 {
            return None;
        }
        let item_at = |byte: u64| {
            let item = data[..data.partition_point(|item| item.offset <= byte)].last()?;
            (byte < item.offset + item.size).then_some(item)
        };
        let (first, end) = (bits.start as u64 / 8, (bits.end as u64).div_ceil(8));
        if let Some(item) = item_at(first).filter(|it| (it.offset, it.size) == (first, end - first))
        {
            match item.value {
                Constant::Function(id) => return Some(self.terms.intern(Term::Function(id))),
                Constant::Global(id, offset) => {
                    let (base, offset) =
                        (self.terms.intern(Term::Global(id)), self.terms.integer(offset.into()));
                    return Some(self.terms.offset_by(base, offset));
                }
                _ => {}
            }
        }
        let is_big_endian = self.unit.program.is_big_endian;
        let mut number = 0;
        for byte in first..end {
            let value = match item_at(byte).map(|item| (&item.value, byte - item.offset, item.size))
            {
                None => 0,
                Some((Constant::Bytes(bytes), index, _)) => *bytes.get(index as usize)?,
                Some((Constant::Integer(number), index, size)) => {
                    let rank = if is_big_endian { size - 1 - index } else { index };
                    (number >> (8 * rank).min(127)) as u8
                }
                Some(_) => return None,
            };
            let rank = if is_big_endian { end - 1 - byte } else { byte - first };
            number |= i128::from(value) << (8 * rank);
        }
        let skipped = if is_big_endian { end as i64 * 8 - bits.end } else { bits.start % 8 };
        let ty = Scalar::unsigned(bits.width() as u16);
        Some(self.terms.integer(ty.wrap(number >> skipped)))
    }

    /// Reads a cell whose width is that of `ty`.
    fn read_cell(&mut self, cell: Cell, ty: Scalar) -> Value {
        let value = match self.terms[cell.value] {
            Term::Undefined => return Value::UNDEFINED,
            Term::Ended => return self.terms.applied(0, [cell.value; 2], ty),
            Term::Repeated(byte) => {
                let pattern =
                    u64::from_le_bytes([byte; 8]).rotate_right(cell.bits.start as u32 % 8);
                self.terms.integer(pattern.into())
            }
            Term::Contents { region, version, shift } => {
                let bits = Bits { start: cell.bits.start + shift, end: cell.bits.end + shift };
                self.read_initializer(region, version, bits).unwrap_or_else(|| {
                    let contents = self.terms.intern(Term::Contents { region, version, shift: 0 });
                    let offset = self.terms.integer(bits.start.div_euclid(8).into());
                    let bit = bits.start.rem_euclid(8) as u8;
                    self.terms.symbol(Origin::Memory { contents, offset, bit }, ty)
                })
            }
            _ => cell.value,
        };
        if value == Value::ZERO && ty.kind == ScalarKind::Float {
            return self.terms.intern(Term::Float(0));
        }
        self.terms.convert(value, ty)
    }

    /// Reads a scalar that was written in parts.
    fn join_cells(&mut self, pieces: &[Cell], bits: Bits, ty: Scalar) -> Value {
        let parts: SmallVec<[Value; 4]> = (pieces.iter())
            .map(|&piece| self.read_cell(piece, Scalar::unsigned(piece.bits.width() as u16)))
            .collect();
        if parts.iter().all(|&part| part == Value::UNDEFINED) {
            return Value::UNDEFINED;
        }
        let is_big_endian = self.unit.program.is_big_endian;
        let number = pieces.iter().zip(&parts).try_fold(0, |number, (piece, &part)| {
            let rank = if is_big_endian {
                bits.end - piece.bits.end
            } else {
                piece.bits.start - bits.start
            };
            Some(number | self.terms.as_integer(part).filter(|_| ty.is_tracked())? << rank)
        });
        match number {
            Some(number) => self.terms.integer(ty.wrap(number)),
            None => self.terms.applied(fingerprint(pieces), [Value::ZERO; 2], ty),
        }
    }
}

/// An operation number for [`Origin::Applied`] that stands for the data.
pub(super) fn fingerprint(data: impl std::hash::Hash) -> u32 {
    (FxBuildHasher.hash_one(data) >> 16) as u32 | 1 << 31
}

impl Context<'_, '_> {
    /// Where `size` bytes at the address lie.
    pub(super) fn place(&self, address: Value, size: i128) -> Place {
        let (region, offset) = self.engine.terms.split_address(address);
        let (low, high) = match self.engine.terms.as_integer(offset) {
            Some(offset) => (offset, offset),
            None => self.bounds(offset),
        };
        let mut bits = Bits::of_bytes(low, high + size);
        if low != high
            && let Some(&array) = self.engine.arrays.get(&address).filter(|it| it.overlaps(bits))
        {
            bits = bits.intersect(array);
        }
        Place { region, offset, bits, is_exact: low == high }
    }

    fn scalar_place(&self, address: Value, ty: Scalar, field: Option<BitField>) -> Place {
        let Some(field) = field else { return self.place(address, ty.size().into()) };
        let mut place = self.place(address, (i128::from(field.offset + field.width) + 7) / 8);
        if place.is_exact {
            place.bits.start += i64::from(field.offset);
            place.bits.end = place.bits.start + i64::from(field.width);
        }
        place
    }

    fn pieces(&mut self, region: Value, bits: Bits) -> SmallVec<[Cell; 4]> {
        let (engine, store) = (&mut *self.engine, &self.state.store);
        match store.get(region) {
            Some(cluster) => {
                cluster.pieces(&mut engine.terms, bits, engine.unit.program.is_big_endian)
            }
            None => {
                smallvec![Cell {
                    bits,
                    value: engine.initial_filling(region, store.globals_version)
                }]
            }
        }
    }

    pub(super) fn cluster_mut(&mut self, region: Value) -> &mut Cluster {
        let version = self.state.store.globals_version;
        self.state.store.get_or_fill(region, || self.engine.initial_filling(region, version))
    }

    /// The scalar at an address, which may be [`Value::UNDEFINED`].
    pub fn load(&mut self, address: Value, ty: Scalar) -> Value {
        self.load_field(address, ty, None)
    }

    pub(super) fn load_field(
        &mut self,
        address: Value,
        ty: Scalar,
        field: Option<BitField>,
    ) -> Value {
        let place = self.scalar_place(address, ty, field);
        let ty = field_type(ty, field);
        let cells = self.state.store.get(place.region).map_or(&[][..], |cluster| &cluster.indexed);
        if let Some(cell) =
            cells.iter().find(|it| (it.offset, it.size) == (place.offset, ty.size()))
            && field.is_none()
        {
            return self.engine.terms.convert(cell.value, ty);
        }
        // What was stored at an unknown index may be what is read now.
        if !cells.is_empty() {
            let doubtful = cells.iter().filter(|cell| cell.window.overlaps(place.bits));
            let values: Vec<Value> = doubtful.map(|cell| cell.value).collect();
            self.escape_all(&values);
        }
        if !place.is_exact {
            let value = self.load_indexed(&place, ty, field.map_or(0, |field| field.offset));
            if field.is_none()
                && self.state.constraints.recorded(value).is_none()
                && let Some(entries) = self.engine.entries_of_table(place.region, ty)
            {
                self.restrict(value, &entries);
            }
            return value;
        }
        match self.pieces(place.region, place.bits)[..] {
            [only] => {
                let value = self.engine.read_cell(only, ty);
                self.representative(value)
            }
            ref several => self.engine.join_cells(several, place.bits, ty),
        }
    }

    fn load_indexed(&mut self, place: &Place, ty: Scalar, bit: u8) -> Value {
        let cluster = self.state.store.get(place.region);
        let cells = cluster.map_or(&[][..], |cluster| cluster.overlapping(place.bits));
        let filling = match (cluster, cells) {
            (None, _) => {
                self.engine.initial_filling(place.region, self.state.store.globals_version)
            }
            (Some(cluster), []) => cluster.filling,
            (_, [only])
                if only.bits.contains(place.bits) && is_filling(self.terms(), only.value) =>
            {
                only.value
            }
            (Some(cluster), _) => {
                let operation = fingerprint((cluster.filling, cells, bit));
                // Any of the values may be the one, so none can be followed any longer.
                let values: Vec<Value> = cluster.values(place.bits).collect();
                self.escape_all(&values);
                return self.engine.terms.applied(operation, [place.region, place.offset], ty);
            }
        };
        let terms = &mut self.engine.terms;
        match terms[filling] {
            Term::Undefined | Term::Repeated(0) => {
                let bits = Bits { start: 0, end: ty.bits.into() };
                self.engine.read_cell(Cell { bits, value: filling }, ty)
            }
            Term::Contents { shift: 0, .. } => {
                terms.symbol(Origin::Memory { contents: filling, offset: place.offset, bit }, ty)
            }
            _ => terms.applied(fingerprint((filling, bit)), [place.region, place.offset], ty),
        }
    }

    pub fn store(&mut self, address: Value, value: Value, ty: Scalar) {
        self.store_field(address, value, ty, None);
    }

    pub(super) fn store_field(
        &mut self,
        address: Value,
        value: Value,
        ty: Scalar,
        field: Option<BitField>,
    ) {
        let place = self.scalar_place(address, ty, field);
        let value = match field {
            Some(_) => self.engine.terms.convert(value, field_type(ty, field)),
            None => value,
        };
        if place.is_exact {
            return self.write(place.region, place.bits, &[Cell { bits: place.bits, value }]);
        }
        let size = ty.size();
        let terms = self.terms();
        let (index, constant) = terms.split_constant(place.offset, Scalar::OFFSET);
        let is_beside = |cell: &&IndexedCell| {
            let (other_index, other) = terms.split_constant(cell.offset, Scalar::OFFSET);
            let is_apart =
                other + i128::from(cell.size) <= constant || constant + i128::from(size) <= other;
            field.is_none() && other_index == index && is_apart && cell.window.overlaps(place.bits)
        };
        let old = self.state.store.get(place.region).map_or(&[][..], |cluster| &cluster.indexed);
        let neighbours: Vec<IndexedCell> = old.iter().filter(is_beside).take(8).copied().collect();
        self.blur(place.region, place.bits);
        self.log_disposal(value);
        if field.is_none() {
            let cell = IndexedCell { offset: place.offset, size, window: place.bits, value };
            self.cluster_mut(place.region).indexed.extend(neighbours.into_iter().chain([cell]));
        }
    }

    pub(super) fn write(&mut self, region: Value, bits: Bits, cells: &[Cell]) {
        self.log_write(region, bits);
        cells.iter().for_each(|cell| self.log_disposal(cell.value));
        let Some(old) = self.state.store.get(region) else {
            self.cluster_mut(region).cells.extend_from_slice(cells);
            return;
        };
        if old.cells.len() > MOST_CELLS {
            self.blur(region, Bits::ALL);
        } else if !old.indexed.is_empty() {
            let doubtful = old.indexed.iter().filter(|cell| cell.window.overlaps(bits));
            let values: Vec<Value> = doubtful.map(|cell| cell.value).collect();
            self.escape_all(&values);
        }
        let cluster = self.state.store.get_or_fill(region, || Value::UNDEFINED);
        cluster.indexed.retain(|cell| !cell.window.overlaps(bits));
        cluster.replace(
            &mut self.engine.terms,
            bits,
            cells,
            self.engine.unit.program.is_big_endian,
        );
    }

    /// Makes a range unknown. What was there may still be, so it escapes.
    pub(super) fn blur(&mut self, region: Value, bits: Bits) {
        if let Some(cluster) = self.state.store.get(region) {
            let values: Vec<Value> = cluster.values(bits).collect();
            self.escape_all(&values);
        }
        let version = self.engine.tick;
        let filling = self.engine.terms.intern(Term::Contents { region, version, shift: 0 });
        self.fill(region, bits, filling);
    }

    pub(super) fn fill(&mut self, region: Value, bits: Bits, filling: Value) {
        let old = self.state.store.get(region);
        if bits.width() <= 0 || old.is_some_and(|cluster| cluster.filling == Value::ENDED) {
            return;
        }
        let is_whole = || {
            let size = self.constant_extent(region);
            size.is_some_and(|size| bits.contains(Bits::of_bytes(0, size)))
        };
        if bits == Bits::ALL || is_whole() {
            let is_exposed = old.is_some_and(|cluster| cluster.is_exposed);
            self.log_write(region, Bits::ALL);
            self.state.store.set(region, Cluster { is_exposed, ..Cluster::filled_with(filling) });
        } else {
            self.write(region, bits, &[Cell { bits, value: filling }]);
        }
    }

    /// Sets `size` bytes to one value.
    pub fn set_bytes(&mut self, address: Value, byte: u8, size: u64) {
        let place = self.place(address, size.into());
        if place.is_exact {
            let filling = self.engine.terms.intern(Term::Repeated(byte));
            self.fill(place.region, place.bits, filling);
        } else {
            self.blur(place.region, place.bits);
        }
    }

    /// Copies bytes, whether they are initialised or not.
    pub fn copy_memory(&mut self, to: Value, from: Value, size: u64) {
        let (to, from) = (self.place(to, size.into()), self.place(from, size.into()));
        let source = self.state.store.get(from.region);
        let is_exact = to.is_exact && from.is_exact && to.bits.width() == from.bits.width();
        if let Some(source) = source.filter(|it| !is_exact || !it.indexed.is_empty()) {
            let values: Vec<Value> = source.values(from.bits).collect();
            self.escape_all(&values);
        }
        if !is_exact || size == 0 {
            return self.blur(to.region, to.bits);
        }
        let cells = self.moved_pieces(from.region, from.bits, to.bits.start - from.bits.start);
        self.write(to.region, to.bits, &cells);
    }

    /// The cells of a range, as they are once they have been copied `distance` bits further on.
    pub(super) fn moved_pieces(
        &mut self,
        region: Value,
        bits: Bits,
        distance: i64,
    ) -> SmallVec<[Cell; 4]> {
        let mut cells = self.pieces(region, bits);
        for cell in &mut cells {
            cell.bits = Bits { start: cell.bits.start + distance, end: cell.bits.end + distance };
            if let Term::Contents { region, version, shift } = self.engine.terms[cell.value] {
                let shift = shift.wrapping_sub(distance);
                cell.value = self.engine.terms.intern(Term::Contents { region, version, shift });
            }
        }
        cells
    }

    /// Whether none of the `size` bytes at the address was ever written.
    pub fn is_uninitialized(&mut self, address: Value, size: u64) -> bool {
        let place = self.place(address, size.into());
        size > 0
            && self.pieces(place.region, place.bits).iter().all(|it| it.value == Value::UNDEFINED)
    }

    /// The scalars that this path has written to memory and that are still there, each with its
    /// region and its offset in bytes.
    pub fn bindings(&self) -> impl Iterator<Item = (Value, i64, Value)> {
        self.state.store.clusters.iter().flat_map(|(region, cluster)| {
            let scalars = cluster.cells.iter().filter(|cell| !is_filling(self.terms(), cell.value));
            scalars.map(|cell| (*region, cell.bits.start / 8, cell.value))
        })
    }
}
