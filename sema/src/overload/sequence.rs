//! Implicit conversion sequences, described as far as ranking them needs ([over.best.ics]).

use rustc_hash::FxHashMap;

use crate::ast::{Category, DeclId, ExprId, ExprKind, Type};
use crate::sema::Sema;

/// What is converted: an expression, or a value that no expression stands for yet.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Source {
    pub ty: Type,
    pub category: Category,
    pub expr: Option<ExprId>,
}

/// Which user-defined conversions may take part.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Allow {
    StandardOnly,
    #[default]
    Implicit,
    /// Explicit conversion functions too.
    Explicit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    Exact,
    Promotion,
    Conversion,
}

/// The middle one of a standard sequence's three conversions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Step {
    Identity,
    /// Of an enum to its fixed underlying type, which beats promoting further.
    ToUnderlying,
    Promotion,
    Arithmetic,
    Null,
    PointerToBool,
    /// To a pointer to a base or to `void`.
    Pointer,
    MemberPointer,
    /// Of a class to its base.
    Base,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Binding {
    pub is_lvalue_reference: bool,
    pub to_rvalue: bool,
    /// The object of a method with no ref-qualifier, which has no preference among categories.
    pub is_plain_object: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Standard {
    pub(super) step: Step,
    /// It ends by adding qualifiers or dropping `noexcept`.
    pub(super) adjusts: bool,
    pub(super) from: Type,
    /// For a reference, the type referred to.
    pub(super) to: Type,
    pub(super) binding: Option<Binding>,
}

impl Standard {
    pub(super) fn new(step: Step, from: Type, to: Type) -> Self {
        Standard { step, adjusts: false, from, to, binding: None }
    }

    pub(super) fn identity(ty: Type) -> Self {
        Standard::new(Step::Identity, ty, ty)
    }

    pub(super) fn rank(&self) -> Rank {
        match self.step {
            Step::Identity => Rank::Exact,
            Step::ToUnderlying | Step::Promotion => Rank::Promotion,
            _ => Rank::Conversion,
        }
    }

    /// Whether no other sequence from the same source can be better.
    fn is_perfect(&self) -> bool {
        let binds_exactly = |binding: Binding| {
            self.from == self.to
                && (binding.is_plain_object || binding.is_lvalue_reference != binding.to_rvalue)
        };
        self.step == Step::Identity && !self.adjusts && self.binding.is_none_or(binds_exactly)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Via {
    /// A constructor or conversion function.
    Function(DeclId),
    Aggregate(DeclId),
    Ambiguous,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Sequence {
    Standard(Standard),
    User {
        via: Via,
        after: Standard,
    },
    Ellipsis,
    /// The object of a static member function, which is as good as any.
    Ignored,
}

/// What a braced list initialises, where that outranks the conversions of its elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ListTarget {
    Other,
    InitializerList,
    Array { element: Type, length: u64, is_unbounded: bool },
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Conversion {
    pub sequence: Sequence,
    pub(super) list: Option<ListTarget>,
}

impl Conversion {
    pub(super) fn new(sequence: Sequence) -> Self {
        Conversion { sequence, list: None }
    }

    pub(super) fn standard(standard: Standard) -> Self {
        Conversion::new(Sequence::Standard(standard))
    }

    pub(super) fn user(via: Via, after: Standard) -> Self {
        Conversion::new(Sequence::User { via, after })
    }

    pub(super) fn is_perfect(&self) -> bool {
        match self.sequence {
            Sequence::Standard(standard) => self.list.is_none() && standard.is_perfect(),
            Sequence::Ignored => true,
            _ => false,
        }
    }

    /// The same conversion, with a reference to `referee` bound to its result.
    pub(super) fn bound_to_temporary(mut self, referee: Type, is_lvalue_reference: bool) -> Self {
        if let Sequence::Standard(last) | Sequence::User { after: last, .. } = &mut self.sequence {
            last.to = referee;
            last.binding =
                Some(Binding { is_lvalue_reference, to_rvalue: true, is_plain_object: false });
        }
        self
    }
}

/// The conversions that took an overload resolution of their own to find.
#[derive(Default)]
pub(crate) struct ConversionCache {
    /// Only successes: a failure may be due to a class that is not complete yet.
    pub(super) user: FxHashMap<(Type, Category, Type, Allow), Conversion>,
    /// Without this, nested lists take time exponential in their depth.
    pub(super) lists: FxHashMap<(ExprId, Type, Allow), Option<Conversion>>,
}

impl Sema<'_> {
    pub(crate) fn source_of(&self, expr: ExprId) -> Source {
        Source { ty: self.ast[expr].ty, category: self.ast[expr].category, expr: Some(expr) }
    }

    /// What calling a function that returns `result` yields.
    pub(crate) fn result_source(&self, result: Type) -> Source {
        let (ty, category) = self.expression_type(result);
        Source { ty, category, expr: None }
    }

    pub(crate) fn is_convertible(&mut self, from: ExprId, to: Type) -> bool {
        self.implicit_conversion(from, to, Allow::Implicit).is_some_and(|conversion| {
            !matches!(conversion.sequence, Sequence::User { via: Via::Ambiguous, .. })
        })
    }

    pub(crate) fn implicit_conversion(
        &mut self,
        from: ExprId,
        to: Type,
        allow: Allow,
    ) -> Option<Conversion> {
        if matches!(self.ast[from].kind, ExprKind::BracedList(_)) {
            return self.list_conversion(from, to, allow);
        }
        if self.ast.is_reference(to) {
            return self.reference_conversion(from, to, allow);
        }
        if let Some(standard) = self.standard_conversion(self.source_of(from), to) {
            return Some(Conversion::standard(standard));
        }
        self.user_conversion(from, to.unqualified(), allow)
    }
}
