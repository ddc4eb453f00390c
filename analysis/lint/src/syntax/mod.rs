//! Questions about the tree that several checks ask, and that matchers have no need of.

mod calls;
mod declarations;
mod exceptions;
mod expressions;
mod files;
mod templates;

pub(crate) use calls::*;
pub(crate) use declarations::*;
pub(crate) use exceptions::*;
pub(crate) use expressions::*;
pub(crate) use files::*;
pub(crate) use templates::*;
