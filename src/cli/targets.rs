//! What `cvet check` is to analyze: files, folders, a database, a build, or the project at hand.

use std::path::{Path, PathBuf};

use anyhow::{bail, ensure};

use super::input::Compilation;
use super::{Status, log, say};
use crate::analysis::Question;
use crate::command::project::{self, Project};
use crate::command::{CommandLine, Flags, SourceKind, database, resolve};
use crate::{Analysis, CompileCommand, Problem};

#[derive(clap::Args)]
pub(super) struct Targets {
    /// Source files, folders or a compile_commands.json [default: the current project]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Run this build command, and analyze what it compiles
    #[arg(long, value_name = "CMD", conflicts_with = "database")]
    build: Option<String>,
    #[command(flatten)]
    compilation: Compilation,
}

pub(super) struct Found {
    pub commands: Vec<CompileCommand>,
    /// All that the database or the build lists, if only some of it was asked for.
    pub surroundings: Vec<CompileCommand>,
    /// That of the build, if one was run.
    pub status: Status,
}

impl Targets {
    pub fn of_files(paths: Vec<PathBuf>, compilation: Compilation) -> Self {
        Self { paths, build: None, compilation }
    }

    /// Asks the engine about the targets, with the default checkers and the rest of their project.
    pub fn inspect(&self, question: &Question) -> anyhow::Result<(Option<String>, Vec<Problem>)> {
        let mut analysis = Analysis::new(super::input::current_folder()?);
        let found = self.find(&analysis.root)?;
        analysis.surroundings = found.surroundings;
        Ok(analysis.inspect(&found.commands, question)?)
    }

    pub fn find(&self, root: &Path) -> anyhow::Result<Found> {
        let Compilation { database, flags } = &self.compilation;
        let is_database =
            |path: &&PathBuf| path.extension().is_some_and(|extension| extension == "json");
        let (mut databases, mut paths): (Vec<_>, Vec<_>) = self.paths.iter().partition(is_database);
        databases.extend(database);
        // In a build folder, the sources that the build lists lie elsewhere.
        let local = root.join(database::FILE_NAME);
        if self.paths.is_empty() && databases.is_empty() && self.build.is_none() && local.is_file()
        {
            say(format_args!("Using {}", database::FILE_NAME));
            databases.push(&local);
        }
        let (mut given, mut status) = (Vec::new(), Status::Clean);
        for path in &databases {
            given.extend(CompileCommand::from_database(path)?);
        }
        if let Some(build) = &self.build {
            let recording = log::record(build)?;
            status = recording.status;
            given = database::commands(recording.entries, root).map_err(anyhow::Error::msg)?;
        }
        let is_given = self.build.is_some() || !databases.is_empty();
        let given = Project { commands: given, guesses_folders: flags.is_empty() };
        let here = root.to_owned();
        if paths.is_empty() && !is_given {
            paths.push(&here);
        }
        let mut commands = if paths.is_empty() { given.commands.clone() } else { Vec::new() };
        // Flags for named files stand for themselves, whatever database lies around.
        let may_search = !is_given && (flags.is_empty() || self.paths.is_empty());
        let mut found: Option<(PathBuf, Project)> = None;
        for path in &paths {
            if let Some(database) =
                may_search.then(|| project::find_database(&resolve(root, path))).flatten()
            {
                if found.as_ref().is_none_or(|(known, _)| *known != database) {
                    say(format_args!("Using {}", cvet_reports::relative_name(&database, root)));
                    let commands = CompileCommand::from_database(&database)?;
                    if !commands.iter().any(|command| command.file.exists()) {
                        say(
                            "cvet: warning: it lists no source that exists; was the project moved?",
                        );
                    }
                    found = Some((database, Project { commands, ..given.clone() }));
                }
            } else {
                found = None;
            }
            commands.extend(
                found.as_ref().map_or(&given, |(_, project)| project).commands_for(path, root)?,
            );
        }
        let listed = commands.len();
        commands.retain(|command| is_present(command, &paths, root));
        if commands.is_empty() && listed > 0 {
            bail!("none of the files in the compile commands exists; was the project moved?");
        }
        ensure!(listed > 0, "found no C or C++ source files to analyze");
        if let Some(other) = paths.iter().find(|path| is_no_source(path, flags, &commands, root)) {
            bail!(
                "'{}' is not named like a C or C++ file; if it is one, add `-- -x c` or `-- -x c++`",
                other.display()
            );
        }
        let project = found.map_or(given, |(_, project)| project).commands;
        let surroundings =
            project.into_iter().filter(|command| !paths.is_empty() && command.file.exists());
        let with_flags = |command: CompileCommand| command.flags(flags);
        Ok(Found {
            commands: commands.into_iter().map(with_flags).collect(),
            surroundings: surroundings.map(with_flags).collect(),
            status,
        })
    }
}

/// A stale entry of a database is passed over. A missing file that the user named is an error later.
fn is_present(command: &CompileCommand, named: &[&PathBuf], root: &Path) -> bool {
    let is_present =
        command.file.exists() || named.iter().any(|path| resolve(root, path) == command.file);
    if !is_present {
        let name = cvet_reports::relative_name(&command.file, root);
        say(format_args!("{name}: remark: skipped, as it no longer exists"));
    }
    is_present
}

/// Whether neither its name, nor the user's flags, nor its build say what language a file is in.
fn is_no_source(path: &Path, flags: &[String], commands: &[CompileCommand], root: &Path) -> bool {
    let file = resolve(root, path);
    let is_built = |command: &CompileCommand| {
        let inputs = || CommandLine::parse(&command.arguments, &command.directory).inputs;
        command.file == file && inputs().iter().any(|input| input.path == file)
    };
    file.is_file()
        && Flags::of(&CompileCommand::new(&file).flags(flags)).kind == SourceKind::Other
        && !commands.iter().any(is_built)
}
