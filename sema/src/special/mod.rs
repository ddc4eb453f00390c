//! What the compiler adds to a class: its properties, its layout, and the members that are
//! declared or defined implicitly.
//!
//! Only what needs no overload resolution is worked out when the class is completed. Implicit
//! members are declared when lookup asks for them, and settled when they are chosen.

mod comparison;
mod define;
mod implicit;
mod layout;
mod overriders;
mod properties;
mod resolve;

use bitflags::bitflags;
use cvet_frontend::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ast::*;
use crate::sema::{Context, Sema};

bitflags! {
    /// A set of kinds of special member functions.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(crate) struct Special: u8 {
        const DEFAULT_CONSTRUCTOR = 1;
        const COPY_CONSTRUCTOR = 1 << 1;
        const MOVE_CONSTRUCTOR = 1 << 2;
        const COPY_ASSIGNMENT = 1 << 3;
        const MOVE_ASSIGNMENT = 1 << 4;
        const DESTRUCTOR = 1 << 5;
    }
}

impl Special {
    const MOVES: Self = Self::MOVE_CONSTRUCTOR.union(Self::MOVE_ASSIGNMENT);
    const COPIES: Self = Self::COPY_CONSTRUCTOR.union(Self::COPY_ASSIGNMENT);
    const ASSIGNMENTS: Self = Self::COPY_ASSIGNMENT.union(Self::MOVE_ASSIGNMENT);
    const TRANSFERS: Self = Self::COPIES.union(Self::MOVES);
}

/// What is known of a complete C++ class.
#[derive(Clone, Copy, Default)]
struct Summary {
    user_declared: Special,
    user_provided: Special,
    /// The copy operations that cannot take a `const` source.
    needs_mutable_source: Special,
    has_declared_constructor: bool,
    /// One that is user-provided, explicit or inherited.
    has_provided_constructor: bool,
    has_virtual_destructor: bool,
}

#[derive(Default)]
pub(crate) struct State {
    summaries: FxHashMap<DeclId, Summary>,
    /// The pure final overriders of each abstract class.
    pure_functions: FxHashMap<DeclId, Vec<DeclId>>,
    /// The names whose implicit members have been declared.
    declared: FxHashSet<(DeclId, DeclName)>,
    /// The functions that are defaulted on their first declaration and not yet settled.
    unresolved: FxHashSet<DeclId>,
}

/// A base or field on which a defaulted function works.
#[derive(Clone, Copy)]
pub(crate) struct Part {
    pub target: InitializerTarget,
    pub ty: Type,
}

impl Part {
    pub(crate) fn field(self) -> Option<DeclId> {
        match self.target {
            InitializerTarget::Member(field) => Some(field),
            _ => None,
        }
    }
}

