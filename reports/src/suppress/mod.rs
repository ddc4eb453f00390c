//! Comments in the source that hide reports.

mod comments;
mod directive;

use std::collections::HashMap;

pub(crate) use comments::comments;
use directive::{Dialect, Directive, Effect};

use crate::text::Texts;
use crate::{Location, Report, Severity, Sources};

/// The name of the opt-in check for comments that hide nothing.
pub const UNUSED_SUPPRESSION: &str = "cvet.UnusedSuppression";

/// Applies suppression comments, and remembers which of them were needed.
pub struct Suppressor<'a> {
    texts: Texts<'a>,
    files: HashMap<String, Vec<Directive>>,
}

impl<'a> Suppressor<'a> {
    pub fn new(sources: &'a dyn Sources) -> Self {
        Self { texts: Texts::new(sources), files: HashMap::new() }
    }

    /// Removes the suppressed reports and marks the confirmed ones. Returns how many it removed.
    pub fn apply(&mut self, reports: &mut Vec<Report>) -> usize {
        let count = reports.len();
        reports.retain_mut(|report| {
            // A comment in a macro's definition covers every use of the macro.
            let macros = report.macro_expansions.iter().filter_map(|it| it.location.as_ref());
            // A comment that was written for the report's former place still holds.
            let former = report.hashed_as.as_ref().map(|it| &it.location);
            let places = std::iter::once(&report.location).chain(former).chain(macros);
            let effects: Vec<_> = places.flat_map(|it| self.effects(it, &report.checker)).collect();
            let hidden = effects.contains(&Effect::Hide);
            for effect in effects {
                if let Effect::Confirm(reason) = effect {
                    report.confirmed = Some(reason);
                }
            }
            !hidden
        });
        count - reports.len()
    }

    /// Reports the comments in `file` that [`Self::apply`] had no use for.
    ///
    /// A comment is spared if it may be meant for a `disabled` checker, or for another tool's.
    pub fn unused(&mut self, file: &str, enabled: &[&str], disabled: &[&str]) -> Vec<Report> {
        let Some(text) = self.texts.get(file) else { return Vec::new() };
        let report = |directive: &Directive| {
            let spelling = String::from_utf8_lossy(&text.bytes()[directive.span.clone()]);
            let message = format!("'{spelling}' {}", complaint(directive, enabled, disabled)?);
            let (line, column) = text.position(directive.span.start);
            let (end_line, end_column) = text.position(directive.span.end);
            let location = Location::new(file, line, column).until(end_line, end_column);
            Some(Report::new(UNUSED_SUPPRESSION, Severity::Style, message, location))
        };
        self.directives(file).iter().filter_map(report).collect()
    }

    fn effects(&mut self, location: &Location, checker: &str) -> Vec<Effect> {
        let Some(text) = self.texts.get(&location.file) else { return Vec::new() };
        let offset = text.offset(location.line, location.column);
        let directives = self.directives(&location.file).iter_mut();
        let applying = directives.filter(|it| it.covered.contains(&offset) && it.names(checker));
        let take = |directive: &mut Directive| {
            directive.used = true;
            directive.effect.clone()
        };
        applying.map(take).collect()
    }

    fn directives(&mut self, file: &str) -> &mut [Directive] {
        let read = || self.texts.get(file).map(|text| directive::directives(&text));
        self.files.entry(file.to_owned()).or_insert_with(|| read().unwrap_or_default())
    }
}

