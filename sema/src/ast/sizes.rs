//! Sizes, alignments and integer ranges on the unit's target. Sizes are in bytes.

use cvet_frontend::sym;
use cvet_frontend::target::{Architecture, IntegerType, ScalarLayout};

use super::*;

const fn natural(size: u32) -> ScalarLayout {
    ScalarLayout { size, align: size }
}

fn standard_kind(integer: IntegerType) -> IntKind {
    match integer {
        IntegerType::Short => IntKind::Short,
        IntegerType::UnsignedShort => IntKind::UnsignedShort,
        IntegerType::Int => IntKind::Int,
        IntegerType::UnsignedInt => IntKind::UnsignedInt,
        IntegerType::Long => IntKind::Long,
        IntegerType::UnsignedLong => IntKind::UnsignedLong,
        IntegerType::LongLong => IntKind::LongLong,
        IntegerType::UnsignedLongLong => IntKind::UnsignedLongLong,
    }
}

impl Ast {
    pub fn size_type(&self) -> Type {
        Type::int(standard_kind(self.target.size_type))
    }

    pub fn ptrdiff_type(&self) -> Type {
        Type::int(standard_kind(self.target.ptrdiff_type))
    }

    /// The standard integer type behind a character type, which is what C has in its place.
    pub fn underlying_kind(&self, kind: IntKind) -> IntKind {
        match kind {
            IntKind::Char8 => IntKind::UnsignedChar,
            IntKind::Char16 => standard_kind(self.target.char16_type),
            IntKind::Char32 => standard_kind(self.target.char32_type),
            IntKind::WideChar => standard_kind(self.target.wchar_type),
            other => other,
        }
    }

    fn int_layout(&self, kind: IntKind) -> ScalarLayout {
        use IntKind::*;
        match kind {
            Bool | Char | SignedChar | UnsignedChar | Char8 => natural(1),
            Char16 | Char32 | WideChar => self.int_layout(self.underlying_kind(kind)),
            Short | UnsignedShort => self.target.short,
            Int | UnsignedInt => self.target.int,
            Long | UnsignedLong => self.target.long,
            LongLong | UnsignedLongLong => self.target.long_long,
            Int128 | UnsignedInt128 => self.target.int128.unwrap_or(natural(16)),
            BitPrecise { width: width @ ..=32, .. } => {
                natural(u32::from(width).div_ceil(8).next_power_of_two())
            }
            BitPrecise { width, .. } if self.target.architecture == Architecture::AArch64 => {
                natural(u32::from(width).div_ceil(8).next_power_of_two())
            }
            BitPrecise { width, .. } => {
                let align = self.target.long_long.align;
                ScalarLayout { size: u32::from(width).div_ceil(8).next_multiple_of(align), align }
            }
        }
    }

    fn float_layout(&self, kind: FloatKind) -> ScalarLayout {
        use FloatKind::*;
        match kind {
            Float16 | BFloat16 => natural(2),
            Float | Float32 => self.target.float,
            Double | Float64 | Float32x => self.target.double,
            LongDouble | Float64x => self.target.long_double,
            Decimal32 => natural(4),
            Decimal64 => natural(8),
            Float128 | IsoFloat128 | Decimal128 => natural(16),
        }
    }

    /// The number of bits that hold the value, sign included: 1 for `bool`.
    pub fn int_width(&self, kind: IntKind) -> u32 {
        match kind {
            IntKind::Bool => 1,
            IntKind::BitPrecise { width, .. } => width.into(),
            _ => self.int_layout(kind).size * 8,
        }
    }

    pub fn is_signed(&self, kind: IntKind) -> bool {
        use IntKind::*;
        match self.underlying_kind(kind) {
            BitPrecise { is_signed, .. } => is_signed,
            Char => self.target.char_is_signed,
            other => matches!(other, SignedChar | Short | Int | Long | LongLong | Int128),
        }
    }

    /// Converts a value to an integer, enum or pointer type.
    pub fn wrap_integer(&self, value: i128, ty: Type) -> i128 {
        match self.int_kind(ty) {
            Some(IntKind::Bool) => i128::from(value != 0),
            Some(kind) => wrap_to_width(value, self.int_width(kind), self.is_signed(kind)),
            None if self.is_pointer(ty) => {
                wrap_to_width(value, self.target.pointer.size * 8, false)
            }
            None => value,
        }
    }

