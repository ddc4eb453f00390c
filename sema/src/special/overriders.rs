//! Which virtual functions override which, and whether a class is abstract.

use crate::ast::*;
use crate::sema::Sema;

impl Sema<'_> {
    pub(super) fn link_overriders(&mut self, record: DeclId) {
        for index in 0..self.members(record).len() {
            let member = self.members(record)[index];
            if self.ast.function_flags(member).contains(FunctionFlags::METHOD) {
                self.link_overrider(record, member);
            }
        }
        self.find_pure_functions(record);
    }

    pub(super) fn link_overrider(&mut self, record: DeclId, method: DeclId) {
        let mut overridden = Vec::new();
        self.collect_overridden(record, method, &mut overridden);
        let Some(function) = self.ast.function_mut(method) else { return };
        if !overridden.is_empty() || function.flags.contains(FunctionFlags::WRITTEN_VIRTUAL) {
            function.flags |= FunctionFlags::VIRTUAL;
        }
        function.overridden = overridden;
        if function.flags.contains(FunctionFlags::VIRTUAL) {
            self.add_record_flags(record, RecordFlags::POLYMORPHIC);
        }
    }

    fn collect_overridden(&self, class: DeclId, method: DeclId, found: &mut Vec<DeclId>) {
        for base in self.ast.bases(class) {
            if !self.ast.record_flags(base.record).contains(RecordFlags::POLYMORPHIC) {
                continue;
            }
            let mut candidates = self.members(base.record).iter();
            match candidates.find(|&&candidate| self.matches_virtual(method, candidate)) {
                Some(overridden) if found.contains(overridden) => {}
                Some(&overridden) => found.push(overridden),
                None => self.collect_overridden(base.record, method, found),
            }
        }
    }

    fn matches_virtual(&self, method: DeclId, candidate: DeclId) -> bool {
        let ast = &self.ast;
        let signature = |id| {
            let function = ast.function_type(id)?;
            let result = (ast[id].name == DeclName::Conversion).then_some(function.result);
            Some((function.parameters, function.qualifiers, function.ref_qualifier, result))
        };
        ast[method].name == ast[candidate].name
            && ast.function_flags(candidate).contains(FunctionFlags::VIRTUAL)
            && signature(method) == signature(candidate)
    }

    fn find_pure_functions(&mut self, record: DeclId) {
        let ast = &self.ast;
        let is_pure = |&member: &DeclId| ast.function_flags(member).contains(FunctionFlags::PURE);
        let mut pure: Vec<DeclId> = self.members(record).iter().copied().filter(is_pure).collect();
        for base in ast.bases(record) {
            for &inherited in self.specials.pure_functions.get(&base.record).into_iter().flatten() {
                if ast[inherited].name != DeclName::Destructor
                    && !pure.contains(&inherited)
                    && !self.is_overridden(record, inherited)
                {
                    pure.push(inherited);
                }
            }
        }
        if !pure.is_empty() {
            self.specials.pure_functions.insert(record, pure);
            self.add_record_flags(record, RecordFlags::ABSTRACT);
        }
    }

    /// Whether the class overrides it, or a sibling does on a virtual base that they share.
    fn is_overridden(&self, class: DeclId, function: DeclId) -> bool {
        let is_shared_by = |base: &Base| {
            let owner = self.ast[function].parent;
            let path = owner.and_then(|owner| self.ast.base_path(base.record, owner));
            path.is_some_and(|path| path.iter().any(|step| step.is_virtual))
        };
        self.ast.overrider_in(class, function).is_some()
            || self
                .ast
                .bases(class)
                .iter()
                .any(|base| is_shared_by(base) && self.is_overridden(base.record, function))
    }
}
