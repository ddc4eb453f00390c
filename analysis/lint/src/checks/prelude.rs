//! What nearly every check needs.

pub(super) use std::path::Path;

pub(super) use cvet_frontend::{
    FileId, FileRange, Language, Span, Standard, Symbol, Token, TokenKind,
};
pub(super) use cvet_reports::FixSafety::{Safe, Unsafe};
pub(super) use cvet_reports::Severity;
pub(super) use cvet_sema::ast::*;
pub(super) use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use crate::context::safe_if;
pub(super) use crate::definition::{Builtin, for_matches, for_unit};
pub(super) use crate::options::{Form, LintOption};
pub(super) use crate::syntax::*;
pub(super) use crate::{Edits, LintCheck, LintContext, Place};
pub(super) use cvet_matchers::inspect::precedence::Precedence;
pub(super) use cvet_matchers::inspect::text::comments;
pub(super) use cvet_matchers::inspect::unseen::{Directive, Unseen, pieces};
pub(super) use cvet_matchers::library::*;
pub(super) use cvet_matchers::{Kind, Match, Matcher, Node, Tree};
