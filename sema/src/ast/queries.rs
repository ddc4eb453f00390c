//! Small questions about types and declarations that every layer asks.

use super::*;

macro_rules! payload {
    ($get:ident, $get_mut:ident, $variant:ident) => {
        pub fn $get(&self, id: DeclId) -> Option<&$variant> {
            match &self[id].kind {
                DeclKind::$variant(payload) => Some(payload),
                _ => None,
            }
        }

        pub fn $get_mut(&mut self, id: DeclId) -> Option<&mut $variant> {
            match &mut self[id].kind {
                DeclKind::$variant(payload) => Some(payload),
                _ => None,
            }
        }
    };
}

impl Ast {
    payload!(record, record_mut, Record);
    payload!(enumeration, enumeration_mut, Enum);
    payload!(field, field_mut, Field);
    payload!(variable, variable_mut, Variable);
    payload!(function, function_mut, Function);
    payload!(template, template_mut, Template);
    payload!(namespace, namespace_mut, Namespace);

    pub fn kind(&self, ty: Type) -> TypeKind {
        self.types.kind(ty)
    }

    pub fn pointee(&self, ty: Type) -> Option<Type> {
        match self.kind(ty) {
            TypeKind::Pointer(pointee) => Some(pointee),
            _ => None,
        }
    }

    pub fn referee(&self, ty: Type) -> Option<Type> {
        match self.kind(ty) {
            TypeKind::LValueReference(referee) | TypeKind::RValueReference(referee) => {
                Some(referee)
            }
            _ => None,
        }
    }

    pub fn non_reference(&self, ty: Type) -> Type {
        self.referee(ty).unwrap_or(ty)
    }

    /// An array's element type, with the array's qualifiers.
    pub fn element(&self, ty: Type) -> Option<Type> {
        match self.kind(ty) {
            TypeKind::Array { element, .. } => Some(element.with(ty.qualifiers)),
            _ => None,
        }
    }

    /// The type with every array dimension taken off.
    pub fn innermost_element(&self, mut ty: Type) -> Type {
        while let Some(element) = self.element(ty) {
            ty = element;
        }
        ty
    }

    pub fn record_of(&self, ty: Type) -> Option<DeclId> {
        match self.kind(ty) {
            TypeKind::Record(record) => Some(record),
            _ => None,
        }
    }

    pub fn enum_of(&self, ty: Type) -> Option<&Enum> {
        match self.kind(ty) {
            TypeKind::Enum(id) => self.enumeration(id),
            _ => None,
        }
    }

    pub fn as_function_type(&self, ty: Type) -> Option<FunctionType> {
        match self.kind(ty) {
            TypeKind::Function(function) => Some(function),
            _ => None,
        }
    }

    /// The kind of an integer type, or of an enum's underlying type.
    pub fn int_kind(&self, ty: Type) -> Option<IntKind> {
        match self.kind(self.enum_of(ty).map_or(ty, |enumeration| enumeration.underlying)) {
            TypeKind::Int(kind) => Some(kind),
            _ => None,
        }
    }

    pub fn is_reference(&self, ty: Type) -> bool {
        self.referee(ty).is_some()
    }

    pub fn is_pointer(&self, ty: Type) -> bool {
        self.pointee(ty).is_some()
    }

    pub fn is_array(&self, ty: Type) -> bool {
        self.element(ty).is_some()
    }

    pub fn is_function(&self, ty: Type) -> bool {
        matches!(self.kind(ty), TypeKind::Function(_))
    }

    pub fn is_floating(&self, ty: Type) -> bool {
        matches!(self.kind(ty), TypeKind::Float(_))
    }

    /// An integer type or an unscoped enum.
    pub fn is_integral(&self, ty: Type) -> bool {
        matches!(self.kind(ty), TypeKind::Int(_)) || self.enum_of(ty).is_some_and(|e| !e.is_scoped)
    }

    pub fn is_arithmetic(&self, ty: Type) -> bool {
        self.is_integral(ty) || matches!(self.kind(ty), TypeKind::Float(_) | TypeKind::Complex(_))
    }

    pub fn is_scalar(&self, ty: Type) -> bool {
        use TypeKind::*;
        matches!(
            self.kind(ty),
            Int(_) | Float(_) | Complex(_) | Enum(_) | Pointer(_) | MemberPointer { .. } | NullPtr
        )
    }

    /// The declared type of a value, or the type that a type declaration names.
    pub fn type_of(&self, id: DeclId) -> Type {
        match &self[id].kind {
            DeclKind::Typedef { ty, .. }
            | DeclKind::Enumerator { ty, .. }
            | DeclKind::Binding { ty, .. } => *ty,
            DeclKind::Record(record) => record.ty,
            DeclKind::Enum(enumeration) => enumeration.ty,
            DeclKind::Field(field) => field.ty,
            DeclKind::Variable(variable) => variable.ty,
            DeclKind::Function(function) => function.ty,
            DeclKind::IndirectField(path) => path.last().map_or(Type::ERROR, |&f| self.type_of(f)),
            _ => Type::ERROR,
        }
    }

    pub fn function_type(&self, function: DeclId) -> Option<FunctionType> {
        self.as_function_type(self.function(function)?.ty)
    }

