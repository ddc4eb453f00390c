//! Matches a pattern against a type or an argument, to deduce its parameters.

use bitflags::bitflags;
use cvet_frontend::Span;
use cvet_frontend::syntax::{TemplateParameter, TemplateParameterKind, TypeSpecifier};
use smallvec::SmallVec;

use super::{Arguments, Head};
use crate::ast::{
    ArgumentList, ArrayLength, DeclId, FunctionType, TemplateArgument, Type, TypeKind, TypeList,
    WrittenArgument,
};
use crate::sema::Sema;

bitflags! {
    /// How a type may differ from its pattern.
    #[derive(Clone, Copy, PartialEq, Eq)]
    pub(super) struct Leeway: u8 {
        const EXACT = 0;
        /// The pattern may have more qualifiers at this level.
        const QUALIFIERS = 1;
        /// The same, at each level of pointers below this one.
        const POINTEE_QUALIFIERS = 1 << 1;
        /// The type may derive from the pattern, or point to what does.
        const DERIVED = 1 << 2;
        const NOEXCEPT = 1 << 3;
        /// The type is another template's pattern.
        const ORDERING = 1 << 4;
        const OPAQUE_MATCHES = 1 << 5;
        /// A non-deduced context stands for one type, so it does not cover what is deduced.
        const OPAQUE_IS_NARROW = 1 << 6;
    }
}

impl Leeway {
    /// What remains inside an argument list, array or function type.
    fn inner(self) -> Leeway {
        self & (Leeway::ORDERING | Leeway::OPAQUE_MATCHES | Leeway::OPAQUE_IS_NARROW)
    }
}

#[derive(Clone)]
pub(super) struct Deduction<'s> {
    /// Other templates' parameters are opaque types.
    pub template: DeclId,
    parameters: &'s [TemplateParameter<'s>],
    pub values: SmallVec<[Option<TemplateArgument>; 4]>,
}

impl<'s> Deduction<'s> {
    pub fn new(template: DeclId, parameters: &'s [TemplateParameter<'s>]) -> Self {
        Deduction {
            template,
            parameters,
            values: smallvec::smallvec![None; parameters.len().max(1)],
        }
    }

    fn packs(&self) -> impl Iterator<Item = usize> + use<'s> {
        let parameters = self.parameters;
        (0..parameters.len()).filter(move |&index| parameters[index].is_pack)
    }
}

impl<'s> Sema<'s> {
    fn is_same_argument(&self, a: TemplateArgument, b: TemplateArgument) -> bool {
        match (a, b) {
            (
                TemplateArgument::Integer { value: a, .. },
                TemplateArgument::Integer { value: b, .. },
            ) => a == b,
            (TemplateArgument::Pack(a), TemplateArgument::Pack(b)) if a != b => {
                let (a, b) = (self.ast.types.arguments(a), self.ast.types.arguments(b));
                a.len() == b.len() && a.iter().zip(b).all(|(&a, &b)| self.is_same_argument(a, b))
            }
            _ => a == b,
        }
    }

    fn assign(&self, deduction: &mut Deduction<'s>, index: usize, value: TemplateArgument) -> bool {
        deduction
            .values
            .get_mut(index)
            .is_some_and(|slot| self.is_same_argument(*slot.get_or_insert(value), value))
    }

    pub(super) fn unify_argument(
        &mut self,
        deduction: &mut Deduction<'s>,
        pattern: TemplateArgument,
        actual: TemplateArgument,
        leeway: Leeway,
    ) -> bool {
        match (pattern, actual) {
            (TemplateArgument::Type(pattern), TemplateArgument::Type(actual)) => {
                self.unify(deduction, pattern, actual, leeway)
            }
            (TemplateArgument::Type(pattern), _) => match self.ast.kind(pattern) {
                TypeKind::Parameter { template, index } if template == deduction.template => {
                    self.assign(deduction, index as usize, actual)
                }
                kind => matches!(kind, TypeKind::Dependent(_)),
            },
            (_, TemplateArgument::Type(actual)) => self.is_excused(actual, leeway),
            _ => self.is_same_argument(pattern, actual),
        }
    }

