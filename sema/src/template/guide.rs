//! Deduction guides, and deducing the arguments of a class template from its initialiser.

use cvet_frontend::syntax::{self as syn, TypeSpecifier};
use cvet_frontend::{Span, Standard};

use super::deduction::{Deduction, Leeway};
use super::{Body, Head, Written};
use crate::ast::{DeclId, ExprId, TemplateArgument, TemplateKind, Type, TypeKind};
use crate::decl::{FunctionSyntax, plain_declarator, plain_specifiers};
use crate::error::{Error, Problem, Res, fail};
use crate::init::Init;
use crate::sema::Sema;

impl<'s> Sema<'s> {
    pub(crate) fn declare_guide(
        &mut self,
        head: Option<&'s syn::TemplateHead<'s>>,
        specifiers: &'s syn::Specifiers<'s>,
        name: &'s syn::Name<'s>,
        function: &'s syn::FunctionChunk<'s>,
    ) -> Res<()> {
        let class = self.primary_template(name)?;
        let syntax = self.guide_syntax(specifiers, function);
        let guide = match head {
            Some(_) => self.new_function_template(head, syntax, self.ast[class].name),
            None => {
                let declared = self.place_function(&syntax)?;
                self.build_function(&syntax, declared)?
            }
        };
        self.templates.guides.entry(class).or_default().push(guide);
        Ok(())
    }