    /// Empty for anything but a function.
    pub fn function_flags(&self, id: DeclId) -> FunctionFlags {
        self.function(id).map_or(FunctionFlags::empty(), |function| function.flags)
    }

    /// Empty for anything but a record.
    pub fn record_flags(&self, id: DeclId) -> RecordFlags {
        self.record(id).map_or(RecordFlags::empty(), |record| record.flags)
    }

    pub fn bases(&self, record: DeclId) -> &[Base] {
        self.record(record).map_or(&[], |record| &record.bases)
    }

    pub fn fields(&self, record: DeclId) -> &[DeclId] {
        self.record(record).map_or(&[], |record| &record.fields)
    }

    pub fn first_declaration(&self, id: DeclId) -> DeclId {
        self[id].first.unwrap_or(id)
    }

    /// The declaration of a function that has its typed body.
    pub fn function_definition(&self, id: DeclId) -> Option<DeclId> {
        let definition = self.function(self.first_declaration(id))?.definition?;
        self.function(definition)?.body.map(|_| definition)
    }

    /// The record that a declaration is a member of.
    pub fn parent_record(&self, id: DeclId) -> Option<DeclId> {
        self[id].parent.filter(|&parent| self.record(parent).is_some())
    }

    /// The declaration's parent, that one's parent, and so on.
    pub fn ancestors(&self, id: DeclId) -> impl Iterator<Item = DeclId> {
        std::iter::successors(self[id].parent, |&parent| self[parent].parent)
    }

    pub fn attribute(&self, id: DeclId, name: &str) -> Option<&Attribute> {
        let attributes = &self[self.first_declaration(id)].attributes;
        attributes.iter().find(|attribute| self.text(attribute.name) == name)
    }

    /// Whether it, or something around it, was instantiated from a template.
    pub fn is_instantiated(&self, id: DeclId) -> bool {
        std::iter::once(id)
            .chain(self.ancestors(id))
            .any(|decl| self[decl].specialization.is_some_and(|from| !from.is_explicit))
    }

    /// One chain of base specifiers from `derived` down to `base`; empty if they are the same.
    pub fn base_path(&self, derived: DeclId, base: DeclId) -> Option<Vec<Base>> {
        if derived == base {
            return Some(Vec::new());
        }
        self.bases(derived).iter().find_map(|&direct| {
            let mut path = self.base_path(direct.record, base)?;
            path.insert(0, direct);
            Some(path)
        })
    }

    /// Whether `base` is a direct or indirect base of `derived`.
    pub fn is_derived_from(&self, derived: DeclId, base: DeclId) -> bool {
        self.bases(derived).iter().any(|b| b.record == base || self.is_derived_from(b.record, base))
    }

    pub fn ignore_parens(&self, mut id: ExprId) -> ExprId {
        while let ExprKind::Paren(inner)
        | ExprKind::Selection(inner)
        | ExprKind::Unary { operator: UnaryOperator::Extension, operand: inner } =
            self[id].kind
        {
            id = inner;
        }
        id
    }

    pub fn ignore_parens_and_implicit_casts(&self, mut id: ExprId) -> ExprId {
        loop {
            id = self.ignore_parens(id);
            match self[id].kind {
                ExprKind::Cast { style: CastStyle::Implicit, operand, .. }
                | ExprKind::MaterializeTemporary { value: operand, .. } => id = operand,
                _ => return id,
            }
        }
    }

    /// The function that a call or construction names, if it names one.
    pub fn direct_callee(&self, call: ExprId) -> Option<DeclId> {
        let named = match &self[call].kind {
            ExprKind::OperatorCall { function, .. } => *function,
            ExprKind::Construct(construct) => construct.constructor,
            ExprKind::Call { callee, .. } | ExprKind::MemberCall { callee, .. } => {
                match self[self.ignore_parens_and_implicit_casts(*callee)].kind {
                    ExprKind::DeclRef(decl) | ExprKind::Member { member: decl, .. } => decl,
                    _ => return None,
                }
            }
            _ => return None,
        };
        self.function(named).map(|_| named)
    }
}

impl Ast {
    /// What `_Nonnull` or `_Nullable` says of a variable, a field or a function's result, on the
    /// declaration or on a typedef that it uses.
    pub fn nullability(&self, id: DeclId) -> Option<Nullability> {
        let typedef_of = |&id: &DeclId| {
            let ty = self.function(id).map_or(self.type_of(id), |function| function.written_result);
            ty.alias().filter(|&typedef| typedef != id)
        };
        std::iter::successors(Some(self.first_declaration(id)), typedef_of).find_map(|id| {
            self[id].attributes.iter().find_map(|attribute| match attribute.name {
                cvet_frontend::sym::_Nonnull => Some(Nullability::Nonnull),
                cvet_frontend::sym::_Nullable => Some(Nullability::Nullable),
                _ => None,
            })
        })
    }

    /// `None` unless the function's body was typed, and is a coroutine's.
    pub fn coroutine(&self, function: DeclId) -> Option<Coroutine> {
        self.coroutines.get(&self.function_definition(function)?).copied()
    }
}
