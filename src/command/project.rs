//! From what the user names (files, folders, a database, or nothing) to compile commands.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::{CompileCommand, Flags, SourceKind, database, resolve};
use crate::Error;

/// The folders below a project's top in which build tools leave a database.
fn build_folders(top: &Path) -> Vec<PathBuf> {
    let is_build_folder = |folder: &PathBuf| {
        let name = folder.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        name.contains("build") || name == "out"
    };
    let direct: Vec<_> =
        entries(top).unwrap_or_default().into_iter().filter(is_build_folder).collect();
    let nested = direct.iter().flat_map(|folder| entries(folder).unwrap_or_default());
    [top.to_owned(), top.join("build")].into_iter().chain(direct.clone()).chain(nested).collect()
}

/// The database of the project that `path` belongs to.
pub(crate) fn find_database(path: &Path) -> Option<PathBuf> {
    for top in path.ancestors().filter(|top| top.is_dir()) {
        let databases =
            build_folders(top).into_iter().map(|folder| folder.join(database::FILE_NAME));
        let mut candidates = databases.chain([top.join(database::FLAGS_FILE_NAME)]);
        let found = candidates.find(|candidate| candidate.is_file());
        if found.is_some() || top.join(".git").exists() {
            return found;
        }
    }
    None
}

fn entries(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut paths: Vec<_> = folder.read_dir()?.flatten().map(|entry| entry.path()).collect();
    paths.sort();
    Ok(paths)
}

/// The source files below a folder, in order. Hidden folders and build trees are left out.
pub(crate) fn source_files(top: &Path) -> Result<Vec<PathBuf>, Error> {
    files_of_kinds(top, &[SourceKind::Source])
}

pub(crate) fn files_of_kinds(top: &Path, kinds: &[SourceKind]) -> Result<Vec<PathBuf>, Error> {
    let (mut files, mut seen) = (Vec::new(), HashSet::new());
    let real_top = top.canonicalize().map_err(|reason| Error::read(top, reason))?;
    // Links come last, so that a file is listed under its own name if it has one here.
    let (mut pending, mut links) = (vec![top.to_owned()], Vec::new());
    while let Some(path) = pending.pop().or_else(|| links.pop()) {
        // A link to a folder above would take in the neighbours of `top`.
        let is_above = |real: &Path| real != real_top && real_top.starts_with(real);
        if !path.canonicalize().is_ok_and(|real| !is_above(&real) && seen.insert(real)) {
            continue;
        }
        if !path.is_dir() {
            files.push(path);
            continue;
        }
        for entry in entries(&path).map_err(|reason| Error::read(&path, reason))? {
            let name = entry.file_name().unwrap_or_default().to_string_lossy();
            let is_wanted = !name.starts_with('.')
                && name != "CMakeFiles"
                && (kinds.contains(&SourceKind::of_path(&entry).0) || entry.is_dir());
            if is_wanted {
                if entry.is_symlink() { &mut links } else { &mut pending }.push(entry);
            }
        }
    }
    files.sort();
    Ok(files)
}

/// The commands that a build is known to run.
#[derive(Clone, Debug, Default)]
pub(crate) struct Project {
    pub commands: Vec<CompileCommand>,
    /// Whether include folders may be guessed, as the user has named none.
    pub guesses_folders: bool,
}

impl Project {
    /// The project that `path` belongs to. It has no commands if no database is found.
    pub fn around(path: &Path) -> Result<Self, Error> {
        let commands = find_database(path).map(|found| database::read(&found)).transpose()?;
        Ok(Self { commands: commands.unwrap_or_default(), guesses_folders: true })
    }

    /// The commands for a file, or for everything in a folder. Paths start at `root`.
    pub fn commands_for(&self, path: &Path, root: &Path) -> Result<Vec<CompileCommand>, Error> {
        let path = resolve(root, path);
        let listed = self.listed_below(&path);
        if !listed.is_empty() {
            return Ok(listed);
        }
        if !path.is_dir() {
            return Ok(vec![self.guess(&path, root)]);
        }
        // With no build to learn from, try the places where projects keep their headers.
        let places = [("-iquote", "."), ("-iquote", "src"), ("-I", "include")];
        let hints: Vec<String> = places
            .iter()
            .filter(|(_, name)| {
                self.commands.is_empty() && self.guesses_folders && path.join(name).is_dir()
            })
            .map(|(option, name)| format!("{option}{}", path.join(name).display()))
            .collect();
        Ok(source_files(&path)?.iter().map(|file| self.guess(file, root).flags(&hints)).collect())
    }

    fn listed_below(&self, path: &Path) -> Vec<CompileCommand> {
        let select = |is_below: &dyn Fn(&Path) -> bool| -> Vec<_> {
            self.commands.iter().filter(|command| is_below(&command.file)).cloned().collect()
        };
        let listed = select(&|file| file.starts_with(path));
        match path.canonicalize() {
            // The build may have reached the project through a symbolic link.
            Ok(real) if listed.is_empty() => {
                select(&|file| file.canonicalize().is_ok_and(|file| file.starts_with(&real)))
            }
            _ => listed,
        }
    }

    /// A file that the build does not list, such as a header, takes its nearest neighbour's flags.
    fn guess(&self, file: &Path, root: &Path) -> CompileCommand {
        let (kind, is_cxx) = SourceKind::of_path(file);
        let may_be_either = kind != SourceKind::Source && !is_cxx;
        let likeness = |command: &&CompileCommand| {
            let shared = command.file.iter().zip(file).take_while(|(a, b)| a == b).count();
            let has_language = may_be_either || SourceKind::of_path(&command.file).1 == is_cxx;
            (has_language, command.file.file_stem() == file.file_stem(), shared)
        };
        // A database found far above the file is another project's.
        let is_related = |command: &&CompileCommand| {
            let near = [command.directory.parent(), command.file.parent().and_then(Path::parent)];
            near.into_iter().flatten().any(|folder| file.starts_with(folder))
        };
        match self.commands.iter().rev().filter(is_related).max_by_key(likeness) {
            Some(neighbour) => {
                let as_cxx = (may_be_either && Flags::of(neighbour).is_cxx).then_some("-xc++");
                CompileCommand { file: file.to_owned(), ..neighbour.clone() }.flags(as_cxx)
            }
            None => {
                let as_cxx = (may_be_either && is_among_cxx(file)).then_some("-xc++");
                CompileCommand::in_directory(root, file).flags(as_cxx)
            }
        }
    }
}

/// Whether the source of a header's name is C++, or else all the sources beside it are.
fn is_among_cxx(header: &Path) -> bool {
    let mut sources = header.parent().and_then(|folder| entries(folder).ok()).unwrap_or_default();
    sources.retain(|file| SourceKind::of_path(file).0 == SourceKind::Source);
    let is_cxx = |file: &PathBuf| SourceKind::of_path(file).1;
    match sources.iter().find(|file| file.file_stem() == header.file_stem()) {
        Some(namesake) => is_cxx(namesake),
        None => !sources.is_empty() && sources.iter().all(is_cxx),
    }
}
