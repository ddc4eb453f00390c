//! Candidate sets: which functions are viable for a call ([over.match.viable]).

use cvet_frontend::Span;
use smallvec::SmallVec;

use super::sequence::{Allow, Conversion, Sequence, Source, Standard};
use crate::ast::*;
use crate::error::Res;
use crate::fault::{Callable, Fault, reject};
use crate::sema::Sema;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Callee {
    Function(DeclId),
    /// A built-in operator with these parameter types.
    Builtin([Type; 2]),
    /// The function that the object converts to, through a pointer or reference of this type.
    Surrogate(Type),
}

/// One for each argument as written, the object first.
pub(super) type Conversions = SmallVec<[Conversion; 2]>;

pub(crate) struct Candidate {
    pub callee: Callee,
    pub conversions: Conversions,
    /// An `==` that stands for `!=`, a `<=>` that stands for a relation, or a reversed one.
    pub is_rewritten: bool,
    pub is_reversed: bool,
    /// From a conversion function's result to the destination.
    pub(super) result: Option<Standard>,
    pub(super) is_template: bool,
    pub(super) argument_count: usize,
    /// Its place among the functions that were offered together.
    pub(super) position: usize,
}

impl Candidate {
    pub(super) fn new(callee: Callee, conversions: Conversions) -> Self {
        Candidate {
            callee,
            conversions,
            is_rewritten: false,
            is_reversed: false,
            result: None,
            is_template: false,
            argument_count: 0,
            position: 0,
        }
    }
}

#[derive(Default)]
pub(crate) struct CandidateSet {
    viable: SmallVec<[Candidate; 2]>,
    /// A non-template matches exactly, so no template can win. GCC does not even deduce them
    /// then, and libraries have come to rely on that.
    has_perfect_match: bool,
    /// Whether one of the functions fits rests on template parameters that have no arguments.
    pub(super) is_dependent: bool,
}

impl CandidateSet {
    pub(super) fn push(&mut self, candidate: Candidate) {
        self.viable.push(candidate);
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.viable.is_empty()
    }

    pub(super) fn into_viable(self) -> SmallVec<[Candidate; 2]> {
        self.viable
    }
}

#[expect(clippy::large_enum_variant, reason = "the large one is the usual one")]
pub(crate) enum Outcome {
    Best(Candidate),
    NoViable,
    Ambiguous,
}

/// How the context of a call narrows its candidates.
#[derive(Clone, Copy, Default)]
pub(crate) struct Rules {
    /// The class being initialised, when the candidates are constructors.
    pub constructed: Option<DeclId>,
    pub skips_explicit: bool,
    /// `Explicit` applies only to a parameter that refers to the class being initialised.
    pub first_argument: Allow,
    pub is_list: bool,
    pub needs_initializer_list: bool,
    /// No operand is a class, so some parameter must have its operand's enum type.
    pub needs_enum_parameter: bool,
    pub is_rewritten: bool,
    pub is_reversed: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Call<'a> {
    pub object: Option<Source>,
    pub arguments: &'a [ExprId],
    pub template_arguments: Option<&'a [WrittenArgument]>,
    pub rules: Rules,
}

impl<'a> Call<'a> {
    pub(crate) fn new(arguments: &'a [ExprId]) -> Self {
        Call { object: None, arguments, template_arguments: None, rules: Rules::default() }
    }

    /// The same call, with the object among these arguments if there are any.
    fn passing(self, arguments: Option<&'a [ExprId]>) -> Self {
        arguments.map_or(self, |arguments| Call { object: None, arguments, ..self })
    }
}

