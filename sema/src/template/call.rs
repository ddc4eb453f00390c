//! Deduces the arguments of a function template from a call, a target type or a conversion.

use std::rc::Rc;

use cvet_frontend::Span;

use super::deduction::{Deduction, Leeway};
use super::{Arguments, Written};
use crate::ast::{
    ArrayLength, Category, DeclId, ExprId, ExprKind, TemplateArgument, Type, TypeKind,
    VariableFlags, WrittenArgument,
};
use crate::decl::{FunctionSyntax, Role};
use crate::error::Res;
use crate::sema::{Context, Sema};

#[derive(Clone, Copy)]
pub(super) struct ParameterPattern {
    pub ty: Type,
    has_default: bool,
}

/// Whether that many arguments could ever fit, by the syntax alone.
fn takes_count(function: &FunctionSyntax<'_>, count: usize) -> bool {
    let parameters = function.parameters();
    let required = parameters
        .iter()
        .filter(|parameter| parameter.default.is_none() && !parameter.declarator.is_pack)
        .count();
    let is_open = parameters.iter().any(|parameter| parameter.declarator.is_pack)
        || function.declarator.function().is_none_or(|chunk| chunk.is_variadic);
    required <= count && (is_open || count <= parameters.len())
}

impl<'s> Sema<'s> {
    pub(crate) fn deduce_call(
        &mut self,
        template: DeclId,
        explicit: Option<&[WrittenArgument]>,
        arguments: &[ExprId],
    ) -> Option<DeclId> {
        let (written, function) = self.written_function(template)?;
        if !takes_count(function, arguments.len()) {
            return None;
        }
        if let Some(&first) = arguments.first() {
            self.templates.point = self.ast[first].span.start;
        }
        let given = self.explicit_arguments(template, written, explicit)?;
        let patterns = self.call_patterns(template, &given)?;
        let mut deduction = Deduction::new(template, written.head.parameters);
        let first_forwarding = written.head.outline.map_or(0, |(_, count)| count);
        let mut next = 0;
        for (index, pattern) in patterns.iter().enumerate() {
            let rest = arguments.get(next..).unwrap_or_default();
            let matches = match self.expansion_pattern(TemplateArgument::Type(pattern.ty)) {
                Some(TemplateArgument::Type(repeated)) if index + 1 == patterns.len() => self
                    .unify_each(&mut deduction, rest.len(), |sema, deduction, at| {
                        sema.deduce_from_argument(deduction, repeated, rest[at], first_forwarding)
                    }),
                // A pack that is not last is not deduced, and takes no argument.
                Some(_) => continue,
                None => rest.first().map_or(pattern.has_default, |&argument| {
                    self.deduce_from_argument(
                        &mut deduction,
                        pattern.ty,
                        argument,
                        first_forwarding,
                    )
                }),
            };
            if !matches {
                return None;
            }
            next += 1;
        }
        let deduced = self.finish_with_explicit(deduction, written, &given)?;
        self.specialize_function(template, &deduced, |sema| {
            // Checking these first spares substitutions that would be hard errors.
            let mut pairs = patterns
                .iter()
                .take_while(|pattern| !matches!(sema.ast.kind(pattern.ty), TypeKind::Expansion(_)))
                .zip(arguments);
            let fixed: smallvec::SmallVec<[_; 4]> = pairs
                .by_ref()
                .filter(|(pattern, _)| !sema.ast.types.is_dependent(pattern.ty))
                .collect();
            fixed.into_iter().all(|(pattern, &argument)| sema.could_convert(argument, pattern.ty))
        })
    }

    /// Class types are left to overload resolution, which knows when user conversions are barred.
    fn could_convert(&mut self, argument: ExprId, parameter: Type) -> bool {
        let is_class = |ty| self.ast.record_of(self.ast.non_reference(ty)).is_some();
        let is_tag = self.ast.record_of(self.ast.non_reference(parameter)).is_some_and(|class| {
            self.ast.record_flags(class).contains(crate::ast::RecordFlags::EMPTY)
        });
        (is_class(parameter) && !is_tag) || self.is_convertible(argument, parameter)
    }

    /// The arguments that are written out, converted. The last may be a pack that deduction extends.
    fn explicit_arguments(
        &mut self,
        template: DeclId,
        written: &Written<'s>,
        explicit: Option<&[WrittenArgument]>,
    ) -> Option<Arguments> {
        let explicit = explicit.unwrap_or_default();
        if explicit.is_empty() {
            return Some(Arguments::new());
        }
        let (head, span) = (&written.head, Span::single(self.templates.point));
        if explicit.len() > head.parameters.len()
            && head.parameters.iter().all(|parameter| !parameter.is_pack)
        {
            return None;
        }
        self.attempt(|sema| {
            let mut given = Arguments::new();
            for (index, (parameter, &argument)) in head.parameters.iter().zip(explicit).enumerate()
            {
                if parameter.is_pack {
                    let pack =
                        sema.convert_pack(template, head, &given, &explicit[index..], span)?;
                    given.push(TemplateArgument::Pack(sema.ast.types.intern_arguments(&pack)));
                    break;
                }
                given.push(sema.convert_argument(template, head, &given, argument, span)?);
            }
            Ok(given)
        })
    }