impl Sema<'_> {
    pub(crate) fn finish_record(&mut self, record: DeclId) {
        let mut is_pod = true;
        if self.is_cxx() {
            self.link_overriders(record);
            let summary = self.summarize(record);
            self.specials.summaries.insert(record, summary);
            self.set_class_flags(record, summary);
            is_pod = self.is_pod_for_layout(record, summary);
        } else {
            self.add_record_flags(record, properties::PLAIN_DATA);
        }
        layout::lay_out(&mut self.ast, record, is_pod);
        if let Some(finished) = self.ast.record_mut(record) {
            finished.completion = Completion::Complete;
        }
        if self.is_cxx() {
            self.set_destructor(record);
        }
    }

    pub(crate) fn has_virtual_destructor(&self, record: DeclId) -> bool {
        self.summary(record).has_virtual_destructor
    }

    /// Which special member a function is, if any.
    pub(crate) fn special_kind(&self, function: DeclId) -> Special {
        self.classify(function).unwrap_or_default()
    }

    fn classify(&self, function: DeclId) -> Option<Special> {
        let ast = &self.ast;
        let (copy, moving) = match ast[function].name {
            DeclName::Destructor => return Some(Special::DESTRUCTOR),
            DeclName::Constructor => (Special::COPY_CONSTRUCTOR, Special::MOVE_CONSTRUCTOR),
            implicit::ASSIGN => (Special::COPY_ASSIGNMENT, Special::MOVE_ASSIGNMENT),
            _ => return None,
        };
        let types = ast.types.list(ast.function_type(function)?.parameters);
        let has_default = |&&parameter: &&DeclId| {
            ast.variable(parameter)
                .is_some_and(|v| v.flags.contains(VariableFlags::HAS_DEFAULT_ARGUMENT))
        };
        let required = types.len()
            - ast
                .function(function)?
                .parameters
                .iter()
                .filter(has_default)
                .count()
                .min(types.len());
        if required == 0 && copy == Special::COPY_CONSTRUCTOR {
            return Some(Special::DEFAULT_CONSTRUCTOR);
        }
        let source = *types.first().filter(|_| required <= 1)?;
        if ast.record_of(ast.non_reference(source))? != ast[function].parent?
            || ast[function].specialization.is_some()
        {
            return None;
        }
        Some(if matches!(ast.kind(source), TypeKind::RValueReference(_)) { moving } else { copy })
    }

    fn summary(&self, record: DeclId) -> Summary {
        self.specials.summaries.get(&record).copied().unwrap_or_default()
    }

    fn members(&self, record: DeclId) -> &[DeclId] {
        self.ast.record(record).map_or(&[], |record| &record.members)
    }

    fn is_union_record(&self, record: DeclId) -> bool {
        self.ast.record(record).is_some_and(|record| record.kind == RecordKind::Union)
    }

    fn add_record_flags(&mut self, record: DeclId, flags: RecordFlags) {
        if let Some(record) = self.ast.record_mut(record) {
            record.flags |= flags;
        }
    }

    fn add_function_flags(&mut self, function: DeclId, flags: FunctionFlags) {
        if let Some(function) = self.ast.function_mut(function) {
            function.flags |= flags;
        }
    }

    fn name_span(&self, decl: DeclId) -> Span {
        Span::single(self.ast[decl].name_token)
    }

    /// The class of an object or of an array's elements.
    fn class_within(&self, ty: Type) -> Option<DeclId> {
        self.ast.record_of(self.ast.innermost_element(ty))
    }

    /// The direct bases, then the fields but for unnamed bit-fields.
    fn direct_parts(&self, record: DeclId) -> Vec<Part> {
        let ast = &self.ast;
        let bases = ast.bases(record).iter().map(|base| Part {
            target: InitializerTarget::Base { record: base.record, is_virtual: base.is_virtual },
            ty: ast.type_of(base.record),
        });
        let fields = ast.fields(record).iter().filter(|&&field| !ast.is_padding(field));
        let fields = fields.map(|&field| Part {
            target: InitializerTarget::Member(field),
            ty: ast.type_of(field),
        });
        bases.chain(fields).collect()
    }

    /// What a constructor initialises, in order.
    pub(crate) fn constructed_parts(&self, record: DeclId) -> Vec<Part> {
        let mut parts = Vec::new();
        if !self.ast.record_flags(record).contains(RecordFlags::ABSTRACT) {
            self.collect_virtual_bases(record, &mut parts);
        }
        let is_virtual =
            |part: &Part| matches!(part.target, InitializerTarget::Base { is_virtual: true, .. });
        parts.extend(self.direct_parts(record).into_iter().filter(|part| !is_virtual(part)));
        parts
    }

    fn collect_virtual_bases(&self, record: DeclId, parts: &mut Vec<Part>) {
        for base in self.ast.bases(record) {
            let target = InitializerTarget::Base { record: base.record, is_virtual: true };
            if base.is_virtual && parts.iter().any(|part| part.target == target) {
                continue;
            }
            self.collect_virtual_bases(base.record, parts);
            if base.is_virtual {
                parts.push(Part { target, ty: self.ast.type_of(base.record) });
            }
        }
    }

    /// Runs `work` with the access of `function`, where errors are answers and nothing is used.
    fn probing<T>(&mut self, function: DeclId, work: impl FnOnce(&mut Self) -> T) -> T {
        let context = Context {
            is_unevaluated: true,
            is_substituting: true,
            ..Context::new(self.context.scope, function)
        };
        self.with_context(context, work)
    }
}
