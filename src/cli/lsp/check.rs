//! Analyzes one document, with the open documents laid over the disk.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::diagnostics::{Finding, findings};
use super::snapshot::{Buffer, Snapshot};
use crate::cli::input::Compilation;
use crate::command::project::Project;
use crate::threads::contain;
use crate::{Analysis, Cancellation, CompileCommand, Error};

pub(super) struct Checker {
    pub analysis: Analysis,
    pub compilation: Compilation,
}

pub(super) struct Job {
    pub document: PathBuf,
    /// How the document is compiled. Looking that up reads the whole project's commands.
    pub command: Option<CompileCommand>,
    pub buffers: BTreeMap<PathBuf, Buffer>,
    pub cancellation: Cancellation,
}

impl Checker {
    /// Fills in the job's command, if it lacks one. Whatever goes wrong becomes a finding.
    pub fn check(&self, job: &mut Job) -> Vec<Finding> {
        let outcome = contain(|| self.analyze(job).map_err(|error| error.to_string()));
        outcome.flatten().unwrap_or_else(|message| vec![Finding::failure(&message)])
    }

    fn analyze(&self, job: &mut Job) -> Result<Vec<Finding>, Error> {
        if job.command.is_none() {
            job.command = self.command(&job.document)?;
        }
        let mut analysis = self.analysis.clone().cancellation(job.cancellation.clone());
        for (path, buffer) in &job.buffers {
            analysis = analysis.source(path, buffer.text.as_bytes());
        }
        let outcome = analysis.run(job.command.as_slice())?;
        let sources = analysis.files.sources(&analysis.root);
        Ok(findings(
            &outcome,
            &job.document,
            &Snapshot::new(&analysis.root, &job.buffers, &sources),
        ))
    }

    fn command(&self, document: &Path) -> Result<Option<CompileCommand>, Error> {
        let Compilation { database, flags } = &self.compilation;
        let project = match database {
            Some(path) => Project {
                commands: CompileCommand::from_database(path)?,
                guesses_folders: flags.is_empty(),
            },
            None => Project::around(document)?,
        };
        Ok(project
            .commands_for(document, &self.analysis.root)?
            .into_iter()
            .next()
            .map(|it| it.flags(flags)))
    }
}
