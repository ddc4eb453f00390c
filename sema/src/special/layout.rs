//! Record layout as GCC does it: the System V rules for bit-fields, packing and alignment, and
//! section 2.4 of the Itanium C++ ABI.
//!
//! The primary base or the virtual table pointer comes first, then the other non-virtual bases,
//! the fields, and last the virtual bases. Empty classes take no room, but two objects of one
//! class never share an address, so the empty subobjects placed so far are kept to check against.

use cvet_frontend::sym;

use crate::ast::*;

/// An empty subobject can only collide near the start of what holds it.
const COLLISION_REACH: u64 = 64;
/// Sizes are capped here, so that sums of them in bits cannot overflow.
const MAX_SIZE: u64 = 1 << 48;

type Placements = Vec<(DeclId, u64)>;

pub(super) fn lay_out(ast: &mut Ast, id: DeclId, is_pod: bool) {
    let Some(record) = ast.record(id) else { return };
    let mut builder = Builder::new(ast, id, record);
    let mut base_offsets = builder.place_non_virtual_bases();
    let field_offsets: Vec<u64> = record.fields.iter().map(|&id| builder.place_field(id)).collect();
    let has_errors = builder.has_errors;
    let layout = builder.finish(&mut base_offsets, is_pod);
    for (index, offset) in field_offsets.into_iter().enumerate() {
        if let Some(field) = ast.field_mut(ast.fields(id)[index]) {
            field.bit_offset = offset;
        }
    }
    if let Some(record) = ast.record_mut(id) {
        record.bases.iter_mut().zip(base_offsets).for_each(|(base, offset)| base.offset = offset);
        record.layout = layout;
        if has_errors {
            record.flags |= RecordFlags::HAS_ERRORS;
        }
    }
}

/// A base class or a field, as far as placing it goes.
struct Component {
    is_empty: bool,
    size: u64,
    /// The size without the tail padding that what follows may use.
    data_size: u64,
    alignment: u64,
    empty_subobjects: Placements,
}

/// A virtual base that shares the address of a class whose primary base it is.
struct Claim {
    base: DeclId,
    /// The virtual base that `offset` counts from, if not the whole object.
    anchor: Option<DeclId>,
    offset: u64,
}

struct Builder<'a> {
    ast: &'a Ast,
    id: DeclId,
    record: &'a Record,
    is_packed: bool,
    /// Where the data ends, in bits.
    end: u64,
    layout: RecordLayout,
    /// For Microsoft's bit-fields: the size of the open storage unit, and its first free bit.
    open_unit: Option<(u64, u64)>,
    has_errors: bool,
}

impl<'a> Builder<'a> {
    fn new(ast: &'a Ast, id: DeclId, record: &'a Record) -> Self {
        let alignment = ast.written_alignment(id).unwrap_or(1);
        Builder {
            ast,
            id,
            record,
            is_packed: ast.has_attribute(id, sym::packed),
            end: 0,
            layout: RecordLayout { alignment, ..RecordLayout::default() },
            open_unit: None,
            has_errors: false,
        }
    }

    fn is_dynamic(&self, class: DeclId) -> bool {
        self.ast
            .record_flags(class)
            .intersects(RecordFlags::POLYMORPHIC | RecordFlags::HAS_VIRTUAL_BASE)
    }

    /// Applies `#pragma pack`.
    fn limited(&self, alignment: u64) -> u64 {
        self.record.max_field_alignment.map_or(alignment, |limit| alignment.min(limit)).max(1)
    }

    fn raise_alignment(&mut self, alignment: u64) {
        self.layout.alignment = self.layout.alignment.max(alignment);
    }

    fn extend_to(&mut self, end: u64) {
        self.end = self.end.max(end.min(MAX_SIZE * 8));
        self.layout.size = self.layout.size.max(self.end.div_ceil(8));
    }

