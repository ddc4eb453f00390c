//! The typed AST, in Clang's vocabulary.
//!
//! Nodes live in arenas and name each other by index. The arenas also hold leftovers of tentative
//! work, so walk from [`Ast::root`] and never iterate over `exprs` or `stmts`. Templates appear
//! as their instantiations. Only one that has none is typed with placeholders, so that its
//! declarations may have dependent types.

mod decl;
mod dump;
mod expr;
mod fold;
mod members;
mod print;
mod queries;
mod sizes;
mod spelling;
mod stmt;
mod types;
mod value;
mod walk;

use std::ops::{Index, IndexMut};
use std::sync::Arc;

use cvet_frontend::{Interner, Language, Span, Symbol, Target};
use la_arena::{Arena, Idx};
use rustc_hash::{FxHashMap, FxHashSet};

pub use decl::*;
pub use expr::*;
pub use fold::ArithmeticFault;
pub use sizes::wrap_to_width;
pub use stmt::*;
pub use types::*;
pub use value::*;
pub use walk::Node;

pub type DeclId = Idx<Decl>;
pub type ExprId = Idx<Expr>;
pub type StmtId = Idx<Stmt>;

pub struct Ast {
    pub language: Language,
    pub target: Target,
    pub interner: Arc<Interner>,
    pub types: Types,
    pub decls: Arena<Decl>,
    pub exprs: Arena<Expr>,
    pub stmts: Arena<Stmt>,
    /// The global namespace.
    pub root: DeclId,
    /// Every function definition whose body was typed, in the order of typing.
    pub bodies: Vec<DeclId>,
    /// The constant array bounds that are written outside system headers. Types keep only their values.
    pub array_bounds: Vec<ExprId>,
    /// By first declaration, what the functions that `Options::constructed_by` names build.
    /// `None` if that could not be typed.
    pub forwarded: FxHashMap<DeclId, Option<Forwarded>>,
    /// By the declaration that has the body.
    pub coroutines: FxHashMap<DeclId, Coroutine>,
    /// By first declaration, the system functions that `Options::wants_system_body` asked for.
    pub followed: FxHashSet<DeclId>,
    /// By first declaration. See [`Ast::constant_value`].
    pub(crate) constants: FxHashMap<DeclId, Value>,
}

/// The initialisation of an object from the arguments of a library function.
pub struct Forwarded {
    /// The sources of the opaque values that stand for the arguments.
    pub parameters: Vec<ExprId>,
    pub value: ExprId,
}

impl Ast {
    pub fn new(language: Language, target: Target, interner: Arc<Interner>) -> Self {
        let mut decls = Arena::new();
        let global = DeclKind::Namespace(Namespace::default());
        let root =
            decls.alloc(Decl::new(DeclName::Anonymous, Span { start: 0, end: 0 }, 0, global));
        Ast {
            language,
            target,
            interner,
            types: Types::new(),
            decls,
            exprs: Arena::new(),
            stmts: Arena::new(),
            root,
            bodies: Vec::new(),
            array_bounds: Vec::new(),
            followed: FxHashSet::default(),
            forwarded: FxHashMap::default(),
            coroutines: FxHashMap::default(),
            constants: FxHashMap::default(),
        }
    }

    pub fn text(&self, symbol: Symbol) -> &str {
        self.interner.text(symbol)
    }

    pub fn add_expr(&mut self, kind: ExprKind, ty: Type, category: Category, span: Span) -> ExprId {
        self.exprs.alloc(Expr { kind, ty, category, span })
    }

    pub fn add_stmt(&mut self, kind: StmtKind, span: Span) -> StmtId {
        self.stmts.alloc(Stmt { kind, span })
    }
}

macro_rules! index_by {
    ($id:ty, $node:ty, $arena:ident) => {
        impl Index<$id> for Ast {
            type Output = $node;
            fn index(&self, id: $id) -> &$node {
                &self.$arena[id]
            }
        }
        impl IndexMut<$id> for Ast {
            fn index_mut(&mut self, id: $id) -> &mut $node {
                &mut self.$arena[id]
            }
        }
    };
}
index_by!(DeclId, Decl, decls);
index_by!(ExprId, Expr, exprs);
index_by!(StmtId, Stmt, stmts);
