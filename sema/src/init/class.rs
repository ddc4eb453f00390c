//! Initialisation of classes by their constructors.

use cvet_frontend::{Span, Standard};

use super::Form;
use crate::ast::*;
use crate::error::Res;
use crate::fault::{Callable, Fault, reject};
use crate::overload::{Allow, Call, Callee, CandidateSet, Outcome, Rules, Sequence, Via};
use crate::sema::Sema;

impl Sema<'_> {
    /// For an array, the class of its elements.
    fn complete_class(&mut self, ty: Type, span: Span) -> Res<DeclId> {
        let element = self.ast.innermost_element(ty);
        self.require_complete(element, span)?;
        self.ast.record_of(element).map_or_else(|| reject(span, Fault::InvalidOperand(ty)), Ok)
    }

    fn choose_constructor(
        &mut self,
        ty: Type,
        arguments: &[ExprId],
        form: Form,
        span: Span,
    ) -> Res<Outcome> {
        let class = self.complete_class(ty, span)?;
        let constructors = self.constructors_of(class, span)?;
        let rules = Rules {
            constructed: Some(class),
            skips_explicit: form == Form::Copy,
            first_argument: if form == Form::Copy { Allow::Implicit } else { Allow::Explicit },
            ..Rules::default()
        };
        let mut set = CandidateSet::default();
        self.add_functions(&mut set, &constructors, &Call { rules, ..Call::new(arguments) });
        Ok(self.best_candidate(set))
    }

    pub(super) fn build_construct(
        &mut self,
        ty: Type,
        constructor: DeclId,
        arguments: &[ExprId],
        span: Span,
    ) -> Res<ExprId> {
        self.check_access(constructor, self.ast.parent_record(constructor), span)?;
        self.mark_used(constructor, span)?;
        let arguments = self.arguments_for(constructor, arguments, span)?.into();
        let construct = Construct {
            constructor,
            arguments,
            is_zeroed: false,
            is_list: false,
            is_temporary_object: false,
        };
        Ok(self.prvalue(ExprKind::Construct(construct), ty, span))
    }

    fn is_prvalue_of(&self, value: ExprId, class: Type) -> bool {
        self.ast[value].category == Category::PrValue && self.ast[value].ty.same_unqualified(class)
    }

    /// Copy-initialises from an object of the same or a derived class.
    pub(super) fn copy_class(&mut self, ty: Type, value: ExprId) -> Res<ExprId> {
        let span = self.ast[value].span;
        if self.is_prvalue_of(value, ty) {
            self.require_complete(ty, span)?;
            return Ok(value);
        }
        let outcome = self.choose_constructor(ty, &[value], Form::Copy, span)?;
        let constructor = outcome.function(Callable::Constructor(ty), &[value], span)?;
        self.nested(span, |sema| {
            sema.build_construct(ty.unqualified(), constructor, &[value], span)
        })
    }

    pub(super) fn construct_directly(
        &mut self,
        ty: Type,
        arguments: &[ExprId],
        span: Span,
    ) -> Res<ExprId> {
        if let [only] = *arguments
            && self.is_prvalue_of(only, ty)
        {
            return self.copy_class(ty, only);
        }
        let outcome = self.choose_constructor(ty, arguments, Form::Direct, span)?;
        if matches!(outcome, Outcome::NoViable) && self.takes_parenthesized_members(ty) {
            return self.initialize_members_in_order(ty, arguments, span);
        }
        let best = outcome.candidate(Callable::Constructor(ty), arguments, span)?;
        let Callee::Function(constructor) = best.callee else {
            return reject(span, Fault::InvalidOperand(ty));
        };
        let ty = ty.unqualified();
        // The copy's source may come from an explicit conversion function, and may be elided.
        if let ([only], [conversion]) = (arguments, &best.conversions[..])
            && let Sequence::User { via: Via::Function(function), .. } = conversion.sequence
            && self.ast[function].name == DeclName::Conversion
            && !self.is_braced(*only)
        {
            let converted = self.apply_user_conversion(*only, function, ty)?;
            if self.is_prvalue_of(converted, ty) {
                return Ok(converted);
            }
            return self.build_construct(ty, constructor, &[converted], span);
        }
        self.build_construct(ty, constructor, arguments, span)
    }

    /// `ty` is a class or an array of one.
    pub(super) fn construct_by_default(
        &mut self,
        ty: Type,
        is_value_initialization: bool,
        span: Span,
    ) -> Res<ExprId> {
        let outcome = self.choose_constructor(ty, &[], Form::Direct, span)?;
        let constructor = outcome.function(Callable::Constructor(ty), &[], span)?;
        let result = self.build_construct(ty.unqualified(), constructor, &[], span)?;
        let is_zeroed = is_value_initialization && self.is_defaulted(constructor);
        if let ExprKind::Construct(construct) = &mut self.ast[result].kind {
            construct.is_zeroed = is_zeroed;
        }
        Ok(result)
    }

    fn is_defaulted(&self, function: DeclId) -> bool {
        self.ast.function_flags(function).contains(FunctionFlags::DEFAULTED)
    }

    pub(super) fn construct_from_list(
        &mut self,
        ty: Type,
        list: ExprId,
        form: Form,
        span: Span,
    ) -> Res<ExprId> {
        let class = self.complete_class(ty, span)?;
        let (outcome, takes_list) = self.choose_list_constructor(class, list)?;
        let arguments: Vec<ExprId> = match takes_list {
            true => vec![list],
            false => self.braced_elements(list).iter().map(|element| element.value).collect(),
        };
        if let [only] = arguments[..]
            && self.is_prvalue_of(only, ty)
        {
            return Ok(only);
        }
        // The source of a copy may come from an explicit conversion function.
        if let (Form::Direct, Outcome::NoViable, &[only]) = (form, &outcome, &arguments[..])
            && self.ast.record_of(self.ast[only].ty).is_some()
        {
            return self.construct_directly(ty, &arguments, span);
        }
        let constructor = outcome.function(Callable::Constructor(ty), &arguments, span)?;
        if form == Form::Copy
            && self.ast.function_flags(constructor).contains(FunctionFlags::EXPLICIT)
        {
            return reject(span, Fault::ExplicitConstructor(ty));
        }
        for (index, &argument) in arguments.iter().enumerate() {
            if let Some(parameter) = self.nth_parameter(constructor, index) {
                self.check_narrowing(argument, parameter)?;
            }
        }
        let result = self.build_construct(ty.unqualified(), constructor, &arguments, span)?;
        let is_zeroed = arguments.is_empty() && self.is_defaulted(constructor);
        if let ExprKind::Construct(construct) = &mut self.ast[result].kind {
            construct.is_list = true;
            construct.is_zeroed = is_zeroed;
        }
        Ok(result)
    }

    /// C++20 initialises aggregates from parentheses too.
    pub(super) fn takes_parenthesized_members(&self, ty: Type) -> bool {
        self.at_least(Standard::Cxx20) && self.is_aggregate_type(ty)
    }

    /// Notes that an object of this type will be destroyed here.
    pub(crate) fn use_destructor_of(&mut self, ty: Type, span: Span) -> Res<()> {
        let Some(class) = self.ast.record_of(self.ast.innermost_element(ty)) else { return Ok(()) };
        if !self.is_cxx() || !self.complete(ty) {
            return Ok(());
        }
        // A trivial destructor can still be deleted or private.
        if self.context.is_substituting {
            return self.check_destructible(ty, span).map(drop);
        }
        match self.ast.record(class).and_then(|record| record.destructor) {
            Some(destructor) => self.mark_used(destructor, span),
            None => Ok(()),
        }
    }

    pub(crate) fn reject_abstract(&mut self, ty: Type, span: Span) -> Res<()> {
        match self.ast.record_of(ty) {
            Some(class)
                if self.complete(ty)
                    && self.ast.record_flags(class).contains(RecordFlags::ABSTRACT) =>
            {
                reject(span, Fault::Abstract(ty))
            }
            _ => Ok(()),
        }
    }
}