    /// Gives the offset in bytes.
    fn place(&mut self, component: &Component) -> u64 {
        let collides = |offset: u64| {
            let mut shifted =
                component.empty_subobjects.iter().map(|&(class, at)| (class, at + offset));
            shifted.any(|subobject| self.layout.empty_subobjects.contains(&subobject))
        };
        let mut offset = 0;
        if self.record.kind != RecordKind::Union && (!component.is_empty || collides(0)) {
            offset = self.end.div_ceil(8).next_multiple_of(component.alignment);
            while collides(offset) {
                offset += component.alignment;
            }
        }
        let shifted = component.empty_subobjects.iter().map(|&(class, at)| (class, at + offset));
        self.layout.empty_subobjects.extend(shifted);
        if !component.is_empty {
            self.extend_to((offset + component.data_size) * 8);
        }
        self.layout.size = self.layout.size.max(offset + component.size);
        self.raise_alignment(component.alignment);
        self.open_unit = None;
        offset
    }

    fn place_base(&mut self, base: DeclId) -> u64 {
        let Some(layout) = self.ast.layout(base) else {
            self.has_errors = true;
            return 0;
        };
        let is_empty = self.ast.record_flags(base).contains(RecordFlags::EMPTY);
        self.place(&Component {
            is_empty,
            size: if is_empty { layout.size } else { layout.base_size },
            data_size: layout.base_size,
            alignment: self.limited(layout.base_alignment),
            empty_subobjects: layout.empty_subobjects.clone(),
        })
    }

    /// Gives an offset for each direct base; those of virtual bases are set later.
    fn place_non_virtual_bases(&mut self) -> Vec<u64> {
        let bases = &self.record.bases;
        let primary =
            bases.iter().position(|base| !base.is_virtual && self.is_dynamic(base.record));
        if let Some(index) = primary {
            self.place_base(bases[index].record);
        } else if let Some(base) = self.choose_virtual_primary() {
            self.layout.virtual_primary = Some(base);
            self.place_base(base);
        } else if self.is_dynamic(self.id) {
            let pointer = self.ast.target.pointer;
            self.extend_to(u64::from(pointer.size) * 8);
            self.raise_alignment(self.limited(if self.is_packed {
                1
            } else {
                pointer.align.into()
            }));
        }
        let offsets = bases.iter().enumerate().map(|(index, base)| {
            if base.is_virtual || primary == Some(index) { 0 } else { self.place_base(base.record) }
        });
        offsets.collect()
    }

    /// In inheritance graph order.
    fn virtual_bases(&self) -> Vec<DeclId> {
        let mut all = Vec::new();
        for base in &self.record.bases {
            let inherited = self.ast.layout(base.record).into_iter().flat_map(|l| &l.virtual_bases);
            let own = base.is_virtual.then_some(base.record);
            for class in own.into_iter().chain(inherited.map(|&(class, _)| class)) {
                if !all.contains(&class) {
                    all.push(class);
                }
            }
        }
        all
    }

    /// The first virtual base that is only a table pointer, if possible one that no base has taken.
    fn choose_virtual_primary(&self) -> Option<DeclId> {
        let mut candidates = self.virtual_bases();
        candidates
            .retain(|&base| self.ast.layout(base).is_some_and(|layout| layout.is_nearly_empty));
        let first = *candidates.first()?;
        let claims = self.claims(&vec![0; self.record.bases.len()]);
        let is_free = |&base: &DeclId| claims.iter().all(|claim| claim.base != base);
        Some(candidates.into_iter().find(is_free).unwrap_or(first))
    }

    fn claims(&self, base_offsets: &[u64]) -> Vec<Claim> {
        let mut claims = Vec::new();
        claims.extend(self.layout.virtual_primary.map(|base| Claim {
            base,
            anchor: None,
            offset: 0,
        }));
        let direct = self.record.bases.iter().zip(base_offsets);
        let mut pending: Vec<_> =
            direct.rev().map(|(&base, &offset)| (base, None, offset)).collect();
        let mut seen = Vec::new();
        while let Some((base, mut anchor, mut offset)) = pending.pop() {
            let Some(layout) = self.ast.layout(base.record) else { continue };
            if layout.virtual_bases.is_empty() || base.is_virtual && seen.contains(&base.record) {
                continue;
            }
            if base.is_virtual {
                seen.push(base.record);
                (anchor, offset) = (Some(base.record), 0);
            }
            if let Some(primary) = layout.virtual_primary
                && claims.iter().all(|claim| claim.base != primary)
            {
                claims.push(Claim { base: primary, anchor, offset });
            }
            let inner = self.ast.bases(base.record).iter().rev();
            pending.extend(inner.map(|&inner| (inner, anchor, offset + inner.offset)));
        }
        claims
    }

