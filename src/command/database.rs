//! `compile_commands.json`, and `compile_flags.txt`.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize, Serializer};

use super::precompiled::PrecompiledHeaders;
use super::{CompileCommand, Flags, SourceKind, program, project};
use crate::{Error, storage};

pub(crate) const FILE_NAME: &str = "compile_commands.json";
pub(super) const FLAGS_FILE_NAME: &str = "compile_flags.txt";

#[derive(Serialize, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Entry {
    #[serde(serialize_with = "as_text")]
    pub file: PathBuf,
    #[serde(default, serialize_with = "as_text")]
    pub directory: PathBuf,
    #[serde(default)]
    pub arguments: Option<Vec<String>>,
    #[serde(default, skip_serializing)]
    pub command: Option<String>,
}

fn as_text<S: Serializer>(path: &Path, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(&path.display())
}

pub(super) fn read(path: &Path) -> Result<Vec<CompileCommand>, Error> {
    let has_only_flags = !path.join(FILE_NAME).exists() && path.join(FLAGS_FILE_NAME).is_file();
    let name = if has_only_flags { FLAGS_FILE_NAME } else { FILE_NAME };
    let path = if path.is_dir() { path.join(name) } else { path.to_owned() };
    let mut text = storage::read_text(&path)?;
    let folder = path.parent().unwrap_or(Path::new("")).join(".");
    if path.ends_with(FLAGS_FILE_NAME) {
        return with_common_flags(&text, &folder);
    }
    // Joining the fragments of `clang -MJ` leaves a comma after the last, which Clang's tools take.
    let entries = text.trim_end().strip_suffix(']').map(str::trim_end);
    if let Some(entries) = entries.and_then(|entries| entries.strip_suffix(',')) {
        text = format!("{entries}]");
    }
    let entries: Vec<Entry> = serde_json::from_str(&text)
        .map_err(|error| Error::invalid(&path, format!("not a compilation database: {error}")))?;
    commands(entries, &folder).map_err(|message| Error::invalid(&path, message))
}

/// Each line is one argument for every source below the folder.
fn with_common_flags(text: &str, folder: &Path) -> Result<Vec<CompileCommand>, Error> {
    let flags = || text.lines().map(str::trim).filter(|line| !line.is_empty());
    let folder = CompileCommand::new(folder).file;
    let sources = project::source_files(&folder)?.into_iter();
    Ok(sources.map(|file| CompileCommand::in_directory(&folder, file).flags(flags())).collect())
}

/// The entries that compile C or C++. Relative directories start at `folder`.
pub(crate) fn commands(entries: Vec<Entry>, folder: &Path) -> Result<Vec<CompileCommand>, String> {
    let (mut commands, mut precompiled) = (Vec::new(), PrecompiledHeaders::default());
    for Entry { file, directory, arguments, command } in entries {
        let fault = |fault| format!("the entry for '{}' has {fault}", file.display());
        let words = match (arguments, command) {
            (Some(arguments), _) => arguments,
            (_, Some(line)) => shlex::split(&line).ok_or_else(|| fault("an unclosed quote"))?,
            (None, None) => return Err(fault("neither `arguments` nor `command`")),
        };
        let mut command = CompileCommand::in_directory(folder.join(directory), &file);
        let from_variables = program::options_from_variables(&words);
        let mut words = program::without_launchers(&words);
        if let [compiler, rest @ ..] = words
            && !compiler.starts_with('-')
        {
            command = command.compiler(compiler);
            words = rest;
        }
        command = command.flags(words).flags(from_variables);
        match Flags::of(&command).kind {
            SourceKind::Source => commands.push(command),
            SourceKind::Header => precompiled.add(&command),
            SourceKind::Other => {}
        }
    }
    commands.iter_mut().for_each(|command| precompiled.substitute(command));
    Ok(commands)
}
