//! Semantic analysis: turns preprocessed tokens into a typed AST.
//!
//! Sema pulls declarations and statements from the parser one at a time, and tells it what names
//! mean. It never gives up on a file: what it cannot type becomes an error node and a located error.
//! It does no I/O, and it recurses deeply, so call it on a thread with a large stack.

pub mod ast;
mod builtins;
mod consteval;
mod decl;
mod error;
mod expr;
mod fault;
mod init;
mod lambda;
mod names;
mod overload;
mod sema;
mod special;
mod stmt;
mod template;
mod traits;
mod unit;

use std::sync::Arc;

use cvet_frontend::parser::Parser;
use cvet_frontend::{Interner, Language, Preprocessed, Target};

pub use self::error::{Error, Problem, ReportedError};
pub use self::unit::{Options, Unit};

pub fn analyze(
    source: Preprocessed,
    language: Language,
    target: Target,
    interner: Arc<Interner>,
    options: &Options,
) -> Unit {
    let arena = bumpalo::Bump::new();
    let ast = ast::Ast::new(language, target, Arc::clone(&interner));
    let (ast, errors) = {
        let parser = Parser::new(&source.tokens, &interner, language, &arena);
        let mut sema = sema::Sema::new(ast, &parser, &source, *options);
        sema.translation_unit();
        sema.finish()
    };
    Unit { source, ast, errors }
}
