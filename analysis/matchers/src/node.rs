//! A handle to any part of the typed AST.

use cvet_sema::ast::{ArgumentList, DeclId, ExprId, StmtId, Type};

use super::implied::Role;

/// A declaration, statement, expression, type or other part of a [`Tree`](super::Tree).
///
/// It is a small handle: ask the tree that it came from about it. A matcher also gives the few
/// implicit nodes of Clang that a walk leaves out, such as `ExprWithCleanups`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Node {
    #[doc(hidden)]
    Decl(DeclId),
    /// In a tree, an expression statement is its expression, as in Clang.
    #[doc(hidden)]
    Stmt(StmtId),
    #[doc(hidden)]
    Expr(ExprId),
    #[doc(hidden)]
    Type(Type),
    #[doc(hidden)]
    Initializer { constructor: DeclId, index: usize },
    #[doc(hidden)]
    Base { derived: DeclId, index: usize },
    #[doc(hidden)]
    TemplateArgument { list: ArgumentList, index: usize },
    #[doc(hidden)]
    Capture { lambda: ExprId, index: usize },
    #[doc(hidden)]
    Implied(ExprId, Role),
}

impl Node {
    #[doc(hidden)]
    pub fn decl(self) -> Option<DeclId> {
        if let Node::Decl(id) = self { Some(id) } else { None }
    }

    #[doc(hidden)]
    pub fn stmt(self) -> Option<StmtId> {
        if let Node::Stmt(id) = self { Some(id) } else { None }
    }

    #[doc(hidden)]
    pub fn expr(self) -> Option<ExprId> {
        if let Node::Expr(id) = self { Some(id) } else { None }
    }

    pub(crate) fn ty(self) -> Option<Type> {
        if let Node::Type(ty) = self { Some(ty) } else { None }
    }
}

macro_rules! node_from {
    ($($id:ty => $variant:ident),*) => {$(
        #[doc(hidden)]
        impl From<$id> for Node {
            fn from(id: $id) -> Self {
                Node::$variant(id)
            }
        }
    )*};
}
node_from!(DeclId => Decl, StmtId => Stmt, ExprId => Expr, Type => Type);
