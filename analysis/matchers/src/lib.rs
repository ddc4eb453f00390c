//! Patterns over the typed AST, in the vocabulary of Clang's AST matchers.
//!
//! A [`Matcher`] is built from the functions of [`library`], or read from text, and runs on a
//! [`Tree`]. Matchers are plain values that a small interpreter walks, so they need no generics and
//! the two forms cannot drift apart.

#![warn(missing_docs)]

mod children;
mod implied;
#[doc(hidden)]
pub mod inspect;
#[doc(hidden)]
mod kind;
pub mod library;
mod matcher;
mod names;
mod node;
mod parse;
mod parts;
mod source;
mod tree;
mod written_types;

#[doc(hidden)]
pub use kind::Kind;
pub use matcher::{Match, Matcher, Traversal};
pub use node::Node;
pub use parse::{MatcherError, NamedMatchers};
pub use tree::Tree;
