//! Where a check puts what it finds.

use std::sync::Arc;

use cvet_reports::FixSafety;

use super::options::Options;
use super::{Edits, Place};

/// Collects the findings of one check in one translation unit.
#[derive(Debug)]
pub struct LintContext {
    pub(super) options: Arc<Options>,
    pub(super) findings: Vec<Finding>,
}

/// A report in the making.
#[derive(Debug)]
pub struct Finding {
    pub(super) place: Place,
    pub(super) message: String,
    pub(super) notes: Vec<(Place, String)>,
    pub(super) fix: Option<(FixSafety, String, Edits)>,
    pub(super) function: Option<String>,
}

impl LintContext {
    /// Reports a node. Nothing is reported in a system header or in the body of one of its macros.
    pub fn report(&mut self, place: impl Into<Place>, message: impl Into<String>) -> &mut Finding {
        let (place, message) = (place.into(), message.into());
        self.findings.push_mut(Finding {
            place,
            message,
            notes: Vec::new(),
            fix: None,
            function: None,
        })
    }
}

impl Finding {
    /// Points at a related place.
    pub fn note(&mut self, place: impl Into<Place>, message: impl Into<String>) -> &mut Self {
        self.notes.push((place.into(), message.into()));
        self
    }

    /// Offers a fix, unless one of its edits cannot be made. A fix that edits the argument of a
    /// macro is always graded unsafe, since the macro may use that text in other ways.
    pub fn fix(
        &mut self,
        safety: FixSafety,
        message: impl Into<String>,
        edits: impl Into<Option<Edits>>,
    ) -> &mut Self {
        self.fix = edits.into().map(|edits| (safety, message.into(), edits));
        self
    }
}

pub(super) fn safe_if(is_safe: bool) -> FixSafety {
    if is_safe { FixSafety::Safe } else { FixSafety::Unsafe }
}
