//! Lookup in a class and its bases.

use cvet_frontend::{Span, Standard};

use super::{Candidates, Entry, Filter, Found, Meaning, ScopeId};
use crate::ast::{BinaryOperator, Completion, DeclId, DeclName, Operator, RecordFlags, Type};
use crate::error::{Problem, Res, fail};
use crate::sema::Sema;

/// What a search found, and in which class.
#[derive(Default)]
struct Search<'s> {
    found: Option<(Meaning<'s>, DeclId)>,
    is_ambiguous: bool,
}

impl<'s> Sema<'s> {
    pub(crate) fn lookup_member(
        &mut self,
        record: DeclId,
        name: DeclName,
        span: Span,
    ) -> Res<Found> {
        let meaning = self.find_member(record, name, Filter::Ordinary, span)?;
        self.found(meaning).map_or_else(|problem| fail(span, problem), Ok)
    }

    pub(crate) fn find_member(
        &mut self,
        record: DeclId,
        name: DeclName,
        filter: Filter,
        span: Span,
    ) -> Res<Meaning<'s>> {
        let ty = self.ast.type_of(record);
        self.complete(ty);
        if self.ast.record(record).is_none_or(|found| found.completion == Completion::Declared) {
            return fail(span, Problem::Incomplete(ty));
        }
        self.take_up_members(record, name);
        self.declare_implicit(record, name);
        match name {
            DeclName::Constructor => return Ok(self.constructors(record)),
            DeclName::Destructor => return Ok(self.declared_in(record, name, filter, Entry::END)),
            _ => {}
        }
        let mut search = Search::default();
        self.search_class(record, name, filter, &mut search);
        match search.found {
            _ if search.is_ambiguous => fail(span, Problem::AmbiguousName(name)),
            Some((meaning, _)) => Ok(meaning),
            None if self.ast.record_flags(record).contains(RecordFlags::HAS_ERRORS)
                && !self.context.is_substituting
                && name.identifier().is_some() =>
            {
                fail(span, Problem::Poisoned)
            }
            None => Ok(Meaning::Nothing),
        }
    }

    pub(super) fn declare_implicit(&mut self, record: DeclId, name: DeclName) {
        let is_equality = name == DeclName::Operator(Operator::Binary(BinaryOperator::Equal))
            && self.at_least(Standard::Cxx20);
        let is_special = matches!(
            name,
            DeclName::Constructor
                | DeclName::Destructor
                | DeclName::Operator(Operator::Binary(BinaryOperator::Assign))
        );
        let is_complete = |sema: &Self| {
            sema.ast.record(record).is_some_and(|found| found.completion == Completion::Complete)
        };
        if (is_equality || is_special) && self.is_cxx() && is_complete(self) {
            self.declare_implicit_members(record, name);
        }
        if is_equality {
            for index in 0..self.ast.bases(record).len() {
                self.declare_implicit(self.ast.bases(record)[index].record, name);
            }
        }
    }

    /// Unqualified lookup, which does not see into dependent bases.
    pub(super) fn find_from_inside(
        &self,
        record: DeclId,
        scope: ScopeId,
        name: DeclName,
        filter: Filter,
        position: u32,
    ) -> Meaning<'s> {
        let own = self.select(self.scopes.entries(scope, name), filter, position);
        if !own.is_nothing() {
            return own;
        }
        let mut search = Search::default();
        for base in self.ast.bases(record).iter().filter(|base| !base.is_dependent) {
            self.search_class(base.record, name, filter, &mut search);
        }
        search.found.map_or(Meaning::Nothing, |(meaning, _)| meaning)
    }

    fn search_class(
        &self,
        record: DeclId,
        name: DeclName,
        filter: Filter,
        search: &mut Search<'s>,
    ) {
        let meaning = self.declared_in(record, name, filter, Entry::END);
        if meaning.is_nothing() {
            for base in self.ast.bases(record) {
                self.search_class(base.record, name, filter, search);
            }
            return;
        }
        match &search.found {
            Some((known, class)) if !self.ast.is_derived_from(record, *class) => {
                search.is_ambiguous |= *class != record
                    && !self.ast.is_derived_from(*class, record)
                    && !self.is_same_meaning(known, &meaning);
            }
            _ => search.found = Some((meaning, record)),
        }
    }

    fn is_same_meaning(&self, a: &Meaning<'s>, b: &Meaning<'s>) -> bool {
        match (a, b) {
            (Meaning::Functions(a), Meaning::Functions(b)) => a == b,
            (Meaning::Decl(a), Meaning::Decl(b)) => {
                a == b
                    || self.declared_type(*a).is_some_and(|ty| Some(ty) == self.declared_type(*b))
            }
            // Specialisations of one template all lead to that template.
            (Meaning::Injected(_), Meaning::Injected(_)) => true,
            _ => false,
        }
    }

    /// The class's own constructors, and those that it inherits and does not hide.
    fn constructors(&mut self, record: DeclId) -> Meaning<'s> {
        let mut all =
            match self.declared_in(record, DeclName::Constructor, Filter::Ordinary, Entry::END) {
                Meaning::Functions(own) => own,
                _ => Candidates::new(),
            };
        let own_count = all.len();
        for base in self.inherited_constructors(record) {
            let Meaning::Functions(inherited) = self.constructors(base) else { continue };
            for constructor in inherited {
                let is_hidden = self.is_copy_or_move(constructor)
                    || all[..own_count].iter().any(|&own| self.hides(own, constructor));
                if !is_hidden {
                    all.push(constructor);
                }
            }
        }
        if all.is_empty() { Meaning::Nothing } else { Meaning::Functions(all) }
    }

    fn is_copy_or_move(&self, constructor: DeclId) -> bool {
        let Some(function) = self.ast.function_type(constructor) else { return false };
        match *self.ast.types.list(function.parameters) {
            [only] => {
                self.ast.referee(only).and_then(|ty| self.ast.record_of(ty))
                    == self.ast[constructor].parent
            }
            _ => false,
        }
    }

    /// Whether a class's own function hides one that a using-declaration brings from a base.
    pub(crate) fn hides(&mut self, own: DeclId, inherited: DeclId) -> bool {
        match (self.ast.function_type(own), self.ast.function_type(inherited)) {
            (Some(own), Some(inherited)) => crate::decl::has_same_parameters(&own, &inherited),
            (None, None) => self.are_equivalent_templates(own, inherited),
            _ => false,
        }
    }

    /// The conversion functions of a class, with those of its bases that it does not hide.
    pub(crate) fn conversion_functions(&mut self, record: DeclId) -> Candidates {
        self.complete(self.ast.type_of(record));
        let mut visible = Candidates::new();
        self.gather_conversions(record, &mut SmallTypes::new(), &mut visible);
        visible
    }

    fn gather_conversions(&self, record: DeclId, hidden: &mut SmallTypes, into: &mut Candidates) {
        let outer_count = hidden.len();
        let own = self.scopes.of(record).into_iter();
        for function in own.flat_map(|scope| self.scopes.decls(scope, DeclName::Conversion)) {
            let target = self.ast.function_type(function).map(|ty| ty.result);
            if !into.contains(&function)
                && target.is_none_or(|ty| !hidden[..outer_count].contains(&ty))
            {
                into.push(function);
            }
            hidden.extend(target);
        }
        for base in self.ast.bases(record) {
            self.gather_conversions(base.record, hidden, into);
        }
        hidden.truncate(outer_count);
    }
}

type SmallTypes = smallvec::SmallVec<[Type; 4]>;
