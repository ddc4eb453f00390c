//! What a class can do. Implicit members are declared only when used, so this goes by the written ones.

use cvet_sema::ast::*;

use crate::Tree;

impl<'a> Tree<'a> {
    #[doc(hidden)]
    pub fn members(&self, class: DeclId) -> impl Iterator<Item = DeclId> + use<'a> {
        self.ast.record(class).into_iter().flat_map(|record| record.members.iter().copied())
    }

    /// The methods of a class and of its bases that have this name.
    #[doc(hidden)]
    pub fn methods_named(&self, class: DeclId, name: &str) -> impl Iterator<Item = DeclId> + use<> {
        let is_wanted =
            |&it: &DeclId| self.ast.function(it).is_some() && self.decl_name(it) == name;
        let mut methods: Vec<_> = self.members(class).filter(is_wanted).collect();
        for base in self.ast.bases(class) {
            methods.extend(self.methods_named(base.record, name));
        }
        methods.into_iter()
    }

    #[doc(hidden)]
    pub fn written_constructors(&self, class: DeclId) -> impl Iterator<Item = DeclId> {
        self.members(class)
            .filter(|&it| self[it].name == DeclName::Constructor && !self[it].is_implicit)
    }

    #[doc(hidden)]
    pub fn is_usable(&self, function: DeclId) -> bool {
        self[function].access == Access::Public
            && !self.ast.function_flags(function).contains(FunctionFlags::DELETED)
    }

    #[doc(hidden)]
    pub fn is_string(&self, ty: Type) -> bool {
        self.is_class(ty, &["::std::basic_string"])
    }

    #[doc(hidden)]
    pub fn is_trivially_copyable(&self, ty: Type) -> bool {
        let record = self.ast.record_of(self.ast.innermost_element(ty));
        record.map(|it| self.ast.record_flags(it)).is_none_or(|flags| {
            flags.contains(RecordFlags::TRIVIALLY_COPYABLE)
                && !flags.contains(RecordFlags::HAS_ERRORS)
        })
    }

    /// The types of a class's direct bases and fields.
    #[doc(hidden)]
    pub fn subobject_types(&self, class: DeclId) -> impl Iterator<Item = Type> {
        let bases = self.ast.bases(class).iter().map(|base| base.record);
        bases.chain(self.ast.fields(class).iter().copied()).map(|it| self.ast.type_of(it))
    }

    #[doc(hidden)]
    pub fn is_copyable(&self, ty: Type) -> bool {
        let Some(class) = self.ast.record_of(self.ast.innermost_element(ty)) else { return true };
        let written = |is_move| {
            self.written_constructors(class).find(|&it| self.transfers_own_class(it, is_move))
        };
        let parts_are_copyable = || self.subobject_types(class).all(|it| self.is_copyable(it));
        match written(false).map(|it| self.ast.function_flags(it)) {
            Some(flags) if flags.contains(FunctionFlags::DELETED) => false,
            Some(flags) => !flags.contains(FunctionFlags::DEFAULTED) || parts_are_copyable(),
            None => written(true).is_none() && parts_are_copyable(),
        }
    }

    /// Whether moving the type is cheaper than copying it.
    #[doc(hidden)]
    pub fn is_movable(&self, ty: Type) -> bool {
        let Some(class) = self.ast.record_of(ty).filter(|_| !self.is_trivially_copyable(ty)) else {
            return false;
        };
        let written = |is_move| {
            self.written_constructors(class).find(|&it| self.transfers_own_class(it, is_move))
        };
        let has_destructor = self
            .members(class)
            .any(|it| self[it].name == DeclName::Destructor && !self[it].is_implicit);
        match written(true) {
            Some(constructor) => self.is_usable(constructor),
            None => written(false).is_none() && !has_destructor,
        }
    }

    #[doc(hidden)]
    pub fn is_expensive_to_copy(&self, ty: Type) -> bool {
        let class = self.ast.record_of(ty).and_then(|it| self.ast.record(it));
        class.is_some_and(|it| it.completion == Completion::Complete)
            && !self.is_copied_as_bytes(ty)
            && self.is_copyable(ty)
    }

    /// Unlike trivial copyability, this asks nothing of the assignment operators.
    fn is_copied_as_bytes(&self, ty: Type) -> bool {
        let Some(class) = self.ast.record_of(self.ast.innermost_element(ty)) else { return true };
        let is_own_copy = |it| {
            self.transfers_own_class(it, false)
                && !self.ast.function_flags(it).contains(FunctionFlags::DEFAULTED)
        };
        !self.has_destructor(ty)
            && !self
                .ast
                .record_flags(class)
                .intersects(RecordFlags::POLYMORPHIC | RecordFlags::HAS_VIRTUAL_BASE)
            && !self.written_constructors(class).any(is_own_copy)
            && self.subobject_types(class).all(|it| self.is_copied_as_bytes(it))
    }

    /// Whether nobody can tell that a copy was left out: the library's value types, and classes that
    /// leave their copying and destruction to the compiler.
    #[doc(hidden)]
    pub fn has_silent_copies(&self, ty: Type) -> bool {
        let Some(class) = self.ast.record_of(self.ast.innermost_element(ty)) else { return true };
        if self.is_in_system_header(class.into()) {
            let is_owner = ["shared_ptr", "function", "any"].contains(&&*self.decl_name(class));
            return !is_owner
                && self.type_arguments(class).all(|it| self.has_silent_copies_of_element(it));
        }
        self.has_silent_copies_of_element(ty)
            && self.subobject_types(class).all(|it| self.has_silent_copies(it))
    }

    /// Does not look into the fields, since a class may hold a container of itself.
    fn has_silent_copies_of_element(&self, ty: Type) -> bool {
        let Some(class) = self.ast.record_of(ty) else { return true };
        let is_written_special = |it: DeclId| {
            let is_special =
                self[it].name == DeclName::Destructor || self.transfers_own_class(it, false);
            is_special && !self.ast.function_flags(it).contains(FunctionFlags::DEFAULTED)
        };
        match self.is_in_system_header(class.into()) {
            true => self.has_silent_copies(ty),
            false => !self.members(class).any(is_written_special),
        }
    }

    /// The template arguments of a specialisation that are types.
    #[doc(hidden)]
    pub fn type_arguments(&self, decl: DeclId) -> impl Iterator<Item = Type> {
        let arguments =
            self[decl].specialization.map_or(&[][..], |it| self.ast.types.arguments(it.arguments));
        arguments.iter().filter_map(|argument| match *argument {
            TemplateArgument::Type(ty) => Some(ty),
            _ => None,
        })
    }

    /// The class of the object of a method call, whether that is written with `.` or `->`.
    #[doc(hidden)]
    pub fn object_type(&self, call: ExprId) -> Option<Type> {
        let ty = self[self.bare(self.object(call)?)].ty;
        Some(self.ast.pointee(ty).unwrap_or(ty))
    }

    /// The token of the method's name in a method call.
    #[doc(hidden)]
    pub fn method_token(&self, call: ExprId) -> Option<u32> {
        let ExprKind::MemberCall { callee, .. } = self[call].kind else { return None };
        self[self.bare(callee)].span.end.checked_sub(1)
    }

    /// The text of what a method is called on: `a` for `a.f()`, and `*p` for `p->f()`.
    #[doc(hidden)]
    pub fn object_text(&self, call: ExprId) -> Option<String> {
        let access =
            self.method_token(call)?.checked_sub(1).filter(|&it| it > self[call].span.start);
        let Some(access) = access else { return Some("*this".to_owned()) };
        let text = self.span_text(cvet_frontend::Span::new(self[call].span.start, access))?;
        match self.token_kind(access) {
            cvet_frontend::TokenKind::Dot => Some(text.to_owned()),
            cvet_frontend::TokenKind::Arrow => Some(format!("*{text}")),
            _ => None,
        }
    }
}
