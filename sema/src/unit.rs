//! What goes into an analysis, and what comes out.

use cvet_frontend::Preprocessed;

use crate::ast::{Ast, DeclId, Type};
use crate::error::ReportedError;

/// Which function bodies get typed. Those outside the system headers always do: every one that is
/// no template, every instantiation that is used, and unless it is strict, each template that has none.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// Also type every non-template body and check every assertion in the system headers.
    pub is_strict: bool,
    /// Define the classes of system headers, and declare all their member functions, even if
    /// nothing needs them. Matchers may ask about them.
    pub lists_system_members: bool,
    /// Whether to type a used function of the system headers. The depth is 1 where code outside
    /// them uses it, 2 where a function that was wanted does, and so on.
    pub wants_system_body: fn(ast: &Ast, function: DeclId, depth: u32) -> bool,
    /// The type of the object that a system function, whose body is not wanted, builds from its
    /// arguments. See [`Ast::forwarded`].
    pub constructed_by: fn(ast: &Ast, function: DeclId) -> Option<Type>,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            is_strict: false,
            lists_system_members: true,
            wants_system_body: |_, _, _| false,
            constructed_by: |_, _| None,
        }
    }
}

/// A translation unit after analysis.
pub struct Unit {
    pub source: Preprocessed,
    pub ast: Ast,
    /// Those of the parser and of sema. The preprocessor's are in `source`.
    pub errors: Vec<ReportedError>,
}