    /// Whether a parameter appears in the pattern outside its non-deduced contexts.
    pub(super) fn is_deducible(&self, pattern: Type) -> bool {
        let in_list = |list| {
            self.ast.types.arguments(list).iter().any(
                |&argument| matches!(argument, TemplateArgument::Type(ty) if self.is_deducible(ty)),
            )
        };
        match self.ast.kind(pattern) {
            TypeKind::Parameter { .. } => true,
            TypeKind::Pointer(inner)
            | TypeKind::LValueReference(inner)
            | TypeKind::RValueReference(inner)
            | TypeKind::Complex(inner)
            | TypeKind::Vector { element: inner, .. } => self.is_deducible(inner),
            TypeKind::MemberPointer { class, pointee } => {
                self.is_deducible(class) || self.is_deducible(pointee)
            }
            TypeKind::Array { element, length } | TypeKind::VectorPattern { element, length } => {
                self.is_deducible(element)
                    || matches!(length, ArrayLength::Dependent(list) if in_list(list))
            }
            TypeKind::Function(function) => {
                self.is_deducible(function.result)
                    || in_list(function.noexcept_pattern)
                    || self
                        .ast
                        .types
                        .list(function.parameters)
                        .iter()
                        .any(|&ty| self.is_deducible(ty))
            }
            TypeKind::Specialization { template, arguments } => {
                in_list(template) || in_list(arguments)
            }
            TypeKind::Expansion(list) => in_list(list),
            _ => false,
        }
    }

    fn is_excused(&self, actual: Type, leeway: Leeway) -> bool {
        leeway.contains(Leeway::OPAQUE_MATCHES)
            && matches!(self.ast.kind(actual), TypeKind::Dependent(_))
    }

    pub(super) fn unify(
        &mut self,
        deduction: &mut Deduction<'s>,
        pattern: Type,
        actual: Type,
        leeway: Leeway,
    ) -> bool {
        let may_add_qualifiers = leeway.contains(Leeway::QUALIFIERS);
        let kind = self.ast.kind(pattern);
        match kind {
            TypeKind::Dependent(_) => {
                return !(leeway.contains(Leeway::OPAQUE_IS_NARROW) && self.is_deducible(actual));
            }
            TypeKind::Parameter { template, index } if template == deduction.template => {
                let value = TemplateArgument::Type(actual.without(pattern.qualifiers).canonical());
                return (may_add_qualifiers || actual.qualifiers.contains(pattern.qualifiers))
                    && self.assign(deduction, index as usize, value);
            }
            _ if pattern == actual || self.is_excused(actual, leeway) => return true,
            // An array's qualifiers are its elements'.
            TypeKind::Array { .. } => {}
            _ if pattern.qualifiers == actual.qualifiers
                || (may_add_qualifiers && pattern.qualifiers.contains(actual.qualifiers)) => {}
            _ => return false,
        }
        let mut pointee = leeway.inner();
        if leeway.contains(Leeway::POINTEE_QUALIFIERS) {
            pointee |= Leeway::QUALIFIERS | Leeway::POINTEE_QUALIFIERS | Leeway::NOEXCEPT;
        }
        match (kind, self.ast.kind(actual)) {
            (TypeKind::Pointer(pattern), TypeKind::Pointer(actual)) => {
                pointee.set(
                    Leeway::DERIVED,
                    leeway.contains(Leeway::DERIVED) && !self.ast.is_pointer(pattern),
                );
                self.unify(deduction, pattern, actual, pointee)
            }
            (TypeKind::LValueReference(pattern), TypeKind::LValueReference(actual))
            | (TypeKind::RValueReference(pattern), TypeKind::RValueReference(actual))
            | (TypeKind::Complex(pattern), TypeKind::Complex(actual)) => {
                self.unify(deduction, pattern, actual, leeway.inner())
            }
            (
                TypeKind::MemberPointer { class, pointee: member },
                TypeKind::MemberPointer { class: actual_class, pointee: actual_member },
            ) => {
                // A class that is already known may be reached by a conversion.
                let is_converted =
                    leeway.contains(Leeway::DERIVED) && !self.ast.types.is_dependent(class);
                (is_converted || self.unify(deduction, class, actual_class, leeway.inner()))
                    && self.unify(deduction, member, actual_member, pointee)
            }
            (
                TypeKind::Array { element, length },
                TypeKind::Array { element: actual_element, length: actual_length },
            ) => {
                self.unify_lengths(deduction, length, actual_length, leeway)
                    && self.unify(
                        deduction,
                        element.with(pattern.qualifiers),
                        actual_element.with(actual.qualifiers),
                        leeway - Leeway::DERIVED,
                    )
            }
            (TypeKind::VectorPattern { element, length }, found) => {
                let (actual_element, actual_length) = match found {
                    TypeKind::Vector { element, count, is_extended: true } => {
                        (element, ArrayLength::Fixed(count.into()))
                    }
                    TypeKind::VectorPattern { element, length } => (element, length),
                    _ => return false,
                };
                self.unify_lengths(deduction, length, actual_length, leeway)
                    && self.unify(deduction, element, actual_element, leeway.inner())
            }
            (TypeKind::Function(pattern), TypeKind::Function(actual)) => {
                self.unify_functions(deduction, pattern, actual, leeway)
            }
            (TypeKind::Specialization { template, arguments }, _) => {
                match leeway.contains(Leeway::DERIVED) {
                    true => self.unify_with_bases(deduction, (template, arguments), actual),
                    false => self.unify_specialization(
                        deduction,
                        (template, arguments),
                        actual,
                        leeway.inner(),
                    ),
                }
            }
            _ => pattern.same_unqualified(actual),
        }
    }