    /// `None` for `void`, functions, incomplete types and variable-length arrays. A reference has
    /// the size of the pointer that stores it.
    pub fn size_of(&self, ty: Type) -> Option<u64> {
        let pointer = u64::from(self.target.pointer.size);
        Some(match self.kind(ty) {
            TypeKind::Int(kind) => self.int_layout(kind).size.into(),
            TypeKind::Float(kind) => self.float_layout(kind).size.into(),
            TypeKind::NullPtr
            | TypeKind::Pointer(_)
            | TypeKind::LValueReference(_)
            | TypeKind::RValueReference(_) => pointer,
            TypeKind::MemberPointer { pointee, .. } if self.is_function(pointee) => 2 * pointer,
            TypeKind::MemberPointer { .. } => pointer,
            TypeKind::Complex(part) => 2 * self.size_of(part)?,
            TypeKind::Vector { element, count, .. } => match element.is_bool() {
                true => u64::from(count).div_ceil(8).next_power_of_two(),
                false => self.size_of(element)? * u64::from(count).next_power_of_two(),
            },
            TypeKind::Array { element, length: ArrayLength::Fixed(length) } => {
                self.size_of(element)?.checked_mul(length)?
            }
            TypeKind::Record(record) => self.layout(record)?.size,
            TypeKind::Enum(id) => self.size_of(self.enumeration(id)?.underlying)?,
            _ => return None,
        })
    }

    /// What `alignof` gives, which is also the alignment of a member of this type.
    pub fn align_of(&self, ty: Type) -> Option<u64> {
        if let Some(alignment) = self.typedef_alignment(ty) {
            return Some(alignment);
        }
        let alignment = match self.kind(ty) {
            TypeKind::Int(kind) => self.int_layout(kind).align.into(),
            TypeKind::Float(kind) => self.float_layout(kind).align.into(),
            TypeKind::NullPtr
            | TypeKind::Pointer(_)
            | TypeKind::LValueReference(_)
            | TypeKind::RValueReference(_)
            | TypeKind::MemberPointer { .. } => self.target.pointer.align.into(),
            TypeKind::Complex(part) => self.align_of(part)?,
            TypeKind::Vector { .. } => self.size_of(ty)?.next_power_of_two(),
            TypeKind::Array { element, .. } => return self.align_of(element.with(ty.qualifiers)),
            TypeKind::Record(record) => self.layout(record)?.alignment,
            TypeKind::Enum(id) => self.align_of(self.enumeration(id)?.underlying)?,
            _ => return None,
        };
        if ty.qualifiers.contains(Qualifiers::ATOMIC)
            && let Some(size @ (2 | 4 | 8 | 16)) = self.size_of(ty)
        {
            return Some(alignment.max(size));
        }
        Some(alignment)
    }

    /// What GNU's `__alignof__` gives, which on 32-bit x86 may be more than a member gets.
    pub fn preferred_align_of(&self, ty: Type) -> Option<u64> {
        let alignment = self.align_of(ty)?;
        let mut scalar = self.innermost_element(ty);
        if let TypeKind::Complex(part) = self.kind(scalar) {
            scalar = part;
        }
        let layout = match (self.int_kind(scalar), self.kind(scalar)) {
            _ if self.typedef_alignment(ty).is_some() => return Some(alignment),
            (Some(kind), _) => self.int_layout(kind),
            (_, TypeKind::Float(kind)) => self.float_layout(kind),
            _ => return Some(alignment),
        };
        Some(alignment.max(self.target.preferred_alignment(layout).into()))
    }

    /// On a typedef, `aligned` may lower the alignment as well as raise it.
    fn typedef_alignment(&self, ty: Type) -> Option<u64> {
        let inner =
            |&typedef: &DeclId| self.type_of(typedef).alias().filter(|&next| next != typedef);
        std::iter::successors(ty.alias(), inner).find_map(|typedef| self.written_alignment(typedef))
    }

    /// The strictest of a declaration's `aligned` attributes.
    pub fn written_alignment(&self, id: DeclId) -> Option<u64> {
        let attributes = self[self.first_declaration(id)].attributes.iter();
        attributes
            .filter(|attribute| attribute.name == sym::aligned)
            .filter_map(|attribute| match attribute.arguments.first() {
                None => Some(self.target.biggest_alignment.into()),
                Some(&AttributeArgument::Integer(bytes)) => {
                    u32::try_from(bytes).ok().map(u64::from)
                }
                Some(_) => None,
            })
            .filter(|bytes| bytes.is_power_of_two())
            .max()
    }

    /// `None` until the record is complete.
    pub fn layout(&self, record: DeclId) -> Option<&RecordLayout> {
        let record = self.record(record)?;
        (record.completion == Completion::Complete).then_some(&record.layout)
    }

    /// Where a direct or indirect base lies in a complete object of `derived`.
    pub fn base_offset(&self, derived: DeclId, base: DeclId) -> Option<u64> {
        self.base_path(derived, base)?.iter().try_fold(0, |offset, step| {
            if !step.is_virtual {
                return Some(offset + step.offset);
            }
            let virtual_bases = &self.layout(derived)?.virtual_bases;
            virtual_bases.iter().find(|(record, _)| *record == step.record).map(|&(_, at)| at)
        })
    }
}

/// Keeps the low `width` bits of a value, and extends them.
pub fn wrap_to_width(value: i128, width: u32, is_signed: bool) -> i128 {
    let unused = 128 - width.clamp(1, 128);
    if is_signed {
        value << unused >> unused
    } else {
        ((value as u128) << unused >> unused) as i128
    }
}
