//! Types as they were spelled.
//!
//! Sema keeps a typedef only at a type's outermost level, so `Node *` forgets `Node`. Matchers must
//! tell a typedef from what it names, so the typedef is found again among the declaration's tokens.
//! It then rides along as the type's alias, and takes effect at the level that equals it.

use cvet_frontend::{Span, Symbol, TokenKind};
use cvet_sema::ast::*;
use rustc_hash::FxHashMap;

use super::{Node, Tree};

/// Bounds the search for the declaration that an expression's type comes from.
const MAX_OPERAND_DEPTH: usize = 16;

impl Tree<'_> {
    /// The type of an expression, a value, a base specifier, or what a typedef names.
    #[doc(hidden)]
    pub fn type_of(&self, node: Node) -> Option<Type> {
        match node {
            Node::Type(ty) => Some(ty),
            Node::Implied(id, role) if role.is_wrapper() => self.type_of(id.into()),
            Node::Implied(..) => Some(self.ast.type_of(self.declaration(node)?)),
            Node::Expr(id) => Some(with_alias(self[id].ty, self.expression_typedef(id))),
            Node::Base { .. } => Some(self.ast.type_of(self.base(node)?.record)),
            Node::Decl(id) => {
                let ty = self.ast.type_of(id);
                if self.ast.variable(id).is_some_and(|it| it.flags.contains(VariableFlags::DEDUCED))
                    && !self[id].is_implicit
                {
                    return Some(ty.named_by(id));
                }
                let is_named_by_itself = ty.alias() == Some(id);
                let ty = if is_named_by_itself { ty.canonical() } else { ty };
                (!ty.is_error()).then(|| self.respell(ty, self.specifiers(id)))
            }
            _ => None,
        }
    }

    pub(crate) fn result_type(&self, function: DeclId) -> Option<Type> {
        if self.function_flags(function).contains(FunctionFlags::DEDUCED_RESULT) {
            return Some(self.ast.function_type(function)?.result);
        }
        Some(self.respell(self.ast.function(function)?.written_result, self.specifiers(function)))
    }

    /// The typedef that `auto` takes over from its initialiser.
    pub(super) fn deduced_typedef(&self, ty: Type) -> Option<DeclId> {
        let value = self.initializer(ty.alias().filter(|_| self.is_auto(ty))?)?;
        self.typedef_of(with_alias(ty.canonical(), self.expression_typedef(self.written(value))))
    }

    /// The typedef that spells this very level of the type.
    #[doc(hidden)]
    pub fn typedef_of(&self, ty: Type) -> Option<DeclId> {
        ty.alias().filter(|&it| {
            self.ast.variable(it).is_none() && self.ast.type_of(it).same_unqualified(ty)
        })
    }

    /// Whether `auto` spells this very level of the type. Its variable then rides along as the alias.
    pub(crate) fn is_auto(&self, ty: Type) -> bool {
        let Some(variable) = ty.alias().filter(|&it| self.ast.variable(it).is_some()) else {
            return false;
        };
        let declarator = self.specifiers(variable).range().filter(|&index| {
            matches!(
                self.token_kind(index as u32),
                TokenKind::Star | TokenKind::Amp | TokenKind::AmpAmp
            )
        });
        let mut levels = std::iter::successors(Some(self.ast.type_of(variable)), |&it| {
            self.canonical_inner_type(it)
        });
        levels.nth(declarator.count()).is_some_and(|it| it.same_unqualified(ty))
    }

    /// What a pointer, reference or array is of.
    pub(crate) fn inner_type(&self, ty: Type) -> Option<Type> {
        if let Some(typedef) = self.typedef_of(ty) {
            let named = self.type_of(typedef.into())?;
            return self.inner_type(named.with(ty.qualifiers));
        }
        Some(with_alias(self.canonical_inner_type(ty)?, ty.alias()))
    }

    fn canonical_inner_type(&self, ty: Type) -> Option<Type> {
        match self.ast.kind(ty) {
            TypeKind::Pointer(inner)
            | TypeKind::LValueReference(inner)
            | TypeKind::RValueReference(inner)
            | TypeKind::Complex(inner)
            | TypeKind::MemberPointer { pointee: inner, .. } => Some(inner),
            _ => self.ast.element(ty),
        }
    }

    pub(crate) fn written_type_name(&self, ty: Type) -> String {
        if let Some(typedef) = self.typedef_of(ty) {
            let is_const = ty.is_const() && !self.ast.type_of(typedef).is_const();
            let name = self.full_name(typedef);
            return format!("{}{}", if is_const { "const " } else { "" }, &name[2..]);
        }
        let declarator = match self.ast.kind(ty) {
            TypeKind::Pointer(_) if ty.is_const() => "*const",
            TypeKind::Pointer(_) => "*",
            TypeKind::LValueReference(_) => "&",
            TypeKind::RValueReference(_) => "&&",
            _ => "",
        };
        let inner = self.inner_type(ty).filter(|_| ty.alias().is_some() && !declarator.is_empty());
        match inner.map(|inner| self.written_type_name(inner)) {
            Some(inner) if inner.ends_with('*') => format!("{inner}{declarator}"),
            Some(inner) if !inner.ends_with([')', ']']) => format!("{inner} {declarator}"),
            _ => self.ast.type_name(ty.canonical()),
        }
    }

    /// The tokens before a declaration's name, or after it for `using Name = …`.
    fn specifiers(&self, id: DeclId) -> Span {
        let decl = &self[id];
        match decl.kind {
            DeclKind::Typedef { is_alias_declaration: true, .. } => {
                Span::new(decl.name_token + 1, decl.span.end)
            }
            _ if decl.name == DeclName::Anonymous => decl.span,
            _ => Span::new(decl.span.start, decl.name_token),
        }
    }

    fn respell(&self, ty: Type, tokens: Span) -> Type {
        if self.typedef_of(ty).is_some() {
            return ty;
        }
        let is_level = |typedef: &&DeclId| {
            let mut levels = std::iter::successors(Some(ty), |&it| self.canonical_inner_type(it));
            let named = self.ast.type_of(**typedef);
            self[**typedef].name_token < tokens.start && levels.any(|it| it.same_unqualified(named))
        };
        let names = (tokens.start..tokens.end)
            .take_while(|&index| self.token_kind(index) != TokenKind::LBrace)
            .filter(|&index| self.token_kind(index) == TokenKind::Identifier)
            .filter(|&index| {
                let before = self.token_kind(index.saturating_sub(1));
                !matches!(before, TokenKind::KwStruct | TokenKind::KwUnion | TokenKind::KwEnum)
            });
        let mut candidates =
            names.filter_map(|index| self.typedefs().get(&self.token(index).symbol));
        with_alias(ty, candidates.find_map(|typedefs| typedefs.iter().rfind(is_level)).copied())
    }

    fn typedefs(&self) -> &FxHashMap<Symbol, Vec<DeclId>> {
        self.typedefs.get_or_init(|| {
            let mut typedefs = FxHashMap::<_, Vec<_>>::default();
            for (id, decl) in self.ast.decls.iter() {
                if let (DeclKind::Typedef { .. }, Some(name)) = (&decl.kind, decl.name.identifier())
                {
                    typedefs.entry(name).or_default().push(id);
                }
            }
            typedefs
        })
    }

    /// The typedef in the declaration or cast from which an expression has its type.
    fn expression_typedef(&self, mut id: ExprId) -> Option<DeclId> {
        for _ in 0..MAX_OPERAND_DEPTH {
            let expr = &self[id];
            if let Some(typedef) = self.typedef_of(expr.ty) {
                return Some(typedef);
            }
            id = match expr.kind {
                ExprKind::DeclRef(decl) | ExprKind::Member { member: decl, .. } => {
                    return self.type_of(decl.into())?.alias();
                }
                ExprKind::Cast { style, operand, .. } if style != CastStyle::Implicit => {
                    let written = Span::new(expr.span.start, self[operand].span.start);
                    return self.respell(expr.ty, written).alias();
                }
                ExprKind::Paren(operand)
                | ExprKind::Cast { operand, .. }
                | ExprKind::Unary { operand, .. }
                | ExprKind::Subscript { base: operand, .. }
                | ExprKind::MaterializeTemporary { value: operand, .. } => operand,
                ExprKind::Binary { left, .. } if self.ast.is_pointer(expr.ty) => left,
                _ => return self.result_type(self.ast.direct_callee(id)?)?.alias(),
            };
        }
        None
    }
}

fn with_alias(ty: Type, typedef: Option<DeclId>) -> Type {
    typedef.map_or(ty, |typedef| ty.named_by(typedef))
}