    fn length_argument(&self, length: ArrayLength) -> Option<TemplateArgument> {
        match length {
            ArrayLength::Fixed(value) => {
                Some(TemplateArgument::Integer { value: value.into(), ty: self.ast.size_type() })
            }
            ArrayLength::Dependent(list) => self.ast.types.arguments(list).first().copied(),
            _ => None,
        }
    }

    pub(super) fn unify_lengths(
        &mut self,
        deduction: &mut Deduction<'s>,
        pattern: ArrayLength,
        actual: ArrayLength,
        leeway: Leeway,
    ) -> bool {
        match (self.length_argument(pattern), self.length_argument(actual)) {
            (Some(pattern), Some(actual)) => {
                self.unify_argument(deduction, pattern, actual, leeway.inner())
            }
            _ => pattern == actual,
        }
    }

    fn noexcept_argument(&self, function: FunctionType) -> TemplateArgument {
        let known =
            TemplateArgument::Integer { value: function.is_noexcept.into(), ty: Type::BOOL };
        self.ast.types.arguments(function.noexcept_pattern).first().copied().unwrap_or(known)
    }

    fn unify_functions(
        &mut self,
        deduction: &mut Deduction<'s>,
        pattern: FunctionType,
        actual: FunctionType,
        leeway: Leeway,
    ) -> bool {
        let drops_noexcept = leeway.contains(Leeway::NOEXCEPT)
            && !pattern.is_noexcept
            && pattern.noexcept_pattern == ArgumentList::EMPTY;
        (pattern.is_variadic, pattern.qualifiers, pattern.ref_qualifier)
            == (actual.is_variadic, actual.qualifiers, actual.ref_qualifier)
            && (drops_noexcept
                || self.unify_argument(
                    deduction,
                    self.noexcept_argument(pattern),
                    self.noexcept_argument(actual),
                    leeway.inner(),
                ))
            && self.unify(deduction, pattern.result, actual.result, leeway.inner())
            && self.unify_type_lists(
                deduction,
                pattern.parameters,
                actual.parameters,
                leeway.inner(),
            )
    }

    pub(super) fn unify_type_lists(
        &mut self,
        deduction: &mut Deduction<'s>,
        pattern: TypeList,
        actual: TypeList,
        leeway: Leeway,
    ) -> bool {
        let as_arguments = |list| {
            self.ast
                .types
                .list(list)
                .iter()
                .copied()
                .map(TemplateArgument::Type)
                .collect::<Arguments>()
        };
        let (pattern, actual) = (as_arguments(pattern), as_arguments(actual));
        self.unify_sequences(deduction, &pattern, &actual, leeway)
    }

    fn unify_specialization(
        &mut self,
        deduction: &mut Deduction<'s>,
        (template, arguments): (ArgumentList, ArgumentList),
        actual: Type,
        leeway: Leeway,
    ) -> bool {
        let (actual_template, actual_arguments) = match self.ast.kind(actual) {
            TypeKind::Record(record) if let Some(from) = self.ast[record].specialization => {
                (TemplateArgument::Template(from.template), from.arguments)
            }
            TypeKind::Specialization { template, arguments } => {
                (self.ast.types.arguments(template)[0], arguments)
            }
            _ => return false,
        };
        let template = self.ast.types.arguments(template)[0];
        if !self.unify_argument(deduction, template, actual_template, leeway) {
            return false;
        }
        let pattern = self.ast.types.shared_arguments(arguments);
        let mut actual = self.flattened(self.ast.types.arguments(actual_arguments));
        // `Template<T>` also matches a class whose further arguments have defaults.
        let is_closed = pattern.last().is_none_or(|&last| self.expansion_pattern(last).is_none());
        if let (TemplateArgument::Type(_), TemplateArgument::Template(class), true) =
            (template, actual_template, is_closed)
            && self.at_least(cvet_frontend::Standard::Cxx17)
            && self.has_default_at(class, pattern.len())
        {
            actual.truncate(pattern.len());
        }
        self.unify_sequences(deduction, &pattern, &actual, leeway)
    }