    fn place_virtual_bases(&mut self, base_offsets: &mut [u64]) {
        let order = self.virtual_bases();
        let claims = self.claims(base_offsets);
        let claim_on = |base: DeclId| claims.iter().find(|claim| claim.base == base);
        let unclaimed = order.iter().filter(|&&base| claim_on(base).is_none());
        let placed: Placements = unclaimed.map(|&base| (base, self.place_base(base))).collect();
        let offset_of = |base: DeclId| -> u64 {
            let chain = std::iter::successors(Some(base), |&base| claim_on(base)?.anchor);
            let own = |base| placed.iter().find(|&&(class, _)| class == base).map(|&(_, at)| at);
            chain.filter_map(|base| claim_on(base).map(|claim| claim.offset).or(own(base))).sum()
        };
        self.layout.virtual_bases = order.iter().map(|&base| (base, offset_of(base))).collect();
        for (base, offset) in self.record.bases.iter().zip(base_offsets) {
            if base.is_virtual {
                *offset = offset_of(base.record);
            }
        }
    }

    /// Gives the offset in bits.
    fn place_field(&mut self, id: DeclId) -> u64 {
        let ast = self.ast;
        let Some(field) = ast.field(id) else { return 0 };
        let is_flexible =
            matches!(ast.kind(field.ty), TypeKind::Array { length: ArrayLength::Unknown, .. });
        let size = if is_flexible { Some(0) } else { ast.size_of(field.ty) };
        let size = size.filter(|&size| size <= MAX_SIZE);
        let class = ast.record_of(ast.innermost_element(field.ty));
        self.has_errors |= size.is_none()
            || class.is_some_and(|class| ast.record_flags(class).contains(RecordFlags::HAS_ERRORS));
        let (size, natural) = (size.unwrap_or(0), ast.align_of(field.ty).unwrap_or(1));
        // GCC leaves a class that is not a POD aligned, unless that class is packed too.
        let can_pack = class.is_none_or(|class| {
            ast.layout(class).is_none_or(|l| l.is_pod) || ast.has_attribute(class, sym::packed)
        });
        let is_packed = ast.has_attribute(id, sym::packed) || self.is_packed && can_pack;
        if let Some(width) = field.bit_width {
            return self.place_bit_field(id, width.into(), size * 8, natural, is_packed);
        }
        let written = ast.written_alignment(id).unwrap_or(1);
        let overlapped = ast.record_of(field.ty).filter(|_| ast.may_overlap(id));
        let data_size =
            overlapped.and_then(|class| ast.layout(class)).map_or(size, |l| l.data_size);
        let is_empty = ast.takes_no_space(id);
        8 * self.place(&Component {
            is_empty,
            size: if is_empty { size } else { data_size },
            data_size,
            alignment: self.limited(if is_packed { written } else { written.max(natural) }),
            empty_subobjects: class
                .map(|class| self.empty_elements(class, size))
                .unwrap_or_default(),
        })
    }

    /// The empty subobjects in `size` bytes of complete objects of a class.
    fn empty_elements(&self, class: DeclId, size: u64) -> Placements {
        let Some(layout) = self.ast.layout(class) else { return Vec::new() };
        let mut in_one = layout.empty_subobjects.clone();
        for &(base, offset) in &layout.virtual_bases {
            let inner = self.ast.layout(base).into_iter().flat_map(|base| &base.empty_subobjects);
            in_one.extend(inner.map(|&(class, at)| (class, at + offset)));
        }
        let starts = (0..size.min(COLLISION_REACH)).step_by(layout.size.max(1) as usize);
        starts
            .flat_map(|start| in_one.iter().map(move |&(class, at)| (class, start + at)))
            .collect()
    }

