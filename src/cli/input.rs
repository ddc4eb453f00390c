//! The arguments by which commands are given source files.

use std::env;
use std::path::{Path, PathBuf};

use anyhow::Context;

use crate::CompileCommand;
use crate::frontend::{Files, Frontend, Purpose};
use crate::storage::Cache;
use crate::toolchain::Toolchains;

/// How the named files are compiled.
#[derive(clap::Args, Clone, Debug, Default)]
pub(super) struct Compilation {
    /// Take the flags from this compile_commands.json, or from the one in this folder
    #[arg(short = 'p', value_name = "DIR_OR_FILE")]
    pub database: Option<PathBuf>,
    /// Compiler flags, such as -I, -D and -std
    #[arg(last = true, value_name = "FLAGS")]
    pub flags: Vec<String>,
}

impl Compilation {
    /// One command for each file.
    pub fn commands(&self, files: &[PathBuf]) -> anyhow::Result<Vec<CompileCommand>> {
        let known = self.database.as_ref().map(CompileCommand::from_database).transpose()?;
        let command = |file: &PathBuf| {
            let plain = CompileCommand::new(file);
            let listed = known.iter().flatten().find(|known| known.file == plain.file);
            listed.cloned().unwrap_or(plain).flags(&self.flags)
        };
        Ok(files.iter().map(command).collect())
    }

    pub fn command(&self, file: &Path) -> anyhow::Result<CompileCommand> {
        Ok(self.commands(&[file.to_owned()])?.swap_remove(0))
    }
}

pub(super) fn current_folder() -> anyhow::Result<PathBuf> {
    env::current_dir().context("cannot find the current folder")
}

pub(super) fn cache_folder() -> Option<PathBuf> {
    let variable = |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let user_caches =
        || variable("XDG_CACHE_HOME").or_else(|| Some(env::home_dir()?.join(".cache")));
    variable("CVET_CACHE_DIR").or_else(|| Some(user_caches()?.join("cvet")))
}

/// A frontend for the files on disk.
pub(super) fn frontend(purpose: Purpose) -> anyhow::Result<Frontend> {
    let toolchains = Toolchains::new(cache_folder().as_deref().map(Cache::new), true);
    Ok(Frontend::new(&current_folder()?, Files::default(), toolchains, purpose))
}