    fn has_default_at(&self, template: DeclId, index: usize) -> bool {
        self.templates.infos.get(&template).is_some_and(|info| {
            let mut declarations = std::iter::once(&info.first).chain(&info.later);
            declarations.any(|written| {
                written
                    .head
                    .parameters
                    .get(index)
                    .is_some_and(|parameter| parameter.default.is_some())
            })
        })
    }

    /// The class itself, or else the one nearest base that matches.
    fn unify_with_bases(
        &mut self,
        deduction: &mut Deduction<'s>,
        pattern: (ArgumentList, ArgumentList),
        actual: Type,
    ) -> bool {
        let Some(record) = self.ast.record_of(actual) else { return false };
        let mut matches = SmallVec::<[(DeclId, Deduction<'s>); 1]>::new();
        self.gather_matching_bases(deduction, pattern, record, &mut matches);
        let is_nearest =
            |base: DeclId| matches.iter().all(|(other, _)| !self.ast.is_derived_from(*other, base));
        let mut nearest = matches.iter().filter(|(base, _)| is_nearest(*base));
        match nearest.next() {
            Some((first, found)) if nearest.all(|(other, _)| other == first) => {
                deduction.values.clone_from(&found.values);
                true
            }
            _ => false,
        }
    }

    fn gather_matching_bases(
        &mut self,
        deduction: &Deduction<'s>,
        pattern: (ArgumentList, ArgumentList),
        record: DeclId,
        into: &mut SmallVec<[(DeclId, Deduction<'s>); 1]>,
    ) {
        let ty = self.ast.type_of(record);
        let could_match =
            match (self.ast.types.arguments(pattern.0)[0], self.ast[record].specialization) {
                (TemplateArgument::Template(template), Some(from)) => template == from.template,
                (_, from) => from.is_some(),
            };
        if could_match {
            let mut attempt = deduction.clone();
            if self.unify_specialization(&mut attempt, pattern, ty, Leeway::EXACT) {
                return into.push((record, attempt));
            }
        }
        self.complete(ty);
        for index in 0..self.ast.bases(record).len() {
            self.gather_matching_bases(
                deduction,
                pattern,
                self.ast.bases(record)[index].record,
                into,
            );
        }
    }

    pub(super) fn unify_argument_lists(
        &mut self,
        deduction: &mut Deduction<'s>,
        pattern: ArgumentList,
        actual: ArgumentList,
        leeway: Leeway,
    ) -> bool {
        let (pattern, actual) = (
            self.flattened(self.ast.types.arguments(pattern)),
            self.flattened(self.ast.types.arguments(actual)),
        );
        self.unify_sequences(deduction, &pattern, &actual, leeway)
    }

    pub(super) fn unify_sequences(
        &mut self,
        deduction: &mut Deduction<'s>,
        patterns: &[TemplateArgument],
        actuals: &[TemplateArgument],
        leeway: Leeway,
    ) -> bool {
        for (index, &pattern) in patterns.iter().enumerate() {
            if let Some(repeated) = self.expansion_pattern(pattern) {
                // An expansion that is not last makes the rest a non-deduced context.
                let rest = actuals.get(index..).unwrap_or_default();
                return index + 1 < patterns.len()
                    || self.unify_each(deduction, rest.len(), |sema, deduction, at| {
                        let inner = sema.expansion_pattern(rest[at]);
                        sema.unify_argument(deduction, repeated, inner.unwrap_or(rest[at]), leeway)
                    });
            }
            let Some(&actual) = actuals.get(index) else { return false };
            if self.expansion_pattern(actual).is_some()
                || !self.unify_argument(deduction, pattern, actual, leeway)
            {
                return false;
            }
        }
        actuals.len() == patterns.len()
    }

    /// Matches the pattern of an expansion `count` times, and gathers what each pack took.
    pub(super) fn unify_each(
        &mut self,
        deduction: &mut Deduction<'s>,
        count: usize,
        mut unify: impl FnMut(&mut Self, &mut Deduction<'s>, usize) -> bool,
    ) -> bool {
        let mut packs: SmallVec<[_; 2]> = deduction
            .packs()
            .map(|index| (index, deduction.values[index].take(), Arguments::new()))
            .collect();
        for at in 0..count {
            if !unify(self, deduction, at) {
                return false;
            }
            for (index, _, elements) in &mut packs {
                elements.extend(deduction.values[*index].take());
            }
        }
        packs.into_iter().all(|(index, earlier, elements)| {
            deduction.values[index] = earlier;
            match elements[..] {
                [] => true,
                // A nested expansion deduced the whole pack each time.
                [whole @ TemplateArgument::Pack(_), ..] => self.assign(deduction, index, whole),
                _ => {
                    let pack = TemplateArgument::Pack(self.ast.types.intern_arguments(&elements));
                    self.assign(deduction, index, pack)
                }
            }
        })
    }

    fn holds_only_types(&self, argument: TemplateArgument) -> bool {
        match argument {
            TemplateArgument::Pack(list) => {
                self.ast.types.arguments(list).iter().all(|&element| self.holds_only_types(element))
            }
            other => matches!(other, TemplateArgument::Type(_)),
        }
    }

    /// Converts what was deduced, and fills the gaps with defaults and empty packs.
    pub(super) fn finish_deduction(
        &mut self,
        deduction: &Deduction<'s>,
        head: &Head<'s>,
    ) -> Option<Arguments> {
        let (template, span) = (deduction.template, Span::single(self.templates.point));
        let mut deduction = deduction.clone();
        self.deduce_from_value_types(&mut deduction, head);
        self.attempt(|sema| {
            let mut arguments = Arguments::new();
            for (index, parameter) in head.parameters.iter().enumerate() {
                let is_type = matches!(parameter.kind, TemplateParameterKind::Type { .. });
                let argument = match deduction.values[index] {
                    Some(value) if is_type && sema.holds_only_types(value) => value,
                    Some(TemplateArgument::Pack(list)) => {
                        let elements: Vec<_> = sema
                            .ast
                            .types
                            .arguments(list)
                            .iter()
                            .copied()
                            .map(WrittenArgument::Resolved)
                            .collect();
                        let converted =
                            sema.convert_pack(template, head, &arguments, &elements, span)?;
                        TemplateArgument::Pack(sema.ast.types.intern_arguments(&converted))
                    }
                    Some(value) => sema.convert_argument(
                        template,
                        head,
                        &arguments,
                        WrittenArgument::Resolved(value),
                        span,
                    )?,
                    None if parameter.is_pack => {
                        // As in `enable_if_t<…>...`, the type must be valid even for no arguments.
                        if let TemplateParameterKind::Value(value) = parameter.kind {
                            sema.value_parameter_type(template, head, &arguments, value)?;
                        }
                        TemplateArgument::Pack(ArgumentList::EMPTY)
                    }
                    None => sema.default_template_argument(template, &arguments, span)?,
                };
                arguments.push(argument);
            }
            Ok(arguments)
        })
    }

    /// In `template <class T, T value>`, deducing the value deduces `T`.
    fn deduce_from_value_types(&mut self, deduction: &mut Deduction<'s>, head: &Head<'s>) {
        for (index, parameter) in head.parameters.iter().enumerate() {
            let (TemplateParameterKind::Value(written), Some(value)) =
                (parameter.kind, deduction.values[index])
            else {
                continue;
            };
            if deduction.values[..index].iter().all(Option::is_some)
                || matches!(written.specifiers.type_specifier, TypeSpecifier::Builtin(_))
                    && written.declarator.chunks.is_empty()
            {
                continue;
            }
            let Some(&(TemplateArgument::Integer { ty, .. } | TemplateArgument::Value { ty, .. })) =
                self.flattened(&[value]).first()
            else {
                continue;
            };
            let placeholders = self.placeholders(deduction.template, head);
            let pattern =
                self.try_with_arguments(deduction.template, head, &placeholders, |sema| {
                    sema.parameter_type(written)
                });
            let mut attempt = deduction.clone();
            if pattern.is_some_and(|pattern| {
                self.unify(&mut attempt, pattern.unqualified(), ty, Leeway::POINTEE_QUALIFIERS)
            }) {
                *deduction = attempt;
            }
        }
    }
}
