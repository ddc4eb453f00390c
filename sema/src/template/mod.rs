//! Templates.
//!
//! A template is kept as syntax, and lowered anew for each set of real arguments. Only what
//! deduction has to match is ever lowered with parameters standing for themselves: that gives a
//! *pattern*, in which every non-deduced context is an opaque hash. Once the arguments are deduced
//! the syntax is lowered again with them, and an error then is a substitution failure.

mod application;
mod argument;
mod call;
mod class;
mod constraint;
mod declare;
mod deduction;
mod explicit;
mod function;
mod guide;
mod order;
mod out_of_line;
mod outline;
mod pack;
mod placeholder;
mod signature_text;
mod subsumption;
mod uninstantiated;

use std::rc::Rc;

use cvet_frontend::syntax::{self as syn, TemplateParameter};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::ast::{
    ArgumentList, DeclId, DeclName, Specialization, TemplateArgument, Type, TypeKind,
};
use crate::decl::FunctionSyntax;
use crate::error::{Error, Problem, Res};
use crate::names::ScopeKind;
use crate::sema::{Context, Sema};

/// How deep instantiations and substitutions may nest. GCC stops at 900.
pub(crate) const DEPTH_LIMIT: usize = 1024;

/// How many specialisations one translation unit may have.
const COUNT_LIMIT: usize = 1 << 19;

pub(crate) fn too_deep(position: u32) -> Error {
    let limit = DEPTH_LIMIT as u64;
    let problem = Problem::LimitExceeded { what: "the depth of template instantiation", limit };
    Error { position, problem }
}

type Arguments = SmallVec<[TemplateArgument; 4]>;
type Key = (DeclId, ArgumentList);

/// `template <parameters> requires …`, and where it stands.
#[derive(Clone, Copy)]
struct Head<'s> {
    /// With those that `auto` parameters invent.
    parameters: &'s [TemplateParameter<'s>],
    requires: Option<&'s syn::Expr<'s>>,
    context: Context,
    /// In an implicit deduction guide: the class template, and how many parameters are its own.
    outline: Option<(DeclId, usize)>,
}

#[derive(Clone, Copy)]
enum Body<'s> {
    Class(&'s syn::ClassSpecifier<'s>),
    Function(&'s FunctionSyntax<'s>),
    Variable(&'s syn::Specifiers<'s>, &'s syn::InitDeclarator<'s>),
    Alias(&'s syn::TypeId<'s>),
    Concept(&'s syn::Expr<'s>),
}

/// One declaration of a template. Each names the parameters in its own way.
#[derive(Clone, Copy)]
struct Written<'s> {
    head: Head<'s>,
    body: Body<'s>,
}

struct Info<'s> {
    first: &'s Written<'s>,
    definition: Option<&'s Written<'s>>,
    /// They may add default arguments.
    later: Vec<&'s Written<'s>>,
    /// The partial specialisations of a class or variable template.
    partials: Vec<DeclId>,
}

#[derive(Default)]
pub(crate) struct State<'s> {
    /// The token that most recently asked for something.
    pub point: u32,
    infos: FxHashMap<DeclId, Info<'s>>,
    specializations: FxHashMap<Key, DeclId>,
    /// What a class or alias template gave for arguments as they were written.
    applications: FxHashMap<Key, Type>,
    satisfaction: FxHashMap<Key, bool>,
    /// The parameter types of a function template, given its explicit arguments.
    call_patterns: FxHashMap<Key, Option<Rc<[call::ParameterPattern]>>>,
    partial_patterns: FxHashMap<DeclId, Option<ArgumentList>>,
    signatures: FxHashMap<DeclId, Option<function::Signature>>,
    /// The primary or partial template that a class came from, with that one's arguments.
    origins: FxHashMap<DeclId, Key>,
    in_progress: FxHashSet<Key>,
    out_of_line: FxHashMap<(DeclId, DeclName), Vec<out_of_line::Member<'s>>>,
    /// How many of those definitions each class has taken up.
    applied: FxHashMap<(DeclId, DeclName), usize>,
    /// Explicit specialisations, which those definitions do not apply to.
    specialized_members: FxHashSet<DeclId>,
    guides: FxHashMap<DeclId, Vec<DeclId>>,
    outlines: FxHashMap<DeclId, outline::Outline<'s>>,
    normal_forms: FxHashMap<Key, Rc<subsumption::Formula>>,
    uninstantiated: uninstantiated::Uninstantiated,
    frames: Vec<pack::Frame>,
    stack: Vec<(DeclId, u32)>,
    /// Runaway recursion branches, so once it hits the limit everything under way must fail.
    is_overflowing: bool,
    /// There are too many specialisations, and that has been reported.
    is_exhausted: bool,
}

impl State<'_> {
    pub fn backtrace(&self) -> Vec<(DeclId, u32)> {
        self.stack.iter().rev().take(16).copied().collect()
    }
}

impl<'s> Sema<'s> {
    fn first_written(&self, template: DeclId) -> Option<&'s Written<'s>> {
        self.templates.infos.get(&template).map(|info| info.first)
    }

    fn require_written(&self, template: DeclId) -> Res<&'s Written<'s>> {
        self.first_written(template)
            .ok_or(Error { position: self.templates.point, problem: Problem::Poisoned })
    }

