//! Source types as scalars, sizes and the IR's type descriptions.

use cvet_sema::ast::{
    DeclId, DeclName, FunctionFlags, IntKind, Operator, Qualifiers, RecordFlags, RecordKind,
    TemplateArgument, Type, TypeKind,
};

use super::Unit;
use super::library::{identifier, is_in_standard_library};
use crate::{self as ir, Access, Overrider, Passing, Scalar, ScalarKind, TypeId};

impl Unit<'_> {
    /// `None` for what lives only in memory, and for `void`.
    pub(super) fn scalar(&self, ty: Type) -> Option<Scalar> {
        let ast = self.ast;
        let sized = |kind| {
            let bits = ast.size_of(ty).unwrap_or(4).saturating_mul(8);
            Scalar { kind, bits: u16::try_from(bits).unwrap_or(u16::MAX) }
        };
        Some(match ast.kind(ty) {
            TypeKind::Int(_) | TypeKind::Enum(_) => match ast.int_kind(ty) {
                Some(IntKind::Bool) => Scalar::BOOL,
                // The engine would wrap it at the wrong width.
                Some(kind) if ast.int_width(kind) < sized(ScalarKind::Other).bits.into() => {
                    sized(ScalarKind::Other)
                }
                Some(kind) if !ast.is_signed(kind) => sized(ScalarKind::Unsigned),
                _ => sized(ScalarKind::Signed),
            },
            TypeKind::Pointer(_)
            | TypeKind::NullPtr
            | TypeKind::LValueReference(_)
            | TypeKind::RValueReference(_) => self.program.pointer_type(),
            TypeKind::Float(_) => sized(ScalarKind::Float),
            // The function itself, or one more than the offset of the field so that null is zero.
            TypeKind::MemberPointer { pointee, .. } if ast.is_function(pointee) => {
                self.program.pointer_type()
            }
            TypeKind::MemberPointer { .. } => sized(ScalarKind::Signed),
            TypeKind::Complex(_) | TypeKind::Vector { .. } => sized(ScalarKind::Other),
            _ => return None,
        })
    }

    pub(super) fn is_object(&self, ty: Type) -> bool {
        matches!(self.ast.kind(ty), TypeKind::Record(_) | TypeKind::Array { .. })
    }

    /// The bytes that copying or zeroing may touch: a neighbour may live in a class's tail padding.
    pub(super) fn data_size(&self, ty: Type) -> u64 {
        let record = self.ast.record_of(ty).and_then(|record| self.ast.record(record));
        match record {
            Some(record) if self.program.is_cpp && record.flags.contains(RecordFlags::EMPTY) => 0,
            Some(record) if self.program.is_cpp && record.layout.virtual_bases.is_empty() => {
                record.layout.base_size.min(record.layout.size)
            }
            _ => self.ast.size_of(ty).unwrap_or(0),
        }
    }

    /// The destructor of a class, or of an array's elements, unless it is trivial.
    pub(super) fn destructor(&self, ty: Type) -> Option<DeclId> {
        self.ast.record(self.ast.record_of(self.ast.innermost_element(ty))?)?.destructor
    }

    pub(super) fn has_mutable_scalar(&mut self, class: DeclId) -> bool {
        let ast = self.ast;
        if let Some(&known) = self.has_mutable_scalar.get(&class) {
            return known;
        }
        let mut fields = ast.fields(class).iter().filter_map(|&field| ast.field(field));
        let found = !is_in_standard_library(ast, class)
            && (fields.any(|field| field.is_mutable && ast.is_scalar(field.ty))
                || ast.bases(class).iter().any(|base| self.has_mutable_scalar(base.record)));
        self.has_mutable_scalar.insert(class, found);
        found
    }

    pub(super) fn class_flags(&self, ty: Type) -> RecordFlags {
        let record = self.ast.record_of(self.ast.innermost_element(ty));
        record.map_or(RecordFlags::empty(), |record| self.ast.record_flags(record))
    }

    pub(super) fn is_trivially_copyable(&self, ty: Type) -> bool {
        !self.program.is_cpp
            || self.ast.record_of(self.ast.innermost_element(ty)).is_none()
            || self.class_flags(ty).contains(RecordFlags::TRIVIALLY_COPYABLE)
    }

    pub(super) fn passing(&self, ty: Type) -> Passing {
        match self.ast.kind(ty) {
            TypeKind::Pointer(target) if target.is_const() => Passing::ConstPointer,
            TypeKind::Pointer(_) => Passing::Pointer,
            TypeKind::LValueReference(target) | TypeKind::RValueReference(target)
                if target.is_const() =>
            {
                Passing::ConstReference
            }
            TypeKind::LValueReference(_) => Passing::Reference,
            TypeKind::RValueReference(_) => Passing::RvalueReference,
            TypeKind::Record(_) | TypeKind::Array { .. } => Passing::Object,
            _ => Passing::Value,
        }
    }

    pub(super) fn type_id(&mut self, ty: Type) -> TypeId {
        let ast = self.ast;
        let ty = ty.unqualified().canonical();
        if let Some(&known) = self.types.get(&ty) {
            return known;
        }
        let id = self.program.types.alloc(ir::Type {
            spelling: ast.type_name(ty).into(),
            size: ast.size_of(ty),
            scalar: self.scalar(ty),
            is_trivially_copyable: self.is_trivially_copyable(ty),
            ..ir::Type::default()
        });
        self.types.insert(ty, id);
        if let Some(element) = ast.pointee(ty).or(ast.element(ty)) {
            self.program.types[id].element = Some(self.type_id(element));
        }
        if let Some(record) = ast.record_of(ty) {
            self.describe_class(id, record);
        }
        id
    }

    fn describe_class(&mut self, id: TypeId, record: DeclId) {
        let ast = self.ast;
        let written = ast[record].specialization.map(|from| ast.types.arguments(from.arguments));
        let written = written.unwrap_or_default().iter().flat_map(|argument| match argument {
            TemplateArgument::Pack(pack) => ast.types.arguments(*pack),
            single => std::slice::from_ref(single),
        });
        let (mut arguments, mut count) = (Vec::new(), None);
        for argument in written {
            match *argument {
                TemplateArgument::Type(ty) => arguments.push(self.type_id(ty)),
                TemplateArgument::Integer { value, .. } => {
                    count = count.or(u64::try_from(value).ok())
                }
                _ => {}
            }
        }
        let mut bases = Vec::new();
        self.collect_bases(record, 0, &mut bases);
        for &(base, offset) in ast.record(record).map_or(&[][..], |it| &it.layout.virtual_bases) {
            bases.push((self.type_id(ast.type_of(base)), offset));
            self.collect_bases(base, offset, &mut bases);
        }
        let qualified_name = ast.qualified_template_name(record).into();
        let described = &mut self.program.types[id];
        (described.qualified_name, described.arguments) = (qualified_name, arguments);
        (described.bases, described.count) = (bases, count);
        if !self.program.is_cpp {
            return;
        }
        let is_library = is_in_standard_library(ast, record);
        if !is_library || identifier(ast, record) == "pair" {
            self.program.types[id].parts = self.parts(record, is_library);
        }
        if !is_library {
            self.program.types[id].is_gsl_owner = ast.attribute(record, "Owner").is_some();
            self.program.types[id].is_gsl_pointer = ast.attribute(record, "Pointer").is_some();
            self.describe_call_operator(id, record);
            let members = ast.record(record).map_or(&[][..], |it| &it.members);
            let is_own =
                members.iter().any(|&it| ast[it].name == DeclName::Operator(Operator::Delete));
            let types = &mut self.program.types;
            let is_inherited = types[id].bases.iter().any(|base| types[base.0].has_own_delete);
            types[id].has_own_delete = is_own || is_inherited;
        }
    }

    fn parts(&mut self, class: DeclId, is_pair: bool) -> Option<Vec<(TypeId, u64)>> {
        let ast = self.ast;
        let record = ast.record(class).filter(|it| it.kind != RecordKind::Union)?;
        let is_written = |it| !ast.function_flags(it).contains(FunctionFlags::DEFAULTED);
        if record.destructor.is_some_and(is_written) || !record.layout.virtual_bases.is_empty() {
            return None;
        }
        let bases = record.bases.iter().map(|base| (ast.type_of(base.record), base.offset));
        let fields = record.fields.iter().filter_map(|&field| ast.field(field));
        let all = bases.filter(|_| !is_pair).chain(fields.map(|it| (it.ty, it.bit_offset / 8)));
        let kept: Vec<_> = all.filter(|it| is_pair || self.destructor(it.0).is_some()).collect();
        Some(kept.into_iter().map(|(ty, offset)| (self.type_id(ty), offset)).collect())
    }

    fn describe_call_operator(&mut self, id: TypeId, class: DeclId) {
        let ast = self.ast;
        let members = ast.record(class).map_or(&[][..], |record| &record.members).iter().copied();
        let operators: Vec<DeclId> = match self.lambdas.get(&class) {
            Some(lambda) => vec![lambda.call_operator],
            None => {
                members.filter(|&it| ast[it].name == DeclName::Operator(Operator::Call)).collect()
            }
        };
        self.program.types[id].is_callable = !operators.is_empty();
        if let [only] = operators[..]
            && ast.function_definition(only).is_some()
        {
            self.program.types[id].call_operator = Some(self.function(only));
        }
    }

    fn collect_bases(&mut self, record: DeclId, offset: u64, into: &mut Vec<(TypeId, u64)>) {
        let ast = self.ast;
        for base in ast.bases(record).iter().filter(|base| !base.is_virtual) {
            into.push((self.type_id(ast.type_of(base.record)), offset + base.offset));
            self.collect_bases(base.record, offset + base.offset, into);
        }
    }

    /// The type of a polymorphic class, with its final overriders.
    pub(super) fn dynamic_type(&mut self, record: DeclId) -> TypeId {
        let id = self.type_id(self.ast.type_of(record));
        if self.program.types[id].overriders.is_empty() {
            let mut overriders = Vec::new();
            self.collect_overriders(record, &mut Vec::new(), &mut overriders);
            self.program.types[id].overriders = overriders;
        }
        id
    }

    /// Bases come first, each only once, so that a later overrider replaces an earlier one.
    fn collect_overriders(
        &mut self,
        class: DeclId,
        seen: &mut Vec<DeclId>,
        into: &mut Vec<Overrider>,
    ) {
        let ast = self.ast;
        let Some(record) = ast.record(class).filter(|_| !seen.contains(&class)) else { return };
        seen.push(class);
        for base in &record.bases {
            self.collect_overriders(base.record, seen, into);
        }
        for member in record.members.iter().copied().chain(record.destructor) {
            if !ast.function_flags(member).contains(FunctionFlags::VIRTUAL) {
                continue;
            }
            let target = self.function(member);
            let mut replaced = vec![member];
            while let Some(next) = replaced.pop() {
                let method = self.function(next);
                into.retain(|known| known.method != method);
                into.push(Overrider { method, target });
                replaced.extend(ast.function(next).iter().flat_map(|it| &it.overridden));
            }
        }
    }
}

pub(super) fn access_to(ty: Type) -> Access {
    let is_volatile = ty.qualifiers.intersects(Qualifiers::VOLATILE | Qualifiers::ATOMIC);
    Access { is_volatile, ..Access::default() }
}
