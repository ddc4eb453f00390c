//! What nearly every check needs.

pub(super) use cvet_frontend::{FileRange, Span, Standard, TokenKind};
pub(super) use cvet_reports::FixSafety::{Safe, Unsafe};
pub(super) use cvet_reports::Severity;
pub(super) use cvet_sema::ast::*;

pub(super) use crate::lint::context::safe_if;
pub(super) use crate::lint::definition::{Builtin, for_matches};
pub(super) use crate::lint::options::{Form, LintOption};
pub(super) use crate::lint::precedence::Precedence;
pub(super) use crate::lint::{Edits, LintCheck, LintContext};
pub(super) use crate::matchers::library::*;
pub(super) use crate::matchers::{Kind, Match, Matcher, Node, Tree};