    /// The context inside a template, with its first parameters bound.
    fn bind(&mut self, head: &Head<'s>, arguments: &[TemplateArgument]) -> Context {
        let arguments: &'s [TemplateArgument] = self.parser.arena.alloc_slice_copy(arguments);
        let own_count = head.outline.map_or(head.parameters.len(), |(_, count)| count);
        let (own, rest) = arguments.split_at(own_count.min(arguments.len()));
        let is_dependent =
            arguments.iter().any(|&argument| self.ast.types.is_dependent_argument(argument));
        let kind =
            ScopeKind::Template { parameters: &head.parameters[..own_count], arguments: own };
        let mut scope = self.scopes.add(Some(head.context.scope), kind);
        if is_dependent {
            self.scopes.mark_placeholders(scope);
        }
        if let Some((template, _)) = head.outline.filter(|_| own.len() == own_count) {
            scope = self.scopes.add(Some(scope), ScopeKind::Outline(template));
            scope = self.scopes.add(
                Some(scope),
                ScopeKind::Template { parameters: &head.parameters[own_count..], arguments: rest },
            );
        }
        Context {
            scope,
            is_instantiation: true,
            is_unevaluated: true,
            is_substituting: self.context.is_substituting,
            ..head.context
        }
    }

    /// Lowers part of a template's declaration with these arguments.
    fn with_arguments<T>(
        &mut self,
        template: DeclId,
        head: &Head<'s>,
        arguments: &[TemplateArgument],
        work: impl FnOnce(&mut Self) -> Res<T>,
    ) -> Res<T> {
        let context = self.bind(head, arguments);
        let position = self.templates.point;
        self.instantiating(template, context, work)
            .unwrap_or(Err(Error { position, problem: Problem::Poisoned }))
    }

    /// Like `with_arguments`, where an error only rules the template out.
    fn try_with_arguments<T>(
        &mut self,
        template: DeclId,
        head: &Head<'s>,
        arguments: &[TemplateArgument],
        work: impl FnOnce(&mut Self) -> Res<T>,
    ) -> Option<T> {
        self.attempt(|sema| sema.with_arguments(template, head, arguments, work))
    }

    /// Runs a substitution. What cvet could not read is no substitution failure, and is reported.
    fn attempt<T>(&mut self, work: impl FnOnce(&mut Self) -> Res<T>) -> Option<T> {
        match self.substituting(work) {
            Ok(value) => Some(value),
            Err(error) => {
                if matches!(
                    error.problem,
                    Problem::Syntax(_) | Problem::LimitExceeded { .. } | Problem::Unsupported(_)
                ) {
                    self.report(error);
                }
                None
            }
        }
    }

    /// Runs `work` on behalf of `decl`. It gives nothing if the depth limit forbids it.
    pub(crate) fn instantiating<T>(
        &mut self,
        decl: DeclId,
        context: Context,
        work: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        let point = self.templates.point;
        if self.templates.stack.len() >= DEPTH_LIMIT
            && !std::mem::replace(&mut self.templates.is_overflowing, true)
        {
            self.report(too_deep(point));
        }
        if context.is_instantiation && self.templates.specializations.len() > COUNT_LIMIT {
            if !std::mem::replace(&mut self.templates.is_exhausted, true) {
                let (what, limit) = ("the number of instantiations", COUNT_LIMIT as u64);
                self.report(Error {
                    position: point,
                    problem: Problem::LimitExceeded { what, limit },
                });
            }
            return None;
        }
        if self.templates.is_overflowing {
            return None;
        }
        let is_counted = context.is_instantiation;
        if is_counted {
            self.templates.stack.push((decl, point));
        }
        let result = self.with_context(context, work);
        if is_counted {
            self.templates.stack.pop();
        }
        self.templates.point = point;
        self.templates.is_overflowing &= !self.templates.stack.is_empty();
        Some(result)
    }

    /// The argument that stands for a parameter in a pattern.
    fn placeholder(
        &mut self,
        owner: DeclId,
        parameter: &TemplateParameter<'s>,
        index: usize,
    ) -> TemplateArgument {
        let ty =
            self.ast.types.intern(TypeKind::Parameter { template: owner, index: index as u32 });
        if !parameter.is_pack {
            return TemplateArgument::Type(ty);
        }
        let expansion = TemplateArgument::Type(self.expansion_of(TemplateArgument::Type(ty)));
        TemplateArgument::Pack(self.ast.types.intern_arguments(&[expansion]))
    }

    fn placeholders(&mut self, owner: DeclId, head: &Head<'s>) -> Arguments {
        head.parameters
            .iter()
            .enumerate()
            .map(|(index, parameter)| self.placeholder(owner, parameter, index))
            .collect()
    }

    /// Records a declaration as the specialisation of a template for these arguments.
    fn add_specialization(&mut self, (template, arguments): Key, decl: DeclId) {
        let (parent, access) = (self.ast[template].parent, self.ast[template].access);
        let found = &mut self.ast[decl];
        (found.parent, found.access) = (parent, access);
        found.specialization = Some(Specialization { template, arguments, is_explicit: false });
        if let Some(found) = self.ast.template_mut(template) {
            found.specializations.push(decl);
        }
        self.templates.specializations.insert((template, arguments), decl);
    }
}
