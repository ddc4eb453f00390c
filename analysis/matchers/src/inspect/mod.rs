//! What lint checks ask of a [`Tree`](crate::Tree) beyond matching, and the edits that they make.

pub mod classes;
pub mod dependence;
pub mod edits;
pub mod effects;
pub mod mutation;
pub mod phrases;
pub mod precedence;
pub mod text;
pub mod unseen;
