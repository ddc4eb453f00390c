//! Ties a function or variable to its earlier declaration, or else enters it in its scope.

use super::{Declared, Pending};
use crate::ast::{DeclId, DeclName, FunctionFlags, FunctionType, StorageClass, VariableFlags};
use crate::error::{Problem, Res, fail};
use crate::names::ScopeId;
use crate::sema::{Context, Sema};

pub(crate) fn has_same_parameters(a: &FunctionType, b: &FunctionType) -> bool {
    (a.parameters, a.is_variadic, a.qualifiers, a.ref_qualifier)
        == (b.parameters, b.is_variadic, b.qualifiers, b.ref_qualifier)
}

impl Sema<'_> {
    pub(super) fn link_function(
        &mut self,
        function: DeclId,
        home: Context,
        is_qualified: bool,
        visible_from: u32,
    ) -> Res<()> {
        let scope = self.scopes.declaring(home.scope);
        if is_qualified {
            let Some(first) = self.earlier_function(function, scope) else {
                return fail(
                    self.ast[function].span,
                    Problem::NoMatchingDeclaration(self.ast[function].name),
                );
            };
            return self.merge_function(first, function);
        }
        if self.ast.record(home.owner).is_some() {
            self.enter(scope, function, visible_from);
            return Ok(());
        }
        if self.ast.function_flags(function).contains(FunctionFlags::NESTED) {
            return self.link_nested(function, scope, visible_from);
        }
        let (first, merged) = self.link_in_namespace(function, scope);
        if self.ast.function(home.owner).is_some() {
            self.decls.block_functions.insert(first);
        }
        self.enter(scope, first, visible_from);
        merged
    }

    /// A nested function belongs to its block, where `auto` may have declared it before.
    fn link_nested(&mut self, function: DeclId, scope: ScopeId, visible_from: u32) -> Res<()> {
        match self.earlier_function(function, scope) {
            Some(first) => self.merge_function(first, function),
            None => {
                self.enter(scope, function, visible_from);
                Ok(())
            }
        }
    }

    /// Clang lets C overload the functions that have an attribute.
    fn is_overloadable(&self, function: DeclId) -> bool {
        self.is_cxx() || self.ast.has_attribute(function, cvet_frontend::sym::overloadable)
    }

    /// Makes it a member of the namespace around `scope`, and gives its first declaration.
    pub(super) fn link_in_namespace(
        &mut self,
        function: DeclId,
        scope: ScopeId,
    ) -> (DeclId, Res<()>) {
        let (namespace, scope) =
            self.scopes.namespace_around(scope).unwrap_or((self.ast.root, ScopeId::GLOBAL));
        self.ast[function].parent = Some(namespace);
        let has_c_linkage = !self.is_overloadable(function)
            || self.ast.function_flags(function).contains(FunctionFlags::EXTERN_C);
        let earlier = self
            .earlier_function(function, scope)
            .or_else(|| self.external(function).filter(|_| has_c_linkage));
        match earlier.filter(|&first| self.ast.function(first).is_some()) {
            Some(first) => (first, self.merge_function(first, function)),
            None => {
                self.enter(scope, function, crate::names::Entry::HIDDEN);
                if let Some(name) = self.ast[function].name.identifier().filter(|_| has_c_linkage) {
                    self.decls.external.insert(name, function);
                }
                (function, Ok(()))
            }
        }
    }

    fn external(&self, decl: DeclId) -> Option<DeclId> {
        self.decls.external.get(&self.ast[decl].name.identifier()?).copied()
    }

    pub(crate) fn earlier_function(&mut self, function: DeclId, scope: ScopeId) -> Option<DeclId> {
        let (name, parent) = (self.ast[function].name, self.ast[function].parent);
        self.take_up_in(scope, name);
        let ty = self.ast.function_type(function)?;
        let is_nested_here =
            |earlier: DeclId| self.ast.ancestors(earlier).any(|outer| Some(outer) == parent);
        let matching: crate::names::Candidates = (self.scopes.decls(scope, name))
            .filter(|&earlier| {
                self.ast[earlier].parent == parent
                    || (is_nested_here(earlier) && self.is_inline_member(earlier))
            })
            .filter(|&earlier| {
                self.ast.function_type(earlier).is_some_and(|other| {
                    !(self.is_overloadable(function) || self.is_overloadable(earlier))
                        || (has_same_parameters(&ty, &other)
                            && (name != DeclName::Conversion || ty.result == other.result))
                })
            })
            .collect();
        if matching.len() > 1 {
            let constraint = self.constraint_fingerprint(function);
            if let Some(&same) =
                matching.iter().find(|&&earlier| self.constraint_fingerprint(earlier) == constraint)
            {
                return Some(same);
            }
        }
        matching.first().copied()
    }

    fn is_inline_member(&self, decl: DeclId) -> bool {
        self.ast[decl]
            .parent
            .and_then(|parent| self.ast.namespace(parent))
            .is_some_and(|found| found.is_inline)
    }

    fn constraint_fingerprint(&mut self, function: DeclId) -> Option<u64> {
        let Pending { syntax, context } = *self.decls.constraints.get(&function)?;
        Some(self.with_context(context, |sema| sema.substituted_fingerprint(syntax.span).0))
    }

    pub(crate) fn merge_function(&mut self, first: DeclId, later: DeclId) -> Res<()> {
        self.merge_decl(first, later);
        let (Some(old), Some(new)) = (self.ast.function(first), self.ast.function(later)) else {
            return Ok(());
        };
        let inherited = FunctionFlags::METHOD
            | FunctionFlags::VIRTUAL
            | FunctionFlags::EXPLICIT
            | FunctionFlags::NESTED
            | FunctionFlags::EXTERN_C
            | FunctionFlags::INTERNAL_LINKAGE;
        let shared = FunctionFlags::INLINE | FunctionFlags::CONSTEXPR;
        let new_flags = (new.flags - FunctionFlags::METHOD) | (old.flags & (inherited | shared));
        let old_flags = old.flags | (new.flags & (shared | FunctionFlags::DELETED));
        // GNU's inline definitions give way to real ones, and specialisations replace members.
        let is_redefined = new.flags.contains(FunctionFlags::HAS_BODY)
            && old.definition.is_some()
            && !old_flags.contains(FunctionFlags::INLINE)
            && !self.ast.is_instantiated(first)
 // GNU's function versions, one for each kind of processor.
 && !self.ast.has_attribute(first, self.intern("target"));
        let (new_type, new_result, new_parameters) =
            (new.ty, new.written_result, new.parameters.clone());
        let old_parameters = old.parameters.clone();
        let was_vague = self.ast.function_type(first).is_some_and(|ty| !ty.has_prototype)
            || (self.ast[first].is_implicit && !self.is_cxx());
        if let Some(found) = self.ast.function_mut(later) {
            found.flags = new_flags;
        }
        if let Some(found) = self.ast.function_mut(first) {
            found.flags = old_flags;
            if was_vague {
                (found.ty, found.written_result) = (new_type, new_result);
                found.parameters.clone_from(&new_parameters);
            }
        }
        if !new_flags.contains(FunctionFlags::METHOD)
            && let Some(body) = self.decls.bodies.get_mut(&later)
        {
            body.context.this_type = None;
        }
        for (old, new) in old_parameters.into_iter().zip(new_parameters) {
            if let (Some(&default), Some(parameter)) =
                (self.decls.initializers.get(&new), self.ast.variable_mut(old))
            {
                parameter.flags |= VariableFlags::HAS_DEFAULT_ARGUMENT;
                self.decls.initializers.insert(old, default);
            }
        }
        if is_redefined { fail(self.ast[later].span, Problem::Redefinition(first)) } else { Ok(()) }
    }

    pub(crate) fn merge_decl(&mut self, first: DeclId, later: DeclId) {
        let (parent, access, specialization) =
            (self.ast[first].parent, self.ast[first].access, self.ast[first].specialization);
        let decl = &mut self.ast[later];
        (decl.first, decl.parent, decl.access, decl.specialization) =
            (Some(first), parent, access, specialization);
        let attributes = decl.attributes.clone();
        self.ast[first].attributes.extend(attributes);
    }

    /// Gives the variable's first declaration.
    pub(super) fn link_variable(&mut self, variable: DeclId, declared: &Declared) -> Res<DeclId> {
        let scope = self.scopes.declaring(declared.home.scope);
        let owner = declared.home.owner;
        if self.ast.variable(variable).is_some_and(|found| found.storage == StorageClass::Extern) {
            self.take_up(declared.name, 0);
        }
        self.take_up_in(scope, declared.name);
        let Some(found) = self.ast.variable(variable) else { return Ok(variable) };
        let is_local = self.ast.function(owner).is_some();
        let has_linkage = !is_local || found.storage == StorageClass::Extern;
        let has_c_linkage =
            has_linkage && (!self.is_cxx() || found.flags.contains(VariableFlags::EXTERN_C));
        let (home, home_scope) = match self.scopes.namespace_around(scope) {
            Some(namespace) if is_local && has_linkage => namespace,
            _ => (owner, scope),
        };
        let is_variable = |earlier: &DeclId| {
            self.ast.variable(*earlier).is_some_and(|found| !found.ty.is_error())
        };
        let earlier = (self.scopes.decls(home_scope, declared.name))
            .filter(|&earlier| {
                has_linkage && (declared.is_qualified || self.ast[earlier].parent == Some(home))
            })
            .find(is_variable)
            .or_else(|| self.external(variable).filter(|_| has_c_linkage).filter(is_variable));
        self.ast[variable].parent = Some(home);
        match earlier {
            Some(first) => self.merge_variable(first, variable),
            None if declared.is_qualified => {
                return fail(
                    self.ast[variable].span,
                    Problem::NoMatchingDeclaration(declared.name),
                );
            }
            None => {
                if let Some(name) = declared.name.identifier().filter(|_| has_c_linkage) {
                    self.decls.external.insert(name, variable);
                }
                if home != owner {
                    self.enter(home_scope, variable, crate::names::Entry::HIDDEN);
                }
            }
        }
        let first = earlier.unwrap_or(variable);
        if !declared.is_qualified {
            self.enter(scope, first, declared.name_token);
        }
        Ok(first)
    }

    /// Each takes the array length that the other lacks.
    pub(crate) fn merge_variable(&mut self, first: DeclId, later: DeclId) {
        self.merge_decl(first, later);
        let (old, new) = (self.ast.type_of(first), self.ast.type_of(later));
        let ty = if self.is_unbounded_array(new) || self.has_placeholder(new) { old } else { new };
        let linkage = self
            .ast
            .variable(first)
            .map(|found| found.flags & VariableFlags::INTERNAL_LINKAGE)
            .unwrap_or_default();
        let is_constexpr = self
            .ast
            .variable(later)
            .is_some_and(|found| found.flags.contains(VariableFlags::CONSTEXPR));
        for decl in [first, later] {
            if let Some(found) = self.ast.variable_mut(decl) {
                found.ty = ty;
                found.flags = (found.flags - VariableFlags::INTERNAL_LINKAGE) | linkage;
                if is_constexpr {
                    found.flags |= VariableFlags::CONSTEXPR;
                }
            }
        }
    }
}
