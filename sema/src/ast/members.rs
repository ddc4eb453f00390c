//! Questions about the members of classes, and the making of implicit functions.

use cvet_frontend::sym;

use super::*;

impl Ast {
    pub fn has_attribute(&self, id: DeclId, name: Symbol) -> bool {
        self[self.first_declaration(id)].attributes.iter().any(|attribute| attribute.name == name)
    }

    /// Whether a field is an unnamed bit-field.
    pub fn is_padding(&self, field: DeclId) -> bool {
        self[field].name == DeclName::Anonymous
            && self.field(field).is_some_and(|field| field.bit_width.is_some())
    }

    /// Whether a field may share its storage with others.
    pub fn may_overlap(&self, field: DeclId) -> bool {
        self.has_attribute(field, sym::no_unique_address)
    }

    /// Whether a field leaves its class empty.
    pub fn takes_no_space(&self, id: DeclId) -> bool {
        let Some(field) = self.field(id) else { return false };
        let is_empty = |class| self.record_flags(class).contains(RecordFlags::EMPTY);
        field.bit_width == Some(0)
            || self.may_overlap(id) && self.record_of(field.ty).is_some_and(is_empty)
    }

    /// Whether `method` overrides `base_method`, directly or not.
    pub fn overrides(&self, method: DeclId, base_method: DeclId) -> bool {
        let overridden = self.function(method).into_iter().flat_map(|method| &method.overridden);
        overridden.copied().any(|next| next == base_method || self.overrides(next, base_method))
    }

    /// The function that `class` itself declares to override a virtual function.
    pub fn overrider_in(&self, class: DeclId, base_method: DeclId) -> Option<DeclId> {
        let mut members = self.record(class)?.members.iter().copied();
        members.find(|&member| self.overrides(member, base_method))
    }

    /// Whether every function that an expression calls is a trivial special member.
    pub fn calls_only_trivial(&self, expression: ExprId) -> bool {
        self.descendants(expression).all(|node| {
            let Node::Expr(id) = node else { return true };
            self.direct_callee(id)
                .is_none_or(|callee| self.function_flags(callee).contains(FunctionFlags::TRIVIAL))
        })
    }

    /// A function that the compiler declares, with unnamed parameters. No scope lists it yet.
    pub fn add_implicit_function(
        &mut self,
        parent: DeclId,
        name: DeclName,
        signature: FunctionType,
        flags: FunctionFlags,
        span: Span,
    ) -> DeclId {
        let implicit = |name, parent, kind| Decl {
            parent: Some(parent),
            is_implicit: true,
            ..Decl::new(name, span, span.start, kind)
        };
        let function = Function::new(self.types.function(signature), signature.result, flags);
        let id = self.decls.alloc(implicit(name, parent, DeclKind::Function(Box::new(function))));
        let parameters = self.types.list(signature.parameters).iter().map(|&ty| {
            let parameter = Variable {
                flags: VariableFlags::PARAMETER,
                ..Variable::new(ty, Duration::Automatic)
            };
            self.decls.alloc(implicit(DeclName::Anonymous, id, DeclKind::Variable(parameter)))
        });
        let parameters = parameters.collect();
        if let Some(function) = self.function_mut(id) {
            function.parameters = parameters;
        }
        id
    }
}
