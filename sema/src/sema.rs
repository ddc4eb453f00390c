//! The state of one analysis, and the context that says where in the program it is.

use cvet_frontend::parser::Parser;
use cvet_frontend::{Preprocessed, Span, Standard, Symbol, Token};

use crate::ast::{Access, Ast, Decl, DeclId, DeclKind, DeclName, Type};
use crate::error::{Error, Problem, ReportedError, Res, fail};
use crate::names::{ScopeId, Scopes};
use crate::{Options, builtins, consteval, decl, expr, lambda, special, stmt, template};

/// How deep expressions, blocks, types and instantiations may nest, all told.
const NESTING_LIMIT: u32 = 10_000;

pub(crate) struct Sema<'s> {
    pub ast: Ast,
    pub parser: &'s Parser<'s>,
    pub source: &'s Preprocessed,
    pub options: Options,
    pub context: Context,
    pub errors: Vec<ReportedError>,
    pub scopes: Scopes<'s>,
    pub decls: decl::State<'s>,
    pub templates: template::State<'s>,
    pub exprs: expr::State,
    pub evaluator: consteval::State,
    pub specials: special::State,
    pub builtins: builtins::State,
    pub bodies: stmt::State,
    pub lambdas: lambda::State<'s>,
    nesting: u32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Context {
    pub scope: ScopeId,
    /// The innermost namespace, record or function.
    pub owner: DeclId,
    /// The defining declaration of the function whose body this is.
    pub function: Option<DeclId>,
    /// The type of `*this`.
    pub this_type: Option<Type>,
    pub is_unevaluated: bool,
    /// An error here only makes a substitution fail.
    pub is_substituting: bool,
    pub is_instantiation: bool,
    pub is_extern_c: bool,
    /// That of the next member declared.
    pub access: Access,
}

impl Context {
    /// Directly inside `owner`, with nothing inherited from the surrounding code.
    pub fn new(scope: ScopeId, owner: DeclId) -> Self {
        Context {
            scope,
            owner,
            function: None,
            this_type: None,
            is_unevaluated: false,
            is_substituting: false,
            is_instantiation: false,
            is_extern_c: false,
            access: Access::Public,
        }
    }
}

impl<'s> Sema<'s> {
    pub fn new(
        ast: Ast,
        parser: &'s Parser<'s>,
        source: &'s Preprocessed,
        options: Options,
    ) -> Self {
        let scopes = Scopes::new(ast.root);
        Sema {
            context: Context::new(ScopeId::GLOBAL, ast.root),
            ast,
            parser,
            source,
            options,
            errors: Vec::new(),
            scopes,
            decls: Default::default(),
            templates: Default::default(),
            exprs: Default::default(),
            evaluator: Default::default(),
            specials: Default::default(),
            builtins: Default::default(),
            bodies: Default::default(),
            lambdas: Default::default(),
            nesting: 0,
        }
    }

    pub fn finish(self) -> (Ast, Vec<ReportedError>) {
        (self.ast, self.errors)
    }

    pub fn is_cxx(&self) -> bool {
        self.ast.language.is_cxx()
    }

    pub fn at_least(&self, standard: Standard) -> bool {
        self.ast.language.at_least(standard)
    }

    /// The token at `index`, or `Eof` past the end.
    pub fn token(&self, index: u32) -> Token {
        let tokens = &self.source.tokens;
        tokens[(index as usize).min(tokens.len() - 1)]
    }

    pub fn intern(&self, text: &str) -> Symbol {
        self.ast.interner.intern(text)
    }

    pub fn is_in_system_header(&self, position: u32) -> bool {
        self.source.sources.is_in_system_header(self.source.loc(position))
    }

    /// Records an error, and marks the current function as partly understood.
    pub fn report(&mut self, error: Error) {
        if matches!(error.problem, Problem::EmptyPack) {
            return;
        }
        let is_dependent = self.is_typing_uninstantiated();
        let error =
            if is_dependent { Error { problem: Problem::Poisoned, ..error } } else { error };
        let index = self.errors.len() as u32;
        if let Some(function) = self.context.function.and_then(|id| self.ast.function_mut(id)) {
            function.first_error.get_or_insert(index);
        }
        self.errors.push(ReportedError { error, instantiations: self.templates.backtrace() });
    }

    /// Reports the error, if that is what `result` is.
    pub fn reported<T>(&mut self, result: Res<T>) -> Option<T> {
        result.map_err(|error| self.report(error)).ok()
    }

    pub fn nested<T>(&mut self, span: Span, work: impl FnOnce(&mut Self) -> Res<T>) -> Res<T> {
        if self.nesting >= NESTING_LIMIT {
            return fail(
                span,
                Problem::LimitExceeded { what: "nesting", limit: NESTING_LIMIT.into() },
            );
        }
        self.nesting += 1;
        let result = work(self);
        self.nesting -= 1;
        result
    }

    pub fn with_context<T>(&mut self, context: Context, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.context, context);
        let result = work(self);
        self.context = outer;
        result
    }

    pub fn in_scope<T>(&mut self, scope: ScopeId, work: impl FnOnce(&mut Self) -> T) -> T {
        self.with_context(Context { scope, ..self.context }, work)
    }

    pub fn in_block_scope<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let scope = self.scopes.add_block(self.context.scope);
        self.in_scope(scope, work)
    }

    pub fn unevaluated<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.with_context(Context { is_unevaluated: true, ..self.context }, work)
    }

    pub fn substituting<T>(&mut self, work: impl FnOnce(&mut Self) -> Res<T>) -> Res<T> {
        self.with_context(Context { is_substituting: true, ..self.context }, work)
    }

    /// A declaration that belongs to the current owner, and that no lookup finds yet.
    pub fn new_decl(
        &mut self,
        name: DeclName,
        span: Span,
        name_token: u32,
        kind: DeclKind,
    ) -> DeclId {
        let mut decl = Decl::new(name, span, name_token, kind);
        decl.parent = Some(self.context.owner);
        decl.access = self.context.access;
        self.ast.decls.alloc(decl)
    }
}
