//! Where tracing is not possible: scripts at the front of `PATH` note each call of a compiler.

use std::path::{Path, PathBuf};
use std::process::ExitStatus;
use std::{env, fs, io};

use super::{entries_of, shell, split_words};
use crate::command::database::Entry;
use crate::command::program;

/// Notes the call, then runs the compiler with the shims taken off the path.
const SCRIPT: &str = r#"#!/bin/sh
name=${0##*/}
printf '%s\0' "$PWD" "$name" "$@" > "$(mktemp "$CVET_SHIMS/calls/XXXXXXXX")"
PATH=$(printf %s "$PATH" | tr : '\n' | grep -vxF "$CVET_SHIMS" | paste -sd : -)
exec "$name" "$@"
"#;

pub(super) fn run(build: &str, entries: &mut Vec<Entry>) -> io::Result<ExitStatus> {
    let shims = tempfile::tempdir()?;
    let calls = shims.path().join("calls");
    fs::create_dir(&calls)?;
    let path: Vec<PathBuf> = env::split_paths(&env::var_os("PATH").unwrap_or_default()).collect();
    for entry in path.iter().flat_map(|folder| folder.read_dir()).flatten().flatten() {
        if program::is_compiler(&entry.file_name().to_string_lossy()) {
            write_script(&shims.path().join(entry.file_name()))?;
        }
    }
    let path = env::join_paths(std::iter::once(shims.path().to_owned()).chain(path));
    let exit = shell(build)
        .env("PATH", path.map_err(io::Error::other)?)
        .env("CVET_SHIMS", shims.path())
        .status()?;
    for call in calls.read_dir()? {
        if let [directory, words @ ..] = &split_words(&fs::read(call?.path())?)[..] {
            entries.extend(entries_of(words, directory.into()));
        }
    }
    Ok(exit)
}

fn write_script(path: &Path) -> io::Result<()> {
    fs::write(path, SCRIPT)?;
    #[cfg(unix)]
    fs::set_permissions(path, std::os::unix::fs::PermissionsExt::from_mode(0o755))?;
    Ok(())
}

#[cfg(test)]
mod tests {
    #[test]
    fn shims_record_a_compiler_on_the_path() {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("a b.c"), "int x;").unwrap();
        let build = format!("cd '{}' && cc -DX=1 -c 'a b.c'", folder.path().display());
        let mut entries = Vec::new();
        assert!(super::run(&build, &mut entries).unwrap().success());
        assert!(folder.path().join("a b.o").exists());
        assert_eq!(entries[0].arguments.as_deref().unwrap(), ["cc", "-DX=1", "-c", "a b.c"]);
    }
}
