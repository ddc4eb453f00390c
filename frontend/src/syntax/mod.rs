//! The syntax tree of C and C++.
//!
//! Nodes are `Copy` and live in a `bumpalo` arena of lifetime `'s`. Names are unresolved, so one
//! tree serves every instantiation of a template. Each `{...}` is an unparsed [`Span`] that
//! **includes its braces**; the client asks the parser for what is inside.
//!
//! [`Span`]: crate::Span

mod declaration;
mod declarator;
mod expression;
mod name;
mod specifiers;
mod statement;
mod template;

pub use declaration::*;
pub use declarator::*;
pub use expression::*;
pub use name::*;
pub use specifiers::*;
pub use statement::*;
pub use template::*;