fn complaint(directive: &Directive, enabled: &[&str], disabled: &[&str]) -> Option<&'static str> {
    let names_any = |checkers: &[&str]| checkers.iter().any(|checker| directive.names(checker));
    if directive.effect == Effect::Unpaired {
        Some("has no partner that names the same checkers, so it suppresses nothing")
    } else if directive.used || (directive.names.is_some() && names_any(disabled)) {
        None
    } else if names_any(enabled) {
        Some("is unused: it no longer suppresses anything")
    } else {
        (directive.dialect == Dialect::Cvet).then_some("is unused: it names no checker of cvet")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{MacroExpansion, MemorySources};

    const CHECKER: &str = "core.NullDereference";

    fn sources(text: &str) -> MemorySources {
        let mut sources = MemorySources::default();
        sources.insert("a.c", text);
        sources
    }

    /// A report on each line that holds `hide` or `show`.
    fn reports(text: &str) -> Vec<Report> {
        let marked =
            (1..).zip(text.lines()).filter(|it| it.1.contains("hide") || it.1.contains("show"));
        let report = |(line, code)| {
            Report::new(CHECKER, Severity::High, code, Location::new("a.c", line, 1))
        };
        marked.map(report).collect()
    }

    #[track_caller]
    fn assert_hides_as_marked(text: &str) {
        for text in [text.to_owned(), text.replace('\n', "\r\n")] {
            let (mut kept, mut expected) = (reports(&text), reports(&text));
            expected.retain(|report| report.message.contains("show"));
            Suppressor::new(&sources(&text)).apply(&mut kept);
            assert_eq!(kept, expected);
        }
    }

    #[test]
    fn cvet_comments_cover_their_line_or_the_next() {
        assert_hides_as_marked(
            "hide; // cvet: ignore[core.NullDereference] checked above
             show;
             // cvet: ignore[unix.Malloc, core.*] a reason
             // that goes on

             hide;
             show; // cvet: ignore[unix.Malloc]
             hide; /* cvet: ignore[core] */
             hide; // cvet: ignore
             show; // cvet: ignore[core.NullDereference
             show; // cvet: ignored
             show(\"// cvet: ignore\");",
        );
    }

    #[test]
    fn clang_tidy_comments() {
        assert_hides_as_marked(
            "hide; // NOLINT
             hide; // NOLINT(google-*, clang-analyzer-core.NullDereference): why
             show; // NOLINT(google-*)
             hide; // NOLINT(clang-analyzer-*,-*Null*)
             hide; // NOLINT-because
             hide; // NOLINT_reason
             show; // NOLINTS
             hide; // NOLINT[other]
             hide; // NOLINT(other
             hide; // NOLINT(core.**)
             show; // NOLINT(all)
             show; // NOLINT(other core.NullDereference)
             show; /* NOLINTBEGIN */
             hide; /* NOLINTEND */
             show; // NOLINT()
             // NOLINTNEXTLINE(*)
             hide;
             show;
             // NOLINTBEGIN(core.*)
             // NOLINTBEGIN(other)
             hide;
             // NOLINTEND(other)
             hide;
             // NOLINTEND(core.*)
             show;
             // NOLINTBEGIN
             show;",
        );
    }

    #[test]
    fn codechecker_comments() {
        assert_hides_as_marked(
            "// codechecker_suppress [all] why
             hide;
             /* codechecker_false_positive [NullDereference]
              * why */
             hide;
             // codechecker_intentional [core.NullDereference] why
             // codechecker_suppress [deadcode.DeadStores] why
             hide;
             // codechecker_suppress [unix.Malloc,
             //   core.NullDereference] why
             hide;
             show; // codechecker_suppress [all] why
             show;
             // codechecker_suppress [all] why

             show;
             // We once had codechecker_suppress [all] here
             show;
             // codechecker_suppress [core.*] why
             show;
             // codechecker_suppress [unix.Malloc] why
             show;",
        );
    }

    #[test]
    fn a_confirmed_report_stays_with_its_reason() {
        let text = "/* codechecker_confirmed [all] crashes\n * daily */\nshow;";
        let mut reports = reports(text);
        assert_eq!(Suppressor::new(&sources(text)).apply(&mut reports), 0);
        assert_eq!(reports[0].confirmed.as_deref(), Some("crashes daily"));
    }

    #[test]
    fn a_comment_in_a_macro_covers_its_uses() {
        let text = "#define GET(p) *p // NOLINT\nhide;";
        let mut reports = reports(text);
        let location = Some(Location::new("a.c", 1, 16));
        reports[0].macro_expansions.push(MacroExpansion {
            name: "GET".into(),
            location,
            expansion: None,
        });
        assert_eq!(Suppressor::new(&sources(text)).apply(&mut reports), 1);
    }

    #[test]
    fn only_comments_for_checkers_that_ran_are_unused() {
        let text = "hide; // NOLINT
                    a; // cvet: ignore[core.NullDereference]
                    b; // cvet: ignore[unix.Malloc]
                    c; // NOLINT(runtime/int)
                    d; // cvet: ignore[core.Nul]
                    // NOLINTEND";
        let sources = sources(text);
        let mut suppressor = Suppressor::new(&sources);
        suppressor.apply(&mut reports(text));
        let unused = suppressor.unused("a.c", &[CHECKER], &["unix.Malloc"]);
        assert_eq!(unused.iter().map(|it| it.location.line).collect::<Vec<_>>(), [2, 5, 6]);
    }
}
