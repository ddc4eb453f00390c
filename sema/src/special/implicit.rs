//! The declarations of implicit members.

use cvet_frontend::Standard;

use super::Special;
use crate::ast::*;
use crate::sema::Sema;

pub(super) const ASSIGN: DeclName = DeclName::Operator(Operator::Binary(BinaryOperator::Assign));
const EQUAL: DeclName = DeclName::Operator(Operator::Binary(BinaryOperator::Equal));
const THREE_WAY: DeclName = DeclName::Operator(Operator::Binary(BinaryOperator::ThreeWay));

impl Sema<'_> {
    pub(crate) fn declare_implicit_members(&mut self, record: DeclId, name: DeclName) {
        let kinds = match name {
            DeclName::Constructor => {
                Special::DEFAULT_CONSTRUCTOR | Special::COPY_CONSTRUCTOR | Special::MOVE_CONSTRUCTOR
            }
            DeclName::Destructor => Special::DESTRUCTOR,
            ASSIGN => Special::ASSIGNMENTS,
            EQUAL if self.at_least(Standard::Cxx20) => Special::empty(),
            _ => return,
        };
        if !self.is_cxx()
            || self.ast.layout(record).is_none()
            || !self.specials.declared.insert((record, name))
        {
            return;
        }
        if name == EQUAL {
            return self.declare_implicit_equality(record);
        }
        let summary = self.summary(record);
        let mut missing = kinds - summary.user_declared;
        if summary.has_declared_constructor {
            missing -= Special::DEFAULT_CONSTRUCTOR;
        }
        if summary.user_declared.intersects(Special::TRANSFERS | Special::DESTRUCTOR)
            || !self.at_least(Standard::Cxx11)
        {
            missing -= Special::MOVES;
        }
        for kind in missing {
            self.declare_special_member(record, name, kind);
        }
    }

    fn declare_special_member(&mut self, record: DeclId, name: DeclName, kind: Special) {
        let summary = self.summary(record);
        let class = self.ast.type_of(record);
        let types = &mut self.ast.types;
        let source = if kind.intersects(Special::MOVES) {
            Some(types.rvalue_reference(class))
        } else if summary.needs_mutable_source.contains(kind) {
            Some(types.lvalue_reference(class))
        } else if kind.intersects(Special::COPIES) {
            Some(types.lvalue_reference(class.with(Qualifiers::CONST)))
        } else {
            None
        };
        let result = if name == ASSIGN { types.lvalue_reference(class) } else { Type::VOID };
        let signature = FunctionType::new(result, types.intern_list(source.as_slice()));
        let member = self.declare_defaulted_method(record, name, signature);

        let is_fixed_closure = self.ast.record_flags(record).contains(RecordFlags::LAMBDA)
            && !(self.at_least(Standard::Cxx20) && self.ast.fields(record).is_empty());
        let is_displaced =
            kind.intersects(Special::COPIES) && summary.user_declared.intersects(Special::MOVES);
        if is_displaced
            || is_fixed_closure
                && kind.intersects(Special::ASSIGNMENTS | Special::DEFAULT_CONSTRUCTOR)
        {
            self.add_function_flags(member, FunctionFlags::DELETED);
        }
    }

    /// A defaulted `<=>` brings an `==`. It is made a member even if `<=>` is a friend, as
    /// reversed candidates give both forms the same uses.
    fn declare_implicit_equality(&mut self, record: DeclId) {
        let ast = &self.ast;
        let mut declared = self.members(record).iter().map(|&member| match ast[member].kind {
            DeclKind::Friend(friend) => friend,
            _ => member,
        });
        let is_defaulted = |id| ast.function_flags(id).contains(FunctionFlags::DEFAULTED);
        if declared.clone().any(|id| ast[id].name == EQUAL)
            || !declared.any(|id| ast[id].name == THREE_WAY && is_defaulted(id))
        {
            return;
        }
        let class = self.ast.type_of(record).with(Qualifiers::CONST);
        let other = self.ast.types.lvalue_reference(class);
        let signature = FunctionType {
            qualifiers: Qualifiers::CONST,
            ..FunctionType::new(Type::BOOL, self.ast.types.intern_list(&[other]))
        };
        self.declare_defaulted_method(record, EQUAL, signature);
    }

    fn declare_defaulted_method(
        &mut self,
        record: DeclId,
        name: DeclName,
        signature: FunctionType,
    ) -> DeclId {
        let flags = FunctionFlags::METHOD | FunctionFlags::INLINE | FunctionFlags::DEFAULTED;
        let span = self.name_span(record);
        let method = self.ast.add_implicit_function(record, name, signature, flags, span);
        if let Some(function) = self.ast.function_mut(method) {
            function.definition = Some(method);
        }
        self.specials.unresolved.insert(method);
        self.link_overrider(record, method);
        self.add_member(record, method);
        method
    }

    pub(super) fn set_destructor(&mut self, record: DeclId) {
        // A union never destroys its members: only a destructor that is written can run.
        let is_written = self.summary(record).user_declared.contains(Special::DESTRUCTOR);
        if self.ast.record_flags(record).contains(RecordFlags::TRIVIAL_DESTRUCTOR)
            || self.is_union_record(record) && !is_written
        {
            return;
        }
        let destructor = self.selected_destructor(record);
        if let Some(record) = self.ast.record_mut(record) {
            record.destructor = destructor;
        }
    }

    /// The destructor of a complete class, trivial or not.
    pub(crate) fn selected_destructor(&mut self, record: DeclId) -> Option<DeclId> {
        self.declare_implicit_members(record, DeclName::Destructor);
        let members = self.members(record).iter();
        let candidates: Vec<(DeclId, Special)> = members
            .filter(|&&member| self.ast[member].name == DeclName::Destructor)
            .map(|&member| (member, Special::DESTRUCTOR))
            .collect();
        let selected =
            candidates.iter().find(|&&(id, kind)| self.is_eligible(id, kind, &candidates));
        selected.map(|&(destructor, _)| destructor)
    }
}
