//! What nearly every check needs.

pub(super) use cvet_frontend::{FileRange, Span, Standard, TokenKind};
pub(super) use cvet_reports::FixSafety::{Safe, Unsafe};
pub(super) use cvet_reports::Severity;
pub(super) use cvet_sema::ast::*;

pub(super) use crate::context::safe_if;
pub(super) use crate::definition::{Builtin, for_matches};
pub(super) use crate::options::{Form, LintOption};
pub(super) use crate::{Edits, LintCheck, LintContext};
pub(super) use cvet_matchers::inspect::precedence::Precedence;
pub(super) use cvet_matchers::library::*;
pub(super) use cvet_matchers::{Kind, Match, Matcher, Node, Tree};
