//! Pack expansion.
//!
//! The pattern is lowered once for each element. Nothing searches it for packs beforehand: a lookup
//! that meets one takes the current element, and tells the expansion how many there are.

use cvet_frontend::Span;
use cvet_frontend::syntax as syn;
use smallvec::SmallVec;

use crate::ast::{ArgumentList, DeclId, DeclName, TemplateArgument, Type, TypeKind};
use crate::error::{Problem, Res, fail};
use crate::names::Meaning;
use crate::sema::Sema;

#[derive(Clone, Copy, Default)]
pub(super) struct Frame {
    index: usize,
    length: Option<usize>,
    /// The current element is itself an expansion, in a pattern.
    is_open: bool,
}

/// What one round gave, and whether that is still to be expanded.
type Elements<T> = SmallVec<[(T, bool); 4]>;

impl<'s> Sema<'s> {
    pub(crate) fn expand<T>(
        &mut self,
        span: Span,
        lower: impl FnMut(&mut Self) -> Res<T>,
    ) -> Res<Vec<T>> {
        match self.expand_if_pack(span, lower)? {
            (elements, true) => Ok(elements),
            (_, false) => fail(span, Problem::Invalid("the pattern names no parameter pack")),
        }
    }

    /// Also says whether there was a pack. If there was none, there is one element.
    pub(crate) fn expand_if_pack<T>(
        &mut self,
        span: Span,
        lower: impl FnMut(&mut Self) -> Res<T>,
    ) -> Res<(Vec<T>, bool)> {
        let (elements, has_pack) = self.expand_elements(lower)?;
        if elements.iter().any(|(_, is_open)| *is_open) {
            return fail(span, Problem::Dependent);
        }
        Ok((elements.into_iter().map(|(element, _)| element).collect(), has_pack))
    }

    /// Also says whether any pack was met. If none was, there is one element.
    pub(super) fn expand_elements<T>(
        &mut self,
        mut lower: impl FnMut(&mut Self) -> Res<T>,
    ) -> Res<(Elements<T>, bool)> {
        let mut elements = Elements::new();
        let mut frame = Frame::default();
        loop {
            self.templates.frames.push(frame);
            let result = lower(self);
            frame = self.templates.frames.pop().unwrap_or(frame);
            if frame.length == Some(0) {
                return Ok((elements, true));
            }
            elements.push((result?, frame.is_open));
            frame = Frame { index: frame.index + 1, is_open: false, ..frame };
            if frame.length.is_none_or(|length| frame.index >= length) {
                return Ok((elements, frame.length.is_some()));
            }
        }
    }

    /// Whether the pattern under way has met an empty pack, so that what it makes is thrown away.
    pub(crate) fn is_expanding_nothing(&self) -> bool {
        self.templates.frames.last().is_some_and(|frame| frame.length == Some(0))
    }

    /// `None` if the type holds no pack.
    pub(crate) fn expand_types(
        &mut self,
        span: Span,
        lower: impl FnMut(&mut Self) -> Res<Type>,
    ) -> Res<Option<SmallVec<[Type; 4]>>> {
        let (elements, has_pack) = match self.expand_elements(lower) {
            Err(error) => {
                (smallvec::smallvec![(self.as_non_deduced_after(error, span)?, true)], true)
            }
            Ok(expanded) => expanded,
        };
        let is_opaque =
            |(ty, _): &(Type, bool)| self.ast.types.is_dependent(*ty) && self.contains_pack(span);
        if !has_pack && !elements.iter().any(is_opaque) {
            return Ok(None);
        }
        let close = |(ty, is_open): (Type, bool)| {
            if is_open || !has_pack { self.expansion_of(TemplateArgument::Type(ty)) } else { ty }
        };
        Ok(Some(elements.into_iter().map(close).collect()))
    }

    /// In a pattern, what failed for lack of an argument is a non-deduced context.
    pub(super) fn as_non_deduced_after(&mut self, error: crate::Error, span: Span) -> Res<Type> {
        match error.problem {
            Problem::Dependent => self.as_non_deduced(span).ok_or(error),
            _ => Err(error),
        }
    }

    fn whole_pack(&self, position: u32) -> Meaning<'s> {
        let name = DeclName::Identifier(self.token(position).symbol);
        self.find_local(name, position)
    }

    pub(crate) fn contains_pack(&self, span: Span) -> bool {
        (span.start..span.end).any(|position| {
            matches!(
                self.whole_pack(position),
                Meaning::Pack(_) | Meaning::Parameter(TemplateArgument::Pack(_), _)
            )
        })
    }

    pub(crate) fn pack_size(&mut self, name: syn::Identifier) -> Res<u64> {
        let span = Span::single(name.position);
        match self.whole_pack(name.position) {
            Meaning::Pack(decls) => Ok(decls.len() as u64),
            Meaning::Parameter(TemplateArgument::Pack(list), _)
                if self.ast.types.is_dependent_list(list) =>
            {
                fail(span, Problem::Dependent)
            }
            Meaning::Parameter(TemplateArgument::Pack(list), _) => {
                Ok(self.ast.types.arguments(list).len() as u64)
            }
            _ => fail(span, Problem::Invalid("'sizeof...' needs a parameter pack")),
        }
    }

    /// The index of the current element, in a pack of this length.
    fn current_index(&mut self, length: usize, span: Span) -> Res<usize> {
        let is_pattern = self.scopes.get(self.context.scope).has_placeholders;
        let Some(frame) = self.templates.frames.last_mut() else {
            return fail(
                span,
                if is_pattern {
                    Problem::Dependent
                } else {
                    Problem::Invalid("the parameter pack is not expanded")
                },
            );
        };
        match *frame.length.get_or_insert(length) {
            known if known != length && is_pattern => fail(span, Problem::Dependent),
            known if known != length => {
                fail(span, Problem::Invalid("the expanded packs differ in length"))
            }
            0 => fail(span, Problem::EmptyPack),
            _ => Ok(frame.index),
        }
    }

    pub(crate) fn current_declaration(&mut self, decls: &[DeclId], span: Span) -> Res<DeclId> {
        Ok(decls[self.current_index(decls.len(), span)?])
    }

    pub(crate) fn current_argument(
        &mut self,
        pack: ArgumentList,
        span: Span,
    ) -> Res<TemplateArgument> {
        let index = self.current_index(self.ast.types.arguments(pack).len(), span)?;
        let element = self.ast.types.arguments(pack)[index];
        let pattern = self.expansion_pattern(element);
        if let Some(frame) = self.templates.frames.last_mut() {
            frame.is_open |= pattern.is_some();
        }
        Ok(pattern.unwrap_or(element))
    }

    pub(crate) fn expansion_pattern(&self, argument: TemplateArgument) -> Option<TemplateArgument> {
        let TemplateArgument::Type(ty) = argument else { return None };
        match self.ast.kind(ty) {
            TypeKind::Expansion(list) => self.ast.types.arguments(list).first().copied(),
            _ => None,
        }
    }

    pub(crate) fn expansion_of(&mut self, pattern: TemplateArgument) -> Type {
        let list = self.ast.types.intern_arguments(&[pattern]);
        self.ast.types.intern(TypeKind::Expansion(list))
    }

    /// The arguments with each pack's elements in its place.
    pub(super) fn flattened(&self, arguments: &[TemplateArgument]) -> super::Arguments {
        let mut flat = super::Arguments::new();
        for &argument in arguments {
            match argument {
                TemplateArgument::Pack(list) => {
                    flat.extend_from_slice(self.ast.types.arguments(list))
                }
                other => flat.push(other),
            }
        }
        flat
    }
}