impl Sema<'_> {
    pub(crate) fn select_overload(
        &mut self,
        candidates: &[DeclId],
        arguments: &[ExprId],
        allow_explicit: bool,
        span: Span,
    ) -> Res<DeclId> {
        let name = candidates.first().map_or(DeclName::Anonymous, |&first| self.ast[first].name);
        let rules = Rules { skips_explicit: !allow_explicit, ..Rules::default() };
        let call = Call { rules, ..Call::new(arguments) };
        self.choose_function(candidates, &call, Callable::Named(name), span)
    }

    pub(crate) fn choose_function(
        &mut self,
        functions: &[DeclId],
        call: &Call<'_>,
        callable: Callable,
        span: Span,
    ) -> Res<DeclId> {
        let mut set = CandidateSet::default();
        self.add_functions(&mut set, functions, call);
        let outcome = self.best_candidate(set);
        outcome.function(callable, call.arguments, span)
    }

    /// The flags of a function or function template.
    pub(crate) fn callable_flags(&self, function: DeclId) -> FunctionFlags {
        match self.ast.function(function) {
            Some(function) => function.flags,
            None => self.template_function_flags(function),
        }
    }

    pub(crate) fn add_functions(
        &mut self,
        set: &mut CandidateSet,
        functions: &[DeclId],
        call: &Call<'_>,
    ) {
        set.is_dependent |= self.is_typing_uninstantiated()
            && functions.iter().any(|&function| match self.ast.function_type(function) {
                Some(ty) => self
                    .ast
                    .types
                    .list(ty.parameters)
                    .iter()
                    .any(|&it| self.ast.types.is_dependent(it)),
                None => self.has_placeholder_arguments(function),
            });
        let class = call.object.and_then(|_| self.most_derived_parent(functions));
        for (position, &function) in functions.iter().enumerate() {
            let with_object = self.explicit_object_arguments(function, call);
            let call = &call.passing(with_object.as_deref());
            if call.template_arguments.is_none()
                && self.constraints_hold(function)
                && let Some(candidate) = self.viable_candidate(function, class, call)
                && !self.is_deleted_implicit_move(function)
            {
                set.has_perfect_match |= candidate.conversions.iter().all(Conversion::is_perfect);
                set.push(Candidate { position, ..candidate });
            }
        }
        if set.has_perfect_match {
            return;
        }
        for (position, &template) in functions.iter().enumerate() {
            let with_object = self.explicit_object_arguments(template, call);
            let call = &call.passing(with_object.as_deref());
            if self.ast.template(template).is_some()
                && !(call.rules.skips_explicit
                    && self.template_function_flags(template).contains(FunctionFlags::EXPLICIT))
                && let Some(function) =
                    self.deduce_call(template, call.template_arguments, call.arguments)
                && let Some(candidate) = self.viable_candidate(function, class, call)
            {
                set.push(Candidate { position, is_template: true, ..candidate });
            }
        }
    }

    /// The object and the arguments, for a function that takes its object as a parameter.
    fn explicit_object_arguments(
        &mut self,
        function: DeclId,
        call: &Call<'_>,
    ) -> Option<Vec<ExprId>> {
        let object = call.object.filter(|_| self.at_least(cvet_frontend::Standard::Cxx23))?;
        if !self.callable_flags(function).contains(FunctionFlags::EXPLICIT_OBJECT) {
            return None;
        }
        let value =
            self.ast.add_expr(ExprKind::Invented, object.ty, object.category, Span::default());
        Some([&[value], call.arguments].concat())
    }

    /// Methods that a using-declaration brought in count as members of the derived class.
    fn most_derived_parent(&self, functions: &[DeclId]) -> Option<Type> {
        let classes = functions.iter().filter_map(|&function| self.ast.parent_record(function));
        let deepest =
            classes.reduce(|a, b| if a != b && self.ast.is_derived_from(b, a) { b } else { a })?;
        Some(self.ast.type_of(deepest))
    }

    /// A defaulted move operation that is deleted takes no part, so that the copy is used.
    fn is_deleted_implicit_move(&mut self, function: DeclId) -> bool {
        let is_defaulted_move =
            self.ast.function_flags(function).contains(FunctionFlags::DEFAULTED)
                && self.nth_parameter(function, 0).is_some_and(|parameter| {
                    matches!(self.ast.kind(parameter), TypeKind::RValueReference(_))
                });
        is_defaulted_move && {
            self.resolve_defaulted(function);
            self.ast.function_flags(function).contains(FunctionFlags::DELETED)
        }
    }

    pub(crate) fn nth_parameter(&self, function: DeclId, index: usize) -> Option<Type> {
        self.ast.types.list(self.ast.function_type(function)?.parameters).get(index).copied()
    }

    pub(crate) fn parameter_has_default(&self, function: DeclId, index: usize) -> bool {
        let parameter = self.ast.function(function).and_then(|f| f.parameters.get(index));
        parameter
            .and_then(|&parameter| self.ast.variable(parameter))
            .is_some_and(|variable| variable.flags.contains(VariableFlags::HAS_DEFAULT_ARGUMENT))
    }

    fn viable_candidate(
        &mut self,
        function: DeclId,
        class: Option<Type>,
        call: &Call<'_>,
    ) -> Option<Candidate> {
        let signature = self.ast.function_type(function)?;
        let flags = self.ast.function_flags(function);
        let (given, declared) =
            (call.arguments.len(), self.ast.types.list(signature.parameters).len());
        if (given > declared && !signature.is_variadic && signature.has_prototype)
            || (given < declared && !self.parameter_has_default(function, given))
            || (call.rules.skips_explicit && flags.contains(FunctionFlags::EXPLICIT))
            || (call.rules.needs_enum_parameter && !self.takes_enum_operand(signature, call))
        {
            return None;
        }
        let first_argument = self.first_argument_rule(function, call)?;
        let mut conversions = Conversions::new();
        if let Some(object) = call.object {
            conversions.push(if flags.contains(FunctionFlags::METHOD) {
                Conversion::standard(self.object_conversion(object, function, class?)?)
            } else {
                Conversion::new(Sequence::Ignored)
            });
        }
        self.add_argument_conversions(&mut conversions, signature, call.arguments, first_argument)?;
        let Rules { is_rewritten, is_reversed, .. } = call.rules;
        if is_reversed {
            conversions.reverse();
        }
        let candidate = Candidate::new(Callee::Function(function), conversions);
        Some(Candidate { is_rewritten, is_reversed, argument_count: given, ..candidate })
    }

    fn add_argument_conversions(
        &mut self,
        conversions: &mut Conversions,
        signature: FunctionType,
        arguments: &[ExprId],
        first_argument: Allow,
    ) -> Option<()> {
        for (index, &argument) in arguments.iter().enumerate() {
            let allow = if index == 0 { first_argument } else { Allow::Implicit };
            conversions.push(match self.ast.types.list(signature.parameters).get(index) {
                Some(&parameter) => self.implicit_conversion(argument, parameter, allow)?,
                None => Conversion::new(Sequence::Ellipsis),
            });
        }
        Some(())
    }

    fn takes_enum_operand(&self, signature: FunctionType, call: &Call<'_>) -> bool {
        let parameters = self.ast.types.list(signature.parameters);
        parameters.iter().zip(call.arguments).any(|(&parameter, &argument)| {
            let ty = self.ast[argument].ty;
            self.ast.enum_of(ty).is_some() && self.ast.non_reference(parameter).same_unqualified(ty)
        })
    }

    /// The conversions that a constructor's first argument may use; `None` rules it out.
    fn first_argument_rule(&mut self, function: DeclId, call: &Call<'_>) -> Option<Allow> {
        let rules = call.rules;
        let (Some(class), Some(parameter), [only]) =
            (rules.constructed, self.nth_parameter(function, 0), call.arguments)
        else {
            return (!rules.needs_initializer_list).then_some(Allow::Implicit);
        };
        let (own, referee) = (self.ast.type_of(class), self.ast.non_reference(parameter));
        if rules.needs_initializer_list {
            return self.initializer_list_element(referee).map(|_| Allow::Implicit);
        }
        // A template never yields `X(X)`, and copy and move constructors are not inherited.
        let declaring = self.ast.type_of(self.ast[function].parent?);
        if parameter.same_unqualified(declaring)
            || (declaring != own
                && self.ast.is_reference(parameter)
                && self.is_same_or_derived(referee, declaring)
                && self.is_same_or_derived(own, referee))
        {
            return None;
        }
        let is_copy = referee.same_unqualified(own);
        Some(match rules.first_argument {
            _ if is_copy && rules.is_list && self.is_braced(*only) => Allow::StandardOnly,
            Allow::Explicit if !is_copy => Allow::Implicit,
            allow => allow,
        })
    }

    /// The functions that an object converts to, as candidates for calling it ([over.call.object]).
    pub(crate) fn add_surrogates(
        &mut self,
        set: &mut CandidateSet,
        object: ExprId,
        arguments: &[ExprId],
    ) {
        let source = self.source_of(object);
        for (function, result) in self.plain_conversions(source.ty) {
            let target = self.ast.non_reference(result);
            let callee = self.ast.pointee(target).unwrap_or(target);
            let Some(signature) = self.ast.as_function_type(callee) else { continue };
            let declared = self.ast.types.list(signature.parameters).len();
            if arguments.len() < declared || (arguments.len() > declared && !signature.is_variadic)
            {
                continue;
            }
            let via = super::Via::Function(function);
            let mut conversions = Conversions::new();
            conversions.push(Conversion::user(via, Standard::identity(target)));
            if self.object_conversion(source, function, source.ty).is_some()
                && self
                    .add_argument_conversions(
                        &mut conversions,
                        signature,
                        arguments,
                        Allow::Implicit,
                    )
                    .is_some()
            {
                set.push(Candidate::new(Callee::Surrogate(result), conversions));
            }
        }
    }
}

impl Outcome {
    pub(crate) fn candidate(
        self,
        callable: Callable,
        arguments: &[ExprId],
        span: Span,
    ) -> Res<Candidate> {
        match self {
            Outcome::Best(candidate) => Ok(candidate),
            Outcome::Ambiguous => reject(span, Fault::AmbiguousCall(callable, arguments.to_vec())),
            Outcome::NoViable => {
                reject(span, Fault::NoViableFunction(callable, arguments.to_vec()))
            }
        }
    }

    pub(crate) fn function(
        self,
        callable: Callable,
        arguments: &[ExprId],
        span: Span,
    ) -> Res<DeclId> {
        match self.candidate(callable, arguments, span)?.callee {
            Callee::Function(function) => Ok(function),
            _ => reject(span, Fault::NoViableFunction(callable, arguments.to_vec())),
        }
    }
}
