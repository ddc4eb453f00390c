//! Parsing and typing a translation unit.

use cvet_frontend::Switches;
use cvet_frontend::parser::SyntaxErrorKind;
use cvet_ir::Program;
use cvet_sema::{Options, ReportedError, Unit};

use super::problem::{NO_MICROSOFT, NO_MODULES};
use super::{Frontend, Job, MAX_NOTES, Problem};

/// Types the bodies of those system functions that the engine steps into.
pub(crate) fn sema_options() -> Options {
    Options {
        wants_system_body: cvet_ir::lower::wants_body,
        constructed_by: cvet_ir::lower::constructed_by,
        ..Options::default()
    }
}

pub(crate) fn lower(unit: &Unit) -> Program {
    let errors: Vec<_> =
        unit.errors.iter().map(|reported| reported.error.problem.message(&unit.ast)).collect();
    cvet_ir::lower::lower(&unit.ast, &unit.source, &errors)
}

impl Frontend {
    pub fn analyze(&self, job: &Job, options: &Options) -> Result<Unit, Problem> {
        let source = self.preprocess(job)?;
        let (language, target) = (job.options.language, job.options.target.clone());
        self.guarded(job, || {
            cvet_sema::analyze(source, language, target, self.interner.clone(), options)
        })
    }

    /// The first `limit` errors of the unit, and a remark if there are more.
    ///
    /// Errors inside system headers are cvet's own gaps rather than the user's mistakes, so only a
    /// strict run lists them.
    pub fn problems(&self, unit: &Unit, is_strict: bool, limit: usize) -> Vec<Problem> {
        let source = &unit.source;
        let is_shown = |reported: &&ReportedError| {
            !reported.is_consequence()
                && (is_strict
                    || !source.sources.is_in_system_header(source.loc(reported.error.position)))
        };
        let mut problems = self.preprocessor_problems(source);
        if let Some(problem) = self.foreign_dialect(unit, &problems) {
            return vec![problem];
        }
        let total = problems.len() + unit.errors.iter().filter(is_shown).count();
        let errors = unit.errors.iter().filter(is_shown).take(limit);
        problems.extend(errors.map(|error| match self.sema_problem(unit, error) {
            problem if !is_strict && error.is_unsupported() => problem.into_warning(),
            problem => problem,
        }));
        if total > limit {
            // The errors must not be crowded out by warnings.
            problems.sort_by_key(|problem| !problem.is_error);
            problems.truncate(limit);
            let path = source.sources.path(cvet_frontend::FileId::MAIN);
            let message = format!("{} more errors are not shown", total - limit);
            problems.push(Problem::of_file(path, &self.root, message).into_warning());
        }
        problems
    }

    /// The one cause of all the errors in a unit that uses modules or Microsoft's dialect.
    fn foreign_dialect(&self, unit: &Unit, earlier: &[Problem]) -> Option<Problem> {
        let is_module_syntax = |reported: &&ReportedError| {
            matches!(
                reported.error.problem,
                cvet_sema::Problem::Syntax(SyntaxErrorKind::Unsupported("modules"))
            )
        };
        if let Some(first) = unit.errors.iter().find(is_module_syntax) {
            return Some(Problem {
                message: NO_MODULES.to_owned(),
                ..self.sema_problem(unit, first)
            });
        }
        if !unit.ast.language.switches.contains(Switches::MICROSOFT) {
            return None;
        }
        let first = earlier.iter().find(|problem| problem.is_error).cloned();
        let first = first.or_else(|| Some(self.sema_problem(unit, unit.errors.first()?)))?;
        let notes = vec![format!("note: the first error is: {}", first.message)];
        Some(Problem { message: NO_MICROSOFT.to_owned(), notes, ..first })
    }

    fn sema_problem(&self, unit: &Unit, reported: &ReportedError) -> Problem {
        let Unit { source, ast, .. } = unit;
        let message = reported.error.problem.message(ast);
        let mut problem = self.problem(source, source.loc(reported.error.position), message);
        // The outermost request is the one in the user's code, so it is always shown.
        let count = reported.instantiations.len();
        for (index, &(declaration, position)) in reported.instantiations.iter().enumerate() {
            if index < MAX_NOTES || index + 1 == count {
                let message = format!("while instantiating '{}'", ast.qualified_name(declaration));
                problem.note(&Problem::at(
                    source.loc(position),
                    &source.sources,
                    &self.root,
                    message,
                ));
            }
        }
        problem
    }
}