    fn place_bit_field(
        &mut self,
        id: DeclId,
        width: u64,
        unit: u64,
        natural: u64,
        is_packed: bool,
    ) -> u64 {
        let target = &self.ast.target;
        let is_union = self.record.kind == RecordKind::Union;
        let has_limit = self.record.max_field_alignment.is_some();
        let alignment = if is_packed && !has_limit { 1 } else { self.limited(natural) };
        let asks_for = |style| self.ast.attribute(self.id, style).is_some();
        let is_microsoft =
            asks_for("ms_struct") || target.uses_microsoft_bit_fields() && !asks_for("gcc_struct");
        if is_microsoft && !is_union {
            return self.place_microsoft_bit_field(width, unit, alignment);
        }
        let written = self.ast.written_alignment(id).map(|written| self.limited(written));
        let mut offset = if is_union { 0 } else { self.end };
        if let Some(written) = written {
            offset = offset.next_multiple_of(written * 8);
        }
        let boundary = natural * 8;
        let straddles = (offset % boundary + width).div_ceil(boundary) > unit / boundary;
        if width == 0 || straddles && !is_packed && !has_limit {
            offset = offset.next_multiple_of(boundary);
        }
        if !self.ast.is_padding(id) || target.unnamed_bit_fields_affect_alignment() {
            self.raise_alignment(alignment.max(written.unwrap_or(1)));
        }
        self.extend_to(offset + width);
        offset
    }

    fn place_microsoft_bit_field(&mut self, width: u64, unit: u64, alignment: u64) -> u64 {
        let offset = match self.open_unit.take() {
            None if width == 0 => return self.end,
            Some((size, free)) if size == unit && width != 0 && free + width <= self.end => free,
            _ => {
                let start = self.end.next_multiple_of(alignment * 8);
                self.raise_alignment(alignment);
                self.extend_to(if width == 0 { start } else { start + unit });
                start
            }
        };
        self.open_unit = (width != 0).then_some((unit, offset + width));
        offset
    }

    fn is_nearly_empty(&self, base_offsets: &[u64]) -> bool {
        let ast = self.ast;
        let adds_nothing = |base: &Base| {
            base.is_virtual
                || ast.record_flags(base.record).contains(RecordFlags::EMPTY)
                || ast.layout(base.record).is_some_and(|layout| layout.is_nearly_empty)
        };
        self.is_dynamic(self.id)
            && self.record.bases.iter().all(adds_nothing)
            && self.record.fields.iter().all(|&field| ast.takes_no_space(field))
            && base_offsets.iter().all(|&offset| offset == 0)
    }

    fn finish(mut self, base_offsets: &mut [u64], is_pod: bool) -> RecordLayout {
        self.layout.base_size = self.layout.size;
        self.layout.base_alignment = self.layout.alignment;
        self.layout.is_nearly_empty = self.is_nearly_empty(base_offsets);
        let non_virtual_count = self.layout.empty_subobjects.len();
        if self.record.flags.contains(RecordFlags::HAS_VIRTUAL_BASE) {
            self.place_virtual_bases(base_offsets);
        }
        let mut layout = self.layout;
        layout.empty_subobjects.truncate(non_virtual_count);
        layout.empty_subobjects.retain(|&(_, offset)| offset < COLLISION_REACH);
        if self.record.flags.contains(RecordFlags::EMPTY) {
            layout.empty_subobjects.push((self.id, 0));
            layout.size = layout.size.max(1);
        }
        layout.size = layout.size.next_multiple_of(layout.alignment);
        layout.data_size = layout.base_size.max(self.end.div_ceil(8));
        layout.is_pod = is_pod;
        if is_pod {
            (layout.base_size, layout.data_size) = (layout.size, layout.size);
        }
        layout
    }
}
