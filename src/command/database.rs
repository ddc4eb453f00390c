//! `compile_commands.json`.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize, Serializer};

use super::precompiled::PrecompiledHeaders;
use super::{CompileCommand, Flags, SourceKind, program};
use crate::{Error, storage};

pub(crate) const FILE_NAME: &str = "compile_commands.json";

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
    let path = if path.is_dir() { path.join(FILE_NAME) } else { path.to_owned() };
    let mut text = storage::read_text(&path)?;
    // Joining the fragments of `clang -MJ` leaves a comma after the last, which Clang's tools take.
    let entries = text.trim_end().strip_suffix(']').map(str::trim_end);
    if let Some(entries) = entries.and_then(|entries| entries.strip_suffix(',')) {
        text = format!("{entries}]");
    }
    let entries: Vec<Entry> = serde_json::from_str(&text)
        .map_err(|error| Error::invalid(&path, format!("not a compilation database: {error}")))?;
    let folder = path.parent().unwrap_or(Path::new("")).join(".");
    commands(entries, &folder).map_err(|message| Error::invalid(&path, message))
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
        let mut words = program::without_launchers(&words);
        if let [compiler, rest @ ..] = words
            && !compiler.starts_with('-')
        {
            command = command.compiler(compiler);
            words = rest;
        }
        command = command.flags(words);
        match Flags::of(&command).kind {
            SourceKind::Source => commands.push(command),
            SourceKind::Header => precompiled.add(&command),
            SourceKind::Other => {}
        }
    }
    commands.iter_mut().for_each(|command| precompiled.substitute(command));
    Ok(commands)
}
