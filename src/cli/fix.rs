//! `--fix`, `--unsafe-fixes` and `--diff` of `cvet check`.

use cvet_reports::{Diff, FixSafety, Report};

use super::{Status, counted, print, report_problems, say};
use crate::fix::rounds::Fixer;
use crate::fix::{commit, patch};
use crate::{Analysis, CompileCommand};

#[derive(clap::Args)]
pub(super) struct Fixing {
    /// Apply the safe fixes, and report what is left
    #[arg(long)]
    fix: bool,
    /// With --fix or --diff, also take the fixes that may change behaviour; alone, it implies --fix
    #[arg(long)]
    unsafe_fixes: bool,
    /// Print what --fix would change as a patch, in place of the reports, and change nothing
    #[arg(long, conflicts_with_all = ["format", "path"])]
    pub diff: bool,
}

impl Fixing {
    /// Fixes the files or prints the patch, if either was asked for.
    pub fn run(
        &self,
        analysis: &Analysis,
        commands: &[CompileCommand],
        baseline: Option<&[Report]>,
    ) -> anyhow::Result<Status> {
        if !(self.fix || self.unsafe_fixes || self.diff) {
            return Ok(Status::Clean);
        }
        // With a cache, later rounds analyze only the units that changed.
        let scratch = tempfile::tempdir();
        let analysis = analysis.clone().cross_translation_unit(false);
        let mut analysis = scratch.iter().fold(analysis, Analysis::cache);
        analysis.files.pin();
        // Only lint checks have fixes.
        let others = analysis.choices.registry.iter().filter_map(|entry| entry.info());
        let others: Vec<_> = others.map(|info| info.name).collect();
        let analysis = others.into_iter().fold(analysis, Analysis::disable);
        let select = |reports: Vec<Report>| match baseline {
            Some(baseline) => Diff::between(baseline, &reports).new,
            None => reports,
        };
        let allowed = if self.unsafe_fixes { FixSafety::Unsafe } else { FixSafety::Safe };
        let mut repairs =
            Fixer { analysis: &analysis, commands, allowed, select: &select }.run()?;
        let mut status = Status::Clean;
        if self.diff {
            print(|out| patch::write(&repairs, out))?;
            let has_changes =
                if repairs.files.is_empty() { Status::Clean } else { Status::Reports };
            status = report_problems(&repairs.problems).max(has_changes);
        } else {
            commit::write(&mut repairs);
        }
        for (name, reason) in &repairs.refused {
            say(format_args!("{name}: error: left untouched, because {reason}"));
            status = Status::Failure;
        }
        for (name, error) in &repairs.half_fixed {
            say(format_args!(
                "{name}: error: it has half of a fix, and cannot be restored: {error}"
            ));
        }
        let count = repairs.files.values().map(|file| file.fix_count).sum();
        let verb = if self.diff { "Would fix" } else { "Fixed" };
        say(format_args!(
            "{verb} {} in {}.",
            counted(count, "report"),
            counted(repairs.files.len(), "file")
        ));
        Ok(status)
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn a_file_that_changed_after_it_was_analyzed_is_left_untouched() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name| folder.path().join(name);
        let commands = ["a.cpp", "b.cpp"].map(|name| {
            fs::write(path(name), "int *p = 0;\n").unwrap();
            CompileCommand::new(path(name))
        });
        let mut analysis = Analysis::new(folder.path()).enable("modernize-use-nullptr");
        analysis.files.pin();
        let edit_meanwhile = |reports| {
            fs::write(path("a.cpp"), "// edited\nint *p = 0;\n").unwrap();
            reports
        };
        let (commands, allowed) = (&commands, FixSafety::Safe);
        let fixer = Fixer { analysis: &analysis, commands, allowed, select: &edit_meanwhile };
        let mut repairs = fixer.run().unwrap();
        commit::write(&mut repairs);
        assert_eq!(repairs.refused["a.cpp"], "it changed after it was analyzed");
        assert_eq!(fs::read_to_string(path("a.cpp")).unwrap(), "// edited\nint *p = 0;\n");
        assert_eq!(fs::read_to_string(path("b.cpp")).unwrap(), "int *p = nullptr;\n");
    }
}
