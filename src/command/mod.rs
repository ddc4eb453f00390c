//! Compile commands: where they come from, and what their flags mean.

pub(crate) mod database;
mod flags;
mod line;
mod precompiled;
pub(crate) mod program;
pub(crate) mod project;
mod response;

use std::path::{Path, PathBuf};

use cvet_frontend::normalize_path;

pub(crate) use self::flags::{Flags, SourceKind};
pub(crate) use self::line::CommandLine;
use crate::Error;

/// How one source file is compiled.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CompileCommand {
    /// Absolute, as is `directory`.
    pub(crate) file: PathBuf,
    pub(crate) directory: PathBuf,
    /// `None` for the machine's own compiler.
    pub(crate) compiler: Option<String>,
    pub(crate) arguments: Vec<String>,
}

impl CompileCommand {
    /// Compiles `file` with no flags, in the current folder, with the machine's own compiler.
    pub fn new(file: impl AsRef<Path>) -> Self {
        Self::in_directory(std::env::current_dir().unwrap_or_default(), file)
    }

    /// Like [`Self::new`], with `file` and the paths in flags starting at `directory`.
    pub fn in_directory(directory: impl AsRef<Path>, file: impl AsRef<Path>) -> Self {
        let directory = directory.as_ref();
        let directory = std::path::absolute(directory).unwrap_or_else(|_| directory.to_owned());
        let directory = resolve(Path::new(""), directory);
        Self { file: resolve(&directory, file), directory, compiler: None, arguments: Vec::new() }
    }

    /// Adds GCC-style flags such as `-Iinclude`. Unknown ones are ignored.
    #[must_use]
    pub fn flags(mut self, flags: impl IntoIterator<Item: Into<String>>) -> Self {
        self.arguments.extend(flags.into_iter().map(Into::into));
        self
    }

    /// Names the compiler that is asked for its target, macros and system headers.
    #[must_use]
    pub fn compiler(mut self, compiler: impl Into<String>) -> Self {
        self.compiler = Some(compiler.into());
        self
    }

    /// Reads the C and C++ entries of a `compile_commands.json`, or of the one in a folder.
    ///
    /// A `compile_flags.txt` stands for all the sources below it.
    pub fn from_database(path: impl AsRef<Path>) -> Result<Vec<Self>, Error> {
        database::read(path.as_ref())
    }

    /// The commands for a source file, a header, or all sources in a folder.
    ///
    /// They come from the project's `compile_commands.json`, which is looked for in the folders
    /// above `path` and in their build folders. Without one, they have no flags.
    pub fn discover(path: impl AsRef<Path>) -> Result<Vec<Self>, Error> {
        let Self { file, directory, .. } = Self::new(path);
        project::Project::around(&file)?.commands_for(&file, &directory)
    }

    /// The absolute path of the source file.
    pub fn file(&self) -> &Path {
        &self.file
    }
}

/// Joins the paths, and drops `.` and `..` without changing which file is meant.
pub(crate) fn resolve(base: &Path, path: impl AsRef<Path>) -> PathBuf {
    let joined = with_original_bytes(base.join(path));
    let normal = normalize_path(&joined);
    // `link/..` is the folder above the link's target.
    if joined.components().any(|component| component == std::path::Component::ParentDir)
        && let Ok(real) = joined.canonicalize()
        && normal.canonicalize().ok().as_ref() != Some(&real)
    {
        return real;
    }
    normal
}

/// Reports and databases hold text, in which a name that is not UTF-8 has replacement characters.
fn with_original_bytes(path: PathBuf) -> PathBuf {
    if !path.to_str().is_some_and(|text| text.contains(char::REPLACEMENT_CHARACTER)) {
        return path;
    }
    path.iter().fold(PathBuf::new(), |folder, name| {
        let plain = folder.join(name);
        let entries = (!plain.exists()).then(|| folder.read_dir().ok()).flatten();
        let original = (entries.into_iter().flatten().flatten())
            .find(|entry| *entry.file_name().to_string_lossy() == *name);
        original.map_or(plain, |entry| entry.path())
    })
}