    /// Placeholders for all that is not given.
    fn open_arguments(
        &mut self,
        template: DeclId,
        written: &Written<'s>,
        given: &[TemplateArgument],
    ) -> Arguments {
        let mut arguments = self.placeholders(template, &written.head);
        for (open, &known) in arguments.iter_mut().zip(given) {
            *open = self.joined(known, Some(*open));
        }
        arguments
    }

    /// A given pack goes on with `rest`; any other given argument is final.
    fn joined(
        &mut self,
        given: TemplateArgument,
        rest: Option<TemplateArgument>,
    ) -> TemplateArgument {
        match (given, rest) {
            (TemplateArgument::Pack(_), Some(rest)) => {
                let elements = self.flattened(&[given, rest]);
                TemplateArgument::Pack(self.ast.types.intern_arguments(&elements))
            }
            _ => given,
        }
    }

    fn finish_with_explicit(
        &mut self,
        mut deduction: Deduction<'s>,
        written: &Written<'s>,
        given: &[TemplateArgument],
    ) -> Option<Arguments> {
        for (value, &known) in deduction.values.iter_mut().zip(given) {
            *value = Some(self.joined(known, *value));
        }
        self.finish_deduction(&deduction, &written.head)
    }

    pub(super) fn call_patterns(
        &mut self,
        template: DeclId,
        given: &[TemplateArgument],
    ) -> Option<Rc<[ParameterPattern]>> {
        let key = (template, self.ast.types.intern_arguments(given));
        if let Some(known) = self.templates.call_patterns.get(&key) {
            return known.clone();
        }
        let (written, function) = self.written_function(template)?;
        let arguments = self.open_arguments(template, written, given);
        let patterns = self.try_with_arguments(template, &written.head, &arguments, |sema| {
            sema.lower_call_patterns(function)
        });
        self.templates.call_patterns.insert(key, patterns.clone());
        patterns
    }

    fn lower_call_patterns(
        &mut self,
        function: &FunctionSyntax<'s>,
    ) -> Res<Rc<[ParameterPattern]>> {
        let home = self.home_of(function.declarator.name)?;
        let parameters = self.with_context(home, |sema| {
            let context = Context { scope: sema.parameter_scope(), ..home };
            sema.with_context(context, |sema| {
                sema.lower_parameters(function.parameters(), Role::Declaration { this_class: None })
            })
        })?;
        let has_default = |decl| {
            self.ast
                .variable(decl)
                .is_some_and(|found| found.flags.contains(VariableFlags::HAS_DEFAULT_ARGUMENT))
        };
        Ok(parameters
            .types
            .iter()
            .zip(parameters.decls)
            .map(|(&ty, decl)| ParameterPattern { ty, has_default: has_default(decl) })
            .collect())
    }

    /// [temp.deduct.call]. `T&&` forwards only for a parameter from `first_forwarding` on.
    pub(super) fn deduce_from_argument(
        &mut self,
        deduction: &mut Deduction<'s>,
        pattern: Type,
        argument: ExprId,
        first_forwarding: usize,
    ) -> bool {
        if !self.ast.types.is_dependent(pattern) {
            return true;
        }
        let (ty, category) = (self.ast[argument].ty, self.ast[argument].category);
        if ty != Type::UNRESOLVED {
            // Where there is nothing to deduce, any implicit conversion will do.
            return self.deduce_from_type(deduction, pattern, ty, category, first_forwarding)
                || !self.is_deducible(pattern);
        }
        match self.ast[self.ast.ignore_parens(argument)].kind.clone() {
            ExprKind::BracedList(elements) => {
                let pattern = self.ast.non_reference(pattern);
                let element = match self.ast.kind(pattern) {
                    _ if elements.is_empty() => return true,
                    TypeKind::Array { element, length } => {
                        let count = ArrayLength::Fixed(elements.len() as u64);
                        if matches!(length, ArrayLength::Dependent(_))
                            && !self.unify_lengths(deduction, length, count, Leeway::EXACT)
                        {
                            return false;
                        }
                        element
                    }
                    _ if let Some(element) = self.initializer_list_pattern(pattern) => element,
                    _ => return true,
                };
                elements.iter().all(|item| {
                    self.deduce_from_argument(deduction, element, item.value, first_forwarding)
                })
            }
            ExprKind::Overloads(set) => {
                self.deduce_from_overloads(deduction, pattern, &set, first_forwarding);
                true
            }
            _ => true,
        }
    }

    pub(super) fn initializer_list_pattern(&self, pattern: Type) -> Option<Type> {
        let TypeKind::Specialization { template, arguments } = self.ast.kind(pattern) else {
            return None;
        };
        match (self.ast.types.arguments(template), self.ast.types.arguments(arguments)) {
            (&[TemplateArgument::Template(template)], &[TemplateArgument::Type(element)]) => {
                (self.ast[template].name.identifier() == Some(cvet_frontend::sym::initializer_list))
                    .then_some(element)
            }
            _ => None,
        }
    }