    /// A guide is a nameless function whose result is the class.
    fn guide_syntax(
        &self,
        specifiers: &'s syn::Specifiers<'s>,
        function: &'s syn::FunctionChunk<'s>,
    ) -> FunctionSyntax<'s> {
        let arena = self.parser.arena;
        let declarator =
            plain_declarator(None, arena.alloc([syn::Chunk::Function(function)]), function.span);
        FunctionSyntax::new(specifiers, arena.alloc(declarator), function.span)
    }

    /// Where nothing else decides, a written guide beats a constructor, and that a constructor template.
    pub(super) fn guide_rank(&self, template: DeclId) -> u8 {
        match self.first_written(template).map(|written| written.head) {
            Some(Head { outline: Some((_, count)), parameters, .. }) => {
                u8::from(parameters.len() == count)
            }
            _ => 2,
        }
    }

    fn implicit_guide(
        &mut self,
        class: DeclId,
        written: &Written<'s>,
        own_head: Option<&'s syn::TemplateHead<'s>>,
        constructor: &FunctionSyntax<'s>,
    ) -> Option<DeclId> {
        let arena = self.parser.arena;
        let name = written.body.name()?;
        let name = arena.alloc(syn::Name { global: false, qualifier: &[], ..*name });
        let result = syn::TypeId {
            specifiers: plain_specifiers(TypeSpecifier::Named(name), name.span),
            declarator: plain_declarator(None, &[], name.span),
            span: name.span,
        };
        let function = syn::FunctionChunk {
            trailing_return: Some(arena.alloc(result)),
            ..*constructor.declarator.function()?
        };
        let mut syntax = self.guide_syntax(constructor.specifiers, arena.alloc(function));
        let own = self.function_head(own_head, constructor);
        let mut parameters = written.head.parameters.to_vec();
        // The defaults may stand on another declaration than the definition.
        for other in self
            .templates
            .infos
            .get(&class)
            .into_iter()
            .flat_map(|info| std::iter::once(&info.first).chain(&info.later))
        {
            for (parameter, declared) in parameters.iter_mut().zip(other.head.parameters) {
                parameter.default = parameter.default.or(declared.default);
            }
        }
        parameters.extend(own.parameters);
        syntax.suffix.requires = match (own.requires, constructor.suffix.requires) {
            (Some(left), Some(right)) => {
                let kind = syn::ExprKind::Binary {
                    operator: syn::BinaryOperator::LogicalAnd,
                    left,
                    right,
                };
                Some(arena.alloc(syn::Expr { kind, span: right.span }))
            }
            (left, right) => left.or(right),
        };
        let head = Head {
            parameters: arena.alloc_slice_copy(&parameters),
            outline: Some((class, written.head.parameters.len())),
            ..written.head
        };
        let guide = Written { head, body: Body::Function(arena.alloc(syntax)) };
        let guide = self.new_template(
            TemplateKind::Function,
            guide,
            self.ast[class].name,
            constructor.span,
            constructor.span.start,
        );
        (self.ast[guide].parent, self.ast[guide].is_implicit) = (Some(self.ast.root), true);
        Some(guide)
    }

    /// The guide of a made-up constructor with these parameters.
    fn synthetic_guide(
        &mut self,
        class: DeclId,
        written: &Written<'s>,
        parameters: &[syn::Parameter<'s>],
    ) -> Option<DeclId> {
        let (arena, span) = (self.parser.arena, self.ast[class].span);
        let function = syn::FunctionChunk {
            parameters: arena.alloc_slice_copy(parameters),
            identifiers: &[],
            has_prototype: true,
            is_variadic: false,
            qualifiers: syn::Qualifiers::empty(),
            reference: None,
            exception: syn::ExceptionSpecification::None,
            trailing_return: None,
            span,
        };
        let constructor = self.guide_syntax(
            arena.alloc(plain_specifiers(TypeSpecifier::None, span)),
            arena.alloc(function),
        );
        self.implicit_guide(class, written, None, &constructor)
    }

    fn guides_of(&mut self, class: DeclId, argument_count: usize) -> Res<Vec<DeclId>> {
        let written =
            self.template_definition(class).map_or_else(|| self.require_written(class), Ok)?;
        if !self.templates.outlines.contains_key(&class) {
            self.make_outline(class, written);
            let constructors = self
                .templates
                .outlines
                .get(&class)
                .map(|outline| outline.constructors.clone())
                .unwrap_or_default();
            let mut guides: Vec<_> = constructors
                .iter()
                .filter_map(|&(head, constructor)| {
                    self.implicit_guide(class, written, head, constructor)
                })
                .collect();
            if constructors.is_empty() {
                guides.extend(self.synthetic_guide(class, written, &[]));
            }
            self.templates.outlines.entry(class).or_default().guides = guides;
        }
        let outline = self.templates.outlines.entry(class).or_default();
        let (mut guides, is_aggregate) = (outline.guides.clone(), outline.constructors.is_empty());
        let has_pack = outline.fields.iter().any(|field| field.declarator.is_pack);
        let fields = outline
            .fields
            .get(..if has_pack { outline.fields.len() } else { argument_count })
            .filter(|fields| is_aggregate && !fields.is_empty())
            .map(<[_]>::to_vec);
        match (self.templates.guides.get(&class), fields) {
            (Some(explicit), _) => guides.extend(explicit),
            (None, Some(fields)) if self.at_least(Standard::Cxx20) => {
                guides.extend(self.synthetic_guide(class, written, &fields))
            }
            _ => {}
        }
        Ok(guides)
    }

    pub(super) fn deduce_class(&mut self, class: DeclId, init: &Init, span: Span) -> Res<Type> {
        if let Some(&Written { head, body: Body::Alias(target) }) = self.first_written(class) {
            return self.nested(span, |sema| sema.deduce_alias(class, &head, target, init, span));
        }
        let (list, arguments): (Option<ExprId>, Vec<ExprId>) = match init {
            Init::Default => (None, Vec::new()),
            Init::Direct(values) => (None, values.clone()),
            Init::Copy(value) | Init::List(value) => self
                .braced_values(*value)
                .map_or((None, vec![*value]), |values| (Some(*value), values)),
        };
        if let [only] = arguments[..]
            && let Some(copied) = self.specialization_in(class, self.ast[only].ty)
        {
            return Ok(copied);
        }
        let guides = self.guides_of(class, arguments.len())?;
        let allow_explicit = list.is_some() || !matches!(init, Init::Copy(_));
        let from_list = list.filter(|_| !arguments.is_empty()).and_then(|list| {
            let takers: Vec<_> = guides
                .iter()
                .copied()
                .filter(|&guide| self.takes_initializer_list(guide))
                .collect();
            self.select_overload(&takers, &[list], allow_explicit, span).ok()
        });
        let guide = from_list
            .map_or_else(|| self.select_overload(&guides, &arguments, allow_explicit, span), Ok)?;
        self.ast.function_type(guide).map(|ty| ty.result).ok_or(Error::new(span, Problem::Poisoned))
    }

    /// Deduces the class that the alias names, and from that the arguments of the alias.
    fn deduce_alias(
        &mut self,
        alias: DeclId,
        head: &Head<'s>,
        target: &syn::TypeId<'s>,
        init: &Init,
        span: Span,
    ) -> Res<Type> {
        let undeducible =
            || fail(span, Problem::InvalidDecl("no arguments can be deduced for", alias));
        let placeholders = self.placeholders(alias, head);
        let pattern =
            self.with_arguments(alias, head, &placeholders, |sema| sema.lower_pattern(target))?;
        let TypeKind::Specialization { template, .. } = self.ast.kind(pattern) else {
            return undeducible();
        };
        let &[TemplateArgument::Template(class)] = self.ast.types.arguments(template) else {
            return undeducible();
        };
        let deduced = self.deduce_class(class, init, span)?;
        let mut deduction = Deduction::new(alias, head.parameters);
        // What the alias fixes may differ from what the class would choose by itself.
        self.unify(&mut deduction, pattern.unqualified(), deduced, Leeway::EXACT);
        let Some(arguments) = self.finish_deduction(&deduction, head) else { return undeducible() };
        self.with_arguments(alias, head, &arguments, |sema| sema.lower_type_id(target))
    }

    /// The class itself if it is a specialisation of the template, or else a base that is.
    fn specialization_in(&mut self, template: DeclId, ty: Type) -> Option<Type> {
        let record = self.ast.record_of(ty)?;
        if self.ast[record].specialization.is_some_and(|from| from.template == template) {
            return Some(ty.unqualified().canonical());
        }
        if self.templates.guides.contains_key(&template) || !self.complete(ty) {
            return None;
        }
        let bases: Vec<_> =
            self.ast.bases(record).iter().map(|base| self.ast.type_of(base.record)).collect();
        bases.into_iter().find_map(|base| self.specialization_in(template, base))
    }

    fn takes_initializer_list(&mut self, guide: DeclId) -> bool {
        let first = self.call_patterns(guide, &[]).and_then(|patterns| Some(patterns.first()?.ty));
        first.is_some_and(|first| {
            self.initializer_list_pattern(self.ast.non_reference(first)).is_some()
        })
    }
}