    /// An overload set deduces something only if exactly one of its functions matches.
    fn deduce_from_overloads(
        &mut self,
        deduction: &mut Deduction<'s>,
        pattern: Type,
        set: &crate::ast::Overloads,
        first_forwarding: usize,
    ) {
        let mut found = None;
        for &candidate in &set.candidates {
            let function = match (self.ast.template(candidate), &set.template_arguments) {
                (Some(_), None) => return,
                (Some(_), Some(explicit)) => self.deduce_address(candidate, Some(explicit), None),
                (None, explicit) => Some(candidate).filter(|_| explicit.is_none()),
            };
            let Some(function) = function else { continue };
            if self.unevaluated(|sema| sema.mark_used(function, Span::default())).is_err() {
                continue;
            }
            self.is_noexcept(function);
            let own = self.ast.type_of(function);
            let is_method =
                self.ast.function_flags(function).contains(crate::ast::FunctionFlags::METHOD);
            let (ty, category) = match self.ast.parent_record(function) {
                Some(class) if is_method => (
                    self.ast.types.intern(TypeKind::MemberPointer {
                        class: self.ast.type_of(class),
                        pointee: own,
                    }),
                    Category::PrValue,
                ),
                _ if set.is_address => (self.ast.types.pointer(own), Category::PrValue),
                _ => (own, Category::LValue),
            };
            let mut attempt = deduction.clone();
            if self.deduce_from_type(&mut attempt, pattern, ty, category, first_forwarding)
                && found.replace(attempt).is_some()
            {
                return;
            }
        }
        if let Some(found) = found {
            *deduction = found;
        }
    }

    fn deduce_from_type(
        &mut self,
        deduction: &mut Deduction<'s>,
        pattern: Type,
        actual: Type,
        category: Category,
        first_forwarding: usize,
    ) -> bool {
        let leeway = Leeway::POINTEE_QUALIFIERS | Leeway::DERIVED;
        let Some(referee) = self.ast.referee(pattern) else {
            let actual = self.ast.types.decay(actual);
            return self.unify(deduction, pattern.unqualified(), actual, leeway);
        };
        let is_forwarding = matches!(self.ast.kind(pattern), TypeKind::RValueReference(_))
            && referee.qualifiers.is_empty()
            && matches!(self.ast.kind(referee), TypeKind::Parameter { index, .. } if index as usize >= first_forwarding);
        let actual = if is_forwarding && category == Category::LValue {
            self.ast.types.lvalue_reference(actual)
        } else {
            actual
        };
        self.unify(deduction, referee, actual, leeway | Leeway::QUALIFIERS | Leeway::NOEXCEPT)
    }

    pub(crate) fn deduce_address(
        &mut self,
        template: DeclId,
        explicit: Option<&[WrittenArgument]>,
        target: Option<Type>,
    ) -> Option<DeclId> {
        let (written, _) = self.written_function(template)?;
        let given = self.explicit_arguments(template, written, explicit)?;
        let mut deduction = Deduction::new(template, written.head.parameters);
        if let Some(target) = target.and_then(|target| self.ast.as_function_type(target)) {
            let arguments = self.open_arguments(template, written, &given);
            let pattern = self.function_pattern(template, written, &arguments)?;
            let result_matches = self.has_placeholder(pattern.result)
                || self.unify(&mut deduction, pattern.result, target.result, Leeway::EXACT);
            if !result_matches
                || !self.unify_type_lists(
                    &mut deduction,
                    pattern.parameters,
                    target.parameters,
                    Leeway::EXACT,
                )
            {
                return None;
            }
        }
        let deduced = self.finish_with_explicit(deduction, written, &given)?;
        self.specialize_function(template, &deduced, |_| true)
    }

    /// [temp.deduct.conv]
    pub(crate) fn deduce_conversion(&mut self, template: DeclId, target: Type) -> Option<DeclId> {
        let (written, _) = self.written_function(template)?;
        let result = self.own_pattern(template)?.result;
        let mut pattern = self.ast.non_reference(result);
        let mut actual = self.ast.non_reference(target);
        if !self.ast.is_reference(target) {
            pattern = self.ast.types.decay(pattern);
        }
        if !self.ast.is_reference(target) || !self.ast.is_reference(result) {
            (pattern, actual) = (pattern.unqualified(), actual.unqualified());
        }
        let mut deduction = Deduction::new(template, written.head.parameters);
        if !self.unify(&mut deduction, pattern, actual, Leeway::QUALIFIERS) {
            // The target may have qualifiers that the result lacks.
            let plain = match self.ast.pointee(actual) {
                Some(pointee) => self.ast.types.pointer(pointee.unqualified()),
                None => actual.unqualified(),
            };
            deduction = Deduction::new(template, written.head.parameters);
            if !self.unify(&mut deduction, pattern, plain, Leeway::EXACT) {
                return None;
            }
        }
        let deduced = self.finish_deduction(&deduction, &written.head)?;
        self.specialize_function(template, &deduced, |_| true)
    }
}
